// Where a kernel stores its fields. Twin of src/physics/results.rs.

var<private> values: array<bits, OUTPUTS + 1>;
var<private> overflow: bool;

// Stores a value or, if `infinite`, the infinity of that sign: a true limit, not an overflow.
fn put_or_infinity(slot: i32, value: real, infinite: bool, positive: bool) {
    if slot >= 0 {
        overflow |= !(is_finite(value) | infinite);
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
