//! Jumps: out of a loop, to another state, or out of the routine.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::Code;
use super::names::{KEYWORDS, snake};
use super::routine::Function;
use super::types::number;
use crate::flow::Framing;
use crate::ir::{Jump, LabelId, Resume, RoutineKind, Search};

/// A loop, or a labelled block if it has no `start`.
pub struct Scope {
    start: Option<LabelId>,
    end: LabelId,
    name: String,
    is_named: bool,
}

impl Function<'_> {
    /// The name of the state that `label` starts, which may be the module's.
    pub(super) fn state(&self, label: LabelId) -> TokenStream {
        let (name, routine) = self.context.names.state(self.context.plan.state_of(label).unwrap_or(label));
        let states = self.context.state_type(*routine);
        quote!(#states::#name)
    }

    /// Whether the frame keeps the pending GOSUBs, because resuming drops some.
    pub(super) fn frame_has_gosubs(&self) -> bool {
        self.context.program.conventions.search != Search::Modules && self.machine.trapping.has_frame()
    }

    pub(super) fn return_stack(&self) -> TokenStream {
        if self.frame_has_gosubs() { quote!(frame.returns) } else { quote!(returns) }
    }

    /// Makes `state` the next one.
    pub(super) fn go_to(&mut self, state: TokenStream, ends_state: bool) -> TokenStream {
        let position = self.position();
        self.set_position(quote!(#position = #state;), ends_state)
    }

    fn set_position(&mut self, assignment: TokenStream, ends_state: bool) -> TokenStream {
        self.changes_position = true;
        self.continues |= !ends_state;
        if ends_state { assignment } else { quote!(#assignment continue 'machine;) }
    }

    /// What `write` makes inside a new scope, and the Rust label that the scope then needs.
    pub(super) fn scoped(
        &mut self,
        start: Option<LabelId>,
        end: LabelId,
        write: impl FnOnce(&mut Self) -> TokenStream,
    ) -> (Option<TokenStream>, TokenStream) {
        let mut name = snake(&self.context.program[start.unwrap_or(end)].name);
        if !name.starts_with(char::is_alphabetic)
            || KEYWORDS.split_whitespace().chain(["machine"]).any(|word| word == name)
        {
            name.insert_str(0, "at_");
        }
        while self.scopes.iter().any(|outer| outer.name == name) {
            name += "_inner";
        }
        self.scopes.push(Scope { start, end, name, is_named: false });
        let inner = write(self);
        let scope = self.scopes.pop().filter(|scope| scope.is_named);
        (scope.map(|scope| number(format!("'{}:", scope.name))), inner)
    }

    /// `break` or `continue`, if `label` belongs to a scope that is open here.
    fn jump_in_scope(&mut self, label: LabelId) -> Option<TokenStream> {
        let depth = self.scopes.iter().rposition(|scope| scope.end == label || scope.start == Some(label))?;
        let is_innermost = depth + 1 == self.scopes.len();
        let scope = &mut self.scopes[depth];
        let keyword = if scope.end == label { quote!(break) } else { quote!(continue) };
        if is_innermost && scope.start.is_some() {
            return Some(quote!(#keyword;));
        }
        scope.is_named = true;
        let name = number(format!("'{}", scope.name));
        Some(quote!(#keyword #name;))
    }

    pub(super) fn jump(&mut self, jump: &Jump, ends_state: bool) -> TokenStream {
        let cursor = self.cursor();
        let (returns, has_regions) = (self.return_stack(), self.context.program.conventions.search == Search::Callers);
        match jump {
            Jump::Goto(label) => {
                self.jump_in_scope(*label).unwrap_or_else(|| self.go_to(self.state(*label), ends_state))
            }
            Jump::Gosub { target, back } => {
                let (target, back) = (self.state(*target), self.state(*back));
                self.go_to(quote!(#returns.gosub(#target, #back)?), ends_state)
            }
            Jump::Choose { choice, targets, back } => {
                let Code { prelude, tokens: choice, .. } = self.expr(choice);
                let targets: Vec<_> = targets.iter().map(|&target| self.state(target)).collect();
                let next = back
                    .map(|back| self.state(back))
                    .map_or(quote!(target), |back| quote!(#returns.gosub(target, #back)?));
                let go = self.go_to(next, false);
                quote!(#prelude if let Some(target) = choose(#choice, &[#(#targets),*])? { #go })
            }
            Jump::Return(target) => self.return_from_gosub(*target, ends_state),
            Jump::Resume(resume) => {
                let call = match *resume {
                    Resume::Retry if has_regions => quote!(retry(&mut self.rt)),
                    Resume::Next if has_regions => quote!(continue_next(&mut self.rt)),
                    Resume::Onward => quote!(end_handler(&mut self.rt)),
                    Resume::Decline => quote!(exit_handler(&mut self.rt)),
                    Resume::Retry => quote!(resume(&mut self.rt)),
                    Resume::Next => quote!(resume_next(&mut self.rt)),
                    Resume::At(label) => {
                        let target = self.state(label);
                        quote!(resume_at(&mut self.rt, #target))
                    }
                };
                self.set_position(quote!(#cursor = frame.#call?;), ends_state)
            }
            Jump::Restart(labels) => {
                let mut blocks: Vec<_> = labels.iter().filter_map(|&label| self.context.plan.state_of(label)).collect();
                blocks.dedup();
                let blocks: Vec<_> = blocks.into_iter().map(|label| self.state(label)).collect();
                let unit = self.context.program[self.routine].title.as_ref().map(|title| &title.unit);
                self.set_position(
                    quote!(#cursor = frame.resume_block(&mut self.rt, #unit, &[#(#blocks),*])?;),
                    ends_state,
                )
            }
            Jump::Leave | Jump::End(_) => {
                let (prelude, outcome) = self.exit(jump);
                quote!(#prelude return #outcome;)
            }
        }
    }

    fn return_from_gosub(&mut self, target: Option<LabelId>, ends_state: bool) -> TokenStream {
        let target = target.map(|target| self.state(target));
        let (routine, returns) = (&self.context.program[self.routine], self.return_stack());
        if routine.kind == RoutineKind::Module && self.context.has_event_routines(routine.module) {
            let target = target.map_or(quote!(None), |target| quote!(Some(#target)));
            let returns =
                if self.is_part() || self.machine.framing != Framing::Loop { returns } else { quote!(&mut #returns) };
            return self.go_to(quote!(frame.return_from(&mut self.rt, #returns, #target)?), ends_state);
        }
        match target {
            Some(target) => {
                let go = self.go_to(target, ends_state);
                quote!(#returns.pop()?; #go)
            }
            None => self.go_to(quote!(#returns.pop()?), ends_state),
        }
    }

    /// What the function, or its machine's closure, does last and then returns.
    pub(super) fn exit(&mut self, jump: &Jump) -> (TokenStream, TokenStream) {
        let routine = &self.context.program[self.routine];
        let has_frame = self.machine.trapping.has_frame();
        match jump {
            Jump::End(Some(status)) => {
                let Code { prelude, tokens, .. } = self.expr(status);
                (prelude, quote!(Err(Stop::end(#tokens))))
            }
            Jump::End(None) if routine.kind != RoutineKind::Module || has_frame => (quote!(), quote!(Err(Stop::END))),
            _ if self.is_part() => (quote!(), quote!(Ok(std::ops::ControlFlow::Break(())))),
            _ if has_frame && self.machine.framing == Framing::Loop => (quote!(), quote!(Ok(()))),
            _ if self.restores_line() => (quote!(self.rt.at(caller_line);), self.result()),
            _ => (quote!(), self.result()),
        }
    }
}
