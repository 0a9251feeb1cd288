//! A key as it is compared.

use super::index::Part;

const HEAD: usize = 16;

/// Most keys fit in the head, and so compare as one number. The start of a key sorts before all that begin with it.
#[derive(Clone, Default, Eq)]
pub struct Key {
    head: u128,
    tail: Box<[u8]>,
}

impl Key {
    /// From the parts' bytes, one after another, or from the first few of them.
    pub fn new(bytes: impl Iterator<Item = u8>, parts: &[Part]) -> Self {
        let (mut head, mut tail, mut at) = ([0; HEAD], Vec::new(), 0);
        let mut bytes = bytes.fuse();
        for part in parts {
            for byte in bytes.by_ref().take(part.length) {
                let byte = if part.is_caseless { byte.to_ascii_uppercase() } else { byte };
                match head.get_mut(at) {
                    Some(cell) => *cell = byte,
                    None => tail.push(byte),
                }
                at += 1;
            }
        }
        Self { head: u128::from_be_bytes(head), tail: tail.into() }
    }

    /// Whether its first `length` bytes are `start`.
    pub fn starts_with(&self, start: &Self, length: usize) -> bool {
        let shared_bytes = (self.head ^ start.head).leading_zeros() as usize / 8;
        shared_bytes >= length.min(HEAD) && (start.tail.is_empty() || self.tail.starts_with(&start.tail))
    }
}

impl Ord for Key {
    #[inline]
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.head.cmp(&other.head).then_with(|| self.tail.iter().cmp(&other.tail))
    }
}

impl PartialOrd for Key {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}
