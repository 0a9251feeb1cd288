//! ON ERROR and RESUME; WHEN, HANDLER and the ways out of a handler.

use super::blocks::Block;
use super::jumps::Use;
use super::{Checked, Checker, Reported};
use crate::ast::{self, Name};
use crate::diagnostic::Problem;
use crate::ir::{
    self, Action, Expr, Jump, LabelId, Region, Resume, Skip, Stmt, StmtKind, Trap, TrapScope, Type, Value, frame,
};
use crate::source::Span;

/// What a jump may not enter. A region is known by its start, and a handler by its own label.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Enclosure {
    Def(usize),
    Region(LabelId),
    Handler(LabelId),
}

pub struct When {
    region: Region,
    /// The region's statements, once an attached handler has begun.
    protected: Option<Vec<Stmt>>,
}

impl When {
    fn is_attached(&self) -> bool {
        self.region.end == self.region.handler
    }
}

fn as_label(name: &Name) -> ast::Label {
    ast::Label { text: name.to_string(), span: name.span }
}

/// Has a routine with regions say, before each use of the run-time or of another routine, whether it is inside one.
pub fn publish_protection(body: &mut Vec<Stmt>) {
    fn publish(block: &mut Vec<Stmt>, open_until: &mut Vec<LabelId>) {
        for mut stmt in std::mem::take(block) {
            open_until.extend(stmt.region().map(|region| region.end));
            open_until.retain(|&end| !matches!(stmt.kind, StmtKind::Label(label) if label == end));
            if stmt.exprs().into_iter().any(may_warn) {
                let notice = Action::intrinsic(
                    frame("protect"),
                    [Expr::literal(Type::Bool, Value::Bool(!open_until.is_empty()))],
                );
                match &mut stmt.kind {
                    StmtKind::Do(actions, _) => actions.insert(0, notice),
                    _ => block.push(stmt.site.implicit().with(StmtKind::Do(vec![notice], Skip::Onward))),
                }
            }
            stmt.blocks_mut().into_iter().for_each(|inner| publish(inner, open_until));
            block.push(stmt);
        }
    }
    if ir::walk(body).any(|stmt| stmt.region().is_some()) {
        publish(body, &mut Vec::new());
    }
}

fn may_warn(expr: &Expr) -> bool {
    const WARNERS: [&str; 4] = ["cause_error", "mat_input", "start_input", "stop"];
    expr.calls()
        || expr.contains(|kind| matches!(kind, ir::ExprKind::Intrinsic(used, _) if WARNERS.contains(&used.name)))
}

