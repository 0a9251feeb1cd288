//! Arrays as a host has them.

use core::borrow::Borrow;
use core::ops::RangeInclusive;

use super::convert::Traded;
use crate::stop::{OVERFLOW, Result, SUBSCRIPT_OUT_OF_RANGE, require};
use crate::storage::array::Array;
use crate::text::code_page::CodePage;

/// An array for BASIC to read: a reference to a slice, an array, a `Vec` or a [`Dimensioned`].
///
/// Unless it is a `Dimensioned`, its first element has the subscript 0, or 1 under OPTION BASE 1.
pub trait Elements<T: ?Sized> {
    #[doc(hidden)]
    type Item: Borrow<T>;

    #[doc(hidden)]
    fn parts(&self) -> (&[Self::Item], Option<&[RangeInclusive<i16>]>);
}

/// An array for BASIC to change: a `&mut` to any of the [`Elements`].
///
/// A slice or an array is static to BASIC, so REDIM of it is error 10. The others take the new size.
pub trait ElementsMut<T> {
    #[doc(hidden)]
    const IS_STATIC: bool;

    #[doc(hidden)]
    fn parts(&self) -> (&[T], Option<&[RangeInclusive<i16>]>);

    #[doc(hidden)]
    fn replace(self, array: Dimensioned<T>);
}

/// An array with bounds of its own, or with several dimensions.
///
/// ```
/// // As after DIM prices(1 TO 2, 1990 TO 1992). The first subscript runs fastest.
/// let prices = basic_rt::Dimensioned { bounds: vec![1..=2, 1990..=1992], elements: vec![0.0; 6] };
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dimensioned<T> {
    /// The subscripts of each dimension. An erased array has none.
    pub bounds: Vec<RangeInclusive<i16>>,
    /// In column-major order. There must be as many as the bounds call for, or the call fails with error 9.
    pub elements: Vec<T>,
}

macro_rules! containers {
    ($($container:ty $(, const $length:ident)?: |$this:ident| $parts:expr, $is_static:literal, |$new:ident| $replace:expr;)*) => {$(
        impl<T: ?Sized, I: Borrow<T> $(, const $length: usize)?> Elements<T> for &$container {
            type Item = I;

            fn parts(&self) -> (&[I], Option<&[RangeInclusive<i16>]>) {
                let $this = self;
                $parts
            }
        }

        impl<I $(, const $length: usize)?> ElementsMut<I> for &mut $container {
            const IS_STATIC: bool = $is_static;

            fn parts(&self) -> (&[I], Option<&[RangeInclusive<i16>]>) {
                let $this = self;
                $parts
            }

            fn replace(self, $new: Dimensioned<I>) {
                let $this = self;
                $replace
            }
        }
    )*};
}

containers! {
    [I]: |slice| (&slice[..], None), true, |new| overwrite(slice, new.elements);
    [I; N], const N: |array| (&array[..], None), true, |new| overwrite(array, new.elements);
    Vec<I>: |vector| (&vector[..], None), false, |new| *vector = new.elements;
    Dimensioned<I>: |array| (&array.elements, Some(&array.bounds)), false, |new| *array = new;
}

fn overwrite<T>(old: &mut [T], new: Vec<T>) {
    old.iter_mut().zip(new).for_each(|(old, new)| *old = new);
}

impl<T: Traded + Clone + Default> Array<T> {
    fn from_parts(
        (items, bounds): (&[impl Borrow<T::Given>], Option<&[RangeInclusive<i16>]>),
        base: i16,
        page: CodePage,
        is_static: bool,
    ) -> Result<Self> {
        let bounds = match (bounds, items.len().checked_sub(1)) {
            (Some(bounds), _) => bounds.iter().map(|range| (*range.start(), *range.end())).collect(),
            (None, None) => Vec::new(),
            (None, Some(last)) => {
                vec![(base, i16::try_from(last).ok().and_then(|last| last.checked_add(base)).ok_or(OVERFLOW)?)]
            }
        };
        let elements = items.iter().map(|item| T::from_host(item.borrow(), page)).collect::<Result<_>>()?;
        Self::with_elements(&bounds, elements, is_static)
    }

    /// A copy of the host's array. `base` is the subscript of its first element, if it has no bounds.
    pub fn from_host(elements: impl Elements<T::Given>, base: i16, page: CodePage) -> Result<Self> {
        Self::from_parts(elements.parts(), base, page, false)
    }

    /// [`Self::from_host`], for an array that [`Self::write_to_host`] will copy back.
    pub fn from_host_mut<E: ElementsMut<T::Taken>>(elements: &E, base: i16, page: CodePage) -> Result<Self> {
        Self::from_parts(elements.parts(), base, page, E::IS_STATIC)
    }

    pub fn write_to_host(&self, target: impl ElementsMut<T::Taken>, page: CodePage) {
        target.replace(Dimensioned { bounds: self.bounds().collect(), elements: self.to_host(page) });
    }

    /// The elements, in column-major order.
    pub fn to_host(&self, page: CodePage) -> Vec<T::Taken> {
        self.elements().iter().map(|element| element.to_host(page)).collect()
    }

    /// Takes the host's elements. Where there are as many as before, the bounds stay.
    /// Only a dynamic array can take others.
    pub fn assign_from_host(&mut self, elements: impl Elements<T::Given>, base: i16, page: CodePage) -> Result {
        let own: Vec<_> = self.bounds().collect();
        let (items, bounds) = elements.parts();
        let bounds = bounds.or(Some(&own[..]).filter(|_| items.len() == self.elements().len()));
        require(!self.is_static() || bounds == Some(&own), SUBSCRIPT_OUT_OF_RANGE)?;
        *self = Self::from_parts((items, bounds), base, page, self.is_static())?;
        Ok(())
    }
}
