//! The built-in functions and statements of QuickBASIC 4.5 and PDS 7.1.

use super::devices::screen;
use crate::dialect::builtin::Gives::{A, Nothing, Same};
use crate::dialect::builtin::Parameter::{Channel, Float, Maybe, OneOf, To, Whole};
use crate::dialect::builtin::{Builtin, Does, Gives, Parameter, Special, conversion, row, unsupported};
use crate::ir::Type::{Bool, Currency, F32, F64, I16, I32, Str};
use crate::ir::{Feature, Intrinsic, function, method, runtime};

const INT: Parameter = To(I16);
const TEXT: Parameter = To(Str);
const FLOATS: Parameter = OneOf(&[F32, F64]);
const INTEGERS: Parameter = OneOf(&[I16, I32]);
const NUMBER: Parameter = OneOf(&[I16, I32, F32, F64, Currency]);

const fn special(name: &'static str, gives: Gives, special: Special) -> Builtin {
    Builtin { name, parameters: &[], gives, does: Does::Special(special) }
}

const TO_BYTES: Intrinsic = function("to_bytes").generic();
const FROM_BYTES: Intrinsic = function("from_bytes").raising().typed();

pub const NUMBERS: &[Builtin] = &[
    row("ABS", &[FLOATS], Same, method("abs")),
    row("ABS", &[NUMBER], Same, function("abs").raising().generic()),
    row("SGN", &[NUMBER], Same, function("sgn").generic()),
    row("INT", &[FLOATS], Same, method("floor")),
    conversion("INT", &[INTEGERS]),
    row("INT", &[NUMBER], Same, function("int").raising()),
    row("FIX", &[FLOATS], Same, method("trunc")),
    conversion("FIX", &[INTEGERS]),
    row("FIX", &[NUMBER], Same, function("fix")),
    row("SQR", &[Float], Same, function("sqr").raising().generic()),
    row("LOG", &[Float], Same, function("log").raising().generic()),
    row("EXP", &[Float], Same, function("exp").raising().generic()),
    row("SIN", &[Float], Same, function("sin").generic()),
    row("COS", &[Float], Same, function("cos").generic()),
    row("TAN", &[Float], Same, function("tan").generic()),
    row("ATN", &[Float], Same, function("atn").generic()),
    conversion("CINT", &[To(I16)]),
    conversion("CLNG", &[To(I32)]),
    conversion("CSNG", &[To(F32)]),
    conversion("CDBL", &[To(F64)]),
    row("RND", &[], A(F32), runtime("rnd")),
    row("RND", &[To(F32)], A(F32), runtime("rnd_with")),
    row("RANDOMIZE", &[], Nothing, runtime("randomize_by_asking").raising()),
    row("RANDOMIZE", &[To(F64)], Nothing, runtime("randomize")),
];

pub const STRINGS: &[Builtin] = &[
    special("LEN", A(I16), Special::Len),
    special("CHR$", A(Str), Special::Chr),
    row("ASC", &[TEXT], A(I16), function("asc").raising()),
    row("LEFT$", &[TEXT, INT], A(Str), function("left").raising().borrowing()),
    row("RIGHT$", &[TEXT, INT], A(Str), function("right").raising().borrowing()),
    row("MID$", &[TEXT, INT], A(Str), function("mid_from").raising().borrowing()),
    row("MID$", &[TEXT, INT, INT], A(Str), function("mid").raising().borrowing()),
    special("MID$=", Nothing, Special::MidAssign),
    row("LTRIM$", &[TEXT], A(Str), function("ltrim").borrowing()),
    row("RTRIM$", &[TEXT], A(Str), function("rtrim").borrowing()),
    row("UCASE$", &[TEXT], A(Str), function("ucase")),
    row("LCASE$", &[TEXT], A(Str), function("lcase")),
    row("INSTR", &[TEXT, TEXT], A(I16), function("instr")),
    row("INSTR", &[INT, TEXT, TEXT], A(I16), function("instr_from").raising()),
    row("SPACE$", &[INT], A(Str), function("space").raising()),
    row("STRING$", &[INT, INT], A(Str), function("repeat_code").raising()),
    row("STRING$", &[INT, TEXT], A(Str), function("repeat_first").raising()),
    row("STR$", &[NUMBER], A(Str), function("str_of").generic()),
    row("VAL", &[TEXT], A(F64), function("val").raising()),
    row("HEX$", &[Whole], A(Str), function("hex").generic()),
    row("OCT$", &[Whole], A(Str), function("oct").generic()),
    row("MKI$", &[To(I16)], A(Str), TO_BYTES),
    row("MKL$", &[To(I32)], A(Str), TO_BYTES),
    row("MKS$", &[To(F32)], A(Str), TO_BYTES),
    row("MKD$", &[To(F64)], A(Str), TO_BYTES),
    row("CVI", &[TEXT], A(I16), FROM_BYTES),
    row("CVL", &[TEXT], A(I32), FROM_BYTES),
    row("CVS", &[TEXT], A(F32), FROM_BYTES),
    row("CVD", &[TEXT], A(F64), FROM_BYTES),
    row("MKSMBF$", &[To(F32)], A(Str), function("mksmbf").raising()),
    row("MKDMBF$", &[To(F64)], A(Str), function("mkdmbf").raising()),
    row("CVSMBF", &[TEXT], A(F32), function("cvsmbf").raising()),
    row("CVDMBF", &[TEXT], A(F64), function("cvdmbf").raising()),
];

