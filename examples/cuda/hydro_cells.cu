// What a hydro code does after each step: it finds every cell's temperature, pressure and sound speed from its energy,
// with the last temperature as the guess. It needs only fermibose.hpp.
//
//     nvcc -std=c++17 -arch=native -I c examples/cuda/hydro_cells.cu -o hydro_cells
#include <fermibose.hpp>

#include <cmath>
#include <cstdio>
#include <cstdlib>

struct Cell {
    double density, energy, temperature, pressure, sound_speed;
    int status;
};

constexpr double abar = 12, zbar = 6;

__host__ __device__ fermibose::Settings<double> settings() {
    fermibose::Settings<double> settings;
    settings.coulomb = true;
    settings.floor = 1e5;
    return settings;
}

__global__ void update(Cell *cells, int count) {
    const int index = blockIdx.x * blockDim.x + threadIdx.x;
    if (index >= count) return;
    Cell &cell = cells[index];
    const auto state = fermibose::eos<fermibose::Given::energy>(cell.density, cell.energy, abar, zbar, settings(), cell.temperature);
    cell.temperature = state.temperature;
    cell.pressure = state.pressure;
    cell.sound_speed = state.sound_speed;
    cell.status = state.status;
}

void check(cudaError_t error) {
    if (error == cudaSuccess) return;
    std::fprintf(stderr, "CUDA: %s\n", cudaGetErrorString(error));
    std::exit(1);
}

int main() {
    constexpr int count = 1 << 20, block = 128;
    Cell *cells;
    check(cudaMallocManaged(&cells, count * sizeof(Cell)));

    // A white dwarf that has just gained a little heat. The host calls the same function.
    for (int index = 0; index < count; index++) {
        const double height = index / (count - 1.0);
        const double density = 2e9 * std::pow(5e-5, height), temperature = 6e8 * std::pow(1 / 60.0, height);
        const auto warmer = fermibose::eos<fermibose::Given::temperature>(density, 1.01 * temperature, abar, zbar, settings());
        cells[index] = {density, warmer.energy, temperature, 0, 0, 0};
    }
    update<<<(count + block - 1) / block, block>>>(cells, count);
    check(cudaGetLastError());
    check(cudaDeviceSynchronize());

    int bad = 0;
    for (int index = 0; index < count; index++) bad += cells[index].status != fermibose::good;
    std::printf("centre: %.6e K, %.6e erg/cm^3, %.6e cm/s; %d bad cells\n", cells[0].temperature, cells[0].pressure,
                cells[0].sound_speed, bad);
    check(cudaFree(cells));
    return bad != 0;
}
