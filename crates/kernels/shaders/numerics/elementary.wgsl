// Exponentials, logarithms and the arctangent. Twin of crates/core/src/physics/numerics/elementary.rs.
//
// WGSL's own exp and log have loose error bounds, and do not exist for f64.

const PI: real = 3.141592653589793;
const LN_2: real = 0.6931471805599453;
const LOG2_E: real = 1.4426950408889634;
const SQRT_2: real = 1.4142135623730951;
const E: real = 2.718281828459045;

// eˣ = 2^exponent (1 + reduced + tail).
struct Exponential {
    exponent: real,
    reduced: real,
    tail: real,
}

fn exponential_of(x: real) -> Exponential {
    let exponent = nearest(x * LOG2_E);
    let reduced = rounded(x - exponent * LN2_HIGH) - exponent * LN2_LOW;
    return Exponential(exponent, reduced, reduced * reduced * horner(reduced, EXP_SERIES));
}

fn exponential_mantissa(e: Exponential) -> real {
    return e.reduced + e.tail + 1.0;
}

// 1 − eˣ for x ≤ 0, accurate near 0.
fn complement(e: Exponential) -> real {
    return select(-(e.reduced + e.tail), 1.0 - exponential_mantissa(e) * small_pow2(e.exponent), e.exponent < 0.0);
}

fn exponential_value(e: Exponential) -> real {
    return scale(exponential_mantissa(e), e.exponent);
}

// (k, s) such that x = 2ᵏ (1 + s)/(1 − s).
fn ln_parts(x: real) -> vec2<real> {
    let parts = split(x * SQRT_2);
    return vec2(parts.exponent, (parts.mantissa - SQRT_2) / (parts.mantissa + SQRT_2));
}

// k ln 2 + 2 atanh s.
fn ln_of_parts(parts: vec2<real>) -> real {
    return parts.x * LN_2 + parts.y * horner(parts.y * parts.y, LN_SERIES);
}

fn ln(x: real) -> real {
    return ln_of_parts(ln_parts(x));
}

// ln(1 + x), accurate near 0.
fn ln_1p(x: real) -> real {
    return ln_of_parts(select(ln_parts(x + 1.0), vec2(ZERO, x / (x + 2.0)), abs(x) < 0.25));
}

// arctan x for x ≥ 0: the nearest multiple of π/8, and a series for the rest. That is the one of atanh, with its signs changed.
fn arctan(x: real) -> real {
    let opposite = min(x, ONE);
    let adjacent = max(x, ONE);
    let is_low = opposite < 0.2 * adjacent;
    let is_high = opposite > 0.67 * adjacent;
    let angle = select(select(PI / 8.0, PI / 4.0, is_high), ZERO, is_low);
    let tangent = select(select(SQRT_2 - 1.0, ONE, is_high), ZERO, is_low);
    let rest = (opposite - tangent * adjacent) / (adjacent + tangent * opposite);
    let sum = angle + 0.5 * rest * horner(-rest * rest, LN_SERIES);
    return select(sum, PI / 2.0 - sum, x > 1.0);
}

// log₂ x to 0.01, for starting guesses.
fn rough_log2(x: real) -> real {
    let parts = split(x);
    return parts.exponent + ROUGH_LOG2_0 + parts.mantissa * (ROUGH_LOG2_1 + ROUGH_LOG2_2 * parts.mantissa);
}

// 2ˣ to 0.3% for x within the range of normal numbers, for starting guesses.
fn rough_exp2(x: real) -> real {
    let whole = nearest(x);
    return pow2(whole) * (1.0 + (x - whole) * (ROUGH_EXP2_1 + ROUGH_EXP2_2 * (x - whole)));
}

// x^(−1/3) for a positive normal x: a rough guess, times the binomial series in what that misses.
fn inverse_cube_root(x: real) -> real {
    let guess = rough_exp2(rough_log2(x) * (-1.0 / 3.0));
    let residual = 1.0 - x * guess * (guess * guess);
    return guess + guess * residual * horner(residual, CUBE_ROOT_SERIES);
}
