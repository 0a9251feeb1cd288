//! INPUT, LINPUT and READ of DATA; and how the variables of any input statement take their values.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use super::errors::{
    FIELD_CONVERSION, FIELD_OVERFLOW, NOT_A_NUMBER, OUT_OF_DATA, READ_PAST_RECORD, TOO_FEW_ITEMS, WRONG_MODE,
};
use super::files::{Channel, Device, SCREEN};
use super::form::{Form, Reader};
use super::item::values;
use super::mat::overwrite;
use super::number::whole;
use super::text::list_items;
use super::{Access, Array, Data, Item, Result, Runtime, Str, val};
use crate::stop::require;

/// Where the variables of the running statement get their values.
pub(super) enum Pending {
    Items(VecDeque<Str>),
    Formatted(Reader),
    Unformatted(VecDeque<u8>),
    Data(&'static Data),
}

impl Default for Pending {
    fn default() -> Self {
        Self::Items(VecDeque::new())
    }
}

impl Pending {
    pub fn record(record: Vec<u8>, form: Option<Arc<Form>>) -> Self {
        match form {
            Some(form) => Self::Formatted(Reader { form, record, at: 0, next_spec: 0 }),
            None => Self::Unformatted(record.into()),
        }
    }
}

#[derive(Default)]
pub(super) struct Input {
    pending: Pending,
    grouped: VecDeque<Str>,
    /// For each program file: its next DATA statement, and what is left of the one before.
    data: HashMap<usize, (usize, VecDeque<Str>)>,
}

fn take(bytes: &mut VecDeque<u8>, count: usize) -> Result<Vec<u8>> {
    require(count <= bytes.len(), READ_PAST_RECORD).map(|()| bytes.drain(..count).collect())
}

impl Input {
    fn datum(&mut self, data: &Data) -> Result<Str> {
        let (next, left) = self.data.entry(data.module.0).or_default();
        if left.is_empty() {
            *left = list_items(data.statements.get(*next).ok_or(OUT_OF_DATA)?, b',').into();
            *next += 1;
        }
        left.pop_front().ok_or(OUT_OF_DATA)
    }

    fn text(&mut self, limit: usize) -> Result<Str> {
        if let Some(text) = self.grouped.pop_front() {
            return Ok(text);
        }
        match &mut self.pending {
            Pending::Items(items) => items.pop_front().ok_or(TOO_FEW_ITEMS),
            Pending::Formatted(reader) => reader.next(limit).and_then(|(field, bytes)| field.read_text(bytes)),
            Pending::Unformatted(bytes) => {
                let length = take(bytes, 2)?;
                take(bytes, u16::from_le_bytes([length[0], length[1]]).into()).map(Str::from)
            }
            &mut Pending::Data(data) => self.datum(data),
        }
    }

    fn number(&mut self) -> Result<f64> {
        match &mut self.pending {
            _ if !self.grouped.is_empty() => val(&self.text(0)?),
            Pending::Formatted(reader) => reader.next(0).and_then(|(field, bytes)| field.read_number(bytes)),
            Pending::Unformatted(bytes) => take(bytes, 8)?.try_into().map(f64::from_le_bytes).map_err(|_| NOT_A_NUMBER),
            _ => val(&self.text(0)?).map_err(|_| FIELD_CONVERSION),
        }
    }
}

impl Runtime {
    pub(super) fn offer(&mut self, pending: Pending) {
        (self.input.pending, self.channels.items_done) = (pending, 0);
        self.input.grouped.clear();
    }

    pub fn next_number(&mut self) -> Result<f64> {
        self.input.number().inspect(|_| self.channels.items_done += 1)
    }

    /// For a variable that holds `limit` bytes.
    pub fn next_text(&mut self, limit: usize) -> Result<Str> {
        let mut text = self.input.text(limit)?;
        require(text.len() <= limit || self.traps.cuts_strings(), FIELD_OVERFLOW)?;
        text.0.truncate(limit);
        self.channels.items_done += 1;
        Ok(text)
    }

    /// The elements before one that fails keep their new values.
    fn fill<T>(&mut self, array: &mut Array<T>, mut next: impl FnMut(&mut Self) -> Result<T>) -> Result {
        let mut values = Vec::new();
        let outcome = (0..array.elements().len()).try_for_each(|_| next(self).map(|value| values.push(value)));
        overwrite(array, 0, values);
        outcome
    }

    pub fn next_numbers(&mut self, array: &mut Array<f64>) -> Result {
        self.fill(array, Self::next_number)
    }

    pub fn next_texts(&mut self, array: &mut Array<Str>, limit: usize) -> Result {
        self.fill(array, |rt| rt.next_text(limit))
    }

    /// `(MAT A, MAT B)`: takes their values in turn, and holds them in the order that the arrays will ask for them.
    pub fn next_group(&mut self, arrays: &[Item]) -> Result {
        let shapes: Vec<_> = arrays.iter().map(|array| values(std::slice::from_ref(array))).collect();
        let mut columns = vec![Vec::new(); shapes.len()];
        for row in 0..shapes.iter().map(Vec::len).max().unwrap_or(0) {
            for (shape, column) in shapes.iter().zip(&mut columns) {
                match shape.get(row) {
                    Some(Item::Number(_)) => column.push(self.input.number()?.to_string().into_bytes().into()),
                    Some(_) => column.push(self.input.text(super::ANY_LENGTH)?),
                    None => {}
                }
            }
        }
        self.input.grouped = columns.into_iter().flatten().collect();
        Ok(())
    }

    /// RINPUT. An empty answer keeps the value that is shown.
    pub fn rinput(&mut self, channel: f64, wait: Option<f64>, old: Item) -> Result {
        self.print(channel, std::slice::from_ref(&old))?;
        let line = self.line_from(channel, super::ANY_LENGTH, wait)?;
        self.offer(Pending::Items([if line.is_empty() { old.plain() } else { line.into() }].into()));
        Ok(())
    }

    pub fn read_data(&mut self, data: &'static Data) {
        self.offer(Pending::Data(data));
    }

    /// RESTORE, to the DATA statement at this index.
    pub fn restore_data(&mut self, data: &Data, statement: usize) {
        self.input.data.insert(data.module.0, (statement, VecDeque::new()));
    }

    fn line_from(&mut self, channel: f64, limit: usize, wait: Option<f64>) -> Result<Vec<u8>> {
        let line = match self.channels.get(channel) {
            Ok(Channel { device: Device::Window(_), .. }) => self.typed_answer(wait),
            _ if whole(channel) == SCREEN => self.typed_answer(wait),
            Ok(Channel { device: Device::Display(file), access: Access::Input | Access::OutIn, .. }) => {
                file.line(limit)
            }
            other => other.and(Err(WRONG_MODE)),
        };
        self.channels.noted(channel, false, line)
    }

    pub fn input(&mut self, channel: f64, wait: Option<f64>) -> Result {
        let items = list_items(&self.line_from(channel, super::ANY_LENGTH, wait)?, b',');
        self.offer(Pending::Items(items.into()));
        Ok(())
    }

    pub fn linput(&mut self, channel: f64, wait: Option<f64>, limit: usize) -> Result {
        let line = self.line_from(channel, limit, wait)?;
        self.offer(Pending::Items([line.into()].into()));
        Ok(())
    }
}
