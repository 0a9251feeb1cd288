//! Single keys.

use std::io::IsTerminal;
use std::time::Duration;

use super::strings::count;
use crate::runtime::Runtime;
use crate::stop::Result;
use crate::text::string::Str;

impl Runtime {
    /// INSTAT.
    pub fn has_key(&mut self) -> Result<bool> {
        if self.pb.held_key.is_empty() {
            self.pb.held_key = self.inkey()?;
        }
        Ok(!self.pb.held_key.is_empty())
    }

    /// INKEY$.
    pub fn next_key(&mut self) -> Result<Str> {
        self.has_key().map(|_| std::mem::take(&mut self.pb.held_key))
    }

    /// WAITKEY$: the first key that is among `wanted`. It is empty once the time is up, or the input has ended.
    pub fn wait_key(&mut self, wanted: Option<&[u8]>, milliseconds: Option<i32>) -> Result<Str> {
        let limit = milliseconds.filter(|&limit| limit > 0).map(|limit| Duration::from_millis(count(limit) as u64));
        let (start, wanted) = (self.clock.elapsed(), wanted.unwrap_or_default());
        loop {
            let key = self.next_key()?;
            if !key.is_empty() && (wanted.is_empty() || wanted.windows(key.len()).any(|one| *one == *key)) {
                return Ok(key);
            }
            let is_late = limit.is_some_and(|limit| self.clock.elapsed() - start >= limit);
            if key.is_empty() && (is_late || self.keyboard.has_ended) {
                return Ok(key);
            }
        }
    }

    /// WAITSTAT, which leaves the key to be read.
    pub fn await_key(&mut self) -> Result {
        self.wait_key(None, None).map(|key| self.pb.held_key = key)
    }

    /// INPUT FLUSH. Piped input was not typed ahead by mistake, so it stays.
    pub fn drop_keys(&mut self) -> Result {
        while std::io::stdin().is_terminal() && !self.next_key()?.is_empty() {}
        Ok(())
    }
}
