//! Times each program of `bench/` against its baseline, and against itself under a handler.
//! `docs/performance.md` has the figures.

#[path = "support/timing.rs"]
mod timing;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use timing::{bas2rs, median, timed};

const PAIRS: usize = 5;

fn seconds(program: &Path, expected: &[u8]) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    let (seconds, output) = timed(Command::new(program).current_dir(folder.path()));
    assert!(output.stdout == expected, "{} gave a wrong result", program.display());
    seconds
}

/// The program with a handler that could resume at any statement, unless it has one.
fn armed(basic: &str) -> Option<String> {
    let procedures = ["\nSUB ", "\nFUNCTION "].iter().filter_map(|start| basic.find(start)).min();
    let (main, procedures) = basic.split_at(procedures.unwrap_or(basic.len()));
    (!basic.contains("ON ERROR"))
        .then(|| format!("ON ERROR GOTO Failed\n{main}\nEND\nFailed: PRINT ERR: RESUME NEXT{procedures}"))
}

/// Prints the program's ratios, and gives the one to its baseline.
fn measure(basic: &Path, dialect: &str) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    let [ours, baseline, with_handler] = ["ours", "baseline", "armed"].map(|name| folder.path().join(name));
    let build = |source: &Path, output: &Path| {
        timed(bas2rs("build --release --dialect").arg(dialect).arg(source).arg("-o").arg(output))
    };
    let expected = fs::read(basic.with_extension("out")).unwrap();
    let ratio =
        |first: &Path, second: &Path| median::<PAIRS>(|| seconds(first, &expected) / seconds(second, &expected));

    build(basic, &ours);
    timed(
        Command::new("rustc")
            .args(["-O", "--edition", "2021"])
            .arg(basic.with_extension("rs"))
            .arg("-o")
            .arg(&baseline),
    );
    let to_baseline = ratio(&ours, &baseline);
    print!("{dialect:5}{:12}{to_baseline:6.2}", basic.file_stem().unwrap().display().to_string());
    if let Some(text) = armed(&fs::read_to_string(basic).unwrap()).filter(|_| dialect == "qb45") {
        fs::write(with_handler.with_extension("bas"), text).unwrap();
        build(&with_handler.with_extension("bas"), &with_handler);
        print!("   armed/unarmed {:.2}", ratio(&with_handler, &ours));
    }
    println!();
    to_baseline
}

fn ratios_in(folder: &Path, dialect: &str) -> Vec<f64> {
    let mut programs: Vec<PathBuf> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    programs.retain(|path| path.extension().is_some_and(|extension| extension == "bas"));
    programs.sort();
    programs.iter().map(|program| measure(program, dialect)).collect()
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
