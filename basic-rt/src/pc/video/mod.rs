//! The memory of the video card, and text on it.

pub mod modes;
pub mod palette;
#[cfg(feature = "memory")]
pub mod registers;

use core::ops::Range;

use self::modes::{MODES, Mode};
use self::palette::Palette;

/// A character and its colours.
pub(crate) type Cell = [u8; 2];

pub(crate) const BLANK: Cell = [b' ', 7];
/// Room for eight pages of the longest kind.
const CELLS: usize = 8 * 4096;
const TAB_STOP: usize = 8;

pub(crate) struct Video {
    pub mode: &'static Mode,
    pub columns: usize,
    pub rows: usize,
    /// A graphics mode has them too, for the SCREEN function and for a terminal.
    pub cells: Vec<Cell>,
    pub active_page: usize,
    pub visible_page: usize,
    /// These count from 0. The column equals the width while a wrap is due.
    pub row: usize,
    pub column: usize,
    /// The rows of VIEW PRINT.
    pub view: Option<Range<usize>>,
    pub ink: u8,
    pub paper: u8,
    pub shows_cursor: bool,
    /// Whether the highest bit of a cell's colours blinks, or brightens the paper.
    pub blinks: bool,
    pub palette: Palette,
    /// Counts whatever may have changed the picture.
    pub changes: u64,
    /// For a terminal to see and reset.
    pub was_cleared: bool,
    pub rings: bool,
    /// The lines that have scrolled off the top, for a terminal to take.
    pub history: Option<Vec<Vec<Cell>>>,
    #[cfg(feature = "graphics")]
    pub canvas: super::graphics::canvas::Canvas,
    #[cfg(feature = "memory")]
    pub registers: registers::Registers,
}

impl Default for Video {
    fn default() -> Self {
        Self::new(&MODES[0], 80, 25)
    }
}

impl Video {
    fn new(mode: &'static Mode, columns: usize, rows: usize) -> Self {
        Self {
            mode,
            columns,
            rows,
            cells: vec![BLANK; CELLS],
            active_page: 0,
            visible_page: 0,
            row: 0,
            column: 0,
            view: None,
            ink: mode.usual_ink(),
            paper: 0,
            shows_cursor: false,
            blinks: true,
            palette: Palette::of(mode),
            changes: 0,
            was_cleared: false,
            rings: false,
            history: None,
            #[cfg(feature = "graphics")]
            canvas: super::graphics::canvas::Canvas::new(mode),
            #[cfg(feature = "memory")]
            registers: registers::Registers::of(mode),
        }
    }

    pub fn set_mode(&mut self, mode: &'static Mode, columns: usize, rows: usize) {
        let (changes, history) = (self.changes + 1, self.history.take());
        *self = Self { changes, history, was_cleared: true, ..Self::new(mode, columns, rows) };
    }

    /// Where the cells of a page are.
    pub fn page(&self, page: usize) -> Range<usize> {
        let size = self.columns * self.rows;
        let start = page * size.next_power_of_two();
        start..start + size
    }

    pub fn visible_rows(&self) -> impl Iterator<Item = &[Cell]> {
        self.cells[self.page(self.visible_page)].chunks(self.columns)
    }

    pub fn active_cells(&mut self) -> &mut [Cell] {
        let page = self.page(self.active_page);
        &mut self.cells[page]
    }

    /// The rows that scroll. Unless VIEW PRINT says otherwise, the last is not among them.
    pub fn scrolling_rows(&self) -> Range<usize> {
        self.view.clone().unwrap_or(0..self.rows - 1)
    }

    pub fn colours(&self) -> u8 {
        match self.ink {
            ink if self.mode.is_text() => (ink & 16) << 3 | (self.paper & 7) << 4 | ink & 15,
            ink @ 0..16 => ink,
            _ => BLANK[1],
        }
    }

    /// Writes a character in the present colours, and leaves the cursor alone.
    pub fn set_cell(&mut self, row: usize, column: usize, byte: u8) {
        let (index, colours) = (row * self.columns + column, self.colours());
        self.active_cells()[index] = [byte, colours];
        #[cfg(feature = "graphics")]
        self.draw_character(row, column, byte);
    }

    /// Moves a block of text up by `lines`, or down if that is negative, and fills what is left with blanks.
    pub fn scroll(&mut self, rows: Range<usize>, columns: Range<usize>, lines: isize, colours: u8) {
        let width = self.columns;
        shift(self.active_cells(), width, rows.clone(), columns.clone(), lines, [b' ', colours]);
        #[cfg(feature = "graphics")]
        self.scroll_pixels(rows, columns, lines);
        self.changes += 1;
    }

    pub fn clear_rows(&mut self, rows: Range<usize>) {
        self.was_cleared |= rows.len() == self.rows;
        self.scroll(rows, 0..self.columns, self.rows as isize, self.colours());
        (self.row, self.column) = (self.scrolling_rows().start, 0);
    }

    /// A blank screen that a terminal is not to clear itself for.
    #[cfg(feature = "shell")]
    pub fn start_afresh(&mut self) {
        if self.mode.is_text() {
            self.active_cells().fill(BLANK);
            (self.row, self.column) = (self.scrolling_rows().start, 0);
        }
    }

    pub fn new_line(&mut self) {
        let rows = self.scrolling_rows();
        self.column = 0;
        self.row += 1;
        if self.row >= rows.end {
            self.row = rows.end - 1;
            let top = self.page(self.visible_page).start;
            if let Some(history) = &mut self.history
                && self.view.is_none()
                && self.active_page == self.visible_page
            {
                history.push(self.cells[top..top + self.columns].to_vec());
            }
            self.scroll(rows, 0..self.columns, 1, self.colours());
        }
    }

    /// Prints a character, whatever its code.
    pub fn show(&mut self, byte: u8) {
        if self.column >= self.columns {
            self.new_line();
        }
        self.set_cell(self.row, self.column, byte);
        self.column += 1;
    }

    pub fn put(&mut self, bytes: &[u8]) {
        self.changes += 1;
        let rows = self.scrolling_rows();
        for (index, &byte) in bytes.iter().enumerate() {
            match byte {
                7 => self.rings = true,
                b'\t' => (self.column % TAB_STOP..TAB_STOP).for_each(|_| self.show(b' ')),
                b'\n' if bytes[..index].ends_with(b"\r") => {}
                b'\n' | b'\r' => self.new_line(),
                11 => (self.row, self.column) = (rows.start, 0),
                12 => self.clear_rows(self.view.clone().unwrap_or(0..self.rows)),
                28 if self.column + 1 >= self.columns => self.new_line(),
                28 => self.column += 1,
                29 if self.column > 0 => self.column -= 1,
                29 if self.row > rows.start => (self.row, self.column) = (self.row - 1, self.columns - 1),
                30 if self.row > rows.start => self.row -= 1,
                31 if self.row + 1 < rows.end => self.row += 1,
                29..=31 => {}
                _ => self.show(byte),
            }
        }
    }
}

/// [`Video::scroll`] for any grid.
pub(crate) fn shift<T: Copy>(
    grid: &mut [T],
    width: usize,
    rows: Range<usize>,
    columns: Range<usize>,
    lines: isize,
    blank: T,
) {
    for step in 0..rows.len() {
        let row = if lines > 0 { rows.start + step } else { rows.end - 1 - step };
        let span = |row: usize| row * width + columns.start..row * width + columns.end;
        match row.checked_add_signed(lines).filter(|source| rows.contains(source)) {
            Some(source) => grid.copy_within(span(source), span(row).start),
            None => grid[span(row)].fill(blank),
        }
    }
}
