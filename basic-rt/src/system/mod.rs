//! What a program can ask of the machine that it runs on.

#[cfg(feature = "clock")]
mod calendar;
pub mod chain;
pub mod clock;
pub mod environment;
mod shell;
