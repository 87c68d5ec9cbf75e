//! Notices a second header or table, whose rows would be read by the wrong names, or not at all.

use std::io;

use fermibose_labels::column_name::stem;

use super::header::Header;
use super::labels::{are_units, bare_unit, splittings};
use super::lines::{Line, comment, parse_number, split};
use super::survey::IsWanted;
use crate::errors::bad;

const REMEDY: &str = "put each table in a file of its own";

fn stems(labels: &[String]) -> Vec<String> {
    let mut stems: Vec<_> = labels.iter().map(|label| stem(label)).collect();
    stems.sort();
    stems
}

/// Looks at a comment among the rows, of which the columns `used` are read. Gives a warning if it may be a header.
pub fn check_comment(
    header: &Header,
    used: &[usize],
    (line, text): (usize, &str),
    is_wanted: IsWanted,
) -> io::Result<Option<String>> {
    let fitting = splittings(text, header.delimiter).into_iter().find(|labels| labels.len() == header.names.len());
    let Some(labels) = fitting else { return Ok(None) };
    let has_other_unit =
        |&column: &usize| header.units.get(column).is_some_and(|unit| unit != bare_unit(&labels[column]));
    if are_units(&labels) && used.iter().any(has_other_unit) {
        return Err(bad(format!("line {line}: a second row of units differs from the first; {REMEDY}")));
    }
    if used.iter().all(|&column| labels[column].eq_ignore_ascii_case(&header.names[column])) {
        return Ok(None);
    }
    if stems(&labels) == stems(&header.names) {
        return Err(bad(format!(
            "line {line}: a second header has the columns in another order, or other units; {REMEDY}"
        )));
    }
    let has_names = labels.iter().filter(|label| parse_number(label).is_none() && is_wanted(label)).count() >= 2;
    Ok(has_names.then(|| format!("line {line} looks like a second header, but all rows are read by the first")))
}

/// Looks for rows before the header. Gives a warning if there are some of another kind of table.
pub fn check_start(head: &[Line], header: &Header, is_wanted: IsWanted) -> io::Result<Option<String>> {
    let before = &head[..head.partition_point(|line| line.number <= header.line)];
    let width_of_row = |line: &Line| {
        let fields = split(&line.text, header.delimiter);
        let is_row = comment(&line.text).is_none() && fields.iter().all(|field| parse_number(field).is_some());
        Some(fields.len()).filter(|&width| is_row && width > 1)
    };
    let (own, mut warning) = (stems(&header.names), None);
    for (index, line) in before.iter().enumerate() {
        let Some(width) = width_of_row(line) else { continue };
        // Only the first row of a run has its header just above it.
        let above = before[..index].iter().rev().take(3).take_while(|line| width_of_row(line).is_none());
        let mut headers = above.flat_map(|line| splittings(&line.text, header.delimiter));
        let names = headers.find(|names| names.len() == width && names.iter().any(|name| is_wanted(name)));
        let is_part = |part: &[String], whole: &[String]| part.iter().all(|stem| whole.contains(stem));
        if names.as_deref().map(stems).is_some_and(|other| is_part(&other, &own) || is_part(&own, &other)) {
            let (first, second) = (line.number, header.line);
            return Err(bad(format!(
                "line {first} starts one table, and a second has its header at line {second}; {REMEDY}"
            )));
        }
        if names.is_some() || before.get(index + 1).is_some_and(|next| width_of_row(next) == Some(width)) {
            warning.get_or_insert_with(|| format!("line {} starts another table, which was not read", line.number));
        }
    }
    Ok(warning)
}
