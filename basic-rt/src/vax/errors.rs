//! The numbers, levels and words of the run-time errors.

use self::Level::{Error, Informational, Severe, Warning};
use crate::dialect::Dialect;
use crate::stop::Common;
use crate::text::code_page::CodePage;

/// VAX BASIC.
pub static VAX: Dialect = Dialect {
    message,
    number,
    describe: super::traps::describe,
    double_digits: 6,
    handlers_nest: false,
    code_page: CodePage::Multinational,
};

/// How grave an error is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Informational,
    Warning,
    Error,
    Severe,
}

impl Level {
    pub(super) fn letter(self) -> char {
        ['I', 'W', 'E', 'F'][self as usize]
    }
}

/// A number, its mnemonic, its level and its message.
type Entry = (u16, &'static str, Level, &'static str);

const UNKNOWN: Entry = (0, "NOMSG", Error, "Unused ERR value");

pub(crate) fn entry(code: u16) -> &'static Entry {
    CATALOGUE.iter().find(|entry| entry.0 == code).unwrap_or(&UNKNOWN)
}

/// The value of the external constant `BAS$K_mnemonic`.
pub fn error_named(mnemonic: &str) -> Option<u16> {
    CATALOGUE.iter().find(|entry| entry.1 == mnemonic).map(|entry| entry.0)
}

fn message(code: u16) -> &'static str {
    entry(code).3
}

fn number(error: Common) -> u16 {
    match error {
        Common::EndOfInput => 11,
        Common::RealOverflow => 48,
        Common::Overflow => 51,
        Common::Subscript | Common::WideSubscript => 55,
        Common::DivisionByZero => 61,
        Common::ReturnWithoutGosub => 72,
        Common::Redimensioned => 105,
        Common::OutOfMemory => 126,
        Common::StringTooLong => 227,
        Common::IllegalArgument => 249,
        Common::NotSupplied | Common::Unsupported => 250,
    }
}

