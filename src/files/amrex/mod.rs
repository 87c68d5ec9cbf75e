//! AMReX plotfiles. A variable is one run of cells: level after level, box after box, with x fastest.

mod header;
mod writer;

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use writer::holds_only_our_plotfile;

use self::header::{GridBox, Header, integers, lengths_of};
use super::array::{Array, Cells, checked_shape};
use super::element::{Element, Number};
use super::errors::{bad, within};
use super::last_file::LastFile;
use super::mesh::Mesh;
use super::sink::Template;
use super::source::Source;

/// The line that opens a box's data is shorter than this.
const MAX_LINE_BYTES: u64 = 512;

struct Plotfile {
    folder: PathBuf,
    header: Arc<Header>,
}

pub fn is_plotfile(folder: &Path) -> bool {
    folder.join("Header").is_file() && folder.join("Level_0").is_dir()
}

pub fn open(folder: &Path) -> io::Result<Box<dyn Source>> {
    Ok(Box::new(Plotfile { folder: folder.to_owned(), header: Arc::new(Header::read(folder)?) }))
}

/// A box's data, which holds one variable after another.
struct Stretch {
    /// The number of cells in the boxes before it.
    first: usize,
    cells: usize,
    file: PathBuf,
    start: u64,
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
        let (file, mut bytes) = (files.at(&self.folder.join(&grid.file), grid.offset)?, Vec::new());
        file.take(MAX_LINE_BYTES).read_to_end(&mut bytes)?;
        let line = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
        let (element, lengths, variables) = parse_opening(&String::from_utf8_lossy(line))
            .ok_or_else(|| bad(format!("no box of IEEE floats starts at byte {}", grid.offset)))?;
        if (lengths, variables) != (grid.lengths, self.header.names.len()) {
            return Err(bad(format!("the box at byte {} is not the one that the headers list", grid.offset)));
        }
        let start = grid.offset + line.len() as u64 + 1;
        let (end, length) = (start + (grid.cells * variables * element.size) as u64, file.metadata()?.len());
        if end > length {
            return Err(bad(format!("the file is truncated: a box ends at byte {end}, and the file has {length}")));
        }
        Ok((element, start))
    }
}

impl Source for Plotfile {
    fn format(&self) -> &'static str {
        "AMReX plotfile"
    }

    fn names(&self) -> Vec<String> {
        self.header.names.clone()
    }

    fn mesh(&self) -> io::Result<Option<Mesh>> {
        Ok(Some(self.header.mesh()))
    }

    fn template(&self) -> io::Result<Option<Box<dyn Template>>> {
        Ok(Some(Box::new(writer::Original { folder: self.folder.clone(), header: Arc::clone(&self.header) })))
    }

    fn open(self: Box<Self>, columns: &[usize]) -> io::Result<Vec<Array>> {
        let (mut stretches, mut files, mut common, mut first) = (Vec::new(), LastFile::default(), None, 0);
        for grid in self.header.boxes() {
            let (element, start) = self.locate(grid, &mut files).map_err(within(grid.file.display()))?;
            if *common.get_or_insert(element) != element {
                return Err(bad("its boxes differ in the type of their numbers"));
            }
            stretches.push(Stretch { first, cells: grid.cells, file: self.folder.join(&grid.file), start });
            first = checked_shape(&[(first + grid.cells) as u64])?[0];
        }
        let (stretches, element) = (Arc::new(stretches), common.unwrap_or(Element::F64));
        let units = writer::stated_units(&self.folder, &self.header.names)?;
        let variable = |&index: &usize| {
            let cells =
                Variable { stretches: Arc::clone(&stretches), index, size: element.size, files: LastFile::default() };
            let mut array = Array::new(vec![first], element, cells);
            array.unit = units[index].clone().filter(|unit| !unit.is_empty());
            array
        };
        Ok(columns.iter().map(variable).collect())
    }
}

struct Variable {
    stretches: Arc<Vec<Stretch>>,
    index: usize,
    /// Of one number.
    size: usize,
    files: LastFile,
}

impl Cells for Variable {
    fn read(&mut self, mut first: usize, mut bytes: &mut [u8]) -> io::Result<()> {
        let before = self.stretches.partition_point(|stretch| stretch.first + stretch.cells <= first);
        for stretch in &self.stretches[before..] {
            if bytes.is_empty() {
                break;
            }
            let skipped = first - stretch.first;
            let count = (stretch.cells - skipped).min(bytes.len() / self.size);
            let (part, rest) = bytes.split_at_mut(count * self.size);
            let position = stretch.start + ((self.index * stretch.cells + skipped) * self.size) as u64;
            self.files.at(&stretch.file, position)?.read_exact(part)?;
            (first, bytes) = (first + count, rest);
        }
        Ok(())
    }
}
