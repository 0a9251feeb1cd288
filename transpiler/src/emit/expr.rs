//! Expressions. Operands are evaluated left to right, and go into temporaries
//! only where Rust's borrowing rules would refuse them in place.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::code::{Code, Form, Precedence};
use super::machine::with_self_as_this;
use super::place::{attempted, without_final_question};
use super::routine::Function;
use super::types::{literal, number};
use crate::ir::{
    Access, BinaryOp, Comparison, Expr, ExprKind, Failure, Group, Intrinsic, Receiver, Type, UnaryOp, Value,
};

fn operator(operator: BinaryOp) -> (TokenStream, Precedence) {
    match operator {
        BinaryOp::Add => (quote!(+), Precedence::Sum),
        BinaryOp::Subtract => (quote!(-), Precedence::Sum),
        BinaryOp::Multiply => (quote!(*), Precedence::Product),
        BinaryOp::Divide => (quote!(/), Precedence::Product),
        BinaryOp::Remainder => (quote!(%), Precedence::Product),
        BinaryOp::BitAnd => (quote!(&), Precedence::BitAnd),
        BinaryOp::BitOr => (quote!(|), Precedence::BitOr),
        BinaryOp::BitXor => (quote!(^), Precedence::BitXor),
        BinaryOp::And => (quote!(&&), Precedence::And),
        BinaryOp::Or => (quote!(||), Precedence::Or),
        BinaryOp::Compare(Comparison::Equal) => (quote!(==), Precedence::Compare),
        BinaryOp::Compare(Comparison::NotEqual) => (quote!(!=), Precedence::Compare),
        BinaryOp::Compare(Comparison::Less) => (quote!(<), Precedence::Compare),
        BinaryOp::Compare(Comparison::LessOrEqual) => (quote!(<=), Precedence::Compare),
        BinaryOp::Compare(Comparison::Greater) => (quote!(>), Precedence::Compare),
        BinaryOp::Compare(Comparison::GreaterOrEqual) => (quote!(>=), Precedence::Compare),
    }
}

