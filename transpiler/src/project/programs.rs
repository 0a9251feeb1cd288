//! Which files form which programs: `.MAK` lists, and otherwise who supplies whose procedures.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::error::Error;
use super::mak::{self, drop_repeats, has_extension, identity, read_list};
use super::settings::{Settings, read};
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

/// A file that cannot be read counts as a program, which then fails with the reason.
fn survey(paths: Vec<PathBuf>, settings: &Settings) -> Vec<Module> {
    let survey = |path: PathBuf| {
        let (interface, includes) = match settings.load_modules(std::slice::from_ref(&path)) {
            Ok(loaded) => match outline(&loaded.modules[0], &loaded.options, &loaded.includes) {
                // Files in a cycle of includes must not hide each other, or nobody would report it.
                (interface, includes) if includes.contains(&path) => (interface, Vec::new()),
                outlined => outlined,
            },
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

/// Makes programs of the modules that are not `placed` in one yet, nor included by another.
fn group(modules: &[Module], mut placed: HashSet<PathBuf>) -> Vec<Listed> {
    let included: HashSet<PathBuf> =
        modules.iter().flat_map(|module| &module.includes).map(|path| identity(path)).collect();
    let (mains, libraries): (Vec<&Module>, Vec<&Module>) = modules
        .iter()
        .filter(|module| !included.contains(&identity(&module.path)))
        .partition(|module| module.interface.has_main_code);
    let suppliers: Vec<&Module> =
        mains.iter().filter(|main| main.interface.serves_others).chain(&libraries).copied().collect();
    let mut programs = Vec::new();
    for &first in mains.iter().chain(&libraries) {
        if !placed.contains(&identity(&first.path)) {
            let linked = link(first, &suppliers);
            placed.extend(
                linked.iter().filter(|module| !module.interface.has_main_code).map(|module| identity(&module.path)),
            );
            programs.push(program(&linked));
        }
    }
    programs
}

fn programs_under(folder: &Path, settings: &Settings) -> Result<Vec<Listed>, Error> {
    let is_visible =
        |entry: &walkdir::DirEntry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".");
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_visible);
    let (mut files, mut programs) = (Vec::new(), Vec::new());
    for entry in entries {
        match entry {
            Ok(entry) => files.extend(Some(entry.into_path()).filter(|path| !path.is_dir())),
            Err(error) => {
                let origin = error.path().unwrap_or(folder).to_owned();
                programs.push(Listed {
                    modules: Err(Error::file("search", folder, error)),
                    origin,
                    has_main_code: true,
                });
            }
        }
    }
    // A pipe or a device could keep us waiting for ever. A broken link stays, to be reported.
    files.retain(|path| path.is_file() || !path.exists());

    let lists = files.iter().filter(|file| has_extension(file, "mak"));
    programs.extend(lists.filter_map(|list| Some(listed(list, read_list(list)?, settings))));
    files.retain(|file| ["bas", "brs", "wbs"].iter().any(|extension| has_extension(file, extension)));
    let modules = survey(files, settings);
    let in_lists = programs.iter().flat_map(|program| program.modules.iter().flatten());
    let placed = in_lists.map(|path| identity(path)).collect();
    programs.extend(group(&modules, placed));
    programs.sort_by(|a, b| a.origin.cmp(&b.origin));
    if programs.is_empty() {
        Err(Error::file("search", folder, "it holds no .bas or .brs files"))
    } else {
        Ok(programs)
    }
}

/// They form one program, unless one has main code of its own and supplies nothing that the first needs.
fn programs_among(mut files: Vec<PathBuf>, settings: &Settings) -> Result<Vec<Listed>, Error> {
    files.iter().try_for_each(|file| read(file).map(drop))?;
    drop_repeats(&mut files, PathBuf::as_path);
    let modules = survey(files, settings);
    let all: Vec<&Module> = modules.iter().collect();
    let Some((first, others)) = all.split_first() else { return Ok(Vec::new()) };
    let linked = link(first, others);
    let belongs =
        |module: &&Module| !module.interface.has_main_code || linked.iter().any(|linked| linked.path == module.path);
    Ok(if others.iter().all(belongs) { vec![program(&all)] } else { group(&modules, HashSet::new()) })
}

/// The programs in these files, `.MAK` lists and folders.
pub fn find_programs(paths: &[PathBuf], settings: &Settings) -> Result<Vec<Listed>, Error> {
    let (mut programs, mut files) = (Vec::new(), Vec::new());
    for path in paths {
        if path.is_dir() {
            programs.extend(programs_under(path, settings)?);
        } else if has_extension(path, "mak") || paths.len() == 1 {
            read(path)?;
            programs.push(listed(path, Ok(mak::expand(std::slice::from_ref(path))?.0), settings));
        } else {
            files.push(path.clone());
        }
    }
    programs.splice(0..0, programs_among(files, settings)?);
    drop_repeats(&mut programs, |program| &program.origin);
    Ok(programs)
}

/// The modules of each of those programs. A file that is named alone need not be parsed for that.
pub fn find_modules(paths: &[PathBuf], settings: &Settings) -> Result<Vec<Result<Vec<PathBuf>, Error>>, Error> {
    match paths {
        [only] if !only.is_dir() => Ok(vec![Ok(read(only).and_then(|_| mak::expand(paths))?.0)]),
        _ => Ok(find_programs(paths, settings)?.into_iter().map(|program| program.modules).collect()),
    }
}
