//! Finds the rows among the first lines of a table, and then the header that fits them.
//!
//! Each delimiter, with each common number of fields, makes one `Candidate` for the rows. The one whose header and rows
//! explain the lines best is taken.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::header::{Header, StatedRows};
use super::labels::{are_units, bare_unit, names_on, splittings};
use fermibose_labels::units::is_unit;

use super::comments::comment;
use super::fields::{SPACES, filled, has_quoted_mark, split, split_all};
use super::lines::Line;
use super::models::is_numbering;
use super::names_line::{FirstRows, FittingNames, IsWanted, count_wanted};
use super::number::parse_number;

/// The likeliest first, where the lines leave a choice.
const DELIMITERS: [char; 5] = [';', '\t', '|', ',', SPACES];
/// For each delimiter, this many of the commonest widths are tried.
const WIDTHS_TO_TRY: usize = 4;

/// The counts of a line's fields, as one delimiter splits it. A comment has no fields.
#[derive(Clone, Copy, Default)]
struct FieldCounts {
    width: usize,
    /// The width without the empty fields at the end.
    filled: usize,
    numbers: usize,
}

fn count_fields(head: &[Line], delimiter: char) -> Vec<FieldCounts> {
    let has_number = |line: &Line| split(&line.text, delimiter).iter().any(|field| parse_number(field).is_some());
    let counts_of = |(index, line): (usize, &Line)| {
        if comment(&line.text).is_some() && !has_quoted_mark(&line.text, delimiter) {
            return FieldCounts::default();
        }
        let fields = split_all(&line.text, delimiter);
        // Neither the numbers of the columns above their names, nor `key = value`, is a row.
        let is_over_names = is_numbering(&fields)
            && head.get(index + 1).is_some_and(|next| !has_number(next) && comment(&next.text).is_none());
        let numbers = if is_over_names || fields.contains(&"=") {
            0
        } else {
            fields.iter().filter(|field| parse_number(field).is_some()).count()
        };
        FieldCounts { width: fields.len(), filled: filled(&fields), numbers }
    };
    head.iter().enumerate().map(counts_of).collect()
}

/// How well a candidate explains the lines. Scores are compared member by member, so the earlier ones count for more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// The wanted names in the header, if that fits the rows.
    wanted_names: usize,
    /// The fields of the rows that are numbers.
    numbers: usize,
    has_names: bool,
    /// The fields of the rows that are no numbers: the fewer, the better.
    other_fields: Reverse<usize>,
}

/// A line that may hold the names.
struct NamesLine {
    /// The line's index among the first lines of the file.
    index: usize,
    names: Vec<String>,
    wanted_names: usize,
    fits_rows: bool,
    ambiguity: Option<String>,
}

/// A candidate for the rows: the lines that one delimiter splits into one number of fields.
struct Candidate<'a> {
    head: &'a [Line],
    counts: &'a [FieldCounts],
    rows: FirstRows<'a>,
    /// The numbers in a typical row.
    typical_numbers: usize,
    /// The index of the first line with as many, which is surely a row.
    sure_row: usize,
}

impl<'a> Candidate<'a> {
    fn new(head: &'a [Line], counts: &'a [FieldCounts], delimiter: char, width: usize) -> Option<Self> {
        let rows = counts.iter().filter(|line| line.width == width && line.numbers > 0);
        let mut numbers: Vec<_> = rows.map(|row| row.numbers).collect();
        numbers.sort_unstable();
        let typical_numbers = *numbers.get(numbers.len() / 2)?;

        let is_sure = |&index: &usize| counts[index].width == width && counts[index].numbers >= typical_numbers;
        let sure_rows: Vec<_> = (0..head.len()).filter(is_sure).take(2).collect();
        let sure_row = *sure_rows.first()?;
        let texts = sure_rows.iter().map(|&index| head[index].text.as_str()).collect();
        let rows = FirstRows { delimiter, texts, filled: counts[sure_row].filled, width };
        Some(Self { head, counts, rows, typical_numbers, sure_row })
    }

