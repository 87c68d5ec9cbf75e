// fermibose as an equation of state of AMReX Microphysics 26.02 or later, for Castro and MAESTROeX, on CPUs and GPUs.
//
// Copy this folder to Microphysics/EOS/fermibose, put fermibose.hpp in it, and build with EOS_DIR=fermibose.
//
// Integrators try states that cannot be, and expect to go on. So inputs that no state has get the nearest state, and
// those with no meaning get NaN. eos.stop_if_no_state makes either stop the run.
#ifndef ACTUAL_EOS_H
#define ACTUAL_EOS_H

#include <cstdio>
#include <string>

#include <AMReX_GpuPrint.H>
#include <fermibose_location.H>
#ifdef FERMIBOSE_DENSE_IONS
#include <fermibose_melting.H>
#endif

const std::string eos_name = "fermibose";

namespace fermibose_eos {

template <class T> constexpr bool needs_all_fields =
    has_entropy<T> || has_pele_ppos<T> || has_xne_xnp<T> || has_dpdA<T> || has_dpdZ<T>;

template <class T> constexpr bool needs_composition_derivatives = has_dedA<T> || has_dedZ<T>;

// The set of fields for a kind of state.
template <class T> constexpr Field fields_for = needs_all_fields<T>                       ? all_fields
                                                : !needs_composition_derivatives<T>       ? hydro_fields
                                                : has_pressure<T> || has_enthalpy<T>      ? all_fields
                                                                                          : burn_fields;

template <class T> AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE void copy_fields(const Fields<fields_for<T>> &from, T &state) {
    state.rho = from.density;
    state.T = from.temperature;
    state.mu = state.abar / (1 + state.zbar);
    if constexpr (has_energy<T>) {
        state.e = from.energy;
        state.cv = state.dedT = from.cv;
        state.dedr = from.de_drho;
    }
    if constexpr (has_pressure<T>) {
        state.p = from.pressure;
        state.dpdT = from.dp_dt;
        state.dpdr = from.dp_drho;
        state.dpde = from.dp_de;
        state.dpdr_e = from.dp_drho_e;
        state.cp = from.cp;
        state.gam1 = from.gamma1;
        state.cs = from.sound_speed;
    }
    if constexpr (has_enthalpy<T>) {
        state.h = from.enthalpy;
        state.dhdT = from.dh_dt;
        state.dhdr = from.dh_drho;
    }
    if constexpr (has_entropy<T>) {
        state.s = from.entropy;
        state.dsdT = from.ds_dt;
        state.dsdr = from.ds_drho;
    }
    if constexpr (has_eta<T>) state.eta = from.eta;
    if constexpr (has_dpdA<T>) state.dpdA = from.dp_dabar;
    if constexpr (has_dpdZ<T>) state.dpdZ = from.dp_dzbar;
    if constexpr (has_dedA<T>) state.dedA = from.de_dabar;
    if constexpr (has_dedZ<T>) state.dedZ = from.de_dzbar;
    // As with the Helmholtz table, the electrons' fields have the positrons in them.
    if constexpr (has_pele_ppos<T>) {
        state.pele = from.pressure_electron;
        state.ppos = 0;
    }
    if constexpr (has_xne_xnp<T>) {
        state.xne = from.n_electron + from.n_positron;
        state.xnp = 0;
    }
}

// The state's inputs, with the nearest composition in the domain. Mass fractions that are off can give more electrons
// than baryons. An abar that is not positive has no nearest, and stays.
template <class T> AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE Request request_of(const T &state) {
    Request request{state.rho, state.T, 0, 0, 0, 0, state.abar, state.zbar};
    if constexpr (has_energy<T>) request.energy = state.e;
    if constexpr (has_pressure<T>) request.pressure = state.p;
    if constexpr (has_enthalpy<T>) request.enthalpy = state.h;
    if constexpr (has_entropy<T>) request.entropy = state.s;
    constexpr Real least = fermibose::domain::abar_min, most = fermibose::domain::abar_max;
    const bool is_inside = state.abar >= least && state.abar <= most && state.zbar >= 0 && state.zbar <= state.abar;
    if (!is_inside && state.abar > 0) {
        request.abar = amrex::Clamp(state.abar, least, most);
        request.zbar = request.abar * amrex::Clamp(state.zbar / state.abar, Real(0), Real(1));
    }
    // Dense ions have a charge of 1 or more.
    if (has_dense_ions && request.zbar < 1 && request.abar > 0) {
        request.abar = within(request.abar, 1, most);
        request.zbar = 1;
    }
    return request;
}

// Prints all that a call was given, and ends the run.
template <class T> AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE void stop(eos_input_t input, const T &state) {
    const Request given = request_of(state);
    // Two letters for each mode, in the order of eos_input_t.
    const char *mode = &"rtrhtprprepsphth"[2 * input];
    AMREX_DEVICE_PRINTF("fermibose: no state for eos_input_%c%c with rho = %.17g, T = %.17g, e = %.17g, p = %.17g, h = %.17g, "
                        "s = %.17g, abar = %.17g, zbar = %.17g\n",
                        mode[0], mode[1], state.rho, state.T, given.energy, given.pressure, given.enthalpy, given.entropy,
                        state.abar, state.zbar);
    // In a release build, amrex::Abort does nothing on a device.
#if defined(__CUDA_ARCH__)
    __trap();
#elif defined(__HIP_DEVICE_COMPILE__)
    __builtin_trap();
#else
    if constexpr (has_xn<T>) {
        for (int species = 0; species < NumSpec; species++) AMREX_DEVICE_PRINTF("    xn[%d] = %.17g\n", species, state.xn[species]);
    }
    AMREX_IF_ON_HOST((std::fflush(stdout);))
    amrex::Abort("fermibose: no state has these inputs, and eos.stop_if_no_state is set");
#endif
}

// Stores a result. The given quantities come back as they were, unless the user wants them to be those of the state.
template <class T>
AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE void finish(eos_input_t input, const Request &request, const Fields<fields_for<T>> &found,
                                                     bool is_solution, T &state) {
    if (eos_rp::stop_if_no_state) {
        // The mass fractions of pure hydrogen may be off by a rounding.
        const bool has_own_composition = request.abar == state.abar && std::abs(request.zbar - state.zbar) <= Real(1e-4) * state.abar;
        if (!is_solution || !has_results(found.status) || !has_own_composition) stop(input, state);
    }
    copy_fields(found, state);

    // A cell with no state must not lose its inputs, since an integrator will try it again.
    const bool is_lost = !has_results(found.status);
    const bool has_density = input == eos_input_rt || input == eos_input_re || input == eos_input_rp || input == eos_input_rh;
    if (is_lost && has_density) state.rho = request.density;
    if (is_lost && (input == eos_input_rt || input == eos_input_tp || input == eos_input_th)) state.T = request.temperature;
    if (!eos_rp::eos_input_is_constant && !is_lost) return;
    if constexpr (has_energy<T>) {
        if (input == eos_input_re) state.e = request.energy;
    }
    if constexpr (has_pressure<T>) {
        if (input == eos_input_rp || input == eos_input_tp || input == eos_input_ps || input == eos_input_ph) state.p = request.pressure;
    }
    if constexpr (has_enthalpy<T>) {
        if (input == eos_input_rh || input == eos_input_ph || input == eos_input_th) state.h = request.enthalpy;
    }
    if constexpr (has_entropy<T>) {
        if (input == eos_input_ps) state.s = request.entropy;
    }
}

// The search for the temperature in the mode re, rp or rh.
template <class T> AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE Fields<fields_for<T>> search(eos_input_t input, const Request &request) {
    const auto [density, guess, energy, pressure, enthalpy, entropy, abar, zbar] = request;
    if constexpr (has_pressure<T>) {
        if (input == eos_input_rp) return evaluate<Given::pressure, fields_for<T>>(density, pressure, abar, zbar, guess);
    }
    if constexpr (has_enthalpy<T>) {
        if (input == eos_input_rh) return evaluate<Given::enthalpy, fields_for<T>>(density, enthalpy, abar, zbar, guess);
    }
    return evaluate<Given::energy, fields_for<T>>(density, energy, abar, zbar, guess);
}

// Whether this kind of state has the inputs of a mode.
template <class T> AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE bool has_inputs_of(eos_input_t input) {
    switch (input) {
    case eos_input_re: return has_energy<T>;
    case eos_input_rp:
    case eos_input_tp: return has_pressure<T>;
    case eos_input_rh:
    case eos_input_th: return has_enthalpy<T>;
    case eos_input_ps: return has_pressure<T> && has_entropy<T>;
    case eos_input_ph: return has_pressure<T> && has_enthalpy<T>;
    default: return true;
    }
}

} // namespace fermibose_eos

