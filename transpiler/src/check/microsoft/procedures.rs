//! The headers of SUB, FUNCTION and DEF FN, DECLARE, and the walk over each routine's body.

use super::jumps::Labels;
use super::outline::{Item, Located, Outline, Settings, Unit};
use super::scope::{Entry, ProcedureScope, Scope, is_def_function};
use super::{Checked, Checker};
use crate::ast::{self, Name, Parameter, ProcedureKind, Scalar, Signature};
use crate::diagnostic::{Problem, count};
use crate::ir::{Action, ArrayKind, Jump, Owner, RoutineId, RoutineKind, Skip, StmtKind, Type, Variable, VariableId};

/// A parameter as DECLARE gives it.
#[derive(Clone)]
pub struct Formal {
    pub name: String,
    /// `None` for AS ANY.
    pub ty: Option<Type>,
    pub is_array: bool,
    pub by_value: bool,
}

#[derive(Clone)]
pub struct Declared {
    pub result: Option<Type>,
    pub formals: Option<Vec<Formal>>,
}

/// A DEF FN of one line.
pub struct Formula {
    pub signature: Signature,
    pub value: ast::Expr,
    pub settings: Settings,
}

impl Checker<'_> {
    pub(super) fn result_type(&self, routine: RoutineId) -> Option<Type> {
        self.program[routine].result.map(|result| self.program[result].ty)
    }

    /// The result type of the procedure that `name` means in this module: `Some(None)` for a SUB.
    pub(super) fn visible_procedure(&self, name: &Name) -> Option<Option<Type>> {
        let key = name.key();
        let defined = self.procedures.get(&key).filter(|&&routine| self.program[routine].module == self.module.id);
        let result = defined.map(|&routine| self.result_type(routine)).or(self
            .module
            .declared
            .get(&key)
            .map(|declared| declared.result));
        // A SUB has no type, and leaves the string of its name free.
        result.filter(|result| result.is_some() || name.suffix != Some(Scalar::String))
    }

    fn formal(&mut self, Parameter { declarator, by_value }: &Parameter, allows_any: bool) -> Checked<Formal> {
        let is_any = allows_any && declarator.as_type.as_ref().is_some_and(|as_type| as_type.name.is("ANY"));
        let ty = if is_any { None } else { Some(self.declared_type(declarator)?) };
        let is_array = declarator.bounds.is_some();
        if !is_array && matches!(ty, Some(Type::Fixed(_))) {
            return self
                .fail(Problem::error(declarator.name.span, "Fixed-length string illegal").hint("write AS STRING"));
        }
        if *by_value && (is_array || ty.is_some_and(|ty| !ty.is_number())) {
            return self.fail(Problem::error(declarator.name.span, "BYVAL allowed only with numeric arguments"));
        }
        Ok(Formal { name: declarator.name.text.clone(), ty, is_array, by_value: *by_value })
    }

    fn signature_result(&mut self, signature: &Signature) -> Option<Type> {
        (signature.kind != ProcedureKind::Sub).then(|| self.implied_type(&signature.name))
    }

    pub(super) fn add_routine(
        &mut self,
        name: &Name,
        kind: RoutineKind,
        formals: Vec<Formal>,
        result: Option<Type>,
    ) -> RoutineId {
        let routine = self.new_routine(&name.text, kind);
        for Formal { name, ty, is_array, by_value } in formals {
            let (array, owner) = (is_array.then_some(ArrayKind::Dynamic), Owner::Parameter { routine, by_value });
            let parameter =
                self.program.add(Variable { name, ty: ty.unwrap_or(Type::F32), array, owner, is_window: false });
            self.program[routine].parameters.push(parameter);
        }
        self.program[routine].result =
            result.map(|ty| self.program.new_scalar("result", ty, Owner::Local(routine)).variable);
        routine
    }

    fn routine_for(&mut self, signature: &Signature, kind: RoutineKind) -> Checked<RoutineId> {
        let is_def = signature.kind == ProcedureKind::Def;
        let mut formals = Vec::new();
        for parameter in signature.parameters.iter().flatten() {
            let name = &parameter.declarator.name;
            if parameter.by_value {
                self.require_pds(name.span, "BYVAL in a BASIC procedure");
            }
            let formal = self.formal(parameter, false)?;
            if is_def && (formal.is_array || matches!(formal.ty, Some(Type::Record(_)))) {
                return self
                    .fail(Problem::error(name.span, "Type mismatch").label("a DEF FN takes only numbers and strings"));
            }
            formals.push(Formal { by_value: formal.by_value || is_def, ..formal });
        }
        let result = self.signature_result(signature);
        Ok(self.add_routine(&signature.name, kind, formals, result))
    }

    pub(super) fn define_procedure(&mut self, unit: &Unit) -> Checked<RoutineId> {
        self.locate(unit.header);
        let name = &unit.signature.name;
        let _ = self.require_unreserved(name);
        if unit.signature.kind == ProcedureKind::Sub && name.suffix.is_some() {
            self.report(
                Problem::error(name.span, "Identifier cannot end with %, &, !, #, or $").label("a SUB has no type"),
            );
        }
        let routine = self.routine_for(unit.signature, RoutineKind::Procedure)?;
        if self.procedures.contains_key(&name.key()) || self.module.scope.constants.contains_key(&name.key()) {
            let _ = self.duplicate::<()>(name, "is defined already");
        } else {
            self.procedures.insert(name.key(), routine);
        }
        Ok(routine)
    }

    fn declare(&mut self, signature: &Signature) -> Checked {
        let name = &signature.name;
        let result = self.signature_result(signature);
        let formal = |parameter| self.formal(parameter, true);
        let formals = signature
            .parameters
            .as_ref()
            .map(|list| list.iter().map(formal).collect::<Checked<Vec<_>>>())
            .transpose()?;
        self.module.declared.insert(name.key(), Declared { result, formals: formals.clone() });

        let Some(&routine) = self.procedures.get(&name.key()) else { return Ok(()) };
        if self.result_type(routine) != result {
            return self.duplicate(name, "is defined as another kind or type of procedure");
        }
        let Some(formals) = formals else { return Ok(()) };
        let parameters = &self.program[routine].parameters;
        if formals.len() != parameters.len() {
            let label = format!("its definition has {}", count(parameters.len(), "parameter"));
            return self.fail(Problem::error(name.span, "Argument-count mismatch").label(label));
        }
        let differs = |(formal, &parameter): (&Formal, &VariableId)| {
            let parameter = &self.program[parameter];
            formal.is_array != parameter.array.is_some() || formal.ty.is_some_and(|ty| ty != parameter.ty)
        };
        match formals.iter().zip(parameters).position(differs) {
            Some(index) => {
                let label = format!("its definition has another type for `{}`", formals[index].name);
                self.fail(Problem::error(name.span, "Parameter type mismatch").label(label))
            }
            None => Ok(()),
        }
    }

    pub(super) fn module(&mut self, outline: Outline) {
        self.module = outline.scope;
        for (signature, settings) in outline.declarations {
            self.settings = settings;
            let _ = self.declare(signature);
        }
        for item in &outline.items {
            let _ = match item {
                Item::Statement(located) => self.statement(*located),
                Item::Def(unit) => self.def_function(unit),
            };
        }
        self.move_to(outline.end.0, outline.end.1);
        self.finish_body(self.program[self.module.id].code, Jump::End(None));
        for (routine, unit) in &outline.procedures {
            self.procedure_body(*routine, unit);
        }
        let labels = std::mem::take(&mut self.module.labels);
        self.report_undefined(&labels);
        self.check_dotted_names();
    }

    fn finish_body(&mut self, routine: RoutineId, last: Jump) {
        self.poll();
        let mut body = self.finish_blocks();
        let site = self.site.implicit();
        body.extend([site.with(StmtKind::Do(vec![Action::RequireResumed], Skip::Onward)), site.jump(last)]);
        self.program[routine].body = body;
    }

    fn enter_procedure(&mut self, routine: RoutineId, signature: &Signature, body: &[Located]) {
        let mut scope = Scope::default();
        for (parameter, variable) in signature.parameters.iter().flatten().zip(self.program[routine].parameters.clone())
        {
            let ast::Declarator { name, bounds, as_type } = &parameter.declarator;
            let _ = self.require_unreserved(name);
            // QuickBASIC lets a parameter hide a procedure only if that has a DECLARE.
            if self.visible_procedure(name).is_some() && !self.module.declared.contains_key(&name.key()) {
                let _ = self.duplicate::<()>(name, "is the name of a procedure");
            }
            let entries = scope.entries_mut(name, bounds.is_some());
            let ty = self.program[variable].ty;
            if entries.iter().any(|other| other.has_as_clause || self.program[other.variable].ty == ty) {
                let _ = self.duplicate::<()>(name, "is a parameter already");
            }
            entries.push(Entry { variable, has_as_clause: as_type.is_some(), is_shared: false });
        }
        let Signature { kind, is_static, .. } = *signature;
        let label = |located: &Located| match &located.statement.kind {
            ast::StatementKind::Label(label) => Some(label.text.to_ascii_uppercase()),
            _ => None,
        };
        let (key, labels, written_labels) =
            (signature.name.key(), Labels::default(), body.iter().filter_map(label).collect());
        self.procedure = Some(ProcedureScope { routine, kind, key, is_static, scope, labels, written_labels });
    }

    fn procedure_body(&mut self, routine: RoutineId, unit: &Unit) {
        self.locate(unit.header);
        self.program[routine].comments.clone_from(&unit.comments);
        self.enter_procedure(routine, unit.signature, &unit.body);
        let outer_blocks = std::mem::take(&mut self.blocks);
        for &located in &unit.body {
            let _ = self.statement(located);
        }
        self.locate(unit.end);
        self.finish_body(routine, Jump::Leave);
        self.blocks = outer_blocks;
        if let Some(procedure) = self.procedure.take() {
            self.report_undefined(&procedure.labels);
        }
    }

    /// A DEF FN becomes callable only after its text, so it cannot recurse.
    fn define_function(
        &mut self,
        signature: &Signature,
        kind: RoutineKind,
        body: impl FnOnce(&mut Self, RoutineId),
    ) -> Checked {
        let name = &signature.name;
        if !is_def_function(name) {
            return self.fail(Problem::syntax(name.span, "the name of a DEF function starts with FN"));
        }
        let routine = self.routine_for(signature, kind)?;
        body(self, routine);
        let key = (name.key(), self.result_type(routine).unwrap_or(Type::Other));
        match self.module.def_functions.insert(key, routine) {
            Some(_) => self.duplicate(name, "is defined already"),
            None => Ok(()),
        }
    }

    fn def_function(&mut self, unit: &Unit) -> Checked {
        self.locate(unit.header);
        self.define_function(unit.signature, RoutineKind::Procedure, |this, routine| this.procedure_body(routine, unit))
    }

    /// Checks the one-line DEF FN that `is_wanted`, unless that has been done.
    pub(super) fn check_formula(&mut self, is_wanted: impl Fn(&Formula) -> bool) -> Checked {
        let Some(index) = self.module.formulas.iter().position(is_wanted) else { return Ok(()) };
        let Formula { signature, value, settings } = self.module.formulas.remove(index);
        let outer = (self.procedure.take(), self.settings, self.site);
        self.move_to(signature.name.span, settings);
        let checked = self.formula(&signature, &value);
        (self.procedure, self.settings, self.site) = outer;
        checked
    }

    fn formula(&mut self, signature: &Signature, formula: &ast::Expr) -> Checked {
        self.define_function(signature, RoutineKind::Formula, |this, routine| {
            this.enter_procedure(routine, signature, &[]);
            if let Some(result) = this.program[routine].result.map(|result| this.program.whole(result))
                && let Ok(value) = this.value_as(formula, result.ty)
            {
                let assignment = StmtKind::Do(vec![Action::assign(result, value)], Skip::Onward);
                this.program[routine].body = vec![this.site.with(assignment), this.site.implicit().jump(Jump::Leave)];
            }
            this.procedure = None;
        })
    }
}
