// How many ions and electrons a cell has. Twin of src/physics/matter/ingredients.rs.

// What does not depend on the temperature.
struct Matter {
    baryons: real,
    ions: real,
    // Net electrons.
    electrons: real,
    // An ion's entropy, and Γ, at t = 1.
    ion_entropy: real,
    coupling: real,
}

fn matter_of(density: real, abar: real, ye: real) -> Matter {
    let baryons = density * (1.0 / MASS_DENSITY);
    let ions = baryons / abar;
    let coupling = abar * ye * abar * ye * exp_of(ln(ions * (4.0 / (3.0 * PI))) * (1.0 / 3.0)) * FINE_STRUCTURE;
    return Matter(baryons, ions, baryons * ye, ln(abar * sqrt(abar) / ions) + SACKUR_TETRODE, coupling);
}

// The electrons at this temperature.
fn electrons_at(matter: Matter, t: real) -> Potential {
    let none = matter.electrons < SMALLEST_NORMAL;
    let wanted = scaled(select(matter.electrons, ONE, none));
    let paired = paired_at_density(wanted, t) && !none;
    return potential_of_psi(select(psi_of_density(wanted, t, paired), -1.0 / t, none), t, paired || none);
}
