//! How many evaluations a search takes among dense ions, with no guess.

use std::cell::Cell;

use fermibose_core::backend::Batch;
use fermibose_core::backend::reference::Reference;
use fermibose_core::backend::{inverse, scalar};
use fermibose_core::cells::Species;
use fermibose_core::physics::gas::method::Method;
use fermibose_core::physics::gas::state::{AtDensity, AtPsi, State};
use fermibose_core::physics::numerics::block::Block;
use fermibose_core::physics::numerics::scaled::Scaled;

use super::sample_cells::{self, Random};
use crate::Field::*;
use crate::{Composition, Evaluator, Field, Input, Options, Precision, Problem, Status};

/// The reference backend, with searches that end where those of `cpu` do. Each evaluation solves for the electrons once.
struct Counting<'a> {
    method: Reference<'a>,
    evaluations: Cell<usize>,
}

impl Method<f64> for Counting<'_> {
    fn species(&self) -> Species {
        self.method.species()
    }

    fn states(&self, points: &[AtPsi<f64>], second: bool, states: &mut Block<State<f64>>) {
        self.method.states(points, second, states);
    }

    fn states_near(&self, points: &[AtDensity<f64>], second: bool, states: &mut Block<State<f64>>) {
        self.evaluations.set(self.evaluations.get() + points.len());
        self.method.states_near(points, second, states);
    }

    fn search_tolerance(&self) -> f64 {
        inverse::of(self.method.form, Precision::F64).search_tolerance
    }

    fn variable_at(&self, psi: f64) -> Scaled<f64> {
        self.method.variable_at(psi)
    }

    fn scalar_share(&self, at: AtPsi<f64>) -> f64 {
        self.method.scalar_share(at)
    }
}

/// The evaluations that one cell takes, and its status.
fn length_of(evaluator: &Evaluator, cell: [f64; 4]) -> (usize, Status) {
    let method = Reference { form: evaluator.fit().form(), species: evaluator.job.species };
    let counting = Counting { method, evaluations: Cell::new(0) };
    let columns = cell.map(|value| vec![value]);
    let (mut status, mut output) = ([Status::Good], [0.0]);
    let mut batch = Batch::new(&mut status);
    batch.inputs.extend(columns.iter().map(Input::from));
    batch.outputs.push(&mut output);
    scalar::run(&evaluator.job, &counting, &mut batch);
    drop(batch);
    (counting.evaluations.get(), status[0])
}

/// Helium to iron, at 1e4 to 1e10 g/cm³ and 1e5 to 3e9 K. A cell with two states has a search for each, and is left out.
#[test]
fn nearly_every_search_among_dense_ions_takes_six_evaluations_at_most() {
    let mut random = Random(175);
    let cells = sample_cells::columns([], 3000, || {
        let (abar, zbar) = [(4.0, 2.0), (12.0, 6.0), (13.7, 6.85), (20.0, 10.0), (56.0, 26.0)][random.case(5) as usize];
        [random.decades(4.0, 10.0), random.decades(5.0, 9.5), abar, zbar]
    });
    let evaluator = |problem: Problem, fields: &[Field]| {
        Evaluator::new(&problem.dense_ions(true), fields, &Options::default()).unwrap()
    };
    let fields = [Density, Temperature, Energy, Enthalpy, Pressure, Entropy];
    let forward = evaluator(Problem::eos(Temperature, Composition::AbarZbar), &fields);
    let states = forward.evaluate(&cells.iter().collect::<Vec<_>>()).unwrap();

    let at_density = [Energy, Enthalpy, Pressure, Entropy].map(|given| Problem::eos(given, Composition::AbarZbar));
    let at_pressure = [Temperature, Entropy].map(|given| Problem::eos_at_pressure(given, Composition::AbarZbar));
    for problem in at_density.into_iter().chain(at_pressure) {
        let [first, second] = [0, 1].map(|index| problem.inputs()[index]);
        let search = evaluator(problem, &[Cv]);
        let mut lengths: Vec<_> = (0..cells[0].len())
            .filter(|&cell| states.status()[cell] == Status::Good)
            .map(|cell| length_of(&search, [states[first][cell], states[second][cell], cells[2][cell], cells[3][cell]]))
            .filter_map(|(length, status)| (status != Status::TwoStates).then_some(length))
            .collect();
        lengths.sort_unstable();
        let [median, nearly_all] = [50, 99].map(|percent| lengths[lengths.len() * percent / 100]);
        println!("from {first} and {second}: {median} in the median, {nearly_all} at 99%, in {} cells", lengths.len());
        assert!(lengths.len() > 2700 && median >= 2 && nearly_all <= 6, "from {first} and {second}: {nearly_all}");
    }
}
