//! CHAIN, among the files that were translated together.

use std::collections::HashMap;

use super::conditions::Arrival;
use super::errors::FILE_NOT_FOUND;
use super::{ModuleId, Result, Runtime};
use crate::text::code_page::decode;

/// The variables on their way to the next program, by name.
#[derive(Default)]
pub(super) struct Kept(HashMap<&'static str, Box<dyn std::any::Any + Send>>);

impl Runtime {
    /// Which of `programs` a CHAIN means. Folders and extensions do not count.
    pub fn chain_target(&mut self, name: &[u8], programs: &[&str]) -> Result<usize> {
        let name = decode(&self.substituted(name));
        let stem = name.rsplit(['\\', '/', ':']).next().and_then(|file| file.split('.').next()).unwrap_or_default();
        self.kept.0.clear();
        programs.iter().position(|program| program.eq_ignore_ascii_case(stem.trim())).ok_or(FILE_NOT_FOUND)
    }

    pub fn keep<T: Clone + Send + 'static>(&mut self, name: &'static str, variable: &T) {
        self.kept.0.insert(name, Box::new(variable.clone()));
    }

    /// Gives a variable the value that the last program kept for it, if any.
    pub fn take_kept<T: 'static>(&mut self, name: &str, variable: &mut T) {
        if let Some(value) = self.kept.0.remove(name).and_then(|value| value.downcast().ok()) {
            *variable = *value;
        }
    }

    pub fn chain(&mut self, target: usize, keeps_files: bool) -> Result {
        if !keeps_files {
            self.channels.close_all()?;
        }
        self.traps.forget_handlers();
        self.input = Default::default();
        Err(self.traps.route_to(0, Arrival::Chain(ModuleId(target))))
    }
}
