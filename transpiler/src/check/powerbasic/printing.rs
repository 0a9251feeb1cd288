//! PRINT and INPUT, on the console and in files.

use super::builtins::Given;
use super::commands::Clauses;
use super::expression::{narrowed, truth_value};
use super::paths::Spot;
use super::types::is_numeric;
use super::{Checked, Checker};
use crate::ast::powerbasic::{self as ast, Clause, Name};
use crate::ir::{Access, Expr, Group, Type, function, runtime};
use crate::source::Span;

impl Checker<'_> {
    /// The file number, in a form that may be evaluated again, and the clauses after it.
    fn channel<'c>(&mut self, name: &Name, clauses: &'c [Clause]) -> Checked<(Option<Expr>, &'c [Clause])> {
        let Some(at) = clauses.iter().position(|clause| clause.word == "#") else { return Ok((None, clauses)) };
        let Some(number) = &clauses[at].value else { return self.expected(name.span, "a file number") };
        let number = self.number_as(number, Type::I16)?;
        Ok((Some(if number.has_effects() { self.kept("file", number) } else { number }), &clauses[at + 1..]))
    }

    fn write_parts(&mut self, name: &Name, file: &Option<Expr>, parts: &mut Vec<Expr>, ends_line: bool) {
        if name.is("STDERR") && ends_line {
            parts.push(Expr::text("\r\n"));
        } else if parts.is_empty() && !ends_line {
            return;
        }
        let parts = Expr::group(Group::Slice, std::mem::take(parts));
        match file {
            Some(file) => {
                self.run(runtime(if ends_line { "file_out_line" } else { "file_out" }).raising(), [file.clone(), parts])
            }
            None if name.is("STDERR") => self.run(runtime("stderr").stopping(), [parts]),
            None => self.run(runtime(if ends_line { "stdout_line" } else { "stdout" }).stopping(), [parts]),
        }
    }

    fn number_text(&mut self, number: Expr, span: Span) -> Checked<Expr> {
        let digits = (number.ty == Type::F32).then(|| Expr::long(7));
        self.row("STR$", vec![Given::of(number), Given { value: digits, how: None }], span)
    }

    /// PRINT, STDOUT, STDERR and WRITE.
    pub(super) fn print(&mut self, name: &Name, clauses: &[Clause]) -> Checked {
        let ((file, clauses), mut parts, writes) = (self.channel(name, clauses)?, Vec::new(), name.is("WRITE"));
        for (index, Clause { word, value }) in clauses.iter().enumerate() {
            if index > 0 && writes {
                parts.extend(value.as_ref().map(|_| Expr::text(",")));
            } else if index > 0 && word == "," {
                self.write_parts(name, &file, &mut parts, false);
                self.run(runtime("skip_to_zone").raising(), [Expr::optional(file.clone())]);
            }
            let Some(value) = value else { continue };
            match value.path() {
                Some([only]) if only.name.is_among("TAB SPC") && only.arguments().len() == 1 => {
                    let count = self.subscripts(only.arguments())?.remove(0);
                    if only.name.is("SPC") {
                        parts.push(self.row("SPACE$", vec![Given::of(count)], value.span)?);
                    } else {
                        self.write_parts(name, &file, &mut parts, false);
                        self.run(runtime("skip_to_column").raising(), [Expr::optional(file.clone()), count]);
                    }
                }
                _ => match self.whole_array(value).zip(file.clone()) {
                    Some(((array, ty), file)) if ty.storage() == Type::Str => {
                        self.run(
                            runtime("file_out_lines").raising(),
                            [file, self.program.whole(array).access(Access::Borrow)],
                        );
                        return Ok(());
                    }
                    _ => {
                        let item = self.print_item(value, writes)?;
                        // What a function prints comes after the items before it.
                        if item.iter().any(Expr::calls) {
                            self.write_parts(name, &file, &mut parts, false);
                        }
                        parts.extend(item);
                    }
                },
            }
        }
        let stays = clauses.len() > 1 && clauses.last().is_some_and(|last| last.value.is_none());
        self.write_parts(name, &file, &mut parts, !stays);
        Ok(())
    }

    fn print_item(&mut self, written: &ast::Expr, writes: bool) -> Checked<Vec<Expr>> {
        let (value, span, blank) = (self.value(written)?, written.span, Expr::text(" "));
        if !is_numeric(value.ty) {
            let (text, quote) = (narrowed(self.as_text(value, span)?), Expr::text("\""));
            return Ok(match text.kind {
                _ if writes => vec![quote.clone(), text, quote],
                _ => crate::lower::powerbasic::parts(text),
            });
        }
        let text = self.number_text(value, span)?;
        Ok(if writes {
            vec![self.row("LTRIM$", vec![Given::of(text), Given::of(blank)], span)?]
        } else {
            vec![text, blank]
        })
    }

    fn store_item(&mut self, spot: &Spot, text: Expr) -> Checked {
        let value =
            if is_numeric(spot.ty.storage()) { Expr::intrinsic(Type::F64, function("val"), [text]) } else { text };
        self.store(spot, value, spot.span)
    }

    /// INPUT, LINE INPUT and STDIN LINE.
    pub(super) fn input(&mut self, name: &Name, clauses: Clauses) -> Checked {
        let (file, rest) = self.channel(name, clauses.0)?;
        let (mut targets, takes_line) = (Clauses(rest).values(), !name.is("INPUT"));
        let has_prompt = file.is_none() && targets.len() > 1 && (takes_line || targets[0].path().is_none());
        let prompt = if has_prompt { self.narrow_text(targets.remove(0))? } else { Expr::text("") };
        match (file, &targets[..]) {
            (Some(file), [array, count @ ..]) if takes_line && self.whole_array(array).is_some() => {
                self.read_lines(name, file, array, count, clauses)
            }
            (file, [target]) if takes_line => {
                let spot = self.spot(target)?;
                let line = match file {
                    Some(file) => self.attempt(Type::Str, runtime("file_line").raising(), [file]),
                    None => self.attempt(Type::Str, runtime("stdin_line").raising(), [prompt]),
                };
                self.store(&spot, line, target.span)
            }
            (file, [_, ..]) if !takes_line => {
                if file.is_none() {
                    self.run(runtime("stdin_items").raising(), [prompt]);
                }
                for (index, target) in targets.iter().enumerate() {
                    let spot = self.spot(target)?;
                    let text = match file.clone() {
                        Some(file) => self.attempt(
                            Type::Str,
                            runtime("file_item").raising(),
                            [file, truth_value(is_numeric(spot.ty.storage()))],
                        ),
                        None => Expr::intrinsic(Type::Str, runtime("typed_item"), [Expr::long(index as i32 + 1)]),
                    };
                    self.store_item(&spot, text)?;
                }
                Ok(())
            }
            _ => self.malformed(name),
        }
    }

    /// LINE INPUT # of a whole array.
    fn read_lines(
        &mut self,
        name: &Name,
        file: Expr,
        array: &ast::Expr,
        rest: &[&ast::Expr],
        clauses: Clauses,
    ) -> Checked {
        let ((array, ty, _), limit, target) = (self.array(array)?, clauses.after("RECORDS"), clauses.after("TO"));
        if ty.storage() != Type::Str || rest.len() != limit.iter().chain(&target).count() {
            return self.unsupported(name.span, "this form of LINE INPUT #");
        }
        let limit = Expr::optional(limit.map(|limit| self.number_as(limit, Type::I32)).transpose()?);
        let operands = [file, self.program.whole(array).access(Access::Modify), limit];
        let count = self.attempt(Type::I32, runtime("file_lines").raising(), operands);
        self.count_into(target, count)
    }
}
