// Evaluates cells with fermibose.hpp, for the tests and for `fermibose validate --header`.
//
// Build it with -DREAL=float or -DREAL=double. Under `nvcc -x cu`, it evaluates them in CUDA kernels.
//
// It writes a line with its precision and the place where it computes. Then it answers requests, until its input ends.
// - A request is a line and the cells. The line has the mode; pairs, coulomb, dense ions, radiation and ions as 0 or 1; the
//   floor; the ceiling; the number of cells; and each field as its name, = and its place in the state. A cell is its two given
//   quantities, abar, zbar and a guess, as binary doubles.
// - The answer is a row of binary doubles for each cell: those fields, the status, and whether the cell raised an exception
//   that a hydro code traps.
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

using fermibose::EvalGiven, fermibose::Given, fermibose::Statistics;

struct Settings {
    bool pairs, dense_ions;
    fermibose::Settings<REAL> stellar;
};

struct Cell {
    double first, second, abar, zbar, guess;
};

struct Row {
    REAL fields[sizeof(fermibose::State<REAL>) / sizeof(REAL)];
    int status, exceptions;
};

template <class State> ON_DEVICE Row row_of(const State &state) {
    Row row{{}, state.status, 0};
    memcpy(row.fields, &state, offsetof(State, status));
    return row;
}

template <Given given> struct Eos {
    static ON_DEVICE Row row_at(const REAL *cell, Settings settings) {
        return row_of(fermibose::eos<given>(cell[0], cell[1], cell[2], cell[3], settings.stellar, cell[4]));
    }
};

template <Given given> struct DenseEos {
    static ON_DEVICE Row row_at(const REAL *cell, Settings settings) {
        const fermibose::DenseIonSettings<REAL> dense{settings.stellar.radiation, settings.stellar.floor, settings.stellar.ceiling};
        return row_of(fermibose::eos<given>(cell[0], cell[1], cell[2], cell[3], dense, cell[4]));
    }
};

template <Statistics statistics, EvalGiven given> struct Eval {
    static ON_DEVICE Row row_at(const REAL *cell, Settings settings) {
        return row_of(fermibose::eval<statistics, given>(cell[0], cell[1], settings.pairs));
    }
};

#ifdef __CUDACC__
template <class Mode> __global__ void kernel(const Cell *cells, Settings settings, Row *rows, unsigned count) {
    const unsigned index = blockIdx.x * blockDim.x + threadIdx.x;
    if (index >= count) return;
    const Cell cell = cells[index];
    const REAL inputs[] = {REAL(cell.first), REAL(cell.second), REAL(cell.abar), REAL(cell.zbar), REAL(cell.guess)};
    rows[index] = Mode::row_at(inputs, settings);
}

template <class Mode> std::vector<Row> rows_of(const std::vector<Cell> &cells, Settings settings) {
    const OnCard<Cell> inputs(cells);
    const OnCard<Row> rows(cells.size());
    launch(kernel<Mode>, cells.size(), inputs.data, settings, rows.data, unsigned(cells.size()));
    return rows.on_host();
}

std::string place() { return name_of_card(); }
#else
template <class Mode> std::vector<Row> rows_of(const std::vector<Cell> &cells, Settings settings) {
    // The compiler must not move arithmetic out from between the tests of the exceptions.
    Row (*const volatile evaluate)(const REAL *, Settings) = Mode::row_at;
    std::vector<Row> rows;
    rows.reserve(cells.size());
    for (const Cell &cell : cells) {
        const REAL inputs[] = {REAL(cell.first), REAL(cell.second), REAL(cell.abar), REAL(cell.zbar), REAL(cell.guess)};
        std::feclearexcept(FE_ALL_EXCEPT);
        rows.push_back(evaluate(inputs, settings));
        rows.back().exceptions = std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    }
    return rows;
}

#ifdef FERMIBOSE_EMULATED_CARD
std::string place() { return "the host, with a card's code"; }
#else
std::string place() { return "the host"; }
#endif
#endif

template <Given given> std::vector<Row> stellar_rows(const std::vector<Cell> &cells, Settings settings) {
    return settings.dense_ions ? rows_of<DenseEos<given>>(cells, settings) : rows_of<Eos<given>>(cells, settings);
}

std::vector<Row> rows_in(const std::string &mode, const std::vector<Cell> &cells, Settings settings) {
    if (mode == "temperature") return stellar_rows<Given::temperature>(cells, settings);
    if (mode == "energy") return stellar_rows<Given::energy>(cells, settings);
    if (mode == "enthalpy") return stellar_rows<Given::enthalpy>(cells, settings);
    if (mode == "pressure") return stellar_rows<Given::pressure>(cells, settings);
    if (mode == "entropy") return stellar_rows<Given::entropy>(cells, settings);
    if (mode == "pressure,temperature") return stellar_rows<Given::pressure_temperature>(cells, settings);
    if (mode == "pressure,entropy") return stellar_rows<Given::pressure_entropy>(cells, settings);
    if (mode == "fermi,psi") return rows_of<Eval<Statistics::fermi, EvalGiven::psi>>(cells, settings);
    if (mode == "fermi,mu") return rows_of<Eval<Statistics::fermi, EvalGiven::mu>>(cells, settings);
    if (mode == "fermi,rho") return rows_of<Eval<Statistics::fermi, EvalGiven::rho>>(cells, settings);
    if (mode == "bose,psi") return rows_of<Eval<Statistics::bose, EvalGiven::psi>>(cells, settings);
    if (mode == "bose,mu") return rows_of<Eval<Statistics::bose, EvalGiven::mu>>(cells, settings);
    if (mode == "bose,rho") return rows_of<Eval<Statistics::bose, EvalGiven::rho>>(cells, settings);
    std::abort();
}

int main() {
    std::printf("fermibose.hpp f%d %s\n", int(8 * sizeof(REAL)), place().c_str());
    std::fflush(stdout);
    char line[4096], mode[32];
    while (std::fgets(line, sizeof line, stdin) != nullptr) {
        int pairs, coulomb, dense, radiation, ions;
        double floor, ceiling;
        std::size_t count;
        const char *format = "%31s %d %d %d %d %d %lf %lf %zu";
        if (std::sscanf(line, format, mode, &pairs, &coulomb, &dense, &radiation, &ions, &floor, &ceiling, &count) != 9) return 2;
        std::vector<int> places;
        for (const char *sign = std::strchr(line, '='); sign != nullptr; sign = std::strchr(sign + 1, '=')) {
            places.push_back(std::atoi(sign + 1));
        }
        std::vector<Cell> cells(count);
        if (std::fread(cells.data(), sizeof(Cell), count, stdin) != count) return 2;
        const Settings settings{pairs != 0, dense != 0, {coulomb != 0, radiation != 0, ions != 0, REAL(floor), REAL(ceiling)}};
        std::vector<double> answer;
        for (const Row &row : rows_in(mode, cells, settings)) {
            for (const int place : places) answer.push_back(row.fields[place]);
            answer.insert(answer.end(), {double(row.status), double(row.exceptions)});
        }
        std::fwrite(answer.data(), sizeof(double), answer.size(), stdout);
        std::fflush(stdout);
    }
}
