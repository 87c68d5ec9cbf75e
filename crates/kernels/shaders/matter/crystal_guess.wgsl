// A rough model of the heat of a crystal and its degenerate electrons, which gives a search its long steps.
//
// The heat capacity there goes as t, then as t³, and then stays, so no one power of t fits it for long. Only speed depends on
// the model. Quantities are per volume in the electron's units, and t is kT/mc².
//
// Twin of crates/core/src/physics/matter/crystal_guess.rs.

// The ions' plasma temperature as a t, which is η t.
fn plasma_temperature(matter: Matter) -> real {
    let ye = matter.electrons * matter.per_baryon;
    return rounded(sqrt(matter.electrons * (4.0 * FINE_STRUCTURE / (PI * ATOMIC_MASS))) * sqrt(ye));
}

// The model of one cell, for the quantity that is given.
struct RoughCrystal {
    plasma_t: real,
    // The electrons' part is this times t², or for the entropy times t.
    of_electrons: real,
    // The ions' part is this times their energy, or their entropy.
    of_ions: real,
}

// What the given quantity has beyond its value at 0 K, and the derivative of that by ln t.
struct Heat {
    value: real,
    slope: real,
}

fn rough_crystal_of(matter: Matter) -> RoughCrystal {
    let sea = fermi_sea_of(matter.electrons);
    let each_electron = select(thermal_part(sea), sea.sommerfeld, GIVEN == GIVEN_ENTROPY);
    // The lattice's thermal pressure is half of its energy.
    let weight = select(select(ONE, real(1.5), GIVEN == GIVEN_ENTHALPY), real(0.5), GIVEN == GIVEN_PRESSURE);
    let softening = cubic(plasma_temperature(matter) / matter.coupling, ONE, SOFTENING_1, ZERO, SOFTENING_3);
    let plasma_t = rounded(plasma_temperature(matter) * inverse_cube_root(softening));
    return RoughCrystal(plasma_t, rounded(matter.electrons * each_electron), matter.ions * weight);
}

fn heat_at(model: RoughCrystal, t: real) -> Heat {
    let eta = max(model.plasma_t / t, 1e-8);
    let square = rounded(eta * eta);
    let of_electrons = model.of_electrons * t;
    if GIVEN == GIVEN_ENTROPY {
        let k = square / (square + VIBRATION_HALFWAY) * (4.0 * VIBRATION_DEBYE - VIBRATION_CLASSICAL) + VIBRATION_CLASSICAL;
        let states = rounded(k / (square * eta));
        let cv = rounded(states / (states + 1.0) * 3.0);
        return Heat(model.of_ions * ln_1p(states) + of_electrons, model.of_ions * cv + of_electrons);
    }
    let below = cubic(eta, ONE, VIBRATION_A, VIBRATION_B, 1.0 / VIBRATION_DEBYE);
    let exponent = rounded(cubic(eta, ONE, 2.0 * VIBRATION_A, 3.0 * VIBRATION_B, 4.0 / VIBRATION_DEBYE) / below);
    let of_ions = rounded(model.of_ions * 3.0 / below);
    return Heat((of_ions + of_electrons) * t, (of_ions * exponent + 2.0 * of_electrons) * t);
}

// The t at which the model has this heat, by Newton's method in the logarithms from the t of `start`.
fn t_with(model: RoughCrystal, heat: real, start: real) -> real {
    var log_t = rough_log2(start);
    for (var count = 0; count < 4; count++) {
        let now = heat_at(model, rounded(rough_exp2(log_t)));
        let value = max(now.value, SMALLEST_NORMAL);
        let step = (rough_log2(max(heat, SMALLEST_NORMAL)) - rough_log2(value)) * rounded(value / max(now.slope, SMALLEST_NORMAL));
        log_t = clamp_log_t(log_t + clamp(step, -12.0, 12.0));
    }
    return rough_exp2(log_t);
}
