//! PAINT.

use super::sprites::unpack;
use super::view::{Pixel, Spot};
use crate::pc::video::Video;
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};

const MAX_TILE_ROWS: usize = 64;

impl Video {
    /// Fills all that can be reached from `seed` without crossing the colour `border`.
    pub(super) fn flood(&mut self, seed: Pixel, border: u8, colour_at: impl Fn(Pixel) -> u8) {
        let (clip, page) = (self.clip(), self.index((0, 0)));
        let mut is_done = vec![0_u64; (self.mode.width * self.mode.height).div_ceil(64)];
        let is_open = |video: &Self, is_done: &[u64], pixel: Pixel| {
            clip.contains(pixel) && {
                let at = video.index(pixel) - page;
                video.canvas.pixels[page + at] != border && is_done[at / 64] >> (at % 64) & 1 == 0
            }
        };
        let mut seeds = vec![seed];
        while let Some((x, y)) = seeds.pop() {
            let is_in_run = |&x: &i32| is_open(self, &is_done, (x, y));
            let Some(left) = (clip.left..=x).rev().take_while(is_in_run).last() else { continue };
            let right = (x..=clip.right).take_while(is_in_run).last().unwrap_or(x);
            for x in left..=right {
                let at = self.index((x, y)) - page;
                self.canvas.pixels[page + at] = colour_at((x, y));
                is_done[at / 64] |= 1 << (at % 64);
            }
            for y in [y - 1, y + 1] {
                let is_open = |x| is_open(self, &is_done, (x, y));
                seeds.extend((left..=right).filter(|&x| is_open(x) && (x == left || !is_open(x - 1))).map(|x| (x, y)));
            }
        }
    }
}

impl Runtime {
    /// PAINT with a colour.
    pub fn paint(&mut self, seed: Spot, colour: Option<i16>, border: Option<i16>) -> Result {
        self.drawing(|video| {
            let (seed, ink) = (video.reach(seed)?, video.colour(colour));
            video.flood(seed, video.colour(border.or(colour)), |_| ink);
            Ok(())
        })
    }

    /// PAINT with a pattern. The background told BASIC what it had not painted yet, which is known here anyway.
    pub fn paint_tiles(&mut self, seed: Spot, tile: &[u8], border: Option<i16>, _background: Option<&[u8]>) -> Result {
        self.drawing(|video| {
            let mode = video.mode;
            require((1..=MAX_TILE_ROWS * mode.planes).contains(&tile.len()), ILLEGAL_FUNCTION_CALL)?;
            let (seed, rows) = (video.reach(seed)?, tile.chunks(mode.planes).collect::<Vec<_>>());
            let colour_at =
                |(x, y): Pixel| unpack(mode, rows[y as usize % rows.len()], 1, x as usize % (8 / mode.depth));
            video.flood(seed, video.colour(border), colour_at);
            Ok(())
        })
    }
}
