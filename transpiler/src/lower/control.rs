//! FOR, DO and SELECT CASE, in terms of the IR's endless loop and IF.

use std::ops::RangeInclusive;

use super::fold::with_value;
use super::operators::native;
use super::{binary, compare, convert, not, or_else};
use crate::ast::BinaryOp;
use crate::ir::{
    self, Action, Arm, Comparison, Expr, ExprKind, LabelId, Owner, Place, Program, Site, Skip, Stmt, StmtKind, Type,
    Value, function,
};

/// The variable that keeps the value of a SELECT CASE. No BASIC name has a space.
pub const SELECTOR: &str = "case selector";

/// A loop whose body is still being read.
pub struct Loop {
    site: Site,
    start: LabelId,
    pub end: LabelId,
    setup: Option<Stmt>,
    head: Vec<Stmt>,
    increment: Option<Action>,
}

/// The parts of a FOR statement, each in the counter's type.
pub struct For {
    pub counter: Place,
    pub start: Expr,
    pub limit: Expr,
    pub step: Expr,
}

impl Loop {
    pub fn new(program: &mut Program, site: Site, name: &str) -> Self {
        let (start, end) = (program.new_label(name), program.new_label(format!("after {name}")));
        Self { site, start, end, setup: None, head: Vec::new(), increment: None }
    }

    /// Skipping a failed test at the top enters the body.
    pub fn test_first(&mut self, leaves: Expr) {
        if leaves.known != Some(Value::Bool(false)) {
            self.head.push(self.site.goto_if(leaves, self.end, false));
        }
    }

    /// The limit and step are evaluated once, before the counter is set. `owner` keeps them.
    pub fn counted(program: &mut Program, site: Site, owner: Owner, For { counter, start, limit, step }: For) -> Self {
        let name = program[counter.variable].name.clone();
        let mut this = Self::new(program, site, &format!("for {name}"));
        let is_order_visible = |expr: &Expr| expr.has_effects() || expr.raises();
        let must_go_first = is_order_visible(&start) && [&limit, &step].into_iter().any(is_order_visible)
            || start.known.is_none() && [&start, &limit, &step].into_iter().any(Expr::calls);
        let mut actions = Vec::new();
        let mut keep = |value: Expr, role: &str| {
            if value.known.is_some() {
                return value;
            }
            let kept = program.new_scalar(format!("{name} {role}"), value.ty, owner);
            actions.push(Action::assign(kept.clone(), value));
            kept.load()
        };
        let start = if must_go_first { keep(start, "start") } else { start };
        let (limit, step) = (keep(limit, "limit"), keep(step, "step"));
        actions.push(Action::assign(counter.clone(), start));

        let counts_down = compare(Comparison::Less, step.clone(), Expr::integer(0));
        let current = counter.clone().load();
        this.test_first(match counts_down.known {
            Some(Value::Bool(true)) => compare(Comparison::Less, current, limit),
            Some(_) => compare(Comparison::Greater, current, limit),
            None => not(Expr::intrinsic(Type::Bool, function("within"), [current, limit, step.clone()])),
        });
        let body = program.new_label(format!("for {name} body"));
        this.head.push(site.with(StmtKind::Label(body)));
        this.setup = Some(site.with(StmtKind::Do(actions, Skip::IntoLoop(body))));
        this.increment = Some(Action::assign(counter.clone(), binary(BinaryOp::Add, counter.load(), step)));
        this
    }

    /// Closes the loop at `site`. Skipping a failed test or increment there leaves it.
    pub fn finish(self, inner: Vec<Stmt>, site: Site, leaves: Option<Expr>) -> Vec<Stmt> {
        let mut body = self.head;
        body.extend(inner);
        body.extend(
            self.increment.map(|increment| site.implicit().with(StmtKind::Do(vec![increment], Skip::To(self.end)))),
        );
        body.extend(leaves.map(|leaves| site.goto_if(leaves, self.end, true)));
        let whole = self.site.with(StmtKind::Loop { start: self.start, end: self.end, body });
        self.setup.into_iter().chain([whole]).collect()
    }
}

pub enum CaseTest {
    Is(Comparison, Expr),
    Range(Expr, Expr),
}

pub struct Case {
    pub site: Site,
    pub tests: Vec<CaseTest>,
    pub body: Vec<Stmt>,
}

impl CaseTest {
    fn values(&self) -> [&Expr; 2] {
        match self {
            Self::Is(_, value) => [value, value],
            Self::Range(low, high) => [low, high],
        }
    }

