//! The `migrate` subcommand: its progress bar, and what it tells the user.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use bas2rs::Severity;
use bas2rs::internal::{Migration, Progress, Settings};
use indicatif::{ProgressBar, ProgressStyle};

use crate::Failure;
use crate::arguments::Format;
use crate::report::{Reporter, say};

/// It draws only on a terminal.
struct Bar(ProgressBar);

impl Progress for Bar {
    fn stage(&self, name: &'static str, steps: usize) {
        self.0.set_prefix(name);
        self.0.set_length(steps as u64);
        self.0.set_position(0);
    }

    fn step(&self) {
        self.0.inc(1);
    }
}

/// A tree gets one line for each program that failed, since the report has the rest.
fn summarise(migration: &Migration) -> Result<(), Failure> {
    let (mut reporter, mut detected, mut has_errors) = (Reporter::new(Format::Short), BTreeMap::new(), false);
    for outcome in migration.outcomes() {
        let Ok((translation, is_detected)) = outcome.inspect_err(|error| reporter.add_unread(error)) else { continue };
        *detected.entry(translation.dialect.to_string()).or_insert(0) += usize::from(is_detected);
        let mut errors = translation.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        match (errors.next(), errors.count()) {
            (None, _) => continue,
            (Some(first), 0) => say(first),
            (Some(first), more) => say(format_args!("{first} (and {more} more)")),
        }
        has_errors = true;
    }
    for (dialect, programs) in detected.into_iter().filter(|&(_, programs)| programs > 0) {
        say(format_args!("note: read {programs} as --dialect {dialect}"));
    }
    reporter.finish().and(if has_errors { Err(Failure::Source) } else { Ok(()) })
}

fn show_all(migration: &Migration) -> Result<(), Failure> {
    let mut reporter = Reporter::new(Format::Human);
    for outcome in migration.outcomes() {
        match outcome {
            Ok((translation, is_detected)) => reporter.add(translation, is_detected),
            Err(error) => reporter.add_unread(error),
        }
    }
    reporter.finish()
}

pub fn migrate(paths: &[PathBuf], folder: &Path, force: bool, settings: &Settings) -> Result<(), Failure> {
    let style = ProgressStyle::with_template("{prefix:>12.bold} [{bar:40}] {pos}/{len}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    let bar = Bar(ProgressBar::no_length().with_style(style));
    let migration = Migration::new(paths, settings, folder, force, &bar);
    bar.0.finish_and_clear();
    let mut migration = migration?;

    let (translated, all) = (migration.translated(), migration.outcomes().count());
    let outcome = if all == 1 || translated == 0 { show_all(&migration) } else { summarise(&migration) };
    if translated == 0 {
        say("Nothing translated, so nothing was written.");
        return outcome;
    }
    migration.write()?;
    if !migration.is_formatted() {
        say("warning: rustfmt is missing; once it is installed, run `cargo fmt` in the project");
    }
    let (noun, report) = (if all == 1 { "program" } else { "programs" }, folder.join("report.html"));
    say(format_args!(
        "Migrated {translated} of {all} {noun} to `{}`. The report is `{}`.",
        folder.display(),
        report.display()
    ));
    outcome
}
