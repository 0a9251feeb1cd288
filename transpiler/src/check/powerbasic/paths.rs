//! What a path names: a variable or a part of one, what a pointer leads to, or a call.

use std::rc::Rc;

use super::procedures::Signature;
use super::records::BitField;
use super::types::{OBJECT, Ty};
use super::{Checked, Checker};
use crate::ast::BinaryOp;
use crate::ast::powerbasic::{self as ast, Argument, Name, Segment};
use crate::diagnostic::{Problem, count};
use crate::ir::{Access, Expr, Group, Place, Selector, Type, VariableId, function, method};
use crate::lower::powerbasic::{self as lower, convert};
use crate::source::Span;

const CONSOLE_PROPERTIES: [([&str; 3], &str); 4] = [
    (["CON", "CELL", "COL"], "CURSORX"),
    (["CON", "CELL", "ROW"], "CURSORY"),
    (["CON", "SCREEN", "COL"], "SCREENX"),
    (["CON", "SCREEN", "ROW"], "SCREENY"),
];
const PLACED: &str = "the whole of an array that DIM AT places";

/// Somewhere that holds a value.
#[derive(Clone)]
pub struct Spot {
    pub ty: Ty,
    pub root: Root,
    /// In bytes, from the start of the root.
    pub offset: Expr,
    pub bits: Option<BitField>,
    pub span: Span,
}

#[derive(Clone)]
pub enum Root {
    Place(Place),
    /// The bytes of a UNION, the member's name, and its offset in those.
    Overlay(Place, String, Expr),
    Address(Expr),
}

#[allow(clippy::large_enum_variant, reason = "few exist at once")]
pub enum Named<'p> {
    Spot(Spot),
    Value(Expr, Ty),
    /// A PROPERTY SET with its object and its arguments, which still needs its value.
    Setter(Rc<Signature>, Expr, &'p [Argument]),
}

pub fn sum(left: Expr, right: Expr) -> Expr {
    match (left.known_integer(), right.known_integer()) {
        (Some(0), _) => right,
        (_, Some(0)) => left,
        _ => convert(lower::binary(BinaryOp::Add, left, right), Type::I32),
    }
}

pub fn scaled(index: Expr, size: usize) -> Expr {
    convert(
        if size == 1 { index } else { lower::binary(BinaryOp::Multiply, index, Expr::long(size as i32)) },
        Type::I32,
    )
}

fn flat(subscripts: Vec<Expr>) -> Expr {
    Expr::intrinsic(Type::Other, function("Flat::of"), [Expr::group(Group::Slice, subscripts)])
}

impl Spot {
    pub fn whole(place: Place, ty: Ty, span: Span) -> Self {
        Self { ty, root: Root::Place(place), offset: Expr::long(0), bits: None, span }
    }

    /// Goes on to a part, which `selector` picks out of a struct, and which lies `offset` bytes further on.
    fn enter(&mut self, ty: Ty, selector: Selector, offset: Expr) {
        match &mut self.root {
            Root::Place(place) => {
                place.path.push(selector);
                place.ty = ty.storage();
            }
            Root::Overlay(_, _, within) => *within = sum(within.clone(), offset.clone()),
            Root::Address(_) => {}
        }
        (self.offset, self.ty) = (sum(self.offset.clone(), offset), ty);
    }
}

