// Where a gas is evaluated, and whether its antiparticles count there. Twin of src/physics/gas/potential.rs.

// A point at which to evaluate a gas.
struct Potential {
    psi: real,
    // mu/t, at least NU_FLOOR. It holds the digits that psi = nu − 1/t loses in a hot, thin plasma.
    nu: real,
    t: real,
    // Whether antiparticles count.
    paired: bool,
}

fn potential(psi: real, nu: real, t: real) -> Potential {
    // By how many e-folds the antiparticles are rarer, at least.
    let gap = 2.0 * nu - max(psi, ZERO);
    return Potential(psi, max(nu, NU_FLOOR), t, PAIRS && gap < PAIR_GAP);
}

fn potential_of_psi(psi: real, t: real, paired: bool) -> Potential {
    var at = potential(psi, psi + MASS / t, t);
    at.paired &= paired;
    return at;
}

// Whether antiparticles may count at this net density, judged from exponents alone.
fn paired_at_density(rho: Scaled, t: real) -> bool {
    // A lower bound on ln(rho/thermal density), and so on psi.
    let filling = (rho.exponent - (split(t).exponent + split(t + MASS).exponent) * 1.5 - 5.0) * LN_2;
    let gap = 2.0 * MASS / t + 2.0 * min(filling, ZERO);
    return PAIRS && gap < PAIR_GAP && (BOSE || filling <= 10.0);
}
