//! What the user can say of a text table, so that nothing has to be guessed: `--lines` and `--names`.

use std::str::FromStr;

/// The remedy in an error about where a table starts or ends.
pub const GIVE_LINES: &str = "say which lines are the table with --lines FIRST:LAST";
/// The remedy in an error about which name belongs to which column.
pub const GIVE_NAMES: &str = "name every column with --names A,B,C";

/// What the user has said of a text table, with `--lines` and `--names`.
#[derive(Clone, Default)]
pub struct StatedLayout {
    /// The lines that are the table.
    pub lines: Option<LineRange>,
    /// The names of its columns, in place of any that it has. It is empty if the user gave none.
    pub names: Vec<String>,
}

impl StatedLayout {
    /// The first of the two options that the user gave, for a message.
    pub fn first_option(&self) -> Option<&'static str> {
        if self.lines.is_some() {
            Some("--lines")
        } else if !self.names.is_empty() {
            Some("--names")
        } else {
            None
        }
    }
}

/// Lines of a file, counted from 1, with both ends included.
#[derive(Clone, Copy)]
pub struct LineRange {
    pub first: usize,
    /// `None` is the end of the file.
    pub last: Option<usize>,
}

impl FromStr for LineRange {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let line_number = |text: &str| match text.trim().parse() {
            Ok(number @ 1..) => Ok(number),
            _ => Err("it needs the form FIRST or FIRST:LAST, with lines counted from 1".to_owned()),
        };
        let (first, last) = text.split_once(':').unwrap_or((text, ""));
        let first = line_number(first)?;
        let last = if last.is_empty() { None } else { Some(line_number(last)?) };
        if last.is_some_and(|last| last < first) {
            return Err("LAST comes before FIRST".into());
        }
        Ok(Self { first, last })
    }
}
