//! ON ERROR, RESUME, event traps and GOSUB.
//!
//! A procedure that a handler can resume in opens a [`frame::Frame`]. Errors
//! travel as `Err` to the nearest one, which asks [`search::Traps`] who takes
//! them. The answer is a *route*: a frame on the stack and what to do on arrival.
//! Each frame above it closes and passes `Cause::Unwind` on. RESUME in a handler
//! that runs on top of the stack gets back by the same means.

pub mod cursor;
pub mod events;
pub mod frame;
pub mod jumps;
pub mod recovery;
pub mod search;
