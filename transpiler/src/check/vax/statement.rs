//! Hands each statement to the code for its kind; and assignment.

use super::jumps::Use;
use super::paths::Target;
use super::{Checked, Checker};
use crate::ast::vax::{Closer, Kind, Statement};
use crate::ast::{self, Argument, ExprKind, Path, Scalar};
use crate::diagnostic::Problem;
use crate::ir::{Access, Action, Expr, Jump, Resume, StmtKind, Type, function};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn statements(&mut self, statements: &[&Statement]) {
        for statement in statements {
            let _ = self.statement(statement);
        }
    }

    pub(super) fn statement(&mut self, Statement { kind, span }: &Statement) -> Checked {
        let span = *span;
        self.locate(span);
        self.body.waiting_results.clear();
        if !kind.is_layout() && !matches!(kind, Kind::Nothing) {
            let _ = self.then(span, matches!(kind, Kind::Then));
        }
        match kind {
            Kind::Label(label) => self.define_label(label)?,
            Kind::Comment(text) => self.push(StmtKind::Comment(text.clone())),
            Kind::BlankLine => self.push(StmtKind::BlankLine),
            Kind::Nothing | Kind::Then => {}
            Kind::EndOfLine => self.end_line(),
            Kind::If { condition, is_one_line } => self.open_if(span, condition, *is_one_line),
            Kind::Else => self.otherwise(span)?,
            Kind::Select(selector) => self.open_select(span, selector),
            Kind::Case(tests) => self.next_case(span, Some(tests))?,
            Kind::CaseElse => self.next_case(span, None)?,
            Kind::End(closer @ (Closer::If | Closer::Select), _) => self.end_choice(span, *closer == Closer::If)?,
            Kind::For(header) => self.open_for(span, header)?,
            Kind::While(test) => self.open_while(span, test)?,
            Kind::Next(counters) if counters.is_empty() => self.next(span, None)?,
            Kind::Next(counters) => counters.iter().try_for_each(|counter| self.next(span, Some(counter)))?,
            Kind::When(detached) => self.open_when(span, detached.as_ref()),
            Kind::Use => self.start_attached_handler(span)?,
            Kind::End(Closer::When, _) => self.end_when(span)?,
            Kind::Handler(name) => self.open_handler(span, name),
            Kind::End(Closer::Handler, _) => self.end_handler(span)?,
            _ => self.transfer_of_control(span, kind)?,
        }
        Ok(())
    }

    fn transfer_of_control(&mut self, span: Span, kind: &Kind) -> Checked {
        match kind {
            Kind::Goto(label) => {
                let target = self.use_label(label, Use::Jump);
                self.jump(Jump::Goto(target));
            }
            Kind::Gosub(label) => {
                let target = self.use_label(label, Use::Jump);
                self.jump_and_return(|back| Jump::Gosub { target, back });
            }
            Kind::Return => self.jump(Jump::Return(None)),
            Kind::OnJump { choice, is_gosub, targets, otherwise } => {
                self.on_jump(choice, *is_gosub, targets, otherwise.as_ref())?
            }
            Kind::Exit(label) => self.leave_block(span, label.as_ref(), false)?,
            Kind::Iterate(label) => self.leave_block(span, label.as_ref(), true)?,
            Kind::EndRoutine(kind, value) => {
                self.end_ifs();
                self.exit_routine(span, *kind, value.as_ref())?;
            }
            Kind::ExitRoutine(kind, value) => self.exit_routine(span, Some(*kind), value.as_ref())?,
            Kind::Resume(target) => self.resume(span, target.as_ref())?,
            Kind::Retry => self.leave_handler(span, "RETRY", Resume::Retry, None)?,
            Kind::Continue(target) => self.leave_handler(span, "CONTINUE", Resume::Next, target.as_ref())?,
            Kind::ExitHandler => self.leave_handler(span, "EXIT HANDLER", Resume::Decline, None)?,
            _ => {
                let actions = self.actions(span, kind)?;
                if !actions.is_empty() {
                    self.emit(actions);
                }
            }
        }
        Ok(())
    }

    fn actions(&mut self, span: Span, kind: &Kind) -> Checked<Vec<Action>> {
        match kind {
            Kind::Let(targets, value) => self.assignment(targets, value),
            Kind::Justify { to_right, targets, value } => self.justify(*to_right, targets, value),
            Kind::Variables(_, items) => self.allocate(items),
            Kind::Call { name, passing, arguments } => {
                Ok(vec![Action::Evaluate(self.sub_call(name, *passing, arguments)?)])
            }
            Kind::Command(name, arguments) => self.command(name, arguments),
            Kind::Change(source, target) => self.change(source, target),
            Kind::OnError(target) => self.on_error(span, target.as_ref()),
            Kind::Print(channel, items) => self.print(channel.as_ref(), items),
            Kind::Input(reads, channel, items) => self.input(span, *reads, channel.as_ref(), items),
            Kind::Read(targets) => self.read(targets),
            Kind::RestoreData => Ok(vec![Action::assign(self.reader().1, Expr::long(0))]),
            Kind::Mat(inner) => self.mat(span, inner),
            Kind::Open(name, clauses) => self.open(span, name, clauses),
            Kind::Transfer(word, channel, clauses) => self.transfer(word, channel, clauses),
            Kind::Field(channel, fields) => self.field(channel, fields),
            Kind::Move { is_to, channel, parts } => self.move_parts(*is_to, channel, parts),
            Kind::Remap(name, parts) => self.remap(name, parts),
            Kind::Unsupported(construct) => Ok(vec![Action::Evaluate(self.unsupported(span, construct, Type::Other))]),
            _ => self.fail(Problem::syntax(span, "this statement cannot stand here")),
        }
    }

    fn assignment(&mut self, paths: &[Path], written: &ast::Expr) -> Checked<Vec<Action>> {
        if let [Path { head, .. }] = paths
            && head.name.key() == "MID"
            && head.name.suffix != Some(Scalar::Integer)
            && self.symbol(&head.name, true).is_none()
            && let Some([text, start, length @ ..]) = head.arguments.as_deref()
        {
            return self.replace_middle(text, start, length, written);
        }
        let (targets, value) = (paths.iter().map(|path| self.target(path)).collect::<Vec<_>>(), self.value(written));
        let (targets, mut value, mut actions) = (targets.into_iter().collect::<Checked<Vec<_>>>()?, value?, Vec::new());
        if targets.len() > 1 {
            value = self.pin("assigned", value, &mut actions);
        }
        for target in targets {
            let value = self.fit(value.clone(), target.ty(), written.span)?;
            actions.push(target.store(value));
        }
        Ok(actions)
    }

    /// Has `edit` change a copy of the string, for a target that the run-time cannot be lent as a `Str`.
    fn edit_copy(&mut self, target: Target, edit: impl FnOnce(Expr) -> Action) -> Vec<Action> {
        let copy = self.program.new_scalar("text", Type::Str, crate::ir::Owner::Scratch);
        vec![
            Action::Let(copy.variable, target.clone().load()),
            edit(copy.clone().access(Access::Modify)),
            target.store(copy.load()),
        ]
    }

    fn replace_middle(
        &mut self,
        text: &Argument,
        start: &Argument,
        length: &[Argument],
        value: &ast::Expr,
    ) -> Checked<Vec<Action>> {
        let (ExprKind::Path(path), [] | [_]) = (&self.plain_argument(text)?.kind, length) else {
            return self
                .fail(Problem::syntax(text.span, "expected a string variable, a position and perhaps a length"));
        };
        let (target, start) = (self.target(path)?, self.argument_as(start, Type::I32)?);
        self.require_like(Type::Str, target.ty(), path.span)?;
        let length = Expr::optional(length.first().map(|length| self.argument_as(length, Type::I32)).transpose()?);
        let value = self.value_as(value, Type::Str)?;
        let replace = |text| Action::intrinsic(function("mid_replace").raising(), [text, start, length, value]);
        Ok(match target {
            Target::Place(place) => vec![replace(place.access(Access::Modify))],
            other => self.edit_copy(other, replace),
        })
    }

    /// LSET or RSET.
    fn justify(&mut self, to_right: bool, paths: &[Path], value: &ast::Expr) -> Checked<Vec<Action>> {
        let (mut value, mut actions) = (self.value_as(value, Type::Str)?, Vec::new());
        if paths.len() > 1 {
            value = self.pin("assigned", value, &mut actions);
        }
        for path in paths {
            let target = self.target(path)?;
            self.require_like(Type::Str, target.ty(), path.span)?;
            let set = |text| Action::intrinsic(function(if to_right { "rset" } else { "lset" }), [text, value.clone()]);
            match target {
                Target::Place(place) => actions.push(set(place.access(Access::Modify))),
                other => actions.extend(self.edit_copy(other, set)),
            }
        }
        Ok(actions)
    }

    /// CHANGE, from a string to an array of codes or back.
    fn change(&mut self, source: &ast::Expr, target: &Path) -> Checked<Vec<Action>> {
        let is_text = |this: &Self, path: &Path| {
            path.head.name.suffix == Some(Scalar::String)
                || this.symbol(&path.head.name, true).is_none() && this.symbol(&path.head.name, false).is_some()
        };
        if is_text(self, target) || !target.tail.is_empty() {
            let (codes, target) = (self.matrix(source, 1)?, self.target(target)?);
            self.require_like(Type::F64, codes.ty, source.span)?;
            let text = Expr::intrinsic(Type::Str, function("change_to_text").raising(), [codes.access(Access::Borrow)]);
            return self.fit(text, target.ty(), source.span).map(|text| vec![target.store(text)]);
        }
        let codes = self.matrix(&target.clone().into(), 1)?;
        let text = self.value_as(source, Type::Str)?;
        self.require_like(Type::F64, codes.ty, target.span)?;
        Ok(vec![Action::intrinsic(function("change_to_codes").raising(), [codes.access(Access::Modify), text])])
    }
}
