//! GET and PUT of a part of the screen. The array has the bytes that DOS gave it, since programs make their own.

use super::view::{Area, Spot};
use crate::pc::elements;
use crate::pc::video::modes::Mode;
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};
use crate::storage::array::Array;
use crate::storage::packed::Packed;

/// The width in bits, and the height.
const HEADER_BYTES: usize = 4;

/// How PUT combines the image with the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PutVerb {
    Pset,
    Preset,
    And,
    Or,
    Xor,
}

/// Where the pixel at `x` is in one plane of a row: its byte, and how far it is shifted.
fn bits_of(mode: &Mode, x: usize) -> (usize, usize) {
    (x * mode.depth / 8, 8 - mode.depth - x * mode.depth % 8)
}

/// The colour at `x` of a row that has `plane_bytes` for each plane in turn.
#[inline]
pub(super) fn unpack(mode: &Mode, row: &[u8], plane_bytes: usize, x: usize) -> u8 {
    let ((byte, shift), mask) = (bits_of(mode, x), u8::MAX >> (8 - mode.depth));
    let of_plane = |plane: usize| (row.get(plane * plane_bytes + byte).unwrap_or(&0) >> shift & mask) << plane;
    (0..mode.planes).map(of_plane).sum()
}

impl Runtime {
    /// GET, into the elements from `start` on.
    pub fn get_image<T: Packed>(&mut self, from: Spot, to: Spot, image: &mut Array<T>, start: &[i16]) -> Result {
        let offset = elements::position(image, start)? * T::SIZE;
        let bytes = self.drawing(|video| {
            let (mode, area) = (video.mode, Area::between(video.reach(from)?, video.reach(to)?));
            require(area.within(video.clip()) == Some(area), ILLEGAL_FUNCTION_CALL)?;
            let (width, height) = area.size();
            let (plane_bytes, mask) = ((width * mode.depth).div_ceil(8), u8::MAX >> (8 - mode.depth));
            let mut bytes = [width * mode.depth, height].map(|size| (size as u16).to_le_bytes()).concat();
            for (y, plane) in (area.top..=area.bottom).flat_map(|y| (0..mode.planes).map(move |plane| (y, plane))) {
                let (first, row) = (video.index((area.left, y)), bytes.len());
                bytes.resize(row + plane_bytes, 0);
                for (x, colour) in video.canvas.pixels[first..first + width].iter().enumerate() {
                    let (byte, shift) = bits_of(mode, x);
                    bytes[row + byte] |= (colour >> plane & mask) << shift;
                }
            }
            Ok(bytes)
        })?;
        require(offset + bytes.len() <= image.elements().len() * T::SIZE, ILLEGAL_FUNCTION_CALL)?;
        elements::write(image.cells_mut(), offset, &bytes);
        Ok(())
    }

    /// PUT. All of the image must be inside the viewport.
    pub fn put_image<T: Packed>(&mut self, at: Spot, image: &Array<T>, start: &[i16], verb: PutVerb) -> Result {
        let offset = elements::position(image, start)? * T::SIZE;
        let [a, b, c, d] = elements::read(image.elements(), offset, HEADER_BYTES)[..] else {
            return Err(ILLEGAL_FUNCTION_CALL);
        };
        let [bits, height] = [[a, b], [c, d]].map(|size| usize::from(u16::from_le_bytes(size)));
        self.drawing(|video| {
            let (mode, (left, top)) = (video.mode, video.reach(at)?);
            let (width, plane_bytes) = (bits / mode.depth, bits.div_ceil(8));
            if width == 0 || height == 0 {
                return Ok(());
            }
            let corner = (left + width as i32 - 1, top + height as i32 - 1);
            require(video.clip().contains((left, top)) && video.clip().contains(corner), ILLEGAL_FUNCTION_CALL)?;
            let bytes = elements::read(image.elements(), offset + HEADER_BYTES, plane_bytes * mode.planes * height);
            for (y, row) in (top..).zip(bytes.chunks(plane_bytes * mode.planes)) {
                let first = video.index((left, y));
                for (x, pixel) in video.canvas.pixels[first..first + width].iter_mut().enumerate() {
                    let colour = unpack(mode, row, plane_bytes, x);
                    *pixel = match verb {
                        PutVerb::Pset => colour,
                        PutVerb::Preset => colour ^ mode.highest_colour(),
                        PutVerb::And => *pixel & colour,
                        PutVerb::Or => *pixel | colour,
                        PutVerb::Xor => *pixel ^ colour,
                    };
                }
            }
            Ok(())
        })
    }
}
