//! Business Rules! programs that need a terminal, or one another. They are compiled in the batch of the cases.

mod files;

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use bas2rs::Dialect;
use bas2rs::internal::SourceFile;

use crate::support::{Batch, Case};

type Test = fn(&Programs);

const PROGRAMS: [&str; 6] = ["keys", "fields", "error_mode", "holder", "rival", "clerk"];
pub const TESTS: [(&str, Test); 9] = [
    ("keys", keys),
    ("fields", fields),
    ("error_mode", error_mode),
    ("locks", locks),
    ("killed_writer", files::killed_writer),
    ("two_writers", files::two_writers),
    ("moved_keys", files::moved_keys),
    ("damage", files::damage),
    ("full_disk", files::full_disk),
];

const F5: &str = "\x1b[15~";
const F6: &str = "\x1b[17~";
const F10: &str = "\x1b[21~";
const F12: &str = "\x1b[24~";
const HELP: &str = "\x19";
const DOWN: &str = "\x1b[B";

pub fn cases() -> [Case; 6] {
    PROGRAMS.map(|name| {
        let stem = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/interactive").join(name);
        let path = stem.with_extension("brs");
        Case { stem, dialect: Dialect::Br, modules: vec![SourceFile { bytes: std::fs::read(&path).unwrap(), path }] }
    })
}

/// The batch, and where in it [`cases`] start.
pub struct Programs<'b> {
    pub batch: &'b Batch,
    pub first: usize,
}

impl Programs<'_> {
    fn named(&self, name: &str) -> Command {
        self.batch.command(self.first + PROGRAMS.iter().position(|known| *known == name).unwrap())
    }
}

/// A running program, and the operator's side of its input and output.
struct Operator {
    child: Child,
    keyboard: Box<dyn Write>,
    screen: Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Operator {
    fn new(child: Child, keyboard: impl Write + 'static, mut output: impl Read + Send + 'static) -> Self {
        let (sender, screen) = channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = output.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        Self { child, keyboard: Box::new(keyboard), screen, unread: Vec::new() }
    }

    fn at_terminal(mut program: Command) -> Self {
        let terminal = nix::pty::openpty(None, None).unwrap();
        let end = || Stdio::from(terminal.slave.try_clone().unwrap());
        let child = program.stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();
        Self::new(child, File::from(terminal.master.try_clone().unwrap()), File::from(terminal.master))
    }

    fn on_pipes(mut program: Command, folder: &Path) -> Self {
        let mut child = program.current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (keyboard, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        Self::new(child, keyboard, output)
    }

    /// Waits until `text` is shown, and gives what came before it.
    #[track_caller]
    fn sees(&mut self, text: &str) -> String {
        loop {
            if let Some(at) = self.unread.windows(text.len()).position(|shown| shown == text.as_bytes()) {
                return String::from_utf8_lossy(&self.unread.drain(..at + text.len()).as_slice()[..at]).into_owned();
            }
            let Ok(more) = self.screen.recv_timeout(Duration::from_secs(60)) else {
                panic!("expected {text:?}, saw {:?}", String::from_utf8_lossy(&self.unread));
            };
            self.unread.extend(more);
        }
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    fn status(&mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

impl Drop for Operator {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn keys(programs: &Programs) {
    let mut operator = Operator::at_terminal(programs.named("keys"));
    operator.sees("spinning");
    operator.types(F6).types(F5).sees("five 1");
    operator.types(F10).sees("attention 10");
    operator.types(F12).sees("left by 12");
    operator.sees("name?");
    assert!(!operator.types("Ann").types(F5).sees("Ann ended by 5").contains("five"));
    operator.sees("topic?");
    assert!(!operator.types(HELP).sees("help 5 100").contains("wrong"));
    operator.sees("waited 101");
    assert_eq!(operator.status(), Some(0));
}

fn fields(programs: &Programs) {
    let mut operator = Operator::at_terminal(programs.named("fields"));
    operator.sees("\x1b[4d\x1b[9G┌────────Pay─────────┐");
    operator.sees("\x1b[5d\x1b[11G\x1b[7mName:");
    operator.sees("\x1b[6d\x1b[17G 12.50");
    operator.types("bo\t7.25").types(F6).sees("BO  /7.25/2/6");
    operator.sees("\x1b[7mone");
    operator.types(DOWN).sees("\x1b[7mtwo");
    operator.types("\r").sees("chose 2");
}

fn error_mode(programs: &Programs) {
    let mut operator = Operator::at_terminal(programs.named("error_mode"));
    operator.sees("Division by zero in line 10");
    operator.types("go\r").sees("(error 0006)\r");
    operator.sees("Division by zero in line 10");
    operator.types("continue\r").sees("went on");
    operator.sees("(error 0403)");
    assert_eq!(operator.types("stop\r").status(), Some(255));
}

/// The holder is killed at the end. Its lock goes with it, and the record that it wrote stays.
fn locks(programs: &Programs) {
    let folder = tempfile::tempdir().unwrap();
    let mut holder = Operator::on_pipes(programs.named("holder"), folder.path());
    holder.sees("holding\n");
    let mut rival = Operator::on_pipes(programs.named("rival"), folder.path());
    rival.sees("refused 4148\nread 2\nbusy 61 on 1\n");
    holder.types("\n").sees("holding again\n");
    rival.types("\n").sees("read 10\nbusy 61 on 3\n");
    drop(holder);
    rival.types("\n").sees("read 3\n");
    assert_eq!(rival.status(), Some(0));
}
