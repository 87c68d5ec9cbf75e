/* fermibose: the thermodynamics of relativistic Fermi and Bose gases, and a stellar equation of state with no table.
 * The manual is docs/c.md, and docs/fields.md defines every name and unit. */
#ifndef FERMIBOSE_H
#define FERMIBOSE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A problem with its inputs, fields and options. Make one and keep it; any number of threads may use it at once. */
typedef struct fermibose_evaluator fermibose_evaluator;

/* The status of a cell. Later releases may add codes. */
enum {
    FERMIBOSE_GOOD = 0,
    FERMIBOSE_INVALID_INPUT = 1,
    FERMIBOSE_OUT_OF_DOMAIN = 2,
    FERMIBOSE_NO_SOLUTION = 3,
    FERMIBOSE_TOO_LARGE = 4,
    FERMIBOSE_BELOW_COLD_LIMIT = 5,
    FERMIBOSE_UNDETERMINED = 6,
    FERMIBOSE_FLOORED = 7,
    FERMIBOSE_BELOW_RADIATION = 8,
    FERMIBOSE_DENSITY_UNDETERMINED = 9,
    FERMIBOSE_TWO_STATES = 10,
    FERMIBOSE_CAPPED = 11,
    FERMIBOSE_IN_JUMP = 12,
    FERMIBOSE_UNSTABLE = 13
};

/* The domain of "eos", in g/cm^3 and K. A cell beyond it has FERMIBOSE_OUT_OF_DOMAIN. ye is from 0 to 1. */
#define FERMIBOSE_DENSITY_MIN 1e-20
#define FERMIBOSE_DENSITY_MAX 1e16
#define FERMIBOSE_TEMPERATURE_MIN 1e2
#define FERMIBOSE_TEMPERATURE_MAX 2e13
#define FERMIBOSE_ABAR_MIN 1e-2
#define FERMIBOSE_ABAR_MAX 1e4

/* For example ("eos", "density,temperature,abar,zbar", "pressure,cv", "coulomb=true"). Returns NULL on failure.
 * The problem is "eval", "gas" or "eos". Only the options may be NULL. */
fermibose_evaluator *fermibose_new(const char *problem, const char *inputs, const char *fields, const char *options);

/* Takes one array of `cells` values for each name in `inputs` and in `fields`, in their order, and one for the status.
 * An array that is written must overlap no other. Returns 0 when done, bad cells or not, and else 1. */
int fermibose_evaluate(const fermibose_evaluator *evaluator, size_t cells, const double *const inputs[],
                       double *const outputs[], uint8_t status[]);

/* The same on floats. The arithmetic is f32 too, unless the options have precision=f64. */
int fermibose_evaluate_float(const fermibose_evaluator *evaluator, size_t cells, const float *const inputs[],
                             float *const outputs[], uint8_t status[]);

/* The cause of this thread's last failure, or "" if it has had none. The text stays valid until its next failure. */
const char *fermibose_error(void);

/* No thread may still be using the evaluator. NULL is allowed. */
void fermibose_free(fermibose_evaluator *evaluator);

#ifdef __cplusplus
}
#endif

#endif
