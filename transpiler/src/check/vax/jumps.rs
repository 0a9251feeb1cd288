//! Labels, the statements that name them, and where each may lead.

use super::handlers::Enclosure;
use super::{Checked, Checker};
use crate::ast;
use crate::diagnostic::Problem;
use crate::hashed::HashMap;
use crate::ir::{Expr, Jump, Label, LabelId, StmtKind, Type, function};

const MAX_LINE_NUMBER: i32 = 32_767;

struct Entry {
    id: LabelId,
    /// What lies around it, once it is defined.
    place: Option<Vec<Enclosure>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Jump,
    Trap,
    Resume,
    Continue,
    /// `WHEN ERROR USE`.
    Handler,
}

/// The labels and handlers of one unit.
#[derive(Default)]
pub struct Labels {
    entries: HashMap<(String, bool), Entry>,
    uses: Vec<(ast::Label, Use, Vec<Enclosure>)>,
    /// Each region's handler, and what lies around the region's statements.
    pub regions: Vec<(LabelId, Vec<Enclosure>)>,
}

fn key(label: &ast::Label, is_handler: bool) -> (String, bool) {
    (label.text.to_ascii_uppercase(), is_handler)
}

fn def_of(place: &[Enclosure]) -> Option<&Enclosure> {
    place.first().filter(|outermost| matches!(outermost, Enclosure::Def(_)))
}

impl Labels {
    pub fn defined(&self, label: &ast::Label) -> Option<LabelId> {
        self.entries.get(&key(label, false)).map(|entry| entry.id)
    }

    /// Why a `usage` at `from` may not lead to `to`, if it may not.
    fn objection(&self, usage: Use, from: &[Enclosure], to: &[Enclosure]) -> Option<&'static str> {
        if def_of(from) != def_of(to) {
            return Some("one of them is inside a DEF, and the other is not");
        }
        let is_unprotected = to.len() == def_of(to).iter().len();
        let is_allowed = match usage {
            Use::Handler => true,
            Use::Trap | Use::Resume => is_unprotected,
            Use::Jump => from.starts_with(to),
            Use::Continue => {
                let handler = from
                    .iter()
                    .rev()
                    .find_map(|open| if let Enclosure::Handler(own) = open { Some(own) } else { None });
                self.regions.iter().filter(|(own, _)| Some(own) == handler).all(|(_, region)| region.starts_with(to))
            }
        };
        (!is_allowed).then_some("it is inside a WHEN block or a handler, which this may not enter")
    }
}

impl Checker<'_> {
    fn label_entry(&mut self, label: &ast::Label, is_handler: bool) -> &mut Entry {
        let new = || Entry {
            id: self.program.add(Label { name: label.text.clone(), is_written: true, data_position: 0 }),
            place: None,
        };
        self.unit.labels.entries.entry(key(label, is_handler)).or_insert_with(new)
    }

    pub(super) fn claim_label(&mut self, label: &ast::Label, is_handler: bool) -> Checked<LabelId> {
        let place = self.body.enclosures.clone();
        let entry = self.label_entry(label, is_handler);
        let id = entry.id;
        if entry.place.replace(place).is_some() {
            return self.fail(
                Problem::error(label.span, "Illegal multiple definition").label("an earlier line has this label too"),
            );
        }
        self.program[id].name.clone_from(&label.text);
        Ok(id)
    }

    pub(super) fn define_label(&mut self, label: &ast::Label) -> Checked {
        if label.text.starts_with(|c: char| c.is_ascii_digit()) {
            self.end_ifs();
            let number = label.text.parse().ok().filter(|number| (1..=MAX_LINE_NUMBER).contains(number));
            self.site.line_number = number.ok_or_else(|| {
                self.report(Problem::error(label.span, "Illegal line number").label("expected 1 to 32767"))
            })?;
        }
        let id = self.claim_label(label, false)?;
        self.body.block_starts.iter_mut().for_each(|starts| starts.push(id));
        self.push(StmtKind::Label(id));
        Ok(())
    }

    /// A place that bare RESUME goes back to, though it has no label.
    pub(super) fn start_block(&mut self, name: &str) {
        if let Some(starts) = &mut self.body.block_starts {
            let label = *starts.push_mut(self.program.new_label(format!("{name} at {}", self.site.line.number)));
            self.push(StmtKind::Label(label));
        }
    }

    pub(super) fn use_label(&mut self, label: &ast::Label, usage: Use) -> LabelId {
        self.unit.labels.uses.push((label.clone(), usage, self.body.enclosures.clone()));
        self.label_entry(label, usage == Use::Handler).id
    }

    pub(super) fn check_jumps(&mut self) {
        let labels = &self.unit.labels;
        for (label, usage, from) in &labels.uses {
            let statement = ["GOTO or GOSUB", "ON ERROR", "RESUME", "CONTINUE", "WHEN"][*usage as usize];
            self.problems.extend(match &labels.entries[&key(label, *usage == Use::Handler)].place {
                Some(to) => labels
                    .objection(*usage, from, to)
                    .map(|why| Problem::error(label.span, format!("Illegal {statement} target")).label(why)),
                None => {
                    let defined = labels
                        .entries
                        .values()
                        .filter(|entry| entry.place.is_some())
                        .map(|entry| &*self.program[entry.id].name);
                    let problem = Problem::error(
                        label.span,
                        if *usage == Use::Handler { "Handler not defined" } else { "Label not defined" },
                    );
                    Some(if label.text.starts_with(char::is_alphabetic) {
                        problem.suggest(&label.text, defined)
                    } else {
                        problem
                    })
                }
            });
        }
    }

    /// Pushes the GOSUB that `jump` makes, and the place that it comes back to.
    pub(super) fn jump_and_return(&mut self, jump: impl FnOnce(LabelId) -> Jump) {
        let back = self.program.new_label(format!("back at {}", self.site.line.number));
        self.jump(jump(back));
        self.push(StmtKind::Label(back));
    }

    pub(super) fn on_jump(
        &mut self,
        choice: &ast::Expr,
        is_gosub: bool,
        labels: &[ast::Label],
        otherwise: Option<&ast::Label>,
    ) -> Checked {
        let targets: Vec<_> = labels.iter().map(|label| self.use_label(label, Use::Jump)).collect();
        let otherwise = otherwise.map(|label| self.use_label(label, Use::Jump));
        let mut choice = self.value_as(choice, Type::I32)?;
        if otherwise.is_none() {
            choice = Expr::intrinsic(Type::I32, function("in_range").raising(), [choice, Expr::symbol(targets.len())]);
        }
        let back = self.program.new_label(format!("back at {}", self.site.line.number));
        self.jump(Jump::Choose { choice: choice.into(), targets, back: is_gosub.then_some(back) });
        otherwise
            .into_iter()
            .for_each(|target| self.jump(if is_gosub { Jump::Gosub { target, back } } else { Jump::Goto(target) }));
        self.push(StmtKind::Label(back));
        Ok(())
    }
}
