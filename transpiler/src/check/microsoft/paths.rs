//! What a name with subscripts and fields refers to.

use super::scope::{is_def_function, suffix_agrees};
use super::{Checked, Checker};
use crate::ast::{self, Argument, Name, Path};
use crate::diagnostic::Problem;
use crate::dialect::builtin::Gives;
use crate::ir::{Bounds, Expr, ExprKind, Place, Selector, Type, VariableId};
use crate::lower;

pub enum Resolved {
    Place(Place),
    Value(Expr),
}

impl Resolved {
    pub fn into_value(self) -> Expr {
        match self {
            Self::Place(place) => place.load(),
            Self::Value(value) => value,
        }
    }
}

/// An array that is named without subscripts.
pub enum WholeArray {
    Variable(VariableId),
    Field(Bounds),
}

/// A name with no period in it, and its subscripts.
type Step<'p> = (Name, Option<&'p [Argument]>);

/// The lexer cannot tell `rec.total` from a name with a period, so that is split here.
fn split_at_periods(segment: &ast::Segment) -> Vec<Step<'_>> {
    let Name { text, suffix, span } = &segment.name;
    let mut steps: Vec<Step> =
        text.split('.').map(|part| (Name { text: part.to_owned(), suffix: None, span: *span }, None)).collect();
    if let Some((name, arguments)) = steps.last_mut() {
        (name.suffix, *arguments) = (*suffix, segment.arguments.as_deref());
    }
    steps
}

