// How far a plasma is from the quantity that was given. Twin of crates/core/src/physics/matter/miss.rs.

// The given quantity per volume, in the electron's units.
fn target_of(matter: Matter, value: real) -> real {
    var per_volume = rounded(value * (1.0 / SPECIFIC_ENTROPY)) * matter.baryons;
    if GIVEN == GIVEN_PRESSURE {
        per_volume = value * (1.0 / PRESSURE);
    } else if GIVEN == GIVEN_ENERGY || GIVEN == GIVEN_ENTHALPY {
        per_volume = rounded(value * (1.0 / SPECIFIC_ENERGY)) * matter.baryons;
    }
    return clamp(per_volume, -1e20, 1e20);
}

// How far the plasma is from the target.
struct Miss {
    // The target less the given quantity.
    gap: real,
    // The quantity's derivative by the logarithm of what is sought.
    slope: real,
    // What rounding can do to the quantity.
    noise: real,
}

fn miss_of(plasma: Plasma, sought: real) -> Miss {
    let t = plasma.electrons.t;
    let rounding = 8.0 * EPSILON;
    if GIVEN == GIVEN_PRESSURE {
        return Miss(sought - pressure_of(plasma), rounded(dp_dt_of(plasma) * t), ideal_pressure(plasma) * rounding);
    } else if GIVEN == GIVEN_ENERGY {
        return Miss(sought - energy_of(plasma), rounded(cv_of(plasma) * t), ideal_energy(plasma) * rounding);
    } else if GIVEN == GIVEN_ENTHALPY {
        let slope = rounded((cv_of(plasma) + dp_dt_of(plasma)) * t);
        let size = ideal_energy(plasma) + ideal_pressure(plasma);
        return Miss(sought - rounded(energy_of(plasma) + pressure_of(plasma)), slope, size * rounding);
    }
    let size = abs(ideal_entropy(plasma)) + 30.0 * plasma.ions - plasma.coulomb.entropy;
    return Miss(sought - entropy_of(plasma), cv_of(plasma), size * rounding);
}

// Whether the gap is rounding, or a step of at most `tolerance` closes it.
fn is_closed_within(miss: Miss, tolerance: real) -> bool {
    return is_finite(miss.gap) && abs(miss.gap) <= max(miss.noise, miss.slope * tolerance);
}

// The same for a step in ln t. Its tolerance is never below the rounding of t.
fn is_closed(miss: Miss) -> bool {
    let without_radiation = max(SEARCH_TOLERANCE * NO_RADIATION_TOLERANCE, 2.5 * EPSILON);
    return is_closed_within(miss, select(without_radiation, SEARCH_TOLERANCE, HAS_RADIATION));
}

// Whether rounding leaves the solution uncertain by more than about 0.1%.
fn is_vague(miss: Miss) -> bool {
    return miss.slope * 2e-3 < miss.noise;
}

// The most that the gap can be off. It covers the rounding of the given quantity, and that of loose GPUs.
fn doubt_of(miss: Miss) -> real {
    return 4.0 * miss.noise;
}

// Newton's step.
fn ratio_of(miss: Miss) -> real {
    return rounded(rounded(miss.gap) / max(miss.slope, abs(miss.gap) * 1e-30 + SMALLEST_NORMAL));
}

// The last step, if the solution was `found`. A larger one is all rounding, in a cell whose solution is undetermined.
fn last_step(miss: Miss, found: bool) -> real {
    let ratio = ratio_of(miss);
    return select(ZERO, ratio, found && abs(ratio) < 0.01);
}

// The power of t by which the given quantity's slope grows, by a model: 0 for the ions' heat capacity, 3 for radiation's,
// and cv/s for the electrons'. Where pairs set in, a fitted term takes the worst error from 1.8 to 0.3.
fn model_power(plasma: Plasma) -> real {
    let cv = plasma.electrons.cv;
    let electrons = cv * rounded(cv / max(plasma.electrons.s, SMALLEST_NORMAL));
    // Among pairs, the stiffness is about the net electrons' share of all the particles.
    let of_pairs = max(cv - 2.0 * plasma.matter.electrons, ZERO);
    let share = min(plasma.electrons.stiffness, ONE);
    let onset = rounded(of_pairs * rounded(share * share)) * (1.45 / plasma.electrons.t + 1.95);
    let growth = (electrons + onset + 36.0 * plasma.light + plasma.coulomb.cv_slope) / cv_of(plasma);
    return select(growth + 1.0, growth, GIVEN == GIVEN_ENTROPY);
}

// Whether a state on the other side of Γ = 1 has the same given quantity, which falls there as the temperature rises.
// `slope` is the quantity's derivative by −ln Γ.
fn has_twin_across_unit_coupling(matter: Matter, t: real, slope: real) -> bool {
    var jump = ENTROPY_JUMP;
    if GIVEN == GIVEN_PRESSURE {
        jump = t * (ENERGY_JUMP / 3.0);
    } else if GIVEN == GIVEN_ENERGY {
        jump = t * ENERGY_JUMP;
    } else if GIVEN == GIVEN_ENTHALPY {
        jump = t * (ENERGY_JUMP * 4.0 / 3.0);
    }
    // The slope differs a little between the two sides.
    return rounded(abs(matter.coupling / t - 1.0)) * slope < rounded(jump * 1.03) * matter.ions;
}
