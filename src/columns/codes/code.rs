//! All that is known of one simulation code.

use fermibose_labels::column_name::stem;
use fermibose_labels::facts::Facts;

use super::convention::Convention;
use crate::Field;

/// One column of a file.
pub struct Column<'a> {
    /// The column's position, from 0.
    pub index: usize,
    /// Its name, as the file has it, with any group.
    pub path: &'a str,
    /// That name without its group.
    pub name: &'a str,
    /// The same in lower case, with no unit, and `_` for a space.
    pub stem: &'a str,
}

/// A simulation code: how its files are recognised, and what their columns mean.
pub struct Code {
    /// The code's name, as the summary shows it.
    pub name: &'static str,
    /// The names that `--code` takes for it.
    pub keywords: &'static [&'static str],
    /// The classes of yt's datasets from this code.
    #[cfg_attr(not(feature = "python"), allow(dead_code))]
    pub yt_classes: &'static [&'static str],
    pub wrote: fn(&Facts) -> bool,
    /// `None` where the general names and units hold.
    pub convention: fn(&Facts, &Column) -> Option<Convention>,
    /// Whether what the file's mass fractions leave are metals.
    pub leaves_metals: fn(&Facts) -> bool,
    /// The name of the parameter by which the run multiplied its Coulomb correction, and its value, if the file has that.
    pub coulomb_parameter: fn(&Facts) -> Option<(&'static str, f64)>,
    /// Whether its snapshots are in cgs, whatever its parameters say of the units of other things.
    pub writes_cgs: bool,
    /// The names by which yt knows our fields in this code's snapshots.
    pub own_names: &'static [(Field, &'static str)],
    /// yt opens a snapshot only if its name has one of these in it. It is empty if any name will do.
    pub file_names: &'static [&'static str],
}

impl Code {
    /// The general names and units alone.
    pub const NONE: Self = Self {
        name: "",
        keywords: &["none"],
        yt_classes: &[],
        wrote: |_| true,
        convention: |_, _| None,
        leaves_metals: |_| false,
        coulomb_parameter: |_| None,
        writes_cgs: false,
        own_names: &[],
        file_names: &[],
    };

    pub fn convention_of(&self, facts: &Facts, column: &Column) -> Convention {
        (self.convention)(facts, column).unwrap_or_else(|| Convention::named(column.name))
    }

    /// What this code means by each column of a file.
    pub fn conventions(&self, facts: &Facts) -> Vec<Convention> {
        let convention = |(index, (path, name)): (usize, (&String, &String))| {
            self.convention_of(facts, &Column { index, path, name, stem: &stem(name) })
        };
        facts.names.iter().zip(&facts.own_names).enumerate().map(convention).collect()
    }
}
