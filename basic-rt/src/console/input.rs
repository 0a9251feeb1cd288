//! INPUT and LINE INPUT from the keyboard.

use crate::number::currency::Currency;
use crate::number::parse::Item;
use crate::runtime::Runtime;
use crate::stop::{INTERNAL_ERROR, OVERFLOW, Result, SYNTAX_ERROR, require};
use crate::text::items::ListItem;
use crate::text::string::Str;

/// The type of one variable of an INPUT statement.
#[derive(Clone, Copy, Debug)]
pub enum Expect {
    Integer,
    Long,
    Single,
    Double,
    Currency,
    Text,
}

impl Expect {
    fn check(self, item: &ListItem) -> Result {
        match self {
            Self::Integer => item.value::<i16>().map(drop),
            Self::Long => item.value::<i32>().map(drop),
            Self::Single => item.value::<f32>().map(drop),
            Self::Double => item.value::<f64>().map(drop),
            Self::Currency => item.value::<Currency>().map(drop),
            Self::Text => item.value::<Str>().map(drop),
        }
    }
}

/// The line that the last INPUT accepted, and where its next item starts.
#[derive(Default)]
pub(crate) struct Answers {
    line: Vec<u8>,
    next: Option<usize>,
    stays_on_line: bool,
}

fn check_line(line: &[u8], expected: &[Expect]) -> Result {
    let mut next = Some(0);
    for expect in expected {
        let item = ListItem::at(line, next.ok_or(SYNTAX_ERROR)?);
        expect.check(&item)?;
        next = item.next;
    }
    require(next.is_none(), SYNTAX_ERROR)
}

impl Runtime {
    /// `INPUT;`: the cursor stays on the line after the next answer.
    pub fn stay_on_line(&mut self) {
        self.answers.stays_on_line = true;
    }

    /// LINE INPUT.
    pub fn line_input(&mut self, prompt: &[u8]) -> Result<Str> {
        let stays_on_line = std::mem::take(&mut self.answers.stays_on_line);
        self.print()?.text(prompt);
        #[cfg(feature = "screen")]
        if self.screen.pc.is_some() {
            return self.screen_line(stays_on_line).map(Str::from);
        }
        let line = self.typed_line()?;
        self.screen.answered(self.keyboard.is_terminal.then_some(line.len()), stays_on_line);
        Ok(line.into())
    }

    /// INPUT: asks until the line holds the `expected` items. [`Self::answer`] then gives each.
    pub fn input(&mut self, prompt: &[u8], expected: &[Expect]) -> Result {
        let stays_on_line = self.answers.stays_on_line;
        loop {
            self.answers.stays_on_line = stays_on_line;
            let line = self.line_input(prompt)?.0;
            let Err(fault) = check_line(&line, expected) else {
                self.answers = Answers { line, next: Some(0), stays_on_line: false };
                return Ok(());
            };
            self.print_line(b"")?;
            if fault.code() == OVERFLOW.code() {
                self.print_line(b"Overflow")?;
            }
            self.print_line(b"Redo from start")?;
        }
    }

    /// The next item of the line that [`Self::input`] accepted.
    pub fn answer<T: Item>(&mut self) -> Result<T> {
        let item = ListItem::at(&self.answers.line, self.answers.next.ok_or(INTERNAL_ERROR)?);
        self.answers.next = item.next;
        item.value()
    }
}
