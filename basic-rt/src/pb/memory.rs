//! Pointers, in safe Rust.
//!
//! An address is a number in a space of the program's own. VARPTR and STRPTR give a variable a segment of that
//! space, and a pointer reaches the variable through it, as bytes. No other variable is touched, and an address
//! outside every living segment is a protection fault.

use core::any::TypeId;
use core::marker::PhantomData;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::bytes::{Addressable, Characters, Pointee, Variable};
use super::errors::BAD_ADDRESS;
use super::overlay::{Edit, Pointer};
use super::strings::{MAX_LENGTH, count};
use super::text::WStr;
use crate::stop::{OUT_OF_MEMORY, Result, SUBSCRIPT_OUT_OF_RANGE, require};
use crate::storage::shared::Shared;
use crate::text::string::Str;

/// As in Windows, the lowest addresses are never valid, and every valid one is a positive LONG.
const SPACE: core::ops::Range<u32> = 0x1_0000..0x7FFF_0000;
/// Keeps a pointer that runs off one variable from landing in the next.
const GAP: usize = 64;

/// Shows a segment's contents, unless its variable is gone.
type View = Rc<dyn Fn(&mut dyn FnMut(&mut dyn Addressable))>;

fn look<R>(view: &View, mut access: impl FnMut(&mut dyn Addressable) -> Option<R>) -> Option<R> {
    let mut result = None;
    view(&mut |contents| result = access(contents));
    result
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity {
    Variable(usize),
    /// By the address of its handle.
    Characters(u32),
}

#[derive(Clone)]
struct Segment {
    identity: Identity,
    room: usize,
    view: View,
}

/// The variables whose addresses have been taken.
#[derive(Clone, Default)]
pub struct Memory {
    segments: BTreeMap<u32, Segment>,
    starts: HashMap<Identity, u32>,
    /// Where to look for room first. Addresses are used again as late as can be.
    next: u32,
    /// How many segments were alive at the last sweep.
    survivors: usize,
    /// The address and the type of what was last lent to be changed.
    last_lent: Option<(u32, TypeId)>,
}

impl Memory {
    fn sweep(&mut self) {
        self.segments.retain(|_, segment| look(&segment.view, |_| Some(())).is_some());
        self.starts = self.segments.iter().map(|(&start, segment)| (segment.identity, start)).collect();
        self.survivors = self.segments.len();
    }

    fn room_from(&self, first: u32, room: usize) -> Option<u32> {
        let mut start = first.max(SPACE.start) as usize;
        for (&taken, segment) in self.segments.range(first..) {
            if start + room + GAP <= taken as usize {
                break;
            }
            start = taken as usize + segment.room + GAP;
        }
        u32::try_from(start).ok().filter(|_| start + room < SPACE.end as usize)
    }

    /// The address of a segment, which moves only if its contents have outgrown it.
    fn place(&mut self, identity: Identity, size: usize, view: View) -> Result<u32> {
        if let Some(&start) = self.starts.get(&identity) {
            let is_good = |old: &Segment| size <= old.room && look(&old.view, |_| Some(())).is_some();
            if self.segments.get(&start).is_some_and(is_good) {
                return Ok(start);
            }
            self.segments.remove(&start);
        }
        let room = size.next_multiple_of(GAP);
        if self.segments.len() > 2 * self.survivors + GAP || self.room_from(self.next, room).is_none() {
            self.sweep();
        }
        let start = self.room_from(self.next, room).or_else(|| self.room_from(0, room)).ok_or(OUT_OF_MEMORY)?;
        self.next = start + (room + GAP) as u32;
        self.starts.insert(identity, start);
        self.segments.insert(start, Segment { identity, room, view });
        Ok(start)
    }

    fn find(&self, address: u32) -> Option<(&View, usize)> {
        let (start, segment) = self.segments.range(..=address).next_back()?;
        Some((&segment.view, (address - start) as usize))
    }

    fn lend(&self, address: u32, length: usize, writes: bool, mut access: impl FnMut(&mut [u8])) -> Result {
        let lent = |(view, offset)| look(view, |contents| contents.lend(offset, length, writes, &mut access));
        require(length == 0 || self.find(address).and_then(lent).is_some(), BAD_ADDRESS)
    }

    /// Runs `access` on the dynamic string whose handle is at `address`.
    fn string<T: 'static, R>(&self, address: u32, mut access: impl FnMut(&mut T) -> R) -> Result<R> {
        let lent = |(view, offset)| look(view, |contents| contents.string(offset)?.downcast_mut().map(&mut access));
        self.find(address).and_then(lent).ok_or(BAD_ADDRESS)
    }

    fn load<T: Pointee>(&self, Pointer { address, unit, .. }: Pointer<T>) -> Result<T> {
        let mut value = T::default();
        if unit > 0 {
            let (mut text, mut has_ended) = (Vec::new(), false);
            while !has_ended {
                self.lend(address.wrapping_add(text.len() as u32), unit, false, |bytes| {
                    has_ended = bytes.iter().all(|&byte| byte == 0);
                    text.extend(bytes.iter().filter(|_| !has_ended));
                })?;
            }
            return Ok(T::from_memory(&text));
        }
        if T::IS_STRING {
            return self.string(address, |text: &mut T| text.clone());
        }
        self.lend(address, T::SIZE, false, |bytes| value = T::from_memory(bytes)).map(|()| value)
    }

    /// `@p`.
    pub fn read<T: Pointee>(&self, pointer: Pointer<T>) -> T {
        self.load(pointer).unwrap_or_default()
    }

    /// Lends `@p` to be changed.
    pub fn edit<T: Pointee>(&mut self, pointer: Pointer<T>) -> Edit<T, impl FnMut(&T)> {
        let value = self.read(pointer);
        self.last_lent = Some((pointer.address, TypeId::of::<T>()));
        let store = move |value: &T| {
            let mut bytes = Vec::new();
            value.to_memory(&mut bytes);
            bytes.resize(bytes.len() + pointer.unit, 0);
            // The address was good when the pointer was made. Only a STRINGZ can be too long for its variable.
            let _ = match T::IS_STRING && pointer.unit == 0 {
                true => self.string(pointer.address, |text: &mut T| text.clone_from(value)),
                false => self.lend(pointer.address, bytes.len(), true, |old| old.copy_from_slice(&bytes)),
            };
        };
        Edit { value, store }
    }
}

