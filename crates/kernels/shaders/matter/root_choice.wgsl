// Which root a search gives, where the Coulomb correction leaves a choice.
//
// The Coulomb correction is dropped where it would make the pressure or the energy negative. So there are two smooth
// models, one with it and one without, and the inputs may have a root in either, in both or in neither. A cell goes
// through these stages, each of them one run of the iteration:
//
// | stage | the next stage |
// |---|---|
// | STAGE_WITHOUT_AT_GUESS, only if the correction is dropped at the user's guess | none if the root is at the guess; else STAGE_WITH |
// | STAGE_WITH, the usual start | STAGE_WITHOUT, if the root cannot keep the correction or bounds leave a second open; else none |
// | STAGE_WITHOUT | STAGE_BACK_AT_FIRST, if STAGE_WITH found a root and the guess does not pick the second; else none |
// | STAGE_BACK_AT_FIRST, one evaluation at the root of STAGE_WITH | none |
//
// Twin of crates/core/src/physics/matter/root_choice.rs.

// Where a search evaluates the plasma.
struct Iterate {
    // kT/mc².
    t: real,
    // In g/cm³.
    density: real,
}

// Whether one run of the iteration has ended, and how.
struct Termination {
    has_ended: bool,
    // It has matched the inputs, within the range of the search.
    has_root: bool,
    // It has stopped at the floor or the ceiling.
    is_at_limit: bool,
    // Whether the Coulomb correction holds where it has stopped.
    validity: CoulombValidity,
}

// How far a cell has come through the stages.
struct RootChoice {
    // One of the constants STAGE_….
    stage: u32,
    // Both models have a root, and no guess picks one.
    has_two_roots: bool,
    // Whether STAGE_WITH found a root, and where.
    has_first_root: bool,
    first_root: Iterate,
    // The user's guess of t, or 0.
    guess: real,
    second_root: SecondRoot,
}

fn root_choice_start(guess: real) -> RootChoice {
    return RootChoice(STAGE_WITH, false, false, Iterate(), guess, SecondRoot());
}

// Whether the present stage has the Coulomb correction.
fn has_correction(choice: RootChoice) -> bool {
    return (choice.stage == STAGE_WITH) | (choice.stage == STAGE_BACK_AT_FIRST);
}

// After the first evaluation: goes to STAGE_WITHOUT_AT_GUESS if that was at a guess, and the correction does not hold there.
fn take_model_of_guess(choice: ptr<function, RootChoice>, validity: CoulombValidity) {
    choice.stage = select(STAGE_WITHOUT_AT_GUESS, STAGE_WITH, validity.may_be_kept || choice.guess <= 0.0);
}

fn is_near_guess(choice: RootChoice, t: real, factor: real) -> bool {
    return HAS_GUESS && t < choice.guess * factor && choice.guess < t * factor;
}

// Whether the guess is at t, and on the same side of `boundary`.
fn has_guess_beside(choice: RootChoice, t: real, boundary: real) -> bool {
    return is_near_guess(choice, t, AT_GUESS) && (boundary < t) == (boundary < choice.guess);
}

// Takes a cell whose run has ended to its next stage. Returns whether it has one, with `iterate` at its start.
fn next_stage(choice: ptr<function, RootChoice>, termination: Termination, iterate: ptr<function, Iterate>) -> bool {
    if !COULOMB || status != GOOD || choice.stage == STAGE_BACK_AT_FIRST {
        return false;
    }
    let validity = termination.validity;
    let is_at_guess = is_near_guess(*choice, iterate.t, AT_GUESS);

    if choice.stage == STAGE_WITHOUT_AT_GUESS {
        let confirms_guess = is_at_guess && (termination.has_root || termination.is_at_limit) && validity.may_be_dropped;
        choice.stage = select(STAGE_WITH, STAGE_WITHOUT_AT_GUESS, confirms_guess);
        return !confirms_guess;
    }

    if choice.stage == STAGE_WITH {
        let is_root_with = termination.has_root && validity.may_be_kept;
        let second_root = choice.second_root;
        let may_have_another = is_root_with && validity.may_have_second_root && !is_at_guess && !second_root.is_known;
        if validity.may_be_kept && !may_have_another {
            choice.has_two_roots = is_root_with && second_root.is_known && second_root.exists;
            return false;
        }
        *choice = RootChoice(STAGE_WITHOUT, false, is_root_with, *iterate, choice.guess, second_root);
        return true;
    }

    let is_root_without = termination.has_root && validity.may_be_dropped;
    // The second root is the colder one.
    let is_nearer = choice.guess * choice.guess < iterate.t * choice.first_root.t;
    let guess_picks_second = is_root_without && is_nearer && is_near_guess(*choice, iterate.t, NEAR_GUESS);
    if !choice.has_first_root || guess_picks_second {
        return false;
    }
    let guess_picks_first = is_near_guess(*choice, choice.first_root.t, NEAR_GUESS);
    choice.stage = STAGE_BACK_AT_FIRST;
    choice.has_two_roots = is_root_without && !guess_picks_first;
    *iterate = choice.first_root;
    return true;
}

// Whether the last stage was without the correction, where it surely holds. Then neither model has a root.
fn is_in_jump(choice: RootChoice, validity: CoulombValidity) -> bool {
    return !has_correction(choice) && !validity.may_be_dropped;
}
