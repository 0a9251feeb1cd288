//! The common LIB$ and STR$ routines. Arguments come in VMS's order, and an odd status is success.

mod names;
mod process;
pub mod strings;
#[cfg(test)]
mod tests;

pub(super) use self::names::Symbols;
use crate::text::string::Str;

/// The condition values that the routines return.
mod status {
    pub const SS_NORMAL: i32 = 1;
    pub const SS_BADPARAM: i32 = 20;
    pub const SS_IVLOGNAM: i32 = 340;
    pub const SS_NOLOGNAM: i32 = 444;
    pub const SS_SUPERSEDE: i32 = 1585;
    pub const RMS_EOF: i32 = 98_938;
    pub const LIB_INVARG: i32 = 1_409_588;
    pub const LIB_NOSUCHSYM: i32 = 1_409_892;
    pub const LIB_INVSYMNAM: i32 = 1_409_932;
    pub const STR_STRTOOLON: i32 = 2_392_180;
    pub const STR_NOMATCH: i32 = 2_392_584;
    pub const STR_INVDELIM: i32 = 2_392_592;
    pub const STR_NOELEM: i32 = 2_392_600;
    pub const STR_NEGSTRLEN: i32 = 2_393_089;
    pub const STR_MATCH: i32 = 2_393_113;
}

/// Gives a routine's result, and its length if the caller wants that.
fn deliver(target: &mut Str, length: Option<&mut i32>, text: &[u8]) -> i32 {
    *target = Str::new(&text[..text.len().min(super::text::MAX_LENGTH)]);
    if let Some(length) = length {
        *length = target.len() as i32;
    }
    status::SS_NORMAL
}
