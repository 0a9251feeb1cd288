//! Why a BASIC statement did not complete.

use core::fmt;
use core::num::NonZeroU32;

use crate::dialect::{Dialect, QB45};

/// The outcome of anything that can fail or end the program.
pub type Result<T = ()> = core::result::Result<T, Stop>;

/// A run-time error, END, or a jump past the callers. The details stay in the `Runtime`.
///
/// It is one plain number, so that a `Result` travels in registers: the kind of its cause, above that one's code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stop(NonZeroU32);

impl fmt::Debug for Stop {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.cause().fmt(out)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// No handler has been looked for yet. The number is the dialect's own.
    Error(u16),
    /// The same, from code that all dialects share, so that it has no number yet.
    Common(Common),
    /// No handler may take it.
    Fatal(u16),
    /// The console cannot be written, which is no statement's fault.
    OutputLost(u16),
    OutOfStack,
    End(i16),
    /// Control is on its way to the frame that `Traps::route` names.
    Unwind,
}

/// The errors that every dialect has, under a number of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Common {
    ReturnWithoutGosub,
    IllegalArgument,
    Overflow,
    RealOverflow,
    OutOfMemory,
    Subscript,
    /// One that not even an INTEGER can hold.
    WideSubscript,
    Redimensioned,
    DivisionByZero,
    StringTooLong,
    NotSupplied,
    EndOfInput,
    Unsupported,
}

impl Common {
    /// In the order of their declaration.
    const ALL: [Self; Self::Unsupported as usize + 1] = [
        Self::ReturnWithoutGosub,
        Self::IllegalArgument,
        Self::Overflow,
        Self::RealOverflow,
        Self::OutOfMemory,
        Self::Subscript,
        Self::WideSubscript,
        Self::Redimensioned,
        Self::DivisionByZero,
        Self::StringTooLong,
        Self::NotSupplied,
        Self::EndOfInput,
        Self::Unsupported,
    ];
}

impl Stop {
    #[inline]
    pub(crate) const fn of(cause: Cause) -> Self {
        let (kind, code) = match cause {
            Cause::Error(code) => (1, code),
            Cause::Common(common) => (2, common as u16),
            Cause::Fatal(code) => (3, code),
            Cause::OutputLost(code) => (4, code),
            Cause::End(status) => (5, status.cast_unsigned()),
            Cause::OutOfStack => (6, 0),
            Cause::Unwind => (7, 0),
        };
        Self(NonZeroU32::MIN.saturating_add((kind << u16::BITS | code as u32) - 1))
    }

    #[inline]
    pub(crate) fn cause(self) -> Cause {
        let code = self.0.get() as u16;
        match self.0.get() >> u16::BITS {
            1 => Cause::Error(code),
            2 => Cause::Common(Common::ALL[usize::from(code)]),
            3 => Cause::Fatal(code),
            4 => Cause::OutputLost(code),
            5 => Cause::End(code.cast_signed()),
            6 => Cause::OutOfStack,
            _ => Cause::Unwind,
        }
    }

    /// END, STOP and SYSTEM.
    pub const END: Self = Self::end(0);

    /// END with an exit status.
    pub const fn end(status: i16) -> Self {
        Self::of(Cause::End(status))
    }

    pub(crate) const fn error(code: u16) -> Self {
        Self::of(Cause::Error(code))
    }

    /// Gives a common error the number that `dialect` has for it.
    pub(crate) fn numbered(self, dialect: &Dialect) -> Self {
        if let Cause::Common(common) = self.cause() { Self::error((dialect.number)(common)) } else { self }
    }

    /// The BASIC error code, if this is an error. Until a frame has seen it, a common one has Microsoft's.
    pub fn code(self) -> Option<u16> {
        match self.cause() {
            Cause::Common(common) => Some((QB45.number)(common)),
            Cause::Error(code) | Cause::Fatal(code) | Cause::OutputLost(code) => Some(code),
            Cause::OutOfStack | Cause::End(_) | Cause::Unwind => None,
        }
    }
}

