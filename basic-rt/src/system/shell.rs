//! SHELL.

use std::process::{Command, Stdio};

use crate::files::io_error;
use crate::runtime::Runtime;
use crate::stop::{PERMISSION_DENIED, Result, require};
use crate::text::code_page::{decode, encode};

impl Runtime {
    /// Runs a process in the program's folder and environment, and gives its status.
    pub(super) fn run_process(&mut self, command: &mut Command) -> Result<i16> {
        // No process would keep to the folder that a host confines the program to.
        require(self.files.paths.root.is_none(), PERMISSION_DENIED)?;
        self.before_foreign_call()?;
        command.current_dir(&self.files.paths.current).env_clear().envs(self.environment.variables.iter().cloned());
        let is_captured = self.screen.is_hosted;
        command.stdin(if is_captured { Stdio::null() } else { Stdio::inherit() }).stderr(Stdio::inherit());
        command.stdout(if is_captured { Stdio::piped() } else { Stdio::inherit() });
        #[cfg(feature = "screen")]
        let output = self.lend_terminal(|| command.output());
        #[cfg(not(feature = "screen"))]
        let output = command.output();
        let output = output.map_err(|error| io_error(&error))?;
        self.print()?.page().put(&encode(&String::from_utf8_lossy(&output.stdout)));
        Ok(output.status.code().unwrap_or(-1) as i16)
    }

    /// SHELL. How the command fares is no error of the program's.
    pub fn shell(&mut self, line: Option<&[u8]>) -> Result {
        let line = decode(line.unwrap_or_default());
        let line = Some(line.trim()).filter(|line| !["command", "command.com"].contains(&&*line.to_lowercase()));
        let line = line.unwrap_or_default();
        if !cfg!(windows) && self.dos_command(line)? {
            return Ok(());
        }
        let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("/bin/sh", "-c") };
        self.run_process(Command::new(shell).args([flag, line].iter().filter(|_| !line.is_empty()))).map(drop)
    }
}
