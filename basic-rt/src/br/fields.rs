//! Windows, and PRINT, INPUT and RINPUT FIELDS or SELECT.

use super::errors::{BAD_FIELD, BAD_OPEN, FIELD_CONVERSION, WRONG_MODE};
use super::files::open::Options;
use super::files::{Device, SCREEN};
use super::form::Scanner;
use super::form::field::Field;
use super::input::Pending;
use super::item::values;
use super::keys::{Key, deadline};
use super::number::whole;
use super::text::{count, split};
use super::{Item, Result, Runtime, Str, rtrm, str_of};
use crate::console::screen::Screen;
use crate::print::Page;
use crate::stop::require;
use crate::text::code_page::{decode, encode};

const MAX_SIZE: usize = 1000;

/// Its top left cell counts from 0.
#[derive(Clone, Copy)]
pub(super) struct Window {
    top: usize,
    left: usize,
    rows: usize,
    columns: usize,
    has_border: bool,
}

impl Window {
    const WHOLE: Self = Self { top: 0, left: 0, rows: 24, columns: 80, has_border: false };

    pub fn open(options: &Options, screen: &mut Screen) -> Result<Self> {
        let span = |[start, end, size]: [&str; 3]| {
            let start = options.number(start)?.unwrap_or(1).max(1) - 1;
            let size = options.number(size)?.or(options.number(end)?.map(|end| end.saturating_sub(start)));
            size.filter(|&size| size > 0 && start + size <= MAX_SIZE).map(|size| (start, size)).ok_or(BAD_OPEN)
        };
        let ((top, rows), (left, columns)) = (span(["SROW", "EROW", "ROWS"])?, span(["SCOL", "ECOL", "COLS"])?);
        let has_border = options.value("BORDER").is_some_and(|border| !border.eq_ignore_ascii_case("NONE"));
        let window = Self { top, left, rows, columns, has_border };
        window.draw_border(screen, options.value("CAPTION").unwrap_or_default());
        window.clear(screen);
        Ok(window)
    }

    fn draw_border(self, screen: &mut Screen, caption: &str) {
        let Self { top, left, rows, columns, has_border } = self;
        if !(screen.is_terminal && has_border && top > 0 && left > 0) {
            return;
        }
        let caption = caption.trim_start_matches(['<', '>']);
        let sides =
            (top..top + rows).flat_map(|row| [(row, left - 1, "│".to_owned()), (row, left + columns, "│".to_owned())]);
        let ends = [
            (top - 1, left - 1, format!("┌{caption:─^columns$.columns$}┐")),
            (top + rows, left - 1, format!("└{:─^columns$}┘", "")),
        ];
        for (row, column, text) in sides.chain(ends) {
            screen.go_to(row, column);
            screen.put(&encode(&text));
        }
    }

    pub fn clear(self, screen: &mut Screen) {
        for row in (0..if screen.is_terminal { self.rows } else { 0 }).rev() {
            screen.go_to(self.top + row, self.left);
            screen.put(&vec![b' '; self.columns]);
            screen.go_to(self.top + row, self.left);
        }
    }
}

/// Colours follow a slash, and named attributes stand in brackets. A terminal shows neither.
fn styles_of(attributes: &[u8]) -> Vec<u8> {
    attributes.iter().take_while(|byte| !b"/[".contains(byte)).map(u8::to_ascii_uppercase).collect()
}

/// One `row,column,format,attributes`, with the text that it shows.
struct Cell {
    row: usize,
    column: usize,
    field: Field,
    attributes: Vec<u8>,
    text: Vec<u8>,
}

impl Cell {
    fn parse(spec: &[u8], window: Window) -> Result<Self> {
        let mut scanner = Scanner(spec);
        let mut place =
            || scanner.number().filter(|&place| (1..=MAX_SIZE).contains(&place) && scanner.eat(b',')).ok_or(BAD_FIELD);
        let (row, column) = (window.top + place()? - 1, window.left + place()? - 1);
        // `20/C 60` gives a width on the screen apart from the field's own.
        require(scanner.number().is_none() || scanner.eat(b'/'), BAD_FIELD)?;
        let field = Field::parse(&scanner.word(), &mut scanner).map_err(|_| BAD_FIELD)?;
        let attributes = scanner.0.split(|&byte| byte == b',').nth(1).unwrap_or_default();
        Ok(Self { row, column, field, attributes: styles_of(attributes), text: Vec::new() })
    }

