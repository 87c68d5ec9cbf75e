// A first density and temperature at a given pressure, from a closed-form model. All is in binary logarithms, of t and of
// the density of baryons. Twin of crates/core/src/physics/matter/density_guess.rs.

fn density_in_range(log_baryons: real) -> real {
    return clamp(log_baryons, THINNEST_LOG2, DENSEST_LOG2);
}

// The ions and the net electrons, per baryon.
struct ModelGas {
    pressure: real,
    // Its derivative by ln density at fixed t.
    compression: real,
    // The electrons' part in the pressure.
    electrons: real,
    // Their Fermi momentum, squared.
    square: real,
}

// An electron's pressure joins t to its cold pressure, which joins its two limits.
fn model_gas(mixture: Mixture, log_electrons: real, t: real) -> ModelGas {
    let square = rounded(rough_exp2(max(log_electrons + 1.585, -75.0) * (2.0 / 3.0)));
    let slow = 1.0 / (0.64 * square + 1.0);
    let cold_squared = rounded(0.04 * square * square * slow);
    let each = sqrt(t * t + cold_squared);
    let pressure = mixture.ye * each + mixture.sumy * t;
    let compression = pressure + mixture.ye * cold_squared / each * (slow + 1.0) * (1.0 / 3.0);
    return ModelGas(pressure, compression, rounded(mixture.ye * each), square);
}

// The pressure of pairs with no net electrons over that of radiation, to 0.7%.
fn pairs_over_light(t: real) -> real {
    let z = min(1.0 / t, 60.0);
    return rounded(rough_exp2(-LOG2_E * z) * sqrt(cubic(z, 1.0, 1.9576, 1.6865, 0.4376)) * 1.75);
}

// The pressure of radiation and pairs over t, and the power of t by which pairs make it steeper. It is fitted for adiabats.
fn light_at(electrons: real, t: real) -> vec2<real> {
    let cube = rounded(t * t * t);
    let onset = rounded(cube * t / ((cube + 0.187 * t + 0.2 * electrons) * t + 0.00285));
    return vec2(cube * (1.75 * onset + radiation_share()) * RADIATION, 2.14 * onset * (1.0 - onset));
}

fn for_model(mixture: Mixture) -> Mixture {
    return Mixture(mixture.abar, select(rounded(mixture.sumy * TRACE_OF_IONS), mixture.sumy, HAS_IONS), mixture.ye);
}

fn log_ye_of(mixture: Mixture) -> real {
    return rough_log2(max(mixture.ye, 1e-12));
}

// The density at which cold electrons alone have this pressure, or a little less.
fn cold_density(log_pressure: real, log_ye: real) -> real {
    return max((log_pressure + 1.265) * 0.6, (log_pressure + 1.472) * 0.75) - log_ye;
}

// In g/cm³. The pressures of the pairs and of the net electrons add in squares. Where the gas's part is lost in the model's
// error, the guess is far too thin: from there the pressure is linear in the density.
fn guess_isothermal(mixture: Mixture, pressure: real, t: real) -> real {
    let light = rounded(t * t * t * t * RADIATION);
    let all_pairs = light * pairs_over_light(t);
    let log_gas = rough_log2(max(max(pressure - light * radiation_share() - 1.01 * all_pairs, pressure * EPSILON), 1e-36));
    let log_pairs = rough_log2(max(all_pairs, 1e-37));
    let log_ye = log_ye_of(mixture);
    var log_baryons = min(log_gas - rough_log2((mixture.sumy + mixture.ye) * t), cold_density(log_gas, log_ye));
    for (var count = 0; count < 2; count++) {
        log_baryons = density_in_range(log_baryons);
        let model = model_gas(mixture, log_baryons + log_ye, t);
        let pairs = rounded(rough_exp2(clamp(log_pairs - log_baryons, -60.0, 40.0)));
        let both = sqrt(pairs * pairs + model.electrons * model.electrons);
        let ions = mixture.sumy * t;
        let value = ions + model.electrons * model.electrons / (both + pairs);
        let slope = ions + (model.compression - ions) * model.electrons / both;
        log_baryons += (log_gas - log_baryons - rough_log2(value)) * value / slope;
    }
    return rough_exp2(density_in_range(log_baryons)) * MASS_DENSITY;
}