pub(crate) const RETURN_WITHOUT_GOSUB: Stop = Stop::of(Cause::Common(Common::ReturnWithoutGosub));
pub(crate) const ILLEGAL_FUNCTION_CALL: Stop = Stop::of(Cause::Common(Common::IllegalArgument));
pub(crate) const OVERFLOW: Stop = Stop::of(Cause::Common(Common::Overflow));
pub(crate) const OUT_OF_MEMORY: Stop = Stop::of(Cause::Common(Common::OutOfMemory));
pub(crate) const SUBSCRIPT_OUT_OF_RANGE: Stop = Stop::of(Cause::Common(Common::Subscript));
pub(crate) const DUPLICATE_DEFINITION: Stop = Stop::of(Cause::Common(Common::Redimensioned));
pub(crate) const DIVISION_BY_ZERO: Stop = Stop::of(Cause::Common(Common::DivisionByZero));
pub(crate) const OUT_OF_STRING_SPACE: Stop = Stop::of(Cause::Common(Common::StringTooLong));
pub(crate) const SUBPROGRAM_NOT_DEFINED: Stop = Stop::of(Cause::Common(Common::NotSupplied));
pub(crate) const INPUT_PAST_END: Stop = Stop::of(Cause::Common(Common::EndOfInput));
pub(crate) const FEATURE_UNAVAILABLE: Stop = Stop::of(Cause::Common(Common::Unsupported));
pub(crate) const REAL_OVERFLOW: Stop = Stop::of(Cause::Common(Common::RealOverflow));
pub(crate) const WIDE_SUBSCRIPT: Stop = Stop::of(Cause::Common(Common::WideSubscript));

// Microsoft's own.
pub(crate) const SYNTAX_ERROR: Stop = Stop::error(2);
pub(crate) const OUT_OF_DATA: Stop = Stop::error(4);
pub(crate) const TYPE_MISMATCH: Stop = Stop::error(13);
pub(crate) const NO_RESUME: Stop = Stop::error(19);
pub(crate) const RESUME_WITHOUT_ERROR: Stop = Stop::error(20);
pub(crate) const VARIABLE_REQUIRED: Stop = Stop::error(40);
pub(crate) const FIELD_OVERFLOW: Stop = Stop::error(50);
pub(crate) const INTERNAL_ERROR: Stop = Stop::error(51);
pub(crate) const BAD_FILE_NUMBER: Stop = Stop::error(52);
pub(crate) const FILE_NOT_FOUND: Stop = Stop::error(53);
pub(crate) const BAD_FILE_MODE: Stop = Stop::error(54);
pub(crate) const FILE_ALREADY_OPEN: Stop = Stop::error(55);
pub(crate) const FIELD_ACTIVE: Stop = Stop::error(56);
pub(crate) const DEVICE_IO_ERROR: Stop = Stop::error(57);
pub(crate) const FILE_EXISTS: Stop = Stop::error(58);
pub(crate) const BAD_RECORD_LENGTH: Stop = Stop::error(59);
pub(crate) const DISK_FULL: Stop = Stop::error(61);
pub(crate) const BAD_RECORD_NUMBER: Stop = Stop::error(63);
pub(crate) const BAD_FILE_NAME: Stop = Stop::error(64);
pub(crate) const TOO_MANY_FILES: Stop = Stop::error(67);
pub(crate) const DEVICE_UNAVAILABLE: Stop = Stop::error(68);
pub(crate) const PERMISSION_DENIED: Stop = Stop::error(70);
pub(crate) const DISK_NOT_READY: Stop = Stop::error(71);
pub(crate) const RENAME_ACROSS_DISKS: Stop = Stop::error(74);
pub(crate) const PATH_ACCESS_ERROR: Stop = Stop::error(75);
pub(crate) const PATH_NOT_FOUND: Stop = Stop::error(76);
pub(crate) const OUT_OF_STACK: Stop = Stop::of(Cause::OutOfStack);
/// What a shell reports for a program ended by Ctrl-C.
#[cfg(any(feature = "keyed", feature = "terminal"))]
pub(crate) const INTERRUPTED: Stop = Stop::end(130);
pub(crate) const UNWIND: Stop = Stop::of(Cause::Unwind);
/// No failure: a SUB has returned, but a handler ran meanwhile. Only its caller's frame sees it.
pub(crate) const RECOVERED: Stop = Stop(UNWIND.0.saturating_add(1));

/// Fails with `stop` unless `condition` holds.
#[inline]
pub(crate) fn require(condition: bool, stop: Stop) -> Result {
    if condition { Ok(()) } else { fail(stop) }
}

/// Keeps the error path out of the hot code.
#[inline]
pub(crate) fn fail<T>(stop: Stop) -> Result<T> {
    core::hint::cold_path();
    Err(stop)
}

/// The ERROR statement.
#[inline]
pub fn raise(code: i16) -> Result {
    require((1..=255).contains(&code), ILLEGAL_FUNCTION_CALL)?;
    fail(Stop::error(code.unsigned_abs()))
}

/// Stands where a construct could not be translated; `_construct` tells the reader which.
pub fn unsupported<T>(_construct: &str) -> Result<T> {
    Err(FEATURE_UNAVAILABLE)
}

/// The body of a routine that is declared but not supplied.
pub fn foreign_call<T>() -> Result<T> {
    Err(SUBPROGRAM_NOT_DEFINED)
}
