//! The typed program, with no trace of its dialect. Each conversion is a node,
//! and each statement that can fail says where a handler's "next" leads.

mod blocks;
mod expr;
mod intrinsic;
mod stmt;
mod types;

use std::collections::BTreeSet;
use std::ops::{Index, IndexMut, Range};

pub use self::blocks::{size, steps, walk, walk_mut};
pub use self::expr::{Access, BinaryOp, Expr, ExprKind, Group, Place, Selector, UnaryOp, Value, Wide};
pub use self::intrinsic::{Failure, Feature, Intrinsic, Receiver, frame, function, method, runtime};
pub use self::stmt::{Action, Arm, Few, Jump, Region, Resume, Site, Skip, Stmt, StmtKind, Trap, TrapScope};
pub use self::types::{Bounds, Real, Type, element_count};
pub use crate::ast::Comparison;
use crate::source::{FileId, Line};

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

/// A typed part of some bytes that have other names too.
#[derive(Debug)]
pub struct Member {
    pub name: String,
    pub ty: Type,
    pub bounds: Option<Bounds>,
    pub bytes: Range<usize>,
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
    /// No subscripts, but the values that a variable had before each open call took it over.
    Saved,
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
    /// One routine's name for a variable of the object that the parameter `object` holds.
    Instance {
        object: VariableId,
        index: usize,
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
    /// Stands for the module-level code of a module that can have none.
    Absent,
}

/// What a program calls a routine when it asks where an error arose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Title {
    pub name: String,
    pub unit: String,
}

/// How an error finds its handler.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Search {
    /// It is routed over the whole stack, and a module's handler runs on top of that.
    #[default]
    Modules,
    /// Each routine asks its regions and its own trap, and then fails in its caller.
    Callers,
    /// The statement's clauses, then its module's table of conditions. Handlers are found by their names.
    Conditions,
}

/// What holds throughout a program.
#[derive(Clone, Copy, Debug, Default)]
pub struct Conventions {
    pub search: Search,
    /// An error inside a handler can reach another.
    #[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the report reads it"))]
    pub handlers_nest: bool,
    /// Its records have fields in any [`Type::format`], and arrays in rows.
    pub maps_records: bool,
    /// A fixed-length string is passed as itself, and not as a copy.
    pub lends_fixed_strings: bool,
}

/// A handler that ordinary jumps lead to.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the report reads it"))]
pub struct PlainHandler {
    pub label: LabelId,
    /// The line that opens its region, and the label after the handler.
    pub region: Option<(Line, LabelId)>,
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
    pub title: Option<Title>,
    /// A host cannot call it.
    pub is_internal: bool,
    /// The source does not have it.
    pub is_implicit: bool,
    /// For the report. Those without a region come first, in the order of their numbers.
    pub plain_handlers: Vec<PlainHandler>,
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
            pub conventions: Conventions,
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
    members: MemberId -> Member,
}

impl Routine {
    /// One with no parameters and no body yet.
    pub fn new(name: &str, kind: RoutineKind, module: ModuleId, line: Line) -> Self {
        let (comments, parameters, result, title, is_internal, is_implicit, plain_handlers, body) = Default::default();
        let name = name.to_owned();
        Self {
            name,
            comments,
            kind,
            module,
            line,
            parameters,
            result,
            title,
            is_internal,
            is_implicit,
            plain_handlers,
            body,
        }
    }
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

    /// Whether an argument must be converted to its parameter's type and back, other than as a string is.
    pub fn is_recast(&self, argument: &Place, parameter: VariableId) -> bool {
        let is_compound = self.is_whole_array(argument) || matches!(argument.ty, Type::Record(_));
        argument.whole_table().is_some() || (is_compound && argument.ty != self[parameter].ty)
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
            Type::I8 | Type::U8 => 1,
            Type::Bool | Type::I16 | Type::U16 => 2,
            Type::I32 | Type::U32 | Type::F32 | Type::Real(Real::Single) | Type::Str | Type::WideStr => 4,
            Type::Rfa => 6,
            Type::I64 | Type::F64 | Type::Real(Real::Double | Real::GFloat) | Type::Currency => 8,
            Type::Real(Real::HFloat | Real::XFloat) => 16,
            Type::Decimal(digits, _) => usize::from(digits) / 2 + 1,
            Type::Fixed(length) | Type::Terminated(length) => length,
            Type::Record(record) => self[record].size,
            Type::Own(..) | Type::Held(_) | Type::Other => 0,
        }
    }
}
