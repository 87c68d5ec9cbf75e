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

// Whether the cell has all its fields. The constants spare the tests for statuses that the job cannot give.
fn has_results() -> bool {
    let is_limited = (HAS_FLOOR & (status == FLOORED)) | (HAS_CEILING & (status == CAPPED));
    return (status == GOOD) | is_limited | (COULOMB & (status == TWO_STATES));
}
