//! The first pass over a unit: all that it declares, wherever in its text that stands.

use std::rc::Rc;

use super::outline::Outline;
use super::scope::{External, Formal, Symbol, Unit, spelling};
use super::{Checked, Checker};
use crate::ast::vax::{self, Item, Kind, Prototype, RoutineKind as Written, Statement, Storage, TypeName};
use crate::ast::{self, ExprKind, Name};
use crate::diagnostic::Problem;
use crate::ir::{
    Access, Action, ArrayKind, Bounds, Constant, ConstantId, Expr, Group, Member, Origin, Type, Value, element_count,
    method,
};
use crate::source::Span;

const DEFAULT_STRING_LENGTH: usize = 16;
const MAX_STRING_LENGTH: i32 = 65_535;
const MAX_DIMENSIONS: usize = 32;
/// In bytes as a file would hold them.
const MAX_STATIC_ARRAY: usize = 1 << 28;
const MAX_VIRTUAL_STRING: usize = 512;

/// An item whose size is known: one of a MAP, a COMMON or a RECORD.
#[derive(Clone, PartialEq)]
pub struct Shape {
    pub ty: Type,
    pub bounds: Option<Bounds>,
    pub size: usize,
}

pub fn is_fill(name: &Name) -> bool {
    name.text.eq_ignore_ascii_case("FILL")
}

/// Takes the comments that stand directly above whatever comes next in `file`.
pub fn take_comments(above: &mut Vec<&Statement>, next: Span) -> Vec<String> {
    let count = above.iter().rev().take_while(|last| last.comment().is_some() && last.span.file == next.file).count();
    above.drain(above.len() - count..).filter_map(Statement::comment).collect()
}

