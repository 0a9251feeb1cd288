//! BR's error numbers and their words.

use std::io::{self, ErrorKind};

use crate::dialect::Dialect;
use crate::stop::{Common, Result, Stop};
use crate::text::code_page::CodePage;

macro_rules! errors {
    ($($($name:ident)? $code:literal $words:literal)*) => {
        $($(pub(super) const $name: Stop = Stop::error($code);)?)*

        pub(super) fn message(code: u16) -> &'static str {
            match code {
                $($code => $words,)*
                _ => "Error",
            }
        }
    };
}

errors! {
    1 "Function key pressed"
    NOT_A_NUMBER 2 "Conversion error"
    STRING_OVERFLOW 4 "String overflow"
    HELP_KEY 5 "Help key pressed"
    ZERO_DIVIDE 6 "Division by zero"
    DUPLICATE_RECORD 53 "Duplicate record"
    OUT_OF_DATA 54 "Out of DATA"
    NO_RECORD 57 "Record not found"
    FIELD_OVERFLOW 58 "String too long for its field or variable"
    RECORD_LOCKED 61 "Record locked"
    SIZES_DIFFER 106 "Array sizes differ"
    BAD_SUBSCRIPT 120 "Illegal subscript"
    OUT_OF_RANGE 122 "Array element out of range"
    WRONG_RANK 123 "Wrong number of dimensions"
    201 "RETURN without GOSUB"
    BAD_FNEND 202 "FNEND with no active call, or with a GOSUB open"
    NOTHING_TO_RESUME 211 "RETRY or CONTINUE without an error"
    NO_SUCH_LINE 213 "Line or label not found"
    230 "The target of EXIT is no EXIT statement"
    301 "Wrong number of arguments"
    302 "Undefined function"
    303 "A reference parameter needs a variable"
    304 "Argument of the wrong type"
    PART_RESIZED 315 "Part of an array cannot be resized"
    BAD_LOG 402 "LOG of a number that is not positive"
    BAD_ROOT 403 "Square root of a negative number"
    BAD_ARGUMENT 410 "Illegal argument"
    TOO_FEW_ITEMS 501 "Too few items"
    BAD_OPEN 605 "Invalid OPEN string"
    BAD_KEY_FILE 607 "KFNAME missing or misplaced"
    CHANNEL_IN_USE 610 "File number in use"
    PAGE_OVERFLOW 701 "Page overflow"
    NOT_KEYED 702 "KEY= on a file that is not keyed"
    NOT_RELATIVE 703 "REC= on a sequential file"
    NOT_OPEN 704 "File not open"
    707 "USING does not name a FORM"
    READ_PAST_RECORD 714 "Read past the end of the record"
    NO_PRIOR_READ 715 "No record has been read"
    WRONG_KEY_LENGTH 718 "Key of the wrong length"
    WRITE_PAST_RECORD 720 "Write past the end of the record"
    WRONG_MODE 721 "The file was not opened for this"
    FIELD_CONVERSION 726 "Conversion error in a field"
    BAD_FORM 801 "Invalid FORM"
    BAD_FIELD 850 "Invalid field specification"
    BAD_COMMAND 1000 "Command or feature not supported"
    2270 "Library not found"
    BAD_HEADER 4124 "Invalid file header"
    TIMED_OUT 4145 "Input timed out"
    SHARING_VIOLATION 4148 "File sharing violation"
    FILE_EXISTS 4150 "File already exists"
    FILE_NOT_FOUND 4152 "File not found"
    PATH_NOT_FOUND 4203 "Path not found"
    ACCESS_DENIED 4205 "Access denied"
    END_OF_FILE 4270 "End of file"
    SHORT_RECORD 4271 "Incomplete record"
    NO_KEY 4272 "Key not found"
    SYSTEM_ERROR 4340 "Operating system error"
    DUPLICATE_KEYS 7603 "Duplicate keys"
}

/// Business Rules!
pub static BR: Dialect = Dialect {
    message,
    number,
    describe: |error, out| {
        error.write_message_and_place(out)?;
        write!(out, " (error {:04})", error.code())
    },
    double_digits: 15,
    handlers_nest: true,
    code_page: CodePage::Cp437,
};

fn number(error: Common) -> u16 {
    match error {
        Common::ReturnWithoutGosub => 201,
        Common::Subscript | Common::WideSubscript => 122,
        Common::OutOfMemory | Common::Redimensioned => 120,
        Common::DivisionByZero => 6,
        Common::StringTooLong => 4,
        Common::NotSupplied => 2270,
        Common::EndOfInput => 4270,
        Common::Unsupported => 1000,
        _ => 410,
    }
}

/// Stands for a mistake that BR only reports when it is reached. `_why` is for the reader.
pub fn fail<T>(code: u16, _why: &str) -> Result<T> {
    Err(Stop::error(code))
}

pub(super) fn from_io(error: io::Error) -> Stop {
    match error.kind() {
        ErrorKind::NotFound => FILE_NOT_FOUND,
        ErrorKind::AlreadyExists => FILE_EXISTS,
        ErrorKind::NotADirectory => PATH_NOT_FOUND,
        ErrorKind::PermissionDenied | ErrorKind::IsADirectory | ErrorKind::ReadOnlyFilesystem => ACCESS_DENIED,
        ErrorKind::WouldBlock => SHARING_VIOLATION,
        ErrorKind::UnexpectedEof => SHORT_RECORD,
        ErrorKind::StorageFull => END_OF_FILE,
        _ => SYSTEM_ERROR,
    }
}
