//! PRINT and PRINT USING, to the screen or to a display file.

use super::errors::{PAGE_OVERFLOW, WRONG_MODE};
use super::files::display::Display;
use super::files::{Device, SCREEN};
use super::form::Layout;
use super::item::values;
use super::number::whole;
use super::text::count;
use super::{Access, Item, Result, Runtime, joined, str_of};
use crate::console::screen::Screen;
use crate::print::Page;
use crate::stop::require;

const ZONE: usize = 24;
const SCREEN_WIDTH: usize = 80;
const NEW_PAGE: u8 = 12;

/// Gathers a statement's bytes, so that they reach the file in one write.
struct Printer<'a> {
    screen: &'a mut Screen,
    file: Option<&'a mut Display>,
    bytes: Vec<u8>,
    has_ended_line: bool,
}

impl Printer<'_> {
    fn column(&self) -> usize {
        self.file.as_ref().map_or(self.screen.column(), |file| file.column)
    }

    fn put(&mut self, text: &[u8]) {
        let Some(width) = self.file.as_ref().map(|file| file.width) else { return self.screen.put(text) };
        for &byte in text {
            if self.column() >= width && byte != NEW_PAGE {
                self.end_line();
            }
            self.bytes.push(byte);
            match &mut self.file {
                Some(file) if byte == NEW_PAGE => (file.lines_on_page, file.column) = (0, 0),
                Some(file) if !file.line_end.is_empty() => file.column += 1,
                _ => {}
            }
        }
    }

    fn end_line(&mut self) {
        let Some(file) = &mut self.file else { return self.screen.new_line() };
        self.bytes.extend(file.line_end);
        (file.column, file.lines_on_page, self.has_ended_line) = (0, file.lines_on_page + 1, !file.line_end.is_empty());
    }

    fn move_to(&mut self, column: usize) {
        if column < self.column() {
            self.end_line();
        }
        self.put(&vec![b' '; column - self.column()]);
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Number(number) => self.put(&joined(&[b" ", &str_of(*number), b" "])),
            Item::Text(text) => self.put(text),
            Item::Many(many) => many.iter().for_each(|item| self.item(item)),
            Item::Tab(column) => self.move_to(count(*column).clamp(1, u16::MAX.into()) - 1),
            Item::Comma => {
                let next = (self.column() / ZONE + 1) * ZONE;
                if next < self.file.as_ref().map_or(SCREEN_WIDTH, |file| file.width) {
                    self.move_to(next)
                } else {
                    self.end_line()
                }
            }
            Item::Semicolon => {}
        }
    }

    fn list(&mut self, items: &[Item]) {
        for (at, item) in items.iter().enumerate() {
            // An array's elements go in zones, unless a semicolon follows it.
            let Item::Many(many) = item else {
                self.item(item);
                continue;
            };
            for (index, element) in many.iter().enumerate() {
                if index > 0 && !matches!(items.get(at + 1), Some(Item::Semicolon)) {
                    self.item(&Item::Comma);
                }
                self.item(element);
            }
        }
        match items.last() {
            Some(Item::Comma | Item::Semicolon) => {}
            Some(Item::Text(text)) if text[..] == [NEW_PAGE] => {}
            _ => self.end_line(),
        }
    }

    fn finish(self) -> Result {
        let Some(file) = self.file else { return Ok(()) };
        if file.file.is_none() {
            self.screen.put(&self.bytes);
        }
        file.write(&self.bytes)?;
        require(!self.has_ended_line || file.page_length == 0 || file.lines_on_page < file.page_length, PAGE_OVERFLOW)
    }
}

impl Runtime {
    fn printing(&mut self, channel: f64, print: impl FnOnce(&mut Printer) -> Result) -> Result {
        self.open_printer_if_meant(channel)?;
        let printed = super::attempt(|| {
            let file = match self.channels.get(channel) {
                _ if whole(channel) == SCREEN => None,
                Ok(channel) if channel.access == Access::Input => return Err(WRONG_MODE),
                channel => match &mut channel?.device {
                    Device::Display(file) => Some(file),
                    Device::Window(_) => None,
                    Device::Table(_) => return Err(WRONG_MODE),
                },
            };
            let mut printer =
                Printer { screen: &mut self.common.screen, file, bytes: Vec::new(), has_ended_line: false };
            print(&mut printer)?;
            printer.finish()
        });
        self.screen.show_if_watched();
        self.screen.make_room()?;
        self.channels.noted(channel, true, printed)
    }

    pub fn print(&mut self, channel: f64, items: &[Item]) -> Result {
        self.channels.items_done = values(items).len();
        if let (Ok(window), [Item::Text(text)]) = (self.window(channel), items)
            && text[..] == [NEW_PAGE]
            && whole(channel) != SCREEN
        {
            window.clear(&mut self.common.screen);
            return Ok(());
        }
        self.printing(channel, |printer| {
            printer.list(items);
            Ok(())
        })
    }

    pub fn print_using(&mut self, channel: f64, form: &[u8], items: &[Item]) -> Result {
        let (form, cuts, mut done) = (self.forms.get(form)?, self.traps.cuts_strings(), 0);
        let printed = self.printing(channel, |printer| {
            // A line that an earlier statement left open counts towards POS.
            let (mut layout, mut begun) =
                (Layout::line(printer.file.as_ref().and_then(|file| file.filler)), printer.column());
            layout.cuts = cuts;
            layout.put(&vec![b' '; begun])?;
            form.write(&values(items), &mut layout, &mut done)?;
            for (line, ends) in layout.lines {
                let (printed, rest) = line.split_at(std::mem::take(&mut begun).min(line.len()));
                if printed.trim_ascii().is_empty() {
                    printer.put(rest);
                } else {
                    // Paper would be overprinted.
                    printer.end_line();
                    printer.put(&line);
                }
                (0..ends).for_each(|_| printer.end_line());
            }
            Ok(())
        });
        self.channels.items_done = done;
        printed
    }
}
