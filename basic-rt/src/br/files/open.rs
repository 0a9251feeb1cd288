//! OPEN, whose string is read at run time.

use std::fs::File;
use std::io::BufReader;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::display::Display;
use super::index::{self, Index, Part};
use super::moves::Moves;
use super::records::Records;
use super::table::Table;
use super::{Channel, Device, PRINTER, SCREEN};
use crate::br::errors::{BAD_KEY_FILE, BAD_OPEN, CHANNEL_IN_USE, FILE_EXISTS, FILE_NOT_FOUND, WRONG_MODE, from_io};
use crate::br::fields::Window;
use crate::br::number::whole;
use crate::br::{Result, Runtime};
use crate::sharing::gate::Gate;
use crate::sharing::{Claim, Usage};
use crate::stop::require;
use crate::text::code_page::{decode, encode};

const FILE_OPTIONS: &str = "NAME KFNAME RECL KPS KLN NEW USE REPLACE SHR SHRI SHRU NOSHR WAIT EOL PAGEOFLOW VERSION CONV SIZE RESERVE COPIES PRINTER NOCLOSE RETRY";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Organization {
    Display,
    Sequential,
    Relative,
    Keyed,
    External,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Access {
    Input,
    Output,
    OutIn,
}

/// Each word in capitals, with what follows its `=`.
pub struct Options(Vec<(String, String)>);

impl Options {
    fn parse(text: &[u8]) -> Self {
        let option = |option: &str| {
            let (word, value) = option.split_once('=').unwrap_or((option, ""));
            (word.trim().to_ascii_uppercase(), value.trim().to_owned())
        };
        Self(decode(text).split(',').map(option).filter(|(word, _)| !word.is_empty()).collect())
    }

    pub fn value(&self, word: &str) -> Option<&str> {
        self.0.iter().rfind(|(known, _)| known == word).map(|(_, value)| &**value)
    }

    fn has(&self, word: &str) -> bool {
        self.value(word).is_some()
    }

    pub fn number(&self, word: &str) -> Result<Option<usize>> {
        self.value(word)
            .map(|value| value.parse::<u32>().map(|number| number as usize).map_err(|_| BAD_OPEN))
            .transpose()
    }

    /// Whether the file is to be made afresh.
    fn creates(&self, path: &Path) -> Result<bool> {
        match (path.exists(), self.has("REPLACE")) {
            (true, false) if self.has("NEW") && !self.has("USE") => Err(FILE_EXISTS),
            (false, false) => require(self.has("NEW") || self.has("USE"), FILE_NOT_FOUND).map(|()| true),
            (_, replaces) => Ok(replaces),
        }
    }

    fn display(&self, file: Option<File>) -> Result<Display> {
        let line_end: &[u8] = match self.value("EOL").map(str::to_ascii_uppercase).as_deref() {
            None if cfg!(windows) => b"\r\n",
            None | Some("LF") => b"\n",
            Some("CRLF") => b"\r\n",
            Some("NONE") => b"",
            Some(_) => return Err(BAD_OPEN),
        };
        Ok(Display {
            file: file.map(BufReader::new),
            width: self.number("RECL")?.unwrap_or(132).max(1),
            line_end,
            page_length: self.number("PAGEOFLOW")?.unwrap_or(60),
            lines_on_page: 0,
            column: 0,
            filler: self.value("CONV").map(|filler| filler.bytes().next().unwrap_or(b' ')),
            unwritten: Vec::new(),
            is_watched: true,
        })
    }
}

impl Runtime {
    pub fn open(&mut self, channel: f64, options: &[u8], organization: Organization, access: Access) -> Result {
        self.channels.flush()?;
        let (number, options) = (whole(channel), Options::parse(&self.substituted(options)));
        match self.opened(number, &options, organization, access) {
            Ok((device, path)) => {
                self.channels.open.insert(number, Channel { device, access, path, status: 0 });
                Ok(())
            }
            Err(stop) => {
                self.channels.failed = (number, encode(options.value("NAME").unwrap_or_default()).into());
                Err(stop)
            }
        }
    }

    /// Channel 255 needs no OPEN.
    pub(in crate::br) fn open_printer_if_meant(&mut self, channel: f64) -> Result {
        let is_due = whole(channel) == PRINTER && !self.channels.open.contains_key(&PRINTER);
        if is_due { self.open(channel, b"NAME=PRN:", Organization::Display, Access::Output) } else { Ok(()) }
    }

    fn opened(
        &mut self,
        number: i32,
        options: &Options,
        organization: Organization,
        access: Access,
    ) -> Result<(Device, PathBuf)> {
        require((0..=999).contains(&number), BAD_OPEN)?;
        require(number == SCREEN || !self.channels.open.contains_key(&number), CHANNEL_IN_USE)?;
        let is_display = organization == Organization::Display;
        let Some(name) = options.value("NAME").filter(|_| !options.has("SROW") && !options.has("ROWS")) else {
            require(is_display, BAD_OPEN)?;
            return Ok((Device::Window(Window::open(options, &mut self.common.screen)?), PathBuf::new()));
        };
        require(
            number != SCREEN && options.0.iter().all(|(word, _)| FILE_OPTIONS.split(' ').any(|known| known == word)),
            BAD_OPEN,
        )?;
        require(options.has("KFNAME") == (organization == Organization::Keyed), BAD_KEY_FILE)?;
        let device = name.split_once(':').map(|(device, _)| device.to_ascii_uppercase()).unwrap_or_default();
        if is_display && ["PRN", "WIN", "PREVIEW", "DIRECT", "LPT1", "CON"].contains(&&*device) {
            let spool = self.environment.printer("LPT1").filter(|_| device != "CON");
            let file =
                spool.map(|path| File::options().append(true).create(true).open(path)).transpose().map_err(from_io)?;
            return Ok((Device::Display(options.display(file)?), PathBuf::new()));
        }
        let path = self.path_of(&encode(name))?;
        let _turn = Gate::enter(&[&path]);
        let creates = options.creates(&path)?;
        require(!creates || access != Access::Input || !path.exists(), WRONG_MODE)?;
        if !is_display {
            return Ok((Device::Table(Box::new(self.table(&path, options, organization, access, creates)?)), path));
        }
        let mut display = options.display(None)?;
        if creates {
            let _held = path.exists().then(|| crate::br::commands::files::alone(&path)).transpose()?;
            File::create(&path).map_err(from_io)?;
        }
        let file = File::options().read(access != Access::Output).append(access != Access::Input).open(&path);
        display.is_watched = access == Access::OutIn || ["SHR", "SHRI", "SHRU"].iter().any(|word| options.has(word));
        display.file = Some(BufReader::new(file.map_err(from_io)?));
        Ok((Device::Display(display), path))
    }

    /// Everything that can be refused is looked at before anything is replaced.
    fn table(
        &self,
        path: &Path,
        options: &Options,
        organization: Organization,
        access: Access,
        creates: bool,
    ) -> Result<Table> {
        let length = options.number("RECL")?.filter(|length| (1..usize::from(u16::MAX)).contains(length));
        let (version, wait) = (options.number("VERSION")?, options.number("WAIT")?);
        require(length.is_some() || !(creates || organization == Organization::External), BAD_OPEN)?;
        let key_file = options.value("KFNAME").map(|name| self.path_of(&encode(name))).transpose()?;
        require(key_file.as_deref() != Some(path), BAD_KEY_FILE)?;
        let mut new_key: Option<Vec<Part>> = None;
        if let Some(key_file) =
            key_file.as_ref().filter(|key_file| creates || (options.has("USE") && !key_file.exists()))
        {
            require(
                !key_file.exists() || options.has("REPLACE") || index::read_key_file(key_file).is_ok(),
                FILE_EXISTS,
            )?;
            let parts = index::parts(options.value("KPS").ok_or(BAD_OPEN)?, options.value("KLN").ok_or(BAD_OPEN)?)?;
            require(index::fit(&parts, length.unwrap_or(usize::MAX)), BAD_OPEN)?;
            new_key = Some(parts);
        }
        let allows = match () {
            () if options.has("SHR") || options.has("SHRU") => Usage::Write,
            () if options.has("SHRI") => Usage::Read,
            () => Usage::Nothing,
        };
        if creates && path.exists() {
            crate::br::commands::files::alone(path)?;
        }
        let does = if access == Access::Input && !creates { Usage::Read } else { Usage::Write };
        let mut records = Records::claim(path, Claim { does, allows }, creates)?;
        records.length = length.unwrap_or(1);
        records.patience = wait.map_or(records.patience, |seconds| Duration::from_secs(seconds as u64));
        match (organization, creates) {
            (Organization::External, true) => records.empty()?,
            (Organization::External, false) => {}
            (_, true) => records.format(records.length, version.unwrap_or(0) as u32)?,
            (_, false) => records.read_header()?,
        }
        key_file.iter().zip(&new_key).try_for_each(|(key_file, parts)| index::write_key_file(key_file, parts))?;
        let moves = Moves::of(path);
        let index = key_file.map(|key_file| Index::build(index::read_key_file(&key_file)?, &records)).transpose()?;
        let is_sequential = organization == Organization::Sequential;
        Ok(Table { records, index, moves, is_sequential, position: Bound::Unbounded, last_used: 0, current: None })
    }
}
