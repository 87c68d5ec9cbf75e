//! A snapshot of GADGET, AREPO, GIZMO or SWIFT that is split over the files `NAME.0.hdf5`, `NAME.1.hdf5` and so on.
//!
//! Each dataset of particles is that of all the parts, end to end. All else comes from the first part that has gas.

use std::io;
use std::path::{Path, PathBuf};

use fermibose_labels::facts::Facts;

use super::array::{Array, Cells, checked_shape};
use super::errors::{bad, within};
use super::hdf5::{self, ParticleHeader, TYPE_GROUP};
use super::source::Source;

/// Opens an HDF5 file, with all the other parts if it is one of several.
pub fn open(path: &Path, scratch: &Path) -> io::Result<Box<dyn Source>> {
    let alone = hdf5::open(path, scratch)?;
    let header = ParticleHeader::read(path)?;
    let has_particles =
        || header.total.iter().any(|&count| count > 0) || alone.names().iter().any(|name| type_of(name).is_some());
    if header.virtual_gas.is_none() && !(header.is_of_a_part() && has_particles()) {
        return Ok(alone);
    }
    let (paths, headers) = find_parts(path, &header)?;
    check_counts(&header, &headers)?;

    let with_gas = headers.iter().position(|header| header.here.first().is_none_or(|&gas| gas > 0)).unwrap_or(0);
    let lead = hdf5::open(&paths[with_gas], scratch).map_err(about_part(&paths[with_gas]))?;
    let files = [&paths[..], lead.files(), alone.files()].concat();
    Ok(Box::new(Split { lead, paths, headers, files, scratch: scratch.to_owned() }))
}

fn about_part(path: &Path) -> impl FnOnce(io::Error) -> io::Error {
    within(format!("its part {}", path.display()))
}

/// The type of particle that a dataset is about.
fn type_of(name: &str) -> Option<usize> {
    name.strip_prefix(TYPE_GROUP)?.split_once('/')?.0.parse().ok()
}

/// The path and the header of each part. `header` is that of `path`, which is a part or the virtual file.
fn find_parts(path: &Path, header: &ParticleHeader) -> io::Result<(Vec<PathBuf>, Vec<ParticleHeader>)> {
    let stem = Path::new(path.file_stem().unwrap_or_default());
    let own_number = stem.extension().and_then(|number| number.to_str()?.parse::<u64>().ok());
    let base = match (header.virtual_gas, own_number) {
        (Some(_), _) => stem.as_os_str(),
        (None, Some(number)) if number < header.parts => stem.file_stem().unwrap_or_default(),
        (None, _) => {
            return Err(bad(format!(
                "it is one of the {} parts of a snapshot, and its name does not say which; name them NAME.0.hdf5, NAME.1.hdf5 and so on",
                header.parts
            )));
        }
    };
    let mut paths = Vec::new();
    let mut headers: Vec<ParticleHeader> = Vec::new();
    // Only a part knows how many there are.
    while (paths.len() as u64) < headers.first().map_or(1, |first| first.parts) {
        let mut name = base.to_owned();
        name.push(format!(".{}.", paths.len()));
        name.push(path.extension().unwrap_or_default());
        let part = path.with_file_name(name);
        if !part.exists() {
            return Err(bad(format!("the snapshot is split over several files, and {} is missing", part.display())));
        }
        let own = ParticleHeader::read(&part).map_err(about_part(&part))?;
        let has_other_parts = header.virtual_gas.is_none() && own.parts != header.parts;
        if has_other_parts || own.time.zip(header.time).is_some_and(|(own, wanted)| own != wanted) {
            return Err(bad(format!(
                "{} is of another snapshot: its time or its number of parts differs",
                part.display()
            )));
        }
        paths.push(part);
        headers.push(own);
    }
    Ok((paths, headers))
}

/// The parts must have all the particles that the opened file counts.
fn check_counts(header: &ParticleHeader, parts: &[ParticleHeader]) -> io::Result<()> {
    let totals = header.total.iter().copied().enumerate().chain(header.virtual_gas.map(|gas| (0, gas)));
    for (kind, total) in totals {
        let found = parts.iter().try_fold(0_u64, |sum, part| Some(sum.saturating_add(*part.here.get(kind)?)));
        if let Some(found) = found.filter(|&found| found != total) {
            return Err(bad(format!("the snapshot has {total} particles of type {kind}, and its parts have {found}")));
        }
    }
    Ok(())
}

/// All the parts, open for reading.
struct Split {
    /// The part that gives the names, the units and the settings.
    lead: Box<dyn Source>,
    paths: Vec<PathBuf>,
    headers: Vec<ParticleHeader>,
    files: Vec<PathBuf>,
    scratch: PathBuf,
}

/// A dataset of one part, if it has one of this name.
fn array_in(part: &mut dyn Source, name: &str) -> io::Result<Option<Array>> {
    let column = part.names().iter().position(|own| own == name);
    column.map(|column| Ok(part.open(&[column])?.remove(0))).transpose()
}

