// What the two searches share: that for the temperature at a given density, and that for the density at a given pressure.
//
// A search is a safeguarded Newton iteration. Each round evaluates the plasma at an iterate, judges its residuals, and
// either takes a step or ends. The last step is so short that it is made to first order, with no new evaluation.
//
// Twin of crates/core/src/physics/matter/search.rs.

// The values of t = kT/mc² that the search may take.
const TEMPERATURES = Range(LEAST_T, MOST_T);

// The longest last step in ln t. It is never below the rounding of t.
fn tolerance_in_t() -> real {
    let without_radiation = max(SEARCH_TOLERANCE * NO_RADIATION_TOLERANCE, 2.5 * EPSILON);
    return select(without_radiation, SEARCH_TOLERANCE, HAS_RADIATION);
}

// The longest last step in ln density. With no radiation, the pressure of pairs has the rounding of their large psi.
fn tolerance_in_density() -> real {
    let without_radiation = max(SEARCH_TOLERANCE, 100.0 * EPSILON);
    return select(without_radiation, SEARCH_TOLERANCE, HAS_RADIATION);
}

// What a cell is to match.
struct Goal {
    mixture: Mixture,
    // In the electron's units. It is read only if the density is sought.
    pressure: real,
    // The other given quantity, in cgs.
    given: real,
}

// The state that both searches have.
struct SearchState {
    iterate: Iterate,
    // The ions and electrons at the iterate's density.
    matter: Matter,
    choice: RootChoice,
}

// The state that a search has found. Shader only: Rust keeps the parts of the plasma, since its `Plasma` only borrows
// them.
struct Root {
    plasma: Plasma,
    // In g/cm³.
    density: real,
}
