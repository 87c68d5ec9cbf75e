// What must hold under a GPU compiler's fast-math, which may flush subnormals, reorder products and assume that there is
// no NaN or infinity. So all of it works on the bits. Twin of crates/core/src/physics/numerics/real.rs.

const ZERO: real = 0.0;
const ONE: real = 1.0;

// A function's value, slope and curvature, for curve.wgsl; and one number for each variable of dual.wgsl.
alias Curve = vec3<real>;
alias Gradient = vec4<real>;

fn is_finite(x: real) -> bool {
    return (bitcast<bits>(x) & MAGNITUDE) < INFINITY;
}

fn is_subnormal(x: real) -> bool {
    return (bitcast<bits>(x) & MAGNITUDE) - bits(1) < FRACTION;
}

// These two count subnormals, and neither zero.
fn is_positive(x: real) -> bool {
    return bitcast<bits>(x) - bits(1) < MAGNITUDE;
}

fn is_negative(x: real) -> bool {
    return bitcast<bits>(x) > SIGN;
}

// x, as a value that the compiler cannot see into, and so cannot merge with the sum or the product that it goes into.
//
// A compiler may group the factors of a product in any way, across functions too, and one grouping can leave the range
// where another does not. So a product of very large or small numbers passes through this before it is multiplied again.
// The test in src/checks/loose_arithmetic/ finds where that is missing.
fn rounded(x: real) -> real {
    return bitcast<real>(bitcast<bits>(x) | bits(dispatch.zero));
}

// x, in a loop that does not change it. In CUDA kernels, what follows from it is then worked out anew in each round.
fn anew(x: real) -> real {
    return x;
}

// The nearest integer.
fn nearest(x: real) -> real {
    return floor(x + 0.5);
}

// mantissa × 2^exponent. Densities span more decades than f32 has, so they are kept like this until they are stored.
struct Scaled {
    mantissa: real,
    exponent: real,
}

// The mantissa in [1, 2) and the binary exponent of a positive normal number.
fn split(x: real) -> Scaled {
    let word = bitcast<bits>(x);
    let mantissa = bitcast<real>((word & FRACTION) | BITS_OF_ONE);
    return Scaled(mantissa, real(i32(word >> FRACTION_BITS) - EXPONENT_BIAS));
}

// Two to an integer power within the range of normal numbers. The sum has the biased exponent in its low bits, and as a
// sum of integers it is exact in any order.
fn pow2(exponent: real) -> real {
    return bitcast<real>(bitcast<bits>(exponent + BIASED_SHIFTER) << FRACTION_BITS);
}

// x × 2^exponent, for any integer exponent: too small gives zero, and too large infinity.
fn scale(x: real, exponent: real) -> real {
    let word = bitcast<bits>(x);
    let old = i32((word & INFINITY) >> FRACTION_BITS);
    let sum = select(clamp(old + i32(exponent), 0, 2 * EXPONENT_BIAS + 1), old, old == 0 || old > 2 * EXPONENT_BIAS);
    let kept = select(SIGN, SIGN_AND_FRACTION, sum > 0 && sum <= 2 * EXPONENT_BIAS);
    return bitcast<real>((word & kept) | (bits(sum) << FRACTION_BITS));
}

fn within(value: real, low: real, high: real) -> bool {
    return (value >= low) & (value <= high);
}

// The quotient of a positive number and one that may be 0. The C++ header raises no exception in this.
fn quotient_or_infinity(above: real, below: real) -> real {
    return above / below;
}
