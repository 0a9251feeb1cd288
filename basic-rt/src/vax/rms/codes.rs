//! The errors of files, and the system's status codes behind them.

use std::io::{self, ErrorKind};

use crate::stop::{Result, Stop};

pub const BAD_DIRECTORY: Stop = Stop::error(1);
pub const ILLEGAL_FILE_NAME: Stop = Stop::error(2);
pub const NO_ROOM: Stop = Stop::error(4);
pub const FILE_NOT_FOUND: Stop = Stop::error(5);
pub const NOT_A_DEVICE: Stop = Stop::error(6);
pub const CHANNEL_NOT_OPEN: Stop = Stop::error(9);
pub const PROTECTION_VIOLATION: Stop = Stop::error(10);
pub const END_OF_FILE: Stop = Stop::error(11);
pub const SYSTEM_FAILURE: Stop = Stop::error(12);
pub const WRITE_LOCKED: Stop = Stop::error(14);
pub const WAIT_EXHAUSTED: Stop = Stop::error(15);
pub const NAME_EXISTS: Stop = Stop::error(16);
pub const CORRUPTED_FILE: Stop = Stop::error(29);
pub const ILLEGAL_BYTE_COUNT: Stop = Stop::error(31);
pub const VIRTUAL_ARRAY_NOT_ON_DISK: Stop = Stop::error(43);
pub const VIRTUAL_ARRAY_NOT_OPEN: Stop = Stop::error(45);
pub const ILLEGAL_CHANNEL: Stop = Stop::error(46);
pub const LINE_TOO_LONG: Stop = Stop::error(47);
pub const FIELD_OVERFLOWS: Stop = Stop::error(63);
pub const KEY_NOT_CHANGEABLE: Stop = Stop::error(130);
pub const NO_CURRENT_RECORD: Stop = Stop::error(131);
pub const RECORD_DELETED: Stop = Stop::error(132);
pub const ILLEGAL_FOR_DEVICE: Stop = Stop::error(133);
pub const DUPLICATE_KEY: Stop = Stop::error(134);
pub const ILLEGAL_ACCESS: Stop = Stop::error(136);
pub const ILLEGAL_KEY: Stop = Stop::error(137);
pub const FILE_LOCKED: Stop = Stop::error(138);
pub const INVALID_OPTIONS: Stop = Stop::error(139);
pub const ILLEGAL_OPERATION: Stop = Stop::error(141);
pub const ILLEGAL_RECORD: Stop = Stop::error(142);
pub const BAD_RECORD_NUMBER: Stop = Stop::error(143);
pub const INVALID_KEY_NUMBER: Stop = Stop::error(144);
pub const KEY_TOO_LONG: Stop = Stop::error(145);
pub const BAD_RECORD_SIZE: Stop = Stop::error(148);
pub const NOT_AT_END: Stop = Stop::error(149);
pub const NO_PRIMARY_KEY: Stop = Stop::error(150);
pub const KEY_BEYOND_RECORD: Stop = Stop::error(151);
pub const ILLOGICAL_ACCESSING: Stop = Stop::error(152);
pub const RECORD_EXISTS: Stop = Stop::error(153);
pub const RECORD_LOCKED: Stop = Stop::error(154);
pub const RECORD_NOT_FOUND: Stop = Stop::error(155);
pub const INVALID_RECORD_SIZE: Stop = Stop::error(156);
pub const RECORD_TOO_BIG: Stop = Stop::error(157);
pub const ATTRIBUTES_NOT_MATCHED: Stop = Stop::error(160);
pub const CANNOT_OPEN: Stop = Stop::error(162);
pub const TEXT_FILE_REQUIRED: Stop = Stop::error(164);
pub const NEGATIVE_LENGTH: Stop = Stop::error(166);
pub const ILLEGAL_RECORD_FORMAT: Stop = Stop::error(167);
pub const INVALID_RFA: Stop = Stop::error(173);
pub const NODE_NAME: Stop = Stop::error(175);
pub const RECORD_OVERFLOWS_MAP: Stop = Stop::error(185);
pub const ILLEGAL_LOCKING_CLAUSE: Stop = Stop::error(187);
pub const ILLEGAL_WAIT: Stop = Stop::error(192);
#[cfg(not(feature = "keyed"))]
pub const NOT_IMPLEMENTED: Stop = Stop::error(250);

pub const SS_NORMAL: i32 = 1;
pub const SS_BADPARAM: i32 = 20;
pub const SS_INSFMEM: i32 = 292;
pub const RMS_NORMAL: i32 = 0x1_0001;
pub const RMS_NMF: i32 = 0x1_82CA;
/// For the errors that RMS has no closer code for.
const RMS_IOP: i32 = 0x1_8574;

