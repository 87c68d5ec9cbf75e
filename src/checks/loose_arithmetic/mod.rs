//! The f32 shaders under the worst arithmetic that WGSL allows, judged as `validate` judges a backend.
//!
//! An interpreter runs naga's form of the real shaders. Division and roots are loose, subnormals are flushed, and nothing is
//! fused. A real compiler picks one grouping of a product, which changes with the fields that are asked for. Here a product
//! fails if any grouping of its factors can leave the range, so one run stands for all compilers and all choices of fields.

mod interpreter;
mod operations;
mod program;
mod word;

use fermibose_kernels::source;

use self::interpreter::Interpreter;
use self::program::Program;
use super::depth::by_depth;
use super::modes::{self, Mode};
use super::sample_cells::Columns;
use super::sweep::Sweep;
use crate::{Backend, Evaluator, Field, Fit, Options, Output, Precision, Problem, Result, Statistics, Status};

/// Evaluates cells with the problem's shader, after `edit` has had its text.
fn interpret(problem: &Problem, fields: &[Field], cells: &Columns, edit: fn(String) -> String) -> Result<Output<f64>> {
    let evaluator = Evaluator::new(problem, fields, &Options::default())?;
    let program = Program::new(&edit(source::shader(&evaluator.job, evaluator.fit().form(), Precision::F32)));
    let mut interpreter = Interpreter::new(&program);
    let mut values = vec![0.0; fields.len()];
    let mut columns = vec![Vec::new(); fields.len()];
    let mut status = Vec::new();
    for cell in 0..cells[0].len() {
        let inputs: Vec<_> = cells.iter().map(|column| column[cell] as f32).collect();
        status.push(Status::from_code(interpreter.cell(&inputs, &mut values)).unwrap());
        for (column, &value) in columns.iter_mut().zip(&values) {
            column.push(value.into());
        }
    }
    Ok(Output { fields: fields.to_vec(), columns, status, backend: Backend::Gpu })
}

/// What fails in these modes.
fn failures(modes: &[Mode], edit: fn(String) -> String) -> Vec<String> {
    let subject = |problem: &Problem, fields: &[Field], cells: &Columns| interpret(problem, fields, cells, edit);
    Sweep::of_test(by_depth(300, 4000), &[("interpreted".into(), Precision::F32, &subject)]).failures(modes)
}

/// The modes of `precise` whose titles pass this test.
fn modes_of(is_chosen: fn(&str) -> bool) -> Vec<Mode> {
    let all =
        [Statistics::Fermi, Statistics::Bose].map(|statistics| modes::all(&Fit::named(statistics, "precise").unwrap()));
    let modes: Vec<_> = all.into_iter().flatten().filter(|mode| is_chosen(&mode.title())).collect();
    assert!(!modes.is_empty());
    modes
}

fn check(is_chosen: fn(&str) -> bool) {
    let failures = failures(&modes_of(is_chosen), |text| text);
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn fermions_hold() {
    check(|title| title.starts_with("fermi"));
}

#[test]
fn bosons_hold() {
    check(|title| title.starts_with("bose"));
}

#[test]
fn stellar_matter_holds() {
    check(|title| title.starts_with("eos") && !title.contains("coulomb") && !title.contains("dense"));
}

#[test]
fn stellar_matter_holds_with_the_coulomb_correction() {
    check(|title| title.contains("coulomb"));
}

#[test]
fn dense_ions_hold() {
    check(|title| title.contains("dense ions"));
}

#[test]
fn without_their_barriers_the_shaders_fail() {
    let edit = |text: String| text.replace("bitcast<real>(bitcast<bits>(x) | bits(dispatch.zero))", "x");
    let failures = failures(&modes_of(|title| title == "eos precise from temperature"), edit);
    assert!(failures.iter().any(|failure| failure.contains("gamma1")), "{failures:?}");
}
