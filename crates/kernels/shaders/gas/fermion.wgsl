// The state of one species of fermions at a given psi = (μ − mc²)/kT and t = kT/mc² (§3 of the paper).
//
// The pressure is a polynomial Q in two variables that run from 0 to 1, times a factor W with the right limits:
//
//     p = W Q(x, y)        W = x g^(5/2) (1 + g)^(3/2)
//     x = f/(1 + f)        f measures the degeneracy, and follows from psi by eq. 15
//     y = g/(1 + g)        g = b t √(1 + f) measures how relativistic the gas is
//
// Every other quantity is a derivative of that pressure. a and b are constants of the coefficient set.
//
// Twin of crates/core/src/physics/gas/fermion.rs.

// One degeneracy in its several variables: with r = √(1 + f/a), psi = 2r + l and l = ln((r − 1)/(r + 1)) (eq. 15).
struct Degeneracy {
    psi: real,
    f: Scaled,
    r: real,
    l: real,
}

// Guesses l to 1%, evaluates eq. 15 there with one exponential, and removes the rest with Taylor's series in psi.
fn degeneracy_of_psi(psi: real) -> Degeneracy {
    // With r = coth w and l = −2w, the stand-in coth w ≈ 1 + 1/w makes eq. 15 a quadratic.
    let offset = max(psi, PSI_FLOOR) - 2.0;
    let sum = sqrt(offset * offset + 16.0) + abs(offset);
    let numerator = select(sum, 4.0, offset > 0.0);
    let denominator = select(4.0, sum, offset > 0.0);
    let bounded = denominator / (numerator * (1.0 / 3.0) + denominator);
    let l = rounded((bounded * bounded * (1.0 - bounded) * horner(bounded - 0.5, FERMION_GUESS) + 1.0) * (-2.0 * numerator / denominator));

    // Eq. 15 at that l: with e = exp(l), r = (1 + e)/(1 − e) and f = 4a e/(1 − e)². `psi_step` is what psi lacks, over
    // r.
    let e = exponential_of(l);
    let one_minus_e = complement(e);
    let one_plus_e = 2.0 - one_minus_e;
    let inverse = 1.0 / (one_minus_e * one_plus_e);
    let over_one_minus_e = rounded(inverse * one_plus_e);
    let over_r = rounded(inverse * one_minus_e * one_minus_e);
    let f_guess = rounded(exponential_mantissa(e) * (4.0 * FIT_A) * over_one_minus_e * over_one_minus_e);
    let psi_step = (rounded(max(psi, PSI_FLOOR) - l) - 2.0 * one_plus_e * over_one_minus_e) * over_r;

    // Taylor's series of f and of l in that step. With q = 1 − 1/r², eq. 15 gives ∂ln f/∂psi = 1/r, ∂l/∂psi = 1/r² and
    // ∂r/∂psi = q/2. So each further derivative is a polynomial in q, over a power of r that the step has already.
    let one_minus_q = over_r * over_r;
    let q = 1.0 - one_minus_q;
    var f_series = 0.5 - 0.25 * q;
    var l_series = -0.5 * q;
    if DOUBLE {
        let f_higher = cubic(q, 1.0, -11.0, 17.5, 0.0) * (1.0 / 120.0) * psi_step + (1.0 - 3.5 * q) * (1.0 / 24.0);
        f_series += one_minus_q * one_minus_q * psi_step * (f_higher * psi_step + 1.0 / 6.0);
        let l_higher = cubic(q, -1.0, 19.5, -66.0, 55.0) * (1.0 / 120.0) * psi_step
            + cubic(q, -1.0, 8.0, -10.0, 0.0) * (1.0 / 24.0);
        l_series += q * psi_step * (l_higher * psi_step + (2.5 * q - 1.0) * (1.0 / 6.0));
    }
    let f = Scaled(f_guess + f_guess * psi_step * (f_series * psi_step + 1.0), e.exponent);
    let r = sqrt(f.mantissa * small_pow2(f.exponent) * (1.0 / FIT_A) + 1.0);
    return Degeneracy(psi, f, r, l + over_r * psi_step * (l_series * psi_step + 1.0));
}

// The same for psi ≤ 0, where f is a series in the fugacity.
fn degeneracy_of_dilute_psi(given: real) -> Degeneracy {
    let psi = max(given, PSI_FLOOR);
    let fugacity = exponential_of(psi);
    let mantissa = exponential_mantissa(fugacity);
    let unit = small_pow2(fugacity.exponent);
    let f_over_a = mantissa * horner(mantissa * unit - 0.5, FUGACITY_SERIES);
    let r = sqrt(f_over_a * unit + 1.0);
    return Degeneracy(psi, Scaled(f_over_a * FIT_A, fugacity.exponent), r, psi - 2.0 * r);
}

// psi from f, by eq. 15.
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
    entropy_factor: real,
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
    let f = at.f.mantissa * small_pow2(at.f.exponent);
    let one_minus_x = 1.0 / (f + 1.0);
    let over_r = 1.0 / at.r;
    let x = rounded(f * one_minus_x);
    let g_over_t = sqrt(f + 1.0) * FIT_B;
    let g = rounded(t * g_over_t);
    let relativity = relativity_of(g);
    let common_factor = rounded(at.f.mantissa * one_minus_x * relativity.volume.mantissa);
    let entropy_factor = one_minus_x - 0.5 * x * at.l * over_r;
    let exponent = at.f.exponent + relativity.volume.exponent;
    return Point(
        at.psi, at.r, over_r, entropy_factor, x, one_minus_x, relativity.y, relativity.one_minus_y, rounded(common_factor * g), rounded(common_factor * g_over_t), exponent,
    );
}

