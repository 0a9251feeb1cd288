//! Shows the machine's text on the process's terminal, and feeds it the keys.

mod keys;
mod painter;

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crossterm::terminal::{disable_raw_mode, enable_raw_mode};
use signal_hook::consts::{SIGINT, TERM_SIGNALS};
use signal_hook::{flag, low_level};

use self::keys::Typist;
use self::painter::Painter;
use super::monitor::Monitor;

const FRAME: Duration = Duration::from_millis(14);
/// How long a program has to notice Ctrl-C, before that ends the process as it does any other.
pub(super) const GRACE: Duration = Duration::from_millis(500);

/// What the thread and its owner share.
#[derive(Clone)]
struct Line {
    monitor: Monitor,
    reads_keys: bool,
    /// While this is set the terminal is as it was found, and signals do what they always do.
    is_released: Arc<AtomicBool>,
    must_stop: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
}

pub(super) struct Terminal {
    line: Line,
    /// It is in the thread while that runs.
    painter: Option<Painter>,
    thread: Option<JoinHandle<Painter>>,
}

fn send(bytes: &[u8]) {
    let mut out = std::io::stdout().lock();
    // A terminal that has gone away shows in the reading of keys, or as a signal.
    let _ = out.write_all(bytes).and_then(|()| out.flush());
}

impl Line {
    fn release(&self) {
        send(painter::RESET);
        if self.reads_keys {
            let _ = disable_raw_mode();
        }
        self.is_released.store(true, SeqCst);
    }

    fn serve(&self, mut painter: Painter) -> Painter {
        let (mut typist, mut interrupted_at) = (self.reads_keys.then(Typist::default), None);
        loop {
            let is_last = self.must_stop.load(SeqCst);
            send(&painter.paint(&self.monitor));
            if self.monitor.machine().is_interrupted {
                interrupted_at.get_or_insert_with(Instant::now);
            }
            let is_overdue = !is_last && interrupted_at.is_some_and(|then| then.elapsed() > GRACE);
            let signal = if is_overdue { SIGINT } else { self.signal.swap(0, SeqCst) as i32 };
            if signal != 0 {
                send(&painter.leave());
                self.release();
                let _ = low_level::emulate_default_handler(signal);
            }
            if is_last {
                self.release();
                return painter;
            }
            match typist.as_mut().map(|typist| typist.listen(&self.monitor, FRAME)) {
                Some(Ok(())) => {}
                Some(Err(_)) => (typist, self.monitor.machine().is_interrupted) = (None, true),
                None => std::thread::park_timeout(FRAME),
            }
        }
    }
}

impl Terminal {
    pub fn new(monitor: &Monitor, reads_keys: bool) -> Self {
        let (must_stop, signal) = Default::default();
        let line = Line { monitor: monitor.clone(), reads_keys, is_released: Arc::new(true.into()), must_stop, signal };
        for &number in TERM_SIGNALS {
            // Failing that, the signal ends the process at once, as before.
            let _ = flag::register_conditional_default(number, line.is_released.clone())
                .and_then(|_| flag::register_usize(number, line.signal.clone(), number as usize));
        }
        let mut terminal = Self { line, painter: Some(Painter::default()), thread: None };
        terminal.resume();
        terminal
    }

    #[inline]
    pub fn resume(&mut self) {
        if let Some(painter) = self.painter.take() {
            self.start(painter);
        }
    }

    fn start(&mut self, mut painter: Painter) {
        let line = self.line.clone();
        line.must_stop.store(false, SeqCst);
        line.is_released.store(false, SeqCst);
        if line.reads_keys {
            let _ = enable_raw_mode();
        }
        painter.forget_state();
        let mut machine = self.line.monitor.machine();
        self.thread = std::thread::Builder::new().spawn(move || line.serve(painter)).ok();
        machine.has_terminal = self.thread.is_some();
        machine.video.history = machine.has_terminal.then(Vec::new);
        if !machine.has_terminal {
            self.line.release();
        }
    }

    pub fn suspend(&mut self) {
        if let Some(thread) = self.thread.take() {
            self.line.must_stop.store(true, SeqCst);
            thread.thread().unpark();
            self.painter = thread.join().inspect_err(|_| self.line.release()).ok();
            self.line.monitor.machine().video.history = None;
        }
    }

    /// Runs `command` with the terminal as it was found, and tells whether that moved the cursor.
    #[cfg(feature = "shell")]
    pub fn lend<T>(&mut self, command: impl FnOnce() -> T) -> (T, bool) {
        self.suspend();
        let cursor = || self.line.reads_keys.then(|| crossterm::cursor::position().ok()).flatten();
        let (before, outcome) = (cursor(), command());
        let after = before.and_then(|_| cursor());
        // On the last row, a line that was printed leaves the cursor where it was.
        let is_at_bottom = |(_, row)| crossterm::terminal::size().is_ok_and(|(_, rows)| row + 1 >= rows);
        let has_printed = before.is_none_or(is_at_bottom) || before != after;
        if has_printed {
            send(if after.is_some_and(|(column, _)| column > 0) { b"\r\n" } else { b"" });
            self.painter = Some(Painter::default());
        }
        (outcome, has_printed)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.suspend();
        self.painter.iter_mut().for_each(|painter| send(&painter.leave()));
        self.line.monitor.machine().has_terminal = false;
    }
}
