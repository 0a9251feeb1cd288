//! All that touches the machine: include files on disk, the Rust toolchain and its cache.

mod cache;
mod disk;
mod runtime;
mod toolchain;

pub use disk::Disk;
pub use toolchain::{Profile, Toolchain, ToolchainError};
