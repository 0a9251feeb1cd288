//! Microsoft BASIC on a pseudo-terminal, seen through an emulator, and its pictures. They are in the batch of the cases.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use bas2rs::Dialect;
use bas2rs::internal::SourceFile;
use nix::sys::signal::{Signal, kill};
use nix::sys::termios::{LocalFlags, tcgetattr};
use vt100::Color;

use crate::support::Case;

/// A test gets the command of each of [`cases`].
type Test = fn([Command; 3]);

const PROGRAMS: [&str; 3] = ["tests/terminal/form", "tests/terminal/endings", "examples/harbour"];
pub const TESTS: [(&str, Test); 9] = [
    ("form", form),
    ("history", history),
    ("shell", shell),
    ("fatal error", |[_, program, _]| ends(program, "e", |status| status.code() == Some(255))),
    ("Ctrl-C", |[_, program, _]| ends(program, "\x03", |status| status.code() == Some(130))),
    ("Ctrl-C when busy", |[_, program, _]| ends(program, "b\x03", |status| !status.success())),
    ("signal", signal),
    ("picture", picture),
    ("picture that cannot be saved", unsaved_picture),
];

pub fn cases() -> [Case; 3] {
    PROGRAMS.map(|name| {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../{name}.bas"));
        let bytes = std::fs::read(&path).unwrap();
        Case { stem: path.with_extension(""), dialect: Dialect::Qb45, modules: vec![SourceFile { bytes, path }] }
    })
}

struct Session {
    child: Child,
    terminal: OwnedFd,
    keyboard: File,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
}

impl Session {
    fn start(mut program: Command) -> Self {
        let size = nix::pty::Winsize { ws_row: 25, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
        let pty = nix::pty::openpty(&size, None).unwrap();
        let [rows, columns] = [size.ws_row, size.ws_col].map(|cells| cells.try_into().unwrap());
        let [stdin, stdout, stderr] = [(); 3].map(|()| Stdio::from(pty.slave.try_clone().unwrap()));
        let child = program.stdin(stdin).stdout(stdout).stderr(stderr).spawn().unwrap();
        let (keyboard, (sender, output)) = (File::from(pty.master), channel());
        let mut screen = keyboard.try_clone().unwrap();
        std::thread::spawn(move || {
            let mut bytes = vec![0; 1 << 16];
            while screen.read(&mut bytes).is_ok_and(|count| count > 0 && sender.send(bytes[..count].to_vec()).is_ok()) {
            }
        });
        Self { child, terminal: pty.slave, keyboard, output, emulator: vt100::Parser::new(rows, columns, 100) }
    }

    #[track_caller]
    fn until(&mut self, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        while !holds(self.emulator.screen()) {
            let bytes = self.output.recv_timeout(Duration::from_secs(60));
            let bytes = bytes.unwrap_or_else(|_| panic!("the screen stays at:\n{}", self.emulator.screen().contents()));
            self.emulator.process(&bytes);
            if bytes.ends_with(b"\x1b[6n") {
                let (row, column) = self.emulator.screen().cursor_position();
                self.types(&format!("\x1b[{};{}R", row + 1, column + 1));
            }
        }
        self
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        self.until(|screen| screen.contents().contains(text))
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    fn row(&self, number: usize) -> String {
        self.emulator.screen().rows(0, 80).nth(number - 1).unwrap().trim_end().to_owned()
    }

    /// Waits for the end, and checks that the terminal is as it was.
    #[track_caller]
    fn end(&mut self) -> ExitStatus {
        let status = self.child.wait().unwrap();
        let flags = tcgetattr(&self.terminal).unwrap().local_flags;
        assert!(flags.contains(LocalFlags::ICANON | LocalFlags::ECHO | LocalFlags::ISIG));
        File::from(self.terminal.try_clone().unwrap()).write_all(b"prompt$").unwrap();
        let screen = self.shows("prompt$").emulator.screen();
        assert_eq!((screen.hide_cursor(), screen.fgcolor(), screen.bgcolor()), (false, Color::Default, Color::Default));
        assert_eq!(screen.cursor_position().1, 7, "the prompt starts a line");
        status
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

fn form([program, ..]: [Command; 3]) {
    let mut session = Session::start(program);
    session.until(|screen| screen.cursor_position() == (9, 6) && !screen.hide_cursor());
    assert_eq!([2, 5, 6, 10].map(|row| session.row(row)), ["         ╔═══╗☺", "line 4", "", "Name:"]);
    let corner = session.emulator.screen().cell(24, 79).unwrap();
    assert_eq!((corner.fgcolor(), corner.bgcolor()), (Color::Idx(11), Color::Idx(4)));
    // Backspace, Home, Insert, Right and Delete.
    session.types("oxëy\x7f\x1b[H\x1b[2~Z\x1b[C\x1b[3~\r").shows("[Zoë]").shows("keys:");
    session.types("a\x1b[A\x1b[1;5D\x1bx\x1b[1;2P").shows("keys: 1097 2072 2115 2045 2084");
    session.types("\x1bOP").shows("2084 help").types("\x1b").shows("1027 dozing");
    assert_eq!(session.types("w").shows("woken by w").end().code(), Some(0));
}

fn history([_, program, _]: [Command; 3]) {
    let mut session = Session::start(program);
    assert!(session.shows("ready").types("m").shows("row 60").end().success());
    session.emulator.screen_mut().set_scrollback(100);
    assert_eq!([1, 2, 25].map(|row| session.row(row)), ["ready", "row 1", "row 24"]);
}

fn shell([_, program, _]: [Command; 3]) {
    let mut session = Session::start(program);
    session.shows("ready").types("s").shows("back");
    assert_eq!([1, 2, 3].map(|row| session.row(row)), ["ready", "icanon", "back"]);
    assert!(session.types(" ").end().success());
}

fn ends(program: Command, keys: &str, is_right: fn(ExitStatus) -> bool) {
    let mut session = Session::start(program);
    session.shows("ready").until(vt100::Screen::hide_cursor);
    if let Some(rest) = keys.strip_prefix('b') {
        session.types("b").shows("busy").types(rest)
    } else {
        session.types(keys)
    };
    assert!(is_right(session.end()));
}

fn signal([_, program, _]: [Command; 3]) {
    let mut session = Session::start(program);
    kill(nix::unistd::Pid::from_raw(session.shows("ready").child.id().cast_signed()), Signal::SIGTERM).unwrap();
    assert_eq!(session.end().signal(), Some(Signal::SIGTERM as i32));
}

/// With no display, the example draws the picture that the manual shows.
fn picture([.., mut program]: [Command; 3]) {
    let pixels = |path: &Path| {
        let mut reader = png::Decoder::new(std::io::BufReader::new(File::open(path).unwrap())).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        pixels
    };
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("harbour.png");
    assert!(program.env("BASIC_PNG", &saved).stdin(Stdio::null()).output().unwrap().status.success());
    let (drawn, shown) = (pixels(&saved), pixels(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/harbour.png")));
    assert_eq!(drawn.len(), 640 * 480 * 3);
    assert_eq!(drawn[(250 * 640 + 200) * 3..][..3], [255, 235, 146], "the sun has the colour that PALETTE gave it");
    assert!(drawn == shown);
}

fn unsaved_picture([.., mut program]: [Command; 3]) {
    let folder = tempfile::tempdir().unwrap();
    let output = program.env("BASIC_PNG", folder.path()).stdin(Stdio::null()).output().unwrap();
    assert!(!output.status.success() && String::from_utf8_lossy(&output.stderr).contains("Path/File access error"));
}
