//! Variables that by-reference arguments make reachable under two names at once.

use std::cell::RefCell;
use std::rc::Rc;

use crate::stop::Result;

/// Runs a callback on a part of some other shared variable, if that part still exists.
type Visit<T> = Rc<dyn Fn(&mut dyn FnMut(&mut T))>;

/// A handle on a variable, an array element or a record field. Cloning it
/// makes another name for the same storage.
///
/// No borrow outlives a call of a method here, so two names never collide.
pub struct Shared<T> {
    /// For a part, this stands in once its array has been erased.
    own: Rc<RefCell<T>>,
    part: Option<Visit<T>>,
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self { own: self.own.clone(), part: self.part.clone() }
    }
}

impl<T: Default> Default for Shared<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Self { own: Rc::new(RefCell::new(value)), part: None }
    }

    /// Lends the value to `access`, which must not use another `Shared`.
    #[inline]
    pub fn with<R>(&self, access: impl FnOnce(&mut T) -> R) -> R {
        if self.part.is_none() {
            return access(&mut self.own.borrow_mut());
        }
        let mut access = Some(access);
        self.with_part(&mut |value| match access.take() {
            Some(access) => access(value),
            None => unreachable!(),
        })
    }

    /// Calls `access` once. It stands apart because [`Self::with`] is compiled again for each use.
    fn with_part<R>(&self, access: &mut dyn FnMut(&mut T) -> R) -> R {
        let mut result = None;
        if let Some(part) = &self.part {
            part(&mut |value| _ = result.get_or_insert_with(|| access(value)));
        }
        result.unwrap_or_else(|| access(&mut self.own.borrow_mut()))
    }

    /// [`Self::with`] for an access that can fail.
    #[inline]
    pub fn try_with<R>(&self, access: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
        self.with(access)
    }

    #[inline]
    pub fn get(&self) -> T
    where
        T: Clone,
    {
        self.with(|value| value.clone())
    }

    #[inline]
    pub fn set(&self, new: T) {
        self.with(|value| *value = new);
    }

    /// What tells this variable from all others, and a way to it that does not keep it alive.
    #[cfg(any(feature = "memory", feature = "pb"))]
    pub(crate) fn downgrade(&self) -> (usize, impl Fn() -> Option<Self> + use<T>) {
        let (own, part) = (Rc::downgrade(&self.own), self.part.clone());
        (own.as_ptr().addr(), move || Some(Self { own: own.upgrade()?, part: part.clone() }))
    }

    /// A handle on the element or field that `select` finds.
    pub fn part<P: Default>(&self, select: impl Fn(&mut T) -> Result<&mut P> + 'static) -> Result<Shared<P>>
    where
        T: 'static,
    {
        self.with(|whole| select(whole).map(drop))?;
        Ok(self.view(move |whole, visit| select(whole).into_iter().for_each(visit)))
    }

    /// A handle on whatever `lend` hands to its visitor, which need exist only meanwhile.
    pub fn view<P: Default>(&self, lend: impl Fn(&mut T, &mut dyn FnMut(&mut P)) + 'static) -> Shared<P>
    where
        T: 'static,
    {
        let whole = self.clone();
        let visit: Visit<P> = Rc::new(move |access| whole.with(|whole| lend(whole, access)));
        Shared { own: Rc::default(), part: Some(visit) }
    }

    /// [`Self::view`] for a part that subscripts choose.
    pub fn try_view<P: Default>(
        &self,
        lend: impl Fn(&mut T, &mut dyn FnMut(&mut P)) -> Result + 'static,
    ) -> Result<Shared<P>>
    where
        T: 'static,
    {
        self.with(|whole| lend(whole, &mut |_| ()))?;
        Ok(self.view(move |whole, visit| lend(whole, visit).unwrap_or(())))
    }
}
