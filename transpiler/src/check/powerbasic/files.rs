//! OPEN, CLOSE, GET, PUT and the other statements on files that have clauses of their own.

use super::commands::Clauses;
use super::expression::{narrowed, truth_value, widened};
use super::paths::sum;
use super::types::{OBJECT, VARIANT};
use super::{Checked, Checker};
use crate::ast::powerbasic::{self as ast, Name};
use crate::ir::{Access, Expr, Group, Type, function, method, runtime};
use crate::lower::powerbasic::lent;

const MODES: [(&str, &str); 5] =
    [("INPUT", "Input"), ("OUTPUT", "Output"), ("APPEND", "Append"), ("BINARY", "Binary"), ("RANDOM", "Random")];

/// READ, WRITE, both, or SHARED, where they follow `word`.
fn rights(clauses: Clauses, word: &str, kind: &str) -> Expr {
    let after = clauses.0.iter().skip_while(|clause| clause.word != word).skip(1);
    let words = after
        .map_while(|clause| ["Read", "Write", "Shared"].into_iter().find(|own| own.eq_ignore_ascii_case(&clause.word)));
    Expr::optional(
        Some(words.collect::<String>())
            .filter(|rights| !rights.is_empty())
            .map(|rights| Expr::symbol(format!("{kind}::{rights}"))),
    )
}

impl Checker<'_> {
    pub(super) fn file_statement(&mut self, name: &Name, clauses: Clauses) -> Checked {
        let (word, values) = (name.word(), clauses.values());
        match (&*word, &values[..]) {
            ("OPEN", _) => return self.open(name, clauses),
            ("CLOSE", []) => self.run(runtime("close_all").raising(), []),
            ("CLOSE", files) => {
                for file in files {
                    let file = self.number_as(file, Type::I16)?;
                    self.run(runtime("close").raising(), [file]);
                }
            }
            ("GET" | "PUT", [_, ..]) => return self.transfer(name, clauses),
            ("GET$" | "GET$$", [file, count, target]) => {
                let (file, count, spot) =
                    (self.number_as(file, Type::I16)?, self.number_as(count, Type::I32)?, self.spot(target)?);
                let count = super::paths::scaled(count, name.suffix().len());
                let bytes = self.attempt(Type::Str, runtime("file_bytes").raising(), [file, count]);
                let text = if word == "GET$" {
                    bytes
                } else {
                    Expr::intrinsic(Type::WideStr, function("from_ucode"), [bytes])
                };
                return self.store(&spot, text, target.span);
            }
            ("PUT$$", [file, text]) => {
                let (file, text) = (self.number_as(file, Type::I16)?, lent(widened(self.text(text)?)));
                self.run(
                    runtime("put_bytes").raising(),
                    [file, Expr::intrinsic(Type::Str, function("to_ucode"), [text])],
                );
            }
            ("FILESCAN", [file, targets @ ..]) if targets.len() == 1 + usize::from(clauses.has("WIDTH")) => {
                for (index, target) in targets.iter().enumerate() {
                    let (operands, spot) =
                        ([self.number_as(file, Type::I16)?, truth_value(index == 1)], self.spot(target)?);
                    let count = self.attempt(Type::I32, runtime("scan_file").raising(), operands);
                    self.store(&spot, count, target.span)?;
                }
            }
            ("LOCK" | "UNLOCK", _) => return self.unsupported(name.span, &word),
            _ => return self.malformed(name),
        }
        Ok(())
    }

    fn open(&mut self, name: &Name, clauses: Clauses) -> Checked {
        if let Some(word) = ["HANDLE", "CHR"].into_iter().find(|word| clauses.has(word)) {
            return self.unsupported(name.span, &format!("OPEN with {word}"));
        }
        let (path, mode, file, length) = match (clauses.after(""), clauses.after("AS"), &clauses.values()[..]) {
            (Some(path), Some(file), _) => {
                let mode = MODES.iter().find(|mode| clauses.has(mode.0)).map_or("Random", |mode| mode.1);
                (path, Expr::symbol(format!("FileMode::{mode}")), file, clauses.after("LEN"))
            }
            (_, None, &[mode, file, path, ref length @ ..]) if length.len() < 2 => (
                path,
                Expr::intrinsic(Type::Other, function("FileMode::named").raising(), [self.narrow_text(mode)?]),
                file,
                length.first().copied(),
            ),
            _ => return self.expected(name.span, "a name, a mode, and AS with a file number"),
        };
        let sharing = Expr::group(
            Group::Tuple,
            vec![rights(clauses, "ACCESS", "FileAccess"), rights(clauses, "LOCK", "FileLock")],
        );
        let (path, file) = (narrowed(self.text(path)?), self.number_as(file, Type::I16)?);
        let length = Expr::optional(length.map(|length| self.number_as(length, Type::I32)).transpose()?);
        let base = clauses.after("BASE").map_or(Ok(Expr::long(1)), |base| self.number_as(base, Type::I32))?;
        self.run(runtime("open_based").raising(), [path, mode, sharing, file, length, base]);
        Ok(())
    }

    /// GET and PUT.
    fn transfer(&mut self, name: &Name, clauses: Clauses) -> Checked {
        let (file, position, variable): (_, _, &ast::Expr) = match clauses.list()[..] {
            _ if clauses.has("RECORDS") || clauses.has("TO") => {
                return self.unsupported(name.span, &format!("{} with RECORDS or TO", name.word()));
            }
            [Some(file), position, Some(variable)] => (self.number_as(file, Type::I16)?, position, variable),
            _ => return self.unsupported(name.span, "FIELD"),
        };
        let file = if file.has_effects() { self.kept("file", file) } else { file };
        let shift = Expr::intrinsic(Type::I32, runtime("base_shift"), [file.clone()]);
        let position = position.map(|position| self.number_as(position, Type::I32)).transpose()?;
        let position = Expr::optional(position.map(|position| sum(position, shift)));
        let (transfer, access) =
            if name.is("GET") { (runtime("get"), Access::Modify) } else { (runtime("put"), Access::Borrow) };
        let (array, ty) = match self.whole_array(variable) {
            Some((array, ty)) => (Some(self.program.whole(array)), ty),
            None => (None, self.spot(variable)?.ty),
        };
        self.known_size(&ty, variable.span)?;
        if matches!(ty.storage(), OBJECT | VARIANT | Type::WideStr) || (array.is_some() && ty.storage() == Type::Str) {
            return self.unsupported(variable.span, &format!("{} of this type", name.word()));
        }
        let Some(array) = array else {
            let place = self.spot(variable).and_then(|spot| self.place(&spot))?;
            self.run(transfer.raising(), [file, position, place.access(access)]);
            return Ok(());
        };
        let bytes = self.hidden("bytes", Type::Str);
        self.write(bytes.clone(), Expr::intrinsic(Type::Str, method("packed"), [array.clone().access(Access::Borrow)]));
        self.run(transfer.raising(), [file, position, bytes.clone().access(access)]);
        if name.is("GET") {
            self.run(method("fill_from"), [array.access(Access::Modify), bytes.load()]);
        }
        Ok(())
    }
}
