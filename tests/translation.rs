//! Times bas2rs itself, and rustc on what it writes. `docs/performance.md` has the figures.

#[path = "properties/spaghetti.rs"]
#[allow(dead_code, reason = "the property tests use the rest")]
mod spaghetti;
#[path = "support/timing.rs"]
mod timing;

use std::fs;
use std::path::Path;
use std::process::Command;

use timing::{bas2rs, median, timed};

/// Each line jumps far, calls, prints or computes, so that no structure is to be found.
fn tangled(lines: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let line = |number: usize| {
        let ([a, b], target) = ([(); 2].map(|()| rng.usize(..40)), rng.usize(1..=lines));
        let statement = match rng.u8(..20) {
            0..5 => format!("IF V{a} > V{b} THEN {target}"),
            5 => format!("GOSUB {target}"),
            6 => format!("IF V{a} < 0 THEN RETURN"),
            7 | 8 => format!("PRINT \"LINE {number}\"; V{a}"),
            9 => format!("S$ = LEFT$(S$, 9) + STR$(V{a})"),
            _ => format!("V{a} = V{b} * 3 + T({})", number % 10),
        };
        format!("{number} {statement}\n")
    };
    (1..=lines).map(line).collect()
}

/// A benchmark's procedures, again and again under other names.
fn structured(lines: usize) -> String {
    let sort = include_str!("bench/sort.bas");
    let (head, procedures) = sort.split_at(sort.find("\nFUNCTION").unwrap());
    let renamed = |copy: usize| {
        let names = ["Before", "Fill", "QuickSort"];
        names.iter().fold(procedures.to_owned(), |text, name| text.replace(name, &format!("{name}{copy}")))
    };
    format!("{head}{procedures}{}", (1..lines / procedures.lines().count()).map(renamed).collect::<String>())
}

/// What each routine of [`business`] includes.
fn record_layout() -> String {
    let field = |number| format!("    ! Amount for period {number}\n    DOUBLE PERIOD_{number}\n");
    format!("RECORD CHART_CDD\n    STRING ACCOUNT = 18\n{}END RECORD\n", (1..=13).map(field).collect::<String>())
}

/// VAX routines that each read a keyed record under a handler.
fn business(lines: usize) -> String {
    let routine = "FUNCTION DOUBLE BALANCE_@ (STRING ACCOUNT, LONG CHANNEL)\n\
        %INCLUDE 'CHART.HB'\nMAP (CHART_@) CHART_CDD CHART\n\n\
        ! Find the account\nWHEN ERROR IN\nGET #CHANNEL, KEY #0% EQ ACCOUNT, REGARDLESS\nUSE\n\
        IF ERR = 154% THEN SLEEP 1% \\ RETRY\nCONTINUE Missing IF ERR = 155%\nEXIT HANDLER\nEND WHEN\n\n\
        ! Add up the quarter\nTOTAL = CHART::PERIOD_1 + CHART::PERIOD_2 + CHART::PERIOD_3\n\
        PRINT TRM$(CHART::ACCOUNT); FORMAT$(TOTAL, '###,###.##') IF TOTAL <> 0\n\
        BALANCE_@ = TOTAL\n\nMissing:\nEND FUNCTION\n";
    let each = routine.lines().count() + record_layout().lines().count();
    (0..lines / each).map(|copy| routine.replace('@', &copy.to_string())).collect()
}

/// The most that any child has held so far, in MiB.
#[cfg(target_os = "linux")]
fn peak_memory() -> f64 {
    use nix::sys::resource::{UsageWho, getrusage};
    getrusage(UsageWho::RUSAGE_CHILDREN).unwrap().max_rss() as f64 / 1024.0
}

#[cfg(not(target_os = "linux"))]
fn peak_memory() -> f64 {
    f64::NAN
}

/// The seconds and the memory of one subcommand. A process of our own runs it, so that the peak is its alone.
fn cost(task: &str, source: &Path) -> (f64, f64) {
    let output = timed(Command::new(std::env::current_exe().unwrap()).env("MEASURE", task).arg(source)).1;
    let figures: Vec<f64> = String::from_utf8(output.stdout).unwrap().split_whitespace().flat_map(str::parse).collect();
    (figures[0], figures[1])
}

fn throughput(folder: &Path) {
    type Generator = fn(usize) -> String;
    let kinds: [(&str, &str, Generator); 4] = [
        ("business", "vax", business),
        ("structured", "qb45", structured),
        ("spaghetti", "qb45", |lines| spaghetti::sized(1, lines)),
        ("tangled", "qb45", tangled),
    ];
    fs::write(folder.join("chart.hb"), record_layout()).unwrap();
    for (kind, dialect, generate) in kinds {
        for task in ["check", "emit"] {
            let [small, large] = [5_000, 50_000].map(|lines| {
                let (source, text) = (folder.join("source.bas"), generate(lines));
                fs::write(&source, &text).unwrap();
                let included = text.matches("%INCLUDE").count() * record_layout().lines().count();
                ((text.lines().count() + included) as f64, cost(&format!("{task} --dialect {dialect}"), &source))
            });
            let (speed, time, memory) = (large.0 / large.1.0, large.1.0 / small.1.0, large.1.1 / small.1.1);
            println!("{task:6}{kind:11}{speed:8.0} lines/s; ten times the lines: {time:.1}x time, {memory:.1}x memory");
        }
    }
}

fn small_program(folder: &Path) {
    let (basic, rust, mut edits) = (folder.join("ten.bas"), folder.join("hello.rs"), 0);
    fs::write(&rust, "fn main() { println!(\"Hello\"); }").unwrap();
    let run = || timed(bas2rs("run --dialect qb45").arg(&basic).env("BAS2RS_CACHE", folder)).0;
    let bare = || timed(Command::new("rustc").arg(&rust).arg("--out-dir").arg(folder)).0;
    let mut edit = || {
        edits += 1;
        let text = "ON ERROR GOTO Failed\nDIM total AS LONG\nFOR i% = 1 TO 10\ntotal = total + 100 \\ (i% - 3)\nNEXT\n\
            PRINT USING \"####\"; total\nEND\nFailed:\nPRINT \"Error\"; ERR; EDITS\nRESUME NEXT\n";
        fs::write(&basic, text.replace("EDITS", &edits.to_string())).unwrap();
    };
    edit();
    run();
    let changed = median::<5>(|| {
        edit();
        run() / bare()
    });
    println!(
        "run, against rustc's hello world: changed {changed:.2}x, unchanged {:.2}x",
        median::<5>(|| run() / bare())
    );
}

fn large_program(folder: &Path) {
    for flags in ["build", "build --release"] {
        let [small, large] = [2_000, 20_000].map(|lines| {
            let source = folder.join("tangled.bas");
            fs::write(&source, tangled(lines)).unwrap();
            let mut build = bas2rs(flags);
            timed(
                build
                    .args(["--dialect", "qb45", "-o"])
                    .arg(folder.join("tangled"))
                    .arg(source)
                    .env("BAS2RS_CACHE", folder),
            )
            .0
        });
        println!("{flags}: 2,000 tangled statements {small:.1} s, 20,000 {large:.1} s: {:.1}x", large / small);
    }
}

fn main() {
    if let Ok(task) = std::env::var("MEASURE") {
        let source = std::env::args().nth(1).unwrap();
        let seconds = median::<5>(|| timed(bas2rs(&task).arg(&source)).0);
        return println!("{seconds} {}", peak_memory());
    }
    let folder = tempfile::tempdir().unwrap();
    throughput(folder.path());
    // This builds the run-time too, which the large programs then find.
    small_program(folder.path());
    large_program(folder.path());
}
