//! HDF5: any numeric datasets, and the layouts of FLASH and Athena++.

mod athena;
mod attributes;
mod checksum;
mod dataset;
mod datatype;
mod flash;
mod layout5;
mod links;
mod message;
mod small;
mod writer;

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use hdf5_pure::File;

pub use writer::Writer;

use self::attributes::Cosmology;
use self::dataset::damaged;
use self::links::{Entry, Listing};
use super::array::Array;
use super::element::Number;
use super::errors::{bad, within};
use super::mesh::Mesh;
use super::sink::Template;
use super::source::Source;

#[derive(Clone, Copy)]
enum Code {
    Flash,
    Athena,
    Other,
}

/// Its columns are the packed variables, and then the datasets.
struct Reader {
    file: File,
    code: Code,
    packed: Vec<athena::Variable>,
    listing: Listing,
    scratch: PathBuf,
}

pub fn open(path: &Path, scratch: &Path) -> io::Result<Box<dyn Source>> {
    let (file, listing) = (layout5::open(path)?, links::list(path)?);
    let packed = athena::variables(&file).unwrap_or_default();
    let code = match listing.entries.iter().any(|entry| entry.name == flash::VARIABLE_NAMES) {
        true => Code::Flash,
        false if !packed.is_empty() => Code::Athena,
        false => Code::Other,
    };
    Ok(Box::new(Reader { file, code, packed, listing, scratch: scratch.to_owned() }))
}

impl Reader {
    fn dataset(&self, entry: &Entry) -> io::Result<Array> {
        let place = entry.place.as_ref().map_err(bad)?;
        let path = &self.listing.files[place.identity.0];
        let linked = (place.identity.0 > 0).then(|| layout5::open(path)).transpose()?;
        let file = linked.as_ref().unwrap_or(&self.file);
        let dataset = file.dataset(&place.path).map_err(damaged)?;
        let mut array = dataset::open(path, dataset, Cosmology::of(file), &self.scratch)?;
        if matches!(self.code, Code::Flash) && entry.name == "entr" {
            array.unit.get_or_insert_with(|| "kB/baryon".to_owned());
        }
        Ok(array)
    }

    fn packed_variable(&self, variable: &athena::Variable) -> io::Result<Array> {
        let entry = self.listing.entries.iter().find(|entry| entry.name == variable.dataset);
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

    fn column(&self, index: usize) -> io::Result<Array> {
        let (array, name) = match self.packed.get(index) {
            Some(variable) => (self.packed_variable(variable), &variable.dataset),
            None => {
                let entry = &self.listing.entries[index - self.packed.len()];
                (self.dataset(entry), &entry.name)
            }
        };
        array.map_err(within(format!("dataset '{name}'")))
    }
}

impl Source for Reader {
    fn format(&self) -> &'static str {
        match self.code {
            Code::Flash => "FLASH file",
            Code::Athena => "Athena++ file",
            Code::Other => "HDF5 file",
        }
    }

    fn names(&self) -> Vec<String> {
        let packed = self.packed.iter().map(|variable| &variable.name);
        packed.chain(self.listing.entries.iter().map(|entry| &entry.name)).cloned().collect()
    }

    fn recorded_coulomb(&self) -> Option<bool> {
        flash::recorded_coulomb(&self.file)
    }

    fn originals(&self) -> Vec<usize> {
        let mut first_names = HashMap::new();
        let original = |(entry, column): (&Entry, usize)| match &entry.place {
            Ok(place) => *first_names.entry(place.identity).or_insert(column),
            Err(_) => column,
        };
        (0..self.packed.len()).chain(self.listing.entries.iter().zip(self.packed.len()..).map(original)).collect()
    }

    fn files(&self) -> &[PathBuf] {
        &self.listing.files
    }

    fn mesh(&self) -> io::Result<Option<Mesh>> {
        match self.code {
            Code::Flash => flash::mesh(&self.file),
            Code::Athena => athena::mesh(&self.file),
            Code::Other => Ok(None),
        }
    }

    fn template(&self) -> io::Result<Option<Box<dyn Template>>> {
        let at_root = self.listing.entries.iter().map(|entry| entry.name.as_str()).filter(|name| !name.contains('/'));
        Ok(match self.code {
            Code::Flash => Some(Box::new(flash::Original::read(&self.file, at_root)?)),
            Code::Athena => Some(Box::new(athena::Original::read(&self.file, at_root)?)),
            Code::Other => None,
        })
    }

    fn open(self: Box<Self>, columns: &[usize]) -> io::Result<Vec<Array>> {
        columns.iter().map(|&column| self.column(column)).collect()
    }
}
