//! PLAY.

use std::time::Duration;

use crate::pc::macro_language::Commands;
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result};

/// How far A to G are above C.
const SEMITONES: [i32; 7] = [9, 11, 0, 2, 4, 5, 7];
/// The number of the A of 440 Hz, where the C of octave 0 is 1.
const CONCERT_A: i32 = 34;

/// What one PLAY leaves for the next.
pub(super) struct Style {
    octave: i32,
    /// 4 for quarter notes.
    length: i32,
    /// Quarter notes in a minute.
    tempo: i32,
    /// How much of a note is sounded.
    eighths: u32,
    pub is_background: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self { octave: 4, length: 4, tempo: 120, eighths: 7, is_background: false }
    }
}

impl Style {
    /// Carries out a command. For a note it gives its number, 0 being a rest, and its length.
    fn obey(&mut self, letter: u8, commands: &mut Commands) -> Result<Option<(i32, i32)>> {
        match letter {
            b'A'..=b'G' => {
                let accidental = commands.take(b"#+-").map_or(0, |sign| if sign == b'-' { -1 } else { 1 });
                let number = 12 * self.octave + SEMITONES[usize::from(letter - b'A')] + accidental + 1;
                return match commands.number()? {
                    None | Some(0) => Ok(Some((number, self.length))),
                    Some(length @ 1..=64) => Ok(Some((number, length))),
                    Some(_) => Err(ILLEGAL_FUNCTION_CALL),
                };
            }
            b'N' => return Ok(Some((commands.number_in(0..=84)?, self.length))),
            b'P' => return Ok(Some((0, commands.number_in(0..=64)?)).filter(|rest| rest.1 > 0)),
            b'O' => self.octave = commands.number_in(0..=6)?,
            b'<' => self.octave = (self.octave - 1).max(0),
            b'>' => self.octave = (self.octave + 1).min(6),
            b'L' => self.length = commands.number_in(1..=64)?,
            b'T' => self.tempo = commands.number_in(32..=255)?,
            b'M' => match commands.take(b"FBNLS").ok_or(ILLEGAL_FUNCTION_CALL)? {
                b'N' => self.eighths = 7,
                b'L' => self.eighths = 8,
                b'S' => self.eighths = 6,
                ground => self.is_background = ground == b'B',
            },
            _ => return Err(ILLEGAL_FUNCTION_CALL),
        }
        Ok(None)
    }
}

impl Runtime {
    /// PLAY.
    pub fn play(&mut self, commands: &[u8]) -> Result {
        let mut commands = Commands(commands);
        while let Some(letter) = commands.letter() {
            let style = &mut self.speaker.style;
            let Some((number, length)) = style.obey(letter, &mut commands)? else { continue };
            // Each dot adds half of what the last did.
            let dots = std::iter::from_fn(|| commands.take(b".")).count().min(16) as i32;
            let time = Duration::from_secs_f64(240.0 / f64::from(style.tempo * length) * (2.0 - 0.5_f64.powi(dots)));
            let sounded = if number == 0 { Duration::ZERO } else { time * style.eighths / 8 };
            self.note(&[(440.0 * ((number - CONCERT_A) as f32 / 12.0).exp2(), sounded), (0.0, time - sounded)])?;
        }
        self.watch_music();
        if self.speaker.style.is_background { Ok(()) } else { self.await_notes(0) }
    }
}
