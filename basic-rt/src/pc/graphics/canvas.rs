//! The pixels of a graphics mode, a byte for each.

use core::ops::Range;

use super::draw::Turtle;
use super::font::rows_of;
use super::view::{Area, Pixel, Scale};
use crate::pc::video::modes::Mode;
use crate::pc::video::{Video, shift};

/// A VGA's 256 KiB, at four bits to a pixel.
const PIXELS: usize = 1 << 19;

pub(crate) struct Canvas {
    pub pixels: Vec<u8>,
    /// The first pixel that is shown, if a program has told the card itself.
    pub shown_from: Option<usize>,
    /// From a row to the next as the card shows them, and how many it shows.
    pub stride: usize,
    pub height: usize,
    pub(super) viewport: Option<Area>,
    /// Where coordinates count from.
    pub(super) origin: Pixel,
    pub(super) scale: Option<Scale>,
    /// The last point referenced, on the screen.
    pub(super) last: (f32, f32),
    pub(super) turtle: Turtle,
}

impl Canvas {
    pub fn new(mode: &Mode) -> Self {
        Self {
            pixels: vec![0; if mode.is_text() { 0 } else { PIXELS }],
            shown_from: None,
            stride: mode.width,
            height: mode.height,
            viewport: None,
            origin: (0, 0),
            scale: None,
            last: ((mode.width / 2) as f32, (mode.height / 2) as f32),
            turtle: Turtle::default(),
        }
    }
}

impl Video {
    pub(super) fn screen_area(&self) -> Area {
        Area { left: 0, top: 0, right: self.mode.width as i32 - 1, bottom: self.mode.height as i32 - 1 }
    }

    /// Where drawing shows.
    #[inline]
    pub(super) fn clip(&self) -> Area {
        self.canvas.viewport.unwrap_or_else(|| self.screen_area())
    }

    /// The place of a pixel that is on the screen.
    #[inline]
    pub(super) fn index(&self, (x, y): Pixel) -> usize {
        self.active_page * self.mode.page_size + y as usize * self.mode.width + x as usize
    }

    #[inline]
    pub(super) fn plot(&mut self, pixel: Pixel, colour: u8) {
        if self.clip().contains(pixel) {
            let index = self.index(pixel);
            self.canvas.pixels[index] = colour;
        }
    }

    pub(super) fn fill(&mut self, area: Area, colour: u8) {
        let Some(area) = area.within(self.clip()) else { return };
        for y in area.top..=area.bottom {
            let row = self.index((area.left, y))..=self.index((area.right, y));
            self.canvas.pixels[row].fill(colour);
        }
    }

    /// A colour as a statement gives it. Too high a number is the highest, or in mode 13 wraps around.
    pub(super) fn colour(&self, number: Option<i16>) -> u8 {
        match (number, self.mode.highest_colour()) {
            (None, _) => self.ink,
            (Some(number), u8::MAX) => number as u8,
            (Some(number), highest) => (number as u8).min(highest),
        }
    }

    fn character_height(&self) -> usize {
        self.mode.height / self.rows
    }

    pub(in crate::pc) fn draw_character(&mut self, row: usize, column: usize, byte: u8) {
        if self.mode.is_text() {
            return;
        }
        let height = self.character_height();
        for (line, bits) in rows_of(byte, height).enumerate() {
            let start = self.index((column as i32 * 8, (row * height + line) as i32));
            for (x, pixel) in self.canvas.pixels[start..start + 8].iter_mut().enumerate() {
                *pixel = if bits << x & 0x80 == 0 { 0 } else { self.ink };
            }
        }
    }

    pub(in crate::pc) fn scroll_pixels(&mut self, rows: Range<usize>, columns: Range<usize>, lines: isize) {
        if self.mode.is_text() {
            return;
        }
        let (height, start) = (self.character_height(), self.index((0, 0)));
        let bottom = if rows.end == self.rows { self.mode.height } else { rows.end * height };
        let distance = if lines.unsigned_abs() >= rows.len() { isize::MAX / 2 } else { lines * height as isize };
        let (rows, columns) = (rows.start * height..bottom, columns.start * 8..columns.end * 8);
        shift(&mut self.canvas.pixels[start..], self.mode.width, rows, columns, distance, 0);
    }

    pub(in crate::pc) fn copy_pixels(&mut self, from: usize, to: usize) {
        if !self.mode.is_text() {
            let size = self.mode.page_size;
            self.canvas.pixels.copy_within(from * size..(from + 1) * size, to * size);
        }
    }

    /// The graphics' part of CLS. Tells whether that is all of it.
    pub(in crate::pc) fn clear_viewport(&mut self, area: Option<usize>) -> bool {
        if area != Some(2) {
            self.centre();
        }
        let viewport = self.canvas.viewport.filter(|_| matches!(area, None | Some(1)));
        viewport.inspect(|&viewport| self.fill(viewport, 0)).is_some()
    }
}
