//! AMReX plotfiles. A variable is one run of cells: level after level, box after box, with x fastest.

mod header;
mod variable;
mod writer;

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use writer::holds_only_our_plotfile;

use self::header::{GridBox, Header, integers, lengths_of, read_text};
use self::variable::{BoxData, Variable};
use super::array::{Array, checked_shape};
use super::element::{Element, Number};
use super::errors::{bad, within};
use super::last_file::LastFile;
use super::mesh::Mesh;
use super::notes::Notes;
use super::sink::Template;
use super::source::Source;
use fermibose_labels::facts::Facts;

/// The line that opens a box's data is shorter than this.
const MAX_LINE_BYTES: u64 = 512;

/// An AMReX plotfile that is open for reading.
struct Plotfile {
    folder: PathBuf,
    header: Arc<Header>,
    notes: Notes,
    /// Once a column has been opened: the type of the numbers, and the boxes.
    located: Option<(Element, Arc<Vec<BoxData>>)>,
}

/// BoxLib numbers its levels with two digits.
pub fn is_plotfile(folder: &Path) -> bool {
    folder.join("Header").is_file() && ["Level_0", "Level_00"].iter().any(|level| folder.join(level).is_dir())
}

pub fn open(folder: &Path) -> io::Result<Box<dyn Source>> {
    let header = Arc::new(Header::read(folder)?);
    let notes = writer::notes_of(folder)?;
    Ok(Box::new(Plotfile { folder: folder.to_owned(), header, notes, located: None }))
}

/// From a line such as `FAB ((8, (64 11 52 0 1 12 0 1023)),(8, (8 7 6 5 4 3 2 1)))((0,0) (3,3) (0,0)) 5`: the type of
/// the numbers, the lengths and the variables.
fn parse_opening(line: &str) -> Option<(Element, [usize; 3], usize)> {
    let numbers = integers(line.strip_prefix("FAB")?.trim_end())?;
    let (size, rest) = match numbers[..] {
        [8, 64, 11, 52, 0, 1, 12, 0, 1023, 8, ref rest @ ..] => (8, rest),
        [8, 32, 8, 23, 0, 1, 9, 0, 127, 4, ref rest @ ..] => (4, rest),
        _ => return None,
    };
    let (order, rest) = rest.split_at_checked(size)?;
    let (&variables, corners) = rest.split_last()?;
    let big_endian = order.iter().copied().eq(1..=size as i64);
    let is_known = big_endian || order.iter().rev().copied().eq(1..=size as i64);
    Some((
        Element::new(Number::Float, size, big_endian).filter(|_| is_known)?,
        lengths_of(corners)?,
        variables.try_into().ok()?,
    ))
}

impl Plotfile {
    /// Checks a box against its opening line, and gives the type of its numbers and where they start.
    fn locate(&self, grid: &GridBox, files: &mut LastFile) -> io::Result<(Element, u64)> {
        let file = files.at(&self.folder.join(&grid.file), grid.offset)?;
        let mut bytes = Vec::new();
        file.take(MAX_LINE_BYTES).read_to_end(&mut bytes)?;
        let line = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
        let (element, lengths, variables) = parse_opening(&String::from_utf8_lossy(line))
            .ok_or_else(|| bad(format!("no box of IEEE floats starts at byte {}", grid.offset)))?;
        if (lengths, variables) != (grid.stored_lengths(), self.header.names.len()) {
            return Err(bad(format!("the box at byte {} is not the one that the headers list", grid.offset)));
        }
        let start = grid.offset + line.len() as u64 + 1;
        let end = start + (lengths.iter().product::<usize>() * variables * element.size) as u64;
        let length = file.metadata()?.len();
        if end > length {
            return Err(bad(format!("the file is truncated: a box ends at byte {end}, and the file has {length}")));
        }
        Ok((element, start))
    }

    fn locate_all(&self) -> io::Result<(Element, Arc<Vec<BoxData>>)> {
        let mut stretches = Vec::new();
        let mut files = LastFile::default();
        let mut common = None;
        let mut first = 0;
        for grid in self.header.boxes() {
            let (element, start) = self.locate(grid, &mut files).map_err(within(grid.file.display()))?;
            if *common.get_or_insert(element) != element {
                return Err(bad("its boxes differ in the type of their numbers"));
            }
            stretches.push(BoxData::new(grid, first, self.folder.join(&grid.file), start));
            first = checked_shape(&[(first + grid.cells) as u64])?[0];
        }
        Ok((common.unwrap_or(Element::F64), Arc::new(stretches)))
    }
}

impl Source for Plotfile {
    fn format(&self) -> &'static str {
        "AMReX plotfile"
    }

    fn names(&self) -> Vec<String> {
        self.header.names.clone()
    }

    fn facts(&self) -> Facts {
        let about_run = read_text(&self.folder.join("job_info")).unwrap_or_default();
        Facts::new(self.names()).with(about_run.lines().map(str::to_owned).collect(), self.notes.settings())
    }

    fn unit(&self, column: usize) -> Option<String> {
        self.notes.unit_of(&self.header.names[column])
    }

    fn mesh(&self) -> io::Result<Option<Mesh>> {
        Ok(Some(self.header.mesh()))
    }

    fn template(&self) -> io::Result<Option<Box<dyn Template>>> {
        Ok(Some(Box::new(writer::Original { folder: self.folder.clone(), header: Arc::clone(&self.header) })))
    }

    fn open(&mut self, columns: &[usize]) -> io::Result<Vec<Array>> {
        let located = self.located.take().map_or_else(|| self.locate_all(), Ok)?;
        let (element, stretches) = self.located.insert(located).clone();
        let cells = self.header.boxes().map(|grid| grid.cells).sum();
        let variable = |&index: &usize| {
            let mut array =
                Array::new(vec![cells], element, Variable::new(Arc::clone(&stretches), index, element.size));
            array.unit = self.unit(index);
            array
        };
        Ok(columns.iter().map(variable).collect())
    }
}
