// The pieces of a rough, closed-form model of the plasma, from which the searches take their first guesses.
//
// Only speed depends on the model: a search refines any guess to the same root. Names with `log_` are binary
// logarithms, and t is kT/mc².
//
// Twin of crates/core/src/physics/matter/rough_model.rs.

// Radiation and pairs, taken as one gas of light particles.
struct Radiation {
    pressure_over_t: real,
    // Where pairs set in, the pressure goes as t to the power of 4 plus this.
    extra_exponent: real,
}

// log₂ t, held within the range of a search.
fn clamp_log_t(log_t: real) -> real {
    return clamp(log_t, SEARCH_MIN_LOG2, SEARCH_MAX_LOG2);
}

// The entropy of one electron. `x` is what Sommerfeld's expansion gives for it, π² t E/p² at the Fermi surface.
fn electron_entropy(x: real) -> real {
    let bounded = min(x, 1e6);
    let bottom = bounded * (bounded + ENTROPY_BOTTOM_SLOPE) + ENTROPY_BOTTOM;
    let rational = ENTROPY_LIMIT * bounded * (bounded + ENTROPY_TOP) / bottom;
    return rough_log2(0.5 * x + 1.0) * (1.5 * LN_2) + rational;
}

// An electron's heat capacity over that `x`. It is 1 in a degenerate gas, and makes the heat capacity 3/2 in a classical one.
fn degeneracy_factor(x: real) -> real {
    return 1.5 / (x + 1.5);
}

// The Coulomb correction of one ion, from log₂ Γ. Its energy here is the part above that of the lattice, since the
// lattice's does not depend on t. The formulas are those of `coulomb.wgsl`.
fn rough_coulomb(log_coupling: real) -> Ions {
    if !has_coupling() {
        return ions_ideal();
    }
    let fourth_root = rough_exp2(0.25 * log_coupling);
    if log_coupling < 0.0 {
        let root = rounded(fourth_root * fourth_root);
        let coupling = rounded(root * root);
        let debye = root * WEAK_C;
        let next_order = coupling * WEAK_A;
        let energy = next_order - 3.0 * debye - STRONG_A;
        return coulomb_ions(coupling * energy, coupling * (0.5 * next_order - debye), coupling * (1.5 * debye - next_order), ZERO);
    }
    let rising = fourth_root * STRONG_B;
    let falling = STRONG_C / fourth_root;
    let entropy = 5.0 * falling - 3.0 * rising - (log_coupling * LN_2 - 1.0) * STRONG_D + STRONG_ENTROPY;
    return coulomb_ions(rising + falling + STRONG_D, entropy, 0.75 * rising + 1.25 * falling + STRONG_D, ZERO);
}
