//! The problems and fields that `validate` sweeps.

use crate::problem::Kind;
use crate::{Composition, Field, Fit, Problem, Statistics};

/// A problem, and the groups of its fields that are run together. One field that overflows fails its whole cell, so
/// fields of very different sizes go in different groups.
#[derive(Clone)]
pub struct Mode {
    pub problem: Problem,
    pub groups: Vec<Vec<Field>>,
    /// Whether each group is one field. A shader's compiler treats a field differently when it stands alone.
    pub alone: bool,
    /// Whether its cells lie within the latent heat of dense ions. No density and temperature give those.
    pub melts: bool,
}

impl Mode {
    /// These groups, and the default fields.
    fn new(problem: Problem, groups: &[&[Field]]) -> Self {
        let groups = groups.iter().map(|group| group.to_vec()).chain([problem.default_outputs()]).collect();
        Self { problem, groups, alone: false, melts: false }
    }

    /// Adds a last group, of all the fields that no other group has.
    fn completed(mut self) -> Self {
        let is_left = |field: &Field| !self.has(*field);
        let left = self.problem.outputs().into_iter().filter(is_left).collect();
        self.groups.push(left);
        self
    }

    /// Whether one of the groups has this field.
    pub(crate) fn has(&self, field: Field) -> bool {
        self.groups.iter().any(|group| group.contains(&field))
    }

    /// Whether it is judged by seeking the temperature or the density of known states.
    pub(crate) fn searches(&self) -> bool {
        (self.problem.at_pressure || self.problem.seeks_temperature()) && !self.melts
    }

    /// Whether both are searches for the same states, so that one run of the reference serves both.
    pub(crate) fn shares_states_with(&self, other: &Self) -> bool {
        self.searches()
            && other.searches()
            && self.title_of(&forward(&self.problem)) == other.title_of(&forward(&other.problem))
    }

    pub fn title(&self) -> String {
        self.title_of(&self.problem)
    }

    fn title_of(&self, problem: &Problem) -> String {
        let fit = problem.fit.as_ref().map_or("", Fit::name);
        let mut title = match problem.kind {
            Kind::Eval(statistics) => format!("{statistics} {fit} from {}", problem.given),
            _ => format!("eos {fit} from {}", problem.start_name()),
        };
        let with_pairs = problem.pairs && matches!(problem.kind, Kind::Eval(_));
        for (applies, words) in [
            (with_pairs, " with pairs"),
            (problem.coulomb, " with coulomb"),
            (problem.dense_ions, " with dense ions"),
            (self.melts, ", melting"),
            (problem.has_guess, " with a guess"),
            (!problem.radiation, ", no radiation"),
            (!problem.ions, ", no ions"),
            (self.alone, ", each field alone"),
        ] {
            if applies {
                title += words;
            }
        }
        title
    }

    fn each_field_alone(&self) -> Self {
        let fields = self.problem.outputs().into_iter().filter(|field| !self.problem.inputs().contains(field));
        let swept = fields.filter(|&field| self.has(field));
        Self {
            problem: self.problem.clone(),
            groups: swept.map(|field| vec![field]).collect(),
            alone: true,
            melts: false,
        }
    }
}

/// The problem that gives the inputs of a search, from the density and the temperature.
pub fn forward(search: &Problem) -> Problem {
    Problem {
        given: Field::Temperature,
        at_pressure: false,
        has_guess: false,
        floor: None,
        ceiling: None,
        ..search.clone()
    }
}

fn variable(fit: &Fit) -> Field {
    if fit.statistics() == Statistics::Fermi { Field::F } else { Field::H }
}

/// The one mode that tries a set's coefficients.
pub fn from_psi(fit: &Fit) -> Mode {
    use Field::*;
    let problem = Problem::eval(fit.statistics(), Psi).fit(fit.clone());
    Mode { problem, groups: vec![vec![P, U, E], vec![Rho, S], vec![variable(fit)]], alone: false, melts: false }
}

/// Every mode of a set, with its fields in groups.
pub fn all(fit: &Fit) -> Vec<Mode> {
    use Field::*;
    let eval = |given, pairs, groups: &[&[Field]]| {
        Mode::new(Problem::eval(fit.statistics(), given).pairs(pairs).fit(fit.clone()), groups)
    };
    const LAST: &[Field] = &[ScalarDensity, DpDrho, DsDrho, DpDt];
    let is_fermi = fit.statistics() == Statistics::Fermi;
    // Near condensation, those of bosons hang on digits of psi that no density holds.
    let from_rho: &[&[Field]] = if is_fermi {
        &[&[Psi, Mu, Condensate, P, U, S], &[DrhoDmu, DrhoDt, DsDt, Cv], LAST]
    } else {
        &[&[Psi, Mu, Condensate, P, U, S], &[ScalarDensity]]
    };
    let mut modes = vec![
        eval(Psi, false, &[&[P, U, E], &[Rho, S, DrhoDmu, DrhoDt, DsDt, Cv], &[variable(fit)], LAST]),
        eval(Mu, true, &[&[Rho, P, U, S, DrhoDmu, DrhoDt, DsDt, Cv], &[RhoPlus, RhoMinus], LAST]),
        eval(Rho, false, from_rho),
        eval(Rho, true, from_rho),
    ];
    if is_fermi {
        modes.extend(stellar(fit));
        modes.extend(dense_ions(fit));
    }
    modes
}

