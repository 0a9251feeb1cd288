//! `.MAK` files, in which Microsoft's editors list a program's modules, one to a line.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::disk::Disk;
use super::error::Error;
use super::settings::read;
use crate::Encoding;

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Keeps the first of the items that name one file.
pub fn drop_repeats<T>(items: &mut Vec<T>, path: impl Fn(&T) -> &Path) {
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(identity(path(item))));
}

/// `None` for a file of another tool, such as NMAKE.
pub fn read_list(list: &Path) -> Option<Result<Vec<PathBuf>, Error>> {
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

/// The list beside `main` that has it as its main module. QuickBASIC opens that too.
fn list_of(main: &Path) -> Option<PathBuf> {
    let list = Disk::default().find(&main.with_extension("mak").file_name()?.to_string_lossy(), main)?;
    let is_its_list = |modules: Vec<PathBuf>| identity(&modules[0]) == identity(main);
    // A broken list is taken, so that its fault is reported.
    (has_extension(&list, "mak") && read_list(&list)?.map_or(true, is_its_list)).then_some(list)
}

/// The modules that these files name, and the lists among them.
pub fn expand(files: &[PathBuf]) -> Result<(Vec<PathBuf>, Vec<PathBuf>), Error> {
    let own_list = if let [main] = files { list_of(main) } else { None };
    let (mut modules, mut lists) = (Vec::new(), Vec::new());
    for file in own_list.as_ref().map_or(files, std::slice::from_ref) {
        if has_extension(file, "mak") {
            modules.extend(
                read_list(file).unwrap_or_else(|| Err(Error::file("read", file, "it is no list of BASIC modules")))?,
            );
            lists.push(file.clone());
        } else {
            modules.push(file.clone());
        }
    }
    drop_repeats(&mut modules, PathBuf::as_path);
    Ok((modules, lists))
}
