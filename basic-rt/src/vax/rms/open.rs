//! OPEN.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::Path;

use super::channel::{Body, Channel, TEXT_RECORD_BYTES};
use super::codes::{
    ATTRIBUTES_NOT_MATCHED, BAD_RECORD_SIZE, CORRUPTED_FILE, FILE_NOT_FOUND, ILLEGAL_CHANNEL, ILLEGAL_FOR_DEVICE,
    ILLEGAL_RECORD_FORMAT, INVALID_OPTIONS, OrVax, PROTECTION_VIOLATION, RECORD_OVERFLOWS_MAP, WRITE_LOCKED,
};
use super::framing::{Framing, MAX_RECORD};
use super::keyed;
use super::names::{Device, Name, Place};
use super::request::{Access, Allow, Open, Organization, Purpose, RecordFormat};
use super::sequential::{BLOCK_BYTES, Sequential, Stream};
use crate::runtime::Runtime;
use crate::sharing::gate::Gate;
use crate::sharing::{Claim, Share, Usage};
use crate::stop::{Result, require};

impl Access {
    pub(super) fn usage(self) -> Usage {
        match self {
            Self::Read => Usage::Read,
            Self::Write | Self::Append => Usage::Write,
            Self::Modify | Self::Scratch => Usage::Delete,
        }
    }
}

impl Open {
    pub(super) fn claim(&self) -> Claim {
        let does = self.access.unwrap_or(Access::Modify).usage();
        let allows = match self.allow {
            None if does == Usage::Read => Usage::Read,
            None | Some(Allow::None) => Usage::Nothing,
            Some(Allow::Read) => Usage::Read,
            Some(Allow::Write) => Usage::Write,
            Some(Allow::Modify) => Usage::Delete,
        };
        Claim { does, allows }
    }

    /// RECORDSIZE, or else the size of the MAP.
    pub(super) fn stated_size(&self) -> Result<Option<usize>> {
        let Some(size) = self.record_size.or(self.map_size) else { return Ok(None) };
        require(self.map_size.is_none_or(|map_size| size <= map_size), RECORD_OVERFLOWS_MAP)?;
        usize::try_from(size).ok().filter(|size| (1..=MAX_RECORD).contains(size)).ok_or(BAD_RECORD_SIZE).map(Some)
    }

    fn states_keys(&self) -> bool {
        self.primary_key.is_some() || !self.alternate_keys.is_empty()
    }

    fn is_keyed(&self) -> bool {
        self.states_keys() || matches!(self.organization, Some(Organization::Relative | Organization::Indexed))
    }

    /// Finds the clauses that clash, before any file is touched.
    fn check(&self) -> Result {
        require(
            !self.states_keys() || matches!(self.organization, None | Some(Organization::Indexed)),
            INVALID_OPTIONS,
        )?;
        require(
            self.organization != Some(Organization::Undefined) || self.purpose != Purpose::Output,
            INVALID_OPTIONS,
        )?;
        require(!self.is_keyed() || self.format != Some(RecordFormat::Stream), ILLEGAL_RECORD_FORMAT)?;
        self.stated_size().map(drop)
    }

    /// The framing of a file that does not say what its own is, and the size of its records.
    fn plain_framing(&self) -> Result<(Framing, usize)> {
        let size = self.stated_size()?;
        let block = size.unwrap_or(BLOCK_BYTES);
        match (self.organization, self.format) {
            (Some(Organization::Virtual), _) | (Some(Organization::Undefined), None) => {
                Ok((Framing::Blocks(block), block))
            }
            (_, Some(RecordFormat::Fixed)) => size.map(|size| (Framing::Fixed(size), size)).ok_or(BAD_RECORD_SIZE),
            _ => Ok((Framing::Lines, size.unwrap_or(TEXT_RECORD_BYTES))),
        }
    }
}

impl Runtime {
    /// OPEN. A channel that is in use is closed first.
    pub fn open_file(&mut self, channel: i32, open: Open) -> Result {
        require(channel != 0, ILLEGAL_CHANNEL)?;
        self.close_channel(channel)?;
        // This OPEN may be of a file that another channel has printed to. A failure shows again on that channel.
        let _ = self.vax.rms.flush();
        let opened = open.check().and_then(|()| self.new_channel(&open));
        let opened = self.vax.rms.noted(opened)?;
        self.vax.rms.device_bits = opened.body.device_bits();
        self.vax.rms.slot(channel).map(|slot| *slot = Some(opened))
    }

