//! The built-in functions and statements whose arguments are plain values.
//!
//! A function of `WIDE_TOO` takes wide strings as well as narrow ones, and then gives a wide one.

use crate::dialect::builtin::{Builtin, Does, Gives, Parameter, conversion, row, unsupported};
use crate::ir::{Feature, Intrinsic, Type, function, runtime};
use crate::lower::powerbasic::{CUX, EXT, FLOOR, TRUNCATE};

pub const TABLES: &[&[Builtin]] = &[WIDE_TOO, CHECKED, TEXT, NUMBERS, SYSTEM, UNSUPPORTED];

const STR: Parameter = Parameter::To(Type::Str);
const WIDE: Parameter = Parameter::To(Type::WideStr);
const BYTE: Parameter = Parameter::To(Type::U8);
const SHORT: Parameter = Parameter::To(Type::I16);
const LONG: Parameter = Parameter::To(Type::I32);
const QUAD: Parameter = Parameter::To(Type::I64);
const REAL: Parameter = Parameter::To(Type::F64);
const MAYBE_STR: Parameter = Parameter::Maybe(Type::Str);
const MAYBE_SHORT: Parameter = Parameter::Maybe(Type::I16);
const MAYBE_LONG: Parameter = Parameter::Maybe(Type::I32);
/// A string that ANY may stand before.
const SOUGHT: Parameter = Parameter::OneOf(&[Type::Str]);
/// Any number, as it is.
const NUMBER: Parameter = Parameter::Float;

const STRING: Gives = Gives::A(Type::Str);
const COUNT: Gives = Gives::A(Type::I32);
const DOUBLE: Gives = Gives::A(Type::F64);
const TRUTH: Gives = Gives::A(Type::Bool);
const NOTHING: Gives = Gives::Nothing;

const fn part(name: &'static str) -> Intrinsic {
    function(name).borrowing()
}

const fn fallible(name: &'static str) -> Intrinsic {
    runtime(name).raising()
}

pub const WIDE_TOO: &[Builtin] = &[
    row("ASC", &[STR, MAYBE_LONG], COUNT, function("asc")),
    row("CLIP$ LEFT", &[STR, LONG], STRING, part("clip_left")),
    row("CLIP$ RIGHT", &[STR, LONG], STRING, part("clip_right")),
    row("CLIP$ MID", &[STR, LONG, LONG], STRING, function("str_delete")),
    row("CSET$", &[STR, LONG, MAYBE_STR], STRING, function("cset").raising()),
    row("EXTRACT$", &[STR, SOUGHT], STRING, part("extract")),
    row("EXTRACT$", &[LONG, STR, SOUGHT], STRING, function("extract_from")),
    row("INSTR", &[STR, SOUGHT], COUNT, function("instr")),
    row("INSTR", &[LONG, STR, SOUGHT], COUNT, function("instr_from")),
    row("LCASE$", &[STR], STRING, function("lcase")),
    row("LEFT$", &[STR, LONG], STRING, part("left")),
    row("LEN", &[STR], COUNT, function("len")),
    row("LSET$", &[STR, LONG, MAYBE_STR], STRING, function("lset").raising()),
    row("LTRIM$", &[STR, SOUGHT], STRING, part("ltrim")),
    row("MCASE$", &[STR], STRING, function("mcase")),
    row("MID$", &[STR, LONG, MAYBE_LONG], STRING, part("mid")),
    row("MID$ TO", &[STR, LONG, LONG], STRING, part("mid_between")),
    row("MID$=", &[STR, LONG, MAYBE_LONG, STR], STRING, function("overwritten")),
    row("PARSE$", &[STR, SOUGHT, LONG], STRING, part("parse")),
    row("PARSECOUNT", &[STR, SOUGHT], COUNT, function("parse_count")),
    row("REMAIN$", &[STR, SOUGHT], STRING, part("remain")),
    row("REMAIN$", &[LONG, STR, SOUGHT], STRING, function("remain_from")),
    row("REMOVE$", &[STR, SOUGHT], STRING, function("remove")),
    row("REPEAT$", &[LONG, STR], STRING, function("repeat").raising()),
    row("REPLACE=", &[STR, SOUGHT, STR], STRING, function("replace")),
    row("RETAIN$", &[STR, SOUGHT], STRING, function("retain")),
    row("RIGHT$", &[STR, LONG], STRING, part("right")),
    row("RSET$", &[STR, LONG, MAYBE_STR], STRING, function("rset").raising()),
    row("RTRIM$", &[STR, SOUGHT], STRING, part("rtrim")),
    row("SHRINK$", &[STR, MAYBE_STR], STRING, function("shrink")),
    row("STRDELETE$", &[STR, LONG, LONG], STRING, function("str_delete")),
    row("STRING$", &[LONG, STR], STRING, function("repeat_first").raising()),
    row("STRINSERT$", &[STR, STR, LONG], STRING, function("str_insert")),
    row("STRREVERSE$", &[STR], STRING, function("str_reverse")),
    row("TAB$", &[STR, LONG], STRING, function("tabs_expanded")),
    row("TALLY", &[STR, SOUGHT], COUNT, function("tally")),
    row("TRIM$", &[STR, SOUGHT], STRING, part("trim")),
    row("SPLIT WORD", &[STR, LONG], COUNT, function("split_length")),
    row("UCASE$", &[STR], STRING, function("ucase")),
    row("UNWRAP$", &[STR, STR, STR], STRING, part("unwrap")),
    row("VERIFY", &[STR, STR], COUNT, function("verify")),
    row("VERIFY", &[LONG, STR, STR], COUNT, function("verify_from")),
    row("WRAP$", &[STR, STR, STR], STRING, function("wrap")),
];

