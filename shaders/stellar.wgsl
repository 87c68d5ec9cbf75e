// `eos`: checks a cell of stellar matter, solves it, and stores its fields in cgs. Twin of src/physics/stellar.rs.

fn evaluate(inputs: vec4<real>) {
    let density = inputs.x;
    let given = inputs.y;
    let abar_or_sumy = inputs.z;
    let zbar_or_ye = inputs.w;
    let abar = select(abar_or_sumy, 1.0 / abar_or_sumy, HAS_SUMY);
    let ye = select(zbar_or_ye, zbar_or_ye / abar, HAS_ZBAR);
    var valid = is_finite(density) & is_finite(given) & is_finite(abar_or_sumy) & is_finite(zbar_or_ye);
    valid &= is_positive(density) & is_positive(abar_or_sumy) & !is_negative(zbar_or_ye) & (ye <= YE_MAX);
    var inside = within(density, DENSITY_MIN, DENSITY_MAX) & within(abar, ABAR_MIN, ABAR_MAX);
    if GIVEN == GIVEN_TEMPERATURE {
        valid &= is_positive(given);
        inside &= within(given, TEMPERATURE_MIN, TEMPERATURE_MAX);
    }
    flag(!valid, INVALID_INPUT);
    flag(!inside, OUT_OF_DOMAIN);
    let matter = matter_of(good_or(density, ONE), good_or(abar, ONE), abs(good_or(ye, ONE)));

    var plasma: Plasma;
    if GIVEN == GIVEN_TEMPERATURE {
        plasma = plasma_at(matter, electrons_at(matter, good_or(given, 1e6) * (1.0 / KELVIN)));
        plasma.coulomb = select(vec3(ZERO), plasma.coulomb, holds_coulomb(plasma));
        let error = abs(plasma.gas.net - electrons_in(matter, plasma));
        flag(!(is_finite(error) & (error <= plasma.gas.major * DENSITY_TOLERANCE)), NO_SOLUTION);
        put(SLOT_TEMPERATURE, given);
    } else {
        put(SLOT_TEMPERATURE, solve_temperature(matter, target_of(matter, good_or(given, ONE)), &plasma) * KELVIN);
    }
    put(SLOT_DENSITY, density);
    report(matter, plasma);
}

// Stores the fields that were asked for, in cgs.
fn report(matter: Matter, plasma: Plasma) {
    let t = plasma.t;
    let gas = plasma.gas;
    let coulomb = plasma.coulomb;
    let sums = sums_of(plasma);
    let per_baryon = 1.0 / matter.baryons;
    put(SLOT_PRESSURE, sums.p * PRESSURE);
    put(SLOT_ENERGY, sums.e * per_baryon * SPECIFIC_ENERGY);
    put(SLOT_ENTROPY, sums.s * per_baryon * SPECIFIC_ENTROPY);
    put(SLOT_ENTHALPY, (sums.e + sums.p) * per_baryon * SPECIFIC_ENERGY);
    put(SLOT_ETA, plasma.psi);
    let number = split(NUMBER_DENSITY);
    let pressure = split(PRESSURE);
    put(SLOT_N_ELECTRON, scale(gas.major * number.mantissa, gas.exponent + number.exponent));
    put(SLOT_N_POSITRON, scale(gas.minor.mantissa * number.mantissa, gas.minor.exponent + number.exponent));
    put(SLOT_PRESSURE_ELECTRON, scale(gas.p * pressure.mantissa, gas.exponent + pressure.exponent));
    put(SLOT_PRESSURE_ION, plasma.ion * PRESSURE);
    put(SLOT_PRESSURE_RADIATION, plasma.radiation * PRESSURE);
    put(SLOT_PRESSURE_COULOMB, coulomb.x * (PRESSURE / 3.0));

    let slopes = slopes_of(matter, plasma);
    let dp_dt = slopes.x;
    let cv = slopes.y;
    // ∂p/∂ln density at fixed t, and p − t ∂p/∂t with the ideal ions' terms cancelled.
    let compression = matter.electrons * (electrons_in(matter, plasma) * gas.stiffness) * t + plasma.ion
        + (4.0 * coulomb.x - coulomb.z * t) * (1.0 / 9.0);
    let binding = scale(gas.p - t * gas.dp_dt, gas.exponent) - 3.0 * plasma.radiation
        + (coulomb.x - coulomb.z * t) * (1.0 / 3.0);
    let gruneisen = dp_dt / cv;
    let modulus = t * dp_dt * gruneisen + compression;
    let inertia = matter.baryons * (LIGHT * LIGHT / SPECIFIC_ENERGY) + sums.e + sums.p;
    put(SLOT_CV, cv * per_baryon * SPECIFIC_ENTROPY);
    put(SLOT_DE_DT, cv * per_baryon * SPECIFIC_ENTROPY);
    put(SLOT_CP, cv * per_baryon * (modulus / compression) * SPECIFIC_ENTROPY);
    put(SLOT_GAMMA1, modulus / sums.p);
    put(SLOT_GAMMA3, gruneisen + 1.0);
    put(SLOT_NABLA_AD, gruneisen * sums.p / modulus);
    put(SLOT_SOUND_SPEED, sqrt(modulus * per_baryon * (SPECIFIC_ENERGY * 1e-18)) * 1e9);
    put(SLOT_SOUND_SPEED_RELATIVISTIC, sqrt(modulus / inertia) * LIGHT);
    put(SLOT_DP_DRHO, compression * per_baryon * SPECIFIC_ENERGY);
    put(SLOT_DP_DT, dp_dt * (PRESSURE / KELVIN));
    put(SLOT_DE_DRHO, binding * per_baryon * (per_baryon * (1.0 / MASS_DENSITY)) * SPECIFIC_ENERGY);
}
