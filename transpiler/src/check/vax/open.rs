//! OPEN: its clauses become a chain of calls on the run-time's `Open`.

use super::areas::{AreaId, map_name, map_number};
use super::{Checked, Checker};
use crate::ast::vax::Clause;
use crate::ast::{self, ExprKind};
use crate::diagnostic::Problem;
use crate::ir::{Action, Expr, Feature, Group, Intrinsic, Type, function, method, runtime};
use crate::source::Span;

const MAX_SEGMENTS: usize = 8;
/// These tune RMS, and change nothing that a program can see.
const TUNING: &str = "BLOCKSIZE BUCKETSIZE BUFFER CLUSTERSIZE EXTENDSIZE FILESIZE WINDOWSIZE";
const BARE_TUNING: &str = "CONTIGUOUS NOREWIND NOSPAN SPAN ORGANIZATION";
const FLAGS: [(&str, Intrinsic); 9] = [
    ("SEQUENTIAL", method("sequential")),
    ("RELATIVE", method("relative").needing(Feature::Keyed)),
    ("INDEXED", method("indexed").needing(Feature::Keyed)),
    ("VIRTUAL", method("virtual_blocks")),
    ("UNDEFINED", method("undefined").needing(Feature::Keyed)),
    ("FIXED", method("fixed")),
    ("VARIABLE", method("variable")),
    ("STREAM", method("stream")),
    ("TEMPORARY", method("temporary")),
];

pub fn chain(subject: Expr, call: Intrinsic, operands: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::intrinsic(Type::Other, call, [subject].into_iter().chain(operands).collect::<Vec<_>>())
}

/// Takes the next clause if it is one of `words`.
pub fn take<'c>(rest: &mut &'c [Clause], words: &str) -> Option<&'c Clause> {
    rest.first().filter(|next| words.split(' ').any(|word| next.word.is(word))).and_then(|_| rest.split_off_first())
}

