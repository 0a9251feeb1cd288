//! Pairs the statements that open and close blocks; and IF and SELECT.

use super::handlers::When;
use super::loops::Loop;
use super::{Checked, Checker, Reported};
use crate::ast;
use crate::check::{MAX_DEPTH, too_deep};
use crate::diagnostic::Problem;
use crate::ir::{Action, Arm, Expr, Jump, LabelId, Site, Skip, Stmt, StmtKind, Type};
use crate::lower::control::{self, CaseTest, SELECTOR};
use crate::source::Span;

/// An IF or a SELECT. Until its ELSE, the last arm is the one being read.
#[derive(Default)]
pub struct Choice {
    arms: Vec<Arm>,
    has_else: bool,
}

#[allow(clippy::large_enum_variant, reason = "only a few are open at once")]
pub enum Block {
    If {
        choice: Choice,
        has_then: bool,
        is_one_line: bool,
    },
    /// The selector is `None` if it was faulty.
    Select(Choice, Option<Expr>),
    Loop(Loop),
    When(When),
    /// With the label that normal flow steps over it to.
    Handler(LabelId),
}

pub struct Open {
    pub block: Block,
    span: Span,
    pub site: Site,
    /// The labels on its first line, by which EXIT and ITERATE name it.
    pub names: Vec<LabelId>,
    /// Follows it, if anything goes there.
    pub exit: Option<LabelId>,
    /// The statements before it in the block around it.
    before: Vec<Stmt>,
}

impl Block {
    fn unclosed_message(&self) -> &'static str {
        match self {
            Self::If { .. } => "IF without END IF",
            Self::Select(..) => "SELECT without END SELECT",
            Self::Loop(_) => "Loop without NEXT",
            Self::When(_) => "WHEN without END WHEN",
            Self::Handler(_) => "HANDLER without END HANDLER",
        }
    }

    fn is_if(&self) -> bool {
        matches!(self, Self::If { .. })
    }
}

impl Choice {
    fn end_arm(&mut self, body: Vec<Stmt>) -> Vec<Stmt> {
        match self.arms.last_mut().filter(|_| !self.has_else) {
            Some(last) => std::mem::replace(&mut last.body, body),
            None => body,
        }
    }
}

