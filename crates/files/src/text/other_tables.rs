//! Notices a second header or table, whose rows would be read by the wrong names, or not at all.

use std::io;

use fermibose_labels::column_name::stem;

use super::comments::comment;
use super::fields::split;
use super::header::Header;
use super::labels::{are_units, bare_unit, splittings};
use super::lines::Line;
use super::names_line::IsWanted;
use super::number::parse_number;
use crate::errors::bad;
use crate::stated::GIVE_LINES;

fn stems(labels: &[String]) -> Vec<String> {
    let mut stems: Vec<_> = labels.iter().map(|label| stem(label)).collect();
    stems.sort();
    stems
}

/// Looks at a comment among the rows, of which the columns `used` are read. It is an error if it may be a header.
pub fn check_comment(
    header: &Header,
    used: &[usize],
    (line, text): (usize, &str),
    is_wanted: IsWanted,
) -> io::Result<()> {
    let names = header.written_names();
    let fitting = splittings(text, header.delimiter).into_iter().find(|labels| labels.len() == header.names.len());
    let Some(labels) = fitting else { return Ok(()) };
    let has_other_unit =
        |&column: &usize| header.units.get(column).is_some_and(|unit| unit != bare_unit(&labels[column]));
    if are_units(&labels) && used.iter().any(has_other_unit) {
        return Err(bad(format!("line {line}: a second row of units differs from the first; {GIVE_LINES}")));
    }
    if used.iter().all(|&column| names.get(column).is_some_and(|name| labels[column].eq_ignore_ascii_case(name))) {
        return Ok(());
    }
    if stems(&labels) == stems(names) {
        return Err(bad(format!(
            "line {line}: a second header has the columns in another order, or other units; {GIVE_LINES}"
        )));
    }
    if labels.iter().filter(|label| parse_number(label).is_none() && is_wanted(label)).count() >= 2 {
        return Err(bad(format!("line {line} looks like a second header, with other names; {GIVE_LINES}")));
    }
    Ok(())
}

/// Looks for rows before the header. They are an error, unless they cannot be the table that is meant. Then it says so.
pub fn check_start(head: &[Line], header: &Header, is_wanted: IsWanted) -> io::Result<Option<String>> {
    let before = &head[..head.partition_point(|line| line.number <= header.line)];
    let width_of_row = |line: &Line| {
        let fields = split(&line.text, header.delimiter);
        let is_row = comment(&line.text).is_none() && fields.iter().all(|field| parse_number(field).is_some());
        Some(fields.len()).filter(|&width| is_row && width > 1)
    };
    let own = stems(&header.names);
    let mut remark = None;
    for (index, line) in before.iter().enumerate() {
        let Some(width) = width_of_row(line) else { continue };
        // Only the first row of a run has its header just above it.
        let above = before[..index].iter().rev().take(3).take_while(|line| width_of_row(line).is_none());
        let mut headers = above.flat_map(|line| splittings(&line.text, header.delimiter));
        let names = headers.find(|names| names.len() == width && names.iter().any(|name| is_wanted(name)));
        let is_part = |part: &[String], whole: &[String]| part.iter().all(|stem| whole.contains(stem));
        if names.as_deref().map(stems).is_some_and(|other| is_part(&other, &own) || is_part(&own, &other)) {
            return Err(bad(format!(
                "line {} starts one table, and a second has its header at line {}; {GIVE_LINES}",
                line.number, header.line
            )));
        }
        let is_table = before.get(index + 1).is_some_and(|next| width_of_row(next) == Some(width));
        let is_alike = width == header.names.len() || !header.names.iter().any(|name| is_wanted(name));
        if names.is_some() || (is_table && is_alike) {
            return Err(bad(format!("line {} starts another table; {GIVE_LINES}", line.number)));
        } else if is_table {
            remark.get_or_insert_with(|| format!("the table at line {}, which names no input", line.number));
        }
    }
    Ok(remark)
}
