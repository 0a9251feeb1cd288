//! A terminal's key presses as a PC's. A terminal does not tell when a key is let go, so each is held for a moment.

use std::io;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use crate::pc::keyboard::key::{ALT, CONTROL, Key, RELEASED, SHIFT, scan};
use crate::pc::monitor::Monitor;
use crate::text::code_page::CodePage::Cp437;

/// Longer than the time between the repeats of a key that is held.
const HOLD: Duration = Duration::from_millis(100);
/// Menus look for Alt to go down before its letter does.
const ALT_LEAD: Duration = Duration::from_millis(40);

fn translate(event: KeyEvent) -> Option<Key> {
    let flags = [(KeyModifiers::SHIFT, SHIFT), (KeyModifiers::CONTROL, CONTROL), (KeyModifiers::ALT, ALT)];
    let shifts = flags.into_iter().filter(|(held, _)| event.modifiers.contains(*held)).map(|(_, bit)| bit).sum();
    let scan = match event.code {
        // A line feed: what Enter typed before the terminal was ours.
        KeyCode::Char('j') if shifts == CONTROL => return Some(Key::at(scan::ENTER, 0)),
        KeyCode::Char(character) => return Some(Key::typing(Cp437.encode_char(character), shifts)),
        KeyCode::BackTab => return Some(Key::at(scan::TAB, SHIFT)),
        KeyCode::Backspace => scan::BACKSPACE,
        KeyCode::Tab => scan::TAB,
        KeyCode::Enter => scan::ENTER,
        KeyCode::Esc => scan::ESCAPE,
        KeyCode::F(number @ 1..=10) => scan::F1 + number - 1,
        KeyCode::F(11) => scan::F11,
        KeyCode::F(12) => scan::F12,
        KeyCode::Home => scan::HOME,
        KeyCode::Up => scan::UP,
        KeyCode::PageUp => scan::PAGE_UP,
        KeyCode::Left => scan::LEFT,
        KeyCode::Right => scan::RIGHT,
        KeyCode::End => scan::END,
        KeyCode::Down => scan::DOWN,
        KeyCode::PageDown => scan::PAGE_DOWN,
        KeyCode::Insert => scan::INSERT,
        KeyCode::Delete => scan::DELETE,
        _ => return None,
    };
    Some(Key::at(scan, shifts))
}

#[derive(Default)]
pub(super) struct Typist {
    pressed_at: Option<Instant>,
}

impl Typist {
    /// Passes on the keys that come within `time`.
    pub fn listen(&mut self, monitor: &Monitor, time: Duration) -> io::Result<()> {
        let end = Instant::now() + time;
        while Instant::now() < end && event::poll(end.saturating_duration_since(Instant::now()))? {
            if let Event::Key(event) = event::read()?
                && event.kind != KeyEventKind::Release
                && let Some(key) = translate(event)
            {
                monitor.machine().keys.hold(key.shifts);
                if key.shifts & ALT != 0 {
                    std::thread::sleep(ALT_LEAD);
                }
                monitor.machine().keys.port = key.scan;
                monitor.machine().type_key(key);
                self.pressed_at = Some(Instant::now());
            }
        }
        if self.pressed_at.take_if(|then| then.elapsed() > HOLD).is_some() {
            let keys = &mut monitor.machine().keys;
            keys.port |= RELEASED;
            keys.hold(0);
        }
        Ok(())
    }
}
