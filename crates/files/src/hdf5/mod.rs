//! HDF5: any numeric datasets and records, and the layouts of FLASH, Athena++ and Parthenon.
//!
//! `hdf5-pure` reads the metadata. Links, chunks and the writer are ours. `rust-hdf5` 0.7 has those too, and survives
//! damaged files, but it fell short in three ways. It unpacks a chunk of over 1 MiB again for each stretch that is read, which
//! made a snapshot with chunks of 128³ six times slower. A dataset's partial reads need the type of a record at compile time.
//! And it reports a circle of links as a missing dataset.

mod athena;
pub(super) mod attributes;
mod checksum;
mod dataset;
mod datatype;
mod flash;
mod layout5;
mod links;
mod message;
mod open_file;
mod parthenon;
mod particles;
mod records;
mod small;
mod writer;

use std::collections::HashMap;
use std::fs::TryLockError;
use std::io;
use std::path::{Path, PathBuf};

use hdf5_pure::Dataset;

pub use particles::{ParticleHeader, TYPE_GROUP};
pub use writer::Writer;

use self::dataset::damaged;
use self::links::Listing;
use self::open_file::OpenFile;
use super::array::Array;
use super::element::Number;
use super::errors::{bad, within};
use super::mesh::Mesh;
use super::sink::Template;
use super::source::Source;
use fermibose_labels::column_name::last_of_path;
use fermibose_labels::facts::{Facts, Layout, speaks_of_units};

/// The datasets whose records are looked into.
const MAX_TABLES: usize = 1000;

/// Where a column lies.
enum Column {
    /// One of the variables that Athena++ packs into a dataset.
    Packed(athena::Variable),
    Component(parthenon::Component),
    /// The whole of the entry with this index.
    Dataset(usize),
    /// A member of an entry's records.
    Member(usize, String),
    /// An entry's column with this index and name, as FLASH stores its tracers.
    Tracer(usize, usize, String),
}

/// An HDF5 file that is open for reading.
struct Reader {
    own: OpenFile,
    layout: Layout,
    columns: Vec<Column>,
    listing: Listing,
    scratch: PathBuf,
}

/// The HDF5 library locks a file while it writes. Where locks do not work, nothing shows.
fn check_has_no_writer(path: &Path) -> io::Result<()> {
    match std::fs::File::open(path)?.try_lock_shared() {
        Err(TryLockError::WouldBlock) => Err(bad("a program has it open for writing; wait until that closes it")),
        _ => Ok(()),
    }
}

pub fn open(path: &Path, scratch: &Path) -> io::Result<Box<dyn Source>> {
    check_has_no_writer(path)?;
    let own = OpenFile::new(path)?;
    let file = &own.file;
    let listing = links::list(path)?;
    let packed = athena::variables(file).unwrap_or_default();
    let entry = |name: &str| listing.entries.iter().position(|entry| entry.name == name);
    let tracers = entry(flash::TRACERS).and_then(|entry| Some((entry, flash::tracer_names(file)?)));
    let layout = match entry(flash::VARIABLE_NAMES).is_some() || tracers.is_some() {
        true => Layout::Flash,
        false if !packed.is_empty() => Layout::Athena,
        false => Layout::General,
    };
    let datasets = (0..listing.entries.len()).map(Column::Dataset);
    let components = parthenon::components(file).unwrap_or_default().into_iter().map(Column::Component);
    let columns = packed.into_iter().map(Column::Packed).chain(components).chain(datasets).collect();
    let mut reader = Reader { own, layout, columns, listing, scratch: scratch.to_owned() };
    if let Some((entry, names)) = tracers {
        reader.columns.extend(names.into_iter().enumerate().map(|(index, name)| Column::Tracer(entry, index, name)));
    } else if layout == Layout::General {
        reader.columns.extend(reader.members());
    }
    Ok(Box::new(reader))
}

impl Reader {
    /// Does something with a dataset, and the file that really holds it.
    fn with_dataset<T>(&self, entry: usize, work: impl FnOnce(&OpenFile, Dataset) -> io::Result<T>) -> io::Result<T> {
        let place = self.listing.entries[entry].place.as_ref().map_err(bad)?;
        let path = &self.listing.files[place.identity.0];
        let linked = (place.identity.0 > 0).then(|| OpenFile::new(path)).transpose()?;
        let file = linked.as_ref().unwrap_or(&self.own);
        work(file, file.dataset(&place.path)?)
    }

    fn dataset(&self, entry: usize) -> io::Result<Array> {
        self.with_dataset(entry, |file, dataset| dataset::open(&file.bytes, dataset, file.context, &self.scratch))
    }

    fn members(&self) -> Vec<Column> {
        let tables = (0..self.listing.entries.len()).filter(|&entry| self.listing.entries[entry].may_have_records);
        let members = |entry: usize| {
            let names = self.with_dataset(entry, |_, dataset| Ok(dataset::members(&dataset)));
            names.unwrap_or_default().into_iter().map(move |name| Column::Member(entry, name))
        };
        tables.take(MAX_TABLES).flat_map(members).collect()
    }

    fn packed_variable(&self, variable: &athena::Variable) -> io::Result<Array> {
        let entry = self.listing.entries.iter().position(|entry| entry.name == variable.dataset);
        let mut array =
            self.dataset(entry.ok_or_else(|| bad("the attribute DatasetNames lists it, and it is missing"))?)?;
        if array.shape.first().is_none_or(|&count| variable.index >= count) {
            return Err(bad("the attribute NumVariables lists more variables than it has"));
        }
        if array.element.number != Number::Float {
            return Err(bad(
                "it is one of Athena++'s integer outputs, whose scale the file does not hold; write floats",
            ));
        }
        array.unit = variable.unit.clone().or(array.unit);
        array.shape.remove(0);
        array.first = variable.index * array.shape.iter().product::<usize>();
        Ok(array)
    }

