//! Keeps `docs/built-ins.md` in step with the tables. `UPDATE_DOCS=1 cargo test` rewrites it.

use std::collections::BTreeSet;

use super::Dialect;
use super::builtin::{Builtin, Does, Gives, Parameter, Special};
use super::microsoft::forms::{EVENT, SHAPE, SPOT, SWITCH};
use super::microsoft::libraries::{LIBRARIES, LibraryRoutine, Takes};
use crate::ir::{Feature, Type};

const INTRODUCTION: &str = "\
# Built-in functions and statements

This page is generated from each dialect's table in `transpiler/src/dialect/`. Statements with a grammar of their own,
such as PRINT and OPEN, are on the dialect's page. An argument is converted to the type shown, and one in brackets may
be left out. The last column names the `basic-rt` feature that the built-in brings in. The
[index](#index-by-dialect) at the end sets the dialects side by side.
";

const INDEX: &str = "
## Index by dialect

A name is a function, a statement or both in the dialect's table, or else is recognised there but not supported. An empty
cell means only that the table lacks it: the dialect's grammar may still have it.

";

const DIALECTS: [Dialect; 5] = [Dialect::Qb45, Dialect::Pds, Dialect::Vax, Dialect::Pb, Dialect::Br];

const HEADINGS: &str = "| Built-in | Arguments | Gives | Dialects | Feature |\n|---|---|---|---|---|\n";

/// Each with its dialects, the one that has every row last.
const FAMILIES: &[(&str, &[Dialect])] = &[
    ("QuickBASIC and PDS", &[Dialect::Qb45, Dialect::Pds]),
    ("VAX BASIC", &[Dialect::Vax]),
    ("PowerBASIC", &[Dialect::Pb]),
    ("Business Rules!", &[Dialect::Br]),
];

fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Bool | Type::I16 => "INTEGER",
        Type::I32 => "LONG",
        Type::U8 => "BYTE",
        Type::U16 => "WORD",
        Type::U32 => "DWORD",
        Type::I64 => "QUAD",
        Type::WideStr => "WSTRING",
        Type::Own(&"Ext", _) => "EXT",
        Type::Own(&"Cux", _) => "CUX",
        Type::Held(&"Variant") => "VARIANT",
        Type::Held(_) => "an object",
        Type::F32 => "SINGLE",
        Type::F64 => "DOUBLE",
        Type::Currency => "CURRENCY",
        Type::Decimal(..) => "DECIMAL",
        Type::Rfa => "RFA",
        SPOT => "point",
        SHAPE => "B or BF",
        SWITCH => "ON, OFF or STOP",
        _ => "STRING",
    }
}

fn parameter_name(parameter: &Parameter) -> String {
    match *parameter {
        Parameter::To(ty) => type_name(ty).into(),
        Parameter::Maybe(ty) => format!("[{}]", type_name(ty)),
        Parameter::Channel => "#file".into(),
        Parameter::OneOf([Type::Str]) => "[ANY] STRING".into(),
        Parameter::OneOf(_) => "number".into(),
        Parameter::Float => "SINGLE or DOUBLE".into(),
        Parameter::Whole => "INTEGER or LONG".into(),
    }
}

fn arguments(row: &Builtin) -> String {
    if let Does::Checked(words) = row.does {
        return words.into();
    }
    let Does::Special(special) = row.does else {
        return row
            .parameters
            .iter()
            .filter(|implied| !matches!(implied, Parameter::To(EVENT)))
            .map(parameter_name)
            .collect::<Vec<_>>()
            .join(", ");
    };
    String::from(match special {
        Special::Len => "STRING or variable",
        Special::Lbound | Special::Ubound => "array, [INTEGER]",
        Special::Chr | Special::Tab | Special::Spc => "INTEGER",
        Special::Swap => "variable, variable",
        Special::Erase => "array, ...",
        Special::Clear => "[LONG], [LONG], [LONG]",
        Special::Close => "[#file], ...",
        Special::Get | Special::Put => "#file, [LONG], [variable]",
        Special::Width => "[INTEGER], [INTEGER]; or #file, INTEGER",
        Special::MidAssign => "variable, INTEGER, [INTEGER], STRING",
    })
}

