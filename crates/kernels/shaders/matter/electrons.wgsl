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
    // ∂ln rho/∂ln t at fixed mu. Shader only: the C++ header reads it.
    dlnrho_dlnt: real,
    // The pressure with its exponent apart, for when it is too small to count in the sums.
    scaled_pressure: Scaled,
    // Over the same power of two: its derivative by t, and the net density.
    scaled_dp_dt: real,
    scaled_rho: real,
    // How far linear moves have taken them from their evaluation, in ln t and ln density together.
    // Shader only: the C++ header reads it.
    distance_moved: real,
}

fn electrons_of(solution: Solution) -> Electrons {
    let gas = solution.gas;
    let size = flushed_pow2(gas.exponent);
    let psi = select(solution.at.psi, -1.0 / solution.at.t, solution.given_rho <= 0.0);
    let dlnrho_dlnt = rounded(gas.drho_dt / select(gas.net, SMALLEST_NORMAL, abs(gas.net) < SMALLEST_NORMAL));
    return Electrons(
        solution.at.t, psi, gas.p * size, gas.u * size, gas.s * size, rounded(gas.cv * size), gas.dp_dt * size,
        rounded(solution.given_rho * gas.dpsi_drho), gas.drho_dt * gas.dpsi_drho, dlnrho_dlnt,
        Scaled(gas.p, gas.exponent), gas.dp_dt, solution.given_rho, ZERO,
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

// What one more net electron adds at fixed t.
struct PerElectron {
    energy: real,
    entropy: real,
}

// Among many pairs the usual identities cancel, and the entropy comes from the part of the gas that is odd in mu.
fn per_electron_of(electrons: Electrons, solution: Solution) -> PerElectron {
    let gas = solution.gas;
    if electrons.dpsi_dlnrho < 0.5 || electrons.t > 0.25 {
        let entropy = select(electrons.dpsi_dlnrho * electrons.dlnrho_dlnt, ZERO, electrons.dpsi_dlnrho <= 0.0);
        return PerElectron(rounded(electrons.t * (electrons.psi + entropy)), rounded(entropy));
    }
    let per_net_electron = rounded(1.0 / solution.given_rho);
    return PerElectron(rounded((gas.u + gas.p - electrons.t * gas.dp_dt) * per_net_electron), rounded((gas.s - gas.dp_dt) * per_net_electron));
}
