// The free energy of the Coulomb crystal: the harmonic lattice, its anharmonic terms, and the screening by the electrons.
// The names of the constants are those of the papers.
//
// Twin of crates/core/src/physics/dense/crystal.rs.

// The mean number of phonons with ħω = `frequency` η kT.
fn phonons(eta: real, frequency: real) -> Curve {
    let decay = curve_decay(curve_power(eta * frequency, ONE));
    return curve_div(decay.left, decay.gone);
}

// The part of the harmonic lattice that has an entropy, as a function of η.
fn lattice_vibrations(eta: real) -> Curve {
    // Σ ln(1 − exp(−a η)) is −ln Π(1 + n), with n phonons in each mode.
    let first = phonons(eta, LATTICE_A1);
    let second = phonons(eta, LATTICE_A2);
    let third = phonons(eta, LATTICE_A3);
    let of_two = curve_mul(first, second) + first + second;
    let of_three = curve_mul(of_two, third) + of_two + third;

    var quotient: Curve;
    if eta > COLD_LATTICE {
        let inverse = curve_power(1.0 / eta, -1.0);
        let top = curve_polynomial(inverse, horner_with_derivatives(inverse.x, COLD_LATTICE_TOP));
        let bottom = curve_polynomial(inverse, horner_with_derivatives(inverse.x, COLD_LATTICE_BOTTOM));
        quotient = curve_mul(curve_power(inverse.x * inverse.x * inverse.x, -3.0), curve_div(top, bottom));
    } else {
        let own = curve_power(eta, ONE);
        let top = curve_polynomial(own, horner_with_derivatives(own.x, LATTICE_TOP));
        quotient = curve_div(top, curve_polynomial(own, horner_with_derivatives(own.x, LATTICE_BOTTOM)));
    }
    return (curve_ln_1p(of_three) + quotient) * -1.0;
}

// The harmonic lattice, f_harm.
fn harmonic(at: Variables) -> Dual {
    let at_rest = dual_add(without_entropy(at, at.coupling, MADELUNG), without_entropy(at, at.eta, ZERO_POINT));
    return dual_add(dual_mul(along(at.eta, lattice_vibrations(at.eta.value)), dual(at.heat)), at_rest);
}

// The anharmonic terms, f_anh, by their powers of 1/Γ.
fn anharmonic(at: Variables) -> Dual {
    let eta = at.eta;
    let ratio = at.eta_over_coupling;
    let over_coupling = monomial_raised(at.coupling, rounded(1.0 / at.coupling.value), -1.0);

    let square = curve_power(eta.value * eta.value, 2.0);
    let of_m1 = curve_div(curve_constant(ANHARMONIC_M1), curve_shifted(square * ANHARMONIC_M2, ONE));
    let of_m3 = curve_div(curve_constant(ANHARMONIC_M3), curve_shifted(square * ANHARMONIC_M4, ONE));
    let thermal = dual_mul(along(eta, of_m1 + of_m3), dual(monomial_mul(over_coupling, at.heat)));
    let first = dual_add(thermal, without_entropy(at, monomial_mul(ratio, eta), ANHARMONIC_Q1));

    // (1 + M5 η⁴)^(3/4) is η³ (M5 + 1/η⁴)^(3/4), in which all the entropy is in the last term. A smaller η would change
    // nothing, and overflow.
    let bounded = monomial_raised(eta, max(eta.value, 1e-8), ONE);
    let inverse_square = rounded(1.0 / (bounded.value * bounded.value));
    let sum = curve_shifted(curve_power(inverse_square * inverse_square, -4.0), ANHARMONIC_M5);
    let root = sqrt(sum.x);
    let bounded_ratio = monomial_mul(bounded, over_coupling);
    let factor = without_entropy(at, monomial_mul(monomial_mul(bounded_ratio, bounded_ratio), bounded), -0.5 * ANHARMONIC_K2);
    let second = dual_mul(along(eta, curve_raised(sum, root * sqrt(root), 0.75)), factor);

    let quantum = without_entropy(at, monomial_mul(monomial_mul(monomial_mul(ratio, ratio), ratio), eta), ANHARMONIC_Q3);
    let over_cube = monomial_mul(monomial_mul(over_coupling, over_coupling), over_coupling);
    let classical = dual(monomial_scaled(monomial_mul(over_cube, at.heat), ANHARMONIC_K3 * (-1.0 / 3.0)));
    return dual_add(dual_add(dual_add(first, second), quantum), classical);
}

