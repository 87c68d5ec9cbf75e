//! What a call from Python or C asks for, less its cells.

use fermibose_core::common::names::list;

use super::names::{Quantity, recognise};
use super::selection::{Candidates, InputSource, Origin, Selection};
use crate::problem::Kind;
use crate::{Error, Evaluator, Field, Fit, Options, Particle, Problem, Result};

/// A call's options, as Python and C pass them. In Python it is `fermibose._request.Request`.
#[cfg_attr(feature = "python", derive(pyo3::FromPyObject))]
pub struct Request {
    pub command: String,
    /// The keywords that hold cells.
    pub inputs: Vec<String>,
    pub fields: Option<Vec<String>>,
    pub statistics: Option<String>,
    pub particle: Option<String>,
    pub mass: Option<f64>,
    pub degeneracy: Option<f64>,
    pub units: String,
    pub pairs: bool,
    pub coulomb: bool,
    pub dense_ions: bool,
    pub radiation: bool,
    pub ions: bool,
    pub floor: Option<f64>,
    pub ceiling: Option<f64>,
    pub fit: String,
    pub backend: String,
    pub precision: Option<String>,
    pub threads: usize,
    pub device: Option<String>,
    /// See `Problem`.
    pub input_epsilon: f64,
}

/// Each keyword as a source, whose origin is its index.
pub fn stated_sources(kind: Kind, keywords: &[String]) -> Result<Vec<InputSource>> {
    let mut sources = Vec::new();
    for (index, keyword) in keywords.iter().enumerate() {
        let unknown = || Error::Usage(format!("{} has no input '{keyword}'", kind.command()));
        // The keywords of `eos` are whole words, so one letter is a nucleus.
        let is_nucleus = matches!(kind, Kind::Eos(_)) && keyword.len() == 1;
        let meaning =
            recognise(kind, &if is_nucleus { format!("X({keyword})") } else { keyword.clone() }).ok_or_else(unknown)?;
        sources.push(InputSource { quantity: meaning.quantity, origin: Origin::Value(index) });
    }
    Ok(sources)
}

fn parsed<T: std::str::FromStr<Err = Error>>(text: Option<&String>) -> Result<Option<T>> {
    text.map(|text| text.parse()).transpose()
}

/// Whether there are mass fractions beside a whole composition.
fn has_idle_fractions(Selection { problem, sources }: &Selection) -> bool {
    let fields = sources.iter().filter(|source| matches!(source.quantity, Quantity::Field(_))).count();
    fields == problem.inputs().len() && fields < sources.len()
}

impl Request {
    pub fn kind(&self) -> Result<Kind> {
        match (self.command.as_str(), parsed(self.statistics.as_ref())?) {
            ("eos", _) => Ok(Kind::stellar(self.ions)),
            ("eval", Some(statistics)) => Ok(Kind::Eval(statistics)),
            ("eval", None) => Err(Error::Usage("eval needs statistics: 'fermi' or 'bose'".into())),
            (_, statistics) => {
                let mass = Particle::mass_beside_inputs(self.mass, self.has_input(Field::Mass))?;
                let particle = Particle::specified(parsed(self.particle.as_ref())?, mass, self.degeneracy, statistics)?;
                Ok(Kind::Gas(particle, self.units.parse()?))
            }
        }
    }

    fn has_input(&self, field: Field) -> bool {
        self.inputs.iter().any(|name| name == field.name())
    }

    /// Adds the input that the others imply, if there is one, and returns it with its value.
    pub fn add_implied_input(&mut self) -> Result<Option<(Field, f64)>> {
        let implied = self.kind()?.implied_input(|field| self.has_input(field));
        self.inputs.extend(implied.map(|(field, _)| field.name().to_owned()));
        Ok(implied)
    }

    /// The problem whose inputs are exactly those that were passed. `compositions` are the caller's ways to give one.
    pub fn select(&self, compositions: &str) -> Result<Selection> {
        let kind = self.kind()?;
        let selection = Candidates::new(kind, &[], &[], stated_sources(kind, &self.inputs)?).select(None).ok();
        selection.filter(|selection| !has_idle_fractions(selection)).ok_or_else(|| {
            let rest = match kind {
                Kind::Eval(_) => "t".into(),
                Kind::Gas(..) => "temperature".into(),
                Kind::Eos(_) => format!("density, a composition ({compositions})"),
            };
            let command = &self.command;
            let givens = list(kind.givens());
            let passed = list(&self.inputs);
            let other = if matches!(kind, Kind::Eos(_)) {
                ", or pressure in place of density beside temperature or entropy. A temperature_guess goes with a density and no temperature"
            } else {
                ""
            };
            Error::Usage(format!("{command} needs {rest} and exactly one of {givens}{other}; it was given: {passed}"))
        })
    }

    pub fn evaluator(&self, problem: Problem) -> Result<Evaluator> {
        let fit = Fit::named_or_file(problem.kind.statistics(), &self.fit)?;
        let Self { pairs, coulomb, dense_ions, radiation, ions, floor, ceiling, input_epsilon, .. } = *self;
        let problem =
            Problem { pairs, coulomb, dense_ions, radiation, ions, floor, ceiling, input_epsilon, ..problem }.fit(fit);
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
            Some(names) => problem.outputs_named(names),
            None => Ok(problem.default_outputs()),
        }
    }
}
