//! MAT, and the functions that take whole arrays. BR counts an array's elements row by row.

use super::errors::{BAD_SUBSCRIPT, OUT_OF_RANGE, PART_RESIZED, SIZES_DIFFER, STRING_OVERFLOW, WRONG_RANK};
use super::number::{RD, equal, round, whole};
use super::text::{count, list_items, split, srep};
use super::{Array, Item, Result, Runtime, Str, joined};
use crate::stop::require;

const MAX_ELEMENTS: usize = 1 << 24;

/// What an array holds.
pub trait Element: Clone + Default {
    fn item(&self) -> Item;
    /// How it sorts.
    fn order(&self, other: &Self) -> std::cmp::Ordering;
    fn is_found_by(&self, sought: &Self) -> bool;
    fn length(&self) -> usize;
}

impl Element for f64 {
    fn item(&self) -> Item {
        Item::Number(*self)
    }

    fn order(&self, other: &Self) -> std::cmp::Ordering {
        round(*self, RD as f64).total_cmp(&round(*other, RD as f64))
    }

    fn is_found_by(&self, sought: &Self) -> bool {
        equal(*self, *sought)
    }

    fn length(&self) -> usize {
        0
    }
}

impl Element for Str {
    fn item(&self) -> Item {
        Item::Text(self.clone())
    }

    fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.0.cmp(&other.0)
    }

    /// After a `^`, any part may match, in any letter case.
    fn is_found_by(&self, sought: &Self) -> bool {
        if sought.len() > 1 && sought[0] == b'^' { super::pos(self, sought, None) > 0.0 } else { self == sought }
    }

    fn length(&self) -> usize {
        self.len()
    }
}

pub(super) fn in_order<T: Clone>(array: &Array<T>) -> Vec<T> {
    array.by_rows().map(|index| array.elements()[index].clone()).collect()
}

pub(super) fn overwrite<T>(array: &mut Array<T>, skipped: usize, values: Vec<T>) {
    for (index, value) in array.by_rows().skip(skipped).zip(values) {
        array.cells_mut()[index] = value;
    }
}

fn line<T: Element>(values: Vec<T>) -> Array<T> {
    let mut array = Array::default();
    array.resize_line(1, values.len());
    overwrite(&mut array, 0, values);
    array
}

fn lowest<T>(array: &Array<T>) -> i32 {
    array.spans().first().map_or(1, |span| span.0)
}

/// `MAT A(bounds)`, which keeps the values in their order. `base` is OPTION BASE.
pub fn mat_resize<T: Element>(array: &mut Array<T>, base: i32, bounds: &[f64]) -> Result {
    require(bounds.iter().all(|&bound| whole(bound) >= 0), BAD_SUBSCRIPT)?;
    let spans: Vec<_> = bounds.iter().map(|&bound| (base, count(bound + f64::from(1 - base)))).collect();
    require(spans.iter().fold(1_usize, |size, span| size.saturating_mul(span.1)) <= MAX_ELEMENTS, BAD_SUBSCRIPT)?;
    if let ([(_, extent)], true) = (&spans[..], array.spans().len() <= 1) {
        array.resize_line(base, *extent);
    } else {
        let values = in_order(array);
        array.respan(&spans);
        overwrite(array, 0, values);
    }
    Ok(())
}

/// `MAT A=(value)`. `value` is an array's own type, so that one function serves both.
pub fn mat_fill<T: Element>(array: &mut Array<T>, value: T) {
    array.cells_mut().fill(value);
}

/// `MAT A=B`, where a string of A holds `limit` bytes.
pub fn mat_assign<T: Element>(array: &mut Array<T>, source: Array<T>, limit: usize) -> Result {
    require(array.elements().len() == source.elements().len(), SIZES_DIFFER)?;
    require(source.elements().iter().all(|value| value.length() <= limit), STRING_OVERFLOW)?;
    overwrite(array, 0, in_order(&source));
    Ok(())
}

fn span<T>(array: &Array<T>, from: f64, to: f64) -> Result<std::ops::Range<usize>> {
    let base = f64::from(lowest(array));
    let range = count(from - base)..count(to - base + 1.0);
    require(from.round() >= base && range.start <= range.end && range.end <= array.elements().len(), OUT_OF_RANGE)?;
    Ok(range)
}

/// `MAT A(from:to)`, as a copy.
pub fn section<T: Element>(array: &Array<T>, from: f64, to: f64) -> Result<Array<T>> {
    let range = span(array, from, to)?;
    Ok(line(array.by_rows().take(range.end).skip(range.start).map(|index| array.elements()[index].clone()).collect()))
}

/// Puts such a copy back.
pub fn mat_splice<T: Element>(array: &mut Array<T>, from: f64, to: f64, part: Array<T>) -> Result {
    let range = span(array, from, to)?;
    require(range.len() == part.elements().len(), PART_RESIZED)?;
    overwrite(array, range.start, in_order(&part));
    Ok(())
}

