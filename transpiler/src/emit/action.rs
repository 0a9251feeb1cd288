//! The actions that make up a simple statement.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::Code;
use super::expr::compound_operator;
use super::place::stored;
use super::routine::Function;
use super::types::number;
use crate::ir::{
    Access, Action, BinaryOp, Expr, ExprKind, Group, Intrinsic, Place, Trap, TrapScope, Type, VariableId, method,
};

/// Keeps a long PRINT from becoming one very deep expression.
const MAX_CHAIN: usize = 32;

fn statement(Code { prelude, tokens, .. }: Code) -> TokenStream {
    match tokens.clone().into_iter().count() {
        0 => prelude,
        // The result of a call that the prelude has made.
        1 => quote!(#prelude let _ = #tokens;),
        _ => quote!(#prelude #tokens;),
    }
}

impl Function<'_> {
    pub(super) fn action(&mut self, action: &Action) -> TokenStream {
        match action {
            Action::Assign(target, value) => {
                target.place().map(|target| self.assign(target, value)).unwrap_or_default()
            }
            Action::Let(variable, value) => self.declare(*variable, value),
            Action::Swap(first, second) => {
                first.place().zip(second.place()).map(|(a, b)| self.swap(a, b)).unwrap_or_default()
            }
            Action::Evaluate(expr) => statement(self.expr(expr)),
            Action::Print { start, items } => self.print(start, items),
            Action::SetTrap(scope, trap) => self.set_trap(*scope, *trap),
            Action::SetEventRoutine { event, module, routine } => {
                let (event, module, routine) =
                    (number(event), &self.context.names.module(*module).id, self.state(*routine));
                quote!(self.rt.on_event(#event, #module, #routine);)
            }
            Action::Protect(_) | Action::Publish(_) | Action::Count { .. } => TokenStream::new(),
            Action::PollEvents => quote!(self.poll_events()?;),
            Action::RequireResumed => quote!(frame.require_resumed(&mut self.rt)?;),
            Action::ResetVariables => {
                let returns = self.return_stack();
                let forget_gosubs = self.has_gosubs.then(|| quote!(#returns.clear();));
                quote!(self.reset_variables(); #forget_gosubs)
            }
        }
    }

    fn declare(&mut self, variable: VariableId, value: &Expr) -> TokenStream {
        let (ty, storage) = (self.context.program[variable].ty, self.context.plan.storage(variable));
        if storage.is_slice {
            let (text, pattern) = (self.expr(value), self.pattern(variable));
            let (prelude, bytes) = (&text.prelude, text.argument());
            return quote!(#prelude let #pattern: &[u8] = #bytes;);
        }
        let Code { prelude, tokens, .. } = stored(self.expr(value), ty, storage.is_window);
        let pattern = self.pattern(variable);
        let annotation = (ty.is_number() || matches!(ty, Type::Fixed(_) | Type::Terminated(_) | Type::Own(_, Some(_))))
            .then(|| self.context.value_type(ty))
            .into_iter();
        quote!(#prelude let #pattern #(: #annotation)* = #tokens;)
    }

    fn assign(&mut self, target: &Place, value: &Expr) -> TokenStream {
        if let Some(update) = self.update_in_place(target, value) {
            return update;
        }
        let context = self.context;
        let is_shared = context.plan.storage(target.variable).is_shared;
        // The value comes first, as it does for Rust's own `=`.
        let nests_cells =
            is_shared && !target.path.is_empty() && value.mentions(|other| context.plan.storage(other).is_shared);
        let collides = nests_cells
            || value.modifies(|changed| changed == target.variable)
            || (value.calls() && (is_shared || target.has_subscripts()))
            || target.subscripts().any(Expr::has_effects);
        let (prelude, mut value) = self.sequence(&[value], |_| collides);
        let assignment = self.locate(target, |_| false).store(value.remove(0));
        quote!(#prelude #assignment)
    }

    /// `x += 1.0`, `a$ = a$ + b$` without copying `a$`, and `a$ = b$` without allocating.
    fn update_in_place(&mut self, target: &Place, value: &Expr) -> Option<TokenStream> {
        let storage = self.context.plan.storage(target.variable);
        let is_plain = !storage.is_shared
            && !storage.is_window
            && !target.has_subscripts()
            && !value.calls()
            && !value.modifies(|_| true);
        let is_apart = |expr: &Expr| !expr.mentions(|used| used == target.variable);
        match &value.kind {
            ExprKind::Binary(op, left, right)
                if is_plain && left.loaded() == Some(target) && !matches!(op, BinaryOp::Compare(_)) =>
            {
                let Code { prelude, tokens, .. } = self.expr(right);
                let (target, op) = (self.locate(target, |_| false).lvalue(true).itself(), compound_operator(*op));
                Some(quote!(#prelude #target #op #tokens;))
            }
            ExprKind::Intrinsic(Intrinsic { name: joiner @ ("concat" | "join"), .. }, operands)
                if is_plain && target.ty == Type::Str =>
            {
                let ExprKind::Group(_, parts) = &operands[0].kind else { return None };
                let (_, tail) = parts
                    .split_first()
                    .filter(|(first, tail)| first.loaded() == Some(target) && tail.iter().all(is_apart))?;
                let operands = [target.clone().access(Access::Modify), Expr::group(Group::Slice, tail.to_vec())];
                let append = method(if *joiner == "concat" { "append" } else { "adjoin" });
                Some(statement(self.intrinsic(Type::Other, append.raising(), &operands)))
            }
            _ if is_plain && target.ty == Type::Str && is_apart(value) && self.is_never_unset(target.variable) => {
                let is_copied = match &value.kind {
                    ExprKind::Intrinsic(intrinsic, _) => intrinsic.borrows,
                    kind => matches!(kind, ExprKind::Literal(_) | ExprKind::Constant(_) | ExprKind::Place(..)),
                };
                let operands = [target.clone().access(Access::Modify), value.clone()];
                (is_copied && value.ty == Type::Str)
                    .then(|| statement(self.intrinsic(Type::Other, method("set"), &operands)))
            }
            _ => None,
        }
    }

    /// Whether rustc knows that the variable has a value, wherever it is assigned.
    fn is_never_unset(&self, variable: VariableId) -> bool {
        !self.context.plan.storage(variable).is_plain_local() || self.machine.trapping.has_frame()
    }

    fn swap(&mut self, first: &Place, second: &Place) -> TokenStream {
        let mut prelude = TokenStream::new();
        let is_affected = |subscript: &Expr| {
            subscript.has_effects()
                || subscript.mentions(|used| {
                    [first, second].iter().any(|place| self.context.may_be_borrowed_with(place.variable, used))
                })
        };
        let pins = [first, second].into_iter().flat_map(Place::subscripts).any(is_affected);
        let [a, b] = [first, second].map(|place| self.locate(place, |_| pins).prepared(&mut prelude));
        let is_same_type = a.ty == b.ty && a.is_window == b.is_window;
        let exchange = match (a.as_element(), b.as_element()) {
            (Some((array, i)), Some((_, j))) if first.variable == second.variable => {
                statement(array.access(true, true, |lvalue| {
                    let array = lvalue.tokens;
                    Code::new(Type::Other, quote!(#array.swap(#i, #j)?))
                }))
            }
            _ if is_same_type && first.variable != second.variable && !a.is_shared && !b.is_shared => {
                let (a, b) = (a.lvalue(true).borrowed_mutably(), b.lvalue(true).borrowed_mutably());
                quote!(std::mem::swap(#a, #b);)
            }
            _ => {
                let [old_a, old_b] = [&a, &b].map(|location| self.hoist(location.load(), "swapped", &mut prelude));
                [self.write_back(&a, old_b), self.write_back(&b, old_a)].into_iter().collect()
            }
        };
        quote!(#prelude #exchange)
    }

    /// Items chain on one printer, which borrows the run-time. An item that needs that too starts a new chain.
    fn print(&mut self, start: &Expr, items: &[Expr]) -> TokenStream {
        let mut statements = TokenStream::new();
        let (mut chain, mut length) = (self.expr(start), 0);
        for item in items {
            let ExprKind::Intrinsic(intrinsic, operands) = &item.kind else { continue };
            let formats =
                operands.iter().take_while(|operand| matches!(operand.kind, ExprKind::Place(_, Access::Modify)));
            let (format, value) = operands.split_at(formats.count());
            let (prelude, value) = self.operands(value, Expr::has_effects);
            if !prelude.is_empty() || length == MAX_CHAIN {
                if length > 0 {
                    statements.extend(statement(std::mem::replace(&mut chain, self.expr(start))));
                }
                statements.extend(prelude);
                length = 0;
            }
            let format = format.iter().filter_map(Expr::place).map(|format| self.variable(format.variable));
            let format = format.map(|format| Code::new(Type::Other, quote!(&mut #format)));
            let start_prelude = std::mem::take(&mut chain.prelude);
            chain = self
                .apply(Type::Other, *intrinsic, [chain].into_iter().chain(format).chain(value).collect())
                .after(start_prelude);
            length += 1;
        }
        statements.extend(statement(chain));
        statements
    }

    fn set_trap(&mut self, scope: TrapScope, trap: Trap) -> TokenStream {
        let (receiver, subject) = match scope {
            TrapScope::Activation => (quote!(frame), quote!(&mut self.rt)),
            TrapScope::Module(module) => {
                let module = &self.context.names.module(module).id;
                (quote!(self.rt), quote!(#module))
            }
        };
        match trap {
            Trap::Off => quote!(#receiver.on_error_goto_0(#subject)?;),
            Trap::Back if !self.machine.trapping.has_frame() => quote!(self.rt.on_error_go_back()?;),
            Trap::Back => quote!(#receiver.on_error_go_back(#subject)?;),
            Trap::Inline => quote!(#receiver.on_error_resume_next(#subject);),
            Trap::Goto(label) => {
                let handler = self.state(label);
                quote!(#receiver.on_error_goto(#subject, #handler);)
            }
        }
    }
}
