// The variables of the dense ions' formulas.
//
// Twin of crates/core/src/physics/dense/variables.rs.

// One kind of ion at one state.
struct IonState {
    // Γ at t = 1.
    coupling: real,
    // kT/mc².
    t: real,
    zbar: real,
    abar: real,
}

struct Variables {
    // The temperature over that of the cell. Its value is 1.
    heat: Monomial,
    // Z, and Z^(−1/3).
    charge: Monomial,
    charge_inverse_cube_root: real,
    // r_s, the radius of the sphere that holds one electron, in Bohr radii; and its inverse.
    radius: Monomial,
    inverse_radius: Monomial,
    // Γ_e and Γ: the Coulomb energy of two neighbouring electrons, and that of two ions, over kT.
    electron_coupling: Monomial,
    coupling: Monomial,
    // η, the ions' plasma temperature over T; and η/Γ, which does not depend on T.
    eta: Monomial,
    eta_over_coupling: Monomial,
}

fn variables_of(state: IonState) -> Variables {
    // Rounding can put the charge of pure hydrogen just below 1.
    let z = max(state.zbar, ONE);
    let root = inverse_cube_root(z);
    let over_z = rounded(root * root * root);
    // Γ is Γ_e Z^(5/3), and Γ_e is α²/(r_s t).
    let electron_energy = rounded(state.coupling * (root * root * over_z));
    let inverse_radius = rounded(electron_energy * (1.0 / (FINE_STRUCTURE * FINE_STRUCTURE)));
    let over_t = rounded(1.0 / state.t);
    let coupling = Monomial(rounded(state.coupling * over_t), Gradient(1.0 / 3.0, -1.0, 5.0 / 3.0, 0.0));
    // (η/Γ)² is 3/(r_s Z^(7/3)), over the ion's mass.
    let ratio = rounded(sqrt(inverse_radius * root * (3.0 / ATOMIC_MASS) / state.abar) * over_z);
    let eta_over_coupling = Monomial(ratio, Gradient(1.0 / 6.0, 0.0, -7.0 / 6.0, -0.5));
    return Variables(
        Monomial(ONE, Gradient(0.0, 1.0, 0.0, 0.0)),
        Monomial(z, Gradient(0.0, 0.0, 1.0, 0.0)),
        root,
        Monomial(rounded(1.0 / inverse_radius), Gradient(-1.0 / 3.0, 0.0, 0.0, 0.0)),
        Monomial(inverse_radius, Gradient(1.0 / 3.0, 0.0, 0.0, 0.0)),
        Monomial(rounded(electron_energy * over_t), Gradient(1.0 / 3.0, -1.0, 0.0, 0.0)),
        coupling,
        monomial_mul(eta_over_coupling, coupling),
        eta_over_coupling,
    );
}

// x, the electrons' Fermi momentum over mc.
fn variables_momentum(at: Variables) -> Monomial {
    return monomial_scaled(at.inverse_radius, FERMI_MOMENTUM);
}

// A term that has no entropy, from the form that the papers give it: over kT.
fn without_entropy(at: Variables, term: Monomial, factor: real) -> Dual {
    return dual(monomial_scaled(monomial_mul(term, at.heat), factor));
}
