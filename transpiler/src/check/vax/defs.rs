//! DEF and DEF*.
//!
//! A DEF is a routine of its own, and so is a DEF* that keeps to itself. One that jumps across its own bounds, or has
//! to do with its unit's ON ERROR, is part of that unit's code, and is called as GOSUB would call it.

use super::handlers::Enclosure;
use super::scope::{External, Symbol, spelling};
use super::{Checked, Checker, Reported};
use crate::ast::vax::{Header, Kind, RoutineKind as Written, Statement};
use crate::ast::{Argument, BinaryOp, Comparison, Name};
use crate::diagnostic::Problem;
use crate::hashed::HashSet;
use crate::ir::{
    Access, Action, Arm, ArrayKind, Expr, ExprKind, Jump, LabelId, Owner, Place, Routine, RoutineId, RoutineKind, Skip,
    StmtKind, Title, Type, VariableId, function, method,
};

const FNEND_WITHOUT_CALL: u16 = 73;
const ILLEGAL_EXIT_FROM_DEF: u16 = 245;

#[derive(Clone, Copy)]
enum Code {
    Routine(RoutineId),
    Inline(LabelId),
}

pub struct Def<'a> {
    pub header: &'a Header,
    pub result: VariableId,
    parameters: Vec<VariableId>,
    code: Code,
}

impl Def<'_> {
    pub fn routine(&self) -> Option<RoutineId> {
        if let Code::Routine(routine) = self.code { Some(routine) } else { None }
    }
}

/// How many of the statements `after` the DEF are its own, its END included.
fn extent(def: &Statement, after: &[&Statement]) -> Option<usize> {
    if matches!(def.kind, Kind::Formula(..)) {
        return Some(0);
    }
    let is_boundary = |next: &&Statement| {
        matches!(next.kind, Kind::Header(_) | Kind::Formula(..) | Kind::EndRoutine(Some(Written::Def), _))
    };
    after.iter().position(is_boundary).filter(|&end| matches!(after[end].kind, Kind::EndRoutine(..))).map(|end| end + 1)
}

fn keeps_to_itself(inside: &[&Statement], unit: &[&Statement]) -> bool {
    let own_label = |statement: &&Statement| {
        if let Kind::Label(label) = &statement.kind { Some(label.text.to_ascii_uppercase()) } else { None }
    };
    let own: HashSet<String> = inside.iter().filter_map(own_label).collect();
    let jumps = |statements: &[&Statement], inwards: bool| {
        let targets = statements.iter().flat_map(|statement| statement.kind.targets());
        targets.filter(|target| own.contains(&target.text.to_ascii_uppercase()) == inwards).count()
    };
    let is_open = |statement: &&Statement| matches!(statement.kind, Kind::OnError(_) | Kind::Resume(_));
    jumps(inside, false) == 0
        && jumps(inside, true) == jumps(unit, true)
        && !inside.iter().any(is_open)
        && (inside.is_empty() || !unit.iter().any(|statement| matches!(statement.kind, Kind::Resume(None))))
}

impl<'a> Checker<'a> {
    /// DECLARE FUNCTION. Until its DEF is met, the name stands for its type.
    pub(super) fn announce_def(&mut self, name: &Name, result: Option<Type>) -> Checked {
        self.define(name, false, Symbol::External(External { result, ..External::default() }.into()))
    }

    pub(super) fn declare_defs(&mut self) {
        let statements = self.unit.outline.statements.clone();
        for (index, statement) in statements.iter().enumerate() {
            let (Kind::Header(header) | Kind::Formula(header, _)) = &statement.kind else { continue };
            self.locate(statement.span);
            let after = &statements[index + 1..];
            let is_inline = header.kind == Written::DefStar
                && !keeps_to_itself(&after[..extent(statement, after).unwrap_or(0)], &statements);
            let key = (spelling(&header.name), false);
            let announced =
                if let Some(Symbol::External(external)) = self.unit.symbols.get(&key) { external.result } else { None };
            announced.iter().for_each(|_| drop(self.unit.symbols.remove(&key)));
            let ty = self.result_of(header, announced);
            let def = if is_inline { self.inline_def(header, ty) } else { self.routine_def(header, ty) };
            self.unit.defs.push(def);
            let _ = self.define(&header.name, false, Symbol::Def(self.unit.defs.len() - 1));
        }
    }

