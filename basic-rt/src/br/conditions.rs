//! The error conditions, the ON table of each program file, ERR and LINE.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::errors::{BAD_COMMAND, SYSTEM_ERROR, message};
use super::{Line, ModuleId, Result, Runtime, Stop, Str};
use crate::stop::UNWIND;
use crate::text::code_page::encode;

/// What an ON statement or a clause can trap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Condition {
    Attn,
    Conv,
    Duprec,
    Eof,
    Error,
    Fkey(u8),
    Help,
    Ioerr,
    Locked,
    Nokey,
    Norec,
    Oflow,
    Pageoflow,
    Soflow,
    Timeout,
    Zdiv,
}

impl Condition {
    /// Those that cover an error, the narrowest first.
    pub(super) fn covering(code: u16) -> impl Iterator<Item = Self> + Clone {
        let narrowest = match code {
            701 => Some(Self::Pageoflow),
            5 => Some(Self::Help),
            2 | 726 => Some(Self::Conv),
            4 | 58 => Some(Self::Soflow),
            6 => Some(Self::Zdiv),
            53 => Some(Self::Duprec),
            54 | 4270 => Some(Self::Eof),
            57 => Some(Self::Norec),
            61 | 4148 => Some(Self::Locked),
            4145 => Some(Self::Timeout),
            4272 | 4273 => Some(Self::Nokey),
            _ => None,
        };
        let is_io = matches!(code, 53..=61 | 500..=899 | 4000..=4399 | 7600..=7699);
        let wider = [is_io.then_some(Self::Ioerr), Some(Self::Error)];
        narrowest.into_iter().chain(wider.into_iter().flatten().filter(move |_| !matches!(code, 5 | 701)))
    }
}

/// What is done about a condition. A target is a label in capitals, or a line number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Response {
    System,
    Ignore,
    Goto(&'static str),
    Gosub(&'static str),
    /// A clause's IGNORE, which sets ERR and goes on.
    Continue,
}

/// What a frame does when control is routed to it.
pub(super) enum Arrival {
    Fail(u16),
    Key(Condition),
    Retry,
    Continue,
    Return,
    Label(Cow<'static, str>),
    Chain(ModuleId),
}

type LabelTest = Box<dyn Fn(&str) -> bool + Send>;

/// The part of a frame that other frames can see.
pub(super) struct Activation {
    /// `None` once CHAIN has replaced its program.
    pub module: Option<ModuleId>,
    /// Tells it from earlier frames at the same depth.
    pub serial: u64,
    /// Only a function's, since the program's own code can be entered afresh.
    pub has_label: Option<LabelTest>,
}

#[derive(Default)]
pub(super) struct Traps {
    table: BTreeMap<(usize, Condition), Response>,
    /// The serial number of the frame that holds each file's resume point.
    pub resume_points: BTreeMap<usize, u64>,
    pub stack: Vec<Activation>,
    pub frames_opened: u64,
    pub route: Option<(usize, Arrival)>,
    /// Where the frame that opens next is to start.
    pub entry: Option<Cow<'static, str>>,
    pub has_help_clause: bool,
    /// The last I/O statement's variables, each with its number of values; and the one that last failed.
    listed: Vec<(&'static str, usize)>,
    variable: &'static str,
    pub err: u16,
    /// SYSERR.
    system_error: i32,
    pub line: u32,
}

impl Traps {
    /// The program file whose code is running.
    pub fn module(&self) -> usize {
        self.stack.last().and_then(|top| top.module).map_or(0, |module| module.0)
    }

    pub fn response(&self, condition: Condition) -> Response {
        let is_quiet = matches!(condition, Condition::Pageoflow | Condition::Attn | Condition::Fkey(_));
        let default = if is_quiet { Response::Ignore } else { Response::System };
        self.table.get(&(self.module(), condition)).copied().unwrap_or(default)
    }

    pub fn cuts_strings(&self) -> bool {
        self.response(Condition::Soflow) == Response::Ignore
    }

    pub fn route_to(&mut self, depth: usize, arrival: Arrival) -> Stop {
        self.route = Some((depth, arrival));
        UNWIND
    }

    /// Has the running frame act, at the statement that it has reached.
    pub fn route_here(&mut self, arrival: Arrival) -> Stop {
        self.route_to(self.stack.len().saturating_sub(1), arrival)
    }

    pub fn forget_handlers(&mut self) {
        self.table.clear();
        self.resume_points.clear();
    }
}

impl Runtime {
    /// ON `condition`.
    pub fn on(&mut self, condition: Condition, response: Response) {
        self.traps.table.insert((self.traps.module(), condition), response);
    }

    /// GOTO a label on the other side of a DEF or an FNEND.
    pub fn go(&mut self, label: &'static str) -> Result {
        Err(self.traps.route_here(Arrival::Label(label.into())))
    }

    /// [`super::fit`], where ON SOFLOW IGNORE may be in force.
    pub fn fit(&self, text: &[u8], limit: usize) -> Result<Str> {
        let cuts = text.len() > limit && self.traps.cuts_strings();
        super::fit(if cuts { &text[..limit] } else { text }, limit)
    }

    /// Only a program that asks for VARIABLE$ calls this.
    pub fn list_variables(&mut self, variables: &[(&'static str, usize)]) {
        self.traps.listed = variables.to_vec();
    }

    /// Sets ERR, LINE and VARIABLE$.
    pub(super) fn record_error(&mut self, code: u16, line: Line) {
        let number = u32::try_from(self.source.line_number(line)).ok().filter(|&number| number > 0);
        (self.traps.err, self.traps.line) = (code, number.unwrap_or(line as u32));
        if Stop::error(code) == SYSTEM_ERROR {
            self.traps.system_error = std::io::Error::last_os_error().raw_os_error().unwrap_or(0);
        }
        let mut names = self.traps.listed.iter().flat_map(|&(name, count)| std::iter::repeat_n(name, count));
        if matches!(code, 58 | 726) {
            self.traps.variable = names.nth(self.channels.items_done).unwrap_or_default();
        }
    }

    /// VARIABLE$.
    pub fn variable(&self) -> Str {
        Str::new(self.traps.variable.as_bytes())
    }

    pub fn err(&self) -> f64 {
        self.traps.err.into()
    }

    /// The system's own number for the last error 4340.
    pub fn syserr(&self) -> f64 {
        self.traps.system_error.into()
    }

    pub fn syserr_text(&self) -> Str {
        let error = (self.traps.system_error != 0).then(|| std::io::Error::from_raw_os_error(self.traps.system_error));
        encode(&error.map(|error| error.to_string()).unwrap_or_default()).into()
    }

    /// LINE.
    pub fn error_line(&self) -> f64 {
        self.traps.line.into()
    }

    pub fn brerr(&self, code: Option<f64>) -> Str {
        let code = code.map_or(self.traps.err, |code| code as u16);
        let command = self.refused.as_ref().filter(|_| Stop::error(code) == BAD_COMMAND);
        encode(&command.map_or(message(code).to_owned(), |command| format!("{}: {command}", message(code)))).into()
    }
}
