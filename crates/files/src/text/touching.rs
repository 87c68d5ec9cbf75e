//! Numbers with no space between them, as a Fortran format writes those that fill their width: `1.5E+06-2.0E+05`.

use super::number::parse_number;

/// A quick test, which the numbers of most tables fail.
pub fn could_be_several(field: &str) -> bool {
    let is_mark = |byte: &u8| matches!(byte, b'.' | b'-' | b'+');
    // Between its first byte and its exponent, one number has only its point.
    let mantissa = field.bytes().skip(1).take_while(|byte| !byte.is_ascii_alphabetic());
    mantissa.filter(is_mark).count() > 1 || field.bytes().filter(|&byte| byte == b'.').count() > 1
}

fn has_signed_exponent(number: &str) -> bool {
    number.as_bytes().windows(2).any(|pair| b"EeDd".contains(&pair[0]) && b"+-".contains(&pair[1]))
}

/// Whether another number starts at this place, in a text that starts with one.
fn starts_number(text: &[u8], place: usize) -> bool {
    let (before, rest) = text.split_at(place);
    let digits = |bytes: &[u8]| bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
    match (before, rest) {
        // A sign that is no exponent's has a point after its digits.
        ([.., b'0'..=b'9' | b'.'], [b'-' | b'+', after @ ..]) => after.get(digits(after)) == Some(&b'.'),
        // With no sign, only the length of an exponent shows where it ends.
        (
            [.., b'E' | b'e' | b'D' | b'd', b'-' | b'+', b'0'..=b'9', b'0'..=b'9'],
            [b'.', ..] | [b'0'..=b'9', b'.', ..],
        ) => true,
        _ => false,
    }
}

/// The numbers in a field, or the field itself if it is anything else.
pub fn apart(field: &str) -> Vec<&str> {
    let mut numbers = Vec::new();
    let mut start = 0;
    for place in 1..field.len() {
        if starts_number(&field.as_bytes()[start..], place - start) {
            numbers.push(&field[start..place]);
            start = place;
        }
    }
    numbers.push(&field[start..]);
    if numbers.iter().all(|number| parse_number(number).is_some()) { numbers } else { vec![field] }
}

/// The same where nothing else can be meant. With no exponent, `0.5-1.5` may be a range.
pub fn with_exponents_apart(field: &str) -> Vec<&str> {
    if has_signed_exponent(field) { apart(field) } else { vec![field] }
}
