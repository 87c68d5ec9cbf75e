// fermibose as an equation of state of AMReX Microphysics, for Castro and MAESTROeX, on CPUs and GPUs.
//
// Copy this folder to Microphysics/EOS/fermibose, put fermibose.hpp in it, and build with EOS_DIR=fermibose.
#ifndef ACTUAL_EOS_H
#define ACTUAL_EOS_H

#include <cmath>
#include <string>

#include <AMReX.H>
#include <AMReX_Algorithm.H>
#include <AMReX_GpuPrint.H>
#include <eos_data.H>
#include <eos_type.H>
#include <extern_parameters.H>

// These codes are built for any x86-64 by default, and then have no AVX and no fused multiply-add. So the two modes of a hydro
// step are compiled with those too, and chosen at run time.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__FMA__) && !defined(AMREX_USE_GPU)
#define FERMIBOSE_WIDE_VECTORS
#endif

#include <fermibose.hpp>

const std::string eos_name = "fermibose";

namespace fermibose_eos {

using amrex::Real;
using fermibose::Given;

// Copies the fields that this kind of state has. The others are never computed.
template <class T> AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE void copy_fields(const fermibose::State<Real> &from, T &state) {
    state.rho = from.density;
    state.T = from.temperature;
    state.mu = 1 / (1 / state.abar + 1 / state.mu_e);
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

// Returns `good` if the state has its fields, and else why not.
template <Given given, class T> AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE int evaluate_here(Real first, Real second, T &state) {
    fermibose::Settings<Real> settings;
    settings.coulomb = eos_rp::use_eos_coulomb;
    settings.floor = EOSData::mintemp;
    settings.ceiling = EOSData::maxtemp;
    const auto found = fermibose::eos<given>(first, second, state.abar, state.zbar, settings, state.T);
    const int status = found.status;
    if (status != fermibose::good && status != fermibose::floored && status != fermibose::capped && status != fermibose::two_states) {
        return status;
    }
    copy_fields(found, state);
    return fermibose::good;
}

// A function of its own, so that each mode is compiled once.
template <Given given, class T> AMREX_GPU_HOST_DEVICE AMREX_NO_INLINE int evaluate_plainly(Real first, Real second, T &state) {
    return evaluate_here<given>(first, second, state);
}

#ifdef FERMIBOSE_WIDE_VECTORS
template <Given given, class T> __attribute__((noinline, target("avx2,fma"))) int evaluate_fused(Real first, Real second, T &state) {
    return evaluate_here<given>(first, second, state);
}

template <Given given, class T> AMREX_FORCE_INLINE int evaluate(Real first, Real second, T &state) {
    if constexpr (given == Given::temperature || given == Given::energy) {
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return evaluate_fused<given>(first, second, state);
    }
    return evaluate_plainly<given>(first, second, state);
}
#else
template <Given given, class T> AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE int evaluate(Real first, Real second, T &state) {
    return evaluate_plainly<given>(first, second, state);
}
#endif

template <Given given, class T> AMREX_GPU_HOST_DEVICE AMREX_INLINE void solve(Real first, Real second, T &state) {
    int status = evaluate<given>(first, second, state);
    if (status == fermibose::undetermined) {
        // Rounding hides the thermal part, so the temperature that the cell had is as good as any.
        status = evaluate<Given::temperature>(state.rho, state.T, state);
    }
    if (status != fermibose::good) {
        AMREX_DEVICE_PRINTF("fermibose: status %d in mode %d, from %g and %g\n", status, int(given), first, second);
        amrex::Abort("fermibose: no state has these inputs");
    }
}

// The two modes that fermibose lacks: Newton's method from the state's own density and temperature. The enthalpy is
// given, with the pressure or else the temperature.
template <class T> AMREX_GPU_HOST_DEVICE AMREX_NO_INLINE void solve_from_enthalpy(bool has_given_pressure, T &state) {
    const Real enthalpy = state.h, pressure = state.p;
    for (int count = 0; count < 200; count++) {
        solve<Given::temperature>(state.rho, state.T, state);
        const Real lack = enthalpy - state.h;
        Real squeezing, heating = 0;
        if (has_given_pressure) {
            const Real determinant = state.dhdr * state.dpdT - state.dhdT * state.dpdr;
            squeezing = (lack * state.dpdT - (pressure - state.p) * state.dhdT) / (determinant * state.rho);
            heating = ((pressure - state.p) * state.dhdr - lack * state.dpdr) / (determinant * state.T);
        } else {
            squeezing = lack / (state.dhdr * state.rho);
        }
        const Real density = state.rho * amrex::Clamp(1 + squeezing, Real(0.5), Real(2));
        const Real temperature = state.T * amrex::Clamp(1 + heating, Real(0.5), Real(2));
        const Real next_density = amrex::Clamp(density, EOSData::mindens, EOSData::maxdens);
        const Real next_temperature = amrex::Clamp(temperature, EOSData::mintemp, EOSData::maxtemp);
        const bool is_found = std::abs(next_density / state.rho - 1) + std::abs(next_temperature / state.T - 1) < Real(1e-7);
        state.rho = next_density;
        state.T = next_temperature;
        if (is_found) return solve<Given::temperature>(state.rho, state.T, state);
    }
    amrex::Abort("fermibose: no state near the guess has this enthalpy");
}

// Solves from two members of the state, which then come back as they were unless the user wants them consistent.
template <Given given, class T> AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE void solve_keeping(Real &first, Real &second, T &state) {
    const Real first_given = first, second_given = second;
    solve<given>(first_given, second_given, state);
    if (eos_rp::eos_input_is_constant) {
        first = first_given;
        second = second_given;
    }
}

} // namespace fermibose_eos

template <class I, class T> AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE void actual_eos(I input, T &state) {
    using namespace fermibose_eos;
    if (input == eos_input_rt) return solve<Given::temperature>(state.rho, state.T, state);
    if constexpr (has_energy<T>) {
        if (input == eos_input_re) return solve_keeping<Given::energy>(state.rho, state.e, state);
    }
    if constexpr (has_pressure<T>) {
        if (input == eos_input_rp) return solve_keeping<Given::pressure>(state.rho, state.p, state);
        if (input == eos_input_tp) return solve_keeping<Given::pressure_temperature>(state.p, state.T, state);
    }
    if constexpr (has_pressure<T> && has_entropy<T>) {
        if (input == eos_input_ps) return solve_keeping<Given::pressure_entropy>(state.p, state.s, state);
    }
    if constexpr (has_pressure<T> && has_enthalpy<T>) {
        if (input == eos_input_rh) return solve_keeping<Given::enthalpy>(state.rho, state.h, state);
        if (input == eos_input_ph || input == eos_input_th) {
            const Real enthalpy = state.h, pressure = state.p;
            solve_from_enthalpy(input == eos_input_ph, state);
            if (eos_rp::eos_input_is_constant) state.h = enthalpy;
            if (eos_rp::eos_input_is_constant && input == eos_input_ph) state.p = pressure;
            return;
        }
    }
    amrex::Abort("fermibose: this kind of state lacks the inputs of this mode");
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
