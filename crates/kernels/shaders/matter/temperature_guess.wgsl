// A first guess of the temperature at a given density and energy, pressure, enthalpy or entropy.
//
// It solves a closed-form model: the electron gas at 0 K, and thermal terms that join their degenerate and classical
// limits. Quantities are per volume in the electron's units, t is kT/mc², and names with `log_` are binary logarithms.
//
// Twin of crates/core/src/physics/matter/temperature_guess.rs.

// The electrons at t = 0.
struct FermiSea {
    momentum: real,
    // The Fermi energy, with the rest energy.
    energy: real,
    // The heat capacity of one degenerate electron is this times t.
    sommerfeld: real,
}

fn fermi_sea_of(electrons: real) -> FermiSea {
    let momentum = 1.0 / inverse_cube_root(max(3.0 * electrons, 1e-30));
    let square = momentum * momentum;
    let energy = sqrt(square + 1.0);
    return FermiSea(momentum, energy, energy * (PI * PI) / square);
}

// A degenerate electron's thermal pressure, energy or enthalpy is this times t².
fn thermal_part(sea: FermiSea) -> real {
    let of_energy = select(ONE, ZERO, GIVEN == GIVEN_PRESSURE);
    let of_pressure = select(ONE, ZERO, GIVEN == GIVEN_ENERGY);
    let square = sea.momentum * sea.momentum;
    return sea.sommerfeld * ((square + 2.0) / (square + 1.0) * (of_pressure / 6.0) + 0.5 * of_energy);
}

// The pressure, energy or enthalpy of one electron, by Chandrasekhar's closed form or its series.
fn cold_part(sea: FermiSea) -> real {
    let square = sea.momentum * sea.momentum;
    let closed = (sea.energy * (2.0 * square - 3.0) + 3.0 * ln(sea.momentum + sea.energy) / sea.momentum) / (8.0 * square);
    let pressure = select(closed, square * horner(square, COLD_SERIES), square < 0.1);
    let enthalpy = square / (sea.energy + 1.0);
    return select(select(enthalpy, enthalpy - pressure, GIVEN == GIVEN_ENERGY), pressure, GIVEN == GIVEN_PRESSURE);
}

// Radiation and pairs among net electrons of density n. Pairs have this share of their relativistic limit:
// t⁶/(t⁶ + t³(a t + b n) + t²(c + d n) + e n²). The terms in n say that degenerate electrons keep them out.
fn radiation_at(n: real, t: real) -> Radiation {
    // A lower t would underflow in its sixth power.
    let bounded = max(t, 1e-5);
    let square = rounded(bounded * bounded);
    let cube = rounded(square * bounded);
    var linear = ENERGY_ONSET_A * bounded + ENERGY_ONSET_B * n;
    var low_terms = square * (ENERGY_ONSET_D * n + ENERGY_ONSET_C) + ENERGY_ONSET_E * n * n;
    if GIVEN == GIVEN_PRESSURE {
        linear = PRESSURE_ONSET_A * bounded + PRESSURE_ONSET_B * n;
        low_terms = square * (PRESSURE_ONSET_D * n + PRESSURE_ONSET_C) + PRESSURE_ONSET_E * n * n;
    }
    let onset = rounded(rounded(cube * cube) / (cube * (cube + linear) + low_terms));
    let pressure_over_t = t * t * t * (PAIRS_OVER_RADIATION * onset + radiation_weight()) * RADIATION;
    return Radiation(pressure_over_t, ONSET_EXPONENT * onset * (1.0 - onset));
}

// The thermal part of an electron's energy or pressure, over that of a classical one. The arguments are that part over
// t, as Sommerfeld's expansion and as a classical gas have it. The share joins `degenerate/classical` to 1.
fn thermal_share(degenerate: real, classical: real) -> real {
    let bottom = degenerate * (degenerate + THERMAL_SHARE_B * classical) + THERMAL_SHARE_A * classical * classical;
    return rounded(degenerate * (degenerate + THERMAL_SHARE_A * classical) / bottom);
}

