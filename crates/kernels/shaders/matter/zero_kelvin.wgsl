// Stellar matter at 0 K.
//
// The formulas divide by t = kT/mc². So the electrons are evaluated at a stand-in t that is too small to count, and
// the ions are put at rest.
//
// Twin of crates/core/src/physics/matter/zero_kelvin.rs.

// Whether the cell is at 0 K. Its electrons are then evaluated at a t that is too small to count, and its ions are at rest.
var<private> is_at_zero_kelvin: bool;

// The stand-in t for electrons of this density. Their Fermi energy is about the lesser of n^(1/3) and n^(2/3).
fn stand_in_t_at_density(electrons: real) -> real {
    let exponent = split(electrons).exponent;
    return pow2(nearest(min(exponent * (1.0 / 3.0), exponent * (2.0 / 3.0))) + ZERO_KELVIN_T_LOG2);
}

// The stand-in t for electrons of this pressure. Their Fermi energy is about the lesser of p^(1/4) and p^(2/5).
fn stand_in_t_at_pressure(pressure: real) -> real {
    let exponent = max(split(pressure).exponent, -180.0);
    return pow2(nearest(min(exponent * 0.25, exponent * 0.4)) + ZERO_KELVIN_T_LOG2);
}

// Puts the ions at rest.
fn at_zero_kelvin(evaluated: Plasma) -> Plasma {
    var plasma = evaluated;
    plasma.per_ion = ions_at_rest(evaluated);
    plasma.ions = ZERO;
    plasma.ion_pressure = ZERO;
    return plasma;
}
