//! The built-in functions of VAX BASIC, and its statements that look like calls.
//!
//! A function that gives a real gives it in the unit's default size.

use crate::dialect::builtin::Gives::{A, Nothing, Same};
use crate::dialect::builtin::Parameter::{Channel, Float, OneOf, To};
use crate::dialect::builtin::{Builtin, Does, Gives, Parameter, conversion, row, unsupported};
use crate::ir::Feature::{Clock, Terminal};
use crate::ir::Type::{self, F32, F64, I8, I16, I32, I64, Rfa, Str};
use crate::ir::{Intrinsic, Real, function, method, runtime};

pub const TABLES: &[&[Builtin]] = &[NUMBERS, STRINGS, ERRORS, CONSOLE, FILES, SYSTEM];

const INT: Parameter = To(I32);
const TEXT: Parameter = To(Str);
const DOUBLE: Type = Type::Real(Real::Double);
const DECIMAL: Parameter = OneOf(&[Type::ANY_DECIMAL]);
const INTEGERS: Parameter = OneOf(&[I8, I16, I32, I64]);
const NUMBER: Parameter = OneOf(&[
    I8,
    I16,
    I32,
    I64,
    F32,
    F64,
    DOUBLE,
    Type::ANY_DECIMAL,
    Type::Real(Real::Single),
    Type::Real(Real::GFloat),
    Type::Real(Real::HFloat),
    Type::Real(Real::XFloat),
]);

const fn checked(name: &'static str, arguments: &'static str, gives: Gives) -> Builtin {
    Builtin { name, parameters: &[], gives, does: Does::Checked(arguments) }
}

const ABS: Intrinsic = function("abs").raising().generic();
const SQR: Intrinsic = function("sqr").raising().generic();

const NUMBERS: &[Builtin] = &[
    row("ABS", &[DECIMAL], Same, ABS),
    row("ABS", &[Float], Same, method("abs")),
    row("ABS%", &[INT], Same, ABS),
    row("MAG", &[NUMBER], Same, ABS),
    row("SGN", &[NUMBER], A(I32), function("sgn").generic()),
    row("INT", &[DECIMAL], Same, method("floor")),
    row("INT", &[Float], Same, method("floor")),
    conversion("FIX", &[INTEGERS]),
    row("FIX", &[NUMBER], Same, method("trunc")),
    row("SQR", &[Float], Same, SQR),
    row("SQRT", &[Float], Same, SQR),
    row("LOG", &[Float], Same, function("log").raising().generic()),
    row("LOG10", &[Float], Same, function("log10").raising().generic()),
    checked("EXP", "real", Same),
    checked("SIN", "real", Same),
    checked("COS", "real", Same),
    checked("TAN", "real", Same),
    checked("ATN", "real", Same),
    checked("MAX", "number, number, ...", Same),
    checked("MIN", "number, number, ...", Same),
    checked("MOD", "number, number", Same),
    checked("INTEGER", "number or STRING, [size]", A(I32)),
    checked("REAL", "number or STRING, [size]", A(F64)),
    checked("DECIMAL", "number or STRING, [digits, places]", A(Type::ANY_DECIMAL)),
    checked("LBOUND", "array, [LONG]", A(I32)),
    checked("UBOUND", "array, [LONG]", A(I32)),
    row("SWAP%", &[INT], A(I32), function("swap_bytes")),
    row("RND", &[], A(F32), runtime("random")),
    row("RANDOMIZE", &[], Nothing, runtime("randomize_by_clock")),
    row("RANDOM", &[], Nothing, runtime("randomize_by_clock")),
    row("DET", &[], A(F64), runtime("det")),
    row("NUM", &[], A(I32), runtime("mat_num")),
    row("NUM2", &[], A(I32), runtime("mat_num2")),
];

const LEFT: Intrinsic = function("left").borrowing();
const RIGHT: Intrinsic = function("right").borrowing();
const MID: Intrinsic = function("mid").borrowing();

