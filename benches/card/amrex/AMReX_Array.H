#pragma once

#include <AMReX_REAL.H>
