//! What to compute: the gas, and which quantities are given.

use crate::common::names::list;
use crate::problem::Species;
use crate::problem::field::{EOS, EVAL, GAS};
use crate::{Error, Field, Fit, Particle, Result, Statistics, Units};

/// Which two columns give the composition of stellar matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Composition {
    /// [`Field::Abar`] and [`Field::Zbar`].
    AbarZbar,
    /// [`Field::Abar`] and [`Field::Ye`].
    AbarYe,
    /// [`Field::Sumy`] and [`Field::Ye`]. From mass fractions X, these are Σ X/A and Σ XZ/A.
    SumyYe,
}

impl Composition {
    /// Every choice, the preferred one first.
    #[cfg(any(feature = "cli", feature = "python"))]
    pub(crate) const ALL: [Self; 3] = [Self::AbarZbar, Self::AbarYe, Self::SumyYe];

    pub(crate) const fn fields(self) -> [Field; 2] {
        match self {
            Self::AbarZbar => [Field::Abar, Field::Zbar],
            Self::AbarYe => [Field::Abar, Field::Ye],
            Self::SumyYe => [Field::Sumy, Field::Ye],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Eval(Statistics),
    Gas(Particle, Units),
    Eos(Composition),
}

impl Kind {
    /// The command that solves such problems.
    pub fn command(self) -> &'static str {
        match self {
            Self::Eval(_) => "eval",
            Self::Gas(..) => "gas",
            Self::Eos(_) => "eos",
        }
    }

    /// The quantities of which one is given.
    pub fn givens(self) -> &'static [Field] {
        match self {
            Self::Eval(_) => &[Field::Psi, Field::Mu, Field::Rho],
            Self::Gas(..) => &[Field::ChemicalPotential, Field::NumberDensity],
            Self::Eos(_) => &[Field::Temperature, Field::Energy, Field::Pressure, Field::Entropy],
        }
    }

    pub fn statistics(self) -> Statistics {
        match self {
            Self::Eval(statistics) => statistics,
            Self::Gas(particle, _) => particle.statistics,
            Self::Eos(_) => Statistics::Fermi,
        }
    }
}

/// A gas, and the quantities that are given for each cell. An [`Evaluator`](crate::Evaluator) solves it.
///
/// ```
/// use fermibose::{Field, Problem, Statistics};
///
/// let problem = Problem::eval(Statistics::Fermi, Field::Rho).pairs(true);
/// assert_eq!(problem.inputs(), [Field::Rho, Field::T]);
/// ```
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) kind: Kind,
    pub(crate) given: Field,
    pub(crate) pairs: bool,
    pub(crate) coulomb: bool,
    pub(crate) fit: Option<Fit>,
}

impl Problem {
    pub(crate) fn new(kind: Kind, given: Field) -> Self {
        Self { kind, given, pairs: matches!(kind, Kind::Eos(_)), coulomb: false, fit: None }
    }

    /// One species in the paper's dimensionless variables. The inputs are `given` (`Psi`, `Mu` or `Rho`) and `T`.
    pub fn eval(statistics: Statistics, given: Field) -> Self {
        Self::new(Kind::Eval(statistics), given)
    }

    /// One species in physical units. The inputs are `given` (`ChemicalPotential` or `NumberDensity`) and `Temperature`.
    ///
    /// ```
    /// use fermibose::{Evaluator, Field, Options, Particle, Problem, Units};
    ///
    /// let neutrons = Problem::gas(Particle::NEUTRON, Units::Nuclear, Field::NumberDensity);
    /// let evaluator = Evaluator::new(&neutrons, &[Field::ChemicalPotential], &Options::default())?;
    /// let cold = evaluator.cell(&[0.16_f64, 0.0])?;
    /// assert!((cold[Field::ChemicalPotential][0] - 996.30).abs() < 0.01);
    /// # Ok::<(), fermibose::Error>(())
    /// ```
    pub fn gas(particle: Particle, units: Units, given: Field) -> Self {
        Self::new(Kind::Gas(particle, units), given)
    }

    /// Ionised stellar matter, in cgs. The inputs are `Density`, `given` (`Temperature`, `Energy`, `Pressure` or
    /// `Entropy`) and the two columns of the composition.
    pub fn eos(given: Field, composition: Composition) -> Self {
        Self::new(Kind::Eos(composition), given)
    }

    /// Whether antiparticles are in equilibrium with the particles. Stellar matter always has positrons.
    #[must_use]
    pub fn pairs(self, pairs: bool) -> Self {
        Self { pairs, ..self }
    }

    /// Whether stellar matter has the Coulomb correction.
    #[must_use]
    pub fn coulomb(self, coulomb: bool) -> Self {
        Self { coulomb, ..self }
    }

