//! A scratch folder to run the command in.

use std::fs;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

pub struct Project(pub TempDir);

pub fn project(files: &[(&str, &str)]) -> Project {
    let project = Project(tempfile::tempdir().unwrap());
    for (name, text) in files {
        project.write(name, text.as_bytes());
    }
    project
}

impl Project {
    pub fn write(&self, name: &str, bytes: &[u8]) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bas2rs"));
        command.env("BAS2RS_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        command.current_dir(self.0.path()).args(arguments.split(' ')).stdin(Stdio::null());
        command
    }

    /// Runs the command, which must end with `status`, and gives its stdout and stderr.
    #[track_caller]
    pub fn expect(&self, status: i32, arguments: &str) -> (String, String) {
        texts(status, self.command(arguments).output().unwrap())
    }
}

#[track_caller]
pub fn texts(status: i32, output: Output) -> (String, String) {
    let (stdout, stderr) = (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
    assert_eq!(output.status.code(), Some(status), "{stdout}\n{stderr}");
    (stdout, stderr)
}
