//! The report for people: one page with no scripts, that loads nothing. maud escapes all text.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;
use std::path::PathBuf;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::alignment::align;
use super::{Program, Ranked, Read, Rust, Summary};
use crate::diagnostic::{Severity, count};
use crate::handlers::{Exit, Handler};
use crate::source::{FileId, Line};

const STYLE: &str = include_str!("style.css");
/// A longer list of statements starts folded.
const MAX_UNFOLDED: usize = 12;

/// What the page has already. A file that many programs share, and what is said of it, appears with the first.
#[derive(Default)]
pub struct Shown {
    /// The program, and the file of it, that has each file's text: with Rust beside it, or without.
    files: HashMap<(PathBuf, bool), (usize, FileId)>,
    hashes: HashSet<u64>,
    hasher: RandomState,
}

impl Shown {
    fn is_new(&mut self, part: &Markup) -> bool {
        self.hashes.insert(self.hasher.hash_one(&part.0))
    }
}

/// One program that was read, as it appears on the page.
struct Section<'a> {
    index: usize,
    is_alone: bool,
    program: &'a Program,
    read: &'a Read,
    /// For each of its files, as in [`Shown::files`].
    homes: Vec<(usize, FileId)>,
}

impl Section<'_> {
    fn anchor(&self, line: Line) -> String {
        let (program, file) = self.homes[line.file.0];
        format!("p{program}f{}l{}", file.0, line.number)
    }

    fn link(&self, line: Line) -> Markup {
        html!(a href={ "#" (self.anchor(line)) } { (self.read.sources.file(line.file).file_name()) ":" (line.number) })
    }

    fn statement(&self, line: Line) -> Markup {
        html!(td.place { (self.link(line)) } td { code { (self.read.sources.line_text(line).0.trim()) } })
    }

    fn handler(&self, handler: &Handler) -> Markup {
        html! {
            article.handler {
                h4 {
                    code { (handler.label.as_deref().unwrap_or("ON ERROR RESUME NEXT")) } " "
                    small {
                        @if let Some(procedure) = &handler.procedure { "local to " (procedure) ", " }
                        "at " (self.link(handler.line))
                        "; enabled at " @for (index, &line) in handler.enabled_at.iter().enumerate() { @if index > 0 { ", " } (self.link(line)) }
                    }
                }
                @for &(line, warning) in &handler.warnings { p.warning { (warning.wording().1) " See " (self.link(line)) "." } }
                @if handler.reached_from.is_empty() { p { "No statement that can fail reaches it." } } @else {
                    details open[handler.reached_from.len() <= MAX_UNFOLDED] {
                        summary { "Reached from " (count(handler.reached_from.len(), "line")) }
                        table { @for &line in &handler.reached_from { tr { (self.statement(line)) } } }
                    }
                }
                @if !handler.exits.is_empty() {
                    details open[handler.exits.len() <= MAX_UNFOLDED] {
                        summary { "Where it resumes" }
                        table { @for (line, exit) in &handler.exits { tr {
                            (self.statement(*line))
                            td { (exit.wording().1) @if let Exit::At(label, target) = exit { " " code { (label) } ", " (self.link(*target)) } }
                        } } }
                    }
                }
            }
        }
    }

    fn side_by_side(&self, file: FileId, rust: Rust) -> Markup {
        let (source, path) = (self.read.sources.file(file), self.program.rust_paths.get(&file));
        if self.homes[file.0] != (self.index, file) {
            let link = format!("#{}", self.anchor(Line { file, number: 1 }));
            return html!(div { a href=(link) { (source.path.display()) } @if let Some(path) = path { " became " (path) } });
        }
        let basic: Vec<&str> = source.text.lines().collect();
        let text =
            path.and_then(|path| rust(path)).map_or("", |text| text.signposted.as_ref().unwrap_or(&text.content));
        let alignment = align(&basic, text);
        let basic_lines = |numbers: Range<usize>| html!(@for number in numbers { span id=(self.anchor(Line { file, number })) { i { (number) } (basic[number - 1]) } });
        html! {
            details open[self.is_alone] {
                summary { (source.path.display()) @if let Some(path) = path { " beside " (path) } }
                @for row in &alignment.rows { div.row {
                    pre { (basic_lines(row.basic.clone())) }
                    @if path.is_some() { pre { @for number in row.rust.clone() { span { i { (number) } (alignment.rust[number - 1]) } } } }
                } }
            }
        }
    }

    fn procedures(&self) -> Markup {
        let all = &self.read.procedures;
        let free = all.iter().filter(|own| own.is_free()).count();
        html! {
            @if free < all.len() { details open[all.len() <= MAX_UNFOLDED] {
                summary { (free) " of " (count(all.len(), "procedure")) " are free of unsupported constructs and foreign calls" }
                table { @for own in all { tr {
                    td.place { (self.link(own.line)) }
                    td { code { (own.name) } }
                    td {
                        @if own.is_free() { span.translated { "free" } }
                        (Vec::from_iter(own.obstacles.iter().cloned()).join(", "))
                        @if let Some(callee) = &own.blocked_by { "calls " code { (callee) } }
                    }
                } } }
            } }
        }
    }

    fn body(&self, rust: Rust, shown: &mut Shown) -> Markup {
        let (diagnostics, map) = (self.program.diagnostics(), &self.read.error_map);
        let rendered =
            diagnostics.iter().map(|found| (found.severity, html!(pre.diagnostic { (found.render(false)) })));
        let rendered: Vec<_> =
            rendered.filter(|(severity, part)| shown.is_new(part) || *severity == Severity::Error).collect();
        let handlers: Vec<_> =
            map.handlers.iter().map(|handler| self.handler(handler)).filter(|part| shown.is_new(part)).collect();
        let repeated = |count: usize| html!(@if count > 0 { p.note { (count) " more appear with earlier programs that share these files." } });
        html! {
            @if !diagnostics.is_empty() {
                details open[diagnostics.len() <= 3] {
                    summary { (count(diagnostics.len(), "diagnostic")) }
                    @for (_, diagnostic) in &rendered { (diagnostic) }
                    (repeated(diagnostics.len() - rendered.len()))
                }
            }
            (self.procedures())
            @if !map.handlers.is_empty() { h3 { "Error map" } }
            @if map.is_partial { p.warning { "The program has too many paths to follow them all, so this map leaves some out." } }
            @for handler in &handlers { (handler) }
            (repeated(map.handlers.len() - handlers.len()))
            h3 { "Source" }
            @for file in 0..self.read.sources.files.len() { (self.side_by_side(FileId(file), rust)) }
        }
    }
}

