// The functions of fermibose_cell.h. To get another field, add it here, there, and in fermibose_cell.f90.
#include "fermibose_cell.h"

// On x86-64, AVX2 and FMA are then used where the CPU has them.
#if defined(__x86_64__)
#define FERMIBOSE_WIDE_VECTORS
#endif

#include "fermibose.hpp"

namespace {

using fermibose::Field;
using fermibose::Given;

constexpr Field wanted = Field::density | Field::temperature | Field::pressure | Field::energy | Field::entropy | Field::cv |
                         Field::gamma1 | Field::sound_speed | Field::eta | Field::dp_drho | Field::dp_dt | Field::de_drho |
                         Field::solid_fraction;

template <Given given>
int evaluate(double first, double second, double abar, double zbar, double guess, const fermibose_cell_settings *chosen,
             fermibose_cell *cell) {
    const fermibose_cell_settings own = chosen != nullptr ? *chosen : fermibose_cell_settings{};
#ifdef FERMIBOSE_DENSE_IONS
    const fermibose::DenseIonSettings<double> settings{own.no_radiation == 0, own.floor, own.ceiling};
    // Without ions this has no meaning, and neither has an abar of 0.
    if (own.no_ions != 0) abar = 0;
#else
    const fermibose::Settings<double> settings{own.coulomb != 0, own.no_radiation == 0, own.no_ions == 0, own.floor, own.ceiling};
#endif
    const auto found = fermibose::detail::eos_fields_for_this_cpu<given, wanted>(first, second, abar, zbar, settings, guess);
    cell->density = found.density;
    cell->temperature = found.temperature;
    cell->pressure = found.pressure;
    cell->energy = found.energy;
    cell->entropy = found.entropy;
    cell->cv = found.cv;
    cell->gamma1 = found.gamma1;
    cell->sound_speed = found.sound_speed;
    cell->eta = found.eta;
    cell->dp_drho = found.dp_drho;
    cell->dp_dt = found.dp_dt;
    cell->de_drho = found.de_drho;
    cell->solid_fraction = found.solid_fraction;
    return found.status;
}

} // namespace

int fermibose_cell_from_temperature(double density, double temperature, double abar, double zbar,
                                    const fermibose_cell_settings *settings, fermibose_cell *cell) {
    return evaluate<Given::temperature>(density, temperature, abar, zbar, 0, settings, cell);
}

int fermibose_cell_from_energy(double density, double energy, double abar, double zbar, double guess,
                               const fermibose_cell_settings *settings, fermibose_cell *cell) {
    return evaluate<Given::energy>(density, energy, abar, zbar, guess, settings, cell);
}

int fermibose_cell_from_enthalpy(double density, double enthalpy, double abar, double zbar, double guess,
                                 const fermibose_cell_settings *settings, fermibose_cell *cell) {
    return evaluate<Given::enthalpy>(density, enthalpy, abar, zbar, guess, settings, cell);
}

int fermibose_cell_from_pressure(double density, double pressure, double abar, double zbar, double guess,
                                 const fermibose_cell_settings *settings, fermibose_cell *cell) {
    return evaluate<Given::pressure>(density, pressure, abar, zbar, guess, settings, cell);
}

int fermibose_cell_from_entropy(double density, double entropy, double abar, double zbar, double guess,
                                const fermibose_cell_settings *settings, fermibose_cell *cell) {
    return evaluate<Given::entropy>(density, entropy, abar, zbar, guess, settings, cell);
}

int fermibose_cell_from_pressure_temperature(double pressure, double temperature, double abar, double zbar,
                                             const fermibose_cell_settings *settings, fermibose_cell *cell) {
    return evaluate<Given::pressure_temperature>(pressure, temperature, abar, zbar, 0, settings, cell);
}

int fermibose_cell_from_pressure_entropy(double pressure, double entropy, double abar, double zbar,
                                         const fermibose_cell_settings *settings, fermibose_cell *cell) {
    return evaluate<Given::pressure_entropy>(pressure, entropy, abar, zbar, 0, settings, cell);
}
