// The calls of fermibose.hpp that the adapter makes. On a CPU, fermibose_evaluation.cpp compiles each once.
#ifndef FERMIBOSE_EVALUATION_H
#define FERMIBOSE_EVALUATION_H

#include <AMReX.H>
#include <eos_data.H>
#include <extern_parameters.H>

// These codes are built for any x86-64 by default. With this, AVX2 and FMA are used where the CPU has them.
#if defined(__x86_64__) && !defined(AMREX_USE_GPU)
#define FERMIBOSE_WIDE_VECTORS
#endif

#include <fermibose.hpp>

// On a GPU, a function of its own would have to spill the registers of its caller.
#ifdef AMREX_USE_GPU
#define FERMIBOSE_EOS_OUTLINED AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE
#else
#define FERMIBOSE_EOS_OUTLINED AMREX_NO_INLINE
#endif

namespace fermibose_eos {

using amrex::Real;
using fermibose::Field;
using fermibose::Given;

#ifdef FERMIBOSE_DENSE_IONS
constexpr bool has_dense_ions = true;
#else
constexpr bool has_dense_ions = false;
#endif

// Microphysics has many kinds of state, and each gets the least of these sets that has its fields.
constexpr Field place_fields = Field::density | Field::temperature;
constexpr Field energy_fields = place_fields | Field::energy | Field::cv | Field::de_drho | Field::eta;
constexpr Field burn_fields = energy_fields | Field::de_dabar | Field::de_dzbar;
constexpr Field hydro_fields = energy_fields | Field::pressure | Field::dp_dt | Field::dp_drho | Field::dp_de |
                               Field::dp_drho_e | Field::cp | Field::gamma1 | Field::sound_speed | Field::enthalpy |
                               Field::dh_dt | Field::dh_drho;
constexpr Field all_fields = burn_fields | hydro_fields | Field::entropy | Field::ds_dt | Field::ds_drho | Field::dp_dabar |
                             Field::dp_dzbar | Field::pressure_electron | Field::n_electron | Field::n_positron;

template <Field wanted> using Fields = fermibose::Fields<Real, wanted>;

template <Given given, Field wanted>
FERMIBOSE_EOS_OUTLINED Fields<wanted> evaluate(Real first, Real second, Real abar, Real zbar, Real temperature_guess) {
#ifdef FERMIBOSE_DENSE_IONS
    fermibose::DenseIonSettings<Real> settings;
#else
    fermibose::Settings<Real> settings;
    settings.coulomb = eos_rp::use_eos_coulomb;
#endif
    settings.floor = EOSData::mintemp;
    settings.ceiling = EOSData::maxtemp;
#ifdef RADIATION
    // The code itself carries the radiation, as it does with the Helmholtz table.
    settings.radiation = false;
#endif
    return fermibose::detail::eos_fields_for_this_cpu<given, wanted>(first, second, abar, zbar, settings, temperature_guess);
}

// Every form of `evaluate` that is used, each after a prefix.
#define FERMIBOSE_EOS_EVALUATION(prefix, given, wanted) \
    prefix Fields<wanted> evaluate<Given::given, wanted>(Real, Real, Real, Real, Real);
#ifdef FERMIBOSE_DENSE_IONS
#define FERMIBOSE_EOS_MELTING_EVALUATIONS(prefix) \
    FERMIBOSE_EOS_EVALUATION(prefix, temperature, Field::temperature | Field::coupling) \
    FERMIBOSE_EOS_EVALUATION(prefix, entropy, all_fields)
#else
#define FERMIBOSE_EOS_MELTING_EVALUATIONS(prefix)
#endif
#define FERMIBOSE_EOS_EVALUATIONS(prefix) \
    FERMIBOSE_EOS_MELTING_EVALUATIONS(prefix) \
    FERMIBOSE_EOS_EVALUATION(prefix, temperature, burn_fields) \
    FERMIBOSE_EOS_EVALUATION(prefix, temperature, hydro_fields) \
    FERMIBOSE_EOS_EVALUATION(prefix, temperature, all_fields) \
    FERMIBOSE_EOS_EVALUATION(prefix, energy, burn_fields) \
    FERMIBOSE_EOS_EVALUATION(prefix, energy, hydro_fields) \
    FERMIBOSE_EOS_EVALUATION(prefix, energy, all_fields) \
    FERMIBOSE_EOS_EVALUATION(prefix, pressure, hydro_fields) \
    FERMIBOSE_EOS_EVALUATION(prefix, pressure, all_fields) \
    FERMIBOSE_EOS_EVALUATION(prefix, enthalpy, hydro_fields) \
    FERMIBOSE_EOS_EVALUATION(prefix, enthalpy, all_fields) \
    FERMIBOSE_EOS_EVALUATION(prefix, pressure_temperature, place_fields) \
    FERMIBOSE_EOS_EVALUATION(prefix, pressure_entropy, place_fields)

#ifndef AMREX_USE_GPU
FERMIBOSE_EOS_EVALUATIONS(extern template)
#endif

// Whether a cell of this status has all its fields.
AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE bool has_results(int status) {
    return status == fermibose::good || status == fermibose::floored || status == fermibose::capped ||
           status == fermibose::two_states;
}

} // namespace fermibose_eos

#endif