pub fn overview_row(index: usize, program: &Program) -> Markup {
    let read = program.read.as_ref().ok();
    let handlers = read.map_or(&[][..], |read| &read.error_map.handlers);
    let warnings: usize = handlers.iter().map(|handler| handler.warnings.len()).sum();
    html! {
        tr {
            td { a href={ "#p" (index) } { (program.origin.display()) } }
            td { span class=(program.status()) { (program.status()) } }
            td { @if let Some(read) = read { (read.translation.dialect) } }
            td { @if let Some(package) = &program.package { code { (package.name) } @if package.binary.is_none() { " (library)" } } }
            td.number { (read.map_or(0, Read::line_count)) }
            td.number { (handlers.len()) }
            td.number { @if warnings > 0 { span.incomplete { (warnings) } } @else { "0" } }
        }
    }
}

pub fn section(index: usize, is_alone: bool, program: &Program, rust: Rust, shown: &mut Shown) -> String {
    let body = match &program.read {
        Ok(read) => {
            let home = |(file, text): (usize, &crate::source::Text)| {
                let has_rust = program.rust_paths.contains_key(&FileId(file));
                *shown.files.entry((text.path.clone(), has_rust)).or_insert((index, FileId(file)))
            };
            let homes = read.sources.files.iter().enumerate().map(home).collect();
            Section { index, is_alone, program, read, homes }.body(rust, shown)
        }
        Err(error) => html!(pre.diagnostic { (error) }),
    };
    let section = html! {
        section id={ "p" (index) } {
            h2 { (program.origin.display()) " " span class=(program.status()) { (program.status()) } }
            (body)
        }
    };
    section.into_string()
}

fn obstacle_row(ranked: &Ranked, programs: &[Summary]) -> Markup {
    html! {
        tr {
            td { code { (ranked.name()) } }
            td { @if ranked.is_foreign() { "foreign call" } @else { "unsupported" } }
            td.number { (ranked.uses.lines.len()) }
            td { details {
                summary { (count(ranked.uses.programs.len(), "program")) }
                @for &index in &ranked.uses.programs { div { a href={ "#p" (index) } { (programs[index].origin.display()) } } }
            } }
        }
    }
}

/// Without the section of each program, which belongs at the end of its body.
pub fn page(programs: &[Summary], ranked: &[Ranked]) -> String {
    let with_status = |status| programs.iter().filter(|program| program.status == status).count();
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { "bas2rs migration report" }
                style { (PreEscaped(STYLE)) }
            }
            body {
                h1 { "Migration report" }
                p {
                    (count(programs.len(), "program")) ": "
                    span.translated { (with_status("translated")) " translated" } " "
                    span.incomplete { (with_status("incomplete")) " incomplete" } " "
                    span.failed { (with_status("failed")) " failed" }
                }
                p.note {
                    "An incomplete program is in the project, but raises an error if it reaches an unsupported construct or a "
                    "foreign routine that is not written yet. A failed one is not in the project."
                }
                @if !ranked.is_empty() {
                    h2 { "What stands in the way" }
                    table.list {
                        tr { th { "Construct or routine" } th { "Kind" } th.number { "Files" } th { "Blocks" } }
                        @for ranked in ranked { (obstacle_row(ranked, programs)) }
                    }
                }
                h2 { "Programs" }
                table.list {
                    tr {
                        th { "Source" } th { "Status" } th { "Dialect" } th { "Package" }
                        th.number { "Lines" } th.number { "Handlers" } th.number { "Handler warnings" }
                    }
                    @for program in programs { (program.row) }
                }
            }
        }
    };
    page.into_string()
}
