// Times fermibose.hpp in CUDA kernels, for scripts/on-gpu. Its argument is the side of the cube of cells.
//
// With -DWITH_MICROPHYSICS it times the Helmholtz table of AMReX Microphysics too; docs/performance.md has the steps.
//
// The first line that it prints is the card's name. Each other has the cells, the kernel, its precision and the nanoseconds
// for one cell, with tabs between. It fails if a kernel's results show that it has not done the work.
#include "runtime.cuh"

#include "kernels.cuh"
#ifdef WITH_MICROPHYSICS
#include "microphysics_table.cuh"
#endif

#include <cmath>
#include <random>

constexpr int input_count = 5, field_count = 6;
// `fermibose bench` has at most so many cells by default.
constexpr unsigned cells_of_bench = 4000000;

// Carbon whose density and temperature fall geometrically, from a depth of 0 to a depth of 1.
struct Matter {
    double density[2], temperature[2];
};

constexpr Matter cold{{2e9, 1e5}, {6e8, 1e7}};
constexpr Matter hot{{1e8, 3e6}, {8e9, 3e9}};

// The distance from the centre of a cube, which is 1 in its corners.
std::vector<double> depths_in_star(unsigned side) {
    const auto place = [&](unsigned index) { return (2.0 * (index % side) + 1) / side - 1; };
    std::vector<double> depths(side * side * side);
    for (unsigned cell = 0; cell < depths.size(); cell++) {
        depths[cell] = std::hypot(place(cell), place(cell / side), place(cell / side / side)) / std::sqrt(3.0);
    }
    return depths;
}

// Those of the workload "white dwarf" of `fermibose bench`.
std::vector<double> depths_in_rows(unsigned cells) {
    const auto side = unsigned(std::sqrt(cells));
    std::vector<double> depths(cells);
    for (unsigned cell = 0; cell < cells; cell++) depths[cell] = double(cell % side) / side;
    return depths;
}

// The columns of the density, the temperature, abar, zbar, and a guess that is 1% off.
std::vector<double> inputs_of(const Matter &matter, const std::vector<double> &depths) {
    const auto between = [](const double ends[2], double depth) { return ends[0] * std::pow(ends[1] / ends[0], depth); };
    std::vector<double> inputs(input_count * depths.size());
    for (std::size_t cell = 0; cell < depths.size(); cell++) {
        const double temperature = between(matter.temperature, depths[cell]);
        const double values[] = {between(matter.density, depths[cell]), temperature, 12, 6, 1.01 * temperature};
        for (int column = 0; column < input_count; column++) inputs[column * depths.size() + cell] = values[column];
    }
    return inputs;
}

// It moves the bytes of a call from the temperature, and so is as fast as the memory allows.
template <class Real> __global__ void only_copy(const Real *inputs, Real *fields, int *statuses, unsigned cells) {
    const unsigned cell = blockIdx.x * blockDim.x + threadIdx.x;
    if (cell >= cells) return;
    Real values[4];
    for (unsigned column = 0; column < 4; column++) values[column] = inputs[column * cells + cell];
    for (unsigned column = 0; column < field_count; column++) fields[column * cells + cell] = values[column % 4];
    statuses[cell] = 0;
}

template <class Real> using Kernel = void (*)(const Real *, Real *, int *, unsigned);

template <class Real> void print(const char *cells, const std::string &kernel, double seconds, unsigned count) {
    std::printf("%s\t%s\tf%d\t%.4g\n", cells, kernel.c_str(), int(8 * sizeof(Real)), 1e9 * seconds / count);
    std::fflush(stdout);
}

void require(bool holds, const char *cells, const std::string &fault) {
    if (holds) return;
    std::fprintf(stderr, "%s: %s\n", cells, fault.c_str());
    std::exit(1);
}

// The first two fields of a kernel, and its statuses.
template <class Real> struct Results {
    std::vector<Real> found, pressure;
    std::vector<int> statuses;
};

template <class Real> Results<Real> timed(const char *cells, const std::string &name, Kernel<Real> kernel, const std::vector<Real> &inputs) {
    const auto count = unsigned(inputs.size() / input_count);
    const OnCard<Real> on_card(inputs), fields(field_count * count);
    const OnCard<int> statuses(count);
    print<Real>(cells, name, fewest_seconds_of([&] { launch(kernel, count, on_card.data, fields.data, statuses.data, count); }), count);
    const auto all = fields.on_host();
    return {{all.begin(), all.begin() + count}, {all.begin() + count, all.begin() + 2 * count}, statuses.on_host()};
}

