// The numerics beneath the shaders: what shaders/numerics/real.wgsl has, and WGSL's own functions.

template <class T> FERMIBOSE_FUNCTION T select(T no, T yes, bool condition) { return condition ? yes : no; }
template <class real> FERMIBOSE_FUNCTION real lesser(real a, real b) { return a < b ? a : b; }
template <class real> FERMIBOSE_FUNCTION real greater(real a, real b) { return a > b ? a : b; }
template <class real> FERMIBOSE_FUNCTION real clamp(real x, real low, real high) { return lesser(greater(x, low), high); }
template <class real> FERMIBOSE_FUNCTION bool within(real x, real low, real high) { return x >= low && x <= high; }
FERMIBOSE_FUNCTION float magnitude(float x) { return ::fabsf(x); }
FERMIBOSE_FUNCTION double magnitude(double x) { return ::fabs(x); }

FERMIBOSE_FUNCTION float fused(float a, float b, float c) { return ::fmaf(a, b, c); }
FERMIBOSE_FUNCTION double fused(double a, double b, double c) { return ::fma(a, b, c); }

static_assert(sizeof(0.1) == 8, "fermibose needs double constants: build it without -fsingle-precision-constant");

// The bits of a number. Tests of validity go by them, since fast-math assumes that there is no NaN.
template <class real> struct Format;

template <> struct Format<float> {
    using Word = unsigned;
    static constexpr int fraction_bits = 23, bias = 127;
};

template <> struct Format<double> {
    using Word = unsigned long long;
    static constexpr int fraction_bits = 52, bias = 1023;
};

template <class real> struct Bits : Format<real> {
    using Word = typename Format<real>::Word;
    static constexpr Word fraction = (Word(1) << Format<real>::fraction_bits) - 1, magnitude = ~Word(0) >> 1;
    static constexpr Word infinity = magnitude & ~fraction, one = Word(Format<real>::bias) << Format<real>::fraction_bits;
    // Added to this, a small integer sits in the low bits of the fraction.
    static constexpr real shifter = real(fraction + 1);
    static constexpr Word of_shifter = Word(Format<real>::bias + Format<real>::fraction_bits) << Format<real>::fraction_bits;
};

template <class To, class From> FERMIBOSE_FUNCTION To with_bits_of(From from) {
    To to;
    memcpy(&to, &from, sizeof to);
    return to;
}

#if FERMIBOSE_HOST_VECTORS
template <class T, int bytes> struct VectorOf {
    typedef T Type __attribute__((vector_size(bytes)));
};

// Bits are changed in a vector register, where the number is. The way to an integer register and back is slow.
template <class real> using Lanes = typename VectorOf<real, 16>::Type;
template <class real> using Words = typename VectorOf<typename Bits<real>::Word, 16>::Type;
// To clear the second lane of a double would take an instruction that valgrind 3.19 does not know.
template <class real> FERMIBOSE_FUNCTION Words<real> to_words(real x) {
    return (Words<real>)Lanes<real>{x, sizeof(real) == 8 ? x : real(0)};
}
template <class real> FERMIBOSE_FUNCTION real from_words(Words<real> words) { return ((Lanes<real>)words)[0]; }
#else
template <class real> FERMIBOSE_FUNCTION typename Bits<real>::Word to_words(real x) {
    return with_bits_of<typename Bits<real>::Word>(x);
}
template <class real> FERMIBOSE_FUNCTION real from_words(typename Bits<real>::Word word) { return with_bits_of<real>(word); }
#endif

// x, as a value of which the compiler knows nothing.
template <class real> FERMIBOSE_FUNCTION real hidden(real x) {
#if FERMIBOSE_CARD && !defined(__clang__)
    // NVIDIA's compilers never regroup, and make no assumption of a device's numbers.
    return x;
#elif defined(__clang__) && !defined(__SPIR__)
    // clang never drops an asm, nor what goes into one. So x only meets a zero that comes out of one.
    unsigned zero = 0;
    __asm__("" : "+r"(zero));
    return with_bits_of<real>(with_bits_of<typename Bits<real>::Word>(x) | zero);
#elif FERMIBOSE_HOST_VECTORS && defined(__SSE2__) && FERMIBOSE_MAY_OFFLOAD
    // A device has only the second kind of register.
    __asm__("" : "+x,?r"(x));
    return x;
#elif FERMIBOSE_HOST_VECTORS && (defined(__SSE2__) || defined(__aarch64__))
    __asm__("" : FERMIBOSE_VECTOR_REGISTER(x));
    return x;
#else
    const volatile real stored = x;
    return stored;
#endif
}

