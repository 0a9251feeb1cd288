//! VMS file names on the host's file system.

mod folders;
mod syntax;
mod versions;

use std::collections::BTreeMap;
use std::path::{Component, PathBuf};

use self::syntax::{Spec, Wanted, has_wildcards, matches, quote};
pub use self::versions::{Name, Version};
use self::versions::{entries, split_version};
use super::codes::{BAD_DIRECTORY, ILLEGAL_FILE_NAME, ILLEGAL_FOR_DEVICE};
use crate::files::paths::Paths;
use crate::runtime::Runtime;
use crate::sharing::side_files::SUFFIXES;
use crate::stop::{Result, require};
use crate::system::environment::Environment;

/// How many times one name may be translated.
const MAX_TRANSLATIONS: usize = 10;
/// The device that stands for the top of the file system, or for the host's root.
const TOP: &str = "SYS$TOP";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    Terminal,
    Null,
}

pub enum Place {
    Device(Device),
    Disk(Name),
}

/// All that the meaning of a name depends on.
pub struct Names<'a> {
    paths: &'a Paths,
    environment: &'a Environment,
}

impl Runtime {
    pub(super) fn names(&self) -> Names<'_> {
        Names { paths: &self.files.paths, environment: &self.environment }
    }
}

/// DEC's character set is close to Latin-1.
fn decode(name: &[u8]) -> String {
    name.iter().copied().map(char::from).collect()
}

fn device_named(name: &str) -> Option<Device> {
    match name.to_uppercase().as_str() {
        "TT" | "KB" | "SYS$INPUT" | "SYS$OUTPUT" | "SYS$COMMAND" | "SYS$ERROR" => Some(Device::Terminal),
        "NL" | "NLA0" => Some(Device::Null),
        _ => None,
    }
}

impl Spec {
    fn device(&self) -> Option<Device> {
        // Without its colon, NL or KB is a file.
        let word = self.lone_word().filter(|word| word.contains('$') || word.eq_ignore_ascii_case("TT"));
        self.device.as_deref().or(word).and_then(device_named)
    }

    fn has_wildcards(&self) -> bool {
        self.version == Some(Wanted::All) || self.stem.iter().chain(&self.file_type).any(|part| has_wildcards(part))
    }

    fn file(&self) -> String {
        let stem = self.stem.as_deref().unwrap_or_default();
        self.file_type.as_ref().filter(|text| !text.is_empty()).map_or(stem.to_owned(), |text| format!("{stem}.{text}"))
    }
}

