//! OPEN, for files and devices.

use std::fs::{File, OpenOptions};
use std::path::{Path, PathBuf};

use super::locks::Claim;
use super::records::Record;
use super::sequential::Layout;
use super::stream::Stream;
use super::{Device, Files, OpenFile, OrBasic};
use crate::runtime::Runtime;
use crate::stop::{
    BAD_FILE_MODE, DEVICE_UNAVAILABLE, FILE_ALREADY_OPEN, ILLEGAL_FUNCTION_CALL, PATH_ACCESS_ERROR, PERMISSION_DENIED,
    Result, require,
};
use crate::system::environment::Environment;

const DEFAULT_RECORD_BYTES: i16 = 128;
const PRINTER_WIDTH: usize = 80;

/// The FOR clause. The values are those that FILEATTR gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileMode {
    Input = 1,
    Output = 2,
    Random = 4,
    Append = 8,
    Binary = 32,
    Isam = 64,
}

impl FileMode {
    /// The mode of the old form of OPEN, by its first letter.
    pub fn named(name: &[u8]) -> Result<Self> {
        match name.first().map(u8::to_ascii_uppercase) {
            Some(b'I') => Ok(Self::Input),
            Some(b'O') => Ok(Self::Output),
            Some(b'R') => Ok(Self::Random),
            Some(b'A') => Ok(Self::Append),
            Some(b'B') => Ok(Self::Binary),
            _ => Err(BAD_FILE_MODE),
        }
    }

    pub(super) fn writes_text(self) -> bool {
        matches!(self, Self::Output | Self::Append)
    }
}

/// The ACCESS clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileAccess {
    Read,
    Write,
    ReadWrite,
}

/// What others may not do while the file is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileLock {
    Shared,
    Read,
    Write,
    ReadWrite,
}

impl OpenFile {
    pub(super) fn new(mode: FileMode, device: Device, path: Option<PathBuf>, claim: Claim) -> Self {
        Self { mode, device, path, claim, layout: Layout::default(), record: Record::default(), read_short: false }
    }
}

/// Never truncates: that waits until the file is known not to be locked.
fn open_on_disk(path: &Path, mode: FileMode, claim: &Claim) -> Result<File> {
    if let Ok(existing) = path.metadata() {
        require(!existing.is_dir(), PATH_ACCESS_ERROR)?;
        // The superuser could write it anyway, but DOS would not have.
        require(!(claim.writes && existing.permissions().readonly()), PERMISSION_DENIED)?;
    }
    let creates = mode != FileMode::Input && (claim.writes || !path.exists());
    OpenOptions::new().read(claim.reads).write(creates).create(creates).truncate(false).open(path).or_basic()
}

impl Files {
    fn open_disk_file(
        &mut self,
        path: PathBuf,
        mode: FileMode,
        mut claim: Claim,
        may_fall_back: bool,
    ) -> Result<OpenFile> {
        let identity = path.canonicalize().unwrap_or(path);
        let mut is_open_twice = false;
        for other in self.opened_at(&identity) {
            require(!mode.writes_text() && !other.mode.writes_text(), FILE_ALREADY_OPEN)?;
            require(other.mode != FileMode::Isam, FILE_ALREADY_OPEN)?;
            require(claim.agrees_with(&other.claim), PERMISSION_DENIED)?;
            other.stream()?.share()?;
            is_open_twice = true;
        }
        let file = match open_on_disk(&identity, mode, &claim) {
            Err(PERMISSION_DENIED) if may_fall_back && identity.exists() => {
                claim.writes = false;
                open_on_disk(&identity, mode, &claim)?
            }
            outcome => outcome?,
        };
        if !is_open_twice {
            claim.assert_on(&file)?;
        }
        let is_regular = file.metadata().or_basic()?.is_file();
        let is_buffered = mode != FileMode::Random && !is_open_twice && !claim.is_shared();
        let mut stream = Stream::new(file, is_buffered);
        match mode {
            FileMode::Output if is_regular => stream.file.set_len(0).or_basic()?,
            FileMode::Append if is_regular => seek_end_of_text(&mut stream, &identity)?,
            _ => {}
        }
        let identity = identity.canonicalize().unwrap_or(identity);
        Ok(OpenFile::new(mode, Device::Disk(stream), Some(identity), claim))
    }

    /// The printer behind LPRINT, opened on first use.
    pub(crate) fn printer(&mut self, environment: &Environment) -> Result<&mut OpenFile> {
        let printer = match self.slot(0).take() {
            Some(printer) => printer,
            None => open_printer("LPT1", environment)?,
        };
        Ok(self.slot(0).insert(printer))
    }
}

