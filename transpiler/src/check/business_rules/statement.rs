//! Sends each statement to the part that checks it.

use super::{Checked, Checker};
use crate::ast::business_rules::{self as ast, Item, Kind, Statement, values};
use crate::diagnostic::Problem;
use crate::ir::{self, Action, Expr, ExprKind, Jump, Resume, StmtKind, Type, UnaryOp, runtime};
use crate::source::Span;

const FNEND_WITHOUT_CALL: u16 = 202;

impl Checker<'_> {
    /// An error abandons one statement only.
    pub(super) fn statement(&mut self, statement: &Statement) {
        self.site.line = self.sources.line(statement.span);
        let _ = self.try_statement(statement);
        (self.before, self.after, self.traps_soflow) = Default::default();
    }

    fn try_statement(&mut self, statement: &Statement) -> Checked {
        let span = statement.span;
        match (&statement.kind, statement.clauses.first()) {
            (
                Kind::Let(_)
                | Kind::For(..)
                | Kind::Choose(..)
                | Kind::Transfer(_)
                | Kind::Command("EXECUTE" | "CHAIN" | "RESTORE", _),
                _,
            ) => self.clauses(statement)?,
            (Kind::Command("EXIT", _) | Kind::Invalid, _) | (_, None) => {}
            (_, Some((condition, _))) => {
                self.problems.push(Problem::syntax(condition.span, "this statement takes no error clause"))
            }
        }
        let mut actions = Vec::new();
        match &statement.kind {
            Kind::Comment(text) => self.push(StmtKind::Comment(text.clone())),
            Kind::BlankLine => self.push(StmtKind::BlankLine),
            Kind::Label(name) | Kind::LineNumber(name) => {
                self.site.line_number = name.text.parse().unwrap_or(self.site.line_number);
                let id = self.unit().labels.get(&name.key()).map(|label| label.id);
                id.into_iter().for_each(|id| self.push(StmtKind::Label(id)));
            }
            Kind::EndOfLine(opens_block) => {
                self.end_line(*opens_block);
                self.site.line_number = 0;
            }
            Kind::Let(expr) => actions = self.assignment(expr)?,
            Kind::If(condition) => self.open_if(condition, span),
            Kind::For(start, limit, step) => self.open_for(start, limit, step.as_ref(), span)?,
            Kind::Do(test) => self.open_do(test, span),
            Kind::Loop(test) => self.end_do(test, span)?,
            Kind::On(condition, key, way, target) => {
                actions = self.on_condition(condition, *key, way, target.as_ref())?
            }
            Kind::Choose(choice, is_gosub, targets) => {
                let none = statement.clauses.iter().find(|(word, _)| word.is("NONE"));
                self.choose(choice, *is_gosub, targets, none.map(|(_, target)| target))?;
            }
            Kind::Command(word, items) => actions = self.command(word, items, span)?,
            Kind::Transfer(transfer) => actions = self.transfer(transfer, span)?,
            Kind::Def(_) | Kind::Data(_) | Kind::Form(_) | Kind::Invalid => {}
        }
        if !actions.is_empty() {
            self.emit(actions);
        }
        Ok(())
    }

    fn command(&mut self, word: &str, items: &[Item], span: Span) -> Checked<Vec<Action>> {
        let arguments: Vec<&ast::Expr> = values(items).collect();
        let label = if let [only] = arguments[..] { only.label() } else { None };
        match (word, &arguments[..], &label) {
            ("DIM" | "OPTION" | "USE", ..) | ("AUTOLIBRARY" | "EXIT", [], _) => {}
            ("ELSE", ..) => self.otherwise(span)?,
            ("END IF", ..) => self.end_if(span),
            ("EXIT DO", ..) => self.exit_do(span)?,
            ("NEXT", [], _) => self.next(None, span)?,
            ("NEXT", counters, _) if counters.iter().all(|counter| counter.name().is_some()) => {
                counters.iter().try_for_each(|counter| self.next(counter.name(), span))?;
            }
            ("GOTO", _, Some(label)) => self.goto(label),
            ("GOSUB", _, Some(label)) => self.gosub(label),
            ("GOTO" | "GOSUB", ..) => return self.expected(span, "a label or a line number"),
            ("RETURN", [], _) => self.jump(Jump::Return(None)),
            ("RETRY", [], _) => self.jump(Jump::Resume(Resume::Retry)),
            ("CONTINUE", [], _) => self.jump(Jump::Resume(Resume::Next)),
            ("FNEND", [], _) if self.body.def.is_some() => self.jump(Jump::Leave),
            ("FNEND", [], _) => {
                return Ok(vec![Action::Evaluate(self.mistake(
                    span,
                    FNEND_WITHOUT_CALL,
                    "FNEND without DEF".into(),
                    Type::Other,
                ))]);
            }
            ("END" | "STOP", [], _) => self.jump(Jump::End(None)),
            ("END" | "STOP", [code], _) => {
                let code = self.value(code)?;
                if code.ty == Type::Str {
                    return Ok(vec![Action::Evaluate(self.unsupported(span, "STOP with a message", Type::Other))]);
                }
                self.jump(Jump::End(Some(Expr::new(Type::I16, ExprKind::Unary(UnaryOp::Cast, Box::new(code))).into())));
            }
            ("PAUSE", [], _) => return Ok(vec![Action::intrinsic(runtime("pause").raising(), [])]),
            ("RANDOMIZE", [], _) => return Ok(vec![Action::intrinsic(runtime("randomize"), [])]),
            ("TRACE", ..) => return Ok(vec![Action::Evaluate(self.unsupported(span, word, Type::Other))]),
            ("EXECUTE", [] | [_], _) => return self.execute(arguments.first().copied(), span),
            ("CHAIN", ..) => return self.chain(items, span),
            ("RESTORE", [], _) | ("RESTORE", _, Some(_)) => {
                let id = label.as_ref().map(|label| self.unit().labels.get(&label.key()).map(|known| known.id));
                let position = match id {
                    Some(None) => return self.fail(Problem::error(span, "Label not defined")),
                    id => Expr::new(Type::Other, ir::ExprKind::DataPosition(id.flatten())),
                };
                return Ok(vec![Action::intrinsic(runtime("restore_data"), [self.data(), position])]);
            }
            _ => return self.expected(arguments.last().map_or(span, |last| last.span), "the end of the statement"),
        }
        Ok(Vec::new())
    }
}