const CATALOGUE: &[Entry] = &[
    (1, "BADDIRDEV", Error, "Bad directory for device"),
    (2, "ILLFILNAM", Error, "Illegal file name"),
    (3, "ACCDEVUSE", Error, "Account or device in use"),
    (4, "NO_ROOUSE", Error, "No room for user on device"),
    (5, "CANFINFIL", Error, "Can't find file or account"),
    (6, "NOTVALDEV", Error, "Not a valid device"),
    (7, "IO_CHAALR", Error, "I/O channel already open"),
    (8, "DEVNOTAVA", Error, "Device not available"),
    (9, "IO_CHANOT", Error, "I/O channel not open"),
    (10, "PROVIO", Error, "Protection violation"),
    (11, "ENDFILDEV", Error, "End of file on device"),
    (12, "FATSYSIO_", Error, "Fatal system I/O failure"),
    (13, "USEDATERR", Error, "User data error on device"),
    (14, "DEVHUNWRI", Error, "Device hung or write locked"),
    (15, "KEYWAIEXH", Error, "Keyboard wait exhausted"),
    (16, "NAMACCNOW", Error, "Name or account now exists"),
    (28, "PROC__TRA", Error, "Programmable ^C trap"),
    (29, "CORFILSTR", Error, "Corrupted file structure"),
    (31, "ILLBYTCOU", Error, "Illegal byte count for I/O"),
    (42, "VIRBUFTOO", Error, "Virtual buffer too large"),
    (43, "VIRARRDIS", Error, "Virtual array not on disk"),
    (44, "MATARRTOO", Error, "Matrix or array too big"),
    (45, "VIRARROPE", Error, "Virtual array not yet open"),
    (46, "ILLIO_CHA", Error, "Illegal I/O channel"),
    (47, "LINTOOLON", Error, "Line too long"),
    (48, "FLOPOIERR", Error, "Floating point error or overflow"),
    (49, "ARGTOOLAR", Error, "Argument too large in EXP"),
    (50, "DATFORERR", Warning, "Data format error"),
    (51, "INTERR", Error, "Integer error or overflow"),
    (52, "ILLNUM", Error, "Illegal number"),
    (53, "ILLARGLOG", Error, "Illegal argument in LOG"),
    (54, "IMASQUROO", Error, "Imaginary square roots"),
    (55, "SUBOUTRAN", Error, "Subscript out of range"),
    (56, "CANINVMAT", Error, "Can't invert matrix"),
    (57, "OUTOF_DAT", Error, "Out of data"),
    (58, "ON_STAOUT", Error, "ON statement out of range"),
    (59, "NOTENODAT", Error, "Not enough data in record"),
    (60, "INTOVEFOR", Error, "Integer overflow, FOR loop"),
    (61, "DIVBY_ZER", Error, "Division by 0"),
    (63, "FIEOVEBUF", Error, "FIELD overflows buffer"),
    (64, "NOTRANACC", Error, "Not a random access device"),
    (72, "RETWITGOS", Severe, "RETURN without GOSUB"),
    (73, "FNEWITFUN", Severe, "FNEND without function call"),
    (88, "ARGDONMAT", Severe, "Arguments don't match"),
    (89, "TOOMANARG", Severe, "Too many arguments"),
    (97, "TOOFEWARG", Severe, "Too few arguments"),
    (101, "DATTYPERR", Severe, "Data type error"),
    (104, "RESNO_ERR", Severe, "RESUME and no error"),
    (105, "REDARR", Error, "Redimensioned array"),
    (116, "PRIUSIFOR", Error, "PRINT-USING format error"),
    (122, "ILLFIEVAR", Severe, "Illegal FIELD variable"),
    (123, "STO", Informational, "Stop"),
    (124, "MATDIMERR", Severe, "Matrix dimension error"),
    (126, "MAXMEMEXC", Severe, "Maximum memory exceeded"),
    (130, "KEYNOTCHA", Error, "Key not changeable"),
    (131, "NO_CURREC", Error, "No current record"),
    (132, "RECHASBEE", Error, "Record has been deleted"),
    (133, "ILLUSADEV", Error, "Illegal usage for device"),
    (134, "DUPKEYDET", Error, "Duplicate key detected"),
    (135, "ILLUSA", Error, "Illegal usage"),
    (136, "ILLILLACC", Error, "Illegal or illogical access"),
    (137, "ILLKEYATT", Error, "Illegal key attributes"),
    (138, "FILIS_LOC", Error, "File is locked"),
    (139, "INVFILOPT", Error, "Invalid file options"),
    (140, "INDNOTINI", Error, "Index not initialized"),
    (141, "ILLOPE", Error, "Illegal operation"),
    (142, "ILLRECFIL", Error, "Illegal record on file"),
    (143, "BADRECIDE", Error, "Bad record identifier"),
    (144, "INVKEYREF", Error, "Invalid key of reference"),
    (145, "KEYSIZTOO", Error, "Key size too large"),
    (147, "RECNUMEXC", Error, "RECORD number exceeds maximum"),
    (148, "BADRECVAL", Error, "Bad RECORDSIZE value on OPEN"),
    (149, "NOTENDFIL", Error, "Not at end of file"),
    (150, "NO_PRIKEY", Error, "No primary key specified"),
    (151, "KEYFIEBEY", Error, "Key field beyond end of record"),
    (152, "ILLRECACC", Error, "Illogical record accessing"),
    (153, "RECALREXI", Error, "Record already exists"),
    (154, "RECBUCLOC", Error, "Record/bucket locked"),
    (155, "RECNOTFOU", Error, "Record not found"),
    (156, "SIZRECINV", Error, "Size of record invalid"),
    (157, "RECFILTOO", Error, "Record on file too big"),
    (158, "PRIKEYOUT", Error, "Primary key out of sequence"),
    (159, "KEYLARTHA", Error, "Key larger than record"),
    (160, "FILATTNOT", Error, "File attributes not matched"),
    (161, "MOVOVEBUF", Error, "Move overflows buffer"),
    (162, "CANOPEFIL", Error, "Cannot open file"),
    (163, "NO_FILNAM", Error, "No file name"),
    (164, "TERFORFIL", Error, "Terminal format file required"),
    (165, "CANPOSEOF", Error, "Cannot position to EOF"),
    (166, "NEGFILSTR", Error, "Negative fill or string length"),
    (167, "ILLRECFOR", Error, "Illegal record format"),
    (168, "ILLALLCLA", Error, "Illegal ALLOW clause"),
    (172, "RECLOCFAI", Error, "Record lock failed"),
    (173, "INVRFAFIE", Error, "Invalid RFA field"),
    (174, "FILEXPDAT", Error, "File expiration date not yet reached"),
    (175, "NODNAMERR", Error, "Node name error"),
    (176, "NEGZERTAB", Warning, "Negative or zero TAB"),
    (177, "TOOMUCDAT", Warning, "Too much data in record"),
    (181, "DECERR", Error, "Decimal error or overflow"),
    (183, "REMOVEBUF", Error, "REMAP overflows buffer"),
    (184, "UNAREMVAR", Severe, "Unaligned REMAP variable"),
    (185, "RECOVEMAP", Severe, "RECORDSIZE overflows MAP buffer"),
    (186, "IMPERRHAN", Severe, "Improper error handling"),
    (187, "ILLRECLOC", Severe, "Illegal record locking clause"),
    (188, "REQRECSIZ", Error, "UNLOCK EXPLICIT requires RECORDSIZE 512"),
    (189, "TOOLITDAT", Warning, "Too little data in record"),
    (190, "ILLNETOPE", Error, "Illegal network operation"),
    (191, "ILLTFFOPE", Error, "Illegal terminal-format file operation"),
    (192, "ILLWAIVAL", Error, "Illegal wait value"),
    (193, "DEADLOCK", Error, "Detected deadlock while waiting for GET or FIND"),
    (194, "NOTBASIC", Error, "Not a BASIC error"),
    (195, "DIMOUTRAN", Error, "Dimension number out of range"),
    (196, "REMSTRNOT", Error, "REMAP string is not static"),
    (197, "ARRTOOSMA", Error, "Array too small"),
    (227, "STRTOOLON", Error, "String too long"),
    (228, "RECATTNOT", Error, "Record attributes not matched"),
    (238, "ARRMUSSAM", Error, "Arrays must be same dimension"),
    (239, "ARRMUSSQU", Error, "Arrays must be square"),
    (240, "CANCHAARR", Error, "Cannot change array dimensions"),
    (243, "CHATO_NON", Error, "CHAIN to non-existent line number"),
    (244, "EXPERR", Error, "Exponentiation error"),
    (245, "ILLEXIDEF", Severe, "Illegal exit from DEF*"),
    (246, "ERRTRANEE", Severe, "ERROR trap needs RESUME"),
    (247, "ILLRESSUB", Severe, "Illegal RESUME to subroutine"),
    (248, "ILLRETSUB", Error, "Illegal return from subroutine"),
    (249, "ARGOUTBOU", Error, "Argument out of bounds"),
    (250, "NOTIMP", Error, "Not implemented"),
    (251, "RECSUBCAL", Error, "Recursive subroutine call"),
    (252, "FILACPFAI", Error, "FILE ACP failure"),
    (253, "DIRERR", Error, "Directive error"),
];
