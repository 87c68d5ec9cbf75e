// The kernel of kernels.cuh, with the Helmholtz table of AMReX Microphysics in our place.
//
// The headers in amrex/ and in tests/c/microphysics/ stand in for AMReX, so the table's own files are all that it needs.
#pragma once

#include <AMReX.H>

// The defaults of the parameters that our adapter does not have.
namespace eos_rp {
STAND_IN_VARIABLE double eos_ttol = 1e-8, eos_dtol = 1e-8, prad_limiter_rho_c = -1, prad_limiter_delta_rho = -1;
}

#include <actual_eos.H>

// Without separate compilation, nvcc takes the headers' declarations for the definitions.
#if !defined(__CUDACC__) || defined(__CUDACC_RDC__)
#include <actual_eos_data.cpp>
#include <eos_data.cpp>
#endif

template <eos_input_t mode>
__global__ void __launch_bounds__(256) from_table(const double *inputs, double *fields, int *statuses, unsigned cells) {
    const unsigned cell = blockIdx.x * blockDim.x + threadIdx.x;
    if (cell >= cells) return;
    const auto input = [&](unsigned column) { return inputs[column * cells + cell]; };
    eos_t state;
    state.rho = input(0);
    state.T = input(mode == eos_input_rt ? 1 : 4);
    state.e = input(1);
    state.abar = input(2);
    state.zbar = input(3);
    state.y_e = state.zbar / state.abar;
    state.mu_e = 1 / state.y_e;
    actual_eos(mode, state);
    const double six[] = {mode == eos_input_rt ? state.e : state.T, state.p, state.s, state.cv, state.gam1, state.cs};
    for (unsigned column = 0; column < 6; column++) fields[column * cells + cell] = six[column];
    statuses[cell] = 0;
}
