//! An evaluator's kernel as text, for programs that are not written in Rust.

use fermibose_core::cells::field::Dimension;
use fermibose_kernels::cpp::header::{Gas, Header};
use fermibose_kernels::export::{Export, Language};

use super::scales::{LIMITS, Scales};
use crate::{Composition, Evaluator, Field, Fit, Options, Particle, Precision, Problem, Result, Statistics, Units};

fn with_export<T>(evaluator: &Evaluator, write: impl FnOnce(Export) -> T) -> T {
    let unit_of = |field| evaluator.problem().unit(field);
    write(Export { kernel: evaluator.fit().kernel(&evaluator.job), unit_of: &unit_of })
}

/// The shader of an evaluator of `eval` or `eos`.
pub fn shader(evaluator: &Evaluator, precision: Precision, language: Language) -> Result<Vec<u8>> {
    with_export(evaluator, |export| export.shader(precision, language))
}

/// The powers of the energy, the temperature and the density in the unit of a field of `gas`.
fn powers_of(dimension: Dimension) -> [i32; 3] {
    let none = Scales::NONE;
    let doubled =
        [Scales { energy: 2.0, ..none }, Scales { temperature: 2.0, ..none }, Scales { density: 2.0, ..none }];
    doubled.map(|scales| scales.of(dimension).log2().round() as i32)
}

/// The two sets of the C++ header with this one. For the other statistics it has the set of the same name, or else `precise`.
pub fn sets_of_header(fit: &Fit) -> Result<[Fit; 2]> {
    let set_for = |statistics| match statistics == fit.statistics() {
        true => Ok(fit.clone()),
        false => Fit::named(statistics, fit.name()).or_else(|_| Fit::named(statistics, "precise")),
    };
    Ok([set_for(Statistics::Fermi)?, set_for(Statistics::Bose)?])
}

/// The C++ header with this set.
pub fn header(fit: &Fit) -> Result<String> {
    let [fermions, bosons] = sets_of_header(fit)?;
    let job_of = |statistics| Problem::eval(statistics, Field::Psi).job(&[], false);
    let systems = Units::ALL.iter().map(|&units| {
        let Scales { energy, temperature, density, .. } = Scales::of_mev(units, 1.0);
        (units.name(), [energy, temperature, density])
    });
    let particles = Particle::PRESETS.iter().map(|&(name, own)| (name, own.statistics, own.mass, own.degeneracy));
    let (systems, particles): (Vec<_>, Vec<_>) = (systems.collect(), particles.collect());
    let gas = Gas { systems: &systems, particles: &particles, limits: &LIMITS, powers_of };

    let stellar = Problem::eos(Field::Temperature, Composition::AbarZbar).fit(fermions.clone());
    with_export(&Evaluator::new(&stellar, &stellar.outputs(), &Options::default())?, |eos| {
        let jobs = [Statistics::Fermi, Statistics::Bose].map(job_of);
        Header { eos, fermions: fermions.kernel(&jobs[0]), bosons: bosons.kernel(&jobs[1]), gas }.text()
    })
}
