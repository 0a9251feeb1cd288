//! MAP and COMMON: static storage that every unit can lay its own names over.
//!
//! An item is an ordinary variable where all who name its bytes agree on its type. Items that overlap in any other
//! way become members of one variable of bytes.

use std::ops::Range;

use super::declarations::{Shape, is_fill};
use super::scope::{Remapped, Symbol, spelling};
use super::{Checked, Checker};
use crate::ast::vax::{Clause, Item};
use crate::ast::{ExprKind, Name};
use crate::diagnostic::Problem;
use crate::hashed::HashMap;
use crate::ir::{
    Access, Action, Arm, ArrayKind, Expr, ExprKind as Ir, Jump, MemberId, ModuleId, Owner, Routine, RoutineId,
    RoutineKind, Skip, StmtKind, Type, Variable, VariableId, runtime,
};
use crate::source::Span;

const BLANK_COMMON: &str = ".$$$$.";
/// Overlaid bytes are kept inside the program's struct, which is built on the stack.
const MAX_OVERLAY: usize = 4 << 20;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AreaId(pub usize);

#[derive(Clone, Copy)]
pub struct Home {
    pub variable: VariableId,
    /// Set if it shares that variable with others.
    pub member: Option<MemberId>,
}

pub struct AreaItem {
    name: Name,
    pub shape: Shape,
    pub offset: usize,
    pub home: Option<Home>,
}

impl AreaItem {
    fn end(&self) -> usize {
        self.offset + self.shape.size
    }
}

#[derive(Default)]
pub struct Area {
    name: String,
    span: Span,
    pub items: Vec<AreaItem>,
    pub size: usize,
    is_remapped: bool,
    /// Some OPEN makes it a record buffer.
    is_buffer: bool,
    /// The variables that hold it, in order, each with its offset.
    pub parts: Vec<(usize, VariableId)>,
}

#[derive(Default)]
pub struct Areas {
    pub all: Vec<Area>,
    by_name: HashMap<String, AreaId>,
    /// The routines that copy a channel's record to its MAP, and back.
    copiers: [Option<RoutineId>; 2],
}

impl Areas {
    fn named(&mut self, name: Option<&Name>) -> AreaId {
        let new = || {
            let (text, span) = name.map_or(("common", Span::default()), |name| (&name.text, name.span));
            self.all.push(Area { name: text.to_owned(), span, ..Area::default() });
            AreaId(self.all.len() - 1)
        };
        *self.by_name.entry(name.map_or(BLANK_COMMON.into(), spelling)).or_insert_with(new)
    }
}

/// The name in a MAP clause.
pub fn map_name(clause: &Clause) -> Option<&Name> {
    match (clause.word.is("MAP"), clause.values.first().map(|value| &value.kind)) {
        (true, Some(ExprKind::Path(path))) if path.tail.is_empty() && path.head.arguments.is_none() => {
            Some(&path.head.name)
        }
        _ => None,
    }
}

/// The runs of items that overlap, each with its bytes.
fn clusters(area: &Area) -> Vec<(Range<usize>, Vec<usize>)> {
    let mut order: Vec<usize> = (0..area.items.len()).collect();
    if area.is_remapped {
        return vec![(0..area.size, order)];
    }
    order.sort_by_key(|&index| (area.items[index].offset, area.items[index].shape.size));
    let mut clusters: Vec<(Range<usize>, Vec<usize>)> = Vec::new();
    for index in order {
        let item = &area.items[index];
        match clusters.last_mut().filter(|(bytes, _)| item.offset < bytes.end) {
            Some((bytes, items)) => {
                bytes.end = bytes.end.max(item.end());
                items.push(index);
            }
            None => clusters.push((item.offset..item.end(), vec![index])),
        }
    }
    clusters
}

