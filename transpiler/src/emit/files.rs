//! A program as the source files of a crate: one for each BASIC module, and one for each include's declarations.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::quote;

use super::Context;
pub use super::names::KEYWORDS;
use super::names::{Namer, snake};
pub use super::notes::SIGNPOST;
use super::types::number;
use crate::ir::{self, ConstantId, ModuleId, Origin, Program, RecordId, StmtKind, Type};
use crate::source::FileId;

/// Stands where a file imports its includes, whose modules get their names once every program is known.
pub const IMPORTS: &str = "//+imports";
/// A module by one of these names would hide something, or be a file with another meaning.
const NO_MODULE_NAMES: &str = "std core basic_rt includes lib main i8 i16 i32 i64 f32 f64 u8 bool str con aux nul prn";

pub struct File {
    /// Below `src`.
    pub path: String,
    pub text: String,
    /// The BASIC that its signposts point into.
    pub source: Option<FileId>,
}

pub struct Include {
    pub source: FileId,
    pub text: String,
    pub has_items: bool,
    /// The includes whose records its own are made of.
    pub uses: BTreeSet<FileId>,
}

pub struct Crate {
    pub files: Vec<File>,
    pub includes: Vec<Include>,
    pub features: Vec<&'static str>,
}

/// The comments of each include that only declares.
pub type IncludedComments = BTreeMap<FileId, Vec<String>>;

/// Hands out the names of Rust modules, for files with any names at all. A taken one gets `qualifier`, or a number.
pub fn module_namer(qualifier: &'static str) -> impl FnMut(&str) -> String {
    let mut namer = Namer::new(NO_MODULE_NAMES, "_");
    move |file_name| namer.qualified(snake(file_name), qualifier).to_string()
}

