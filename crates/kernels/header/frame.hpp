// fermibose @VERSION: the equation of state of ionised stellar matter, with no table. It has the set "@SET".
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

@COMPILERS

namespace fermibose {

// What a state is given by: the density with one of the first five, or the pressure with the temperature or the entropy.
enum class Given { temperature, energy, enthalpy, pressure, entropy, pressure_temperature, pressure_entropy };

// The values of State::status. Later releases may add more.
enum Status {
    @STATUSES
};

// The domain, in g/cm³ and K.
namespace domain {
@DOMAIN
} // namespace domain

// A floor or a ceiling of 0 is none. Settings that contradict each other give every cell the status invalid_input.
template <class Real> struct Settings {
    bool coulomb = false, radiation = true, ions = true;
    Real floor = 0, ceiling = 0;
};

// Every field, in cgs. In float, a field that is beyond the range is infinite.
template <class Real> struct State {
    @FIELDS
    int status;
};

// The names of those fields. Join several with |. Their numbers may change between releases.
enum class Field : unsigned long long {
    @FIELD_BITS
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
@MEMBERS
#undef FERMIBOSE_MEMBER

} // namespace detail

// Like State, but with only the wanted fields. To read another is an error at compile time.
template <class Real, Field wanted> struct Fields :
    @BASES
{
    int status;
};

namespace detail {

@NUMERICS

@QUOTIENTS

@TUPLES

#if FERMIBOSE_CARD
@SUMS_ON_CARD
#else
@SUMS_ON_CPU
#endif

// Polynomials: their terms run from the highest powers down, along y within each power of x.
@POLYNOMIALS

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

    @STRUCTS
};

// The fields that read the electrons' `Detail`, such as the parts of the gas that are odd in mu.
constexpr Field detailed_fields =
    @DETAILED_FIELDS

template <class real> FERMIBOSE_SELDOM typename Structs<real>::Detail careful_detail(real density, real t);

// The shaders, for one cell. A careful kernel keeps the digits of the net density however many pairs there are, which
// takes longer. The others subtract the positrons from the electrons.
template <class real, Given mode, Field wanted, bool is_careful = false> struct Kernel {
    using vec2 = Vector2<real>;
    using vec3 = Vector3<real>;
    using Scaled = detail::Scaled<real>;
    using Jet = detail::Jet<real>;
    @STRUCT_NAMES

    template <Field fields> static constexpr bool wants = has_any<wanted, fields>;

    static constexpr bool k_double = sizeof(real) > 4;
    static constexpr real k_zero = 0, k_one = 1;
    static constexpr bool k_at_pressure = mode == Given::pressure_temperature || mode == Given::pressure_entropy;
    static constexpr Given k_given = mode == Given::pressure_temperature ? Given::temperature
                                     : mode == Given::pressure_entropy   ? Given::entropy
                                                                         : mode;
    static constexpr bool k_has_guess = !k_at_pressure && k_given != Given::temperature;
    static constexpr bool k_minority_goes_first = FERMIBOSE_CARD;
    static constexpr bool k_wants_net = is_careful, k_wants_drho_dt = is_careful;
    static constexpr bool k_wants_electron_detail = has_any<wanted, detailed_fields>;
    @CONSTANTS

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

    // A kernel for the functions of the gas alone, which read no settings.
    FERMIBOSE_FUNCTION Kernel()
        : k_coulomb(), k_has_radiation(), k_has_ions(), k_has_floor(), k_has_ceiling(), k_floor(), k_ceiling(), k_least_t(),
          k_most_t() {}

    FERMIBOSE_FUNCTION void set_along_x(real y) { along_x.set(y); }

    FERMIBOSE_FUNCTION vec3 at_x(real x) { return along_x.at(x); }

    FERMIBOSE_FUNCTION bool has_sound_settings() {
        const bool floor_is_sound = !k_has_floor || within(k_floor, k_temperature_min, k_temperature_max);
        const bool ceiling_is_sound = !k_has_ceiling || within(k_ceiling, k_temperature_min, k_temperature_max);
        return floor_is_sound && ceiling_is_sound && k_least_t < k_most_t && (k_has_ions || !k_coulomb);
    }

    FERMIBOSE_FUNCTION Detail evaluate_with_details(real density, real t) { return careful_detail(density, t); }

    // The fields of a bad cell become NaN by a factor. With a branch, a compiler may fill and copy the whole struct.
    template <class Result> FERMIBOSE_FUNCTION Result run(real first, real second, real abar, real zbar, real guess) {
        static_assert(real(0.5) != 0 && (sizeof(real) == 4 || sizeof(real) == 8), "the first argument is a float or a double");
        flag(!has_sound_settings(), k_invalid_input);
        evaluate_stellar(StellarInputs{first, second, abar, zbar}, guess);
        [[maybe_unused]] const real of_cold_fields = one_or_nan<real>(has_results() || status == k_undetermined);
        [[maybe_unused]] const real of_other_fields = one_or_nan<real>(has_results());
        Result result;
        @DELIVERY
        result.status = status;
        return result;
    }

    @PHYSICS
};

template <class real> FERMIBOSE_SELDOM typename Structs<real>::Detail careful_detail(real density, real t) {
    return Kernel<real, Given::temperature, detailed_fields, true>().evaluate_electrons(density, t).detail;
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

@WIDE_VECTORS

} // namespace detail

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
#undef FERMIBOSE_FUNCTION
#undef FERMIBOSE_HOST_VECTORS
#undef FERMIBOSE_CARD
#endif
