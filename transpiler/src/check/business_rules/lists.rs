//! The lists of input and output statements.

use super::{Checked, Checker};
use crate::ast::business_rules::{self as ast, ExprKind, Item, values};
use crate::ir::{Access, Action, Expr, Group, Type, function, runtime};

fn item(constructor: &'static str, operand: Expr) -> Expr {
    Expr::intrinsic(Type::Other, function(constructor), [operand])
}

fn is_group(members: &[ast::Expr]) -> bool {
    members.iter().all(|member| matches!(member.kind, ExprKind::Mat(_)))
}

impl Checker<'_> {
    pub(super) fn output_item(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        Ok(match &expr.kind {
            ExprKind::Mat(_) => item("Item::all", self.array(expr)?.lent()),
            ExprKind::Parentheses(arrays) if is_group(arrays) => item(
                "Item::group",
                Expr::group(Group::Slice, arrays.iter().map(|array| self.output_item(array)).collect::<Checked<_>>()?),
            ),
            ExprKind::Named(name, column) if name.is("TAB") && column.len() == 1 => {
                item("Item::Tab", self.number(&column[0])?)
            }
            _ => {
                let value = self.value(expr)?;
                item(if value.ty == Type::Str { "Item::text" } else { "Item::Number" }, value)
            }
        })
    }

    /// Only plain PRINT has a use for the separators, and a semicolon only counts at the end or after an array.
    pub(super) fn output_list(&mut self, items: &[Item], is_plain: bool) -> Checked<Expr> {
        let mut list = Vec::new();
        for (at, written) in items.iter().enumerate() {
            let follows_array =
                matches!(items[..at].last(), Some(Item::Value(ast::Expr { kind: ExprKind::Mat(_), .. })));
            match written {
                Item::Value(value) => list.push(self.output_item(value)?),
                Item::Comma if is_plain => list.push(Expr::symbol("Item::Comma")),
                Item::Semicolon if is_plain && (follows_array || at + 1 == items.len()) => {
                    list.push(Expr::symbol("Item::Semicolon"))
                }
                _ => {}
            }
        }
        Ok(Expr::group(Group::Slice, list))
    }

    /// Tells the run-time the names in a list, if the program asks for VARIABLE$.
    pub(super) fn list_variables(&mut self, items: &[Item]) -> Checked<Option<Action>> {
        if !self.asks_for_variable || items.is_empty() {
            return Ok(None);
        }
        let mut listed = Vec::new();
        for expr in values(items) {
            let (name, count) = match &expr.kind {
                ExprKind::Mat(array) if let Some(name) = array.name() => {
                    (name.key(), item("element_count", self.array(array)?.lent()))
                }
                ExprKind::Named(name, _) if !name.is_function() => (name.key(), Expr::symbol(1)),
                ExprKind::Mat(_) | ExprKind::Parentheses(_) => break,
                _ => (String::new(), Expr::symbol(1)),
            };
            listed.push(Expr::group(Group::Tuple, vec![Expr::remark(name), count]));
        }
        Ok(Some(Action::intrinsic(runtime("list_variables"), [Expr::group(Group::Slice, listed)])))
    }

    /// Has each variable take the next value of the statement.
    pub(super) fn input_list(&mut self, items: &[Item], actions: &mut Vec<Action>) -> Checked {
        values(items).try_for_each(|target| self.input_item(target, actions))
    }

    fn input_item(&mut self, expr: &ast::Expr, actions: &mut Vec<Action>) -> Checked {
        match &expr.kind {
            ExprKind::Mat(_) => {
                let array = self.changed_array(expr)?;
                let (limit, is_text, lent) =
                    (self.limit_of(array.variable), array.ty == Type::Str, array.access(Access::Modify));
                actions.push(if is_text {
                    Action::intrinsic(runtime("next_texts").raising(), [lent, limit])
                } else {
                    Action::intrinsic(runtime("next_numbers").raising(), [lent])
                });
            }
            ExprKind::Parentheses(arrays) if is_group(arrays) => {
                let shapes = arrays.iter().map(|array| self.output_item(array)).collect::<Checked<_>>()?;
                actions.push(Action::intrinsic(runtime("next_group").raising(), [Expr::group(Group::Slice, shapes)]));
                arrays.iter().try_for_each(|array| self.input_item(array, actions))?;
            }
            _ => {
                let target = self.target(expr, actions)?;
                let variable = target.place.variable;
                let mut value = match target.place.ty {
                    Type::Str => Expr::intrinsic(Type::Str, runtime("next_text").raising(), [self.limit_of(variable)]),
                    ty => Expr::intrinsic(ty, runtime("next_number").raising(), []),
                };
                if target.range.is_some() {
                    value = self.fitted(target.merged(value), variable, expr.span)?;
                }
                actions.push(Action::assign(target.place, value));
            }
        }
        Ok(())
    }
}
