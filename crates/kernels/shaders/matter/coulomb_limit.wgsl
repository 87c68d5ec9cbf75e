// Where the Coulomb correction is dropped: as in the Helmholtz equation of state, wherever it would make the pressure or the
// energy negative.
//
// Twin of crates/core/src/physics/matter/coulomb_limit.rs.

// Whether the correction leaves the pressure and the energy positive.
fn can_keep_coulomb(plasma: Plasma) -> bool {
    return -plasma.per_ion.energy * plasma.ion_kt < largest_coulomb_energy(plasma);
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
    let size = -plasma.per_ion.energy * plasma.ion_kt;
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
    let ion = plasma.per_ion;
    var kept = plasma;
    kept.per_ion = coulomb_ions(
        select(ZERO, ion.energy, keep), select(ZERO, ion.entropy, keep), select(ZERO, ion.cv, keep), select(ZERO, ion.cv_slope, keep),
    );
    return kept;
}
