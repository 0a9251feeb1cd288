//! Variables: DIM, their sizes, and the places that names stand for.

use super::{Checked, Checker};
use crate::ast::business_rules::{self as ast, ExprKind, Name, Operator};
use crate::diagnostic::Problem;
use crate::ir::{
    Access, Action, ArrayKind, Expr, Owner, Place, Selector, Type, Variable, VariableId, element_count, function,
    method, runtime,
};
use crate::lower::business_rules::{as_limit, known_number, number, subscript};
use crate::source::Span;

pub const DEFAULT_LENGTH: f64 = 18.0;
const DEFAULT_BOUND: i32 = 10;
const MAX_RANK: usize = 7;
const MAX_ELEMENTS: usize = 1 << 24;

pub fn type_of(name: &Name) -> Type {
    if name.is_text() { Type::Str } else { Type::F64 }
}

/// `MAT A`, or `MAT A(from:to)`.
pub struct ArrayPart {
    pub array: Place,
    pub range: Option<[Expr; 2]>,
}

impl ArrayPart {
    /// A copy of it.
    pub fn value(self) -> Expr {
        let array = self.array.access(Access::Borrow);
        match self.range {
            Some([from, to]) => Expr::intrinsic(Type::Other, function("section").raising(), [array, from, to]),
            None => Expr::intrinsic(Type::Other, method("clone"), [array]),
        }
    }

    /// For the run-time to read.
    pub fn lent(self) -> Expr {
        if self.range.is_some() { Expr::reference(self.value()) } else { self.array.access(Access::Borrow) }
    }
}

