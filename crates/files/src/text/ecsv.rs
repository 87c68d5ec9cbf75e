//! The units in the header of Astropy's ECSV, which is YAML behind `#`. From its specification, APE 6.

use super::header::Header;
use super::lines::Line;

pub fn is_ecsv(head: &[Line]) -> bool {
    head.first().is_some_and(|line| line.text.starts_with("# %ECSV"))
}

/// The text of each item of the list `datatype`, with one key to a line if it is not in braces.
fn columns(head: &[Line]) -> Vec<String> {
    let yaml =
        head.iter().map_while(|line| line.text.strip_prefix('#')).map(|text| text.strip_prefix(' ').unwrap_or(text));
    let list = yaml.skip_while(|text| text.trim_end() != "datatype:").skip(1);
    let mut items = Vec::<String>::new();
    let mut indent = None;
    for text in list.take_while(|text| text.starts_with([' ', '-'])) {
        let own_indent = text.len() - text.trim_start().len();
        let indent = *indent.get_or_insert(own_indent);
        match (text.trim_start().strip_prefix("- "), items.last_mut()) {
            (Some(first), _) if own_indent == indent => items.push(first.trim().to_owned()),
            (_, Some(item)) if item.starts_with('{') => *item += &format!(" {}", text.trim()),
            // What lies deeper is a part of another key's value.
            (_, Some(item)) if own_indent == indent + 2 => *item += &format!("\n{}", text.trim()),
            _ => {}
        }
    }
    items
}

/// The value of a key at the top of an item.
fn value(item: &str, key: &str) -> Option<String> {
    let (inside, separator) = match item.strip_prefix('{') {
        Some(rest) => (rest.trim_end().strip_suffix('}').unwrap_or(rest), ','),
        None => (item, '\n'),
    };
    let mut quote = None;
    let mut depth = 0;
    let mut last = ':';
    let is_separator = |character: char| {
        match (quote, character) {
            (Some(open), _) if open == character => quote = None,
            // A quote counts only where a value starts, or where it is doubled.
            (None, '\'' | '"') if [':', ',', '[', character].contains(&last) => quote = Some(character),
            (None, '{' | '[') => depth += 1,
            (None, '}' | ']') => depth -= 1,
            _ => {}
        }
        last = if character == ' ' { last } else { character };
        character == separator && (separator == '\n' || (quote.is_none() && depth == 0))
    };
    let text = inside.split(is_separator).find_map(|pair| pair.trim().strip_prefix(key)?.strip_prefix(':'))?;
    Some(text.trim().trim_matches(['\'', '"']).to_owned())
}

/// The items are in the order of the columns.
pub fn read_units(head: &[Line], header: &mut Header) {
    let columns = columns(head);
    if columns.len() == header.names.len() {
        header.units = columns.iter().map(|item| value(item, "unit").unwrap_or_default()).collect();
    } else {
        let listed = columns.len();
        let found = header.names.len();
        header.warnings.push(format!(
            "its ECSV header lists {listed} columns, and the table has {found}, so its units are not used; give --scale where one is needed"
        ));
    }
}
