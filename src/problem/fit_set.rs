//! A set with its name, and the sets that ship.

use std::path::Path;
use std::sync::Arc;

use fermibose_core::common::names::list;
use fermibose_core::fit::{Coefficients, Form, Polynomial, Set, file};
#[cfg(feature = "gpu")]
use fermibose_kernels::source::Kernel;
use once_cell::race::OnceBox;

use crate::{Error, Result, Statistics};

/// A set of coefficients for one statistics. Clones share the data.
///
/// ```
/// use fermibose::{Fit, Statistics};
///
/// let fit = Fit::named(Statistics::Fermi, "fast")?;
/// assert_eq!(fit.name(), "jel-3x3c");
/// # Ok::<(), fermibose::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fit(Arc<Set>);

macro_rules! built_in {
    ($($statistics:ident $folder:literal: $($name:literal),+;)+) => {
        &[$($((Statistics::$statistics, $name, include_str!(concat!("../../coefficients/", $folder, "-", $name, ".fit"))),)+)+]
    };
}

/// The statistics, name and file of each set that ships.
pub(crate) const BUILT_IN: &[(Statistics, &str, &str)] = built_in! {
    Fermi "fermi": "precise", "fine", "jel-2x2", "jel-3x3", "jel-3x3c";
    Bose "bose": "precise", "fine", "jel-2x1", "jel-2x2", "jel-3x4", "jel-3x4c";
};

/// The free energy of hot pairs for each of our own sets for fermions, as `fermibose fit --hot-pairs` writes it.
const HOT_PAIRS: [(&str, &str); 2] = [
    ("precise", include_str!("../../coefficients/hot-pairs-precise.txt")),
    ("fine", include_str!("../../coefficients/hot-pairs-fine.txt")),
];

fn hot_pairs_of(name: &str) -> Option<Polynomial> {
    let (_, text) = HOT_PAIRS.iter().find(|(own, _)| *own == name)?;
    let row = |line: &str| line.split(' ').map(|term| term.parse().expect("a file that ships is sound")).collect();
    Some(
        Polynomial::of_rows(&text.lines().filter(|line| !line.starts_with('#')).map(row).collect::<Vec<_>>())
            .transposed(),
    )
}

impl Fit {
    /// A set that ships with the library: `precise`, `fine` (more digits), `fast` (the paper's constrained set), or a
    /// published set by name.
    ///
    /// Fermions have `jel-2x2`, `jel-3x3` and `jel-3x3c`; bosons have `jel-2x1`, `jel-2x2`, `jel-3x4` and `jel-3x4c`.
    pub fn named(statistics: Statistics, name: &str) -> Result<Self> {
        static LOADED: [OnceBox<Result<Fit>>; BUILT_IN.len()] = [const { OnceBox::new() }; BUILT_IN.len()];
        let name = match (name, statistics) {
            ("fast", Statistics::Fermi) => "jel-3x3c",
            ("fast", Statistics::Bose) => "jel-3x4c",
            _ => name,
        };
        let Some(index) = BUILT_IN.iter().position(|set| (set.0, set.1) == (statistics, name)) else {
            let choices = list(BUILT_IN.iter().filter(|set| set.0 == statistics).map(|set| set.1));
            return Err(Error::Usage(format!(
                "no {statistics} set is called '{name}'; the choices are fast, {choices}"
            )));
        };
        let load = || {
            let mut form = Self::parse(name, BUILT_IN[index].2)?;
            // The paper's sets stay as printed.
            form.integrates_near_condensation &= !name.starts_with("jel-");
            form.hot_pairs = hot_pairs_of(name).filter(|_| statistics == Statistics::Fermi);
            Ok(Self::new(name, form))
        };
        LOADED[index].get_or_init(|| Box::new(load())).clone()
    }

    /// The set in a file that `fermibose fit` wrote.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let text = file::read(path.as_ref()).map_err(|cause| Error::Fit(format!("{name}: {cause}")))?;
        Ok(Self::new(&name, Self::parse(&name, &text)?))
    }

    /// A set by name, or else from the file at that path: what `--fit` takes.
    pub fn named_or_file(statistics: Statistics, name: &str) -> Result<Self> {
        match Self::named(statistics, name) {
            Err(_) if Path::new(name).exists() || name.contains(['/', '\\', '.']) => Self::from_file(name),
            found => found,
        }
    }

    /// The set's name, or the path of its file.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The statistics that the set describes.
    pub fn statistics(&self) -> Statistics {
        self.0.form.statistics
    }

    fn parse(name: &str, text: &str) -> Result<Form> {
        Ok(Form::new(&Coefficients::parse(text).map_err(|cause| Error::Fit(format!("{name}: {cause}")))?))
    }

    pub(crate) fn new(name: &str, form: Form) -> Self {
        Self(Arc::new(Set { name: name.to_owned(), form }))
    }

    /// The GPU's kernel for a job with this set.
    #[cfg(feature = "gpu")]
    pub(crate) fn kernel<'a>(&'a self, job: &'a fermibose_core::physics::job::Job) -> Kernel<'a> {
        Kernel { job, set: &self.0 }
    }

    pub(crate) fn form(&self) -> &Form {
        &self.0.form
    }
}
