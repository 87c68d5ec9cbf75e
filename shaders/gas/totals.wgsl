// The sums over particles and antiparticles. Twin of crates/core/src/physics/gas/totals.rs.

// A whole gas. The densities share one binary exponent.
struct Gas {
    exponent: real,
    majority: real,
    net: real,
    p: real,
    u: real,
    s: real,
    // 1/(t ∂net/∂mu), whose exponent is the opposite of the others'.
    dpsi_drho: real,
    // t ∂net/∂t and t ∂s/∂t at fixed mu.
    drho_dt: real,
    ds_dt: real,
    cv: real,
    // ∂p/∂t at fixed net density.
    dp_dt: real,
}

// Of one species.
fn gas_of_one_species(state: State) -> Gas {
    let rho = state.rho;
    let own = state.second;
    return Gas(
        state.exponent, rho, rho, state.p, state.u, state.s,
        rounded(own.dpsi_dlnrho / rho), rounded(rho * own.dlnrho_dlnt),
        rho * (own.dlnrho_dlnt * own.dpsi_dlnrho * own.dlnrho_dlnt + own.cv), rho * own.cv, rho * own.dp_dt,
    );
}
