// Fermions: psi → f, and the state from the pressure polynomial (§3). Twin of crates/core/src/physics/gas/fermion.rs.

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
    let over_e_bar = rounded(inverse * e_plus);
    let over_r = rounded(inverse * e_bar * e_bar);
    let guess = rounded(mantissa_of(e) * (4.0 * FIT_A) * over_e_bar * over_e_bar);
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

// The same for psi ≤ 0, where f is a series in the fugacity.
fn degeneracy_of_dilute_psi(given: real) -> Degeneracy {
    let psi = max(given, PSI_FLOOR);
    let fugacity = exponential(psi);
    let unit = small_pow2(fugacity.exponent);
    let f_over_a = mantissa_of(fugacity) * horner(mantissa_of(fugacity) * unit - 0.5, FUGACITY_SERIES);
    let r = sqrt(f_over_a * unit + 1.0);
    return Degeneracy(psi, Scaled(f_over_a * FIT_A, fugacity.exponent), r, psi - 2.0 * r);
}

// Eq. 15.
fn degeneracy_of_f(f: Scaled) -> Degeneracy {
    let z = f.mantissa * (1.0 / FIT_A);
    let r = sqrt(z * small_pow2(f.exponent) + 1.0);
    let over_r = 1.0 / r;
    let far = ln_parts(z / ((r + 1.0) * (r + 1.0))) + vec2(f.exponent, ZERO);
    let l = ln_of_parts(select(far, vec2(ZERO, -over_r), over_r < ATANH_REACH));
    return Degeneracy(2.0 * r + l, f, r, l);
}

// A degeneracy and a temperature, in the variables of the pressure polynomial.
struct Point {
    psi: real,
    r: real,
    over_r: real,
    // 1 − x psi/2r, which is of order 1/f when degenerate.
    thermal: real,
    x: real,
    x_bar: real,
    y: real,
    y_bar: real,
    // W = x g^(5/2) (1 + g)^(3/2), and W/t, over 2^exponent.
    energy_scale: real,
    number_scale: real,
    exponent: real,
}

fn point_of(at: Degeneracy, t: real) -> Point {
    let f = at.f.mantissa * small_pow2(at.f.exponent);
    let x_bar = 1.0 / (f + 1.0);
    let over_r = 1.0 / at.r;
    let x = rounded(f * x_bar);
    let g_over_t = sqrt(f + 1.0) * FIT_B;
    let g = rounded(t * g_over_t);
    let hot = relativity(g);
    let size = rounded(at.f.mantissa * x_bar * hot.volume.mantissa);
    let thermal = x_bar - 0.5 * x * at.l * over_r;
    let exponent = at.f.exponent + hot.volume.exponent;
    return Point(
        at.psi, at.r, over_r, thermal, x, x_bar, hot.y, hot.y_bar, rounded(size * g), rounded(size * g_over_t), exponent,
    );
}

// With p = W Q: ∂p/∂ln f = W x_bar by_f, ∂p/∂ln g = W by_g, and t rho = W density/r.
struct Slopes {
    // ∂ln W/∂ln g.
    power: real,
    by_f: real,
    by_g: real,
    density: real,
}

fn slopes_of(point: Point, q: Jet) -> Slopes {
    let power = 1.5 * point.y + 2.5;
    let by_f = point.x * q.x + q.value;
    let by_g = power * q.value + point.y * point.y_bar * q.y;
    return Slopes(power, by_f, by_g, point.x_bar * by_f + 0.5 * point.x * by_g);
}

fn state_at(psi: real, t: real) -> State {
    return state_of(degeneracy_of_psi(psi), t);
}

fn state_of(at: Degeneracy, t: real) -> State {
    let point = point_of(at, t);
    return state_from(point, jet(PRESSURE_FIT, point.x, point.y));
}

