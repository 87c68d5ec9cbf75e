// ---- gas: one species, in physical units. This converts as scales.rs and conversion.rs in src/evaluator/ do, in double.

// What a state is given by, beside the temperature. The chemical potential includes the rest energy.
enum class GasGiven { chemical_potential, number_density };

enum class Units { @SYSTEM_NAMES };

// The mass is a rest energy in MeV, and the degeneracy the number of internal states.
template <Statistics statistics, bool has_mass = true> struct Particle {
    double mass, degeneracy;
};

namespace particles {
@PARTICLES
} // namespace particles

struct GasSettings {
    bool pairs = false;
    Units units = Units::cgs;
};

@GAS_FIELDS

namespace detail {

@GAS_CONSTANTS

// The factors from a kernel's variables to the user's.
struct Scales {
    double energy, temperature, density;
};

// Those for an energy unit of 1 MeV, and one internal state.
FERMIBOSE_FUNCTION constexpr Scales scales_of_mev(Units units) {
    @SYSTEMS
    return {0, 0, 0};
}

// The fields of `eval` that these are made from.
template <GasField wanted> constexpr EvalField sources_of =
    @SOURCES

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
        @DELIVERY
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
