//! FOR, DO and WHILE.

use super::blocks::Open;
use super::expression::choice;
use super::types::Ty;
use super::{Checked, Checker};
use crate::ast::BinaryOp;
use crate::ast::powerbasic::{self as ast, LoopTest};
use crate::ir::{Action, Comparison, Expr, Skip, StmtKind, Type, Value};
use crate::lower::control::Loop;
use crate::lower::powerbasic::{self as lower, compare, convert, promoted};
use crate::source::Span;

impl Checker<'_> {
    fn open_loop(
        &mut self,
        word: &'static str,
        name: &str,
        leaves: Option<Expr>,
        increment: Option<Action>,
        span: Span,
    ) {
        let mut shape = Loop::new(&mut self.program, self.site, name);
        leaves.into_iter().for_each(|leaves| shape.test_first(leaves));
        let next = self.program.new_label(format!("next {name}"));
        self.open_block(word, Open::Loop { shape, next, increment }, span);
    }

    /// The condition on which the loop ends.
    fn leaves(&mut self, LoopTest { condition, is_until }: &LoopTest) -> Expr {
        let holds = self.condition(condition);
        if *is_until { holds } else { lower::not(holds) }
    }

    pub(super) fn open_do(&mut self, word: &'static str, test: Option<&LoopTest>, span: Span) {
        let leaves = test.map(|test| self.leaves(test));
        self.open_loop(word, &format!("{word} at {}", self.site.line.number), leaves, None, span);
    }

    /// Sets the counter, and gives the test and the increment. The limit and the step are evaluated once.
    fn count(
        &mut self,
        counter: &ast::Expr,
        [start, limit]: [&ast::Expr; 2],
        step: Option<&ast::Expr>,
    ) -> Checked<(Expr, Action)> {
        let spot = self.spot(counter)?;
        let (place, name) = (self.place(&spot)?, counter.name().map_or("counter", ast::Name::stem));
        self.as_number(place.clone().load(), counter.span)?;
        let (start, limit) = (self.number_as(start, place.ty)?, self.number_as(limit, promoted(place.ty))?);
        let mut step = step.map_or(Ok(Expr::long(1)), |step| self.number_as(step, promoted(place.ty)))?;
        if let Ty::Pointer(target) = &spot.ty {
            step = super::paths::scaled(step, self.known_size(target, counter.span)?);
        }
        let start =
            if limit.has_effects() || step.has_effects() { self.kept(&format!("{name} start"), start) } else { start };
        let (limit, step) = (self.kept(&format!("{name} limit"), limit), self.kept(&format!("{name} step"), step));
        self.act(Action::assign(place.clone(), start));
        let [below, above] =
            [Comparison::Less, Comparison::Greater].map(|past| compare(past, place.clone().load(), limit.clone()));
        let counts_down = compare(Comparison::Less, step.clone(), Expr::long(0));
        let leaves = match counts_down.known {
            Some(Value::Bool(true)) => below,
            Some(_) => above,
            None => choice(counts_down, below, above),
        };
        let next = convert(lower::binary(BinaryOp::Add, place.clone().load(), step), place.ty);
        Ok((leaves, Action::assign(place, next)))
    }

    pub(super) fn open_for(
        &mut self,
        counter: &ast::Expr,
        range: [&ast::Expr; 2],
        step: Option<&ast::Expr>,
        span: Span,
    ) {
        let (leaves, increment) = self.heading(span, |this| match this.count(counter, range, step) {
            Ok((leaves, increment)) => (leaves, Some(increment)),
            Err(failed) => (lower::not(this.stand_in(failed, Type::Bool)), None),
        });
        let name = format!("for {}", counter.name().map_or("", ast::Name::stem));
        self.open_loop("FOR", &name, Some(leaves), increment, span);
    }

    /// NEXT, LOOP and WEND. LOOP may close a WHILE, and WEND a DO.
    pub(super) fn close_loop(&mut self, word: &str, test: Option<&LoopTest>, span: Span) -> Checked {
        let openers: &[&str] = match word {
            "NEXT" => &["FOR"],
            "LOOP" => &["DO", "WHILE"],
            _ => &["WHILE", "DO"],
        };
        let mut block = self.take_open(openers, word, span)?;
        let mut inner = self.leave_block(&mut block);
        let Open::Loop { shape, next, increment } = block.open else { return Ok(()) };
        let (leaves, site) = (test.map(|test| self.leaves(test)), self.site);
        let catches = block.test.or_else(|| self.catch_test());
        inner.splice(0..0, catches.clone());
        inner.push(site.with(StmtKind::Label(next)));
        inner.extend(increment.map(|increment| site.implicit().with(StmtKind::Do(vec![increment], Skip::Onward))));
        self.body.current.extend(shape.finish(inner, site, leaves).into_iter().chain(catches));
        Ok(())
    }
}
