//! FOR, WHILE and UNTIL; EXIT and ITERATE.

use super::blocks::Block;
use super::{Checked, Checker, Reported};
use crate::ast::vax::{For, Limit};
use crate::ast::{self, BinaryOp, Comparison, LoopTest, Path};
use crate::diagnostic::Problem;
use crate::ir::{Access, Action, Arm, Expr, Jump, LabelId, Place, Skip, StmtKind, Type, Value, function};
use crate::source::Span;

pub struct Loop {
    start: LabelId,
    end: LabelId,
    /// Where ITERATE goes.
    next: LabelId,
    counter: Option<Place>,
    /// Tested once, before the first pass.
    enters: Option<Expr>,
    /// Steps the counter unless that would take it past the limit, so that it keeps the last value used.
    advances: Option<Expr>,
    increment: Option<Action>,
}

impl Checker<'_> {
    fn open_loop(&mut self, span: Span, name: &str, counter: Option<Place>) {
        let [start, end, next] = [name.to_owned(), format!("after {name}"), format!("next of {name}")]
            .map(|name| self.program.new_label(name));
        self.open_block(
            span,
            Block::Loop(Loop { start, end, next, counter, enters: None, advances: None, increment: None }),
        );
    }

    fn innermost_loop(&mut self) -> Checked<&mut Loop> {
        if let Some(Block::Loop(shape)) = self.body.open.last_mut().map(|open| &mut open.block) {
            Ok(shape)
        } else {
            Err(Reported)
        }
    }

    /// Skipping a failed test leaves the loop.
    fn test_first(&mut self, LoopTest { condition, is_until }: &LoopTest) -> Checked {
        let (condition, end) = (self.condition(condition), self.innermost_loop()?.end);
        let leaves = if *is_until { condition } else { self.numbers().not(condition) };
        if leaves.known != Some(Value::Bool(false)) {
            self.body.current.push(self.site.goto_if(leaves, end, true));
        }
        Ok(())
    }

    pub(super) fn open_while(&mut self, span: Span, test: &LoopTest) -> Checked {
        self.open_loop(
            span,
            &format!("{} at {}", if test.is_until { "until" } else { "while" }, self.site.line.number),
            None,
        );
        self.test_first(test)?;
        self.start_block("body");
        Ok(())
    }

    /// The counter, and its first value, its limit if it has one, and its step.
    fn for_values(&mut self, For { counter, start, limit, step }: &For) -> Checked<(Place, Expr, Option<Expr>, Expr)> {
        let place = self.place(counter)?;
        self.require_like(Type::F64, place.ty, counter.span)?;
        let start = self.value_as(start, place.ty);
        let limit = if let Limit::To(limit) = limit { Some(self.value_as(limit, place.ty)?) } else { None };
        let step = step
            .as_ref()
            .map_or(Ok(self.numbers().convert(Expr::long(1), place.ty)), |step| self.value_as(step, place.ty))?;
        Ok((place, start?, limit, step))
    }

    /// The limit and step are evaluated once, before the counter is set.
    pub(super) fn open_for(&mut self, span: Span, header: &For) -> Checked {
        let (values, name) = (self.for_values(header), &header.counter.head.name.text);
        self.open_loop(span, &format!("for {name}"), values.as_ref().ok().map(|values| values.0.clone()));
        let ((counter, start, limit, step), numbers, mut actions) = (values?, self.numbers(), Vec::new());
        let must_go_first = start.known.is_none() && limit.iter().chain([&start, &step]).any(Expr::has_effects);
        let mut keep = |value: Expr, role: &str| {
            if value.known.is_some() {
                return value;
            }
            let kept = self.hidden(format!("{name} {role}"), value.ty);
            actions.push(Action::assign(kept.clone(), value));
            kept.load()
        };
        let start = if must_go_first { keep(start, "start") } else { start };
        let (limit, step) = (limit.map(|limit| keep(limit, "limit")), keep(step, "step"));
        let first = if start.known.is_some() { start.clone() } else { counter.clone().load() };
        actions.push(Action::assign(counter.clone(), start));
        self.header(actions);
        let shape = self.innermost_loop()?;
        if let Some(limit) = limit {
            shape.enters = Some(match numbers.compare(Comparison::Less, step.clone(), Expr::long(0)).known {
                Some(Value::Bool(true)) => numbers.compare(Comparison::GreaterOrEqual, first, limit.clone()),
                Some(_) => numbers.compare(Comparison::LessOrEqual, first, limit.clone()),
                None => Expr::intrinsic(Type::Bool, function("within").generic(), [first, limit.clone(), step.clone()]),
            });
            shape.advances = Some(Expr::intrinsic(
                Type::Bool,
                function("advance").raising(),
                [counter.access(Access::Modify), step, limit],
            ));
        } else if let Limit::Test(test) = &header.limit {
            let sum = numbers.convert(numbers.binary(BinaryOp::Add, counter.clone().load(), step), counter.ty);
            shape.increment = Some(Action::assign(counter, sum));
            self.test_first(test)?;
        }
        self.start_block("body");
        Ok(())
    }

    pub(super) fn next(&mut self, span: Span, counter: Option<&Path>) -> Checked {
        let named = counter.and_then(|counter| self.place(counter).ok());
        let (open, mut body) =
            self.reach(span, "NEXT without FOR, WHILE or UNTIL", |block| matches!(block, Block::Loop(_)))?;
        let Block::Loop(Loop { start, end, next, counter: own, enters, advances, increment }) = &open.block else {
            return Err(Reported);
        };
        if named.zip(own.as_ref()).is_some_and(|(named, own)| named.variable != own.variable) {
            self.report(
                Problem::error(span, "NEXT does not match its FOR")
                    .label(format!("the loop at line {} is still open", open.site.line.number)),
            );
        }
        let (last, skip) = (self.site.implicit(), if self.may_be_skipped() { Skip::To(*end) } else { Skip::Onward });
        body.push(last.with(StmtKind::Label(*next)));
        body.extend(increment.clone().map(|increment| last.with(StmtKind::Do(vec![increment], skip))));
        body.extend(advances.clone().map(|advances| last.goto_if(self.numbers().not(advances), *end, true)));
        let mut whole = open.site.with(StmtKind::Loop { start: *start, end: *end, body });
        if let Some(condition) = enters.clone().filter(|enters| enters.known != Some(Value::Bool(true))) {
            let arms = vec![Arm { site: open.site, condition, enters_on_skip: false, body: vec![whole] }];
            whole = open.site.with(StmtKind::If { arms, otherwise: Vec::new() });
        }
        self.resume_outer(open, vec![whole]);
        self.start_block("after loop");
        Ok(())
    }

    /// EXIT or ITERATE. With no label it means the innermost loop.
    pub(super) fn leave_block(&mut self, span: Span, label: Option<&ast::Label>, iterates: bool) -> Checked {
        let named = label.map(|label| self.unit.labels.defined(label));
        let is_meant = |open: &super::blocks::Open| match (named, &open.block) {
            (None, block) => matches!(block, Block::Loop(_)),
            (Some(label), block) => {
                label.is_some_and(|label| open.names.contains(&label)) && (!iterates || matches!(block, Block::Loop(_)))
            }
        };
        let Some(index) = self.body.open.iter().rposition(is_meant) else {
            let problem = Problem::error(span, if iterates { "Illegal ITERATE" } else { "Illegal EXIT" });
            return self.fail(problem.label(if label.is_some() {
                "no open block has this label"
            } else {
                "this is in no loop"
            }));
        };
        let target = match &self.body.open[index].block {
            Block::Loop(shape) if iterates => shape.next,
            Block::Loop(shape) => shape.end,
            _ => self.exit_of(index),
        };
        self.jump(Jump::Goto(target));
        Ok(())
    }
}
