//! The Cargo side of a migrated project: its packages, manifests, README and copy of the run-time.

use std::collections::HashSet;
use std::fmt::Write;
use std::path::Path;

use super::{includes, rustfmt};
use crate::emit::files::KEYWORDS;
use crate::project::runtime;

/// Cargo, Rust, Windows or the project itself has another use for these.
const TAKEN_NAMES: &str = "alloc core std test proc_macro build deps examples incremental con prn aux nul basic basic_rt \
    includes foreign crossterm jiff com1 com2 com3 com4 lpt1 lpt2 lpt3";

const LINTS: &str = include_str!("lints.toml");

pub struct Package {
    pub name: String,
    /// `None` for a library.
    pub binary: Option<String>,
    /// Empty, or with its final `/`.
    pub folder: String,
    features: Vec<&'static str>,
    uses_includes: bool,
}

/// Hands out package names, which hold only lower-case letters, digits and `-`.
#[derive(Default)]
pub struct Names(HashSet<String>);

fn words(name: Option<&std::ffi::OsStr>) -> String {
    let name = name.unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let words: Vec<&str> = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "program".into() } else { words.join("-") }
}

impl Names {
    pub fn package(
        &mut self,
        origin: &Path,
        is_alone: bool,
        has_main_code: bool,
        features: &[&'static str],
        uses_includes: bool,
    ) -> Package {
        let (stem, folder) = (words(origin.file_stem()), words(origin.parent().and_then(Path::file_name)));
        let candidates = [stem.clone(), format!("{stem}-{folder}")]
            .into_iter()
            .chain((2..).map(|number| format!("{stem}-{number}")));
        let is_taken = |name: &str, list: &str| list.split_whitespace().any(|taken| taken == name.replace('-', "_"));
        let package_name = |binary: &str| {
            let is_usable = binary.starts_with(char::is_alphabetic) && !is_taken(binary, KEYWORDS);
            if is_usable { binary.to_owned() } else { format!("bas-{binary}") }
        };
        let usable = candidates.map(|name| if is_taken(&name, TAKEN_NAMES) { name + "-bas" } else { name });
        let binary = { usable }.find(|binary| self.0.insert(package_name(binary))).unwrap_or_default();
        Package {
            name: package_name(&binary),
            folder: if is_alone { String::new() } else { format!("programs/{binary}/") },
            binary: has_main_code.then_some(binary),
            features: features.to_vec(),
            uses_includes,
        }
    }
}

impl Package {
    pub fn main(&self) -> Option<(String, String)> {
        let main =
            format!("fn main() -> std::process::ExitCode {{\n    {}::basic::main()\n}}\n", self.name.replace('-', "_"));
        self.binary.as_ref().map(|_| (format!("{}src/main.rs", self.folder), main))
    }

    fn manifest(&self) -> String {
        let mut manifest = package_table(&self.name);
        if let Some(binary) = self.binary.as_ref().filter(|&binary| *binary != self.name) {
            let _ = write!(manifest, "\n[[bin]]\nname = \"{binary}\"\npath = \"src/main.rs\"\n");
        }
        manifest += "\n[dependencies]\n";
        manifest += &match &self.features[..] {
            [] => "basic-rt.workspace = true\n".into(),
            features => format!("basic-rt = {{ workspace = true, features = {features:?} }}\n"),
        };
        if self.uses_includes {
            let _ = writeln!(manifest, "{}.workspace = true", includes::CRATE);
        }
        manifest + "\n[lints]\nworkspace = true\n"
    }
}

fn package_table(name: &str) -> String {
    format!(
        "[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\nrust-version = \"{}\"\npublish = false\n",
        env!("CARGO_PKG_RUST_VERSION")
    )
}

fn workspace_tables(packages: &[&Package], has_includes: bool) -> String {
    let folders = packages.iter().filter_map(|package| package.folder.strip_suffix('/'));
    let members: String =
        folders.chain(has_includes.then_some(includes::CRATE)).map(|folder| format!("\n    \"{folder}\",")).collect();
    let members = if members.is_empty() { members } else { format!("members = [{members}\n]\n") };
    let includes = if has_includes { format!("{0} = {{ path = \"{0}\" }}\n", includes::CRATE) } else { String::new() };
    format!(
        "[workspace]\nresolver = \"3\"\n{members}\
         # As a member, it would have Cargo fetch the crates behind features that are off.\nexclude = [\"basic-rt\"]\n\n\
         [workspace.dependencies]\nbasic-rt = {{ path = \"basic-rt\", default-features = false }}\n{includes}\n{LINTS}"
    )
}

fn readme(packages: &[&Package], has_includes: bool) -> String {
    let (title, folder) = match packages {
        [only] => (&*only.name, ""),
        _ => ("Translated programs", "programs/NAME/"),
    };
    let run = packages.iter().find_map(|package| package.binary.as_ref());
    let run = run.map_or("cargo build".into(), |binary| format!("cargo run --release --bin {binary}"));
    let includes = if has_includes { "| `includes/` | the constants and records of the include files |\n" } else { "" };
    format!(
        "# {title}\n\nTranslated from BASIC by bas2rs, which is not needed to build it.\n\n```sh\n{run}\n```\n\n\
         | Path | Holds |\n|---|---|\n\
         | `{folder}src/basic/` | the translated code, a file for each BASIC module |\n\
         | `{folder}src/lib.rs` | `Program`, through which other Rust calls the BASIC's procedures |\n\
         | `{folder}src/foreign.rs` | routines that the BASIC only declares, if any: write them here |\n\
         {includes}\
         | `basic-rt/` | the run-time library, under MIT OR Apache-2.0 |\n\
         | `report.html`, `report.json` | what translated, what did not, and the error map |\n"
    )
}

/// All but the translated Rust and the report.
pub fn files(packages: &[&Package], has_includes: bool) -> Vec<(String, String)> {
    let mut root = workspace_tables(packages, has_includes);
    let mut files = Vec::new();
    for package in packages {
        if package.folder.is_empty() {
            root = format!("{}\n{root}", package.manifest());
        } else {
            files.push((format!("{}Cargo.toml", package.folder), package.manifest()));
        }
    }
    if has_includes {
        let manifest = package_table(includes::CRATE)
            + "\n[dependencies]\nbasic-rt.workspace = true\n\n[lints]\nworkspace = true\n";
        files.push((format!("{}/Cargo.toml", includes::CRATE), manifest));
    }
    let own = [
        ("Cargo.toml", root),
        ("README.md", readme(packages, has_includes)),
        ("rustfmt.toml", rustfmt::CONFIG.into()),
        (".gitignore", "/target\n".into()),
        ("basic-rt/rustfmt.toml", "disable_all_formatting = true\n".into()),
    ];
    files.extend(own.map(|(path, content)| (path.to_owned(), content)));
    files.extend(runtime::FILES.iter().map(|(path, content)| (format!("basic-rt/{path}"), (*content).to_owned())));
    files
}
