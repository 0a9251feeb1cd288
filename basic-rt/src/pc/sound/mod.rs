//! The speaker. Sounds take their time whether or not anything can play them.

#[cfg(feature = "audio")]
mod audio;
mod play;

use std::collections::VecDeque;
use std::time::Duration;

use self::play::Style;
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};
use crate::traps::events::Event;

/// SOUND counts in ticks of the PC's clock.
const TICKS_IN_A_SECOND: f32 = 18.2065;
const BEEP: (f32, Duration) = (800.0, Duration::from_millis(250));
/// How many notes can wait in the background.
const QUEUE: usize = 32;

#[derive(Default)]
pub(crate) struct Speaker {
    /// When each note that is not over yet will be, on the program's clock.
    ends: VecDeque<Duration>,
    style: Style,
    /// The count in ON PLAY, and whether there were that many notes at the last look.
    low_water: Option<(usize, bool)>,
    #[cfg(feature = "audio")]
    audio: audio::Audio,
}

impl Runtime {
    fn notes_left(&mut self) -> usize {
        let now = self.clock.elapsed();
        self.speaker.ends.retain(|&end| end > now);
        self.speaker.ends.len()
    }

    /// Waits until only `count` notes are left.
    fn await_notes(&mut self, count: usize) -> Result {
        let Some(&end) = self.speaker.ends.iter().rev().nth(count) else { return Ok(()) };
        self.before_waiting()?;
        self.wait_until(end)
    }

    /// Queues a note: tones, one after the other.
    fn note(&mut self, tones: &[(f32, Duration)]) -> Result {
        self.await_notes(QUEUE - 1)?;
        self.notes_left();
        let start = self.speaker.ends.back().copied().unwrap_or_else(|| self.clock.elapsed());
        self.speaker.ends.push_back(start + tones.iter().map(|tone| tone.1).sum());
        let tones = tones.iter().filter(|tone| !tone.1.is_zero());
        match &self.monitor {
            Some(monitor) => monitor.machine().tones.iter_mut().for_each(|kept| kept.extend(tones.clone())),
            #[cfg(feature = "audio")]
            None if !self.screen.is_hosted => self.speaker.audio.play(tones),
            None => {}
        }
        Ok(())
    }

    /// SOUND. It goes on while its tone plays, but not while an earlier one does. No time at all stops the speaker.
    pub fn sound(&mut self, frequency: i16, ticks: f32) -> Result {
        require((frequency == 0 || frequency >= 37) && (0.0..=65535.0).contains(&ticks), ILLEGAL_FUNCTION_CALL)?;
        if ticks == 0.0 {
            self.speaker.ends.clear();
            #[cfg(feature = "audio")]
            self.speaker.audio.hush();
            return Ok(());
        }
        self.note(&[(frequency.into(), Duration::from_secs_f32(ticks / TICKS_IN_A_SECOND))])?;
        if self.speaker.style.is_background { Ok(()) } else { self.await_notes(1) }
    }

    /// BEEP. Without audio, a terminal rings its bell.
    pub fn sound_beep(&mut self) -> Result {
        if !self.is_audible() {
            self.print()?.page().put(b"\x07");
        }
        self.note(&[BEEP])?;
        self.await_notes(0)
    }

    fn is_audible(&mut self) -> bool {
        #[cfg(feature = "audio")]
        return self.monitor.is_none() && !self.screen.is_hosted && self.speaker.audio.open();
        #[cfg(not(feature = "audio"))]
        false
    }

    /// The PLAY function, whose argument means nothing.
    pub fn notes_waiting(&mut self, _dummy: f64) -> i16 {
        self.polled();
        self.notes_left() as i16
    }

    /// The count in ON PLAY.
    pub fn set_low_water(&mut self, notes: i16) -> Result {
        require((1..=QUEUE as i16).contains(&notes), ILLEGAL_FUNCTION_CALL)?;
        self.speaker.low_water = Some((notes as usize, false));
        Ok(())
    }

    pub(crate) fn watch_music(&mut self) {
        if let Some((count, had_enough)) = self.speaker.low_water {
            let has_enough = self.notes_left() >= count;
            self.speaker.low_water = Some((count, has_enough));
            if had_enough && !has_enough {
                self.events.signal(Event::Play, 0);
            }
        }
    }

    /// A last SOUND is heard out, but not music in the background.
    pub(super) fn finish_sounds(&mut self, has_ended: bool) {
        if has_ended && !self.speaker.style.is_background && self.notes_left() > 0 && self.is_audible() {
            let _ = self.await_notes(0);
        }
        self.speaker = Speaker::default();
    }
}