    /// Whether a line could be a row, whatever some of its columns hold.
    fn could_be_row(&self, index: usize) -> bool {
        let FieldCounts { width, filled, numbers } = self.counts[index];
        let has_enough_numbers = numbers >= 2 || 2 * numbers >= self.typical_numbers;
        numbers > 0 && ((width == self.rows.width && has_enough_numbers) || numbers == filled)
    }

    /// A comment counts only if it fits and has no numbers. Another line that does not fit counts if it has wanted names,
    /// so that the error speaks of the count.
    fn names_at(&self, index: usize, is_wanted: IsWanted) -> Option<NamesLine> {
        let text = &self.head[index].text;
        let fitting = self.rows.names_on(text, is_wanted);
        let fits_rows = fitting.is_some();
        let FittingNames { names, ambiguity } =
            fitting.unwrap_or_else(|| FittingNames { names: names_on(text, self.rows.delimiter), ambiguity: None });
        let wanted_names = count_wanted(&names, is_wanted);
        let has_numbers = names.iter().any(|name| parse_number(name).is_some());
        let is_usable = match comment(text) {
            _ if wanted_names == 0 && names.iter().any(|name| name == "=") => false,
            Some(_) => fits_rows && !has_numbers,
            None if self.could_be_row(index) => wanted_names >= 2 && fits_rows,
            None => (fits_rows && (wanted_names > 0 || !has_numbers)) || wanted_names >= 2,
        };
        (is_usable && !are_units(&names)).then_some(NamesLine { index, names, wanted_names, fits_rows, ambiguity })
    }

    /// The line with the most wanted names, and of those the last. One with none must come before anything like a row.
    fn best_names(&self, first_row: usize, is_wanted: IsWanted) -> Option<NamesLine> {
        let rank = |line: &NamesLine| {
            let is_no_comment = comment(&self.head[line.index].text).is_none();
            let is_sure = line.wanted_names > 0 && line.fits_rows && is_no_comment;
            (is_sure, line.wanted_names, line.fits_rows, is_no_comment)
        };
        let lines = (0..self.sure_row).filter_map(|index| self.names_at(index, is_wanted));
        lines.filter(|line| line.wanted_names > 0 || line.index < first_row).max_by_key(rank)
    }

    /// Takes a row of units that follows the names.
    fn read_units(&self, index: usize, header: &mut Header) {
        let line = &self.head[index];
        if index == self.sure_row {
            return;
        }
        let aligned = self.rows.aligned_labels(&line.text).into_iter().map(|reading| reading.labels);
        let mut fitting = self.rows.split_labels(&line.text).into_iter().chain(aligned);
        if let Some(labels) = fitting.find(|labels| are_units(labels)) {
            header.units = labels.iter().map(|label| bare_unit(label).to_owned()).collect();
            header.line = line.number;
        } else if let Some(labels) =
            splittings(&line.text, self.rows.delimiter).into_iter().find(|labels| are_units(labels))
        {
            // Units that are understood are read as those of any comment are.
            let unknown = labels.iter().find(|label| !is_unit(bare_unit(label)));
            header.doubt_of_units =
                unknown.map(|_| format!("line {} has units, which do not line up with the columns", line.number));
        }
    }

    /// Takes a lone count of the rows from just before them.
    fn read_count(&self, header: &mut Header) {
        let next = self.head.iter().find(|line| line.number > header.line && comment(&line.text).is_none());
        if let Some(line) = next.filter(|_| self.rows.width > 1 && self.rows.delimiter != ',')
            && let Ok(count) = line.text.trim().parse()
        {
            header.rows = Some(StatedRows { count, line: line.number });
            header.line = line.number;
        }
    }