impl<'a> Checker<'a> {
    /// Each MAP starts at the first byte, but a unit's COMMON statements follow one another.
    pub(super) fn area_items(&mut self, name: Option<&Name>, is_common: bool, items: &'a [Item]) {
        let id = self.areas.named(name);
        let reached = self.unit.area_sizes.get(&id).copied().unwrap_or(0);
        let mut position = if is_common { reached } else { 0 };
        self.each_item(items, |this, item, ty| {
            let (shape, offset) = (this.shape(item, ty)?, position);
            position += shape.size;
            let area = &mut this.areas.all[id.0];
            let is_same = |known: &AreaItem| {
                known.offset == offset && known.shape == shape && known.name.key() == item.name.key()
            };
            if is_fill(&item.name) {
                return Ok(());
            }
            let index = area.items.iter().position(is_same).unwrap_or_else(|| {
                area.items.push(AreaItem { name: item.name.clone(), shape, offset, home: None });
                area.items.len() - 1
            });
            match this.symbol(&item.name, item.bounds.is_some()) {
                Some(Symbol::Mapped(area, earlier)) if (area, earlier) == (id, index) => Ok(()),
                _ => this.define(&item.name, item.bounds.is_some(), Symbol::Mapped(id, index)),
            }
        });
        self.unit.area_sizes.insert(id, reached.max(position));
        self.areas.all[id.0].size = self.areas.all[id.0].size.max(position);
    }

    /// The MAP that this unit has by that name, and its size here.
    pub(super) fn own_area(&mut self, name: &Name) -> Checked<(AreaId, usize)> {
        let found = self.areas.by_name.get(&spelling(name)).and_then(|id| Some((*id, *self.unit.area_sizes.get(id)?)));
        found.ok_or_else(|| {
            self.report(Problem::error(name.span, "MAP not defined").label("this unit has no MAP of that name"))
        })
    }

    /// MAP DYNAMIC.
    pub(super) fn dynamic_items(&mut self, name: &Name, items: &'a [Item]) -> Checked {
        let area = self.own_area(name)?.0;
        self.areas.all[area.0].is_remapped = true;
        self.each_item(items, |this, item, ty| {
            if let Some(length) = &item.value {
                return this.fail(Problem::syntax(length.span, "REMAP gives the lengths"));
            }
            let array = this.constant_bounds(item, ty)?.map(ArrayKind::Static);
            let size = if ty == Type::Str { 0 } else { this.program.size_of(ty) };
            let member = this.member(format!("{} {}", name.text, item.name.text), &Shape { ty, bounds: None, size }, 0);
            let mut keep = |role| this.new_variable(&format!("{} {role}", item.name.text), Type::I32, array.clone());
            let (offset, length) = (keep("offset"), (ty == Type::Str).then(|| keep("length")));
            this.define(&item.name, item.bounds.is_some(), Symbol::Remapped(Remapped { area, member, offset, length }))
        });
        Ok(())
    }

    pub(super) fn note_file_map(&mut self, clauses: &[Clause]) {
        for name in clauses.iter().filter_map(map_name) {
            let id = self.areas.named(Some(name));
            self.areas.all[id.0].is_buffer = true;
        }
    }

    pub(super) fn lay_out_areas(&mut self) {
        for index in 0..self.areas.all.len() {
            let mut area = std::mem::take(&mut self.areas.all[index]);
            let mut covered = 0;
            for (bytes, items) in clusters(&area) {
                self.fill(&mut area, covered..bytes.start);
                covered = bytes.end;
                self.place_cluster(&mut area, bytes, &items);
            }
            let rest = covered..area.size;
            self.fill(&mut area, rest);
            self.areas.all[index] = area;
        }
    }

    fn add_part(&mut self, area: &mut Area, name: String, shape: &Shape, offset: usize) -> VariableId {
        let (array, owner) = (shape.bounds.clone().map(ArrayKind::Static), Owner::Module(ModuleId(0)));
        let variable = self.program.add(Variable { name, ty: shape.ty, array, owner, is_window: false });
        area.parts.push((offset, variable));
        variable
    }

    fn add_bytes(&mut self, area: &mut Area, name: String, bytes: &Range<usize>) -> VariableId {
        if bytes.len() > MAX_OVERLAY {
            self.report(Problem::error(area.span, "MAP too large").label("items that overlap may span 4 MiB"));
        }
        self.add_part(area, name, &Shape { ty: Type::Fixed(bytes.len()), bounds: None, size: bytes.len() }, bytes.start)
    }

