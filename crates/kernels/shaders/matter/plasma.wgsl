// The plasma at one temperature: electrons, positrons, ions and radiation, and the sums of their pressures, energies and
// entropies.
//
// Everything is per volume and in the electron's units, since those numbers fit f32 over the whole domain: t is
// kT/mc², and densities count particles in π²(ħ/mc)³.
//
// Twin of crates/core/src/physics/matter/plasma.rs.

// Matter at one temperature.
struct Plasma {
    matter: Matter,
    electrons: Electrons,
    // The density of the ions that count as an ideal gas, and their pressure.
    ions: real,
    ion_pressure: real,
    // The pressure of radiation over t.
    radiation_over_t: real,
    radiation_pressure: real,
    // What the model of the ions adds to that gas, and the density of all the ions times t.
    per_ion: Ions,
    ion_kt: real,
}

fn plasma_of(matter: Matter, electrons: Electrons, per_ion: Ions) -> Plasma {
    let t = electrons.t;
    let ion_kt = rounded(matter.ions * t);
    let liquid_share = 1.0 - per_ion.solid_fraction;
    let ions = select(ZERO, matter.ions * liquid_share, HAS_IONS);
    let ion_pressure = select(ZERO, ion_kt * liquid_share, HAS_IONS);
    let radiation_over_t = select(ZERO, t * t * (t * RADIATION), HAS_RADIATION);
    return Plasma(matter, electrons, ions, ion_pressure, radiation_over_t, rounded(radiation_over_t * t), per_ion, ion_kt);
}

// Without radiation, the pressure of a thin, cold gas can be too small to hold in these units: its parts may be flushed to 0
// before they are below its rounding.
fn is_pressure_too_small(plasma: Plasma) -> bool {
    return ideal_pressure(plasma) < 4e6 * SMALLEST_NORMAL;
}

// The pressure of the ideal gases alone.
fn ideal_pressure(plasma: Plasma) -> real {
    return plasma.electrons.p + plasma.ion_pressure + plasma.radiation_pressure;
}

fn ideal_energy(plasma: Plasma) -> real {
    return plasma.electrons.u + 1.5 * plasma.ion_pressure + 3.0 * plasma.radiation_pressure;
}

fn ideal_entropy(plasma: Plasma) -> real {
    let t = plasma.electrons.t;
    return plasma.electrons.s + ion_entropy(plasma.matter, t) * plasma.ions + 4.0 * plasma.radiation_over_t;
}

fn plasma_pressure(plasma: Plasma) -> real {
    return ideal_pressure(plasma) + plasma.per_ion.pressure * plasma.ion_kt;
}

fn plasma_energy(plasma: Plasma) -> real {
    return ideal_energy(plasma) + plasma.per_ion.energy * plasma.ion_kt;
}

fn plasma_entropy(plasma: Plasma) -> real {
    return ideal_entropy(plasma) + plasma.per_ion.entropy * plasma.matter.ions;
}

// ∂p/∂t at fixed density.
fn plasma_dp_dt(plasma: Plasma) -> real {
    let ideal = plasma.electrons.dp_dt + plasma.ions + 4.0 * plasma.radiation_over_t;
    return ideal + plasma.per_ion.dp_dt * plasma.matter.ions;
}

// The heat capacity at fixed volume, ∂u/∂t.
fn plasma_cv(plasma: Plasma) -> real {
    let gas = plasma.electrons.cv + 1.5 * plasma.ions;
    return gas + 12.0 * plasma.radiation_over_t + plasma.per_ion.cv * plasma.matter.ions;
}

// ∂p/∂ln density at fixed t.
fn plasma_dp_dlnrho(plasma: Plasma) -> real {
    let t = plasma.electrons.t;
    let ideal = plasma.matter.electrons * plasma.electrons.dpsi_dlnrho * t + plasma.ion_pressure;
    return ideal + plasma.per_ion.dp_dlnrho * plasma.ion_kt;
}

// ∂p/∂ln density over the density of the ions, counted or not. It does not underflow in a thin gas.
fn dp_dlnrho_per_ion(plasma: Plasma, zbar: real) -> real {
    let over_t = zbar * plasma.electrons.dpsi_dlnrho + ideal_share(plasma.per_ion) + plasma.per_ion.dp_dlnrho;
    return rounded(over_t * plasma.electrons.t);
}

// The density times ∂e/∂ln density, for the energy e of one particle: p − t ∂p/∂t. The ideal ions add nothing to it.
fn plasma_de_dlnrho(plasma: Plasma) -> real {
    let t = plasma.electrons.t;
    let ideal = plasma.electrons.p - t * plasma.electrons.dp_dt - 3.0 * plasma.radiation_pressure;
    return ideal + (plasma.per_ion.pressure - plasma.per_ion.dp_dt) * plasma.ion_kt;
}

// The weight of the ions: 1, or 0 if they are left out.
fn ion_weight() -> real {
    return select(ZERO, ONE, HAS_IONS);
}

// The same for the radiation.
fn radiation_weight() -> real {
    return select(ZERO, ONE, HAS_RADIATION);
}

// Whether the ions feel each other, so that their coupling parameter Γ counts.
fn has_coupling() -> bool {
    return COULOMB || DENSE_IONS;
}

// The share of the ions that count as an ideal gas.
fn ideal_share(per_ion: Ions) -> real {
    return ion_weight() - per_ion.solid_fraction;
}
