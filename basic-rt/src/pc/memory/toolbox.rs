//! The three routines that the user-interface toolbox of PDS has in assembler.

use crate::pc::video::Video;
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result};
use crate::text::edit::Editable;

/// A saved box starts with its width and height.
const HEADER_BYTES: usize = 4;

impl Video {
    /// Visits the cells of a box, whose corners count from 1, row by row. What is off the screen is `None`.
    fn each_cell(
        &mut self,
        [top, left, bottom, right]: [i16; 4],
        mut visit: impl FnMut(Option<&mut [u8; 2]>),
    ) -> Result {
        let (rows, columns) = (self.rows as i16, self.columns as i16);
        let is_near = |(low, high): (i16, i16), size: i16| low > -size && high < 2 * size;
        crate::stop::require(is_near((top, bottom), rows) && is_near((left, right), columns), ILLEGAL_FUNCTION_CALL)?;
        for (row, column) in (top..=bottom).flat_map(|row| (left..=right).map(move |column| (row, column))) {
            let is_shown = (1..=rows).contains(&row) && (1..=columns).contains(&column);
            visit(is_shown.then(|| &mut self.active_cells()[((row - 1) * columns + column - 1) as usize]));
        }
        Ok(())
    }
}

impl Runtime {
    /// GetCopyBox: saves as much of a box as `buffer` has room for.
    pub fn get_copy_box(&mut self, top: i16, left: i16, bottom: i16, right: i16, buffer: &mut impl Editable) -> Result {
        let size = |low: i16, high: i16| high.saturating_sub(low).saturating_add(1).to_le_bytes();
        let mut bytes = [size(left, right), size(top, bottom)].concat();
        self.machine()?
            .video
            .each_cell([top, left, bottom, right], |cell| bytes.extend(cell.map_or([0; 2], |cell| *cell)))?;
        buffer.edit(|old| old.iter_mut().zip(bytes).for_each(|(old, new)| *old = new));
        Ok(())
    }

    /// PutCopyBox.
    pub fn put_copy_box(&mut self, top: i16, left: i16, buffer: &[u8]) -> Result {
        let Some((&[a, b, c, d], cells)) = buffer.split_first_chunk::<HEADER_BYTES>() else { return Ok(()) };
        let last = |first: i16, size| first.saturating_add(i16::from_le_bytes(size)).saturating_sub(1);
        let mut cells = cells.as_chunks().0.iter();
        self.change_screen(|video| {
            video.each_cell([top, left, last(top, [c, d]), last(left, [a, b])], |cell| {
                cell.zip(cells.next()).into_iter().for_each(|(cell, saved)| *cell = *saved);
            })
        })
    }

    /// AttrBox: gives a box other colours.
    pub fn attr_box(&mut self, top: i16, left: i16, bottom: i16, right: i16, colours: i16) -> Result {
        self.change_screen(|video| {
            video
                .each_cell([top, left, bottom, right], |cell| cell.into_iter().for_each(|cell| cell[1] = colours as u8))
        })
    }
}
