//! Seeded property tests. `SEEDS=FROM..TO` tries other generated programs than the usual few.

mod generator;
mod mutation;
mod numbers;
#[path = "../support/mod.rs"]
mod support;
mod vax;

use std::ops::Range;

use bas2rs::{Dialect, SourceFile};
use support::{Batch, SHAPES};

fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(range) = std::env::var("SEEDS") else { return usual };
    let (from, to) = range.split_once("..").expect("SEEDS=FROM..TO");
    from.parse().unwrap()..to.parse().unwrap()
}

#[test]
fn both_shapes_of_pds_behave_alike() {
    compare_shapes(Dialect::Pds, seeds(0..16).map(generator::program).collect());
}

#[test]
fn both_shapes_of_vax_behave_alike() {
    compare_shapes(Dialect::Vax, seeds(0..6).map(vax::program).collect());
}

/// A state for each statement is simple enough to trust, so it is the oracle for merged states.
fn compare_shapes(dialect: Dialect, programs: Vec<String>) {
    let batches = SHAPES.map(|states| {
        let rust = |text: &String| {
            let source = SourceFile { path: "generated.bas".into(), bytes: text.clone().into_bytes() };
            let translation = support::translate(&[source], dialect, states);
            translation.rust.unwrap_or_else(|| panic!("{text}\n{:#?}", translation.diagnostics))
        };
        Batch::compile(&programs.iter().map(rust).collect::<Vec<_>>()).unwrap_or_else(|error| panic!("{error}"))
    });
    let mut handled = 0;
    for (index, text) in programs.iter().enumerate() {
        let [needed, every] = batches.each_ref().map(|batch| batch.run(index, ""));
        assert!(matches!(every.status.code(), Some(0 | 255)), "{text}\n{every:?}");
        assert!(needed == every, "{text}\n{needed:?}\n{every:?}");
        handled += String::from_utf8_lossy(&every.stdout).matches("handler").count();
    }
    assert!(handled > programs.len(), "the programs hardly exercise their handlers");
}
