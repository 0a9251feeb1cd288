//! Loops, as `for`, `while` or `loop`.

use proc_macro2::TokenStream;
use quote::quote;

use super::block::{Ending, admitted, and, range, test};
use super::code::{Code, Precedence};
use super::expr::infix;
use super::routine::Function;
use super::types::number;
use crate::flow::reaches_its_end;
use crate::ir::{self, BinaryOp, Expr, ExprKind, LabelId, Stmt, Type};
use crate::lower::{self, control};

impl Function<'_> {
    fn counted_values(&mut self, [from, to]: [&Expr; 2], step: i32, body: &[Stmt]) -> Code {
        // rustc makes slower loops of `..=`, which shows where a pass only computes.
        let computes = || !ir::walk(body).flat_map(Stmt::exprs).any(Expr::has_effects);
        let end = (step > 0)
            .then(|| control::without_minus_one(to).or_else(|| computes().then(|| control::one_more(to))))
            .flatten();
        let bounds = if step > 0 { [from, end.as_ref().unwrap_or(to)] } else { [to, from] };
        let (prelude, codes) = self.sequence(&bounds, |_| false);
        let are_literals = bounds.iter().all(|bound| matches!(bound.kind, ExprKind::Literal(_)));
        let low = codes[0].operand(Precedence::Sum);
        let high = if are_literals { codes[1].clone().typed() } else { codes[1].clone() }.operand(Precedence::Sum);
        let range = if end.is_some() { quote!(#low..#high) } else { quote!(#low..=#high) };
        let stride = number(step.unsigned_abs());
        let values = match step {
            1 => range,
            -1 => quote!((#range).rev()),
            2.. => quote!((#range).step_by(#stride)),
            _ => quote!((#range).rev().step_by(#stride)),
        };
        Code::new(Type::Other, values).after(prelude)
    }

    pub(super) fn repeat(&mut self, start: LabelId, end: LabelId, body: &[Stmt], precedes_step: bool) -> TokenStream {
        if let Some((head, rest)) = body.split_first()
            && let Some((counter, bounds, step)) = head.count()
        {
            let (mark, Code { prelude, tokens: values, .. }) =
                (self.mark(head), self.counted_values(bounds, step, rest));
            let counter = if self.machine.bindings.of[&counter].is_read { self.pattern(counter) } else { quote!(_) };
            let (label, inner) = self.scoped(Some(start), end, |this| this.block(rest, Ending::Open));
            return quote!(#mark #prelude #label for #counter in #values { #inner });
        }
        let leading_test = body.first().and_then(|first| first.leaving_test(end));
        let leading_test = leading_test.filter(|arm| arm.site.step.is_none() && arm.condition.known.is_none());
        let header = leading_test.map(|arm| {
            let holds = self.marking_condition(arm.site, &lower::not(arm.condition.clone()));
            match ir::steps(body).as_ref().map(range) {
                Some(steps) if precedes_step => {
                    infix(Type::Bool, BinaryOp::Or, &test(quote!(at.seeks(#steps))), &and(quote!(at.running()), holds))
                }
                Some(steps) => infix(Type::Bool, BinaryOp::Or, &test(quote!(at.seeks(#steps))), &holds),
                None => holds,
            }
            .operand(Precedence::Loose)
        });
        let (label, inner) =
            self.scoped(Some(start), end, |this| this.block(&body[header.iter().len()..], Ending::Open));
        let pass = (ir::steps(body).is_some() && reaches_its_end(body)).then(|| quote!(at.next_pass();));
        let inner = quote!(#inner #pass);
        match header {
            Some(condition) => quote!(#label while #condition { #inner }),
            None => admitted(quote!(#label loop { #inner }), body, precedes_step),
        }
    }
}
