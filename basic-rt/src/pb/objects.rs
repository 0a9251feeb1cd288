//! Objects, which count their references, and VARIANT.

use core::any::Any;
use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::rc::{Rc, Weak};

use super::errors::NO_OBJECT;
use super::number::Number;
use super::text::WStr;
use crate::stop::Result;
use crate::storage::shared::Shared;

type Released = RefCell<VecDeque<Object>>;

struct Instance {
    class: i32,
    /// Each is a `Shared`, made when a method first asks for it.
    variables: RefCell<BTreeMap<usize, Box<dyn Any>>>,
    /// Where it goes to wait for its DESTROY, if it has one still to run.
    released: Weak<Released>,
}

impl Drop for Instance {
    fn drop(&mut self) {
        if let Some(released) = self.released.upgrade() {
            let last =
                Self { class: self.class, variables: RefCell::new(self.variables.take()), released: Weak::new() };
            released.borrow_mut().push_back(Object(Some(Rc::new(last))));
        }
    }
}

/// An object variable. The default is NOTHING.
#[derive(Clone, Default)]
pub struct Object(Option<Rc<Instance>>);

impl Object {
    /// An object of a class that has no DESTROY.
    pub fn new(class: i32) -> Self {
        Self(Some(Rc::new(Instance { class, variables: RefCell::default(), released: Weak::new() })))
    }

    /// Counts from 1. That of NOTHING is 0.
    pub fn class(&self) -> i32 {
        self.0.as_ref().map_or(0, |instance| instance.class)
    }

    /// The object, for a call of one of its methods.
    pub fn required(self) -> Result<Self> {
        if self.0.is_some() { Ok(self) } else { Err(NO_OBJECT) }
    }

    /// The object if it is of one of `classes`, and else NOTHING.
    pub fn among(self, classes: &[i32]) -> Self {
        if classes.contains(&self.class()) { self } else { Self::default() }
    }

    /// One of its INSTANCE variables.
    pub fn instance<T: Default + 'static>(&self, index: usize) -> Shared<T> {
        let Some(instance) = &self.0 else { return Shared::default() };
        let mut variables = instance.variables.borrow_mut();
        let variable = variables.entry(index).or_insert_with(|| Box::new(Shared::<T>::default()));
        variable.downcast_ref().cloned().unwrap_or_default()
    }
}

/// Holds the objects that have lost their last reference, until the program has run their DESTROY.
#[derive(Clone, Default)]
pub struct Heap(Rc<Released>);

impl Heap {
    pub fn create(&self, class: i32) -> Object {
        Object(Some(Rc::new(Instance { class, variables: RefCell::default(), released: Rc::downgrade(&self.0) })))
    }

    /// NOTHING, once none is left.
    pub fn next_released(&self) -> Object {
        self.0.borrow_mut().pop_front().unwrap_or_default()
    }
}

/// VARIANT, and an argument of USING$.
#[derive(Clone, Default)]
pub enum Variant {
    #[default]
    Empty,
    Whole(i64),
    Real(f64),
    Text(WStr),
    Object(Object),
}

impl Variant {
    pub fn of<N: Number>(value: N) -> Self {
        if N::PLACES == Some(0) { Self::Whole(value.units()) } else { Self::Real(value.real()) }
    }

    /// VARIANT#.
    pub fn number(&self) -> f64 {
        match *self {
            Self::Whole(value) => value.real(),
            Self::Real(value) => value,
            _ => 0.0,
        }
    }

    /// VARIANT$$.
    pub fn text(&self) -> WStr {
        if let Self::Text(text) = self { text.clone() } else { WStr::default() }
    }

    pub fn object(&self) -> Object {
        if let Self::Object(object) = self { object.clone() } else { Object::default() }
    }

    /// VARIANTVT, in COM's numbers.
    pub fn kind(&self) -> i32 {
        match *self {
            Self::Empty => 0,
            Self::Whole(value) if i32::try_from(value).is_ok() => 3,
            Self::Whole(_) => 20,
            Self::Real(_) => 5,
            Self::Text(_) => 8,
            Self::Object(_) => 13,
        }
    }
}
