//! The screen and the keyboard.

pub mod input;
pub mod keyboard;
#[cfg(feature = "terminal")]
pub mod keys;
pub mod screen;
