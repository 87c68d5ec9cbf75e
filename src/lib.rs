//! Thermodynamics of relativistic Fermi and Bose gases over millions of cells, on a GPU or on CPU vectors.
//!
//! Describe a [`Problem`], choose its output [`Field`]s, and give an [`Evaluator`] slices of `f32` or `f64`:
//!
//! ```
//! use fermibose::{Composition, Evaluator, Field, Input, Options, Problem, Status};
//!
//! let problem = Problem::eos(Field::Temperature, Composition::AbarZbar);
//! let evaluator = Evaluator::new(&problem, &[Field::Pressure, Field::SoundSpeed], &Options::default())?;
//!
//! let (density, temperature) = ([1e6_f64, 1e9], [1e8, 1e9]);
//! let carbon = [Input::Constant(12.0), Input::Constant(6.0)];
//! let output = evaluator.evaluate(&[Input::Cells(&density), Input::Cells(&temperature), carbon[0], carbon[1]])?;
//!
//! assert_eq!(output.status(), [Status::Good; 2]);
//! assert!((output[Field::Pressure][1] / 4.94e26 - 1.0).abs() < 0.01);
//! # Ok::<(), fermibose::Error>(())
//! ```
//!
//! A bad cell gets a [`Status`] and NaN outputs, and affects no other cell. An [`Error`] means that the whole call failed.
//! `Resident` runs the same shaders on buffers that are already on your own wgpu device.
//!
//! # Features
//!
//! | feature | default | adds |
//! |---|---|---|
//! | `gpu` | yes | the `gpu` backend and `Resident` |
//! | `cli` | yes | the `fermibose` command, with its file formats, fitter and plots |
//! | `c` | no | the functions of the C library that `scripts/install-c` builds |
//! | `python` | no | the extension module that `pip install` builds |
//!
//! # Method
//!
//! The pressure is a polynomial in two variables, and everything else is a derivative of it: S. M. Johns, P. J. Ellis and
//! J. M. Lattimer, "Numerical Approximation to the Thermodynamic Integrals" (1996).

#![warn(missing_docs)]

#[cfg(any(feature = "c", all(test, feature = "cli")))]
mod c;
#[cfg(feature = "cli")]
#[doc(hidden)]
#[allow(missing_docs)]
pub mod checks;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(any(feature = "c", feature = "cli"))]
// C uses only part of it.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod columns;
mod evaluator;
mod problem;
#[cfg(feature = "python")]
mod python;
#[cfg(feature = "cli")]
mod table;

pub use evaluator::evaluation::Evaluator;
pub use evaluator::output::Output;
#[cfg(feature = "gpu")]
pub use evaluator::resident::Resident;
pub use fermibose_core::Status;
pub use fermibose_core::{Error, Field, Input, Precision, Result, Statistics};
pub use problem::definition::{Composition, Problem};
pub use problem::fit_set::Fit;
pub use problem::float::Float;
pub use problem::options::{Backend, Options};
pub use problem::particle::{Particle, Units};
/// The version of wgpu that [`Resident`] takes.
#[cfg(feature = "gpu")]
pub use wgpu;

/// Makes a test of the manual's example in Rust.
#[cfg(doctest)]
#[doc = include_str!("../docs/usage.md")]
struct Manual;
