//! Matches the statements that open and close blocks: IF, SELECT CASE and TRY. `loops` has the rest.

use super::expression::{compared, truth_value};
use super::{Checked, Checker};
use crate::ast::powerbasic::{self as ast, Name};
use crate::check::{MAX_DEPTH, too_deep};
use crate::ir::{Action, Arm, Expr, Jump, LabelId, Place, PlainHandler, Stmt, StmtKind, Type};
use crate::lower::control::{self, CaseTest, Loop};
use crate::lower::powerbasic::{convert, promoted};
use crate::source::Span;

#[allow(clippy::large_enum_variant, reason = "few exist at once")]
pub enum Open {
    /// An IF, or with a selector a SELECT CASE. The statements being read are the last arm's, until ELSE.
    Branch {
        selector: Option<Expr>,
        arms: Vec<Arm>,
        has_else: bool,
    },
    Loop {
        shape: Loop,
        next: LabelId,
        increment: Option<Action>,
    },
    /// `catch` is taken when CATCH is reached, and `finally` when FINALLY is.
    Try {
        saved: Place,
        catch: Option<LabelId>,
        finally: Option<LabelId>,
    },
}

pub struct Block {
    /// Its first word.
    pub word: &'static str,
    pub open: Open,
    pub exit: LabelId,
    /// The test that follows each of its conditions, inside a TRY section.
    pub test: Option<Stmt>,
    span: Span,
    outer: Vec<Stmt>,
}

fn closer(word: &str) -> String {
    match word {
        "FOR" => "NEXT".into(),
        "DO" => "LOOP".into(),
        "WHILE" => "WEND".into(),
        _ => format!("END {word}"),
    }
}

