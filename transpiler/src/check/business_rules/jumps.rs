//! GOTO and GOSUB; ON; and error clauses.
//!
//! A label in another routine is reached by its name, through the run-time, and so is every handler.

use heck::ToUpperCamelCase;

use super::{Checked, Checker};
use crate::ast::business_rules::{self as ast, ExprKind, Kind, Name, Operator, Statement};
use crate::diagnostic::Problem;
use crate::ir::{Action, Expr, Group, Jump, LabelId, Skip, StmtKind, Type, frame, function, runtime};
use crate::source::Span;

const NO_SUCH_LINE: u16 = 213;
const NOT_AN_EXIT: u16 = 230;
const ONLY_IN_CLAUSES: [&str; 4] = ["DUPREC", "EOF", "NOKEY", "NOREC"];

fn condition(word: &str) -> Expr {
    Expr::symbol(format!("Condition::{}", word.to_upper_camel_case()))
}

/// Whether a command that starts like this could be a GO.
fn may_be_go(command: &ast::Expr) -> bool {
    match &command.kind {
        ExprKind::Binary(Operator::Join, sides) => may_be_go(&sides[0]),
        ExprKind::Text(text) => {
            let start = text.trim_start_matches([' ', '*']).to_ascii_uppercase();
            start.starts_with("GO") || "GO".starts_with(&start)
        }
        _ => true,
    }
}

