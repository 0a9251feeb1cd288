//! Routines that the BASIC declares but does not supply: functions to fill in, or a trait for a host.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Context;
use super::names::Namer;
use super::trade::{Traded, needs_no_conversion};
use super::types::number;
use crate::flow::Passing;
use crate::ir::{RoutineId, RoutineKind, Type};

/// What comes before the call, what is passed, and what comes after.
fn argument(name: &Ident, parameter: &Traded, namer: &mut Namer) -> [TokenStream; 3] {
    if !parameter.is_changed && parameter.ty == Type::Str {
        let page = &parameter.page;
        return [quote!(), quote!(#page.decode(#name)), quote!()];
    }
    if !parameter.is_changed || (parameter.is_plain() && parameter.passing == Some(Passing::Mutable)) {
        return [quote!(), quote!(#name), quote!()];
    }
    let copy = namer.plain(format!("{name}_copy"));
    let is_number = !parameter.is_shared && !parameter.is_array && parameter.ty.is_number();
    let value = if is_number { quote!(*#name) } else { parameter.export(&quote!(#name)) };
    let (new, page) = (parameter.import(&copy, true), &parameter.page);
    let store = match () {
        () if parameter.is_array => parameter
            .with(&quote!(#name), quote!(assign_from_host(&#copy, 0, #page)))
            .into_iter()
            .chain(quote!(?))
            .collect(),
        () if parameter.is_shared => quote!(#name.set(#new)),
        () => quote!(*#name = #new),
    };
    [quote!(let mut #copy = #value;), quote!(&mut #copy), quote!(#store;)]
}

impl Context<'_> {
    pub(super) fn foreign_routines(&self) -> impl Iterator<Item = RoutineId> {
        self.program.routine_ids().filter(|&routine| self.program[routine].kind == RoutineKind::Foreign)
    }

    pub(super) fn has_foreign_trait(&self) -> bool {
        self.plan.exposed.is_some() && self.foreign_routines().next().is_some()
    }

    /// The method that the translated code calls.
    pub(super) fn foreign_method(&self, routine: RoutineId) -> TokenStream {
        let (name, (parameters, mut namer)) = (self.names.routine(routine), self.traded_parameters(routine));
        let is_hosted = self.has_foreign_trait();
        let declared = parameters.iter().map(|(name, parameter)| {
            let ty = self.parameter_type(parameter.variable);
            let name = if is_hosted { name.clone() } else { format_ident!("_{name}") };
            quote!(#name: #ty)
        });
        let result = self.program[routine].result.map(|result| self.program[result].ty);
        let result_type = result.map(|ty| self.value_type(ty));
        let generic = result_type.iter();
        let signature = quote!(pub fn #name(&mut self #(, #declared)*) -> Result #(<#generic>)*);
        if !is_hosted {
            let note = self.notes.comment("The BASIC declares this routine but does not supply it. Write it here.");
            return quote!(#note #signature { foreign_call() });
        }
        let arguments: Vec<_> =
            parameters.iter().map(|(name, parameter)| argument(name, parameter, &mut namer)).collect();
        let [before, passed, after] = [0, 1, 2].map(|part| arguments.iter().map(move |argument| &argument[part]));
        let end = if result.is_none_or(needs_no_conversion) {
            quote!(outcome.map_err(Stop::from))
        } else {
            let page = self.code_page();
            quote!(#result_type::from_host(&outcome?, #page))
        };
        quote! {
            #signature {
                self.rt.before_foreign_call()?;
                #(#before)*
                let outcome = self.foreign.#name(#(#passed),*);
                #(#after)*
                #end
            }
        }
    }

    pub(super) fn foreign_trait(&self) -> TokenStream {
        if !self.has_foreign_trait() {
            return TokenStream::new();
        }
        let code = number(self.target.not_supplied);
        let raises = format!(" Each raises error {code} until it is written or overridden.");
        let method = |routine: RoutineId| {
            let declared = self.traded_parameters(routine).0.into_iter().map(|(name, parameter)| {
                let one = self.host_type(parameter.ty);
                match () {
                    () if parameter.is_array => quote!(#name: &mut [#one]),
                    () if parameter.is_changed => quote!(#name: &mut #one),
                    () => quote!(#name: #one),
                }
            });
            let result =
                self.program[routine].result.map_or(quote!(()), |result| self.host_type(self.program[result].ty));
            let name = self.names.routine(routine);
            quote!(fn #name(&mut self #(, #declared)*) -> Result<#result, Error> { Err(Error::from_code(#code)) })
        };
        let (methods, gap) = (self.paragraphs(self.foreign_routines().map(method)), self.notes.blank_line());
        quote! {
            /// The routines that the BASIC declares but does not supply. ON ERROR can trap an `Err` from one.
            #[doc = #raises]
            #[allow(unused_variables, reason = "the names are for whoever writes the bodies")]
            pub trait Foreign { #methods }
            #gap
            impl Foreign for () {}
        }
    }
}