/// The rows that a part has of a dataset. They must be stored as in `like`, and be as many as its header counts.
fn rows_in(part: &mut dyn Source, header: &ParticleHeader, name: &str, like: &Array) -> io::Result<usize> {
    let counted = type_of(name).and_then(|kind| header.here.get(kind).copied());
    if counted == Some(0) {
        return Ok(0);
    }
    let array = array_in(part, name)?.ok_or_else(|| bad(format!("it lacks '{name}'")))?;
    let is_alike = array.element == like.element && array.unit == like.unit && !array.is_scaled();
    match array.shape.split_first() {
        Some((&rows, _)) if counted.is_some_and(|count| count != rows as u64) => {
            Err(bad(format!("'{name}' has {rows} particles, and its header counts {}", counted.unwrap_or(0))))
        }
        Some((&rows, cell)) if is_alike && cell == &like.shape[1..] => Ok(rows),
        _ => Err(bad(format!("'{name}' differs from that of the other parts in its shape, its type or its unit"))),
    }
}

impl Source for Split {
    fn format(&self) -> &'static str {
        "HDF5 files"
    }

    fn names(&self) -> Vec<String> {
        self.lead.names()
    }

    fn facts(&self) -> Facts {
        self.lead.facts()
    }

    fn unit(&self, column: usize) -> Option<String> {
        self.lead.unit(column)
    }

    fn is_secondary(&self, column: usize) -> bool {
        self.lead.is_secondary(column)
    }

    fn originals(&self) -> Vec<usize> {
        self.lead.originals()
    }

    fn files(&self) -> &[PathBuf] {
        &self.files
    }

    fn parts(&self) -> &[PathBuf] {
        &self.paths
    }

    fn open(&mut self, columns: &[usize]) -> io::Result<Vec<Array>> {
        let names = self.names();
        let arrays = self.lead.open(columns)?;
        let of_particles = |(array, &column): (&Array, &usize)| {
            let name = &names[column];
            (type_of(name).is_some() && !array.shape.is_empty()).then(|| Joined::new(name, array, &self.scratch))
        };
        let mut joined: Vec<_> = arrays.iter().zip(columns).map(of_particles).collect();
        if joined.iter().all(Option::is_none) {
            return Ok(arrays);
        }
        for (path, header) in self.paths.iter().zip(&self.headers) {
            let mut part = hdf5::open(path, &self.scratch).map_err(about_part(path))?;
            for (joined, like) in joined.iter_mut().zip(&arrays) {
                let Some(joined) = joined else { continue };
                let rows = rows_in(&mut *part, header, &joined.name, like).map_err(about_part(path))?;
                joined.add(path, rows * like.shape[1..].iter().product::<usize>())?;
                joined.rows += rows;
            }
        }
        let whole = |(array, joined): (Array, Option<Joined>)| match joined {
            Some(joined) => array.with_rows(joined.rows, joined),
            None => array,
        };
        Ok(arrays.into_iter().zip(joined).map(whole).collect())
    }
}

/// One dataset of all the parts. It keeps one of them open, since there can be thousands.
struct Joined {
    name: String,
    rows: usize,
    /// The parts that have some of it, each with the number of elements up to its end.
    parts: Vec<(PathBuf, usize)>,
    /// The bytes of one element.
    size: usize,
    open: Option<(usize, Box<dyn Cells>)>,
    /// See `Cells::unpack_at_most`.
    most_to_unpack: usize,
    scratch: PathBuf,
}

impl Joined {
    fn new(name: &str, like: &Array, scratch: &Path) -> Self {
        Self {
            name: name.to_owned(),
            rows: 0,
            parts: Vec::new(),
            size: like.element.size,
            open: None,
            most_to_unpack: usize::MAX,
            scratch: scratch.to_owned(),
        }
    }

    fn add(&mut self, path: &Path, elements: usize) -> io::Result<()> {
        if elements > 0 {
            let end = self.start_of(self.parts.len()) + elements;
            self.parts.push((path.to_owned(), checked_shape(&[end as u64])?[0]));
        }
        Ok(())
    }

    fn start_of(&self, part: usize) -> usize {
        part.checked_sub(1).map_or(0, |before| self.parts[before].1)
    }

    fn cells_of(&mut self, part: usize) -> io::Result<&mut dyn Cells> {
        let cells = match self.open.take() {
            Some((open, cells)) if open == part => cells,
            _ => {
                let array = array_in(&mut *hdf5::open(&self.parts[part].0, &self.scratch)?, &self.name)?;
                let mut cells = array.ok_or_else(|| bad("it changed while it was read"))?.into_cells();
                cells.unpack_at_most(self.most_to_unpack);
                cells
            }
        };
        Ok(&mut *self.open.insert((part, cells)).1)
    }
}

impl Cells for Joined {
    fn read(&mut self, mut first: usize, mut bytes: &mut [u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            let part = self.parts.partition_point(|&(_, end)| end <= first);
            let place = first - self.start_of(part);
            let elements = (self.parts[part].1 - first).min(bytes.len() / self.size);
            let (now, later) = bytes.split_at_mut(elements * self.size);
            let read = self.cells_of(part).and_then(|cells| cells.read(place, now));
            read.map_err(about_part(&self.parts[part].0))?;
            first += elements;
            bytes = later;
        }
        Ok(())
    }

    fn unpack_at_most(&mut self, elements: usize) -> bool {
        self.most_to_unpack = elements;
        !self.parts.is_empty() && self.cells_of(0).is_ok_and(|cells| cells.unpack_at_most(elements))
    }
}
