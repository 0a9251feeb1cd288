//! What a table is made of, and how its columns are ordered.

use super::{INVALID_COLUMN, NEEDS_REPAIR};
use crate::number::convert::Number;
use crate::number::currency::Currency;
use crate::stop::{Result, TYPE_MISMATCH};
use crate::storage::packed::from_bytes;
use crate::text::code_page::decode;
use crate::text::functions::rtrim;

const MAX_INDEXED_TEXT: usize = 255;
/// The letters from 128 on, less their accents.
const PLAIN_LETTERS: &[u8] = b"CUEAAAACEEEIIIAAEAAOOOUUYOU\x9b\x9c\x9d\x9e\x9fAIOUNN";

/// The type of an element of a TYPE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IsamColumn {
    Integer,
    Long,
    Single,
    Double,
    Currency,
    Text(usize),
    /// An array or a record, which cannot be indexed.
    Bytes(usize),
}

/// A value that SEEKEQ and its kin look for.
#[derive(Clone, Debug)]
pub struct Sought(Value);

#[derive(Clone, Debug)]
enum Value {
    Text(Vec<u8>),
    Number(f64, Result<Currency>),
}

pub fn sought_text(text: &[u8]) -> Sought {
    Sought(Value::Text(folded(text)))
}

pub fn sought_number(number: impl Number) -> Sought {
    Sought(Value::Number(number.to_f64(), number.to_currency()))
}

/// Text as it is compared: without case, accents or trailing blanks.
fn folded(text: &[u8]) -> Vec<u8> {
    let text = &text[..text.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
    let fold = |byte: &u8| {
        byte.checked_sub(128).and_then(|at| PLAIN_LETTERS.get(usize::from(at))).unwrap_or(byte).to_ascii_uppercase()
    };
    rtrim(text).iter().take(MAX_INDEXED_TEXT).map(fold).collect()
}

/// TEXTCOMP.
pub fn textcomp(first: &[u8], second: &[u8]) -> i16 {
    folded(first).cmp(&folded(second)) as i16
}

/// For each column of an index, bytes whose plain order is the column's.
pub(super) type Key = Vec<Vec<u8>>;

impl IsamColumn {
    pub(super) fn size(self) -> usize {
        match self {
            Self::Integer => 2,
            Self::Long | Self::Single => 4,
            Self::Double | Self::Currency => 8,
            Self::Text(size) | Self::Bytes(size) => size,
        }
    }

    pub(super) fn can_be_indexed(self) -> bool {
        !matches!(self, Self::Bytes(_)) && self.size() <= MAX_INDEXED_TEXT
    }

    fn value(self, bytes: &[u8]) -> Result<Sought> {
        Ok(match self {
            Self::Integer => sought_number(from_bytes::<i16>(bytes)?),
            Self::Long => sought_number(from_bytes::<i32>(bytes)?),
            Self::Single => sought_number(from_bytes::<f32>(bytes)?),
            Self::Double => sought_number(from_bytes::<f64>(bytes)?),
            Self::Currency => sought_number(from_bytes::<Currency>(bytes)?),
            Self::Text(_) | Self::Bytes(_) => sought_text(bytes),
        })
    }

    pub(super) fn ordered(self, Sought(value): Sought) -> Result<Vec<u8>> {
        let signed = match (self, value) {
            (Self::Text(_), Value::Text(text)) => return Ok(text),
            (Self::Text(_), _) | (_, Value::Text(_)) => return Err(TYPE_MISMATCH),
            (Self::Currency, Value::Number(_, amount)) => amount?.0,
            (_, Value::Number(number, _)) => {
                let bits = (number + 0.0).to_bits().cast_signed();
                if bits < 0 { bits ^ i64::MAX } else { bits }
            }
        };
        Ok((signed ^ i64::MIN).to_be_bytes().to_vec())
    }
}

#[derive(Clone, Default)]
pub(super) struct Index {
    pub name: String,
    pub is_unique: bool,
    pub columns: Vec<usize>,
}

#[derive(Clone)]
pub(super) struct Definition {
    pub name: String,
    pub columns: Vec<(String, IsamColumn)>,
    /// The first is the NULL index, which has no name and no columns.
    pub indexes: Vec<Index>,
}

impl Definition {
    pub fn column(&self, name: &str) -> Result<usize> {
        self.columns.iter().position(|(known, _)| known.eq_ignore_ascii_case(name)).ok_or(INVALID_COLUMN)
    }

    pub fn index(&self, name: &str) -> Option<usize> {
        self.indexes.iter().position(|index| index.name.eq_ignore_ascii_case(name))
    }

    /// Where a column is in a row. One past the last column starts at the row's end.
    pub fn start_of(&self, column: usize) -> usize {
        self.columns[..column].iter().map(|(_, kind)| kind.size()).sum()
    }

    pub fn row_size(&self) -> usize {
        self.start_of(self.columns.len())
    }

    pub fn key(&self, index: &Index, row: &[u8]) -> Result<Key> {
        let part = |&column: &usize| {
            let kind = self.columns[column].1;
            kind.ordered(kind.value(&row[self.start_of(column)..][..kind.size()])?)
        };
        index.columns.iter().map(part).collect()
    }

    /// Lines of words: the name, then `column NAME TYPE SIZE` and `index NAME UNIQUE COLUMN...`.
    pub fn to_text(&self) -> String {
        let columns = self.columns.iter().map(|(name, kind)| {
            format!("\ncolumn {name} {} {}", format!("{kind:?}").split('(').next().unwrap_or_default(), kind.size())
        });
        let indexes = self.indexes[1..].iter().map(|Index { name, is_unique, columns }| {
            columns.iter().fold(format!("\nindex {name} {is_unique}"), |line, column| format!("{line} {column}"))
        });
        [self.name.clone()].into_iter().chain(columns).chain(indexes).collect()
    }

    pub fn from_text(text: &[u8]) -> Result<Self> {
        let text = decode(text);
        let mut lines = text.lines();
        let name = lines.next().unwrap_or_default().to_owned();
        let mut definition = Self { name, columns: Vec::new(), indexes: vec![Index::default()] };
        lines.try_for_each(|line| definition.read_line(line)).ok_or(NEEDS_REPAIR).map(|()| definition)
    }

    fn read_line(&mut self, line: &str) -> Option<()> {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["column", name, kind, size] => {
                use IsamColumn::{Bytes, Currency, Double, Integer, Long, Single, Text};
                let size = usize::from(size.parse::<u16>().ok()?);
                let mut kinds = [Integer, Long, Single, Double, Currency, Text(size), Bytes(size)].into_iter();
                self.columns.push((name.to_owned(), kinds.find(|known| format!("{known:?}").starts_with(kind))?));
            }
            ["index", name, is_unique, ref columns @ ..] => {
                let column = |word: &&str| word.parse().ok().filter(|&at: &usize| at < self.columns.len());
                let columns = columns.iter().map(column).collect::<Option<_>>()?;
                self.indexes.push(Index { name: name.to_owned(), is_unique: is_unique.parse().ok()?, columns });
            }
            _ => return None,
        }
        Some(())
    }
}