    fn show(&self, screen: &mut Screen, highlight: &[u8]) {
        screen.go_to(self.row, self.column);
        let styles = [(b'H', 1), (b'U', 4), (b'B', 5), (b'R', 7), (b'I', 8)];
        let used: Vec<_> = styles
            .iter()
            .filter(|(letter, _)| self.attributes.contains(letter) || highlight.contains(letter))
            .collect();
        used.iter().for_each(|(_, code)| screen.escape(format_args!("{code}m")));
        screen.put(&self.text);
        used.iter().take(1).for_each(|_| screen.escape(format_args!("0m")));
    }

    /// Changes the text as `key` asks, and gives the cursor's new place in it.
    fn edit(&mut self, key: Key, at: usize) -> usize {
        let width = self.text.len();
        match key {
            Key::Character(byte) if at < width => {
                // A number is typed afresh, not over the digits that are shown.
                if at == 0 && !self.field.is_text() {
                    self.text.fill(b' ');
                }
                self.text[at] = self.cased(byte);
                at + 1
            }
            Key::Backspace if at > 0 => self.edit(Key::Delete, at - 1),
            Key::Delete if at < width => {
                self.text.remove(at);
                self.text.push(b' ');
                at
            }
            Key::Left => at.saturating_sub(1),
            Key::Right => (at + 1).min(width),
            _ => at,
        }
    }

    fn cased(&self, byte: u8) -> u8 {
        match self.field.letter_case {
            Some('U') => byte.to_ascii_uppercase(),
            Some(_) => byte.to_ascii_lowercase(),
            None => byte,
        }
    }

    fn answer(&self, old: &Item) -> Result<Str> {
        if matches!(old, Item::Number(_)) {
            self.field.read_number(&self.text).map(str_of)
        } else {
            self.field.read_text(&self.text)
        }
    }
}

impl Runtime {
    pub(super) fn window(&mut self, channel: f64) -> Result<Window> {
        match self.channels.get(channel).map(|channel| &channel.device) {
            Ok(Device::Window(window)) => Ok(*window),
            _ if whole(channel) == SCREEN => Ok(Window::WHOLE),
            other => other.and(Err(WRONG_MODE)),
        }
    }

    /// A cell for each value, holding that value if it `shows`, and otherwise blanks.
    fn cells(&mut self, channel: f64, specs: &Item, values: &[&Item], shows: bool) -> Result<Vec<Cell>> {
        let (window, specs) = (self.window(channel)?, super::item::values(std::slice::from_ref(specs)));
        let specs: Vec<Str> = specs.into_iter().map(Item::plain).collect();
        let mut specs = specs.iter().flat_map(|specs| split(specs, b";")).filter(|spec| !spec.trim_ascii().is_empty());
        let mut cells = Vec::new();
        for value in values {
            self.channels.items_done = cells.len();
            let mut cell = Cell::parse(specs.next().ok_or(BAD_FIELD)?, window)?;
            cell.text = if shows {
                cell.field.written(value)?
            } else {
                vec![b' '; cell.field.width.unwrap_or(value.plain().len())]
            };
            cells.push(cell);
        }
        self.channels.items_done = cells.len();
        Ok(cells)
    }

    /// Every style of border is drawn as a single line.
    pub fn print_border(&mut self, channel: f64, style: Option<&[u8]>, caption: &[Item]) -> Result {
        let (mut window, caption) = (self.window(channel)?, caption.first().map(Item::plain).unwrap_or_default());
        window.has_border |= style.is_some();
        window.draw_border(&mut self.common.screen, &decode(&caption));
        self.screen.flush()
    }

    pub fn print_fields(&mut self, channel: f64, specs: Item, items: &[Item]) -> Result {
        self.cells(channel, &specs, &values(items), true)?
            .iter()
            .for_each(|cell| cell.show(&mut self.common.screen, b""));
        self.screen.show_if_watched();
        self.screen.make_room()
    }

