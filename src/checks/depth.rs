//! The two depths of the tests. `scripts/test --thorough` sets the variable that selects the deeper one.

/// Whether the long sweeps run.
pub fn is_thorough() -> bool {
    std::env::var_os("FERMIBOSE_THOROUGH").is_some_and(|value| !value.is_empty())
}

/// The size of a sweep at this depth. Sweeps are seeded, so the long one starts with the cells of the short one.
pub fn by_depth<T>(plain: T, thorough: T) -> T {
    if is_thorough() { thorough } else { plain }
}
