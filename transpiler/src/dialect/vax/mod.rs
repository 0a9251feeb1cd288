//! VAX, DEC and VSI BASIC for OpenVMS.
//!
//! Each line goes through `lexer` and `directives`, and each of its statements through `context` and the grammar.
//! This file joins them into one list, and follows `%INCLUDE`.

mod builtins;
mod context;
mod detect;
mod directives;
mod lexer;
mod statement;
mod syntax;
pub mod system;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, reason = "generated")]
    grammar,
    "/dialect/vax/grammar.rs"
);

use std::path::PathBuf;

pub use self::context::STATEMENTS;
pub use self::detect::is_likely;
use self::directives::{Directives, Piece};
use self::lexer::Line;
use super::Rules;
use super::including::Reading;
use crate::ast::vax::{File, Kind, Statement};
use crate::diagnostic::Problem;
use crate::emit::Target;
use crate::hashed::HashSet;
use crate::ir::Feature;
use crate::source::{Encoding, Includes, SourceFile, Span};

pub static VAX: Rules = Rules {
    target: Target {
        prelude: "vax",
        dialect: "VAX",
        feature: Some(Feature::Vax),
        code_page: "Multinational",
        own_types: "Access Allow Decimal Format Key Lend Level Mapped Member Open Region Relation Rfa Saved Seek Spacing",
        host_types: &["CodePage", "Decimal", "Rfa"],
        unsupported: 250,
        not_supplied: 250,
    },
    has_pds_extensions: false,
    builtins: &[builtins::TABLES],
};

const HOW_TO_FIND: &str = "name a folder above it with `-I`, or map its logical name under [logicals] in bas2rs.toml";

pub struct Parser<'a> {
    encoding: Encoding,
    includes: &'a dyn Includes,
    directives: Directives,
    statements: Vec<Statement>,
    /// The includes that were found to hold more than declarations.
    with_code: HashSet<PathBuf>,
    is_numbered: bool,
    pub reading: Reading,
}

impl<'a> Parser<'a> {
    pub fn new(encoding: Encoding, includes: &'a dyn Includes) -> Self {
        let (directives, statements, with_code, is_numbered, reading) = Default::default();
        Self { encoding, includes, directives, statements, with_code, is_numbered, reading }
    }

    pub fn file(&mut self, source: &SourceFile) -> File {
        (self.directives, self.is_numbered) = Default::default();
        let end = self.read(source);
        self.reading.problems.extend(self.directives.unclosed());
        let name = source.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        File { name, statements: std::mem::take(&mut self.statements), end }
    }

    /// Adds the file's statements, and gives the span of its last line.
    fn read(&mut self, source: &SourceFile) -> Span {
        // ERL and ERN$ go by the line, so each copy of some code needs lines of its own.
        self.reading.usual_encoding = Some(Encoding::Multinational);
        let file = self.reading.enter(source, self.encoding, self.with_code.contains(&source.path));
        let (first, mut end) = (self.statements.len(), Span { file, ..Span::default() });
        let mut lines = lexer::lines(file, &self.reading.sources.file(file).text).into_iter().peekable();
        while let Some(line) = lines.next() {
            end = if line.tokens.is_empty() { end } else { line.span };
            self.is_numbered |= line.is_numbered();
            let swallows = line.has_remark && self.is_numbered && self.directives.is_active();
            self.add_line(line);
            if swallows {
                self.add_remarks(std::iter::from_fn(|| lines.next_if(|next| !next.is_numbered())));
            }
        }
        if self.statements[first..]
            .iter()
            .any(|statement| statement.span.file == file && !statement.kind.only_declares())
        {
            self.with_code.insert(source.path.clone());
        }
        self.reading.leave();
        end
    }

    fn push(&mut self, kind: Kind, span: Span) {
        self.statements.push(Statement { kind, span });
    }

    fn add_remarks(&mut self, lines: impl Iterator<Item = Line>) {
        let mut has_warned = false;
        for Line { tokens, span, .. } in lines {
            let text = self.reading.sources.file(span.file).text[span.start..span.end].trim().to_owned();
            let mut problems = Vec::new();
            if !has_warned && !tokens.is_empty() {
                let mut parsed = Vec::new();
                statement::parse_line(tokens, &mut parsed, &mut problems);
                has_warned = problems.is_empty() && parsed.iter().any(|statement| !statement.kind.only_declares());
                let warning =
                    Problem::warning(span, "this line is part of a REM").label("a REM runs to the next line number");
                self.reading.problems.extend(has_warned.then(|| warning.hint("start the comment with `!`")));
            }
            text.lines().for_each(|text| self.push(Kind::Comment(text.to_owned()), span));
        }
    }

    fn add_line(&mut self, Line { labels, tokens, comments, span, .. }: Line) {
        if self.directives.is_active() {
            if labels.is_empty() && tokens.is_empty() && comments.is_empty() {
                self.push(Kind::BlankLine, span);
            }
            labels.into_iter().for_each(|label| self.push(Kind::Label(label.clone()), label.span));
        }
        let (first, was_active) = (self.statements.len(), self.directives.is_active());
        for piece in self.directives.line(tokens, &mut self.reading.problems) {
            match piece {
                Piece::Tokens(tokens) => {
                    statement::parse_line(tokens, &mut self.statements, &mut self.reading.problems)
                }
                Piece::Include(name, span) => self.include(&name, span),
                Piece::Library(module, library, span) => self.include_module(module, library.as_deref(), span),
                Piece::Dictionary(span) => self.push(Kind::Unsupported("%INCLUDE %FROM %CDD".into()), span),
                Piece::Title(words, span) => self.push(Kind::Comment(words), span),
            }
        }
        // A comment goes above its line, unless that would put it in the block before.
        let starts_block =
            |statement: &Statement| matches!(statement.kind, Kind::Else | Kind::Case(_) | Kind::CaseElse | Kind::Use);
        let place = first + usize::from(self.statements.get(first).is_some_and(starts_block));
        let comments = comments.into_iter().filter(|_| was_active);
        self.statements
            .splice(place..place, comments.map(|(text, span)| Statement { kind: Kind::Comment(text), span }));
    }

    fn include(&mut self, name: &str, span: Span) {
        let loaded = self.includes.load_vms(name, &self.reading.sources.file(span.file).path);
        match self.reading.admit(name, span, loaded, HOW_TO_FIND) {
            Ok(source) => drop(self.read(&source)),
            Err(problem) => self.reading.problems.push(problem),
        }
    }

    /// The system's definitions are built in. Any other module must have been extracted to a file of its name.
    fn include_module(&mut self, module: String, library: Option<&str>, span: Span) {
        let is_the_systems =
            library.map_or(module.contains('$'), |library| library.to_ascii_uppercase().contains("STARLET"));
        if is_the_systems {
            self.push(Kind::Library(module.to_ascii_uppercase()), span)
        } else {
            self.include(&module, span)
        }
    }
}
