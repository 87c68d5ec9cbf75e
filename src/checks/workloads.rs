//! The work that `cargo bench` and `fermibose bench` time: seeded cells in random order.

use crate::{Backend, Composition, Evaluator, Field, Fit, Float, Options, Problem, Result, Statistics, Status};

/// Steele, Lea and Flood's SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        low + (high - low) * ((mixed ^ mixed >> 31) >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// Uniform in the logarithm, between two powers of ten.
    pub fn decades(&mut self, low: f64, high: f64) -> f64 {
        10f64.powf(self.between(low, high))
    }
}

pub struct Workload {
    pub name: &'static str,
    pub problem: Problem,
    pub fields: Vec<Field>,
    pub inputs: Vec<Vec<f64>>,
}

/// Every workload. The first is the baseline's.
///
/// Species have t from 1e-3 to 1e3, and psi from −20 to 20 or, for half of the fermions, from 20 to 1e4. The modes from
/// rho take the densities of those same cells. Stellar matter is carbon at 1e-2 to 1e10 g/cm³ and 1e6 to 1e10 K.
pub fn all(cells: usize) -> Result<Vec<Workload>> {
    use Field::*;
    let mut random = Random(1996);
    let mut column = |value: &dyn Fn(&mut Random) -> f64| (0..cells).map(|_| value(&mut random)).collect::<Vec<_>>();
    let t = column(&|random| random.decades(-3.0, 3.0));
    let psi = column(&|random| {
        if random.between(0.0, 1.0) < 0.5 { random.between(-20.0, 20.0) } else { random.decades(1.3, 4.0) }
    });
    let (fermions, bosons) = (vec![psi, t.clone()], vec![column(&|random| -random.decades(-3.0, 1.3)), t]);
    let stellar = vec![
        column(&|random| random.decades(-2.0, 10.0)),
        column(&|random| random.decades(6.0, 10.0)),
        vec![12.0; cells],
        vec![6.0; cells],
    ];

    let (fermi, bose) =
        (|given| Problem::eval(Statistics::Fermi, given), |given| Problem::eval(Statistics::Bose, given));
    let (fast, eos) = (Fit::named(Statistics::Fermi, "jel-3x3c")?, |given| Problem::eos(given, Composition::AbarZbar));
    // The same cells, with one input column replaced by a result.
    let replaced = |problem: Problem, inputs: &[Vec<f64>], index: usize, field: Field| -> Result<Vec<Vec<f64>>> {
        let output = Evaluator::new(&problem, &[field], &Options::default().backend(Backend::Cpu))?
            .evaluate(&inputs.iter().collect::<Vec<_>>())?;
        Ok([&inputs[..index], &[output[field].to_vec()], &inputs[index + 1..]].concat())
    };
    let (fermion_densities, boson_densities) =
        (replaced(fermi(Psi), &fermions, 0, Rho)?, replaced(bose(Psi), &bosons, 0, Rho)?);
    let energies = replaced(eos(Temperature), &stellar, 1, Energy)?;
    let workload =
        |name, problem, fields: &[Field], inputs| Workload { name, problem, fields: fields.to_vec(), inputs };
    Ok(vec![
        workload("psi jel-3x3c", fermi(Psi).fit(fast), &[P, U, Rho], fermions.clone()),
        workload("psi precise", fermi(Psi), &[P, U, Rho], fermions),
        workload("rho precise", fermi(Rho), &[P, U, Psi], fermion_densities.clone()),
        workload("rho pairs precise", fermi(Rho).pairs(true), &[P, U, Mu], fermion_densities),
        workload("bose psi precise", bose(Psi), &[P, U, Rho], bosons),
        workload("bose rho precise", bose(Rho), &[P, U, Psi], boson_densities.clone()),
        workload("bose rho pairs precise", bose(Rho).pairs(true), &[P, U, Mu], boson_densities),
        workload("eos", eos(Temperature), &[Pressure, Energy, Entropy, Cv, Gamma1, SoundSpeed], stellar),
        workload("eos given energy", eos(Energy), &[Pressure, Temperature, Entropy, Cv, Gamma1, SoundSpeed], energies),
    ])
}

/// A workload with its arrays, ready to be timed.
pub struct Prepared<T> {
    pub evaluator: Evaluator,
    pub inputs: Vec<Vec<T>>,
    outputs: Vec<Vec<T>>,
    status: Vec<Status>,
}

impl Workload {
    /// Its first `cells` cells.
    pub fn prepare<T: Float>(&self, cells: usize, options: &Options, round: fn(f64) -> T) -> Result<Prepared<T>> {
        Ok(Prepared {
            evaluator: Evaluator::new(&self.problem, &self.fields, options)?,
            inputs: self
                .inputs
                .iter()
                .map(|column| column[..cells].iter().map(|&value| round(value)).collect())
                .collect(),
            outputs: vec![vec![round(1.0); cells]; self.fields.len()],
            status: vec![Status::Good; cells],
        })
    }
}

impl<T: Float> Prepared<T> {
    pub fn run(&mut self) -> Result<Backend> {
        let mut outputs: Vec<_> = self.outputs.iter_mut().map(Vec::as_mut_slice).collect();
        self.evaluator.evaluate_into(&self.inputs.iter().collect::<Vec<_>>(), &mut outputs, &mut self.status)
    }
}
