//! What a program asks for in the clauses of GET and FIND.

use std::time::Duration;

use super::codes::ILLEGAL_WAIT;
use super::request::Allow;
use crate::stop::Result;

/// The address of a record, which lasts as long as the record does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rfa(pub [u8; 6]);

impl Rfa {
    pub(super) fn of(id: u64) -> Self {
        let [low @ .., _, _] = id.to_le_bytes();
        Self(low)
    }

    fn id(self) -> u64 {
        self.0.iter().rev().fold(0, |id, &byte| id << 8 | u64::from(byte))
    }
}

/// EQ; GE or NXEQ; GT or NX. The last two follow the key's order, which may be descending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    AtLeast,
    Greater,
}

#[derive(Clone, Debug)]
pub(super) enum KeyValue {
    Text(Vec<u8>),
    Number { units: i128, places: u8 },
}

#[derive(Clone, Debug)]
pub(super) enum Target {
    Next,
    Number(i32),
    Id(u64),
    Key(i32, Relation, KeyValue),
}

/// Which record a GET or FIND wants, and how it treats locks.
#[derive(Clone, Debug)]
#[must_use]
pub struct Seek {
    pub(super) target: Target,
    pub(super) is_regardless: bool,
    pub(super) allow: Option<Allow>,
    wait_seconds: Option<i32>,
}

impl Seek {
    fn new(target: Target) -> Self {
        Self { target, is_regardless: false, allow: None, wait_seconds: None }
    }

    pub fn next() -> Self {
        Self::new(Target::Next)
    }

    pub fn record(number: i32) -> Self {
        Self::new(Target::Number(number))
    }

    pub fn rfa(rfa: Rfa) -> Self {
        Self::new(Target::Id(rfa.id()))
    }

    pub fn text_key(number: i32, relation: Relation, value: &[u8]) -> Self {
        Self::new(Target::Key(number, relation, KeyValue::Text(value.to_vec())))
    }

    pub fn integer_key(number: i32, relation: Relation, value: i64) -> Self {
        Self::decimal_key(number, relation, value.into(), 0)
    }

    pub fn decimal(number: i32, relation: Relation, value: crate::vax::Decimal) -> Self {
        Self::decimal_key(number, relation, value.units(), value.places())
    }

    pub fn decimal_key(number: i32, relation: Relation, units: i128, places: u8) -> Self {
        Self::new(Target::Key(number, relation, KeyValue::Number { units, places }))
    }

    pub fn regardless(self) -> Self {
        Self { is_regardless: true, ..self }
    }

    /// From 0 to 255 seconds.
    pub fn wait(self, seconds: i32) -> Self {
        Self { wait_seconds: Some(seconds), ..self }
    }

    pub fn allow(self, allow: Allow) -> Self {
        Self { allow: Some(allow), ..self }
    }

    /// How long to wait for a locked record.
    pub(super) fn patience(&self) -> Result<Duration> {
        let seconds = u8::try_from(self.wait_seconds.unwrap_or(0)).map_err(|_| ILLEGAL_WAIT)?;
        Ok(Duration::from_secs(seconds.into()))
    }
}
