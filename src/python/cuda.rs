//! The source of the CUDA kernel that runs an evaluator over arrays on a card. `python/fermibose/_cuda/` compiles and launches it.

use fermibose_kernels::cpp::arrays::{Arrays, Content};
use fermibose_kernels::cpp::fields::Call;

use crate::columns::mixture::SUM_TOLERANCE;
use crate::columns::names::Quantity;
use crate::problem::Kind;
use crate::{Evaluator, Field, Precision};

/// `inputs` says what each array holds, and in which type. `stored` is the type of the results.
pub fn kernel(evaluator: &Evaluator, inputs: &[(Quantity, Precision)], stored: Precision, rank: usize) -> String {
    let problem = evaluator.problem();
    let (call, units) = match problem.kind {
        Kind::Eos(_) => (Call::Eos, ""),
        Kind::Eval(_) => (Call::Eval, ""),
        Kind::Gas(_, units) => (Call::Gas, units.name()),
    };
    let arithmetic = match stored {
        Precision::F32 => evaluator.precision_for::<f32>(),
        // Rounding mu to f32 would lose psi = (mu − 1)/t.
        _ if problem.given == Field::Mu => Precision::F64,
        _ => evaluator.precision_for::<f64>(),
    };
    let content = |&(quantity, precision): &(Quantity, Precision)| match quantity {
        Quantity::Field(field) => (Content::Field(field), precision),
        Quantity::Fraction(isotope) => (Content::Fraction(isotope.mass.into(), isotope.charge.into()), precision),
    };
    let arrays = Arrays {
        call,
        job: &evaluator.job,
        columns: &problem.inputs(),
        fields: evaluator.fields(),
        units,
        sum_tolerance: SUM_TOLERANCE,
        inputs: &inputs.iter().map(content).collect::<Vec<_>>(),
        stored,
        arithmetic,
        rank,
    };
    arrays.kernel()
}

/// The numbers that the kernel takes as its `settings`.
pub fn settings(evaluator: &Evaluator, stored: Precision) -> [f64; 3] {
    let problem = evaluator.problem();
    if let Kind::Gas(particle, _) = problem.kind {
        return [particle.mass, particle.degeneracy, 0.0];
    }
    let is_widened = stored == Precision::F32 && evaluator.precision_for::<f32>() == Precision::F64;
    let input_epsilon = problem.input_epsilon.max(if is_widened { f32::EPSILON.into() } else { 0.0 });
    [problem.floor.unwrap_or(0.0), problem.ceiling.unwrap_or(0.0), input_epsilon]
}
