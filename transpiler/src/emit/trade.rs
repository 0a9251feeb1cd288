//! The Rust types by which a host knows BASIC's values, and the conversions at the border.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Context;
use super::names::Namer;
use crate::flow::Passing;
use crate::ir::{RoutineId, Type, VariableId};

/// A variable or parameter whose value crosses the border.
pub struct Traded<'a> {
    context: &'a Context<'a>,
    pub variable: VariableId,
    pub ty: Type,
    pub is_array: bool,
    pub is_shared: bool,
    pub passing: Option<Passing>,
    /// Whether the caller gets back what the routine did to it.
    pub is_changed: bool,
    pub page: TokenStream,
}

impl Context<'_> {
    pub(super) fn traded(&self, variable: VariableId) -> Traded<'_> {
        let (declared, storage) = (&self.program[variable], self.plan.storage(variable));
        Traded {
            context: self,
            page: self.code_page(),
            variable,
            ty: declared.ty,
            is_array: declared.array.is_some(),
            is_shared: storage.is_shared,
            passing: storage.passing,
            is_changed: storage.is_written && storage.passing != Some(Passing::Value),
        }
    }

    /// The routine's parameters with their names, and a namer for whatever else its function needs.
    pub(super) fn traded_parameters(&self, routine: RoutineId) -> (Vec<(Ident, Traded<'_>)>, Namer) {
        let mut namer = self.names.locals.clone();
        let name = |&parameter: &VariableId| (namer.variable(&self.program[parameter], ""), self.traded(parameter));
        (self.program[routine].parameters.iter().map(name).collect(), namer)
    }

    /// The type of one value that a host owns.
    pub(super) fn host_type(&self, ty: Type) -> TokenStream {
        if ty.is_string() { quote!(String) } else { self.value_type(ty) }
    }
}

/// Whether any value that a host has of this type is one that BASIC can use as it is.
pub fn needs_no_conversion(ty: Type) -> bool {
    !ty.is_string() && !ty.is_float()
}

impl Traded<'_> {
    pub fn is_plain(&self) -> bool {
        !self.is_array && needs_no_conversion(self.ty)
    }

    /// The type in which a host gives it, for BASIC to read.
    pub fn given_type(&self) -> TokenStream {
        let one = if self.ty.is_string() { quote!(str) } else { self.context.value_type(self.ty) };
        match () {
            () if self.is_array => quote!(impl basic_rt::Elements<#one>),
            () if self.ty.is_number() => one,
            () => quote!(&#one),
        }
    }

    /// The type in which a host lends it, for BASIC to change.
    pub fn lent_type(&self) -> TokenStream {
        let one = self.context.host_type(self.ty);
        if self.is_array { quote!(impl basic_rt::ElementsMut<#one>) } else { quote!(&mut #one) }
    }

    /// The type of a copy that a host takes.
    pub fn taken_type(&self) -> TokenStream {
        let one = self.context.host_type(self.ty);
        if self.is_array { quote!(Vec<#one>) } else { one }
    }

    /// BASIC's own type for it, as a path.
    pub fn own_type(&self) -> TokenStream {
        let content = self.context.content_type(self.variable);
        if self.is_array || matches!(self.ty, Type::Fixed(_) | Type::Terminated(_)) {
            quote!(<#content>)
        } else {
            content
        }
    }

    /// BASIC's value for the scalar `name`, which is a reference unless it is a number that `is_owned`.
    pub fn import(&self, name: &Ident, is_owned: bool) -> TokenStream {
        let (own, page, borrow) = (self.own_type(), &self.page, is_owned.then(|| quote!(&)));
        match () {
            () if !self.is_plain() => quote!(#own::from_host(#borrow #name, #page)?),
            () if is_owned => quote!(#name),
            () => quote!(*#name),
        }
    }

    /// Calls `method` on what `place` holds.
    pub fn with(&self, place: &TokenStream, method: TokenStream) -> TokenStream {
        if self.is_shared { quote!(#place.with(|it| it.#method)) } else { quote!(#place.#method) }
    }

    /// The host's copy of what `place` holds.
    pub fn export(&self, place: &TokenStream) -> TokenStream {
        let page = &self.page;
        match () {
            () if self.is_array || self.ty.is_string() => self.with(place, quote!(to_host(#page))),
            () if self.is_shared => quote!(#place.get()),
            () => place.clone(),
        }
    }
}
