// `eos`: checks a cell of stellar matter, solves it, and stores its fields in cgs. Twin of src/physics/stellar.rs.

struct StellarInputs {
    density: real,
    // The temperature, energy, pressure or entropy.
    given: real,
    abar_or_sumy: real,
    zbar_or_ye: real,
}

fn mixture_of(inputs: StellarInputs) -> Mixture {
    let inverse = 1.0 / inputs.abar_or_sumy;
    let sumy = select(inverse, inputs.abar_or_sumy, HAS_SUMY);
    let ye = select(inputs.zbar_or_ye, inputs.zbar_or_ye * sumy, HAS_ZBAR);
    return Mixture(select(inputs.abar_or_sumy, inverse, HAS_SUMY), sumy, ye);
}

// Flags a cell that describes no state or lies outside the domain. Returns its matter, or harmless matter if it is bad.
fn checked(inputs: StellarInputs) -> Matter {
    let mixture = mixture_of(inputs);
    let finite = is_finite(inputs.density) & is_finite(inputs.given) & is_finite(inputs.abar_or_sumy)
        & is_finite(inputs.zbar_or_ye);
    var positive = is_positive(inputs.density) & is_positive(inputs.abar_or_sumy);
    var inside = within(inputs.density, DENSITY_MIN, DENSITY_MAX) & within(mixture.abar, ABAR_MIN, ABAR_MAX);
    if GIVEN == GIVEN_TEMPERATURE {
        positive &= is_positive(inputs.given);
        inside &= within(inputs.given, TEMPERATURE_MIN, TEMPERATURE_MAX);
    }
    flag(!(finite & positive & !is_negative(inputs.zbar_or_ye) & (mixture.ye <= YE_MAX)), INVALID_INPUT);
    flag(!inside, OUT_OF_DOMAIN);
    let harmless = Mixture(good_or(mixture.abar, ONE), good_or(mixture.sumy, ONE), good_or(mixture.ye, ONE));
    return matter_of(good_or(inputs.density, ONE), harmless);
}

fn from_temperature(matter: Matter, t: real) -> Plasma {
    let solution = solution_at(electrons_at(matter, t));
    flag(solution.failed, NO_SOLUTION);
    let plasma = plasma_of(matter, electrons_of(solution));
    return keep_coulomb(plasma, holds_coulomb(plasma));
}

fn evaluate(columns: vec4<real>) {
    let inputs = StellarInputs(columns.x, columns.y, columns.z, columns.w);
    let matter = checked(inputs);
    let given = good_or(inputs.given, 1e6);
    if GIVEN == GIVEN_TEMPERATURE {
        report(from_temperature(matter, rounded(given * (1.0 / KELVIN))), inputs.density, given);
    } else {
        let plasma = solve_temperature(matter, target_of(matter, given));
        report(plasma, inputs.density, plasma.electrons.t * KELVIN);
    }
}

// A density in a unit, where without that it might underflow.
fn in_unit(density: Scaled, unit: real) -> real {
    let parts = split(unit);
    return scale(density.mantissa * parts.mantissa, density.exponent + parts.exponent);
}

// What is per volume, per baryon.
fn specific(plasma: Plasma, per_volume: real) -> real {
    return rounded(rounded(per_volume) * plasma.matter.per_baryon);
}

// Stores the fields that were asked for, in cgs.
fn report(plasma: Plasma, density: real, temperature: real) {
    let electrons = plasma.electrons;
    let p = pressure_of(plasma);
    let e = energy_of(plasma);
    put(SLOT_DENSITY, density);
    put(SLOT_TEMPERATURE, temperature);
    put(SLOT_PRESSURE, p * PRESSURE);
    put(SLOT_ENERGY, specific(plasma, e) * SPECIFIC_ENERGY);
    put(SLOT_ENTROPY, specific(plasma, entropy_of(plasma)) * SPECIFIC_ENTROPY);
    put(SLOT_ENTHALPY, specific(plasma, e + p) * SPECIFIC_ENERGY);
    put(SLOT_ETA, electrons.psi);
    put(SLOT_PRESSURE_ELECTRON, in_unit(electrons.own_pressure, PRESSURE));
    put(SLOT_PRESSURE_ION, plasma.ion * PRESSURE);
    put(SLOT_PRESSURE_RADIATION, plasma.radiation * PRESSURE);
    put(SLOT_PRESSURE_COULOMB, rounded(plasma.ion * (PRESSURE / 3.0)) * rounded(plasma.coulomb_per_ion));
    if SLOT_N_ELECTRON >= 0 || SLOT_N_POSITRON >= 0 {
        let positrons = in_unit(minor_density(potential_of_psi(electrons.psi, electrons.t, true)), NUMBER_DENSITY);
        put(SLOT_N_ELECTRON, plasma.matter.electrons * NUMBER_DENSITY + positrons);
        put(SLOT_N_POSITRON, positrons);
    }
    report_derivatives(plasma, density);
}

fn report_derivatives(plasma: Plasma, density: real) {
    let p = pressure_of(plasma);
    let dp_dt = dp_dt_of(plasma);
    let cv = cv_of(plasma);
    let compression = compression_of(plasma);
    let gruneisen = rounded(dp_dt / cv);
    let modulus = plasma.electrons.t * dp_dt * gruneisen + compression;
    let inertia = plasma.matter.baryons * (LIGHT * LIGHT / SPECIFIC_ENERGY) + energy_of(plasma) + p;
    put(SLOT_CV, specific(plasma, cv) * SPECIFIC_ENTROPY);
    put(SLOT_DE_DT, specific(plasma, cv) * SPECIFIC_ENTROPY);
    put(SLOT_CP, specific(plasma, cv) * rounded(modulus / compression) * SPECIFIC_ENTROPY);
    put(SLOT_GAMMA1, modulus / p);
    put(SLOT_GAMMA3, gruneisen + 1.0);
    put(SLOT_NABLA_AD, gruneisen * p / modulus);
    put(SLOT_SOUND_SPEED, sqrt(specific(plasma, modulus) * (SPECIFIC_ENERGY * 1e-18)) * 1e9);
    put(SLOT_SOUND_SPEED_RELATIVISTIC, sqrt(modulus / inertia) * LIGHT);
    put(SLOT_DP_DRHO, specific(plasma, compression) * SPECIFIC_ENERGY);
    put(SLOT_DP_DT, dp_dt * (PRESSURE / KELVIN));
    put(SLOT_DE_DRHO, rounded(specific(plasma, binding_of(plasma)) * SPECIFIC_ENERGY) / density);
}