    /// The test as a Rust pattern for the integer type `ty`, if it is written in literals.
    fn pattern(&self, ty: Type) -> Option<RangeInclusive<i32>> {
        let [low, high] = self.values().map(|value| match value.kind {
            ExprKind::Literal(Value::Int(_)) => convert(value.clone(), ty).known_integer(),
            _ => None,
        });
        let is_plain = matches!(self, Self::Range(..) | Self::Is(Comparison::Equal, _));
        Some(low?..=high?).filter(|range| is_plain && !range.is_empty())
    }

    fn condition(self, selector: &Expr, compare: &impl Fn(Comparison, Expr, Expr) -> Expr) -> Expr {
        match self {
            Self::Is(comparison, value) => compare(comparison, selector.clone(), value),
            Self::Range(low, high) => binary(
                BinaryOp::And,
                compare(Comparison::GreaterOrEqual, selector.clone(), low),
                compare(Comparison::LessOrEqual, selector.clone(), high),
            ),
        }
    }
}

/// Whether any value is in two of `ranges`, which rustc would warn of.
pub fn overlap<'a>(ranges: impl Iterator<Item = &'a RangeInclusive<i32>>) -> bool {
    let mut ranges: Vec<_> = ranges.collect();
    ranges.sort_by_key(|range| range.start());
    ranges.windows(2).any(|pair| pair[1].start() <= pair[0].end())
}

/// Leaves room for a `_` arm, and so keeps that reachable.
pub fn leave_a_gap<'a>(ranges: impl Iterator<Item = &'a RangeInclusive<i32>>) -> bool {
    ranges.map(|range| u64::from(range.end().abs_diff(*range.start())) + 1).sum::<u64>() <= u16::MAX.into()
}

/// Whether `selector` passes any of `tests`, where `compare` is the dialect's comparison.
pub fn any_of(tests: Vec<CaseTest>, selector: &Expr, compare: impl Fn(Comparison, Expr, Expr) -> Expr) -> Expr {
    let patterns: Option<Vec<_>> = tests.iter().map(|test| test.pattern(selector.ty)).collect();
    match patterns.filter(|ranges| {
        matches!(selector.ty, Type::I16 | Type::I32) && !overlap(ranges.iter()) && leave_a_gap(ranges.iter())
    }) {
        Some(ranges) => Expr::new(Type::Bool, ExprKind::Matches(Box::new(selector.clone()), ranges)),
        None => {
            let conditions = tests.into_iter().map(|test| test.condition(selector, &compare));
            conditions.reduce(or_else).unwrap_or(Expr::literal(Type::Bool, Value::Bool(false)))
        }
    }
}

/// The selector is evaluated once; `owner` keeps it unless it is a variable that no test can change.
pub fn select(
    program: &mut Program,
    site: Site,
    owner: Owner,
    selector: Expr,
    cases: Vec<Case>,
    otherwise: Vec<Stmt>,
) -> Vec<Stmt> {
    let tests_raise = cases.iter().flat_map(|case| &case.tests).flat_map(CaseTest::values).any(Expr::raises);
    let is_steady = selector.loaded().is_some() && !selector.raises() && !tests_raise;
    let mut statements = Vec::new();
    let selector = if is_steady {
        selector
    } else {
        let kept = program.new_scalar(SELECTOR, selector.ty, owner);
        statements.push(site.with(StmtKind::Do(vec![Action::assign(kept.clone(), selector)], Skip::Onward)));
        kept.load()
    };
    let arm = |Case { site, tests, body }| Arm {
        site,
        condition: any_of(tests, &selector, compare),
        enters_on_skip: true,
        body,
    };
    let arms: Vec<Arm> = cases.into_iter().map(arm).collect();
    if arms.is_empty() {
        statements.extend(otherwise);
    } else {
        statements.push(site.with(StmtKind::If { arms, otherwise }));
    }
    statements
}

/// `n`, of an `n - 1` that cannot overflow.
pub fn without_minus_one(limit: &Expr) -> Option<Expr> {
    match &limit.kind {
        ExprKind::Binary(ir::BinaryOp::Subtract, whole, one) if one.known_integer() == Some(1) => {
            Some((**whole).clone())
        }
        _ => None,
    }
}

/// `limit + 1`, which is known not to overflow.
pub fn one_more(limit: &Expr) -> Expr {
    let sum = native(limit.ty, ir::BinaryOp::Add, limit.clone(), Expr::literal(limit.ty, Value::Int(1)));
    with_value(sum, limit.known_integer().map(|value| Value::Int(value + 1)))
}
