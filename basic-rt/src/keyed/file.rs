//! Opening and closing a store.
//!
//! Only SQLite may open the database itself. Closing any other handle on it would drop the locks that
//! SQLite holds for every connection in the process, so our own locks are on a side file.

use std::cell::Cell;
use std::fmt::Write;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, MAIN_DB, OpenFlags};

use super::layout::Layout;
use super::schema::{self, Statements};
use super::{Claim, Error, Gate, Result, Usage, require};
use crate::sharing::Share;
use crate::sharing::side_files::{LOCKS, LOG, beside};

/// How long to wait for another writer's commit, or for a load.
const PATIENCE: Duration = Duration::from_secs(60);
const HEADER_BYTES: u64 = 100;
const PRIVATE: Claim = Claim { does: Usage::Delete, allows: Usage::Nothing };

/// An open keyed file.
pub struct Store {
    // The fields are dropped in this order: the database closes during the turn that `Drop` takes.
    pub(super) connection: Connection,
    seat: Seat,
    turn: Option<Gate>,
    pub(super) layout: Layout,
    pub(super) statements: Statements,
    /// SQLite's count of others' commits, when it was last asked for.
    pub(super) seen_version: Option<i64>,
    pub(super) is_damaged: Cell<bool>,
}

/// A claim on a store. The last to leave removes the lock file.
struct Seat {
    share: Share,
    /// The lock file's name, and what it was when it was opened.
    lock_file: Option<(PathBuf, fs::Metadata)>,
}

impl Seat {
    fn unseen(claim: Claim) -> Result<Self> {
        Ok(Self { share: Share::claim(None, claim)?, lock_file: None })
    }

    /// One who may not write makes no lock file, since it could shut the owner out.
    fn take(store: &Path, claim: Claim, may_write: bool) -> Result<Self> {
        let path = beside(store, LOCKS);
        let is_new = !path.exists();
        let file = match File::options().read(true).write(may_write).create(may_write).truncate(false).open(&path) {
            Err(error) if claim.does <= Usage::Read && is_refusal(&error) => match File::open(&path) {
                Ok(file) => file,
                Err(_) => return Self::unseen(claim),
            },
            opened => opened?,
        };
        if is_new {
            // Whoever may use the store must be able to lock it, whatever this user's umask is.
            let _ = file.set_permissions(store.metadata()?.permissions());
        }
        let lock_file = Some((path, file.metadata()?));
        Ok(Self { share: Share::claim(Some(file), claim)?, lock_file })
    }

    /// Whether the store has been renamed or deleted since it was opened.
    fn has_moved(&self) -> bool {
        self.lock_file.as_ref().is_some_and(|(path, then)| !path.metadata().is_ok_and(|now| is_same_file(then, &now)))
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        if let Some((path, _)) = self.lock_file.as_ref().filter(|_| !self.has_moved() && self.share.is_last()) {
            let _ = fs::remove_file(path);
        }
    }
}

fn is_refusal(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::NotFound)
}

#[cfg(unix)]
fn is_same_file(one: &fs::Metadata, other: &fs::Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (one.dev(), one.ino()) == (other.dev(), other.ino())
}

/// An open database cannot be moved here.
#[cfg(not(unix))]
fn is_same_file(_one: &fs::Metadata, _other: &fs::Metadata) -> bool {
    true
}

fn connect(name: impl AsRef<Path>, flags: OpenFlags) -> Result<Connection> {
    let connection = Connection::open_with_flags(name, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    connection.busy_timeout(PATIENCE)?;
    // A file must not be able to run SQL of its own.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, false)?;
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW, false)?;
    Ok(connection)
}

/// Reads the file as it lies: with no lock, no recovery and no side files.
fn connect_untouched(path: &Path) -> Result<Connection> {
    let mut uri = String::from("file:");
    for byte in path.as_os_str().as_encoded_bytes() {
        let _ = write!(uri, "%{byte:02X}");
    }
    connect(uri + "?immutable=1", OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI)
}

