// The models of the ions, side by side. Each function here asks one thing of the job's model, so that the plasma and its
// fields know of none of them.
//
// Twin of crates/core/src/physics/matter/ion_models.rs.

// One ion at t = kT/mc².
fn ions_at(matter: Matter, t: real) -> Ions {
    if COULOMB {
        return coulomb_of(rounded(matter.coupling / t));
    }
    return ions_ideal();
}

// The plasma, with ideal ions where its model has no others.
fn with_valid_ions(plasma: Plasma) -> Plasma {
    return keep_coulomb(plasma, can_keep_coulomb(plasma));
}

// One ion after a small step in ln t at fixed density, to first order.
fn ions_heated(plasma: Plasma, log_step: real) -> Ions {
    if COULOMB {
        return coulomb_heated(plasma.per_ion, log_step);
    }
    return ions_ideal();
}

// One ion at 0 K. The plasma was evaluated at a t that is too small to count.
fn ions_at_rest(plasma: Plasma) -> Ions {
    // Only the energy of the lattice is left, unless the correction is dropped.
    if COULOMB && plasma.per_ion.energy < 0.0 {
        return coulomb_ions(rounded(plasma.matter.coupling / plasma.electrons.t) * STRONG_A, ZERO, ZERO, ZERO);
    }
    return plasma.per_ion;
}

// What one ion has beyond an ideal one, for the fields that end in `_coulomb`.
fn beyond_ideal(plasma: Plasma) -> FactoredIons {
    if COULOMB {
        return factored_coulomb(plasma.per_ion, plasma.matter.coupling, plasma.electrons.t);
    }
    return FactoredIons(plasma.per_ion, ONE);
}

// How the plasma's `per_ion` follows the composition.
fn ions_by_composition(plasma: Plasma, zbar: real) -> ByComposition {
    return coulomb_by_composition(beyond_ideal(plasma), zbar);
}
