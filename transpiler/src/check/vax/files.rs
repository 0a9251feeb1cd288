//! GET, FIND, PUT, UPDATE, RESTORE # and FIELD.

use super::open::{chain, take};
use super::{Checked, Checker};
use crate::ast::vax::Clause;
use crate::ast::{self, Name, Path};
use crate::ir::{Action, Expr, Type, function, method, runtime};

impl Checker<'_> {
    pub(super) fn transfer(&mut self, word: &Name, channel: &ast::Expr, clauses: &[Clause]) -> Checked<Vec<Action>> {
        let (mut actions, mut rest) = (Vec::new(), clauses);
        let channel = self.steady_channel(Some(channel), &mut actions)?;
        let mut optional = |this: &mut Self, word| {
            take(&mut rest, word).map(|clause| this.clause_value(clause, Type::I32)).transpose().map(Expr::optional)
        };
        let (name, operands) = match &*word.key() {
            "GET" => ("get_from", vec![self.seek(&mut rest)?]),
            "FIND" => ("find", vec![self.seek(&mut rest)?]),
            "PUT" => ("put_to", vec![optional(self, "RECORD")?, optional(self, "COUNT")?]),
            "UPDATE" => ("update", vec![optional(self, "COUNT")?]),
            _ => ("reset", vec![optional(self, "KEY")?]),
        };
        rest.first().map_or(Ok(()), |extra| self.bad_clause(extra))?;
        if matches!(name, "put_to" | "update") {
            actions.extend(self.copy_map(&channel, false));
        }
        actions.push(Action::intrinsic(runtime(name).raising(), [vec![channel.clone()], operands].concat()));
        if name == "get_from" {
            actions.extend(self.copy_map(&channel, true));
        }
        Ok(actions)
    }

    /// Which record to go to, and what to do about its lock.
    fn seek(&mut self, rest: &mut &[Clause]) -> Checked<Expr> {
        let (mut start, mut manners) = (None, Vec::new());
        while let Some(clause) = rest.split_off_first() {
            let call = |name, operand| Some(Expr::intrinsic(Type::Other, function(name), [operand]));
            match &*clause.word.key() {
                "RECORD" if start.is_none() => start = call("Seek::record", self.clause_value(clause, Type::I32)?),
                "RFA" if start.is_none() => start = call("Seek::rfa", self.clause_value(clause, Type::Rfa)?),
                "KEY" if start.is_none() => start = Some(self.seek_key(clause, rest)?),
                "REGARDLESS" if clause.values.is_empty() => manners.push(("regardless", None)),
                "WAIT" if clause.values.is_empty() => manners.push(("wait", Some(Expr::long(WAITS_FOR_EVER)))),
                "WAIT" => manners.push(("wait", Some(self.clause_value(clause, Type::I32)?))),
                "ALLOW" => manners.push(("allow", Some(self.choice("Allow", clause, rest)?))),
                _ => return self.bad_clause(clause),
            }
        }
        let start = start.unwrap_or(Expr::intrinsic(Type::Other, function("Seek::next"), []));
        Ok(manners.into_iter().fold(start, |seek, (name, operand)| chain(seek, method(name), operand)))
    }

    fn seek_key(&mut self, key: &Clause, rest: &mut &[Clause]) -> Checked<Expr> {
        let number = self.clause_value(key, Type::I32)?;
        let Some((word, [value])) =
            take(rest, "EQ GE GT NX NXEQ").map(|clause| (clause.word.key(), &clause.values[..]))
        else {
            return self.bad_clause(key);
        };
        let relation = match &*word {
            "EQ" => "Relation::Equal",
            "GE" | "NXEQ" => "Relation::AtLeast",
            _ => "Relation::Greater",
        };
        let (name, value) = match self.scalar(value)? {
            text if text.ty == Type::Str => ("Seek::text_key", text),
            exact if exact.ty.is_decimal() => ("Seek::decimal", exact),
            number => ("Seek::integer_key", self.numbers().convert(number, Type::I64)),
        };
        Ok(Expr::intrinsic(Type::Other, function(name), [number, Expr::symbol(relation), value]))
    }

    pub(super) fn field(&mut self, channel: &ast::Expr, fields: &[(ast::Expr, Path)]) -> Checked<Vec<Action>> {
        let mut actions = Vec::new();
        let channel = self.steady_channel(Some(channel), &mut actions)?;
        actions.push(Action::intrinsic(runtime("start_channel_fields").raising(), [channel.clone()]));
        for (width, path) in fields {
            let (width, place) = (self.value_as(width, Type::I32)?, self.place(path)?);
            if place.ty != Type::Str || place.is_overlaid() {
                return self.misused(&path.head.name, "must be a string that is in no MAP, COMMON or RECORD");
            }
            self.program[place.variable].is_window = true;
            actions.push(Action::assign(
                place,
                Expr::intrinsic(Type::Other, runtime("channel_field").raising(), [channel.clone(), width]),
            ));
        }
        Ok(actions)
    }
}

/// The longest time that WAIT can name.
const WAITS_FOR_EVER: i32 = 255;
