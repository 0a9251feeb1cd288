//! Finds the programs that CHAIN and RUN name, so that they are translated along with the first.

use super::Parser;
pub use super::syntax::line_number;
use crate::ast::{Argument, ExprKind, Module, StatementKind};
use crate::source::{SourceFile, Span};

/// A program's name, less its folder and its extension.
pub fn stem(name: &str) -> &str {
    name.rsplit(['\\', '/', ':']).next().and_then(|file| file.split('.').next()).unwrap_or_default().trim()
}

/// The arguments of each CHAIN and RUN of `module`.
pub fn transfers(module: &Module) -> impl Iterator<Item = &[Argument]> {
    module.statements.iter().filter_map(|statement| match &statement.kind {
        StatementKind::Call(name, arguments) if name.is("CHAIN") || name.is("RUN") => Some(&arguments[..]),
        _ => None,
    })
}

/// The program that these arguments spell out.
pub fn named_program(arguments: &[Argument]) -> Option<(&str, Span)> {
    let value = arguments.first()?.value.as_ref()?;
    if let ExprKind::Text(name) = &value.kind { Some((name, value.span)) } else { None }
}

impl Parser<'_> {
    /// These modules, and each program that one of them names and that can be found as an include file would be.
    pub fn modules(&mut self, sources: &[SourceFile]) -> Vec<Module> {
        let mut modules: Vec<Module> = sources.iter().map(|source| self.module(source)).collect();
        let mut searched = 0;
        while let Some(module) = modules.get(searched) {
            let named: Vec<_> =
                transfers(module).filter_map(named_program).map(|(name, span)| (name.to_owned(), span)).collect();
            for (name, span) in named {
                let is_it = |module: &Module| module.name.eq_ignore_ascii_case(stem(&name));
                let folder = &name[..name.rfind(['\\', '/', ':']).map_or(0, |last| last + 1)];
                let from = &self.reading.sources.file(span.file).path;
                if !modules.iter().any(is_it)
                    && let Ok(source) = self.includes.load(&format!("{folder}{}.bas", stem(&name)), from)
                    && source.path.file_stem().is_some_and(|found| found.eq_ignore_ascii_case(stem(&name)))
                {
                    modules.push(self.module(&source));
                }
            }
            searched += 1;
        }
        modules
    }
}