impl Checker<'_> {
    pub(super) fn is_protected(&self) -> bool {
        self.body.enclosures.iter().any(|open| matches!(open, Enclosure::Region(_)))
    }

    fn is_in_handler(&self) -> bool {
        self.body.enclosures.iter().any(|open| matches!(open, Enclosure::Handler(_)))
    }

    pub(super) fn on_error(&mut self, span: Span, target: Option<&ast::Label>) -> Checked<Vec<Action>> {
        if self.is_protected() || self.is_in_handler() {
            return self.fail(Problem::error(span, "ON ERROR not allowed in a WHEN block or handler"));
        }
        let trap = match target {
            None => Trap::Back,
            Some(label) if label.is_zero() => Trap::Off,
            Some(label) => Trap::Goto(self.use_label(label, Use::Trap)),
        };
        Ok(vec![Action::SetTrap(TrapScope::Activation, trap)])
    }

    pub(super) fn resume(&mut self, span: Span, target: Option<&ast::Label>) -> Checked {
        if self.is_in_handler() {
            return self
                .fail(Problem::error(span, "RESUME not allowed in a WHEN handler").hint("use RETRY or CONTINUE"));
        }
        let jump = match target {
            Some(label) => Jump::Resume(Resume::At(self.use_label(label, Use::Resume))),
            None => Jump::Restart(Vec::new()),
        };
        self.jump(jump);
        Ok(())
    }

    /// RETRY, CONTINUE or EXIT HANDLER. A `target` overrides `way`.
    pub(super) fn leave_handler(
        &mut self,
        span: Span,
        word: &str,
        way: Resume,
        target: Option<&ast::Label>,
    ) -> Checked {
        if !self.is_in_handler() {
            return self
                .fail(Problem::error(span, format!("{word} not in a handler")).label("it must follow USE or HANDLER"));
        }
        let way = target.map_or(way, |label| Resume::At(self.use_label(label, Use::Continue)));
        self.jump(Jump::Resume(way));
        Ok(())
    }

    pub(super) fn open_when(&mut self, span: Span, detached: Option<&Name>) {
        let [start, attached, after] = ["when", "use", "end when"]
            .map(|word| self.program.new_label(format!("{word} at {}", self.site.line.number)));
        let (end, handler) =
            detached.map_or((attached, attached), |name| (after, self.use_label(&as_label(name), Use::Handler)));
        self.open_block(
            span,
            Block::When(When { region: Region { start, end, handler, after, comes_back: true }, protected: None }),
        );
        self.body.enclosures.push(Enclosure::Region(start));
        self.unit.labels.regions.push((handler, self.body.enclosures.clone()));
    }

    pub(super) fn start_attached_handler(&mut self, span: Span) -> Checked {
        let awaits =
            |block: &Block| matches!(block, Block::When(when) if when.is_attached() && when.protected.is_none());
        let (mut open, body) = self.reach(span, "USE without WHEN ERROR IN", awaits)?;
        if let Block::When(when) = &mut open.block {
            when.protected = Some(body);
            self.body.enclosures.pop();
            self.body.enclosures.push(Enclosure::Handler(when.region.handler));
        }
        self.body.open.push(open);
        Ok(())
    }

    pub(super) fn end_when(&mut self, span: Span) -> Checked {
        let (mut open, last) = self.reach(span, "END WHEN without WHEN", |block| matches!(block, Block::When(_)))?;
        let Block::When(when) = &mut open.block else { return Err(Reported) };
        self.body.enclosures.pop();
        let (mut region, first, end) = (when.region, open.site.implicit(), self.site.implicit());
        let statements = match when.protected.take() {
            Some(protected) => {
                region.comes_back = ir::walk(&last)
                    .any(|stmt| matches!(stmt.kind, StmtKind::Jump(Jump::Resume(Resume::Retry | Resume::Next))));
                let between = vec![first.jump(Jump::Goto(region.after)), first.with(StmtKind::Label(region.handler))];
                [protected, between, last, vec![end.jump(Jump::Resume(Resume::Onward))]].into_iter().flatten().collect()
            }
            None => {
                self.problems.extend(when.is_attached().then(|| Problem::error(span, "WHEN ERROR IN without USE")));
                last
            }
        };
        let start = [
            first.with(StmtKind::Label(region.start)),
            first.with(StmtKind::Do(vec![Action::Protect(region)], Skip::Onward)),
        ];
        self.resume_outer(
            open,
            start.into_iter().chain(statements).chain([end.with(StmtKind::Label(region.after))]).collect(),
        );
        Ok(())
    }

    pub(super) fn open_handler(&mut self, span: Span, name: &Name) {
        if self.is_protected() || self.is_in_handler() {
            self.report(Problem::error(span, "HANDLER not allowed in a WHEN block or handler"));
        }
        let past = self.program.new_label(format!("after {}", name.text));
        let handler = self.claim_label(&as_label(name), true).unwrap_or(past);
        self.open_block(span, Block::Handler(past));
        self.body.enclosures.push(Enclosure::Handler(handler));
        self.body
            .current
            .extend([self.site.implicit().jump(Jump::Goto(past)), self.site.with(StmtKind::Label(handler))]);
    }

    pub(super) fn end_handler(&mut self, span: Span) -> Checked {
        let (open, mut body) =
            self.reach(span, "END HANDLER without HANDLER", |block| matches!(block, Block::Handler(_)))?;
        let Block::Handler(past) = open.block else { return Err(Reported) };
        self.body.enclosures.pop();
        body.extend([self.site.implicit().jump(Jump::Resume(Resume::Onward)), self.site.with(StmtKind::Label(past))]);
        self.resume_outer(open, body);
        Ok(())
    }
}
