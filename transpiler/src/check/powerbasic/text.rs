//! The statements that lay out, cut and search strings.

use super::builtins::Given;
use super::commands::Clauses;
use super::expression::{from_bytes, narrowed};
use super::types::is_wide;
use super::{Checked, Checker};
use crate::ast::BinaryOp;
use crate::ast::powerbasic::{self as ast, Name};
use crate::ir::{Expr, Type, function, method};
use crate::lower::powerbasic as lower;

impl Checker<'_> {
    pub(super) fn store_in(&mut self, target: &ast::Expr, value: Expr) -> Checked {
        self.spot(target).and_then(|spot| self.store(&spot, value, target.span))
    }

    /// SPLIT.
    pub(super) fn split(
        &mut self,
        by_word: bool,
        text: &ast::Expr,
        length: &ast::Expr,
        parts: [&ast::Expr; 2],
    ) -> Checked {
        let (span, text, mut length) = (text.span, self.text(text)?, self.number_as(length, Type::I32)?);
        let text = Given::of(self.kept("whole", text));
        if by_word {
            length = self.row("SPLIT WORD", vec![text.clone(), Given::of(length)], span)?;
        }
        let given = vec![text, Given::of(self.kept("first length", length))];
        let (first, mut rest) = (self.row("LEFT$", given.clone(), span)?, self.row("CLIP$ LEFT", given, span)?);
        if by_word {
            rest = self.row("LTRIM$", vec![Given::of(rest), Given::of(Expr::text(" "))], span)?;
        }
        self.store_in(parts[0], first)?;
        self.store_in(parts[1], rest)
    }

    /// REGEXPR and REGREPL.
    pub(super) fn search(&mut self, name: &Name, clauses: Clauses) -> Checked {
        let [Some(mask), Some(text), Some(position)] = ["", "IN", "TO"].map(|word| clauses.after(word)) else {
            return self.malformed(name);
        };
        let (mask, text) = (self.narrow_text(mask)?, self.narrow_text(text)?);
        let start = clauses.after("AT").map_or(Ok(Expr::long(1)), |start| self.number_as(start, Type::I32))?;
        let text = self.kept("searched", text);
        let marks = self.attempt(Type::Held(&"Marks"), function("Marks::find").raising(), [mask, text.clone(), start]);
        let marks = self.kept("found", marks);
        let ask = |ty, what, operands: &[Expr]| {
            Expr::intrinsic(ty, method(what), [std::slice::from_ref(&marks), operands].concat())
        };
        match (name.is("REGREPL"), clauses.after("WITH"), clauses.after(",")) {
            (false, None, length) => {
                self.store_in(position, ask(Type::I32, "position", &[]))?;
                length.into_iter().try_for_each(|length| self.store_in(length, ask(Type::I32, "length", &[])))
            }
            (true, Some(replacement), Some(target)) => {
                let new = ask(Type::Str, "replaced", &[text.clone(), self.narrow_text(replacement)?]);
                let new = self.kept("replaced", new);
                self.store_in(position, ask(Type::I32, "position_after", &[text, new.clone()]))?;
                self.store_in(target, new)
            }
            _ => self.malformed(name),
        }
    }

    /// LSET, RSET, CSET and TYPE SET. With ABS, what the value does not cover stays as it was.
    pub(super) fn justify(
        &mut self,
        name: &Name,
        keeps_rest: bool,
        target: &ast::Expr,
        value: &ast::Expr,
        padding: Option<&ast::Expr>,
    ) -> Checked {
        let (spot, span) = (self.steady_spot(target)?, name.span);
        let (old, ty) = (self.load(&spot)?, spot.ty.storage());
        let (old, new) = (self.as_text(old, target.span)?, self.text(value)?);
        let padding =
            padding.map(|padding| self.text(padding)).transpose()?.or(name.is("TYPE").then(|| Expr::text("\0")));
        let length = match ty {
            Type::Terminated(length) => Expr::long(length as i32 - 1),
            Type::Own(&"WAsciiz", Some(length)) => Expr::long(length as i32 - 1),
            _ => self.row("LEN", vec![Given::of(old.clone())], span)?,
        };
        let new = match &*name.word() {
            "LSET" if keeps_rest => self.row(
                "MID$=",
                vec![Given::of(old), Given::of(Expr::long(1)), Given::default(), Given::of(new)],
                span,
            )?,
            word if keeps_rest => {
                let new = self.kept("text", new);
                let spare =
                    lower::binary(BinaryOp::Subtract, length, self.row("LEN", vec![Given::of(new.clone())], span)?);
                let before = lower::binary(BinaryOp::Quotient, spare, Expr::long(if word == "CSET" { 2 } else { 1 }));
                let start = Expr::intrinsic(
                    Type::I32,
                    function("i32::max"),
                    [lower::binary(BinaryOp::Add, before, Expr::long(1)), Expr::long(1)],
                );
                self.row("MID$=", vec![Given::of(old), Given::of(start), Given::default(), Given::of(new)], span)?
            }
            word => {
                let given = vec![Given::of(new), Given::of(length), Given { value: padding, how: None }];
                self.row(&format!("{}$", word.replace("TYPE", "LSET")), given, span)?
            }
        };
        let new = match ty {
            Type::Record(_) => from_bytes(ty, narrowed(new), None),
            _ if is_wide(ty) => new,
            _ => narrowed(new),
        };
        self.store(&spot, new, span)
    }
}
