//! BASIC's arrays: any lower bounds, column-major, every subscript checked.

use core::ops::RangeInclusive;

use super::shape::{Bounds, Dimension, Shape, Subscripts};
use crate::stop::{DUPLICATE_DEFINITION, OUT_OF_MEMORY, Result, SUBSCRIPT_OUT_OF_RANGE, fail, require};

/// Far more than DOS had, and little enough that a mistaken DIM cannot exhaust the machine.
const MAX_BYTES: usize = 1 << 29;

fn widened<B: Copy + Into<i32>>(bounds: &[(B, B)]) -> Vec<(i32, i32)> {
    bounds.iter().map(|&(lower, upper)| (lower.into(), upper.into())).collect()
}

/// A static or dynamic array. The default is a dynamic one that is not allocated.
#[derive(Clone, Debug, Default)]
pub struct Array<T> {
    elements: Vec<T>,
    shape: Shape,
    is_static: bool,
}

impl<T: Clone + Default> Array<T> {
    /// A static array, which exists for as long as the program runs.
    #[inline]
    pub fn new(bounds: Bounds) -> Self {
        // Written so that the optimiser sees constant bounds through it.
        let (count, line_start, grid) = match *bounds {
            [line] => (Dimension::new(line).extent, line.0.into(), Default::default()),
            [rows, columns] => {
                let grid = [Dimension::new(rows), Dimension::new(columns)];
                (grid[0].extent * grid[1].extent, Shape::NO_LINE, grid)
            }
            _ => (Shape::new(bounds).elements(), Shape::NO_LINE, Default::default()),
        };
        let shape = Shape { all: Shape::new(bounds).all, line_start, grid };
        Self { elements: vec![T::default(); count], shape, is_static: true }
    }

    /// DIM of a dynamic array.
    pub fn dim<B: Copy + Into<i32>>(&mut self, bounds: &[(B, B)]) -> Result {
        require(self.shape.all.is_empty(), DUPLICATE_DEFINITION)?;
        self.redim(bounds)
    }

    /// REDIM.
    pub fn redim<B: Copy + Into<i32>>(&mut self, bounds: &[(B, B)]) -> Result {
        let shape = self.next_shape(&widened(bounds))?;
        self.elements.clear();
        self.reshape(shape);
        Ok(())
    }

    /// REDIM PRESERVE, which may change only the last upper bound.
    pub fn redim_preserve<B: Copy + Into<i32>>(&mut self, bounds: &[(B, B)]) -> Result {
        let shape = self.next_shape(&widened(bounds))?;
        if let Some(((old_last, old), (new_last, new))) = self.shape.all.split_last().zip(shape.all.split_last()) {
            require(old == new && old_last.lower == new_last.lower, SUBSCRIPT_OUT_OF_RANGE)?;
        }
        self.reshape(shape);
        Ok(())
    }

    fn next_shape(&mut self, bounds: Bounds) -> Result<Shape> {
        require(!self.is_static, DUPLICATE_DEFINITION)?;
        let keeps_rank = self.shape.all.is_empty() || self.shape.all.len() == bounds.len();
        require(keeps_rank && bounds.iter().all(|(lower, upper)| lower <= upper), SUBSCRIPT_OUT_OF_RANGE)?;
        let shape = Shape::new(bounds);
        require(shape.elements().saturating_mul(size_of::<T>()) <= MAX_BYTES, OUT_OF_MEMORY)?;
        let added = shape.elements().saturating_sub(self.elements.len());
        self.elements.try_reserve(added).map_err(|_| OUT_OF_MEMORY)?;
        Ok(shape)
    }

    fn reshape(&mut self, shape: Shape) {
        self.elements.resize(shape.elements(), T::default());
        self.shape = shape;
    }

    /// ERASE: zeroes a static array, and frees a dynamic one.
    pub fn erase(&mut self) {
        if self.is_static { self.elements.fill(T::default()) } else { *self = Self::default() }
    }
}

#[cfg(any(feature = "br", feature = "vax"))]
#[cfg_attr(not(feature = "vax"), allow(dead_code, reason = "each uses a part"))]
impl<T> Array<T> {
    /// The index of each element, with the last subscript running fastest.
    pub(crate) fn by_rows(&self) -> impl Iterator<Item = usize> + use<T> {
        let dimensions = self.shape.all.clone();
        let index = move |position: usize| {
            let step = |(index, rest), own: &Dimension| (index * own.extent + rest % own.extent, rest / own.extent);
            dimensions.iter().rev().fold((0, position), step).0
        };
        (0..self.elements.len()).map(index)
    }

    /// An array of the same shape.
    pub(crate) fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Array<U> {
        Array { elements: self.elements.iter().map(convert).collect(), shape: self.shape.clone(), is_static: true }
    }

    fn numbered_dimension(&self, number: i32) -> Result<Dimension> {
        const NO_SUCH_DIMENSION: crate::stop::Stop = crate::stop::Stop::error(195);
        i16::try_from(number).ok().and_then(|number| self.dimension(number).ok()).ok_or(NO_SUCH_DIMENSION)
    }

    /// LBOUND, where a subscript is a LONG.
    pub fn lower_bound(&self, dimension: i32) -> Result<i32> {
        Ok(self.numbered_dimension(dimension)?.lower)
    }

    /// UBOUND, where a subscript is a LONG.
    pub fn upper_bound(&self, dimension: i32) -> Result<i32> {
        Ok(self.numbered_dimension(dimension)?.upper())
    }
}

