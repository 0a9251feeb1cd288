//! One routine as a method: its signature, its locals and its state machine.

use std::collections::HashMap;

use heck::ToSnakeCase;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Context;
use super::names::Namer;
use crate::flow::{Machine, Passing, Trapping};
use crate::ir::{
    Action, Jump, LabelId, ModuleId, Owner, Region, RoutineId, RoutineKind, Search, Skip, Stmt, StmtKind, Type,
    VariableId,
};
use crate::source::Line;

pub struct Function<'a> {
    pub context: &'a Context<'a>,
    pub routine: RoutineId,
    pub machine: &'a Machine,
    /// That of the state being written.
    pub trapping: Trapping,
    namer: Namer,
    locals: HashMap<VariableId, Ident>,
    /// Those of the statements being written.
    pub temporaries: Vec<Ident>,
    /// The start and end of each open loop, and its Rust label once it needs one.
    pub loops: Vec<(LabelId, LabelId, Option<TokenStream>)>,
    /// The line that is sure to have been marked last.
    pub marked: Option<Line>,
    pub has_gosubs: bool,
    /// Whether the code so far needs the state or cursor to be `mut`, and the machine's loop to have a label.
    pub changes_position: bool,
    pub continues: bool,
    /// Whether it may assign a local a value that nothing reads.
    pub has_dead_store: bool,
}

impl Context<'_> {
    pub(super) fn method(&self, routine: RoutineId) -> TokenStream {
        Function::new(self, routine).write()
    }

    /// A module's states are named from its procedures too, so their type is at the top level.
    pub(super) fn state_type(&self, routine: RoutineId) -> Ident {
        let routine = &self.program[routine];
        if routine.kind == RoutineKind::Module {
            self.names.module(routine.module).states.clone()
        } else {
            format_ident!("State")
        }
    }

    pub(super) fn state_enum(&self, routine: RoutineId) -> TokenStream {
        let name = self.state_type(routine);
        let variants = self.plan.machine(routine).states.iter().map(|state| &self.names.state(state.label).0);
        // A module's handler may be named only by an ON ERROR that is never reached.
        let is_module = self.program[routine].kind == RoutineKind::Module;
        let has_frame = self.plan.machine(routine).trapping.has_frame();
        let visibility = (is_module && has_frame).then(|| quote!(pub));
        let order =
            (has_frame && self.program.conventions.search == Search::Callers).then(|| quote!(, PartialEq, PartialOrd));
        quote! {
            #[derive(Clone, Copy #order)]
            #visibility enum #name { #(#variants),* }
        }
    }

    pub(super) fn has_event_routines(&self, module: ModuleId) -> bool {
        let sets_one =
            |action: &Action| matches!(action, Action::SetEventRoutine { module: owner, .. } if *owner == module);
        self.plan.reentered.contains(&module) && self.plan.statements().flat_map(Stmt::actions).any(sets_one)
    }
}

impl<'a> Function<'a> {
    fn new(context: &'a Context<'a>, routine: RoutineId) -> Self {
        let machine = context.plan.machine(routine);
        let mut namer = context.names.locals.clone();
        let mut named: Vec<_> =
            machine.bindings.of.iter().filter(|(id, _)| context.program[**id].owner != Owner::Scratch).collect();
        // Of `A`, `A$` and `A()`, the plain name goes to the one that has no suffix to tell it by.
        named.sort_by_key(|(id, _)| (context.program[**id].array.is_some(), context.program[**id].ty.is_text()));
        let name = |(&id, binding): (&VariableId, &crate::flow::Binding)| {
            let name = namer.variable(&context.program[id], "");
            (id, if binding.is_read { name } else { format_ident!("_{name}") })
        };
        let locals = named.into_iter().map(name).collect();
        let uses_gosubs = |stmt: &Stmt| {
            matches!(
                stmt.kind,
                StmtKind::Jump(Jump::Gosub { .. } | Jump::Return(_) | Jump::Choose { back: Some(_), .. })
            )
        };
        let has_gosubs = machine.statements().any(uses_gosubs);
        let (temporaries, loops, marked, changes_position, continues) = Default::default();
        Self {
            context,
            routine,
            machine,
            trapping: machine.trapping,
            namer,
            locals,
            temporaries,
            loops,
            marked,
            has_gosubs,
            changes_position,
            continues,
            has_dead_store: machine.bindings.has_dead_store,
        }
    }

    pub(super) fn temporary(&mut self, name: &str) -> Ident {
        let name = self.namer.plain(name.to_snake_case());
        self.temporaries.push(name.clone());
        name
    }

    pub(super) fn release_temporaries(&mut self, from: usize) {
        self.temporaries.drain(from..).for_each(|name| self.namer.release(&name));
    }

