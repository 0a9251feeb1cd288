//! Calls of BASIC procedures, and the ways to lend them a variable.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::code::{Code, Form, Precedence};
use super::place::{Location, stored};
use super::routine::Function;
use super::types::bounds;
use crate::flow::Passing;
use crate::ir::{Access, Expr, ExprKind, Place, RoutineId, Type, VariableId};

/// How one argument reaches its parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    /// An expression, which BASIC passes as a temporary.
    Temporary,
    /// A variable that cannot change during the call, so that its value serves.
    Snapshot,
    Direct,
    /// Another name for a shared variable.
    Handle,
    /// Copied to a local and back; for an array, moved.
    Copy,
    /// An array or a record that is converted to the parameter's type, and back.
    Recast,
}

struct Argument<'e> {
    expr: &'e Expr,
    parameter: VariableId,
    place: Option<&'e Place>,
    way: Way,
}

fn by_reference(expr: &Expr) -> Option<&Place> {
    match &expr.kind {
        ExprKind::Place(place, Access::Argument(_)) => Some(place),
        _ => None,
    }
}

/// How to declare `copy`, how to pass it, and how to read it afterwards.
fn lent_copy(copy: &Ident, value: TokenStream, passing: Option<Passing>) -> [TokenStream; 3] {
    match passing {
        Some(Passing::Shared) => [quote!(let #copy = Shared::new(#value);), quote!(#copy.clone()), quote!(#copy.get())],
        Some(Passing::Mutable) => [quote!(let mut #copy = #value;), quote!(&mut #copy), quote!(#copy)],
        Some(Passing::Value) => [quote!(let #copy = #value;), quote!(#copy), quote!(#copy)],
        _ => [quote!(let #copy = #value;), quote!(&#copy), quote!(#copy)],
    }
}

impl Function<'_> {
    fn way(&self, place: &Place, parameter: VariableId, arguments: &[Expr]) -> Way {
        let (program, plan) = (self.context.program, self.context.plan);
        let (outer, inner) = (plan.storage(place.variable), plan.storage(parameter));
        let is_same_type = place.ty == program[parameter].ty && outer.is_window == inner.is_window;
        let others = arguments
            .iter()
            .filter_map(by_reference)
            .filter(|other| !std::ptr::eq(*other, place) && other.variable == place.variable);
        // Rust can tell two fields apart, but not two elements.
        let is_contested =
            { others }.any(|other| other.has_subscripts() || place.has_subscripts() || other.may_overlap(place));
        let is_contested = is_contested || place.is_overlaid();
        let is_fixed_itself =
            program.conventions.lends_fixed_strings && matches!(place.ty, Type::Fixed(_)) && !inner.is_window;
        let is_array = program.is_whole_array(place);
        match inner.passing {
            _ if program.is_recast(place, parameter) => Way::Recast,
            Some(Passing::Shared) if outer.is_shared && (is_same_type || is_fixed_itself) => Way::Handle,
            _ if self.context.is_slice(parameter) => Way::Snapshot,
            Some(Passing::Borrowed | Passing::Mutable)
                if is_same_type && !outer.is_field && !outer.is_shared && (is_array || !is_contested) =>
            {
                Way::Direct
            }
            _ if inner.is_written || is_array => Way::Copy,
            _ => Way::Snapshot,
        }
    }

    pub(super) fn call(&mut self, ty: Type, routine: RoutineId, exprs: &[Expr]) -> Code {
        let (program, plan) = (self.context.program, self.context.plan);
        let argument = |(expr, &parameter)| {
            let place = by_reference(expr);
            Argument {
                expr,
                parameter,
                place,
                way: place.map_or(Way::Temporary, |place| self.way(place, parameter, exprs)),
            }
        };
        let arguments: Vec<Argument> = exprs.iter().zip(&program[routine].parameters).map(argument).collect();
        let copies = arguments.iter().any(|argument| matches!(argument.way, Way::Copy | Way::Recast));
        let is_changed =
            |argument: &&Argument| argument.way == Way::Direct && plan.storage(argument.parameter).is_written;
        let changed: Vec<VariableId> =
            arguments.iter().filter(is_changed).filter_map(|argument| Some(argument.place?.variable)).collect();
        // Once an array has been moved out, nothing may fail until it is back.
        let conflicts = |expr: &Expr| {
            expr.has_effects() || expr.mentions(|used| changed.contains(&used)) || (copies && expr.known.is_none())
        };
        let borrows_self = |expr: &Expr| expr.mentions(|used| plan.storage(used).is_field);

        let computed: Vec<&Argument> = arguments.iter().filter(|argument| argument.way == Way::Temporary).collect();
        let temporaries: Vec<&Expr> = computed.iter().map(|argument| argument.expr).collect();
        let temporary = |index: usize| {
            let Argument { expr, parameter, .. } = *computed[index];
            let (declared, storage) = (&program[parameter], plan.storage(parameter));
            let is_lent = storage.passing == Some(Passing::Mutable) && !storage.is_window && declared.ty == expr.ty;
            (if is_lent { Form::Spare } else { Form::Value }, &*declared.name)
        };
        let subscripts_call =
            arguments.iter().filter_map(|argument| argument.place).flat_map(Place::subscripts).any(Expr::calls);
        let (mut prelude, temporaries) =
            self.sequence_into(&temporaries, |expr| subscripts_call || conflicts(expr), temporary);
        let mut temporaries = temporaries.into_iter();
        let locate = |argument: &Argument| {
            let is_kept = matches!(argument.way, Way::Handle | Way::Copy | Way::Recast);
            argument
                .place
                .map(|place| self.locate(place, |subscript| is_kept || conflicts(subscript)).prepared(&mut prelude))
        };
        let locations: Vec<Option<Location>> = arguments.iter().map(locate).collect();

        let (mut moves, mut epilogue, mut passed) = (TokenStream::new(), TokenStream::new(), Vec::new());
        for (argument, location) in arguments.iter().zip(&locations) {
            let name = &program[argument.parameter].name;
            let tokens = match (argument.way, location) {
                (Way::Direct | Way::Handle, Some(location)) => {
                    let reference = match plan.storage(argument.parameter).passing {
                        Some(Passing::Shared) if location.ty != program[argument.parameter].ty => {
                            location.handle().into_iter().chain(quote!(.as_text())).collect()
                        }
                        Some(Passing::Shared) => location.handle(),
                        Some(Passing::Mutable) => location.lvalue(true).borrowed_mutably(),
                        _ => location.lvalue(false).borrowed(),
                    };
                    let reference = Code::new(Type::Other, reference);
                    if copies && argument.expr.raises() { self.hoist(reference, name, &mut prelude) } else { reference }
                        .tokens
                }
                (Way::Recast, Some(location)) => self.recast(location, argument, &mut prelude, &mut epilogue),
                (Way::Copy, Some(location)) => {
                    let is_array = program[argument.parameter].array.is_some();
                    self.copy_in(
                        location,
                        argument.parameter,
                        if is_array { &mut moves } else { &mut prelude },
                        &mut epilogue,
                    )
                }
                _ => {
                    let keeps_window = plan.storage(argument.parameter).is_window;
                    let value =
                        location.as_ref().map(|location| if keeps_window { location.copy() } else { location.load() });
                    let Some(mut value) = value.or_else(|| temporaries.next()) else { continue };
                    if argument.way == Way::Snapshot && conflicts(argument.expr) {
                        value = self.hoist(value, name, &mut prelude);
                    } else if value.borrows() && borrows_self(argument.expr) {
                        value = value.owned();
                    }
                    self.pass_value(value, argument)
                }
            };
            passed.push(tokens);
        }
        let name = self.context.names.routine(routine);
        let call = quote!(self.#name(#(#passed),*));
        let question = plan.machine(routine).can_fail.then(|| quote!(?));
        if !copies {
            return Code::new(ty, quote!(#call #question)).after(prelude);
        }
        if question.is_none() && program[routine].result.is_none() {
            return Code::new(ty, TokenStream::new()).after(quote!(#prelude #moves #call; #epilogue));
        }
        // The callee's changes stand even if it fails.
        let outcome = self.temporary("called");
        Code::new(ty, quote!(#outcome #question)).after(quote!(#prelude #moves let #outcome = #call; #epilogue))
    }

    /// Passes a value that is no variable of the caller's.
    fn pass_value(&self, value: Code, argument: &Argument) -> TokenStream {
        if self.context.is_slice(argument.parameter) {
            return value.argument();
        }
        let storage = self.context.plan.storage(argument.parameter);
        let is_a_name = value.form != Form::Spare
            && (value.is_a_name() || (argument.expr.loaded().is_some() && value.ty != Type::Str));
        let value = stored(value, self.context.program[argument.parameter].ty, storage.is_window);
        let (tokens, operand) = (&value.tokens, value.operand(Precedence::Prefix));
        match storage.passing {
            Some(Passing::Mutable) if is_a_name => quote!(&mut { #tokens }),
            Some(Passing::Mutable) => quote!(&mut #operand),
            Some(Passing::Borrowed) if matches!(value.ty, Type::Record(_)) && !value.is_stable => quote!(&{ #tokens }),
            Some(Passing::Borrowed) => quote!(&#operand),
            Some(Passing::Shared) => quote!(Shared::new(#tokens)),
            Some(Passing::Value) | None => value.tokens,
        }
    }

    /// [`Self::copy_in`] for [`Way::Recast`].
    fn recast(
        &mut self,
        location: &Location,
        argument: &Argument,
        prelude: &mut TokenStream,
        epilogue: &mut TokenStream,
    ) -> TokenStream {
        let (declared, storage) =
            (&self.context.program[argument.parameter], self.context.plan.storage(argument.parameter));
        let (copy, ty) = (self.temporary(&declared.name), self.context.value_type(declared.ty));
        let (is_array, limits) =
            (declared.array.is_some(), argument.place.and_then(Place::whole_table).map(|own| bounds(own)));
        let value = location.access(false, false, |own| {
            let (array, record) = (&own.tokens, own.borrowed());
            Code::new(
                Type::Other,
                if is_array { quote!(#array.lend_as::<#ty>(#limits)) } else { quote!(recast::<#ty>(#record)) },
            )
        });
        let [declaration, passed, result] = lent_copy(&copy, value.tokens, storage.passing);
        prelude.extend(declaration);
        let restored = location.access(true, false, |own| {
            let (array, record) = (&own.tokens, own.borrowed_mutably());
            Code::new(
                Type::Other,
                if is_array { quote!(#array.take_back_all(&#result)) } else { quote!(recast_into(#record, &#result)) },
            )
        });
        epilogue.extend(storage.is_written.then_some(restored.tokens).map(|restored| quote!(#restored;)));
        passed
    }

    /// Lends a copy of the variable, and adds to `epilogue` what puts it back.
    fn copy_in(
        &mut self,
        location: &Location,
        parameter: VariableId,
        prelude: &mut TokenStream,
        epilogue: &mut TokenStream,
    ) -> TokenStream {
        let (declared, storage) = (&self.context.program[parameter], self.context.plan.storage(parameter));
        let copy = self.temporary(&declared.name);
        let is_same_type = location.ty == declared.ty && location.is_window == storage.is_window;
        let value = if declared.array.is_some() {
            location.take()
        } else {
            stored(location.copy(), declared.ty, storage.is_window).tokens
        };
        let [declaration, passed, result] = lent_copy(&copy, value, storage.passing);
        prelude.extend(declaration);
        epilogue.extend(self.write_back(
            location,
            match () {
                () if is_same_type => Code::new(Type::Other, result),
                () if storage.is_window => Code::new(Type::Str, quote!(#result.text())),
                () => Code::new(declared.ty.of_value(), result),
            },
        ));
        passed
    }
}
