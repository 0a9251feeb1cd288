//! Errors that do not stop the program: each call of a procedure notes its own, and goes on.

use std::fmt;
use std::io::Write;

use crate::dialect::Dialect;
use crate::host::error::Error;
use crate::runtime::Runtime;
use crate::stop::{Cause, Common, ILLEGAL_FUNCTION_CALL, Result, Stop};
use crate::text::code_page::CodePage;
use crate::text::string::Str;

/// From this code on, an error ends the program.
const CRITICAL: u16 = 241;
/// PowerBASIC has no numbers for these: Windows ends the process.
pub(super) const BAD_ADDRESS: Stop = Stop::of(Cause::Fatal(256));
pub(super) const NO_OBJECT: Stop = Stop::of(Cause::Fatal(257));
pub(super) const DIVIDE_FAULT: Stop = Stop::of(Cause::Fatal(258));
const STRAY_RETURN: u16 = 259;
const NO_PROCEDURE: u16 = 260;
const PLACE_LENGTH: usize = 8;

/// Each code, its equate less `%ERR_`, and its text.
const CODES: &[(u16, &str, &str)] = &[
    (0, "NOERROR", "No Error"),
    (5, "ILLEGALFUNCTIONCALL", "Illegal function call"),
    (6, "OVERFLOW", "Overflow"),
    (7, "OUTOFMEMORY", "Out of memory"),
    (9, "SUBSCRIPTPOINTEROUTOFRANGE", "Subscript/Pointer out of range"),
    (11, "DIVISIONBYZERO", "Division by zero"),
    (24, "DEVICETIMEOUT", "Device timeout"),
    (51, "INTERNALERROR", "Internal error"),
    (52, "BADFILENAMEORNUMBER", "Bad file name or number"),
    (53, "FILENOTFOUND", "File not found"),
    (54, "BADFILEMODE", "Bad file mode"),
    (55, "FILEISOPEN", "File is open"),
    (57, "DEVICEIOERROR", "Device I/O error"),
    (58, "FILEALREADYEXISTS", "File already exists"),
    (61, "DISKFULL", "Disk full"),
    (62, "INPUTPASTEND", "Input past end"),
    (63, "BADRECORDNUMBER", "Bad record number"),
    (64, "BADFILENAME", "Bad file name"),
    (67, "TOOMANYFILES", "Too many files"),
    (68, "DEVICEUNAVAILABLE", "Device unavailable"),
    (69, "COMMERROR", "Comm error"),
    (70, "PERMISSIONDENIED", "Permission denied"),
    (71, "DISKNOTREADY", "Disk not ready"),
    (72, "DISKMEDIAERROR", "Disk media error"),
    (74, "RENAMEACROSSDISKS", "Rename across disks"),
    (75, "PATHFILEACCESSERROR", "Path/file access error"),
    (76, "PATHNOTFOUND", "Path not found"),
    (98, "", "XPrint Preview error"),
    (99, "OBJECTERROR", "Object error"),
    (241, "GLOBALMEMORYCORRUPT", "Global memory corrupt"),
    (242, "STRINGSPACECORRUPT", "String space corrupt"),
    (256, "", "A pointer leads to no variable"),
    (257, "", "The object variable holds NOTHING"),
    (258, "", "Integer division by zero"),
    (STRAY_RETURN, "", "RETURN without GOSUB"),
    (NO_PROCEDURE, "", "CALL DWORD leads to no procedure with these parameters"),
];

/// PowerBASIC for Windows, and the Console Compiler.
pub static PB: Dialect =
    Dialect { message, number, describe, double_digits: 15, handlers_nest: false, code_page: CodePage::Cp437 };

/// The same, for a program whose strings are in the code page of Windows.
pub static PB_WINDOWS: Dialect = Dialect { code_page: CodePage::Windows1252, ..PB };

fn message(code: u16) -> &'static str {
    CODES.iter().find(|row| row.0 == code).map_or("", |row| row.2)
}

fn number(error: Common) -> u16 {
    match error {
        Common::ReturnWithoutGosub => STRAY_RETURN,
        Common::IllegalArgument | Common::Redimensioned => 5,
        Common::Overflow | Common::RealOverflow => 6,
        Common::OutOfMemory | Common::StringTooLong => 7,
        Common::Subscript | Common::WideSubscript => 9,
        Common::DivisionByZero => 11,
        Common::EndOfInput => 62,
        Common::NotSupplied | Common::Unsupported => 68,
    }
}

fn describe(error: &Error, out: &mut fmt::Formatter) -> fmt::Result {
    match error.code() {
        9 | 256.. => write!(out, "Protection fault: {}", error.message())?,
        code => write!(out, "{}", format!("Error {code}: {}", error.message()).trim_end_matches([':', ' ']))?,
    }
    error.file().zip(error.line()).iter().try_for_each(|(file, line)| write!(out, " at {file}:{line}"))
}

/// The value of the equate `%ERR_` + `name`.
pub fn error_named(name: &str) -> Option<u16> {
    CODES.iter().find(|row| row.1 == name && !name.is_empty()).map(|row| row.0)
}

/// ERROR$.
pub fn error_text(code: i32) -> Str {
    Str::new(message(u8::try_from(code).unwrap_or(0).into()).as_bytes())
}

/// The ERROR statement.
pub fn raise(code: i32) -> Result {
    Err(u8::try_from(code).map_or(ILLEGAL_FUNCTION_CALL, |code| Stop::error(code.into())))
}

/// Where CALL DWORD ends up if its address is not one that CODEPTR gave.
pub fn no_procedure() -> Result {
    Err(Stop::of(Cause::Fatal(NO_PROCEDURE)))
}

