//! From names, units and isotopes to a problem's inputs. The command, the Python keywords and the yt fields all ask here.

#[cfg(feature = "cli")]
pub mod codes;
#[cfg(feature = "cli")]
pub mod comparison;
pub mod isotope;
#[cfg(feature = "cli")]
pub mod lookalikes;
pub mod mixture;
pub mod names;
#[cfg(any(feature = "c", test))]
pub mod request;
pub mod selection;
pub mod start;
#[cfg(feature = "cli")]
pub mod stated;
pub mod units;
