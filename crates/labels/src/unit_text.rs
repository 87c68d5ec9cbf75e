//! Reads a unit as people write it: `kg/m^3`, `g cm-3`, `erg/(g*K)`, `kB/baryon`, `10^9 K`.

use fermibose_core::common::constants::{AVOGADRO, BOLTZMANN, MEV};

/// The powers of mass, length, time and temperature.
pub type Dimension = [i32; 4];

pub const NUMBER: Dimension = [0, 0, 0, 0];
pub const ENERGY: Dimension = [1, 2, -2, 0];
pub const TEMPERATURE: Dimension = [0, 0, 0, 1];
const MASS: Dimension = [1, 0, 0, 0];
const LENGTH: Dimension = [0, 1, 0, 0];
const TIME: Dimension = [0, 0, 1, 0];
const FORCE: Dimension = [1, 1, -2, 0];
const PRESSURE: Dimension = [1, -1, -2, 0];

/// Products that people write without a gap.
const RUN_TOGETHER: [(&str, &str); 11] = [
    ("gcc", "g/cc"),
    ("gcm", "g cm"),
    ("kgm", "kg m"),
    ("Jm", "J m"),
    ("dyncm", "dyn cm"),
    ("ergg", "erg g"),
    ("gK", "g K"),
    ("/gk", "/g K"),
    ("cms", "cm s"),
    ("Vfm", "V fm"),
    ("ergscm", "erg cm"),
];

/// A longer text is no unit.
const MAX_LENGTH: usize = 80;

/// A unit: its size in cgs, and its dimension.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    pub in_cgs: f64,
    pub dimension: Dimension,
}

impl Unit {
    const ONE: Self = Self { in_cgs: 1.0, dimension: NUMBER };

    fn times(self, other: Self, power: i32) -> Self {
        Self {
            in_cgs: self.in_cgs * other.in_cgs.powi(power),
            dimension: std::array::from_fn(|axis| self.dimension[axis] + power * other.dimension[axis]),
        }
    }

    pub fn parse(text: &str) -> Option<Self> {
        let plain = text.replace("**", "^").replace('³', "3").replace('²', "2").replace('¹', "1");
        let plain = plain.replace(['⁻', '−'], "-").replace(['{', '}'], "").replace(" per ", "/");
        let plain = set_apart(&plain);
        let mut rest = plain.trim();
        if rest.is_empty() || rest.len() > MAX_LENGTH {
            return None;
        }
        product(&mut rest).filter(|unit| rest.is_empty() && unit.in_cgs.is_normal())
    }
}

pub fn set_apart(text: &str) -> String {
    RUN_TOGETHER.iter().fold(text.to_owned(), |text, (joined, apart)| text.replace(joined, apart))
}

/// Letter case counts only where a prefix could be milli or mega.
fn named(word: &str) -> Option<Unit> {
    let (in_cgs, dimension) = match word.to_lowercase().as_str() {
        "mev" if word == "meV" => (1e-9 * MEV, ENERGY),
        "mk" if word != "MK" => return None,
        "mpa" if word != "MPa" => return None,
        "m" if word == "M" => return None,
        "n" if word == "n" => return None,
        "g" | "gram" | "gm" => (1.0, MASS),
        "kg" => (1e3, MASS),
        "baryon" | "nucleon" | "by" | "nuc" | "amu" => (1.0 / AVOGADRO, MASS),
        "cm" => (1.0, LENGTH),
        "m" => (1e2, LENGTH),
        "km" => (1e5, LENGTH),
        "fm" => (1e-13, LENGTH),
        "cc" | "ccm" => (1.0, [0, 3, 0, 0]),
        "s" | "sec" => (1.0, TIME),
        "ms" => (1e-3, TIME),
        "yr" => (365.25 * 86400.0, TIME),
        "k" | "kelvin" => (1.0, TEMPERATURE),
        "mk" => (1e6, TEMPERATURE),
        "gk" => (1e9, TEMPERATURE),
        "erg" | "ergs" => (1.0, ENERGY),
        "j" | "joule" => (1e7, ENERGY),
        "kj" => (1e10, ENERGY),
        "ev" => (1e-6 * MEV, ENERGY),
        "kev" => (1e-3 * MEV, ENERGY),
        "mev" => (MEV, ENERGY),
        "gev" => (1e3 * MEV, ENERGY),
        "kb" | "k_b" => (BOLTZMANN, [1, 2, -2, -1]),
        "dyn" | "dyne" | "dynes" => (1.0, FORCE),
        "n" => (1e5, FORCE),
        "ba" | "barye" => (1.0, PRESSURE),
        "pa" => (10.0, PRESSURE),
        "mpa" => (1e7, PRESSURE),
        "gpa" => (1e10, PRESSURE),
        "bar" => (1e6, PRESSURE),
        _ => return None,
    };
    Some(Unit { in_cgs, dimension })
}

/// Takes the characters that pass a test from the start of the text.
fn take<'a>(text: &mut &'a str, test: impl Fn(char) -> bool) -> &'a str {
    let (taken, rest) = text.split_at(text.find(|character| !test(character)).unwrap_or(text.len()));
    *text = rest;
    taken
}

fn skip(text: &mut &str, character: char) -> bool {
    text.strip_prefix(character).map(|rest| *text = rest).is_some()
}

/// Factors up to the end or a closing bracket. After a slash, spaces go on dividing, as in `J/kg K`.
fn product(text: &mut &str) -> Option<Unit> {
    let mut unit = Unit::ONE;
    let mut sign = 1;
    loop {
        let separators = take(text, |character| " */·.".contains(character));
        if separators.contains('/') {
            sign = -1;
        } else if separators.contains('*') {
            sign = 1;
        }
        if text.is_empty() || text.starts_with(')') {
            return Some(unit);
        }
        unit = unit.times(factor(text)?, sign * power(text)?);
    }
}

fn factor(text: &mut &str) -> Option<Unit> {
    if skip(text, '(') {
        return product(text).filter(|_| skip(text, ')'));
    }
    if text.starts_with(|first: char| first.is_ascii_digit()) {
        let length =
            (1..=text.len()).rev().find(|&end| text.get(..end).is_some_and(|start| start.parse::<f64>().is_ok()))?;
        let (number, rest) = text.split_at(length);
        *text = rest;
        return Some(Unit { in_cgs: number.parse().ok()?, dimension: NUMBER });
    }
    named(take(text, |character| character.is_alphabetic() || character == '_'))
}

/// The power that follows a factor, with or without `^`.
fn power(text: &mut &str) -> Option<i32> {
    let has_mark = skip(text, '^');
    let has_bracket = has_mark && skip(text, '(');
    let digits = take(text, |character| character.is_ascii_digit() || "+-".contains(character));
    match digits {
        _ if has_bracket && !skip(text, ')') => None,
        "" if !has_mark => Some(1),
        digits => digits.parse().ok().filter(|power: &i32| (-40..=40).contains(power)),
    }
}
