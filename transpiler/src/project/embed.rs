//! What `basic!` needs of the translator.

use std::path::PathBuf;

use super::settings::Loaded;
use crate::diagnostic::{Diagnostic, Severity};
use crate::ir::{ModuleId, Owner, Program, Type, VariableId};
use crate::translate::{Analysis, translate_with};

/// The BASIC variable that a name in a capture list stands for.
pub struct Capture {
    pub getter: String,
    pub setter: String,
    /// Otherwise it is text or an array, which goes in as a slice.
    pub is_number: bool,
    /// Whether the BASIC may assign it.
    pub is_written: bool,
}

pub struct Embedded {
    /// Items for a module. `None` if the BASIC or a capture has errors.
    pub rust: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// For each name, its variable or what is wrong. Empty if the BASIC has errors.
    pub captures: Vec<Result<Capture, String>>,
    /// Whatever was read.
    pub files: Vec<PathBuf>,
}

/// So that `unit_price` finds `UnitPrice` and `unit.price`.
fn letters(name: &str) -> String {
    name.trim_start_matches("r#").replace(['_', '.'], "").to_ascii_uppercase()
}

/// The variable, and whether it is a number.
fn find(program: &Program, name: &str) -> Result<(VariableId, bool), String> {
    let is_meant = |&variable: &VariableId| {
        let variable = &program[variable];
        variable.owner == Owner::Module(ModuleId(0)) && letters(&variable.name) == letters(name)
    };
    match program.variable_ids().filter(is_meant).collect::<Vec<_>>()[..] {
        [] => Err(format!("the BASIC has no module-level variable called `{name}`")),
        [id] => match &program[id] {
            variable if matches!(variable.ty, Type::Record(_)) => Err(format!(
                "`{name}` has a TYPE, which Rust cannot name outside the block; use `mod` in place of a block"
            )),
            variable => Ok((id, variable.array.is_none() && variable.ty.is_number())),
        },
        _ => {
            Err(format!("the BASIC has several variables called `{name}`, with different suffixes or as an array too"))
        }
    }
}

fn block(analysis: &mut Analysis, names: &[String]) -> (Option<String>, Vec<Result<Capture, String>>) {
    let found: Vec<_> = names.iter().map(|name| find(&analysis.program, name)).collect();
    let exposed = found.iter().flatten().map(|&(variable, _)| variable).collect();
    let Some((rust, accessors)) = analysis.emit(Some(exposed), |emitter| Ok((emitter.library()?, emitter.accessors())))
    else {
        return (None, Vec::new());
    };
    let mut accessors = accessors.into_iter();
    let capture = |found: Result<(VariableId, bool), String>| {
        let (_, is_number) = found?;
        let accessors = accessors.next().ok_or("this variable cannot be captured")?;
        Ok(Capture { getter: accessors.getter, setter: accessors.setter, is_number, is_written: accessors.is_written })
    };
    let captures: Vec<_> = found.into_iter().map(capture).collect();
    (captures.iter().all(Result::is_ok).then_some(rust), captures)
}

/// Translates a module's items, or with `captures` a block.
pub fn embed(loaded: &Loaded, captures: Option<&[String]>) -> Embedded {
    // The compiler's own tokens cannot be made on the thread that translates.
    proc_macro2::fallback::force();
    let (translation, (mut rust, captures)) =
        translate_with(&loaded.modules, &loaded.options, &loaded.includes, |analysis| match captures {
            Some(names) => block(analysis, names),
            None => (analysis.library(), Vec::new()),
        });
    let mut diagnostics = translation.diagnostics;
    let attributes = ["#[dialect = \"pds\"]", "#[encoding]", "#[include]", "#[allow_unsupported]"];
    diagnostics.iter_mut().for_each(|diagnostic| diagnostic.respell(attributes));
    for diagnostic in diagnostics.iter_mut().filter(|diagnostic| diagnostic.is_foreign_call()) {
        (diagnostic.severity, diagnostic.label, rust) = (Severity::Error, None, None);
        diagnostic.hint = Some("a block cannot call Rust; use `mod`, and implement its `Foreign` trait".into());
    }
    Embedded {
        rust,
        diagnostics,
        captures,
        files: translation.files.into_iter().chain(loaded.consulted.clone()).collect(),
    }
}
