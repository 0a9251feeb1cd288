//! One routine as a method: its signature, its locals and its state machine.

use heck::ToSnakeCase;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Context;
use super::block::Ending;
use super::code::{Code, Precedence};
use super::jump::Scope;
use super::names::Namer;
use super::place::without_final_question;
use crate::flow::{Framing, Machine, Passing, Recursion, Trapping, reaches_its_end};
use crate::hashed::HashMap;
use crate::ir::{Action, Jump, ModuleId, Owner, Place, RoutineId, RoutineKind, Stmt, StmtKind, Type, VariableId};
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
    /// The loops and labelled blocks that are open.
    pub scopes: Vec<Scope>,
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
        let (temporaries, scopes, marked, changes_position, continues) = Default::default();
        Self {
            context,
            routine,
            machine,
            trapping: machine.trapping,
            namer,
            locals,
            temporaries,
            scopes,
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
        match () {
            () if self.machine.trapping.has_frame() => quote!(at.state),
            () if self.is_part() => quote!(*state),
            () => quote!(state),
        }
    }

    /// The cursor, as a place.
    pub(super) fn cursor(&self) -> TokenStream {
        if self.is_part() || self.machine.framing != Framing::Loop { quote!(*at) } else { quote!(at) }
    }

    /// Whether the code is one of several functions that make up the machine.
    pub(super) fn is_part(&self) -> bool {
        !self.machine.parts.is_empty()
    }

    fn returns(&self) -> bool {
        self.machine.statements().any(|stmt| matches!(stmt.kind, StmtKind::Jump(Jump::Leave)))
    }

    pub(super) fn restores_line(&self) -> bool {
        self.machine.restores_line && self.returns()
    }

    pub(super) fn result(&mut self) -> TokenStream {
        let Some(result) = self.context.program[self.routine].result else {
            return if self.machine.can_fail { quote!(Ok(())) } else { TokenStream::new() };
        };
        let location = self.locate(&self.context.program.whole(result), |_| false);
        let name = self.variable(result);
        let value = match () {
            () if location.is_shared || location.is_window => location.load().tokens,
            () if self.context.plan.storage(result).is_lent => quote!(std::mem::take(#name)),
            () => name,
        };
        self.success(value)
    }

    fn success(&self, value: TokenStream) -> TokenStream {
        if self.machine.can_fail { without_final_question(&value).unwrap_or(quote!(Ok(#value))) } else { value }
    }

    /// Whether all that `stmt` does is declare the result, which nothing but the return follows.
    pub(super) fn declares_result(&self, stmt: &Stmt) -> bool {
        let [Action::Let(variable, value)] = stmt.actions() else { return false };
        Some(*variable) == self.context.program[self.routine].result
            && self.context.program[*variable].ty == value.ty
            && !self.context.plan.storage(*variable).is_window
            && !self.restores_line()
    }

    /// The value of such a statement, as the function's.
    pub(super) fn returned(&mut self, stmt: &Stmt) -> (TokenStream, TokenStream) {
        let value = stmt.exprs()[0];
        let (signpost, mark) = (self.context.notes.signpost(stmt.site.line), self.mark(stmt));
        let is_spent = |place: &&Place| {
            let storage = self.context.plan.storage(place.variable);
            place.path.is_empty()
                && place.ty == Type::Str
                && storage.is_plain_local()
                && !storage.is_slice
                && !storage.is_window
        };
        let spent = value.loaded().filter(is_spent).map(|place| Code::new(Type::Str, self.variable(place.variable)));
        let Code { prelude, tokens, precedence, .. } = spent.unwrap_or_else(|| self.expr(value).owned());
        let value = if precedence == Precedence::Postfix || !self.machine.can_fail {
            self.success(tokens)
        } else {
            quote!(Ok(#tokens))
        };
        (quote!(#signpost #mark #prelude), value)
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
        let result = if self.machine.can_fail { quote!(-> Result #(<#result>)*) } else { quote!(#(-> #result)*) };
        let signature = quote!(pub fn #name(&mut self #(, #parameters)*) #result);
        let (prologue, body) = (
            self.prologue(),
            if self.machine.dispatches {
                self.state_machine()
            } else {
                self.body_to_the_end(&self.machine.states[0].body)
            },
        );
        let check = (self.machine.recursion == Recursion::Plain).then(|| quote!(self.rt.check_stack()?;));
        let inlining = match (self.machine.recursion, self.machine.framing) {
            (Recursion::Branching, _) => quote!(#[inline(always)]),
            (Recursion::None, Framing::Lazy | Framing::Sub) => quote!(#[inline]),
            _ => quote!(),
        };
        let allowance = self.has_dead_store.then(|| quote!(#[allow(unused_assignments, reason = "as in the BASIC")]));
        let parts = self.parts();
        let method = context.finished_method(quote!(#allowance #inlining #signature { #check #prologue #body }));
        quote!(#comments #method #parts)
    }

    fn prologue(&mut self) -> TokenStream {
        let context = self.context;
        let mut prologue = TokenStream::new();
        if self.machine.dispatches && context.program[self.routine].kind != RoutineKind::Module {
            prologue.extend(context.state_enum(self.routine));
        }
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
                None if storage.is_lent && names_its_type => quote!(let #pattern = &mut #zero;),
                None if storage.is_lent => quote!(let #pattern: &mut #ty = &mut #zero;),
                None if !binding.needs_zero => quote!(let #pattern: #ty;),
                None if names_its_type => quote!(let #pattern = #zero;),
                None => quote!(let #pattern: #ty = #zero;),
            });
        }
        prologue
    }

    /// If `body` ends with an IF that leaves by every branch: that as the block's value.
    fn branches_to_the_end(&mut self, body: &[Stmt]) -> Option<TokenStream> {
        let last = body.iter().rposition(|stmt| !stmt.is_layout())?;
        let is_value =
            matches!(body[last].kind, StmtKind::If { .. }) && !self.machine.dispatches && !reaches_its_end(body);
        // Nothing may follow a value, not even a comment.
        let comments = body[last + 1..].iter().filter(|stmt| matches!(stmt.kind, StmtKind::Comment(_)));
        is_value.then(|| {
            let before = self.block(&Vec::from_iter(body[..last].iter().chain(comments).cloned()), Ending::Open);
            let value = self.block(&body[last..=last], Ending::Value);
            quote!(#before #value)
        })
    }

    /// Statements after which the function ends, so that its last exit is the block's value.
    pub(super) fn body_to_the_end(&mut self, body: &[Stmt]) -> TokenStream {
        let is_exit = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Jump(Jump::Leave | Jump::End(_)) if stmt.site.step.is_none() && !stmt.raises());
        let Some((StmtKind::Jump(exit), position)) =
            body.iter().position(is_exit).map(|position| (&body[position].kind, position))
        else {
            return self.branches_to_the_end(body).unwrap_or_else(|| self.block(body, Ending::Open));
        };
        if let (Jump::Leave, Some(last)) = (exit, body[..position].iter().rposition(|stmt| !stmt.is_layout()))
            && self.declares_result(&body[last])
        {
            let comments = body[last + 1..].iter().filter(|stmt| matches!(stmt.kind, StmtKind::Comment(_)));
            let (before, comments) =
                (self.block(&body[..last], Ending::Open), self.block(&Vec::from_iter(comments.cloned()), Ending::Open));
            let (prelude, value) = self.returned(&body[last]);
            return quote!(#before #comments #prelude #value);
        }
        let (before, comments) =
            (self.block(&body[..position], Ending::Open), self.block(&body[position + 1..], Ending::Open));
        let (last, outcome) = self.exit(exit);
        quote!(#before #comments #last #outcome)
    }
}
