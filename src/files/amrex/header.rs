//! The text files of a plotfile: its `Header`, and each level's list of boxes.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crate::files::array::MAX_CELLS;
use crate::files::errors::{bad, within};

const MAX_TEXT_BYTES: u64 = 256 << 20;
const MAX_LEVELS: usize = 64;
const MAX_VARIABLES: usize = 100_000;

pub struct Header {
    pub names: Vec<String>,
    /// Of every level, the coarsest first.
    pub boxes: Vec<GridBox>,
}

/// A box of cells, and where its data is.
pub struct GridBox {
    pub cells: usize,
    pub file: PathBuf,
    pub offset: u64,
}

struct Text<'a> {
    lines: std::str::Lines<'a>,
    number: usize,
}

impl<'a> Text<'a> {
    fn new(text: &'a str) -> Self {
        Self { lines: text.lines(), number: 0 }
    }

    fn line(&mut self) -> io::Result<&'a str> {
        self.number += 1;
        self.lines.next().map(str::trim).ok_or_else(|| bad("it is truncated"))
    }

    fn skip(&mut self, lines: usize) -> io::Result<()> {
        (0..lines).try_for_each(|_| self.line().map(drop))
    }

    /// The next line, which `parse` must understand.
    fn parsed<T>(&mut self, what: &str, parse: impl FnOnce(&'a str) -> Option<T>) -> io::Result<T> {
        let line = self.line()?;
        parse(line).ok_or_else(|| bad(format!("line {}: expected {what}, and found '{line:.60}'", self.number)))
    }

    fn count(&mut self, what: &str, limit: usize) -> io::Result<usize> {
        self.parsed(&format!("{what}, at most {limit}"), |line| line.parse().ok().filter(|&count| count <= limit))
    }
}

fn read_text(path: &Path) -> io::Result<String> {
    let (file, mut bytes) = (File::open(path)?, Vec::new());
    if file.metadata()?.len() > MAX_TEXT_BYTES {
        return Err(bad(format!("it is beyond the limit of {MAX_TEXT_BYTES} bytes")));
    }
    file.take(MAX_TEXT_BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

pub fn integers(text: &str) -> Option<Vec<i64>> {
    let words = text.split(|character: char| "(), ".contains(character));
    words.filter(|word| !word.is_empty()).map(|word| word.parse::<i32>().ok().map(i64::from)).collect()
}

/// The cells in a box, from its lowest corner, its highest and its centring, which must be that of cells.
pub fn cells_in(corners: &[i64]) -> Option<usize> {
    let axes = Some(corners.len() / 3).filter(|axes| (1..=3).contains(axes) && 3 * axes == corners.len())?;
    let length = |axis: usize| {
        u64::try_from(corners[axes + axis] - corners[axis] + 1).ok().filter(|_| corners[2 * axes + axis] == 0)
    };
    let cells = (0..axes).try_fold(1_u64, |cells, axis| cells.checked_mul(length(axis)?))?;
    (1..=MAX_CELLS).contains(&cells).then_some(cells as usize)
}

/// A path in a header, which may not lead out of the plotfile.
fn inner_path(text: &str) -> Option<&Path> {
    let path = Path::new(text);
    (!text.is_empty() && path.components().all(|part| matches!(part, Component::Normal(_)))).then_some(path)
}

impl Header {
    pub fn read(folder: &Path) -> io::Result<Self> {
        let (names, levels) =
            read_text(&folder.join("Header")).and_then(|text| parse_main(&text)).map_err(within("Header"))?;
        let mut boxes = Vec::new();
        for (level, count) in levels {
            let list = PathBuf::from(format!("{}_H", level.display()));
            let (path, level_folder) = (folder.join(&list), list.parent().unwrap_or(Path::new("")));
            let found = read_text(&path).and_then(|text| parse_level(&text, level_folder, names.len(), count));
            boxes.extend(found.map_err(within(list.display()))?);
        }
        Ok(Self { names, boxes })
    }
}

/// Where a level's files start, and how many boxes it has.
type Level = (PathBuf, usize);

/// The names of the variables, and the levels.
fn parse_main(text: &str) -> io::Result<(Vec<String>, Vec<Level>)> {
    let mut text = Text::new(text);
    if text.line()?.starts_with("CheckPoint") {
        return Err(bad("this is an AMReX checkpoint; only plotfiles can be read"));
    }
    let variables = text.count("the number of variables", MAX_VARIABLES)?;
    let names = (0..variables).map(|_| text.line().map(str::to_owned)).collect::<io::Result<_>>()?;
    let axes = text.count("the number of dimensions", 3)?;
    // The time.
    text.skip(1)?;
    let finest = text.count("the finest level", MAX_LEVELS - 1)?;
    // Two corners, the refinements, the domains and the steps; each level's cell size; the coordinates and a border.
    text.skip(5 + (finest + 1) + 2)?;
    let mut levels = Vec::new();
    for _ in 0..=finest {
        let boxes: u32 =
            text.parsed("a level, its boxes and its time", |line| line.split_whitespace().nth(1)?.parse().ok())?;
        // The step, and each box's extent.
        text.skip(1 + boxes as usize * axes)?;
        levels.push((text.parsed("a path inside the plotfile", inner_path)?.to_owned(), boxes as usize));
    }
    Ok((names, levels))
}

fn parse_level(text: &str, folder: &Path, variables: usize, boxes: usize) -> io::Result<Vec<GridBox>> {
    let mut text = Text::new(text);
    text.parsed("version 1, in which each box has a header of its own", |line| (line == "1").then_some(()))?;
    // How the boxes were shared among files.
    text.skip(1)?;
    let is_count = |count: usize| move |line: &str| (integers(line)?.first() == Some(&(count as i64))).then_some(());
    text.parsed(&format!("{variables} variables"), is_count(variables))?;
    text.parsed("no ghost cells", |line| integers(line)?.iter().all(|&ghosts| ghosts == 0).then_some(()))?;
    text.parsed(&format!("{boxes} boxes"), is_count(boxes))?;
    let sizes = (0..boxes).map(|_| text.parsed("a box of cells", |line| cells_in(&integers(line)?)));
    let sizes = sizes.collect::<io::Result<Vec<_>>>()?;
    // A closing bracket, and the count again.
    text.skip(2)?;
    let mut place = |cells: usize| {
        text.parsed("FabOnDisk, a file and an offset", |line| {
            let (file, offset) = line.strip_prefix("FabOnDisk:")?.trim().split_once(' ')?;
            Some(GridBox { cells, file: folder.join(inner_path(file)?), offset: offset.trim().parse().ok()? })
        })
    };
    sizes.into_iter().map(&mut place).collect()
}
