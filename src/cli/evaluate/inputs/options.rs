//! The options that say where the inputs come from, as sources for the column layer; and its answers, in the command's words.

use fermibose_core::common::names::list;

use super::find::FileColumns;
use crate::Field;
use crate::cli::evaluate::arguments::Common;
use crate::cli::failure::{Failure, Outcome, describe};
use crate::columns::names::{Quantity, inputs_of, recognise};
use crate::columns::selection::{COMPOSITIONS, Candidates, InputSource, Origin, Selection, Unsettled};
use crate::columns::start::Start;
use crate::problem::Kind;

/// What an option supplies in place of a column.
#[derive(Clone, Copy)]
pub enum Value {
    Constant(f64),
    /// The `--grid` with this index.
    GridAxis(usize),
    /// What the other mass fractions leave.
    Rest,
}

/// The options that say where the inputs come from.
pub struct InputOptions<'a> {
    kind: Kind,
    /// The input's name in messages.
    file: Option<String>,
    columns: &'a FileColumns,
    /// What `--set`, `--grid`, `--map` and `--rest` say.
    stated: Vec<InputSource>,
    /// The option behind each of `stated`, such as `--set abar`.
    labels: Vec<String>,
    /// What each `Origin::Value` stands for.
    pub values: Vec<Value>,
}

impl<'a> InputOptions<'a> {
    pub fn new(kind: Kind, common: &Common, columns: &'a FileColumns) -> Outcome<Self> {
        let file = common.input().map(describe);
        let mut options = Self { kind, file, columns, stated: Vec::new(), labels: Vec::new(), values: Vec::new() };
        for (name, constant) in &common.set {
            options.state_value("--set", name, Value::Constant(*constant))?;
        }
        for (index, axis) in common.grid.iter().enumerate() {
            options.state_value("--grid", &axis.name, Value::GridAxis(index))?;
        }
        for name in common.mapped_to_none() {
            options.quantity_named("--map", name)?;
        }
        for (name, wanted) in common.mapped() {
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

    /// The positions among `sources` of those that an option names. `inputs` are for the error, if there are none.
    pub fn positions_of(
        &self,
        option: &str,
        name: &str,
        sources: &[InputSource],
        inputs: &[Field],
    ) -> Outcome<Vec<usize>> {
        let quantity = self.quantity_named(option, name)?;
        let is_named = |position: &usize| match sources[*position] {
            InputSource { origin: Origin::Value(index), .. } if matches!(self.values[index], Value::Rest) => false,
            source => source.quantity == quantity,
        };
        let positions: Vec<_> = (0..sources.len()).filter(is_named).collect();
        if positions.is_empty() {
            return Err(useless(&format!("{option} {name}"), inputs));
        }
        Ok(positions)
    }

    pub fn candidates(&self) -> Candidates {
        self.columns.candidates(self.stated.clone())
    }

    /// The column that `--map` names for a field.
    pub fn mapped_to(&self, field: Field) -> Option<usize> {
        self.stated.iter().find(|source| source.quantity == Quantity::Field(field))?.column()
    }

    pub fn has_rest(&self) -> bool {
        self.values.iter().any(|value| matches!(value, Value::Rest))
    }

    /// Whether `--map` names this column.
    pub fn is_mapped(&self, column: usize) -> bool {
        self.stated.iter().any(|source| source.origin == Origin::Column(column))
    }

    fn state_value(&mut self, option: &str, name: &str, value: Value) -> Outcome {
        self.values.push(value);
        self.state(option, name, Ok(Origin::Value(self.values.len() - 1)))
    }

    /// A fault in `name` is reported before one in `origin`.
    fn state(&mut self, option: &str, name: &str, origin: Outcome<Origin>) -> Outcome {
        let quantity = self.quantity_named(option, name)?;
        if self.stated.iter().any(|source| source.quantity == quantity) {
            return Err(Failure::Usage(format!("{option}: {name} is given twice")));
        }
        self.stated.push(InputSource { quantity, origin: origin? });
        self.labels.push(format!("{option} {name}"));
        Ok(())
    }

    fn mapped_column(&self, wanted: &str) -> Outcome<Origin> {
        let Some(file) = &self.file else { return Err(Failure::Usage("--map needs an INPUT file".into())) };
        self.columns.list.find(wanted).map(Origin::Column).map_err(|cause| Failure::Failed(format!("{file}: {cause}")))
    }

    pub fn quantity_named(&self, option: &str, name: &str) -> Outcome<Quantity> {
        if let Some(meaning) = recognise(self.kind, name) {
            return Ok(meaning.quantity);
        }
        let command = self.kind.command();
        let inputs = list(inputs_of(self.kind));
        let isotopes = if matches!(self.kind, Kind::Eos(_)) { ", and isotopes such as he4" } else { "" };
        Err(Failure::Usage(format!("{option}: {command} has no input '{name}'; its inputs are {inputs}{isotopes}")))
    }

    fn explain(&self, unsettled: Unsettled) -> Failure {
        let file = self.file.as_deref().unwrap_or("the input");
        if let Unsettled::Missing(fields) = &unsettled
            && let Some((field, cause)) = self.columns.ruled_out.iter().find(|(field, _)| fields.contains(field))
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
                let both = list(columns.map(|index| self.columns.list.numbered_label(index)));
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
                self.columns.list.contents(),
                if self.columns.list.is_text { ", or name every column with --names A,B,C" } else { "" }
            )),
            None => Failure::Usage(format!("nothing gives {what}; use an INPUT file, --grid or --set")),
        }
    }
}

fn useless(option: &str, inputs: &[Field]) -> Failure {
    Failure::Usage(format!("{option} has no use here: the inputs are {}", list(inputs)))
}
