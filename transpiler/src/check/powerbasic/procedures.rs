//! The headers of procedures, their bodies as a whole, and the program's entry.

use std::rc::Rc;

use super::blocks::Block;
use super::classes::Member;
use super::scope::Scope;
use super::traps::Traps;
use super::types::{OBJECT, Ty, is_traded, of_name};
use super::{Checked, Checker};
use crate::ast::powerbasic::{Header, Item, Kind, Name, Role, Statement, TypeName};
use crate::hashed::HashMap;
use crate::ir::{
    Action, Expr, Jump, LabelId, ModuleId, Owner, Place, Routine, RoutineId, RoutineKind, Stmt, Type, VariableId,
};
use crate::lower::powerbasic::convert;
use crate::source::Span;

#[derive(Clone)]
pub struct Parameter {
    pub name: Name,
    pub ty: Ty,
    pub is_array: bool,
    pub by_value: bool,
    pub is_optional: bool,
    /// The procedure takes its address, and may go on from that to its neighbours.
    pub is_addressed: bool,
    /// `None` in a DECLARE.
    pub variable: Option<VariableId>,
    /// A further parameter that says whether this one was left out, where the procedure asks.
    pub missing: Option<VariableId>,
}

#[derive(Clone)]
pub struct Signature {
    pub name: Name,
    /// `None` for one that is only declared.
    pub routine: Option<RoutineId>,
    pub parameters: Vec<Parameter>,
    pub result: Option<Ty>,
}

pub type Signatures = HashMap<String, Rc<Signature>>;

pub struct Procedure<'f> {
    header: &'f Header,
    signature: Rc<Signature>,
    member: Option<Member>,
    statements: &'f [Statement],
}

/// The procedure being checked.
#[derive(Default)]
pub struct Body {
    pub routine: RoutineId,
    pub signature: Option<Rc<Signature>>,
    pub member: Option<Member>,
    pub is_static: bool,
    pub locals: Scope,
    pub labels: HashMap<String, LabelId>,
    /// Its DATA, and that as a constant once it has been read.
    pub data: (Vec<String>, Option<Expr>),
    /// The arrays that DIM AT places, by name, and where each keeps its address.
    pub placed: HashMap<String, Place>,
    pub traps: Traps,
    /// A routine that this statement calls, and whose result is only taken to be a LONG.
    pub guessed: Option<String>,
    pub blocks: Vec<Block>,
    /// The statements so far of the innermost block.
    pub current: Vec<Stmt>,
}

