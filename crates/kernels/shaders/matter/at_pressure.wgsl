// The search for the density, at a given pressure and temperature, or pressure and entropy.
//
// A cell is *isothermal* if its temperature is given, or if its entropy asks for one beyond the range. It then seeks the
// density in a bracket. Any other cell takes two steps in turn: one in t = kT/mc² that matches the entropy and, once that is
// close, one along the adiabat that matches the pressure.
//
// Twin of crates/core/src/physics/matter/at_pressure.rs.

// The densities that the search may take, in g/cm³.
const DENSITIES = Range(THINNEST, DENSEST);

// The two quantities to match.
struct Targets {
    // In the electron's units.
    pressure: real,
    // In erg/(g K). It is not read if the temperature is given.
    entropy: real,
}

// What one evaluation says of the root.
struct DensityAssessment {
    // The pressure's residual as a function of ln density: at fixed t if isothermal, and else at fixed entropy.
    pressure: Residual,
    // The entropy's residual as a function of ln t.
    entropy: Residual,
    // ∂p/∂ln t at fixed density. It is 0 if isothermal.
    dp_dlnt: real,
    // Grüneisen's parameter, ∂ln t/∂ln density at fixed entropy. It is 0 if isothermal.
    gruneisen: real,
    is_isothermal: bool,
    // The entropy asks for a temperature below the range, or above it.
    is_too_cold: bool,
    is_too_hot: bool,
    has_converged: bool,
    // The pressure asks for a density beyond the range.
    is_outside_range: bool,
    // Radiation and pairs alone have more than the pressure, so no density at all would do.
    is_below_radiation: bool,
}

// A pressure with its two derivatives.
struct RisingPressure {
    value: real,
    dp_dlnrho: real,
    dp_dt: real,
}

// The pressure that the search matches. If `is_limited`, the Coulomb correction is too large to hold, and counts as the
// largest that would. So this pressure rises with the density everywhere, and has one root.
fn rising_pressure_of(plasma: Plasma, is_limited: bool) -> RisingPressure {
    if !(COULOMB && is_limited) {
        return RisingPressure(plasma_pressure(plasma), plasma_dp_dlnrho(plasma), plasma_dp_dt(plasma));
    }
    let ideal = keep_coulomb(plasma, false);
    // That correction cancels the ideal energy, and its pressure is a third of its energy.
    let energy = ideal_energy(ideal);
    let factor = (1.0 + COULOMB_LIMIT_TOLERANCE) / 3.0;
    return RisingPressure(
        ideal_pressure(ideal) - energy * factor,
        plasma_dp_dlnrho(ideal) - (energy + plasma_de_dlnrho(ideal)) * factor,
        plasma_dp_dt(ideal) - plasma_cv(ideal) * factor,
    );
}

// An estimate of k in ∂p/∂ln density ∝ density^k at fixed t: 1 for a classical gas, 2 for electrons among pairs, and their
// polytropic exponent when degenerate.
fn isothermal_exponent(plasma: Plasma) -> real {
    let electron_slope = rounded(plasma.matter.electrons * plasma.electrons.dpsi_dlnrho * plasma.electrons.t);
    let electron_share = rounded(electron_slope / (electron_slope + plasma.ion_pressure + SMALLEST_NORMAL));
    return abs(electron_slope / max(plasma.electrons.p, SMALLEST_NORMAL) - 1.0) * electron_share + 1.0;
}

// Whether the pressure may have other densities at this temperature. For ions with a charge beyond any element's, the
// Coulomb correction can outweigh the gas while radiation and pairs keep the sum positive.
fn may_be_unstable(plasma: Plasma) -> bool {
    let has_much_radiation = plasma_pressure(plasma) < 10.0 * plasma.radiation_pressure;
    let charge = select(UNSTABLE_CHARGE, UNSTABLE_CHARGE_WITH_RADIATION, has_much_radiation);
    return plasma.matter.electrons > plasma.matter.ions * charge;
}

