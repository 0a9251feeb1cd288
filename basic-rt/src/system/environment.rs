//! COMMAND$, ENVIRON and FRE.

use std::ffi::OsString;
use std::path::PathBuf;

use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};
use crate::text::code_page::{decode, encode};
use crate::text::functions::index;
use crate::text::string::{MAX_LENGTH, Str};

/// The program's own copy of its surroundings; changing it leaves the process's alone.
pub(crate) struct Environment {
    pub arguments: Vec<OsString>,
    pub(super) variables: Vec<(OsString, OsString)>,
    /// Kept apart, so that ENVIRON cannot aim a printer or a picture at a file outside the program's root.
    outputs: Vec<(OsString, OsString)>,
    /// SetFormatCC has asked for one.
    #[cfg(feature = "libraries")]
    pub has_decimal_comma: bool,
    /// How far DATE$ and TIME$ have been set from the host's clock.
    #[cfg(feature = "clock")]
    pub(super) clock_shift: jiff::SignedDuration,
}

impl Environment {
    /// What is not given is the process's.
    pub fn new(arguments: Option<Vec<OsString>>, variables: Option<Vec<(OsString, OsString)>>) -> Self {
        let variables = variables.unwrap_or_else(|| std::env::vars_os().collect());
        Self {
            arguments: arguments.unwrap_or_else(|| std::env::args_os().skip(1).collect()),
            outputs: variables
                .iter()
                .filter(|(name, _)| name.as_encoded_bytes().starts_with(b"BASIC_"))
                .cloned()
                .collect(),
            variables,
            #[cfg(feature = "libraries")]
            has_decimal_comma: false,
            #[cfg(feature = "clock")]
            clock_shift: jiff::SignedDuration::ZERO,
        }
    }

    pub fn value(&self, name: &str) -> Option<&OsString> {
        self.variables.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    /// Sets or removes a variable, and tells whether it had a value.
    pub fn replace(&mut self, name: &str, value: Option<&str>) -> bool {
        let existed = self.value(name).is_some();
        self.variables.retain(|(known, _)| known != name);
        self.variables.extend(value.map(|value| (name.into(), value.into())));
        existed
    }

    pub fn command_line(&self) -> String {
        self.arguments.join(" ".as_ref()).to_string_lossy().trim().to_owned()
    }

    /// The file that the variable `BASIC_LPT1`, 2 or 3 names.
    pub fn printer(&self, port: &str) -> Option<PathBuf> {
        self.output_file(&format!("BASIC_{port}"))
    }

    /// The file that `variable` named when the program started.
    pub fn output_file(&self, variable: &str) -> Option<PathBuf> {
        self.outputs.iter().find(|(name, _)| name == variable).map(|(_, path)| path.into())
    }
}

fn to_str(text: &str) -> Str {
    let mut bytes = encode(text);
    bytes.truncate(MAX_LENGTH);
    bytes.into()
}

impl Runtime {
    /// COMMAND$: the arguments in capitals, as DOS BASIC gives them.
    pub fn command(&self) -> Str {
        to_str(&self.environment.command_line().to_ascii_uppercase())
    }

    /// ENVIRON$ of a name.
    pub fn environ(&self, name: &[u8]) -> Result<Str> {
        require(!name.is_empty(), ILLEGAL_FUNCTION_CALL)?;
        Ok(self.environment.value(&decode(name)).map(|value| to_str(&value.to_string_lossy())).unwrap_or_default())
    }

    /// ENVIRON$ of a position in the table.
    pub fn environ_entry(&self, position: i16) -> Result<Str> {
        let entry = self.environment.variables.get(index(position)?);
        Ok(entry.map(|(name, value)| to_str(&format!("{}={}", name.display(), value.display()))).unwrap_or_default())
    }

    /// The ENVIRON statement. An empty value, or `;`, removes the name.
    pub fn set_environ(&mut self, setting: &[u8]) -> Result {
        let setting = decode(setting);
        let (name, value) = setting.split_once('=').or(setting.split_once(' ')).ok_or(ILLEGAL_FUNCTION_CALL)?;
        let name = name.trim().to_ascii_uppercase();
        require(!name.is_empty(), ILLEGAL_FUNCTION_CALL)?;
        self.environment.replace(&name, Some(value).filter(|value| !matches!(*value, "" | ";")));
        Ok(())
    }

    /// FRE. Memory does not run low here, so the answers are those of a roomy DOS machine.
    pub fn fre(&self, area: i32) -> i32 {
        if area == -1 { 512 * 1024 } else { self.fre_strings(b"") }
    }

    /// SETMEM. There is no far heap to shrink.
    pub fn setmem(&self, _change: i32) -> i32 {
        self.fre(-1)
    }

    /// FRE of a string.
    pub fn fre_strings(&self, _any: &[u8]) -> i32 {
        i16::MAX.into()
    }
}
