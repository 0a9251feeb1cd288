//! The screen as red, green and blue.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::Path;

use super::font::rows_of;
use crate::pc::video::Video;

const TEXT_LINES: usize = 400;

/// What a screen shows, pixel for pixel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// In pixels.
    pub width: usize,
    /// In pixels.
    pub height: usize,
    /// Red, green and blue, row by row from the top left.
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// Writes it as a PNG file.
    pub fn save_png(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let mut encoder = png::Encoder::new(BufWriter::new(File::create(path)?), self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        Ok(writer.finish()?)
    }
}

/// Which of the things that blink are showing.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Phase {
    pub text: bool,
    pub cursor: bool,
}

impl Phase {
    pub const STILL: Self = Self { text: true, cursor: false };
}

impl Video {
    fn text_as_pixels(&self, height: usize, phase: Phase) -> Vec<u8> {
        let width = self.columns * 8;
        let mut pixels = vec![0; width * height * self.rows];
        for (index, &[byte, colours]) in self.visible_rows().flatten().enumerate() {
            let blinks = self.blinks && colours >= 0x80;
            let paper = colours >> 4 & if blinks { 7 } else { 15 };
            let ink = if blinks && !phase.text { paper } else { colours & 15 };
            for (line, bits) in rows_of(byte, height).enumerate() {
                let start = (index / self.columns * height + line) * width + index % self.columns * 8;
                (0..8).for_each(|x| pixels[start + x] = if bits << x & 0x80 == 0 { paper } else { ink });
            }
        }
        pixels
    }

    fn shown_pixels(&self) -> Vec<u8> {
        let canvas = &self.canvas;
        let start = canvas.shown_from.unwrap_or(self.visible_page * self.mode.page_size);
        let row = |y: usize| canvas.pixels.iter().cycle().skip(start + y * canvas.stride).take(self.mode.width);
        (0..canvas.height).flat_map(row).copied().collect()
    }

    pub(crate) fn picture(&self, phase: Phase) -> Picture {
        let (is_text, width) = (self.mode.is_text(), self.columns * 8);
        let line_height = if is_text { TEXT_LINES / self.rows / 8 * 8 } else { self.mode.height / self.rows };
        let mut pixels = if is_text { self.text_as_pixels(line_height, phase) } else { self.shown_pixels() };
        if phase.cursor && self.shows_cursor && self.active_page == self.visible_page {
            for y in (self.row + 1) * line_height - 2..(self.row + 1) * line_height {
                let start = y * width + self.column.min(self.columns - 1) * 8;
                pixels.iter_mut().skip(start).take(8).for_each(|pixel| *pixel = self.colours() & 15);
            }
        }
        let colours: [[u8; 3]; 256] = core::array::from_fn(|colour| self.palette.rgb(colour as u8));
        let pixels: Vec<_> = pixels.into_iter().map(|colour| colours[usize::from(colour)]).collect();
        Picture { width, height: pixels.len() / width, pixels }
    }
}
