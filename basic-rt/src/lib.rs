//! The run-time library of programs translated by bas2rs.
//!
//! Rust code that calls such a program uses the items at the top of this crate: a [`Host`] to give it
//! surroundings, the [`Error`] that it may return, and the few types that Rust lacks. The translated code
//! itself uses the [`prelude`].
//!
//! There is no global state. Each program owns all that it uses, and each BASIC error is a value.

#[cfg(feature = "br")]
pub mod br;
mod console;
mod data;
mod dialect;
mod files;
mod host;
#[cfg(feature = "keyed")]
#[doc(hidden)]
pub mod keyed;
#[cfg(feature = "libraries")]
mod libraries;
mod number;
#[cfg(feature = "pb")]
pub mod pb;
#[cfg(feature = "screen")]
mod pc;
mod print;
mod runtime;
#[cfg(any(feature = "br", feature = "keyed", feature = "vax"))]
#[cfg_attr(not(all(feature = "keyed", feature = "vax")), allow(dead_code, reason = "each uses a part"))]
mod sharing;
mod stop;
mod storage;
mod system;
mod text;
mod traps;
#[cfg(feature = "vax")]
pub mod vax;

pub use host::elements::{Dimensioned, Elements, ElementsMut};
pub use host::error::Error;
pub use host::{Capture, Host};
pub use number::currency::Currency;
#[cfg(feature = "graphics")]
pub use pc::graphics::picture::Picture;
#[cfg(feature = "screen")]
pub use pc::monitor::Monitor;
pub use storage::table::Table;
pub use text::code_page::CodePage;
pub use text::string::Fixed;

/// Where this crate's source is, for bas2rs to carry a copy.
#[cfg(feature = "source-folder")]
#[doc(hidden)]
pub const SOURCE_FOLDER: &str = env!("CARGO_MANIFEST_DIR");

/// Fails the build, with advice, where a program needs the feature `keyed` and does not have it.
#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "keyed"))]
macro_rules! require_keyed {
    () => {
        compile_error!(
            "this BASIC has indexed, relative or ISAM files: add `features = [\"keyed\"]` to basic-rt in Cargo.toml"
        );
    };
}

#[doc(hidden)]
#[macro_export]
#[cfg(feature = "keyed")]
macro_rules! require_keyed {
    () => {};
}

/// The same for `graphics`.
#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "graphics"))]
macro_rules! require_graphics {
    () => {
        compile_error!("this BASIC has graphics: add `features = [\"window\"]` to basic-rt in Cargo.toml, or `graphics` to draw in memory alone");
    };
}

#[doc(hidden)]
#[macro_export]
#[cfg(feature = "graphics")]
macro_rules! require_graphics {
    () => {};
}

/// Everything that generated code names.
pub mod prelude {
    pub use crate::console::input::Expect;
    pub use crate::data::Data;
    pub use crate::dialect::{Dialect, PDS, QB45};
    #[cfg(feature = "keyed")]
    pub use crate::files::isam::table::{IsamColumn, sought_number, sought_text, textcomp};
    pub use crate::files::open::{FileAccess, FileLock, FileMode};
    pub use crate::host::convert::Traded;
    #[cfg(feature = "libraries")]
    pub use crate::libraries::{
        dates::{
            date_serial, day_of, hour_of, minute_of, month_of, second_of, time_serial, time_value, weekday_of, year_of,
        },
        finance::*,
    };
    pub use crate::number::arithmetic::{Arithmetic, Whole, divide, finite, power, truth, within};
    pub use crate::number::convert::{ccur, cdbl, cint, clng, csng};
    pub use crate::number::currency::Currency;
    pub use crate::number::format::{hex, oct, str_of, str_of_15_digits};
    pub use crate::number::math::{abs, atn, cos, exp, fix, int, log, sgn, sin, sqr, tan};
    pub use crate::number::mbf::{cvdmbf, cvsmbf, mkdmbf, mksmbf};
    pub use crate::number::parse::val;
    pub use crate::packed;
    #[cfg(feature = "graphics")]
    pub use crate::pc::graphics::{LineShape, PutVerb, Spot, spot, stepped};
    #[cfg(feature = "memory")]
    pub use crate::pc::memory::variables::{
        Addresses, element_address, string_address, variable_address, with_variables,
    };
    pub use crate::print::using::Using;
    pub use crate::runtime::{Line, Routine, Runtime, Source, file_start, run};
    pub use crate::stop::{Result, Stop, foreign_call, raise, unsupported};
    pub use crate::storage::array::Array;
    pub use crate::storage::packed::{Packed, from_bytes, lset_record, to_bytes};
    pub use crate::storage::shared::Shared;
    pub use crate::storage::table::{Table, offset};
    pub use crate::text::code_page::CodePage;
    pub use crate::text::edit::{lset, mid_assign, rset};
    pub use crate::text::field::FieldStr;
    pub use crate::text::functions::{
        asc, chr, concat, instr, instr_from, lcase, left, len, ltrim, mid, mid_from, repeat_code, repeat_first, right,
        rtrim, space, ucase,
    };
    pub use crate::text::string::{Fixed, Str};
    pub use crate::traps::cursor::Cursor;
    pub use crate::traps::events::{Event, EventSwitch};
    pub use crate::traps::frame::{Frame, attempt, descend};
    pub use crate::traps::jumps::{Returns, choose};
    pub use crate::traps::recovery::Modules;
    pub use crate::traps::search::ModuleId;
}
