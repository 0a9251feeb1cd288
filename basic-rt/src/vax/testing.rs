//! What the unit tests share. Their expected outputs are model-labelled: no VAX was at hand.

use super::VAX;
use crate::host::{Capture, Host};
use crate::runtime::{Runtime, Source};
use crate::stop::Result;

static SOURCE: Source = Source { dialect: &VAX, files: &[], line_numbers: &[], routines: &[] };

/// A program's run-time, and its screen.
pub fn started(host: Host) -> (Runtime, Capture) {
    let screen = Capture::new();
    (Runtime::new(&SOURCE, host.output(screen.clone())), screen)
}

/// ERR, or 0 if there was no error.
pub fn err<T>(outcome: Result<T>) -> u16 {
    outcome.err().and_then(|stop| stop.numbered(&VAX).code()).unwrap_or(0)
}

/// Random numbers that are the same on each run.
pub struct Seeded(pub u64);

impl Seeded {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        self.0 ^ self.0 >> 32
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.next() as usize % limit
    }
}

pub fn shown(bytes: impl AsRef<[u8]>) -> String {
    VAX.code_page.decode(bytes.as_ref())
}

/// What has been printed since the last call.
pub fn printed(rt: &mut Runtime, screen: &Capture) -> String {
    rt.screen.flush().unwrap();
    screen.take()
}
