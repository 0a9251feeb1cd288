//! Square waves on the sound card. Without one there is silence.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tinyaudio::{OutputDevice, OutputDeviceParameters, run_output_device};

const RATE: usize = 44_100;
const VOLUME: f32 = 0.12;
/// Programs use higher tones for pauses.
const AUDIBLE: core::ops::Range<f32> = 1.0..20_000.0;

/// Each frequency, and for how many more samples.
#[derive(Clone, Default)]
struct Queue(Arc<Mutex<VecDeque<(f32, usize)>>>);

impl Queue {
    fn tones(&self) -> MutexGuard<'_, VecDeque<(f32, usize)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn fill(&self, samples: &mut [f32], phase: &mut f32) {
        let mut tones = self.tones();
        for sample in samples {
            while tones.pop_front_if(|tone| tone.1 == 0).is_some() {}
            let frequency = tones.front_mut().map_or(0.0, |tone| {
                tone.1 -= 1;
                tone.0
            });
            *phase = (*phase + frequency / RATE as f32).fract();
            *sample = if AUDIBLE.contains(&frequency) { VOLUME.copysign(*phase - 0.5) } else { 0.0 };
        }
    }
}

#[derive(Default)]
pub(super) struct Audio {
    queue: Queue,
    /// `Some(None)` once it is known that there is none.
    device: Option<Option<OutputDevice>>,
}

impl Audio {
    /// Tells whether there is a sound card.
    pub fn open(&mut self) -> bool {
        let (queue, mut phase) = (self.queue.clone(), 0.0);
        let format = OutputDeviceParameters { sample_rate: RATE, channels_count: 1, channel_sample_count: RATE / 50 };
        let open = || run_output_device(format, move |samples| queue.fill(samples, &mut phase)).ok();
        self.device.get_or_insert_with(open).is_some()
    }

    pub fn play<'t>(&mut self, tones: impl Iterator<Item = &'t (f32, Duration)>) {
        if self.open() {
            self.queue.tones().extend(tones.map(|&(pitch, time)| (pitch, (time.as_secs_f64() * RATE as f64) as usize)));
        }
    }

    pub fn hush(&mut self) {
        self.queue.tones().clear();
    }
}
