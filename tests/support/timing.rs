//! The CPU time of other programs, for the benchmarks.

use std::process::{Command, Output};

#[cfg(unix)]
fn seconds_used_by_children() -> f64 {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN).unwrap();
    (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6
}

/// Only the time that has passed is to be had here.
#[cfg(not(unix))]
fn seconds_used_by_children() -> f64 {
    std::time::UNIX_EPOCH.elapsed().unwrap().as_secs_f64()
}

/// Runs `command`, which must succeed.
pub fn timed(command: &mut Command) -> (f64, Output) {
    let before = seconds_used_by_children();
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    (seconds_used_by_children() - before, output)
}

pub fn median<const N: usize>(mut measure: impl FnMut() -> f64) -> f64 {
    let mut figures = [(); N].map(|()| measure());
    figures.sort_by(f64::total_cmp);
    figures[N / 2]
}

pub fn bas2rs(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bas2rs"));
    command.args(arguments.split(' '));
    command
}
