// The electrons at a temperature close to that of their last evaluation, with no new one.
//
// In hot matter, a search from a guess 1% off misses its root by some millionths at its second evaluation. That is too
// far for the last step, which knows the third derivatives only from a model. But the two evaluations give them by
// their secant, and so the third evaluation is spared. t is kT/mc², and psi is (μ − mc²)/kT.
//
// Twin of crates/core/src/physics/matter/extrapolation.rs.

// What is kept of the evaluation before the last: its t, and the second derivatives of `Electrons`.
struct Earlier {
    t: real,
    cv: real,
    dp_dt: real,
    dpsi_dlnrho: real,
    ds_drho: real,
    // Shader only: for `detail_from`.
    dlnrho_dlnt: real,
}

fn earlier_of(last: Electrons) -> Earlier {
    return Earlier(last.t, last.cv, last.dp_dt, last.dpsi_dlnrho, last.ds_drho, last.dlnrho_dlnt);
}

// Whether an extrapolation from `last_t` to `t` is as accurate as a search's last step of `tolerance`.
//
// The secant and the step beyond it are measured in ln t. A step that is shorter than the square of the secant does not
// magnify the rounding of the two evaluations.
fn is_within_reach(earlier: Earlier, last_t: real, t: real, tolerance: real) -> bool {
    let over_t = 1.0 / last_t;
    let secant = rounded(abs(last_t - earlier.t) * over_t);
    let step = rounded(abs(t - last_t) * over_t);
    let steepness = max(STEEP_PAIRS_T * over_t, ONE);
    let error = (secant * steepness) * (step * steepness) * SECANT_ERROR;
    let longest_step = min(secant * secant, LONGEST_EXTRAPOLATION * tolerance);
    return secant < LONGEST_SECANT && step < longest_step && error < tolerance;
}

// The electrons at `t`. Their second derivatives follow the secant through `earlier` and `last`, and their first
// derivatives are the integrals of those.
fn extrapolated(earlier: Earlier, last: Electrons, t: real) -> Electrons {
    let t_change = rounded(t - last.t);
    let secants = rounded(t_change / (last.t - earlier.t));
    let cv_change = (last.cv - earlier.cv) * secants;
    let dp_dt_change = (last.dp_dt - earlier.dp_dt) * secants;
    let ds_drho_change = (last.ds_drho - earlier.ds_drho) * secants;

    // The integrals take each second derivative midway. With no net electrons, mu stays 0.
    let u_change = rounded((last.cv + 0.5 * cv_change) * t_change);
    let p_change = rounded((last.dp_dt + 0.5 * dp_dt_change) * t_change);
    let ds_drho = select(last.ds_drho + 0.5 * ds_drho_change, ZERO, last.dpsi_dlnrho <= 0.0);
    let dp_dt_growth = rounded(dp_dt_change / max(last.dp_dt, SMALLEST_NORMAL));
    let scaled_p_change = last.scaled_dp_dt * (1.0 + 0.5 * dp_dt_growth) * t_change;
    var electrons = last;
    electrons.t = t;
    electrons.psi -= (last.psi + ds_drho) * (t_change / t);
    electrons.p += p_change;
    electrons.u += u_change;
    electrons.s += u_change / (last.t + 0.5 * t_change);
    electrons.cv += cv_change;
    electrons.dp_dt += dp_dt_change;
    electrons.dpsi_dlnrho += (last.dpsi_dlnrho - earlier.dpsi_dlnrho) * secants;
    electrons.ds_drho += ds_drho_change;
    electrons.dlnrho_dlnt += (last.dlnrho_dlnt - earlier.dlnrho_dlnt) * secants;
    electrons.scaled_pressure.mantissa += scaled_p_change;
    electrons.distance_moved = abs(t_change / t);
    return electrons;
}
