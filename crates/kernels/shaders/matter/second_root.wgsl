// Whether an energy has a second root, at which the Coulomb correction is dropped: by bounds, with no search.
//
// That root is where the ideal energy alone is the given one. It counts if the correction there is larger in size than that
// energy. The correction barely changes with the temperature, so rough bounds on the root settle that in 99 of 100 cells.
// Quantities are per volume in the electron's units, and t is kT/mc².
//
// Twin of crates/core/src/physics/matter/second_root.rs.

// What is known of the second root before a search.
struct SecondRoot {
    is_known: bool,
    exists: bool,
}

// The size of the Coulomb energy at t, to a fraction of ROUGH_MARGIN.
fn rough_coulomb_size(matter: Matter, t: real) -> real {
    let above_lattice = rough_coulomb(rough_log2(matter.coupling) - rough_log2(t)).energy * t;
    return matter.ions * rounded(matter.coupling * -STRONG_A - above_lattice);
}

fn second_root_of(matter: Matter, energy: real) -> SecondRoot {
    // No correction is larger than the energy of a lattice.
    if energy >= rounded(matter.coupling * matter.ions) * -STRONG_A {
        return SecondRoot(true, false);
    }
    let cold = rounded(cold_part(fermi_sea_of(matter.electrons)) * matter.electrons);
    let most_heat = energy - cold * (1.0 - COLD_MARGIN);
    if most_heat <= 0.0 {
        return SecondRoot(true, false);
    }

    // Slow electrons have at least the energy of a cold gas and that of a classical one, and at most their sum.
    let classical_cv = 1.5 * (matter.ions + matter.electrons);
    let hottest = clamp(min(most_heat / (1.5 * matter.ions), energy / classical_cv), SEARCH_MIN, SLOW_T);
    let radiation = rounded(hottest * hottest * hottest) * (3.0 * RADIATION);
    let least_heat = energy - cold * (1.0 + COLD_MARGIN);
    let coldest = max(least_heat / (classical_cv * (1.0 + ROUGH_MARGIN) + radiation), SEARCH_MIN);

    let exists = coldest > LEAST_T && rough_coulomb_size(matter, hottest) > energy * (1.0 + ROUGH_MARGIN);
    let is_missing = rough_coulomb_size(matter, coldest) < energy * (1.0 - ROUGH_MARGIN);
    return SecondRoot(hottest < MOST_T && hottest < SLOW_T && (exists || is_missing), exists);
}