    fn def_parameters(
        &mut self,
        header: &'a Header,
        mut add: impl FnMut(&mut Self, &'a crate::ast::vax::Item, Type) -> Checked<VariableId>,
    ) -> Vec<VariableId> {
        let mut parameters = Vec::new();
        self.each_item(&header.parameters, |this, item, ty| {
            if item.bounds.is_some() {
                return this.misused(&item.name, "is an array, which a DEF cannot take");
            }
            add(this, item, ty).map(|parameter| parameters.push(parameter))
        });
        parameters
    }

    fn routine_def(&mut self, header: &'a Header, ty: Type) -> Def<'a> {
        let blank = Routine::new(&header.name.text, RoutineKind::Procedure, self.unit.outline.module, self.site.line);
        let title = Some(Title { name: spelling(&header.name), unit: self.unit.title.clone() });
        let routine = self.program.add(Routine {
            title,
            is_internal: !self.is_main(),
            body: vec![self.site.jump(Jump::Leave)],
            ..blank
        });
        let result = self.program.new_scalar("result", ty, Owner::Local(routine)).variable;
        self.program[routine].result = Some(result);
        let parameters = self.def_parameters(header, |this, item, ty| Ok(this.add_parameter(routine, item, ty, true)));
        Def { header, result, parameters, code: Code::Routine(routine) }
    }

    /// Its parameters are variables of the unit, which each call takes over.
    fn inline_def(&mut self, header: &'a Header, ty: Type) -> Def<'a> {
        let parameters = self.def_parameters(header, |this, item, ty| match this.symbol(&item.name, false) {
            Some(Symbol::Variable(variable)) if this.program[variable].ty == ty => Ok(variable),
            _ => {
                let variable = this.new_variable(&item.name.text, ty, None);
                this.define(&item.name, false, Symbol::Variable(variable)).map(|()| variable)
            }
        });
        if self.unit.open_calls.is_none() {
            self.unit.open_calls = Some(self.hidden("open calls", Type::I32));
        }
        let result = self.new_variable(&header.name.text, ty, None);
        Def { header, result, parameters, code: Code::Inline(self.program.new_label(&header.name.text)) }
    }

    fn def_index(&self, header: &Header) -> Option<usize> {
        self.unit.defs.iter().position(|def| std::ptr::eq(def.header, header))
    }

    /// The unit's statements, less those of the DEFs that are routines.
    pub(super) fn own_statements(&self, mut rest: &[&'a Statement]) -> Vec<&'a Statement> {
        let mut own = Vec::new();
        while let Some(&statement) = rest.split_off_first() {
            match &statement.kind {
                Kind::Header(header)
                    if self.def_index(header).and_then(|index| self.unit.defs[index].routine()).is_some() =>
                {
                    rest = &rest[extent(statement, rest).unwrap_or(0)..];
                }
                _ => own.push(statement),
            }
        }
        own
    }

    /// Takes the DEF's statements from the front of `rest`.
    pub(super) fn def(&mut self, statement: &'a Statement, header: &Header, rest: &mut &[&'a Statement]) -> Checked {
        let (Some(index), Some(length)) = (self.def_index(header), extent(statement, rest)) else {
            return self.fail(Problem::error(statement.span, "DEF without END DEF"));
        };
        self.locate(statement.span);
        if !self.body.enclosures.is_empty() {
            self.report(Problem::error(statement.span, "DEF not allowed in a WHEN block or handler"));
        }
        let inside = rest.split_off(..length).unwrap_or_default();
        match self.unit.defs[index].code {
            Code::Routine(routine) => self.def_routine(index, routine, statement, inside),
            Code::Inline(entry) => {
                let (past, outer) = (
                    self.program.new_label(format!("after {}", header.name.text)),
                    std::mem::take(&mut self.body.open),
                );
                self.body
                    .current
                    .extend([self.site.implicit().jump(Jump::Goto(past)), self.site.with(StmtKind::Label(entry))]);
                self.body.def = Some(index);
                self.body.block_starts.iter_mut().for_each(|starts| starts.push(entry));
                self.statements(inside);
                self.close_open_blocks();
                (self.body.def, self.body.open) = (None, outer);
                self.push(StmtKind::Label(past));
            }
        }
        Ok(())
    }

    fn def_routine(&mut self, index: usize, routine: RoutineId, statement: &Statement, inside: &[&'a Statement]) {
        let count =
            self.body.current.iter().rev().take_while(|above| matches!(above.kind, StmtKind::Comment(_))).count();
        let comments = self.body.current.drain(self.body.current.len() - count..);
        self.program[routine].comments = comments
            .filter_map(|above| if let StmtKind::Comment(text) = above.kind { Some(text) } else { None })
            .collect();
        let outer = std::mem::take(&mut self.body);
        self.begin_body(routine, inside);
        let def = &self.unit.defs[index];
        self.body.parameters =
            def.header.parameters.iter().map(|item| spelling(&item.name)).zip(def.parameters.iter().copied()).collect();
        (self.body.def, self.body.enclosures) = (Some(index), vec![Enclosure::Def(index)]);
        if let Kind::Formula(_, value) = &statement.kind {
            let _ = self.exit_routine(statement.span, Some(Written::Def), Some(value));
        }
        self.statements(inside);
        self.finish_body();
        self.body = outer;
    }

    pub(super) fn def_call(&mut self, name: &Name, index: usize, arguments: &[Argument]) -> Checked<Expr> {
        let Def { result, ref parameters, code, header } = self.unit.defs[index];
        let parameters = parameters.clone();
        if parameters.len() != header.parameters.len() {
            return Err(Reported);
        }
        if parameters.len() != arguments.len() {
            return self.wrong_count(name, parameters.len(), arguments.len());
        }
        let value = |(argument, &parameter): (_, &VariableId)| self.argument_as(argument, self.program[parameter].ty);
        let values = arguments.iter().zip(&parameters).map(value).collect::<Checked<Vec<_>>>()?;
        let ty = self.program[result].ty;
        Ok(match code {
            Code::Routine(routine) => Expr::new(ty, ExprKind::Call(routine, values)),
            Code::Inline(_) if !self.body.enclosures.is_empty() => {
                self.unsupported(name.span, "calling a DEF* that jumps or traps, from a WHEN block or another DEF", ty)
            }
            Code::Inline(entry) => self.inline_call(entry, result, &parameters, values),
        })
    }

    /// Makes the call ahead of its statement, which then finds the result in a variable.
    fn inline_call(
        &mut self,
        entry: LabelId,
        result: VariableId,
        parameters: &[VariableId],
        values: Vec<Expr>,
    ) -> Expr {
        let (mut before, result) = (Vec::new(), self.program.whole(result));
        let values: Vec<_> = values.into_iter().map(|value| self.pin("argument", value, &mut before)).collect();
        let taken_over: Vec<Place> =
            parameters.iter().map(|&parameter| self.program.whole(parameter)).chain([result.clone()]).collect();
        let kept = self.hidden(format!("{} result", self.program[result.variable].name), result.ty);
        let mut after = vec![Action::assign(kept.clone(), result.clone().load())];
        for place in taken_over.iter().cloned().chain(self.body.waiting_results.clone()) {
            let saved = self.new_variable(
                &format!("saved {}", self.program[place.variable].name),
                place.ty,
                Some(ArrayKind::Saved),
            );
            let saved = self.program.whole(saved).access(Access::Modify);
            let copy = if place.ty == Type::Str {
                Expr::intrinsic(Type::Other, function("Str::new"), [place.clone().load()])
            } else {
                place.clone().load()
            };
            before.push(Action::intrinsic(method("save").stopping(), [saved.clone(), copy]));
            after.push(Action::assign(place.clone(), Expr::intrinsic(place.ty, method("restore"), [saved])));
        }
        let values = values.into_iter().chain([self.zero(result.ty)]);
        before.extend(taken_over.into_iter().zip(values).map(|(place, value)| Action::assign(place, value)));
        before.extend(self.count_open_calls(BinaryOp::Add));
        self.emit(before);
        self.jump_and_return(|back| Jump::Gosub { target: entry, back });
        self.emit(after);
        self.body.waiting_results.push(kept.clone());
        kept.load()
    }

    fn count_open_calls(&self, operator: BinaryOp) -> Option<Action> {
        let count = self.unit.open_calls.clone()?;
        Some(Action::assign(count.clone(), self.numbers().binary(operator, count.load(), Expr::long(1))))
    }

    fn fail_if_open_calls(&mut self, comparison: Comparison, code: u16, why: &str) {
        let Some(count) = self.unit.open_calls.clone() else { return };
        let (site, condition) = (self.site.implicit(), self.numbers().compare(comparison, count.load(), Expr::long(0)));
        let failure = Action::intrinsic(function("fatal").raising().typed(), [Expr::symbol(code), Expr::remark(why)]);
        let body = vec![site.with(StmtKind::Do(vec![failure], Skip::Onward))];
        self.body.current.push(site.with(StmtKind::If {
            arms: vec![Arm { site, condition, enters_on_skip: false, body }],
            otherwise: Vec::new(),
        }));
    }

    pub(super) fn leave_inline_def(&mut self) {
        self.fail_if_open_calls(Comparison::Equal, FNEND_WITHOUT_CALL, "nothing has called this DEF*");
        self.emit(Vec::from_iter(self.count_open_calls(BinaryOp::Subtract)));
        self.jump(Jump::Return(None));
    }

    pub(super) fn require_defs_closed(&mut self) {
        self.fail_if_open_calls(Comparison::Greater, ILLEGAL_EXIT_FROM_DEF, "a DEF* is still open");
    }
}
