//! SORT, as a control file of FILE, RECORD and MASK lines directs it.

use std::cmp::Ordering;
use std::path::Path;

use super::files::replace;
use super::{Arguments, first_word};
use crate::br::errors::{BAD_COMMAND, BAD_HEADER, FILE_EXISTS, READ_PAST_RECORD, from_io};
use crate::br::files::records::Records;
use crate::br::form::Scanner;
use crate::br::form::field::Field;
use crate::br::{Result, Runtime, cnvrt, val};
use crate::stop::require;
use crate::text::code_page::{decode, encode};

#[derive(PartialEq, PartialOrd)]
enum Value {
    Number(f64),
    Text(Vec<u8>),
}

struct Column {
    start: usize,
    length: usize,
    field: Field,
}

impl Column {
    fn parse(start: &str, length: &str, format: &str) -> Result<Self> {
        let field = Field::parse(&format.to_ascii_uppercase(), &mut Scanner(length.as_bytes()))?;
        let start = start.parse::<u16>().ok().and_then(|start| start.checked_sub(1)).ok_or(BAD_COMMAND)?;
        Ok(Self { start: start.into(), length: field.width.ok_or(BAD_COMMAND)?, field })
    }

    fn value(&self, record: &[u8]) -> Result<Value> {
        let bytes = record.get(self.start..self.start + self.length).ok_or(READ_PAST_RECORD)?;
        if self.field.is_text() {
            Ok(Value::Text(bytes.to_vec()))
        } else {
            self.field.read_number(bytes).map(Value::Number)
        }
    }

    fn limit(&self, text: &str) -> Result<Value> {
        let padded = || Value::Text(encode(&format!("{text:0$.0$}", self.length)));
        if self.field.is_text() { Ok(padded()) } else { val(text.as_bytes()).map(Value::Number) }
    }
}

/// A RECORD line.
struct Filter {
    includes: bool,
    column: Column,
    limits: std::ops::RangeInclusive<Value>,
    or_next: bool,
}

fn passes(filters: &[Filter], record: &[u8]) -> Result<bool> {
    let (mut verdict, mut is_or) = (true, false);
    for filter in filters {
        let holds = filter.limits.contains(&filter.column.value(record)?) == filter.includes;
        (verdict, is_or) = (if is_or { verdict || holds } else { verdict && holds }, filter.or_next);
    }
    Ok(verdict)
}

/// A control file may be internal or display.
fn control_lines(path: &Path) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    match Records::reading(path) {
        Err(BAD_HEADER) => lines.extend(decode(&std::fs::read(path).map_err(from_io)?).lines().map(String::from)),
        records => records?.scan(|_, record| {
            lines.push(decode(record));
            Ok(())
        })?,
    }
    Ok(lines)
}

impl Runtime {
    pub(super) fn sort(&self, control: &Path) -> Result {
        let (mut files, mut filters) = (String::new(), Vec::new());
        for line in control_lines(control)? {
            let (name, rest) = first_word(&line);
            match (&*name, &Arguments::parse(rest).words[..]) {
                ("FILE", _) => files = rest.to_owned(),
                ("RECORD", [way, start, length, format, low, high, joiner @ ..]) => {
                    let column = Column::parse(start, length, format)?;
                    let (limits, or_next) = (
                        column.limit(low)?..=column.limit(high)?,
                        joiner.iter().any(|word| word.eq_ignore_ascii_case("OR")),
                    );
                    filters.push(Filter { includes: way.eq_ignore_ascii_case("I"), column, limits, or_next });
                }
                ("MASK", words) if words.len() % 4 == 0 => {
                    let key = |key: &[String]| {
                        Ok((Column::parse(&key[0], &key[1], &key[2])?, key[3].eq_ignore_ascii_case("D")))
                    };
                    self.sort_group(
                        &files,
                        &std::mem::take(&mut filters),
                        &words.chunks(4).map(key).collect::<Result<Vec<_>>>()?,
                    )?;
                }
                _ => require(name.is_empty() || name.starts_with('!') || name == "SUM", BAD_COMMAND)?,
            }
        }
        Ok(())
    }

    /// `files` has the input and its folder and drive, the same for the output, two for the work file, and the kind.
    fn sort_group(&self, files: &str, filters: &[Filter], keys: &[(Column, bool)]) -> Result {
        let words: Vec<&str> = files.split(',').map(str::trim).collect();
        let word = |at: usize| words.get(at).copied().unwrap_or_default();
        let path = |at: usize| {
            self.path_of(&encode(&if word(at + 1).is_empty() {
                word(at).to_owned()
            } else {
                format!("{}/{}", word(at + 1), word(at))
            }))
        };
        let (source, output, mut rows) = (Records::reading(&path(0)?)?, path(3)?, Vec::new());
        require(!word(9).eq_ignore_ascii_case("A"), BAD_COMMAND)?;
        require(!output.exists() || words.iter().any(|word| word.eq_ignore_ascii_case("REPLACE")), FILE_EXISTS)?;
        let (address, length): (Option<&[u8]>, _) = match &*word(8).to_ascii_uppercase() {
            "A" => (Some(b"PD 3"), 3),
            "B" => (Some(b"BH 4"), 4),
            _ => (None, source.length),
        };
        source.scan(|number, record| {
            if passes(filters, record)? {
                let key = keys.iter().map(|(column, _)| column.value(record)).collect::<Result<Vec<_>>>()?;
                rows.push((
                    key,
                    address.map_or(Ok(record.to_vec()), |spec| cnvrt(spec, number.into()).map(|bytes| bytes.0))?,
                ));
            }
            Ok(())
        })?;
        drop(source);
        rows.sort_by(|(first, _), (second, _)| {
            let orders = first
                .iter()
                .zip(second)
                .zip(keys)
                .map(|((a, b), (_, descends))| if *descends { b.partial_cmp(a) } else { a.partial_cmp(b) });
            orders.flatten().find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        });
        replace(&output, |draft| {
            let sorted = Records::creating(draft, length, 0)?;
            rows.iter().try_for_each(|(_, record)| sorted.append(record).map(drop))
        })
    }
}