impl Checker<'_> {
    pub(super) fn new_variable(
        &mut self,
        name: &Name,
        array: Option<ArrayKind>,
        owner: Owner,
        length: Option<f64>,
    ) -> VariableId {
        let text = name.text.trim_end_matches('$').to_owned();
        let variable = self.program.add(Variable { name: text, ty: type_of(name), array, owner, is_window: false });
        self.limits.insert(variable, number(length.unwrap_or(DEFAULT_LENGTH)));
        variable
    }

    /// One that the source does not have.
    pub(super) fn hidden(&mut self, name: String, ty: Type, array: Option<ArrayKind>) -> Place {
        let owner =
            if self.body.def.is_some() { Owner::Local(self.body.routine) } else { Owner::Module(self.unit().module) };
        let variable = self.program.add(Variable { name, ty, array, owner, is_window: false });
        self.program.whole(variable)
    }

    /// Evaluates `value` once, at the end of `actions`.
    pub(super) fn pinned(&mut self, name: &str, value: Expr, actions: &mut Vec<Action>) -> Expr {
        if value.known.is_some() {
            return value;
        }
        let kept = self.program.new_scalar(name, value.ty, Owner::Scratch);
        actions.push(Action::Let(kept.variable, value));
        kept.load()
    }

    fn declare(&mut self, name: &Name, bounds: &[i32], length: Option<f64>) -> Checked<VariableId> {
        let base = self.unit().base;
        let bounds: Vec<_> = bounds.iter().map(|&upper| (base, upper)).collect();
        if bounds.len() > MAX_RANK || element_count(&bounds) > MAX_ELEMENTS {
            return self.fail(
                Problem::error(name.span, "Array too large")
                    .label("the limits are 7 dimensions and 16,777,216 elements"),
            );
        }
        if name.is_function() {
            return self
                .fail(Problem::error(name.span, "Illegal variable name").label("only a function's may start with FN"));
        }
        let is_empty = bounds.iter().any(|&(lower, upper)| upper < lower);
        let array =
            (!bounds.is_empty()).then_some(if is_empty { ArrayKind::Dynamic } else { ArrayKind::Static(bounds) });
        let key = (name.key(), array.is_some());
        let variable = self.new_variable(name, array, Owner::Module(self.unit().module), length);
        self.unit_mut().variables.insert(key, variable);
        Ok(variable)
    }

    /// One item of a DIM. Where a name is declared again, the first stands, with the greater length.
    pub(super) fn dim(&mut self, item: &ast::Expr) -> Checked {
        let constant = |expr: &ast::Expr| if let ExprKind::Number(value) = expr.kind { Some(value) } else { None };
        let (declared, length) = match &item.kind {
            ExprKind::Binary(Operator::Multiply, sides) if constant(&sides[1]).is_some() => {
                (&sides[0], constant(&sides[1]))
            }
            _ => (item, None),
        };
        let ExprKind::Named(name, bounds) = &declared.kind else {
            return self.expected(item.span, "a variable, with numbers for its size");
        };
        let Some(bounds) =
            bounds.iter().map(|bound| constant(bound).map(|bound| bound as i32)).collect::<Option<Vec<_>>>()
        else {
            return self.expected(item.span, "numbers for the bounds");
        };
        if length.is_some() && !name.is_text() {
            return self.expected(item.span, "a string, since it has a length");
        }
        match self.unit().variables.get(&(name.key(), !bounds.is_empty())) {
            Some(&variable) => {
                let longest = known_number(&self.limits[&variable]).into_iter().chain(length).fold(0.0, f64::max);
                self.limits.insert(variable, number(longest));
                Ok(())
            }
            None => self.declare(name, &bounds, length).map(drop),
        }
    }

    pub(super) fn known_variable(&self, name: &Name, is_array: bool) -> Option<VariableId> {
        let key = (name.key(), is_array);
        let local = self.body.def.and_then(|def| self.unit().functions[def].locals.get(&key));
        local.or(self.unit().variables.get(&key)).copied()
    }

    /// Using a variable declares it, with so many dimensions.
    pub(super) fn variable(&mut self, name: &Name, rank: usize) -> Checked<Place> {
        let variable = match self.known_variable(name, rank > 0) {
            Some(variable) => variable,
            None => self.declare(name, &vec![DEFAULT_BOUND; rank], None)?,
        };
        Ok(self.program.whole(variable))
    }

    /// A variable or an element. The name of the function being read stands for its result.
    pub(super) fn place(&mut self, expr: &ast::Expr) -> Checked<Place> {
        let ExprKind::Named(name, subscripts) = &expr.kind else { return self.expected(expr.span, "a variable") };
        let own = self.body.def.map(|def| &self.unit().functions[def]).filter(|own| own.def.name.is(&name.text));
        if let Some(own) = own.filter(|_| subscripts.is_empty()) {
            return Ok(self.program.whole(own.result));
        }
        let mut place = self.variable(name, subscripts.len())?;
        if !subscripts.is_empty() {
            let subscripts =
                subscripts.iter().map(|value| self.number(value).map(subscript)).collect::<Checked<_>>()?;
            place.path.push(Selector::Element(subscripts));
        }
        Ok(place)
    }

    /// An array, with or without MAT before it.
    pub(super) fn array(&mut self, expr: &ast::Expr) -> Checked<ArrayPart> {
        match &expr.kind {
            ExprKind::Mat(inner) => self.array(inner),
            ExprKind::Named(name, arguments) if arguments.is_empty() => {
                Ok(ArrayPart { array: self.variable(name, 1)?, range: None })
            }
            ExprKind::Part(whole, range) if let Some(name) = whole.name() => Ok(ArrayPart {
                array: self.variable(name, 1)?,
                range: Some([self.number(&range[0])?, self.number(&range[1])?]),
            }),
            _ => self.expected(expr.span, "an array"),
        }
    }

    /// An array that the statement may change. A part is copied out before the statement, and back after it.
    pub(super) fn changed_array(&mut self, expr: &ast::Expr) -> Checked<Place> {
        let ArrayPart { array, range } = self.array(expr)?;
        let Some(range) = range else { return Ok(array) };
        let name = self.program[array.variable].name.clone();
        let [from, to] = range.map(|end| {
            let kept = self.hidden(format!("{name} bound"), Type::F64, None);
            self.before.push(Action::assign(kept.clone(), end));
            kept.load()
        });
        let copy = self.hidden(format!("{name} part"), array.ty, Some(ArrayKind::Dynamic));
        self.limits.insert(copy.variable, self.limits[&array.variable].clone());
        self.before.push(Action::assign(
            copy.clone(),
            ArrayPart { array: array.clone(), range: Some([from.clone(), to.clone()]) }.value(),
        ));
        let changed = ArrayPart { array: copy.clone(), range: None }.value();
        self.after.push(Action::intrinsic(
            function("mat_splice").raising(),
            [array.access(Access::Modify), from, to, changed],
        ));
        Ok(copy)
    }

    pub(super) fn limit_of(&self, variable: VariableId) -> Expr {
        as_limit(self.limits[&variable].clone())
    }

    /// `value`, checked against the length of the variable that it is for.
    pub(super) fn fitted(&mut self, value: Expr, variable: VariableId, span: Span) -> Checked<Expr> {
        self.require(self.program[variable].ty, value.ty, span)?;
        let limit = known_number(&self.limits[&variable]);
        let length =
            if let Some(crate::ir::Value::Bytes(bytes)) = &value.known { Some(bytes.len() as f64) } else { None };
        let length = length.or(value.loaded().and_then(|source| known_number(self.limits.get(&source.variable)?)));
        if value.ty != Type::Str
            || length == Some(0.0)
            || limit.is_some_and(|limit| length.unwrap_or(f64::MAX) <= limit)
        {
            return Ok(value);
        }
        let fit = if self.unit().ignores_soflow && !self.traps_soflow { runtime("fit") } else { function("fit") };
        Ok(Expr::intrinsic(Type::Str, fit.raising(), [value, self.limit_of(variable)]))
    }
}
