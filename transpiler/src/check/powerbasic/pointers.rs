//! Addresses, and the places that pointers and UNIONs make of bytes.

use super::expression::choice;
use super::paths::{Named, Root, Spot, scaled, sum};
use super::types::{OBJECT, Ty, VARIANT};
use super::{Checked, Checker};
use crate::ast::BinaryOp;
use crate::ast::powerbasic::Segment;
use crate::ir::{Access, Expr, Intrinsic, ModuleId, Owner, Place, Selector, Type, function};
use crate::lower::powerbasic::{self as lower, convert};
use crate::source::Span;

impl Spot {
    pub fn at_address(address: Expr, ty: Ty, span: Span) -> Self {
        Self { ty, root: Root::Address(convert(address, Type::U32)), offset: Expr::long(0), bits: None, span }
    }
}

impl Checker<'_> {
    fn memory(&mut self) -> Place {
        let new = || self.program.new_scalar("memory", Type::Held(&"Memory"), Owner::Module(ModuleId(0)));
        self.known.memory.get_or_insert_with(new).clone()
    }

    /// Calls a function of the run-time that takes the memory first. Its failure is a protection fault.
    pub(super) fn in_memory(&mut self, ty: Type, intrinsic: Intrinsic, operands: Vec<Expr>) -> Expr {
        let memory = self.memory().access(Access::Handle);
        Expr::intrinsic(ty, intrinsic.raising(), [vec![memory], operands].concat())
    }

    pub(super) fn known_size(&mut self, ty: &Ty, span: Span) -> Checked<usize> {
        let opaque = match ty {
            Ty::Opaque(what) => Some(what.clone()),
            Ty::Plain(Type::Record(record)) => self.known.layouts.get(record).and_then(|layout| layout.opaque.clone()),
            _ => None,
        };
        opaque.map_or(Ok(self.size_of(ty)), |what| self.opaque(span, &what))
    }

    /// Follows the `@` signs of a segment, and its index.
    pub(super) fn followed<'p>(&mut self, mut named: Named<'p>, segment: &Segment) -> Checked<Named<'p>> {
        let span = segment.name.span;
        for _ in 0..segment.indirections {
            let (address, Ty::Pointer(target)) = self.loaded(named, span)? else {
                return self.error(
                    span,
                    "Pointer variable expected",
                    format!("`{}` is not declared with PTR", segment.name),
                );
            };
            named = Named::Spot(Spot::at_address(address, (*target).clone(), span));
        }
        let Some(index) = &segment.index else { return Ok(named) };
        let (Named::Spot(mut spot), 1..) = (named, segment.indirections) else {
            return self.expected(span, "`@` before a pointer that has an index");
        };
        let (mut stride, size) = (Expr::long(1), self.known_size(&spot.ty, span)?);
        for argument in index {
            let Some(value) = &argument.value else { return self.expected(argument.span, "an index") };
            let steps = self.number_as(value, Type::I32)?;
            let steps = if stride.known_integer() == Some(1) {
                steps
            } else {
                lower::binary(BinaryOp::Multiply, steps, stride.clone())
            };
            spot.offset = sum(spot.offset, scaled(steps, size));
            if let Some(limit) = &argument.limit {
                stride =
                    lower::binary(BinaryOp::Multiply, stride, sum(self.number_as(limit, Type::I32)?, Expr::long(1)));
            }
        }
        Ok(Named::Spot(spot))
    }

    pub(super) fn place(&mut self, spot: &Spot) -> Checked<Place> {
        let ty = spot.ty.storage();
        let (mut place, member) = match (&spot.root, &spot.ty) {
            (_, Ty::Opaque(what)) => return self.opaque(spot.span, what),
            (Root::Place(place), _) => return Ok(place.clone()),
            _ if matches!(ty, OBJECT | VARIANT) => {
                return self.unsupported(spot.span, "a pointer to an object or a VARIANT");
            }
            (Root::Overlay(bytes, name, offset), _) => {
                (bytes.clone(), Expr::intrinsic(ty, function("member").typed(), [Expr::remark(name), offset.clone()]))
            }
            (Root::Address(base), _) => {
                self.known_size(&spot.ty, spot.span)?;
                let unit = spot.ty.open_ended().map(Expr::long);
                let finder = function(if unit.is_some() { "terminated" } else { "pointee" }).typed();
                (
                    self.memory(),
                    self.in_memory(ty, finder, [base.clone(), spot.offset.clone()].into_iter().chain(unit).collect()),
                )
            }
        };
        place.path.push(Selector::Member(Box::new(member)));
        Ok(Place { ty, ..place })
    }

    /// VARPTR. That of an argument that was left out is 0.
    pub(super) fn address(&mut self, spot: &Spot) -> Checked<Expr> {
        let base = match &spot.root {
            Root::Address(base) => base.clone(),
            _ if spot.ty.open_ended().is_some() => return self.text_address(spot),
            Root::Place(place) | Root::Overlay(place, ..) => self.variable_address(place, spot.span)?,
        };
        Ok(if spot.offset.known_integer() == Some(0) {
            base
        } else {
            convert(lower::binary(BinaryOp::Add, base, spot.offset.clone()), Type::U32)
        })
    }

    fn variable_address(&mut self, place: &Place, span: Span) -> Checked<Expr> {
        let whole = self.program.whole(place.variable);
        if matches!(whole.ty, OBJECT | VARIANT) {
            return self.unsupported(span, "the address of an object or a VARIANT");
        }
        self.known_size(&Ty::Plain(whole.ty), span)?;
        let address = self.in_memory(Type::U32, function("address_of"), vec![whole.access(Access::Handle)]);
        Ok(match self.missing_flag(place) {
            Some(is_missing) => choice(is_missing, convert(Expr::long(0), Type::U32), address),
            None => address,
        })
    }

    /// Whether the caller left out the parameter that `place` is, if it may.
    pub(super) fn missing_flag(&self, place: &Place) -> Option<Expr> {
        let parameter =
            self.body.signature.as_ref()?.parameters.iter().find(|own| own.variable == Some(place.variable))?;
        Some(self.program.whole(parameter.missing?).load())
    }

    /// STRPTR.
    pub(super) fn text_address(&mut self, spot: &Spot) -> Checked<Expr> {
        let handle = match (&spot.root, spot.ty.storage()) {
            (Root::Place(place), Type::Str | Type::WideStr) if spot.ty.open_ended().is_some() => {
                self.variable_address(place, spot.span)?
            }
            (_, Type::Str | Type::WideStr) if spot.ty.open_ended().is_none() => self.address(spot)?,
            (_, ty) if ty.is_string() || super::types::is_wide(ty) => return self.address(spot),
            _ => return self.error(spot.span, "String variable expected", "STRPTR takes a string"),
        };
        Ok(self.in_memory(Type::U32, function("text_address"), vec![handle]))
    }
}
