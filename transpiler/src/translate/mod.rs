//! The passes, in order.

mod analysis;

use std::path::PathBuf;

pub(crate) use self::analysis::Analysis;
use self::analysis::analyse;
use crate::diagnostic::{Diagnostic, Severity};
use crate::dialect::Dialect;
use crate::flow::States;
use crate::source::{Encoding, Includes, SourceFile};

/// The passes, `syn` and `prettyplease` all recurse over the program's nesting.
const STACK_BYTES: usize = 256 << 20;

/// How to read the BASIC, and what shape of Rust to write.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// `None` detects it.
    pub dialect: Option<Dialect>,
    /// That of every source file.
    pub encoding: Encoding,
    /// The shape of the Rust.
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

/// What came of reading a program.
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
    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

/// Translates the `modules` of one program, the main one first.
///
/// ```
/// use bas2rs::internal::{Disk, Options, SourceFile, translate};
///
/// let hello = SourceFile { path: "hello.bas".into(), bytes: b"PRINT \"Hello\"".to_vec() };
/// let translation = translate(&[hello], &Options::default(), &Disk::default());
/// assert!(translation.rust.unwrap().source.contains(r#"print_line(b"Hello")"#));
/// ```
pub fn translate(modules: &[SourceFile], options: &Options, includes: &dyn Includes) -> Translation {
    let (translation, rust) = translate_with(modules, options, includes, |analysis| {
        analysis.emit(None, |emitter| Ok(Rust { source: emitter.executable()?, features: emitter.features() }))
    });
    Translation { rust, ..translation }
}

/// Finds the diagnostics that [`translate`] would, and writes no Rust.
///
/// ```
/// use bas2rs::internal::{Disk, Options, SourceFile, check};
///
/// let lost = SourceFile { path: "lost.bas".into(), bytes: b"GOTO 10".to_vec() };
/// let translation = check(&[lost], &Options::default(), &Disk::default());
/// assert_eq!(translation.diagnostics[0].to_string(), "lost.bas:1:6: error: Label not defined");
/// ```
pub fn check(modules: &[SourceFile], options: &Options, includes: &dyn Includes) -> Translation {
    translate_with(modules, options, includes, |_| ()).0
}

/// What every way in comes down to: reads the program, and has `generate` make something of it.
pub(crate) fn translate_with<T: Send>(
    modules: &[SourceFile],
    options: &Options,
    includes: &dyn Includes,
    generate: impl Fn(&mut Analysis) -> T + Sync,
) -> (Translation, T) {
    on_large_stack(|| {
        let mut analysis = analyse(modules, options, includes);
        let generated = generate(&mut analysis);
        (analysis.finish(), generated)
    })
}

/// Parses one module, for what it shows of its place in a program. Gives the files that it includes too.
#[cfg(feature = "cli")]
pub(crate) fn outline(
    module: &SourceFile,
    options: &Options,
    includes: &dyn Includes,
) -> (crate::ast::Interface, Vec<PathBuf>) {
    on_large_stack(|| analysis::interface(module, options, includes))
}

fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => work(),
    })
}
