//! PRINT and PRINT USING, to the screen or to a display file.

use super::errors::{PAGE_OVERFLOW, WRONG_MODE};
use super::files::display::Display;
use super::files::{Device, SCREEN};
use super::item::each_value;
use super::number::whole;
use super::text::count;
use super::{Access, Item, Result, Runtime, joined, str_of};
use crate::console::screen::Screen;
use crate::print::Page;
use crate::stop::require;

const ZONE: usize = 24;
const SCREEN_WIDTH: usize = 80;
const NEW_PAGE: u8 = 12;

struct Printer<'a> {
    screen: &'a mut Screen,
    file: Option<&'a mut Display>,
    has_ended_line: bool,
}

impl Printer<'_> {
    fn column(&self) -> usize {
        self.file.as_ref().map_or(self.screen.column(), |file| file.column)
    }

    fn put(&mut self, mut text: &[u8]) {
        while let [first, ..] = text {
            let Some(file) = &mut self.file else { return self.screen.put(text) };
            let room = if file.line_end.is_empty() { text.len() } else { file.width.saturating_sub(file.column) };
            let fitting = &text[..room.min(text.len())];
            let run = if fitting.contains(&NEW_PAGE) { fitting.split(|&byte| byte == NEW_PAGE).next() } else { None };
            let taken = if *first == NEW_PAGE { 1 } else { run.unwrap_or(fitting).len() };
            file.unwritten.extend_from_slice(&text[..taken]);
            match taken {
                0 => self.end_line(),
                _ if *first == NEW_PAGE => (file.lines_on_page, file.column) = (0, 0),
                _ if file.line_end.is_empty() => {}
                _ => file.column += taken,
            }
            text = &text[taken..];
        }
    }

    fn end_line(&mut self) {
        let Some(file) = &mut self.file else { return self.screen.new_line() };
        file.unwritten.extend_from_slice(file.line_end);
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
            self.screen.put(&file.unwritten);
        }
        file.end_statement()?;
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
            let mut printer = Printer { screen: &mut self.common.screen, file, has_ended_line: false };
            print(&mut printer)?;
            printer.finish()
        });
        self.screen.show_if_watched();
        self.screen.make_room()?;
        self.channels.noted(channel, true, printed)
    }

    pub fn print(&mut self, channel: f64, items: &[Item]) -> Result {
        self.channels.items_done = each_value(items).count();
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
        let mut layout = std::mem::take(&mut self.layout);
        let printed = self.printing(channel, |printer| {
            // A line that an earlier statement left open counts towards POS.
            let (mut start, mut begun) = (0, printer.column());
            layout.begin_line(begun, printer.file.as_ref().and_then(|file| file.filler), cuts);
            form.write(items, &mut layout, &mut done)?;
            for &(end, ends) in &layout.lines {
                let line = &layout.bytes[std::mem::replace(&mut start, end)..end];
                let (printed, rest) = line.split_at(std::mem::take(&mut begun).min(line.len()));
                if printed.trim_ascii().is_empty() {
                    printer.put(rest);
                } else {
                    // Paper would be overprinted.
                    printer.end_line();
                    printer.put(line);
                }
                (0..ends).for_each(|_| printer.end_line());
            }
            Ok(())
        });
        self.layout = layout;
        self.channels.items_done = done;
        printed
    }
}
