// Electrons, positrons, ideal ions and radiation at one temperature. Twin of src/physics/matter/plasma.rs.

// Everything is per volume, in the electron's units: those numbers fit f32 over the whole domain.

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
