//! MOVE and REMAP, which both lay items end to end.

use super::declarations::is_fill;
use super::paths::{is_whole, names_whole_array};
use super::scope::{Remapped, Symbol};
use super::{Checked, Checker};
use crate::ast::vax::Part;
use crate::ast::{self, BinaryOp, Name};
use crate::diagnostic::Problem;
use crate::ir::{Access, Action, ArrayKind, Expr, Owner, Place, Selector, Type, function, runtime};

const DEFAULT_STRING_LENGTH: i32 = 16;
/// REMAP of a whole array is written out element by element.
const MAX_REMAPPED_ELEMENTS: usize = 1024;

impl Checker<'_> {
    /// The bytes of one `ty`, or the `length` of a string.
    fn part_size(&mut self, ty: Type, length: Option<&ast::Expr>) -> Checked<Expr> {
        match (length, ty) {
            (Some(length), Type::Str) => self.value_as(length, Type::I32),
            (Some(length), _) => {
                self.fail(Problem::syntax(length.span, "only a string of no fixed length takes a length"))
            }
            (None, Type::Str) => Ok(Expr::long(DEFAULT_STRING_LENGTH)),
            (None, _) => Ok(Expr::long(self.program.size_of(ty) as i32)),
        }
    }

    /// The bytes that `part` passes over, if it is a FILL.
    fn fill_size(&mut self, Part { ty, path, length }: &Part) -> Checked<Option<Expr>> {
        if !is_fill(&path.head.name) {
            return ty.as_ref().map_or(Ok(None), |ty| self.misused(&ty.name, "can only be the type of a FILL here"));
        }
        let implied = if length.is_some() { Type::Str } else { self.implied_type(&path.head.name) };
        let ty = ty.as_ref().map_or(Ok(implied), |ty| self.named_type(ty))?;
        let size = self.part_size(ty, length.as_ref())?;
        let mut repeats = path.head.arguments.iter().flatten();
        repeats
            .try_fold(size, |size, count| {
                Ok(self.numbers().binary(BinaryOp::Multiply, size, self.argument_as(count, Type::I32)?))
            })
            .map(Some)
    }

    pub(super) fn move_parts(&mut self, is_to: bool, channel: &ast::Expr, parts: &[Part]) -> Checked<Vec<Action>> {
        let mut actions = Vec::new();
        let channel = self.steady_channel(Some(channel), &mut actions)?;
        // The buffer of a channel that has a MAP is that MAP.
        actions.extend(self.copy_map(&channel, false));
        actions.push(Action::intrinsic(runtime("start_move").raising(), [channel.clone()]));
        for part in parts {
            actions.push(match self.fill_size(part)? {
                Some(size) => Action::intrinsic(runtime("move_past").raising(), [size]),
                None => self.move_part(is_to, part)?,
            });
        }
        actions.extend(is_to.then(|| self.copy_map(&channel, true)).flatten());
        Ok(actions)
    }

    fn move_part(&mut self, is_to: bool, Part { path, length, .. }: &Part) -> Checked<Action> {
        let is_array = names_whole_array(path);
        let place = if is_array { self.walk(path)?.place } else { self.place(path)? };
        if place.ty.is_text() && !is_array {
            let own = Expr::intrinsic(Type::I32, function("len"), [place.clone().load()]);
            let length = if length.is_none() && (is_to || place.ty != Type::Str) {
                own
            } else {
                self.part_size(Type::Str, length.as_ref())?
            };
            return Ok(match is_to {
                true => Action::intrinsic(runtime("move_text_to").raising(), [place.load(), length]),
                false => {
                    Action::assign(place, Expr::intrinsic(Type::Str, runtime("move_text_from").raising(), [length]))
                }
            });
        }
        if place.ty == Type::Str {
            return Ok(Action::Evaluate(self.unsupported(path.span, "MOVE of a whole array of strings", Type::Other)));
        }
        self.part_size(place.ty, length.as_ref())?;
        let (format, (name, access)) = (
            Expr::symbol(place.ty.format()),
            if is_to { ("move_to", Access::Borrow) } else { ("move_from", Access::Modify) },
        );
        Ok(Action::intrinsic(runtime(name).raising(), [place.access(access), format]))
    }

    pub(super) fn remap(&mut self, name: &Name, parts: &[Part]) -> Checked<Vec<Action>> {
        let (area, size) = self.own_area(name)?;
        let position = self.program.new_scalar("position", Type::I32, Owner::Scratch);
        let claim = |length| {
            Expr::intrinsic(
                Type::I32,
                function("remap").raising(),
                [position.clone().access(Access::Modify), length, Expr::long(size as i32)],
            )
        };
        let mut actions = vec![Action::Let(position.variable, Expr::long(0))];
        for part in parts {
            if let Some(size) = self.fill_size(part)? {
                actions.push(Action::Evaluate(claim(size)));
                continue;
            }
            let head = &part.path.head;
            let remapped = match self.symbol(&head.name, head.arguments.is_some()) {
                Some(Symbol::Remapped(remapped)) if remapped.area == area && part.path.tail.is_empty() => remapped,
                _ => return self.misused(&head.name, &format!("is not in a MAP DYNAMIC ({name})")),
            };
            let size = self.part_size(self.program[remapped.member].ty, part.length.as_ref())?;
            let size = self.pin("length", size, &mut actions);
            for path in self.remapped_elements(part, remapped)? {
                let kept = |variable| Place { variable, path: path.clone(), ty: Type::I32 };
                actions.push(Action::assign(kept(remapped.offset), claim(size.clone())));
                actions.extend(remapped.length.map(|length| Action::assign(kept(length), size.clone())));
            }
        }
        Ok(actions)
    }

    /// The selectors of each element that `part` names, row by row.
    fn remapped_elements(&mut self, part: &Part, remapped: Remapped) -> Checked<Vec<Vec<Selector>>> {
        let head = &part.path.head;
        let (true, Some(ArrayKind::Static(bounds))) =
            (head.arguments.as_deref().is_some_and(is_whole), self.program[remapped.offset].array.clone())
        else {
            return Ok(vec![self.element(&head.name, remapped.offset, head.arguments.as_deref())?.path]);
        };
        if crate::ir::element_count(&bounds) > MAX_REMAPPED_ELEMENTS {
            return self
                .misused(&head.name, &format!("has over {MAX_REMAPPED_ELEMENTS} elements, too many to REMAP whole"));
        }
        let extend = |rows: Vec<Vec<Expr>>, &(lower, upper): &(i32, i32)| {
            rows.iter()
                .flat_map(|row| {
                    (lower..=upper).map(move |subscript| [row.clone(), vec![Expr::long(subscript)]].concat())
                })
                .collect()
        };
        Ok(bounds
            .iter()
            .fold(vec![Vec::new()], extend)
            .into_iter()
            .map(|subscripts| vec![Selector::Element(subscripts)])
            .collect())
    }
}
