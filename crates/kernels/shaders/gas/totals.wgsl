// The thermodynamics of a whole gas: the sums over its particles and antiparticles.
//
// Units are those of the particle's mass: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//
// Twin of crates/core/src/physics/gas/totals.rs.

// A whole gas. The densities share one binary exponent.
struct Gas {
    exponent: real,
    // The density of the more numerous species, and that less the other's.
    majority: real,
    net: real,
    // The pressure, the energy less the rest energy of `net`, and the entropy.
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

// A gas with no antiparticles.
fn gas_of_one_species(state: State) -> Gas {
    let rho = state.rho;
    let own = state.second;
    return Gas(
        state.exponent, rho, rho, state.p, state.u, state.s,
        rounded(own.dpsi_dlnrho / rho), rounded(rho * own.dlnrho_dlnt),
        rho * (own.dlnrho_dlnt * own.dpsi_dlnrho * own.dlnrho_dlnt + own.cv), rho * own.cv, rho * own.dp_dt,
    );
}
