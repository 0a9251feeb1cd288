//! READ, WRITE and the other statements on records; RESTORE and CLOSE.

use std::ops::Bound;

use super::open::Access;
use super::table::Table;
use super::{Channel, Device};
use crate::br::errors::{
    DUPLICATE_RECORD, NO_PRIOR_READ, NO_RECORD, NOT_OPEN, NOT_RELATIVE, SHORT_RECORD, WRONG_MODE, from_io,
};
use crate::br::form::Layout;
use crate::br::input::Pending;
use crate::br::item::each_value;
use crate::br::number::whole;
use crate::br::text::count;
use crate::br::{Item, Result, Runtime};
use crate::stop::require;

/// Which record a statement means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Select<'k> {
    /// No selector: the next record, or the one last read.
    Next,
    First,
    Last,
    Prior,
    Same,
    Rec(f64),
    Pos(f64),
    Key(&'k [u8]),
    KeyFrom(&'k [u8]),
    Search(&'k [u8]),
    SearchFrom(&'k [u8]),
}

/// What becomes of a channel's record locks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Locking {
    /// Only the record that is read stays locked.
    Usual,
    Reserve,
    Release,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Closing {
    Keep,
    Free,
    Drop,
}

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Appended,
    Contents,
    /// A record is deleted, or takes a deleted one's place.
    Presence,
}

impl Runtime {
    fn table_for(&mut self, channel: f64, refused: &[Access]) -> Result<&mut Table> {
        require(!refused.contains(&self.channels.get(channel)?.access), WRONG_MODE)?;
        self.channels.table(channel)
    }

    /// Visits every channel of this program on the same file, that one included.
    fn each_sibling(&mut self, channel: f64, mut visit: impl FnMut(&mut Table)) -> Result {
        let own = self.channels.table(channel)?;
        if own.records.is_private {
            visit(own);
            return Ok(());
        }
        let path = self.channels.get(channel)?.path.clone();
        for other in self.channels.open.values_mut().filter(|other| other.path.as_os_str() == path.as_os_str()) {
            if let Device::Table(table) = &mut other.device {
                visit(table);
            }
        }
        Ok(())
    }

    /// A program never waits for itself, so a lock passes between its channels.
    fn lock(&mut self, channel: f64, number: u32) -> Result {
        let records = &self.channels.table(channel)?.records;
        if records.is_private || records.share.holds(number.into()) {
            return Ok(());
        }
        self.each_sibling(channel, |table| table.records.unlock(number))?;
        self.channels.table(channel)?.records.lock(number)
    }

    /// Makes the record that `select` means the current one.
    fn fetch(&mut self, channel: f64, select: Select, locking: Locking) -> Result {
        let locks = self.channels.get(channel)?.access == Access::OutIn && locking != Locking::Release;
        let table = self.table_for(channel, &[Access::Output])?;
        table.current = None;
        if locking != Locking::Reserve {
            table.records.unlock_all();
        }
        loop {
            let entry = self.channels.table(channel)?.find(select)?;
            if locks {
                self.lock(channel, entry.1)?;
            }
            let (table, number) = (self.channels.table(channel)?, entry.1);
            let (record, is_whole) = match table.records.read(number) {
                Err(SHORT_RECORD) => (Some(table.records.partial(number)?), false),
                read => (read?, true),
            };
            let is_by_key = table.index.is_some() && !matches!(select, Select::Rec(_));
            // Whoever held the record may have deleted it, or changed its key.
            let is_as_found = |record: &&Vec<u8>| {
                let may_differ = is_by_key && !table.records.is_steady && select != Select::Same;
                table.index.as_ref().is_none_or(|index| !may_differ || index.key_of(record) == entry.0)
            };
            if record.as_ref().filter(is_as_found).is_none() {
                table.note(number, record.as_deref());
                table.records.unlock(number);
                continue;
            }
            if is_by_key || table.index.is_none() {
                table.position = Bound::Excluded(entry);
            }
            (table.last_used, table.current) = (number, record.map(|record| (number, record)));
            return require(is_whole, SHORT_RECORD);
        }
    }

    /// READ. The variables then take their values one by one.
    pub fn read_record(&mut self, channel: f64, form: Option<&[u8]>, select: Select, locking: Locking) -> Result {
        self.channels.items_done = 0;
        let fetched = self.fetch(channel, select, locking);
        self.channels.noted(channel, false, fetched)?;
        self.reread(channel, form, Select::Next, locking)
    }

    pub fn reread(&mut self, channel: f64, form: Option<&[u8]>, select: Select, locking: Locking) -> Result {
        require(select == Select::Next, WRONG_MODE)?;
        let table = self.table_for(channel, &[Access::Output])?;
        let (_, record) = table.current.clone().ok_or(NO_PRIOR_READ)?;
        if locking == Locking::Release {
            table.records.unlock_all();
        }
        let form = form.map(|form| self.forms.get(form)).transpose()?;
        self.offer(Pending::record(record, form));
        Ok(())
    }

    fn packed(&mut self, old: Vec<u8>, form: Option<&[u8]>, items: &[Item]) -> Result<Vec<u8>> {
        let mut layout = Layout::record(old, self.traps.cuts_strings());
        match form {
            Some(form) => self.forms.get(form)?.write(items, &mut layout, &mut self.channels.items_done)?,
            None => each_value(items).try_for_each(|value| match value {
                Item::Number(number) => layout.put(&number.to_le_bytes()),
                text => layout.put(&[&(text.plain().len() as u16).to_le_bytes(), &text.plain()[..]].concat()),
            })?,
        }
        Ok(layout.bytes)
    }

    /// Follows a change to record `number`, and tells each index on the file of it.
    fn changed(
        &mut self,
        channel: f64,
        locking: Locking,
        change: Change,
        number: u32,
        record: Option<&[u8]>,
    ) -> Result {
        let mut has_moved = false;
        self.each_sibling(channel, |table| has_moved |= table.note(number, record))?;
        let table = self.channels.table(channel)?;
        let is_news = change == Change::Presence || (change == Change::Contents && has_moved);
        if is_news && !table.records.is_private && table.records.is_internal() {
            table.moves.tell(number);
        }
        (table.last_used, table.current) = (number, None);
        if locking != Locking::Reserve {
            table.records.unlock_all();
        }
        Ok(())
    }

    pub fn write_record(
        &mut self,
        channel: f64,
        form: Option<&[u8]>,
        select: Select,
        locking: Locking,
        items: &[Item],
    ) -> Result {
        let written = crate::br::attempt(|| {
            let blank = vec![b' '; self.table_for(channel, &[Access::Input])?.records.length];
            let record = self.packed(blank, form, items)?;
            let (table, mut change) = (self.channels.table(channel)?, Change::Appended);
            let number = match select {
                Select::Next => table.records.append(&record),
                Select::Rec(_) if table.is_sequential => Err(NOT_RELATIVE),
                Select::Rec(number) => table.records.add(&record, |last| {
                    let number = count(number) as u32;
                    require(number > 0 && number - 1 <= last, NO_RECORD)?;
                    change = if number <= last { Change::Presence } else { change };
                    require(!table.records.is_internal() || table.records.read(number)?.is_none(), DUPLICATE_RECORD)
                        .map(|()| number)
                }),
                Select::Pos(byte) => table.start_at(byte).and_then(|()| table.records.add(&record, |_| Ok(1))),
                _ => Err(WRONG_MODE),
            }?;
            self.changed(channel, locking, change, number, Some(&record))
        });
        self.channels.noted(channel, true, written)
    }

    /// The record that REWRITE or DELETE means, locked, and as it is on the disk now.
    fn target(&mut self, channel: f64, select: Select, locking: Locking) -> Result<(u32, Vec<u8>)> {
        self.table_for(channel, &[Access::Input, Access::Output])?;
        if select != Select::Next {
            self.fetch(channel, select, locking)?;
        }
        let &(number, _) = self.channels.table(channel)?.current.as_ref().ok_or(NO_PRIOR_READ)?;
        self.lock(channel, number)?;
        Ok((number, self.channels.table(channel)?.records.read(number)?.ok_or(NO_RECORD)?))
    }

    pub fn rewrite(
        &mut self,
        channel: f64,
        form: Option<&[u8]>,
        select: Select,
        locking: Locking,
        items: &[Item],
    ) -> Result {
        let written = self.target(channel, select, locking).and_then(|(number, old)| {
            let record = self.packed(old, form, items)?;
            self.channels.table(channel)?.records.write(number, &record)?;
            self.changed(channel, locking, Change::Contents, number, Some(&record))
        });
        self.channels.noted(channel, true, written)
    }

    pub fn delete(&mut self, channel: f64, select: Select, locking: Locking) -> Result {
        let deleted = self.target(channel, select, locking).and_then(|(number, _)| {
            require(self.channels.table(channel)?.records.is_internal(), WRONG_MODE)?;
            self.channels.table(channel)?.records.delete(number)?;
            self.changed(channel, locking, Change::Presence, number, None)
        });
        self.channels.noted(channel, true, deleted)
    }

    pub fn restore_file(&mut self, channel: f64, select: Select, locking: Locking) -> Result {
        let restored = self.channels.get(channel).and_then(|Channel { device, access, .. }| match device {
            Device::Display(file) if select == Select::Next => file.rewind(*access == Access::Output),
            Device::Table(table) => {
                table.current = None;
                if locking != Locking::Reserve {
                    table.records.unlock_all();
                }
                if select != Select::Next {
                    let (key, number) = table.find(select)?;
                    let record = table.records.read(number).ok().flatten();
                    let key = table.index.as_ref().zip(record).map_or(key, |(index, record)| index.key_of(&record));
                    table.position = Bound::Included((key, number));
                    return Ok(());
                }
                (table.position, table.records.origin) = (Bound::Unbounded, 0);
                if *access == Access::Output && table.is_sequential { table.records.empty() } else { Ok(()) }
            }
            _ => Err(WRONG_MODE),
        });
        self.channels.noted(channel, false, restored)
    }

    pub fn release(&mut self, channel: f64, select: Select, _: Locking) -> Result {
        let share = &self.channels.table(channel)?.records.share;
        if let Select::Rec(number) = select {
            share.unlock(count(number) as u64)
        } else {
            share.unlock_all()
        }
        Ok(())
    }

    pub fn close(&mut self, channel: f64, closing: Closing) -> Result {
        self.open_printer_if_meant(channel)?;
        let closed = self.channels.open.remove(&whole(channel)).ok_or(NOT_OPEN);
        let Channel { mut device, path, .. } = self.channels.noted(channel, false, closed)?;
        if let (Device::Display(file), Closing::Keep) = (&mut device, closing) {
            self.channels.noted(channel, true, file.finish())?;
        }
        let is_file = !path.as_os_str().is_empty();
        drop(device);
        match closing {
            Closing::Free if is_file => {
                crate::br::commands::files::alone(&path).and_then(|_held| std::fs::remove_file(&path).map_err(from_io))
            }
            Closing::Drop if is_file => crate::br::commands::files::empty(&path),
            _ => Ok(()),
        }
    }
}
