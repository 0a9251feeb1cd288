//! What names mean: variables and equates.

use super::types::{Ty, is_traded, of_suffix};
use super::{Checked, Checker, Failed};
use crate::ast::powerbasic::{self as ast, Item, Name};
use crate::diagnostic::Problem;
use crate::dialect::powerbasic::equates;
use crate::hashed::HashMap;
use crate::ir::{ArrayKind, Constant, Expr, ExprKind, ModuleId, Origin, Owner, Place, Type, Variable, VariableId};
use crate::lower::powerbasic::{self as lower, known_whole};

#[derive(Clone)]
pub enum Equate {
    Value(Expr),
    /// It depends on something that cannot be translated.
    Unknown(String),
}

/// By name, less its suffix, and by whether it is an array. A suffix tells those of one name apart.
pub struct Scope<T = VariableId>(HashMap<(String, bool), Vec<(T, Ty)>>);

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<T: Clone> Scope<T> {
    pub fn find(&self, name: &Name, is_array: bool) -> Option<(T, Ty)> {
        let agrees = |(_, ty): &&(T, Ty)| of_suffix(name.suffix()).is_none_or(|own| own == ty.storage().of_value());
        self.0.get(&(name.key(), is_array))?.iter().find(agrees).cloned()
    }

    pub fn add(&mut self, name: &Name, is_array: bool, meaning: T, ty: Ty) {
        let all = self.0.entry((name.key(), is_array)).or_default();
        all.insert(if name.suffix().is_empty() { 0 } else { all.len() }, (meaning, ty));
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(|(name, _)| &**name)
    }
}