fn checked<T: Pointee>(memory: &Shared<Memory>, base: u32, offset: i32, unit: usize) -> Result<Pointer<T>> {
    require(base != 0, SUBSCRIPT_OUT_OF_RANGE)?;
    let pointer = Pointer { address: base.wrapping_add_signed(offset), unit, kind: PhantomData };
    memory.with(|memory| match T::IS_STRING && unit == 0 {
        true => memory.string(pointer.address, |_: &mut T| pointer),
        false => memory.lend(pointer.address, if unit > 0 { unit } else { T::SIZE }, false, |_| ()).map(|()| pointer),
    })
}

/// The `T` that lies `offset` bytes after `base`. A null `base` is error 9.
pub fn pointee<T: Pointee>(memory: &Shared<Memory>, base: u32, offset: i32) -> Result<Pointer<T>> {
    checked(memory, base, offset, 0)
}

/// [`pointee`], for a STRINGZ or WSTRINGZ of unknown length whose characters take `unit` bytes.
pub fn terminated<T: Pointee>(memory: &Shared<Memory>, base: u32, offset: i32, unit: i32) -> Result<Pointer<T>> {
    checked(memory, base, offset, count(unit))
}

/// VARPTR.
pub fn address_of<T: Variable>(memory: &Shared<Memory>, variable: &Shared<T>) -> Result<u32> {
    let (identity, upgrade) = variable.downgrade();
    let view: View = Rc::new(move |visit| upgrade().iter().for_each(|variable| variable.with(|own| own.show(visit))));
    memory.with(|memory| memory.last_lent = None);
    let size = look(&view, |contents| Some(contents.size())).unwrap_or(0);
    // A parameter that was given `@p` shows itself by going through the memory, and has an address already.
    memory.with(|memory| match memory.last_lent {
        Some((address, kind)) => require(kind == TypeId::of::<T>(), BAD_ADDRESS).map(|()| address),
        None => memory.place(Identity::Variable(identity), size, view),
    })
}

/// STRPTR of the string whose VARPTR is `handle`.
pub fn text_address(memory: &Shared<Memory>, handle: u32) -> Result<u32> {
    memory.with(|memory| {
        let (holder, offset) = memory.find(handle).map(|(view, offset)| (view.clone(), offset)).ok_or(BAD_ADDRESS)?;
        let view: View = Rc::new(move |visit| {
            holder(&mut |contents| match contents.string(offset) {
                Some(text) if text.is::<Str>() => {
                    text.downcast_mut().into_iter().for_each(|Str(own)| visit(&mut Characters(own)))
                }
                text => text
                    .and_then(|text| text.downcast_mut())
                    .into_iter()
                    .for_each(|WStr(own)| visit(&mut Characters(own))),
            });
        });
        // What is no dynamic string is its own characters.
        let size = look(&view, |contents| Some(contents.size()));
        size.map_or(Ok(handle), |size| memory.place(Identity::Characters(handle), size, view))
    })
}

/// PEEK$.
pub fn peek_bytes(memory: &Shared<Memory>, address: u32, length: i32) -> Result<Str> {
    require(count(length) <= MAX_LENGTH, BAD_ADDRESS)?;
    let mut text = Str::default();
    memory.with(|memory| memory.lend(address, count(length), false, |bytes| text = Str::new(bytes))).map(|()| text)
}

/// POKE$.
pub fn poke_bytes(memory: &Shared<Memory>, address: u32, text: &[u8]) -> Result {
    memory.with(|memory| memory.lend(address, text.len(), true, |bytes| bytes.copy_from_slice(text)))
}

/// MEMORY SWAP.
pub fn swap_bytes(memory: &Shared<Memory>, first: u32, second: u32, length: i32) -> Result {
    let (old, new) = (peek_bytes(memory, first, length)?, peek_bytes(memory, second, length)?);
    poke_bytes(memory, first, &new).and_then(|()| poke_bytes(memory, second, &old))
}
