// Finds the density and the temperature in the modes that are not given the density: tp, ps, ph and th.
#ifndef FERMIBOSE_LOCATION_H
#define FERMIBOSE_LOCATION_H

#include <cmath>
#include <limits>

#include <AMReX_Algorithm.H>
#include <eos_type.H>
#include <fermibose_evaluation.H>

namespace fermibose_eos {

// What a call was given. Those of the first six that its mode does not name are guesses, or are not read.
struct Request {
    Real density, temperature, energy, pressure, enthalpy, entropy;
    Real abar, zbar;
};

struct Place {
    Real density, temperature;
    // Whether the state there has the given quantities. If not, it is the nearest that was found, or NaN.
    bool is_solution;
};

AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE Place nowhere() {
    constexpr Real nan = std::numeric_limits<Real>::quiet_NaN();
    return {nan, nan, false};
}

// Within the limits. NaN becomes the least.
AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE Real within(Real value, Real least, Real most) {
    return value > least ? amrex::min(value, most) : least;
}

// One equation of Newton's method: residual = by_density Δln ρ + by_temperature Δln T.
struct Equation {
    Real residual, by_density, by_temperature;
    // The size of the quantity, against which the residual is judged.
    Real size;
};

// The steps of one unknown. As in the Helmholtz code, each is a factor of two at most. Where the quantity jumps past
// its target, Newton's steps go to and fro; halving their limit at each turn then closes in on the jump.
struct Stepper {
    Real limit = 1;
    Real last_step = 0;

    AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE Real factor_for(Real step) {
        limit = step * last_step < 0 ? limit / 2 : amrex::min(Real(1.2) * limit, Real(1));
        last_step = step;
        return within(1 + step, 1 / (1 + limit), 1 + limit);
    }
};

// Newton's method from the state's own density and temperature. So it finds the root on their side of the jump where the
// Coulomb correction is dropped. Where there is no root, it ends at that jump or at a limit.
AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE Place iterate(eos_input_t input, const Request &request) {
    constexpr int most_steps = 300;
    const bool has_pressure = input != eos_input_th;
    Real density = within(request.density, EOSData::mindens, EOSData::maxdens);
    Real temperature = within(request.temperature, EOSData::mintemp, EOSData::maxtemp);
    Stepper of_density, of_temperature;
    bool is_solution = false;
    for (int count = 0; count < most_steps; count++) {
        const auto at = evaluate<Given::temperature, all_fields>(density, temperature, request.abar, request.zbar, 0);
        const Equation pressure{request.pressure - at.pressure, at.dp_drho * density, at.dp_dt * temperature, at.pressure};
        const Equation enthalpy{request.enthalpy - at.enthalpy, at.dh_drho * density, at.dh_dt * temperature, at.enthalpy};
        const Equation entropy{request.entropy - at.entropy, at.ds_drho * density, at.cv, std::abs(at.entropy) + at.cv};
        const Equation fixed_temperature{0, 0, 1, 1};
        const Equation first = has_pressure ? pressure : enthalpy;
        const Equation second = input == eos_input_ps ? entropy : input == eos_input_ph ? enthalpy : fixed_temperature;
        if (!std::isfinite(first.residual) || !std::isfinite(second.residual)) return nowhere();
        is_solution = std::abs(first.residual) < Real(1e-5) * first.size && std::abs(second.residual) < Real(1e-5) * second.size;

        // Cramer's rule.
        const Real determinant = first.by_density * second.by_temperature - first.by_temperature * second.by_density;
        const Real density_step = (first.residual * second.by_temperature - second.residual * first.by_temperature) / determinant;
        const Real temperature_step = (second.residual * first.by_density - first.residual * second.by_density) / determinant;
        const Real next_density = within(density * of_density.factor_for(density_step), EOSData::mindens, EOSData::maxdens);
        const Real next_temperature =
            within(temperature * of_temperature.factor_for(temperature_step), EOSData::mintemp, EOSData::maxtemp);
        const Real change = std::abs(next_density / density - 1) + std::abs(next_temperature / temperature - 1);
        density = next_density;
        temperature = next_temperature;
        if (change < Real(1e-7)) break;
    }
    return {density, temperature, is_solution};
}

// The header has tp and ps, and needs no guess for them. Newton's method serves the other two modes, and those cells
// for which the header finds two states or none.
template <eos_input_t input> FERMIBOSE_EOS_OUTLINED Place locate(Request request) {
    Place found = nowhere();
    if constexpr (input == eos_input_tp || input == eos_input_ps) {
        constexpr Given given = input == eos_input_tp ? Given::pressure_temperature : Given::pressure_entropy;
        const Real second = input == eos_input_tp ? request.temperature : request.entropy;
        const auto state = evaluate<given, place_fields>(request.pressure, second, request.abar, request.zbar, 0);
        if (state.status == fermibose::invalid_input) return nowhere();
        const bool has_no_room_for_gas = state.status == fermibose::below_radiation || state.status == fermibose::density_undetermined;
        if (input == eos_input_tp && has_no_room_for_gas) return {EOSData::mindens, request.temperature, false};
        if (has_results(state.status) && state.density >= EOSData::mindens) {
            found = {state.density, state.temperature, true};
            if (state.status != fermibose::two_states) return found;
        }
    }
    const Place near_guess = iterate(input, request);
    return found.is_solution && !near_guess.is_solution ? found : near_guess;
}

} // namespace fermibose_eos

#endif
