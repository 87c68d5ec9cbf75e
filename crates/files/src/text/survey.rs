//! Finds the rows among the first lines of a table, and then the header that fits them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::header::{Header, StatedRows};
use super::labels::{are_units, bare_unit, by_position, names_on, splittings};
use super::lines::{Line, SPACES, comment, filled, parse_number, split, split_all};
use super::models::is_numbering;

/// The likeliest first, where the lines leave a choice.
const DELIMITERS: [char; 5] = [';', '\t', '|', ',', SPACES];
/// For each delimiter, this many of the commonest widths are tried.
const WIDTHS: usize = 4;

pub type IsWanted<'a> = &'a dyn Fn(&str) -> bool;

/// A line, as one delimiter splits it. A comment has no fields.
#[derive(Clone, Copy, Default)]
struct Shape {
    width: usize,
    /// Without the empty fields at the end.
    filled: usize,
    numbers: usize,
}

fn shapes(head: &[Line], delimiter: char) -> Vec<Shape> {
    let shape = |(index, line): (usize, &Line)| {
        if comment(&line.text).is_some() {
            return Shape::default();
        }
        let fields = split_all(&line.text, delimiter);
        let has_number = |line: &Line| split(&line.text, delimiter).iter().any(|field| parse_number(field).is_some());
        let is_over_names = is_numbering(&fields)
            && head.get(index + 1).is_some_and(|next| !has_number(next) && comment(&next.text).is_none());
        let numbers = if is_over_names || fields.contains(&"=") {
            0
        } else {
            fields.iter().filter(|field| parse_number(field).is_some()).count()
        };
        Shape { width: fields.len(), filled: filled(&fields), numbers }
    };
    head.iter().enumerate().map(shape).collect()
}

/// How well a header explains the lines. The earlier parts count for more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    /// The wanted names, if the header fits the rows.
    wanted: usize,
    /// The numbers in the rows.
    numbers: usize,
    has_names: bool,
    other_fields: Reverse<usize>,
}

/// A line of names.
struct Names {
    index: usize,
    names: Vec<String>,
    wanted: usize,
    fits: bool,
}

/// A guess at the rows: the lines that one delimiter splits into this many fields.
struct Guess<'a> {
    head: &'a [Line],
    shapes: &'a [Shape],
    delimiter: char,
    width: usize,
    /// The numbers in a typical row.
    typical: usize,
    /// The index of the first line with as many.
    sure: usize,
}

impl<'a> Guess<'a> {
    fn new(head: &'a [Line], shapes: &'a [Shape], delimiter: char, width: usize) -> Option<Self> {
        let mut counts: Vec<_> = shapes
            .iter()
            .filter(|shape| shape.width == width && shape.numbers > 0)
            .map(|shape| shape.numbers)
            .collect();
        counts.sort_unstable();
        let typical = *counts.get(counts.len() / 2)?;
        let sure = shapes.iter().position(|shape| shape.width == width && shape.numbers >= typical)?;
        Some(Self { head, shapes, delimiter, width, typical, sure })
    }

    /// Whether a line could be a row, whatever some of its columns hold.
    fn could_be_row(&self, index: usize) -> bool {
        let Shape { width, filled, numbers } = self.shapes[index];
        let has_enough = numbers >= 2 || 2 * numbers >= self.typical;
        numbers > 0 && ((width == self.width && has_enough) || numbers == filled)
    }

    fn fits(&self, labels: &[String]) -> bool {
        (self.shapes[self.sure].filled..=self.width).contains(&labels.len())
    }

    /// A line's labels, if they can be split to fit the rows.
    fn labels(&self, index: usize) -> Option<Vec<String>> {
        splittings(&self.head[index].text, self.delimiter).into_iter().find(|labels| self.fits(labels))
    }

    fn aligned_labels(&self, index: usize) -> impl Iterator<Item = Vec<String>> {
        let ways = (self.delimiter == SPACES).then(|| by_position(&self.head[index].text, &self.head[self.sure].text));
        ways.into_iter().flatten().filter(|labels| self.fits(labels))
    }

    /// A comment counts only if it fits and has no numbers. Another line that does not fit counts if it has wanted names,
    /// so that the error speaks of the count.
    fn names_at(&self, index: usize, is_wanted: IsWanted) -> Option<Names> {
        let text = &self.head[index].text;
        let count_wanted =
            |names: &[String]| names.iter().filter(|name| parse_number(name).is_none() && is_wanted(name)).count();
        let is_whole = |names: &Vec<String>| count_wanted(names) >= 2 && !names.contains(&String::new());
        let fitting = self.labels(index).or_else(|| self.aligned_labels(index).find(is_whole));
        let (fits, names) = (fitting.is_some(), fitting.unwrap_or_else(|| names_on(text, self.delimiter)));
        let (wanted, has_numbers) = (count_wanted(&names), names.iter().any(|name| parse_number(name).is_some()));
        let is_usable = match comment(text) {
            _ if wanted == 0 && names.iter().any(|name| name == "=") => false,
            Some(_) => fits && !has_numbers,
            None if self.could_be_row(index) => wanted >= 2 && fits,
            None => (fits && (wanted > 0 || !has_numbers)) || wanted >= 2,
        };
        (is_usable && !are_units(&names)).then_some(Names { index, names, wanted, fits })
    }

