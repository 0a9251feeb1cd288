//! Files and devices, by number.

#[cfg(feature = "shell")]
mod commands;
mod directory;
#[cfg(feature = "keyed")]
pub mod isam;
mod locks;
pub mod open;
pub mod paths;
pub(crate) mod positioned;
mod records;
pub mod sequential;
mod stream;

use std::io::{self, ErrorKind};
use std::path::PathBuf;

use self::locks::Claim;
use self::open::FileMode;
use self::paths::Paths;
use self::records::Record;
use self::sequential::Layout;
use self::stream::Stream;
use crate::runtime::Runtime;
use crate::stop::{
    self, BAD_FILE_MODE, BAD_FILE_NUMBER, BAD_RECORD_NUMBER, ILLEGAL_FUNCTION_CALL, Result, Stop, require,
};

const MAX_FILE_NUMBER: i16 = 255;
/// The unit of LOC in a sequential file.
const BLOCK_BYTES: u64 = 128;

/// The BASIC error for a failure of the operating system.
pub(crate) fn io_error(error: &io::Error) -> Stop {
    const TOO_MANY_OPEN_FILES: [i32; 2] = if cfg!(windows) { [4, 4] } else { [23, 24] };
    match error.kind() {
        ErrorKind::NotFound => stop::FILE_NOT_FOUND,
        ErrorKind::AlreadyExists => stop::FILE_EXISTS,
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge | ErrorKind::WriteZero => {
            stop::DISK_FULL
        }
        ErrorKind::InvalidFilename | ErrorKind::InvalidInput => stop::BAD_FILE_NAME,
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::WouldBlock => stop::PERMISSION_DENIED,
        ErrorKind::CrossesDevices => stop::RENAME_ACROSS_DISKS,
        ErrorKind::IsADirectory
        | ErrorKind::DirectoryNotEmpty
        | ErrorKind::ResourceBusy
        | ErrorKind::ExecutableFileBusy => stop::PATH_ACCESS_ERROR,
        ErrorKind::NotADirectory => stop::PATH_NOT_FOUND,
        _ if error.raw_os_error().is_some_and(|code| TOO_MANY_OPEN_FILES.contains(&code)) => stop::TOO_MANY_FILES,
        _ => stop::DEVICE_IO_ERROR,
    }
}

/// Turns an operating system's failure into BASIC's.
trait OrBasic<T> {
    fn or_basic(self) -> Result<T>;
}

impl<T> OrBasic<T> for io::Result<T> {
    fn or_basic(self) -> Result<T> {
        self.map_err(|error| io_error(&error))
    }
}

enum Device {
    Disk(Stream),
    Screen,
    Keyboard,
    /// What there is to know of it is in [`Files::isam`].
    #[cfg(feature = "keyed")]
    Table,
}

pub(crate) struct OpenFile {
    mode: FileMode,
    device: Device,
    /// `None` for a device.
    path: Option<PathBuf>,
    claim: Claim,
    layout: Layout,
    record: Record,
    /// EOF of a random or binary file: the last GET ran past the end.
    read_short: bool,
}

impl OpenFile {
    fn stream(&mut self) -> Result<&mut Stream> {
        match &mut self.device {
            Device::Disk(stream) => Ok(stream),
            _ => Err(BAD_FILE_MODE),
        }
    }

    /// How many bytes one step of SEEK is.
    fn unit(&self) -> u64 {
        if self.mode == FileMode::Random { self.record.length as u64 } else { 1 }
    }

    fn seek(&mut self, position: i32) -> Result {
        require(position >= 1, BAD_RECORD_NUMBER)?;
        let offset = u64::from(position.unsigned_abs() - 1) * self.unit();
        self.stream()?.position = offset;
        Ok(())
    }

    fn close(mut self) -> Result {
        let overflowed = self.record.close();
        self.stream().map_or(Ok(()), Stream::flush).and(overflowed)
    }
}

pub(crate) struct Files {
    /// By file number. Number 0 is the printer of LPRINT.
    open: Vec<Option<OpenFile>>,
    pub highest_number: i16,
    pub paths: Paths,
    /// What DIR$ has yet to give, last first.
    listing: Option<Vec<Vec<u8>>>,
    #[cfg(feature = "keyed")]
    pub isam: isam::Isam,
}

impl Files {
    pub fn new(root: Option<PathBuf>, code_page: crate::CodePage) -> Self {
        Self {
            open: Vec::new(),
            highest_number: MAX_FILE_NUMBER,
            paths: Paths::new(root, code_page),
            listing: None,
            #[cfg(feature = "keyed")]
            isam: Default::default(),
        }
    }

