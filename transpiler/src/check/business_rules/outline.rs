//! What a file declares: its labels, functions, DIMs, DATA and libraries.

use std::collections::BTreeMap;

use super::calls::Function;
use super::libraries::Link;
use super::{Body, Checker};
use crate::ast::business_rules::{Expr, File, Kind, Name, Statement, values};
use crate::diagnostic::Problem;
use crate::hashed::HashMap;
use crate::ir::{self, Action, Jump, LabelId, ModuleId, Routine, RoutineKind, Skip, StmtKind, VariableId};

const MAX_LINE_NUMBER: i32 = 99_999;

pub struct Label {
    pub id: LabelId,
    /// The DEF that it lies in.
    pub def: Option<usize>,
    /// The index of its statement.
    pub at: usize,
    /// Whether the run-time may look for it by name.
    pub is_published: bool,
}

/// One program file.
pub struct Unit<'a> {
    pub file: &'a File,
    pub module: ModuleId,
    pub labels: BTreeMap<String, Label>,
    pub functions: Vec<Function<'a>>,
    /// By name, and by whether it is an array.
    pub variables: HashMap<(String, bool), VariableId>,
    pub links: HashMap<String, Link>,
    /// Whether any function that it lacks is a library's.
    pub links_all: bool,
    pub base: i32,
    pub retains: bool,
    pub ignores_soflow: bool,
    pub traps_keys: bool,
}

/// The index of the last statement of the DEF at `start`. Earlier FNENDs only return.
fn extent(statements: &[Statement], start: usize) -> Option<usize> {
    let inside = statements[start + 1..].iter().take_while(|statement| !matches!(statement.kind, Kind::Def(_)));
    inside.enumerate().filter(|(_, statement)| statement.is("FNEND")).last().map(|(offset, _)| start + 1 + offset)
}

impl<'a> Checker<'a> {
    pub(super) fn outline(&mut self, file: &'a File) {
        let (module, line) = (ModuleId(self.program.modules.len()), self.sources.line(file.start));
        let name = if module == ModuleId(0) { "main" } else { &file.name };
        let code = self.program.add(Routine::new(name, RoutineKind::Module, module, line));
        let (shared, data, labels, functions, variables, links) = Default::default();
        self.program.add(ir::Module {
            name: name.to_owned(),
            file: file.start.file,
            code,
            shared,
            lowest_subscript: 1,
            data,
        });
        let (links_all, retains, ignores_soflow, traps_keys) = Default::default();
        self.units.push(Unit {
            file,
            module,
            labels,
            functions,
            variables,
            links,
            links_all,
            base: 1,
            retains,
            ignores_soflow,
            traps_keys,
        });
        self.current = module.0;
        for statement in &file.statements {
            if let Kind::Command("OPTION", words) = &statement.kind {
                self.options(values(words).filter_map(Expr::name).collect());
            }
        }
        for (at, statement) in file.statements.iter().enumerate() {
            self.site.line = self.sources.line(statement.span);
            match &statement.kind {
                Kind::Label(name) | Kind::LineNumber(name) => self.declare_label(name, at),
                Kind::Def(def) => {
                    let end = if def.formula.is_some() { Some(at) } else { extent(&file.statements, at) };
                    self.problems.extend(end.is_none().then(|| Problem::error(statement.span, "DEF without FNEND")));
                    self.declare_function(def, at..=end.unwrap_or(at));
                }
                Kind::Data(text) => {
                    let bytes = self.encoded(text, statement.span);
                    self.program[module].data.push(bytes);
                }
                Kind::Command("DIM", items) => values(items).for_each(|item| _ = self.dim(item)),
                Kind::Command("AUTOLIBRARY", _) => self.unit_mut().links_all = true,
                Kind::Transfer(library) if library.verb == "LIBRARY" => self.declare_library(library),
                Kind::On(condition, _, way, _) => {
                    self.unit_mut().ignores_soflow |= condition.is("SOFLOW") && *way == "IGNORE";
                    self.unit_mut().traps_keys |= ["FKEY", "FNKEY", "ATTN", "HELP"].iter().any(|key| condition.is(key));
                }
                _ => {}
            }
        }
    }

    fn options(&mut self, words: Vec<&Name>) {
        let mut words = words.into_iter();
        while let Some(word) = words.next() {
            match &*word.key() {
                "BASE" if let Some(base @ (0 | 1)) = words.next().and_then(|base| base.text.parse::<i16>().ok()) => {
                    let module = self.unit().module;
                    (self.unit_mut().base, self.program[module].lowest_subscript) = (base.into(), base);
                }
                "RETAIN" => self.unit_mut().retains = true,
                "COLLATE" | "NATIVE" => {}
                other => drop(self.unsupported(word.span, &format!("OPTION {other}"), ir::Type::Other)),
            }
        }
    }

    fn declare_label(&mut self, name: &Name, at: usize) {
        let unit = self.unit();
        let def = unit.functions.last().filter(|last| last.extent.contains(&at)).map(|_| unit.functions.len() - 1);
        let is_number = name.text.starts_with(|first: char| first.is_ascii_digit());
        if is_number && !name.text.parse().is_ok_and(|number: i32| (1..=MAX_LINE_NUMBER).contains(&number)) {
            self.problems.push(Problem::error(name.span, "Illegal line number").label("expected 1 to 99999"));
        } else if unit.labels.contains_key(&name.key()) {
            self.problems.push(Problem::error(name.span, "Duplicate label").label("an earlier line has this one too"));
        } else {
            let data_position = self.program[unit.module].data.len();
            let id = self.program.add(ir::Label { name: name.text.clone(), is_written: true, data_position });
            self.unit_mut().labels.insert(name.key(), Label { id, def, at, is_published: false });
        }
    }

    pub(super) fn check_unit(&mut self, index: usize) {
        self.current = index;
        let (file, code) = (self.unit().file, self.program[self.unit().module].code);
        self.body = Body { routine: code, ..Body::default() };
        self.site.line = self.sources.line(file.start);
        let mut at = 0;
        while let Some(statement) = file.statements.get(at) {
            match self.unit().functions.iter().position(|function| *function.extent.start() == at) {
                Some(def) => {
                    let end = *self.unit().functions[def].extent.end();
                    self.check_function(def, &file.statements[at + 1..=end]);
                    at = end;
                }
                None => self.statement(statement),
            }
            at += 1;
        }
        self.finish_body(Jump::End(None));
        let kept = self.take_kept_variables();
        self.program[code].body.splice(0..0, kept);
        self.publish_labels();
    }

    pub(super) fn finish_body(&mut self, end: Jump) {
        self.close_open_blocks();
        let Body { routine, mut statements, detours, .. } = std::mem::take(&mut self.body);
        let end = self.site.implicit().jump(end);
        if !detours.is_empty() {
            statements.push(end.clone());
        }
        self.program[routine].body = [statements, detours, vec![end]].concat();
    }

    fn publish_labels(&mut self) {
        let unit = &self.units[self.current];
        let routines = unit.functions.iter().enumerate().map(|(def, function)| (Some(def), function.routine));
        for (def, routine) in routines.chain([(None, self.program[unit.module].code)]) {
            let own = unit.labels.iter().filter(|(_, label)| label.is_published && label.def == def);
            let labels: Vec<_> = own.map(|(name, label)| (name.clone(), label.id)).collect();
            if !labels.is_empty() {
                let publish = StmtKind::Do(vec![Action::Publish(labels)], Skip::Onward);
                self.program[routine].body.insert(0, self.site.implicit().with(publish));
            }
        }
    }
}
