//! The run-time rules that differ between dialects, as data.

use std::fmt;

use crate::host::error::Error;
use crate::stop::Common;
use crate::text::code_page::CodePage;

/// How one dialect behaves at run time.
#[derive(Debug)]
pub struct Dialect {
    pub(crate) message: fn(u16) -> &'static str,
    pub(crate) number: fn(Common) -> u16,
    /// Writes an untrapped error.
    pub(crate) describe: fn(&Error, &mut fmt::Formatter) -> fmt::Result,
    /// Significant digits when a DOUBLE is printed.
    pub(crate) double_digits: usize,
    /// Whether an error inside a handler can reach another handler.
    pub(crate) handlers_nest: bool,
    pub(crate) code_page: CodePage,
}

/// Each dialect is one static.
impl PartialEq for Dialect {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Dialect {}

/// QuickBASIC 4.5.
pub static QB45: Dialect = Dialect {
    message: qb45_message,
    number: microsoft_number,
    describe: Error::describe,
    double_digits: 16,
    handlers_nest: false,
    code_page: CodePage::Cp437,
};

/// BASIC PDS 7.1.
pub static PDS: Dialect = Dialect {
    message: pds_message,
    number: microsoft_number,
    describe: Error::describe,
    double_digits: 15,
    handlers_nest: true,
    code_page: CodePage::Cp437,
};

fn microsoft_number(error: Common) -> u16 {
    match error {
        Common::ReturnWithoutGosub => 3,
        Common::IllegalArgument => 5,
        Common::Overflow | Common::RealOverflow | Common::WideSubscript => 6,
        Common::OutOfMemory => 7,
        Common::Subscript => 9,
        Common::Redimensioned => 10,
        Common::DivisionByZero => 11,
        Common::StringTooLong => 14,
        Common::NotSupplied => 35,
        Common::EndOfInput => 62,
        Common::Unsupported => 73,
    }
}

fn qb45_message(code: u16) -> &'static str {
    match code {
        39 => "CASE ELSE expected",
        73 => "Advanced feature unavailable",
        _ => microsoft_message(code),
    }
}

fn pds_message(code: u16) -> &'static str {
    match code {
        73 => "Feature unavailable",
        80 => "Feature removed",
        81 => "Invalid name",
        82 => "Table not found",
        83 => "Index not found",
        84 => "Invalid column",
        85 => "No current record",
        86 => "Duplicate value for unique index",
        87 => "Invalid operation on null index",
        88 => "Database needs repair",
        89 => "Insufficient ISAM buffers",
        _ => microsoft_message(code),
    }
}

fn microsoft_message(code: u16) -> &'static str {
    match code {
        1 => "NEXT without FOR",
        2 => "Syntax error",
        3 => "RETURN without GOSUB",
        4 => "Out of DATA",
        5 => "Illegal function call",
        6 => "Overflow",
        7 => "Out of memory",
        8 => "Label not defined",
        9 => "Subscript out of range",
        10 => "Duplicate definition",
        11 => "Division by zero",
        12 => "Illegal in direct mode",
        13 => "Type mismatch",
        14 => "Out of string space",
        16 => "String formula too complex",
        17 => "Cannot continue",
        18 => "Function not defined",
        19 => "No RESUME",
        20 => "RESUME without error",
        24 => "Device timeout",
        25 => "Device fault",
        26 => "FOR without NEXT",
        27 => "Out of paper",
        29 => "WHILE without WEND",
        30 => "WEND without WHILE",
        33 => "Duplicate label",
        35 => "Subprogram not defined",
        37 => "Argument-count mismatch",
        38 => "Array not defined",
        40 => "Variable required",
        50 => "FIELD overflow",
        51 => "Internal error",
        52 => "Bad file name or number",
        53 => "File not found",
        54 => "Bad file mode",
        55 => "File already open",
        56 => "FIELD statement active",
        57 => "Device I/O error",
        58 => "File already exists",
        59 => "Bad record length",
        61 => "Disk full",
        62 => "Input past end of file",
        63 => "Bad record number",
        64 => "Bad file name",
        67 => "Too many files",
        68 => "Device unavailable",
        69 => "Communication-buffer overflow",
        70 => "Permission denied",
        71 => "Disk not ready",
        72 => "Disk-media error",
        74 => "Rename across disks",
        75 => "Path/File access error",
        76 => "Path not found",
        _ => "Unprintable error",
    }
}