// Q²/y, where Q² = (y + ln(1 + exp(−y)))/ln(e − (e − 2) exp(−y)). It tends to 1 as the lattice freezes out.
fn quantum_factor(y: Curve) -> Curve {
    let left = curve_decay(y).left;
    let above = curve_shifted(curve_div(curve_ln_1p(left), y), ONE);
    return curve_div(above, curve_shifted(curve_ln_1p(left * (2.0 / E - 1.0)), ONE));
}

// The screening of the ions by the electrons, f_ie = −(its size) (1 + (Q/Γ)^σ (b3 + 17.9 x²)/(1 + b4 x²)).
fn crystal_screening(at: Variables) -> Dual {
    let charge = at.charge;
    let ln_z = curve_ln(curve_power(charge.value, ONE));
    let root = at.charge_inverse_cube_root;
    let over_z = rounded(root * root * root);
    let x = variables_momentum(at);
    let x_squared = monomial_mul(x, x);

    // No second derivative by Z is ever read, and that of (ln Z)^(3/2) is infinite for hydrogen.
    let root_ln_z = sqrt(max(ln_z.x, ZERO));
    let ln_power = Curve(ln_z.x * root_ln_z, 1.5 * root_ln_z, ZERO);
    let over_sigma = curve_shifted(ln_power * POLARISATION_S1 + curve_power(over_z * over_z * POLARISATION_S2, -2.0), ONE);
    let falling = exponential_value(exponential_of(ln_z.x * -POLARISATION_B1_POWER)) * POLARISATION_B1;
    let b1 = curve_shifted(curve_power(over_z * POLARISATION_B1_TAIL, -1.0) - curve_power(falling, -POLARISATION_B1_POWER), ONE);
    let over_cube = over_z * over_z * over_z;
    let sixth = curve_shifted(curve_power(over_cube * over_cube, -6.0), POLARISATION_B2_SIXTH);
    let light = curve_shifted(curve_div(curve_power(over_z * POLARISATION_B2_FIFTH, -1.0), sixth), ONE);
    let b2 = curve_shifted(curve_mul(curve_power(root * POLARISATION_B2, -1.0 / 3.0), light), ONE);
    let b3 = curve_div(curve_constant(POLARISATION_B3), curve_shifted(ln_z, ONE));
    let b4 = ln_z * POLARISATION_B4 + curve_power(over_z * sqrt(over_z) * POLARISATION_B4_TAIL, -1.5);

    // (Q/Γ)² is Q²/y times y/Γ², which does not depend on the temperature.
    let root_y = at.eta.value * POLARISATION_Q;
    let frozen = monomial_scaled(at.eta_over_coupling, POLARISATION_Q);
    let square = dual_mul(along(at.eta, quantum_factor(curve_power(root_y * root_y, 2.0))), dual(monomial_mul(frozen, frozen)));
    let half_sigma = along(charge, curve_div(curve_constant(0.5), over_sigma));
    let power = dual_exp(dual_mul(dual_logarithm(square, ln(square.value)), half_sigma));
    let above = dual_add(along(charge, b3), dual(monomial_scaled(x_squared, POLARISATION_RELATIVISTIC)));
    let vibrations = dual_mul(power, dual_div(above, dual_shifted(dual_mul(along(charge, b4), dual(x_squared)), ONE)));

    let radicand = dual_shifted(dual_div(along(charge, b2), dual(x_squared)), ONE);
    let of_momentum = through(radicand, curve_power(sqrt(radicand.value), 0.5));
    let of_charge = monomial_raised(charge, charge.value * root, 2.0 / 3.0);
    let of_coupling = without_entropy(at, monomial_mul(at.coupling, of_charge), -POLARISATION);
    return dual_mul(dual_mul(dual_mul(of_coupling, along(charge, b1)), of_momentum), dual_shifted(vibrations, ONE));
}

// All that the crystal has, but for the electrons' exchange and correlation.
fn crystal_free_energy(at: Variables) -> Dual {
    return dual_add(dual_add(harmonic(at), anharmonic(at)), crystal_screening(at));
}
