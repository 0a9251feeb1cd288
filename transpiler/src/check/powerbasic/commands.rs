//! The statements that are made of clauses.

use super::builtins::Given;
use super::expression::{joined, truth_value, zero};
use super::functions::{is_stringz, type_argument};
use super::paths::{Root, Spot, scaled};
use super::types::{OBJECT, Ty};
use super::{Checked, Checker};
use crate::ast::BinaryOp;
use crate::ast::powerbasic::{self as ast, Clause, Name};
use crate::ir::{Access, Action, Expr, Feature, Jump, StmtKind, Type, function, method, runtime};
use crate::lower::powerbasic as lower;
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
            ("INPUT", []) if clauses.has("FLUSH") => {
                self.run(runtime("drop_keys").raising().needing(Feature::Terminal), []);
                Ok(())
            }
            ("CURSOR", []) if clauses.has("ON") != clauses.has("OFF") => {
                self.run(runtime("show_cursor").raising(), [truth_value(clauses.has("ON"))]);
                Ok(())
            }
            ("CURSOR", _) => self.unsupported(span, "the size of the CURSOR"),
            ("DIR$", []) if clauses.has("CLOSE") => {
                self.run(runtime("close_listing"), []);
                Ok(())
            }
            ("TIX", [variable]) => {
                let (spot, mut ticks) = (self.steady_spot(variable)?, Expr::intrinsic(Type::I64, runtime("ticks"), []));
                if clauses.has("END") {
                    let start = self.load(&spot)?;
                    ticks = lower::binary(BinaryOp::Subtract, ticks, self.as_number(start, variable.span)?);
                }
                self.store(&spot, ticks, span)
            }
            ("CALL", [address, ..]) => self.indirect_call(address, clauses.after("USING"), clauses.after("TO")),
            ("REGEXPR" | "REGREPL", _) => self.search(name, clauses),
            ("SPLIT", &[text, length, first, rest]) if clauses.has("TO") => {
                self.split(clauses.has("WORD"), text, length, [first, rest])
            }
            ("LOCK" | "UNLOCK", values) => self.plain_command(name, values.iter().copied().map(Some).collect()),
            ("INPUT" | "LINE" | "STDIN", _) => self.input(name, clauses),
            ("OPEN" | "CLOSE" | "GET" | "PUT" | "GET$" | "GET$$" | "PUT$$" | "FILESCAN", _) => {
                self.file_statement(name, clauses)
            }
            ("ARRAY", _) => self.array_statement(name, clauses),
            ("MAT", [target, value]) => self.matrix_assignment(target, value),
            ("PARSE", [text, array, delimiter @ ..]) if delimiter.len() < 2 => {
                self.parse_into(text, array, delimiter.first().copied(), clauses)
            }
            ("ON", _) => self.computed_jump(written, span),
            ("END", [status]) => self
                .number_as(status, Type::I16)
                .map(|status| self.push(StmtKind::Jump(Jump::End(Some(status.into()))))),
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
            let array = if frees { self.array_shape(variable)? } else { self.array(variable)? }.0;
            self.body.traps.releases |= self.program[array].ty == OBJECT;
            self.run(method(if frees { "erase" } else { "reset" }), [self.program.whole(array).access(Access::Modify)]);
            return Ok(());
        }
        let spot = self.spot(variable)?;
        self.body.traps.releases |= spot.ty.storage() == OBJECT;
        self.store(&spot, zero(spot.ty.storage()), variable.span)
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
            ("POKE$", [kind, address, text]) if is_stringz(kind) => {
                let (address, text) = (self.number_as(address, Type::U32)?, self.narrow_text(text)?);
                self.poke_bytes(address, joined(text, Expr::text("\0")));
            }
            ("MEMORY", [first, second, length]) if clauses.has("SWAP") => {
                let [first, second, length] = [
                    self.number_as(first, Type::U32)?,
                    self.number_as(second, Type::U32)?,
                    self.number_as(length, Type::I32)?,
                ];
                let swap = self.in_memory(Type::Other, function("swap_bytes"), vec![first, second, length]);
                self.act(Action::Evaluate(swap));
            }
            ("MEMORY", [address, times, filler]) if clauses.has("FILL") => {
                let (address, times) = (self.number_as(address, Type::U32)?, self.number(times)?);
                let unit = [("BYTE", Type::U8), ("WORD", Type::U16), ("DWORD", Type::U32)]
                    .into_iter()
                    .find(|unit| clauses.has(unit.0));
                let filler = match unit {
                    Some((_, ty)) => {
                        Expr::intrinsic(Type::Str, function("to_bytes").generic(), [self.number_as(filler, ty)?])
                    }
                    None => self.narrow_text(filler)?,
                };
                let bytes = self.row("REPEAT$", vec![Given::of(times), Given::of(filler)], span)?;
                self.poke_bytes(address, bytes);
            }
            _ => return self.malformed(name),
        }
        Ok(())
    }
}
