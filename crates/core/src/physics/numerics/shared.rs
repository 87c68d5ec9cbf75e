//! Constants that the Rust physics and the shaders share. Each is written once, in Rust, and the code that assembles a shader
//! declares it there under the same name.

/// Defines constants of type `f64`, and `SHARED`, the list of their names and values.
macro_rules! shared_constants {
    ($($(#[$doc:meta])* $name:ident = $value:expr;)+) => {
        $($(#[$doc])* pub const $name: f64 = $value;)+

        /// The constants of this file that the shaders have too.
        pub const SHARED: &[(&str, f64)] = &[$((stringify!($name), $name),)+];
    };
}

/// The same for polynomials in one variable, whose terms run from the lowest power up. Their list is `POLYNOMIALS`.
macro_rules! shared_polynomials {
    ($($(#[$doc:meta])* $name:ident: $count:literal = $terms:expr;)+) => {
        $($(#[$doc])* const $name: [f64; $count] = $terms;)+

        /// The polynomials of this file, which the shaders have too.
        pub const POLYNOMIALS: &[(&str, &[f64])] = &[$((stringify!($name), &$name),)+];
    };
}

pub(crate) use {shared_constants, shared_polynomials};
