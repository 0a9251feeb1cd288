//! `bas2rs.toml`.

use std::ops::Range;
use std::path::{Component, Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::error::Error;
use super::settings::read;
use crate::named::Named;
use crate::{Dialect, Encoding};

const FILE_NAME: &str = "bas2rs.toml";

#[derive(Default)]
pub struct Config {
    pub path: Option<PathBuf>,
    pub dialect: Option<Dialect>,
    pub encoding: Option<Encoding>,
    pub include_folders: Vec<PathBuf>,
    pub logicals: Vec<(String, PathBuf)>,
}

/// Where in the text, and what is wrong there.
type Fault = (Range<usize>, String);

fn text<'a>(value: &'a Spanned<DeValue>) -> Result<&'a str, Fault> {
    value.get_ref().as_str().ok_or_else(|| (value.span(), "expected text in quotes".into()))
}

fn named<T: Named>(value: &Spanned<DeValue>) -> Result<Option<T>, Fault> {
    T::from_name(text(value)?).map(Some).map_err(|message| (value.span(), message))
}

/// One folder or a list of them, each from `base`.
fn folders(value: &Spanned<DeValue>, base: &Path) -> Result<Vec<PathBuf>, Fault> {
    let folder = |entry| {
        let path = base.join(text(entry)?.replace('\\', "/"));
        if path.is_dir() { Ok(path) } else { Err((entry.span(), format!("there is no folder `{}`", path.display()))) }
    };
    value.get_ref().as_array().map_or(std::slice::from_ref(value), |list| list).iter().map(folder).collect()
}

/// The folder of `source` and those above it. They stay relative where they can, for the messages.
fn folders_above(source: &Path) -> Vec<PathBuf> {
    let folder = source.parent().unwrap_or(source);
    let is_plain = folder.components().all(|part| !matches!(part, Component::ParentDir));
    let written = folder.ancestors().filter(|_| is_plain).map(Path::to_owned);
    let real = folder.join(".").canonicalize().unwrap_or_default();
    written.chain(real.ancestors().map(Path::to_owned)).collect()
}

impl Config {
    /// The one beside `source`, or else in the nearest folder above it that has one.
    pub fn nearest(source: &Path) -> Result<Self, Error> {
        let Some(folder) = folders_above(source).into_iter().find(|folder| folder.join(FILE_NAME).is_file()) else {
            return Ok(Self::default());
        };
        let path = folder.join(FILE_NAME);
        let toml = Encoding::Auto.decode(&read(&path)?).map_err(|_| Error::file("read", &path, "it is not text"))?;
        let config = Self::parse(&toml, &folder).map_err(|(span, message)| {
            let line = toml.bytes().take(span.start).filter(|&byte| byte == b'\n').count() + 1;
            Error::other(format!("{}:{line}: {message}", path.display()))
        })?;
        Ok(Self { path: Some(path), ..config })
    }

    fn parse(toml: &str, folder: &Path) -> Result<Self, Fault> {
        let table = DeTable::parse(toml).map_err(|error| (error.span().unwrap_or_default(), error.message().into()))?;
        let mut config = Self::default();
        for (key, value) in table.get_ref() {
            match &**key.get_ref() {
                "dialect" => config.dialect = named(value)?,
                "encoding" => config.encoding = named(value)?,
                "include" => config.include_folders = folders(value, folder)?,
                "logicals" => {
                    let table = value
                        .get_ref()
                        .as_table()
                        .ok_or_else(|| (value.span(), "expected a table of names".to_owned()))?;
                    for (name, value) in table {
                        config
                            .logicals
                            .extend(folders(value, folder)?.into_iter().map(|path| (name.get_ref().to_string(), path)));
                    }
                }
                other => {
                    return Err((key.span(), format!("`{other}` is not one of dialect, encoding, include, logicals")));
                }
            }
        }
        Ok(config)
    }
}
