// Where the model of dense ions has stable matter.
//
// It has none in thin, cold gas, which in truth is not ionised: there its pressure falls with the density, and turns negative.
// Nor has it in a liquid that is so dense that it should be a quantum liquid: there its entropy turns negative.
//
// Twin of crates/core/src/physics/matter/stability.rs.

// r_s, the radius of the sphere that holds one electron, in Bohr radii.
fn electron_radius(matter: Matter) -> real {
    return rounded(inverse_cube_root(matter.electrons * (4.0 / (3.0 * PI))) * FINE_STRUCTURE);
}

// The density over that at which the cold crystal has no pressure, to about 20%. That is where its energy is least.
fn compression(matter: Matter) -> real {
    let zbar = matter_zbar(matter);
    let binding = zbar * inverse_cube_root(zbar) * -MADELUNG + COLD_EXCHANGE;
    let ratio = rounded(2.0 * COLD_KINETIC / (binding * electron_radius(matter)));
    return rounded(ratio * ratio * ratio);
}

// Whether a crystal of this density holds together.
fn is_bound(matter: Matter) -> bool {
    return compression(matter) > LEAST_COMPRESSION;
}

// Whether the pressure rises with the density.
fn resists_compression(plasma: Plasma) -> bool {
    return dp_dlnrho_per_ion(plasma, matter_zbar(plasma.matter)) > 0.0;
}

// Whether the plasma is stable, if its pressure is positive.
fn is_sound(plasma: Plasma) -> bool {
    let holds_together = plasma.per_ion.solid_fraction <= 0.0 || is_bound(plasma.matter);
    let has_entropy = plasma_entropy(plasma) > plasma.ions * (CLEAR_OF_ROUNDING * EPSILON);
    return holds_together && resists_compression(plasma) && plasma_cv(plasma) > 0.0 && has_entropy;
}

fn is_stable(plasma: Plasma) -> bool {
    return is_sound(plasma) && plasma_pressure(plasma) >= ideal_pressure(plasma) * (CLEAR_OF_ROUNDING * EPSILON);
}
