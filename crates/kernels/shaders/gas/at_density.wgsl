// The whole gas at a given net density.
//
// A fitted inverse gives a state whose density is within about a millionth of the given one. A *move* along the
// isotherm, by the state's own derivatives, then removes the difference. Units are those of the particle's mass: t is
// kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//
// Twin of crates/core/src/physics/gas/at_density.rs.

// What the move did.
struct Move {
    // The given density over the gas's power of two.
    given_rho: real,
    psi_step: real,
    // Whether the state was too far off.
    failed: bool,
}

// The gas at a given density. The move leaves `net`, `mu_over_t` and what is odd in mu as they were evaluated.
struct Solution {
    at: Potential,
    gas: Gas,
    moved: Move,
}

fn solve_at_density(point: AtDensity) -> Solution {
    let majority = degeneracy_near(point);
    if BOSE {
        let at = potential_of_psi(majority.psi, point.t, point.has_pairs);
        return check_bosons(point, at, gas_with(at, majority));
    }
    var at = potential_near_psi(majority.psi, point.t, point.has_pairs);
    var gas = gas_with(at, majority);
    // Steps of Newton's method in psi, which only a very rough set needs.
    if CORRECTIONS > 0 {
        for (var count = 0; count < CORRECTIONS; count++) {
            let psi = at.psi + (over(point.rho, gas.exponent) - gas.net) * gas.dpsi_drho;
            at = potential_near_psi(psi, point.t, point.has_pairs);
            gas = gas_at(at);
        }
    }
    return move_to(rounded(over_near(point.rho, gas.exponent)), at, gas);
}

// Checks that bosons have the given density, or have condensed. They are solved to rounding, and need no move.
fn check_bosons(point: AtDensity, at: Potential, gas: Gas) -> Solution {
    let given_rho = scale(point.rho.mantissa, min(point.rho.exponent - gas.exponent, EXPONENT_RANGE - 1.0));
    let allowed = select(given_rho, gas.majority, is_linear(at)) * DENSITY_TOLERANCE;
    let condensed = at.psi >= 0.0 && gas.net < given_rho;
    return Solution(at, gas, Move(given_rho, ZERO, !((is_finite(gas.net) && abs(gas.net - given_rho) <= allowed) || condensed)));
}

// Moves psi and the first derivatives of the pressure to the net density `given_rho`, at fixed t.
fn move_to(given_rho: real, start: Potential, near: Gas) -> Solution {
    var at = start;
    var gas = near;
    let rho_change = given_rho - gas.net;
    let psi_step = rounded(rho_change * gas.dpsi_drho);
    // −∂mu/∂t at fixed density, which is ∂s/∂rho.
    let ds_drho = rounded(gas.drho_dt * gas.dpsi_drho);
    let over_majority = 1.0 / gas.majority;
    let pressure_change = gas.net * psi_step * at.t;
    let relative_change = rounded(rho_change * over_majority);
    // The next order is that of a polytrope, p ∝ rho^gamma, which is exact when dilute and in both cold limits. It counts
    // where the thermal part of p and u is a billionth of the whole.
    let net_share = rounded(gas.net * over_majority);
    let density_step = rounded(relative_change * net_share);
    let pressure_step = pressure_change * (1.0 / gas.p);
    gas.p += pressure_change + 0.5 * pressure_change * (pressure_step - density_step);
    gas.u += rho_change * (at.psi + ds_drho + 0.5 * (psi_step - relative_change)) * at.t;
    gas.s += rho_change * ds_drho;
    at.psi += psi_step;

    // In the same limits, second derivatives go as rho^(2 − gamma). Among many antiparticles they barely change with it.
    let second_growth = rounded((2.0 * density_step - pressure_step) * (net_share * net_share));
    gas.dpsi_drho -= gas.dpsi_drho * second_growth;
    gas.ds_dt += gas.ds_dt * second_growth;
    gas.cv += gas.cv * second_growth;
    gas.dp_dt += gas.dp_dt * second_growth;
    // A cold gas of pairs alone has such a low psi that its rounding exceeds the tolerance. It is empty all the same.
    let failed = !((is_finite(relative_change) & (abs(relative_change) <= MOVE_TOLERANCE)) | (given_rho <= 0.0));
    return Solution(at, gas, Move(given_rho, psi_step, failed));
}

// The factor that takes a quantity that is odd in mu from the evaluated gas to the net density `rho`. Near mu = 0 it is
// the ratio of the net densities, with a correction for their curvature over the move.
fn odd_factor(rho: Scaled, solution: Solution) -> Scaled {
    let gas = solution.gas;
    let net = select(gas.net, SMALLEST_NORMAL, abs(gas.net) < SMALLEST_NORMAL);
    let psi_step = solution.moved.psi_step;
    var curvature = ZERO;
    if !BOSE && abs(psi_step) < solution.at.mu_over_t && psi_step != 0.0 {
        curvature = psi_step / solution.at.mu_over_t - psi_step / (net * gas.dpsi_drho);
    }
    return Scaled(rho.mantissa / net * (1.0 + curvature), rho.exponent - gas.exponent);
}
