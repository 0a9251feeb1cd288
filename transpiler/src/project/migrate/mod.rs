//! `bas2rs migrate`: a tree of BASIC becomes a Cargo project and a report.
//!
//! A few programs at a time go all the way to the disk, so memory does not grow with the tree.

mod destination;
mod includes;
mod report;
mod rustfmt;
mod text;
mod workspace;

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use self::destination::Destination;
use self::includes::Shared;
use self::report::Report;
use self::report::procedures::{self, Procedure};
use self::text::{Formatter, Text};
use self::workspace::Package;
use super::error::Error;
use super::programs::{Listed, find_programs};
use super::settings::Settings;
use crate::Severity;
use crate::emit::files::{self, Crate};
use crate::handlers::{self, ErrorMap};
use crate::source::{FileId, SourceMap};
use crate::translate::{Analysis, Translation, translate_with};

/// Enough to keep many cores busy.
const PROGRAMS_AT_A_TIME: usize = 16;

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

/// By path in the project.
type Texts = BTreeMap<String, Arc<Text>>;

/// A project that is not in its folder yet.
pub struct Migration {
    destination: Destination,
    formatter: Formatter,
    names: workspace::Names,
    shared: Shared,
    /// The Rust of the includes, which any program's report may show.
    includes: Texts,
    packages: Vec<Package>,
    outcomes: Vec<Result<(Translation, bool), Error>>,
}

fn generate(analysis: &mut Analysis) -> (SourceMap, ErrorMap, Vec<Procedure>, Option<Crate>) {
    // What is merely unsupported leaves the flow of control whole.
    let is_whole = !analysis.has_faults();
    let error_map = if is_whole { handlers::map(&analysis.program) } else { ErrorMap::default() };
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

impl Program {
    fn has_translated(&self) -> bool {
        self.read.as_ref().is_ok_and(|read| read.rust.is_some())
    }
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
        let (names, includes, packages, outcomes) = Default::default();
        let (formatter, shared) = (Formatter::new(), Shared::new());
        let mut this = Self { destination, formatter, names, shared, includes, packages, outcomes };
        this.stage(listed, settings, progress).map_err(|error| this.destination.failure(error))?;
        Ok(this)
    }

    fn stage(&mut self, listed: Vec<Listed>, settings: &Settings, progress: &dyn Progress) -> io::Result<()> {
        let (all, mut listed) = (listed.len(), listed.into_iter());
        progress.stage("Translating", all);
        let mut next = || -> Vec<Program> {
            let batch: Vec<Listed> = listed.by_ref().take(PROGRAMS_AT_A_TIME).collect();
            batch.into_par_iter().map(|listed| read(listed, settings)).inspect(|_| progress.step()).collect()
        };
        // The only program that translates is the project itself, and not a package in it.
        let (mut programs, mut translated) = (Vec::new(), 0);
        while translated < 2 && programs.len() < all {
            programs.extend(next());
            translated = programs.iter().filter(|program| program.has_translated()).count();
        }
        if translated == 0 {
            programs.into_iter().for_each(|program| self.keep_outcome(program, true));
            return Ok(());
        }
        let mut report = Report::new(self.destination.scratch()?, all == 1)?;
        while !programs.is_empty() {
            let rust = self.stage_rust(&mut programs, translated == 1)?;
            for program in std::mem::take(&mut programs) {
                report.add(&program, &|path| rust.get(path).or(self.includes.get(path)).map(|text| &**text))?;
                self.keep_outcome(program, all == 1);
            }
            programs = next();
        }
        let root = self.shared.root().map(|(path, rust)| (path, self.formatter.finish(rust).content.clone()));
        let others = workspace::files(&Vec::from_iter(&self.packages), root.is_some());
        others.into_iter().chain(root).try_for_each(|(path, content)| self.destination.stage(&path, &content))?;
        self.destination.stage_with("report.json", |file| report.write_json(file))?;
        self.destination.stage_with("report.html", |file| report.write_page(file))
    }

    /// Gives each program that translated its package, and writes their Rust.
    fn stage_rust(&mut self, programs: &mut [Program], is_alone: bool) -> io::Result<Texts> {
        let (mut own_files, mut include_files) = (Vec::new(), Vec::new());
        for program in programs {
            let Ok(Read { rust: Some(rust), sources, .. }) = &mut program.read else { continue };
            let included = self.shared.add(&rust.includes, sources);
            let has_imports = !included.imports.is_empty();
            let package =
                self.names.package(&program.origin, is_alone, program.has_main_code, &rust.features, has_imports);
            for file in rust.files.drain(..) {
                let path = format!("{}src/{}", package.folder, file.path);
                program.rust_paths.extend(file.source.map(|source| (source, path.clone())));
                own_files.push((path, includes::with_imports(&file.text, &included.imports)));
            }
            program.rust_paths.extend(included.paths);
            include_files.extend(included.new_files);
            own_files.extend(package.main());
            program.package = Some(package);
        }
        let [own, includes] = [own_files, include_files].map(|files| {
            files.into_par_iter().map(|(path, rust)| (path, self.formatter.finish(rust))).collect::<Texts>()
        });
        own.iter().chain(&includes).try_for_each(|(path, text)| self.destination.stage(path, &text.content))?;
        self.includes.extend(includes);
        Ok(own)
    }

    /// The report has every warning, and a tree has too many to keep.
    fn keep_outcome(&mut self, program: Program, keeps_warnings: bool) {
        self.packages.extend(program.package);
        self.outcomes.push(program.read.map(|Read { mut translation, is_dialect_detected, .. }| {
            translation.diagnostics.retain(|diagnostic| keeps_warnings || diagnostic.severity == Severity::Error);
            translation.diagnostics.shrink_to_fit();
            (translation, is_dialect_detected)
        }));
    }

    /// For each program, its translation and whether the dialect was detected; or why it could not be read.
    pub fn outcomes(&self) -> impl Iterator<Item = Result<(&Translation, bool), &Error>> {
        self.outcomes
            .iter()
            .map(|outcome| outcome.as_ref().map(|(translation, is_detected)| (translation, *is_detected)))
    }

    /// How many programs are in the project.
    pub fn translated(&self) -> usize {
        self.packages.len()
    }

    /// False where rustfmt is not installed.
    pub fn is_formatted(&self) -> bool {
        self.formatter.has_rustfmt()
    }

    /// Writes all of the project, or none of it.
    pub fn write(&mut self) -> Result<(), Error> {
        self.destination.commit()
    }
}
