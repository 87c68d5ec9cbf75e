// States of dense ions on the melting line, where the density and the temperature do not say how much is frozen.
#ifndef FERMIBOSE_MELTING_H
#define FERMIBOSE_MELTING_H

#include <fermibose_location.H>

namespace fermibose_eos {

AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE Real melting_temperature(const Request &request) {
    constexpr Real melting_coupling = 175;
    const auto hot = evaluate<Given::temperature, Field::temperature | Field::coupling>(request.density, EOSData::maxtemp,
                                                                                        request.abar, request.zbar, 0);
    return hot.temperature * hot.coupling / melting_coupling;
}

// The state with the given pressure, and this entropy or enthalpy. `place` is near it. A search at each density finds the
// solid fraction, and Newton's steps at a fixed temperature mend the density.
template <Given given, Field wanted>
AMREX_GPU_HOST_DEVICE AMREX_FORCE_INLINE Fields<wanted> with_solid_fraction(const Request &request, Real second, Place &place) {
    constexpr int most_steps = 40;
    Place near = place;
    for (int count = 1; count <= most_steps; count++) {
        const auto found = evaluate<given, wanted>(near.density, second, request.abar, request.zbar, near.temperature);
        if (found.status != fermibose::good && found.status != fermibose::two_states) break;
        const Real step = (request.pressure - found.pressure) / (found.dp_drho * near.density);
        near.temperature = found.temperature;
        near.density = within(near.density * (1 + step), EOSData::mindens, EOSData::maxdens);
        // In degenerate matter the temperature needs every digit of the density that there is.
        if (std::abs(step) < (count < most_steps ? 100 * std::numeric_limits<Real>::epsilon() : Real(1e-7))) {
            place.is_solution = true;
            return found;
        }
    }
    return evaluate<Given::temperature, wanted>(place.density, place.temperature, request.abar, request.zbar, 0);
}

} // namespace fermibose_eos

#endif
