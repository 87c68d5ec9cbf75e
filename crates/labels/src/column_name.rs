//! Takes the name of a column apart: its number, its unit, and whether it is a logarithm.

/// A column's name, taken apart.
pub struct ColumnName<'a> {
    /// In lower case, without its number and its unit in brackets: `Temp`, `[3]=temp` and `3:temp [K]` all have `temp`.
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
        Self { stem: name.trim().to_lowercase().replace(' ', "_"), unit }
    }

    /// `log(T)`, `log(T [K])` and `log(T) [K]` all have the stem `log_t`. `inside` lacks the outermost two brackets.
    fn of_logarithm(word: &str, inside: &'a str) -> Self {
        let (argument, unit) = match inside.split_once(['[', '(']) {
            Some((argument, unit)) => (argument, Some(unit.trim_end_matches([']', ')']))),
            None => (inside, None),
        };
        let argument = argument.trim_end_matches([')', ']', ' ', '/']);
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

/// Brackets at the end hold a unit, as in `T [K]` and `rho/(g/cc)`, except in `X(he4)`.
fn split_unit(name: &str) -> (&str, Option<&str>) {
    if let Some(open) = name.find(['[', '('])
        && open > 0
        && !name[..open].ends_with(['x', 'X'])
        && let Some(inside) = name[open + 1..].strip_suffix([']', ')'])
    {
        return (name[..open].trim_end_matches('/'), Some(inside.trim()));
    }
    (name, None)
}

/// A name as it is written, without its unit in brackets.
pub fn bare_name(name: &str) -> &str {
    split_unit(unbracketed(name.trim())).0.trim()
}

/// The last part of a path in an HDF5 file or an archive. The slash of a unit parts no groups.
pub fn last_of_path(path: &str) -> &str {
    let before_unit = path.find(['[', '(']).unwrap_or(path.len());
    let last_part = path.rfind('/').map_or(0, |slash| slash + 1);
    let is_in_brackets = path[..last_part].matches(['[', '(']).count() > path[..last_part].matches([']', ')']).count();
    &path[if is_in_brackets { path[..before_unit].rfind('/').map_or(0, |slash| slash + 1) } else { last_part }..]
}

/// Each way to cut a name into a quantity and a suffix that may be its unit: `T_keV`, `T/K`, `log(rho/g cm-3)`.
pub fn suffixes(name: &str) -> impl Iterator<Item = (String, &str)> {
    let name = name.trim();
    let is_function = LOGARITHMS.iter().any(|(word, _)| name.to_lowercase().starts_with(&format!("{word}(")));
    let (body, closing) = name.strip_suffix(')').filter(|_| is_function).map_or((name, ""), |body| (body, ")"));
    body.match_indices(['_', '/', ' '])
        .map(move |(place, _)| (format!("{}{closing}", &body[..place]), body[place + 1..].trim()))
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
