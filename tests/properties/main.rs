//! Seeded property tests. `SEEDS=FROM..TO` tries other generated programs than the usual few.

mod business_rules;
mod formats;
mod grammar;
mod integers;
mod microsoft;
mod mutation;
mod numbers;
mod powerbasic;
mod spaghetti;
#[path = "../support/mod.rs"]
mod support;
mod vax;

use std::ops::Range;

use bas2rs::Dialect;
use bas2rs::internal::SourceFile;
use support::{Batch, SHAPES};

/// Programs in one executable: enough to share the cost of linking, and few enough for rustc's memory.
const BATCH: usize = 100;

fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(range) = std::env::var("SEEDS") else { return usual };
    let (from, to) = range.split_once("..").expect("SEEDS=FROM..TO");
    from.parse().unwrap()..to.parse().unwrap()
}

#[test]
fn both_shapes_of_qb45_behave_alike() {
    compare_shapes(Dialect::Qb45, 0..12, microsoft::qb45);
}

#[test]
fn both_shapes_of_spaghetti_behave_alike() {
    compare_shapes(Dialect::Qb45, 0..16, spaghetti::program);
}

#[test]
fn both_shapes_of_integer_arithmetic_behave_alike() {
    compare_shapes(Dialect::Qb45, 0..40, integers::program);
}

#[test]
fn both_shapes_of_a_divided_main_program_behave_alike() {
    compare_shapes(Dialect::Qb45, 0..2, |seed| spaghetti::sized(seed, 400));
}

#[test]
fn both_shapes_of_pds_behave_alike() {
    compare_shapes(Dialect::Pds, 0..12, microsoft::pds);
}

#[test]
fn both_shapes_of_vax_behave_alike() {
    compare_shapes(Dialect::Vax, 0..12, vax::program);
}

#[test]
fn both_shapes_of_pb_behave_alike() {
    compare_shapes(Dialect::Pb, 0..12, powerbasic::program);
}

#[test]
fn both_shapes_of_br_behave_alike() {
    compare_shapes(Dialect::Br, 0..12, business_rules::program);
}

/// A state for each statement is simple enough to trust, so it is the oracle for merged states.
fn compare_shapes(dialect: Dialect, usual: Range<u64>, generate: fn(u64) -> String) {
    let (seeds, mut handled): (Vec<u64>, _) = (seeds(usual).collect(), 0);
    for seeds in seeds.chunks(BATCH) {
        let batches = SHAPES.map(|states| {
            let rust = |&seed: &u64| {
                let source = SourceFile { path: "generated.bas".into(), bytes: generate(seed).into_bytes() };
                let translation = support::translate(&[source], dialect, states);
                let said = || translation.diagnostics.iter().map(|found| found.render(false)).collect::<String>();
                translation.rust.clone().unwrap_or_else(|| panic!("{}\nseed {seed}: {}", generate(seed), said()))
            };
            let batch = Batch::compile(&seeds.iter().map(rust).collect::<Vec<_>>());
            batch.unwrap_or_else(|error| panic!("{states:?}, where program_0 has seed {}: {error}", seeds[0]))
        });
        for (index, &seed) in seeds.iter().enumerate() {
            let [needed, every] = batches.each_ref().map(|batch| batch.run(index, ""));
            let has_ended = matches!(every.status.code(), Some(0..=3 | 255));
            assert!(has_ended && needed == every, "{}\nseed {seed}\n{needed:?}\n{every:?}", generate(seed));
            handled += String::from_utf8_lossy(&every.stdout).matches("handler").count();
        }
    }
    println!("{dialect}: {} programs, whose handlers ran {handled} times", seeds.len());
    assert!(seeds.len() < 6 || handled > seeds.len() / 2, "the programs hardly exercise their handlers");
}
