// Evaluates cells with fermibose.hpp, for the tests and for `fermibose validate --header`.
//
// Build it with -DREAL=float or -DREAL=double. Under `nvcc -x cu`, it evaluates them in CUDA kernels.
//
// It writes a line with its precision and the place where it computes. Then it answers requests, until its input ends.
// - A request is a line and the cells. The line has the mode; coulomb, radiation and ions as 0 or 1; the floor; the ceiling;
//   and the number of cells. A cell is its two given quantities, abar, zbar and a guess, as binary doubles.
// - The answer is a row of binary doubles for each cell: the fields in the order of State, the status, and whether the cell
//   raised an exception that a hydro code traps.
#include <fermibose.hpp>

#include <cfenv>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>
#include <vector>

#ifdef __CUDACC__
#include "../../benches/card/runtime.cuh"
#define ON_DEVICE __device__
#else
#define ON_DEVICE
#endif

using fermibose::Given;
using Settings = fermibose::Settings<REAL>;
using State = fermibose::State<REAL>;

constexpr int field_count = offsetof(State, status) / sizeof(REAL);

struct Cell {
    double first, second, abar, zbar, guess;
};

struct Row {
    double fields[field_count], status, exceptions;
};

template <Given given> ON_DEVICE State state_of(const REAL *cell, Settings settings) {
    return fermibose::eos<given>(cell[0], cell[1], cell[2], cell[3], settings, cell[4]);
}

ON_DEVICE Row row_of(const State &state, int exceptions) {
    REAL fields[field_count];
    memcpy(fields, &state, sizeof fields);
    Row row{{}, double(state.status), double(exceptions)};
    for (int field = 0; field < field_count; field++) row.fields[field] = fields[field];
    return row;
}

#ifdef __CUDACC__
template <Given given> __global__ void kernel(const Cell *cells, Settings settings, Row *rows, unsigned count) {
    const unsigned index = blockIdx.x * blockDim.x + threadIdx.x;
    if (index >= count) return;
    const Cell cell = cells[index];
    const REAL inputs[] = {REAL(cell.first), REAL(cell.second), REAL(cell.abar), REAL(cell.zbar), REAL(cell.guess)};
    rows[index] = row_of(state_of<given>(inputs, settings), 0);
}

template <Given given> std::vector<Row> rows_of(const std::vector<Cell> &cells, Settings settings) {
    const OnCard<Cell> inputs(cells);
    const OnCard<Row> rows(cells.size());
    launch(kernel<given>, cells.size(), inputs.data, settings, rows.data, unsigned(cells.size()));
    return rows.on_host();
}

std::string place() { return name_of_card(); }
#else
template <Given given> std::vector<Row> rows_of(const std::vector<Cell> &cells, Settings settings) {
    // The compiler must not move arithmetic out from between the tests of the exceptions.
    State (*const volatile evaluate)(const REAL *, Settings) = state_of<given>;
    std::vector<Row> rows;
    rows.reserve(cells.size());
    for (const Cell &cell : cells) {
        const REAL inputs[] = {REAL(cell.first), REAL(cell.second), REAL(cell.abar), REAL(cell.zbar), REAL(cell.guess)};
        std::feclearexcept(FE_ALL_EXCEPT);
        const State state = evaluate(inputs, settings);
        const int exceptions = std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
        rows.push_back(row_of(state, exceptions));
    }
    return rows;
}

#ifdef FERMIBOSE_EMULATED_CARD
std::string place() { return "the host, with a card's code"; }
#else
std::string place() { return "the host"; }
#endif
#endif

std::vector<Row> rows_in(const std::string &mode, const std::vector<Cell> &cells, Settings settings) {
    if (mode == "temperature") return rows_of<Given::temperature>(cells, settings);
    if (mode == "energy") return rows_of<Given::energy>(cells, settings);
    if (mode == "enthalpy") return rows_of<Given::enthalpy>(cells, settings);
    if (mode == "pressure") return rows_of<Given::pressure>(cells, settings);
    if (mode == "entropy") return rows_of<Given::entropy>(cells, settings);
    if (mode == "pressure,temperature") return rows_of<Given::pressure_temperature>(cells, settings);
    if (mode == "pressure,entropy") return rows_of<Given::pressure_entropy>(cells, settings);
    std::abort();
}

int main() {
    std::printf("fermibose.hpp f%d %s\n", int(8 * sizeof(REAL)), place().c_str());
    std::fflush(stdout);
    char line[1024], mode[32];
    while (std::fgets(line, sizeof line, stdin) != nullptr) {
        int coulomb, radiation, ions;
        double floor, ceiling;
        std::size_t count;
        if (std::sscanf(line, "%31s %d %d %d %lf %lf %zu", mode, &coulomb, &radiation, &ions, &floor, &ceiling, &count) != 7) return 2;
        std::vector<Cell> cells(count);
        if (std::fread(cells.data(), sizeof(Cell), count, stdin) != count) return 2;
        const std::vector<Row> rows = rows_in(mode, cells, {coulomb != 0, radiation != 0, ions != 0, REAL(floor), REAL(ceiling)});
        std::fwrite(rows.data(), sizeof(Row), count, stdout);
        std::fflush(stdout);
    }
}