// The derivative of the entropy by −ln Γ at fixed pressure, where Γ ∝ density^(1/3)/t.
fn entropy_by_coupling(now: DensityAssessment) -> real {
    return rounded(now.entropy.slope / (rounded(now.dp_dlnt / now.pressure.slope) * (1.0 / 3.0 - now.gruneisen) + 1.0));
}

// The next iterate of a cell that is not isothermal.
fn along_adiabat(temperatures: ptr<function, Bracket>, plasma: Plasma, now: DensityAssessment, density: real, targets: Targets) -> Iterate {
    // First a step in t at fixed density, towards the entropy.
    let t = plasma.electrons.t;
    let exponent = model_exponent(plasma);
    let newton = newton_step(now.entropy);
    let heated_t = bracket_advance(temperatures, TEMPERATURES, t, now.entropy, exponent);
    // A step that a limit of t has cut far short is evaluated there. Compression would lift it off again, time after time.
    let is_at_limit = has_root_below(TEMPERATURES, heated_t, now.entropy.value)
        || has_root_above(TEMPERATURES, heated_t, now.entropy.value);
    let is_cut_short = is_at_limit && heated_t != t && abs(heated_t - t) < 0.1 * abs(newton) * t;
    if is_cut_short || ((exponent + 1.0) * abs(newton) >= 1.0 && !has_collapsed(*temperatures)) {
        return Iterate(heated_t, density);
    }

    // What that step does to the pressure, whose slope by ln t grows as t times that of the entropy.
    let entropy_slope_ratio = clamp(exponent * newton + 1.0, 0.1, 10.0);
    let slope_growth = rounded(entropy_slope_ratio * (heated_t / t) - 1.0);
    let pressure_change = rounded(now.dp_dlnt * slope_growth / (exponent + 1.0));
    let slope = now.dp_dlnt * now.gruneisen * slope_growth + now.pressure.slope;

    // Then a step in the density along the adiabat, on which p ∝ density^gamma1.
    let gamma1 = clamp(slope / max(targets.pressure - now.pressure.value + pressure_change, SMALLEST_NORMAL), ONE, 2.0);
    let remaining = Residual(now.pressure.value - pressure_change, slope, ZERO);
    let compression = rounded(step_factor(newton_step(remaining), gamma1));
    let next_density = range_clamp(DENSITIES, density * compression);
    if next_density == density {
        return Iterate(heated_t, density);
    }
    *temperatures = bracket_open(TEMPERATURES);

    // And t ∝ density^gruneisen. With no radiation, that exponent falls to about t where pairs set in.
    let least = select(real(0.01), real(0.1), HAS_RADIATION);
    let gruneisen = clamp(now.gruneisen, least, ONE);
    let heating = step_factor(gruneisen * (next_density / density - 1.0), 1.0 / gruneisen);
    return Iterate(range_clamp(TEMPERATURES, heated_t * heating), next_density);
}

