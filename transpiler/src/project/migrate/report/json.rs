//! The report for programs to read. `docs/migrate.md` describes it.

use serde_json::{Value, json};

use super::alignment::align;
use super::{Program, Ranked, Read, Rust};
use crate::handlers::{Exit, Handler};
use crate::source::{FileId, Line};

/// Goes up when a field changes its meaning or goes away, not when one is added.
pub const VERSION: u32 = 1;

fn place(read: &Read, line: Line) -> Value {
    json!({ "file": read.sources.file(line.file).path.to_string_lossy(), "line": line.number })
}

fn handler(read: &Read, handler: &Handler) -> Value {
    let places =
        |lines: &std::collections::BTreeSet<Line>| lines.iter().map(|&line| place(read, line)).collect::<Vec<_>>();
    let exit = |(line, exit): &(Line, Exit)| {
        let (label, target) =
            if let Exit::At(label, target) = exit { (Some(label), Some(place(read, *target))) } else { (None, None) };
        json!({ "kind": exit.wording().0, "at": place(read, *line), "label": label, "target": target })
    };
    let warnings = handler.warnings.iter().map(|&(line, warning)| {
        json!({ "kind": warning.wording().0, "message": warning.wording().1, "at": place(read, line) })
    });
    json!({
        "label": handler.label,
        "procedure": handler.procedure,
        "at": place(read, handler.line),
        "enabled_at": places(&handler.enabled_at),
        "reached_from": places(&handler.reached_from),
        "exits": handler.exits.iter().map(exit).collect::<Vec<_>>(),
        "warnings": warnings.collect::<Vec<_>>(),
    })
}

fn file(program: &Program, read: &Read, id: FileId, rust: Rust) -> Value {
    let (source, path) = (read.sources.file(id), program.rust_paths.get(&id));
    let lines: Vec<&str> = source.text.lines().collect();
    let rows = path.and_then(|path| rust(path)?.signposted.as_ref()).map(|signposted| align(&lines, signposted).rows);
    let starts: Vec<_> = rows.iter().flatten().map(|row| [row.basic.start, row.rust.start]).collect();
    json!({ "basic": source.path.to_string_lossy(), "lines": lines.len(), "rust": path, "side_by_side": starts })
}

pub fn program(program: &Program, rust: Rust) -> Value {
    let (read, package) = (program.read.as_ref().ok(), program.package.as_ref());
    let files = read
        .into_iter()
        .flat_map(|read| (0..read.sources.files.len()).map(move |id| file(program, read, FileId(id), rust)));
    let handlers =
        read.into_iter().flat_map(|read| read.error_map.handlers.iter().map(move |found| handler(read, found)));
    let procedures = read.into_iter().flat_map(|read| {
        read.procedures.iter().map(move |own| {
            json!({
                "name": own.name,
                "at": place(read, own.line),
                "free": own.is_free(),
                "obstacles": own.obstacles,
                "blocked_by": own.blocked_by,
            })
        })
    });
    json!({
        "source": program.origin.to_string_lossy(),
        "status": program.status(),
        "failure": program.read.as_ref().err().map(ToString::to_string),
        "dialect": read.map(|read| read.translation.dialect.to_string()),
        "package": package.map(|package| &package.name),
        "binary": package.and_then(|package| package.binary.as_ref()),
        "files": files.collect::<Vec<_>>(),
        "diagnostics": program.diagnostics().iter().map(|diagnostic| diagnostic.to_json()).collect::<Vec<_>>(),
        "procedures": procedures.collect::<Vec<_>>(),
        "handlers": handlers.collect::<Vec<_>>(),
        "handlers_are_partial": read.is_some_and(|read| read.error_map.is_partial),
    })
}

pub fn obstacles(ranked: &[Ranked]) -> Value {
    let obstacle = |ranked: &Ranked| {
        let uses =
            ranked.uses.lines.iter().flat_map(|(file, lines)| {
                lines.iter().map(|line| json!({ "file": file.to_string_lossy(), "line": line }))
            });
        json!({
            "kind": if ranked.is_foreign() { "foreign" } else { "unsupported" },
            "name": ranked.name(),
            "files": ranked.uses.lines.len(),
            "programs": ranked.uses.programs.len(),
            "uses": uses.collect::<Vec<_>>(),
        })
    };
    ranked.iter().map(obstacle).collect()
}
