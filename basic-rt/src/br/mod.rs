//! Everything that code translated from Business Rules! names. It stands in place of the [prelude](crate::prelude).

mod chain;
mod commands;
mod conditions;
mod dates;
mod digits;
mod errors;
mod fields;
mod files;
mod form;
mod frame;
mod input;
mod item;
mod keys;
mod mat;
mod number;
mod print;
mod session;
mod text;

use std::ops::{Deref, DerefMut};
use std::process::ExitCode;

pub use self::conditions::{Condition, Response};
pub use self::errors::{BR, fail};
pub use self::files::open::{Access, Organization};
pub use self::files::transfer::{Closing, Locking, Select};
pub use self::form::{cform, cnvrt};
pub use self::frame::{Frame, Modules, choose};
pub use self::item::Item;
pub use self::mat::{
    aidx, combined, didx, element_count, mat_assign, mat_fill, mat_resize, mat_splice, mat2str, mat2str_as, scaled,
    section, srch, sum, udim,
};
pub use self::number::*;
pub use self::text::*;
use crate::host::{Host, error::Error};
pub use crate::prelude::{
    Array, CodePage, Data, Line, ModuleId, Result, Shared, Source, Stop, Str, Traded, attempt, file_start,
    foreign_call, unsupported,
};

/// The run-time that all dialects share, and what a BR program owns besides.
pub struct Runtime {
    common: crate::runtime::Runtime,
    traps: conditions::Traps,
    channels: files::Channels,
    forms: form::Cache,
    /// Kept for its buffers.
    layout: form::Layout,
    input: input::Input,
    keys: keys::Keys,
    session: session::Session,
    kept: chain::Kept,
}

impl Deref for Runtime {
    type Target = crate::runtime::Runtime;

    fn deref(&self) -> &Self::Target {
        &self.common
    }
}

impl DerefMut for Runtime {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.common
    }
}

impl Runtime {
    pub fn new(source: &'static Source, host: Host) -> Self {
        Self::around(crate::runtime::Runtime::new(source, host))
    }

    fn around(mut common: crate::runtime::Runtime) -> Self {
        // The terminal wraps long lines itself, and a pipe should not.
        common.screen.set_width(usize::MAX);
        let (traps, channels, forms, layout, input, keys, session, kept) = Default::default();
        Self { common, traps, channels, forms, layout, input, keys, session, kept }
    }

    #[inline(always)]
    pub fn begin_run(&mut self) {
        (self.traps, self.input) = Default::default();
        self.common.begin_run();
    }

    pub fn end_run(&mut self, outcome: Result) -> core::result::Result<i16, Error> {
        let outcome = self.close_channels(outcome);
        self.common.end_run(outcome)
    }

    #[inline(always)]
    pub fn begin_call(&mut self) {
        self.traps.stack.clear();
        self.common.begin_call();
    }

    pub fn end_call<T>(&mut self, outcome: Result<T>) -> core::result::Result<T, Error> {
        let outcome = match outcome {
            Err(stop) if is_end(stop) => self.channels.close_all().and(Err(stop)),
            outcome => {
                let flushed = self.channels.flush();
                outcome.and_then(|value| flushed.map(|()| value))
            }
        };
        self.common.end_call(outcome)
    }

    pub fn before_foreign_call(&mut self) -> Result {
        self.channels.flush().and(self.common.before_foreign_call())
    }

    /// A report that cannot be written out is an error, unless the program has one of its own.
    fn close_channels(&mut self, outcome: Result) -> Result {
        let closed = self.channels.close_all();
        if outcome.is_err_and(|stop| !is_end(stop)) { outcome } else { closed.and(outcome) }
    }

    /// An assignment inside an expression, which gives the value too.
    pub fn assign<T: Clone>(&self, target: &mut T, value: T) -> T {
        target.clone_from(&value);
        value
    }

    pub fn assign_text(&self, target: &mut Str, value: &[u8]) -> Str {
        self.assign(target, Str::new(value))
    }
}

fn is_end(stop: Stop) -> bool {
    matches!(stop.cause(), crate::stop::Cause::End(_))
}

/// Runs a program on the process's console.
pub fn run<P: 'static>(
    source: &'static Source,
    new: fn(Runtime) -> P,
    runtime: fn(&mut P) -> &mut Runtime,
    main: fn(&mut P) -> Result,
) -> ExitCode {
    crate::runtime::run(
        source,
        move |common| (new(Runtime::around(common)), runtime, main),
        |(program, runtime, _)| &mut runtime(program).common,
        |(program, runtime, main)| {
            let outcome = main(program);
            runtime(program).close_channels(outcome)
        },
    )
}
