//! Checks VAX BASIC.
//!
//! `outline` cuts the files into program units. The declarations of every unit come next, since all of them have
//! a say in how a MAP is kept. The statements come last. An error abandons one statement only.

mod areas;
mod blocks;
mod builtins;
mod calls;
mod captures;
mod declarations;
mod defs;
mod expression;
mod files;
mod foreign;
mod handlers;
mod jumps;
mod literal;
mod loops;
mod matrices;
mod moves;
mod open;
mod options;
mod outline;
mod paths;
mod printing;
mod records;
mod routines;
mod scope;
mod statement;

use self::areas::Areas;
use self::foreign::Foreigners;
use self::records::Records;
use self::routines::Body;
use self::scope::Unit;
use super::{Checked, Reported, unsupported};
use crate::ast::Name;
use crate::ast::vax::File;
use crate::diagnostic::Problem;
use crate::dialect::Rules;
use crate::dialect::builtin::Builtins;
use crate::hashed::HashMap;
use crate::ir::{Action, ConstantId, Conventions, Expr, Program, RoutineId, Search, Site, Skip, StmtKind, Type};
use crate::source::{SourceMap, Span};

struct Checker<'a> {
    rules: &'a Rules,
    builtins: Builtins,
    sources: &'a SourceMap,
    allows_unsupported: bool,
    program: Program,
    problems: Vec<Problem>,

    /// The SUBs and FUNCTIONs of every file.
    procedures: HashMap<String, RoutineId>,
    foreigners: Foreigners,
    /// By name. Each unit that includes a file declares its constants again.
    constants: HashMap<String, Vec<ConstantId>>,
    records: Records,
    areas: Areas,
    /// Whether anything can raise a warning, which is an error only if a handler is waiting.
    has_warnings: bool,

    unit: Unit<'a>,
    body: Body,
    site: Site,
}

pub fn check(files: &[File], rules: &Rules, sources: &SourceMap, allows_unsupported: bool) -> (Program, Vec<Problem>) {
    let conventions =
        Conventions { search: Search::Callers, maps_records: true, lends_fixed_strings: true, handlers_nest: false };
    let (problems, procedures, foreigners, constants, records, areas, has_warnings, unit, body, site) =
        Default::default();
    let mut checker = Checker {
        rules,
        builtins: Builtins::of(rules),
        sources,
        allows_unsupported,
        program: Program { conventions, ..Program::default() },
        problems,
        procedures,
        foreigners,
        constants,
        records,
        areas,
        has_warnings,
        unit,
        body,
        site,
    };
    let outlines = checker.outline(files);
    let units: Vec<_> = outlines.into_iter().map(|outline| checker.declare_unit(outline)).collect();
    checker.lay_out_areas();
    units.into_iter().for_each(|unit| checker.check_unit(unit));
    if checker.has_warnings {
        checker.program.routines.iter_mut().for_each(|routine| handlers::publish_protection(&mut routine.body));
    }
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

    fn misused<T>(&mut self, name: &Name, why: &str) -> Checked<T> {
        self.fail(Problem::error(name.span, "Illegal usage").label(format!("`{name}` {why}")))
    }

    /// Reports a construct that cannot be translated, and gives what raises an error in its place.
    fn unsupported(&mut self, span: Span, construct: &str, ty: Type) -> Expr {
        let (problem, stand_in) = unsupported(span, construct, ty, self.rules, self.allows_unsupported);
        self.problems.push(problem);
        stand_in
    }

    fn locate(&mut self, span: Span) {
        self.site.line = self.sources.line(span);
    }

    fn push(&mut self, kind: StmtKind) {
        self.body.current.push(self.site.with(kind));
    }

    fn emit(&mut self, actions: Vec<Action>) {
        self.push(StmtKind::Do(actions, Skip::Onward));
    }
}
