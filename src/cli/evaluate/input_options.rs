//! Puts the options that speak of inputs to the column layer, and words its answers.

use fermibose_core::common::names::list;
use fermibose_labels::column_name::Logarithm;

use super::arguments::Common;
use super::decoding::Decoding;
use super::offers::Offers;
use crate::Field;
use crate::cli::column_list::ColumnList;
use crate::cli::failure::{Failure, Outcome, describe};
use crate::columns::names::{Quantity, inputs_of, recognise};
use crate::columns::selection::{COMPOSITIONS, Candidates, Origin, Selection, Supply, Unsettled};
use crate::columns::start::Start;
use crate::problem::Kind;

/// What an option supplies in place of a column.
#[derive(Clone, Copy)]
pub enum Value {
    Constant(f64),
    /// The `--grid` with this index.
    Axis(usize),
    /// What the other mass fractions leave.
    Rest,
}

/// The options that say where the inputs come from.
pub struct InputOptions<'a> {
    kind: Kind,
    /// The input's name in messages.
    file: Option<String>,
    columns: &'a ColumnList,
    offers: &'a Offers,
    stated: Vec<Supply>,
    /// The option behind each of `stated`, such as `--set abar`.
    labels: Vec<String>,
    /// What each `Origin::Value` stands for.
    pub values: Vec<Value>,
}

impl<'a> InputOptions<'a> {
    pub fn new(kind: Kind, common: &Common, columns: &'a ColumnList, offers: &'a Offers) -> Outcome<Self> {
        let (file, stated, labels, values) =
            (common.input.as_deref().map(describe), Vec::new(), Vec::new(), Vec::new());
        let mut options = Self { kind, file, columns, offers, stated, labels, values };
        for (name, constant) in &common.set {
            options.state_value("--set", name, Value::Constant(*constant))?;
        }
        for (index, axis) in common.grid.iter().enumerate() {
            options.state_value("--grid", &axis.name, Value::Axis(index))?;
        }
        for (name, wanted) in &common.map {
            options.state("--map", name, options.mapped_column(wanted))?;
        }
        if let Some(name) = &common.rest {
            if !matches!(options.quantity_named("--rest", name)?, Quantity::Fraction(_)) {
                return Err(Failure::Usage(format!("--rest takes an isotope such as o16, and '{name}' is none")));
            }
            options.state_value("--rest", name, Value::Rest)?;
        }
        let candidates = options.candidates();
        if let Some((field, value)) = kind.implied_input(|field| candidates.has(field)) {
            options.state_value("--set", field.name(), Value::Constant(value))?;
        }
        Ok(options)
    }

    /// Chooses the problem and its inputs.
    pub fn select(&self, given: Option<&str>) -> Outcome<Selection> {
        let start = given.map(|text| Start::parse(self.kind, text)).transpose();
        self.candidates()
            .select(start.map_err(|cause| Failure::Usage(format!("--given: {cause}")))?)
            .map_err(|unsettled| self.explain(unsettled))
    }

    /// What `--scale`, `--log`, `--ln` and `--per-volume` say of each supply.
    pub fn decodings(&self, common: &Common, selection: &Selection) -> Outcome<Vec<Decoding>> {
        let mut decodings = vec![Decoding::default(); selection.supplies.len()];
        for name in &common.per_volume {
            if self.quantity_named("--per-volume", name)? == Quantity::Field(Field::Density) {
                return Err(Failure::Usage("--per-volume is for what the density multiplies, not the density".into()));
            }
            for position in self.positions_of("--per-volume", name, selection)? {
                decodings[position].is_per_volume = true;
            }
        }
        for (name, scale) in &common.scale {
            for position in self.positions_of("--scale", name, selection)? {
                *decodings[position].factor.get_or_insert(1.0) *= scale;
            }
        }
        for (option, names, logarithm) in
            [("--log", &common.log, Logarithm::Common), ("--ln", &common.ln, Logarithm::Natural)]
        {
            for name in names {
                for position in self.positions_of(option, name, selection)? {
                    if decodings[position].logarithm.replace(logarithm).is_some() {
                        return Err(Failure::Usage(format!("{option}: {name} is called a logarithm twice")));
                    }
                }
            }
        }
        Ok(decodings)
    }