/// A connection that is fit for reading the header alone.
fn connect_to_header(path: &Path) -> Result<Connection> {
    let file = path.metadata()?;
    require(file.is_file() && file.len() >= HEADER_BYTES, Error::Foreign)?;
    let connection = connect_untouched(path)?;
    // While the log is being copied in, the header may count pages that are not there yet. This overlooks that.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_WRITABLE_SCHEMA, true)?;
    Ok(connection)
}

/// Whether the file says that it is a store, of any version. If not, it is safe to open by other means.
pub fn is_store(path: &Path) -> Result<bool> {
    match connect_to_header(path).and_then(|header| schema::is_ours(&header)) {
        Err(Error::Foreign) => Ok(false),
        outcome => outcome,
    }
}

pub(super) fn has_logged_changes(path: &Path) -> bool {
    beside(path, LOG).metadata().is_ok_and(|log| log.len() > 0)
}

fn examine(connection: &Connection, path: &Path) -> Result<Layout> {
    schema::check_version(connection)?;
    // SQLite notices missing pages, but not a page that is cut short.
    let page_size = schema::pragma(connection, "page_size")?.unsigned_abs();
    require(has_logged_changes(path) || path.metadata()?.len().is_multiple_of(page_size), Error::Damaged)?;
    schema::read_layout(connection)
}

impl Store {
    /// Opens the store at `path` during `turn`. A file that is refused is left as it was.
    pub fn open(path: &Path, claim: Claim, turn: Gate) -> Result<Self> {
        let path = path.canonicalize()?;
        schema::check_version(&connect_to_header(&path)?)?;
        let unread = connect(&path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        let may_write = !unread.is_readonly(MAIN_DB)?;
        require(may_write || claim.does <= Usage::Read, Error::Io(ErrorKind::PermissionDenied.into()))?;
        let seat = Seat::take(&path, claim, may_write)?;
        let can_log = (may_write && seat.lock_file.is_some()) || beside(&path, LOG).exists();
        let connection = if can_log { unread } else { connect_untouched(&path)? };
        let layout = match examine(&connection, &path) {
            Ok(layout) => layout,
            Err(error) => {
                // Closing would copy the log into the file.
                connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, has_logged_changes(&path))?;
                return Err(error);
            }
        };
        // A commit is written to the log at once, and forced to the disk only at a checkpoint.
        connection.execute_batch("PRAGMA synchronous = NORMAL")?;
        drop(turn);
        Ok(Self::new(connection, seat, layout))
    }

    /// A store with no name, which is gone when it is dropped or the process dies.
    pub fn temporary(layout: Layout) -> Result<Self> {
        Self::private(Path::new(""), layout)
    }

    /// Makes a store of an empty file that nobody else knows of, and that need not outlive a crash.
    pub(super) fn private(path: &Path, layout: Layout) -> Result<Self> {
        layout.check()?;
        let connection = connect(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        connection.execute_batch("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF")?;
        schema::create(&connection, &layout)?;
        Ok(Self::new(connection, Seat::unseen(PRIVATE)?, layout))
    }

    fn new(connection: Connection, seat: Seat, layout: Layout) -> Self {
        connection.set_prepared_statement_cache_capacity(16 + 2 * layout.indexes.len());
        let (statements, is_damaged) = (Statements::new(&layout), Cell::new(false));
        Self { connection, seat, turn: None, layout, statements, seen_version: None, is_damaged }
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// How many bytes the file has, once its log has been copied in.
    pub fn size(&self) -> Result<u64> {
        let number = |name| schema::pragma(&self.connection, name).map(i64::unsigned_abs);
        Ok(number("page_count")? * number("page_size")?)
    }

    /// Record locks for one more reader of this store.
    #[cfg(feature = "vax")]
    pub(crate) fn another_stream(&self) -> Share {
        self.seat.share.another_stream()
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        // Side files are removed by name, so nobody may give that name to another file meanwhile.
        self.turn = self.seat.lock_file.as_ref().map(|(path, _)| Gate::enter(&[path]));
        if self.seat.has_moved() {
            // SQLite would leave the records of a renamed file in its log.
            let _ = self.connection.execute_batch("PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)");
        }
    }
}
