//! Turns legacy BASIC into Rust that behaves the same.
//!
//! In a build script, [`compile`] writes a program to `OUT_DIR` as a Rust type that has a method for each
//! SUB and FUNCTION. A [`Builder`] has the options.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), bas2rs::Error> {
//!     bas2rs::compile("src/ledger.bas")
//! }
//! ```
//!
//! The crate then has `mod ledger { include!(concat!(env!("OUT_DIR"), "/ledger.rs")); }`, and depends on `basic-rt`.

mod ast;
mod check;
mod diagnostic;
mod dialect;
mod emit;
mod flow;
#[cfg(feature = "cli")]
mod handlers;
mod hashed;
mod ir;
mod lower;
mod named;
mod project;
mod source;
mod translate;

pub use diagnostic::{Diagnostic, Severity};
pub use dialect::Dialect;
pub use flow::States;
pub use project::build_script::{Builder, compile};
pub use project::error::Error;
pub use source::Encoding;

/// For the command, the macro and the tests, which are built from the same commit. Any of it may change.
#[doc(hidden)]
pub mod internal {
    pub use crate::named::Named;
    pub use crate::project::disk::Disk;
    pub use crate::project::embed::{Capture, Embedded, embed};
    pub use crate::project::settings::{Loaded, Settings};
    #[cfg(feature = "cli")]
    pub use crate::project::{
        migrate::{Migration, Progress},
        programs::find_modules,
        toolchain::{Profile, Toolchain, ToolchainError},
    };
    pub use crate::source::{Includes, SourceFile};
    pub use crate::translate::{Options, Rust, Translation, check, translate};
}
