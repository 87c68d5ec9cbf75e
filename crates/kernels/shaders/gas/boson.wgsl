// The state of one species of bosons at a given psi = (μ − mc²)/kT and t = kT/mc² (§4 of the paper).
//
// The pressure is a polynomial Q in two variables that run from 0 to 1, times a factor W with the right limits:
//
//     p = W Q(x, y)        W = x g^(5/2) (1 + g)^(3/2)
//     x = 1/(1 + h)        h is 0 where the gas condenses, and follows from psi by eq. 26
//     y = g/(1 + g)        g = b t measures how relativistic the gas is
//
// Every other quantity is a derivative of that pressure. a and b are constants of the coefficient set.
//
// Twin of crates/core/src/physics/gas/boson.rs.

// x = 1/(1 + h).
struct Degeneracy {
    psi: real,
    x: Scaled,
    one_minus_x: real,
}

// With e = exp(−w) = √a/(√a + h), eq. 26 reads −psi = w − 1 + e. This guesses w, evaluates the equation there with one
// exponential, and removes the rest with Taylor's series in psi.
fn degeneracy_of_psi(psi: real) -> Degeneracy {
    let minus_psi = min(abs(psi), -PSI_FLOOR);
    let root = sqrt(2.0 * minus_psi);
    let bounded = root / (root + 2.0);
    let is_tiny = root < EPSILON;
    let w = rounded(select(bounded * horner(bounded - 0.5, BOSON_GUESS) + minus_psi, root, is_tiny));

    let e = exponential_of(-w);
    let one_minus_e = complement(e);
    let residual = select(minus_psi - e.tail, rounded(minus_psi - w) + one_minus_e, e.exponent < 0.0);
    let step = select(residual / max(one_minus_e * one_minus_e, SMALLEST_NORMAL), ZERO, is_tiny);
    var series = real(-0.5);
    if DOUBLE {
        let e = 1.0 - one_minus_e;
        series += step * (cubic(e, -1.0, -8.0, -6.0, 0.0) * (1.0 / 24.0) * step + (1.0 + 2.0 * e) * (1.0 / 6.0));
    }
    let e_change = exponential_mantissa(e) * one_minus_e * step * (series * step + 1.0);
    let unit = small_pow2(e.exponent);
    let ratio = exponential_mantissa(e) - e_change;
    let rest = (e_change * unit + one_minus_e) * FIT_ROOT_A;
    let inverse = 1.0 / (ratio * unit + rest);
    return Degeneracy(psi, Scaled(ratio * inverse, e.exponent), rest * inverse);
}

// psi from x, by eq. 26.
fn degeneracy_of_x(x: Scaled) -> Degeneracy {
    let small_x = x.mantissa * small_pow2(x.exponent);
    let one_minus_x = 1.0 - small_x;
    // gamma = √a x + 1 − x. By eq. 26, ∂ln x/∂psi = gamma²/(1 − x).
    let over_gamma = 1.0 / (small_x * FIT_ROOT_A + one_minus_x);
    let one_minus_e = one_minus_x * over_gamma;
    let far_psi = one_minus_e + ln_of_parts(ln_parts(x.mantissa * FIT_ROOT_A * over_gamma) + vec2(x.exponent, ZERO));
    // Near condensation psi = 1 − e + ln e would cancel, so its first term is taken out of the series.
    let s = one_minus_e / (one_minus_e - 2.0);
    let near_psi = s * (one_minus_e + s * s * horner(s * s, LN_SERIES_TAIL));
    return Degeneracy(select(far_psi, near_psi, one_minus_e < 0.25), x, one_minus_x);
}

// A degeneracy and a temperature, in the variables of the pressure polynomial.
struct Point {
    psi: real,
    x: real,
    one_minus_x: real,
    y: real,
    one_minus_y: real,
    // W = x g^(5/2) (1 + g)^(3/2), and W/t, over 2^exponent.
    energy_scale: real,
    number_scale: real,
    exponent: real,
}

fn point_of(at: Degeneracy, t: real) -> Point {
    let g = t * FIT_B;
    let relativity = relativity_of(g);
    let common_factor = at.x.mantissa * relativity.volume.mantissa;
    let x = at.x.mantissa * small_pow2(at.x.exponent);
    return Point(at.psi, x, at.one_minus_x, relativity.y, relativity.one_minus_y, common_factor * g, common_factor * FIT_B, at.x.exponent + relativity.volume.exponent);
}

// ∂ln W/∂ln g.
fn point_dlnw_dlng(point: Point) -> real {
    return 1.5 * point.y + 2.5;
}

// With p = W Q, this is (∂p/∂ln g)/W.
fn point_dp_dlng(point: Point, q: Jet) -> real {
    return point_dlnw_dlng(point) * q.value + point.y * point.one_minus_y * q.y;
}

fn state_at(psi: real, t: real) -> State {
    return state_of(degeneracy_of_psi(psi), t);
}

fn minority_state_at(at: Potential) -> State {
    return state_at(mirrored(at), at.t);
}

fn variable_at(psi: real) -> Scaled {
    let at = degeneracy_of_psi(psi);
    return Scaled(at.one_minus_x / at.x.mantissa, -at.x.exponent);
}

// Eqs. 27 and 28, where t rho = W density.
fn state_of(at: Degeneracy, t: real) -> State {
    let point = point_of(at, t);
    let q = jet(PRESSURE_FIT, point.x, point.y);
    let density = jet(DENSITY_FIT, point.x, point.y);
    let dp_dlng = point_dp_dlng(point, q);
    return State(
        point.psi,
        point.exponent,
        point.number_scale * density.value,
        point.energy_scale * q.value,
        point.energy_scale * (dp_dlng - q.value),
        point.number_scale * (dp_dlng - point.psi * density.value),
        second_derivatives(point, q, density),
    );
}

// The second derivatives, by the chain rule through x and y. `q` has Q and its derivatives, and `density` the same of
// the density's polynomial.
fn second_derivatives(point: Point, q: Jet, density: Jet) -> SecondDerivatives {
    let dlnw_dlng = point_dlnw_dlng(point);
    let dp_dlng = point_dp_dlng(point, q);
    let dy_dlng = point.y * point.one_minus_y;
    let over_density = 1.0 / density.value;
    let dp_dlng_by_y = (dlnw_dlng + point.one_minus_y - point.y) * q.y + dy_dlng * q.yy + 1.5 * q.value;
    let dlnrho_dlng = dy_dlng * density.y * over_density + dlnw_dlng - 1.0;
    // ∂ln rho/∂psi = slope/(1 − x), which diverges at psi = 0.
    let inner_slope = jet(SLOPE_INNER, point.x, point.y).value;
    let by_x = point.one_minus_x * inner_slope + point.one_minus_y * horner(point.y - 0.5, SLOPE_EDGE) + SLOPE_CORNER;
    let gamma = point.x * FIT_ROOT_A + point.one_minus_x;
    let slope = gamma * gamma * by_x * over_density;
    let is_uncondensed = point.one_minus_x > 0.0;
    let dpsi_dlnrho = select(ZERO, point.one_minus_x / select(ONE, slope, is_uncondensed), is_uncondensed);
    return SecondDerivatives(
        dpsi_dlnrho,
        dlnrho_dlng - point.psi * slope / select(ONE, point.one_minus_x, is_uncondensed),
        ((dlnw_dlng - 1.0) * dp_dlng + dy_dlng * dp_dlng_by_y) * over_density - dlnrho_dlng * dlnrho_dlng * dpsi_dlnrho,
        dp_dlng * over_density - dlnrho_dlng * dpsi_dlnrho,
    );
}