// x, rounded to its type, as a value that a compiler cannot merge with the sum or the product that it goes into. Many
// flags let a compiler regroup or keep more digits, and no macro tells of them all. So this never goes by the flags.
template <class real> FERMIBOSE_FUNCTION real rounded(real x) { return FERMIBOSE_IS_PRECISE ? x : hidden(x); }

// x, in a loop that does not change it. NVIDIA's compiler would work out all that follows from it before the loop, and in
// double it has too few registers to keep that.
template <class real> FERMIBOSE_FUNCTION real anew(real x) {
#if defined(__CUDA_ARCH__)
    if constexpr (sizeof(real) == 8) asm volatile("" : "+d"(x));
#endif
    return x;
}

template <class real> FERMIBOSE_FUNCTION typename Bits<real>::Word word_of(real x) {
    return with_bits_of<typename Bits<real>::Word>(hidden(x));
}

template <class real> FERMIBOSE_FUNCTION real one_or_nan(bool is_one) {
    constexpr auto nan = Bits<real>::infinity | (Bits<real>::fraction + 1) >> 1;
    return hidden(with_bits_of<real>(is_one ? Bits<real>::one : nan));
}

template <class real> FERMIBOSE_FUNCTION real or_infinity(real value, bool infinite, bool positive) {
    const auto sign = positive ? 0 : ~Bits<real>::magnitude;
    return infinite ? hidden(with_bits_of<real>(Bits<real>::infinity | sign)) : value;
}

template <class real> FERMIBOSE_FUNCTION bool is_finite(real x) {
    return (word_of(x) & Bits<real>::magnitude) < Bits<real>::infinity;
}

template <class real> FERMIBOSE_FUNCTION bool is_subnormal(real x) {
    return (word_of(x) & Bits<real>::magnitude) - 1 < Bits<real>::fraction;
}

// These two count subnormals, and neither zero.
template <class real> FERMIBOSE_FUNCTION bool is_positive(real x) { return word_of(x) - 1 < Bits<real>::magnitude; }
template <class real> FERMIBOSE_FUNCTION bool is_negative(real x) { return word_of(x) > Bits<real>::magnitude + 1; }

// The nearest integer, for magnitudes below 2²².
template <class real> FERMIBOSE_FUNCTION real nearest(real x) {
    constexpr real shifter = real(1.5) * Bits<real>::shifter;
    return rounded(rounded(rounded(x) + shifter) - shifter);
}

// mantissa × 2^exponent. Densities span more decades than a float has, so they are kept like this until they are stored.
template <class real> struct Scaled {
    real mantissa, exponent;
};

// The mantissa in [1, 2) and the binary exponent of a positive normal number.
template <class real> FERMIBOSE_FUNCTION Scaled<real> split(real x) {
    using B = Bits<real>;
    const auto words = to_words(x);
    const real shifted = from_words<real>((words >> B::fraction_bits) | B::of_shifter);
    return {from_words<real>((words & B::fraction) | B::one), rounded(shifted - (B::shifter + B::bias))};
}

// Two to an integer power within the range of normal numbers. One step below that, it is zero.
template <class real> FERMIBOSE_FUNCTION real pow2(real exponent) {
    using B = Bits<real>;
    return from_words<real>(to_words(rounded(exponent) + (B::shifter + B::bias)) << B::fraction_bits);
}

// x × 2^exponent, for any integer exponent.
template <class real> FERMIBOSE_FUNCTION real scale(real x, real exponent) {
    constexpr real range = Bits<real>::bias - 1;
    const real first = clamp(exponent, -range, range);
    return rounded(x * pow2(first)) * pow2(clamp(exponent - first, -range - 1, range));
}

// One of two types, by the precision.
template <class real, class ForFloat, class ForDouble> struct ByPrecision {
    using Type = ForFloat;
};

template <class ForFloat, class ForDouble> struct ByPrecision<double, ForFloat, ForDouble> {
    using Type = ForDouble;
};