impl<'a> Checker<'a> {
    pub(super) fn declare_unit(&mut self, mut outline: Outline<'a>) -> Unit<'a> {
        let statements = std::mem::take(&mut outline.statements);
        self.unit = Unit { outline, ..Unit::default() };
        self.add_unit_routine();
        for statement in &statements {
            if let Kind::Options(words) = &statement.kind {
                let _ = self.options(statement.span, words);
            }
        }
        let (mut rest, mut kept) = (statements.into_iter(), Vec::new());
        while let Some(statement) = rest.next() {
            self.locate(statement.span);
            let _ = self.declaration(statement, &mut rest, &mut kept);
        }
        self.unit.outline.statements = kept;
        self.declare_header();
        self.declare_defs();
        std::mem::take(&mut self.unit)
    }

    /// What is no declaration, or not only one, goes into `kept`.
    fn declaration(
        &mut self,
        statement: &'a Statement,
        rest: &mut impl Iterator<Item = &'a Statement>,
        kept: &mut Vec<&'a Statement>,
    ) -> Checked {
        match &statement.kind {
            Kind::Options(_) => {}
            Kind::Library(module) => self.unit.libraries.push(module),
            Kind::Record(name) => self.record(name, take_comments(kept, statement.span), rest)?,
            Kind::Prototypes { kind, result, routines } => self.prototypes(*kind, result.as_ref(), routines)?,
            Kind::Data(items) => {
                let items = self.bytes(items, statement.span);
                self.unit.data.extend(items.into_iter().chain([b'\n']));
            }
            Kind::Variables(Storage::Constant, items) => {
                let mut comments = take_comments(kept, statement.span);
                self.each_item(items, |this, item, ty| this.constant(item, ty, std::mem::take(&mut comments)));
            }
            Kind::Variables(storage, items) => {
                kept.extend(matches!(storage, Storage::Dim).then_some(statement));
                self.variables(statement.span, storage, items)?;
            }
            other => {
                self.unit.has_bare_continue |= matches!(other, Kind::Continue(None));
                if let Kind::Open(_, clauses) = other {
                    self.note_file_map(clauses);
                }
                kept.push(statement);
            }
        }
        Ok(())
    }

    fn variables(&mut self, span: Span, storage: &'a Storage, items: &'a [Item]) -> Checked {
        match storage {
            Storage::Declare | Storage::Constant => {
                self.each_item(items, |this, item, ty| this.declare_variable(item, ty, false))
            }
            Storage::Dim => self.each_item(items, |this, item, ty| this.declare_variable(item, ty, true)),
            Storage::Virtual(channel) => self.virtual_arrays(channel, items),
            Storage::Map(name) => self.area_items(Some(name), false, items),
            Storage::Common(name) => self.area_items(name.as_ref(), true, items),
            Storage::Dynamic(name) => self.dynamic_items(name, items)?,
            Storage::External => self
                .each_item(items, |this, item, ty| this.define(&item.name, item.bounds.is_some(), Symbol::Global(ty))),
            Storage::ExternalConstant => {
                self.each_item(items, |this, item, ty| this.define(&item.name, false, Symbol::Linked(ty)))
            }
            Storage::Component => {
                let first = items[0].ty.as_ref().map_or("", |ty| &ty.name.text);
                let known = crate::dialect::vax::STATEMENTS.iter().map(|(word, _)| *word).chain(self.builtins.names());
                let problem = Problem::syntax(span, "expected a statement")
                    .hint("outside a RECORD, a declaration starts with DECLARE");
                let problem = problem.suggest(first, known);
                return self.fail(problem);
            }
        }
        Ok(())
    }

    /// A type holds for the names after it too, unless they have a suffix.
    pub(super) fn item_type(&mut self, item: &Item, in_force: &mut Option<Checked<Type>>) -> Checked<Type> {
        if let Some(ty) = &item.ty {
            *in_force = Some(self.named_type(ty));
        }
        let implied = self.implied_type(&item.name);
        match (*in_force, item.name.suffix) {
            (Some(ty), None) => ty,
            (Some(Ok(ty)), Some(_)) if item.ty.is_some() && ty.is_integer() && implied.is_integer() => Ok(ty),
            (Some(Ok(ty)), Some(_)) if item.ty.is_some() && ty != implied => {
                self.misused(&item.name, "has the suffix of another type")
            }
            (None, None) if self.unit.options.is_explicit => {
                self.fail(Problem::error(item.name.span, "Explicit declaration required").label("this needs a type"))
            }
            _ => Ok(implied),
        }
    }

    /// Each name stands alone, so that one mistake leaves the others declared.
    pub(super) fn each_item(
        &mut self,
        items: &'a [Item],
        mut declare: impl FnMut(&mut Self, &'a Item, Type) -> Checked,
    ) {
        let mut in_force = None;
        for item in items {
            if item.passing.is_some() {
                self.report(Problem::syntax(item.name.span, "only a parameter is passed BY anything"));
            }
            if self.item_type(item, &mut in_force).and_then(|ty| declare(self, item, ty)).is_err() {
                self.unit.symbols.entry((spelling(&item.name), item.bounds.is_some())).or_insert(Symbol::Faulty);
            }
        }
    }

    /// Whether it is made of literals and constants. Finding out declares no variable.
    fn is_constant(&self, expr: &ast::Expr) -> bool {
        match &expr.kind {
            ExprKind::Number(_) | ExprKind::Text(_) | ExprKind::Invalid => true,
            ExprKind::Parenthesised(inner) | ExprKind::Unary(_, inner) => self.is_constant(inner),
            ExprKind::Binary(_, left, right) => self.is_constant(left) && self.is_constant(right),
            ExprKind::Path(path) => {
                path.tail.is_empty() && path.head.arguments.is_none() && self.names_a_constant(&path.head.name)
            }
        }
    }

    fn known(&mut self, expr: &ast::Expr, ty: Type) -> Checked<Value> {
        let value = if self.is_constant(expr) { self.value_as(expr, ty)?.known } else { None };
        value.ok_or_else(|| {
            self.report(
                Problem::error(expr.span, "Constant expression required")
                    .label("expected literals, constants and operators, with a result that its type can hold"),
            )
        })
    }

    pub(super) fn known_integer(&mut self, expr: &ast::Expr) -> Checked<i32> {
        Ok(if let Value::Int(value) = self.known(expr, Type::I32)? { value } else { 0 })
    }

    fn constant(&mut self, item: &Item, ty: Type, comments: Vec<String>) -> Checked {
        let Some(value) = item.value.as_ref().filter(|_| item.bounds.is_none()) else {
            return self.fail(Problem::syntax(item.name.span, "expected `=` and a value"));
        };
        let value = self.known(value, ty)?;
        let constant = self.add_constant(&item.name.text, ty, value, comments);
        self.define(&item.name, false, Symbol::Constant(constant))
    }

    pub(super) fn origin(&self) -> Origin {
        Origin { module: self.unit.outline.module, line: self.site.line }
    }

    pub(super) fn add_constant(&mut self, name: &str, ty: Type, value: Value, comments: Vec<String>) -> ConstantId {
        let (origin, namesakes) = (self.origin(), self.constants.entry(name.to_ascii_uppercase()).or_default());
        let same =
            namesakes.iter().copied().find(|&old| self.program[old].ty == ty && self.program[old].value == value);
        same.unwrap_or_else(|| {
            *namesakes.push_mut(self.program.add(Constant { origin, name: name.to_owned(), comments, ty, value }))
        })
    }

    fn written_bounds<'i>(&mut self, item: &'i Item) -> Checked<Vec<&'i ast::Bound>> {
        let bounds: Option<Vec<_>> = item.bounds.iter().flatten().map(Option::as_ref).collect();
        let bounds = bounds.filter(|bounds| bounds.len() <= MAX_DIMENSIONS);
        bounds.ok_or_else(|| {
            self.report(Problem::syntax(
                item.name.span,
                format!("expected the bounds of up to {MAX_DIMENSIONS} dimensions"),
            ))
        })
    }

