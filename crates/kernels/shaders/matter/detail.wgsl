// What some fields read of the electrons beyond that which a plasma keeps, such as the parts that are odd in mu.
//
// Units are the electron's: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//
// Twin of crates/core/src/physics/matter/detail.rs.

// What one more net electron adds at fixed t.
struct PerElectron {
    energy: real,
    entropy: real,
}

// Among many pairs the usual identities cancel, and the entropy comes from the part of the gas that is odd in mu.
fn per_electron_of(summary: Summary, t: real) -> PerElectron {
    if summary.dpsi_dlnrho < 0.5 || t > 0.25 {
        let psi = select(summary.psi, -1.0 / t, summary.density <= 0.0);
        let entropy = select(summary.dpsi_dlnrho * summary.dlnrho_dlnt, ZERO, summary.dpsi_dlnrho <= 0.0);
        return PerElectron(rounded(t * (psi + entropy)), rounded(entropy));
    }
    let per_net_electron = rounded(1.0 / summary.density);
    let energy = (summary.u + summary.p - t * summary.dp_dt) * per_net_electron;
    return PerElectron(rounded(energy), rounded((summary.s - summary.dp_dt) * per_net_electron));
}

// The energy and the entropy per volume are over 2^exponent, since they may be too small to count in the plasma's sums.
struct Detail {
    exponent: real,
    u: real,
    s: real,
    // ∂psi/∂rho at fixed t, whose exponent is the opposite.
    dpsi_drho: real,
    mu: real,
    per_electron: PerElectron,
}

// From the solution at the net density `rho`. Among pairs, that must have WANTS_DRHO_DT.
fn detail_of(rho: Scaled, solution: Solution) -> Detail {
    let at = solution.at;
    let gas = solution.gas;
    var mu = at.psi * at.t + 1.0;
    if is_linear(at) || rho.mantissa <= 0.0 {
        mu = abs(over(scaled_product(odd_factor(rho, solution), Scaled(at.mu_over_t * at.t, ZERO)), ZERO));
    }
    return Detail(gas.exponent, gas.u, gas.s, gas.dpsi_drho, mu, per_electron_of(summary_of(solution), at.t));
}

fn detail_of_hot(t: real, hot: HotPairs) -> Detail {
    return Detail(ZERO, hot.u, hot.s, hot.dpsi_drho, hot.mu, PerElectron(rounded(t * (hot.psi + hot.ds_drho)), hot.ds_drho));
}

// That of the two species, with a `share` of that of the `hot` pairs.
fn detail_faded(species: Detail, hot: Detail, share: real) -> Detail {
    let size = flushed_pow2(species.exponent);
    let energy = faded(species.per_electron.energy, hot.per_electron.energy, share);
    let entropy = faded(species.per_electron.entropy, hot.per_electron.entropy, share);
    return Detail(
        hot.exponent,
        faded(species.u * size, hot.u, share),
        faded(species.s * size, hot.s, share),
        faded(species.dpsi_drho / size, hot.dpsi_drho, share),
        faded(species.mu, hot.mu, share),
        PerElectron(energy, entropy),
    );
}

// Whether `detail_from` is within the bounds of `fermibose validate`, for electrons of this net density. In f32 it seldom is.
// Shader only: the lanes of a bundle would have to wait for each other.
fn has_detail(electrons: Electrons, density: real) -> bool {
    let t = electrons.t;
    let mu = electrons.psi * t + 1.0;
    // Positrons are about exp(−2 mu/t) of the electrons. Where the two nearly cancel, the net density has lost digits.
    let has_net_density = density > 1e-30 && mu > 0.01 * t;
    // A linear move leaves the square of its length. Where pairs set in it leaves more, since they go as exp(−2/t).
    let is_at_onset = t < 0.25 && mu < 4.0 * t;
    // A move leaves an error in mu/t too, which must be small beside mu/t itself.
    let has_mu = mu > 1e5 * electrons.distance_moved * t;
    return DOUBLE && has_net_density && has_mu && electrons.distance_moved < select(1e-6 * ONE, 2e-9 * ONE, is_at_onset);
}

// The detail with no further evaluation. Shader only: see `has_detail`.
fn detail_from(electrons: Electrons, density: real) -> Detail {
    let summary = Summary(
        electrons.psi, ZERO, density, electrons.p, electrons.u, electrons.s, electrons.cv, electrons.dp_dt,
        electrons.dpsi_dlnrho, electrons.ds_drho, electrons.dlnrho_dlnt, false,
    );
    let mu = electrons.psi * electrons.t + 1.0;
    return Detail(ZERO, electrons.u, electrons.s, electrons.dpsi_dlnrho / density, mu, per_electron_of(summary, electrons.t));
}
