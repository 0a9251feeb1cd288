//! Shows the machine in a window, and feeds it the keys.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use minifb::{InputCallback, Key as Button, ScaleMode, WindowOptions};

use super::picture::{Phase, Picture};
use crate::pc::keyboard::key::{ALT, CONTROL, Key, RELEASED};
use crate::pc::monitor::Monitor;
use crate::pc::terminal::GRACE;
use crate::text::code_page::CodePage::Cp437;

const FRAME: Duration = Duration::from_millis(14);
/// Every mode is stretched to this, as a monitor did.
const SIZE: (usize, usize) = (640, 480);
const BLINK_MILLISECONDS: u128 = 230;

/// The keys in the order of their scan codes, from 1.
#[rustfmt::skip]
const BUTTONS: [Button; 88] = {
    use Button::*;
    [
        Escape, Key1, Key2, Key3, Key4, Key5, Key6, Key7, Key8, Key9, Key0, Minus, Equal, Backspace,
        Tab, Q, W, E, R, T, Y, U, I, O, P, LeftBracket, RightBracket, Enter,
        LeftCtrl, A, S, D, F, G, H, J, K, L, Semicolon, Apostrophe, Backquote,
        LeftShift, Backslash, Z, X, C, V, B, N, M, Comma, Period, Slash, RightShift,
        NumPadAsterisk, LeftAlt, Space, CapsLock, F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, NumLock, ScrollLock,
        Home, Up, PageUp, NumPadMinus, Left, NumPad5, Right, NumPadPlus, End, Down, PageDown, Insert, Delete,
        Count, Count, Count, F11, F12,
    ]
};
/// In the order of the BIOS's flags.
const SHIFTS: [Button; 4] = [Button::RightShift, Button::LeftShift, Button::LeftCtrl, Button::LeftAlt];

struct Listener(Monitor);

impl InputCallback for Listener {
    fn add_char(&mut self, code: u32) {
        let mut machine = self.0.machine();
        let shifts = machine.keys.flags & 15;
        if let Some(character) =
            char::from_u32(code).filter(|typed| !typed.is_control() && shifts & (CONTROL | ALT) == 0)
        {
            machine.type_key(Key::typing(Cp437.encode_char(character), shifts));
        }
    }

    fn set_key_state(&mut self, button: Button, is_down: bool) {
        let button = match button {
            Button::RightCtrl => Button::LeftCtrl,
            Button::NumPadEnter => Button::Enter,
            other => other,
        };
        let Some((scan, _)) = (1..).zip(BUTTONS).find(|&(_, known)| known == button) else { return };
        let mut machine = self.0.machine();
        machine.keys.port = if is_down { scan } else { scan | RELEASED };
        if let Some(bit) = SHIFTS.iter().position(|&shift| shift == button) {
            machine.keys.flags = machine.keys.flags & !(1 << bit) | u8::from(is_down) << bit;
            return;
        }
        use Button::{CapsLock, NumLock, NumPad5, NumPadAsterisk, NumPadMinus, NumPadPlus, ScrollLock};
        let key = Key::at(scan, machine.keys.flags & 15);
        let is_silent =
            matches!(button, CapsLock | NumLock | ScrollLock | NumPad5 | NumPadAsterisk | NumPadMinus | NumPadPlus);
        if is_down && !is_silent && (key.character < b' ' || key.shifts & (CONTROL | ALT) != 0) {
            machine.type_key(key);
        }
    }
}

#[derive(Default)]
struct Orders {
    must_close: AtomicBool,
    /// If something is drawn, not before a key is pressed.
    lingers: AtomicBool,
}

pub(super) struct Window {
    is_allowed: bool,
    orders: Arc<Orders>,
    thread: Option<JoinHandle<()>>,
}

impl Window {
    pub fn new(is_allowed: bool) -> Self {
        Self { is_allowed, orders: Arc::default(), thread: None }
    }

    /// From now on, a window opens as soon as there are graphics to see.
    pub fn watch(&mut self, monitor: &Monitor) {
        if std::mem::take(&mut self.is_allowed) {
            let (monitor, orders) = (monitor.clone(), self.orders.clone());
            self.thread = std::thread::Builder::new().spawn(move || serve(&monitor, &orders)).ok();
        }
    }

