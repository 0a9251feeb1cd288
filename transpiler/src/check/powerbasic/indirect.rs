//! CODEPTR and CALL DWORD. A procedure's address is a number, and a routine for each prototype chooses by it.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::procedures::{Parameter, Signature};
use super::types::Ty;
use super::{Checked, Checker};
use crate::ast::powerbasic::{self as ast, Argument, Name};
use crate::ir::{Action, Comparison, Expr, Jump, RoutineId, Skip, StmtKind, Type, function};
use crate::lower::powerbasic::{compare, convert, whole};
use crate::source::Span;

/// Above the addresses of all variables.
const CODE_START: i64 = 0x7FFF_0000;

#[derive(Default)]
pub struct Indirect {
    /// The procedures whose addresses are taken.
    targets: BTreeMap<RoutineId, Rc<Signature>>,
    /// By the name of the prototype. The first parameter of each is the address.
    dispatchers: BTreeMap<String, Rc<Signature>>,
}

fn address(routine: RoutineId) -> Expr {
    convert(whole(CODE_START + routine.0 as i64), Type::U32)
}

fn suits(target: &Signature, dispatcher: &Signature) -> bool {
    let shape = |own: &Parameter| (own.ty.storage(), own.is_array, own.by_value);
    let result = |own: &Signature| own.result.as_ref().map(Ty::storage);
    target.parameters.iter().map(shape).eq(dispatcher.parameters[1..].iter().map(shape))
        && (dispatcher.result.is_none() || result(target) == result(dispatcher))
}

impl Checker<'_> {
    pub(super) fn code_pointer(&mut self, procedure: &ast::Expr) -> Checked<Expr> {
        let Some([ast::Segment { name, .. }]) = procedure.path() else {
            return self.expected(procedure.span, "a name");
        };
        match self.known.procedures.get(&name.key()).map(|own| (own.routine, own.clone())) {
            Some((Some(routine), signature)) => {
                self.known.indirect.targets.insert(routine, signature);
                Ok(address(routine))
            }
            None if !self.body.labels.contains_key(&name.word()) && !self.settings.lacks_header => {
                self.undeclared(name)
            }
            _ => self.unsupported(procedure.span, "CODEPTR of a label or of a foreign routine"),
        }
    }

    fn dispatcher(&mut self, prototype: Option<&Name>, span: Span) -> Checked<Rc<Signature>> {
        let key = prototype.map(Name::key).unwrap_or_default();
        if let Some(known) = self.known.indirect.dispatchers.get(&key) {
            return Ok(known.clone());
        }
        let mut own = match (prototype, self.known.procedures.get(&key)) {
            (_, Some(declared)) => (**declared).clone(),
            (Some(name), None) => return self.undeclared(name),
            (None, None) => Signature { name: Name::default(), routine: None, parameters: Vec::new(), result: None },
        };
        let (name, ty, (is_array, is_optional, is_addressed, variable, missing)) =
            (Name::new("address", span), Ty::Plain(Type::U32), Default::default());
        own.parameters
            .insert(0, Parameter { name, ty, is_array, by_value: true, is_optional, is_addressed, variable, missing });
        let routine = self.add_routine(&format!("call dword {}", own.name.stem()), &mut own, false, true);
        self.program[routine].is_internal = true;
        Ok(self.known.indirect.dispatchers.entry(key).or_insert(Rc::new(own)).clone())
    }

    /// CALL DWORD. `using` looks like a call of the prototype.
    pub(super) fn indirect_call(
        &mut self,
        address: &ast::Expr,
        using: Option<&ast::Expr>,
        target: Option<&ast::Expr>,
    ) -> Checked {
        let prototype = match using.map(|using| (using.path(), using.span)) {
            None => None,
            Some((Some([only]), _)) => Some(only),
            Some((_, span)) => return self.expected(span, "the name of a DECLARE, and its arguments"),
        };
        let signature = self.dispatcher(prototype.map(|only| &only.name), address.span)?;
        let arguments = [&[Argument::of(address)][..], prototype.map_or(&[][..], ast::Segment::arguments)].concat();
        match (self.call(&signature, None, &arguments, address.span)?, target) {
            ((call, _), None) => self.act(Action::Evaluate(call)),
            ((call, Some(_)), Some(target)) => return self.store_in(target, call),
            (_, Some(target)) => return self.error(target.span, "Function expected", "the call gives no value"),
        }
        Ok(())
    }

    /// Only now are all the targets known.
    pub(super) fn write_indirect_calls(&mut self) {
        let Indirect { targets, dispatchers } = std::mem::take(&mut self.known.indirect);
        for own in dispatchers.values() {
            let routine = own.routine.unwrap_or_default();
            self.write_routine(routine, |this| {
                let given = this.program.whole(this.program[routine].parameters[0]).load();
                let arm = |(&id, target): (&RoutineId, &Rc<Signature>)| {
                    let call = this.handed_on(routine, Vec::new(), &own.parameters[1..], target);
                    this.arm(compare(Comparison::Equal, given.clone(), address(id)), vec![call])
                };
                let arms: Vec<_> = targets.iter().filter(|(_, target)| suits(target, own)).map(arm).collect();
                let fault = StmtKind::Do(vec![Action::intrinsic(function("no_procedure").raising(), [])], Skip::Onward);
                this.push(if arms.is_empty() {
                    fault
                } else {
                    StmtKind::If { arms, otherwise: vec![this.site.with(fault)] }
                });
                Jump::Leave
            });
        }
    }
}
