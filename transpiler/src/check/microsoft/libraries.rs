//! Calls of the library routines that the run-time supplies.

use super::paths::WholeArray;
use super::procedures::Declared;
use super::{Checked, Checker};
use crate::ast::Argument;
use crate::diagnostic::Problem;
use crate::dialect::microsoft::libraries::{LIBRARIES, LibraryRoutine, Takes};
use crate::ir::{Access, Expr, Type, function};

pub fn supplied(key: &str, declared: &Declared) -> Option<&'static LibraryRoutine> {
    let is_text = |takes: &Takes| matches!(takes, Takes::Value(Type::Str) | Takes::Variable(Type::Str));
    let kinds = declared.formals.as_ref()?.iter().map(|formal| formal.ty == Some(Type::Str));
    LIBRARIES.iter().flat_map(|(_, routines)| *routines).find(|routine| {
        routine.name.eq_ignore_ascii_case(key)
            && routine.gives == declared.result
            && routine.takes.iter().map(is_text).eq(kinds.clone())
    })
}

impl Checker<'_> {
    pub(super) fn library_call(&mut self, routine: &LibraryRoutine, arguments: &[Argument]) -> Checked<Expr> {
        let mut operands = Vec::new();
        let mut pairs = routine.takes.iter().zip(arguments);
        while let Some((&takes, argument)) = pairs.next() {
            let operand = match takes {
                Takes::Value(ty) => Some(self.argument_as(&Argument { marker: None, ..argument.clone() }, ty)?),
                Takes::Variable(ty) => Some(self.target_argument(argument)?)
                    .filter(|place| place.ty.of_value() == ty)
                    .map(|place| place.access(Access::Modify)),
                Takes::CashFlows => match (self.whole_array(argument)?, pairs.next()) {
                    (WholeArray::Variable(array), Some((_, count))) if self.program[array].ty == Type::F64 => {
                        let flows =
                            [self.program.whole(array).access(Access::Borrow), self.argument_as(count, Type::I16)?];
                        Some(Expr::reference(Expr::intrinsic(Type::Other, function("cash_flows"), flows)))
                    }
                    _ => None,
                },
            };
            operands
                .push(operand.ok_or_else(|| self.report(Problem::error(argument.span, "Parameter type mismatch")))?);
        }
        Ok(Expr::intrinsic(routine.gives.unwrap_or(Type::Other), routine.calls, operands))
    }
}
