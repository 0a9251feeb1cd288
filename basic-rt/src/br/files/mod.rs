//! The open channels, and the functions that describe them.

pub(super) mod display;
pub(super) mod index;
mod key;
mod moves;
mod names;
pub(super) mod open;
pub(super) mod records;
pub(super) mod table;
pub(super) mod transfer;

use std::collections::BTreeMap;
use std::path::PathBuf;

use self::display::Display;
use self::open::Access;
use self::table::Table;
use super::errors::{END_OF_FILE, NOT_OPEN, SHORT_RECORD, SYSTEM_ERROR, WRONG_MODE};
use super::fields::Window;
use super::number::whole;
use super::text::count;
use super::{Result, Runtime, Str};
use crate::text::code_page::encode;

pub(super) const SCREEN: i32 = 0;
pub(super) const PRINTER: i32 = 255;

pub(super) enum Device {
    Window(Window),
    Display(Display),
    Table(Box<Table>),
}

pub(super) struct Channel {
    pub device: Device,
    pub access: Access,
    pub path: PathBuf,
    /// What FILE gives.
    status: u8,
}

#[derive(Default)]
pub(super) struct Channels {
    pub open: BTreeMap<i32, Channel>,
    /// CNT.
    pub items_done: usize,
    /// The channel and the file of the last error.
    failed: (i32, Str),
}

impl Channels {
    pub fn get(&mut self, number: f64) -> Result<&mut Channel> {
        self.open.get_mut(&whole(number)).ok_or(NOT_OPEN)
    }

    fn table(&mut self, number: f64) -> Result<&mut Table> {
        if let Device::Table(table) = &mut self.get(number)?.device { Ok(table) } else { Err(WRONG_MODE) }
    }

    fn each_display(&mut self, act: fn(&mut Display) -> Result) -> Result {
        let outcomes = self.open.values_mut().map(|channel| match &mut channel.device {
            Device::Display(file) => act(file),
            _ => Ok(()),
        });
        outcomes.fold(Ok(()), Result::and)
    }

    /// Writes out what has been printed, before anything that could look at it, or that waits.
    pub fn flush(&mut self) -> Result {
        self.each_display(Display::flush)
    }

    pub fn close_all(&mut self) -> Result {
        let finished = self.each_display(Display::finish);
        *self = Self::default();
        finished
    }

    /// Notes how a statement on a channel ended.
    pub fn noted<T>(&mut self, number: f64, is_output: bool, outcome: Result<T>) -> Result<T> {
        let channel = self.open.get_mut(&whole(number));
        if outcome.is_err() {
            let name = channel.as_ref().map(|channel| encode(&channel.path.to_string_lossy()));
            self.failed = (whole(number), name.unwrap_or_default().into());
        }
        if let Some(channel) = channel {
            channel.status = match outcome {
                Err(END_OF_FILE) => 10 + u8::from(is_output),
                Err(SYSTEM_ERROR | SHORT_RECORD) => 20 + u8::from(is_output),
                _ => 0,
            };
        }
        outcome
    }
}

impl Runtime {
    /// Each of these gives -1 for a channel that it does not apply to.
    fn inquire(&mut self, number: f64, ask: impl FnOnce(&mut Table) -> Option<u32>) -> f64 {
        self.channels.table(number).ok().and_then(ask).map_or(-1.0, f64::from)
    }

    pub fn file(&mut self, number: f64) -> f64 {
        let closed = if whole(number) == SCREEN { 0.0 } else { -1.0 };
        self.channels.get(number).map_or(closed, |channel| channel.status.into())
    }

    /// FILE$.
    pub fn file_name(&mut self, number: Option<f64>) -> Str {
        let Some(number) = number else { return self.channels.failed.1.clone() };
        self.channels.get(number).map(|channel| encode(&channel.path.to_string_lossy()).into()).unwrap_or_default()
    }

    pub fn filenum(&self) -> f64 {
        self.channels.failed.0.into()
    }

    pub fn cnt(&self) -> f64 {
        self.channels.items_done as f64
    }

    pub fn rec(&mut self, number: f64) -> f64 {
        self.inquire(number, |table| Some(table.last_used))
    }

    /// Of a display file, its length in bytes.
    pub fn lrec(&mut self, number: f64) -> f64 {
        match self.channels.get(number) {
            Ok(Channel { device: Device::Display(file), path, .. }) => {
                path.metadata().map_or(-1.0, |about| about.len() as f64 + file.unwritten.len() as f64)
            }
            _ => self.inquire(number, |table| table.records.last().ok()),
        }
    }

    /// KREC: of a display file, the lines on this page.
    pub fn krec(&mut self, number: f64) -> f64 {
        match self.channels.get(number) {
            Ok(Channel { device: Device::Display(file), .. }) => file.lines_on_page as f64,
            _ => self.rec(number),
        }
    }

    pub fn linespp(&mut self, number: f64) -> f64 {
        match self.channels.get(number) {
            Ok(Channel { device: Device::Display(file), .. }) => file.page_length as f64,
            _ => -1.0,
        }
    }

    pub fn rln(&mut self, number: f64) -> f64 {
        match self.channels.get(number) {
            Ok(Channel { device: Device::Display(file), .. }) => file.width as f64,
            _ => self.inquire(number, |table| Some(table.records.length as u32)),
        }
    }

    pub fn kps(&mut self, number: f64, part: Option<f64>) -> f64 {
        self.inquire(number, |table| {
            Some(table.index.as_ref()?.parts.get(part.map_or(1, count).checked_sub(1)?)?.start as u32 + 1)
        })
    }

    pub fn kln(&mut self, number: f64, part: Option<f64>) -> f64 {
        self.inquire(number, |table| {
            let index = table.index.as_ref()?;
            Some(match part.map_or(0, count) {
                0 => index.key_length(),
                part => index.parts.get(part - 1)?.length,
            } as u32)
        })
    }

    /// Gives the version of an internal file, after setting it if a `new` one is given.
    pub fn version(&mut self, number: f64, new: Option<f64>) -> Result<f64> {
        let table = self.channels.table(number)?;
        new.iter().try_for_each(|&new| table.records.set_version(count(new) as u32))?;
        Ok(table.records.version.into())
    }
}
