// fermibose 0.1.0: ionised stellar matter, and relativistic Fermi and Bose gases, with no table.
// It has the set "precise" for fermions, and "precise" for bosons.
//
// This one file needs C++17 and nothing else. It runs on the host, and in CUDA and HIP kernels.
//
//     using fermibose::Field, fermibose::Given;
//     fermibose::Settings<double> settings;
//     settings.coulomb = true;
//     constexpr auto wanted = Field::pressure | Field::sound_speed;
//     const auto state = fermibose::eos_fields<Given::energy, wanted>(density, energy, abar, zbar, settings, last_temperature);
//     if (state.status == fermibose::good) use(state.pressure, state.sound_speed);
//
// The manual is docs/header.md, and docs/fields.md defines every name and unit. The method is that of Johns, Ellis and
// Lattimer, ApJ 473, 1020 (1996). The licence is MIT or Apache 2.0, at your choice.
//
// `fermibose shader --language cpp` wrote this file, from shaders/ and header/ in crates/kernels/. Edit those, not this.
#ifndef FERMIBOSE_HPP
#define FERMIBOSE_HPP

// What differs among compilers, and between the passes for a host and for a card.

// A cell is one long chain of short steps, so all of it is inlined.
#if defined(__CUDACC__) || defined(__HIPCC__)
#define FERMIBOSE_FUNCTION __host__ __device__ __forceinline__
#elif defined(__GNUC__) && defined(__OPTIMIZE__)
#define FERMIBOSE_FUNCTION inline __attribute__((always_inline))
#elif defined(_MSC_VER)
#define FERMIBOSE_FUNCTION __forceinline
#else
#define FERMIBOSE_FUNCTION inline
#endif

#if defined(__CUDACC_RTC__)
#undef FERMIBOSE_FUNCTION
#define FERMIBOSE_FUNCTION __device__ __forceinline__
#else
#if defined(__HIPCC__)
#include <hip/hip_runtime.h>
#endif
#include <math.h>
#include <string.h>
#endif

// Whether this pass of the compiler is for one of NVIDIA's cards. The tests run that code on the host too.
#if defined(__CUDA_ARCH__) || defined(FERMIBOSE_EMULATED_CARD)
#define FERMIBOSE_CARD 1
#else
#define FERMIBOSE_CARD 0
#endif

// Whether this pass of the compiler is for a CPU, and has GCC's vectors.
#if FERMIBOSE_CARD || defined(__NVPTX__) || defined(__AMDGCN__) || defined(__SPIR__) || defined(__SYCL_DEVICE_ONLY__)
#define FERMIBOSE_HOST_VECTORS 0
#elif defined(__GNUC__) && !defined(__NVCOMPILER)
#define FERMIBOSE_HOST_VECTORS 1
#else
#define FERMIBOSE_HOST_VECTORS 0
#endif

// With OpenMP or OpenACC, GCC may compile the text of the host's pass for a device too.
#if defined(__GNUC__) && !defined(__clang__) && (defined(_OPENMP) || defined(_OPENACC))
#define FERMIBOSE_MAY_OFFLOAD 1
#else
#define FERMIBOSE_MAY_OFFLOAD 0
#endif

#if FERMIBOSE_HOST_VECTORS && defined(__SSE2__) && !defined(__CUDACC__) && !FERMIBOSE_MAY_OFFLOAD
#define FERMIBOSE_INTRINSICS 1
#include <emmintrin.h>
#else
#define FERMIBOSE_INTRINSICS 0
#endif

#if defined(__aarch64__)
#define FERMIBOSE_VECTOR_REGISTER "+w"
#else
#define FERMIBOSE_VECTOR_REGISTER "+x"
#endif

// On x86, clang can be told to keep to the arithmetic as it is written, whatever the flags are. By default it also
// takes no care over exceptions: it divides before a test, and computes with the spare lanes of vectors.
#if FERMIBOSE_HOST_VECTORS && defined(__clang__) && __clang_major__ >= 13 && defined(__SSE2_MATH__)
#define FERMIBOSE_IS_PRECISE 1
#pragma float_control(precise, on, push)
#pragma clang fp exceptions(maytrap)
#else
#define FERMIBOSE_IS_PRECISE 0
#endif

// Xlib has a macro of this name. NVRTC does not know the pragma.
#if !defined(__CUDACC_RTC__)
#pragma push_macro("Status")
#undef Status
#endif

// For work that few cells need. GCC compiles it once, and drops a call whose result is not used. clang would keep such
// a call, and on a GPU it would need a stack.
#if FERMIBOSE_HOST_VECTORS && !defined(__CUDACC__) && !defined(__clang__)
#define FERMIBOSE_SELDOM static __attribute__((noinline, const))
#else
#define FERMIBOSE_SELDOM FERMIBOSE_FUNCTION
#endif

// For work so long that a CPU gains nothing by a copy of it in each mode.
#if (FERMIBOSE_HOST_VECTORS && !defined(__CUDACC__)) || defined(FERMIBOSE_EMULATED_CARD)
#define FERMIBOSE_APART __attribute__((noinline, const))
#else
#define FERMIBOSE_APART FERMIBOSE_FUNCTION
#endif

namespace fermibose {

// The values of a status. Later releases may add more.
enum Status {
    good = 0, // good
    invalid_input = 1, // invalid input
    out_of_domain = 2, // outside the domain
    no_solution = 3, // no solution
    too_large = 4, // result too large for the precision
    below_cold_limit = 5, // below the cold limit
    undetermined = 6, // temperature undetermined at this precision
    floored = 7, // raised to the floor
    below_radiation = 8, // below the pressure of radiation and pairs
    density_undetermined = 9, // density undetermined at this precision
    two_states = 10, // two states have these inputs
    capped = 11, // lowered to the ceiling
    in_jump = 12, // in a jump of the ions' model
    unstable = 13, // no stable matter
};

namespace detail {

// Fields are sets of bits.
template <auto set, auto fields>
constexpr bool has_any = (static_cast<unsigned long long>(set) & static_cast<unsigned long long>(fields)) != 0;

template <class Names> constexpr Names all_of = Names(~0ull);

template <class T> struct Same {
    using Type = T;
};

// An argument that takes no part in choosing the precision.
template <class T> using Plain = typename Same<T>::Type;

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

// WGSL's vectors, and what the sums of a polynomial read and give.

template <class real> struct Vector2 {
    real x, y;

    FERMIBOSE_FUNCTION Vector2() : x(0), y(0) {}
    FERMIBOSE_FUNCTION Vector2(real both) : x(both), y(both) {}
    FERMIBOSE_FUNCTION Vector2(real first, real second) : x(first), y(second) {}
    friend FERMIBOSE_FUNCTION Vector2 operator+(Vector2 a, Vector2 b) { return {a.x + b.x, a.y + b.y}; }
    friend FERMIBOSE_FUNCTION Vector2 operator*(Vector2 a, Vector2 b) { return {a.x * b.x, a.y * b.y}; }
    friend FERMIBOSE_FUNCTION Vector2 operator/(Vector2 a, Vector2 b) { return {a.x / b.x, a.y / b.y}; }
#if FERMIBOSE_CARD
    friend FERMIBOSE_FUNCTION Vector2 reciprocal_of(Vector2 a) { return {reciprocal_of(a.x), reciprocal_of(a.y)}; }
#endif
};

template <class real> FERMIBOSE_FUNCTION Vector2<real> greater(Vector2<real> a, Vector2<real> b) {
    return {greater(a.x, b.x), greater(a.y, b.y)};
}

template <class real> struct Vector3 {
    real x, y, z;

    FERMIBOSE_FUNCTION Vector3() : x(0), y(0), z(0) {}
    FERMIBOSE_FUNCTION Vector3(real first, real second, real third) : x(first), y(second), z(third) {}
    friend FERMIBOSE_FUNCTION Vector3 operator+(Vector3 a, Vector3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
    friend FERMIBOSE_FUNCTION Vector3 operator-(Vector3 a, Vector3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend FERMIBOSE_FUNCTION Vector3 operator*(Vector3 a, real b) { return {a.x * b, a.y * b, a.z * b}; }
};

template <class real> struct Vector4 {
    real x, y, z, w;

    FERMIBOSE_FUNCTION Vector4() : x(0), y(0), z(0), w(0) {}
    FERMIBOSE_FUNCTION Vector4(real first, real second, real third, real fourth) : x(first), y(second), z(third), w(fourth) {}
    friend FERMIBOSE_FUNCTION Vector4 operator+(Vector4 a, Vector4 b) { return {a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w}; }
    friend FERMIBOSE_FUNCTION Vector4 operator-(Vector4 a, Vector4 b) { return {a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w}; }
    friend FERMIBOSE_FUNCTION Vector4 operator*(Vector4 a, real b) { return {a.x * b, a.y * b, a.z * b, a.w * b}; }
};

// The term of x^m y^n in the derivative of this order by x. Beyond the polynomial it is 0.
template <class P, int m, int n, int order = 0> struct Term {
    static constexpr bool is_there = m + order < P::rows && n < P::columns;
    static constexpr double factor = !is_there ? 0 : order == 0 ? 1 : order == 1 ? m + 1 : (m + 1) * (m + 2);
    static constexpr double value = factor * P::terms[is_there ? (P::rows - m - order) * P::columns - 1 - n : 0];
};

// All the terms, as an object that a card can hold.
template <class real, class P> struct Table {
    real terms[P::rows * P::columns];

    FERMIBOSE_FUNCTION constexpr Table() : terms() {
        for (int index = 0; index < P::rows * P::columns; index++) terms[index] = real(P::terms[index]);
    }
};

// A polynomial's value and partial derivatives at one point. The compiler drops those that are not used.
template <class real> struct Jet {
    real value, x, y, xx, xy, yy;
};

#if FERMIBOSE_CARD
// What shaders/numerics/horner.wgsl has, for a card. Other threads fill its waits, so only the number of instructions counts,
// and Horner's rule has the fewest. All its loops are recursions at compile time, which leaves no array to look up.

// From sm_90 on, a literal double takes two instructions to load, and one in constant memory takes one. With separate
// compilation (-rdc) every file would have its own copy, and a large program would overflow the 64 KiB that there are.
#if defined(__CUDA_ARCH__) && !defined(__CUDACC_RDC__) && !defined(__clang__)
// Outside a function, the table would have to be there in the host's pass too.
template <class P> FERMIBOSE_FUNCTION const Table<double, P> &table_of() {
    static __constant__ Table<double, P> table;
    return table;
}

// The term of x^m y^n.
template <class real, class P, int m, int n> FERMIBOSE_FUNCTION real term_of() {
    if constexpr (sizeof(real) == 8) {
        return table_of<P>().terms[(P::rows - m) * P::columns - 1 - n];
    } else {
        return real(Term<P, m, n>::value);
    }
}
#else
template <class real, class P, int m, int n> FERMIBOSE_FUNCTION real term_of() { return real(Term<P, m, n>::value); }
#endif

// The value, the slope and half the curvature of the terms from `first` up to `count`, over x^first.
template <int count, int first = 0, class Terms, class real> FERMIBOSE_FUNCTION Vector3<real> sums_of(const Terms &terms, real x) {
    const real term = terms.template at<first>();
    if constexpr (first + 1 == count) {
        return {term, 0, 0};
    } else {
        // A compiler may not take 0 x for 0, so the first steps are spelled out.
        const auto higher = sums_of<count, first + 1>(terms, x);
        const real slope = first + 2 == count ? higher.x : higher.y * x + higher.x;
        const real half_curvature = first + 3 >= count ? higher.y : higher.z * x + higher.y;
        return {higher.x * x + term, slope, half_curvature};
    }
}

// The terms of one power of x, along y.
template <class real, class P, int m> struct Row {
    template <int n> FERMIBOSE_FUNCTION real at() const { return term_of<real, P, m, n>(); }
};

template <class real, class P> FERMIBOSE_FUNCTION Vector3<real> horner_with_derivatives(real x, P) {
    return sums_of<P::columns>(Row<real, P, 0>{}, x);
}

template <class real, class P> FERMIBOSE_FUNCTION real horner(real x, P polynomial) {
    return horner_with_derivatives(x, polynomial).x;
}

template <class real> FERMIBOSE_FUNCTION real cubic(real x, real c0, real c1, real c2, real c3) {
    return c0 + x * (c1 + x * (c2 + x * c3));
}

// The jet of the rows from m on, over x^m, in the centred variables. `xx` and `yy` are halved.
template <class P, int m = 0, class real> FERMIBOSE_FUNCTION Jet<real> jet_of_rows(real x, real y) {
    const auto row = sums_of<P::columns>(Row<real, P, m>{}, y);
    if constexpr (m + 1 == P::rows) {
        return {row.x, 0, row.y, 0, 0, row.z};
    } else {
        const auto higher = jet_of_rows<P, m + 1>(x, y);
        const real by_x = m + 2 == P::rows ? higher.value : higher.x * x + higher.value;
        const real by_xx = m + 3 >= P::rows ? higher.x : higher.xx * x + higher.x;
        const real by_xy = m + 2 == P::rows ? higher.y : higher.xy * x + higher.y;
        return {higher.value * x + row.x, by_x, higher.y * x + row.y, by_xx, by_xy, higher.yy * x + row.z};
    }
}

template <class real, class P> FERMIBOSE_FUNCTION Jet<real> uncentred_jet(P, real x, real y) {
    const auto sums = jet_of_rows<P>(x, y);
    return {sums.value, sums.x, sums.y, 2 * sums.xx, sums.xy, 2 * sums.yy};
}

template <class real, class P> FERMIBOSE_FUNCTION Jet<real> jet(P polynomial, real x, real y) {
    return uncentred_jet(polynomial, x - real(0.5), y - real(0.5));
}

// A polynomial less its constant and its linear terms, and the most that the sizes of the others add up to.
template <class P> struct Curved {
    static constexpr int rows = P::rows, columns = P::columns;
};

template <class P, int m, int n> struct Term<Curved<P>, m, n> {
    static constexpr double value = m + n < 2 ? 0 : Term<P, m, n>::value;
};

template <class P> FERMIBOSE_FUNCTION constexpr double size_of_curved_terms() {
    double size = 0;
    for (int m = 0; m < P::rows; m++) {
        for (int n = m < 2 ? 2 - m : 0; n < P::columns; n++) {
            const double term = P::terms[(P::rows - m) * P::columns - 1 - n];
            size += (term < 0 ? -term : term) / double(1ull << (m + n));
        }
    }
    return size;
}

// A float takes half the time of a double or less, and its terms need no loads. So it serves where its rounding is allowed.
template <class real, class P> FERMIBOSE_FUNCTION real value_within(P, real x, real y, real allowed_error) {
    constexpr double rounding_in_float = size_of_curved_terms<P>() / (1 << Format<float>::fraction_bits);
    const real across = x - real(0.5), down = y - real(0.5);
    if (sizeof(real) == 4 || allowed_error < real(rounding_in_float)) return jet_of_rows<P>(across, down).value;
    const real plane = term_of<real, P, 0, 0>() + term_of<real, P, 1, 0>() * across + term_of<real, P, 0, 1>() * down;
    return plane + real(jet_of_rows<Curved<P>>(float(across), float(down)).value);
}

// A polynomial at one y: its terms along x.
template <class real, class P> struct AlongX {
    real terms[P::rows];

    template <int m = 0> FERMIBOSE_FUNCTION void set(real y) {
        terms[m] = sums_of<P::columns>(Row<real, P, m>{}, y - real(0.5)).x;
        if constexpr (m + 1 < P::rows) {
            set<m + 1>(y);
        }
    }

    template <int m> FERMIBOSE_FUNCTION real at() const { return terms[m]; }

    FERMIBOSE_FUNCTION Vector3<real> at(real x) const { return sums_of<P::rows>(*this, x - real(0.5)); }
};
#else
// What shaders/numerics/horner.wgsl has, for a CPU. There one cell is one long chain of steps that wait for each other, so
// polynomials are summed in ways that keep it short. All their loops are recursions at compile time.

template <int power, class real> FERMIBOSE_FUNCTION real power_of(real x) {
    if constexpr (power == 1) {
        return x;
    } else {
        return power_of<power / 2>(x * x);
    }
}

// Estrin's scheme: the sum over `count` powers of x, from 0 up, times the terms from `first` on.
template <int first, int count, class Terms, class real> FERMIBOSE_FUNCTION auto estrin(const Terms &terms, real x) {
    if constexpr (count == 1) {
        return terms.template at<first>();
    } else {
        constexpr int low = count > 16 ? 16 : count > 8 ? 8 : count > 4 ? 4 : count > 2 ? 2 : 1;
        return estrin<first + low, count - low>(terms, x) * power_of<low>(x) + estrin<first, low>(terms, x);
    }
}

// The terms of a derivative.
template <class Terms, class real> struct Slope {
    const Terms &terms;

    template <int power> FERMIBOSE_FUNCTION auto at() const { return terms.template at<power + 1>() * real(power + 1); }
};

// The value, the slope and the curvature of `count` terms.
template <int count, class Terms, class real> FERMIBOSE_FUNCTION Vector3<real> with_derivatives(const Terms &terms, real x) {
    const Slope<Terms, real> slope{terms};
    Vector3<real> sums{estrin<0, count>(terms, x), estrin<0, count - 1>(slope, x), 0};
    if constexpr (count > 2) {
        sums.z = estrin<0, count - 2>(Slope<Slope<Terms, real>, real>{slope}, x);
    }
    return sums;
}

// The terms of one power of x, along y.
template <class real, class P, int m> struct Row {
    template <int n> FERMIBOSE_FUNCTION real at() const { return real(Term<P, m, n>::value); }
};

// The value of a polynomial with one row.
template <class real, class P> FERMIBOSE_FUNCTION real horner(real x, P) { return estrin<0, P::columns>(Row<real, P, 0>{}, x); }

// The value, the slope and half the curvature of a polynomial with one row.
template <class real, class P> FERMIBOSE_FUNCTION Vector3<real> horner_with_derivatives(real x, P) {
    const auto sums = with_derivatives<P::columns>(Row<real, P, 0>{}, x);
    return {sums.x, sums.y, real(0.5) * sums.z};
}

template <class real> FERMIBOSE_FUNCTION real cubic(real x, real c0, real c1, real c2, real c3) {
    return (c0 + x * c1) + x * x * (c2 + x * c3);
}

// The binomial series of ((1 − r)^(−1/3) − 1)/r.
template <class real> struct CubeRootSeries {
    template <int n> static FERMIBOSE_FUNCTION constexpr double term() {
        if constexpr (n == 0) return 1.0 / 3;
        else return term<n - 1>() * (3 * n + 1) / (3 * n + 3);
    }

    template <int n> FERMIBOSE_FUNCTION real at() const {
        constexpr real value = real(term<n>());
        return value;
    }
};

// x^(−1/3), in place of the shaders' function. A number's bits are nearly its logarithm, so a third of them give a seed
// that is within 3.5%, and in a few cycles.
template <class real> FERMIBOSE_FUNCTION real inverse_cube_root(real x) {
    using B = Bits<real>;
    constexpr auto offset = typename B::Word(4.0 / 3 * (B::bias - 0.0497) * double(B::fraction + 1));
    const real seed = with_bits_of<real>(offset - word_of(x) / 3);
    const real residual = 1 - rounded(x * seed) * (seed * seed);
    return seed + seed * residual * estrin<0, sizeof(real) == 8 ? 15 : 6>(CubeRootSeries<real>{}, residual);
}

// Sums along x of `width` powers of y, from the n-th on, side by side. No function takes or returns a bare vector, so
// there may be wide ones where only the caller has AVX.
#if FERMIBOSE_HOST_VECTORS
#if defined(__AVX__) || defined(FERMIBOSE_WIDE_VECTORS)
constexpr int vector_bytes = 32;
#else
constexpr int vector_bytes = 16;
#endif

template <class real, class P, int order, int n> struct Columns {
    using Vector = typename VectorOf<real, vector_bytes>::Type;
    static constexpr int width = vector_bytes / sizeof(real);
    Vector sums;

    // Takes the terms of x^m.
    template <int m, int... lane> FERMIBOSE_FUNCTION void start() {
        if constexpr (sizeof...(lane) == width) {
            sums = Vector{real(Term<P, m, n + lane, order>::value)...};
        } else {
            start<m, lane..., sizeof...(lane)>();
        }
    }

    template <int lane> FERMIBOSE_FUNCTION real at() const { return sums[lane]; }
};
#else
template <class real, class P, int order, int n> struct Columns {
    static constexpr int width = 1;
    real sums;

    template <int m> FERMIBOSE_FUNCTION void start() { sums = real(Term<P, m, n, order>::value); }

    template <int lane> FERMIBOSE_FUNCTION real at() const { return sums; }
};
#endif

// Horner's rule in x², on every second term from `first` on. A product of x and a constant would wait as long in Estrin's
// scheme, and take more instructions.
template <int first, int count, class Part, class real> FERMIBOSE_FUNCTION void sum_every_second(Part &part, real square) {
    part.template start<first>();
    if constexpr (first + 2 < count) {
        Part higher;
        sum_every_second<first + 2, count>(higher, square);
        part.sums = higher.sums * square + part.sums;
    }
}

// A polynomial's derivative of this order by x, at one centred x: its terms along y.
template <class real, class P, int order> struct AtX {
    real terms[P::columns];

    FERMIBOSE_FUNCTION explicit AtX(real x) { sum_columns<0>(x); }

    template <int n> FERMIBOSE_FUNCTION void sum_columns(real x) {
        using Part = Columns<real, P, order, n>;
        Part even, odd;
        sum_every_second<0, P::rows - order>(even, x * x);
        sum_every_second<1, P::rows - order>(odd, x * x);
        even.sums = odd.sums * x + even.sums;
        keep<n, 0>(even);
        if constexpr (n + Part::width < P::columns) {
            sum_columns<n + Part::width>(x);
        }
    }

    template <int n, int lane, class Part> FERMIBOSE_FUNCTION void keep(const Part &part) {
        terms[n + lane] = part.template at<lane>();
        if constexpr (lane + 1 < Part::width && n + lane + 1 < P::columns) {
            keep<n, lane + 1>(part);
        }
    }

    template <int n> FERMIBOSE_FUNCTION real at() const { return terms[n]; }
};

template <class real, class P> FERMIBOSE_FUNCTION Jet<real> uncentred_jet(P, real x, real y) {
    const auto plain = with_derivatives<P::columns>(AtX<real, P, 0>(x), y);
    const auto by_x = with_derivatives<P::columns>(AtX<real, P, 1>(x), y);
    return {plain.x, by_x.x, plain.y, estrin<0, P::columns>(AtX<real, P, 2>(x), y), by_x.y, plain.z};
}

template <class real, class P> FERMIBOSE_FUNCTION Jet<real> jet(P polynomial, real x, real y) {
    return uncentred_jet(polynomial, x - real(0.5), y - real(0.5));
}

template <class real, class P> FERMIBOSE_FUNCTION real value_within(P polynomial, real x, real y, real) {
    return jet(polynomial, x, y).value;
}

// A polynomial at one y: its terms along x.
template <class real, class P> struct AlongX {
    real terms[P::rows];

    template <int m = 0> FERMIBOSE_FUNCTION void set(real y) {
        terms[m] = estrin<0, P::columns>(Row<real, P, m>{}, y - real(0.5));
        if constexpr (m + 1 < P::rows) {
            set<m + 1>(y);
        }
    }

    template <int m> FERMIBOSE_FUNCTION real at() const { return terms[m]; }

    // The value, the slope and half the curvature.
    FERMIBOSE_FUNCTION Vector3<real> at(real x) const {
        const auto sums = with_derivatives<P::rows>(*this, x - real(0.5));
        return {sums.x, sums.y, real(0.5) * sums.z};
    }
};
#endif

// Polynomials: their terms run from the highest powers down, along y within each power of x.
struct pressure_fit_terms {
    static constexpr int rows = 10, columns = 7;
    static constexpr double terms[] = {
        -2.2016604227612806e0, -4.96262569136902e0, 5.888449579894512e-1, 1.3458307872461859e0,
        1.346599016688259e-1, -3.1236179065418845e-1, 2.5807117127916257e-1, 1.1445309480175618e0,
        2.6355609105342843e0, -4.285402455967855e-1, -7.522284432460467e-1, -3.549627361335439e-2,
        1.1082079896241481e-1, -3.3465164507444456e-1, 8.171157026195441e-1, 1.9637165796474747e0,
        -1.719081418468278e-1, -5.087025579289417e-1, 5.93699223901325e-2, 7.94217466955871e-2,
        1.6598304199777658e-1, -4.4796960388487417e-1, -1.1144530124004e0, 1.797797478994383e-1,
        3.3601353861181593e-1, -6.570703061179728e-2, 1.0183006021414087e-1, -1.5870653215793595e-1,
        -1.4578984663302186e-1, -2.3046258862767122e-1, 1.3797297014358278e-2, 4.897240350583054e-2,
        4.521094368036849e-2, -6.075406262846883e-2, 2.345873847875879e-1, 1.07811518570048e-1,
        1.6761763684316788e-1, -2.7278826779881804e-2, -2.027914786109708e-2, -7.607461070451205e-2,
        1.1491777274114767e-1, -2.913342844780331e-1, 5.396478341333277e-3, -2.6524876180438195e-2,
        -1.2838569670571509e-2, -2.6599930513580894e-2, -2.464857611160287e-2, -1.3984505283727877e-1,
        4.4263293591721364e-1, 4.752631023760279e-3, 1.563340126652535e-2, 8.871410276390268e-3,
        8.297505920386117e-2, 1.9225763454991718e-2, -2.5852584446974358e-2, -8.241137735215194e-1,
        -4.02337166277143e-2, 1.734352604408565e-2, -5.334954681816112e-2, 2.2898401918816036e-2,
        -3.234866213344623e-1, 4.001246017066779e0, 4.701194115900868e0, 2.2591123538897948e-2,
        -1.117463126936856e-2, 5.182999389781187e-2, -1.0859323141659491e-1, 1.3575094529109564e0,
        5.820157033923687e0, 1.2635962364006279e1,
    };
};

struct dilute_pressure_fit_terms {
    static constexpr int rows = 5, columns = 7;
    static constexpr double terms[] = {
        5.178873846197131e0, 1.0807460465105546e1, -1.658739505688008e0, -2.96145195985956e0,
        -1.0101263939975416e0, 1.400681580108744e0, -3.4867602538659264e0, -1.3188565950112354e0,
        -2.3552881054003088e0, 3.771690968403311e-1, 5.445327727330395e-1, 5.570486056031567e-1,
        -8.989838206467994e-1, 2.5555122193901028e0, 2.4430685281059178e-1, 3.21772218347809e-1,
        -2.4830053417541194e-2, 9.230630586209186e-2, -1.7660165226888763e-1, 4.667548008942008e-1,
        -2.2900777730542896e0, -8.249136416436369e-2, -3.9654557066502366e-2, -6.438320710683647e-2,
        -7.509448784250672e-2, -3.037363405841551e-1, 3.867311513540308e0, 5.923010529853838e0,
        4.537894550556993e-2, -1.0541422752315451e-2, 7.862320539202187e-2, -9.873917835191923e-2,
        1.5053910602773204e0, 4.020483121268316e0, 1.0273708353359124e1,
    };
};

struct classical_pressure_fit_terms {
    static constexpr int rows = 1, columns = 7;
    static constexpr double terms[] = {
        4.990343297542131e-2, -7.711452241935035e-3, 8.15193666555416e-2, -9.511402844985639e-2,
        1.5190806064856108e0, 3.8416460237997803e0, 9.992880686805773e0,
    };
};

struct hot_pairs_fit_terms {
    static constexpr int rows = 13, columns = 7;
    static constexpr double terms[] = {
        -1.1145252706178728e2, -1.317281398890938e2, -5.54915606225106e1, -2.3814819871534603e1,
        -1.1867470550763333e1, -2.0926362802908263e0, 3.706987675309099e-2, 1.3072579321745565e2,
        1.420223938628112e2, 7.05010020879686e1, 4.215090383039657e1, 1.763069572657863e1,
        1.7397056651599114e0, -2.80501166614884e-1, 1.3396258307362233e1, 1.1125123497759082e1,
        -2.64976017574026e1, -2.688615957783316e1, -4.6794535645424515e0, 1.6390195907503422e0,
        4.228630180342937e-1, -5.9099611095677524e1, -4.6359891014097755e1, 1.7553697215784978e0,
        -5.352529344860253e-1, -7.205934244514958e0, -2.7341934485989077e0, -2.6517494724570934e-1,
        4.221242099733179e0, -5.641039660458477e0, -5.036653376131266e-1, 9.047354255318934e0,
        5.688689275866364e0, 1.1280633946683822e0, 5.92959335052878e-2, 1.4655722560847977e1,
        1.5802228900113189e1, 1.0989365914608835e0, -3.31044785537382e0, -9.082107020951729e-1,
        -1.7383125195625314e-2, 8.599853782881315e-4, -3.806475261222599e0, -3.5986155745639463e0,
        -1.2385258788682654e0, -9.725774111167382e-1, -6.583759019815976e-1, -1.321969248935212e-1,
        7.754263395260978e-3, -5.793136397753599e-1, 7.650921723347404e-2, 1.144877497725707e0,
        9.83989043378407e-1, 3.0839797245074824e-1, 3.8854023667611354e-3, -3.1749204399922834e-2,
        2.9942785605543417e-2, -3.764135641260824e-1, -4.916543870090934e-1, -2.64857081781774e-1,
        -7.904722008192723e-2, 6.113536864941097e-3, 4.906473547902153e-2, 1.4869221980339423e-1,
        1.7083132907339643e-1, 1.0009024211042208e-1, 3.264868801285713e-2, -1.1947575700059975e-2,
        -3.4128966469299506e-2, -8.32082548179604e-2, -2.83502029332278e-2, -2.0871583258683375e-3,
        -2.338747701709073e-2, 2.8302160103236714e-2, -3.0600854840274368e-2, -2.3941063018658372e-2,
        -1.3408946926154322e-1, -5.935934171162463e-3, -2.3953706626418446e-3, -8.647492593897516e-4,
        -4.342229213832894e-3, 1.6934178374895855e-2, -6.555467799731361e-2, -4.076815649943838e-1,
        2.0926749898191282e-3, -1.949516793819778e-3, 6.169392288255102e-3, -2.367964115325177e-2,
        -8.250865227646874e-2, 1.138534554003742e-1, 1.6080896270552056e-1,
    };
};

struct ratio_fit_float_terms {
    static constexpr int rows = 12, columns = 7;
    static constexpr double terms[] = {
        8.097140213668766e0, 2.559824632512892e1, 9.371636462874683e0, -1.884923529196898e1,
        -1.4112975797277587e1, -8.11900658590661e0, 8.134196123239771e-1, 3.2799071138865843e0,
        -2.000527902818976e1, -6.13192835846445e0, 7.060473798678313e0, 5.706135489540772e0,
        4.7321609865156833e-1, -8.091623590629178e-2, -1.2209933469262154e1, -8.175150679321732e0,
        2.627102591683922e0, 3.7866131184433733e0, 3.8834824532785044e0, 6.319737784588318e0,
        -5.480690693701262e-1, 5.241317910766656e0, 7.401798642795117e0, -2.9381436187535743e0,
        -2.37717790666486e0, 1.7093283270540356e0, 2.469140636586621e0, -1.339649101526283e-2,
        -2.4627811747018336e-1, 7.354722642021922e-1, 1.966070758354181e0, 5.977536165786903e-1,
        -7.696641734430141e-1, -1.6819959925403443e0, 4.0311199437722336e-2, -1.4188577738677877e0,
        5.589710560922989e-1, -4.413121190920951e-1, -3.397920403718727e-1, 4.7680605628823947e-1,
        -8.673853317428398e-1, -1.1435552842280668e-1, 2.3299903221567706e0, -2.009593580322575e0,
        -2.3872027083240518e-1, 7.375585708642094e-1, -7.066155059664174e-1, -1.0626989079883833e0,
        -1.1277116345090586e-1, -7.723092602706356e-1, 2.1829064124887793e-1, 7.846362462326633e-1,
        -8.862060461040381e-1, 1.5316215189233032e-1, -5.7537317534156154e-2, 1.202679473555826e-1,
        -4.522110582149345e-1, 7.301386128102278e-1, -6.366445623531933e-1, 3.96985577674581e-1,
        1.1615747080960429e-1, -2.8469914408547287e-1, 2.992842905866292e-1, 2.2473986442951327e-1,
        -2.1380844990885978e-1, 2.198441879273811e-2, 1.6054570874261476e-1, -3.440757991826033e-1,
        6.279398368112863e-1, -1.1212169153088243e-1, 1.6099108471705516e-2, -5.863681219537017e-2,
        1.1571065895526002e-1, -1.6775284166585605e-1, 1.9222718637886327e-1, -4.871702169578817e-3,
        -4.7239844468188946e-1, -1.1875074207358248e-2, 2.0144569149899403e-2, -2.5906082595911546e-2,
        3.1084378900003186e-2, -2.6165853016954874e-2, -7.443060503189958e-2, 5.901998047702188e-1,
    };
};

struct ratio_fit_double_terms {
    static constexpr int rows = 13, columns = 8;
    static constexpr double terms[] = {
        6.015819901377493e1, -2.323489032485132e1, -7.855176036146923e1, 8.478583665026884e0,
        3.908383422154026e1, 1.2796085116381976e1, -9.956308544283333e0, 1.8938899782267207e0,
        -4.288832263680354e1, 1.4817697435509839e1, 5.09982873159019e1, 6.237187642555485e0,
        -2.7154754688858347e1, -1.443478778990489e1, -7.150508347083978e0, 6.063616664379828e-1,
        -2.1414576706566148e1, 1.944923230513036e1, 2.800352435826916e1, -1.1730974239491795e1,
        -2.053005627647739e1, -4.092603966841672e0, 7.921309395267239e0, -1.4991877768396755e0,
        1.8522723899131044e1, -1.573987521836134e1, -2.0769791967803926e1, 4.312088015831855e0,
        8.886800189400422e0, 4.160601094416762e0, 5.666684282110886e0, -4.0545138020503e-1,
        -1.7797031095277092e0, 3.616795806356352e-1, -2.447975971421153e0, -1.3311069161402145e0,
        4.787107251764194e0, 4.504880799902987e0, 3.831612244100415e-1, 3.8478665660670014e-1,
        3.2670252582730637e0, 4.180224280806022e-1, 3.6025113193808167e-1, 1.6465591241227704e0,
        -2.2852471285050502e-1, -8.523039309050002e-1, -1.5312093397598667e0, 4.556429995834332e-3,
        -1.7090313206162375e0, -4.415242510023776e-1, 2.6476205317241135e0, -7.662290905443194e-1,
        -1.3459549360399425e0, 1.1882750172468992e-1, -5.932927433603956e-1, -1.6595258072659758e-1,
        -2.0298595696571446e0, 2.23322132401014e0, -1.2178126579988369e0, -1.9761702574788254e-1,
        7.312691833669247e-1, -6.975848720090491e-1, -1.0763015826595397e0, -1.088256167815402e-1,
        1.3370763343438177e0, -9.172975127432423e-1, -4.4582068506251893e-1, 8.360146675501979e-1,
        -7.611436943586294e-1, 1.715511145647751e-1, -7.573938203690433e-2, 1.2331747751284211e-1,
        1.3813671211259693e-1, -4.350080807515062e-1, 6.72243700928057e-1, -6.431537865210029e-1,
        4.003930939807114e-1, 1.1615661710728117e-1, -2.8419021694263374e-1, 2.9910083223257333e-1,
        -1.9981230494527574e-1, 2.3698627891010535e-1, -1.2420590673167456e-1, 1.7436616540633037e-2,
        1.4844907395132015e-1, -3.4415630019273696e-1, 6.286261676858133e-1, -1.1219104035188839e-1,
        1.2128789508207014e-2, 1.4731663849255788e-2, -6.397299434887195e-2, 1.1622438754172774e-1,
        -1.6704293152907337e-1, 1.9218716710610892e-1, -4.901382880642531e-3, -4.7239557081019756e-1,
        5.634678851297532e-3, -1.2224674871132699e-2, 1.7661296487919264e-2, -2.5774135116798613e-2,
        3.139799794295677e-2, -2.617646410988358e-2, -7.44414333514075e-2, 5.902001940023546e-1,
    };
};

struct dilute_fit_float_terms {
    static constexpr int rows = 1, columns = 7;
    static constexpr double terms[] = {
        4.980531112745064e-3, 2.4069612476238437e-3, 6.548219607168938e-3, 2.8425484773184843e-4,
        1.2375377365331722e-1, 1.2697914169588992e-1, 9.289737034720335e-1,
    };
};

struct dilute_fit_double_terms {
    static constexpr int rows = 1, columns = 8;
    static constexpr double terms[] = {
        3.334651509975637e-3, 5.036205177706535e-3, 9.453375103162941e-4, 6.52726369481364e-3,
        4.6706031340033784e-4, 1.2375574364562408e-1, 1.2697344050205459e-1, 9.289736761027365e-1,
    };
};

struct along_x_float_terms {
    static constexpr int rows = 6, columns = 5;
    static constexpr double terms[] = {
        2.0226068830107575e1, -8.05278931616073e0, -1.385488236119674e1, 4.732473880101009e0,
        1.8286749374517632e0, 1.3286393991982166e1, -7.86290696320283e0, -5.3777572583346185e0,
        2.2314443675963274e0, 8.108054071601003e-1, -1.1182171734560846e0, 3.5050515303080254e0,
        -2.882552188363908e0, -3.8670535295451813e-1, 6.490048409332956e-1, -1.1184110234538331e0,
        6.704295400693658e-1, 4.420660867919243e-1, -4.307019009125687e-1, -2.3966117918724517e-1,
        1.7678819139309537e-1, -7.068671609634698e-1, 1.6251113703617843e0, -2.1031299899257387e0,
        5.89678772966546e-1, 3.1419669580481646e-2, -8.547661694176063e-2, -2.2052178860410482e-1,
        9.13381924396817e-1, -1.3597389649137792e0,
    };
};

struct along_x_double_terms {
    static constexpr int rows = 9, columns = 6;
    static constexpr double terms[] = {
        2.6002853092203907e2, -4.3000516482107065e2, 2.093844297220751e2, 7.0812988898598235e0,
        -1.2769329687223797e1, -4.0509491435850595e0, 1.756161706256409e2, -2.2756548602372388e2,
        7.448944991228842e1, 1.5370793416419154e1, -2.008990587258129e0, -1.8471807339267243e0,
        -4.4337672990004876e1, 9.529047935311293e1, -6.581230563597495e1, 8.328366635338629e0,
        6.123445189260855e0, 7.143294473062602e-1, -5.376729629484643e1, 7.564837083625935e1,
        -2.76958330554939e1, -8.428299966054325e0, 4.400665782381976e0, 1.3293396277157181e0,
        -3.21200111572729e0, -4.148507264138175e-1, 4.947681792583962e0, -3.7907298996181757e0,
        5.024104490037808e-1, 1.6181144923756324e-1, 5.91618524813995e0, -1.0728560600251873e1,
        8.699335338677582e0, -3.6201349044523674e0, -5.197150694494226e-1, 5.869278146429534e-1,
        5.952301466824834e-1, -8.880484768602426e-1, 2.933280110689013e-1, 1.914778106828618e-1,
        -3.259092465595085e-1, -1.967069570942794e-1, -1.8453726006484422e-1, 5.828014061549036e-1,
        -9.451626202631757e-1, 1.6334954970419469e0, -2.092785367281355e0, 5.961127709918645e-1,
        -4.640715042944861e-2, 8.981027698241138e-2, -1.1176754299343909e-1, -2.1436350069160606e-1,
        9.126958247974033e-1, -1.359869352548391e0,
    };
};

struct exp_series_float_terms {
    static constexpr int rows = 1, columns = 6;
    static constexpr double terms[] = {
        1.984126984126984e-4, 1.388888888888889e-3, 8.333333333333333e-3, 4.1666666666666664e-2,
        1.6666666666666666e-1, 5e-1,
    };
};

struct exp_series_double_terms {
    static constexpr int rows = 1, columns = 11;
    static constexpr double terms[] = {
        2.08767569878681e-9, 2.505210838544172e-8, 2.7557319223985894e-7, 2.7557319223985893e-6,
        2.48015873015873e-5, 1.984126984126984e-4, 1.388888888888889e-3, 8.333333333333333e-3,
        4.1666666666666664e-2, 1.6666666666666666e-1, 5e-1,
    };
};

struct fugacity_series_float_terms {
    static constexpr int rows = 1, columns = 9;
    static constexpr double terms[] = {
        5.56481099e-4, -1.01066488e-3, 1.56887221e-3, -3.05172902e-3,
        6.2812512e-3, -1.36910863e-2, 3.32394845e-2, -9.84829916e-2,
        4.81555849e-1,
    };
};

struct fugacity_series_double_terms {
    static constexpr int rows = 1, columns = 17;
    static constexpr double terms[] = {
        9.285106148525001e-6, -1.5359378224885263e-5, 1.5697337955509578e-5, -2.6520210916678586e-5,
        4.95189605119273e-5, -8.497956277099293e-5, 1.4654123954820224e-4, -2.5808704173892666e-4,
        4.6238149608329574e-4, -8.455026591234394e-4, 1.587241159680408e-3, -3.0839380571827334e-3,
        6.27995338993371e-3, -1.3688811616133107e-2, 3.3239509037965256e-2, -9.848303449166419e-2,
        4.8155584895530834e-1,
    };
};

struct ln_series_float_terms {
    static constexpr int rows = 1, columns = 5;
    static constexpr double terms[] = {
        2.222222222222222e-1, 2.857142857142857e-1, 4e-1, 6.666666666666666e-1,
        2e0,
    };
};

struct ln_series_double_terms {
    static constexpr int rows = 1, columns = 10;
    static constexpr double terms[] = {
        1.0526315789473684e-1, 1.1764705882352941e-1, 1.3333333333333333e-1, 1.5384615384615385e-1,
        1.8181818181818182e-1, 2.222222222222222e-1, 2.857142857142857e-1, 4e-1,
        6.666666666666666e-1, 2e0,
    };
};

struct fermion_guess_terms {
    static constexpr int rows = 1, columns = 7;
    static constexpr double terms[] = {
        -1.7150745e2, -2.7531999e1, 6.9282116e1, 1.4527508e1,
        -9.9548388e0, -4.7765507e0, -8.742636e-1,
    };
};

struct cold_series_terms {
    static constexpr int rows = 1, columns = 5;
    static constexpr double terms[] = {
        1.95e-2, -2.8409090909090908e-2, 4.1666666666666664e-2, -7.142857142857142e-2,
        2e-1,
    };
};

struct exchange_a_top_terms {
    static constexpr int rows = 1, columns = 5;
    static constexpr double terms[] = {
        1.7035e0, -9.227e-2, 3.04363e0, 0e0,
        7.5e-1,
    };
};

struct exchange_a_bottom_terms {
    static constexpr int rows = 1, columns = 3;
    static constexpr double terms[] = {
        5.1105e0, 8.31051e0, 1e0,
    };
};

struct exchange_b_top_terms {
    static constexpr int rows = 1, columns = 3;
    static constexpr double terms[] = {
        1.148889e0, 1.2070873e1, 3.41308e-1,
    };
};

struct exchange_b_bottom_terms {
    static constexpr int rows = 1, columns = 3;
    static constexpr double terms[] = {
        1.326623e0, 1.0495346e1, 1e0,
    };
};

struct exchange_d_top_terms {
    static constexpr int rows = 1, columns = 3;
    static constexpr double terms[] = {
        1.489056e0, 1.6996055e1, 6.14925e-1,
    };
};

struct exchange_d_bottom_terms {
    static constexpr int rows = 1, columns = 3;
    static constexpr double terms[] = {
        1.22184e0, 1.010935e1, 1e0,
    };
};

struct exchange_e_top_terms {
    static constexpr int rows = 1, columns = 3;
    static constexpr double terms[] = {
        1.78484e-1, 2.522206e0, 5.39409e-1,
    };
};

struct exchange_e_bottom_terms {
    static constexpr int rows = 1, columns = 3;
    static constexpr double terms[] = {
        1.46319e-1, 2.555501e0, 1e0,
    };
};

struct weak_series_terms {
    static constexpr int rows = 1, columns = 14;
    static constexpr double terms[] = {
        1.370818879652613e-19, -5.214462808913644e-1, -2.6633052518965054e-17, 3.9904984936919774e-1,
        5.282222082928069e-15, -3.1405611985306975e-1, -1.0775733049173261e-12, 2.5827148534417216e-1,
        2.289843272949318e-10, -2.3087879786901322e-1, -5.190311418685121e-8, 2.528146180962756e-1,
        1.3235294117647058e-5, -5.773502691896257e-1,
    };
};

struct oscillator_series_terms {
    static constexpr int rows = 1, columns = 9;
    static constexpr double terms[] = {
        -1.3884130493737299e-9, 1.5661391322766983e-8, -1.803670234005331e-7, 2.1377799155576935e-6,
        -2.6455026455026456e-5, 3.527336860670194e-4, -5.555555555555556e-3, 1.6666666666666666e-1,
        0e0,
    };
};

struct lattice_top_terms {
    static constexpr int rows = 1, columns = 9;
    static constexpr double terms[] = {
        5.8356e-11, 0e0, 3.9247e-7, 0e0,
        5.01813e-4, 5.4814e-3, 5.93586e-1, 1.839e-1,
        1e0,
    };
};

struct lattice_bottom_terms {
    static constexpr int rows = 1, columns = 12;
    static constexpr double terms[] = {
        2.78772068286e-13, 0e0, 1.8669852845800003e-9, 0e0,
        2.19749e-6, 5.11148e-5, 3.97355e-4, 4.09484e-2,
        0e0, 7.07997e0, 0e0, 2.6166e2,
    };
};

struct cold_lattice_top_terms {
    static constexpr int rows = 1, columns = 9;
    static constexpr double terms[] = {
        1e0, 1.839e-1, 5.93586e-1, 5.4814e-3,
        5.01813e-4, 0e0, 3.9247e-7, 0e0,
        5.8356e-11,
    };
};

struct cold_lattice_bottom_terms {
    static constexpr int rows = 1, columns = 12;
    static constexpr double terms[] = {
        2.6166e2, 0e0, 7.07997e0, 0e0,
        4.09484e-2, 3.97355e-4, 5.11148e-5, 2.19749e-6,
        0e0, 1.8669852845800003e-9, 0e0, 2.78772068286e-13,
    };
};

} // namespace detail

// ---- eos: ionised stellar matter, in cgs.

// What a state is given by: the density with one of the first five, or the pressure with the temperature or the entropy.
enum class Given { temperature, energy, enthalpy, pressure, entropy, pressure_temperature, pressure_entropy };

// The domain, in g/cm³ and K.
namespace domain {
constexpr double density_min = 1e-20, density_max = 1e16;
constexpr double temperature_min = 1e2, temperature_max = 2e13;
constexpr double abar_min = 1e-2, abar_max = 1e4;
} // namespace domain

// A floor or a ceiling of 0 is none. Settings that contradict each other give every cell the status invalid_input.
template <class Real> struct Settings {
    bool coulomb = false, radiation = true, ions = true;
    Real floor = 0, ceiling = 0;
};

// In place of those, these take the ions as a Coulomb liquid that freezes. They are a type of their own, so that other calls
// compile none of that. They do not convert to `Settings`, which would silently give other ions.
template <class Real> struct DenseIonSettings {
    bool radiation = true;
    Real floor = 0, ceiling = 0;
};

namespace detail {

template <class Real, class Options> constexpr bool has_dense_ions = __is_base_of(DenseIonSettings<Real>, Options);

// All that a kernel needs of either kind of settings at run time.
template <class Real> FERMIBOSE_FUNCTION Settings<Real> switches_of(Settings<Real> settings) { return settings; }
template <class Real> FERMIBOSE_FUNCTION Settings<Real> switches_of(DenseIonSettings<Real> dense) {
    return {false, dense.radiation, true, dense.floor, dense.ceiling};
}

} // namespace detail

// Every field. In float, a field that is beyond the range is infinite.
template <class Real> struct State {
    Real density; // g/cm**3
    Real temperature; // K
    Real chemical_potential; // erg
    Real pressure; // erg/cm**3
    Real ds_dt; // erg/(g*K**2)
    Real energy; // erg/g
    Real entropy; // erg/(g*K)
    Real enthalpy; // erg/g
    Real cv; // erg/(g*K)
    Real cp; // erg/(g*K)
    Real gamma1;
    Real gamma3;
    Real nabla_ad;
    Real sound_speed; // cm/s
    Real sound_speed_relativistic; // cm/s
    Real eta;
    Real n_electron; // 1/cm**3
    Real n_positron; // 1/cm**3
    Real dp_drho; // erg/g
    Real dp_dt; // erg/(cm**3*K)
    Real de_drho; // erg*cm**3/g**2
    Real de_dt; // erg/(g*K)
    Real pressure_electron; // erg/cm**3
    Real pressure_ion; // erg/cm**3
    Real pressure_radiation; // erg/cm**3
    Real pressure_coulomb; // erg/cm**3
    Real abar;
    Real zbar;
    Real ye;
    Real chi_rho;
    Real chi_t;
    Real gamma2;
    Real ds_drho; // erg*cm**3/(g**2*K)
    Real dh_drho; // erg*cm**3/g**2
    Real dh_dt; // erg/(g*K)
    Real dp_dabar; // erg/cm**3
    Real dp_dzbar; // erg/cm**3
    Real de_dabar; // erg/g
    Real de_dzbar; // erg/g
    Real ds_dabar; // erg/(g*K)
    Real ds_dzbar; // erg/(g*K)
    Real coupling;
    Real dp_de; // g/cm**3
    Real dp_drho_e; // erg/g
    Real energy_electron; // erg/g
    Real energy_ion; // erg/g
    Real energy_radiation; // erg/g
    Real energy_coulomb; // erg/g
    Real entropy_electron; // erg/(g*K)
    Real entropy_ion; // erg/(g*K)
    Real entropy_radiation; // erg/(g*K)
    Real entropy_coulomb; // erg/(g*K)
    Real free_energy; // erg/g
    Real deta_drho; // cm**3/g
    Real deta_dt; // 1/K
    Real dmu_drho; // erg*cm**3/g
    Real dmu_dt; // erg/K
    Real dh_dabar; // erg/g
    Real dh_dzbar; // erg/g
    Real solid_fraction;
    int status;
};

// The names of those fields. Join several with |. Their numbers may change between releases.
enum class Field : unsigned long long {
    density = 1ull << 0,
    temperature = 1ull << 1,
    chemical_potential = 1ull << 2,
    pressure = 1ull << 3,
    ds_dt = 1ull << 4,
    energy = 1ull << 5,
    entropy = 1ull << 6,
    enthalpy = 1ull << 7,
    cv = 1ull << 8,
    cp = 1ull << 9,
    gamma1 = 1ull << 10,
    gamma3 = 1ull << 11,
    nabla_ad = 1ull << 12,
    sound_speed = 1ull << 13,
    sound_speed_relativistic = 1ull << 14,
    eta = 1ull << 15,
    n_electron = 1ull << 16,
    n_positron = 1ull << 17,
    dp_drho = 1ull << 18,
    dp_dt = 1ull << 19,
    de_drho = 1ull << 20,
    de_dt = 1ull << 21,
    pressure_electron = 1ull << 22,
    pressure_ion = 1ull << 23,
    pressure_radiation = 1ull << 24,
    pressure_coulomb = 1ull << 25,
    abar = 1ull << 26,
    zbar = 1ull << 27,
    ye = 1ull << 28,
    chi_rho = 1ull << 29,
    chi_t = 1ull << 30,
    gamma2 = 1ull << 31,
    ds_drho = 1ull << 32,
    dh_drho = 1ull << 33,
    dh_dt = 1ull << 34,
    dp_dabar = 1ull << 35,
    dp_dzbar = 1ull << 36,
    de_dabar = 1ull << 37,
    de_dzbar = 1ull << 38,
    ds_dabar = 1ull << 39,
    ds_dzbar = 1ull << 40,
    coupling = 1ull << 41,
    dp_de = 1ull << 42,
    dp_drho_e = 1ull << 43,
    energy_electron = 1ull << 44,
    energy_ion = 1ull << 45,
    energy_radiation = 1ull << 46,
    energy_coulomb = 1ull << 47,
    entropy_electron = 1ull << 48,
    entropy_ion = 1ull << 49,
    entropy_radiation = 1ull << 50,
    entropy_coulomb = 1ull << 51,
    free_energy = 1ull << 52,
    deta_drho = 1ull << 53,
    deta_dt = 1ull << 54,
    dmu_drho = 1ull << 55,
    dmu_dt = 1ull << 56,
    dh_dabar = 1ull << 57,
    dh_dzbar = 1ull << 58,
    solid_fraction = 1ull << 59,
};

FERMIBOSE_FUNCTION constexpr Field operator|(Field some, Field others) {
    return Field(static_cast<unsigned long long>(some) | static_cast<unsigned long long>(others));
}

namespace detail {

// A struct with one member, under the name of the field, if that is wanted. Else it is empty.
template <class Real, Field wanted, Field field, bool is_wanted = has_any<wanted, field>> struct Member {};

#define FERMIBOSE_MEMBER(name) \
    template <class Real, Field wanted> struct Member<Real, wanted, Field::name, true> { Real name; }
FERMIBOSE_MEMBER(density);
FERMIBOSE_MEMBER(temperature);
FERMIBOSE_MEMBER(chemical_potential);
FERMIBOSE_MEMBER(pressure);
FERMIBOSE_MEMBER(ds_dt);
FERMIBOSE_MEMBER(energy);
FERMIBOSE_MEMBER(entropy);
FERMIBOSE_MEMBER(enthalpy);
FERMIBOSE_MEMBER(cv);
FERMIBOSE_MEMBER(cp);
FERMIBOSE_MEMBER(gamma1);
FERMIBOSE_MEMBER(gamma3);
FERMIBOSE_MEMBER(nabla_ad);
FERMIBOSE_MEMBER(sound_speed);
FERMIBOSE_MEMBER(sound_speed_relativistic);
FERMIBOSE_MEMBER(eta);
FERMIBOSE_MEMBER(n_electron);
FERMIBOSE_MEMBER(n_positron);
FERMIBOSE_MEMBER(dp_drho);
FERMIBOSE_MEMBER(dp_dt);
FERMIBOSE_MEMBER(de_drho);
FERMIBOSE_MEMBER(de_dt);
FERMIBOSE_MEMBER(pressure_electron);
FERMIBOSE_MEMBER(pressure_ion);
FERMIBOSE_MEMBER(pressure_radiation);
FERMIBOSE_MEMBER(pressure_coulomb);
FERMIBOSE_MEMBER(abar);
FERMIBOSE_MEMBER(zbar);
FERMIBOSE_MEMBER(ye);
FERMIBOSE_MEMBER(chi_rho);
FERMIBOSE_MEMBER(chi_t);
FERMIBOSE_MEMBER(gamma2);
FERMIBOSE_MEMBER(ds_drho);
FERMIBOSE_MEMBER(dh_drho);
FERMIBOSE_MEMBER(dh_dt);
FERMIBOSE_MEMBER(dp_dabar);
FERMIBOSE_MEMBER(dp_dzbar);
FERMIBOSE_MEMBER(de_dabar);
FERMIBOSE_MEMBER(de_dzbar);
FERMIBOSE_MEMBER(ds_dabar);
FERMIBOSE_MEMBER(ds_dzbar);
FERMIBOSE_MEMBER(coupling);
FERMIBOSE_MEMBER(dp_de);
FERMIBOSE_MEMBER(dp_drho_e);
FERMIBOSE_MEMBER(energy_electron);
FERMIBOSE_MEMBER(energy_ion);
FERMIBOSE_MEMBER(energy_radiation);
FERMIBOSE_MEMBER(energy_coulomb);
FERMIBOSE_MEMBER(entropy_electron);
FERMIBOSE_MEMBER(entropy_ion);
FERMIBOSE_MEMBER(entropy_radiation);
FERMIBOSE_MEMBER(entropy_coulomb);
FERMIBOSE_MEMBER(free_energy);
FERMIBOSE_MEMBER(deta_drho);
FERMIBOSE_MEMBER(deta_dt);
FERMIBOSE_MEMBER(dmu_drho);
FERMIBOSE_MEMBER(dmu_dt);
FERMIBOSE_MEMBER(dh_dabar);
FERMIBOSE_MEMBER(dh_dzbar);
FERMIBOSE_MEMBER(solid_fraction);
#undef FERMIBOSE_MEMBER

} // namespace detail

// Like State, but with only the wanted fields. To read another is an error at compile time.
template <class Real, Field wanted> struct Fields :
    detail::Member<Real, wanted, Field::density>,
    detail::Member<Real, wanted, Field::temperature>,
    detail::Member<Real, wanted, Field::chemical_potential>,
    detail::Member<Real, wanted, Field::pressure>,
    detail::Member<Real, wanted, Field::ds_dt>,
    detail::Member<Real, wanted, Field::energy>,
    detail::Member<Real, wanted, Field::entropy>,
    detail::Member<Real, wanted, Field::enthalpy>,
    detail::Member<Real, wanted, Field::cv>,
    detail::Member<Real, wanted, Field::cp>,
    detail::Member<Real, wanted, Field::gamma1>,
    detail::Member<Real, wanted, Field::gamma3>,
    detail::Member<Real, wanted, Field::nabla_ad>,
    detail::Member<Real, wanted, Field::sound_speed>,
    detail::Member<Real, wanted, Field::sound_speed_relativistic>,
    detail::Member<Real, wanted, Field::eta>,
    detail::Member<Real, wanted, Field::n_electron>,
    detail::Member<Real, wanted, Field::n_positron>,
    detail::Member<Real, wanted, Field::dp_drho>,
    detail::Member<Real, wanted, Field::dp_dt>,
    detail::Member<Real, wanted, Field::de_drho>,
    detail::Member<Real, wanted, Field::de_dt>,
    detail::Member<Real, wanted, Field::pressure_electron>,
    detail::Member<Real, wanted, Field::pressure_ion>,
    detail::Member<Real, wanted, Field::pressure_radiation>,
    detail::Member<Real, wanted, Field::pressure_coulomb>,
    detail::Member<Real, wanted, Field::abar>,
    detail::Member<Real, wanted, Field::zbar>,
    detail::Member<Real, wanted, Field::ye>,
    detail::Member<Real, wanted, Field::chi_rho>,
    detail::Member<Real, wanted, Field::chi_t>,
    detail::Member<Real, wanted, Field::gamma2>,
    detail::Member<Real, wanted, Field::ds_drho>,
    detail::Member<Real, wanted, Field::dh_drho>,
    detail::Member<Real, wanted, Field::dh_dt>,
    detail::Member<Real, wanted, Field::dp_dabar>,
    detail::Member<Real, wanted, Field::dp_dzbar>,
    detail::Member<Real, wanted, Field::de_dabar>,
    detail::Member<Real, wanted, Field::de_dzbar>,
    detail::Member<Real, wanted, Field::ds_dabar>,
    detail::Member<Real, wanted, Field::ds_dzbar>,
    detail::Member<Real, wanted, Field::coupling>,
    detail::Member<Real, wanted, Field::dp_de>,
    detail::Member<Real, wanted, Field::dp_drho_e>,
    detail::Member<Real, wanted, Field::energy_electron>,
    detail::Member<Real, wanted, Field::energy_ion>,
    detail::Member<Real, wanted, Field::energy_radiation>,
    detail::Member<Real, wanted, Field::energy_coulomb>,
    detail::Member<Real, wanted, Field::entropy_electron>,
    detail::Member<Real, wanted, Field::entropy_ion>,
    detail::Member<Real, wanted, Field::entropy_radiation>,
    detail::Member<Real, wanted, Field::entropy_coulomb>,
    detail::Member<Real, wanted, Field::free_energy>,
    detail::Member<Real, wanted, Field::deta_drho>,
    detail::Member<Real, wanted, Field::deta_dt>,
    detail::Member<Real, wanted, Field::dmu_drho>,
    detail::Member<Real, wanted, Field::dmu_dt>,
    detail::Member<Real, wanted, Field::dh_dabar>,
    detail::Member<Real, wanted, Field::dh_dzbar>,
    detail::Member<Real, wanted, Field::solid_fraction>
{
    int status;
};

namespace detail {

// A struct with such a member is copied one member at a time, so that each can stay in a register or be dropped. GCC
// would copy a large one as a block of memory, which costs a tenth of a cell's time.
struct Memberwise {
    FERMIBOSE_FUNCTION Memberwise() {}
    FERMIBOSE_FUNCTION Memberwise(const Memberwise &) {}
    FERMIBOSE_FUNCTION Memberwise &operator=(const Memberwise &) { return *this; }
};

// The structs of the shaders. Every mode has the same ones.
template <class real> struct Structs {
    using vec2 = Vector2<real>;
    using Curve = Vector3<real>;
    using Gradient = Vector4<real>;
    using Scaled = detail::Scaled<real>;

    // eˣ = 2^exponent (1 + reduced + tail).
    struct Exponential {
        real exponent;
        real reduced;
        real tail;
    };

    // Where a state is wanted, by the density of the particles less that of the antiparticles.
    struct AtDensity {
        // It may be zero only if `has_pairs`.
        Scaled rho;
        real t;
        // Whether antiparticles count.
        bool has_pairs;
    };

    // Second derivatives of the pressure, per particle, in forms that neither degeneracy nor dilution cancels.
    struct SecondDerivatives {
        // ∂psi/∂ln rho at fixed t.
        real dpsi_dlnrho;
        // ∂ln rho/∂ln t at fixed mu.
        real dlnrho_dlnt;
        real cv;
        // At fixed rho.
        real dp_dt;
    };

    // The thermodynamics of particles alone, or of antiparticles alone. rho, p, u and s are per volume.
    struct State {
        real psi;
        // The binary exponent that rho, p, u and s share.
        real exponent;
        real rho;
        real p;
        real u;
        real s;
        SecondDerivatives second;
    };

    // y = g/(1 + g), and the factor (g(1 + g))^(3/2) that all densities share.
    struct Relativity {
        real y;
        real one_minus_y;
        Scaled volume;
    };

    // A reduced density: one in units of (g(1 + g))^(3/2), the volume that thermal momenta fill. y = g/(1 + g).
    struct Reduced {
        Scaled density;
        real y;
        real one_minus_y;
    };

    // A point at which to evaluate a gas.
    struct Potential {
        real psi;
        // mu/t, at least MU_OVER_T_FLOOR in size. It holds the digits that psi = (mu − 1)/t loses in a hot, thin plasma.
        real mu_over_t;
        real t;
        // Whether antiparticles count.
        bool has_pairs;
    };

    // A whole gas. The densities share one binary exponent.
    struct Gas {
        real exponent;
        // The density of the more numerous species, and that less the other's.
        real majority;
        real net;
        // The pressure, the energy less the rest energy of `net`, and the entropy.
        real p;
        real u;
        real s;
        // 1/(t ∂net/∂mu), whose exponent is the opposite of the others'.
        real dpsi_drho;
        // t ∂net/∂t and t ∂s/∂t at fixed mu.
        real drho_dt;
        real ds_dt;
        real cv;
        // ∂p/∂t at fixed net density.
        real dp_dt;
    };

    // What the move did.
    struct Move {
        // The given density over the gas's power of two.
        real given_rho;
        real psi_step;
        // Whether the state was too far off.
        bool failed;
    };

    // The gas at a given density. The move leaves `net`, `mu_over_t` and what is odd in mu as they were evaluated.
    struct Solution {
        Potential at;
        Gas gas;
        Move moved;
    };

    // One degeneracy in its several variables: with r = √(1 + f/a), psi = 2r + l and l = ln((r − 1)/(r + 1)) (eq. 15).
    struct Degeneracy {
        real psi;
        Scaled f;
        real r;
        real l;
    };

    // A degeneracy and a temperature, in the variables of the pressure polynomial.
    struct Point {
        real psi;
        real r;
        real over_r;
        // 1 − x psi/2r, which is of order 1/f when degenerate.
        real entropy_factor;
        real x;
        real one_minus_x;
        real y;
        real one_minus_y;
        // W = x g^(5/2) (1 + g)^(3/2), and W/t, over 2^exponent.
        real energy_scale;
        real number_scale;
        real exponent;
    };

    // With p = W Q: ∂p/∂ln f = W (1 − x) dp_dlnf, ∂p/∂ln g = W dp_dlng, and t rho = W density/r.
    struct Slopes {
        // ∂ln W/∂ln g.
        real dlnw_dlng;
        real dp_dlnf;
        real dp_dlng;
        real density;
    };

    // A closed form for f with the right powers in all four limits, and the variables in which the rest is a polynomial.
    struct Estimate {
        Scaled f;
        real x;
        real y;
    };

    // A composition: the mean mass number of the ions, and the net electrons per baryon.
    struct Mixture {
        real abar;
        // 1/abar.
        real sumy;
        real ye;
    };

    // What a cell has that does not depend on its temperature: number densities, and `per_baryon` = 1/`baryons`.
    struct Matter {
        real baryons;
        real per_baryon;
        real ions;
        // Net electrons.
        real electrons;
        real abar;
        // Γ at t = 1.
        real coupling;
    };

    // The electrons and positrons together. p, u and s are their pressure, energy and entropy per volume.
    struct HotPairs {
        // μ/mc², and (μ − mc²)/kT.
        real mu;
        real psi;
        real p;
        real u;
        real s;
        // The heat capacity and ∂p/∂t, at fixed density.
        real cv;
        real dp_dt;
        // ∂psi/∂n at fixed t, and −∂mu/∂t at fixed n.
        real dpsi_drho;
        real ds_drho;
    };

    // The electrons and positrons together. p, u and s are their pressure, energy and entropy per volume.
    struct Electrons {
        real t;
        real psi;
        real p;
        real u;
        real s;
        // The heat capacity and ∂p/∂t, at fixed density.
        real cv;
        real dp_dt;
        // ∂psi/∂ln rho at fixed t, and −∂mu/∂t at fixed rho.
        real dpsi_dlnrho;
        real ds_drho;
        // Shader only: for `detail_from`, as in Summary.
        real dlnrho_dlnt;
        // The pressure with its exponent apart, for when it is too small to count in the sums.
        Scaled scaled_pressure;
        // Over the same power of two: its derivative by t, and the net density.
        real scaled_dp_dt;
        real scaled_rho;
        // How far linear moves have taken them from their evaluation, in ln t and ln density together.
        // Shader only: `has_detail` reads it.
        real distance_moved;
    };

    // What an evaluation gives of the electrons. The densities are over 2^exponent.
    struct Summary {
        real psi;
        real exponent;
        real density;
        real p;
        real u;
        real s;
        real cv;
        real dp_dt;
        real dpsi_dlnrho;
        real ds_drho;
        // ∂ln rho/∂ln t at fixed mu. Shader only: for `detail_from`.
        real dlnrho_dlnt;
        // Whether the solution failed.
        bool failure;
    };

    // What one more net electron adds at fixed t.
    struct PerElectron {
        real energy;
        real entropy;
    };

    // The energy and the entropy per volume are over 2^exponent, since they may be too small to count in the plasma's sums.
    struct Detail {
        real exponent;
        real u;
        real s;
        // ∂psi/∂rho at fixed t, whose exponent is the opposite.
        real dpsi_drho;
        real mu;
        PerElectron per_electron;
    };

    // Shader only: Rust fills a block of each part, and has a function for the details.
    struct Evaluation {
        Summary summary;
        Detail detail;
        // The detail of two species keeps its digits only with WANTS_DRHO_DT.
        bool has_detail;
    };

    // What is kept of the evaluation before the last: its t, and the second derivatives of `Electrons`.
    struct Earlier {
        real t;
        real cv;
        real dp_dt;
        real dpsi_dlnrho;
        real ds_drho;
        // Shader only: for `detail_from`.
        real dlnrho_dlnt;
    };

    // One ion, beyond its share of the ideal gas. With n ions per volume, pressures are in n kT, energies in kT, and entropies in k.
    struct Ions {
        real solid_fraction;
        real pressure;
        real energy;
        real entropy;
        // The heat capacity, and ∂P/∂T in n k, at fixed density.
        real cv;
        real dp_dt;
        // ∂P/∂ln density at fixed T.
        real dp_dlnrho;
        // ∂cv/∂ln T. An estimate will do, since only the steps of a search read it.
        real cv_slope;
    };

    // A change in the terms of the same names in `Ions`.
    struct Change {
        real pressure;
        real energy;
        real entropy;
    };

    // How those terms follow the composition, at a fixed mass density and temperature.
    struct ByComposition {
        // What one more ion adds to those of all the ions, as abar falls at fixed zbar.
        Change per_ion;
        // The derivative by zbar at fixed abar.
        Change per_charge;
    };

    // One ion as a product, for the fields in which its terms stand alone. However faint they are, they keep their digits.
    struct FactoredIons {
        Ions per_ion;
        real factor;
    };

    // Matter at one temperature.
    struct Plasma {
        Matter matter;
        Electrons electrons;
        // The density of the ions that count as an ideal gas, and their pressure.
        real ions;
        real ion_pressure;
        // The pressure of radiation over t.
        real radiation_over_t;
        real radiation_pressure;
        // What the model of the ions adds to that gas, and the density of all the ions times t.
        Ions per_ion;
        real ion_kt;
        Memberwise memberwise{};
    };

    // Whether the Coulomb correction holds at one state. Within rounding of its limit, it may be both kept and dropped.
    struct CoulombValidity {
        bool may_be_kept;
        bool may_be_dropped;
        // Whether a state that drops the correction could have the same inputs.
        bool may_have_second_root;
    };

    // What Newton's method needs to know of one equation.
    struct Residual {
        // The target less the plasma's own value.
        real value;
        // The derivative of the plasma's value by the logarithm of the unknown.
        real slope;
        // What rounding can do to the plasma's value.
        real rounding_error;
    };

    // What the iteration keeps of one evaluation.
    struct Sample {
        real x;
        real slope;
        // The exponent of the slope there, by a model.
        real exponent;
    };

    // The values of x that a search may take.
    struct Range {
        real least;
        real most;
    };

    // Two values of x between which the root lies. An end that is not known yet lies outside the range.
    struct Bracket {
        real low;
        real high;
        Sample previous;
    };

    // What is known of the second root before a search.
    struct SecondRoot {
        bool is_known;
        bool exists;
    };

    // Where a search evaluates the plasma.
    struct Iterate {
        // kT/mc².
        real t;
        // In g/cm³.
        real density;
    };

    // Whether one run of the iteration has ended, and how.
    struct Termination {
        bool has_ended;
        // It has matched the inputs, within the range of the search.
        bool has_root;
        // It has stopped at the floor or the ceiling.
        bool is_at_limit;
        // Whether the Coulomb correction holds where it has stopped.
        CoulombValidity validity;
    };

    // How far a cell has come through the stages.
    struct RootChoice {
        // One of the constants STAGE_….
        int stage;
        // Both models have a root, and no guess picks one.
        bool has_two_roots;
        // Whether STAGE_WITH found a root, and where.
        bool has_first_root;
        Iterate first_root;
        // The user's guess of t, or 0.
        real guess;
        SecondRoot second_root;
    };

    // What a cell is to match.
    struct Goal {
        Mixture mixture;
        // In the electron's units. It is read only if the density is sought.
        real pressure;
        // The other given quantity, in cgs.
        real given;
    };

    // The state that both searches have.
    struct SearchState {
        Iterate iterate;
        // The ions and electrons at the iterate's density.
        Matter matter;
        RootChoice choice;
    };

    // The state that a search has found. Shader only: Rust keeps the parts of the plasma, since its `Plasma` only borrows
    // them.
    struct Root {
        Plasma plasma;
        // In g/cm³.
        real density;
    };

    // Radiation and pairs, taken as one gas of light particles.
    struct Radiation {
        real pressure_over_t;
        // Where pairs set in, the pressure goes as t to the power of 4 plus this.
        real extra_exponent;
    };

    // The electrons at t = 0.
    struct FermiSea {
        real momentum;
        // The Fermi energy, with the rest energy.
        real energy;
        // The heat capacity of one degenerate electron is this times t.
        real sommerfeld;
    };

    // What one evaluation says of the root.
    struct TemperatureAssessment {
        Residual residual;
        bool has_converged;
        // The root lies below the range of the search, or may be at the floor.
        bool is_below_range;
        bool is_above_range;
        // The residual is small enough, but within rounding it would be so at the floor too.
        bool moves_to_floor;
    };

    // The ions and the net electrons of the model, per baryon.
    struct ModelGas {
        real pressure;
        // The derivative of the pressure per volume by ln density at fixed t, per baryon.
        real dp_dlnrho;
        real electron_pressure;
        real fermi_momentum_squared;
    };

    // The two quantities to match.
    struct Targets {
        // In the electron's units.
        real pressure;
        // In erg/(g K). It is not read if the temperature is given.
        real entropy;
    };

    // What one evaluation says of the root.
    struct DensityAssessment {
        // The pressure's residual as a function of ln density: at fixed t if isothermal, and else at fixed entropy.
        Residual pressure;
        // The entropy's residual as a function of ln t.
        Residual entropy;
        // ∂p/∂ln t at fixed density. It is 0 if isothermal.
        real dp_dlnt;
        // Grüneisen's parameter, ∂ln t/∂ln density at fixed entropy. It is 0 if isothermal.
        real gruneisen;
        bool is_isothermal;
        // The entropy asks for a temperature below the range, or above it.
        bool is_too_cold;
        bool is_too_hot;
        bool has_converged;
        // The pressure asks for a density beyond the range.
        bool is_outside_range;
        // Radiation and pairs alone have more than the pressure, so no density at all would do.
        bool is_below_radiation;
    };

    // A pressure with its two derivatives.
    struct RisingPressure {
        real value;
        real dp_dlnrho;
        real dp_dt;
    };

    struct StellarInputs {
        real density_or_pressure;
        // The temperature, energy, enthalpy, pressure or entropy.
        real given;
        real abar_or_sumy;
        real zbar_or_ye;
    };

    // exp(−x) and 1 − exp(−x), each with all its digits.
    struct Decay {
        Curve left;
        Curve gone;
    };

    // A function of the four variables at a point. In a `Gradient` they are x, y, z and w.
    struct Dual {
        real value;
        Gradient slopes;
        // The derivatives of those slopes by the first two variables.
        Gradient by_density;
        Gradient by_temperature;
    };

    // A product of powers of the four. One whose power of the temperature is 0 adds exactly nothing to an entropy, however large it is.
    struct Monomial {
        real value;
        Gradient powers;
    };

    // One kind of ion at one state.
    struct IonState {
        // Γ at t = 1.
        real coupling;
        // kT/mc².
        real t;
        real zbar;
        real abar;
    };

    struct Variables {
        // The temperature over that of the cell. Its value is 1.
        Monomial heat;
        // Z, and Z^(−1/3).
        Monomial charge;
        real charge_inverse_cube_root;
        // r_s, the radius of the sphere that holds one electron, in Bohr radii; and its inverse.
        Monomial radius;
        Monomial inverse_radius;
        // Γ_e and Γ: the Coulomb energy of two neighbouring electrons, and that of two ions, over kT.
        Monomial electron_coupling;
        Monomial coupling;
        // η, the ions' plasma temperature over T; and η/Γ, which does not depend on T.
        Monomial eta;
        Monomial eta_over_coupling;
    };

    // The five functions in the integral.
    struct Integrand {
        Dual a;
        Dual b;
        Dual kappa;
        Dual d;
        Dual e;
    };

    // One ion of each phase at the same density and temperature. A phase that was not asked for means nothing.
    struct Phases {
        Ions liquid;
        Ions crystal;
    };

    struct FreeEnergies {
        Dual liquid;
        Dual crystal;
    };

    // The model of one cell, for the quantity that is given.
    struct RoughCrystal {
        real plasma_t;
        // The electrons' part is this times t², or for the entropy times t.
        real of_electrons;
        // The ions' part is this times their energy, or their entropy.
        real of_ions;
    };

    // What the given quantity has beyond its value at 0 K, and the derivative of that by ln t.
    struct Heat {
        real value;
        real slope;
    };

    // The verdict of the melting line.
    struct Melting {
        // Whether it is final. If not, the search must first go along the line to `next_density`.
        bool is_settled;
        real next_density;
        // The phases in which to seek a root.
        bool has_liquid;
        bool has_crystal;
        // Another phase has the inputs right here, to within rounding; and which.
        bool has_root_here;
        bool is_root_solid;
        // A mixture has them; and rounding leaves its solid fraction uncertain.
        bool is_mixture;
        bool is_undetermined;
        // That of the mixture, or of the phase that is searched first.
        real solid_fraction;
    };

    // The residuals of one phase, as functions of ln density along the line.
    struct LinePoint {
        Residual pressure;
        Residual entropy;
    };

    // How a run has ended.
    struct Outcome {
        bool has_ended;
        // It has found stable matter of its own phase.
        bool has_state;
        // That has the inputs, and is not just the nearest at the floor or the ceiling.
        bool is_root;
    };

    // How far a cell has come through its runs.
    struct PhaseChoice {
        // The phase of the present run.
        bool is_solid;
        bool is_on_line;
        bool has_seen_line;
        bool is_back;
        // Where the search was before it went to the line, and whether that is a good place to go on from in the same phase.
        Iterate before_line;
        bool may_resume;
        // The runs that are still to come, and where they start.
        bool has_liquid_to_come;
        bool has_gas_to_come;
        Iterate line;
        Iterate gas;
        // The last state that a run has found.
        bool has_kept;
        bool is_kept_a_root;
        bool is_kept_solid;
        Iterate kept;
        bool has_two_roots;
    };
};

// The fields that read the electrons' `Detail`, such as the parts of the gas that are odd in mu.
constexpr Field detailed_fields =
    Field::chemical_potential |
    Field::de_dabar |
    Field::de_dzbar |
    Field::ds_dabar |
    Field::ds_dzbar |
    Field::energy_electron |
    Field::entropy_electron |
    Field::deta_drho |
    Field::deta_dt |
    Field::dmu_drho |
    Field::dmu_dt |
    Field::dh_dabar |
    Field::dh_dzbar;

constexpr Field composition_derivatives = Field::dp_dabar | Field::dp_dzbar | Field::de_dabar | Field::de_dzbar |
                                          Field::ds_dabar | Field::ds_dzbar | Field::dh_dabar | Field::dh_dzbar;

// The two numbers that give the composition.
enum class Composition { abar_zbar, abar_ye, sumy_ye };

template <class real> FERMIBOSE_SELDOM typename Structs<real>::Detail careful_detail(real density, real t);

// The dense ions: their two phases, and how those follow the composition.
template <class real> FERMIBOSE_APART typename Structs<real>::Phases
dense_phases(typename Structs<real>::Matter matter, real t, real solid_fraction);
template <class real> FERMIBOSE_APART typename Structs<real>::ByComposition
dense_changes(typename Structs<real>::Matter matter, real t, real solid_fraction);

// The shaders, for one cell. A careful kernel keeps the digits of the net density however many pairs there are, which
// takes longer. The others subtract the positrons from the electrons.
template <class real, Given mode, Field wanted, bool is_dense = false, Composition composition = Composition::abar_zbar,
          bool is_careful = false>
struct Kernel {
    using Curve = Vector3<real>;
    using Gradient = Vector4<real>;
    using Scaled = detail::Scaled<real>;
    using Exponential = typename Structs<real>::Exponential;
    using AtDensity = typename Structs<real>::AtDensity;
    using SecondDerivatives = typename Structs<real>::SecondDerivatives;
    using State = typename Structs<real>::State;
    using Relativity = typename Structs<real>::Relativity;
    using Reduced = typename Structs<real>::Reduced;
    using Potential = typename Structs<real>::Potential;
    using Gas = typename Structs<real>::Gas;
    using Move = typename Structs<real>::Move;
    using Solution = typename Structs<real>::Solution;
    using Degeneracy = typename Structs<real>::Degeneracy;
    using Point = typename Structs<real>::Point;
    using Slopes = typename Structs<real>::Slopes;
    using Estimate = typename Structs<real>::Estimate;
    using Mixture = typename Structs<real>::Mixture;
    using Matter = typename Structs<real>::Matter;
    using HotPairs = typename Structs<real>::HotPairs;
    using Electrons = typename Structs<real>::Electrons;
    using Summary = typename Structs<real>::Summary;
    using PerElectron = typename Structs<real>::PerElectron;
    using Detail = typename Structs<real>::Detail;
    using Evaluation = typename Structs<real>::Evaluation;
    using Earlier = typename Structs<real>::Earlier;
    using Ions = typename Structs<real>::Ions;
    using Change = typename Structs<real>::Change;
    using ByComposition = typename Structs<real>::ByComposition;
    using FactoredIons = typename Structs<real>::FactoredIons;
    using Plasma = typename Structs<real>::Plasma;
    using CoulombValidity = typename Structs<real>::CoulombValidity;
    using Residual = typename Structs<real>::Residual;
    using Sample = typename Structs<real>::Sample;
    using Range = typename Structs<real>::Range;
    using Bracket = typename Structs<real>::Bracket;
    using SecondRoot = typename Structs<real>::SecondRoot;
    using Iterate = typename Structs<real>::Iterate;
    using Termination = typename Structs<real>::Termination;
    using RootChoice = typename Structs<real>::RootChoice;
    using Goal = typename Structs<real>::Goal;
    using SearchState = typename Structs<real>::SearchState;
    using Root = typename Structs<real>::Root;
    using Radiation = typename Structs<real>::Radiation;
    using FermiSea = typename Structs<real>::FermiSea;
    using TemperatureAssessment = typename Structs<real>::TemperatureAssessment;
    using ModelGas = typename Structs<real>::ModelGas;
    using Targets = typename Structs<real>::Targets;
    using DensityAssessment = typename Structs<real>::DensityAssessment;
    using RisingPressure = typename Structs<real>::RisingPressure;
    using StellarInputs = typename Structs<real>::StellarInputs;
    using Decay = typename Structs<real>::Decay;
    using Dual = typename Structs<real>::Dual;
    using Monomial = typename Structs<real>::Monomial;
    using IonState = typename Structs<real>::IonState;
    using Variables = typename Structs<real>::Variables;
    using Integrand = typename Structs<real>::Integrand;
    using Phases = typename Structs<real>::Phases;
    using FreeEnergies = typename Structs<real>::FreeEnergies;
    using RoughCrystal = typename Structs<real>::RoughCrystal;
    using Heat = typename Structs<real>::Heat;
    using Melting = typename Structs<real>::Melting;
    using LinePoint = typename Structs<real>::LinePoint;
    using Outcome = typename Structs<real>::Outcome;
    using PhaseChoice = typename Structs<real>::PhaseChoice;

    static constexpr bool k_double = sizeof(real) > 4;
    static constexpr bool k_at_pressure = mode == Given::pressure_temperature || mode == Given::pressure_entropy;
    static constexpr Given k_given = mode == Given::pressure_temperature ? Given::temperature
                                     : mode == Given::pressure_entropy   ? Given::entropy
                                                                         : mode;
    static constexpr bool k_has_guess = !k_at_pressure && k_given != Given::temperature;
    static constexpr bool k_has_sumy = composition == Composition::sumy_ye, k_has_zbar = composition == Composition::abar_zbar;
    static constexpr bool k_wants_net = is_careful, k_wants_drho_dt = is_careful;
    static constexpr bool k_wants_electron_detail = has_any<wanted, detailed_fields>;
    static constexpr bool k_has_composition_derivatives = has_any<wanted, composition_derivatives>;
    static constexpr bool k_dense_ions = is_dense;
    static constexpr real k_fit_a = real(2.332e-1);
    static constexpr real k_fit_b = real(1.0656e0);
    using k_pressure_fit = pressure_fit_terms;
    static constexpr real k_g_scale = real(1.25e0);
    static constexpr real k_kappa = real(1.4e-1);
    static constexpr real k_blocking_scale = real(8e0);
    static constexpr real k_dilute_shift = real(4.534703176468881e-1);
    static constexpr real k_search_tolerance = real(k_double ? 2e-7 : 3e-6);
    static constexpr real k_search_tolerance_log2 = real(k_double ? -2.2253496664211536e1 : -1.8346606068603016e1);
    static constexpr real k_classical_gap = real(3.4e1);
    static constexpr real k_most_classical_density_log2 = real(1.5e-1);
    static constexpr real k_blocking_if_fast = real(1.305e-1);
    static constexpr real k_blocking_gain_if_slow = real(2.196e-1);
    static constexpr real k_neutral_among_many = real(5.52e-1);
    static constexpr real k_neutral_among_few = real(1.697e0);
    static constexpr real k_net_among_few = real(2.845e-1);
    using k_dilute_pressure_fit = dilute_pressure_fit_terms;
    using k_classical_pressure_fit = classical_pressure_fit_terms;
    static constexpr bool k_has_hot_pairs = true;
    using k_hot_pairs_fit = hot_pairs_fit_terms;
    using k_ratio_fit = typename ByPrecision<real, ratio_fit_float_terms, ratio_fit_double_terms>::Type;
    using k_dilute_fit = typename ByPrecision<real, dilute_fit_float_terms, dilute_fit_double_terms>::Type;
    using k_along_x = typename ByPrecision<real, along_x_float_terms, along_x_double_terms>::Type;
    static constexpr int k_corrections = 0;
    static constexpr int k_pair_steps = 1;
    static constexpr real k_epsilon = real(k_double ? 2.220446049250313e-16 : 1.1920928955078125e-7);
    static constexpr real k_smallest_normal = real(k_double ? 2.2250738585072014e-308 : 1.1754943508222875e-38);
    static constexpr real k_exponent_range = real(k_double ? 1.022e3 : 1.26e2);
    static constexpr real k_ln2_high = real(k_double ? 6.931471803691238e-1 : 6.93359375e-1);
    static constexpr real k_ln2_low = real(k_double ? 1.9082149292705877e-10 : -2.1219444005469057e-4);
    static constexpr real k_psi_floor = real(-4e3);
    static constexpr real k_pair_gap = real(k_double ? 3.8e1 : 2.2e1);
    static constexpr real k_quadrature_error = real(k_double ? 2e-13 : 3e-7);
    static constexpr real k_probe = real(k_double ? 1e-3 : 4e-2);
    static constexpr real k_move_tolerance = real(k_double ? 3e-6 : 2.5e-5);
    static constexpr real k_bracket_tolerance = real(k_double ? 3e-13 : 3e-6);
    static constexpr real k_coulomb_limit_tolerance = real(k_double ? 1e-6 : 2.5e-5);
    static constexpr real k_weak_coupling = real(k_double ? 1e-2 : 1e-1);
    static constexpr real k_smooth_exchange = real(k_double ? 1e-3 : 1e-1);
    static constexpr real k_search_min_log2 = real(-2.5836004621177853e1);
    static constexpr real k_search_max_log2 = real(1.1734062170643956e1);
    static constexpr real k_thinnest_log2 = real(-8.793148718531941e1);
    static constexpr real k_densest_log2 = real(3.168678197868646e1);
    static constexpr real k_radiation_log2 = real(1.1141314215596e0);
    static constexpr int k_search_steps = 40;
    static constexpr int k_model_steps = 3;
    using k_exp_series = typename ByPrecision<real, exp_series_float_terms, exp_series_double_terms>::Type;
    using k_fugacity_series = typename ByPrecision<real, fugacity_series_float_terms, fugacity_series_double_terms>::Type;
    using k_ln_series = typename ByPrecision<real, ln_series_float_terms, ln_series_double_terms>::Type;
    using k_fermion_guess = fermion_guess_terms;
    using k_cold_series = cold_series_terms;
    static constexpr real k_light = real(2.99792458e10);
    static constexpr real k_boltzmann = real(1.380649e-16);
    static constexpr real k_fine_structure = real(7.2973525643e-3);
    static constexpr real k_rest_energy = real(8.187105787940362e-7);
    static constexpr real k_kelvin = real(5.929896583375183e9);
    static constexpr real k_number_density = real(1.759546987293653e30);
    static constexpr real k_mass_density = real(2.9217965129291546e6);
    static constexpr real k_pressure = real(1.4405597323824894e24);
    static constexpr real k_specific_energy = real(4.930390347198757e17);
    static constexpr real k_specific_entropy = real(8.31446261815324e7);
    static constexpr real k_density_min = real(9.99999000001e-21);
    static constexpr real k_density_max = real(1.000001e16);
    static constexpr real k_temperature_min = real(9.999990000010001e1);
    static constexpr real k_temperature_max = real(2.000002e13);
    static constexpr real k_abar_min = real(9.999990000010001e-3);
    static constexpr real k_abar_max = real(1.0000009999999998e4);
    static constexpr real k_ye_max = real(1.0001e0);
    static constexpr real k_zero_kelvin_zbar_min = real(9.999990000010002e-4);
    static constexpr real k_zero_kelvin_t_log2 = real(-3.6e1);
    static constexpr real k_radiation = real(2.164646467422276e0);
    static constexpr real k_energy_jump = real(4.000000000115023e-6);
    static constexpr real k_entropy_jump = real(7.589793814432894e-3);
    static constexpr real k_sackur_tetrode = real(1.3294910575639534e1);
    static constexpr real k_atanh_reach = real(1.716e-1);
    static constexpr real k_rough_log2_0 = real(-1.68e0);
    static constexpr real k_rough_log2_1 = real(2.02e0);
    static constexpr real k_rough_log2_2 = real(-3.4e-1);
    static constexpr real k_rough_exp2_1 = real(7.036e-1);
    static constexpr real k_rough_exp2_2 = real(2.426e-1);
    static constexpr real k_mu_over_t_floor = real(1e-18);
    static constexpr real k_occupation_margin_log2 = real(3.5e0);
    static constexpr real k_degenerate_occupation = real(1e1);
    static constexpr real k_degenerate_density_log2 = real(1.85e1);
    static constexpr real k_fermion_curvature = real(7e0);
    static constexpr real k_boson_curvature = real(1.3e1);
    static constexpr real k_integral_error = real(1.5e-1);
    static constexpr real k_hot_t = real(4.5e-1);
    static constexpr real k_only_hot_t = real(5e-1);
    static constexpr real k_hot_density = real(1.25e3);
    static constexpr real k_only_hot_density = real(9e2);
    static constexpr real k_heat_scale = real(5.2223123e0);
    static constexpr real k_heat_shift = real(1.2e-2);
    static constexpr real k_coldest_heat = real(9.9485049315e-1);
    static constexpr real k_log_term = real(2.0833333333333332e-2);
    static constexpr real k_longest_secant = real(1e-1);
    static constexpr real k_steep_pairs_t = real(5e-1);
    static constexpr real k_longest_extrapolation = real(2e1);
    static constexpr real k_secant_error = real(3e0);
    static constexpr real k_rounding_units = real(8e0);
    static constexpr real k_input_rounding_units = real(2e0);
    static constexpr real k_ion_entropy_terms = real(3e1);
    static constexpr real k_ill_conditioned_step = real(2e-3);
    static constexpr real k_longest_final_step = real(1e-2);
    static constexpr real k_pair_exponent_over_t = real(1.45e0);
    static constexpr real k_pair_exponent = real(1.95e0);
    static constexpr real k_slope_ratio_at_unit_coupling = real(1.03e0);
    static constexpr real k_secant_nearest = real(1e-4);
    static constexpr real k_secant_farthest = real(1.5e-1);
    static constexpr real k_largest_secant_exponent = real(1.2e1);
    static constexpr real k_faint_coupling = real(1e-24);
    static constexpr real k_faint_debye_term = real(2.88675e-37);
    static constexpr real k_slow_t = real(5e-3);
    static constexpr real k_rough_margin = real(1e-2);
    static constexpr real k_cold_margin = real(1e-3);
    static constexpr real k_at_guess = real(1.02e0);
    static constexpr real k_near_guess = real(1.35e0);
    static constexpr real k_no_radiation_tolerance = real(2e-2);
    static constexpr real k_search_min = real(1.6695046803624047e-8);
    static constexpr real k_search_max = real(3.406470908216503e3);
    static constexpr real k_trace_of_ions = real(1e-6);
    static constexpr real k_pairs_over_radiation = real(1.75e0);
    static constexpr real k_entropy_limit = real(1.43e0);
    static constexpr real k_entropy_top = real(5e-1);
    static constexpr real k_entropy_bottom = real(2.85e0);
    static constexpr real k_entropy_bottom_slope = real(2.11e0);
    static constexpr real k_pressure_onset_a = real(1.79e-1);
    static constexpr real k_pressure_onset_b = real(7.6e-2);
    static constexpr real k_pressure_onset_c = real(1.27e-2);
    static constexpr real k_pressure_onset_d = real(4.9e-1);
    static constexpr real k_pressure_onset_e = real(2.3e-2);
    static constexpr real k_energy_onset_a = real(7.1e-2);
    static constexpr real k_energy_onset_b = real(1.49e-1);
    static constexpr real k_energy_onset_c = real(6.3e-3);
    static constexpr real k_energy_onset_d = real(3.35e-1);
    static constexpr real k_energy_onset_e = real(4.8e-3);
    static constexpr real k_onset_exponent = real(2.8e0);
    static constexpr real k_relativistic_t = real(6e-1);
    static constexpr real k_thermal_share_a = real(3.2e-1);
    static constexpr real k_thermal_share_b = real(8.4e-1);
    static constexpr real k_classical_entropy_offset = real(3.75e-1);
    static constexpr real k_thinnest = real(9.8999901000099e-21);
    static constexpr real k_densest = real(1.01000101e16);
    static constexpr real k_classical_entropy = real(2.7258e0);
    static constexpr real k_slow_polytrope = real(1.265e0);
    static constexpr real k_relativistic_polytrope = real(1.472e0);
    static constexpr real k_pair_pressure_1 = real(1.9576e0);
    static constexpr real k_pair_pressure_2 = real(1.6865e0);
    static constexpr real k_pair_pressure_3 = real(4.376e-1);
    static constexpr real k_adiabat_onset_a = real(1.87e-1);
    static constexpr real k_adiabat_onset_b = real(2e-1);
    static constexpr real k_adiabat_onset_c = real(2.85e-3);
    static constexpr real k_adiabat_onset_exponent = real(2.14e0);
    static constexpr real k_unstable_charge_with_radiation = real(1.2e2);
    static constexpr real k_unstable_charge = real(3e3);
    static constexpr int k_stage_without_at_guess = 0;
    static constexpr int k_stage_with = 1;
    static constexpr int k_stage_without = 2;
    static constexpr int k_stage_back_at_first = 3;
    static constexpr real k_strong_a = real(-8.98004e-1);
    static constexpr real k_strong_b = real(9.6786e-1);
    static constexpr real k_strong_c = real(2.20703e-1);
    static constexpr real k_strong_d = real(-8.6097e-1);
    static constexpr real k_strong_entropy = real(2.5269e0);
    static constexpr real k_weak_a = real(2.9561e-1);
    static constexpr real k_weak_b = real(1.9885e0);
    static constexpr real k_weak_c = real(2.88675e-1);
    static constexpr bool k_bose = false;
    static constexpr bool k_has_mass = true;
    static constexpr bool k_pairs = true;
    static constexpr real k_mass = real(1e0);
    static constexpr int k_good = 0;
    static constexpr int k_invalid_input = 1;
    static constexpr int k_out_of_domain = 2;
    static constexpr int k_no_solution = 3;
    static constexpr int k_below_cold_limit = 5;
    static constexpr int k_undetermined = 6;
    static constexpr int k_floored = 7;
    static constexpr int k_below_radiation = 8;
    static constexpr int k_density_undetermined = 9;
    static constexpr int k_two_states = 10;
    static constexpr int k_capped = 11;
    static constexpr int k_in_jump = 12;
    static constexpr int k_unstable = 13;
    static constexpr real k_dense_zbar_min = real(9.999e-1);
    static constexpr real k_dense_zbar_max = real(1.2000012e2);
    static constexpr int k_model_rounds = 3;
    static constexpr real k_full_decay = real(8e1);
    static constexpr real k_atomic_mass = real(1.82288848e3);
    static constexpr real k_fermi_momentum = real(1.40047e-2);
    static constexpr real k_exchange_theta = real(5.43e-1);
    static constexpr real k_exchange_hottest = real(1e8);
    static constexpr real k_exchange_a = real(6.10887e-1);
    static constexpr real k_exchange_kappa = real(8.72496e-1);
    static constexpr real k_exchange_kappa_hot = real(2.5248e-2);
    static constexpr real k_exchange_node_1 = real(2.1234053823915294e-1);
    static constexpr real k_exchange_node_2 = real(5.905331355592653e-1);
    static constexpr real k_exchange_node_3 = real(9.114120404872961e-1);
    static constexpr real k_exchange_weight_1 = real(1.3965395980290823e-1);
    static constexpr real k_exchange_weight_2 = real(4.584822127191725e-1);
    static constexpr real k_exchange_weight_3 = real(4.018638274779192e-1);
    static constexpr real k_liquid_a1 = real(-9.07347e-1);
    static constexpr real k_liquid_a2 = real(6.2849e-1);
    static constexpr real k_liquid_root_a2 = real(7.927736120734594e-1);
    static constexpr real k_liquid_a3 = real(2.784967979912736e-1);
    static constexpr real k_liquid_b1 = real(4.5e-3);
    static constexpr real k_liquid_b2 = real(1.7e2);
    static constexpr real k_liquid_b3 = real(-8.4e-5);
    static constexpr real k_liquid_b4 = real(3.7e-3);
    static constexpr real k_quantum_c1 = real(3.51e-1);
    static constexpr real k_quantum_r_half = real(9e1);
    static constexpr real k_quantum_c2 = real(2.94e-1);
    static constexpr real k_classical_oscillator = real(5e-1);
    static constexpr real k_screening_debye = real(1.73205e0);
    static constexpr real k_screening_tf = real(2.513e-1);
    static constexpr real k_screening_tf_tail = real(2e-1);
    static constexpr real k_screening_w0 = real(1.11e0);
    static constexpr real k_screening_w1 = real(4.75e-1);
    static constexpr real k_screening_w2 = real(1.16e0);
    static constexpr real k_screening_w3 = real(8e-2);
    static constexpr real k_screening_b0 = real(2e-1);
    static constexpr real k_screening_b1 = real(7.8e-2);
    static constexpr real k_screening_g1_top = real(7.8e-1);
    static constexpr real k_screening_g1_bottom = real(2.1e1);
    static constexpr real k_screening_g2_charge = real(1e-3);
    static constexpr real k_screening_h1 = real(1.8e-1);
    static constexpr real k_screening_h2 = real(3.7e-1);
    static constexpr real k_madelung = real(-8.95929256e-1);
    static constexpr real k_zero_point = real(7.670812499999999e-1);
    static constexpr real k_lattice_a1 = real(9.32446e-1);
    static constexpr real k_lattice_a2 = real(3.34547e-1);
    static constexpr real k_lattice_a3 = real(2.65764e-1);
    static constexpr real k_cold_lattice = real(1e3);
    static constexpr real k_anharmonic_k2 = real(2.48e2);
    static constexpr real k_anharmonic_k3 = real(2.03e5);
    static constexpr real k_anharmonic_q1 = real(-1.0333333333333333e-1);
    static constexpr real k_anharmonic_q3 = real(2.35e0);
    static constexpr real k_anharmonic_m1 = real(-1e1);
    static constexpr real k_anharmonic_m2 = real(6e-3);
    static constexpr real k_anharmonic_m3 = real(-1.999999999999993e-1);
    static constexpr real k_anharmonic_m4 = real(2.1666666666666745e-1);
    static constexpr real k_anharmonic_m5 = real(7.464862096653943e-4);
    static constexpr real k_polarisation = real(3.52e-3);
    static constexpr real k_polarisation_s1 = real(1e-2);
    static constexpr real k_polarisation_s2 = real(9.7e-2);
    static constexpr real k_polarisation_b1 = real(1.1866e0);
    static constexpr real k_polarisation_b1_power = real(2.67e-1);
    static constexpr real k_polarisation_b1_tail = real(2.7e-1);
    static constexpr real k_polarisation_b2 = real(2.25e0);
    static constexpr real k_polarisation_b2_fifth = real(6.84e-1);
    static constexpr real k_polarisation_b2_sixth = real(2.22e-1);
    static constexpr real k_polarisation_relativistic = real(1.79e1);
    static constexpr real k_polarisation_b3 = real(4.15e1);
    static constexpr real k_polarisation_b4 = real(3.95e-1);
    static constexpr real k_polarisation_b4_tail = real(3.47e-1);
    static constexpr real k_polarisation_q = real(2.05e-1);
    static constexpr real k_melting_coupling = real(1.75e2);
    static constexpr real k_cold_kinetic = real(1.105e0);
    static constexpr real k_cold_exchange = real(4.58e-1);
    static constexpr real k_least_compression = real(5e-1);
    static constexpr real k_clear_of_rounding = real(1e3);
    static constexpr real k_vibration_a = real(3.93e-1);
    static constexpr real k_vibration_b = real(-1.44e-2);
    static constexpr real k_vibration_debye = real(2.093e2);
    static constexpr real k_vibration_classical = real(2.43e2);
    static constexpr real k_vibration_halfway = real(4.6e1);
    static constexpr real k_softening_1 = real(8e0);
    static constexpr real k_softening_3 = real(3.3e2);
    static constexpr real k_ordinary_eta = real(2.2e1);
    static constexpr real k_ordinary_radius = real(5e-1);
    static constexpr real k_ordinary_zbar = real(1.02e2);
    static constexpr real k_largest_pressure_step = real(1e0);
    static constexpr real k_farthest_twin = real(8e0);
    static constexpr real k_quantum_entropy = real(2e0);
    static constexpr real k_close_on_line = real(1e-1);
    static constexpr real k_same_density = real(1e-2);
    static constexpr real k_critical_t = real(5.059110151112379e-6);
    static constexpr real k_safe_compression = real(2e0);
    static constexpr real k_gas_compression = real(2e-2);
    static constexpr real k_overshoot = real(1.25e0);
    static constexpr real k_long_crystal_step = real(2e-1);
    static constexpr real k_phase_tolerance = real(1e-4);
    using k_exchange_a_top = exchange_a_top_terms;
    using k_exchange_a_bottom = exchange_a_bottom_terms;
    using k_exchange_b_top = exchange_b_top_terms;
    using k_exchange_b_bottom = exchange_b_bottom_terms;
    using k_exchange_d_top = exchange_d_top_terms;
    using k_exchange_d_bottom = exchange_d_bottom_terms;
    using k_exchange_e_top = exchange_e_top_terms;
    using k_exchange_e_bottom = exchange_e_bottom_terms;
    using k_weak_series = weak_series_terms;
    using k_oscillator_series = oscillator_series_terms;
    using k_lattice_top = lattice_top_terms;
    using k_lattice_bottom = lattice_bottom_terms;
    using k_cold_lattice_top = cold_lattice_top_terms;
    using k_cold_lattice_bottom = cold_lattice_bottom_terms;

    static_assert(real(0.5) != 0 && (sizeof(real) == 4 || sizeof(real) == 8), "the first argument is a float or a double");

    using vec2 = Vector2<real>;
    using vec3 = Vector3<real>;
    using Jet = detail::Jet<real>;

    template <Field fields> static constexpr bool wants = has_any<wanted, fields>;

    static constexpr real k_zero = 0, k_one = 1;
    static constexpr bool k_minority_goes_first = FERMIBOSE_CARD;

    AlongX<real, k_along_x> along_x{};
    // The fields that are infinite as a true limit, and by no overflow.
    Field infinite_fields{};

    // Rounds an input to this precision. One that is too small keeps its sign, so that it can be judged.
    template <class Wide> FERMIBOSE_FUNCTION real narrowed(Wide x) {
        const real narrow = real(x), least = with_bits_of<real>(typename Bits<real>::Word(1));
        flag(is_finite(x) && !is_finite(narrow), k_out_of_domain);
        return sizeof(Wide) <= sizeof(real) || x == 0 || narrow != 0 ? narrow : is_negative(x) ? -least : least;
    }

    FERMIBOSE_FUNCTION void set_along_x(real y) { along_x.set(y); }

    FERMIBOSE_FUNCTION vec3 at_x(real x) { return along_x.at(x); }

    FERMIBOSE_FUNCTION real or_limit(Field field, real value, bool infinite, bool positive) {
        infinite_fields = infinite_fields | (infinite ? field : Field{});
        return or_infinity(value, infinite, positive);
    }

    const bool k_coulomb, k_has_radiation, k_has_ions, k_has_floor, k_has_ceiling;
    const real k_floor, k_ceiling, k_least_t, k_most_t;
    // The relative spacing of the numbers in which the inputs came, if that is coarser than `real`.
    real k_input_epsilon = 0;
    // Only the wanted ones are ever written or read.
    ::fermibose::State<real> fields;

    FERMIBOSE_FUNCTION explicit Kernel(Settings<real> settings)
        : k_coulomb(settings.coulomb), k_has_radiation(settings.radiation), k_has_ions(settings.ions),
          k_has_floor(settings.floor != 0), k_has_ceiling(settings.ceiling != 0), k_floor(settings.floor),
          k_ceiling(settings.ceiling), k_least_t(k_has_floor ? k_floor * (1 / k_kelvin) : k_search_min),
          k_most_t(k_has_ceiling ? k_ceiling * (1 / k_kelvin) : k_search_max) {}

    // A kernel for the functions of the gas alone, which read no settings.
    FERMIBOSE_FUNCTION Kernel()
        : k_coulomb(), k_has_radiation(), k_has_ions(), k_has_floor(), k_has_ceiling(), k_floor(), k_ceiling(), k_least_t(),
          k_most_t() {}

    FERMIBOSE_FUNCTION void check_settings() {
        const bool floor_is_sound = !k_has_floor || within(k_floor, k_temperature_min, k_temperature_max);
        const bool ceiling_is_sound = !k_has_ceiling || within(k_ceiling, k_temperature_min, k_temperature_max);
        flag(!(floor_is_sound && ceiling_is_sound && k_least_t < k_most_t && (k_has_ions || !k_coulomb)), k_invalid_input);
    }

    FERMIBOSE_FUNCTION Detail evaluate_with_details(real density, real t) { return careful_detail(density, t); }

    FERMIBOSE_FUNCTION Phases phases_of(Matter matter, real t, real solid_fraction) {
        return dense_phases<real>(matter, t, solid_fraction);
    }

    FERMIBOSE_FUNCTION ByComposition changes_of_mixture(Matter matter, real t, real solid_fraction) {
        return dense_changes<real>(matter, t, solid_fraction);
    }

    // The fields of a bad cell become NaN by a factor. With a branch, a compiler may fill and copy the whole struct.
    template <class Result> FERMIBOSE_FUNCTION Result run(real first, real second, real abar, real zbar, real guess) {
        evaluate_stellar(StellarInputs{first, second, abar, zbar}, guess);
        [[maybe_unused]] const real of_cold_fields = one_or_nan<real>(has_results() || status == k_undetermined);
        [[maybe_unused]] const real of_other_fields = one_or_nan<real>(has_results());
        Result result;
        if constexpr (has_any<wanted, Field::density>) result.density = fields.density * of_cold_fields;
        if constexpr (has_any<wanted, Field::temperature>) result.temperature = fields.temperature * of_other_fields;
        if constexpr (has_any<wanted, Field::chemical_potential>) result.chemical_potential = fields.chemical_potential * of_other_fields;
        if constexpr (has_any<wanted, Field::pressure>) result.pressure = fields.pressure * of_cold_fields;
        if constexpr (has_any<wanted, Field::ds_dt>) result.ds_dt = fields.ds_dt * of_other_fields;
        if constexpr (has_any<wanted, Field::energy>) result.energy = fields.energy * of_cold_fields;
        if constexpr (has_any<wanted, Field::entropy>) result.entropy = fields.entropy * of_other_fields;
        if constexpr (has_any<wanted, Field::enthalpy>) result.enthalpy = fields.enthalpy * of_cold_fields;
        if constexpr (has_any<wanted, Field::cv>) result.cv = fields.cv * of_other_fields;
        if constexpr (has_any<wanted, Field::cp>) result.cp = fields.cp * of_other_fields;
        if constexpr (has_any<wanted, Field::gamma1>) result.gamma1 = fields.gamma1 * of_cold_fields;
        if constexpr (has_any<wanted, Field::gamma3>) result.gamma3 = fields.gamma3 * of_other_fields;
        if constexpr (has_any<wanted, Field::nabla_ad>) result.nabla_ad = fields.nabla_ad * of_other_fields;
        if constexpr (has_any<wanted, Field::sound_speed>) result.sound_speed = fields.sound_speed * of_cold_fields;
        if constexpr (has_any<wanted, Field::sound_speed_relativistic>) result.sound_speed_relativistic = fields.sound_speed_relativistic * of_cold_fields;
        if constexpr (has_any<wanted, Field::eta>) result.eta = fields.eta * of_other_fields;
        if constexpr (has_any<wanted, Field::n_electron>) result.n_electron = fields.n_electron * of_cold_fields;
        if constexpr (has_any<wanted, Field::n_positron>) result.n_positron = fields.n_positron * of_other_fields;
        if constexpr (has_any<wanted, Field::dp_drho>) result.dp_drho = fields.dp_drho * of_cold_fields;
        if constexpr (has_any<wanted, Field::dp_dt>) result.dp_dt = fields.dp_dt * of_other_fields;
        if constexpr (has_any<wanted, Field::de_drho>) result.de_drho = fields.de_drho * of_other_fields;
        if constexpr (has_any<wanted, Field::de_dt>) result.de_dt = fields.de_dt * of_other_fields;
        if constexpr (has_any<wanted, Field::pressure_electron>) result.pressure_electron = fields.pressure_electron * of_cold_fields;
        if constexpr (has_any<wanted, Field::pressure_ion>) result.pressure_ion = fields.pressure_ion * of_other_fields;
        if constexpr (has_any<wanted, Field::pressure_radiation>) result.pressure_radiation = fields.pressure_radiation * of_other_fields;
        if constexpr (has_any<wanted, Field::pressure_coulomb>) result.pressure_coulomb = fields.pressure_coulomb * of_other_fields;
        if constexpr (has_any<wanted, Field::abar>) result.abar = fields.abar * of_cold_fields;
        if constexpr (has_any<wanted, Field::zbar>) result.zbar = fields.zbar * of_cold_fields;
        if constexpr (has_any<wanted, Field::ye>) result.ye = fields.ye * of_cold_fields;
        if constexpr (has_any<wanted, Field::chi_rho>) result.chi_rho = fields.chi_rho * of_cold_fields;
        if constexpr (has_any<wanted, Field::chi_t>) result.chi_t = fields.chi_t * of_other_fields;
        if constexpr (has_any<wanted, Field::gamma2>) result.gamma2 = fields.gamma2 * of_other_fields;
        if constexpr (has_any<wanted, Field::ds_drho>) result.ds_drho = fields.ds_drho * of_other_fields;
        if constexpr (has_any<wanted, Field::dh_drho>) result.dh_drho = fields.dh_drho * of_other_fields;
        if constexpr (has_any<wanted, Field::dh_dt>) result.dh_dt = fields.dh_dt * of_other_fields;
        if constexpr (has_any<wanted, Field::dp_dabar>) result.dp_dabar = fields.dp_dabar * of_other_fields;
        if constexpr (has_any<wanted, Field::dp_dzbar>) result.dp_dzbar = fields.dp_dzbar * of_other_fields;
        if constexpr (has_any<wanted, Field::de_dabar>) result.de_dabar = fields.de_dabar * of_other_fields;
        if constexpr (has_any<wanted, Field::de_dzbar>) result.de_dzbar = fields.de_dzbar * of_other_fields;
        if constexpr (has_any<wanted, Field::ds_dabar>) result.ds_dabar = fields.ds_dabar * of_other_fields;
        if constexpr (has_any<wanted, Field::ds_dzbar>) result.ds_dzbar = fields.ds_dzbar * of_other_fields;
        if constexpr (has_any<wanted, Field::coupling>) result.coupling = fields.coupling * of_other_fields;
        if constexpr (has_any<wanted, Field::dp_de>) result.dp_de = fields.dp_de * of_other_fields;
        if constexpr (has_any<wanted, Field::dp_drho_e>) result.dp_drho_e = fields.dp_drho_e * of_other_fields;
        if constexpr (has_any<wanted, Field::energy_electron>) result.energy_electron = fields.energy_electron * of_other_fields;
        if constexpr (has_any<wanted, Field::energy_ion>) result.energy_ion = fields.energy_ion * of_other_fields;
        if constexpr (has_any<wanted, Field::energy_radiation>) result.energy_radiation = fields.energy_radiation * of_other_fields;
        if constexpr (has_any<wanted, Field::energy_coulomb>) result.energy_coulomb = fields.energy_coulomb * of_other_fields;
        if constexpr (has_any<wanted, Field::entropy_electron>) result.entropy_electron = fields.entropy_electron * of_other_fields;
        if constexpr (has_any<wanted, Field::entropy_ion>) result.entropy_ion = fields.entropy_ion * of_other_fields;
        if constexpr (has_any<wanted, Field::entropy_radiation>) result.entropy_radiation = fields.entropy_radiation * of_other_fields;
        if constexpr (has_any<wanted, Field::entropy_coulomb>) result.entropy_coulomb = fields.entropy_coulomb * of_other_fields;
        if constexpr (has_any<wanted, Field::free_energy>) result.free_energy = fields.free_energy * of_other_fields;
        if constexpr (has_any<wanted, Field::deta_drho>) result.deta_drho = fields.deta_drho * of_other_fields;
        if constexpr (has_any<wanted, Field::deta_dt>) result.deta_dt = fields.deta_dt * of_other_fields;
        if constexpr (has_any<wanted, Field::dmu_drho>) result.dmu_drho = fields.dmu_drho * of_other_fields;
        if constexpr (has_any<wanted, Field::dmu_dt>) result.dmu_dt = fields.dmu_dt * of_other_fields;
        if constexpr (has_any<wanted, Field::dh_dabar>) result.dh_dabar = fields.dh_dabar * of_other_fields;
        if constexpr (has_any<wanted, Field::dh_dzbar>) result.dh_dzbar = fields.dh_dzbar * of_other_fields;
        if constexpr (has_any<wanted, Field::solid_fraction>) result.solid_fraction = fields.solid_fraction * of_other_fields;
        result.status = status;
        return result;
    }

    // ---- shaders/numerics/statuses.wgsl

    int status{};

    // Gives the cell a status, if it has none yet.
    FERMIBOSE_FUNCTION void flag(bool condition, int code) {
        status = select(status, code, condition && (status == k_good));
    }

    // Puts a harmless number in a bad cell, so that it costs no time.
    FERMIBOSE_FUNCTION real good_or(real value, real harmless) {
        return select(harmless, value, status == k_good);
    }

    // Whether the cell has all its fields.
    FERMIBOSE_FUNCTION bool has_results() {
        return (status == k_good) || (status == k_floored) || (status == k_capped) || (status == k_two_states);
    }

    // ---- shaders/numerics/scaled.wgsl

    // Splits a positive normal number. Any smaller one counts as zero.
    FERMIBOSE_FUNCTION Scaled scaled_of(real value) {
        const auto parts = split(value);
        return Scaled{select(parts.mantissa, k_zero, value < k_smallest_normal), parts.exponent};
    }

    // The same, but zero has an exponent below that of any gas.
    FERMIBOSE_FUNCTION Scaled scaled_of_density(real value) {
        return choose(value < k_smallest_normal, Scaled{k_zero, real(2.0) * k_psi_floor}, split(value));
    }

    // The mantissa that a number has with another exponent.
    FERMIBOSE_FUNCTION real over(Scaled number, real exponent) {
        return scale(number.mantissa, number.exponent - exponent);
    }

    // The same for an exponent that is not far below its own.
    FERMIBOSE_FUNCTION real over_near(Scaled number, real exponent) {
        return number.mantissa * flushed_pow2(number.exponent - exponent);
    }

    FERMIBOSE_FUNCTION Scaled times(Scaled number, real factor) {
        return Scaled{number.mantissa * factor, number.exponent};
    }

    FERMIBOSE_FUNCTION Scaled scaled_product(Scaled first, Scaled second) {
        return Scaled{rounded(first.mantissa * second.mantissa), first.exponent + second.exponent};
    }

    FERMIBOSE_FUNCTION Scaled choose(bool condition, Scaled yes, Scaled no) {
        return Scaled{select(no.mantissa, yes.mantissa, condition), select(no.exponent, yes.exponent, condition)};
    }

    // Two to a power, or zero if that is below the range of normal numbers.
    FERMIBOSE_FUNCTION real flushed_pow2(real exponent) {
        return pow2(greater(exponent, -k_exponent_range - real(1.0)));
    }

    // Two to a power that is at most 0, held above underflow: for terms that are added to numbers of order one.
    FERMIBOSE_FUNCTION real small_pow2(real exponent) {
        return pow2(greater(exponent, -real(0.5) * k_exponent_range));
    }

    // The same, held so far above underflow that it can be squared, and that multiplied by a small number.
    FERMIBOSE_FUNCTION real tiny_pow2(real exponent) {
        return pow2(greater(exponent, -real(40.0)));
    }

    // ---- shaders/numerics/elementary.wgsl

    static constexpr real k_pi = real(3.141592653589793);

    static constexpr real k_ln_2 = real(0.6931471805599453);

    static constexpr real k_log2_e = real(1.4426950408889634);

    static constexpr real k_sqrt_2 = real(1.4142135623730951);

    static constexpr real k_e = real(2.718281828459045);

    FERMIBOSE_FUNCTION Exponential exponential_of(real x) {
        const auto exponent = nearest(x * k_log2_e);
        const auto reduced = rounded(x - exponent * k_ln2_high) - exponent * k_ln2_low;
        return Exponential{exponent, reduced, reduced * reduced * horner(reduced, k_exp_series{})};
    }

    FERMIBOSE_FUNCTION real exponential_mantissa(Exponential e) {
        return e.reduced + e.tail + real(1.0);
    }

    // 1 − eˣ for x ≤ 0, accurate near 0.
    FERMIBOSE_FUNCTION real complement(Exponential e) {
        return select(-(e.reduced + e.tail), real(1.0) - exponential_mantissa(e) * small_pow2(e.exponent),
            e.exponent < real(0.0));
    }

    FERMIBOSE_FUNCTION real exponential_value(Exponential e) {
        return scale(exponential_mantissa(e), e.exponent);
    }

    // (k, s) such that x = 2ᵏ (1 + s)/(1 − s).
    FERMIBOSE_FUNCTION vec2 ln_parts(real x) {
        const auto parts = split(x * k_sqrt_2);
        return vec2(parts.exponent, (parts.mantissa - k_sqrt_2) / divisor(parts.mantissa + k_sqrt_2));
    }

    // k ln 2 + 2 atanh s.
    FERMIBOSE_FUNCTION real ln_of_parts(vec2 parts) {
        return parts.x * k_ln_2 + parts.y * horner(parts.y * parts.y, k_ln_series{});
    }

    FERMIBOSE_FUNCTION real ln(real x) {
        return ln_of_parts(ln_parts(x));
    }

    // ln(1 + x), accurate near 0.
    FERMIBOSE_FUNCTION real ln_1p(real x) {
        return ln_of_parts(select(ln_parts(x + real(1.0)), vec2(k_zero, x / divisor(x + real(2.0))),
            magnitude(x) < real(0.25)));
    }

    // arctan x for x ≥ 0: the nearest multiple of π/8, and a series for the rest. That is the one of atanh, with its signs changed.
    FERMIBOSE_FUNCTION real arctan(real x) {
        const auto opposite = lesser(x, k_one);
        const auto adjacent = greater(x, k_one);
        const auto is_low = opposite < real(0.2) * adjacent;
        const auto is_high = opposite > real(0.67) * adjacent;
        const auto angle = select(select(k_pi / real(8.0), k_pi / real(4.0), is_high), k_zero, is_low);
        const auto tangent = select(select(k_sqrt_2 - real(1.0), k_one, is_high), k_zero, is_low);
        const auto rest = (opposite - tangent * adjacent) / divisor(adjacent + tangent * opposite);
        const auto sum = angle + real(0.5) * rest * horner(-rest * rest, k_ln_series{});
        return select(sum, k_pi / real(2.0) - sum, x > real(1.0));
    }

    // log₂ x to 0.01, for starting guesses.
    FERMIBOSE_FUNCTION real rough_log2(real x) {
        const auto parts = split(x);
        return parts.exponent + k_rough_log2_0 + parts.mantissa * (k_rough_log2_1 + k_rough_log2_2 * parts.mantissa);
    }

    // 2ˣ to 0.3% for x within the range of normal numbers, for starting guesses.
    FERMIBOSE_FUNCTION real rough_exp2(real x) {
        const auto whole = nearest(x);
        return pow2(whole) * (real(1.0) + (x - whole) * (k_rough_exp2_1 + k_rough_exp2_2 * (x - whole)));
    }

    // ---- shaders/gas/state.wgsl

    FERMIBOSE_FUNCTION Relativity relativity_of(real g) {
        const auto total = g + k_mass;
        const auto inverse = real(1.0) / divisor(total);
        const auto y = rounded(g * inverse);
        auto side = split(total * root_of(y));
        // This form need not wait for y. Its square could leave the range in f32, or with no mass.
        if (k_double && k_has_mass) {
            side = split(root_of(g * total));
        }
        return Relativity{y, inverse * k_mass, Scaled{side.mantissa * side.mantissa * side.mantissa,
            side.exponent * real(3.0)}};
    }

    FERMIBOSE_FUNCTION Reduced reduced_of(AtDensity point, real g_scale, real factor) {
        const auto relativity = relativity_of(point.t * g_scale);
        const auto mantissa = rounded(point.rho.mantissa / divisor(relativity.volume.mantissa * factor));
        const auto density = Scaled{mantissa, point.rho.exponent - relativity.volume.exponent};
        return Reduced{density, relativity.y, relativity.one_minus_y};
    }

    // ---- shaders/gas/potential.wgsl

    FERMIBOSE_FUNCTION Potential potential_of(real psi, real mu_over_t, real t) {
        // By how many e-folds the antiparticles are rarer, at least.
        const auto rarity = real(2.0) * mu_over_t - greater(psi, k_zero);
        return Potential{psi, greater(mu_over_t, k_mu_over_t_floor), t, k_pairs && rarity < k_pair_gap};
    }

    FERMIBOSE_FUNCTION Potential potential_of_psi(real psi, real t, bool has_pairs) {
        auto at = potential_of(psi, psi + k_mass / divisor(t), t);
        at.has_pairs &= has_pairs;
        return at;
    }

    // The same for a psi that a linear move is to correct, so that mu may be just below 0.
    FERMIBOSE_FUNCTION Potential potential_near_psi(real psi, real t, bool has_pairs) {
        auto at = potential_of_psi(psi, t, has_pairs);
        const auto mu_over_t = psi + k_mass / divisor(t);
        at.mu_over_t = select(at.mu_over_t, mu_over_t, mu_over_t < -k_mu_over_t_floor);
        return at;
    }

    // Whether mu is so near 0 that psi has lost the digits of mu/t. The net density is nearly linear there, which gives
    // them back.
    FERMIBOSE_FUNCTION bool is_linear(Potential at) {
        return at.has_pairs && at.mu_over_t < real(0.5) && (!k_bose || at.mu_over_t * at.t < real(0.5) * k_mass);
    }

    // The psi of the minority species, whose mu is the opposite: −psi − 2/t.
    FERMIBOSE_FUNCTION real mirrored(Potential at) {
        return -at.psi - real(2.0) * (k_mass / divisor(at.t));
    }

    // Whether antiparticles may count at this net density, judged from exponents alone.
    FERMIBOSE_FUNCTION bool has_pairs_at_density(Scaled rho, real t) {
        // A lower bound on ln(rho/thermal density), and so on psi. Antiparticles are rarer by 2 psi + 2/t e-folds.
        const auto ln_occupation = (rho.exponent - real(1.5) * split(t * (t + k_mass)).exponent -
            k_occupation_margin_log2) * k_ln_2;
        // With no net density they count however cold it is.
        const auto counts = (k_mass < t * (real(0.5) * k_pair_gap - lesser(ln_occupation, k_zero))) ||
            (rho.mantissa <= real(0.0));
        const auto densest = real(3.0) * split(t).exponent + k_degenerate_density_log2;
        const auto is_degenerate = (ln_occupation > k_degenerate_occupation) || (rho.exponent >= densest);
        return k_pairs && counts && (k_bose || !is_degenerate);
    }

    // ---- shaders/gas/totals.wgsl

    // A gas with no antiparticles.
    FERMIBOSE_FUNCTION Gas gas_of_one_species(State state) {
        const auto rho = state.rho;
        const auto own = state.second;
        return Gas{
            state.exponent, rho, rho, state.p, state.u, state.s,
            rounded(own.dpsi_dlnrho / divisor(rho)), rounded(rho * own.dlnrho_dlnt),
            rho * (own.dlnrho_dlnt * own.dpsi_dlnrho * own.dlnrho_dlnt + own.cv), rho * own.cv, rho * own.dp_dt,
        };
    }

    // ---- shaders/gas/pairs.wgsl

    FERMIBOSE_FUNCTION Gas gas_at(Potential at) {
        return gas_with(at, degeneracy_of_psi(at.psi));
    }

    // The whole gas, given the degeneracy of its majority species.
    FERMIBOSE_FUNCTION Gas gas_with(Potential at, Degeneracy degeneracy) {
        // Whichever species is second finds the polynomial's terms loaded. A card's compiler would keep all of those in
        // registers for a minority that came second. A CPU is quicker where no branch comes before the majority.
        State minority{};
        if (k_minority_goes_first && k_pairs && at.has_pairs) {
            minority = minority_state_at(at);
        }
        const auto majority = state_of(degeneracy, at.t);
        auto gas = gas_of_one_species(majority);
        if (k_pairs && at.has_pairs) {
            if (!k_minority_goes_first) {
                minority = minority_state_at(at);
            }
            add_antiparticles(gas, at, majority.second, minority);
        }
        return gas;
    }

    // Adds the minority species to a gas of the majority alone.
    FERMIBOSE_FUNCTION void add_antiparticles(Gas &gas, Potential at, SecondDerivatives of_majority, State minority) {
        const auto weight = flushed_pow2(minority.exponent - gas.exponent);
        const auto rho_plus = gas.majority;
        const auto rho_minus = weight * minority.rho;
        const auto of_minority = minority.second;
        gas.net = select(rho_plus - rho_minus, net_density(at, rho_plus, rho_minus, of_majority, of_minority),
            k_wants_net);
        auto dlnrho_dlnt_difference = of_majority.dlnrho_dlnt - of_minority.dlnrho_dlnt;
        // Near mu = 0 that difference cancels. It is linear in mu there, so it is scaled from a small mu/t, the probe.
        if (k_wants_drho_dt && at.mu_over_t < k_probe) {
            const auto above = state_at(k_probe - k_mass / divisor(at.t), at.t).second;
            const auto below = state_at(-k_probe - k_mass / divisor(at.t), at.t).second;
            dlnrho_dlnt_difference = (above.dlnrho_dlnt - below.dlnrho_dlnt) * at.mu_over_t * (real(1.0) / k_probe);
        }
        // Each species' −∂mu/∂t at fixed density; the pairs that heat makes follow from their sum.
        const auto minority_ds_drho = of_minority.dlnrho_dlnt * of_minority.dpsi_dlnrho;
        const auto ds_drho = of_majority.dlnrho_dlnt * of_majority.dpsi_dlnrho + minority_ds_drho;
        const auto over_weighted_sum = real(1.0) / divisor(greater(rho_plus * of_minority.dpsi_dlnrho +
            rho_minus * of_majority.dpsi_dlnrho, k_smallest_normal));
        const auto pair_creation = rho_plus * over_weighted_sum * rho_minus * ds_drho;

        gas.p += weight * minority.p;
        gas.u += real(2.0) * k_mass * rho_minus + weight * minority.u;
        gas.s += weight * minority.s;
        gas.dpsi_drho = of_majority.dpsi_dlnrho * of_minority.dpsi_dlnrho * over_weighted_sum;
        gas.drho_dt = gas.net * of_majority.dlnrho_dlnt + rho_minus * dlnrho_dlnt_difference;
        gas.ds_dt += rho_minus * (minority_ds_drho * of_minority.dlnrho_dlnt + of_minority.cv);
        gas.cv += rho_minus * of_minority.cv + pair_creation * ds_drho;
        gas.dp_dt += rho_minus * of_minority.dp_dt + pair_creation * (of_majority.dpsi_dlnrho +
            of_minority.dpsi_dlnrho);
    }

    // The difference of two densities that may agree to every digit.
    //
    // Where they are close, ln(plus/minus) is the integral of ∂ln rho/∂psi over psi: the trapezoid rule, with an estimate of
    // the curvature from the polylogarithm's series. That fades into the subtraction as its own error nears rounding.
    FERMIBOSE_FUNCTION real net_density(Potential at, real rho_plus, real rho_minus, SecondDerivatives of_majority,
        SecondDerivatives of_minority) {
        const auto mu_over_t = lesser(at.mu_over_t, real(10.0));
        const auto majority_slope = greater(of_majority.dpsi_dlnrho, real(0.1));
        const auto minority_slope = greater(of_minority.dpsi_dlnrho, real(0.1));
        // The mean of ∂ln rho/∂psi at the two ends. It is 1 in a classical gas.
        const auto mean = real(0.5) * (majority_slope + minority_slope) / divisor(majority_slope * minority_slope);
        const auto curvature = (mean - real(1.0)) * ((mean - real(1.0)) * select(k_fermion_curvature,
            k_boson_curvature, k_bose) + real(1.0));
        const auto log_ratio = lesser(mu_over_t * mu_over_t * (real(1.0) / real(3.0)) * curvature - mean,
            k_zero) * real(2.0) * mu_over_t;
        const auto integrated = rho_plus * complement(exponential_of(log_ratio));

        // The integral's error, in units of the most that is allowed.
        const auto size = magnitude(mean - real(1.0)) + k_epsilon;
        const auto error_terms = mu_over_t * mu_over_t * mu_over_t * size * (mu_over_t * mu_over_t + size);
        const auto error = error_terms * (k_integral_error / k_quadrature_error);
        const auto share = select(k_zero, clamp(real(2.0) - error, k_zero, k_one), mu_over_t < real(4.0));
        return select(integrated, share * integrated + (real(1.0) - share) * (rho_plus - rho_minus), share < real(1.0));
    }

    // ---- shaders/gas/at_density.wgsl

    FERMIBOSE_FUNCTION Solution solve_at_density(AtDensity point) {
        const auto majority = degeneracy_near(point);
        auto at = potential_near_psi(majority.psi, point.t, point.has_pairs);
        auto gas = gas_with(at, majority);
        // Steps of Newton's method in psi, which only a very rough set needs.
        if (k_corrections > 0) {
            for (auto count = 0; count < k_corrections; count++) {
                const auto psi = at.psi + (over(point.rho, gas.exponent) - gas.net) * gas.dpsi_drho;
                at = potential_near_psi(psi, point.t, point.has_pairs);
                gas = gas_at(at);
            }
        }
        return move_to(rounded(over_near(point.rho, gas.exponent)), at, gas);
    }

    // Moves psi and the first derivatives of the pressure to the net density `given_rho`, at fixed t.
    FERMIBOSE_FUNCTION Solution move_to(real given_rho, Potential start, Gas close) {
        auto at = start;
        auto gas = close;
        const auto rho_change = given_rho - gas.net;
        const auto psi_step = rounded(rho_change * gas.dpsi_drho);
        // −∂mu/∂t at fixed density, which is ∂s/∂rho.
        const auto ds_drho = rounded(gas.drho_dt * gas.dpsi_drho);
        const auto over_majority = real(1.0) / divisor(gas.majority);
        const auto pressure_change = gas.net * psi_step * at.t;
        const auto relative_change = rounded(rho_change * over_majority);
        // The next order is that of a polytrope, p ∝ rho^gamma, which is exact when dilute and in both cold limits. It counts
        // where the thermal part of p and u is a billionth of the whole.
        const auto net_share = rounded(gas.net * over_majority);
        const auto density_step = rounded(relative_change * net_share);
        const auto pressure_step = pressure_change * (real(1.0) / divisor(gas.p));
        gas.p += pressure_change + real(0.5) * pressure_change * (pressure_step - density_step);
        gas.u += rho_change * (at.psi + ds_drho + real(0.5) * (psi_step - relative_change)) * at.t;
        gas.s += rho_change * ds_drho;
        at.psi += psi_step;

        // In the same limits, second derivatives go as rho^(2 − gamma). Among many antiparticles they barely change with it.
        const auto second_growth = rounded((real(2.0) * density_step - pressure_step) * (net_share * net_share));
        gas.dpsi_drho -= gas.dpsi_drho * second_growth;
        gas.ds_dt += gas.ds_dt * second_growth;
        gas.cv += gas.cv * second_growth;
        gas.dp_dt += gas.dp_dt * second_growth;
        // A cold gas of pairs alone has such a low psi that its rounding exceeds the tolerance. It is empty all the same.
        const auto failed = !((is_finite(relative_change) && (magnitude(relative_change) <= k_move_tolerance)) ||
            (given_rho <= real(0.0)));
        return Solution{at, gas, Move{given_rho, psi_step, failed}};
    }

    // The factor that takes a quantity that is odd in mu from the evaluated gas to the net density `rho`. Near mu = 0 it is
    // the ratio of the net densities, with a correction for their curvature over the move.
    FERMIBOSE_FUNCTION Scaled odd_factor(Scaled rho, Solution solution) {
        const auto gas = solution.gas;
        const auto net = select(gas.net, k_smallest_normal, magnitude(gas.net) < k_smallest_normal);
        const auto psi_step = solution.moved.psi_step;
        auto curvature = k_zero;
        if (!k_bose && magnitude(psi_step) < solution.at.mu_over_t && psi_step != real(0.0)) {
            curvature = psi_step / divisor(solution.at.mu_over_t) - psi_step / divisor(net * gas.dpsi_drho);
        }
        return Scaled{rho.mantissa / divisor(net) * (real(1.0) + curvature), rho.exponent - gas.exponent};
    }

    // ---- shaders/gas/classical.wgsl

    // Whether the minority species is classical to every digit of the whole gas. Its Pauli blocking is about exp(psi), and its
    // share of the particles is that over the majority's occupation.
    FERMIBOSE_FUNCTION bool is_minority_classical(real majority_psi, real minority_psi) {
        return real(2.0) * minority_psi - lesser(majority_psi, k_zero) < -k_classical_gap;
    }

    // The state of fermions whose psi is far below 0.
    FERMIBOSE_FUNCTION State classical_state(real given_psi, real t) {
        const auto psi = greater(given_psi, k_psi_floor);
        const auto fugacity = exponential_of(psi);
        const auto relativity = relativity_of(t * k_fit_b);
        const auto y = relativity.y;
        // Q, its slope and half its curvature.
        const auto q = horner_with_derivatives(y - real(0.5), k_classical_pressure_fit{});
        const auto f_per_fugacity = real(4.0) * k_fit_a / (k_e * k_e);
        const auto rho = rounded(exponential_mantissa(fugacity) * (f_per_fugacity * k_fit_b) * (relativity.volume.mantissa * q.x));

        // A particle's kinetic energy over t is ∂ln rho/∂ln t at fixed psi. Its heat capacity is that plus its derivative by ln t.
        const auto over_q = real(1.0) / divisor(q.x);
        const auto dy_dlnt = y * relativity.one_minus_y;
        const auto dlnq_dy = q.y * over_q;
        const auto energy = dy_dlnt * dlnq_dy + real(1.5) * y + real(1.5);
        const auto d2lnq_dy2 = real(2.0) * q.z * over_q - dlnq_dy * dlnq_dy;
        const auto denergy_dy = dy_dlnt * d2lnq_dy2 + (relativity.one_minus_y - y) * dlnq_dy + real(1.5);

        const auto p = rounded(rho * t);
        const auto second = SecondDerivatives{k_one, energy - psi, dy_dlnt * denergy_dy + energy, k_one};
        return State{psi, fugacity.exponent + relativity.volume.exponent, rho, p, p * energy, rho * (energy +
            real(1.0) - psi), second};
    }

    // ---- shaders/gas/fermion.wgsl

    // Guesses l to 1%, evaluates eq. 15 there with one exponential, and removes the rest with Taylor's series in psi.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_of_psi(real psi) {
        // With r = coth w and l = −2w, the stand-in coth w ≈ 1 + 1/w makes eq. 15 a quadratic.
        const auto offset = greater(psi, k_psi_floor) - real(2.0);
        const auto sum = root_of(offset * offset + real(16.0)) + magnitude(offset);
        const auto numerator = select(sum, real(4.0), offset > real(0.0));
        const auto denominator = select(real(4.0), sum, offset > real(0.0));
        const auto bounded = denominator / divisor(numerator * (real(1.0) / real(3.0)) + denominator);
        const auto l = rounded((bounded * bounded * (real(1.0) - bounded) * horner(bounded - real(0.5),
            k_fermion_guess{}) + real(1.0)) * (-real(2.0) * numerator / divisor(denominator)));

        // Eq. 15 at that l: with e = exp(l), r = (1 + e)/(1 − e) and f = 4a e/(1 − e)². `psi_step` is what psi lacks, over
        // r.
        const auto e = exponential_of(l);
        const auto one_minus_e = complement(e);
        const auto one_plus_e = real(2.0) - one_minus_e;
        const auto inverse = real(1.0) / divisor(one_minus_e * one_plus_e);
        const auto over_one_minus_e = rounded(inverse * one_plus_e);
        const auto over_r = rounded(inverse * one_minus_e * one_minus_e);
        const auto f_guess = rounded(exponential_mantissa(e) * (real(4.0) * k_fit_a) * over_one_minus_e * over_one_minus_e);
        const auto psi_step = (rounded(greater(psi, k_psi_floor) - l) -
            real(2.0) * one_plus_e * over_one_minus_e) * over_r;

        // Taylor's series of f and of l in that step. With q = 1 − 1/r², eq. 15 gives ∂ln f/∂psi = 1/r, ∂l/∂psi = 1/r² and
        // ∂r/∂psi = q/2. So each further derivative is a polynomial in q, over a power of r that the step has already.
        const auto one_minus_q = over_r * over_r;
        const auto q = real(1.0) - one_minus_q;
        auto f_series = real(0.5) - real(0.25) * q;
        auto l_series = -real(0.5) * q;
        if (k_double) {
            const auto f_higher = cubic(q, real(1.0), -real(11.0), real(17.5),
                real(0.0)) * (real(1.0) / real(120.0)) * psi_step + (real(1.0) -
                    real(3.5) * q) * (real(1.0) / real(24.0));
            f_series += one_minus_q * one_minus_q * psi_step * (f_higher * psi_step + real(1.0) / real(6.0));
            const auto l_higher = cubic(q, -real(1.0), real(19.5), -real(66.0),
                real(55.0)) * (real(1.0) / real(120.0)) * psi_step
                + cubic(q, -real(1.0), real(8.0), -real(10.0), real(0.0)) * (real(1.0) / real(24.0));
            l_series += q * psi_step * (l_higher * psi_step + (real(2.5) * q - real(1.0)) * (real(1.0) / real(6.0)));
        }
        const auto f = Scaled{f_guess + f_guess * psi_step * (f_series * psi_step + real(1.0)), e.exponent};
        const auto r = root_of(f.mantissa * small_pow2(f.exponent) * (real(1.0) / k_fit_a) + real(1.0));
        return Degeneracy{psi, f, r, l + over_r * psi_step * (l_series * psi_step + real(1.0))};
    }

    // The same for psi ≤ 0, where f is a series in the fugacity.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_of_dilute_psi(real given) {
        const auto psi = greater(given, k_psi_floor);
        const auto fugacity = exponential_of(psi);
        const auto mantissa = exponential_mantissa(fugacity);
        const auto unit = small_pow2(fugacity.exponent);
        const auto f_over_a = mantissa * horner(mantissa * unit - real(0.5), k_fugacity_series{});
        const auto r = root_of(f_over_a * unit + real(1.0));
        return Degeneracy{psi, Scaled{f_over_a * k_fit_a, fugacity.exponent}, r, psi - real(2.0) * r};
    }

    // psi from f, by eq. 15.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_of_f(Scaled f) {
        const auto z = f.mantissa * (real(1.0) / k_fit_a);
        const auto r = root_of(z * small_pow2(f.exponent) + real(1.0));
        const auto over_r = real(1.0) / divisor(r);
        const auto distant = ln_parts(z / divisor((r + real(1.0)) * (r + real(1.0)))) + vec2(f.exponent, k_zero);
        const auto l = ln_of_parts(select(distant, vec2(k_zero, -over_r), over_r < k_atanh_reach));
        return Degeneracy{real(2.0) * r + l, f, r, l};
    }

    FERMIBOSE_FUNCTION Point point_of(Degeneracy at, real t) {
        const auto f = at.f.mantissa * small_pow2(at.f.exponent);
        const auto one_minus_x = real(1.0) / divisor(f + real(1.0));
        const auto over_r = real(1.0) / divisor(at.r);
        const auto x = rounded(f * one_minus_x);
        const auto g_over_t = root_of(f + real(1.0)) * k_fit_b;
        const auto g = rounded(t * g_over_t);
        const auto relativity = relativity_of(g);
        const auto common_factor = rounded(at.f.mantissa * one_minus_x * relativity.volume.mantissa);
        const auto entropy_factor = one_minus_x - real(0.5) * x * at.l * over_r;
        const auto exponent = at.f.exponent + relativity.volume.exponent;
        return Point{
            at.psi, at.r, over_r, entropy_factor, x, one_minus_x, relativity.y, relativity.one_minus_y,
                rounded(common_factor * g), rounded(common_factor * g_over_t), exponent,
        };
    }

    FERMIBOSE_FUNCTION Slopes slopes_of(Point point, Jet q) {
        const auto dlnw_dlng = real(1.5) * point.y + real(2.5);
        const auto dp_dlnf = point.x * q.x + q.value;
        const auto dp_dlng = dlnw_dlng * q.value + point.y * point.one_minus_y * q.y;
        return Slopes{dlnw_dlng, dp_dlnf, dp_dlng, point.one_minus_x * dp_dlnf + real(0.5) * point.x * dp_dlng};
    }

    FERMIBOSE_FUNCTION State state_at(real psi, real t) {
        return state_of(degeneracy_of_psi(psi), t);
    }

    FERMIBOSE_FUNCTION State state_of(Degeneracy at, real t) {
        const auto point = point_of(at, t);
        return state_from(point, jet(k_pressure_fit{}, point.x, point.y));
    }

    // The state of the antiparticles, whose psi is at most 0. There f32 needs few of the pressure's terms, and so would gain
    // little from the classical gas.
    FERMIBOSE_FUNCTION State minority_state_at(Potential at) {
        const auto psi = mirrored(at);
        if (k_double) {
            if (is_minority_classical(at.psi, psi)) {
                return classical_state(psi, at.t);
            }
            return state_of(degeneracy_of_dilute_psi(psi), at.t);
        }
        const auto point = point_of(degeneracy_of_dilute_psi(psi), at.t);
        return state_from(point, jet(k_dilute_pressure_fit{}, point.x + k_dilute_shift, point.y));
    }

    // The density at psi ≤ 0. Shader only: Rust evaluates the general state at any psi, in `minority_density`.
    FERMIBOSE_FUNCTION Scaled dilute_density(real psi, real t) {
        if (psi > -k_pair_gap) {
            const auto state = state_at(psi, t);
            return Scaled{state.rho, state.exponent};
        }
        const auto state = classical_state(psi, t);
        return Scaled{state.rho, state.exponent};
    }

    // Eqs. 12 and 16.
    FERMIBOSE_FUNCTION State state_from(Point point, Jet q) {
        const auto slopes = slopes_of(point, q);
        const auto psi_over_r = rounded(point.psi * point.over_r);
        return State{
            point.psi,
            point.exponent,
            rounded(point.number_scale * point.over_r * slopes.density),
            rounded(point.energy_scale * q.value),
            point.energy_scale * (slopes.dp_dlng - q.value),
            point.number_scale * (point.entropy_factor * slopes.dp_dlng -
                psi_over_r * (point.one_minus_x * slopes.dp_dlnf)),
            second_derivatives(point, q),
        };
    }

    // The second derivatives, by the chain rule through x and y. `q` has Q and its derivatives.
    FERMIBOSE_FUNCTION SecondDerivatives second_derivatives(Point point, Jet q) {
        const auto x = point.x;
        const auto one_minus_x = point.one_minus_x;
        const auto over_r = point.over_r;
        const auto slopes = slopes_of(point, q);
        const auto dx_dlnf = x * one_minus_x;
        const auto dy_dlng = point.y * point.one_minus_y;
        const auto half_x = real(0.5) * x;
        const auto over_density = real(1.0) / divisor(slopes.density);
        const auto dp_dlnf_by_x = x * q.xx + real(2.0) * q.x;
        const auto dp_dlnf_by_y = x * q.xy + q.y;
        const auto dp_dlng_by_x = slopes.dlnw_dlng * q.x + dy_dlng * q.xy;
        const auto dp_dlng_by_y = (slopes.dlnw_dlng + point.one_minus_y - point.y) * q.y + dy_dlng * q.yy +
            real(1.5) * q.value;
        const auto dlndensity_dx = (one_minus_x * dp_dlnf_by_x + half_x * dp_dlng_by_x + real(0.5) * slopes.dp_dlng -
            slopes.dp_dlnf) * over_density;
        const auto dlndensity_dy = (one_minus_x * dp_dlnf_by_y + half_x * dp_dlng_by_y) * over_density;
        // Derivatives of ln rho by ln f at fixed g, by ln g at fixed f, and by ln f at fixed t.
        const auto dlnrho_dlnf = dx_dlnf * dlndensity_dx + real(0.5) * (over_r * over_r + one_minus_x);
        const auto dlnrho_dlng = dy_dlng * dlndensity_dy + slopes.dlnw_dlng - real(1.0);
        const auto dlnf_dlnrho = real(1.0) / divisor(half_x * dlnrho_dlng + dlnrho_dlnf);
        // The entropy per particle is j − l; both are small when degenerate.
        const auto excess = slopes.dp_dlng - real(2.0) * slopes.dp_dlnf;
        const auto factor = rounded(point.r * one_minus_x * over_density);
        const auto j = rounded(factor * excess);
        const auto dj_dlnf = j * (real(0.5) * (real(1.0) - over_r * over_r) - x) + factor * dx_dlnf * (dp_dlng_by_x -
            real(2.0) * dp_dlnf_by_x - excess * dlndensity_dx);
        const auto dj_dlng = factor * dy_dlng * (dp_dlng_by_y - real(2.0) * dp_dlnf_by_y - excess * dlndensity_dy);
        const auto dpsi_dlnrho = rounded(point.r * dlnf_dlnrho);
        return SecondDerivatives{
            dpsi_dlnrho,
            point.entropy_factor * dlnrho_dlng - rounded(point.psi * over_r) * dlnrho_dlnf,
            (dj_dlng * dlnrho_dlnf - (dj_dlnf - over_r) * dlnrho_dlng) * dlnf_dlnrho,
            j - dpsi_dlnrho * (one_minus_x * dlnrho_dlng - real(2.0) * dlnrho_dlnf),
        };
    }

    // ---- shaders/gas/fermion_density.wgsl

    // The particles' degeneracy at about this density.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_near(AtDensity point) {
        auto reduced = reduced_of(point, k_g_scale, k_one);
        if (k_pairs && point.has_pairs) {
            const auto weight = weight_of_pairs(reduced, point.t);
            if (weight > real(0.0)) {
                reduced.density = with_pairs(reduced, point.t, weight);
            }
        }
        const auto estimate = estimate_of(reduced);
        // The move to the given density removes the fit's error, of which a search's tolerance is a small part.
        const auto ratio = value_within(k_ratio_fit{}, estimate.x, estimate.y, k_search_tolerance);
        return degeneracy_of_f(times(estimate.f, ratio));
    }

    // With k = (1 + κσ²)^(−1/3), v solves v² = k ((1 − y) v + y). Then x = √(1 − v), and f is about x/v².
    FERMIBOSE_FUNCTION Estimate estimate_of(Reduced reduced) {
        const auto positive_exponent = greater(reduced.density.exponent, k_zero);
        const auto negative_exponent = lesser(reduced.density.exponent, k_zero);
        // σ² can be beyond f32, so there powers of 8 are taken out of a large σ first.
        const auto powers_of_eight = select(nearest((positive_exponent - real(1.0)) * (real(1.0) / real(3.0))), k_zero,
            k_double);
        const auto mantissa = reduced.density.mantissa * pow2(positive_exponent - real(3.0) * powers_of_eight);
        const auto sigma = mantissa * tiny_pow2(negative_exponent);
        const auto root = inverse_cube_root(k_kappa * sigma * sigma + pow2(greater(-real(6.0) * powers_of_eight,
            -real(100.0))));
        const auto k = rounded(root * pow2(-real(2.0) * powers_of_eight));

        const auto half = real(0.5) * reduced.one_minus_y * k;
        const auto y_times_k = reduced.y * k;
        const auto v = half + root_of(half * half + y_times_k);
        // 1 − v = κσ²k³ v/denominator, which does not cancel in a dilute gas.
        const auto denominator = (v + y_times_k) * (real(1.0) + k * (real(1.0) + k));
        const auto product = rounded(v * denominator);
        const auto inverse = rounded(real(1.0) / divisor(product));
        const auto over_v = rounded(inverse * denominator);
        // In this form the root need not wait for the division.
        const auto x_per_sigma = rounded(v * inverse * root_of(k_kappa * root * (root * root) * product));
        const auto f = Scaled{rounded(mantissa * x_per_sigma * over_v * over_v), negative_exponent};
        return Estimate{f, sigma * x_per_sigma, rounded(y_times_k) * over_v * over_v};
    }

    // How much of the antiparticles' density `with_pairs` is to add to the net one. Where they are rare it is 0, and the
    // move to the given density takes them in.
    //
    // Their share is at most exp(−2/t)/n², where n is the density over that of a classical gas at psi = 0. The weight is 1
    // if that is above the tolerance of a search's last step, which is a part of what the move can remove. It fades to 0 at
    // half of that, so that no result has a jump.
    FERMIBOSE_FUNCTION real weight_of_pairs(Reduced reduced, real t) {
        const auto log_n = rough_log2(reduced.density.mantissa) + reduced.density.exponent -
            k_most_classical_density_log2;
        const auto log_share = -real(2.0) * k_log2_e * (k_mass / divisor(t)) - real(2.0) * log_n;
        return select(k_one, clamp(log_share - k_search_tolerance_log2 + real(1.0), k_zero, k_one),
            reduced.density.mantissa > real(0.0));
    }

    // Pauli blocking of both species: the product of their n exp(−psi), and its derivative as both n rise alike. n is a
    // species' density over that of a classical gas at psi = 0, so each factor is 1 in a dilute gas.
    FERMIBOSE_FUNCTION vec2 blocking_at(real majority, real minority) {
        const auto inverse = real(1.0) / divisor(vec2(majority, minority) + k_blocking_scale);
        const auto s = vec2(majority, minority) * inverse;
        const auto at_majority = at_x(s.x);
        const auto at_minority = at_x(s.y);
        const auto fit = vec2(at_majority.x, at_minority.x);
        const auto each = real(1.0) + s * fit;
        const auto slopes = (fit + s * vec2(at_majority.y, at_minority.y)) * inverse * inverse;
        return vec2(each.x * each.y, (slopes.x * each.y + each.x * slopes.y) * k_blocking_scale);
    }

    // The root m ≥ 0 of m (m + linear) = product. A small one is right only to the rounding of `linear`, which will do for
    // the sum of the two.
    FERMIBOSE_FUNCTION real positive_root(real linear, real product) {
        const auto half = real(0.5) * linear;
        return root_of(half * half + product) - half;
    }

    // A first value of the minority's density m, good to 0.4% of the majority's. It solves m (m + net) = neutral²/k, where
    // k stands for the Pauli blocking of both species and is linear in their total density. Densities are over `unit`.
    FERMIBOSE_FUNCTION real first_minority(real net, real neutral, real unit, real one_minus_y) {
        const auto among_many = k_neutral_among_many * neutral + net;
        const auto among_few = k_neutral_among_few * neutral + k_net_among_few * net;
        const auto blocking = (k_blocking_gain_if_slow * one_minus_y + k_blocking_if_fast) * unit;
        // Where k would be larger, the minority is too rare to count.
        const auto k = lesser(blocking * greater(among_many, among_few) + real(1.0), real(100.0));
        // The equation for k m has no quotient, so its root need not wait for one.
        return positive_root(k * net, k * (neutral * neutral)) * (real(1.0) / divisor(k));
    }

    // The reduced density of the particles, from the net one.
    //
    // The two species' psi add up to −2/t. So their densities, over that of a dilute gas at psi = 0, have the product
    // exp(−2/t) times the blocking of each. Blocking varies slowly, so a step solves this with it linearised. Most sets
    // need one such step.
    FERMIBOSE_FUNCTION Scaled with_pairs(Reduced reduced, real t, real weight) {
        set_along_x(reduced.y);
        const auto dilute = horner(reduced.y - real(0.5), k_dilute_fit{});

        const auto boltzmann = exponential_of(greater(-(k_mass / divisor(t)), k_psi_floor));
        const auto exponent = lesser(greater(reduced.density.exponent, boltzmann.exponent), k_zero);
        const auto net = lesser(over_near(reduced.density, exponent), real(1e12)) * (real(1.0) / divisor(dilute));
        const auto unit = tiny_pow2(exponent);
        const auto neutral = exponential_mantissa(boltzmann) * tiny_pow2(boltzmann.exponent - exponent);
        const auto unblocked = neutral * neutral;
        auto minority = first_minority(net, neutral, unit, reduced.one_minus_y);
        for (auto count = 0; count < k_pair_steps; count++) {
            const auto blocked = blocking_at((net + minority) * unit, minority * unit);
            const auto blocking_slope = -blocked.y * (unit * unblocked);
            const auto linear = net + blocking_slope;
            const auto product = greater(blocking_slope * minority + unblocked * blocked.x, k_zero);
            minority = positive_root(linear, product);
        }
        // A large density goes back into its exponent.
        const auto majority = split((net + weight * minority) * dilute);
        return Scaled{majority.mantissa, exponent + majority.exponent};
    }

    // ---- shaders/matter/ingredients.wgsl

    FERMIBOSE_FUNCTION Matter matter_of(real density, Mixture mixture) {
        const auto baryons = rounded(density * (real(1.0) / k_mass_density));
        const auto per_baryon = real(1.0) / divisor(baryons);
        const auto zbar = mixture.abar * mixture.ye;
        const auto coupling = zbar * zbar * inverse_cube_root(per_baryon * mixture.abar * (real(0.75) * k_pi)) * k_fine_structure;
        const auto ions = rounded(baryons * mixture.sumy);
        return Matter{baryons, per_baryon, ions, rounded(baryons * mixture.ye), mixture.abar, rounded(coupling)};
    }

    FERMIBOSE_FUNCTION real matter_zbar(Matter matter) {
        return rounded(matter.electrons / divisor(matter.ions));
    }

    // An ion's entropy. The exponent of the density stays out of the product, which it would take beyond f32.
    FERMIBOSE_FUNCTION real ion_entropy(Matter matter, real t) {
        const auto per_baryon = split(matter.per_baryon);
        const auto mass_times_t = matter.abar * t;
        const auto volume_per_ion = matter.abar * per_baryon.mantissa;
        return real(0.5) * ln(mass_times_t * mass_times_t * (mass_times_t * (volume_per_ion * volume_per_ion))) +
            per_baryon.exponent * k_ln_2 + k_sackur_tetrode;
    }

    // The point at which to evaluate the two species.
    FERMIBOSE_FUNCTION AtDensity net_electrons_at(real electrons, real t) {
        const auto rho = scaled_of_density(electrons);
        return AtDensity{rho, t, has_pairs_at_density(rho, t)};
    }

    // ---- shaders/matter/hot_pairs.wgsl

    // Where Q holds.
    FERMIBOSE_FUNCTION bool is_hot(real density, real t) {
        return k_has_hot_pairs && t > k_hot_t && density < t * t * t * k_hot_density;
    }

    // Where it serves alone.
    FERMIBOSE_FUNCTION bool is_only_hot(real density, real t) {
        return k_has_hot_pairs && t > k_only_hot_t && density < t * t * t * k_only_hot_density;
    }

    // Between the two. There cv is the slope of u only to about 1e-5, so no long step can be taken on trust.
    FERMIBOSE_FUNCTION bool is_in_fade(real density, real t) {
        return is_hot(density, t) && !is_only_hot(density, t);
    }

    // In the fade, its share of the results. That rises from 0 to 1, with no kink at either end.
    FERMIBOSE_FUNCTION real hot_share(real density, real t) {
        const auto by_t = (t - k_hot_t) * (real(1.0) / (k_only_hot_t - k_hot_t));
        const auto by_density = (k_hot_density - density / divisor(t * t * t)) * (real(1.0) / (k_hot_density -
            k_only_hot_density));
        const auto ramp = rounded(lesser(by_t, k_one) * lesser(by_density, k_one));
        return rounded(ramp * ramp * (real(3.0) - real(2.0) * ramp));
    }

    // The value of the two species, on its way to that of the hot pairs.
    FERMIBOSE_FUNCTION real faded(real of_species, real of_hot, real share) {
        return (real(1.0) - share) * of_species + share * of_hot;
    }

    // The derivatives of F, by the chain rule through S and h.
    FERMIBOSE_FUNCTION HotPairs hot_pairs_at(real density, real t) {
        const auto heat = (t * t - k_heat_shift) * k_heat_scale;
        const auto of_density = rounded(real(9.0) * density * density);
        const auto size = heat * heat * heat + of_density;
        const auto w = inverse_cube_root(size);
        const auto x = rounded(heat * w);
        const auto y = w * k_coldest_heat;
        const auto q = jet(k_hot_pairs_fit{}, x, y);

        // The derivatives of w² F, with that w held: by ln S; by ln S twice, less the first; and by ln S and x.
        const auto stretch = x * q.x + y * q.y;
        const auto stretch_of_qx = x * q.xx + y * q.xy;
        const auto stretch_of_qy = x * q.xy + y * q.yy;
        const auto curvature = x * stretch_of_qx + y * stretch_of_qy;
        const auto log_term = w * w * k_log_term;
        const auto by_size = (real(2.0) * q.value - stretch) * (real(1.0) / real(3.0)) - log_term;
        const auto by_size_twice = (curvature - real(2.0) * q.value) * (real(1.0) / real(9.0)) + log_term;
        const auto by_size_and_x = (q.x - stretch_of_qx) * (real(1.0) / real(3.0));

        // ln S has this slope by x at fixed n, and this by ln n at fixed t.
        const auto size_by_x = real(3.0) * x * x;
        const auto size_by_density = real(2.0) * of_density * (w * w * w);
        const auto x_by_t = rounded(t * w * (real(2.0) * k_heat_scale));
        const auto over_w_squared = rounded(size * w);
        const auto mixed = size_by_x * by_size_twice + by_size_and_x;
        const auto by_x_twice = size_by_x * (mixed + by_size_and_x) + (real(6.0) * x * by_size + q.xx);

        // mu = ∂F/∂n and s = −∂F/∂t.
        const auto free_energy = over_w_squared * q.value - ln(size) * k_log_term;
        const auto mu = rounded(rounded(real(18.0) * w * by_size) * density);
        const auto s = -x_by_t * over_w_squared * (size_by_x * by_size + q.x);
        const auto ds_drho = rounded(rounded(-real(18.0) * w * x_by_t * mixed) * density);
        const auto over_t = real(1.0) / divisor(t);
        return HotPairs{
            mu,
            (mu - real(1.0)) * over_t,
            mu * density - free_energy,
            t * s + (free_energy - density),
            s,
            s - t * over_w_squared * (x_by_t * x_by_t) * by_x_twice,
            s - density * ds_drho,
            rounded(real(18.0) * w * over_t * (size_by_density * by_size_twice + by_size)),
            ds_drho,
        };
    }

    // ---- shaders/matter/electrons.wgsl

    FERMIBOSE_FUNCTION Summary summary_of(Solution solution) {
        const auto gas = solution.gas;
        const auto density = solution.moved.given_rho;
        const auto dlnrho_dlnt = rounded(gas.drho_dt / divisor(select(gas.net, k_smallest_normal,
            magnitude(gas.net) < k_smallest_normal)));
        return Summary{
            solution.at.psi, gas.exponent, density, gas.p, gas.u, gas.s, gas.cv, gas.dp_dt,
            rounded(density * gas.dpsi_drho), gas.drho_dt * gas.dpsi_drho, dlnrho_dlnt, solution.moved.failed,
        };
    }

    FERMIBOSE_FUNCTION Summary summary_of_hot(real density, HotPairs hot) {
        const auto dpsi_dlnrho = rounded(density * hot.dpsi_drho);
        const auto dlnrho_dlnt = rounded(hot.ds_drho / divisor(greater(dpsi_dlnrho, k_smallest_normal)));
        return Summary{hot.psi, k_zero, density, hot.p, hot.u, hot.s, hot.cv, hot.dp_dt, dpsi_dlnrho, hot.ds_drho,
            dlnrho_dlnt, false};
    }

    // That of the two species, with a `share` of that of the `hot` pairs.
    FERMIBOSE_FUNCTION Summary summary_faded(Summary species, Summary hot, real share) {
        const auto size = flushed_pow2(species.exponent);
        return Summary{
            faded(species.psi, hot.psi, share),
            hot.exponent,
            hot.density,
            faded(species.p * size, hot.p, share),
            faded(species.u * size, hot.u, share),
            faded(species.s * size, hot.s, share),
            faded(species.cv * size, hot.cv, share),
            faded(species.dp_dt * size, hot.dp_dt, share),
            faded(species.dpsi_dlnrho, hot.dpsi_dlnrho, share),
            faded(species.ds_drho, hot.ds_drho, share),
            faded(species.dlnrho_dlnt, hot.dlnrho_dlnt, share),
            species.failure,
        };
    }

    FERMIBOSE_FUNCTION Electrons electrons_at(real t, Summary summary) {
        const auto size = flushed_pow2(summary.exponent);
        const auto psi = select(summary.psi, -real(1.0) / divisor(t), summary.density <= real(0.0));
        return Electrons{
            t, psi, summary.p * size, summary.u * size, summary.s * size, rounded(summary.cv * size),
                summary.dp_dt * size,
            summary.dpsi_dlnrho, summary.ds_drho, summary.dlnrho_dlnt,
            Scaled{summary.p, summary.exponent}, summary.dp_dt, summary.density, k_zero,
        };
    }

    // After a small step in ln t at fixed density, to first order. Second derivatives move by a model: in a degenerate
    // gas, where the step can be a percent, t ∂psi/∂ln rho stays. Where pairs set in, it falls as exp(1/t).
    FERMIBOSE_FUNCTION Electrons electrons_heated(Electrons start, real log_step) {
        auto electrons = start;
        const auto t_change = start.t * log_step;
        electrons.t += t_change;
        electrons.distance_moved += magnitude(log_step);
        // With no net electrons, mu stays 0.
        electrons.psi -= (start.psi + select(start.ds_drho, k_zero, start.dpsi_dlnrho <= real(0.0))) * log_step;
        electrons.p += start.dp_dt * t_change;
        electrons.u += start.cv * t_change;
        electrons.s += start.cv * log_step;
        electrons.scaled_pressure.mantissa += start.scaled_dp_dt * t_change;
        const auto degeneracy = greater(start.dpsi_dlnrho, k_one);
        const auto net_share = lesser(start.dpsi_dlnrho, k_one);
        const auto cv_growth = rounded((real(1.0) - real(1.0) / divisor(degeneracy * degeneracy)) * log_step +
            real(1.0));
        const auto steepening_by_pairs = (real(1.0) - net_share * net_share) / divisor(greater(start.t, real(0.01)));
        electrons.cv = rounded(start.cv * cv_growth);
        electrons.dp_dt = rounded(start.dp_dt * cv_growth);
        electrons.dpsi_dlnrho = rounded(start.dpsi_dlnrho / divisor(steepening_by_pairs * log_step + cv_growth));
        return electrons;
    }

    // After a small step in ln density at fixed t, to first order. `rho` is the net density.
    FERMIBOSE_FUNCTION Electrons electrons_compressed(Electrons start, real rho, real log_step) {
        auto electrons = start;
        const auto mu_change = rounded(start.dpsi_dlnrho * start.t * log_step);
        electrons.distance_moved += magnitude(log_step);
        electrons.psi += start.dpsi_dlnrho * log_step;
        electrons.p += rho * mu_change;
        electrons.u += (start.u + start.p - start.t * start.dp_dt) * log_step;
        electrons.s += (start.s - start.dp_dt) * log_step;
        electrons.scaled_pressure.mantissa += start.scaled_rho * mu_change;
        return electrons;
    }

    // ---- shaders/matter/detail.wgsl

    // Among many pairs the usual identities cancel, and the entropy comes from the part of the gas that is odd in mu.
    FERMIBOSE_FUNCTION PerElectron per_electron_of(Summary summary, real t) {
        if (summary.dpsi_dlnrho < real(0.5) || t > real(0.25)) {
            const auto psi = select(summary.psi, -real(1.0) / divisor(t), summary.density <= real(0.0));
            const auto entropy = select(summary.dpsi_dlnrho * summary.dlnrho_dlnt, k_zero,
                summary.dpsi_dlnrho <= real(0.0));
            return PerElectron{rounded(t * (psi + entropy)), rounded(entropy)};
        }
        const auto per_net_electron = rounded(real(1.0) / divisor(summary.density));
        const auto energy = (summary.u + summary.p - t * summary.dp_dt) * per_net_electron;
        return PerElectron{rounded(energy), rounded((summary.s - summary.dp_dt) * per_net_electron)};
    }

    // From the solution at the net density `rho`. Among pairs, that must have WANTS_DRHO_DT.
    FERMIBOSE_FUNCTION Detail detail_of(Scaled rho, Solution solution) {
        const auto at = solution.at;
        const auto gas = solution.gas;
        auto mu = at.psi * at.t + real(1.0);
        if (is_linear(at) || rho.mantissa <= real(0.0)) {
            mu = magnitude(over(scaled_product(odd_factor(rho, solution), Scaled{at.mu_over_t * at.t, k_zero}),
                k_zero));
        }
        return Detail{gas.exponent, gas.u, gas.s, gas.dpsi_drho, mu, per_electron_of(summary_of(solution), at.t)};
    }

    FERMIBOSE_FUNCTION Detail detail_of_hot(real t, HotPairs hot) {
        return Detail{k_zero, hot.u, hot.s, hot.dpsi_drho, hot.mu, PerElectron{rounded(t * (hot.psi + hot.ds_drho)),
            hot.ds_drho}};
    }

    // That of the two species, with a `share` of that of the `hot` pairs.
    FERMIBOSE_FUNCTION Detail detail_faded(Detail species, Detail hot, real share) {
        const auto size = flushed_pow2(species.exponent);
        const auto energy = faded(species.per_electron.energy, hot.per_electron.energy, share);
        const auto entropy = faded(species.per_electron.entropy, hot.per_electron.entropy, share);
        return Detail{
            hot.exponent,
            faded(species.u * size, hot.u, share),
            faded(species.s * size, hot.s, share),
            faded(species.dpsi_drho / divisor(size), hot.dpsi_drho, share),
            faded(species.mu, hot.mu, share),
            PerElectron{energy, entropy},
        };
    }

    // Whether `detail_from` is within the bounds of `fermibose validate`, for electrons of this net density. In f32 it seldom is.
    // Shader only: the lanes of a bundle would have to wait for each other.
    FERMIBOSE_FUNCTION bool has_detail(Electrons electrons, real density) {
        const auto t = electrons.t;
        const auto mu = electrons.psi * t + real(1.0);
        // Positrons are about exp(−2 mu/t) of the electrons. Where the two nearly cancel, the net density has lost digits.
        const auto has_net_density = density > real(1e-30) && mu > real(0.01) * t;
        // A linear move leaves the square of its length. Where pairs set in it leaves more, since they go as exp(−2/t).
        const auto is_at_onset = t < real(0.25) && mu < real(4.0) * t;
        // A move leaves an error in mu/t too, which must be small beside mu/t itself.
        const auto has_mu = mu > real(1e5) * electrons.distance_moved * t;
        return k_double && has_net_density && has_mu && electrons.distance_moved < select(real(1e-6) * k_one,
            real(2e-9) * k_one, is_at_onset);
    }

    // The detail with no further evaluation. Shader only: see `has_detail`.
    FERMIBOSE_FUNCTION Detail detail_from(Electrons electrons, real density) {
        const auto summary = Summary{
            electrons.psi, k_zero, density, electrons.p, electrons.u, electrons.s, electrons.cv, electrons.dp_dt,
            electrons.dpsi_dlnrho, electrons.ds_drho, electrons.dlnrho_dlnt, false,
        };
        const auto mu = electrons.psi * electrons.t + real(1.0);
        return Detail{k_zero, electrons.u, electrons.s, electrons.dpsi_dlnrho / divisor(density), mu,
            per_electron_of(summary, electrons.t)};
    }

    // ---- shaders/matter/evaluation.wgsl

    FERMIBOSE_FUNCTION Evaluation evaluate_electrons(real density, real t) {
        Evaluation evaluation{};
        const auto has_species = !is_only_hot(density, t);
        if (has_species) {
            const auto point = net_electrons_at(density, t);
            const auto solution = solve_at_density(point);
            evaluation = Evaluation{summary_of(solution), detail_of(point.rho, solution), k_wants_drho_dt ||
                !solution.at.has_pairs};
        }
        if (is_hot(density, t)) {
            const auto hot = hot_pairs_at(density, t);
            if (has_species) {
                const auto share = hot_share(density, t);
                evaluation.summary = summary_faded(evaluation.summary, summary_of_hot(density, hot), share);
                evaluation.detail = detail_faded(evaluation.detail, detail_of_hot(t, hot), share);
            } else {
                evaluation = Evaluation{summary_of_hot(density, hot), detail_of_hot(t, hot), true};
            }
        }
        return evaluation;
    }

    // ---- shaders/matter/extrapolation.wgsl

    FERMIBOSE_FUNCTION Earlier earlier_of(Electrons last) {
        return Earlier{last.t, last.cv, last.dp_dt, last.dpsi_dlnrho, last.ds_drho, last.dlnrho_dlnt};
    }

    // Whether an extrapolation from `last_t` to `t` is as accurate as a search's last step of `tolerance`.
    //
    // The secant and the step beyond it are measured in ln t. A step that is shorter than the square of the secant does not
    // magnify the rounding of the two evaluations.
    FERMIBOSE_FUNCTION bool is_within_reach(Earlier earlier, real last_t, real t, real tolerance) {
        const auto over_t = real(1.0) / divisor(last_t);
        const auto secant = rounded(magnitude(last_t - earlier.t) * over_t);
        const auto step = rounded(magnitude(t - last_t) * over_t);
        const auto steepness = greater(k_steep_pairs_t * over_t, k_one);
        const auto error = (secant * steepness) * (step * steepness) * k_secant_error;
        const auto longest_step = lesser(secant * secant, k_longest_extrapolation * tolerance);
        return secant < k_longest_secant && step < longest_step && error < tolerance;
    }

    // The electrons at `t`. Their second derivatives follow the secant through `earlier` and `last`, and their first
    // derivatives are the integrals of those.
    FERMIBOSE_FUNCTION Electrons extrapolated(Earlier earlier, Electrons last, real t) {
        const auto t_change = rounded(t - last.t);
        const auto secants = rounded(t_change / divisor(last.t - earlier.t));
        const auto cv_change = (last.cv - earlier.cv) * secants;
        const auto dp_dt_change = (last.dp_dt - earlier.dp_dt) * secants;
        const auto ds_drho_change = (last.ds_drho - earlier.ds_drho) * secants;

        // The integrals take each second derivative midway. With no net electrons, mu stays 0.
        const auto u_change = rounded((last.cv + real(0.5) * cv_change) * t_change);
        const auto p_change = rounded((last.dp_dt + real(0.5) * dp_dt_change) * t_change);
        const auto ds_drho = select(last.ds_drho + real(0.5) * ds_drho_change, k_zero, last.dpsi_dlnrho <= real(0.0));
        const auto dp_dt_growth = rounded(dp_dt_change / divisor(greater(last.dp_dt, k_smallest_normal)));
        const auto scaled_p_change = last.scaled_dp_dt * (real(1.0) + real(0.5) * dp_dt_growth) * t_change;
        auto electrons = last;
        electrons.t = t;
        electrons.psi -= (last.psi + ds_drho) * (t_change / divisor(t));
        electrons.p += p_change;
        electrons.u += u_change;
        electrons.s += u_change / divisor(last.t + real(0.5) * t_change);
        electrons.cv += cv_change;
        electrons.dp_dt += dp_dt_change;
        electrons.dpsi_dlnrho += (last.dpsi_dlnrho - earlier.dpsi_dlnrho) * secants;
        electrons.ds_drho += ds_drho_change;
        electrons.dlnrho_dlnt += (last.dlnrho_dlnt - earlier.dlnrho_dlnt) * secants;
        electrons.scaled_pressure.mantissa += scaled_p_change;
        electrons.distance_moved = magnitude(t_change / divisor(t));
        return electrons;
    }

    // ---- shaders/matter/ions.wgsl

    FERMIBOSE_FUNCTION Ions ions_ideal() {
        return Ions{};
    }

    // ---- shaders/matter/coulomb.wgsl

    // An ion whose free energy depends on Γ ∝ density^(1/3)/T alone. Its pressure is then a third of its energy.
    FERMIBOSE_FUNCTION Ions coulomb_ions(real energy, real entropy, real cv, real cv_slope) {
        return Ions{k_zero, energy * (real(1.0) / real(3.0)), energy, entropy, cv, cv * (real(1.0) / real(3.0)),
            (real(4.0) * energy - cv) * (real(1.0) / real(9.0)), cv_slope};
    }

    // The correction at the coupling parameter Γ.
    FERMIBOSE_FUNCTION Ions coulomb_of(real coupling) {
        const auto floored = greater(coupling, real(1e-30));
        const auto root = root_of(floored);
        const auto ln_coupling = ln(floored);
        if (coupling < real(1.0)) {
            const auto debye_term = coupling * root * k_weak_c;
            const auto higher_term = coupling * exponential_value(exponential_of(ln_coupling * (k_weak_b -
                real(1.0)))) * k_weak_a;
            return coulomb_ions(
                higher_term - real(3.0) * debye_term,
                higher_term * ((k_weak_b - real(1.0)) / k_weak_b) - debye_term,
                real(1.5) * debye_term - higher_term * (k_weak_b - real(1.0)),
                higher_term * (k_weak_b * (k_weak_b - real(1.0))) - real(2.25) * debye_term
            );
        }
        const auto quarter_power_term = root_of(root) * k_strong_b;
        const auto inverse_quarter_term = k_strong_c / divisor(root_of(root));
        return coulomb_ions(
            coupling * k_strong_a + quarter_power_term + inverse_quarter_term + k_strong_d,
            real(5.0) * inverse_quarter_term - real(3.0) * quarter_power_term - (ln_coupling -
                real(1.0)) * k_strong_d + k_strong_entropy,
            real(0.75) * quarter_power_term + real(1.25) * inverse_quarter_term + k_strong_d,
            real(0.3125) * inverse_quarter_term - real(0.1875) * quarter_power_term
        );
    }

    // After t has grown by a small fraction, to first order.
    FERMIBOSE_FUNCTION Ions coulomb_heated(Ions start, real log_step) {
        const auto energy = rounded((start.energy + start.cv * log_step) / divisor(real(1.0) + log_step));
        return coulomb_ions(energy, start.entropy + start.cv * log_step, start.cv + start.cv_slope * log_step,
            start.cv_slope);
    }

    // `per_ion` is the correction at Γ = `coupling_times_t`/t.
    FERMIBOSE_FUNCTION FactoredIons factored_coulomb(Ions per_ion, real coupling_times_t, real t) {
        if (coupling_times_t >= t * k_faint_coupling || coupling_times_t <= real(0.0)) {
            return FactoredIons{per_ion, k_one};
        }
        const auto ratio = rounded(rounded(coupling_times_t * (real(1.0) / k_faint_coupling)) / divisor(t));
        const auto debye = coulomb_ions(-real(3.0) * k_faint_debye_term, -k_faint_debye_term,
            real(1.5) * k_faint_debye_term, -real(2.25) * k_faint_debye_term);
        return FactoredIons{debye, rounded(ratio * root_of(ratio))};
    }

    // Γ goes as zbar² abar^(−1/3). Beside what an ideal ion adds, a faint correction is nothing, with its factor or without.
    FERMIBOSE_FUNCTION ByComposition coulomb_by_composition(FactoredIons correction, real zbar) {
        const auto ion = correction.per_ion;
        // By ln Γ, the energy changes by this and the entropy by −cv.
        const auto by_coupling = ion.energy - ion.cv;
        const auto over_zbar = rounded(real(2.0) * correction.factor / divisor(greater(zbar, real(1e-30))));
        const auto per_ion = by_coupling * (real(1.0) / real(3.0)) + ion.energy;
        const auto per_charge = rounded(by_coupling * over_zbar);
        return ByComposition{
            Change{per_ion * (real(1.0) / real(3.0)), per_ion, ion.entropy - ion.cv * (real(1.0) / real(3.0))},
            Change{per_charge * (real(1.0) / real(3.0)), per_charge, -ion.cv * over_zbar},
        };
    }

    // ---- shaders/matter/plasma.wgsl

    FERMIBOSE_FUNCTION Plasma plasma_of(Matter matter, Electrons electrons, Ions per_ion) {
        const auto t = electrons.t;
        const auto ion_kt = rounded(matter.ions * t);
        const auto liquid_share = real(1.0) - per_ion.solid_fraction;
        const auto ions = select(k_zero, matter.ions * liquid_share, k_has_ions);
        const auto ion_pressure = select(k_zero, ion_kt * liquid_share, k_has_ions);
        const auto radiation_over_t = select(k_zero, t * t * (t * k_radiation), k_has_radiation);
        return Plasma{matter, electrons, ions, ion_pressure, radiation_over_t, rounded(radiation_over_t * t), per_ion,
            ion_kt};
    }

    // Without radiation, the pressure of a thin, cold gas can be too small to hold in these units: its parts may be flushed to 0
    // before they are below its rounding.
    FERMIBOSE_FUNCTION bool is_pressure_too_small(Plasma plasma) {
        return ideal_pressure(plasma) < real(4e6) * k_smallest_normal;
    }

    // The pressure of the ideal gases alone.
    FERMIBOSE_FUNCTION real ideal_pressure(Plasma plasma) {
        return plasma.electrons.p + plasma.ion_pressure + plasma.radiation_pressure;
    }

    FERMIBOSE_FUNCTION real ideal_energy(Plasma plasma) {
        return plasma.electrons.u + real(1.5) * plasma.ion_pressure + real(3.0) * plasma.radiation_pressure;
    }

    FERMIBOSE_FUNCTION real ideal_entropy(Plasma plasma) {
        const auto t = plasma.electrons.t;
        return plasma.electrons.s + ion_entropy(plasma.matter, t) * plasma.ions + real(4.0) * plasma.radiation_over_t;
    }

    FERMIBOSE_FUNCTION real plasma_pressure(Plasma plasma) {
        return ideal_pressure(plasma) + plasma.per_ion.pressure * plasma.ion_kt;
    }

    FERMIBOSE_FUNCTION real plasma_energy(Plasma plasma) {
        return ideal_energy(plasma) + plasma.per_ion.energy * plasma.ion_kt;
    }

    FERMIBOSE_FUNCTION real plasma_entropy(Plasma plasma) {
        return ideal_entropy(plasma) + plasma.per_ion.entropy * plasma.matter.ions;
    }

    // ∂p/∂t at fixed density.
    FERMIBOSE_FUNCTION real plasma_dp_dt(Plasma plasma) {
        const auto ideal = plasma.electrons.dp_dt + plasma.ions + real(4.0) * plasma.radiation_over_t;
        return ideal + plasma.per_ion.dp_dt * plasma.matter.ions;
    }

    // The heat capacity at fixed volume, ∂u/∂t.
    FERMIBOSE_FUNCTION real plasma_cv(Plasma plasma) {
        const auto gas = plasma.electrons.cv + real(1.5) * plasma.ions;
        return gas + real(12.0) * plasma.radiation_over_t + plasma.per_ion.cv * plasma.matter.ions;
    }

    // ∂p/∂ln density at fixed t.
    FERMIBOSE_FUNCTION real plasma_dp_dlnrho(Plasma plasma) {
        const auto t = plasma.electrons.t;
        const auto ideal = plasma.matter.electrons * plasma.electrons.dpsi_dlnrho * t + plasma.ion_pressure;
        return ideal + plasma.per_ion.dp_dlnrho * plasma.ion_kt;
    }

    // ∂p/∂ln density over the density of the ions, counted or not. It does not underflow in a thin gas.
    FERMIBOSE_FUNCTION real dp_dlnrho_per_ion(Plasma plasma, real zbar) {
        const auto over_t = zbar * plasma.electrons.dpsi_dlnrho + ideal_share(plasma.per_ion) +
            plasma.per_ion.dp_dlnrho;
        return rounded(over_t * plasma.electrons.t);
    }

    // The density times ∂e/∂ln density, for the energy e of one particle: p − t ∂p/∂t. The ideal ions add nothing to it.
    FERMIBOSE_FUNCTION real plasma_de_dlnrho(Plasma plasma) {
        const auto t = plasma.electrons.t;
        const auto ideal = plasma.electrons.p - t * plasma.electrons.dp_dt - real(3.0) * plasma.radiation_pressure;
        return ideal + (plasma.per_ion.pressure - plasma.per_ion.dp_dt) * plasma.ion_kt;
    }

    // The weight of the ions: 1, or 0 if they are left out.
    FERMIBOSE_FUNCTION real ion_weight() {
        return select(k_zero, k_one, k_has_ions);
    }

    // The same for the radiation.
    FERMIBOSE_FUNCTION real radiation_weight() {
        return select(k_zero, k_one, k_has_radiation);
    }

    // Whether the ions feel each other, so that their coupling parameter Γ counts.
    FERMIBOSE_FUNCTION bool has_coupling() {
        return k_coulomb || k_dense_ions;
    }

    // The share of the ions that count as an ideal gas.
    FERMIBOSE_FUNCTION real ideal_share(Ions per_ion) {
        return ion_weight() - per_ion.solid_fraction;
    }

    // ---- shaders/matter/coulomb_limit.wgsl

    // Whether the correction leaves the pressure and the energy positive.
    FERMIBOSE_FUNCTION bool can_keep_coulomb(Plasma plasma) {
        return -plasma.per_ion.energy * plasma.ion_kt < largest_coulomb_energy(plasma);
    }

    // The size of the Coulomb energy at which the energy or the pressure would be 0. Its pressure is a third of its energy.
    FERMIBOSE_FUNCTION real largest_coulomb_energy(Plasma plasma) {
        return lesser(ideal_energy(plasma), real(3.0) * ideal_pressure(plasma));
    }

    // Judges the Coulomb correction of this plasma.
    //
    // A second root drops the correction, so its ideal energy is below the size of the correction, which is at most the
    // energy of a lattice. This state then has under three times that energy. If the density is given, the second root's
    // electrons also have at least the free energy of these.
    FERMIBOSE_FUNCTION CoulombValidity coulomb_validity(Plasma plasma) {
        if (!k_coulomb) {
            return CoulombValidity{true, false, false};
        }
        const auto size = -plasma.per_ion.energy * plasma.ion_kt;
        const auto limit = largest_coulomb_energy(plasma);
        const auto lattice_energy = rounded(plasma.matter.coupling * plasma.matter.ions) * -k_strong_a;
        const auto free_energy = plasma.electrons.u - plasma.electrons.t * plasma.electrons.s;
        const auto is_cold_enough = k_at_pressure || free_energy < lattice_energy * (real(1.0) +
            k_coulomb_limit_tolerance);
        const auto may_be_kept = size < limit * (real(1.0) + k_coulomb_limit_tolerance);
        const auto may_be_dropped = size > limit * (real(1.0) - k_coulomb_limit_tolerance);
        return CoulombValidity{may_be_kept, may_be_dropped, is_cold_enough && limit < real(3.0) * lattice_energy};
    }

    // Drops the correction where it is not to be kept.
    FERMIBOSE_FUNCTION Plasma keep_coulomb(Plasma plasma, bool keep) {
        const auto ion = plasma.per_ion;
        auto kept = plasma;
        kept.per_ion = coulomb_ions(
            select(k_zero, ion.energy, keep), select(k_zero, ion.entropy, keep), select(k_zero, ion.cv, keep),
                select(k_zero, ion.cv_slope, keep)
        );
        return kept;
    }

    // ---- shaders/matter/ion_models.wgsl

    // One ion at t = kT/mc².
    FERMIBOSE_FUNCTION Ions ions_at(Matter matter, real t) {
        if constexpr (k_dense_ions) {
            const auto solid_fraction = solid_fraction_at(matter, t);
            return phases_mixed(phases_of(matter, t, solid_fraction), solid_fraction);
        }
        if (k_coulomb) {
            return coulomb_of(rounded(matter.coupling / divisor(t)));
        }
        return ions_ideal();
    }

    // The plasma, with ideal ions where its model has no others.
    FERMIBOSE_FUNCTION Plasma with_valid_ions(Plasma plasma) {
        if constexpr (k_dense_ions) {
            return plasma;
        }
        return keep_coulomb(plasma, can_keep_coulomb(plasma));
    }

    // One ion after a small step in ln t at fixed density, to first order.
    FERMIBOSE_FUNCTION Ions ions_heated(Plasma plasma, real log_step) {
        if constexpr (k_dense_ions) {
            return dense_moved(plasma.per_ion, log_step, k_zero);
        }
        if (k_coulomb) {
            return coulomb_heated(plasma.per_ion, log_step);
        }
        return ions_ideal();
    }

    // The same after small steps in ln t and in ln density, which have led to this `matter`.
    FERMIBOSE_FUNCTION Ions ions_moved(Plasma plasma, Matter matter, real t_step, real density_step) {
        if constexpr (k_dense_ions) {
            return dense_moved(plasma.per_ion, t_step, density_step);
        }
        if (k_coulomb) {
            return coulomb_of(rounded(matter.coupling / divisor(plasma.electrons.t + plasma.electrons.t * t_step)));
        }
        return ions_ideal();
    }

    // Whether the model has no stable matter at this state.
    FERMIBOSE_FUNCTION bool is_unstable(Plasma plasma) {
        if constexpr (k_dense_ions) {
            return !is_stable(plasma);
        }
        return false;
    }

    // One ion at 0 K. The plasma was evaluated at a t that is too small to count.
    FERMIBOSE_FUNCTION Ions ions_at_rest(Plasma plasma) {
        // Only the energy of the lattice is left, unless the correction is dropped.
        if (k_coulomb && plasma.per_ion.energy < real(0.0)) {
            return coulomb_ions(rounded(plasma.matter.coupling / divisor(plasma.electrons.t)) * k_strong_a, k_zero,
                k_zero, k_zero);
        }
        return plasma.per_ion;
    }

    // What one ion has beyond an ideal one, for the fields that end in `_coulomb`.
    FERMIBOSE_FUNCTION FactoredIons beyond_ideal(Plasma plasma) {
        if constexpr (k_dense_ions) {
            auto per_ion = plasma.per_ion;
            per_ion.pressure -= per_ion.solid_fraction;
            per_ion.energy -= real(1.5) * per_ion.solid_fraction;
            per_ion.entropy -= per_ion.solid_fraction * ion_entropy(plasma.matter, plasma.electrons.t);
            return FactoredIons{per_ion, k_one};
        }
        if (k_coulomb) {
            return factored_coulomb(plasma.per_ion, plasma.matter.coupling, plasma.electrons.t);
        }
        return FactoredIons{plasma.per_ion, k_one};
    }

    // How the plasma's `per_ion` follows the composition.
    FERMIBOSE_FUNCTION ByComposition ions_by_composition(Plasma plasma, real zbar) {
        if constexpr (k_dense_ions) {
            return dense_by_composition(plasma.matter, plasma.electrons.t, plasma.per_ion);
        }
        return coulomb_by_composition(beyond_ideal(plasma), zbar);
    }

    // ---- shaders/matter/zero_kelvin.wgsl

    // Whether the cell is at 0 K. Its electrons are then evaluated at a t that is too small to count, and its ions are at rest.
    bool is_at_zero_kelvin{};

    // The stand-in t for electrons of this density. Their Fermi energy is about the lesser of n^(1/3) and n^(2/3).
    FERMIBOSE_FUNCTION real stand_in_t_at_density(real electrons) {
        const auto exponent = split(electrons).exponent;
        return pow2(nearest(lesser(exponent * (real(1.0) / real(3.0)), exponent * (real(2.0) / real(3.0)))) +
            k_zero_kelvin_t_log2);
    }

    // The stand-in t for electrons of this pressure. Their Fermi energy is about the lesser of p^(1/4) and p^(2/5).
    FERMIBOSE_FUNCTION real stand_in_t_at_pressure(real pressure) {
        const auto exponent = greater(split(pressure).exponent, -real(180.0));
        return pow2(nearest(lesser(exponent * real(0.25), exponent * real(0.4))) + k_zero_kelvin_t_log2);
    }

    // Puts the ions at rest.
    FERMIBOSE_FUNCTION Plasma at_zero_kelvin(Plasma evaluated) {
        auto plasma = evaluated;
        plasma.per_ion = ions_at_rest(evaluated);
        plasma.ions = k_zero;
        plasma.ion_pressure = k_zero;
        return plasma;
    }

    // ---- shaders/matter/residual.wgsl

    // The quantity to match, from its `value` in cgs. It is held within a range that no state reaches, so nothing overflows.
    FERMIBOSE_FUNCTION real target_of(Matter matter, real value) {
        auto per_volume = rounded(value * (real(1.0) / k_specific_entropy)) * matter.baryons;
        if (k_given == Given::pressure) {
            per_volume = value * (real(1.0) / k_pressure);
        } else if (k_given == Given::energy || k_given == Given::enthalpy) {
            per_volume = rounded(value * (real(1.0) / k_specific_energy)) * matter.baryons;
        }
        return clamp(per_volume, -real(1e20), real(1e20));
    }

    // The plasma has this `value`, which is a sum of terms of about this size.
    FERMIBOSE_FUNCTION Residual residual_from(real sought, real value, real slope, real size_of_terms) {
        return Residual{sought - value, slope, greater(size_of_terms,
            magnitude(value)) * (k_rounding_units * k_epsilon)};
    }

    // The residual of the given quantity, as a function of ln t at fixed density.
    FERMIBOSE_FUNCTION Residual residual_of(Plasma plasma, real sought) {
        const auto t = plasma.electrons.t;
        if (k_given == Given::pressure) {
            return residual_of_pressure(plasma, sought);
        } else if (k_given == Given::energy) {
            return residual_from(sought, plasma_energy(plasma), rounded(plasma_cv(plasma) * t), ideal_energy(plasma));
        } else if (k_given == Given::enthalpy) {
            const auto slope = rounded((plasma_cv(plasma) + plasma_dp_dt(plasma)) * t);
            const auto size_of_terms = ideal_energy(plasma) + ideal_pressure(plasma);
            return residual_from(sought, rounded(plasma_energy(plasma) + plasma_pressure(plasma)), slope,
                size_of_terms);
        }
        const auto size_of_terms = magnitude(ideal_entropy(plasma)) + k_ion_entropy_terms * plasma.ions +
            magnitude(plasma.per_ion.entropy * plasma.matter.ions);
        return residual_from(sought, plasma_entropy(plasma), plasma_cv(plasma), size_of_terms);
    }

    FERMIBOSE_FUNCTION Residual residual_of_pressure(Plasma plasma, real sought) {
        const auto slope = rounded(plasma_dp_dt(plasma) * plasma.electrons.t);
        return residual_from(sought, plasma_pressure(plasma), slope, ideal_pressure(plasma));
    }

    // Whether the residual is within rounding, or a step of at most `tolerance` removes it.
    FERMIBOSE_FUNCTION bool is_converged(Residual residual, real tolerance) {
        return is_finite(residual.value) && magnitude(residual.value) <= greater(residual.rounding_error,
            residual.slope * tolerance);
    }

    // By how much the inputs' own rounding makes a residual less certain than the arithmetic alone does.
    FERMIBOSE_FUNCTION real coarseness() {
        return greater(k_input_rounding_units * k_input_epsilon / k_rounding_units / k_epsilon, k_one);
    }

    // Whether rounding leaves the root uncertain by more than about 0.1%.
    FERMIBOSE_FUNCTION bool is_ill_conditioned(Residual residual) {
        return residual.slope * k_ill_conditioned_step < residual.rounding_error * coarseness();
    }

    // The most that the residual can be off. It covers the rounding of the given quantity, and that of loose GPUs.
    FERMIBOSE_FUNCTION real error_bound(Residual residual) {
        return (real(4.0) * coarseness()) * residual.rounding_error;
    }

    // Newton's step in the logarithm of the unknown. It stays finite where the slope vanishes.
    FERMIBOSE_FUNCTION real newton_step(Residual residual) {
        return rounded(rounded(residual.value) / divisor(greater(residual.slope,
            magnitude(residual.value) * real(1e-30) + k_smallest_normal)));
    }

    // The last step, which is made to first order with no new evaluation. It is 0 unless the search has converged.
    FERMIBOSE_FUNCTION real final_step(Residual residual, bool has_converged) {
        const auto newton = newton_step(residual);
        return select(k_zero, newton, has_converged && magnitude(newton) < k_longest_final_step);
    }

    // An estimate of k in slope ∝ t^k, for the slope of the given quantity by ln t. It makes the search's steps third-order.
    //
    // The heat capacity of the ions has the exponent 0, that of radiation 3, and that of the electrons about cv/s.
    FERMIBOSE_FUNCTION real model_exponent(Plasma plasma) {
        const auto cv = plasma.electrons.cv;
        const auto of_electrons = cv * rounded(cv / divisor(greater(plasma.electrons.s, k_smallest_normal)));
        const auto cv_of_pairs = greater(cv - real(2.0) * plasma.matter.electrons, k_zero);
        // Among pairs, ∂psi/∂ln rho is about the net electrons' share of all the particles.
        const auto net_share = lesser(plasma.electrons.dpsi_dlnrho, k_one);
        const auto pair_exponent = k_pair_exponent_over_t / divisor(plasma.electrons.t) + k_pair_exponent;
        const auto of_pairs = rounded(cv_of_pairs * rounded(net_share * net_share)) * pair_exponent;
        // Radiation has cv = 12 P/t.
        const auto dcv_dlnt = of_electrons + of_pairs + real(36.0) * plasma.radiation_over_t +
            plasma.per_ion.cv_slope * plasma.matter.ions;
        const auto of_cv = dcv_dlnt / divisor(plasma_cv(plasma));
        return select(of_cv + real(1.0), of_cv, k_given == Given::entropy);
    }

    // Whether a state on the other side of Γ = 1 has the same given quantity. The Coulomb correction makes that quantity step
    // down there as the temperature rises. `slope` is the quantity's derivative by −ln Γ.
    FERMIBOSE_FUNCTION bool has_root_across_unit_coupling(Matter matter, real t, real slope) {
        auto jump = k_entropy_jump;
        if (k_given == Given::pressure) {
            jump = t * (k_energy_jump / real(3.0));
        } else if (k_given == Given::energy) {
            jump = t * k_energy_jump;
        } else if (k_given == Given::enthalpy) {
            jump = t * (k_energy_jump * real(4.0) / real(3.0));
        }
        return rounded(magnitude(matter.coupling / divisor(t) -
            real(1.0))) * slope < rounded(jump * k_slope_ratio_at_unit_coupling) * matter.ions;
    }

    // ---- shaders/matter/bracket.wgsl

    // The factor on x that removes a residual, if the slope goes as x^exponent: (1 + exponent newton)^(1/exponent), where
    // `newton` is Newton's step in ln x.
    FERMIBOSE_FUNCTION real step_factor(real newton, real exponent) {
        if ((magnitude(exponent) + real(1.0)) * magnitude(newton) < real(0.5)) {
            // A short step takes Padé's approximant of that.
            return real(1.0) + real(2.0) * newton / divisor(real(2.0) + (exponent - real(1.0)) * newton);
        }
        const auto positive = greater(exponent, real(1e-3));
        const auto log_step = ln_1p(clamp(positive * newton, -real(0.99), real(1e30))) / divisor(positive);
        return exponential_value(exponential_of(clamp(log_step, -real(30.0), real(30.0))));
    }

    // The exponent of the slope `now`. If the `previous` sample is close, their secant corrects the model.
    FERMIBOSE_FUNCTION real corrected_exponent(Sample previous, Sample now) {
        const auto change = (now.x - previous.x) / divisor(now.x + previous.x);
        if (!within(magnitude(change), k_secant_nearest, k_secant_farthest)) {
            return now.exponent;
        }
        // The secant gives the exponent midway, and the model how that changes from there to here.
        const auto secant = (now.slope - previous.slope) / divisor(now.slope + previous.slope) / divisor(change);
        return select(now.exponent, secant + real(0.5) * (now.exponent - previous.exponent),
            magnitude(secant) < k_largest_secant_exponent);
    }

    FERMIBOSE_FUNCTION real range_clamp(Range range, real x) {
        return clamp(x, range.least, range.most);
    }

    // Whether x lies between the two ends.
    FERMIBOSE_FUNCTION bool range_holds(Range range, real x) {
        return x > range.least && x < range.most;
    }

    // Whether x is at the lower end, and its residual says that the root lies lower still.
    FERMIBOSE_FUNCTION bool has_root_below(Range range, real x, real residual) {
        return residual < real(0.0) && x <= range.least;
    }

    // The same at the upper end.
    FERMIBOSE_FUNCTION bool has_root_above(Range range, real x, real residual) {
        return residual > real(0.0) && x >= range.most;
    }

    // A bracket of which neither end is known.
    FERMIBOSE_FUNCTION Bracket bracket_open(Range range) {
        return Bracket{real(0.5) * range.least, real(2.0) * range.most, Sample{}};
    }

    // Whether the bracket has shrunk to rounding. The function then jumps there, and has no root.
    FERMIBOSE_FUNCTION bool has_collapsed(Bracket bracket) {
        return bracket.high <= bracket.low * (real(1.0) + k_bracket_tolerance);
    }

    // Narrows the bracket with the `residual` at x, and gives the next x. `exponent` is a model's for the slope there.
    FERMIBOSE_FUNCTION real bracket_advance(Bracket &bracket, Range range, real x, Residual residual, real exponent) {
        const auto now = Sample{x, residual.slope, exponent};
        const auto next = range_clamp(range, x * rounded(step_factor(newton_step(residual),
            corrected_exponent(bracket.previous, now))));
        bracket.previous = now;
        bracket.low = select(bracket.low, x, residual.value > real(0.0));
        bracket.high = select(bracket.high, x, residual.value < real(0.0));

        // Once both ends are known, a step may cross half of the bracket at most.
        const auto middle = rounded(root_of(bracket.low)) * root_of(bracket.high);
        const auto has_both_ends = bracket.low >= range.least && bracket.high <= range.most;
        const auto crosses_middle = select((next < middle), (next > middle), residual.value > real(0.0));
        const auto must_bisect = !within(next, bracket.low, bracket.high) || (has_both_ends && crosses_middle);
        return select(next, range_clamp(range, middle), must_bisect);
    }

    // ---- shaders/matter/second_root.wgsl

    // The size of the Coulomb energy at t, to a fraction of ROUGH_MARGIN.
    FERMIBOSE_FUNCTION real rough_coulomb_size(Matter matter, real t) {
        const auto above_lattice = rough_coulomb(rough_log2(matter.coupling) - rough_log2(t)).energy * t;
        return matter.ions * rounded(matter.coupling * -k_strong_a - above_lattice);
    }

    FERMIBOSE_FUNCTION SecondRoot second_root_of(Matter matter, real energy) {
        // No correction is larger than the energy of a lattice.
        if (energy >= rounded(matter.coupling * matter.ions) * -k_strong_a) {
            return SecondRoot{true, false};
        }
        const auto cold = rounded(cold_part(fermi_sea_of(matter.electrons)) * matter.electrons);
        const auto most_heat = energy - cold * (real(1.0) - k_cold_margin);
        if (most_heat <= real(0.0)) {
            return SecondRoot{true, false};
        }

        // Slow electrons have at least the energy of a cold gas and that of a classical one, and at most their sum.
        const auto classical_cv = real(1.5) * (matter.ions + matter.electrons);
        const auto hottest = clamp(lesser(most_heat / divisor(real(1.5) * matter.ions),
            energy / divisor(classical_cv)), k_search_min, k_slow_t);
        const auto radiation = rounded(hottest * hottest * hottest) * (real(3.0) * k_radiation);
        const auto least_heat = energy - cold * (real(1.0) + k_cold_margin);
        const auto coldest = greater(least_heat / divisor(classical_cv * (real(1.0) + k_rough_margin) + radiation),
            k_search_min);

        const auto exists = coldest > k_least_t && rough_coulomb_size(matter, hottest) > energy * (real(1.0) +
            k_rough_margin);
        const auto is_missing = rough_coulomb_size(matter, coldest) < energy * (real(1.0) - k_rough_margin);
        return SecondRoot{hottest < k_most_t && hottest < k_slow_t && (exists || is_missing), exists};
    }

    // ---- shaders/matter/root_choice.wgsl

    FERMIBOSE_FUNCTION RootChoice root_choice_start(real guess) {
        return RootChoice{k_stage_with, false, false, Iterate{}, guess, SecondRoot{}};
    }

    // Whether the present stage has the Coulomb correction.
    FERMIBOSE_FUNCTION bool has_correction(RootChoice choice) {
        return (choice.stage == k_stage_with) || (choice.stage == k_stage_back_at_first);
    }

    // After the first evaluation: goes to STAGE_WITHOUT_AT_GUESS if that was at a guess, and the correction does not hold there.
    FERMIBOSE_FUNCTION void take_model_of_guess(RootChoice &choice, CoulombValidity validity) {
        choice.stage = select(k_stage_without_at_guess, k_stage_with, validity.may_be_kept ||
            choice.guess <= real(0.0));
    }

    FERMIBOSE_FUNCTION bool is_near_guess(RootChoice choice, real t, real factor) {
        return k_has_guess && t < choice.guess * factor && choice.guess < t * factor;
    }

    // Whether the guess is at t, and on the same side of `boundary`.
    FERMIBOSE_FUNCTION bool has_guess_beside(RootChoice choice, real t, real boundary) {
        return is_near_guess(choice, t, k_at_guess) && (boundary < t) == (boundary < choice.guess);
    }

    // Takes a cell whose run has ended to its next stage. Returns whether it has one, with `iterate` at its start.
    FERMIBOSE_FUNCTION bool next_stage(RootChoice &choice, Termination termination, Iterate &iterate) {
        if (!k_coulomb || status != k_good || choice.stage == k_stage_back_at_first) {
            return false;
        }
        const auto validity = termination.validity;
        const auto is_at_guess = is_near_guess(choice, iterate.t, k_at_guess);

        if (choice.stage == k_stage_without_at_guess) {
            const auto confirms_guess = is_at_guess && (termination.has_root || termination.is_at_limit) &&
                validity.may_be_dropped;
            choice.stage = select(k_stage_with, k_stage_without_at_guess, confirms_guess);
            return !confirms_guess;
        }

        if (choice.stage == k_stage_with) {
            const auto is_root_with = termination.has_root && validity.may_be_kept;
            const auto second_root = choice.second_root;
            const auto may_have_another = is_root_with && validity.may_have_second_root && !is_at_guess &&
                !second_root.is_known;
            if (validity.may_be_kept && !may_have_another) {
                choice.has_two_roots = is_root_with && second_root.is_known && second_root.exists;
                return false;
            }
            choice = RootChoice{k_stage_without, false, is_root_with, iterate, choice.guess, second_root};
            return true;
        }

        const auto is_root_without = termination.has_root && validity.may_be_dropped;
        // The second root is the colder one.
        const auto is_nearer = choice.guess * choice.guess < iterate.t * choice.first_root.t;
        const auto guess_picks_second = is_root_without && is_nearer && is_near_guess(choice, iterate.t, k_near_guess);
        if (!choice.has_first_root || guess_picks_second) {
            return false;
        }
        const auto guess_picks_first = is_near_guess(choice, choice.first_root.t, k_near_guess);
        choice.stage = k_stage_back_at_first;
        choice.has_two_roots = is_root_without && !guess_picks_first;
        iterate = choice.first_root;
        return true;
    }

    // Whether the last stage was without the correction, where it surely holds. Then neither model has a root.
    FERMIBOSE_FUNCTION bool is_in_jump(RootChoice choice, CoulombValidity validity) {
        return !has_correction(choice) && !validity.may_be_dropped;
    }

    // ---- shaders/matter/search.wgsl

    // The values of t = kT/mc² that the search may take.
    const Range k_temperatures = Range{k_least_t, k_most_t};

    // The longest last step in ln t. It is never below the rounding of t.
    FERMIBOSE_FUNCTION real tolerance_in_t() {
        const auto without_radiation = greater(k_search_tolerance * k_no_radiation_tolerance, real(2.5) * k_epsilon);
        return select(without_radiation, k_search_tolerance, k_has_radiation);
    }

    // The longest last step in ln density. With no radiation, the pressure of pairs has the rounding of their large psi.
    FERMIBOSE_FUNCTION real tolerance_in_density() {
        const auto without_radiation = greater(k_search_tolerance, real(100.0) * k_epsilon);
        return select(without_radiation, k_search_tolerance, k_has_radiation);
    }

    // ---- shaders/matter/rough_model.wgsl

    // log₂ t, held within the range of a search.
    FERMIBOSE_FUNCTION real clamp_log_t(real log_t) {
        return clamp(log_t, k_search_min_log2, k_search_max_log2);
    }

    // The entropy of one electron. `x` is what Sommerfeld's expansion gives for it, π² t E/p² at the Fermi surface.
    FERMIBOSE_FUNCTION real electron_entropy(real x) {
        const auto bounded = lesser(x, real(1e6));
        const auto bottom = bounded * (bounded + k_entropy_bottom_slope) + k_entropy_bottom;
        const auto rational = k_entropy_limit * bounded * (bounded + k_entropy_top) / divisor(bottom);
        return rough_log2(real(0.5) * x + real(1.0)) * (real(1.5) * k_ln_2) + rational;
    }

    // An electron's heat capacity over that `x`. It is 1 in a degenerate gas, and makes the heat capacity 3/2 in a classical one.
    FERMIBOSE_FUNCTION real degeneracy_factor(real x) {
        return real(1.5) / divisor(x + real(1.5));
    }

    // The Coulomb correction of one ion, from log₂ Γ. Its energy here is the part above that of the lattice, since the
    // lattice's does not depend on t. The formulas are those of `coulomb.wgsl`.
    FERMIBOSE_FUNCTION Ions rough_coulomb(real log_coupling) {
        if (!has_coupling()) {
            return ions_ideal();
        }
        const auto fourth_root = rough_exp2(real(0.25) * log_coupling);
        if (log_coupling < real(0.0)) {
            const auto root = rounded(fourth_root * fourth_root);
            const auto coupling = rounded(root * root);
            const auto debye = root * k_weak_c;
            const auto next_order = coupling * k_weak_a;
            const auto energy = next_order - real(3.0) * debye - k_strong_a;
            return coulomb_ions(coupling * energy, coupling * (real(0.5) * next_order - debye),
                coupling * (real(1.5) * debye - next_order), k_zero);
        }
        const auto rising = fourth_root * k_strong_b;
        const auto falling = k_strong_c / divisor(fourth_root);
        const auto entropy = real(5.0) * falling - real(3.0) * rising - (log_coupling * k_ln_2 -
            real(1.0)) * k_strong_d + k_strong_entropy;
        return coulomb_ions(rising + falling + k_strong_d, entropy, real(0.75) * rising + real(1.25) * falling +
            k_strong_d, k_zero);
    }

    // ---- shaders/matter/temperature_guess.wgsl

    FERMIBOSE_FUNCTION FermiSea fermi_sea_of(real electrons) {
        const auto momentum = real(1.0) / divisor(inverse_cube_root(greater(real(3.0) * electrons, real(1e-30))));
        const auto square = momentum * momentum;
        const auto energy = root_of(square + real(1.0));
        return FermiSea{momentum, energy, energy * (k_pi * k_pi) / divisor(square)};
    }

    // A degenerate electron's thermal pressure, energy or enthalpy is this times t².
    FERMIBOSE_FUNCTION real thermal_part(FermiSea sea) {
        const auto of_energy = select(k_one, k_zero, k_given == Given::pressure);
        const auto of_pressure = select(k_one, k_zero, k_given == Given::energy);
        const auto square = sea.momentum * sea.momentum;
        return sea.sommerfeld * ((square + real(2.0)) / divisor(square + real(1.0)) * (of_pressure / real(6.0)) +
            real(0.5) * of_energy);
    }

    // The pressure, energy or enthalpy of one electron, by Chandrasekhar's closed form or its series.
    FERMIBOSE_FUNCTION real cold_part(FermiSea sea) {
        const auto square = sea.momentum * sea.momentum;
        const auto closed = (sea.energy * (real(2.0) * square - real(3.0)) + real(3.0) * ln(sea.momentum +
            sea.energy) / divisor(sea.momentum)) / divisor(real(8.0) * square);
        const auto pressure = select(closed, square * horner(square, k_cold_series{}), square < real(0.1));
        const auto enthalpy = square / divisor(sea.energy + real(1.0));
        return select(select(enthalpy, enthalpy - pressure, k_given == Given::energy), pressure,
            k_given == Given::pressure);
    }

    // Radiation and pairs among net electrons of density n. Pairs have this share of their relativistic limit:
    // t⁶/(t⁶ + t³(a t + b n) + t²(c + d n) + e n²). The terms in n say that degenerate electrons keep them out.
    FERMIBOSE_FUNCTION Radiation radiation_at(real n, real t) {
        // A lower t would underflow in its sixth power.
        const auto bounded = greater(t, real(1e-5));
        const auto square = rounded(bounded * bounded);
        const auto cube = rounded(square * bounded);
        auto linear = k_energy_onset_a * bounded + k_energy_onset_b * n;
        auto low_terms = square * (k_energy_onset_d * n + k_energy_onset_c) + k_energy_onset_e * n * n;
        if (k_given == Given::pressure) {
            linear = k_pressure_onset_a * bounded + k_pressure_onset_b * n;
            low_terms = square * (k_pressure_onset_d * n + k_pressure_onset_c) + k_pressure_onset_e * n * n;
        }
        const auto onset = rounded(rounded(cube * cube) / divisor(cube * (cube + linear) + low_terms));
        const auto pressure_over_t = t * t * t * (k_pairs_over_radiation * onset + radiation_weight()) * k_radiation;
        return Radiation{pressure_over_t, k_onset_exponent * onset * (real(1.0) - onset)};
    }

    // The thermal part of an electron's energy or pressure, over that of a classical one. The arguments are that part over
    // t, as Sommerfeld's expansion and as a classical gas have it. The share joins `degenerate/classical` to 1.
    FERMIBOSE_FUNCTION real thermal_share(real degenerate, real classical) {
        const auto bottom = degenerate * (degenerate + k_thermal_share_b * classical) +
            k_thermal_share_a * classical * classical;
        return rounded(degenerate * (degenerate + k_thermal_share_a * classical) / divisor(bottom));
    }

    // log₂ t at which the model has the entropy `sought`.
    FERMIBOSE_FUNCTION real log_t_from_entropy(Matter matter, FermiSea sea, real log_coupling, real sought) {
        const auto ions = matter.ions;
        const auto electrons = matter.electrons;
        const auto ion_entropy_at_unit_t = ion_entropy(matter, k_one);

        // Start from the least of three temperatures. Each leaves some entropy out, and so is too hot.
        const auto bound = real(1e8) * ions;
        const auto excess = clamp((sought - ions * ion_entropy_at_unit_t) * (real(1.0) / (real(1.5) * k_ln_2)), -bound,
            bound);
        const auto by_gas = (excess - electrons * (rough_log2(sea.sommerfeld) +
            k_classical_entropy_offset)) / divisor(ions + electrons);
        const auto most_of_radiation = greater(sought + ions * (real(30.0) - lesser(ion_entropy_at_unit_t, k_zero)),
            ions);
        const auto by_ions = excess / divisor(ions);
        const auto by_radiation = rough_log2(most_of_radiation * (real(0.25) / k_radiation)) * (real(1.0) / real(3.0));
        auto log_t = lesser(lesser(by_ions, by_gas), by_radiation);

        // Each step takes the heat capacity as one power of t.
        for (auto count = 0; count < k_model_steps; count++) {
            log_t = clamp_log_t(log_t);
            const auto t = rough_exp2(log_t);
            const auto radiation = radiation_at(electrons, t);
            const auto x = sea.sommerfeld * t;
            const auto each_electron = electron_entropy(x);
            const auto coulomb = rough_coulomb(log_coupling - log_t);
            const auto each_ion = real(1.5) * k_ln_2 * log_t + ion_entropy_at_unit_t + coulomb.entropy;
            const auto entropy = ions * each_ion + electrons * each_electron + real(4.0) * radiation.pressure_over_t;

            const auto radiation_cv = real(4.0) * radiation.pressure_over_t * (radiation.extra_exponent + real(3.0));
            const auto degeneracy = degeneracy_factor(x);
            const auto electron_cv = electrons * x * degeneracy;
            const auto cv = (real(1.5) + coulomb.cv) * ions + electron_cv + radiation_cv;
            const auto exponent = greater((real(3.0) * radiation_cv + electron_cv * degeneracy) / divisor(cv),
                real(0.05));
            log_t += rough_log2(greater(exponent * (sought - entropy) / divisor(cv) + real(1.0),
                real(0.1))) / divisor(exponent);
        }
        return log_t;
    }

    // log₂ t at which the model has the energy, the pressure or the enthalpy `sought`.
    FERMIBOSE_FUNCTION real log_t_from_energy(Matter matter, FermiSea sea, real log_coupling, real sought) {
        // The given quantity is a sum of the energy and the pressure, with these weights.
        const auto of_energy = select(k_one, k_zero, k_given == Given::pressure);
        const auto of_pressure = select(k_one, k_zero, k_given == Given::energy);
        const auto gas_weight = real(1.5) * of_energy + of_pressure;
        const auto photon_weight = real(3.0) * of_energy + of_pressure;
        const auto ion_term = matter.ions * gas_weight;
        const auto coulomb_weight = select(k_zero, rounded(matter.ions * (of_energy + of_pressure / real(3.0))),
            has_coupling());
        const auto sommerfeld = thermal_part(sea);

        // Take off what the electrons and the lattice have at t = 0.
        const auto cold = cold_part(sea) * matter.electrons + coulomb_weight * matter.coupling * k_strong_a;
        const auto thermal = greater(sought - cold, greater(magnitude(sought) * real(1e-7), real(1e-33)));
        const auto log_thermal = rough_log2(thermal);

        // Start from the least of the temperatures at which one part alone has the rest.
        const auto electrons = greater(matter.electrons, real(1e-30));
        const auto by_gas = log_thermal - rough_log2(electrons * gas_weight + ion_term);
        const auto by_electrons = greater(by_gas, real(0.5) * (log_thermal - rough_log2(electrons * sommerfeld)));
        const auto by_radiation = real(0.25) * (log_thermal - rough_log2(photon_weight * k_radiation));
        const auto by_ions = log_thermal - rough_log2(ion_term);
        auto log_t = lesser(lesser(by_ions, by_electrons), by_radiation);

        // Newton's method on the logarithm of the thermal part.
        for (auto count = 1; count < k_model_steps; count++) {
            log_t = clamp_log_t(log_t);
            const auto t = rough_exp2(log_t);
            const auto radiation = radiation_at(matter.electrons, t);
            const auto classical = (real(1.5) * t / divisor(t + k_relativistic_t) + real(1.5)) * of_energy +
                of_pressure;
            const auto share = thermal_share(lesser(sommerfeld * t, real(1e6)), classical);
            const auto electron_term = matter.electrons * classical * share;
            const auto coulomb = rough_coulomb(log_coupling - log_t);
            const auto photons = radiation.pressure_over_t;
            const auto value_over_t = ion_term + electron_term + photon_weight * photons +
                coulomb_weight * coulomb.energy;
            const auto ideal_slope = ion_term + electron_term * (real(2.0) - share) +
                photon_weight * photons * (radiation.extra_exponent + real(4.0));
            const auto slope = ideal_slope + coulomb_weight * coulomb.cv;
            log_t += rough_log2(thermal / divisor(value_over_t * t)) * value_over_t / divisor(slope);
        }
        return log_t;
    }

    // The t at which the model has the value `sought` of the given quantity, per volume and in the electron's units.
    FERMIBOSE_FUNCTION real guess_temperature(Matter true_matter, real sought) {
        auto matter = true_matter;
        if (!k_has_ions) {
            matter.ions = rounded(true_matter.ions * k_trace_of_ions);
        }
        const auto sea = fermi_sea_of(matter.electrons);
        // Γ is `matter.coupling` over t.
        const auto log_coupling = rough_log2(greater(matter.coupling, real(1e-30)));
        real log_t{};
        if (k_given == Given::entropy) {
            log_t = log_t_from_entropy(matter, sea, log_coupling, sought);
        } else {
            log_t = log_t_from_energy(matter, sea, log_coupling, sought);
        }
        return rough_exp2(clamp_log_t(log_t));
    }

    // ---- shaders/matter/temperature.wgsl

    // Whether the given quantity is below its value at 0 K. From here to 0 K it falls by its slope at most.
    FERMIBOSE_FUNCTION bool is_below_cold_limit(Residual residual) {
        return k_given != Given::entropy && -residual.value > residual.slope + error_bound(residual);
    }

    // `was_moved_to_floor` says that rounding could not tell an earlier iterate from the floor.
    FERMIBOSE_FUNCTION TemperatureAssessment temperature_search_assess(Plasma plasma, real sought,
        Bracket temperatures, bool was_moved_to_floor) {
        const auto t = plasma.electrons.t;
        const auto residual = residual_of(plasma, sought);
        const auto is_small = is_converged(residual, tolerance_in_t());
        auto is_below_range = has_root_below(k_temperatures, t, residual.value) && !is_small;
        auto moves_to_floor = false;
        if (k_has_floor) {
            // From here to the floor the quantity falls by slope × height/(t + height) at least, since its slope goes as t²
            // at most where rounding counts.
            const auto height = greater(t - k_least_t, k_zero);
            const auto residual_at_floor = residual.slope * rounded(height / divisor(t + height)) + residual.value;
            const auto may_be_at_floor = residual_at_floor <= error_bound(residual);
            is_below_range = t <= k_least_t && (may_be_at_floor || was_moved_to_floor);
            moves_to_floor = t > k_least_t && may_be_at_floor && (is_small || has_collapsed(temperatures));
        }
        const auto has_converged = is_small && !is_below_range && !moves_to_floor;
        const auto is_above_range = has_root_above(k_temperatures, t, residual.value) && !is_small;
        return TemperatureAssessment{residual, has_converged, is_below_range, is_above_range, moves_to_floor};
    }

    FERMIBOSE_FUNCTION Termination temperature_search_termination(TemperatureAssessment now, Bracket temperatures,
        RootChoice choice, CoulombValidity validity) {
        // Without the Coulomb correction, a state that the floor would raise counts as a root too.
        const auto is_surely_below = select((now.residual.value < -error_bound(now.residual)),
            is_below_cold_limit(now.residual), k_has_floor);
        const auto is_too_cold = now.is_below_range && ((k_coulomb && has_correction(choice)) || is_surely_below);
        const auto has_ended = now.has_converged || now.is_below_range || now.is_above_range ||
            (has_collapsed(temperatures) && !now.moves_to_floor);
        const auto has_root = !(now.is_above_range && !k_has_ceiling) && !is_too_cold;
        const auto is_at_limit = (now.is_below_range && k_has_floor) || (now.is_above_range && k_has_ceiling);
        return Termination{has_ended, has_root, is_at_limit, validity};
    }

    // Gives the cell its status, and makes the last step.
    FERMIBOSE_FUNCTION Plasma temperature_search_finish(Plasma plasma, TemperatureAssessment now, RootChoice choice,
        CoulombValidity validity) {
        // A cell keeps the first status that it gets.
        flag(is_in_jump(choice, validity) && !now.is_below_range, k_no_solution);
        flag(now.is_below_range && k_has_floor, k_floored);
        flag(now.is_below_range && is_below_cold_limit(now.residual), k_below_cold_limit);
        flag(is_ill_conditioned(now.residual) && !now.is_above_range, k_undetermined);
        flag(now.is_below_range || (now.is_above_range && !k_has_ceiling), k_out_of_domain);
        flag(choice.has_two_roots, k_two_states);
        flag(now.is_above_range, k_capped);

        const auto log_step = final_step(now.residual, now.has_converged);
        const auto electrons = electrons_heated(plasma.electrons, log_step);
        if (k_coulomb) {
            const auto has_second_root = has_root_across_unit_coupling(plasma.matter, electrons.t, now.residual.slope);
            // Γ is 1 at t = `matter.coupling`.
            flag(has_second_root && has_correction(choice) && !has_guess_beside(choice, electrons.t,
                plasma.matter.coupling), k_two_states);
        }
        return plasma_of(plasma.matter, electrons, ions_heated(plasma, log_step));
    }

    // ---- shaders/matter/density_guess.wgsl

    // log₂ of the baryons' density, held within the range of the search.
    FERMIBOSE_FUNCTION real clamp_log_baryons(real log_baryons) {
        return clamp(log_baryons, k_thinnest_log2, k_densest_log2);
    }

    // An electron's pressure is √(t² + cold²). Its cold pressure joins k²/5 to k/4, for the Fermi momentum k.
    FERMIBOSE_FUNCTION ModelGas model_gas_of(Mixture mixture, real log_electrons, real t) {
        // k³ = 3n, and log₂ 3 is 1.585.
        const auto square = rounded(rough_exp2(greater(log_electrons + real(1.585),
            -real(75.0)) * (real(2.0) / real(3.0))));
        const auto slowness = real(1.0) / divisor((real(16.0) / real(25.0)) * square + real(1.0));
        const auto cold_squared = rounded((real(1.0) / real(25.0)) * square * square * slowness);
        const auto each_electron = root_of(t * t + cold_squared);
        const auto pressure = mixture.ye * each_electron + mixture.sumy * t;
        const auto dp_dlnrho = pressure + mixture.ye * cold_squared / divisor(each_electron) * (slowness +
            real(1.0)) * (real(1.0) / real(3.0));
        return ModelGas{pressure, dp_dlnrho, rounded(mixture.ye * each_electron), square};
    }

    // The pressure of pairs with no net electrons over that of radiation, to 0.7%: 7/4 e^(−z) √(a cubic in z), with z = 1/t.
    FERMIBOSE_FUNCTION real pair_pressure_ratio(real t) {
        const auto z = lesser(real(1.0) / divisor(t), real(60.0));
        const auto polynomial = cubic(z, real(1.0), k_pair_pressure_1, k_pair_pressure_2, k_pair_pressure_3);
        return rounded(rough_exp2(-k_log2_e * z) * root_of(polynomial) * k_pairs_over_radiation);
    }

    // Radiation and pairs among net electrons of density n. Pairs have this share of their relativistic limit:
    // t⁴/(t⁴ + a t² + b n t + c).
    FERMIBOSE_FUNCTION Radiation radiation_on_adiabat(real n, real t) {
        const auto cube = rounded(t * t * t);
        const auto onset = rounded(cube * t / divisor((cube + k_adiabat_onset_a * t + k_adiabat_onset_b * n) * t +
            k_adiabat_onset_c));
        const auto pressure_over_t = cube * (k_pairs_over_radiation * onset + radiation_weight()) * k_radiation;
        return Radiation{pressure_over_t, k_adiabat_onset_exponent * onset * (real(1.0) - onset)};
    }

    // The mixture with a trace of ions, if those are left out.
    FERMIBOSE_FUNCTION Mixture model_mixture(Mixture mixture) {
        return Mixture{mixture.abar, select(rounded(mixture.sumy * k_trace_of_ions), mixture.sumy, k_has_ions),
            mixture.ye};
    }

    FERMIBOSE_FUNCTION real log_ye_of(Mixture mixture) {
        return rough_log2(greater(mixture.ye, real(1e-12)));
    }

    // log₂ of the baryons' density at which cold electrons alone have this pressure, or a little less.
    FERMIBOSE_FUNCTION real log_cold_density(real log_pressure, real log_ye) {
        return greater((log_pressure + k_slow_polytrope) * real(0.6), (log_pressure +
            k_relativistic_polytrope) * real(0.75)) - log_ye;
    }

    // The density in g/cm³ at a given pressure and t.
    //
    // Where the gas's part of the pressure is lost in the model's error, the guess is far too thin. That does no harm, since
    // from there the pressure is linear in the density.
    FERMIBOSE_FUNCTION real guess_isothermal(Mixture true_mixture, real pressure, real t) {
        const auto mixture = model_mixture(true_mixture);

        // Take off what there would be with no matter at all.
        const auto radiation = rounded(t * t * t * t * k_radiation);
        const auto all_pairs = radiation * pair_pressure_ratio(t);
        const auto remainder = pressure - radiation * radiation_weight() - real(1.01) * all_pairs;
        const auto log_gas = rough_log2(greater(greater(remainder, pressure * k_epsilon), real(1e-36)));
        const auto log_pairs = rough_log2(greater(all_pairs, real(1e-37)));
        const auto log_ye = log_ye_of(mixture);

        // Start from a classical or a cold gas, whichever is thinner. Newton's method in the logarithms follows.
        const auto classical = log_gas - rough_log2((mixture.sumy + mixture.ye) * t);
        auto log_baryons = lesser(classical, log_cold_density(log_gas, log_ye));
        for (auto count = 0; count < 2; count++) {
            log_baryons = clamp_log_baryons(log_baryons);
            const auto gas = model_gas_of(mixture, log_baryons + log_ye, t);
            // The pressures of the pairs and of the net electrons add in squares.
            const auto pairs = rounded(rough_exp2(clamp(log_pairs - log_baryons, -real(60.0), real(40.0))));
            const auto leptons = root_of(pairs * pairs + gas.electron_pressure * gas.electron_pressure);
            const auto ions = mixture.sumy * t;
            const auto value = ions + gas.electron_pressure * gas.electron_pressure / divisor(leptons + pairs);
            const auto slope = ions + (gas.dp_dlnrho - ions) * gas.electron_pressure / divisor(leptons);
            log_baryons += (log_gas - log_baryons - rough_log2(value)) * value / divisor(slope);
        }
        return rough_exp2(clamp_log_baryons(log_baryons)) * k_mass_density;
    }

    // The state with a given pressure and entropy per baryon.
    FERMIBOSE_FUNCTION Iterate guess_adiabatic(Mixture true_mixture, real pressure, real given_entropy) {
        const auto mixture = model_mixture(true_mixture);
        const auto log_pressure = rough_log2(greater(pressure, real(1e-36)));
        const auto log_ye = log_ye_of(mixture);
        const auto particles = mixture.sumy + mixture.ye;
        const auto sought = clamp(given_entropy, -real(1e8), real(1e30));
        // An ion's entropy is this plus ln(t^(3/2)/baryons).
        const auto ion_constant = rough_log2(mixture.abar) * (real(2.5) * k_ln_2) + k_sackur_tetrode;

        // On the adiabat of a classical gas, t^(3/2)/baryons is constant.
        const auto gas_constant = mixture.sumy * ion_constant + mixture.ye * (k_classical_entropy - log_ye * k_ln_2);
        const auto log_adiabat = lesser((sought - gas_constant) / divisor(particles) * k_log2_e, real(200.0));
        const auto log_baryons_times_t = log_pressure - rough_log2(particles);
        const auto by_gas = (real(1.5) * log_baryons_times_t - log_adiabat) * real(0.4);

        // No state is hotter than that whose radiation has all the pressure. With no radiation, only pairs set such a limit.
        auto log_hottest = (log_pressure - k_radiation_log2) * real(0.25);
        if (!k_has_radiation) {
            log_hottest = greater(log_hottest, -real(5.0));
        }
        const auto entropy_of_radiation = greater(sought - real(15.0) * particles, real(8.0) * particles);
        const auto by_radiation = real(3.0) * log_hottest + real(2.0) + k_radiation_log2 -
            rough_log2(entropy_of_radiation);

        // Start from the classical gas, unless that would be hotter still, or denser than cold electrons.
        const auto is_too_hot = log_hottest < log_baryons_times_t - by_gas;
        auto log_baryons = lesser(select(by_gas, by_radiation, is_too_hot), log_cold_density(log_pressure, log_ye));
        const auto log_ion_adiabat = lesser((sought * mixture.abar - ion_constant) * k_log2_e, real(200.0));
        const auto log_coldest_adiabat = select(log_adiabat, lesser(log_adiabat, log_ion_adiabat), k_has_ions);
        auto log_t = lesser((log_coldest_adiabat + log_baryons) * (real(2.0) / real(3.0)), log_hottest);

        for (auto count = 0; count < k_model_steps; count++) {
            // Evaluate the model, per baryon.
            log_baryons = clamp_log_baryons(log_baryons);
            log_t = clamp_log_t(log_t);
            const auto t = rounded(rough_exp2(log_t));
            const auto gas = model_gas_of(mixture, log_baryons + log_ye, t);
            const auto square = gas.fermi_momentum_squared;
            const auto baryons = rough_exp2(log_baryons);
            const auto per_volume = radiation_on_adiabat(baryons * mixture.ye, t);
            const auto pressure_over_t = rounded(per_volume.pressure_over_t);
            const auto radiation = rounded(pressure_over_t / divisor(greater(baryons, pressure_over_t * real(1e-30))));
            const auto x = rounded(root_of(square + real(1.0)) * (k_pi * k_pi) * t / divisor(square));
            const auto each_ion = (real(1.5) * log_t - log_baryons) * k_ln_2 + ion_constant;
            const auto radiation_entropy = radiation * (per_volume.extra_exponent + real(4.0));
            const auto entropy = mixture.sumy * each_ion + mixture.ye * electron_entropy(x) + radiation_entropy;

            // Match the entropy by a step in t, which takes the heat capacity as one power of t.
            const auto radiation_cv = real(4.0) * radiation * (per_volume.extra_exponent + real(3.0));
            const auto degeneracy = degeneracy_factor(x);
            const auto electron_cv = rounded(mixture.ye * x * degeneracy);
            const auto over_cv = real(1.0) / divisor(real(1.5) * mixture.sumy + electron_cv + radiation_cv);
            const auto exponent = greater((real(3.0) * radiation_cv + electron_cv * degeneracy) * over_cv, real(0.05));
            const auto cv_ratio = clamp(exponent * rounded((sought - entropy) * over_cv) + real(1.0), real(0.1),
                real(1e6));
            const auto t_step = rough_log2(cv_ratio) / divisor(exponent);

            // Then match the pressure by a step along the adiabat. χ_T is ∂ln p/∂ln t.
            const auto over_pressure = rounded(real(1.0) / divisor(radiation * t + gas.pressure));
            const auto dp_dt = mixture.sumy + electron_cv * (square + real(2.0)) / divisor(square +
                real(1.0)) * (real(1.0) / real(3.0)) + radiation_entropy;
            const auto gruneisen = rounded(dp_dt * over_cv);
            const auto chi_t = rounded(rounded((radiation * per_volume.extra_exponent + dp_dt) * t) * over_pressure);
            const auto residual = log_pressure - log_baryons + rough_log2(over_pressure) - chi_t * t_step;
            const auto gamma1 = chi_t * gruneisen + gas.dp_dlnrho * over_pressure;
            const auto density_step = residual / divisor(gamma1);
            log_baryons += density_step;
            log_t += gruneisen * density_step + t_step;
        }
        const auto t = rough_exp2(clamp_log_t(log_t));
        return Iterate{t, rough_exp2(clamp_log_baryons(log_baryons)) * k_mass_density};
    }

    // ---- shaders/matter/at_pressure.wgsl

    // The densities that the search may take, in g/cm³.
    const Range k_densities = Range{k_thinnest, k_densest};

    // The pressure that the search matches. If `is_limited`, the Coulomb correction is too large to hold, and counts as the
    // largest that would. So this pressure rises with the density everywhere, and has one root.
    FERMIBOSE_FUNCTION RisingPressure rising_pressure_of(Plasma plasma, bool is_limited) {
        if (!(k_coulomb && is_limited)) {
            return RisingPressure{plasma_pressure(plasma), plasma_dp_dlnrho(plasma), plasma_dp_dt(plasma)};
        }
        const auto ideal = keep_coulomb(plasma, false);
        // That correction cancels the ideal energy, and its pressure is a third of its energy.
        const auto energy = ideal_energy(ideal);
        const auto factor = (real(1.0) + k_coulomb_limit_tolerance) / real(3.0);
        return RisingPressure{
            ideal_pressure(ideal) - energy * factor,
            plasma_dp_dlnrho(ideal) - (energy + plasma_de_dlnrho(ideal)) * factor,
            plasma_dp_dt(ideal) - plasma_cv(ideal) * factor,
        };
    }

    // An estimate of k in ∂p/∂ln density ∝ density^k at fixed t: 1 for a classical gas, 2 for electrons among pairs, and their
    // polytropic exponent when degenerate.
    FERMIBOSE_FUNCTION real isothermal_exponent(Plasma plasma) {
        const auto electron_slope = rounded(plasma.matter.electrons * plasma.electrons.dpsi_dlnrho * plasma.electrons.t);
        const auto electron_share = rounded(electron_slope / divisor(electron_slope + plasma.ion_pressure +
            k_smallest_normal));
        return magnitude(electron_slope / divisor(greater(plasma.electrons.p, k_smallest_normal)) -
            real(1.0)) * electron_share + real(1.0);
    }

    // Whether the pressure may have other densities at this temperature. For ions with a charge beyond any element's, the
    // Coulomb correction can outweigh the gas while radiation and pairs keep the sum positive.
    FERMIBOSE_FUNCTION bool may_be_unstable(Plasma plasma) {
        const auto has_much_radiation = plasma_pressure(plasma) < real(10.0) * plasma.radiation_pressure;
        const auto charge = select(k_unstable_charge, k_unstable_charge_with_radiation, has_much_radiation);
        return plasma.matter.electrons > plasma.matter.ions * charge;
    }

    // The derivative of the entropy by −ln Γ at fixed pressure, where Γ ∝ density^(1/3)/t.
    FERMIBOSE_FUNCTION real entropy_by_coupling(DensityAssessment now) {
        return rounded(now.entropy.slope / divisor(rounded(now.dp_dlnt / divisor(now.pressure.slope)) * (real(1.0) / real(3.0) - now.gruneisen) + real(1.0)));
    }

    // The next iterate of a cell that is not isothermal.
    FERMIBOSE_FUNCTION Iterate along_adiabat(Bracket &temperatures, Plasma plasma, DensityAssessment now, real density,
        Targets targets) {
        // First a step in t at fixed density, towards the entropy.
        const auto t = plasma.electrons.t;
        const auto exponent = model_exponent(plasma);
        const auto newton = newton_step(now.entropy);
        const auto heated_t = bracket_advance(temperatures, k_temperatures, t, now.entropy, exponent);
        // A step that a limit of t has cut far short is evaluated there. Compression would lift it off again, time after time.
        const auto is_at_limit = has_root_below(k_temperatures, heated_t, now.entropy.value)
            || has_root_above(k_temperatures, heated_t, now.entropy.value);
        const auto is_cut_short = is_at_limit && heated_t != t && magnitude(heated_t -
            t) < real(0.1) * magnitude(newton) * t;
        if (is_cut_short || ((exponent + real(1.0)) * magnitude(newton) >= real(1.0) && !has_collapsed(temperatures))) {
            return Iterate{heated_t, density};
        }

        // What that step does to the pressure, whose slope by ln t grows as t times that of the entropy.
        const auto entropy_slope_ratio = clamp(exponent * newton + real(1.0), real(0.1), real(10.0));
        const auto slope_growth = rounded(entropy_slope_ratio * (heated_t / divisor(t)) - real(1.0));
        const auto pressure_change = rounded(now.dp_dlnt * slope_growth / divisor(exponent + real(1.0)));
        const auto slope = now.dp_dlnt * now.gruneisen * slope_growth + now.pressure.slope;

        // Then a step in the density along the adiabat, on which p ∝ density^gamma1.
        const auto gamma1 = clamp(slope / divisor(greater(targets.pressure - now.pressure.value + pressure_change,
            k_smallest_normal)), k_one, real(2.0));
        const auto remaining = Residual{now.pressure.value - pressure_change, slope, k_zero};
        const auto compression = rounded(step_factor(newton_step(remaining), gamma1));
        const auto next_density = range_clamp(k_densities, density * compression);
        if (next_density == density) {
            return Iterate{heated_t, density};
        }
        temperatures = bracket_open(k_temperatures);

        // And t ∝ density^gruneisen. With no radiation, that exponent falls to about t where pairs set in.
        const auto least = select(real(0.01), real(0.1), k_has_radiation);
        const auto gruneisen = clamp(now.gruneisen, least, k_one);
        const auto heating = step_factor(gruneisen * (next_density / divisor(density) - real(1.0)),
            real(1.0) / divisor(gruneisen));
        return Iterate{range_clamp(k_temperatures, heated_t * heating), next_density};
    }

    // `is_limited` says that the search has the Coulomb correction, and that it is too large to hold.
    FERMIBOSE_FUNCTION DensityAssessment density_search_assess(Plasma plasma, real density, Targets targets,
        bool is_limited, Bracket temperatures) {
        const auto t = plasma.electrons.t;
        const auto own = rising_pressure_of(plasma, is_limited);
        const auto rounding_error = greater(ideal_pressure(plasma), own.value) * (k_rounding_units * k_epsilon);
        DensityAssessment now{};
        now.pressure = Residual{targets.pressure - rounded(own.value), rounded(own.dp_dlnrho), rounding_error};
        now.entropy = Residual{k_zero, k_one, k_zero};
        now.is_isothermal = true;
        auto is_t_final = true;
        if (k_given == Given::entropy) {
            now.entropy = residual_of(plasma, target_of(plasma.matter, targets.entropy));
            const auto has_entropy = is_converged(now.entropy, tolerance_in_t());
            now.is_too_cold = has_root_below(k_temperatures, t, now.entropy.value) && !has_entropy;
            now.is_too_hot = has_root_above(k_temperatures, t, now.entropy.value) && !has_entropy;
            now.is_isothermal = now.is_too_cold || now.is_too_hot;
            is_t_final = now.is_isothermal || has_entropy || has_collapsed(temperatures);

            // Along an adiabat, t moves with the density, and the rounding of the entropy reaches the pressure.
            if (!now.is_isothermal) {
                now.dp_dlnt = rounded(own.dp_dt * t);
                now.gruneisen = rounded(plasma_dp_dt(plasma) / divisor(now.entropy.slope));
                now.pressure.slope += now.dp_dlnt * now.gruneisen;
                now.pressure.rounding_error += now.dp_dlnt * rounded(rounded(now.entropy.rounding_error) / divisor(now.entropy.slope));
            }
        }
        const auto pressure = now.pressure;
        const auto has_pressure = is_converged(pressure, tolerance_in_density());
        const auto is_too_thin = has_root_below(k_densities, density, pressure.value);
        const auto is_too_dense = has_root_above(k_densities, density, pressure.value);
        now.has_converged = is_t_final && has_pressure;
        now.is_outside_range = is_t_final && !has_pressure && (is_too_thin || is_too_dense);

        // The gas's pressure is at most its slope or, with the Coulomb correction, less than three times that.
        const auto most_of_gas = pressure.slope * select(real(3.0), k_one, is_too_thin);
        const auto exceeds_gas = pressure.slope >= real(0.0) && most_of_gas + error_bound(pressure) < -pressure.value;
        now.is_below_radiation = now.is_isothermal && !now.is_too_hot && exceeds_gas;
        return now;
    }

    FERMIBOSE_FUNCTION Termination density_search_termination(DensityAssessment now, Bracket densities,
        CoulombValidity validity) {
        const auto has_no_root = now.is_outside_range || now.is_below_radiation;
        const auto is_at_limit = now.is_too_cold || now.is_too_hot;
        const auto has_ended = now.has_converged || has_no_root || has_collapsed(densities);
        return Termination{has_ended, !(has_no_root || is_at_limit), is_at_limit, validity};
    }

    // Gives the cell its status, and makes the last steps from the state that was evaluated `last`.
    FERMIBOSE_FUNCTION Root density_search_finish(Mixture mixture, Root last, DensityAssessment now, RootChoice choice,
        CoulombValidity validity) {
        // A cell keeps the first status that it gets.
        const auto has_no_limit = (now.is_too_hot && !k_has_ceiling) || (now.is_too_cold && !k_has_floor);
        const auto is_too_dense = now.is_outside_range && now.pressure.value > real(0.0);
        flag(has_no_limit, k_out_of_domain);
        flag(now.is_below_radiation, k_below_radiation);
        flag(is_ill_conditioned(now.pressure) && !is_too_dense, k_density_undetermined);
        flag(now.is_outside_range, k_out_of_domain);
        flag(is_in_jump(choice, validity), k_in_jump);
        flag(now.is_too_cold, k_floored);
        flag(now.is_too_hot, k_capped);
        flag(choice.has_two_roots, k_two_states);

        // The last steps: in ln t at fixed density, and then in ln density along the adiabat or the isotherm.
        const auto plasma = last.plasma;
        const auto t_step = final_step(now.entropy, now.has_converged && !now.is_isothermal);
        const auto remaining = Residual{now.pressure.value - now.dp_dlnt * t_step, now.pressure.slope, k_zero};
        const auto density_step = final_step(remaining, now.has_converged);
        const auto heating = now.gruneisen * density_step + t_step;
        const auto heated = electrons_heated(plasma.electrons, heating);
        const auto electrons = electrons_compressed(heated, plasma.matter.electrons, density_step);
        const auto density = rounded(last.density + last.density * density_step);

        if (k_coulomb && k_given == Given::entropy) {
            const auto has_second_root = has_root_across_unit_coupling(plasma.matter, electrons.t,
                entropy_by_coupling(now));
            flag(has_second_root && has_correction(choice), k_two_states);
        } else if (k_coulomb) {
            flag(may_be_unstable(plasma), k_two_states);
        }
        const auto matter = matter_of(density, mixture);
        auto found = plasma_of(matter, electrons, ions_moved(plasma, matter, heating, density_step));
        if (k_coulomb) {
            found = keep_coulomb(found, has_correction(choice));
        }
        return Root{found, density};
    }

    // ---- shaders/matter/search_loop.wgsl

    // Searches from `start`, with the choice of a root at its first stage.
    FERMIBOSE_FUNCTION Root solve(Goal goal, SearchState start) {
        auto iterate = start.iterate;
        auto matter = start.matter;
        auto choice = start.choice;
        const auto sought = target_of(matter, goal.given);
        const auto targets = Targets{goal.pressure, goal.given};
        auto temperatures = bracket_open(k_temperatures);
        auto densities = bracket_open(k_densities);
        auto was_moved_to_floor = false;
        // The last evaluation of the electrons, and the one before.
        Electrons last{};
        Earlier earlier{};
        auto has_failed = false;
        for (auto count = 0; count < k_search_steps; count++) {
            // This changes no value, and spares a card some registers.
            matter.electrons = anew(matter.electrons);
            matter.ions = anew(matter.ions);
            matter.coupling = anew(matter.coupling);
            choice.guess = anew(choice.guess);

            // Evaluate the electrons, unless the last two evaluations give them.
            Electrons electrons{};
            const auto is_near = !k_at_pressure && count >= 2 && is_within_reach(earlier, last.t, iterate.t,
                tolerance_in_t());
            if (is_near && !is_in_fade(matter.electrons, iterate.t)) {
                electrons = extrapolated(earlier, last, iterate.t);
            } else {
                const auto summary = evaluate_electrons(matter.electrons, iterate.t).summary;
                electrons = electrons_at(iterate.t, summary);
                has_failed = summary.failure;
                earlier = earlier_of(last);
                last = electrons;
            }

            // Make the plasma, in the Coulomb model of this stage.
            const auto with_correction = plasma_of(matter, electrons, ions_at(matter, electrons.t));
            const auto validity = coulomb_validity(with_correction);
            if (k_has_guess && count == 0) {
                take_model_of_guess(choice, validity);
            }
            const auto plasma = keep_coulomb(with_correction, has_correction(choice));

            // Judge it.
            TemperatureAssessment for_t{};
            DensityAssessment for_density{};
            Termination termination{};
            if (k_at_pressure) {
                const auto is_limited = has_correction(choice) && !validity.may_be_kept;
                for_density = density_search_assess(plasma, iterate.density, targets, is_limited, temperatures);
                termination = density_search_termination(for_density, densities, validity);
            } else {
                for_t = temperature_search_assess(plasma, sought, temperatures, was_moved_to_floor);
                termination = temperature_search_termination(for_t, temperatures, choice, validity);
            }

            // End, start the next stage, or take a step. A bracket holds only while the other variable stays.
            if (termination.has_ended || status != k_good || choice.stage == k_stage_back_at_first) {
                if (!next_stage(choice, termination, iterate)) {
                    flag(has_failed, k_no_solution);
                    if (k_at_pressure) {
                        return density_search_finish(goal.mixture, Root{plasma, iterate.density}, for_density, choice,
                            validity);
                    }
                    return Root{temperature_search_finish(plasma, for_t, choice, validity), iterate.density};
                }
                temperatures = bracket_open(k_temperatures);
                densities = bracket_open(k_densities);
                was_moved_to_floor = false;
            } else if (!k_at_pressure) {
                const auto next = bracket_advance(temperatures, k_temperatures, iterate.t, for_t.residual,
                    model_exponent(plasma));
                iterate.t = select(next, k_least_t, for_t.moves_to_floor);
                was_moved_to_floor = was_moved_to_floor || for_t.moves_to_floor;
            } else if (k_given != Given::entropy || for_density.is_isothermal) {
                // The test of GIVEN says what the Mesa driver does not see through the struct, and saves a fifth of the search.
                const auto exponent = isothermal_exponent(plasma);
                iterate.density = bracket_advance(densities, k_densities, iterate.density, for_density.pressure,
                    exponent);
                temperatures = bracket_open(k_temperatures);
            } else {
                iterate = along_adiabat(temperatures, plasma, for_density, iterate.density, targets);
                densities = bracket_open(k_densities);
            }
            if (k_at_pressure) {
                matter = matter_of(iterate.density, goal.mixture);
            }
        }
        flag(true, k_no_solution);
        return Root{};
    }

    // ---- shaders/stellar.wgsl

    FERMIBOSE_FUNCTION Mixture stellar_inputs_mixture(StellarInputs inputs) {
        const auto inverse = real(1.0) / divisor(inputs.abar_or_sumy);
        const auto sumy = select(inverse, inputs.abar_or_sumy, k_has_sumy);
        const auto ye = select(inputs.zbar_or_ye, inputs.zbar_or_ye * sumy, k_has_zbar);
        return Mixture{select(inputs.abar_or_sumy, inverse, k_has_sumy), sumy, ye};
    }

    // A temperature in kelvin, held between the floor and the ceiling.
    FERMIBOSE_FUNCTION real clamp_temperature(real temperature) {
        const auto raised = select(temperature, greater(temperature, k_floor), k_has_floor);
        return select(raised, lesser(raised, k_ceiling), k_has_ceiling);
    }

    // Flags a cell that describes no state or lies outside the domain. Returns its inputs, with a temperature between the
    // floor and the ceiling, or harmless inputs if it is bad.
    FERMIBOSE_FUNCTION StellarInputs checked(StellarInputs inputs) {
        const auto mixture = stellar_inputs_mixture(inputs);
        const auto first = inputs.density_or_pressure;
        const auto finite = is_finite(first) && is_finite(inputs.given) && is_finite(inputs.abar_or_sumy) &&
            is_finite(inputs.zbar_or_ye);
        auto positive = is_positive(first) && is_positive(inputs.abar_or_sumy);
        auto inside = select(within(first, k_density_min, k_density_max), !is_subnormal(first), k_at_pressure)
            && within(mixture.abar, k_abar_min, k_abar_max);
        if constexpr (k_dense_ions) {
            inside &= within(mixture.abar * mixture.ye, k_dense_zbar_min, k_dense_zbar_max);
        }
        auto given = inputs.given;
        if (k_given == Given::temperature) {
            given = clamp_temperature(given);
            positive &= !is_negative(given);
            is_at_zero_kelvin = !is_positive(given) && (mixture.abar * mixture.ye >= k_zero_kelvin_zbar_min);
            inside &= within(given, k_temperature_min, k_temperature_max) || is_at_zero_kelvin;
        }
        flag(!(finite && positive && !is_negative(inputs.zbar_or_ye) && (mixture.ye <= k_ye_max)), k_invalid_input);
        flag(!inside, k_out_of_domain);
        return StellarInputs{
            good_or(first, k_one), good_or(given, real(1e6)), good_or(inputs.abar_or_sumy, k_one),
                good_or(inputs.zbar_or_ye, k_one),
        };
    }

    // The user's guess as a t. It is 0 if it is outside the domain, or too far beyond the floor or the ceiling to pick a root.
    FERMIBOSE_FUNCTION real usable_guess(real kelvin) {
        const auto least = select(k_temperature_min, greater(k_floor * (real(1.0) / k_near_guess), k_temperature_min),
            k_has_floor);
        const auto most = select(k_temperature_max, lesser(k_ceiling * k_near_guess, k_temperature_max), k_has_ceiling);
        if (k_has_guess && is_finite(kelvin) && within(kelvin, least, most)) {
            return rounded(kelvin * (real(1.0) / k_kelvin));
        }
        return k_zero;
    }

    // Runs the search in the loop for the job's ions.
    FERMIBOSE_FUNCTION Root solve_for_ions(Goal goal, SearchState start) {
        if constexpr (k_dense_ions) {
            return solve_dense(goal, start);
        }
        return solve(goal, start);
    }

    FERMIBOSE_FUNCTION Root search_at_density(StellarInputs inputs, Mixture mixture, real users_guess) {
        const auto matter = matter_of(inputs.density_or_pressure, mixture);
        const auto sought = target_of(matter, inputs.given);
        const auto guess = usable_guess(users_guess);
        auto start = Iterate{range_clamp(k_temperatures, guess), inputs.density_or_pressure};
        auto choice = root_choice_start(guess);
        if (!k_has_guess || guess <= real(0.0)) {
            start.t = range_clamp(k_temperatures, guess_temperature(matter, sought));
            // A guess may pick the second root, so with one that must be found.
            if (k_coulomb && k_given == Given::energy) {
                choice.second_root = second_root_of(matter, sought);
            }
        }
        return solve_for_ions(Goal{mixture, k_zero, inputs.given}, SearchState{start, matter, choice});
    }

    FERMIBOSE_FUNCTION Root search_at_pressure(StellarInputs inputs, Mixture mixture) {
        const auto pressure = rounded(lesser(inputs.density_or_pressure * (real(1.0) / k_pressure), real(1e20)));
        Iterate start{};
        if (k_given == Given::entropy) {
            start = guess_adiabatic(mixture, pressure, inputs.given * (real(1.0) / k_specific_entropy));
            start.t = range_clamp(k_temperatures, start.t);
        } else {
            auto t = rounded(inputs.given * (real(1.0) / k_kelvin));
            if (is_at_zero_kelvin) {
                t = stand_in_t_at_pressure(pressure);
            }
            start = Iterate{t, guess_isothermal(mixture, pressure, t)};
        }
        start.density = range_clamp(k_densities, start.density);
        const auto state = SearchState{start, matter_of(start.density, mixture), root_choice_start(k_zero)};
        return solve_for_ions(Goal{mixture, pressure, inputs.given}, state);
    }

    // Shader only: the C++ header enters here, with the inputs by name.
    FERMIBOSE_FUNCTION void evaluate_stellar(StellarInputs cell, real users_guess) {
        const auto inputs = checked(cell);
        const auto mixture = stellar_inputs_mixture(inputs);
        Root root{};
        Evaluation evaluation{};
        if (k_given == Given::temperature && !k_at_pressure) {
            const auto matter = matter_of(inputs.density_or_pressure, mixture);
            auto t = rounded(inputs.given * (real(1.0) / k_kelvin));
            if (is_at_zero_kelvin) {
                t = stand_in_t_at_density(matter.electrons);
            }
            evaluation = evaluate_electrons(matter.electrons, t);
            flag(evaluation.summary.failure, k_no_solution);
            const auto plasma = plasma_of(matter, electrons_at(t, evaluation.summary), ions_at(matter, t));
            root = Root{with_valid_ions(plasma), inputs.density_or_pressure};
        } else if (k_at_pressure) {
            root = search_at_pressure(inputs, mixture);
        } else {
            root = search_at_density(inputs, mixture, users_guess);
        }
        auto temperature = clamp_temperature(root.plasma.electrons.t * k_kelvin);
        if (k_given == Given::temperature) {
            temperature = inputs.given;
            flag(k_has_floor && cell.given < k_floor, k_floored);
            flag(k_has_ceiling && cell.given > k_ceiling, k_capped);
        } else {
            temperature = select(temperature, k_floor, k_has_floor && status == k_floored);
            temperature = select(temperature, k_ceiling, k_has_ceiling && status == k_capped);
        }
        const auto has_no_matter = is_unstable(root.plasma);
        if (is_at_zero_kelvin) {
            root.plasma = at_zero_kelvin(root.plasma);
        }
        report(root.plasma, root.density, temperature);
        if (has_no_matter && has_results()) {
            status = k_unstable;
        }
        const auto zbar = select(mixture.abar * mixture.ye, inputs.zbar_or_ye, k_has_zbar);
        report_further(root.plasma, root.density, mixture, rounded(zbar));
        report_parts(root.plasma, rounded(mixture.sumy));
        Detail detail{};
        if (k_wants_electron_detail) {
            // A search keeps no detail. But its electrons mostly give that, with no further evaluation.
            const auto electrons = root.plasma.electrons;
            const auto density = root.plasma.matter.electrons;
            if (evaluation.has_detail && (k_wants_drho_dt || !k_double)) {
                detail = evaluation.detail;
            } else if (has_detail(electrons, density)) {
                detail = detail_from(electrons, density);
            } else {
                detail = evaluate_with_details(density, electrons.t);
            }
            report_electrons(root.plasma, detail, rounded(mixture.ye));
        }
        if (k_has_composition_derivatives) {
            report_by_composition(root.plasma, detail.per_electron, rounded(mixture.sumy), rounded(zbar));
        }
    }

    // ---- shaders/stellar_fields.wgsl

    // A density times a unit. The product is formed with the exponents apart, so the density need not be within range.
    FERMIBOSE_FUNCTION real in_unit(Scaled density, real unit) {
        const auto parts = split(unit);
        return scale(density.mantissa * parts.mantissa, density.exponent + parts.exponent);
    }

    // The value of a field that vanishes at 0 K.
    FERMIBOSE_FUNCTION real unless_zero_kelvin(real value) {
        return select(value, k_zero, is_at_zero_kelvin);
    }

    // A quantity per volume as one per baryon. This fixes the order of a product that could leave the range of f32.
    FERMIBOSE_FUNCTION real specific(Plasma plasma, real per_volume) {
        return rounded(rounded(per_volume) * plasma.matter.per_baryon);
    }

    // The ions' pressure in cgs, whether they count or not. In the electron's units, that of a thin gas underflows.
    FERMIBOSE_FUNCTION real ion_pressure_in_cgs(Plasma plasma) {
        return rounded(rounded(plasma.matter.ions * k_pressure) * plasma.electrons.t);
    }

    // Stores the fields that were asked for, in cgs.
    FERMIBOSE_FUNCTION void report(Plasma plasma, real density, real temperature) {
        const auto electrons = plasma.electrons;
        const auto p = plasma_pressure(plasma);
        const auto e = plasma_energy(plasma);
        if ((!k_has_radiation || is_at_zero_kelvin) && is_pressure_too_small(plasma) && has_results()) {
            status = k_out_of_domain;
        }
        if (wants<Field::density>) fields.density = density;
        if (wants<Field::temperature>) fields.temperature = temperature;
        if (wants<Field::pressure>) fields.pressure = p * k_pressure;
        if (wants<Field::energy>) fields.energy = specific(plasma, e) * k_specific_energy;
        if (wants<Field::entropy>) fields.entropy = unless_zero_kelvin(specific(plasma,
            plasma_entropy(plasma)) * k_specific_entropy);
        if (wants<Field::enthalpy>) fields.enthalpy = specific(plasma, e + p) * k_specific_energy;
        if (wants<Field::eta>) fields.eta = or_limit(Field::eta, electrons.psi, is_at_zero_kelvin, true);
        if (wants<Field::pressure_electron>) fields.pressure_electron = in_unit(electrons.scaled_pressure, k_pressure);
        if (wants<Field::pressure_ion>) fields.pressure_ion = unless_zero_kelvin(ion_pressure_in_cgs(plasma) * ion_weight());
        if (wants<Field::solid_fraction>) fields.solid_fraction = plasma.per_ion.solid_fraction;
        if (wants<Field::pressure_radiation>) fields.pressure_radiation = unless_zero_kelvin(plasma.radiation_pressure * k_pressure);
        const auto excess = beyond_ideal(plasma);
        if (wants<Field::pressure_coulomb>) fields.pressure_coulomb = rounded(ion_pressure_in_cgs(plasma) * excess.factor) * rounded(excess.per_ion.pressure);
        if (wants<Field::n_electron> || wants<Field::n_positron>) {
            const auto positron_psi = mirrored(potential_of_psi(electrons.psi, electrons.t, true));
            const auto positrons = in_unit(dilute_density(positron_psi, electrons.t), k_number_density);
            if (wants<Field::n_electron>) fields.n_electron = plasma.matter.electrons * k_number_density + positrons;
            if (wants<Field::n_positron>) fields.n_positron = positrons;
        }
        report_derivatives(plasma, density);
    }

    // Stores the main derivatives. The bulk modulus is the adiabatic one, and Grüneisen's parameter is Γ₃ − 1.
    FERMIBOSE_FUNCTION void report_derivatives(Plasma plasma, real density) {
        const auto p = plasma_pressure(plasma);
        const auto dp_dt = plasma_dp_dt(plasma);
        const auto cv = plasma_cv(plasma);
        const auto dp_dlnrho = plasma_dp_dlnrho(plasma);
        const auto gruneisen = rounded(dp_dt / divisor(cv));
        const auto bulk_modulus = plasma.electrons.t * dp_dt * gruneisen + dp_dlnrho;
        const auto enthalpy_density = plasma.matter.baryons * (k_light * k_light / k_specific_energy) +
            plasma_energy(plasma) + p;
        if (wants<Field::cv>) fields.cv = unless_zero_kelvin(specific(plasma, cv) * k_specific_entropy);
        if (wants<Field::de_dt>) fields.de_dt = unless_zero_kelvin(specific(plasma, cv) * k_specific_entropy);
        if (wants<Field::gamma1>) fields.gamma1 = bulk_modulus / divisor(p);
        if (wants<Field::gamma3>) fields.gamma3 = gruneisen + real(1.0);
        if (wants<Field::nabla_ad>) fields.nabla_ad = gruneisen * p / divisor(bulk_modulus);
        // Without ions the squares can be below the range of f32. With them, the factors keep the first within it.
        if (k_has_ions || k_double) {
            if (wants<Field::sound_speed>) fields.sound_speed = root_of(bulk_modulus * rounded(plasma.matter.per_baryon * (k_specific_energy * real(1e-24)))) * real(1e12);
            if (wants<Field::sound_speed_relativistic>) fields.sound_speed_relativistic = root_of(bulk_modulus / divisor(enthalpy_density)) * k_light;
        } else {
            const auto root = rounded(root_of(bulk_modulus));
            if (wants<Field::sound_speed>) fields.sound_speed = root * rounded(root_of(plasma.matter.per_baryon * (k_specific_energy * real(1e-24)))) * real(1e12);
            if (wants<Field::sound_speed_relativistic>) fields.sound_speed_relativistic = root * rounded(k_light / divisor(root_of(enthalpy_density)));
        }
        if (wants<Field::dp_dt>) fields.dp_dt = unless_zero_kelvin(dp_dt * (k_pressure / k_kelvin));
        if (wants<Field::de_drho>) fields.de_drho = rounded(specific(plasma,
            plasma_de_dlnrho(plasma)) * k_specific_energy) / divisor(density);
    }

    // Stores the fields that few jobs ask for.
    FERMIBOSE_FUNCTION void report_further(Plasma plasma, real density, Mixture mixture, real zbar) {
        const auto t = plasma.electrons.t;
        const auto p = plasma_pressure(plasma);
        const auto dp_dt = plasma_dp_dt(plasma);
        const auto cv = plasma_cv(plasma);
        const auto gruneisen = rounded(dp_dt / divisor(cv));
        const auto bulk_modulus = t * dp_dt * gruneisen + plasma_dp_dlnrho(plasma);
        const auto dp_dlnrho = dp_dlnrho_per_ion(plasma, zbar);
        const auto dp_drho = rounded(dp_dlnrho * mixture.sumy);
        if (wants<Field::abar>) fields.abar = mixture.abar;
        if (wants<Field::zbar>) fields.zbar = zbar;
        if (wants<Field::ye>) fields.ye = mixture.ye;
        if (wants<Field::coupling>) fields.coupling = or_limit(Field::coupling, plasma.matter.coupling / divisor(t),
            is_at_zero_kelvin, true);
        if (wants<Field::chi_rho>) fields.chi_rho = rounded(dp_dlnrho / divisor(p)) * plasma.matter.ions;
        if (wants<Field::chi_t>) fields.chi_t = unless_zero_kelvin(rounded(t * dp_dt) / divisor(p));
        if (wants<Field::gamma2>) fields.gamma2 = bulk_modulus / divisor(bulk_modulus - gruneisen * p);
        if (wants<Field::dp_drho>) fields.dp_drho = dp_drho * k_specific_energy;
        if (wants<Field::cp>) fields.cp = unless_zero_kelvin(rounded(specific(plasma,
            cv) * k_specific_entropy) * rounded(quotient_or_infinity(specific(plasma, bulk_modulus), dp_drho)));
        if (wants<Field::ds_drho>) fields.ds_drho = unless_zero_kelvin(-rounded(specific(plasma,
            dp_dt) * k_specific_entropy) / divisor(density));
        if (wants<Field::ds_dt>) fields.ds_dt = rounded(cv / divisor(t)) * rounded(plasma.matter.per_baryon * (k_specific_entropy / k_kelvin));
        if (wants<Field::dh_drho>) fields.dh_drho = rounded(dp_drho - specific(plasma,
            t * dp_dt)) * rounded(k_specific_energy / divisor(density));
        if (wants<Field::dh_dt>) fields.dh_dt = unless_zero_kelvin(specific(plasma, cv + dp_dt) * k_specific_entropy);
        if (wants<Field::dp_de>) fields.dp_de = gruneisen * density;
        if (wants<Field::dp_drho_e>) fields.dp_drho_e = specific(plasma, bulk_modulus -
            gruneisen * p) * k_specific_energy;
    }

    // The energy and the entropy of all but the electrons, and the free energy.
    FERMIBOSE_FUNCTION void report_parts(Plasma plasma, real sumy) {
        const auto t = plasma.electrons.t;
        const auto per_baryon = plasma.matter.per_baryon;
        const auto ion_kt = rounded(sumy * k_specific_energy * t);
        const auto ions = rounded(sumy * k_specific_entropy);
        const auto excess = beyond_ideal(plasma);
        if (wants<Field::energy_ion>) fields.energy_ion = unless_zero_kelvin(ion_kt * real(1.5) * ion_weight());
        if (wants<Field::energy_radiation>) fields.energy_radiation = unless_zero_kelvin(rounded(plasma.radiation_pressure * (real(3.0) * k_specific_energy)) * per_baryon);
        if (wants<Field::energy_coulomb>) fields.energy_coulomb = rounded(ion_kt * excess.factor) * rounded(excess.per_ion.energy);
        if (wants<Field::entropy_ion>) fields.entropy_ion = unless_zero_kelvin(ion_entropy(plasma.matter,
            t) * ions * ion_weight());
        if (wants<Field::entropy_radiation>) fields.entropy_radiation = unless_zero_kelvin(rounded(rounded(plasma.radiation_over_t) * (real(4.0) * k_specific_entropy)) * per_baryon);
        if (wants<Field::entropy_coulomb>) fields.entropy_coulomb = unless_zero_kelvin(rounded(ions * excess.factor) * rounded(excess.per_ion.entropy));
        if (wants<Field::free_energy>) fields.free_energy = specific(plasma, plasma_energy(plasma) -
            t * plasma_entropy(plasma)) * k_specific_energy;
    }

    // The fields of the electrons alone. They keep their exponents apart, since they may be too small to count in the sums.
    FERMIBOSE_FUNCTION void report_electrons(Plasma plasma, Detail detail, real ye) {
        const auto t = plasma.electrons.t;
        const auto per_baryon = scaled_product(split(plasma.matter.per_baryon), Scaled{k_one, detail.exponent});
        if (wants<Field::energy_electron>) fields.energy_electron = in_unit(times(per_baryon, detail.u),
            k_specific_energy);
        if (wants<Field::entropy_electron>) fields.entropy_electron = unless_zero_kelvin(in_unit(times(per_baryon,
            detail.s), k_specific_entropy));
        if (wants<Field::chemical_potential>) fields.chemical_potential = detail.mu * k_rest_energy;
        const auto by_density = scaled_product(scaled_of(ye), Scaled{detail.dpsi_drho, -detail.exponent});
        if (wants<Field::deta_drho>) fields.deta_drho = or_limit(Field::deta_drho, in_unit(by_density,
            real(1.0) / k_mass_density), is_at_zero_kelvin, true);
        if (wants<Field::deta_dt>) fields.deta_dt = or_limit(Field::deta_dt,
            -rounded(detail.per_electron.energy / divisor(t)) / divisor(rounded(t * k_kelvin)), is_at_zero_kelvin,
                false);
        if (wants<Field::dmu_drho>) fields.dmu_drho = in_unit(times(by_density, t), k_rest_energy / k_mass_density);
        if (wants<Field::dmu_dt>) fields.dmu_dt = unless_zero_kelvin(detail.per_electron.entropy * -k_boltzmann);
    }

    // The derivatives by abar and zbar. They are first worked out per ion. `electron` is known only with
    // WANTS_ELECTRON_DETAIL.
    FERMIBOSE_FUNCTION void report_by_composition(Plasma plasma, PerElectron electron, real sumy, real zbar) {
        const auto t = plasma.electrons.t;
        const auto dpsi_dlnrho = plasma.electrons.dpsi_dlnrho;
        const auto model = ions_by_composition(plasma, zbar);
        const auto share = ideal_share(plasma.per_ion);
        const auto p_by_abar = zbar * dpsi_dlnrho + model.per_ion.pressure + share;
        const auto p_by_zbar = model.per_charge.pressure + dpsi_dlnrho;
        if (wants<Field::dp_dabar>) fields.dp_dabar = -rounded(ion_pressure_in_cgs(plasma) * sumy) * p_by_abar;
        if (wants<Field::dp_dzbar>) fields.dp_dzbar = ion_pressure_in_cgs(plasma) * p_by_zbar;
        if (!k_wants_electron_detail) {
            return;
        }
        const auto e_by_abar = rounded(zbar * electron.energy + (model.per_ion.energy + real(1.5) * share) * t);
        const auto e_by_zbar = rounded(model.per_charge.energy * t + electron.energy);
        if (wants<Field::de_dabar>) fields.de_dabar = e_by_abar * (sumy * sumy * -k_specific_energy);
        if (wants<Field::de_dzbar>) fields.de_dzbar = e_by_zbar * (sumy * k_specific_energy);
        if (wants<Field::dh_dabar>) fields.dh_dabar = rounded(p_by_abar * t +
            e_by_abar) * (sumy * sumy * -k_specific_energy);
        if (wants<Field::dh_dzbar>) fields.dh_dzbar = rounded(p_by_zbar * t + e_by_zbar) * (sumy * k_specific_energy);
        const auto ions = (ion_entropy(plasma.matter, t) - real(2.5)) * share + model.per_ion.entropy;
        if (wants<Field::ds_dabar>) fields.ds_dabar = unless_zero_kelvin((zbar * electron.entropy +
            ions) * (sumy * sumy * -k_specific_entropy));
        if (wants<Field::ds_dzbar>) fields.ds_dzbar = unless_zero_kelvin(rounded(electron.entropy +
            model.per_charge.entropy) * rounded(sumy * k_specific_entropy));
    }

    // ---- shaders/numerics/curve.wgsl

    FERMIBOSE_FUNCTION Curve curve_constant(real value) {
        return Curve(value, k_zero, k_zero);
    }

    // A function that goes as the variable to this power.
    FERMIBOSE_FUNCTION Curve curve_power(real value, real exponent) {
        const auto own = rounded(value);
        return Curve(own, own * exponent, own * (exponent * exponent));
    }

    FERMIBOSE_FUNCTION Curve curve_shifted(Curve curve, real term) {
        return Curve(curve.x + term, curve.y, curve.z);
    }

    FERMIBOSE_FUNCTION Curve curve_mul(Curve first, Curve second) {
        const auto curvature = first.z * second.x + first.x * second.z + real(2.0) * first.y * second.y;
        return Curve(rounded(first.x * second.x), first.y * second.x + first.x * second.y, curvature);
    }

    FERMIBOSE_FUNCTION Curve curve_div(Curve above, Curve below) {
        const auto inverse = rounded(real(1.0) / divisor(below.x));
        const auto value = rounded(above.x * inverse);
        const auto slope = rounded((above.y - value * below.y) * inverse);
        return Curve(value, slope, (above.z - value * below.z - real(2.0) * slope * below.y) * inverse);
    }

    // The chain rule, for a function of `inner` that has this value and these two derivatives.
    FERMIBOSE_FUNCTION Curve curve_chain(Curve inner, real value, real first, real second) {
        return Curve(value, first * inner.y, rounded(second * inner.y) * inner.y + first * inner.z);
    }

    // The logarithm of a function, whose value the caller gives.
    FERMIBOSE_FUNCTION Curve curve_logarithm(Curve inner, real value) {
        const auto inverse = real(1.0) / divisor(inner.x);
        const auto slope = rounded(inner.y * inverse);
        return Curve(value, slope, inner.z * inverse - slope * slope);
    }

    FERMIBOSE_FUNCTION Curve curve_ln(Curve inner) {
        return curve_logarithm(inner, ln(inner.x));
    }

    FERMIBOSE_FUNCTION Curve curve_ln_1p(Curve inner) {
        return curve_logarithm(curve_shifted(inner, k_one), ln_1p(inner.x));
    }

    // A power of a function, whose value the caller gives.
    FERMIBOSE_FUNCTION Curve curve_raised(Curve inner, real value, real exponent) {
        return curve_chain(curve_logarithm(inner, k_zero), value, value * exponent, value * (exponent * exponent));
    }

    FERMIBOSE_FUNCTION Curve curve_sqrt(Curve inner) {
        return curve_raised(inner, root_of(inner.x), real(0.5));
    }

    FERMIBOSE_FUNCTION Curve curve_arctan(Curve inner) {
        const auto first = real(1.0) / divisor(inner.x * inner.x + real(1.0));
        return curve_chain(inner, arctan(inner.x), first, -real(2.0) * first * first * inner.x);
    }

    // For a function that is not negative.
    FERMIBOSE_FUNCTION Decay curve_decay(Curve inner) {
        if (inner.x >= k_full_decay) {
            return Decay{curve_constant(k_zero), curve_constant(k_one)};
        }
        const auto exponential = exponential_of(-inner.x);
        const auto value = rounded(exponential_mantissa(exponential) * pow2(exponential.exponent));
        const auto left = curve_chain(inner, value, -value, value);
        return Decay{left, Curve(complement(exponential), -left.y, -left.z)};
    }

    // For a function that is not negative.
    FERMIBOSE_FUNCTION Curve curve_tanh(Curve inner) {
        const auto decay = curve_decay(inner * real(2.0));
        return curve_div(decay.gone, curve_shifted(decay.left, k_one));
    }

    // A polynomial of a function. `sums` are what `horner_with_derivatives` gives at its value.
    FERMIBOSE_FUNCTION Curve curve_polynomial(Curve inner, vec3 sums) {
        return curve_chain(inner, sums.x, sums.y, real(2.0) * sums.z);
    }

    // ---- shaders/numerics/dual.wgsl

    FERMIBOSE_FUNCTION Monomial monomial_mul(Monomial first, Monomial second) {
        return Monomial{rounded(first.value * second.value), first.powers + second.powers};
    }

    FERMIBOSE_FUNCTION Monomial monomial_scaled(Monomial term, real factor) {
        return Monomial{term.value * factor, term.powers};
    }

    // A power of a monomial, whose value the caller gives.
    FERMIBOSE_FUNCTION Monomial monomial_raised(Monomial term, real value, real exponent) {
        return Monomial{value, term.powers * exponent};
    }

    FERMIBOSE_FUNCTION Monomial monomial_sqrt(Monomial term) {
        return monomial_raised(term, root_of(term.value), real(0.5));
    }

    // x times each factor. A compiler may not take 0 x for 0, so this does.
    FERMIBOSE_FUNCTION Gradient multiples(real x, Gradient factors) {
        return Gradient(
            select(x * factors.x, k_zero, factors.x == real(0.0)),
            select(x * factors.y, k_zero, factors.y == real(0.0)),
            select(x * factors.z, k_zero, factors.z == real(0.0)),
            select(x * factors.w, k_zero, factors.w == real(0.0))
        );
    }

    // A function of a monomial, as one of the four variables.
    FERMIBOSE_FUNCTION Dual along(Monomial term, Curve curve) {
        const auto powers = term.powers;
        return Dual{curve.x, multiples(curve.y, powers), multiples(curve.z, powers * powers.x), multiples(curve.z,
            powers * powers.y)};
    }

    FERMIBOSE_FUNCTION Dual dual(Monomial term) {
        return along(term, curve_power(term.value, k_one));
    }

    FERMIBOSE_FUNCTION Dual dual_add(Dual first, Dual second) {
        return Dual{
            first.value + second.value,
            first.slopes + second.slopes,
            first.by_density + second.by_density,
            first.by_temperature + second.by_temperature,
        };
    }

    FERMIBOSE_FUNCTION Dual dual_scaled(Dual own, real factor) {
        return Dual{own.value * factor, own.slopes * factor, own.by_density * factor, own.by_temperature * factor};
    }

    FERMIBOSE_FUNCTION Dual dual_sub(Dual first, Dual second) {
        return dual_add(first, dual_scaled(second, -real(1.0)));
    }

    FERMIBOSE_FUNCTION Dual dual_shifted(Dual own, real term) {
        return Dual{own.value + term, own.slopes, own.by_density, own.by_temperature};
    }

    FERMIBOSE_FUNCTION Dual dual_mul(Dual a, Dual b) {
        return Dual{
            rounded(a.value * b.value),
            a.slopes * b.value + b.slopes * a.value,
            a.by_density * b.value + b.by_density * a.value + a.slopes * b.slopes.x + b.slopes * a.slopes.x,
            a.by_temperature * b.value + b.by_temperature * a.value + a.slopes * b.slopes.y + b.slopes * a.slopes.y,
        };
    }

    // The rule for the product of the quotient and the divisor, solved for the quotient.
    FERMIBOSE_FUNCTION Dual dual_div(Dual above, Dual below) {
        const auto inverse = rounded(real(1.0) / divisor(below.value));
        const auto value = rounded(above.value * inverse);
        const auto slopes = (above.slopes - below.slopes * value) * inverse;
        return Dual{
            value,
            slopes,
            (above.by_density - below.by_density * value - slopes * below.slopes.x - below.slopes * slopes.x) * inverse,
            (above.by_temperature - below.by_temperature * value - slopes * below.slopes.y -
                below.slopes * slopes.y) * inverse,
        };
    }

    // The chain rule. `outer` has the value and the two derivatives of a function of `inner`.
    FERMIBOSE_FUNCTION Dual dual_chain(Dual inner, Curve outer) {
        return Dual{
            outer.x,
            inner.slopes * outer.y,
            inner.by_density * outer.y + inner.slopes * (outer.z * inner.slopes.x),
            inner.by_temperature * outer.y + inner.slopes * (outer.z * inner.slopes.y),
        };
    }

    // The logarithm of a function, whose value the caller gives.
    FERMIBOSE_FUNCTION Dual dual_logarithm(Dual inner, real value) {
        const auto inverse = real(1.0) / divisor(inner.value);
        const auto relative = inner.slopes * inverse;
        const auto slopes = Gradient(rounded(relative.x), rounded(relative.y), rounded(relative.z),
            rounded(relative.w));
        return Dual{value, slopes, inner.by_density * inverse - slopes * slopes.x, inner.by_temperature * inverse -
            slopes * slopes.y};
    }

    // A function of `inner`. `outer` has its value, and its derivatives by the logarithm of `inner`.
    FERMIBOSE_FUNCTION Dual through(Dual inner, Curve outer) {
        return dual_chain(dual_logarithm(inner, k_zero), outer);
    }

    FERMIBOSE_FUNCTION Dual dual_exp(Dual inner) {
        return dual_chain(inner, curve_power(exponential_value(exponential_of(inner.value)), k_one));
    }

    // ---- shaders/dense/variables.wgsl

    FERMIBOSE_FUNCTION Variables variables_of(IonState state) {
        // Rounding can put the charge of pure hydrogen just below 1.
        const auto z = greater(state.zbar, k_one);
        const auto root = inverse_cube_root(z);
        const auto over_z = rounded(root * root * root);
        // Γ is Γ_e Z^(5/3), and Γ_e is α²/(r_s t).
        const auto electron_energy = rounded(state.coupling * (root * root * over_z));
        const auto inverse_radius = rounded(electron_energy * (real(1.0) / (k_fine_structure * k_fine_structure)));
        const auto over_t = rounded(real(1.0) / divisor(state.t));
        const auto coupling = Monomial{rounded(state.coupling * over_t), Gradient(real(1.0) / real(3.0), -real(1.0),
            real(5.0) / real(3.0), real(0.0))};
        // (η/Γ)² is 3/(r_s Z^(7/3)), over the ion's mass.
        const auto ratio = rounded(root_of(inverse_radius * root * (real(3.0) / k_atomic_mass) / divisor(state.abar)) * over_z);
        const auto eta_over_coupling = Monomial{ratio, Gradient(real(1.0) / real(6.0), real(0.0),
            -real(7.0) / real(6.0), -real(0.5))};
        return Variables{
            Monomial{k_one, Gradient(real(0.0), real(1.0), real(0.0), real(0.0))},
            Monomial{z, Gradient(real(0.0), real(0.0), real(1.0), real(0.0))},
            root,
            Monomial{rounded(real(1.0) / divisor(inverse_radius)), Gradient(-real(1.0) / real(3.0), real(0.0),
                real(0.0), real(0.0))},
            Monomial{inverse_radius, Gradient(real(1.0) / real(3.0), real(0.0), real(0.0), real(0.0))},
            Monomial{rounded(electron_energy * over_t), Gradient(real(1.0) / real(3.0), -real(1.0), real(0.0),
                real(0.0))},
            coupling,
            monomial_mul(eta_over_coupling, coupling),
            eta_over_coupling,
        };
    }

    // x, the electrons' Fermi momentum over mc.
    FERMIBOSE_FUNCTION Monomial variables_momentum(Variables at) {
        return monomial_scaled(at.inverse_radius, k_fermi_momentum);
    }

    // A term that has no entropy, from the form that the papers give it: over kT.
    FERMIBOSE_FUNCTION Dual without_entropy(Variables at, Monomial term, real factor) {
        return dual(monomial_scaled(monomial_mul(term, at.heat), factor));
    }

    // ---- shaders/dense/exchange.wgsl

    FERMIBOSE_FUNCTION Integrand integrand_of(Variables at) {
        const auto scaled_radius = monomial_scaled(at.radius, k_exchange_theta);
        const auto root_radius = dual(monomial_sqrt(scaled_radius));
        const auto over_theta = monomial_scaled(monomial_mul(at.electron_coupling, at.inverse_radius),
            real(1.0) / k_exchange_theta);
        const auto inverse = curve_power(over_theta.value, k_one);
        const auto first_tanh = curve_tanh(inverse);
        const auto second_tanh = curve_tanh(curve_power(root_of(over_theta.value), real(0.5)));

        const auto bounded = lesser(real(1.0) / divisor(over_theta.value), k_exchange_hottest);
        const auto theta = curve_power(bounded, -real(1.0));
        const auto square = curve_power(bounded * bounded, -real(2.0));
        const auto a_top = curve_polynomial(theta, horner_with_derivatives(theta.x, k_exchange_a_top{}));
        const auto a_bottom = curve_polynomial(square, horner_with_derivatives(square.x, k_exchange_a_bottom{}));
        const auto b_top = curve_polynomial(square, horner_with_derivatives(square.x, k_exchange_b_top{}));
        const auto b_bottom = curve_polynomial(square, horner_with_derivatives(square.x, k_exchange_b_bottom{}));
        const auto d_top = curve_polynomial(square, horner_with_derivatives(square.x, k_exchange_d_top{}));
        const auto d_bottom = curve_polynomial(square, horner_with_derivatives(square.x, k_exchange_d_bottom{}));
        const auto e_top = curve_polynomial(square, horner_with_derivatives(square.x, k_exchange_e_top{}));
        const auto e_bottom = curve_polynomial(square, horner_with_derivatives(square.x, k_exchange_e_bottom{}));
        return Integrand{
            along(over_theta, curve_mul(first_tanh, curve_div(a_top, a_bottom)) * k_exchange_a),
            dual_mul(along(over_theta, curve_mul(second_tanh, curve_div(b_top, b_bottom))), root_radius),
            along(over_theta, curve_shifted(curve_decay(inverse).left * k_exchange_kappa_hot, k_exchange_kappa)),
            dual_mul(along(over_theta, curve_mul(second_tanh, curve_div(d_top, d_bottom))), root_radius),
            dual_mul(along(over_theta, curve_mul(first_tanh, curve_div(e_top, e_bottom))), dual(scaled_radius)),
        };
    }

    // The quotient in the integral, at one v.
    FERMIBOSE_FUNCTION Dual integrand_at(Integrand own, real v) {
        const auto above = dual_add(dual_add(own.a, dual_scaled(own.b, v)), dual_scaled(dual_mul(own.kappa, own.e),
            v * v));
        return dual_div(above, dual_shifted(dual_add(dual_scaled(own.d, v), dual_scaled(own.e, v * v)), k_one));
    }

    FERMIBOSE_FUNCTION Dual by_quadrature(Integrand own) {
        const auto first = dual_scaled(integrand_at(own, k_exchange_node_1), k_exchange_weight_1);
        const auto second = dual_scaled(integrand_at(own, k_exchange_node_2), k_exchange_weight_2);
        return dual_add(dual_add(first, second), dual_scaled(integrand_at(own, k_exchange_node_3),
            k_exchange_weight_3));
    }

    FERMIBOSE_FUNCTION Dual in_closed_form(Integrand own) {
        const auto d = own.d;
        const auto e = own.e;
        const auto v = dual_sub(own.b, dual_mul(own.kappa, d));
        const auto of_logarithm = dual_sub(dual_sub(own.a, own.kappa), dual_div(dual_mul(d, v), e));
        const auto logarithm = dual_logarithm(dual_shifted(dual_add(d, e), k_one), ln_1p(d.value + e.value));
        const auto discriminant = dual_sub(dual_scaled(e, real(4.0)), dual_mul(d, d));
        const auto root = through(discriminant, curve_power(root_of(discriminant.value), real(0.5)));
        const auto tangent = dual_div(root, dual_shifted(d, real(2.0)));
        const auto angle = through(tangent, curve_arctan(curve_power(tangent.value, k_one)));
        const auto twice_v = dual_scaled(v, real(2.0));
        const auto of_angle = dual_scaled(dual_mul(dual_add(dual_mul(d, of_logarithm), twice_v), dual_div(angle,
            root)), real(2.0));
        return dual_add(own.kappa, dual_div(dual_sub(dual_add(twice_v, dual_mul(of_logarithm, logarithm)), of_angle),
            e));
    }

    // Z f_xc, for the electrons of one ion.
    FERMIBOSE_FUNCTION Dual exchange_and_correlation(Variables at) {
        const auto integrand = integrand_of(at);
        // Where e is small the terms of the closed form cancel, and the quotient is so smooth that three nodes are exact.
        Dual integral{};
        if (integrand.e.value < k_smooth_exchange) {
            integral = by_quadrature(integrand);
        } else {
            integral = in_closed_form(integrand);
        }
        return dual_mul(without_entropy(at, monomial_mul(at.charge, at.electron_coupling), -real(1.0)), integral);
    }

    // ---- shaders/dense/liquid.wgsl

    // The classical interaction of the ions, f_ii.
    FERMIBOSE_FUNCTION Dual interaction(Variables at) {
        const auto value = at.coupling.value;
        const auto coupling = curve_power(value, k_one);
        const auto root = curve_power(root_of(value), real(0.5));
        const auto is_weak = value < k_weak_coupling;
        Curve brackets{};
        if (is_weak) {
            // At small Γ the terms of each bracket cancel.
            const auto series = curve_polynomial(root, horner_with_derivatives(root.x, k_weak_series{}));
            brackets = curve_mul(curve_power(value * root.x, real(1.5)), series);
        } else {
            // The first bracket is √(Γ (A2 + Γ)) − A2 arsinh √(Γ/A2). Of that, Γ has no entropy, and is added at the end.
            const auto roots = curve_sqrt(curve_shifted(coupling, k_liquid_a2)) + root;
            const auto first = curve_div(root, roots) - curve_ln(roots * (real(1.0) / k_liquid_root_a2));
            const auto second = root - curve_arctan(root);
            const auto third = coupling - curve_ln_1p(coupling * (real(1.0) / k_liquid_b2)) * k_liquid_b2;
            brackets = first * (k_liquid_a1 * k_liquid_a2) + second * (real(2.0) * k_liquid_a3) + third * k_liquid_b1;
        }
        const auto last = curve_ln_1p(curve_power(value * value * (real(1.0) / k_liquid_b4),
            real(2.0))) * (real(0.5) * k_liquid_b3);

        const auto linear = Monomial{select(value, k_zero, is_weak), at.coupling.powers};
        return dual_add(dual_mul(along(at.coupling, brackets + last), dual(at.heat)), without_entropy(at, linear,
            k_liquid_a1));
    }

    // ln(sinh y/y), with its derivatives by ln y: what quantum mechanics adds for an oscillator with ħω = 2y kT.
    FERMIBOSE_FUNCTION Curve oscillator(real y) {
        if (y < k_classical_oscillator) {
            const auto square = curve_power(y * y, real(2.0));
            return curve_polynomial(square, horner_with_derivatives(square.x, k_oscillator_series{}));
        }
        const auto twice = curve_power(y + y, k_one);
        return curve_power(y, k_one) + curve_ln(curve_div(curve_decay(twice).gone, twice));
    }

    // The quantum correction, f_q.
    FERMIBOSE_FUNCTION Dual quantum_correction(Variables at) {
        const auto ratio = at.eta_over_coupling;
        const auto over_r = curve_power(ratio.value * ratio.value * (real(1.0) / real(3.0)), real(2.0));
        const auto first = curve_div(curve_constant(k_quantum_c1), curve_shifted(over_r * k_quantum_r_half, k_one));
        const auto third = curve_sqrt(curve_shifted(curve_mul(first, first) * -real(1.0), real(1.0) -
            k_quantum_c2 * k_quantum_c2));

        const auto half_eta = monomial_scaled(at.eta, real(0.5));
        const auto first_y = dual_mul(along(ratio, first), dual(half_eta));
        const auto second_y = monomial_scaled(half_eta, k_quantum_c2);
        const auto third_y = dual_mul(along(ratio, third), dual(half_eta));
        const auto of_first = through(first_y, oscillator(first_y.value));
        const auto of_second = along(second_y, oscillator(second_y.value));
        const auto of_third = through(third_y, oscillator(third_y.value));
        return dual_mul(dual_add(dual_add(of_first, of_second), of_third), dual(at.heat));
    }

    // The screening of the ions by the electrons, f_ie = −Γ_e (c_DH √Γ_e + c_TF W g1 h)/(1 + (b √Γ_e + W g2/r_s)/√(1 + x²)).
    FERMIBOSE_FUNCTION Dual liquid_screening(Variables at) {
        const auto charge = at.charge;
        const auto electron_coupling = at.electron_coupling;
        const auto z = curve_power(charge.value, k_one);
        const auto ln_z = curve_ln(z);
        const auto root = at.charge_inverse_cube_root;
        const auto over_root_z = monomial_raised(charge, root * root_of(root), -real(0.5));
        const auto root_coupling = monomial_sqrt(electron_coupling);
        const auto x = variables_momentum(at);
        const auto x_squared = curve_power(x.value * x.value, real(2.0));

        // The two limits. The difference of the two powers in the first is written as a quotient, which does not cancel.
        const auto next_z = curve_shifted(z, k_one);
        const auto powers = curve_mul(next_z, curve_sqrt(next_z)) + curve_power(z.x * z.x * over_root_z.value,
            real(1.5));
        const auto difference = curve_div(curve_shifted(curve_mul(z, next_z) * real(3.0), k_one), powers);
        const auto c_dh = curve_mul(z, curve_shifted(difference, -real(1.0))) * (real(1.0) / k_screening_debye);
        const auto tail = curve_power(over_root_z.value * k_screening_tf_tail, -real(0.5)) - curve_power(root,
            -real(1.0) / real(3.0));
        const auto c_tf = curve_mul(curve_power(z.x * z.x * k_screening_tf / divisor(root), real(7.0) / real(3.0)),
            curve_shifted(tail, k_one));

        const auto ln_coupling = along(electron_coupling, curve_ln(curve_power(electron_coupling.value, k_one)));
        const auto exponent = along(charge, curve_shifted(ln_z * k_screening_w3, k_screening_w2));
        const auto ln_w = dual_add(dual_mul(exponent, ln_coupling), along(charge, ln_z * k_screening_w1));
        const auto w = dual_scaled(dual_exp(ln_w), k_screening_w0);
        const auto b = curve_shifted(curve_mul(ln_z, ln_z) * k_screening_b1, k_screening_b0);

        const auto z_over_radius = monomial_mul(charge, at.inverse_radius);
        const auto cube = monomial_mul(monomial_mul(z_over_radius, z_over_radius), z_over_radius);
        const auto g1_top = dual(monomial_scaled(monomial_mul(root_coupling, over_root_z), k_screening_g1_top));
        const auto g1_bottom = dual_shifted(dual(monomial_mul(electron_coupling, cube)), k_screening_g1_bottom);
        const auto g1 = dual_shifted(dual_div(g1_top, g1_bottom), k_one);

        const auto radius_squared = curve_power(at.radius.value * at.radius.value, real(2.0));
        const auto of_radius = curve_div(curve_power(at.radius.value * radius_squared.x, real(3.0)),
            curve_shifted(radius_squared * real(6.0), k_one));
        const auto of_charge = dual(monomial_scaled(monomial_mul(charge, charge), k_screening_g2_charge));
        const auto of_coupling = dual_add(of_charge, dual(monomial_scaled(electron_coupling, real(2.0))));
        const auto of_statics = dual_mul(along(charge, curve_shifted(z, -real(1.0)) * (real(1.0) / real(9.0))),
            along(at.radius, of_radius));
        const auto g2 = dual_shifted(dual_add(of_statics, dual_div(of_statics, of_coupling)), k_one);

        const auto h_top = along(x, curve_shifted(x_squared * real(0.2), k_one));
        const auto h_linear = dual(monomial_scaled(monomial_mul(monomial_sqrt(over_root_z), x), k_screening_h1));
        const auto h_quadratic = dual(monomial_scaled(monomial_mul(monomial_mul(over_root_z, x), x), k_screening_h2));
        const auto h = dual_div(h_top, dual_add(h_top, dual_add(h_linear, h_quadratic)));

        const auto thomas_fermi = dual_mul(dual_mul(dual_mul(along(charge, c_tf), w), g1), h);
        const auto above = dual_add(dual_mul(along(charge, c_dh), dual(root_coupling)), thomas_fermi);
        const auto slow = dual_add(dual_mul(along(charge, b), dual(root_coupling)), dual_mul(dual_mul(w, g2),
            dual(at.inverse_radius)));
        const auto below = dual_shifted(dual_div(slow, along(x, curve_sqrt(curve_shifted(x_squared, k_one)))), k_one);
        return dual_mul(without_entropy(at, electron_coupling, -real(1.0)), dual_div(above, below));
    }

    // All that the liquid has beyond ideal ions, but for the electrons' exchange and correlation.
    FERMIBOSE_FUNCTION Dual liquid_free_energy(Variables at) {
        return dual_add(dual_add(interaction(at), quantum_correction(at)), liquid_screening(at));
    }

    // ---- shaders/dense/crystal.wgsl

    // The mean number of phonons with ħω = `frequency` η kT.
    FERMIBOSE_FUNCTION Curve phonons(real eta, real frequency) {
        const auto decay = curve_decay(curve_power(eta * frequency, k_one));
        return curve_div(decay.left, decay.gone);
    }

    // The part of the harmonic lattice that has an entropy, as a function of η.
    FERMIBOSE_FUNCTION Curve lattice_vibrations(real eta) {
        // Σ ln(1 − exp(−a η)) is −ln Π(1 + n), with n phonons in each mode.
        const auto first = phonons(eta, k_lattice_a1);
        const auto second = phonons(eta, k_lattice_a2);
        const auto third = phonons(eta, k_lattice_a3);
        const auto of_two = curve_mul(first, second) + first + second;
        const auto of_three = curve_mul(of_two, third) + of_two + third;

        Curve quotient{};
        if (eta > k_cold_lattice) {
            const auto inverse = curve_power(real(1.0) / divisor(eta), -real(1.0));
            const auto top = curve_polynomial(inverse, horner_with_derivatives(inverse.x, k_cold_lattice_top{}));
            const auto bottom = curve_polynomial(inverse, horner_with_derivatives(inverse.x, k_cold_lattice_bottom{}));
            quotient = curve_mul(curve_power(inverse.x * inverse.x * inverse.x, -real(3.0)), curve_div(top, bottom));
        } else {
            const auto own = curve_power(eta, k_one);
            const auto top = curve_polynomial(own, horner_with_derivatives(own.x, k_lattice_top{}));
            quotient = curve_div(top, curve_polynomial(own, horner_with_derivatives(own.x, k_lattice_bottom{})));
        }
        return (curve_ln_1p(of_three) + quotient) * -real(1.0);
    }

    // The harmonic lattice, f_harm.
    FERMIBOSE_FUNCTION Dual harmonic(Variables at) {
        const auto at_rest = dual_add(without_entropy(at, at.coupling, k_madelung), without_entropy(at, at.eta,
            k_zero_point));
        return dual_add(dual_mul(along(at.eta, lattice_vibrations(at.eta.value)), dual(at.heat)), at_rest);
    }

    // The anharmonic terms, f_anh, by their powers of 1/Γ.
    FERMIBOSE_FUNCTION Dual anharmonic(Variables at) {
        const auto eta = at.eta;
        const auto ratio = at.eta_over_coupling;
        const auto over_coupling = monomial_raised(at.coupling, rounded(real(1.0) / divisor(at.coupling.value)),
            -real(1.0));

        const auto square = curve_power(eta.value * eta.value, real(2.0));
        const auto of_m1 = curve_div(curve_constant(k_anharmonic_m1), curve_shifted(square * k_anharmonic_m2, k_one));
        const auto of_m3 = curve_div(curve_constant(k_anharmonic_m3), curve_shifted(square * k_anharmonic_m4, k_one));
        const auto thermal = dual_mul(along(eta, of_m1 + of_m3), dual(monomial_mul(over_coupling, at.heat)));
        const auto first = dual_add(thermal, without_entropy(at, monomial_mul(ratio, eta), k_anharmonic_q1));

        // (1 + M5 η⁴)^(3/4) is η³ (M5 + 1/η⁴)^(3/4), in which all the entropy is in the last term. A smaller η would change
        // nothing, and overflow.
        const auto bounded = monomial_raised(eta, greater(eta.value, real(1e-8)), k_one);
        const auto inverse_square = rounded(real(1.0) / divisor(bounded.value * bounded.value));
        const auto sum = curve_shifted(curve_power(inverse_square * inverse_square, -real(4.0)), k_anharmonic_m5);
        const auto root = root_of(sum.x);
        const auto bounded_ratio = monomial_mul(bounded, over_coupling);
        const auto factor = without_entropy(at, monomial_mul(monomial_mul(bounded_ratio, bounded_ratio), bounded),
            -real(0.5) * k_anharmonic_k2);
        const auto second = dual_mul(along(eta, curve_raised(sum, root * root_of(root), real(0.75))), factor);

        const auto quantum = without_entropy(at, monomial_mul(monomial_mul(monomial_mul(ratio, ratio), ratio), eta),
            k_anharmonic_q3);
        const auto over_cube = monomial_mul(monomial_mul(over_coupling, over_coupling), over_coupling);
        const auto classical = dual(monomial_scaled(monomial_mul(over_cube, at.heat),
            k_anharmonic_k3 * (-real(1.0) / real(3.0))));
        return dual_add(dual_add(dual_add(first, second), quantum), classical);
    }

    // Q²/y, where Q² = (y + ln(1 + exp(−y)))/ln(e − (e − 2) exp(−y)). It tends to 1 as the lattice freezes out.
    FERMIBOSE_FUNCTION Curve quantum_factor(Curve y) {
        const auto left = curve_decay(y).left;
        const auto above = curve_shifted(curve_div(curve_ln_1p(left), y), k_one);
        return curve_div(above, curve_shifted(curve_ln_1p(left * (real(2.0) / k_e - real(1.0))), k_one));
    }

    // The screening of the ions by the electrons, f_ie = −(its size) (1 + (Q/Γ)^σ (b3 + 17.9 x²)/(1 + b4 x²)).
    FERMIBOSE_FUNCTION Dual crystal_screening(Variables at) {
        const auto charge = at.charge;
        const auto ln_z = curve_ln(curve_power(charge.value, k_one));
        const auto root = at.charge_inverse_cube_root;
        const auto over_z = rounded(root * root * root);
        const auto x = variables_momentum(at);
        const auto x_squared = monomial_mul(x, x);

        // No second derivative by Z is ever read, and that of (ln Z)^(3/2) is infinite for hydrogen.
        const auto root_ln_z = root_of(greater(ln_z.x, k_zero));
        const auto ln_power = Curve(ln_z.x * root_ln_z, real(1.5) * root_ln_z, k_zero);
        const auto over_sigma = curve_shifted(ln_power * k_polarisation_s1 +
            curve_power(over_z * over_z * k_polarisation_s2, -real(2.0)), k_one);
        const auto falling = exponential_value(exponential_of(ln_z.x * -k_polarisation_b1_power)) * k_polarisation_b1;
        const auto b1 = curve_shifted(curve_power(over_z * k_polarisation_b1_tail, -real(1.0)) - curve_power(falling,
            -k_polarisation_b1_power), k_one);
        const auto over_cube = over_z * over_z * over_z;
        const auto sixth = curve_shifted(curve_power(over_cube * over_cube, -real(6.0)), k_polarisation_b2_sixth);
        const auto light = curve_shifted(curve_div(curve_power(over_z * k_polarisation_b2_fifth, -real(1.0)), sixth),
            k_one);
        const auto b2 = curve_shifted(curve_mul(curve_power(root * k_polarisation_b2, -real(1.0) / real(3.0)), light),
            k_one);
        const auto b3 = curve_div(curve_constant(k_polarisation_b3), curve_shifted(ln_z, k_one));
        const auto b4 = ln_z * k_polarisation_b4 + curve_power(over_z * root_of(over_z) * k_polarisation_b4_tail,
            -real(1.5));

        // (Q/Γ)² is Q²/y times y/Γ², which does not depend on the temperature.
        const auto root_y = at.eta.value * k_polarisation_q;
        const auto frozen = monomial_scaled(at.eta_over_coupling, k_polarisation_q);
        const auto square = dual_mul(along(at.eta, quantum_factor(curve_power(root_y * root_y, real(2.0)))),
            dual(monomial_mul(frozen, frozen)));
        const auto half_sigma = along(charge, curve_div(curve_constant(real(0.5)), over_sigma));
        const auto power = dual_exp(dual_mul(dual_logarithm(square, ln(square.value)), half_sigma));
        const auto above = dual_add(along(charge, b3), dual(monomial_scaled(x_squared, k_polarisation_relativistic)));
        const auto vibrations = dual_mul(power, dual_div(above, dual_shifted(dual_mul(along(charge, b4),
            dual(x_squared)), k_one)));

        const auto radicand = dual_shifted(dual_div(along(charge, b2), dual(x_squared)), k_one);
        const auto of_momentum = through(radicand, curve_power(root_of(radicand.value), real(0.5)));
        const auto of_charge = monomial_raised(charge, charge.value * root, real(2.0) / real(3.0));
        const auto of_coupling = without_entropy(at, monomial_mul(at.coupling, of_charge), -k_polarisation);
        return dual_mul(dual_mul(dual_mul(of_coupling, along(charge, b1)), of_momentum), dual_shifted(vibrations,
            k_one));
    }

    // All that the crystal has, but for the electrons' exchange and correlation.
    FERMIBOSE_FUNCTION Dual crystal_free_energy(Variables at) {
        return dual_add(dual_add(harmonic(at), anharmonic(at)), crystal_screening(at));
    }

    // ---- shaders/matter/dense_ions.wgsl

    // The t = kT/mc² at which this matter melts.
    FERMIBOSE_FUNCTION real melting_t(Matter matter) {
        return rounded(matter.coupling * (real(1.0) / k_melting_coupling));
    }

    // 1 for a crystal, and 0 for a liquid.
    FERMIBOSE_FUNCTION real solid_fraction_at(Matter matter, real t) {
        return select(k_zero, k_one, t <= melting_t(matter));
    }

    // Both side by side, with this share of the crystal.
    FERMIBOSE_FUNCTION Ions phases_mixed(Phases phases, real solid_fraction) {
        const auto liquid = phases.liquid;
        const auto crystal = phases.crystal;
        return Ions{
            solid_fraction,
            blend(liquid.pressure, crystal.pressure, solid_fraction),
            blend(liquid.energy, crystal.energy, solid_fraction),
            blend(liquid.entropy, crystal.entropy, solid_fraction),
            blend(liquid.cv, crystal.cv, solid_fraction),
            blend(liquid.dp_dt, crystal.dp_dt, solid_fraction),
            blend(liquid.dp_dlnrho, crystal.dp_dlnrho, solid_fraction),
            blend(liquid.cv_slope, crystal.cv_slope, solid_fraction),
        };
    }

    // The value of a phase with no share is not read.
    FERMIBOSE_FUNCTION real blend(real of_liquid, real of_crystal, real solid_fraction) {
        const auto mixture = of_liquid + solid_fraction * (of_crystal - of_liquid);
        return select(of_liquid, select(of_crystal, mixture, solid_fraction < real(1.0)), solid_fraction > real(0.0));
    }

    // Those of the two phases, as far as this solid fraction needs them.
    FERMIBOSE_FUNCTION FreeEnergies free_energies(Matter matter, real t, real solid_fraction) {
        const auto at = variables_of(IonState{matter.coupling, t, matter_zbar(matter), matter.abar});
        const auto of_electrons = exchange_and_correlation(at);
        auto both = FreeEnergies{of_electrons, of_electrons};
        if (solid_fraction < real(1.0)) {
            both.liquid = dual_add(liquid_free_energy(at), of_electrons);
        }
        if (solid_fraction > real(0.0)) {
            both.crystal = dual_add(crystal_free_energy(at), of_electrons);
        }
        return both;
    }

    FERMIBOSE_FUNCTION Phases terms_of_phases(Matter matter, real t, real solid_fraction) {
        const auto both = free_energies(matter, t, solid_fraction);
        return Phases{ions_of(both.liquid, false), ions_of(both.crystal, true)};
    }

    FERMIBOSE_FUNCTION Ions ions_of(Dual free_energy, bool is_solid) {
        const auto slopes = free_energy.slopes;
        const auto cv = slopes.y - free_energy.by_temperature.y;
        // A lattice's heat capacity goes as T³ until it nears 3. The liquid's falls slowly as it is heated.
        const auto frozen = greater(real(1.0) - cv * (real(1.0) / real(3.0)), k_zero);
        const auto cv_slope = select(cv * -real(0.35), cv * frozen * (frozen + real(2.0)), is_solid);
        const auto dp_dt = free_energy.by_density.y;
        const auto dp_dlnrho = slopes.x + free_energy.by_density.x;
        return Ions{select(k_zero, k_one, is_solid), slopes.x, free_energy.value - slopes.y, -slopes.y, cv, dp_dt,
            dp_dlnrho, cv_slope};
    }

    // The change in the pressure, the energy and the entropy by ln abar, and then by ln zbar. The mass density is fixed, so that
    // of the electrons goes as zbar/abar.
    FERMIBOSE_FUNCTION ByComposition changes_of(Dual free_energy) {
        const auto slopes = free_energy.slopes;
        const auto by_density = free_energy.by_density;
        const auto entropy_by_abar = by_density.y - free_energy.by_temperature.w;
        const auto entropy_by_zbar = -by_density.y - free_energy.by_temperature.z;
        return ByComposition{
            Change{by_density.w - by_density.x, slopes.w - slopes.x + entropy_by_abar, entropy_by_abar},
            Change{by_density.z + by_density.x, slopes.z + slopes.x + entropy_by_zbar, entropy_by_zbar},
        };
    }

    FERMIBOSE_FUNCTION ByComposition changes_of_phases(Matter matter, real t, real solid_fraction) {
        const auto both = free_energies(matter, t, solid_fraction);
        return changes_of(dual_add(dual_scaled(both.liquid, real(1.0) - solid_fraction), dual_scaled(both.crystal,
            solid_fraction)));
    }

    // How the terms of `ion` follow the composition, at a fixed solid fraction.
    FERMIBOSE_FUNCTION ByComposition dense_by_composition(Matter matter, real t, Ions ion) {
        const auto changes = changes_of_mixture(matter, t, ion.solid_fraction);
        const auto by_abar = changes.per_ion;
        const auto by_zbar = changes.per_charge;
        const auto over_zbar = rounded(real(1.0) / divisor(matter_zbar(matter)));
        return ByComposition{
            Change{ion.pressure - by_abar.pressure, ion.energy - by_abar.energy, ion.entropy - by_abar.entropy},
            Change{by_zbar.pressure * over_zbar, by_zbar.energy * over_zbar, by_zbar.entropy * over_zbar},
        };
    }

    // One ion after small steps in ln t and in ln density, to first order. It stays in its phase.
    FERMIBOSE_FUNCTION Ions dense_moved(Ions start, real t_step, real density_step) {
        // The terms are over kT.
        const auto cooling = real(1.0) / divisor(t_step + real(1.0));
        return Ions{
            start.solid_fraction,
            rounded((start.pressure + start.dp_dt * t_step + (start.dp_dlnrho -
                start.pressure) * density_step) * cooling),
            rounded((start.energy + start.cv * t_step + (start.pressure - start.dp_dt) * density_step) * cooling),
            start.entropy + start.cv * t_step - start.dp_dt * density_step,
            start.cv + start.cv_slope * t_step,
            start.dp_dt + real(0.5) * start.cv_slope * t_step,
            rounded((start.dp_dlnrho + real(0.5) * start.dp_dt * t_step) * cooling),
            start.cv_slope,
        };
    }

    // ---- shaders/matter/stability.wgsl

    // r_s, the radius of the sphere that holds one electron, in Bohr radii.
    FERMIBOSE_FUNCTION real electron_radius(Matter matter) {
        return rounded(inverse_cube_root(matter.electrons * (real(4.0) / (real(3.0) * k_pi))) * k_fine_structure);
    }

    // The density over that at which the cold crystal has no pressure, to about 20%. That is where its energy is least.
    FERMIBOSE_FUNCTION real compression(Matter matter) {
        const auto zbar = matter_zbar(matter);
        const auto binding = zbar * inverse_cube_root(zbar) * -k_madelung + k_cold_exchange;
        const auto ratio = rounded(real(2.0) * k_cold_kinetic / divisor(binding * electron_radius(matter)));
        return rounded(ratio * ratio * ratio);
    }

    // Whether a crystal of this density holds together.
    FERMIBOSE_FUNCTION bool is_bound(Matter matter) {
        return compression(matter) > k_least_compression;
    }

    // Whether the pressure rises with the density.
    FERMIBOSE_FUNCTION bool resists_compression(Plasma plasma) {
        return dp_dlnrho_per_ion(plasma, matter_zbar(plasma.matter)) > real(0.0);
    }

    // Whether the plasma is stable, if its pressure is positive.
    FERMIBOSE_FUNCTION bool is_sound(Plasma plasma) {
        const auto holds_together = plasma.per_ion.solid_fraction <= real(0.0) || is_bound(plasma.matter);
        const auto has_entropy = plasma_entropy(plasma) > plasma.ions * (k_clear_of_rounding * k_epsilon);
        return holds_together && resists_compression(plasma) && plasma_cv(plasma) > real(0.0) && has_entropy;
    }

    FERMIBOSE_FUNCTION bool is_stable(Plasma plasma) {
        return is_sound(plasma) &&
            plasma_pressure(plasma) >= ideal_pressure(plasma) * (k_clear_of_rounding * k_epsilon);
    }

    // ---- shaders/matter/crystal_guess.wgsl

    // The ions' plasma temperature as a t, which is η t.
    FERMIBOSE_FUNCTION real plasma_temperature(Matter matter) {
        const auto ye = matter.electrons * matter.per_baryon;
        return rounded(root_of(matter.electrons * (real(4.0) * k_fine_structure / (k_pi * k_atomic_mass))) * root_of(ye));
    }

    FERMIBOSE_FUNCTION RoughCrystal rough_crystal_of(Matter matter) {
        const auto sea = fermi_sea_of(matter.electrons);
        const auto each_electron = select(thermal_part(sea), sea.sommerfeld, k_given == Given::entropy);
        // The lattice's thermal pressure is half of its energy.
        const auto weight = select(select(k_one, real(1.5), k_given == Given::enthalpy), real(0.5),
            k_given == Given::pressure);
        const auto softening = cubic(plasma_temperature(matter) / divisor(matter.coupling), k_one, k_softening_1,
            k_zero, k_softening_3);
        const auto plasma_t = rounded(plasma_temperature(matter) * inverse_cube_root(softening));
        return RoughCrystal{plasma_t, rounded(matter.electrons * each_electron), matter.ions * weight};
    }

    FERMIBOSE_FUNCTION Heat heat_at(RoughCrystal model, real t) {
        const auto eta = greater(model.plasma_t / divisor(t), real(1e-8));
        const auto square = rounded(eta * eta);
        const auto of_electrons = model.of_electrons * t;
        if (k_given == Given::entropy) {
            const auto k = square / divisor(square + k_vibration_halfway) * (real(4.0) * k_vibration_debye -
                k_vibration_classical) + k_vibration_classical;
            const auto states = rounded(k / divisor(square * eta));
            const auto cv = rounded(states / divisor(states + real(1.0)) * real(3.0));
            return Heat{model.of_ions * ln_1p(states) + of_electrons, model.of_ions * cv + of_electrons};
        }
        const auto below = cubic(eta, k_one, k_vibration_a, k_vibration_b, real(1.0) / k_vibration_debye);
        const auto exponent = rounded(cubic(eta, k_one, real(2.0) * k_vibration_a, real(3.0) * k_vibration_b,
            real(4.0) / k_vibration_debye) / divisor(below));
        const auto of_ions = rounded(model.of_ions * real(3.0) / divisor(below));
        return Heat{(of_ions + of_electrons) * t, (of_ions * exponent + real(2.0) * of_electrons) * t};
    }

    // The t at which the model has this heat, by Newton's method in the logarithms from the t of `start`.
    FERMIBOSE_FUNCTION real t_with(RoughCrystal model, real heat, real start) {
        auto log_t = rough_log2(start);
        for (auto count = 0; count < 4; count++) {
            const auto now = heat_at(model, rounded(rough_exp2(log_t)));
            const auto value = greater(now.value, k_smallest_normal);
            const auto step = (rough_log2(greater(heat, k_smallest_normal)) -
                rough_log2(value)) * rounded(value / divisor(greater(now.slope, k_smallest_normal)));
            log_t = clamp_log_t(log_t + clamp(step, -real(12.0), real(12.0)));
        }
        return rough_exp2(log_t);
    }

    // ---- shaders/matter/melting.wgsl

    // Whether a state of the other phase might have the same inputs as this one.
    FERMIBOSE_FUNCTION bool may_have_twin(Goal goal, Matter matter, real t) {
        const auto t_at_line = melting_t(matter);
        const auto is_near = t < t_at_line * k_farthest_twin;
        const auto zbar = matter_zbar(matter);
        const auto is_screened = electron_radius(matter) * zbar > k_ordinary_radius || zbar > k_ordinary_zbar;
        auto is_quantum = plasma_temperature(matter) > t_at_line * k_ordinary_eta;
        if (k_given == Given::entropy) {
            is_quantum = is_quantum && target_of(matter, goal.given) < matter.ions * k_quantum_entropy;
        }
        if (k_given == Given::temperature) {
            return (is_screened || is_quantum) && is_near && t_at_line < t * k_farthest_twin;
        }
        return (is_screened && is_near) || is_quantum;
    }

    // At a given temperature, even an ordinary step up of the pressure gives two densities. Whether this may be one of them.
    FERMIBOSE_FUNCTION bool is_within_pressure_step(Plasma plasma) {
        const auto log_density_to_line = (plasma.electrons.t / divisor(melting_t(plasma.matter)) -
            real(1.0)) * real(3.0);
        return magnitude(log_density_to_line) * plasma_dp_dlnrho(plasma) < plasma.ion_kt * k_largest_pressure_step;
    }

    // The solid fraction at which the residuals of the two phases cancel, by the lever rule. They are positive where they ask for
    // more heat.
    FERMIBOSE_FUNCTION real lever(real of_liquid, real of_crystal) {
        const auto latent_heat = greater(of_crystal - of_liquid, k_smallest_normal);
        return lesser(clamp(-of_liquid, k_zero, latent_heat) / divisor(latent_heat), k_one);
    }

    // From the residuals of the two phases at the one point of the line that a search can reach.
    FERMIBOSE_FUNCTION Melting melting_between(Plasma liquid, Plasma crystal, Residual of_liquid, Residual of_crystal) {
        Melting verdict{};
        verdict.is_settled = true;
        verdict.has_liquid = of_liquid.value > real(0.0);
        verdict.has_crystal = of_crystal.value <= real(0.0) && is_bound(crystal.matter);
        const auto latent_heat = Residual{of_liquid.value, rounded(of_crystal.value) - rounded(of_liquid.value),
            of_liquid.rounding_error};
        const auto can_mix = !k_at_pressure && k_given != Given::pressure && latent_heat.slope >= real(0.0);
        verdict.is_mixture = can_mix && !verdict.has_liquid && !verdict.has_crystal;
        verdict.is_undetermined = verdict.is_mixture && is_ill_conditioned(latent_heat);

        // Where no mixture joins the two, rounding must not lose a root at the end of a phase.
        const auto is_liquid_here = !verdict.has_liquid && -of_liquid.value <= error_bound(of_liquid) &&
            is_sound(liquid);
        const auto is_crystal_here = !verdict.has_crystal && magnitude(of_crystal.value) <= error_bound(of_crystal) &&
            is_sound(crystal);
        verdict.has_root_here = !can_mix && (is_liquid_here || is_crystal_here);
        verdict.is_root_solid = !is_liquid_here;
        const auto of_others = select(lever(rounded(of_liquid.value), rounded(of_crystal.value)), k_zero,
            verdict.has_liquid);
        verdict.solid_fraction = select(of_others, k_one, verdict.has_crystal);
        return verdict;
    }

    // With a given pressure and entropy, the point of the line that has this pressure must be sought.
    FERMIBOSE_FUNCTION Melting melting_along_line(Goal goal, Iterate iterate, Plasma liquid, Plasma crystal) {
        const auto hot = line_point_of(goal, liquid);
        const auto cold = line_point_of(goal, crystal);

        // Each phase is moved along the line to the given pressure, to first order. `doubt` is what that may miss.
        const auto liquid_step = newton_step(hot.pressure);
        const auto crystal_step = newton_step(cold.pressure);
        const auto of_liquid = hot.entropy.value - liquid_step * hot.entropy.slope;
        const auto of_crystal = cold.entropy.value - crystal_step * cold.entropy.slope;
        const auto longest = lesser(greater(magnitude(liquid_step), magnitude(crystal_step)), real(10.0));
        const auto doubt = longest * (real(2.0) * longest + real(0.5)) * (magnitude(cold.entropy.slope) +
            crystal.matter.ions);
        const auto is_close = longest < k_close_on_line;
        const auto is_mixture = is_close && of_liquid <= real(0.0) && of_crystal > real(0.0);

        // Newton's step for the pressure of the mixture, whose solid fraction moves too; or for that of the liquid.
        const auto latent_heat = Residual{k_zero, cold.entropy.value - hot.entropy.value, hot.entropy.rounding_error};
        auto fraction = k_zero;
        auto freezing = k_zero;
        if (is_mixture && latent_heat.slope > real(0.0)) {
            fraction = lever(hot.entropy.value, cold.entropy.value);
            freezing = rounded(hot.entropy.slope / divisor(latent_heat.slope));
        }
        const auto pressure_step = hot.pressure.value - cold.pressure.value;
        const auto slope = hot.pressure.slope + fraction * (cold.pressure.slope - hot.pressure.slope);
        const auto whole_slope = greater(slope + freezing * pressure_step, real(0.5) * slope);
        const auto pressure = Residual{hot.pressure.value - fraction * pressure_step, whole_slope,
            hot.pressure.rounding_error};
        const auto step = newton_step(pressure);
        const auto has_pressure = is_converged(pressure, k_bracket_tolerance);

        // Both phases are searched if the line ends short of that pressure, if they are too unlike to compare, or if the floor
        // or the ceiling rules the mixture out.
        const auto thinnest = iterate.density / divisor(compression(liquid.matter)) * (real(1.01) * k_least_compression);
        const auto is_at_end = has_root_above(k_densities, iterate.density, step) || (step < real(0.0) &&
            iterate.density < thinnest * real(1.001));
        const auto are_unlike = !is_close && magnitude(step) < real(0.1) * k_close_on_line;
        const auto is_ruled_out = has_pressure && is_mixture && !range_holds(k_temperatures, iterate.t);
        const auto is_open = is_at_end || are_unlike || is_ruled_out;

        const auto is_clear = is_close && !is_mixture && (greater(of_liquid, -of_crystal) > doubt ||
            magnitude(step) < real(1e-3));
        Melting verdict{};
        verdict.is_settled = is_clear || has_pressure || is_open;
        verdict.next_density = range_clamp(k_densities, greater(iterate.density * rounded(step_factor(step,
            real(1.5))), thinnest));
        verdict.has_liquid = is_open || (!is_mixture && of_liquid > -doubt);
        verdict.has_crystal = is_open || (!is_mixture && of_crystal <= doubt);
        verdict.is_mixture = is_mixture && !is_open;
        verdict.is_undetermined = is_mixture && is_ill_conditioned(latent_heat);
        verdict.solid_fraction = select(fraction, k_one, verdict.is_settled && verdict.has_crystal);
        return verdict;
    }

    // `iterate` is a point of the line, and the other three are what was evaluated there.
    FERMIBOSE_FUNCTION Melting melting_at(Goal goal, Iterate iterate, Matter matter, Electrons electrons,
        Phases phases) {
        const auto liquid = plasma_of(matter, electrons, phases.liquid);
        const auto crystal = plasma_of(matter, electrons, phases.crystal);
        if (k_at_pressure && k_given == Given::entropy) {
            return melting_along_line(goal, iterate, liquid, crystal);
        }
        return melting_between(liquid, crystal, residual_on_line(goal, liquid), residual_on_line(goal, crystal));
    }

    // The residual of one phase, which is positive if its root lies on the liquid's side.
    FERMIBOSE_FUNCTION Residual residual_on_line(Goal goal, Plasma plasma) {
        if (k_at_pressure) {
            const auto residual = residual_of_pressure(plasma, goal.pressure);
            return Residual{-residual.value, residual.slope, residual.rounding_error};
        }
        return residual_of(plasma, target_of(plasma.matter, goal.given));
    }

    FERMIBOSE_FUNCTION LinePoint line_point_of(Goal goal, Plasma plasma) {
        auto pressure = residual_of_pressure(plasma, goal.pressure);
        auto entropy = residual_of(plasma, target_of(plasma.matter, goal.given));
        pressure.value = rounded(pressure.value);
        entropy.value = rounded(entropy.value);
        // Along the line, t goes as the cube root of the density.
        pressure.slope = pressure.slope * (real(1.0) / real(3.0)) + greater(plasma_dp_dlnrho(plasma), k_zero);
        entropy.slope = entropy.slope * (real(1.0) / real(3.0)) - plasma_dp_dt(plasma);
        return LinePoint{pressure, entropy};
    }

    // ---- shaders/matter/phase_choice.wgsl

    // If `may_be_gas`, there is a last run from `gas`.
    FERMIBOSE_FUNCTION PhaseChoice phase_choice_start(bool is_solid, bool may_be_gas, Iterate gas) {
        PhaseChoice choice{};
        choice.is_solid = is_solid;
        choice.has_gas_to_come = may_be_gas;
        choice.gas = gas;
        return choice;
    }

    // Adds a run in the liquid, for a melting line that the search cannot reach. It starts at `line`.
    FERMIBOSE_FUNCTION void phase_choice_add_liquid(PhaseChoice &choice, Iterate line) {
        choice.has_liquid_to_come = true;
        choice.line = line;
    }

    // Notes that the cell is near a root, before it goes to the line.
    FERMIBOSE_FUNCTION void phase_choice_mark(PhaseChoice &choice, Iterate iterate) {
        choice.before_line = iterate;
        choice.may_resume = true;
    }

    // The first step of a run goes back to the mark, if that is in its phase. Any other step goes to `next`.
    FERMIBOSE_FUNCTION Iterate phase_choice_resume(PhaseChoice &choice, Iterate next) {
        if (!choice.may_resume) {
            return next;
        }
        choice.may_resume = false;
        return choice.before_line;
    }

    FERMIBOSE_FUNCTION void phase_choice_keep(PhaseChoice &choice, bool is_root, bool is_solid, Iterate iterate) {
        choice.has_kept = true;
        choice.is_kept_a_root = is_root;
        choice.is_kept_solid = is_solid;
        choice.kept = iterate;
    }

    // Starts the first run that the line asks for. The evaluation at `iterate` is then that run's first.
    FERMIBOSE_FUNCTION void leave_line(PhaseChoice &choice, Melting melting, Iterate iterate) {
        if (melting.has_root_here) {
            phase_choice_keep(choice, true, melting.is_root_solid, iterate);
        }
        if (melting.is_settled && (melting.has_liquid || melting.has_crystal)) {
            choice.is_on_line = false;
            choice.may_resume = choice.may_resume && choice.is_solid == melting.has_crystal;
            choice.is_solid = melting.has_crystal;
            choice.has_liquid_to_come = melting.has_crystal && melting.has_liquid;
            choice.line = iterate;
        }
    }

    // Takes a cell whose run has ended to its next. Returns whether it has one, with `iterate` at its start.
    FERMIBOSE_FUNCTION bool next_run(PhaseChoice &choice, Outcome outcome, Iterate &iterate) {
        if (choice.is_back || status != k_good) {
            return false;
        }
        const auto has_same_density = magnitude(iterate.density -
            choice.kept.density) < iterate.density * k_same_density;
        const auto is_same = has_same_density && !choice.is_kept_solid && !choice.is_solid;
        choice.has_two_roots = choice.has_two_roots || (outcome.is_root && choice.is_kept_a_root && !is_same);

        const auto is_kept = outcome.has_state && (outcome.is_root || !choice.is_kept_a_root);
        if (is_kept) {
            phase_choice_keep(choice, outcome.is_root, choice.is_solid, iterate);
        }

        if (choice.has_liquid_to_come) {
            choice.has_liquid_to_come = false;
            iterate = choice.line;
        } else if (choice.has_gas_to_come) {
            choice.has_gas_to_come = false;
            iterate = choice.gas;
        } else if (choice.has_kept && !is_kept) {
            choice.is_back = true;
            iterate = choice.kept;
        } else {
            return false;
        }
        choice.is_on_line = false;
        choice.may_resume = false;
        choice.has_seen_line = true;
        choice.is_solid = choice.is_back && choice.is_kept_solid;
        return true;
    }

    // ---- shaders/matter/dense_steps.wgsl

    // Puts the search at this iterate.
    FERMIBOSE_FUNCTION void put_at(Goal goal, SearchState &state, Iterate iterate) {
        state.iterate = iterate;
        if (k_at_pressure) {
            state.matter = matter_of(iterate.density, goal.mixture);
        }
    }

    // The iterate at which t is `ratio` times the melting t. It has a new t, unless that is given.
    FERMIBOSE_FUNCTION Iterate beside_line(SearchState state, real ratio) {
        const auto wanted_t = rounded(melting_t(state.matter) * ratio);
        if (k_given != Given::temperature) {
            return Iterate{wanted_t, state.iterate.density};
        }
        // The melting t goes as the cube root of the density.
        const auto factor = lesser(state.iterate.t / divisor(wanted_t), real(1e7));
        return Iterate{state.iterate.t, rounded(state.iterate.density * rounded(factor * factor * factor))};
    }

    // Whether the search can reach the melting line.
    FERMIBOSE_FUNCTION bool has_line(SearchState state) {
        const auto point = beside_line(state, k_one);
        if (k_given == Given::temperature) {
            const auto thinnest = state.iterate.density / divisor(compression(state.matter)) * k_least_compression;
            return point.density > thinnest && range_holds(k_densities, point.density);
        }
        return k_at_pressure || range_holds(k_temperatures, point.t);
    }

    // Sends the cell to the melting line.
    FERMIBOSE_FUNCTION void to_line(Goal goal, SearchState &state, PhaseChoice &choice) {
        if (k_at_pressure && k_given == Given::entropy && !choice.is_on_line) {
            put_at(goal, state, Iterate{state.iterate.t, safe_density(state)});
        }
        choice.is_on_line = true;
        choice.has_seen_line = true;
        put_at(goal, state, beside_line(state, k_one));
    }

    // The iterate's density, or a higher one that is surely on the side of dense matter.
    FERMIBOSE_FUNCTION real safe_density(SearchState state) {
        return rounded(state.iterate.density * greater(k_safe_compression / divisor(compression(state.matter)), k_one));
    }

    // A start from an energy or a pressure knows too little of a crystal's, and one in the unstable gap is of no use.
    FERMIBOSE_FUNCTION bool is_good_start(SearchState state, bool is_solid) {
        if (!k_at_pressure) {
            return !is_solid || k_given == Given::entropy;
        }
        const auto squeezed = compression(state.matter);
        return squeezed > k_safe_compression || (!is_solid && squeezed < k_gas_compression);
    }

    // Improves on the start that a search has from the model with no crystal, and begins its choice of a phase.
    FERMIBOSE_FUNCTION PhaseChoice dense_start(Goal goal, SearchState &state) {
        const auto ideal = state.iterate;
        const auto matter = state.matter;
        const auto has_no_guess = state.choice.guess <= real(0.0);
        auto may_be_gas = false;
        auto is_melting = false;
        if (k_given == Given::temperature) {
            const auto zbar = matter_zbar(matter);
            if (ideal.t < zbar * root_of(zbar) * k_critical_t) {
                may_be_gas = !is_bound(matter) && ideal.t > melting_t(matter);
                put_at(goal, state, Iterate{ideal.t, safe_density(state)});
            }
        } else if (k_given == Given::entropy) {
            const auto sought = target_of(matter, goal.given);
            auto t = ideal.t;
            if (k_at_pressure && t < matter.coupling) {
                // That start is for ideal ions.
                t = guess_temperature(matter, sought);
            }
            if (has_no_guess && t < melting_t(matter)) {
                t = t_with(rough_crystal_of(matter), sought, t);
                is_melting = t > melting_t(matter);
            }
            state.iterate.t = range_clamp(k_temperatures, t);
        }

        const auto is_solid = state.iterate.t <= melting_t(state.matter);
        const auto can_reach_line = has_line(state);
        auto choice = phase_choice_start(is_solid, may_be_gas, ideal);
        if (may_be_gas && is_solid && !can_reach_line) {
            // The liquid of heavy ions can be stable where their crystal would come apart.
            phase_choice_add_liquid(choice, Iterate{ideal.t, range_clamp(k_densities, beside_line(state,
                k_one).density)});
        }
        // The root may be somewhat colder than the start, and would then send the search back.
        const auto is_doubtful = is_melting || (has_no_guess && may_have_twin(goal, state.matter,
            state.iterate.t * real(0.8)));
        if ((is_doubtful || (is_solid && !is_bound(state.matter))) && can_reach_line && status == k_good) {
            if (!is_melting && is_good_start(state, is_solid)) {
                phase_choice_mark(choice, state.iterate);
            }
            to_line(goal, state, choice);
        }
        return choice;
    }

    // Replaces the step that a search has taken from `plasma`, where a better one is known.
    FERMIBOSE_FUNCTION Iterate improved_step(Goal goal, Plasma plasma, Iterate last, Iterate next, bool is_early) {
        if (k_at_pressure) {
            // Where the pressure has no slope to go by, Newton's step is far too long.
            if (!resists_compression(plasma) && next.density > real(4.0) * last.density) {
                return Iterate{last.t, real(4.0) * last.density};
            }
            return next;
        }
        const auto residual = residual_of(plasma, target_of(plasma.matter, goal.given));
        if (!is_early || plasma.per_ion.solid_fraction < real(1.0) ||
            magnitude(residual.value) <= residual.slope * k_long_crystal_step) {
            return next;
        }
        const auto model = rough_crystal_of(plasma.matter);
        const auto heat = rounded(heat_at(model, last.t).value);
        // The model's own error can make the sum negative. The next evaluation then gives the value at 0 K.
        auto sought = greater(heat + residual.value, heat * real(1e-3));
        if (k_given == Given::entropy) {
            sought = heat * lesser(residual.value / divisor(greater(plasma_entropy(plasma), k_smallest_normal)) +
                real(1.0), real(1e10));
        }
        return Iterate{range_clamp(k_temperatures, t_with(model, sought, last.t)), next.density};
    }

    // Deals with a step that has crossed the melting line. Returns whether it had to be held back.
    FERMIBOSE_FUNCTION bool keep_to_phase(Goal goal, SearchState &state, PhaseChoice &choice, bool is_first_round) {
        const auto t = state.iterate.t;
        const auto t_at_line = melting_t(state.matter);
        if (select((t >= t_at_line), (t <= t_at_line), choice.is_solid)) {
            return false;
        }
        const auto is_far = t > t_at_line * k_overshoot || t * k_overshoot < t_at_line;
        if (is_first_round && is_far && !choice.has_seen_line && is_bound(state.matter)) {
            // The start was just in the wrong phase.
            choice.is_solid = !choice.is_solid;
            return false;
        }
        if (!choice.has_seen_line && has_line(state)) {
            to_line(goal, state, choice);
            return false;
        }
        if (is_far) {
            auto edge = beside_line(state, select(real(1.0) / k_overshoot, k_overshoot, choice.is_solid));
            if (k_given != Given::temperature) {
                edge.t = range_clamp(k_temperatures, edge.t);
            }
            put_at(goal, state, edge);
        }
        return is_far;
    }

    // ---- shaders/matter/dense_search.wgsl

    // How a run has fared. `is_stuck` says that it has kept pressing against the melting line.
    FERMIBOSE_FUNCTION Outcome outcome_of(Goal goal, Plasma plasma, Termination termination, bool is_solid,
        bool is_stuck) {
        const auto warmth = plasma.electrons.t / divisor(melting_t(plasma.matter)) - real(1.0);
        const auto is_in_phase = select(-warmth, warmth, is_solid) < k_phase_tolerance;
        // Near 0 the sum of the pressures is all rounding, so a given one stands for it.
        const auto pressure = select(plasma_pressure(plasma), goal.pressure, k_at_pressure);
        const auto is_matter = is_sound(plasma) && plasma.radiation_pressure <= pressure * real(1.001);
        // A liquid's run at a given temperature nears its root from one side, so it has none if it comes into the unstable gap.
        const auto is_in_gap = k_given == Given::temperature && !is_solid && !resists_compression(plasma);
        const auto has_state = termination.has_ended && (termination.has_root || termination.is_at_limit) &&
            is_in_phase && is_matter;
        return Outcome{termination.has_ended || is_stuck || is_in_gap, has_state, has_state &&
            !termination.is_at_limit};
    }

    // Whether a root that was found with no look at the melting line needs one.
    FERMIBOSE_FUNCTION bool needs_line(Goal goal, SearchState state, Plasma plasma) {
        const auto t = state.iterate.t;
        const auto is_doubtful = may_have_twin(goal, plasma.matter, t) || (k_given == Given::temperature &&
            is_within_pressure_step(plasma));
        return is_doubtful && has_line(state) && !is_near_guess(state.choice, t, k_at_guess);
    }

    FERMIBOSE_FUNCTION Root solve_dense(Goal goal, SearchState start) {
        auto state = start;
        auto choice = dense_start(goal, state);
        const auto targets = Targets{goal.pressure, goal.given};
        auto temperatures = bracket_open(k_temperatures);
        auto densities = bracket_open(k_densities);
        auto was_moved_to_floor = false;
        // Whether the last step was held back at the melting line, and the last two.
        auto was_held = false;
        auto is_stuck = false;
        for (auto count = 0; count < k_search_steps; count++) {
            const auto last = state.iterate;
            const auto matter = state.matter;
            const auto summary = evaluate_electrons(matter.electrons, last.t).summary;
            const auto electrons = electrons_at(last.t, summary);

            // Evaluate the ions: in the phase of the run, or on the line in both.
            auto solid_fraction = select(k_zero, k_one, choice.is_solid);
            const auto phases = phases_of(matter, last.t, select(solid_fraction, real(0.5), choice.is_on_line));
            Melting melting{};
            if (choice.is_on_line) {
                melting = melting_at(goal, last, matter, electrons, phases);
                solid_fraction = melting.solid_fraction;
                leave_line(choice, melting, last);
            }
            const auto is_on_line = choice.is_on_line;
            const auto plasma = plasma_of(matter, electrons, phases_mixed(phases, solid_fraction));

            // Judge the plasma. A cell that stays on the line is a mixture, or is in the jump.
            const auto validity = coulomb_validity(plasma);
            TemperatureAssessment for_t{};
            DensityAssessment for_density{};
            Termination termination{};
            if (k_at_pressure) {
                for_density = density_search_assess(plasma, last.density, targets, false, temperatures);
                termination = density_search_termination(for_density, densities, validity);
            } else {
                for_t = temperature_search_assess(plasma, target_of(matter, goal.given), temperatures,
                    was_moved_to_floor);
                termination = temperature_search_termination(for_t, temperatures, state.choice, validity);
            }
            auto outcome = outcome_of(goal, plasma, termination, choice.is_solid, is_stuck);
            if (is_on_line) {
                outcome = Outcome{melting.is_settled, false, false};
            }

            // End, go to the line, start the next run, or take a step.
            const auto has_ended = outcome.has_ended || choice.is_back || status != k_good;
            const auto goes_to_line = has_ended && !choice.has_seen_line && status == k_good && needs_line(goal, state,
                plasma);
            auto next = last;
            if (has_ended && !goes_to_line) {
                if (!next_run(choice, outcome, next)) {
                    // A cell keeps the first status that it gets.
                    const auto is_lost = !is_on_line && !choice.is_back && !outcome.has_state && termination.has_root;
                    const auto is_between = is_on_line && !melting.is_mixture;
                    flag(summary.failure, k_no_solution);
                    flag(is_between && is_bound(matter), k_in_jump);
                    flag(is_lost || is_between, k_unstable);
                    flag(is_on_line && melting.is_undetermined, k_undetermined);
                    state.choice.has_two_roots = choice.has_two_roots;
                    // A mixture takes no last step.
                    for_t.has_converged = for_t.has_converged && !is_on_line;
                    for_density.has_converged = for_density.has_converged && !is_on_line;
                    if (k_at_pressure) {
                        return density_search_finish(goal.mixture, Root{plasma, last.density}, for_density,
                            state.choice, validity);
                    }
                    return Root{temperature_search_finish(plasma, for_t, state.choice, validity), last.density};
                }
            } else if (is_on_line) {
                next.density = melting.next_density;
            } else if (goes_to_line) {
                if (outcome.is_root) {
                    phase_choice_mark(choice, last);
                }
            } else {
                if (!k_at_pressure) {
                    const auto t = bracket_advance(temperatures, k_temperatures, last.t, for_t.residual,
                        model_exponent(plasma));
                    next.t = select(t, k_least_t, for_t.moves_to_floor);
                    was_moved_to_floor = was_moved_to_floor || for_t.moves_to_floor;
                } else if (k_given != Given::entropy || for_density.is_isothermal) {
                    next.density = bracket_advance(densities, k_densities, last.density, for_density.pressure,
                        isothermal_exponent(plasma));
                    temperatures = bracket_open(k_temperatures);
                } else {
                    next = along_adiabat(temperatures, plasma, for_density, last.density, targets);
                    densities = bracket_open(k_densities);
                }
                next = phase_choice_resume(choice, improved_step(goal, plasma, last, next, count < k_model_rounds));
            }
            put_at(goal, state, next);

            const auto was_solid = choice.is_solid;
            auto is_held = false;
            if (goes_to_line || (is_on_line && !has_ended)) {
                to_line(goal, state, choice);
            } else if (!has_ended) {
                is_held = keep_to_phase(goal, state, choice, count == 0);
            }
            is_stuck = is_held && was_held;
            was_held = is_held;
            // A bracket holds only in its own phase.
            if (has_ended || choice.is_on_line || choice.is_solid != was_solid) {
                temperatures = bracket_open(k_temperatures);
                densities = bracket_open(k_densities);
                was_moved_to_floor = false;
            }
        }
        flag(true, k_no_solution);
        return Root{};
    }
};

template <class real> FERMIBOSE_SELDOM typename Structs<real>::Detail careful_detail(real density, real t) {
    return Kernel<real, Given::temperature, detailed_fields, false, Composition::abar_zbar, true>().evaluate_electrons(density, t).detail;
}

template <class real> FERMIBOSE_APART typename Structs<real>::Phases
dense_phases(typename Structs<real>::Matter matter, real t, real solid_fraction) {
    return Kernel<real, Given::temperature, Field{}, true>().terms_of_phases(matter, t, solid_fraction);
}

template <class real> FERMIBOSE_APART typename Structs<real>::ByComposition
dense_changes(typename Structs<real>::Matter matter, real t, real solid_fraction) {
    return Kernel<real, Given::temperature, Field{}, true>().changes_of_phases(matter, t, solid_fraction);
}

} // namespace detail

// The wanted fields of one cell. `first` is the density, or for the last two modes the pressure. `second` is the other
// given quantity. `settings` are `Settings` or `DenseIonSettings`.
//
// A right guess of the temperature takes one evaluation, and picks the root where there are two. A
// guess of 0 is none, and a bad one costs only time. The modes that are given the temperature or no density ignore it.
template <Given given, Field wanted, class Real, class Options = Settings<Real>>
FERMIBOSE_FUNCTION Fields<Real, wanted> eos_fields(Real first, detail::Plain<Real> second, detail::Plain<Real> abar,
                                                   detail::Plain<Real> zbar, Options settings = {},
                                                   detail::Plain<Real> temperature_guess = 0) {
    detail::Kernel<Real, given, wanted, detail::has_dense_ions<Real, Options>> kernel(detail::switches_of<Real>(settings));
    kernel.check_settings();
    return kernel.template run<Fields<Real, wanted>>(first, second, abar, zbar, temperature_guess);
}

// The same with every field. An optimising compiler drops those that the caller never reads.
template <Given given, class Real, class Options = Settings<Real>>
FERMIBOSE_FUNCTION State<Real> eos(Real first, detail::Plain<Real> second, detail::Plain<Real> abar, detail::Plain<Real> zbar,
                                   Options settings = {}, detail::Plain<Real> temperature_guess = 0) {
    detail::Kernel<Real, given, detail::all_of<Field>, detail::has_dense_ions<Real, Options>> kernel(detail::switches_of<Real>(settings));
    kernel.check_settings();
    return kernel.template run<State<Real>>(first, second, abar, zbar, temperature_guess);
}

namespace detail {

// Most programs are built for any x86-64, and so have no AVX and no fused multiply-add. Where FERMIBOSE_WIDE_VECTORS is
// defined in such a program, this is eos_fields compiled with those too, and chosen at run time.
#if defined(FERMIBOSE_WIDE_VECTORS) && FERMIBOSE_HOST_VECTORS && defined(__x86_64__) && !defined(__FMA__)
template <Given given, Field wanted, class Real, class Options>
__attribute__((noinline, target("avx2,fma"))) Fields<Real, wanted>
eos_fields_fused(Real first, Real second, Real abar, Real zbar, const Options &settings, Real guess) {
    return eos_fields<given, wanted>(first, second, abar, zbar, settings, guess);
}

template <Given given, Field wanted, class Real, class Options>
__attribute__((noinline)) Fields<Real, wanted>
eos_fields_unfused(Real first, Real second, Real abar, Real zbar, const Options &settings, Real guess) {
    return eos_fields<given, wanted>(first, second, abar, zbar, settings, guess);
}

template <Given given, Field wanted, class Real, class Options>
FERMIBOSE_FUNCTION Fields<Real, wanted>
eos_fields_for_this_cpu(Real first, Real second, Real abar, Real zbar, const Options &settings, Real guess) {
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return eos_fields_fused<given, wanted>(first, second, abar, zbar, settings, guess);
    }
    return eos_fields_unfused<given, wanted>(first, second, abar, zbar, settings, guess);
}
#else
template <Given given, Field wanted, class Real, class Options>
FERMIBOSE_FUNCTION Fields<Real, wanted>
eos_fields_for_this_cpu(Real first, Real second, Real abar, Real zbar, const Options &settings, Real guess) {
    return eos_fields<given, wanted>(first, second, abar, zbar, settings, guess);
}
#endif

} // namespace detail

// ---- eval: one species, in the dimensionless variables of the paper.

enum class Statistics { fermi, bose };

// What a state is given by, beside t.
enum class EvalGiven { psi, mu, rho };

// Every field. In float, a field that is beyond the range is infinite.
template <class Real> struct EvalState {
    Real psi;
    Real t;
    Real mu;
    Real f;
    Real h;
    Real p;
    Real u;
    Real rho;
    Real s;
    Real e;
    Real drho_dmu;
    Real drho_dt;
    Real rho_plus;
    Real rho_minus;
    Real ds_dt;
    Real condensate;
    Real cv;
    Real dp_drho;
    Real dp_dt;
    Real ds_drho;
    Real scalar_density;
    int status;
};

// The names of those fields. Join several with |. Their numbers may change between releases.
enum class EvalField : unsigned long long {
    psi = 1ull << 0,
    t = 1ull << 1,
    mu = 1ull << 2,
    f = 1ull << 3,
    h = 1ull << 4,
    p = 1ull << 5,
    u = 1ull << 6,
    rho = 1ull << 7,
    s = 1ull << 8,
    e = 1ull << 9,
    drho_dmu = 1ull << 10,
    drho_dt = 1ull << 11,
    rho_plus = 1ull << 12,
    rho_minus = 1ull << 13,
    ds_dt = 1ull << 14,
    condensate = 1ull << 15,
    cv = 1ull << 16,
    dp_drho = 1ull << 17,
    dp_dt = 1ull << 18,
    ds_drho = 1ull << 19,
    scalar_density = 1ull << 20,
};

FERMIBOSE_FUNCTION constexpr EvalField operator|(EvalField some, EvalField others) {
    return EvalField(static_cast<unsigned long long>(some) | static_cast<unsigned long long>(others));
}

namespace detail {

// A struct with one member, under the name of the field, if that is wanted. Else it is empty.
template <class Real, EvalField wanted, EvalField field, bool is_wanted = has_any<wanted, field>> struct EvalMember {};

#define FERMIBOSE_MEMBER(name) \
    template <class Real, EvalField wanted> struct EvalMember<Real, wanted, EvalField::name, true> { Real name; }
FERMIBOSE_MEMBER(psi);
FERMIBOSE_MEMBER(t);
FERMIBOSE_MEMBER(mu);
FERMIBOSE_MEMBER(f);
FERMIBOSE_MEMBER(h);
FERMIBOSE_MEMBER(p);
FERMIBOSE_MEMBER(u);
FERMIBOSE_MEMBER(rho);
FERMIBOSE_MEMBER(s);
FERMIBOSE_MEMBER(e);
FERMIBOSE_MEMBER(drho_dmu);
FERMIBOSE_MEMBER(drho_dt);
FERMIBOSE_MEMBER(rho_plus);
FERMIBOSE_MEMBER(rho_minus);
FERMIBOSE_MEMBER(ds_dt);
FERMIBOSE_MEMBER(condensate);
FERMIBOSE_MEMBER(cv);
FERMIBOSE_MEMBER(dp_drho);
FERMIBOSE_MEMBER(dp_dt);
FERMIBOSE_MEMBER(ds_drho);
FERMIBOSE_MEMBER(scalar_density);
#undef FERMIBOSE_MEMBER

} // namespace detail

// Like EvalState, but with only the wanted fields. To read another is an error at compile time.
template <class Real, EvalField wanted> struct EvalFields :
    detail::EvalMember<Real, wanted, EvalField::psi>,
    detail::EvalMember<Real, wanted, EvalField::t>,
    detail::EvalMember<Real, wanted, EvalField::mu>,
    detail::EvalMember<Real, wanted, EvalField::f>,
    detail::EvalMember<Real, wanted, EvalField::h>,
    detail::EvalMember<Real, wanted, EvalField::p>,
    detail::EvalMember<Real, wanted, EvalField::u>,
    detail::EvalMember<Real, wanted, EvalField::rho>,
    detail::EvalMember<Real, wanted, EvalField::s>,
    detail::EvalMember<Real, wanted, EvalField::e>,
    detail::EvalMember<Real, wanted, EvalField::drho_dmu>,
    detail::EvalMember<Real, wanted, EvalField::drho_dt>,
    detail::EvalMember<Real, wanted, EvalField::rho_plus>,
    detail::EvalMember<Real, wanted, EvalField::rho_minus>,
    detail::EvalMember<Real, wanted, EvalField::ds_dt>,
    detail::EvalMember<Real, wanted, EvalField::condensate>,
    detail::EvalMember<Real, wanted, EvalField::cv>,
    detail::EvalMember<Real, wanted, EvalField::dp_drho>,
    detail::EvalMember<Real, wanted, EvalField::dp_dt>,
    detail::EvalMember<Real, wanted, EvalField::ds_drho>,
    detail::EvalMember<Real, wanted, EvalField::scalar_density>
{
    int status;
};

namespace detail {

constexpr EvalField fields_that_read_drho_dt =
    EvalField::drho_dt |
    EvalField::ds_drho;

constexpr EvalField fields_that_read_dpsi_drho =
    EvalField::drho_dmu |
    EvalField::cv |
    EvalField::dp_drho |
    EvalField::dp_dt |
    EvalField::ds_drho;

namespace fermions {

struct share_fit_terms {
    static constexpr int rows = 9, columns = 10;
    static constexpr double terms[] = {
        4.72037e-2, 1.793546e-1, 1.909975e-1, 1.786468e-1,
        1.863071e-1, 1.855245e-1, 1.644587e-1, 1.53722e-1,
        8.70664e-2, 1.50742e-2, -1.425971e-1, -1.403082e-1,
        1.82275e-2, 4.91029e-2, 5.44338e-2, 6.15295e-2,
        5.05919e-2, 5.06957e-2, 2.99772e-2, -4.578e-3,
        -1.948296e-1, -3.047758e-1, -2.023075e-1, -1.250756e-1,
        -1.415376e-1, -1.24735e-1, -9.74809e-2, -7.43288e-2,
        -3.2935e-2, -1.56555e-2, -2.849151e-1, -3.369141e-1,
        -1.270314e-1, -6.77209e-2, -6.20206e-2, -6.14896e-2,
        -5.28331e-2, -4.88492e-2, -3.04314e-2, -1.15682e-2,
        3.4666e-2, -5.38651e-2, -1.335461e-1, -1.038219e-1,
        -1.01996e-1, -6.58236e-2, -3.44259e-2, -1.06927e-2,
        4.603e-3, 5.143e-4, -4.046629e-1, -3.135543e-1,
        5.8914e-2, 9.23375e-2, 4.7978e-2, -1.22703e-2,
        -3.01024e-2, -4.63698e-2, -3.94275e-2, -1.16818e-2,
        -5.628259e-1, -9.388907e-1, -6.066252e-1, -2.786589e-1,
        -2.021358e-1, -7.29805e-2, -2.3908e-3, 4.87534e-2,
        5.23278e-2, 2.43902e-2, -2.197585e-1, -2.508452e-1,
        -2.838779e-1, -4.063124e-1, -4.192644e-1, -4.594486e-1,
        -3.661056e-1, -3.033339e-1, -1.805099e-1, -4.55301e-2,
        2.212214e-1, 2.122012e-1, 1.140749e-1, 9.66462e-2,
        5.23735e-2, 9.5797e-3, -6.69757e-2, -2.030651e-1,
        -1.532944e-1, -5.397508e-1,
    };
};

// The shaders, for one cell. With exponents, the fields are mantissas, and the inputs are those of `SpeciesInputs`.
template <class real, EvalGiven mode, EvalField wanted, bool has_exponents, bool has_mass> struct Kernel {
    using Given = EvalGiven;
    using Field = EvalField;
    using Scaled = detail::Scaled<real>;

    static constexpr bool k_double = sizeof(real) > 4;
    static constexpr Given k_given = mode;
    static constexpr bool k_has_exponents = has_exponents, k_has_mass = has_mass;
    static constexpr real k_mass = has_mass ? 1 : 0;
    static constexpr bool k_wants_drho_dt = has_any<wanted, fields_that_read_drho_dt>;
    static constexpr bool k_wants_dpsi_drho = has_any<wanted, fields_that_read_dpsi_drho>;
    static constexpr real k_fit_a = real(2.332e-1);
    static constexpr real k_fit_b = real(1.0656e0);
    using k_pressure_fit = pressure_fit_terms;
    static constexpr real k_share_scale = real(1.8567753001715266e0);
    static constexpr real k_g_scale = real(1.25e0);
    static constexpr real k_kappa = real(1.4e-1);
    static constexpr real k_blocking_scale = real(8e0);
    static constexpr real k_dilute_shift = real(4.534703176468881e-1);
    static constexpr real k_search_tolerance = real(k_double ? 2e-7 : 3e-6);
    static constexpr real k_search_tolerance_log2 = real(k_double ? -2.2253496664211536e1 : -1.8346606068603016e1);
    static constexpr real k_classical_gap = real(3.4e1);
    static constexpr real k_most_classical_density_log2 = real(1.5e-1);
    static constexpr real k_blocking_if_fast = real(1.305e-1);
    static constexpr real k_blocking_gain_if_slow = real(2.196e-1);
    static constexpr real k_neutral_among_many = real(5.52e-1);
    static constexpr real k_neutral_among_few = real(1.697e0);
    static constexpr real k_net_among_few = real(2.845e-1);
    using k_dilute_pressure_fit = dilute_pressure_fit_terms;
    using k_classical_pressure_fit = classical_pressure_fit_terms;
    using k_ratio_fit = typename ByPrecision<real, ratio_fit_float_terms, ratio_fit_double_terms>::Type;
    using k_dilute_fit = typename ByPrecision<real, dilute_fit_float_terms, dilute_fit_double_terms>::Type;
    using k_along_x = typename ByPrecision<real, along_x_float_terms, along_x_double_terms>::Type;
    static constexpr int k_corrections = 0;
    static constexpr int k_pair_steps = 1;
    using k_share_fit = share_fit_terms;
    static constexpr real k_epsilon = real(k_double ? 2.220446049250313e-16 : 1.1920928955078125e-7);
    static constexpr real k_smallest_normal = real(k_double ? 2.2250738585072014e-308 : 1.1754943508222875e-38);
    static constexpr real k_exponent_range = real(k_double ? 1.022e3 : 1.26e2);
    static constexpr real k_ln2_high = real(k_double ? 6.931471803691238e-1 : 6.93359375e-1);
    static constexpr real k_ln2_low = real(k_double ? 1.9082149292705877e-10 : -2.1219444005469057e-4);
    static constexpr real k_psi_floor = real(-4e3);
    static constexpr real k_psi_cold = real(1e9);
    static constexpr real k_t_floor = real(k_double ? 1e-280 : 1e-34);
    static constexpr real k_pair_gap = real(k_double ? 3.8e1 : 2.2e1);
    static constexpr real k_quadrature_error = real(k_double ? 2e-13 : 3e-7);
    static constexpr real k_probe = real(k_double ? 1e-3 : 4e-2);
    static constexpr real k_move_tolerance = real(k_double ? 3e-6 : 2.5e-5);
    using k_exp_series = typename ByPrecision<real, exp_series_float_terms, exp_series_double_terms>::Type;
    using k_fugacity_series = typename ByPrecision<real, fugacity_series_float_terms, fugacity_series_double_terms>::Type;
    using k_ln_series = typename ByPrecision<real, ln_series_float_terms, ln_series_double_terms>::Type;
    using k_fermion_guess = fermion_guess_terms;
    static constexpr real k_psi_min = real(-7.000006999999999e2);
    static constexpr real k_psi_max = real(1.0000009999999999e12);
    static constexpr real k_t_min = real(9.99999000001e-13);
    static constexpr real k_t_max = real(1.0000009999999999e12);
    static constexpr real k_mu_max = real(1.001e24);
    static constexpr real k_rho_max_log2 = real(2.38e2);
    static constexpr real k_classical_psi = real(-1e2);
    static constexpr real k_atanh_reach = real(1.716e-1);
    static constexpr real k_rough_log2_0 = real(-1.68e0);
    static constexpr real k_rough_log2_1 = real(2.02e0);
    static constexpr real k_rough_log2_2 = real(-3.4e-1);
    static constexpr real k_rough_exp2_1 = real(7.036e-1);
    static constexpr real k_rough_exp2_2 = real(2.426e-1);
    static constexpr real k_mu_over_t_floor = real(1e-18);
    static constexpr real k_occupation_margin_log2 = real(3.5e0);
    static constexpr real k_degenerate_occupation = real(1e1);
    static constexpr real k_degenerate_density_log2 = real(1.85e1);
    static constexpr real k_fermion_curvature = real(7e0);
    static constexpr real k_boson_curvature = real(1.3e1);
    static constexpr real k_integral_error = real(1.5e-1);
    static constexpr bool k_bose = false;
    static constexpr bool k_wants_net = true;
    static constexpr int k_good = 0;
    static constexpr int k_invalid_input = 1;
    static constexpr int k_out_of_domain = 2;
    static constexpr int k_no_solution = 3;
    static constexpr int k_floored = 7;
    static constexpr int k_two_states = 10;
    static constexpr int k_capped = 11;

    static_assert(real(0.5) != 0 && (sizeof(real) == 4 || sizeof(real) == 8), "the first argument is a float or a double");

    using vec2 = Vector2<real>;
    using vec3 = Vector3<real>;
    using Jet = detail::Jet<real>;

    template <Field fields> static constexpr bool wants = has_any<wanted, fields>;

    static constexpr real k_zero = 0, k_one = 1;
    static constexpr bool k_minority_goes_first = FERMIBOSE_CARD;

    AlongX<real, k_along_x> along_x{};
    // The fields that are infinite as a true limit, and by no overflow.
    Field infinite_fields{};

    // Rounds an input to this precision. One that is too small keeps its sign, so that it can be judged.
    template <class Wide> FERMIBOSE_FUNCTION real narrowed(Wide x) {
        const real narrow = real(x), least = with_bits_of<real>(typename Bits<real>::Word(1));
        flag(is_finite(x) && !is_finite(narrow), k_out_of_domain);
        return sizeof(Wide) <= sizeof(real) || x == 0 || narrow != 0 ? narrow : is_negative(x) ? -least : least;
    }

    FERMIBOSE_FUNCTION void set_along_x(real y) { along_x.set(y); }

    FERMIBOSE_FUNCTION vec3 at_x(real x) { return along_x.at(x); }

    FERMIBOSE_FUNCTION real or_limit(Field field, real value, bool infinite, bool positive) {
        infinite_fields = infinite_fields | (infinite ? field : Field{});
        return or_infinity(value, infinite, positive);
    }

    // eˣ = 2^exponent (1 + reduced + tail).
    struct Exponential {
        real exponent;
        real reduced;
        real tail;
    };

    // Where a state is wanted, by the density of the particles less that of the antiparticles.
    struct AtDensity {
        // It may be zero only if `has_pairs`.
        Scaled rho;
        real t;
        // Whether antiparticles count.
        bool has_pairs;
    };

    // Second derivatives of the pressure, per particle, in forms that neither degeneracy nor dilution cancels.
    struct SecondDerivatives {
        // ∂psi/∂ln rho at fixed t.
        real dpsi_dlnrho;
        // ∂ln rho/∂ln t at fixed mu.
        real dlnrho_dlnt;
        real cv;
        // At fixed rho.
        real dp_dt;
    };

    // The thermodynamics of particles alone, or of antiparticles alone. rho, p, u and s are per volume.
    struct State {
        real psi;
        // The binary exponent that rho, p, u and s share.
        real exponent;
        real rho;
        real p;
        real u;
        real s;
        SecondDerivatives second;
    };

    // y = g/(1 + g), and the factor (g(1 + g))^(3/2) that all densities share.
    struct Relativity {
        real y;
        real one_minus_y;
        Scaled volume;
    };

    // A reduced density: one in units of (g(1 + g))^(3/2), the volume that thermal momenta fill. y = g/(1 + g).
    struct Reduced {
        Scaled density;
        real y;
        real one_minus_y;
    };

    // A point at which to evaluate a gas.
    struct Potential {
        real psi;
        // mu/t, at least MU_OVER_T_FLOOR in size. It holds the digits that psi = (mu − 1)/t loses in a hot, thin plasma.
        real mu_over_t;
        real t;
        // Whether antiparticles count.
        bool has_pairs;
    };

    // A whole gas. The densities share one binary exponent.
    struct Gas {
        real exponent;
        // The density of the more numerous species, and that less the other's.
        real majority;
        real net;
        // The pressure, the energy less the rest energy of `net`, and the entropy.
        real p;
        real u;
        real s;
        // 1/(t ∂net/∂mu), whose exponent is the opposite of the others'.
        real dpsi_drho;
        // t ∂net/∂t and t ∂s/∂t at fixed mu.
        real drho_dt;
        real ds_dt;
        real cv;
        // ∂p/∂t at fixed net density.
        real dp_dt;
    };

    // What the move did.
    struct Move {
        // The given density over the gas's power of two.
        real given_rho;
        real psi_step;
        // Whether the state was too far off.
        bool failed;
    };

    // The gas at a given density. The move leaves `net`, `mu_over_t` and what is odd in mu as they were evaluated.
    struct Solution {
        Potential at;
        Gas gas;
        Move moved;
    };

    // One degeneracy in its several variables: with r = √(1 + f/a), psi = 2r + l and l = ln((r − 1)/(r + 1)) (eq. 15).
    struct Degeneracy {
        real psi;
        Scaled f;
        real r;
        real l;
    };

    // A degeneracy and a temperature, in the variables of the pressure polynomial.
    struct Point {
        real psi;
        real r;
        real over_r;
        // 1 − x psi/2r, which is of order 1/f when degenerate.
        real entropy_factor;
        real x;
        real one_minus_x;
        real y;
        real one_minus_y;
        // W = x g^(5/2) (1 + g)^(3/2), and W/t, over 2^exponent.
        real energy_scale;
        real number_scale;
        real exponent;
    };

    // With p = W Q: ∂p/∂ln f = W (1 − x) dp_dlnf, ∂p/∂ln g = W dp_dlng, and t rho = W density/r.
    struct Slopes {
        // ∂ln W/∂ln g.
        real dlnw_dlng;
        real dp_dlnf;
        real dp_dlng;
        real density;
    };

    // A closed form for f with the right powers in all four limits, and the variables in which the rest is a polynomial.
    struct Estimate {
        Scaled f;
        real x;
        real y;
    };

    struct SpeciesInputs {
        // psi, mu or rho.
        real given;
        real t;
        // Only in a job with exponents, whose third column is one of these: the binary exponent of a given rho, or a given |mu|
        // less the rest energy.
        real rho_exponent;
        real kinetic_mu;
        // The particle's true rest energy. It is below MASS where that stands in for a lighter one.
        // Shader only: Rust reads it apart, by `BlockInputs::rest_energy`.
        real rest_energy;
    };

    // A checked cell of given density.
    struct GivenDensity {
        // What is solved for, which is all of `total` unless the cell is `is_saturated`.
        Scaled rho;
        Scaled total;
        real t;
        bool is_conjugate;
        // Boson pairs that are lighter than MASS condense at a lower density.
        bool is_saturated;
    };

    // A checked cell: where its gas is evaluated, and how the results there map to the cell's own. Shader only: Rust passes
    // the gas apart, and has `rho` and `condensate` as one `density` that may be absent.
    struct Cell {
        Potential at;
        Gas gas;
        // The cell's t, which is below that of `at` in the cold limit.
        real t;
        // Whether antiparticles are the majority species.
        bool is_conjugate;
        // Whether there is no thermal gas at all.
        bool empty;
        // |mu|, and |mu| less the mass.
        real mu;
        real kinetic_mu;
        // Scales what is odd in mu from the mu of `at` to the cell's.
        Scaled odd_scale;
        // |rho| and the condensate in it, if the density was given.
        Scaled rho;
        Scaled condensate;
    };

    // ∂p/∂|rho| and ∂s/∂|rho| at fixed t.
    struct ByDensity {
        Scaled pressure;
        Scaled entropy;
    };

    const bool k_pairs;
    // Only the wanted ones are ever written or read.
    EvalState<real> fields, exponents{};

    FERMIBOSE_FUNCTION explicit Kernel(bool pairs) : k_pairs(pairs) {}

    template <class P> FERMIBOSE_FUNCTION real term_at(P, int index) {
        static constexpr Table<real, P> table;
        return table.terms[index];
    }

    // What to store of a density: its value, or its mantissa with the exponent put aside.
    FERMIBOSE_FUNCTION real unscaled(real &exponent, Scaled density) {
        exponent = density.exponent;
        return has_exponents ? density.mantissa : scale(density.mantissa, density.exponent);
    }

    // ---- shaders/numerics/statuses.wgsl

    int status{};

    // Gives the cell a status, if it has none yet.
    FERMIBOSE_FUNCTION void flag(bool condition, int code) {
        status = select(status, code, condition && (status == k_good));
    }

    // Puts a harmless number in a bad cell, so that it costs no time.
    FERMIBOSE_FUNCTION real good_or(real value, real harmless) {
        return select(harmless, value, status == k_good);
    }

    // Whether the cell has all its fields.
    FERMIBOSE_FUNCTION bool has_results() {
        return (status == k_good) || (status == k_floored) || (status == k_capped) || (status == k_two_states);
    }

    // ---- shaders/numerics/scaled.wgsl

    // Splits a positive normal number. Any smaller one counts as zero.
    FERMIBOSE_FUNCTION Scaled scaled_of(real value) {
        const auto parts = split(value);
        return Scaled{select(parts.mantissa, k_zero, value < k_smallest_normal), parts.exponent};
    }

    // The same, but zero has an exponent below that of any gas.
    FERMIBOSE_FUNCTION Scaled scaled_of_density(real value) {
        return choose(value < k_smallest_normal, Scaled{k_zero, real(2.0) * k_psi_floor}, split(value));
    }

    // The mantissa that a number has with another exponent.
    FERMIBOSE_FUNCTION real over(Scaled number, real exponent) {
        return scale(number.mantissa, number.exponent - exponent);
    }

    // The same for an exponent that is not far below its own.
    FERMIBOSE_FUNCTION real over_near(Scaled number, real exponent) {
        return number.mantissa * flushed_pow2(number.exponent - exponent);
    }

    FERMIBOSE_FUNCTION Scaled times(Scaled number, real factor) {
        return Scaled{number.mantissa * factor, number.exponent};
    }

    FERMIBOSE_FUNCTION Scaled scaled_product(Scaled first, Scaled second) {
        return Scaled{rounded(first.mantissa * second.mantissa), first.exponent + second.exponent};
    }

    // The sum of two that are not negative. If the second is zero, its exponent does not count.
    FERMIBOSE_FUNCTION Scaled plus(Scaled first, Scaled second) {
        const auto exponent = select(greater(first.exponent, second.exponent), first.exponent,
            second.mantissa <= real(0.0));
        return Scaled{over(first, exponent) + over(second, exponent), exponent};
    }

    FERMIBOSE_FUNCTION Scaled choose(bool condition, Scaled yes, Scaled no) {
        return Scaled{select(no.mantissa, yes.mantissa, condition), select(no.exponent, yes.exponent, condition)};
    }

    // Two to a power, or zero if that is below the range of normal numbers.
    FERMIBOSE_FUNCTION real flushed_pow2(real exponent) {
        return pow2(greater(exponent, -k_exponent_range - real(1.0)));
    }

    // Two to a power that is at most 0, held above underflow: for terms that are added to numbers of order one.
    FERMIBOSE_FUNCTION real small_pow2(real exponent) {
        return pow2(greater(exponent, -real(0.5) * k_exponent_range));
    }

    // The same, held so far above underflow that it can be squared, and that multiplied by a small number.
    FERMIBOSE_FUNCTION real tiny_pow2(real exponent) {
        return pow2(greater(exponent, -real(40.0)));
    }

    // ---- shaders/numerics/elementary.wgsl

    static constexpr real k_ln_2 = real(0.6931471805599453);

    static constexpr real k_log2_e = real(1.4426950408889634);

    static constexpr real k_sqrt_2 = real(1.4142135623730951);

    static constexpr real k_e = real(2.718281828459045);

    FERMIBOSE_FUNCTION Exponential exponential_of(real x) {
        const auto exponent = nearest(x * k_log2_e);
        const auto reduced = rounded(x - exponent * k_ln2_high) - exponent * k_ln2_low;
        return Exponential{exponent, reduced, reduced * reduced * horner(reduced, k_exp_series{})};
    }

    FERMIBOSE_FUNCTION real exponential_mantissa(Exponential e) {
        return e.reduced + e.tail + real(1.0);
    }

    // 1 − eˣ for x ≤ 0, accurate near 0.
    FERMIBOSE_FUNCTION real complement(Exponential e) {
        return select(-(e.reduced + e.tail), real(1.0) - exponential_mantissa(e) * small_pow2(e.exponent),
            e.exponent < real(0.0));
    }

    // (k, s) such that x = 2ᵏ (1 + s)/(1 − s).
    FERMIBOSE_FUNCTION vec2 ln_parts(real x) {
        const auto parts = split(x * k_sqrt_2);
        return vec2(parts.exponent, (parts.mantissa - k_sqrt_2) / divisor(parts.mantissa + k_sqrt_2));
    }

    // k ln 2 + 2 atanh s.
    FERMIBOSE_FUNCTION real ln_of_parts(vec2 parts) {
        return parts.x * k_ln_2 + parts.y * horner(parts.y * parts.y, k_ln_series{});
    }

    // log₂ x to 0.01, for starting guesses.
    FERMIBOSE_FUNCTION real rough_log2(real x) {
        const auto parts = split(x);
        return parts.exponent + k_rough_log2_0 + parts.mantissa * (k_rough_log2_1 + k_rough_log2_2 * parts.mantissa);
    }

    // 2ˣ to 0.3% for x within the range of normal numbers, for starting guesses.
    FERMIBOSE_FUNCTION real rough_exp2(real x) {
        const auto whole = nearest(x);
        return pow2(whole) * (real(1.0) + (x - whole) * (k_rough_exp2_1 + k_rough_exp2_2 * (x - whole)));
    }

    // ---- shaders/gas/state.wgsl

    FERMIBOSE_FUNCTION Relativity relativity_of(real g) {
        const auto total = g + k_mass;
        const auto inverse = real(1.0) / divisor(total);
        const auto y = rounded(g * inverse);
        auto side = split(total * root_of(y));
        // This form need not wait for y. Its square could leave the range in f32, or with no mass.
        if (k_double && k_has_mass) {
            side = split(root_of(g * total));
        }
        return Relativity{y, inverse * k_mass, Scaled{side.mantissa * side.mantissa * side.mantissa,
            side.exponent * real(3.0)}};
    }

    FERMIBOSE_FUNCTION Reduced reduced_of(AtDensity point, real g_scale, real factor) {
        const auto relativity = relativity_of(point.t * g_scale);
        const auto mantissa = rounded(point.rho.mantissa / divisor(relativity.volume.mantissa * factor));
        const auto density = Scaled{mantissa, point.rho.exponent - relativity.volume.exponent};
        return Reduced{density, relativity.y, relativity.one_minus_y};
    }

    // ---- shaders/gas/potential.wgsl

    FERMIBOSE_FUNCTION Potential potential_of(real psi, real mu_over_t, real t) {
        // By how many e-folds the antiparticles are rarer, at least.
        const auto rarity = real(2.0) * mu_over_t - greater(psi, k_zero);
        return Potential{psi, greater(mu_over_t, k_mu_over_t_floor), t, k_pairs && rarity < k_pair_gap};
    }

    FERMIBOSE_FUNCTION Potential potential_of_psi(real psi, real t, bool has_pairs) {
        auto at = potential_of(psi, psi + k_mass / divisor(t), t);
        at.has_pairs &= has_pairs;
        return at;
    }

    // The same for a psi that a linear move is to correct, so that mu may be just below 0.
    FERMIBOSE_FUNCTION Potential potential_near_psi(real psi, real t, bool has_pairs) {
        auto at = potential_of_psi(psi, t, has_pairs);
        const auto mu_over_t = psi + k_mass / divisor(t);
        at.mu_over_t = select(at.mu_over_t, mu_over_t, mu_over_t < -k_mu_over_t_floor);
        return at;
    }

    // Whether mu is so near 0 that psi has lost the digits of mu/t. The net density is nearly linear there, which gives
    // them back.
    FERMIBOSE_FUNCTION bool is_linear(Potential at) {
        return at.has_pairs && at.mu_over_t < real(0.5) && (!k_bose || at.mu_over_t * at.t < real(0.5) * k_mass);
    }

    // The psi of the minority species, whose mu is the opposite: −psi − 2/t.
    FERMIBOSE_FUNCTION real mirrored(Potential at) {
        return -at.psi - real(2.0) * (k_mass / divisor(at.t));
    }

    // Whether antiparticles may count at this net density, judged from exponents alone.
    FERMIBOSE_FUNCTION bool has_pairs_at_density(Scaled rho, real t) {
        // A lower bound on ln(rho/thermal density), and so on psi. Antiparticles are rarer by 2 psi + 2/t e-folds.
        const auto ln_occupation = (rho.exponent - real(1.5) * split(t * (t + k_mass)).exponent -
            k_occupation_margin_log2) * k_ln_2;
        // With no net density they count however cold it is.
        const auto counts = (k_mass < t * (real(0.5) * k_pair_gap - lesser(ln_occupation, k_zero))) ||
            (rho.mantissa <= real(0.0));
        const auto densest = real(3.0) * split(t).exponent + k_degenerate_density_log2;
        const auto is_degenerate = (ln_occupation > k_degenerate_occupation) || (rho.exponent >= densest);
        return k_pairs && counts && (k_bose || !is_degenerate);
    }

    // ---- shaders/gas/totals.wgsl

    // A gas with no antiparticles.
    FERMIBOSE_FUNCTION Gas gas_of_one_species(State state) {
        const auto rho = state.rho;
        const auto own = state.second;
        return Gas{
            state.exponent, rho, rho, state.p, state.u, state.s,
            rounded(own.dpsi_dlnrho / divisor(rho)), rounded(rho * own.dlnrho_dlnt),
            rho * (own.dlnrho_dlnt * own.dpsi_dlnrho * own.dlnrho_dlnt + own.cv), rho * own.cv, rho * own.dp_dt,
        };
    }

    // ---- shaders/gas/pairs.wgsl

    FERMIBOSE_FUNCTION Gas gas_at(Potential at) {
        return gas_with(at, degeneracy_of_psi(at.psi));
    }

    // The whole gas, given the degeneracy of its majority species.
    FERMIBOSE_FUNCTION Gas gas_with(Potential at, Degeneracy degeneracy) {
        // Whichever species is second finds the polynomial's terms loaded. A card's compiler would keep all of those in
        // registers for a minority that came second. A CPU is quicker where no branch comes before the majority.
        State minority{};
        if (k_minority_goes_first && k_pairs && at.has_pairs) {
            minority = minority_state_at(at);
        }
        const auto majority = state_of(degeneracy, at.t);
        auto gas = gas_of_one_species(majority);
        if (k_pairs && at.has_pairs) {
            if (!k_minority_goes_first) {
                minority = minority_state_at(at);
            }
            add_antiparticles(gas, at, majority.second, minority);
        }
        return gas;
    }

    // The density of the minority species, even where it does not count.
    FERMIBOSE_FUNCTION Scaled minority_density(Potential at) {
        const auto state = state_at(mirrored(at), at.t);
        return Scaled{state.rho, state.exponent};
    }

    // Adds the minority species to a gas of the majority alone.
    FERMIBOSE_FUNCTION void add_antiparticles(Gas &gas, Potential at, SecondDerivatives of_majority, State minority) {
        const auto weight = flushed_pow2(minority.exponent - gas.exponent);
        const auto rho_plus = gas.majority;
        const auto rho_minus = weight * minority.rho;
        const auto of_minority = minority.second;
        gas.net = select(rho_plus - rho_minus, net_density(at, rho_plus, rho_minus, of_majority, of_minority),
            k_wants_net);
        auto dlnrho_dlnt_difference = of_majority.dlnrho_dlnt - of_minority.dlnrho_dlnt;
        // Near mu = 0 that difference cancels. It is linear in mu there, so it is scaled from a small mu/t, the probe.
        if (k_wants_drho_dt && at.mu_over_t < k_probe) {
            const auto above = state_at(k_probe - k_mass / divisor(at.t), at.t).second;
            const auto below = state_at(-k_probe - k_mass / divisor(at.t), at.t).second;
            dlnrho_dlnt_difference = (above.dlnrho_dlnt - below.dlnrho_dlnt) * at.mu_over_t * (real(1.0) / k_probe);
        }
        // Each species' −∂mu/∂t at fixed density; the pairs that heat makes follow from their sum.
        const auto minority_ds_drho = of_minority.dlnrho_dlnt * of_minority.dpsi_dlnrho;
        const auto ds_drho = of_majority.dlnrho_dlnt * of_majority.dpsi_dlnrho + minority_ds_drho;
        const auto over_weighted_sum = real(1.0) / divisor(greater(rho_plus * of_minority.dpsi_dlnrho +
            rho_minus * of_majority.dpsi_dlnrho, k_smallest_normal));
        const auto pair_creation = rho_plus * over_weighted_sum * rho_minus * ds_drho;

        gas.p += weight * minority.p;
        gas.u += real(2.0) * k_mass * rho_minus + weight * minority.u;
        gas.s += weight * minority.s;
        gas.dpsi_drho = of_majority.dpsi_dlnrho * of_minority.dpsi_dlnrho * over_weighted_sum;
        gas.drho_dt = gas.net * of_majority.dlnrho_dlnt + rho_minus * dlnrho_dlnt_difference;
        gas.ds_dt += rho_minus * (minority_ds_drho * of_minority.dlnrho_dlnt + of_minority.cv);
        gas.cv += rho_minus * of_minority.cv + pair_creation * ds_drho;
        gas.dp_dt += rho_minus * of_minority.dp_dt + pair_creation * (of_majority.dpsi_dlnrho +
            of_minority.dpsi_dlnrho);
    }

    // The difference of two densities that may agree to every digit.
    //
    // Where they are close, ln(plus/minus) is the integral of ∂ln rho/∂psi over psi: the trapezoid rule, with an estimate of
    // the curvature from the polylogarithm's series. That fades into the subtraction as its own error nears rounding.
    FERMIBOSE_FUNCTION real net_density(Potential at, real rho_plus, real rho_minus, SecondDerivatives of_majority,
        SecondDerivatives of_minority) {
        const auto mu_over_t = lesser(at.mu_over_t, real(10.0));
        const auto majority_slope = greater(of_majority.dpsi_dlnrho, real(0.1));
        const auto minority_slope = greater(of_minority.dpsi_dlnrho, real(0.1));
        // The mean of ∂ln rho/∂psi at the two ends. It is 1 in a classical gas.
        const auto mean = real(0.5) * (majority_slope + minority_slope) / divisor(majority_slope * minority_slope);
        const auto curvature = (mean - real(1.0)) * ((mean - real(1.0)) * select(k_fermion_curvature,
            k_boson_curvature, k_bose) + real(1.0));
        const auto log_ratio = lesser(mu_over_t * mu_over_t * (real(1.0) / real(3.0)) * curvature - mean,
            k_zero) * real(2.0) * mu_over_t;
        const auto integrated = rho_plus * complement(exponential_of(log_ratio));

        // The integral's error, in units of the most that is allowed.
        const auto size = magnitude(mean - real(1.0)) + k_epsilon;
        const auto error_terms = mu_over_t * mu_over_t * mu_over_t * size * (mu_over_t * mu_over_t + size);
        const auto error = error_terms * (k_integral_error / k_quadrature_error);
        const auto share = select(k_zero, clamp(real(2.0) - error, k_zero, k_one), mu_over_t < real(4.0));
        return select(integrated, share * integrated + (real(1.0) - share) * (rho_plus - rho_minus), share < real(1.0));
    }

    // ---- shaders/gas/at_density.wgsl

    FERMIBOSE_FUNCTION Solution solve_at_density(AtDensity point) {
        const auto majority = degeneracy_near(point);
        auto at = potential_near_psi(majority.psi, point.t, point.has_pairs);
        auto gas = gas_with(at, majority);
        // Steps of Newton's method in psi, which only a very rough set needs.
        if (k_corrections > 0) {
            for (auto count = 0; count < k_corrections; count++) {
                const auto psi = at.psi + (over(point.rho, gas.exponent) - gas.net) * gas.dpsi_drho;
                at = potential_near_psi(psi, point.t, point.has_pairs);
                gas = gas_at(at);
            }
        }
        return move_to(rounded(over_near(point.rho, gas.exponent)), at, gas);
    }

    // Moves psi and the first derivatives of the pressure to the net density `given_rho`, at fixed t.
    FERMIBOSE_FUNCTION Solution move_to(real given_rho, Potential start, Gas close) {
        auto at = start;
        auto gas = close;
        const auto rho_change = given_rho - gas.net;
        const auto psi_step = rounded(rho_change * gas.dpsi_drho);
        // −∂mu/∂t at fixed density, which is ∂s/∂rho.
        const auto ds_drho = rounded(gas.drho_dt * gas.dpsi_drho);
        const auto over_majority = real(1.0) / divisor(gas.majority);
        const auto pressure_change = gas.net * psi_step * at.t;
        const auto relative_change = rounded(rho_change * over_majority);
        // The next order is that of a polytrope, p ∝ rho^gamma, which is exact when dilute and in both cold limits. It counts
        // where the thermal part of p and u is a billionth of the whole.
        const auto net_share = rounded(gas.net * over_majority);
        const auto density_step = rounded(relative_change * net_share);
        const auto pressure_step = pressure_change * (real(1.0) / divisor(gas.p));
        gas.p += pressure_change + real(0.5) * pressure_change * (pressure_step - density_step);
        gas.u += rho_change * (at.psi + ds_drho + real(0.5) * (psi_step - relative_change)) * at.t;
        gas.s += rho_change * ds_drho;
        at.psi += psi_step;

        // In the same limits, second derivatives go as rho^(2 − gamma). Among many antiparticles they barely change with it.
        const auto second_growth = rounded((real(2.0) * density_step - pressure_step) * (net_share * net_share));
        gas.dpsi_drho -= gas.dpsi_drho * second_growth;
        gas.ds_dt += gas.ds_dt * second_growth;
        gas.cv += gas.cv * second_growth;
        gas.dp_dt += gas.dp_dt * second_growth;
        // A cold gas of pairs alone has such a low psi that its rounding exceeds the tolerance. It is empty all the same.
        const auto failed = !((is_finite(relative_change) && (magnitude(relative_change) <= k_move_tolerance)) ||
            (given_rho <= real(0.0)));
        return Solution{at, gas, Move{given_rho, psi_step, failed}};
    }

    // The factor that takes a quantity that is odd in mu from the evaluated gas to the net density `rho`. Near mu = 0 it is
    // the ratio of the net densities, with a correction for their curvature over the move.
    FERMIBOSE_FUNCTION Scaled odd_factor(Scaled rho, Solution solution) {
        const auto gas = solution.gas;
        const auto net = select(gas.net, k_smallest_normal, magnitude(gas.net) < k_smallest_normal);
        const auto psi_step = solution.moved.psi_step;
        auto curvature = k_zero;
        if (!k_bose && magnitude(psi_step) < solution.at.mu_over_t && psi_step != real(0.0)) {
            curvature = psi_step / divisor(solution.at.mu_over_t) - psi_step / divisor(net * gas.dpsi_drho);
        }
        return Scaled{rho.mantissa / divisor(net) * (real(1.0) + curvature), rho.exponent - gas.exponent};
    }

    // ---- shaders/gas/classical.wgsl

    // Whether the minority species is classical to every digit of the whole gas. Its Pauli blocking is about exp(psi), and its
    // share of the particles is that over the majority's occupation.
    FERMIBOSE_FUNCTION bool is_minority_classical(real majority_psi, real minority_psi) {
        return real(2.0) * minority_psi - lesser(majority_psi, k_zero) < -k_classical_gap;
    }

    // The state of fermions whose psi is far below 0.
    FERMIBOSE_FUNCTION State classical_state(real given_psi, real t) {
        const auto psi = greater(given_psi, k_psi_floor);
        const auto fugacity = exponential_of(psi);
        const auto relativity = relativity_of(t * k_fit_b);
        const auto y = relativity.y;
        // Q, its slope and half its curvature.
        const auto q = horner_with_derivatives(y - real(0.5), k_classical_pressure_fit{});
        const auto f_per_fugacity = real(4.0) * k_fit_a / (k_e * k_e);
        const auto rho = rounded(exponential_mantissa(fugacity) * (f_per_fugacity * k_fit_b) * (relativity.volume.mantissa * q.x));

        // A particle's kinetic energy over t is ∂ln rho/∂ln t at fixed psi. Its heat capacity is that plus its derivative by ln t.
        const auto over_q = real(1.0) / divisor(q.x);
        const auto dy_dlnt = y * relativity.one_minus_y;
        const auto dlnq_dy = q.y * over_q;
        const auto energy = dy_dlnt * dlnq_dy + real(1.5) * y + real(1.5);
        const auto d2lnq_dy2 = real(2.0) * q.z * over_q - dlnq_dy * dlnq_dy;
        const auto denergy_dy = dy_dlnt * d2lnq_dy2 + (relativity.one_minus_y - y) * dlnq_dy + real(1.5);

        const auto p = rounded(rho * t);
        const auto second = SecondDerivatives{k_one, energy - psi, dy_dlnt * denergy_dy + energy, k_one};
        return State{psi, fugacity.exponent + relativity.volume.exponent, rho, p, p * energy, rho * (energy +
            real(1.0) - psi), second};
    }

    // ---- shaders/gas/fermion.wgsl

    // Guesses l to 1%, evaluates eq. 15 there with one exponential, and removes the rest with Taylor's series in psi.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_of_psi(real psi) {
        // With r = coth w and l = −2w, the stand-in coth w ≈ 1 + 1/w makes eq. 15 a quadratic.
        const auto offset = greater(psi, k_psi_floor) - real(2.0);
        const auto sum = root_of(offset * offset + real(16.0)) + magnitude(offset);
        const auto numerator = select(sum, real(4.0), offset > real(0.0));
        const auto denominator = select(real(4.0), sum, offset > real(0.0));
        const auto bounded = denominator / divisor(numerator * (real(1.0) / real(3.0)) + denominator);
        const auto l = rounded((bounded * bounded * (real(1.0) - bounded) * horner(bounded - real(0.5),
            k_fermion_guess{}) + real(1.0)) * (-real(2.0) * numerator / divisor(denominator)));

        // Eq. 15 at that l: with e = exp(l), r = (1 + e)/(1 − e) and f = 4a e/(1 − e)². `psi_step` is what psi lacks, over
        // r.
        const auto e = exponential_of(l);
        const auto one_minus_e = complement(e);
        const auto one_plus_e = real(2.0) - one_minus_e;
        const auto inverse = real(1.0) / divisor(one_minus_e * one_plus_e);
        const auto over_one_minus_e = rounded(inverse * one_plus_e);
        const auto over_r = rounded(inverse * one_minus_e * one_minus_e);
        const auto f_guess = rounded(exponential_mantissa(e) * (real(4.0) * k_fit_a) * over_one_minus_e * over_one_minus_e);
        const auto psi_step = (rounded(greater(psi, k_psi_floor) - l) -
            real(2.0) * one_plus_e * over_one_minus_e) * over_r;

        // Taylor's series of f and of l in that step. With q = 1 − 1/r², eq. 15 gives ∂ln f/∂psi = 1/r, ∂l/∂psi = 1/r² and
        // ∂r/∂psi = q/2. So each further derivative is a polynomial in q, over a power of r that the step has already.
        const auto one_minus_q = over_r * over_r;
        const auto q = real(1.0) - one_minus_q;
        auto f_series = real(0.5) - real(0.25) * q;
        auto l_series = -real(0.5) * q;
        if (k_double) {
            const auto f_higher = cubic(q, real(1.0), -real(11.0), real(17.5),
                real(0.0)) * (real(1.0) / real(120.0)) * psi_step + (real(1.0) -
                    real(3.5) * q) * (real(1.0) / real(24.0));
            f_series += one_minus_q * one_minus_q * psi_step * (f_higher * psi_step + real(1.0) / real(6.0));
            const auto l_higher = cubic(q, -real(1.0), real(19.5), -real(66.0),
                real(55.0)) * (real(1.0) / real(120.0)) * psi_step
                + cubic(q, -real(1.0), real(8.0), -real(10.0), real(0.0)) * (real(1.0) / real(24.0));
            l_series += q * psi_step * (l_higher * psi_step + (real(2.5) * q - real(1.0)) * (real(1.0) / real(6.0)));
        }
        const auto f = Scaled{f_guess + f_guess * psi_step * (f_series * psi_step + real(1.0)), e.exponent};
        const auto r = root_of(f.mantissa * small_pow2(f.exponent) * (real(1.0) / k_fit_a) + real(1.0));
        return Degeneracy{psi, f, r, l + over_r * psi_step * (l_series * psi_step + real(1.0))};
    }

    // The same for psi ≤ 0, where f is a series in the fugacity.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_of_dilute_psi(real given) {
        const auto psi = greater(given, k_psi_floor);
        const auto fugacity = exponential_of(psi);
        const auto mantissa = exponential_mantissa(fugacity);
        const auto unit = small_pow2(fugacity.exponent);
        const auto f_over_a = mantissa * horner(mantissa * unit - real(0.5), k_fugacity_series{});
        const auto r = root_of(f_over_a * unit + real(1.0));
        return Degeneracy{psi, Scaled{f_over_a * k_fit_a, fugacity.exponent}, r, psi - real(2.0) * r};
    }

    // psi from f, by eq. 15.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_of_f(Scaled f) {
        const auto z = f.mantissa * (real(1.0) / k_fit_a);
        const auto r = root_of(z * small_pow2(f.exponent) + real(1.0));
        const auto over_r = real(1.0) / divisor(r);
        const auto distant = ln_parts(z / divisor((r + real(1.0)) * (r + real(1.0)))) + vec2(f.exponent, k_zero);
        const auto l = ln_of_parts(select(distant, vec2(k_zero, -over_r), over_r < k_atanh_reach));
        return Degeneracy{real(2.0) * r + l, f, r, l};
    }

    FERMIBOSE_FUNCTION Point point_of(Degeneracy at, real t) {
        const auto f = at.f.mantissa * small_pow2(at.f.exponent);
        const auto one_minus_x = real(1.0) / divisor(f + real(1.0));
        const auto over_r = real(1.0) / divisor(at.r);
        const auto x = rounded(f * one_minus_x);
        const auto g_over_t = root_of(f + real(1.0)) * k_fit_b;
        const auto g = rounded(t * g_over_t);
        const auto relativity = relativity_of(g);
        const auto common_factor = rounded(at.f.mantissa * one_minus_x * relativity.volume.mantissa);
        const auto entropy_factor = one_minus_x - real(0.5) * x * at.l * over_r;
        const auto exponent = at.f.exponent + relativity.volume.exponent;
        return Point{
            at.psi, at.r, over_r, entropy_factor, x, one_minus_x, relativity.y, relativity.one_minus_y,
                rounded(common_factor * g), rounded(common_factor * g_over_t), exponent,
        };
    }

    FERMIBOSE_FUNCTION Slopes slopes_of(Point point, Jet q) {
        const auto dlnw_dlng = real(1.5) * point.y + real(2.5);
        const auto dp_dlnf = point.x * q.x + q.value;
        const auto dp_dlng = dlnw_dlng * q.value + point.y * point.one_minus_y * q.y;
        return Slopes{dlnw_dlng, dp_dlnf, dp_dlng, point.one_minus_x * dp_dlnf + real(0.5) * point.x * dp_dlng};
    }

    FERMIBOSE_FUNCTION State state_at(real psi, real t) {
        return state_of(degeneracy_of_psi(psi), t);
    }

    FERMIBOSE_FUNCTION State state_of(Degeneracy at, real t) {
        const auto point = point_of(at, t);
        return state_from(point, jet(k_pressure_fit{}, point.x, point.y));
    }

    // The state of the antiparticles, whose psi is at most 0. There f32 needs few of the pressure's terms, and so would gain
    // little from the classical gas.
    FERMIBOSE_FUNCTION State minority_state_at(Potential at) {
        const auto psi = mirrored(at);
        if (k_double) {
            if (is_minority_classical(at.psi, psi)) {
                return classical_state(psi, at.t);
            }
            return state_of(degeneracy_of_dilute_psi(psi), at.t);
        }
        const auto point = point_of(degeneracy_of_dilute_psi(psi), at.t);
        return state_from(point, jet(k_dilute_pressure_fit{}, point.x + k_dilute_shift, point.y));
    }

    FERMIBOSE_FUNCTION Scaled variable_at(real psi) {
        return degeneracy_of_psi(psi).f;
    }

    // Eqs. 12 and 16.
    FERMIBOSE_FUNCTION State state_from(Point point, Jet q) {
        const auto slopes = slopes_of(point, q);
        const auto psi_over_r = rounded(point.psi * point.over_r);
        return State{
            point.psi,
            point.exponent,
            rounded(point.number_scale * point.over_r * slopes.density),
            rounded(point.energy_scale * q.value),
            point.energy_scale * (slopes.dp_dlng - q.value),
            point.number_scale * (point.entropy_factor * slopes.dp_dlng -
                psi_over_r * (point.one_minus_x * slopes.dp_dlnf)),
            second_derivatives(point, q),
        };
    }

    // The second derivatives, by the chain rule through x and y. `q` has Q and its derivatives.
    FERMIBOSE_FUNCTION SecondDerivatives second_derivatives(Point point, Jet q) {
        const auto x = point.x;
        const auto one_minus_x = point.one_minus_x;
        const auto over_r = point.over_r;
        const auto slopes = slopes_of(point, q);
        const auto dx_dlnf = x * one_minus_x;
        const auto dy_dlng = point.y * point.one_minus_y;
        const auto half_x = real(0.5) * x;
        const auto over_density = real(1.0) / divisor(slopes.density);
        const auto dp_dlnf_by_x = x * q.xx + real(2.0) * q.x;
        const auto dp_dlnf_by_y = x * q.xy + q.y;
        const auto dp_dlng_by_x = slopes.dlnw_dlng * q.x + dy_dlng * q.xy;
        const auto dp_dlng_by_y = (slopes.dlnw_dlng + point.one_minus_y - point.y) * q.y + dy_dlng * q.yy +
            real(1.5) * q.value;
        const auto dlndensity_dx = (one_minus_x * dp_dlnf_by_x + half_x * dp_dlng_by_x + real(0.5) * slopes.dp_dlng -
            slopes.dp_dlnf) * over_density;
        const auto dlndensity_dy = (one_minus_x * dp_dlnf_by_y + half_x * dp_dlng_by_y) * over_density;
        // Derivatives of ln rho by ln f at fixed g, by ln g at fixed f, and by ln f at fixed t.
        const auto dlnrho_dlnf = dx_dlnf * dlndensity_dx + real(0.5) * (over_r * over_r + one_minus_x);
        const auto dlnrho_dlng = dy_dlng * dlndensity_dy + slopes.dlnw_dlng - real(1.0);
        const auto dlnf_dlnrho = real(1.0) / divisor(half_x * dlnrho_dlng + dlnrho_dlnf);
        // The entropy per particle is j − l; both are small when degenerate.
        const auto excess = slopes.dp_dlng - real(2.0) * slopes.dp_dlnf;
        const auto factor = rounded(point.r * one_minus_x * over_density);
        const auto j = rounded(factor * excess);
        const auto dj_dlnf = j * (real(0.5) * (real(1.0) - over_r * over_r) - x) + factor * dx_dlnf * (dp_dlng_by_x -
            real(2.0) * dp_dlnf_by_x - excess * dlndensity_dx);
        const auto dj_dlng = factor * dy_dlng * (dp_dlng_by_y - real(2.0) * dp_dlnf_by_y - excess * dlndensity_dy);
        const auto dpsi_dlnrho = rounded(point.r * dlnf_dlnrho);
        return SecondDerivatives{
            dpsi_dlnrho,
            point.entropy_factor * dlnrho_dlng - rounded(point.psi * over_r) * dlnrho_dlnf,
            (dj_dlng * dlnrho_dlnf - (dj_dlnf - over_r) * dlnrho_dlng) * dlnf_dlnrho,
            j - dpsi_dlnrho * (one_minus_x * dlnrho_dlng - real(2.0) * dlnrho_dlnf),
        };
    }

    // ---- shaders/gas/fermion_density.wgsl

    // The particles' degeneracy at about this density.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_near(AtDensity point) {
        auto reduced = reduced_of(point, k_g_scale, k_one);
        if (k_pairs && point.has_pairs) {
            const auto weight = weight_of_pairs(reduced, point.t);
            if (weight > real(0.0)) {
                reduced.density = with_pairs(reduced, point.t, weight);
            }
        }
        const auto estimate = estimate_of(reduced);
        // The move to the given density removes the fit's error, of which a search's tolerance is a small part.
        const auto ratio = value_within(k_ratio_fit{}, estimate.x, estimate.y, k_search_tolerance);
        return degeneracy_of_f(times(estimate.f, ratio));
    }

    // With k = (1 + κσ²)^(−1/3), v solves v² = k ((1 − y) v + y). Then x = √(1 − v), and f is about x/v².
    FERMIBOSE_FUNCTION Estimate estimate_of(Reduced reduced) {
        const auto positive_exponent = greater(reduced.density.exponent, k_zero);
        const auto negative_exponent = lesser(reduced.density.exponent, k_zero);
        // σ² can be beyond f32, so there powers of 8 are taken out of a large σ first.
        const auto powers_of_eight = select(nearest((positive_exponent - real(1.0)) * (real(1.0) / real(3.0))), k_zero,
            k_double);
        const auto mantissa = reduced.density.mantissa * pow2(positive_exponent - real(3.0) * powers_of_eight);
        const auto sigma = mantissa * tiny_pow2(negative_exponent);
        const auto root = inverse_cube_root(k_kappa * sigma * sigma + pow2(greater(-real(6.0) * powers_of_eight,
            -real(100.0))));
        const auto k = rounded(root * pow2(-real(2.0) * powers_of_eight));

        const auto half = real(0.5) * reduced.one_minus_y * k;
        const auto y_times_k = reduced.y * k;
        const auto v = half + root_of(half * half + y_times_k);
        // 1 − v = κσ²k³ v/denominator, which does not cancel in a dilute gas.
        const auto denominator = (v + y_times_k) * (real(1.0) + k * (real(1.0) + k));
        const auto product = rounded(v * denominator);
        const auto inverse = rounded(real(1.0) / divisor(product));
        const auto over_v = rounded(inverse * denominator);
        // In this form the root need not wait for the division.
        const auto x_per_sigma = rounded(v * inverse * root_of(k_kappa * root * (root * root) * product));
        const auto f = Scaled{rounded(mantissa * x_per_sigma * over_v * over_v), negative_exponent};
        return Estimate{f, sigma * x_per_sigma, rounded(y_times_k) * over_v * over_v};
    }

    // How much of the antiparticles' density `with_pairs` is to add to the net one. Where they are rare it is 0, and the
    // move to the given density takes them in.
    //
    // Their share is at most exp(−2/t)/n², where n is the density over that of a classical gas at psi = 0. The weight is 1
    // if that is above the tolerance of a search's last step, which is a part of what the move can remove. It fades to 0 at
    // half of that, so that no result has a jump.
    FERMIBOSE_FUNCTION real weight_of_pairs(Reduced reduced, real t) {
        const auto log_n = rough_log2(reduced.density.mantissa) + reduced.density.exponent -
            k_most_classical_density_log2;
        const auto log_share = -real(2.0) * k_log2_e * (k_mass / divisor(t)) - real(2.0) * log_n;
        return select(k_one, clamp(log_share - k_search_tolerance_log2 + real(1.0), k_zero, k_one),
            reduced.density.mantissa > real(0.0));
    }

    // Pauli blocking of both species: the product of their n exp(−psi), and its derivative as both n rise alike. n is a
    // species' density over that of a classical gas at psi = 0, so each factor is 1 in a dilute gas.
    FERMIBOSE_FUNCTION vec2 blocking_at(real majority, real minority) {
        const auto inverse = real(1.0) / divisor(vec2(majority, minority) + k_blocking_scale);
        const auto s = vec2(majority, minority) * inverse;
        const auto at_majority = at_x(s.x);
        const auto at_minority = at_x(s.y);
        const auto fit = vec2(at_majority.x, at_minority.x);
        const auto each = real(1.0) + s * fit;
        const auto slopes = (fit + s * vec2(at_majority.y, at_minority.y)) * inverse * inverse;
        return vec2(each.x * each.y, (slopes.x * each.y + each.x * slopes.y) * k_blocking_scale);
    }

    // The root m ≥ 0 of m (m + linear) = product. A small one is right only to the rounding of `linear`, which will do for
    // the sum of the two.
    FERMIBOSE_FUNCTION real positive_root(real linear, real product) {
        const auto half = real(0.5) * linear;
        return root_of(half * half + product) - half;
    }

    // A first value of the minority's density m, good to 0.4% of the majority's. It solves m (m + net) = neutral²/k, where
    // k stands for the Pauli blocking of both species and is linear in their total density. Densities are over `unit`.
    FERMIBOSE_FUNCTION real first_minority(real net, real neutral, real unit, real one_minus_y) {
        const auto among_many = k_neutral_among_many * neutral + net;
        const auto among_few = k_neutral_among_few * neutral + k_net_among_few * net;
        const auto blocking = (k_blocking_gain_if_slow * one_minus_y + k_blocking_if_fast) * unit;
        // Where k would be larger, the minority is too rare to count.
        const auto k = lesser(blocking * greater(among_many, among_few) + real(1.0), real(100.0));
        // The equation for k m has no quotient, so its root need not wait for one.
        return positive_root(k * net, k * (neutral * neutral)) * (real(1.0) / divisor(k));
    }

    // The reduced density of the particles, from the net one.
    //
    // The two species' psi add up to −2/t. So their densities, over that of a dilute gas at psi = 0, have the product
    // exp(−2/t) times the blocking of each. Blocking varies slowly, so a step solves this with it linearised. Most sets
    // need one such step.
    FERMIBOSE_FUNCTION Scaled with_pairs(Reduced reduced, real t, real weight) {
        set_along_x(reduced.y);
        const auto dilute = horner(reduced.y - real(0.5), k_dilute_fit{});

        const auto boltzmann = exponential_of(greater(-(k_mass / divisor(t)), k_psi_floor));
        const auto exponent = lesser(greater(reduced.density.exponent, boltzmann.exponent), k_zero);
        const auto net = lesser(over_near(reduced.density, exponent), real(1e12)) * (real(1.0) / divisor(dilute));
        const auto unit = tiny_pow2(exponent);
        const auto neutral = exponential_mantissa(boltzmann) * tiny_pow2(boltzmann.exponent - exponent);
        const auto unblocked = neutral * neutral;
        auto minority = first_minority(net, neutral, unit, reduced.one_minus_y);
        for (auto count = 0; count < k_pair_steps; count++) {
            const auto blocked = blocking_at((net + minority) * unit, minority * unit);
            const auto blocking_slope = -blocked.y * (unit * unblocked);
            const auto linear = net + blocking_slope;
            const auto product = greater(blocking_slope * minority + unblocked * blocked.x, k_zero);
            minority = positive_root(linear, product);
        }
        // A large density goes back into its exponent.
        const auto majority = split((net + weight * minority) * dilute);
        return Scaled{majority.mantissa, exponent + majority.exponent};
    }

    // ---- shaders/gas/scalar_share.wgsl

    // The mean of m/E over a species. `variable` is the f or h of the coefficient set.
    FERMIBOSE_FUNCTION real scalar_share(real psi, real t) {
        const auto variable = variable_at(psi);
        const auto standard_variable = rounded(variable.mantissa * pow2(clamp(variable.exponent, -real(40.0),
            real(40.0))) * k_share_scale);
        const auto one_minus_x = real(1.0) / divisor(standard_variable + real(1.0));
        const auto g = rounded(select(t * root_of(standard_variable + real(1.0)), t, k_bose));
        const auto inverse = real(1.0) / divisor(g + k_mass);
        const auto one_minus_y = rounded(inverse * k_mass);
        const auto correction = jet(k_share_fit{}, select(standard_variable * one_minus_x, one_minus_x, k_bose),
            root_of(one_minus_y)).value;
        return rounded(one_minus_y * (rounded(g * inverse) * correction + real(1.0)));
    }

    // ---- shaders/species.wgsl

    const Scaled k_unity = Scaled{k_one, k_zero};

    // Checks what mu and rho have in common, and returns t.
    FERMIBOSE_FUNCTION real checked_t(real given, real t, bool forbidden) {
        flag(!(is_finite(given) && is_finite(t)) || is_negative(t) || forbidden, k_invalid_input);
        flag(is_subnormal(given) || is_subnormal(t), k_out_of_domain);
        return magnitude(t);
    }

    // The cell of a given psi and t.
    FERMIBOSE_FUNCTION Cell from_psi(SpeciesInputs inputs) {
        const auto forbidden = k_bose && (is_positive(inputs.given) || (k_pairs &&
            (inputs.given * inputs.t < -real(2.0) - real(4.0) * k_epsilon)));
        flag(!(is_finite(inputs.given) && is_finite(inputs.t) && is_positive(inputs.t)) || forbidden, k_invalid_input);
        flag((inputs.given < k_psi_min) || (inputs.given > k_psi_max) || (inputs.t < k_t_min) || (inputs.t > k_t_max),
            k_out_of_domain);
        const auto psi = good_or(inputs.given, -k_one);
        const auto t = good_or(inputs.t, k_one);

        const auto mu = fused(psi, t, k_one);
        const auto is_conjugate = k_pairs && mu < real(0.0);
        auto majority = select(psi, -psi - real(2.0) / divisor(t), is_conjugate);
        const auto at = potential_of(majority, magnitude(mu) / divisor(t), t);
        const auto odd_scale = Scaled{select(k_one, k_zero, at.has_pairs && mu == real(0.0)), k_zero};
        return Cell{at, gas_at(at), t, is_conjugate, false, select(mu, -mu, is_conjugate), majority * t, odd_scale,
            k_unity, Scaled{}};
    }

    // The cell of a given mu and t. A cold one is evaluated at a higher t, where it is still cold to every digit.
    FERMIBOSE_FUNCTION Cell from_mu(SpeciesInputs inputs) {
        const auto is_conjugate = k_pairs && is_negative(inputs.given);
        auto mu = select(inputs.given, -inputs.given, is_conjugate);
        auto kinetic_mu = select(mu - k_mass, inputs.kinetic_mu, k_has_exponents);
        auto t = checked_t(inputs.given, inputs.t, k_bose && is_positive(kinetic_mu));
        flag((t > k_t_max) || (magnitude(mu) > k_mu_max), k_out_of_domain);
        mu = good_or(mu, k_one);
        kinetic_mu = good_or(kinetic_mu, k_zero);
        t = good_or(t, k_one);

        const auto evaluated_t = greater(greater(t, kinetic_mu * (real(1.0) / k_psi_cold)), k_t_floor);
        const auto at = potential_of(greater(kinetic_mu, evaluated_t * k_psi_floor) / divisor(evaluated_t), clamp(mu,
            k_zero, evaluated_t * real(1e10)) / divisor(evaluated_t), evaluated_t);
        const auto size = scaled_of(magnitude(mu));
        const auto evaluated = split(greater(at.mu_over_t * evaluated_t, k_smallest_normal));
        const auto linear = at.has_pairs && mu < evaluated_t * (real(2.0) * k_mu_over_t_floor);
        const auto odd_scale = choose(linear, Scaled{size.mantissa / divisor(evaluated.mantissa), size.exponent -
            evaluated.exponent}, k_unity);
        return Cell{at, gas_at(at), t, is_conjugate, t < k_t_floor && kinetic_mu <= real(0.0), mu, kinetic_mu,
            odd_scale, k_unity, Scaled{}};
    }

    FERMIBOSE_FUNCTION GivenDensity given_density_checked(SpeciesInputs inputs) {
        const auto is_conjugate = is_negative(inputs.given);
        const auto t = checked_t(inputs.given, inputs.t, is_conjugate && !k_pairs);
        auto rho = scaled_of_density(magnitude(inputs.given));
        if (k_has_exponents && rho.mantissa > real(0.0)) {
            rho.exponent += inputs.rho_exponent;
        }
        flag((t > k_t_max) || (rho.exponent > k_rho_max_log2), k_out_of_domain);
        const auto total = choose(status == k_good, rho, k_unity);
        auto given = GivenDensity{total, total, good_or(t, k_one), is_conjugate, false};
        return given;
    }

    // Where to evaluate the gas: a cold one at a higher t, and the vacuum at a very low density.
    FERMIBOSE_FUNCTION AtDensity given_density_point(GivenDensity given) {
        const auto is_empty = given.rho.mantissa == real(0.0);
        const auto momentum = rough_exp2(greater(given.rho.exponent * (real(1.0) / real(3.0)), -k_exponent_range));
        const auto fermi_energy = select(momentum * (momentum / divisor(momentum + k_mass)), k_zero, k_bose ||
            is_empty);
        const auto evaluated_t = greater(greater(given.t, fermi_energy * (real(1.0) / k_psi_cold)), k_t_floor);
        const auto rho = choose(is_empty && !k_pairs, Scaled{k_one, real(0.5) * k_psi_floor}, given.rho);
        return AtDensity{rho, evaluated_t, has_pairs_at_density(rho, evaluated_t)};
    }

    FERMIBOSE_FUNCTION Cell from_rho(SpeciesInputs inputs) {
        const auto given = given_density_checked(inputs);
        const auto rho = given.rho;
        const auto solution = solve_at_density(given_density_point(given));
        const auto gas = solution.gas;
        auto at = solution.at;
        const auto is_empty = rho.mantissa == real(0.0);
        const auto empty = (given.t < k_t_floor && (k_bose || is_empty)) || (is_empty && !k_pairs);
        const auto condensed = k_bose && at.psi >= real(0.0) && gas.net < solution.moved.given_rho;
        const auto linear = is_linear(at);
        flag(solution.moved.failed && !(empty || is_empty), k_no_solution);

        at.psi = select(select(at.psi, -inputs.rest_energy / divisor(at.t), is_empty), k_zero, given.is_saturated);
        // Somewhat further out, ∂rho/∂t still goes nearly as rho, so the same factor moves it.
        const auto nearly_linear = !k_bose && at.has_pairs && at.mu_over_t < real(2.0);
        const auto odd_scale = choose(linear || nearly_linear || is_empty, odd_factor(rho, solution), k_unity);
        const auto small_mu = scale(at.mu_over_t * odd_scale.mantissa * at.t, odd_scale.exponent);
        const auto kinetic_mu = select(at.psi * at.t, k_zero, empty && !(is_empty && k_pairs));
        auto mu = select(kinetic_mu + select(inputs.rest_energy, k_mass, k_pairs), magnitude(small_mu), linear ||
            (is_empty && k_pairs));
        mu = select(mu, inputs.rest_energy, given.is_saturated);

        const auto total = given.total;
        const auto thermal = select(over(choose(given.is_saturated, rho, Scaled{gas.net, gas.exponent}),
            total.exponent), k_zero, empty);
        const auto has_excess = k_bose && (condensed || empty || given.is_saturated);
        const auto excess = Scaled{select(k_zero, total.mantissa - thermal, has_excess), total.exponent};
        return Cell{at, gas, given.t, given.is_conjugate, empty, mu, kinetic_mu, odd_scale, total, excess};
    }

    // Shader only: the C++ header enters here, with the inputs by name.
    FERMIBOSE_FUNCTION void evaluate_species(SpeciesInputs inputs) {
        if (k_given == Given::psi) {
            report(from_psi(inputs), inputs.given, inputs.rest_energy);
        } else if (k_given == Given::mu) {
            report(from_mu(inputs), inputs.given, inputs.rest_energy);
        } else {
            report(from_rho(inputs), inputs.given, inputs.rest_energy);
        }
    }

    // ---- shaders/species_fields.wgsl

    // Stores the fields that were asked for. `given` is the first input, and `rest_energy` the true rest energy.
    FERMIBOSE_FUNCTION void report(Cell cell, real given, real rest_energy) {
        auto gas = cell.gas;
        gas.dpsi_drho = select(gas.dpsi_drho, k_zero, k_bose && cell.condensate.mantissa > real(0.0));
        const auto t = cell.t;
        // What is linear in t in the cold limit is scaled down from the t of `at`.
        const auto evaluated_t = split(cell.at.t);
        const auto own = scaled_of(t);
        const auto ratio = Scaled{own.mantissa / divisor(evaluated_t.mantissa), own.exponent - evaluated_t.exponent};
        const auto cold_factor = choose(k_given != Given::psi && t < cell.at.t, ratio, k_unity);
        const auto charge_sign = select(k_one, -k_one, cell.is_conjugate);
        const auto thermal = select(gas.exponent, real(4.0) * k_psi_floor, cell.empty);
        const auto odd_scale = thermal + cell.odd_scale.exponent;
        const auto net = choose(k_given == Given::rho, cell.rho, Scaled{gas.net * cell.odd_scale.mantissa, odd_scale});
        // With no particles and no antiparticles to fix it, mu has fallen without bound, unless t is 0.
        const auto vacuum = !k_pairs && cell.rho.mantissa == real(0.0);
        const auto kinetic_mu = select(cell.kinetic_mu, -cell.kinetic_mu - real(2.0) * rest_energy, cell.is_conjugate);
        const auto unbounded = k_given != Given::psi && (vacuum || (t <= real(0.0) && kinetic_mu != real(0.0)));
        auto psi = select(k_zero, kinetic_mu / divisor(select(k_one, t, t > real(0.0))), t > real(0.0));
        psi = select(psi, cell.at.psi, k_given == Given::rho && !cell.is_conjugate && t >= cell.at.t);
        psi = select(psi, given, k_given == Given::psi);
        const auto variable = over(variable_at(select(cell.at.psi, mirrored(cell.at), cell.is_conjugate)), k_zero);
        const auto dense = unbounded && kinetic_mu > real(0.0);
        const auto dilute = unbounded && !dense;

        if (wants<Field::psi>) fields.psi = or_limit(Field::psi, psi, unbounded, dense);
        if (wants<Field::t>) fields.t = t;
        if (wants<Field::mu>) fields.mu = or_limit(Field::mu, cell.mu * charge_sign, vacuum && t > real(0.0), false);
        const auto f = variable / divisor(select(k_one, over(cold_factor, k_zero) * over(cold_factor, k_zero),
            kinetic_mu > real(0.0)));
        if (wants<Field::f>) fields.f = or_limit(Field::f, select(f, k_zero, dilute), dense, true);
        if (wants<Field::h>) fields.h = or_limit(Field::h, variable, dilute, true);
        if (wants<Field::p>) fields.p = unscaled(exponents.p, Scaled{gas.p, thermal});
        if (wants<Field::u>) fields.u = unscaled(exponents.u, Scaled{gas.u, thermal});
        if (wants<Field::rho>) fields.rho = unscaled(exponents.rho, times(net, charge_sign));
        if (wants<Field::s>) fields.s = unscaled(exponents.s, Scaled{gas.s * cold_factor.mantissa, thermal +
            cold_factor.exponent});
        if (wants<Field::e>) fields.e = unscaled(exponents.e, plus(Scaled{gas.u, thermal}, times(net, rest_energy)));
        if (wants<Field::rho_plus> || wants<Field::rho_minus> || wants<Field::scalar_density>) {
            const auto minority = choose(k_pairs && !cell.empty, minority_density(cell.at), Scaled{k_zero, thermal});
            const auto majority = choose(k_given == Given::rho, plus(net, minority), Scaled{gas.majority, thermal});
            if (wants<Field::rho_plus>) fields.rho_plus = unscaled(exponents.rho_plus, choose(cell.is_conjugate,
                minority, majority));
            if (wants<Field::rho_minus>) fields.rho_minus = unscaled(exponents.rho_minus, choose(cell.is_conjugate,
                majority, minority));
            const auto moving = choose(k_bose, Scaled{gas.majority, thermal}, majority);
            if (wants<Field::scalar_density>) fields.scalar_density = unscaled(exponents.scalar_density,
                plus(scalar_density(cell.at, moving, minority, rest_energy), cell.condensate));
        }
        if (wants<Field::condensate>) fields.condensate = unscaled(exponents.condensate, times(cell.condensate,
            charge_sign));
        const auto drho_dmu = unscaled(exponents.drho_dmu,
            Scaled{real(1.0) / divisor(gas.dpsi_drho * evaluated_t.mantissa), thermal - evaluated_t.exponent});
        if (wants<Field::drho_dmu>) fields.drho_dmu = or_limit(Field::drho_dmu, drho_dmu, gas.dpsi_drho == real(0.0) &&
            !vacuum, true);
        const auto drho_dt = gas.drho_dt * cell.odd_scale.mantissa * cold_factor.mantissa * charge_sign;
        if (wants<Field::drho_dt>) fields.drho_dt = unscaled(exponents.drho_dt,
            Scaled{drho_dt / divisor(evaluated_t.mantissa), odd_scale + cold_factor.exponent - evaluated_t.exponent});
        if (wants<Field::ds_dt>) fields.ds_dt = unscaled(exponents.ds_dt,
            Scaled{gas.ds_dt / divisor(evaluated_t.mantissa), thermal - evaluated_t.exponent});
        if (wants<Field::cv>) fields.cv = unscaled(exponents.cv, Scaled{gas.cv * cold_factor.mantissa, thermal +
            cold_factor.exponent});
        if (wants<Field::dp_dt>) fields.dp_dt = unscaled(exponents.dp_dt, Scaled{gas.dp_dt * cold_factor.mantissa,
            thermal + cold_factor.exponent});
        if (wants<Field::dp_drho> || wants<Field::ds_drho>) {
            const auto slopes = by_density(cell, gas, cold_factor, vacuum);
            if (wants<Field::dp_drho>) fields.dp_drho = unscaled(exponents.dp_drho, times(slopes.pressure,
                charge_sign));
            const auto is_infinite = unbounded && cell.kinetic_mu <= real(0.0) && !(k_pairs && cell.mu <= real(0.0));
            if (wants<Field::ds_drho>) fields.ds_drho = or_limit(Field::ds_drho, unscaled(exponents.ds_drho,
                times(slopes.entropy, charge_sign)), is_infinite, !cell.is_conjugate);
        }
    }

    // The scalar density of both species, without a condensate. A light particle's is linear in its mass.
    FERMIBOSE_FUNCTION Scaled scalar_density(Potential at, Scaled majority, Scaled minority, real rest_energy) {
        auto sum = times(majority, scalar_share(at.psi, at.t));
        if (k_pairs) {
            sum = plus(sum, times(minority, scalar_share(mirrored(at), at.t)));
        }
        return scaled_product(sum, scaled_of_density(rest_energy));
    }

    // They stay finite where the densities are too small to evaluate, so a classical gas has them in closed form.
    FERMIBOSE_FUNCTION ByDensity by_density(Cell cell, Gas gas, Scaled cold_factor, bool vacuum) {
        const auto at = cell.at;
        const auto t = cell.t;
        const auto odd_scale = choose(vacuum, k_unity, cell.odd_scale);
        const auto ds_drho = rounded(gas.drho_dt * gas.dpsi_drho);
        if (!(cell.empty || (k_given != Given::rho && at.psi < k_classical_psi))) {
            const auto net = choose(k_given == Given::rho, cell.rho, scaled_product(odd_scale, Scaled{gas.net,
                gas.exponent}));
            const auto by_pressure = scaled_product(scaled_product(net, scaled_of(at.t)), Scaled{gas.dpsi_drho,
                -gas.exponent});
            return ByDensity{by_pressure, times(scaled_product(odd_scale, cold_factor), ds_drho)};
        }
        // The net density over the total is tanh(mu/t).
        const auto mu_over_t = select(k_zero, magnitude(at.mu_over_t), at.has_pairs);
        const auto one_minus_ratio = complement(exponential_of(-real(2.0) * mu_over_t));
        const auto net_share = rounded(select(k_one, one_minus_ratio / divisor(real(2.0) - one_minus_ratio),
            at.has_pairs));
        // The mean kinetic energy over t. Classical pairs have t below 1/80.
        const auto mean_energy_over_t = select(ds_drho + at.psi, real(1.5) + real(1.875) * t * (real(1.0) - t),
            at.has_pairs);
        const auto depth = select(k_zero, -cell.kinetic_mu / divisor(select(k_one, t, t > real(0.0))), t > real(0.0));
        const auto entropy = net_share * (mean_energy_over_t + depth) - mu_over_t * (real(1.0) - net_share);
        return ByDensity{times(scaled_product(odd_scale, scaled_of(t)), net_share), times(odd_scale, entropy)};
    }
};

} // namespace fermions

namespace bosons {

struct pressure_fit_terms {
    static constexpr int rows = 8, columns = 9;
    static constexpr double terms[] = {
        -1.3350206834191846e2, -2.424863896609395e0, 7.249079746911912e1, 7.267743430577866e0,
        -1.0965990442147472e1, -1.5197802141096872e0, 2.396531879006858e-1, -2.809602509809821e-1,
        -1.2635559578424704e-1, 1.2200505817507215e2, -4.374090626479608e1, -7.956768633303841e1,
        8.873116699300226e0, 1.414884072085357e1, -2.0662876213509662e-1, -1.9296331718692272e-3,
        1.511800012467802e0, 5.949797564377945e-1, 7.490702534136531e0, 4.553560252460073e1,
        8.23239951841822e0, -1.626177868721038e1, -3.9779611977424167e0, 2.198996630456463e0,
        -1.9164229773002148e0, -5.3710902568932966e0, -2.1216191659479477e0, -3.7819913293855116e1,
        -3.4462093849572e0, 2.1202917220467896e1, 2.035625351374165e0, -1.973689232409626e0,
        -2.395162475674283e0, 6.882285586799725e0, 1.7119597838392394e1, 7.049868997642221e0,
        5.2383666136457485e0, -8.120079231256156e0, -8.878250644408894e0, 4.850739240297514e0,
        -5.570306987750016e-1, 3.8028049057683972e0, -1.8064151571235193e1, -4.772740277169973e1,
        -2.0842159596390985e1, 1.3709096490433668e1, -9.931531822695732e-1, -1.075676913678521e0,
        -3.956467258561929e0, 4.357677931946636e0, -7.63639422339665e0, 3.3729383652784456e1,
        1.0408511087798479e2, 5.043696398951929e1, -1.6944784259509685e1, 6.36222964476892e0,
        2.053512259473912e0, 3.622811016956277e0, -6.391203982976313e0, 1.1020034421026274e1,
        -4.860833538608598e1, -1.530839237551224e2, -8.694734134289094e1, 1.325850341297352e1,
        -5.742168927839737e0, -1.0565602462383588e0, -2.9421226367279303e0, 5.515828509429446e0,
        -9.500568632843901e0, 4.331669849263226e1, 1.3322335360403045e2, 8.22694039847546e1,
    };
};

struct density_fit_terms {
    static constexpr int rows = 9, columns = 9;
    static constexpr double terms[] = {
        3.927438749195454e1, 7.133600660536374e-1, -2.132574951656415e1, -2.1380655388317886e0,
        3.2260365940917732e0, 4.470974702704877e-1, -7.050251941556152e-2, 8.265446299006249e-2,
        3.717199809891712e-2, 4.5430147689765283e2, 2.0081589493499468e1, -2.432542377422988e2,
        -2.8725547300999608e1, 3.62543683911952e1, 5.582451677788276e0, -8.714092794255617e-1,
        6.330332233961213e-1, 3.0655163090652693e-1, 1.332117209210013e3, 1.6037380362488454e2,
        -6.836736020702884e2, -1.1837643833132334e2, 9.730563737357893e1, 1.97739531735839e1,
        -2.6620231766887485e0, -3.829402732645759e-4, 2.0511650884505167e-1, 3.509369456915846e1,
        3.948646330314811e2, 9.727164538081902e1, -1.3338912737306674e2, -3.127836823098726e1,
        1.2965544864562697e1, 1.42389708846622e0, -2.543806966824734e0, -8.692348208954979e-1,
        -4.0237890047322594e2, -1.2249065545406408e1, 2.2252573266423565e2, 3.0460877365465862e1,
        -2.9396820773997742e1, -6.278540818977091e0, 4.229644511636041e0, 7.412069384891767e0,
        2.6708151842276115e0, 2.4604265338217946e1, -1.0504068179863421e2, -4.306161593354458e1,
        4.213387992529292e1, 1.1242115604140569e1, 8.936923509562957e-1, -1.1598354997600676e1,
        -2.5968745363208345e1, -9.928415214392915e0, 5.813185581586869e1, 7.047829353796544e-1,
        -2.2966658789243233e1, -5.314958739242717e0, 8.20395560728632e0, -5.366615200209562e0,
        3.5641019246552816e1, 8.145006627485532e1, 3.230864956314187e1, -2.14568913819732e1,
        1.372189890508779e1, 7.112807277254043e0, 1.5180148669954234e0, -7.13912321761511e0,
        1.2072003676551379e1, -4.517612726380357e1, -1.6545126644471986e2, -7.755507200029213e1,
        1.1495824821882396e1, -6.151430172320835e0, -7.158690678012909e-2, -2.715884621203369e0,
        5.572983162940913e0, -9.584958932040788e0, 4.566645248284652e1, 1.3614379428089316e2,
        9.31839916823542e1,
    };
};

struct slope_edge_terms {
    static constexpr int rows = 1, columns = 8;
    static constexpr double terms[] = {
        -1.8566219292077295e2, -1.8005412667335798e2, -2.4051583180876165e1, 1.446136326118538e1,
        -4.665756983808668e0, -1.0555331578794426e1, -1.9803756933156812e1, 1.9666846315634107e1,
    };
};

struct slope_inner_terms {
    static constexpr int rows = 8, columns = 9;
    static constexpr double terms[] = {
        -3.534694874275909e2, -6.4202405944827365e0, 1.9193174564907736e2, 1.9242589849486098e1,
        -2.903432934682596e1, -4.023877232434389e0, 6.345226747400536e-1, -7.438901669105624e-1,
        -3.345479828902541e-1, -3.968244108862836e3, -1.6671627650945166e2, 2.127302772829186e3,
        2.4797793548806706e2, -3.1745625817934166e2, -4.845994191960535e1, 7.570545650436767e0,
        -5.766828722584502e0, -2.768375031093011e0, -1.2898997688043293e4, -1.2762603268561656e3,
        6.700756433004657e3, 1.0531634516167956e3, -9.667578800739064e2, -1.8218622404714895e2,
        2.546936754002909e1, -5.096350061265824e0, -3.8929337856347113e0, -1.0656412639066635e4,
        -3.4884393724916226e3, 4.817769150428279e3, 1.6820458050407683e3, -5.876256427717665e2,
        -2.2820824073170235e2, 1.217737076928347e1, 1.2715815591135286e1, 2.6535925060204764e0,
        -3.4040460535900843e3, -2.670135941097482e3, 1.053076798440914e3, 1.0221913341257217e3,
        -6.863279693842637e1, -1.1512527843237245e2, -1.8619279894704015e1, -2.4342921711829355e1,
        -9.854192615889074e0, -9.95682287201462e2, -8.904071122633914e2, 2.53733397626164e2,
        2.8163839263075744e2, -2.0491219337779974e1, -4.858032698205723e1, 2.862449101977862e1,
        7.687938182713518e1, 2.9444934181171902e1, -7.09143109055664e2, -2.8975688223988334e2,
        2.603590990811286e2, 9.356325264516748e1, -5.17206498969598e1, -9.530856416834373e0,
        -7.521327973336811e1, -1.6695738986618585e2, -6.731085877725029e1, -3.697896275797543e2,
        -1.7302702186549692e2, 1.3892059377529944e2, 4.906055532783561e1, -1.9786034120536e1,
        -2.3542820361310383e1, 1.7104595414370273e1, 1.6597377168149148e2, 8.914606504881723e1,
    };
};

struct along_x_terms {
    static constexpr int rows = 9, columns = 9;
    static constexpr double terms[] = {
        3.927438749195454e1, 7.133600660536374e-1, -2.132574951656415e1, -2.1380655388317886e0,
        3.2260365940917732e0, 4.470974702704877e-1, -7.050251941556152e-2, 8.265446299006249e-2,
        3.717199809891712e-2, 4.5430147689765283e2, 2.0081589493499468e1, -2.432542377422988e2,
        -2.8725547300999608e1, 3.62543683911952e1, 5.582451677788276e0, -8.714092794255617e-1,
        6.330332233961213e-1, 3.0655163090652693e-1, 1.332117209210013e3, 1.6037380362488454e2,
        -6.836736020702884e2, -1.1837643833132334e2, 9.730563737357893e1, 1.97739531735839e1,
        -2.6620231766887485e0, -3.829402732645759e-4, 2.0511650884505167e-1, 3.509369456915846e1,
        3.948646330314811e2, 9.727164538081902e1, -1.3338912737306674e2, -3.127836823098726e1,
        1.2965544864562697e1, 1.42389708846622e0, -2.543806966824734e0, -8.692348208954979e-1,
        -4.0237890047322594e2, -1.2249065545406408e1, 2.2252573266423565e2, 3.0460877365465862e1,
        -2.9396820773997742e1, -6.278540818977091e0, 4.229644511636041e0, 7.412069384891767e0,
        2.6708151842276115e0, 2.4604265338217946e1, -1.0504068179863421e2, -4.306161593354458e1,
        4.213387992529292e1, 1.1242115604140569e1, 8.936923509562957e-1, -1.1598354997600676e1,
        -2.5968745363208345e1, -9.928415214392915e0, 5.813185581586869e1, 7.047829353796544e-1,
        -2.2966658789243233e1, -5.314958739242717e0, 8.20395560728632e0, -5.366615200209562e0,
        3.5641019246552816e1, 8.145006627485532e1, 3.230864956314187e1, -2.14568913819732e1,
        1.372189890508779e1, 7.112807277254043e0, 1.5180148669954234e0, -7.13912321761511e0,
        1.2072003676551379e1, -4.517612726380357e1, -1.6545126644471986e2, -7.755507200029213e1,
        1.1495824821882396e1, -6.151430172320835e0, -7.158690678012909e-2, -2.715884621203369e0,
        5.572983162940913e0, -9.584958932040788e0, 4.566645248284652e1, 1.3614379428089316e2,
        9.31839916823542e1,
    };
};

struct share_fit_terms {
    static constexpr int rows = 8, columns = 9;
    static constexpr double terms[] = {
        3.37378404e1, 1.08929924e2, -4.52035689e1, -2.52121484e1,
        6.3823312e0, 2.3134127e0, -4.412167e-1, -1.6982e-2,
        2.5139e-3, 1.639132167e2, 5.96237634e1, -7.99744166e1,
        -1.40677707e1, 9.7607727e0, 1.5828149e0, -6.376034e-1,
        1.29619e-2, 5.1099e-3, 1.1499489e2, -2.49081175e1,
        -3.78054507e1, 6.0519112e0, 4.3956643e0, -1.910453e-1,
        -4.765457e-1, 5.73727e-2, 9.8679e-3, 9.8214892e0,
        -1.84179889e1, -3.053416e-1, 5.4692361e0, 7.387186e-1,
        -4.373187e-1, -5.030074e-1, 8.82853e-2, 2.59071e-2,
        -7.0543895e0, -2.3182325e0, 4.3605343e0, 2.3904448e0,
        2.624815e-1, -7.210337e-1, -6.514685e-1, 1.416693e-1,
        6.84293e-2, 7.641502e-1, 1.1874156e0, 2.1828264e0,
        2.516473e-1, -8.253505e-1, -1.2781468e0, -5.775529e-1,
        2.779146e-1, 1.722765e-1, 3.869255e-1, 6.09673e-2,
        1.921025e-1, -8.843467e-1, -6.72663e-1, -4.525212e-1,
        3.596091e-1, 6.858135e-1, 4.179705e-1, -1.649877e-1,
        -8.00691e-2, 8.67433e-2, -1.476626e-1, 1.048849e-1,
        1.356678e-1, 2.324898e-1, 2.428751e-1, -3.360867e-1,
    };
};

struct ln_series_tail_float_terms {
    static constexpr int rows = 1, columns = 4;
    static constexpr double terms[] = {
        2.222222222222222e-1, 2.857142857142857e-1, 4e-1, 6.666666666666666e-1,
    };
};

struct ln_series_tail_double_terms {
    static constexpr int rows = 1, columns = 9;
    static constexpr double terms[] = {
        1.0526315789473684e-1, 1.1764705882352941e-1, 1.3333333333333333e-1, 1.5384615384615385e-1,
        1.8181818181818182e-1, 2.222222222222222e-1, 2.857142857142857e-1, 4e-1,
        6.666666666666666e-1,
    };
};

struct boson_guess_terms {
    static constexpr int rows = 1, columns = 9;
    static constexpr double terms[] = {
        1.5247428e2, 6.9427e1, -9.6697278e1, -4.0175816e1,
        2.4247642e1, 9.940495e0, -3.9349998e0, -2.035126e0,
        1.8921886e0,
    };
};

struct nodes_terms {
    static constexpr int rows = 29, columns = 2;
    static constexpr double terms[] = {
        1e-3, 1.0000005000001665e-6, 1.3498588075760033e-3, 1.8221204604499788e-6,
        1.8221188003905093e-3, 3.3201224343308384e-6, 2.4596031111569503e-3, 6.049665763567072e-6,
        3.3201169227365483e-3, 1.1023237136073604e-5, 4.481689070338067e-3, 2.0085738638934954e-5,
        6.049647464412949e-3, 3.659890416723042e-5, 8.166169912567654e-3, 6.668855462372632e-5,
        1.1023176380641608e-2, 1.2151780020853933e-4, 1.4879731724872843e-2, 2.2143092841377563e-4,
        2.008553692318768e-2, 4.0351018183287714e-4, 2.7112638920657905e-2, 7.353654379260431e-4,
        3.659823444367801e-2, 1.340328202421362e-3, 4.940244910553021e-2, 2.4435826710332404e-3,
        6.66863310409252e-2, 4.456969623170146e-3, 9.001713130052189e-2, 8.136002766776989e-3,
        1.2151041751873498e-1, 1.487431938963796e-2, 1.6402190729990188e-1, 2.7268344067934682e-2,
        2.2140641620418727e-1, 5.024219674398489e-2, 2.988674009670605e-1, 9.343238248494232e-2,
        4.0342879349273547e-1, 1.7674810557510495e-1, 5.445719101259295e-1, 3.4522134097929735e-1,
        7.350951892419736e-1, 7.166332112865573e-1, 9.922747156050269e-1, 1.676765362374862e0,
        1.3394307643944192e0, 5.013907914576849e0, 1.8080424144560652e0, 2.5285497795319234e1,
        2.440601977624502e0, 3.852705432419865e2, 3.294468075283845e0, 5.171486598798562e4,
        4.4470667476998615e0, 3.879560647207726e8,
    };
};

struct hot_boson_series_terms {
    static constexpr int rows = 5, columns = 4;
    static constexpr double terms[] = {
        1.002008392826082e0, 3.5070293748912866e0, 2.191893359307054e0, 2.1918933593070541e-1,
        0e0, -7.562619580364423e-1, -1.2604365967274036e0, -2.363318618863882e-1,
        0e0, 0e0, 5.18463877571685e-1, 2.592319387858425e-1,
        0e0, 0e0, 0e0, -3.0051422578989856e-1,
        0e0, 0e0, -3.333333333333333e-1, 5e-1,
    };
};

// The shaders, for one cell. With exponents, the fields are mantissas, and the inputs are those of `SpeciesInputs`.
template <class real, EvalGiven mode, EvalField wanted, bool has_exponents, bool has_mass> struct Kernel {
    using Given = EvalGiven;
    using Field = EvalField;
    using Scaled = detail::Scaled<real>;

    static constexpr bool k_double = sizeof(real) > 4;
    static constexpr Given k_given = mode;
    static constexpr bool k_has_exponents = has_exponents, k_has_mass = has_mass;
    static constexpr real k_mass = has_mass ? 1 : 0;
    static constexpr bool k_wants_drho_dt = has_any<wanted, fields_that_read_drho_dt>;
    static constexpr bool k_wants_dpsi_drho = has_any<wanted, fields_that_read_dpsi_drho>;
    static constexpr real k_fit_root_a = real(1.1917633993373014e0);
    static constexpr real k_fit_b = real(3.897e-1);
    static constexpr bool k_integrates_near_condensation = true;
    using k_pressure_fit = pressure_fit_terms;
    static constexpr real k_share_scale = real(8.390927264220949e-1);
    static constexpr real k_slope_corner = real(0e0);
    using k_density_fit = density_fit_terms;
    using k_slope_edge = slope_edge_terms;
    using k_slope_inner = slope_inner_terms;
    using k_along_x = along_x_terms;
    static constexpr int k_corrections = 0;
    using k_share_fit = share_fit_terms;
    static constexpr real k_epsilon = real(k_double ? 2.220446049250313e-16 : 1.1920928955078125e-7);
    static constexpr real k_smallest_normal = real(k_double ? 2.2250738585072014e-308 : 1.1754943508222875e-38);
    static constexpr real k_exponent_range = real(k_double ? 1.022e3 : 1.26e2);
    static constexpr real k_ln2_high = real(k_double ? 6.931471803691238e-1 : 6.93359375e-1);
    static constexpr real k_ln2_low = real(k_double ? 1.9082149292705877e-10 : -2.1219444005469057e-4);
    static constexpr real k_psi_floor = real(-4e3);
    static constexpr real k_psi_cold = real(1e9);
    static constexpr real k_t_floor = real(k_double ? 1e-280 : 1e-34);
    static constexpr real k_pair_gap = real(k_double ? 3.8e1 : 2.2e1);
    static constexpr real k_quadrature_error = real(k_double ? 2e-13 : 3e-7);
    static constexpr real k_probe = real(k_double ? 1e-3 : 4e-2);
    static constexpr real k_density_tolerance = real(k_double ? 8e-12 : 2.5e-5);
    static constexpr real k_move_tolerance = real(k_double ? 3e-6 : 2.5e-5);
    static constexpr real k_condensation_reach = real(3.125e-2);
    static constexpr real k_node_step = real(6e-1);
    static constexpr real k_missing_nodes = real(-3.864999010434619e-1);
    static constexpr int k_boson_steps = 4;
    static constexpr int k_boson_pair_steps = 6;
    using k_exp_series = typename ByPrecision<real, exp_series_float_terms, exp_series_double_terms>::Type;
    using k_ln_series = typename ByPrecision<real, ln_series_float_terms, ln_series_double_terms>::Type;
    using k_ln_series_tail = typename ByPrecision<real, ln_series_tail_float_terms, ln_series_tail_double_terms>::Type;
    using k_boson_guess = boson_guess_terms;
    static constexpr int k_node_count = 29;
    using k_nodes = nodes_terms;
    using k_hot_boson_series = hot_boson_series_terms;
    static constexpr real k_psi_min = real(-7.000006999999999e2);
    static constexpr real k_psi_max = real(1.0000009999999999e12);
    static constexpr real k_t_min = real(9.99999000001e-13);
    static constexpr real k_t_max = real(1.0000009999999999e12);
    static constexpr real k_mu_max = real(1.001e24);
    static constexpr real k_rho_max_log2 = real(2.38e2);
    static constexpr real k_classical_psi = real(-1e2);
    static constexpr real k_rough_exp2_1 = real(7.036e-1);
    static constexpr real k_rough_exp2_2 = real(2.426e-1);
    static constexpr real k_mu_over_t_floor = real(1e-18);
    static constexpr real k_occupation_margin_log2 = real(3.5e0);
    static constexpr real k_degenerate_occupation = real(1e1);
    static constexpr real k_degenerate_density_log2 = real(1.85e1);
    static constexpr real k_fermion_curvature = real(7e0);
    static constexpr real k_boson_curvature = real(1.3e1);
    static constexpr real k_integral_error = real(1.5e-1);
    static constexpr bool k_bose = true;
    static constexpr bool k_wants_net = true;
    static constexpr int k_good = 0;
    static constexpr int k_invalid_input = 1;
    static constexpr int k_out_of_domain = 2;
    static constexpr int k_no_solution = 3;
    static constexpr int k_floored = 7;
    static constexpr int k_two_states = 10;
    static constexpr int k_capped = 11;

    static_assert(real(0.5) != 0 && (sizeof(real) == 4 || sizeof(real) == 8), "the first argument is a float or a double");

    using vec2 = Vector2<real>;
    using vec3 = Vector3<real>;
    using Jet = detail::Jet<real>;

    template <Field fields> static constexpr bool wants = has_any<wanted, fields>;

    static constexpr real k_zero = 0, k_one = 1;
    static constexpr bool k_minority_goes_first = FERMIBOSE_CARD;

    AlongX<real, k_along_x> along_x{};
    // The fields that are infinite as a true limit, and by no overflow.
    Field infinite_fields{};

    // Rounds an input to this precision. One that is too small keeps its sign, so that it can be judged.
    template <class Wide> FERMIBOSE_FUNCTION real narrowed(Wide x) {
        const real narrow = real(x), least = with_bits_of<real>(typename Bits<real>::Word(1));
        flag(is_finite(x) && !is_finite(narrow), k_out_of_domain);
        return sizeof(Wide) <= sizeof(real) || x == 0 || narrow != 0 ? narrow : is_negative(x) ? -least : least;
    }

    FERMIBOSE_FUNCTION void set_along_x(real y) { along_x.set(y); }

    FERMIBOSE_FUNCTION vec3 at_x(real x) { return along_x.at(x); }

    FERMIBOSE_FUNCTION real or_limit(Field field, real value, bool infinite, bool positive) {
        infinite_fields = infinite_fields | (infinite ? field : Field{});
        return or_infinity(value, infinite, positive);
    }

    // eˣ = 2^exponent (1 + reduced + tail).
    struct Exponential {
        real exponent;
        real reduced;
        real tail;
    };

    // Where a state is wanted, by the density of the particles less that of the antiparticles.
    struct AtDensity {
        // It may be zero only if `has_pairs`.
        Scaled rho;
        real t;
        // Whether antiparticles count.
        bool has_pairs;
    };

    // Second derivatives of the pressure, per particle, in forms that neither degeneracy nor dilution cancels.
    struct SecondDerivatives {
        // ∂psi/∂ln rho at fixed t.
        real dpsi_dlnrho;
        // ∂ln rho/∂ln t at fixed mu.
        real dlnrho_dlnt;
        real cv;
        // At fixed rho.
        real dp_dt;
    };

    // The thermodynamics of particles alone, or of antiparticles alone. rho, p, u and s are per volume.
    struct State {
        real psi;
        // The binary exponent that rho, p, u and s share.
        real exponent;
        real rho;
        real p;
        real u;
        real s;
        SecondDerivatives second;
    };

    // y = g/(1 + g), and the factor (g(1 + g))^(3/2) that all densities share.
    struct Relativity {
        real y;
        real one_minus_y;
        Scaled volume;
    };

    // A reduced density: one in units of (g(1 + g))^(3/2), the volume that thermal momenta fill. y = g/(1 + g).
    struct Reduced {
        Scaled density;
        real y;
        real one_minus_y;
    };

    // A point at which to evaluate a gas.
    struct Potential {
        real psi;
        // mu/t, at least MU_OVER_T_FLOOR in size. It holds the digits that psi = (mu − 1)/t loses in a hot, thin plasma.
        real mu_over_t;
        real t;
        // Whether antiparticles count.
        bool has_pairs;
    };

    // A whole gas. The densities share one binary exponent.
    struct Gas {
        real exponent;
        // The density of the more numerous species, and that less the other's.
        real majority;
        real net;
        // The pressure, the energy less the rest energy of `net`, and the entropy.
        real p;
        real u;
        real s;
        // 1/(t ∂net/∂mu), whose exponent is the opposite of the others'.
        real dpsi_drho;
        // t ∂net/∂t and t ∂s/∂t at fixed mu.
        real drho_dt;
        real ds_dt;
        real cv;
        // ∂p/∂t at fixed net density.
        real dp_dt;
    };

    // The net density of boson pairs at t ≥ 1 is mu t² (regular − π √(1 − mu²)/t), by Haber & Weldon's expansion.
    struct HotBosons {
        real regular;
        // ∂regular/∂mu².
        real by_mu_squared;
        // ∂(t² regular)/∂ln t, over t².
        real by_t;
    };

    // What the move did.
    struct Move {
        // The given density over the gas's power of two.
        real given_rho;
        real psi_step;
        // Whether the state was too far off.
        bool failed;
    };

    // The gas at a given density. The move leaves `net`, `mu_over_t` and what is odd in mu as they were evaluated.
    struct Solution {
        Potential at;
        Gas gas;
        Move moved;
    };

    // x = 1/(1 + h).
    struct Degeneracy {
        real psi;
        Scaled x;
        real one_minus_x;
    };

    // A degeneracy and a temperature, in the variables of the pressure polynomial.
    struct Point {
        real psi;
        real x;
        real one_minus_x;
        real y;
        real one_minus_y;
        // W = x g^(5/2) (1 + g)^(3/2), and W/t, over 2^exponent.
        real energy_scale;
        real number_scale;
        real exponent;
    };

    // Densities are reduced and over 2^x.exponent; a species then has x R(x), with R from `at_x`.
    struct DensitySearch {
        real given_rho;
        Scaled x;
        // 2^x.exponent, and the mantissa at which x is 1.
        real unit;
        real x_at_condensation;
    };

    struct SpeciesInputs {
        // psi, mu or rho.
        real given;
        real t;
        // Only in a job with exponents, whose third column is one of these: the binary exponent of a given rho, or a given |mu|
        // less the rest energy.
        real rho_exponent;
        real kinetic_mu;
        // The particle's true rest energy. It is below MASS where that stands in for a lighter one.
        // Shader only: Rust reads it apart, by `BlockInputs::rest_energy`.
        real rest_energy;
    };

    // A checked cell of given density.
    struct GivenDensity {
        // What is solved for, which is all of `total` unless the cell is `is_saturated`.
        Scaled rho;
        Scaled total;
        real t;
        bool is_conjugate;
        // Boson pairs that are lighter than MASS condense at a lower density.
        bool is_saturated;
    };

    // A checked cell: where its gas is evaluated, and how the results there map to the cell's own. Shader only: Rust passes
    // the gas apart, and has `rho` and `condensate` as one `density` that may be absent.
    struct Cell {
        Potential at;
        Gas gas;
        // The cell's t, which is below that of `at` in the cold limit.
        real t;
        // Whether antiparticles are the majority species.
        bool is_conjugate;
        // Whether there is no thermal gas at all.
        bool empty;
        // |mu|, and |mu| less the mass.
        real mu;
        real kinetic_mu;
        // Scales what is odd in mu from the mu of `at` to the cell's.
        Scaled odd_scale;
        // |rho| and the condensate in it, if the density was given.
        Scaled rho;
        Scaled condensate;
    };

    // ∂p/∂|rho| and ∂s/∂|rho| at fixed t.
    struct ByDensity {
        Scaled pressure;
        Scaled entropy;
    };

    const bool k_pairs;
    // Only the wanted ones are ever written or read.
    EvalState<real> fields, exponents{};

    FERMIBOSE_FUNCTION explicit Kernel(bool pairs) : k_pairs(pairs) {}

    template <class P> FERMIBOSE_FUNCTION real term_at(P, int index) {
        static constexpr Table<real, P> table;
        return table.terms[index];
    }

    // What to store of a density: its value, or its mantissa with the exponent put aside.
    FERMIBOSE_FUNCTION real unscaled(real &exponent, Scaled density) {
        exponent = density.exponent;
        return has_exponents ? density.mantissa : scale(density.mantissa, density.exponent);
    }

    // ---- shaders/numerics/statuses.wgsl

    int status{};

    // Gives the cell a status, if it has none yet.
    FERMIBOSE_FUNCTION void flag(bool condition, int code) {
        status = select(status, code, condition && (status == k_good));
    }

    // Puts a harmless number in a bad cell, so that it costs no time.
    FERMIBOSE_FUNCTION real good_or(real value, real harmless) {
        return select(harmless, value, status == k_good);
    }

    // Whether the cell has all its fields.
    FERMIBOSE_FUNCTION bool has_results() {
        return (status == k_good) || (status == k_floored) || (status == k_capped) || (status == k_two_states);
    }

    // ---- shaders/numerics/scaled.wgsl

    // Splits a positive normal number. Any smaller one counts as zero.
    FERMIBOSE_FUNCTION Scaled scaled_of(real value) {
        const auto parts = split(value);
        return Scaled{select(parts.mantissa, k_zero, value < k_smallest_normal), parts.exponent};
    }

    // The same, but zero has an exponent below that of any gas.
    FERMIBOSE_FUNCTION Scaled scaled_of_density(real value) {
        return choose(value < k_smallest_normal, Scaled{k_zero, real(2.0) * k_psi_floor}, split(value));
    }

    // The mantissa that a number has with another exponent.
    FERMIBOSE_FUNCTION real over(Scaled number, real exponent) {
        return scale(number.mantissa, number.exponent - exponent);
    }

    // The same for an exponent that is not far below its own.
    FERMIBOSE_FUNCTION real over_near(Scaled number, real exponent) {
        return number.mantissa * flushed_pow2(number.exponent - exponent);
    }

    FERMIBOSE_FUNCTION Scaled times(Scaled number, real factor) {
        return Scaled{number.mantissa * factor, number.exponent};
    }

    FERMIBOSE_FUNCTION Scaled scaled_product(Scaled first, Scaled second) {
        return Scaled{rounded(first.mantissa * second.mantissa), first.exponent + second.exponent};
    }

    // The sum of two that are not negative. If the second is zero, its exponent does not count.
    FERMIBOSE_FUNCTION Scaled plus(Scaled first, Scaled second) {
        const auto exponent = select(greater(first.exponent, second.exponent), first.exponent,
            second.mantissa <= real(0.0));
        return Scaled{over(first, exponent) + over(second, exponent), exponent};
    }

    FERMIBOSE_FUNCTION Scaled choose(bool condition, Scaled yes, Scaled no) {
        return Scaled{select(no.mantissa, yes.mantissa, condition), select(no.exponent, yes.exponent, condition)};
    }

    // Two to a power, or zero if that is below the range of normal numbers.
    FERMIBOSE_FUNCTION real flushed_pow2(real exponent) {
        return pow2(greater(exponent, -k_exponent_range - real(1.0)));
    }

    // Two to a power that is at most 0, held above underflow: for terms that are added to numbers of order one.
    FERMIBOSE_FUNCTION real small_pow2(real exponent) {
        return pow2(greater(exponent, -real(0.5) * k_exponent_range));
    }

    // ---- shaders/numerics/elementary.wgsl

    static constexpr real k_pi = real(3.141592653589793);

    static constexpr real k_ln_2 = real(0.6931471805599453);

    static constexpr real k_log2_e = real(1.4426950408889634);

    static constexpr real k_sqrt_2 = real(1.4142135623730951);

    static constexpr real k_e = real(2.718281828459045);

    FERMIBOSE_FUNCTION Exponential exponential_of(real x) {
        const auto exponent = nearest(x * k_log2_e);
        const auto reduced = rounded(x - exponent * k_ln2_high) - exponent * k_ln2_low;
        return Exponential{exponent, reduced, reduced * reduced * horner(reduced, k_exp_series{})};
    }

    FERMIBOSE_FUNCTION real exponential_mantissa(Exponential e) {
        return e.reduced + e.tail + real(1.0);
    }

    // 1 − eˣ for x ≤ 0, accurate near 0.
    FERMIBOSE_FUNCTION real complement(Exponential e) {
        return select(-(e.reduced + e.tail), real(1.0) - exponential_mantissa(e) * small_pow2(e.exponent),
            e.exponent < real(0.0));
    }

    // (k, s) such that x = 2ᵏ (1 + s)/(1 − s).
    FERMIBOSE_FUNCTION vec2 ln_parts(real x) {
        const auto parts = split(x * k_sqrt_2);
        return vec2(parts.exponent, (parts.mantissa - k_sqrt_2) / divisor(parts.mantissa + k_sqrt_2));
    }

    // k ln 2 + 2 atanh s.
    FERMIBOSE_FUNCTION real ln_of_parts(vec2 parts) {
        return parts.x * k_ln_2 + parts.y * horner(parts.y * parts.y, k_ln_series{});
    }

    // 2ˣ to 0.3% for x within the range of normal numbers, for starting guesses.
    FERMIBOSE_FUNCTION real rough_exp2(real x) {
        const auto whole = nearest(x);
        return pow2(whole) * (real(1.0) + (x - whole) * (k_rough_exp2_1 + k_rough_exp2_2 * (x - whole)));
    }

    // ---- shaders/gas/state.wgsl

    FERMIBOSE_FUNCTION Relativity relativity_of(real g) {
        const auto total = g + k_mass;
        const auto inverse = real(1.0) / divisor(total);
        const auto y = rounded(g * inverse);
        auto side = split(total * root_of(y));
        // This form need not wait for y. Its square could leave the range in f32, or with no mass.
        if (k_double && k_has_mass) {
            side = split(root_of(g * total));
        }
        return Relativity{y, inverse * k_mass, Scaled{side.mantissa * side.mantissa * side.mantissa,
            side.exponent * real(3.0)}};
    }

    FERMIBOSE_FUNCTION Reduced reduced_of(AtDensity point, real g_scale, real factor) {
        const auto relativity = relativity_of(point.t * g_scale);
        const auto mantissa = rounded(point.rho.mantissa / divisor(relativity.volume.mantissa * factor));
        const auto density = Scaled{mantissa, point.rho.exponent - relativity.volume.exponent};
        return Reduced{density, relativity.y, relativity.one_minus_y};
    }

    // ---- shaders/gas/potential.wgsl

    FERMIBOSE_FUNCTION Potential potential_of(real psi, real mu_over_t, real t) {
        // By how many e-folds the antiparticles are rarer, at least.
        const auto rarity = real(2.0) * mu_over_t - greater(psi, k_zero);
        return Potential{psi, greater(mu_over_t, k_mu_over_t_floor), t, k_pairs && rarity < k_pair_gap};
    }

    FERMIBOSE_FUNCTION Potential potential_of_psi(real psi, real t, bool has_pairs) {
        auto at = potential_of(psi, psi + k_mass / divisor(t), t);
        at.has_pairs &= has_pairs;
        return at;
    }

    // The same for a psi that a linear move is to correct, so that mu may be just below 0.
    FERMIBOSE_FUNCTION Potential potential_near_psi(real psi, real t, bool has_pairs) {
        auto at = potential_of_psi(psi, t, has_pairs);
        const auto mu_over_t = psi + k_mass / divisor(t);
        at.mu_over_t = select(at.mu_over_t, mu_over_t, mu_over_t < -k_mu_over_t_floor);
        return at;
    }

    // Whether mu is so near 0 that psi has lost the digits of mu/t. The net density is nearly linear there, which gives
    // them back.
    FERMIBOSE_FUNCTION bool is_linear(Potential at) {
        return at.has_pairs && at.mu_over_t < real(0.5) && (!k_bose || at.mu_over_t * at.t < real(0.5) * k_mass);
    }

    // The psi of the minority species, whose mu is the opposite: −psi − 2/t.
    FERMIBOSE_FUNCTION real mirrored(Potential at) {
        return -at.psi - real(2.0) * (k_mass / divisor(at.t));
    }

    // Whether antiparticles may count at this net density, judged from exponents alone.
    FERMIBOSE_FUNCTION bool has_pairs_at_density(Scaled rho, real t) {
        // A lower bound on ln(rho/thermal density), and so on psi. Antiparticles are rarer by 2 psi + 2/t e-folds.
        const auto ln_occupation = (rho.exponent - real(1.5) * split(t * (t + k_mass)).exponent -
            k_occupation_margin_log2) * k_ln_2;
        // With no net density they count however cold it is.
        const auto counts = (k_mass < t * (real(0.5) * k_pair_gap - lesser(ln_occupation, k_zero))) ||
            (rho.mantissa <= real(0.0));
        const auto densest = real(3.0) * split(t).exponent + k_degenerate_density_log2;
        const auto is_degenerate = (ln_occupation > k_degenerate_occupation) || (rho.exponent >= densest);
        return k_pairs && counts && (k_bose || !is_degenerate);
    }

    // ---- shaders/gas/totals.wgsl

    // A gas with no antiparticles.
    FERMIBOSE_FUNCTION Gas gas_of_one_species(State state) {
        const auto rho = state.rho;
        const auto own = state.second;
        return Gas{
            state.exponent, rho, rho, state.p, state.u, state.s,
            rounded(own.dpsi_dlnrho / divisor(rho)), rounded(rho * own.dlnrho_dlnt),
            rho * (own.dlnrho_dlnt * own.dpsi_dlnrho * own.dlnrho_dlnt + own.cv), rho * own.cv, rho * own.dp_dt,
        };
    }

    // ---- shaders/gas/hot_bosons.wgsl

    FERMIBOSE_FUNCTION HotBosons hot_bosons_of(real mu_squared, real t) {
        const auto over_t2 = real(1.0) / divisor(t * t);
        const auto ratio = over_t2 * (real(0.25) / (k_pi * k_pi));
        const auto sums = uncentred_jet(k_hot_boson_series{}, ratio, mu_squared);
        const auto leading = real(2.0) * k_pi * k_pi / real(3.0);
        return HotBosons{sums.value * over_t2 + leading, sums.y * over_t2, real(2.0) * (leading -
            ratio * sums.x * over_t2)};
    }

    // Replaces the net density and its derivatives by the series', where t ≥ 1.
    FERMIBOSE_FUNCTION void refine_hot_bosons(Gas &gas, Potential at) {
        const auto mu = at.mu_over_t * at.t * k_mass;
        const auto c = root_of(magnitude(at.psi * at.t) * (mu + real(1.0)));
        const auto series = hot_bosons_of(mu * mu, at.t);
        const auto common_factor = scale(at.t * at.t, -gas.exponent);
        const auto pi_over_t = k_pi / divisor(at.t);
        const auto by_mu = real(2.0) * mu * mu * series.by_mu_squared + series.regular;
        gas.net = common_factor * mu * (series.regular - c * pi_over_t);
        gas.drho_dt = common_factor * mu * (series.by_t - c * pi_over_t);
        gas.dpsi_drho = c / divisor(greater(common_factor * at.t * (c * by_mu + pi_over_t * (mu * mu - c * c)),
            k_smallest_normal));
        gas.cv = gas.ds_dt - gas.drho_dt * gas.drho_dt * gas.dpsi_drho;
        gas.dp_dt = gas.s - gas.net * rounded(gas.drho_dt * gas.dpsi_drho);
    }

    // psi of a pair gas at t ≥ 1. With c = √(1 − mu²), each step solves 1 − c² = (net/slope(c))², linearised on the right.
    FERMIBOSE_FUNCTION real psi_of_hot_pairs(Scaled rho, real t) {
        const auto net = lesser(scale(rho.mantissa / divisor(t * t), rho.exponent), real(100.0));
        auto c = k_zero;
        for (auto count = 0; count < k_boson_pair_steps; count++) {
            const auto series = hot_bosons_of(real(1.0) - c * c, t);
            const auto over_slope = real(1.0) / divisor(series.regular - c * k_pi / divisor(t));
            const auto square = net * net * over_slope * over_slope;
            const auto linear_term = square * over_slope * (real(2.0) * c * series.by_mu_squared + k_pi / divisor(t));
            const auto constant_term = greater(real(1.0) - square + real(2.0) * linear_term * c, k_zero);
            c = lesser(constant_term / divisor(greater(linear_term + root_of(linear_term * linear_term +
                constant_term), k_smallest_normal)), k_one);
        }
        const auto mu = net / divisor(hot_bosons_of(real(1.0) - c * c, t).regular - c * k_pi / divisor(t));
        return -c * c / divisor((mu + real(1.0)) * t);
    }

    // ---- shaders/gas/condensation.wgsl

    // Up to ten nodes from `first` on, in a loop short enough to be unrolled. Shader only: Rust has this loop in
    // `susceptibility`.
    FERMIBOSE_FUNCTION real sum_of_nodes(int first, real minus_psi, real expm1_of_psi, real pole_strength,
        Relativity relativity) {
        auto sum = k_zero;
        for (auto node = first; node < clamp(k_node_count, first, first + 10); node++) {
            const auto root = term_at(k_nodes{}, 2 * node);
            const auto expm1_of_z = term_at(k_nodes{}, 2 * node + 1);
            const auto z = root * root;
            const auto span = relativity.y * z + real(2.0) * relativity.one_minus_y;
            const auto over_occupation = expm1_of_psi * (expm1_of_z + real(1.0)) + expm1_of_z;
            const auto integrand = (real(2.0) * z * relativity.y * span +
                relativity.one_minus_y * relativity.one_minus_y) / divisor(root_of(span) * over_occupation);
            sum += (integrand - pole_strength / divisor(minus_psi + z)) * root * k_node_step;
        }
        return sum;
    }

    // ∂rho/∂psi over (t (t + MASS))^(3/2), at psi = −depth.
    FERMIBOSE_FUNCTION real susceptibility(real minus_psi, Relativity relativity) {
        const auto e = exponential_of(minus_psi);
        const auto expm1_of_psi = rounded(e.reduced + e.tail);
        const auto pole_strength = rounded(relativity.one_minus_y * root_of(relativity.one_minus_y) * (real(1.0) / k_sqrt_2));
        auto sum = sum_of_nodes(0, minus_psi, expm1_of_psi, pole_strength, relativity);
        sum += sum_of_nodes(10, minus_psi, expm1_of_psi, pole_strength, relativity);
        sum += sum_of_nodes(20, minus_psi, expm1_of_psi, pole_strength, relativity);
        return pole_strength * (k_pi / divisor(root_of(minus_psi)) + k_missing_nodes) + sum;
    }

    // Replaces the `majority` species' part in the gas's dpsi_drho, cv and dp_dt. Hot pairs have a series of their own.
    FERMIBOSE_FUNCTION void integrate_near_condensation(Gas &gas, State majority, Potential at) {
        if (!is_negative(at.psi) || at.psi <= -real(2.0) * k_condensation_reach || (at.has_pairs && at.t >= k_mass)) {
            return;
        }
        const auto minus_psi = greater(-at.psi, k_smallest_normal);
        const auto relativity = relativity_of(at.t);
        auto drho_dpsi = scale(susceptibility(minus_psi, relativity) * relativity.volume.mantissa,
            relativity.volume.exponent - gas.exponent);
        const auto fitted = majority.rho / divisor(greater(majority.second.dpsi_dlnrho, k_smallest_normal));
        const auto fading = minus_psi * (real(1.0) / k_condensation_reach) - real(1.0);
        if (fading > real(0.0)) {
            drho_dpsi += fading * (fitted - drho_dpsi);
        }
        // The gas's ∂rho/∂psi is the sum of its two species'. So what it has beyond the fitted majority is the minority's.
        if (at.has_pairs && gas.dpsi_drho > real(0.0)) {
            drho_dpsi += rounded(real(1.0) / divisor(gas.dpsi_drho) - fitted);
        }
        gas.dpsi_drho = rounded(real(1.0) / divisor(drho_dpsi));
        gas.cv = gas.ds_dt - gas.drho_dt * gas.drho_dt * gas.dpsi_drho;
        gas.dp_dt = gas.s - gas.net * rounded(gas.drho_dt * gas.dpsi_drho);
    }

    // ---- shaders/gas/pairs.wgsl

    FERMIBOSE_FUNCTION Gas gas_at(Potential at) {
        return gas_with(at, degeneracy_of_psi(at.psi));
    }

    // The whole gas, given the degeneracy of its majority species.
    FERMIBOSE_FUNCTION Gas gas_with(Potential at, Degeneracy degeneracy) {
        // Whichever species is second finds the polynomial's terms loaded. A card's compiler would keep all of those in
        // registers for a minority that came second. A CPU is quicker where no branch comes before the majority.
        State minority{};
        if (k_minority_goes_first && k_pairs && at.has_pairs) {
            minority = minority_state_at(at);
        }
        const auto majority = state_of(degeneracy, at.t);
        auto gas = gas_of_one_species(majority);
        if (k_pairs && at.has_pairs) {
            if (!k_minority_goes_first) {
                minority = minority_state_at(at);
            }
            add_antiparticles(gas, at, majority.second, minority);
            if (k_bose && at.t >= k_mass) {
                refine_hot_bosons(gas, at);
            }
        }
        if (k_integrates_near_condensation && k_wants_dpsi_drho) {
            integrate_near_condensation(gas, majority, at);
        }
        return gas;
    }

    // The density of the minority species, even where it does not count.
    FERMIBOSE_FUNCTION Scaled minority_density(Potential at) {
        const auto state = state_at(mirrored(at), at.t);
        return Scaled{state.rho, state.exponent};
    }

    // Adds the minority species to a gas of the majority alone.
    FERMIBOSE_FUNCTION void add_antiparticles(Gas &gas, Potential at, SecondDerivatives of_majority, State minority) {
        const auto weight = flushed_pow2(minority.exponent - gas.exponent);
        const auto rho_plus = gas.majority;
        const auto rho_minus = weight * minority.rho;
        const auto of_minority = minority.second;
        gas.net = select(rho_plus - rho_minus, net_density(at, rho_plus, rho_minus, of_majority, of_minority),
            k_wants_net);
        auto dlnrho_dlnt_difference = of_majority.dlnrho_dlnt - of_minority.dlnrho_dlnt;
        // Near mu = 0 that difference cancels. It is linear in mu there, so it is scaled from a small mu/t, the probe.
        if (k_wants_drho_dt && at.mu_over_t < k_probe) {
            const auto above = state_at(k_probe - k_mass / divisor(at.t), at.t).second;
            const auto below = state_at(-k_probe - k_mass / divisor(at.t), at.t).second;
            dlnrho_dlnt_difference = (above.dlnrho_dlnt - below.dlnrho_dlnt) * at.mu_over_t * (real(1.0) / k_probe);
        }
        // Each species' −∂mu/∂t at fixed density; the pairs that heat makes follow from their sum.
        const auto minority_ds_drho = of_minority.dlnrho_dlnt * of_minority.dpsi_dlnrho;
        const auto ds_drho = of_majority.dlnrho_dlnt * of_majority.dpsi_dlnrho + minority_ds_drho;
        const auto over_weighted_sum = real(1.0) / divisor(greater(rho_plus * of_minority.dpsi_dlnrho +
            rho_minus * of_majority.dpsi_dlnrho, k_smallest_normal));
        const auto pair_creation = rho_plus * over_weighted_sum * rho_minus * ds_drho;

        gas.p += weight * minority.p;
        gas.u += real(2.0) * k_mass * rho_minus + weight * minority.u;
        gas.s += weight * minority.s;
        gas.dpsi_drho = of_majority.dpsi_dlnrho * of_minority.dpsi_dlnrho * over_weighted_sum;
        gas.drho_dt = gas.net * of_majority.dlnrho_dlnt + rho_minus * dlnrho_dlnt_difference;
        gas.ds_dt += rho_minus * (minority_ds_drho * of_minority.dlnrho_dlnt + of_minority.cv);
        gas.cv += rho_minus * of_minority.cv + pair_creation * ds_drho;
        gas.dp_dt += rho_minus * of_minority.dp_dt + pair_creation * (of_majority.dpsi_dlnrho +
            of_minority.dpsi_dlnrho);
    }

    // The difference of two densities that may agree to every digit.
    //
    // Where they are close, ln(plus/minus) is the integral of ∂ln rho/∂psi over psi: the trapezoid rule, with an estimate of
    // the curvature from the polylogarithm's series. That fades into the subtraction as its own error nears rounding.
    FERMIBOSE_FUNCTION real net_density(Potential at, real rho_plus, real rho_minus, SecondDerivatives of_majority,
        SecondDerivatives of_minority) {
        const auto mu_over_t = lesser(at.mu_over_t, real(10.0));
        const auto majority_slope = greater(of_majority.dpsi_dlnrho, real(0.1));
        const auto minority_slope = greater(of_minority.dpsi_dlnrho, real(0.1));
        // The mean of ∂ln rho/∂psi at the two ends. It is 1 in a classical gas.
        const auto mean = real(0.5) * (majority_slope + minority_slope) / divisor(majority_slope * minority_slope);
        const auto curvature = (mean - real(1.0)) * ((mean - real(1.0)) * select(k_fermion_curvature,
            k_boson_curvature, k_bose) + real(1.0));
        const auto log_ratio = lesser(mu_over_t * mu_over_t * (real(1.0) / real(3.0)) * curvature - mean,
            k_zero) * real(2.0) * mu_over_t;
        const auto integrated = rho_plus * complement(exponential_of(log_ratio));

        // The integral's error, in units of the most that is allowed.
        const auto size = magnitude(mean - real(1.0)) + k_epsilon;
        const auto error_terms = mu_over_t * mu_over_t * mu_over_t * size * (mu_over_t * mu_over_t + size);
        const auto error = error_terms * (k_integral_error / k_quadrature_error);
        const auto share = select(k_zero, clamp(real(2.0) - error, k_zero, k_one), mu_over_t < real(4.0));
        return select(integrated, share * integrated + (real(1.0) - share) * (rho_plus - rho_minus), share < real(1.0));
    }

    // ---- shaders/gas/at_density.wgsl

    FERMIBOSE_FUNCTION Solution solve_at_density(AtDensity point) {
        const auto majority = degeneracy_near(point);
        if (k_bose) {
            const auto at = potential_of_psi(majority.psi, point.t, point.has_pairs);
            return check_bosons(point, at, gas_with(at, majority));
        }
        auto at = potential_near_psi(majority.psi, point.t, point.has_pairs);
        auto gas = gas_with(at, majority);
        // Steps of Newton's method in psi, which only a very rough set needs.
        if (k_corrections > 0) {
            for (auto count = 0; count < k_corrections; count++) {
                const auto psi = at.psi + (over(point.rho, gas.exponent) - gas.net) * gas.dpsi_drho;
                at = potential_near_psi(psi, point.t, point.has_pairs);
                gas = gas_at(at);
            }
        }
        return move_to(rounded(over_near(point.rho, gas.exponent)), at, gas);
    }

    // Checks that bosons have the given density, or have condensed. They are solved to rounding, and need no move.
    FERMIBOSE_FUNCTION Solution check_bosons(AtDensity point, Potential at, Gas gas) {
        const auto given_rho = scale(point.rho.mantissa, lesser(point.rho.exponent - gas.exponent, k_exponent_range -
            real(1.0)));
        const auto allowed = select(given_rho, gas.majority, is_linear(at)) * k_density_tolerance;
        const auto condensed = at.psi >= real(0.0) && gas.net < given_rho;
        return Solution{at, gas, Move{given_rho, k_zero, !((is_finite(gas.net) && magnitude(gas.net -
            given_rho) <= allowed) || condensed)}};
    }

    // Moves psi and the first derivatives of the pressure to the net density `given_rho`, at fixed t.
    FERMIBOSE_FUNCTION Solution move_to(real given_rho, Potential start, Gas close) {
        auto at = start;
        auto gas = close;
        const auto rho_change = given_rho - gas.net;
        const auto psi_step = rounded(rho_change * gas.dpsi_drho);
        // −∂mu/∂t at fixed density, which is ∂s/∂rho.
        const auto ds_drho = rounded(gas.drho_dt * gas.dpsi_drho);
        const auto over_majority = real(1.0) / divisor(gas.majority);
        const auto pressure_change = gas.net * psi_step * at.t;
        const auto relative_change = rounded(rho_change * over_majority);
        // The next order is that of a polytrope, p ∝ rho^gamma, which is exact when dilute and in both cold limits. It counts
        // where the thermal part of p and u is a billionth of the whole.
        const auto net_share = rounded(gas.net * over_majority);
        const auto density_step = rounded(relative_change * net_share);
        const auto pressure_step = pressure_change * (real(1.0) / divisor(gas.p));
        gas.p += pressure_change + real(0.5) * pressure_change * (pressure_step - density_step);
        gas.u += rho_change * (at.psi + ds_drho + real(0.5) * (psi_step - relative_change)) * at.t;
        gas.s += rho_change * ds_drho;
        at.psi += psi_step;

        // In the same limits, second derivatives go as rho^(2 − gamma). Among many antiparticles they barely change with it.
        const auto second_growth = rounded((real(2.0) * density_step - pressure_step) * (net_share * net_share));
        gas.dpsi_drho -= gas.dpsi_drho * second_growth;
        gas.ds_dt += gas.ds_dt * second_growth;
        gas.cv += gas.cv * second_growth;
        gas.dp_dt += gas.dp_dt * second_growth;
        // A cold gas of pairs alone has such a low psi that its rounding exceeds the tolerance. It is empty all the same.
        const auto failed = !((is_finite(relative_change) && (magnitude(relative_change) <= k_move_tolerance)) ||
            (given_rho <= real(0.0)));
        return Solution{at, gas, Move{given_rho, psi_step, failed}};
    }

    // The factor that takes a quantity that is odd in mu from the evaluated gas to the net density `rho`. Near mu = 0 it is
    // the ratio of the net densities, with a correction for their curvature over the move.
    FERMIBOSE_FUNCTION Scaled odd_factor(Scaled rho, Solution solution) {
        const auto gas = solution.gas;
        const auto net = select(gas.net, k_smallest_normal, magnitude(gas.net) < k_smallest_normal);
        const auto psi_step = solution.moved.psi_step;
        auto curvature = k_zero;
        if (!k_bose && magnitude(psi_step) < solution.at.mu_over_t && psi_step != real(0.0)) {
            curvature = psi_step / divisor(solution.at.mu_over_t) - psi_step / divisor(net * gas.dpsi_drho);
        }
        return Scaled{rho.mantissa / divisor(net) * (real(1.0) + curvature), rho.exponent - gas.exponent};
    }

    // ---- shaders/gas/boson.wgsl

    // With e = exp(−w) = √a/(√a + h), eq. 26 reads −psi = w − 1 + e. This guesses w, evaluates the equation there with one
    // exponential, and removes the rest with Taylor's series in psi.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_of_psi(real psi) {
        const auto minus_psi = lesser(magnitude(psi), -k_psi_floor);
        const auto root = root_of(real(2.0) * minus_psi);
        const auto bounded = root / divisor(root + real(2.0));
        const auto is_tiny = root < k_epsilon;
        const auto w = rounded(select(bounded * horner(bounded - real(0.5), k_boson_guess{}) + minus_psi, root,
            is_tiny));

        const auto e = exponential_of(-w);
        const auto one_minus_e = complement(e);
        const auto residual = select(minus_psi - e.tail, rounded(minus_psi - w) + one_minus_e, e.exponent < real(0.0));
        const auto step = select(residual / divisor(greater(one_minus_e * one_minus_e, k_smallest_normal)), k_zero,
            is_tiny);
        auto series = real(-real(0.5));
        if (k_double) {
            const auto e = real(1.0) - one_minus_e;
            series += step * (cubic(e, -real(1.0), -real(8.0), -real(6.0),
                real(0.0)) * (real(1.0) / real(24.0)) * step + (real(1.0) + real(2.0) * e) * (real(1.0) / real(6.0)));
        }
        const auto e_change = exponential_mantissa(e) * one_minus_e * step * (series * step + real(1.0));
        const auto unit = small_pow2(e.exponent);
        const auto ratio = exponential_mantissa(e) - e_change;
        const auto rest = (e_change * unit + one_minus_e) * k_fit_root_a;
        const auto inverse = real(1.0) / divisor(ratio * unit + rest);
        return Degeneracy{psi, Scaled{ratio * inverse, e.exponent}, rest * inverse};
    }

    // psi from x, by eq. 26.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_of_x(Scaled x) {
        const auto small_x = x.mantissa * small_pow2(x.exponent);
        const auto one_minus_x = real(1.0) - small_x;
        // gamma = √a x + 1 − x. By eq. 26, ∂ln x/∂psi = gamma²/(1 − x).
        const auto over_gamma = real(1.0) / divisor(small_x * k_fit_root_a + one_minus_x);
        const auto one_minus_e = one_minus_x * over_gamma;
        const auto far_psi = one_minus_e + ln_of_parts(ln_parts(x.mantissa * k_fit_root_a * over_gamma) +
            vec2(x.exponent, k_zero));
        // Near condensation psi = 1 − e + ln e would cancel, so its first term is taken out of the series.
        const auto s = one_minus_e / divisor(one_minus_e - real(2.0));
        const auto near_psi = s * (one_minus_e + s * s * horner(s * s, k_ln_series_tail{}));
        return Degeneracy{select(far_psi, near_psi, one_minus_e < real(0.25)), x, one_minus_x};
    }

    FERMIBOSE_FUNCTION Point point_of(Degeneracy at, real t) {
        const auto g = t * k_fit_b;
        const auto relativity = relativity_of(g);
        const auto common_factor = at.x.mantissa * relativity.volume.mantissa;
        const auto x = at.x.mantissa * small_pow2(at.x.exponent);
        return Point{at.psi, x, at.one_minus_x, relativity.y, relativity.one_minus_y, common_factor * g,
            common_factor * k_fit_b, at.x.exponent + relativity.volume.exponent};
    }

    // ∂ln W/∂ln g.
    FERMIBOSE_FUNCTION real point_dlnw_dlng(Point point) {
        return real(1.5) * point.y + real(2.5);
    }

    // With p = W Q, this is (∂p/∂ln g)/W.
    FERMIBOSE_FUNCTION real point_dp_dlng(Point point, Jet q) {
        return point_dlnw_dlng(point) * q.value + point.y * point.one_minus_y * q.y;
    }

    FERMIBOSE_FUNCTION State state_at(real psi, real t) {
        return state_of(degeneracy_of_psi(psi), t);
    }

    FERMIBOSE_FUNCTION State minority_state_at(Potential at) {
        return state_at(mirrored(at), at.t);
    }

    FERMIBOSE_FUNCTION Scaled variable_at(real psi) {
        const auto at = degeneracy_of_psi(psi);
        return Scaled{at.one_minus_x / divisor(at.x.mantissa), -at.x.exponent};
    }

    // Eqs. 27 and 28, where t rho = W density.
    FERMIBOSE_FUNCTION State state_of(Degeneracy at, real t) {
        const auto point = point_of(at, t);
        const auto q = jet(k_pressure_fit{}, point.x, point.y);
        const auto density = jet(k_density_fit{}, point.x, point.y);
        const auto dp_dlng = point_dp_dlng(point, q);
        return State{
            point.psi,
            point.exponent,
            point.number_scale * density.value,
            point.energy_scale * q.value,
            point.energy_scale * (dp_dlng - q.value),
            point.number_scale * (dp_dlng - point.psi * density.value),
            second_derivatives(point, q, density),
        };
    }

    // The second derivatives, by the chain rule through x and y. `q` has Q and its derivatives, and `density` the same of
    // the density's polynomial.
    FERMIBOSE_FUNCTION SecondDerivatives second_derivatives(Point point, Jet q, Jet density) {
        const auto dlnw_dlng = point_dlnw_dlng(point);
        const auto dp_dlng = point_dp_dlng(point, q);
        const auto dy_dlng = point.y * point.one_minus_y;
        const auto over_density = real(1.0) / divisor(density.value);
        const auto dp_dlng_by_y = (dlnw_dlng + point.one_minus_y - point.y) * q.y + dy_dlng * q.yy +
            real(1.5) * q.value;
        const auto dlnrho_dlng = dy_dlng * density.y * over_density + dlnw_dlng - real(1.0);
        // ∂ln rho/∂psi = slope/(1 − x), which diverges at psi = 0.
        const auto inner_slope = jet(k_slope_inner{}, point.x, point.y).value;
        const auto by_x = point.one_minus_x * inner_slope + point.one_minus_y * horner(point.y - real(0.5),
            k_slope_edge{}) + k_slope_corner;
        const auto gamma = point.x * k_fit_root_a + point.one_minus_x;
        const auto slope = gamma * gamma * by_x * over_density;
        const auto is_uncondensed = point.one_minus_x > real(0.0);
        const auto dpsi_dlnrho = select(k_zero, point.one_minus_x / divisor(select(k_one, slope, is_uncondensed)),
            is_uncondensed);
        return SecondDerivatives{
            dpsi_dlnrho,
            dlnrho_dlng - point.psi * slope / divisor(select(k_one, point.one_minus_x, is_uncondensed)),
            ((dlnw_dlng - real(1.0)) * dp_dlng + dy_dlng * dp_dlng_by_y) * over_density -
                dlnrho_dlng * dlnrho_dlng * dpsi_dlnrho,
            dp_dlng * over_density - dlnrho_dlng * dpsi_dlnrho,
        };
    }

    // ---- shaders/gas/boson_density.wgsl

    // The particles' degeneracy at this density, with psi = 0 if they condense.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_near(AtDensity point) {
        const auto has_pairs = k_pairs && point.has_pairs;
        if (has_pairs && point.t >= k_mass) {
            return degeneracy_of_psi(psi_of_hot_pairs(point.rho, point.t) * k_mass);
        }
        const auto reduced = reduced_of(point, k_fit_b, k_fit_b);
        set_along_x(reduced.y);
        auto search = density_search_start(reduced.density, point);
        for (auto count = 0; count < select(k_boson_steps, k_boson_pair_steps, has_pairs); count++) {
            auto others = vec2(k_zero);
            if (has_pairs) {
                others = antiparticles(search, point.t);
            }
            search.x.mantissa = next_x(search, others);
        }
        return degeneracy_of_x(search.x);
    }

    // Starts from the dilute gas or, if that is too dense, from condensation.
    FERMIBOSE_FUNCTION DensitySearch density_search_start(Scaled reduced, AtDensity point) {
        const auto has_pairs = k_pairs && point.has_pairs;
        const auto dilute = at_x(k_zero).x;
        const auto log2_neutral = greater(-k_mass / divisor(point.t), k_psi_floor) * k_log2_e;
        const auto exponent = lesser(select(reduced.exponent, greater(reduced.exponent, nearest(log2_neutral)),
            has_pairs), k_zero);
        // Anything far above 1 has condensed.
        const auto given_rho = over_near(Scaled{reduced.mantissa, lesser(reduced.exponent, real(20.0))}, exponent);
        auto particles = given_rho;
        if (has_pairs) {
            // In a dilute gas the two species' densities have a fixed product.
            const auto neutral = dilute * rough_exp2(clamp(log2_neutral - exponent, -real(40.0),
                k_one)) * (real(1.0) / (k_e * k_fit_root_a));
            particles = real(0.5) * given_rho + root_of(real(0.25) * given_rho * given_rho + neutral * neutral);
        }
        const auto unit = small_pow2(exponent);
        const auto x_at_condensation = pow2(lesser(-exponent, real(0.5) * k_exponent_range));
        const auto is_dense = particles * unit > real(0.6) * at_x(k_one).x;
        return DensitySearch{given_rho, Scaled{select(particles / divisor(dilute), x_at_condensation, is_dense),
            exponent}, unit, x_at_condensation};
    }

    // The antiparticles' density, and how fast it falls with the mantissa of x.
    FERMIBOSE_FUNCTION vec2 antiparticles(DensitySearch search, real t) {
        const auto own = degeneracy_of_x(search.x);
        const auto anti = degeneracy_of_psi(lesser(-own.psi - real(2.0) * k_mass / divisor(t), -real(0.5)));
        const auto anti_x = anti.x.mantissa * small_pow2(anti.x.exponent);
        const auto fit = at_x(anti_x);
        const auto weight = anti.x.mantissa * small_pow2(lesser(anti.x.exponent - search.x.exponent, real(8.0)));
        // ∂ln x/∂psi = gamma²/(1 − x).
        const auto own_gamma = search.x.mantissa * search.unit * k_fit_root_a + own.one_minus_x;
        const auto anti_gamma = anti_x * k_fit_root_a + anti.one_minus_x;
        const auto rate = anti_gamma * anti_gamma * own.one_minus_x / divisor(anti.one_minus_x * own_gamma * own_gamma * search.x.mantissa);
        return weight * vec2(fit.x, (anti_x * fit.y + fit.x) * rate);
    }

    // The next mantissa of x. It solves the local quadratic, since the density may be flat at the top.
    FERMIBOSE_FUNCTION real next_x(DensitySearch search, vec2 others) {
        const auto x = search.x.mantissa;
        const auto small_x = x * search.unit;
        const auto fit = at_x(small_x);
        const auto residual = search.given_rho - x * fit.x + others.x;
        const auto slope = small_x * fit.y + fit.x + others.y;
        const auto curvature = (small_x * fit.z + fit.y) * search.unit * real(4.0);
        const auto denominator = greater(slope + root_of(greater(slope * slope + curvature * residual, k_zero)),
            k_epsilon);
        return lesser(greater(x + real(2.0) * residual / divisor(denominator), real(0.1) * x),
            search.x_at_condensation);
    }

    // ---- shaders/gas/scalar_share.wgsl

    // The mean of m/E over a species. `variable` is the f or h of the coefficient set.
    FERMIBOSE_FUNCTION real scalar_share(real psi, real t) {
        const auto variable = variable_at(psi);
        const auto standard_variable = rounded(variable.mantissa * pow2(clamp(variable.exponent, -real(40.0),
            real(40.0))) * k_share_scale);
        const auto one_minus_x = real(1.0) / divisor(standard_variable + real(1.0));
        const auto g = rounded(select(t * root_of(standard_variable + real(1.0)), t, k_bose));
        const auto inverse = real(1.0) / divisor(g + k_mass);
        const auto one_minus_y = rounded(inverse * k_mass);
        const auto correction = jet(k_share_fit{}, select(standard_variable * one_minus_x, one_minus_x, k_bose),
            root_of(one_minus_y)).value;
        return rounded(one_minus_y * (rounded(g * inverse) * correction + real(1.0)));
    }

    // ---- shaders/species.wgsl

    const Scaled k_unity = Scaled{k_one, k_zero};

    // Checks what mu and rho have in common, and returns t.
    FERMIBOSE_FUNCTION real checked_t(real given, real t, bool forbidden) {
        flag(!(is_finite(given) && is_finite(t)) || is_negative(t) || forbidden, k_invalid_input);
        flag(is_subnormal(given) || is_subnormal(t), k_out_of_domain);
        return magnitude(t);
    }

    // The cell of a given psi and t.
    FERMIBOSE_FUNCTION Cell from_psi(SpeciesInputs inputs) {
        const auto forbidden = k_bose && (is_positive(inputs.given) || (k_pairs &&
            (inputs.given * inputs.t < -real(2.0) - real(4.0) * k_epsilon)));
        flag(!(is_finite(inputs.given) && is_finite(inputs.t) && is_positive(inputs.t)) || forbidden, k_invalid_input);
        flag((inputs.given < k_psi_min) || (inputs.given > k_psi_max) || (inputs.t < k_t_min) || (inputs.t > k_t_max),
            k_out_of_domain);
        const auto psi = good_or(inputs.given, -k_one);
        const auto t = good_or(inputs.t, k_one);

        const auto mu = fused(psi, t, k_one);
        const auto is_conjugate = k_pairs && mu < real(0.0);
        auto majority = select(psi, -psi - real(2.0) / divisor(t), is_conjugate);
        if (k_bose) {
            majority = lesser(majority, k_zero);
        }
        const auto at = potential_of(majority, magnitude(mu) / divisor(t), t);
        const auto odd_scale = Scaled{select(k_one, k_zero, at.has_pairs && mu == real(0.0)), k_zero};
        return Cell{at, gas_at(at), t, is_conjugate, false, select(mu, -mu, is_conjugate), majority * t, odd_scale,
            k_unity, Scaled{}};
    }

    // The cell of a given mu and t. A cold one is evaluated at a higher t, where it is still cold to every digit.
    FERMIBOSE_FUNCTION Cell from_mu(SpeciesInputs inputs) {
        const auto is_conjugate = k_pairs && is_negative(inputs.given);
        auto mu = select(inputs.given, -inputs.given, is_conjugate);
        auto kinetic_mu = select(mu - k_mass, inputs.kinetic_mu, k_has_exponents);
        auto t = checked_t(inputs.given, inputs.t, k_bose && is_positive(kinetic_mu));
        flag((t > k_t_max) || (magnitude(mu) > k_mu_max), k_out_of_domain);
        mu = good_or(mu, k_one);
        kinetic_mu = good_or(kinetic_mu, k_zero);
        t = good_or(t, k_one);

        const auto evaluated_t = greater(greater(t, kinetic_mu * (real(1.0) / k_psi_cold)), k_t_floor);
        const auto at = potential_of(greater(kinetic_mu, evaluated_t * k_psi_floor) / divisor(evaluated_t), clamp(mu,
            k_zero, evaluated_t * real(1e10)) / divisor(evaluated_t), evaluated_t);
        const auto size = scaled_of(magnitude(mu));
        const auto evaluated = split(greater(at.mu_over_t * evaluated_t, k_smallest_normal));
        const auto linear = at.has_pairs && mu < evaluated_t * (real(2.0) * k_mu_over_t_floor);
        const auto odd_scale = choose(linear, Scaled{size.mantissa / divisor(evaluated.mantissa), size.exponent -
            evaluated.exponent}, k_unity);
        return Cell{at, gas_at(at), t, is_conjugate, t < k_t_floor && kinetic_mu <= real(0.0), mu, kinetic_mu,
            odd_scale, k_unity, Scaled{}};
    }

    FERMIBOSE_FUNCTION GivenDensity given_density_checked(SpeciesInputs inputs) {
        const auto is_conjugate = is_negative(inputs.given);
        const auto t = checked_t(inputs.given, inputs.t, is_conjugate && !k_pairs);
        auto rho = scaled_of_density(magnitude(inputs.given));
        if (k_has_exponents && rho.mantissa > real(0.0)) {
            rho.exponent += inputs.rho_exponent;
        }
        flag((t > k_t_max) || (rho.exponent > k_rho_max_log2), k_out_of_domain);
        const auto total = choose(status == k_good, rho, k_unity);
        auto given = GivenDensity{total, total, good_or(t, k_one), is_conjugate, false};
        if (k_bose && k_pairs && k_has_exponents) {
            // Such a gas is so hot that the first term of its series is all.
            const auto critical = scaled_of_density(rounded(inputs.rest_energy * given.t) * given.t * (real(2.0) * k_pi * k_pi / real(3.0)));
            const auto is_below = scale(critical.mantissa, lesser(critical.exponent - total.exponent,
                real(2.0))) < total.mantissa;
            given.is_saturated = inputs.rest_energy < k_mass && is_below;
            given.rho = choose(given.is_saturated, critical, total);
        }
        return given;
    }

    // Where to evaluate the gas: a cold one at a higher t, and the vacuum at a very low density.
    FERMIBOSE_FUNCTION AtDensity given_density_point(GivenDensity given) {
        const auto is_empty = given.rho.mantissa == real(0.0);
        const auto momentum = rough_exp2(greater(given.rho.exponent * (real(1.0) / real(3.0)), -k_exponent_range));
        const auto fermi_energy = select(momentum * (momentum / divisor(momentum + k_mass)), k_zero, k_bose ||
            is_empty);
        const auto evaluated_t = greater(greater(given.t, fermi_energy * (real(1.0) / k_psi_cold)), k_t_floor);
        const auto rho = choose(is_empty && !k_pairs, Scaled{k_one, real(0.5) * k_psi_floor}, given.rho);
        return AtDensity{rho, evaluated_t, has_pairs_at_density(rho, evaluated_t)};
    }

    FERMIBOSE_FUNCTION Cell from_rho(SpeciesInputs inputs) {
        const auto given = given_density_checked(inputs);
        const auto rho = given.rho;
        const auto solution = solve_at_density(given_density_point(given));
        const auto gas = solution.gas;
        auto at = solution.at;
        const auto is_empty = rho.mantissa == real(0.0);
        const auto empty = (given.t < k_t_floor && (k_bose || is_empty)) || (is_empty && !k_pairs);
        const auto condensed = k_bose && at.psi >= real(0.0) && gas.net < solution.moved.given_rho;
        const auto linear = is_linear(at);
        flag(solution.moved.failed && !(empty || is_empty), k_no_solution);

        at.psi = select(select(at.psi, -inputs.rest_energy / divisor(at.t), is_empty), k_zero, given.is_saturated);
        // Somewhat further out, ∂rho/∂t still goes nearly as rho, so the same factor moves it.
        const auto nearly_linear = !k_bose && at.has_pairs && at.mu_over_t < real(2.0);
        const auto odd_scale = choose(linear || nearly_linear || is_empty, odd_factor(rho, solution), k_unity);
        const auto small_mu = scale(at.mu_over_t * odd_scale.mantissa * at.t, odd_scale.exponent);
        const auto kinetic_mu = select(at.psi * at.t, k_zero, empty && !(is_empty && k_pairs));
        auto mu = select(kinetic_mu + select(inputs.rest_energy, k_mass, k_pairs), magnitude(small_mu), linear ||
            (is_empty && k_pairs));
        mu = select(mu, inputs.rest_energy, given.is_saturated);

        const auto total = given.total;
        const auto thermal = select(over(choose(given.is_saturated, rho, Scaled{gas.net, gas.exponent}),
            total.exponent), k_zero, empty);
        const auto has_excess = k_bose && (condensed || empty || given.is_saturated);
        const auto excess = Scaled{select(k_zero, total.mantissa - thermal, has_excess), total.exponent};
        return Cell{at, gas, given.t, given.is_conjugate, empty, mu, kinetic_mu, odd_scale, total, excess};
    }

    // Shader only: the C++ header enters here, with the inputs by name.
    FERMIBOSE_FUNCTION void evaluate_species(SpeciesInputs inputs) {
        if (k_given == Given::psi) {
            report(from_psi(inputs), inputs.given, inputs.rest_energy);
        } else if (k_given == Given::mu) {
            report(from_mu(inputs), inputs.given, inputs.rest_energy);
        } else {
            report(from_rho(inputs), inputs.given, inputs.rest_energy);
        }
    }

    // ---- shaders/species_fields.wgsl

    // Stores the fields that were asked for. `given` is the first input, and `rest_energy` the true rest energy.
    FERMIBOSE_FUNCTION void report(Cell cell, real given, real rest_energy) {
        auto gas = cell.gas;
        gas.dpsi_drho = select(gas.dpsi_drho, k_zero, k_bose && cell.condensate.mantissa > real(0.0));
        const auto t = cell.t;
        // What is linear in t in the cold limit is scaled down from the t of `at`.
        const auto evaluated_t = split(cell.at.t);
        const auto own = scaled_of(t);
        const auto ratio = Scaled{own.mantissa / divisor(evaluated_t.mantissa), own.exponent - evaluated_t.exponent};
        const auto cold_factor = choose(k_given != Given::psi && t < cell.at.t, ratio, k_unity);
        const auto charge_sign = select(k_one, -k_one, cell.is_conjugate);
        const auto thermal = select(gas.exponent, real(4.0) * k_psi_floor, cell.empty);
        const auto odd_scale = thermal + cell.odd_scale.exponent;
        const auto net = choose(k_given == Given::rho, cell.rho, Scaled{gas.net * cell.odd_scale.mantissa, odd_scale});
        // With no particles and no antiparticles to fix it, mu has fallen without bound, unless t is 0.
        const auto vacuum = !k_pairs && cell.rho.mantissa == real(0.0);
        const auto kinetic_mu = select(cell.kinetic_mu, -cell.kinetic_mu - real(2.0) * rest_energy, cell.is_conjugate);
        const auto unbounded = k_given != Given::psi && (vacuum || (t <= real(0.0) && kinetic_mu != real(0.0)));
        auto psi = select(k_zero, kinetic_mu / divisor(select(k_one, t, t > real(0.0))), t > real(0.0));
        psi = select(psi, cell.at.psi, k_given == Given::rho && !cell.is_conjugate && t >= cell.at.t);
        psi = select(psi, given, k_given == Given::psi);
        const auto variable = over(variable_at(select(cell.at.psi, mirrored(cell.at), cell.is_conjugate)), k_zero);
        const auto dense = unbounded && kinetic_mu > real(0.0);
        const auto dilute = unbounded && !dense;

        if (wants<Field::psi>) fields.psi = or_limit(Field::psi, psi, unbounded, dense);
        if (wants<Field::t>) fields.t = t;
        if (wants<Field::mu>) fields.mu = or_limit(Field::mu, cell.mu * charge_sign, vacuum && t > real(0.0), false);
        const auto f = variable / divisor(select(k_one, over(cold_factor, k_zero) * over(cold_factor, k_zero),
            kinetic_mu > real(0.0)));
        if (wants<Field::f>) fields.f = or_limit(Field::f, select(f, k_zero, dilute), dense, true);
        if (wants<Field::h>) fields.h = or_limit(Field::h, variable, dilute, true);
        if (wants<Field::p>) fields.p = unscaled(exponents.p, Scaled{gas.p, thermal});
        if (wants<Field::u>) fields.u = unscaled(exponents.u, Scaled{gas.u, thermal});
        if (wants<Field::rho>) fields.rho = unscaled(exponents.rho, times(net, charge_sign));
        if (wants<Field::s>) fields.s = unscaled(exponents.s, Scaled{gas.s * cold_factor.mantissa, thermal +
            cold_factor.exponent});
        if (wants<Field::e>) fields.e = unscaled(exponents.e, plus(Scaled{gas.u, thermal}, times(net, rest_energy)));
        if (wants<Field::rho_plus> || wants<Field::rho_minus> || wants<Field::scalar_density>) {
            const auto minority = choose(k_pairs && !cell.empty, minority_density(cell.at), Scaled{k_zero, thermal});
            const auto majority = choose(k_given == Given::rho, plus(net, minority), Scaled{gas.majority, thermal});
            if (wants<Field::rho_plus>) fields.rho_plus = unscaled(exponents.rho_plus, choose(cell.is_conjugate,
                minority, majority));
            if (wants<Field::rho_minus>) fields.rho_minus = unscaled(exponents.rho_minus, choose(cell.is_conjugate,
                majority, minority));
            const auto moving = choose(k_bose, Scaled{gas.majority, thermal}, majority);
            if (wants<Field::scalar_density>) fields.scalar_density = unscaled(exponents.scalar_density,
                plus(scalar_density(cell.at, moving, minority, rest_energy), cell.condensate));
        }
        if (wants<Field::condensate>) fields.condensate = unscaled(exponents.condensate, times(cell.condensate,
            charge_sign));
        const auto drho_dmu = unscaled(exponents.drho_dmu,
            Scaled{real(1.0) / divisor(gas.dpsi_drho * evaluated_t.mantissa), thermal - evaluated_t.exponent});
        if (wants<Field::drho_dmu>) fields.drho_dmu = or_limit(Field::drho_dmu, drho_dmu, gas.dpsi_drho == real(0.0) &&
            !vacuum, true);
        const auto drho_dt = gas.drho_dt * cell.odd_scale.mantissa * cold_factor.mantissa * charge_sign;
        if (wants<Field::drho_dt>) fields.drho_dt = unscaled(exponents.drho_dt,
            Scaled{drho_dt / divisor(evaluated_t.mantissa), odd_scale + cold_factor.exponent - evaluated_t.exponent});
        if (wants<Field::ds_dt>) fields.ds_dt = unscaled(exponents.ds_dt,
            Scaled{gas.ds_dt / divisor(evaluated_t.mantissa), thermal - evaluated_t.exponent});
        if (wants<Field::cv>) fields.cv = unscaled(exponents.cv, Scaled{gas.cv * cold_factor.mantissa, thermal +
            cold_factor.exponent});
        if (wants<Field::dp_dt>) fields.dp_dt = unscaled(exponents.dp_dt, Scaled{gas.dp_dt * cold_factor.mantissa,
            thermal + cold_factor.exponent});
        if (wants<Field::dp_drho> || wants<Field::ds_drho>) {
            const auto slopes = by_density(cell, gas, cold_factor, vacuum);
            if (wants<Field::dp_drho>) fields.dp_drho = unscaled(exponents.dp_drho, times(slopes.pressure,
                charge_sign));
            const auto is_infinite = unbounded && cell.kinetic_mu <= real(0.0) && !(k_pairs && cell.mu <= real(0.0));
            if (wants<Field::ds_drho>) fields.ds_drho = or_limit(Field::ds_drho, unscaled(exponents.ds_drho,
                times(slopes.entropy, charge_sign)), is_infinite, !cell.is_conjugate);
        }
    }

    // The scalar density of both species, without a condensate. A light particle's is linear in its mass.
    FERMIBOSE_FUNCTION Scaled scalar_density(Potential at, Scaled majority, Scaled minority, real rest_energy) {
        auto sum = times(majority, scalar_share(at.psi, at.t));
        if (k_pairs) {
            sum = plus(sum, times(minority, scalar_share(mirrored(at), at.t)));
        }
        return scaled_product(sum, scaled_of_density(rest_energy));
    }

    // They stay finite where the densities are too small to evaluate, so a classical gas has them in closed form.
    FERMIBOSE_FUNCTION ByDensity by_density(Cell cell, Gas gas, Scaled cold_factor, bool vacuum) {
        const auto at = cell.at;
        const auto t = cell.t;
        const auto odd_scale = choose(vacuum, k_unity, cell.odd_scale);
        const auto ds_drho = rounded(gas.drho_dt * gas.dpsi_drho);
        if (!(cell.empty || (k_given != Given::rho && at.psi < k_classical_psi))) {
            const auto net = choose(k_given == Given::rho, cell.rho, scaled_product(odd_scale, Scaled{gas.net,
                gas.exponent}));
            const auto by_pressure = scaled_product(scaled_product(net, scaled_of(at.t)), Scaled{gas.dpsi_drho,
                -gas.exponent});
            return ByDensity{by_pressure, times(scaled_product(odd_scale, cold_factor), ds_drho)};
        }
        // The net density over the total is tanh(mu/t).
        const auto mu_over_t = select(k_zero, magnitude(at.mu_over_t), at.has_pairs);
        const auto one_minus_ratio = complement(exponential_of(-real(2.0) * mu_over_t));
        const auto net_share = rounded(select(k_one, one_minus_ratio / divisor(real(2.0) - one_minus_ratio),
            at.has_pairs));
        // The mean kinetic energy over t. Classical pairs have t below 1/80.
        const auto mean_energy_over_t = select(ds_drho + at.psi, real(1.5) + real(1.875) * t * (real(1.0) - t),
            at.has_pairs);
        const auto depth = select(k_zero, -cell.kinetic_mu / divisor(select(k_one, t, t > real(0.0))), t > real(0.0));
        const auto entropy = net_share * (mean_energy_over_t + depth) - mu_over_t * (real(1.0) - net_share);
        return ByDensity{times(scaled_product(odd_scale, scaled_of(t)), net_share), times(odd_scale, entropy)};
    }
};

} // namespace bosons

template <Statistics statistics> struct Species {
    template <class real, EvalGiven given, EvalField wanted, bool has_exponents, bool has_mass>
    using Kernel = fermions::Kernel<real, given, wanted, has_exponents, has_mass>;
    // The fit's variable for the other statistics.
    static constexpr EvalField foreign_field = EvalField::h;
};

template <> struct Species<Statistics::bose> {
    template <class real, EvalGiven given, EvalField wanted, bool has_exponents, bool has_mass>
    using Kernel = bosons::Kernel<real, given, wanted, has_exponents, has_mass>;
    static constexpr EvalField foreign_field = EvalField::f;
};

template <Statistics statistics, class real, EvalGiven given, EvalField wanted> struct EvalCell {
    typename Species<statistics>::template Kernel<real, given, wanted, false, true> kernel;

    FERMIBOSE_FUNCTION explicit EvalCell(bool pairs) : kernel(pairs) {}

    template <EvalField field> FERMIBOSE_FUNCTION real delivered(real value) {
        return value * one_or_nan<real>(kernel.has_results() && field != Species<statistics>::foreign_field);
    }

    template <class Result> FERMIBOSE_FUNCTION Result run(real value, real t) {
        kernel.evaluate_species({value, t, 0, 0, 1});
        Result result;
        if constexpr (has_any<wanted, EvalField::psi>) result.psi = delivered<EvalField::psi>(kernel.fields.psi);
        if constexpr (has_any<wanted, EvalField::t>) result.t = delivered<EvalField::t>(kernel.fields.t);
        if constexpr (has_any<wanted, EvalField::mu>) result.mu = delivered<EvalField::mu>(kernel.fields.mu);
        if constexpr (has_any<wanted, EvalField::f>) result.f = delivered<EvalField::f>(kernel.fields.f);
        if constexpr (has_any<wanted, EvalField::h>) result.h = delivered<EvalField::h>(kernel.fields.h);
        if constexpr (has_any<wanted, EvalField::p>) result.p = delivered<EvalField::p>(kernel.fields.p);
        if constexpr (has_any<wanted, EvalField::u>) result.u = delivered<EvalField::u>(kernel.fields.u);
        if constexpr (has_any<wanted, EvalField::rho>) result.rho = delivered<EvalField::rho>(kernel.fields.rho);
        if constexpr (has_any<wanted, EvalField::s>) result.s = delivered<EvalField::s>(kernel.fields.s);
        if constexpr (has_any<wanted, EvalField::e>) result.e = delivered<EvalField::e>(kernel.fields.e);
        if constexpr (has_any<wanted, EvalField::drho_dmu>) result.drho_dmu = delivered<EvalField::drho_dmu>(kernel.fields.drho_dmu);
        if constexpr (has_any<wanted, EvalField::drho_dt>) result.drho_dt = delivered<EvalField::drho_dt>(kernel.fields.drho_dt);
        if constexpr (has_any<wanted, EvalField::rho_plus>) result.rho_plus = delivered<EvalField::rho_plus>(kernel.fields.rho_plus);
        if constexpr (has_any<wanted, EvalField::rho_minus>) result.rho_minus = delivered<EvalField::rho_minus>(kernel.fields.rho_minus);
        if constexpr (has_any<wanted, EvalField::ds_dt>) result.ds_dt = delivered<EvalField::ds_dt>(kernel.fields.ds_dt);
        if constexpr (has_any<wanted, EvalField::condensate>) result.condensate = delivered<EvalField::condensate>(kernel.fields.condensate);
        if constexpr (has_any<wanted, EvalField::cv>) result.cv = delivered<EvalField::cv>(kernel.fields.cv);
        if constexpr (has_any<wanted, EvalField::dp_drho>) result.dp_drho = delivered<EvalField::dp_drho>(kernel.fields.dp_drho);
        if constexpr (has_any<wanted, EvalField::dp_dt>) result.dp_dt = delivered<EvalField::dp_dt>(kernel.fields.dp_dt);
        if constexpr (has_any<wanted, EvalField::ds_drho>) result.ds_drho = delivered<EvalField::ds_drho>(kernel.fields.ds_drho);
        if constexpr (has_any<wanted, EvalField::scalar_density>) result.scalar_density = delivered<EvalField::scalar_density>(kernel.fields.scalar_density);
        result.status = kernel.status;
        return result;
    }
};

} // namespace detail

// The wanted fields of one cell. `value` is psi, mu or rho. With `pairs`, antiparticles are in equilibrium.
template <Statistics statistics, EvalGiven given, EvalField wanted, class Real>
FERMIBOSE_FUNCTION EvalFields<Real, wanted> eval_fields(Real value, detail::Plain<Real> t, bool pairs = false) {
    static_assert(!detail::has_any<wanted, detail::Species<statistics>::foreign_field>, "fermions have f, and bosons h");
    return detail::EvalCell<statistics, Real, given, wanted>(pairs).template run<EvalFields<Real, wanted>>(value, t);
}

// The same with every field. `h` is NaN for fermions, and `f` for bosons.
template <Statistics statistics, EvalGiven given, class Real>
FERMIBOSE_FUNCTION EvalState<Real> eval(Real value, detail::Plain<Real> t, bool pairs = false) {
    return detail::EvalCell<statistics, Real, given, detail::all_of<EvalField>>(pairs).template run<EvalState<Real>>(value, t);
}

// ---- gas: one species, in physical units. This converts as scales.rs and conversion.rs in src/evaluator/ do, in double.

// What a state is given by, beside the temperature. The chemical potential includes the rest energy.
enum class GasGiven { chemical_potential, number_density };

enum class Units { cgs, si, nuclear };

// The mass is a rest energy in MeV, and the degeneracy the number of internal states.
template <Statistics statistics, bool has_mass = true> struct Particle {
    double mass, degeneracy;
};

namespace particles {
constexpr Particle<Statistics::fermi> electron{0.51099895069, 2};
constexpr Particle<Statistics::fermi> muon{105.6583755, 2};
constexpr Particle<Statistics::fermi> proton{938.27208943, 2};
constexpr Particle<Statistics::fermi> neutron{939.56542194, 2};
constexpr Particle<Statistics::fermi, false> neutrino{0, 1};
constexpr Particle<Statistics::bose> pion{139.57039, 1};
constexpr Particle<Statistics::bose> kaon{493.677, 1};
constexpr Particle<Statistics::bose, false> photon{0, 2};
} // namespace particles

struct GasSettings {
    bool pairs = false;
    Units units = Units::cgs;
};

// Every field. In float, a field that is beyond the range is infinite.
template <class Real> struct GasState {
    Real psi;
    Real temperature;
    Real chemical_potential;
    Real number_density;
    Real pressure;
    Real energy_density;
    Real internal_energy_density;
    Real entropy_density;
    Real number_density_plus;
    Real number_density_minus;
    Real dn_dmu;
    Real dn_dt;
    Real ds_dt;
    Real condensate;
    Real cv;
    Real dp_dt;
    Real scalar_density;
    Real dp_dn;
    Real ds_dn;
    int status;
};

// The names of those fields. Join several with |. Their numbers may change between releases.
enum class GasField : unsigned long long {
    psi = 1ull << 0,
    temperature = 1ull << 1,
    chemical_potential = 1ull << 2,
    number_density = 1ull << 3,
    pressure = 1ull << 4,
    energy_density = 1ull << 5,
    internal_energy_density = 1ull << 6,
    entropy_density = 1ull << 7,
    number_density_plus = 1ull << 8,
    number_density_minus = 1ull << 9,
    dn_dmu = 1ull << 10,
    dn_dt = 1ull << 11,
    ds_dt = 1ull << 12,
    condensate = 1ull << 13,
    cv = 1ull << 14,
    dp_dt = 1ull << 15,
    scalar_density = 1ull << 16,
    dp_dn = 1ull << 17,
    ds_dn = 1ull << 18,
};

FERMIBOSE_FUNCTION constexpr GasField operator|(GasField some, GasField others) {
    return GasField(static_cast<unsigned long long>(some) | static_cast<unsigned long long>(others));
}

namespace detail {

// A struct with one member, under the name of the field, if that is wanted. Else it is empty.
template <class Real, GasField wanted, GasField field, bool is_wanted = has_any<wanted, field>> struct GasMember {};

#define FERMIBOSE_MEMBER(name) \
    template <class Real, GasField wanted> struct GasMember<Real, wanted, GasField::name, true> { Real name; }
FERMIBOSE_MEMBER(psi);
FERMIBOSE_MEMBER(temperature);
FERMIBOSE_MEMBER(chemical_potential);
FERMIBOSE_MEMBER(number_density);
FERMIBOSE_MEMBER(pressure);
FERMIBOSE_MEMBER(energy_density);
FERMIBOSE_MEMBER(internal_energy_density);
FERMIBOSE_MEMBER(entropy_density);
FERMIBOSE_MEMBER(number_density_plus);
FERMIBOSE_MEMBER(number_density_minus);
FERMIBOSE_MEMBER(dn_dmu);
FERMIBOSE_MEMBER(dn_dt);
FERMIBOSE_MEMBER(ds_dt);
FERMIBOSE_MEMBER(condensate);
FERMIBOSE_MEMBER(cv);
FERMIBOSE_MEMBER(dp_dt);
FERMIBOSE_MEMBER(scalar_density);
FERMIBOSE_MEMBER(dp_dn);
FERMIBOSE_MEMBER(ds_dn);
#undef FERMIBOSE_MEMBER

} // namespace detail

// Like GasState, but with only the wanted fields. To read another is an error at compile time.
template <class Real, GasField wanted> struct GasFields :
    detail::GasMember<Real, wanted, GasField::psi>,
    detail::GasMember<Real, wanted, GasField::temperature>,
    detail::GasMember<Real, wanted, GasField::chemical_potential>,
    detail::GasMember<Real, wanted, GasField::number_density>,
    detail::GasMember<Real, wanted, GasField::pressure>,
    detail::GasMember<Real, wanted, GasField::energy_density>,
    detail::GasMember<Real, wanted, GasField::internal_energy_density>,
    detail::GasMember<Real, wanted, GasField::entropy_density>,
    detail::GasMember<Real, wanted, GasField::number_density_plus>,
    detail::GasMember<Real, wanted, GasField::number_density_minus>,
    detail::GasMember<Real, wanted, GasField::dn_dmu>,
    detail::GasMember<Real, wanted, GasField::dn_dt>,
    detail::GasMember<Real, wanted, GasField::ds_dt>,
    detail::GasMember<Real, wanted, GasField::condensate>,
    detail::GasMember<Real, wanted, GasField::cv>,
    detail::GasMember<Real, wanted, GasField::dp_dt>,
    detail::GasMember<Real, wanted, GasField::scalar_density>,
    detail::GasMember<Real, wanted, GasField::dp_dn>,
    detail::GasMember<Real, wanted, GasField::ds_dn>
{
    int status;
};

namespace detail {

constexpr double mass_min = 1e-30;
constexpr double mass_max = 1e30;
constexpr double degeneracy_min = 1e-30;
constexpr double degeneracy_max = 1e30;
constexpr double lightest_by_heat = 1e-12;
constexpr double lightest_by_level = 1e-22;
constexpr double light_unit_min = 1e-54;
constexpr double massless_unit_min = 1e-84;
constexpr double massless_unit_max = 1e86;
constexpr double least_lightness_in_float = 1e-37;

// The factors from a kernel's variables to the user's.
struct Scales {
    double energy, temperature, density;
};

// Those for an energy unit of 1 MeV, and one internal state.
FERMIBOSE_FUNCTION constexpr Scales scales_of_mev(Units units) {
    if (units == Units::cgs) return {1.602176634e-6, 1.1604518121550083e10, 6.593421624746083e30};
    if (units == Units::si) return {1.602176634e-13, 1.1604518121550083e10, 6.593421624746083e36};
    if (units == Units::nuclear) return {1e0, 1e0, 6.593421624746083e-9};
    return {0, 0, 0};
}

// The fields of `eval` that these are made from.
template <GasField wanted> constexpr EvalField sources_of =
    (has_any<wanted, GasField::psi> ? EvalField::psi : EvalField{}) |
    (has_any<wanted, GasField::temperature> ? EvalField::t : EvalField{}) |
    (has_any<wanted, GasField::chemical_potential> ? EvalField::mu : EvalField{}) |
    (has_any<wanted, GasField::number_density> ? EvalField::rho : EvalField{}) |
    (has_any<wanted, GasField::pressure> ? EvalField::p : EvalField{}) |
    (has_any<wanted, GasField::energy_density> ? EvalField::e : EvalField{}) |
    (has_any<wanted, GasField::internal_energy_density> ? EvalField::u : EvalField{}) |
    (has_any<wanted, GasField::entropy_density> ? EvalField::s : EvalField{}) |
    (has_any<wanted, GasField::number_density_plus> ? EvalField::rho_plus : EvalField{}) |
    (has_any<wanted, GasField::number_density_minus> ? EvalField::rho_minus : EvalField{}) |
    (has_any<wanted, GasField::dn_dmu> ? EvalField::drho_dmu : EvalField{}) |
    (has_any<wanted, GasField::dn_dt> ? EvalField::drho_dt : EvalField{}) |
    (has_any<wanted, GasField::ds_dt> ? EvalField::ds_dt : EvalField{}) |
    (has_any<wanted, GasField::condensate> ? EvalField::condensate : EvalField{}) |
    (has_any<wanted, GasField::cv> ? EvalField::cv : EvalField{}) |
    (has_any<wanted, GasField::dp_dt> ? EvalField::dp_dt : EvalField{}) |
    (has_any<wanted, GasField::scalar_density> ? EvalField::scalar_density : EvalField{}) |
    (has_any<wanted, GasField::dp_dn> ? EvalField::dp_drho : EvalField{}) |
    (has_any<wanted, GasField::ds_dn> ? EvalField::ds_drho : EvalField{});

// The arithmetic is in `real`. The unit of energy is the rest energy, unless that is too small to count.
template <Statistics statistics, bool has_mass, class real, GasGiven mode, GasField wanted> struct GasCell {
    static constexpr bool is_density_given = mode == GasGiven::number_density;
    static constexpr EvalGiven k_given = is_density_given ? EvalGiven::rho : EvalGiven::mu;

    typename Species<statistics>::template Kernel<real, k_given, sources_of<wanted>, true, has_mass> kernel;
    const double given, temperature;
    Scales scales;

    FERMIBOSE_FUNCTION GasCell(double value, double heat, Particle<statistics, has_mass> particle, GasSettings settings)
        : kernel(settings.pairs), given(value), temperature(heat), scales(scales_of_mev(settings.units)) {
        const double mass = particle.mass;
        const bool is_finite_input = is_finite(mass) && is_finite(given) && is_finite(temperature);
        const bool is_particle = !is_negative(mass) && (has_mass || mass == 0) && is_finite(particle.degeneracy) &&
                                 within(particle.degeneracy, degeneracy_min, degeneracy_max);
        kernel.flag(!(is_finite_input && is_particle), invalid_input);
        kernel.flag(mass != 0 && !within(mass, mass_min, mass_max), out_of_domain);
        scales.density *= particle.degeneracy;
        const double rest = mass * scales.energy;
        const bool is_light = !is_ordinary(mass);
        const double unit = is_light ? unit_for_light(mass) : mass;
        scales = {unit * scales.energy, unit * scales.temperature, unit * unit * unit * scales.density};
        evaluate(rest, is_light ? mass / unit : 1);
    }

    // These two take `scales` for those of 1 MeV.
    FERMIBOSE_FUNCTION bool is_ordinary(double mass) {
        constexpr double cube = lightest_by_level * lightest_by_level * lightest_by_level;
        const double most = is_density_given ? mass * mass * mass * (scales.density * (1 / cube))
                                             : mass * (scales.energy * (1 / lightest_by_level));
        return mass > 0 && temperature <= mass * (scales.temperature * (1 / lightest_by_heat)) && magnitude(given) <= most;
    }

    // In MeV: the cell's own largest energy for a massless species, and else a mass that is too small to count beside that.
    FERMIBOSE_FUNCTION double unit_for_light(double mass) {
        const double heat = temperature / scales.temperature;
        const double level = statistics == Statistics::bose ? 0
                             : is_density_given             ? ::cbrt(magnitude(given) / scales.density)
                                                            : (kernel.k_pairs ? magnitude(given) : given) / scales.energy;
        if (!has_mass) return within(greater(level, heat), massless_unit_min, massless_unit_max) ? greater(level, heat) : 1;
        const double unit = greater(mass, greater(heat * lightest_by_heat, level * lightest_by_level));
        kernel.flag(unit != 0 && !within(unit, light_unit_min, mass_max), out_of_domain);
        return unit == 0 ? 1 : unit;
    }

    // `lightness` is the rest energy in the kernel's unit.
    FERMIBOSE_FUNCTION void evaluate(double rest, double lightness) {
        double first = given, third = 0;
        if constexpr (!is_density_given) {
            first = given / scales.energy;
            third = ((kernel.k_pairs ? magnitude(given) : given) - rest) / scales.energy;
        } else if (magnitude(given) > 0 && !is_subnormal(given)) {
            const auto above = split(magnitude(given)), below = split(scales.density);
            first = (given < 0 ? -above.mantissa : above.mantissa) / below.mantissa;
            third = above.exponent - below.exponent;
        }
        kernel.flag(sizeof(real) == 4 && lightness > 0 && lightness < least_lightness_in_float, out_of_domain);
        const real value = kernel.narrowed(first), t = kernel.narrowed(temperature / scales.temperature);
        const real further = kernel.narrowed(third);
        kernel.evaluate_species({value, t, further, further, real(lightness)});
    }

    // Joins a field's mantissa, its exponent and its unit. An input comes back as it went in.
    template <EvalField source> FERMIBOSE_FUNCTION double delivered(real mantissa, real exponent, double unit) {
        constexpr bool is_given = source == (is_density_given ? EvalField::rho : EvalField::mu);
        const double joined = is_finite(mantissa) ? scale(rounded(mantissa * unit), double(exponent)) : mantissa;
        return (is_given ? given : source == EvalField::t ? temperature : joined) * one_or_nan<double>(kernel.has_results());
    }

    template <class Real, class Result> FERMIBOSE_FUNCTION Result result() {
        Result result;
        if constexpr (has_any<wanted, GasField::psi>) result.psi = Real(delivered<EvalField::psi>(
            kernel.fields.psi, kernel.exponents.psi, 1));
        if constexpr (has_any<wanted, GasField::temperature>) result.temperature = Real(delivered<EvalField::t>(
            kernel.fields.t, kernel.exponents.t, scales.temperature));
        if constexpr (has_any<wanted, GasField::chemical_potential>) result.chemical_potential = Real(delivered<EvalField::mu>(
            kernel.fields.mu, kernel.exponents.mu, scales.energy));
        if constexpr (has_any<wanted, GasField::number_density>) result.number_density = Real(delivered<EvalField::rho>(
            kernel.fields.rho, kernel.exponents.rho, scales.density));
        if constexpr (has_any<wanted, GasField::pressure>) result.pressure = Real(delivered<EvalField::p>(
            kernel.fields.p, kernel.exponents.p, scales.energy * scales.density));
        if constexpr (has_any<wanted, GasField::energy_density>) result.energy_density = Real(delivered<EvalField::e>(
            kernel.fields.e, kernel.exponents.e, scales.energy * scales.density));
        if constexpr (has_any<wanted, GasField::internal_energy_density>) result.internal_energy_density = Real(delivered<EvalField::u>(
            kernel.fields.u, kernel.exponents.u, scales.energy * scales.density));
        if constexpr (has_any<wanted, GasField::entropy_density>) result.entropy_density = Real(delivered<EvalField::s>(
            kernel.fields.s, kernel.exponents.s, scales.energy * scales.density / scales.temperature));
        if constexpr (has_any<wanted, GasField::number_density_plus>) result.number_density_plus = Real(delivered<EvalField::rho_plus>(
            kernel.fields.rho_plus, kernel.exponents.rho_plus, scales.density));
        if constexpr (has_any<wanted, GasField::number_density_minus>) result.number_density_minus = Real(delivered<EvalField::rho_minus>(
            kernel.fields.rho_minus, kernel.exponents.rho_minus, scales.density));
        if constexpr (has_any<wanted, GasField::dn_dmu>) result.dn_dmu = Real(delivered<EvalField::drho_dmu>(
            kernel.fields.drho_dmu, kernel.exponents.drho_dmu, scales.density / scales.energy));
        if constexpr (has_any<wanted, GasField::dn_dt>) result.dn_dt = Real(delivered<EvalField::drho_dt>(
            kernel.fields.drho_dt, kernel.exponents.drho_dt, scales.density / scales.temperature));
        if constexpr (has_any<wanted, GasField::ds_dt>) result.ds_dt = Real(delivered<EvalField::ds_dt>(
            kernel.fields.ds_dt, kernel.exponents.ds_dt, scales.energy * scales.density / scales.temperature / scales.temperature));
        if constexpr (has_any<wanted, GasField::condensate>) result.condensate = Real(delivered<EvalField::condensate>(
            kernel.fields.condensate, kernel.exponents.condensate, scales.density));
        if constexpr (has_any<wanted, GasField::cv>) result.cv = Real(delivered<EvalField::cv>(
            kernel.fields.cv, kernel.exponents.cv, scales.energy * scales.density / scales.temperature));
        if constexpr (has_any<wanted, GasField::dp_dt>) result.dp_dt = Real(delivered<EvalField::dp_dt>(
            kernel.fields.dp_dt, kernel.exponents.dp_dt, scales.energy * scales.density / scales.temperature));
        if constexpr (has_any<wanted, GasField::scalar_density>) result.scalar_density = Real(delivered<EvalField::scalar_density>(
            kernel.fields.scalar_density, kernel.exponents.scalar_density, scales.density));
        if constexpr (has_any<wanted, GasField::dp_dn>) result.dp_dn = Real(delivered<EvalField::dp_drho>(
            kernel.fields.dp_drho, kernel.exponents.dp_drho, scales.energy));
        if constexpr (has_any<wanted, GasField::ds_dn>) result.ds_dn = Real(delivered<EvalField::ds_drho>(
            kernel.fields.ds_drho, kernel.exponents.ds_drho, scales.energy / scales.temperature));
        result.status = kernel.status;
        return result;
    }
};

} // namespace detail

// The wanted fields of one cell. `value` is the chemical potential or the number density, which with pairs is the net one.
template <GasGiven given, GasField wanted, Statistics statistics, bool has_mass, class Real>
FERMIBOSE_FUNCTION GasFields<Real, wanted> gas_fields(Particle<statistics, has_mass> particle, Real value,
                                                      detail::Plain<Real> temperature, GasSettings settings = {}) {
    detail::GasCell<statistics, has_mass, Real, given, wanted> cell(value, temperature, particle, settings);
    return cell.template result<Real, GasFields<Real, wanted>>();
}

// The same with every field.
template <GasGiven given, Statistics statistics, bool has_mass, class Real>
FERMIBOSE_FUNCTION GasState<Real> gas(Particle<statistics, has_mass> particle, Real value, detail::Plain<Real> temperature,
                                      GasSettings settings = {}) {
    detail::GasCell<statistics, has_mass, Real, given, detail::all_of<GasField>> cell(value, temperature, particle, settings);
    return cell.template result<Real, GasState<Real>>();
}

} // namespace fermibose

#if FERMIBOSE_IS_PRECISE
#pragma float_control(pop)
#endif
#if !defined(__CUDACC_RTC__)
#pragma pop_macro("Status")
#endif
#undef FERMIBOSE_IS_PRECISE
#undef FERMIBOSE_INTRINSICS
#undef FERMIBOSE_MAY_OFFLOAD
#undef FERMIBOSE_VECTOR_REGISTER
#undef FERMIBOSE_SELDOM
#undef FERMIBOSE_APART
#undef FERMIBOSE_FUNCTION
#undef FERMIBOSE_HOST_VECTORS
#undef FERMIBOSE_CARD
#endif