    fn component(&self, component: &parthenon::Component) -> io::Result<Array> {
        let entry = self.listing.entries.iter().position(|entry| entry.name == component.dataset);
        component.of(self.dataset(entry.ok_or_else(|| bad("the group Info lists it, and it is missing"))?)?)
    }

    /// The scalars whose names speak of units, as settings.
    fn stored_settings(&self, names: &[String]) -> Vec<(String, String)> {
        let setting = |(name, column): (&String, &Column)| {
            let (entry, member) = match column {
                Column::Dataset(entry) => (*entry, None),
                Column::Member(entry, member) => (*entry, Some(member.as_str())),
                _ => return None,
            };
            let value = self.with_dataset(entry, |_, dataset| Ok(records::scalar(&dataset, member)));
            Some((name.clone(), value.ok()??))
        };
        names.iter().zip(&self.columns).filter(|(name, _)| speaks_of_units(name)).filter_map(setting).collect()
    }

    fn column(&self, index: usize) -> io::Result<Array> {
        let name_of = |entry: usize| &self.listing.entries[entry].name;
        let (array, name) = match self.columns[index] {
            Column::Packed(ref variable) => (self.packed_variable(variable), &variable.dataset),
            Column::Component(ref component) => (self.component(component), &component.dataset),
            Column::Dataset(entry) => (self.dataset(entry), name_of(entry)),
            Column::Member(entry, ref member) => {
                let open = |file: &OpenFile, dataset| dataset::open_member(&file.bytes, dataset, member, &self.scratch);
                let with_unit = |mut array: Array| {
                    array.unit = self.unit(index);
                    array
                };
                (self.with_dataset(entry, open).map(with_unit), name_of(entry))
            }
            Column::Tracer(entry, index, _) => {
                (self.dataset(entry).and_then(|all| all.component(index).map_err(bad)), name_of(entry))
            }
        };
        array.map_err(within(format!("dataset '{name}'")))
    }
}

impl Source for Reader {
    fn format(&self) -> &'static str {
        "HDF5 file"
    }

    fn names(&self) -> Vec<String> {
        let name = |column: &Column| match column {
            Column::Packed(variable) => variable.name.clone(),
            Column::Component(component) => component.name.clone(),
            Column::Dataset(entry) => self.listing.entries[*entry].name.clone(),
            Column::Member(entry, name) | Column::Tracer(entry, _, name) => {
                format!("{}/{name}", self.listing.entries[*entry].name)
            }
        };
        self.columns.iter().map(name).collect()
    }

    fn facts(&self) -> Facts {
        let names = self.names();
        let own_name = |(name, column): (&String, &Column)| match column {
            Column::Dataset(_) => last_of_path(name).to_owned(),
            Column::Member(_, own) | Column::Tracer(_, _, own) => own.clone(),
            Column::Packed(_) | Column::Component(_) => name.clone(),
        };
        let own_names = names.iter().zip(&self.columns).map(own_name).collect();
        let of_groups = attributes::settings(&self.own.file, &self.listing.groups);
        let settings = [of_groups, flash::settings(&self.own.file), self.stored_settings(&names)].concat();
        Facts::in_groups(names, own_names).laid_out(self.layout).with(Vec::new(), settings)
    }

    fn unit(&self, column: usize) -> Option<String> {
        match self.columns[column] {
            Column::Packed(ref variable) => variable.unit.clone(),
            Column::Dataset(entry) => {
                let unit = |file: &OpenFile, dataset: Dataset| Ok(file.context.unit(dataset.attrs().map_err(damaged)?));
                self.with_dataset(entry, unit).ok()?
            }
            Column::Member(entry, ref member) => {
                let path = &self.listing.entries[entry].place.as_ref().ok()?.path;
                self.with_dataset(entry, |holder, _| Ok(records::astropy_unit(&holder.file, path, member))).ok()?
            }
            Column::Component(_) | Column::Tracer(..) => None,
        }
    }

    fn is_secondary(&self, column: usize) -> bool {
        matches!(self.columns[column], Column::Member(..) | Column::Tracer(..))
    }

    fn originals(&self) -> Vec<usize> {
        let mut first_names = HashMap::new();
        let original = |(index, column): (usize, &Column)| {
            let (entry, part) = match column {
                Column::Packed(_) | Column::Component(_) => return index,
                Column::Dataset(entry) => (*entry, None),
                Column::Member(entry, name) | Column::Tracer(entry, _, name) => (*entry, Some(name.clone())),
            };
            let place = self.listing.entries[entry].place.as_ref();
            place.map_or(index, |place| *first_names.entry((place.identity, part)).or_insert(index))
        };
        self.columns.iter().enumerate().map(original).collect()
    }

    fn files(&self) -> &[PathBuf] {
        &self.listing.files
    }

    fn mesh(&self) -> io::Result<Option<Mesh>> {
        match self.layout {
            Layout::Flash => flash::mesh(&self.own.file),
            Layout::Athena => athena::mesh(&self.own.file),
            _ => Ok(None),
        }
    }

    fn template(&self) -> io::Result<Option<Box<dyn Template>>> {
        let at_root = self.listing.entries.iter().map(|entry| entry.name.as_str()).filter(|name| !name.contains('/'));
        Ok(match self.layout {
            Layout::Flash => Some(Box::new(flash::Original::read(&self.own.file, at_root)?)),
            Layout::Athena => Some(Box::new(athena::Original::read(&self.own.file, at_root)?)),
            _ => None,
        })
    }

    fn open(&mut self, columns: &[usize]) -> io::Result<Vec<Array>> {
        columns.iter().map(|&column| self.column(column)).collect()
    }
}
