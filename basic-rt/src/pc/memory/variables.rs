//! VARPTR and its kin. A variable gets an address when a program first asks for one.
//!
//! Each array has segments of its own and starts at offset 0. All else is in BASIC's data segment.

use core::ops::Range;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::{DATA_SEGMENT, linear};
use crate::pc::elements;
use crate::stop::{ILLEGAL_FUNCTION_CALL, OUT_OF_MEMORY, Result, require};
use crate::storage::array::Array;
use crate::storage::packed::Packed;
use crate::storage::shared::Shared;
use crate::text::edit::Editable;
use crate::text::field::FieldStr;
use crate::text::string::{MAX_LENGTH, Str};

const NEAR: Range<usize> = 0x1_0100..0x2_0000;
const FAR: Range<usize> = 0x2_0000..0xA_0000;
const PARAGRAPH: usize = 16;
/// How deep the strings of DRAW and PLAY may name one another.
const MAX_NESTING: usize = 16;

/// A variable as bytes.
pub trait Bytes: 'static {
    fn size(&mut self) -> usize;
    /// Lends the byte at `offset`, if there is one.
    fn lend(&mut self, offset: usize, access: &mut dyn FnMut(&mut u8));
}

fn lend_packed<T: Packed>(values: &mut [T], offset: usize, access: &mut dyn FnMut(&mut u8)) {
    if let [old] = elements::read(values, offset, 1)[..] {
        let mut byte = old;
        access(&mut byte);
        if byte != old {
            elements::write(values, offset, &[byte]);
        }
    }
}

impl<T: Packed + 'static> Bytes for T {
    fn size(&mut self) -> usize {
        T::SIZE
    }

    fn lend(&mut self, offset: usize, access: &mut dyn FnMut(&mut u8)) {
        lend_packed(std::slice::from_mut(self), offset, access);
    }
}

impl<T: Packed + 'static> Bytes for Array<T> {
    fn size(&mut self) -> usize {
        self.elements().len() * T::SIZE
    }

    fn lend(&mut self, offset: usize, access: &mut dyn FnMut(&mut u8)) {
        lend_packed(self.cells_mut(), offset, access);
    }
}

macro_rules! text_bytes {
    ($($text:ty),*) => {$(
        impl Bytes for $text {
            fn size(&mut self) -> usize {
                self.edit(|bytes| bytes.len())
            }

            fn lend(&mut self, offset: usize, access: &mut dyn FnMut(&mut u8)) {
                self.edit(|bytes| bytes.get_mut(offset).map(access));
            }
        }
    )*};
}

text_bytes!(Str, FieldStr);

/// Shows a variable, unless it is gone.
type View = Rc<dyn Fn(&mut dyn FnMut(&mut dyn Bytes))>;

#[derive(Clone)]
struct Region {
    /// The variable, and for a string in an array its position.
    identity: (usize, usize),
    room: usize,
    view: View,
}

fn size_of_view(view: &View) -> Option<usize> {
    let mut size = None;
    view(&mut |bytes| size = Some(bytes.size()));
    size
}

/// The variables whose addresses have been taken, by address.
#[derive(Clone, Default)]
pub struct Addresses(BTreeMap<usize, Region>);

impl Addresses {
    fn lend(&self, address: usize, mut access: impl FnMut(&mut u8)) -> bool {
        let Some((start, region)) = self.0.range(..=address).next_back() else { return false };
        let mut is_found = false;
        (region.view)(&mut |bytes| {
            bytes.lend(address - start, &mut |byte| {
                is_found = true;
                access(byte);
            });
        });
        is_found
    }

    pub(super) fn read(&self, address: usize) -> Option<u8> {
        let mut found = None;
        self.lend(address, |byte| found = Some(*byte));
        found
    }

    pub(super) fn write(&self, address: usize, new: u8) -> bool {
        self.lend(address, |byte| *byte = new)
    }

    /// A variable moves only if it has outgrown its room.
    fn place(&mut self, identity: (usize, usize), view: View, space: Range<usize>) -> Result<usize> {
        let size = size_of_view(&view).unwrap_or(0);
        if let Some((&start, _)) = self.0.iter().find(|(_, old)| old.identity == identity && size <= old.room) {
            return Ok(start);
        }
        self.0.retain(|_, old| old.identity != identity && size_of_view(&old.view).is_some());
        let (room, mut start) = ((size + 1).next_multiple_of(PARAGRAPH), space.start);
        for (&taken, region) in self.0.range(space.clone()) {
            if start + room <= taken {
                break;
            }
            start = taken + region.room;
        }
        require(start + room <= space.end, OUT_OF_MEMORY)?;
        self.0.insert(start, Region { identity, room, view });
        Ok(start)
    }

    fn bytes(&self, address: usize, length: usize) -> Result<Vec<u8>> {
        (address..address + length).map(|address| self.read(address).ok_or(ILLEGAL_FUNCTION_CALL)).collect()
    }

