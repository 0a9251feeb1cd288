//! QuickBASIC 4.5 and BASIC PDS 7.1.
//!
//! Each line goes through `lexer`, `context` and the grammar on its own. This
//! file joins the lines into a module, and follows the metacommands.

mod builtins;
pub mod chain;
mod context;
pub mod devices;
mod file;
pub mod forms;
mod lexer;
pub mod libraries;
mod line;
mod syntax;
mod token;
mod words;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, reason = "generated")]
    grammar,
    "/dialect/microsoft/grammar.rs"
);

use self::builtins::{
    CONSOLE, FILES, NUMBERS, PDS_ADDITIONS, PDS_UNSUPPORTED, STRINGS, SYSTEM, UNSUPPORTED, VARIABLES_AND_ERRORS,
};
use self::devices::{DOS, GRAPHICS, MEMORY, PDS_DEVICES, SCREEN, SOUND};
use self::line::ParsedLine;
use self::words::Words;
use super::Rules;
use super::builtin::Builtin;
use super::including::Reading;
use crate::ast::{Module, Statement, StatementKind};
use crate::diagnostic::Problem;
use crate::emit::Target;
use crate::source::{Encoding, Includes, SourceFile, Span};

const TARGET: Target = Target {
    prelude: "prelude",
    dialect: "QB45",
    feature: None,
    code_page: "Cp437",
    own_types: "Spot LineShape PutVerb EventSwitch IsamColumn Addresses",
    host_types: &[],
    unsupported: 73,
    not_supplied: 35,
};

const COMMON: &[&[Builtin]] =
    &[NUMBERS, STRINGS, VARIABLES_AND_ERRORS, CONSOLE, FILES, SYSTEM, SCREEN, GRAPHICS, SOUND, MEMORY, DOS];

pub static QB45: Rules = Rules { target: TARGET, has_pds_extensions: false, builtins: &[COMMON, &[UNSUPPORTED]] };

pub static PDS: Rules = Rules {
    target: Target { dialect: "PDS", ..TARGET },
    has_pds_extensions: true,
    builtins: &[&[PDS_ADDITIONS], COMMON, &[PDS_DEVICES, UNSUPPORTED, PDS_UNSUPPORTED]],
};

pub struct Parser<'a> {
    words: Words,
    encoding: Encoding,
    includes: &'a dyn Includes,
    statements: Vec<Statement>,
    pub reading: Reading,
}

impl<'a> Parser<'a> {
    pub fn new(rules: &Rules, encoding: Encoding, includes: &'a dyn Includes) -> Self {
        Self { words: Words::of(rules), encoding, includes, statements: Vec::new(), reading: Reading::default() }
    }

    pub fn module(&mut self, source: &SourceFile) -> Module {
        let end = self.read(source);
        let name = source.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Module { name, statements: std::mem::take(&mut self.statements), end }
    }

    /// Adds the file's statements, and gives the span of its last line.
    fn read(&mut self, source: &SourceFile) -> Span {
        let file = self.reading.enter(source, self.encoding, false);
        let mut end = Span { file, ..Span::default() };
        let lines = file::parse(&self.words, file, &self.reading.sources.file(file).text);
        self.statements.reserve(lines.iter().map(|line| line.statements.len() + line.lexed.labels.len() + 1).sum());
        for line in lines {
            if !line.statements.is_empty() {
                end = line.lexed.span;
            }
            self.add_line(line);
        }
        self.reading.leave();
        end
    }

    fn add_line(&mut self, ParsedLine { lexed, is_blank, mut statements, problems }: ParsedLine) {
        use StatementKind::{BlankLine, Case, Comment, Else, ElseIf, EndOfLine, If, Label, Nothing, Procedure};
        self.reading.problems.extend(problems);
        if is_blank {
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
                        .reading
                        .problems
                        .push(Problem::error(span, "$Metacommand error").hint("write `$INCLUDE: 'NAME.BI'`"));
                };
                if let Err(problem) = self.include(name.trim(), span) {
                    self.reading.problems.push(problem);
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
        let loaded = self.includes.load(name, &self.reading.sources.file(span.file).path);
        if loaded.as_ref().is_err_and(|error| error.kind() == std::io::ErrorKind::NotFound)
            && let Some(supplied) = libraries::supplied_include(name)
        {
            self.read(&supplied);
            return Ok(());
        }
        let source = self.reading.admit(name, span, loaded, "name the folder that holds it with `-I`")?;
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
