//! What to compute: the gas, and which quantities are given.

use arrayvec::ArrayVec;
use fermibose_core::cells::Species;
use fermibose_core::cells::field::{EOS, EVAL, GAS};
use fermibose_core::cells::input::MAX_INPUTS;
use fermibose_core::common::constants::domain::{TEMPERATURE_MAX, TEMPERATURE_MIN};
use fermibose_core::common::names::list;
use fermibose_core::physics::job::{Job, Setup};
use fermibose_core::physics::matter::ions::IonModel;
use fermibose_core::physics::matter::plasma::Parts;

use crate::{Error, Field, Fit, Particle, Result, Statistics, Units};

/// What stellar matter can be given beside its pressure.
pub(crate) const GIVENS_AT_PRESSURE: [Field; 2] = [Field::Temperature, Field::Entropy];

/// Which columns give the composition of stellar matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Composition {
    /// [`Field::Abar`] and [`Field::Zbar`].
    AbarZbar,
    /// [`Field::Abar`] and [`Field::Ye`].
    AbarYe,
    /// [`Field::Sumy`] and [`Field::Ye`]. From mass fractions X, these are Σ X/A and Σ XZ/A.
    SumyYe,
    /// [`Field::Ye`] alone, for matter with no [ions](Problem::ions). Where a field needs `abar`, that counts as 1.
    Ye,
}

impl Composition {
    /// Every choice for matter with ions, the preferred one first.
    #[cfg(any(feature = "c", feature = "cli"))]
    pub(crate) const ALL: [Self; 3] = [Self::AbarZbar, Self::AbarYe, Self::SumyYe];

    pub(crate) const fn fields(self) -> &'static [Field] {
        match self {
            Self::AbarZbar => &[Field::Abar, Field::Zbar],
            Self::AbarYe => &[Field::Abar, Field::Ye],
            Self::SumyYe => &[Field::Sumy, Field::Ye],
            Self::Ye => &[Field::Ye],
        }
    }
}

/// Which of the three calls a problem is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Eval(Statistics),
    Gas(Particle, Units),
    Eos(Composition),
}

impl Kind {
    /// Stellar matter whose composition is still to be chosen.
    #[cfg(any(feature = "c", feature = "cli"))]
    pub fn stellar(has_ions: bool) -> Self {
        Self::Eos(if has_ions { Composition::SumyYe } else { Composition::Ye })
    }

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

