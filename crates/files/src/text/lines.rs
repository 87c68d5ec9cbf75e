//! The lines of a text, whatever its encoding and line ends.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::errors::bad;
use crate::stated::LineRange;

const MAX_LINE_BYTES: usize = 1 << 20;
/// No line that is ready as a whole can be too long.
const BUFFER_BYTES: usize = MAX_LINE_BYTES;

/// A line that is not blank.
pub struct Line {
    pub number: usize,
    pub text: String,
}

/// Reads the lines of a text, and counts them.
pub struct Lines {
    text: Box<dyn BufRead>,
    /// The line that was last read.
    bytes: Vec<u8>,
    /// Whether that line ended with a carriage return, which a line feed may still follow.
    after_return: bool,
    /// The number of that line, from 1.
    number: usize,
    /// The bytes that have been passed.
    position: u64,
    /// The lines that are given out, if not all.
    range: Option<LineRange>,
}

impl Lines {
    pub fn new(mut input: Box<dyn Read>, range: Option<LineRange>) -> io::Result<Self> {
        let mut start = Vec::new();
        input.by_ref().take(4).read_to_end(&mut start)?;
        // With no byte-order mark, UTF-16 shows by the zero half of each ASCII character.
        let encoding = match start[..] {
            [1..0x80, 0, 1..=255, 0] => Some(encoding_rs::UTF_16LE),
            [0, 1..0x80, 0, 1..=255] => Some(encoding_rs::UTF_16BE),
            _ => None,
        };
        let text = DecodeReaderBytesBuilder::new()
            .encoding(encoding)
            .utf8_passthru(true)
            .build(io::Cursor::new(start).chain(input));
        Ok(Self {
            text: Box::new(BufReader::with_capacity(BUFFER_BYTES, text)),
            bytes: Vec::new(),
            after_return: false,
            number: 0,
            position: 0,
            range,
        })
    }

    /// The number and the text of the next line, without its end. Bytes that are not UTF-8 are replaced: they can only be
    /// in comments and names.
    pub fn next(&mut self) -> io::Result<Option<(usize, Cow<'_, str>)>> {
        let LineRange { first, last } = self.range.unwrap_or(LineRange { first: 1, last: None });
        if last == Some(self.number) {
            return Ok(None);
        }
        loop {
            let is_wanted = self.number + 1 >= first;
            if !self.read_line(is_wanted)? {
                return self.check_length().map(|()| None);
            }
            if is_wanted {
                break;
            }
        }
        let line = self.bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&self.bytes);
        // DOS ends a file with Ctrl-Z.
        let line = line.strip_suffix(b"\x1a").unwrap_or(line);
        Ok(Some((self.number, String::from_utf8_lossy(line))))
    }

    /// The number of the last line that was read or passed.
    pub fn number(&self) -> usize {
        self.number
    }

    /// Where the next line starts.
    pub fn position(&mut self) -> io::Result<u64> {
        self.finish_line_end()?;
        Ok(self.position)
    }

    /// Some of the next lines, up to a line feed. They are not passed yet, and there may be none.
    pub fn ready(&mut self) -> io::Result<&[u8]> {
        self.finish_line_end()?;
        let LineRange { first, last } = self.range.unwrap_or(LineRange { first: 1, last: None });
        // A line has at least one byte.
        let most = if self.number + 1 < first { 0 } else { last.map_or(usize::MAX, |last| last - self.number) };
        let ready = if most == 0 { &[] } else { self.text.fill_buf()? };
        let end = ready[..most.min(ready.len())].iter().rposition(|&byte| byte == b'\n');
        Ok(&ready[..end.map_or(0, |end| end + 1)])
    }

    /// Passes this many of the lines that are ready, which have this many bytes.
    pub fn pass(&mut self, lines: usize, bytes: usize) {
        self.number += lines;
        self.consume(bytes);
    }

    fn consume(&mut self, bytes: usize) {
        self.text.consume(bytes);
        self.position += bytes as u64;
    }

    /// Passes the line feed that follows a carriage return.
    fn finish_line_end(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.after_return) && self.text.fill_buf()?.first() == Some(&b'\n') {
            self.consume(1);
        }
        Ok(())
    }

    /// At the end of the file, refuses a range that reaches beyond it.
    fn check_length(&self) -> io::Result<()> {
        match self.range.map(|range| range.last.unwrap_or(range.first)) {
            Some(needed) if needed > self.number => {
                Err(bad(format!("--lines asks for line {needed}, and it has only {}", self.number)))
            }
            _ => Ok(()),
        }
    }

    /// Reads one line into `bytes`, or only passes it if it is not wanted. Returns false at the end of the file.
    fn read_line(&mut self, is_wanted: bool) -> io::Result<bool> {
        self.bytes.clear();
        self.finish_line_end()?;
        if self.text.fill_buf()?.is_empty() {
            return Ok(false);
        }
        self.number += 1;
        loop {
            let ready = self.text.fill_buf()?;
            let is_at_end = ready.is_empty();
            let length = ready.iter().position(|&byte| matches!(byte, b'\n' | b'\r')).unwrap_or(ready.len());
            let line_end = ready.get(length).copied();
            if is_wanted {
                self.bytes.extend(&ready[..length]);
            }
            self.consume(length + usize::from(line_end.is_some()));
            self.check_line()?;
            if line_end.is_some() || is_at_end {
                self.after_return = line_end == Some(b'\r');
                return Ok(true);
            }
        }
    }

    fn check_line(&self) -> io::Result<()> {
        let line = self.number;
        if self.bytes.contains(&0) {
            return Err(bad(format!(
                "line {line}: a zero byte; this is not a text table, a .npy, a .npz or an HDF5 file; only text may be gzipped"
            )));
        }
        if self.bytes.len() > MAX_LINE_BYTES {
            return Err(bad(format!("line {line}: longer than the limit of {MAX_LINE_BYTES} bytes")));
        }
        Ok(())
    }
}
