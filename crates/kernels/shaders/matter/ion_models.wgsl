// The models of the ions, side by side. Each function here asks one thing of the job's model, so that the plasma and its
// fields know of none of them.
//
// Twin of crates/core/src/physics/matter/ion_models.rs.

// One ion at t = kT/mc².
fn ions_at(matter: Matter, t: real) -> Ions {
    if DENSE_IONS {
        let solid_fraction = solid_fraction_at(matter, t);
        return phases_mixed(phases_of(matter, t, solid_fraction), solid_fraction);
    }
    if COULOMB {
        return coulomb_of(rounded(matter.coupling / t));
    }
    return ions_ideal();
}

// The plasma, with ideal ions where its model has no others.
fn with_valid_ions(plasma: Plasma) -> Plasma {
    if DENSE_IONS {
        return plasma;
    }
    return keep_coulomb(plasma, can_keep_coulomb(plasma));
}

// One ion after a small step in ln t at fixed density, to first order.
fn ions_heated(plasma: Plasma, log_step: real) -> Ions {
    if DENSE_IONS {
        return dense_moved(plasma.per_ion, log_step, ZERO);
    }
    if COULOMB {
        return coulomb_heated(plasma.per_ion, log_step);
    }
    return ions_ideal();
}

// The same after small steps in ln t and in ln density, which have led to this `matter`.
fn ions_moved(plasma: Plasma, matter: Matter, t_step: real, density_step: real) -> Ions {
    if DENSE_IONS {
        return dense_moved(plasma.per_ion, t_step, density_step);
    }
    if COULOMB {
        return coulomb_of(rounded(matter.coupling / (plasma.electrons.t + plasma.electrons.t * t_step)));
    }
    return ions_ideal();
}

// Whether the model has no stable matter at this state.
fn is_unstable(plasma: Plasma) -> bool {
    if DENSE_IONS {
        return !is_stable(plasma);
    }
    return false;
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
    if DENSE_IONS {
        var per_ion = plasma.per_ion;
        per_ion.pressure -= per_ion.solid_fraction;
        per_ion.energy -= 1.5 * per_ion.solid_fraction;
        per_ion.entropy -= per_ion.solid_fraction * ion_entropy(plasma.matter, plasma.electrons.t);
        return FactoredIons(per_ion, ONE);
    }
    if COULOMB {
        return factored_coulomb(plasma.per_ion, plasma.matter.coupling, plasma.electrons.t);
    }
    return FactoredIons(plasma.per_ion, ONE);
}

// How the plasma's `per_ion` follows the composition.
fn ions_by_composition(plasma: Plasma, zbar: real) -> ByComposition {
    if DENSE_IONS {
        return dense_by_composition(plasma.matter, plasma.electrons.t, plasma.per_ion);
    }
    return coulomb_by_composition(beyond_ideal(plasma), zbar);
}
