//! The text format of a coefficient set, as docs/fitting.md describes it.

use std::io::Read;
use std::path::Path;

use super::coefficients::{Coefficients, MAX_ORDER};
use crate::Statistics;

const MAGIC: &str = "fermibose-fit";
const VERSION: &str = "1";
const MAX_BYTES: u64 = 1 << 20;

/// The range of `a` and `b` in which the solvers' starting guesses hold.
pub const PARAMETER_RANGE: std::ops::RangeInclusive<f64> = 0.05..=4.0;

/// The text of a file, in UTF-8 or, behind a byte-order mark, UTF-16.
pub fn read(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|error| error.to_string())? as u64 > MAX_BYTES {
        return Err(format!("not a coefficient file: it is larger than {MAX_BYTES} bytes"));
    }
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>())
    };
    Ok(match bytes[..] {
        [0xff, 0xfe, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(&bytes).into_owned(),
    })
}

/// The lines that say something, as words.
struct Lines<'a>(std::iter::Enumerate<std::str::Lines<'a>>);

impl<'a> Lines<'a> {
    fn next(&mut self) -> Option<(usize, Vec<&'a str>)> {
        let words = |line: &'a str| line.split('#').next().unwrap_or("").split_whitespace().collect::<Vec<_>>();
        self.0.by_ref().map(|(index, line)| (index + 1, words(line))).find(|(_, words)| !words.is_empty())
    }

    /// The next line, which must be `key` and `count` values.
    fn values<T: std::str::FromStr>(&mut self, key: &str, count: usize) -> Result<Vec<T>, String> {
        let (line, words) = self.next().ok_or_else(|| format!("the file is cut short: it ends before '{key}'"))?;
        if !words[0].eq_ignore_ascii_case(key) {
            return Err(format!("line {line}: expected '{key}', found '{:.40}'", words[0]));
        }
        if words.len() != count + 1 {
            return Err(format!("line {line}: '{key}' needs {count} values, and has {}", words.len() - 1));
        }
        let parse =
            |word: &&str| word.parse().map_err(|_| format!("line {line}: '{word:.40}' is no value for '{key}'"));
        words[1..].iter().map(parse).collect()
    }
}

impl Coefficients {
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let mut lines = Lines(text.lines().enumerate());
        let version: Vec<String> = lines
            .values(MAGIC, 1)
            .map_err(|_| format!("not a coefficient file: it does not start with '{MAGIC} {VERSION}'"))?;
        if version[0] != VERSION {
            return Err(format!("the format is version {}, and this release reads version {VERSION}", version[0]));
        }
        let statistics = lines.values("statistics", 1)?[0];
        let order = lines.values("order", 2)?;
        let order = [order[0], order[1]];
        Self::check_order(statistics, order)?;
        let a = lines.values("a", 1)?[0];
        let b = lines.values("b", 1)?[0];
        let mut values = Vec::new();
        for m in 0..=order[0] {
            values.extend(lines.values::<f64>(&format!("p{m}"), order[1] + 1)?);
        }
        let checksum: Vec<String> = lines.values("checksum", 1)?;
        let set = Self { statistics, order, a, b, values };
        set.check()?;
        if !["none", &set.checksum()].iter().any(|valid| valid.eq_ignore_ascii_case(&checksum[0])) {
            return Err(
                "the checksum does not match: the file is damaged (after an edit on purpose, write 'checksum none')"
                    .into(),
            );
        }
        match lines.next() {
            Some((line, _)) => Err(format!("line {line}: there is text after the checksum")),
            None => Ok(set),
        }
    }

    pub fn check_order(statistics: Statistics, [m, n]: [usize; 2]) -> Result<(), String> {
        let least = if statistics == Statistics::Bose { 2 } else { 1 };
        if (least..=MAX_ORDER).contains(&m) && (1..=MAX_ORDER).contains(&n) {
            return Ok(());
        }
        Err(format!(
            "a {statistics} set needs M from {least} and N from 1, both up to {MAX_ORDER}; this has M = {m}, N = {n}"
        ))
    }

    pub fn check_parameter(name: &str, value: f64) -> Result<(), String> {
        if PARAMETER_RANGE.contains(&value) {
            return Ok(());
        }
        Err(format!("{name} = {value} is outside {} to {}", PARAMETER_RANGE.start(), PARAMETER_RANGE.end()))
    }

    fn check(&self) -> Result<(), String> {
        Self::check_parameter("a", self.a)?;
        Self::check_parameter("b", self.b)?;
        if let Some(value) = self.values.iter().find(|value| !value.is_finite()) {
            return Err(format!("a coefficient is {value}"));
        }
        let (first, rest) = self.values.split_at(self.order[1] + 1);
        let tied = |(p0, p1): (&f64, &f64)| (p0 * (self.order[0] + 1) as f64 - p1).abs() <= 1e-12 * p1.abs();
        if self.statistics == Statistics::Bose && !first.iter().zip(rest).all(tied) {
            return Err("row p1 of a bose set must be M + 1 times row p0".into());
        }
        Ok(())
    }

    /// FNV-1a, 64 bits, over the statistics' name and the bytes of a, b and the coefficients.
    fn checksum(&self) -> String {
        let numbers = [self.a, self.b].into_iter().chain(self.values.iter().copied()).flat_map(f64::to_le_bytes);
        let bytes = self.statistics.name().bytes().chain(numbers);
        let hash =
            bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
        format!("{hash:016x}")
    }

    /// The file, with `notes` as comment lines.
    pub fn to_text(&self, notes: &[String]) -> String {
        let mut lines = vec![format!("{MAGIC} {VERSION}")];
        lines.extend(notes.iter().map(|note| format!("# {note}")));
        lines.push(format!("statistics {}", self.statistics));
        lines.push(format!("order {} {}\na {}\nb {}", self.order[0], self.order[1], self.a, self.b));
        for (m, row) in self.values.chunks(self.order[1] + 1).enumerate() {
            lines.push(row.iter().fold(format!("p{m}"), |line, value| format!("{line} {value}")));
        }
        lines.push(format!("checksum {}\n", self.checksum()));
        lines.join("\n")
    }
}
