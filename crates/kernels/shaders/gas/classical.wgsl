// Rare antiparticles, such as the positrons of matter below 1e9 K, as a classical gas.
//
// This is the limit x = 0 of the fermions' pressure, p = x g^(5/2) (1 + g)^(3/2) Q(x, y). There eq. 15 gives x = 4a
// exp(psi − 2), and with g = b t and y = g/(1 + g), Q is a polynomial in y alone. So the state costs a small part of
// the general one. t is kT/mc², and psi is (μ − mc²)/kT.
//
// Twin of crates/core/src/physics/gas/classical.rs.

// Whether the minority species is classical to every digit of the whole gas. Its Pauli blocking is about exp(psi), and its
// share of the particles is that over the majority's occupation.
fn is_minority_classical(majority_psi: real, minority_psi: real) -> bool {
    return 2.0 * minority_psi - min(majority_psi, ZERO) < -CLASSICAL_GAP;
}

// The state of fermions whose psi is far below 0.
fn classical_state(given_psi: real, t: real) -> State {
    let psi = max(given_psi, PSI_FLOOR);
    let fugacity = exponential_of(psi);
    let relativity = relativity_of(t * FIT_B);
    let y = relativity.y;
    // Q, its slope and half its curvature.
    let q = horner_with_derivatives(y - 0.5, CLASSICAL_PRESSURE_FIT);
    let f_per_fugacity = 4.0 * FIT_A / (E * E);
    let rho = rounded(exponential_mantissa(fugacity) * (f_per_fugacity * FIT_B) * (relativity.volume.mantissa * q.x));

    // A particle's kinetic energy over t is ∂ln rho/∂ln t at fixed psi. Its heat capacity is that plus its derivative by ln t.
    let over_q = 1.0 / q.x;
    let dy_dlnt = y * relativity.one_minus_y;
    let dlnq_dy = q.y * over_q;
    let energy = dy_dlnt * dlnq_dy + 1.5 * y + 1.5;
    let d2lnq_dy2 = 2.0 * q.z * over_q - dlnq_dy * dlnq_dy;
    let denergy_dy = dy_dlnt * d2lnq_dy2 + (relativity.one_minus_y - y) * dlnq_dy + 1.5;

    let p = rounded(rho * t);
    let second = SecondDerivatives(ONE, energy - psi, dy_dlnt * denergy_dy + energy, ONE);
    return State(psi, fugacity.exponent + relativity.volume.exponent, rho, p, p * energy, rho * (energy + 1.0 - psi), second);
}
