//! Gives the labels of a line to columns by where they stand: each belongs to the column beneath it.

use std::ops::Range;

use super::comments::comment;

/// The labels of a line, one for each column. A column that has nothing above it has an empty one.
pub struct AlignedLabels {
    pub labels: Vec<String>,
    /// Whether each label is flush with its column, so that the alignment is no accident.
    pub is_flush: bool,
}

/// The side on which the labels and the numbers of a table line up.
#[derive(Clone, Copy)]
enum Side {
    Right,
    Left,
}

/// Where the words of a line are, in characters.
fn words(line: &[char]) -> Vec<Range<usize>> {
    let mut words = Vec::new();
    let mut start = 0;
    for run in line.chunk_by(|one, other| one.is_whitespace() == other.is_whitespace()) {
        if !run[0].is_whitespace() {
            words.push(start..start + run.len());
        }
        start += run.len();
    }
    words
}

/// The characters of a line, with spaces in place of a comment's mark.
fn without_mark(text: &str) -> Vec<char> {
    let mark_bytes = text.len() - comment(text).unwrap_or(text).len();
    text.char_indices().map(|(place, character)| if place < mark_bytes { ' ' } else { character }).collect()
}

/// The labels of `text` over the fields of `row`: as if both were aligned on the right, and as if on the left.
pub fn readings(text: &str, row: &str) -> Vec<AlignedLabels> {
    let line = without_mark(text);
    let fields = words(&row.chars().collect::<Vec<_>>());
    [Side::Right, Side::Left].into_iter().filter_map(|side| aligned_on(side, &line, &fields)).collect()
}

/// There are none if the edge of a column cuts through a word.
fn aligned_on(side: Side, line: &[char], fields: &[Range<usize>]) -> Option<AlignedLabels> {
    let edges: Vec<usize> = match side {
        Side::Right => fields.split_last()?.1.iter().map(|field| field.end).collect(),
        Side::Left => fields.split_first()?.1.iter().map(|field| field.start).collect(),
    };
    // The stretch of the line that each column's label takes.
    let mut spans: Vec<Option<Range<usize>>> = vec![None; fields.len()];
    for word in words(line) {
        let column = edges.partition_point(|&edge| edge <= word.start);
        if edges.get(column).is_some_and(|&edge| edge < word.end) {
            return None;
        }
        spans[column].get_or_insert(word.clone()).end = word.end;
    }
    let is_flush = spans.iter().zip(fields).all(|(span, field)| match (span, side) {
        (None, _) => true,
        (Some(span), Side::Right) => span.end == field.end,
        (Some(span), Side::Left) => span.start == field.start,
    });
    let text_of = |span: Option<Range<usize>>| span.map(|span| line[span].iter().collect()).unwrap_or_default();
    Some(AlignedLabels { labels: spans.into_iter().map(text_of).collect(), is_flush })
}

impl AlignedLabels {
    /// Whether these could be all the names of a table. Only its first columns, such as row numbers, may lack one.
    pub fn could_be_names(&self) -> bool {
        let named: Vec<_> = self.labels.iter().skip_while(|label| label.is_empty()).collect();
        named.len() >= 2 && named.iter().all(|label| !label.is_empty() && !label.contains("  "))
    }
}
