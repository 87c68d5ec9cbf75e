//! Fermions or bosons.

use super::names::named_enum;

named_enum! {
    /// The quantum statistics of a species.
    pub enum Statistics as "statistics" {
        /// Fermi–Dirac.
        Fermi = "fermi",
        /// Bose–Einstein.
        Bose = "bose",
    }
}
