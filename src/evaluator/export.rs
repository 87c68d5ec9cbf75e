//! An evaluator's kernel as text, for programs that are not written in Rust.

use fermibose_kernels::cpp;
use fermibose_kernels::export::{Export, Language};

use crate::{Composition, Evaluator, Field, Fit, Options, Precision, Problem, Result};

fn with_export<T>(evaluator: &Evaluator, write: impl FnOnce(Export) -> T) -> T {
    let unit_of = |field| evaluator.problem().unit(field);
    write(Export { kernel: evaluator.fit().kernel(&evaluator.job), unit_of: &unit_of })
}

/// The shader of an evaluator of `eval` or `eos`.
pub fn shader(evaluator: &Evaluator, precision: Precision, language: Language) -> Result<Vec<u8>> {
    with_export(evaluator, |export| export.shader(precision, language))
}

/// The C++ header with this set.
pub fn header(fit: &Fit) -> Result<String> {
    let problem = Problem::eos(Field::Temperature, Composition::AbarZbar).fit(fit.clone());
    with_export(&Evaluator::new(&problem, &problem.outputs(), &Options::default())?, cpp::header)
}