const RMS_STATUSES: &[(Stop, i32)] = &[
    (BAD_DIRECTORY, 0x1_C04A),        // DNF
    (ILLEGAL_FILE_NAME, 0x1_852C),    // FNM
    (NO_ROOM, 0x1_8544),              // FUL
    (FILE_NOT_FOUND, 0x1_8292),       // FNF
    (NOT_A_DEVICE, 0x1_84C4),         // DEV
    (PROTECTION_VIOLATION, 0x1_829A), // PRV
    (END_OF_FILE, 0x1_827A),          // EOF
    (WAIT_EXHAUSTED, 0x1_81B0),       // TMO
    (NAME_EXISTS, 0x1_8282),          // FEX
    (CORRUPTED_FILE, 0x1_84A4),       // CHK
    (KEY_NOT_CHANGEABLE, 0x1_849C),   // CHG
    (NO_CURRENT_RECORD, 0x1_84B4),    // CUR
    (RECORD_DELETED, 0x1_8262),       // DEL
    (DUPLICATE_KEY, 0x1_84EC),        // DUP
    (ILLEGAL_ACCESS, 0x1_8514),       // FAC
    (FILE_LOCKED, 0x1_828A),          // FLK
    (ILLEGAL_RECORD, 0x1_857C),       // IRC
    (INVALID_KEY_NUMBER, 0x1_859C),   // KRF
    (KEY_TOO_LONG, 0x1_85A4),         // KSZ
    (NOT_AT_END, 0x1_85E4),           // NEF
    (RECORD_EXISTS, 0x1_82A2),        // REX
    (RECORD_LOCKED, 0x1_82AA),        // RLK
    (RECORD_NOT_FOUND, 0x1_82B2),     // RNF
    (INVALID_RECORD_SIZE, 0x1_86A4),  // RSZ
    (RECORD_TOO_BIG, 0x1_81A8),       // RTB
    (INVALID_RFA, 0x1_865C),          // RFA
];

pub fn vms_status<T>(outcome: &Result<T>) -> i32 {
    let Err(stop) = outcome else { return RMS_NORMAL };
    RMS_STATUSES.iter().find(|(known, _)| known == stop).map_or(RMS_IOP, |&(_, status)| status)
}

pub fn io_error(error: &io::Error) -> Stop {
    match error.kind() {
        ErrorKind::NotFound => FILE_NOT_FOUND,
        ErrorKind::AlreadyExists => NAME_EXISTS,
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge | ErrorKind::WriteZero => NO_ROOM,
        ErrorKind::InvalidFilename => ILLEGAL_FILE_NAME,
        ErrorKind::PermissionDenied => PROTECTION_VIOLATION,
        ErrorKind::ReadOnlyFilesystem => WRITE_LOCKED,
        ErrorKind::WouldBlock | ErrorKind::ResourceBusy | ErrorKind::ExecutableFileBusy => FILE_LOCKED,
        ErrorKind::CrossesDevices => NOT_A_DEVICE,
        ErrorKind::IsADirectory => CANNOT_OPEN,
        ErrorKind::NotADirectory => BAD_DIRECTORY,
        ErrorKind::NotSeekable => ILLEGAL_FOR_DEVICE,
        // These two are how a record that is not whole is reported.
        ErrorKind::UnexpectedEof | ErrorKind::InvalidData => ILLEGAL_RECORD,
        _ => SYSTEM_FAILURE,
    }
}

/// Turns a lower layer's failure into VAX BASIC's.
pub trait OrVax<T> {
    fn or_vax(self) -> Result<T>;
}

impl<T> OrVax<T> for io::Result<T> {
    fn or_vax(self) -> Result<T> {
        self.map_err(|error| io_error(&error))
    }
}

#[cfg(feature = "keyed")]
impl<T> OrVax<T> for crate::keyed::Result<T> {
    fn or_vax(self) -> Result<T> {
        use crate::keyed::Error;
        self.map_err(|error| match error {
            Error::Foreign | Error::NewerVersion(_) => ATTRIBUTES_NOT_MATCHED,
            Error::Damaged => CORRUPTED_FILE,
            Error::InUse => FILE_LOCKED,
            Error::BadRecordSize => BAD_RECORD_SIZE,
            Error::BadKey | Error::ValueOfWrongKind => ILLEGAL_KEY,
            Error::KeyOutsideRecord => KEY_BEYOND_RECORD,
            Error::NoSuchIndex => INVALID_KEY_NUMBER,
            Error::ValueTooLong => KEY_TOO_LONG,
            Error::WrongLength => INVALID_RECORD_SIZE,
            Error::DuplicateKey => DUPLICATE_KEY,
            Error::KeyChanged => KEY_NOT_CHANGEABLE,
            Error::IdTaken => RECORD_EXISTS,
            Error::IdOutOfRange => BAD_RECORD_NUMBER,
            Error::NoSuchRecord => RECORD_DELETED,
            Error::Io(error) => io_error(&error),
        })
    }
}
