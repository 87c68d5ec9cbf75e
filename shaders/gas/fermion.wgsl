// Fermions: psi → f, and the state from the pressure polynomial (§3). Twin of src/physics/gas/fermion.rs.

// One degeneracy in its several variables: with r = √(1 + f/a), psi = 2r + l and l = ln((r − 1)/(r + 1)) (eq. 15).
struct Degeneracy {
    psi: real,
    f: Scaled,
    r: real,
    l: real,
}

// Guesses l to 1%, evaluates eq. 15 there with one exponential, and closes the gap with Taylor's series in psi.
fn degeneracy_of_psi(psi: real) -> Degeneracy {
    // With r = coth w and l = −2w, the stand-in coth w ≈ 1 + 1/w makes eq. 15 a quadratic.
    let offset = max(psi, PSI_FLOOR) - 2.0;
    let sum = sqrt(offset * offset + 16.0) + abs(offset);
    let top = select(sum, 4.0, offset > 0.0);
    let bottom = select(4.0, sum, offset > 0.0);
    let near = bottom / (top * (1.0 / 3.0) + bottom);
    let l = rounded((near * near * (1.0 - near) * horner(near - 0.5, FERMION_GUESS) + 1.0) * (-2.0 * top / bottom));

    let e = exponential(l);
    let e_bar = complement(e);
    let e_plus = 2.0 - e_bar;
    let inverse = 1.0 / (e_bar * e_plus);
    let over_e_bar = inverse * e_plus;
    let over_r = inverse * e_bar * e_bar;
    let guess = mantissa_of(e) * (4.0 * FIT_A) * over_e_bar * over_e_bar;
    let gap = (rounded(max(psi, PSI_FLOOR) - l) - 2.0 * e_plus * over_e_bar) * over_r;

    let q_bar = over_r * over_r;
    let q = 1.0 - q_bar;
    var f_series = 0.5 - 0.25 * q;
    var l_series = -0.5 * q;
    if DOUBLE {
        let f_higher = cubic(q, 1.0, -11.0, 17.5, 0.0) * (1.0 / 120.0) * gap + (1.0 - 3.5 * q) * (1.0 / 24.0);
        f_series += q_bar * q_bar * gap * (f_higher * gap + 1.0 / 6.0);
        let l_higher = cubic(q, -1.0, 19.5, -66.0, 55.0) * (1.0 / 120.0) * gap
            + cubic(q, -1.0, 8.0, -10.0, 0.0) * (1.0 / 24.0);
        l_series += q * gap * (l_higher * gap + (2.5 * q - 1.0) * (1.0 / 6.0));
    }
    let f = Scaled(guess + guess * gap * (f_series * gap + 1.0), e.exponent);
    let r = sqrt(f.mantissa * small_pow2(f.exponent) * (1.0 / FIT_A) + 1.0);
    return Degeneracy(psi, f, r, l + over_r * gap * (l_series * gap + 1.0));
}

// Eqs. 12 and 16 and their derivatives.
fn state_at(psi: real, t: real) -> State {
    let at = degeneracy_of_psi(psi);
    let r = at.r;
    let f = at.f.mantissa * small_pow2(at.f.exponent);
    let x_bar = 1.0 / (f + 1.0);
    let over_r = 1.0 / r;
    let x = f * x_bar;
    let g_over_t = sqrt(f + 1.0) * FIT_B;
    let g = t * g_over_t;
    let hot = relativity(g);
    let q = jet(PRESSURE_FIT, x, hot.y);

    // With p = W Q: ∂p/∂ln f = W x_bar by_f, ∂p/∂ln g = W by_g, and t rho = W density/r.
    let power = 1.5 * hot.y + 2.5;
    let y_span = hot.y * hot.y_bar;
    let half_x = 0.5 * x;
    let by_f = x * q.x + q.value;
    let by_g = power * q.value + y_span * q.y;
    let density = x_bar * by_f + half_x * by_g;
    // 1 − x psi/2r, which is of order 1/f when degenerate.
    let thermal = x_bar - half_x * at.l * over_r;
    let entropy = thermal * by_g - psi * over_r * x_bar * by_f;

    let x_span = x * x_bar;
    let over_density = 1.0 / density;
    let by_fx = x * q.xx + 2.0 * q.x;
    let by_fy = x * q.xy + q.y;
    let by_gx = power * q.x + y_span * q.xy;
    let by_gy = (power + hot.y_bar - hot.y) * q.y + y_span * q.yy + 1.5 * q.value;
    let log_x = (x_bar * by_fx + half_x * by_gx + 0.5 * by_g - by_f) * over_density;
    let log_y = (x_bar * by_fy + half_x * by_gy) * over_density;
    // Derivatives of ln rho by ln f at fixed g, by ln g at fixed f, and by ln f at fixed t.
    let rho_f = x_span * log_x + 0.5 * (over_r * over_r + x_bar);
    let rho_g = y_span * log_y + power - 1.0;
    let over_rho_v = 1.0 / (half_x * rho_g + rho_f);
    // The entropy per particle is j − l; both are small when degenerate.
    let excess = by_g - 2.0 * by_f;
    let factor = r * x_bar * over_density;
    let j = factor * excess;
    let j_f = j * (0.5 * (1.0 - over_r * over_r) - x) + factor * x_span * (by_gx - 2.0 * by_fx - excess * log_x);
    let j_g = factor * y_span * (by_gy - 2.0 * by_fy - excess * log_y);
    let stiffness = r * over_rho_v;
    let response = Response(
        stiffness,
        thermal * rho_g - psi * over_r * rho_f,
        (j_g * rho_f - (j_f - over_r) * rho_g) * over_rho_v,
        j - stiffness * (x_bar * rho_g - 2.0 * rho_f),
    );

    let size = at.f.mantissa * x_bar * hot.volume.mantissa;
    let energy_scale = size * g;
    let number_scale = size * g_over_t;
    return State(
        at.f.exponent + hot.volume.exponent,
        number_scale * over_r * density,
        energy_scale * q.value,
        energy_scale * (by_g - q.value),
        number_scale * entropy,
        at.f,
        response,
    );
}