/// `left op right`, for operands that have no preludes.
pub fn infix(ty: Type, op: BinaryOp, left: &Code, right: &Code) -> Code {
    let (symbol, precedence) = operator(op);
    // Parentheses go wherever Rust's order of the bit operators would surprise.
    let floor = match precedence {
        Precedence::Compare => Precedence::Sum,
        Precedence::BitOr | Precedence::BitXor | Precedence::BitAnd => Precedence::Prefix,
        own => own,
    };
    let side = |code: &Code, is_left: bool| {
        let is_chained = code.precedence == precedence
            && precedence != Precedence::Compare
            && (is_left || precedence <= Precedence::And);
        if is_chained || (code.precedence >= floor && code.precedence != precedence) {
            code.tokens.clone()
        } else {
            code.operand(Precedence::Postfix)
        }
    };
    let (left, right) = (side(left, true), side(right, false));
    Code::new(ty, quote!(#left #symbol #right)).at(precedence)
}

pub fn compound_operator(op: BinaryOp) -> TokenStream {
    number(format!("{}=", operator(op).0))
}

pub fn patterns(ranges: &[std::ops::RangeInclusive<i32>], ty: Type) -> TokenStream {
    let patterns = ranges.iter().map(|range| {
        let [low, high] = [range.start(), range.end()].map(|&end| literal(&Value::Int(end), ty, false));
        if range.start() == range.end() { low } else { quote!(#low..=#high) }
    });
    quote!(#(#patterns)|*)
}

/// The sides of a string comparison, in forms that Rust can compare.
fn comparable(left: Code, right: Code, op: BinaryOp) -> [Code; 2] {
    let tests_equality = matches!(op, BinaryOp::Compare(Comparison::Equal | Comparison::NotEqual));
    let bytes = |code: Code| {
        let string = code.operand(Precedence::Postfix);
        Code::new(Type::Str, quote!(#string[..]))
    };
    match (&left.form, &right.form) {
        (Form::Value | Form::Stored, _) | (Form::Slice, Form::Slice) => [left, right],
        (Form::Slice, Form::Literal(_)) if tests_equality => [left, right],
        (Form::Reference, _) => {
            let reference = left.operand(Precedence::Prefix);
            [Code::new(Type::Str, quote!(*#reference)).at(Precedence::Prefix), right]
        }
        _ => [bytes(left), bytes(right)],
    }
}

fn descending(Code { prelude, tokens, ty, precedence, .. }: Code) -> Code {
    let outcome = without_final_question(&tokens).filter(|_| precedence == Precedence::Postfix);
    let outcome = outcome.unwrap_or(quote!(Ok(#tokens)));
    let branches = with_self_as_this(quote!(self.rt.check_stack()?; #prelude #outcome));
    Code::new(ty, quote!(descend(self, |this| { #branches })?))
}

impl Function<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> Code {
        let (ty, names) = (expr.ty, &self.context.names);
        match &expr.kind {
            ExprKind::Literal(value) => Code::literal(ty, value),
            ExprKind::Constant(constant) => {
                let name = names.constant(*constant);
                Code::stable(ty, quote!(#name)).in_form(if ty == Type::Str { Form::Slice } else { Form::Value })
            }
            ExprKind::Place(place, access @ (Access::Borrow | Access::Modify | Access::Handle)) => {
                self.lend(place, *access)
            }
            ExprKind::Place(place, _) => self.load(place),
            ExprKind::Member(member) => {
                let name = names.member(*member);
                Code::stable(ty, quote!(#name))
            }
            ExprKind::Unary(op, operand) => {
                let operand = self.expr(operand);
                let (inner, target) = (operand.operand(Precedence::Postfix), self.context.value_type(ty));
                let code = match op {
                    UnaryOp::Attempt => return attempted(operand),
                    UnaryOp::Descend => return descending(operand),
                    UnaryOp::Negate => Code::new(ty, quote!(-#inner)).at(Precedence::Prefix),
                    UnaryOp::Not => Code::new(ty, quote!(!#inner)).at(Precedence::Prefix),
                    UnaryOp::Cast => Code::new(ty, quote!(#inner as #target)).at(Precedence::Loose),
                };
                code.after(operand.prelude)
            }
            ExprKind::Binary(op, left, right) => self.binary(ty, *op, left, right),
            ExprKind::Matches(subject, ranges) => {
                let (code, patterns) = (self.expr(subject), patterns(ranges, subject.ty));
                let subject = &code.tokens;
                Code::new(ty, quote!(matches!(#subject, #patterns))).after(code.prelude)
            }
            ExprKind::Intrinsic(intrinsic, operands) => self.intrinsic(ty, *intrinsic, operands),
            ExprKind::Call(routine, arguments) => self.call(ty, *routine, arguments),
            ExprKind::Group(..) => {
                let (prelude, mut codes) = self.operands(std::slice::from_ref(expr), |_| false);
                codes.remove(0).after(prelude)
            }
            ExprKind::Choice(parts) => {
                let [test, yes, no] = [0, 1, 2].map(|index| self.expr(&parts[index]).typed().owned());
                let [yes, no] = [yes, no].map(|Code { prelude, tokens, .. }| quote!({ #prelude #tokens }));
                let condition = test.tokens;
                Code::new(ty, quote!(if #condition #yes else #no)).at(Precedence::Loose).after(test.prelude)
            }
            ExprKind::Cursor => Code::stable(ty, self.cursor()),
            ExprKind::Symbol(path) => Code::stable(ty, number(path)),
            ExprKind::Remark(text) => Code::stable(ty, quote!(#text)),
            ExprKind::Data(module) => {
                let data = &names.module(*module).data;
                Code::stable(ty, quote!(&#data))
            }
            ExprKind::DataPosition(label) => {
                Code::stable(ty, number(label.map_or(0, |label| self.context.program[label].data_position)))
            }
        }
    }

    fn binary(&mut self, ty: Type, op: BinaryOp, left: &Expr, right: &Expr) -> Code {
        if matches!(op, BinaryOp::And | BinaryOp::Or) {
            let (left, right) = (self.expr(left), self.expr(right).self_contained());
            return infix(ty, op, &left, &right).after(left.prelude);
        }
        let (prelude, codes) = self.sequence(&[left, right], |_| false);
        let [left, right] = [codes[0].clone(), codes[1].clone()];
        let [left, right] = if left.ty == Type::Str { comparable(left, right, op) } else { [left, right] };
        infix(ty, op, &left, &right).after(prelude)
    }

    /// Moves `code` into a temporary, declared at the end of `prelude`.
    pub(super) fn hoist(&mut self, code: Code, name: &str, prelude: &mut TokenStream) -> Code {
        self.hoist_as(Form::Value, code, name, prelude)
    }

    pub(super) fn hoist_as(&mut self, form: Form, mut code: Code, name: &str, prelude: &mut TokenStream) -> Code {
        prelude.extend(std::mem::take(&mut code.prelude));
        if code.is_stable {
            return code;
        }
        let Code { tokens, ty, .. } = code.owned();
        let (name, mutability) = (self.temporary(name), (form == Form::Spare).then(|| quote!(mut)));
        prelude.extend(quote!(let #mutability #name = #tokens;));
        Code::stable(ty, quote!(#name)).in_form(form)
    }

    /// Translates operands in order. Those that `conflict` with their user go
    /// into temporaries, and so does whatever comes before them or before a prelude.
    pub(super) fn sequence(&mut self, exprs: &[&Expr], conflicts: impl Fn(&Expr) -> bool) -> (TokenStream, Vec<Code>) {
        self.sequence_into(exprs, conflicts, |index| {
            (Form::Value, if exprs[index].ty == Type::Str { "text" } else { "value" })
        })
    }

    /// [`Self::sequence`], where `temporary` gives the form and the name of that for each index.
    pub(super) fn sequence_into<'n>(
        &mut self,
        exprs: &[&Expr],
        conflicts: impl Fn(&Expr) -> bool,
        temporary: impl Fn(usize) -> (Form, &'n str),
    ) -> (TokenStream, Vec<Code>) {
        let codes: Vec<Code> = exprs.iter().map(|expr| self.expr(expr)).collect();
        let conflicting = exprs.iter().rposition(|expr| conflicts(expr)).map_or(0, |last| last + 1);
        let hoisted = conflicting.max(codes.iter().rposition(|code| !code.prelude.is_empty()).unwrap_or(0));
        let last_call = exprs
            .iter()
            .rposition(|expr| {
                expr.calls()
                    || expr.modifies(|changed| {
                        exprs.iter().filter(|other| other.mentions(|used| used == changed)).count() > 1
                    })
            })
            .unwrap_or(0);
        let mut prelude = TokenStream::new();
        let place = |(index, mut code): (usize, Code)| {
            if index < hoisted {
                let (form, name) = temporary(index);
                return self.hoist_as(form, code, name, &mut prelude);
            }
            prelude.extend(std::mem::take(&mut code.prelude));
            if index < last_call && code.borrows() && !code.is_stable { code.owned() } else { code }
        };
        let codes = codes.into_iter().enumerate().map(place).collect();
        (prelude, codes)
    }

    /// [`Self::sequence`] over the members of groups, which are then put together again.
    pub(super) fn operands<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr> + Clone,
        conflicts: impl Fn(&Expr) -> bool,
    ) -> (TokenStream, Vec<Code>) {
        fn members(expr: &Expr) -> Vec<&Expr> {
            match &expr.kind {
                ExprKind::Group(_, inner) => inner.iter().flat_map(members).collect(),
                _ => vec![expr],
            }
        }
        fn regroup(expr: &Expr, codes: &mut std::vec::IntoIter<Code>) -> Option<Code> {
            let ExprKind::Group(group, inner) = &expr.kind else { return codes.next() };
            let inner = inner.iter().filter_map(|member| regroup(member, codes)).map(|member| member.argument());
            Some(Code::new(
                Type::Other,
                match group {
                    Group::Slice => quote!(&[#(#inner),*]),
                    Group::Tuple => quote!((#(#inner),*)),
                    Group::Reference => quote!(&#(#inner)*),
                    Group::Some => quote!(Some(#(#inner)*)),
                },
            ))
        }
        let (prelude, codes) =
            self.sequence(&exprs.clone().into_iter().flat_map(members).collect::<Vec<_>>(), conflicts);
        let mut codes = codes.into_iter();
        (prelude, exprs.into_iter().filter_map(|expr| regroup(expr, &mut codes)).collect())
    }

    pub(super) fn intrinsic(&mut self, ty: Type, intrinsic: Intrinsic, operands: &[Expr]) -> Code {
        let lent = operands.iter().enumerate().find_map(|(index, operand)| match &operand.kind {
            ExprKind::Place(place, access @ (Access::Borrow | Access::Modify)) => Some((index, place, *access)),
            _ => None,
        });
        let values = operands
            .iter()
            .enumerate()
            .filter(|&(index, _)| lent.is_none_or(|lent| lent.0 != index))
            .map(|(_, value)| value);
        let uses_runtime = intrinsic.receiver == Receiver::Runtime;
        let context = self.context;
        let conflicts = |value: &Expr| {
            (uses_runtime && value.has_effects())
                || lent.is_some_and(|(_, place, _)| {
                    place.subscripts().any(Expr::calls)
                        || value.calls()
                        || value.mentions(|other| context.may_be_borrowed_with(place.variable, other))
                })
        };
        let (prelude, mut codes) = self.operands(values, conflicts);
        let Some((index, place, access)) = lent else { return self.apply(ty, intrinsic, codes).after(prelude) };

        let location = self.locate(place, |subscript| uses_runtime && subscript.has_effects());
        let is_receiver = index == 0 && intrinsic.receiver == Receiver::FirstOperand;
        let can_fail = intrinsic.failure != Failure::Never;
        let code = location.access(access == Access::Modify, can_fail, |lvalue| {
            let lent = match () {
                () if is_receiver => lvalue.tokens,
                () if access == Access::Modify => lvalue.borrowed_mutably(),
                () if context.is_slice(place.variable) => {
                    Code::new(Type::Str, lvalue.tokens).in_form(Form::Slice).owned().argument()
                }
                () => lvalue.borrowed(),
            };
            codes.insert(index, Code::new(Type::Other, lent));
            self.apply(ty, intrinsic, codes)
        });
        code.after(prelude)
    }

    /// The call itself, once its operands are ready.
    pub(super) fn apply(&self, ty: Type, intrinsic: Intrinsic, mut operands: Vec<Code>) -> Code {
        let mut callee = match intrinsic.receiver {
            Receiver::None => number(intrinsic.name),
            Receiver::FirstOperand => {
                let (first, name) = (operands.remove(0).typed(), format_ident!("{}", intrinsic.name));
                // A checked operator finds a number behind its reference.
                let is_operator = first.ty.is_integer() && intrinsic.failure == Failure::Raises;
                let receiver = first.referent().filter(|_| is_operator).unwrap_or(first.operand(Precedence::Postfix));
                quote!(#receiver.#name)
            }
            Receiver::Runtime => {
                let name = format_ident!("{}", intrinsic.name);
                quote!(self.rt.#name)
            }
            Receiver::Frame => {
                let name = format_ident!("{}", intrinsic.name);
                operands.insert(0, Code::new(Type::Other, quote!(&mut self.rt)));
                quote!(frame.#name)
            }
        };
        if intrinsic.is_typed {
            let result = self.context.value_type(ty);
            callee.extend(quote!(::<#result>));
        }
        let arguments =
            operands.into_iter().map(|operand| if intrinsic.is_generic { operand.typed() } else { operand }.argument());
        let question = (intrinsic.failure != Failure::Never).then(|| quote!(?));
        Code::new(ty, quote!(#callee(#(#arguments),*) #question)).in_form(if intrinsic.borrows {
            Form::Slice
        } else {
            Form::Value
        })
    }
}
