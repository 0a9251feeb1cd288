//! The LIB$ routines on files and channels. Each gives a VMS status, which is odd for success.

use std::collections::BTreeSet;

use super::MAX_CHANNEL;
use super::codes::{FILE_NOT_FOUND, RMS_NMF, RMS_NORMAL, SS_BADPARAM, SS_INSFMEM, SS_NORMAL, vms_status};
use super::directory::rename;
use crate::runtime::Runtime;
use crate::sharing::gate::Gate;
use crate::stop::{Result, require};
use crate::text::string::Str;

#[derive(Default)]
pub(super) struct Library {
    /// A context is an index plus one.
    searches: Vec<Option<Search>>,
    lent_channels: BTreeSet<i32>,
}

struct Search {
    pattern: Vec<u8>,
    /// What has yet to be given, last first.
    remaining: Vec<Vec<u8>>,
}

impl Library {
    fn search(&mut self, context: i32) -> Option<&mut Option<Search>> {
        self.searches.get_mut(usize::try_from(context).ok()?.checked_sub(1)?).filter(|search| search.is_some())
    }

    fn new_context(&mut self) -> i32 {
        let index = self.searches.iter().position(Option::is_none).unwrap_or(self.searches.len());
        self.searches.resize_with(self.searches.len().max(index + 1), || None);
        index as i32 + 1
    }
}

fn status_of(outcome: Result) -> i32 {
    if outcome.is_ok() { SS_NORMAL } else { vms_status(&outcome) }
}

impl Runtime {
    /// LIB$DELETE_FILE. One failure does not spare the other files that match.
    pub fn lib_delete_file(&mut self, pattern: &[u8]) -> i32 {
        status_of(self.names().matching(pattern, b"").and_then(|names| {
            let outcomes = names.iter().filter_map(|name| {
                let _turn = Gate::enter(&[&name.as_written()]);
                let paths: Vec<_> = name.chosen().into_iter().map(|(_, path)| path).collect();
                (!paths.is_empty()).then(|| name.remove(&paths))
            });
            let outcomes: Vec<Result> = outcomes.collect();
            require(!outcomes.is_empty(), FILE_NOT_FOUND).and(outcomes.into_iter().collect())
        }))
    }

    /// LIB$RENAME_FILE. What the new name leaves out, or has `*` for, is taken from each old one.
    pub fn lib_rename_file(&mut self, old: &[u8], new: &[u8]) -> i32 {
        let names = self.names();
        status_of(names.matching(old, b"").and_then(|mut files| {
            files.retain(|file| !file.chosen().is_empty());
            require(!files.is_empty(), FILE_NOT_FOUND)?;
            files.iter().try_for_each(|file| {
                let new = names.related(new, file)?;
                file.oldest_first().iter().try_for_each(|version| rename(version, &new))
            })
        }))
    }

    /// LIB$FIND_FILE: gives the next file that matches. `context` must be 0 at first.
    pub fn lib_find_file(
        &mut self,
        pattern: &[u8],
        result: &mut Str,
        context: &mut i32,
        default: Option<&[u8]>,
    ) -> i32 {
        let search = self.vax.rms.library.search(*context).and_then(Option::as_mut);
        let next = match search {
            Some(search) if search.pattern == pattern => search.remaining.pop().ok_or(RMS_NMF),
            None if *context != 0 => Err(SS_BADPARAM),
            _ => self.start_search(pattern, context, default.unwrap_or_default()),
        };
        next.map(|name| *result = name.into()).err().unwrap_or(RMS_NORMAL)
    }

    fn start_search(
        &mut self,
        pattern: &[u8],
        context: &mut i32,
        default: &[u8],
    ) -> core::result::Result<Vec<u8>, i32> {
        let names = self.names();
        let found = names.matching(pattern, default).map_err(|stop| status_of(Err(stop)))?;
        let mut remaining: Vec<_> = found.iter().flat_map(|name| names.full_names(name)).collect();
        remaining.reverse();
        let first = remaining.pop().ok_or(status_of(Err(FILE_NOT_FOUND)))?;
        let library = &mut self.vax.rms.library;
        if *context == 0 {
            *context = library.new_context();
        }
        library.searches[*context as usize - 1] = Some(Search { pattern: pattern.to_vec(), remaining });
        Ok(first)
    }

    /// LIB$FIND_FILE_END.
    pub fn lib_find_file_end(&mut self, context: &mut i32) -> i32 {
        if *context != 0 && self.vax.rms.library.search(*context).map(Option::take).is_none() {
            return SS_BADPARAM;
        }
        *context = 0;
        SS_NORMAL
    }

    /// LIB$GET_LUN: lends a channel number, from 119 down to 100 and then from 299 down.
    pub fn lib_get_lun(&mut self, channel: &mut i32) -> i32 {
        let mut numbers = (100..=119).rev().chain((120..=MAX_CHANNEL as i32).rev());
        *channel = numbers.find(|&number| self.vax.rms.library.lent_channels.insert(number)).unwrap_or(-1);
        if *channel < 0 { SS_INSFMEM } else { SS_NORMAL }
    }

    /// LIB$FREE_LUN.
    pub fn lib_free_lun(&mut self, channel: i32) -> i32 {
        if self.vax.rms.library.lent_channels.remove(&channel) { SS_NORMAL } else { SS_BADPARAM }
    }
}
