//! The fields of a line.

use super::number::parse_number;
use super::touching;

/// The delimiter that stands for any run of white space.
pub const SPACES: char = ' ';

/// The fields of a line, without the empty ones at its end.
pub fn split(line: &str, delimiter: char) -> Vec<&str> {
    let mut fields = split_all(line, delimiter);
    fields.truncate(filled(&fields));
    fields
}

/// Whether a line that starts with a comment's mark is a row all the same: its first field is in quotes, and numbers follow.
/// A spreadsheet quotes a whole comment too, and puts only empty fields after it.
pub fn has_quoted_mark(line: &str, delimiter: char) -> bool {
    line.trim_start().starts_with('"')
        && split(line, delimiter).iter().skip(1).any(|field| parse_number(field).is_some())
}

/// How many fields there are before the empty ones at the end.
pub fn filled(fields: &[&str]) -> usize {
    fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
}

/// The fields of a line, unquoted and trimmed, up to a comment.
pub fn split_all(line: &str, delimiter: char) -> Vec<&str> {
    split_verbatim(line, delimiter).into_iter().map(unpadded).collect()
}

pub fn unpadded(field: &str) -> &str {
    field.trim_matches(|character: char| character.is_whitespace() || "\"'\u{200b}".contains(character))
}

/// Splits a line into its values, and keeps their quotes and padding.
pub fn split_verbatim(line: &str, delimiter: char) -> Vec<&str> {
    let mut fields = Vec::new();
    let mut start = 0;
    let mut end = line.len();
    let mut quoted = false;
    let mut previous = delimiter;
    for (place, character) in line.char_indices() {
        if character == '"' {
            quoted = !quoted;
        } else if !quoted && character == '#' && previous.is_whitespace() && !line[..place].trim().is_empty() {
            end = place;
            break;
        } else if !quoted && (character == delimiter || (delimiter == SPACES && character.is_whitespace())) {
            fields.push(&line[start..place]);
            start = place + character.len_utf8();
        }
        previous = character;
    }
    fields.push(&line[start..end]);
    if delimiter == SPACES {
        fields.retain(|field| !field.is_empty());
        if fields.iter().any(|field| touching::could_be_several(field)) {
            return fields.into_iter().flat_map(touching::with_exponents_apart).collect();
        }
    }
    fields
}
