//! What a module's text shows of its place in a program, before any names are resolved.

use std::collections::BTreeSet;

use super::vax::{self, RoutineKind};
use super::{Module, StatementKind as Kind};
use crate::source::{SourceMap, Span};

#[derive(Default)]
pub struct Interface {
    /// Its SUBs and FUNCTIONs.
    pub supplies: BTreeSet<String>,
    /// What it calls and does not supply. Built-in statements are among them.
    pub needs: BTreeSet<String>,
    /// Whether it has module-level code that is no handler.
    pub has_main_code: bool,
    /// Whether other programs can use it even so.
    pub serves_others: bool,
}

fn only_declares(kind: &Kind) -> bool {
    matches!(
        kind,
        Kind::Label(_)
            | Kind::Comment(_)
            | Kind::BlankLine
            | Kind::Nothing
            | Kind::Declare(_)
            | Kind::Formula(..)
            | Kind::Type(_)
            | Kind::Member(_)
            | Kind::EndType
            | Kind::Const(_)
            | Kind::DefType(..)
            | Kind::OptionBase(_)
            | Kind::DynamicArrays(_)
            | Kind::Variables(..)
            | Kind::Polling(_)
            | Kind::Data(_)
    )
}

/// `punctuation` is what a name may hold besides letters and digits.
fn words_in(span: Span, sources: &SourceMap, punctuation: &str) -> impl Iterator<Item = String> {
    let text = sources.file(span.file).text.get(span.start..span.end).unwrap_or_default();
    text.split(|c: char| !c.is_ascii_alphanumeric() && !punctuation.contains(c)).map(str::to_ascii_uppercase)
}

impl vax::File {
    pub fn interface(&self, sources: &SourceMap) -> Interface {
        let (mut interface, mut words, mut is_in_procedure) = (Interface::default(), BTreeSet::new(), false);
        for statement in &self.statements {
            match &statement.kind {
                vax::Kind::Header(header) if !header.kind.is_def() => {
                    is_in_procedure = header.kind != RoutineKind::Program;
                    interface.supplies.extend(is_in_procedure.then(|| header.name.to_string().to_ascii_uppercase()));
                }
                vax::Kind::EndRoutine(Some(RoutineKind::Sub | RoutineKind::Function), _) => {
                    is_in_procedure = false;
                    continue;
                }
                vax::Kind::Prototypes { routines, .. } => {
                    interface
                        .needs
                        .extend(routines.iter().map(|routine| routine.name.to_string().to_ascii_uppercase()));
                }
                vax::Kind::Call { name, .. } => interface.needs.extend([name.to_string().to_ascii_uppercase()]),
                _ => {}
            }
            if statement.kind.is_code() {
                words.extend(words_in(statement.span, sources, "._$%"));
                interface.has_main_code |= !is_in_procedure;
            }
        }
        interface.needs.retain(|name| words.contains(name) && !interface.supplies.contains(name));
        interface
    }
}

impl super::powerbasic::File {
    /// Each is a program or a library by itself: what it needs, it includes.
    pub fn interface(&self, settings: super::powerbasic::Settings) -> Interface {
        let is_entry = |statement: &super::powerbasic::Statement| matches!(&statement.kind, super::powerbasic::Kind::Header(header) if header.name.is_among("PBMAIN WINMAIN MAIN"));
        Interface {
            has_main_code: !settings.is_library && self.statements.iter().any(is_entry),
            ..Interface::default()
        }
    }
}

impl Module {
    pub fn interface(&self, sources: &SourceMap) -> Interface {
        let mut interface = Interface::default();
        let (mut is_in_procedure, mut has_code) = (false, false);
        let (mut leading_labels, mut handlers, mut words) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        for statement in &self.statements {
            match &statement.kind {
                Kind::Procedure(signature) => {
                    interface.supplies.insert(signature.name.key());
                    is_in_procedure = true;
                }
                Kind::EndProcedure(_) => {
                    is_in_procedure = false;
                    continue;
                }
                Kind::Declare(signature) => interface.needs.extend([signature.name.key()]),
                Kind::Call(name, _) => interface.needs.extend([name.key()]),
                Kind::Label(label) if !has_code && !is_in_procedure => {
                    leading_labels.extend([label.text.to_ascii_uppercase()])
                }
                Kind::OnError { handler: Some(label), .. } | Kind::OnEvent { routine: label, .. }
                    if is_in_procedure =>
                {
                    handlers.insert(label.text.to_ascii_uppercase());
                }
                _ => {}
            }
            if !only_declares(&statement.kind) || matches!(statement.kind, Kind::Formula(..) | Kind::Variables(..)) {
                words.extend(words_in(statement.span, sources, "."));
            }
            has_code |= !is_in_procedure && !only_declares(&statement.kind);
        }
        // A shared include declares much that the module never uses.
        interface.needs.retain(|name| words.contains(name) && !interface.supplies.contains(name));
        interface.has_main_code = has_code && leading_labels.is_disjoint(&handlers);
        interface
    }
}
