/* Runs every mode on seeded cells, in both precisions and in long and short calls, on a thread with the stack that the manual
 * asks for. Each line has a case, its good cells, and a hash of its bits. The inputs are exact, so machines can be compared. */
#include <fermibose.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CELLS = 2000, MOST_INPUTS = 8, MOST_FIELDS = 64, STACK = 512 * 1024, STACK_FOR_DENSE_IONS = 768 * 1024 };

static double results[MOST_FIELDS][CELLS];
static uint64_t seed = 1996;

static double uniform(void) {
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (double)(seed >> 44) / (1 << 20);
}

/* Numbers from 2^low to 2^high, times `sign`. */
static void fill(double *column, double sign, int low, int high) {
    for (int cell = 0; cell < CELLS; cell++) {
        int exponent = low + (int)(uniform() * (high - low));
        column[cell] = sign * ldexp(1 + uniform(), exponent);
    }
}

static int count_names(const char *names) {
    int count = 1;
    for (; *names; names++) count += *names == ',';
    return count;
}

static void need(int is_done) {
    if (is_done) return;
    fprintf(stderr, "%s\n", fermibose_error());
    exit(1);
}

/* Evaluates so many cells from `first` on, into `results`. */
static void evaluate(fermibose_evaluator *evaluator, int in_floats, const double *inputs[], int fields, int first, int cells,
                     uint8_t *status) {
    static float narrow_inputs[MOST_INPUTS][CELLS], narrow_results[MOST_FIELDS][CELLS];
    const double *from[MOST_INPUTS];
    const float *from_floats[MOST_INPUTS];
    double *to[MOST_FIELDS];
    float *to_floats[MOST_FIELDS];
    for (int input = 0; inputs[input]; input++) {
        from[input] = inputs[input] + first;
        from_floats[input] = narrow_inputs[input];
        for (int cell = 0; cell < cells; cell++) narrow_inputs[input][cell] = (float)from[input][cell];
    }
    for (int field = 0; field < fields; field++) {
        to[field] = results[field] + first;
        to_floats[field] = narrow_results[field];
    }
    if (!in_floats) {
        need(fermibose_evaluate(evaluator, cells, from, to, status + first) == 0);
        return;
    }
    need(fermibose_evaluate_float(evaluator, cells, from_floats, to_floats, status + first) == 0);
    for (int field = 0; field < fields; field++)
        for (int cell = 0; cell < cells; cell++) to[field][cell] = to_floats[field][cell];
}

/* `inputs` ends with NULL. The results in doubles stay in `results`. */
static void run(const char *problem, const char *names, const char *fields, const char *options, const double *inputs[]) {
    static const int calls[] = {0, 1, 4, 20, 75, 300, CELLS};
    fermibose_evaluator *evaluator = fermibose_new(problem, names, fields, options);
    need(evaluator != NULL);
    for (int in_floats = 1; in_floats >= 0; in_floats--) {
        uint8_t status[CELLS];
        uint64_t hash = 0, bits;
        int good = 0;
        for (int call = 0; calls[call] < CELLS; call++)
            evaluate(evaluator, in_floats, inputs, count_names(fields), calls[call], calls[call + 1] - calls[call], status);
        for (int cell = 0; cell < CELLS; cell++) {
            good += status[cell] == FERMIBOSE_GOOD;
            for (int field = 0; field < count_names(fields); field++) {
                memcpy(&bits, &results[field][cell], sizeof bits);
                hash = ((hash ^ hash >> 29) + status[cell] + (isnan(results[field][cell]) ? 0 : bits)) * 0x100000001b3u;
            }
        }
        printf("%s %s %s %s: %d good, %016llx\n", problem, names, options, in_floats ? "f32" : "f64", good,
               (unsigned long long)hash);
    }
    fermibose_free(evaluator);
}

