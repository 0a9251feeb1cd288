//! Chooses the dialect, and reads the program in it. Nothing after this asks which one it was.

use std::collections::HashSet;

use super::{Options, Translation};
use crate::ast::{Name, Scalar};
use crate::diagnostic::{Obstacle, Problem, Severity};
use crate::dialect::builtin::Builtins;
use crate::dialect::{Dialect, business_rules, including::Reading, microsoft, powerbasic, vax};
use crate::flow::{self, States};
use crate::ir::{Program, VariableId};
use crate::source::{Includes, SourceFile, SourceMap, Span};
use crate::{check, emit};

/// More would only say that the file is not what it was taken for.
const MAX_FAULTS: usize = 500;

/// The dialect that was asked for, or else the one that the text most looks like.
fn first_guess(modules: &[SourceFile], options: &Options) -> Dialect {
    let shows = |is_likely: fn(&str) -> bool| {
        modules.iter().any(|module| options.encoding.decode(&module.bytes).is_ok_and(|text| is_likely(&text)))
    };
    options.dialect.unwrap_or_else(|| match () {
        () if modules.iter().any(business_rules::is_likely) => Dialect::Br,
        () if shows(powerbasic::is_likely) => Dialect::Pb,
        () if shows(vax::is_likely) => Dialect::Vax,
        () => Dialect::Qb45,
    })
}

#[cfg(feature = "cli")]
pub(super) fn interface(
    module: &SourceFile,
    options: &Options,
    includes: &dyn Includes,
) -> (crate::ast::Interface, Vec<std::path::PathBuf>) {
    match first_guess(std::slice::from_ref(module), options) {
        Dialect::Vax => {
            let mut parser = vax::Parser::new(options.encoding, includes);
            (parser.file(module).interface(&parser.reading.sources), parser.reading.included_files)
        }
        Dialect::Pb => {
            let mut parser = powerbasic::Parser::new(options.encoding, includes);
            (parser.file(module).interface(parser.settings), parser.reading.included_files)
        }
        Dialect::Br => {
            let mut parser = business_rules::Parser::new(options.encoding, includes);
            (parser.file(module).interface(), parser.reading.included_files)
        }
        dialect @ (Dialect::Qb45 | Dialect::Pds) => {
            let mut parser = microsoft::Parser::new(dialect.rules(), options.encoding, includes);
            (parser.module(module).interface(&parser.reading.sources), parser.reading.included_files)
        }
    }
}

/// A program that has been checked.
pub(crate) struct Analysis {
    pub dialect: Dialect,
    target: &'static emit::Target,
    states: States,
    pub sources: SourceMap,
    pub program: Program,
    pub problems: Vec<Problem>,
}

/// PDS is a superset but for its new reserved words, so it is chosen only where the program needs it.
pub(super) fn analyse(modules: &[SourceFile], options: &Options, includes: &dyn Includes) -> Analysis {
    let analyse_as = |dialect| Analysis::new(modules, dialect, options, includes);
    let first = analyse_as(first_guess(modules, options));
    if options.dialect.is_some()
        || first.dialect != Dialect::Qb45
        || (first.errors() == 0 && !first.has_variable_reserved_in(Dialect::Pds))
    {
        return first;
    }
    let second = analyse_as(Dialect::Pds);
    let microsoft = if second.errors() < first.errors().max(1) { second } else { first };
    // A small VAX program may show nothing that is its own alone.
    (microsoft
        .problems
        .iter()
        .any(Problem::is_syntax)
        .then(|| analyse_as(Dialect::Vax))
        .filter(|vax| vax.errors() == 0))
    .unwrap_or(microsoft)
}