    /// The coefficient set, in place of `precise`.
    #[must_use]
    pub fn fit(self, fit: Fit) -> Self {
        Self { fit: Some(fit), ..self }
    }

    /// The input columns, in the order that an evaluator takes them.
    pub fn inputs(&self) -> Vec<Field> {
        match self.kind {
            Kind::Eval(_) => vec![self.given, Field::T],
            Kind::Gas(..) => vec![self.given, Field::Temperature],
            Kind::Eos(composition) => [[Field::Density, self.given], composition.fields()].concat(),
        }
    }

    /// Every field that can be asked for.
    pub fn outputs(&self) -> Vec<Field> {
        let bit = match self.kind {
            Kind::Eval(_) => EVAL,
            Kind::Gas(..) => GAS,
            Kind::Eos(_) => EOS,
        };
        let foreign = if self.kind.statistics() == Statistics::Fermi { Field::H } else { Field::F };
        Field::ALL.iter().copied().filter(|&field| field.entry().problems & bit != 0 && field != foreign).collect()
    }

    /// The fields that the command and Python give when none are named.
    pub fn default_outputs(&self) -> Vec<Field> {
        use Field::*;
        let mut fields = match self.kind {
            Kind::Eval(_) if self.given == Psi && !self.pairs => vec![Psi, T, P, U, Rho, S, E],
            Kind::Eval(_) => vec![Psi, T, Mu, P, U, Rho, S, E],
            Kind::Gas(..) => vec![
                Temperature,
                ChemicalPotential,
                NumberDensity,
                Psi,
                Pressure,
                EnergyDensity,
                InternalEnergyDensity,
                EntropyDensity,
            ],
            Kind::Eos(_) => vec![Density, Temperature, Pressure, Energy, Entropy, Cv, Gamma1, SoundSpeed, Eta],
        };
        if self.kind.statistics() == Statistics::Bose && self.given.entry().source == Rho {
            fields.push(Condensate);
        }
        fields
    }

    /// The unit of an input or output, such as `erg/cm**3`. It is empty for a pure number.
    pub fn unit(&self, field: Field) -> &'static str {
        match self.kind {
            Kind::Eval(_) => "",
            Kind::Gas(_, units) => units.symbol(field.entry().dimension),
            Kind::Eos(_) if field == Field::Cv => self.unit(Field::Cp),
            Kind::Eos(_) => Units::Cgs.symbol(field.entry().dimension),
        }
    }

    pub(crate) fn species(&self) -> Species {
        let massless = matches!(self.kind, Kind::Gas(particle, _) if particle.mass == 0.0);
        Species { statistics: self.kind.statistics(), mass: if massless { 0.0 } else { 1.0 }, pairs: self.pairs }
    }

    /// Checks that the problem and these outputs make sense together, and returns its fit.
    pub(crate) fn checked(&self, fields: &[Field]) -> Result<Fit> {
        let (command, statistics, outputs) = (self.kind.command(), self.kind.statistics(), self.outputs());
        let refuse = |message: String| Err(Error::Usage(message));
        if !self.kind.givens().contains(&self.given) {
            return refuse(format!(
                "{command} cannot start from {}; the choices are {}",
                self.given,
                list(self.kind.givens())
            ));
        }
        match self.kind {
            Kind::Eos(_) if !self.pairs => return refuse("eos always has pairs".into()),
            Kind::Eval(_) | Kind::Gas(..) if self.coulomb => return refuse("only eos has a Coulomb correction".into()),
            Kind::Gas(Particle::PHOTON, _) if self.pairs => {
                return refuse("the photon is its own antiparticle, so it has no pairs".into());
            }
            _ => {}
        }
        for (index, field) in fields.iter().enumerate() {
            if !outputs.contains(field) {
                return refuse(format!("{command} has no field '{field}' here; the choices are {}", list(&outputs)));
            }
            if fields[..index].contains(field) {
                return refuse(format!("the field '{field}' is asked for twice"));
            }
        }
        match &self.fit {
            Some(fit) if fit.statistics() == statistics => Ok(fit.clone()),
            Some(fit) => Err(Error::Fit(format!(
                "{} is a set for {} statistics, and this gas has {statistics} statistics",
                fit.name(),
                fit.statistics()
            ))),
            None => Fit::named(statistics, "precise"),
        }
    }

    /// The output of this name.
    #[cfg(any(feature = "cli", feature = "python"))]
    pub(crate) fn output_named(&self, name: &str) -> Result<Field> {
        let unknown = |_| {
            Error::Usage(format!(
                "{} has no field '{name}'; the choices are {}, status",
                self.kind.command(),
                list(self.outputs())
            ))
        };
        name.parse().map_err(unknown)
    }
}
