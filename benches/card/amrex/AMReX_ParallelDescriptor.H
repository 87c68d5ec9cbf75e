#pragma once

#include <cstddef>

// There is one process.
namespace amrex::ParallelDescriptor {

inline bool IOProcessor() { return true; }

inline void Bcast(double *, std::size_t) {}

} // namespace amrex::ParallelDescriptor
