//! Routines that the program does not supply: those of a DLL, and those of a header that is missing.

use super::paths::Named;
use super::procedures::{Parameter, Signature};
use super::types::{Ty, is_traded};
use super::{Checked, Checker};
use crate::ast::powerbasic::{Argument, Name};
use crate::diagnostic::{Obstacle, Problem};
use crate::hashed::{HashMap, HashSet};
use crate::ir::{Access, Expr, ExprKind, ModuleId, Owner, Routine, RoutineId, RoutineKind, Type, runtime};
use crate::lower::powerbasic::convert;
use crate::source::Span;

/// One argument that is given.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Slot {
    name: String,
    ty: Type,
    is_array: bool,
    by_value: bool,
}

/// Each way of calling gets a routine of its own, since AS ANY and BYVAL let the types differ.
#[derive(Default)]
pub struct Foreigners {
    routines: HashMap<(String, Option<Type>, Vec<Slot>), RoutineId>,
    warned: HashSet<String>,
}

impl Checker<'_> {
    pub(super) fn declared_call(&mut self, signature: &Signature, arguments: &[Argument], span: Span) -> Checked<Expr> {
        if let Some(ty) = &signature.result {
            self.known_size(ty, span)?;
        }
        let (name, result) = (Name::new(signature.name.stem(), span), signature.result.as_ref().map(Ty::storage));
        self.foreign_call(&name, &signature.parameters, arguments, result)
    }

    pub(super) fn undeclared_call(
        &mut self,
        name: &Name,
        arguments: &[Argument],
        result: Option<Type>,
    ) -> Checked<Expr> {
        self.body.guessed = result.map(|_| name.word());
        self.foreign_call(name, &[], arguments, result.map(|ty| super::types::of_suffix(name.suffix()).unwrap_or(ty)))
    }

    /// The value, or a place that is passed by reference.
    fn foreign_argument(
        &mut self,
        parameter: Option<&Parameter>,
        argument: &Argument,
    ) -> Checked<Option<(Expr, bool)>> {
        let Some(value) = &argument.value else { return Ok(None) };
        if let Some((array, ty)) = self.whole_array(value) {
            self.known_size(&ty, value.span)?;
            return Ok(Some((self.program.whole(array).access(Access::Borrow), true)));
        }
        let is_copied =
            argument.is_marked("BYVAL") || argument.is_marked("BYCOPY") || parameter.is_some_and(|own| own.by_value);
        let given = match value.path().filter(|_| !is_copied).map(|path| self.resolve(path, false)).transpose()? {
            Some(Named::Spot(spot)) if spot.bits.is_none() && is_traded(spot.ty.storage()) => {
                return Ok(Some((self.place(&spot)?.access(Access::Borrow), true)));
            }
            Some(other) => self.loaded(other, value.span)?.0,
            None => self.value(value)?,
        };
        let declared =
            parameter.filter(|own| !matches!(own.ty, Ty::Opaque(_)) && (own.by_value || !argument.is_marked("BYVAL")));
        let given = match declared
            .map(|own| own.ty.storage())
            .filter(|&ty| is_traded(ty) && ty.is_number() == given.ty.is_number())
        {
            Some(ty) => self.fitted(given, ty, value.span)?,
            None if given.ty == Type::Bool => convert(given, Type::I32),
            None => given,
        };
        Ok(Some((given, false)))
    }

    fn foreign_call(
        &mut self,
        name: &Name,
        parameters: &[Parameter],
        arguments: &[Argument],
        result: Option<Type>,
    ) -> Checked<Expr> {
        let (mut slots, mut values) = (Vec::new(), Vec::new());
        for (index, argument) in arguments.iter().enumerate() {
            let Some((value, is_variable)) = self.foreign_argument(parameters.get(index), argument)? else { continue };
            let own = parameters.get(index).map_or(format!("argument {}", index + 1), |own| own.name.stem().into());
            let array = value.place().filter(|place| is_variable && self.program.is_whole_array(place));
            let by_value = !is_variable && (value.ty.is_number() || value.ty == Type::Str);
            slots.push(Slot {
                name: own,
                ty: array.map_or(value.ty, |array| array.ty),
                is_array: array.is_some(),
                by_value,
            });
            values.push((value, is_variable));
        }
        if !slots.iter().map(|slot| slot.ty).chain(result).all(is_traded) {
            return self.unsupported(name.span, "an object or a VARIANT in a foreign call");
        }
        let key = (name.key(), result, slots);
        let routine = self
            .known
            .foreigners
            .routines
            .get(&key)
            .copied()
            .unwrap_or_else(|| self.foreign_routine(name, result, &key.2));
        self.known.foreigners.routines.insert(key, routine);
        if self.known.foreigners.warned.insert(name.key()) {
            let warning = Problem::warning(name.span, format!("`{name}` is not supplied"))
                .label("calling it raises error 68, Device unavailable")
                .hint("fill in its function in the emitted Rust");
            self.problems.push(warning.about(Obstacle::Foreign(name.key())));
        }
        let pass = |((value, is_variable), &parameter): ((Expr, bool), _)| match value.place() {
            Some(place) if is_variable => place.clone().access(Access::Argument(parameter)),
            _ => value,
        };
        let passed = values.into_iter().zip(&self.program[routine].parameters).map(pass).collect();
        Ok(self.missing(Expr::new(result.unwrap_or(Type::Other), ExprKind::Call(routine, passed)), name.stem()))
    }

    fn foreign_routine(&mut self, name: &Name, result: Option<Type>, slots: &[Slot]) -> RoutineId {
        let routine = self.program.add(Routine::new(
            name.stem(),
            RoutineKind::Foreign,
            ModuleId(0),
            self.program.routines[0].line,
        ));
        for Slot { name, ty, is_array, by_value } in slots {
            let parameter =
                self.new_variable(name, &Ty::Plain(*ty), *is_array, Owner::Parameter { routine, by_value: *by_value });
            self.program[routine].parameters.push(parameter);
        }
        self.program[routine].result =
            result.map(|ty| self.program.new_scalar("result", ty, Owner::Local(routine)).variable);
        routine
    }

    /// Notes the error of something that may not be there, and has the program say so.
    pub(super) fn missing(&mut self, expr: Expr, what: &str) -> Expr {
        let (ty, operands) = (expr.ty, [super::traps::outcome_of(expr), Expr::remark(what)]);
        self.settled(Expr::intrinsic(Type::Other, runtime("tell_if_missing"), operands), ty)
    }
}
