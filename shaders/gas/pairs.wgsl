// Particles and antiparticles together (§5). Twin of crates/core/src/physics/gas/pairs.rs.
//
// Everything here has mu ≥ 0: the "major" species is the more numerous one.

fn gas_at(at: Potential) -> Gas {
    return gas_with(at, state_at(at.psi, at.t));
}

// The whole gas, given the state of its major species.
fn gas_with(at: Potential, major: State) -> Gas {
    var gas = single(major);
    if PAIRS && at.paired {
        add_antiparticles(&gas, at, major.response, minor_state_at(mirrored(at), at.t));
        if BOSE && at.t >= MASS {
            refine_hot_bosons(&gas, at);
        }
    }
    if MENDS_CONDENSATION && WANTS_STIFFNESS {
        mend_near_condensation(&gas, major, at);
    }
    return gas;
}

// The density of the minor species, even where it does not count.
fn minor_density(at: Potential) -> Scaled {
    let state = state_at(mirrored(at), at.t);
    return Scaled(state.rho, state.exponent);
}

fn add_antiparticles(gas: ptr<function, Gas>, at: Potential, a: Response, minor: State) {
    let weight = flushed_pow2(minor.exponent - gas.exponent);
    let plus = gas.major;
    let minus = weight * minor.rho;
    let b = minor.response;
    gas.net = select(plus - minus, net_density(at, plus, minus, vec2(a.stiffness, b.stiffness)), WANTS_NET);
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
