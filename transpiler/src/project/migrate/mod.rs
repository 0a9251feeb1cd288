//! `bas2rs migrate`: a tree of BASIC becomes a Cargo project and a report.

mod destination;
mod includes;
mod report;
mod rustfmt;
mod workspace;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use self::destination::Destination;
use self::includes::Shared;
use self::report::procedures::{self, Procedure};
use self::rustfmt::Rustfmt;
use self::workspace::Package;
use super::error::Error;
use super::programs::{Listed, find_programs};
use super::settings::Settings;
use crate::Translation;
use crate::emit::files::{self, Crate, SIGNPOST};
use crate::handlers::{self, ErrorMap};
use crate::source::{FileId, SourceMap};
use crate::translate::{Analysis, translate_with};

/// Hears of the work as it goes on, from several threads.
pub trait Progress: Sync {
    /// A stage of so many steps begins.
    fn stage(&self, name: &'static str, steps: usize);

    fn step(&self);
}

/// One program that was read.
struct Read {
    translation: Translation,
    is_dialect_detected: bool,
    sources: SourceMap,
    error_map: ErrorMap,
    procedures: Vec<Procedure>,
    /// `None` if it has errors.
    rust: Option<Crate>,
}

struct Program {
    origin: PathBuf,
    has_main_code: bool,
    read: Result<Read, Error>,
    /// Set once it has translated.
    package: Option<Package>,
    /// Where in the project each of its BASIC files went.
    rust_paths: BTreeMap<FileId, String>,
}

/// A project that has not been written yet.
pub struct Migration {
    destination: Destination,
    programs: Vec<Program>,
    /// By path in the project.
    files: BTreeMap<String, Text>,
    is_formatted: bool,
}

/// A file of the project.
struct Text {
    content: String,
    /// The same with its signposts, if it has any.
    signposted: Option<String>,
}

fn generate(analysis: &mut Analysis) -> (SourceMap, ErrorMap, Vec<Procedure>, Option<Crate>) {
    // What is merely unsupported leaves the flow of control whole.
    let is_whole = !analysis.has_faults();
    let handlers_nest = analysis.dialect.rules().has_pds_extensions;
    let error_map = if is_whole { handlers::map(&analysis.program, handlers_nest) } else { ErrorMap::default() };
    let procedures = if is_whole { procedures::survey(&analysis.program) } else { Vec::new() };
    let comments = files::take_included_comments(&mut analysis.program);
    let rust = analysis.emit(Some(analysis.program.shared_variables()), |emitter| emitter.files(&comments));
    (analysis.sources.clone(), error_map, procedures, rust)
}

fn read(Listed { origin, modules, has_main_code }: Listed, settings: &Settings) -> Program {
    let read = modules.and_then(|modules| settings.load_modules(&modules)).map(|loaded| {
        let (translation, (sources, error_map, procedures, rust)) =
            translate_with(&loaded.modules, &loaded.options, &loaded.includes, generate);
        Read {
            translation,
            is_dialect_detected: loaded.options.dialect.is_none(),
            sources,
            error_map,
            procedures,
            rust,
        }
    });
    Program { origin, has_main_code, read, package: None, rust_paths: BTreeMap::new() }
}

/// Gives each program that translated its package, and lists the Rust files of them all.
fn lay_out(programs: &mut [Program]) -> (Vec<(String, String)>, bool) {
    let is_alone =
        programs.iter().filter(|program| program.read.as_ref().is_ok_and(|read| read.rust.is_some())).count() == 1;
    let (mut rust_files, mut shared, mut names) = (Vec::new(), Shared::new(), workspace::Names::default());
    for program in programs {
        let Ok(Read { rust: Some(rust), sources, .. }) = &mut program.read else { continue };
        let included = shared.add(&rust.includes, sources);
        let package = names.package(
            &program.origin,
            is_alone,
            program.has_main_code,
            &rust.features,
            !included.imports.is_empty(),
        );
        for file in rust.files.drain(..) {
            let path = format!("{}src/{}", package.folder, file.path);
            program.rust_paths.extend(file.source.map(|source| (source, path.clone())));
            rust_files.push((path, includes::with_imports(&file.text, &included.imports)));
        }
        program.rust_paths.extend(included.paths);
        rust_files.extend(package.main());
        program.package = Some(package);
    }
    let includes = shared.into_files();
    let has_includes = !includes.is_empty();
    rust_files.extend(includes);
    (rust_files, has_includes)
}

fn finish(rust: String, rustfmt: Option<&Rustfmt>) -> Text {
    let format = |rust: String| match rustfmt {
        Some(rustfmt) => rustfmt.format(rust),
        None => rust,
    };
    if !rust.contains(SIGNPOST) {
        return Text { content: format(rust), signposted: None };
    }
    let signposted = rustfmt.and_then(|rustfmt| rustfmt.pass(&rust)).unwrap_or(rust);
    let plain = signposted.split_inclusive('\n').filter(|line| !line.trim_start().starts_with(SIGNPOST)).collect();
    Text { content: format(plain), signposted: Some(signposted) }
}

impl Migration {
    /// Translates the programs in `paths`, unless `folder` cannot take them.
    pub fn new(
        paths: &[PathBuf],
        settings: &Settings,
        folder: &Path,
        force: bool,
        progress: &dyn Progress,
    ) -> Result<Self, Error> {
        let destination = Destination::new(folder, force)?;
        let listed = find_programs(paths, settings)?;
        progress.stage("Translating", listed.len());
        let programs = listed.into_par_iter().map(|listed| read(listed, settings));
        let mut programs: Vec<Program> = programs.inspect(|_| progress.step()).collect();

        let (rust_files, has_includes) = lay_out(&mut programs);
        let rustfmt = Rustfmt::find();
        progress.stage("Formatting", rust_files.len());
        let files = rust_files.into_par_iter().map(|(path, rust)| (path, finish(rust, rustfmt.as_ref())));
        let mut files: BTreeMap<_, _> = files.inspect(|_| progress.step()).collect();

        let packages: Vec<&Package> = programs.iter().filter_map(|program| program.package.as_ref()).collect();
        let others = workspace::files(&packages, has_includes).into_iter().chain(report::files(&programs, &files));
        files.extend(others.map(|(path, content)| (path, Text { content, signposted: None })).collect::<Vec<_>>());
        Ok(Self { destination, programs, files, is_formatted: rustfmt.is_some() })
    }

    /// For each program, its translation and whether the dialect was detected; or why it could not be read.
    pub fn outcomes(&self) -> impl Iterator<Item = Result<(&Translation, bool), &Error>> {
        self.programs
            .iter()
            .map(|program| program.read.as_ref().map(|read| (&read.translation, read.is_dialect_detected)))
    }

    /// How many programs are in the project.
    pub fn translated(&self) -> usize {
        self.programs.iter().filter(|program| program.package.is_some()).count()
    }

    /// False where rustfmt is not installed.
    pub fn is_formatted(&self) -> bool {
        self.is_formatted
    }

    /// Writes all of the project, or none of it.
    pub fn write(&self) -> Result<(), Error> {
        self.destination.write(self.files.iter().map(|(path, text)| (&**path, &*text.content)).collect())
    }
}
