//! What to compute: the gas, and which quantities are given.

use arrayvec::ArrayVec;

use crate::common::constants::domain::{TEMPERATURE_MAX, TEMPERATURE_MIN};
use crate::common::names::list;
use crate::problem::Species;
use crate::problem::field::{EOS, EVAL, GAS};
use crate::{Error, Field, Fit, Particle, Result, Statistics, Units};

/// What stellar matter can be given beside its pressure.
pub(crate) const GIVENS_AT_PRESSURE: [Field; 2] = [Field::Temperature, Field::Entropy];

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
    #[cfg(any(feature = "c", feature = "cli"))]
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
            Self::Eos(_) => &[Field::Temperature, Field::Energy, Field::Pressure, Field::Entropy, Field::Enthalpy],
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
    /// Whether stellar matter is given its pressure in place of its density.
    pub(crate) at_pressure: bool,
    pub(crate) pairs: bool,
    pub(crate) coulomb: bool,
    /// In kelvin.
    pub(crate) floor: Option<f64>,
    pub(crate) fit: Option<Fit>,
}

impl Problem {
    pub(crate) fn new(kind: Kind, given: Field) -> Self {
        Self {
            kind,
            given,
            at_pressure: false,
            pairs: matches!(kind, Kind::Eos(_)),
            coulomb: false,
            floor: None,
            fit: None,
        }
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

    /// Ionised stellar matter, in cgs. The inputs are `Density`, `given` (`Temperature`, `Energy`, `Enthalpy`,
    /// `Pressure` or `Entropy`) and the two columns of the composition.
    pub fn eos(given: Field, composition: Composition) -> Self {
        Self::new(Kind::Eos(composition), given)
    }

    /// The same from a pressure. The inputs are `Pressure`, `given` (`Temperature` or `Entropy`) and the composition.
    ///
    /// ```
    /// use fermibose::{Composition, Evaluator, Field, Options, Problem};
    ///
    /// let problem = Problem::eos_at_pressure(Field::Temperature, Composition::AbarZbar);
    /// let carbon = Evaluator::new(&problem, &[Field::Density], &Options::default())?.cell(&[1.010e24_f64, 1e9, 12.0, 6.0])?;
    /// assert!((carbon[Field::Density][0] / 1e7 - 1.0).abs() < 1e-3);
    /// # Ok::<(), fermibose::Error>(())
    /// ```
    pub fn eos_at_pressure(given: Field, composition: Composition) -> Self {
        Self { at_pressure: true, ..Self::eos(given, composition) }
    }

    /// Stellar matter that would be colder than this is evaluated at this temperature, and is
    /// [`Floored`](crate::Status::Floored).
    #[must_use]
    pub fn floor(self, kelvin: f64) -> Self {
        Self { floor: Some(kelvin), ..self }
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
        self.input_fields().to_vec()
    }

    /// The same, with no allocation.
    pub(crate) fn input_fields(&self) -> ArrayVec<Field, 4> {
        match self.kind {
            Kind::Eval(_) => ArrayVec::from_iter([self.given, Field::T]),
            Kind::Gas(..) => ArrayVec::from_iter([self.given, Field::Temperature]),
            Kind::Eos(composition) => {
                let [ions, charge] = composition.fields();
                [if self.at_pressure { Field::Pressure } else { Field::Density }, self.given, ions, charge].into()
            }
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
            Kind::Eos(_) if field == Field::DsDt => "erg/(g*K**2)",
            Kind::Eos(_) => Units::Cgs.symbol(field.entry().dimension),
        }
    }

    /// As `--given` names it.
    #[cfg(feature = "cli")]
    pub(crate) fn start_name(&self) -> String {
        format!("{}{}", if self.at_pressure { "pressure," } else { "" }, self.given)
    }

    pub(crate) fn species(&self) -> Species {
        let massless = matches!(self.kind, Kind::Gas(particle, _) if particle.mass == 0.0);
        Species { statistics: self.kind.statistics(), mass: if massless { 0.0 } else { 1.0 }, pairs: self.pairs }
    }

    fn check_options(&self) -> Result<(), String> {
        let (command, givens) = (self.kind.command(), self.kind.givens());
        if !givens.contains(&self.given) {
            return Err(format!("{command} cannot start from {}; the choices are {}", self.given, list(givens)));
        }
        if self.at_pressure && !GIVENS_AT_PRESSURE.contains(&self.given) {
            return Err(format!(
                "{} cannot go with the pressure; the choices are {}",
                self.given,
                list(GIVENS_AT_PRESSURE)
            ));
        }
        if let Some(floor) = self.floor.filter(|floor| !(TEMPERATURE_MIN..=TEMPERATURE_MAX).contains(floor)) {
            return Err(format!(
                "the floor must be from {TEMPERATURE_MIN:.0} to {TEMPERATURE_MAX:.0e} K; it is {floor:e}"
            ));
        }
        match self.kind {
            Kind::Eos(_) if !self.pairs => Err("eos always has pairs".into()),
            Kind::Eval(_) | Kind::Gas(..) if self.coulomb => Err("only eos has a Coulomb correction".into()),
            Kind::Eval(_) | Kind::Gas(..) if self.floor.is_some() => Err("only eos has a floor".into()),
            Kind::Gas(Particle::PHOTON, _) if self.pairs => {
                Err("the photon is its own antiparticle, so it has no pairs".into())
            }
            _ => Ok(()),
        }
    }

    /// Checks that the problem and these outputs make sense together, and returns its fit.
    pub(crate) fn checked(&self, fields: &[Field]) -> Result<Fit> {
        self.check_options().map_err(Error::Usage)?;
        let (command, statistics, outputs) = (self.kind.command(), self.kind.statistics(), self.outputs());
        let refuse = |message: String| Err(Error::Usage(message));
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

    /// The outputs of these names, or of the one name `all`. The status is no field, and is passed over.
    #[cfg(any(feature = "c", feature = "cli"))]
    pub(crate) fn outputs_named(&self, names: &[impl AsRef<str>]) -> Result<Vec<Field>> {
        let names = names.iter().map(|name| name.as_ref().trim()).filter(|name| !name.eq_ignore_ascii_case("status"));
        match names.collect::<Vec<_>>()[..] {
            [name] if name.eq_ignore_ascii_case("all") => Ok(self.outputs()),
            ref names => names.iter().map(|name| self.output_named(name)).collect(),
        }
    }

    /// The output of this name.
    #[cfg(any(feature = "c", feature = "cli"))]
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