/// The target of ON `choice` GOTO or GOSUB, or `None` to fall through.
pub fn choose<S: Copy>(choice: i32, targets: &[S]) -> Result<Option<S>> {
    Ok(targets.get((choice as usize).wrapping_sub(1)).copied())
}

/// The last line number, and the last word that names a place.
#[derive(Clone, Copy, Debug, Default)]
struct Mark(u16, &'static str);

/// ERR and the trap of one call of a procedure.
#[derive(Clone, Debug, Default)]
pub struct Errors {
    code: u8,
    /// Raised, and not yet tested for.
    is_pending: bool,
    /// Counts from 1 among the procedure's handlers.
    handler: i32,
    /// While a handler runs, the number of the statement that failed.
    failed: Option<i32>,
    passed: Mark,
    raised_at: Mark,
}

impl Errors {
    /// ERR.
    pub fn code(&self) -> i32 {
        self.code.into()
    }

    /// `ERR = code`.
    pub fn set(&mut self, code: i32) {
        self.code = code as u8;
    }

    /// ERRCLEAR, which also ends the handling of an error.
    pub fn clear(&mut self) -> i32 {
        (self.is_pending, self.failed, self.raised_at) = Default::default();
        std::mem::take(&mut self.code).into()
    }

    /// Notes a label, for ERL$.
    pub fn pass(&mut self, label: &'static str) {
        self.passed.1 = label;
    }

    /// Notes a line number, for ERL and ERL$.
    pub fn pass_number(&mut self, digits: &'static str) {
        self.passed = Mark(digits.parse::<u64>().unwrap_or(0) as u16, digits);
    }

    /// ERL.
    pub fn line_number(&self) -> i32 {
        self.raised_at.0.into()
    }

    /// ERL$.
    pub fn place(&self) -> Str {
        self.raised_at.1.bytes().take(PLACE_LENGTH).collect::<Vec<_>>().into()
    }

    /// ON ERROR GOTO, with 0 for no handler.
    pub fn on_error(&mut self, handler: i32) {
        (self.handler, self.is_pending) = (handler, false);
    }

    pub fn handler(&self) -> i32 {
        self.handler
    }

    fn is_armed(&self) -> bool {
        self.handler != 0 && self.failed.is_none()
    }

    /// The test after a statement: whether to enter the handler.
    #[inline]
    pub fn traps(&mut self, statement: i32) -> bool {
        let traps = self.catches() && self.is_armed();
        if traps {
            self.failed = Some(statement);
        }
        traps
    }

    /// The test after a statement of a TRY section.
    #[inline]
    pub fn catches(&mut self) -> bool {
        std::mem::take(&mut self.is_pending)
    }

    /// Any RESUME. Gives the statement that failed, or 0 if no handler is running.
    pub fn resume(&mut self) -> i32 {
        self.failed.take().unwrap_or(0)
    }

    /// TRY. Gives what END TRY restores.
    pub fn enter_try(&mut self) -> Self {
        let saved = self.clone();
        (self.code, self.is_pending, self.handler) = (0, false, 0);
        saved
    }

    /// END TRY and EXIT TRY.
    pub fn leave_try(&mut self, saved: Self) {
        *self = Self { is_pending: false, passed: self.passed, ..saved };
    }
}

/// What becomes of something that can fail. It gives 0 or an empty string, and only a fatal error goes further.
pub trait Outcome<T: Default>: Sized {
    /// Sets ERR, for the test after the statement to see.
    fn or_note(self, errors: &mut Errors) -> Result<T>;

    /// Sets ERR, in a condition, which never leads to a handler.
    fn or_note_only(self, errors: &mut Errors) -> Result<T> {
        self.or_note(errors).inspect(|_| errors.is_pending = false)
    }

    /// For a procedure that never looks at its errors.
    fn or_go_on(self) -> Result<T> {
        self.or_note(&mut Errors::default())
    }
}

impl<T: Default> Outcome<T> for Result<T> {
    #[inline]
    fn or_note(self, errors: &mut Errors) -> Self {
        self.or_else(|stop| match stop.numbered(&PB).cause() {
            Cause::Error(code @ ..CRITICAL) => {
                (errors.code, errors.is_pending, errors.raised_at) = (code as u8, code != 0, errors.passed);
                Ok(T::default())
            }
            _ => Err(stop),
        })
    }
}

impl Runtime {
    pub(super) fn tell(&mut self, words: fmt::Arguments) {
        // Neither failure is the program's to see: the next PRINT meets the first again.
        let _ = self.screen.flush();
        let place = self.source.place(self.line).map(|(file, line)| format!("{file}:{line}: "));
        let _ = writeln!(std::io::stderr(), "{}{words}", place.unwrap_or_default());
    }

    /// `#DEBUG DISPLAY ON`: shows an error that no trap is waiting for.
    pub fn display_error(&mut self, errors: &mut Errors) {
        if !errors.is_armed() && errors.catches() {
            let (code, place) = (errors.code, errors.place());
            let place = PB.code_page.decode(&place);
            self.tell(format_args!("Untrapped error {code} ({}) after {place}", message(code.into())));
        }
    }

    /// Says once that `what` is missing, since the program would go on without a word.
    pub fn tell_if_missing<T>(&mut self, outcome: Result<T>, what: &str) -> Result<T> {
        let is_missing = matches!(outcome, Err(crate::stop::SUBPROGRAM_NOT_DEFINED | crate::stop::FEATURE_UNAVAILABLE));
        if is_missing && self.pb.announced.insert(self.line) {
            self.tell(format_args!("error 68: {what} is not available"));
        }
        outcome
    }
}
