//! Microsoft Binary Format, in which older BASICs stored floats in files.
//!
//! The last byte is the exponent plus 129, or 0 for zero. Below it come the
//! sign bit and the fraction, whose leading 1 is implied.

use crate::stop::{ILLEGAL_FUNCTION_CALL, OVERFLOW, Result, require};
use crate::text::string::Str;

const IEEE_FRACTION_BITS: u32 = 52;
const IEEE_FRACTION: u64 = (1 << IEEE_FRACTION_BITS) - 1;
/// An MBF double has three more bits of fraction than an IEEE one.
const EXTRA_BITS: u32 = 3;
const BIAS_DIFFERENCE: u64 = 1023 - 129;

/// MKDMBF$.
pub fn mkdmbf(value: f64) -> Result<Str> {
    let bits = value.to_bits();
    let exponent = ((bits >> IEEE_FRACTION_BITS) & 0x7FF).saturating_sub(BIAS_DIFFERENCE);
    require(exponent <= 0xFF, OVERFLOW)?;
    let packed = (exponent << 56) | (bits >> 63 << 55) | ((bits & IEEE_FRACTION) << EXTRA_BITS);
    Ok(Str::new(&if exponent == 0 { 0 } else { packed }.to_le_bytes()))
}

/// MKSMBF$. A single is the upper half of the double.
pub fn mksmbf(value: f32) -> Result<Str> {
    Ok(Str::new(&mkdmbf(value.into())?[4..]))
}

/// CVDMBF.
pub fn cvdmbf(bytes: &[u8]) -> Result<f64> {
    let packed = u64::from_le_bytes(*bytes.first_chunk().ok_or(ILLEGAL_FUNCTION_CALL)?);
    let exponent = packed >> 56;
    let sign = (packed >> 55 & 1) << 63;
    let bits = sign | ((exponent + BIAS_DIFFERENCE) << IEEE_FRACTION_BITS) | (packed >> EXTRA_BITS & IEEE_FRACTION);
    let round_up = packed >> (EXTRA_BITS - 1) & 1;
    Ok(if exponent == 0 { 0.0 } else { f64::from_bits(bits + round_up) })
}

/// CVSMBF.
pub fn cvsmbf(bytes: &[u8]) -> Result<f32> {
    let upper_half = bytes.get(..4).ok_or(ILLEGAL_FUNCTION_CALL)?;
    Ok(cvdmbf(&[&[0; 4], upper_half].concat())? as f32)
}