    fn slot(&mut self, index: usize) -> &mut Option<OpenFile> {
        if self.open.len() <= index {
            self.open.resize_with(index + 1, || None);
        }
        &mut self.open[index]
    }

    fn numbered(&mut self, number: i16) -> Result<&mut Option<OpenFile>> {
        require((1..=self.highest_number).contains(&number), BAD_FILE_NUMBER)?;
        Ok(self.slot(number.unsigned_abs().into()))
    }

    pub fn get(&mut self, number: i16) -> Result<&mut OpenFile> {
        self.numbered(number)?.as_mut().ok_or(BAD_FILE_NUMBER)
    }

    fn opened_at<'a>(&'a mut self, path: &'a std::path::Path) -> impl Iterator<Item = &'a mut OpenFile> {
        self.open.iter_mut().flatten().filter(move |file| file.path.as_deref() == Some(path))
    }

    /// Gives the first failure. What cannot be written stays buffered, and fails again later.
    pub fn flush(&mut self) -> Result {
        let streams = self.open.iter_mut().flatten().filter_map(|file| file.stream().ok());
        streams.map(Stream::flush).fold(Ok(()), Result::and)
    }
}

fn to_long(value: u64) -> Result<i32> {
    value.try_into().map_err(|_| stop::OVERFLOW)
}

impl Runtime {
    /// CLOSE. A number that is not open is no error, nor is the 0 of a variable that never had one.
    pub fn close(&mut self, number: i16) -> Result {
        if number == 0 {
            return Ok(());
        }
        let closed = self.files.numbered(number)?.take().map_or(Ok(()), OpenFile::close);
        #[cfg(feature = "keyed")]
        let closed = closed.and(self.files.isam.close(|open| open == number));
        closed
    }

    /// CLOSE with no numbers, and RESET. One failure does not keep the others open.
    pub fn close_all(&mut self) -> Result {
        let outcomes: Vec<Result> = self.files.open.drain(..).flatten().map(OpenFile::close).collect();
        #[cfg(feature = "keyed")]
        self.files.isam.close(|_| true)?;
        outcomes.into_iter().collect()
    }

    /// FREEFILE.
    pub fn freefile(&mut self) -> Result<i16> {
        (1..=self.files.highest_number).find(|&number| self.files.get(number).is_err()).ok_or(stop::TOO_MANY_FILES)
    }

    /// Ends the file at its current position.
    #[cfg(feature = "pb")]
    pub(crate) fn cut_file(&mut self, number: i16) -> Result {
        let file = self.files.get(number)?;
        require(file.claim.writes, stop::PERMISSION_DENIED)?;
        let stream = file.stream()?;
        stream.share()?;
        stream.file.set_len(stream.position).or_basic()
    }

    /// LOF.
    pub fn lof(&mut self, number: i16) -> Result<i32> {
        #[cfg(feature = "keyed")]
        if self.files.get(number)?.mode == FileMode::Isam {
            return to_long(self.row_count(number)?);
        }
        self.files.get(number)?.stream().map_or(Ok(0), |stream| to_long(stream.length()?))
    }

    /// LOC.
    pub fn loc(&mut self, number: i16) -> Result<i32> {
        let file = self.files.get(number)?;
        let position = file.stream().map_or(0, |stream| stream.position);
        to_long(match file.mode {
            FileMode::Random | FileMode::Binary => position / file.unit(),
            FileMode::Input => position.div_ceil(BLOCK_BYTES),
            FileMode::Output | FileMode::Append => position / BLOCK_BYTES,
            FileMode::Isam => return Err(BAD_FILE_MODE),
        })
    }

    /// The SEEK function.
    pub fn position(&mut self, number: i16) -> Result<i32> {
        let file = self.files.get(number)?;
        let unit = file.unit();
        file.stream().map_or(Ok(0), |stream| to_long(stream.position / unit + 1))
    }

    /// The SEEK statement.
    pub fn seek(&mut self, number: i16, position: i32) -> Result {
        let file = self.files.get(number)?;
        file.read_short = false;
        file.seek(position)
    }

    /// IOCTL and IOCTL$. No device here has a driver that takes them.
    pub fn ioctl(&mut self, number: i16, _command: Option<&[u8]>) -> Result<crate::text::string::Str> {
        self.files.get(number).and(Err(ILLEGAL_FUNCTION_CALL))
    }

    /// FILEATTR: 1 asks for the mode, and 2 for a handle, of which DOS kept the first five.
    pub fn fileattr(&mut self, number: i16, attribute: i16) -> Result<i32> {
        let mode = self.files.get(number)?.mode;
        match attribute {
            1 => Ok(mode as i32),
            2 => Ok(i32::from(number) + 4),
            _ => Err(ILLEGAL_FUNCTION_CALL),
        }
    }
}
