//! The units of a table's columns in Astropy's YAML, which ECSV and its HDF5 tables share. From the specification, APE 6.

/// The text of each item of the list `datatype`, with one key to a line if it is not in braces.
fn items<'a>(yaml: impl Iterator<Item = &'a str>) -> Vec<String> {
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

/// The name and the unit of each column, in their order. Either may be empty.
pub fn names_and_units<'a>(yaml: impl Iterator<Item = &'a str>) -> Vec<[String; 2]> {
    items(yaml).iter().map(|item| ["name", "unit"].map(|key| value(item, key).unwrap_or_default())).collect()
}
