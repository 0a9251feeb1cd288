//! Generates the parsers, and lists the run-time's source for the command to carry.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    lalrpop::Configuration::new().use_cargo_dir_conventions().emit_rerun_directives(true).process()?;
    #[cfg(feature = "cli")]
    list_runtime()?;
    Ok(())
}

#[cfg(feature = "cli")]
fn list_runtime() -> Result<(), Box<dyn Error>> {
    use std::fmt::Write;
    use std::path::{Path, PathBuf};
    use std::{env, fs};

    let (runtime, out) = (Path::new(basic_rt::SOURCE_FOLDER), PathBuf::from(env::var("OUT_DIR")?));
    // The first of each pair is where a package has it, and the second where the repository does.
    let either = |names: [&str; 2]| names.map(|name| runtime.join(name)).into_iter().find(|path| path.is_file());
    let manifest = either(["Cargo.toml.orig", "Cargo.toml"]).ok_or("basic-rt has no Cargo.toml")?;
    let mut files = vec![("Cargo.toml".to_owned(), manifest), ("LICENSE-MIT".into(), runtime.join("LICENSE-MIT"))];
    for entry in walkdir::WalkDir::new(runtime.join("src")).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            files.push((path.strip_prefix(runtime)?.to_string_lossy().replace('\\', "/"), path));
        }
    }
    // A new file behind a feature changes nothing else that Cargo watches.
    println!("cargo::rerun-if-changed={}", runtime.join("src").display());
    let mut list = String::from("&[\n");
    for (name, path) in files {
        writeln!(list, "({name:?}, include_str!({path:?})),")?;
    }
    fs::write(out.join("runtime_files.rs"), list + "]")?;

    let lock = either(["Cargo.lock", "../Cargo.lock"]).ok_or("basic-rt has no Cargo.lock")?;
    println!("cargo::rerun-if-changed={}", lock.display());
    fs::copy(lock, out.join("runtime.lock"))?;
    Ok(())
}
