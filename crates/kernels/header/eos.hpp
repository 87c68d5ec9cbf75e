// ---- eos: ionised stellar matter, in cgs.

// What a state is given by: the density with one of the first five, or the pressure with the temperature or the entropy.
enum class Given { temperature, energy, enthalpy, pressure, entropy, pressure_temperature, pressure_entropy };

// The domain, in g/cm³ and K.
namespace domain {
@DOMAIN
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

@EOS_FIELDS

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

    @STRUCTS
};

// The fields that read the electrons' `Detail`, such as the parts of the gas that are odd in mu.
constexpr Field detailed_fields =
    @DETAILED_FIELDS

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
    @STRUCT_NAMES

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
    @CONSTANTS

    @EVERY_KERNEL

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
        @DELIVERY
        result.status = status;
        return result;
    }

    @PHYSICS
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

@WIDE_VECTORS

} // namespace detail
