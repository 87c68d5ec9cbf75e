// Stand-ins for the little that examples/microphysics uses of AMReX and of Microphysics, so that the tests need neither.
#pragma once

#include <cstdio>
#include <cstdlib>

#ifdef __CUDACC__
#define AMREX_USE_GPU
#define AMREX_GPU_HOST_DEVICE __host__ __device__
#define AMREX_FORCE_INLINE __forceinline__
#define STAND_IN_VARIABLE __managed__
#else
#define AMREX_GPU_HOST_DEVICE
#define AMREX_FORCE_INLINE inline __attribute__((always_inline))
#define STAND_IN_VARIABLE inline
#endif
#define AMREX_INLINE inline
#define AMREX_NO_INLINE __attribute__((noinline))
#define AMREX_IF_ON_HOST(statements) STAND_IN_UNWRAPPED statements
#define STAND_IN_UNWRAPPED(...) __VA_ARGS__

namespace amrex {

using Real = double;

AMREX_GPU_HOST_DEVICE inline Real min(Real a, Real b) { return b < a ? b : a; }

AMREX_GPU_HOST_DEVICE inline Real Clamp(Real value, Real least, Real most) { return value < least ? least : min(value, most); }

AMREX_GPU_HOST_DEVICE inline void Abort([[maybe_unused]] const char *message) {
#ifndef __CUDA_ARCH__
    std::fprintf(stderr, "%s\n", message);
    std::exit(3);
#endif
}

} // namespace amrex