/// The modes of `eos`.
pub fn stellar(fit: &Fit) -> Vec<Mode> {
    use Field::*;
    let eos = |given, coulomb, groups: &[&[Field]]| {
        Mode::new(Problem::eos(given, Composition::AbarYe).coulomb(coulomb).fit(fit.clone()), groups).completed()
    };
    let groups: &[&[Field]] = &[
        &[Pressure, Energy, Entropy, Cv, Gamma1, NablaAd, SoundSpeed, Eta, DpDrho, DpDt],
        &[DpDe, DpDrhoE],
        &[Pressure, Gamma3, SoundSpeedRelativistic, PressureElectron, PressureIon, PressureRadiation, PressureCoulomb],
        &[Enthalpy, DeDt],
        &[NElectron, NPositron],
        &[Cp],
        &[DeDrho, DhDrho],
        &[DsDrho],
        &[DsDt, DhDt],
        &[ChiRho, ChiT, Gamma2, Coupling, Abar, Zbar, Ye],
        &[DpDabar, DpDzbar, DeDabar, DeDzbar, DsDabar, DsDzbar],
        &[EnergyElectron, EnergyRadiation, EntropyElectron, EntropyRadiation, FreeEnergy],
    ];
    let mut modes = vec![eos(Temperature, false, groups), eos(Temperature, true, groups)];
    // Fewer groups, since each takes a search. The first seldom overflows.
    let after_search: &[&[Field]] = &[
        &[
            Density,
            Temperature,
            Pressure,
            Gamma1,
            Gamma2,
            Gamma3,
            NablaAd,
            SoundSpeedRelativistic,
            Eta,
            DpDrho,
            DpDt,
            PressureElectron,
            PressureIon,
            PressureRadiation,
            PressureCoulomb,
            ChiRho,
            ChiT,
            Coupling,
            Abar,
            Zbar,
            Ye,
            DpDabar,
            DpDzbar,
        ],
        &[Enthalpy, DeDt, DsDt, DhDt, NElectron, NPositron, Cp, DeDrho, DhDrho, DsDrho, DpDe, DpDrhoE],
    ];
    for coulomb in [false, true] {
        let searches = [Energy, Pressure, Entropy, Enthalpy].map(|given| Problem::eos(given, Composition::AbarYe));
        let at_pressure = [Temperature, Entropy].map(|given| Problem::eos_at_pressure(given, Composition::AbarYe));
        for problem in searches.into_iter().chain(at_pressure) {
            // Nothing in these overflows unless the inputs do.
            let found: &[Field] = if problem.at_pressure { &[Density, Temperature] } else { &[Temperature, Pressure] };
            modes.push(
                Mode::new(problem.coulomb(coulomb).fit(fit.clone()), &[&[found], after_search].concat()).completed(),
            );
        }
    }
    let with_options = |given, options: fn(Problem) -> Problem| {
        let problem = options(Problem::eos(given, Composition::AbarYe).fit(fit.clone()));
        Mode::new(problem, &[after_search[0]])
    };
    modes.push(with_options(Energy, |problem| problem.temperature_guess(true)));
    modes.push(with_options(Temperature, |problem| problem.radiation(false).ions(false)));
    modes.push(with_options(Energy, |problem| problem.radiation(false)));
    modes
}

/// The modes of `eos` with dense ions. Their shaders are long, so they have few groups.
fn dense_ions(fit: &Fit) -> Vec<Mode> {
    use Field::*;
    let dense = |problem: Problem| problem.dense_ions(true).fit(fit.clone());
    let at_density = |given| dense(Problem::eos(given, Composition::AbarYe));
    let at_pressure = |given| dense(Problem::eos_at_pressure(given, Composition::AbarYe));
    let with = |problem, fields: &[Field]| Mode { groups: vec![fields.to_vec()], ..Mode::new(problem, &[]) };

    // Nothing in these overflows unless the pressure does.
    let bounded = [Density, Temperature, Pressure, SolidFraction, Gamma1, NablaAd, DpDrho, DpDt, PressureCoulomb, ChiT];
    let by_composition = [DpDabar, DpDzbar, DeDabar, DeDzbar, DsDabar, DsDzbar, DhDabar, DhDzbar];
    let mut modes = vec![Mode::new(at_density(Temperature), &[&bounded, &by_composition]).completed()];
    let after_search = [&bounded[..], &[Energy, Entropy, Cv, EnergyCoulomb, EntropyCoulomb]].concat();
    modes.extend([Energy, Pressure, Entropy, Enthalpy].map(|given| with(at_density(given), &after_search)));
    modes.extend([Temperature, Entropy].map(|given| with(at_pressure(given), &after_search)));
    modes.push(with(at_density(Energy).temperature_guess(true), &[Temperature, Cv, DeDabar, DeDzbar]));
    for problem in [at_density(Entropy), at_pressure(Entropy)] {
        let fields = [Density, Temperature, Pressure, Energy, SolidFraction, Gamma1];
        modes.push(Mode { melts: true, ..with(problem, &fields) });
    }
    modes
}

/// The modes whose fields between them take every path of the shaders, with each field asked for alone.
pub fn fields_alone(fit: &Fit) -> Vec<Mode> {
    let is_chosen = |mode: &&Mode| match mode.problem.given {
        Field::Mu => true,
        Field::Temperature => {
            !mode.problem.coulomb && !mode.problem.dense_ions && !mode.problem.at_pressure && mode.problem.radiation
        }
        _ => false,
    };
    all(fit).iter().filter(is_chosen).map(Mode::each_field_alone).collect()
}
