// The Coulomb correction of Yakovlev & Shalybkov (1989), as the Helmholtz code has it.
// Twin of crates/core/src/physics/matter/coulomb.rs.

// Per ion, in units of kT and k.
struct Coulomb {
    energy: real,
    entropy: real,
    cv: real,
    // ∂cv/∂ln t.
    cv_slope: real,
}

// At the coupling parameter Γ.
fn coulomb_of(coupling: real) -> Coulomb {
    let floored = max(coupling, 1e-30);
    let root = sqrt(floored);
    let logarithm = ln(floored);
    if coupling < 1.0 {
        let debye = coupling * root * WEAK_C;
        let next = coupling * exp_of(logarithm * (WEAK_B - 1.0)) * WEAK_A;
        return Coulomb(
            next - 3.0 * debye,
            next * ((WEAK_B - 1.0) / WEAK_B) - debye,
            1.5 * debye - next * (WEAK_B - 1.0),
            next * (WEAK_B * (WEAK_B - 1.0)) - 2.25 * debye,
        );
    }
    let rising = sqrt(root) * STRONG_B;
    let falling = STRONG_C / sqrt(root);
    return Coulomb(
        coupling * STRONG_A + rising + falling + STRONG_D,
        5.0 * falling - 3.0 * rising - (logarithm - 1.0) * STRONG_D + STRONG_ENTROPY,
        0.75 * rising + 1.25 * falling + STRONG_D,
        0.3125 * falling - 0.1875 * rising,
    );
}

// After t has grown by a small fraction, to first order.
fn heated_coulomb(start: Coulomb, log_step: real) -> Coulomb {
    let energy = rounded((start.energy + start.cv * log_step) / (1.0 + log_step));
    return Coulomb(energy, start.entropy + start.cv * log_step, start.cv + start.cv_slope * log_step, start.cv_slope);
}
