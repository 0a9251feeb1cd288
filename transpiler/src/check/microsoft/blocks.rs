//! Pairs the statements that open and close blocks.

use super::{Checked, Checker};
use crate::ast::{self, LoopTest, Name, Path, Segment};
use crate::check::{MAX_DEPTH, too_deep};
use crate::diagnostic::Problem;
use crate::ir::{Arm, Expr, Jump, Site, Stmt, StmtKind, Type, VariableId};
use crate::lower;
use crate::lower::control::{self, Case, CaseTest, For, Loop};
use crate::source::Span;

enum Block {
    /// Until its ELSE, the last arm is the one being read.
    If {
        arms: Vec<Arm>,
        has_else: bool,
        is_one_line: bool,
    },
    /// The selector is `None` if it was faulty.
    Select {
        site: Site,
        selector: Option<Expr>,
        cases: Vec<Case>,
        has_else: bool,
    },
    For(Option<VariableId>, Loop),
    While(Loop),
    Do {
        tests_first: bool,
        shape: Loop,
    },
}

struct Open {
    block: Block,
    span: Span,
    /// The statements before it in the block around it.
    before: Vec<Stmt>,
}

#[derive(Default)]
pub struct Blocks {
    open: Vec<Open>,
    pub current: Vec<Stmt>,
}

impl Block {
    fn is_one_line(&self) -> bool {
        matches!(self, Self::If { is_one_line: true, .. })
    }

    fn is_block_if(&self) -> bool {
        matches!(self, Self::If { is_one_line: false, .. })
    }

    fn unclosed_message(&self) -> &'static str {
        match self {
            Self::If { .. } => "Block IF without END IF",
            Self::Select { .. } => "SELECT without END SELECT",
            Self::For(..) => "FOR without NEXT",
            Self::While(_) => "WHILE without WEND",
            Self::Do { .. } => "DO without LOOP",
        }
    }
}

