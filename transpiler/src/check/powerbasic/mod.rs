//! Checks PowerBASIC.
//!
//! `outline` reads all that stands outside procedures, and their headers. Their statements come next. An error, or a
//! construct that cannot be translated, abandons one statement only.

mod arrays;
mod assignment;
mod bits;
mod blocks;
mod builtins;
mod calls;
mod classes;
mod code_page;
mod commands;
mod expression;
mod files;
mod foreign;
mod functions;
mod indirect;
mod jumps;
mod loops;
mod matrices;
mod objects;
mod ordering;
mod outline;
mod paths;
mod pointers;
mod printing;
mod procedures;
mod records;
mod scope;
mod selection;
mod statement;
mod text;
mod traps;
mod types;

use self::classes::Classes;
use self::foreign::Foreigners;
use self::procedures::{Body, Signatures};
use self::records::Layout;
use self::scope::{Equate, Scope};
use self::types::Ty;
use crate::ast::powerbasic::{File, Name, Settings};
use crate::diagnostic::Problem;
use crate::dialect::Rules;
use crate::dialect::builtin::Builtins;
use crate::hashed::HashMap;
use crate::ir::{Action, Expr, Intrinsic, Place, Program, RecordId, Site, Skip, StmtKind, Type};
use crate::source::{SourceMap, Span};

/// Why a statement was abandoned. Either way, a diagnostic has been made.
#[derive(Clone, Debug)]
enum Failed {
    Reported,
    Unsupported(String),
}

type Checked<T = ()> = Result<T, Failed>;

struct Checker<'a> {
    rules: &'a Rules,
    builtins: Builtins,
    sources: &'a SourceMap,
    allows_unsupported: bool,
    settings: Settings,
    program: Program,
    problems: Vec<Problem>,
    known: Known,
    body: Body,
    site: Site,
}

/// What every procedure can name.
#[derive(Default)]
struct Known {
    equates: HashMap<String, Equate>,
    /// Each TYPE, UNION and INTERFACE.
    types: HashMap<String, Ty>,
    layouts: HashMap<RecordId, Layout>,
    /// What DEFtype has given each first letter.
    letters: HashMap<char, Type>,
    globals: Scope,
    procedures: Signatures,
    foreigners: Foreigners,
    classes: Classes,
    indirect: indirect::Indirect,
    /// What pointers go through, once one is used.
    memory: Option<Place>,
}

pub fn check(
    files: &[File],
    settings: Settings,
    rules: &Rules,
    sources: &SourceMap,
    allows_unsupported: bool,
) -> (Program, Vec<Problem>) {
    let (builtins, (program, problems, known, body, site)) = (Builtins::of(rules), Default::default());
    let mut checker =
        Checker { rules, builtins, sources, allows_unsupported, settings, program, problems, known, body, site };
    if let Some(main) = files.first() {
        let procedures = checker.outline(files);
        checker.finish_classes();
        procedures.into_iter().for_each(|procedure| checker.check_procedure(procedure));
        checker.write_indirect_calls();
        checker.write_main(main.start);
        checker.name_code_page();
    }
    (checker.program, checker.problems)
}

impl Checker<'_> {
    fn fail<T>(&mut self, problem: Problem) -> Checked<T> {
        self.problems.push(problem);
        Err(Failed::Reported)
    }

    fn error<T>(&mut self, span: Span, message: &str, label: impl Into<String>) -> Checked<T> {
        self.fail(Problem::error(span, message).label(label))
    }

    /// An error in types, unless it may come of having guessed the result of a routine whose header is missing.
    fn wrong_type<T>(&mut self, span: Span, message: &str, label: &str) -> Checked<T> {
        match self.body.guessed.clone() {
            Some(name) => self.unsupported(span, &format!("the result of {name}, which is not declared,")),
            None => self.error(span, message, label),
        }
    }

    fn expected<T>(&mut self, span: Span, what: &str) -> Checked<T> {
        self.fail(Problem::syntax(span, format!("expected {what}")))
    }

    fn duplicate<T>(&mut self, name: &Name) -> Checked<T> {
        self.error(name.span, "Duplicate name definition", format!("`{name}` is defined already"))
    }

    fn unsupported<T>(&mut self, span: Span, construct: &str) -> Checked<T> {
        self.problems.push(super::unsupported(span, construct, Type::Other, self.rules, self.allows_unsupported).0);
        Err(Failed::Unsupported(construct.into()))
    }

    fn locate(&mut self, span: Span) {
        self.site.line = self.sources.line(span);
    }

    fn push(&mut self, kind: StmtKind) {
        self.body.current.push(self.site.with(kind));
    }

    fn act(&mut self, action: Action) {
        self.push(StmtKind::Do(vec![action], Skip::Onward));
    }

    /// Calls the run-time as a statement.
    fn run(&mut self, intrinsic: Intrinsic, operands: impl Into<Vec<Expr>>) {
        let call = self.attempt(Type::Other, intrinsic, operands);
        self.act(Action::Evaluate(call));
    }
}
