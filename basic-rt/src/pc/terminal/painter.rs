//! Brings a terminal up to date with the machine's text, in ANSI sequences.
//!
//! The screen starts on the line where the terminal's cursor was, and all moves are relative to that. So what was on
//! the terminal stays until a CLS, and lines that scroll away go to its own history.

use std::io::Write;

use crate::console::screen::ANSI_COLOURS;
use crate::pc::monitor::Monitor;
use crate::pc::video::{BLANK, Cell, Video};
use crate::text::code_page::glyph;

/// The terminal's own colours, and a visible cursor.
pub(super) const RESET: &[u8] = b"\x1b[0m\x1b[?25h";
const EMPTY: (u8, Style) = (b' ', None);

#[derive(Clone, Copy, PartialEq)]
enum Colour {
    Usual(u8),
    Mixed([u8; 3]),
}

/// Ink, paper and blinking. `None` is the terminal's own.
type Style = Option<(Colour, Colour, bool)>;
type Row = Vec<(u8, Style)>;

#[derive(Default)]
pub(super) struct Painter {
    /// The rows that have been drawn.
    shown: Vec<Row>,
    /// The cursor, from the first of them.
    row: usize,
    column: Option<usize>,
    style: Style,
    shows_cursor: Option<bool>,
    /// Whether the first row is the terminal's first.
    is_at_top: bool,
    /// A program that has used no colours is shown in the terminal's own.
    has_colours: bool,
    /// The terminal's columns and rows.
    size: Option<(usize, usize)>,
    /// How many of the screen's rows lie above a terminal that is too short.
    hidden_rows: usize,
    changes_seen: Option<u64>,
    out: Vec<u8>,
}

impl Painter {
    /// Somebody else has had the terminal.
    pub fn forget_state(&mut self) {
        (self.column, self.style, self.shows_cursor, self.changes_seen) = (None, None, None, None);
    }

    fn styled(&self, cells: &[Cell], video: &Video, width: usize) -> Row {
        let colour = |number| {
            if video.palette.is_usual(number) {
                Colour::Usual(number)
            } else {
                Colour::Mixed(video.palette.rgb(number))
            }
        };
        let style = |colours: u8| {
            let blinks = video.blinks && colours >= 0x80;
            (colour(colours & 15), colour(colours >> 4 & if blinks { 7 } else { 15 }), blinks)
        };
        cells.iter().take(width).map(|&[byte, colours]| (byte, self.has_colours.then(|| style(colours)))).collect()
    }

    /// What to send for all that has changed.
    pub fn paint(&mut self, monitor: &Monitor) -> Vec<u8> {
        let known = crossterm::terminal::size().ok().filter(|&(columns, rows)| columns > 0 && rows > 0);
        let (width, height) = known.map_or((80, 25), |(columns, rows)| (columns.into(), rows.into()));
        let is_resized = self.size.replace((width, height)).is_some_and(|old| old != (width, height));
        let mut machine = monitor.machine();
        let has_window = machine.has_window;
        let video = &mut machine.video;
        if self.changes_seen.replace(video.changes) == Some(video.changes) && !is_resized {
            return Vec::new();
        }
        let mut history = video.history.as_mut().map(std::mem::take).unwrap_or_default();
        if has_window && !video.mode.is_text() {
            return Vec::new();
        }
        self.out.extend(std::mem::take(&mut video.rings).then_some(7));
        if (std::mem::take(&mut video.was_cleared) && !self.is_at_top) || is_resized {
            self.out.extend(b"\x1b[0m\x1b[2J\x1b[H");
            (self.shown, self.row, self.column, self.style, self.is_at_top) = (Vec::new(), 0, Some(0), None, true);
        }
        let is_plain = |row: &[Cell]| row.iter().all(|cell| cell[1] == BLANK[1]);
        self.has_colours |= !(video.visible_rows().all(is_plain) && history.iter().all(|row| is_plain(row)));
        let shows_cursor = video.shows_cursor && video.active_page == video.visible_page;
        if shows_cursor || height >= video.rows {
            let least = (video.row + 1).saturating_sub(height);
            self.hidden_rows = self.hidden_rows.clamp(least, video.row).min(video.rows.saturating_sub(height));
        }
        history.retain(|_| self.hidden_rows == 0);
        let visible: Vec<&[Cell]> = video.visible_rows().skip(self.hidden_rows).take(height).collect();
        let cursor = (video.row.saturating_sub(self.hidden_rows).min(height - 1), video.column.min(width - 1));
        let is_used = |row: &&[Cell]| row.iter().any(|&cell| cell != BLANK);
        let used = if self.is_at_top { visible.len() } else { visible.iter().rposition(is_used).unwrap_or(0) + 1 };
        let count = (history.len() + used.max(cursor.0 + 1)).max(self.shown.len());
        let rows = history.iter().map(Vec::as_slice).chain(visible).take(count);
        let rows: Vec<Row> = rows.map(|row| self.styled(row, video, width)).collect();
        drop(machine);

        rows.into_iter().enumerate().for_each(|(index, row)| self.paint_row(index, row));
        self.go_to(history.len() + cursor.0, cursor.1);
        self.shown.drain(..history.len());
        self.row -= history.len();
        self.is_at_top &= history.is_empty();
        self.show_cursor(shows_cursor);
        std::mem::take(&mut self.out)
    }

