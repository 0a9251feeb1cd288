//! Formats the project's Rust as `cargo fmt` will want it.

use std::ffi::OsString;
use std::io::Write;
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// The project has this as its own `rustfmt.toml`, so that no folder above it has a say.
pub const CONFIG: &str = "style_edition = \"2024\"\n";
/// rustfmt may change its own output, though rarely twice.
const MAX_PASSES: usize = 4;

pub struct Rustfmt {
    program: OsString,
    /// Holds the configuration.
    folder: TempDir,
}

/// Going through rustup for each file would take longer than formatting it.
fn behind_rustup() -> Option<OsString> {
    let output =
        Command::new("rustup").args(["which", "rustfmt"]).output().ok().filter(|output| output.status.success())?;
    Some(str::from_utf8(&output.stdout).ok()?.trim_end().into())
}

impl Rustfmt {
    /// The one that `RUSTFMT` names, or else the toolchain's, if it works.
    pub fn find() -> Option<Self> {
        let folder = tempfile::tempdir().ok()?;
        std::fs::write(folder.path().join("rustfmt.toml"), CONFIG).ok()?;
        let rustfmt =
            Self { program: std::env::var_os("RUSTFMT").or_else(behind_rustup).unwrap_or("rustfmt".into()), folder };
        rustfmt.pass("fn main() {}\n").map(|_| rustfmt)
    }

    pub fn pass(&self, rust: &str) -> Option<String> {
        let mut command = Command::new(&self.program);
        command.args(["--edition", "2024", "--config-path"]).arg(self.folder.path());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
        // It reads all of its input before it writes anything.
        let fed = child.stdin.take()?.write_all(rust.as_bytes());
        let output = child.wait_with_output().ok().filter(|output| fed.is_ok() && output.status.success())?;
        String::from_utf8(output.stdout).ok().filter(|formatted| !formatted.is_empty())
    }

    /// What rustfmt cannot take stays as it is, which is still good Rust.
    pub fn format(&self, mut rust: String) -> String {
        for _ in 0..MAX_PASSES {
            match self.pass(&rust) {
                Some(formatted) if formatted != rust => rust = formatted,
                _ => break,
            }
        }
        rust
    }
}