static void run_species(int is_bose, const char *fit, int pairs) {
    static double psi[CELLS], t[CELLS], mu[CELLS], rho[CELLS];
    const char *fields = "mu,rho,psi,p,u,s,e,drho_dmu,drho_dt,ds_dt,cv,rho_plus,rho_minus,condensate,"
                         "scalar_density,dp_drho,ds_drho,dp_dt";
    char options[100];
    sprintf(options, "statistics=%s fit=%s pairs=%s", is_bose ? "bose" : "fermi", fit, pairs ? "true" : "false");
    fill(psi, is_bose || pairs ? -1 : 1, -10, 5);
    fill(t, 1, -10, pairs ? 3 : 10);
    run("eval", "psi,t", fields, options, (const double *[]){psi, t, NULL});
    memcpy(mu, results[0], sizeof mu);
    memcpy(rho, results[1], sizeof rho);
    run("eval", "psi,t", "p,u,rho", options, (const double *[]){psi, t, NULL});
    run("eval", "mu,t", fields, options, (const double *[]){mu, t, NULL});
    run("eval", "rho,t", fields, options, (const double *[]){rho, t, NULL});
}

static void run_gas(const char *options) {
    static double number_density[CELLS], temperature[CELLS], potential[CELLS], mass[CELLS];
    const char *fields = "chemical_potential,number_density,pressure,energy_density,entropy_density,cv,dn_dmu";
    fill(number_density, 1, -30, 0);
    fill(temperature, 1, -3, 7);
    run("gas", "number_density,temperature", fields, options, (const double *[]){number_density, temperature, NULL});
    memcpy(potential, results[0], sizeof potential);
    run("gas", "chemical_potential,temperature", fields, options, (const double *[]){potential, temperature, NULL});
    fill(mass, 1, -50, 10);
    run("gas", "number_density,temperature,mass", "chemical_potential,scalar_density,dp_dn", options,
        (const double *[]){number_density, temperature, mass, NULL});
}

static void run_stellar(const char *options) {
    static double state[6][CELLS], abar[CELLS], ye[CELLS];
    static const char *const names[] = {"density", "temperature", "energy", "enthalpy", "pressure", "entropy"};
    static const int modes[][2] = {{0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}, {4, 1}, {4, 5}};
    const char *fields = "density,temperature,energy,enthalpy,pressure,entropy,cv,cp,gamma1,sound_speed,eta,n_positron,"
                         "dp_drho,de_drho,dp_dzbar,de_dabar,ds_dzbar,pressure_coulomb,chemical_potential,free_energy";
    fill(state[0], 1, -10, 36);
    fill(state[1], 1, 14, 36);
    fill(abar, 1, 0, 6);
    fill(ye, 1, -2, -1);
    for (int mode = 0; mode < 7; mode++) {
        char inputs[100];
        sprintf(inputs, "%s,%s,abar,ye", names[modes[mode][0]], names[modes[mode][1]]);
        run("eos", inputs, fields, options, (const double *[]){state[modes[mode][0]], state[modes[mode][1]], abar, ye, NULL});
        if (mode == 0) memcpy(state, results, sizeof state);
    }
    for (int cell = 0; cell < CELLS; cell++) state[1][cell] *= 1 + uniform() * (cell % 3);
    run("eos", "density,energy,abar,ye,temperature_guess", fields, options,
        (const double *[]){state[0], state[2], abar, ye, state[1], NULL});
}

static void *run_all(void *unused) {
    static const char *const fits[] = {"precise", "fine", "fast"};
    for (int fit = 0; fit < 3; fit++)
        for (int kind = 0; kind < 4; kind++) run_species(kind / 2, fits[fit], kind % 2);
    run_gas("particle=neutron units=nuclear");
    run_gas("particle=neutrino units=nuclear pairs=true");
    run_gas("particle=pion units=nuclear pairs=true");
    run_stellar("coulomb=false");
    run_stellar("coulomb=true");
    run_stellar("coulomb=true floor=1e6 fit=fine");
    return unused;
}

static void *run_dense_ions(void *unused) {
    run_stellar("dense_ions=true");
    return unused;
}

static int fails_on_thread(void *(*work)(void *), size_t stack) {
    pthread_attr_t attributes;
    pthread_t thread;
    return pthread_attr_init(&attributes) || pthread_attr_setstacksize(&attributes, stack) ||
           pthread_create(&thread, &attributes, work, NULL) || pthread_join(thread, NULL);
}

int main(void) { return fails_on_thread(run_all, STACK) || fails_on_thread(run_dense_ions, STACK_FOR_DENSE_IONS); }
