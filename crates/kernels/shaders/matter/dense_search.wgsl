// The loop of both searches among dense ions. It takes the same steps as that of `search_loop.wgsl`, in one phase at a time.
//
// Twin of crates/core/src/physics/matter/dense_search.rs.

// How a run has fared. `is_stuck` says that it has kept pressing against the melting line.
fn outcome_of(goal: Goal, plasma: Plasma, termination: Termination, is_solid: bool, is_stuck: bool) -> Outcome {
    let warmth = plasma.electrons.t / melting_t(plasma.matter) - 1.0;
    let is_in_phase = select(-warmth, warmth, is_solid) < PHASE_TOLERANCE;
    // Near 0 the sum of the pressures is all rounding, so a given one stands for it.
    let pressure = select(plasma_pressure(plasma), goal.pressure, AT_PRESSURE);
    let is_matter = is_sound(plasma) && plasma.radiation_pressure <= pressure * 1.001;
    // A liquid's run at a given temperature nears its root from one side, so it has none if it comes into the unstable gap.
    let is_in_gap = GIVEN == GIVEN_TEMPERATURE && !is_solid && !resists_compression(plasma);
    let has_state = termination.has_ended && (termination.has_root || termination.is_at_limit) && is_in_phase && is_matter;
    return Outcome(termination.has_ended || is_stuck || is_in_gap, has_state, has_state && !termination.is_at_limit);
}

// Whether a root that was found with no look at the melting line needs one.
fn needs_line(goal: Goal, state: SearchState, plasma: Plasma) -> bool {
    let t = state.iterate.t;
    let is_doubtful = may_have_twin(goal, plasma.matter, t) || (GIVEN == GIVEN_TEMPERATURE && is_within_pressure_step(plasma));
    return is_doubtful && has_line(state) && !is_near_guess(state.choice, t, AT_GUESS);
}

fn solve_dense(goal: Goal, start: SearchState) -> Root {
    var state = start;
    var choice = dense_start(goal, &state);
    let targets = Targets(goal.pressure, goal.given);
    var temperatures = bracket_open(TEMPERATURES);
    var densities = bracket_open(DENSITIES);
    var was_moved_to_floor = false;
    // Whether the last step was held back at the melting line, and the last two.
    var was_held = false;
    var is_stuck = false;
    for (var count = 0; count < SEARCH_STEPS; count++) {
        let last = state.iterate;
        let matter = state.matter;
        let summary = evaluate_electrons(matter.electrons, last.t).summary;
        let electrons = electrons_at(last.t, summary);

        // Evaluate the ions: in the phase of the run, or on the line in both.
        var solid_fraction = select(ZERO, ONE, choice.is_solid);
        let phases = phases_of(matter, last.t, select(solid_fraction, real(0.5), choice.is_on_line));
        var melting: Melting;
        if choice.is_on_line {
            melting = melting_at(goal, last, matter, electrons, phases);
            solid_fraction = melting.solid_fraction;
            leave_line(&choice, melting, last);
        }
        let is_on_line = choice.is_on_line;
        let plasma = plasma_of(matter, electrons, phases_mixed(phases, solid_fraction));

        // Judge the plasma. A cell that stays on the line is a mixture, or is in the jump.
        let validity = coulomb_validity(plasma);
        var for_t: TemperatureAssessment;
        var for_density: DensityAssessment;
        var termination: Termination;
        if AT_PRESSURE {
            for_density = density_search_assess(plasma, last.density, targets, false, temperatures);
            termination = density_search_termination(for_density, densities, validity);
        } else {
            for_t = temperature_search_assess(plasma, target_of(matter, goal.given), temperatures, was_moved_to_floor);
            termination = temperature_search_termination(for_t, temperatures, state.choice, validity);
        }
        var outcome = outcome_of(goal, plasma, termination, choice.is_solid, is_stuck);
        if is_on_line {
            outcome = Outcome(melting.is_settled, false, false);
        }

        // End, go to the line, start the next run, or take a step.
        let has_ended = outcome.has_ended || choice.is_back || status != GOOD;
        let goes_to_line = has_ended && !choice.has_seen_line && status == GOOD && needs_line(goal, state, plasma);
        var next = last;
        if has_ended && !goes_to_line {
            if !next_run(&choice, outcome, &next) {
                // A cell keeps the first status that it gets.
                let is_lost = !is_on_line && !choice.is_back && !outcome.has_state && termination.has_root;
                let is_between = is_on_line && !melting.is_mixture;
                flag(summary.failure, NO_SOLUTION);
                flag(is_between && is_bound(matter), IN_JUMP);
                flag(is_lost || is_between, UNSTABLE);
                flag(is_on_line && melting.is_undetermined, UNDETERMINED);
                state.choice.has_two_roots = choice.has_two_roots;
                // A mixture takes no last step.
                for_t.has_converged = for_t.has_converged && !is_on_line;
                for_density.has_converged = for_density.has_converged && !is_on_line;
                if AT_PRESSURE {
                    return density_search_finish(goal.mixture, Root(plasma, last.density), for_density, state.choice, validity);
                }
                return Root(temperature_search_finish(plasma, for_t, state.choice, validity), last.density);
            }
        } else if is_on_line {
            next.density = melting.next_density;
        } else if goes_to_line {
            if outcome.is_root {
                phase_choice_mark(&choice, last);
            }
        } else {
            if !AT_PRESSURE {
                let t = bracket_advance(&temperatures, TEMPERATURES, last.t, for_t.residual, model_exponent(plasma));
                next.t = select(t, LEAST_T, for_t.moves_to_floor);
                was_moved_to_floor = was_moved_to_floor || for_t.moves_to_floor;
            } else if GIVEN != GIVEN_ENTROPY || for_density.is_isothermal {
                next.density = bracket_advance(&densities, DENSITIES, last.density, for_density.pressure, isothermal_exponent(plasma));
                temperatures = bracket_open(TEMPERATURES);
            } else {
                next = along_adiabat(&temperatures, plasma, for_density, last.density, targets);
                densities = bracket_open(DENSITIES);
            }
            next = phase_choice_resume(&choice, improved_step(goal, plasma, last, next, count < MODEL_ROUNDS));
        }
        put_at(goal, &state, next);

        let was_solid = choice.is_solid;
        var is_held = false;
        if goes_to_line || (is_on_line && !has_ended) {
            to_line(goal, &state, &choice);
        } else if !has_ended {
            is_held = keep_to_phase(goal, &state, &choice, count == 0);
        }
        is_stuck = is_held && was_held;
        was_held = is_held;
        // A bracket holds only in its own phase.
        if has_ended || choice.is_on_line || choice.is_solid != was_solid {
            temperatures = bracket_open(TEMPERATURES);
            densities = bracket_open(DENSITIES);
            was_moved_to_floor = false;
        }
    }
    flag(true, NO_SOLUTION);
    return Root();
}
