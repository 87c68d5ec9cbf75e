// The chemical potential and temperature at which a gas is evaluated, and whether its antiparticles count there.
//
// Units are those of the particle's mass: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//
// Twin of crates/core/src/physics/gas/potential.rs.

// A point at which to evaluate a gas.
struct Potential {
    psi: real,
    // mu/t, at least MU_OVER_T_FLOOR in size. It holds the digits that psi = (mu − 1)/t loses in a hot, thin plasma.
    mu_over_t: real,
    t: real,
    // Whether antiparticles count.
    has_pairs: bool,
}

fn potential_of(psi: real, mu_over_t: real, t: real) -> Potential {
    // By how many e-folds the antiparticles are rarer, at least.
    let rarity = 2.0 * mu_over_t - max(psi, ZERO);
    return Potential(psi, max(mu_over_t, MU_OVER_T_FLOOR), t, PAIRS && rarity < PAIR_GAP);
}

fn potential_of_psi(psi: real, t: real, has_pairs: bool) -> Potential {
    var at = potential_of(psi, psi + MASS / t, t);
    at.has_pairs &= has_pairs;
    return at;
}

// The same for a psi that a linear move is to correct, so that mu may be just below 0.
fn potential_near_psi(psi: real, t: real, has_pairs: bool) -> Potential {
    var at = potential_of_psi(psi, t, has_pairs);
    let mu_over_t = psi + MASS / t;
    at.mu_over_t = select(at.mu_over_t, mu_over_t, mu_over_t < -MU_OVER_T_FLOOR);
    return at;
}

// Whether mu is so near 0 that psi has lost the digits of mu/t. The net density is nearly linear there, which gives
// them back.
fn is_linear(at: Potential) -> bool {
    return at.has_pairs && at.mu_over_t < 0.5 && (!BOSE || at.mu_over_t * at.t < 0.5 * MASS);
}

// The psi of the minority species, whose mu is the opposite: −psi − 2/t.
fn mirrored(at: Potential) -> real {
    return -at.psi - 2.0 * (MASS / at.t);
}

// Whether antiparticles may count at this net density, judged from exponents alone.
fn has_pairs_at_density(rho: Scaled, t: real) -> bool {
    // A lower bound on ln(rho/thermal density), and so on psi. Antiparticles are rarer by 2 psi + 2/t e-folds.
    let ln_occupation = (rho.exponent - 1.5 * split(t * (t + MASS)).exponent - OCCUPATION_MARGIN_LOG2) * LN_2;
    // With no net density they count however cold it is.
    let counts = (MASS < t * (0.5 * PAIR_GAP - min(ln_occupation, ZERO))) | (rho.mantissa <= 0.0);
    let densest = 3.0 * split(t).exponent + DEGENERATE_DENSITY_LOG2;
    let is_degenerate = (ln_occupation > DEGENERATE_OCCUPATION) | (rho.exponent >= densest);
    return PAIRS & counts & (BOSE | !is_degenerate);
}