const TEXT: &[Builtin] = &[
    row("BIN$", &[QUAD, MAYBE_LONG], STRING, function("bin")),
    row("CHRTOUTF8$", &[WIDE], STRING, function("to_utf8")),
    row("DEC$", &[QUAD, MAYBE_LONG], STRING, function("dec")),
    row("ERROR$", &[LONG], STRING, function("error_text")),
    row("FORMAT$", &[NUMBER, MAYBE_STR], STRING, function("format").generic()),
    row("GUID$", &[STR], STRING, function("guid")),
    row("GUIDTXT$", &[STR], STRING, function("guid_text")),
    row("HEX$", &[QUAD, MAYBE_LONG], STRING, function("hex")),
    row("NUL$", &[LONG], STRING, function("nul").raising()),
    row("OCT$", &[QUAD, MAYBE_LONG], STRING, function("oct")),
    row("SPACE$", &[LONG], STRING, function("space").raising()),
    row("STR$", &[NUMBER, MAYBE_LONG], STRING, function("str_of").generic()),
    row("STRING$", &[LONG, BYTE], STRING, function("string").raising()),
    row("UCODE$", &[WIDE], STRING, function("to_ucode")),
    row("UTF8TOCHR$", &[STR], Gives::A(Type::WideStr), function("from_utf8")),
    row("VAL", &[STR], DOUBLE, function("val")),
];

