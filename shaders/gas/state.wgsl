// One species at one point. Twin of src/physics/gas/state.rs.
//
// fermion.wgsl or boson.wgsl defines state_at, and fermion_density.wgsl or boson_density.wgsl defines psi_of_density.

// Second derivatives of the pressure, per particle, in forms that neither degeneracy nor dilution cancels.
struct Response {
    // ∂psi/∂ln rho at fixed t.
    stiffness: real,
    // ∂ln rho/∂ln t at fixed mu.
    expansion: real,
    cv: real,
    // At fixed rho.
    dp_dt: real,
}

// The thermodynamics of particles alone, or of antiparticles alone.
struct State {
    // The binary exponent that rho, p, u and s share.
    exponent: real,
    rho: real,
    p: real,
    u: real,
    s: real,
    // f or h.
    variable: Scaled,
    response: Response,
}

// y = g/(1 + g), and the factor (g(1 + g))^(3/2) that all densities share.
struct Relativity {
    y: real,
    y_bar: real,
    volume: Scaled,
}

fn relativity(g: real) -> Relativity {
    let total = g + MASS;
    let inverse = 1.0 / total;
    let y = g * inverse;
    let side = split(total * sqrt(y));
    return Relativity(y, inverse * MASS, Scaled(side.mantissa * side.mantissa * side.mantissa, side.exponent * 3.0));
}

// A density in units of b (g(1 + g))^(3/2).
fn reduced_density(rho: Scaled, volume: Scaled) -> Scaled {
    return Scaled(rho.mantissa / (volume.mantissa * FIT_B), rho.exponent - volume.exponent);
}
