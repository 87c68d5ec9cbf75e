//! What a problem starts from, as `--given` names it.

use fermibose_core::common::names::list;

use super::names::{Quantity, recognise};
use crate::Field;
use crate::problem::Kind;
use crate::problem::definition::GIVENS_AT_PRESSURE;

/// The quantities that a problem starts from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Start {
    pub given: Field,
    /// Whether the pressure stands in place of the density.
    pub at_pressure: bool,
}

impl Start {
    /// Reads the value of `--given`: one name, or for stellar matter two with a comma between them.
    pub fn parse(kind: Kind, text: &str) -> Result<Self, String> {
        let is_stellar = matches!(kind, Kind::Eos(_));
        let field = |name: &str| match recognise(kind, name)?.quantity {
            Quantity::Field(field) => Some(field),
            Quantity::Fraction(_) => None,
        };
        let (given, at_pressure) = match text.split(',').map(field).collect::<Vec<_>>()[..] {
            [given] | [given, Some(Field::Density)] | [Some(Field::Density), given] => (given, false),
            [given, Some(Field::Pressure)] | [Some(Field::Pressure), given] => (given, true),
            _ => (None, false),
        };
        let choices = if at_pressure { &GIVENS_AT_PRESSURE } else { kind.givens() };
        given.filter(|given| choices.contains(given)).map(|given| Self { given, at_pressure }).ok_or_else(|| {
            let pairs = if is_stellar { ", or the pairs pressure,temperature and pressure,entropy" } else { "" };
            format!("'{text}' is none of {}{pairs}", list(kind.givens()))
        })
    }
}