const NUMBERS: &[Builtin] = &[
    conversion("CBYT", &[BYTE]),
    conversion("CCUR", &[Parameter::To(Type::Currency)]),
    conversion("CCUX", &[Parameter::To(CUX)]),
    conversion("CDBL", &[REAL]),
    conversion("CDWD", &[Parameter::To(Type::U32)]),
    conversion("CEXT", &[Parameter::To(EXT)]),
    conversion("CINT", &[SHORT]),
    conversion("CLNG", &[LONG]),
    conversion("CQUD", &[QUAD]),
    conversion("CSNG", &[Parameter::To(Type::F32)]),
    conversion("CWRD", &[Parameter::To(Type::U16)]),
    row("ATN", &[REAL], DOUBLE, function("f64::atan")),
    row("BGR", &[BYTE, BYTE, BYTE], COUNT, function("bgr")),
    row("BIT", &[QUAD, LONG], COUNT, function("bit")),
    row("CEIL", &[REAL], DOUBLE, function("f64::ceil")),
    row("COS", &[REAL], DOUBLE, function("f64::cos")),
    row("EXP", &[REAL], DOUBLE, function("f64::exp")),
    row("EXP2", &[REAL], DOUBLE, function("f64::exp2")),
    row("FIX", &[REAL], DOUBLE, TRUNCATE),
    row("FRAC", &[REAL], DOUBLE, function("f64::fract")),
    row("INT", &[REAL], DOUBLE, FLOOR),
    row("LOG", &[REAL], DOUBLE, function("f64::ln")),
    row("LOG10", &[REAL], DOUBLE, function("f64::log10")),
    row("LOG2", &[REAL], DOUBLE, function("f64::log2")),
    row("RGB", &[BYTE, BYTE, BYTE], COUNT, function("rgb")),
    row("RND", &[Parameter::Maybe(Type::F64)], DOUBLE, runtime("random_fraction")),
    row("RND", &[LONG, LONG], COUNT, runtime("random_between")),
    row("ROUND", &[REAL, LONG], DOUBLE, function("round")),
    row("SGN", &[REAL], COUNT, function("sgn")),
    row("SIN", &[REAL], DOUBLE, function("f64::sin")),
    row("SQR", &[REAL], DOUBLE, function("f64::sqrt")),
    row("TAN", &[REAL], DOUBLE, function("f64::tan")),
];

const SYSTEM: &[Builtin] = &[
    row("BEEP", &[], NOTHING, runtime("beep")),
    row("CHDIR", &[STR], NOTHING, fallible("chdir")),
    row("CHDRIVE", &[STR], NOTHING, fallible("chdrive")),
    row("CLS", &[], NOTHING, runtime("cls")),
    row("COLOR", &[MAYBE_SHORT, MAYBE_SHORT], NOTHING, fallible("color")),
    row("COMMAND$", &[MAYBE_LONG], STRING, runtime("argument")),
    row("CURDIR$", &[MAYBE_STR], STRING, fallible("curdir")),
    row("CURSORX", &[], COUNT, runtime("cursor_column")),
    row("CURSORY", &[], Gives::A(Type::I16), runtime("csrlin")),
    row("DATE$", &[], STRING, runtime("date").needing(Feature::Clock)),
    row("DIR$", &[MAYBE_STR, MAYBE_LONG], STRING, runtime("next_entry")),
    row("ENVIRON", &[STR], NOTHING, fallible("set_environ")),
    row("ENVIRON$", &[STR], STRING, fallible("environ")),
    row("ENVIRON$", &[SHORT], STRING, fallible("environ_entry")),
    row("EOF", &[SHORT], TRUTH, fallible("has_more")),
    row("ERROR", &[LONG], NOTHING, function("raise").raising()),
    row("FILEATTR", &[SHORT, SHORT], COUNT, fallible("fileattr")),
    row("FILECOPY", &[STR, STR], NOTHING, fallible("copy_file")),
    row("FILENAME$", &[SHORT], STRING, fallible("name_of_file")),
    row("FLUSH", &[MAYBE_SHORT], NOTHING, fallible("flush_file")),
    row("FREEFILE", &[], Gives::A(Type::I16), fallible("freefile")),
    row("GETATTR", &[STR], COUNT, fallible("attributes")),
    row("INKEY$", &[], STRING, fallible("next_key").needing(Feature::Terminal)),
    row("INPUTBOX$", &[STR, MAYBE_STR, MAYBE_STR, MAYBE_LONG, MAYBE_LONG], STRING, fallible("inputbox")),
    row("INSTAT", &[], TRUTH, fallible("has_key").needing(Feature::Terminal)),
    row("ISFILE", &[STR], TRUTH, runtime("is_file")),
    row("ISFOLDER", &[STR], TRUTH, runtime("is_folder")),
    row("KILL", &[STR], NOTHING, fallible("kill")),
    row("LOC", &[SHORT], COUNT, fallible("based_position")),
    row("LOCATE", &[MAYBE_SHORT, MAYBE_SHORT], NOTHING, fallible("locate")),
    row("LOCK", &[SHORT, MAYBE_LONG, MAYBE_LONG], NOTHING, fallible("based_lock")),
    row("LOF", &[SHORT], COUNT, fallible("lof")),
    row("MKDIR", &[STR], NOTHING, fallible("mkdir")),
    row("MSGBOX", &[STR, MAYBE_LONG, MAYBE_STR], COUNT, fallible("msgbox")),
    row("NAME", &[STR, STR], NOTHING, fallible("rename")),
    row("PUT$", &[SHORT, STR], NOTHING, fallible("put_bytes")),
    row("RANDOMIZE", &[REAL], NOTHING, runtime("seed_random")),
    row("RMDIR", &[STR], NOTHING, fallible("rmdir")),
    row("SEEK", &[SHORT], COUNT, fallible("based_position")),
    row("SEEK", &[SHORT, LONG], NOTHING, fallible("based_seek")),
    row("SETATTR", &[STR, LONG], NOTHING, fallible("set_attributes")),
    row("SETEOF", &[SHORT], NOTHING, fallible("set_eof")),
    row("SLEEP", &[LONG], NOTHING, fallible("sleep_milliseconds")),
    row("STDEOF", &[], TRUTH, fallible("stdin_has_ended")),
    row("TIME$", &[], STRING, runtime("time").needing(Feature::Clock)),
    row("TIMER", &[], Gives::A(Type::F32), runtime("timer").needing(Feature::Clock)),
    row("UNLOCK", &[SHORT, MAYBE_LONG, MAYBE_LONG], NOTHING, fallible("based_unlock")),
    row("WAITKEY$", &[MAYBE_STR, MAYBE_LONG], STRING, fallible("wait_key").needing(Feature::Terminal)),
    row("WAITSTAT", &[], NOTHING, fallible("await_key").needing(Feature::Terminal)),
];

