//! What names mean in a program unit.

use std::rc::Rc;

use super::areas::AreaId;
use super::defs::Def;
use super::jumps::Labels;
use super::options::Options;
use super::outline::Outline;
use super::{Checked, Checker};
use crate::ast::vax::RoutineKind as Written;
use crate::ast::{self, Marker, Name, Scalar};
use crate::diagnostic::Problem;
use crate::hashed::HashMap;
use crate::ir::{
    ArrayKind, ConstantId, MemberId, ModuleId, Owner, Place, RecordId, RoutineId, Type, Variable, VariableId,
};

/// A parameter as EXTERNAL gives it.
#[derive(Clone, Copy, Default)]
pub struct Formal {
    /// `None` for ANY.
    pub ty: Option<Type>,
    pub is_array: bool,
    pub is_optional: bool,
    pub passing: Option<Marker>,
}

#[derive(Default)]
pub struct External {
    pub result: Option<Type>,
    pub passing: Option<Marker>,
    pub formals: Option<Vec<Formal>>,
}

/// A name of MAP DYNAMIC, and the variables that say where REMAP has put it.
#[derive(Clone, Copy)]
pub struct Remapped {
    pub area: AreaId,
    pub member: MemberId,
    pub offset: VariableId,
    pub length: Option<VariableId>,
}

#[derive(Clone)]
pub enum Symbol<'a> {
    Variable(VariableId),
    Constant(ConstantId),
    /// An item of a MAP or COMMON, by its index there.
    Mapped(AreaId, usize),
    Remapped(Remapped),
    /// An array on the channel.
    Virtual(&'a ast::Expr, MemberId),
    External(Rc<External>),
    /// A constant that the linker would supply.
    Linked(Type),
    /// A variable that the linker would supply.
    Global(Type),
    Def(usize),
    /// Its declaration had an error.
    Faulty,
}

/// A name in capitals with its suffix, and whether it is an array's.
pub type Key = (String, bool);

pub fn spelling(name: &Name) -> String {
    let mut spelling = name.key();
    spelling.extend(name.suffix.map(Scalar::suffix));
    spelling
}

#[derive(Default)]
pub struct Unit<'a> {
    /// Its declarations have been taken out of the statements.
    pub outline: Outline<'a>,
    pub routine: RoutineId,
    /// What ERN$ gives.
    pub title: String,
    pub options: Options,
    pub symbols: HashMap<Key, Symbol<'a>>,
    pub types: HashMap<String, RecordId>,
    /// The system's definitions that it includes.
    pub libraries: Vec<&'a str>,
    /// How many bytes it gives each MAP and COMMON.
    pub area_sizes: HashMap<AreaId, usize>,
    pub defs: Vec<Def<'a>>,
    pub data: Vec<u8>,
    /// Its DATA as a constant, and the variable that counts the bytes read.
    pub reader: Option<(ConstantId, Place)>,
    /// How many calls of a DEF* that is part of its own code are open.
    pub open_calls: Option<Place>,
    pub labels: Labels,
    pub has_bare_continue: bool,
}

impl<'a> Checker<'a> {
    pub(super) fn is_main(&self) -> bool {
        self.unit.outline.kind() == Written::Program
    }

    /// Who owns the unit's variables.
    pub(super) fn owner(&self) -> Owner {
        if self.is_main() { Owner::Module(ModuleId(0)) } else { Owner::Local(self.unit.routine) }
    }

    /// A variable that the source does not have, for the routine being checked.
    pub(super) fn hidden(&mut self, name: impl Into<String>, ty: Type) -> Place {
        let owner = if self.body.routine == self.unit.routine { self.owner() } else { Owner::Local(self.body.routine) };
        self.program.new_scalar(name, ty, owner)
    }

    pub(super) fn new_variable(&mut self, name: &str, ty: Type, array: Option<ArrayKind>) -> VariableId {
        self.program.add(Variable { name: name.to_owned(), ty, array, owner: self.owner(), is_window: false })
    }

    pub(super) fn symbol(&self, name: &Name, is_array: bool) -> Option<Symbol<'a>> {
        let key = (spelling(name), is_array);
        let parameter = self.body.parameters.get(&key.0).filter(|_| !is_array);
        parameter.map(|&variable| Symbol::Variable(variable)).or_else(|| self.unit.symbols.get(&key).cloned())
    }

    pub(super) fn define(&mut self, name: &Name, is_array: bool, symbol: Symbol<'a>) -> Checked {
        let redeclares_external = matches!(symbol, Symbol::External(_) | Symbol::Linked(_) | Symbol::Global(_));
        match self.unit.symbols.insert((spelling(name), is_array), symbol) {
            Some(Symbol::External(_) | Symbol::Linked(_) | Symbol::Global(_)) if redeclares_external => Ok(()),
            Some(_) => self.fail(
                Problem::error(name.span, "Illegal multiple definition").label(format!("`{name}` is declared already")),
            ),
            None => Ok(()),
        }
    }

    /// The type of a name that no declaration gives one.
    pub(super) fn implied_type(&self, name: &Name) -> Type {
        match name.suffix {
            Some(Scalar::String) => Type::Str,
            Some(_) => self.unit.options.integer,
            None => self.unit.options.default_type(),
        }
    }
}
