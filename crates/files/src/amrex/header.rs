//! The text files of a plotfile: its `Header`, and each level's list of boxes.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crate::array::MAX_CELLS;
use crate::errors::{bad, within};
use crate::mesh::{AXISYMMETRIC, CARTESIAN, Faces, Mesh, MeshBlock, SPHERICAL};
use crate::text::parse_number;

const MAX_TEXT_BYTES: u64 = 256 << 20;
const MAX_LEVELS: usize = 64;
const MAX_GHOSTS: i64 = 64;
const MAX_VARIABLES: usize = 100_000;

/// What a plotfile's `Header` says of its variables and its levels.
pub struct Header {
    pub version: String,
    pub names: Vec<String>,
    /// The lines from the number of dimensions to the first level.
    pub domain: String,
    pub axis_names: [&'static str; 3],
    time: Option<f64>,
    /// The coarsest first.
    pub levels: Vec<Level>,
}

/// One level of refinement.
pub struct Level {
    /// The level's lines in the `Header`, but for that of its path.
    pub lines: String,
    /// The two ends of each box, on each axis.
    extents: Vec<Vec<(f64, f64)>>,
    /// What the names of its files start with.
    path: PathBuf,
    pub boxes: Vec<GridBox>,
}

/// A box of cells, and where its data is.
pub struct GridBox {
    /// The box's corners, as the file writes them.
    pub corners: String,
    pub lengths: [usize; 3],
    pub cells: usize,
    /// The cells that are stored beyond each of its sides, on each axis.
    pub ghosts: [usize; 3],
    pub file: PathBuf,
    pub offset: u64,
}

impl GridBox {
    /// The box's lengths with its ghost cells.
    pub fn stored_lengths(&self) -> [usize; 3] {
        std::array::from_fn(|axis| self.lengths[axis] + 2 * self.ghosts[axis])
    }
}

/// Reads a header line by line, and counts the lines for error messages.
struct Text<'a> {
    lines: std::str::Lines<'a>,
    number: usize,
    /// The lines since this was last taken.
    passed: String,
}

impl<'a> Text<'a> {
    fn new(text: &'a str) -> Self {
        Self { lines: text.lines(), number: 0, passed: String::new() }
    }

    fn line(&mut self) -> io::Result<&'a str> {
        self.number += 1;
        let line = self.lines.next().ok_or_else(|| bad("it is truncated"))?;
        self.passed.extend([line, "\n"]);
        Ok(line.trim())
    }

    fn take_passed(&mut self) -> String {
        std::mem::take(&mut self.passed)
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
        self.parsed(&format!("{what}, within the limit of {limit}"), |line| {
            line.parse().ok().filter(|&count| count <= limit)
        })
    }
}

