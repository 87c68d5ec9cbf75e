// A gas of particles and antiparticles in equilibrium, at a given chemical potential (§5 of the paper).
//
// The two species have opposite mu. Everything here has mu ≥ 0: the *majority* is the more numerous species, and the
// *minority* the other. Units are those of the particle's mass: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//
// Twin of crates/core/src/physics/gas/pairs.rs.

fn gas_at(at: Potential) -> Gas {
    return gas_with(at, degeneracy_of_psi(at.psi));
}

// The whole gas, given the degeneracy of its majority species.
fn gas_with(at: Potential, degeneracy: Degeneracy) -> Gas {
    // Whichever species is second finds the polynomial's terms loaded. A card's compiler would keep all of those in
    // registers for a minority that came second. A CPU is quicker where no branch comes before the majority.
    var minority: State;
    if MINORITY_GOES_FIRST && PAIRS && at.has_pairs {
        minority = minority_state_at(at);
    }
    let majority = state_of(degeneracy, at.t);
    var gas = gas_of_one_species(majority);
    if PAIRS && at.has_pairs {
        if !MINORITY_GOES_FIRST {
            minority = minority_state_at(at);
        }
        add_antiparticles(&gas, at, majority.second, minority);
        if BOSE && at.t >= MASS {
            refine_hot_bosons(&gas, at);
        }
    }
    if INTEGRATES_NEAR_CONDENSATION && WANTS_DPSI_DRHO {
        integrate_near_condensation(&gas, majority, at);
    }
    return gas;
}

// The density of the minority species, even where it does not count.
fn minority_density(at: Potential) -> Scaled {
    let state = state_at(mirrored(at), at.t);
    return Scaled(state.rho, state.exponent);
}

// Adds the minority species to a gas of the majority alone.
fn add_antiparticles(gas: ptr<function, Gas>, at: Potential, of_majority: SecondDerivatives, minority: State) {
    let weight = flushed_pow2(minority.exponent - gas.exponent);
    let rho_plus = gas.majority;
    let rho_minus = weight * minority.rho;
    let of_minority = minority.second;
    gas.net = select(rho_plus - rho_minus, net_density(at, rho_plus, rho_minus, of_majority, of_minority), WANTS_NET);
    var dlnrho_dlnt_difference = of_majority.dlnrho_dlnt - of_minority.dlnrho_dlnt;
    // Near mu = 0 that difference cancels. It is linear in mu there, so it is scaled from a small mu/t, the probe.
    if WANTS_DRHO_DT && at.mu_over_t < PROBE {
        let above = state_at(PROBE - MASS / at.t, at.t).second;
        let below = state_at(-PROBE - MASS / at.t, at.t).second;
        dlnrho_dlnt_difference = (above.dlnrho_dlnt - below.dlnrho_dlnt) * at.mu_over_t * (1.0 / PROBE);
    }
    // Each species' −∂mu/∂t at fixed density; the pairs that heat makes follow from their sum.
    let minority_ds_drho = of_minority.dlnrho_dlnt * of_minority.dpsi_dlnrho;
    let ds_drho = of_majority.dlnrho_dlnt * of_majority.dpsi_dlnrho + minority_ds_drho;
    let over_weighted_sum = 1.0 / max(rho_plus * of_minority.dpsi_dlnrho + rho_minus * of_majority.dpsi_dlnrho, SMALLEST_NORMAL);
    let pair_creation = rho_plus * over_weighted_sum * rho_minus * ds_drho;

    gas.p += weight * minority.p;
    gas.u += 2.0 * MASS * rho_minus + weight * minority.u;
    gas.s += weight * minority.s;
    gas.dpsi_drho = of_majority.dpsi_dlnrho * of_minority.dpsi_dlnrho * over_weighted_sum;
    gas.drho_dt = gas.net * of_majority.dlnrho_dlnt + rho_minus * dlnrho_dlnt_difference;
    gas.ds_dt += rho_minus * (minority_ds_drho * of_minority.dlnrho_dlnt + of_minority.cv);
    gas.cv += rho_minus * of_minority.cv + pair_creation * ds_drho;
    gas.dp_dt += rho_minus * of_minority.dp_dt + pair_creation * (of_majority.dpsi_dlnrho + of_minority.dpsi_dlnrho);
}

// The difference of two densities that may agree to every digit.
//
// Where they are close, ln(plus/minus) is the integral of ∂ln rho/∂psi over psi: the trapezoid rule, with an estimate of
// the curvature from the polylogarithm's series. That fades into the subtraction as its own error nears rounding.
fn net_density(at: Potential, rho_plus: real, rho_minus: real, of_majority: SecondDerivatives, of_minority: SecondDerivatives) -> real {
    let mu_over_t = min(at.mu_over_t, 10.0);
    let majority_slope = max(of_majority.dpsi_dlnrho, 0.1);
    let minority_slope = max(of_minority.dpsi_dlnrho, 0.1);
    // The mean of ∂ln rho/∂psi at the two ends. It is 1 in a classical gas.
    let mean = 0.5 * (majority_slope + minority_slope) / (majority_slope * minority_slope);
    let curvature = (mean - 1.0) * ((mean - 1.0) * select(FERMION_CURVATURE, BOSON_CURVATURE, BOSE) + 1.0);
    let log_ratio = min(mu_over_t * mu_over_t * (1.0 / 3.0) * curvature - mean, ZERO) * 2.0 * mu_over_t;
    let integrated = rho_plus * complement(exponential_of(log_ratio));

    // The integral's error, in units of the most that is allowed.
    let size = abs(mean - 1.0) + EPSILON;
    let error_terms = mu_over_t * mu_over_t * mu_over_t * size * (mu_over_t * mu_over_t + size);
    let error = error_terms * (INTEGRAL_ERROR / QUADRATURE_ERROR);
    let share = select(ZERO, clamp(2.0 - error, ZERO, ONE), mu_over_t < 4.0);
    return select(integrated, share * integrated + (1.0 - share) * (rho_plus - rho_minus), share < 1.0);
}
