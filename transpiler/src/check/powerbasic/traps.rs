//! Errors. What fails notes its code in the procedure's `Errors` and gives a neutral value, and a test after the
//! statement leads to CATCH or to the handler. So every error edge is an ordinary jump.

use super::blocks::Open;
use super::jumps::label_key;
use super::{Checked, Checker, Failed};
use crate::ast::powerbasic::{self as ast, Kind, Name, Statement};
use crate::diagnostic::Problem;
use crate::ir::{
    self, Access, Action, Arm, Expr, ExprKind, Failure, Intrinsic, Jump, LabelId, Place, PlainHandler, Skip, Stmt,
    StmtKind, Type, UnaryOp, function, method, runtime,
};
use crate::source::Span;

const ERRORS: Type = Type::Held(&"Errors");

#[derive(Default)]
pub struct Traps {
    /// `None` in a procedure that could not tell whether anything had failed.
    errors: Option<Place>,
    notes_places: bool,
    /// The labels that ON ERROR names.
    handlers: Vec<LabelId>,
    /// For each statement that is tested, the labels before and after it.
    tested: Vec<[LabelId; 2]>,
    /// What RESUME and RESUME NEXT jump to until all of those are known.
    stand_ins: Option<[LabelId; 2]>,
    /// Whether the statement so far can note an error, and can release an object.
    pub may_fail: bool,
    pub releases: bool,
    is_in_condition: bool,
}

pub fn outcome_of(expr: Expr) -> Expr {
    Expr::new(Type::Other, ExprKind::Unary(UnaryOp::Attempt, Box::new(expr)))
}

fn handler_of(statement: &Statement) -> Option<&Name> {
    match &statement.kind {
        Kind::Words(head, words) if head == "ON" => {
            words.get(2).filter(|label| words[1].is("GOTO") && label_key(label) != "0")
        }
        _ => None,
    }
}