/// A row's name as a program writes it.
fn spelling(row: &Builtin) -> String {
    row.name.replace(" ()", " (graphics)").replace("()", "(n)")
}

fn page() -> String {
    let sections: String = FAMILIES.iter().map(|(title, dialects)| section(title, dialects)).collect();
    [INTRODUCTION, &sections, &libraries(), &index()].concat()
}

fn libraries() -> String {
    let line = |file: &str, routine: &LibraryRoutine| {
        let takes = routine.takes.iter().map(|takes| match *takes {
            Takes::Value(ty) => type_name(ty).to_owned(),
            Takes::Variable(ty) => format!("{} variable", type_name(ty)),
            Takes::CashFlows => "DOUBLE array".to_owned(),
        });
        let (takes, feature) = (takes.collect::<Vec<_>>().join(", "), routine.calls.feature.map_or("", Feature::name));
        format!("| `{}` | {takes} | {file} | {feature} |\n", routine.full_name())
    };
    let lines = LIBRARIES.iter().flat_map(|(file, routines)| routines.iter().map(|routine| line(file, routine)));
    "\n## The libraries of PDS\n\n| Routine | Arguments | Declared in | Feature |\n|---|---|---|---|\n".to_owned()
        + &lines.collect::<String>()
}

fn index() -> String {
    let word = |row: &Builtin| row.name.split([' ', '(', '=']).next().unwrap_or_default();
    let cell = |dialect: Dialect, name: &str| {
        let rows = dialect.rules().builtins().filter(|row| word(row) == name);
        let kind = |row: &Builtin| match row.does {
            Does::Unsupported => "not supported",
            _ if row.gives == Gives::Nothing || row.name.ends_with('=') => "statement",
            _ => "function",
        };
        rows.map(kind).collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>().join(", ")
    };
    let names: BTreeSet<_> = DIALECTS.iter().flat_map(|dialect| dialect.rules().builtins()).map(word).collect();
    let line = |name: &str| format!("| `{name}` | {} |\n", DIALECTS.map(|dialect| cell(dialect, name)).join(" | "));
    let headings = DIALECTS.map(|dialect| dialect.to_string()).join(" | ");
    format!(
        "{INDEX}| Name | {headings} |\n{}|\n{}",
        "|---".repeat(1 + DIALECTS.len()),
        names.into_iter().map(line).collect::<String>()
    )
}

fn section(title: &str, dialects: &[Dialect]) -> String {
    let (mut lines, mut unsupported) = (Vec::new(), Vec::new());
    for row in dialects[dialects.len() - 1].rules().builtins() {
        let has_it = |dialect: &&Dialect| dialect.rules().builtins().any(|own| own.name == row.name);
        let gives = match row.gives {
            Gives::Nothing => "",
            Gives::A(ty) => type_name(ty),
            Gives::Same => "that type",
        };
        let feature = match row.does {
            Does::Unsupported => {
                unsupported.push(row.name);
                continue;
            }
            Does::Call(intrinsic) => intrinsic.feature.map_or("", Feature::name),
            _ => "",
        };
        let gives = if matches!(row.does, Does::Special(Special::Tab | Special::Spc)) { "a PRINT item" } else { gives };
        let dialects = dialects.iter().filter(has_it).map(Dialect::to_string).collect::<Vec<_>>().join(", ");
        lines.push(format!("| `{}` | {} | {gives} | {dialects} | {feature} |\n", spelling(row), arguments(row)));
    }
    lines.sort();
    lines.dedup();
    unsupported.sort_unstable();
    unsupported.dedup();
    let names: Vec<String> = unsupported.chunks(10).map(|names| names.join(", ")).collect();
    format!("\n## {title}\n\n{HEADINGS}{}\nRecognised but not supported:\n{}.\n", lines.concat(), names.join(",\n"))
}

#[test]
fn the_reference_page_matches_the_tables() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/built-ins.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, page()).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == page(), "run `UPDATE_DOCS=1 cargo test --lib`");
}
