//! Cuts each file into its program units: a main program, SUBs and FUNCTIONs.

use super::Checker;
use crate::ast::vax::{File, Header, Kind, RoutineKind as Written, Statement};
use crate::diagnostic::Problem;
use crate::ir::{self, Jump, ModuleId, Routine, RoutineKind};
use crate::source::Span;

#[derive(Default)]
pub struct Outline<'a> {
    pub module: ModuleId,
    pub file_name: &'a str,
    pub header: Option<&'a Header>,
    /// Those above its header.
    pub comments: Vec<String>,
    pub statements: Vec<&'a Statement>,
    pub end: Span,
    is_closed: bool,
}

impl Outline<'_> {
    pub fn kind(&self) -> Written {
        self.header.map_or(Written::Program, |header| header.kind)
    }

    fn is_unit(&self) -> bool {
        self.header.is_some() || self.statements.iter().any(|statement| statement.kind.is_code())
    }
}

/// What lies after the last unit is that unit's, unless it is a main program.
pub fn units(file: &File) -> Vec<Outline<'_>> {
    let fresh = || Outline { file_name: &file.name, end: file.end, ..Outline::default() };
    let (mut units, mut current) = (Vec::new(), fresh());
    for statement in &file.statements {
        match &statement.kind {
            Kind::Header(header) if !header.kind.is_def() => {
                if current.is_unit() {
                    current.end = current.statements.last().map_or(statement.span, |last| last.span);
                    units.push(std::mem::replace(&mut current, fresh()));
                }
                let comments =
                    current.statements.extract_if(.., |above| matches!(above.kind, Kind::Comment(_) | Kind::BlankLine));
                current.comments = comments.filter_map(Statement::comment).collect();
                current.header = Some(header);
            }
            Kind::EndRoutine(Some(kind), _) if *kind == current.kind() => {
                current.statements.push(statement);
                (current.end, current.is_closed) = (statement.span, true);
                units.push(std::mem::replace(&mut current, fresh()));
            }
            _ => current.statements.push(statement),
        }
    }
    match units.last_mut().filter(|_| !current.is_unit()) {
        Some(last) => last.statements.extend(current.statements.into_iter().filter(|rest| rest.comment().is_some())),
        None => units.push(current),
    }
    units
}

impl<'a> Checker<'a> {
    /// Makes a module of each file. The one with the main program comes first.
    pub(super) fn outline(&mut self, files: &'a [File]) -> Vec<Outline<'a>> {
        let mut files: Vec<_> = files.iter().map(|file| (file, units(file))).collect();
        let is_main = |unit: &Outline| unit.kind() == Written::Program && unit.is_unit();
        files.sort_by_key(|(_, units)| !units.iter().any(is_main));
        let mut all: Vec<Outline> = Vec::new();
        for (file, units) in files {
            let module = self.add_module(file);
            for unit in units {
                let start = unit.header.map_or(unit.end, |header| header.name.span);
                let ends_bare = matches!(
                    unit.statements.iter().rfind(|last| !last.kind.is_layout()),
                    Some(Statement { kind: Kind::EndRoutine(None, _), .. })
                );
                if unit.kind() != Written::Program && !unit.is_closed && !ends_bare {
                    self.report(Problem::error(start, format!("{0} without END {0}", unit.kind().keyword())));
                }
                if unit.kind() != Written::Program
                    || (module == ModuleId(0) && all.iter().all(|other| other.kind() != Written::Program))
                {
                    all.push(Outline { module, ..unit });
                } else if unit.is_unit() {
                    let first = unit
                        .statements
                        .iter()
                        .find(|statement| statement.kind.is_code())
                        .filter(|_| unit.header.is_none());
                    let problem = Problem::error(first.map_or(start, |first| first.span), "More than one main program");
                    self.report(problem.label("this is outside any SUB or FUNCTION"));
                }
            }
        }
        all
    }

    fn add_module(&mut self, file: &File) -> ModuleId {
        let id = ModuleId(self.program.modules.len());
        self.locate(file.end);
        let (name, kind) =
            if id == ModuleId(0) { ("main", RoutineKind::Module) } else { (&*file.name, RoutineKind::Absent) };
        let body = vec![self.site.implicit().jump(Jump::Leave)];
        let code = self.program.add(Routine { body, ..Routine::new(name, kind, id, self.site.line) });
        let (shared, data) = Default::default();
        self.program.add(ir::Module {
            name: name.to_owned(),
            file: file.end.file,
            code,
            shared,
            lowest_subscript: 0,
            data,
        })
    }
}