    fn paint_row(&mut self, index: usize, mut row: Row) {
        if index == self.shown.len() {
            self.go_to(index, 0);
            self.shown.push(Vec::new());
        }
        let old = std::mem::take(&mut self.shown[index]);
        row.resize(row.len().max(old.len()), EMPTY);
        let differs = |&column: &usize| row[column] != old.get(column).copied().unwrap_or(EMPTY);
        if let Some((first, last)) = (0..row.len()).find(differs).zip((0..row.len()).rfind(differs)) {
            self.show_cursor(false);
            self.go_to(index, first);
            for &(byte, style) in &row[first..=last] {
                self.set_style(style);
                self.out.extend(glyph(byte).encode_utf8(&mut [0; 4]).as_bytes());
            }
            self.column = Some(last + 1);
        }
        self.shown[index] = row;
    }

    fn show_cursor(&mut self, shows: bool) {
        if self.shows_cursor.replace(shows) != Some(shows) {
            self.out.extend(if shows { b"\x1b[?25h" } else { b"\x1b[?25l" });
        }
    }

    fn go_to(&mut self, row: usize, column: usize) {
        if row < self.row {
            let _ = write!(self.out, "\x1b[{}A", self.row - row);
        } else if row > self.row {
            // Unlike a move, a line end makes room at the bottom. The new line takes the present colours.
            self.set_style(None);
            self.out.extend(b"\r\n".repeat(row - self.row));
            self.column = Some(0);
        }
        if self.column != Some(column) {
            let _ = write!(self.out, "\x1b[{}G", column + 1);
        }
        (self.row, self.column) = (row, Some(column));
    }

    fn set_style(&mut self, style: Style) {
        if std::mem::replace(&mut self.style, style) == style {
            return;
        }
        self.out.extend(b"\x1b[0");
        if let Some((ink, paper, blinks)) = style {
            for (colour, base) in [(ink, 30), (paper, 40)] {
                let _ = match colour {
                    Colour::Usual(n) => write!(self.out, ";{}", base + n / 8 * 60 + ANSI_COLOURS[usize::from(n % 8)]),
                    Colour::Mixed([red, green, blue]) => write!(self.out, ";{};2;{red};{green};{blue}", base + 8),
                };
            }
            self.out.extend(if blinks { &b";5"[..] } else { b"" });
        }
        self.out.push(b'm');
    }

    /// What to send so that whatever comes next starts on a line of its own, below all the text.
    pub fn leave(&mut self) -> Vec<u8> {
        let has_text = |row: &Row| row.iter().any(|&(byte, _)| glyph(byte) != ' ');
        let below = self.shown.iter().rposition(has_text).map_or(0, |last| last + 1);
        self.go_to(below.max(self.row), 0);
        self.set_style(None);
        self.out.extend(b"\x1b[J");
        std::mem::take(&mut self.out)
    }
}
