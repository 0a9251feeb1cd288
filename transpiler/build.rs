//! Generates the parsers, and lists the run-time's source for the command to carry.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    lalrpop::Configuration::new().use_cargo_dir_conventions().emit_rerun_directives(true).process()?;

    let runtime = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("../basic-rt");
    println!("cargo::rerun-if-changed={}", runtime.join("src").display());
    let mut list = String::from("&[\n");
    for entry in walkdir::WalkDir::new(runtime.join("src")).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            writeln!(list, "({:?}, include_str!({path:?})),", path.strip_prefix(&runtime)?)?;
        }
    }
    fs::write(Path::new(&env::var("OUT_DIR")?).join("runtime_sources.rs"), list + "]")?;
    Ok(())
}
