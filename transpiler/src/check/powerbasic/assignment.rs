//! Reading and writing a spot.

use super::builtins::Given;
use super::expression::{narrowed, zero};
use super::paths::{Named, Root, Spot};
use super::records::BitField;
use super::types::{OBJECT, Ty, is_wide};
use super::{Checked, Checker};
use crate::ast::BinaryOp;
use crate::ast::powerbasic::{self as ast, Segment};
use crate::ir::{Access, Action, Expr, ExprKind, Group, Place, Selector, Type, function, method};
use crate::lower::powerbasic::{self as lower, BUILD, convert};
use crate::source::Span;

/// A shift to the left, or by a negative `count` to the right.
pub fn shifted(value: Expr, bits: u32, count: Expr, keeps_sign: bool) -> Expr {
    let operands =
        [convert(value, Type::I64), Expr::long(bits as i32), count, super::expression::truth_value(keeps_sign)];
    Expr::intrinsic(Type::I64, function("shift"), operands)
}

impl Checker<'_> {
    pub(super) fn load(&mut self, spot: &Spot) -> Checked<Expr> {
        let value = self.place(spot)?.load();
        let value = self.bounds_checked(value);
        Ok(match spot.bits {
            Some(BitField { first, width, is_signed }) => shifted(
                shifted(value, 64, Expr::long(64 - first - width), false),
                64,
                Expr::long(width - 64),
                is_signed,
            ),
            None if matches!(value.ty, Type::Own(_, Some(_))) => {
                Expr::intrinsic(Type::WideStr, method("text"), [value])
            }
            None => value,
        })
    }

    /// Under `#DEBUG ERROR ON`, a bad subscript or a null pointer in the operands of `expr` is an error, and no fault.
    pub(super) fn bounds_checked(&mut self, expr: Expr) -> Expr {
        let is_risky = |expr: &Expr| expr.place().is_some_and(Place::has_subscripts);
        let is_lent = |operand: &Expr| is_risky(operand) && operand.loaded().is_none();
        let needs_check = match &expr.kind {
            ExprKind::Intrinsic(_, operands) | ExprKind::Call(_, operands) => operands.iter().any(is_lent),
            _ => is_risky(&expr),
        };
        if needs_check && self.settings.checks_bounds { self.noted(expr) } else { expr }
    }

    /// Converts `value`, and assigns it.
    pub(super) fn store(&mut self, spot: &Spot, mut value: Expr, span: Span) -> Checked {
        let place = self.place(spot)?;
        if let Some(BitField { first, width, .. }) = spot.bits {
            let mask = ((1_i64 << width) - 1) << first;
            let new = shifted(self.as_number(value, span)?, 64, Expr::long(first), false);
            let parts = [(new, mask), (place.clone().load(), !mask)]
                .map(|(bits, mask)| lower::binary(BinaryOp::And, bits, lower::whole(mask)));
            value = parts.into_iter().reduce(|new, old| lower::binary(BinaryOp::Or, new, old)).unwrap_or(Expr::long(0));
        }
        let value = self.fitted(value, place.ty, span)?;
        self.write(place, value);
        Ok(())
    }

    pub(super) fn write(&mut self, place: Place, value: Expr) {
        if self.settings.checks_bounds && place.has_subscripts() {
            let maker = match place.ty {
                Type::Str => Some("Str::new"),
                Type::Fixed(_) => Some("Fixed::new"),
                Type::Terminated(_) => Some("Asciiz::new"),
                _ => None,
            };
            let value =
                maker.into_iter().fold(value, |value, maker| Expr::intrinsic(Type::Other, function(maker), [value]));
            let store = self.bounds_checked(Expr::intrinsic(
                Type::Other,
                function("assign"),
                [place.access(Access::Modify), value],
            ));
            return self.act(Action::Evaluate(store));
        }
        // `a$ = a$ + b$` need not copy `a$`.
        if let ExprKind::Intrinsic(BUILD, operands) = &value.kind
            && let ExprKind::Group(_, parts) = &operands[0].kind
            && place.ty == Type::Str
            && parts[0].loaded() == Some(&place)
            && !value.calls()
        {
            let extend = if self.sees_errors() { method("try_extend").raising() } else { method("extend") };
            return self.run(extend, [place.access(Access::Modify), Expr::group(Group::Slice, parts[1..].to_vec())]);
        }
        // Only a string that is built from itself is likely to outgrow the memory.
        let grows = self.sees_errors() && value.mentions(|variable| variable == place.variable);
        let value = match value.kind {
            ExprKind::Intrinsic(BUILD, operands) if grows => {
                self.attempt(value.ty, function("try_build").raising(), operands)
            }
            _ => value,
        };
        self.act(Action::assign(place, value));
    }

    /// RESET.
    pub(super) fn reset_place(&mut self, place: Place) {
        if self.program.is_whole_array(&place) {
            self.run(method("reset"), [place.access(Access::Modify)]);
        } else {
            self.write(place.clone(), zero(place.ty));
        }
    }

    /// A spot that can be read and then written, with the calls in its subscripts made once.
    pub(super) fn steady_spot(&mut self, expr: &ast::Expr) -> Checked<Spot> {
        self.spot(expr).map(|spot| self.steadied(spot))
    }

    pub(super) fn steadied(&mut self, mut spot: Spot) -> Spot {
        let mut parts = Vec::new();
        match &mut spot.root {
            Root::Address(base) => parts.extend([base, &mut spot.offset]),
            Root::Place(place) | Root::Overlay(place, ..) => {
                for selector in &mut place.path {
                    if let Selector::Element(subscripts) | Selector::TableElement(subscripts, _) = selector {
                        parts.extend(subscripts);
                    }
                }
            }
        }
        for part in parts {
            part.walk_mut(&mut |part| {
                if part.ty.is_number() && part.has_effects() {
                    *part = self.kept("subscript", part.clone());
                }
            });
        }
        spot
    }

    /// The value of `expr`, for something of the type `ty`.
    pub(super) fn value_for(&mut self, expr: &ast::Expr, ty: &Ty) -> Checked<Expr> {
        let (value, own) = match (expr.path(), ty) {
            (_, Ty::Opaque(what)) => return self.opaque(expr.span, what),
            (Some(path), _) => self.path_value(path, expr.span).map(|(value, own)| (value, Some(own)))?,
            (None, _) => (self.value(expr)?, None),
        };
        let value = self.fitted(value, ty.storage(), expr.span)?;
        match ty {
            Ty::Object(interface) if own.as_ref() != Some(ty) => self.queried(value, interface, expr.span),
            _ => Ok(value),
        }
    }

    pub(super) fn assignment(&mut self, target: &ast::Expr, operator: Option<BinaryOp>, value: &ast::Expr) -> Checked {
        let Some(path) = target.path() else { return self.expected(target.span, "a variable") };
        if let Some(operator) = operator {
            let combined = ast::ExprKind::Binary(operator, Box::new(target.clone()), Box::new(value.clone()));
            if path.len() > 1 && matches!(self.resolve(path, true)?, Named::Setter(..)) {
                return self.assignment(target, None, &ast::Expr { kind: combined, span: value.span });
            }
            let spot = self.steady_spot(target)?;
            let (old, new) = (self.load(&spot)?, self.value(value)?);
            let new = self.binary(operator, (old, target.span), (new, value.span))?;
            return self.store(&spot, new, value.span);
        }
        match path {
            [only] if only.name.is("ERR") => return self.set_error(value),
            [only] if only.name.is_among("MID$ ASC") && only.arguments.is_some() => return self.overwrite(only, value),
            [only] if only.name.is_among("DATE$ TIME$") => {
                return self.unsupported(target.span, &format!("setting {}", only.name.word()));
            }
            _ => {}
        }
        match self.resolve(path, true)? {
            Named::Setter(signature, object, arguments) => {
                let arguments = [
                    arguments,
                    &[ast::Argument { marker: Some(ast::Name::new("BYCOPY", value.span)), ..ast::Argument::of(value) }],
                ]
                .concat();
                let (call, _) = self.call(&signature, Some(object), &arguments, target.span)?;
                self.act(Action::Evaluate(call));
                Ok(())
            }
            Named::Spot(spot) => {
                let new = self.value_for(value, &spot.ty)?;
                self.body.traps.releases |= new.ty == OBJECT;
                self.store(&spot, new, value.span)
            }
            Named::Value(..) => self.error(target.span, "Variable expected", "this cannot be assigned to"),
        }
    }

    /// The MID$ and ASC statements.
    fn overwrite(&mut self, target: &Segment, value: &ast::Expr) -> Checked {
        let Some((ast::Argument { value: Some(variable), .. }, rest)) = target.arguments().split_first() else {
            return self.expected(target.name.span, "a string variable");
        };
        let (spot, mut given) = (self.steady_spot(variable)?, self.given("MID$", rest)?);
        if let ([first, last], true) = (&mut given[..], rest.iter().any(|start| start.limit.is_some())) {
            let start = self.fitted(first.value.take().unwrap_or(Expr::long(1)), Type::I32, target.name.span)?;
            first.value = Some(if start.has_effects() { self.kept("start", start) } else { start });
            let ends = Vec::from_iter(first.value.clone().into_iter().chain(last.value.take()));
            last.value = Some(Expr::intrinsic(Type::I32, function("span_length"), ends));
        }
        given.extend((given.is_empty()).then(|| Given::of(Expr::long(1))));
        given.resize(given.len().max(2), Given::default());
        let new = match target.name.is("ASC") {
            true => self.character(value, is_wide(spot.ty.storage()))?,
            false => self.text(value)?,
        };
        if let (Type::Str, [Given { value: Some(start), .. }, length]) = (spot.ty.storage(), &given[..]) {
            let length =
                length.value.clone().map(|length| self.fitted(length, Type::I32, target.name.span)).transpose()?;
            let start = self.fitted(start.clone(), Type::I32, target.name.span)?;
            let operands = [self.place(&spot)?.access(Access::Modify), start, Expr::optional(length), narrowed(new)];
            let change = self.bounds_checked(Expr::intrinsic(Type::Other, function("overwrite"), operands));
            self.act(Action::Evaluate(change));
            return Ok(());
        }
        let old = Given::of(self.load(&spot)?);
        let new = self.row("MID$=", [vec![old], given, vec![Given::of(new)]].concat(), target.name.span)?;
        self.store(&spot, new, value.span)
    }
}
