//! IF, FOR and DO.
//!
//! A loop may cross the bounds of an IF, as in `IF A THEN NEXT J`. So a loop starts as a label and a test, and becomes a
//! block of its own only if it turns out to nest.

use super::{Checked, Checker};
use crate::ast::Comparison;
use crate::ast::business_rules::{self as ast, ExprKind, Name, Operator, Test};
use crate::check::{MAX_DEPTH, too_deep};
use crate::diagnostic::Problem;
use crate::ir::{Action, Arm, Expr, Jump, LabelId, Site, Skip, Stmt, StmtKind, Type, function};
use crate::lower::business_rules::{binary, known_number, number};
use crate::lower::not;
use crate::source::Span;

/// What closes an IF.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    EndOfLine,
    EndIf,
    /// It ends with the IF inside it, as in `ELSE IF`.
    Inner,
}

enum Block {
    If {
        condition: Expr,
        then: Option<Vec<Stmt>>,
        ending: Ending,
    },
    /// A FOR has its counter's name, and what steps that.
    Loop {
        start: LabelId,
        end: LabelId,
        counter: Option<(String, Action)>,
        nests: bool,
    },
}

pub struct Open {
    block: Block,
    /// The index of its first statement.
    first: usize,
    site: Site,
    span: Span,
}