// The state at psi ≤ 0, where f32 needs few of the pressure's terms.
fn minor_state_at(psi: real, t: real) -> State {
    if DOUBLE {
        return state_of(degeneracy_of_dilute_psi(psi), t);
    }
    let point = point_of(degeneracy_of_dilute_psi(psi), t);
    return state_from(point, jet(DILUTE_PRESSURE_FIT, point.x + DILUTE_SHIFT, point.y));
}

// The density at psi ≤ 0. Far below 0 the gas is classical: x is 0, and eq. 15 gives f = 4a exp(psi − 2).
fn dilute_density(psi: real, t: real) -> Scaled {
    if psi > -PAIR_GAP {
        let state = state_at(psi, t);
        return Scaled(state.rho, state.exponent);
    }
    let fugacity = exponential(max(psi, PSI_FLOOR));
    let hot = relativity(t * FIT_B);
    let f_per_fugacity = 4.0 * FIT_A / (2.718281828459045 * 2.718281828459045);
    let per_fugacity = f_per_fugacity * FIT_B * hot.volume.mantissa * jet(PRESSURE_FIT, ZERO, hot.y).value;
    return Scaled(mantissa_of(fugacity) * per_fugacity, fugacity.exponent + hot.volume.exponent);
}

fn variable_at(psi: real) -> Scaled {
    return degeneracy_of_psi(psi).f;
}

// Eqs. 12 and 16.
fn state_from(point: Point, q: Jet) -> State {
    let slopes = slopes_of(point, q);
    let psi_over_r = rounded(point.psi * point.over_r);
    return State(
        point.psi,
        point.exponent,
        rounded(point.number_scale * point.over_r * slopes.density),
        rounded(point.energy_scale * q.value),
        point.energy_scale * (slopes.by_g - q.value),
        point.number_scale * (point.thermal * slopes.by_g - psi_over_r * (point.x_bar * slopes.by_f)),
        response_of(point, q),
    );
}

fn response_of(point: Point, q: Jet) -> Response {
    let x = point.x;
    let x_bar = point.x_bar;
    let over_r = point.over_r;
    let slopes = slopes_of(point, q);
    let x_span = x * x_bar;
    let y_span = point.y * point.y_bar;
    let half_x = 0.5 * x;
    let over_density = 1.0 / slopes.density;
    let by_fx = x * q.xx + 2.0 * q.x;
    let by_fy = x * q.xy + q.y;
    let by_gx = slopes.power * q.x + y_span * q.xy;
    let by_gy = (slopes.power + point.y_bar - point.y) * q.y + y_span * q.yy + 1.5 * q.value;
    let log_x = (x_bar * by_fx + half_x * by_gx + 0.5 * slopes.by_g - slopes.by_f) * over_density;
    let log_y = (x_bar * by_fy + half_x * by_gy) * over_density;
    // Derivatives of ln rho by ln f at fixed g, by ln g at fixed f, and by ln f at fixed t.
    let rho_f = x_span * log_x + 0.5 * (over_r * over_r + x_bar);
    let rho_g = y_span * log_y + slopes.power - 1.0;
    let over_rho_v = 1.0 / (half_x * rho_g + rho_f);
    // The entropy per particle is j − l; both are small when degenerate.
    let excess = slopes.by_g - 2.0 * slopes.by_f;
    let factor = rounded(point.r * x_bar * over_density);
    let j = rounded(factor * excess);
    let j_f = j * (0.5 * (1.0 - over_r * over_r) - x) + factor * x_span * (by_gx - 2.0 * by_fx - excess * log_x);
    let j_g = factor * y_span * (by_gy - 2.0 * by_fy - excess * log_y);
    let stiffness = rounded(point.r * over_rho_v);
    return Response(
        stiffness,
        point.thermal * rho_g - rounded(point.psi * over_r) * rho_f,
        (j_g * rho_f - (j_f - over_r) * rho_g) * over_rho_v,
        j - stiffness * (x_bar * rho_g - 2.0 * rho_f),
    );
}
