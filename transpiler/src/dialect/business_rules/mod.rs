//! Business Rules!, as it is listed or as the Lexi preprocessor takes it.
//!
//! Each line goes through `lexer`, and each of its statements through `context` and the grammar. This file joins
//! them into one list, and follows `include:`.

mod builtins;
mod context;
mod detect;
mod lexer;
mod statement;
mod syntax;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, reason = "generated")]
    grammar,
    "/dialect/business_rules/grammar.rs"
);

pub use self::detect::is_likely;
use self::lexer::Line;
use super::Rules;
use super::including::Reading;
use crate::ast::business_rules::{File, Kind, Statement};
use crate::diagnostic::Problem;
use crate::emit::Target;
use crate::hashed::HashSet;
use crate::ir::Feature;
use crate::source::{Encoding, Includes, SourceFile, Span};

pub static BR: Rules = Rules {
    target: Target {
        prelude: "br",
        dialect: "BR",
        feature: Some(Feature::Br),
        code_page: "Cp437",
        own_types: "Access Closing Condition Item Locking Organization Response Select",
        host_types: &[],
        unsupported: 1000,
        not_supplied: 2270,
    },
    has_pds_extensions: false,
    builtins: &[&[builtins::FUNCTIONS]],
};

/// Where a suite keeps its shared fragments, in any folder above its programs.
const FRAGMENTS: &str = "^resource";
const MAX_FOLDERS_UP: usize = 8;

pub struct Parser<'a> {
    encoding: Encoding,
    includes: &'a dyn Includes,
    statements: Vec<Statement>,
    /// The text of the fragments that define a label or a function, and so can stand only once in a program.
    pasted: HashSet<Vec<u8>>,
    pub reading: Reading,
}

impl<'a> Parser<'a> {
    pub fn new(encoding: Encoding, includes: &'a dyn Includes) -> Self {
        Self { encoding, includes, statements: Vec::new(), pasted: HashSet::default(), reading: Reading::default() }
    }

    pub fn file(&mut self, source: &SourceFile) -> File {
        self.pasted.clear();
        let is_compiled = detect::is_compiled(source);
        let emptied = SourceFile { path: source.path.clone(), bytes: Vec::new() };
        let start = self.read(if is_compiled { &emptied } else { source }, false);
        if is_compiled {
            let advice = "in Business Rules!, LOAD it and enter `LIST >name.brs`; then translate that file";
            self.reading
                .problems
                .push(Problem::error(start, "this file is a compiled Business Rules! program").hint(advice));
        }
        let name = source.path.file_name().unwrap_or_default().to_string_lossy();
        File {
            name: name.split('.').next().unwrap_or_default().to_owned(),
            statements: std::mem::take(&mut self.statements),
            start,
        }
    }

    fn read(&mut self, source: &SourceFile, is_included: bool) -> Span {
        let file = self.reading.enter(source, self.encoding, false);
        let (first, mut selectors, mut is_left_out) = (self.statements.len(), Vec::new(), false);
        for mut line in lexer::lines(file, &self.reading.sources.file(file).text) {
            let says =
                |words: &str| is_included && line.comments.iter().any(|comment| comment.eq_ignore_ascii_case(words));
            let was_left_out = is_left_out || says("r: doNotInclude");
            is_left_out = was_left_out && !says("/r doNotInclude");
            if !was_left_out {
                line.tokens = context::expand_select(line.tokens, &mut selectors);
                self.add_line(line);
            }
        }
        if self.statements[first..].iter().any(|statement| matches!(statement.kind, Kind::Label(_) | Kind::Def(_))) {
            self.pasted.insert(source.bytes.clone());
        }
        self.reading.leave();
        Span { file, ..Span::default() }
    }

    fn add_line(&mut self, Line { number, label, include, tokens, comments, span }: Line) {
        let statement = |kind| Statement { kind, clauses: Vec::new(), span };
        if number.is_none() && label.is_none() && include.is_none() && tokens.is_empty() && comments.is_empty() {
            self.statements.push(statement(Kind::BlankLine));
        }
        self.statements.extend(number.map(Kind::LineNumber).into_iter().chain(label.map(Kind::Label)).map(statement));
        let first = self.statements.len();
        let opens_block = statement::parse_line(&tokens, &mut self.statements, &mut self.reading.problems);
        // A comment goes above its line, unless that would put it in the block before.
        let place = first + usize::from(self.statements.get(first).is_some_and(|first| first.is("ELSE")));
        self.statements.splice(place..place, comments.into_iter().map(Kind::Comment).map(statement));
        self.statements.push(statement(Kind::EndOfLine(opens_block)));
        include.into_iter().for_each(|name| self.include(&name, span));
    }

    fn include(&mut self, name: &str, span: Span) {
        let from = &self.reading.sources.file(span.file).path;
        let above = (0..MAX_FOLDERS_UP).map(|up| format!("{}{FRAGMENTS}/{name}.brs", "../".repeat(up)));
        let mut found = [format!("{name}.brs"), name.to_owned()]
            .into_iter()
            .chain(above)
            .map(|path| self.includes.load(&path, from));
        let loaded =
            found.find(|loaded| !loaded.as_ref().is_err_and(|error| error.kind() == std::io::ErrorKind::NotFound));
        match self.reading.admit(
            name,
            span,
            loaded.unwrap_or(Err(std::io::ErrorKind::NotFound.into())),
            "name its folder with `-I`",
        ) {
            Ok(source) if self.pasted.contains(&source.bytes) => {}
            Ok(source) => drop(self.read(&source, true)),
            Err(problem) => self.reading.problems.push(problem),
        }
    }
}
