//! Labels, and the statements that name them: jumps, error traps and event traps.

use super::{Checked, Checker};
use crate::ast::{self, Event, Switch};
use crate::diagnostic::Problem;
use crate::dialect::microsoft::devices::sound;
use crate::hashed::HashMap;
use crate::ir::{Action, Expr, ExprKind, Jump, Label, LabelId, Resume, StmtKind, Trap, TrapScope, Type, runtime};
use crate::source::Span;

struct Entry {
    id: LabelId,
    is_defined: bool,
    /// Each mention, and why it must be defined in this scope.
    uses: Vec<(ast::Label, &'static str)>,
}

/// The labels of one routine.
#[derive(Default)]
pub struct Labels(HashMap<String, Entry>);

const IN_THIS_ROUTINE: &str = "a jump cannot enter or leave a SUB, FUNCTION or DEF FN";
const AT_MODULE_LEVEL: &str = "this label must be in the module-level code, outside any procedure";

fn event_symbol(event: Event) -> &'static str {
    match event {
        Event::Timer => "Event::Timer",
        Event::User => "Event::User",
        Event::Play => "Event::Play",
        Event::Key => "Event::Key",
        Event::Pen => "Event::Pen",
        Event::Strig => "Event::Strig",
        Event::Com => "Event::Com",
    }
}

