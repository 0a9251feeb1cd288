//! AS clauses, TYPE and CONST.

use super::outline::Located;
use super::{Checked, Checker};
use crate::ast::{self, Declarator, Name, StatementKind as Kind, TypeName};
use crate::diagnostic::Problem;
use crate::ir::{Bounds, Constant, ConstantId, Expr, Field, Origin, Record, Type, element_count};
use crate::lower;

const MAX_RECORD_BYTES: usize = 65_535;
const BUILT_IN_TYPES: [(&str, Type); 6] = [
    ("INTEGER", Type::I16),
    ("LONG", Type::I32),
    ("SINGLE", Type::F32),
    ("DOUBLE", Type::F64),
    ("CURRENCY", Type::Currency),
    ("STRING", Type::Str),
];

impl Checker<'_> {
    /// A type in BASIC's words.
    pub(super) fn describe(&self, ty: Type) -> String {
        match ty {
            Type::Fixed(length) => format!("STRING * {length}"),
            Type::Record(record) => self.program[record].name.clone(),
            _ => BUILT_IN_TYPES.iter().find(|(_, known)| *known == ty).map_or("INTEGER", |(name, _)| name).to_owned(),
        }
    }

    fn origin(&self) -> Origin {
        Origin { module: self.module.id, line: self.site.line }
    }

    fn named_type(&mut self, TypeName { name, length }: &TypeName) -> Checked<Type> {
        let built_in = BUILT_IN_TYPES.iter().find(|(word, _)| name.is(word)).map(|&(_, ty)| ty);
        let Some(ty) = self.module.types.get(&name.key()).map(|&record| Type::Record(record)).or(built_in) else {
            let records = self.module.types.values().map(|&record| &*self.program[record].name);
            let known = records.chain(BUILT_IN_TYPES.map(|(word, _)| word));
            let problem = Problem::error(name.span, "Type not defined").suggest(&name.text, known);
            return self.fail(problem);
        };
        if ty == Type::Currency {
            self.require_pds(name.span, "CURRENCY type");
        }
        let Some(length) = length else { return Ok(ty) };
        if ty != Type::Str {
            return self.fail(Problem::syntax(length.span, "only a STRING has a length"));
        }
        match self.value_as(length, Type::I16)?.known_integer().and_then(|length| usize::try_from(length).ok()) {
            Some(length @ 1..) => Ok(Type::Fixed(length)),
            _ => {
                self.fail(Problem::error(length.span, "Invalid constant").label("expected a constant from 1 to 32767"))
            }
        }
    }

    pub(super) fn declared_type(&mut self, Declarator { name, as_type, .. }: &Declarator) -> Checked<Type> {
        let Some(as_type) = as_type else { return Ok(self.implied_type(name)) };
        let ty = self.named_type(as_type)?;
        if !super::scope::suffix_agrees(name, ty) {
            let problem = Problem::error(name.span, "Identifier cannot end with %, &, !, #, or $");
            return self.fail(problem.label("the AS clause gives another type"));
        }
        Ok(ty)
    }

    /// The lowest and highest subscript of each dimension.
    pub(super) fn bounds(&mut self, bounds: &[ast::Bound]) -> Checked<Vec<[Expr; 2]>> {
        let base = Expr::integer(self.settings.lowest_subscript);
        let bound = |ast::Bound { lower, upper }: &ast::Bound| {
            let lower = lower.as_ref().map_or(Ok(base.clone()), |lower| self.value_as(lower, Type::I16));
            Ok([lower?, self.value_as(upper, Type::I16)?])
        };
        bounds.iter().map(bound).collect()
    }

    /// `None` unless every bound is a constant.
    pub(super) fn constant_bounds(&mut self, name: &Name, bounds: &[[Expr; 2]]) -> Checked<Option<Bounds>> {
        let bounds: Option<Bounds> =
            bounds.iter().map(|[lower, upper]| lower.known_integer().zip(upper.known_integer())).collect();
        if bounds.iter().flatten().any(|(lower, upper)| lower > upper) {
            return self.fail(
                Problem::error(name.span, "Subscript out of range").label("a lower bound is above its upper bound"),
            );
        }
        Ok(bounds)
    }

    pub(super) fn constants(&mut self, constants: &[(Name, ast::Expr)], mut comments: Vec<String>) {
        for (name, value) in constants {
            let _ = self.constant(name, value, std::mem::take(&mut comments));
        }
    }

    fn constant(&mut self, name: &Name, value: &ast::Expr, comments: Vec<String>) -> Checked {
        self.require_free(name)?;
        let expr = match name.suffix {
            Some(_) => {
                let ty = self.implied_type(name);
                self.value_as(value, ty)?
            }
            None => lower::as_number(self.value(value)?),
        };
        let Some(known) = expr.known else {
            let label = "expected literals, constants and operators, with a result that its type can hold";
            return self.fail(Problem::error(value.span, "Invalid constant").label(label));
        };
        let is_variable = !self.local_entries(name, false).is_empty();
        let new = Constant { origin: self.origin(), name: name.text.clone(), comments, ty: expr.ty, value: known };
        // Each module that includes a file reads its constants again.
        let is_same = |old: &Constant| {
            (old.origin.line, &old.name, old.ty, &old.value) == (new.origin.line, &new.name, new.ty, &new.value)
        };
        let is_included = self.site.line.file != self.program[self.module.id].file;
        let earlier = is_included.then(|| self.program.constants.iter().position(is_same)).flatten();
        let constant = earlier.map_or_else(|| self.program.add(new), ConstantId);
        let owner = self.temporary_owner();
        if self.scope_of(owner).constants.insert(name.key(), constant).is_some() || is_variable {
            return self.duplicate(name, "is defined already");
        }
        Ok(())
    }

    /// Takes the rest of a TYPE block from the front of `rest`.
    pub(super) fn record(&mut self, name: &Name, comments: Vec<String>, rest: &mut &[Located]) {
        let mut record =
            Record { origin: self.origin(), name: name.text.clone(), comments, fields: Vec::new(), size: 0 };
        let (mut comments, mut has_members) = (Vec::new(), false);
        let is_end = |next: &Located| matches!(next.statement.kind, Kind::EndType | Kind::Type(_) | Kind::Procedure(_));
        let end = rest.iter().position(is_end).filter(|&end| matches!(rest[end].statement.kind, Kind::EndType));
        let Some(end) = end else {
            self.report(Problem::error(name.span, "TYPE without END TYPE"));
            return;
        };
        for located in &rest[..end] {
            match &located.statement.kind {
                Kind::Member(member) => {
                    has_members = true;
                    let _ = self.add_field(&mut record, member, std::mem::take(&mut comments));
                }
                Kind::Comment(text) => comments.push(text.clone()),
                Kind::BlankLine | Kind::Label(_) => {}
                _ => drop(self.report(Problem::error(located.statement.span, "Statement illegal in TYPE block"))),
            }
        }
        *rest = &rest[end + 1..];
        record.comments.extend(comments);
        if !has_members {
            self.report(Problem::error(name.span, "Element not defined").label("a TYPE needs at least one"));
        } else if record.size > MAX_RECORD_BYTES {
            self.report(Problem::error(name.span, "TYPE more than 65535 bytes"));
        }
        // Each module that shares a TYPE spells it out again, if only through an include.
        let id = match self.program.records.iter().position(|known| is_same_record(known, &record)) {
            Some(index) => crate::ir::RecordId(index),
            None => self.program.add(record),
        };
        if self.module.types.insert(name.key(), id).is_some() {
            let _ = self.duplicate::<()>(name, "is a TYPE already");
        }
    }

    fn add_field(&mut self, record: &mut Record, member: &Declarator, comments: Vec<String>) -> Checked {
        let name = &member.name;
        if name.text.contains('.') {
            return self.fail(Problem::error(name.span, "Identifier cannot include period"));
        }
        if record.fields.iter().any(|field| field.name.eq_ignore_ascii_case(&name.text)) {
            return self.duplicate(name, "is an element already");
        }
        let ty = self.declared_type(member)?;
        if ty == Type::Str {
            let problem = Problem::error(name.span, "Fixed-length string required");
            return self.fail(problem.hint("give it a length, as in `STRING * 20`"));
        }
        let mut bounds = None;
        if let Some(written) = &member.bounds {
            self.require_pds(name.span, "arrays inside a TYPE");
            let written = self.bounds(written)?;
            bounds = self.constant_bounds(name, &written)?.filter(|bounds| !bounds.is_empty());
            if bounds.is_none() {
                return self.fail(
                    Problem::error(name.span, "Invalid constant").label("an array in a TYPE needs constant bounds"),
                );
            }
        }
        let elements = bounds.as_deref().map_or(1, element_count);
        record.size = record.size.saturating_add(self.program.size_of(ty).saturating_mul(elements));
        record.fields.push(Field { name: name.text.clone(), comments, ty, bounds });
        Ok(())
    }
}

fn is_same_record(first: &Record, second: &Record) -> bool {
    let is_same_field =
        |(a, b): (&Field, &Field)| a.name.eq_ignore_ascii_case(&b.name) && a.ty == b.ty && a.bounds == b.bounds;
    first.name.eq_ignore_ascii_case(&second.name)
        && first.fields.len() == second.fields.len()
        && first.fields.iter().zip(&second.fields).all(is_same_field)
}
