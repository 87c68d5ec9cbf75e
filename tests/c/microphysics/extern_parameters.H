#pragma once

#include <AMReX.H>

namespace eos_rp {
STAND_IN_VARIABLE bool use_eos_coulomb = true, eos_input_is_constant = true, stop_if_no_state = false;
}
