//! The graphics modes. All is drawn in memory; a window and a PNG file only show it.

pub mod canvas;
mod circle;
mod draw;
mod font;
mod lines;
mod paint;
pub mod picture;
mod sprites;
mod view;
#[cfg(all(feature = "window", not(target_os = "macos")))]
mod window;

use std::path::PathBuf;

#[cfg(feature = "memory")]
pub(super) use self::font::rows_of;
pub use self::lines::LineShape;
use self::picture::{Phase, Picture};
pub use self::sprites::PutVerb;
pub use self::view::{Spot, spot, stepped};
use super::monitor::Monitor;
use super::video::Video;
use super::video::modes::Mode;
use crate::files::io_error;
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};
use crate::system::environment::Environment;

/// Those who get to see the graphics.
pub(super) struct Viewers {
    /// The file that `BASIC_PNG` names.
    png: Option<PathBuf>,
    /// What was drawn before the program last went back to text.
    last_picture: Option<Picture>,
    #[cfg(all(feature = "window", not(target_os = "macos")))]
    window: window::Window,
}

impl Viewers {
    pub fn new(environment: &Environment, is_own_process: bool) -> Self {
        #[cfg(not(all(feature = "window", not(target_os = "macos"))))]
        let _ = is_own_process;
        Self {
            png: environment.output_file("BASIC_PNG"),
            last_picture: None,
            #[cfg(all(feature = "window", not(target_os = "macos")))]
            window: window::Window::new(is_own_process && environment.value("BASIC_WINDOW").is_none_or(|on| on != "0")),
        }
    }

    fn keep_picture(&mut self, monitor: &Monitor) {
        let video = &monitor.machine().video;
        if self.png.is_some() && video.canvas.pixels.iter().any(|&colour| colour != 0) {
            self.last_picture = Some(video.picture(Phase::STILL));
        }
    }

    /// Saves the picture. If the program `has_ended` by itself, the window stays until a key is pressed.
    pub fn finish(&mut self, monitor: &Monitor, has_ended: bool) -> Result {
        self.keep_picture(monitor);
        let picture = || self.last_picture.take().unwrap_or_else(|| monitor.picture());
        let saved = self.png.as_ref().map(|path| (path, { picture }())).map(|(path, picture)| picture.save_png(path));
        #[cfg(all(feature = "window", not(target_os = "macos")))]
        self.window.close(has_ended);
        #[cfg(not(all(feature = "window", not(target_os = "macos"))))]
        let _ = has_ended;
        saved.unwrap_or(Ok(())).map_err(|error| io_error(&error))
    }
}

impl Runtime {
    pub(super) fn before_mode(&mut self, mode: &Mode) {
        let pc = self.pc();
        pc.viewers.keep_picture(&pc.monitor);
        if !mode.is_text() {
            #[cfg(all(feature = "window", not(target_os = "macos")))]
            pc.viewers.window.watch(&pc.monitor);
        }
    }

    /// The screen, which must be in a graphics mode.
    #[inline]
    fn drawing<T>(&mut self, draw: impl FnOnce(&mut Video) -> Result<T>) -> Result<T> {
        let video = &mut self.machine()?.video;
        require(!video.mode.is_text(), ILLEGAL_FUNCTION_CALL)?;
        video.changes += 1;
        draw(video)
    }
}