// `is_limited` says that the search has the Coulomb correction, and that it is too large to hold.
fn density_search_assess(plasma: Plasma, density: real, targets: Targets, is_limited: bool, temperatures: Bracket) -> DensityAssessment {
    let t = plasma.electrons.t;
    let own = rising_pressure_of(plasma, is_limited);
    let rounding_error = max(ideal_pressure(plasma), own.value) * (ROUNDING_UNITS * EPSILON);
    var now: DensityAssessment;
    now.pressure = Residual(targets.pressure - rounded(own.value), rounded(own.dp_dlnrho), rounding_error);
    now.entropy = Residual(ZERO, ONE, ZERO);
    now.is_isothermal = true;
    var is_t_final = true;
    if GIVEN == GIVEN_ENTROPY {
        now.entropy = residual_of(plasma, target_of(plasma.matter, targets.entropy));
        let has_entropy = is_converged(now.entropy, tolerance_in_t());
        now.is_too_cold = has_root_below(TEMPERATURES, t, now.entropy.value) && !has_entropy;
        now.is_too_hot = has_root_above(TEMPERATURES, t, now.entropy.value) && !has_entropy;
        now.is_isothermal = now.is_too_cold || now.is_too_hot;
        is_t_final = now.is_isothermal || has_entropy || has_collapsed(temperatures);

        // Along an adiabat, t moves with the density, and the rounding of the entropy reaches the pressure.
        if !now.is_isothermal {
            now.dp_dlnt = rounded(own.dp_dt * t);
            now.gruneisen = rounded(plasma_dp_dt(plasma) / now.entropy.slope);
            now.pressure.slope += now.dp_dlnt * now.gruneisen;
            now.pressure.rounding_error += now.dp_dlnt * rounded(rounded(now.entropy.rounding_error) / now.entropy.slope);
        }
    }
    let pressure = now.pressure;
    let has_pressure = is_converged(pressure, tolerance_in_density());
    let is_too_thin = has_root_below(DENSITIES, density, pressure.value);
    let is_too_dense = has_root_above(DENSITIES, density, pressure.value);
    now.has_converged = is_t_final && has_pressure;
    now.is_outside_range = is_t_final && !has_pressure && (is_too_thin || is_too_dense);

    // The gas's pressure is at most its slope or, with the Coulomb correction, less than three times that.
    let most_of_gas = pressure.slope * select(real(3.0), ONE, is_too_thin);
    let exceeds_gas = pressure.slope >= 0.0 && most_of_gas + error_bound(pressure) < -pressure.value;
    now.is_below_radiation = now.is_isothermal && !now.is_too_hot && exceeds_gas;
    return now;
}

fn density_search_termination(now: DensityAssessment, densities: Bracket, validity: CoulombValidity) -> Termination {
    let has_no_root = now.is_outside_range || now.is_below_radiation;
    let is_at_limit = now.is_too_cold || now.is_too_hot;
    let has_ended = now.has_converged || has_no_root || has_collapsed(densities);
    return Termination(has_ended, !(has_no_root || is_at_limit), is_at_limit, validity);
}

// Gives the cell its status, and makes the last steps from the state that was evaluated `last`.
fn density_search_finish(mixture: Mixture, last: Root, now: DensityAssessment, choice: RootChoice, validity: CoulombValidity) -> Root {
    // A cell keeps the first status that it gets.
    let has_no_limit = (now.is_too_hot && !HAS_CEILING) || (now.is_too_cold && !HAS_FLOOR);
    let is_too_dense = now.is_outside_range && now.pressure.value > 0.0;
    flag(has_no_limit, OUT_OF_DOMAIN);
    flag(now.is_below_radiation, BELOW_RADIATION);
    flag(is_ill_conditioned(now.pressure) && !is_too_dense, DENSITY_UNDETERMINED);
    flag(now.is_outside_range, OUT_OF_DOMAIN);
    flag(is_in_jump(choice, validity), IN_JUMP);
    flag(now.is_too_cold, FLOORED);
    flag(now.is_too_hot, CAPPED);
    flag(choice.has_two_roots, TWO_STATES);

    // The last steps: in ln t at fixed density, and then in ln density along the adiabat or the isotherm.
    let plasma = last.plasma;
    let t_step = final_step(now.entropy, now.has_converged && !now.is_isothermal);
    let remaining = Residual(now.pressure.value - now.dp_dlnt * t_step, now.pressure.slope, ZERO);
    let density_step = final_step(remaining, now.has_converged);
    let heating = now.gruneisen * density_step + t_step;
    let heated = electrons_heated(plasma.electrons, heating);
    let electrons = electrons_compressed(heated, plasma.matter.electrons, density_step);
    let density = rounded(last.density + last.density * density_step);

    if COULOMB && GIVEN == GIVEN_ENTROPY {
        let has_second_root = has_root_across_unit_coupling(plasma.matter, electrons.t, entropy_by_coupling(now));
        flag(has_second_root && has_correction(choice), TWO_STATES);
    } else if COULOMB {
        flag(may_be_unstable(plasma), TWO_STATES);
    }
    let matter = matter_of(density, mixture);
    var found = plasma_of(matter, electrons, ions_moved(plasma, matter, heating, density_step));
    if COULOMB {
        found = keep_coulomb(found, has_correction(choice));
    }
    return Root(found, density);
}
