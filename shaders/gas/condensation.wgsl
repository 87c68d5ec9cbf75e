// ∂rho/∂mu of bosons near condensation. Twin of crates/core/src/physics/gas/condensation.rs.

// Up to ten nodes from `first` on, in a loop short enough to be unrolled.
fn sum_of_nodes(first: i32, depth: real, growth: real, strength: real, hot: Relativity) -> real {
    var sum = ZERO;
    for (var node = first; node < clamp(NODES.rows, first, first + 10); node++) {
        let root = COEFFICIENTS[NODES.start + 2 * node];
        let own_growth = COEFFICIENTS[NODES.start + 2 * node + 1];
        let z = root * root;
        let span = hot.y * z + 2.0 * hot.y_bar;
        let over_occupation = growth * (own_growth + 1.0) + own_growth;
        let integrand = (2.0 * z * hot.y * span + hot.y_bar * hot.y_bar) / (sqrt(span) * over_occupation);
        sum += (integrand - strength / (depth + z)) * root * NODE_STEP;
    }
    return sum;
}

// ∂rho/∂psi over (t (t + MASS))^(3/2), at psi = −depth.
fn susceptibility(depth: real, hot: Relativity) -> real {
    let e = exponential(depth);
    let growth = rounded(e.reduced + e.tail);
    let strength = rounded(hot.y_bar * sqrt(hot.y_bar) * (1.0 / SQRT_2));
    var sum = sum_of_nodes(0, depth, growth, strength, hot);
    sum += sum_of_nodes(10, depth, growth, strength, hot);
    sum += sum_of_nodes(20, depth, growth, strength, hot);
    return strength * (PI / sqrt(depth) + MISSING_NODES) + sum;
}

// Replaces the `major` species' part in the gas's stiffness, cv and dp_dt. Hot pairs have a series of their own.
fn mend_near_condensation(gas: ptr<function, Gas>, major: State, at: Potential) {
    if !is_negative(at.psi) || at.psi <= -2.0 * CONDENSATION_REACH || (at.paired && at.t >= MASS) {
        return;
    }
    let depth = max(-at.psi, SMALLEST_NORMAL);
    let hot = relativity(at.t);
    var own = scale(susceptibility(depth, hot) * hot.volume.mantissa, hot.volume.exponent - gas.exponent);
    let fitted = major.rho / max(major.response.stiffness, SMALLEST_NORMAL);
    let fading = depth * (1.0 / CONDENSATION_REACH) - 1.0;
    if fading > 0.0 {
        own += fading * (fitted - own);
    }
    if at.paired && gas.stiffness > 0.0 {
        own += rounded(1.0 / gas.stiffness - fitted);
    }
    gas.stiffness = rounded(1.0 / own);
    gas.cv = gas.ds_dt - gas.drho_dt * gas.drho_dt * gas.stiffness;
    gas.dp_dt = gas.s - gas.net * rounded(gas.drho_dt * gas.stiffness);
}