/// Takes such comments out of the modules that they were pasted into.
pub fn take_included_comments(program: &mut Program) -> IncludedComments {
    let statements = program.routines.iter().flat_map(|routine| ir::walk(&routine.body));
    let has_code: BTreeSet<FileId> = (statements.filter(|stmt| !stmt.is_layout()).map(|stmt| stmt.site.line.file))
        .chain(program.modules.iter().map(|module| module.file))
        .collect();
    let mut comments = BTreeMap::new();
    for routine in &mut program.routines {
        for stmt in routine.body.extract_if(.., |stmt| !has_code.contains(&stmt.site.line.file)) {
            if let StmtKind::Comment(text) = stmt.kind {
                comments.insert(stmt.site.line, text);
            }
        }
    }
    let mut by_file = IncludedComments::new();
    comments.into_iter().for_each(|(line, text)| by_file.entry(line.file).or_default().push(text));
    by_file
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Home {
    Module(ModuleId),
    Include(FileId),
}

impl Context<'_> {
    fn home(&self, Origin { module, line }: Origin) -> Home {
        if self.program[module].file == line.file { Home::Module(module) } else { Home::Include(line.file) }
    }

    fn inner_records(&self, record: RecordId) -> impl Iterator<Item = RecordId> {
        self.program[record].fields.iter().filter_map(|field| match field.ty {
            Type::Record(inner) => Some(inner),
            _ => None,
        })
    }

    /// An included record that holds one of a module's own cannot be shared with other programs.
    fn record_homes(&self) -> Vec<Home> {
        let mut homes: Vec<Home> = Vec::new();
        for record in self.program.record_ids() {
            let origin = self.program[record].origin;
            let is_tied = self.inner_records(record).any(|inner| matches!(homes[inner.0], Home::Module(_)));
            homes.push(if is_tied { Home::Module(origin.module) } else { self.home(origin) });
        }
        homes
    }

    /// The declarations that live in `home`, and their names.
    fn declarations_in(&self, home: Home, record_homes: &[Home]) -> (TokenStream, Vec<&proc_macro2::Ident>) {
        let has_constant = |&constant: &ConstantId| self.home(self.program[constant].origin) == home;
        let has_record = |record: &RecordId| record_homes[record.0] == home;
        let constants = self.program.constant_ids().filter(has_constant).map(|constant| self.names.constant(constant));
        let records = self.program.record_ids().filter(has_record).map(|record| self.names.record(record));
        (self.declarations(has_constant, has_record), constants.chain(records).collect())
    }

    fn imports(&self) -> TokenStream {
        self.notes.verbatim(IMPORTS.into())
    }

    pub fn files(&self, comments: &IncludedComments) -> syn::Result<Crate> {
        let record_homes = self.record_homes();
        let (mut files, mut name_module) = (Vec::new(), module_namer("_bas"));
        let (mut modules, mut exports) = (TokenStream::new(), TokenStream::new());
        for module in self.program.module_ids() {
            let source = self.program[module].file;
            let name = name_module(&self.sources.file(source).path.file_stem().unwrap_or_default().to_string_lossy());
            self.notes.file.set(Some(source));
            let (declarations, declared) = self.declarations_in(Home::Module(module), &record_homes);
            let [data, states] = self.module_items(module);
            let methods = self.paragraphs(self.routines_of(module).into_iter().map(|routine| self.method(routine)));
            let parts = [
                self.heading(module),
                quote!(
                    use super::*;
                ),
                declarations,
                data,
                states,
                quote!(impl Program { #methods }),
            ];
            files.push(File {
                path: format!("basic/{name}.rs"),
                text: self.lay_out(self.paragraphs(parts))?,
                source: Some(source),
            });
            let name = number(name);
            modules.extend(quote!(pub mod #name;));
            exports.extend((!declared.is_empty()).then(|| quote!(pub use self::#name::{#(#declared),*};)));
        }
        let includes =
            (0..self.sources.files.len()).filter_map(|file| self.include(FileId(file), &record_homes, comments));
        let includes = includes.collect::<syn::Result<_>>()?;
        self.notes.file.set(None);
        for (path, tokens) in self.own_files(modules, exports) {
            files.push(File { path: path.into(), text: self.lay_out(tokens)?, source: None });
        }
        Ok(Crate { files, includes, features: self.features() })
    }

    fn include(
        &self,
        source: FileId,
        record_homes: &[Home],
        comments: &IncludedComments,
    ) -> Option<syn::Result<Include>> {
        let home = Home::Include(source);
        self.notes.file.set(Some(source));
        let (declarations, declared) = self.declarations_in(home, record_homes);
        let comments = comments.get(&source).map(Vec::as_slice).or((!declared.is_empty()).then_some(&[]))?;
        let records: Vec<_> = self.program.record_ids().filter(|record| record_homes[record.0] == home).collect();
        let inner_homes =
            records.iter().flat_map(|&record| self.inner_records(record)).map(|inner| record_homes[inner.0]);
        let uses = inner_homes.filter_map(|inner| if let Home::Include(file) = inner { Some(file) } else { None });
        let uses = uses.filter(|&file| file != source).collect();
        let is_money = |constant: &ir::Constant| {
            matches!(constant.ty, Type::Currency | Type::Decimal(..)) && self.home(constant.origin) == home
        };
        let prelude =
            (!records.is_empty() || self.program.constants.iter().any(is_money)).then(|| self.import_prelude());
        let parts = [self.heading_of(source, comments), prelude.unwrap_or_default(), self.imports(), declarations];
        let text = self.lay_out(self.paragraphs(parts));
        Some(text.map(|text| Include { source, text, has_items: !declared.is_empty(), uses }))
    }

    /// The files that stand for no BASIC file.
    fn own_files(&self, modules: TokenStream, exports: TokenStream) -> Vec<(&'static str, TokenStream)> {
        let core = self.paragraphs([
            modules,
            self.import_prelude(),
            self.imports(),
            exports,
            self.module_ids(),
            self.members(),
            self.program_struct(),
            self.program_impl(Vec::new()),
            self.reentry(),
            self.main(),
            self.source(),
        ]);
        let foreign = self.has_foreign_trait().then(|| {
            self.paragraphs([
                quote!(
                    use super::*;
                ),
                self.foreign_trait(),
            ])
        });
        let foreign_module = foreign.is_some().then(|| {
            quote!(
                mod foreign;
                pub use foreign::Foreign;
            )
        });
        let (gap, facade) = (self.notes.blank_line(), self.facade());
        let root = quote! {
            //! The program as other Rust code calls it. The translated code is in [`basic`].
            #gap
            pub mod basic;
            #foreign_module
            #facade
        };
        let core = quote! {
            //! The translated program. Each BASIC module adds its procedures to [`Program`].
            #core
        };
        [("lib.rs", root), ("basic/mod.rs", core)]
            .into_iter()
            .chain(foreign.map(|tokens| ("foreign.rs", tokens)))
            .collect()
    }
}
