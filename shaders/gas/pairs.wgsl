// Particles and antiparticles together (§5). Twin of src/physics/gas/pairs.rs.
//
// Everything here has mu ≥ 0: the "major" species is the more numerous one.

// A point at which to evaluate a gas.
struct Potential {
    psi: real,
    // mu/t, at least NU_FLOOR. It holds the digits that psi = nu − 1/t loses in a hot, thin plasma.
    nu: real,
    t: real,
    // Whether antiparticles count.
    paired: bool,
}

fn potential(psi: real, nu: real, t: real) -> Potential {
    // By how many e-folds the antiparticles are rarer, at least.
    let gap = 2.0 * nu - max(psi, ZERO);
    return Potential(psi, max(nu, NU_FLOOR), t, PAIRS && gap < PAIR_GAP);
}

fn potential_of_psi(psi: real, t: real, paired: bool) -> Potential {
    var at = potential(psi, psi + MASS / t, t);
    at.paired &= paired;
    return at;
}

// Whether antiparticles may count at this net density, judged from exponents alone.
fn paired_at_density(rho: Scaled, t: real) -> bool {
    // A lower bound on ln(rho/thermal density), and so on psi.
    let filling = (rho.exponent - (split(t).exponent + split(t + MASS).exponent) * 1.5 - 5.0) * LN_2;
    let gap = 2.0 * MASS / t + 2.0 * min(filling, ZERO);
    return PAIRS && gap < PAIR_GAP && (BOSE || filling <= 10.0);
}

// A whole gas. The densities share one binary exponent.
struct Gas {
    exponent: real,
    major: real,
    minor: Scaled,
    net: real,
    p: real,
    u: real,
    s: real,
    // f or h of the two species.
    major_variable: Scaled,
    minor_variable: Scaled,
    // 1/(t ∂net/∂mu), whose exponent is the opposite of the others'.
    stiffness: real,
    // t ∂net/∂t and t ∂s/∂t at fixed mu.
    drho_dt: real,
    ds_dt: real,
    cv: real,
    // ∂p/∂t at fixed net density.
    dp_dt: real,
}

fn gas_at(at: Potential) -> Gas {
    let major = state_at(at.psi, at.t);
    let rho = major.rho;
    let own = major.response;
    var gas = Gas(
        major.exponent, rho, Scaled(ZERO, major.exponent), rho, major.p, major.u, major.s, major.variable, major.variable,
        own.stiffness / rho, rho * own.expansion, rho * (own.expansion * own.stiffness * own.expansion + own.cv),
        rho * own.cv, rho * own.dp_dt,
    );
    if PAIRS && (at.paired || WANTS_MINOR) {
        let minor = state_at(-at.psi - 2.0 * MASS / at.t, at.t);
        gas.minor = Scaled(minor.rho, minor.exponent);
        gas.minor_variable = minor.variable;
        if at.paired {
            add_antiparticles(&gas, at, own, minor);
            if BOSE && at.t >= MASS {
                refine_hot_bosons(&gas, at);
            }
        }
    }
    return gas;
}

fn add_antiparticles(gas: ptr<function, Gas>, at: Potential, a: Response, minor: State) {
    let weight = scale(ONE, minor.exponent - gas.exponent);
    let plus = gas.major;
    let minus = weight * minor.rho;
    let b = minor.response;
    gas.net = net_density(at, plus, minus, vec2(a.stiffness, b.stiffness));
    var spread = a.expansion - b.expansion;
    if WANTS_DRHO_DT && at.nu < PROBE {
        let above = state_at(PROBE - MASS / at.t, at.t).response;
        let below = state_at(-PROBE - MASS / at.t, at.t).response;
        spread = (above.expansion - below.expansion) * at.nu * (1.0 / PROBE);
    }
    // Each species' −∂mu/∂t at fixed density; the pairs that heat makes follow from their sum.
    let drift_b = b.expansion * b.stiffness;
    let drift = a.expansion * a.stiffness + drift_b;
    let both = 1.0 / max(plus * b.stiffness + minus * a.stiffness, SMALLEST_NORMAL);
    let made = plus * both * minus * drift;

    gas.p += weight * minor.p;
    gas.u += 2.0 * MASS * minus + weight * minor.u;
    gas.s += weight * minor.s;
    gas.stiffness = a.stiffness * b.stiffness * both;
    gas.drho_dt = gas.net * a.expansion + minus * spread;
    gas.ds_dt += minus * (drift_b * b.expansion + b.cv);
    gas.cv += minus * b.cv + made * drift;
    gas.dp_dt += minus * b.dp_dt + made * (a.stiffness + b.stiffness);
}

