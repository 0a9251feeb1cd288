//! Rust names for BASIC's, in Rust's case and clear of everything else in scope.

use std::rc::Rc;

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::Ident;
use quote::format_ident;

use super::Target;
use crate::flow::Plan;
use crate::hashed::{HashMap, HashSet};
use crate::ir::{
    ConstantId, Intrinsic, LabelId, MemberId, ModuleId, Owner, Program, Receiver, RecordId, Routine, RoutineId,
    RoutineKind, Type, Variable, VariableId,
};
use crate::source::{FileId, SourceMap};

pub const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false final fn for \
    gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait true try type \
    typeof unsafe unsized use virtual where while yield Self";
/// What the emitter itself writes inside a function.
const LOCALS: &str =
    "at attempt descend choose foreign_call frame it offset outcome returns state caller_line part this target visit";
const METHODS: &str = "new runtime reenter poll_events reset_variables reset_main_variables";
const TYPES: &str = "Program State Array Table Shared Str Fixed FieldStr Currency Result Option Some None Ok Err Default Clone Copy \
    Runtime Source Data Dialect Stop Frame Cursor Returns Modules ModuleId Line Routine Event Expect Using Packed Arithmetic Whole \
    FileMode FileAccess FileLock ExitCode Traded CodePage Capture Dimensioned Error Host Foreign String Vec Box Send";
const CONSTANTS: &str = "SOURCE LABELS REGIONS ANY_LENGTH BR QB45 PB PB_WINDOWS PDS VAX";

/// Hands out names that are distinct within one Rust scope.
#[derive(Clone)]
pub struct Namer {
    /// Copies of a namer share these.
    reserved: Rc<HashSet<String>>,
    taken: HashSet<String>,
    /// What goes between a name and the number that sets it apart.
    separator: &'static str,
    /// Saves counting up from 2 for each of a thousand equal names.
    next_number: HashMap<String, usize>,
}

impl Namer {
    pub fn new(reserved: &str, separator: &'static str) -> Self {
        let reserved =
            Rc::new(KEYWORDS.split_whitespace().chain(reserved.split_whitespace()).map(String::from).collect());
        Self { reserved, taken: HashSet::default(), separator, next_number: HashMap::default() }
    }

    /// `name`, or else `name` with `qualifier`, or else with a number.
    pub fn qualified(&mut self, name: String, qualifier: &str) -> Ident {
        let name = if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            name
        } else {
            format!("{}{name}", self.initial())
        };
        let mut candidate = if self.is_taken(&name) { format!("{name}{qualifier}") } else { name.clone() };
        while self.is_taken(&candidate) {
            let number = self.next_number.entry(name.clone()).or_insert(1);
            *number += 1;
            candidate = format!("{name}{}{number}", self.separator);
        }
        let name = format_ident!("{candidate}");
        self.taken.insert(candidate);
        name
    }

    fn is_taken(&self, name: &str) -> bool {
        self.reserved.contains(name) || self.taken.contains(name)
    }

    fn initial(&self) -> &'static str {
        if self.separator == "_" { "n" } else { "L" }
    }

    pub fn plain(&mut self, name: String) -> Ident {
        self.qualified(name, "")
    }

    /// Frees the name of a temporary whose statement is over.
    pub fn release(&mut self, name: &Ident) {
        self.taken.remove(&name.to_string());
        self.next_number.clear();
    }

    /// Keeps `A`, `A$`, `A%` and `A()` apart.
    pub fn variable(&mut self, variable: &Variable, prefix: &str) -> Ident {
        let qualifier = match variable.ty {
            _ if variable.array.is_some() && variable.ty.is_text() => "_strs",
            _ if variable.array.is_some() => "_array",
            Type::I16 => "_int",
            Type::I32 => "_long",
            ty if ty.is_single() => "_single",
            ty if ty.is_float() => "_double",
            Type::Currency => "_currency",
            Type::Str | Type::Fixed(_) => "_str",
            _ => "_value",
        };
        self.qualified(snake(&format!("{prefix} {}", variable.name)), qualifier)
    }
}

/// A file's name may hold anything at all.
fn ascii(words: &str) -> String {
    words.replace(|c: char| !c.is_ascii_alphanumeric(), " ")
}

pub fn snake(words: &str) -> String {
    ascii(words).to_snake_case()
}

fn shouting(words: &str) -> String {
    let name = ascii(words).to_shouty_snake_case();
    if name.starts_with(char::is_alphabetic) { name } else { format!("N{name}") }
}

fn camel(words: &str) -> String {
    ascii(words).to_upper_camel_case()
}

/// The names that more than one function uses.
pub struct Names {
    routines: Vec<Ident>,
    parts: Vec<Vec<Ident>>,
    records: Vec<(Ident, Vec<Ident>)>,
    constants: Vec<Ident>,
    members: Vec<Ident>,
    fields: HashMap<VariableId, Ident>,
    modules: Vec<ModuleNames>,
    /// None for the main file, whose lines need no offset.
    files: Vec<Option<Ident>>,
    /// Each state's name, and the routine whose machine has it.
    states: HashMap<LabelId, (Ident, RoutineId)>,
    /// What each function's own namer starts from.
    pub locals: Namer,
}

