//! What a program can ask of the machine that it runs on.

#[cfg(feature = "clock")]
pub mod calendar;
#[cfg(feature = "shell")]
pub mod chain;
pub mod clock;
pub mod environment;
#[cfg(feature = "shell")]
mod shell;
