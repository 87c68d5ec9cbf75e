//! The electrons and positrons at points of a table, from the integrals, in cgs and for matter with ye = 1.
//!
//! They come from `eval`, whose domain reaches beyond that of any table. Its units are the electron's: t is kT/mc², and
//! psi is (μ − mc²)/kT.

use fermibose_core::common::constants::electron::{
    KELVIN, MASS_DENSITY, NUMBER_DENSITY, PRESSURE, SPECIFIC_ENERGY, SPECIFIC_ENTROPY,
};

use super::axis::Point;
use crate::{Backend, Error, Evaluator, Field, Input, Options, Output, Problem, Result, Statistics, Status};

/// Positrons with a lower psi are under 1e-25 of the electrons in the whole domain, and count as none.
const LEAST_POSITRON_PSI: f64 = -150.0;

/// The gas at one point. Energies and entropies are per gram. A derivative by the density is at fixed temperature, and one
/// by the temperature at fixed density.
#[derive(Clone, Copy)]
pub struct Electrons {
    pub pressure: f64,
    pub energy: f64,
    pub entropy: f64,
    pub cv: f64,
    pub dp_drho: f64,
    pub dp_dt: f64,
    pub eta: f64,
    /// ∂μ/∂T, for the chemical potential μ of a gram's electrons.
    pub dmu_dt: f64,
    /// The positrons per cm³.
    pub positrons: f64,
    pub dpositrons_drho: f64,
    pub dpositrons_dt: f64,
}

/// Evaluates the integrals.
pub struct Integrals {
    /// Both species, from their net density.
    whole_gas: Evaluator,
    /// One species, from its psi.
    one_species: Evaluator,
}

impl Integrals {
    /// No number of threads means one per core.
    pub fn new(threads: Option<usize>) -> Result<Self> {
        use Field::{Cv, DpDrho, DpDt, DrhoDmu, DrhoDt, DsDrho, P, Psi, Rho, S, U};
        let options = Options::default().backend(Backend::Exact).threads(threads.unwrap_or(0));
        let with_pairs = Problem::eval(Statistics::Fermi, Rho).pairs(true);
        Ok(Self {
            whole_gas: Evaluator::new(&with_pairs, &[Psi, P, U, S, Cv, DpDrho, DpDt, DsDrho], &options)?,
            one_species: Evaluator::new(&Problem::eval(Statistics::Fermi, Psi), &[Rho, DrhoDmu, DrhoDt], &options)?,
        })
    }

    pub fn threads(&self) -> usize {
        self.whole_gas.threads()
    }

    pub fn at(&self, points: &[Point]) -> Result<Vec<Electrons>> {
        let net_rho: Vec<f64> = points.iter().map(|point| point.density / MASS_DENSITY).collect();
        let t: Vec<f64> = points.iter().map(|point| point.temperature / KELVIN).collect();
        let gas = evaluate(&self.whole_gas, &net_rho, &t)?;
        let per_gram = |field: Field, index: usize| gas[field][index] / net_rho[index];
        let mut electrons: Vec<_> = (0..points.len())
            .map(|index| Electrons {
                pressure: gas[Field::P][index] * PRESSURE,
                energy: per_gram(Field::U, index) * SPECIFIC_ENERGY,
                entropy: per_gram(Field::S, index) * SPECIFIC_ENTROPY,
                cv: per_gram(Field::Cv, index) * SPECIFIC_ENTROPY,
                dp_drho: gas[Field::DpDrho][index] * SPECIFIC_ENERGY,
                dp_dt: gas[Field::DpDt][index] * (PRESSURE / KELVIN),
                eta: gas[Field::Psi][index],
                dmu_dt: -gas[Field::DsDrho][index] * SPECIFIC_ENTROPY,
                positrons: 0.0,
                dpositrons_drho: 0.0,
                dpositrons_dt: 0.0,
            })
            .collect();

        // The positrons' chemical potential is the opposite of the electrons'.
        let positron_psi = |index: usize| -gas[Field::Psi][index] - 2.0 / t[index];
        let hot: Vec<usize> = (0..points.len()).filter(|&index| positron_psi(index) > LEAST_POSITRON_PSI).collect();
        let hot_psi: Vec<f64> = hot.iter().map(|&index| positron_psi(index)).collect();
        let hot_t: Vec<f64> = hot.iter().map(|&index| t[index]).collect();
        let positrons = evaluate(&self.one_species, &hot_psi, &hot_t)?;
        for (place, &index) in hot.iter().enumerate() {
            let drho_dmu = positrons[Field::DrhoDmu][place];
            let dmu_drho = -per_gram(Field::DpDrho, index);
            let dmu_dt = gas[Field::DsDrho][index];
            let cell = &mut electrons[index];
            cell.positrons = positrons[Field::Rho][place] * NUMBER_DENSITY;
            cell.dpositrons_drho = drho_dmu * dmu_drho * (NUMBER_DENSITY / MASS_DENSITY);
            cell.dpositrons_dt = (positrons[Field::DrhoDt][place] + drho_dmu * dmu_dt) * (NUMBER_DENSITY / KELVIN);
        }
        Ok(electrons)
    }
}

/// Evaluates cells that must all be good.
fn evaluate(evaluator: &Evaluator, given: &[f64], t: &[f64]) -> Result<Output<f64>> {
    let output = evaluator.evaluate(&[Input::Cells(given), Input::Cells(t)])?;
    match output.status().iter().position(|&status| status != Status::Good) {
        Some(cell) => {
            let kelvin = t[cell] * KELVIN;
            Err(Error::Usage(format!("the integrals failed at {kelvin:e} K: {}", output.status()[cell])))
        }
        None => Ok(output),
    }
}