// The difference of two densities that may agree to every digit.
//
// Where they are close, ln(plus/minus) is the integral of 1/stiffness over psi: the trapezoid rule, with an estimate of
// the curvature from the polylogarithm's series. That fades into the subtraction as its own error nears rounding.
fn net_density(at: Potential, plus: real, minus: real, stiffness: vec2<real>) -> real {
    let nu = min(at.nu, 10.0);
    let held = max(stiffness, vec2<real>(0.1));
    let mean = 0.5 * (held.x + held.y) / (held.x * held.y);
    let bend = (mean - 1.0) * ((mean - 1.0) * select(real(7.0), real(13.0), BOSE) + 1.0);
    let size = abs(mean - 1.0) + EPSILON;
    let error = nu * nu * nu * size * (nu * nu + size) * (0.15 / QUADRATURE_ERROR);
    let integrated = plus * complement(exponential(min(nu * nu * (1.0 / 3.0) * bend - mean, ZERO) * 2.0 * nu));
    let share = select(ZERO, clamp(2.0 - error, ZERO, ONE), nu < 4.0);
    return select(integrated, share * integrated + (1.0 - share) * (plus - minus), share < 1.0);
}

// The net density of boson pairs at t ≥ 1 is mu t² (regular − π √(1 − mu²)/t), by Haber & Weldon's expansion.
struct HotBosons {
    regular: real,
    // ∂regular/∂mu².
    by_square: real,
    // ∂(t² regular)/∂ln t, over t².
    by_t: real,
}

fn hot_bosons(mu_squared: real, t: real) -> HotBosons {
    let over_t2 = 1.0 / (t * t);
    let ratio = over_t2 * (0.25 / (PI * PI));
    var sum = vec3(ZERO);
    for (var m = 0; m < HOT_BOSON_SERIES.rows; m++) {
        let term = row_of(HOT_BOSON_SERIES, m, mu_squared);
        sum = sum * ratio + vec3(term.xy, term.x * real(-2 * (HOT_BOSON_SERIES.rows - 1 - m)));
    }
    let leading = 2.0 * PI * PI / 3.0;
    return HotBosons(sum.x * over_t2 + leading, sum.y * over_t2, sum.z * over_t2 + 2.0 * leading);
}

fn refine_hot_bosons(gas: ptr<function, Gas>, at: Potential) {
    let mu = at.nu * at.t * MASS;
    let c = sqrt(abs(at.psi * at.t) * (mu + 1.0));
    let series = hot_bosons(mu * mu, at.t);
    let size = scale(at.t * at.t, -gas.exponent);
    let pi_over_t = PI / at.t;
    let by_mu = 2.0 * mu * mu * series.by_square + series.regular;
    gas.net = size * mu * (series.regular - c * pi_over_t);
    gas.drho_dt = size * mu * (series.by_t - c * pi_over_t);
    gas.stiffness = c / max(size * at.t * (c * by_mu + pi_over_t * (mu * mu - c * c)), SMALLEST_NORMAL);
    gas.cv = gas.ds_dt - gas.drho_dt * gas.drho_dt * gas.stiffness;
}
