//! `cargo bench` times each program of `bench/` against its baseline. `docs/testing.md` has the figures.

use std::path::{Path, PathBuf};
use std::process::Command;

const PAIRS: usize = 5;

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

fn seconds(program: &Path, expected: &[u8]) -> f64 {
    let (folder, before) = (tempfile::tempdir().unwrap(), seconds_used_by_children());
    let output = Command::new(program).current_dir(&folder).output().unwrap();
    assert!(output.status.success() && output.stdout == expected, "{} gave a wrong result", program.display());
    seconds_used_by_children() - before
}

fn ratio(basic: &Path, dialect: &str) -> f64 {
    let flags = format!("build --release --dialect {dialect}");
    let folder = tempfile::tempdir().unwrap();
    let (ours, baseline) = (folder.path().join("ours"), folder.path().join("baseline"));
    let builds = [
        (env!("CARGO_BIN_EXE_bas2rs"), &*flags, basic.to_owned(), &ours),
        ("rustc", "-O --edition 2021", basic.with_extension("rs"), &baseline),
    ];
    for (compiler, flags, source, output) in builds {
        assert!(
            Command::new(compiler).args(flags.split(' ')).arg(source).arg("-o").arg(output).status().unwrap().success()
        );
    }
    let expected = std::fs::read(basic.with_extension("out")).unwrap();
    let mut ratios = [(); PAIRS].map(|()| seconds(&ours, &expected) / seconds(&baseline, &expected));
    ratios.sort_by(f64::total_cmp);
    ratios[PAIRS / 2]
}

/// Prints the ratio of each program in `folder`, and gives them.
fn ratios_in(folder: &Path, dialect: &str) -> Vec<f64> {
    let mut programs: Vec<PathBuf> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    programs.retain(|path| path.extension().is_some_and(|extension| extension == "bas"));
    programs.sort();
    let measure = |program: &PathBuf| {
        let ratio = ratio(program, dialect);
        println!("{dialect:5}{:12}{ratio:6.2}", program.file_stem().unwrap().display().to_string());
        ratio
    };
    programs.iter().map(measure).collect()
}

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/bench");
    let ratios = ratios_in(&root, "qb45");
    let logarithms: f64 = ratios.iter().map(|ratio| ratio.ln()).sum();
    println!("geometric mean {:.2}", (logarithms / ratios.len() as f64).exp());
    for dialect in ["pds", "vax", "pb", "br"] {
        ratios_in(&root.join(dialect), dialect);
    }
}
