//! The machine-readable tables of the AAS journals and the CDS. A "Byte-by-byte Description" gives each column's place on a
//! line, its unit and its name, and the rows follow the last rule. From the CDS's Standards for Astronomical Catalogues.

use std::io;

use super::fields::SPACES;
use super::header::{Header, Span};
use super::lines::Line;
use crate::errors::bad;
use crate::stated::GIVE_LINES;

pub fn is_rule(text: &str) -> bool {
    text.starts_with("------") && text.trim_end().bytes().all(|byte| byte == b'-')
}

/// The span, the unit and the name on a line such as `12- 21 F10.1 g/cm3 rho ?=-1 The density`.
fn column(text: &str) -> Option<(Span, String, String)> {
    let (place, rest) = text.split_at(text.find(|character: char| character.is_ascii_alphabetic())?);
    let (first, last) = place.split_once('-').unwrap_or((place, place));
    let characters = first.trim().parse::<usize>().ok()?.checked_sub(1)?..last.trim().parse().ok()?;
    let mut words = rest.split_whitespace();
    let (format, unit, name) = (words.next()?, words.next()?, words.next()?);
    let is_format =
        |format: &str| format.strip_prefix(['A', 'I', 'F', 'E', 'D']).is_some_and(|width| width.parse::<f64>().is_ok());
    let unit = match unit.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(argument) => format!("log({})", argument.trim_matches('-')),
        None => unit.trim_matches('-').to_owned(),
    };
    // A question mark may follow a note's star and the column's limits.
    let explanation = words.next().unwrap_or_default().trim_start_matches('*');
    let marks = if explanation.starts_with(['[', ']']) { explanation.rsplit(['[', ']']).next()? } else { explanation };
    let marks = if marks.is_empty() { words.next().unwrap_or_default() } else { marks };
    let missing = marks.strip_prefix('?').map(|rest| rest.strip_prefix('=').unwrap_or_default().to_owned());
    is_format(format).then(|| (Span { characters, missing }, unit, name.to_owned()))
}

/// `rules` are the numbers of the lines of dashes.
pub fn header(head: &[Line], rules: &[usize]) -> io::Result<Option<Header>> {
    let mut titles = head.iter().filter(|line| line.text.to_lowercase().starts_with("byte-by-byte description"));
    let Some(title) = titles.next() else { return Ok(None) };
    if let Some(second) = titles.next() {
        return Err(bad(format!("line {} describes a second table; {GIVE_LINES}", second.number)));
    }
    let [_, above, below, ..] = rules[rules.partition_point(|&rule| rule < title.number)..] else {
        return Err(bad(format!("line {} starts a description of columns, which has no rule below it", title.number)));
    };
    let mut header = Header { delimiter: SPACES, line: rules[rules.len() - 1], ..Header::default() };
    // The other lines go on with an explanation.
    let description = head.iter().filter(|line| (above..below).contains(&line.number));
    for (span, unit, name) in description.filter_map(|line| column(&line.text)) {
        header.spans.push(span);
        header.units.push(unit);
        header.names.push(name);
    }
    if header.spans.is_empty() {
        return Err(bad(format!("line {} starts a description of columns, which has none", title.number)));
    }
    Ok(Some(header))
}

/// The fields of a row. A missing value is `nan`.
pub fn fields<'a>(spans: &[Span], text: &'a str) -> Vec<&'a str> {
    let starts: Vec<_> = text.char_indices().map(|(place, _)| place).collect();
    let byte = |character: usize| starts.get(character).copied().unwrap_or(text.len());
    let field = |Span { characters, missing }: &Span| {
        let field = text.get(byte(characters.start)..byte(characters.end)).unwrap_or_default().trim();
        let is_same = |mark: &str| field == mark || field.parse::<f64>().is_ok_and(|value| mark.parse() == Ok(value));
        let is_dashes = |mark: &str| mark == "-" && field.bytes().all(|byte| byte == b'-');
        if missing.as_deref().is_some_and(|mark| field.is_empty() || is_same(mark) || is_dashes(mark)) {
            "nan"
        } else {
            field
        }
    };
    spans.iter().map(field).collect()
}
