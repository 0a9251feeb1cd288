//! Turns legacy BASIC into Rust that behaves the same.
//!
//! [`translate`] does no I/O: it takes source files and gives Rust, or
//! diagnostics. A [`Toolchain`] compiles that Rust against the run-time library
//! that this crate carries.
//!
//! ```
//! use bas2rs::{Disk, Options, SourceFile, translate};
//!
//! let hello = SourceFile { path: "hello.bas".into(), bytes: b"PRINT \"Hello\"".to_vec() };
//! let translation = translate(&[hello], &Options::default(), &Disk::default());
//! assert!(translation.rust.unwrap().source.contains(r#"print_line(b"Hello")"#));
//! ```

mod ast;
mod check;
mod diagnostic;
mod dialect;
mod emit;
mod flow;
mod ir;
mod lower;
mod project;
mod source;
mod translate;

pub use diagnostic::{Diagnostic, Severity};
pub use dialect::Dialect;
pub use flow::States;
pub use project::{Disk, Profile, Toolchain, ToolchainError};
pub use source::{Encoding, Includes, SourceFile};
pub use translate::{Options, Rust, Translation, check, translate};
