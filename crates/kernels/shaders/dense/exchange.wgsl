// The exchange and correlation of the electrons, which both phases have (Ichimaru, Iyetomi & Tanaka 1987).
//
// Their fit is to the interaction energy. The free energy of one electron is its integral over the square of the charge:
//
//     f_xc = −Γ_e ∫₀¹ 2v (a + b v + κ e v²)/(1 + d v + e v²) dv
//
// a and κ are functions of θ, the temperature over the Fermi temperature. So are b/√r_s, d/√r_s and e/r_s, which stay finite
// as θ falls to 0. So the small entropy of degenerate electrons is no difference of large terms.
//
// Twin of crates/core/src/physics/dense/exchange.rs.

// The five functions in the integral.
struct Integrand {
    a: Dual,
    b: Dual,
    kappa: Dual,
    d: Dual,
    e: Dual,
}

fn integrand_of(at: Variables) -> Integrand {
    let scaled_radius = monomial_scaled(at.radius, EXCHANGE_THETA);
    let root_radius = dual(monomial_sqrt(scaled_radius));
    let over_theta = monomial_scaled(monomial_mul(at.electron_coupling, at.inverse_radius), 1.0 / EXCHANGE_THETA);
    let inverse = curve_power(over_theta.value, ONE);
    let first_tanh = curve_tanh(inverse);
    let second_tanh = curve_tanh(curve_power(sqrt(over_theta.value), 0.5));

    let bounded = min(1.0 / over_theta.value, EXCHANGE_HOTTEST);
    let theta = curve_power(bounded, -1.0);
    let square = curve_power(bounded * bounded, -2.0);
    let a_top = curve_polynomial(theta, horner_with_derivatives(theta.x, EXCHANGE_A_TOP));
    let a_bottom = curve_polynomial(square, horner_with_derivatives(square.x, EXCHANGE_A_BOTTOM));
    let b_top = curve_polynomial(square, horner_with_derivatives(square.x, EXCHANGE_B_TOP));
    let b_bottom = curve_polynomial(square, horner_with_derivatives(square.x, EXCHANGE_B_BOTTOM));
    let d_top = curve_polynomial(square, horner_with_derivatives(square.x, EXCHANGE_D_TOP));
    let d_bottom = curve_polynomial(square, horner_with_derivatives(square.x, EXCHANGE_D_BOTTOM));
    let e_top = curve_polynomial(square, horner_with_derivatives(square.x, EXCHANGE_E_TOP));
    let e_bottom = curve_polynomial(square, horner_with_derivatives(square.x, EXCHANGE_E_BOTTOM));
    return Integrand(
        along(over_theta, curve_mul(first_tanh, curve_div(a_top, a_bottom)) * EXCHANGE_A),
        dual_mul(along(over_theta, curve_mul(second_tanh, curve_div(b_top, b_bottom))), root_radius),
        along(over_theta, curve_shifted(curve_decay(inverse).left * EXCHANGE_KAPPA_HOT, EXCHANGE_KAPPA)),
        dual_mul(along(over_theta, curve_mul(second_tanh, curve_div(d_top, d_bottom))), root_radius),
        dual_mul(along(over_theta, curve_mul(first_tanh, curve_div(e_top, e_bottom))), dual(scaled_radius)),
    );
}

// The quotient in the integral, at one v.
fn integrand_at(own: Integrand, v: real) -> Dual {
    let above = dual_add(dual_add(own.a, dual_scaled(own.b, v)), dual_scaled(dual_mul(own.kappa, own.e), v * v));
    return dual_div(above, dual_shifted(dual_add(dual_scaled(own.d, v), dual_scaled(own.e, v * v)), ONE));
}

fn by_quadrature(own: Integrand) -> Dual {
    let first = dual_scaled(integrand_at(own, EXCHANGE_NODE_1), EXCHANGE_WEIGHT_1);
    let second = dual_scaled(integrand_at(own, EXCHANGE_NODE_2), EXCHANGE_WEIGHT_2);
    return dual_add(dual_add(first, second), dual_scaled(integrand_at(own, EXCHANGE_NODE_3), EXCHANGE_WEIGHT_3));
}

fn in_closed_form(own: Integrand) -> Dual {
    let d = own.d;
    let e = own.e;
    let v = dual_sub(own.b, dual_mul(own.kappa, d));
    let of_logarithm = dual_sub(dual_sub(own.a, own.kappa), dual_div(dual_mul(d, v), e));
    let logarithm = dual_logarithm(dual_shifted(dual_add(d, e), ONE), ln_1p(d.value + e.value));
    let discriminant = dual_sub(dual_scaled(e, 4.0), dual_mul(d, d));
    let root = through(discriminant, curve_power(sqrt(discriminant.value), 0.5));
    let tangent = dual_div(root, dual_shifted(d, 2.0));
    let angle = through(tangent, curve_arctan(curve_power(tangent.value, ONE)));
    let twice_v = dual_scaled(v, 2.0);
    let of_angle = dual_scaled(dual_mul(dual_add(dual_mul(d, of_logarithm), twice_v), dual_div(angle, root)), 2.0);
    return dual_add(own.kappa, dual_div(dual_sub(dual_add(twice_v, dual_mul(of_logarithm, logarithm)), of_angle), e));
}

// Z f_xc, for the electrons of one ion.
fn exchange_and_correlation(at: Variables) -> Dual {
    let integrand = integrand_of(at);
    // Where e is small the terms of the closed form cancel, and the quotient is so smooth that three nodes are exact.
    var integral: Dual;
    if integrand.e.value < SMOOTH_EXCHANGE {
        integral = by_quadrature(integrand);
    } else {
        integral = in_closed_form(integrand);
    }
    return dual_mul(without_entropy(at, monomial_mul(at.charge, at.electron_coupling), -1.0), integral);
}
