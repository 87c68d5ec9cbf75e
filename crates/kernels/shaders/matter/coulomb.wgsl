// The Coulomb correction of the ions: Yakovlev & Shalybkov's (1989) fit, as the Helmholtz equation of state has it.
//
// Γ is the coupling parameter, the Coulomb energy of two neighbouring ions over kT. The energy of one ion over kT is
//
//     a Γ + b Γ^(1/4) + c Γ^(−1/4) + d     for strong coupling, Γ ≥ 1
//     a Γ^b − 3c Γ^(3/2)                   for weak coupling
//
// with two sets of constants. The pressure is a third of the energy per volume.
//
// Twin of crates/core/src/physics/matter/coulomb.rs.

// The correction of one ion, in units of kT and k. A plasma has it per volume too.
struct Coulomb {
    energy: real,
    entropy: real,
    cv: real,
    // ∂cv/∂ln t.
    cv_slope: real,
}

// The correction at the coupling parameter Γ.
fn coulomb_of(coupling: real) -> Coulomb {
    let floored = max(coupling, 1e-30);
    let root = sqrt(floored);
    let ln_coupling = ln(floored);
    if coupling < 1.0 {
        let debye_term = coupling * root * WEAK_C;
        let higher_term = coupling * exponential_value(exponential_of(ln_coupling * (WEAK_B - 1.0))) * WEAK_A;
        return Coulomb(
            higher_term - 3.0 * debye_term,
            higher_term * ((WEAK_B - 1.0) / WEAK_B) - debye_term,
            1.5 * debye_term - higher_term * (WEAK_B - 1.0),
            higher_term * (WEAK_B * (WEAK_B - 1.0)) - 2.25 * debye_term,
        );
    }
    let quarter_power_term = sqrt(root) * STRONG_B;
    let inverse_quarter_term = STRONG_C / sqrt(root);
    return Coulomb(
        coupling * STRONG_A + quarter_power_term + inverse_quarter_term + STRONG_D,
        5.0 * inverse_quarter_term - 3.0 * quarter_power_term - (ln_coupling - 1.0) * STRONG_D + STRONG_ENTROPY,
        0.75 * quarter_power_term + 1.25 * inverse_quarter_term + STRONG_D,
        0.3125 * inverse_quarter_term - 0.1875 * quarter_power_term,
    );
}

// After t has grown by a small fraction, to first order.
fn coulomb_heated(start: Coulomb, log_step: real) -> Coulomb {
    let energy = rounded((start.energy + start.cv * log_step) / (1.0 + log_step));
    return Coulomb(energy, start.entropy + start.cv * log_step, start.cv + start.cv_slope * log_step, start.cv_slope);
}

// The correction of one ion as a product, for the fields in which it stands alone. However faint, it keeps its digits.
struct FactoredCoulomb {
    per_ion: Coulomb,
    factor: real,
}

// `per_ion` is the correction at Γ = `coupling_times_t`/t.
fn factored(per_ion: Coulomb, coupling_times_t: real, t: real) -> FactoredCoulomb {
    if !COULOMB || coupling_times_t >= t * FAINT_COUPLING || coupling_times_t <= 0.0 {
        return FactoredCoulomb(per_ion, ONE);
    }
    let ratio = rounded(rounded(coupling_times_t * (1.0 / FAINT_COUPLING)) / t);
    let debye = Coulomb(-3.0 * FAINT_DEBYE_TERM, -FAINT_DEBYE_TERM, 1.5 * FAINT_DEBYE_TERM, -2.25 * FAINT_DEBYE_TERM);
    return FactoredCoulomb(debye, rounded(ratio * sqrt(ratio)));
}