/// Text appended after a final Ctrl-Z could never be read, so it goes over it.
fn seek_end_of_text(stream: &mut Stream, path: &Path) -> Result {
    let length = stream.length()?;
    let mut last = [0];
    if let Some((file, position)) = File::open(path).ok().zip(length.checked_sub(1)) {
        let mut reader = Stream::new(file, false);
        reader.position = position;
        reader.read(&mut last)?;
    }
    stream.position = length - u64::from(last == [super::sequential::CTRL_Z]);
    Ok(())
}

fn open_printer(port: &str, environment: &Environment) -> Result<OpenFile> {
    let path = environment.printer(port).ok_or(DEVICE_UNAVAILABLE)?;
    let file = OpenOptions::new().create(true).append(true).open(path).map_err(|_| DEVICE_UNAVAILABLE)?;
    let claim = Claim::new(FileAccess::Write, None);
    let mut printer = OpenFile::new(FileMode::Output, Device::Disk(Stream::new(file, true)), None, claim);
    printer.layout.width = Some(PRINTER_WIDTH);
    Ok(printer)
}

/// Opens the device that `name` stands for, if it is one.
fn open_device(name: &[u8], mode: FileMode, environment: &Environment) -> Option<Result<OpenFile>> {
    let name = String::from_utf8_lossy(name.trim_ascii()).to_ascii_uppercase();
    let (device, has_colon) = name.split_once(':').map_or((&*name, false), |(device, _)| (device, true));
    let reads = mode == FileMode::Input;
    let console = |device: Device, is_for_input: bool| {
        require(reads == is_for_input || mode == FileMode::Random, BAD_FILE_MODE)?;
        let mode = if is_for_input { FileMode::Input } else { FileMode::Output };
        Ok(OpenFile::new(mode, device, None, Claim::new(FileAccess::ReadWrite, None)))
    };
    Some(match device {
        "SCRN" | "CONS" if has_colon => console(Device::Screen, false),
        "KYBD" if has_colon => console(Device::Keyboard, true),
        "CON" => console(if reads { Device::Keyboard } else { Device::Screen }, reads),
        "LPT1" | "LPT2" | "LPT3" | "PRN" if reads => Err(BAD_FILE_MODE),
        "LPT1" | "LPT2" | "LPT3" => open_printer(device, environment),
        "PRN" => open_printer("LPT1", environment),
        "COM1" | "COM2" | "COM3" | "COM4" | "AUX" => Err(DEVICE_UNAVAILABLE),
        "NUL" => {
            let claim = Claim::new(FileAccess::ReadWrite, None);
            let null = open_on_disk(Path::new(if cfg!(windows) { "NUL" } else { "/dev/null" }), mode, &claim);
            null.map(|file| OpenFile::new(mode, Device::Disk(Stream::new(file, true)), None, claim))
        }
        _ => return None,
    })
}

impl Runtime {
    /// OPEN with no ACCESS, lock or LEN clause.
    pub fn open(&mut self, name: &[u8], mode: FileMode, number: i16) -> Result {
        self.open_with(name, mode, None, None, number, None)
    }

    /// OPEN.
    pub fn open_with(
        &mut self,
        name: &[u8],
        mode: FileMode,
        access: Option<FileAccess>,
        lock: Option<FileLock>,
        number: i16,
        record_length: Option<i16>,
    ) -> Result {
        require(self.files.numbered(number)?.is_none(), FILE_ALREADY_OPEN)?;
        let record_length = record_length.unwrap_or(DEFAULT_RECORD_BYTES);
        require(record_length > 0, ILLEGAL_FUNCTION_CALL)?;
        let needed = match (mode, access) {
            (FileMode::Input, None | Some(FileAccess::Read)) => FileAccess::Read,
            (FileMode::Input, _) | (FileMode::Output | FileMode::Append, Some(FileAccess::Read)) => {
                return Err(PATH_ACCESS_ERROR);
            }
            (FileMode::Output | FileMode::Append, _) => FileAccess::Write,
            (FileMode::Random | FileMode::Binary, _) => access.unwrap_or(FileAccess::ReadWrite),
            (FileMode::Isam, _) => return Err(BAD_FILE_MODE),
        };
        let mut file = match open_device(name, mode, &self.environment) {
            Some(device) => device?,
            None => {
                let path = self.files.paths.resolve(name)?;
                // With no ACCESS clause, BASIC settles for reading a file that it cannot write.
                let may_fall_back = access.is_none() && needed == FileAccess::ReadWrite;
                self.files.open_disk_file(path, mode, Claim::new(needed, lock), may_fall_back)?
            }
        };
        if file.mode == FileMode::Random {
            file.record = Record::new(record_length.unsigned_abs().into());
        }
        *self.files.numbered(number)? = Some(file);
        Ok(())
    }
}
