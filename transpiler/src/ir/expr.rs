//! Expressions and places.

use std::ops::RangeInclusive;

use super::{
    Bounds, Comparison, ConstantId, Failure, Intrinsic, LabelId, MemberId, ModuleId, Receiver, RecordId, RoutineId,
    Type, VariableId,
};

#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub enum Value {
    Bool(bool),
    Int(i32),
    /// Exactly representable in the expression's type.
    Float(f64),
    /// In ten-thousandths.
    Currency(i64),
    /// An `I64`, a `U32`, or the units of a decimal.
    Wide(Wide),
    Bytes(Vec<u8>),
}

/// An `i128` that does not force its alignment on every expression.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[repr(Rust, packed(8))]
pub struct Wide(pub i128);

impl Value {
    pub fn wide(value: impl Into<i128>) -> Self {
        Self::Wide(Wide(value.into()))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub variable: VariableId,
    pub path: Vec<Selector>,
    pub ty: Type,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Selector {
    Element(Vec<Expr>),
    Field(RecordId, usize),
    /// An element of an array that is a field.
    TableElement(Vec<Expr>, Bounds),
    /// All of such an array. It comes last.
    WholeTable(Bounds),
    /// The part of these bytes that the run-time's `Member` picks out.
    Member(Box<Expr>),
}

impl Place {
    pub fn subscripts(&self) -> impl Iterator<Item = &Expr> {
        self.path.iter().flat_map(|selector| match selector {
            Selector::Element(subscripts) | Selector::TableElement(subscripts, _) => &subscripts[..],
            Selector::Member(member) => std::slice::from_ref(&**member),
            Selector::Field(..) | Selector::WholeTable(_) => &[],
        })
    }

    pub fn whole_table(&self) -> Option<&Bounds> {
        if let Some(Selector::WholeTable(bounds)) = self.path.last() { Some(bounds) } else { None }
    }

    pub fn is_overlaid(&self) -> bool {
        self.path.iter().any(|selector| matches!(selector, Selector::Member(_)))
    }

    pub fn has_subscripts(&self) -> bool {
        self.subscripts().next().is_some()
    }

    /// False only where the two are sure to be different storage.
    pub fn may_overlap(&self, other: &Self) -> bool {
        let differ = |(mine, theirs): (&Expr, &Expr)| {
            mine.known.as_ref().zip(theirs.known.as_ref()).is_some_and(|(a, b)| a != b)
        };
        let diverge = |selectors: (&Selector, &Selector)| match selectors {
            (Selector::Field(_, mine), Selector::Field(_, theirs)) => mine != theirs,
            (Selector::Element(mine), Selector::Element(theirs)) => mine.iter().zip(theirs).any(differ),
            _ => false,
        };
        self.variable == other.variable && !self.path.iter().zip(&other.path).any(diverge)
    }

    pub fn access(self, access: Access) -> Expr {
        Expr::new(self.ty.of_value(), ExprKind::Place(self, access))
    }

    pub fn load(self) -> Expr {
        self.access(Access::Load)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Load,
    /// Lent to the run-time to read.
    Borrow,
    /// Lent to the run-time to change.
    Modify,
    /// The target of an assignment.
    Store,
    /// Passed by reference, as this parameter.
    Argument(VariableId),
    /// A whole variable, which the run-time may keep a way to reach.
    Handle,
}

/// Rust's own operators, which cannot fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
    /// `as`, to the expression's type.
    Cast,
    /// The operand's outcome as a `Result`, so that its error goes no further.
    Attempt,
    /// The operand, evaluated in a call of its own that checks the stack.
    Descend,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    BitAnd,
    BitOr,
    BitXor,
    Compare(Comparison),
    /// These two skip their right side when the left decides.
    And,
    Or,
}

/// Ways to hand the run-time several values, or an optional one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Slice,
    Tuple,
    Some,
    Reference,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub ty: Type,
    pub kind: ExprKind,
    /// The value, if it is a constant.
    pub known: Option<Value>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Literal(Value),
    Constant(ConstantId),
    Place(Place, Access),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// Whether an integer lies in any of the ranges.
    Matches(Box<Expr>, Vec<RangeInclusive<i32>>),
    Intrinsic(Intrinsic, Vec<Expr>),
    Call(RoutineId, Vec<Expr>),
    Group(Group, Vec<Expr>),
    /// A condition and two values, of which only one is evaluated.
    Choice(Vec<Expr>),
    /// A path in the run-time's prelude.
    Symbol(String),
    Member(MemberId),
    /// Where the routine's machine is.
    Cursor,
    /// Words for the reader of the Rust.
    Remark(String),
    Data(ModuleId),
    DataPosition(Option<LabelId>),
}

impl Expr {
    pub fn new(ty: Type, kind: ExprKind) -> Self {
        Self { ty, kind, known: None }
    }

    pub fn literal(ty: Type, value: Value) -> Self {
        Self { ty, kind: ExprKind::Literal(value.clone()), known: Some(value) }
    }

    pub fn integer(value: i16) -> Self {
        Self::literal(Type::I16, Value::Int(value.into()))
    }

    pub fn long(value: i32) -> Self {
        Self::literal(Type::I32, Value::Int(value))
    }

    pub fn remark(words: impl Into<String>) -> Self {
        Self::new(Type::Other, ExprKind::Remark(words.into()))
    }

    pub fn text(bytes: impl Into<Vec<u8>>) -> Self {
        Self::literal(Type::Str, Value::Bytes(bytes.into()))
    }

