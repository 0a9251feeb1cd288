//! Relative and indexed files, on the keyed store. A relative record's id is its cell's number.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::channel::{Body, Channel, Records, Verb};
use super::codes::{
    ATTRIBUTES_NOT_MATCHED, BAD_RECORD_NUMBER, BAD_RECORD_SIZE, END_OF_FILE, ILLEGAL_ACCESS, ILLEGAL_KEY,
    ILLEGAL_OPERATION, ILLOGICAL_ACCESSING, INVALID_KEY_NUMBER, INVALID_RFA, NO_PRIMARY_KEY, OrVax, RECORD_DELETED,
    RECORD_NOT_FOUND,
};
use super::names::Version;
use super::request::{Access, Key, KeyKind, Open, Organization, RecordFormat};
use super::seek::{KeyValue, Relation, Target};
use crate::keyed::{Comparison, Draft, Gate, Index, Kind, Layout, Part, Position, Record, Store, Value, is_store};
use crate::stop::{Result, require};

const MAX_SEGMENTS: usize = 8;

pub(super) struct Keyed {
    /// Channels joined by CONNECT have the same one.
    store: Arc<Mutex<Store>>,
    pub layout: Layout,
    next: Position,
    /// The record that a FIND has just found, for a GET to read.
    found_at: Option<Position>,
    record: Record,
}

impl Key {
    fn index(&self) -> Index {
        Index {
            kind: match self.kind {
                KeyKind::Text => Kind::Text,
                KeyKind::Integer => Kind::Integer,
                KeyKind::Decimal { places } => Kind::PackedDecimal { places },
            },
            parts: self.segments.iter().map(|&(offset, length)| Part { offset, length }).collect(),
            allows_duplicates: self.allows_duplicates,
            allows_changes: self.allows_changes,
            is_descending: self.is_descending,
        }
    }
}

impl Open {
    fn indexes(&self) -> Result<Vec<Index>> {
        require(self.primary_key.is_some() || self.alternate_keys.is_empty(), NO_PRIMARY_KEY)?;
        require(!self.primary_key.as_ref().is_some_and(|key| key.allows_changes), ILLEGAL_KEY)?;
        let keys = self.primary_key.iter().chain(&self.alternate_keys);
        keys.map(|key| require(key.segments.len() <= MAX_SEGMENTS, ILLEGAL_KEY).map(|()| key.index())).collect()
    }

    fn new_layout(&self) -> Result<Layout> {
        let indexes = self.indexes()?;
        require(self.organization != Some(Organization::Indexed) || !indexes.is_empty(), NO_PRIMARY_KEY)?;
        let record_size = self.stated_size()?.ok_or(BAD_RECORD_SIZE)?;
        Ok(Layout { record_size, is_fixed: self.format == Some(RecordFormat::Fixed), indexes })
    }

    fn agrees_with(&self, layout: &Layout) -> Result<bool> {
        let organization = if layout.indexes.is_empty() { Organization::Relative } else { Organization::Indexed };
        let format = if layout.is_fixed { RecordFormat::Fixed } else { RecordFormat::Variable };
        let takes_any = self.organization == Some(Organization::Undefined);
        Ok((takes_any || self.organization.is_none_or(|stated| stated == organization))
            && self.format.is_none_or(|stated| stated == format)
            && (takes_any || !layout.is_fixed || self.stated_size()?.is_none_or(|size| size == layout.record_size))
            && layout.indexes.starts_with(&self.indexes()?))
    }
}

pub(super) fn is_keyed(path: &Path) -> Result<bool> {
    is_store(path).or_vax()
}

pub(super) fn open_existing(path: &Path, open: &Open, turn: Gate) -> Result<Channel> {
    let store = Store::open(path, open.claim(), turn).or_vax()?;
    channel(Arc::new(Mutex::new(store)), open)
}

pub(super) fn open_temporary(open: &Open) -> Result<Channel> {
    channel(Arc::new(Mutex::new(Store::temporary(open.new_layout()?).or_vax()?)), open)
}

pub(super) fn create(version: &Version, open: &Open, turn: Gate) -> Result<Channel> {
    let draft = Draft::new(&version.path, open.new_layout()?).or_vax()?;
    version.make_way(|path| draft.publish(path, &turn).or_vax())?;
    open_existing(&version.path, open, turn)
}

/// CONNECT: another position in the indexed file that `parent` has open.
pub(super) fn connect(parent: &Channel, open: &Open) -> Result<Channel> {
    let Body::Keyed(keyed) = &parent.body else { return Err(ILLEGAL_OPERATION) };
    require(!keyed.layout.indexes.is_empty(), ILLEGAL_OPERATION)?;
    let open = Open { access: open.access.or(Some(parent.access)), ..open.clone() };
    require(open.claim().does <= parent.access.usage(), ILLEGAL_ACCESS)?;
    channel(keyed.store.clone(), &open)
}

