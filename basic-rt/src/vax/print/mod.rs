//! PRINT, on the terminal or in a text file, and the margin.

pub mod console;
mod file;
mod number_field;
#[cfg(test)]
mod tests;
pub mod using;

use self::console::ConsolePage;
use self::file::FilePage;
use super::number::convert::Numeric;
use super::rms::text::TextLine;
use super::text::numbers::write_number;
use super::text::{MAX_LENGTH, count};
use crate::print::Page;
use crate::runtime::Runtime;
use crate::stop::Result;

enum Target<'a> {
    Console(ConsolePage<'a>),
    File(FilePage<'a>),
}

/// One PRINT statement in progress. Its text goes to a buffer, and an error in writing that out is raised later.
pub struct Printer<'a> {
    target: Target<'a>,
}

impl Printer<'_> {
    fn page(&mut self) -> &mut dyn Page {
        match &mut self.target {
            Target::Console(console) => console,
            Target::File(file) => file,
        }
    }

    /// An item that would not fit on this line starts the next.
    pub fn text(&mut self, text: &[u8]) -> &mut Self {
        self.page().put_item(text);
        self
    }

    /// A blank or a minus, the digits, and a blank.
    pub fn number<N: Numeric>(&mut self, value: N) -> &mut Self {
        let mut item = Vec::with_capacity(16);
        write_number(&mut item, value.to_digits(), N::KIND);
        self.text(&item)
    }

    /// A comma: on to the next zone, or the next line if no whole zone is left.
    pub fn zone(&mut self) -> &mut Self {
        self.page().next_zone();
        self
    }

    /// TAB: pads until so many characters are on the line, but not past the margin.
    pub fn tab(&mut self, column: i32) -> &mut Self {
        let page = self.page();
        let wanted = count(column).min(page.width().unwrap_or(MAX_LENGTH));
        page.put_spaces(wanted.saturating_sub(page.column()));
        self
    }

    pub fn end_line(&mut self) {
        self.page().new_line();
    }
}

impl Drop for Printer<'_> {
    fn drop(&mut self) {
        if let Target::Console(console) = &mut self.target {
            console.screen.show_if_watched();
        }
    }
}

impl Runtime {
    pub(super) fn is_console(&self, channel: i32) -> bool {
        channel == 0 || self.is_terminal_channel(channel)
    }

    /// Starts a PRINT. Channel 0 is the terminal.
    pub fn print_on(&mut self, channel: i32) -> Result<Printer<'_>> {
        let target = if self.is_console(channel) {
            self.screen.make_room()?;
            Target::Console(self.console_page())
        } else {
            let (line, bytes) = self.text_sink(channel)?;
            Target::File(FilePage { line, bytes })
        };
        Ok(Printer { target })
    }

    pub(super) fn line_of(&mut self, channel: i32) -> Result<&mut TextLine> {
        if self.is_console(channel) { Ok(self.console_page().line) } else { self.text_line(channel) }
    }

    /// MARGIN. A width of 0 or less is no margin.
    pub fn margin(&mut self, channel: i32, width: i32) -> Result {
        self.line_of(channel)?.margin = Some(count(width)).filter(|&width| width > 0);
        Ok(())
    }

    /// NOMARGIN.
    pub fn no_margin(&mut self, channel: i32) -> Result {
        self.margin(channel, 0)
    }

    /// MAR, which is 0 where there is no margin.
    pub fn mar(&mut self, channel: i32) -> Result<i32> {
        Ok(self.line_of(channel)?.margin.unwrap_or(0) as i32)
    }

    /// CCPOS: how many characters are on the line.
    pub fn ccpos(&mut self, channel: i32) -> Result<i32> {
        Ok(self.line_of(channel)?.column.try_into().unwrap_or(i32::MAX))
    }
}
