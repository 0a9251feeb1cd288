//! Labels, and the statements that lead to them.

use super::{Checked, Checker};
use crate::ast::powerbasic::{Clause, ExprKind, Name};
use crate::diagnostic::Problem;
use crate::ir::{Arm, Comparison, Expr, Jump, Label, LabelId, StmtKind, Type};
use crate::lower::powerbasic::compare;
use crate::source::Span;

/// In capitals, or a number less its leading zeros.
pub fn label_key(name: &Name) -> String {
    name.text.parse::<u64>().map_or_else(|_| name.word(), |number| number.to_string())
}

impl Checker<'_> {
    pub(super) fn declare_label(&mut self, name: &Name) -> Checked {
        let label = self.program.add(Label { name: name.text.clone(), is_written: true, data_position: 0 });
        self.body.labels.insert(label_key(name), label).map_or(Ok(()), |_| self.duplicate(name))
    }

    pub(super) fn label(&mut self, name: &Name) -> Checked<LabelId> {
        self.body.labels.get(&label_key(name)).copied().map(Ok).unwrap_or_else(|| {
            let problem =
                Problem::error(name.span, "Undefined label").label(format!("this procedure has no label `{name}`"));
            let problem = problem.suggest(&name.text, self.body.labels.keys().map(String::as_str));
            self.fail(problem)
        })
    }

    /// Makes a jump that comes back to the statement after it.
    fn jump_and_back(&mut self, jump: impl FnOnce(LabelId) -> Jump) {
        let back = self.program.new_label(format!("after {}", self.site.line.number));
        self.push(StmtKind::Jump(jump(back)));
        self.push(StmtKind::Label(back));
    }

    /// GOTO, GOSUB and RETURN.
    pub(super) fn jump(&mut self, head: &str, words: &[Name], span: Span) -> Checked {
        match (head, words) {
            ("RETURN", []) => self.push(StmtKind::Jump(Jump::Return(None))),
            ("RETURN", [word]) if word.is("FLUSH") => self.jump_and_back(|back| Jump::Return(Some(back))),
            ("RETURN", _) => return self.expected(span, "FLUSH, or the end of the statement"),
            (_, [label]) => match (head, self.label(label)?) {
                ("GOTO", target) => self.push(StmtKind::Jump(Jump::Goto(target))),
                (_, target) => self.jump_and_back(|back| Jump::Gosub { target, back }),
            },
            _ => return self.expected(span, "one label"),
        }
        Ok(())
    }

    fn computed_call(&mut self, choice: Expr, calls: &[Clause], span: Span) -> Checked {
        let (choice, mut arms) = (self.kept("choice", choice), Vec::new());
        for (index, clause) in calls.iter().enumerate() {
            let (Some(call), start) = (&clause.value, self.body.current.len()) else {
                return self.expected(span, "a call");
            };
            self.call_statement(call, None)?;
            let condition = compare(Comparison::Equal, choice.clone(), Expr::long(index as i32 + 1));
            arms.push(Arm {
                site: self.site,
                condition,
                enters_on_skip: false,
                body: self.body.current.split_off(start),
            });
        }
        self.push(StmtKind::If { arms, otherwise: Vec::new() });
        Ok(())
    }

    /// ON GOTO, ON GOSUB and ON CALL.
    pub(super) fn computed_jump(&mut self, clauses: &[Clause], span: Span) -> Checked {
        let ([Clause { value: Some(choice), .. }, way, ..], true) =
            (clauses, clauses.len() > 1 && matches!(&*clauses[1].word, "GOTO" | "GOSUB" | "CALL"))
        else {
            return self.expected(span, "a value, and GOTO, GOSUB or CALL");
        };
        let choice = self.number_as(choice, Type::I32)?;
        if way.word == "CALL" {
            return self.computed_call(choice, &clauses[1..], span);
        }
        let target = |clause: &Clause| match clause.value.as_ref().map(|value| (value, &value.kind, value.name())) {
            Some((value, ExprKind::Number(digits), _)) => self.label(&Name::new(digits, value.span)),
            Some((.., Some(name))) => self.label(name),
            _ => self.expected(span, "a label"),
        };
        let targets = clauses[1..].iter().map(target).collect::<Checked<_>>()?;
        self.jump_and_back(|back| Jump::Choose {
            choice: choice.into(),
            targets,
            back: (way.word == "GOSUB").then_some(back),
        });
        Ok(())
    }
}
