// What a model of the ions gives: the free energy of one ion, by its derivatives. The plasma adds those up.
//
// The ions that are not solid count as an ideal gas, and the model gives all the rest. So a weak correction to that gas
// keeps its digits, and so does the small heat capacity of a cold crystal. `ion_models.wgsl` has the models.
//
// Twin of crates/core/src/physics/matter/ions.rs.

// One ion, beyond its share of the ideal gas. With n ions per volume, pressures are in n kT, energies in kT, and entropies in k.
struct Ions {
    solid_fraction: real,
    pressure: real,
    energy: real,
    entropy: real,
    // The heat capacity, and ∂P/∂T in n k, at fixed density.
    cv: real,
    dp_dt: real,
    // ∂P/∂ln density at fixed T.
    dp_dlnrho: real,
    // ∂cv/∂ln T. An estimate will do, since only the steps of a search read it.
    cv_slope: real,
}

fn ions_ideal() -> Ions {
    return Ions();
}

// A change in the terms of the same names in `Ions`.
struct Change {
    pressure: real,
    energy: real,
    entropy: real,
}

// How those terms follow the composition, at a fixed mass density and temperature.
struct ByComposition {
    // What one more ion adds to those of all the ions, as abar falls at fixed zbar.
    per_ion: Change,
    // The derivative by zbar at fixed abar.
    per_charge: Change,
}

// One ion as a product, for the fields in which its terms stand alone. However faint they are, they keep their digits.
struct FactoredIons {
    per_ion: Ions,
    factor: real,
}
