// The state of one species, particles or antiparticles, at one point: its density rho, pressure p, kinetic energy u
// and entropy s, and their derivatives.
//
// Units are those of the particle's mass: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//
// fermion.wgsl or boson.wgsl defines Degeneracy, state_of, state_at, minority_state_at and variable_at.
// fermion_density.wgsl or boson_density.wgsl defines degeneracy_near.
//
// Twin of crates/core/src/physics/gas/state.rs.

// Where a state is wanted, by the density of the particles less that of the antiparticles.
struct AtDensity {
    // It may be zero only if `has_pairs`.
    rho: Scaled,
    t: real,
    // Whether antiparticles count.
    has_pairs: bool,
}

// Second derivatives of the pressure, per particle, in forms that neither degeneracy nor dilution cancels.
struct SecondDerivatives {
    // ∂psi/∂ln rho at fixed t.
    dpsi_dlnrho: real,
    // ∂ln rho/∂ln t at fixed mu.
    dlnrho_dlnt: real,
    cv: real,
    // At fixed rho.
    dp_dt: real,
}

// The thermodynamics of particles alone, or of antiparticles alone. rho, p, u and s are per volume.
struct State {
    psi: real,
    // The binary exponent that rho, p, u and s share.
    exponent: real,
    rho: real,
    p: real,
    u: real,
    s: real,
    second: SecondDerivatives,
}

// y = g/(1 + g), and the factor (g(1 + g))^(3/2) that all densities share.
struct Relativity {
    y: real,
    one_minus_y: real,
    volume: Scaled,
}

fn relativity_of(g: real) -> Relativity {
    let total = g + MASS;
    let inverse = 1.0 / total;
    let y = rounded(g * inverse);
    var side = split(total * sqrt(y));
    // This form need not wait for y. Its square could leave the range in f32, or with no mass.
    if DOUBLE && HAS_MASS {
        side = split(sqrt(g * total));
    }
    return Relativity(y, inverse * MASS, Scaled(side.mantissa * side.mantissa * side.mantissa, side.exponent * 3.0));
}

// A reduced density: one in units of (g(1 + g))^(3/2), the volume that thermal momenta fill. y = g/(1 + g).
struct Reduced {
    density: Scaled,
    y: real,
    one_minus_y: real,
}

fn reduced_of(point: AtDensity, g_scale: real, factor: real) -> Reduced {
    let relativity = relativity_of(point.t * g_scale);
    let mantissa = rounded(point.rho.mantissa / (relativity.volume.mantissa * factor));
    let density = Scaled(mantissa, point.rho.exponent - relativity.volume.exponent);
    return Reduced(density, relativity.y, relativity.one_minus_y);
}