    /// The line with the most wanted names, and of those the last. One with none must come before anything like a row.
    fn names(&self, first_row: usize, is_wanted: IsWanted) -> Option<Names> {
        let rank = |names: &Names| {
            let is_plain = comment(&self.head[names.index].text).is_none();
            (names.wanted > 0 && names.fits && is_plain, names.wanted, names.fits, is_plain)
        };
        let candidates = (0..self.sure).filter_map(|index| self.names_at(index, is_wanted));
        candidates.filter(|names| names.wanted > 0 || names.index < first_row).max_by_key(rank)
    }

    /// Takes a row of units that follows the names.
    fn read_units(&self, index: usize, header: &mut Header) {
        let line = &self.head[index];
        if index == self.sure {
            return;
        }
        let mut fitting = self.labels(index).into_iter().chain(self.aligned_labels(index));
        if let Some(labels) = fitting.find(|labels| are_units(labels)) {
            (header.units, header.line) =
                (labels.iter().map(|label| bare_unit(label).to_owned()).collect(), line.number);
        } else if splittings(&line.text, self.delimiter).iter().any(|labels| are_units(labels)) {
            header.warnings.push(format!(
                "line {} looks like units, but does not line up with the columns and is not used; give --scale where one is needed",
                line.number
            ));
        }
    }

    /// Takes a lone count of the rows from just before them.
    fn read_count(&self, header: &mut Header) {
        let next = self.head.iter().find(|line| line.number > header.line && comment(&line.text).is_none());
        if let Some(line) = next.filter(|_| self.width > 1 && self.delimiter != ',')
            && let Ok(count) = line.text.trim().parse()
        {
            (header.rows, header.line) = (Some(StatedRows { count, line: line.number }), line.number);
        }
    }

    fn header(&self, is_wanted: IsWanted) -> (Merit, Header) {
        let first_row = (0..self.sure).find(|&index| self.could_be_row(index)).unwrap_or(self.sure);
        let rows = || self.shapes.iter().filter(|shape| shape.width == self.width && shape.numbers > 0);
        let mut header = Header {
            delimiter: self.delimiter,
            names: vec![String::new(); rows().map(|shape| shape.filled).max().unwrap_or(self.width)],
            line: self.head[first_row].number - 1,
            starts_with_words: split(&self.head[self.sure].text, self.delimiter)[0].starts_with(char::is_alphabetic),
            ..Header::default()
        };
        let mut merit = Merit {
            wanted: 0,
            numbers: rows().map(|shape| shape.numbers).sum(),
            has_names: false,
            other_fields: Reverse(rows().map(|shape| shape.filled - shape.numbers).sum()),
        };
        if let Some(Names { index, names, wanted, fits }) = self.names(first_row, is_wanted) {
            (merit.wanted, merit.has_names) = (if fits { wanted } else { 0 }, fits);
            (header.names, header.line) = (names, self.head[index].number);
            self.read_units(index + 1, &mut header);
        }
        self.read_count(&mut header);
        (merit, header)
    }
}

/// The widths whose lines hold the most numbers.
fn commonest_widths(shapes: &[Shape], delimiter: char) -> Vec<usize> {
    let mut numbers = BTreeMap::<usize, usize>::new();
    // One value alone shows no delimiter.
    for shape in shapes.iter().filter(|shape| shape.numbers > 0 && (shape.width > 1 || delimiter == SPACES)) {
        *numbers.entry(shape.width).or_default() += shape.numbers;
    }
    let mut widths: Vec<_> = numbers.keys().copied().collect();
    widths.sort_by_key(|width| Reverse(numbers[width]));
    widths.truncate(WIDTHS);
    widths
}

/// `None` if the lines have neither a row of numbers nor a wanted name.
pub fn header(head: &[Line], is_wanted: IsWanted) -> Option<Header> {
    let mut candidates = Vec::new();
    for delimiter in DELIMITERS {
        let shapes = shapes(head, delimiter);
        for width in commonest_widths(&shapes, delimiter) {
            candidates.extend(Guess::new(head, &shapes, delimiter, width).map(|guess| guess.header(is_wanted)));
        }
    }
    let best = candidates.into_iter().rev().max_by(|one, other| one.0.cmp(&other.0));
    match best {
        Some((merit, header)) if merit.wanted > 0 || merit.other_fields.0 < merit.numbers => Some(header),
        best => without_rows(head, is_wanted).or(best.map(|best| best.1)),
    }
}

/// The header of a file that seems to have no rows: the last of the lines with the most wanted names.
fn without_rows(head: &[Line], is_wanted: IsWanted) -> Option<Header> {
    let candidate = |line: &Line, delimiter: char| {
        let names = names_on(&line.text, delimiter);
        let wanted = names.iter().filter(|name| is_wanted(name)).count();
        let is_usable = wanted > 0 && names.iter().all(|name| parse_number(name).is_none());
        is_usable.then_some((wanted, Header { delimiter, names, line: line.number, ..Header::default() }))
    };
    let candidates = head
        .iter()
        .flat_map(|line| DELIMITERS.into_iter().rev().filter_map(move |delimiter| candidate(line, delimiter)));
    candidates.max_by_key(|candidate| candidate.0).map(|candidate| candidate.1)
}
