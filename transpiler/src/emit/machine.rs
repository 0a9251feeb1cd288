//! A routine's states, the loop that dispatches on them, and the frame around that.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::Context;
use super::block::Ending;
use super::routine::Function;
use crate::flow::{Framing, State};
use crate::ir::{Action, Region, RoutineId, RoutineKind, Search, Stmt};

impl Context<'_> {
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
        let has_ranges = has_frame && self.program.conventions.search == Search::Callers;
        let order =
            (has_ranges || !self.plan.machine(routine).parts.is_empty()).then(|| quote!(, PartialEq, PartialOrd));
        quote! {
            #[derive(Clone, Copy #order)]
            #visibility enum #name { #(#variants),* }
        }
    }
}

fn mentions(tokens: &TokenStream, name: &str) -> bool {
    let mut follows_dot = false;
    tokens.clone().into_iter().any(|tree| {
        let is_member =
            std::mem::replace(&mut follows_dot, matches!(&tree, TokenTree::Punct(dot) if dot.as_char() == '.'));
        match tree {
            TokenTree::Group(group) => mentions(&group.stream(), name),
            tree => !is_member && matches!(tree, TokenTree::Ident(ident) if ident == name),
        }
    })
}

/// A closure's parameter cannot be called `self`.
pub fn with_self_as_this(tokens: TokenStream) -> TokenStream {
    let rename = |tree| match tree {
        TokenTree::Group(group) => Group::new(group.delimiter(), with_self_as_this(group.stream())).into(),
        TokenTree::Ident(ident) if ident == "self" => format_ident!("this").into(),
        tree => tree,
    };
    tokens.into_iter().map(rename).collect()
}

impl Function<'_> {
    fn arms(&mut self, states: &[State], runs_once: bool) -> TokenStream {
        let mut arms = TokenStream::new();
        for state in states {
            self.trapping = state.trapping;
            let body = if runs_once {
                self.body_to_the_end(&state.body)
            } else {
                self.block(&state.body, if state.next.is_none() { Ending::Dispatch } else { Ending::Open })
            };
            let (name, next) = (self.state(state.label), state.next.map(|next| self.go_to(self.state(next), true)));
            arms.extend(quote!(#name => { #body #next }));
        }
        arms
    }

    fn dispatch(&mut self) -> TokenStream {
        let (states, position) = (&self.machine.states, self.position());
        let runs_once = self.machine.trapping.has_frame() && !self.machine.changes_state;
        if let ([only], true) = (&states[..], runs_once) {
            self.trapping = only.trapping;
            let body = self.body_to_the_end(&only.body);
            return quote!({ #body });
        }
        let arms = self.arms(states, runs_once);
        let label = self.continues.then(|| quote!('machine:));
        if runs_once { quote!(match #position { #arms }) } else { quote!(#label loop { match #position { #arms } }) }
    }

    /// Whether the pending GOSUBs are a local of their own.
    fn has_returns(&self) -> bool {
        self.has_gosubs && !self.frame_has_gosubs()
    }

    /// What each part is given: its name, and its type.
    fn part_parameters(&self) -> Vec<(TokenStream, TokenStream)> {
        let states = self.context.state_type(self.routine);
        let mut parameters = if self.machine.trapping.has_frame() {
            vec![(quote!(frame), quote!(Frame<#states>)), (quote!(at), quote!(basic_rt::prelude::Cursor<#states>))]
        } else {
            vec![(quote!(state), quote!(#states))]
        };
        parameters.extend(self.has_returns().then(|| (quote!(returns), quote!(Returns<#states>))));
        parameters
    }

    /// Calls whichever part has the current state, until one says that the code is over.
    fn dispatch_to_parts(&mut self) -> TokenStream {
        self.changes_position = true;
        let position = if self.machine.trapping.has_frame() { quote!(at.state) } else { quote!(state) };
        let (names, arguments) = (self.context.names.parts(self.routine), self.part_parameters());
        let ends = self.machine.parts[1..].iter().map(|next| self.state(self.machine.states[next.start].label));
        let (earlier, last) = (&names[..names.len() - 1], &names[names.len() - 1]);
        let arguments = arguments.iter().map(|(name, _)| name);
        quote! {
            loop {
                let part = match #position {
                    #(state if state < #ends => Self::#earlier,)*
                    _ => Self::#last,
                };
                if part(self #(, &mut #arguments)*)?.is_break() { return Ok(()); }
            }
        }
    }

    /// Each runs until the machine leaves its states.
    pub(super) fn parts(&mut self) -> TokenStream {
        let (context, machine, names) = (self.context, self.machine, self.context.names.parts(self.routine));
        let part = |(states, name): (&std::ops::Range<usize>, &Ident)| {
            self.continues = false;
            let (arms, position) = (self.arms(&machine.states[states.clone()], false), self.position());
            let label = self.continues.then(|| quote!('machine:));
            let (names, types): (Vec<_>, Vec<_>) = self.part_parameters().into_iter().unzip();
            context.finished_method(quote! {
                #[allow(unused_variables, reason = "every part has the same signature")]
                #[inline(never)]
                fn #name(&mut self #(, #names: &mut #types)*) -> Result<std::ops::ControlFlow<()>> {
                    #label loop { match #position { #arms _ => return Ok(std::ops::ControlFlow::Continue(())), } }
                }
            })
        };
        context.paragraphs(machine.parts.iter().zip(names).map(part).collect::<Vec<_>>())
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

    pub(super) fn state_machine(&mut self) -> TokenStream {
        let machine = if self.is_part() { self.dispatch_to_parts() } else { self.dispatch() };
        let start = self.state(self.machine.states[0].label);
        let mutability = self.changes_position.then(|| quote!(mut));
        let states = self.context.state_type(self.routine);
        let returns = self.has_returns().then(|| match self.machine.framing {
            Framing::Loop => quote!(let mut returns = Returns::<#states>::default();),
            _ => quote!(let returns = &mut Returns::<#states>::default();),
        });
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
            _ if matches!(self.machine.framing, Framing::Lazy | Framing::Sub) => quote!(Frame::lazy(#module, #start)),
            _ => quote!(Frame::procedure(&mut self.rt, #module, #start #(, #table)*)),
        };
        if self.machine.framing != Framing::Loop {
            let named = |name: &str| format_ident!("{}", if mentions(&machine, name) { name } else { "_" });
            let machine = with_self_as_this(machine.clone());
            let this = if mentions(&machine, "this") { quote!(this) } else { quote!(_) };
            let run = if self.machine.framing == Framing::Sub { quote!(run_sub) } else { quote!(run) };
            let (own_frame, at) = (named("frame"), named("at"));
            return quote! {
                #returns
                let frame = #frame;
                frame.#run(self, #[inline(always)] move |#this, #own_frame, #at| #machine)
            };
        }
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
