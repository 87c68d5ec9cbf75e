// The ways in which codes call one cell at a time, on cold, warm and hot carbon with the Coulomb correction.
//
// `scripts/count-instructions --time` builds this and prints the time of each case. With a case's name and a number of
// rounds, it only runs those, for valgrind to count. With --list it prints the names.
#include <actual_eos.H>
#include <fermibose_cell.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>

using fermibose::Field;
using fermibose::Given;

constexpr int cell_count = 256;

struct Cell {
    double density, temperature, energy, abar = 12, zbar = 6;
};

// They are not constants, as a code reads them from its input file.
fermibose::Settings<double> settings;
fermibose_cell_settings c_settings;

// Where the callers leave their results.
double results[6];
fermibose::State<double> whole_state;
fermibose_cell c_cell;
eos_rep_t hydro_state;
burn_t burn_state;
eos_t full_state;

#define CALLER __attribute__((noinline)) void

template <class State> inline __attribute__((always_inline)) void keep_five(const State &state) {
    results[0] = state.pressure;
    results[1] = state.energy;
    results[2] = state.cv;
    results[3] = state.gamma1;
    results[4] = state.sound_speed;
}

CALLER five_fields(const Cell &cell) {
    const auto state = fermibose::eos<Given::temperature>(cell.density, cell.temperature, cell.abar, cell.zbar, settings);
    if (state.status == fermibose::good) keep_five(state);
}

CALLER four_statuses(const Cell &cell) {
    const auto state = fermibose::eos<Given::temperature>(cell.density, cell.temperature, cell.abar, cell.zbar, settings);
    if (fermibose_eos::has_results(state.status)) keep_five(state);
}

CALLER with_de_dabar(const Cell &cell) {
    const auto state = fermibose::eos<Given::temperature>(cell.density, cell.temperature, cell.abar, cell.zbar, settings);
    if (state.status != fermibose::good) return;
    keep_five(state);
    results[5] = state.de_dabar;
}

CALLER named_fields(const Cell &cell) {
    constexpr Field five = Field::pressure | Field::energy | Field::cv | Field::gamma1 | Field::sound_speed;
    const auto state = fermibose::eos_fields<Given::temperature, five>(cell.density, cell.temperature, cell.abar, cell.zbar, settings);
    if (state.status == fermibose::good) keep_five(state);
}

__attribute__((noinline)) fermibose::State<double> state_of(const Cell &cell) {
    return fermibose::eos<Given::temperature>(cell.density, cell.temperature, cell.abar, cell.zbar, settings);
}

CALLER every_field(const Cell &cell) { whole_state = state_of(cell); }

CALLER from_energy(const Cell &cell) {
    const auto state = fermibose::eos<Given::energy>(cell.density, cell.energy, cell.abar, cell.zbar, settings, cell.temperature);
    if (fermibose_eos::has_results(state.status)) keep_five(state);
}

CALLER from_energy_with_de_dabar(const Cell &cell) {
    const auto state = fermibose::eos<Given::energy>(cell.density, cell.energy, cell.abar, cell.zbar, settings, cell.temperature);
    if (!fermibose_eos::has_results(state.status)) return;
    keep_five(state);
    results[5] = state.de_dabar;
}

template <int millionths_off> CALLER from_energy_off(const Cell &cell) {
    const double guess = (1 + 1e-6 * millionths_off) * cell.temperature;
    const auto state = fermibose::eos<Given::energy>(cell.density, cell.energy, cell.abar, cell.zbar, settings, guess);
    if (fermibose_eos::has_results(state.status)) keep_five(state);
}

CALLER c_from_temperature(const Cell &cell) {
    fermibose_cell_from_temperature(cell.density, cell.temperature, cell.abar, cell.zbar, &c_settings, &c_cell);
}

CALLER c_from_energy(const Cell &cell) {
    fermibose_cell_from_energy(cell.density, cell.energy, cell.abar, cell.zbar, cell.temperature, &c_settings, &c_cell);
}

template <eos_input_t input, auto &state> CALLER adapter(const Cell &cell) {
    state.rho = cell.density;
    state.T = cell.temperature;
    state.e = cell.energy;
    state.abar = cell.abar;
    state.zbar = cell.zbar;
    actual_eos(input, state);
}

