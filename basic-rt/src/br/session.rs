//! The settings of a session, and what a program can ask about its surroundings.

use std::time::Duration;

use super::errors::FIELD_CONVERSION;
use super::{Result, Runtime, Str, joined};
use crate::number::random::Random;
use crate::print::Page;
use crate::text::code_page::{decode, encode};

pub(super) struct Session {
    pub substitutions: Vec<(Vec<u8>, Vec<u8>)>,
    pub date_mask: Vec<u8>,
    pub base_year: i32,
    /// CODE: the status of the last SYSTEM command.
    pub code: i32,
}

impl Default for Session {
    fn default() -> Self {
        Self { substitutions: Vec::new(), date_mask: b"yy/mm/dd".to_vec(), base_year: 1900, code: 0 }
    }
}

impl Runtime {
    /// ENV$. BR's names ignore letter case, so a name is tried in capitals too.
    pub fn env(&self, name: &[u8]) -> Str {
        let name = decode(name);
        let value = self.environment.value(&name.to_ascii_uppercase()).or(self.environment.value(&name));
        value.map(|value| encode(&value.to_string_lossy()).into()).unwrap_or_default()
    }

    pub fn setenv(&mut self, name: &[u8], value: Option<&[u8]>) -> f64 {
        self.environment.replace(&decode(name).to_ascii_uppercase(), Some(&decode(value.unwrap_or_default())));
        0.0
    }

    pub fn setenv_number(&mut self, name: &[u8], value: f64) -> f64 {
        self.setenv(name, Some(&super::str_of(value)))
    }

    /// There is no licence to have a number, so programs that test theirs can be given it.
    pub fn serial(&self) -> f64 {
        super::val(&self.env(b"BR_SERIAL")).unwrap_or(0.0)
    }

    /// WSID$, which keeps the work files of two processes apart.
    pub fn wsid(&self) -> Str {
        Some(self.env(b"BR_WSID"))
            .filter(|id| !id.is_empty())
            .unwrap_or_else(|| std::process::id().to_string().into_bytes().into())
    }

    /// SESSION$.
    pub fn session_id(&self) -> Str {
        joined(&[&self.wsid(), b"1"])
    }

    pub fn login_name(&self) -> Str {
        Some(self.env(b"USER")).filter(|name| !name.is_empty()).unwrap_or_else(|| self.env(b"USERNAME"))
    }

    /// The release whose language is translated.
    pub fn wbversion(&self) -> Str {
        Str::new(b"4.30")
    }

    pub fn wbplatform(&self) -> Str {
        Str::new(if cfg!(windows) { b"WINDOWS" } else { b"LINUX" })
    }

    pub fn code(&self) -> f64 {
        self.session.code.into()
    }

    /// PROCIN. No procedure file ever supplies the input.
    pub fn procin(&self) -> f64 {
        0.0
    }

    pub fn sleep(&mut self, seconds: f64) -> Result<f64> {
        self.channels.flush().and(self.screen.flush())?;
        self.clock.sleep(Duration::try_from_secs_f64(seconds).unwrap_or_default());
        Ok(0.0)
    }

    pub fn rnd(&mut self, seed: Option<f64>) -> f64 {
        self.random = seed.map_or(std::mem::take(&mut self.random), |seed| Random::seeded(seed.to_bits()));
        self.common.rnd().into()
    }

    pub fn randomize(&mut self) {
        self.rnd(Some(self.timer()));
    }

    /// MSGBOX, as a question on the console. Gives 1 for OK, 2 for Yes, 3 for No and 4 for Cancel.
    pub fn msgbox(
        &mut self,
        message: &[u8],
        title: Option<&[u8]>,
        buttons: Option<&[u8]>,
        _icon: Option<&[u8]>,
    ) -> Result<f64> {
        let (choices, letters): (&[u8], &[(u8, f64)]) = match &buttons.unwrap_or_default().to_ascii_uppercase()[..] {
            b"YN" => (b" (Yes/No) ", &[(b'Y', 2.0), (b'N', 3.0)]),
            b"YNC" => (b" (Yes/No/Cancel) ", &[(b'Y', 2.0), (b'N', 3.0), (b'C', 4.0)]),
            b"OKC" => (b" (OK/Cancel) ", &[(b'O', 1.0), (b'C', 4.0)]),
            _ => (b"\n", &[]),
        };
        self.screen.put(&joined(&[
            title.unwrap_or_default(),
            if title.is_some() { b": " } else { b"" },
            message,
            choices,
        ]));
        if letters.is_empty() {
            return self.pause().map(|()| 1.0);
        }
        let first = self.typed_answer(None)?.trim_ascii().first().map(u8::to_ascii_uppercase);
        letters.iter().find(|(letter, _)| Some(*letter) == first).map(|choice| choice.1).ok_or(FIELD_CONVERSION)
    }
}
