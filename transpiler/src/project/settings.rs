//! What the user chose, and reading a program's files with it.

use std::path::{Path, PathBuf};

use super::config::Config;
use super::disk::{Disk, read_bounded};
use super::error::Error;
use super::mak;
use super::vms::Listings;
use crate::source::SourceFile;
use crate::translate::Options;
use crate::{Dialect, Encoding, States};

/// From flags, a builder or a macro's attributes. `bas2rs.toml` fills in what is `None`.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub dialect: Option<Dialect>,
    pub encoding: Option<Encoding>,
    pub include_folders: Vec<PathBuf>,
    pub states: States,
    pub allow_unsupported: bool,
    pub listings: Listings,
}

/// All that translating one program takes.
pub struct Loaded {
    pub modules: Vec<SourceFile>,
    pub options: Options,
    pub includes: Disk,
    /// The `bas2rs.toml` and the `.MAK` lists that were followed.
    pub consulted: Vec<PathBuf>,
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    read_bounded(path).map_err(|error| Error::file("read", path, error))
}

impl Settings {
    /// Reads one program from its modules, the main one first, or from its `.MAK` list.
    pub fn load(&self, files: &[PathBuf]) -> Result<Loaded, Error> {
        let (modules, lists) = mak::expand(files)?;
        let mut loaded = self.load_modules(&modules)?;
        loaded.consulted.extend(lists);
        Ok(loaded)
    }

    /// Reads just these modules.
    pub fn load_modules(&self, paths: &[PathBuf]) -> Result<Loaded, Error> {
        let modules = paths.iter().map(|path| Ok(SourceFile { bytes: read(path)?, path: path.clone() }));
        self.apply_to(modules.collect::<Result<_, Error>>()?)
    }

    /// [`Self::load`] for modules that are at hand.
    pub fn apply_to(&self, modules: Vec<SourceFile>) -> Result<Loaded, Error> {
        let config = modules.first().map(|main| Config::nearest(&main.path)).transpose()?.unwrap_or_default();
        let options = Options {
            dialect: self.dialect.or(config.dialect),
            encoding: self.encoding.or(config.encoding).unwrap_or_default(),
            states: self.states,
            allow_unsupported: self.allow_unsupported,
        };
        let includes = Disk {
            folders: [self.include_folders.clone(), config.include_folders].concat(),
            logicals: config.logicals,
            listings: self.listings.clone(),
        };
        Ok(Loaded { modules, options, includes, consulted: Vec::from_iter(config.path) })
    }
}
