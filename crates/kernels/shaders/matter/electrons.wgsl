// The electrons and positrons of stellar matter, and how they change under a small step in temperature or density.
//
// Units are the electron's: t is kT/mc², and psi is (μ − mc²)/kT.
//
// Twin of crates/core/src/physics/matter/electrons.rs.

// The electrons and positrons together. p, u and s are their pressure, energy and entropy per volume.
struct Electrons {
    t: real,
    psi: real,
    p: real,
    u: real,
    s: real,
    // The heat capacity and ∂p/∂t, at fixed density.
    cv: real,
    dp_dt: real,
    // ∂psi/∂ln rho at fixed t, and −∂mu/∂t at fixed rho.
    dpsi_dlnrho: real,
    ds_drho: real,
    // Shader only: for `detail_from`, as in Summary.
    dlnrho_dlnt: real,
    // The pressure with its exponent apart, for when it is too small to count in the sums.
    scaled_pressure: Scaled,
    // Over the same power of two: its derivative by t, and the net density.
    scaled_dp_dt: real,
    scaled_rho: real,
    // How far linear moves have taken them from their evaluation, in ln t and ln density together.
    // Shader only: `has_detail` reads it.
    distance_moved: real,
}

// What an evaluation gives of the electrons. The densities are over 2^exponent.
struct Summary {
    psi: real,
    exponent: real,
    density: real,
    p: real,
    u: real,
    s: real,
    cv: real,
    dp_dt: real,
    dpsi_dlnrho: real,
    ds_drho: real,
    // ∂ln rho/∂ln t at fixed mu. Shader only: for `detail_from`.
    dlnrho_dlnt: real,
    // Whether the solution failed.
    failure: bool,
}

fn summary_of(solution: Solution) -> Summary {
    let gas = solution.gas;
    let density = solution.moved.given_rho;
    let dlnrho_dlnt = rounded(gas.drho_dt / select(gas.net, SMALLEST_NORMAL, abs(gas.net) < SMALLEST_NORMAL));
    return Summary(
        solution.at.psi, gas.exponent, density, gas.p, gas.u, gas.s, gas.cv, gas.dp_dt,
        rounded(density * gas.dpsi_drho), gas.drho_dt * gas.dpsi_drho, dlnrho_dlnt, solution.moved.failed,
    );
}

fn summary_of_hot(density: real, hot: HotPairs) -> Summary {
    let dpsi_dlnrho = rounded(density * hot.dpsi_drho);
    let dlnrho_dlnt = rounded(hot.ds_drho / max(dpsi_dlnrho, SMALLEST_NORMAL));
    return Summary(hot.psi, ZERO, density, hot.p, hot.u, hot.s, hot.cv, hot.dp_dt, dpsi_dlnrho, hot.ds_drho, dlnrho_dlnt, false);
}

// That of the two species, with a `share` of that of the `hot` pairs.
fn summary_faded(species: Summary, hot: Summary, share: real) -> Summary {
    let size = flushed_pow2(species.exponent);
    return Summary(
        faded(species.psi, hot.psi, share),
        hot.exponent,
        hot.density,
        faded(species.p * size, hot.p, share),
        faded(species.u * size, hot.u, share),
        faded(species.s * size, hot.s, share),
        faded(species.cv * size, hot.cv, share),
        faded(species.dp_dt * size, hot.dp_dt, share),
        faded(species.dpsi_dlnrho, hot.dpsi_dlnrho, share),
        faded(species.ds_drho, hot.ds_drho, share),
        faded(species.dlnrho_dlnt, hot.dlnrho_dlnt, share),
        species.failure,
    );
}

fn electrons_at(t: real, summary: Summary) -> Electrons {
    let size = flushed_pow2(summary.exponent);
    let psi = select(summary.psi, -1.0 / t, summary.density <= 0.0);
    return Electrons(
        t, psi, summary.p * size, summary.u * size, summary.s * size, rounded(summary.cv * size), summary.dp_dt * size,
        summary.dpsi_dlnrho, summary.ds_drho, summary.dlnrho_dlnt,
        Scaled(summary.p, summary.exponent), summary.dp_dt, summary.density, ZERO,
    );
}

// After a small step in ln t at fixed density, to first order. Second derivatives move by a model: in a degenerate
// gas, where the step can be a percent, t ∂psi/∂ln rho stays. Where pairs set in, it falls as exp(1/t).
fn electrons_heated(start: Electrons, log_step: real) -> Electrons {
    var electrons = start;
    let t_change = start.t * log_step;
    electrons.t += t_change;
    electrons.distance_moved += abs(log_step);
    // With no net electrons, mu stays 0.
    electrons.psi -= (start.psi + select(start.ds_drho, ZERO, start.dpsi_dlnrho <= 0.0)) * log_step;
    electrons.p += start.dp_dt * t_change;
    electrons.u += start.cv * t_change;
    electrons.s += start.cv * log_step;
    electrons.scaled_pressure.mantissa += start.scaled_dp_dt * t_change;
    let degeneracy = max(start.dpsi_dlnrho, ONE);
    let net_share = min(start.dpsi_dlnrho, ONE);
    let cv_growth = rounded((1.0 - 1.0 / (degeneracy * degeneracy)) * log_step + 1.0);
    let steepening_by_pairs = (1.0 - net_share * net_share) / max(start.t, 0.01);
    electrons.cv = rounded(start.cv * cv_growth);
    electrons.dp_dt = rounded(start.dp_dt * cv_growth);
    electrons.dpsi_dlnrho = rounded(start.dpsi_dlnrho / (steepening_by_pairs * log_step + cv_growth));
    return electrons;
}

// After a small step in ln density at fixed t, to first order. `rho` is the net density.
fn electrons_compressed(start: Electrons, rho: real, log_step: real) -> Electrons {
    var electrons = start;
    let mu_change = rounded(start.dpsi_dlnrho * start.t * log_step);
    electrons.distance_moved += abs(log_step);
    electrons.psi += start.dpsi_dlnrho * log_step;
    electrons.p += rho * mu_change;
    electrons.u += (start.u + start.p - start.t * start.dp_dt) * log_step;
    electrons.s += (start.s - start.dp_dt) * log_step;
    electrons.scaled_pressure.mantissa += start.scaled_rho * mu_change;
    return electrons;
}
