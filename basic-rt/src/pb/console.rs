//! PRINT and INPUT, and the message boxes that stand in for windows.

use std::io::Write;

use super::search::{Match, parse};
use super::strings::count;
use crate::print::Printer;
use crate::runtime::Runtime;
use crate::stop::{INPUT_PAST_END, Result};
use crate::text::string::Str;

/// Lines are left for the terminal to wrap.
const WIDTH: usize = 1 << 30;
const MAX_TAB: i32 = 1 << 15;
/// The buttons of each style of MSGBOX, with the number that each gives.
const BUTTONS: [&[(&str, i32)]; 6] = [
    &[("OK", 1)],
    &[("OK", 1), ("Cancel", 2)],
    &[("Abort", 3), ("Retry", 4), ("Ignore", 5)],
    &[("Yes", 6), ("No", 7), ("Cancel", 2)],
    &[("Yes", 6), ("No", 7)],
    &[("Retry", 4), ("Cancel", 2)],
];

impl Runtime {
    fn printer_for(&mut self, file: Option<i16>) -> Result<Printer<'_>> {
        self.screen.set_width(WIDTH);
        match file {
            Some(number) => self.print_to(number),
            None => self.print(),
        }
    }

    fn put_parts(&mut self, file: Option<i16>, parts: &[&[u8]], ends_line: bool) -> Result {
        let mut printer = self.printer_for(file)?;
        parts.iter().for_each(|part| printer.page().put(part));
        if ends_line {
            printer.end_line();
        }
        Ok(())
    }

    /// PRINT or STDOUT that stays on its line.
    pub fn stdout(&mut self, parts: &[&[u8]]) -> Result {
        self.put_parts(None, parts, false)
    }

    pub fn stdout_line(&mut self, parts: &[&[u8]]) -> Result {
        self.put_parts(None, parts, true)
    }

    /// PRINT # that stays on its line.
    pub fn file_out(&mut self, number: i16, parts: &[&[u8]]) -> Result {
        self.put_parts(Some(number), parts, false)
    }

    pub fn file_out_line(&mut self, number: i16, parts: &[&[u8]]) -> Result {
        self.put_parts(Some(number), parts, true)
    }

    /// A comma in PRINT.
    pub fn skip_to_zone(&mut self, file: Option<i16>) -> Result {
        self.printer_for(file)?.zone();
        Ok(())
    }

    /// TAB in PRINT.
    pub fn skip_to_column(&mut self, file: Option<i16>, column: i32) -> Result {
        self.printer_for(file)?.tab(column.clamp(1, MAX_TAB - 1) as i16);
        Ok(())
    }

    /// STDERR.
    pub fn stderr(&mut self, parts: &[&[u8]]) -> Result {
        self.screen.flush()?;
        let text = self.source.dialect.code_page.decode(&parts.concat()).replace("\r\n", "\n");
        std::io::stderr().write_all(text.as_bytes()).map_err(|error| crate::files::io_error(&error))
    }

    /// LINE INPUT and STDIN LINE.
    pub fn stdin_line(&mut self, prompt: &[u8]) -> Result<Str> {
        self.screen.set_width(WIDTH);
        self.line_input(prompt)
    }

    /// STDEOF.
    pub fn stdin_has_ended(&mut self) -> Result<bool> {
        Ok(self.peek_typed()?.is_none())
    }

    /// INPUT. [`Self::typed_item`] then gives each part of the line.
    pub fn stdin_items(&mut self, prompt: &[u8]) -> Result {
        self.pb.answers.clear();
        self.pb.answers = self.stdin_line(prompt)?.0;
        Ok(())
    }

    pub fn typed_item(&self, number: i32) -> Str {
        Str::new(parse(&self.pb.answers, Match::Fields, b"", number))
    }

    /// A line that a box asks for. The end of the input is its Cancel.
    fn reply(&mut self, prompt: &[u8]) -> Result<Option<Str>> {
        match self.stdin_line(prompt) {
            Err(INPUT_PAST_END) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// MSGBOX: prints the text, and asks for a button if there is a choice. The title is not shown.
    pub fn msgbox(&mut self, text: &[u8], style: Option<i32>, _title: Option<&[u8]>) -> Result<i32> {
        self.stdout_line(&[text])?;
        let style = count(style.unwrap_or(0));
        let buttons = *BUTTONS.get(style & 15).unwrap_or(&BUTTONS[0]);
        let default = buttons.get(style >> 8 & 3).unwrap_or(&buttons[0]).1;
        if buttons.len() == 1 {
            return Ok(default);
        }
        let prompt = format!("[{}] ", buttons.iter().map(|button| button.0).collect::<Vec<_>>().join("/"));
        let initial = self.reply(prompt.as_bytes())?.and_then(|reply| reply.trim_ascii().first().copied());
        let is_chosen = |name: &str| initial.is_some_and(|initial| name.as_bytes()[0].eq_ignore_ascii_case(&initial));
        Ok(buttons.iter().find(|button| is_chosen(button.0)).map_or(default, |button| button.1))
    }

    /// INPUTBOX$: prints the prompt on a line, and reads one. An empty reply takes the default.
    pub fn inputbox(
        &mut self,
        prompt: &[u8],
        _title: Option<&[u8]>,
        default: Option<&[u8]>,
        _left: Option<i32>,
        _top: Option<i32>,
    ) -> Result<Str> {
        self.stdout_line(&[prompt])?;
        let or_default = |reply: Str| if reply.is_empty() { Str::new(default.unwrap_or_default()) } else { reply };
        Ok(self.reply(b"")?.map(or_default).unwrap_or_default())
    }

    /// CURSORX.
    pub fn cursor_column(&self) -> i32 {
        self.pos(0.0).into()
    }

    /// CURSOR ON and CURSOR OFF.
    pub fn show_cursor(&mut self, is_shown: bool) -> Result {
        self.locate_cursor(None, None, Some(is_shown.into()), None, None)
    }
}
