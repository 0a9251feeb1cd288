//! Where a machine is, and how it gets back into the middle of a state.

use core::ops::RangeInclusive;

use crate::runtime::{Line, NO_LINE};

/// The position of a state machine whose states are `S`.
///
/// Each statement that can fail is a *step*, numbered from 1 in source order.
/// To resume, the machine enters the failed step's state again while the cursor
/// *seeks*: every guard says no until that step is reached. So loops stay loops.
#[derive(Clone, Copy, Debug)]
pub struct Cursor<S> {
    pub state: S,
    /// Set where each statement is a state, and nothing needs seeking.
    successor: Option<S>,
    step: u32,
    pub(crate) line: Line,
    /// The step being sought, or 0 while running.
    sought: u32,
    skip_sought: bool,
}

impl<S: Copy> Cursor<S> {
    #[inline]
    pub(crate) fn new(state: S) -> Self {
        Self { state, successor: None, step: 0, line: NO_LINE, sought: 0, skip_sought: false }
    }

    /// A copy made field by field, which the compiler does not turn into a pointer to the original.
    #[inline(always)]
    pub(crate) fn copied(self) -> Self {
        let Self { state, successor, step, line, sought, skip_sought } = self;
        Self { state, successor, step, line, sought, skip_sought }
    }

    /// Whether both have marked the same statement.
    #[cfg(feature = "br")]
    pub(crate) fn is_at(&self, other: &Self) -> bool {
        self.step == other.step && core::mem::discriminant(&self.state) == core::mem::discriminant(&other.state)
    }

    /// The cursor that runs the marked statement again.
    pub(crate) fn retried(self) -> Self {
        Self { sought: self.step, skip_sought: false, ..self }
    }

    /// The cursor that goes on after the marked statement.
    pub(crate) fn skipped(self) -> Self {
        match self.successor {
            Some(state) => Self::new(state),
            None => Self { sought: self.step, skip_sought: true, ..self },
        }
    }

    /// Marks a statement that no handler resumes at.
    #[inline]
    pub fn mark(&mut self, line: Line) {
        self.line = line;
    }

    /// [`Self::mark`] for use in a condition. Always true.
    #[inline]
    pub fn testing(&mut self, line: Line) -> bool {
        self.line = line;
        true
    }

    /// Marks a statement that is a state of its own, and the state for RESUME NEXT.
    #[inline]
    pub fn mark_before(&mut self, line: Line, successor: S) {
        self.line = line;
        self.successor = Some(successor);
    }

    /// Guards and marks step number `step`: whether to run it.
    #[inline]
    pub fn step(&mut self, step: u32, line: Line) -> bool {
        if !self.running() && (!self.reaches(step) || self.skip_sought) {
            return false;
        }
        self.step = step;
        self.line = line;
        true
    }

    /// Guards the bounds of a FOR loop. They share their step with the loop's
    /// test, so that skipping them leads into the body.
    #[inline]
    pub fn header(&mut self, step: u32, line: Line) -> bool {
        (self.running() || self.sought != step || !self.skip_sought) && self.step(step, line)
    }

    /// Guards what cannot fail, and so is never sought.
    #[inline]
    pub fn running(&self) -> bool {
        if self.sought != 0 {
            core::hint::cold_path();
        }
        self.sought == 0
    }

    /// Ends a pass of a loop, by when nothing is sought any more. Knowing that, the optimiser drops the guards from
    /// every pass but the first.
    #[inline]
    pub fn next_pass(&mut self) {
        self.sought = 0;
    }

    /// Whether the step being sought is one of `steps`.
    #[inline]
    pub fn seeks(&self, steps: RangeInclusive<u32>) -> bool {
        !self.running() && steps.contains(&self.sought)
    }

    /// Guards a block that holds `steps`.
    #[inline]
    pub fn admits(&self, steps: RangeInclusive<u32>) -> bool {
        self.running() || self.seeks(steps)
    }

    /// Whether RESUME NEXT is passing over `step` just now.
    #[inline]
    pub fn skips(&mut self, step: u32) -> bool {
        !self.running() && self.skip_sought && self.reaches(step)
    }

    #[inline]
    fn reaches(&mut self, step: u32) -> bool {
        let found = self.sought == step;
        if found {
            self.sought = 0;
        }
        found
    }
}