Cell cold[cell_count], warm[cell_count], pairs[cell_count], hot[cell_count];

struct Case {
    const char *name;
    void (*call)(const Cell &);
    const Cell *cells;
};

const Case cases[] = {
    {"cold/five-fields", five_fields, cold},
    {"cold/four-statuses", four_statuses, cold},
    {"cold/named-fields", named_fields, cold},
    {"cold/every-field", every_field, cold},
    {"cold/from-energy", from_energy, cold},
    {"cold/from-energy-0.01%-off", from_energy_off<100>, cold},
    {"cold/c-from-temperature", c_from_temperature, cold},
    {"cold/c-from-energy", c_from_energy, cold},
    {"cold/adapter-rt", adapter<eos_input_rt, hydro_state>, cold},
    {"cold/adapter-re", adapter<eos_input_re, hydro_state>, cold},
    {"cold/adapter-rt-eos_t", adapter<eos_input_rt, full_state>, cold},
    {"warm/five-fields", five_fields, warm},
    {"pairs/five-fields", five_fields, pairs},
    {"pairs/from-energy-0.01%-off", from_energy_off<100>, pairs},
    {"pairs/from-energy-1%-off", from_energy_off<10000>, pairs},
    {"pairs/adapter-re-burn_t", adapter<eos_input_re, burn_state>, pairs},
    {"hot/five-fields", five_fields, hot},
    {"hot/with-de_dabar", with_de_dabar, hot},
    {"hot/from-energy", from_energy, hot},
    {"hot/from-energy-de_dabar", from_energy_with_de_dabar, hot},
    {"hot/from-energy-0.01%-off", from_energy_off<100>, hot},
    {"hot/from-energy-1%-off", from_energy_off<10000>, hot},
    {"hot/adapter-re-burn_t", adapter<eos_input_re, burn_state>, hot},
};

// Cold cells are near 1e7 g/cm³ and 1e8 K, warm ones near 1e6 g/cm³ and 6e8 K, those with pairs near 1e7 g/cm³ and 2e9 K,
// and hot ones near 1e7 g/cm³ and 4e9 K.
void set_up() {
    actual_eos_init();
    settings.coulomb = true;
    c_settings.coulomb = 1;
    for (int index = 0; index < cell_count; index++) {
        const double factor = 1 + 0.1 * index / cell_count;
        cold[index] = {1e7 * factor, 1e8 / factor, 0};
        warm[index] = {1e6 * factor, 6e8 / factor, 0};
        pairs[index] = {1e7 * factor, 2e9 / factor, 0};
        hot[index] = {1e7 * factor, 4e9 / factor, 0};
        cold[index].energy = state_of(cold[index]).energy;
        pairs[index].energy = state_of(pairs[index]).energy;
        hot[index].energy = state_of(hot[index]).energy;
    }
}

void run(const Case &one, int rounds) {
    for (int round = 0; round < rounds; round++) {
        for (int index = 0; index < cell_count; index++) one.call(one.cells[index]);
    }
}

// The cases take short turns, and each keeps its best.
void print_times() {
    constexpr int turns = 400, rounds = 4, count = sizeof cases / sizeof cases[0];
    double best[count];
    std::fill(best, best + count, 1e30);
    for (int turn = 0; turn < turns; turn++) {
        for (int index = 0; index < count; index++) {
            const auto start = std::chrono::steady_clock::now();
            run(cases[index], rounds);
            const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
            best[index] = std::min(best[index], time.count() / (rounds * cell_count));
        }
    }
    for (int index = 0; index < count; index++) {
        std::printf("%-28s %6.0f ns %6.2f\n", cases[index].name, best[index], best[index] / best[0]);
    }
}

int main(int count, char **arguments) {
    set_up();
    if (count == 1) {
        print_times();
        return 0;
    }
    for (const Case &one : cases) {
        if (count == 2) std::puts(one.name);
        if (count == 3 && std::strcmp(one.name, arguments[1]) == 0) {
            run(one, std::atoi(arguments[2]));
            return 0;
        }
    }
    return count == 2 ? 0 : 2;
}
