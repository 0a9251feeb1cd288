//! The copy of `basic-rt` that the command carries, and building it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::cache;
use super::toolchain::{Toolchain, ToolchainError, at};
use crate::translate::Rust;

/// Its manifest, licence and source, by path.
pub const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/runtime_files.rs"));
/// Pins the optional dependencies to the versions that were tested.
const LOCK_FILE: &str = include_str!(concat!(env!("OUT_DIR"), "/runtime.lock"));
const LIBRARY: &str = "libbasic_rt.rlib";

/// Names this run-time's build by this compiler.
pub fn key(compiler_version: &str) -> String {
    cache::key((FILES, LOCK_FILE, compiler_version))
}

pub struct Library {
    pub file: PathBuf,
    pub dependencies: PathBuf,
}

fn unpack(folder: &Path) -> Result<(), ToolchainError> {
    for (name, text) in FILES.iter().chain(&[("Cargo.lock", LOCK_FILE)]) {
        // The cache may lie inside some workspace, which this crate is no member of.
        let text = if *name == "Cargo.toml" { format!("{text}\n[workspace]\n") } else { (*text).to_owned() };
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder)).and_then(|()| fs::write(&path, text)).map_err(at(&path))?;
    }
    Ok(())
}

impl Toolchain {
    fn library(&self, features: &[&str]) -> (PathBuf, Library) {
        let folder = self.cache.join(format!("runtime-{}", self.runtime_key));
        let file = folder.join(format!("libbasic_rt-{}.rlib", cache::key(features)));
        (folder.clone(), Library { file, dependencies: folder.join("target/release/deps") })
    }

    /// Whether the run-time that `rust` needs is compiled already. If not, [`Self::executable`] takes longer.
    pub fn has_runtime_for(&self, rust: &Rust) -> bool {
        cache::has(&self.library(&rust.features).1.file)
    }

    /// The compiled run-time with `features`, built now unless the cache has it and `rebuilds` is false.
    pub(super) fn runtime(&self, features: &[&str], rebuilds: bool) -> Result<Library, ToolchainError> {
        let (folder, library) = self.library(features);
        if !rebuilds && cache::has(&library.file) {
            return Ok(library);
        }
        let _lock = cache::lock(&folder).map_err(at(&folder))?;
        if rebuilds || !cache::has(&library.file) {
            unpack(&folder)?;
            let built = if features.is_empty() {
                self.build_alone(&folder)?
            } else {
                self.build_with_cargo(&folder, features)?
            };
            let staged = folder.join("staged");
            fs::copy(built, &staged).and_then(|_| fs::rename(&staged, &library.file)).map_err(at(&library.file))?;
        }
        Ok(library)
    }

    /// With no features there are no dependencies, so neither Cargo nor a network is needed.
    fn build_alone(&self, folder: &Path) -> Result<PathBuf, ToolchainError> {
        let mut rustc = self.rustc();
        rustc.args(["--crate-type=rlib", "--crate-name=basic_rt", "-Copt-level=3", "--cap-lints=allow"]);
        rustc.arg(folder.join("src/lib.rs")).arg("--out-dir").arg(folder);
        Self::run(&mut rustc, ToolchainError::Runtime)?;
        Ok(folder.join(LIBRARY))
    }

    fn build_with_cargo(&self, folder: &Path, features: &[&str]) -> Result<PathBuf, ToolchainError> {
        let cargo = |flags: &[&str]| {
            let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
            cargo
                .args(["build", "--quiet", "--release", "--no-default-features", "--features", &features.join(",")])
                .args(flags);
            cargo.arg("--manifest-path").arg(folder.join("Cargo.toml")).arg("--target-dir").arg(folder.join("target"));
            Self::run(
                cargo.env_remove("CARGO_BUILD_TARGET").env_remove("CARGO_BUILD_BUILD_DIR"),
                ToolchainError::Runtime,
            )
        };
        cargo(&["--offline"]).or_else(|_| cargo(&[]))?;
        Ok(folder.join("target/release").join(LIBRARY))
    }
}
