/* The pressure and the sound speed along a row of carbon cells.
 *
 *     cc profile.c $(pkg-config --cflags --libs fermibose) -o profile
 */
#include <fermibose.h>
#include <stdio.h>

enum { CELLS = 21 };

int main(void) {
    fermibose_evaluator *eos =
        fermibose_new("eos", "density,temperature", "pressure,sound_speed", "abar=12 zbar=6 coulomb=true");
    if (!eos) {
        fprintf(stderr, "%s\n", fermibose_error());
        return 1;
    }

    double density[CELLS] = {2e9}, temperature[CELLS] = {6e9}, pressure[CELLS], sound_speed[CELLS];
    uint8_t status[CELLS];
    for (int cell = 1; cell < CELLS; cell++) {
        density[cell] = 0.3 * density[cell - 1];
        temperature[cell] = 0.7 * temperature[cell - 1];
    }

    const double *inputs[] = {density, temperature};
    double *outputs[] = {pressure, sound_speed};
    int failed = fermibose_evaluate(eos, CELLS, inputs, outputs, status);
    fermibose_free(eos);
    if (failed) {
        fprintf(stderr, "%s\n", fermibose_error());
        return 1;
    }

    puts("density temperature pressure sound_speed status");
    for (int cell = 0; cell < CELLS; cell++) {
        printf("%.16e %.16e %.16e %.16e %d\n", density[cell], temperature[cell], pressure[cell], sound_speed[cell],
               status[cell]);
    }
    return 0;
}
