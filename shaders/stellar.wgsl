// `eos`: electrons, positrons, ideal ions and radiation. Twin of src/physics/stellar.rs.
//
// Everything is per volume, in the electron's units, until it is stored: those numbers fit f32 over the whole domain.

// What does not depend on the temperature.
struct Matter {
    baryons: real,
    ions: real,
    // Net electrons.
    electrons: real,
    // An ion's entropy, and Γ, at t = 1.
    ion_entropy: real,
    coupling: real,
}

fn matter_of(density: real, abar: real, ye: real) -> Matter {
    let baryons = density * (1.0 / MASS_DENSITY);
    let ions = baryons / abar;
    let coupling = abar * ye * abar * ye * exp_of(ln(ions * (4.0 / (3.0 * PI))) * (1.0 / 3.0)) * FINE_STRUCTURE;
    return Matter(baryons, ions, baryons * ye, ln(abar * sqrt(abar) / ions) + SACKUR_TETRODE, coupling);
}

// The electrons at this temperature.
fn electrons_at(matter: Matter, t: real) -> Potential {
    let none = matter.electrons < SMALLEST_NORMAL;
    let wanted = scaled(select(matter.electrons, ONE, none));
    let paired = paired_at_density(wanted, t) && !none;
    return potential_of_psi(select(psi_of_density(wanted, t, paired), -1.0 / t, none), t, paired || none);
}

struct Sums {
    p: real,
    e: real,
    s: real,
}

// Matter at one temperature.
struct Plasma {
    t: real,
    psi: real,
    gas: Gas,
    // The pressures of ions and of radiation.
    ion: real,
    radiation: real,
    // Its energy, entropy and heat capacity, per volume.
    coulomb: vec3<real>,
    // The sums without the Coulomb correction.
    ideal: Sums,
}

fn plasma_at(matter: Matter, at: Potential) -> Plasma {
    let t = at.t;
    let gas = gas_at(at);
    let ion = matter.ions * t;
    let radiation_over_t = t * t * t * RADIATION;
    let radiation = radiation_over_t * t;
    var coulomb = vec3(ZERO);
    if COULOMB {
        coulomb = coulomb_of(matter.coupling / t) * vec3(ion, matter.ions, matter.ions);
    }
    let ideal = Sums(
        scale(gas.p, gas.exponent) + ion + radiation,
        scale(gas.u, gas.exponent) + 1.5 * ion + 3.0 * radiation,
        scale(gas.s, gas.exponent) + (1.5 * ln(t) + matter.ion_entropy) * matter.ions + 4.0 * radiation_over_t,
    );
    return Plasma(t, at.psi, gas, ion, radiation, coulomb, ideal);
}

// Whether the correction leaves pressure and energy positive. If not, it is dropped.
fn holds_coulomb(plasma: Plasma) -> bool {
    return -plasma.coulomb.x < min(plasma.ideal.e, 3.0 * plasma.ideal.p);
}

fn sums_of(plasma: Plasma) -> Sums {
    let coulomb = plasma.coulomb;
    return Sums(plasma.ideal.p + coulomb.x * (1.0 / 3.0), plasma.ideal.e + coulomb.x, plasma.ideal.s + coulomb.y);
}

// ∂p/∂t and cv = ∂e/∂t, at fixed density.
fn slopes_of(matter: Matter, plasma: Plasma) -> vec2<real> {
    let gas = plasma.gas;
    let radiation = plasma.t * plasma.t * plasma.t * (4.0 * RADIATION);
    return vec2(
        scale(gas.dp_dt, gas.exponent) + matter.ions + radiation + plasma.coulomb.z * (1.0 / 3.0),
        scale(gas.cv, gas.exponent) + 1.5 * matter.ions + 3.0 * radiation + plasma.coulomb.z,
    );
}

// The net electron density over the gas's power of two.
fn electrons_in(matter: Matter, plasma: Plasma) -> real {
    return scale(matter.electrons, -plasma.gas.exponent);
}

fn within(value: real, low: real, high: real) -> bool {
    return (value >= low) & (value <= high);
}

fn evaluate(inputs: vec4<real>) {
    let density = inputs.x;
    let given = inputs.y;
    let abar = select(inputs.z, 1.0 / inputs.z, HAS_SUMY);
    let ye = select(inputs.w, inputs.w / abar, HAS_ZBAR);
    var valid = is_finite(density) & is_finite(given) & is_finite(inputs.z) & is_finite(inputs.w);
    valid &= is_positive(density) & is_positive(inputs.z) & !is_negative(inputs.w) & (ye <= YE_MAX);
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
