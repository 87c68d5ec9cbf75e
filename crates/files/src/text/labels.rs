//! Splits a line of names or units into one label for each column.

use fermibose_labels::units::{has_dimension, is_unit};

use super::lines::{SPACES, comment, split};

fn owned<'a>(labels: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    labels.into_iter().map(|label| label.trim().to_owned()).collect()
}

/// The names on a line. Where spaces separate them, a unit in brackets belongs to the name before it.
pub fn names_on(text: &str, delimiter: char) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for word in split(comment(text).unwrap_or(text), delimiter) {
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

/// The ways to read a line over columns with this delimiter, the likeliest first. Over spaces, labels that hold spaces
/// may be set apart by commas, tabs or wider gaps.
pub fn splittings(text: &str, delimiter: char) -> Vec<Vec<String>> {
    if delimiter != SPACES {
        return vec![names_on(text, delimiter)];
    }
    let bare = comment(text).unwrap_or(text).trim();
    let by_gaps = owned(bare.replace('\u{a0}', " ").split("  ").filter(|label| !label.trim().is_empty()));
    let marked = [',', ';', '\t'].into_iter().filter(|&mark| bare.contains(mark)).map(|mark| names_on(text, mark));
    marked.chain([names_on(text, SPACES), by_gaps]).collect()
}

/// The line cut where the fields of a row end, and where they start. A way that cuts through a word is left out.
pub fn by_position(text: &str, row: &str) -> Vec<Vec<String>> {
    let marks = text.len() - comment(text).unwrap_or(text).len();
    let text: Vec<char> =
        text.char_indices().map(|(place, character)| if place < marks { ' ' } else { character }).collect();
    let row: Vec<char> = row.chars().collect();
    let is_word = |line: &[char], place: usize| line.get(place).is_some_and(|character| !character.is_whitespace());
    let ends: Vec<_> = (1..=row.len()).filter(|&place| is_word(&row, place - 1) && !is_word(&row, place)).collect();
    let starts: Vec<_> =
        (0..row.len()).filter(|&place| is_word(&row, place) && (place == 0 || !is_word(&row, place - 1))).collect();
    let labels = |cuts: &[usize]| {
        if cuts.iter().any(|&cut| is_word(&text, cut - 1) && is_word(&text, cut)) {
            return None;
        }
        let bounds: Vec<_> = [&[0], cuts, &[text.len()]].concat().into_iter().map(|cut| cut.min(text.len())).collect();
        Some(
            bounds.windows(2).map(|pair| text[pair[0]..pair[1]].iter().collect::<String>().trim().to_owned()).collect(),
        )
    };
    [ends.split_last(), starts.split_first()].into_iter().flatten().filter_map(|(_, cuts)| labels(cuts)).collect()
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
