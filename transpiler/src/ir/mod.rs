//! The typed program, with no trace of its dialect. Each conversion is a node,
//! and each statement that can fail says where a handler's "next" leads.

mod expr;
mod intrinsic;
mod stmt;

use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};

pub use self::expr::{Access, BinaryOp, Expr, ExprKind, Group, Place, Selector, UnaryOp, Value};
pub use self::intrinsic::{Failure, Feature, Intrinsic, Receiver, function, method, runtime};
pub use self::stmt::{Action, Arm, Jump, Resume, Site, Skip, Stmt, StmtKind, Trap, TrapScope, walk};
pub use crate::ast::Comparison;
use crate::source::{FileId, Line};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// The result of a comparison, until it is used as a number.
    Bool,
    I16,
    I32,
    F32,
    F64,
    Currency,
    Str,
    /// Only a place has this type; its value is a `Str`.
    Fixed(usize),
    Record(RecordId),
    /// No value, or one that only the run-time looks into.
    Other,
}

impl Type {
    pub fn is_integer(self) -> bool {
        matches!(self, Self::I16 | Self::I32)
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    pub fn is_number(self) -> bool {
        self.is_integer() || self.is_float() || matches!(self, Self::Bool | Self::Currency)
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::Str | Self::Fixed(_))
    }

    /// The type of the value that a place of this type holds.
    pub fn of_value(self) -> Self {
        if self.is_text() { Self::Str } else { self }
    }
}

/// The lowest and highest subscript of each dimension.
pub type Bounds = Vec<(i16, i16)>;

/// Saturates rather than overflow.
pub fn element_count(bounds: &[(i16, i16)]) -> usize {
    bounds.iter().fold(1, |count, (lower, upper)| count.saturating_mul(usize::from(upper.abs_diff(*lower)) + 1))
}

/// Where something is declared. The line may be in a file that the module includes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    pub module: ModuleId,
    pub line: Line,
}

#[derive(Debug)]
pub struct Record {
    pub origin: Origin,
    pub name: String,
    pub comments: Vec<String>,
    pub fields: Vec<Field>,
    /// In a file.
    pub size: usize,
}

#[derive(Debug)]
pub struct Field {
    pub name: String,
    pub comments: Vec<String>,
    pub ty: Type,
    pub bounds: Option<Bounds>,
}

#[derive(Debug)]
pub struct Constant {
    pub origin: Origin,
    pub name: String,
    pub comments: Vec<String>,
    pub ty: Type,
    pub value: Value,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ArrayKind {
    Static(Bounds),
    Dynamic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Module(ModuleId),
    /// Keeps its value between calls.
    Static(RoutineId),
    Local(RoutineId),
    Parameter {
        routine: RoutineId,
        by_value: bool,
    },
    /// Lives for one statement, from its [`Action::Let`].
    Scratch,
}

#[derive(Debug)]
pub struct Variable {
    pub name: String,
    /// Of each element, for an array.
    pub ty: Type,
    pub array: Option<ArrayKind>,
    pub owner: Owner,
    /// FIELD lays it over a record buffer.
    pub is_window: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoutineKind {
    /// Module-level code.
    Module,
    Procedure,
    /// One expression, whose errors count as its caller's.
    Formula,
    /// Declared, but for the user to supply in Rust.
    Foreign,
}

#[derive(Debug)]
pub struct Routine {
    pub name: String,
    pub comments: Vec<String>,
    pub kind: RoutineKind,
    pub module: ModuleId,
    pub line: Line,
    pub parameters: Vec<VariableId>,
    pub result: Option<VariableId>,
    /// Its last statement is a jump.
    pub body: Vec<Stmt>,
}

#[derive(Debug)]
pub struct Module {
    pub name: String,
    pub file: FileId,
    pub code: RoutineId,
    /// The variables that it opens to its procedures, or to other modules.
    pub shared: Vec<VariableId>,
    /// The first subscript of an array that does not give one.
    pub lowest_subscript: i16,
    /// The text of each DATA statement.
    pub data: Vec<Vec<u8>>,
}

#[derive(Debug)]
pub struct Label {
    /// Words for its state's name.
    pub name: String,
    /// The source has it, so its name is preferred where labels coincide.
    pub is_written: bool,
    /// The index of the first DATA statement after it.
    pub data_position: usize,
}

macro_rules! program {
    ($($field:ident: $id:ident -> $item:ident),* $(,)?) => {
        /// The main module comes first.
        #[derive(Debug, Default)]
        pub struct Program {
            $(pub $field: Vec<$item>,)*
        }

        $(
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub struct $id(pub usize);

            impl Index<$id> for Program {
                type Output = $item;

                fn index(&self, id: $id) -> &$item {
                    &self.$field[id.0]
                }
            }

            impl IndexMut<$id> for Program {
                fn index_mut(&mut self, id: $id) -> &mut $item {
                    &mut self.$field[id.0]
                }
            }

            impl Item for $item {
                type Id = $id;

                fn add_to(self, program: &mut Program) -> $id {
                    program.$field.push(self);
                    $id(program.$field.len() - 1)
                }
            }
        )*
    };
}

/// Something that a program holds by id.
pub trait Item {
    type Id;