const fn checked(name: &'static str, arguments: &'static str, gives: Gives) -> Builtin {
    Builtin { name, parameters: &[], gives, does: Does::Checked(arguments) }
}

const SAME: Gives = Gives::Same;
const ADDRESS: Gives = Gives::A(Type::U32);
const WSTRING: Gives = Gives::A(Type::WideStr);

/// The functions whose arguments are not just values, or whose number varies.
const CHECKED: &[Builtin] = &[
    checked("ABS", "number", SAME),
    checked("ACODE$", "STRING", STRING),
    checked("ARRAYATTR", "array, LONG", COUNT),
    checked("BITS", "type, number", SAME),
    checked("LO", "type, number", SAME),
    checked("HI", "type, number", SAME),
    checked("BUILD$", "STRING, ...", STRING),
    checked("CHOOSE", "[BIT] LONG, number, ... [ELSE number]", SAME),
    checked("CHOOSE&", "[BIT] LONG, LONG, ... [ELSE LONG]", COUNT),
    checked("CHOOSE$", "[BIT] LONG, STRING, ... [ELSE STRING]", STRING),
    checked("CHR$", "code, range or STRING, ...", STRING),
    checked("CHR$$", "code, range or STRING, ...", WSTRING),
    checked("CHRBYTES", "STRING", COUNT),
    checked("CLIP$", "LEFT, RIGHT or MID, and as below", STRING),
    checked("CODEPTR", "procedure", ADDRESS),
    checked("DATACOUNT", "", COUNT),
    checked("ERL", "", COUNT),
    checked("ERR", "", COUNT),
    checked("ERRCLEAR", "", COUNT),
    checked("SCREENX", "", COUNT),
    checked("SCREENY", "", COUNT),
    checked("EMPTY", "", Gives::A(Type::Held(&"Variant"))),
    checked("NOTHING", "", Gives::A(Type::Held(&"Object"))),
    checked("ERL$", "", STRING),
    checked("FUNCNAME$", "", STRING),
    checked("EXP10", "DOUBLE", DOUBLE),
    checked("HIBYT", "number", COUNT),
    checked("HIINT", "number", COUNT),
    checked("HIWRD", "number", COUNT),
    checked("LOBYT", "number", COUNT),
    checked("LOINT", "number", COUNT),
    checked("LOWRD", "number", COUNT),
    checked("IIF", "condition, number, number", SAME),
    checked("IIF&", "condition, LONG, LONG", COUNT),
    checked("IIF$", "condition, STRING, STRING", STRING),
    checked("ISINTERFACE", "object, interface", TRUTH),
    checked("ISMISSING", "parameter", TRUTH),
    checked("ISNOTHING", "object", TRUTH),
    checked("ISOBJECT", "object", TRUTH),
    checked("ISNOTNULL", "STRING", TRUTH),
    checked("ISNULL", "STRING", TRUTH),
    checked("JOIN$", "array, STRING or BINARY", STRING),
    checked("LBOUND", "array, [LONG]", COUNT),
    checked("UBOUND", "array, [LONG]", COUNT),
    checked("MAK", "type, number, number", SAME),
    checked("MAKDWD", "number, number", COUNT),
    checked("MAKINT", "number, number", COUNT),
    checked("MAKLNG", "number, number", COUNT),
    checked("MAKWRD", "number, number", COUNT),
    checked("MAX", "number, ...", SAME),
    checked("MIN", "number, ...", SAME),
    checked("MAX%", "LONG, ...", COUNT),
    checked("MAX&", "LONG, ...", COUNT),
    checked("MIN%", "LONG, ...", COUNT),
    checked("MIN&", "LONG, ...", COUNT),
    checked("MAX$", "STRING, ...", STRING),
    checked("MIN$", "STRING, ...", STRING),
    checked("PATHNAME$", "FULL, PATH, NAME, EXTN or NAMEX, STRING", STRING),
    checked("PEEK", "[type], DWORD", SAME),
    checked("PEEK$", "[STRINGZ], DWORD, LONG", STRING),
    checked("READ$", "LONG", STRING),
    checked("SIZEOF", "variable or type", COUNT),
    checked("STRING$$", "LONG, code or STRING", WSTRING),
    checked("STRPTR", "variable", ADDRESS),
    checked("VARPTR", "variable", ADDRESS),
    checked("SWITCH", "condition, number, ...", SAME),
    checked("SWITCH&", "condition, LONG, ...", COUNT),
    checked("SWITCH$", "condition, STRING, ...", STRING),
    checked("USING$", "STRING, value, ...", STRING),
    checked("VARIANT#", "VARIANT", DOUBLE),
    checked("VARIANT$", "VARIANT", WSTRING),
    checked("VARIANT$$", "VARIANT", WSTRING),
    checked("VARIANTVT", "VARIANT", COUNT),
];

macro_rules! unsupported {
    ($($name:literal)*) => { &[$(unsupported($name, COUNT)),*] };
}

const UNSUPPORTED: &[Builtin] = unsupported!(
    "CALLSTK$" "CALLSTKCOUNT" "CB" "CBCTL" "CBCTLMSG" "CBHNDL" "CBLPARAM" "CBMSG" "CBWPARAM" "CLSID$"
    "COMM" "CON" "CONSHNDL" "DISKFREE" "DISKSIZE" "ERRAPI" "EXE" "GRAPHIC" "GRAPHIC$"
    "IDISPINFO" "INSHIFT" "ISWIN" "MOUSESTAT" "MOUSEX" "MOUSEY" "OBJACTIVE" "OBJEQUAL"
    "OBJPTR" "OBJRESULT" "OBJRESULT$" "PATHSCAN$" "PEEK$$" "PRINTER$" "PRINTERCOUNT" "PROGID$" "RESOURCE$" "SCREENATTR"
    "SHELL" "THREADCOUNT" "THREADID" "TXT" "XPRINT" "XPRINT$" "CHRTOOEM$" "OEMTOCHR$" "BITSE"
);