fn channel(shared: Arc<Mutex<Store>>, open: &Open) -> Result<Channel> {
    let store = lock(&shared);
    let layout = store.layout().clone();
    require(open.agrees_with(&layout)?, ATTRIBUTES_NOT_MATCHED)?;
    let next = if open.access == Some(Access::Append) && layout.indexes.is_empty() {
        Position::of_id(store.last_id().or_vax()? + 1)
    } else {
        store.start(0).or_vax()?
    };
    let (share, size) = (store.another_stream(), open.stated_size()?.unwrap_or(layout.record_size));
    drop(store);
    let keyed = Keyed { store: shared, layout, next, found_at: None, record: Record::default() };
    Ok(Channel::new(Body::Keyed(Box::new(keyed)), Some(share), size, open))
}

/// One program uses it, so this never waits.
fn lock(store: &Mutex<Store>) -> MutexGuard<'_, Store> {
    store.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Keyed {
    pub fn size(&self) -> Result<u64> {
        lock(&self.store).size().or_vax()
    }

    fn cell(&self, number: i32) -> Result<u64> {
        require(self.layout.indexes.is_empty(), ILLOGICAL_ACCESSING)?;
        u64::try_from(number).ok().filter(|&cell| cell > 0).ok_or(BAD_RECORD_NUMBER)
    }

    fn index(&self, key: i32) -> Result<usize> {
        require(!self.layout.indexes.is_empty(), ILLOGICAL_ACCESSING)?;
        usize::try_from(key).map_err(|_| INVALID_KEY_NUMBER)
    }
}

impl Records for Keyed {
    fn locate(&mut self, target: &Target, verb: Verb) -> Result<u64> {
        let store = lock(&self.store);
        match target {
            Target::Next => {
                let position = self.found_at.as_ref().filter(|_| verb != Verb::Find).unwrap_or(&self.next);
                require(store.next(position, &mut self.record).or_vax()?, END_OF_FILE)?;
            }
            Target::Number(number) => {
                require(store.get(self.cell(*number)?, &mut self.record).or_vax()?, RECORD_NOT_FOUND)?;
            }
            Target::Id(id) if store.get(*id, &mut self.record).or_vax()? => {}
            Target::Id(id) if (1..=store.last_stamp().or_vax()?).contains(id) => return Err(RECORD_DELETED),
            Target::Id(_) => return Err(INVALID_RFA),
            Target::Key(key, relation, value) => {
                let comparison = match relation {
                    Relation::Equal => Comparison::Equal,
                    Relation::AtLeast => Comparison::AtOrAfter,
                    Relation::Greater => Comparison::After,
                };
                let value = match *value {
                    KeyValue::Text(ref text) => Value::Text(text),
                    KeyValue::Number { units, places } => Value::Number { units, places },
                };
                require(
                    store.seek(self.index(*key)?, comparison, value, &mut self.record).or_vax()?,
                    RECORD_NOT_FOUND,
                )?;
            }
        }
        Ok(self.record.id)
    }

    fn is_unchanged(&mut self) -> Result<bool> {
        lock(&self.store).is_unchanged().or_vax()
    }

    fn settle(&mut self, verb: Verb) {
        self.found_at = (verb == Verb::Find).then(|| self.record.before());
        self.next = self.record.after();
    }

    fn located(&self) -> &[u8] {
        &self.record.data
    }

    fn put(&mut self, number: Option<i32>, record: &[u8]) -> Result<u64> {
        let store = lock(&self.store);
        match (number, self.next.id()) {
            (Some(number), _) => {
                self.cell(number).and_then(|cell| store.insert_at(cell, record).or_vax().map(|()| cell))
            }
            (None, Some(cell)) => {
                store.insert_at(cell, record).or_vax()?;
                (self.next, self.found_at) = (Position::of_id(cell + 1), None);
                Ok(cell)
            }
            (None, None) => store.insert(record).or_vax(),
        }
    }

    fn update(&mut self, id: u64, record: &[u8]) -> Result {
        lock(&self.store).update(id, record).or_vax().map(|()| self.found_at = None)
    }

    fn update_length(&self) -> Option<usize> {
        self.layout.is_fixed.then_some(self.layout.record_size)
    }

    fn delete(&mut self, id: u64) -> Result {
        lock(&self.store).delete(id).or_vax().map(|()| self.found_at = None)
    }

    fn rewind(&mut self, key: Option<i32>) -> Result {
        let index = key.map_or(Ok(0), |key| self.index(key))?;
        (self.next, self.found_at) = (lock(&self.store).start(index).or_vax()?, None);
        Ok(())
    }
}
