// A kernel of each mode of fermibose.hpp in each precision, with the fields of a hydro code and any settings.
#include <fermibose.hpp>

using fermibose::Given;

template <Given given, class Real> __global__ void kernel(Real (*cells)[8], int *statuses, fermibose::Settings<Real> settings) {
    const int index = blockIdx.x * blockDim.x + threadIdx.x;
    Real *cell = cells[index];
    const auto state = fermibose::eos<given>(cell[0], cell[1], cell[2], cell[3], settings, cell[4]);
    const Real fields[] = {state.density, state.temperature, state.pressure, state.energy,
                           state.entropy, state.cv,          state.gamma1,   state.sound_speed};
    for (int field = 0; field < 8; field++) cell[field] = fields[field];
    statuses[index] = state.status;
}

#define IN_BOTH_PRECISIONS(mode)                                                                  \
    template __global__ void kernel<Given::mode>(float (*)[8], int *, fermibose::Settings<float>); \
    template __global__ void kernel<Given::mode>(double (*)[8], int *, fermibose::Settings<double>);

IN_BOTH_PRECISIONS(temperature)
IN_BOTH_PRECISIONS(energy)
IN_BOTH_PRECISIONS(enthalpy)
IN_BOTH_PRECISIONS(pressure)
IN_BOTH_PRECISIONS(entropy)
IN_BOTH_PRECISIONS(pressure_temperature)
IN_BOTH_PRECISIONS(pressure_entropy)

template <fermibose::Statistics statistics, class Real>
__global__ void of_gas(Real (*cells)[4], int *statuses, fermibose::Particle<statistics> particle, fermibose::GasSettings settings) {
    const int index = blockIdx.x * blockDim.x + threadIdx.x;
    Real *cell = cells[index];
    const auto state = fermibose::gas<fermibose::GasGiven::number_density>(particle, cell[0], cell[1], settings);
    const Real fields[] = {state.chemical_potential, state.pressure, state.energy_density, state.cv};
    for (int field = 0; field < 4; field++) cell[field] = fields[field];
    statuses[index] = state.status;
}

#define OF_GAS(statistics, Real) \
    template __global__ void of_gas(Real (*)[4], int *, fermibose::Particle<fermibose::Statistics::statistics>, fermibose::GasSettings);

OF_GAS(fermi, float)
OF_GAS(fermi, double)
OF_GAS(bose, float)
OF_GAS(bose, double)
