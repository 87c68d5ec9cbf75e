//! Reads one line as the names of a table's columns.
//!
//! Over columns that spaces separate, a name may hold a space too, and the first column may have no name. So a line can
//! fit the rows in two ways. Then the alignment decides, and where it cannot, the names count as ambiguous.

use super::alignment::{self, AlignedLabels};
use super::comments::comment;
use super::fields::{SPACES, split};
use super::labels::{by_wide_gaps, splittings};
use super::number::parse_number;
use crate::stated::GIVE_NAMES;

/// Whether a word is the name of a column that the run could use. That tells a header from a title.
pub type IsWanted<'a> = &'a dyn Fn(&str) -> bool;

/// The first rows of a table, which its names have to fit.
pub struct FirstRows<'a> {
    pub delimiter: char,
    /// The first two, or the only one.
    pub texts: Vec<&'a str>,
    /// The fields in a row, without and with the empty ones at its end.
    pub filled: usize,
    pub width: usize,
}

/// One name for each column.
pub struct FittingNames {
    pub names: Vec<String>,
    /// What to tell the user, if another reading fits too, and gives a wanted name to another column.
    pub ambiguity: Option<String>,
}

pub fn count_wanted(names: &[String], is_wanted: IsWanted) -> usize {
    names.iter().filter(|name| parse_number(name).is_none() && is_wanted(name)).count()
}

impl FirstRows<'_> {
    pub fn fit(&self, labels: &[String]) -> bool {
        (self.filled..=self.width).contains(&labels.len())
    }

    /// The labels of a line by its separators, if there is one for each column.
    pub fn split_labels(&self, text: &str) -> Option<Vec<String>> {
        splittings(text, self.delimiter).into_iter().find(|labels| self.fit(labels))
    }

    /// The labels of a line by their places over the columns.
    pub fn aligned_labels(&self, text: &str) -> Vec<AlignedLabels> {
        let mut readings = if self.delimiter == SPACES { alignment::readings(text, self.texts[0]) } else { Vec::new() };
        readings.retain(|reading| self.fit(&reading.labels));
        readings
    }

    /// `None` if the line cannot be read as one name for each column.
    pub fn names_on(&self, text: &str, is_wanted: IsWanted) -> Option<FittingNames> {
        let mut aligned = self.aligned_labels(text);
        aligned.retain(AlignedLabels::could_be_names);
        aligned.sort_by_key(|reading| !reading.is_flush);
        let sure = |names: Vec<String>| Some(FittingNames { names, ambiguity: None });

        let Some(names) = self.split_labels(text) else {
            // Any title can be cut into pieces, so these need some sign that they are names.
            let is_credible =
                |reading: &AlignedLabels| reading.is_flush || count_wanted(&reading.labels, is_wanted) >= 2;
            return sure(aligned.into_iter().find(is_credible)?.labels);
        };
        // Labels that commas set apart are not in doubt.
        if text.contains([',', ';', '|']) {
            return sure(names);
        }
        // The rival reading leaves the first column without a name, and joins some words.
        let rival = match aligned.into_iter().find(|reading| reading.labels[0].is_empty()) {
            Some(AlignedLabels { labels, is_flush }) => {
                let has_wide_gaps = labels.iter().filter(|label| !label.is_empty()).eq(&by_wide_gaps(text));
                if is_flush && has_wide_gaps {
                    return sure(labels);
                }
                // The mark of a comment alone can take the room above a narrow first column.
                (has_wide_gaps || (is_flush && comment(text).is_none())).then_some(labels)
            }
            None => self.names_after_row_numbers(text),
        };
        let ambiguity = rival.filter(|rival| moves_wanted_name(&names, rival, is_wanted)).map(|rival| {
            format!("its names can be read as {}, or as {}; {GIVE_NAMES}", quoted(&names), quoted(&rival))
        });
        Some(FittingNames { names, ambiguity })
    }

    /// The names, if the first column counts the rows and has none, and wide gaps set the others apart.
    fn names_after_row_numbers(&self, text: &str) -> Option<Vec<String>> {
        let row_number = |row: &str| split(row, SPACES).first()?.parse::<u32>().ok();
        let [first, second] = self.texts[..] else { return None };
        let counts_rows = self.delimiter == SPACES && row_number(first)?.checked_add(1) == row_number(second);
        let names = [vec![String::new()], by_wide_gaps(text)].concat();
        (counts_rows && names.len() > 2 && self.fit(&names)).then_some(names)
    }
}

/// Whether two readings differ in a column to which one of them gives a wanted name.
fn moves_wanted_name(names: &[String], others: &[String], is_wanted: IsWanted) -> bool {
    names.iter().zip(others).any(|(name, other)| name != other && (is_wanted(name) || is_wanted(other)))
}

fn quoted(names: &[String]) -> String {
    let quoted = |name: &String| if name.is_empty() { "(no name)".to_owned() } else { format!("'{name}'") };
    names.iter().map(quoted).collect::<Vec<_>>().join(" ")
}