impl Checker<'_> {
    pub(super) fn subscripts(&mut self, arguments: &[Argument]) -> Checked<Vec<Expr>> {
        let one = |argument: &Argument| match (&argument.value, &argument.limit) {
            (Some(value), None) => self.number_as(value, Type::I32),
            _ => self.expected(argument.span, "a subscript"),
        };
        arguments.iter().map(one).collect()
    }

    /// How many elements come before the one at `subscripts`.
    pub(super) fn element_position(&self, array: VariableId, subscripts: Vec<Expr>) -> Expr {
        let array = self.program.whole(array).access(Access::Borrow);
        Expr::intrinsic(Type::I32, method("position").raising(), [array, flat(subscripts)])
    }

    fn element(&mut self, array: VariableId, ty: Ty, arguments: &[Argument], span: Span) -> Checked<Spot> {
        let subscripts = self.subscripts(arguments)?;
        let offset = scaled(self.element_position(array, subscripts.clone()), self.size_of(&ty));
        if let Some(start) = self.placed(array) {
            let within = [self.program.whole(array).access(Access::Borrow), flat(subscripts)];
            let within =
                scaled(Expr::intrinsic(Type::I32, method("position_within").raising(), within), self.size_of(&ty));
            let offset = if self.settings.checks_bounds { within } else { offset };
            return Ok(Spot { offset, ..Spot::at_address(start.load(), ty, span) });
        }
        let is_checked = subscripts.len() == 1 || self.settings.checks_bounds;
        let mut spot = Spot::whole(self.program.whole(array), ty.clone(), span);
        spot.enter(ty, Selector::Element(if is_checked { subscripts } else { vec![flat(subscripts)] }), offset);
        Ok(spot)
    }

    /// The function's result, if `name` stands for it on the left of an assignment.
    fn result_named(&self, name: &Name) -> Option<Spot> {
        let (signature, result) = (self.body.signature.as_ref()?, self.program[self.body.routine].result?);
        let is_own = name.is_among("FUNCTION METHOD PROPERTY")
            || (self.body.member.is_none() && signature.name.key() == name.key());
        is_own.then_some(Spot::whole(self.program.whole(result), signature.result.clone()?, name.span))
    }

    fn head<'p>(&mut self, first: &'p Segment, is_target: bool, is_alone: bool) -> Checked<Named<'p>> {
        let (name, span) = (&first.name, first.name.span);
        let is_reserved = name.text.ends_with('$') && self.is_builtin(name);
        match self.find_variable(name, first.arguments.is_some()).filter(|_| !is_reserved) {
            Some((variable, ty)) if first.arguments.is_none() => {
                return Ok(Named::Spot(Spot::whole(self.program.whole(variable), ty, span)));
            }
            Some(_) if first.arguments().is_empty() => {
                return self.error(span, "Array subscript expected", "a whole array cannot stand here");
            }
            Some((array, ty)) => return self.element(array, ty, first.arguments(), span).map(Named::Spot),
            None => {}
        }
        if let Some(result) = self.result_named(name).filter(|_| is_target && first.arguments.is_none()) {
            return Ok(Named::Spot(result));
        }
        let (value, ty) = match self.known.procedures.get(&name.key()).cloned() {
            Some(signature) if !is_reserved => self.call(&signature, None, first.arguments(), span)?,
            _ if self.is_builtin(name) => (self.function(name, first.arguments())?, None),
            _ if name.is("ME") && self.body.member.is_some() => (self.own_object().unwrap_or(Expr::long(0)), None),
            _ if self.settings.lacks_header
                && is_alone
                && !is_target
                && (first.arguments.is_some() || self.implied_type(name).is_none()) =>
            {
                (self.undeclared_call(name, first.arguments(), Some(Type::I32))?, None)
            }
            _ if self.settings.lacks_header && !is_alone => {
                return self.unsupported(span, &format!("{}, which is not declared,", name.word()));
            }
            _ if first.arguments.is_some() => return self.undeclared(name),
            _ => {
                let (variable, ty) = self.implicit_variable(name)?;
                return Ok(Named::Spot(Spot::whole(self.program.whole(variable), ty, span)));
            }
        };
        let ty = ty.unwrap_or(Ty::Plain(value.ty));
        Ok(Named::Value(value, ty))
    }

    fn member(&mut self, mut spot: Spot, segment: &Segment) -> Checked<Spot> {
        let name = &segment.name;
        let Ty::Plain(Type::Record(record)) = spot.ty else {
            return self.error(name.span, "Period not allowed", "what stands before it is no TYPE, UNION or object");
        };
        let layout = self.known.layouts.get(&record);
        let Some(member) =
            layout.and_then(|layout| layout.members.iter().find(|member| member.name.key() == name.key())).cloned()
        else {
            if let Some(what) = layout.and_then(|layout| layout.opaque.clone()) {
                return self.opaque(name.span, &what);
            }
            let problem = Problem::error(name.span, "Member name expected")
                .label(format!("`{}` has no `{name}`", self.program[record].name));
            let problem = problem
                .suggest(&name.text, layout.iter().flat_map(|layout| &layout.members).map(|member| &*member.name.text));
            return self.fail(problem);
        };
        if !matches!(spot.root, Root::Place(_)) || member.overlay.is_some() {
            self.known_size(&spot.ty, name.span)?;
        }
        spot.enter(member.ty.clone(), Selector::Field(record, member.field), Expr::long(member.offset as i32));
        if let (Root::Place(bytes), Some(within)) = (&spot.root, member.overlay) {
            spot.root = Root::Overlay(bytes.clone(), member.name.text.clone(), Expr::long(within as i32));
        }
        spot.bits = member.bits;
        let (bounds, subscripts) = (member.bounds.unwrap_or_default(), self.subscripts(segment.arguments())?);
        if subscripts.len() != bounds.len() && !matches!(member.ty, Ty::Opaque(_)) {
            return self.error(
                name.span,
                "Array subscript expected",
                format!("`{name}` takes {}", count(bounds.len(), "subscript")),
            );
        }
        if !bounds.is_empty() {
            let limits = bounds
                .iter()
                .map(|&(lower, upper)| Expr::group(Group::Tuple, vec![Expr::long(lower), Expr::long(upper)]));
            let operands = [Expr::group(Group::Slice, subscripts.clone()), Expr::group(Group::Slice, limits.collect())];
            let index = match (&subscripts[..], &bounds[..]) {
                ([only], [(lower, _)]) if matches!(spot.root, Root::Address(_)) => {
                    sum(only.clone(), Expr::long(lower.wrapping_neg()))
                }
                _ => Expr::intrinsic(Type::I32, function("table_offset").raising(), operands),
            };
            let offset = scaled(index, self.size_of(&member.ty));
            spot.enter(member.ty, Selector::TableElement(subscripts, bounds), offset);
        }
        Ok(spot)
    }

    /// With `is_target`, the path stands on the left of an assignment.
    pub(super) fn resolve<'p>(&mut self, path: &'p [Segment], is_target: bool) -> Checked<Named<'p>> {
        let is_own = path.len() > 1 && self.body.member.is_some() && path[0].name.is_among("ME MYBASE");
        let mut named = match self.own_object().filter(|_| is_own) {
            Some(object) => Named::Value(object, Ty::Plain(OBJECT)),
            None => {
                let head = self.head(&path[0], is_target, path.len() == 1)?;
                self.followed(head, &path[0])?
            }
        };
        for (index, segment) in path.iter().enumerate().skip(1) {
            let is_setter = is_target && index + 1 == path.len();
            let (object, ty) = match named {
                Named::Spot(spot) if !matches!(spot.ty, Ty::Object(_) | Ty::Opaque(_)) => {
                    let member = Named::Spot(self.member(spot, segment)?);
                    named = self.followed(member, segment)?;
                    continue;
                }
                other => self.loaded(other, segment.name.span)?,
            };
            let (signature, object) = match ty {
                _ if is_own && index == 1 => {
                    (self.own_method(path[0].name.is("MYBASE"), &segment.name, is_setter)?, object)
                }
                Ty::Object(interface) => {
                    let object = Expr::intrinsic(OBJECT, method("required").raising(), [object]);
                    (self.interface_method(&interface, &segment.name, is_setter)?, object)
                }
                _ => return self.error(segment.name.span, "Period not allowed", "what stands before it is no object"),
            };
            if is_setter {
                return Ok(Named::Setter(signature, object, segment.arguments()));
            }
            let (value, ty) = self.call(&signature, Some(object), segment.arguments(), segment.name.span)?;
            named = Named::Value(value, ty.unwrap_or(Ty::Plain(Type::Other)));
        }
        Ok(named)
    }

    pub(super) fn loaded(&mut self, named: Named, span: Span) -> Checked<(Expr, Ty)> {
        match named {
            Named::Spot(spot) => Ok((self.load(&spot)?, spot.ty)),
            Named::Value(_, Ty::Opaque(what)) => self.opaque(span, &what),
            Named::Value(value, ty) if value.ty != Type::Other => Ok((value, ty)),
            _ => self.error(span, "Function expected", "this gives no value"),
        }
    }

    pub(super) fn path_value(&mut self, path: &[Segment], span: Span) -> Checked<(Expr, Ty)> {
        if let [first, second, third] = path
            && let Some((_, name)) =
                CONSOLE_PROPERTIES.iter().find(|row| row.0 == [first, second, third].map(|part| part.name.word()))
        {
            let value = self.function(&Name::new(*name, span), &[])?;
            return Ok((value.clone(), Ty::Plain(value.ty)));
        }
        let is_console = |first: &Segment, second: &Segment| first.name.is("CON") && self.is_builtin(&second.name);
        let path = if matches!(path, [first, second] if is_console(first, second)) { &path[1..] } else { path };
        let named = self.resolve(path, false)?;
        self.loaded(named, span)
    }

    /// A variable, or a part of one.
    pub(super) fn spot(&mut self, expr: &ast::Expr) -> Checked<Spot> {
        match expr.path().map(|path| self.resolve(path, true)).transpose()? {
            Some(Named::Spot(Spot { ty: Ty::Opaque(what), .. })) => self.opaque(expr.span, &what),
            Some(Named::Spot(spot)) => Ok(Spot { span: expr.span, ..spot }),
            _ => self.error(expr.span, "Variable expected", "this must be a variable"),
        }
    }

    /// The array that `expr` names, with or without `()`, and the arguments after its name.
    pub(super) fn array_named<'e>(&mut self, expr: &'e ast::Expr) -> Option<(VariableId, Ty, &'e [Argument])> {
        let [only @ Segment { indirections: 0, index: None, .. }] = expr.path()? else { return None };
        self.find_variable(&only.name, true).map(|(variable, ty)| (variable, ty, only.arguments()))
    }

    /// `a()`.
    pub(super) fn whole_array(&mut self, expr: &ast::Expr) -> Option<(VariableId, Ty)> {
        let (variable, ty, arguments) = self.array_named(expr).filter(|_| expr.name().is_none())?;
        let ty = if self.placed(variable).is_some() { Ty::Opaque(PLACED.into()) } else { ty };
        arguments.is_empty().then_some((variable, ty))
    }

    pub(super) fn array<'e>(&mut self, expr: &'e ast::Expr) -> Checked<(VariableId, Ty, &'e [Argument])> {
        let found = self.array_shape(expr)?;
        if self.placed(found.0).is_some() { self.unsupported(expr.span, PLACED) } else { Ok(found) }
    }

    /// [`Self::array`], where only its bounds matter.
    pub(super) fn array_shape<'e>(&mut self, expr: &'e ast::Expr) -> Checked<(VariableId, Ty, &'e [Argument])> {
        match self.array_named(expr) {
            Some((_, Ty::Opaque(what), _)) => self.opaque(expr.span, &what),
            Some(found) => Ok(found),
            None => self.error(expr.span, "Array name expected", "this is not an array that has been declared"),
        }
    }
}