impl Checker<'_> {
    pub(super) fn bad_clause<T>(&mut self, clause: &Clause) -> Checked<T> {
        self.fail(Problem::syntax(clause.word.span, format!("{} cannot stand here like this", clause.word.key())))
    }

    pub(super) fn clause_value(&mut self, clause: &Clause, ty: Type) -> Checked<Expr> {
        if let [value] = &clause.values[..] { self.value_as(value, ty) } else { self.bad_clause(clause) }
    }

    /// The word after ACCESS or ALLOW, as a variant of the run-time's enum `owner`.
    pub(super) fn choice(&mut self, owner: &str, clause: &Clause, rest: &mut &[Clause]) -> Checked<Expr> {
        let words = if owner == "Access" { "READ WRITE MODIFY APPEND SCRATCH" } else { "NONE READ WRITE MODIFY" };
        let Some(chosen) = take(rest, words).filter(|chosen| chosen.values.is_empty() && clause.values.is_empty())
        else {
            return self.bad_clause(clause);
        };
        let word = chosen.word.key();
        Ok(Expr::symbol(format!("{owner}::{}{}", &word[..1], word[1..].to_ascii_lowercase())))
    }

    pub(super) fn open(&mut self, span: Span, name: &ast::Expr, clauses: &[Clause]) -> Checked<Vec<Action>> {
        let (name, mut rest) = (self.value_as(name, Type::Str)?, clauses);
        let start = match take(&mut rest, "INPUT OUTPUT") {
            Some(mode) if mode.word.is("INPUT") => "Open::for_input",
            Some(_) => "Open::for_output",
            None => "Open::either",
        };
        let Some(channel) = take(&mut rest, "AS").map(|bare| take(&mut rest, "FILE").unwrap_or(bare)) else {
            return self.fail(Problem::syntax(span, "expected AS FILE and a channel"));
        };
        let (channel, mut open) =
            (self.clause_value(channel, Type::I32)?, Expr::intrinsic(Type::Other, function(start), [name]));
        let map = clauses.iter().find_map(map_name).map(|name| self.own_area(name)).transpose()?;
        while let Some(clause) = rest.split_off_first() {
            let (word, is_bare) = (clause.word.key(), clause.values.is_empty());
            let is_among = |words: &str| words.split(' ').any(|known| known == word);
            open = match (&*word, map) {
                _ if is_bare && let Some((_, flag)) = FLAGS.iter().find(|(known, _)| *known == word) => {
                    chain(open, *flag, [])
                }
                _ if is_bare && is_among(BARE_TUNING) => open,
                _ if is_among(TUNING) => self.clause_value(clause, Type::I32).and(Ok(open))?,
                ("ACCESS", _) => chain(open, method("access"), [self.choice("Access", clause, &mut rest)?]),
                ("ALLOW", _) => chain(open, method("allow"), [self.choice("Allow", clause, &mut rest)?]),
                ("MAP", Some((area, size))) => {
                    chain(open, method("map"), [Expr::long(map_number(area)), Expr::symbol(size)])
                }
                ("RECORDSIZE", _) => chain(open, method("record_size"), [self.clause_value(clause, Type::I32)?]),
                ("CONNECT", _) => chain(open, method("connect"), [self.clause_value(clause, Type::I32)?]),
                ("DEFAULTNAME", _) => chain(open, method("default_name"), [self.clause_value(clause, Type::Str)?]),
                ("UNLOCK", _) if take(&mut rest, "EXPLICIT").is_some() => chain(open, method("unlock_explicit"), []),
                // It only tells a VMS printer how to space the lines.
                ("RECORDTYPE", _) if take(&mut rest, "LIST NONE ANY FORTRAN").is_some() => open,
                ("PRIMARY", _) => {
                    chain(open, method("primary_key"), [self.key(clause, &mut rest, map.map(|map| map.0))?])
                }
                ("ALTERNATE", _) => {
                    chain(open, method("alternate_key"), [self.key(clause, &mut rest, map.map(|map| map.0))?])
                }
                ("USEROPEN" | "MODE", _) => {
                    return Ok(vec![Action::Evaluate(self.unsupported(
                        clause.word.span,
                        &format!("OPEN with {word}"),
                        Type::Other,
                    ))]);
                }
                _ => return self.bad_clause(clause),
            };
        }
        Ok(vec![Action::intrinsic(runtime("open_file").raising(), [channel, open])])
    }

    /// The type of a key's field, and its offset in the record.
    fn key_field(&mut self, field: &ast::Expr, map: Option<AreaId>) -> Checked<(Type, usize)> {
        let walk = match &field.kind {
            ExprKind::Parenthesised(inner) => return self.key_field(inner, map),
            ExprKind::Path(path) => Some(self.walk(path)?),
            _ => None,
        };
        let found = walk.and_then(|walk| {
            walk.position.filter(|(area, _)| Some(*area) == map).map(|(_, offset)| (walk.place.ty, offset))
        });
        found.ok_or_else(|| {
            self.report(
                Problem::error(field.span, "Key not in MAP")
                    .label("a key must be a field of the MAP that this OPEN names"),
            )
        })
    }

    fn key(&mut self, clause: &Clause, rest: &mut &[Clause], map: Option<AreaId>) -> Checked<Expr> {
        let fields = &take(rest, "KEY").unwrap_or(clause).values;
        let fields = fields.iter().map(|field| self.key_field(field, map)).collect::<Checked<Vec<_>>>()?;
        let call = |name, numbers: &[usize]| {
            Expr::intrinsic(Type::Other, function(name), numbers.iter().map(Expr::symbol).collect::<Vec<_>>())
        };
        let mut key = match fields[..] {
            [(ty, offset)] if ty.is_integer() => call("Key::integer", &[offset, self.program.size_of(ty)]),
            [(Type::Decimal(digits, places), offset)] => call("Key::decimal", &[offset, digits.into(), places.into()]),
            _ if (1..=MAX_SEGMENTS).contains(&fields.len())
                && fields.iter().all(|(ty, _)| matches!(ty, Type::Fixed(_) | Type::Record(_))) =>
            {
                let segments = fields
                    .iter()
                    .map(|&(ty, offset)| Expr::symbol(format!("({offset}, {})", self.program.size_of(ty))));
                Expr::intrinsic(Type::Other, function("Key::text"), [Expr::group(Group::Slice, segments.collect())])
            }
            _ => {
                return self.fail(
                    Problem::error(clause.word.span, "Illegal key")
                        .label("expected an integer, a DECIMAL, or up to 8 strings"),
                );
            }
        };
        while let Some(attribute) = take(rest, "DUPLICATES CHANGES DESCENDING ASCENDING NODUPLICATES NOCHANGES") {
            if let Some(name) = ["duplicates", "changes", "descending"]
                .into_iter()
                .find(|name| attribute.word.text.eq_ignore_ascii_case(name))
            {
                key = chain(key, method(name), []);
            }
        }
        Ok(key)
    }
}