impl Checker<'_> {
    fn parameter(&mut self, item: &Item, is_declaration: bool) -> Parameter {
        let is_type = of_name(&item.name).is_some() || self.implied_type(&item.name).is_none();
        let nameless = TypeName { name: item.name.clone(), length: None, indirections: 0, container: None };
        let written = item.ty.as_ref().or(Some(&nameless).filter(|_| is_declaration && is_type));
        let ty = self.declared_type(&item.name, written).unwrap_or(Ty::Opaque(String::new()));
        let is_array = item.bounds.is_some();
        let (by_value, is_optional) = (item.is_marked("BYVAL") && !is_array, item.is_marked("OPT OPTIONAL"));
        Parameter {
            name: item.name.clone(),
            ty,
            is_array,
            by_value,
            is_optional,
            is_addressed: false,
            variable: None,
            missing: None,
        }
    }

    fn signature(&mut self, header: &Header) -> Signature {
        let mut parameters: Vec<_> =
            header.parameters.iter().map(|item| self.parameter(item, header.is_declaration)).collect();
        parameters.iter_mut().skip_while(|parameter| !parameter.is_optional).for_each(|later| later.is_optional = true);
        let result = match (&header.result, header.role) {
            (Some(written), _) => Some(self.type_named(written).unwrap_or(Ty::Opaque(String::new()))),
            (None, Role::Function | Role::Getter) => self.implied_type(&header.name).or(Some(Ty::Plain(Type::I32))),
            (None, _) => super::types::of_suffix(header.name.suffix()).map(Ty::Plain),
        };
        let result = result.map(|ty| if ty.storage().is_text() { Ty::Plain(Type::Str) } else { ty });
        Signature { name: header.name.clone(), routine: None, parameters, result }
    }

    /// DECLARE.
    pub(super) fn declare_procedure(&mut self, header: &Header) -> Checked {
        let signature = Rc::new(self.signature(header));
        self.known.procedures.entry(header.name.key()).or_insert(signature);
        Ok(())
    }

    /// Gives `signature` a routine with no body yet. That of a method has the object for its first parameter.
    pub(super) fn add_routine(
        &mut self,
        name: &str,
        signature: &mut Signature,
        is_method: bool,
        asks_for_missing: bool,
    ) -> RoutineId {
        let routine = self.program.add(Routine::new(name, RoutineKind::Procedure, ModuleId(0), self.site.line));
        let add = |this: &mut Self, name: &str, ty: &Ty, is_array, by_value| {
            let variable = this.new_variable(name, ty, is_array, Owner::Parameter { routine, by_value });
            this.program[routine].parameters.push(variable);
            this.program[routine].is_internal |= !is_traded(ty.storage());
            variable
        };
        if is_method {
            add(self, "me", &Ty::Plain(OBJECT), false, true);
        }
        for parameter in &mut signature.parameters {
            let (name, is_array, by_value) = (parameter.name.stem(), parameter.is_array, parameter.by_value);
            parameter.variable = Some(add(self, name, &parameter.ty, is_array, by_value));
            let may_be_missing = asks_for_missing && parameter.is_optional && !by_value;
            parameter.missing =
                may_be_missing.then(|| add(self, &format!("{name} is missing"), &Ty::Plain(Type::Bool), false, true));
        }
        if let Some(ty) = &signature.result {
            self.program[routine].result = Some(self.new_variable("result", ty, false, Owner::Local(routine)));
            self.program[routine].is_internal |= !is_traded(ty.storage());
        }
        signature.routine = Some(routine);
        routine
    }

    pub(super) fn define_procedure<'f>(
        &mut self,
        header: &'f Header,
        statements: &'f [Statement],
        comments: Vec<String>,
    ) -> Option<Procedure<'f>> {
        let (mut signature, is_method) = (self.signature(header), !matches!(header.role, Role::Sub | Role::Function));
        let member = if is_method { Some(self.open_member(&header.name).ok()?) } else { None };
        let prefix = member.map(|member| self.known.classes.name(member)).unwrap_or_default();
        let name = format!("{prefix} {}{}", if header.role == Role::Setter { "set " } else { "" }, header.name.stem());
        let asks_for_missing = statements.iter().any(|statement| statement.mentions.missing_argument);
        for parameter in &mut signature.parameters {
            let key = parameter.name.key();
            parameter.is_addressed = statements.iter().any(|statement| statement.mentions.addresses.contains(&key));
        }
        let routine = self.add_routine(name.trim(), &mut signature, is_method, asks_for_missing);
        self.program[routine].comments = comments;
        // An equate holds for the whole program, wherever it stands.
        for statement in statements {
            if let Kind::Equate(name, value) = &statement.kind {
                drop(self.define_equate(name, value, Vec::new()));
            }
        }
        let signature = Rc::new(signature);
        let old = match member {
            Some(member) => self.known.classes.add_method(member, header.role == Role::Setter, signature.clone()),
            None => self.known.procedures.insert(header.name.key(), signature.clone()),
        };
        if old.is_some_and(|old| old.routine.is_some()) {
            drop(self.duplicate::<()>(&header.name));
        }
        Some(Procedure { header, signature, member, statements })
    }

    pub(super) fn check_procedure(&mut self, Procedure { header, signature, member, statements }: Procedure) {
        let routine = signature.routine.unwrap_or_default();
        self.body = Body {
            routine,
            member,
            is_static: header.is_static,
            signature: Some(signature.clone()),
            ..Body::default()
        };
        for Parameter { name, ty, is_array, variable, .. } in &signature.parameters {
            if self.body.locals.find(name, *is_array).is_some() {
                drop(self.duplicate::<()>(name));
            }
            self.body.locals.add(name, *is_array, variable.unwrap_or_default(), ty.clone());
        }
        for statement in statements {
            match &statement.kind {
                Kind::Label(name) => drop(self.declare_label(name)),
                Kind::Variables(_, items) => self.prepare_placed_arrays(items),
                Kind::Data(items) => self.body.data.0.extend(items.iter().cloned()),
                _ => {}
            }
        }
        self.locate(header.name.span);
        self.prepare_traps(&header.name, statements);
        statements.iter().for_each(|statement| self.statement(statement));
        self.close_all_blocks();
        self.finish_traps();
        self.finish_body(Jump::Leave);
    }

    /// Starts on a routine that the source does not have.
    pub(super) fn write_routine(&mut self, routine: RoutineId, write: impl FnOnce(&mut Self) -> Jump) {
        let outer = std::mem::replace(&mut self.body, Body { routine, ..Body::default() });
        self.program[routine].is_implicit = true;
        let site = std::mem::replace(&mut self.site.is_implicit, true);
        let last = write(self);
        self.finish_body(last);
        (self.body, self.site.is_implicit) = (outer, site);
    }

    fn finish_body(&mut self, last: Jump) {
        self.body.current.push(self.site.implicit().jump(last));
        self.program[self.body.routine].body = std::mem::take(&mut self.body.current);
    }

    /// The module's code calls PBMAIN, whose result is the exit status.
    pub(super) fn write_main(&mut self, start: Span) {
        let defined = |name| self.known.procedures.get(name).filter(|entry| entry.routine.is_some()).cloned();
        let entry = ["PBMAIN", "WINMAIN", "MAIN"].into_iter().find_map(defined).filter(|_| !self.settings.is_library);
        if entry.is_none() && self.settings.is_program {
            drop(self.error::<()>(start, "PBMAIN or WINMAIN expected", "`#COMPILE EXE` needs a function to start in"));
        }
        self.locate(entry.as_ref().map_or(start, |entry| entry.name.span));
        self.write_routine(self.program[ModuleId(0)].code, |this| {
            let Some(entry) = entry else { return Jump::Leave };
            let arguments = entry.parameters.iter().flat_map(|parameter| this.omitted(parameter)).collect();
            let call = this.call_with(&entry, arguments);
            let status = if call.ty.is_number() {
                Some(this.kept("status", convert(call, Type::I16)))
            } else {
                this.act(Action::Evaluate(call));
                None
            };
            this.release_globals();
            Jump::End(status.map(Box::new))
        });
    }
}
