// A first guess of the density at a given pressure and temperature, or of both at a given pressure and entropy.
//
// It solves a closed-form model of the plasma. Quantities are in the electron's units, t is kT/mc², and names with
// `log_` are binary logarithms.
//
// Twin of crates/core/src/physics/matter/density_guess.rs.

// log₂ of the baryons' density, held within the range of the search.
fn clamp_log_baryons(log_baryons: real) -> real {
    return clamp(log_baryons, THINNEST_LOG2, DENSEST_LOG2);
}

// The ions and the net electrons of the model, per baryon.
struct ModelGas {
    pressure: real,
    // The derivative of the pressure per volume by ln density at fixed t, per baryon.
    dp_dlnrho: real,
    electron_pressure: real,
    fermi_momentum_squared: real,
}

// An electron's pressure is √(t² + cold²). Its cold pressure joins k²/5 to k/4, for the Fermi momentum k.
fn model_gas_of(mixture: Mixture, log_electrons: real, t: real) -> ModelGas {
    // k³ = 3n, and log₂ 3 is 1.585.
    let square = rounded(rough_exp2(max(log_electrons + 1.585, -75.0) * (2.0 / 3.0)));
    let slowness = 1.0 / ((16.0 / 25.0) * square + 1.0);
    let cold_squared = rounded((1.0 / 25.0) * square * square * slowness);
    let each_electron = sqrt(t * t + cold_squared);
    let pressure = mixture.ye * each_electron + mixture.sumy * t;
    let dp_dlnrho = pressure + mixture.ye * cold_squared / each_electron * (slowness + 1.0) * (1.0 / 3.0);
    return ModelGas(pressure, dp_dlnrho, rounded(mixture.ye * each_electron), square);
}

// The pressure of pairs with no net electrons over that of radiation, to 0.7%: 7/4 e^(−z) √(a cubic in z), with z = 1/t.
fn pair_pressure_ratio(t: real) -> real {
    let z = min(1.0 / t, 60.0);
    let polynomial = cubic(z, 1.0, PAIR_PRESSURE_1, PAIR_PRESSURE_2, PAIR_PRESSURE_3);
    return rounded(rough_exp2(-LOG2_E * z) * sqrt(polynomial) * PAIRS_OVER_RADIATION);
}

// Radiation and pairs among net electrons of density n. Pairs have this share of their relativistic limit:
// t⁴/(t⁴ + a t² + b n t + c).
fn radiation_on_adiabat(n: real, t: real) -> Radiation {
    let cube = rounded(t * t * t);
    let onset = rounded(cube * t / ((cube + ADIABAT_ONSET_A * t + ADIABAT_ONSET_B * n) * t + ADIABAT_ONSET_C));
    let pressure_over_t = cube * (PAIRS_OVER_RADIATION * onset + radiation_weight()) * RADIATION;
    return Radiation(pressure_over_t, ADIABAT_ONSET_EXPONENT * onset * (1.0 - onset));
}

// The mixture with a trace of ions, if those are left out.
fn model_mixture(mixture: Mixture) -> Mixture {
    return Mixture(mixture.abar, select(rounded(mixture.sumy * TRACE_OF_IONS), mixture.sumy, HAS_IONS), mixture.ye);
}

fn log_ye_of(mixture: Mixture) -> real {
    return rough_log2(max(mixture.ye, 1e-12));
}

// log₂ of the baryons' density at which cold electrons alone have this pressure, or a little less.
fn log_cold_density(log_pressure: real, log_ye: real) -> real {
    return max((log_pressure + SLOW_POLYTROPE) * 0.6, (log_pressure + RELATIVISTIC_POLYTROPE) * 0.75) - log_ye;
}

// The density in g/cm³ at a given pressure and t.
//
// Where the gas's part of the pressure is lost in the model's error, the guess is far too thin. That does no harm, since
// from there the pressure is linear in the density.
fn guess_isothermal(true_mixture: Mixture, pressure: real, t: real) -> real {
    let mixture = model_mixture(true_mixture);

    // Take off what there would be with no matter at all.
    let radiation = rounded(t * t * t * t * RADIATION);
    let all_pairs = radiation * pair_pressure_ratio(t);
    let remainder = pressure - radiation * radiation_weight() - 1.01 * all_pairs;
    let log_gas = rough_log2(max(max(remainder, pressure * EPSILON), 1e-36));
    let log_pairs = rough_log2(max(all_pairs, 1e-37));
    let log_ye = log_ye_of(mixture);

    // Start from a classical or a cold gas, whichever is thinner. Newton's method in the logarithms follows.
    let classical = log_gas - rough_log2((mixture.sumy + mixture.ye) * t);
    var log_baryons = min(classical, log_cold_density(log_gas, log_ye));
    for (var count = 0; count < 2; count++) {
        log_baryons = clamp_log_baryons(log_baryons);
        let gas = model_gas_of(mixture, log_baryons + log_ye, t);
        // The pressures of the pairs and of the net electrons add in squares.
        let pairs = rounded(rough_exp2(clamp(log_pairs - log_baryons, -60.0, 40.0)));
        let leptons = sqrt(pairs * pairs + gas.electron_pressure * gas.electron_pressure);
        let ions = mixture.sumy * t;
        let value = ions + gas.electron_pressure * gas.electron_pressure / (leptons + pairs);
        let slope = ions + (gas.dp_dlnrho - ions) * gas.electron_pressure / leptons;
        log_baryons += (log_gas - log_baryons - rough_log2(value)) * value / slope;
    }
    return rough_exp2(clamp_log_baryons(log_baryons)) * MASS_DENSITY;
}

