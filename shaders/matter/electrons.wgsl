// The electrons and positrons of stellar matter. Twin of crates/core/src/physics/matter/electrons.rs.

// Per volume, in the electron's units.
struct Electrons {
    t: real,
    psi: real,
    p: real,
    u: real,
    s: real,
    // At fixed density.
    cv: real,
    dp_dt: real,
    // ∂psi/∂ln rho at fixed t, and −∂mu/∂t at fixed rho.
    stiffness: real,
    drift: real,
    // ∂ln rho/∂ln t at fixed mu.
    expansion: real,
    // The pressure with its exponent apart, for when it is too small to count in the sums.
    own_pressure: Scaled,
    // Over the same power of two: its derivative by t, and the net density.
    own_dp_dt: real,
    own_density: real,
    // How far linear moves have taken them from their evaluation, in ln t and ln density together.
    distance_moved: real,
}

fn electrons_of(solution: Solution) -> Electrons {
    let gas = solution.gas;
    let size = flushed_pow2(gas.exponent);
    let psi = select(solution.at.psi, -1.0 / solution.at.t, solution.sought <= 0.0);
    let expansion = rounded(gas.drho_dt / select(gas.net, SMALLEST_NORMAL, abs(gas.net) < SMALLEST_NORMAL));
    return Electrons(
        solution.at.t, psi, gas.p * size, gas.u * size, gas.s * size, rounded(gas.cv * size), gas.dp_dt * size,
        rounded(solution.sought * gas.stiffness), gas.drho_dt * gas.stiffness, expansion,
        Scaled(gas.p, gas.exponent), gas.dp_dt, solution.sought, ZERO,
    );
}

// After a small step in ln t at fixed density, to first order. Second derivatives move by a model: in a degenerate
// gas, where the step can be a percent, t times the stiffness stays. Where pairs set in, it falls as exp(1/t).
fn heated(start: Electrons, log_step: real) -> Electrons {
    var electrons = start;
    let rise = start.t * log_step;
    electrons.t += rise;
    electrons.distance_moved += abs(log_step);
    // With no net electrons, mu stays 0.
    electrons.psi -= (start.psi + select(start.drift, ZERO, start.stiffness <= 0.0)) * log_step;
    electrons.p += start.dp_dt * rise;
    electrons.u += start.cv * rise;
    electrons.s += start.cv * log_step;
    electrons.own_pressure.mantissa += start.own_dp_dt * rise;
    let above = max(start.stiffness, ONE);
    let below = min(start.stiffness, ONE);
    let growth = rounded((1.0 - 1.0 / (above * above)) * log_step + 1.0);
    let by_pairs = (1.0 - below * below) / max(start.t, 0.01);
    electrons.cv = rounded(start.cv * growth);
    electrons.dp_dt = rounded(start.dp_dt * growth);
    electrons.stiffness = rounded(start.stiffness / (by_pairs * log_step + growth));
    return electrons;
}

// After a small step in ln density at fixed t, to first order. `rho` is the net density.
fn compressed(start: Electrons, rho: real, log_step: real) -> Electrons {
    var electrons = start;
    let rise = rounded(start.stiffness * start.t * log_step);
    electrons.distance_moved += abs(log_step);
    electrons.psi += start.stiffness * log_step;
    electrons.p += rho * rise;
    electrons.u += (start.u + start.p - start.t * start.dp_dt) * log_step;
    electrons.s += (start.s - start.dp_dt) * log_step;
    electrons.own_pressure.mantissa += start.own_density * rise;
    return electrons;
}

// What one more net electron adds at fixed t.
struct PerElectron {
    energy: real,
    entropy: real,
}

// Among many pairs the usual identities cancel, and the entropy comes from the part of the gas that is odd in mu.
fn per_electron(electrons: Electrons, solution: Solution) -> PerElectron {
    let gas = solution.gas;
    if electrons.stiffness < 0.5 || electrons.t > 0.25 {
        let entropy = select(electrons.stiffness * electrons.expansion, ZERO, electrons.stiffness <= 0.0);
        return PerElectron(rounded(electrons.t * (electrons.psi + entropy)), rounded(entropy));
    }
    let each = rounded(1.0 / solution.sought);
    return PerElectron(rounded((gas.u + gas.p - electrons.t * gas.dp_dt) * each), rounded((gas.s - gas.dp_dt) * each));
}