    /// An input that takes this value where `has` finds no quantity to start from: photons need only a temperature.
    #[cfg(any(feature = "c", feature = "cli"))]
    pub fn implied_input(self, has: impl Fn(Field) -> bool) -> Option<(Field, f64)> {
        let is_implied = matches!(self, Self::Gas(Particle::PHOTON, _)) && !self.givens().iter().copied().any(has);
        is_implied.then_some((Field::ChemicalPotential, 0.0))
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
    pub(crate) dense_ions: bool,
    pub(crate) radiation: bool,
    pub(crate) ions: bool,
    /// The lowest and the highest temperature, in kelvin.
    pub(crate) floor: Option<f64>,
    pub(crate) ceiling: Option<f64>,
    pub(crate) has_guess: bool,
    /// Whether each cell of a gas has its own mass.
    pub(crate) has_mass: bool,
    pub(crate) fit: Option<Fit>,
    /// The relative spacing of the numbers in which the inputs came, if that is coarser than the type that holds them now.
    pub(crate) input_epsilon: f64,
}

impl Problem {
    pub(crate) fn new(kind: Kind, given: Field) -> Self {
        Self {
            kind,
            given,
            at_pressure: false,
            pairs: matches!(kind, Kind::Eos(_)),
            coulomb: false,
            dense_ions: false,
            radiation: true,
            ions: true,
            floor: None,
            ceiling: None,
            has_guess: false,
            has_mass: false,
            fit: None,
            input_epsilon: 0.0,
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
    /// `Pressure` or `Entropy`) and the columns of the composition.
    pub fn eos(given: Field, composition: Composition) -> Self {
        Self::new(Kind::Eos(composition), given)
    }

    /// Stellar matter at a given pressure. The inputs are `Pressure`, `given` (`Temperature` or `Entropy`) and the
    /// composition.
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

    /// Stellar matter that would be hotter than this is evaluated at this temperature, and is
    /// [`Capped`](crate::Status::Capped).
    #[must_use]
    pub fn ceiling(self, kelvin: f64) -> Self {
        Self { ceiling: Some(kelvin), ..self }
    }

    /// Whether a last input, [`Field::TemperatureGuess`], says where the search for the temperature starts. A right guess
    /// takes one evaluation, and picks the root where there are two. A bad one costs only time.
    ///
    /// ```
    /// use fermibose::{Composition, Evaluator, Field, Options, Problem};
    ///
    /// let problem = Problem::eos(Field::Energy, Composition::AbarZbar).coulomb(true).temperature_guess(true);
    /// let evaluator = Evaluator::new(&problem, &[Field::Temperature], &Options::default())?;
    /// let cool = evaluator.cell(&[10.0_f64, 2.418562e13, 12.0, 6.0, 1.01e5])?;
    /// assert!((cool[Field::Temperature][0] / 1e5 - 1.0).abs() < 1e-5);
    /// # Ok::<(), fermibose::Error>(())
    /// ```
    #[must_use]
    pub fn temperature_guess(self, has_guess: bool) -> Self {
        Self { has_guess, ..self }
    }

    /// Whether a last input, [`Field::Mass`], gives each cell of a gas its own rest energy in MeV, in place of the particle's.
    ///
    /// ```
    /// use fermibose::{Evaluator, Field, Options, Particle, Problem, Units};
    ///
    /// let problem = Problem::gas(Particle::NEUTRON, Units::Nuclear, Field::NumberDensity).mass_per_cell(true);
    /// let evaluator = Evaluator::new(&problem, &[Field::ScalarDensity], &Options::default())?;
    /// let cold = evaluator.evaluate(&[&[0.16_f64, 0.16], &[0.0, 0.0], &[600.0, 0.0]])?;
    /// assert!((cold[Field::ScalarDensity][0] - 0.1474).abs() < 1e-4 && cold[Field::ScalarDensity][1] == 0.0);
    /// # Ok::<(), fermibose::Error>(())
    /// ```
    #[must_use]
    pub fn mass_per_cell(self, has_mass: bool) -> Self {
        Self { has_mass, ..self }
    }

    /// Whether stellar matter has black-body radiation, as it has by default.
    #[must_use]
    pub fn radiation(self, radiation: bool) -> Self {
        Self { radiation, ..self }
    }

    /// Whether stellar matter has ions, as it has by default.
    #[must_use]
    pub fn ions(self, ions: bool) -> Self {
        Self { ions, ..self }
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

    /// Whether the ions of stellar matter are Potekhin and Chabrier's Coulomb liquid and crystal, in place of an ideal gas.
    ///
    /// ```
    /// use fermibose::{Composition, Evaluator, Field, Options, Problem};
    ///
    /// let problem = Problem::eos(Field::Entropy, Composition::AbarZbar).dense_ions(true);
    /// let evaluator = Evaluator::new(&problem, &[Field::SolidFraction], &Options::default())?;
    /// let carbon = evaluator.evaluate(&[&[1e7_f64; 3], &[1e7, 2.3e7, 4e7], &[12.0; 3], &[6.0; 3]])?;
    /// let [cold, melting, warm] = carbon[Field::SolidFraction] else { unreachable!() };
    /// assert!(cold == 1.0 && 0.0 < melting && melting < 1.0 && warm == 0.0);
    /// # Ok::<(), fermibose::Error>(())
    /// ```
    #[must_use]
    pub fn dense_ions(self, dense_ions: bool) -> Self {
        Self { dense_ions, ..self }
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

    /// The fields of the inputs, with no allocation.
    pub(crate) fn input_fields(&self) -> ArrayVec<Field, MAX_INPUTS> {
        match self.kind {
            Kind::Eval(_) => ArrayVec::from_iter([self.given, Field::T]),
            Kind::Gas(..) => {
                [self.given, Field::Temperature].into_iter().chain(self.has_mass.then_some(Field::Mass)).collect()
            }
            Kind::Eos(composition) => {
                let state = [if self.at_pressure { Field::Pressure } else { Field::Density }, self.given];
                let guess = self.has_guess.then_some(Field::TemperatureGuess);
                state.into_iter().chain(composition.fields().iter().copied()).chain(guess).collect()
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
        if self.dense_ions {
            fields.push(SolidFraction);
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

    /// What the problem starts from, as `--given` names it.
    #[cfg(feature = "cli")]
    pub(crate) fn start_name(&self) -> String {
        format!("{}{}", if self.at_pressure { "pressure," } else { "" }, self.given)
    }

    pub(crate) fn species(&self) -> Species {
        let massless = matches!(self.kind, Kind::Gas(particle, _) if particle.mass == 0.0 && !self.has_mass);
        Species { statistics: self.kind.statistics(), mass: if massless { 0.0 } else { 1.0 }, pairs: self.pairs }
    }

    fn ion_model(&self) -> IonModel {
        match self {
            Self { ions: false, .. } => IonModel::Absent,
            Self { coulomb: true, .. } => IonModel::Helmholtz,
            Self { dense_ions: true, .. } => IonModel::Dense,
            _ => IonModel::Ideal,
        }
    }

    /// What the kernels must do to give these fields. `Job::has_exponents` says what the last argument means.
    pub(crate) fn job(&self, fields: &[Field], has_exponents: bool) -> Job {
        let setup = Setup {
            species: self.species(),
            inputs: &self.input_fields(),
            is_stellar: matches!(self.kind, Kind::Eos(_)),
            parts: Parts { ions: self.ion_model(), has_radiation: self.radiation },
            floor: self.floor,
            ceiling: self.ceiling,
            input_epsilon: self.input_epsilon,
        };
        Job::new(&setup, fields, has_exponents)
    }

    /// Whether this is stellar matter at a given density, with no temperature.
    pub(crate) fn seeks_temperature(&self) -> bool {
        matches!(self.kind, Kind::Eos(_)) && !self.at_pressure && self.given != Field::Temperature
    }

    fn check_limits(&self) -> Result<(), String> {
        for (name, limit) in [("floor", self.floor), ("ceiling", self.ceiling)] {
            if let Some(kelvin) = limit.filter(|kelvin| !(TEMPERATURE_MIN..=TEMPERATURE_MAX).contains(kelvin)) {
                let range = format!("{TEMPERATURE_MIN:.0} to {TEMPERATURE_MAX:.0e} K");
                return Err(format!("the {name} must be from {range}; it is {kelvin:e}"));
            }
        }
        match (self.floor, self.ceiling) {
            (Some(floor), Some(ceiling)) if floor >= ceiling => {
                Err(format!("the floor, {floor:e} K, must be below the ceiling, {ceiling:e} K"))
            }
            _ => Ok(()),
        }
    }

    fn check_options(&self) -> Result<(), String> {
        let command = self.kind.command();
        let givens = self.kind.givens();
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
        self.check_limits()?;
        let only_in_eos = [
            (self.coulomb, "a Coulomb correction"),
            (self.dense_ions, "dense ions"),
            (self.floor.is_some(), "a floor"),
            (self.ceiling.is_some(), "a ceiling"),
            (self.has_guess, "a temperature_guess"),
            (!self.radiation, "radiation to leave out"),
            (!self.ions, "ions to leave out"),
        ];
        if let Some((_, what)) = only_in_eos.iter().find(|option| option.0 && !matches!(self.kind, Kind::Eos(_))) {
            return Err(format!("only eos has {what}"));
        }
        match self.kind {
            Kind::Eos(_) if !self.pairs => Err("eos always has pairs".into()),
            Kind::Eos(_) if self.coulomb && !self.ions => Err("with no ions there is no Coulomb correction".into()),
            Kind::Eos(_) if self.dense_ions && !self.ions => Err("with no ions there are no dense ions".into()),
            Kind::Eos(_) if self.dense_ions && self.coulomb => {
                Err("dense ions have their own Coulomb forces, and take no Coulomb correction".into())
            }
            Kind::Eos(Composition::Ye) if self.ions => Err("ye alone is a composition only with no ions".into()),
            Kind::Eos(_) if self.has_guess && !self.seeks_temperature() => {
                Err("temperature_guess goes with the density and the energy, enthalpy, pressure or entropy".into())
            }
            Kind::Eval(_) | Kind::Eos(_) if self.has_mass => Err("only gas has a mass for each cell".into()),
            Kind::Gas(Particle::PHOTON, _) if self.pairs => {
                Err("the photon is its own antiparticle, so it has no pairs".into())
            }
            _ => Ok(()),
        }
    }

    /// Checks that the problem and these outputs make sense together, and returns its fit.
    pub(crate) fn checked(&self, fields: &[Field]) -> Result<Fit> {
        self.check_options().map_err(Error::Usage)?;
        let command = self.kind.command();
        let statistics = self.kind.statistics();
        let outputs = self.outputs();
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

    /// The outputs of these names, or of the name `all`, with `None` for the status.
    #[cfg(any(feature = "c", feature = "cli"))]
    pub(crate) fn columns_named(&self, names: &[String]) -> Result<Vec<Option<Field>>> {
        let is_field = |name: &&str| !name.eq_ignore_ascii_case("status");
        let names = || names.iter().map(|name| name.trim());
        if matches!(names().filter(is_field).collect::<Vec<_>>()[..], [name] if name.eq_ignore_ascii_case("all")) {
            return Ok(self.outputs().into_iter().map(Some).chain([None]).collect());
        }
        names().map(|name| is_field(&name).then(|| self.output_named(name)).transpose()).collect()
    }

    /// The fields with these names, less the status.
    #[cfg(any(feature = "c", feature = "cli"))]
    pub(crate) fn outputs_named(&self, names: &[String]) -> Result<Vec<Field>> {
        Ok(self.columns_named(names)?.into_iter().flatten().collect())
    }

    /// The output of this name.
    #[cfg(any(feature = "c", feature = "cli"))]
    fn output_named(&self, name: &str) -> Result<Field> {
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