    fn add_to(self, program: &mut Program) -> Self::Id;
}

program! {
    modules: ModuleId -> Module,
    routines: RoutineId -> Routine,
    variables: VariableId -> Variable,
    constants: ConstantId -> Constant,
    records: RecordId -> Record,
    labels: LabelId -> Label,
}

impl Program {
    pub fn add<I: Item>(&mut self, item: I) -> I::Id {
        item.add_to(self)
    }

    /// A label that the source does not have.
    pub fn new_label(&mut self, name: impl Into<String>) -> LabelId {
        self.add(Label { name: name.into(), is_written: false, data_position: 0 })
    }

    /// A variable that is no array, as a place.
    pub fn new_scalar(&mut self, name: impl Into<String>, ty: Type, owner: Owner) -> Place {
        let variable = self.add(Variable { name: name.into(), ty, array: None, owner, is_window: false });
        self.whole(variable)
    }

    pub fn whole(&self, variable: VariableId) -> Place {
        Place { variable, path: Vec::new(), ty: self[variable].ty }
    }

    pub fn is_whole_array(&self, place: &Place) -> bool {
        place.path.is_empty() && self[place.variable].array.is_some()
    }

    pub fn module_ids(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.modules.len()).map(ModuleId)
    }

    pub fn routine_ids(&self) -> impl Iterator<Item = RoutineId> + use<> {
        (0..self.routines.len()).map(RoutineId)
    }

    pub fn constant_ids(&self) -> impl Iterator<Item = ConstantId> + use<> {
        (0..self.constants.len()).map(ConstantId)
    }

    pub fn record_ids(&self) -> impl Iterator<Item = RecordId> + use<> {
        (0..self.records.len()).map(RecordId)
    }

    /// Those that any module shares, each once.
    pub fn shared_variables(&self) -> Vec<VariableId> {
        let shared: BTreeSet<_> = self.modules.iter().flat_map(|module| &module.shared).copied().collect();
        shared.into_iter().collect()
    }

    pub fn variable_ids(&self) -> impl Iterator<Item = VariableId> + use<> {
        (0..self.variables.len()).map(VariableId)
    }

    /// Bytes in a file. A variable-length string has only its descriptor's.
    pub fn size_of(&self, ty: Type) -> usize {
        match ty {
            Type::Bool | Type::I16 => 2,
            Type::I32 | Type::F32 | Type::Str => 4,
            Type::F64 | Type::Currency => 8,
            Type::Fixed(length) => length,
            Type::Record(record) => self[record].size,
            Type::Other => 0,
        }
    }
}
