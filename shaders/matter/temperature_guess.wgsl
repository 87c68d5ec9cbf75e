// A first temperature, from a closed-form model: the cold electron gas, and thermal terms that join their limits.
// Twin of crates/core/src/physics/matter/temperature_guess.rs.

// The pressure, energy or enthalpy of one electron at t = 0, by Chandrasekhar's closed form or its series.
fn cold_part(momentum: real, fermi: real) -> real {
    let square = momentum * momentum;
    let closed = (fermi * (2.0 * square - 3.0) + 3.0 * ln(momentum + fermi) / momentum) / (8.0 * square);
    let pressure = select(closed, square * horner(square, COLD_SERIES), square < 0.1);
    let enthalpy = square / (fermi + 1.0);
    return select(select(enthalpy, enthalpy - pressure, GIVEN == GIVEN_ENERGY), pressure, GIVEN == GIVEN_PRESSURE);
}

// The pressure of radiation and pairs over t, and the power of t by which pairs make it steeper. Pairs add up to 7/4
// of the radiation, unless the electrons' degeneracy keeps them out. Their onset is fitted to the given quantity.
fn photons_at(matter: Matter, t: real) -> vec2<real> {
    let warm = max(t, 1e-5);
    let square = rounded(warm * warm);
    let cube = rounded(square * warm);
    let electrons = matter.electrons;
    var linear = 0.071 * warm + 0.149 * electrons;
    var rest = square * (0.335 * electrons + 0.0063) + 0.0048 * electrons * electrons;
    if GIVEN == GIVEN_PRESSURE {
        linear = 0.179 * warm + 0.076 * electrons;
        rest = square * (0.49 * electrons + 0.0127) + 0.023 * electrons * electrons;
    }
    let onset = rounded(rounded(cube * cube) / (cube * (cube + linear) + rest));
    return vec2(t * t * t * (1.75 * onset + radiation_share()) * RADIATION, 2.8 * onset * (1.0 - onset));
}

// The Coulomb correction of an ion. Its energy here is what it has above that of the lattice, which does not depend on t.
fn coulomb_at(log_coupling: real) -> Coulomb {
    if !COULOMB {
        return Coulomb();
    }
    let quarter = rough_exp2(0.25 * log_coupling);
    if log_coupling < 0.0 {
        let root = rounded(quarter * quarter);
        let coupling = rounded(root * root);
        let debye = root * WEAK_C;
        let next = coupling * WEAK_A;
        let energy = next - 3.0 * debye - STRONG_A;
        return Coulomb(coupling * energy, coupling * (0.5 * next - debye), coupling * (1.5 * debye - next), ZERO);
    }
    let rising = quarter * STRONG_B;
    let falling = STRONG_C / quarter;
    let entropy = 5.0 * falling - 3.0 * rising - (log_coupling * LN_2 - 1.0) * STRONG_D + STRONG_ENTROPY;
    return Coulomb(rising + falling + STRONG_D, entropy, 0.75 * rising + 1.25 * falling + STRONG_D, ZERO);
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
    let log_coupling = rough_log2(max(matter.coupling, 1e-30));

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
            let coulomb = coulomb_at(log_coupling - log_t);
            let value = matter.ions * (1.5 * LN_2 * log_t + each_ion + coulomb.entropy) + matter.electrons * each + 4.0 * photons.x;
            let growing = 4.0 * photons.x * (photons.y + 3.0);
            let frozen = 1.5 / (degenerate + 1.5);
            let gas = matter.electrons * degenerate * frozen;
            let slope = (1.5 + coulomb.cv) * matter.ions + gas + growing;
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
        let charges = select(ZERO, rounded(matter.ions * (energy + pressure / 3.0)), COULOMB);
        let cold = cold_part(momentum, fermi) * matter.electrons + charges * matter.coupling * STRONG_A;
        let thermal = max(sought - cold, max(abs(sought) * 1e-7, 1e-33));
        let log_thermal = rough_log2(thermal);
        let electrons = max(matter.electrons, 1e-30);
        let by_gas = log_thermal - rough_log2(electrons * (1.5 * energy + pressure) + ions);
        let by_electrons = max(by_gas, 0.5 * (log_thermal - rough_log2(electrons * low_t)));
        let by_light = 0.25 * (log_thermal - rough_log2(radiation * RADIATION));
        log_t = min(min(log_thermal - rough_log2(ions), by_electrons), by_light);
        for (var count = 1; count < MODEL_STEPS; count++) {
            log_t = clamp(log_t, SEARCH_MIN_LOG2, SEARCH_MAX_LOG2);
            let t = rough_exp2(log_t);
            let photons = photons_at(matter, t);
            let classical = (1.5 * t / (t + 0.6) + 1.5) * energy + pressure;
            // The electrons' share of a classical gas's heat. It is fitted, and starts as Sommerfeld's series does.
            let degenerate = min(low_t * t, 1e6);
            let below = degenerate * (degenerate + 0.84 * classical) + 0.32 * classical * classical;
            let share = rounded(degenerate * (degenerate + 0.32 * classical) / below);
            let gas = matter.electrons * classical * share;
            let coulomb = coulomb_at(log_coupling - log_t);
            let value = ions + gas + radiation * photons.x + charges * coulomb.energy;
            let slope = ions + gas * (2.0 - share) + radiation * photons.x * (photons.y + 4.0) + charges * coulomb.cv;
            log_t += rough_log2(thermal / (value * t)) * value / slope;
        }
    }
    return rough_exp2(clamp(log_t, SEARCH_MIN_LOG2, SEARCH_MAX_LOG2));
}
