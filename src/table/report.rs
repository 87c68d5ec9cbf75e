//! What a user is told of a table: its errors, and what the reading code must be set to.

use std::fmt::{self, Display, Formatter};

use fermibose_core::common::names::list;

use super::axis::{Axes, Axis};
use super::errors::{COLD_ETA, ErrorSummary, QUANTITIES, Summaries};
use super::whole::Table;

const OF_PAIRS: &str = "\
Every table of this kind is poor where pairs set in: in thin matter from 1e8 to 1e9 K, they multiply faster than
a polynomial can follow. More temperature nodes help there.";
const OF_COLD: &str = "\
In cold, dense matter the heat shows only in the last digits of the free energy, so that rounding spoils the
electrons' entropy and cv. More temperature nodes make that worse.";

/// The report on a table, as text.
pub struct Report<'a>(pub &'a Table);

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Table { axes, errors, .. } = self.0;
        writeln!(f, "density times ye: {}", describe(&axes.density, "g/cm³"))?;
        writeln!(f, "temperature:      {}", describe(&axes.temperature, "K"))?;
        writeln!(f)?;
        writeln!(f, "The relative errors of the interpolated electrons and positrons, at {} points:", errors.points)?;
        write_errors(f, &format!("eta below {COLD_ETA:e}"), &errors.ordinary)?;
        write_errors(f, "cold and dense", &errors.cold)?;
        write!(f, "\n{OF_PAIRS}")?;
        if errors.cold.is_some() {
            write!(f, "\n{OF_COLD}")?;
        }
        let kind = if *axes == Axes::STANDARD {
            "the standard ones, which not every code has"
        } else {
            "not the standard ones"
        };
        write!(f, "\n\nThe file does not state its axes, and these are {kind}. Set in the reading code:")?;
        write!(f, "\n    {}", list(axes.settings().map(|(name, value)| format!("{name} = {value}"))))?;
        write!(f, "\nIn Fortran, write the four logarithms with d0, so that they keep all their digits.")
    }
}

fn describe(axis: &Axis, unit: &str) -> String {
    format!("{} nodes from {:.3e} to {:.3e} {unit}", axis.nodes, axis.node(0), axis.node(axis.nodes - 1))
}

fn write_errors(f: &mut Formatter, part: &str, summaries: &Summaries) -> fmt::Result {
    let Some(summaries) = summaries else { return Ok(()) };
    writeln!(f, "\n{part:<16}{:>9}{:>9}   the worst is at", "typical", "worst")?;
    for (quantity, ErrorSummary { typical, worst, worst_point }) in QUANTITIES.iter().zip(summaries) {
        let place = format!("{:.1e} g/cm³ and {:.1e} K", worst_point.density, worst_point.temperature);
        writeln!(f, "  {quantity:<14}{typical:>9.1e}{worst:>9.1e}   {place}")?;
    }
    Ok(())
}
