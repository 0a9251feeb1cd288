//! What a name with subscripts and components refers to.

use super::areas::{AreaId, Home};
use super::declarations::Shape;
use super::scope::{Remapped, Symbol, spelling};
use super::{Checked, Checker, Reported};
use crate::ast::{self, Argument, Name, Path, Segment};
use crate::diagnostic::{Problem, count};
use crate::ir::{
    Action, ArrayKind, Bounds, Expr, ExprKind, Group, MemberId, Place, Selector, Type, VariableId, function, method,
    runtime,
};

const IMPLICIT_UPPER_BOUND: i32 = 10;

/// Something that can be assigned.
#[derive(Clone)]
pub enum Target {
    Place(Place),
    /// An element of a virtual array: its type, the channel and the run-time's `Member`.
    Virtual(Type, Vec<Expr>),
}

impl Target {
    pub fn ty(&self) -> Type {
        match self {
            Self::Place(place) => place.ty,
            Self::Virtual(ty, _) => *ty,
        }
    }

    pub fn load(self) -> Expr {
        match self {
            Self::Place(place) => place.load(),
            Self::Virtual(ty, operands) => Expr::intrinsic(
                ty,
                runtime(if ty.is_text() { "read_virtual_text" } else { "read_virtual" }).raising(),
                operands,
            ),
        }
    }

    pub fn store(self, value: Expr) -> Action {
        match self {
            Self::Place(place) => Action::assign(place, value),
            Self::Virtual(ty, operands) => {
                let write = runtime(if ty.is_text() { "write_virtual_text" } else { "write_virtual" });
                Action::intrinsic(write.raising(), [operands, vec![value]].concat())
            }
        }
    }
}

pub enum Resolved {
    Target(Target),
    Value(Expr),
}

impl Resolved {
    pub fn into_value(self) -> Expr {
        match self {
            Self::Target(target) => target.load(),
            Self::Value(value) => value,
        }
    }
}

/// A place on its way along a path.
pub struct Walk {
    pub place: Place,
    /// The MAP that it lies in and its offset there, unless a subscript is computed.
    pub position: Option<(AreaId, usize)>,
}

/// `A()` or `A(,)`.
pub fn is_whole(arguments: &[Argument]) -> bool {
    arguments.iter().all(|argument| argument.value.is_none())
}

pub fn names_whole_array(path: &Path) -> bool {
    path.tail.last().unwrap_or(&path.head).arguments.as_deref().is_some_and(is_whole)
}

fn member_expr(member: MemberId) -> Expr {
    Expr::new(Type::Other, ExprKind::Member(member))
}

fn element_of(member: MemberId, subscripts: Vec<Expr>, bounds: &Bounds) -> Expr {
    let limits = bounds.iter().map(|pair| Expr::symbol(format!("{pair:?}"))).collect();
    let index = Expr::intrinsic(
        Type::Other,
        function("offset").raising(),
        [Expr::group(Group::Slice, subscripts), Expr::group(Group::Slice, limits)],
    );
    Expr::intrinsic(Type::Other, method("element"), [member_expr(member), index])
}

/// How many elements lie before the one that constant `subscripts` choose.
fn known_index(subscripts: &[Expr], bounds: &Bounds) -> Option<usize> {
    let subscripts: Option<Vec<_>> = subscripts.iter().map(Expr::known_integer).collect();
    basic_rt::vax::offset(&subscripts?, bounds).ok()
}

