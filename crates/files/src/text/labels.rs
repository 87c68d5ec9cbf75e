//! Splits a line of names or units into one label for each column.

use fermibose_labels::units::{has_dimension, is_unit};

use super::comments::comment;
use super::fields::{SPACES, split};

fn owned<'a>(labels: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    labels.into_iter().map(|label| label.trim().to_owned()).collect()
}

/// The names on a line. Where spaces separate them, a unit in brackets belongs to the name before it.
pub fn names_on(text: &str, delimiter: char) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let is_quoted = text.trim_start().starts_with('"') && split(text, delimiter).len() > 1;
    for word in split(comment(text).filter(|_| !is_quoted).unwrap_or(text), delimiter) {
        let open = |name: &str| name.matches(['[', '(']).count() > name.matches([']', ')']).count();
        let is_unit = word.starts_with(['[', '(']) && !word.contains('=');
        match names.last_mut() {
            Some(last) if delimiter == SPACES && ((is_unit && !last.starts_with(['[', '('])) || open(last)) => {
                *last = format!("{last} {word}");
            }
            _ => names.push(word.to_owned()),
        }
    }
    if delimiter == SPACES && names.first().is_some_and(|first| first.ends_with(':')) {
        names.remove(0);
    }
    names
}

/// The ways to split a line over columns with this delimiter, the likeliest first. Over spaces, labels that hold spaces
/// may be set apart by commas, bars, tabs or wider gaps, or each may end with its unit.
pub fn splittings(text: &str, delimiter: char) -> Vec<Vec<String>> {
    if delimiter != SPACES {
        return vec![names_on(text, delimiter)];
    }
    let bare = comment(text).unwrap_or(text).trim();
    let marks = [',', ';', '|', '\t'].into_iter().filter(|&mark| bare.contains(mark));
    let by_marks = marks.map(|mark| names_on(if mark == '|' { bare.trim_start_matches('|') } else { text }, mark));
    let by_gaps_and_units = by_wide_gaps(&text.replace("] ", "]  "));
    by_marks.chain([names_on(text, SPACES), by_wide_gaps(text), by_gaps_and_units]).collect()
}

/// The labels of a line, if only two or more spaces end one.
pub fn by_wide_gaps(text: &str) -> Vec<String> {
    let bare = comment(text).unwrap_or(text).replace('\u{a0}', " ");
    owned(bare.split("  ").filter(|label| !label.trim().is_empty()))
}

pub fn bare_unit(label: &str) -> &str {
    let inside = |open: char, close: char| label.strip_prefix(open)?.strip_suffix(close);
    inside('[', ']').or_else(|| inside('(', ')')).unwrap_or(label).trim()
}

/// Whether at least half of the labels are units. One letter alone shows nothing: s is an entropy too, and m a mass.
pub fn are_units(labels: &[String]) -> bool {
    let units: Vec<_> = labels.iter().map(|label| bare_unit(label)).filter(|label| is_unit(label)).collect();
    let is_sure = |unit: &&str| has_dimension(unit) && (unit.len() > 1 || *unit == "K");
    2 * units.len() >= labels.len() && units.iter().any(is_sure)
}
