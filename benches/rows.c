/* Rows of carbon through the C library, with the Coulomb correction, for scripts/count-instructions.
 *
 * The arguments are a case, such as "cold/rows-from-energy", and a number of rounds of 256 cells. */
#include <fermibose.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CELLS = 256, FIELDS = 5 };

int main(int count, char **arguments) {
    if (count != 3) return 2;
    const int is_hot = strstr(arguments[1], "hot/") != NULL, is_from_energy = strstr(arguments[1], "from-energy") != NULL;
    const int is_warm = strstr(arguments[1], "warm/") != NULL;
    const int row = strstr(arguments[1], "one-cell") != NULL ? 1 : CELLS;
    const char *options = "abar=12 zbar=6 coulomb=true";
    fermibose_evaluator *forward = fermibose_new("eos", "density,temperature", "energy,pressure,cv,gamma1,sound_speed", options);
    fermibose_evaluator *search = fermibose_new("eos", "density,energy", "temperature,pressure,cv,gamma1,sound_speed", options);

    static double density[CELLS], temperature[CELLS], energy[CELLS], results[FIELDS][CELLS];
    static unsigned char status[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
        const double factor = 1 + 0.1 * cell / CELLS;
        density[cell] = (is_warm ? 1e6 : 1e7) * factor;
        temperature[cell] = (is_hot ? 4e9 : is_warm ? 6e8 : 1e8) / factor;
    }
    const double *states[] = {density, temperature};
    double *outputs[] = {results[0], results[1], results[2], results[3], results[4]};
    int has_failed = fermibose_evaluate(forward, CELLS, states, outputs, status);
    memcpy(energy, results[0], sizeof energy);

    for (int first = 0; first < atoi(arguments[2]) * CELLS; first += row) {
        const double *inputs[] = {density + first % CELLS, (is_from_energy ? energy : temperature) + first % CELLS};
        has_failed |= fermibose_evaluate(is_from_energy ? search : forward, row, inputs, outputs, status) | status[0];
    }
    if (has_failed) fprintf(stderr, "it failed: %s\n", fermibose_error());
    return has_failed != 0;
}