const STRINGS: &[Builtin] = &[
    row("LEN", &[TEXT], A(I32), function("len")),
    row("LEFT", &[TEXT, INT], A(Str), LEFT),
    row("LEFT$", &[TEXT, INT], A(Str), LEFT),
    row("RIGHT", &[TEXT, INT], A(Str), RIGHT),
    row("RIGHT$", &[TEXT, INT], A(Str), RIGHT),
    row("MID", &[TEXT, INT, INT], A(Str), MID),
    row("MID$", &[TEXT, INT, INT], A(Str), MID),
    row("SEG$", &[TEXT, INT, INT], A(Str), function("seg").borrowing()),
    row("TRM$", &[TEXT], A(Str), function("trm").borrowing()),
    row("INSTR", &[INT, TEXT, TEXT], A(I32), function("instr")),
    row("POS", &[TEXT, TEXT, INT], A(I32), function("pos")),
    row("ASC", &[TEXT], A(I32), function("ascii")),
    row("ASCII", &[TEXT], A(I32), function("ascii")),
    checked("CHR$", "LONG", A(Str)),
    row("EDIT$", &[TEXT, INT], A(Str), function("edit")),
    row("CVT$$", &[TEXT, INT], A(Str), function("edit")),
    row("XLATE", &[TEXT, TEXT], A(Str), function("xlate")),
    row("XLATE$", &[TEXT, TEXT], A(Str), function("xlate")),
    row("RAD$", &[INT], A(Str), function("rad")),
    row("SPACE$", &[INT], A(Str), function("space").raising()),
    row("TAB", &[INT], A(Str), function("space").raising()),
    row("STRING$", &[INT, INT], A(Str), function("string").raising()),
    row("VAL", &[TEXT], A(F64), function("val").raising()),
    row("VAL%", &[TEXT], A(I32), function("val_integer").raising()),
    row("NUM$", &[NUMBER], A(Str), function("num").generic()),
    row("STR$", &[NUMBER], A(Str), function("str_of").generic()),
    row("NUM1$", &[OneOf(&[DOUBLE])], A(Str), function("num1_double")),
    row("NUM1$", &[NUMBER], A(Str), function("num1").generic()),
    row("FORMAT$", &[TEXT, TEXT], A(Str), function("format_text").raising()),
    row("FORMAT$", &[NUMBER, TEXT], A(Str), function("format").raising().generic()),
    row("SUM$", &[TEXT, TEXT], A(Str), function("sum").raising()),
    row("DIF$", &[TEXT, TEXT], A(Str), function("dif").raising()),
    row("PROD$", &[TEXT, TEXT, INT], A(Str), function("prod").raising()),
    row("QUO$", &[TEXT, TEXT, INT], A(Str), function("quo").raising()),
    row("PLACE$", &[TEXT, INT], A(Str), function("place").raising()),
    row("COMP%", &[TEXT, TEXT], A(I32), function("comp").raising()),
    row("CVT%$", &[INT], A(Str), function("cvt_word_to_text")),
    row("CVT$%", &[TEXT], A(I32), function("cvt_text_to_word")),
    checked("CVTF$", "real", A(Str)),
    checked("CVT$F", "STRING", A(F64)),
];

const ERRORS: &[Builtin] = &[
    row("ERR", &[], A(I32), runtime("error_number")),
    row("ERL", &[], A(I32), runtime("error_line")),
    row("ERN$", &[], A(Str), runtime("error_routine")),
    row("ERT$", &[INT], A(Str), function("ert")),
    row("CAUSE ERROR", &[INT], Nothing, runtime("cause_error").raising()),
    row("STOP", &[], Nothing, runtime("stop").raising()),
    row("STATUS", &[], A(I32), runtime("status")),
    row("VMSSTATUS", &[], A(I32), runtime("vmsstatus")),
    row("RMSSTATUS", &[Channel], A(I32), runtime("rmsstatus").raising()),
    unsupported("CTRLC", A(I32)),
    unsupported("RCTRLC", A(I32)),
];

const CONSOLE: &[Builtin] = &[
    row("CCPOS", &[Channel], A(I32), runtime("ccpos").raising()),
    row("MAR", &[Channel], A(I32), runtime("mar").raising()),
    row("MAR%", &[Channel], A(I32), runtime("mar").raising()),
    row("MARGIN", &[Channel, INT], Nothing, runtime("margin").raising()),
    row("NOMARGIN", &[Channel], Nothing, runtime("no_margin").raising()),
    row("SET PROMPT", &[To(Type::Bool)], Nothing, runtime("set_prompt")),
    row("WAIT", &[INT], Nothing, runtime("wait").raising().needing(Terminal)),
    row("ECHO", &[Channel], A(I32), runtime("echo").raising().needing(Terminal)),
    row("NOECHO", &[Channel], A(I32), runtime("noecho").raising().needing(Terminal)),
    checked("INKEY$", "#channel, [WAIT [LONG]]", A(Str)),
    unsupported("ONECHR", A(I32)),
    unsupported("RCTRLO", A(I32)),
];

const FILES: &[Builtin] = &[
    row("CLOSE", &[Channel], Nothing, runtime("close_channel").raising()),
    row("DELETE", &[Channel], Nothing, runtime("delete").raising()),
    row("UNLOCK", &[Channel], Nothing, runtime("unlock_record").raising()),
    row("FREE", &[Channel], Nothing, runtime("free").raising()),
    row("SCRATCH", &[Channel], Nothing, runtime("scratch_file").raising()),
    row("KILL", &[TEXT], Nothing, runtime("kill_file").raising()),
    row("NAME", &[TEXT, TEXT], Nothing, runtime("rename_file").raising()),
    row("GETRFA", &[Channel], A(Rfa), runtime("getrfa").raising()),
    row("RECOUNT", &[], A(I32), runtime("recount")),
    row("BUFSIZ", &[Channel], A(I32), runtime("bufsiz").raising()),
    row("FSP$", &[Channel], A(Str), runtime("fsp").raising()),
    unsupported("MAGTAPE", A(I32)),
];

const SYSTEM: &[Builtin] = &[
    row("DATE$", &[INT], A(Str), runtime("date_text").needing(Clock)),
    row("TIME$", &[INT], A(Str), runtime("time_text").needing(Clock)),
    row("TIME", &[INT], A(F64), runtime("time_of").needing(Clock)),
    row("SLEEP", &[INT], Nothing, runtime("pause").raising()),
    unsupported("CHAIN", Nothing),
    unsupported("LOC", A(I32)),
    unsupported("SYS", A(Str)),
];