// With p = W Q: ∂p/∂ln f = W (1 − x) dp_dlnf, ∂p/∂ln g = W dp_dlng, and t rho = W density/r.
struct Slopes {
    // ∂ln W/∂ln g.
    dlnw_dlng: real,
    dp_dlnf: real,
    dp_dlng: real,
    density: real,
}

fn slopes_of(point: Point, q: Jet) -> Slopes {
    let dlnw_dlng = 1.5 * point.y + 2.5;
    let dp_dlnf = point.x * q.x + q.value;
    let dp_dlng = dlnw_dlng * q.value + point.y * point.one_minus_y * q.y;
    return Slopes(dlnw_dlng, dp_dlnf, dp_dlng, point.one_minus_x * dp_dlnf + 0.5 * point.x * dp_dlng);
}

fn state_at(psi: real, t: real) -> State {
    return state_of(degeneracy_of_psi(psi), t);
}

fn state_of(at: Degeneracy, t: real) -> State {
    let point = point_of(at, t);
    return state_from(point, jet(PRESSURE_FIT, point.x, point.y));
}

// The state of the antiparticles, whose psi is at most 0. There f32 needs few of the pressure's terms, and so would gain
// little from the classical gas.
fn minority_state_at(at: Potential) -> State {
    let psi = mirrored(at);
    if DOUBLE {
        if is_minority_classical(at.psi, psi) {
            return classical_state(psi, at.t);
        }
        return state_of(degeneracy_of_dilute_psi(psi), at.t);
    }
    let point = point_of(degeneracy_of_dilute_psi(psi), at.t);
    return state_from(point, jet(DILUTE_PRESSURE_FIT, point.x + DILUTE_SHIFT, point.y));
}

// The density at psi ≤ 0. Shader only: Rust evaluates the general state at any psi, in `minority_density`.
fn dilute_density(psi: real, t: real) -> Scaled {
    if psi > -PAIR_GAP {
        let state = state_at(psi, t);
        return Scaled(state.rho, state.exponent);
    }
    let state = classical_state(psi, t);
    return Scaled(state.rho, state.exponent);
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
        point.energy_scale * (slopes.dp_dlng - q.value),
        point.number_scale * (point.entropy_factor * slopes.dp_dlng - psi_over_r * (point.one_minus_x * slopes.dp_dlnf)),
        second_derivatives(point, q),
    );
}

// The second derivatives, by the chain rule through x and y. `q` has Q and its derivatives.
fn second_derivatives(point: Point, q: Jet) -> SecondDerivatives {
    let x = point.x;
    let one_minus_x = point.one_minus_x;
    let over_r = point.over_r;
    let slopes = slopes_of(point, q);
    let dx_dlnf = x * one_minus_x;
    let dy_dlng = point.y * point.one_minus_y;
    let half_x = 0.5 * x;
    let over_density = 1.0 / slopes.density;
    let dp_dlnf_by_x = x * q.xx + 2.0 * q.x;
    let dp_dlnf_by_y = x * q.xy + q.y;
    let dp_dlng_by_x = slopes.dlnw_dlng * q.x + dy_dlng * q.xy;
    let dp_dlng_by_y = (slopes.dlnw_dlng + point.one_minus_y - point.y) * q.y + dy_dlng * q.yy + 1.5 * q.value;
    let dlndensity_dx = (one_minus_x * dp_dlnf_by_x + half_x * dp_dlng_by_x + 0.5 * slopes.dp_dlng - slopes.dp_dlnf) * over_density;
    let dlndensity_dy = (one_minus_x * dp_dlnf_by_y + half_x * dp_dlng_by_y) * over_density;
    // Derivatives of ln rho by ln f at fixed g, by ln g at fixed f, and by ln f at fixed t.
    let dlnrho_dlnf = dx_dlnf * dlndensity_dx + 0.5 * (over_r * over_r + one_minus_x);
    let dlnrho_dlng = dy_dlng * dlndensity_dy + slopes.dlnw_dlng - 1.0;
    let dlnf_dlnrho = 1.0 / (half_x * dlnrho_dlng + dlnrho_dlnf);
    // The entropy per particle is j − l; both are small when degenerate.
    let excess = slopes.dp_dlng - 2.0 * slopes.dp_dlnf;
    let factor = rounded(point.r * one_minus_x * over_density);
    let j = rounded(factor * excess);
    let dj_dlnf = j * (0.5 * (1.0 - over_r * over_r) - x) + factor * dx_dlnf * (dp_dlng_by_x - 2.0 * dp_dlnf_by_x - excess * dlndensity_dx);
    let dj_dlng = factor * dy_dlng * (dp_dlng_by_y - 2.0 * dp_dlnf_by_y - excess * dlndensity_dy);
    let dpsi_dlnrho = rounded(point.r * dlnf_dlnrho);
    return SecondDerivatives(
        dpsi_dlnrho,
        point.entropy_factor * dlnrho_dlng - rounded(point.psi * over_r) * dlnrho_dlnf,
        (dj_dlng * dlnrho_dlnf - (dj_dlnf - over_r) * dlnrho_dlng) * dlnf_dlnrho,
        j - dpsi_dlnrho * (one_minus_x * dlnrho_dlng - 2.0 * dlnrho_dlnf),
    );
}