    pub fn intrinsic(ty: Type, intrinsic: Intrinsic, operands: impl Into<Vec<Self>>) -> Self {
        Self::new(ty, ExprKind::Intrinsic(intrinsic, operands.into()))
    }

    pub fn group(group: Group, members: Vec<Self>) -> Self {
        Self::new(Type::Other, ExprKind::Group(group, members))
    }

    pub fn symbol(path: impl ToString) -> Self {
        Self::new(Type::Other, ExprKind::Symbol(path.to_string()))
    }

    pub fn reference(value: Self) -> Self {
        Self::group(Group::Reference, vec![value])
    }

    pub fn optional(value: Option<Self>) -> Self {
        value.map_or(Self::symbol("None"), |value| Self::group(Group::Some, vec![value]))
    }

    pub fn known_integer(&self) -> Option<i32> {
        match self.known {
            Some(Value::Int(value)) => Some(value),
            _ => None,
        }
    }

    /// Visits the operands and subscripts, then the expression itself.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match &self.kind {
            ExprKind::Place(place, _) => place.subscripts().for_each(|subscript| subscript.walk(visit)),
            ExprKind::Unary(_, operand) | ExprKind::Matches(operand, _) => operand.walk(visit),
            ExprKind::Binary(_, left, right) => [left, right].iter().for_each(|operand| operand.walk(visit)),
            ExprKind::Intrinsic(_, operands)
            | ExprKind::Call(_, operands)
            | ExprKind::Group(_, operands)
            | ExprKind::Choice(operands) => {
                operands.iter().for_each(|operand| operand.walk(visit));
            }
            _ => {}
        }
        visit(self);
    }

    /// [`Self::walk`], to change them.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        match &mut self.kind {
            ExprKind::Place(place, _) => {
                for selector in &mut place.path {
                    match selector {
                        Selector::Element(subscripts) | Selector::TableElement(subscripts, _) => {
                            subscripts.iter_mut().for_each(|subscript| subscript.walk_mut(visit));
                        }
                        Selector::Member(member) => member.walk_mut(visit),
                        Selector::Field(..) | Selector::WholeTable(_) => {}
                    }
                }
            }
            ExprKind::Unary(_, operand) | ExprKind::Matches(operand, _) => operand.walk_mut(visit),
            ExprKind::Binary(_, left, right) => [left, right].iter_mut().for_each(|operand| operand.walk_mut(visit)),
            ExprKind::Intrinsic(_, operands)
            | ExprKind::Call(_, operands)
            | ExprKind::Group(_, operands)
            | ExprKind::Choice(operands) => {
                operands.iter_mut().for_each(|operand| operand.walk_mut(visit));
            }
            _ => {}
        }
        visit(self);
    }

    pub fn contains(&self, mut test: impl FnMut(&ExprKind) -> bool) -> bool {
        self.finds(&mut test)
    }

    fn finds(&self, test: &mut impl FnMut(&ExprKind) -> bool) -> bool {
        test(&self.kind)
            || match &self.kind {
                ExprKind::Place(place, _) => {
                    !place.path.is_empty() && place.subscripts().any(|inner| inner.finds(test))
                }
                ExprKind::Unary(_, operand) | ExprKind::Matches(operand, _) => operand.finds(test),
                ExprKind::Binary(_, left, right) => left.finds(test) || right.finds(test),
                ExprKind::Intrinsic(_, operands)
                | ExprKind::Call(_, operands)
                | ExprKind::Group(_, operands)
                | ExprKind::Choice(operands) => operands.iter().any(|operand| operand.finds(test)),
                _ => false,
            }
    }

    /// Whether it can fail with an error that a handler could take.
    pub fn raises(&self) -> bool {
        self.raises_where(|_| true)
    }

    /// [`Self::raises`], counting only the calls of routines that `can_fail`.
    pub fn raises_where(&self, can_fail: impl Fn(RoutineId) -> bool) -> bool {
        self.contains(|kind| match kind {
            ExprKind::Place(place, _) => place.has_subscripts(),
            ExprKind::Intrinsic(intrinsic, _) => intrinsic.failure == Failure::Raises,
            kind => matches!(kind, ExprKind::Call(callee, _) if can_fail(*callee)),
        })
    }

    pub fn calls(&self) -> bool {
        self.contains(|kind| matches!(kind, ExprKind::Call(..)))
    }

    /// Whether it calls a procedure or uses the run-time's state.
    pub fn has_effects(&self) -> bool {
        self.contains(|kind| {
            matches!(
                kind,
                ExprKind::Call(..)
                    | ExprKind::Intrinsic(Intrinsic { receiver: Receiver::Runtime | Receiver::Frame, .. }, _)
            )
        })
    }

    pub fn mentions(&self, mut test: impl FnMut(VariableId) -> bool) -> bool {
        self.contains(|kind| matches!(kind, ExprKind::Place(place, _) if test(place.variable)))
    }

    /// Whether it lends a variable that passes `test` to the run-time, to change.
    pub fn modifies(&self, mut test: impl FnMut(VariableId) -> bool) -> bool {
        self.contains(|kind| matches!(kind, ExprKind::Place(place, Access::Modify) if test(place.variable)))
    }

    pub fn place(&self) -> Option<&Place> {
        match &self.kind {
            ExprKind::Place(place, _) => Some(place),
            _ => None,
        }
    }

    /// The place, if this does nothing but read one.
    pub fn loaded(&self) -> Option<&Place> {
        match &self.kind {
            ExprKind::Place(place, Access::Load) => Some(place),
            _ => None,
        }
    }
}
