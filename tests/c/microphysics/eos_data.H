#pragma once

#include <AMReX.H>

namespace EOSData {
STAND_IN_VARIABLE amrex::Real mintemp, maxtemp, mindens, maxdens;
}