impl Analysis {
    fn new(modules: &[SourceFile], dialect: Dialect, options: &Options, includes: &dyn Includes) -> Self {
        let (mut rules, encoding, allow_unsupported) = (dialect.rules(), options.encoding, options.allow_unsupported);
        let ((program, more), Reading { sources, mut problems, .. }) = match dialect {
            Dialect::Qb45 | Dialect::Pds => {
                let mut parser = microsoft::Parser::new(rules, encoding, includes);
                let modules = parser.modules(modules);
                (check::microsoft::check(&modules, rules, &parser.reading.sources, allow_unsupported), parser.reading)
            }
            Dialect::Vax => {
                let mut parser = vax::Parser::new(encoding, includes);
                let files: Vec<_> = modules.iter().map(|module| parser.file(module)).collect();
                (check::vax::check(&files, rules, &parser.reading.sources, allow_unsupported), parser.reading)
            }
            Dialect::Pb => {
                let mut parser = powerbasic::Parser::new(encoding, includes);
                let files: Vec<_> = modules.iter().map(|module| parser.file(module)).collect();
                rules = parser.rules();
                let (program, mut problems) = check::powerbasic::check(
                    &files,
                    parser.settings,
                    rules,
                    &parser.reading.sources,
                    allow_unsupported,
                );
                problems.append(&mut parser.reading.problems);
                parser.trace(&mut problems);
                ((program, problems), parser.reading)
            }
            Dialect::Br => {
                let mut parser = business_rules::Parser::new(encoding, includes);
                let files: Vec<_> = modules.iter().map(|module| parser.file(module)).collect();
                (
                    check::business_rules::check(&files, rules, &parser.reading.sources, allow_unsupported),
                    parser.reading,
                )
            }
        };
        problems.extend(more);
        Self { dialect, target: &rules.target, states: options.states, sources, program, problems }
    }

    fn errors(&self) -> usize {
        self.problems.iter().filter(|problem| problem.severity == Severity::Error).count()
    }

    /// Whether it is invalid, and not merely more than can be translated.
    #[cfg(feature = "cli")]
    pub fn has_faults(&self) -> bool {
        self.problems.iter().any(|problem| problem.severity == Severity::Error && problem.obstacle.is_none())
    }

    /// To QuickBASIC, `CURDIR$` is just a variable that is never assigned.
    fn has_variable_reserved_in(&self, dialect: Dialect) -> bool {
        let builtins = Builtins::of(dialect.rules());
        self.program.variables.iter().any(|variable| {
            let suffix = variable.ty.is_text().then_some(Scalar::String);
            builtins.is_reserved(&Name { text: variable.name.clone(), suffix, span: Span::default() })
        })
    }

    /// What `write` makes of the planned program, unless it has errors. See [`flow::plan`] for `exposed`.
    pub fn emit<T>(
        &mut self,
        exposed: Option<Vec<VariableId>>,
        write: impl FnOnce(&emit::Context) -> syn::Result<T>,
    ) -> Option<T> {
        if self.errors() > 0 || self.program.modules.is_empty() {
            return None;
        }
        let plan = flow::plan(&mut self.program, self.states, exposed);
        let written = write(&emit::Context::new(&self.program, &plan, &self.sources, self.target));
        let report = |error| {
            let problem = Problem::error(Span::default(), "Internal error")
                .label(format!("the Rust for this program does not parse: {error}"));
            self.problems.push(problem.hint("this is a fault in bas2rs; please report it with the program"));
        };
        written.map_err(report).ok()
    }

    /// The program as items for a host to include. Its foreign calls are a trait, and so need no warning.
    pub fn library(&mut self) -> Option<String> {
        self.problems.retain(|problem| !matches!(problem.obstacle.as_deref(), Some(Obstacle::Foreign(_))));
        self.emit(Some(self.program.shared_variables()), |emitter| emitter.library())
    }

    pub(super) fn finish(mut self) -> Translation {
        self.problems.sort_by_key(|problem| (problem.span.file, problem.span.start));
        let is_fault = |problem: &&Problem| problem.severity == Severity::Error && problem.obstacle.is_none();
        let surplus = self.problems.iter().enumerate().filter(|(_, problem)| is_fault(problem)).nth(MAX_FAULTS);
        if let Some((index, span)) = surplus.map(|(index, problem)| (index, problem.span)) {
            self.problems.truncate(index);
            self.problems
                .push(Problem::error(span, "Too many errors").label(format!("only the first {MAX_FAULTS} are shown")));
        }
        let mut diagnostics: Vec<_> = self.problems.into_iter().map(|problem| problem.resolve(&self.sources)).collect();
        // A file that two modules include has its faults once.
        diagnostics.dedup();
        let mut seen = HashSet::new();
        let files = self
            .sources
            .files
            .into_iter()
            .map(|file| file.path)
            .filter(|path| !microsoft::libraries::is_supplied(path) && seen.insert(path.clone()))
            .collect();
        Translation { dialect: self.dialect, diagnostics, files, rust: None }
    }
}
