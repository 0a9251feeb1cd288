//! The routines and the include files that came with the compilers, and that programs expect to find.

use std::path::Path;

use self::Takes::{CashFlows, Value, Variable};
use super::devices::memory;
use crate::ir::Type::{self, Currency, F32, F64, I16, I32, Str};
use crate::ir::{Feature, Intrinsic, function, runtime};
use crate::source::SourceFile;

/// What stands for the folder of an include file that is on no disk.
const SUPPLIED: &str = "(bas2rs)";

#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    Value(Type),
    Variable(Type),
    /// An array of DOUBLE, and then how many of its elements count.
    CashFlows,
}

/// It is supplied to a program that declares it with this result and as many parameters, and does not define it.
pub struct LibraryRoutine {
    pub name: &'static str,
    pub takes: &'static [Takes],
    pub gives: Option<Type>,
    pub calls: Intrinsic,
}

const INT: Takes = Value(I16);
const REAL: Takes = Value(F64);
const TEXT: Takes = Value(Str);
const STATUS: Takes = Variable(I16);
const FORMAT: Intrinsic = runtime("format_value").raising().generic().needing(Feature::Libraries);

const fn routine(name: &'static str, takes: &'static [Takes], gives: Option<Type>, calls: Intrinsic) -> LibraryRoutine {
    LibraryRoutine { name, takes, gives, calls }
}

const fn date(name: &'static str, takes: &'static [Takes], gives: Type, calls: &'static str) -> LibraryRoutine {
    routine(name, takes, Some(gives), function(calls).raising().needing(Feature::Libraries))
}

const fn money(name: &'static str, takes: &'static [Takes], calls: &'static str) -> LibraryRoutine {
    routine(name, takes, Some(F64), function(calls).needing(Feature::Libraries))
}

/// By the include file that declares them.
pub const LIBRARIES: &[(&str, &[LibraryRoutine])] = &[
    (
        "DATIM.BI",
        &[
            date("DateSerial", &[INT; 3], F64, "date_serial"),
            date("TimeSerial", &[INT; 3], F64, "time_serial"),
            routine("DateValue", &[TEXT], Some(F64), runtime("date_value").raising().needing(Feature::Libraries)),
            date("TimeValue", &[TEXT], F64, "time_value"),
            routine("Now", &[], Some(F64), runtime("now_serial").needing(Feature::Libraries)),
            date("Year", &[REAL], I32, "year_of"),
            date("Month", &[REAL], I32, "month_of"),
            date("Day", &[REAL], I32, "day_of"),
            date("Weekday", &[REAL], I32, "weekday_of"),
            date("Hour", &[REAL], I32, "hour_of"),
            date("Minute", &[REAL], I32, "minute_of"),
            date("Second", &[REAL], I32, "second_of"),
        ],
    ),
    (
        "FORMAT.BI",
        &[
            routine("FormatI", &[INT, TEXT], Some(Str), FORMAT),
            routine("FormatL", &[Value(I32), TEXT], Some(Str), FORMAT),
            routine("FormatS", &[Value(F32), TEXT], Some(Str), FORMAT),
            routine("FormatD", &[REAL, TEXT], Some(Str), FORMAT),
            routine("FormatC", &[Value(Currency), TEXT], Some(Str), FORMAT),
            routine("SetFormatCC", &[INT], None, runtime("set_format_country").needing(Feature::Libraries)),
        ],
    ),
    (
        "FINANC.BI",
        &[
            money("FV", &[REAL, REAL, REAL, REAL, INT, STATUS], "fv"),
            money("PV", &[REAL, REAL, REAL, REAL, INT, STATUS], "pv"),
            money("Pmt", &[REAL, REAL, REAL, REAL, INT, STATUS], "pmt"),
            money("NPer", &[REAL, REAL, REAL, REAL, INT, STATUS], "nper"),
            money("IPmt", &[REAL, REAL, REAL, REAL, REAL, INT, STATUS], "ipmt"),
            money("PPmt", &[REAL, REAL, REAL, REAL, REAL, INT, STATUS], "ppmt"),
            money("Rate", &[REAL, REAL, REAL, REAL, INT, REAL, STATUS], "annuity_rate"),
            money("NPV", &[REAL, CashFlows, INT, STATUS], "npv"),
            money("IRR", &[CashFlows, INT, REAL, STATUS], "irr"),
            money("MIRR", &[CashFlows, INT, REAL, REAL, STATUS], "mirr"),
            money("SLN", &[REAL, REAL, REAL, STATUS], "sln"),
            money("SYD", &[REAL, REAL, REAL, REAL, STATUS], "syd"),
            money("DDB", &[REAL, REAL, REAL, REAL, STATUS], "ddb"),
        ],
    ),
    (
        TOOLBOX,
        &[
            routine("GetCopyBox", &[INT, INT, INT, INT, Variable(Str)], None, memory("get_copy_box")),
            routine("PutCopyBox", &[INT, INT, TEXT], None, memory("put_copy_box")),
            routine("AttrBox", &[INT; 5], None, memory("attr_box")),
        ],
    ),
];

/// Most of it is about BASIC that comes with the toolbox, so it is not supplied.
const TOOLBOX: &str = "GENERAL.BI";

fn suffix(ty: Type) -> &'static str {
    [(I16, "%"), (I32, "&"), (F32, "!"), (F64, "#"), (Currency, "@")]
        .iter()
        .find(|known| known.0 == ty)
        .map_or("$", |known| known.1)
}

impl LibraryRoutine {
    pub fn full_name(&self) -> String {
        format!("{}{}", self.name, self.gives.map_or("", suffix))
    }

    fn declaration(&self) -> String {
        let parameter = |(takes, letter): (&Takes, char)| match *takes {
            Value(ty) | Variable(ty) => format!("{letter}{}", suffix(ty)),
            CashFlows => format!("{letter}#()"),
        };
        let (kind, parameters) =
            (self.gives.map_or("SUB", |_| "FUNCTION"), self.takes.iter().zip('a'..).map(parameter));
        format!("DECLARE {kind} {} ({})\n", self.full_name(), parameters.collect::<Vec<_>>().join(", "))
    }
}

/// The types and routines of interrupts.
fn interrupts() -> String {
    let pair = |more: &str, segments: &str| {
        let registers = ["ax bx cx dx bp si di flags ", segments].concat();
        let fields: String = registers.split_whitespace().map(|register| format!("{register} AS INTEGER\n")).collect();
        format!(
            "TYPE RegType{more}\n{fields}END TYPE\n\
             DECLARE SUB Interrupt{more} (number%, given AS RegType{more}, answer AS RegType{more})\n\
             DECLARE SUB Int86{more}Old (number%, given%(), answer%())\n"
        )
    };
    pair("", "") + &pair("X", "ds es") + "DECLARE SUB Absolute\n"
}

/// The include file of this name that came with the compiler, for when the program has no copy.
pub fn supplied_include(name: &str) -> Option<SourceFile> {
    let name = name.rsplit(['\\', '/', ':']).next()?.to_ascii_uppercase();
    let text = match LIBRARIES.iter().find(|(file, _)| *file == name && name != TOOLBOX) {
        Some((_, routines)) => routines.iter().map(LibraryRoutine::declaration).collect(),
        None => matches!(&*name, "QB.BI" | "QBX.BI").then(interrupts)?,
    };
    Some(SourceFile { path: Path::new(SUPPLIED).join(name), bytes: text.into_bytes() })
}

pub fn is_supplied(path: &Path) -> bool {
    path.starts_with(SUPPLIED)
}
