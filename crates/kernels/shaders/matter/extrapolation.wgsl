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
    // Shader only: the C++ header reads it.
    dlnrho_dlnt: real,
}

// Shader only: Rust does this lane by lane, in `replace_in`.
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

// By how much ln f changes from an evaluation at the degeneracy `evaluated` to the same density at `t`, to first order.
// `last` are the electrons of that evaluation. Shader only: see `continued`.
fn ln_f_change_to(evaluated: Degeneracy, last: Electrons, t: real) -> real {
    let log_step = 2.0 * rounded(t - last.t) / (t + last.t);
    // With no net electrons, mu stays 0.
    let dpsi_dlnt = -last.psi - select(last.ds_drho, ZERO, last.dpsi_dlnrho <= 0.0);
    // By eq. 15, ∂psi/∂ln f is r.
    return rounded((rounded(last.psi - evaluated.psi) + dpsi_dlnt * log_step) / evaluated.r);
}

// Whether `continued` is likely to be as good as the fitted inverse. Shader only.
fn can_continue(evaluated: Degeneracy, last: Electrons, t: real) -> bool {
    let is_short = abs(t - last.t) < last.t * sqrt(LONGEST_CONTINUATION_SQUARED * SEARCH_TOLERANCE);
    return is_short && abs(ln_f_change_to(evaluated, last, t)) < LARGEST_LN_F_CHANGE;
}

// The electrons' degeneracy at `t`, from that of their last evaluation. It spares the fitted inverse and `with_pairs`,
// which are half of a hot evaluation. ln f is linear in ln t in all four limits of the gas, so little is left for the move.
// Shader only: the lanes of a bundle would seldom all be so close.
fn continued(evaluated: Degeneracy, last: Electrons, t: real) -> Degeneracy {
    let growth = cubic(ln_f_change_to(evaluated, last, t), ONE, ONE, 0.5, 1.0 / 6.0);
    return degeneracy_of_f(times(evaluated.f, rounded(growth)));
}

// Whether an evaluation that was `continued` had a density as close as the fitted inverse's. Shader only.
fn is_close_enough(solution: Solution) -> bool {
    return abs(solution.relative_change) < LARGEST_CONTINUED_MISS * SEARCH_TOLERANCE;
}
