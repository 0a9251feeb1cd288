//! DCL symbols and logical names. Both last only as long as the program.

use std::collections::HashMap;

use super::deliver;
use super::status::{
    LIB_INVARG, LIB_INVSYMNAM, LIB_NOSUCHSYM, SS_BADPARAM, SS_IVLOGNAM, SS_NOLOGNAM, SS_NORMAL, SS_SUPERSEDE,
};
use super::strings::capitals;
use crate::runtime::Runtime;
use crate::text::code_page::CodePage::Multinational;
use crate::text::string::Str;
use crate::vax::text::functions::trm;

const LOCAL: i32 = 1;
const GLOBAL: i32 = 2;
const MAX_NAME: usize = 255;

/// By table and name. `None` hides a global symbol that came from the environment.
#[derive(Default)]
pub(crate) struct Symbols(HashMap<(i32, String), Option<Str>>);

/// In capitals and without the blanks at its end, if it has a length that a name may have.
fn normal_name(name: &[u8]) -> Option<String> {
    (1..=MAX_NAME).contains(&trm(name).len()).then(|| Multinational.decode(&capitals(trm(name))))
}

fn symbol_key(name: &[u8], table: Option<i32>) -> Result<(i32, String), i32> {
    let starts_well = |name: &String| name.starts_with(|first: char| first.is_alphabetic() || "$_".contains(first));
    let name = normal_name(name).filter(starts_well).ok_or(LIB_INVSYMNAM)?;
    match table.unwrap_or(LOCAL) {
        table @ (LOCAL | GLOBAL) => Ok((table, name)),
        _ => Err(LIB_INVARG),
    }
}

/// There is one table of logical names, which stands for any that VMS itself supplies.
fn logical_name(name: &[u8], table: Option<&[u8]>) -> Result<String, i32> {
    let is_known = |table| normal_name(table).is_some_and(|table| table.starts_with("LNM$"));
    normal_name(name).ok_or(SS_IVLOGNAM).and_then(|name| table.is_none_or(is_known).then_some(name).ok_or(SS_BADPARAM))
}

impl Runtime {
    fn variable(&self, name: &str) -> Option<Str> {
        self.environment.value(name).map(|value| Multinational.encode(&value.to_string_lossy()).into())
    }

    fn symbol(&self, key: &(i32, String)) -> Option<Str> {
        match self.vax.symbols.0.get(key) {
            Some(value) => value.clone(),
            None => self.variable(&key.1).filter(|_| key.0 == GLOBAL),
        }
    }

    /// LIB$SET_SYMBOL. Table 1, the default, is the local one, and 2 the global.
    pub fn lib_set_symbol(&mut self, name: &[u8], value: &[u8], table: Option<i32>) -> i32 {
        status_of(|| {
            self.vax.symbols.0.insert(symbol_key(name, table)?, Some(Str::new(value)));
            Ok(SS_NORMAL)
        })
    }

    /// LIB$GET_SYMBOL: a local symbol, a global one, or else an environment variable, which counts as global.
    pub fn lib_get_symbol(
        &mut self,
        name: &[u8],
        value: &mut Str,
        length: Option<&mut i32>,
        table: Option<&mut i32>,
    ) -> i32 {
        status_of(|| {
            let (_, name) = symbol_key(name, None)?;
            let look_in = |table| self.symbol(&(table, name.clone())).zip(Some(table));
            let (found, found_in) = look_in(LOCAL).or_else(|| look_in(GLOBAL)).ok_or(LIB_NOSUCHSYM)?;
            if let Some(table) = table {
                *table = found_in;
            }
            Ok(deliver(value, length, &found))
        })
    }

    /// LIB$DELETE_SYMBOL.
    pub fn lib_delete_symbol(&mut self, name: &[u8], table: Option<i32>) -> i32 {
        status_of(|| {
            let key = symbol_key(name, table)?;
            self.symbol(&key).ok_or(LIB_NOSUCHSYM)?;
            self.vax.symbols.0.insert(key, None);
            Ok(SS_NORMAL)
        })
    }

    /// LIB$SET_LOGICAL, in the program's own copy of the environment, where file names find it.
    pub fn lib_set_logical(&mut self, name: &[u8], value: &[u8], table: Option<&[u8]>) -> i32 {
        status_of(|| {
            let existed = self.environment.replace(&logical_name(name, table)?, Some(&Multinational.decode(value)));
            Ok(if existed { SS_SUPERSEDE } else { SS_NORMAL })
        })
    }

    /// LIB$GET_LOGICAL.
    pub fn lib_get_logical(
        &mut self,
        name: &[u8],
        value: &mut Str,
        length: Option<&mut i32>,
        table: Option<&[u8]>,
    ) -> i32 {
        status_of(|| Ok(deliver(value, length, &self.variable(&logical_name(name, table)?).ok_or(SS_NOLOGNAM)?)))
    }

    /// LIB$DELETE_LOGICAL.
    pub fn lib_delete_logical(&mut self, name: &[u8], table: Option<&[u8]>) -> i32 {
        status_of(|| {
            Ok(if self.environment.replace(&logical_name(name, table)?, None) { SS_NORMAL } else { SS_NOLOGNAM })
        })
    }
}

/// Lets a routine leave with a failure's status by `?`.
fn status_of(routine: impl FnOnce() -> Result<i32, i32>) -> i32 {
    routine().unwrap_or_else(|failure| failure)
}
