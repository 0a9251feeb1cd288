//! What a program asks for in the clauses of OPEN.

/// What the program will do to a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    Modify,
    Append,
    Scratch,
}

/// What others may do to a file, or to a record, meanwhile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Allow {
    None,
    Read,
    Write,
    Modify,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Input,
    Output,
    Either,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Organization {
    Sequential,
    Relative,
    Indexed,
    Virtual,
    Undefined,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RecordFormat {
    Fixed,
    Variable,
    Stream,
}

/// An OPEN statement. Each method is the clause of the same name.
#[derive(Clone, Debug)]
#[must_use]
pub struct Open {
    pub(super) name: Vec<u8>,
    pub(super) purpose: Purpose,
    pub(super) organization: Option<Organization>,
    pub(super) format: Option<RecordFormat>,
    pub(super) access: Option<Access>,
    pub(super) allow: Option<Allow>,
    pub(super) map_id: i32,
    pub(super) map_size: Option<i32>,
    pub(super) record_size: Option<i32>,
    pub(super) is_temporary: bool,
    pub(super) default_name: Vec<u8>,
    pub(super) unlocks_explicitly: bool,
    pub(super) connects_to: Option<i32>,
    pub(super) primary_key: Option<Key>,
    pub(super) alternate_keys: Vec<Key>,
}

impl Open {
    fn new(name: &[u8], purpose: Purpose) -> Self {
        Self {
            name: name.to_vec(),
            purpose,
            organization: None,
            format: None,
            access: None,
            allow: None,
            map_id: 0,
            map_size: None,
            record_size: None,
            is_temporary: false,
            default_name: Vec::new(),
            unlocks_explicitly: false,
            connects_to: None,
            primary_key: None,
            alternate_keys: Vec::new(),
        }
    }

    /// The file must exist.
    pub fn for_input(name: &[u8]) -> Self {
        Self::new(name, Purpose::Input)
    }

    /// Makes a new file, or a new version of one.
    pub fn for_output(name: &[u8]) -> Self {
        Self::new(name, Purpose::Output)
    }

    /// Makes the file only if it does not exist.
    pub fn either(name: &[u8]) -> Self {
        Self::new(name, Purpose::Either)
    }

    pub fn sequential(self) -> Self {
        Self { organization: Some(Organization::Sequential), ..self }
    }

    pub fn relative(self) -> Self {
        Self { organization: Some(Organization::Relative), ..self }
    }

    pub fn indexed(self) -> Self {
        Self { organization: Some(Organization::Indexed), ..self }
    }

    /// ORGANIZATION VIRTUAL.
    pub fn virtual_blocks(self) -> Self {
        Self { organization: Some(Organization::Virtual), ..self }
    }

    pub fn undefined(self) -> Self {
        Self { organization: Some(Organization::Undefined), ..self }
    }

    pub fn fixed(self) -> Self {
        Self { format: Some(RecordFormat::Fixed), ..self }
    }

    pub fn variable(self) -> Self {
        Self { format: Some(RecordFormat::Variable), ..self }
    }

    pub fn stream(self) -> Self {
        Self { format: Some(RecordFormat::Stream), ..self }
    }

    pub fn access(self, access: Access) -> Self {
        Self { access: Some(access), ..self }
    }

    pub fn allow(self, allow: Allow) -> Self {
        Self { allow: Some(allow), ..self }
    }

    /// `id` is the program's own number for the MAP, which `map_of` gives back.
    pub fn map(self, id: i32, size: i32) -> Self {
        Self { map_id: id, map_size: Some(size), ..self }
    }

    /// Zero is as if the clause were absent.
    pub fn record_size(self, size: i32) -> Self {
        Self { record_size: Some(size).filter(|&size| size != 0), ..self }
    }

    pub fn temporary(self) -> Self {
        Self { is_temporary: true, ..self }
    }

    pub fn default_name(self, name: &[u8]) -> Self {
        Self { default_name: name.to_vec(), ..self }
    }

    pub fn unlock_explicit(self) -> Self {
        Self { unlocks_explicitly: true, ..self }
    }

    pub fn connect(self, channel: i32) -> Self {
        Self { connects_to: Some(channel), ..self }
    }

    pub fn primary_key(self, key: Key) -> Self {
        Self { primary_key: Some(key), ..self }
    }

    pub fn alternate_key(mut self, key: Key) -> Self {
        self.alternate_keys.push(key);
        self
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum KeyKind {
    Text,
    Integer,
    Decimal { places: u8 },
}

/// A key of an indexed file, by its place in the record.
#[derive(Clone, Debug)]
#[must_use]
pub struct Key {
    pub(super) kind: KeyKind,
    pub(super) segments: Vec<(usize, usize)>,
    pub(super) allows_duplicates: bool,
    pub(super) allows_changes: bool,
    pub(super) is_descending: bool,
}

impl Key {
    fn new(kind: KeyKind, segments: &[(usize, usize)]) -> Self {
        Self {
            kind,
            segments: segments.to_vec(),
            allows_duplicates: false,
            allows_changes: false,
            is_descending: false,
        }
    }

    /// Each segment is an offset and a length.
    pub fn text(segments: &[(usize, usize)]) -> Self {
        Self::new(KeyKind::Text, segments)
    }

    pub fn integer(offset: usize, length: usize) -> Self {
        Self::new(KeyKind::Integer, &[(offset, length)])
    }

    pub fn decimal(offset: usize, digits: u8, places: u8) -> Self {
        Self::new(KeyKind::Decimal { places }, &[(offset, usize::from(digits) / 2 + 1)])
    }

    pub fn duplicates(self) -> Self {
        Self { allows_duplicates: true, ..self }
    }

    pub fn changes(self) -> Self {
        Self { allows_changes: true, ..self }
    }

    pub fn descending(self) -> Self {
        Self { is_descending: true, ..self }
    }
}
