// The number densities of the ions and the electrons in a cell, the ions' coupling, and their ideal entropy.
//
// Units are the electron's: t is kT/mc², and densities count particles in π²(ħ/mc)³.
//
// Twin of crates/core/src/physics/matter/ingredients.rs.

// A composition: the mean mass number of the ions, and the net electrons per baryon.
struct Mixture {
    abar: real,
    // 1/abar.
    sumy: real,
    ye: real,
}

// What a cell has that does not depend on its temperature: number densities, and `per_baryon` = 1/`baryons`.
struct Matter {
    baryons: real,
    per_baryon: real,
    ions: real,
    // Net electrons.
    electrons: real,
    abar: real,
    // Γ at t = 1.
    coupling: real,
}

fn matter_of(density: real, mixture: Mixture) -> Matter {
    let baryons = rounded(density * (1.0 / MASS_DENSITY));
    let per_baryon = 1.0 / baryons;
    let zbar = mixture.abar * mixture.ye;
    let coupling = zbar * zbar * inverse_cube_root(per_baryon * mixture.abar * (0.75 * PI)) * FINE_STRUCTURE;
    let ions = rounded(baryons * mixture.sumy);
    return Matter(baryons, per_baryon, ions, rounded(baryons * mixture.ye), mixture.abar, rounded(coupling));
}

fn matter_zbar(matter: Matter) -> real {
    return rounded(matter.electrons / matter.ions);
}

// An ion's entropy. The exponent of the density stays out of the product, which it would take beyond f32.
fn ion_entropy(matter: Matter, t: real) -> real {
    let per_baryon = split(matter.per_baryon);
    let mass_times_t = matter.abar * t;
    let volume_per_ion = matter.abar * per_baryon.mantissa;
    return 0.5 * ln(mass_times_t * mass_times_t * (mass_times_t * (volume_per_ion * volume_per_ion))) + per_baryon.exponent * LN_2 + SACKUR_TETRODE;
}

// The point at which to evaluate the two species.
fn net_electrons_at(electrons: real, t: real) -> AtDensity {
    let rho = scaled_of_density(electrons);
    return AtDensity(rho, t, has_pairs_at_density(rho, t));
}
