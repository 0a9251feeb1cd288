//! DIM and its kin, and the functions that take a whole array.

use super::builtins::Given;
use super::commands::Clauses;
use super::expression::{narrowed, truth_value, widened};
use super::types::Ty;
use super::{Checked, Checker};
use crate::ast::powerbasic::{self as ast, Argument, Item, Name};
use crate::ir::{Access, Expr, Group, Owner, Place, Type, Variable, VariableId, function, method};
use crate::lower::powerbasic::{self as lower, known_whole, lent};

impl Checker<'_> {
    /// DIM, REDIM, LOCAL, STATIC and REGISTER.
    pub(super) fn variables(&mut self, scope: &Name, items: &[Item]) -> Checked {
        let outcomes: Vec<Checked> = (0..items.len()).map(|index| self.variable(scope, items, index)).collect();
        outcomes.into_iter().collect()
    }

    fn variable(&mut self, scope: &Name, items: &[Item], index: usize) -> Checked {
        let (item, sizes) = (&items[index], scope.is_among("DIM REDIM PRESERVE"));
        let word = item.markers.first().unwrap_or(scope).word();
        let old = self.find_variable(&item.name, true).filter(|_| sizes && item.bounds.is_some());
        let (array, _) = match old {
            Some((_, ty)) if item.ty.is_some() && self.item_type(items, index)?.storage() != ty.storage() => {
                let ty = self.item_type(items, index)?;
                self.declare(&item.name, true, ty, &word)?
            }
            Some(old) => old,
            None if word == "INSTANCE" => {
                return self.error(item.name.span, "Missing declaration", "INSTANCE must declare it, in the class");
            }
            None => {
                let ty = self.item_type(items, index)?;
                self.declare(&item.name, item.bounds.is_some(), ty, &word)?
            }
        };
        match &item.bounds {
            Some(bounds) if sizes && (!bounds.is_empty() || item.address.is_some()) => {
                match (&item.address, self.placed(array)) {
                    (None, None) => {}
                    (Some(address), Some(start)) => {
                        self.number_as(address, Type::U32).map(|address| self.write(start, address))?
                    }
                    (Some(_), None) => return self.unsupported(item.name.span, "DIM AT of an array that is not local"),
                    (None, Some(_)) => {
                        return self.unsupported(item.name.span, "DIM of one array both with and without AT");
                    }
                }
                self.dimension(scope, array, bounds)
            }
            _ if item.address.is_some() => self.expected(item.name.span, "an array before AT"),
            Some(bounds) if !bounds.is_empty() => self.expected(item.name.span, "`()`: DIM gives an array its size"),
            _ => Ok(()),
        }
    }

    pub(super) fn prepare_placed_arrays(&mut self, items: &[Item]) {
        for Item { name, .. } in items.iter().filter(|item| item.address.is_some()) {
            let start = self.hidden(format!("{} address", name.stem()), Type::U32);
            self.body.placed.insert(name.key(), start);
        }
    }

    /// Where an array keeps its address, if DIM AT places it. The variable itself then serves only for its bounds.
    pub(super) fn placed(&self, array: VariableId) -> Option<Place> {
        let Variable { name, owner: Owner::Local(_), .. } = &self.program[array] else { return None };
        self.body.placed.get(&name.to_ascii_uppercase()).cloned()
    }

    fn dimension(&mut self, scope: &Name, array: VariableId, bounds: &[Argument]) -> Checked {
        let pair = |bound: &Argument| {
            let Some(first) = &bound.value else { return self.expected(bound.span, "a bound") };
            let first = self.number_as(first, Type::I32)?;
            let last = bound.limit.as_ref().map(|limit| self.number_as(limit, Type::I32)).transpose()?;
            Ok(Expr::group(Group::Tuple, last.map_or(vec![Expr::long(0), first.clone()], |last| vec![first, last])))
        };
        let mut bounds: Vec<_> = bounds.iter().map(pair).collect::<Checked<_>>()?;
        // `DIM a() AT p` has one element, unless subscripts go unchecked.
        bounds.extend(bounds.is_empty().then(|| Expr::group(Group::Tuple, vec![Expr::long(0); 2])));
        let bounds = Expr::group(Group::Slice, bounds);
        let sizer = [("DIM", "dim_once"), ("REDIM", "dim_anew")]
            .into_iter()
            .find(|row| scope.is(row.0))
            .map_or("dim_keeping", |row| row.1);
        self.run(method(sizer).raising(), [self.program.whole(array).access(Access::Modify), bounds]);
        Ok(())
    }

    /// LBOUND, UBOUND, ARRAYATTR and JOIN$.
    pub(super) fn array_function(
        &mut self,
        name: &Name,
        array: &ast::Expr,
        second: Option<&ast::Expr>,
    ) -> Checked<Expr> {
        let (array, ty, inside) = if name.is("JOIN$") { self.array(array)? } else { self.array_shape(array)? };
        let (array, second) = (
            self.program.whole(array).access(Access::Borrow),
            second.or(inside.first().and_then(|first| first.value.as_ref())),
        );
        match (&*name.word(), second) {
            ("JOIN$", Some(binary)) if binary.name().is_some_and(|name| name.is("BINARY")) => match ty.storage() {
                Type::Str => Ok(Expr::intrinsic(Type::Str, method("joined_with_lengths"), [array])),
                _ => self.unsupported(name.span, "JOIN$ with BINARY, on this type"),
            },
            ("JOIN$", Some(delimiter)) if ty.storage().is_string() => {
                let ty = ty.storage().of_value();
                let delimiter = self.value_for(delimiter, &Ty::Plain(ty))?;
                Ok(Expr::intrinsic(ty, method("joined"), [array, lent(delimiter)]))
            }
            ("ARRAYATTR", Some(which)) => match known_whole(&self.number_as(which, Type::I32)?) {
                Some(2) => Ok(truth_value(matches!(ty, Ty::Pointer(_)))),
                Some(5) => Ok(Expr::long(self.known_size(&ty, name.span)? as i32)),
                Some(which @ (0 | 3 | 4)) => {
                    Ok(Expr::intrinsic(Type::I32, method("attribute"), [array, lower::whole(which)]))
                }
                _ => self.unsupported(name.span, "this attribute of ARRAYATTR"),
            },
            (word @ ("LBOUND" | "UBOUND"), dimension) => {
                let dimension =
                    dimension.map_or(Ok(Expr::long(1)), |dimension| self.number_as(dimension, Type::I32))?;
                Ok(Expr::intrinsic(
                    Type::I32,
                    method(if word == "LBOUND" { "lowest" } else { "highest" }),
                    [array, dimension],
                ))
            }
            _ => self.malformed(name),
        }
    }

    /// The PARSE statement.
    pub(super) fn parse_into(
        &mut self,
        text: &ast::Expr,
        array: &ast::Expr,
        delimiter: Option<&ast::Expr>,
        clauses: Clauses,
    ) -> Checked {
        let (span, (array, ty, _)) = (array.span, self.array(array)?);
        let fit = match ty.storage() {
            Type::Str => narrowed,
            Type::WideStr => widened,
            _ => return self.unsupported(span, "PARSE into an array that is not of dynamic strings"),
        };
        let Given { value, how } = match delimiter {
            Some(delimiter) => {
                Given { value: Some(self.text(delimiter)?), how: clauses.has("ANY").then_some("Match::Any") }
            }
            None if clauses.has("BINARY") => Given::packed(),
            None => Given::fields(),
        };
        let start = [
            lent(fit(self.text(text)?)),
            self.program.whole(array).access(Access::Modify),
            Expr::symbol(how.unwrap_or("Match::Whole")),
        ];
        self.run(function("parse_all"), Vec::from_iter(start.into_iter().chain(value.map(fit).map(lent))));
        Ok(())
    }
}
