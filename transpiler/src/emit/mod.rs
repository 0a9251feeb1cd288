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
use crate::ir::{Expr, ExprKind, Feature, Intrinsic, ModuleId, Program};
use crate::source::{Line, SourceMap};

/// What every part of the emitter can see. Where it gives `Err`, the tokens were not Rust, which is a fault of ours.
pub struct Context<'a> {
    program: &'a Program,
    plan: &'a Plan,
    sources: &'a SourceMap,
    /// The run-time's name for the dialect.
    dialect: &'static str,
    features: BTreeSet<Feature>,
    names: Names,
    notes: Notes,
}

impl<'a> Context<'a> {
    pub fn new(program: &'a Program, plan: &'a Plan, sources: &'a SourceMap, dialect: &'static str) -> Self {
        let mut intrinsics: Vec<Intrinsic> = Vec::new();
        for expr in plan.statements().flat_map(|stmt| stmt.exprs()) {
            expr.walk(&mut |expr: &Expr| match expr.kind {
                ExprKind::Intrinsic(intrinsic, _) if !intrinsics.contains(&intrinsic) => intrinsics.push(intrinsic),
                _ => {}
            });
        }
        let features = intrinsics.iter().filter_map(|intrinsic| intrinsic.feature).collect();
        let names = Names::new(program, plan, sources, &intrinsics);
        Self { program, plan, sources, dialect, features, names, notes: Notes::default() }
    }

    /// The features of `basic-rt` that the Rust needs.
    pub fn features(&self) -> Vec<&'static str> {
        self.features.iter().copied().map(Feature::name).collect()
    }

    /// One file with a `main`.
    pub fn executable(&self) -> syn::Result<String> {
        self.lay_out(self.paragraphs([self.heading(ModuleId(0)), self.all_items(), self.main(), self.source()]))
    }

    /// Items to include in a module of the host's. Nobody edits them, so the host's lints do not apply.
    pub fn library(&self) -> syn::Result<String> {
        let (heading, facade, foreign) = (self.heading(ModuleId(0)), self.facade(), self.foreign_trait());
        let basic = self.paragraphs([self.all_items(), self.source()]);
        let inside = self.paragraphs([facade, foreign, quote!(mod basic { #basic })]);
        self.lay_out(quote! {
            #heading
            #[allow(unused_imports)]
            pub use self::translated::*;
            #[allow(dead_code, missing_docs, missing_debug_implementations, unreachable_pub, unused_imports, unused_results)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
            mod translated { #inside }
        })
    }

    fn lay_out(&self, file: TokenStream) -> syn::Result<String> {
        Ok(self.notes.restore(&prettyplease::unparse(&syn::parse2(file)?)))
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
