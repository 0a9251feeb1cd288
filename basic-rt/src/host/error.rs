//! A stop of the program, as its host sees it.

use std::{fmt, io};

use crate::dialect::{Dialect, QB45};
use crate::files::io_error;
use crate::runtime::{Line, NO_LINE, Source};
use crate::stop::{Cause, Common, ILLEGAL_FUNCTION_CALL, Stop};

/// QuickBASIC has no number for it. This is the one that Visual Basic later gave it.
const OUT_OF_STACK_CODE: u16 = 28;

/// An error that BASIC did not trap, or one that Rust hands to BASIC.
///
/// ```
/// let error = basic_rt::Error::from_code(53);
/// assert_eq!(error.to_string(), "File not found (error 53)");
/// assert_eq!(format!("{error:?}"), error.to_string());
/// assert_eq!(error, std::io::Error::from(std::io::ErrorKind::NotFound).into());
/// ```
///
/// `Debug` shows the same text as `Display`, so that returning it from `main` reads well.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    dialect: &'static Dialect,
    routine: Option<&'static str>,
    cause: Cause,
    message: &'static str,
    erl: i32,
    place: Option<(&'static str, u32)>,
    command: Option<Box<str>>,
}

impl Error {
    /// The error that `ERROR code` raises, for a foreign routine to return.
    pub fn from_code(code: u16) -> Self {
        Self {
            dialect: &QB45,
            routine: None,
            cause: Cause::Error(code),
            message: (QB45.message)(code),
            erl: 0,
            place: None,
            command: None,
        }
    }

    pub(crate) fn new(stop: Stop, line: Line, source: &Source) -> Self {
        let cause = stop.numbered(source.dialect).cause();
        let message = match cause {
            Cause::Error(code) | Cause::Fatal(code) => (source.dialect.message)(code),
            Cause::OutputLost(code) => (QB45.message)(code),
            Cause::OutOfStack => "Out of stack space",
            Cause::End(_) | Cause::Unwind | Cause::Common(_) => "The program ended",
        };
        // These are no statement's fault, so none has marked its line.
        let line = if matches!(cause, Cause::OutputLost(_) | Cause::End(_) | Cause::Unwind) { NO_LINE } else { line };
        let routine = source.routine(line).map(|routine| routine.name);
        Self {
            dialect: source.dialect,
            routine,
            cause,
            message,
            erl: source.line_number(line),
            place: source.place(line),
            command: None,
        }
    }

    /// Names the refused command, if this error is that refusal.
    pub(crate) fn naming(self, command: Option<String>) -> Self {
        let is_refusal = self.code() == (self.dialect.number)(Common::Unsupported);
        Self { command: command.filter(|_| is_refusal).map(Into::into), ..self }
    }

    /// What ERR would give. It is 28 for "Out of stack space", and 0 for [END](Self::end_status).
    pub fn code(&self) -> u16 {
        if self.cause == Cause::OutOfStack { OUT_OF_STACK_CODE } else { Stop::of(self.cause).code().unwrap_or(0) }
    }

    /// The dialect's own words, such as "Division by zero".
    pub fn message(&self) -> &str {
        self.message
    }

    /// What ERL would give: the nearest line number at or above the statement, or 0.
    pub fn erl(&self) -> i32 {
        self.erl
    }

    /// The name of the BASIC file, if a statement failed.
    pub fn file(&self) -> Option<&str> {
        self.place.map(|(file, _)| file)
    }

    /// The line of that file, counted from 1.
    pub fn line(&self) -> Option<u32> {
        self.place.map(|(_, line)| line)
    }

    /// What ERN$ would give, in a dialect that has it.
    pub fn routine(&self) -> Option<&str> {
        self.routine
    }

    /// The status of END, if the called procedure ended the program and so did not return.
    pub fn end_status(&self) -> Option<i16> {
        if let Cause::End(status) = self.cause { Some(status) } else { None }
    }
}

impl Error {
    pub(crate) fn write_message_and_place(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.message)?;
        self.command.iter().try_for_each(|command| write!(out, ": `{command}`"))?;
        if self.erl != 0 {
            write!(out, " in line {}", self.erl)?;
        }
        self.place.iter().try_for_each(|(file, line)| write!(out, " at {file}:{line}"))
    }

    /// An untrapped error, in a dialect that has no form of its own for one.
    pub(crate) fn describe(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write_message_and_place(out)?;
        write!(out, " (error {})", self.code())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.cause {
            Cause::Error(_) | Cause::Fatal(_) => (self.dialect.describe)(self, out),
            Cause::OutputLost(_) => write!(out, "{} on standard output", self.message),
            _ => self.write_message_and_place(out),
        }
    }
}

impl std::error::Error for Error {}

/// Gives BASIC's code for the failure: 53 for a missing file, 61 for a full disk, and so on.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        io_error(&error).into()
    }
}

/// For a value that BASIC refused, where no statement was running.
#[doc(hidden)]
impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::from_code(stop.code().unwrap_or(0))
    }
}

/// Raises the error of a foreign routine, where a handler can take it.
impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        match (error.end_status(), error.code()) {
            (Some(status), _) => Self::end(status),
            (None, code @ 1..=255) => Self::error(code),
            (None, _) => ILLEGAL_FUNCTION_CALL,
        }
    }
}
