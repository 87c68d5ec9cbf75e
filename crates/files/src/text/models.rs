//! Stellar models whose layout is known: those of MESA, Castro, MAESTROeX and FLASH.

use fermibose_labels::facts::Layout;

use super::comments::comment;
use super::fields::{SPACES, split};
use super::header::{Header, StatedRows};
use super::lines::Line;
use super::number::parse_number;

pub fn header(head: &[Line]) -> Option<Header> {
    initial_model(head).or_else(|| mesa_profile(head)).or_else(|| mesa_model(head))
}

fn uncommented(line: &Line) -> &str {
    comment(&line.text).unwrap_or(&line.text).trim()
}

fn words(line: &Line) -> Vec<&str> {
    split(&line.text, SPACES)
}

/// The count on a line such as `# npts = 128`.
fn setting(line: &Line, keys: &[&str]) -> Option<usize> {
    let (key, value) = uncommented(line).split_once('=')?;
    value.trim().parse().ok().filter(|_| keys.iter().any(|wanted| key.trim().eq_ignore_ascii_case(wanted)))
}

fn with_names<'a>(names: impl IntoIterator<Item = &'a str>, line: &Line, rows: Option<StatedRows>) -> Header {
    Header {
        delimiter: SPACES,
        names: names.into_iter().map(str::to_owned).collect(),
        line: line.number,
        rows,
        ..Header::default()
    }
}

/// Castro, MAESTROeX and FLASH: the number of variables, then one name a line. The first column is the radius.
fn initial_model(head: &[Line]) -> Option<Header> {
    let keys = ["num of variables", "number of variables"];
    let (start, variables) =
        head.iter().enumerate().find_map(|(index, line)| Some((index + 1, setting(line, &keys)?)))?;
    let listed = head[start..].get(..variables)?;
    if listed.iter().any(|line| words(line).first().and_then(|word| parse_number(word)).is_some()) {
        return None;
    }
    let mut last = listed.last()?;
    let mut rows =
        head[..start].iter().find_map(|line| Some(StatedRows { count: setting(line, &["npts"])?, line: line.number }));
    if let Some(line) = head.get(start + variables)
        && let Ok(count) = line.text.trim().parse()
    {
        last = line;
        rows = Some(StatedRows { count, line: line.number });
    }
    // Some of Castro's models have a comma after each value.
    let first_row = head.iter().find(|line| line.number > last.number && comment(&line.text).is_none());
    let holds_numbers = |&mark: &char| {
        first_row.is_some_and(|row| {
            split(&row.text, mark).iter().all(|field| !field.ends_with(',') && parse_number(field).is_some())
        })
    };
    let delimiter = [SPACES, ';', ','].into_iter().find(holds_numbers).unwrap_or(SPACES);
    let header = with_names(std::iter::once("radius").chain(listed.iter().map(uncommented)), last, rows);
    Some(Header { layout: Layout::ListedNames, delimiter, ..header })
}

/// Whether a line numbers the columns: 1, 2, 3 and so on.
pub fn is_numbering(fields: &[&str]) -> bool {
    fields.len() > 1 && fields.iter().enumerate().all(|(index, field)| field.parse() == Ok(index + 1))
}

/// A profile or history: a table of one row about the star, then the table itself, each under numbers and names.
fn mesa_profile(head: &[Line]) -> Option<Header> {
    let [first_numbers, keys, values, numbers, names, ..] = head else { return None };
    let is_mesa = words(keys).iter().any(|key| ["model_number", "version_number"].contains(key));
    if !(is_mesa && is_numbering(&words(first_numbers)) && is_numbering(&words(numbers))) {
        return None;
    }
    let zones = words(keys).into_iter().zip(words(values)).find(|(key, _)| *key == "num_zones");
    let rows = zones.and_then(|(_, count)| Some(StatedRows { count: count.parse().ok()?, line: values.number }));
    Some(Header { layout: Layout::Mesa, ..with_names(words(names), names, rows) })
}

/// A saved model: settings, then a table whose first column has no name, then the model before it, or notes on that.
fn mesa_model(head: &[Line]) -> Option<Header> {
    head.iter().find(|line| comment(&line.text).is_none()).filter(|line| line.text.contains(" for mesa/star"))?;
    let rows = head.iter().find_map(|line| match words(line)[..] {
        ["n_shells", count] => Some(StatedRows { count: count.parse().ok()?, line: line.number }),
        _ => None,
    });
    let names = head.iter().find(|line| words(line).get(1) == Some(&"lnT"))?;
    let header = with_names(std::iter::once("zone").chain(words(names)), names, rows);
    Some(Header { layout: Layout::Mesa, expects_trailer: true, ..header })
}