template <class I, class T> AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE void actual_eos(I input, T &state) {
    using namespace fermibose_eos;
    const Request request = request_of(state);
    Place place{request.density, request.temperature, true};
    if (!has_inputs_of<T>(input)) {
        // That is a fault of the program, and of no cell.
        amrex::Abort("fermibose: this kind of state lacks the inputs of this mode");
        place = nowhere();
    } else if (input == eos_input_re || input == eos_input_rp || input == eos_input_rh) {
        const auto found = search<T>(input, request);
#ifdef FERMIBOSE_DENSE_IONS
        if (found.status == fermibose::in_jump) {
            const auto nearest = evaluate<Given::temperature, fields_for<T>>(request.density, melting_temperature(request),
                                                                             request.abar, request.zbar, 0);
            return finish(input, request, nearest, false, state);
        }
#endif
        if (found.status != fermibose::undetermined) return finish(input, request, found, true, state);
        // Rounding hides the thermal part, so the temperature that the cell had is as good as any.
        place.temperature = within(request.temperature, EOSData::mintemp, EOSData::maxtemp);
    } else if (input == eos_input_tp) {
        place = locate<eos_input_tp>(request);
    } else if (input == eos_input_ps) {
        place = locate<eos_input_ps>(request);
    } else if (input == eos_input_ph) {
        place = locate<eos_input_ph>(request);
    } else if (input == eos_input_th) {
        place = locate<eos_input_th>(request);
    }
#ifdef FERMIBOSE_DENSE_IONS
    if constexpr (has_pressure<T> && has_entropy<T>) {
        if (input == eos_input_ps) {
            const auto found = with_solid_fraction<Given::entropy, fields_for<T>>(request, request.entropy, place);
            return finish(input, request, found, place.is_solution, state);
        }
    }
    if constexpr (has_pressure<T> && has_enthalpy<T>) {
        if (input == eos_input_ph) {
            const auto found = with_solid_fraction<Given::enthalpy, fields_for<T>>(request, request.enthalpy, place);
            return finish(input, request, found, place.is_solution, state);
        }
    }
#endif
    const auto found = evaluate<Given::temperature, fields_for<T>>(place.density, place.temperature, request.abar, request.zbar, 0);
    finish(input, request, found, place.is_solution, state);
}

AMREX_INLINE void actual_eos_init() {
    EOSData::mintemp = fermibose::domain::temperature_min;
    EOSData::maxtemp = fermibose::domain::temperature_max;
    EOSData::mindens = fermibose::domain::density_min;
    EOSData::maxdens = fermibose::domain::density_max;
}

AMREX_INLINE void actual_eos_finalize() {}

template <class I> AMREX_GPU_HOST_DEVICE AMREX_INLINE bool is_input_valid(I) { return true; }

#endif
