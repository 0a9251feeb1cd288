//! The `Program` that Rust code calls: a method for each procedure and shared variable, in Rust's own types.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Context;
use super::names::{Namer, snake};
use super::trade::Traded;
use super::types::number;
use crate::flow::Passing;
use crate::ir::{ModuleId, Owner, RoutineId, RoutineKind, VariableId};

const OWN_METHODS: &str = "new with_host with_foreign run default";

/// The methods for one exposed variable.
pub struct Accessors {
    pub getter: String,
    pub setter: String,
    pub is_written: bool,
    variable: VariableId,
}

/// What one argument adds to the method that passes it on.
#[derive(Default)]
struct Argument {
    before: TokenStream,
    passed: TokenStream,
    after: TokenStream,
}

fn doc(text: String) -> TokenStream {
    let text = format!(" {text}");
    quote!(#[doc = #text])
}

fn argument(name: &Ident, parameter: &Traded, base: &TokenStream, namer: &mut Namer) -> Argument {
    let is_owned = !parameter.is_changed && parameter.ty.is_number();
    let is_copied = parameter.passing == Some(Passing::Value) && !is_owned;
    if parameter.is_plain() && parameter.passing != Some(Passing::Shared) && !is_copied {
        return Argument { passed: quote!(#name), ..Argument::default() };
    }
    let (own, page) = (parameter.own_type(), &parameter.page);
    let mut value = match (parameter.is_array, parameter.is_changed) {
        (true, true) => quote!(#own::from_host_mut(&#name, #base, #page)?),
        (true, false) => quote!(#own::from_host(#name, #base, #page)?),
        (false, _) => parameter.import(name, is_owned),
    };
    let copy = if parameter.is_changed { namer.plain(format!("{name}_copy")) } else { name.clone() };
    let (mutability, passed) = match parameter.passing {
        Some(Passing::Shared) => {
            value = quote!(Shared::new(#value));
            (None, if parameter.is_changed { quote!(#copy.clone()) } else { quote!(#copy) })
        }
        Some(Passing::Mutable) => (Some(quote!(mut)), quote!(&mut #copy)),
        Some(Passing::Borrowed) => (None, quote!(&#copy)),
        Some(Passing::Value) | None => (None, quote!(#copy)),
    };
    let after = parameter.is_changed.then(|| {
        if parameter.is_array {
            return parameter.with(&quote!(#copy), quote!(write_to_host(#name, #page)));
        }
        let value = parameter.export(&quote!(#copy));
        quote!(*#name = #value)
    });
    let after = after.into_iter();
    Argument { before: quote!(let #mutability #copy = #value;), passed, after: quote!(#(#after;)*) }
}

impl Context<'_> {
    /// Procedures come first, so that they keep their names.
    fn public_names(&self) -> (Vec<(RoutineId, Ident)>, Vec<Accessors>) {
        let mut namer = Namer::new(OWN_METHODS, "_");
        let is_callable = |&routine: &RoutineId| {
            matches!(self.program[routine].kind, RoutineKind::Procedure | RoutineKind::Formula)
                && !self.program[routine].is_internal
        };
        let name = |routine: RoutineId| (routine, namer.qualified(snake(&self.program[routine].name), "_sub"));
        let routines = self.program.routine_ids().filter(is_callable).map(name).collect();
        let exposed = self.plan.exposed.as_deref().unwrap_or_default();
        let getters: Vec<_> = exposed.iter().map(|&variable| namer.variable(&self.program[variable], "")).collect();
        let accessors = exposed.iter().zip(getters).map(|(&variable, getter)| Accessors {
            setter: namer.qualified(format!("set_{getter}"), "_value").to_string(),
            getter: getter.to_string(),
            is_written: self.plan.storage(variable).is_written,
            variable,
        });
        (routines, accessors.collect())
    }

    /// In the order of the exposed variables.
    pub fn accessors(&self) -> Vec<Accessors> {
        self.public_names().1
    }

    /// It expects the program's own items in a module called `basic`.
    pub(super) fn facade(&self) -> TokenStream {
        let constants = self.program.constant_ids().map(|constant| self.names.constant(constant));
        let declared: Vec<_> =
            constants.chain(self.program.record_ids().map(|record| self.names.record(record))).collect();
        let declared = (!declared.is_empty()).then(|| quote!(pub use self::basic::{#(#declared),*};));
        let (routines, accessors) = self.public_names();
        let methods = (self.own_methods().into_iter())
            .chain(routines.iter().map(|(routine, name)| self.public_method(*routine, name)))
            .chain(accessors.iter().flat_map(|accessors| self.accessor_methods(accessors)));
        let (methods, prelude) = (self.paragraphs(methods), self.import_prelude());
        let (module, own_types) = (number(self.target.prelude), self.target.host_types.iter().map(number));
        let own_types = (own_types.len() > 0).then(|| quote!(pub use basic_rt::#module::{#(#own_types),*};));
        self.paragraphs([
            quote!(
                use std::result::Result;
            ),
            quote! {
                #prelude
                #own_types
                pub use basic_rt::{Capture, Currency, Dimensioned, Error, Fixed, Host, Table};
            },
            declared.unwrap_or_default(),
            quote! {
                /// One instance of the BASIC program, with its own variables, files and handlers.
                pub struct Program(basic::Program);
            },
            quote!(impl Default for Program { fn default() -> Self { Self::new() } }),
            quote!(impl Program { #methods }),
        ])
    }

    fn own_methods(&self) -> [TokenStream; 4] {
        let main = self.names.routine(self.program[ModuleId(0)].code);
        let reset = (!self.plan.private_fields.is_empty()).then(|| quote!(self.0.reset_main_variables();));
        let with_foreign = self.has_foreign_trait().then(|| {
            quote! {
                /// Supplies the routines that the BASIC only declares.
                #[must_use]
                pub fn with_foreign(mut self, routines: impl Foreign + Send + 'static) -> Self {
                    self.0.foreign = Box::new(routines);
                    self
                }
            }
        });
        [
            quote! {
                /// An instance on the process's own console, clock and folder.
                pub fn new() -> Self { Self::with_host(Host::new()) }
            },
            quote! {
                /// An instance in the surroundings that `host` gives it.
                pub fn with_host(host: Host) -> Self { Self(basic::Program::new(Runtime::new(&basic::SOURCE, host))) }
            },
            with_foreign.unwrap_or_default(),
            quote! {
                /// Runs the module-level code, closes its files, and gives the status of its END.
                pub fn run(&mut self) -> Result<i16, Error> {
                    self.0.rt.begin_run();
                    #reset
                    let outcome = self.0.#main();
                    self.0.rt.end_run(outcome)
                }
            },
        ]
    }

    fn public_method(&self, id: RoutineId, name: &Ident) -> TokenStream {
        let (routine, inner, page) = (&self.program[id], self.names.routine(id), self.code_page());
        let (parameters, mut namer) = self.traded_parameters(id);
        let base = number(self.program[routine.module].lowest_subscript);
        let arguments: Vec<_> =
            parameters.iter().map(|(name, parameter)| argument(name, parameter, &base, &mut namer)).collect();
        let declared = parameters.iter().map(|(name, parameter)| {
            let ty = if parameter.is_changed { parameter.lent_type() } else { parameter.given_type() };
            quote!(#name: #ty)
        });
        let result = routine.result.map(|result| self.program[result].ty);
        let passed = arguments.iter().map(|argument| &argument.passed);
        let mut call = quote!(self.0.#inner(#(#passed),*));
        let mut before: TokenStream = arguments.iter().map(|argument| argument.before.clone()).collect();
        let export = result.filter(|ty| ty.is_string()).map(|_| quote!(to_host(#page))).into_iter();
        if self.plan.machine(id).can_fail {
            call.extend(quote!(#(.map(|it| it.#export))*));
        } else if result.is_some() {
            call = quote!(Ok(#call #(.#export)*));
        } else {
            before.extend(quote!(#call;));
            call = quote!(Ok(()));
        }
        let after: TokenStream = arguments.iter().map(|argument| argument.after.clone()).collect();
        let outcome = match (before.is_empty(), after.is_empty()) {
            (true, _) => call,
            (false, true) => quote!(attempt(|| { #before #call })),
            (false, false) => quote!(attempt(|| { #before let outcome = #call; #after outcome })),
        };
        let doc =
            doc(format!("Calls the BASIC {} `{}`.", if result.is_some() { "function" } else { "SUB" }, routine.name));
        let result = result.map_or(quote!(()), |ty| self.host_type(ty));
        quote! {
            #doc
            pub fn #name(&mut self #(, #declared)*) -> Result<#result, Error> {
                self.0.rt.begin_call();
                let outcome = #outcome;
                self.0.rt.end_call(outcome)
            }
        }
    }

    fn accessor_methods(&self, accessors: &Accessors) -> [TokenStream; 2] {
        let (variable, declared) = (self.traded(accessors.variable), &self.program[accessors.variable]);
        let (field, value) = (self.names.field(accessors.variable), quote::format_ident!("value"));
        let (place, page) = (quote!(self.0.#field), self.code_page());
        let assignment = if variable.is_array {
            let module = if let Owner::Module(module) = declared.owner { module } else { ModuleId(0) };
            let base = number(self.program[module].lowest_subscript);
            let outcome = variable.with(&place, quote!(assign_from_host(#value, #base, #page)));
            quote!(#outcome.map_err(Error::from))
        } else {
            let new = variable.import(&value, variable.ty.is_number());
            if variable.is_shared { quote!(#place.set(#new); Ok(())) } else { quote!(#place = #new; Ok(())) }
        };
        let (getter, setter) = (number(&accessors.getter), number(&accessors.setter));
        let (taken, given, copy) = (variable.taken_type(), variable.given_type(), variable.export(&place));
        let [gets, sets] =
            ["The", "Assigns the"].map(|start| doc(format!("{start} BASIC variable `{}`.", declared.name)));
        [
            quote!(#gets pub fn #getter(&self) -> #taken { #copy }),
            quote!(#sets pub fn #setter(&mut self, #value: #given) -> Result<(), Error> { #assignment }),
        ]
    }
}
