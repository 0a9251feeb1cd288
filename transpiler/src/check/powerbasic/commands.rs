//! The statements that are made of clauses.

use super::assignment::shifted;
use super::builtins::Given;
use super::expression::{from_bytes, narrowed, truth_value, zero};
use super::functions::type_argument;
use super::paths::{Root, Spot, scaled};
use super::types::{OBJECT, Ty, is_wide};
use super::{Checked, Checker};
use crate::ast::BinaryOp;
use crate::ast::powerbasic::{self as ast, Clause, Name};
use crate::ir::{Access, Action, Comparison, Expr, Jump, StmtKind, Type, function, method};
use crate::lower::powerbasic::{self as lower, bits, compare, convert};
use crate::source::Span;

/// The clauses of one statement.
#[derive(Clone, Copy)]
pub struct Clauses<'c>(pub &'c [Clause]);

impl<'c> Clauses<'c> {
    pub fn has(self, word: &str) -> bool {
        self.0.iter().any(|clause| clause.word == word)
    }

    /// The first value at or after `word`, as in `AS #1` and `LEN = 8`.
    pub fn after(self, word: &str) -> Option<&'c ast::Expr> {
        let rest = &self.0[self.0.iter().position(|clause| clause.word == word)?..];
        rest[0]
            .value
            .as_ref()
            .or_else(|| rest.get(1).filter(|next| matches!(&*next.word, "#" | "=" | "ANY"))?.value.as_ref())
    }

    pub fn values(self) -> Vec<&'c ast::Expr> {
        self.0.iter().filter_map(|clause| clause.value.as_ref()).collect()
    }

    /// What stands between the commas, where that may be nothing.
    pub fn list(self) -> Vec<Option<&'c ast::Expr>> {
        let mut list = Vec::new();
        for clause in self.0 {
            match list.last_mut() {
                Some(last @ None) if clause.word != "," => *last = clause.value.as_ref(),
                _ => list.push(clause.value.as_ref()),
            }
        }
        if matches!(list[..], [None]) { Vec::new() } else { list }
    }
}

