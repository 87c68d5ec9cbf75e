//! The work that `cargo bench` and `fermibose bench` time: seeded cells, in random order but for one.

use arrayvec::ArrayVec;
use fermibose_core::cells::input::MAX_INPUTS;
use fermibose_core::physics::job::MAX_OUTPUTS;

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

    fn column(&mut self, cells: usize, value: impl Fn(&mut Self) -> f64) -> Vec<f64> {
        (0..cells).map(|_| value(self)).collect()
    }
}

/// One line of the benchmark: a problem, its fields and its cells.
pub struct Workload {
    pub name: &'static str,
    pub problem: Problem,
    pub fields: Vec<Field>,
    pub inputs: Vec<Vec<f64>>,
}

impl Workload {
    /// The paths of its short calls, and the cells in each call.
    pub fn short_calls(&self) -> &'static [(&'static str, usize)] {
        let is_timed = ["eos", "eos smooth", "eos given energy"].contains(&self.name);
        if is_timed { &[("cpu 1 cell a call", 1), ("cpu 16 cells a call", 16)] } else { &[] }
    }

    fn new(name: &'static str, problem: Problem, fields: &[Field], inputs: &[Vec<f64>]) -> Self {
        Self { name, problem, fields: fields.to_vec(), inputs: inputs.to_vec() }
    }
}

/// The same cells, with one input column replaced by a result.
fn replaced(problem: Problem, inputs: &[Vec<f64>], index: usize, field: Field) -> Result<Vec<Vec<f64>>> {
    let evaluator = Evaluator::new(&problem, &[field], &Options::default().backend(Backend::Cpu))?;
    let mut columns = inputs.to_vec();
    columns[index] = evaluator.evaluate(&inputs.iter().collect::<Vec<_>>())?[field].to_vec();
    Ok(columns)
}

/// Every workload. The first is the baseline's.
pub fn all(cells: usize) -> Result<Vec<Workload>> {
    let mut random = Random(1996);
    let mut workloads = species(cells, &mut random)?;
    workloads.extend(stellar(cells, &mut random)?);
    Ok(workloads)
}

/// t is from 1e-3 to 1e3, and psi from −20 to 20 or, for half of the fermions, from 20 to 1e4. The modes from rho take the
/// densities of those same cells.
fn species(cells: usize, random: &mut Random) -> Result<Vec<Workload>> {
    use Field::*;
    let t = random.column(cells, |random| random.decades(-3.0, 3.0));
    let psi = random.column(cells, |random| {
        if random.between(0.0, 1.0) < 0.5 { random.between(-20.0, 20.0) } else { random.decades(1.3, 4.0) }
    });
    let fermions = [psi, t.clone()];
    let bosons = [random.column(cells, |random| -random.decades(-3.0, 1.3)), t];
    let fermi = |given| Problem::eval(Statistics::Fermi, given);
    let bose = |given| Problem::eval(Statistics::Bose, given);
    let fermion_densities = replaced(fermi(Psi), &fermions, 0, Rho)?;
    let boson_densities = replaced(bose(Psi), &bosons, 0, Rho)?;
    let fast = Fit::named(Statistics::Fermi, "jel-3x3c")?;
    Ok(vec![
        Workload::new("psi jel-3x3c", fermi(Psi).fit(fast), &[P, U, Rho], &fermions),
        Workload::new("psi precise", fermi(Psi), &[P, U, Rho], &fermions),
        Workload::new("psi fine", fermi(Psi).fit(Fit::named(Statistics::Fermi, "fine")?), &[P, U, Rho], &fermions),
        Workload::new("rho precise", fermi(Rho), &[P, U, Psi], &fermion_densities),
        Workload::new("rho pairs precise", fermi(Rho).pairs(true), &[P, U, Mu], &fermion_densities),
        Workload::new("bose psi precise", bose(Psi), &[P, U, Rho], &bosons),
        Workload::new("bose psi fine", bose(Psi).fit(Fit::named(Statistics::Bose, "fine")?), &[P, U, Rho], &bosons),
        Workload::new("bose rho precise", bose(Rho), &[P, U, Psi], &boson_densities),
        Workload::new("bose rho pairs precise", bose(Rho).pairs(true), &[P, U, Mu], &boson_densities),
    ])
}

