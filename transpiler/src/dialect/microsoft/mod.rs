//! QuickBASIC 4.5 and BASIC PDS 7.1.
//!
//! Each line goes through `lexer`, `context` and the grammar on its own. This
//! file joins the lines into a module, and follows the metacommands.

mod builtins;
mod context;
mod file;
mod lexer;
mod line;
mod syntax;
mod token;
mod words;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, reason = "generated")]
    grammar,
    "/dialect/microsoft/grammar.rs"
);

use std::path::PathBuf;

use self::builtins::{
    CONSOLE, FILES, NUMBERS, PDS_ADDITIONS, PDS_UNSUPPORTED, STRINGS, SYSTEM, UNSUPPORTED, VARIABLES_AND_ERRORS,
};
use self::line::ParsedLine;
use self::words::Words;
use super::Rules;
use crate::ast::{Module, Statement, StatementKind};
use crate::diagnostic::Problem;
use crate::source::{Encoding, Includes, SourceFile, SourceMap, Span};

const MAX_INCLUDE_DEPTH: usize = 32;
/// Bounds the growth of files that each include the next twice.
const MAX_INCLUDES: usize = 4096;

pub static QB45: Rules = Rules {
    runtime: "QB45",
    has_pds_extensions: false,
    builtins: &[NUMBERS, STRINGS, VARIABLES_AND_ERRORS, CONSOLE, FILES, SYSTEM, UNSUPPORTED],
};

pub static PDS: Rules = Rules {
    runtime: "PDS",
    has_pds_extensions: true,
    builtins: &[
        PDS_ADDITIONS,
        NUMBERS,
        STRINGS,
        VARIABLES_AND_ERRORS,
        CONSOLE,
        FILES,
        SYSTEM,
        UNSUPPORTED,
        PDS_UNSUPPORTED,
    ],
};

pub struct Parser<'a> {
    words: Words,
    encoding: Encoding,
    includes: &'a dyn Includes,
    /// The file being read, after those that include it.
    reading: Vec<PathBuf>,
    /// One entry for each `$INCLUDE` that found its file.
    pub included_files: Vec<PathBuf>,
    statements: Vec<Statement>,
    pub sources: SourceMap,
    pub problems: Vec<Problem>,
}

impl<'a> Parser<'a> {
    pub fn new(rules: &Rules, encoding: Encoding, includes: &'a dyn Includes) -> Self {
        let (reading, included_files, statements, sources, problems) = Default::default();
        Self { words: Words::of(rules), encoding, includes, reading, included_files, statements, sources, problems }
    }

    pub fn module(&mut self, source: &SourceFile) -> Module {
        let end = self.read(source);
        let name = source.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Module { name, statements: std::mem::take(&mut self.statements), end }
    }

    /// Adds the file's statements, and gives the span of its last line.
    fn read(&mut self, source: &SourceFile) -> Span {
        let decoded = self.encoding.decode(&source.bytes);
        let file = self.sources.add(&source.path, decoded.clone().unwrap_or_default());
        let mut end = Span { file, ..Span::default() };
        if let Err((message, hint)) = decoded {
            self.problems.push(Problem::error(end, message).hint(hint));
        }
        self.reading.push(source.path.clone());
        for line in file::parse(&self.words, file, &self.sources.file(file).text) {
            if !line.statements.is_empty() {
                end = line.lexed.span;
            }
            self.add_line(line);
        }
        self.reading.pop();
        end
    }

    fn add_line(&mut self, ParsedLine { lexed, mut statements, problems }: ParsedLine) {
        use StatementKind::{BlankLine, Case, Comment, Else, ElseIf, EndOfLine, If, Label, Nothing, Procedure};
        self.problems.extend(problems);
        if lexed.labels.is_empty() && lexed.tokens.is_empty() && lexed.comment.is_none() {
            self.statements.push(Statement { kind: BlankLine, span: lexed.span });
        }
        self.statements
            .extend(lexed.labels.into_iter().map(|label| Statement { span: label.span, kind: Label(label) }));
        statements.retain(|statement| !matches!(statement.kind, Nothing));
        if statements.iter().any(|statement| matches!(statement.kind, If { is_block: false, .. })) {
            statements.push(Statement { kind: EndOfLine, span: lexed.span });
        }
        let Some((comment, span)) = lexed.comment else { return self.statements.extend(statements) };
        if is_metacommand(&comment) {
            self.statements.extend(statements);
            return self.metacommands(&comment, span);
        }
        // A comment goes above its line, unless that would put it in the block before.
        let starts_block =
            statements.first().is_some_and(|first| matches!(first.kind, Else | ElseIf(_) | Case(_) | Procedure(_)));
        statements.insert(starts_block.into(), Statement { kind: Comment(comment), span });
        self.statements.extend(statements);
    }

    fn metacommands(&mut self, comment: &str, span: Span) {
        let mut rest = comment;
        while let Some((_, command)) = rest.split_once('$') {
            rest = command;
            if let Some(argument) = strip_word(command, "INCLUDE") {
                let quoted =
                    argument.trim_start().strip_prefix(':').and_then(|rest| rest.trim_start().strip_prefix('\''));
                let Some((name, after)) = quoted.and_then(|quoted| quoted.split_once('\'')) else {
                    return self
                        .problems
                        .push(Problem::error(span, "$Metacommand error").hint("write `$INCLUDE: 'NAME.BI'`"));
                };
                if let Err(problem) = self.include(name.trim(), span) {
                    self.problems.push(problem);
                }
                rest = after;
            } else if let Some(word) =
                ["STATIC", "DYNAMIC"].into_iter().find(|word| strip_word(command, word).is_some())
            {
                self.statements.push(Statement { kind: StatementKind::DynamicArrays(word == "DYNAMIC"), span });
            }
        }
    }

    fn include(&mut self, name: &str, span: Span) -> Result<(), Problem> {
        let source =
            self.includes.load(name, &self.sources.file(span.file).path).map_err(|error| match error.kind() {
                std::io::ErrorKind::NotFound => Problem::error(span, "File not found")
                    .label(format!("there is no `{name}` beside this file"))
                    .hint("name the folder that holds it with `-I`"),
                _ => Problem::error(span, "Path/File access error").label(format!("`{name}`: {error}")),
            })?;
        self.included_files.push(source.path.clone());
        if let Some(start) = self.reading.iter().position(|open| *open == source.path) {
            let cycle: Vec<_> =
                self.reading[start..].iter().chain([&source.path]).map(|path| path.to_string_lossy()).collect();
            return Err(Problem::error(span, "a file includes itself").label(cycle.join(" includes ")));
        }
        if self.reading.len() > MAX_INCLUDE_DEPTH || self.included_files.len() > MAX_INCLUDES {
            let limits = format!("the limits are {MAX_INCLUDE_DEPTH} levels and {MAX_INCLUDES} includes in a program");
            return Err(Problem::error(span, "Too many files").label(limits));
        }
        self.read(&source);
        Ok(())
    }
}

fn strip_word<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    (start.eq_ignore_ascii_case(word) && !rest.starts_with(char::is_alphanumeric)).then_some(rest)
}

/// Any other comment that starts with `$` is only a comment.
fn is_metacommand(comment: &str) -> bool {
    let command = comment.trim_start().strip_prefix('$').unwrap_or_default();
    ["INCLUDE", "STATIC", "DYNAMIC"].iter().any(|word| strip_word(command, word).is_some())
}
