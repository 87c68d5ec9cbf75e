#pragma once

#include <AMReX.H>
