//! The statements on the bits of an integer, or of an array of them.

use super::assignment::shifted;
use super::commands::Clauses;
use super::expression::truth_value;
use super::paths::{Root, Spot, scaled, sum};
use super::{Checked, Checker};
use crate::ast::BinaryOp;
use crate::ast::powerbasic::{self as ast, Name};
use crate::ir::{Comparison, Expr, Selector, Type, function};
use crate::lower::powerbasic::{self as lower, bits, compare, convert};

impl Checker<'_> {
    /// The integer that holds the bit `number`, and its number in that. From an element, bits run on through the array.
    pub(super) fn bit_of(&mut self, variable: &ast::Expr, number: Expr) -> Checked<(Spot, Expr)> {
        let mut spot = self.spot(variable)?;
        let (size, width) = (self.size_of(&spot.ty), bits(spot.ty.storage()) as i32);
        let is_in_array = self.array_named(variable).is_some_and(|(.., subscripts)| !subscripts.is_empty());
        if !is_in_array || number.known_integer().is_some_and(|number| number < width) {
            return Ok((spot, number));
        }
        if number.has_effects() {
            return self.unsupported(variable.span, "a call in the number of a bit of an array");
        }
        let [further, within] =
            [BinaryOp::Quotient, BinaryOp::Modulo].map(|part| lower::binary(part, number.clone(), Expr::long(width)));
        if let Root::Place(place) = &mut spot.root {
            let first = lower::binary(BinaryOp::Quotient, spot.offset.clone(), Expr::long(size as i32));
            place.path = vec![Selector::Element(vec![Expr::intrinsic(
                Type::Other,
                function("Offset"),
                [sum(first, further.clone())],
            )])];
        }
        spot.offset = sum(spot.offset, scaled(further, size));
        Ok((spot, within))
    }

    /// SHIFT, ROTATE and BIT.
    pub(super) fn change_bits(
        &mut self,
        name: &Name,
        clauses: Clauses,
        variable: &ast::Expr,
        number: &ast::Expr,
        calculated: Option<&ast::Expr>,
    ) -> Checked {
        let number = self.number_as(number, Type::I32)?;
        let number = if number.has_effects() { self.kept("bit", number) } else { number };
        let (spot, number) =
            if name.is("BIT") { self.bit_of(variable, number)? } else { (self.spot(variable)?, number) };
        let spot = self.steadied(spot);
        let (old, width) = (self.load(&spot)?, bits(spot.ty.storage()));
        if !old.ty.is_integer() {
            return self.error(
                variable.span,
                "Integer variable expected",
                format!("{} works on the bits of an integer", name.word()),
            );
        }
        let is_element =
            matches!(&spot.root, Root::Place(place) if place.has_subscripts()) && self.array_named(variable).is_none();
        let (old, count) = (
            convert(old, Type::I64),
            if clauses.has("RIGHT") { lower::negate(number.clone()) } else { number.clone() },
        );
        let new = match &*name.word() {
            "BIT" if is_element && number.known_integer().is_none_or(|number| number >= width as i32) => {
                return self.unsupported(name.span, "an array of bits in a TYPE");
            }
            "BIT" => {
                let is_set = match calculated {
                    Some(value) => self.number_as(value, Type::Bool)?,
                    None if clauses.has("TOGGLE") => compare(
                        Comparison::Equal,
                        Expr::intrinsic(Type::I32, function("bit"), [old.clone(), number.clone()]),
                        Expr::long(0),
                    ),
                    None if clauses.has("SET") != clauses.has("RESET") => truth_value(clauses.has("SET")),
                    None => return self.malformed(name),
                };
                Expr::intrinsic(Type::I64, function("with_bit"), [old, number, is_set])
            }
            _ if clauses.has("LEFT") == clauses.has("RIGHT") => return self.malformed(name),
            "SHIFT" => shifted(old, width, convert(count, Type::I32), clauses.has("SIGNED")),
            _ => Expr::intrinsic(
                Type::I64,
                function("rotate"),
                [old, Expr::long(width as i32), convert(count, Type::I32)],
            ),
        };
        self.store(&spot, new, name.span)
    }
}
