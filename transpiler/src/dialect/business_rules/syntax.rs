//! The grammar's longer actions.

use std::iter::Peekable;

use crate::ast::Comparison;
use crate::ast::business_rules::{Expr, ExprKind, Infix, Operator};
use crate::diagnostic::Problem;
use crate::source::Span;

const NEGATION: u8 = 7;
const NOT: u8 = 3;

pub struct Operand {
    /// `-` or `~`, the innermost first.
    pub prefixes: Vec<char>,
    pub atom: Expr,
}

impl Operand {
    pub fn after(mut self, prefix: char) -> Self {
        self.prefixes.push(prefix);
        self
    }
}

pub enum Suffix {
    Arguments(Vec<Expr>),
    Part(Box<[Expr; 2]>),
}

pub fn suffixed(base: Expr, suffix: Suffix, end: usize) -> Result<Expr, Problem> {
    let span = Span { end, ..base.span };
    let kind = match (suffix, base.name()) {
        (Suffix::Part(range), _) => ExprKind::Part(Box::new(base), range),
        (Suffix::Arguments(arguments), Some(name)) => ExprKind::Named(name.clone(), arguments),
        (Suffix::Arguments(_), None) => {
            return Err(Problem::syntax(span, "expected `from:to` in the last parentheses"));
        }
    };
    Ok(Expr { kind, span })
}

fn precedence(operator: Operator) -> u8 {
    match operator {
        Operator::Power => 8,
        Operator::Multiply | Operator::Divide => 6,
        Operator::Add | Operator::Subtract | Operator::Join => 5,
        Operator::Compare(_) => 4,
        Operator::And => 2,
        Operator::Or => 1,
    }
}

/// Builds the tree of a run of operands. An assignment takes the variable just before it, and all that follows.
pub fn climb(first: Operand, rest: Vec<(Infix, Operand)>) -> Expr {
    tighter_than(0, first, &mut rest.into_iter().peekable())
}

fn pair(left: Expr, right: Expr, kind: impl FnOnce(Box<[Expr; 2]>) -> ExprKind) -> Expr {
    Expr { span: left.span.to(right.span), kind: kind(Box::new([left, right])) }
}

fn tighter_than(floor: u8, mut first: Operand, rest: &mut Peekable<impl Iterator<Item = (Infix, Operand)>>) -> Expr {
    let mut left = if let Some(prefix) = first.prefixes.pop() {
        let operand = Box::new(tighter_than(if prefix == '~' { NOT } else { NEGATION }, first, rest));
        Expr {
            span: operand.span,
            kind: if prefix == '~' { ExprKind::Not(operand) } else { ExprKind::Negate(operand) },
        }
    } else {
        let is_variable = matches!(first.atom.kind, ExprKind::Named(..) | ExprKind::Part(..) | ExprKind::Mat(_));
        match rest.next_if(|(infix, _)| matches!(infix, Infix::Assign(_)) || (*infix == Infix::Equals && is_variable)) {
            Some((infix, value)) => {
                let update = if let Infix::Assign(update) = infix { update } else { None };
                pair(first.atom, tighter_than(0, value, rest), |sides| ExprKind::Assign(update, sides))
            }
            None => first.atom,
        }
    };
    let operator = |infix: Infix| {
        if let Infix::Binary(operator) = infix { operator } else { Operator::Compare(Comparison::Equal) }
    };
    while let Some((infix, next)) = rest.next_if(|&(infix, _)| precedence(operator(infix)) > floor) {
        let right = tighter_than(precedence(operator(infix)), next, rest);
        left = pair(left, right, |sides| ExprKind::Binary(operator(infix), sides));
    }
    left
}
