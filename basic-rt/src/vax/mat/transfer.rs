//! MAT READ, MAT INPUT, MAT LINPUT and MAT PRINT, which all go row by row.

use super::grid::{Grid, fill};
use crate::runtime::Runtime;
use crate::stop::Result;
use crate::storage::array::Array;
use crate::text::string::Str;
use crate::vax::input::item::{Item, read};
use crate::vax::number::convert::Numeric;
use crate::vax::print::Printer;

/// What follows the array in MAT PRINT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    /// Nothing: a line for each value.
    Lines,
    /// A comma.
    Zones,
    /// A semicolon.
    Packed,
}

/// An element that MAT PRINT can show.
pub trait Printable {
    fn print(&self, printer: &mut Printer);
}

impl<N: Numeric> Printable for N {
    fn print(&self, printer: &mut Printer) {
        printer.number(*self);
    }
}

impl Printable for Str {
    fn print(&self, printer: &mut Printer) {
        printer.text(self);
    }
}

/// MAT READ.
pub fn mat_read<T: Item>(array: &mut Array<T>, data: &[u8], position: &mut i32) -> Result {
    fill(array, |_, _| read(data, position))
}

impl Runtime {
    /// Stores what `next` gives until it gives nothing, and keeps count for NUM and NUM2.
    fn mat_receive<T>(
        &mut self,
        channel: i32,
        array: &mut Array<T>,
        next: fn(&mut Self) -> Result<Option<T>>,
    ) -> Result {
        let grid = Grid::of(array)?;
        self.start_input(channel)?;
        (self.vax.mat.rows_read, self.vax.mat.columns_read) = (0, 0);
        for (row, column) in grid.places() {
            let Some(value) = next(self)? else { break };
            array.cells_mut()[grid.offset(row, column)] = value;
            self.vax.mat.rows_read = row as i32 + 1;
            self.vax.mat.columns_read = if grid.rank == 2 { column as i32 + 1 } else { 0 };
        }
        Ok(())
    }

    /// MAT INPUT: one line, which a final `&` continues. Elements that it does not reach keep their values.
    pub fn mat_input<T: Item>(&mut self, channel: i32, array: &mut Array<T>) -> Result {
        self.mat_receive(channel, array, Self::listed_item)?;
        self.end_input()
    }

    /// MAT LINPUT: a line for each element.
    pub fn mat_linput(&mut self, channel: i32, array: &mut Array<Str>) -> Result {
        self.mat_receive(channel, array, |rt| rt.linput().map(Some))
    }

    /// NUM: the last row that MAT INPUT or MAT LINPUT reached.
    pub fn mat_num(&self) -> i32 {
        self.vax.mat.rows_read
    }

    /// NUM2: the last column that it reached in that row.
    pub fn mat_num2(&self) -> i32 {
        self.vax.mat.columns_read
    }

    /// MAT PRINT. Each row starts a line, and an array of one dimension is one row.
    pub fn mat_print<T: Printable>(&mut self, channel: i32, array: &Array<T>, spacing: Spacing) -> Result {
        let grid = Grid::of(array)?;
        let mut printer = self.print_on(channel)?;
        for (row, column) in grid.places() {
            array.elements()[grid.offset(row, column)].print(&mut printer);
            let ends_row = if grid.rank == 1 { row + 1 == grid.rows.count } else { column + 1 == grid.columns.count };
            if ends_row || spacing == Spacing::Lines {
                printer.end_line();
            } else if spacing == Spacing::Zones {
                printer.zone();
            }
        }
        Ok(())
    }
}