impl Checker<'_> {
    fn open(&mut self, block: Block, span: Span) {
        let is_deep = |open: &&Open| !matches!(open.block, Block::If { ending: Ending::Inner, .. });
        if self.body.open.iter().filter(is_deep).count() == MAX_DEPTH {
            self.problems.push(too_deep(span));
        }
        self.body.open.push(Open { block, first: self.body.statements.len(), site: self.site, span });
    }

    /// A condition that is faulty still opens its block.
    fn test(&mut self, condition: &ast::Expr) -> Expr {
        let test = self.condition(condition).unwrap_or(Expr::symbol("false"));
        if self.after.is_empty() {
            return test;
        }
        let holds = self.hidden("holds".into(), Type::Bool, None);
        self.emit(vec![Action::assign(holds.clone(), test)]);
        holds.load()
    }

    pub(super) fn open_if(&mut self, condition: &ast::Expr, span: Span) {
        let condition = self.test(condition);
        self.open(Block::If { condition, then: None, ending: Ending::EndOfLine }, span);
    }

    fn innermost_if(&self) -> Option<(usize, bool, Ending)> {
        self.body.open.iter().enumerate().rev().find_map(|(index, open)| match &open.block {
            Block::If { then, ending, .. } => Some((index, then.is_some(), *ending)),
            Block::Loop { .. } => None,
        })
    }

    /// The statements of the IF's branch that has just ended. A loop that began in it has crossed its bounds.
    fn take_branch(&mut self, index: usize) -> Vec<Stmt> {
        for open in &mut self.body.open[index + 1..] {
            if let Block::Loop { nests, .. } = &mut open.block {
                *nests = false;
            }
        }
        self.body.statements.split_off(self.body.open[index].first)
    }

    pub(super) fn otherwise(&mut self, span: Span) -> Checked {
        while let Some((_, true, Ending::EndOfLine)) = self.innermost_if() {
            self.close_if();
        }
        let Some((index, false, _)) = self.innermost_if() else {
            return self.fail(Problem::error(span, "ELSE without IF"));
        };
        let branch = self.take_branch(index);
        if let Block::If { then, ending, .. } = &mut self.body.open[index].block {
            (*then, *ending) = (Some(branch), Ending::EndOfLine);
        }
        Ok(())
    }

    fn close_if(&mut self) {
        while let Some((index, ..)) = self.innermost_if() {
            let last = self.take_branch(index);
            let Open { block: Block::If { condition, then, .. }, site, .. } = self.body.open.remove(index) else {
                return;
            };
            let (body, mut otherwise) = if let Some(then) = then { (then, last) } else { (last, Vec::new()) };
            let mut arms = vec![Arm { site, condition, enters_on_skip: false, body }];
            if let [Stmt { kind: StmtKind::If { arms: later, otherwise: rest }, .. }] = &mut otherwise[..] {
                arms.append(later);
                otherwise = std::mem::take(rest);
            }
            self.body.statements.push(site.with(StmtKind::If { arms, otherwise }));
            if !matches!(self.innermost_if(), Some((_, _, Ending::Inner))) {
                return;
            }
        }
    }

    pub(super) fn end_if(&mut self, span: Span) {
        if self.innermost_if().is_none() {
            self.problems.push(Problem::warning(span, "END IF without IF").label("it does nothing"));
        }
        self.close_if();
    }

    pub(super) fn end_line(&mut self, opens_block: bool) {
        let mut next = Ending::EndIf;
        for open in self.body.open.iter_mut().rev().filter(|_| opens_block) {
            if let Block::If { ending: ending @ Ending::EndOfLine, .. } = &mut open.block {
                *ending = std::mem::replace(&mut next, Ending::Inner);
            }
        }
        while let Some((_, _, Ending::EndOfLine)) = self.innermost_if() {
            self.close_if();
        }
    }

    /// Gives the label after the loop.
    fn open_loop(&mut self, name: &str, counter: Option<(String, Action)>, span: Span) -> LabelId {
        let (start, end) = (self.program.new_label(name), self.program.new_label(format!("after {name}")));
        self.open(Block::Loop { start, end, counter, nests: true }, span);
        self.push(StmtKind::Label(start));
        end
    }

    fn leave_if(&mut self, test: &Test, end: LabelId) {
        if let Some((condition, is_until)) = test {
            let holds = self.test(condition);
            self.body.statements.push(self.site.goto_if(if *is_until { holds } else { not(holds) }, end, true));
        }
    }

    pub(super) fn open_do(&mut self, test: &Test, span: Span) {
        let end = self.open_loop(&format!("do at {}", self.site.line.number), None, span);
        self.leave_if(test, end);
    }

    /// The limit and the step are evaluated once, before the counter is set.
    pub(super) fn open_for(
        &mut self,
        start: &ast::Expr,
        limit: &ast::Expr,
        step: Option<&ast::Expr>,
        span: Span,
    ) -> Checked {
        let ExprKind::Assign(None, sides) = &start.kind else { return self.expected(start.span, "`variable = start`") };
        let Some(name) = sides[0].name().filter(|name| !name.is_text()) else {
            return self.expected(sides[0].span, "a numeric variable");
        };
        let (counter, mut actions) = (self.place(&sides[0])?, Vec::new());
        let [first, limit, step] = [Some(&sides[1]), Some(limit), step]
            .map(|value| value.and_then(|value| self.number(value).ok()).unwrap_or(number(1.0)));
        let goes_first = [&first, &limit, &step].iter().any(|value| value.has_effects());
        let first = if goes_first { self.pinned("start", first, &mut actions) } else { first };
        let [limit, step] = [(limit, "limit"), (step, "step")].map(|(value, role)| {
            if value.known.is_some() {
                return value;
            }
            let kept = self.hidden(format!("{} {role}", name.text), Type::F64, None);
            actions.push(Action::assign(kept.clone(), value));
            kept.load()
        });
        actions.push(Action::assign(counter.clone(), first));
        self.emit(actions);
        let current = counter.clone().load();
        let increment = Action::assign(counter, binary(Operator::Add, current.clone(), step.clone()));
        let end = self.open_loop(&format!("for {}", name.text), Some((name.key(), increment)), span);
        let is_past = match known_number(&step) {
            Some(step) => binary(
                Operator::Compare(if step < 0.0 { Comparison::Less } else { Comparison::Greater }),
                current,
                limit,
            ),
            None => Expr::intrinsic(Type::Bool, function("past"), [current, limit, step]),
        };
        self.body.statements.push(self.site.goto_if(is_past, end, true));
        Ok(())
    }

    /// The innermost DO; or the innermost FOR, which has this counter if one is named.
    fn find_loop(&self, is_for: bool, named: Option<&Name>) -> Option<(usize, LabelId)> {
        self.body.open.iter().enumerate().rev().find_map(|(index, open)| match &open.block {
            Block::Loop { end, counter, .. } if counter.is_some() == is_for => {
                named.zip(counter.as_ref()).is_none_or(|(named, (own, _))| named.key() == *own).then_some((index, *end))
            }
            _ => None,
        })
    }

    fn close_loop(&mut self, index: usize) {
        self.poll_keys();
        let Open { block: Block::Loop { start, end, counter, nests }, first, site, .. } = self.body.open.remove(index)
        else {
            return;
        };
        self.body.statements.extend(
            counter.map(|(_, increment)| self.site.implicit().with(StmtKind::Do(vec![increment], Skip::Onward))),
        );
        if nests && index == self.body.open.len() {
            let body = self.body.statements.split_off(first).split_off(1);
            self.body.statements.push(site.with(StmtKind::Loop { start, end, body }));
        } else {
            // The loops that began inside this one cross its end.
            for open in &mut self.body.open[index..] {
                if let Block::Loop { nests, .. } = &mut open.block {
                    *nests = false;
                }
            }
            self.body
                .statements
                .extend([self.site.implicit().jump(Jump::Goto(start)), self.site.with(StmtKind::Label(end))]);
        }
    }

    pub(super) fn next(&mut self, counter: Option<&Name>, span: Span) -> Checked {
        let Some((index, _)) = self.find_loop(true, counter) else {
            return self.fail(Problem::error(span, "NEXT without FOR"));
        };
        self.close_loop(index);
        Ok(())
    }

    pub(super) fn end_do(&mut self, test: &Test, span: Span) -> Checked {
        let Some((index, end)) = self.find_loop(false, None) else {
            return self.fail(Problem::error(span, "LOOP without DO"));
        };
        self.leave_if(test, end);
        self.close_loop(index);
        Ok(())
    }

    pub(super) fn exit_do(&mut self, span: Span) -> Checked {
        let Some((_, end)) = self.find_loop(false, None) else {
            return self.fail(Problem::error(span, "EXIT DO without DO"));
        };
        self.jump(Jump::Goto(end));
        Ok(())
    }

    pub(super) fn close_open_blocks(&mut self) {
        self.end_line(false);
        for Open { block, span, .. } in std::mem::take(&mut self.body.open) {
            let message = match block {
                Block::If { ending: Ending::Inner, .. } => continue,
                Block::If { .. } => "IF without END IF",
                Block::Loop { counter: Some(_), .. } => "FOR without NEXT",
                Block::Loop { .. } => "DO without LOOP",
            };
            self.problems.push(Problem::error(span, message).label("this is never closed"));
        }
    }
}
