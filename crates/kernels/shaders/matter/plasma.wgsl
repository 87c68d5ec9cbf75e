// The plasma at one temperature: electrons, positrons, ideal ions, radiation and the Coulomb correction, and the sums
// of their pressures, energies and entropies.
//
// Everything is per volume and in the electron's units, since those numbers fit f32 over the whole domain: t is
// kT/mc², and densities count particles in π²(ħ/mc)³.
//
// Twin of crates/core/src/physics/matter/plasma.rs.

// Matter at one temperature.
struct Plasma {
    matter: Matter,
    electrons: Electrons,
    // The density of the ions, or 0 if they are left out.
    ions: real,
    // The pressure of radiation over t.
    radiation_over_t: real,
    ion_pressure: real,
    radiation_pressure: real,
    // The Coulomb correction per volume.
    coulomb: Coulomb,
    // The same per ion, which does not underflow in a thin gas.
    coulomb_per_ion: Coulomb,
}

fn plasma_of(matter: Matter, electrons: Electrons) -> Plasma {
    var per_ion = Coulomb();
    if COULOMB {
        per_ion = coulomb_of(rounded(matter.coupling / electrons.t));
    }
    return plasma_with_coulomb(matter, electrons, per_ion);
}

// With a Coulomb correction per ion that is known.
fn plasma_with_coulomb(matter: Matter, electrons: Electrons, per_ion: Coulomb) -> Plasma {
    let t = electrons.t;
    let ions = select(ZERO, matter.ions, HAS_IONS);
    let radiation_over_t = select(ZERO, t * t * (t * RADIATION), HAS_RADIATION);
    let ion_pressure = rounded(ions * t);
    var coulomb = Coulomb();
    if COULOMB {
        coulomb = Coulomb(per_ion.energy * ion_pressure, per_ion.entropy * ions, per_ion.cv * ions, per_ion.cv_slope * ions);
    }
    return Plasma(matter, electrons, ions, radiation_over_t, ion_pressure, rounded(radiation_over_t * t), coulomb, per_ion);
}

// Without radiation, the pressure of a thin, cold gas can be too small to hold in these units: its parts may be flushed to 0
// before they are below its rounding.
fn is_pressure_too_small(plasma: Plasma) -> bool {
    return ideal_pressure(plasma) < 4e6 * SMALLEST_NORMAL;
}

fn factored_coulomb(plasma: Plasma) -> FactoredCoulomb {
    return factored(plasma.coulomb_per_ion, plasma.matter.coupling, plasma.electrons.t);
}

// Whether the correction leaves the pressure and the energy positive. Elsewhere it is dropped.
fn can_keep_coulomb(plasma: Plasma) -> bool {
    return -plasma.coulomb.energy < largest_coulomb_energy(plasma);
}

// The size of the Coulomb energy at which the energy or the pressure would be 0. Its pressure is a third of its energy.
fn largest_coulomb_energy(plasma: Plasma) -> real {
    return min(ideal_energy(plasma), 3.0 * ideal_pressure(plasma));
}

// Whether the Coulomb correction holds at one state. Within rounding of its limit, it may be both kept and dropped.
struct CoulombValidity {
    may_be_kept: bool,
    may_be_dropped: bool,
    // Whether a state that drops the correction could have the same inputs.
    may_have_second_root: bool,
}

// Judges the Coulomb correction of this plasma.
//
// A second root drops the correction, so its ideal energy is below the size of the correction, which is at most the
// energy of a lattice. This state then has under three times that energy. If the density is given, the second root's
// electrons also have at least the free energy of these.
fn coulomb_validity(plasma: Plasma) -> CoulombValidity {
    if !COULOMB {
        return CoulombValidity(true, false, false);
    }
    let size = -plasma.coulomb.energy;
    let limit = largest_coulomb_energy(plasma);
    let lattice_energy = rounded(plasma.matter.coupling * plasma.matter.ions) * -STRONG_A;
    let free_energy = plasma.electrons.u - plasma.electrons.t * plasma.electrons.s;
    let is_cold_enough = AT_PRESSURE || free_energy < lattice_energy * (1.0 + COULOMB_LIMIT_TOLERANCE);
    let may_be_kept = size < limit * (1.0 + COULOMB_LIMIT_TOLERANCE);
    let may_be_dropped = size > limit * (1.0 - COULOMB_LIMIT_TOLERANCE);
    return CoulombValidity(may_be_kept, may_be_dropped, is_cold_enough && limit < 3.0 * lattice_energy);
}

// Drops the correction where it is not to be kept.
fn keep_coulomb(plasma: Plasma, keep: bool) -> Plasma {
    var kept = plasma;
    if !keep {
        kept.coulomb = Coulomb();
        kept.coulomb_per_ion = Coulomb();
    }
    return kept;
}

// The pressure without the Coulomb correction.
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
    return ideal_pressure(plasma) + plasma.coulomb.energy * (1.0 / 3.0);
}

fn plasma_energy(plasma: Plasma) -> real {
    return ideal_energy(plasma) + plasma.coulomb.energy;
}

fn plasma_entropy(plasma: Plasma) -> real {
    return ideal_entropy(plasma) + plasma.coulomb.entropy;
}

// ∂p/∂t at fixed density.
fn plasma_dp_dt(plasma: Plasma) -> real {
    let ideal = plasma.electrons.dp_dt + plasma.ions + 4.0 * plasma.radiation_over_t;
    return ideal + plasma.coulomb.cv * (1.0 / 3.0);
}

// The heat capacity at fixed volume, ∂u/∂t.
fn plasma_cv(plasma: Plasma) -> real {
    let gas = plasma.electrons.cv + 1.5 * plasma.ions;
    return gas + 12.0 * plasma.radiation_over_t + plasma.coulomb.cv;
}

// ∂p/∂ln density at fixed t.
fn plasma_dp_dlnrho(plasma: Plasma) -> real {
    let t = plasma.electrons.t;
    let ideal = plasma.matter.electrons * plasma.electrons.dpsi_dlnrho * t + plasma.ion_pressure;
    return ideal + (4.0 * plasma.coulomb.energy - plasma.coulomb.cv * t) * (1.0 / 9.0);
}

// ∂p/∂ln density over the density of the ions, counted or not. It does not underflow in a thin gas.
fn dp_dlnrho_per_ion(plasma: Plasma, zbar: real) -> real {
    let coulomb = plasma.coulomb_per_ion;
    let over_t = zbar * plasma.electrons.dpsi_dlnrho + ion_weight() + (4.0 * coulomb.energy - coulomb.cv) * (1.0 / 9.0);
    return rounded(over_t * plasma.electrons.t);
}

// The density times ∂e/∂ln density, for the energy e of one particle: p − t ∂p/∂t. The ideal ions add nothing to it.
fn plasma_de_dlnrho(plasma: Plasma) -> real {
    let t = plasma.electrons.t;
    let ideal = plasma.electrons.p - t * plasma.electrons.dp_dt - 3.0 * plasma.radiation_pressure;
    return ideal + (plasma.coulomb.energy - plasma.coulomb.cv * t) * (1.0 / 3.0);
}

// The weight of the ions: 1, or 0 if they are left out.
fn ion_weight() -> real {
    return select(ZERO, ONE, HAS_IONS);
}

// The same for the radiation.
fn radiation_weight() -> real {
    return select(ZERO, ONE, HAS_RADIATION);
}