impl Checker<'_> {
    pub(super) fn prepare_traps(&mut self, name: &Name, statements: &[Statement]) {
        for label in statements.iter().filter_map(handler_of).filter_map(|name| self.body.labels.get(&label_key(name)))
        {
            if !self.body.traps.handlers.contains(label) {
                self.body.traps.handlers.push(*label);
                self.program[self.body.routine].plain_handlers.push(PlainHandler { label: *label, region: None });
            }
        }
        let displays = self.settings.displays_errors;
        if displays
            || !self.body.traps.handlers.is_empty()
            || statements.iter().any(|statement| statement.mentions.error)
        {
            self.body.traps.errors = Some(self.hidden("err", ERRORS));
        }
        self.body.traps.notes_places = displays || statements.iter().any(|statement| statement.mentions.error_place);
        self.pass_place(&Name::new(name.stem(), name.span));
    }

    pub(super) fn sees_errors(&self) -> bool {
        self.body.traps.errors.is_some()
    }

    /// Notes a label or a line number, for ERL and ERL$.
    pub(super) fn pass_place(&mut self, name: &Name) {
        if self.body.traps.notes_places {
            let is_number = name.text.starts_with(|c: char| c.is_ascii_digit());
            self.change_errors(if is_number { "pass_number" } else { "pass" }, vec![Expr::remark(label_key(name))]);
        }
    }

    /// Calls a method of the procedure's `Errors`.
    pub(super) fn errors(&mut self, ty: Type, name: &'static str, access: Access, operands: Vec<Expr>) -> Expr {
        let errors = self.body.traps.errors.clone().unwrap_or_else(|| self.hidden("err", ERRORS));
        self.body.traps.errors = Some(errors.clone());
        Expr::intrinsic(ty, method(name), [vec![errors.access(access)], operands].concat())
    }

    pub(super) fn change_errors(&mut self, name: &'static str, operands: Vec<Expr>) {
        let change = self.errors(Type::Other, name, Access::Modify, operands);
        self.act(Action::Evaluate(change));
    }

    pub(super) fn set_error(&mut self, code: &ast::Expr) -> Checked {
        let code = self.number_as(code, Type::I32)?;
        self.change_errors("set", vec![code]);
        Ok(())
    }

    /// The value of `outcome`, which is a `Result`, or else a neutral one.
    pub(super) fn settled(&mut self, outcome: Expr, ty: Type) -> Expr {
        let Some(errors) = self.body.traps.errors.clone() else {
            return Expr::intrinsic(ty, method("or_go_on").raising(), [outcome]);
        };
        self.body.traps.may_fail = true;
        let is_dropped = self.body.traps.is_in_condition && !matches!(self.innermost_try(), Some(Some(_)));
        let note = method(if is_dropped { "or_note_only" } else { "or_note" }).raising();
        Expr::intrinsic(ty, note, [outcome, errors.access(Access::Modify)])
    }

    pub(super) fn noted(&mut self, expr: Expr) -> Expr {
        let ty = expr.ty;
        self.settled(outcome_of(expr), ty)
    }

    /// A call of the run-time, whose error is noted if it can raise one.
    pub(super) fn attempt(&mut self, ty: Type, intrinsic: Intrinsic, operands: impl Into<Vec<Expr>>) -> Expr {
        let call = Expr::intrinsic(ty, intrinsic, operands);
        if intrinsic.failure == Failure::Raises { self.noted(call) } else { call }
    }

    /// What raises an error in place of something that was abandoned.
    pub(super) fn stand_in(&mut self, failed: Failed, ty: Type) -> Expr {
        let what = if let Failed::Unsupported(what) = failed { what } else { String::new() };
        self.missing(Expr::intrinsic(ty, function("unsupported").raising().typed(), [Expr::remark(&what)]), &what)
    }

    /// Checks the expressions that head a block, whose errors never lead to an ON ERROR handler.
    pub(super) fn heading<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let could_fail = std::mem::take(&mut self.body.traps.may_fail);
        self.body.traps.is_in_condition = true;
        let checked = check(self);
        self.body.traps.is_in_condition = false;
        if self.body.traps.may_fail && !self.body.traps.handlers.is_empty() && self.innermost_try().is_none() {
            let warning = Problem::warning(span, "an error here does not branch to the handler")
                .label("it only sets ERR, and the program goes on")
                .hint("assign the value to a variable first, or use TRY");
            self.problems.push(warning);
        }
        self.body.traps.may_fail |= could_fail;
        checked
    }

    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Expr {
        self.heading(expr.span, |this| this.logical(expr).unwrap_or_else(|failed| this.stand_in(failed, Type::Bool)))
    }

    /// For the innermost TRY, its CATCH while that is still to come.
    fn innermost_try(&self) -> Option<Option<LabelId>> {
        self.body
            .blocks
            .iter()
            .rev()
            .find_map(|block| if let Open::Try { catch, .. } = block.open { Some(catch) } else { None })
    }

    /// The test that leads to CATCH, if what has just been checked can fail inside a TRY section.
    pub(super) fn catch_test(&mut self) -> Option<Stmt> {
        let catch = self.innermost_try().flatten().filter(|_| self.body.traps.may_fail)?;
        let has_failed = self.errors(Type::Bool, "catches", Access::Modify, Vec::new());
        Some(self.site.implicit().goto_if(has_failed, catch, false))
    }

    /// Adds the test after the statement that starts at `start` in the current block.
    pub(super) fn test_for_error(&mut self, start: usize) {
        if self.innermost_try().is_some() || !self.body.traps.may_fail {
            let test = self.catch_test();
            return self.body.current.extend(test);
        }
        if let Some(errors) = self.body.traps.errors.clone().filter(|_| self.settings.displays_errors) {
            self.run(runtime("display_error"), [errors.access(Access::Modify)]);
        }
        let (site, line) = (self.site.implicit(), self.site.line.number);
        let entry = match self.body.traps.handlers.clone() {
            none if none.is_empty() => return,
            one if one.len() == 1 => Jump::Goto(one[0]),
            targets => Jump::Choose {
                choice: self.errors(Type::I32, "handler", Access::Borrow, Vec::new()).into(),
                targets,
                back: None,
            },
        };
        let labels = [format!("at {line}"), format!("after {line}")].map(|name| self.program.new_label(name));
        self.body.traps.tested.push(labels);
        let condition =
            self.errors(Type::Bool, "traps", Access::Modify, vec![Expr::long(self.body.traps.tested.len() as i32)]);
        let arms = vec![Arm { site, condition, enters_on_skip: false, body: vec![site.jump(entry)] }];
        self.body.current.insert(start, site.with(StmtKind::Label(labels[0])));
        self.body
            .current
            .extend([site.with(StmtKind::If { arms, otherwise: Vec::new() }), site.with(StmtKind::Label(labels[1]))]);
    }

    fn refuse_inside_try(&mut self, span: Span, statement: &str) -> Checked {
        match self.innermost_try() {
            Some(_) => self.error(
                span,
                "Statement not allowed here",
                format!("{statement} cannot stand between TRY and END TRY"),
            ),
            None => Ok(()),
        }
    }

    /// `words` follow ON.
    pub(super) fn on_error(&mut self, words: &[Name], span: Span) -> Checked {
        self.refuse_inside_try(span, "ON ERROR")?;
        let handler = match words {
            [_, resume, next] if resume.is("RESUME") && next.is("NEXT") => 0,
            [_, goto, label] if goto.is("GOTO") && label_key(label) == "0" => 0,
            [_, goto, label] if goto.is("GOTO") => {
                let label = self.label(label)?;
                self.body.traps.handlers.iter().position(|&handler| handler == label).map_or(0, |index| index + 1)
            }
            _ => return self.expected(span, "GOTO and a label, GOTO 0, or RESUME NEXT"),
        };
        if self.body.traps.errors.is_some() {
            self.change_errors("on_error", vec![Expr::long(handler as i32)]);
        }
        Ok(())
    }

    pub(super) fn resume(&mut self, words: &[Name], span: Span) -> Checked {
        self.refuse_inside_try(span, "RESUME")?;
        let side = match words {
            [] => 0,
            [word] if word.is("NEXT") => 1,
            [label] => {
                let target = (!label.is("FLUSH")).then(|| self.label(label)).transpose()?;
                self.change_errors("resume", Vec::new());
                self.body.current.extend(target.map(|target| self.site.jump(Jump::Goto(target))));
                return Ok(());
            }
            [_, extra, ..] => return self.expected(extra.span, "the end of the statement"),
        };
        let stand_ins =
            *self.body.traps.stand_ins.get_or_insert_with(|| ["", ""].map(|name| self.program.new_label(name)));
        let choice = self.errors(Type::I32, "resume", Access::Modify, Vec::new());
        self.push(StmtKind::Jump(Jump::Choose { choice: choice.into(), targets: vec![stand_ins[side]], back: None }));
        Ok(())
    }

    /// Gives RESUME and RESUME NEXT the statements that they can lead to.
    pub(super) fn finish_traps(&mut self) {
        let Traps { stand_ins: Some(stand_ins), tested, .. } = &self.body.traps else { return };
        ir::walk_mut(&mut self.body.current, &mut |stmt| {
            let StmtKind::Jump(Jump::Choose { choice, targets, .. }) = &mut stmt.kind else { return };
            let Some(side) = stand_ins.iter().position(|stand_in| targets.contains(stand_in)) else { return };
            *targets = tested.iter().map(|labels| labels[side]).collect();
            if targets.is_empty() {
                stmt.kind = StmtKind::Do(vec![Action::Evaluate((**choice).clone())], Skip::Onward);
            }
        });
    }

    /// TRY. Gives the variable that keeps what END TRY restores.
    pub(super) fn enter_try(&mut self) -> Place {
        let (saved, old) =
            (self.hidden("outer err", ERRORS), self.errors(ERRORS, "enter_try", Access::Modify, Vec::new()));
        self.act(Action::assign(saved.clone(), old));
        saved
    }
}
