//! What a call asks for, less its cells.

use pyo3::prelude::*;

use super::columns::stated_supplies;
use crate::columns::selection::{COMPOSITIONS, Candidates, Selection};
use crate::common::names::list;
use crate::problem::Kind;
use crate::{Composition, Error, Evaluator, Field, Fit, Options, Particle, Problem, Result};

/// `fermibose._request.Request`.
#[derive(FromPyObject)]
pub struct Request {
    command: String,
    /// The keywords that hold cells.
    pub inputs: Vec<String>,
    fields: Option<Vec<String>>,
    statistics: Option<String>,
    particle: Option<String>,
    mass: Option<f64>,
    degeneracy: Option<f64>,
    units: String,
    pairs: bool,
    coulomb: bool,
    fit: String,
    backend: String,
    precision: Option<String>,
    threads: usize,
    device: Option<String>,
}

fn parsed<T: std::str::FromStr<Err = Error>>(text: Option<&String>) -> Result<Option<T>> {
    text.map(|text| text.parse()).transpose()
}

impl Request {
    fn kind(&self) -> Result<Kind> {
        match (self.command.as_str(), parsed(self.statistics.as_ref())?) {
            ("eos", _) => Ok(Kind::Eos(Composition::SumyYe)),
            ("eval", Some(statistics)) => Ok(Kind::Eval(statistics)),
            ("eval", None) => Err(Error::Usage("eval needs statistics: 'fermi' or 'bose'".into())),
            (_, statistics) => {
                let particle =
                    Particle::specified(parsed(self.particle.as_ref())?, self.mass, self.degeneracy, statistics)?;
                Ok(Kind::Gas(particle, self.units.parse()?))
            }
        }
    }

    /// The problem whose inputs are exactly those that were passed.
    pub fn select(&self) -> Result<Selection> {
        let kind = self.kind()?;
        Candidates::new(kind, &[], stated_supplies(kind, &self.inputs)?).select(None).map_err(|_| {
            let rest = match kind {
                Kind::Eval(_) => "t".into(),
                Kind::Gas(..) => "temperature".into(),
                Kind::Eos(_) => format!("density, a composition ({COMPOSITIONS})"),
            };
            let (command, givens, passed) = (&self.command, list(kind.givens()), list(&self.inputs));
            Error::Usage(format!("{command} needs {rest} and exactly one of {givens}; it was given: {passed}"))
        })
    }

    pub fn evaluator(&self, problem: Problem) -> Result<Evaluator> {
        let fit = Fit::named_or_file(problem.kind.statistics(), &self.fit)?;
        let problem = problem.pairs(self.pairs).coulomb(self.coulomb).fit(fit);
        let options = Options {
            backend: self.backend.parse()?,
            precision: parsed(self.precision.as_ref())?,
            threads: self.threads,
            device: self.device.clone(),
        };
        Evaluator::new(&problem, &self.outputs(&problem)?, &options)
    }

    fn outputs(&self, problem: &Problem) -> Result<Vec<Field>> {
        match &self.fields {
            Some(names) => {
                names.iter().filter(|&name| name != "status").map(|name| problem.output_named(name)).collect()
            }
            None => Ok(problem.default_outputs()),
        }
    }
}
