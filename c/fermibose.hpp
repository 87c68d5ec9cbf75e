// fermibose 0.1.0: the equation of state of ionised stellar matter, with no table. It has the set "precise".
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
// `fermibose shader --language cpp` wrote this file, from shaders/ and c/header/. Edit those, not this.
#ifndef FERMIBOSE_HPP
#define FERMIBOSE_HPP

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

// Whether this pass of the compiler is for a CPU, and has GCC's vectors.
#if defined(__CUDA_ARCH__) || defined(__NVPTX__) || defined(__AMDGCN__) || defined(__SPIR__) || defined(__SYCL_DEVICE_ONLY__)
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

// Xlib has a macro of this name.
#pragma push_macro("Status")
#undef Status

// For work that few cells need. GCC compiles it once, and drops a call whose result is not used. clang would keep such
// a call, and on a GPU it would need a stack.
#if FERMIBOSE_HOST_VECTORS && !defined(__CUDACC__) && !defined(__clang__)
#define FERMIBOSE_SELDOM static __attribute__((noinline, const))
#else
#define FERMIBOSE_SELDOM FERMIBOSE_FUNCTION
#endif

namespace fermibose {

// What a state is given by: the density with one of the first five, or the pressure with the temperature or the entropy.
enum class Given { temperature, energy, enthalpy, pressure, entropy, pressure_temperature, pressure_entropy };

// The values of State::status. Later releases may add more.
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
    in_jump = 12, // in the jump of the Coulomb correction
};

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

// Every field, in cgs. In float, a field that is beyond the range is infinite.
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
};

FERMIBOSE_FUNCTION constexpr Field operator|(Field some, Field others) {
    return Field(static_cast<unsigned long long>(some) | static_cast<unsigned long long>(others));
}