/// Carbon at 1e-2 to 1e10 g/cm³ and 1e6 to 1e10 K, or to 1e8 K if cold. The smooth cells cover the same ranges in order,
/// as in a snapshot: the density rises along each row, and the temperature from row to row. Each row of the white
/// dwarf falls from 2e9 g/cm³ and 6e8 K to 1e5 g/cm³ and 1e7 K, and has the Coulomb correction. So have the
/// warm cells, at 4e8 to 6e8 K with a few positrons; those with pairs, at 1e9 to 2.5e9 K; the hot ones, at 3e9 to 8e9 K as
/// in a detonation; and the cool gas, at 1e-2 to 1e2 g/cm³ and 1e4 to 1e6 K, where most energies have two states.
/// Dense ions are timed in the white dwarf, where they are liquid; in one that has cooled a hundredfold, where they are
/// frozen; and at 1e4 to 1e10 g/cm³ and 1e6 to 1e9 K, where the phases are mixed.
fn stellar(cells: usize, random: &mut Random) -> Result<Vec<Workload>> {
    use Field::*;
    let carbon = |density: Vec<f64>, temperature: Vec<f64>| [density, temperature, vec![12.0; cells], vec![6.0; cells]];
    let density = random.column(cells, |random| random.decades(-2.0, 10.0));
    let mixed = carbon(density.clone(), random.column(cells, |random| random.decades(6.0, 10.0)));
    let cold = carbon(density, random.column(cells, |random| random.decades(6.0, 8.0)));
    let side = cells.isqrt();
    let rising = |index: usize, low: f64, high: f64| 10f64.powf(low + (high - low) * index as f64 / side as f64);
    let smooth = carbon(
        (0..cells).map(|cell| rising(cell % side, -2.0, 10.0)).collect(),
        (0..cells).map(|cell| rising(cell / side, 6.0, 10.0)).collect(),
    );
    let eos = |given| Problem::eos(given, Composition::AbarZbar);
    let fields = [Pressure, Energy, Entropy, Cv, Gamma1, SoundSpeed];
    let with = |field: Field| replaced(eos(Temperature), &mixed, 1, field);
    let energies = with(Energy)?;
    let pressures = replaced(eos(Temperature), &mixed, 0, Pressure)?;
    let adiabats = [&pressures[..1], &with(Entropy)?[1..]].concat();
    let at_pressure = |given| Problem::eos_at_pressure(given, Composition::AbarZbar);
    let six = |first, second| [first, second, Energy, Cv, Gamma1, SoundSpeed];
    let fine = Fit::named(Statistics::Fermi, "fine")?;
    let falling = |centre: f64, edge: f64| {
        (0..cells).map(|cell| centre * (edge / centre).powf((cell % side) as f64 / side as f64)).collect()
    };
    let dwarf = |given| eos(given).coulomb(true);
    let star = carbon(falling(2e9, 1e5), falling(6e8, 1e7));
    let star_energies = replaced(dwarf(Temperature), &star, 1, Energy)?;
    let guessed =
        |factor: f64| [&star_energies[..], &[star[1].iter().map(|kelvin| kelvin * factor).collect()]].concat();
    let mut between = |densities: [f64; 2], temperatures: [f64; 2]| {
        let density = random.column(cells, |random| random.decades(densities[0], densities[1]));
        carbon(density, random.column(cells, |random| random.decades(temperatures[0], temperatures[1])))
    };
    let warm = between([5.0, 8.0], [8.6, 8.8]);
    let hot = between([6.5, 8.0], [9.5, 9.9]);
    let pairs = between([5.0, 8.0], [9.0, 9.4]);
    let cool = between([-2.0, 2.0], [4.0, 6.0]);
    let cool_energies = replaced(dwarf(Temperature), &cool, 1, Energy)?;
    let dense = |given| eos(given).dense_ions(true);
    let frozen_star = carbon(falling(2e9, 1e5), falling(6e6, 1e5));
    let phases = between([4.0, 10.0], [6.0, 9.0]);
    let energies_of_phases = replaced(dense(Temperature), &phases, 1, Energy)?;
    Ok(vec![
        Workload::new("eos", eos(Temperature), &fields, &mixed),
        Workload::new("eos coulomb", eos(Temperature).coulomb(true), &fields, &mixed),
        Workload::new("eos cold", eos(Temperature), &fields, &cold),
        Workload::new("eos smooth", eos(Temperature), &fields, &smooth),
        Workload::new(
            "eos given energy",
            eos(Energy),
            &[Pressure, Temperature, Entropy, Cv, Gamma1, SoundSpeed],
            &energies,
        ),
        Workload::new("eos given enthalpy", eos(Enthalpy), &six(Pressure, Temperature), &with(Enthalpy)?),
        Workload::new("eos given P, T", at_pressure(Temperature), &six(Density, Entropy), &pressures),
        Workload::new("eos given P, s", at_pressure(Entropy), &six(Density, Temperature), &adiabats),
        Workload::new("white dwarf", dwarf(Temperature), &fields, &star),
        Workload::new("white dwarf, energy", dwarf(Energy), &six(Pressure, Temperature), &star_energies),
        Workload::new(
            "white dwarf, guess",
            dwarf(Energy).temperature_guess(true),
            &six(Pressure, Temperature),
            &guessed(1.0),
        ),
        Workload::new(
            "white dwarf, 1% off",
            dwarf(Energy).temperature_guess(true),
            &six(Pressure, Temperature),
            &guessed(1.01),
        ),
        Workload::new("eos warm", dwarf(Temperature), &fields, &warm),
        Workload::new("cool gas", dwarf(Temperature), &fields, &cool),
        Workload::new("cool gas, energy", dwarf(Energy), &six(Pressure, Temperature), &cool_energies),
        Workload::new("eos pairs", dwarf(Temperature), &fields, &pairs),
        Workload::new("eos hot", dwarf(Temperature), &fields, &hot),
        Workload::new("dense ions, liquid", dense(Temperature), &fields, &star),
        Workload::new("dense ions, crystal", dense(Temperature), &fields, &frozen_star),
        Workload::new("dense ions, mixed", dense(Temperature), &fields, &phases),
        Workload::new("dense cells, Coulomb", dwarf(Temperature), &fields, &phases),
        Workload::new("dense ions, energy", dense(Energy), &six(Pressure, Temperature), &energies_of_phases),
        Workload::new("eos fine", eos(Temperature).fit(fine), &fields, &mixed),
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
    /// Makes the workload ready to run, on its first `cells` cells.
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
    /// The same work, in calls of so many cells.
    pub fn run_in_calls(&mut self, cells: usize) -> Result<()> {
        for (call, status) in self.status.chunks_mut(cells).enumerate() {
            let part = call * cells..call * cells + status.len();
            let mut inputs = ArrayVec::<_, MAX_INPUTS>::new();
            let mut outputs = ArrayVec::<_, MAX_OUTPUTS>::new();
            inputs.extend(self.inputs.iter().map(|column| &column[part.clone()]));
            outputs.extend(self.outputs.iter_mut().map(|column| &mut column[part.clone()]));
            self.evaluator.evaluate_into(&inputs, &mut outputs, status)?;
        }
        Ok(())
    }

    pub fn run(&mut self) -> Result<Backend> {
        let mut outputs: Vec<_> = self.outputs.iter_mut().map(Vec::as_mut_slice).collect();
        self.evaluator.evaluate_into(&self.inputs.iter().collect::<Vec<_>>(), &mut outputs, &mut self.status)
    }
}
