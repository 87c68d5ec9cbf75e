//! Finds the units in a comment, and what each is said of: "density in kg/m^3", "T [keV]", "all in code units".

use fermibose_labels::units::{factor_between, has_dimension};

/// A unit has at most this many words, as `1e6 erg g-1 K-1` has.
const MOST_WORDS: usize = 5;
/// These say nothing of what a unit is for.
const FILLERS: &str = "the is are all of in given column columns col unit units quantities values everything data \
    variables system code base expressed measured written stored here note and we use using";
/// Before "units", these name a system that may be any.
const SYSTEMS: &str = "code geometric geometrical geometrized geometrised natural solar normalized normalised \
    dimensionless arbitrary atomic nuclear internal simulation scaled planck cactus";

/// A unit in a comment.
pub struct Phrase {
    /// The words before it, in lower case, less those that say nothing. With none it may be for any column.
    pub subject: Vec<String>,
    pub unit: Stated,
}

pub enum Stated {
    /// A unit that converts to the expected one, `cgs` or `SI`.
    Known(String),
    /// A system such as "code units".
    UnknownSystem,
    /// A unit of something else.
    OfAnotherDimension,
    Unknown,
}

pub fn is_among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|own| own.eq_ignore_ascii_case(word))
}

/// The words of a comment. A bracket that opens, a colon and a comma are words of their own.
fn words_of(comment: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut depth_in_unit = 0;
    for character in comment.chars() {
        match character {
            '(' if spaced.ends_with(['/', '^', '*']) => {
                depth_in_unit += 1;
                spaced.push('(');
            }
            ')' if depth_in_unit > 0 => {
                depth_in_unit -= 1;
                spaced.push(')');
            }
            '[' | '(' | ':' | '=' | ',' | ';' | ']' | ')' => spaced.extend([' ', character, ' ']),
            '"' | '\'' | '\\' | '$' => spaced.push(' '),
            _ => spaced.push(character),
        }
    }
    spaced.split_whitespace().map(|word| word.trim_end_matches('.').to_owned()).collect()
}

fn is_number(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit()) && !has_dimension(word)
}

/// The unit that starts at `words[0]`, and its length. `before` is the word before it.
fn unit_at(words: &[String], before: &str, expected: &str) -> Option<(Stated, usize)> {
    let first = words[0].as_str();
    let names_units = |word: Option<&String>| word.is_some_and(|word| is_among("unit units", word));
    let is_introduced = is_among("in [ ( : =", before) || before == "units of";
    if first.to_lowercase().contains("cgs") || first.eq_ignore_ascii_case("c.g.s") {
        return Some((Stated::Known("cgs".into()), 1));
    } else if (first == "SI" || first == "S.I" || is_among("mks mksa", first))
        && (is_introduced || names_units(words.get(1)))
    {
        return Some((Stated::Known("SI".into()), 1));
    } else if is_among(SYSTEMS, first) && names_units(words.get(1)) {
        return Some((Stated::UnknownSystem, 2));
    }
    // After a number a unit is that of a value, as in "T = 2 MeV". So is one that starts with a number, but for "in 1e9 K".
    let may_be_multiple = is_among("in [ (", before) || before == "units of";
    if is_number(before) || (is_number(first) && !may_be_multiple) {
        return None;
    }
    let mut texts = (1..=words.len().min(MOST_WORDS)).rev().map(|length| (words[..length].join(" "), length));
    if let Some((unit, length)) =
        texts.clone().find(|(text, _)| has_dimension(text) && factor_between(text, expected).is_some())
    {
        let may_be_value = is_number(first) && before == "(";
        return Some((if may_be_value { Stated::Unknown } else { Stated::Known(unit) }, length));
    }
    let other = texts
        .find(|(text, _)| is_introduced && has_dimension(text))
        .map(|(_, length)| (Stated::OfAnotherDimension, length));
    other.or((before == "units of").then_some((Stated::Unknown, 1)))
}

/// The units in a comment. `expected` is the unit of the input that is asked about.
pub fn phrases(comment: &str, expected: &str) -> Vec<Phrase> {
    let words = words_of(comment);
    let mut phrases = Vec::new();
    let mut subject = Vec::new();
    let mut place = 0;
    while place < words.len() {
        let before = match words[..place] {
            [.., ref units, ref of] if is_among("unit units", units) && of == "of" => "units of",
            [.., ref last] => last,
            [] => "",
        };
        if let Some((unit, length)) = unit_at(&words[place..], before, expected) {
            phrases.push(Phrase { subject: std::mem::take(&mut subject), unit });
            place += length;
            continue;
        }
        let word = &words[place];
        if word == "]" {
            subject.clear();
        } else if word.contains(char::is_alphabetic) && !is_number(word) && !is_among(FILLERS, word) {
            subject.push(word.to_lowercase());
        }
        place += 1;
    }
    phrases
}
