// A first temperature, from a closed-form model: the cold electron gas, and thermal terms that join their limits.
// Twin of src/physics/matter/temperature_guess.rs.

// The pressure, energy or enthalpy of one electron at t = 0, by Chandrasekhar's closed form or its series.
fn cold_part(momentum: real, fermi: real) -> real {
    let square = momentum * momentum;
    let closed = (fermi * (2.0 * square - 3.0) + 3.0 * ln(momentum + fermi) / momentum) / (8.0 * square);
    let pressure = select(closed, square * horner(square, COLD_SERIES), square < 0.1);
    let enthalpy = square / (fermi + 1.0);
    return select(select(enthalpy, enthalpy - pressure, GIVEN == GIVEN_ENERGY), pressure, GIVEN == GIVEN_PRESSURE);
}

// The pressure of radiation and pairs over t, and the power of t by which pairs make it steeper. Pairs add up to 7/4
// of the radiation, unless the electrons' degeneracy keeps them out.
fn photons_at(matter: Matter, t: real) -> vec2<real> {
    let cube = t * t * t;
    let onset = cube / (cube + 0.045 * t + 0.011 + 0.06 * matter.electrons);
    return vec2(cube * (1.75 * onset + radiation_share()) * RADIATION, 2.5 * onset * (1.0 - onset));
}

// The entropy of one electron, from what it would be if degenerate.
fn electron_entropy(degenerate: real) -> real {
    let bounded = min(degenerate, 1e6);
    let rest = 1.43 * bounded * (bounded + 0.5) / (bounded * (bounded + 2.11) + 2.85);
    return rough_log2(0.5 * degenerate + 1.0) * (1.5 * LN_2) + rest;
}

// Each step takes the sum of the terms as one power of t. All is in log₂ t.
fn guess_temperature(given: Matter, sought: real) -> real {
    var matter = given;
    if !HAS_IONS {
        matter.ions = rounded(given.ions * TRACE_OF_IONS);
    }
    let momentum = 1.0 / inverse_cube_root(max(3.0 * matter.electrons, 1e-30));
    let square = momentum * momentum;
    let fermi = sqrt(square + 1.0);
    // The heat capacity of a degenerate electron is this times t.
    let sommerfeld = fermi * (PI * PI) / square;

    var log_t: real;
    if GIVEN == GIVEN_ENTROPY {
        let each_ion = ion_entropy(matter, ONE);
        // Each of these leaves some entropy out, and so is too hot.
        let reach = 1e8 * matter.ions;
        let rest = clamp((sought - matter.ions * each_ion) * (1.0 / (1.5 * LN_2)), -reach, reach);
        let by_gas = (rest - matter.electrons * (rough_log2(sommerfeld) + 0.375)) / (matter.ions + matter.electrons);
        let spare = max(sought + matter.ions * (30.0 - min(each_ion, ZERO)), matter.ions);
        log_t = min(min(rest / matter.ions, by_gas), rough_log2(spare * (0.25 / RADIATION)) * (1.0 / 3.0));
        for (var count = 0; count < MODEL_STEPS; count++) {
            log_t = clamp(log_t, SEARCH_MIN_LOG2, SEARCH_MAX_LOG2);
            let t = rough_exp2(log_t);
            let photons = photons_at(matter, t);
            let degenerate = sommerfeld * t;
            let each = electron_entropy(degenerate);
            let value = matter.ions * (1.5 * LN_2 * log_t + each_ion) + matter.electrons * each + 4.0 * photons.x;
            let growing = 4.0 * photons.x * (photons.y + 3.0);
            let frozen = 1.5 / (degenerate + 1.5);
            let gas = matter.electrons * degenerate * frozen;
            let slope = 1.5 * matter.ions + gas + growing;
            let power = max((3.0 * growing + gas * frozen) / slope, 0.05);
            log_t += rough_log2(max(power * (sought - value) / slope + 1.0, 0.1)) / power;
        }
    } else {
        // How much of the energy and of the pressure the given quantity has.
        let energy = select(ONE, ZERO, GIVEN == GIVEN_PRESSURE);
        let pressure = select(ONE, ZERO, GIVEN == GIVEN_ENERGY);
        let ions = matter.ions * (1.5 * energy + pressure);
        let radiation = 3.0 * energy + pressure;
        let low_t = sommerfeld * ((square + 2.0) / (square + 1.0) * (pressure / 6.0) + 0.5 * energy);
        let thermal = max(sought - cold_part(momentum, fermi) * matter.electrons, max(abs(sought) * 1e-7, 1e-33));
        log_t = min(rough_log2(thermal) - rough_log2(ions), rough_log2(thermal / (radiation * RADIATION)) * 0.25);
        for (var count = 0; count < MODEL_STEPS; count++) {
            log_t = clamp(log_t, SEARCH_MIN_LOG2, SEARCH_MAX_LOG2);
            let t = rough_exp2(log_t);
            let photons = photons_at(matter, t);
            let classical = (1.5 * t / (t + 0.8) + 1.5) * energy + pressure;
            let share = low_t * t / (low_t * t + classical);
            let gas = matter.electrons * classical * share;
            let value = ions + gas + radiation * photons.x;
            let slope = ions + gas * (2.0 - share) + radiation * photons.x * (photons.y + 4.0);
            log_t += rough_log2(thermal / (value * t)) * value / slope;
        }
    }
    return rough_exp2(clamp(log_t, SEARCH_MIN_LOG2, SEARCH_MAX_LOG2));
}