impl Checker<'_> {
    /// A path in an expression.
    pub(super) fn path(&mut self, path: &Path) -> Checked<Resolved> {
        let (name, arguments) = (&path.head.name, path.head.arguments.as_deref());
        let is_local = self.find_local(name, arguments.is_some()).is_some();
        let value = if is_local || self.names_a_field(path) {
            None
        } else if self.builtins.is_reserved(name) {
            Some(self.builtin_function(name, arguments.unwrap_or_default())?)
        } else if is_def_function(name) {
            Some(self.def_function_call(name, arguments.unwrap_or_default())?)
        } else if let Some(constant) = self.find_constant(name).filter(|_| arguments.is_none()) {
            let definition = &self.program[constant];
            Some(Expr { ty: definition.ty, kind: ExprKind::Constant(constant), known: Some(definition.value.clone()) })
        } else if let Some(result) = self.visible_procedure(name) {
            let Some(result) = result else { return self.duplicate(name, "is a SUB, which has no value") };
            if !suffix_agrees(name, result) {
                return self.duplicate(name, &format!("is a FUNCTION of type {}", self.describe(result)));
            }
            Some(self.procedure_call(name, arguments.unwrap_or_default())?)
        } else {
            None
        };
        match (value, path.tail.first()) {
            (None, _) => self.variable(path).map(Resolved::Place),
            (Some(value), None) => Ok(Resolved::Value(value)),
            (Some(_), Some(field)) => {
                self.fail(Problem::error(field.name.span, "Element not defined").label("a function's result has none"))
            }
        }
    }

    /// An expression, unless it is a variable and nothing more.
    pub(super) fn place_or_value(&mut self, expr: &ast::Expr) -> Checked<Resolved> {
        match &expr.kind {
            ast::ExprKind::Path(path) => self.path(path),
            _ => self.value(expr).map(Resolved::Value),
        }
    }

    /// A path that is assigned to.
    pub(super) fn target(&mut self, path: &Path) -> Checked<Place> {
        let (name, is_array) = (&path.head.name, path.head.arguments.is_some());
        if self.find_local(name, is_array).is_none() && !is_array {
            let own = self.procedure.as_ref().filter(|procedure| procedure.key == name.key());
            if let Some(result) = own.and_then(|procedure| self.program[procedure.routine].result)
                && suffix_agrees(name, self.program[result].ty)
            {
                return Ok(self.program.whole(result));
            }
            if self.find_constant(name).is_some() {
                return self.duplicate(name, "is a constant, which cannot be changed");
            }
        }
        self.variable(path)
    }

    /// An argument of a built-in that must be a variable.
    pub(super) fn target_argument(&mut self, argument: &Argument) -> Checked<Place> {
        match argument.value.as_ref().map(|value| &value.kind) {
            Some(ast::ExprKind::Path(path)) if !self.is_builtin_function(&path.head.name) => self.target(path),
            _ => self.fail(Problem::error(argument.span, "Variable required")),
        }
    }

    fn is_builtin_function(&self, name: &Name) -> bool {
        self.builtins.reserving(name).iter().any(|row| row.gives != Gives::Nothing)
    }

    /// Whether the path starts `record.field`.
    fn names_a_field(&self, path: &Path) -> bool {
        let Some((prefix, _)) = path.head.name.text.split_once('.') else { return false };
        let prefix = Name { text: prefix.to_owned(), suffix: None, span: path.span };
        self.find_variable(&prefix, false).is_some_and(|variable| matches!(self.program[variable].ty, Type::Record(_)))
    }

    fn steps<'p>(&self, path: &'p Path) -> Vec<Step<'p>> {
        let whole_head = || vec![(path.head.name.clone(), path.head.arguments.as_deref())];
        let head = if self.names_a_field(path) { split_at_periods(&path.head) } else { whole_head() };
        head.into_iter().chain(path.tail.iter().flat_map(split_at_periods)).collect()
    }

    fn variable(&mut self, path: &Path) -> Checked<Place> {
        let steps = self.steps(path);
        self.follow(&steps)
    }

    fn follow(&mut self, steps: &[Step]) -> Checked<Place> {
        let (name, arguments) = &steps[0];
        let subscripts = arguments.map(|arguments| self.subscripts(name, arguments)).transpose()?;
        let variable = match self.find_variable(name, subscripts.is_some()) {
            Some(variable) => variable,
            None => self.implicit_variable(name, subscripts.as_ref().map_or(0, Vec::len))?,
        };
        let mut place = self.program.whole(variable);
        if let Some(subscripts) = subscripts {
            self.require_rank(name, variable, subscripts.len())?;
            place.path = vec![Selector::Element(subscripts)];
        }
        for (name, arguments) in &steps[1..] {
            match (self.select_field(&mut place, name)?, arguments) {
                (None, None) => {}
                (Some(bounds), Some(arguments)) if bounds.len() == arguments.len() => {
                    let subscripts = self.subscripts(name, arguments)?;
                    place.path.push(Selector::TableElement(subscripts, bounds));
                }
                (bounds, _) => {
                    let label = format!("`{name}` has {}", bounds.map_or(0, |bounds| bounds.len()));
                    return self.fail(Problem::error(name.span, "Wrong number of dimensions").label(label));
                }
            }
        }
        Ok(place)
    }

    /// Moves `place` on to its field, and gives that field's bounds if it is an array.
    fn select_field(&mut self, place: &mut Place, name: &Name) -> Checked<Option<Bounds>> {
        let problem = Problem::error(name.span, "Element not defined");
        let Type::Record(record) = place.ty else { return self.fail(problem.label("only a record has elements")) };
        let fields = &self.program[record].fields;
        let Some(index) = fields.iter().position(|field| field.name.eq_ignore_ascii_case(&name.text)) else {
            let problem = problem.label(format!("{} has no `{}`", self.program[record].name, name.text));
            return self.fail(problem.suggest(&name.text, fields.iter().map(|field| &*field.name)));
        };
        let bounds = fields[index].bounds.clone();
        place.ty = fields[index].ty;
        place.path.push(Selector::Field(record, index));
        if !suffix_agrees(name, place.ty) {
            return self.duplicate(name, &format!("is declared AS {}", self.describe(place.ty)));
        }
        Ok(bounds)
    }

    fn subscripts(&mut self, name: &Name, arguments: &[Argument]) -> Checked<Vec<Expr>> {
        if arguments.is_empty() {
            return self
                .fail(Problem::error(name.span, "Type mismatch").label("expected a value, found a whole array"));
        }
        let subscript = |argument| {
            let value = self.plain_argument(argument)?;
            let value = self.number(value)?;
            Ok(if value.ty.is_integer() { value } else { lower::convert(value, Type::I16) })
        };
        arguments.iter().map(subscript).collect()
    }

    /// An array named as `a` or `a()`.
    pub(super) fn whole_array(&mut self, argument: &Argument) -> Checked<WholeArray> {
        let steps = match &self.plain_argument(argument)?.kind {
            ast::ExprKind::Path(path) => self.steps(path),
            _ => Vec::new(),
        };
        let Some(((name, None | Some([])), record)) = steps.split_last() else {
            return self.fail(Problem::error(argument.span, "Type mismatch").label("expected the name of an array"));
        };
        if !record.is_empty() {
            let mut place = self.follow(record)?;
            let bounds = self.select_field(&mut place, name)?;
            return bounds
                .map(WholeArray::Field)
                .ok_or_else(|| self.report(Problem::error(name.span, "Array not defined")));
        }
        if let Some(array) = self.find_variable(name, true) {
            return Ok(WholeArray::Variable(array));
        }
        match [self.local_entries(name, true), self.module_entries(name, true)].concat()[..] {
            [only] if name.suffix.is_none() => Ok(WholeArray::Variable(only.variable)),
            [_, _, ..] if name.suffix.is_none() => self.duplicate(name, "names several arrays; add its suffix"),
            _ => self.fail(self.undefined_array(name)),
        }
    }
}
