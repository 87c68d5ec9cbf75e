//! Which vector instructions run: the best that this CPU has, or a lower set that the environment names.

use once_cell::race::OnceBox;

use crate::common::names::list;
use crate::{Error, Result};

/// It names the highest set that may be used, so one setting serves a cluster of mixed nodes.
const VARIABLE: &str = "FERMIBOSE_CPU";

/// The vector instructions that the `cpu` backend can run on.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum InstructionSet {
    /// What every CPU of the target has.
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl InstructionSet {
    /// The instruction sets, from the lowest up.
    const ALL: &[Self] = &[
        Self::Baseline,
        #[cfg(target_arch = "x86_64")]
        Self::Avx2,
        #[cfg(target_arch = "x86_64")]
        Self::Avx512,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Baseline if cfg!(target_arch = "x86_64") => "SSE2",
            Self::Baseline if cfg!(target_arch = "aarch64") => "NEON",
            Self::Baseline => "scalar",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => "AVX2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => "AVX-512",
        }
    }

    fn is_on_this_cpu(self) -> bool {
        match self {
            Self::Baseline => true,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => fearless_simd::Level::new().as_avx2().is_some(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => fearless_simd::Level::new().as_avx512().is_some(),
        }
    }

    /// The instruction sets that this CPU has, from the lowest up.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|set| set.is_on_this_cpu())
    }

    fn named(name: &str) -> Result<Self> {
        let plain = |name: &str| name.trim().replace('-', "").to_lowercase();
        Self::ALL.iter().copied().find(|set| plain(set.name()) == plain(name)).ok_or_else(|| {
            let choices = list(Self::ALL.iter().map(|set| plain(set.name())));
            Error::Usage(format!("{VARIABLE} is '{name}'; the choices here are {choices}"))
        })
    }

    /// The one that this process uses.
    #[inline]
    pub fn chosen() -> Result<Self> {
        static CHOSEN: OnceBox<Result<InstructionSet>> = OnceBox::new();
        let choose = || {
            let name = std::env::var_os(VARIABLE).filter(|name| !name.is_empty());
            let limit = name.map(|name| InstructionSet::named(&name.to_string_lossy())).transpose()?;
            let allowed = InstructionSet::available().filter(|&set| limit.is_none_or(|limit| set <= limit));
            Ok(allowed.last().unwrap_or(InstructionSet::Baseline))
        };
        CHOSEN.get_or_init(|| Box::new(choose())).as_ref().copied().map_err(Error::clone)
    }
}
