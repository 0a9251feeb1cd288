//! LET in all its forms, and MAT.

use super::builtins::as_element;
use super::variables::{ArrayPart, type_of};
use super::{Checked, Checker};
use crate::ast::business_rules::{self as ast, ExprKind, Operator};
use crate::ir::{self, Access, Action, Expr, Group, Place, Selector, Type, function, runtime};
use crate::source::Span;

/// A variable, or a substring of one.
pub struct Target {
    pub place: Place,
    pub range: Option<[Expr; 2]>,
}

impl Target {
    fn load(&self) -> Expr {
        let whole = self.place.clone().load();
        self.range
            .clone()
            .map_or(whole.clone(), |[from, to]| Expr::intrinsic(Type::Str, function("substring"), [whole, from, to]))
    }

    /// What the whole variable becomes when this takes `value`.
    pub fn merged(&self, value: Expr) -> Expr {
        let Some([from, to]) = self.range.clone() else { return value };
        Expr::intrinsic(Type::Str, function("spliced"), [self.place.clone().load(), from, to, value])
    }

    fn positions(&mut self) -> impl Iterator<Item = &mut Expr> {
        let subscripts = self
            .place
            .path
            .iter_mut()
            .filter_map(|selector| if let Selector::Element(all) = selector { Some(all) } else { None });
        subscripts.flatten().chain(self.range.iter_mut().flatten())
    }
}

fn symbol_of(operator: Operator) -> Option<Expr> {
    let symbols =
        [(Operator::Add, "'+'"), (Operator::Subtract, "'-'"), (Operator::Multiply, "'*'"), (Operator::Divide, "'/'")];
    symbols.iter().find(|(known, _)| *known == operator).map(|(_, symbol)| Expr::symbol(symbol))
}