    /// What the three bytes of a VARPTR$ stand for, as text.
    fn value(&self, pointer: [u8; 3]) -> Result<Vec<u8>> {
        let address = usize::from(pointer[0] >> 4) << 16 | usize::from(u16::from_le_bytes([pointer[1], pointer[2]]));
        let number = match pointer[0] & 15 {
            1 => i32::unpack(&mut &*self.bytes(address, 4)?).into(),
            2 => i16::unpack(&mut &*self.bytes(address, 2)?).into(),
            4 => f32::unpack(&mut &*self.bytes(address, 4)?).into(),
            8 => f64::unpack(&mut &*self.bytes(address, 8)?),
            _ => {
                let length = self.0.get(&address).and_then(|region| size_of_view(&region.view));
                let mut text = vec![0; length.ok_or(ILLEGAL_FUNCTION_CALL)?];
                (self.0[&address].view)(&mut |bytes| {
                    (0..text.len()).for_each(|at| bytes.lend(at, &mut |byte| text[at] = *byte))
                });
                return Ok(text);
            }
        };
        Ok((number.round_ties_even() as i32).to_string().into_bytes())
    }

    fn expand(&self, mut commands: &[u8], depth: usize, out: &mut Vec<u8>) -> Result {
        require(depth < MAX_NESTING && out.len() <= 64 * MAX_LENGTH, OUT_OF_MEMORY)?;
        while let Some((&first, rest)) = commands.split_first() {
            commands = rest;
            if !matches!(first, b'X' | b'x' | b'=') {
                out.push(first);
                continue;
            }
            let blanks = rest.iter().take_while(|&&byte| byte == b' ').count();
            let (&pointer, rest) = rest[blanks..].split_first_chunk().ok_or(ILLEGAL_FUNCTION_CALL)?;
            commands = rest;
            self.expand(&self.value(pointer)?, depth + 1, out)?;
            out.extend((first != b'=').then_some(b';'));
        }
        Ok(())
    }
}

/// Where a variable, or a part of one, is.
#[derive(Clone, Copy, Debug)]
pub struct Address(u16, u16);

impl Address {
    fn near(address: usize) -> Self {
        Self(DATA_SEGMENT, (address - linear(DATA_SEGMENT, 0)) as u16)
    }

    /// VARSEG.
    pub fn segment(self) -> i16 {
        self.0.cast_signed()
    }

    /// VARPTR and SADD.
    pub fn offset(self) -> i16 {
        self.1.cast_signed()
    }

    /// SSEGADD.
    pub fn far(self) -> i32 {
        i32::from(self.0) << 16 | i32::from(self.1)
    }

    /// VARPTR$. `kind` is 1 for a LONG, 3 for a string, and otherwise the number's size.
    pub fn text(self, kind: i16) -> Str {
        let [low, middle, high, ..] = linear(self.0, self.1).to_le_bytes();
        Str::new(&[high << 4 | kind as u8, low, middle])
    }
}

fn place<T: Bytes>(all: &Shared<Addresses>, variable: &Shared<T>, space: Range<usize>) -> Result<usize> {
    let (identity, upgrade) = variable.downgrade();
    let view: View = Rc::new(move |visit| upgrade().iter().for_each(|variable| variable.with(|own| visit(own))));
    all.with(|all| all.place((identity, 0), view, space))
}

/// The address of what lies `within` bytes into a variable that is no array. For a string, that of its characters.
pub fn variable_address<T: Bytes>(all: &Shared<Addresses>, variable: &Shared<T>, within: i32) -> Result<Address> {
    Ok(Address::near(place(all, variable, NEAR)? + within as usize))
}

/// The address of what lies `within` bytes into an element.
pub fn element_address<T: Packed + 'static>(
    all: &Shared<Addresses>,
    array: &Shared<Array<T>>,
    subscripts: &[i16],
    within: i32,
) -> Result<Address> {
    let offset = array.with(|array| elements::position(array, subscripts))? * T::SIZE + within as usize;
    Ok(Address(((place(all, array, FAR)? + (offset & !0xFFFF)) / PARAGRAPH) as u16, offset as u16))
}

/// The address of the characters of a string in an array.
pub fn string_address<T: Bytes>(
    all: &Shared<Addresses>,
    array: &Shared<Array<T>>,
    subscripts: &[i16],
) -> Result<Address> {
    let (position, (identity, upgrade)) =
        (array.with(|array| elements::position(array, subscripts))?, array.downgrade());
    let view: View = Rc::new(move |visit| {
        upgrade().map(|array| array.with(|array| array.cells_mut().get_mut(position).map(|text| visit(text))));
    });
    all.with(|all| all.place((identity, position), view, NEAR)).map(Address::near)
}

/// The commands of DRAW or PLAY, with the values of the variables that they name by VARPTR$.
pub fn with_variables(all: &Shared<Addresses>, commands: &[u8]) -> Result<Str> {
    let mut expanded = Vec::new();
    all.with(|all| all.expand(commands, 0, &mut expanded)).map(|()| expanded.into())
}
