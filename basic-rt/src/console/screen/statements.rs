//! CLS, LOCATE, COLOR, WIDTH and their kin.

use super::ANSI_COLOURS;
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};

/// An optional argument, which must lie in `range`.
fn checked(value: Option<i16>, range: core::ops::RangeInclusive<usize>) -> Result<Option<usize>> {
    let check = |value| usize::try_from(value).ok().filter(|value| range.contains(value));
    value.map(|value| check(value).ok_or(ILLEGAL_FUNCTION_CALL)).transpose()
}

impl Runtime {
    /// CLS.
    pub fn cls(&mut self) {
        #[cfg(feature = "screen")]
        if self.screen.pc.is_some() {
            // Only Ctrl-C can fail it, which the next statement sees too.
            let _ = self.clear_area(None);
            return;
        }
        self.screen.clear();
    }

    /// CLS 0, 1 or 2. Without the machine there are no viewports, so each clears the whole screen.
    pub fn cls_area(&mut self, area: i16) -> Result {
        checked(Some(area), 0..=2)?;
        #[cfg(feature = "screen")]
        if self.screen.pc.is_some() {
            return self.clear_area(Some(area as usize));
        }
        self.cls();
        Ok(())
    }

    /// LOCATE.
    pub fn locate(&mut self, row: Option<i16>, column: Option<i16>) -> Result {
        #[cfg(feature = "screen")]
        if self.screen.pc.is_some() {
            return self.move_cursor(row, column, None);
        }
        let screen = &mut self.screen;
        let row = checked(row, 1..=screen.height)?;
        let column = checked(column, 1..=screen.width)?;
        if let Some(row) = row {
            screen.escape(format_args!("{row}d"));
        }
        screen.move_to(row.map_or(screen.row, |row| row - 1), column.map_or(screen.column, |column| column - 1));
        Ok(())
    }

    /// LOCATE with the cursor's visibility and scan lines. A terminal keeps its own cursor shape.
    pub fn locate_cursor(
        &mut self,
        row: Option<i16>,
        column: Option<i16>,
        visible: Option<i16>,
        first_scan_line: Option<i16>,
        last_scan_line: Option<i16>,
    ) -> Result {
        let visible = checked(visible, 0..=255)?;
        checked(first_scan_line, 0..=31)?;
        checked(last_scan_line, 0..=31)?;
        #[cfg(feature = "screen")]
        if self.screen.pc.is_some() {
            return self.move_cursor(row, column, visible.map(|visible| visible != 0));
        }
        self.locate(row, column)?;
        if let Some(visible) = visible {
            self.screen.needs_reset = true;
            self.screen.escape(format_args!("?25{}", if visible == 0 { 'l' } else { 'h' }));
        }
        Ok(())
    }

    /// COLOR.
    pub fn color(&mut self, foreground: Option<i16>, background: Option<i16>) -> Result {
        #[cfg(feature = "screen")]
        if self.screen.pc.is_some() {
            return self.set_colours(foreground, background);
        }
        let foreground = checked(foreground, 0..=31)?;
        let background = checked(background, 0..=15)?;
        self.screen.needs_reset = true;
        if let Some(colour) = foreground {
            let base = if colour & 8 == 0 { 30 } else { 90 };
            let blink = if colour & 16 == 0 { 25 } else { 5 };
            self.screen.escape(format_args!("{};{blink}m", base + ANSI_COLOURS[colour % 8]));
        }
        if let Some(colour) = background {
            self.screen.escape(format_args!("{}m", 40 + ANSI_COLOURS[colour % 8]));
        }
        Ok(())
    }

    /// COLOR with a border, which a terminal does not have.
    pub fn color_border(&mut self, foreground: Option<i16>, background: Option<i16>, border: i16) -> Result {
        checked(Some(border), 0..=15)?;
        self.color(foreground, background)
    }

    /// WIDTH for the screen. A change clears it.
    pub fn width(&mut self, columns: Option<i16>, rows: Option<i16>) -> Result {
        #[cfg(feature = "screen")]
        if self.screen.pc.is_some() {
            return self.set_size(columns, rows);
        }
        let screen = &mut self.screen;
        let width = checked(columns, 40..=80)?.unwrap_or(screen.width);
        let height = checked(rows, 25..=60)?.unwrap_or(screen.height);
        require(matches!((width, height), (40 | 80, 25 | 43 | 50)), ILLEGAL_FUNCTION_CALL)?;
        if (width, height) != (screen.width, screen.height) {
            (screen.width, screen.height) = (width, height);
            screen.clear();
        }
        Ok(())
    }

    /// BEEP.
    pub fn beep(&mut self) {
        self.screen.beep();
        self.screen.show_if_watched();
    }

    /// CSRLIN.
    pub fn csrlin(&self) -> i16 {
        self.screen.row as i16 + 1
    }

    /// POS, whose argument means nothing.
    pub fn pos(&self, _dummy: f64) -> i16 {
        (self.screen.column % self.screen.width) as i16 + 1
    }
}
