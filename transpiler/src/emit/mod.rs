//! Writes the planned program as Rust: tokens by `quote`, checked by `syn`, laid out by `prettyplease`.

mod action;
mod block;
mod call;
mod code;
mod expr;
mod facade;
#[cfg(feature = "cli")]
pub mod files;
mod foreign;
mod items;
mod jump;
mod loops;
mod machine;
mod names;
mod notes;
mod place;
mod routine;
mod trade;
mod types;

use std::collections::BTreeSet;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use self::names::Names;
use self::notes::Notes;
use crate::flow::Plan;
use crate::ir::{Expr, ExprKind, Feature, Intrinsic, MemberId, ModuleId, Program};
use crate::source::{Line, SourceMap};

/// The part of `basic-rt` that a program is written against.
pub struct Target {
    /// The module that it imports whole.
    pub prelude: &'static str,
    /// The `Dialect` there that holds its run-time rules.
    pub dialect: &'static str,
    pub feature: Option<Feature>,
    /// The `CodePage` of its strings.
    pub code_page: &'static str,
    /// The types there that the common prelude lacks.
    pub own_types: &'static str,
    /// Those of them that a host needs.
    pub host_types: &'static [&'static str],
    /// The errors for a construct that was not translated, and for a routine that was not supplied.
    pub unsupported: u16,
    pub not_supplied: u16,
}

/// What every part of the emitter can see. Where it gives `Err`, the tokens were not Rust, which is a fault of ours.
pub struct Context<'a> {
    program: &'a Program,
    plan: &'a Plan,
    sources: &'a SourceMap,
    target: &'static Target,
    /// Those that the code names.
    members: BTreeSet<MemberId>,
    features: BTreeSet<Feature>,
    names: Names,
    notes: Notes,
}

impl<'a> Context<'a> {
    pub fn new(program: &'a Program, plan: &'a Plan, sources: &'a SourceMap, target: &'static Target) -> Self {
        let (mut intrinsics, mut members) = (Vec::<Intrinsic>::new(), BTreeSet::new());
        for expr in plan.statements().flat_map(|stmt| stmt.exprs()) {
            expr.walk(&mut |expr: &Expr| match expr.kind {
                ExprKind::Intrinsic(intrinsic, _) if !intrinsics.contains(&intrinsic) => intrinsics.push(intrinsic),
                ExprKind::Member(member) => members.extend([member]),
                _ => {}
            });
        }
        let features = intrinsics.iter().filter_map(|intrinsic| intrinsic.feature).chain(target.feature).collect();
        let names = Names::new(program, plan, sources, target, &intrinsics);
        Self { program, plan, sources, target, members, features, names, notes: Notes::default() }
    }

    /// The features of `basic-rt` that the Rust needs.
    pub fn features(&self) -> Vec<&'static str> {
        let is_needed = |feature: &Feature| !self.features.iter().any(|other| other.implies(*feature));
        self.features.iter().copied().filter(is_needed).map(Feature::name).collect()
    }

    /// One file with a `main`.
    pub fn executable(&self) -> syn::Result<String> {
        self.lay_out(self.paragraphs([self.heading(ModuleId(0)), self.all_items(), self.main(), self.source()]))
    }

    /// Items to include in a module of the host's. Nobody edits them, so the host's lints do not apply.
    pub fn library(&self) -> syn::Result<String> {
        let (heading, facade, foreign) = (self.heading(ModuleId(0)), self.facade(), self.foreign_trait());
        let basic = self.paragraphs([self.all_items(), self.source()]);
        let inside = self.paragraphs([
            self.require_features().unwrap_or_default(),
            facade,
            foreign,
            quote!(mod basic { #basic }),
        ]);
        self.lay_out(quote! {
            #heading
            #[allow(unused_imports)]
            pub use self::translated::*;
            #[allow(dead_code, missing_docs, missing_debug_implementations, unreachable_pub, unused_imports, unused_results)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
            mod translated { #inside }
        })
    }

    fn code_page(&self) -> TokenStream {
        types::number(format!("CodePage::{}", self.target.code_page))
    }

    fn import_prelude(&self) -> TokenStream {
        let prelude = types::number(self.target.prelude);
        quote!(use basic_rt::#prelude::*;)
    }

    /// Says what to do, where the host's manifest lacks a feature that is off by default.
    fn require_features(&self) -> Option<TokenStream> {
        let checks = [
            (Feature::Keyed, quote!(basic_rt::require_keyed!();)),
            (Feature::Window, quote!(basic_rt::require_graphics!();)),
        ];
        checks
            .into_iter()
            .filter(|check| self.features.contains(&check.0))
            .map(|check| check.1)
            .reduce(|a, b| quote!(#a #b))
    }

    fn lay_out(&self, file: TokenStream) -> syn::Result<String> {
        Ok(self.notes.restore(&prettyplease::unparse(&syn::parse2(file)?)))
    }

    /// Lays out one method now, so that a large program is never all tokens at once. A fault is left for later to find.
    fn finished_method(&self, method: TokenStream) -> TokenStream {
        let Ok(text) = self.lay_out(quote!(impl Program { #method })) else { return method };
        let lines: Vec<&str> = text.lines().map(|line| line.strip_prefix("    ").unwrap_or(line)).collect();
        self.notes.verbatim(lines.get(1..lines.len() - 1).unwrap_or_default().join("\n"))
    }

    fn paragraphs(&self, parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
        parts.into_iter().flat_map(|part| [self.notes.blank_line(), part]).collect()
    }

    /// A `basic_rt::prelude::Line`.
    fn line(&self, line: Line) -> TokenStream {
        let number = Literal::usize_unsuffixed(line.number);
        match self.names.file(line.file) {
            Some(file) => quote!(#file + #number),
            None => quote!(#number),
        }
    }
}