    pub fn close(&mut self, lingers: bool) {
        self.orders.lingers.store(lingers, SeqCst);
        self.orders.must_close.store(true, SeqCst);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.close(false);
    }
}

fn has_drawing(monitor: &Monitor) -> bool {
    monitor.machine().video.canvas.pixels.iter().any(|&colour| colour != 0)
}

fn title() -> String {
    let program = std::env::current_exe().ok().and_then(|path| Some(path.file_stem()?.to_string_lossy().into_owned()));
    // The cache names a program by a hash.
    program.filter(|name| !name.bytes().all(|byte| byte.is_ascii_hexdigit())).unwrap_or("BASIC".into())
}

fn serve(monitor: &Monitor, orders: &Orders) {
    // A program that only tries which modes there are gets no window.
    loop {
        let is_over = orders.must_close.load(SeqCst);
        if has_drawing(monitor) && (!is_over || orders.lingers.load(SeqCst)) {
            break;
        } else if is_over {
            return;
        }
        std::thread::sleep(2 * FRAME);
    }
    let options = WindowOptions { resize: true, scale_mode: ScaleMode::AspectRatioStretch, ..WindowOptions::default() };
    let Ok(mut window) = minifb::Window::new(&title(), SIZE.0 * 3 / 2, SIZE.1 * 3 / 2, options) else { return };
    window.set_target_fps(0);
    window.set_input_callback(Box::new(Listener(monitor.clone())));
    monitor.machine().has_window = true;
    show(&mut window, monitor, orders);
    drop(window);
    monitor.machine().has_window = false;

    let closed_at = Instant::now();
    while !orders.must_close.load(SeqCst) && !monitor.machine().has_terminal {
        if closed_at.elapsed() > GRACE {
            let _ = signal_hook::low_level::raise(signal_hook::consts::SIGINT);
            return;
        }
        std::thread::sleep(FRAME);
    }
}

fn show(window: &mut minifb::Window, monitor: &Monitor, orders: &Orders) {
    let (start, mut shown, mut presses_at_end) = (Instant::now(), None, None);
    loop {
        if presses_at_end.is_none() && orders.must_close.load(SeqCst) {
            if !orders.lingers.load(SeqCst) || !has_drawing(monitor) {
                return;
            }
            window.set_title(&format!("{}: press any key to close", title()));
            presses_at_end = Some(monitor.machine().keys.presses);
        }
        let mut machine = monitor.machine();
        machine.is_interrupted |= !window.is_open() && presses_at_end.is_none();
        if !window.is_open() || machine.is_interrupted || presses_at_end.is_some_and(|old| old != machine.keys.presses)
        {
            return;
        }
        let beat = start.elapsed().as_millis() / BLINK_MILLISECONDS;
        let state =
            (machine.video.changes, Phase { text: beat % 4 < 2, cursor: beat.is_multiple_of(2) }, window.get_size());
        let picture = (shown.replace(state) != Some(state)).then(|| machine.video.picture(state.1));
        drop(machine);
        match picture {
            // A frame that cannot be shown is made up for by the next.
            Some(picture) => {
                drop(window.update_with_buffer(&stretched(&picture, state.2), fit(state.2).0, fit(state.2).1))
            }
            None => window.update(),
        }
        std::thread::sleep(FRAME);
    }
}

/// The largest screen that a window of this size has room for.
fn fit((width, height): (usize, usize)) -> (usize, usize) {
    let width = width.min(height * SIZE.0 / SIZE.1).max(4);
    (width, width * SIZE.1 / SIZE.0)
}

fn stretched(picture: &Picture, window: (usize, usize)) -> Vec<u32> {
    let (width, height) = fit(window);
    let columns: Vec<usize> = (0..width).map(|x| x * picture.width / width).collect();
    let mut buffer = Vec::with_capacity(width * height);
    for y in 0..height {
        let row = &picture.pixels[y * picture.height / height * picture.width..];
        buffer.extend(columns.iter().map(|&x| u32::from_be_bytes([0, row[x][0], row[x][1], row[x][2]])));
    }
    buffer
}