impl Checker<'_> {
    pub(super) fn malformed<T>(&mut self, name: &Name) -> Checked<T> {
        self.error(name.span, "Syntax error", format!("{} has no such form", name.word()))
    }

    pub(super) fn command(&mut self, name: &Name, written: &[Clause]) -> Checked {
        let (clauses, word, span) = (Clauses(written), name.word(), name.span);
        match (&*word, &clauses.values()[..]) {
            ("PRINT" | "STDOUT" | "STDERR" | "WRITE", _) => self.print(name, written),
            ("INPUT" | "LINE" | "STDIN", _) => self.input(name, clauses),
            ("OPEN" | "CLOSE" | "GET" | "PUT" | "GET$" | "GET$$" | "PUT$$" | "FILESCAN" | "LOCK" | "UNLOCK", _) => {
                self.file_statement(name, clauses)
            }
            ("ARRAY", _) => self.array_statement(name, clauses),
            ("MAT", [target, value]) => self.matrix_assignment(target, value),
            ("PARSE", [text, array, delimiter @ ..]) if delimiter.len() < 2 => {
                self.parse_into(text, array, delimiter.first().copied(), clauses)
            }
            ("ON", _) => self.computed_jump(written, span),
            ("END", [status]) => {
                self.number_as(status, Type::I16).map(|status| self.push(StmtKind::Jump(Jump::End(Some(status)))))
            }
            ("ERRCLEAR", []) => {
                self.change_errors("clear", Vec::new());
                Ok(())
            }
            ("INCR" | "DECR", [variable]) => {
                let spot = self.steady_spot(variable)?;
                let size = if let Ty::Pointer(target) = &spot.ty { self.known_size(target, span)? } else { 1 };
                let (old, operator) =
                    (self.load(&spot)?, if word == "INCR" { BinaryOp::Add } else { BinaryOp::Subtract });
                let new = lower::binary(operator, self.as_number(old, variable.span)?, scaled(Expr::long(1), size));
                self.store(&spot, new, span)
            }
            ("SWAP", [first, second]) => self.swap(first, second),
            ("RESET" | "ERASE", all @ [_, ..]) => {
                all.iter().try_for_each(|variable| self.reset(variable, word == "ERASE"))
            }
            ("SHIFT" | "ROTATE" | "BIT", [variable, number, rest @ ..])
                if rest.len() == usize::from(clauses.has("CALC")) =>
            {
                self.change_bits(name, clauses, variable, number, rest.first().copied())
            }
            ("LSET" | "RSET" | "CSET" | "TYPE", [target, value, padding @ ..])
                if padding.len() < 2 && clauses.has("=") =>
            {
                self.justify(name, clauses.has("ABS"), target, value, padding.first().copied())
            }
            ("REPLACE", [old, new, variable]) if clauses.has("WITH") && clauses.has("IN") => {
                let spot = self.steady_spot(variable)?;
                let sought = Given { value: Some(self.text(old)?), how: clauses.has("ANY").then_some("Match::Any") };
                let given = vec![Given::of(self.load(&spot)?), sought, Given::of(self.text(new)?)];
                let new = self.row("REPLACE=", given, span)?;
                self.store(&spot, new, span)
            }
            ("POKE" | "POKE$" | "MEMORY", values) => self.poke(name, clauses, values),
            ("WAITKEY$" | "INKEY$", [target]) if clauses.has("TO") => {
                let (spot, key) = (self.spot(target)?, self.row(&word, Vec::new(), span)?);
                self.store(&spot, key, span)
            }
            ("RANDOMIZE", []) => {
                let time = self.row("TIMER", Vec::new(), span)?;
                self.row(&word, vec![Given::of(time)], span).map(|call| self.act(Action::Evaluate(call)))
            }
            ("FLUSH", files @ [_, _, ..]) => {
                files.iter().try_for_each(|file| self.plain_command(name, vec![Some(file)]))
            }
            _ if self.builtins.rows(&word).is_empty() => self.malformed(name),
            _ => self.plain_command(name, clauses.list()),
        }
    }

    fn plain_command(&mut self, name: &Name, values: Vec<Option<&ast::Expr>>) -> Checked {
        let given = |value: Option<&ast::Expr>| {
            Ok(Given { value: value.map(|value| self.value(value)).transpose()?, how: None })
        };
        let given = values.into_iter().map(given).collect::<Checked<_>>()?;
        let call = self.row(&name.word(), given, name.span)?;
        self.act(Action::Evaluate(call));
        Ok(())
    }

    fn swap(&mut self, first: &ast::Expr, second: &ast::Expr) -> Checked {
        let spots = [self.steady_spot(first)?, self.steady_spot(second)?];
        let [a, b] = [self.place(&spots[0])?, self.place(&spots[1])?];
        if a.ty != b.ty {
            return self.error(second.span, "Data type mismatch", "SWAP takes two variables of one type");
        }
        if spots.iter().all(|spot| matches!(spot.root, Root::Place(_)) && spot.bits.is_none())
            && !self.settings.checks_bounds
        {
            self.act(Action::Swap(a.access(Access::Modify), b.access(Access::Modify)));
            return Ok(());
        }
        let (old, new) = (self.load(&spots[0])?, self.load(&spots[1])?);
        let old = self.kept("swapped", old);
        self.store(&spots[0], new, first.span)?;
        self.store(&spots[1], old, second.span)
    }

    fn reset(&mut self, variable: &ast::Expr, frees: bool) -> Checked {
        if frees || self.whole_array(variable).is_some() {
            let array = self.array(variable)?.0;
            self.body.traps.releases |= self.program[array].ty == OBJECT;
            self.run(method(if frees { "erase" } else { "reset" }), [self.program.whole(array).access(Access::Modify)]);
            return Ok(());
        }
        let spot = self.spot(variable)?;
        self.body.traps.releases |= spot.ty.storage() == OBJECT;
        self.store(&spot, zero(spot.ty.storage()), variable.span)
    }

    /// SHIFT, ROTATE and BIT.
    fn change_bits(
        &mut self,
        name: &Name,
        clauses: Clauses,
        variable: &ast::Expr,
        number: &ast::Expr,
        calculated: Option<&ast::Expr>,
    ) -> Checked {
        let (spot, number) = (self.steady_spot(variable)?, self.number_as(number, Type::I32)?);
        let (old, width) = (self.load(&spot)?, bits(spot.ty.storage()));
        if !old.ty.is_integer() {
            return self.error(
                variable.span,
                "Integer variable expected",
                format!("{} works on the bits of an integer", name.word()),
            );
        }
        let is_element = matches!(&spot.root, Root::Place(place) if place.has_subscripts());
        let (old, count) = (
            convert(old, Type::I64),
            if clauses.has("RIGHT") { lower::negate(number.clone()) } else { number.clone() },
        );
        let new = match &*name.word() {
            "BIT" if is_element && number.known_integer().is_none_or(|number| number >= width as i32) => {
                return self.unsupported(name.span, "an array of bits");
            }
            "BIT" => {
                let is_set = match calculated {
                    Some(value) => self.number_as(value, Type::Bool)?,
                    None if clauses.has("TOGGLE") => compare(
                        Comparison::Equal,
                        Expr::intrinsic(Type::I32, function("bit"), [old.clone(), number.clone()]),
                        Expr::long(0),
                    ),
                    None if clauses.has("SET") != clauses.has("RESET") => truth_value(clauses.has("SET")),
                    None => return self.malformed(name),
                };
                Expr::intrinsic(Type::I64, function("with_bit"), [old, number, is_set])
            }
            _ if clauses.has("LEFT") == clauses.has("RIGHT") => return self.malformed(name),
            "SHIFT" => shifted(old, width, convert(count, Type::I32), clauses.has("SIGNED")),
            _ => Expr::intrinsic(
                Type::I64,
                function("rotate"),
                [old, Expr::long(width as i32), convert(count, Type::I32)],
            ),
        };
        self.store(&spot, new, name.span)
    }

    /// LSET, RSET, CSET and TYPE SET. With ABS, what the value does not cover stays as it was.
    fn justify(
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
            Type::Terminated(length) | Type::Own("WAsciiz", Some(length)) => Expr::long(length as i32 - 1),
            _ => self.row("LEN", vec![Given::of(old.clone())], span)?,
        };
        let new = match &*name.word() {
            "LSET" if keeps_rest => self.row(
                "MID$=",
                vec![Given::of(old), Given::of(Expr::long(1)), Given::default(), Given::of(new)],
                span,
            )?,
            _ if keeps_rest => return self.unsupported(span, &format!("{} ABS", name.word())),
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

    fn poke_bytes(&mut self, address: Expr, bytes: Expr) {
        let poke = self.in_memory(Type::Other, function("poke_bytes"), vec![address, bytes]);
        self.act(Action::Evaluate(poke));
    }

    /// POKE, POKE$ and MEMORY.
    fn poke(&mut self, name: &Name, clauses: Clauses, values: &[&ast::Expr]) -> Checked {
        let (ty, span): (_, Span) = (values.first().and_then(|first| type_argument(first)), name.span);
        match (&*name.word(), &values[usize::from(ty.is_some())..]) {
            ("POKE", [address, values @ ..]) if !values.is_empty() => {
                let (address, ty) = (self.number_as(address, Type::U32)?, Ty::Plain(ty.unwrap_or(Type::U8)));
                let address = if values.len() > 1 { self.kept("address", address) } else { address };
                for (index, value) in values.iter().enumerate() {
                    let offset = Expr::long((index * self.size_of(&ty)) as i32);
                    let value = self.number(value)?;
                    self.store(&Spot { offset, ..Spot::at_address(address.clone(), ty.clone(), span) }, value, span)?;
                }
            }
            ("POKE$", [address, text]) => {
                let (address, text) = (self.number_as(address, Type::U32)?, self.narrow_text(text)?);
                self.poke_bytes(address, text);
            }
            ("MEMORY", [from, to, length]) if clauses.has("COPY") => {
                let operands = vec![self.number_as(from, Type::U32)?, self.number_as(length, Type::I32)?];
                let (to, bytes) =
                    (self.number_as(to, Type::U32)?, self.in_memory(Type::Str, function("peek_bytes"), operands));
                self.poke_bytes(to, bytes);
            }
            ("MEMORY" | "POKE$", [_, _, _]) => return self.unsupported(span, &format!("this form of {}", name.word())),
            _ => return self.malformed(name),
        }
        Ok(())
    }
}
