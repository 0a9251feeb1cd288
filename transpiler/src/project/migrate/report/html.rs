//! The report for people: one page with no scripts, that loads nothing. maud escapes all text.

use std::collections::BTreeMap;
use std::ops::Range;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::alignment::align;
use super::{Program, Ranked, Read, Text};
use crate::diagnostic::count;
use crate::handlers::{Exit, Handler};
use crate::source::{FileId, Line};

const STYLE: &str = include_str!("style.css");
/// A longer list of statements starts folded.
const MAX_UNFOLDED: usize = 12;

/// One program that was read, as it appears on the page.
struct Section<'a> {
    index: usize,
    is_alone: bool,
    program: &'a Program,
    read: &'a Read,
}

impl Section<'_> {
    fn anchor(&self, line: Line) -> String {
        format!("p{}f{}l{}", self.index, line.file.0, line.number)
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

    fn side_by_side(&self, file: FileId, rust: &BTreeMap<String, Text>) -> Markup {
        let (source, path) = (self.read.sources.file(file), self.program.rust_paths.get(&file));
        let basic: Vec<&str> = source.text.lines().collect();
        let text = path.map(|path| &rust[path]).map_or("", |text| text.signposted.as_ref().unwrap_or(&text.content));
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

    fn body(&self, rust: &BTreeMap<String, Text>) -> Markup {
        let (diagnostics, map) = (self.program.diagnostics(), &self.read.error_map);
        html! {
            @if !diagnostics.is_empty() {
                details open[diagnostics.len() <= 3] {
                    summary { (count(diagnostics.len(), "diagnostic")) }
                    @for diagnostic in diagnostics { pre.diagnostic { (diagnostic.render(false)) } }
                }
            }
            (self.procedures())
            @if !map.handlers.is_empty() { h3 { "Error map" } }
            @if map.is_partial { p.warning { "The program has too many paths to follow them all, so this map leaves some out." } }
            @for handler in &map.handlers { (self.handler(handler)) }
            h3 { "Source" }
            @for file in 0..self.read.sources.files.len() { (self.side_by_side(FileId(file), rust)) }
        }
    }
}

fn overview_row(index: usize, program: &Program) -> Markup {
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

fn obstacle_row(ranked: &Ranked, programs: &[Program]) -> Markup {
    html! {
        tr {
            td { code { (ranked.name()) } }
            td { @if ranked.is_foreign() { "foreign call" } @else { "unsupported" } }
            td.number { (ranked.files().len()) }
            td { details {
                summary { (count(ranked.programs.len(), "program")) }
                @for &index in &ranked.programs { div { a href={ "#p" (index) } { (programs[index].origin.display()) } } }
            } }
        }
    }
}

pub fn page(programs: &[Program], ranked: &[Ranked], rust: &BTreeMap<String, Text>) -> String {
    let with_status = |status| programs.iter().filter(|program| program.status() == status).count();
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
                    @for (index, program) in programs.iter().enumerate() { (overview_row(index, program)) }
                }
                @for (index, program) in programs.iter().enumerate() {
                    section id={ "p" (index) } {
                        h2 { (program.origin.display()) " " span class=(program.status()) { (program.status()) } }
                        @match &program.read {
                            Ok(read) => (Section { index, is_alone: programs.len() == 1, program, read }.body(rust)),
                            Err(error) => pre.diagnostic { (error) },
                        }
                    }
                }
            }
        }
    };
    page.into_string()
}
