// The cell's status. Twin of crates/core/src/physics/numerics/statuses.rs.

var<private> status: u32;

// Gives the cell a status, if it has none yet.
fn flag(condition: bool, code: u32) {
    status = select(status, code, condition & (status == GOOD));
}

// Puts a harmless number in a bad cell, so that it costs no time.
fn good_or(value: real, harmless: real) -> real {
    return select(harmless, value, status == GOOD);
}

// Whether the cell has all its fields.
fn has_results() -> bool {
    return (status == GOOD) | (status == FLOORED) | (status == CAPPED) | (status == TWO_STATES);
}
