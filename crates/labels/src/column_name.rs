//! Takes the name of a column apart: its group, its number, its unit, and whether it is a logarithm.

/// A column's name, taken apart.
pub struct ColumnName<'a> {
    /// In lower case, without its group, its number and its unit: `gas/Temp`, `[3]=temp` and `3:temp [K]` all have `temp`.
    pub stem: String,
    pub unit: Option<&'a str>,
}

impl<'a> ColumnName<'a> {
    pub fn parse(name: &'a str) -> Self {
        let name = without_number(name.trim_matches(|c: char| c.is_whitespace() || c == '\0'));
        let (name, unit) = split_unit(unbracketed(name));
        if let Some(inside) = unit.filter(|_| LOGARITHMS.iter().any(|(word, _)| name.trim().eq_ignore_ascii_case(word)))
        {
            return Self::of_logarithm(name, inside);
        }
        let without_group = name.rsplit('/').next().unwrap_or(name);
        Self { stem: without_group.trim().to_lowercase().replace(' ', "_"), unit }
    }

    /// `log(T)`, `log(T [K])` and `log(T) [K]` all have the stem `log_t`. `inside` lacks the outermost two brackets.
    fn of_logarithm(word: &str, inside: &'a str) -> Self {
        let (argument, unit) = match inside.split_once(['[', '(']) {
            Some((argument, unit)) => (argument, Some(unit.trim_end_matches([']', ')']))),
            None => (inside, None),
        };
        let argument = argument.trim_end_matches([')', ']', ' ']);
        Self { stem: format!("{}_{}", word.trim(), argument.trim()).to_lowercase().replace(' ', "_"), unit }
    }
}

/// Phantom puts names in brackets, some with their number: `[Density]`, `[05 density]`.
fn unbracketed(name: &str) -> &str {
    let Some(inside) = name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).map(str::trim) else {
        return name;
    };
    match inside.split_once(' ') {
        Some((number, rest)) if number.parse::<u32>().is_ok() => rest.trim(),
        _ => inside,
    }
}

fn without_number(name: &str) -> &str {
    match name.split_once([':', '=']) {
        Some((number, rest)) if number.trim_matches(['[', ']']).parse::<u32>().is_ok() => rest,
        _ => name,
    }
}

/// Brackets at the end hold a unit, except in `X(he4)`.
fn split_unit(name: &str) -> (&str, Option<&str>) {
    if let Some(open) = name.find(['[', '('])
        && open > 0
        && !name[..open].ends_with(['x', 'X'])
        && let Some(inside) = name[open + 1..].strip_suffix([']', ')'])
    {
        return (&name[..open], Some(inside.trim()));
    }
    (name, None)
}

/// A name as it is written, without its group and its unit.
pub fn bare_name(name: &str) -> &str {
    let (name, _) = split_unit(unbracketed(name.trim()));
    name.rsplit('/').next().unwrap_or(name).trim()
}

pub fn stem(name: &str) -> String {
    ColumnName::parse(name).stem
}

/// A logarithm that a column holds in place of its quantity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Logarithm {
    Common,
    Natural,
}

/// The words for them.
pub const LOGARITHMS: [(&str, Logarithm); 4] =
    [("log10", Logarithm::Common), ("log", Logarithm::Common), ("lg", Logarithm::Common), ("ln", Logarithm::Natural)];
