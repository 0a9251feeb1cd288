//! Checks Microsoft BASIC.
//!
//! `outline` first reads each module's constants, types and headers. Then come
//! the module-level statements, and last the procedures, which is the order in
//! which QuickBASIC's editor saves them. An error abandons one statement only.

mod blocks;
mod builtins;
mod calls;
mod chain;
mod devices;
mod expression;
mod files;
mod isam;
mod jumps;
mod libraries;
mod literal;
mod memory;
mod outline;
mod paths;
mod printing;
mod procedures;
mod scope;
mod special;
mod statement;
mod types;
mod variables;

use std::collections::BTreeSet;

use self::blocks::Blocks;
use self::outline::Settings;
use self::scope::{ModuleScope, ProcedureScope};
use super::{Checked, Reported, unsupported};
use crate::ast;
use crate::diagnostic::Problem;
use crate::dialect::Rules;
use crate::dialect::builtin::Builtins;
use crate::hashed::HashMap;
use crate::ir::{Conventions, Expr, ModuleId, Place, Program, RoutineId, Site, Type, VariableId};
use crate::source::{FileId, SourceMap, Span};

struct Checker<'a> {
    rules: &'a Rules,
    builtins: Builtins,
    sources: &'a SourceMap,
    allows_unsupported: bool,
    program: Program,
    problems: Vec<Problem>,
    /// The SUBs and FUNCTIONs of every module.
    procedures: HashMap<String, RoutineId>,
    /// Each routine that is only declared, with each file that calls it.
    foreign: BTreeSet<(RoutineId, FileId)>,
    common_blocks: HashMap<String, Vec<VariableId>>,
    /// How many dimensions each array has, once that is known.
    ranks: HashMap<VariableId, usize>,
    traps_events: bool,
    has_empty_loop: bool,
    /// The programs that CHAIN and RUN can start.
    heads: Vec<chain::Head>,
    /// The hidden variable that VARPTR and its kin keep their book in.
    addresses: Option<Place>,

    module: ModuleScope,
    procedure: Option<ProcedureScope>,
    blocks: Blocks,
    /// Those in force at the statement being checked.
    settings: Settings,
    site: Site,
}

pub fn check(
    modules: &[ast::Module],
    rules: &Rules,
    sources: &SourceMap,
    allows_unsupported: bool,
) -> (Program, Vec<Problem>) {
    let mut statements = modules.iter().flat_map(|module| &module.statements);
    let conventions = Conventions { handlers_nest: rules.has_pds_extensions, ..Conventions::default() };
    let mut checker = Checker {
        rules,
        builtins: Builtins::of(rules),
        sources,
        allows_unsupported,
        program: Program { conventions, ..Program::default() },
        problems: Vec::new(),
        procedures: HashMap::default(),
        foreign: BTreeSet::new(),
        common_blocks: HashMap::default(),
        ranks: HashMap::default(),
        traps_events: statements.any(|statement| matches!(statement.kind, ast::StatementKind::OnEvent { .. })),
        has_empty_loop: false,
        heads: chain::heads(modules),
        addresses: None,
        module: ModuleScope::default(),
        procedure: None,
        blocks: Blocks::default(),
        settings: Settings::default(),
        site: Site::default(),
    };
    let starter = modules.first().filter(|_| !checker.heads.is_empty());
    let starter = starter.map(|main| ast::Module { name: String::new(), statements: Vec::new(), end: main.end });
    let mut outlines = Vec::new();
    for (id, module) in starter.iter().chain(modules).enumerate() {
        outlines.push(checker.outline(module));
        checker.set_procedures_aside(ModuleId(id));
    }
    let libraries = std::mem::take(&mut checker.procedures);
    for outline in outlines {
        checker.procedures = checker.procedures_for(outline.scope.id, &libraries);
        checker.module(outline);
    }
    checker.connect_programs();
    checker.connect_screen();
    (checker.program, checker.problems)
}

impl Checker<'_> {
    fn report(&mut self, problem: Problem) -> Reported {
        self.problems.push(problem);
        Reported
    }

    fn fail<T>(&mut self, problem: Problem) -> Checked<T> {
        Err(self.report(problem))
    }

    fn duplicate<T>(&mut self, name: &ast::Name, why: &str) -> Checked<T> {
        self.fail(Problem::error(name.span, "Duplicate definition").label(format!("`{name}` {why}")))
    }

    /// Reports a construct that cannot be translated, and gives what raises an error in its place.
    fn unsupported(&mut self, span: Span, construct: &str, ty: Type) -> Expr {
        let (problem, stand_in) = unsupported(span, construct, ty, self.rules, self.allows_unsupported);
        self.problems.push(problem);
        stand_in
    }

    /// Checking goes on as if the dialect had it, so that nothing else is blamed.
    fn require_pds(&mut self, span: Span, construct: &str) {
        if !self.rules.has_pds_extensions {
            let problem = Problem::syntax(span, format!("QuickBASIC 4.5 has no {construct}"));
            self.report(problem.hint("it came with BASIC PDS: try `--dialect pds`"));
        }
    }
}