    pub(super) fn variable(&self, variable: VariableId) -> TokenStream {
        match self.context.names.field(variable) {
            Some(field) => quote!(self.#field),
            None => self.locals.get(&variable).map(|local| quote!(#local)).unwrap_or_default(),
        }
    }

    /// The local's name as it is declared.
    pub(super) fn pattern(&mut self, variable: VariableId) -> TokenStream {
        if self.context.program[variable].owner == Owner::Scratch {
            let name = self.temporary(&self.context.program[variable].name);
            self.locals.insert(variable, name);
        }
        let (mutability, name) =
            (self.machine.bindings.of[&variable].is_mutable.then(|| quote!(mut)), self.variable(variable));
        quote!(#mutability #name)
    }

    /// What holds the current state.
    pub(super) fn position(&self) -> TokenStream {
        if self.machine.trapping.has_frame() { quote!(at.state) } else { quote!(state) }
    }

    fn returns(&self) -> bool {
        self.machine.statements().any(|stmt| matches!(stmt.kind, StmtKind::Jump(Jump::Leave)))
    }

    pub(super) fn restores_line(&self) -> bool {
        self.machine.restores_line && self.returns()
    }

    pub(super) fn result(&mut self) -> TokenStream {
        let Some(result) = self.context.program[self.routine].result else { return quote!(Ok(())) };
        let location = self.locate(&self.context.program.whole(result), |_| false);
        let value =
            if location.is_shared || location.is_window { location.load().tokens } else { self.variable(result) };
        quote!(Ok(#value))
    }

    fn write(mut self) -> TokenStream {
        let (context, routine) = (self.context, &self.context.program[self.routine]);
        // Those of module-level code head the file, unless that holds several modules.
        let has_heading = routine.kind == RoutineKind::Module
            && (routine.module == ModuleId(0) || context.notes.is_file_of_one_module());
        let comments = (!has_heading).then(|| context.notes.banner(routine.line, &routine.comments));
        let name = context.names.routine(self.routine);
        let parameter = |&parameter: &VariableId| {
            let (pattern, ty) = (self.pattern(parameter), context.parameter_type(parameter));
            quote!(#pattern: #ty)
        };
        let parameters: Vec<_> = routine.parameters.iter().map(parameter).collect();
        let result = routine.result.map(|result| context.value_type(context.program[result].ty)).into_iter();
        let signature = quote!(pub fn #name(&mut self #(, #parameters)*) -> Result #(<#result>)*);
        let (prologue, body) = (
            self.prologue(),
            if self.machine.dispatches {
                self.state_machine()
            } else {
                self.body_to_the_end(&self.machine.states[0].body)
            },
        );
        let allowance = self.has_dead_store.then(|| quote!(#[allow(unused_assignments, reason = "as in the BASIC")]));
        quote!(#comments #allowance #signature { #prologue #body })
    }

    fn prologue(&mut self) -> TokenStream {
        let context = self.context;
        let mut prologue = TokenStream::new();
        if self.machine.dispatches && context.program[self.routine].kind != RoutineKind::Module {
            prologue.extend(context.state_enum(self.routine));
        }
        prologue.extend(self.machine.is_recursive.then(|| quote!(self.rt.check_stack()?;)));
        prologue.extend(self.restores_line().then(|| quote!(let caller_line = self.rt.line();)));
        for (&variable, binding) in self.machine.bindings.of.iter().filter(|(_, binding)| !binding.is_declared_in_place)
        {
            let (declared, storage) = (&context.program[variable], context.plan.storage(variable));
            let (pattern, ty, zero) =
                (self.pattern(variable), context.variable_type(variable), context.initial_value(variable));
            if let Owner::Instance { object, index } = declared.owner {
                let (object, index) = (self.variable(object), super::types::number(index));
                prologue.extend(quote!(let #pattern: #ty = #object.instance(#index);));
                continue;
            }
            let names_its_type = declared.array.is_none()
                && !storage.is_shared
                && matches!(declared.ty, Type::Str | Type::Currency | Type::Decimal(..) | Type::Record(_) | Type::Rfa);
            prologue.extend(match storage.passing {
                Some(Passing::Value) if storage.is_shared => quote!(let #pattern = Shared::new(#pattern);),
                Some(_) => continue,
                None if !binding.needs_zero => quote!(let #pattern: #ty;),
                None if names_its_type => quote!(let #pattern = #zero;),
                None => quote!(let #pattern: #ty = #zero;),
            });
        }
        prologue
    }

    /// Statements after which the function ends, so that its last exit is the block's value.
    fn body_to_the_end(&mut self, body: &[Stmt]) -> TokenStream {
        let is_exit = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Jump(Jump::Leave | Jump::End(_)) if stmt.site.step.is_none() && !stmt.raises());
        let Some((StmtKind::Jump(exit), position)) =
            body.iter().position(is_exit).map(|position| (&body[position].kind, position))
        else {
            return self.block(body, false);
        };
        let (before, comments) = (self.block(&body[..position], false), self.block(&body[position + 1..], false));
        let (last, outcome) = self.exit(exit);
        quote!(#before #comments #last #outcome)
    }

    /// Whether only the frame ever chooses a state, so that the machine needs no loop.
    fn never_changes_state(&self) -> bool {
        let (plan, trapping) = (self.context.plan, self.machine.trapping);
        let changes_state = |stmt: &Stmt| {
            let skips_to = if let StmtKind::Do(_, Skip::To(label)) = stmt.kind { Some(label) } else { None };
            matches!(stmt.kind, StmtKind::Jump(Jump::Return(_) | Jump::Resume(_) | Jump::Restart(_)))
                || stmt.targets().into_iter().chain(skips_to).any(|label| plan.state_of(label).is_some())
        };
        trapping.has_frame()
            && self.machine.states.iter().all(|state| state.next.is_none())
            && !self.machine.statements().any(changes_state)
    }

    fn dispatch(&mut self) -> TokenStream {
        let (states, position, runs_once) = (&self.machine.states, self.position(), self.never_changes_state());
        if let ([only], true) = (&states[..], runs_once) {
            self.trapping = only.trapping;
            let body = self.body_to_the_end(&only.body);
            return quote!({ #body });
        }
        let mut arms = TokenStream::new();
        for state in states {
            self.trapping = state.trapping;
            let body = if runs_once {
                self.body_to_the_end(&state.body)
            } else {
                self.block(&state.body, state.next.is_none())
            };
            let (name, next) = (self.state(state.label), state.next.map(|next| self.go_to(self.state(next), true)));
            arms.extend(quote!(#name => { #body #next }));
        }
        let label = self.continues.then(|| quote!('machine:));
        if runs_once { quote!(match #position { #arms }) } else { quote!(#label loop { match #position { #arms } }) }
    }

    fn regions(&self) -> Option<TokenStream> {
        let region = |Region { start, end, handler, after, .. }| {
            let [start, end, handler, after] = [start, end, handler, after].map(|label| self.state(label));
            quote!(Region { states: #start..#end, handler: #handler, after: #after })
        };
        let regions: Vec<_> = self.machine.regions(self.context.plan).into_iter().map(region).collect();
        let states = self.context.state_type(self.routine);
        (!regions.is_empty()).then(|| quote!(const REGIONS: &[Region<#states>] = &[#(#regions),*];))
    }

    /// What declares the labels that the run-time finds by name, and what passes them to the frame.
    fn labels(&self) -> Option<(TokenStream, TokenStream)> {
        if self.context.program.conventions.search != Search::Conditions {
            return None;
        }
        let mut actions = self.machine.statements().flat_map(Stmt::actions);
        let Some(Action::Publish(labels)) = actions.find(|action| matches!(action, Action::Publish(_))) else {
            return Some((quote!(), quote!(&[])));
        };
        let (names, states): (Vec<_>, Vec<_>) = labels.iter().map(|(name, label)| (name, self.state(*label))).unzip();
        let ty = self.context.state_type(self.routine);
        Some((quote!(const LABELS: &[(&str, #ty)] = &[#((#names, #states)),*];), quote!(LABELS)))
    }

    fn state_machine(&mut self) -> TokenStream {
        let (machine, start) = (self.dispatch(), self.state(self.machine.states[0].label));
        let mutability = self.changes_position.then(|| quote!(mut));
        let states = self.context.state_type(self.routine);
        let returns = (self.has_gosubs && !self.frame_has_gosubs())
            .then(|| quote!(let mut returns = Returns::<#states>::default();));
        if !self.machine.trapping.has_frame() {
            return quote!(#returns let #mutability state = #start; #machine);
        }
        let routine = &self.context.program[self.routine];
        let module = &self.context.names.module(routine.module).id;
        let (regions, labels) = (self.regions(), self.labels());
        let (labels, table) = labels.unzip();
        let (table, search) = (table.into_iter(), self.context.program.conventions.search);
        let frame = match routine.kind {
            _ if regions.is_some() => quote!(Frame::new(&mut self.rt, #start, REGIONS)),
            _ if search == Search::Callers => quote!(Frame::new(&mut self.rt, #start, &[])),
            RoutineKind::Module => quote!(Frame::module(&mut self.rt, #module, #start #(, #table)*)?),
            _ => quote!(Frame::procedure(&mut self.rt, #module, #start #(, #table)*)),
        };
        let result = self.result();
        let catcher = if search == Search::Callers { quote!(&mut self.rt) } else { quote!(self) };
        quote! {
            #regions
            #labels
            #returns
            let mut frame = #frame;
            while let Some(#mutability at) = frame.enter() {
                let outcome = attempt(|| #machine);
                frame.settle(#catcher, outcome, at)?;
            }
            #result
        }
    }
}
