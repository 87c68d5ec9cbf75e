#pragma once

#include <cstdio>

#define AMREX_DEVICE_PRINTF(...) printf(__VA_ARGS__);
