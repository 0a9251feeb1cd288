//! Everything that code translated from PowerBASIC names. It stands in place of the [prelude](crate::prelude).

mod arrays;
mod bytes;
mod console;
mod errors;
mod files;
mod format;
#[cfg(feature = "terminal")]
mod keys;
mod masks;
mod matrix;
mod memory;
mod number;
mod objects;
mod order;
mod overlay;
mod pattern;
mod precise;
mod search;
mod strings;
mod system;
mod text;

use std::collections::{HashMap, HashSet};

pub use self::arrays::Offset;
pub use self::errors::{Errors, Outcome, PB, PB_WINDOWS, choose, error_named, error_text, no_procedure, raise};
pub use self::files::path_name;
pub use self::format::{bin, dec, guid, guid_text, hex, oct, str_of, val, val_whole};
pub use self::masks::{format, using};
pub use self::matrix::Matrix;
pub use self::memory::{Memory, address_of, peek_bytes, pointee, poke_bytes, swap_bytes, terminated, text_address};
pub use self::number::{
    Cux, Ext, Number, bgr, bit, cbyt, ccur, ccux, cdbl, cdwd, cext, cint, clng, cqud, csng, cwrd, greatest, least,
    lowest_bit, nth_of, quotient, remainder, rgb, rotate, round, sgn, shift, truth, with_bit,
};
pub use self::objects::{Heap, Object, Variant};
pub use self::order::{Collation, Key, Order, number_key, record_key, text_key};
pub use self::overlay::{Pointer, member, table_offset};
pub use self::pattern::Marks;
pub use self::precise::Precise;
pub use self::search::{
    Match, extract, extract_from, instr, instr_from, ltrim, parse, parse_all, parse_count, remain, remain_from, remove,
    replace, retain, rtrim, shrink, tally, trim, verify, verify_from,
};
pub use self::strings::{
    asc, build, chr, chr_range, clip_left, clip_right, cset, data_item, from_bytes, lcase, left, len, lset, mcase, mid,
    mid_between, nul, overwrite, overwritten, repeat, repeat_first, right, rset, space, span_length, split_length,
    str_delete, str_insert, str_reverse, string, tabs_expanded, try_build, ucase, unwrap, wrap,
};
pub use self::text::{Asciiz, WAsciiz, WFixed, WStr, assign, from_ucode, from_utf8, to_ucode, to_utf8, wide_chr};
pub use crate::packed;
pub use crate::prelude::{
    Array, CodePage, Currency, FileAccess, FileLock, FileMode, Fixed, Line, Packed, Result, Returns, Routine, Runtime,
    Shared, Source, Stop, Str, Table, Traded, attempt, file_start, foreign_call, offset, run, to_bytes, unsupported,
};
pub use crate::storage::shape::Flat;

/// What a PowerBASIC program keeps in its `Runtime`.
#[derive(Default)]
pub(crate) struct State {
    /// The numbers of the files that were opened with BASE = 0.
    zero_based: HashSet<i16>,
    /// Each file number's name, as OPEN was given it.
    names: HashMap<i16, Str>,
    /// What DIR$ has yet to give, last first.
    listing: Vec<Vec<u8>>,
    /// The line that INPUT read, less the items that it has given.
    answers: Vec<u8>,
    /// The lines at which something missing has been reported.
    announced: HashSet<Line>,
    /// The key that INSTAT has seen.
    #[cfg(feature = "terminal")]
    held_key: Str,
    random: system::Random,
}
