//! The MAT statements.

use super::scope::spelling;
use super::{Checked, Checker};
use crate::ast::vax::{Kind, Reads};
use crate::ast::{self, Argument, BinaryOp, ExprKind, Path, PrintItem};
use crate::diagnostic::Problem;
use crate::ir::{Access, Action, Expr, Group, Place, Type, function, runtime};
use crate::source::Span;

const CONSTANTS: [(&str, &str); 4] = [("ZER", "mat_zer"), ("CON", "mat_con"), ("IDN", "mat_idn"), ("NUL$", "mat_nul")];

fn call(name: &'static str, operands: impl Into<Vec<Expr>>) -> Expr {
    Expr::intrinsic(Type::Other, function(name).raising().generic(), operands)
}

fn as_expr(path: &Path) -> ast::Expr {
    path.clone().into()
}

impl Checker<'_> {
    /// An array that is a variable of its own. If nothing has declared it, it gets `rank` dimensions.
    pub(super) fn matrix(&mut self, expr: &ast::Expr, rank: usize) -> Checked<Place> {
        if let ExprKind::Path(path) = &expr.kind
            && self.symbol(&path.head.name, true).is_none()
            && path.tail.is_empty()
        {
            self.implicit_variable(&path.head.name, Some(rank))?;
        }
        let place = self.whole_array(expr)?;
        if !self.program.is_whole_array(&place) || !(place.ty.is_number() || place.ty == Type::Str) {
            return self.fail(
                Problem::error(expr.span, "Illegal matrix")
                    .label("expected an array of numbers or strings that no other storage overlaps"),
            );
        }
        Ok(place)
    }

    fn numeric_matrix(&mut self, expr: &ast::Expr, ty: Type) -> Checked<Expr> {
        let place = self.matrix(expr, 2)?;
        self.require_like(Type::F64, place.ty, expr.span)?;
        let (is_same, array) = (place.ty == ty, place.access(Access::Borrow));
        Ok(if is_same {
            array
        } else {
            Expr::reference(Expr::intrinsic(ty, function("mat_as").raising().typed(), [array]))
        })
    }

    /// The array that `path` names, first given the bounds that follow it, or else those in `bounds`.
    fn reshaped(&mut self, path: &Path, bounds: Option<&[Argument]>, actions: &mut Vec<Action>) -> Checked<Place> {
        let mut bare = path.clone();
        let own = bare.head.arguments.take();
        let bounds = own.as_deref().or(bounds).filter(|bounds| !super::paths::is_whole(bounds));
        let array = self.matrix(&as_expr(&bare), bounds.map_or(2, <[_]>::len))?;
        if let Some(bounds) = bounds {
            let bounds = bounds.iter().map(|bound| self.argument_as(bound, Type::I32)).collect::<Checked<_>>()?;
            actions.push(Action::Evaluate(call(
                "mat_shape",
                [array.clone().access(Access::Modify), Expr::group(Group::Slice, bounds)],
            )));
        }
        Ok(array)
    }

    /// The run-time does not know how many places a DECIMAL array has.
    fn fit_elements(&self, array: &Place) -> Option<Action> {
        let Type::Decimal(digits, places) = array.ty else { return None };
        let fit = if self.numbers().rounds_decimals { "decimal_rounded" } else { "decimal" };
        let fitted = call(
            "mat_map",
            [
                array.clone().access(Access::Borrow),
                Expr::symbol(format!("|element| {fit}(element, {digits}, {places})")),
            ],
        );
        Some(Action::Evaluate(call("mat_assign", [array.clone().access(Access::Modify), fitted])))
    }

    pub(super) fn mat(&mut self, span: Span, statement: &Kind) -> Checked<Vec<Action>> {
        let mut actions = Vec::new();
        match statement {
            Kind::Let(targets, value) if targets.len() == 1 => self.mat_assignment(&targets[0], value, &mut actions)?,
            Kind::Read(paths) => {
                for path in paths {
                    let array = self.reshaped(path, None, &mut actions)?;
                    actions.push(Action::Evaluate(call(
                        "mat_read",
                        [vec![array.clone().access(Access::Modify)], self.data_operands()].concat(),
                    )));
                    actions.extend(self.fit_elements(&array));
                }
            }
            Kind::Print(channel, items) => self.mat_transfer(None, channel.as_ref(), items, &mut actions)?,
            Kind::Input(reads, channel, items) => {
                self.mat_transfer(Some(*reads), channel.as_ref(), items, &mut actions)?
            }
            _ => return self.fail(Problem::syntax(span, "expected one array")),
        }
        Ok(actions)
    }

    /// MAT INPUT or LINPUT; with nothing that it `reads`, MAT PRINT.
    fn mat_transfer(
        &mut self,
        reads: Option<Reads>,
        channel: Option<&ast::Expr>,
        items: &[PrintItem],
        actions: &mut Vec<Action>,
    ) -> Checked {
        let channel = self.steady_channel(channel, actions)?;
        self.has_warnings |= reads.is_some();
        for (index, item) in items.iter().enumerate() {
            let (PrintItem::Value(expr) | PrintItem::Using(expr)) = item else { continue };
            let (PrintItem::Value(_), ExprKind::Path(path)) = (item, &expr.kind) else {
                return self.fail(Problem::syntax(expr.span, "expected an array"));
            };
            let Some(reads) = reads else {
                let spacing = match items.get(index + 1) {
                    Some(PrintItem::Comma) => "Spacing::Zones",
                    Some(_) => "Spacing::Packed",
                    None => "Spacing::Lines",
                };
                let array = self.printed_part(path)?;
                actions.push(Action::intrinsic(
                    runtime("mat_print").raising(),
                    [channel.clone(), array, Expr::symbol(spacing)],
                ));
                continue;
            };
            let array = self.reshaped(path, None, actions)?;
            self.require_like(if reads == Reads::Items { array.ty } else { Type::Str }, array.ty, expr.span)?;
            let reader = runtime(if reads == Reads::Items { "mat_input" } else { "mat_linput" });
            actions.push(Action::intrinsic(reader.raising(), [channel.clone(), array.clone().access(Access::Modify)]));
            actions.extend(self.fit_elements(&array));
        }
        Ok(())
    }

    /// Bounds in MAT PRINT choose a corner of the array, and leave it as it is.
    fn printed_part(&mut self, path: &Path) -> Checked<Expr> {
        let mut bare = path.clone();
        let bounds = bare.head.arguments.take().filter(|bounds| !super::paths::is_whole(bounds));
        let array = self.matrix(&as_expr(&bare), 2)?.access(Access::Borrow);
        let Some(bounds) = bounds else { return Ok(array) };
        let bounds = bounds.iter().map(|bound| self.argument_as(bound, Type::I32)).collect::<Checked<_>>()?;
        Ok(Expr::reference(call("mat_corner", [array, Expr::group(Group::Slice, bounds)])))
    }

    fn mat_assignment(&mut self, target: &Path, value: &ast::Expr, actions: &mut Vec<Action>) -> Checked {
        let head = if let ExprKind::Path(path) = &value.kind {
            Some((spelling(&path.head.name), path.head.arguments.as_deref()))
        } else {
            None
        };
        if let Some((word, bounds)) = &head
            && let Some((_, name)) = CONSTANTS.iter().find(|(known, _)| known == word)
        {
            let array = self.reshaped(target, *bounds, actions)?;
            self.require_like(if word == "NUL$" { Type::Str } else { Type::F64 }, array.ty, target.span)?;
            actions.push(Action::Evaluate(call(name, [array.clone().access(Access::Modify)])));
            actions.extend(self.fit_elements(&array));
            return Ok(());
        }
        let array = self.matrix(&as_expr(target), 2)?;
        let (ty, source) = match (&value.kind, head.as_ref().map(|(word, arguments)| (&**word, *arguments))) {
            (ExprKind::Binary(operator, left, right), _) => {
                (Type::F64, self.mat_arithmetic(*operator, left, right, array.ty)?)
            }
            (_, Some((word @ ("TRN" | "INV"), Some([operand])))) => {
                let operand = self.plain_argument(operand).and_then(|operand| self.matrix(operand, 2))?;
                self.require_like(Type::F64, operand.ty, value.span)?;
                let how = if word == "TRN" { function("mat_trn") } else { runtime("mat_inv") };
                (Type::F64, Expr::intrinsic(Type::Other, how.raising(), [operand.access(Access::Borrow)]))
            }
            _ => self
                .matrix(value, 2)
                .map(|source| (source.ty, call("mat_map", [source.access(Access::Borrow), Expr::symbol("Ok")])))?,
        };
        self.require_like(ty, array.ty, target.span)?;
        actions.push(Action::Evaluate(call("mat_assign", [array.clone().access(Access::Modify), source])));
        actions.extend(self.fit_elements(&array));
        Ok(())
    }

    /// It works in the widest type among its operands and its `target`.
    fn mat_arithmetic(
        &mut self,
        operator: BinaryOp,
        left: &ast::Expr,
        right: &ast::Expr,
        target: Type,
    ) -> Checked<Expr> {
        let factor = if matches!(left.kind, ExprKind::Parenthesised(_)) { Some(self.number(left)?) } else { None };
        let first =
            factor.clone().map_or_else(|| self.matrix(left, 2).map(|array| array.ty), |factor| Ok(factor.ty))?;
        let ty = [first, self.matrix(right, 2)?.ty].into_iter().fold(target, crate::lower::vax::wider);
        let name = match (operator, &factor) {
            (BinaryOp::Multiply, Some(_)) => "mat_scaled",
            (BinaryOp::Multiply, None) => "mat_product",
            (BinaryOp::Add, None) => "mat_sum",
            (BinaryOp::Subtract, None) => "mat_difference",
            _ => {
                return self.fail(Problem::syntax(
                    left.span.to(right.span),
                    "expected `A + B`, `A - B`, `A * B` or `(factor) * A`",
                ));
            }
        };
        let numbers = self.numbers();
        let first = factor.map_or_else(|| self.numeric_matrix(left, ty), |factor| Ok(numbers.convert(factor, ty)));
        Ok(call(name, [first?, self.numeric_matrix(right, ty)?]))
    }
}
