//! OPEN, CLOSE, GET, PUT and the other statements on files that have clauses of their own.

use super::commands::Clauses;
use super::expression::{narrowed, truth_value, widened};
use super::paths::sum;
use super::types::{OBJECT, VARIANT};
use super::{Checked, Checker};
use crate::ast::powerbasic::{self as ast, Name};
use crate::ir::{Access, Action, Expr, Group, Type, function, method, runtime};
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
            _ => return self.malformed(name),
        }
        Ok(())
    }

    fn open(&mut self, name: &Name, clauses: Clauses) -> Checked {
        if clauses.has("HANDLE") {
            return self.unsupported(name.span, "OPEN HANDLE");
        }
        if clauses.after("CHR").is_some_and(|kind| !kind.name().is_some_and(|kind| kind.is("ANSI"))) {
            return self.unsupported(name.span, "OPEN with CHR = WIDE");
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
        let end =
            clauses.0.iter().position(|clause| matches!(&*clause.word, "RECORDS" | "TO")).unwrap_or(clauses.0.len());
        let [Some(file), position, Some(variable)] = Clauses(&clauses.0[..end]).list()[..] else {
            return self.unsupported(name.span, "FIELD");
        };
        let file = self.number_as(file, Type::I16)?;
        let file = if file.has_effects() { self.kept("file", file) } else { file };
        let position = position.map(|position| self.number_as(position, Type::I32)).transpose()?;
        let (array, ty) = match self.whole_array(variable) {
            Some((array, ty)) => (Some(self.program.whole(array)), ty),
            None => (None, self.spot(variable)?.ty),
        };
        self.known_size(&ty, variable.span)?;
        if matches!(ty.storage(), OBJECT | VARIANT | Type::WideStr) {
            return self.unsupported(variable.span, &format!("{} of this type", name.word()));
        }
        let (is_get, is_text) = (name.is("GET"), ty.storage() == Type::Str);
        if end < clauses.0.len() && !(is_get && array.is_some()) {
            return self.malformed(name);
        }
        let Some(array) = array else {
            let shift = Expr::intrinsic(Type::I32, runtime("base_shift"), [file.clone()]);
            let position = Expr::optional(position.map(|position| sum(position, shift)));
            let (transfer, access) = if is_get { ("get", Access::Modify) } else { ("put", Access::Borrow) };
            let place = self.spot(variable).and_then(|spot| self.place(&spot))?;
            self.run(runtime(transfer).raising(), [file, position, place.access(access)]);
            return Ok(());
        };
        position.into_iter().for_each(|position| self.run(runtime("based_seek").raising(), [file.clone(), position]));
        if !is_get {
            let packer = method(if is_text { "joined_with_lengths" } else { "packed" });
            self.run(
                runtime("put_bytes").raising(),
                [file, Expr::intrinsic(Type::Str, packer, [array.access(Access::Borrow)])],
            );
            return Ok(());
        }
        let limit = clauses.after("RECORDS").map(|limit| self.number_as(limit, Type::I32)).transpose()?;
        let getter = runtime(if is_text { "get_strings" } else { "get_all" }).raising();
        let count = self.attempt(Type::I32, getter, [file, array.access(Access::Modify), Expr::optional(limit)]);
        self.count_into(clauses.after("TO"), count)
    }

    /// Does what gives `count`, which goes to `target` if there is one.
    pub(super) fn count_into(&mut self, target: Option<&ast::Expr>, count: Expr) -> Checked {
        let Some(target) = target else {
            self.act(Action::Evaluate(count));
            return Ok(());
        };
        self.store_in(target, count)
    }
}
