// ∂rho/∂mu of bosons near condensation. Twin of crates/core/src/physics/gas/condensation.rs.

// Up to ten nodes from `first` on, in a loop short enough to be unrolled. Shader only: Rust has this loop in
// `susceptibility`.
fn sum_of_nodes(first: i32, minus_psi: real, expm1_of_psi: real, pole_strength: real, relativity: Relativity) -> real {
    var sum = ZERO;
    for (var node = first; node < clamp(NODE_COUNT, first, first + 10); node++) {
        let root = term_at(NODES, 2 * node);
        let expm1_of_z = term_at(NODES, 2 * node + 1);
        let z = root * root;
        let span = relativity.y * z + 2.0 * relativity.one_minus_y;
        let over_occupation = expm1_of_psi * (expm1_of_z + 1.0) + expm1_of_z;
        let integrand = (2.0 * z * relativity.y * span + relativity.one_minus_y * relativity.one_minus_y) / (sqrt(span) * over_occupation);
        sum += (integrand - pole_strength / (minus_psi + z)) * root * NODE_STEP;
    }
    return sum;
}

// ∂rho/∂psi over (t (t + MASS))^(3/2), at psi = −depth.
fn susceptibility(minus_psi: real, relativity: Relativity) -> real {
    let e = exponential_of(minus_psi);
    let expm1_of_psi = rounded(e.reduced + e.tail);
    let pole_strength = rounded(relativity.one_minus_y * sqrt(relativity.one_minus_y) * (1.0 / SQRT_2));
    var sum = sum_of_nodes(0, minus_psi, expm1_of_psi, pole_strength, relativity);
    sum += sum_of_nodes(10, minus_psi, expm1_of_psi, pole_strength, relativity);
    sum += sum_of_nodes(20, minus_psi, expm1_of_psi, pole_strength, relativity);
    return pole_strength * (PI / sqrt(minus_psi) + MISSING_NODES) + sum;
}

// Replaces the `majority` species' part in the gas's dpsi_drho, cv and dp_dt. Hot pairs have a series of their own.
fn integrate_near_condensation(gas: ptr<function, Gas>, majority: State, at: Potential) {
    if !is_negative(at.psi) || at.psi <= -2.0 * CONDENSATION_REACH || (at.has_pairs && at.t >= MASS) {
        return;
    }
    let minus_psi = max(-at.psi, SMALLEST_NORMAL);
    let relativity = relativity_of(at.t);
    var drho_dpsi = scale(susceptibility(minus_psi, relativity) * relativity.volume.mantissa, relativity.volume.exponent - gas.exponent);
    let fitted = majority.rho / max(majority.second.dpsi_dlnrho, SMALLEST_NORMAL);
    let fading = minus_psi * (1.0 / CONDENSATION_REACH) - 1.0;
    if fading > 0.0 {
        drho_dpsi += fading * (fitted - drho_dpsi);
    }
    // The gas's ∂rho/∂psi is the sum of its two species'. So what it has beyond the fitted majority is the minority's.
    if at.has_pairs && gas.dpsi_drho > 0.0 {
        drho_dpsi += rounded(1.0 / gas.dpsi_drho - fitted);
    }
    gas.dpsi_drho = rounded(1.0 / drho_dpsi);
    gas.cv = gas.ds_dt - gas.drho_dt * gas.drho_dt * gas.dpsi_drho;
    gas.dp_dt = gas.s - gas.net * rounded(gas.drho_dt * gas.dpsi_drho);
}
