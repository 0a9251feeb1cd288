//! PRINT, PRINT USING and WRITE, on the screen or in a file.

pub(crate) mod fields;
mod number_field;
pub mod using;

use crate::console::screen::Screen;
use crate::files::sequential::TextOutput;
use crate::number::convert::{Number, Style};
use crate::number::decimal::Decimal;
use crate::number::format::{whole_text, write_number};
use crate::runtime::Runtime;
use crate::stop::Result;

const ZONE_WIDTH: usize = 14;

/// Whether any byte is CR or below. It tests eight at a time.
#[inline]
pub(crate) fn may_end_line(text: &[u8]) -> bool {
    let Some(last) = text.last_chunk() else { return text.iter().any(|&byte| byte <= b'\r') };
    let has_low_byte = |eight: &[u8; 8]| {
        let [word, limits, tops] = [*eight, [b'\r' + 1; 8], [0x80; 8]].map(u64::from_ne_bytes);
        word.wrapping_sub(limits) & !word & tops != 0
    };
    has_low_byte(last) || text.as_chunks().0.iter().any(has_low_byte)
}

/// Somewhere that text is laid out in lines.
pub(crate) trait Page {
    /// Counts from 0.
    fn column(&self) -> usize;
    /// `None` where lines have no limit.
    fn width(&self) -> Option<usize>;
    /// Adds `bytes`, and wraps at the width.
    fn put(&mut self, bytes: &[u8]);
    fn new_line(&mut self);

    /// The columns that `text` takes up before its first line end.
    fn first_line(&self, text: &[u8]) -> usize {
        text.iter().take_while(|byte| !matches!(byte, b'\r' | b'\n')).count()
    }

    /// An item that would not fit on this line starts the next.
    fn put_item(&mut self, text: &[u8]) {
        if self.column() > 0 && self.width().is_some_and(|width| self.column() + self.first_line(text) > width) {
            self.new_line();
        }
        self.put(text);
    }

    fn put_spaces(&mut self, count: usize) {
        const SPACES: [u8; 64] = [b' '; 64];
        for done in (0..count).step_by(SPACES.len()) {
            self.put(&SPACES[..SPACES.len().min(count - done)]);
        }
    }

    /// On to the next zone, or the next line if no whole zone is left.
    fn next_zone(&mut self) {
        let next = (self.column() / ZONE_WIDTH + 1) * ZONE_WIDTH;
        if self.width().is_some_and(|width| next + ZONE_WIDTH > width) {
            self.new_line();
        } else {
            self.put_spaces(next - self.column());
        }
    }
}

pub(crate) enum Target<'a> {
    Screen(&'a mut Screen),
    File(TextOutput<'a>),
}

/// One PRINT or WRITE statement in progress.
///
/// Adding an item cannot fail. It goes to a buffer, and an error in writing
/// that out is raised when the next statement starts, or by CLOSE.
pub struct Printer<'a> {
    target: Target<'a>,
    scratch: &'a mut Vec<u8>,
    double_digits: usize,
}

impl Printer<'_> {
    pub(crate) fn page(&mut self) -> &mut dyn Page {
        match &mut self.target {
            Target::Screen(screen) => *screen,
            Target::File(file) => file,
        }
    }

    /// An item that would not fit on this line starts the next.
    pub fn text(&mut self, text: &[u8]) -> &mut Self {
        self.page().put_item(text);
        self
    }

    /// Prints what `fill` writes as one item.
    fn compose(&mut self, fill: impl FnOnce(&mut Vec<u8>)) -> &mut Self {
        let mut item = std::mem::take(self.scratch);
        item.clear();
        fill(&mut item);
        self.text(&item);
        *self.scratch = item;
        self
    }

    /// A space or a minus, the digits, and a space.
    pub fn number<N: Number>(&mut self, value: N) -> &mut Self {
        match value.to_whole() {
            Some(whole) => self.whole(whole),
            None => self.decimal(value.to_decimal(), N::STYLE, |item| item.push(b' ')),
        }
    }

    /// A number as WRITE shows it.
    pub fn bare_number<N: Number>(&mut self, value: N) -> &mut Self {
        self.decimal(value.to_decimal(), N::STYLE, |item| item.retain(|&byte| byte != b' '))
    }

    fn whole(&mut self, value: i32) -> &mut Self {
        self.compose(|item| {
            item.extend_from_slice(whole_text(value, &mut Default::default()));
            item.push(b' ');
        })
    }

    fn decimal(&mut self, value: Decimal, style: Style, finish: fn(&mut Vec<u8>)) -> &mut Self {
        let double_digits = self.double_digits;
        self.compose(|item| {
            write_number(item, value, style, double_digits);
            finish(item);
        })
    }

    /// A string as WRITE shows it.
    pub fn quoted(&mut self, text: &[u8]) -> &mut Self {
        self.compose(|item| item.extend([b"\"", text, b"\""].into_iter().flatten()))
    }

    fn spaces(&mut self, count: usize) -> &mut Self {
        self.page().put_spaces(count);
        self
    }

    /// A comma: on to the next zone, or the next line if no whole zone is left.
    pub fn zone(&mut self) -> &mut Self {
        self.page().next_zone();
        self
    }

    fn within_width(&mut self, count: i16) -> usize {
        let count = usize::try_from(count).unwrap_or(0);
        self.page().width().map_or(count, |width| count % width)
    }

    /// TAB.
    pub fn tab(&mut self, position: i16) -> &mut Self {
        let wanted = self.within_width(position.saturating_sub(1));
        if self.page().column() > wanted {
            self.end_line();
        }
        let column = self.page().column();
        self.spaces(wanted - column)
    }

    /// SPC.
    pub fn spc(&mut self, count: i16) -> &mut Self {
        let count = self.within_width(count);
        self.spaces(count)
    }

    pub fn end_line(&mut self) {
        self.page().new_line();
    }
}

impl Drop for Printer<'_> {
    fn drop(&mut self) {
        if let Target::Screen(screen) = &mut self.target {
            screen.show_if_watched();
        }
    }
}

impl Runtime {
    /// Starts a PRINT to the screen.
    pub fn print(&mut self) -> Result<Printer<'_>> {
        self.screen.make_room()?;
        let double_digits = self.source.dialect.double_digits;
        Ok(Printer { target: Target::Screen(&mut self.screen), scratch: &mut self.scratch, double_digits })
    }

    /// PRINT of one string.
    pub fn print_line(&mut self, text: &[u8]) -> Result {
        self.print()?.text(text).end_line();
        Ok(())
    }

    /// Starts a PRINT #.
    pub fn print_to(&mut self, number: i16) -> Result<Printer<'_>> {
        let target = self.files.get(number)?.print_target(&mut self.screen)?;
        Ok(Printer { target, scratch: &mut self.scratch, double_digits: self.source.dialect.double_digits })
    }

    /// Starts an LPRINT.
    pub fn lprint(&mut self) -> Result<Printer<'_>> {
        let target = self.files.printer(&self.environment)?.print_target(&mut self.screen)?;
        Ok(Printer { target, scratch: &mut self.scratch, double_digits: self.source.dialect.double_digits })
    }
}