impl Checker<'_> {
    pub(super) fn open_block(&mut self, word: &'static str, open: Open, span: Span) {
        if self.body.blocks.len() == MAX_DEPTH {
            self.problems.push(too_deep(span));
        }
        let exit = match &open {
            Open::Loop { shape, .. } => shape.end,
            _ => self.program.new_label(format!("after {word} at {}", self.site.line.number)),
        };
        let (test, outer) = (self.catch_test(), std::mem::take(&mut self.body.current));
        self.body.blocks.push(Block { word, open, exit, test, span, outer });
    }

    /// Takes the innermost block that starts with one of `words`. Any inside it are reported as never closed.
    pub(super) fn take_open(&mut self, words: &[&str], statement: &str, span: Span) -> Checked<Block> {
        let Some(index) = self.body.blocks.iter().rposition(|block| words.contains(&block.word)) else {
            return self.error(
                span,
                &format!("{} expected", words[0]),
                format!("this {statement} has no {} before it", words[0]),
            );
        };
        self.abandon_blocks(index + 1);
        Ok(self.body.blocks.remove(index))
    }

    fn abandon_blocks(&mut self, from: usize) {
        for block in self.body.blocks.split_off(from) {
            drop(self.error::<()>(block.span, &format!("{} expected", closer(block.word)), "this is never closed"));
        }
    }

    pub(super) fn close_all_blocks(&mut self) {
        self.abandon_blocks(0);
    }

    /// Goes back to the block around `block`, and gives the statements that were being read.
    pub(super) fn leave_block(&mut self, block: &mut Block) -> Vec<Stmt> {
        let inner = std::mem::replace(&mut self.body.current, std::mem::take(&mut block.outer));
        // That has been reported, and so deep a tree would overflow the stack of the passes.
        if self.body.blocks.len() >= MAX_DEPTH { Vec::new() } else { inner }
    }

    pub(super) fn open_if(&mut self, condition: &ast::Expr, span: Span) {
        let arm =
            Arm { site: self.site, condition: self.condition(condition), enters_on_skip: false, body: Vec::new() };
        self.open_block("IF", Open::Branch { selector: None, arms: vec![arm], has_else: false }, span);
    }

    pub(super) fn open_select(&mut self, selector: &ast::Expr, span: Span) {
        let value = self.heading(span, |this| {
            let value = this.value(selector).and_then(|value| match super::types::is_numeric(value.ty) {
                true => Ok(convert(value.clone(), promoted(value.ty))),
                false => this.as_text(value, selector.span),
            });
            value.map_err(|failed| Box::new(this.stand_in(failed, Type::Other)))
        });
        let value = match value {
            Ok(value) if value.loaded().is_some() && !value.raises() => value,
            Ok(value) => self.kept(control::SELECTOR, value),
            Err(stand_in) => {
                self.act(Action::Evaluate(*stand_in));
                Expr::symbol("()")
            }
        };
        self.open_block("SELECT", Open::Branch { selector: Some(value), arms: Vec::new(), has_else: false }, span);
    }

    fn case_condition(&mut self, selector: &Expr, tests: &[ast::CaseTest]) -> Checked<Expr> {
        if selector.ty == Type::Other {
            return Ok(truth_value(false));
        }
        let mut value = |expr| if selector.ty.is_string() { self.text(expr) } else { self.number(expr) };
        let test = |test| {
            Ok(match test {
                &ast::CaseTest::Is(comparison, ref other) => CaseTest::Is(comparison, value(other)?),
                ast::CaseTest::Range(low, high) => CaseTest::Range(value(low)?, value(high)?),
            })
        };
        Ok(control::any_of(tests.iter().map(test).collect::<Checked<_>>()?, selector, compared))
    }

    /// ELSEIF and CASE, or with no `condition` ELSE and CASE ELSE.
    pub(super) fn next_arm(
        &mut self,
        word: &str,
        condition: Option<Result<&ast::Expr, &[ast::CaseTest]>>,
        span: Span,
    ) -> Checked {
        let mut block = self.take_open(&[word], if word == "IF" { "ELSE" } else { "CASE" }, span)?;
        let Open::Branch { selector, arms, has_else } = &mut block.open else { return Ok(()) };
        let (was_last, body) = (*has_else, std::mem::take(&mut self.body.current));
        match arms.last_mut() {
            Some(last) => last.body = body,
            None if body.iter().all(Stmt::is_layout) => self.body.current = body,
            None => block.outer.extend(body),
        }
        *has_else = condition.is_none();
        arms.extend(condition.map(|condition| {
            let condition = match (condition, &selector) {
                (Ok(condition), _) => self.condition(condition),
                (Err(tests), Some(selector)) => self.heading(span, |this| {
                    this.case_condition(selector, tests).unwrap_or_else(|failed| this.stand_in(failed, Type::Bool))
                }),
                (Err(_), None) => truth_value(false),
            };
            Arm { site: self.site, condition, enters_on_skip: false, body: Vec::new() }
        }));
        block.test = block.test.take().or_else(|| self.catch_test());
        self.body.blocks.push(block);
        if was_last {
            self.error(span, &format!("END {word} expected"), "nothing may follow the ELSE part")
        } else {
            Ok(())
        }
    }

    pub(super) fn close_branch(&mut self, word: &str, span: Span) -> Checked {
        let mut block = self.take_open(&[word], &closer(word), span)?;
        let mut otherwise = self.leave_block(&mut block);
        let Open::Branch { mut arms, has_else, .. } = block.open else { return Ok(()) };
        if let Some(last) = arms.last_mut().filter(|_| !has_else) {
            last.body = std::mem::take(&mut otherwise);
        }
        for body in arms.iter_mut().map(|arm| &mut arm.body).chain([&mut otherwise]) {
            body.splice(0..0, block.test.clone());
        }
        match arms.first().map(|first| first.site) {
            Some(site) => self.body.current.push(site.with(StmtKind::If { arms, otherwise })),
            None => self.body.current.extend(otherwise),
        }
        self.push(StmtKind::Label(block.exit));
        Ok(())
    }

    pub(super) fn open_try(&mut self, span: Span) {
        let [catch, finally] = ["catch", "finally"].map(|name| Some(self.program.new_label(name)));
        let saved = self.enter_try();
        self.open_block("TRY", Open::Try { saved, catch, finally }, span);
        let region = self.body.blocks.last().map(|block| (self.site.line, block.exit));
        self.program[self.body.routine].plain_handlers.extend(catch.map(|label| PlainHandler { label, region }));
    }

    /// CATCH, FINALLY and END TRY.
    pub(super) fn continue_try(&mut self, word: &str, span: Span) -> Checked {
        let mut block = self.take_open(&["TRY"], word, span)?;
        let Open::Try { saved, catch, finally } = &mut block.open else { return Ok(()) };
        let is_in_order = (word == "CATCH") == catch.is_some() && (word != "FINALLY" || finally.is_some());
        if word == "CATCH" {
            self.body.current.extend(finally.map(|finally| self.site.implicit().jump(Jump::Goto(finally))));
        }
        let reached = [catch.take(), finally.take_if(|_| word != "CATCH")];
        reached.into_iter().flatten().for_each(|label| self.push(StmtKind::Label(label)));
        if word == "END TRY" {
            let (saved, inner) = (saved.clone().load(), self.leave_block(&mut block));
            self.body.current.extend(inner);
            self.push(StmtKind::Label(block.exit));
            self.change_errors("leave_try", vec![saved]);
        } else {
            self.body.blocks.push(block);
        }
        if is_in_order {
            Ok(())
        } else {
            self.error(span, "CATCH expected", "a TRY has one CATCH, and then at most one FINALLY")
        }
    }

    /// EXIT and ITERATE. Each of `words` leaves one more block.
    pub(super) fn exit(&mut self, head: &str, words: &[Name], span: Span) -> Checked {
        if head == "EXIT" && matches!(words, [word] if word.is_among("SUB FUNCTION METHOD PROPERTY FASTPROC")) {
            self.push(StmtKind::Jump(Jump::Leave));
            return Ok(());
        }
        let (mut outer, mut iterates, bare) = (&self.body.blocks[..], head == "ITERATE", [Name::new("EXIT", span)]);
        let mut target = None;
        for word in if words.is_empty() { &bare } else { words } {
            iterates |= word.is("ITERATE");
            let is_meant = |block: &Block| match &*word.word() {
                "EXIT" | "ITERATE" => matches!(block.open, Open::Loop { .. }),
                "DO" | "LOOP" | "WHILE" => matches!(block.word, "DO" | "WHILE"),
                other => block.word == other,
            };
            // `EXIT, EXIT` has the first among its words too.
            let skipped = usize::from(target.is_none() && word.is_among("EXIT ITERATE") && !words.is_empty());
            let Some(index) = (0..outer.len()).rev().filter(|&index| is_meant(&outer[index])).nth(skipped) else {
                return self.error(span, &format!("{head} outside of its block"), "no such block is open here");
            };
            target = Some(match outer[index].open {
                Open::Loop { next, .. } if iterates => next,
                _ => outer[index].exit,
            });
            outer = &outer[..index];
        }
        self.body.current.extend(target.map(|target| self.site.jump(Jump::Goto(target))));
        Ok(())
    }
}
