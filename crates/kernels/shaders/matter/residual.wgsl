// The residual of a search: how far the plasma is from the quantity that was given, and what follows from that.
//
// Quantities are per volume, in units of the electron's rest energy, and t is kT/mc².
//
// Twin of crates/core/src/physics/matter/residual.rs.

// The quantity to match, from its `value` in cgs. It is held within a range that no state reaches, so nothing overflows.
fn target_of(matter: Matter, value: real) -> real {
    var per_volume = rounded(value * (1.0 / SPECIFIC_ENTROPY)) * matter.baryons;
    if GIVEN == GIVEN_PRESSURE {
        per_volume = value * (1.0 / PRESSURE);
    } else if GIVEN == GIVEN_ENERGY || GIVEN == GIVEN_ENTHALPY {
        per_volume = rounded(value * (1.0 / SPECIFIC_ENERGY)) * matter.baryons;
    }
    return clamp(per_volume, -1e20, 1e20);
}

// What Newton's method needs to know of one equation.
struct Residual {
    // The target less the plasma's own value.
    value: real,
    // The derivative of the plasma's value by the logarithm of the unknown.
    slope: real,
    // What rounding can do to the plasma's value.
    rounding_error: real,
}

// The plasma has this `value`, which is a sum of terms of about this size.
fn residual_from(sought: real, value: real, slope: real, size_of_terms: real) -> Residual {
    return Residual(sought - value, slope, max(size_of_terms, abs(value)) * (ROUNDING_UNITS * EPSILON));
}

// The residual of the given quantity, as a function of ln t at fixed density.
fn residual_of(plasma: Plasma, sought: real) -> Residual {
    let t = plasma.electrons.t;
    if GIVEN == GIVEN_PRESSURE {
        return residual_of_pressure(plasma, sought);
    } else if GIVEN == GIVEN_ENERGY {
        return residual_from(sought, plasma_energy(plasma), rounded(plasma_cv(plasma) * t), ideal_energy(plasma));
    } else if GIVEN == GIVEN_ENTHALPY {
        let slope = rounded((plasma_cv(plasma) + plasma_dp_dt(plasma)) * t);
        let size_of_terms = ideal_energy(plasma) + ideal_pressure(plasma);
        return residual_from(sought, rounded(plasma_energy(plasma) + plasma_pressure(plasma)), slope, size_of_terms);
    }
    let size_of_terms = abs(ideal_entropy(plasma)) + ION_ENTROPY_TERMS * plasma.ions + abs(plasma.per_ion.entropy * plasma.matter.ions);
    return residual_from(sought, plasma_entropy(plasma), plasma_cv(plasma), size_of_terms);
}

fn residual_of_pressure(plasma: Plasma, sought: real) -> Residual {
    let slope = rounded(plasma_dp_dt(plasma) * plasma.electrons.t);
    return residual_from(sought, plasma_pressure(plasma), slope, ideal_pressure(plasma));
}

// Whether the residual is within rounding, or a step of at most `tolerance` removes it.
fn is_converged(residual: Residual, tolerance: real) -> bool {
    return is_finite(residual.value) && abs(residual.value) <= max(residual.rounding_error, residual.slope * tolerance);
}

// By how much the inputs' own rounding makes a residual less certain than the arithmetic alone does.
fn coarseness() -> real {
    return max(INPUT_ROUNDING_UNITS * INPUT_EPSILON / ROUNDING_UNITS / EPSILON, ONE);
}

// Whether rounding leaves the root uncertain by more than about 0.1%.
fn is_ill_conditioned(residual: Residual) -> bool {
    return residual.slope * ILL_CONDITIONED_STEP < residual.rounding_error * coarseness();
}

// The most that the residual can be off. It covers the rounding of the given quantity, and that of loose GPUs.
fn error_bound(residual: Residual) -> real {
    return (4.0 * coarseness()) * residual.rounding_error;
}

// Newton's step in the logarithm of the unknown. It stays finite where the slope vanishes.
fn newton_step(residual: Residual) -> real {
    return rounded(rounded(residual.value) / max(residual.slope, abs(residual.value) * 1e-30 + SMALLEST_NORMAL));
}

// The last step, which is made to first order with no new evaluation. It is 0 unless the search has converged.
fn final_step(residual: Residual, has_converged: bool) -> real {
    let newton = newton_step(residual);
    return select(ZERO, newton, has_converged && abs(newton) < LONGEST_FINAL_STEP);
}

// An estimate of k in slope ∝ t^k, for the slope of the given quantity by ln t. It makes the search's steps third-order.
//
// The heat capacity of the ions has the exponent 0, that of radiation 3, and that of the electrons about cv/s.
fn model_exponent(plasma: Plasma) -> real {
    let cv = plasma.electrons.cv;
    let of_electrons = cv * rounded(cv / max(plasma.electrons.s, SMALLEST_NORMAL));
    let cv_of_pairs = max(cv - 2.0 * plasma.matter.electrons, ZERO);
    // Among pairs, ∂psi/∂ln rho is about the net electrons' share of all the particles.
    let net_share = min(plasma.electrons.dpsi_dlnrho, ONE);
    let pair_exponent = PAIR_EXPONENT_OVER_T / plasma.electrons.t + PAIR_EXPONENT;
    let of_pairs = rounded(cv_of_pairs * rounded(net_share * net_share)) * pair_exponent;
    // Radiation has cv = 12 P/t.
    let dcv_dlnt = of_electrons + of_pairs + 36.0 * plasma.radiation_over_t + plasma.per_ion.cv_slope * plasma.matter.ions;
    let of_cv = dcv_dlnt / plasma_cv(plasma);
    return select(of_cv + 1.0, of_cv, GIVEN == GIVEN_ENTROPY);
}

// Whether a state on the other side of Γ = 1 has the same given quantity. The Coulomb correction makes that quantity step
// down there as the temperature rises. `slope` is the quantity's derivative by −ln Γ.
fn has_root_across_unit_coupling(matter: Matter, t: real, slope: real) -> bool {
    var jump = ENTROPY_JUMP;
    if GIVEN == GIVEN_PRESSURE {
        jump = t * (ENERGY_JUMP / 3.0);
    } else if GIVEN == GIVEN_ENERGY {
        jump = t * ENERGY_JUMP;
    } else if GIVEN == GIVEN_ENTHALPY {
        jump = t * (ENERGY_JUMP * 4.0 / 3.0);
    }
    return rounded(abs(matter.coupling / t - 1.0)) * slope < rounded(jump * SLOPE_RATIO_AT_UNIT_COUPLING) * matter.ions;
}
