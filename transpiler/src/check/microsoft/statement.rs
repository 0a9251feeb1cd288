//! Hands each statement to the code for its kind; and assignment.

use super::outline::Located;
use super::{Checked, Checker};
use crate::ast::{self, Argument, Path, Scalar, Statement, StatementKind as Kind, in_capitals};
use crate::diagnostic::Problem;
use crate::dialect::builtin::Does;
use crate::ir::{Access, Action, Jump, Skip, StmtKind, Type, function};

impl Checker<'_> {
    pub(super) fn push(&mut self, kind: StmtKind) {
        self.blocks.current.push(self.site.with(kind));
    }

    pub(super) fn emit(&mut self, actions: Vec<Action>) {
        self.push(StmtKind::Do(actions, Skip::Onward));
    }

    /// Events are looked for before each statement, in programs that trap any.
    pub(super) fn poll(&mut self) {
        if self.traps_events && self.settings.polls_events {
            self.blocks.current.push(self.site.implicit().with(StmtKind::Do(vec![Action::PollEvents], Skip::Onward)));
        }
    }

    pub(super) fn statement(&mut self, located: Located) -> Checked {
        self.locate(located);
        let Statement { kind, span } = located.statement;
        let span = *span;
        match kind {
            Kind::Label(label) => self.define_label(label)?,
            Kind::Comment(text) => self.push(StmtKind::Comment(text.clone())),
            Kind::BlankLine => self.push(StmtKind::BlankLine),
            // `outline` has dealt with these.
            Kind::Nothing | Kind::DefType(..) | Kind::DynamicArrays(_) | Kind::Polling(_) | Kind::Data(_) => {}
            Kind::Declare(_) | Kind::Type(_) | Kind::Procedure(_) => self.require_module_level(span)?,
            Kind::Member(_) => self.fail(Problem::error(span, "Illegal outside of TYPE block"))?,
            Kind::EndType => self.fail(Problem::error(span, "END TYPE without TYPE"))?,
            Kind::EndProcedure(kind) => {
                self.fail(Problem::error(span, format!("END {0} without {0}", kind.keyword())))?
            }
            Kind::OptionBase(_) => {
                self.require_module_level(span)?;
                if std::mem::replace(&mut self.module.has_fixed_base, true) {
                    self.fail(
                        Problem::error(span, "Array already dimensioned")
                            .label("OPTION BASE comes once, before any array"),
                    )?;
                }
            }
            Kind::Const(constants) => self.constants(constants, Vec::new()),
            Kind::Formula(signature, _) => {
                self.require_module_level(span)?;
                self.check_formula(|formula| formula.signature.name.span == signature.name.span)?;
            }
            Kind::Variables(declaration, declarators) => self.declaration(span, declaration, declarators)?,

            Kind::ElseIf(condition) => self.next_arm(span, Some(condition))?,
            Kind::Else => self.next_arm(span, None)?,
            Kind::EndIf => self.end_if(span)?,
            Kind::EndOfLine => self.end_line(span)?,
            Kind::Case(tests) => self.next_case(span, tests)?,
            Kind::EndSelect => self.end_select(span)?,
            _ => {
                self.poll();
                self.control(located.statement)?;
            }
        }
        Ok(())
    }

    fn control(&mut self, statement: &Statement) -> Checked {
        let span = statement.span;
        match &statement.kind {
            Kind::If { condition, is_block } => self.open_if(span, condition, *is_block),
            Kind::Select(selector) => self.open_select(span, selector),
            Kind::For { counter, start, limit, step } => self.open_for(span, counter, start, limit, step.as_deref()),
            Kind::InvalidFor => self.open_faulty_for(span),
            Kind::Next(names) if names.is_empty() => self.next(span, None)?,
            Kind::Next(names) => names.iter().try_for_each(|name| self.next(span, Some(name)))?,
            Kind::While(condition) => self.open_while(span, condition),
            Kind::Wend => self.wend(span)?,
            Kind::Do(test) => self.open_do(span, test.as_ref()),
            Kind::Loop(test) => self.close_do(span, test.as_ref())?,
            Kind::ExitFor => self.exit_loop(span, true)?,
            Kind::ExitDo => self.exit_loop(span, false)?,
            Kind::ExitProcedure(kind) if self.procedure.as_ref().is_some_and(|own| own.kind == *kind) => {
                self.jump(Jump::Leave)
            }
            Kind::ExitProcedure(kind) => {
                self.fail(Problem::error(span, format!("EXIT {0} not within {0}", kind.keyword())))?
            }
            Kind::Goto(label) => {
                let target = self.local_label(label);
                self.jump(Jump::Goto(target));
            }
            Kind::Gosub(label) => self.gosub(label),
            Kind::Return(label) => {
                let target = label.as_ref().map(|label| self.local_label(label));
                self.jump(Jump::Return(target));
            }
            Kind::OnJump { choice, is_gosub, targets } => self.on_jump(choice, *is_gosub, targets)?,
            Kind::End(status) => self.end(status.as_ref())?,
            Kind::Resume(resume) => self.resume(span, resume)?,
            Kind::Call(name, arguments) if self.builtins.reserving(name).is_empty() => {
                self.call_statement(name, arguments)?
            }
            _ => {
                let actions = self.actions(statement)?;
                self.emit(actions);
            }
        }
        Ok(())
    }

    fn actions(&mut self, statement: &Statement) -> Checked<Vec<Action>> {
        let span = statement.span;
        match &statement.kind {
            Kind::Let(target, value) => self.assignment(target, value),
            Kind::Justify { to_right, target, value } => self.justify(*to_right, target, value),
            Kind::Call(name, arguments) => self.builtin_statement(name, arguments),
            Kind::OnError { is_local, handler } => Ok(self.on_error(span, *is_local, handler.as_ref())),
            Kind::OnEvent { event, interval, routine } => self.on_event(span, *event, interval.as_ref(), routine),
            Kind::SwitchEvent(event, switch) => Ok(Self::switch_event(*event, *switch)),
            Kind::Print(output, items) => self.print(output, items),
            Kind::Write(output, values) => self.write(output, values),
            Kind::Input { source, whole_line, targets } => self.input(source, *whole_line, targets),
            Kind::Read(targets) => self.read(targets),
            Kind::Restore(label) => Ok(self.restore(label.as_ref())),
            Kind::Open(open) => self.open(open),
            Kind::Field(channel, fields) => self.field(channel, fields),
            Kind::Lock { unlock, channel, first, last } => {
                self.lock(*unlock, channel, [first.as_deref(), last.as_deref()])
            }
            Kind::Unsupported(construct) => Ok(vec![Action::Evaluate(self.unsupported(span, construct, Type::Other))]),
            _ => self.fail(Problem::syntax(span, "this statement cannot stand here")),
        }
    }

    fn assignment(&mut self, target: &Path, value: &ast::Expr) -> Checked<Vec<Action>> {
        let name = &target.head.name;
        let dollar = if name.suffix == Some(Scalar::String) { "$" } else { "" };
        let rows = in_capitals(&[&name.text, dollar, "="], |key| self.builtins.rows(key).to_vec());
        if let Some(row) = rows.first().filter(|_| target.tail.is_empty()) {
            let assigned = Argument { value: Some(value.clone()), marker: None, span: value.span };
            let arguments: Vec<_> = target.head.arguments.iter().flatten().cloned().chain([assigned]).collect();
            return match row.does {
                Does::Special(special) => self.special_statement(special, name, &arguments),
                _ => Ok(vec![Action::Evaluate(self.apply_rows(&rows, name, &arguments)?)]),
            };
        }
        let Ok(place) = self.target(target) else { return self.value(value).and(Err(super::Reported)) };
        let value = self.value_as(value, place.ty)?;
        Ok(vec![Action::assign(place, value)])
    }

    /// LSET or RSET.
    fn justify(&mut self, to_right: bool, target: &Path, value: &ast::Expr) -> Checked<Vec<Action>> {
        let (place, source) = (self.target(target)?, self.value(value)?);
        let name = match (place.ty, source.ty) {
            (Type::Record(_), Type::Record(_)) if !to_right => "lset_record",
            _ => {
                self.require_like(Type::Str, place.ty, target.span)?;
                self.require_like(Type::Str, source.ty, value.span)?;
                if to_right { "rset" } else { "lset" }
            }
        };
        Ok(vec![Action::intrinsic(function(name), [place.access(Access::Modify), source])])
    }
}
