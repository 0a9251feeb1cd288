//! The headers of units, the walk over each body, and the ways out of one.

use super::blocks::Open;
use super::handlers::Enclosure;
use super::scope::{Symbol, Unit, spelling};
use super::{Checked, Checker, captures};
use crate::ast::vax::{Header, Item, Kind, RoutineKind as Written, Statement};
use crate::ast::{self, Marker, Name};
use crate::diagnostic::Problem;
use crate::hashed::HashMap;
use crate::ir::{
    self, Action, ArrayKind, Expr, Jump, LabelId, ModuleId, Owner, Place, Routine, RoutineId, RoutineKind, Site, Stmt,
    StmtKind, Title, Type, Variable, VariableId, frame, function,
};
use crate::source::Span;

/// The routine whose statements are being checked: a unit, or one of its DEFs.
#[derive(Default)]
pub struct Body {
    pub routine: RoutineId,
    /// The DEF whose text this is, even one that is part of its unit's code.
    pub def: Option<usize>,
    /// Those of a DEF, which hide the unit's names.
    pub parameters: HashMap<String, VariableId>,
    pub open: Vec<Open>,
    pub current: Vec<Stmt>,
    pub enclosures: Vec<Enclosure>,
    pub has_trap: bool,
    /// Where a bare RESUME can go, if there is one.
    pub block_starts: Option<Vec<LabelId>>,
    /// The results of DEF* calls that the statement being checked has yet to use.
    pub waiting_results: Vec<Place>,
}

impl<'a> Checker<'a> {
    pub(super) fn add_unit_routine(&mut self) {
        let outline = &mut self.unit.outline;
        let comments = std::mem::take(&mut outline.comments);
        self.unit.title = outline.header.map_or_else(
            || format!("{}$MAIN", outline.file_name.to_ascii_uppercase()),
            |header| spelling(&header.name),
        );
        self.site = Site {
            line: self.sources.line(outline.header.map_or(outline.end, |header| header.name.span)),
            ..Site::default()
        };
        self.unit.routine = match outline.header.filter(|header| header.kind != Written::Program) {
            Some(header) => self.program.add(Routine::new(
                &header.name.text,
                RoutineKind::Procedure,
                outline.module,
                self.site.line,
            )),
            None => self.program[ModuleId(0)].code,
        };
        let routine = &mut self.program[self.unit.routine];
        (routine.comments, routine.title) =
            (comments, Some(Title { name: self.unit.title.clone(), unit: self.unit.title.clone() }));
        self.body = Body { routine: self.unit.routine, ..Body::default() };
    }

    /// This comes last, since OPTION and the RECORDs below a header apply to it.
    pub(super) fn declare_header(&mut self) {
        let Some(header) = self.unit.outline.header.filter(|header| header.kind != Written::Program) else { return };
        let routine = self.unit.routine;
        let mut in_force = None;
        for item in &header.parameters {
            let by_value = item.passing.or(header.passing) == Some(Marker::ByValue) && item.bounds.is_none();
            let ty = self.item_type(item, &mut in_force).unwrap_or(Type::I32);
            if let Some(length) =
                item.value.as_ref().filter(|_| item.passing.or(header.passing) == Some(Marker::ByReference))
            {
                self.unsupported(length.span, "a string parameter BY REF", Type::Other);
            }
            let variable = self.add_parameter(routine, item, ty, by_value);
            let _ = self.define(&item.name, item.bounds.is_some(), Symbol::Variable(variable));
        }
        match (header.kind, &header.result) {
            (Written::Sub, Some(ty)) => drop(self.misused::<()>(&ty.name, "cannot be the type of a SUB")),
            (Written::Sub, None) => {}
            _ => {
                let ty = self.result_of(header, None);
                self.program[routine].result =
                    Some(self.program.new_scalar("result", ty, Owner::Local(routine)).variable);
            }
        }
        if *self.procedures.entry(spelling(&header.name)).or_insert(routine) != routine {
            self.report(
                Problem::error(header.name.span, "Illegal multiple definition").label("another unit has this name"),
            );
        }
    }

    pub(super) fn result_of(&mut self, header: &Header, announced: Option<Type>) -> Type {
        let written = header.result.as_ref().and_then(|ty| self.named_type(ty).ok());
        written.or(announced).unwrap_or_else(|| self.implied_type(&header.name))
    }

    pub(super) fn add_parameter(&mut self, routine: RoutineId, item: &Item, ty: Type, by_value: bool) -> VariableId {
        let (array, owner) = (item.bounds.as_ref().map(|_| ArrayKind::Dynamic), Owner::Parameter { routine, by_value });
        let variable = self.program.add(Variable { name: item.name.text.clone(), ty, array, owner, is_window: false });
        self.program[routine].parameters.push(variable);
        variable
    }