impl Checker<'_> {
    pub(super) fn new_variable(&mut self, name: &str, ty: &Ty, is_array: bool, owner: Owner) -> VariableId {
        let array = is_array.then_some(ArrayKind::Dynamic);
        self.program.add(Variable { name: name.into(), ty: ty.storage(), array, owner, is_window: false })
    }

    /// A local that the source does not have.
    pub(super) fn hidden(&mut self, name: impl Into<String>, ty: Type) -> Place {
        self.program.new_scalar(name, ty, Owner::Local(self.body.routine))
    }

    /// The value, in a form that may be evaluated again.
    pub(super) fn kept(&mut self, name: &str, value: Expr) -> Expr {
        if value.known.is_some() {
            return value;
        }
        let place = self.hidden(name, value.ty);
        self.act(crate::ir::Action::assign(place.clone(), value));
        place.load()
    }

    pub(super) fn find_variable(&mut self, name: &Name, is_array: bool) -> Option<(VariableId, Ty)> {
        let local = self.body.locals.find(name, is_array);
        local.or_else(|| self.instance_variable(name, is_array)).or_else(|| self.known.globals.find(name, is_array))
    }

    /// `scope` is the word that declares it, in capitals.
    pub(super) fn declare(&mut self, name: &Name, is_array: bool, ty: Ty, scope: &str) -> Checked<(VariableId, Ty)> {
        let is_global = matches!(scope, "GLOBAL" | "THREADED");
        if let Some(old) = if is_global { &self.known.globals } else { &self.body.locals }.find(name, is_array) {
            if is_global && old.1 == ty {
                return Ok(old);
            } else if old.1 == ty || name.suffix().is_empty() {
                return self.duplicate(name);
            }
        }
        let owner = match scope {
            _ if is_global => Owner::Module(ModuleId(0)),
            _ if scope == "STATIC" || (self.body.is_static && scope != "LOCAL") => Owner::Static(self.body.routine),
            _ => Owner::Local(self.body.routine),
        };
        let variable = self.new_variable(name.stem(), &ty, is_array, owner);
        if is_global && is_traded(ty.storage()) && !matches!(ty, Ty::Opaque(_)) {
            self.program[ModuleId(0)].shared.push(variable);
        }
        if is_global { &mut self.known.globals } else { &mut self.body.locals }.add(
            name,
            is_array,
            variable,
            ty.clone(),
        );
        Ok((variable, ty))
    }

    /// The type of `items[index]`. In `a, b AS LONG` both are LONG.
    pub(super) fn item_type(&mut self, items: &[Item], index: usize) -> Checked<Ty> {
        let (item, later) = (&items[index], items[index..].iter().find_map(|item| item.ty.as_ref()));
        let written = if item.name.suffix().is_empty() { later } else { item.ty.as_ref() };
        // A name whose type is wrong is still declared, so that its uses are not reported too.
        self.declared_type(&item.name, written).or_else(|_| Ok(Ty::Opaque(String::new())))
    }

    /// A variable that has not been declared.
    pub(super) fn implicit_variable(&mut self, name: &Name) -> Checked<(VariableId, Ty)> {
        if let Some(ty) = self.implied_type(name).filter(|_| !self.settings.requires_declarations) {
            return self.declare(name, false, ty, "DIM");
        }
        self.undeclared(name)
    }

    pub(super) fn undeclared<T>(&mut self, name: &Name) -> Checked<T> {
        let known = self
            .body
            .locals
            .names()
            .chain(self.known.globals.names())
            .chain(self.known.procedures.keys().map(|key| &**key));
        let problem = Problem::error(name.span, "Missing declaration").label(format!("`{name}` is not declared"));
        let problem = problem.suggest(name.stem(), known.chain(self.builtins.names()));
        self.fail(problem)
    }

    /// What `check` gives, without the diagnostics for what cannot be translated. Those belong where it is used.
    fn quietly<T>(&mut self, check: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let before = self.problems.len();
        check(self).inspect_err(|failed| {
            if matches!(failed, Failed::Unsupported(_)) {
                self.problems.truncate(before);
            }
        })
    }

    pub(super) fn constant_whole(&mut self, expr: &ast::Expr) -> Checked<i64> {
        let value = self.quietly(|this| this.number_as(expr, Type::I64))?;
        known_whole(&value)
            .map_or_else(|| self.error(expr.span, "Integer constant expected", "this is not known yet"), Ok)
    }

    pub(super) fn define_equate(&mut self, name: &Name, value: &ast::Expr, comments: Vec<String>) -> Checked {
        let value = match name.text.starts_with('%') {
            true => self.constant_whole(value).map(lower::whole),
            false => self.quietly(|this| this.text(value)),
        };
        let equate = match value {
            Err(Failed::Unsupported(what)) => Equate::Unknown(what),
            Err(Failed::Reported) => Equate::Unknown(String::new()),
            Ok(value) if value.mentions(|_| true) || value.calls() => return self.expected(name.span, "a constant"),
            Ok(value) => match (self.known.equates.get(&name.word()), value.known.clone()) {
                (Some(Equate::Value(old)), new) if old.known == new => return Ok(()),
                (Some(Equate::Value(_)), _) => return self.duplicate(name),
                (_, None) => Equate::Value(value),
                (_, Some(known)) => {
                    let (origin, ty) = (Origin { module: ModuleId(0), line: self.sources.line(name.span) }, value.ty);
                    let constant =
                        self.program.add(Constant { origin, name: name.text.clone(), comments, ty, value: known });
                    Equate::Value(Expr { kind: ExprKind::Constant(constant), ..value })
                }
            },
        };
        self.known.equates.insert(name.word(), equate);
        Ok(())
    }

    pub(super) fn equate(&mut self, name: &Name) -> Checked<Expr> {
        let word = name.word();
        let number =
            equates::number(&word).or(equates::number_from_header(&word).filter(|_| self.settings.lacks_header));
        match (
            self.known.equates.get(&word).cloned(),
            number.map(lower::whole).or(equates::text(&word).map(Expr::text)),
        ) {
            (Some(Equate::Value(value)), _) | (None, Some(value)) => {
                Ok(if word.starts_with("$$") { super::expression::widened(value) } else { value })
            }
            (Some(Equate::Unknown(what)), _) => self.opaque(name.span, &what),
            _ if self.settings.lacks_header || equates::is_of_windows(&word) => {
                self.unsupported(name.span, &format!("the equate {word}"))
            }
            _ => {
                let problem = Problem::error(name.span, "Undefined equate").label(format!("`{name}` has no value"));
                let problem = problem.suggest(&word, self.known.equates.keys().map(String::as_str));
                self.fail(problem)
            }
        }
    }

    /// The use of something that could be declared only. With no `words`, its declaration had an error.
    pub(super) fn opaque<T>(&mut self, span: crate::source::Span, words: &str) -> Checked<T> {
        if words.is_empty() { Err(Failed::Reported) } else { self.unsupported(span, words) }
    }
}
