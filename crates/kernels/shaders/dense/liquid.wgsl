// The free energy of the Coulomb liquid beyond that of ideal ions: their interaction, its quantum correction, and the
// screening by the electrons. The names of the constants are those of the papers.
//
// Twin of crates/core/src/physics/dense/liquid.rs.

// The classical interaction of the ions, f_ii.
fn interaction(at: Variables) -> Dual {
    let value = at.coupling.value;
    let coupling = curve_power(value, ONE);
    let root = curve_power(sqrt(value), 0.5);
    let is_weak = value < WEAK_COUPLING;
    var brackets: Curve;
    if is_weak {
        // At small Γ the terms of each bracket cancel.
        let series = curve_polynomial(root, horner_with_derivatives(root.x, WEAK_SERIES));
        brackets = curve_mul(curve_power(value * root.x, 1.5), series);
    } else {
        // The first bracket is √(Γ (A2 + Γ)) − A2 arsinh √(Γ/A2). Of that, Γ has no entropy, and is added at the end.
        let roots = curve_sqrt(curve_shifted(coupling, LIQUID_A2)) + root;
        let first = curve_div(root, roots) - curve_ln(roots * (1.0 / LIQUID_ROOT_A2));
        let second = root - curve_arctan(root);
        let third = coupling - curve_ln_1p(coupling * (1.0 / LIQUID_B2)) * LIQUID_B2;
        brackets = first * (LIQUID_A1 * LIQUID_A2) + second * (2.0 * LIQUID_A3) + third * LIQUID_B1;
    }
    let last = curve_ln_1p(curve_power(value * value * (1.0 / LIQUID_B4), 2.0)) * (0.5 * LIQUID_B3);

    let linear = Monomial(select(value, ZERO, is_weak), at.coupling.powers);
    return dual_add(dual_mul(along(at.coupling, brackets + last), dual(at.heat)), without_entropy(at, linear, LIQUID_A1));
}

// ln(sinh y/y), with its derivatives by ln y: what quantum mechanics adds for an oscillator with ħω = 2y kT.
fn oscillator(y: real) -> Curve {
    if y < CLASSICAL_OSCILLATOR {
        let square = curve_power(y * y, 2.0);
        return curve_polynomial(square, horner_with_derivatives(square.x, OSCILLATOR_SERIES));
    }
    let twice = curve_power(y + y, ONE);
    return curve_power(y, ONE) + curve_ln(curve_div(curve_decay(twice).gone, twice));
}

// The quantum correction, f_q.
fn quantum_correction(at: Variables) -> Dual {
    let ratio = at.eta_over_coupling;
    let over_r = curve_power(ratio.value * ratio.value * (1.0 / 3.0), 2.0);
    let first = curve_div(curve_constant(QUANTUM_C1), curve_shifted(over_r * QUANTUM_R_HALF, ONE));
    let third = curve_sqrt(curve_shifted(curve_mul(first, first) * -1.0, 1.0 - QUANTUM_C2 * QUANTUM_C2));

    let half_eta = monomial_scaled(at.eta, 0.5);
    let first_y = dual_mul(along(ratio, first), dual(half_eta));
    let second_y = monomial_scaled(half_eta, QUANTUM_C2);
    let third_y = dual_mul(along(ratio, third), dual(half_eta));
    let of_first = through(first_y, oscillator(first_y.value));
    let of_second = along(second_y, oscillator(second_y.value));
    let of_third = through(third_y, oscillator(third_y.value));
    return dual_mul(dual_add(dual_add(of_first, of_second), of_third), dual(at.heat));
}

