//! KILL and NAME.

use super::codes::{FILE_NOT_FOUND, ILLEGAL_FOR_DEVICE};
use super::names::Name;
use crate::runtime::Runtime;
use crate::sharing::gate::Gate;
use crate::stop::{Result, require};

/// Whoever has the file open goes on using it.
pub(super) fn kill(name: &Name) -> Result {
    let _turn = Gate::enter(&[&name.as_written()]);
    name.remove(&[name.existing().filter(|path| path.is_file()).ok_or(FILE_NOT_FOUND)?])
}

/// If the new name is in use, the file becomes its newest version.
pub(super) fn rename(old: &Name, new: &Name) -> Result {
    let _turn = Gate::enter(&[&old.as_written(), &new.as_written()]);
    let source = old.existing().filter(|path| path.is_file()).ok_or(FILE_NOT_FOUND)?;
    require(new.existing().is_none_or(|path| path.is_file()), ILLEGAL_FOR_DEVICE)?;
    old.move_to(&source, &new.new_version()?)
}

impl Runtime {
    /// KILL: deletes one version of a file, by default the newest.
    pub fn kill_file(&mut self, name: &[u8]) -> Result {
        let outcome = self.names().file(name).and_then(|name| kill(&name));
        self.vax.rms.noted(outcome)
    }

    /// NAME.
    pub fn rename_file(&mut self, old: &[u8], new: &[u8]) -> Result {
        let names = self.names();
        let outcome = names.file(old).and_then(|old| rename(&old, &names.file(new)?));
        self.vax.rms.noted(outcome)
    }
}
