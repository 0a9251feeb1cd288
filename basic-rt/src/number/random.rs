//! RND and RANDOMIZE: QuickBASIC's 24-bit linear congruential generator.

use crate::console::input::Expect;
use crate::runtime::Runtime;
use crate::stop::Result;

const MODULUS: u32 = 1 << 24;

pub(crate) struct Random(u32);

impl Default for Random {
    fn default() -> Self {
        Self(0x05_0000)
    }
}

impl Random {
    #[cfg(any(feature = "br", feature = "vax"))]
    pub fn seeded(seed: u64) -> Self {
        // The top of the product depends on every bit of the seed.
        Self((seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as u32)
    }

    fn fraction(&self) -> f32 {
        self.0 as f32 / MODULUS as f32
    }
}

impl Runtime {
    /// RND.
    #[inline]
    pub fn rnd(&mut self) -> f32 {
        self.random.0 = self.random.0.wrapping_mul(0xFD_43FD).wrapping_add(0xC3_9EC3) % MODULUS;
        self.random.fraction()
    }

    /// RND with an argument: 0 repeats the last number, and a negative one seeds.
    pub fn rnd_with(&mut self, argument: f32) -> f32 {
        if argument == 0.0 {
            return self.random.fraction();
        }
        if argument < 0.0 {
            let bits = argument.to_bits();
            self.random.0 = bits % MODULUS + (bits >> 24);
        }
        self.rnd()
    }

    /// RANDOMIZE. The low byte of the state stays, so it does not restart a sequence.
    pub fn randomize(&mut self, seed: f64) {
        let high = (seed.to_bits() >> 32) as u32;
        self.random.0 = ((high ^ high >> 16) & 0xFFFF) << 8 | self.random.0 & 0xFF;
    }

    /// RANDOMIZE with no seed.
    pub fn randomize_by_asking(&mut self) -> Result {
        self.input(b"Random-number seed (-32768 to 32767)? ", &[Expect::Integer])?;
        let seed: i16 = self.answer()?;
        self.randomize(seed.into());
        Ok(())
    }
}
