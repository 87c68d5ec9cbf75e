//! Works out a table's delimiter and column names from its first lines.

use super::lines::{SPACES, comment, parse_number, split};

const DELIMITERS: [char; 5] = [';', '\t', '|', ',', SPACES];

/// A line before the data.
pub struct Line {
    pub number: usize,
    pub text: String,
}

#[derive(Default)]
pub struct Header {
    pub delimiter: char,
    /// One per column; empty where the file gives none.
    pub names: Vec<String>,
    /// The line with the names, or 0. Whatever follows it is data, unless it is a comment.
    pub line: usize,
    /// The number of rows, if the file states it.
    pub rows: Option<usize>,
    /// How well this explains the lines: wanted names, whether there are names, and whether the row is all numbers.
    pub merit: (usize, bool, bool),
}

/// The names on a line. Where spaces separate them, a unit in brackets belongs to the name before it.
pub fn names_on(text: &str, delimiter: char) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for word in split(comment(text).unwrap_or(text), delimiter) {
        let open = |name: &str| name.matches(['[', '(']).count() > name.matches([']', ')']).count();
        let is_unit = word.starts_with(['[', '(']) && !word.contains('=');
        match names.last_mut() {
            Some(last) if delimiter == SPACES && (is_unit || open(last)) => *last = format!("{last} {word}"),
            _ => names.push(word.to_owned()),
        }
    }
    if delimiter == SPACES && names.first().is_some_and(|first| first.ends_with(':')) {
        names.remove(0);
    }
    names
}

/// Castro's and MAESTROeX's initial models: two counts, then one name a line. The first column is the radius.
fn initial_model(before: &[Line]) -> Option<Header> {
    let mut comments = before.iter().filter_map(|line| comment(&line.text)).map(str::trim);
    let mut count = |key: &str| {
        let value =
            comments.find_map(|text| text.split_once('=').filter(|(name, _)| name.trim().eq_ignore_ascii_case(key)))?.1;
        value.trim().parse::<usize>().ok()
    };
    let (rows, variables) = (count("npts")?, count("num of variables")?);
    let names: Vec<String> = std::iter::once("radius").chain(comments.take(variables)).map(str::to_owned).collect();
    let line = before.last()?.number;
    (names.len() - 1 == variables).then_some(Header {
        delimiter: SPACES,
        names,
        line,
        rows: Some(rows),
        ..Header::default()
    })
}

/// The best line of names for a delimiter: the one with the most wanted names, and of those the last.
/// A line with another count than `width` is taken only for its wanted names, so that the error speaks of the count.
fn best_names(before: &[Line], delimiter: char, width: usize, is_wanted: &dyn Fn(&str) -> bool) -> Option<Header> {
    let candidate = |line: &Line| {
        let names = names_on(&line.text, delimiter);
        let wanted = names.iter().filter(|name| is_wanted(name)).count();
        let (fits, remark) = (width == names.len(), comment(&line.text).is_some());
        // A comment is a header only if it fits and has no numbers; a line that is no comment outranks it.
        let usable =
            if remark { fits && !names.iter().any(|name| parse_number(name).is_some()) } else { fits || wanted >= 2 };
        let rank = (wanted > 0 && fits && !remark, wanted, fits, !remark);
        usable
            .then_some((rank, Header { delimiter, names, line: line.number, rows: None, merit: (wanted, fits, false) }))
    };
    before.iter().filter_map(candidate).max_by_key(|candidate| candidate.0).map(|candidate| candidate.1)
}

/// The header, if `row` can be the first row of data after these lines.
pub fn before_row(before: &[Line], row: &str, is_wanted: &dyn Fn(&str) -> bool) -> Option<Header> {
    let candidate = |delimiter: char| {
        let fields = split(row, delimiter);
        let numbers = fields.iter().filter(|field| parse_number(field).is_some()).count();
        let all_numbers = numbers == fields.len();
        if numbers == 0 || (!all_numbers && fields.iter().any(|field| is_wanted(field))) {
            return None;
        }
        let unnamed =
            || all_numbers.then(|| Header { delimiter, names: vec![String::new(); fields.len()], ..Header::default() });
        let named = best_names(before, delimiter, fields.len(), is_wanted);
        // A line with words in it is a title, unless a header for it has come already.
        let header = named.filter(|header| {
            all_numbers || (header.merit.1 && header.merit.0 > 0 && numbers >= header.merit.0.min(fields.len() - 1))
        });
        // One value alone shows no delimiter, unless the header does.
        let header = header.or_else(unnamed).filter(|header| header.names.len() > 1 || delimiter == SPACES);
        header.map(|header| Header { merit: (header.merit.0, header.merit.1, all_numbers), ..header })
    };
    let best = DELIMITERS.into_iter().rev().filter_map(candidate).max_by_key(|header| header.merit)?;
    initial_model(before).or(Some(best))
}

/// The header of a file in which no row of numbers was found.
pub fn without_rows(before: &[Line], is_wanted: &dyn Fn(&str) -> bool) -> Option<Header> {
    let candidate = |delimiter| {
        let width = before
            .iter()
            .map(|line| names_on(&line.text, delimiter))
            .rfind(|names| names.iter().any(|name| is_wanted(name)))?
            .len();
        best_names(before, delimiter, width, is_wanted)
    };
    initial_model(before)
        .or_else(|| DELIMITERS.into_iter().rev().filter_map(candidate).max_by_key(|header| header.merit))
}