    /// Bytes that nobody names still go from one file to another.
    fn fill(&mut self, area: &mut Area, bytes: Range<usize>) {
        if area.is_buffer && !bytes.is_empty() {
            self.add_bytes(area, format!("{} fill", area.name), &bytes);
        }
    }

    fn place_cluster(&mut self, area: &mut Area, bytes: Range<usize>, items: &[usize]) {
        let agree = |first: &&usize| {
            items.iter().all(|&other| {
                area.items[other].shape == area.items[**first].shape && area.items[other].offset == bytes.start
            })
        };
        if let Some(&first) = items.first().filter(agree).filter(|_| !area.is_remapped) {
            let (name, shape) = (area.items[first].name.text.clone(), area.items[first].shape.clone());
            let variable = self.add_part(area, name, &shape, bytes.start);
            self.program[ModuleId(0)].shared.push(variable);
            return items.iter().for_each(|&index| area.items[index].home = Some(Home { variable, member: None }));
        }
        let variable = self.add_bytes(area, area.name.clone(), &bytes);
        for &index in items {
            let item = &mut area.items[index];
            let member =
                self.member(format!("{} {}", area.name, item.name.text), &item.shape, item.offset - bytes.start);
            item.home = Some(Home { variable, member: Some(member) });
        }
    }

    /// What copies the record of `channel` to whichever MAP it was opened with, or back. `None` if no OPEN has one.
    pub(super) fn copy_map(&mut self, channel: &Expr, to_map: bool) -> Option<Action> {
        self.areas.all.iter().find(|area| area.is_buffer)?;
        let routine = self.areas.copiers[usize::from(to_map)].unwrap_or_else(|| self.add_copier(to_map));
        self.areas.copiers[usize::from(to_map)] = Some(routine);
        Some(Action::Evaluate(Expr::new(Type::Other, Ir::Call(routine, vec![channel.clone()]))))
    }

    fn add_copier(&mut self, to_map: bool) -> RoutineId {
        let (name, about, copy, access) = match to_map {
            true => (
                "fill_map",
                "Gives the MAP that the channel was opened with the record just read.",
                "fill_member",
                Access::Modify,
            ),
            false => (
                "pack_map",
                "Makes a record of the MAP that the channel was opened with.",
                "pack_member",
                Access::Borrow,
            ),
        };
        let (site, blank) = (
            self.site.implicit(),
            Routine::new(name, RoutineKind::Formula, ModuleId(0), self.program.routines[0].line),
        );
        let routine = self.program.add(Routine { comments: vec![about.into()], is_internal: true, ..blank });
        let channel = self.program.new_scalar("channel", Type::I32, Owner::Parameter { routine, by_value: true });
        let map = Expr::intrinsic(Type::I32, runtime("map_of"), [channel.clone().load()]);
        let arm = |(index, area): (usize, &Area)| {
            let part = |&(offset, variable): &(usize, VariableId)| {
                let (format, part) =
                    (Expr::symbol(self.program[variable].ty.format()), self.program.whole(variable).access(access));
                Action::intrinsic(runtime(copy).raising(), [channel.clone().load(), Expr::symbol(offset), part, format])
            };
            let number = map_number(AreaId(index));
            let condition = Expr::new(Type::Bool, Ir::Matches(Box::new(map.clone()), vec![number..=number]));
            Arm {
                site,
                condition,
                enters_on_skip: false,
                body: vec![site.with(StmtKind::Do(area.parts.iter().map(part).collect(), Skip::Onward))],
            }
        };
        let arms = self.areas.all.iter().enumerate().filter(|(_, area)| area.is_buffer).map(arm).collect();
        self.program[routine].parameters.push(channel.variable);
        self.program[routine].body =
            vec![site.with(StmtKind::If { arms, otherwise: Vec::new() }), site.jump(Jump::Leave)];
        routine
    }
}

/// What the run-time knows a MAP by.
pub fn map_number(area: AreaId) -> i32 {
    area.0 as i32 + 1
}
