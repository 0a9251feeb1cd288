//! The statements that set up the screen, and that place and colour text.

use super::video::modes::{MODES, Mode};
use super::video::palette::Palette;
use super::{optional_up_to, up_to};
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};
use crate::storage::array::Array;

/// The colours of mode 1, after the background.
const CGA_PALETTES: [[u8; 3]; 2] = [[2, 4, 6], [3, 5, 7]];

/// A row or column, from 1 to `count`, as an index.
fn index(number: i16, count: usize) -> Result<usize> {
    up_to(i32::from(number) - 1, count - 1)
}

impl Runtime {
    fn change_mode(&mut self, mode: &'static Mode, columns: usize, rows: usize) -> Result {
        #[cfg(feature = "graphics")]
        self.before_mode(mode);
        self.change_screen(|video| {
            video.set_mode(mode, columns, rows);
            Ok(())
        })?;
        self.show_soft_keys()
    }

    /// The SCREEN statement. Its switch turned colour off on a television, and does nothing on a VGA.
    pub fn screen(
        &mut self,
        mode: Option<i16>,
        colour_switch: Option<i16>,
        active_page: Option<i16>,
        visible_page: Option<i16>,
    ) -> Result {
        let (old, columns) = self.machine().map(|machine| (machine.video.mode, machine.video.columns))?;
        let mode = mode.map_or(Some(old), Mode::numbered).ok_or(ILLEGAL_FUNCTION_CALL)?;
        optional_up_to(colour_switch, 255)?;
        let active = optional_up_to(active_page, mode.pages - 1)?;
        let visible = optional_up_to(visible_page, mode.pages - 1)?.or(active);
        if mode.number != old.number {
            self.change_mode(mode, if mode.is_text() { columns } else { mode.width / 8 }, mode.rows[0])?;
        }
        self.change_screen(|video| {
            video.active_page = active.unwrap_or(video.active_page);
            video.visible_page = visible.unwrap_or(video.visible_page);
            Ok(())
        })
    }

    /// WIDTH. A size that this mode lacks picks the mode that has it.
    pub(crate) fn set_size(&mut self, columns: Option<i16>, rows: Option<i16>) -> Result {
        let (mode, old) = self.machine().map(|held| (held.video.mode, (held.video.columns, held.video.rows)))?;
        let columns = optional_up_to(columns, 80)?.unwrap_or(old.0);
        require(matches!(columns, 40 | 80), ILLEGAL_FUNCTION_CALL)?;
        let rows = optional_up_to(rows, 60)?;
        let sister = match mode.number {
            1 | 2 => Mode::numbered(3 - mode.number),
            7 | 8 => Mode::numbered(15 - mode.number),
            _ => None,
        };
        let fits = |mode: &&Mode| {
            (mode.is_text() || mode.width / 8 == columns) && rows.is_none_or(|rows| mode.rows.contains(&rows))
        };
        let new = [Some(mode), sister, MODES.first()].into_iter().flatten().find(fits).ok_or(ILLEGAL_FUNCTION_CALL)?;
        let rows = rows.unwrap_or(if new.number == mode.number { old.1 } else { new.rows[0] });
        if new.number == mode.number && (columns, rows) == old { Ok(()) } else { self.change_mode(new, columns, rows) }
    }

    /// CLS, with its argument if it has one.
    pub(crate) fn clear_area(&mut self, area: Option<usize>) -> Result {
        self.change_screen(|video| {
            #[cfg(feature = "graphics")]
            if video.clear_viewport(area) {
                return Ok(());
            }
            match area {
                None => video.clear_rows(video.view.clone().unwrap_or(0..video.rows)),
                Some(1) if video.mode.is_text() => {}
                Some(2) => video.clear_rows(video.scrolling_rows()),
                Some(_) => video.clear_rows(0..video.rows),
            }
            Ok(())
        })?;
        self.show_soft_keys()
    }

    pub(crate) fn move_cursor(&mut self, row: Option<i16>, column: Option<i16>, shows: Option<bool>) -> Result {
        self.change_screen(|video| {
            let row = row.map(|row| index(row, video.rows)).transpose()?;
            let column = column.map(|column| index(column, video.columns)).transpose()?;
            let is_allowed = |row| row == video.rows - 1 || video.scrolling_rows().contains(&row);
            require(row.is_none_or(is_allowed), ILLEGAL_FUNCTION_CALL)?;
            let kept = if row.is_some() { video.column % video.columns } else { video.column };
            (video.row, video.column) = (row.unwrap_or(video.row), column.unwrap_or(kept));
            video.shows_cursor = shows.unwrap_or(video.shows_cursor);
            Ok(())
        })
    }