namespace detail {

template <Field set, Field fields>
constexpr bool has_any = (static_cast<unsigned long long>(set) & static_cast<unsigned long long>(fields)) != 0;

constexpr Field all_fields = Field(~0ull);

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
    detail::Member<Real, wanted, Field::dh_dzbar>
{
    int status;
};

namespace detail {

// The numerics beneath the shaders: what shaders/numerics/real.wgsl and horner.wgsl have, and WGSL's own functions.

template <class T> FERMIBOSE_FUNCTION T select(T no, T yes, bool condition) { return condition ? yes : no; }
template <class real> FERMIBOSE_FUNCTION real lesser(real a, real b) { return a < b ? a : b; }
template <class real> FERMIBOSE_FUNCTION real greater(real a, real b) { return a > b ? a : b; }
template <class real> FERMIBOSE_FUNCTION real clamp(real x, real low, real high) { return lesser(greater(x, low), high); }
template <class real> FERMIBOSE_FUNCTION bool within(real x, real low, real high) { return x >= low && x <= high; }
FERMIBOSE_FUNCTION float magnitude(float x) { return ::fabsf(x); }
FERMIBOSE_FUNCTION double magnitude(double x) { return ::fabs(x); }

// The standard root may set errno, so a compiler must test its argument, and cannot drop it.
#if FERMIBOSE_INTRINSICS
FERMIBOSE_FUNCTION float root_of(float x) { return _mm_cvtss_f32(_mm_sqrt_ss(_mm_set_ss(x))); }
FERMIBOSE_FUNCTION double root_of(double x) { return _mm_cvtsd_f64(_mm_sqrt_pd(_mm_set1_pd(x))); }
#else
FERMIBOSE_FUNCTION float root_of(float x) { return ::sqrtf(::fabsf(x)); }
FERMIBOSE_FUNCTION double root_of(double x) { return ::sqrt(::fabs(x)); }
#endif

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
#if defined(__CUDA_ARCH__) && !defined(__clang__)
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

// Of a positive number by one that may be 0.
template <class real> FERMIBOSE_FUNCTION real quotient_or_infinity(real above, real below) {
    const auto is_zero = typename Bits<real>::Word((word_of(below) & Bits<real>::magnitude) == 0);
    const real quotient = above / with_bits_of<real>(word_of(below) | is_zero * Bits<real>::one);
    return is_zero ? hidden(with_bits_of<real>(Bits<real>::infinity)) : quotient;
}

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

template <class real> struct Vector2 {
    real x, y;

    FERMIBOSE_FUNCTION Vector2() : x(0), y(0) {}
    FERMIBOSE_FUNCTION Vector2(real both) : x(both), y(both) {}
    FERMIBOSE_FUNCTION Vector2(real first, real second) : x(first), y(second) {}
    friend FERMIBOSE_FUNCTION Vector2 operator+(Vector2 a, Vector2 b) { return {a.x + b.x, a.y + b.y}; }
    friend FERMIBOSE_FUNCTION Vector2 operator*(Vector2 a, Vector2 b) { return {a.x * b.x, a.y * b.y}; }
    friend FERMIBOSE_FUNCTION Vector2 operator/(Vector2 a, Vector2 b) { return {a.x / b.x, a.y / b.y}; }
};

template <class real> FERMIBOSE_FUNCTION Vector2<real> greater(Vector2<real> a, Vector2<real> b) {
    return {greater(a.x, b.x), greater(a.y, b.y)};
}

template <class real> struct Vector3 {
    real x, y, z;

    FERMIBOSE_FUNCTION Vector3(real first, real second, real third) : x(first), y(second), z(third) {}
    friend FERMIBOSE_FUNCTION Vector3 operator-(Vector3 a, Vector3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend FERMIBOSE_FUNCTION Vector3 operator*(Vector3 a, real b) { return {a.x * b, a.y * b, a.z * b}; }
};

// One cell is one long chain of steps that wait for each other. So polynomials are summed in ways that keep it short. All
// their loops are recursions at compile time, which leaves no array for a GPU to look up.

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

// The term of x^m y^n in the derivative of this order by x. Beyond the polynomial it is 0.
template <class P, int m, int n, int order = 0> struct Term {
    static constexpr bool is_there = m + order < P::rows && n < P::columns;
    static constexpr double factor = !is_there ? 0 : order == 0 ? 1 : order == 1 ? m + 1 : (m + 1) * (m + 2);
    static constexpr double value = factor * P::terms[is_there ? (P::rows - m - order) * P::columns - 1 - n : 0];
};

// The terms of one power of x, along y.
template <class real, class P, int m> struct Row {
    template <int n> FERMIBOSE_FUNCTION real at() const { return real(Term<P, m, n>::value); }
};

// Of a polynomial with one row.
template <class real, class P> FERMIBOSE_FUNCTION real horner(real x, P) { return estrin<0, P::columns>(Row<real, P, 0>{}, x); }

template <class real> FERMIBOSE_FUNCTION real cubic(real x, real c0, real c1, real c2, real c3) {
    return (c0 + x * c1) + x * x * (c2 + x * c3);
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

// A polynomial's value and partial derivatives at one point. The compiler drops those that are not used.
template <class real> struct Jet {
    real value, x, y, xx, xy, yy;
};

template <class real, class P> FERMIBOSE_FUNCTION Jet<real> jet(P, real x, real y) {
    const real across = x - real(0.5), down = y - real(0.5);
    const auto plain = with_derivatives<P::columns>(AtX<real, P, 0>(across), down);
    const auto by_x = with_derivatives<P::columns>(AtX<real, P, 1>(across), down);
    return {plain.x, by_x.x, plain.y, estrin<0, P::columns>(AtX<real, P, 2>(across), down), by_x.y, plain.z};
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

// One of two types, by the precision.
template <class real, class ForFloat, class ForDouble> struct ByPrecision {
    using Type = ForFloat;
};

template <class ForFloat, class ForDouble> struct ByPrecision<double, ForFloat, ForDouble> {
    using Type = ForDouble;
};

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
    static constexpr int rows = 6, columns = 7;
    static constexpr double terms[] = {
        -1.310556413555262e1, -2.892204138118939e1, 4.157494945521074e0, 8.036720438028787e0,
        1.3831991909959773e0, -2.2378189628860286e0, 4.505721843694538e0, 5.097002008290879e0,
        1.0635038241292477e1, -1.6341563822708063e0, -2.9128704692652305e0, -1.0054477664740957e0,
        1.3902832553842588e0, -3.4685844247212e0, -1.2823198414145216e0, -2.2746424425329232e0,
        3.6558146436783173e-1, 5.221245729435279e-1, 5.531971631419892e-1, -8.927485081856432e-1,
        2.5429719569920137e0, 2.4439287345044852e-1, 3.2193973060439796e-1, -2.485536495928055e-2,
        9.225800087717778e-2, -1.766050438977885e-1, 4.6676434874433603e-1, -2.290096795306254e0,
        -8.251167320253194e-2, -3.96993944631369e-2, -6.437676646645275e-2, -7.508202989471172e-2,
        -3.0373419967061405e-1, 3.867308047122274e0, 5.923017497686106e0, 4.537893041769337e-2,
        -1.0541449444996399e-2, 7.862320972978591e-2, -9.87391704188788e-2, 1.5053910605720953e0,
        4.020483119864987e0, 1.0273708356680967e1,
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
    using Scaled = detail::Scaled<real>;

    // eˣ = 2^exponent (1 + reduced + tail).
    struct Exponential {
        real exponent;
        real reduced;
        real tail;
    };

    // Where a state is wanted, by the density of the particles less that of the antiparticles.
    struct AtDensity {
        // It may be zero only if `paired`.
        Scaled rho;
        real t;
        // Whether antiparticles count.
        bool paired;
    };

    // Second derivatives of the pressure, per particle, in forms that neither degeneracy nor dilution cancels.
    struct Response {
        // ∂psi/∂ln rho at fixed t.
        real stiffness;
        // ∂ln rho/∂ln t at fixed mu.
        real expansion;
        real cv;
        // At fixed rho.
        real dp_dt;
    };

    // The thermodynamics of particles alone, or of antiparticles alone.
    struct State {
        real psi;
        // The binary exponent that rho, p, u and s share.
        real exponent;
        real rho;
        real p;
        real u;
        real s;
        Response response;
    };

    // y = g/(1 + g), and the factor (g(1 + g))^(3/2) that all densities share.
    struct Relativity {
        real y;
        real y_bar;
        Scaled volume;
    };

    // A density in units of `factor` (g(1 + g))^(3/2) at g = `g_scale` t, with y and 1 − y there.
    struct Reduced {
        Scaled density;
        real y;
        real y_bar;
    };

    // A point at which to evaluate a gas.
    struct Potential {
        real psi;
        // mu/t, at least NU_FLOOR in size. It holds the digits that psi = nu − 1/t loses in a hot, thin plasma.
        real nu;
        real t;
        // Whether antiparticles count.
        bool paired;
    };

    // A whole gas. The densities share one binary exponent.
    struct Gas {
        real exponent;
        real major;
        real net;
        real p;
        real u;
        real s;
        // 1/(t ∂net/∂mu), whose exponent is the opposite of the others'.
        real stiffness;
        // t ∂net/∂t and t ∂s/∂t at fixed mu.
        real drho_dt;
        real ds_dt;
        real cv;
        // ∂p/∂t at fixed net density.
        real dp_dt;
    };

    // `net`, `nu` and what is odd in mu stay those of the state before the move.
    struct Solution {
        Potential at;
        Gas gas;
        // The given density over the gas's power of two.
        real sought;
        real psi_step;
        // Whether the state was too far off.
        bool failed;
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
        real thermal;
        real x;
        real x_bar;
        real y;
        real y_bar;
        // W = x g^(5/2) (1 + g)^(3/2), and W/t, over 2^exponent.
        real energy_scale;
        real number_scale;
        real exponent;
    };

    // With p = W Q: ∂p/∂ln f = W x_bar by_f, ∂p/∂ln g = W by_g, and t rho = W density/r.
    struct Slopes {
        // ∂ln W/∂ln g.
        real power;
        real by_f;
        real by_g;
        real density;
    };

    // A closed form for f with the right powers in all four limits, and the variables in which the rest is a polynomial.
    struct Outline {
        Scaled f;
        real x;
        real y;
    };

    // A composition.
    struct Mixture {
        real abar;
        // 1/abar.
        real sumy;
        real ye;
    };

    // What does not depend on the temperature.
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

    // Per volume, in the electron's units.
    struct Electrons {
        real t;
        real psi;
        real p;
        real u;
        real s;
        // At fixed density.
        real cv;
        real dp_dt;
        // ∂psi/∂ln rho at fixed t, and −∂mu/∂t at fixed rho.
        real stiffness;
        real drift;
        // ∂ln rho/∂ln t at fixed mu.
        real expansion;
        // The pressure with its exponent apart, for when it is too small to count in the sums.
        Scaled own_pressure;
        // Over the same power of two: its derivative by t, and the net density.
        real own_dp_dt;
        real own_density;
        // How far linear moves have taken them from their evaluation, in ln t and ln density together.
        real distance_moved;
    };

    // What one more net electron adds at fixed t.
    struct PerElectron {
        real energy;
        real entropy;
    };

    // Per ion, in units of kT and k.
    struct Coulomb {
        real energy;
        real entropy;
        real cv;
        // ∂cv/∂ln t.
        real cv_slope;
    };

    // Matter at one temperature.
    struct Plasma {
        Matter matter;
        Electrons electrons;
        // The ions that count, and the pressure of radiation over t.
        real ions;
        real light;
        // The pressures of ions and of radiation.
        real ion;
        real radiation;
        // Per volume.
        Coulomb coulomb;
        // In a thin gas, what is per volume underflows.
        Coulomb coulomb_per_ion;
        Memberwise memberwise{};
    };

    // What a search knows of the Coulomb correction at one state. Close to its limit, both of the first two hold.
    struct Holding {
        bool may_hold;
        bool may_drop;
        // Whether a state that drops the correction could have the same inputs.
        bool may_have_twin;
    };

    // How far the plasma is from the target.
    struct Miss {
        // The target less the given quantity.
        real gap;
        // The quantity's derivative by the logarithm of what is sought.
        real slope;
        // What rounding can do to the quantity.
        real noise;
    };

    // What a search remembers of its last evaluation.
    struct Earlier {
        real x;
        real slope;
        real model_power;
    };

    // The ends of a search.
    struct Range {
        real least;
        real most;
    };

    // What is known of the root of a rising function.
    struct Bracket {
        real low;
        real high;
        Earlier earlier;
    };

    // Where a search evaluates the plasma.
    struct Place {
        real t;
        // In g/cm³.
        real density;
    };

    // How far a search has come.
    //
    // The Coulomb correction is on in a first search. A cell searches again without it if its solution cannot hold it, or if
    // there may be a second solution. In that case it then goes back to the first, unless the user's guess picks the second.
    // Where the correction does not hold at the guess, a search without it goes before all that, and mostly is the only one.
    struct Progress {
        bool corrected;
        // Both searches found a solution.
        bool has_two_roots;
        bool has_searched_twice;
        bool has_first_root;
        Place first_root;
        // The user's t, or 0.
        real guess;
    };

    // Whether a search on one side of the correction's jump has ended, and how.
    struct Ending {
        bool has_ended;
        // It found its inputs within the range of the search.
        bool has_root;
        // It ended at the floor or the ceiling.
        bool is_at_limit;
        Holding holding;
    };

    // A plasma, and its density in g/cm³.
    struct Found {
        Plasma plasma;
        real density;
    };

    // Where the search stands after one evaluation.
    struct Standing {
        Miss miss;
        bool found;
        // The solution is below, or above, the range of the search. One that may be at a floor counts as below it.
        bool under;
        bool beyond;
        // The solution is found, but for all that rounding tells it may be at the floor.
        bool sinks;
    };

    // The ions and the net electrons, per baryon.
    struct ModelGas {
        real pressure;
        // Its derivative by ln density at fixed t.
        real compression;
        // The electrons' part in the pressure.
        real electrons;
        // Their Fermi momentum, squared.
        real square;
    };

    // Where the search stands after one evaluation.
    struct PressureStanding {
        // Of the pressure, by ln density: at fixed t if isothermal, and else at fixed entropy.
        Miss squeeze;
        // Of the entropy, by ln t.
        Miss heat;
        // ∂p/∂ln t at fixed density, and ∂ln t/∂ln density at fixed entropy. Both are 0 if isothermal.
        real by_t;
        real gruneisen;
        bool isothermal;
        // The entropy asks for a temperature below the range, or above it.
        bool too_cold;
        bool too_hot;
        bool found;
        // The density is beyond the range, and no density at all would do.
        bool outside;
        bool below_radiation;
    };

    // What a search is for: the given quantity per volume, or at a given pressure that and the entropy.
    struct Goal {
        Mixture mixture;
        // At the density where the search starts.
        Matter matter;
        vec2 targets;
    };

    struct StellarInputs {
        real density_or_pressure;
        // The temperature, energy, enthalpy, pressure or entropy.
        real given;
        real abar_or_sumy;
        real zbar_or_ye;
    };

    // What some fields read of the electrons beyond that which a plasma keeps, such as the parts that are odd in mu.
    struct ElectronDetail {
        Solution solution;
        PerElectron per_electron;
    };
};

// The fields that read the electrons' detail, such as the parts of the gas that are odd in mu.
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

template <class real>
FERMIBOSE_SELDOM typename Structs<real>::ElectronDetail careful_electron_detail(real net_electrons, real t);

// The shaders, for one cell. A careful kernel keeps the digits of the net density however many pairs there are, which
// takes longer. The others subtract the positrons from the electrons.
template <class real, Given mode, Field wanted, bool is_careful = false> struct Kernel {
    using vec2 = Vector2<real>;
    using vec3 = Vector3<real>;
    using Scaled = detail::Scaled<real>;
    using Jet = detail::Jet<real>;
    using Exponential = typename Structs<real>::Exponential;
    using AtDensity = typename Structs<real>::AtDensity;
    using Response = typename Structs<real>::Response;
    using State = typename Structs<real>::State;
    using Relativity = typename Structs<real>::Relativity;
    using Reduced = typename Structs<real>::Reduced;
    using Potential = typename Structs<real>::Potential;
    using Gas = typename Structs<real>::Gas;
    using Solution = typename Structs<real>::Solution;
    using Degeneracy = typename Structs<real>::Degeneracy;
    using Point = typename Structs<real>::Point;
    using Slopes = typename Structs<real>::Slopes;
    using Outline = typename Structs<real>::Outline;
    using Mixture = typename Structs<real>::Mixture;
    using Matter = typename Structs<real>::Matter;
    using Electrons = typename Structs<real>::Electrons;
    using PerElectron = typename Structs<real>::PerElectron;
    using Coulomb = typename Structs<real>::Coulomb;
    using Plasma = typename Structs<real>::Plasma;
    using Holding = typename Structs<real>::Holding;
    using Miss = typename Structs<real>::Miss;
    using Earlier = typename Structs<real>::Earlier;
    using Range = typename Structs<real>::Range;
    using Bracket = typename Structs<real>::Bracket;
    using Place = typename Structs<real>::Place;
    using Progress = typename Structs<real>::Progress;
    using Ending = typename Structs<real>::Ending;
    using Found = typename Structs<real>::Found;
    using Standing = typename Structs<real>::Standing;
    using ModelGas = typename Structs<real>::ModelGas;
    using PressureStanding = typename Structs<real>::PressureStanding;
    using Goal = typename Structs<real>::Goal;
    using StellarInputs = typename Structs<real>::StellarInputs;
    using ElectronDetail = typename Structs<real>::ElectronDetail;

    template <Field fields> static constexpr bool wants = has_any<wanted, fields>;

    static constexpr bool k_double = sizeof(real) == 8;
    static constexpr real k_zero = 0, k_one = 1;
    static constexpr bool k_at_pressure = mode == Given::pressure_temperature || mode == Given::pressure_entropy;
    static constexpr Given k_given = mode == Given::pressure_temperature ? Given::temperature
                                     : mode == Given::pressure_entropy   ? Given::entropy
                                                                         : mode;
    static constexpr bool k_has_guess = !k_at_pressure && k_given != Given::temperature;
    static constexpr bool k_wants_net = is_careful, k_wants_drho_dt = is_careful;
    static constexpr bool k_wants_electron_detail = has_any<wanted, detailed_fields>;
    static constexpr real k_fit_a = real(2.332e-1);
    static constexpr real k_fit_b = real(1.0656e0);
    using k_pressure_fit = pressure_fit_terms;
    static constexpr real k_g_scale = real(1.25e0);
    static constexpr real k_kappa = real(1.4e-1);
    static constexpr real k_blocking_scale = real(8e0);
    static constexpr real k_dilute_shift = real(4.534703176468881e-1);
    static constexpr real k_search_tolerance = real(k_double ? 2e-7 : 3e-6);
    using k_dilute_pressure_fit = dilute_pressure_fit_terms;
    using k_ratio_fit = typename ByPrecision<real, ratio_fit_float_terms, ratio_fit_double_terms>::Type;
    using k_dilute_fit = typename ByPrecision<real, dilute_fit_float_terms, dilute_fit_double_terms>::Type;
    using k_along_x = typename ByPrecision<real, along_x_float_terms, along_x_double_terms>::Type;
    static constexpr int k_corrections = 0;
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
    static constexpr real k_holding_doubt = real(k_double ? 1e-6 : 2.5e-5);
    static constexpr real k_thinnest = real(9.8999901000099e-21);
    static constexpr real k_densest = real(1.01000101e16);
    static constexpr real k_classical_entropy = real(2.7258e0);
    static constexpr real k_atanh_reach = real(1.716e-1);
    static constexpr real k_nu_floor = real(1e-18);
    static constexpr real k_search_min = real(1.6695046803624047e-8);
    static constexpr real k_search_max = real(3.406470908216503e3);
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
    static constexpr real k_frozen_zbar_min = real(9.999990000010002e-4);
    static constexpr real k_frozen_t_log2 = real(-3.6e1);
    static constexpr real k_radiation = real(2.164646467422276e0);
    static constexpr real k_no_radiation_tolerance = real(2e-2);
    static constexpr real k_at_guess = real(1.02e0);
    static constexpr real k_near_guess = real(1.35e0);
    static constexpr real k_trace_of_ions = real(1e-6);
    static constexpr real k_energy_jump = real(4.000000000115023e-6);
    static constexpr real k_entropy_jump = real(7.589793814432894e-3);
    static constexpr real k_sackur_tetrode = real(1.3294910575639534e1);
    static constexpr real k_strong_a = real(-8.98004e-1);
    static constexpr real k_strong_b = real(9.6786e-1);
    static constexpr real k_strong_c = real(2.20703e-1);
    static constexpr real k_strong_d = real(-8.6097e-1);
    static constexpr real k_strong_entropy = real(2.5269e0);
    static constexpr real k_weak_a = real(2.9561e-1);
    static constexpr real k_weak_b = real(1.9885e0);
    static constexpr real k_weak_c = real(2.88675e-1);
    static constexpr bool k_bose = false;
    static constexpr bool k_pairs = true;
    static constexpr bool k_has_sumy = false;
    static constexpr bool k_has_zbar = true;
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

    const bool k_coulomb, k_has_radiation, k_has_ions, k_has_floor, k_has_ceiling;
    const real k_floor, k_ceiling, k_least_t, k_most_t;
    // Only the wanted ones are ever written or read.
    ::fermibose::State<real> fields;
    AlongX<real, k_along_x> along_x{};

    FERMIBOSE_FUNCTION explicit Kernel(Settings<real> settings)
        : k_coulomb(settings.coulomb), k_has_radiation(settings.radiation), k_has_ions(settings.ions),
          k_has_floor(settings.floor != 0), k_has_ceiling(settings.ceiling != 0), k_floor(settings.floor),
          k_ceiling(settings.ceiling), k_least_t(k_has_floor ? k_floor * (1 / k_kelvin) : k_search_min),
          k_most_t(k_has_ceiling ? k_ceiling * (1 / k_kelvin) : k_search_max) {}

    FERMIBOSE_FUNCTION void set_along_x(real y) { along_x.set(y); }

    FERMIBOSE_FUNCTION vec3 at_x(real x) { return along_x.at(x); }

    FERMIBOSE_FUNCTION bool has_sound_settings() {
        const bool floor_is_sound = !k_has_floor || within(k_floor, k_temperature_min, k_temperature_max);
        const bool ceiling_is_sound = !k_has_ceiling || within(k_ceiling, k_temperature_min, k_temperature_max);
        return floor_is_sound && ceiling_is_sound && k_least_t < k_most_t && (k_has_ions || !k_coulomb);
    }

    // The evaluation that gave the plasma mostly has the detail too. In float, that is only so with no pairs and no search.
    FERMIBOSE_FUNCTION ElectronDetail electron_detail(Plasma plasma, Solution evaluated) {
        const real net_electrons = plasma.matter.electrons;
        if constexpr (k_double) {
            if (net_electrons > real(1e-100) && has_detail(plasma.electrons)) return detail_from(plasma.electrons, net_electrons);
        } else if (mode == Given::temperature && !evaluated.at.paired) {
            return detail_of(evaluated);
        }
        return careful_electron_detail(net_electrons, plasma.electrons.t);
    }

    // Whether the detail can be had from these electrons, within the bounds of `fermibose validate`.
    FERMIBOSE_FUNCTION bool has_detail(Electrons electrons) {
        const real t = electrons.t;
        const real mu = electrons.psi * t + 1;
        // Positrons are about exp(−2 mu/t) of the electrons. Where the two nearly cancel, the net density has lost digits.
        const bool has_net_density = mu > real(0.01) * t;
        // A linear move leaves the square of its length. Where pairs set in it leaves more, since they go as exp(−2/t).
        const bool is_at_onset = t < real(0.25) && mu < 4 * t;
        return has_net_density && electrons.distance_moved < (is_at_onset ? real(2e-9) : real(1e-6));
    }

    // The electrons of a plasma, put back in the form of a solution. In double they need no exponent of their own.
    FERMIBOSE_FUNCTION ElectronDetail detail_from(Electrons electrons, real net_electrons) {
        Solution solution{};
        solution.at.psi = electrons.psi;
        solution.at.t = electrons.t;
        solution.sought = net_electrons;
        solution.gas.p = electrons.p;
        solution.gas.u = electrons.u;
        solution.gas.s = electrons.s;
        solution.gas.dp_dt = electrons.dp_dt;
        solution.gas.stiffness = electrons.stiffness / net_electrons;
        return {solution, per_electron(electrons, solution)};
    }

    // The fields of a bad cell become NaN by a factor. With a branch, a compiler may fill and copy the whole struct.
    template <class Result> FERMIBOSE_FUNCTION Result run(real first, real second, real abar, real zbar, real guess) {
        static_assert(real(0.5) != 0 && (sizeof(real) == 4 || sizeof(real) == 8), "the first argument is a float or a double");
        flag(!has_sound_settings(), k_invalid_input);
        evaluate_stellar(StellarInputs{first, second, abar, zbar}, guess);
        [[maybe_unused]] const real of_cold_fields = one_or_nan<real>(has_results() || status == k_undetermined);
        [[maybe_unused]] const real of_other_fields = one_or_nan<real>(has_results());
        Result result;
        if constexpr (wants<Field::density>) result.density = fields.density * of_cold_fields;
        if constexpr (wants<Field::temperature>) result.temperature = fields.temperature * of_other_fields;
        if constexpr (wants<Field::chemical_potential>) result.chemical_potential = fields.chemical_potential * of_other_fields;
        if constexpr (wants<Field::pressure>) result.pressure = fields.pressure * of_cold_fields;
        if constexpr (wants<Field::ds_dt>) result.ds_dt = fields.ds_dt * of_other_fields;
        if constexpr (wants<Field::energy>) result.energy = fields.energy * of_cold_fields;
        if constexpr (wants<Field::entropy>) result.entropy = fields.entropy * of_other_fields;
        if constexpr (wants<Field::enthalpy>) result.enthalpy = fields.enthalpy * of_cold_fields;
        if constexpr (wants<Field::cv>) result.cv = fields.cv * of_other_fields;
        if constexpr (wants<Field::cp>) result.cp = fields.cp * of_other_fields;
        if constexpr (wants<Field::gamma1>) result.gamma1 = fields.gamma1 * of_cold_fields;
        if constexpr (wants<Field::gamma3>) result.gamma3 = fields.gamma3 * of_other_fields;
        if constexpr (wants<Field::nabla_ad>) result.nabla_ad = fields.nabla_ad * of_other_fields;
        if constexpr (wants<Field::sound_speed>) result.sound_speed = fields.sound_speed * of_cold_fields;
        if constexpr (wants<Field::sound_speed_relativistic>) result.sound_speed_relativistic = fields.sound_speed_relativistic * of_cold_fields;
        if constexpr (wants<Field::eta>) result.eta = fields.eta * of_other_fields;
        if constexpr (wants<Field::n_electron>) result.n_electron = fields.n_electron * of_cold_fields;
        if constexpr (wants<Field::n_positron>) result.n_positron = fields.n_positron * of_other_fields;
        if constexpr (wants<Field::dp_drho>) result.dp_drho = fields.dp_drho * of_cold_fields;
        if constexpr (wants<Field::dp_dt>) result.dp_dt = fields.dp_dt * of_other_fields;
        if constexpr (wants<Field::de_drho>) result.de_drho = fields.de_drho * of_other_fields;
        if constexpr (wants<Field::de_dt>) result.de_dt = fields.de_dt * of_other_fields;
        if constexpr (wants<Field::pressure_electron>) result.pressure_electron = fields.pressure_electron * of_cold_fields;
        if constexpr (wants<Field::pressure_ion>) result.pressure_ion = fields.pressure_ion * of_other_fields;
        if constexpr (wants<Field::pressure_radiation>) result.pressure_radiation = fields.pressure_radiation * of_other_fields;
        if constexpr (wants<Field::pressure_coulomb>) result.pressure_coulomb = fields.pressure_coulomb * of_other_fields;
        if constexpr (wants<Field::abar>) result.abar = fields.abar * of_cold_fields;
        if constexpr (wants<Field::zbar>) result.zbar = fields.zbar * of_cold_fields;
        if constexpr (wants<Field::ye>) result.ye = fields.ye * of_cold_fields;
        if constexpr (wants<Field::chi_rho>) result.chi_rho = fields.chi_rho * of_cold_fields;
        if constexpr (wants<Field::chi_t>) result.chi_t = fields.chi_t * of_other_fields;
        if constexpr (wants<Field::gamma2>) result.gamma2 = fields.gamma2 * of_other_fields;
        if constexpr (wants<Field::ds_drho>) result.ds_drho = fields.ds_drho * of_other_fields;
        if constexpr (wants<Field::dh_drho>) result.dh_drho = fields.dh_drho * of_other_fields;
        if constexpr (wants<Field::dh_dt>) result.dh_dt = fields.dh_dt * of_other_fields;
        if constexpr (wants<Field::dp_dabar>) result.dp_dabar = fields.dp_dabar * of_other_fields;
        if constexpr (wants<Field::dp_dzbar>) result.dp_dzbar = fields.dp_dzbar * of_other_fields;
        if constexpr (wants<Field::de_dabar>) result.de_dabar = fields.de_dabar * of_other_fields;
        if constexpr (wants<Field::de_dzbar>) result.de_dzbar = fields.de_dzbar * of_other_fields;
        if constexpr (wants<Field::ds_dabar>) result.ds_dabar = fields.ds_dabar * of_other_fields;
        if constexpr (wants<Field::ds_dzbar>) result.ds_dzbar = fields.ds_dzbar * of_other_fields;
        if constexpr (wants<Field::coupling>) result.coupling = fields.coupling * of_other_fields;
        if constexpr (wants<Field::dp_de>) result.dp_de = fields.dp_de * of_other_fields;
        if constexpr (wants<Field::dp_drho_e>) result.dp_drho_e = fields.dp_drho_e * of_other_fields;
        if constexpr (wants<Field::energy_electron>) result.energy_electron = fields.energy_electron * of_other_fields;
        if constexpr (wants<Field::energy_ion>) result.energy_ion = fields.energy_ion * of_other_fields;
        if constexpr (wants<Field::energy_radiation>) result.energy_radiation = fields.energy_radiation * of_other_fields;
        if constexpr (wants<Field::energy_coulomb>) result.energy_coulomb = fields.energy_coulomb * of_other_fields;
        if constexpr (wants<Field::entropy_electron>) result.entropy_electron = fields.entropy_electron * of_other_fields;
        if constexpr (wants<Field::entropy_ion>) result.entropy_ion = fields.entropy_ion * of_other_fields;
        if constexpr (wants<Field::entropy_radiation>) result.entropy_radiation = fields.entropy_radiation * of_other_fields;
        if constexpr (wants<Field::entropy_coulomb>) result.entropy_coulomb = fields.entropy_coulomb * of_other_fields;
        if constexpr (wants<Field::free_energy>) result.free_energy = fields.free_energy * of_other_fields;
        if constexpr (wants<Field::deta_drho>) result.deta_drho = fields.deta_drho * of_other_fields;
        if constexpr (wants<Field::deta_dt>) result.deta_dt = fields.deta_dt * of_other_fields;
        if constexpr (wants<Field::dmu_drho>) result.dmu_drho = fields.dmu_drho * of_other_fields;
        if constexpr (wants<Field::dmu_dt>) result.dmu_dt = fields.dmu_dt * of_other_fields;
        if constexpr (wants<Field::dh_dabar>) result.dh_dabar = fields.dh_dabar * of_other_fields;
        if constexpr (wants<Field::dh_dzbar>) result.dh_dzbar = fields.dh_dzbar * of_other_fields;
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

    // Of a number that is positive and normal, or else counts as zero.
    FERMIBOSE_FUNCTION Scaled scaled(real value) {
        const auto parts = split(value);
        return Scaled{select(parts.mantissa, k_zero, value < k_smallest_normal), parts.exponent};
    }

    // The same, but zero has an exponent below that of any gas.
    FERMIBOSE_FUNCTION Scaled scaled_density(real value) {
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

    FERMIBOSE_FUNCTION Scaled product_of(Scaled first, Scaled second) {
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

    static constexpr real k_pi = real(3.141592653589793);

    static constexpr real k_ln_2 = real(0.6931471805599453);

    static constexpr real k_log2_e = real(1.4426950408889634);

    static constexpr real k_sqrt_2 = real(1.4142135623730951);

    FERMIBOSE_FUNCTION Exponential exponential(real x) {
        const auto exponent = nearest(x * k_log2_e);
        const auto reduced = rounded(x - exponent * k_ln2_high) - exponent * k_ln2_low;
        return Exponential{exponent, reduced, reduced * reduced * horner(reduced, k_exp_series{})};
    }

    FERMIBOSE_FUNCTION real mantissa_of(Exponential e) {
        return e.reduced + e.tail + real(1.0);
    }

    // 1 − eˣ for x ≤ 0, accurate near 0.
    FERMIBOSE_FUNCTION real complement(Exponential e) {
        return select(-(e.reduced + e.tail), real(1.0) - mantissa_of(e) * small_pow2(e.exponent),
            e.exponent < real(0.0));
    }

    FERMIBOSE_FUNCTION real exp_of(real x) {
        const auto e = exponential(x);
        return scale(mantissa_of(e), e.exponent);
    }

    // (k, s) such that x = 2ᵏ (1 + s)/(1 − s).
    FERMIBOSE_FUNCTION vec2 ln_parts(real x) {
        const auto parts = split(x * k_sqrt_2);
        return vec2(parts.exponent, (parts.mantissa - k_sqrt_2) / (parts.mantissa + k_sqrt_2));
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
        return ln_of_parts(select(ln_parts(x + real(1.0)), vec2(k_zero, x / (x + real(2.0))),
            magnitude(x) < real(0.25)));
    }

    // log₂ x to 0.01, for starting guesses.
    FERMIBOSE_FUNCTION real rough_log2(real x) {
        const auto parts = split(x);
        return parts.exponent - real(1.68) + parts.mantissa * (real(2.02) - real(0.34) * parts.mantissa);
    }

    // 2ˣ to 0.3% for x within the range of normal numbers, for starting guesses.
    FERMIBOSE_FUNCTION real rough_exp2(real x) {
        const auto whole = nearest(x);
        return pow2(whole) * (real(1.0) + (x - whole) * (real(0.7036) + real(0.2426) * (x - whole)));
    }

    // x^(−1/3) for a positive normal x: a rough guess, a step of the fourth order, and in f64 one of Newton's.
    FERMIBOSE_FUNCTION real inverse_cube_root(real x) {
        const auto guess = rough_exp2(rough_log2(x) * (-real(1.0) / real(3.0)));
        const auto miss = real(1.0) - x * guess * (guess * guess);
        const auto root = guess + guess * miss * cubic(miss, real(1.0) / real(3.0), real(2.0) / real(9.0),
            real(14.0) / real(81.0), real(0.0));
        if (k_double) {
            return root + root * (real(1.0) / real(3.0)) * (real(1.0) - x * root * (root * root));
        }
        return root;
    }

    // ---- shaders/gas/state.wgsl

    FERMIBOSE_FUNCTION Relativity relativity(real g) {
        const auto total = g + k_mass;
        const auto inverse = real(1.0) / total;
        const auto y = rounded(g * inverse);
        const auto side = split(total * root_of(y));
        return Relativity{y, inverse * k_mass, Scaled{side.mantissa * side.mantissa * side.mantissa,
            side.exponent * real(3.0)}};
    }

    FERMIBOSE_FUNCTION Reduced reduced_of(AtDensity point, real g_scale, real factor) {
        const auto hot = relativity(point.t * g_scale);
        const auto mantissa = rounded(point.rho.mantissa / (hot.volume.mantissa * factor));
        const auto density = Scaled{mantissa, point.rho.exponent - hot.volume.exponent};
        return Reduced{density, hot.y, hot.y_bar};
    }

    // ---- shaders/gas/potential.wgsl

    FERMIBOSE_FUNCTION Potential potential(real psi, real nu, real t) {
        // By how many e-folds the antiparticles are rarer, at least.
        const auto gap = real(2.0) * nu - greater(psi, k_zero);
        return Potential{psi, greater(nu, k_nu_floor), t, k_pairs && gap < k_pair_gap};
    }

    FERMIBOSE_FUNCTION Potential potential_of_psi(real psi, real t, bool paired) {
        auto at = potential(psi, psi + k_mass / t, t);
        at.paired &= paired;
        return at;
    }

    // The same for a psi that a linear move is to correct, so that mu may be just below 0.
    FERMIBOSE_FUNCTION Potential potential_near_psi(real psi, real t, bool paired) {
        auto at = potential_of_psi(psi, t, paired);
        const auto nu = psi + k_mass / t;
        at.nu = select(at.nu, nu, nu < -k_nu_floor);
        return at;
    }

    // Whether mu is so near 0 that psi has lost the digits of mu/t. The net density is nearly linear there, which gives
    // them back.
    FERMIBOSE_FUNCTION bool is_linear(Potential at) {
        return at.paired && at.nu < real(0.5) && (!k_bose || at.nu * at.t < real(0.5) * k_mass);
    }

    // The minor species' psi.
    FERMIBOSE_FUNCTION real mirrored(Potential at) {
        return -at.psi - real(2.0) * k_mass / at.t;
    }

    // Whether antiparticles may count at this net density, judged from exponents alone.
    FERMIBOSE_FUNCTION bool paired_at_density(Scaled rho, real t) {
        // A lower bound on ln(rho/thermal density), and so on psi. Antiparticles are rarer by 2 psi + 2/t e-folds.
        const auto filling = (rho.exponent - real(1.5) * split(t * (t + k_mass)).exponent - real(3.5)) * k_ln_2;
        // With no net density they count however cold it is.
        const auto counts = (k_mass < t * (real(0.5) * k_pair_gap - lesser(filling, k_zero))) ||
            (rho.mantissa <= real(0.0));
        // Nor do they count beside a Fermi momentum of over 50 t.
        const auto is_degenerate = (filling > real(10.0)) || (rho.exponent >= real(3.0) * split(t).exponent +
            real(18.5));
        return k_pairs && counts && (k_bose || !is_degenerate);
    }

    // ---- shaders/gas/totals.wgsl

    // Of one species.
    FERMIBOSE_FUNCTION Gas single(State state) {
        const auto rho = state.rho;
        const auto own = state.response;
        return Gas{
            state.exponent, rho, rho, state.p, state.u, state.s,
            rounded(own.stiffness / rho), rounded(rho * own.expansion),
            rho * (own.expansion * own.stiffness * own.expansion + own.cv), rho * own.cv, rho * own.dp_dt,
        };
    }

    // ---- shaders/gas/pairs.wgsl

    FERMIBOSE_FUNCTION Gas gas_at(Potential at) {
        return gas_with(at, state_at(at.psi, at.t));
    }

    // The whole gas, given the state of its major species.
    FERMIBOSE_FUNCTION Gas gas_with(Potential at, State major) {
        auto gas = single(major);
        if (k_pairs && at.paired) {
            add_antiparticles(gas, at, major.response, minor_state_at(mirrored(at), at.t));
        }
        return gas;
    }

    FERMIBOSE_FUNCTION void add_antiparticles(Gas &gas, Potential at, Response a, State minor) {
        const auto weight = flushed_pow2(minor.exponent - gas.exponent);
        const auto plus = gas.major;
        const auto minus = weight * minor.rho;
        const auto b = minor.response;
        gas.net = select(plus - minus, net_density(at, plus, minus, vec2(a.stiffness, b.stiffness)), k_wants_net);
        auto spread = a.expansion - b.expansion;
        if (k_wants_drho_dt && at.nu < k_probe) {
            const auto above = state_at(k_probe - k_mass / at.t, at.t).response;
            const auto below = state_at(-k_probe - k_mass / at.t, at.t).response;
            spread = (above.expansion - below.expansion) * at.nu * (real(1.0) / k_probe);
        }
        // Each species' −∂mu/∂t at fixed density; the pairs that heat makes follow from their sum.
        const auto drift_b = b.expansion * b.stiffness;
        const auto drift = a.expansion * a.stiffness + drift_b;
        const auto both = real(1.0) / greater(plus * b.stiffness + minus * a.stiffness, k_smallest_normal);
        const auto made = plus * both * minus * drift;

        gas.p += weight * minor.p;
        gas.u += real(2.0) * k_mass * minus + weight * minor.u;
        gas.s += weight * minor.s;
        gas.stiffness = a.stiffness * b.stiffness * both;
        gas.drho_dt = gas.net * a.expansion + minus * spread;
        gas.ds_dt += minus * (drift_b * b.expansion + b.cv);
        gas.cv += minus * b.cv + made * drift;
        gas.dp_dt += minus * b.dp_dt + made * (a.stiffness + b.stiffness);
    }

    // The difference of two densities that may agree to every digit.
    //
    // Where they are close, ln(plus/minus) is the integral of 1/stiffness over psi: the trapezoid rule, with an estimate of
    // the curvature from the polylogarithm's series. That fades into the subtraction as its own error nears rounding.
    FERMIBOSE_FUNCTION real net_density(Potential at, real plus, real minus, vec2 stiffness) {
        const auto nu = lesser(at.nu, real(10.0));
        const auto held = greater(stiffness, vec2(real(0.1)));
        const auto mean = real(0.5) * (held.x + held.y) / (held.x * held.y);
        const auto bend = (mean - real(1.0)) * ((mean - real(1.0)) * select(real(7.0), real(13.0), k_bose) + real(1.0));
        const auto size = magnitude(mean - real(1.0)) + k_epsilon;
        const auto error = nu * nu * nu * size * (nu * nu + size) * (real(0.15) / k_quadrature_error);
        const auto integrated = plus * complement(exponential(lesser(nu * nu * (real(1.0) / real(3.0)) * bend - mean,
            k_zero) * real(2.0) * nu));
        const auto share = select(k_zero, clamp(real(2.0) - error, k_zero, k_one), nu < real(4.0));
        return select(integrated, share * integrated + (real(1.0) - share) * (plus - minus), share < real(1.0));
    }

    // ---- shaders/gas/at_density.wgsl

    FERMIBOSE_FUNCTION Solution solution_at(AtDensity point) {
        const auto major = state_near(point);
        auto at = potential_near_psi(major.psi, point.t, point.paired);
        auto gas = gas_with(at, major);
        // Steps of Newton's method in psi, which only a very rough set needs.
        if (k_corrections > 0) {
            for (auto count = 0; count < k_corrections; count++) {
                const auto psi = at.psi + (over(point.rho, gas.exponent) - gas.net) * gas.stiffness;
                at = potential_near_psi(psi, point.t, point.paired);
                gas = gas_at(at);
            }
        }
        return move_to(rounded(over_near(point.rho, gas.exponent)), at, gas);
    }

    // Moves psi and the first derivatives of the pressure to the net density `sought`, at fixed t.
    FERMIBOSE_FUNCTION Solution move_to(real sought, Potential start, Gas close) {
        auto at = start;
        auto gas = close;
        const auto lack = sought - gas.net;
        const auto psi_step = rounded(lack * gas.stiffness);
        // −∂mu/∂t at fixed density, which is ∂s/∂rho.
        const auto drift = rounded(gas.drho_dt * gas.stiffness);
        const auto over_major = real(1.0) / gas.major;
        const auto rise = gas.net * psi_step * at.t;
        const auto error = rounded(lack * over_major);
        // The next order is that of a polytrope, p ∝ rho^gamma, which is exact when dilute and in both cold limits. It counts
        // where the thermal part of p and u is a billionth of the whole.
        const auto share = rounded(gas.net * over_major);
        const auto density_step = rounded(error * share);
        const auto pressure_step = rise / gas.p;
        gas.p += rise + real(0.5) * rise * (pressure_step - density_step);
        gas.u += lack * (at.psi + drift + real(0.5) * (psi_step - error)) * at.t;
        gas.s += lack * drift;
        at.psi += psi_step;

        // In the same limits, second derivatives go as rho^(2 − gamma). Among many antiparticles they barely change with it.
        const auto growth = rounded((real(2.0) * density_step - pressure_step) * (share * share));
        gas.stiffness -= gas.stiffness * growth;
        gas.ds_dt += gas.ds_dt * growth;
        gas.cv += gas.cv * growth;
        gas.dp_dt += gas.dp_dt * growth;
        // A cold gas of pairs alone has such a low psi that its rounding exceeds the tolerance. It is empty all the same.
        return Solution{at, gas, sought, psi_step, !((is_finite(error) && (magnitude(error) <= k_move_tolerance)) ||
            (sought <= real(0.0)))};
    }

    // The mu of `rho` over that at which the gas was evaluated: the ratio of the net densities, and its bend over the move.
    FERMIBOSE_FUNCTION Scaled odd_factor(Scaled rho, Solution solution) {
        const auto gas = solution.gas;
        const auto net = select(gas.net, k_smallest_normal, magnitude(gas.net) < k_smallest_normal);
        auto bend = k_zero;
        if (!k_bose && magnitude(solution.psi_step) < solution.at.nu && solution.psi_step != real(0.0)) {
            bend = solution.psi_step / solution.at.nu - solution.psi_step / (net * gas.stiffness);
        }
        return Scaled{rho.mantissa / net * (real(1.0) + bend), rho.exponent - gas.exponent};
    }

    // ---- shaders/gas/fermion.wgsl

    // Guesses l to 1%, evaluates eq. 15 there with one exponential, and closes the gap with Taylor's series in psi.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_of_psi(real psi) {
        // With r = coth w and l = −2w, the stand-in coth w ≈ 1 + 1/w makes eq. 15 a quadratic.
        const auto offset = greater(psi, k_psi_floor) - real(2.0);
        const auto sum = root_of(offset * offset + real(16.0)) + magnitude(offset);
        const auto top = select(sum, real(4.0), offset > real(0.0));
        const auto bottom = select(real(4.0), sum, offset > real(0.0));
        const auto close = bottom / (top * (real(1.0) / real(3.0)) + bottom);
        const auto l = rounded((close * close * (real(1.0) - close) * horner(close - real(0.5), k_fermion_guess{}) +
            real(1.0)) * (-real(2.0) * top / bottom));

        const auto e = exponential(l);
        const auto e_bar = complement(e);
        const auto e_plus = real(2.0) - e_bar;
        const auto inverse = real(1.0) / (e_bar * e_plus);
        const auto over_e_bar = rounded(inverse * e_plus);
        const auto over_r = rounded(inverse * e_bar * e_bar);
        const auto guess = rounded(mantissa_of(e) * (real(4.0) * k_fit_a) * over_e_bar * over_e_bar);
        const auto gap = (rounded(greater(psi, k_psi_floor) - l) - real(2.0) * e_plus * over_e_bar) * over_r;

        const auto q_bar = over_r * over_r;
        const auto q = real(1.0) - q_bar;
        auto f_series = real(0.5) - real(0.25) * q;
        auto l_series = -real(0.5) * q;
        if (k_double) {
            const auto f_higher = cubic(q, real(1.0), -real(11.0), real(17.5),
                real(0.0)) * (real(1.0) / real(120.0)) * gap + (real(1.0) - real(3.5) * q) * (real(1.0) / real(24.0));
            f_series += q_bar * q_bar * gap * (f_higher * gap + real(1.0) / real(6.0));
            const auto l_higher = cubic(q, -real(1.0), real(19.5), -real(66.0),
                real(55.0)) * (real(1.0) / real(120.0)) * gap
                + cubic(q, -real(1.0), real(8.0), -real(10.0), real(0.0)) * (real(1.0) / real(24.0));
            l_series += q * gap * (l_higher * gap + (real(2.5) * q - real(1.0)) * (real(1.0) / real(6.0)));
        }
        const auto f = Scaled{guess + guess * gap * (f_series * gap + real(1.0)), e.exponent};
        const auto r = root_of(f.mantissa * small_pow2(f.exponent) * (real(1.0) / k_fit_a) + real(1.0));
        return Degeneracy{psi, f, r, l + over_r * gap * (l_series * gap + real(1.0))};
    }

    // The same for psi ≤ 0, where f is a series in the fugacity.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_of_dilute_psi(real given) {
        const auto psi = greater(given, k_psi_floor);
        const auto fugacity = exponential(psi);
        const auto unit = small_pow2(fugacity.exponent);
        const auto f_over_a = mantissa_of(fugacity) * horner(mantissa_of(fugacity) * unit - real(0.5),
            k_fugacity_series{});
        const auto r = root_of(f_over_a * unit + real(1.0));
        return Degeneracy{psi, Scaled{f_over_a * k_fit_a, fugacity.exponent}, r, psi - real(2.0) * r};
    }

    // Eq. 15.
    FERMIBOSE_FUNCTION Degeneracy degeneracy_of_f(Scaled f) {
        const auto z = f.mantissa * (real(1.0) / k_fit_a);
        const auto r = root_of(z * small_pow2(f.exponent) + real(1.0));
        const auto over_r = real(1.0) / r;
        const auto distant = ln_parts(z / ((r + real(1.0)) * (r + real(1.0)))) + vec2(f.exponent, k_zero);
        const auto l = ln_of_parts(select(distant, vec2(k_zero, -over_r), over_r < k_atanh_reach));
        return Degeneracy{real(2.0) * r + l, f, r, l};
    }

    FERMIBOSE_FUNCTION Point point_of(Degeneracy at, real t) {
        const auto f = at.f.mantissa * small_pow2(at.f.exponent);
        const auto x_bar = real(1.0) / (f + real(1.0));
        const auto over_r = real(1.0) / at.r;
        const auto x = rounded(f * x_bar);
        const auto g_over_t = root_of(f + real(1.0)) * k_fit_b;
        const auto g = rounded(t * g_over_t);
        const auto hot = relativity(g);
        const auto size = rounded(at.f.mantissa * x_bar * hot.volume.mantissa);
        const auto thermal = x_bar - real(0.5) * x * at.l * over_r;
        const auto exponent = at.f.exponent + hot.volume.exponent;
        return Point{
            at.psi, at.r, over_r, thermal, x, x_bar, hot.y, hot.y_bar, rounded(size * g), rounded(size * g_over_t),
                exponent,
        };
    }

    FERMIBOSE_FUNCTION Slopes slopes_of(Point point, Jet q) {
        const auto power = real(1.5) * point.y + real(2.5);
        const auto by_f = point.x * q.x + q.value;
        const auto by_g = power * q.value + point.y * point.y_bar * q.y;
        return Slopes{power, by_f, by_g, point.x_bar * by_f + real(0.5) * point.x * by_g};
    }

    FERMIBOSE_FUNCTION State state_at(real psi, real t) {
        return state_of(degeneracy_of_psi(psi), t);
    }

    FERMIBOSE_FUNCTION State state_of(Degeneracy at, real t) {
        const auto point = point_of(at, t);
        return state_from(point, jet(k_pressure_fit{}, point.x, point.y));
    }

    // The state at psi ≤ 0, where f32 needs few of the pressure's terms.
    FERMIBOSE_FUNCTION State minor_state_at(real psi, real t) {
        if (k_double) {
            return state_of(degeneracy_of_dilute_psi(psi), t);
        }
        const auto point = point_of(degeneracy_of_dilute_psi(psi), t);
        return state_from(point, jet(k_dilute_pressure_fit{}, point.x + k_dilute_shift, point.y));
    }

    // The density at psi ≤ 0. Far below 0 the gas is classical: x is 0, and eq. 15 gives f = 4a exp(psi − 2).
    FERMIBOSE_FUNCTION Scaled dilute_density(real psi, real t) {
        if (psi > -k_pair_gap) {
            const auto state = state_at(psi, t);
            return Scaled{state.rho, state.exponent};
        }
        const auto fugacity = exponential(greater(psi, k_psi_floor));
        const auto hot = relativity(t * k_fit_b);
        const auto f_per_fugacity = real(4.0) * k_fit_a / (real(2.718281828459045) * real(2.718281828459045));
        const auto per_fugacity = f_per_fugacity * k_fit_b * hot.volume.mantissa * jet(k_pressure_fit{}, k_zero,
            hot.y).value;
        return Scaled{mantissa_of(fugacity) * per_fugacity, fugacity.exponent + hot.volume.exponent};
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
            point.energy_scale * (slopes.by_g - q.value),
            point.number_scale * (point.thermal * slopes.by_g - psi_over_r * (point.x_bar * slopes.by_f)),
            response_of(point, q),
        };
    }

    FERMIBOSE_FUNCTION Response response_of(Point point, Jet q) {
        const auto x = point.x;
        const auto x_bar = point.x_bar;
        const auto over_r = point.over_r;
        const auto slopes = slopes_of(point, q);
        const auto x_span = x * x_bar;
        const auto y_span = point.y * point.y_bar;
        const auto half_x = real(0.5) * x;
        const auto over_density = real(1.0) / slopes.density;
        const auto by_fx = x * q.xx + real(2.0) * q.x;
        const auto by_fy = x * q.xy + q.y;
        const auto by_gx = slopes.power * q.x + y_span * q.xy;
        const auto by_gy = (slopes.power + point.y_bar - point.y) * q.y + y_span * q.yy + real(1.5) * q.value;
        const auto log_x = (x_bar * by_fx + half_x * by_gx + real(0.5) * slopes.by_g - slopes.by_f) * over_density;
        const auto log_y = (x_bar * by_fy + half_x * by_gy) * over_density;
        // Derivatives of ln rho by ln f at fixed g, by ln g at fixed f, and by ln f at fixed t.
        const auto rho_f = x_span * log_x + real(0.5) * (over_r * over_r + x_bar);
        const auto rho_g = y_span * log_y + slopes.power - real(1.0);
        const auto over_rho_v = real(1.0) / (half_x * rho_g + rho_f);
        // The entropy per particle is j − l; both are small when degenerate.
        const auto excess = slopes.by_g - real(2.0) * slopes.by_f;
        const auto factor = rounded(point.r * x_bar * over_density);
        const auto j = rounded(factor * excess);
        const auto j_f = j * (real(0.5) * (real(1.0) - over_r * over_r) - x) + factor * x_span * (by_gx -
            real(2.0) * by_fx - excess * log_x);
        const auto j_g = factor * y_span * (by_gy - real(2.0) * by_fy - excess * log_y);
        const auto stiffness = rounded(point.r * over_rho_v);
        return Response{
            stiffness,
            point.thermal * rho_g - rounded(point.psi * over_r) * rho_f,
            (j_g * rho_f - (j_f - over_r) * rho_g) * over_rho_v,
            j - stiffness * (x_bar * rho_g - real(2.0) * rho_f),
        };
    }

    // ---- shaders/gas/fermion_density.wgsl

    // The particles' state at about this density.
    FERMIBOSE_FUNCTION State state_near(AtDensity point) {
        auto reduced = reduced_of(point, k_g_scale, k_one);
        if (k_pairs && point.paired) {
            reduced.density = with_pairs(reduced, point.t);
        }
        const auto outline = outline_of(reduced);
        return state_of(degeneracy_of_f(times(outline.f, jet(k_ratio_fit{}, outline.x, outline.y).value)), point.t);
    }

    // With h = (1 + κσ²)^(−1/3), u solves u² = h (y_bar u + y). Then x = √(1 − u), and f is about x/u².
    FERMIBOSE_FUNCTION Outline outline_of(Reduced reduced) {
        const auto above = greater(reduced.density.exponent, k_zero);
        const auto below = lesser(reduced.density.exponent, k_zero);
        // σ² can be beyond f32, so there powers of 8 are taken out of a large σ first.
        const auto eights = select(nearest((above - real(1.0)) * (real(1.0) / real(3.0))), k_zero, k_double);
        const auto mantissa = reduced.density.mantissa * pow2(above - real(3.0) * eights);
        const auto sigma = mantissa * tiny_pow2(below);
        const auto root = inverse_cube_root(k_kappa * sigma * sigma + pow2(greater(-real(6.0) * eights, -real(100.0))));
        const auto h = rounded(root * pow2(-real(2.0) * eights));

        const auto half = real(0.5) * reduced.y_bar * h;
        const auto hot = reduced.y * h;
        const auto u = half + root_of(half * half + hot);
        // 1 − u = κσ²h³ u/rest, which does not cancel in a dilute gas.
        const auto rest = (u + hot) * (real(1.0) + h * (real(1.0) + h));
        const auto inverse = rounded(real(1.0) / (u * rest));
        const auto over_u = rounded(inverse * rest);
        const auto x_per_sigma = rounded(u * root_of(k_kappa * root * root * root * inverse));
        const auto f = Scaled{rounded(mantissa * x_per_sigma * over_u * over_u), below};
        return Outline{f, sigma * x_per_sigma, rounded(hot) * over_u * over_u};
    }

    // The product of the two species' n exp(−psi), and its derivative as both n rise alike. n is a density over that of a
    // dilute gas at psi = 0.
    FERMIBOSE_FUNCTION vec2 blocking_at(real major, real minor) {
        const auto inverse = real(1.0) / (vec2(major, minor) + k_blocking_scale);
        const auto s = vec2(major, minor) * inverse;
        const auto at_major = at_x(s.x);
        const auto at_minor = at_x(s.y);
        const auto fit = vec2(at_major.x, at_minor.x);
        const auto each = real(1.0) + s * fit;
        const auto slopes = (fit + s * vec2(at_major.y, at_minor.y)) * inverse * inverse;
        return vec2(each.x * each.y, (slopes.x * each.y + each.x * slopes.y) * k_blocking_scale);
    }

    // The root m ≥ 0 of m (m + linear) = product.
    FERMIBOSE_FUNCTION real positive_root(real linear, real product) {
        const auto half = real(0.5) * linear;
        return product / (half + root_of(half * half + product));
    }

    // The reduced density of the particles, from the net one.
    //
    // The two species' psi add up to −2/t. So their densities, over that of a dilute gas at psi = 0, have the product
    // exp(−2/t) times the blocking of each. Blocking varies slowly, and each of two steps solves this with it linearised.
    FERMIBOSE_FUNCTION Scaled with_pairs(Reduced reduced, real t) {
        set_along_x(reduced.y);
        const auto dilute = horner(reduced.y - real(0.5), k_dilute_fit{});

        const auto boltzmann = exponential(greater(-k_mass / t, k_psi_floor));
        const auto exponent = lesser(greater(reduced.density.exponent, boltzmann.exponent), k_zero);
        const auto net = lesser(over_near(reduced.density, exponent), real(1e12)) / dilute;
        const auto unit = tiny_pow2(exponent);
        const auto neutral = mantissa_of(boltzmann) * tiny_pow2(boltzmann.exponent - exponent);
        const auto unblocked = neutral * neutral;
        auto minor = positive_root(net, unblocked);
        for (auto count = 0; count < 2; count++) {
            const auto blocked = blocking_at((net + minor) * unit, minor * unit);
            const auto fall = -blocked.y * (unit * unblocked);
            const auto linear = net + fall;
            const auto product = greater(fall * minor + unblocked * blocked.x, k_zero);
            // After the first step the root is so close that Newton's method will do.
            minor = select((minor * minor + product) / (real(2.0) * minor + linear), positive_root(linear, product),
                count == 0);
        }
        // A large density goes back into its exponent.
        const auto major = split((net + minor) * dilute);
        return Scaled{major.mantissa, exponent + major.exponent};
    }

    // ---- shaders/matter/ingredients.wgsl

    FERMIBOSE_FUNCTION Matter matter_of(real density, Mixture mixture) {
        const auto baryons = rounded(density * (real(1.0) / k_mass_density));
        const auto per_baryon = real(1.0) / baryons;
        const auto zbar = mixture.abar * mixture.ye;
        const auto coupling = zbar * zbar * inverse_cube_root(per_baryon * mixture.abar * (real(0.75) * k_pi)) * k_fine_structure;
        const auto ions = rounded(baryons * mixture.sumy);
        return Matter{baryons, per_baryon, ions, rounded(baryons * mixture.ye), mixture.abar, rounded(coupling)};
    }

    // An ion's entropy. The exponent of the density stays out of the product, which it would take beyond f32.
    FERMIBOSE_FUNCTION real ion_entropy(Matter matter, real t) {
        const auto per_baryon = split(matter.per_baryon);
        const auto heat = matter.abar * t;
        const auto per_ion = matter.abar * per_baryon.mantissa;
        return real(0.5) * ln(heat * heat * (heat * (per_ion * per_ion))) + per_baryon.exponent * k_ln_2 +
            k_sackur_tetrode;
    }

    // Where the electrons are at this temperature.
    FERMIBOSE_FUNCTION AtDensity electrons_at(Matter matter, real t) {
        const auto rho = scaled_density(matter.electrons);
        return AtDensity{rho, t, paired_at_density(rho, t)};
    }

    // ---- shaders/matter/electrons.wgsl

    FERMIBOSE_FUNCTION Electrons electrons_of(Solution solution) {
        const auto gas = solution.gas;
        const auto size = flushed_pow2(gas.exponent);
        const auto psi = select(solution.at.psi, -real(1.0) / solution.at.t, solution.sought <= real(0.0));
        const auto expansion = rounded(gas.drho_dt / select(gas.net, k_smallest_normal,
            magnitude(gas.net) < k_smallest_normal));
        return Electrons{
            solution.at.t, psi, gas.p * size, gas.u * size, gas.s * size, rounded(gas.cv * size), gas.dp_dt * size,
            rounded(solution.sought * gas.stiffness), gas.drho_dt * gas.stiffness, expansion,
            Scaled{gas.p, gas.exponent}, gas.dp_dt, solution.sought, k_zero,
        };
    }

    // After a small step in ln t at fixed density, to first order. Second derivatives move by a model: in a degenerate
    // gas, where the step can be a percent, t times the stiffness stays. Where pairs set in, it falls as exp(1/t).
    FERMIBOSE_FUNCTION Electrons heated(Electrons start, real log_step) {
        auto electrons = start;
        const auto rise = start.t * log_step;
        electrons.t += rise;
        electrons.distance_moved += magnitude(log_step);
        // With no net electrons, mu stays 0.
        electrons.psi -= (start.psi + select(start.drift, k_zero, start.stiffness <= real(0.0))) * log_step;
        electrons.p += start.dp_dt * rise;
        electrons.u += start.cv * rise;
        electrons.s += start.cv * log_step;
        electrons.own_pressure.mantissa += start.own_dp_dt * rise;
        const auto above = greater(start.stiffness, k_one);
        const auto below = lesser(start.stiffness, k_one);
        const auto growth = rounded((real(1.0) - real(1.0) / (above * above)) * log_step + real(1.0));
        const auto by_pairs = (real(1.0) - below * below) / greater(start.t, real(0.01));
        electrons.cv = rounded(start.cv * growth);
        electrons.dp_dt = rounded(start.dp_dt * growth);
        electrons.stiffness = rounded(start.stiffness / (by_pairs * log_step + growth));
        return electrons;
    }

    // After a small step in ln density at fixed t, to first order. `rho` is the net density.
    FERMIBOSE_FUNCTION Electrons compressed(Electrons start, real rho, real log_step) {
        auto electrons = start;
        const auto rise = rounded(start.stiffness * start.t * log_step);
        electrons.distance_moved += magnitude(log_step);
        electrons.psi += start.stiffness * log_step;
        electrons.p += rho * rise;
        electrons.u += (start.u + start.p - start.t * start.dp_dt) * log_step;
        electrons.s += (start.s - start.dp_dt) * log_step;
        electrons.own_pressure.mantissa += start.own_density * rise;
        return electrons;
    }

    // Among many pairs the usual identities cancel, and the entropy comes from the part of the gas that is odd in mu.
    FERMIBOSE_FUNCTION PerElectron per_electron(Electrons electrons, Solution solution) {
        const auto gas = solution.gas;
        if (electrons.stiffness < real(0.5) || electrons.t > real(0.25)) {
            const auto entropy = select(electrons.stiffness * electrons.expansion, k_zero,
                electrons.stiffness <= real(0.0));
            return PerElectron{rounded(electrons.t * (electrons.psi + entropy)), rounded(entropy)};
        }
        const auto each = rounded(real(1.0) / solution.sought);
        return PerElectron{rounded((gas.u + gas.p - electrons.t * gas.dp_dt) * each), rounded((gas.s -
            gas.dp_dt) * each)};
    }

    // ---- shaders/matter/coulomb.wgsl

    // At the coupling parameter Γ.
    FERMIBOSE_FUNCTION Coulomb coulomb_of(real coupling) {
        const auto floored = greater(coupling, real(1e-30));
        const auto root = root_of(floored);
        const auto logarithm = ln(floored);
        if (coupling < real(1.0)) {
            const auto debye = coupling * root * k_weak_c;
            const auto next = coupling * exp_of(logarithm * (k_weak_b - real(1.0))) * k_weak_a;
            return Coulomb{
                next - real(3.0) * debye,
                next * ((k_weak_b - real(1.0)) / k_weak_b) - debye,
                real(1.5) * debye - next * (k_weak_b - real(1.0)),
                next * (k_weak_b * (k_weak_b - real(1.0))) - real(2.25) * debye,
            };
        }
        const auto rising = root_of(root) * k_strong_b;
        const auto falling = k_strong_c / root_of(root);
        return Coulomb{
            coupling * k_strong_a + rising + falling + k_strong_d,
            real(5.0) * falling - real(3.0) * rising - (logarithm - real(1.0)) * k_strong_d + k_strong_entropy,
            real(0.75) * rising + real(1.25) * falling + k_strong_d,
            real(0.3125) * falling - real(0.1875) * rising,
        };
    }

    // After t has grown by a small fraction, to first order.
    FERMIBOSE_FUNCTION Coulomb heated_coulomb(Coulomb start, real log_step) {
        const auto energy = rounded((start.energy + start.cv * log_step) / (real(1.0) + log_step));
        return Coulomb{energy, start.entropy + start.cv * log_step, start.cv + start.cv_slope * log_step,
            start.cv_slope};
    }

    // ---- shaders/matter/plasma.wgsl

    FERMIBOSE_FUNCTION Plasma plasma_of(Matter matter, Electrons electrons) {
        auto each = Coulomb{};
        if (k_coulomb) {
            each = coulomb_of(rounded(matter.coupling / electrons.t));
        }
        return plasma_with(matter, electrons, each);
    }

    // With a Coulomb correction per ion that is known.
    FERMIBOSE_FUNCTION Plasma plasma_with(Matter matter, Electrons electrons, Coulomb each) {
        const auto t = electrons.t;
        const auto ions = select(k_zero, matter.ions, k_has_ions);
        const auto light = select(k_zero, t * t * (t * k_radiation), k_has_radiation);
        const auto ion = rounded(ions * t);
        auto coulomb = Coulomb{};
        if (k_coulomb) {
            coulomb = Coulomb{each.energy * ion, each.entropy * ions, each.cv * ions, each.cv_slope * ions};
        }
        return Plasma{matter, electrons, ions, light, ion, rounded(light * t), coulomb, each};
    }

    // Without radiation, the pressure of a thin, cold gas can be too small to hold in these units: its parts may be flushed to 0
    // before they are below its rounding.
    FERMIBOSE_FUNCTION bool is_too_faint(Plasma plasma) {
        return ideal_pressure(plasma) < real(4e6) * k_smallest_normal;
    }

    // Whether the correction leaves pressure and energy positive. If not, it is dropped.
    FERMIBOSE_FUNCTION bool holds_coulomb(Plasma plasma) {
        return -plasma.coulomb.energy < coulomb_limit(plasma);
    }

    FERMIBOSE_FUNCTION real coulomb_limit(Plasma plasma) {
        return lesser(ideal_energy(plasma), real(3.0) * ideal_pressure(plasma));
    }

    // No correction is larger than that of a lattice. A twin has less energy than that, and this state under three times
    // as much. If the twin has this density, its electrons have at least the free energy of these.
    FERMIBOSE_FUNCTION Holding holding_of(Plasma plasma) {
        if (!k_coulomb) {
            return Holding{true, false, false};
        }
        const auto size = -plasma.coulomb.energy;
        const auto limit = coulomb_limit(plasma);
        const auto lattice = rounded(plasma.matter.coupling * plasma.matter.ions) * -k_strong_a;
        const auto free_energy = plasma.electrons.u - plasma.electrons.t * plasma.electrons.s;
        const auto has_room = k_at_pressure || free_energy < lattice * (real(1.0) + k_holding_doubt);
        const auto may_hold = size < limit * (real(1.0) + k_holding_doubt);
        const auto may_drop = size > limit * (real(1.0) - k_holding_doubt);
        return Holding{may_hold, may_drop, has_room && limit < real(3.0) * lattice};
    }

    FERMIBOSE_FUNCTION Plasma keep_coulomb(Plasma plasma, bool keep) {
        auto kept = plasma;
        if (!keep) {
            kept.coulomb = Coulomb{};
            kept.coulomb_per_ion = Coulomb{};
        }
        return kept;
    }

    FERMIBOSE_FUNCTION real ideal_pressure(Plasma plasma) {
        return plasma.electrons.p + plasma.ion + plasma.radiation;
    }

    FERMIBOSE_FUNCTION real ideal_energy(Plasma plasma) {
        return plasma.electrons.u + real(1.5) * plasma.ion + real(3.0) * plasma.radiation;
    }

    FERMIBOSE_FUNCTION real ideal_entropy(Plasma plasma) {
        const auto t = plasma.electrons.t;
        return plasma.electrons.s + ion_entropy(plasma.matter, t) * plasma.ions + real(4.0) * plasma.light;
    }

    FERMIBOSE_FUNCTION real pressure_of(Plasma plasma) {
        return ideal_pressure(plasma) + plasma.coulomb.energy * (real(1.0) / real(3.0));
    }

    FERMIBOSE_FUNCTION real energy_of(Plasma plasma) {
        return ideal_energy(plasma) + plasma.coulomb.energy;
    }

    FERMIBOSE_FUNCTION real entropy_of(Plasma plasma) {
        return ideal_entropy(plasma) + plasma.coulomb.entropy;
    }

    // At fixed density.
    FERMIBOSE_FUNCTION real dp_dt_of(Plasma plasma) {
        const auto ideal = plasma.electrons.dp_dt + plasma.ions + real(4.0) * plasma.light;
        return ideal + plasma.coulomb.cv * (real(1.0) / real(3.0));
    }

    FERMIBOSE_FUNCTION real cv_of(Plasma plasma) {
        const auto gas = plasma.electrons.cv + real(1.5) * plasma.ions;
        return gas + real(12.0) * plasma.light + plasma.coulomb.cv;
    }

    // ∂p/∂ln density at fixed t.
    FERMIBOSE_FUNCTION real compression_of(Plasma plasma) {
        const auto t = plasma.electrons.t;
        const auto ideal = plasma.matter.electrons * plasma.electrons.stiffness * t + plasma.ion;
        return ideal + (real(4.0) * plasma.coulomb.energy - plasma.coulomb.cv * t) * (real(1.0) / real(9.0));
    }

    // The same per ion, counted or not, which does not underflow in a thin gas.
    FERMIBOSE_FUNCTION real compression_per_ion(Plasma plasma, real zbar) {
        const auto coulomb = plasma.coulomb_per_ion;
        const auto over_t = zbar * plasma.electrons.stiffness + ion_share() + (real(4.0) * coulomb.energy -
            coulomb.cv) * (real(1.0) / real(9.0));
        return rounded(over_t * plasma.electrons.t);
    }

    // p − t ∂p/∂t, with the ideal ions' terms cancelled.
    FERMIBOSE_FUNCTION real binding_of(Plasma plasma) {
        const auto t = plasma.electrons.t;
        const auto ideal = plasma.electrons.p - t * plasma.electrons.dp_dt - real(3.0) * plasma.radiation;
        return ideal + (plasma.coulomb.energy - plasma.coulomb.cv * t) * (real(1.0) / real(3.0));
    }

    // 1, or 0 if they are left out.
    FERMIBOSE_FUNCTION real ion_share() {
        return select(k_zero, k_one, k_has_ions);
    }

    FERMIBOSE_FUNCTION real radiation_share() {
        return select(k_zero, k_one, k_has_radiation);
    }

    // ---- shaders/matter/frozen.wgsl

    // Whether the cell is at 0 K. Its electrons are then evaluated at a t that is too small to count, and its ions are at rest.
    bool is_frozen{};

    FERMIBOSE_FUNCTION real frozen_t_at_density(real electrons) {
        const auto exponent = split(electrons).exponent;
        return pow2(nearest(lesser(exponent * (real(1.0) / real(3.0)), exponent * (real(2.0) / real(3.0)))) +
            k_frozen_t_log2);
    }

    FERMIBOSE_FUNCTION real frozen_t_at_pressure(real pressure) {
        const auto exponent = greater(split(pressure).exponent, -real(180.0));
        return pow2(nearest(lesser(exponent * real(0.25), exponent * real(0.4))) + k_frozen_t_log2);
    }

    // The ions keep only the Coulomb energy of their lattice.
    FERMIBOSE_FUNCTION Plasma freeze(Plasma warm) {
        auto each = Coulomb{};
        if (k_coulomb && warm.coulomb_per_ion.energy < real(0.0)) {
            each.energy = rounded(warm.matter.coupling / warm.electrons.t) * k_strong_a;
        }
        auto plasma = plasma_with(warm.matter, warm.electrons, each);
        plasma.ions = k_zero;
        plasma.ion = k_zero;
        return plasma;
    }

    // Of a field that vanishes at 0 K.
    FERMIBOSE_FUNCTION real if_warm(real value) {
        return select(value, k_zero, is_frozen);
    }

    // ---- shaders/matter/miss.wgsl

    // The given quantity per volume, in the electron's units.
    FERMIBOSE_FUNCTION real target_of(Matter matter, real value) {
        auto per_volume = rounded(value * (real(1.0) / k_specific_entropy)) * matter.baryons;
        if (k_given == Given::pressure) {
            per_volume = value * (real(1.0) / k_pressure);
        } else if (k_given == Given::energy || k_given == Given::enthalpy) {
            per_volume = rounded(value * (real(1.0) / k_specific_energy)) * matter.baryons;
        }
        return clamp(per_volume, -real(1e20), real(1e20));
    }

    FERMIBOSE_FUNCTION Miss miss_of(Plasma plasma, real sought) {
        const auto t = plasma.electrons.t;
        const auto rounding = real(8.0) * k_epsilon;
        if (k_given == Given::pressure) {
            return Miss{sought - pressure_of(plasma), rounded(dp_dt_of(plasma) * t), ideal_pressure(plasma) * rounding};
        } else if (k_given == Given::energy) {
            return Miss{sought - energy_of(plasma), rounded(cv_of(plasma) * t), ideal_energy(plasma) * rounding};
        } else if (k_given == Given::enthalpy) {
            const auto slope = rounded((cv_of(plasma) + dp_dt_of(plasma)) * t);
            const auto size = ideal_energy(plasma) + ideal_pressure(plasma);
            return Miss{sought - rounded(energy_of(plasma) + pressure_of(plasma)), slope, size * rounding};
        }
        const auto size = magnitude(ideal_entropy(plasma)) + real(30.0) * plasma.ions - plasma.coulomb.entropy;
        return Miss{sought - entropy_of(plasma), cv_of(plasma), size * rounding};
    }

    // Whether the gap is rounding, or a step of at most `tolerance` closes it.
    FERMIBOSE_FUNCTION bool is_closed_within(Miss miss, real tolerance) {
        return is_finite(miss.gap) && magnitude(miss.gap) <= greater(miss.noise, miss.slope * tolerance);
    }

    // The same for a step in ln t. Its tolerance is never below the rounding of t.
    FERMIBOSE_FUNCTION bool is_closed(Miss miss) {
        const auto without_radiation = greater(k_search_tolerance * k_no_radiation_tolerance, real(2.5) * k_epsilon);
        return is_closed_within(miss, select(without_radiation, k_search_tolerance, k_has_radiation));
    }

    // Whether rounding leaves the solution uncertain by more than about 0.1%.
    FERMIBOSE_FUNCTION bool is_vague(Miss miss) {
        return miss.slope * real(2e-3) < miss.noise;
    }

    // The most that the gap can be off. It covers the rounding of the given quantity, and that of loose GPUs.
    FERMIBOSE_FUNCTION real doubt_of(Miss miss) {
        return real(4.0) * miss.noise;
    }

    // Newton's step.
    FERMIBOSE_FUNCTION real ratio_of(Miss miss) {
        return rounded(rounded(miss.gap) / greater(miss.slope, magnitude(miss.gap) * real(1e-30) + k_smallest_normal));
    }

    // The last step, if the solution was `found`. A larger one is all rounding, in a cell whose solution is undetermined.
    FERMIBOSE_FUNCTION real last_step(Miss miss, bool found) {
        const auto ratio = ratio_of(miss);
        return select(k_zero, ratio, found && magnitude(ratio) < real(0.01));
    }

    // The power of t by which the given quantity's slope grows, by a model: 0 for the ions' heat capacity, 3 for radiation's,
    // and cv/s for the electrons'. Where pairs set in, a fitted term takes the worst error from 1.8 to 0.3.
    FERMIBOSE_FUNCTION real model_power(Plasma plasma) {
        const auto cv = plasma.electrons.cv;
        const auto electrons = cv * rounded(cv / greater(plasma.electrons.s, k_smallest_normal));
        // Among pairs, the stiffness is about the net electrons' share of all the particles.
        const auto of_pairs = greater(cv - real(2.0) * plasma.matter.electrons, k_zero);
        const auto share = lesser(plasma.electrons.stiffness, k_one);
        const auto onset = rounded(of_pairs * rounded(share * share)) * (real(1.45) / plasma.electrons.t + real(1.95));
        const auto growth = (electrons + onset + real(36.0) * plasma.light + plasma.coulomb.cv_slope) / cv_of(plasma);
        return select(growth + real(1.0), growth, k_given == Given::entropy);
    }

    // Whether a state on the other side of Γ = 1 has the same given quantity, which falls there as the temperature rises.
    // `slope` is the quantity's derivative by −ln Γ.
    FERMIBOSE_FUNCTION bool has_twin_across_unit_coupling(Matter matter, real t, real slope) {
        auto jump = k_entropy_jump;
        if (k_given == Given::pressure) {
            jump = t * (k_energy_jump / real(3.0));
        } else if (k_given == Given::energy) {
            jump = t * k_energy_jump;
        } else if (k_given == Given::enthalpy) {
            jump = t * (k_energy_jump * real(4.0) / real(3.0));
        }
        // The slope differs a little between the two sides.
        return rounded(magnitude(matter.coupling / t - real(1.0))) * slope < rounded(jump * real(1.03)) * matter.ions;
    }

    // ---- shaders/matter/bracket.wgsl

    // The factor on x that closes a gap of `ratio` times the slope, if that grows as this power of x.
    FERMIBOSE_FUNCTION real factor_of(real ratio, real power) {
        if ((magnitude(power) + real(1.0)) * magnitude(ratio) < real(0.5)) {
            // Padé's approximant of (1 + power ratio)^(1/power).
            return real(1.0) + real(2.0) * ratio / (real(2.0) + (power - real(1.0)) * ratio);
        }
        const auto positive = greater(power, real(1e-3));
        return exp_of(clamp(ln_1p(clamp(positive * ratio, -real(0.99), real(1e30))) / positive, -real(30.0),
            real(30.0)));
    }

    // The model's power at `now`, less its error between the two evaluations if they are close but distinct.
    FERMIBOSE_FUNCTION real power_at(Earlier earlier, Earlier now) {
        const auto distance = (now.x - earlier.x) / (now.x + earlier.x);
        if (!within(magnitude(distance), real(1e-4), real(0.15))) {
            return now.model_power;
        }
        const auto measured = (now.slope - earlier.slope) / (now.slope + earlier.slope) / distance;
        return select(now.model_power, measured + real(0.5) * (now.model_power - earlier.model_power),
            magnitude(measured) < real(12.0));
    }

    FERMIBOSE_FUNCTION real in_range(Range range, real x) {
        return clamp(x, range.least, range.most);
    }

    // Whether the solution is below the range, and whether it is above.
    FERMIBOSE_FUNCTION bool is_under(Range range, real x, real gap) {
        return gap < real(0.0) && x <= range.least;
    }

    FERMIBOSE_FUNCTION bool is_over(Range range, real x, real gap) {
        return gap > real(0.0) && x >= range.most;
    }

    FERMIBOSE_FUNCTION Bracket open_bracket(Range range) {
        return Bracket{real(0.5) * range.least, real(2.0) * range.most, Earlier{}};
    }

    // Whether it is so narrow that it holds a jump.
    FERMIBOSE_FUNCTION bool is_at_jump(Bracket bracket) {
        return bracket.high <= bracket.low * (real(1.0) + k_bracket_tolerance);
    }

    // Narrows the bracket with the `miss` at x, and gives the next x.
    FERMIBOSE_FUNCTION real advance(Bracket &bracket, Range range, real x, Miss miss, real model_power) {
        const auto now = Earlier{x, miss.slope, model_power};
        const auto next = in_range(range, x * rounded(factor_of(ratio_of(miss), power_at(bracket.earlier, now))));
        bracket.earlier = now;
        bracket.low = select(bracket.low, x, miss.gap > real(0.0));
        bracket.high = select(bracket.high, x, miss.gap < real(0.0));
        // Once both ends are known, a step may cross half of the bracket at most.
        const auto middle = rounded(root_of(bracket.low)) * root_of(bracket.high);
        const auto has_both_ends = bracket.low >= range.least && bracket.high <= range.most;
        const auto crosses = select((next < middle), (next > middle), miss.gap > real(0.0));
        const auto wild = !within(next, bracket.low, bracket.high) || (has_both_ends && crosses);
        return select(next, in_range(range, middle), wild);
    }

    // ---- shaders/matter/search.wgsl

    const Range k_temperatures = Range{k_least_t, k_most_t};

    FERMIBOSE_FUNCTION Progress start_progress(real guess) {
        return Progress{true, false, false, false, Place{}, guess};
    }

    FERMIBOSE_FUNCTION bool is_near_guess(Progress progress, real t, real factor) {
        return k_has_guess && t < progress.guess * factor && progress.guess < t * factor;
    }

    // Whether the guess is at t, and on its side of this other t.
    FERMIBOSE_FUNCTION bool has_guess_beside(Progress progress, real t, real other) {
        return is_near_guess(progress, t, k_at_guess) && (other < t) == (other < progress.guess);
    }

    // Whether the cell has gone back to its first solution, or is bad.
    FERMIBOSE_FUNCTION bool has_nothing_to_seek(Progress progress) {
        return status != k_good || (progress.corrected && progress.has_searched_twice);
    }

    // Whether another search follows. If so, this moves the cell `at` its start.
    FERMIBOSE_FUNCTION bool searches_again(Progress &progress, Place &at, Ending ending) {
        if (!k_coulomb || status != k_good) {
            return false;
        }
        const auto holding = ending.holding;
        const auto is_at_guess = is_near_guess(progress, at.t, k_at_guess);
        if (!progress.has_searched_twice && !progress.corrected) {
            progress.corrected = !(is_at_guess && (ending.has_root || ending.is_at_limit) && holding.may_drop);
            return progress.corrected;
        }
        if (!progress.has_searched_twice) {
            const auto is_root = ending.has_root && holding.may_hold;
            if (holding.may_hold && !(is_root && holding.may_have_twin && !is_at_guess)) {
                return false;
            }
            progress = Progress{false, false, true, is_root, at, progress.guess};
            return true;
        }
        const auto is_plain_root = ending.has_root && holding.may_drop;
        const auto is_nearer = progress.guess * progress.guess < at.t * progress.first_root.t;
        if (progress.corrected || !progress.has_first_root || (is_plain_root && is_nearer && is_near_guess(progress,
            at.t, k_near_guess))) {
            return false;
        }
        progress.corrected = true;
        progress.has_two_roots = is_plain_root && !is_near_guess(progress, progress.first_root.t, k_near_guess);
        at = progress.first_root;
        return true;
    }

    // Whether the cell ended without the correction, where it surely holds: neither search found a state.
    FERMIBOSE_FUNCTION bool is_in_jump(Progress progress, Holding holding) {
        return !progress.corrected && !holding.may_drop;
    }

    // ---- shaders/matter/temperature_guess.wgsl

    // The pressure, energy or enthalpy of one electron at t = 0, by Chandrasekhar's closed form or its series.
    FERMIBOSE_FUNCTION real cold_part(real momentum, real fermi) {
        const auto square = momentum * momentum;
        const auto closed = (fermi * (real(2.0) * square - real(3.0)) + real(3.0) * ln(momentum +
            fermi) / momentum) / (real(8.0) * square);
        const auto pressure = select(closed, square * horner(square, k_cold_series{}), square < real(0.1));
        const auto enthalpy = square / (fermi + real(1.0));
        return select(select(enthalpy, enthalpy - pressure, k_given == Given::energy), pressure,
            k_given == Given::pressure);
    }

    // The pressure of radiation and pairs over t, and the power of t by which pairs make it steeper. Pairs add up to 7/4
    // of the radiation, unless the electrons' degeneracy keeps them out. Their onset is fitted to the given quantity.
    FERMIBOSE_FUNCTION vec2 photons_at(Matter matter, real t) {
        const auto warm = greater(t, real(1e-5));
        const auto square = rounded(warm * warm);
        const auto cube = rounded(square * warm);
        const auto electrons = matter.electrons;
        auto linear = real(0.071) * warm + real(0.149) * electrons;
        auto rest = square * (real(0.335) * electrons + real(0.0063)) + real(0.0048) * electrons * electrons;
        if (k_given == Given::pressure) {
            linear = real(0.179) * warm + real(0.076) * electrons;
            rest = square * (real(0.49) * electrons + real(0.0127)) + real(0.023) * electrons * electrons;
        }
        const auto onset = rounded(rounded(cube * cube) / (cube * (cube + linear) + rest));
        return vec2(t * t * t * (real(1.75) * onset + radiation_share()) * k_radiation,
            real(2.8) * onset * (real(1.0) - onset));
    }

    // The Coulomb correction of an ion. Its energy here is what it has above that of the lattice, which does not depend on t.
    FERMIBOSE_FUNCTION Coulomb coulomb_at(real log_coupling) {
        if (!k_coulomb) {
            return Coulomb{};
        }
        const auto quarter = rough_exp2(real(0.25) * log_coupling);
        if (log_coupling < real(0.0)) {
            const auto root = rounded(quarter * quarter);
            const auto coupling = rounded(root * root);
            const auto debye = root * k_weak_c;
            const auto next = coupling * k_weak_a;
            const auto energy = next - real(3.0) * debye - k_strong_a;
            return Coulomb{coupling * energy, coupling * (real(0.5) * next - debye), coupling * (real(1.5) * debye -
                next), k_zero};
        }
        const auto rising = quarter * k_strong_b;
        const auto falling = k_strong_c / quarter;
        const auto entropy = real(5.0) * falling - real(3.0) * rising - (log_coupling * k_ln_2 -
            real(1.0)) * k_strong_d + k_strong_entropy;
        return Coulomb{rising + falling + k_strong_d, entropy, real(0.75) * rising + real(1.25) * falling + k_strong_d,
            k_zero};
    }

    // The entropy of one electron, from what it would be if degenerate.
    FERMIBOSE_FUNCTION real electron_entropy(real degenerate) {
        const auto bounded = lesser(degenerate, real(1e6));
        const auto rest = real(1.43) * bounded * (bounded + real(0.5)) / (bounded * (bounded + real(2.11)) +
            real(2.85));
        return rough_log2(real(0.5) * degenerate + real(1.0)) * (real(1.5) * k_ln_2) + rest;
    }

    // Each step takes the sum of the terms as one power of t. All is in log₂ t.
    FERMIBOSE_FUNCTION real guess_temperature(Matter given, real sought) {
        auto matter = given;
        if (!k_has_ions) {
            matter.ions = rounded(given.ions * k_trace_of_ions);
        }
        const auto momentum = real(1.0) / inverse_cube_root(greater(real(3.0) * matter.electrons, real(1e-30)));
        const auto square = momentum * momentum;
        const auto fermi = root_of(square + real(1.0));
        // The heat capacity of a degenerate electron is this times t.
        const auto sommerfeld = fermi * (k_pi * k_pi) / square;
        const auto log_coupling = rough_log2(greater(matter.coupling, real(1e-30)));

        real log_t{};
        if (k_given == Given::entropy) {
            const auto each_ion = ion_entropy(matter, k_one);
            // Each of these leaves some entropy out, and so is too hot.
            const auto reach = real(1e8) * matter.ions;
            const auto rest = clamp((sought - matter.ions * each_ion) * (real(1.0) / (real(1.5) * k_ln_2)), -reach,
                reach);
            const auto by_gas = (rest - matter.electrons * (rough_log2(sommerfeld) + real(0.375))) / (matter.ions +
                matter.electrons);
            const auto spare = greater(sought + matter.ions * (real(30.0) - lesser(each_ion, k_zero)), matter.ions);
            log_t = lesser(lesser(rest / matter.ions, by_gas),
                rough_log2(spare * (real(0.25) / k_radiation)) * (real(1.0) / real(3.0)));
            for (auto count = 0; count < k_model_steps; count++) {
                log_t = clamp(log_t, k_search_min_log2, k_search_max_log2);
                const auto t = rough_exp2(log_t);
                const auto photons = photons_at(matter, t);
                const auto degenerate = sommerfeld * t;
                const auto each = electron_entropy(degenerate);
                const auto coulomb = coulomb_at(log_coupling - log_t);
                const auto value = matter.ions * (real(1.5) * k_ln_2 * log_t + each_ion + coulomb.entropy) +
                    matter.electrons * each + real(4.0) * photons.x;
                const auto growing = real(4.0) * photons.x * (photons.y + real(3.0));
                const auto frozen = real(1.5) / (degenerate + real(1.5));
                const auto gas = matter.electrons * degenerate * frozen;
                const auto slope = (real(1.5) + coulomb.cv) * matter.ions + gas + growing;
                const auto power = greater((real(3.0) * growing + gas * frozen) / slope, real(0.05));
                log_t += rough_log2(greater(power * (sought - value) / slope + real(1.0), real(0.1))) / power;
            }
        } else {
            // How much of the energy and of the pressure the given quantity has.
            const auto energy = select(k_one, k_zero, k_given == Given::pressure);
            const auto pressure = select(k_one, k_zero, k_given == Given::energy);
            const auto ions = matter.ions * (real(1.5) * energy + pressure);
            const auto radiation = real(3.0) * energy + pressure;
            const auto low_t = sommerfeld * ((square + real(2.0)) / (square + real(1.0)) * (pressure / real(6.0)) +
                real(0.5) * energy);
            const auto charges = select(k_zero, rounded(matter.ions * (energy + pressure / real(3.0))), k_coulomb);
            const auto cold = cold_part(momentum, fermi) * matter.electrons + charges * matter.coupling * k_strong_a;
            const auto thermal = greater(sought - cold, greater(magnitude(sought) * real(1e-7), real(1e-33)));
            const auto log_thermal = rough_log2(thermal);
            const auto electrons = greater(matter.electrons, real(1e-30));
            const auto by_gas = log_thermal - rough_log2(electrons * (real(1.5) * energy + pressure) + ions);
            const auto by_electrons = greater(by_gas, real(0.5) * (log_thermal - rough_log2(electrons * low_t)));
            const auto by_light = real(0.25) * (log_thermal - rough_log2(radiation * k_radiation));
            log_t = lesser(lesser(log_thermal - rough_log2(ions), by_electrons), by_light);
            for (auto count = 1; count < k_model_steps; count++) {
                log_t = clamp(log_t, k_search_min_log2, k_search_max_log2);
                const auto t = rough_exp2(log_t);
                const auto photons = photons_at(matter, t);
                const auto classical = (real(1.5) * t / (t + real(0.6)) + real(1.5)) * energy + pressure;
                // The electrons' share of a classical gas's heat. It is fitted, and starts as Sommerfeld's series does.
                const auto degenerate = lesser(low_t * t, real(1e6));
                const auto below = degenerate * (degenerate + real(0.84) * classical) +
                    real(0.32) * classical * classical;
                const auto share = rounded(degenerate * (degenerate + real(0.32) * classical) / below);
                const auto gas = matter.electrons * classical * share;
                const auto coulomb = coulomb_at(log_coupling - log_t);
                const auto value = ions + gas + radiation * photons.x + charges * coulomb.energy;
                const auto slope = ions + gas * (real(2.0) - share) + radiation * photons.x * (photons.y + real(4.0)) +
                    charges * coulomb.cv;
                log_t += rough_log2(thermal / (value * t)) * value / slope;
            }
        }
        return rough_exp2(clamp(log_t, k_search_min_log2, k_search_max_log2));
    }

    // ---- shaders/matter/temperature.wgsl

    // `has_sunk` says that the cell was moved to the floor for that reason.
    FERMIBOSE_FUNCTION Standing standing_of(Plasma plasma, real sought, bool at_jump, bool has_sunk) {
        const auto t = plasma.electrons.t;
        const auto miss = miss_of(plasma, sought);
        const auto closed = is_closed(miss);
        auto under = is_under(k_temperatures, t, miss.gap) && !closed;
        auto sinks = false;
        if (k_has_floor) {
            // From here to the floor the quantity falls by this at least, since its slope goes as t² at most where
            // rounding counts.
            const auto height = greater(t - k_least_t, k_zero);
            const auto may_be_floored = miss.slope * rounded(height / (t + height)) + miss.gap <= doubt_of(miss);
            under = t <= k_least_t && (may_be_floored || has_sunk);
            sinks = t > k_least_t && may_be_floored && (closed || at_jump);
        }
        return Standing{miss, closed && !under && !sinks, under, is_over(k_temperatures, t, miss.gap) && !closed,
            sinks};
    }

    // Whether the target is below the quantity at zero temperature.
    FERMIBOSE_FUNCTION bool is_below_cold(Miss miss) {
        return k_given != Given::entropy && -miss.gap > miss.slope + doubt_of(miss);
    }

    FERMIBOSE_FUNCTION Ending ending_of(Standing now, bool at_jump, bool corrected, Holding holding) {
        // Without the correction, a state that the floor would raise counts too.
        const auto is_surely_under = select((now.miss.gap < -doubt_of(now.miss)), is_below_cold(now.miss), k_has_floor);
        const auto has_root = !(now.beyond && !k_has_ceiling) && !(now.under && (corrected || is_surely_under));
        const auto has_ended = now.found || now.under || now.beyond || (at_jump && !now.sinks);
        return Ending{has_ended, has_root, (now.under && k_has_floor) || (now.beyond && k_has_ceiling), holding};
    }

    // Flags the cell, and makes the last step by a linear move.
    FERMIBOSE_FUNCTION Plasma finish_temperature(Plasma plasma, Standing now, Progress progress, Holding holding) {
        flag(is_in_jump(progress, holding) && !now.under, k_no_solution);
        flag(now.under && k_has_floor, k_floored);
        flag(now.under && is_below_cold(now.miss), k_below_cold_limit);
        flag(is_vague(now.miss) && !now.beyond, k_undetermined);
        flag(now.under || (now.beyond && !k_has_ceiling), k_out_of_domain);
        flag(progress.has_two_roots, k_two_states);
        flag(now.beyond, k_capped);

        const auto log_step = last_step(now.miss, now.found);
        const auto electrons = heated(plasma.electrons, log_step);
        auto coulomb = Coulomb{};
        if (k_coulomb) {
            coulomb = heated_coulomb(plasma.coulomb_per_ion, log_step);
            const auto across = has_twin_across_unit_coupling(plasma.matter, electrons.t, now.miss.slope);
            flag(across && progress.corrected && !has_guess_beside(progress, electrons.t, plasma.matter.coupling),
                k_two_states);
        }
        return plasma_with(plasma.matter, electrons, coulomb);
    }

    // ---- shaders/matter/density_guess.wgsl

    FERMIBOSE_FUNCTION real density_in_range(real log_baryons) {
        return clamp(log_baryons, k_thinnest_log2, k_densest_log2);
    }

    // An electron's pressure joins t to its cold pressure, which joins its two limits.
    FERMIBOSE_FUNCTION ModelGas model_gas(Mixture mixture, real log_electrons, real t) {
        const auto square = rounded(rough_exp2(greater(log_electrons + real(1.585),
            -real(75.0)) * (real(2.0) / real(3.0))));
        const auto slow = real(1.0) / (real(0.64) * square + real(1.0));
        const auto cold_squared = rounded(real(0.04) * square * square * slow);
        const auto each = root_of(t * t + cold_squared);
        const auto pressure = mixture.ye * each + mixture.sumy * t;
        const auto compression = pressure + mixture.ye * cold_squared / each * (slow +
            real(1.0)) * (real(1.0) / real(3.0));
        return ModelGas{pressure, compression, rounded(mixture.ye * each), square};
    }

    // The pressure of pairs with no net electrons over that of radiation, to 0.7%.
    FERMIBOSE_FUNCTION real pairs_over_light(real t) {
        const auto z = lesser(real(1.0) / t, real(60.0));
        return rounded(rough_exp2(-k_log2_e * z) * root_of(cubic(z, real(1.0), real(1.9576), real(1.6865),
            real(0.4376))) * real(1.75));
    }

    // The pressure of radiation and pairs over t, and the power of t by which pairs make it steeper. It is fitted for adiabats.
    FERMIBOSE_FUNCTION vec2 light_at(real electrons, real t) {
        const auto cube = rounded(t * t * t);
        const auto onset = rounded(cube * t / ((cube + real(0.187) * t + real(0.2) * electrons) * t + real(0.00285)));
        return vec2(cube * (real(1.75) * onset + radiation_share()) * k_radiation, real(2.14) * onset * (real(1.0) -
            onset));
    }

    FERMIBOSE_FUNCTION Mixture for_model(Mixture mixture) {
        return Mixture{mixture.abar, select(rounded(mixture.sumy * k_trace_of_ions), mixture.sumy, k_has_ions),
            mixture.ye};
    }

    FERMIBOSE_FUNCTION real log_ye_of(Mixture mixture) {
        return rough_log2(greater(mixture.ye, real(1e-12)));
    }

    // The density at which cold electrons alone have this pressure, or a little less.
    FERMIBOSE_FUNCTION real cold_density(real log_pressure, real log_ye) {
        return greater((log_pressure + real(1.265)) * real(0.6), (log_pressure + real(1.472)) * real(0.75)) - log_ye;
    }

    // In g/cm³. The pressures of the pairs and of the net electrons add in squares. Where the gas's part is lost in the model's
    // error, the guess is far too thin: from there the pressure is linear in the density.
    FERMIBOSE_FUNCTION real guess_isothermal(Mixture mixture, real pressure, real t) {
        const auto light = rounded(t * t * t * t * k_radiation);
        const auto all_pairs = light * pairs_over_light(t);
        const auto log_gas = rough_log2(greater(greater(pressure - light * radiation_share() - real(1.01) * all_pairs,
            pressure * k_epsilon), real(1e-36)));
        const auto log_pairs = rough_log2(greater(all_pairs, real(1e-37)));
        const auto log_ye = log_ye_of(mixture);
        auto log_baryons = lesser(log_gas - rough_log2((mixture.sumy + mixture.ye) * t), cold_density(log_gas, log_ye));
        for (auto count = 0; count < 2; count++) {
            log_baryons = density_in_range(log_baryons);
            const auto model = model_gas(mixture, log_baryons + log_ye, t);
            const auto pairs = rounded(rough_exp2(clamp(log_pairs - log_baryons, -real(60.0), real(40.0))));
            const auto both = root_of(pairs * pairs + model.electrons * model.electrons);
            const auto ions = mixture.sumy * t;
            const auto value = ions + model.electrons * model.electrons / (both + pairs);
            const auto slope = ions + (model.compression - ions) * model.electrons / both;
            log_baryons += (log_gas - log_baryons - rough_log2(value)) * value / slope;
        }
        return rough_exp2(density_in_range(log_baryons)) * k_mass_density;
    }

    // The t, and the density in g/cm³, of matter with this entropy per baryon. Each step mends the entropy by the temperature,
    // and then the pressure along an adiabat.
    FERMIBOSE_FUNCTION vec2 guess_adiabatic(Mixture mixture, real pressure, real given) {
        const auto log_pressure = rough_log2(greater(pressure, real(1e-36)));
        const auto log_ye = log_ye_of(mixture);
        const auto particles = mixture.sumy + mixture.ye;
        const auto entropy = clamp(given, -real(1e8), real(1e30));
        const auto each_ion = rough_log2(mixture.abar) * (real(2.5) * k_ln_2) + k_sackur_tetrode;

        // A classical gas, unless its electrons would be degenerate or its radiation would have more than the pressure.
        const auto offset = mixture.sumy * each_ion + mixture.ye * (k_classical_entropy - log_ye * k_ln_2);
        const auto adiabat = lesser((entropy - offset) / particles * k_log2_e, real(200.0));
        const auto log_gas = log_pressure - rough_log2(particles);
        const auto classical = (real(1.5) * log_gas - adiabat) * real(0.4);
        auto log_light = (log_pressure - k_radiation_log2) * real(0.25);
        // With no radiation, only pairs set such a limit.
        if (!k_has_radiation) {
            log_light = greater(log_light, -real(5.0));
        }
        const auto spare = greater(entropy - real(15.0) * particles, real(8.0) * particles);
        const auto by_light = real(3.0) * log_light + real(2.0) + k_radiation_log2 - rough_log2(spare);
        auto log_baryons = lesser(select(classical, by_light, log_light < log_gas - classical),
            cold_density(log_pressure, log_ye));
        const auto by_ions = lesser((entropy * mixture.abar - each_ion) * k_log2_e, real(200.0));
        auto log_t = lesser((select(adiabat, lesser(adiabat, by_ions), k_has_ions) +
            log_baryons) * (real(2.0) / real(3.0)), log_light);

        for (auto count = 0; count < k_model_steps; count++) {
            log_baryons = density_in_range(log_baryons);
            log_t = clamp(log_t, k_search_min_log2, k_search_max_log2);
            const auto t = rounded(rough_exp2(log_t));
            const auto gas = model_gas(mixture, log_baryons + log_ye, t);
            const auto baryons = rough_exp2(log_baryons);
            const auto photons = light_at(baryons * mixture.ye, t);
            const auto light = rounded(rounded(photons.x) / greater(baryons, rounded(photons.x) * real(1e-30)));
            const auto degenerate = rounded(root_of(gas.square + real(1.0)) * (k_pi * k_pi) * t / gas.square);
            const auto ions = (real(1.5) * log_t - log_baryons) * k_ln_2 + each_ion;
            const auto light_entropy = light * (photons.y + real(4.0));
            const auto value = mixture.sumy * ions + mixture.ye * electron_entropy(degenerate) + light_entropy;
            const auto growing = real(4.0) * light * (photons.y + real(3.0));
            const auto frozen = real(1.5) / (degenerate + real(1.5));
            const auto electrons = rounded(mixture.ye * degenerate * frozen);
            const auto over_cv = real(1.0) / (real(1.5) * mixture.sumy + electrons + growing);
            const auto power = greater((real(3.0) * growing + electrons * frozen) * over_cv, real(0.05));
            const auto heating = rough_log2(clamp(power * rounded((entropy - value) * over_cv) + real(1.0), real(0.1),
                real(1e6))) / power;

            const auto over_pressure = rounded(real(1.0) / (light * t + gas.pressure));
            const auto dp_dt = mixture.sumy + electrons * (gas.square + real(2.0)) / (gas.square +
                real(1.0)) * (real(1.0) / real(3.0)) + light_entropy;
            const auto gruneisen = rounded(dp_dt * over_cv);
            const auto chi_t = rounded(rounded((light * photons.y + dp_dt) * t) * over_pressure);
            const auto gap = log_pressure - log_baryons + rough_log2(over_pressure) - chi_t * heating;
            const auto squeezing = gap / (chi_t * gruneisen + gas.compression * over_pressure);
            log_baryons += squeezing;
            log_t += gruneisen * squeezing + heating;
        }
        const auto t = rough_exp2(clamp(log_t, k_search_min_log2, k_search_max_log2));
        return vec2(t, rough_exp2(density_in_range(log_baryons)) * k_mass_density);
    }

    // ---- shaders/matter/at_pressure.wgsl

    const Range k_densities = Range{k_thinnest, k_densest};

    // The pressure, and its derivatives by ln density and by t.
    //
    // Where the Coulomb correction is too large to hold, it counts as the largest that would. So the pressure rises with the
    // density everywhere, and has one root.
    FERMIBOSE_FUNCTION vec3 rising_pressure(Plasma plasma, bool capped) {
        if (!(k_coulomb && capped)) {
            return vec3(pressure_of(plasma), compression_of(plasma), dp_dt_of(plasma));
        }
        const auto plain = keep_coulomb(plasma, false);
        const auto energy = vec3(ideal_energy(plain), ideal_energy(plain) + binding_of(plain), cv_of(plain));
        return vec3(ideal_pressure(plain), compression_of(plain), dp_dt_of(plain)) - energy * ((real(1.0) +
            k_holding_doubt) / real(3.0));
    }

    // The power of the density by which the pressure's slope grows, by a model: 1 for a classical gas, 2 for electrons among
    // pairs, and their own index when degenerate.
    FERMIBOSE_FUNCTION real isothermal_power(Plasma plasma) {
        const auto electrons = rounded(plasma.matter.electrons * plasma.electrons.stiffness * plasma.electrons.t);
        const auto share = rounded(electrons / (electrons + plasma.ion + k_smallest_normal));
        return magnitude(electrons / greater(plasma.electrons.p, k_smallest_normal) - real(1.0)) * share + real(1.0);
    }

    // `targets` are the pressure in the electron's units, and the entropy in cgs.
    FERMIBOSE_FUNCTION PressureStanding pressure_standing(Plasma plasma, real density, vec2 targets, bool capped,
        bool at_jump) {
        const auto t = plasma.electrons.t;
        const auto pressure = rising_pressure(plasma, capped);
        PressureStanding now{};
        now.squeeze = Miss{targets.x - rounded(pressure.x), rounded(pressure.y),
            ideal_pressure(plasma) * (real(8.0) * k_epsilon)};
        now.heat = Miss{k_zero, k_one, k_zero};
        now.isothermal = true;
        auto settled = true;
        if (k_given == Given::entropy) {
            now.heat = miss_of(plasma, target_of(plasma.matter, targets.y));
            now.too_cold = is_under(k_temperatures, t, now.heat.gap) && !is_closed(now.heat);
            now.too_hot = is_over(k_temperatures, t, now.heat.gap) && !is_closed(now.heat);
            now.isothermal = now.too_cold || now.too_hot;
            settled = now.isothermal || is_closed(now.heat) || at_jump;
            if (!now.isothermal) {
                now.by_t = rounded(pressure.z * t);
                now.gruneisen = rounded(dp_dt_of(plasma) / now.heat.slope);
                now.squeeze.slope += now.by_t * now.gruneisen;
                now.squeeze.noise += now.by_t * rounded(rounded(now.heat.noise) / now.heat.slope);
            }
        }
        const auto squeeze = now.squeeze;
        const auto under = is_under(k_densities, density, squeeze.gap);
        // With no radiation, the pressure of pairs keeps the rounding of their large psi.
        const auto closed = is_closed_within(squeeze, select(greater(k_search_tolerance, real(100.0) * k_epsilon),
            k_search_tolerance, k_has_radiation));
        now.found = settled && closed;
        now.outside = settled && !closed && (under || is_over(k_densities, density, squeeze.gap));
        // The gas's pressure is at most its slope or, with the Coulomb correction, less than three times that.
        const auto gas = squeeze.slope * select(real(3.0), k_one, under);
        now.below_radiation = now.isothermal && !now.too_hot && squeeze.slope >= real(0.0) && gas +
            doubt_of(squeeze) < -squeeze.gap;
        return now;
    }

    // The next t and density of a cell that is not isothermal.
    FERMIBOSE_FUNCTION Place along_adiabat(Bracket &bracket, Plasma plasma, PressureStanding now, real density,
        real sought) {
        const auto t = plasma.electrons.t;
        const auto power = model_power(plasma);
        const auto ratio = ratio_of(now.heat);
        const auto warmed = advance(bracket, k_temperatures, t, now.heat, power);
        // A step that a limit of t has cut far short is evaluated there. Compression would lift it off again, time after time.
        const auto is_at_limit = is_under(k_temperatures, warmed, now.heat.gap) || is_over(k_temperatures, warmed,
            now.heat.gap);
        const auto is_cut_short = is_at_limit && warmed != t && magnitude(warmed -
            t) < real(0.1) * magnitude(ratio) * t;
        if (is_cut_short || ((power + real(1.0)) * magnitude(ratio) >= real(1.0) && !is_at_jump(bracket))) {
            return Place{warmed, density};
        }

        // The slope of the pressure grows as t times that of the entropy.
        const auto growth = rounded(clamp(power * ratio + real(1.0), real(0.1), real(10.0)) * (warmed / t) - real(1.0));
        const auto rise = rounded(now.by_t * growth / (power + real(1.0)));
        const auto slope = now.by_t * now.gruneisen * growth + now.squeeze.slope;
        const auto index = clamp(slope / greater(sought - now.squeeze.gap + rise, k_smallest_normal), k_one, real(2.0));
        const auto squeezing = rounded(factor_of(ratio_of(Miss{now.squeeze.gap - rise, slope, k_zero}), index));
        const auto next = in_range(k_densities, density * squeezing);
        if (next == density) {
            return Place{warmed, density};
        }
        bracket = open_bracket(k_temperatures);
        // With no radiation, it falls to about t where pairs set in.
        const auto gruneisen = clamp(now.gruneisen, select(real(0.01), real(0.1), k_has_radiation), k_one);
        return Place{in_range(k_temperatures, warmed * factor_of(gruneisen * (next / density - real(1.0)),
            real(1.0) / gruneisen)), next};
    }

    FERMIBOSE_FUNCTION Ending ending_at_pressure(PressureStanding now, bool at_jump, Holding holding) {
        const auto has_no_root = now.outside || now.below_radiation;
        const auto is_at_limit = now.too_cold || now.too_hot;
        return Ending{now.found || has_no_root || at_jump, !(has_no_root || is_at_limit), is_at_limit, holding};
    }

    // Whether the pressure may have other densities at this temperature. For ions with a charge beyond any element's, the
    // correction can outweigh the gas while radiation and pairs keep the sum positive. Then the pressure falls for a while as
    // the density rises. The limits are from a scan of the domain.
    FERMIBOSE_FUNCTION bool may_be_unstable(Plasma plasma) {
        const auto charge = select(real(3000.0), real(120.0), pressure_of(plasma) < real(10.0) * plasma.radiation);
        return plasma.matter.electrons > plasma.matter.ions * charge;
    }

    // The derivative of the entropy by −ln Γ at fixed pressure.
    FERMIBOSE_FUNCTION real entropy_by_coupling(PressureStanding now) {
        return rounded(now.heat.slope / (rounded(now.by_t / now.squeeze.slope) * (real(1.0) / real(3.0) -
            now.gruneisen) + real(1.0)));
    }

    // Flags the cell, and makes the last steps in ln t and in ln density by a linear move.
    FERMIBOSE_FUNCTION Found finish_at_pressure(Mixture mixture, Found found, PressureStanding now, Progress progress,
        Holding holding) {
        flag((now.too_hot && !k_has_ceiling) || (now.too_cold && !k_has_floor), k_out_of_domain);
        flag(now.below_radiation, k_below_radiation);
        flag(is_vague(now.squeeze) && !(now.outside && now.squeeze.gap > real(0.0)), k_density_undetermined);
        flag(now.outside, k_out_of_domain);
        flag(is_in_jump(progress, holding), k_in_jump);
        flag(now.too_cold, k_floored);
        flag(now.too_hot, k_capped);
        flag(progress.has_two_roots, k_two_states);

        const auto plasma = found.plasma;
        const auto heating = last_step(now.heat, now.found && !now.isothermal);
        const auto squeezing = last_step(Miss{now.squeeze.gap - now.by_t * heating, now.squeeze.slope, k_zero},
            now.found);
        const auto warmed = heated(plasma.electrons, now.gruneisen * squeezing + heating);
        const auto electrons = compressed(warmed, plasma.matter.electrons, squeezing);
        const auto density = rounded(found.density + found.density * squeezing);
        if (k_coulomb && k_given == Given::entropy) {
            flag(has_twin_across_unit_coupling(plasma.matter, electrons.t, entropy_by_coupling(now)) &&
                progress.corrected, k_two_states);
        } else if (k_coulomb) {
            flag(may_be_unstable(plasma), k_two_states);
        }
        return Found{keep_coulomb(plasma_of(matter_of(density, mixture), electrons), progress.corrected), density};
    }

    // ---- shaders/matter/search_loop.wgsl

    // `guess` is the user's t, or 0.
    FERMIBOSE_FUNCTION Found solve(Goal goal, Place start, real guess) {
        auto at = start;
        auto matter = goal.matter;
        auto progress = start_progress(guess);
        auto temperatures = open_bracket(k_temperatures);
        auto densities = open_bracket(k_densities);
        auto has_sunk = false;
        for (auto count = 0; count < k_search_steps; count++) {
            const auto solution = solution_at(electrons_at(matter, at.t));
            const auto whole = plasma_of(matter, electrons_of(solution));
            const auto holding = holding_of(whole);
            if (k_has_guess && count == 0) {
                progress.corrected = holding.may_hold || progress.guess <= real(0.0);
            }
            const auto plasma = keep_coulomb(whole, progress.corrected);

            Standing at_density{};
            PressureStanding at_pressure{};
            Ending ending{};
            if (k_at_pressure) {
                const auto capped = progress.corrected && !holding.may_hold;
                at_pressure = pressure_standing(plasma, at.density, goal.targets, capped, is_at_jump(temperatures));
                ending = ending_at_pressure(at_pressure, is_at_jump(densities), holding);
            } else {
                at_density = standing_of(plasma, goal.targets.x, is_at_jump(temperatures), has_sunk);
                ending = ending_of(at_density, is_at_jump(temperatures), progress.corrected, holding);
            }

            if (ending.has_ended || has_nothing_to_seek(progress)) {
                if (!searches_again(progress, at, ending)) {
                    flag(solution.failed, k_no_solution);
                    if (k_at_pressure) {
                        return finish_at_pressure(goal.mixture, Found{plasma, at.density}, at_pressure, progress,
                            holding);
                    }
                    return Found{finish_temperature(plasma, at_density, progress, holding), at.density};
                }
                temperatures = open_bracket(k_temperatures);
                densities = open_bracket(k_densities);
                has_sunk = false;
            } else if (!k_at_pressure) {
                const auto next = advance(temperatures, k_temperatures, at.t, at_density.miss, model_power(plasma));
                at.t = select(next, k_least_t, at_density.sinks);
                has_sunk = has_sunk || at_density.sinks;
            } else if (k_given != Given::entropy || at_pressure.isothermal) {
                // The constant says what Mesa does not see through the struct, and saves a fifth of an isothermal search.
                at.density = advance(densities, k_densities, at.density, at_pressure.squeeze, isothermal_power(plasma));
                temperatures = open_bracket(k_temperatures);
            } else {
                at = along_adiabat(temperatures, plasma, at_pressure, at.density, goal.targets.x);
                densities = open_bracket(k_densities);
            }
            if (k_at_pressure) {
                matter = matter_of(at.density, goal.mixture);
            }
        }
        flag(true, k_no_solution);
        return Found{};
    }

    // ---- shaders/stellar.wgsl

    FERMIBOSE_FUNCTION Mixture mixture_of(StellarInputs inputs) {
        const auto inverse = real(1.0) / inputs.abar_or_sumy;
        const auto sumy = select(inverse, inputs.abar_or_sumy, k_has_sumy);
        const auto ye = select(inputs.zbar_or_ye, inputs.zbar_or_ye * sumy, k_has_zbar);
        return Mixture{select(inputs.abar_or_sumy, inverse, k_has_sumy), sumy, ye};
    }

    // Between the floor and the ceiling.
    FERMIBOSE_FUNCTION real limited(real temperature) {
        const auto raised = select(temperature, greater(temperature, k_floor), k_has_floor);
        return select(raised, lesser(raised, k_ceiling), k_has_ceiling);
    }

    // Flags a cell that describes no state or lies outside the domain. Returns its inputs, with a temperature between the
    // floor and the ceiling, or harmless inputs if it is bad.
    FERMIBOSE_FUNCTION StellarInputs checked(StellarInputs inputs) {
        const auto mixture = mixture_of(inputs);
        const auto first = inputs.density_or_pressure;
        const auto finite = is_finite(first) && is_finite(inputs.given) && is_finite(inputs.abar_or_sumy) &&
            is_finite(inputs.zbar_or_ye);
        auto positive = is_positive(first) && is_positive(inputs.abar_or_sumy);
        auto inside = select(within(first, k_density_min, k_density_max), !is_subnormal(first), k_at_pressure)
            && within(mixture.abar, k_abar_min, k_abar_max);
        auto given = inputs.given;
        if (k_given == Given::temperature) {
            given = limited(given);
            positive &= !is_negative(given);
            is_frozen = !is_positive(given) && (mixture.abar * mixture.ye >= k_frozen_zbar_min);
            inside &= within(given, k_temperature_min, k_temperature_max) || is_frozen;
        }
        flag(!(finite && positive && !is_negative(inputs.zbar_or_ye) && (mixture.ye <= k_ye_max)), k_invalid_input);
        flag(!inside, k_out_of_domain);
        return StellarInputs{
            good_or(first, k_one), good_or(given, real(1e6)), good_or(inputs.abar_or_sumy, k_one),
                good_or(inputs.zbar_or_ye, k_one),
        };
    }

    // The user's guess as a t, or 0 if it is outside the domain.
    FERMIBOSE_FUNCTION real usable_guess(real kelvin) {
        if (k_has_guess && is_finite(kelvin) && within(kelvin, k_temperature_min, k_temperature_max)) {
            return rounded(kelvin * (real(1.0) / k_kelvin));
        }
        return k_zero;
    }

    FERMIBOSE_FUNCTION Found search(StellarInputs inputs, Mixture mixture, real users_guess) {
        if (!k_at_pressure) {
            const auto matter = matter_of(inputs.density_or_pressure, mixture);
            const auto sought = target_of(matter, inputs.given);
            auto guess = usable_guess(users_guess);
            auto start = Place{in_range(k_temperatures, guess), inputs.density_or_pressure};
            if (k_has_guess && guess > real(0.0)) {
                guess = start.t;
            } else {
                start.t = in_range(k_temperatures, guess_temperature(matter, sought));
            }
            return solve(Goal{mixture, matter, vec2(sought, k_zero)}, start, guess);
        }
        const auto pressure = rounded(lesser(inputs.density_or_pressure * (real(1.0) / k_pressure), real(1e20)));
        vec2 guess{};
        if (k_given == Given::entropy) {
            guess = guess_adiabatic(for_model(mixture), pressure, inputs.given * (real(1.0) / k_specific_entropy));
            guess.x = in_range(k_temperatures, guess.x);
        } else {
            auto t = rounded(inputs.given * (real(1.0) / k_kelvin));
            if (is_frozen) {
                t = frozen_t_at_pressure(pressure);
            }
            guess = vec2(t, guess_isothermal(for_model(mixture), pressure, t));
        }
        const auto start = Place{guess.x, in_range(k_densities, guess.y)};
        return solve(Goal{mixture, matter_of(start.density, mixture), vec2(pressure, inputs.given)}, start, k_zero);
    }

    FERMIBOSE_FUNCTION ElectronDetail detail_of(Solution solution) {
        return ElectronDetail{solution, per_electron(electrons_of(solution), solution)};
    }

    FERMIBOSE_FUNCTION void evaluate_stellar(StellarInputs cell, real users_guess) {
        const auto inputs = checked(cell);
        const auto mixture = mixture_of(inputs);
        Found found{};
        Solution solution{};
        if (k_given == Given::temperature && !k_at_pressure) {
            const auto matter = matter_of(inputs.density_or_pressure, mixture);
            auto t = rounded(inputs.given * (real(1.0) / k_kelvin));
            if (is_frozen) {
                t = frozen_t_at_density(matter.electrons);
            }
            solution = solution_at(electrons_at(matter, t));
            flag(solution.failed, k_no_solution);
            const auto plasma = plasma_of(matter, electrons_of(solution));
            found = Found{keep_coulomb(plasma, holds_coulomb(plasma)), inputs.density_or_pressure};
        } else {
            found = search(inputs, mixture, users_guess);
        }
        auto temperature = limited(found.plasma.electrons.t * k_kelvin);
        if (k_given == Given::temperature) {
            temperature = inputs.given;
            flag(k_has_floor && cell.given < k_floor, k_floored);
            flag(k_has_ceiling && cell.given > k_ceiling, k_capped);
        } else {
            temperature = select(temperature, k_floor, k_has_floor && status == k_floored);
            temperature = select(temperature, k_ceiling, k_has_ceiling && status == k_capped);
        }
        if (is_frozen) {
            found.plasma = freeze(found.plasma);
        }
        report(found.plasma, found.density, temperature);
        const auto zbar = select(mixture.abar * mixture.ye, inputs.zbar_or_ye, k_has_zbar);
        report_further(found.plasma, found.density, mixture, rounded(zbar));
        report_parts(found.plasma, rounded(mixture.sumy));
        ElectronDetail detail{};
        if (k_wants_electron_detail) {
            detail = electron_detail(found.plasma, solution);
            report_electrons(found.plasma.matter, detail.solution, detail.per_electron, rounded(mixture.ye));
        }
        report_by_composition(found.plasma, detail.per_electron, rounded(mixture.sumy), rounded(zbar));
    }

    // ---- shaders/stellar_fields.wgsl

    // A density in a unit, where without that it might underflow.
    FERMIBOSE_FUNCTION real in_unit(Scaled density, real unit) {
        const auto parts = split(unit);
        return scale(density.mantissa * parts.mantissa, density.exponent + parts.exponent);
    }

    // What is per volume, per baryon.
    FERMIBOSE_FUNCTION real specific(Plasma plasma, real per_volume) {
        return rounded(rounded(per_volume) * plasma.matter.per_baryon);
    }

    // In cgs, whether the ions count or not. In the electron's units, that of a thin gas underflows.
    FERMIBOSE_FUNCTION real ion_pressure(Plasma plasma) {
        return rounded(rounded(plasma.matter.ions * k_pressure) * plasma.electrons.t);
    }

    // Stores the fields that were asked for, in cgs.
    FERMIBOSE_FUNCTION void report(Plasma plasma, real density, real temperature) {
        const auto electrons = plasma.electrons;
        const auto p = pressure_of(plasma);
        const auto e = energy_of(plasma);
        if ((!k_has_radiation || is_frozen) && is_too_faint(plasma) && has_results()) {
            status = k_out_of_domain;
        }
        if (wants<Field::density>) fields.density = density;
        if (wants<Field::temperature>) fields.temperature = temperature;
        if (wants<Field::pressure>) fields.pressure = p * k_pressure;
        if (wants<Field::energy>) fields.energy = specific(plasma, e) * k_specific_energy;
        if (wants<Field::entropy>) fields.entropy = if_warm(specific(plasma, entropy_of(plasma)) * k_specific_entropy);
        if (wants<Field::enthalpy>) fields.enthalpy = specific(plasma, e + p) * k_specific_energy;
        if (wants<Field::eta>) fields.eta = or_infinity(electrons.psi, is_frozen, true);
        if (wants<Field::pressure_electron>) fields.pressure_electron = in_unit(electrons.own_pressure, k_pressure);
        if (wants<Field::pressure_ion>) fields.pressure_ion = if_warm(ion_pressure(plasma) * ion_share());
        if (wants<Field::pressure_radiation>) fields.pressure_radiation = if_warm(plasma.radiation * k_pressure);
        if (wants<Field::pressure_coulomb>) fields.pressure_coulomb = ion_pressure(plasma) * rounded(plasma.coulomb_per_ion.energy * (real(1.0) / real(3.0)));
        if (wants<Field::n_electron> || wants<Field::n_positron>) {
            const auto positron_psi = mirrored(potential_of_psi(electrons.psi, electrons.t, true));
            const auto positrons = in_unit(dilute_density(positron_psi, electrons.t), k_number_density);
            if (wants<Field::n_electron>) fields.n_electron = plasma.matter.electrons * k_number_density + positrons;
            if (wants<Field::n_positron>) fields.n_positron = positrons;
        }
        report_derivatives(plasma, density);
    }

    FERMIBOSE_FUNCTION void report_derivatives(Plasma plasma, real density) {
        const auto p = pressure_of(plasma);
        const auto dp_dt = dp_dt_of(plasma);
        const auto cv = cv_of(plasma);
        const auto compression = compression_of(plasma);
        const auto gruneisen = rounded(dp_dt / cv);
        const auto modulus = plasma.electrons.t * dp_dt * gruneisen + compression;
        const auto inertia = plasma.matter.baryons * (k_light * k_light / k_specific_energy) + energy_of(plasma) + p;
        if (wants<Field::cv>) fields.cv = if_warm(specific(plasma, cv) * k_specific_entropy);
        if (wants<Field::de_dt>) fields.de_dt = if_warm(specific(plasma, cv) * k_specific_entropy);
        if (wants<Field::gamma1>) fields.gamma1 = modulus / p;
        if (wants<Field::gamma3>) fields.gamma3 = gruneisen + real(1.0);
        if (wants<Field::nabla_ad>) fields.nabla_ad = gruneisen * p / modulus;
        // Without ions the squares can be below the range of f32. With them, the factors keep the first within it.
        if (k_has_ions || k_double) {
            if (wants<Field::sound_speed>) fields.sound_speed = root_of(modulus * rounded(plasma.matter.per_baryon * (k_specific_energy * real(1e-24)))) * real(1e12);
            if (wants<Field::sound_speed_relativistic>) fields.sound_speed_relativistic = root_of(modulus / inertia) * k_light;
        } else {
            const auto root = rounded(root_of(modulus));
            if (wants<Field::sound_speed>) fields.sound_speed = root * rounded(root_of(plasma.matter.per_baryon * (k_specific_energy * real(1e-24)))) * real(1e12);
            if (wants<Field::sound_speed_relativistic>) fields.sound_speed_relativistic = root * rounded(k_light / root_of(inertia));
        }
        if (wants<Field::dp_dt>) fields.dp_dt = if_warm(dp_dt * (k_pressure / k_kelvin));
        if (wants<Field::de_drho>) fields.de_drho = rounded(specific(plasma,
            binding_of(plasma)) * k_specific_energy) / density;
    }

    // The fields that few jobs have.
    FERMIBOSE_FUNCTION void report_further(Plasma plasma, real density, Mixture mixture, real zbar) {
        const auto t = plasma.electrons.t;
        const auto p = pressure_of(plasma);
        const auto dp_dt = dp_dt_of(plasma);
        const auto cv = cv_of(plasma);
        const auto gruneisen = rounded(dp_dt / cv);
        const auto modulus = t * dp_dt * gruneisen + compression_of(plasma);
        const auto compression = compression_per_ion(plasma, zbar);
        const auto dp_drho = rounded(compression * mixture.sumy);
        if (wants<Field::abar>) fields.abar = mixture.abar;
        if (wants<Field::zbar>) fields.zbar = zbar;
        if (wants<Field::ye>) fields.ye = mixture.ye;
        if (wants<Field::coupling>) fields.coupling = or_infinity(plasma.matter.coupling / t, is_frozen, true);
        if (wants<Field::chi_rho>) fields.chi_rho = rounded(compression / p) * plasma.matter.ions;
        if (wants<Field::chi_t>) fields.chi_t = if_warm(rounded(t * dp_dt) / p);
        if (wants<Field::gamma2>) fields.gamma2 = modulus / (modulus - gruneisen * p);
        if (wants<Field::dp_drho>) fields.dp_drho = dp_drho * k_specific_energy;
        if (wants<Field::cp>) fields.cp = if_warm(rounded(specific(plasma,
            cv) * k_specific_entropy) * rounded(quotient_or_infinity(specific(plasma, modulus), dp_drho)));
        if (wants<Field::ds_drho>) fields.ds_drho = if_warm(-rounded(specific(plasma,
            dp_dt) * k_specific_entropy) / density);
        if (wants<Field::ds_dt>) fields.ds_dt = rounded(cv / t) * rounded(plasma.matter.per_baryon * (k_specific_entropy / k_kelvin));
        if (wants<Field::dh_drho>) fields.dh_drho = rounded(dp_drho - specific(plasma,
            t * dp_dt)) * rounded(k_specific_energy / density);
        if (wants<Field::dh_dt>) fields.dh_dt = if_warm(specific(plasma, cv + dp_dt) * k_specific_entropy);
        if (wants<Field::dp_de>) fields.dp_de = gruneisen * density;
        if (wants<Field::dp_drho_e>) fields.dp_drho_e = specific(plasma, modulus - gruneisen * p) * k_specific_energy;
    }

    // The energy and the entropy of all but the electrons, and the free energy.
    FERMIBOSE_FUNCTION void report_parts(Plasma plasma, real sumy) {
        const auto t = plasma.electrons.t;
        const auto per_baryon = plasma.matter.per_baryon;
        const auto heat = rounded(sumy * k_specific_energy * t);
        const auto ions = rounded(sumy * k_specific_entropy);
        if (wants<Field::energy_ion>) fields.energy_ion = if_warm(heat * real(1.5) * ion_share());
        if (wants<Field::energy_radiation>) fields.energy_radiation = if_warm(rounded(plasma.radiation * (real(3.0) * k_specific_energy)) * per_baryon);
        if (wants<Field::energy_coulomb>) fields.energy_coulomb = heat * rounded(plasma.coulomb_per_ion.energy);
        if (wants<Field::entropy_ion>) fields.entropy_ion = if_warm(ion_entropy(plasma.matter, t) * ions * ion_share());
        if (wants<Field::entropy_radiation>) fields.entropy_radiation = if_warm(rounded(rounded(plasma.light) * (real(4.0) * k_specific_entropy)) * per_baryon);
        if (wants<Field::entropy_coulomb>) fields.entropy_coulomb = ions * rounded(plasma.coulomb_per_ion.entropy);
        if (wants<Field::free_energy>) fields.free_energy = specific(plasma, energy_of(plasma) -
            t * entropy_of(plasma)) * k_specific_energy;
    }

    // The fields of the electrons alone. They keep their exponents apart, since they may be too small to count in the sums.
    FERMIBOSE_FUNCTION void report_electrons(Matter matter, Solution solution, PerElectron electron, real ye) {
        const auto at = solution.at;
        const auto gas = solution.gas;
        const auto per_baryon = product_of(split(matter.per_baryon), Scaled{k_one, gas.exponent});
        if (wants<Field::energy_electron>) fields.energy_electron = in_unit(times(per_baryon, gas.u),
            k_specific_energy);
        if (wants<Field::entropy_electron>) fields.entropy_electron = if_warm(in_unit(times(per_baryon, gas.s),
            k_specific_entropy));
        const auto rho = scaled_density(matter.electrons);
        auto mu = (at.psi * at.t + real(1.0)) * k_rest_energy;
        if (is_linear(at) || rho.mantissa <= real(0.0)) {
            mu = magnitude(in_unit(product_of(odd_factor(rho, solution), Scaled{at.nu * at.t, k_zero}), k_rest_energy));
        }
        if (wants<Field::chemical_potential>) fields.chemical_potential = mu;
        const auto by_density = product_of(scaled(ye), Scaled{gas.stiffness, -gas.exponent});
        if (wants<Field::deta_drho>) fields.deta_drho = or_infinity(in_unit(by_density, real(1.0) / k_mass_density),
            is_frozen, true);
        if (wants<Field::deta_dt>) fields.deta_dt = or_infinity(-rounded(electron.energy / at.t) / rounded(at.t * k_kelvin), is_frozen, false);
        if (wants<Field::dmu_drho>) fields.dmu_drho = in_unit(times(by_density, at.t), k_rest_energy / k_mass_density);
        if (wants<Field::dmu_dt>) fields.dmu_dt = if_warm(electron.entropy * -k_boltzmann);
    }

    // The derivatives by abar and zbar. They are first worked out per ion. `electron` is known only with
    // WANTS_ELECTRON_DETAIL.
    FERMIBOSE_FUNCTION void report_by_composition(Plasma plasma, PerElectron electron, real sumy, real zbar) {
        const auto t = plasma.electrons.t;
        const auto stiffness = plasma.electrons.stiffness;
        const auto coulomb = plasma.coulomb_per_ion;
        // Γ goes as zbar² abar^(−1/3). By ln Γ, the correction's energy changes by this and its entropy by −cv.
        const auto by_coupling = coulomb.energy - coulomb.cv;
        const auto over_zbar = rounded(real(2.0) / greater(zbar, real(1e-30)));
        const auto energy_by_abar = by_coupling * (real(1.0) / real(3.0)) + coulomb.energy;
        const auto energy_by_zbar = rounded(by_coupling * over_zbar);
        const auto p_by_abar = zbar * stiffness + energy_by_abar * (real(1.0) / real(3.0)) + ion_share();
        const auto p_by_zbar = energy_by_zbar * (real(1.0) / real(3.0)) + stiffness;
        if (wants<Field::dp_dabar>) fields.dp_dabar = -rounded(ion_pressure(plasma) * sumy) * p_by_abar;
        if (wants<Field::dp_dzbar>) fields.dp_dzbar = ion_pressure(plasma) * p_by_zbar;
        if (!k_wants_electron_detail) {
            return;
        }
        const auto e_by_abar = rounded(zbar * electron.energy + (energy_by_abar + real(1.5) * ion_share()) * t);
        const auto e_by_zbar = rounded(energy_by_zbar * t + electron.energy);
        if (wants<Field::de_dabar>) fields.de_dabar = e_by_abar * (sumy * sumy * -k_specific_energy);
        if (wants<Field::de_dzbar>) fields.de_dzbar = e_by_zbar * (sumy * k_specific_energy);
        if (wants<Field::dh_dabar>) fields.dh_dabar = rounded(p_by_abar * t +
            e_by_abar) * (sumy * sumy * -k_specific_energy);
        if (wants<Field::dh_dzbar>) fields.dh_dzbar = rounded(p_by_zbar * t + e_by_zbar) * (sumy * k_specific_energy);
        const auto ions = (ion_entropy(plasma.matter, t) - real(2.5)) * ion_share() + coulomb.entropy -
            coulomb.cv * (real(1.0) / real(3.0));
        if (wants<Field::ds_dabar>) fields.ds_dabar = if_warm((zbar * electron.entropy +
            ions) * (sumy * sumy * -k_specific_entropy));
        if (wants<Field::ds_dzbar>) fields.ds_dzbar = if_warm(rounded(electron.entropy -
            coulomb.cv * over_zbar) * rounded(sumy * k_specific_entropy));
    }
};

template <class real>
FERMIBOSE_SELDOM typename Structs<real>::ElectronDetail careful_electron_detail(real net_electrons, real t) {
    Kernel<real, Given::temperature, detailed_fields, true> kernel({});
    typename Structs<real>::Matter matter{};
    matter.electrons = net_electrons;
    return kernel.detail_of(kernel.solution_at(kernel.electrons_at(matter, t)));
}

template <class T> struct Same {
    using Type = T;
};

// An argument that takes no part in choosing the precision.
template <class T> using Plain = typename Same<T>::Type;

} // namespace detail

// The wanted fields of one cell. `first` is the density, or for the last two modes the pressure. `second` is the other
// given quantity.
//
// A right guess of the temperature takes one evaluation, and picks the root where the Coulomb correction gives two. A
// guess of 0 is none, and a bad one costs only time. The modes that are given the temperature or no density ignore it.
template <Given given, Field wanted, class Real>
FERMIBOSE_FUNCTION Fields<Real, wanted> eos_fields(Real first, detail::Plain<Real> second, detail::Plain<Real> abar,
                                                   detail::Plain<Real> zbar, Settings<Real> settings = {},
                                                   detail::Plain<Real> temperature_guess = 0) {
    detail::Kernel<Real, given, wanted> kernel(settings);
    return kernel.template run<Fields<Real, wanted>>(first, second, abar, zbar, temperature_guess);
}

// The same with every field. An optimising compiler drops those that the caller never reads.
template <Given given, class Real>
FERMIBOSE_FUNCTION State<Real> eos(Real first, detail::Plain<Real> second, detail::Plain<Real> abar, detail::Plain<Real> zbar,
                                   Settings<Real> settings = {}, detail::Plain<Real> temperature_guess = 0) {
    detail::Kernel<Real, given, detail::all_fields> kernel(settings);
    return kernel.template run<State<Real>>(first, second, abar, zbar, temperature_guess);
}

namespace detail {

// Most programs are built for any x86-64, and so have no AVX and no fused multiply-add. Where FERMIBOSE_WIDE_VECTORS is
// defined in such a program, this is eos_fields compiled with those too, and chosen at run time.
#if defined(FERMIBOSE_WIDE_VECTORS) && FERMIBOSE_HOST_VECTORS && defined(__x86_64__) && !defined(__FMA__)
template <Given given, Field wanted, class Real>
__attribute__((noinline, target("avx2,fma"))) Fields<Real, wanted>
eos_fields_fused(Real first, Real second, Real abar, Real zbar, const Settings<Real> &settings, Real guess) {
    return eos_fields<given, wanted>(first, second, abar, zbar, settings, guess);
}

template <Given given, Field wanted, class Real>
__attribute__((noinline)) Fields<Real, wanted>
eos_fields_unfused(Real first, Real second, Real abar, Real zbar, const Settings<Real> &settings, Real guess) {
    return eos_fields<given, wanted>(first, second, abar, zbar, settings, guess);
}

template <Given given, Field wanted, class Real>
FERMIBOSE_FUNCTION Fields<Real, wanted>
eos_fields_for_this_cpu(Real first, Real second, Real abar, Real zbar, const Settings<Real> &settings, Real guess) {
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return eos_fields_fused<given, wanted>(first, second, abar, zbar, settings, guess);
    }
    return eos_fields_unfused<given, wanted>(first, second, abar, zbar, settings, guess);
}
#else
template <Given given, Field wanted, class Real>
FERMIBOSE_FUNCTION Fields<Real, wanted>
eos_fields_for_this_cpu(Real first, Real second, Real abar, Real zbar, const Settings<Real> &settings, Real guess) {
    return eos_fields<given, wanted>(first, second, abar, zbar, settings, guess);
}
#endif

} // namespace detail

} // namespace fermibose

#if FERMIBOSE_IS_PRECISE
#pragma float_control(pop)
#endif
#pragma pop_macro("Status")
#undef FERMIBOSE_IS_PRECISE
#undef FERMIBOSE_INTRINSICS
#undef FERMIBOSE_MAY_OFFLOAD
#undef FERMIBOSE_VECTOR_REGISTER
#undef FERMIBOSE_SELDOM
#undef FERMIBOSE_FUNCTION
#undef FERMIBOSE_HOST_VECTORS
#endif
