// The whole gas at a given density: a state close to it, and a linear move.
// Twin of crates/core/src/physics/gas/at_density.rs.

// `net`, `nu` and what is odd in mu stay those of the state before the move.
struct Solution {
    at: Potential,
    gas: Gas,
    // The given density over the gas's power of two.
    sought: real,
    psi_step: real,
    // Whether the state was too far off.
    failed: bool,
}

fn solution_at(point: AtDensity) -> Solution {
    let major = state_near(point);
    if BOSE {
        let at = potential_of_psi(major.psi, point.t, point.paired);
        return stay(point, at, gas_with(at, major));
    }
    var at = potential_near_psi(major.psi, point.t, point.paired);
    var gas = gas_with(at, major);
    // Steps of Newton's method in psi, which only a very rough set needs.
    if CORRECTIONS > 0 {
        for (var count = 0; count < CORRECTIONS; count++) {
            let psi = at.psi + (over(point.rho, gas.exponent) - gas.net) * gas.stiffness;
            at = potential_near_psi(psi, point.t, point.paired);
            gas = gas_at(at);
        }
    }
    return move_to(rounded(over_near(point.rho, gas.exponent)), at, gas);
}

// Bosons are solved to rounding or condensed, and do not move.
fn stay(point: AtDensity, at: Potential, gas: Gas) -> Solution {
    let sought = scale(point.rho.mantissa, min(point.rho.exponent - gas.exponent, EXPONENT_RANGE - 1.0));
    let allowed = select(sought, gas.major, is_linear(at)) * DENSITY_TOLERANCE;
    let condensed = at.psi >= 0.0 && gas.net < sought;
    return Solution(at, gas, sought, ZERO, !((is_finite(gas.net) && abs(gas.net - sought) <= allowed) || condensed));
}

// Moves psi and the first derivatives of the pressure to the net density `sought`, at fixed t.
fn move_to(sought: real, start: Potential, near: Gas) -> Solution {
    var at = start;
    var gas = near;
    let lack = sought - gas.net;
    let psi_step = rounded(lack * gas.stiffness);
    // −∂mu/∂t at fixed density, which is ∂s/∂rho.
    let drift = rounded(gas.drho_dt * gas.stiffness);
    let over_major = 1.0 / gas.major;
    let rise = gas.net * psi_step * at.t;
    let error = rounded(lack * over_major);
    // The next order is that of a polytrope, p ∝ rho^gamma, which is exact when dilute and in both cold limits. It counts
    // where the thermal part of p and u is a billionth of the whole.
    let share = rounded(gas.net * over_major);
    let density_step = rounded(error * share);
    let pressure_step = rise / gas.p;
    gas.p += rise + 0.5 * rise * (pressure_step - density_step);
    gas.u += lack * (at.psi + drift + 0.5 * (psi_step - error)) * at.t;
    gas.s += lack * drift;
    at.psi += psi_step;

    // In the same limits, second derivatives go as rho^(2 − gamma). Among many antiparticles they barely change with it.
    let growth = rounded((2.0 * density_step - pressure_step) * (share * share));
    gas.stiffness -= gas.stiffness * growth;
    gas.ds_dt += gas.ds_dt * growth;
    gas.cv += gas.cv * growth;
    gas.dp_dt += gas.dp_dt * growth;
    // A cold gas of pairs alone has such a low psi that its rounding exceeds the tolerance. It is empty all the same.
    return Solution(at, gas, sought, psi_step, !((is_finite(error) & (abs(error) <= MOVE_TOLERANCE)) | (sought <= 0.0)));
}

// The mu of `rho` over that at which the gas was evaluated: the ratio of the net densities, and its bend over the move.
fn odd_factor(rho: Scaled, solution: Solution) -> Scaled {
    let gas = solution.gas;
    let net = select(gas.net, SMALLEST_NORMAL, abs(gas.net) < SMALLEST_NORMAL);
    var bend = ZERO;
    if !BOSE && abs(solution.psi_step) < solution.at.nu && solution.psi_step != 0.0 {
        bend = solution.psi_step / solution.at.nu - solution.psi_step / (net * gas.stiffness);
    }
    return Scaled(rho.mantissa / net * (1.0 + bend), rho.exponent - gas.exponent);
}