impl Checker<'_> {
    pub(super) fn open_block(&mut self, span: Span, block: Block) {
        if self.body.open.len() == MAX_DEPTH {
            self.report(too_deep(span));
        }
        let above = self.body.current.iter().rev().filter(|stmt| !stmt.is_layout());
        let names =
            above.map_while(|stmt| if let StmtKind::Label(label) = stmt.kind { Some(label) } else { None }).collect();
        let before = std::mem::take(&mut self.body.current);
        self.body.open.push(Open { block, span, site: self.site, names, exit: None, before });
    }

    /// Ends the blocks from depth `from` on, as the end of a line or of a routine does. Only an IF may end so.
    fn close_from(&mut self, from: usize) {
        while let Some(open) = self.body.open.get(from..).and_then(<[Open]>::last) {
            if open.block.is_if() {
                let _ = self.end_choice(open.span, true);
            } else if let Some(Open { block, span, before, .. }) = self.body.open.pop() {
                self.report(Problem::error(span, block.unclosed_message()).label("this is never closed"));
                self.body.enclosures.pop_if(|_| matches!(block, Block::When(_) | Block::Handler(_)));
                self.body.current = before;
            }
        }
    }

    pub(super) fn close_open_blocks(&mut self) {
        self.close_from(0);
    }

    /// Takes the innermost block that is `wanted`, with the statements read since its last clause.
    pub(super) fn reach(
        &mut self,
        span: Span,
        orphan: &str,
        wanted: impl Fn(&Block) -> bool,
    ) -> Checked<(Open, Vec<Stmt>)> {
        let Some(index) = self.body.open.iter().rposition(|open| wanted(&open.block)) else {
            return self.fail(Problem::error(span, orphan));
        };
        let inner_ifs = self.body.open[index + 1..]
            .iter()
            .filter(|open| matches!(open.block, Block::If { is_one_line: false, .. }));
        self.problems.extend(inner_ifs.map(|open| Problem::error(open.span, open.block.unclosed_message())));
        self.close_from(index + 1);
        Ok((self.body.open.remove(index), std::mem::take(&mut self.body.current)))
    }

    pub(super) fn resume_outer(&mut self, open: Open, statements: Vec<Stmt>) {
        self.body.current = open.before;
        // What is too deep has been reported; keeping it would only deepen the tree.
        if self.body.open.len() < MAX_DEPTH {
            self.body.current.extend(statements);
        }
        open.exit.into_iter().for_each(|exit| self.push(StmtKind::Label(exit)));
    }

    /// The label after the open block at `index`.
    pub(super) fn exit_of(&mut self, index: usize) -> LabelId {
        let open = &mut self.body.open[index];
        *open.exit.get_or_insert_with(|| self.program.new_label(format!("after block at {}", open.site.line.number)))
    }

    /// Whether a bare CONTINUE could be asked to skip a statement here.
    pub(super) fn may_be_skipped(&self) -> bool {
        self.unit.has_bare_continue && self.is_protected()
    }

    /// Puts `actions` ahead of the block just opened, as a header whose failure skips all of that block.
    pub(super) fn header(&mut self, actions: Vec<Action>) {
        let last = self.body.open.len() - 1;
        let skip = if self.may_be_skipped() && actions.iter().any(Action::raises) {
            Skip::To(self.exit_of(last))
        } else {
            Skip::Onward
        };
        self.body.open[last].before.push(self.site.with(StmtKind::Do(actions, skip)));
    }

    pub(super) fn open_if(&mut self, span: Span, condition: &ast::Expr, is_one_line: bool) {
        let arms = vec![Arm {
            site: self.site,
            condition: self.condition(condition),
            enters_on_skip: false,
            body: Vec::new(),
        }];
        self.open_block(span, Block::If { choice: Choice { arms, has_else: false }, has_then: false, is_one_line });
    }

    /// Between IF and THEN there may be only comments.
    pub(super) fn then(&mut self, span: Span, is_then: bool) -> Checked {
        let was_awaited = match self.body.open.last_mut() {
            Some(Open { block: Block::If { has_then, .. }, .. }) => !std::mem::replace(has_then, true),
            _ => false,
        };
        match (is_then, was_awaited) {
            (true, false) => self.fail(Problem::error(span, "THEN without IF")),
            (false, true) => self.fail(Problem::syntax(span, "expected THEN")),
            _ => Ok(()),
        }
    }

    /// An ELSE belongs to the nearest IF that has none yet.
    pub(super) fn otherwise(&mut self, span: Span) -> Checked {
        while matches!(&self.body.open[..], [.., outer, Open { block: Block::If { choice: Choice { has_else: true, .. }, .. }, .. }] if outer.block.is_if())
        {
            self.end_choice(span, true)?;
        }
        let (mut open, body) = self.reach(span, "ELSE without IF", Block::is_if)?;
        if let Block::If { choice, .. } = &mut open.block {
            self.problems.extend(
                choice.has_else.then(|| Problem::error(span, "ELSE without IF").label("this IF has had its ELSE")),
            );
            choice.end_arm(body);
            choice.has_else = true;
        }
        self.body.open.push(open);
        Ok(())
    }

    pub(super) fn end_line(&mut self) {
        let first = self.body.open.iter().position(|open| matches!(open.block, Block::If { is_one_line: true, .. }));
        first.into_iter().for_each(|first| self.close_from(first));
    }

    /// A line number ends every IF that is open.
    pub(super) fn end_ifs(&mut self) {
        self.close_from(self.body.open.iter().rposition(|open| !open.block.is_if()).map_or(0, |last| last + 1));
    }

    pub(super) fn open_select(&mut self, span: Span, selector: &ast::Expr) {
        let (mut selector, mut actions) = (self.scalar(selector).ok(), Vec::new());
        if let Some(value) = selector.take_if(|value| value.loaded().is_none() || value.raises()) {
            let kept = self.hidden(SELECTOR, value.ty);
            actions.push(Action::assign(kept.clone(), value));
            selector = Some(kept.load());
        }
        self.open_block(span, Block::Select(Choice::default(), selector));
        if !actions.is_empty() {
            self.header(actions);
        }
    }

    fn case_test(&mut self, test: &ast::CaseTest, selector: Type) -> Checked<CaseTest> {
        let mut value = |expr: &ast::Expr| {
            let value = self.scalar(expr)?;
            self.require_like(selector, value.ty, expr.span)?;
            // A whole number that is written without `%` need not make a real of the selector.
            let whole = self.numbers().convert(value.clone(), selector);
            let is_exact = selector.is_integer()
                && whole.known.is_some()
                && self.numbers().convert(whole.clone(), value.ty).known == value.known;
            Ok(if is_exact { whole } else { value })
        };
        Ok(match test {
            ast::CaseTest::Is(comparison, expr) => CaseTest::Is(*comparison, value(expr)?),
            ast::CaseTest::Range(low, high) => CaseTest::Range(value(low)?, value(high)?),
        })
    }

    /// CASE, or with no tests CASE ELSE.
    pub(super) fn next_case(&mut self, span: Span, tests: Option<&[ast::CaseTest]>) -> Checked {
        let (mut open, body) = self.reach(span, "CASE without SELECT", |block| matches!(block, Block::Select(..)))?;
        let Block::Select(choice, selector) = &mut open.block else { return Err(Reported) };
        let leading = choice.end_arm(body);
        if choice.has_else
            || tests.is_some_and(<[_]>::is_empty)
            || !leading.iter().all(|stmt| stmt.is_layout() || matches!(stmt.kind, StmtKind::Label(_)))
        {
            self.report(
                Problem::error(span, "Illegal CASE")
                    .label("it needs a test, and must follow SELECT or another CASE that has one"),
            );
        }
        choice.has_else = tests.is_none();
        if let Some((tests, selector)) = tests.zip(selector.as_ref()) {
            let (tests, numbers) =
                (tests.iter().filter_map(|test| self.case_test(test, selector.ty).ok()).collect(), self.numbers());
            let condition =
                control::any_of(tests, selector, |comparison, left, right| numbers.compare(comparison, left, right));
            if !self.body.current.is_empty() {
                self.unsupported(span, "calling a DEF* that jumps or traps, from a CASE", Type::Other);
            }
            choice.arms.push(Arm { site: self.site, condition, enters_on_skip: false, body: Vec::new() });
        }
        self.body.current = leading;
        self.body.open.push(open);
        self.start_block("case");
        Ok(())
    }

    /// END IF or END SELECT.
    pub(super) fn end_choice(&mut self, span: Span, is_if: bool) -> Checked {
        let orphan = if is_if { "END IF without IF" } else { "END SELECT without SELECT" };
        let (mut open, body) =
            self.reach(span, orphan, |block| if is_if { block.is_if() } else { matches!(block, Block::Select(..)) })?;
        let (Block::If { choice, .. } | Block::Select(choice, _)) = &mut open.block else { return Err(Reported) };
        let mut statements = choice.end_arm(body);
        for arm in std::mem::take(&mut choice.arms).into_iter().rev() {
            statements = self.prepend_arm(arm, statements, &mut open);
        }
        self.resume_outer(open, statements);
        Ok(())
    }

    /// CONTINUE after a failed test skips the whole block. So where that can happen, the test is a statement of its own.
    fn prepend_arm(&mut self, mut arm: Arm, mut rest: Vec<Stmt>, open: &mut Open) -> Vec<Stmt> {
        let (site, mut statements) = (arm.site, Vec::new());
        if self.may_be_skipped() && arm.condition.raises() && !rest.is_empty() {
            let holds = self.hidden("holds", Type::Bool);
            let exit = *open
                .exit
                .get_or_insert_with(|| self.program.new_label(format!("after block at {}", open.site.line.number)));
            let test = std::mem::replace(&mut arm.condition, holds.clone().load());
            statements.push(site.with(StmtKind::Do(vec![Action::assign(holds, test)], Skip::To(exit))));
        }
        let (mut arms, mut otherwise) = (vec![arm], Vec::new());
        match &mut rest[..] {
            [Stmt { kind: StmtKind::If { arms: later, otherwise: last }, site }] if !site.is_implicit => {
                arms.append(later);
                otherwise.append(last);
            }
            _ => otherwise = rest,
        }
        statements.push(site.with(StmtKind::If { arms, otherwise }));
        statements
    }

    pub(super) fn jump(&mut self, jump: Jump) {
        self.push(StmtKind::Jump(jump));
    }
}
