// A first temperature, from a closed-form model: the cold electron gas, and thermal terms that join their limits.
// Twin of src/physics/matter/temperature_guess.rs.

// The pressure or energy of one electron at t = 0, by Chandrasekhar's closed form or its series.
fn cold_part(momentum: real, fermi: real) -> real {
    let square = momentum * momentum;
    let closed = (fermi * (2.0 * square - 3.0) + 3.0 * ln(momentum + fermi) / momentum) / (8.0 * square);
    let pressure = select(closed, square * horner(square, COLD_SERIES), square < 0.1);
    return select(square / (fermi + 1.0) - pressure, pressure, GIVEN == GIVEN_PRESSURE);
}

// The pressure of radiation and pairs over t, and the power of t by which pairs make it steeper. Pairs add up to 7/4
// of the radiation, unless the electrons' degeneracy keeps them out.
fn photons_at(matter: Matter, t: real) -> vec2<real> {
    let cube = t * t * t;
    let onset = cube / (cube + 0.045 * t + 0.011 + 0.06 * matter.electrons);
    return vec2(cube * (1.75 * onset + 1.0) * RADIATION, 2.5 * onset * (1.0 - onset));
}

// Each step takes the sum of the terms as one power of t. All is in log₂ t.
fn guess_temperature(matter: Matter, sought: real) -> real {
    let momentum = 1.0 / inverse_cube_root(max(3.0 * matter.electrons, 1e-30));
    let square = momentum * momentum;
    let fermi = sqrt(square + 1.0);
    // The heat capacity of a degenerate electron is this times t.
    let sommerfeld = fermi * (PI * PI) / square;

    var log_t: real;
    if GIVEN == GIVEN_ENTROPY {
        let each_ion = ion_entropy(matter, ONE);
        // Each of these leaves some entropy out, and so is too hot.
        let rest = (sought - matter.ions * each_ion) * (1.0 / (1.5 * LN_2));
        let by_gas = (rest - matter.electrons * (rough_log2(sommerfeld) + 0.375)) / (matter.ions + matter.electrons);
        let spare = max(sought + matter.ions * (30.0 - min(each_ion, ZERO)), matter.ions);
        log_t = min(min(rest / matter.ions, by_gas), rough_log2(spare * (0.25 / RADIATION)) * (1.0 / 3.0));
        for (var count = 0; count < MODEL_STEPS; count++) {
            log_t = clamp(log_t, SEARCH_MIN_LOG2, SEARCH_MAX_LOG2);
            let t = rough_exp2(log_t);
            let photons = photons_at(matter, t);
            let degenerate = sommerfeld * t;
            let each = rough_log2(0.5 * degenerate + 1.0) * (1.5 * LN_2) + 1.43 * degenerate / (degenerate + 5.7);
            let value = matter.ions * (1.5 * LN_2 * log_t + each_ion) + matter.electrons * each + 4.0 * photons.x;
            let growing = 4.0 * photons.x * (photons.y + 3.0);
            let frozen = 1.5 / (degenerate + 1.5);
            let gas = matter.electrons * degenerate * frozen;
            let slope = 1.5 * matter.ions + gas + growing;
            let power = max((3.0 * growing + gas * frozen) / slope, 0.05);
            log_t += rough_log2(max(power * (sought - value) / slope + 1.0, 0.1)) / power;
        }
    } else {
        let by_energy = GIVEN == GIVEN_ENERGY;
        let ions = matter.ions * select(ONE, 1.5, by_energy);
        let radiation = select(ONE, 3.0, by_energy);
        let low_t = sommerfeld * select((square + 2.0) / (6.0 * (square + 1.0)), 0.5, by_energy);
        let thermal = max(sought - cold_part(momentum, fermi) * matter.electrons, max(abs(sought) * 1e-7, 1e-33));
        log_t = min(rough_log2(thermal / ions), rough_log2(thermal / (radiation * RADIATION)) * 0.25);
        for (var count = 0; count < MODEL_STEPS; count++) {
            log_t = clamp(log_t, SEARCH_MIN_LOG2, SEARCH_MAX_LOG2);
            let t = rough_exp2(log_t);
            let photons = photons_at(matter, t);
            let classical = select(ONE, 1.5 * t / (t + 0.8) + 1.5, by_energy);
            let share = low_t * t / (low_t * t + classical);
            let gas = matter.electrons * classical * share;
            let value = ions + gas + radiation * photons.x;
            let slope = ions + gas * (2.0 - share) + radiation * photons.x * (photons.y + 4.0);
            log_t += rough_log2(thermal / (value * t)) * value / slope;
        }
    }
    return rough_exp2(clamp(log_t, SEARCH_MIN_LOG2, SEARCH_MAX_LOG2));
}
