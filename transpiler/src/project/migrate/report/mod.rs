//! The report of a migration: its facts, which `json` and `html` then show.

mod alignment;
mod html;
mod json;
pub mod procedures;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::{Program, Read, Text};
use crate::Diagnostic;
use crate::diagnostic::Obstacle;
use crate::handlers::{Exit, Warning};

/// One unsupported construct or foreign routine, wherever it is used.
struct Ranked<'a> {
    obstacle: &'a Obstacle,
    /// Each once, however many programs include its file.
    uses: BTreeSet<(&'a Path, usize)>,
    /// The programs that it stands in the way of, by index.
    programs: BTreeSet<usize>,
}

impl Ranked<'_> {
    fn files(&self) -> BTreeSet<&Path> {
        self.uses.iter().map(|&(file, _)| file).collect()
    }

    fn name(&self) -> &str {
        let (Obstacle::Unsupported(name) | Obstacle::Foreign(name)) = self.obstacle;
        name
    }

    fn is_foreign(&self) -> bool {
        matches!(self.obstacle, Obstacle::Foreign(_))
    }
}

impl Program {
    fn diagnostics(&self) -> &[Diagnostic] {
        self.read.as_ref().map_or(&[], |read| &read.translation.diagnostics)
    }

    fn has_obstacles(&self) -> bool {
        self.diagnostics().iter().any(|diagnostic| diagnostic.obstacle.is_some())
    }

    /// `incomplete` is in the project, but raises an error where it is unsupported or foreign.
    fn status(&self) -> &'static str {
        match self.package {
            None => "failed",
            Some(_) if self.has_obstacles() => "incomplete",
            Some(_) => "translated",
        }
    }
}

impl Read {
    fn line_count(&self) -> usize {
        self.sources.files.iter().map(|file| file.text.lines().count()).sum()
    }
}

impl Exit {
    /// Its name in the JSON, and its words on the page.
    fn wording(&self) -> (&'static str, &'static str) {
        match self {
            Self::Retry => ("retry", "repeats the statement that failed"),
            Self::Next => ("next", "goes on after the statement that failed"),
            Self::Restarts => ("restart-block", "repeats the program block that failed"),
            Self::Onward => ("after-region", "goes on after the region that failed"),
            Self::At(..) => ("label", "resumes at"),
            Self::Flushes => ("flush", "stops handling the error, and goes on from here"),
            Self::Returns => ("return", "returns from a GOSUB"),
            Self::LeavesProcedure => ("exit", "leaves the procedure"),
            Self::Ends => ("end", "ends the program"),
            Self::GivesUp => ("raise", "gives up, or raises another error"),
        }
    }
}

impl Warning {
    /// Its name in the JSON, and its words.
    fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::FallsOffItsEnd => {
                ("falls-off-end", "The handler can fall off its end, which is error 19, No RESUME.")
            }
            Self::EnteredWithoutError => {
                ("entered-without-error", "Normal flow runs into the handler, with no error to resume from.")
            }
            Self::SwallowsErrors => (
                "swallows-errors",
                "Errors are silently swallowed: the program goes on, and nothing notes what failed.",
            ),
        }
    }
}

/// Those that block the most files come first.
fn rank(programs: &[Program]) -> Vec<Ranked<'_>> {
    let mut found = BTreeMap::new();
    for (index, program) in programs.iter().enumerate() {
        for diagnostic in program.diagnostics() {
            let Some(obstacle) = &diagnostic.obstacle else { continue };
            let new = || Ranked { obstacle, uses: BTreeSet::new(), programs: BTreeSet::new() };
            let ranked = found.entry(obstacle).or_insert_with(new);
            ranked.uses.insert((&diagnostic.file, diagnostic.line));
            ranked.programs.insert(index);
        }
    }
    let mut ranked: Vec<Ranked> = found.into_values().collect();
    ranked.sort_by_cached_key(|ranked| {
        std::cmp::Reverse((ranked.files().len(), ranked.programs.len(), ranked.uses.len()))
    });
    ranked
}

pub fn files(programs: &[Program], rust: &BTreeMap<String, Text>) -> [(String, String); 2] {
    let ranked = rank(programs);
    [
        ("report.json".into(), json::report(programs, &ranked, rust)),
        ("report.html".into(), html::page(programs, &ranked, rust)),
    ]
}