    fn new_channel(&mut self, open: &Open) -> Result<Channel> {
        if let Some(parent) = open.connects_to {
            return keyed::connect(self.vax.rms.channel(parent)?, open);
        }
        match self.names().to_open(&open.name, &open.default_name)? {
            Place::Disk(name) => open_on_disk(&name, open),
            Place::Device(_) if open.is_keyed() => Err(ILLEGAL_FOR_DEVICE),
            Place::Device(device) => {
                let body = if device == Device::Terminal { Body::Terminal } else { Body::Null(Vec::new()) };
                Ok(Channel::new(body, None, open.stated_size()?.unwrap_or(TEXT_RECORD_BYTES), open))
            }
        }
    }
}

fn open_on_disk(name: &Name, open: &Open) -> Result<Channel> {
    if open.is_temporary && open.purpose != Purpose::Input {
        return if open.is_keyed() { keyed::open_temporary(open) } else { open_temporary(name, open) };
    }
    let turn = Gate::enter(&[&name.as_written()]);
    let name = name.with_default_type(open.purpose != Purpose::Input);
    match name.existing() {
        // A pipe or a device has no versions, and opening it may wait for the other end.
        Some(special) if !special.is_file() => {
            drop(turn);
            open_special(&special, open)
        }
        Some(path) if open.purpose != Purpose::Output => match open_existing(&path, open, turn) {
            // A program that did not ask to write can do with a file that may only be read.
            Err(PROTECTION_VIOLATION | WRITE_LOCKED) if open.access.is_none() => {
                open_existing(&path, &open.clone().access(Access::Read), Gate::enter(&[&path]))
            }
            outcome => outcome,
        },
        _ if open.purpose == Purpose::Input || open.organization == Some(Organization::Undefined) => {
            Err(FILE_NOT_FOUND)
        }
        _ if open.is_keyed() => keyed::create(&name.new_version()?, open, turn),
        _ => {
            open.plain_framing()?;
            open_sequential(name.new_version()?.make_way(create)?, open)
        }
    }
}

fn create(path: &Path) -> Result<File> {
    File::create_new(path).or_vax()
}

fn open_existing(path: &Path, open: &Open, turn: Gate) -> Result<Channel> {
    if open.is_keyed() || keyed::is_keyed(path)? {
        return keyed::open_existing(path, open, turn);
    }
    open_sequential(File::options().read(true).write(open.access != Some(Access::Read)).open(path).or_vax()?, open)
}

fn open_special(path: &Path, open: &Open) -> Result<Channel> {
    require(!open.is_keyed() || path.is_dir(), ILLEGAL_FOR_DEVICE)?;
    let is_read = open.access.map_or(open.purpose == Purpose::Input, |access| access == Access::Read);
    // A folder can be opened for reading, but not for writing, which gives the right error.
    open_sequential(File::options().read(is_read).write(!is_read || path.is_dir()).open(path).or_vax()?, open)
}

/// The file loses its name at once, so nothing is left of it however the program ends.
fn open_temporary(name: &Name, open: &Open) -> Result<Channel> {
    let _turn = Gate::enter(&[&name.as_written()]);
    let path = name.as_written().with_file_name(format!(".temporary-{}", std::process::id()));
    let file = create(&path)?;
    fs::remove_file(path).or_vax()?;
    open_sequential(file, open)
}

fn open_sequential(file: File, open: &Open) -> Result<Channel> {
    let mut stream = Stream::new(file).or_vax()?;
    let carrier = stream.is_on_disk.then(|| stream.file.try_clone()).transpose().or_vax()?;
    let share = Share::claim(carrier, open.claim()).or_vax()?;
    let (mut framing, mut size) = open.plain_framing()?;
    if stream.is_on_disk && open.organization != Some(Organization::Virtual) {
        match Framing::read_counted_header(&mut stream) {
            Ok(Some(own_size)) => {
                require(matches!(open.format, None | Some(RecordFormat::Variable)), ATTRIBUTES_NOT_MATCHED)?;
                (framing, size) = (Framing::Counted, open.stated_size()?.unwrap_or(own_size));
            }
            Ok(None) if framing == Framing::Lines => Framing::skip_byte_order_mark(&mut stream).or_vax()?,
            Ok(None) => {}
            Err(error) if error.kind() == ErrorKind::Unsupported => return Err(ATTRIBUTES_NOT_MATCHED),
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => return Err(CORRUPTED_FILE),
            Err(error) => return Err(error).or_vax(),
        }
    }
    let is_variable = open
        .format
        .map_or(open.organization == Some(Organization::Sequential), |format| format == RecordFormat::Variable);
    let is_undecided = is_variable && framing == Framing::Lines && stream.is_on_disk;
    let mut file = Sequential::new(stream, framing, is_undecided.then_some(size as u16), share.others_may_write());
    if open.access == Some(Access::Append) {
        file.go_to_end()?;
    }
    Ok(Channel::new(Body::Sequential(Box::new(file)), Some(share), size, open))
}