    /// INPUT FIELDS, or RINPUT FIELDS if it `shows` the `old` values. With no terminal, each field takes one line.
    pub fn input_fields(&mut self, channel: f64, specs: Item, shows: bool, wait: Option<f64>, old: &[Item]) -> Result {
        let old = values(old);
        let mut cells = self.cells(channel, &specs, &old, shows)?;
        if self.has_operator() {
            self.operate(&mut cells, true, wait)?;
        } else {
            for (index, cell) in cells.iter_mut().enumerate().filter(|(_, cell)| !cell.attributes.contains(&b'P')) {
                let mut line = self.typed_answer(wait)?;
                if !line.is_empty() {
                    line.resize(cell.field.width.unwrap_or(line.len()), b' ');
                    cell.text = line.into_iter().map(|byte| cell.cased(byte)).collect();
                }
                self.keys.field = index + 1;
            }
        }
        // What does not convert is left for its own variable to fail on, so that CNT tells which.
        let answer = |(cell, old): (&Cell, &&Item)| cell.answer(old).unwrap_or_else(|_| Str::new(b"?"));
        require(
            cells.iter().zip(&old).all(|(cell, old)| matches!(old, Item::Number(_)) || cell.answer(old).is_ok()),
            FIELD_CONVERSION,
        )?;
        let answers = cells.iter().zip(&old).map(answer).collect();
        self.offer(Pending::Items(answers));
        Ok(())
    }

    /// INPUT or RINPUT SELECT: a menu. With no terminal, a line gives the number or the text of the choice.
    pub fn input_select(&mut self, channel: f64, specs: Item, wait: Option<f64>, choices: &[Item]) -> Result {
        let mut cells = self.cells(channel, &specs, &values(choices), true)?;
        if self.has_operator() {
            return self.operate(&mut cells, false, wait);
        }
        let line = self.typed_answer(wait)?;
        let named = cells.iter().position(|cell| rtrm(&cell.text, None) == line).map(|index| index + 1);
        let chosen = named.or(super::val(&line).ok().map(count)).filter(|chosen| (1..=cells.len()).contains(chosen));
        chosen.map(|chosen| self.keys.field = chosen).ok_or(FIELD_CONVERSION)
    }

    /// Lets the operator move among the cells until a key ends the input.
    fn operate(&mut self, cells: &mut [Cell], edits: bool, wait: Option<f64>) -> Result {
        cells.iter().for_each(|cell| cell.show(&mut self.common.screen, b""));
        let open: Vec<usize> = (0..cells.len()).filter(|&index| !cells[index].attributes.contains(&b'P')).collect();
        require(!open.is_empty(), BAD_FIELD)?;
        let asked = self.keys.next_field.take().and_then(|field| open.iter().position(|&index| index + 1 == field));
        let marked = open.iter().rposition(|&index| cells[index].attributes.contains(&b'C'));
        let (mut turn, mut at, deadline) = (asked.or(marked).unwrap_or(0), 0, deadline(wait));
        let highlight = self.keys.highlight.take().unwrap_or(if edits { Vec::new() } else { b"R".to_vec() });
        let ended = loop {
            let cell = &mut cells[open[turn]];
            self.keys.field = open[turn] + 1;
            cell.show(&mut self.common.screen, &highlight);
            self.screen.go_to(cell.row, cell.column + at);
            let key = match self.input_key(deadline) {
                outcome @ (Ok(Key::Ending(_)) | Err(_)) => break outcome.map(drop),
                Ok(key) => key,
            };
            at = if edits { cell.edit(key, at) } else { 0 };
            cell.show(&mut self.common.screen, b"");
            // A leaves a full field by itself, and E ends the input when the field is left.
            let is_left =
                matches!(key, Key::Up | Key::Down) || (at == cell.text.len() && cell.attributes.contains(&b'A'));
            if is_left && cell.attributes.contains(&b'E') {
                self.fkey(Some(0.0));
                break Ok(());
            }
            if is_left {
                (turn, at) = ((turn + if key == Key::Up { open.len() - 1 } else { 1 }) % open.len(), 0);
            }
        };
        self.keyboard.release_terminal();
        ended
    }

    /// ATTR.
    pub fn highlight(&mut self, attributes: &[u8]) {
        self.keys.highlight = Some(styles_of(attributes));
    }

    pub fn curfld(&mut self, start: Option<f64>) -> f64 {
        self.keys.next_field = start.map(count).or(self.keys.next_field);
        self.keys.field as f64
    }

    /// CURFLD with the key that left the field, which is obeyed again if it was a move.
    pub fn curfld_after(&mut self, start: f64, fkey: f64) -> f64 {
        let step = match whole(fkey) {
            102 | 103 | 105 => -1.0,
            104 | 106 | 107 => 1.0,
            _ => 0.0,
        };
        self.curfld(Some(start + step))
    }

    pub fn currow(&self) -> f64 {
        self.csrlin().into()
    }

    pub fn curcol(&self) -> f64 {
        (self.screen.column() + 1) as f64
    }
}
