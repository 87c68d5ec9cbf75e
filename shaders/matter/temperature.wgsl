// Energy, enthalpy, pressure or entropy → temperature. Twin of src/physics/matter/temperature.rs.

// Where the search stands after one evaluation.
struct Standing {
    miss: Miss,
    found: bool,
    // The solution is below, or above, the range of the search. One that may be at a floor counts as below it.
    under: bool,
    beyond: bool,
    // The solution is found, but for all that rounding tells it may be at the floor.
    sinks: bool,
}

// `has_sunk` says that the cell was moved to the floor for that reason.
fn standing_of(plasma: Plasma, sought: real, at_jump: bool, has_sunk: bool) -> Standing {
    let t = plasma.electrons.t;
    let miss = miss_of(plasma, sought);
    let closed = is_closed(miss);
    var under = is_under(TEMPERATURES, t, miss.gap) && !closed;
    var sinks = false;
    if HAS_FLOOR {
        // From here to the floor the quantity falls by this at least, since its slope goes as t² at most where
        // rounding counts.
        let height = max(t - LEAST_T, ZERO);
        let may_be_floored = miss.slope * rounded(height / (t + height)) + miss.gap <= doubt_of(miss);
        under = t <= LEAST_T && (may_be_floored || has_sunk);
        sinks = t > LEAST_T && may_be_floored && (closed || at_jump);
    }
    return Standing(miss, closed && !under && !sinks, under, is_over(TEMPERATURES, t, miss.gap) && !closed, sinks);
}

// Whether the target is below the quantity at zero temperature.
fn is_below_cold(miss: Miss) -> bool {
    return GIVEN != GIVEN_ENTROPY && -miss.gap > miss.slope + doubt_of(miss);
}

fn ending_of(now: Standing, corrected: bool, holding: Holding) -> Ending {
    // Without the correction, a state that the floor would raise counts too.
    let is_surely_under = select((now.miss.gap < -doubt_of(now.miss)), is_below_cold(now.miss), HAS_FLOOR);
    let has_root = !(now.beyond && !HAS_CEILING) && !(now.under && (corrected || is_surely_under));
    return Ending(has_root, (now.under && HAS_FLOOR) || (now.beyond && HAS_CEILING), holding);
}

fn flag_search(now: Standing, progress: Progress) {
    flag(now.under && HAS_FLOOR, FLOORED);
    flag(now.under && is_below_cold(now.miss), BELOW_COLD_LIMIT);
    flag(is_vague(now.miss) && !now.beyond, UNDETERMINED);
    flag(now.under || (now.beyond && !HAS_CEILING), OUT_OF_DOMAIN);
    flag(progress.has_two_roots, TWO_STATES);
    flag(now.beyond, CAPPED);
}

// The plasma at the temperature at which it has its target. `guess` is the user's t, or 0.
fn solve_temperature(matter: Matter, sought: real, guess: real) -> Plasma {
    var at = Place(in_range(TEMPERATURES, guess), ZERO);
    var progress = start_progress(at.t);
    if !HAS_GUESS || guess <= 0.0 {
        at.t = in_range(TEMPERATURES, guess_temperature(matter, sought));
        progress.guess = ZERO;
    }
    var bracket = open_bracket(TEMPERATURES);
    var has_sunk = false;
    for (var count = 0; count < SEARCH_STEPS; count++) {
        let solution = solution_at(electrons_at(matter, at.t));
        let whole = plasma_of(matter, electrons_of(solution));
        let holding = holding_of(whole);
        if HAS_GUESS && count == 0 {
            progress.corrected = holding.may_hold || progress.guess <= 0.0;
        }
        let plasma = keep_coulomb(whole, progress.corrected);
        let now = standing_of(plasma, sought, is_at_jump(bracket), has_sunk);
        let ended = has_nothing_to_seek(progress) || now.found || now.under || now.beyond || (is_at_jump(bracket) && !now.sinks);
        if !ended && now.sinks {
            at.t = LEAST_T;
            has_sunk = true;
        } else if !ended {
            at.t = advance(&bracket, TEMPERATURES, at.t, now.miss, model_power(plasma));
        } else if searches_again(&progress, &at, ending_of(now, progress.corrected, holding)) {
            bracket = open_bracket(TEMPERATURES);
            has_sunk = false;
        } else {
            flag(solution.failed || (is_in_jump(progress, holding) && !now.under), NO_SOLUTION);
            flag_search(now, progress);
            let log_step = last_step(now.miss, now.found);
            let electrons = heated(plasma.electrons, solution.gas, log_step);
            var coulomb = Coulomb();
            if COULOMB {
                coulomb = heated_coulomb(plasma.coulomb_per_ion, log_step);
                let across = has_twin_across_unit_coupling(matter, electrons.t, now.miss.slope);
                flag(across && progress.corrected && !has_guess_beside(progress, electrons.t, matter.coupling), TWO_STATES);
            }
            return plasma_with(matter, electrons, coulomb);
        }
    }
    flag(true, NO_SOLUTION);
    return Plasma();
}
