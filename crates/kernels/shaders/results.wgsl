// Where a kernel stores its fields. Twin of crates/core/src/physics/results.rs.

var<private> values: array<bits, OUTPUTS + 1>;
var<private> overflow: bool;
// The same for the fields that a cell keeps when its temperature is undetermined.
var<private> cold_overflow: bool;

fn is_cold_field(slot: u32) -> bool {
    return ((select(COLD_SLOTS_LOW, COLD_SLOTS_HIGH, slot >= 32u) >> (slot & 31u)) & 1u) == 1u;
}

// Stores a value or, if `infinite`, the infinity of that sign: a true limit, not an overflow.
fn put_or_infinity(slot: i32, value: real, infinite: bool, positive: bool) {
    if slot >= 0 {
        overflow |= !(is_finite(value) | infinite);
        cold_overflow |= is_cold_field(u32(slot)) & !is_finite(value);
        values[slot] = select(bitcast<bits>(value), select(NEGATIVE_INFINITY, INFINITY, positive), infinite);
    }
}

fn put(slot: i32, value: real) {
    put_or_infinity(slot, value, false, true);
}

// What to store of a density: its value or, for a job with exponents, its mantissa, with the exponent put aside.
fn unscaled(slot: i32, density: Scaled) -> real {
    if HAS_EXPONENTS && slot >= 0 {
        put(slot + OUTPUTS / 2, density.exponent);
    }
    return select(scale(density.mantissa, density.exponent), density.mantissa, HAS_EXPONENTS);
}

fn put_scaled(slot: i32, density: Scaled) {
    put(slot, unscaled(slot, density));
}