    /// The supplies that an option names.
    fn positions_of(&self, option: &str, name: &str, selection: &Selection) -> Outcome<Vec<usize>> {
        let quantity = self.quantity_named(option, name)?;
        let is_named = |position: &usize| match selection.supplies[*position] {
            Supply { origin: Origin::Value(index), .. } if matches!(self.values[index], Value::Rest) => false,
            supply => supply.quantity == quantity,
        };
        let positions: Vec<_> = (0..selection.supplies.len()).filter(is_named).collect();
        if positions.is_empty() {
            return Err(useless(&format!("{option} {name}"), &selection.problem.inputs()));
        }
        Ok(positions)
    }

    pub fn candidates(&self) -> Candidates {
        self.offers.candidates(self.stated.clone())
    }

    /// Whether `--map` names this column.
    pub fn is_mapped(&self, column: usize) -> bool {
        self.stated.iter().any(|supply| supply.origin == Origin::Column(column))
    }

    fn state_value(&mut self, option: &str, name: &str, value: Value) -> Outcome {
        self.values.push(value);
        self.state(option, name, Ok(Origin::Value(self.values.len() - 1)))
    }

    /// A fault in `name` is reported before one in `origin`.
    fn state(&mut self, option: &str, name: &str, origin: Outcome<Origin>) -> Outcome {
        let quantity = self.quantity_named(option, name)?;
        if self.stated.iter().any(|supply| supply.quantity == quantity) {
            return Err(Failure::Usage(format!("{option}: {name} is given twice")));
        }
        self.stated.push(Supply { quantity, origin: origin? });
        self.labels.push(format!("{option} {name}"));
        Ok(())
    }

    fn mapped_column(&self, wanted: &str) -> Outcome<Origin> {
        let Some(file) = &self.file else { return Err(Failure::Usage("--map needs an INPUT file".into())) };
        self.columns.find(wanted).map(Origin::Column).map_err(|cause| Failure::Failed(format!("{file}: {cause}")))
    }

    fn quantity_named(&self, option: &str, name: &str) -> Outcome<Quantity> {
        if let Some(meaning) = recognise(self.kind, name) {
            return Ok(meaning.quantity);
        }
        let (command, inputs) = (self.kind.command(), list(inputs_of(self.kind)));
        let isotopes = if matches!(self.kind, Kind::Eos(_)) { ", and isotopes such as he4" } else { "" };
        Err(Failure::Usage(format!("{option}: {command} has no input '{name}'; its inputs are {inputs}{isotopes}")))
    }

    fn explain(&self, unsettled: Unsettled) -> Failure {
        let file = self.file.as_deref().unwrap_or("the input");
        if let Unsettled::Missing(fields) = &unsettled
            && let Some((field, cause)) = self.offers.ruled_out.iter().find(|(field, _)| fields.contains(field))
        {
            return self.missing(&format!("'{field}' ({cause}; if it is meant, give --scale {field}=FACTOR)"));
        }
        match unsettled {
            Unsettled::NoComposition if self.candidates().has(Field::Ye) => {
                self.missing(&format!("a composition ({COMPOSITIONS}); ye alone will do with --no-ions"))
            }
            Unsettled::Missing(fields) if fields == [Field::Density] && self.candidates().has(Field::Pressure) => {
                self.missing("'density' (to find it, use --given pressure,temperature or pressure,entropy)")
            }
            Unsettled::Missing(fields) if fields.len() == 1 => self.missing(&format!("'{}'", fields[0])),
            Unsettled::Missing(fields) => self.missing(&format!("any of {}", list(fields))),
            Unsettled::NoComposition => self.missing(&format!("a composition ({COMPOSITIONS})")),
            Unsettled::Tie { field, columns } => {
                let both = list(columns.map(|index| self.columns.numbered_label(index)));
                Failure::Failed(format!("{file}: {field} could be either of {both}; choose with --map {field}=SOURCE"))
            }
            Unsettled::SeveralGivens(fields) => {
                Failure::Usage(format!("{file} has {}; choose one with --given", list(fields)))
            }
            Unsettled::Unused { index, inputs } => useless(&self.labels[index], &inputs),
        }
    }

    fn missing(&self, what: &str) -> Failure {
        match &self.file {
            Some(file) => Failure::Failed(format!(
                "{file}: no column for {what}; {}. Use --map NAME=SOURCE or --set NAME=VALUE{}",
                self.columns.contents(),
                if self.columns.is_text { ", or name every column with --names A,B,C" } else { "" }
            )),
            None => Failure::Usage(format!("nothing gives {what}; use an INPUT file, --grid or --set")),
        }
    }
}

fn useless(option: &str, inputs: &[Field]) -> Failure {
    Failure::Usage(format!("{option} has no use here: the inputs are {}", list(inputs)))
}
