//! The items of a program: constants, records, its struct and `main`.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
use super::types::{byte_string, literal, number};
use crate::ir::{
    Action, Bounds, ConstantId, ExprKind, Field, Member, MemberId, ModuleId, RecordId, Routine, RoutineId, RoutineKind,
    Search, Stmt, StmtKind, Title, TrapScope, Type, VariableId, element_count,
};
use crate::source::{FileId, Text};

impl Context<'_> {
    pub(super) fn heading(&self, module: ModuleId) -> TokenStream {
        let module = &self.program[module];
        self.heading_of(module.file, &self.program[module.code].comments)
    }

    pub(super) fn heading_of(&self, file: FileId, comments: &[String]) -> TokenStream {
        let first = self.notes.comment(&format!("Translated from {} by bas2rs.", self.sources.file(file).file_name()));
        let rest = self.notes.comments(comments);
        quote!(#first #rest)
    }

    /// The whole program, for one Rust module.
    pub(super) fn all_items(&self) -> TokenStream {
        let routines = self.program.module_ids().flat_map(|module| self.routines_of(module));
        let start = [self.import_prelude(), self.module_ids(), self.declarations(|_| true, |_| true)];
        let end = [self.members(), self.program_struct(), self.program_impl(routines.collect()), self.reentry()];
        let modules = self.program.module_ids().flat_map(|module| self.module_items(module));
        self.paragraphs(start.into_iter().chain(modules).chain(end))
    }

    /// The module's code and procedures, less those that it only declares.
    pub(super) fn routines_of(&self, module: ModuleId) -> Vec<RoutineId> {
        let is_own = |routine: &Routine| {
            routine.module == module && !matches!(routine.kind, RoutineKind::Foreign | RoutineKind::Absent)
        };
        self.program.routine_ids().filter(|&routine| is_own(&self.program[routine])).collect()
    }

    fn actions(&self) -> impl Iterator<Item = &Action> {
        self.plan.statements().flat_map(Stmt::actions)
    }

    pub(super) fn source(&self) -> TokenStream {
        let files: Vec<String> = self.sources.files.iter().map(Text::file_name).collect();
        let dialect = number(self.target.dialect);
        let mut numbers = BTreeMap::new();
        for stmt in self.plan.statements().filter(|stmt| stmt.raises()) {
            let arms = if let StmtKind::If { arms, .. } = &stmt.kind { &arms[..] } else { &[] };
            numbers
                .extend(arms.iter().map(|arm| arm.site).chain([stmt.site]).map(|site| (site.line, site.line_number)));
        }
        let mut in_force = 0;
        numbers.retain(|_, line_number| std::mem::replace(&mut in_force, *line_number) != *line_number);
        let (lines, line_numbers) = (numbers.keys().map(|&line| self.line(line)), numbers.values().map(number));
        let routines = self.routine_titles();
        let starts = (0..files.len()).filter_map(|index| {
            let (name, index) = (self.names.file(FileId(index))?, number(index));
            Some(quote!(pub const #name: Line = file_start(#index);))
        });
        quote! {
            /// For ERL and error messages, which give places in the BASIC.
            pub static SOURCE: Source = Source { dialect: &#dialect, files: &[#(#files),*], line_numbers: &[#(#lines, #line_numbers),*], routines: &[#(#routines),*] };
            #(#starts)*
        }
    }

    /// An entry wherever the lines that can fail pass from one routine to another.
    fn routine_titles(&self) -> Vec<TokenStream> {
        let mut titles = BTreeMap::new();
        for routine in self.program.routine_ids() {
            let Some(title) = &self.program[routine].title else { continue };
            let failing = self.plan.machine(routine).statements().filter(|stmt| stmt.raises());
            titles.extend(failing.map(|stmt| (stmt.site.line, title)));
        }
        let mut in_force = None;
        titles.retain(|_, title| in_force.replace(*title) != Some(*title));
        let entry = |(line, Title { name, unit }): (_, &Title)| {
            let start = self.line(line);
            quote!(Routine { start: #start, name: #name, unit: #unit })
        };
        titles.into_iter().map(entry).collect()
    }

    /// Whether any frame needs to know the modules.
    fn has_frames(&self) -> bool {
        self.program.conventions.search != Search::Callers
            && self.program.routine_ids().any(|routine| self.plan.machine(routine).trapping.has_frame())
    }

    fn uses_data(&self, module: ModuleId) -> bool {
        self.plan.statements().flat_map(Stmt::exprs).any(|expr| expr.contains(|kind| *kind == ExprKind::Data(module)))
    }

    pub(super) fn module_ids(&self) -> TokenStream {
        let sets_trap = self.actions().any(|action| matches!(action, Action::SetTrap(TrapScope::Module(_), _)));
        let is_needed = |&module: &ModuleId| sets_trap || self.has_frames() || self.uses_data(module);
        let id = |module: ModuleId| {
            let (name, index) = (&self.names.module(module).id, number(module.0));
            quote!(pub const #name: ModuleId = ModuleId(#index);)
        };
        self.program.module_ids().filter(is_needed).map(id).collect()
    }

    /// The constants and records that pass these tests.
    pub(super) fn declarations(
        &self,
        has_constant: impl Fn(&ConstantId) -> bool,
        has_record: impl Fn(&RecordId) -> bool,
    ) -> TokenStream {
        let constants = self.program.constant_ids().filter(has_constant).map(|id| self.constant(id)).collect();
        let records = self.program.record_ids().filter(has_record).map(|id| self.record(id));
        self.paragraphs([constants].into_iter().chain(records))
    }

    fn constant(&self, id: ConstantId) -> TokenStream {
        let (constant, name) = (&self.program[id], self.names.constant(id));
        let comments = self.notes.banner(constant.origin.line, &constant.comments);
        let ty = if constant.ty == Type::Str { quote!(&[u8]) } else { self.value_type(constant.ty) };
        let value = literal(&constant.value, constant.ty, false);
        quote!(#comments pub const #name: #ty = #value;)
    }

    fn record(&self, id: RecordId) -> TokenStream {
        let (record, name, names) = (&self.program[id], self.names.record(id), self.names.record_fields(id));
        let types = record.fields.iter().map(|field| self.part_type(field.ty, field.bounds.as_ref()));
        let format = |field: &Field| field.ty.special_format().map(number).map(|format| quote!(= #format));
        let formats = record.fields.iter().map(format);
        let layout = if self.program.conventions.maps_records {
            quote!(mapped!(#name, #(#names #formats),*);)
        } else {
            quote!(packed!(#name, #(#names),*);)
        };
        let field_comments = record.fields.iter().map(|field| self.notes.field_comments(&field.comments));
        let comments = self.notes.banner(record.origin.line, &record.comments);
        quote! {
            #comments
            #[derive(Clone, Copy, Debug, Default, PartialEq)]
            pub struct #name { #(#field_comments pub #names: #types,)* }
            #layout
        }
    }

    /// The type of a field or a member.
    fn part_type(&self, ty: Type, bounds: Option<&Bounds>) -> TokenStream {
        match (self.value_type(ty), bounds.map(|bounds| number(element_count(bounds)))) {
            (element, Some(count)) => quote!(Table<#element, #count>),
            (ty, None) => ty,
        }
    }

    pub(super) fn members(&self) -> TokenStream {
        let member = |&id: &MemberId| {
            let (Member { ty, bounds, bytes, .. }, name) = (&self.program[id], self.names.member(id));
            let (kept, bytes, format) =
                (self.part_type(*ty, bounds.as_ref()), number(format!("{bytes:?}")), number(ty.format()));
            quote!(pub const #name: Member<#kept> = Member::new(#bytes, #format);)
        };
        self.members.iter().map(member).collect()
    }

    pub(super) fn module_items(&self, id: ModuleId) -> [TokenStream; 2] {
        let (module, names) = (&self.program[id], self.names.module(id));
        let (name, id_name, statements) = (&names.data, &names.id, module.data.iter().map(|items| byte_string(items)));
        let data = self
            .uses_data(id)
            .then(|| quote!(static #name: Data = Data { module: #id_name, statements: &[#(#statements),*] };));
        let states = self.plan.machine(module.code).dispatches.then(|| self.state_enum(module.code));
        [data.unwrap_or_default(), states.unwrap_or_default()]
    }

    fn fields(&self) -> Vec<(VariableId, &proc_macro2::Ident)> {
        self.program.variable_ids().filter_map(|variable| Some((variable, self.names.field(variable)?))).collect()
    }

    pub(super) fn program_struct(&self) -> TokenStream {
        let (types, names): (Vec<_>, Vec<_>) =
            self.fields().into_iter().map(|(variable, name)| (self.variable_type(variable), name)).unzip();
        let foreign = self.has_foreign_trait().then(|| quote!(pub foreign: Box<dyn super::Foreign + Send>,));
        quote! {
            /// The run-time, and the variables that outlive a call.
            pub struct Program { pub rt: Runtime, #foreign #(pub #names: #types,)* }
        }
    }

    /// Its constructor, `routines`, and the foreign ones.
    pub(super) fn program_impl(&self, routines: Vec<RoutineId>) -> TokenStream {
        let (values, names): (Vec<_>, Vec<_>) =
            self.fields().into_iter().map(|(variable, name)| (self.initial_value(variable), name)).unzip();
        let foreign = self.has_foreign_trait().then(|| quote!(foreign: Box::new(()),));
        let new = quote!(pub fn new(rt: Runtime) -> Self { Self { rt, #foreign #(#names: #values),* } });
        let resets = self.actions().any(|action| matches!(action, Action::ResetVariables));
        let reset = resets.then(|| quote!(fn reset_variables(&mut self) { #(self.#names = #values;)* }));
        let private = self.plan.private_fields.iter().map(|&variable| {
            let (name, value) = (self.names.field(variable), self.initial_value(variable));
            quote!(self.#name = #value;)
        });
        let restart = (private.len() > 0).then(|| quote!(pub fn reset_main_variables(&mut self) { #(#private)* }));
        let routines = routines.into_iter().map(|routine| self.method(routine));
        let foreign = self.foreign_routines().map(|routine| self.foreign_method(routine));
        let methods = self.paragraphs([new].into_iter().chain(routines).chain(foreign).chain(reset).chain(restart));
        quote!(impl Program { #methods })
    }

    /// How a frame or an event gets back into module-level code.
    pub(super) fn reentry(&self) -> TokenStream {
        if !self.has_frames() && !self.actions().any(|action| matches!(action, Action::PollEvents)) {
            return TokenStream::new();
        }
        let (ids, codes): (Vec<_>, Vec<_>) = self
            .plan
            .reentered
            .iter()
            .map(|&module| (&self.names.module(module).id, self.names.routine(self.program[module].code)))
            .unzip();
        let (parameter, body) = match &codes[..] {
            [] => (quote!(_), quote!(Ok(()))),
            [only] => (quote!(_), quote!(self.#only())),
            _ => (quote!(module), quote!(match module { #(#ids => self.#codes(),)* _ => Ok(()) })),
        };
        let gap = self.notes.blank_line();
        quote! {
            impl Modules for Program {
                fn runtime(&mut self) -> &mut Runtime { &mut self.rt }
                #gap
                fn reenter(&mut self, #parameter: ModuleId) -> Result { #body }
            }
        }
    }

    pub(super) fn main(&self) -> TokenStream {
        let main = self.names.routine(self.program[ModuleId(0)].code);
        quote! {
            pub fn main() -> std::process::ExitCode {
                run(&SOURCE, Program::new, |program| &mut program.rt, Program::#main)
            }
        }
    }
}
