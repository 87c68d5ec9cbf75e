//! The first lines of a table: its header is found among them, and what stands around that.

use std::io;

use fermibose_labels::facts::Layout;

use super::comments::{comment, is_blank};
use super::fields::{SPACES, split};
use super::header::Header;
use super::lines::{Line, Lines};
use super::{ecsv, journal, models, other_tables, survey, wrapping};
use crate::errors::bad;
use crate::source::Reading;
use crate::stated::GIVE_LINES;

/// The header and the first rows must lie within this much text, and this many lines that are no comments.
const MAX_HEAD_BYTES: usize = 4 << 20;
const MAX_HEAD_LINES: usize = 2000;

pub struct Head {
    /// Those that are not blank.
    lines: Vec<Line>,
    /// The numbers of the lines of dashes.
    rules: Vec<usize>,
    is_whole_table: bool,
}

/// The text before and among the first rows. See `Facts`.
#[derive(Clone)]
pub struct Preamble {
    pub notes: Vec<String>,
    pub comments: Vec<String>,
    pub settings: Vec<(String, String)>,
}

impl Head {
    pub fn read(lines: &mut Lines) -> io::Result<Self> {
        let mut head = Self { lines: Vec::new(), rules: Vec::new(), is_whole_table: false };
        let mut bytes = 0;
        let mut uncommented_lines = 0;
        while bytes <= MAX_HEAD_BYTES && uncommented_lines < MAX_HEAD_LINES {
            let Some((number, text)) = lines.next()? else {
                return Ok(Self { is_whole_table: true, ..head });
            };
            bytes += text.len() + 1;
            if journal::is_rule(&text) {
                head.rules.push(number);
            } else if !is_blank(&text) {
                uncommented_lines += usize::from(comment(&text).is_none());
                head.lines.push(Line { number, text: text.into_owned() });
            }
        }
        Ok(head)
    }

    /// The header, and a remark on another table before it.
    pub fn find_header(&self, reading: &Reading) -> io::Result<(Header, Option<String>)> {
        let is_wanted = &*reading.is_wanted;
        let stated_names = &reading.layout.names;
        let known = journal::header(&self.lines, &self.rules)?.or_else(|| models::header(&self.lines));
        let is_known = known.is_some();
        let found = known.or_else(|| survey::header(&self.lines, stated_names, is_wanted));
        let mut header = found.ok_or_else(|| self.no_table(reading))?;
        let other_table = if is_known { None } else { other_tables::check_start(&self.lines, &header, is_wanted)? };
        if ecsv::is_ecsv(&self.lines) {
            ecsv::read_units(&self.lines, &mut header);
        }
        if !stated_names.is_empty() {
            if !header.spans.is_empty() && header.spans.len() != stated_names.len() {
                return Err(bad(format!("--names needs a name for each of its {} columns", header.spans.len())));
            }
            header.replace_names(stated_names);
        } else if let Some(ambiguity) = header.ambiguity {
            return Err(bad(ambiguity));
        }
        if header.spans.is_empty() && (!stated_names.is_empty() || header.layout == Layout::ListedNames) {
            header.wrapping = wrapping::of_first_row(&self.lines, &header);
        }
        // The lines that the user gives go before a count that the file states.
        if reading.layout.lines.is_some_and(|range| range.last.is_some()) && !header.expects_trailer {
            header.rows = None;
        }
        Ok((header, other_table))
    }

    fn no_table(&self, reading: &Reading) -> io::Error {
        bad(if !self.is_whole_table {
            format!(
                "no row of numbers within the limit of {MAX_HEAD_LINES} lines of text, or {MAX_HEAD_BYTES} bytes; {GIVE_LINES}"
            )
        } else if reading.layout.lines.is_some() {
            "the lines that --lines gives have no header and no row of numbers".to_owned()
        } else if self.lines.is_empty() {
            "the file is empty".to_owned()
        } else {
            "no header and no row of numbers was found".to_owned()
        })
    }

    /// What the text says beside its header, and the lines that are still to be read as rows or comments.
    pub fn split(self, header: &Header) -> (Preamble, Vec<Line>) {
        // These state their units in their own way.
        let is_prose = !ecsv::is_ecsv(&self.lines) && header.spans.is_empty() && header.layout != Layout::Mesa;
        let is_note = |line: &Line| {
            line.number <= header.line || comment(&line.text).is_some() || is_assignment(&line.text, header)
        };
        let notes = &self.lines[..self.lines.iter().take_while(|line| is_note(line)).count()];

        let is_of_header =
            |line: &Line| header.names_line > 0 && (header.names_line..=header.line).contains(&line.number);
        let repeats_header = |line: &Line| notes.iter().any(|note| is_of_header(note) && note.text == line.text);
        let later_comments = self.lines[notes.len()..].iter().filter(|line| comment(&line.text).is_some());
        let comments = notes.iter().chain(later_comments).filter(|line| is_prose && !repeats_header(line));
        let preamble = Preamble {
            notes: notes.iter().map(|line| line.text.clone()).collect(),
            comments: comments.map(|line| comment(&line.text).unwrap_or(&line.text).to_owned()).collect(),
            settings: notes
                .iter()
                .filter(|_| !ecsv::is_ecsv(&self.lines))
                .filter_map(|line| setting(&line.text))
                .collect(),
        };
        let last_note = notes.last().map_or(0, |line| line.number);
        let is_pending =
            |line: &Line| line.number > last_note || (line.number > header.line && comment(&line.text).is_some());
        (preamble, self.lines.into_iter().filter(is_pending).collect())
    }
}

/// Whether a line is `KEY = value`, as NuGrid has them between the names and the rows, and no row with such a label.
fn is_assignment(text: &str, header: &Header) -> bool {
    let is_key =
        |key: &str| key.starts_with(char::is_alphabetic) && key.chars().all(|c| c.is_alphanumeric() || c == '_');
    let fields = split(text, header.delimiter);
    let is_row = fields.len() == header.names.len() && !(header.delimiter == SPACES && fields.contains(&"="));
    header.spans.is_empty() && !is_row && text.split_once('=').is_some_and(|(key, _)| is_key(key.trim()))
}

/// The key and the value of a line such as `# key = value` or `key: value`.
fn setting(note: &str) -> Option<(String, String)> {
    let (key, value) = comment(note).unwrap_or(note).split_once(['=', ':'])?;
    (key.split_whitespace().count() <= 3).then(|| (key.trim().to_owned(), value.trim().to_owned()))
}
