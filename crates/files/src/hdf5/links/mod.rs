//! Lists a file's datasets through hard, soft and external links. The HDF5 library knows hard links only, so the groups
//! are read here, after the HDF5 File Format Specification, version 3.

mod dense;
mod metadata;
mod object;

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use self::metadata::Metadata;
use self::object::{Object, Target};
use super::layout5;
use crate::errors::{bad, within};

/// As in the HDF5 library: one path may pass this many soft and external links.
const MAX_HOPS: usize = 16;
const MAX_DEPTH: usize = 64;
const MAX_NAMES: usize = 1_000_000;
const MAX_NAME_BYTES: usize = 128 << 20;

/// Where an object really is.
#[derive(Clone)]
pub struct Place {
    /// An index into `Listing::files`, and the address there.
    pub identity: (usize, u64),
    /// Through hard links alone.
    pub path: String,
}

/// A dataset under one of its names, or a link that leads nowhere.
pub struct Entry {
    pub name: String,
    /// Where the link leads, or why it leads nowhere.
    pub place: Result<Place, String>,
    pub may_have_records: bool,
}

/// The datasets and groups of a file, and the files that its links lead to.
pub struct Listing {
    pub entries: Vec<Entry>,
    /// The paths of the file's own groups, but for the root.
    pub groups: Vec<String>,
    /// The file itself, and those that it links to.
    pub files: Vec<PathBuf>,
}

pub fn list(path: &Path) -> io::Result<Listing> {
    let mut walker = Walker::default();
    let root = walker.root_of(path)?;
    walker.visit(String::new(), root, &mut Vec::new())?;
    let files = walker.files.into_iter().map(|file| file.path).collect();
    Ok(Listing { entries: walker.entries, groups: walker.groups, files })
}

/// Walks through the groups of a file, and follows their links.
#[derive(Default)]
struct Walker {
    files: Vec<Metadata>,
    objects: HashMap<(usize, u64), Rc<Object>>,
    entries: Vec<Entry>,
    groups: Vec<String>,
    names: usize,
    name_bytes: usize,
}

impl Walker {
    fn root_of(&mut self, path: &Path) -> io::Result<Place> {
        let path = path.canonicalize()?;
        let known = self.files.iter().position(|file| file.path == path);
        let index = known.unwrap_or(self.files.len());
        if known.is_none() {
            let library = layout5::open(&path)?;
            self.files.push(Metadata::new(path, library.superblock())?);
        }
        Ok(Place { identity: (index, self.files[index].root), path: String::new() })
    }

    fn object(&mut self, place: &Place) -> io::Result<Rc<Object>> {
        if let Some(object) = self.objects.get(&place.identity) {
            return Ok(Rc::clone(object));
        }
        let (file, address) = place.identity;
        let object = Object::read(&mut self.files[file], address);
        if file > 0 {
            self.files[file].close();
        }
        Ok(Rc::clone(self.objects.entry(place.identity).or_insert(Rc::new(object?))))
    }

    /// Adds the datasets at or below a place. A link back to a group above it is not entered.
    fn visit(&mut self, name: String, place: Place, above: &mut Vec<(usize, u64)>) -> io::Result<()> {
        let object = self.object(&place)?;
        let Object::Group(links) = &*object else {
            let may_have_records = matches!(*object, Object::Dataset { may_have_records: true });
            self.entries.push(Entry { name, place: Ok(place), may_have_records });
            return Ok(());
        };
        if above.contains(&place.identity) {
            return Ok(());
        } else if above.len() >= MAX_DEPTH {
            return Err(bad(format!("its groups are nested beyond the limit of {MAX_DEPTH}")));
        }
        if place.identity.0 == 0 && !above.is_empty() {
            self.groups.push(place.path.clone());
        }
        above.push(place.identity);
        for link in links {
            let name = if above.len() == 1 { link.name.clone() } else { format!("{name}/{}", link.name) };
            self.names += 1;
            self.name_bytes = self.name_bytes + name.len() + place.path.len();
            if self.names > MAX_NAMES || self.name_bytes > MAX_NAME_BYTES {
                return Err(bad(format!(
                    "its names are beyond the limit of {MAX_NAMES}, or of {MAX_NAME_BYTES} bytes"
                )));
            }
            match self.follow(&place, &link.name, &link.target, &mut 0) {
                Ok(child) => self.visit(name, child, above)?,
                Err(cause) => self.entries.push(Entry { name, place: Err(cause.to_string()), may_have_records: false }),
            }
        }
        above.pop();
        Ok(())
    }

    fn follow(&mut self, group: &Place, name: &str, target: &Target, hops: &mut usize) -> io::Result<Place> {
        let file = group.identity.0;
        match target {
            Target::Hard(address) => Ok(Place { identity: (file, *address), path: format!("{}/{name}", group.path) }),
            _ if *hops >= MAX_HOPS => {
                Err(bad(format!("the links form a circle, or a chain beyond the limit of {MAX_HOPS}")))
            }
            Target::Soft(path) => {
                let root = Place { identity: (file, self.files[file].root), path: String::new() };
                self.resolve(if path.starts_with('/') { root } else { group.clone() }, path, hops)
            }
            Target::External { file: other, path } => linked_file(&self.files[file].path, Path::new(other))
                .and_then(|found| self.root_of(&found))
                .and_then(|root| self.resolve(root, path, hops))
                .map_err(within(format!("it links to {other}"))),
        }
    }

    fn resolve(&mut self, mut place: Place, path: &str, hops: &mut usize) -> io::Result<Place> {
        *hops += 1;
        for name in path.split('/').filter(|name| !["", "."].contains(name)) {
            let target = match &*self.object(&place)? {
                Object::Group(links) => {
                    links.binary_search_by(|link| link.name.as_str().cmp(name)).ok().map(|at| links[at].target.clone())
                }
                Object::Dataset { .. } => None,
            };
            let target = target.ok_or_else(|| bad(format!("the link's target '{path:.200}' does not exist")))?;
            place = self.follow(&place, name, &target, hops)?;
        }
        Ok(place)
    }
}

/// Where HDF5 looks: at an absolute path; then beside the linking file, and in the working folder.
fn linked_file(from: &Path, name: &Path) -> io::Result<PathBuf> {
    let folder = from.parent().unwrap_or(from);
    let bare = if name.is_absolute() { Path::new(name.file_name().unwrap_or_default()) } else { name };
    let places = [folder.join(name), folder.join(bare), bare.to_owned()];
    places.into_iter().find(|place| place.is_file()).ok_or_else(|| bad("there is no such file"))
}
