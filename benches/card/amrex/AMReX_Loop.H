#pragma once

#include <AMReX_REAL.H>

namespace amrex {

template <auto first, auto end, class Step> AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE void constexpr_for(const Step &step) {
    if constexpr (first < end) {
        step(std::integral_constant<decltype(first), first>());
        constexpr_for<first + 1, end>(step);
    }
}

} // namespace amrex
