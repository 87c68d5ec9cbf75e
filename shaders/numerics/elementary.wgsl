// Elementary functions and polynomials. Twin of src/physics/numerics/elementary.rs.
//
// WGSL's own exp and log have loose error bounds, and do not exist for f64.

const PI: real = 3.141592653589793;
const LN_2: real = 0.6931471805599453;
const LOG2_E: real = 1.4426950408889634;
const SQRT_2: real = 1.4142135623730951;
const E: real = 2.718281828459045;

// A polynomial's place in COEFFICIENTS, where its terms run from the highest powers down.
struct Polynomial {
    start: i32,
    rows: i32,
    columns: i32,
}

// Of a polynomial with one row.
fn horner(x: real, series: Polynomial) -> real {
    var sum = COEFFICIENTS[series.start];
    for (var n = 1; n < series.columns; n++) {
        sum = fma(sum, x, COEFFICIENTS[series.start + n]);
    }
    return sum;
}

fn cubic(x: real, c0: real, c1: real, c2: real, c3: real) -> real {
    return c0 + x * (c1 + x * (c2 + x * c3));
}

// Of a number that is positive and normal, or else counts as zero.
fn scaled(value: real) -> Scaled {
    let parts = split(value);
    return Scaled(select(parts.mantissa, ZERO, value < SMALLEST_NORMAL), parts.exponent);
}

// The mantissa that a number has with another exponent.
fn over(number: Scaled, exponent: real) -> real {
    return scale(number.mantissa, number.exponent - exponent);
}

fn times(number: Scaled, factor: real) -> Scaled {
    return Scaled(number.mantissa * factor, number.exponent);
}

// The sum of two that are not negative. If the second is zero, its exponent does not count.
fn plus(first: Scaled, second: Scaled) -> Scaled {
    let exponent = select(max(first.exponent, second.exponent), first.exponent, second.mantissa <= 0.0);
    return Scaled(over(first, exponent) + over(second, exponent), exponent);
}

fn choose(condition: bool, yes: Scaled, no: Scaled) -> Scaled {
    return Scaled(select(no.mantissa, yes.mantissa, condition), select(no.exponent, yes.exponent, condition));
}

// Two to a power that is at most 0, held above underflow: for terms that are added to numbers of order one.
fn small_pow2(exponent: real) -> real {
    return pow2(max(exponent, -0.5 * EXPONENT_RANGE));
}

// eˣ = 2^exponent (1 + reduced + tail).
struct Exponential {
    exponent: real,
    reduced: real,
    tail: real,
}

fn exponential(x: real) -> Exponential {
    let exponent = floor(x * LOG2_E + 0.5);
    let reduced = rounded(x - exponent * LN2_HIGH) - exponent * LN2_LOW;
    return Exponential(exponent, reduced, reduced * reduced * horner(reduced, EXP_SERIES));
}

fn mantissa_of(e: Exponential) -> real {
    return e.reduced + e.tail + 1.0;
}

// 1 − eˣ for x ≤ 0, accurate near 0.
fn complement(e: Exponential) -> real {
    return select(-(e.reduced + e.tail), 1.0 - mantissa_of(e) * small_pow2(e.exponent), e.exponent < 0.0);
}

fn exp_of(x: real) -> real {
    let e = exponential(x);
    return scale(mantissa_of(e), e.exponent);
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

// log₂ x to 0.01, for starting guesses.
fn rough_log2(x: real) -> real {
    let parts = split(x);
    return parts.exponent - 1.68 + parts.mantissa * (2.02 - 0.34 * parts.mantissa);
}

// 2ˣ to 0.3% for x within the range of normal numbers, for starting guesses.
fn rough_exp2(x: real) -> real {
    let whole = floor(x + 0.5);
    return pow2(whole) * (1.0 + (x - whole) * (0.7036 + 0.2426 * (x - whole)));
}

// A polynomial's value and partial derivatives at one point. The compiler drops those that are not used.
struct Jet {
    value: real,
    x: real,
    y: real,
    xx: real,
    xy: real,
    yy: real,
}

// One step of Horner's rule on the value, the slope and half the curvature.
fn then(sum: vec3<real>, x: real, coefficient: real) -> vec3<real> {
    return fma(sum, vec3(x), vec3(coefficient, sum.xy));
}

// One row of a polynomial, at the centred variable y.
fn row_of(polynomial: Polynomial, m: i32, y: real) -> vec3<real> {
    let start = polynomial.start + m * polynomial.columns;
    var sum = vec3(fma(COEFFICIENTS[start], y, COEFFICIENTS[start + 1]), COEFFICIENTS[start], ZERO);
    for (var n = 2; n < polynomial.columns; n++) {
        sum = then(sum, y, COEFFICIENTS[start + n]);
    }
    return sum;
}

fn jet(polynomial: Polynomial, x: real, y: real) -> Jet {
    let highest = row_of(polynomial, 0, y - 0.5);
    var sum = vec3(highest.x, ZERO, ZERO);
    var by_y = highest.y;
    var by_xy = ZERO;
    var by_yy = highest.z;
    for (var m = 1; m < polynomial.rows; m++) {
        let row = row_of(polynomial, m, y - 0.5);
        sum = then(sum, x - 0.5, row.x);
        by_xy = fma(by_xy, x - 0.5, by_y);
        by_yy = fma(by_yy, x - 0.5, row.z);
        by_y = fma(by_y, x - 0.5, row.y);
    }
    return Jet(sum.x, sum.y, by_y, 2.0 * sum.z, by_xy, 2.0 * by_yy);
}
