// States with the members that those of Microphysics have.
#pragma once

#include <AMReX.H>

constexpr int NumSpec = 2;

struct eos_re_t {
    amrex::Real rho, T, e, dedT, dedr, cv, mu, eta, abar, zbar, xn[NumSpec];
};

struct burn_t : eos_re_t {
    amrex::Real dedA, dedZ;
};

struct eos_rep_t : eos_re_t {
    amrex::Real p, dpdT, dpdr, dpdr_e, dpde, cp, gam1, cs;
};

struct eos_t : eos_rep_t {
    amrex::Real h, dhdT, dhdr, s, dsdT, dsdr, xne, xnp, pele, ppos;
};

template <class T> concept has_energy = requires(T state) { state.e; };
template <class T> concept has_enthalpy = requires(T state) { state.h; };
template <class T> concept has_entropy = requires(T state) { state.s; };
template <class T> concept has_pressure = requires(T state) { state.p; };
template <class T> concept has_dpdA = requires(T state) { state.dpdA; };
template <class T> concept has_dpdZ = requires(T state) { state.dpdZ; };
template <class T> concept has_dedA = requires(T state) { state.dedA; };
template <class T> concept has_dedZ = requires(T state) { state.dedZ; };
template <class T> concept has_pele_ppos = requires(T state) { state.pele; };
template <class T> concept has_xne_xnp = requires(T state) { state.xne; };
template <class T> concept has_eta = requires(T state) { state.eta; };
template <class T> concept has_xn = requires(T state) { state.xn; };

enum eos_input_t { eos_input_rt, eos_input_rh, eos_input_tp, eos_input_rp, eos_input_re, eos_input_ps, eos_input_ph, eos_input_th };
