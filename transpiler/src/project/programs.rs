//! Which files form which programs: `.MAK` lists, and otherwise who supplies whose procedures.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::disk::Disk;
use super::error::Error;
use super::settings::{Settings, read};
use crate::Encoding;
use crate::ast::Interface;
use crate::translate::outline;

/// One program's files.
pub struct Listed {
    /// Its `.MAK` list, or its main module.
    pub origin: PathBuf,
    /// The main one first.
    pub modules: Result<Vec<PathBuf>, Error>,
    /// False for procedures that no program is known to use.
    pub has_main_code: bool,
}

struct Module {
    path: PathBuf,
    interface: Interface,
    includes: Vec<PathBuf>,
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// `None` for a file of another tool, such as NMAKE.
fn read_list(list: &Path) -> Option<Result<Vec<PathBuf>, Error>> {
    let text = match read(list) {
        Ok(bytes) => Encoding::Auto.decode(&bytes).ok()?,
        Err(error) => return Some(Err(error)),
    };
    let names: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let is_a_name = |name: &&str| !name.contains(char::is_whitespace) || Disk::default().find(name, list).is_some();
    let find = |name: &&str| {
        let missing = || Error::other(format!("`{}` lists `{name}`, which is not there", list.display()));
        Disk::default().find(name, list).ok_or_else(missing)
    };
    (!names.is_empty() && names.iter().all(is_a_name)).then(|| names.iter().map(find).collect())
}

/// The modules that these files name. A `.MAK` list stands for its modules, and so does a lone main module beside one.
pub fn modules_of(files: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    if let [main] = files
        && let Some(list) =
            Disk::default().find(&main.with_extension("mak").file_name().unwrap_or_default().to_string_lossy(), main)
        && !has_extension(main, "mak")
        && let Some(modules) = read_list(&list).transpose()?
        && identity(&modules[0]) == identity(main)
    {
        return Ok(modules);
    }
    let expand = |file: &PathBuf| match has_extension(file, "mak") {
        true => read_list(file).unwrap_or_else(|| Err(Error::file("read", file, "it is no list of BASIC modules"))),
        false => Ok(vec![file.clone()]),
    };
    let mut modules = files.iter().map(expand).collect::<Result<Vec<_>, _>>()?.concat();
    let mut seen = HashSet::new();
    modules.retain(|module| seen.insert(identity(module)));
    Ok(modules)
}

/// A file that cannot be read counts as a program, which then fails with the reason.
fn survey(paths: Vec<PathBuf>, settings: &Settings) -> Vec<Module> {
    let survey = |path: PathBuf| {
        let (interface, includes) = match settings.load(std::slice::from_ref(&path)) {
            Ok(loaded) => outline(&loaded.modules[0], &loaded.options, &loaded.includes),
            Err(_) => (Interface { has_main_code: true, ..Interface::default() }, Vec::new()),
        };
        Module { path, interface, includes }
    };
    paths.into_par_iter().map(survey).collect()
}

fn program(modules: &[&Module]) -> Listed {
    let paths = modules.iter().map(|module| module.path.clone()).collect();
    Listed { origin: modules[0].path.clone(), modules: Ok(paths), has_main_code: modules[0].interface.has_main_code }
}

fn listed(list: &Path, modules: Result<Vec<PathBuf>, Error>, settings: &Settings) -> Listed {
    let main = modules.iter().flatten().take(1).cloned().collect();
    let has_main_code = survey(main, settings).iter().all(|main| main.interface.has_main_code);
    Listed { origin: list.to_owned(), modules, has_main_code }
}

/// Adds to `main` each library that alone, or alone in its folder, supplies something that is still needed.
fn link<'m>(main: &'m Module, libraries: &[&'m Module]) -> Vec<&'m Module> {
    let mut modules = vec![main];
    let mut needs: Vec<&String> = main.interface.needs.iter().rev().collect();
    while let Some(name) = needs.pop() {
        let supplies = |module: &&Module| module.interface.supplies.contains(name);
        let mut suppliers: Vec<&Module> = libraries.iter().copied().filter(supplies).collect();
        if suppliers.len() > 1 {
            suppliers.retain(|library| library.path.parent() == main.path.parent());
        }
        if let [library] = suppliers[..]
            && modules.iter().all(|module| module.interface.supplies.is_disjoint(&library.interface.supplies))
        {
            modules.push(library);
            needs.extend(&library.interface.needs);
        }
    }
    modules
}

fn programs_under(folder: &Path, settings: &Settings) -> Result<Vec<Listed>, Error> {
    let is_visible =
        |entry: &walkdir::DirEntry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".");
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_visible);
    let paths = entries
        .map(|entry| entry.map(walkdir::DirEntry::into_path).map_err(|error| Error::file("search", folder, error)));
    let mut files: Vec<PathBuf> = paths.collect::<Result<_, _>>()?;
    files.retain(|path| path.is_file());

