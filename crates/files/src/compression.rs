//! Unpacks gzipped text as it is read, and names the other kinds of compression.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

use super::errors::bad;

/// The first bytes of each, its name, and what unpacks it to a pipe.
const OTHERS: [(&[u8], &str, &str); 3] =
    [(b"\xfd7zXZ\0", "xz", "xzcat"), (b"1AY&SY", "bzip2", "bzcat"), (b"\x28\xb5\x2f\xfd", "zstd", "zstdcat")];

pub fn unpacked(mut input: Box<dyn Read>) -> io::Result<Box<dyn Read>> {
    let mut start = Vec::new();
    input.by_ref().take(10).read_to_end(&mut start)?;
    // The mark of bzip2's first block follows three letters and a digit, which could also start a text.
    let mark = start.strip_prefix(b"BZh").and_then(|rest| rest.get(1..)).unwrap_or(&start);
    if let Some((_, name, command)) = OTHERS.iter().find(|other| mark.starts_with(other.0)) {
        return Err(bad(format!("it is compressed with {name}; unpack it, or pipe it in with {command} and '-'")));
    }
    let is_gzipped = start.starts_with(&[0x1f, 0x8b]);
    let whole = io::Cursor::new(start).chain(input);
    Ok(if is_gzipped { Box::new(Gzipped::new(BufReader::new(whole))) } else { Box::new(whole) })
}

/// A gzip file is a series of members. Zeros may follow them, where a tape or `dd` has filled up the last block.
struct Gzipped<R> {
    /// The member that is being read, or `None` after the last.
    member: Option<GzDecoder<R>>,
}

impl<R: BufRead> Gzipped<R> {
    fn new(input: R) -> Self {
        Self { member: Some(GzDecoder::new(input)) }
    }

    fn read_members(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(bytes)?;
            if count > 0 || bytes.is_empty() {
                return Ok(count);
            }
            let has_another_member = skip_zeros(member.get_mut())?;
            let rest = self.member.take().map(GzDecoder::into_inner);
            self.member = rest.filter(|_| has_another_member).map(GzDecoder::new);
        }
        Ok(0)
    }
}

/// Returns whether any other byte follows the zeros.
fn skip_zeros(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let ready = input.fill_buf()?;
        let zeros = ready.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(!ready.is_empty());
        }
        input.consume(zeros);
    }
}

impl<R: BufRead> Read for Gzipped<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.read_members(bytes).map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => error,
            _ => bad(format!("its gzip data is truncated or damaged ({error})")),
        })
    }
}