impl<T> Array<T> {
    /// With no bounds it is not allocated.
    pub(crate) fn with_elements(bounds: &[(i16, i16)], elements: Vec<T>, is_static: bool) -> Result<Self> {
        let bounds = &widened(bounds);
        let shape = Shape::new(bounds);
        let wanted = if bounds.is_empty() { 0 } else { shape.elements() };
        require(
            elements.len() == wanted && bounds.iter().all(|(lower, upper)| lower <= upper),
            SUBSCRIPT_OUT_OF_RANGE,
        )?;
        Ok(Self { elements, shape, is_static })
    }

    pub(crate) fn elements(&self) -> &[T] {
        &self.elements
    }

    pub(crate) fn bounds(&self) -> impl Iterator<Item = RangeInclusive<i16>> {
        self.shape.all.iter().map(|dimension| dimension.lower as i16..=dimension.upper() as i16)
    }

    pub(crate) fn is_static(&self) -> bool {
        self.is_static
    }

    #[inline]
    fn index(&self, subscripts: impl Subscripts) -> Result<usize> {
        let offset = subscripts.offset(&self.shape)?;
        if offset < self.elements.len() { Ok(offset) } else { fail(subscripts.fault()) }
    }

    #[inline]
    pub fn at(&self, subscripts: impl Subscripts) -> Result<&T> {
        let (run, offset) = subscripts.place(&self.shape, self.elements.len())?;
        self.elements.get(run).and_then(|run| run.get(offset)).map_or_else(|| fail(subscripts.fault()), Ok)
    }

    #[inline]
    pub fn at_mut(&mut self, subscripts: impl Subscripts) -> Result<&mut T> {
        let (run, offset) = subscripts.place(&self.shape, self.elements.len())?;
        self.elements.get_mut(run).and_then(|run| run.get_mut(offset)).map_or_else(|| fail(subscripts.fault()), Ok)
    }

    #[inline]
    pub fn get(&self, subscripts: impl Subscripts) -> Result<T>
    where
        T: Copy,
    {
        self.at(subscripts).copied()
    }

    #[inline]
    pub fn set(&mut self, subscripts: impl Subscripts, value: T) -> Result {
        *self.at_mut(subscripts)? = value;
        Ok(())
    }

    /// Lets one subscript run through all the elements, whatever the rank.
    #[cfg(feature = "pb")]
    pub(crate) fn allow_one_subscript(&mut self) {
        self.shape.line_start = self.shape.all.first().map_or(0, |first| first.lower).into();
    }

    /// How many elements come before the one at `subscripts`, which may lie past the last.
    #[cfg(feature = "pb")]
    pub fn position(&self, subscripts: impl Subscripts) -> Result<i32> {
        subscripts.offset(&self.shape).map(|offset| offset as i32)
    }

    /// SWAP of two elements.
    #[inline]
    pub fn swap(&mut self, first: impl Subscripts, second: impl Subscripts) -> Result {
        let (first, second) = (self.index(first)?, self.index(second)?);
        self.elements.swap(first, second);
        Ok(())
    }

    fn dimension(&self, number: i16) -> Result<Dimension> {
        let index = usize::try_from(number.saturating_sub(1)).ok();
        index.and_then(|index| self.shape.all.get(index)).copied().ok_or(SUBSCRIPT_OUT_OF_RANGE)
    }

    /// LBOUND.
    pub fn lbound(&self, dimension: i16) -> Result<i16> {
        Ok(self.dimension(dimension)?.lower as i16)
    }

    /// UBOUND.
    pub fn ubound(&self, dimension: i16) -> Result<i16> {
        Ok(self.dimension(dimension)?.upper() as i16)
    }
}

/// What MAT needs, which changes an array's shape within the storage that it has.
#[cfg(any(feature = "br", feature = "vax"))]
#[cfg_attr(not(feature = "vax"), allow(dead_code, reason = "each uses a part"))]
impl<T> Array<T> {
    /// How many elements it has storage for, which a smaller shape does not give back.
    pub(crate) fn room(&self) -> usize {
        self.elements.capacity()
    }

    /// Takes a shape of one or two dimensions, with every element at its default.
    pub(crate) fn respan(&mut self, spans: &[(i32, usize)])
    where
        T: Clone + Default,
    {
        self.shape = Shape::of(spans.iter().map(|&(lower, extent)| Dimension { lower, extent }).collect());
        self.elements.clear();
        self.elements.resize(self.shape.elements(), T::default());
    }
}

#[cfg(any(feature = "br", feature = "pb", feature = "vax"))]
impl<T> Array<T> {
    /// The lowest subscript and the extent of each dimension.
    pub(crate) fn spans(&self) -> Vec<(i32, usize)> {
        self.shape.all.iter().map(|dimension| (dimension.lower, dimension.extent)).collect()
    }

    /// Takes one dimension, which may be empty, and keeps the elements that fit.
    #[cfg(feature = "br")]
    pub(crate) fn resize_line(&mut self, lower: i32, extent: usize)
    where
        T: Clone + Default,
    {
        self.shape = Shape::of(vec![Dimension { lower, extent }]);
        self.elements.resize(extent, T::default());
    }
}

#[cfg(any(feature = "br", feature = "graphics", feature = "memory", feature = "pb", feature = "vax"))]
impl<T> Array<T> {
    pub(crate) fn cells_mut(&mut self) -> &mut [T] {
        &mut self.elements
    }
}
