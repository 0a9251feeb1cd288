//! The report of a migration: its facts, which `json` and `html` then show.

mod alignment;
mod html;
mod json;
pub mod procedures;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use super::{Program, Read, Text};
use crate::Diagnostic;
use crate::diagnostic::Obstacle;
use crate::handlers::{Exit, Warning};

/// Finds the Rust at a path in the project.
pub type Rust<'a> = &'a dyn Fn(&str) -> Option<&'a Text>;

/// Where one unsupported construct or foreign routine is used.
#[derive(Default)]
struct Uses {
    /// The lines in each file. A file counts once, however many programs include it.
    lines: BTreeMap<PathBuf, BTreeSet<usize>>,
    /// The programs that it stands in the way of, by index.
    programs: BTreeSet<usize>,
}

struct Ranked<'a> {
    obstacle: &'a Obstacle,
    uses: &'a Uses,
}

impl Ranked<'_> {
    fn name(&self) -> &str {
        let (Obstacle::Unsupported(name) | Obstacle::Foreign(name)) = self.obstacle;
        name
    }

    fn is_foreign(&self) -> bool {
        matches!(self.obstacle, Obstacle::Foreign(_))
    }
}

/// What the top of the page says of one program.
struct Summary {
    origin: PathBuf,
    status: &'static str,
    row: maud::Markup,
}

/// Each program's own part waits in a file, since what comes before them needs them all.
pub struct Report {
    is_alone: bool,
    obstacles: BTreeMap<Obstacle, Uses>,
    summaries: Vec<Summary>,
    shown: html::Shown,
    sections: File,
    objects: File,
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

fn copy_all(mut spooled: &File, out: &mut dyn Write) -> io::Result<()> {
    spooled.rewind()?;
    io::copy(&mut spooled, out).map(drop)
}

impl Report {
    pub fn new(scratch: &Path, is_alone: bool) -> io::Result<Self> {
        let (sections, objects) = (tempfile::tempfile_in(scratch)?, tempfile::tempfile_in(scratch)?);
        let (obstacles, summaries, shown) = Default::default();
        Ok(Self { is_alone, obstacles, summaries, shown, sections, objects })
    }

    pub(super) fn add(&mut self, program: &Program, rust: Rust) -> io::Result<()> {
        let index = self.summaries.len();
        for diagnostic in program.diagnostics() {
            let Some(obstacle) = diagnostic.obstacle.clone() else { continue };
            let uses = self.obstacles.entry(obstacle).or_default();
            uses.lines.entry(diagnostic.file.clone()).or_default().insert(diagnostic.line);
            uses.programs.insert(index);
        }
        let row = html::overview_row(index, program);
        self.summaries.push(Summary { origin: program.origin.clone(), status: program.status(), row });
        self.sections.write_all(html::section(index, self.is_alone, program, rust, &mut self.shown).as_bytes())?;
        let separator = if index == 0 { "" } else { "," };
        self.objects.write_all(format!("{separator}{}", json::program(program, rust)).as_bytes())
    }

    /// Those that block the most files come first.
    fn rank(&self) -> Vec<Ranked<'_>> {
        let mut ranked: Vec<_> = self.obstacles.iter().map(|(obstacle, uses)| Ranked { obstacle, uses }).collect();
        ranked.sort_by_cached_key(|Ranked { uses, .. }| {
            std::cmp::Reverse((uses.lines.len(), uses.programs.len(), uses.lines.values().flatten().count()))
        });
        ranked
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, r#"{{"version":{},"obstacles":{},"programs":["#, json::VERSION, json::obstacles(&self.rank()))?;
        copy_all(&self.objects, out)?;
        writeln!(out, "]}}")
    }

    pub fn write_page(&self, out: &mut dyn Write) -> io::Result<()> {
        let page = html::page(&self.summaries, &self.rank());
        let (top, end) = page.split_at(page.rfind("</body>").unwrap_or(page.len()));
        out.write_all(top.as_bytes())?;
        copy_all(&self.sections, out)?;
        out.write_all(end.as_bytes())
    }
}
