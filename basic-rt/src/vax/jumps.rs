//! ON ... GOTO, and what DEF* keeps while it is open.

use crate::stop::{OUT_OF_STACK, Result, Stop, require};

const ON_OUT_OF_RANGE: Stop = Stop::error(58);
const MAX_OPEN_CALLS: usize = 1 << 20;

/// The choice of an ON statement that has `count` targets and no OTHERWISE.
#[inline]
pub fn in_range(choice: i32, count: i32) -> Result<i32> {
    require((1..=count).contains(&choice), ON_OUT_OF_RANGE)?;
    Ok(choice)
}

/// The target of ON `choice` GOTO or GOSUB, or `None` for its OTHERWISE.
#[inline]
pub fn choose<S: Copy>(choice: i32, targets: &[S]) -> Result<Option<S>> {
    Ok(usize::try_from(choice).ok().and_then(|choice| targets.get(choice.checked_sub(1)?)).copied())
}

/// The values that a variable had before each open call of a DEF* took it over.
#[derive(Clone, Debug, Default)]
pub struct Saved<T>(Vec<T>);

impl<T: Default> Saved<T> {
    pub fn save(&mut self, value: T) -> Result {
        require(self.0.len() < MAX_OPEN_CALLS, OUT_OF_STACK)?;
        self.0.push(value);
        Ok(())
    }

    pub fn restore(&mut self) -> T {
        self.0.pop().unwrap_or_default()
    }
}
