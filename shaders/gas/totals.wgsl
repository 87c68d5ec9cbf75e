// The sums over particles and antiparticles. Twin of src/physics/gas/totals.rs.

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
