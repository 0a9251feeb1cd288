//! DIM, REDIM, COMMON, SHARED and STATIC, and variables that are never declared.

use super::scope::{Entry, suffix_agrees};
use super::{Checked, Checker};
use crate::ast::{Declaration, Declarator, Name};
use crate::diagnostic::Problem;
use crate::dialect::microsoft::forms::Piece;
use crate::ir::{Access, Action, ArrayKind, Expr, Group, Owner, Type, Variable, VariableId, element_count, method};
use crate::source::Span;

const IMPLICIT_UPPER_BOUND: i32 = 10;
const MAX_DIMENSIONS: usize = 60;
/// In bytes as a file would hold them. DOS had far less.
const MAX_STATIC_ARRAY: usize = 1 << 26;

impl Checker<'_> {
    pub(super) fn declaration(&mut self, span: Span, declaration: &Declaration, declarators: &[Declarator]) -> Checked {
        match declaration {
            Declaration::Dim { shared: true }
            | Declaration::Redim { shared: true, .. }
            | Declaration::Common { .. } => {
                self.require_module_level(span)?;
            }
            Declaration::Shared if self.sub_or_function().is_none() => {
                return self.fail(Problem::error(span, "Illegal outside of SUB/FUNCTION"));
            }
            Declaration::Static if self.procedure.is_none() => {
                return self.fail(Problem::error(span, "Illegal outside of SUB, FUNCTION or DEF FN"));
            }
            _ => {}
        }
        if let Declaration::Redim { preserve: true, .. } = declaration {
            self.require_pds(span, "REDIM PRESERVE");
        }
        let mut allocations = Vec::new();
        for declarator in declarators {
            // Each name stands alone, so that one mistake leaves the others declared.
            let _ = self.declared_type(declarator).and_then(|ty| match declaration {
                Declaration::Dim { shared } => self.dimension(declarator, ty, *shared, "dim", &mut allocations),
                Declaration::Redim { shared, preserve } => self.dimension(
                    declarator,
                    ty,
                    *shared,
                    if *preserve { "redim_preserve" } else { "redim" },
                    &mut allocations,
                ),
                Declaration::Common { shared, block } => self.common(declarator, ty, *shared, block.as_ref()),
                Declaration::Shared => self.import(declarator, ty),
                Declaration::Static => self.keep_between_calls(declarator, ty),
            });
        }
        if !allocations.is_empty() {
            self.poll();
            self.emit(allocations);
        }
        Ok(())
    }

    pub(super) fn require_module_level(&mut self, span: Span) -> Checked {
        if self.procedure.is_some() {
            self.fail(Problem::error(span, "Illegal in procedure or DEF FN"))
        } else {
            Ok(())
        }
    }

    /// The entry that a second declaration of the name would be about.
    fn redeclared(&mut self, entries: &[Entry], declarator: &Declarator, ty: Type) -> Checked<Option<Entry>> {
        let found = entries.iter().find(|entry| entry.has_as_clause || self.program[entry.variable].ty == ty);
        let Some(&entry) = found else { return Ok(None) };
        let known = self.program[entry.variable].ty;
        if declarator.as_type.as_ref().map_or(suffix_agrees(&declarator.name, known), |_| known == ty) {
            return Ok(Some(entry));
        }
        self.duplicate(&declarator.name, &format!("is declared AS {}", self.describe(known)))
    }

    fn require_as_clause(&mut self, entry: Entry, declarator: &Declarator) -> Checked {
        if entry.has_as_clause && declarator.as_type.is_none() {
            let label = format!("it was declared AS {}", self.describe(self.program[entry.variable].ty));
            return self.fail(Problem::error(declarator.name.span, "AS clause required").label(label));
        }
        Ok(())
    }

    pub(super) fn add_variable(
        &mut self,
        declarator: &Declarator,
        ty: Type,
        array: Option<ArrayKind>,
        owner: Owner,
    ) -> VariableId {
        let (name, is_array) = (&declarator.name, array.is_some());
        let variable = self.program.add(Variable { name: name.text.clone(), ty, array, owner, is_window: false });
        let entry = Entry { variable, has_as_clause: declarator.as_type.is_some(), is_shared: false };
        self.scope_of(owner).entries_mut(name, is_array).push(entry);
        if matches!(ty, Type::Record(_)) {
            self.module.record_names.insert(name.key());
        }
        variable
    }

    /// Adds a variable, unless its name is taken by something else.
    fn new_variable(
        &mut self,
        declarator: &Declarator,
        ty: Type,
        array: Option<ArrayKind>,
        owner: Owner,
    ) -> Checked<VariableId> {
        let name = &declarator.name;
        self.require_free(name)?;
        if array.is_none() && self.find_constant(name).is_some() {
            return self.duplicate(name, "is a constant");
        }
        // An AS clause claims the name from every other suffix, and an array's from scalars too.
        let has_as_clause = declarator.as_type.is_some();
        let mut rivals = self.scope_of(owner).entries(name, array.is_some()).to_vec();
        if has_as_clause || (array.is_none() && name.suffix.is_some()) {
            rivals.extend(self.scope_of(owner).entries(name, array.is_none()));
        }
        let mut claimed =
            rivals.iter().filter(|rival| rival.has_as_clause).map(|rival| self.program[rival.variable].ty);
        if let Some(known) = claimed.find(|known| known.of_value() != ty.of_value()) {
            return self.duplicate(name, &format!("is declared AS {}", self.describe(known)));
        }
        if let Some(ArrayKind::Static(bounds)) = &array
            && element_count(bounds).saturating_mul(self.program.size_of(ty)) > MAX_STATIC_ARRAY
        {
            return self.fail(Problem::error(name.span, "Array too big").label("a static array may hold 64 MiB"));
        }
        self.module.has_fixed_base |= array.is_some();
        Ok(self.add_variable(declarator, ty, array, owner))
    }

    /// A variable's first use, where nothing declared it. `rank` is 0 for a scalar.
    pub(super) fn implicit_variable(&mut self, name: &Name, rank: usize) -> Checked<VariableId> {
        if Piece::of(name).is_some() {
            return self.fail(Problem::syntax(name.span, "this cannot be part of an expression"));
        }
        let owner = self.default_owner();
        if rank > 0 && matches!(owner, Owner::Local(_)) {
            let problem = self.undefined_array(name);
            return self.fail(problem.label("in a procedure that is not STATIC, an array needs DIM or SHARED"));
        }
        let array = (rank > 0)
            .then(|| ArrayKind::Static(vec![(self.settings.lowest_subscript.into(), IMPLICIT_UPPER_BOUND); rank]));
        let ty = self.implied_type(name);
        self.new_variable(&Declarator { name: name.clone(), bounds: None, as_type: None }, ty, array, owner)
    }

    pub(super) fn undefined_array(&self, name: &Name) -> Problem {
        let arrays = self.program.variables.iter().filter(|variable| variable.array.is_some());
        let functions = self.program.routines.iter().filter(|routine| routine.result.is_some());
        let known = arrays.map(|array| &*array.name).chain(functions.map(|function| &*function.name));
        Problem::error(name.span, "Array not defined").suggest(&name.text, known)
    }

    /// An array parameter has the rank of whatever is passed, so only the run-time can check it.
    pub(super) fn require_rank(&mut self, name: &Name, array: VariableId, rank: usize) -> Checked {
        let is_parameter = matches!(self.program[array].owner, Owner::Parameter { .. });
        let known = *self.ranks.entry(array).or_insert(rank);
        if rank > MAX_DIMENSIONS {
            return self.fail(Problem::error(name.span, "Too many dimensions").label("an array may have 60"));
        }
        if known != rank && !is_parameter {
            return self
                .fail(Problem::error(name.span, "Wrong number of dimensions").label(format!("`{name}` has {known}")));
        }
        Ok(())
    }

    fn share(&mut self, name: &Name, variable: VariableId) {
        let entries = self.module.scope.entries_mut(name, self.program[variable].array.is_some());
        entries.iter_mut().filter(|entry| entry.variable == variable).for_each(|entry| entry.is_shared = true);
    }

    /// DIM or REDIM; `allocator` is the run-time's method for it.
    fn dimension(
        &mut self,
        declarator: &Declarator,
        ty: Type,
        shared: bool,
        allocator: &'static str,
        allocations: &mut Vec<Action>,
    ) -> Checked {
        let (name, is_dim) = (&declarator.name, allocator == "dim");
        let bounds = declarator.bounds.as_deref().map(|bounds| self.bounds(bounds)).transpose()?;
        if bounds.as_ref().is_some_and(Vec::is_empty) {
            return self.fail(Problem::syntax(name.span, "expected the array's bounds"));
        }
        let entries =
            [self.local_entries(name, bounds.is_some()), self.module_entries(name, bounds.is_some())].concat();
        let owner = self.default_owner();
        let variable = match self.redeclared(&entries, declarator, ty)? {
            Some(entry) => self.dimension_again(entry, declarator, is_dim)?,
            None => {
                let may_be_static = is_dim && !self.settings.arrays_are_dynamic && !matches!(owner, Owner::Local(_));
                let array = match &bounds {
                    Some(bounds) if may_be_static => {
                        Some(self.constant_bounds(name, bounds)?.map_or(ArrayKind::Dynamic, ArrayKind::Static))
                    }
                    bounds => bounds.as_ref().map(|_| ArrayKind::Dynamic),
                };
                self.new_variable(declarator, ty, array, owner)?
            }
        };
        if shared {
            self.share(name, variable);
            self.program[self.module.id].shared.push(variable);
        }
        let Some(bounds) = bounds else { return Ok(()) };
        self.require_rank(name, variable, bounds.len())?;
        if self.program[variable].array == Some(ArrayKind::Dynamic) {
            let bounds = bounds.into_iter().map(|pair| Expr::group(Group::Tuple, pair.into())).collect();
            let array = self.program.whole(variable).access(Access::Modify);
            allocations
                .push(Action::intrinsic(method(allocator).raising(), [array, Expr::group(Group::Slice, bounds)]));
        }
        Ok(())
    }

    fn dimension_again(&mut self, entry: Entry, declarator: &Declarator, is_dim: bool) -> Checked<VariableId> {
        let name = &declarator.name;
        if is_dim {
            self.require_as_clause(entry, declarator)?;
        }
        let is_in_common = self.common_blocks.values().flatten().any(|&member| member == entry.variable);
        match self.program[entry.variable].array {
            None if is_in_common && self.procedure.is_none() => Ok(entry.variable),
            None => self.duplicate(name, "is in use already"),
            Some(ArrayKind::Static(_)) => {
                let problem = Problem::error(name.span, "Array already dimensioned")
                    .label("duplicate definition of a static array");
                self.fail(problem.hint(
                    "an array that is used before its DIM, or has constant bounds, is static; REDIM makes one dynamic",
                ))
            }
            Some(ArrayKind::Dynamic) if is_dim && declarator.as_type.is_some() && !entry.has_as_clause => {
                self.fail(Problem::error(name.span, "AS clause required on first declaration"))
            }
            Some(_) => Ok(entry.variable),
        }
    }

    /// The module's variable that a COMMON or SHARED statement names, made now if need be.
    fn module_variable(&mut self, declarator: &Declarator, ty: Type) -> Checked<Entry> {
        let array = declarator.bounds.as_ref().map(|_| ArrayKind::Dynamic);
        let entries = self.module.scope.entries(&declarator.name, array.is_some()).to_vec();
        if let Some(entry) = self.redeclared(&entries, declarator, ty)? {
            return Ok(entry);
        }
        let base_was_fixed = self.module.has_fixed_base;
        let variable = self.new_variable(declarator, ty, array, Owner::Module(self.module.id))?;
        self.module.has_fixed_base = base_was_fixed;
        Ok(Entry { variable, has_as_clause: declarator.as_type.is_some(), is_shared: false })
    }

    /// Modules share a COMMON block by position, whatever they call its members.
    fn common(&mut self, declarator: &Declarator, ty: Type, shared: bool, block: Option<&Name>) -> Checked {
        let name = &declarator.name;
        let own = self.module_variable(declarator, ty)?.variable;
        if shared {
            self.share(name, own);
        }
        let block = block.map(Name::key).unwrap_or_default();
        let position = self.module.common_positions.entry(block.clone()).or_default();
        let members = self.common_blocks.entry(block).or_default();
        if members.len() == *position {
            members.push(own);
        }
        let member = members[*position];
        *position += 1;
        let (mine, theirs) = (&self.program[own], &self.program[member]);
        let agree = match (&mine.array, &theirs.array) {
            (Some(ArrayKind::Dynamic), Some(_)) => true,
            (mine, theirs) => mine == theirs,
        };
        if mine.ty != theirs.ty || !agree {
            let label = format!("an earlier module has `{}` here, with another type or other bounds", theirs.name);
            return self.fail(
                Problem::error(name.span, "Type mismatch")
                    .label(label)
                    .hint("list the same members in each module's COMMON"),
            );
        }
        let entries = self.module.scope.entries_mut(name, declarator.bounds.is_some());
        entries.iter_mut().filter(|entry| entry.variable == own).for_each(|entry| entry.variable = member);
        self.program[self.module.id].shared.push(member);
        Ok(())
    }

    /// The SHARED statement.
    fn import(&mut self, declarator: &Declarator, ty: Type) -> Checked {
        let (name, is_array) = (&declarator.name, declarator.bounds.is_some());
        let entry = self.module_variable(declarator, ty)?;
        self.require_as_clause(entry, declarator)?;
        self.program[self.module.id].shared.push(entry.variable);
        let locals = self.local_entries(name, is_array);
        if self.redeclared(&locals, declarator, ty)?.is_some_and(|local| local.variable != entry.variable) {
            return self.duplicate(name, "is a local variable already");
        }
        let owner = self.temporary_owner();
        self.scope_of(owner)
            .entries_mut(name, is_array)
            .push(Entry { has_as_clause: declarator.as_type.is_some(), ..entry });
        Ok(())
    }

    /// The STATIC statement, which hides any shared variable or constant of the name.
    fn keep_between_calls(&mut self, declarator: &Declarator, ty: Type) -> Checked {
        let (name, array) = (&declarator.name, declarator.bounds.as_ref().map(|_| ArrayKind::Dynamic));
        self.require_free(name)?;
        let locals = self.local_entries(name, array.is_some());
        match (self.redeclared(&locals, declarator, ty)?, &self.procedure) {
            (None, Some(procedure)) => {
                self.add_variable(declarator, ty, array, Owner::Static(procedure.routine));
                Ok(())
            }
            _ => self.duplicate(name, "is in use already"),
        }
    }
}
