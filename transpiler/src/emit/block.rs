//! Statements and the blocks that they form, with the marks and guards that errors need.
//!
//! While the cursor seeks a step, everything before that step must be passed
//! over. So a statement needs a guard if it is a step, or if one follows it.

use std::ops::RangeInclusive;

use proc_macro2::TokenStream;
use quote::quote;

use super::code::Code;
use super::expr::{infix, patterns};
use super::routine::Function;
use super::types::number;
use crate::flow::Trapping;
use crate::ir::{
    self, Action, Arm, BinaryOp, Expr, ExprKind, Jump, RoutineId, RoutineKind, Site, Skip, Stmt, StmtKind, Type,
};
use crate::lower::control;

/// What follows the last statement of a block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Open,
    /// The choice of the next state, so that a jump needs no `continue`.
    Dispatch,
    /// The end of the function, so that an exit needs no `return`.
    Value,
}

type Steps = RangeInclusive<u32>;

pub fn range(steps: &Steps) -> TokenStream {
    number(format!("{}..={}", steps.start(), steps.end()))
}

/// Keeps a cursor that seeks a later step out of the code for `body`.
pub fn admitted(code: TokenStream, body: &[Stmt], precedes_step: bool) -> TokenStream {
    match precedes_step.then(|| ir::steps(body)).flatten().as_ref().map(range) {
        Some(steps) => quote!(if at.admits(#steps) { #code }),
        None => code,
    }
}

pub fn test(tokens: TokenStream) -> Code {
    Code::new(Type::Bool, tokens)
}

pub fn and(first: TokenStream, condition: Code) -> Code {
    infix(Type::Bool, BinaryOp::And, &test(first), &condition.self_contained())
}

/// The arms as those of a `match`, if they all test one integer against disjoint patterns.
fn match_arms(arms: &[Arm]) -> Option<(&Expr, Vec<&[RangeInclusive<i32>]>)> {
    let parts = arms.iter().map(|arm| match &arm.condition.kind {
        ExprKind::Matches(subject, ranges) => Some((&**subject, &ranges[..])),
        _ => None,
    });
    let (subjects, ranges): (Vec<_>, Vec<_>) = parts.collect::<Option<_>>()?;
    let all = || ranges.iter().copied().flatten();
    (arms.len() > 1
        && subjects.iter().all(|subject| *subject == subjects[0])
        && !control::overlap(all())
        && control::leave_a_gap(all()))
    .then(|| (subjects[0], ranges.clone()))
}

impl Function<'_> {
    pub(super) fn block(&mut self, block: &[Stmt], ending: Ending) -> TokenStream {
        let last_step = block.iter().rposition(|stmt| stmt.steps().is_some());
        let last = block.iter().rposition(|stmt| !stmt.is_layout());
        let (mut tokens, mut unguarded, mut layout) = (TokenStream::new(), TokenStream::new(), TokenStream::new());
        self.marked = None;
        for (index, stmt) in block.iter().enumerate() {
            let precedes_step = last_step.is_some_and(|last| index < last);
            if index > 0 && self.is_return(&block[index - 1..]) {
                continue;
            }
            if self.is_return(&block[index..]) {
                let (prelude, value) = self.returned(stmt);
                tokens.extend([std::mem::take(&mut layout), quote!(#prelude return #value;)]);
                continue;
            }
            let mut code = self.stmt(stmt, precedes_step, if Some(index) == last { ending } else { Ending::Open });
            if !code.is_empty() && !stmt.site.is_implicit && !matches!(stmt.kind, StmtKind::BlankLine) {
                code = self.context.notes.signpost(stmt.site.line).into_iter().chain(code).collect();
            }
            if stmt.is_layout() {
                layout.extend(code);
            } else if precedes_step && stmt.steps().is_none() {
                if unguarded.is_empty() { &mut tokens } else { &mut unguarded }.extend(std::mem::take(&mut layout));
                unguarded.extend(code);
            } else {
                let skipped = Some(std::mem::take(&mut unguarded)).filter(|skipped| !skipped.is_empty()).into_iter();
                let layout = std::mem::take(&mut layout);
                tokens.extend(quote!(#(if at.running() { #skipped })* #layout #code));
            }
        }
        self.marked = None;
        quote!(#tokens #layout)
    }

    /// Whether `block` starts by declaring the result and leaving.
    fn is_return(&self, block: &[Stmt]) -> bool {
        matches!(block, [first, Stmt { kind: StmtKind::Jump(Jump::Leave), .. }, ..] if self.declares_result(first))
    }

    fn inner(&mut self, block: &[Stmt], ending: Ending) -> TokenStream {
        if ending == Ending::Value { self.body_to_the_end(block) } else { self.block(block, ending) }
    }

    fn stmt(&mut self, stmt: &Stmt, precedes_step: bool, ending: Ending) -> TokenStream {
        let temporaries = self.temporaries.len();
        let tokens = match &stmt.kind {
            StmtKind::Comment(text) => self.context.notes.comment(text),
            StmtKind::BlankLine => self.context.notes.blank_line(),
            StmtKind::Label(_) => TokenStream::new(),
            StmtKind::Do(actions, skip) => self.simple(stmt, actions, *skip),
            StmtKind::Jump(jump) => {
                let mark = self.mark(stmt);
                let jump = self.jump(jump, ending == Ending::Dispatch && stmt.site.step.is_none());
                self.guarded(stmt.site, quote!(step), quote!(#mark #jump))
            }
            StmtKind::If { arms, otherwise } => self.branch(stmt, arms, otherwise, precedes_step, ending),
            StmtKind::Loop { start, end, body } => self.repeat(*start, *end, body, precedes_step),
            StmtKind::Block { end, body } => {
                let (label, inner) = self.scoped(None, *end, |this| this.block(body, Ending::Open));
                admitted(if label.is_some() { quote!(#label { #inner }) } else { inner }, body, precedes_step)
            }
        };
        self.release_temporaries(temporaries);
        tokens
    }

    /// The successors of states were named as if any call could fail.
    fn counts_as_failing(&self, callee: RoutineId) -> bool {
        self.machine.trapping == Trapping::ByState || self.context.plan.machine(callee).can_fail
    }

    fn raises(&self, expr: &Expr) -> bool {
        expr.raises_where(|callee| self.counts_as_failing(callee))
    }

    /// Notes the line of a statement that can fail, unless its guard will.
    pub(super) fn mark(&mut self, stmt: &Stmt) -> Option<TokenStream> {
        let is_formula = self.context.program[self.routine].kind == RoutineKind::Formula;
        let can_fail = match &stmt.kind {
            StmtKind::If { arms, .. } => self.raises(&arms[0].condition),
            _ => stmt.raises_where(|callee| self.counts_as_failing(callee)),
        };
        let site = if let StmtKind::If { arms, .. } = &stmt.kind { arms[0].site } else { stmt.site };
        if !can_fail
            || is_formula
            || (self.marked.replace(site.line) == Some(site.line) && stmt.site.successor.is_none())
        {
            return None;
        }
        let line = self.context.line(site.line);
        self.changes_position |= self.machine.trapping.has_frame();
        match (self.trapping, stmt.site.successor.map(|label| self.state(label))) {
            (Trapping::ByStep, _) => None,
            (Trapping::None, _) => Some(quote!(self.rt.at(#line);)),
            (_, Some(successor)) => Some(quote!(at.mark_before(#line, #successor);)),
            (_, None) => Some(quote!(at.mark(#line);)),
        }
    }

    fn guarded(&mut self, site: Site, guard: TokenStream, body: TokenStream) -> TokenStream {
        let Some(step) = site.step.map(number) else { return body };
        let line = self.context.line(site.line);
        self.changes_position = true;
        quote!(if at.#guard(#step, #line) { #body })
    }

    fn simple(&mut self, stmt: &Stmt, actions: &[Action], skip: Skip) -> TokenStream {
        let mut body = self.mark(stmt).unwrap_or_default();
        body.extend(actions.iter().map(|action| self.action(action)));
        if stmt.exprs().into_iter().any(Expr::calls) {
            self.marked = None;
        }
        let guarded = self.guarded(
            stmt.site,
            if matches!(skip, Skip::IntoLoop(_)) { quote!(header) } else { quote!(step) },
            body,
        );
        match (skip, stmt.site.step.map(number)) {
            (Skip::To(label), Some(step)) => {
                let leave = self.jump(&Jump::Goto(label), false);
                quote!(if at.skips(#step) { #leave } #guarded)
            }
            _ => guarded,
        }
    }

    /// A condition that marks its own line, for where no statement can precede it.
    pub(super) fn marking_condition(&mut self, site: Site, condition: &Expr) -> Code {
        let (code, line) = (self.expr(condition), self.context.line(site.line));
        self.changes_position |= self.raises(condition) && self.machine.trapping.has_frame();
        match self.machine.trapping {
            _ if !self.raises(condition) => code.self_contained(),
            Trapping::None => and(quote!(self.rt.testing(#line)), code),
            _ => and(quote!(at.testing(#line)), code),
        }
    }

    /// An arm's condition while the cursor may be seeking; `may_seek_on` is whether it may seek past this arm.
    fn seeking_condition(&mut self, arm: &Arm, may_seek_on: bool) -> Code {
        let (condition, line) = (self.expr(&arm.condition), self.context.line(arm.site.line));
        let step = arm.site.step.map(number);
        self.changes_position |= step.is_some();
        let evaluated = match &step {
            Some(step) => and(quote!(at.step(#step, #line)), condition),
            None if may_seek_on => and(quote!(at.running()), condition),
            None => condition.self_contained(),
        };
        let seeks = ir::steps(&arm.body).as_ref().map(range).map(|steps| quote!(at.seeks(#steps)));
        let skips = step.filter(|_| arm.enters_on_skip).map(|step| quote!(at.skips(#step)));
        skips
            .into_iter()
            .chain(seeks)
            .fold(evaluated, |rest, first| infix(Type::Bool, BinaryOp::Or, &test(first), &rest))
    }

    fn branch(
        &mut self,
        stmt: &Stmt,
        arms: &[Arm],
        otherwise: &[Stmt],
        precedes_step: bool,
        ending: Ending,
    ) -> TokenStream {
        let steps = stmt.steps();
        if let Some((subject, ranges)) = match_arms(arms).filter(|_| steps.is_none()) {
            let patterns = ranges.into_iter().map(|ranges| patterns(ranges, subject.ty));
            let subject = self.expr(subject).tokens;
            let bodies: Vec<_> = arms.iter().map(|arm| self.inner(&arm.body, ending)).collect();
            let otherwise = self.inner(otherwise, ending);
            return quote!(match #subject { #(#patterns => { #bodies })* _ => { #otherwise } });
        }
        let mut tokens = self.mark(stmt).unwrap_or_default();
        for (index, arm) in arms.iter().enumerate() {
            let Code { prelude, tokens: condition, .. } = if steps.is_some() {
                let holds_step = |arm: &Arm| arm.site.step.is_some() || ir::steps(&arm.body).is_some();
                self.seeking_condition(
                    arm,
                    precedes_step || arms[index + 1..].iter().any(holds_step) || ir::steps(otherwise).is_some(),
                )
            } else if index == 0 {
                self.expr(&arm.condition)
            } else {
                self.marking_condition(arm.site, &arm.condition)
            };
            let (keyword, body) = ((index > 0).then(|| quote!(else)), self.inner(&arm.body, ending));
            tokens.extend(quote!(#prelude #keyword if #condition { #body }));
        }
        let guard = (steps.is_some() && precedes_step).then(|| match ir::steps(otherwise).as_ref().map(range) {
            Some(steps) => quote!(if at.admits(#steps)),
            None => quote!(if at.running()),
        });
        if !otherwise.is_empty() {
            let body = self.inner(otherwise, ending);
            tokens.extend(quote!(else #guard { #body }));
        }
        tokens
    }
}
