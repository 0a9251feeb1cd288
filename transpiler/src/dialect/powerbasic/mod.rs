//! PowerBASIC for Windows 9 and 10, and the Console Compiler 5 and 6.
//!
//! Each line goes through `lexer`, `directives` and `macros`, and each of its statements through `context` and the
//! grammar. This file joins them into one list.

pub mod builtins;
mod conditions;
mod context;
mod directives;
pub mod equates;
mod header;
mod lexer;
mod line;
mod macros;
mod syntax;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, reason = "generated")]
    grammar,
    "/dialect/powerbasic/grammar.rs"
);

use std::path::PathBuf;

use basic_rt::CodePage;

use self::conditions::Conditions;
use self::line::Section;
use self::macros::Macros;
use self::token::{Spanned, Token, starts_with};
use super::Rules;
use super::including::Reading;
use crate::ast::powerbasic::{File, Kind, Name, Settings, Statement};
use crate::diagnostic::Problem;
use crate::emit::Target;
use crate::hashed::{HashMap, HashSet};
use crate::ir::Feature;
use crate::source::{Encoding, FileId, Includes, SourceFile, Span};

const TARGET: Target = Target {
    prelude: "pb",
    dialect: "PB",
    feature: Some(Feature::Pb),
    code_page: "Cp437",
    own_types: "Asciiz Collation Cux Errors Ext Flat Heap Key Marks Match Matrix Memory Number Object Offset Order \
            Outcome Pointer Precise Variant WAsciiz WFixed WStr",
    host_types: &["Asciiz", "Cux", "Ext"],
    unsupported: 68,
    not_supplied: 68,
};

pub static PB: Rules = Rules { target: TARGET, has_pds_extensions: false, builtins: &[builtins::TABLES] };
static PB_WINDOWS: Rules = Rules { target: Target { dialect: "PB_WINDOWS", code_page: "Windows1252", ..TARGET }, ..PB };

/// Whether `token` is text that only the code page of Windows can hold.
fn needs_windows(token: &Spanned) -> bool {
    let (Token::Text(text) | Token::Data(text)) = &token.token else { return false };
    !text.is_ascii()
        && CodePage::Cp437.encode_exactly(text).is_none()
        && CodePage::Windows1252.encode_exactly(text).is_some()
}

/// The words that `lines` may use as labels.
fn jump_targets(lines: &[lexer::Line]) -> impl Iterator<Item = String> {
    let after_jump = |line: &'_ lexer::Line| {
        let start = line.tokens.iter().position(|token| token.is("GOTO GOSUB RESUME")).unwrap_or(line.tokens.len());
        Vec::from_iter(line.tokens[start..].iter().filter_map(Spanned::name).map(Name::word))
    };
    lines.iter().flat_map(after_jump)
}

/// Whether a line of `text` is one that only PowerBASIC has.
pub fn is_likely(text: &str) -> bool {
    let is_telling = |line: &str| {
        let line = line.trim_start().to_ascii_uppercase();
        let mut words = line.split([' ', '\t', '(', '"']).filter(|word| !word.is_empty());
        matches!(
            (words.next(), words.next()),
            (Some("#COMPILE" | "#COMPILER" | "#DIM" | "#INCLUDE" | "#DEBUG"), Some(_))
                | (Some("FUNCTION"), Some("PBMAIN" | "PBMAIN&" | "WINMAIN" | "LIBMAIN" | "PBLIBMAIN"))
                | (Some("CALLBACK"), Some("FUNCTION"))
                | (Some("END"), Some("METHOD" | "MACRO" | "TRY"))
        )
    };
    text.lines().any(is_telling)
}

pub struct Parser<'a> {
    encoding: Encoding,
    includes: &'a dyn Includes,
    conditions: Conditions,
    macros: Macros,
    section: Section,
    is_in_class: bool,
    /// What the last `#DEBUG ERROR` said.
    checks_bounds: Option<bool>,
    /// What each open PREFIX puts before a statement.
    prefixes: Vec<Vec<Spanned>>,
    /// The SUBs and FUNCTIONs of the files that have been opened.
    procedures: HashSet<String>,
    /// The words that those files have after GOTO and its kin.
    jump_targets: HashSet<String>,
    /// Their labels that have a line to themselves.
    labels: HashSet<String>,
    only_once: HashSet<PathBuf>,
    /// Where each included file was first named.
    included_at: HashMap<FileId, Span>,
    statements: Vec<Statement>,
    pub settings: Settings,
    pub reading: Reading,
}

impl<'a> Parser<'a> {
    pub fn new(encoding: Encoding, includes: &'a dyn Includes) -> Self {
        let (conditions, macros, section, is_in_class, prefixes, procedures) = Default::default();
        let (jump_targets, labels, only_once, included_at, statements, settings, reading) = Default::default();
        Self {
            encoding,
            includes,
            conditions,
            macros,
            section,
            is_in_class,
            checks_bounds: None,
            prefixes,
            procedures,
            jump_targets,
            labels,
            only_once,
            included_at,
            statements,
            settings,
            reading,
        }
    }

