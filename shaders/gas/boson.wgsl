// Bosons: psi → h, and the state from the pressure polynomial (§4). Twin of crates/core/src/physics/gas/boson.rs.

// x = 1/(1 + h).
struct Degeneracy {
    psi: real,
    x: Scaled,
    x_bar: real,
}

// With e = exp(−w) = √a/(√a + h), eq. 26 reads −psi = w − 1 + e. This guesses w, evaluates the equation there with one
// exponential, and closes the gap with Taylor's series in psi.
fn degeneracy_of_psi(psi: real) -> Degeneracy {
    let depth = min(abs(psi), -PSI_FLOOR);
    let root = sqrt(2.0 * depth);
    let near = root / (root + 2.0);
    let tiny = root < EPSILON;
    let w = rounded(select(near * horner(near - 0.5, BOSON_GUESS) + depth, root, tiny));

    let e = exponential(-w);
    let e_bar = complement(e);
    let miss = select(depth - e.tail, rounded(depth - w) + e_bar, e.exponent < 0.0);
    let gap = select(miss / max(e_bar * e_bar, SMALLEST_NORMAL), ZERO, tiny);
    var series: real = -0.5;
    if DOUBLE {
        let e = 1.0 - e_bar;
        series += gap * (cubic(e, -1.0, -8.0, -6.0, 0.0) * (1.0 / 24.0) * gap + (1.0 + 2.0 * e) * (1.0 / 6.0));
    }
    let fall = mantissa_of(e) * e_bar * gap * (series * gap + 1.0);
    let unit = small_pow2(e.exponent);
    let ratio = mantissa_of(e) - fall;
    let rest = (fall * unit + e_bar) * FIT_ROOT_A;
    let inverse = 1.0 / (ratio * unit + rest);
    return Degeneracy(psi, Scaled(ratio * inverse, e.exponent), rest * inverse);
}

// Eq. 26.
fn degeneracy_of_x(x: Scaled) -> Degeneracy {
    let small_x = x.mantissa * small_pow2(x.exponent);
    let x_bar = 1.0 - small_x;
    let over_gamma = 1.0 / (small_x * FIT_ROOT_A + x_bar);
    let e_bar = x_bar * over_gamma;
    let far_psi = e_bar + ln_of_parts(ln_parts(x.mantissa * FIT_ROOT_A * over_gamma) + vec2(x.exponent, ZERO));
    // Near condensation psi = e_bar + ln(1 − e_bar) would cancel, so its first term is taken out of the series.
    let s = e_bar / (e_bar - 2.0);
    let near_psi = s * (e_bar + s * s * horner(s * s, Polynomial(LN_SERIES.start, 1, LN_SERIES.columns - 1)));
    return Degeneracy(select(far_psi, near_psi, e_bar < 0.25), x, x_bar);
}

// A degeneracy and a temperature, in the variables of the pressure polynomial.
struct Point {
    psi: real,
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
    let g = t * FIT_B;
    let hot = relativity(g);
    let size = at.x.mantissa * hot.volume.mantissa;
    let x = at.x.mantissa * small_pow2(at.x.exponent);
    return Point(at.psi, x, at.x_bar, hot.y, hot.y_bar, size * g, size * FIT_B, at.x.exponent + hot.volume.exponent);
}

// ∂ln W/∂ln g.
fn power_of(point: Point) -> real {
    return 1.5 * point.y + 2.5;
}

// With p = W Q, this is (∂p/∂ln g)/W.
fn by_g_of(point: Point, q: Jet) -> real {
    return power_of(point) * q.value + point.y * point.y_bar * q.y;
}

fn state_at(psi: real, t: real) -> State {
    return state_of(degeneracy_of_psi(psi), t);
}

fn minor_state_at(psi: real, t: real) -> State {
    return state_at(psi, t);
}

fn variable_at(psi: real) -> Scaled {
    let at = degeneracy_of_psi(psi);
    return Scaled(at.x_bar / at.x.mantissa, -at.x.exponent);
}

// Eqs. 27 and 28, where t rho = W density.
fn state_of(at: Degeneracy, t: real) -> State {
    let point = point_of(at, t);
    let q = jet(PRESSURE_FIT, point.x, point.y);
    let density = jet(DENSITY_FIT, point.x, point.y);
    let by_g = by_g_of(point, q);
    return State(
        point.psi,
        point.exponent,
        point.number_scale * density.value,
        point.energy_scale * q.value,
        point.energy_scale * (by_g - q.value),
        point.number_scale * (by_g - point.psi * density.value),
        response_of(point, q, density),
    );
}

fn response_of(point: Point, q: Jet, density: Jet) -> Response {
    let power = power_of(point);
    let by_g = by_g_of(point, q);
    let y_span = point.y * point.y_bar;
    let over_density = 1.0 / density.value;
    let by_gy = (power + point.y_bar - point.y) * q.y + y_span * q.yy + 1.5 * q.value;
    let rho_g = y_span * density.y * over_density + power - 1.0;
    // ∂ln rho/∂psi = slope/x_bar, which diverges at psi = 0.
    let inner_slope = jet(SLOPE_INNER, point.x, point.y).value;
    let by_x = point.x_bar * inner_slope + point.y_bar * horner(point.y - 0.5, SLOPE_EDGE) + SLOPE_CORNER;
    let gamma = point.x * FIT_ROOT_A + point.x_bar;
    let slope = gamma * gamma * by_x * over_density;
    let inside = point.x_bar > 0.0;
    let stiffness = select(ZERO, point.x_bar / select(ONE, slope, inside), inside);
    return Response(
        stiffness,
        rho_g - point.psi * slope / select(ONE, point.x_bar, inside),
        ((power - 1.0) * by_g + y_span * by_gy) * over_density - rho_g * rho_g * stiffness,
        by_g * over_density - rho_g * stiffness,
    );
}