// The state with a given pressure and entropy per baryon.
fn guess_adiabatic(true_mixture: Mixture, pressure: real, given_entropy: real) -> Iterate {
    let mixture = model_mixture(true_mixture);
    let log_pressure = rough_log2(max(pressure, 1e-36));
    let log_ye = log_ye_of(mixture);
    let particles = mixture.sumy + mixture.ye;
    let sought = clamp(given_entropy, -1e8, 1e30);
    // An ion's entropy is this plus ln(t^(3/2)/baryons).
    let ion_constant = rough_log2(mixture.abar) * (2.5 * LN_2) + SACKUR_TETRODE;

    // On the adiabat of a classical gas, t^(3/2)/baryons is constant.
    let gas_constant = mixture.sumy * ion_constant + mixture.ye * (CLASSICAL_ENTROPY - log_ye * LN_2);
    let log_adiabat = min((sought - gas_constant) / particles * LOG2_E, 200.0);
    let log_baryons_times_t = log_pressure - rough_log2(particles);
    let by_gas = (1.5 * log_baryons_times_t - log_adiabat) * 0.4;

    // No state is hotter than that whose radiation has all the pressure. With no radiation, only pairs set such a limit.
    var log_hottest = (log_pressure - RADIATION_LOG2) * 0.25;
    if !HAS_RADIATION {
        log_hottest = max(log_hottest, -5.0);
    }
    let entropy_of_radiation = max(sought - 15.0 * particles, 8.0 * particles);
    let by_radiation = 3.0 * log_hottest + 2.0 + RADIATION_LOG2 - rough_log2(entropy_of_radiation);

    // Start from the classical gas, unless that would be hotter still, or denser than cold electrons.
    let is_too_hot = log_hottest < log_baryons_times_t - by_gas;
    var log_baryons = min(select(by_gas, by_radiation, is_too_hot), log_cold_density(log_pressure, log_ye));
    let log_ion_adiabat = min((sought * mixture.abar - ion_constant) * LOG2_E, 200.0);
    let log_coldest_adiabat = select(log_adiabat, min(log_adiabat, log_ion_adiabat), HAS_IONS);
    var log_t = min((log_coldest_adiabat + log_baryons) * (2.0 / 3.0), log_hottest);

    for (var count = 0; count < MODEL_STEPS; count++) {
        // Evaluate the model, per baryon.
        log_baryons = clamp_log_baryons(log_baryons);
        log_t = clamp_log_t(log_t);
        let t = rounded(rough_exp2(log_t));
        let gas = model_gas_of(mixture, log_baryons + log_ye, t);
        let square = gas.fermi_momentum_squared;
        let baryons = rough_exp2(log_baryons);
        let per_volume = radiation_on_adiabat(baryons * mixture.ye, t);
        let pressure_over_t = rounded(per_volume.pressure_over_t);
        let radiation = rounded(pressure_over_t / max(baryons, pressure_over_t * 1e-30));
        let x = rounded(sqrt(square + 1.0) * (PI * PI) * t / square);
        let each_ion = (1.5 * log_t - log_baryons) * LN_2 + ion_constant;
        let radiation_entropy = radiation * (per_volume.extra_exponent + 4.0);
        let entropy = mixture.sumy * each_ion + mixture.ye * electron_entropy(x) + radiation_entropy;

        // Match the entropy by a step in t, which takes the heat capacity as one power of t.
        let radiation_cv = 4.0 * radiation * (per_volume.extra_exponent + 3.0);
        let degeneracy = degeneracy_factor(x);
        let electron_cv = rounded(mixture.ye * x * degeneracy);
        let over_cv = 1.0 / (1.5 * mixture.sumy + electron_cv + radiation_cv);
        let exponent = max((3.0 * radiation_cv + electron_cv * degeneracy) * over_cv, 0.05);
        let cv_ratio = clamp(exponent * rounded((sought - entropy) * over_cv) + 1.0, 0.1, 1e6);
        let t_step = rough_log2(cv_ratio) / exponent;

        // Then match the pressure by a step along the adiabat. χ_T is ∂ln p/∂ln t.
        let over_pressure = rounded(1.0 / (radiation * t + gas.pressure));
        let dp_dt = mixture.sumy + electron_cv * (square + 2.0) / (square + 1.0) * (1.0 / 3.0) + radiation_entropy;
        let gruneisen = rounded(dp_dt * over_cv);
        let chi_t = rounded(rounded((radiation * per_volume.extra_exponent + dp_dt) * t) * over_pressure);
        let residual = log_pressure - log_baryons + rough_log2(over_pressure) - chi_t * t_step;
        let gamma1 = chi_t * gruneisen + gas.dp_dlnrho * over_pressure;
        let density_step = residual / gamma1;
        log_baryons += density_step;
        log_t += gruneisen * density_step + t_step;
    }
    let t = rough_exp2(clamp_log_t(log_t));
    return Iterate(t, rough_exp2(clamp_log_baryons(log_baryons)) * MASS_DENSITY);
}
