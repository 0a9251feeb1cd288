//! Hands each statement of a procedure to the code that checks it.

use super::jumps::label_key;
use super::{Checked, Checker};
use crate::ast::powerbasic::{Kind, LoopTest, Name, Statement};
use crate::ir::{Action, StmtKind, Type};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) {
        let span = statement.span;
        self.locate(span);
        self.settings.checks_bounds = statement.mentions.checks_bounds.unwrap_or(self.settings.checks_bounds);
        (self.body.traps.may_fail, self.body.traps.releases, self.body.guessed) = (false, false, None);
        let while_test =
            |condition: &crate::ast::powerbasic::Expr| LoopTest { condition: condition.clone(), is_until: false };
        match &statement.kind {
            Kind::Comment(text) => self.push(StmtKind::Comment(text.clone())),
            Kind::BlankLine => self.push(StmtKind::BlankLine),
            Kind::Label(name) => {
                self.push(StmtKind::Label(self.body.labels[&label_key(name)]));
                self.pass_place(name);
            }
            Kind::Data(_) | Kind::Equate(..) => {}
            Kind::If(condition) => self.open_if(condition, span),
            Kind::ElseIf(condition) => drop(self.next_arm("IF", Some(Ok(condition)), span)),
            Kind::Select(selector) => self.open_select(selector, span),
            Kind::Case(tests) => drop(self.next_arm("SELECT", Some(Err(tests)), span)),
            Kind::For { counter, start, limit, step } => self.open_for(counter, [start, limit], step.as_ref(), span),
            Kind::OtherFor(reason) => self.open_do("FOR", Some(&while_test(reason)), span),
            Kind::Do(test) => self.open_do("DO", test.as_ref(), span),
            Kind::While(condition) => self.open_do("WHILE", Some(&while_test(condition)), span),
            Kind::Loop(test) => drop(self.close_loop("LOOP", test.as_ref(), span)),
            Kind::Words(head, words) => drop(self.words(statement, head, words)),
            Kind::Header(_) => drop(self.declaration(statement)),
            Kind::Variables(scope, _) if scope.is_among("GLOBAL THREADED INSTANCE") => {
                drop(self.declaration(statement))
            }
            Kind::Variables(scope, items) => self.simple(|this| this.variables(scope, items)),
            Kind::Assign(target, operator, value) => self.simple(|this| this.assignment(target, *operator, value)),
            Kind::Call(call, target) => self.simple(|this| this.call_statement(call, target.as_ref())),
            Kind::Command(name, clauses) => self.simple(|this| this.command(name, clauses)),
            Kind::Unsupported(construct) => self.simple(|this| this.unsupported(span, construct)),
        }
    }

    /// A statement that opens no block: the unit after which errors are tested for, and that RESUME repeats.
    fn simple(&mut self, check: impl FnOnce(&mut Self) -> Checked) {
        let start = self.body.current.len();
        if let Err(failed) = check(self) {
            self.body.current.truncate(start);
            let stand_in = self.stand_in(failed, Type::Other);
            self.act(Action::Evaluate(stand_in));
        }
        if self.body.traps.releases {
            self.destroy_released();
        }
        self.test_for_error(start);
    }

    fn words(&mut self, statement: &Statement, head: &str, words: &[Name]) -> Checked {
        let (span, block): (Span, _) = (statement.span, words.first().map(Name::word).unwrap_or_default());
        match (head, &*block, words.len()) {
            ("ELSE", _, 0) => self.next_arm("IF", None, span),
            ("CASE", "ELSE", 1) => self.next_arm("SELECT", None, span),
            ("ENDIF", _, 0) | ("END", "IF", 1) => self.close_branch("IF", span),
            ("END", "SELECT", 1) => self.close_branch("SELECT", span),
            ("NEXT", _, count) => (0..count.max(1)).try_for_each(|_| self.close_loop(head, None, span)),
            ("WEND", _, 0) => self.close_loop(head, None, span),
            ("TRY", _, 0) => {
                self.open_try(span);
                Ok(())
            }
            ("CATCH" | "FINALLY", _, 0) => self.continue_try(head, span),
            ("END", "TRY", 1) => self.continue_try("END TRY", span),
            ("END", _, 0) => {
                self.push(StmtKind::Jump(crate::ir::Jump::End(None)));
                Ok(())
            }
            ("EXIT" | "ITERATE", ..) => self.exit(head, words, span),
            ("GOTO" | "GOSUB" | "RETURN", ..) => self.jump(head, words, span),
            ("ON", ..) => self.on_error(words, span),
            ("RESUME", ..) => self.resume(words, span),
            _ if head.starts_with("DEF") || head == "OPTION" => self.declaration(statement),
            _ => self.error(
                span,
                "Statement not allowed here",
                format!("this form of {head} cannot stand in a procedure"),
            ),
        }
    }
}
