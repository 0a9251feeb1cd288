//! Calls of procedures, and how each argument is passed.

use super::expression::{truth_value, zero};
use super::paths::{Named, Root, Spot};
use super::procedures::{Parameter, Signature};
use super::types::{Ty, is_numeric, is_wide};
use super::{Checked, Checker};
use crate::ast::powerbasic::{self as ast, Argument};
use crate::diagnostic::{Problem, count};
use crate::ir::{Access, Action, Expr, ExprKind, Owner, Type};
use crate::lower::powerbasic::{bits, known_whole};
use crate::source::Span;

/// Whether a variable of the type `given` can stand for a parameter, as itself or as a copy that is put back.
fn suits(given: Type, wanted: Type) -> bool {
    given == wanted
        || (given.is_integer() && wanted.is_integer() && bits(given) == bits(wanted))
        || (given.is_text() && wanted.is_text() && given != Type::Str)
}

impl Checker<'_> {
    /// Gives the call, and the type of its result.
    pub(super) fn call(
        &mut self,
        signature: &Signature,
        object: Option<Expr>,
        arguments: &[Argument],
        span: Span,
    ) -> Checked<(Expr, Option<Ty>)> {
        let parameters = &signature.parameters;
        let needed = parameters.iter().filter(|parameter| !parameter.is_optional).count();
        if !(needed..=parameters.len()).contains(&arguments.len()) {
            let wanted = format!("`{}` takes {}", signature.name, count(parameters.len(), "argument"));
            return self.error(span, "Parameter mismatches definition", wanted);
        }
        if signature.routine.is_none() {
            return Ok((self.declared_call(signature, arguments, span)?, signature.result.clone()));
        }
        let mut passed = Vec::from_iter(object);
        for (index, parameter) in parameters.iter().enumerate() {
            let given = match arguments.get(index).and_then(|argument| Some((argument, argument.value.as_ref()?))) {
                Some((argument, value)) => self.argument(parameter, argument, value)?,
                None if parameter.is_optional => None,
                None => return self.expected(span, &format!("an argument for `{}`", parameter.name)),
            };
            match given {
                Some(given) => {
                    let is_missing =
                        given.place().and_then(|place| self.missing_flag(place)).unwrap_or(truth_value(false));
                    passed.extend([given].into_iter().chain(parameter.missing.map(|_| is_missing)));
                }
                None => passed.extend(self.omitted(parameter)),
            }
        }
        self.body.traps.releases = true;
        let call = self.call_with(signature, passed);
        Ok((self.bounds_checked(call), signature.result.clone()))
    }

    pub(super) fn call_with(&self, signature: &Signature, arguments: Vec<Expr>) -> Expr {
        let ty = signature.result.as_ref().map_or(Type::Other, Ty::storage);
        Expr::new(ty, ExprKind::Call(signature.routine.unwrap_or_default(), arguments))
    }

    /// What stands for an argument that is left out.
    pub(super) fn omitted(&mut self, parameter: &Parameter) -> Vec<Expr> {
        let value = if parameter.is_array {
            let empty = self.new_variable("no array", &parameter.ty, true, Owner::Local(self.body.routine));
            self.program.whole(empty).access(Access::Argument(parameter.variable.unwrap_or_default()))
        } else {
            zero(parameter.ty.storage())
        };
        [value].into_iter().chain(parameter.missing.map(|_| truth_value(true))).collect()
    }

    /// `None` for `BYVAL 0`, which leaves it out.
    fn argument(&mut self, parameter: &Parameter, argument: &Argument, value: &ast::Expr) -> Checked<Option<Expr>> {
        let (wanted, access) = (parameter.ty.storage(), Access::Argument(parameter.variable.unwrap_or_default()));
        if let Ty::Opaque(what) = &parameter.ty {
            return self.opaque(value.span, what);
        }
        if parameter.is_array {
            let (array, ty, subscripts) = self.array(value)?;
            let is_alike = ty.storage() == wanted && subscripts.is_empty();
            return if is_alike {
                Ok(Some(self.program.whole(array).access(access)))
            } else {
                self.mismatch(parameter, value.span)
            };
        }
        let spot = match value.path() {
            _ if parameter.by_value && argument.is_marked("BYREF") => {
                let spot = self.spot(value)?;
                let address = self.address(&spot)?;
                return self.fitted(address, wanted, value.span).map(Some);
            }
            _ if argument.is_marked("BYVAL") && !parameter.by_value => {
                let address = self.value(value)?;
                match known_whole(&address) {
                    Some(0) => return Ok(None),
                    _ if !is_numeric(address.ty) => return self.fitted(address, wanted, value.span).map(Some),
                    _ => Spot::at_address(address, parameter.ty.clone(), value.span),
                }
            }
            Some(path) if !parameter.by_value && !argument.is_marked("BYCOPY") => match self.resolve(path, false)? {
                Named::Spot(spot) if spot.bits.is_none() => spot,
                other => {
                    let (result, _) = self.loaded(other, value.span)?;
                    return self.fitted(result, wanted, value.span).map(Some);
                }
            },
            _ => return self.value_for(value, &parameter.ty).map(Some),
        };
        let is_part = matches!(&spot.root, Root::Place(place) if !place.path.is_empty() && place.ty == wanted);
        let spot = match is_part && parameter.is_addressed && (is_numeric(wanted) || matches!(wanted, Type::Record(_)))
        {
            true => Spot::at_address(self.address(&spot)?, spot.ty, spot.span),
            false => spot,
        };
        let place = self.place(&spot)?;
        if suits(place.ty, wanted) {
            return Ok(Some(place.access(access)));
        }
        if is_numeric(place.ty) && is_numeric(wanted) {
            return self.mismatch(parameter, value.span);
        }
        if is_wide(place.ty) && is_wide(wanted) {
            let warning = Problem::warning(value.span, "this string is passed as a copy");
            self.problems.push(warning.label("what the procedure does to it does not come back"));
        }
        let copy = self.load(&spot)?;
        self.fitted(copy, wanted, value.span).map(Some)
    }

    fn mismatch<T>(&mut self, parameter: &Parameter, span: Span) -> Checked<T> {
        let problem = Problem::error(span, "Parameter mismatches definition");
        let problem = problem.label(format!("`{}` is passed by reference, and is of another type", parameter.name));
        self.fail(if parameter.is_array { problem } else { problem.hint("BYCOPY passes a converted copy") })
    }

    /// A call as a statement. Its result goes to `target`, or nowhere.
    pub(super) fn call_statement(&mut self, call: &ast::Expr, target: Option<&ast::Expr>) -> Checked {
        if let Some(target) = target {
            return self.assignment(target, None, call);
        }
        let Some(path) = call.path() else { return self.expected(call.span, "a call") };
        let made = match path {
            [only] if !self.known.procedures.contains_key(&only.name.key()) && !self.is_builtin(&only.name) => {
                if !self.settings.lacks_header {
                    return self.undeclared(&only.name);
                }
                self.undeclared_call(&only.name, only.arguments(), None)?
            }
            [only] if !self.is_builtin(&only.name) => {
                let signature = self.known.procedures[&only.name.key()].clone();
                self.call(&signature, None, only.arguments(), only.name.span)?.0
            }
            _ => match self.resolve(path, false)? {
                Named::Value(value, _)
                    if value.has_effects() && !matches!(value.kind, ExprKind::Unary(..) | ExprKind::Binary(..)) =>
                {
                    value
                }
                Named::Spot(Spot { ty: Ty::Opaque(what), .. }) => return self.opaque(call.span, &what),
                _ => return self.expected(call.span, "a statement, or `=`"),
            },
        };
        self.act(Action::Evaluate(made));
        Ok(())
    }
}
