// Evaluates cells with fermibose.hpp, for the tests. All numbers on standard input and output are binary doubles.
//
// Build it with -DREAL=float or -DREAL=double.
//
// The arguments are: the mode; coulomb, radiation and ions as 0 or 1; the floor; and the ceiling. A cell
// is its two given quantities, abar, zbar and a guess. It gives the fields in the order of State, its status, and whether it
// raised an exception that a hydro code traps.
#include <fermibose.hpp>

#include <cfenv>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

using fermibose::Given;

template <class Real> using Call = fermibose::State<Real> (*)(const Real *, fermibose::Settings<Real>);

template <Given given, class Real> fermibose::State<Real> call(const Real *cell, fermibose::Settings<Real> settings) {
    return fermibose::eos<given>(cell[0], cell[1], cell[2], cell[3], settings, cell[4]);
}

template <class Real> Call<Real> call_of(const std::string &mode) {
    if (mode == "temperature") return call<Given::temperature, Real>;
    if (mode == "energy") return call<Given::energy, Real>;
    if (mode == "enthalpy") return call<Given::enthalpy, Real>;
    if (mode == "pressure") return call<Given::pressure, Real>;
    if (mode == "entropy") return call<Given::entropy, Real>;
    if (mode == "pressure,temperature") return call<Given::pressure_temperature, Real>;
    if (mode == "pressure,entropy") return call<Given::pressure_entropy, Real>;
    std::abort();
}

template <class Real> void run(char **arguments) {
    // The compiler must not move arithmetic out from between the tests of the exceptions.
    const volatile Call<Real> evaluate = call_of<Real>(arguments[1]);
    const auto number = [&](int index) { return Real(std::atof(arguments[index])); };
    const fermibose::Settings<Real> settings{number(2) != 0, number(3) != 0, number(4) != 0, number(5), number(6)};
    constexpr int fields = offsetof(fermibose::State<Real>, status) / sizeof(Real);
    double given[5], results[fields + 2];
    while (std::fread(given, sizeof given, 1, stdin) == 1) {
        const Real cell[] = {Real(given[0]), Real(given[1]), Real(given[2]), Real(given[3]), Real(given[4])};
        std::feclearexcept(FE_ALL_EXCEPT);
        const fermibose::State<Real> state = evaluate(cell, settings);
        results[fields + 1] = std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
        results[fields] = state.status;
        Real values[fields];
        std::memcpy(values, &state, sizeof values);
        for (int field = 0; field < fields; field++) results[field] = values[field];
        std::fwrite(results, sizeof results, 1, stdout);
    }
}

int main(int count, char **arguments) {
    if (count != 7) return 2;
    run<REAL>(arguments);
}