impl Checker<'_> {
    fn loose_target(&mut self, expr: &ast::Expr) -> Checked<Target> {
        let ExprKind::Part(whole, range) = &expr.kind else {
            return Ok(Target { place: self.place(expr)?, range: None });
        };
        let place = self.place(whole)?;
        self.require(Type::Str, place.ty, whole.span)?;
        Ok(Target { place, range: Some([self.number(&range[0])?, self.number(&range[1])?]) })
    }

    /// Subscripts that have effects, such as `A(N+=1)`, go into `actions`, so that they happen first and only once.
    pub(super) fn target(&mut self, expr: &ast::Expr, actions: &mut Vec<Action>) -> Checked<Target> {
        let mut target = self.loose_target(expr)?;
        if target.positions().any(|position| position.has_effects()) {
            target.positions().for_each(|position| *position = self.pinned("subscript", position.clone(), actions));
        }
        Ok(target)
    }

    fn new_value(
        &mut self,
        target: &Target,
        update: Option<Operator>,
        [left, right]: &[ast::Expr; 2],
    ) -> Checked<Expr> {
        let value = match update {
            Some(operator) => self.operate(operator, target.load(), left.span, right)?,
            None => self.typed(right, target.place.ty)?,
        };
        Ok(target.merged(value))
    }

    /// An expression that assigns `value`, and gives it.
    pub(super) fn stored(&mut self, place: Place, value: Expr, span: Span) -> Checked<Expr> {
        let (ty, value) = (place.ty, self.fitted(value, place.variable, span)?);
        Ok(Expr::intrinsic(
            ty,
            runtime(if ty == Type::Str { "assign_text" } else { "assign" }),
            [place.access(Access::Modify), value],
        ))
    }

    /// What stands in for an assignment to the name of a function that is not running.
    fn stray_result(&mut self, target: &ast::Expr) -> Option<Expr> {
        let own = self.body.def.map(|def| self.unit().functions[def].def.name.key());
        let name = target.name().filter(|name| name.is_function() && own != Some(name.key()))?;
        Some(self.mistake(name.span, 302, format!("`{}` is assigned outside its own DEF", name.text), type_of(name)))
    }

    pub(super) fn assignment_value(&mut self, update: Option<Operator>, sides: &[ast::Expr; 2]) -> Checked<Expr> {
        if let Some(failure) = self.stray_result(&sides[0]) {
            return Ok(failure);
        }
        let mut target = self.loose_target(&sides[0])?;
        if target.range.is_some() || (update.is_some() && target.positions().any(|position| position.has_effects())) {
            return Ok(self.unsupported(sides[0].span, "assigning to this inside an expression", target.place.ty));
        }
        let value = self.new_value(&target, update, sides)?;
        self.stored(target.place, value, sides[1].span)
    }

    pub(super) fn assignment(&mut self, expr: &ast::Expr) -> Checked<Vec<Action>> {
        let (update, sides) = match &expr.kind {
            ExprKind::Mat(array) => return self.mat(array, None),
            ExprKind::Assign(None, sides) if let ExprKind::Mat(array) = &sides[0].kind => {
                return self.mat(array, Some(&sides[1]));
            }
            ExprKind::Assign(update, sides)
                if !sides[0].name().is_some_and(|name| name.is_function() && self.is_stray(name)) =>
            {
                (*update, sides)
            }
            _ => {
                let value = self.value(expr)?;
                let is_call = matches!(value.kind, ir::ExprKind::Call(..))
                    || (matches!(value.kind, ir::ExprKind::Intrinsic(..)) && value.has_effects());
                return Ok(vec![if is_call {
                    Action::Evaluate(value)
                } else {
                    Action::intrinsic(function("discard"), [value])
                }]);
            }
        };
        let mut actions = Vec::new();
        let target = self.target(&sides[0], &mut actions)?;
        let value = self.new_value(&target, update, sides)?;
        let value = self.fitted(value, target.place.variable, sides[1].span)?;
        actions.push(Action::assign(target.place, value));
        Ok(actions)
    }

    fn is_stray(&self, name: &ast::Name) -> bool {
        self.body.def.is_none_or(|def| !self.unit().functions[def].def.name.is(&name.text))
    }

    fn mat(&mut self, target: &ast::Expr, source: Option<&ast::Expr>) -> Checked<Vec<Action>> {
        let mut actions = Vec::new();
        let array = match &target.kind {
            ExprKind::Named(name, bounds) if !bounds.is_empty() => {
                let array = self.variable(name, bounds.len())?;
                let bounds = bounds.iter().map(|bound| self.number(bound)).collect::<Checked<_>>()?;
                let operands = [
                    array.clone().access(Access::Modify),
                    Expr::symbol(self.unit().base),
                    Expr::group(Group::Slice, bounds),
                ];
                actions.push(Action::intrinsic(function("mat_resize").raising(), operands));
                array
            }
            _ => self.changed_array(target)?,
        };
        let (lent, limit) = (array.clone().access(Access::Modify), self.limit_of(array.variable));
        match source {
            None => {}
            Some(ast::Expr { kind: ExprKind::Parentheses(inner), span }) if inner.len() == 1 => {
                let value = self.value(&inner[0]).and_then(|value| self.fitted(value, array.variable, *span))?;
                let value = if value.raises() { self.pinned("filler", value, &mut actions) } else { value };
                actions.push(Action::intrinsic(function("mat_fill"), [lent, as_element(value)]));
            }
            Some(source) => actions.push(Action::intrinsic(
                function("mat_assign").raising(),
                [lent, self.mat_value(source, array.ty)?, limit],
            )),
        }
        Ok(actions)
    }

    /// The right side of a MAT, as an array of its own.
    fn mat_value(&mut self, source: &ast::Expr, ty: Type) -> Checked<Expr> {
        let (intrinsic, operands) = match &source.kind {
            ExprKind::Named(name, arguments) if arguments.len() == 1 && (name.is("AIDX") || name.is("DIDX")) => {
                (function(if name.is("AIDX") { "aidx" } else { "didx" }), vec![self.array(&arguments[0])?.lent()])
            }
            ExprKind::Binary(operator, sides) if let Some(symbol) = symbol_of(*operator) => {
                let is_scalar = matches!(sides[0].kind, ExprKind::Parentheses(_));
                let left = if is_scalar { self.number(&sides[0])? } else { self.mat_value(&sides[0], Type::F64)? };
                if !is_scalar && matches!(operator, Operator::Multiply | Operator::Divide) {
                    return self.expected(sides[0].span, "a number in parentheses");
                }
                (
                    function(if is_scalar { "scaled" } else { "combined" }).raising(),
                    vec![left, symbol, self.mat_value(&sides[1], Type::F64)?],
                )
            }
            _ => {
                let part: ArrayPart = self.array(source)?;
                return self.require(ty, part.array.ty, source.span).map(|()| part.value());
            }
        };
        self.require(ty, Type::F64, source.span)?;
        Ok(Expr::intrinsic(Type::Other, intrinsic, operands))
    }
}
