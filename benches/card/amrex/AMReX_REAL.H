// Stand-ins for what Microphysics's table uses of AMReX, beyond those of tests/c/microphysics.
#pragma once

#include <AMReX.H>

#include <array>
#include <type_traits>
#include <vector>

#ifdef __CUDACC__
#define AMREX_GPU_MANAGED __managed__
#else
#define AMREX_GPU_MANAGED
#endif
#define AMREX_RESTRICT __restrict__

namespace amrex {

inline namespace literals {
constexpr Real operator""_rt(long double value) { return Real(value); }
} // namespace literals

template <class T> using Vector = std::vector<T>;

template <class T> AMREX_GPU_HOST_DEVICE T max(T a, T b) { return a < b ? b : a; }

AMREX_GPU_HOST_DEVICE inline int Clamp(int value, int least, int most) { return value < least ? least : most < value ? most : value; }

template <class... T> AMREX_GPU_HOST_DEVICE void ignore_unused(const T &...) {}

AMREX_GPU_HOST_DEVICE inline void Error(const char *message) { Abort(message); }

} // namespace amrex
