// The loop of both searches: evaluate the plasma, judge its residuals, and then end or take a step.
//
// Twin of crates/core/src/physics/matter/search_loop.rs.

// Searches from `start`, with the choice of a root at its first stage.
fn solve(goal: Goal, start: SearchState) -> Root {
    var iterate = start.iterate;
    var matter = start.matter;
    var choice = start.choice;
    let sought = target_of(matter, goal.given);
    let targets = Targets(goal.pressure, goal.given);
    var temperatures = bracket_open(TEMPERATURES);
    var densities = bracket_open(DENSITIES);
    var was_moved_to_floor = false;
    // The last evaluation of the electrons, and the one before.
    var last: Electrons;
    var earlier: Earlier;
    var has_failed = false;
    for (var count = 0; count < SEARCH_STEPS; count++) {
        // This changes no value, and spares a card some registers.
        matter.electrons = anew(matter.electrons);
        matter.ions = anew(matter.ions);
        matter.coupling = anew(matter.coupling);
        choice.guess = anew(choice.guess);

        // Evaluate the electrons, unless the last two evaluations give them.
        var electrons: Electrons;
        let is_near = !AT_PRESSURE && count >= 2 && is_within_reach(earlier, last.t, iterate.t, tolerance_in_t());
        if is_near && !is_in_fade(matter.electrons, iterate.t) {
            electrons = extrapolated(earlier, last, iterate.t);
        } else {
            let summary = evaluate_electrons(matter.electrons, iterate.t).summary;
            electrons = electrons_at(iterate.t, summary);
            has_failed = summary.failure;
            earlier = earlier_of(last);
            last = electrons;
        }

        // Make the plasma, in the Coulomb model of this stage.
        let with_correction = plasma_of(matter, electrons, ions_at(matter, electrons.t));
        let validity = coulomb_validity(with_correction);
        if HAS_GUESS && count == 0 {
            take_model_of_guess(&choice, validity);
        }
        let plasma = keep_coulomb(with_correction, has_correction(choice));

        // Judge it.
        var for_t: TemperatureAssessment;
        var for_density: DensityAssessment;
        var termination: Termination;
        if AT_PRESSURE {
            let is_limited = has_correction(choice) && !validity.may_be_kept;
            for_density = density_search_assess(plasma, iterate.density, targets, is_limited, temperatures);
            termination = density_search_termination(for_density, densities, validity);
        } else {
            for_t = temperature_search_assess(plasma, sought, temperatures, was_moved_to_floor);
            termination = temperature_search_termination(for_t, temperatures, choice, validity);
        }

        // End, start the next stage, or take a step. A bracket holds only while the other variable stays.
        if termination.has_ended || status != GOOD || choice.stage == STAGE_BACK_AT_FIRST {
            if !next_stage(&choice, termination, &iterate) {
                flag(has_failed, NO_SOLUTION);
                if AT_PRESSURE {
                    return density_search_finish(goal.mixture, Root(plasma, iterate.density), for_density, choice, validity);
                }
                return Root(temperature_search_finish(plasma, for_t, choice, validity), iterate.density);
            }
            temperatures = bracket_open(TEMPERATURES);
            densities = bracket_open(DENSITIES);
            was_moved_to_floor = false;
        } else if !AT_PRESSURE {
            let next = bracket_advance(&temperatures, TEMPERATURES, iterate.t, for_t.residual, model_exponent(plasma));
            iterate.t = select(next, LEAST_T, for_t.moves_to_floor);
            was_moved_to_floor = was_moved_to_floor || for_t.moves_to_floor;
        } else if GIVEN != GIVEN_ENTROPY || for_density.is_isothermal {
            // The test of GIVEN says what the Mesa driver does not see through the struct, and saves a fifth of the search.
            let exponent = isothermal_exponent(plasma);
            iterate.density = bracket_advance(&densities, DENSITIES, iterate.density, for_density.pressure, exponent);
            temperatures = bracket_open(TEMPERATURES);
        } else {
            iterate = along_adiabat(&temperatures, plasma, for_density, iterate.density, targets);
            densities = bracket_open(DENSITIES);
        }
        if AT_PRESSURE {
            matter = matter_of(iterate.density, goal.mixture);
        }
    }
    flag(true, NO_SOLUTION);
    return Root();
}
