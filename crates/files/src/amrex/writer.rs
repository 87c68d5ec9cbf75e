//! Writes a plotfile on the boxes of another, with one file of data for each level.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::header::{GridBox, Header, read_text};
use crate::element::Element;
use crate::errors::{bad, within};
use crate::notes::Notes;
use crate::sink::{Layout, Sink, Template};

const NOTES_FILE: &str = "fermibose.json";
const DATA_FILE: &str = "Cell_D_00000";
/// What the codes leave beside the `Header` to describe their run. yt goes by these.
const RUN_FILES: [&str; 6] = ["job_info", "inputs", "comoving_a", "warpx_job_info", "WarpXHeader", "metadata.yaml"];

/// Whether a folder can be replaced without a loss: we wrote it, and nothing was put there since.
pub fn holds_only_our_plotfile(folder: &Path) -> bool {
    let has_only = |folder: &Path, is_ours: &dyn Fn(&str) -> bool| {
        let is_ours =
            |entry: io::Result<fs::DirEntry>| entry.is_ok_and(|entry| is_ours(&entry.file_name().to_string_lossy()));
        folder.read_dir().is_ok_and(|mut entries| entries.all(is_ours))
    };
    let is_level = |name: &str| {
        name.starts_with("Level_") && has_only(&folder.join(name), &|name| ["Cell_H", DATA_FILE].contains(&name))
    };
    folder.join(NOTES_FILE).is_file()
        && has_only(folder, &|name| {
            ["Header", NOTES_FILE].contains(&name) || RUN_FILES.contains(&name) || is_level(name)
        })
}

/// There are none unless we wrote the plotfile. The format itself has no place for units.
pub fn notes_of(folder: &Path) -> io::Result<Notes> {
    let path = folder.join(NOTES_FILE);
    if !path.is_file() {
        return Ok(Notes::default());
    }
    read_text(&path).and_then(|text| Ok(Notes(serde_json::from_str(&text)?))).map_err(within(NOTES_FILE))
}

/// The plotfile whose mesh an output is to have.
pub struct Original {
    pub folder: PathBuf,
    pub header: Arc<Header>,
}

impl Template for Original {
    fn shape(&self) -> Vec<usize> {
        vec![self.header.boxes().map(|grid| grid.cells).sum()]
    }

    fn create(&self, folder: &Path, layout: &Layout) -> io::Result<Box<dyn Sink>> {
        for name in RUN_FILES.into_iter().filter(|name| self.folder.join(name).is_file()) {
            fs::copy(self.folder.join(name), folder.join(name))?;
        }
        fs::write(folder.join(NOTES_FILE), layout.notes_as_json() + "\n")?;
        let own_names = layout.own_names.iter().map(|&(column, name)| (column, name));
        let (variables, names): (Vec<_>, Vec<_>) =
            layout.columns.iter().map(|column| column.name.as_str()).enumerate().chain(own_names).unzip();
        let mut text = format!("{}\n{}\n{}\n", self.header.version, names.len(), names.join("\n"));
        text += &self.header.domain;
        let mut levels = Vec::new();
        for (index, level) in self.header.levels.iter().enumerate() {
            text += &format!("{}Level_{index}/Cell\n", level.lines);
            let folder = folder.join(format!("Level_{index}"));
            fs::create_dir(&folder)?;
            levels.push(LevelFiles { data: File::create(folder.join(DATA_FILE))?, folder, end: 0, boxes: Vec::new() });
        }
        fs::write(folder.join("Header"), text)?;
        let header = Arc::clone(&self.header);
        let element = layout.columns[0].element;
        Ok(Box::new(Writer { header, element, variables, levels, level: 0, cells_left: 0 }))
    }
}

/// The files of one level, while they are written.
struct LevelFiles {
    folder: PathBuf,
    data: File,
    end: u64,
    /// The boxes that were begun so far.
    boxes: Vec<WrittenBox>,
}

/// Where a box starts in its file, and the least and greatest value of each of its variables.
struct WrittenBox {
    offset: u64,
    /// The least and the greatest value of each variable, which AMReX's own reader expects.
    ranges: Vec<[f64; 2]>,
}

/// Writes a plotfile, box after box.
struct Writer {
    header: Arc<Header>,
    element: Element,
    /// The column of each variable. The format has no second names, so a column with one is written twice.
    variables: Vec<usize>,
    levels: Vec<LevelFiles>,
    /// The level of the box that was last begun.
    level: usize,
    cells_left: usize,
}