    /// The variable that `name` means inside the function of that name.
    pub(super) fn own_result(&self, name: &Name) -> Option<VariableId> {
        let is_called =
            |header: &Header| header.name.suffix == name.suffix && header.name.text.eq_ignore_ascii_case(&name.text);
        let def = self.body.def.map(|index| &self.unit.defs[index]).filter(|def| is_called(def.header));
        def.map(|def| def.result).or_else(|| {
            self.unit.outline.header.filter(|header| is_called(header)).and(self.program[self.unit.routine].result)
        })
    }

    pub(super) fn check_unit(&mut self, unit: Unit<'a>) {
        self.unit = unit;
        let statements = std::mem::take(&mut self.unit.outline.statements);
        self.site = Site { line: self.program[self.unit.routine].line, ..Site::default() };
        self.begin_body(self.unit.routine, &self.own_statements(&statements));
        let mut rest = &statements[..];
        while let Some(statement) = rest.split_off_first() {
            let _ = match &statement.kind {
                Kind::Header(header) | Kind::Formula(header, _) => self.def(statement, header, &mut rest),
                _ => self.statement(statement),
            };
        }
        self.locate(self.unit.outline.end);
        self.finish_body();
        self.check_jumps();
        if !self.is_main() {
            let defs: Vec<_> = self.unit.defs.iter().filter_map(|def| def.routine()).collect();
            captures::pass_to_defs(&mut self.program, self.unit.routine, &defs);
        }
    }

    /// `statements` are all that will be part of it.
    pub(super) fn begin_body(&mut self, routine: RoutineId, statements: &[&Statement]) {
        let has = |test: fn(&Kind) -> bool| statements.iter().any(|statement| test(&statement.kind));
        let has_trap = has(|kind| matches!(kind, Kind::OnError(Some(target)) if !target.is_zero()));
        let block_starts = has(|kind| matches!(kind, Kind::Resume(None))).then(Vec::new);
        self.body = Body { routine, has_trap, block_starts, ..Body::default() };
        self.start_block("start");
        if let Some(level) = self.unit.options.handles.filter(|_| has_trap || has(|kind| matches!(kind, Kind::When(_))))
        {
            self.emit(vec![Action::intrinsic(frame("handle"), [Expr::symbol(format!("Level::{level:?}"))])]);
        }
    }

    pub(super) fn finish_body(&mut self) {
        self.close_open_blocks();
        self.site.is_implicit = true;
        self.leave(Jump::Leave);
        self.site.is_implicit = false;
        let mut body = std::mem::take(&mut self.body.current);
        if let Some(starts) = &self.body.block_starts {
            ir::walk_mut(&mut body, &mut |stmt| {
                if let StmtKind::Jump(Jump::Restart(labels)) = &mut stmt.kind {
                    labels.clone_from(starts);
                }
            });
        }
        self.program[self.body.routine].body = body;
    }

    fn leave(&mut self, jump: Jump) {
        if self.body.has_trap {
            self.emit(vec![Action::RequireResumed]);
        }
        if self.body.routine == self.unit.routine {
            self.require_defs_closed();
        }
        self.jump(jump);
    }

    /// END or EXIT of a routine, perhaps with its result. With no kind it is the unit's END.
    pub(super) fn exit_routine(&mut self, span: Span, kind: Option<Written>, value: Option<&ast::Expr>) -> Checked {
        let (own, def) = (self.unit.outline.kind(), self.body.def.map(|index| &self.unit.defs[index]));
        let (kind, is_in_own_routine) = (kind.unwrap_or(own), self.body.routine == self.unit.routine);
        let result = match (kind, def) {
            (Written::Def, Some(def)) => Some(def.result),
            _ if kind == own && (is_in_own_routine || own == Written::Program) => {
                self.program[self.unit.routine].result
            }
            _ => {
                return self.fail(
                    Problem::error(span, format!("not within a {}", kind.keyword()))
                        .label("this routine is of another kind"),
                );
            }
        };
        let mut jump = if kind == Written::Program && !is_in_own_routine { Jump::End(None) } else { Jump::Leave };
        match (value, result) {
            (None, _) => {}
            (Some(value), Some(result)) => {
                let value = self.value_as(value, self.program[result].ty)?;
                self.emit(vec![Action::assign(self.program.whole(result), value)]);
            }
            (Some(status), None) if kind == Written::Program => {
                jump = Jump::End(Some(Box::new(Expr::intrinsic(
                    Type::I16,
                    function("exit_status"),
                    [self.value_as(status, Type::I32)?],
                ))));
            }
            (Some(value), None) => return self.fail(Problem::syntax(value.span, "a SUB has no result")),
        }
        if kind == Written::Def && is_in_own_routine {
            self.leave_inline_def()
        } else {
            self.leave(jump)
        }
        Ok(())
    }
}
