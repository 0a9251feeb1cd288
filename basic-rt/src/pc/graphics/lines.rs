//! PSET, PRESET and LINE.

use super::view::{Area, Pixel, Spot, rounded};
use crate::pc::video::Video;
use crate::runtime::Runtime;
use crate::stop::Result;

/// The B and BF of LINE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineShape {
    Box,
    FilledBox,
}

impl Video {
    /// Bresenham's line, which is the same from either end. It turns `style` by a bit for each pixel.
    pub(super) fn line(&mut self, from: Pixel, to: Pixel, colour: u8, style: &mut u16) {
        let (from, to) = if (to.1, to.0) < (from.1, from.0) { (to, from) } else { (from, to) };
        let (across, down, sideways) = ((to.0 - from.0).abs(), to.1 - from.1, (to.0 - from.0).signum());
        let (long, short, straight) =
            if across > down { (across, down, (sideways, 0)) } else { (down, across, (0, 1)) };
        let (mut pixel, mut error) = (from, long / 2);
        for _ in 0..=long {
            *style = style.rotate_left(1);
            if *style & 1 == 1 {
                self.plot(pixel, colour);
            }
            error -= short;
            let step = if error < 0 { (sideways, 1) } else { straight };
            error += if error < 0 { long } else { 0 };
            pixel = (pixel.0 + step.0, pixel.1 + step.1);
        }
    }

    pub(super) fn shape(&mut self, [a, b]: [Pixel; 2], colour: u8, shape: Option<LineShape>, mut style: u16) {
        match shape {
            None => self.line(a, b, colour, &mut style),
            Some(LineShape::FilledBox) => self.fill(Area::between(a, b), colour),
            Some(LineShape::Box) => {
                for (from, to) in [((a.0, b.1), b), (a, (b.0, a.1)), ((b.0, a.1), b), (a, (a.0, b.1))] {
                    self.line(from, to, colour, &mut style);
                }
            }
        }
    }
}

impl Runtime {
    /// PSET.
    pub fn pset(&mut self, spot: Spot, colour: Option<i16>) -> Result {
        self.drawing(|video| {
            let pixel = video.reach(spot)?;
            video.plot(pixel, video.colour(colour));
            Ok(())
        })
    }

    /// PRESET, whose usual colour is the background.
    pub fn preset(&mut self, spot: Spot, colour: Option<i16>) -> Result {
        self.pset(spot, colour.or(Some(0)))
    }

    /// LINE.
    pub fn draw_line(
        &mut self,
        from: Option<Spot>,
        to: Spot,
        colour: Option<i16>,
        shape: Option<LineShape>,
        style: Option<i16>,
    ) -> Result {
        self.drawing(|video| {
            let from = from.map_or(rounded(video.canvas.last), |from| video.reach(from))?;
            let ends = [from, video.reach(to)?];
            video.shape(ends, video.colour(colour), shape, style.unwrap_or(-1).cast_unsigned());
            Ok(())
        })
    }
}