// The t, and the density in g/cm³, of matter with this entropy per baryon. Each step mends the entropy by the temperature,
// and then the pressure along an adiabat.
fn guess_adiabatic(mixture: Mixture, pressure: real, given: real) -> vec2<real> {
    let log_pressure = rough_log2(max(pressure, 1e-36));
    let log_ye = log_ye_of(mixture);
    let particles = mixture.sumy + mixture.ye;
    let entropy = clamp(given, -1e8, 1e30);
    let each_ion = rough_log2(mixture.abar) * (2.5 * LN_2) + SACKUR_TETRODE;

    // A classical gas, unless its electrons would be degenerate or its radiation would have more than the pressure.
    let offset = mixture.sumy * each_ion + mixture.ye * (CLASSICAL_ENTROPY - log_ye * LN_2);
    let adiabat = min((entropy - offset) / particles * LOG2_E, 200.0);
    let log_gas = log_pressure - rough_log2(particles);
    let classical = (1.5 * log_gas - adiabat) * 0.4;
    var log_light = (log_pressure - RADIATION_LOG2) * 0.25;
    // With no radiation, only pairs set such a limit.
    if !HAS_RADIATION {
        log_light = max(log_light, -5.0);
    }
    let spare = max(entropy - 15.0 * particles, 8.0 * particles);
    let by_light = 3.0 * log_light + 2.0 + RADIATION_LOG2 - rough_log2(spare);
    var log_baryons = min(select(classical, by_light, log_light < log_gas - classical), cold_density(log_pressure, log_ye));
    let by_ions = min((entropy * mixture.abar - each_ion) * LOG2_E, 200.0);
    var log_t = min((select(adiabat, min(adiabat, by_ions), HAS_IONS) + log_baryons) * (2.0 / 3.0), log_light);

    for (var count = 0; count < MODEL_STEPS; count++) {
        log_baryons = density_in_range(log_baryons);
        log_t = clamp(log_t, SEARCH_MIN_LOG2, SEARCH_MAX_LOG2);
        let t = rounded(rough_exp2(log_t));
        let gas = model_gas(mixture, log_baryons + log_ye, t);
        let baryons = rough_exp2(log_baryons);
        let photons = light_at(baryons * mixture.ye, t);
        let light = rounded(rounded(photons.x) / max(baryons, rounded(photons.x) * 1e-30));
        let degenerate = rounded(sqrt(gas.square + 1.0) * (PI * PI) * t / gas.square);
        let ions = (1.5 * log_t - log_baryons) * LN_2 + each_ion;
        let light_entropy = light * (photons.y + 4.0);
        let value = mixture.sumy * ions + mixture.ye * electron_entropy(degenerate) + light_entropy;
        let growing = 4.0 * light * (photons.y + 3.0);
        let frozen = 1.5 / (degenerate + 1.5);
        let electrons = rounded(mixture.ye * degenerate * frozen);
        let over_cv = 1.0 / (1.5 * mixture.sumy + electrons + growing);
        let power = max((3.0 * growing + electrons * frozen) * over_cv, 0.05);
        let heating = rough_log2(clamp(power * rounded((entropy - value) * over_cv) + 1.0, 0.1, 1e6)) / power;

        let over_pressure = rounded(1.0 / (light * t + gas.pressure));
        let dp_dt = mixture.sumy + electrons * (gas.square + 2.0) / (gas.square + 1.0) * (1.0 / 3.0) + light_entropy;
        let gruneisen = rounded(dp_dt * over_cv);
        let chi_t = rounded(rounded((light * photons.y + dp_dt) * t) * over_pressure);
        let gap = log_pressure - log_baryons + rough_log2(over_pressure) - chi_t * heating;
        let squeezing = gap / (chi_t * gruneisen + gas.compression * over_pressure);
        log_baryons += squeezing;
        log_t += gruneisen * squeezing + heating;
    }
    let t = rough_exp2(clamp(log_t, SEARCH_MIN_LOG2, SEARCH_MAX_LOG2));
    return vec2(t, rough_exp2(density_in_range(log_baryons)) * MASS_DENSITY);
}
