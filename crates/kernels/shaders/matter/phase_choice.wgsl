// Which root a search gives, among the phases of dense ions.
//
// A *run* is one iteration, in one phase. Most cells have just one, in the phase where they start. A cell goes to the melting
// line if that run would cross it, or if the other phase might have a root too. The line then says which runs follow:
//
// | run | it starts |
// |---|---|
// | the crystal | at the line |
// | the liquid | at the line |
// | the thin gas, at a given pressure and a low temperature | at the density of an ideal gas |
// | back at the last stable root, if a later run found none | there, for one evaluation |
//
// Twin of crates/core/src/physics/matter/phase_choice.rs.

// How a run has ended.
struct Outcome {
    has_ended: bool,
    // It has found stable matter of its own phase.
    has_state: bool,
    // That has the inputs, and is not just the nearest at the floor or the ceiling.
    is_root: bool,
}

// How far a cell has come through its runs.
struct PhaseChoice {
    // The phase of the present run.
    is_solid: bool,
    is_on_line: bool,
    has_seen_line: bool,
    is_back: bool,
    // Where the search was before it went to the line, and whether that is a good place to go on from in the same phase.
    before_line: Iterate,
    may_resume: bool,
    // The runs that are still to come, and where they start.
    has_liquid_to_come: bool,
    has_gas_to_come: bool,
    line: Iterate,
    gas: Iterate,
    // The last state that a run has found.
    has_kept: bool,
    is_kept_a_root: bool,
    is_kept_solid: bool,
    kept: Iterate,
    has_two_roots: bool,
}

// If `may_be_gas`, there is a last run from `gas`.
fn phase_choice_start(is_solid: bool, may_be_gas: bool, gas: Iterate) -> PhaseChoice {
    var choice: PhaseChoice;
    choice.is_solid = is_solid;
    choice.has_gas_to_come = may_be_gas;
    choice.gas = gas;
    return choice;
}

// Adds a run in the liquid, for a melting line that the search cannot reach. It starts at `line`.
fn phase_choice_add_liquid(choice: ptr<function, PhaseChoice>, line: Iterate) {
    choice.has_liquid_to_come = true;
    choice.line = line;
}

// Notes that the cell is near a root, before it goes to the line.
fn phase_choice_mark(choice: ptr<function, PhaseChoice>, iterate: Iterate) {
    choice.before_line = iterate;
    choice.may_resume = true;
}

// The first step of a run goes back to the mark, if that is in its phase. Any other step goes to `next`.
fn phase_choice_resume(choice: ptr<function, PhaseChoice>, next: Iterate) -> Iterate {
    if !choice.may_resume {
        return next;
    }
    choice.may_resume = false;
    return choice.before_line;
}

fn phase_choice_keep(choice: ptr<function, PhaseChoice>, is_root: bool, is_solid: bool, iterate: Iterate) {
    choice.has_kept = true;
    choice.is_kept_a_root = is_root;
    choice.is_kept_solid = is_solid;
    choice.kept = iterate;
}

// Starts the first run that the line asks for. The evaluation at `iterate` is then that run's first.
fn leave_line(choice: ptr<function, PhaseChoice>, melting: Melting, iterate: Iterate) {
    if melting.has_root_here {
        phase_choice_keep(choice, true, melting.is_root_solid, iterate);
    }
    if melting.is_settled && (melting.has_liquid || melting.has_crystal) {
        choice.is_on_line = false;
        choice.may_resume = choice.may_resume && choice.is_solid == melting.has_crystal;
        choice.is_solid = melting.has_crystal;
        choice.has_liquid_to_come = melting.has_crystal && melting.has_liquid;
        choice.line = iterate;
    }
}

// Takes a cell whose run has ended to its next. Returns whether it has one, with `iterate` at its start.
fn next_run(choice: ptr<function, PhaseChoice>, outcome: Outcome, iterate: ptr<function, Iterate>) -> bool {
    if choice.is_back || status != GOOD {
        return false;
    }
    let has_same_density = abs(iterate.density - choice.kept.density) < iterate.density * SAME_DENSITY;
    let is_same = has_same_density && !choice.is_kept_solid && !choice.is_solid;
    choice.has_two_roots = choice.has_two_roots || (outcome.is_root && choice.is_kept_a_root && !is_same);

    let is_kept = outcome.has_state && (outcome.is_root || !choice.is_kept_a_root);
    if is_kept {
        phase_choice_keep(choice, outcome.is_root, choice.is_solid, *iterate);
    }

    if choice.has_liquid_to_come {
        choice.has_liquid_to_come = false;
        *iterate = choice.line;
    } else if choice.has_gas_to_come {
        choice.has_gas_to_come = false;
        *iterate = choice.gas;
    } else if choice.has_kept && !is_kept {
        choice.is_back = true;
        *iterate = choice.kept;
    } else {
        return false;
    }
    choice.is_on_line = false;
    choice.may_resume = false;
    choice.has_seen_line = true;
    choice.is_solid = choice.is_back && choice.is_kept_solid;
    return true;
}