    let lists = files.iter().filter(|file| has_extension(file, "mak"));
    let mut programs: Vec<Listed> = lists.filter_map(|list| Some(listed(list, read_list(list)?, settings))).collect();
    files.retain(|file| has_extension(file, "bas"));
    let modules = survey(files, settings);
    let in_lists = programs.iter().flat_map(|program| program.modules.iter().flatten());
    let mut placed: HashSet<PathBuf> = in_lists.map(|path| identity(path)).collect();
    let included: HashSet<PathBuf> =
        modules.iter().flat_map(|module| &module.includes).map(|path| identity(path)).collect();
    let (mains, libraries): (Vec<&Module>, Vec<&Module>) = modules
        .iter()
        .filter(|module| !included.contains(&identity(&module.path)))
        .partition(|module| module.interface.has_main_code);
    for &first in mains.iter().chain(&libraries) {
        if !placed.contains(&identity(&first.path)) {
            let linked = link(first, &libraries);
            placed.extend(linked.iter().map(|module| identity(&module.path)));
            programs.push(program(&linked));
        }
    }
    programs.sort_by(|a, b| a.origin.cmp(&b.origin));
    if programs.is_empty() { Err(Error::file("search", folder, "it holds no .bas files")) } else { Ok(programs) }
}

/// They form one program, but for any that has main code and supplies nothing to the others.
fn programs_among(files: Vec<PathBuf>, settings: &Settings) -> Result<Vec<Listed>, Error> {
    files.iter().try_for_each(|file| read(file).map(drop))?;
    let modules = survey(files, settings);
    let needed: BTreeSet<&String> = modules.iter().flat_map(|module| &module.interface.needs).collect();
    let stands_alone = |module: &Module| {
        module.interface.has_main_code && !module.interface.supplies.iter().any(|name| needed.contains(name))
    };
    let mut groups: Vec<Vec<&Module>> = Vec::new();
    for module in &modules {
        match groups.last_mut() {
            Some(group) if !stands_alone(module) => group.push(module),
            _ => groups.push(vec![module]),
        }
    }
    Ok(groups.iter().map(|group| program(group)).collect())
}

/// The programs in these files, `.MAK` lists and folders.
pub fn find_programs(paths: &[PathBuf], settings: &Settings) -> Result<Vec<Listed>, Error> {
    let (mut programs, mut files) = (Vec::new(), Vec::new());
    for path in paths {
        if path.is_dir() {
            programs.extend(programs_under(path, settings)?);
        } else if has_extension(path, "mak") || paths.len() == 1 {
            programs.push(listed(path, Ok(modules_of(std::slice::from_ref(path))?), settings));
        } else {
            files.push(path.clone());
        }
    }
    programs.splice(0..0, programs_among(files, settings)?);
    let mut seen = HashSet::new();
    programs.retain(|program| seen.insert(identity(&program.origin)));
    Ok(programs)
}
