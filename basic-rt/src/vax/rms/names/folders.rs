//! Logical names, and the folders that a device and a directory stand for.

use std::path::{Path, PathBuf};

use super::syntax::{Directory, Spec, Step, has_wildcards, matches};
use super::versions::entries;
use super::{MAX_TRANSLATIONS, Names, TOP};
use crate::stop::{Result, require};
use crate::vax::rms::codes::{BAD_DIRECTORY, ILLEGAL_FILE_NAME, NOT_A_DEVICE};

impl Spec {
    pub(super) fn is_placed(&self) -> bool {
        self.unix_folder.is_some() || self.device.is_some() || self.directory.is_some()
    }

    pub(super) fn has_wild_directory(&self) -> bool {
        let is_wild = |step: &Step| matches!(step, Step::Down(name) if has_wildcards(name)) || *step == Step::AnyDepth;
        self.directory.iter().any(|directory| directory.steps.iter().any(is_wild))
    }

    /// Takes what is missing from `default`. A name that has a device or a Unix folder is placed by that alone.
    pub(super) fn or(self, default: Self) -> Self {
        let (stem, file_type) = (self.stem.clone().or(default.stem), self.file_type.clone().or(default.file_type));
        let named = Self { stem, file_type, version: self.version.or(default.version), ..self };
        if named.unix_folder.is_some() || named.device.is_some() {
            return named;
        }
        let directory = named.directory.or(default.directory);
        Self { unix_folder: default.unix_folder, device: default.device, directory, ..named }
    }
}

/// A logical name acts as a root: a directory that follows it lies inside its own.
fn within(outer: Option<Directory>, inner: Option<Directory>) -> Option<Directory> {
    match (outer, inner) {
        (Some(outer), Some(inner)) => Some(Directory { steps: [outer.steps, inner.steps].concat(), ..outer }),
        (outer, inner) => outer.or(inner),
    }
}

impl Names<'_> {
    /// A shell cannot set a variable whose name has `$`, so `_` will do.
    fn logical(&self, name: &str) -> Option<String> {
        let spellings = [name.to_uppercase(), name.to_owned()];
        let mut values = spellings.iter().flat_map(|name| [name.clone(), name.replace('$', "_")]);
        let value = values.find_map(|name| self.environment.value(&name).filter(|value| !value.is_empty()))?;
        Some(value.to_string_lossy().into_owned())
    }

    /// Replaces the device, or a name that stands alone, for as long as it is a logical name.
    pub(super) fn translated(&self, mut spec: Spec) -> Result<Spec> {
        for _ in 0..=MAX_TRANSLATIONS {
            if spec.device().is_some() {
                return Ok(spec);
            }
            spec = if let Some(value) = spec.lone_word().and_then(|word| self.logical(word)) {
                Spec::parse(&value)?
            } else if let Some(value) = spec.device.as_ref().and_then(|device| self.logical(device)) {
                let meaning = self.device_meaning(&value, spec.stem.is_some() || spec.directory.is_some())?;
                let directory = within(meaning.directory.clone(), spec.directory);
                Spec { device: None, directory, is_translated: true, ..spec }.or(meaning)
            } else {
                return Ok(spec);
            };
        }
        Err(ILLEGAL_FILE_NAME)
    }

    /// The value of a logical name that has a colon after it. If more follows, the value is a place, not a file.
    fn device_meaning(&self, value: &str, is_followed: bool) -> Result<Spec> {
        let spec = Spec::parse(value)?;
        let is_logical = |word: &str| self.logical(word).is_some() || super::device_named(word).is_some();
        let folder = Spec { unix_folder: Some(format!("{value}/")), ..Spec::default() };
        if spec.lone_word().is_some_and(is_logical) {
            Ok(Spec { device: spec.stem, ..Spec::default() })
        } else if spec.device.is_none() && spec.directory.is_none() && (is_followed || self.folders(&folder).is_ok()) {
            Ok(folder)
        } else {
            Ok(spec)
        }
    }

    /// The folders that a translated name means. Without wildcards that is one.
    pub(super) fn folders(&self, spec: &Spec) -> Result<Vec<PathBuf>> {
        let mut folders = vec![self.start(spec)?];
        for step in spec.directory.iter().flat_map(|directory| &directory.steps) {
            folders = folders.iter().flat_map(|folder| self.step(folder, step)).filter(|path| path.is_dir()).collect();
        }
        require(folders.first().is_some_and(|folder| folder.is_dir()), BAD_DIRECTORY)?;
        Ok(folders)
    }

    /// Where the directory starts from.
    fn start(&self, spec: &Spec) -> Result<PathBuf> {
        if let Some(folder) = &spec.unix_folder {
            return Ok(self.unix_folder(folder));
        }
        let is_absolute = spec.directory.as_ref().is_some_and(|directory| !directory.is_relative);
        let disk = self.logical("SYS$DISK").filter(|_| is_absolute);
        let home = self.logical("HOME").filter(|_| self.paths.root.is_none());
        let folder_or_current = |folder: Option<String>| self.unix_folder(&folder.unwrap_or_default());
        match spec.device.as_ref().map(|device| device.to_uppercase()).as_deref() {
            None | Some("SY" | "SYS$DISK") => Ok(folder_or_current(disk)),
            Some("SYS$LOGIN" | "SYS$SCRATCH") => Ok(folder_or_current(home)),
            Some(TOP) => Ok(self.top()),
            Some(_) => Err(NOT_A_DEVICE),
        }
    }

    /// A path that is inside the host's root may be written with the root or without it.
    fn unix_folder(&self, text: &str) -> PathBuf {
        let within_root = self.paths.root.as_ref().and_then(|root| Path::new(text).strip_prefix(root).ok()?.to_str());
        let start =
            if within_root.is_some() || text.starts_with('/') { self.top() } else { self.paths.current.clone() };
        within_root
            .unwrap_or(text)
            .split(['/', std::path::MAIN_SEPARATOR])
            .fold(start, |folder, part| self.paths.entry(&folder, part))
    }

    fn step(&self, folder: &Path, step: &Step) -> Vec<PathBuf> {
        match step {
            Step::Up => vec![self.paths.entry(folder, "..")],
            Step::Down(name) if has_wildcards(name) => subfolders(folder, name),
            Step::Down(name) => vec![self.paths.entry(folder, name)],
            Step::AnyDepth => {
                let below = subfolders(folder, "*").into_iter().flat_map(|inner| self.step(&inner, step));
                [folder.to_owned()].into_iter().chain(below).collect()
            }
        }
    }
}

/// Wildcards lead neither into hidden folders nor through links, which could go round in circles.
fn subfolders(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let names = entries(folder).filter(|name| !name.starts_with('.') && matches(pattern, name));
    let mut found: Vec<_> =
        names.map(|name| folder.join(name)).filter(|path| path.is_dir() && !path.is_symlink()).collect();
    found.sort();
    found
}