/// The line before a box's data. It describes the float format by its bits, and gives the order of its bytes.
fn opening_line(element: Element, grid: &GridBox, variables: usize) -> String {
    let bits = if element.size == 8 { "64 11 52 0 1 12 0 1023" } else { "32 8 23 0 1 9 0 127" };
    let mut order: Vec<_> = (1..=element.size).map(|place| place.to_string()).collect();
    if !element.big_endian {
        order.reverse();
    }
    format!("FAB ((8, ({bits})),({}, ({}))){} {variables}\n", element.size, order.join(" "), grid.corners)
}

/// Widens a range so that it has these values. NaN is left out.
fn widen(range: &mut [f64; 2], element: Element, bytes: &[u8]) {
    let mut add = |value: f64| {
        range[0] = if value < range[0] { value } else { range[0] };
        range[1] = if value > range[1] { value } else { range[1] };
    };
    match element.size {
        8 => bytes.as_chunks().0.iter().for_each(|&word| add(f64::from_ne_bytes(word))),
        _ => bytes.as_chunks().0.iter().for_each(|&word| add(f32::from_ne_bytes(word).into())),
    }
}

impl Writer {
    fn begin_box(&mut self) -> io::Result<()> {
        let is_unfinished = |&level: &usize| self.levels[level].boxes.len() < self.header.levels[level].boxes.len();
        self.level =
            (self.level..self.levels.len()).find(is_unfinished).ok_or_else(|| bad("there are too many cells"))?;
        let files = &mut self.levels[self.level];
        let grid = &self.header.levels[self.level].boxes[files.boxes.len()];
        let line = opening_line(self.element, grid, self.variables.len());
        files.data.seek(SeekFrom::Start(files.end))?;
        files.data.write_all(line.as_bytes())?;
        files.boxes.push(WrittenBox {
            offset: files.end,
            ranges: vec![[f64::INFINITY, f64::NEG_INFINITY]; self.variables.len()],
        });
        files.end += (line.len() + grid.cells * self.variables.len() * self.element.size) as u64;
        self.cells_left = grid.cells;
        Ok(())
    }

    /// Writes a level's `Cell_H`: its boxes, where each starts in the data file, and each variable's least and greatest
    /// values.
    fn write_list(&self, files: &LevelFiles, grids: &[GridBox]) -> io::Result<()> {
        let mut list = BufWriter::new(File::create(files.folder.join("Cell_H"))?);
        let count = grids.len();
        writeln!(list, "1\n1\n{}\n0\n({count} 0", self.variables.len())?;
        grids.iter().try_for_each(|grid| writeln!(list, "{}", grid.corners))?;
        writeln!(list, ")\n{count}")?;
        files.boxes.iter().try_for_each(|written| writeln!(list, "FabOnDisk: {DATA_FILE} {}", written.offset))?;
        for end in 0..2 {
            writeln!(list, "\n{count},{}", self.variables.len())?;
            for written in &files.boxes {
                for range in &written.ranges {
                    write!(list, "{:.16e},", if range[end].is_finite() { range[end] } else { 0.0 })?;
                }
                writeln!(list)?;
            }
        }
        list.flush()
    }
}

impl Sink for Writer {
    fn write(&mut self, columns: &[&[u8]]) -> io::Result<()> {
        let size = self.element.size;
        let mut done = 0;
        let total = columns[0].len() / size;
        while done < total {
            if self.cells_left == 0 {
                self.begin_box()?;
            }
            let files = &mut self.levels[self.level];
            let count = self.cells_left.min(total - done);
            let index = files.boxes.len() - 1;
            let cells = self.header.levels[self.level].boxes[index].cells;
            for (variable, column) in self.variables.iter().map(|&column| columns[column]).enumerate() {
                let bytes = &column[done * size..][..count * size];
                let later_variables = self.variables.len() - 1 - variable;
                files
                    .data
                    .seek(SeekFrom::Start(files.end - ((later_variables * cells + self.cells_left) * size) as u64))?;
                files.data.write_all(bytes)?;
                widen(&mut files.boxes[index].ranges[variable], self.element, bytes);
            }
            done += count;
            self.cells_left -= count;
        }
        Ok(())
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        self.levels.iter().zip(&self.header.levels).try_for_each(|(files, level)| self.write_list(files, &level.boxes))
    }
}
