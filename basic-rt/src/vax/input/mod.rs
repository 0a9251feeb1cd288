//! INPUT, LINPUT and INPUT LINE, from the terminal or a text file.

pub mod item;
#[cfg(feature = "terminal")]
mod keys;
#[cfg(test)]
mod tests;

use std::io::Write;

use self::item::{DATA_FORMAT_ERROR, Item, item_at};
use super::errors::entry;
use super::number::ILLEGAL_NUMBER;
use super::text::functions::join;
use crate::runtime::Runtime;
use crate::stop::{INPUT_PAST_END, Result, Stop, require};
use crate::text::string::Str;

pub(super) const END_OF_FILE: Stop = Stop::error(11);
const NOT_ENOUGH_DATA: Stop = Stop::error(59);
const TOO_MUCH_DATA: Stop = Stop::error(177);

const LINE_END: &[u8] = b"\r\n";

/// The statement in progress, and the settings that outlast it.
#[derive(Default)]
pub(super) struct Input {
    channel: i32,
    /// For the next item, each with whether a comma followed it.
    prompts: Vec<(Str, bool)>,
    /// `None` until the statement has read one.
    line: Option<Vec<u8>>,
    /// Where the line's next item starts, if it has one left.
    next: Option<usize>,
    /// Whether the line of a MAT INPUT ended in `&`.
    is_continued: bool,
    omits_question_mark: bool,
    #[cfg(feature = "terminal")]
    keys: keys::Settings,
}

impl Runtime {
    /// SET PROMPT and SET NO PROMPT.
    pub fn set_prompt(&mut self, adds_question_mark: bool) {
        self.vax.input.omits_question_mark = !adds_question_mark;
    }

    /// Starts an INPUT, LINPUT or INPUT LINE. Channel 0 is the terminal.
    pub fn start_input(&mut self, channel: i32) -> Result {
        self.line_of(channel)?;
        let input = &mut self.vax.input;
        (input.channel, input.line, input.next) = (channel, None, None);
        input.prompts.clear();
        Ok(())
    }

    /// The prompt of the next item. It is shown only if that item has to ask the terminal for a line.
    pub fn prompt(&mut self, text: &[u8], pads_to_zone: bool) -> Result {
        self.vax.input.prompts.push((Str::new(text), pads_to_zone));
        Ok(())
    }

    fn show_prompts(&mut self) -> Result {
        let Input { channel, ref prompts, omits_question_mark, .. } = self.vax.input;
        let prompts = prompts.clone();
        let mut printer = self.print_on(0)?;
        for (text, pads_to_zone) in prompts {
            printer.text(&text);
            if pads_to_zone {
                printer.zone();
            }
        }
        if channel == 0 && !omits_question_mark {
            printer.text(b"? ");
        }
        Ok(())
    }

    /// A line from the keyboard, once its prompt is out.
    pub(super) fn console_line(&mut self) -> Result<Vec<u8>> {
        #[cfg(feature = "terminal")]
        let line = if self.needs_own_editing() { self.edited_line() } else { self.typed_line() };
        #[cfg(not(feature = "terminal"))]
        let line = self.typed_line();
        // Whoever is at a terminal can go on typing after an end of file.
        self.keyboard.has_ended &= !self.keyboard.is_terminal;
        let line = line.map_err(|stop| if stop == INPUT_PAST_END { END_OF_FILE } else { stop })?;
        self.line_of(0)?.column = 0;
        self.set_recount(line.len() + LINE_END.len());
        Ok(line)
    }

    fn next_line(&mut self) -> Result<Vec<u8>> {
        let channel = self.vax.input.channel;
        if !self.is_console(channel) {
            return self.read_text_line(channel);
        }
        self.show_prompts()?;
        self.console_line()
    }

    /// Raises a fault in the answer, unless it was typed and no handler waits for it: then it is only a warning.
    fn forgive(&mut self, fault: Stop) -> Result {
        let is_slip = [DATA_FORMAT_ERROR, ILLEGAL_NUMBER, TOO_MUCH_DATA].contains(&fault);
        require(is_slip && self.is_console(self.vax.input.channel) && !self.is_guarded(), fault)?;
        self.screen.flush()?;
        let (_, mnemonic, _, message) = entry(fault.code().unwrap_or(0));
        // The question is asked again whether or not the warning can be shown.
        let _ = writeln!(std::io::stderr(), "%BAS-W-{mnemonic}, {message}");
        Ok(())
    }

    /// The next item of an INPUT. If the line has none left, the terminal is asked for another.
    pub fn input_item<T: Item>(&mut self) -> Result<T> {
        loop {
            if self.vax.input.next.is_none() {
                require(self.vax.input.line.is_none() || self.is_console(self.vax.input.channel), NOT_ENOUGH_DATA)?;
                self.vax.input.line = Some(self.next_line()?);
            }
            if let Some(value) = self.take_item()? {
                return Ok(value);
            }
        }
    }

    /// The line's next item. `None` after a slip, which drops the rest of the line.
    fn take_item<T: Item>(&mut self) -> Result<Option<T>> {
        let input = &mut self.vax.input;
        match item_at(input.line.as_deref().unwrap_or_default(), input.next.take().unwrap_or(0)) {
            (Ok(value), next) => {
                input.next = next;
                input.prompts.clear();
                Ok(Some(value))
            }
            (Err(fault), _) => self.forgive(fault).map(|()| None),
        }
    }

    /// The next item of a MAT INPUT, or `None` at the end of a line that no `&` continues.
    pub(super) fn listed_item<T: Item>(&mut self) -> Result<Option<T>> {
        loop {
            if self.vax.input.next.is_some() {
                match self.take_item()? {
                    None => self.vax.input.is_continued = true,
                    value => return Ok(value),
                }
            }
            if self.vax.input.line.is_some() && !self.vax.input.is_continued {
                return Ok(None);
            }
            let line = self.next_line()?;
            let continued = line.trim_ascii_end().strip_suffix(b"&").map(<[u8]>::trim_ascii_end);
            let list = continued.map_or(line.trim_ascii_end(), |list| list.strip_suffix(b",").unwrap_or(list));
            let input = &mut self.vax.input;
            input.is_continued = continued.is_some();
            input.next = (!list.is_empty()).then_some(0);
            input.line = Some(list.to_vec());
        }
    }

    /// The next item of a LINPUT: a whole line.
    pub fn linput(&mut self) -> Result<Str> {
        let line = self.next_line()?;
        self.vax.input.prompts.clear();
        join(&[&line])
    }

    /// The next item of an INPUT LINE: a whole line, and CR LF.
    pub fn input_line(&mut self) -> Result<Str> {
        join(&[&self.linput()?, LINE_END])
    }

    /// Ends the statement. The variables have their values by now, so items left over are not asked for again.
    pub fn end_input(&mut self) -> Result {
        if self.vax.input.next.take().is_some() { self.forgive(TOO_MUCH_DATA) } else { Ok(()) }
    }
}
