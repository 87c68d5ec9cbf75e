// The kernel that speed.cu times, and whose instructions scripts/count_card_instructions.py counts. NVRTC compiles it, so
// it includes no more than the header.
#include <fermibose.hpp>

using fermibose::Field, fermibose::Given;

constexpr Field five = Field::pressure | Field::entropy | Field::cv | Field::gamma1 | Field::sound_speed;

// Six fields with the Coulomb correction. The inputs are the columns of one array, and so are the fields. With two blocks
// of 256 threads on a multiprocessor, a thread has 128 registers.
template <Given given, class Real>
__global__ void __launch_bounds__(256, 2) six_fields(const Real *inputs, Real *fields, int *statuses, unsigned cells) {
    const unsigned cell = blockIdx.x * blockDim.x + threadIdx.x;
    if (cell >= cells) return;
    const auto input = [&](unsigned column) { return inputs[column * cells + cell]; };
    fermibose::Settings<Real> settings;
    settings.coulomb = true;
    constexpr Field wanted = five | Field::energy | Field::temperature;
    const auto state = fermibose::eos_fields<given, wanted>(input(0), input(1), input(2), input(3), settings, input(4));
    const Real found = given == Given::temperature ? state.energy : state.temperature;
    const Real six[] = {found, state.pressure, state.entropy, state.cv, state.gamma1, state.sound_speed};
    for (unsigned column = 0; column < 6; column++) fields[column * cells + cell] = six[column];
    statuses[cell] = state.status;
}