    pub(super) fn constant_bounds(&mut self, item: &Item, element: Type) -> Checked<Option<Bounds>> {
        let mut bounds = Bounds::new();
        for ast::Bound { lower, upper } in self.written_bounds(item)? {
            bounds.push((lower.as_ref().map_or(Ok(0), |lower| self.known_integer(lower))?, self.known_integer(upper)?));
        }
        if bounds.iter().any(|(lower, upper)| lower > upper) {
            return self.fail(
                Problem::error(item.name.span, "Illegal array bounds").label("a lower bound is above its upper bound"),
            );
        }
        if element_count(&bounds).saturating_mul(self.program.size_of(element).max(1)) > MAX_STATIC_ARRAY {
            return self.fail(Problem::error(item.name.span, "Array too large").label("an array may hold 256 MiB"));
        }
        Ok(item.bounds.is_some().then_some(bounds))
    }

    pub(super) fn shape(&mut self, item: &Item, ty: Type) -> Checked<Shape> {
        let ty = match (&item.value, ty) {
            (None, Type::Str) => Type::Fixed(DEFAULT_STRING_LENGTH),
            (Some(length), Type::Str) => match self.known_integer(length)? {
                length @ 0..=MAX_STRING_LENGTH => Type::Fixed(length.unsigned_abs() as usize),
                _ => {
                    return self
                        .fail(Problem::error(length.span, "Illegal string length").label("expected 0 to 65535"));
                }
            },
            (Some(length), _) => return self.fail(Problem::syntax(length.span, "only a string has a length")),
            (None, _) => ty,
        };
        let bounds = self.constant_bounds(item, ty)?;
        Ok(Shape { ty, size: self.program.size_of(ty) * bounds.as_deref().map_or(1, element_count), bounds })
    }

