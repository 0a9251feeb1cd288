//! Divides a large main program into functions, since rustc's time grows faster than the size of one.

use std::ops::Range;

use super::State;
use crate::ir::{self, Routine, RoutineKind, Stmt};

/// Up to so many statements, one function compiles in a few seconds.
pub const MAX_UNDIVIDED: usize = 600;
const MAX_PART: usize = 160;

/// How large each part of the routine may be, if it is to be divided.
pub fn max_size(routine: &Routine, body: &[Stmt]) -> Option<usize> {
    (routine.kind == RoutineKind::Module && ir::size(body) > MAX_UNDIVIDED).then_some(MAX_PART)
}

/// The states of each part; nothing if one would hold them all.
pub fn divide(states: &[State], max_size: usize) -> Vec<Range<usize>> {
    let (mut parts, mut start, mut size) = (Vec::new(), 0, 0);
    for (index, state) in states.iter().enumerate() {
        let own = ir::size(&state.body);
        if size > 0 && size + own > max_size {
            parts.push(start..index);
            (start, size) = (index, 0);
        }
        size += own;
    }
    if start > 0 {
        parts.push(start..states.len());
    }
    parts
}

/// Whether compiling it twice takes little time.
pub fn is_small(states: &[State]) -> bool {
    states.iter().map(|state| ir::size(&state.body)).sum::<usize>() <= MAX_PART
}
