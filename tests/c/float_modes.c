/* A caller that traps on NaN and rounds upwards gets the same bits as any other, and keeps its own mode. */
#define _GNU_SOURCE
#include <fenv.h>
#include <fermibose.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { CELLS = 5 };

static int evaluate(double results[2][CELLS]) {
    static const double density[CELLS] = {1e-20, 1e7, NAN, 1e16, -1}, energy[CELLS] = {1e12, 3e17, 1, 1e300, 0};
    const double *inputs[] = {density, energy};
    double *outputs[] = {results[0], results[1]};
    uint8_t status[CELLS];
    fermibose_evaluator *eos = fermibose_new("eos", "density,energy", "pressure,n_positron", "abar=12 zbar=6");
    int failed = fermibose_evaluate(eos, CELLS, inputs, outputs, status);
    fermibose_free(eos);
    return failed;
}

int main(void) {
    double trapping[2][CELLS], plain[2][CELLS];
    volatile double one = 1, tiny = 1e-30;
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    fesetround(FE_UPWARD);
    int failed = evaluate(trapping);
    volatile int rounds_up = one + tiny > one;
    fesetenv(FE_DFL_ENV);
    failed |= evaluate(plain);
    printf("failed %d, same %d, mode kept %d\n", failed, memcmp(trapping, plain, sizeof plain) == 0, rounds_up);
    return 0;
}
