// The search for the temperature, at a given density and energy, enthalpy, pressure or entropy.
//
// Each of those rises with t = kT/mc², so one bracket in t is all that it needs.
//
// Twin of crates/core/src/physics/matter/temperature.rs.

// What one evaluation says of the root.
struct TemperatureAssessment {
    residual: Residual,
    has_converged: bool,
    // The root lies below the range of the search, or may be at the floor.
    is_below_range: bool,
    is_above_range: bool,
    // The residual is small enough, but within rounding it would be so at the floor too.
    moves_to_floor: bool,
}

// Whether the given quantity is below its value at 0 K. From here to 0 K it falls by its slope at most.
fn is_below_cold_limit(residual: Residual) -> bool {
    return GIVEN != GIVEN_ENTROPY && -residual.value > residual.slope + error_bound(residual);
}

// `was_moved_to_floor` says that rounding could not tell an earlier iterate from the floor.
fn temperature_search_assess(plasma: Plasma, sought: real, temperatures: Bracket, was_moved_to_floor: bool) -> TemperatureAssessment {
    let t = plasma.electrons.t;
    let residual = residual_of(plasma, sought);
    let is_small = is_converged(residual, tolerance_in_t());
    var is_below_range = has_root_below(TEMPERATURES, t, residual.value) && !is_small;
    var moves_to_floor = false;
    if HAS_FLOOR {
        // From here to the floor the quantity falls by slope × height/(t + height) at least, since its slope goes as t²
        // at most where rounding counts.
        let height = max(t - LEAST_T, ZERO);
        let residual_at_floor = residual.slope * rounded(height / (t + height)) + residual.value;
        let may_be_at_floor = residual_at_floor <= error_bound(residual);
        is_below_range = t <= LEAST_T && (may_be_at_floor || was_moved_to_floor);
        moves_to_floor = t > LEAST_T && may_be_at_floor && (is_small || has_collapsed(temperatures));
    }
    let has_converged = is_small && !is_below_range && !moves_to_floor;
    let is_above_range = has_root_above(TEMPERATURES, t, residual.value) && !is_small;
    return TemperatureAssessment(residual, has_converged, is_below_range, is_above_range, moves_to_floor);
}

fn temperature_search_termination(now: TemperatureAssessment, temperatures: Bracket, choice: RootChoice, validity: CoulombValidity) -> Termination {
    // Without the Coulomb correction, a state that the floor would raise counts as a root too.
    let is_surely_below = select((now.residual.value < -error_bound(now.residual)), is_below_cold_limit(now.residual), HAS_FLOOR);
    let is_too_cold = now.is_below_range && ((COULOMB && has_correction(choice)) || is_surely_below);
    let has_ended = now.has_converged || now.is_below_range || now.is_above_range || (has_collapsed(temperatures) && !now.moves_to_floor);
    let has_root = !(now.is_above_range && !HAS_CEILING) && !is_too_cold;
    let is_at_limit = (now.is_below_range && HAS_FLOOR) || (now.is_above_range && HAS_CEILING);
    return Termination(has_ended, has_root, is_at_limit, validity);
}

// Gives the cell its status, and makes the last step.
fn temperature_search_finish(plasma: Plasma, now: TemperatureAssessment, choice: RootChoice, validity: CoulombValidity) -> Plasma {
    // A cell keeps the first status that it gets.
    flag(is_in_jump(choice, validity) && !now.is_below_range, NO_SOLUTION);
    flag(now.is_below_range && HAS_FLOOR, FLOORED);
    flag(now.is_below_range && is_below_cold_limit(now.residual), BELOW_COLD_LIMIT);
    flag(is_ill_conditioned(now.residual) && !now.is_above_range, UNDETERMINED);
    flag(now.is_below_range || (now.is_above_range && !HAS_CEILING), OUT_OF_DOMAIN);
    flag(choice.has_two_roots, TWO_STATES);
    flag(now.is_above_range, CAPPED);

    let log_step = final_step(now.residual, now.has_converged);
    let electrons = electrons_heated(plasma.electrons, log_step);
    if COULOMB {
        let has_second_root = has_root_across_unit_coupling(plasma.matter, electrons.t, now.residual.slope);
        // Γ is 1 at t = `matter.coupling`.
        flag(has_second_root && has_correction(choice) && !has_guess_beside(choice, electrons.t, plasma.matter.coupling), TWO_STATES);
    }
    return plasma_of(plasma.matter, electrons, ions_heated(plasma, log_step));
}