pub fn read_text(path: &Path) -> io::Result<String> {
    let file = File::open(path)?;
    let mut bytes = Vec::new();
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

/// The cells along each axis of a box, from its lowest corner, its highest and its centring, which must be that of cells.
pub fn lengths_of(corners: &[i64]) -> Option<[usize; 3]> {
    let axes = Some(corners.len() / 3).filter(|axes| (1..=3).contains(axes) && 3 * axes == corners.len())?;
    let mut lengths = [1; 3];
    let mut cells = 1_u64;
    for axis in 0..axes {
        let length =
            u64::try_from(corners[axes + axis] - corners[axis] + 1).ok().filter(|_| corners[2 * axes + axis] == 0)?;
        lengths[axis] = length as usize;
        cells = cells.checked_mul(length)?;
    }
    (1..=MAX_CELLS).contains(&cells).then_some(lengths)
}

/// A path in a header, which may not lead out of the plotfile.
fn inner_path(text: &str) -> Option<&Path> {
    let path = Path::new(text);
    (!text.is_empty() && path.components().all(|part| matches!(part, Component::Normal(_)))).then_some(path)
}

impl Header {
    pub fn read(folder: &Path) -> io::Result<Self> {
        let mut header =
            read_text(&folder.join("Header")).and_then(|text| parse_main(&text)).map_err(within("Header"))?;
        for level in &mut header.levels {
            let list = PathBuf::from(format!("{}_H", level.path.display()));
            let path = folder.join(&list);
            let level_folder = list.parent().unwrap_or(Path::new(""));
            let found = read_text(&path)
                .and_then(|text| parse_level(&text, level_folder, header.names.len(), level.extents.len()));
            level.boxes = found.map_err(within(list.display()))?;
        }
        Ok(header)
    }

    pub fn boxes(&self) -> impl Iterator<Item = &GridBox> {
        self.levels.iter().flat_map(|level| &level.boxes)
    }

    pub fn mesh(&self) -> Mesh {
        let mut blocks = Vec::new();
        for (level, Level { boxes, extents, .. }) in self.levels.iter().enumerate() {
            for (grid, extent) in boxes.iter().zip(extents) {
                let faces = |axis: usize| match extent.get(axis) {
                    Some(&(low, high)) => Faces::Even { low, high, cells: grid.lengths[axis] },
                    None => Faces::absent(self.axis_names[axis]),
                };
                blocks.push(MeshBlock { level, faces: std::array::from_fn(faces) });
            }
        }
        Mesh { axis_names: self.axis_names, blocks, time: self.time, why_no_volumes: None }
    }
}

/// All but the boxes.
fn parse_main(text: &str) -> io::Result<Header> {
    let mut text = Text::new(text);
    let version = text.line()?.to_owned();
    if version.starts_with("CheckPoint") {
        return Err(bad("this is an AMReX checkpoint; only plotfiles can be read"));
    }
    let variables = text.count("the number of variables", MAX_VARIABLES)?;
    let names = (0..variables).map(|_| text.line().map(str::to_owned)).collect::<io::Result<_>>()?;
    text.take_passed();
    let axes = text.parsed("1, 2 or 3 dimensions", |line| line.parse().ok().filter(|axes| (1..=3).contains(axes)))?;
    let time = parse_number(text.line()?);
    let finest = text.count("the finest level", MAX_LEVELS - 1)?;
    // Two corners, the refinements, the domains and the steps; then each level's cell size.
    text.skip(5 + (finest + 1))?;
    let axis_names = match text.line()? {
        "1" => AXISYMMETRIC,
        "2" => SPHERICAL,
        _ => CARTESIAN,
    };
    // A border.
    text.skip(1)?;
    let domain = text.take_passed();
    let levels = (0..=finest).map(|_| parse_extents(&mut text, axes)).collect::<io::Result<_>>()?;
    Ok(Header { version, names, domain, axis_names, time, levels })
}

fn parse_extents(text: &mut Text, axes: usize) -> io::Result<Level> {
    let boxes: u32 =
        text.parsed("a level, its boxes and its time", |line| line.split_whitespace().nth(1)?.parse().ok())?;
    // The step.
    text.skip(1)?;
    let ends = |line: &str| {
        let mut numbers = line.split_whitespace().map(parse_number);
        Some((numbers.next()??, numbers.next()??))
    };
    let mut extent = |_| (0..axes).map(|_| text.parsed("the two ends of a box", ends)).collect();
    let extents = (0..boxes).map(&mut extent).collect::<io::Result<_>>()?;
    let lines = text.take_passed();
    let path = text.parsed("a path inside the plotfile", inner_path)?.to_owned();
    text.take_passed();
    Ok(Level { lines, extents, path, boxes: Vec::new() })
}

fn parse_level(text: &str, folder: &Path, variables: usize, boxes: usize) -> io::Result<Vec<GridBox>> {
    let mut text = Text::new(text);
    text.parsed("version 1, in which each box has a header of its own", |line| (line == "1").then_some(()))?;
    // How the boxes were shared among files.
    text.skip(1)?;
    let is_count = |count: usize| move |line: &str| (integers(line)?.first() == Some(&(count as i64))).then_some(());
    text.parsed(&format!("{variables} variables"), is_count(variables))?;
    let ghosts = text.parsed(&format!("the ghost cells, within the limit of {MAX_GHOSTS}"), |line| {
        integers(line)
            .filter(|counts| !counts.is_empty() && counts.iter().all(|count| (0..=MAX_GHOSTS).contains(count)))
    })?;
    text.parsed(&format!("{boxes} boxes"), is_count(boxes))?;
    let sizes = (0..boxes).map(|_| text.parsed("a box of cells", |line| Some((line, lengths_of(&integers(line)?)?))));
    let sizes = sizes.collect::<io::Result<Vec<_>>>()?;
    // A closing bracket, and the count again.
    text.skip(2)?;
    let mut place = |(corners, lengths): (&str, [usize; 3])| {
        // One count stands for all the axes that the box has.
        let axes = integers(corners).map_or(0, |numbers| numbers.len() / 3);
        let ghosts =
            std::array::from_fn(|axis| if axis < axes { *ghosts.get(axis).unwrap_or(&ghosts[0]) as usize } else { 0 });
        text.parsed("FabOnDisk, a file and an offset", |line| {
            let (file, offset) = line.strip_prefix("FabOnDisk:")?.trim().split_once(' ')?;
            Some(GridBox {
                corners: corners.to_owned(),
                lengths,
                cells: lengths.iter().product(),
                ghosts,
                file: folder.join(inner_path(file)?),
                offset: offset.trim().parse().ok()?,
            })
        })
    };
    sizes.into_iter().map(&mut place).collect()
}
