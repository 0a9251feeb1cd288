//! DATA, READ and RESTORE.

use crate::number::parse::Item;
use crate::runtime::Runtime;
use crate::stop::{OUT_OF_DATA, Result};
use crate::text::items::ListItem;
use crate::traps::search::ModuleId;

/// A module's DATA statements, each as it was written.
#[derive(Debug)]
pub struct Data {
    pub module: ModuleId,
    pub statements: &'static [&'static [u8]],
}

#[derive(Clone, Copy, Default)]
struct Position {
    statement: usize,
    offset: usize,
}

#[derive(Default)]
pub(crate) struct DataPositions(Vec<Position>);

impl DataPositions {
    fn of(&mut self, data: &Data) -> &mut Position {
        if self.0.len() <= data.module.0 {
            self.0.resize(data.module.0 + 1, Position::default());
        }
        &mut self.0[data.module.0]
    }
}

impl Runtime {
    /// READ of one item. An item that does not convert stays unread.
    pub fn read<T: Item>(&mut self, data: &Data) -> Result<T> {
        let position = self.data.of(data);
        let statement = data.statements.get(position.statement).ok_or(OUT_OF_DATA)?;
        let item = ListItem::at(statement, position.offset);
        let value = item.value()?;
        *position = match item.next {
            Some(offset) => Position { offset, ..*position },
            None => Position { statement: position.statement + 1, offset: 0 },
        };
        Ok(value)
    }

    /// RESTORE, to the statement at this index.
    pub fn restore(&mut self, data: &Data, statement: usize) {
        *self.data.of(data) = Position { statement, offset: 0 };
    }
}
