//! OPEN, CLOSE, FIELD, GET, PUT and LOCK.

use super::{Checked, Checker};
use crate::ast::{self, Argument, Open, OpenMode, Path};
use crate::diagnostic::Problem;
use crate::ir::{Access, Action, Expr, Owner, Type, function, runtime};

const MODES: [(&str, &str); 5] = [
    ("INPUT", "FileMode::Input"),
    ("OUTPUT", "FileMode::Output"),
    ("APPEND", "FileMode::Append"),
    ("RANDOM", "FileMode::Random"),
    ("BINARY", "FileMode::Binary"),
];

impl Checker<'_> {
    pub(super) fn channel_argument(&mut self, argument: &Argument) -> Checked<Expr> {
        let marker = argument.marker.filter(|&marker| marker != ast::Marker::Channel);
        self.argument_as(&Argument { marker, ..argument.clone() }, Type::I16)
    }

    /// Evaluates a file number once for a statement that uses it several times.
    /// A plain variable serves as it is, unless the statement `may_change` it.
    pub(super) fn pin_channel(
        &mut self,
        channel: Expr,
        may_change: impl Fn(&Expr) -> bool,
        actions: &mut Vec<Action>,
    ) -> Expr {
        if channel.known.is_some() || !(channel.has_effects() || may_change(&channel)) {
            return channel;
        }
        let pinned = self.program.new_scalar("channel", Type::I16, Owner::Scratch);
        actions.push(Action::Let(pinned.variable, channel));
        pinned.load()
    }

    pub(super) fn open(&mut self, open: &Open) -> Checked<Vec<Action>> {
        let name = self.value_as(&open.name, Type::Str)?;
        let mode = match &open.mode {
            OpenMode::Default => Expr::symbol("FileMode::Random"),
            OpenMode::Word(word) => match MODES.iter().find(|(known, _)| word.is(known)) {
                Some((_, mode)) => Expr::symbol(mode),
                None => {
                    return self.fail(Problem::syntax(word.span, "expected INPUT, OUTPUT, APPEND, RANDOM or BINARY"));
                }
            },
            OpenMode::Computed(mode) => {
                Expr::intrinsic(Type::Other, function("FileMode::named").raising(), [self.value_as(mode, Type::Str)?])
            }
        };
        let channel = self.value_as(&open.channel, Type::I16)?;
        if open.access.is_none() && open.lock.is_none() && open.length.is_none() {
            return Ok(vec![Action::intrinsic(runtime("open").raising(), [name, mode, channel])]);
        }
        let access = open.access.map(|access| match access {
            ast::Access::Read => "FileAccess::Read",
            ast::Access::Write => "FileAccess::Write",
            ast::Access::ReadWrite => "FileAccess::ReadWrite",
        });
        let lock = open.lock.map(|lock| match lock {
            None => "FileLock::Shared",
            Some(ast::Access::Read) => "FileLock::Read",
            Some(ast::Access::Write) => "FileLock::Write",
            Some(ast::Access::ReadWrite) => "FileLock::ReadWrite",
        });
        let [access, lock] = [access, lock].map(|clause| Expr::optional(clause.map(Expr::symbol)));
        let length = self.optional_as(open.length.as_ref(), Type::I16)?;
        Ok(vec![Action::intrinsic(runtime("open_with").raising(), [name, mode, access, lock, channel, length])])
    }

    pub(super) fn close(&mut self, channels: &[Argument]) -> Checked<Vec<Action>> {
        if channels.is_empty() {
            return Ok(vec![Action::intrinsic(runtime("close_all").raising(), [])]);
        }
        channels
            .iter()
            .map(|channel| Ok(Action::intrinsic(runtime("close").raising(), [self.channel_argument(channel)?])))
            .collect()
    }

    pub(super) fn field(&mut self, channel: &ast::Expr, fields: &[(ast::Expr, Path)]) -> Checked<Vec<Action>> {
        let channel = self.value_as(channel, Type::I16)?;
        let mut windows = Vec::new();
        for (width, path) in fields {
            let (width, place) = (self.value_as(width, Type::I16)?, self.target(path)?);
            self.require_like(Type::Str, place.ty, path.span)?;
            if place.ty != Type::Str {
                return self.fail(
                    Problem::error(path.span, "Fixed-length string illegal")
                        .label("FIELD needs a variable-length string"),
                );
            }
            self.program[place.variable].is_window = true;
            windows.push((width, place));
        }
        let mut actions = Vec::new();
        let channel = self.pin_channel(channel, |_| windows.iter().any(|(width, _)| width.calls()), &mut actions);
        actions.push(Action::intrinsic(runtime("start_fields").raising(), [channel.clone()]));
        let window = |width| Expr::intrinsic(Type::Other, runtime("field").raising(), [channel.clone(), width]);
        actions.extend(windows.into_iter().map(|(width, place)| Action::assign(place, window(width))));
        Ok(actions)
    }

    /// GET or PUT.
    pub(super) fn transfer(
        &mut self,
        is_get: bool,
        channel: &Argument,
        position: Option<&Argument>,
        variable: Option<&Argument>,
    ) -> Checked<Vec<Action>> {
        let mut operands = vec![self.channel_argument(channel)?, self.optional_argument(position, Type::I32)?];
        if let Some(variable) = variable {
            operands.push(self.target_argument(variable)?.access(if is_get { Access::Modify } else { Access::Borrow }));
        }
        let name = match (is_get, variable) {
            (true, Some(_)) => "get",
            (false, Some(_)) => "put",
            (true, None) => "get_record",
            (false, None) => "put_record",
        };
        Ok(vec![Action::intrinsic(runtime(name).raising(), operands)])
    }

    pub(super) fn lock(
        &mut self,
        unlock: bool,
        channel: &ast::Expr,
        range: [Option<&ast::Expr>; 2],
    ) -> Checked<Vec<Action>> {
        let operands = [
            self.value_as(channel, Type::I16)?,
            self.optional_as(range[0], Type::I32)?,
            self.optional_as(range[1], Type::I32)?,
        ];
        Ok(vec![Action::intrinsic(runtime(if unlock { "unlock" } else { "lock" }).raising(), operands)])
    }
}