impl Checker<'_> {
    fn label_entry(&mut self, label: &ast::Label, at_module_level: bool) -> &mut Entry {
        let labels = match &mut self.procedure {
            Some(procedure) if !at_module_level => &mut procedure.labels,
            _ => &mut self.module.labels,
        };
        labels.0.entry(label.text.to_ascii_uppercase()).or_insert_with(|| {
            let id = self.program.add(Label { name: label.text.clone(), is_written: true, data_position: 0 });
            Entry { id, is_defined: false, uses: Vec::new() }
        })
    }

    pub(super) fn define_label(&mut self, label: &ast::Label) -> Checked {
        let entry = self.label_entry(label, false);
        let id = entry.id;
        if std::mem::replace(&mut entry.is_defined, true) {
            return self.fail(Problem::error(label.span, "Duplicate label").label("an earlier line has it too"));
        }
        entry.uses = Vec::new();
        (self.program[id].data_position, self.program[id].name) = (self.settings.data_position, label.text.clone());
        self.push(StmtKind::Label(id));
        Ok(())
    }

    pub(super) fn use_label(&mut self, label: &ast::Label, at_module_level: bool) -> LabelId {
        let entry = self.label_entry(label, at_module_level);
        if !entry.is_defined {
            entry.uses.push((label.clone(), if at_module_level { AT_MODULE_LEVEL } else { IN_THIS_ROUTINE }));
        }
        entry.id
    }

    pub(super) fn local_label(&mut self, label: &ast::Label) -> LabelId {
        self.use_label(label, false)
    }

    pub(super) fn report_undefined(&mut self, labels: &Labels) {
        for (label, rule) in labels.0.values().filter(|entry| !entry.is_defined).flat_map(|entry| &entry.uses) {
            let defined = labels.0.values().filter(|entry| entry.is_defined).map(|entry| &*self.program[entry.id].name);
            let mut problem = Problem::error(label.span, "Label not defined");
            if self.module.all_labels.contains(&label.text.to_ascii_uppercase()) {
                problem = problem.label("it belongs to another routine").hint(*rule);
            } else if label.text.starts_with(char::is_alphabetic) {
                problem = problem.suggest(&label.text, defined);
            }
            self.problems.push(problem);
        }
    }

    pub(super) fn jump(&mut self, jump: Jump) {
        self.push(StmtKind::Jump(jump));
    }

    /// Pushes the GOSUB that `jump` makes, and the place that it comes back to.
    fn jump_and_return(&mut self, jump: impl FnOnce(LabelId) -> Jump) {
        let back = self.program.new_label(format!("back at {}", self.site.line.number));
        self.jump(jump(back));
        self.push(StmtKind::Label(back));
    }

    pub(super) fn gosub(&mut self, label: &ast::Label) {
        let target = self.local_label(label);
        self.jump_and_return(|back| Jump::Gosub { target, back });
    }

    pub(super) fn on_jump(&mut self, choice: &ast::Expr, is_gosub: bool, labels: &[ast::Label]) -> Checked {
        let targets = labels.iter().map(|label| self.local_label(label)).collect();
        let choice = self.value_as(choice, Type::I16)?;
        if is_gosub {
            self.jump_and_return(|back| Jump::Choose { choice: choice.into(), targets, back: Some(back) });
        } else {
            self.jump(Jump::Choose { choice: choice.into(), targets, back: None });
        }
        Ok(())
    }

    pub(super) fn end(&mut self, status: Option<&ast::Expr>) -> Checked {
        if let Some(status) = status {
            self.require_pds(status.span, "exit status");
        }
        let status = status.map(|status| self.value_as(status, Type::I16)).transpose()?;
        self.jump(Jump::End(status.map(Box::new)));
        Ok(())
    }

    pub(super) fn on_error(&mut self, span: Span, is_local: bool, handler: Option<&ast::Label>) -> Vec<Action> {
        if is_local {
            self.require_pds(span, "ON LOCAL ERROR");
        } else if handler.is_none() {
            self.require_pds(span, "ON ERROR RESUME NEXT");
        }
        // In module-level code there is only the module's handler for LOCAL to mean.
        let is_local = is_local && self.procedure.is_some();
        let trap = match handler {
            None => Trap::Inline,
            Some(label) if label.is_zero() => Trap::Off,
            Some(label) => Trap::Goto(self.use_label(label, !is_local)),
        };
        vec![Action::SetTrap(if is_local { TrapScope::Activation } else { TrapScope::Module(self.module.id) }, trap)]
    }

    pub(super) fn resume(&mut self, span: Span, resume: &ast::Resume) -> Checked {
        if !self.rules.has_pds_extensions {
            self.require_module_level(span)?;
        }
        let resume = match resume {
            ast::Resume::Retry => Resume::Retry,
            ast::Resume::Next => Resume::Next,
            ast::Resume::At(label) => Resume::At(self.local_label(label)),
        };
        self.jump(Jump::Resume(resume));
        Ok(())
    }

    pub(super) fn on_event(
        &mut self,
        span: Span,
        event: Event,
        interval: Option<&ast::Expr>,
        label: &ast::Label,
    ) -> Checked<Vec<Action>> {
        let mut actions = Vec::new();
        match (event, interval) {
            (Event::Timer, Some(seconds)) => {
                actions.push(Action::intrinsic(
                    runtime("set_timer_interval").raising(),
                    [self.value_as(seconds, Type::I32)?],
                ));
            }
            (Event::Play, Some(notes)) => {
                actions.push(Action::intrinsic(sound("set_low_water"), [self.value_as(notes, Type::I16)?]));
            }
            (Event::Key | Event::Strig | Event::Com, Some(number)) => {
                let operands = [Expr::symbol(event_symbol(event)), self.value_as(number, Type::I16)?];
                actions.push(Action::intrinsic(runtime("choose_event").raising(), operands));
            }
            (Event::User | Event::Pen, None) => {}
            _ => return self.fail(Problem::syntax(span, "UEVENT and PEN take no number, and every other event one")),
        }
        let event = event_symbol(event);
        actions.push(if label.is_zero() {
            Action::intrinsic(runtime("forget_event"), [Expr::symbol(event)])
        } else {
            Action::SetEventRoutine { event, module: self.module.id, routine: self.use_label(label, true) }
        });
        Ok(actions)
    }

    pub(super) fn switch_event(event: Event, switch: Switch) -> Vec<Action> {
        let name = match switch {
            Switch::On => "event_on",
            Switch::Off => "event_off",
            Switch::Stop => "event_stop",
        };
        vec![Action::intrinsic(runtime(name), [Expr::symbol(event_symbol(event))])]
    }

    pub(super) fn restore(&mut self, label: Option<&ast::Label>) -> Vec<Action> {
        // DATA belongs to the module, but a procedure's text may hold some, and its label.
        let is_own = |label: &ast::Label| {
            self.procedure.as_ref().is_some_and(|own| own.written_labels.contains(&label.text.to_ascii_uppercase()))
        };
        let label = label
            .map(|label| (label, !is_own(label)))
            .map(|(label, at_module_level)| self.use_label(label, at_module_level));
        let operands =
            [ExprKind::Data(self.module.id), ExprKind::DataPosition(label)].map(|kind| Expr::new(Type::Other, kind));
        vec![Action::intrinsic(runtime("restore"), operands)]
    }
}