    /// Those for what has been read.
    pub fn rules(&self) -> &'static Rules {
        if self.settings.has_windows_text { &PB_WINDOWS } else { &PB }
    }

    pub fn file(&mut self, source: &SourceFile) -> File {
        self.conditions.equates.insert("%PB_CC32".into(), Some(-1));
        let start = self.read(source, None);
        self.reading.problems.extend(self.conditions.unclosed().chain(self.macros.unclosed()));
        if matches!(std::mem::take(&mut self.section), Section::Enum(..) | Section::Skipped(_))
            || !self.prefixes.is_empty()
        {
            let last = self.statements.last().map_or(start, |last| last.span);
            self.reading.problems.push(Problem::error(last, "END expected").label("the file ends inside a block"));
        }
        File { statements: std::mem::take(&mut self.statements), start }
    }

    /// Adds the file's statements, and gives its start.
    fn read(&mut self, source: &SourceFile, included_at: Option<Span>) -> Span {
        self.reading.usual_encoding = Some(Encoding::Windows1252);
        let file = self.reading.enter(source, self.encoding, false);
        if let Some(span) = included_at {
            self.included_at.entry(file).or_insert(span);
        }
        let lines = lexer::lines(file, &self.reading.sources.file(file).text);
        let headers = lines.iter().filter(|line| starts_with(&line.tokens, &["SUB FUNCTION"]));
        let labelled = lines.iter().filter(|line| line.tokens.get(1).is_some_and(|colon| colon.is_symbol(':')));
        self.labels.extend(
            labelled.filter(|line| line.tokens.len() == 2).filter_map(|line| line.tokens[0].name()).map(Name::word),
        );
        self.jump_targets.extend(jump_targets(&lines));
        self.settings.has_windows_text |= lines.iter().flat_map(|line| &line.tokens).any(needs_windows);
        self.procedures.extend(headers.filter_map(|line| Some(line.tokens.get(1)?.name()?.word())));
        for lexer::Line { tokens, comments, span } in lines {
            let (first, is_shown) = (self.statements.len(), self.conditions.is_active() && !self.macros.is_reading());
            if is_shown && tokens.is_empty() && comments.is_empty() {
                self.push(Kind::BlankLine, span);
            }
            if let Err(problem) = self.line(tokens, span, false) {
                self.reading.problems.push(problem);
            }
            // A comment goes above its line, unless that would put it in the block before.
            let starts_block = |statement: &Statement| match &statement.kind {
                Kind::Words(head, _) => matches!(&**head, "ELSE" | "CASE" | "CATCH" | "FINALLY"),
                kind => matches!(kind, Kind::ElseIf(_) | Kind::Case(_)),
            };
            let place = first + usize::from(self.statements.get(first).is_some_and(starts_block));
            let comment = |text| Statement { kind: Kind::Comment(text), span, mentions: Default::default() };
            self.statements.splice(place..place, comments.into_iter().filter(|_| is_shown).map(comment));
        }
        self.reading.leave();
        Span { file, ..Span::default() }
    }

    fn line(&mut self, tokens: Vec<Spanned>, span: Span, is_expanded: bool) -> Result<(), Problem> {
        match directives::recognise(&tokens) {
            _ if self.macros.is_reading() => self.macros.define(&tokens, span)?,
            Some((word, rest)) => self.directive(&word, rest, span)?,
            None if !self.conditions.is_active() => {}
            None if starts_with(&tokens, &["MACRO"]) && matches!(self.section, Section::Code) => {
                self.macros.define(&tokens, span)?
            }
            None if is_expanded => self.split_line(&tokens),
            None => {
                let mut tokens = self.macros.expand(tokens)?;
                keep_within_one_line_if(&mut tokens);
                for line in tokens.split(|token| token.is_symbol('\n')) {
                    self.line(line.to_vec(), span, true)?;
                }
            }
        }
        Ok(())
    }

    /// Says of each problem which macro and which include its line came through.
    pub fn trace(&self, problems: &mut [Problem]) {
        let mut uses: Vec<_> = self.macros.uses.iter().collect();
        uses.sort_by_key(|(span, _)| (span.file, span.start));
        for problem in problems {
            let Span { file, start, .. } = problem.span;
            let before = &uses[..uses.partition_point(|(span, _)| (span.file, span.start) <= (file, start))];
            if let Some((_, name)) = before.last().filter(|(span, _)| span.file == file && start < span.end) {
                problem.through(&format!("in the macro `{name}`"));
            }
            if let Some(&span) = self.included_at.get(&file) {
                let sources = &self.reading.sources;
                problem.through(&format!(
                    "included at {}:{}",
                    sources.file(span.file).file_name(),
                    sources.line(span).number
                ));
            }
        }
    }
}

/// Makes a block of a one-line IF whose statements a macro has turned into several lines.
fn keep_within_one_line_if(tokens: &mut Vec<Spanned>) {
    let Some(first_end) = tokens.iter().position(|token| token.is_symbol('\n')) else { return };
    let then = tokens[..first_end].iter().position(|token| token.is("THEN"));
    // All that a macro supplies has the span of its name, so an IF with another span than the break is the user's own.
    let (span, is_users) = (tokens[first_end].span, tokens[0].is("IF") && tokens[0].span != tokens[first_end].span);
    let Some(then) = then.filter(|_| is_users) else { return };
    let line_end = Spanned::symbol('\n', span);
    let mut rest = tokens.split_off(then + 1);
    if let Some(at) = rest
        .iter()
        .position(|token| token.is("ELSE") && token.span.end - token.span.start == "ELSE".len() && token.span != span)
    {
        rest.splice(at..=at, [line_end.clone(), rest[at].clone(), line_end.clone()]);
    }
    tokens.extend([line_end.clone()].into_iter().chain(rest).chain([line_end, Spanned::word("ENDIF", span)]));
}
