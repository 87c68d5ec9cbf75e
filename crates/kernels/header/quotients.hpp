// Quotients and roots. Every quotient of the shaders whose divisor is no constant is written x / divisor(y).
#if FERMIBOSE_CARD
// On a card an IEEE quotient or root takes about 20 instructions, and a call for rare arguments. The shaders need neither
// its last bit nor those arguments. So these start from the hardware's rough value, its *seed*, and end within two units
// of the last place. A subnormal divisor counts as 0, and in double a divisor of 0 or infinity gives NaN.

// A seed in double has 20 bits, and one in float all but the last. The tests define these for the host.
#if defined(__CUDA_ARCH__)
#define FERMIBOSE_SEED(real, name, instruction, kind) \
    FERMIBOSE_FUNCTION real name(real x) { \
        real seed; \
        asm(instruction " %0, %1;" : "=" kind(seed) : kind(x)); \
        return seed; \
    }
FERMIBOSE_SEED(double, seed_of_reciprocal, "rcp.approx.ftz.f64", "d")
FERMIBOSE_SEED(double, seed_of_inverse_root, "rsqrt.approx.ftz.f64", "d")
FERMIBOSE_SEED(float, seed_of_reciprocal, "rcp.approx.ftz.f32", "f")
FERMIBOSE_SEED(float, seed_of_root, "sqrt.approx.ftz.f32", "f")
FERMIBOSE_SEED(float, seed_of_log2, "lg2.approx.ftz.f32", "f")
FERMIBOSE_SEED(float, seed_of_exp2, "ex2.approx.ftz.f32", "f")
#undef FERMIBOSE_SEED
#endif

// The sign, the exponent and the first 20 bits of the fraction.
FERMIBOSE_FUNCTION unsigned high_word_of(double x) { return unsigned(word_of(x) >> 32); }
FERMIBOSE_FUNCTION double with_high_word(unsigned word) { return with_bits_of<double>(Bits<double>::Word(word) << 32); }

FERMIBOSE_FUNCTION float reciprocal_of(float x) { return seed_of_reciprocal(x); }

// With the residual r = 1 − x seed, 1/x is seed (1 + r + r² + …).
FERMIBOSE_FUNCTION double reciprocal_of(double x) {
    const double seed = seed_of_reciprocal(x);
    const double residual = ::fma(-x, seed, 1.0);
    return ::fma(seed, ::fma(residual, residual, residual), seed);
}

FERMIBOSE_FUNCTION float root_of(float x) { return seed_of_root(x); }

// With the residual r = 1 − x seed², √x is x seed (1 + r/2 + 3r²/8 + …). Zero takes the seed of the least normal number.
FERMIBOSE_FUNCTION double root_of(double x) {
    constexpr unsigned least_normal = 1u << 20;
    const double seed = seed_of_inverse_root(with_high_word(greater(high_word_of(x), least_normal)));
    const double rough = x * seed;
    const double residual = ::fma(-rough, seed, 1.0);
    return ::fma(rough * residual, ::fma(residual, 0.375, 0.5), rough);
}

// These two take the place of the shaders' function. With r = 1 − x seed³, x^(−1/3) is seed (1 + r/3 + 2r²/9 + …).
FERMIBOSE_FUNCTION float inverse_cube_root(float x) {
    const float seed = seed_of_exp2(seed_of_log2(x) * (-1.0f / 3));
    const float residual = 1 - x * seed * (seed * seed);
    return seed + seed * (residual * (1.0f / 3));
}

// x is 8^n times a number from 1 to 8, which a float holds. The bits go between the two types by shifts.
FERMIBOSE_FUNCTION double inverse_cube_root(double x) {
    constexpr unsigned exponent_unit = 1u << 20, difference_of_biases = (1023 - 127) * exponent_unit;
    const unsigned word = high_word_of(x);
    const unsigned n = word / (3 * exponent_unit) - 1023 / 3;
    const float reduced = with_bits_of<float>((word - 3 * n * exponent_unit - difference_of_biases) << 3);
    const float of_reduced = seed_of_exp2(seed_of_log2(reduced) * (-1.0f / 3));
    const double seed = with_high_word((word_of(of_reduced) >> 3) + difference_of_biases - n * exponent_unit);
    const double residual = ::fma(-x * seed, seed * seed, 1.0);
    return ::fma(seed * residual, ::fma(residual, 2.0 / 9, 1.0 / 3), seed);
}

// A number to divide by. Quotients with the same divisor share its reciprocal.
template <class T> struct Divisor {
    T reciprocal;

    friend FERMIBOSE_FUNCTION T operator/(T above, Divisor below) { return above * below.reciprocal; }
};

template <class T> FERMIBOSE_FUNCTION Divisor<T> divisor(T x) { return {reciprocal_of(x)}; }
#else
template <class T> FERMIBOSE_FUNCTION T divisor(T x) { return x; }

// The standard root may set errno, so a compiler must test its argument, and cannot drop it.
#if FERMIBOSE_INTRINSICS
FERMIBOSE_FUNCTION float root_of(float x) { return _mm_cvtss_f32(_mm_sqrt_ss(_mm_set_ss(x))); }
FERMIBOSE_FUNCTION double root_of(double x) { return _mm_cvtsd_f64(_mm_sqrt_pd(_mm_set1_pd(x))); }
#else
FERMIBOSE_FUNCTION float root_of(float x) { return ::sqrtf(::fabsf(x)); }
FERMIBOSE_FUNCTION double root_of(double x) { return ::sqrt(::fabs(x)); }
#endif
#endif

// The quotient of a positive number and one that may be 0.
template <class real> FERMIBOSE_FUNCTION real quotient_or_infinity(real above, real below) {
    const auto is_zero = typename Bits<real>::Word((word_of(below) & Bits<real>::magnitude) == 0);
    const real quotient = above / divisor(with_bits_of<real>(word_of(below) | is_zero * Bits<real>::one));
    return is_zero ? hidden(with_bits_of<real>(Bits<real>::infinity)) : quotient;
}
