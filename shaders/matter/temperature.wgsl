// Energy, enthalpy, pressure or entropy → temperature. Twin of crates/core/src/physics/matter/temperature.rs.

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

fn ending_of(now: Standing, at_jump: bool, corrected: bool, holding: Holding) -> Ending {
    // Without the correction, a state that the floor would raise counts too.
    let is_surely_under = select((now.miss.gap < -doubt_of(now.miss)), is_below_cold(now.miss), HAS_FLOOR);
    let has_root = !(now.beyond && !HAS_CEILING) && !(now.under && (corrected || is_surely_under));
    let has_ended = now.found || now.under || now.beyond || (at_jump && !now.sinks);
    return Ending(has_ended, has_root, (now.under && HAS_FLOOR) || (now.beyond && HAS_CEILING), holding);
}

// Flags the cell, and makes the last step by a linear move.
fn finish_temperature(plasma: Plasma, now: Standing, progress: Progress, holding: Holding) -> Plasma {
    flag(is_in_jump(progress, holding) && !now.under, NO_SOLUTION);
    flag(now.under && HAS_FLOOR, FLOORED);
    flag(now.under && is_below_cold(now.miss), BELOW_COLD_LIMIT);
    flag(is_vague(now.miss) && !now.beyond, UNDETERMINED);
    flag(now.under || (now.beyond && !HAS_CEILING), OUT_OF_DOMAIN);
    flag(progress.has_two_roots, TWO_STATES);
    flag(now.beyond, CAPPED);

    let log_step = last_step(now.miss, now.found);
    let electrons = heated(plasma.electrons, log_step);
    var coulomb = Coulomb();
    if COULOMB {
        coulomb = heated_coulomb(plasma.coulomb_per_ion, log_step);
        let across = has_twin_across_unit_coupling(plasma.matter, electrons.t, now.miss.slope);
        flag(across && progress.corrected && !has_guess_beside(progress, electrons.t, plasma.matter.coupling), TWO_STATES);
    }
    return plasma_with(plasma.matter, electrons, coulomb);
}
