//! Checks Business Rules!
//!
//! `outline` first finds each file's labels, functions and declarations, which count wherever they stand. The
//! statements come next. What BR itself reports only when it is reached is a warning here, and that error at run time.

mod assignment;
mod blocks;
mod builtins;
mod calls;
mod expression;
mod forms;
mod jumps;
mod libraries;
mod lists;
mod outline;
mod statement;
mod transfers;
mod variables;

use self::blocks::Open;
use self::libraries::Foreigners;
use self::outline::Unit;
use super::{Checked, Reported, unsupported};
use crate::ast::business_rules::File;
use crate::diagnostic::Problem;
use crate::dialect::Rules;
use crate::dialect::builtin::Builtins;
use crate::hashed::HashMap;
use crate::ir::{
    Action, Conventions, Expr, Jump, Program, RoutineId, Search, Site, Skip, Stmt, StmtKind, Type, VariableId, function,
};
use crate::source::{SourceMap, Span};

/// The routine whose statements are being read.
#[derive(Default)]
struct Body {
    routine: RoutineId,
    /// The index of its DEF.
    def: Option<usize>,
    statements: Vec<Stmt>,
    open: Vec<Open>,
    /// What a GOSUB or a computed ON goes through to reach a label outside this routine.
    detours: Vec<Stmt>,
}

struct Checker<'a> {
    rules: &'a Rules,
    builtins: Builtins,
    sources: &'a SourceMap,
    allows_unsupported: bool,
    asks_for_variable: bool,
    program: Program,
    problems: Vec<Problem>,
    units: Vec<Unit<'a>>,
    /// The index of the unit being read.
    current: usize,
    foreigners: Foreigners,
    /// The greatest length of each string variable, or of each element of one.
    limits: HashMap<VariableId, Expr>,
    body: Body,
    site: Site,
    /// What the statement being read must do before and after its own work.
    before: Vec<Action>,
    after: Vec<Action>,
    /// Whether a clause of that statement takes SOFLOW, whatever ON says.
    traps_soflow: bool,
}

pub fn check(files: &[File], rules: &Rules, sources: &SourceMap, allows_unsupported: bool) -> (Program, Vec<Problem>) {
    let conventions = Conventions { search: Search::Conditions, ..Conventions::default() };
    let (problems, units, current, foreigners, limits, body, site, before, after, traps_soflow) = Default::default();
    let (builtins, program) = (Builtins::of(rules), Program { conventions, ..Program::default() });
    let asks_for_variable = sources.files.iter().any(|file| file.text.to_ascii_uppercase().contains("VARIABLE$"));
    let mut checker = Checker {
        rules,
        builtins,
        sources,
        allows_unsupported,
        asks_for_variable,
        program,
        problems,
        units,
        current,
        foreigners,
        limits,
        body,
        site,
        before,
        after,
        traps_soflow,
    };
    files.iter().for_each(|file| checker.outline(file));
    (0..files.len()).for_each(|unit| checker.check_unit(unit));
    checker.settle_foreign_calls();
    (checker.program, checker.problems)
}

impl<'a> Checker<'a> {
    fn unit(&self) -> &Unit<'a> {
        &self.units[self.current]
    }

    fn unit_mut(&mut self) -> &mut Unit<'a> {
        &mut self.units[self.current]
    }

    fn fail<T>(&mut self, problem: Problem) -> Checked<T> {
        self.problems.push(problem);
        Err(Reported)
    }

    fn expected<T>(&mut self, span: Span, what: &str) -> Checked<T> {
        self.fail(Problem::syntax(span, format!("expected {what}")))
    }

    /// Reports a construct that cannot be translated, and gives what raises an error in its place.
    fn unsupported(&mut self, span: Span, construct: &str, ty: Type) -> Expr {
        let (problem, stand_in) = unsupported(span, construct, ty, self.rules, self.allows_unsupported);
        self.problems.push(problem);
        stand_in
    }

    /// Warns of a mistake that BR raises as error `code` when it is reached, and gives what raises that.
    fn mistake(&mut self, span: Span, code: u16, message: String, ty: Type) -> Expr {
        self.problems
            .push(Problem::warning(span, &message).label(format!("this raises error {code} if it is reached")));
        Expr::intrinsic(ty, function("fail").raising().typed(), [Expr::symbol(code), Expr::remark(message)])
    }

    fn push(&mut self, kind: StmtKind) {
        self.body.statements.push(self.site.with(kind));
    }

    fn jump(&mut self, jump: Jump) {
        self.push(StmtKind::Jump(jump));
    }

    /// One statement of `actions`, with what their expressions need before and after them.
    fn emit(&mut self, actions: Vec<Action>) {
        let actions = [std::mem::take(&mut self.before), actions, std::mem::take(&mut self.after)].concat();
        if !actions.is_empty() {
            self.push(StmtKind::Do(actions, Skip::Onward));
        }
    }
}
