// The Coulomb correction of the ions: Yakovlev & Shalybkov's (1989) fit, as the Helmholtz equation of state has it.
//
// Γ is the coupling parameter, the Coulomb energy of two neighbouring ions over kT. The energy of one ion over kT is
//
//     a Γ + b Γ^(1/4) + c Γ^(−1/4) + d     for strong coupling, Γ ≥ 1
//     a Γ^b − 3c Γ^(3/2)                   for weak coupling
//
// with two sets of constants. `coulomb_limit.wgsl` says where the correction is dropped.
//
// Twin of crates/core/src/physics/matter/coulomb.rs.

// An ion whose free energy depends on Γ ∝ density^(1/3)/T alone. Its pressure is then a third of its energy.
fn coulomb_ions(energy: real, entropy: real, cv: real, cv_slope: real) -> Ions {
    return Ions(ZERO, energy * (1.0 / 3.0), energy, entropy, cv, cv * (1.0 / 3.0), (4.0 * energy - cv) * (1.0 / 9.0), cv_slope);
}

// The correction at the coupling parameter Γ.
fn coulomb_of(coupling: real) -> Ions {
    let floored = max(coupling, 1e-30);
    let root = sqrt(floored);
    let ln_coupling = ln(floored);
    if coupling < 1.0 {
        let debye_term = coupling * root * WEAK_C;
        let higher_term = coupling * exponential_value(exponential_of(ln_coupling * (WEAK_B - 1.0))) * WEAK_A;
        return coulomb_ions(
            higher_term - 3.0 * debye_term,
            higher_term * ((WEAK_B - 1.0) / WEAK_B) - debye_term,
            1.5 * debye_term - higher_term * (WEAK_B - 1.0),
            higher_term * (WEAK_B * (WEAK_B - 1.0)) - 2.25 * debye_term,
        );
    }
    let quarter_power_term = sqrt(root) * STRONG_B;
    let inverse_quarter_term = STRONG_C / sqrt(root);
    return coulomb_ions(
        coupling * STRONG_A + quarter_power_term + inverse_quarter_term + STRONG_D,
        5.0 * inverse_quarter_term - 3.0 * quarter_power_term - (ln_coupling - 1.0) * STRONG_D + STRONG_ENTROPY,
        0.75 * quarter_power_term + 1.25 * inverse_quarter_term + STRONG_D,
        0.3125 * inverse_quarter_term - 0.1875 * quarter_power_term,
    );
}

// After t has grown by a small fraction, to first order.
fn coulomb_heated(start: Ions, log_step: real) -> Ions {
    let energy = rounded((start.energy + start.cv * log_step) / (1.0 + log_step));
    return coulomb_ions(energy, start.entropy + start.cv * log_step, start.cv + start.cv_slope * log_step, start.cv_slope);
}

// `per_ion` is the correction at Γ = `coupling_times_t`/t.
fn factored_coulomb(per_ion: Ions, coupling_times_t: real, t: real) -> FactoredIons {
    if coupling_times_t >= t * FAINT_COUPLING || coupling_times_t <= 0.0 {
        return FactoredIons(per_ion, ONE);
    }
    let ratio = rounded(rounded(coupling_times_t * (1.0 / FAINT_COUPLING)) / t);
    let debye = coulomb_ions(-3.0 * FAINT_DEBYE_TERM, -FAINT_DEBYE_TERM, 1.5 * FAINT_DEBYE_TERM, -2.25 * FAINT_DEBYE_TERM);
    return FactoredIons(debye, rounded(ratio * sqrt(ratio)));
}

// Γ goes as zbar² abar^(−1/3). Beside what an ideal ion adds, a faint correction is nothing, with its factor or without.
fn coulomb_by_composition(correction: FactoredIons, zbar: real) -> ByComposition {
    let ion = correction.per_ion;
    // By ln Γ, the energy changes by this and the entropy by −cv.
    let by_coupling = ion.energy - ion.cv;
    let over_zbar = rounded(2.0 * correction.factor / max(zbar, 1e-30));
    let per_ion = by_coupling * (1.0 / 3.0) + ion.energy;
    let per_charge = rounded(by_coupling * over_zbar);
    return ByComposition(
        Change(per_ion * (1.0 / 3.0), per_ion, ion.entropy - ion.cv * (1.0 / 3.0)),
        Change(per_charge * (1.0 / 3.0), per_charge, -ion.cv * over_zbar),
    );
}