/// `B+C` and its kin, element by element.
pub fn combined(left: Array<f64>, operator: char, right: Array<f64>) -> Result<Array<f64>> {
    require(left.elements().len() == right.elements().len(), SIZES_DIFFER)?;
    let apply = |(left, right): (f64, f64)| match operator {
        '+' => Ok(left + right),
        '-' => Ok(left - right),
        '*' => Ok(left * right),
        _ => super::divide(left, right),
    };
    in_order(&left).into_iter().zip(in_order(&right)).map(apply).collect::<Result<_>>().map(line)
}

/// `(value)*B` and its kin.
pub fn scaled(value: f64, operator: char, array: Array<f64>) -> Result<Array<f64>> {
    combined(array.map(|_| value), operator, array)
}

fn sort_index<T: Element>(array: &Array<T>, order: impl Fn(&T, &T) -> std::cmp::Ordering) -> Array<f64> {
    let (values, base) = (in_order(array), f64::from(lowest(array)));
    let mut positions: Vec<usize> = (0..values.len()).collect();
    positions.sort_by(|&a, &b| order(&values[a], &values[b]));
    line(positions.into_iter().map(|position| position as f64 + base).collect())
}

pub fn aidx<T: Element>(array: &Array<T>) -> Array<f64> {
    sort_index(array, T::order)
}

pub fn didx<T: Element>(array: &Array<T>) -> Array<f64> {
    sort_index(array, |a, b| b.order(a))
}

pub fn element_count<T>(array: &Array<T>) -> usize {
    array.elements().len()
}

pub fn sum(array: &Array<f64>) -> f64 {
    array.elements().iter().fold(0.0, |sum, value| sum + value)
}

pub fn udim<T>(array: &Array<T>, dimension: Option<f64>) -> Result<f64> {
    let spans = array.spans();
    let (lower, extent) = if spans.is_empty() {
        (1, 0)
    } else {
        *spans.get(dimension.map_or(1, count).wrapping_sub(1)).ok_or(WRONG_RANK)?
    };
    Ok(f64::from(lower) + extent as f64 - 1.0)
}

/// Gives the subscript below the lowest if nothing matches.
pub fn srch<T: Element>(array: &Array<T>, sought: T, start: Option<f64>) -> f64 {
    let base = f64::from(lowest(array));
    let mut rest = array.by_rows().enumerate().skip(start.map_or(0, |start| count(start - base)));
    rest.find(|&(_, index)| array.elements()[index].is_found_by(&sought)).map_or(base - 1.0, |(at, _)| base + at as f64)
}

/// With no separator, each element ends a line.
pub fn mat2str<T: Element>(array: &Array<T>, separator: Option<&[u8]>) -> Str {
    mat2str_as(array, separator, b"")
}

/// `flags` may ask for quotes (`Q`) and for trimming (`TRIM`).
pub fn mat2str_as<T: Element>(array: &Array<T>, separator: Option<&[u8]>, flags: &[u8]) -> Str {
    let flags = flags.to_ascii_uppercase();
    let text = |value: T| {
        let text = trimmed(&value.item().plain(), &flags);
        if flags.starts_with(b"Q") { joined(&[b"\"", &srep(&text, b"\"", b"\"\""), b"\""]).0 } else { text.0 }
    };
    let mut all = in_order(array).into_iter().map(text).collect::<Vec<_>>().join(separator.unwrap_or(b"\n"));
    all.extend(separator.is_none().then_some(b'\n'));
    all.into()
}

fn trimmed(text: &[u8], flags: &[u8]) -> Str {
    Str::new(match () {
        () if flags.ends_with(b"LTRM") => text.trim_ascii_start(),
        () if flags.ends_with(b"RTRM") => text.trim_ascii_end(),
        () if flags.ends_with(b"TRIM") => text.trim_ascii(),
        () => text,
    })
}

impl Runtime {
    /// Gives the number of parts. With no separator it splits lines, and with an empty one, characters.
    pub fn str2mat(
        &self,
        array: &mut Array<Str>,
        limit: usize,
        text: &[u8],
        separator: Option<&[u8]>,
        flags: Option<&[u8]>,
    ) -> Result<f64> {
        let flags = flags.unwrap_or_default().to_ascii_uppercase();
        let copies = |parts: Vec<&[u8]>| parts.into_iter().map(Str::new).collect::<Vec<_>>();
        let parts = match separator {
            _ if text.is_empty() => Vec::new(),
            None => copies(split(&srep(&srep(text, b"\r\n", b"\n"), b"\r", b"\n"), b"\n")),
            Some([]) => copies(text.chunks(1).collect()),
            Some(&[separator]) if flags.starts_with(b"Q") => list_items(text, separator),
            Some(separator) => copies(split(text, separator)),
        };
        let parts: Vec<_> = parts.iter().map(|part| self.fit(&trimmed(part, &flags), limit)).collect::<Result<_>>()?;
        array.respan(&[(lowest(array), parts.len())]);
        overwrite(array, 0, parts);
        Ok(array.elements().len() as f64)
    }
}