    fn scored_header(&self, is_wanted: IsWanted) -> (Score, Header) {
        let FirstRows { delimiter, width, .. } = self.rows;
        let first_row = (0..self.sure_row).find(|&index| self.could_be_row(index)).unwrap_or(self.sure_row);
        let rows = || self.counts.iter().filter(|line| line.width == width && line.numbers > 0);
        let first_field = split(self.rows.texts[0], delimiter)[0];
        let mut header = Header {
            delimiter,
            names: vec![String::new(); rows().map(|row| row.filled).max().unwrap_or(width)],
            line: self.head[first_row].number - 1,
            starts_with_words: first_field.starts_with(|first: char| !first.is_ascii_digit())
                && parse_number(first_field).is_none(),
            ..Header::default()
        };
        let mut score = Score {
            wanted_names: 0,
            numbers: rows().map(|row| row.numbers).sum(),
            has_names: false,
            other_fields: Reverse(rows().map(|row| row.filled - row.numbers).sum()),
        };
        if let Some(line) = self.best_names(first_row, is_wanted) {
            score.wanted_names = if line.fits_rows { line.wanted_names } else { 0 };
            score.has_names = line.fits_rows;
            header.names = line.names;
            header.names_line = self.head[line.index].number;
            header.line = header.names_line;
            header.ambiguity = line.ambiguity.map(|cause| format!("line {}: {cause}", header.line));
            self.read_units(line.index + 1, &mut header);
        }
        self.read_count(&mut header);
        (score, header)
    }
}

/// The widths whose lines hold the most numbers.
fn commonest_widths(counts: &[FieldCounts], delimiter: char) -> Vec<usize> {
    let mut numbers_by_width = BTreeMap::<usize, usize>::new();
    // One value alone shows no delimiter.
    for line in counts.iter().filter(|line| line.numbers > 0 && (line.width > 1 || delimiter == SPACES)) {
        *numbers_by_width.entry(line.width).or_default() += line.numbers;
    }
    let mut widths: Vec<_> = numbers_by_width.keys().copied().collect();
    widths.sort_by_key(|width| Reverse(numbers_by_width[width]));
    widths.truncate(WIDTHS_TO_TRY);
    widths
}

/// `None` if the lines have neither a row of numbers nor a wanted name. Rows that fit the `stated_names` go before others.
pub fn header(head: &[Line], stated_names: &[String], is_wanted: IsWanted) -> Option<Header> {
    let mut scored = Vec::new();
    for delimiter in DELIMITERS {
        let counts = count_fields(head, delimiter);
        for width in commonest_widths(&counts, delimiter) {
            if let Some(candidate) = Candidate::new(head, &counts, delimiter, width) {
                let (score, header) = candidate.scored_header(is_wanted);
                scored.push((candidate.rows.fit(stated_names), score, header));
            }
        }
    }
    // Of equal ones `max_by` takes the last, and the first is the likeliest.
    let best = scored.into_iter().rev().max_by(|one, other| (one.0, &one.1).cmp(&(other.0, &other.1)));
    let Some((fits_stated_names, score, header)) = best else { return without_rows(head, is_wanted) };
    let is_mostly_numbers = score.other_fields.0 < score.numbers;
    if fits_stated_names || score.wanted_names > 0 || is_mostly_numbers {
        return Some(header);
    }
    without_rows(head, is_wanted).or(Some(header))
}

/// The header of a file that seems to have no rows: the last of the lines with the most wanted names.
fn without_rows(head: &[Line], is_wanted: IsWanted) -> Option<Header> {
    let as_header = |line: &Line, delimiter: char| {
        let names = names_on(&line.text, delimiter);
        let wanted_names = count_wanted(&names, is_wanted);
        let is_usable = wanted_names > 0 && names.iter().all(|name| parse_number(name).is_none());
        is_usable.then_some((wanted_names, Header { delimiter, names, line: line.number, ..Header::default() }))
    };
    let headers = head
        .iter()
        .flat_map(|line| DELIMITERS.into_iter().rev().filter_map(move |delimiter| as_header(line, delimiter)));
    headers.max_by_key(|(wanted_names, _)| *wanted_names).map(|(_, header)| header)
}
