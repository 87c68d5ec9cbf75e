// A convective core expands at fixed entropy. It calls with one cell at a time, as a code written for eos_t does.
#include <fermibose.h>

#include <cstdio>
#include <memory>
#include <stdexcept>

struct State {
    double pressure, entropy, abar, zbar;
    double density, temperature;
};

// Fills in the density and the temperature. Threads may call it at once.
void from_pressure_and_entropy(State &state) {
    static const std::shared_ptr<fermibose_evaluator> eos(
        fermibose_new("eos", "pressure,entropy,abar,zbar", "density,temperature", "coulomb=true"), fermibose_free);
    const double *inputs[] = {&state.pressure, &state.entropy, &state.abar, &state.zbar};
    double *outputs[] = {&state.density, &state.temperature};
    uint8_t status;
    if (!eos || fermibose_evaluate(eos.get(), 1, inputs, outputs, &status) != 0) {
        throw std::runtime_error(fermibose_error());
    }
    if (status != FERMIBOSE_GOOD) {
        throw std::domain_error("no matter has this pressure and entropy");
    }
}

int main() {
    std::puts("pressure entropy density temperature");
    for (State state{1.7e27, 4e7, 12, 6, 0, 0}; state.pressure > 1e20; state.pressure /= 2) {
        from_pressure_and_entropy(state);
        std::printf("%.16e %.16e %.16e %.16e\n", state.pressure, state.entropy, state.density, state.temperature);
    }
}
