//! Everything that code translated from VAX BASIC names. It stands in place of the [prelude](crate::prelude).

mod errors;
mod format;
mod frame;
mod input;
mod jumps;
mod lend;
mod library;
mod mapped;
mod mat;
mod number;
mod overlay;
mod print;
#[cfg_attr(not(feature = "keyed"), allow(dead_code, reason = "keys are described, but never used"))]
pub(crate) mod rms;
#[cfg(test)]
mod testing;
mod text;
mod time;
mod transfer;
mod traps;

pub use self::errors::{Level, VAX, error_named};
pub use self::format::Format;
pub use self::frame::{Frame, Region};
pub use self::input::item::{Item, read};
pub use self::jumps::{Saved, choose, in_range};
pub use self::lend::{Lend, recast, recast_into};
pub use self::library::strings::{
    lib_index, lib_locc, lib_skpc, str_append, str_case_blind_compare, str_compare, str_compare_eql, str_copy_dx,
    str_dupl_char, str_element, str_find_first_in_set, str_find_first_not_in_set, str_match_wild, str_position,
    str_translate, str_trim, str_upcase,
};
pub use self::mapped::{Mapped, load_next, offset, store_next};
pub use self::mat::algebra::{mat_difference, mat_product, mat_scaled, mat_sum, mat_trn};
pub use self::mat::assign::{mat_as, mat_assign, mat_con, mat_corner, mat_idn, mat_map, mat_nul, mat_shape, mat_zer};
pub use self::mat::transfer::{Spacing, mat_read};
pub use self::number::convert::{
    Numeric, byte, decimal, decimal_rounded, double, gfloat, long, quad, sfloat, single, tfloat, word,
};
pub use self::number::decimal::{Decimal, ParseDecimalError};
pub use self::number::math::{
    abs, advance, exp, log, log10, max, min, modulo, nearly_equal, real_power, sgn, sqr, swap_bytes, tan, whole_power,
};
pub use self::overlay::{Member, remap};
pub use self::print::Printer;
pub use self::print::using::{format, format_text};
#[doc(hidden)]
pub use self::rms::framing::Framing;
pub use self::rms::request::{Access, Allow, Key, Open};
pub use self::rms::seek::{Relation, Rfa, Seek};
pub use self::text::arithmetic::{comp, dif, place, prod, quo, sum};
pub use self::text::codes::{
    change_to_codes, change_to_text, cvt_real_to_text, cvt_text_to_real, cvt_text_to_word, cvt_word_to_text, rad, xlate,
};
pub use self::text::edit::edit;
pub use self::text::functions::{
    ascii, chr, compare, ert, instr, join, left, len, mid, mid_replace, pos, right, same, seg, space, string, trm,
};
pub use self::text::numbers::{num, num1, num1_double, str_of, val, val_decimal, val_integer};
pub use self::traps::{exit_status, fatal, mismatched_call};
pub use crate::mapped;
pub use crate::number::math::{atn, cos, sin};
pub use crate::prelude::{
    Arithmetic, Array, FieldStr, Fixed, Line, Result, Returns, Routine, Runtime, Shared, Source, Stop, Str, Table,
    Traded, Whole, attempt, divide, file_start, finite, foreign_call, lset, rset, run, unsupported, within,
};
pub use crate::print::using::Using;
pub use crate::text::code_page::CodePage;

/// What a VAX program keeps in its `Runtime`.
#[derive(Default)]
pub(crate) struct State {
    console: print::console::Console,
    input: input::Input,
    mat: mat::Outcomes,
    symbols: library::Symbols,
    pub rms: rms::Rms,
    pub traps: traps::Traps,
    moving: transfer::Move,
}

/// A comparison as a number: -1 or 0.
#[inline]
pub fn truth(condition: bool) -> i32 {
    -i32::from(condition)
}

crate::traded_as_is!(Ok, Decimal, Rfa);
