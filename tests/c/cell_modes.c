/* Goes from a state to itself through each function of fermibose_cell.h, and prints the status and the fields. */
#include <fermibose_cell.h>
#include <stdio.h>

static void print(int status, const fermibose_cell *cell) {
    printf("%d %.17g %.17g %.17g %.17g %.17g %.17g %.17g %.17g %.17g %.17g %.17g %.17g\n", status, cell->density,
           cell->temperature, cell->pressure, cell->energy, cell->entropy, cell->cv, cell->gamma1, cell->sound_speed,
           cell->eta, cell->dp_drho, cell->dp_dt, cell->de_drho);
}

int main(void) {
    const double density = 1e6, temperature = 1e9, abar = 12, zbar = 6;
    fermibose_cell_settings settings = {1, 0, 0, 0, 0}, electrons_alone = {0, 1, 1, 2e9, 3e9};
    fermibose_cell first, cell;
    print(fermibose_cell_from_temperature(density, temperature, abar, zbar, &settings, &first), &first);
    print(fermibose_cell_from_energy(density, first.energy, abar, zbar, temperature, &settings, &cell), &cell);
    print(fermibose_cell_from_enthalpy(density, first.energy + first.pressure / density, abar, zbar, 0, &settings, &cell), &cell);
    print(fermibose_cell_from_pressure(density, first.pressure, abar, zbar, 0, &settings, &cell), &cell);
    print(fermibose_cell_from_entropy(density, first.entropy, abar, zbar, 0, &settings, &cell), &cell);
    print(fermibose_cell_from_pressure_temperature(first.pressure, temperature, abar, zbar, &settings, &cell), &cell);
    print(fermibose_cell_from_pressure_entropy(first.pressure, first.entropy, abar, zbar, &settings, &cell), &cell);
    print(fermibose_cell_from_temperature(density, temperature, abar, zbar, &electrons_alone, &cell), &cell);
    print(fermibose_cell_from_temperature(-1, temperature, abar, zbar, NULL, &cell), &cell);
    return 0;
}
