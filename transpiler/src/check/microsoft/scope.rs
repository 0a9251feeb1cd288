//! What names mean in a module and in a procedure.

use super::jumps::Labels;
use super::procedures::{Declared, Formula};
use super::{Checked, Checker};
use crate::ast::{Name, ProcedureKind, Scalar, in_capitals};
use crate::diagnostic::Problem;
use crate::hashed::{HashMap, HashSet};
use crate::ir::{ConstantId, Few, ModuleId, Owner, RecordId, RoutineId, Type, VariableId};

#[derive(Clone, Copy)]
pub struct Entry {
    pub variable: VariableId,
    /// Declared with AS, so that it answers to its bare name and excludes other suffixes.
    pub has_as_clause: bool,
    /// Every procedure of the module sees it.
    pub is_shared: bool,
}

#[derive(Default)]
pub struct Scope {
    /// The scalars and the arrays, by name; one entry for each type.
    variables: [HashMap<String, Few<Entry>>; 2],
    pub constants: HashMap<String, ConstantId>,
}

impl Scope {
    pub fn entries(&self, name: &Name, is_array: bool) -> &[Entry] {
        in_capitals(&[&name.text], |key| self.variables[usize::from(is_array)].get(key)).map_or(&[], Few::as_slice)
    }

    pub fn entries_mut(&mut self, name: &Name, is_array: bool) -> &mut Few<Entry> {
        self.variables[usize::from(is_array)].entry(name.key()).or_default()
    }
}

#[derive(Default)]
pub struct ModuleScope {
    pub id: ModuleId,
    pub scope: Scope,
    pub labels: Labels,
    /// Those of its procedures too.
    pub all_labels: HashSet<String>,
    pub types: HashMap<String, RecordId>,
    pub declared: HashMap<String, Declared>,
    pub def_functions: HashMap<(String, Type), RoutineId>,
    /// The one-line DEF FNs that have not been checked yet.
    pub formulas: Vec<Formula>,
    /// How far this module has got through each COMMON block.
    pub common_positions: HashMap<String, usize>,
    /// OPTION BASE comes too late after this.
    pub has_fixed_base: bool,
    /// These two must not meet: `a.b` would be both a name and a field.
    pub dotted_names: Vec<Name>,
    pub record_names: HashSet<String>,
}

pub struct ProcedureScope {
    pub routine: RoutineId,
    pub kind: ProcedureKind,
    pub key: String,
    pub is_static: bool,
    pub scope: Scope,
    pub labels: Labels,
    /// Known before its statements are checked.
    pub written_labels: HashSet<String>,
}

impl From<Scalar> for Type {
    fn from(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Integer => Self::I16,
            Scalar::Long => Self::I32,
            Scalar::Single => Self::F32,
            Scalar::Double => Self::F64,
            Scalar::Currency => Self::Currency,
            Scalar::String => Self::Str,
        }
    }
}

pub fn suffix_agrees(name: &Name, ty: Type) -> bool {
    name.suffix.is_none_or(|scalar| Type::from(scalar) == ty.of_value())
}

pub fn is_def_function(name: &Name) -> bool {
    name.text.len() > 2 && name.text[..2].eq_ignore_ascii_case("FN")
}

