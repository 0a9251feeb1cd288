//! All that touches the machine: source files and their settings, the three ways in, and the Rust toolchain.

pub mod build_script;
#[cfg(feature = "cli")]
mod cache;
mod config;
pub mod disk;
pub mod embed;
pub mod error;
mod mak;
#[cfg(feature = "cli")]
pub mod migrate;
#[cfg(feature = "cli")]
pub mod programs;
#[cfg(feature = "cli")]
mod runtime;
pub mod settings;
#[cfg(feature = "cli")]
pub mod toolchain;
mod vms;
