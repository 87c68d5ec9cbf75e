//! Decides which column, axis or constant feeds each input of a problem.

use super::names::{Quantity, bare, inputs_of, recognise};
use crate::cli::evaluate::arguments::Common;
use crate::cli::failure::{Failure, Outcome};
use crate::columns::isotope::Isotope;
use crate::common::names::list;
use crate::problem::Kind;
use crate::{Composition, Field, Particle, Problem};

/// Where a quantity comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Constant(f64),
    Axis(usize),
    Column(usize),
}

/// The quantities that are on offer.
pub struct Offers<'a> {
    pub kind: Kind,
    /// The input's name in messages, and its columns.
    pub file: Option<String>,
    pub names: &'a [String],
    /// What the options supply, which goes before what the file's names do.
    pub explicit: Vec<(Quantity, Origin)>,
}

pub fn quantity(kind: Kind, option: &str, name: &str) -> Outcome<Quantity> {
    recognise(kind, name).map(|found| found.0).ok_or_else(|| {
        let isotopes = if matches!(kind, Kind::Eos(_)) { ", and isotopes such as he4" } else { "" };
        Failure::Usage(format!(
            "{option}: {} has no input '{name}'; its inputs are {}{isotopes}",
            kind.command(),
            list(inputs_of(kind))
        ))
    })
}

/// The column that the user means by a name or, in a table, a number.
pub fn find_column(names: &[String], is_table: bool, wanted: &str) -> Result<usize, String> {
    let plain = |name: &str| name.trim_matches(|c: char| c.is_whitespace() || "/\0".contains(c)).to_owned();
    let tests: [&dyn Fn(&str) -> bool; 3] =
        [&|name| plain(name) == plain(wanted), &|name| plain(name).eq_ignore_ascii_case(&plain(wanted)), &|name| {
            bare(name).0 == plain(wanted).to_lowercase()
        }];
    for test in tests {
        match (0..names.len()).filter(|&index| !names[index].is_empty() && test(&names[index])).collect::<Vec<_>>()[..]
        {
            [] => {}
            [index] => return Ok(index),
            ref several => {
                return Err(format!(
                    "'{wanted}' could be any of: {}",
                    list(several.iter().map(|&index| label(names, index, is_table)))
                ));
            }
        }
    }
    let number = wanted.trim().parse::<usize>().ok().filter(|number| is_table && (1..=names.len()).contains(number));
    number.map(|number| number - 1).ok_or_else(|| format!("there is no '{wanted}'; {}", contents(names)))
}

pub fn label(names: &[String], index: usize, is_table: bool) -> String {
    match (names[index].trim(), is_table) {
        ("", _) => format!("column {}", index + 1),
        (name, true) => format!("'{name}' (column {})", index + 1),
        (name, false) => format!("'{name}'"),
    }
}

/// What a file has, for an error message.
pub fn contents(names: &[String]) -> String {
    let named: Vec<_> = names.iter().map(|name| name.trim()).filter(|name| !name.is_empty()).collect();
    match named.len() {
        0 => format!("it has {} columns with no names", names.len()),
        1..=40 => format!("it has: {}", list(named)),
        count => format!("it has: {}, and {} more", list(&named[..40]), count - 40),
    }
}

