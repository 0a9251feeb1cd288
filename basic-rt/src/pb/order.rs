//! ARRAY SORT and ARRAY SCAN.

use core::cmp::Ordering;
use core::ops::{Deref, Range};

use super::number::Number;
use super::strings::count;
use super::text::Unit;
use crate::stop::{Result, SUBSCRIPT_OUT_OF_RANGE, require};
use crate::storage::array::Array;
use crate::storage::packed::{Packed, to_bytes};

/// What an element is compared by.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub enum Key {
    /// The second settles what the first has too few digits for.
    Number(f64, i64),
    Text(Vec<u32>),
}

impl Key {
    pub fn of_number(value: impl Number) -> Self {
        number_key(&value)
    }

    pub fn of_text<U: Unit>(text: &[U]) -> Self {
        Self::Text(text.iter().map(|&unit| unit.into()).collect())
    }
}

pub fn number_key<N: Number>(value: &N) -> Key {
    Key::Number(value.real(), N::PLACES.map_or(0, |_| value.units()))
}

pub fn text_key<U: Unit>(text: &impl Deref<Target = [U]>) -> Key {
    Key::of_text(text)
}

pub fn record_key<P: Packed + Copy>(record: &P) -> Key {
    text_key(&to_bytes(*record))
}

/// The FROM and COLLATE clauses.
#[derive(Clone, Debug, Default)]
pub struct Collation {
    columns: Option<(i32, i32)>,
    /// The weight of each character code.
    weights: Vec<u8>,
}

impl Collation {
    pub fn new(columns: Option<(i32, i32)>, weights: Option<&[u8]>) -> Self {
        Self { columns, weights: weights.unwrap_or_default().to_vec() }
    }

    /// COLLATE UCASE.
    pub fn ignoring_case(columns: Option<(i32, i32)>) -> Self {
        Self { columns, weights: (0..=u8::MAX).map(|code| code.to_ascii_uppercase()).collect() }
    }

    fn apply(&self, key: Key, cuts: bool) -> Key {
        let Key::Text(codes) = key else { return key };
        let (first, last) = self.columns.filter(|_| cuts).unwrap_or((1, i32::MAX));
        let kept = codes.into_iter().take(count(last)).skip(count(first).saturating_sub(1));
        Key::Text(kept.map(|code| self.weights.get(code as usize).map_or(code, |&weight| weight.into())).collect())
    }
}

/// A new order for a run of elements, which may still be in the making.
///
/// A BASIC function cannot be called from here, so the program asks which two elements to compare next,
/// and hands in the answer. That is an insertion sort with a binary search.
#[derive(Clone, Debug, Default)]
pub struct Order {
    run: Range<usize>,
    /// The offsets of the elements that have been placed.
    placed: Vec<usize>,
    /// Where among those the next one may belong.
    window: Range<usize>,
}

impl Order {
    /// Whether two more elements must be compared.
    pub fn asks(&mut self) -> bool {
        while self.window.is_empty() && self.placed.len() < self.run.len() {
            self.placed.insert(self.window.start, self.run.start + self.placed.len());
            self.window = 0..self.placed.len();
        }
        self.placed.len() < self.run.len()
    }

    fn middle(&self) -> usize {
        self.window.start.midpoint(self.window.end)
    }

    pub fn first(&self) -> i32 {
        self.placed.get(self.middle()).map_or(0, |&offset| offset as i32)
    }

    pub fn second(&self) -> i32 {
        (self.run.start + self.placed.len()) as i32
    }

    /// Above 0 if the first belongs after the second.
    pub fn answer(&mut self, comparison: i32) {
        if comparison > 0 { self.window.end = self.middle() } else { self.window.start = self.middle() + 1 }
    }
}

#[doc(hidden)]
impl<T: Clone> Array<T> {
    /// An order that the program's own function is to settle.
    pub fn unsorted(&self, start: i32, length: Option<i32>) -> Result<Order> {
        Ok(Order { run: self.run(start, length)?, ..Order::default() })
    }

    pub fn sorted(
        &self,
        start: i32,
        length: Option<i32>,
        key: fn(&T) -> Key,
        collation: Collation,
        descends: bool,
    ) -> Result<Order> {
        let run = self.run(start, length)?;
        let mut keys: Vec<_> = run.clone().map(|at| (collation.apply(key(&self.elements()[at]), true), at)).collect();
        keys.sort_by(|(first, _), (second, _)| {
            let order = match (first, second) {
                (Key::Number(a, a_units), Key::Number(b, b_units)) => a.total_cmp(b).then(a_units.cmp(b_units)),
                _ => first.partial_cmp(second).unwrap_or(Ordering::Equal),
            };
            if descends { order.reverse() } else { order }
        });
        Ok(Order { run, placed: keys.into_iter().map(|(_, at)| at).collect(), window: 0..0 })
    }

    /// Puts this array, or its TAGARRAY, in `order`.
    pub fn arrange(&mut self, order: Order) -> Result {
        require(order.run.end <= self.elements().len(), SUBSCRIPT_OUT_OF_RANGE)?;
        let arranged: Vec<T> = order.placed.iter().map(|&at| self.elements()[at].clone()).collect();
        self.cells_mut()[order.run].iter_mut().zip(arranged).for_each(|(old, new)| *old = new);
        Ok(())
    }

    /// ARRAY SCAN: the position in the run of the first element that `holds` against `sought`, or 0.
    pub fn scan(
        &self,
        start: i32,
        length: Option<i32>,
        key: fn(&T) -> Key,
        collation: Collation,
        holds: fn(&Key, &Key) -> bool,
        sought: Key,
    ) -> Result<i32> {
        let (run, sought) = (&self.elements()[self.run(start, length)?], collation.apply(sought, false));
        let found = run.iter().position(|element| holds(&collation.apply(key(element), true), &sought));
        Ok(found.map_or(0, |at| at as i32 + 1))
    }
}