// log₂ t at which the model has the entropy `sought`.
fn log_t_from_entropy(matter: Matter, sea: FermiSea, log_coupling: real, sought: real) -> real {
    let ions = matter.ions;
    let electrons = matter.electrons;
    let ion_entropy_at_unit_t = ion_entropy(matter, ONE);

    // Start from the least of three temperatures. Each leaves some entropy out, and so is too hot.
    let bound = 1e8 * ions;
    let excess = clamp((sought - ions * ion_entropy_at_unit_t) * (1.0 / (1.5 * LN_2)), -bound, bound);
    let by_gas = (excess - electrons * (rough_log2(sea.sommerfeld) + CLASSICAL_ENTROPY_OFFSET)) / (ions + electrons);
    let most_of_radiation = max(sought + ions * (30.0 - min(ion_entropy_at_unit_t, ZERO)), ions);
    let by_ions = excess / ions;
    let by_radiation = rough_log2(most_of_radiation * (0.25 / RADIATION)) * (1.0 / 3.0);
    var log_t = min(min(by_ions, by_gas), by_radiation);

    // Each step takes the heat capacity as one power of t.
    for (var count = 0; count < MODEL_STEPS; count++) {
        log_t = clamp_log_t(log_t);
        let t = rough_exp2(log_t);
        let radiation = radiation_at(electrons, t);
        let x = sea.sommerfeld * t;
        let each_electron = electron_entropy(x);
        let coulomb = rough_coulomb(log_coupling - log_t);
        let each_ion = 1.5 * LN_2 * log_t + ion_entropy_at_unit_t + coulomb.entropy;
        let entropy = ions * each_ion + electrons * each_electron + 4.0 * radiation.pressure_over_t;

        let radiation_cv = 4.0 * radiation.pressure_over_t * (radiation.extra_exponent + 3.0);
        let degeneracy = degeneracy_factor(x);
        let electron_cv = electrons * x * degeneracy;
        let cv = (1.5 + coulomb.cv) * ions + electron_cv + radiation_cv;
        let exponent = max((3.0 * radiation_cv + electron_cv * degeneracy) / cv, 0.05);
        log_t += rough_log2(max(exponent * (sought - entropy) / cv + 1.0, 0.1)) / exponent;
    }
    return log_t;
}

// log₂ t at which the model has the energy, the pressure or the enthalpy `sought`.
fn log_t_from_energy(matter: Matter, sea: FermiSea, log_coupling: real, sought: real) -> real {
    // The given quantity is a sum of the energy and the pressure, with these weights.
    let of_energy = select(ONE, ZERO, GIVEN == GIVEN_PRESSURE);
    let of_pressure = select(ONE, ZERO, GIVEN == GIVEN_ENERGY);
    let gas_weight = 1.5 * of_energy + of_pressure;
    let photon_weight = 3.0 * of_energy + of_pressure;
    let ion_term = matter.ions * gas_weight;
    let coulomb_weight = select(ZERO, rounded(matter.ions * (of_energy + of_pressure / 3.0)), has_coupling());
    let sommerfeld = thermal_part(sea);

    // Take off what the electrons and the lattice have at t = 0.
    let cold = cold_part(sea) * matter.electrons + coulomb_weight * matter.coupling * STRONG_A;
    let thermal = max(sought - cold, max(abs(sought) * 1e-7, 1e-33));
    let log_thermal = rough_log2(thermal);

    // Start from the least of the temperatures at which one part alone has the rest.
    let electrons = max(matter.electrons, 1e-30);
    let by_gas = log_thermal - rough_log2(electrons * gas_weight + ion_term);
    let by_electrons = max(by_gas, 0.5 * (log_thermal - rough_log2(electrons * sommerfeld)));
    let by_radiation = 0.25 * (log_thermal - rough_log2(photon_weight * RADIATION));
    let by_ions = log_thermal - rough_log2(ion_term);
    var log_t = min(min(by_ions, by_electrons), by_radiation);

    // Newton's method on the logarithm of the thermal part.
    for (var count = 1; count < MODEL_STEPS; count++) {
        log_t = clamp_log_t(log_t);
        let t = rough_exp2(log_t);
        let radiation = radiation_at(matter.electrons, t);
        let classical = (1.5 * t / (t + RELATIVISTIC_T) + 1.5) * of_energy + of_pressure;
        let share = thermal_share(min(sommerfeld * t, 1e6), classical);
        let electron_term = matter.electrons * classical * share;
        let coulomb = rough_coulomb(log_coupling - log_t);
        let photons = radiation.pressure_over_t;
        let value_over_t = ion_term + electron_term + photon_weight * photons + coulomb_weight * coulomb.energy;
        let ideal_slope = ion_term + electron_term * (2.0 - share) + photon_weight * photons * (radiation.extra_exponent + 4.0);
        let slope = ideal_slope + coulomb_weight * coulomb.cv;
        log_t += rough_log2(thermal / (value_over_t * t)) * value_over_t / slope;
    }
    return log_t;
}

// The t at which the model has the value `sought` of the given quantity, per volume and in the electron's units.
fn guess_temperature(true_matter: Matter, sought: real) -> real {
    var matter = true_matter;
    if !HAS_IONS {
        matter.ions = rounded(true_matter.ions * TRACE_OF_IONS);
    }
    let sea = fermi_sea_of(matter.electrons);
    // Γ is `matter.coupling` over t.
    let log_coupling = rough_log2(max(matter.coupling, 1e-30));
    var log_t: real;
    if GIVEN == GIVEN_ENTROPY {
        log_t = log_t_from_entropy(matter, sea, log_coupling, sought);
    } else {
        log_t = log_t_from_energy(matter, sea, log_coupling, sought);
    }
    return rough_exp2(clamp_log_t(log_t));
}