impl<'a> Checker<'a> {
    /// The first statement of the line that has this label.
    pub(super) fn statement_at(&self, label: &Name) -> Option<&'a Statement> {
        self.unit().file.statements[self.unit().labels.get(&label.key())?.at..]
            .iter()
            .find(|statement| !statement.is_layout())
    }

    /// The label's name, for the run-time to find it by.
    fn publish(&mut self, label: &Name) -> Expr {
        match self.unit_mut().labels.get_mut(&label.key()) {
            Some(known) => known.is_published = true,
            None => {
                let problem = Problem::warning(label.span, "Label not defined")
                    .label(format!("going there raises error {NO_SUCH_LINE}"));
                let named = self
                    .unit()
                    .labels
                    .values()
                    .map(|known| &*self.program[known.id].name)
                    .filter(|name| name.parse::<u32>().is_err());
                self.problems.push(problem.suggest(&label.text, named));
            }
        }
        Expr::remark(label.key())
    }

    fn own_label(&self, label: &Name) -> Option<LabelId> {
        self.unit().labels.get(&label.key()).filter(|known| known.def == self.body.def).map(|known| known.id)
    }

    fn far_jump(&mut self, label: &Name) -> Action {
        Action::intrinsic(runtime("go").raising(), [self.publish(label)])
    }

    /// A label of this routine that leads to `label`.
    fn way_to(&mut self, label: &Name, is_gosub: bool) -> LabelId {
        if let Some(own) = self.own_label(label) {
            return own;
        }
        let is_in_def = self.unit().labels.get(&label.key()).is_some_and(|known| known.def.is_some());
        let action = if is_gosub && is_in_def {
            Action::Evaluate(self.unsupported(label.span, "GOSUB into the middle of a DEF", Type::Other))
        } else {
            self.far_jump(label)
        };
        let (detour, site) = (self.program.new_label(format!("to {}", label.text)), self.site.implicit());
        let back = if is_gosub { Jump::Return(None) } else { Jump::End(None) };
        self.body.detours.extend([
            site.with(StmtKind::Label(detour)),
            site.with(StmtKind::Do(vec![action], Skip::Onward)),
            site.jump(back),
        ]);
        detour
    }

    /// Every loop has a jump, so a key that is polled for before each can interrupt any.
    pub(super) fn poll_keys(&mut self) {
        if self.unit().traps_keys {
            let poll = StmtKind::Do(vec![Action::intrinsic(runtime("poll_keys").raising(), [])], Skip::Onward);
            self.body.statements.push(self.site.implicit().with(poll));
        }
    }

    pub(super) fn goto(&mut self, label: &Name) {
        self.poll_keys();
        match self.own_label(label) {
            Some(own) => self.jump(Jump::Goto(own)),
            None => {
                let action = self.far_jump(label);
                self.emit(vec![action]);
            }
        }
    }

    pub(super) fn gosub(&mut self, label: &Name) {
        let (target, back) =
            (self.way_to(label, true), self.program.new_label(format!("back at {}", self.site.line.number)));
        self.jump(Jump::Gosub { target, back });
        self.push(StmtKind::Label(back));
    }

    pub(super) fn choose(
        &mut self,
        choice: &ast::Expr,
        is_gosub: bool,
        targets: &[ast::Expr],
        none: Option<&Name>,
    ) -> Checked {
        let Some(labels) = targets.iter().map(ast::Expr::label).collect::<Option<Vec<_>>>() else {
            return self.expected(targets[0].span, "labels");
        };
        let targets = labels.iter().map(|label| self.way_to(label, is_gosub)).collect();
        let (mut choice, back) =
            (self.number(choice)?, self.program.new_label(format!("back at {}", self.site.line.number)));
        self.poll_keys();
        if !self.before.is_empty() {
            let kept = self.hidden("choice".into(), Type::F64, None);
            self.emit(vec![Action::assign(kept.clone(), choice)]);
            self.body.statements.last_mut().into_iter().for_each(|last| {
                if let StmtKind::Do(_, skip) = &mut last.kind {
                    *skip = Skip::To(back);
                }
            });
            choice = kept.load();
        }
        self.jump(Jump::Choose { choice: choice.into(), targets, back: is_gosub.then_some(back) });
        if let Some(none) = none.filter(|none| !self.means_ignore(none)) {
            if is_gosub { self.gosub(none) } else { self.goto(none) }
        }
        self.push(StmtKind::Label(back));
        Ok(())
    }

    /// A real label of that name wins.
    fn means_ignore(&self, target: &Name) -> bool {
        target.is("IGNORE") && !self.unit().labels.contains_key("IGNORE")
    }

    fn response(&mut self, way: &str, target: Option<&Name>) -> Expr {
        match target {
            Some(target) if self.means_ignore(target) => Expr::symbol("Response::Continue"),
            Some(target) => Expr::intrinsic(
                Type::Other,
                function(if way == "GOSUB" { "Response::Gosub" } else { "Response::Goto" }),
                [self.publish(target)],
            ),
            None => Expr::symbol(format!("Response::{}", way.to_upper_camel_case())),
        }
    }

    pub(super) fn on_condition(
        &mut self,
        name: &Name,
        key: Option<f64>,
        way: &str,
        target: Option<&Name>,
    ) -> Checked<Vec<Action>> {
        let condition = match (&*name.key(), key) {
            ("FKEY" | "FNKEY", Some(key @ 1.0..=10.0)) => Expr::symbol(format!("Condition::Fkey({})", key as u8)),
            ("FKEY" | "FNKEY", Some(11.0..)) => {
                let idle = Problem::warning(name.span, "only the keys 1 to 10 interrupt a program")
                    .label("this one just sets CMDKEY");
                self.problems.extend(target.map(|_| idle));
                return Ok(Vec::new());
            }
            ("FKEY" | "FNKEY", _) => return self.expected(name.span, "a key from 1 to 10 after this"),
            (word, None) if !ONLY_IN_CLAUSES.contains(&word) => condition(word),
            (_, None) => {
                return self
                    .fail(Problem::syntax(name.span, "ON cannot trap this").hint("give the statement a clause"));
            }
            (_, Some(_)) => return self.expected(name.span, "no number after this"),
        };
        Ok(vec![Action::intrinsic(runtime("on"), [condition, self.response(way, target)])])
    }

    /// Puts a statement's clauses, with those of its EXIT lists, ahead of its work.
    pub(super) fn clauses(&mut self, statement: &Statement) -> Checked {
        let mut clauses = Vec::new();
        for clause @ (condition, target) in &statement.clauses {
            match &*condition.key() {
                "NONE" if matches!(statement.kind, Kind::Choose(..)) => {}
                "NONE" => return self.fail(Problem::syntax(condition.span, "only a computed ON has NONE")),
                "EXIT" => match self.statement_at(target).filter(|list| list.is("EXIT")) {
                    Some(list) => {
                        clauses.extend(list.clauses.iter().filter(|(word, _)| !word.is("EXIT") && !word.is("NONE")))
                    }
                    None => {
                        let failure = self.mistake(
                            target.span,
                            NOT_AN_EXIT,
                            format!("the line `{}` is no EXIT statement", target.text),
                            Type::Other,
                        );
                        self.before.push(Action::Evaluate(failure));
                    }
                },
                _ => clauses.push(clause),
            }
        }
        // IOERR takes any error of a statement that does I/O.
        let does_io = matches!(statement.kind, Kind::Transfer(_) | Kind::Command("EXECUTE" | "CHAIN", _));
        let words: Vec<_> = clauses
            .iter()
            .map(|(word, _)| if does_io && word.is("IOERR") { "ERROR".into() } else { word.key() })
            .collect();
        self.traps_soflow = words.iter().any(|word| word == "SOFLOW" || word == "ERROR");
        let pair = |(word, (_, target)): (&String, &(Name, Name))| {
            Expr::group(Group::Tuple, vec![condition(word), self.response("GOTO", Some(target))])
        };
        let pairs: Vec<_> = words.iter().zip(clauses).map(pair).collect();
        if !pairs.is_empty() {
            self.before.push(Action::intrinsic(
                frame("clauses"),
                [Expr::new(Type::Other, crate::ir::ExprKind::Cursor), Expr::group(Group::Slice, pairs)],
            ));
        }
        Ok(())
    }

    /// If the command could be a GO, any label could be its target.
    pub(super) fn execute(&mut self, command: Option<&ast::Expr>, span: Span) -> Checked<Vec<Action>> {
        let Some(command) = command else { return self.expected(span, "a command") };
        if may_be_go(command) {
            self.unit_mut().labels.values_mut().for_each(|label| label.is_published = true);
        }
        Ok(vec![Action::intrinsic(runtime("execute").raising(), [self.text(command)?])])
    }
}
