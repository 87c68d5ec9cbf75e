// Stellar matter at 0 K. Twin of crates/core/src/physics/matter/frozen.rs.

// Whether the cell is at 0 K. Its electrons are then evaluated at a t that is too small to count, and its ions are at rest.
var<private> is_frozen: bool;

fn frozen_t_at_density(electrons: real) -> real {
    let exponent = split(electrons).exponent;
    return pow2(nearest(min(exponent * (1.0 / 3.0), exponent * (2.0 / 3.0))) + FROZEN_T_LOG2);
}

fn frozen_t_at_pressure(pressure: real) -> real {
    let exponent = max(split(pressure).exponent, -180.0);
    return pow2(nearest(min(exponent * 0.25, exponent * 0.4)) + FROZEN_T_LOG2);
}

// The ions keep only the Coulomb energy of their lattice.
fn freeze(warm: Plasma) -> Plasma {
    var each = Coulomb();
    if COULOMB && warm.coulomb_per_ion.energy < 0.0 {
        each.energy = rounded(warm.matter.coupling / warm.electrons.t) * STRONG_A;
    }
    var plasma = plasma_with(warm.matter, warm.electrons, each);
    plasma.ions = ZERO;
    plasma.ion = ZERO;
    return plasma;
}

// Of a field that vanishes at 0 K.
fn if_warm(value: real) -> real {
    return select(value, ZERO, is_frozen);
}