impl Checker<'_> {
    /// A path in an expression.
    pub(super) fn path(&mut self, path: &Path) -> Checked<Resolved> {
        if let Some(value) = self.computed(&path.head)? {
            return match path.tail.first() {
                None => Ok(Resolved::Value(value)),
                Some(_) => self.misused(&path.head.name, "is no variable, so it has no components"),
            };
        }
        self.variable(path).map(Resolved::Target)
    }

    /// The value of a constant or a function, or `None` for a variable.
    pub(super) fn computed(&mut self, Segment { name, arguments }: &Segment) -> Checked<Option<Expr>> {
        let (is_array, list) = (arguments.is_some(), arguments.as_deref().unwrap_or_default());
        if !is_array && self.own_result(name).is_some() {
            return Ok(None);
        }
        if let Some(constant) = self.system_constant(name).filter(|_| !is_array) {
            return Ok(Some(constant));
        }
        let is_routine = |symbol: &Symbol| matches!(symbol, Symbol::External(_) | Symbol::Def(_));
        match self.symbol(name, is_array).or_else(|| self.symbol(name, false).filter(is_routine)) {
            Some(Symbol::Faulty) => Err(Reported),
            Some(Symbol::Constant(constant)) => Ok(Some(self.constant_value(constant))),
            Some(Symbol::Linked(ty)) => self.linked_constant(name, ty).map(Some),
            Some(Symbol::Global(ty)) => Ok(Some(self.unsupported(name.span, "an EXTERNAL variable", ty))),
            Some(Symbol::External(external)) => self.function_call(name, list, &external).map(Some),
            Some(Symbol::Def(index)) => self.def_call(name, index, list).map(Some),
            Some(_) => Ok(None),
            None if let Some(constant) = self.predefined_constant(name).filter(|_| !is_array) => Ok(Some(constant)),
            None if self.is_builtin_function(name, is_array) => self.builtin_function(name, list).map(Some),
            None => self.undeclared_function(name, arguments.as_deref()),
        }
    }

    /// A path that is assigned to.
    pub(super) fn target(&mut self, path: &Path) -> Checked<Target> {
        let (name, is_array) = (&path.head.name, path.head.arguments.is_some());
        let is_reserved = self.symbol(name, is_array).is_none()
            && (self.is_builtin_function(name, is_array) || (!is_array && self.names_a_constant(name)));
        if is_reserved && self.own_result(name).is_none() {
            self.misused(name, "is reserved")
        } else {
            self.variable(path)
        }
    }

    /// A target that the run-time can be lent.
    pub(super) fn place(&mut self, path: &Path) -> Checked<Place> {
        match self.target(path)? {
            Target::Place(place) => Ok(place),
            Target::Virtual(..) => {
                self.misused(&path.head.name, "is a virtual array, whose elements can only be read and assigned")
            }
        }
    }

    fn variable(&mut self, path: &Path) -> Checked<Target> {
        if names_whole_array(path) {
            return self.misused(&path.head.name, "is a whole array, where a value is needed");
        }
        if let (Some(Symbol::Virtual(channel, member)), Some(arguments), []) =
            (self.symbol(&path.head.name, true), &path.head.arguments, &path.tail[..])
        {
            let bounds = self.program[member].bounds.clone().unwrap_or_default();
            let element = element_of(member, self.subscripts(&path.head.name, arguments, Some(bounds.len()))?, &bounds);
            return Ok(Target::Virtual(self.program[member].ty, vec![self.value_as(channel, Type::I32)?, element]));
        }
        Ok(Target::Place(self.walk(path)?.place))
    }

    /// An array that is named as `A`, `A()` or `A(,)`.
    pub(super) fn whole_array(&mut self, expr: &ast::Expr) -> Checked<Place> {
        let ast::ExprKind::Path(path) = &expr.kind else {
            return self.fail(Problem::syntax(expr.span, "expected the name of an array"));
        };
        let mut path = path.clone();
        path.tail.last_mut().unwrap_or(&mut path.head).arguments.get_or_insert_default();
        if names_whole_array(&path) {
            Ok(self.walk(&path)?.place)
        } else {
            self.misused(&path.head.name, "must be a whole array here")
        }
    }

    pub(super) fn walk(&mut self, path: &Path) -> Checked<Walk> {
        let (name, is_array) = (&path.head.name, path.head.arguments.is_some());
        if !path.tail.is_empty() && self.symbol(name, is_array).is_none() && self.own_result(name).is_none() {
            return self.undeclared(name, is_array, "Record not declared");
        }
        let mut walk = self.head(&path.head)?;
        for Segment { name, arguments } in &path.tail {
            let (Type::Record(record), false) =
                (walk.place.ty, self.program.is_whole_array(&walk.place) || walk.place.whole_table().is_some())
            else {
                return self
                    .fail(Problem::error(name.span, "Component not defined").label("only a record has components"));
            };
            let routes = self.routes(record, &spelling(name));
            let [route] = &routes[..] else {
                let known = self.records.components[record.0].iter().map(|component| &*component.name);
                let (owner, how_many) =
                    (&self.program[record].name, if routes.is_empty() { "no" } else { "more than one" });
                let problem = Problem::error(name.span, "Component not defined")
                    .label(format!("{owner} has {how_many} `{name}`"))
                    .suggest(&name.text, known);
                return self.fail(problem);
            };
            for (index, (owner, component)) in route.iter().enumerate() {
                walk.place.path.push(Selector::Field(*owner, component.field));
                walk.position = walk.position.map(|(area, offset)| (area, offset + component.offset));
                let title = format!("{} {}", self.program[*owner].name, component.name);
                let member =
                    component.variant.map(|start| self.member(title, &component.shape, component.offset - start));
                self.select(
                    &mut walk,
                    name,
                    &component.shape,
                    member,
                    arguments.as_deref().filter(|_| index + 1 == route.len()),
                )?;
            }
        }
        Ok(walk)
    }

    /// Goes on to the part of a record or an overlay that has `shape`, and to the element that `arguments` choose.
    fn select(
        &mut self,
        walk: &mut Walk,
        name: &Name,
        shape: &Shape,
        member: Option<MemberId>,
        arguments: Option<&[Argument]>,
    ) -> Checked {
        let (path, whole) =
            (&mut walk.place.path, member.map(|member| Selector::Member(Box::new(member_expr(member)))));
        walk.place.ty = shape.ty;
        match (&shape.bounds, arguments) {
            (None, None) => path.extend(whole),
            (Some(bounds), Some(arguments)) if is_whole(arguments) => {
                path.extend(whole.into_iter().chain([Selector::WholeTable(bounds.clone())]))
            }
            (Some(bounds), Some(arguments)) => {
                let subscripts = self.subscripts(name, arguments, Some(bounds.len()))?;
                let before = known_index(&subscripts, bounds).map(|index| index * self.program.size_of(shape.ty));
                walk.position = walk.position.zip(before).map(|((area, offset), before)| (area, offset + before));
                path.push(match member {
                    Some(member) => Selector::Member(Box::new(element_of(member, subscripts, bounds))),
                    None => Selector::TableElement(subscripts, bounds.clone()),
                });
            }
            (Some(_), None) => return self.misused(name, "is an array, and needs subscripts"),
            (None, Some(_)) => return self.misused(name, "is no array"),
        }
        Ok(())
    }

    fn head(&mut self, Segment { name, arguments }: &Segment) -> Checked<Walk> {
        let arguments = arguments.as_deref();
        let own = self.own_result(name).filter(|_| arguments.is_none()).map(Symbol::Variable);
        let (variable, position) = match own.or_else(|| self.symbol(name, arguments.is_some())) {
            Some(Symbol::Variable(variable)) => (variable, None),
            Some(Symbol::Mapped(area, index)) => {
                let item = &self.areas.all[area.0].items[index];
                let (Home { variable, member }, shape, position) =
                    (item.home.ok_or(Reported)?, item.shape.clone(), Some((area, item.offset)));
                if member.is_some() {
                    let mut walk = Walk { place: self.program.whole(variable), position };
                    return self.select(&mut walk, name, &shape, member, arguments).map(|()| walk);
                }
                (variable, position)
            }
            Some(Symbol::Remapped(remapped)) => return self.remapped(name, remapped, arguments),
            Some(Symbol::Faulty) => return Err(Reported),
            Some(Symbol::Virtual(..)) => {
                return self.misused(name, "is a virtual array, whose elements can only be read and assigned");
            }
            Some(_) => return self.misused(name, "is no variable"),
            None => (self.implicit_variable(name, arguments.map(|arguments| arguments.len().max(1)))?, None),
        };
        let place = self.element(name, variable, arguments)?;
        let before = match (place.path.first(), &self.program[variable].array) {
            (Some(Selector::Element(subscripts)), Some(ArrayKind::Static(bounds))) => known_index(subscripts, bounds),
            _ => Some(0),
        };
        let position = position
            .zip(before)
            .map(|((area, offset), before)| (area, offset + before * self.program.size_of(place.ty)));
        Ok(Walk { place, position })
    }

    pub(super) fn element(
        &mut self,
        name: &Name,
        variable: VariableId,
        arguments: Option<&[Argument]>,
    ) -> Checked<Place> {
        let mut place = self.program.whole(variable);
        if let Some(arguments) = arguments.filter(|arguments| !is_whole(arguments)) {
            let rank = if let Some(ArrayKind::Static(bounds)) = &self.program[variable].array {
                Some(bounds.len())
            } else {
                None
            };
            place.path.push(Selector::Element(self.subscripts(name, arguments, rank)?));
        }
        Ok(place)
    }

    fn remapped(
        &mut self,
        name: &Name,
        Remapped { area, member, offset, length }: Remapped,
        arguments: Option<&[Argument]>,
    ) -> Checked<Walk> {
        if arguments.is_some_and(is_whole) {
            return self.misused(name, "is remapped element by element, so it cannot be used whole");
        }
        let mut placed = Expr::intrinsic(
            Type::Other,
            method("at"),
            [member_expr(member), self.element(name, offset, arguments)?.load()],
        );
        if let Some(length) = length {
            placed =
                Expr::intrinsic(Type::Other, method("sized"), [placed, self.element(name, length, arguments)?.load()]);
        }
        let (variable, ty) = (self.areas.all[area.0].parts[0].1, self.program[member].ty);
        Ok(Walk { place: Place { variable, path: vec![Selector::Member(Box::new(placed))], ty }, position: None })
    }

    /// Says so at its first use only.
    fn undeclared<T>(&mut self, name: &Name, is_array: bool, message: &str) -> Checked<T> {
        let known = self.unit.symbols.keys().map(|(known, _)| &**known);
        let problem =
            Problem::error(name.span, message).label(format!("nothing declares `{name}`")).suggest(&name.text, known);
        self.unit.symbols.insert((spelling(name), is_array), Symbol::Faulty);
        self.fail(problem)
    }

    /// A variable's first use, where nothing declared it.
    pub(super) fn implicit_variable(&mut self, name: &Name, rank: Option<usize>) -> Checked<VariableId> {
        let is_function = rank.is_some() && name.text.len() > 2 && name.text[..2].eq_ignore_ascii_case("FN");
        if self.unit.options.is_explicit || is_function || rank > Some(3) {
            let message = if is_function { "Function not defined" } else { "Explicit declaration required" };
            return self.undeclared(name, rank.is_some(), message);
        }
        let array = rank.map(|rank| ArrayKind::Static(vec![(0, IMPLICIT_UPPER_BOUND); rank]));
        let variable = self.new_variable(&name.text, self.implied_type(name), array);
        self.define(name, rank.is_some(), Symbol::Variable(variable)).map(|()| variable)
    }

    fn subscripts(&mut self, name: &Name, arguments: &[Argument], rank: Option<usize>) -> Checked<Vec<Expr>> {
        if let Some(rank) = rank.filter(|&rank| rank != arguments.len()) {
            return self.fail(
                Problem::error(name.span, "Inconsistent subscript use")
                    .label(format!("`{name}` has {}", count(rank, "dimension"))),
            );
        }
        arguments.iter().map(|argument| self.argument_as(argument, Type::I32)).collect()
    }

    /// The expression of an argument that may have no `#` or BY, and may not be left out.
    pub(super) fn plain_argument<'e>(&mut self, argument: &'e Argument) -> Checked<&'e ast::Expr> {
        match argument {
            Argument { value: Some(value), marker: None, .. } => Ok(value),
            _ => self.fail(Problem::syntax(argument.span, "expected an expression")),
        }
    }

    pub(super) fn argument_as(&mut self, argument: &Argument, ty: Type) -> Checked<Expr> {
        let value = self.plain_argument(argument)?;
        self.value_as(value, ty)
    }
}