impl Checker<'_> {
    /// The SUB or FUNCTION being checked. A DEF FN has few names of its own.
    pub(super) fn sub_or_function(&self) -> Option<&ProcedureScope> {
        self.procedure.as_ref().filter(|procedure| procedure.kind != ProcedureKind::Def)
    }

    /// Who owns a variable that is first met here.
    pub(super) fn default_owner(&self) -> Owner {
        match self.sub_or_function() {
            Some(procedure) if procedure.is_static => Owner::Static(procedure.routine),
            Some(procedure) => Owner::Local(procedure.routine),
            None => Owner::Module(self.module.id),
        }
    }

    /// Who owns the hidden variables of FOR and SELECT CASE.
    pub(super) fn temporary_owner(&self) -> Owner {
        self.procedure.as_ref().map_or(Owner::Module(self.module.id), |procedure| Owner::Local(procedure.routine))
    }

    pub(super) fn scope_of(&mut self, owner: Owner) -> &mut Scope {
        match (&mut self.procedure, owner) {
            (None, _) | (_, Owner::Module(_)) => &mut self.module.scope,
            (Some(procedure), _) => &mut procedure.scope,
        }
    }

    /// The type of a name that has no AS clause.
    pub(super) fn implied_type(&mut self, name: &Name) -> Type {
        if name.suffix == Some(Scalar::Currency) {
            self.require_pds(name.span, "CURRENCY type");
        }
        self.settings.scalar(name).into()
    }

    pub(super) fn local_entries(&self, name: &Name, is_array: bool) -> Few<Entry> {
        self.procedure.iter().flat_map(|procedure| procedure.scope.entries(name, is_array)).copied().collect()
    }

    /// The module's variables of that name that can be seen from here.
    pub(super) fn module_entries(&self, name: &Name, is_array: bool) -> Few<Entry> {
        let sees_all = self.sub_or_function().is_none();
        self.module.scope.entries(name, is_array).iter().filter(|entry| sees_all || entry.is_shared).copied().collect()
    }

    fn among(&self, entries: &[Entry], name: &Name) -> Option<VariableId> {
        let by_as_clause = |entry: &&Entry| entry.has_as_clause && suffix_agrees(name, self.program[entry.variable].ty);
        let by_type = |entry: &&Entry| self.program[entry.variable].ty == self.settings.scalar(name).into();
        entries.iter().find(by_as_clause).or_else(|| entries.iter().find(by_type)).map(|entry| entry.variable)
    }

    pub(super) fn find_local(&self, name: &Name, is_array: bool) -> Option<VariableId> {
        self.among(&self.local_entries(name, is_array), name)
    }

    pub(super) fn find_variable(&self, name: &Name, is_array: bool) -> Option<VariableId> {
        self.find_local(name, is_array).or_else(|| self.among(&self.module_entries(name, is_array), name))
    }

    pub(super) fn find_constant(&self, name: &Name) -> Option<ConstantId> {
        let scopes = self.procedure.iter().map(|procedure| &procedure.scope).chain([&self.module.scope]);
        let constant = scopes
            .filter(|scope| !scope.constants.is_empty())
            .filter_map(|scope| in_capitals(&[&name.text], |key| scope.constants.get(key)))
            .next()?;
        Some(*constant).filter(|&constant| suffix_agrees(name, self.program[constant].ty))
    }

    /// Refuses a name that BASIC has a use for already.
    pub(super) fn require_unreserved(&mut self, name: &Name) -> Checked {
        if self.builtins.is_reserved(name) {
            return self.duplicate(name, "is a reserved word");
        }
        if is_def_function(name) {
            return self.duplicate(name, "starts with FN, which only a DEF FN may");
        }
        if name.text.contains('.') {
            self.module.dotted_names.push(name.clone());
        }
        Ok(())
    }

    /// Refuses a name that a new variable or constant cannot have.
    pub(super) fn require_free(&mut self, name: &Name) -> Checked {
        self.require_unreserved(name)?;
        if self.visible_procedure(name).is_some() { self.duplicate(name, "is the name of a procedure") } else { Ok(()) }
    }

    pub(super) fn check_dotted_names(&mut self) {
        for name in std::mem::take(&mut self.module.dotted_names) {
            let prefix = name.text.split('.').next().unwrap_or_default();
            if self.module.record_names.contains(&prefix.to_ascii_uppercase()) {
                let label = format!("this module has a record or an array of records called `{prefix}`");
                self.report(Problem::error(name.span, "Identifier cannot include period").label(label));
            }
        }
    }
}
