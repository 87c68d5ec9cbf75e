// Bosons: psi → h, and the state from the pressure polynomial (§4). Twin of src/physics/gas/boson.rs.

// x = 1/(1 + h).
struct Degeneracy {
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
    return Degeneracy(Scaled(ratio * inverse, e.exponent), rest * inverse);
}

// Eqs. 27 and 28 and their derivatives.
fn state_at(psi: real, t: real) -> State {
    let at = degeneracy_of_psi(psi);
    let x = at.x.mantissa * small_pow2(at.x.exponent);
    let g = t * FIT_B;
    let hot = relativity(g);
    let q = jet(PRESSURE_FIT, x, hot.y);
    let density = jet(DENSITY_FIT, x, hot.y);

    // With p = W Q: ∂p/∂ln g = W by_g, and t rho = W density.
    let power = 1.5 * hot.y + 2.5;
    let y_span = hot.y * hot.y_bar;
    let by_g = power * q.value + y_span * q.y;

    let over_density = 1.0 / density.value;
    let by_gy = (power + hot.y_bar - hot.y) * q.y + y_span * q.yy + 1.5 * q.value;
    let rho_g = y_span * density.y * over_density + power - 1.0;
    // ∂ln rho/∂psi = slope/x_bar, which diverges at psi = 0.
    let by_x = at.x_bar * jet(SLOPE_INNER, x, hot.y).value + hot.y_bar * jet(SLOPE_EDGE, x, hot.y).value + SLOPE_CORNER;
    let gamma = x * FIT_ROOT_A + at.x_bar;
    let slope = gamma * gamma * by_x * over_density;
    let inside = at.x_bar > 0.0;
    let stiffness = select(ZERO, at.x_bar / select(ONE, slope, inside), inside);
    let response = Response(
        stiffness,
        rho_g - psi * slope / select(ONE, at.x_bar, inside),
        ((power - 1.0) * by_g + y_span * by_gy) * over_density - rho_g * rho_g * stiffness,
        by_g * over_density - rho_g * stiffness,
    );

    let size = at.x.mantissa * hot.volume.mantissa;
    let energy_scale = size * g;
    let number_scale = size * FIT_B;
    return State(
        at.x.exponent + hot.volume.exponent,
        number_scale * density.value,
        energy_scale * q.value,
        energy_scale * (by_g - q.value),
        number_scale * (by_g - psi * density.value),
        Scaled(at.x_bar / at.x.mantissa, -at.x.exponent),
        response,
    );
}
