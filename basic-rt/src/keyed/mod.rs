//! The store under every dialect's keyed files: records with lasting ids, in the order of any of their keys.
//!
//! A store is one SQLite database. Each change is committed before it returns.

mod draft;
mod file;
mod key;
mod layout;
mod read;
mod schema;
mod write;

use std::{fmt, io};

use rusqlite::ErrorCode;

pub use self::draft::Draft;
pub use self::file::{Store, is_store};
pub use self::key::{Comparison, Value};
pub use self::layout::{Index, Kind, Layout, Part};
pub use self::read::{Position, Record};
pub use self::schema::VERSION;
pub use crate::sharing::gate::Gate;
pub use crate::sharing::{Claim, Usage};

/// The highest id, so that every id fits in six bytes.
pub const MAX_ID: u64 = (1 << 48) - 1;

pub type Result<T = ()> = core::result::Result<T, Error>;

/// Why the store refused. Each dialect has its own numbers for these.
#[derive(Debug)]
pub enum Error {
    /// Somebody else's database, or no database at all.
    Foreign,
    NewerVersion(i64),
    Damaged,
    /// Another user's claim on the file clashes with this one.
    InUse,
    BadRecordSize,
    BadKey,
    KeyOutsideRecord,
    NoSuchIndex,
    /// The value sought is longer than the key.
    ValueTooLong,
    /// The value sought is text and the key a number, or the reverse.
    ValueOfWrongKind,
    WrongLength,
    DuplicateKey,
    KeyChanged,
    IdTaken,
    IdOutOfRange,
    NoSuchRecord,
    Io(io::Error),
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::WouldBlock { Self::InUse } else { Self::Io(error) }
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        use rusqlite::ffi::{SQLITE_CONSTRAINT_PRIMARYKEY, SQLITE_CONSTRAINT_UNIQUE};
        // Our statements are sound, so what does not fit them is a file that is not as it was made.
        let Some(failure) = error.sqlite_error() else { return Self::Damaged };
        match (failure.code, failure.extended_code.get()) {
            (_, SQLITE_CONSTRAINT_UNIQUE) => Self::DuplicateKey,
            (_, SQLITE_CONSTRAINT_PRIMARYKEY) => Self::IdTaken,
            (ErrorCode::NotADatabase, _) => Self::Foreign,
            (ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked, _) => Self::InUse,
            (ErrorCode::DiskFull, _) => Self::Io(io::ErrorKind::StorageFull.into()),
            (ErrorCode::ReadOnly | ErrorCode::PermissionDenied | ErrorCode::CannotOpen, _) => {
                Self::Io(io::ErrorKind::PermissionDenied.into())
            }
            (ErrorCode::DatabaseCorrupt | ErrorCode::Unknown | ErrorCode::ConstraintViolation, _) => Self::Damaged,
            _ => Self::Io(io::Error::other(error)),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Foreign => "it is not a keyed file",
            Self::NewerVersion(found) => {
                return write!(out, "its format is version {found}, and only {VERSION} is known");
            }
            Self::Damaged => "it is damaged",
            Self::InUse => "another program is using it",
            Self::BadRecordSize => "the record size is out of range",
            Self::BadKey => "a key has a length that its kind cannot have",
            Self::KeyOutsideRecord => "a key reaches past the end of the record",
            Self::NoSuchIndex => "it has no such key",
            Self::ValueTooLong => "the value is longer than the key",
            Self::ValueOfWrongKind => "the value is not of the key's kind",
            Self::WrongLength => "the record has the wrong length",
            Self::DuplicateKey => "another record has the same key",
            Self::KeyChanged => "that key may not change",
            Self::IdTaken => "another record has the same number",
            Self::IdOutOfRange => "the record's number is out of range",
            Self::NoSuchRecord => "it has no such record",
            Self::Io(error) => return error.fmt(out),
        })
    }
}

fn require(condition: bool, error: Error) -> Result {
    if condition { Ok(()) } else { Err(error) }
}