pub struct ModuleNames {
    pub id: Ident,
    pub data: Ident,
    pub states: Ident,
}

impl Names {
    pub fn new(program: &Program, plan: &Plan, sources: &SourceMap, target: &Target, intrinsics: &[Intrinsic]) -> Self {
        let (mut methods, mut types, mut statics) = (
            Namer::new(METHODS, "_"),
            Namer::new(&format!("{TYPES} {}", target.own_types), "N"),
            Namer::new(CONSTANTS, "_"),
        );
        // A local would hide a function of its name.
        let functions =
            intrinsics.iter().filter(|intrinsic| intrinsic.receiver == Receiver::None).map(|intrinsic| intrinsic.name);
        let locals = Namer::new(&functions.chain([LOCALS]).collect::<Vec<_>>().join(" "), "_");

        let record = |record: &crate::ir::Record| {
            let mut fields = Namer::new("", "_");
            let fields = record.fields.iter().map(|field| fields.qualified(snake(&field.name), "_field")).collect();
            (types.qualified(camel(&record.name), "Record"), fields)
        };
        let records = program.records.iter().map(record).collect();
        let constants = program.constants.iter().map(|constant| statics.plain(shouting(&constant.name))).collect();
        let members = program.members.iter().map(|member| statics.plain(shouting(&member.name))).collect();
        let module = |module: &crate::ir::Module| ModuleNames {
            id: statics.qualified(shouting(&module.name), "_MODULE"),
            data: statics.plain(shouting(&format!("{} data", module.name))),
            states: types.plain(camel(&format!("{} state", module.name))),
        };
        let modules = program.modules.iter().map(module).collect();
        let file = |(index, file): (usize, &crate::source::Text)| {
            (index > 0).then(|| statics.plain(shouting(&file.file_name())))
        };
        let files = sources.files.iter().enumerate().map(file).collect();
        let name = |routine: &Routine| match routine.kind {
            RoutineKind::Absent => format_ident!("absent"),
            _ => methods.qualified(snake(&routine.name), "_sub"),
        };
        let routines: Vec<_> = program.routines.iter().map(name).collect();
        let parts = |routine: RoutineId| {
            let machine = plan.machine(routine);
            let first = machine.parts.iter().map(|states| &program[machine.states[states.start].label].name);
            first.map(|state| methods.plain(snake(&format!("{} from {state}", routines[routine.0])))).collect()
        };
        Self {
            parts: program.routine_ids().map(parts).collect(),
            routines,
            records,
            constants,
            members,
            fields: name_fields(program, plan),
            modules,
            files,
            states: name_states(program, plan),
            locals,
        }
    }

    pub fn routine(&self, routine: RoutineId) -> &Ident {
        &self.routines[routine.0]
    }

    pub fn parts(&self, routine: RoutineId) -> &[Ident] {
        &self.parts[routine.0]
    }

    pub fn record(&self, record: RecordId) -> &Ident {
        &self.records[record.0].0
    }

    pub fn record_fields(&self, record: RecordId) -> &[Ident] {
        &self.records[record.0].1
    }

    pub fn constant(&self, constant: ConstantId) -> &Ident {
        &self.constants[constant.0]
    }

    pub fn member(&self, member: MemberId) -> &Ident {
        &self.members[member.0]
    }

    /// `None` for a local.
    pub fn field(&self, variable: VariableId) -> Option<&Ident> {
        self.fields.get(&variable)
    }

    pub fn module(&self, module: ModuleId) -> &ModuleNames {
        &self.modules[module.0]
    }

    pub fn file(&self, file: FileId) -> Option<&Ident> {
        self.files[file.0].as_ref()
    }

    pub fn state(&self, state: LabelId) -> &(Ident, RoutineId) {
        &self.states[&state]
    }
}

fn name_fields(program: &Program, plan: &Plan) -> HashMap<VariableId, Ident> {
    let mut namer = Namer::new("rt foreign", "_");
    let name = |id: VariableId| {
        let prefix = match program[id].owner {
            Owner::Static(routine) => &program[routine].name,
            Owner::Module(module) if module != ModuleId(0) => &program[module].name,
            _ => "",
        };
        (id, namer.variable(&program[id], prefix))
    };
    program.variable_ids().filter(|&id| plan.storage(id).is_field).map(name).collect()
}

fn name_states(program: &Program, plan: &Plan) -> HashMap<LabelId, (Ident, RoutineId)> {
    let mut names = HashMap::default();
    let fresh = Namer::new("", "N");
    for routine in program.routine_ids() {
        let mut namer = fresh.clone();
        let mut labels: Vec<LabelId> = plan.machine(routine).states.iter().map(|state| state.label).collect();
        labels.sort_by_key(|&label| !program[label].is_written);
        names.extend(labels.into_iter().map(|label| (label, (namer.plain(camel(&program[label].name)), routine))));
    }
    names
}
