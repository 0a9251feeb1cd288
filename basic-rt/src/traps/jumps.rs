//! GOSUB and the computed jumps.

use crate::stop::{ILLEGAL_FUNCTION_CALL, OUT_OF_STACK, RETURN_WITHOUT_GOSUB, Result, require};

const MAX_PENDING_GOSUBS: usize = 1 << 20;

/// The states that pending GOSUBs return to.
#[derive(Debug)]
pub struct Returns<S>(Vec<S>);

impl<S> Default for Returns<S> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<S> Returns<S> {
    /// GOSUB: remembers `back`, and gives `target` as the next state.
    #[inline]
    pub fn gosub(&mut self, target: S, back: S) -> Result<S> {
        require(self.0.len() < MAX_PENDING_GOSUBS, OUT_OF_STACK)?;
        self.0.push(back);
        Ok(target)
    }

    /// RETURN.
    #[inline]
    pub fn pop(&mut self) -> Result<S> {
        self.0.pop().ok_or(RETURN_WITHOUT_GOSUB)
    }

    #[cfg(feature = "vax")]
    pub(crate) fn depth(&self) -> usize {
        self.0.len()
    }

    #[cfg(feature = "vax")]
    pub(crate) fn truncate(&mut self, depth: usize) {
        self.0.truncate(depth);
    }

    /// Forgets every pending GOSUB, for CLEAR.
    pub fn clear(&mut self) {
        self.0.clear();
    }
}

/// The target of ON `choice` GOTO or GOSUB, or `None` to fall through.
#[inline]
pub fn choose<S: Copy>(choice: i16, targets: &[S]) -> Result<Option<S>> {
    let choice = u8::try_from(choice).map_err(|_| ILLEGAL_FUNCTION_CALL)?;
    Ok(targets.get(usize::from(choice).wrapping_sub(1)).copied())
}
