//! The passes, in order.

use std::path::PathBuf;

use crate::ast::{Name, Scalar};
use crate::diagnostic::{Diagnostic, Problem, Severity};
use crate::dialect::builtin::Builtins;
use crate::dialect::{Dialect, microsoft};
use crate::flow::{self, States};
use crate::ir::{Feature, Program};
use crate::source::{Encoding, Includes, SourceFile, SourceMap, Span};
use crate::{check as checker, emit};

/// The passes, `syn` and `prettyplease` all recurse over the program's nesting.
const STACK_BYTES: usize = 256 << 20;

/// How to read the BASIC, and what shape of Rust to write.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// `None` detects it.
    pub dialect: Option<Dialect>,
    pub encoding: Encoding,
    pub states: States,
    /// Makes a construct that cannot be translated a warning, and an error at run time.
    pub allow_unsupported: bool,
}

/// A program in Rust.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rust {
    /// One file, with a `main`.
    pub source: String,
    /// The features of `basic-rt` that it needs.
    pub features: Vec<&'static str>,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Translation {
    /// The one that was asked for, or else detected.
    pub dialect: Dialect,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    /// Every file that was read, includes too.
    pub files: Vec<PathBuf>,
    /// `None` if there are errors, or from [`check`].
    pub rust: Option<Rust>,
}

impl Translation {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

/// Translates the `modules` of one program, the main one first.
pub fn translate(modules: &[SourceFile], options: &Options, includes: &dyn Includes) -> Translation {
    on_large_stack(|| {
        let mut analysis = analyse(modules, options, includes);
        let rust = (analysis.errors() == 0 && !modules.is_empty()).then(|| analysis.generate(options.states)).flatten();
        analysis.finish(rust)
    })
}

/// Finds the diagnostics that [`translate`] would, and writes no Rust.
pub fn check(modules: &[SourceFile], options: &Options, includes: &dyn Includes) -> Translation {
    on_large_stack(|| analyse(modules, options, includes).finish(None))
}

fn on_large_stack(work: impl Fn() -> Translation + Sync) -> Translation {
    std::thread::scope(|scope| match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => work(),
    })
}

struct Analysis {
    dialect: Dialect,
    sources: SourceMap,
    program: Program,
    problems: Vec<Problem>,
}

/// PDS is a superset but for its new reserved words, so it is chosen only where the program needs it.
fn analyse(modules: &[SourceFile], options: &Options, includes: &dyn Includes) -> Analysis {
    let analyse_as = |dialect| Analysis::new(modules, dialect, options, includes);
    let first = analyse_as(options.dialect.unwrap_or(Dialect::Qb45));
    if options.dialect.is_some() || (first.errors() == 0 && !first.has_variable_reserved_in(Dialect::Pds)) {
        return first;
    }
    let second = analyse_as(Dialect::Pds);
    if second.errors() < first.errors().max(1) { second } else { first }
}

impl Analysis {
    fn new(modules: &[SourceFile], dialect: Dialect, options: &Options, includes: &dyn Includes) -> Self {
        let mut parser = microsoft::Parser::new(dialect.rules(), options.encoding, includes);
        let modules: Vec<_> = modules.iter().map(|module| parser.module(module)).collect();
        let microsoft::Parser { sources, mut problems, .. } = parser;
        let (program, more) = checker::check(&modules, dialect.rules(), &sources, options.allow_unsupported);
        problems.extend(more);
        Self { dialect, sources, program, problems }
    }

    fn errors(&self) -> usize {
        self.problems.iter().filter(|problem| problem.severity == Severity::Error).count()
    }

    /// To QuickBASIC, `CURDIR$` is just a variable that is never assigned.
    fn has_variable_reserved_in(&self, dialect: Dialect) -> bool {
        let builtins = Builtins::of(dialect.rules());
        self.program.variables.iter().any(|variable| {
            let suffix = variable.ty.is_text().then_some(Scalar::String);
            builtins.is_reserved(&Name { text: variable.name.clone(), suffix, span: Span::default() })
        })
    }

    fn generate(&mut self, states: States) -> Option<Rust> {
        let plan = flow::plan(&mut self.program, states);
        let emitted = emit::emit(&self.program, &plan, &self.sources, self.dialect.rules().runtime).map_err(|error| {
            let problem = Problem::error(Span::default(), "Internal error")
                .label(format!("the Rust for this program does not parse: {error}"));
            self.problems.push(problem.hint("this is a fault in bas2rs; please report it with the program"));
        });
        let emit::Emitted { rust, features } = emitted.ok()?;

        Some(Rust { source: rust, features: features.into_iter().map(Feature::name).collect() })
    }

    fn finish(mut self, rust: Option<Rust>) -> Translation {
        self.problems.sort_by_key(|problem| (problem.span.file, problem.span.start));
        let mut diagnostics: Vec<_> = self.problems.into_iter().map(|problem| problem.resolve(&self.sources)).collect();
        // A file that two modules include has its faults once.
        diagnostics.dedup();
        let files = self.sources.files.into_iter().map(|file| file.path).collect();
        Translation { dialect: self.dialect, diagnostics, files, rust }
    }
}
