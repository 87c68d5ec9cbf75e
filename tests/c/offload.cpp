// Evaluates cells in an OpenMP target region, after Xlib's macro. With no device, the region runs on the host.
#define Status int
#include <fermibose.hpp>

#include <cstdio>

Status main() {
    using fermibose::Field;
    double temperatures[8];
#pragma omp target teams distribute parallel for map(from : temperatures)
    for (int cell = 0; cell < 8; cell++) {
        constexpr Field wanted = Field::temperature | Field::de_dabar;
        const auto state = fermibose::eos_fields<fermibose::Given::pressure, wanted>(1e7, 1.01e24 * (cell + 1), 12, 6);
        temperatures[cell] = state.temperature;
    }
    std::printf("%g\n", temperatures[0]);
}