// Times one equation of state from the temperature, and from its own energies. Gives its pressures.
template <class Real>
std::vector<double> there_and_back(const char *cells, const std::string &name, Kernel<Real> from_temperature, Kernel<Real> from_energy,
                                   const std::vector<double> &given) {
    std::vector<Real> inputs(given.begin(), given.end());
    const auto there = timed(cells, name + " from T", from_temperature, inputs);
    const std::size_t count = there.found.size();
    std::copy(there.found.begin(), there.found.end(), inputs.begin() + count);
    const auto back = timed(cells, name + " from e", from_energy, inputs);

    // In degenerate matter a float's energy holds few digits of the temperature, or none.
    const double tolerance = sizeof(Real) == 4 ? 5e-3 : 1e-7;
    bool has_come_back = true;
    for (std::size_t cell = 0; cell < count; cell++) {
        const bool is_close = back.statuses[cell] == fermibose::good && std::abs(back.found[cell] / given[count + cell] - 1) < tolerance;
        const bool is_excused = sizeof(Real) == 4 && back.statuses[cell] == fermibose::undetermined;
        has_come_back &= there.statuses[cell] == fermibose::good && (is_close || is_excused);
    }
    require(has_come_back, cells, name + " does not give the temperature back");
    return {there.pressure.begin(), there.pressure.end()};
}

bool agree(const std::vector<double> &some, const std::vector<double> &others) {
    return std::equal(some.begin(), some.end(), others.begin(), [](double a, double b) { return std::abs(a / b - 1) < 3e-5; });
}

template <class Real> std::vector<double> time_header(const char *cells, const std::vector<double> &inputs) {
    timed<Real>(cells, "copy", only_copy<Real>, {inputs.begin(), inputs.end()});
    return there_and_back<Real>(cells, "header", six_fields<Given::temperature, Real>, six_fields<Given::energy, Real>, inputs);
}

void time_all(const char *cells, const std::vector<double> &inputs) {
    const auto pressures = time_header<double>(cells, inputs);
    require(agree(time_header<float>(cells, inputs), pressures), cells, "the pressures differ between the precisions");
#ifdef WITH_MICROPHYSICS
    const auto of_table = there_and_back<double>(cells, "table", from_table<eos_input_rt>, from_table<eos_input_re>, inputs);
    require(agree(of_table, pressures), cells, "the table has other pressures");
#endif
}

#ifdef __CUDACC__
// The bytes of a call from the temperature, to the card and then back, from pinned memory.
template <class Real> void time_bus(unsigned cells) {
    const std::size_t bytes_in = 4 * sizeof(Real) * cells, bytes_out = (field_count * sizeof(Real) + sizeof(int)) * cells;
    const OnCard<char> on_card(bytes_out);
    char *pinned;
    check(cudaMallocHost(&pinned, bytes_out));
    const auto both_ways = [&] {
        check(cudaMemcpyAsync(on_card.data, pinned, bytes_in, cudaMemcpyHostToDevice));
        check(cudaMemcpyAsync(pinned, on_card.data, bytes_out, cudaMemcpyDeviceToHost));
    };
    print<Real>("white dwarf", "bus", fewest_seconds_of(both_ways), cells);
    check(cudaFreeHost(pinned));
}
#endif

int main(int count, char **arguments) {
    const int side = count == 2 ? std::atoi(arguments[1]) : 0;
    require(side >= 1 && side <= 512, "usage", "speed SIDE, with a side from 1 to 512");
    std::printf("%s\n", name_of_card().c_str());
#ifdef WITH_MICROPHYSICS
    actual_eos_init();
#endif
    auto depths = depths_in_star(side);
    time_all("cold star", inputs_of(cold, depths));
    time_all("hot star", inputs_of(hot, depths));
    std::shuffle(depths.begin(), depths.end(), std::mt19937(1));
    time_all("cold, random", inputs_of(cold, depths));
    time_all("hot, random", inputs_of(hot, depths));

    const unsigned cells = std::min(unsigned(depths.size()), cells_of_bench);
    time_all("white dwarf", inputs_of(cold, depths_in_rows(cells)));
#ifdef __CUDACC__
    time_bus<double>(cells);
    time_bus<float>(cells);
#endif
}