impl Offers<'_> {
    fn is_explicit(&self, field: Field) -> bool {
        self.explicit.iter().any(|offer| offer.0 == Quantity::Field(field))
    }

    /// The columns that are not mapped to something else, with what their names say and how surely.
    fn by_name(&self) -> Vec<(Quantity, usize, usize)> {
        // Reaction networks call free nucleons n and p; with both there, p is no pressure.
        let has = |nucleon: &str| self.names.iter().any(|name| bare(name).0 == nucleon);
        let nucleons = matches!(self.kind, Kind::Eos(_)) && has("n") && has("p");
        let free =
            (0..self.names.len()).filter(|&index| self.explicit.iter().all(|offer| offer.1 != Origin::Column(index)));
        let named = |index: usize| {
            let nucleon = Isotope::parse(&format!("x_{}", bare(&self.names[index]).0))
                .filter(|isotope| nucleons && isotope.mass == 1);
            let (quantity, rank) = nucleon
                .map(|isotope| (Quantity::Fraction(isotope), 0))
                .or_else(|| recognise(self.kind, &self.names[index]))?;
            Some((quantity, rank, index))
        };
        free.filter_map(named).collect()
    }

    fn has(&self, field: Field) -> bool {
        self.is_explicit(field) || self.by_name().iter().any(|offer| offer.0 == Quantity::Field(field))
    }

    fn missing(&self, what: &str) -> Failure {
        match &self.file {
            Some(file) => Failure::Failed(format!(
                "{file}: no column for {what}; {}. Use --map NAME=SOURCE or --set NAME=VALUE",
                contents(self.names)
            )),
            None => Failure::Usage(format!("nothing gives {what}; use an INPUT file, --grid or --set")),
        }
    }

    fn origin(&self, field: Field) -> Outcome<Origin> {
        if let Some(offer) = self.explicit.iter().find(|offer| offer.0 == Quantity::Field(field)) {
            return Ok(offer.1);
        }
        let mut found: Vec<_> = self.by_name().into_iter().filter(|offer| offer.0 == Quantity::Field(field)).collect();
        found.sort_by_key(|offer| offer.1);
        if let [(_, rank, a), (_, other, b), ..] = found[..]
            && rank == other
        {
            let (file, both) =
                (self.file.as_deref().unwrap_or(""), list([a, b].map(|index| label(self.names, index, true))));
            return Err(Failure::Failed(format!(
                "{file}: {field} could be either of {both}; choose with --map {field}=SOURCE"
            )));
        }
        found.first().map(|offer| Origin::Column(offer.2)).ok_or_else(|| self.missing(&format!("'{field}'")))
    }

    /// The quantity to start from. Only `eos` has a default.
    fn given(&self, chosen: Option<&str>) -> Outcome<Field> {
        let givens = self.kind.givens();
        if let Some(name) = chosen {
            let found = givens
                .iter()
                .find(|&&field| recognise(self.kind, name).is_some_and(|found| found.0 == Quantity::Field(field)));
            return found
                .copied()
                .ok_or_else(|| Failure::Usage(format!("--given: '{name}' is none of {}", list(givens))));
        }
        let explicit: Vec<_> = givens.iter().copied().filter(|&field| self.is_explicit(field)).collect();
        let present = if explicit.is_empty() {
            givens.iter().copied().filter(|&field| self.has(field)).collect()
        } else {
            explicit
        };
        match present[..] {
            [Field::Temperature, ..] => Ok(Field::Temperature),
            [given] => Ok(given),
            [] => Err(self.missing(&format!("any of {}", list(givens)))),
            _ => Err(Failure::Usage(format!(
                "{} has {}; choose one with --given",
                self.file.as_deref().unwrap_or("the input"),
                list(&present)
            ))),
        }
    }

    fn fractions(&self) -> Vec<(Isotope, Origin)> {
        let named = self.by_name().into_iter().filter(|offer| self.explicit.iter().all(|other| other.0 != offer.0));
        let offers =
            self.explicit.iter().copied().chain(named.map(|(quantity, _, index)| (quantity, Origin::Column(index))));
        offers
            .filter_map(|offer| if let Quantity::Fraction(isotope) = offer.0 { Some((isotope, offer.1)) } else { None })
            .collect()
    }

    /// The pair of columns that has the most support from the options, or `None` for mass fractions.
    fn composition(&self) -> Outcome<Option<Composition>> {
        let complete = Composition::ALL
            .into_iter()
            .rev()
            .filter(|choice| choice.fields().into_iter().all(|field| self.has(field)));
        let pair =
            complete.max_by_key(|choice| choice.fields().into_iter().filter(|&field| self.is_explicit(field)).count());
        if self.explicit.iter().any(|offer| matches!(offer.0, Quantity::Fraction(_)))
            || (pair.is_none() && !self.fractions().is_empty())
        {
            return Ok(None);
        }
        pair.map(Some).ok_or_else(|| {
            self.missing("a composition (abar with zbar or ye, sumy with ye, or mass fractions such as he4)")
        })
    }

    /// Takes in `--set`, `--grid` and `--map`. Returns each with its quantity, to check later that it was used.
    pub fn take_options(&mut self, common: &Common, is_table: bool) -> Outcome<Vec<(Quantity, String)>> {
        let mapped = |wanted: &str| match &self.file {
            Some(file) => find_column(self.names, is_table, wanted)
                .map(Origin::Column)
                .map_err(|cause| Failure::Failed(format!("{file}: {cause}"))),
            None => Err(Failure::Usage("--map needs an INPUT file".into())),
        };
        let sets = common.set.iter().map(|(name, value)| ("--set", name, Ok(Origin::Constant(*value))));
        let axes = common.grid.iter().enumerate().map(|(index, axis)| ("--grid", &axis.name, Ok(Origin::Axis(index))));
        let maps = common.map.iter().map(|(name, wanted)| ("--map", name, mapped(wanted)));
        let mut options = Vec::new();
        for (option, name, origin) in sets.chain(axes).chain(maps).collect::<Vec<_>>() {
            let quantity = quantity(self.kind, option, name)?;
            if self.explicit.iter().any(|offer| offer.0 == quantity) {
                return Err(Failure::Usage(format!("{option}: {name} is given twice")));
            }
            self.explicit.push((quantity, origin?));
            options.push((quantity, format!("{option} {name}")));
        }
        Ok(options)
    }

    /// The problem, and the origin of each of its inputs in order.
    pub fn choose(&mut self, given: Option<&str>) -> Outcome<(Problem, Vec<(Quantity, Origin)>)> {
        if matches!(self.kind, Kind::Gas(Particle::PHOTON, _))
            && !self.kind.givens().iter().any(|&field| self.has(field))
        {
            self.explicit.push((Quantity::Field(Field::ChemicalPotential), Origin::Constant(0.0)));
        }
        let given = self.given(given)?;
        let (mut kind, mut fractions) = (self.kind, Vec::new());
        if matches!(kind, Kind::Eos(_)) {
            self.origin(Field::Density)?;
            let pair = self.composition()?;
            kind = Kind::Eos(pair.unwrap_or(Composition::SumyYe));
            fractions = if pair.is_none() { self.fractions() } else { fractions };
        }
        let problem = Problem::new(kind, given);
        let fields = problem.inputs().into_iter().take(if fractions.is_empty() { usize::MAX } else { 2 });
        let mut chosen =
            fields.map(|field| Ok((Quantity::Field(field), self.origin(field)?))).collect::<Outcome<Vec<_>>>()?;
        chosen.extend(fractions.into_iter().map(|(isotope, origin)| (Quantity::Fraction(isotope), origin)));
        Ok((problem, chosen))
    }
}
