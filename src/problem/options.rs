//! Where and how to compute.

use std::num::NonZero;

use fermibose_core::common::names::named_enum;
use once_cell::race::OnceNonZeroUsize;

use crate::Precision;

fn cores() -> usize {
    static CORES: OnceNonZeroUsize = OnceNonZeroUsize::new();
    CORES.get_or_init(|| std::thread::available_parallelism().unwrap_or(NonZero::<usize>::MIN)).get()
}

named_enum! {
    /// What evaluates the cells. A backend that was asked for is never swapped for another.
    #[derive(Default)]
    pub enum Backend as "backend" {
        /// `Cpu`, unless there is work enough to time a hardware GPU against it and that is clearly faster. If the GPU
        /// fails, it goes on with `Cpu` and logs a warning.
        #[default]
        Auto = "auto",
        /// Compute shaders on any adapter, software ones too.
        Gpu = "gpu",
        /// CPU vectors and threads.
        Cpu = "cpu",
        /// The fit in scalar f64, with library functions and solvers run to convergence.
        Reference = "reference",
        /// Quadrature of the integrals in f64, good to 1e-11. It uses no fit.
        Exact = "exact",
    }
}

/// The choices that affect speed and rounding, but not the physics.
///
/// ```
/// use fermibose::{Backend, Options};
///
/// let options = Options::default().backend(Backend::Cpu).threads(1);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) backend: Backend,
    pub(crate) precision: Option<Precision>,
    pub(crate) threads: usize,
    pub(crate) device: Option<String>,
}

impl Options {
    /// The most threads to use, with the default worked out.
    pub(crate) fn thread_count(&self) -> usize {
        if self.threads == 0 { cores() } else { self.threads }
    }

    /// The backend. The default is [`Backend::Auto`].
    #[must_use]
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// The precision of the arithmetic. The default is that of the arrays.
    #[must_use]
    pub fn precision(self, precision: Precision) -> Self {
        Self { precision: Some(precision), ..self }
    }

    /// The most threads to use on the CPU. The default, 0, means one per core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Use the adapter that `fermibose devices` lists with this number, such as `"1"`, or with this PCI address. Any other
    /// text is a part of its name, in any letter case. With `Auto`, this selects `Gpu`.
    #[must_use]
    pub fn device(self, name: impl Into<String>) -> Self {
        Self { device: Some(name.into()), ..self }
    }
}
