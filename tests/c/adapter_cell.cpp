// One call of the adapter in examples/microphysics, for the tests.
//
// The arguments are the mode, such as "re", and then settings and members of the state as NAME=VALUE. It prints the members.
#include <actual_eos.H>

#include <cstdio>
#include <map>
#include <string>

int main(int count, char **arguments) {
    const std::map<std::string, eos_input_t> modes = {{"rt", eos_input_rt}, {"rh", eos_input_rh}, {"tp", eos_input_tp},
                                                      {"rp", eos_input_rp}, {"re", eos_input_re}, {"ps", eos_input_ps},
                                                      {"ph", eos_input_ph}, {"th", eos_input_th}};
    eos_t state{};
    const std::map<std::string, double *> members = {
        {"rho", &state.rho},   {"T", &state.T},       {"e", &state.e},       {"p", &state.p},   {"h", &state.h},
        {"s", &state.s},       {"abar", &state.abar}, {"zbar", &state.zbar}, {"cs", &state.cs}, {"mu", &state.mu},
        {"small_dens", &EOSData::mindens},            {"small_temp", &EOSData::mintemp}};
    actual_eos_init();
    for (int index = 2; index < count; index++) {
        const std::string argument = arguments[index];
        const std::string name = argument.substr(0, argument.find('='));
        const double value = std::stod(argument.substr(name.size() + 1));
        if (name == "stop_if_no_state") {
            eos_rp::stop_if_no_state = value != 0;
        } else if (name == "eos_input_is_constant") {
            eos_rp::eos_input_is_constant = value != 0;
        } else {
            *members.at(name) = value;
        }
    }
    actual_eos(modes.at(arguments[1]), state);
    for (const auto &[name, member] : members) std::printf("%s %.17g\n", name.c_str(), *member);
}
