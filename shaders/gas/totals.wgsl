// The sums over particles and antiparticles. Twin of crates/core/src/physics/gas/totals.rs.

// A whole gas. The densities share one binary exponent.
struct Gas {
    exponent: real,
    major: real,
    net: real,
    p: real,
    u: real,
    s: real,
    // 1/(t ∂net/∂mu), whose exponent is the opposite of the others'.
    stiffness: real,
    // t ∂net/∂t and t ∂s/∂t at fixed mu.
    drho_dt: real,
    ds_dt: real,
    cv: real,
    // ∂p/∂t at fixed net density.
    dp_dt: real,
}

// Of one species.
fn single(state: State) -> Gas {
    let rho = state.rho;
    let own = state.response;
    return Gas(
        state.exponent, rho, rho, state.p, state.u, state.s,
        rounded(own.stiffness / rho), rounded(rho * own.expansion),
        rho * (own.expansion * own.stiffness * own.expansion + own.cv), rho * own.cv, rho * own.dp_dt,
    );
}