impl Checker<'_> {
    fn open_block(&mut self, span: Span, block: Block) {
        if self.blocks.open.len() == MAX_DEPTH {
            self.report(too_deep(span));
        }
        let before = std::mem::take(&mut self.blocks.current);
        self.blocks.open.push(Open { block, span, before });
    }

    fn abandon_blocks(&mut self, from: usize) {
        for Open { block, span, .. } in self.blocks.open.split_off(from) {
            self.report(Problem::error(span, block.unclosed_message()).label("this is never closed"));
        }
    }

    pub(super) fn finish_blocks(&mut self) -> Vec<Stmt> {
        self.abandon_blocks(0);
        std::mem::take(&mut self.blocks.current)
    }

    /// Makes the innermost block that is `wanted` the innermost of all, and gives
    /// it with the statements read since its last clause.
    fn reach(&mut self, span: Span, orphan: &str, wanted: impl Fn(&Block) -> bool) -> Checked<(Open, Vec<Stmt>)> {
        let Some(index) = self.blocks.open.iter().rposition(|open| wanted(&open.block)) else {
            return self.fail(Problem::error(span, orphan));
        };
        if self.blocks.open[index + 1..].iter().any(|open| open.block.is_one_line()) {
            let problem = Problem::error(span, orphan).label("this is inside a single-line IF, and its block is not");
            return self.fail(problem.hint("end the block on a line of its own, and GOTO that line from here"));
        }
        self.abandon_blocks(index + 1);
        self.blocks.current.shrink_to_fit();
        Ok((self.blocks.open.remove(index), std::mem::take(&mut self.blocks.current)))
    }

    fn resume_outer(&mut self, before: Vec<Stmt>, block: Vec<Stmt>) {
        self.blocks.current = before;
        // What is too deep has been reported; keeping it would only deepen the tree.
        if self.blocks.open.len() < MAX_DEPTH {
            self.blocks.current.extend(block);
        }
    }

    fn arm(&mut self, condition: &ast::Expr) -> Arm {
        Arm { site: self.site, condition: self.condition(condition), enters_on_skip: true, body: Vec::new() }
    }

    pub(super) fn open_if(&mut self, span: Span, condition: &ast::Expr, is_block: bool) {
        let arms = vec![self.arm(condition)];
        self.open_block(span, Block::If { arms, has_else: false, is_one_line: !is_block });
    }

    /// ELSEIF, or without a condition ELSE.
    pub(super) fn next_arm(&mut self, span: Span, condition: Option<&ast::Expr>) -> Checked {
        // In a single line, an ELSE belongs to the nearest IF that has none yet.
        while matches!(
            self.blocks.open.last(),
            Some(Open { block: Block::If { has_else: true, is_one_line: true, .. }, .. })
        ) {
            self.close_if(span, Block::is_one_line)?;
        }
        let next = condition.map(|condition| self.arm(condition));
        let (mut open, body) = self.reach(span, "ELSE without IF", |block| matches!(block, Block::If { .. }))?;
        if let Block::If { arms, has_else, .. } = &mut open.block {
            if *has_else {
                self.report(Problem::error(span, "ELSE without IF").label("this IF has had its ELSE"));
            }
            *has_else = next.is_none();
            arms.last_mut().into_iter().zip([body]).for_each(|(last, body)| last.body = body);
            arms.extend(next);
        }
        self.blocks.open.push(open);
        Ok(())
    }

    fn close_if(&mut self, span: Span, wanted: fn(&Block) -> bool) -> Checked {
        let (Open { block, before, .. }, mut otherwise) = self.reach(span, "END IF without block IF", wanted)?;
        if let Block::If { mut arms, has_else, .. } = block {
            if let Some(last) = arms.last_mut().filter(|_| !has_else) {
                last.body = std::mem::take(&mut otherwise);
            }
            self.resume_outer(before, vec![arms[0].site.with(StmtKind::If { arms, otherwise })]);
        }
        Ok(())
    }

    pub(super) fn end_if(&mut self, span: Span) -> Checked {
        self.close_if(span, Block::is_block_if)
    }

    pub(super) fn end_line(&mut self, span: Span) -> Checked {
        while self.blocks.open.iter().any(|open| open.block.is_one_line()) {
            self.close_if(span, Block::is_one_line)?;
        }
        Ok(())
    }

    pub(super) fn open_select(&mut self, span: Span, selector: &ast::Expr) {
        let selector = self.scalar(selector).ok();
        self.open_block(span, Block::Select { site: self.site, selector, cases: Vec::new(), has_else: false });
    }

    fn case_test(&mut self, test: &ast::CaseTest, selector: Option<Type>) -> Checked<CaseTest> {
        let mut value = |expr: &ast::Expr| {
            let value = self.scalar(expr)?;
            self.require_like(selector.ok_or(super::Reported)?, value.ty, expr.span)?;
            Ok(value)
        };
        Ok(match test {
            ast::CaseTest::Is(comparison, expr) => CaseTest::Is(*comparison, value(expr)?),
            ast::CaseTest::Range(low, high) => CaseTest::Range(value(low)?, value(high)?),
        })
    }

    /// Gives `body` to the last case. Before the first there may be only comments and labels, which are kept for it.
    fn end_case(&mut self, span: Span, cases: &mut [Case], body: Vec<Stmt>) -> Vec<Stmt> {
        if let Some(last) = cases.last_mut() {
            last.body = body;
            return Vec::new();
        }
        if !body.iter().all(|stmt| stmt.is_layout() || matches!(stmt.kind, StmtKind::Label(_))) {
            self.report(Problem::error(span, "Statements/labels illegal between SELECT CASE and CASE"));
        }
        body
    }

    /// CASE, or with no tests CASE ELSE.
    pub(super) fn next_case(&mut self, span: Span, tests: &[ast::CaseTest]) -> Checked {
        let (mut open, body) =
            self.reach(span, "CASE without SELECT", |block| matches!(block, Block::Select { .. }))?;
        if let Block::Select { selector, cases, has_else, .. } = &mut open.block {
            if *has_else {
                self.report(Problem::error(span, "CASE without SELECT").label("no CASE can follow CASE ELSE"));
            }
            self.blocks.current = self.end_case(open.span, cases, body);
            *has_else = tests.is_empty();
            if !*has_else {
                let ty = selector.as_ref().map(|selector| selector.ty);
                let tests = tests.iter().filter_map(|test| self.case_test(test, ty).ok()).collect();
                cases.push(Case { site: self.site, tests, body: Vec::new() });
            }
        }
        self.blocks.open.push(open);
        Ok(())
    }

    pub(super) fn end_select(&mut self, span: Span) -> Checked {
        let (open, body) =
            self.reach(span, "END SELECT without SELECT", |block| matches!(block, Block::Select { .. }))?;
        let mut statements = Vec::new();
        if let Block::Select { site, selector: Some(selector), mut cases, has_else } = open.block {
            let otherwise = if has_else { body } else { self.end_case(open.span, &mut cases, body) };
            let owner = self.temporary_owner();
            statements = control::select(&mut self.program, site, owner, selector, cases, otherwise);
        }
        self.resume_outer(open.before, statements);
        Ok(())
    }

    fn counter(&mut self, name: &Name) -> Checked<crate::ir::Place> {
        let path = Path { head: Segment { name: name.clone(), arguments: None }, tail: Vec::new(), span: name.span };
        let counter = self.target(&path)?;
        self.require_like(Type::F64, counter.ty, name.span)?;
        if !counter.path.is_empty() {
            return self.fail(
                Problem::error(name.span, "Simple or array variable expected")
                    .label("a field cannot be a loop's counter"),
            );
        }
        Ok(counter)
    }

    fn for_header(
        &mut self,
        name: &Name,
        start: &ast::Expr,
        limit: &ast::Expr,
        step: Option<&ast::Expr>,
    ) -> Checked<For> {
        let counter = self.counter(name)?;
        let ty = counter.ty;
        let (start, limit) = (self.value_as(start, ty), self.value_as(limit, ty));
        let step = step.map_or(Ok(lower::convert(Expr::integer(1), ty)), |step| self.value_as(step, ty));
        Ok(For { counter, start: start?, limit: limit?, step: step? })
    }

    pub(super) fn open_for(
        &mut self,
        span: Span,
        name: &Name,
        start: &ast::Expr,
        limit: &ast::Expr,
        step: Option<&ast::Expr>,
    ) {
        let Ok(header) = self.for_header(name, start, limit, step) else { return self.open_faulty_for(span) };
        let (counter, owner) = (header.counter.variable, self.temporary_owner());
        let shape = Loop::counted(&mut self.program, self.site, owner, header);
        self.open_block(span, Block::For(Some(counter), shape));
    }

    pub(super) fn open_faulty_for(&mut self, span: Span) {
        let shape = Loop::new(&mut self.program, self.site, "for");
        self.open_block(span, Block::For(None, shape));
    }

    pub(super) fn next(&mut self, span: Span, name: Option<&Name>) -> Checked {
        let named = name.and_then(|name| self.counter(name).ok()).map(|counter| counter.variable);
        let wanted = |block: &Block| matches!(block, Block::For(counter, _) if named.is_none() || counter.is_none() || *counter == named);
        self.pace_empty_loop();
        self.close_loop(name.map_or(span, |name| name.span), "NEXT without FOR", None, wanted)
    }

    /// When the test makes the loop end.
    fn leaves(&mut self, LoopTest { condition, is_until }: &LoopTest) -> Expr {
        let condition = self.condition(condition);
        if *is_until { condition } else { lower::not(condition) }
    }

    fn tested_loop(&mut self, keyword: &str, test: Option<&LoopTest>) -> Loop {
        let mut shape = Loop::new(&mut self.program, self.site, &format!("{keyword} at {}", self.site.line.number));
        if let Some(test) = test {
            shape.test_first(self.leaves(test));
        }
        shape
    }

    pub(super) fn open_while(&mut self, span: Span, condition: &ast::Expr) {
        let shape = self.tested_loop("while", Some(&LoopTest { condition: condition.clone(), is_until: false }));
        self.open_block(span, Block::While(shape));
    }

    pub(super) fn wend(&mut self, span: Span) -> Checked {
        self.close_loop(span, "WEND without WHILE", None, |block| matches!(block, Block::While(_)))
    }

    pub(super) fn open_do(&mut self, span: Span, test: Option<&LoopTest>) {
        let shape = self.tested_loop("do", test);
        self.open_block(span, Block::Do { tests_first: test.is_some(), shape });
    }

    pub(super) fn close_do(&mut self, span: Span, test: Option<&LoopTest>) -> Checked {
        if test.is_some()
            && matches!(self.blocks.open.last(), Some(Open { block: Block::Do { tests_first: true, .. }, .. }))
        {
            self.report(Problem::error(span, "LOOP without DO").label("its DO has a test already"));
        }
        let leaves = test.map(|test| self.leaves(test));
        self.close_loop(span, "LOOP without DO", leaves, |block| matches!(block, Block::Do { .. }))
    }

    fn close_loop(
        &mut self,
        span: Span,
        orphan: &str,
        leaves: Option<Expr>,
        wanted: impl Fn(&Block) -> bool,
    ) -> Checked {
        let (open, body) = self.reach(span, orphan, wanted)?;
        if let Block::For(_, shape) | Block::While(shape) | Block::Do { shape, .. } = open.block {
            self.resume_outer(open.before, shape.finish(body, self.site, leaves));
        }
        Ok(())
    }

    /// EXIT FOR or EXIT DO.
    pub(super) fn exit_loop(&mut self, span: Span, is_for: bool) -> Checked {
        let end = self.blocks.open.iter().rev().find_map(|open| match &open.block {
            Block::For(_, shape) if is_for => Some(shape.end),
            Block::Do { shape, .. } if !is_for => Some(shape.end),
            _ => None,
        });
        let message = if is_for { "EXIT not within FOR...NEXT" } else { "EXIT DO not within DO...LOOP" };
        let end = end.ok_or_else(|| self.report(Problem::error(span, message)))?;
        self.jump(Jump::Goto(end));
        Ok(())
    }
}