    /// DECLARE, or DIM, which is executable if a bound is no constant.
    fn declare_variable(&mut self, item: &Item, ty: Type, is_dim: bool) -> Checked {
        if let Some(value) = &item.value {
            return self.fail(Problem::syntax(
                value.span,
                "only a constant has a value, and only a string in a MAP, COMMON or RECORD a length",
            ));
        }
        let limits = self.written_bounds(item)?.into_iter().flat_map(|bound| bound.lower.iter().chain([&bound.upper]));
        let array = if is_dim && !{ limits }.all(|limit| self.is_constant(limit)) {
            if matches!(self.symbol(&item.name, true), Some(Symbol::Variable(known)) if self.program[known].array == Some(ArrayKind::Dynamic))
            {
                return Ok(());
            }
            Some(ArrayKind::Dynamic)
        } else {
            self.constant_bounds(item, ty)?.map(ArrayKind::Static)
        };
        let variable = self.new_variable(&item.name.text, ty, array);
        self.define(&item.name, item.bounds.is_some(), Symbol::Variable(variable))
    }

    /// The executable part of a DIM.
    pub(super) fn allocate(&mut self, items: &[Item]) -> Checked<Vec<Action>> {
        let mut actions = Vec::new();
        for item in items {
            let Some(Symbol::Variable(array)) = self.symbol(&item.name, true) else { continue };
            if self.program[array].array != Some(ArrayKind::Dynamic) {
                continue;
            }
            let mut bounds = Vec::new();
            for ast::Bound { lower, upper } in self.written_bounds(item)? {
                let lower = lower.as_ref().map_or(Ok(Expr::long(0)), |lower| self.value_as(lower, Type::I32))?;
                bounds.push(Expr::group(Group::Tuple, vec![lower, self.value_as(upper, Type::I32)?]));
            }
            let operands = [self.program.whole(array).access(Access::Modify), Expr::group(Group::Slice, bounds)];
            actions.push(Action::intrinsic(method("redim").raising(), operands));
        }
        Ok(actions)
    }

    /// They lie end to end in the file, and no element crosses a block.
    fn virtual_arrays(&mut self, channel: &'a ast::Expr, items: &'a [Item]) {
        let mut end = 0_usize;
        self.each_item(items, |this, item, ty| {
            let Shape { ty: kept, bounds: Some(bounds), .. } = this.shape(item, ty)? else {
                return this.misused(&item.name, "must be an array");
            };
            let size = this.program.size_of(kept).next_power_of_two();
            if size > MAX_VIRTUAL_STRING || !(ty.is_text() || ty.is_integer() || ty.is_float()) {
                return this.misused(&item.name, "must hold integers, reals, or strings of up to 512 bytes");
            }
            let start = end.next_multiple_of(size);
            end = start + size * element_count(&bounds);
            let member =
                this.program.add(Member { name: item.name.text.clone(), ty, bounds: Some(bounds), bytes: start..end });
            this.define(&item.name, true, Symbol::Virtual(channel, member))
        });
    }

    fn prototypes(&mut self, kind: Written, result: Option<&TypeName>, routines: &[Prototype]) -> Checked {
        let result = result.map(|result| self.named_type(result)).transpose()?;
        for Prototype { name, passing, formals } in routines {
            let formals = formals.as_deref().map(|formals| self.formals(formals)).transpose();
            let external =
                Symbol::External(Rc::new(External { result, passing: *passing, formals: formals.unwrap_or(None) }));
            // A DEF is known throughout its unit, so only its type is news.
            let _ =
                if kind == Written::Def { self.announce_def(name, result) } else { self.define(name, false, external) };
        }
        Ok(())
    }

    fn formals(&mut self, written: &[vax::Formal]) -> Checked<Vec<Formal>> {
        let (mut formals, mut last) =
            (Vec::new(), Formal { ty: Some(self.unit.options.default_type()), ..Formal::default() });
        for vax::Formal { is_optional, ty, is_array, passing } in written {
            let ty = match ty {
                Some(any) if any.name.is("ANY") => None,
                Some(ty) => Some(self.named_type(ty)?),
                None => last.ty,
            };
            last = Formal { ty, is_array: *is_array, is_optional: *is_optional || last.is_optional, passing: *passing };
            formals.push(last);
        }
        Ok(formals)
    }
}