pub const VARIABLES_AND_ERRORS: &[Builtin] = &[
    special("LBOUND", A(I16), Special::Lbound),
    special("UBOUND", A(I16), Special::Ubound),
    special("SWAP", Nothing, Special::Swap),
    special("ERASE", Nothing, Special::Erase),
    special("CLEAR", Nothing, Special::Clear),
    row("ERROR", &[INT], Nothing, function("raise").raising()),
    row("ERR", &[], A(I16), runtime("err")),
    row("ERL", &[], A(I32), runtime("erl")),
    row("SETUEVENT", &[], Nothing, runtime("set_uevent")),
];

pub const CONSOLE: &[Builtin] = &[
    special("TAB", A(Str), Special::Tab),
    special("SPC", A(Str), Special::Spc),
    special("WIDTH", Nothing, Special::Width),
    row("WIDTH LPRINT", &[INT], Nothing, runtime("set_printer_width").raising()),
    row("LPOS", &[INT], A(I16), runtime("lpos")),
    row("CLS", &[], Nothing, runtime("cls")),
    row("CLS", &[INT], Nothing, runtime("cls_area").raising()),
    row("LOCATE", &[Maybe(I16); 2], Nothing, screen("locate")),
    row("LOCATE", &[Maybe(I16); 5], Nothing, screen("locate_cursor")),
    row("COLOR", &[Maybe(I16); 2], Nothing, screen("color")),
    row("COLOR", &[Maybe(I16), Maybe(I16), INT], Nothing, screen("color_border")),
    row("CSRLIN", &[], A(I16), runtime("csrlin")),
    row("POS", &[To(F64)], A(I16), runtime("pos")),
    row("INKEY$", &[], A(Str), screen("inkey")),
    row("INPUT$", &[INT], A(Str), screen("input_keys")),
    row("SLEEP", &[Maybe(I32)], Nothing, screen("sleep")),
];

pub const FILES: &[Builtin] = &[
    special("CLOSE", Nothing, Special::Close),
    special("GET", Nothing, Special::Get),
    special("PUT", Nothing, Special::Put),
    row("RESET", &[], Nothing, runtime("close_all").raising()),
    row("INPUT$", &[INT, Channel], A(Str), runtime("input_bytes").raising()),
    row("EOF", &[Channel], A(Bool), runtime("eof").raising()),
    row("LOF", &[Channel], A(I32), runtime("lof").raising()),
    row("LOC", &[Channel], A(I32), runtime("loc").raising()),
    row("SEEK", &[Channel], A(I32), runtime("position").raising()),
    row("SEEK", &[Channel, To(I32)], Nothing, runtime("seek").raising()),
    row("FREEFILE", &[], A(I16), runtime("freefile").raising()),
    row("FILEATTR", &[Channel, INT], A(I32), runtime("fileattr").raising()),
    row("NAME", &[TEXT, TEXT], Nothing, runtime("rename").raising()),
    row("KILL", &[TEXT], Nothing, runtime("kill").raising()),
    row("MKDIR", &[TEXT], Nothing, runtime("mkdir").raising()),
    row("RMDIR", &[TEXT], Nothing, runtime("rmdir").raising()),
    row("CHDIR", &[TEXT], Nothing, runtime("chdir").raising()),
    row("FILES", &[Maybe(Str)], Nothing, runtime("list_files").raising()),
];

pub const SYSTEM: &[Builtin] = &[
    row("COMMAND$", &[], A(Str), runtime("command")),
    row("ENVIRON$", &[TEXT], A(Str), runtime("environ").raising()),
    row("ENVIRON$", &[INT], A(Str), runtime("environ_entry").raising()),
    row("ENVIRON", &[TEXT], Nothing, runtime("set_environ").raising()),
    row("FRE", &[To(I32)], A(I32), runtime("fre")),
    row("FRE", &[TEXT], A(I32), runtime("fre_strings")),
    row("TIMER", &[], A(F32), runtime("timer").needing(Feature::Clock)),
    row("DATE$", &[], A(Str), runtime("date").needing(Feature::Clock)),
    row("TIME$", &[], A(Str), runtime("time").needing(Feature::Clock)),
    row("DATE$=", &[TEXT], Nothing, runtime("set_date").raising().needing(Feature::Clock)),
    row("TIME$=", &[TEXT], Nothing, runtime("set_time").raising().needing(Feature::Clock)),
];

macro_rules! unsupported_rows {
    ($($gives:expr => $($name:literal)*;)*) => {
        &[$($(unsupported($name, $gives),)*)*]
    };
}

pub const UNSUPPORTED: &[Builtin] = unsupported_rows! {
    Nothing => "CALLS" "TRON" "TROFF";
    A(I16) => "ERDEV";
    A(Str) => "ERDEV$";
};

pub const PDS_ADDITIONS: &[Builtin] = &[
    row("ERR=", &[INT], Nothing, runtime("set_err").raising()),
    row("STR$", &[OneOf(&[F64])], A(Str), function("str_of_15_digits")),
    conversion("CCUR", &[To(Currency)]),
    row("MKC$", &[To(Currency)], A(Str), TO_BYTES),
    row("CVC", &[TEXT], A(Currency), FROM_BYTES),
    row("CHDRIVE", &[TEXT], Nothing, runtime("chdrive").raising()),
    row("CURDIR$", &[Maybe(Str)], A(Str), runtime("curdir").raising()),
    row("DIR$", &[Maybe(Str)], A(Str), runtime("dir").raising()),
    row("STACK", &[Maybe(I32)], Nothing, runtime("reserve_memory").raising()),
    row("STACK", &[], A(I32), runtime("stack_size")),
];

/// These are for OS/2 alone.
pub const PDS_UNSUPPORTED: &[Builtin] = unsupported_rows! {
    Nothing => "SIGNAL";
    A(I16) => "SHELL";
};
