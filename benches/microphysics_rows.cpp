// Rows of cells through our C library, beside the Helmholtz table of AMReX Microphysics.
//
// This file takes the place of main.cpp in Microphysics/unit_test/test_eos; docs/performance.md has the steps. The cells
// are drawn as in the workloads of `fermibose bench` that have these names.
#include <AMReX.H>
#include <eos.H>
#include <fermibose.h>
#include <network.H>
#include <unit_test.H>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <random>
#include <vector>

constexpr int row_length = 256, row_count = 192, cell_count = row_length * row_count;
constexpr int input_count = 4, field_count = 6;

template <class Real, int count> using Columns = std::array<std::vector<Real>, count>;

template <class Real, int count> Columns<Real, count> columns_of_zeros() {
    Columns<Real, count> columns;
    columns.fill(std::vector<Real>(cell_count));
    return columns;
}

// The order of the cells: at random, with both quantities along each row, or with the temperature from row to row.
enum class Order { random, star, smooth };

struct Workload {
    const char *name;
    Order order;
    // The first and the last density, and the same of the temperature.
    double density[2], temperature[2];
    bool has_coulomb;
};

const Workload workloads[] = {
    {"white dwarf", Order::star, {2e9, 1e5}, {6e8, 1e7}, true},
    {"eos warm", Order::random, {1e5, 1e8}, {3.98e8, 6.31e8}, true},
    {"eos hot", Order::random, {3.16e6, 1e8}, {3.16e9, 7.94e9}, true},
    {"eos", Order::random, {1e-2, 1e10}, {1e6, 1e10}, false},
    {"eos smooth", Order::smooth, {1e-2, 1e10}, {1e6, 1e10}, false},
};

// The density, the temperature, abar and zbar of carbon.
template <class Real> Columns<Real, input_count> inputs_of(const Workload &workload) {
    const auto between = [](const double ends[2], double place) { return ends[0] * std::pow(ends[1] / ends[0], place); };
    std::mt19937 generator(1);
    std::uniform_real_distribution<double> uniform;
    auto inputs = columns_of_zeros<Real, input_count>();
    for (int cell = 0; cell < cell_count; cell++) {
        const double along_row = double(cell % row_length) / row_length;
        const double across_rows = double(cell / row_length) / row_count;
        const double in_order = workload.order == Order::star ? along_row : across_rows;
        const bool is_random = workload.order == Order::random;
        inputs[0][cell] = between(workload.density, is_random ? uniform(generator) : along_row);
        inputs[1][cell] = between(workload.temperature, is_random ? uniform(generator) : in_order);
        inputs[2][cell] = 12;
        inputs[3][cell] = 6;
    }
    return inputs;
}

// One workload in one precision, with room for its results.
template <class Real> struct Rows {
    Columns<Real, input_count> inputs;
    Columns<Real, field_count> fields = columns_of_zeros<Real, field_count>();
    std::vector<uint8_t> status = std::vector<uint8_t>(cell_count);
};

__attribute__((noinline)) void run_table(Rows<double> &rows) {
    for (int cell = 0; cell < cell_count; cell++) {
        eos_t state;
        state.rho = rows.inputs[0][cell];
        state.T = rows.inputs[1][cell];
        state.abar = rows.inputs[2][cell];
        state.zbar = rows.inputs[3][cell];
        state.y_e = state.zbar / state.abar;
        state.mu_e = 1 / state.y_e;
        actual_eos(eos_input_rt, state);
        const double fields[] = {state.p, state.e, state.s, state.cv, state.gam1, state.cs};
        for (int field = 0; field < field_count; field++) rows.fields[field][cell] = fields[field];
    }
}

template <class Real, class Evaluate> void run_ours(Evaluate evaluate, const fermibose_evaluator *evaluator, Rows<Real> &rows) {
    const Real *inputs[input_count];
    Real *fields[field_count];
    for (int input = 0; input < input_count; input++) inputs[input] = rows.inputs[input].data();
    for (int field = 0; field < field_count; field++) fields[field] = rows.fields[field].data();
    if (evaluate(evaluator, cell_count, inputs, fields, rows.status.data()) != 0) amrex::Abort(fermibose_error());
}

// Lowers `best` to the nanoseconds per cell that `work` takes, if those are fewer.
template <class Work> void keep_best(double &best, Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
    best = std::min(best, time.count() / cell_count);
}

// The three take turns. The difference of their pressures shows that they have done the same work.
void compare(const Workload &workload) {
    helmholtz::do_coulomb = workload.has_coulomb;
    fermibose_evaluator *evaluator =
        fermibose_new("eos", "density,temperature,abar,zbar", "pressure,energy,entropy,cv,gamma1,sound_speed",
                      workload.has_coulomb ? "coulomb=true threads=1" : "threads=1");
    if (evaluator == nullptr) amrex::Abort(fermibose_error());
    Rows<double> table{inputs_of<double>(workload)};
    Rows<double> doubles{inputs_of<double>(workload)};
    Rows<float> floats{inputs_of<float>(workload)};
    double of_table = 1e30, of_doubles = 1e30, of_floats = 1e30;
    for (int turn = 0; turn < 300; turn++) {
        keep_best(of_table, [&] { run_table(table); });
        keep_best(of_doubles, [&] { run_ours(fermibose_evaluate, evaluator, doubles); });
        keep_best(of_floats, [&] { run_ours(fermibose_evaluate_float, evaluator, floats); });
    }
    fermibose_free(evaluator);

    double difference = 0;
    for (int cell = 0; cell < cell_count; cell++) {
        if (doubles.status[cell] != FERMIBOSE_GOOD || floats.status[cell] != FERMIBOSE_GOOD) amrex::Abort("a bad cell");
        difference = std::max(difference, std::abs(doubles.fields[0][cell] / table.fields[0][cell] - 1));
    }
    std::printf("%-12s the table takes %4.0f ns, which is %4.1f times ours in f64 and %4.1f in f32; pressures within %.0e\n",
                workload.name, of_table, of_table / of_doubles, of_table / of_floats, difference);
}

int main(int count, char **arguments) {
    amrex::Initialize(count, arguments);
    init_unit_test();
    eos_init();
    for (const Workload &workload : workloads) compare(workload);
    amrex::Finalize();
}
