//! DRAW.

use super::view::rounded;
use crate::pc::macro_language::Commands;
use crate::pc::video::Video;
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};

/// What one DRAW leaves for the next.
pub(super) struct Turtle {
    degrees: i32,
    /// In quarters.
    scale: i32,
    colour: Option<i16>,
}

impl Default for Turtle {
    fn default() -> Self {
        Self { degrees: 0, scale: 4, colour: None }
    }
}

fn direction(letter: u8) -> Option<(i32, i32)> {
    const STEPS: [(i32, i32); 8] = [(0, -1), (0, 1), (-1, 0), (1, 0), (1, -1), (1, 1), (-1, 1), (-1, -1)];
    b"UDLREFGH".iter().position(|&known| known == letter).map(|index| STEPS[index])
}

fn pair(commands: &mut Commands) -> Result<((i32, i32), bool)> {
    let (x, has_sign) = commands.signed()?.ok_or(ILLEGAL_FUNCTION_CALL)?;
    commands.take(b",").ok_or(ILLEGAL_FUNCTION_CALL)?;
    Ok(((x, commands.signed()?.ok_or(ILLEGAL_FUNCTION_CALL)?.0), has_sign))
}

impl Video {
    /// Where a step leads once it is scaled and turned. Turning keeps the shape that the eye sees.
    fn after_step(&self, (x, y): (i32, i32)) -> (f32, f32) {
        let Turtle { degrees, scale, .. } = self.canvas.turtle;
        let (x, y) = ((x * scale) as f32 / 4.0, (y * scale) as f32 / 4.0);
        let ((sine, cosine), aspect, last) = ((degrees as f32).to_radians().sin_cos(), self.aspect(), self.canvas.last);
        (last.0 + x * cosine + y * sine / aspect, last.1 + y * cosine - x * sine * aspect)
    }

    /// Carries out a command, and gives where it leads if it is a move.
    fn obey(&mut self, letter: u8, commands: &mut Commands) -> Result<Option<(f32, f32)>> {
        let (turtle, origin) = (&mut self.canvas.turtle, self.canvas.origin);
        match letter {
            b'A' => turtle.degrees = 90 * commands.number_in(0..=3)?,
            b'T' if commands.take(b"A").is_some() => {
                let degrees = commands.signed()?.map_or(0, |(degrees, _)| degrees);
                require(degrees.abs() <= 360, ILLEGAL_FUNCTION_CALL)?;
                turtle.degrees = degrees;
            }
            b'S' => turtle.scale = commands.number_in(1..=255)?,
            b'C' => turtle.colour = Some(commands.number_in(0..=255)? as i16),
            b'P' => {
                let ((colour, border), _) = pair(commands)?;
                let [colour, border] = [colour, border].map(|number| self.colour(Some(number as i16)));
                self.flood(rounded(self.canvas.last)?, border, |_| colour);
            }
            b'M' => {
                let ((x, y), is_step) = pair(commands)?;
                return Ok(Some(if is_step {
                    self.after_step((x, y))
                } else {
                    ((origin.0 + x) as f32, (origin.1 + y) as f32)
                }));
            }
            _ => {
                let (x, y) = direction(letter).ok_or(ILLEGAL_FUNCTION_CALL)?;
                let length = commands.signed()?.map_or(1, |(length, _)| length);
                return Ok(Some(self.after_step((x * length, y * length))));
            }
        }
        Ok(None)
    }
}

impl Runtime {
    /// DRAW.
    pub fn draw(&mut self, commands: &[u8]) -> Result {
        self.drawing(|video| {
            let (mut commands, mut is_blind, mut comes_back) = (Commands(commands), false, false);
            while let Some(letter) = commands.letter() {
                is_blind |= letter == b'B';
                comes_back |= letter == b'N';
                if !b"BN".contains(&letter)
                    && let Some(target) = video.obey(letter, &mut commands)?
                {
                    let (from, to) = (rounded(video.canvas.last)?, rounded(target)?);
                    if !std::mem::take(&mut is_blind) {
                        video.line(from, to, video.colour(video.canvas.turtle.colour), &mut { u16::MAX });
                    }
                    if !std::mem::take(&mut comes_back) {
                        video.canvas.last = target;
                    }
                }
            }
            Ok(())
        })
    }
}
