//! Compiles and runs the manual's Rust, and resolves its manifests.

#[path = "../support/manual.rs"]
mod blocks;

use crate::built::{Outside, repository};

/// What the fragments take for granted.
const SETTING: &str = r#"
#![allow(unused, non_local_definitions)]
use basic_macro::basic;
basic! { #[file = "src/pricing.bas"] mod pricing; }
mod payroll { include!(concat!(env!("OUT_DIR"), "/payroll.rs")); }
basic! { mod game "SCREEN 1: INPUT \"Level\"; level: PSET (1, 1): BEEP" }
struct Catalogue { prices: std::collections::HashMap<String, f64> }
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (order, folder): ([pricing::OrderLine; 1], _) = (Default::default(), std::env::current_dir()?);
    let catalogue = Catalogue { prices: Default::default() };
"#;

const PRICING: &str = "
TYPE OrderLine: quantity AS INTEGER: END TYPE
DECLARE FUNCTION UnitPrice# (code$)
DIM SHARED Discount AS DOUBLE
FUNCTION OrderTotal# (order() AS OrderLine)
    IF order(0).quantity THEN OrderTotal# = order(0).quantity * UnitPrice#(code$) * (1 - Discount)
END FUNCTION";

#[test]
fn the_rust_runs() {
    let outside = Outside::new();
    let tax = "FUNCTION Tax# (pay#): Tax# = pay# / 5: END FUNCTION";
    assert!(include_str!("../../README.md").contains(tax));
    for (name, text) in [
        ("src/tax.bas", tax),
        ("src/payroll.bas", "PRINT 1"),
        ("src/pricing.bas", PRICING),
        ("basic/tax.bas", tax),
        ("basic/headers/tax.bi", "DECLARE FUNCTION Tax# (pay#)"),
        ("basic/payroll.bas", "'$INCLUDE: 'tax.bi'\nINPUT who$: PRINT who$; Tax#(10)"),
    ] {
        outside.write(name, text);
    }
    let (mut script, mut fragments, mut programs) = (String::new(), String::new(), Vec::new());
    for blocks::Block { page, text, .. } in
        blocks::blocks(&repository()).into_iter().filter(|block| block.kind == "rust")
    {
        match () {
            () if text.starts_with("// build.rs") => script += &format!("{{ {text} main()?; }}"),
            () if page == "build-script.md" => script += &text,
            () if text.starts_with("// src/main.rs") => programs.push(text),
            () => fragments += &format!("{{ {text} }}\n"),
        }
    }
    programs.push(format!("{SETTING}{fragments} Ok(()) }}"));
    outside.write("build.rs", &format!("fn main() -> Result<(), bas2rs::Error> {{ {script} Ok(()) }}"));
    let mut printed = String::new();
    for (index, program) in programs.iter().enumerate() {
        outside.write(&format!("src/bin/example_{index}.rs"), program);
        let (has_succeeded, stdout, stderr) = outside.cargo(&format!("run --bin example_{index}"));
        assert!(has_succeeded, "{program}\n{stderr}");
        printed += &stdout;
    }
    assert_eq!(printed, "240\n $252.50\n");
    assert!(outside.0.path().join("game.png").exists());
}

#[test]
fn the_manifests_leave_out_the_commands_dependencies() {
    let mut manifests = blocks::blocks(&repository());
    manifests.retain(|block| block.text.contains("dependencies]"));
    assert_eq!(manifests.len(), 2);
    for manifest in manifests {
        let outside = Outside::new();
        outside.write("src/main.rs", "fn main() {}");
        let tree = outside.tree(&manifest.text);
        let unwanted = ["clap", "indicatif", "maud", "rayon", "rusqlite", "serde_json"];
        assert!(tree.contains("prettyplease") && unwanted.iter().all(|name| !tree.contains(name)), "{tree}");
    }
}
