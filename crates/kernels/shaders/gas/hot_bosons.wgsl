// The net density of boson pairs at t = kT/mc² ≥ 1, with its derivatives and its inverse, from a series in 1/t.
//
// Twin of crates/core/src/physics/gas/hot_bosons.rs.

// The net density of boson pairs at t ≥ 1 is mu t² (regular − π √(1 − mu²)/t), by Haber & Weldon's expansion.
struct HotBosons {
    regular: real,
    // ∂regular/∂mu².
    by_mu_squared: real,
    // ∂(t² regular)/∂ln t, over t².
    by_t: real,
}

fn hot_bosons_of(mu_squared: real, t: real) -> HotBosons {
    let over_t2 = 1.0 / (t * t);
    let ratio = over_t2 * (0.25 / (PI * PI));
    let sums = uncentred_jet(HOT_BOSON_SERIES, ratio, mu_squared);
    let leading = 2.0 * PI * PI / 3.0;
    return HotBosons(sums.value * over_t2 + leading, sums.y * over_t2, 2.0 * (leading - ratio * sums.x * over_t2));
}

// Replaces the net density and its derivatives by the series', where t ≥ 1.
fn refine_hot_bosons(gas: ptr<function, Gas>, at: Potential) {
    let mu = at.mu_over_t * at.t * MASS;
    let c = sqrt(abs(at.psi * at.t) * (mu + 1.0));
    let series = hot_bosons_of(mu * mu, at.t);
    let common_factor = scale(at.t * at.t, -gas.exponent);
    let pi_over_t = PI / at.t;
    let by_mu = 2.0 * mu * mu * series.by_mu_squared + series.regular;
    gas.net = common_factor * mu * (series.regular - c * pi_over_t);
    gas.drho_dt = common_factor * mu * (series.by_t - c * pi_over_t);
    gas.dpsi_drho = c / max(common_factor * at.t * (c * by_mu + pi_over_t * (mu * mu - c * c)), SMALLEST_NORMAL);
    gas.cv = gas.ds_dt - gas.drho_dt * gas.drho_dt * gas.dpsi_drho;
    gas.dp_dt = gas.s - gas.net * rounded(gas.drho_dt * gas.dpsi_drho);
}

// psi of a pair gas at t ≥ 1. With c = √(1 − mu²), each step solves 1 − c² = (net/slope(c))², linearised on the right.
fn psi_of_hot_pairs(rho: Scaled, t: real) -> real {
    let net = min(scale(rho.mantissa / (t * t), rho.exponent), 100.0);
    var c = ZERO;
    for (var count = 0; count < BOSON_PAIR_STEPS; count++) {
        let series = hot_bosons_of(1.0 - c * c, t);
        let over_slope = 1.0 / (series.regular - c * PI / t);
        let square = net * net * over_slope * over_slope;
        let linear_term = square * over_slope * (2.0 * c * series.by_mu_squared + PI / t);
        let constant_term = max(1.0 - square + 2.0 * linear_term * c, ZERO);
        c = min(constant_term / max(linear_term + sqrt(linear_term * linear_term + constant_term), SMALLEST_NORMAL), ONE);
    }
    let mu = net / (hot_bosons_of(1.0 - c * c, t).regular - c * PI / t);
    return -c * c / ((mu + 1.0) * t);
}