    /// COLOR, whose arguments depend on the mode.
    pub(crate) fn set_colours(&mut self, first: Option<i16>, second: Option<i16>) -> Result {
        let video = &mut self.machine()?.video;
        let mode = video.mode;
        let highest_ink = match mode.number {
            0 => 31,
            1 => 255,
            2 | 11 => return Err(ILLEGAL_FUNCTION_CALL),
            _ => mode.highest_colour().into(),
        };
        let first = optional_up_to(first, highest_ink)?.map(|colour| colour as u8);
        match (mode.number, second) {
            (_, None) => {}
            (0, Some(paper)) => video.paper = up_to(paper, 15)? as u8,
            (1, Some(set)) => video.palette.registers[1..4].copy_from_slice(&CGA_PALETTES[up_to(set, 255)? % 2]),
            (_, Some(shade)) => {
                video.palette.registers[0] = up_to(shade, mode.highest_shade.ok_or(ILLEGAL_FUNCTION_CALL)?)? as u8;
            }
        }
        match first {
            Some(background) if mode.number == 1 => video.palette.registers[0] = background & 15,
            ink => video.ink = ink.unwrap_or(video.ink),
        }
        video.changes += 1;
        Ok(())
    }

    /// VIEW PRINT with no rows: all of them scroll.
    pub fn view_print_all(&mut self) -> Result {
        let rows = self.machine()?.video.rows;
        self.view_print(1, rows as i16)
    }

    /// VIEW PRINT.
    pub fn view_print(&mut self, top: i16, bottom: i16) -> Result {
        self.change_screen(|video| {
            let rows = index(top, video.rows)?..index(bottom, video.rows)? + 1;
            require(!rows.is_empty(), ILLEGAL_FUNCTION_CALL)?;
            (video.row, video.column, video.view) = (rows.start, 0, Some(rows));
            Ok(())
        })
    }

    /// The SCREEN function: a cell's character, or its colours.
    pub fn screen_cell(&mut self, row: i16, column: i16, wants_colours: Option<i16>) -> Result<i16> {
        let video = &mut self.machine()?.video;
        let cell = index(row, video.rows)? * video.columns + index(column, video.columns)?;
        let [character, colours] = video.active_cells()[cell];
        Ok(match optional_up_to(wants_colours, 255)? {
            None | Some(0) => character.into(),
            Some(_) if video.mode.is_text() => colours.into(),
            Some(_) => 0,
        })
    }

    /// PCOPY.
    pub fn pcopy(&mut self, from: i16, to: i16) -> Result {
        self.change_screen(|video| {
            let (from, to) = (up_to(from, video.mode.pages - 1)?, up_to(to, video.mode.pages - 1)?);
            let (source, target) = (video.page(from), video.page(to));
            video.cells.copy_within(source, target.start);
            #[cfg(feature = "graphics")]
            video.copy_pixels(from, to);
            Ok(())
        })
    }

    /// PALETTE with no arguments.
    pub fn reset_palette(&mut self) -> Result {
        self.change_screen(|video| {
            video.palette = Palette::of(video.mode);
            Ok(())
        })
    }

    /// PALETTE.
    pub fn palette(&mut self, colour: i16, shade: i32) -> Result {
        require(shade >= 0, ILLEGAL_FUNCTION_CALL)?;
        self.change_screen(|video| {
            video.palette.set(video.mode, up_to(colour, video.mode.highest_colour().into())?, shade)
        })
    }

    /// PALETTE USING, from the element at `start` on.
    pub fn palette_using<T: Copy + Into<i32>>(&mut self, shades: &Array<T>, start: &[i16]) -> Result {
        let shades = &shades.elements()[super::elements::position(shades, start)?..];
        self.change_screen(|video| {
            let shades = shades.get(..=video.mode.highest_colour().into()).ok_or(ILLEGAL_FUNCTION_CALL)?;
            let mut palette = video.palette.clone();
            shades.iter().enumerate().try_for_each(|(colour, &shade)| palette.set(video.mode, colour, shade.into()))?;
            video.palette = palette;
            Ok(())
        })
    }
}
