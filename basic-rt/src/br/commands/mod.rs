//! EXECUTE: the commands that programs build at run time.

pub(super) mod files;
mod sort;

use std::process::Command;

use super::conditions::Arrival;
use super::errors::{BAD_COMMAND, from_io};
use super::{Result, Runtime, Stop};
use crate::stop::require;
use crate::text::code_page::{decode, encode};

/// CONFIG settings that only concern BR's own windows, printers, logs and memory.
const IDLE_SETTINGS: &str = "ATTRIBUTE COLOR CONSOLE DATAHILITE EDITOR FIELDBREAK FONT GRAPHIC_LINEDRAW GUI INSERT KEYBOARD LOGGING MAXRECALL MIN_FONTSIZE PICTURE SCREEN SPOOLPATH STATUSLINE STYLE WORKPATH";

/// The words after a command's name. Blanks or commas part them, and quotes hold one together.
pub(super) struct Arguments {
    pub words: Vec<String>,
    /// In capitals, without their `-`.
    pub flags: Vec<String>,
}

impl Arguments {
    pub fn parse(text: &str) -> Self {
        let (mut words, mut flags, mut rest) = (Vec::new(), Vec::new(), text);
        loop {
            rest = rest.trim_start_matches([' ', ',', '\t']);
            let Some(first) = rest.chars().next() else { return Self { words, flags } };
            let split = if "\"'".contains(first) {
                rest[1..].split_once(first).or(Some((&rest[1..], "")))
            } else {
                rest.split_once([' ', ',', '\t'])
            };
            let (word, after) = split.unwrap_or((rest, ""));
            if first == '-' {
                flags.push(word[1..].to_ascii_uppercase())
            } else {
                words.push(word.to_owned())
            }
            rest = after;
        }
    }

    pub fn has(&self, word: &str) -> bool {
        self.words.iter().any(|given| given.eq_ignore_ascii_case(word))
    }
}

fn first_word(text: &str) -> (String, &str) {
    let (word, rest) = text.trim().split_once([' ', '\t']).unwrap_or((text.trim(), ""));
    (word.to_ascii_uppercase(), rest.trim())
}

impl Runtime {
    pub fn execute(&mut self, command: &[u8]) -> Result {
        self.channels.flush()?;
        let command = decode(command);
        let (name, rest) = first_word(command.trim().trim_start_matches('*'));
        let is = |full: &str, shortest: usize| name.len() >= shortest && full.starts_with(&name);
        let arguments = Arguments::parse(rest);
        let outcome = match () {
            () if name.is_empty() || name.starts_with('!') => Ok(()),
            () if is("GO", 2) || is("GOTO", 3) => Err(self.go_command(&rest.to_ascii_uppercase())),
            () if is("RETRY", 4) => Err(self.resume(Arrival::Retry)),
            () if is("CONTINUE", 8) => Err(self.resume(Arrival::Continue)),
            () if is("CONFIG", 3) => self.configure(rest),
            () if is("SYSTEM", 2) => self.system(rest),
            () if is("FREE", 2) => self.free(&arguments),
            () if is("DROP", 2) => self.drop_contents(&arguments),
            () if is("COPY", 3) => self.copy(&arguments),
            () if is("RENAME", 3) => self.rename(&arguments),
            () if is("MKDIR", 2) => {
                self.only_path(&arguments).and_then(|path| std::fs::create_dir(path).map_err(from_io))
            }
            () if is("RMDIR", 2) => {
                self.only_path(&arguments).and_then(|path| std::fs::remove_dir(path).map_err(from_io))
            }
            () if is("INDEX", 3) => self.index(&arguments),
            () if is("SORT", 3) => self.only_path(&arguments).and_then(|control| self.sort(&control)),
            () => Err(BAD_COMMAND),
        };
        self.refused = if outcome == Err(BAD_COMMAND) { Some(command.trim().to_owned()) } else { None };
        outcome
    }

    /// GO. The line of the last error needs no label, so that a handler can resume in unnumbered source.
    pub(super) fn go_command(&mut self, target: &str) -> Stop {
        let number = target.parse::<u32>().ok();
        match target {
            "END" => Stop::END,
            _ if target.is_empty() || number == Some(self.traps.line) => self.resume(Arrival::Retry),
            _ => self
                .traps
                .route_here(Arrival::Label(number.map_or(target.to_owned(), |number| number.to_string()).into())),
        }
    }

    fn configure(&mut self, setting: &str) -> Result {
        let (name, rest) = first_word(setting);
        let words = Arguments::parse(rest).words;
        match (&*name, &words[..]) {
            (_, [from, to @ ..]) if name.len() >= 3 && "SUBSTITUTE".starts_with(&name) => {
                let from = encode(from);
                self.session.substitutions.retain(|(known, _)| !known.eq_ignore_ascii_case(&from));
                if !to.last().is_some_and(|last| last.eq_ignore_ascii_case("CLEAR")) {
                    self.session.substitutions.push((from, encode(to.first().map_or("", |to| to))));
                }
            }
            ("SETENV", [name, value @ ..]) => drop(self.setenv(&encode(name), Some(&encode(&value.join(" "))))),
            ("DRIVE", [letter, folder, ..]) => {
                self.setenv(&encode(&format!("BR_DRIVE_{}", letter.trim_end_matches(':'))), Some(&encode(folder)));
            }
            ("BASEYEAR", [year]) => self.session.base_year = year.parse::<i16>().map_err(|_| BAD_COMMAND)?.into(),
            ("RD", [digits]) => require(digits.parse() == Ok(super::number::RD), BAD_COMMAND)?,
            _ => require(IDLE_SETTINGS.split(' ').any(|idle| name.len() >= 3 && idle.starts_with(&name)), BAD_COMMAND)?,
        }
        Ok(())
    }

    /// SYSTEM. Alone it ends the program. A program whose host confines it to a folder gets no shell.
    fn system(&mut self, mut line: &str) -> Result {
        if line.is_empty() || line.eq_ignore_ascii_case("LOGOFF") || line.parse::<i16>().is_ok() {
            return Err(Stop::end(line.parse().unwrap_or(0)));
        }
        require(self.files.paths.root.is_none(), super::errors::ACCESS_DENIED)?;
        let mut waits = true;
        while line.starts_with('-') {
            let (flag, rest) = first_word(line);
            (waits, line) = (waits && flag != "-C", rest);
        }
        self.before_foreign_call()?;
        let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
        let mut command = Command::new(shell);
        command.args([flag, &decode(&self.substituted(&encode(line)))]).current_dir(&self.files.paths.current);
        let mut child = command.spawn().map_err(from_io)?;
        if waits {
            self.session.code = child.wait().map_err(from_io)?.code().unwrap_or(-1);
        } else {
            std::thread::spawn(move || child.wait());
        }
        Ok(())
    }
}
