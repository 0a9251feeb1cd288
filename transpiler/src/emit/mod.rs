//! Writes the planned program as Rust: tokens by `quote`, checked by `syn`, laid out by `prettyplease`.

mod action;
mod block;
mod call;
mod code;
mod expr;
mod items;
mod jump;
mod names;
mod notes;
mod place;
mod routine;
mod types;

use std::collections::BTreeSet;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use self::names::Names;
use self::notes::Notes;
use crate::flow::Plan;
use crate::ir::{Expr, ExprKind, Feature, Intrinsic, Program};
use crate::source::{Line, SourceMap};

pub struct Emitted {
    pub rust: String,
    pub features: BTreeSet<Feature>,
}

/// What every part of the emitter can see.
struct Context<'a> {
    program: &'a Program,
    plan: &'a Plan,
    sources: &'a SourceMap,
    /// The run-time's name for the dialect.
    dialect: &'static str,
    names: Names,
    notes: Notes,
}

/// `Err` means that the tokens were not Rust, which is a fault of ours.
pub fn emit(program: &Program, plan: &Plan, sources: &SourceMap, dialect: &'static str) -> syn::Result<Emitted> {
    let mut intrinsics: Vec<Intrinsic> = Vec::new();
    for expr in plan.statements().flat_map(|stmt| stmt.exprs()) {
        expr.walk(&mut |expr: &Expr| match expr.kind {
            ExprKind::Intrinsic(intrinsic, _) if !intrinsics.contains(&intrinsic) => intrinsics.push(intrinsic),
            _ => {}
        });
    }
    let features = intrinsics.iter().filter_map(|intrinsic| intrinsic.feature).collect();
    let names = Names::new(program, plan, sources, &intrinsics);
    let context = Context { program, plan, sources, dialect, names, notes: Notes::default() };
    let file = syn::parse2(context.file())?;
    Ok(Emitted { rust: context.notes.restore(&prettyplease::unparse(&file)), features })
}

impl Context<'_> {
    /// A `basic_rt::prelude::Line`.
    fn line(&self, line: Line) -> TokenStream {
        let number = Literal::usize_unsuffixed(line.number);
        match self.names.file(line.file) {
            Some(file) => quote!(#file + #number),
            None => quote!(#number),
        }
    }
}
