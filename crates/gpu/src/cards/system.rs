//! The files and the environment variables that tell of the cards. The tests make up their own.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::address::Address;

/// The makers' numbers on the PCI bus.
pub const NVIDIA: u32 = 0x10de;
pub const AMD: u32 = 0x1002;
pub const INTEL: u32 = 0x8086;

/// A card that wgpu offers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Card {
    pub vendor: u32,
    /// Some drivers do not tell it.
    pub address: Option<Address>,
}

/// A machine, as this process sees it.
pub struct System {
    /// The folder that has `dev`, `proc` and `sys`.
    pub root: PathBuf,
    pub variables: Vec<(String, String)>,
}

impl System {
    pub fn real() -> Self {
        let text = |text: std::ffi::OsString| text.to_string_lossy().into_owned();
        Self {
            root: "/".into(),
            variables: std::env::vars_os().map(|(name, value)| (text(name), text(value))).collect(),
        }
    }

    pub fn variable(&self, name: &str) -> Option<&str> {
        self.variables.iter().find(|variable| variable.0 == name).map(|variable| variable.1.as_str())
    }

    pub fn has(&self, path: &str) -> bool {
        self.root.join(path).exists()
    }

    /// What is in a folder, in the order of the names. A folder that is not there is empty.
    pub fn entries(&self, folder: impl AsRef<Path>) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.root.join(folder)).into_iter().flatten().flatten();
        let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
        paths.sort();
        paths
    }

    /// Whether this process may use a device. A scheduler's limits show in no other way.
    pub fn try_device(&self, path: impl AsRef<Path>) -> io::Result<()> {
        fs::File::options().read(true).write(true).open(self.root.join(path)).map(drop)
    }
}

pub fn name_of(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap_or("")
}

/// The rest of the line that starts with `key`, in one of the kernel's small files.
pub fn value_in(file: &Path, key: &str) -> Option<String> {
    fs::read_to_string(file).ok()?.lines().find_map(|line| Some(line.strip_prefix(key)?.trim().to_owned()))
}