impl Names<'_> {
    /// A name with its logical names translated, and with what it lacks taken from `default`.
    fn complete(&self, name: &[u8], default: &[u8]) -> Result<Spec> {
        let spec = self.translated(Spec::parse(&decode(name))?)?;
        if spec.device().is_some() {
            return Ok(spec);
        }
        self.translated(spec.or(Spec::parse(&decode(default))?))
    }

    /// What OPEN means by a name.
    pub fn to_open(&self, name: &[u8], default: &[u8]) -> Result<Place> {
        let spec = self.complete(name, default)?;
        if let Some(device) = spec.device() {
            return Ok(Place::Device(device));
        }
        // The type that is stated comes first. One that is only a default must not hide a file without it.
        let own = self.complete(name, b"")?;
        if own.file_type.is_some() || spec.stem.is_none() {
            return self.single(&spec).map(Place::Disk);
        }
        let is_unix_path = own.unix_folder.is_some() && own.stem.is_some() && !own.is_translated;
        let default_type =
            spec.file_type.clone().or((!is_unix_path).then(|| "DAT".into())).filter(|text| !text.is_empty());
        Ok(Place::Disk(Name { default_type, ..self.single(&Spec { file_type: None, ..spec })? }))
    }

    /// One file on disk, which need not exist.
    pub fn file(&self, name: &[u8]) -> Result<Name> {
        self.single(&self.complete(name, b"")?)
    }

    fn single(&self, spec: &Spec) -> Result<Name> {
        require(spec.device().is_none(), ILLEGAL_FOR_DEVICE)?;
        let file = spec.file();
        require(
            !spec.has_wildcards() && !spec.has_wild_directory() && !file.trim_matches('.').is_empty(),
            ILLEGAL_FILE_NAME,
        )?;
        let folder = self.folders(spec)?.pop().ok_or(BAD_DIRECTORY)?;
        // A file copied from VMS may have kept the point of its empty type.
        let pointed = Name { folder, file: format!("{file}."), default_type: None, version: spec.version };
        Ok(if spec.file_type.as_deref() == Some("") && pointed.existing().is_some() {
            pointed
        } else {
            Name { file, ..pointed }
        })
    }

    /// A new name for `old`, which supplies the parts that are left out or are `*`.
    pub fn related(&self, name: &[u8], old: &Name) -> Result<Name> {
        let mut spec = self.complete(name, b"")?;
        let (stem, file_type) = stem_and_type(&old.file);
        spec.stem = spec.stem.filter(|text| text != "*").or(Some(stem.to_owned()));
        spec.file_type = spec.file_type.filter(|text| text != "*").or(Some(file_type.to_owned()));
        spec.version = spec.version.filter(|&version| version != Wanted::All);
        let name = self.single(&spec)?;
        Ok(if spec.is_placed() { name } else { Name { folder: old.folder.clone(), ..name } })
    }

    /// The names that a pattern may mean, in order. The versions that it asks for need not exist.
    pub fn matching(&self, pattern: &[u8], default: &[u8]) -> Result<Vec<Name>> {
        let spec = self.complete(pattern, default)?;
        require(spec.device().is_none(), ILLEGAL_FOR_DEVICE)?;
        let [stem, file_type] = [&spec.stem, &spec.file_type].map(|part| part.as_deref().unwrap_or_default());
        let is_match = |file: &str| {
            let parts = stem_and_type(file);
            // `*.*` must not find a host's hidden files.
            matches(stem, parts.0) && matches(file_type, parts.1) && (!file.starts_with('.') || file == spec.file())
        };
        let mut names = Vec::new();
        for folder in self.folders(&spec)? {
            let is_side_file = |entry: &String| {
                SUFFIXES.iter().filter_map(|suffix| entry.strip_suffix(suffix)).any(|main| folder.join(main).is_file())
            };
            let files =
                entries(&folder).filter(|entry| !is_side_file(entry)).map(|entry| split_version(&entry).0.to_owned());
            let files: BTreeMap<_, _> =
                files.filter(|file| is_match(file)).map(|file| (file.to_uppercase(), file)).collect();
            let name = |file| Name { folder: folder.clone(), file, default_type: None, version: spec.version };
            names.extend(files.into_values().map(name));
        }
        Ok(names)
    }

    /// The versions that `name` asks for, each written in full as VMS would write it.
    pub fn full_names(&self, name: &Name) -> Vec<Vec<u8>> {
        let within_root = self.paths.root.as_ref().and_then(|root| name.folder.strip_prefix(root).ok());
        let folders =
            within_root.unwrap_or(&name.folder).components().filter(|part| matches!(part, Component::Normal(_)));
        let folders: Vec<_> = folders.map(|part| quote(&part.as_os_str().to_string_lossy())).collect();
        let directory = if folders.is_empty() { "000000".into() } else { folders.join(".") };
        let (stem, file_type) = stem_and_type(&name.file);
        let file = format!("{}.{}", quote(stem), quote(file_type)).to_ascii_uppercase();
        let full = name.chosen().into_iter().map(|(number, _)| format!("{TOP}:[{directory}]{file};{number}"));
        full.map(|text| text.chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect()).collect()
    }

    fn top(&self) -> PathBuf {
        self.paths.root.clone().unwrap_or_else(|| self.paths.current.join(std::path::MAIN_SEPARATOR_STR))
    }
}

fn stem_and_type(file: &str) -> (&str, &str) {
    file.rsplit_once('.').unwrap_or((file, ""))
}
