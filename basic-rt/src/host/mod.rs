//! What Rust code needs to run a translated program, and to trade values with it.

mod calls;
pub mod convert;
pub mod elements;
pub mod error;

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use crate::system::clock::TimeSource;

/// Half of the least that a thread usually has.
const DEFAULT_STACK_BYTES: usize = 512 << 10;

/// The surroundings of one program. Whatever is not set is the process's own.
///
/// ```
/// use std::time::{Duration, UNIX_EPOCH};
///
/// let screen = basic_rt::Capture::new();
/// let host = basic_rt::Host::new()
///     .input("Adams, 3\n".as_bytes())
///     .output(screen.clone())
///     .arguments(["/monthly"])
///     .clock(|| UNIX_EPOCH + Duration::from_secs(631_152_000))
///     .root(std::env::temp_dir());
/// ```
#[must_use]
pub struct Host {
    pub(crate) input: Option<Box<dyn Read + Send>>,
    pub(crate) output: Option<Box<dyn Write + Send>>,
    pub(crate) arguments: Option<Vec<OsString>>,
    pub(crate) variables: Option<Vec<(OsString, OsString)>>,
    pub(crate) clock: Option<TimeSource>,
    pub(crate) root: Option<PathBuf>,
    pub(crate) stack_bytes: usize,
    #[cfg(feature = "screen")]
    pub(crate) monitor: Option<crate::Monitor>,
}

impl Default for Host {
    fn default() -> Self {
        Self::new()
    }
}

impl Host {
    /// The process's console, arguments, environment, clock and current folder.
    pub fn new() -> Self {
        let (input, output, arguments, variables, clock, root) = Default::default();
        Self {
            input,
            output,
            arguments,
            variables,
            clock,
            root,
            stack_bytes: DEFAULT_STACK_BYTES,
            #[cfg(feature = "screen")]
            monitor: None,
        }
    }

    /// What is typed, as UTF-8. Reading past its end is error 62.
    pub fn input(self, input: impl Read + Send + 'static) -> Self {
        Self { input: Some(Box::new(input)), ..self }
    }

    /// Where the screen goes, as plain UTF-8. It is flushed before each call returns.
    pub fn output(self, output: impl Write + Send + 'static) -> Self {
        Self { output: Some(Box::new(output)), ..self }
    }

    /// A screen, keyboard and speaker in memory, for a program that uses those. Unless they are set, its input is
    /// then empty and its output is dropped.
    #[cfg(feature = "screen")]
    pub fn monitor(self, monitor: crate::Monitor) -> Self {
        let input = self.input.or_else(|| Some(Box::new(io::empty())));
        let output = self.output.or_else(|| Some(Box::new(io::sink())));
        Self { monitor: Some(monitor), input, output, ..self }
    }

    /// The words of COMMAND$.
    pub fn arguments(self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        Self { arguments: Some(arguments.into_iter().map(Into::into).collect()), ..self }
    }

    /// The names and values that ENVIRON$ sees, in place of the process's.
    pub fn environment(self, variables: impl IntoIterator<Item = (impl Into<OsString>, impl Into<OsString>)>) -> Self {
        let variables = variables.into_iter().map(|(name, value)| (name.into(), value.into()));
        Self { variables: Some(variables.collect()), ..self }
    }

    /// The time for DATE$, TIME$, TIMER and ON TIMER. It is read as UTC, so that a test gives the same
    /// result everywhere. SLEEP then moves the program's time on, and does not wait.
    pub fn clock(self, now: impl Fn() -> SystemTime + Send + 'static) -> Self {
        Self { clock: Some(Box::new(now)), ..self }
    }

    /// The folder that the program sees as `C:\`, and starts in. No file name leads out of it,
    /// though a symbolic link inside it can.
    pub fn root(self, folder: impl Into<PathBuf>) -> Self {
        Self { root: Some(folder.into()), ..self }
    }

    /// How much of the calling thread's stack recursion may use before it is "Out of stack space".
    /// The default is 512 KiB. The thread must have that much to spare.
    pub fn stack_limit(self, bytes: usize) -> Self {
        Self { stack_bytes: bytes, ..self }
    }
}

/// Keeps what is written to it, or to any clone of it: an [output](Host::output) for tests.
///
/// ```
/// use std::io::Write;
///
/// let screen = basic_rt::Capture::new();
/// writeln!(screen.clone(), "Hello").unwrap();
/// assert_eq!(screen.take(), "Hello\n");
/// assert_eq!(screen.take(), "");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Capture(Arc<Mutex<Vec<u8>>>);

impl Capture {
    /// An empty one.
    pub fn new() -> Self {
        Self::default()
    }

    /// What has been written since the last call.
    pub fn take(&self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut *self.bytes())).into_owned()
    }

    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
