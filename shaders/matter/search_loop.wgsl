// The loop of both searches. Twin of crates/core/src/physics/matter/search_loop.rs.

// What a search is for: the given quantity per volume, or at a given pressure that and the entropy.
struct Goal {
    mixture: Mixture,
    // At the density where the search starts.
    matter: Matter,
    targets: vec2<real>,
}

// `guess` is the user's t, or 0.
fn solve(goal: Goal, start: Place, guess: real) -> Found {
    var at = start;
    var matter = goal.matter;
    var progress = start_progress(guess);
    var temperatures = open_bracket(TEMPERATURES);
    var densities = open_bracket(DENSITIES);
    var has_sunk = false;
    for (var count = 0; count < SEARCH_STEPS; count++) {
        let solution = solution_at(electrons_at(matter, at.t));
        let whole = plasma_of(matter, electrons_of(solution));
        let holding = holding_of(whole);
        if HAS_GUESS && count == 0 {
            progress.corrected = holding.may_hold || progress.guess <= 0.0;
        }
        let plasma = keep_coulomb(whole, progress.corrected);

        var at_density: Standing;
        var at_pressure: PressureStanding;
        var ending: Ending;
        if AT_PRESSURE {
            let capped = progress.corrected && !holding.may_hold;
            at_pressure = pressure_standing(plasma, at.density, goal.targets, capped, is_at_jump(temperatures));
            ending = ending_at_pressure(at_pressure, is_at_jump(densities), holding);
        } else {
            at_density = standing_of(plasma, goal.targets.x, is_at_jump(temperatures), has_sunk);
            ending = ending_of(at_density, is_at_jump(temperatures), progress.corrected, holding);
        }

        if ending.has_ended || has_nothing_to_seek(progress) {
            if !searches_again(&progress, &at, ending) {
                flag(solution.failed, NO_SOLUTION);
                if AT_PRESSURE {
                    return finish_at_pressure(goal.mixture, Found(plasma, at.density), at_pressure, progress, holding);
                }
                return Found(finish_temperature(plasma, at_density, progress, holding), at.density);
            }
            temperatures = open_bracket(TEMPERATURES);
            densities = open_bracket(DENSITIES);
            has_sunk = false;
        } else if !AT_PRESSURE {
            let next = advance(&temperatures, TEMPERATURES, at.t, at_density.miss, model_power(plasma));
            at.t = select(next, LEAST_T, at_density.sinks);
            has_sunk = has_sunk || at_density.sinks;
        } else if GIVEN != GIVEN_ENTROPY || at_pressure.isothermal {
            // The constant says what Mesa does not see through the struct, and saves a fifth of an isothermal search.
            at.density = advance(&densities, DENSITIES, at.density, at_pressure.squeeze, isothermal_power(plasma));
            temperatures = open_bracket(TEMPERATURES);
        } else {
            at = along_adiabat(&temperatures, plasma, at_pressure, at.density, goal.targets.x);
            densities = open_bracket(DENSITIES);
        }
        if AT_PRESSURE {
            matter = matter_of(at.density, goal.mixture);
        }
    }
    flag(true, NO_SOLUTION);
    return Found();
}
