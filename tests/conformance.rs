//! Runs each case of `tests/cases` in both shapes. `docs/testing.md` describes a case's files.

#[cfg(target_os = "linux")]
mod interactive;
mod support;
#[cfg(target_os = "linux")]
mod terminal;

use std::sync::{Arc, LazyLock};

use bas2rs::States;
use libtest_mimic::{Arguments, Failed, Trial};
use support::{Batch, Case, SHAPES};

fn companion(case: &Case, extension: &str) -> Option<String> {
    std::fs::read_to_string(case.stem.with_extension(extension)).ok()
}

fn name(case: &Case) -> String {
    case.stem.file_name().unwrap().to_string_lossy().into_owned()
}

fn check_stderr(case: &Case, stderr: &str) -> Result<(), Failed> {
    let wanted = companion(case, "err").unwrap_or_default();
    match wanted.lines().find(|line| !stderr.to_lowercase().contains(&line.to_lowercase())) {
        Some(missing) => Err(format!("stderr lacks {missing:?}:\n{stderr}").into()),
        None => Ok(()),
    }
}

fn diagnostics(translation: &bas2rs::internal::Translation) -> String {
    translation.diagnostics.iter().map(|diagnostic| diagnostic.render(false) + "\n").collect()
}

fn check_refusal(case: &Case) -> Result<(), Failed> {
    let translation = support::translate(&case.modules, case.dialect, States::Needed);
    if translation.rust.is_some() || !translation.has_errors() {
        return Err("it was accepted".into());
    }
    check_stderr(case, &diagnostics(&translation))
}

fn check_run(case: &Case, batch: &Batch, index: usize) -> Result<(), Failed> {
    let output = batch.run(index, &companion(case, "in").unwrap_or_default());
    let (stdout, stderr) = (String::from_utf8(output.stdout)?, String::from_utf8(output.stderr)?);
    let expected = companion(case, "out").ok_or("the case has no .out")?;
    if stdout != expected {
        return Err(format!("expected:\n{expected}\nstdout:\n{stdout}\nstderr:\n{stderr}").into());
    }
    let must_fail = companion(case, "err").is_some();
    if output.status.code().is_none() || stderr.contains("panicked") || output.status.success() == must_fail {
        return Err(format!("unexpected {}:\n{stderr}", output.status).into());
    }
    check_stderr(case, &stderr)
}

fn compile(cases: &[Case], states: States) -> Result<Batch, String> {
    let rust = |case: &Case| {
        let translation = support::translate(&case.modules, case.dialect, states);
        translation.rust.clone().ok_or_else(|| diagnostics(&translation))
    };
    Batch::compile(&cases.iter().map(rust).collect::<Result<Vec<_>, _>>()?)
}

fn main() {
    let (refused, run): (Vec<_>, Vec<_>) =
        support::cases().into_iter().partition(|case| name(case).starts_with("reject_"));
    let mut trials = Vec::new();
    for case in refused {
        trials.push(Trial::test(format!("{}/{}", case.dialect, name(&case)), move || check_refusal(&case)));
    }
    for states in SHAPES {
        #[cfg_attr(not(target_os = "linux"), allow(unused_mut))]
        let mut all = run.clone();
        #[cfg(target_os = "linux")]
        all.extend(interactive::cases().into_iter().chain(terminal::cases()));
        #[cfg(target_os = "linux")]
        let end = all.len();
        let batch = Arc::new(LazyLock::new(move || compile(&all, states)));
        for (index, case) in run.iter().cloned().enumerate() {
            let (title, batch) = (format!("{}/{} {states:?}", case.dialect, name(&case)), batch.clone());
            trials.push(Trial::test(title, move || check_run(&case, (**batch).as_ref()?, index)));
        }
        #[cfg(target_os = "linux")]
        for (name, test) in interactive::TESTS {
            let (batch, first) = (batch.clone(), run.len());
            trials.push(Trial::test(format!("br/interactive {name} {states:?}"), move || {
                test(&interactive::Programs { batch: (**batch).as_ref()?, first });
                Ok(())
            }));
        }
        #[cfg(target_os = "linux")]
        for (name, test) in terminal::TESTS {
            let batch = batch.clone();
            trials.push(Trial::test(format!("qb45/terminal {name} {states:?}"), move || {
                let batch = (**batch).as_ref()?;
                test([3, 2, 1].map(|from_end| batch.command(end - from_end)));
                Ok(())
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
