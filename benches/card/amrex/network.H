#pragma once

#include <AMReX_REAL.H>

#include <iostream>

constexpr int NumSpec = 1;

using namespace amrex::literals;
