//! The crate of includes. Programs that read the same declarations from one share a module.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::emit::files::{IMPORTS, Include, module_namer};
use crate::source::{FileId, SourceMap};

pub const CRATE: &str = "includes";

/// An include's Rust, then that of each which its records are made from.
type Identity = Vec<String>;

pub struct Shared {
    name_module: Box<dyn FnMut(&str) -> String>,
    names: HashMap<Identity, String>,
    modules: BTreeSet<String>,
}

/// What one program takes from the crate.
pub struct Included {
    /// Its `use` items.
    pub imports: String,
    pub paths: Vec<(FileId, String)>,
    /// The path and the Rust of each module that no program has had before.
    pub new_files: Vec<(String, String)>,
}

pub fn with_imports(rust: &str, imports: &str) -> String {
    rust.split_inclusive('\n').map(|line| if line.trim_end() == IMPORTS { imports } else { line }).collect()
}

fn path(module: &str) -> String {
    format!("{CRATE}/src/{module}.rs")
}

fn identity(include: &Include, all: &[Include]) -> Identity {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![include]);
    while let Some(next) = pending.pop() {
        pending.extend(all.iter().filter(|other| next.uses.contains(&other.source) && reached.insert(&other.text)));
    }
    [&include.text].into_iter().chain(reached).cloned().collect()
}

impl Shared {
    pub fn new() -> Self {
        Self { name_module: Box::new(module_namer("")), names: HashMap::new(), modules: BTreeSet::new() }
    }

    pub fn add(&mut self, includes: &[Include], sources: &SourceMap) -> Included {
        let name = |include: &Include| {
            let new_name = || (self.name_module)(&sources.file(include.source).file_name());
            (include.source, self.names.entry(identity(include, includes)).or_insert_with(new_name).clone())
        };
        let names: BTreeMap<FileId, String> = includes.iter().map(name).collect();
        let file = |include: &Include| {
            let imports: String = include.uses.iter().map(|used| format!("use crate::{}::*;\n", names[used])).collect();
            (path(&names[&include.source]), with_imports(&include.text, &imports))
        };
        let new = includes.iter().filter(|include| self.modules.insert(names[&include.source].clone()));
        let new_files = new.map(file).collect();
        let imported = includes.iter().filter(|include| include.has_items);
        Included {
            new_files,
            imports: imported.map(|include| format!("pub use {CRATE}::{}::*;\n", names[&include.source])).collect(),
            paths: names.iter().map(|(&source, name)| (source, path(name))).collect(),
        }
    }

    /// The crate's root, unless no program has such an include.
    pub fn root(&self) -> Option<(String, String)> {
        let modules: String = self.modules.iter().map(|name| format!("pub mod {name};\n")).collect();
        let root = format!("//! The constants and records of the BASIC's include files.\n\n{modules}");
        (!modules.is_empty()).then(|| (path("lib"), root))
    }
}
