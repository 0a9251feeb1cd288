//! Arguments that are not kept in the type of their parameter. The callee gets a copy, which is then given back.

use super::format::Format;
use super::mapped::{Mapped, bytes_of, load_partly};
use crate::storage::array::Array;
use crate::storage::shared::Shared;
use crate::storage::table::Table;
use crate::text::string::{Fixed, Str};

/// An element that can stand for a `T`.
pub trait Lend<T> {
    fn lend(&self) -> T;
    fn take_back(&mut self, lent: &T);
}

impl<T: Clone> Lend<T> for T {
    fn lend(&self) -> T {
        self.clone()
    }

    fn take_back(&mut self, lent: &T) {
        self.clone_from(lent);
    }
}

impl<const N: usize> Lend<Str> for Fixed<N> {
    fn lend(&self) -> Str {
        Str::new(self)
    }

    fn take_back(&mut self, lent: &Str) {
        *self = Self::new(lent);
    }
}

impl<E> Array<E> {
    pub fn lend_as<T>(&self) -> Array<T>
    where
        E: Lend<T>,
    {
        self.map(E::lend)
    }

    pub fn take_back_all<T>(&mut self, lent: &Array<T>)
    where
        E: Lend<T>,
    {
        self.cells_mut().iter_mut().zip(lent.elements()).for_each(|(own, lent)| own.take_back(lent));
    }
}

impl<E, const N: usize> Table<E, N> {
    #[doc(hidden)]
    pub fn lend_as<T: Clone + Default>(&self, bounds: &[(i32, i32)]) -> Array<T>
    where
        E: Lend<T>,
    {
        let mut lent = Array::new(bounds);
        lent.by_rows().zip(&self.0).for_each(|(index, own)| lent.cells_mut()[index] = own.lend());
        lent
    }

    #[doc(hidden)]
    pub fn take_back_all<T>(&mut self, lent: &Array<T>)
    where
        E: Lend<T>,
    {
        lent.by_rows().zip(&mut self.0).for_each(|(index, own)| own.take_back(&lent.elements()[index]));
    }
}

/// The bytes of one record as another, for a unit that declares it differently.
pub fn recast<T: Mapped + Default>(record: &impl Mapped) -> T {
    let mut other = T::default();
    recast_into(&mut other, record);
    other
}

pub fn recast_into(target: &mut impl Mapped, record: &impl Mapped) {
    load_partly(target, &bytes_of(record, Format::Plain), Format::Plain);
}

impl<const N: usize> Shared<Fixed<N>> {
    /// Another name for the string, by which it keeps its length.
    pub fn as_text(&self) -> Shared<Str> {
        self.view(move |fixed, visit| {
            let mut text = fixed.lend();
            visit(&mut text);
            fixed.take_back(&text);
        })
    }
}