// The screening of the ions by the electrons, f_ie = −Γ_e (c_DH √Γ_e + c_TF W g1 h)/(1 + (b √Γ_e + W g2/r_s)/√(1 + x²)).
fn liquid_screening(at: Variables) -> Dual {
    let charge = at.charge;
    let electron_coupling = at.electron_coupling;
    let z = curve_power(charge.value, ONE);
    let ln_z = curve_ln(z);
    let root = at.charge_inverse_cube_root;
    let over_root_z = monomial_raised(charge, root * sqrt(root), -0.5);
    let root_coupling = monomial_sqrt(electron_coupling);
    let x = variables_momentum(at);
    let x_squared = curve_power(x.value * x.value, 2.0);

    // The two limits. The difference of the two powers in the first is written as a quotient, which does not cancel.
    let next_z = curve_shifted(z, ONE);
    let powers = curve_mul(next_z, curve_sqrt(next_z)) + curve_power(z.x * z.x * over_root_z.value, 1.5);
    let difference = curve_div(curve_shifted(curve_mul(z, next_z) * 3.0, ONE), powers);
    let c_dh = curve_mul(z, curve_shifted(difference, -1.0)) * (1.0 / SCREENING_DEBYE);
    let tail = curve_power(over_root_z.value * SCREENING_TF_TAIL, -0.5) - curve_power(root, -1.0 / 3.0);
    let c_tf = curve_mul(curve_power(z.x * z.x * SCREENING_TF / root, 7.0 / 3.0), curve_shifted(tail, ONE));

    let ln_coupling = along(electron_coupling, curve_ln(curve_power(electron_coupling.value, ONE)));
    let exponent = along(charge, curve_shifted(ln_z * SCREENING_W3, SCREENING_W2));
    let ln_w = dual_add(dual_mul(exponent, ln_coupling), along(charge, ln_z * SCREENING_W1));
    let w = dual_scaled(dual_exp(ln_w), SCREENING_W0);
    let b = curve_shifted(curve_mul(ln_z, ln_z) * SCREENING_B1, SCREENING_B0);

    let z_over_radius = monomial_mul(charge, at.inverse_radius);
    let cube = monomial_mul(monomial_mul(z_over_radius, z_over_radius), z_over_radius);
    let g1_top = dual(monomial_scaled(monomial_mul(root_coupling, over_root_z), SCREENING_G1_TOP));
    let g1_bottom = dual_shifted(dual(monomial_mul(electron_coupling, cube)), SCREENING_G1_BOTTOM);
    let g1 = dual_shifted(dual_div(g1_top, g1_bottom), ONE);

    let radius_squared = curve_power(at.radius.value * at.radius.value, 2.0);
    let of_radius = curve_div(curve_power(at.radius.value * radius_squared.x, 3.0), curve_shifted(radius_squared * 6.0, ONE));
    let of_charge = dual(monomial_scaled(monomial_mul(charge, charge), SCREENING_G2_CHARGE));
    let of_coupling = dual_add(of_charge, dual(monomial_scaled(electron_coupling, 2.0)));
    let of_statics = dual_mul(along(charge, curve_shifted(z, -1.0) * (1.0 / 9.0)), along(at.radius, of_radius));
    let g2 = dual_shifted(dual_add(of_statics, dual_div(of_statics, of_coupling)), ONE);

    let h_top = along(x, curve_shifted(x_squared * 0.2, ONE));
    let h_linear = dual(monomial_scaled(monomial_mul(monomial_sqrt(over_root_z), x), SCREENING_H1));
    let h_quadratic = dual(monomial_scaled(monomial_mul(monomial_mul(over_root_z, x), x), SCREENING_H2));
    let h = dual_div(h_top, dual_add(h_top, dual_add(h_linear, h_quadratic)));

    let thomas_fermi = dual_mul(dual_mul(dual_mul(along(charge, c_tf), w), g1), h);
    let above = dual_add(dual_mul(along(charge, c_dh), dual(root_coupling)), thomas_fermi);
    let slow = dual_add(dual_mul(along(charge, b), dual(root_coupling)), dual_mul(dual_mul(w, g2), dual(at.inverse_radius)));
    let below = dual_shifted(dual_div(slow, along(x, curve_sqrt(curve_shifted(x_squared, ONE)))), ONE);
    return dual_mul(without_entropy(at, electron_coupling, -1.0), dual_div(above, below));
}

// All that the liquid has beyond ideal ions, but for the electrons' exchange and correlation.
fn liquid_free_energy(at: Variables) -> Dual {
    return dual_add(dual_add(interaction(at), quantum_correction(at)), liquid_screening(at));
}
