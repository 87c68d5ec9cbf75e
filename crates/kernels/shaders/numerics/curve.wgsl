// Dual numbers of the second order in one variable: a function's value, with two derivatives by the variable's logarithm.
//
// Twin of crates/core/src/physics/numerics/curve.rs.

// A `Curve` is a function of one variable at a point: x is its value, y its slope and z its curvature. Sums and multiples are
// those of vectors.

// exp(−x) and 1 − exp(−x), each with all its digits.
struct Decay {
    left: Curve,
    gone: Curve,
}

fn curve_constant(value: real) -> Curve {
    return Curve(value, ZERO, ZERO);
}

// A function that goes as the variable to this power.
fn curve_power(value: real, exponent: real) -> Curve {
    let own = rounded(value);
    return Curve(own, own * exponent, own * (exponent * exponent));
}

fn curve_shifted(curve: Curve, term: real) -> Curve {
    return Curve(curve.x + term, curve.y, curve.z);
}

fn curve_mul(first: Curve, second: Curve) -> Curve {
    let curvature = first.z * second.x + first.x * second.z + 2.0 * first.y * second.y;
    return Curve(rounded(first.x * second.x), first.y * second.x + first.x * second.y, curvature);
}

fn curve_div(above: Curve, below: Curve) -> Curve {
    let inverse = rounded(1.0 / below.x);
    let value = rounded(above.x * inverse);
    let slope = rounded((above.y - value * below.y) * inverse);
    return Curve(value, slope, (above.z - value * below.z - 2.0 * slope * below.y) * inverse);
}

// The chain rule, for a function of `inner` that has this value and these two derivatives.
fn curve_chain(inner: Curve, value: real, first: real, second: real) -> Curve {
    return Curve(value, first * inner.y, rounded(second * inner.y) * inner.y + first * inner.z);
}

// The logarithm of a function, whose value the caller gives.
fn curve_logarithm(inner: Curve, value: real) -> Curve {
    let inverse = 1.0 / inner.x;
    let slope = rounded(inner.y * inverse);
    return Curve(value, slope, inner.z * inverse - slope * slope);
}

fn curve_ln(inner: Curve) -> Curve {
    return curve_logarithm(inner, ln(inner.x));
}

fn curve_ln_1p(inner: Curve) -> Curve {
    return curve_logarithm(curve_shifted(inner, ONE), ln_1p(inner.x));
}

// A power of a function, whose value the caller gives.
fn curve_raised(inner: Curve, value: real, exponent: real) -> Curve {
    return curve_chain(curve_logarithm(inner, ZERO), value, value * exponent, value * (exponent * exponent));
}

fn curve_sqrt(inner: Curve) -> Curve {
    return curve_raised(inner, sqrt(inner.x), 0.5);
}

fn curve_arctan(inner: Curve) -> Curve {
    let first = 1.0 / (inner.x * inner.x + 1.0);
    return curve_chain(inner, arctan(inner.x), first, -2.0 * first * first * inner.x);
}

// For a function that is not negative.
fn curve_decay(inner: Curve) -> Decay {
    if inner.x >= FULL_DECAY {
        return Decay(curve_constant(ZERO), curve_constant(ONE));
    }
    let exponential = exponential_of(-inner.x);
    let value = rounded(exponential_mantissa(exponential) * pow2(exponential.exponent));
    let left = curve_chain(inner, value, -value, value);
    return Decay(left, Curve(complement(exponential), -left.y, -left.z));
}

// For a function that is not negative.
fn curve_tanh(inner: Curve) -> Curve {
    let decay = curve_decay(inner * 2.0);
    return curve_div(decay.gone, curve_shifted(decay.left, ONE));
}

// A polynomial of a function. `sums` are what `horner_with_derivatives` gives at its value.
fn curve_polynomial(inner: Curve, sums: vec3<real>) -> Curve {
    return curve_chain(inner, sums.x, sums.y, 2.0 * sums.z);
}
