//! `bas2rs records`: moves records between flat files and keyed files.

use std::fmt::{Display, Write as _};
use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

use basic_rt::keyed::{self, Claim, Draft, Gate, Index, Kind, Layout, Part, Record, Store, Usage};
use basic_rt::vax::Framing;
use clap::{Args, Subcommand, ValueEnum};

use crate::{Failure, output};

/// Enough for any LONG.
const NUMBER_DIGITS: usize = 10;
const READING: Claim = Claim { does: Usage::Read, allows: Usage::Delete };
const ADDING: Claim = Claim { does: Usage::Write, allows: Usage::Read };
const KEY_FORM: &str = "expected OFFSET:LENGTH[+OFFSET:LENGTH...], then any of `,integer`, `,decimal=PLACES`, \
    `,duplicates`, `,changes` and `,descending`";

#[derive(Subcommand)]
pub enum Task {
    /// Make a keyed file from a flat one, or add to a keyed file; all the records go in, or none
    Load {
        /// The flat file to read
        flat: PathBuf,
        /// The keyed file, which must not exist unless --append is given
        keyed: PathBuf,
        #[command(flatten)]
        form: FlatForm,
        /// Add to an existing file, which supplies the record size and the keys
        #[arg(long, conflicts_with_all = ["record_size", "keys", "relative", "variable"])]
        append: bool,
        /// The length of every record, or with --variable of the longest
        #[arg(long, value_name = "BYTES", required_unless_present = "append", value_parser = clap::value_parser!(u16).range(1..))]
        record_size: Option<u16>,
        /// A key, the primary first, such as `0:6`, `6:2+20:4,duplicates,changes` or `8:4,integer,descending`
        #[arg(long = "key", value_name = "KEY", value_parser = parse_key, required_unless_present_any = ["append", "relative"])]
        keys: Vec<Index>,
        /// Make a relative file, not an indexed one
        #[arg(long, conflicts_with = "keys")]
        relative: bool,
        /// Make the file VARIABLE, not FIXED
        #[arg(long)]
        variable: bool,
    },
    /// Write the records of a keyed file to a new flat file, in order of primary key or of number
    Dump {
        /// The keyed file to read
        keyed: PathBuf,
        /// The flat file, which must not exist
        flat: PathBuf,
        #[command(flatten)]
        form: FlatForm,
    },
    /// Check a keyed file for damage, and describe it
    Show {
        /// The keyed file
        keyed: PathBuf,
    },
}

#[derive(Args, Clone, Copy)]
pub struct FlatForm {
    /// How the flat file separates its records
    #[arg(long, value_enum, default_value_t)]
    form: Form,
    /// In the flat file, each record of a relative file starts with its number, in ten digits
    #[arg(long)]
    numbered: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Form {
    /// End to end, all of the record size
    #[default]
    Fixed,
    /// Each after a two-byte count, as in a SEQUENTIAL VARIABLE file
    Variable,
    /// One to a line; a short line is padded with blanks for a FIXED file
    Lines,
}

/// Why a task failed, without the file's name.
struct Reason(String);

impl<E: Display> From<E> for Reason {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

fn require(condition: bool, reason: &str) -> Result<(), Reason> {
    if condition { Ok(()) } else { Err(reason.into()) }
}

fn require_new(path: &Path) -> Result<(), Reason> {
    require(path.symlink_metadata().is_err(), "it exists already")
}

fn open(path: &Path, claim: Claim) -> keyed::Result<Store> {
    Store::open(path, claim, Gate::enter(&[path]))
}

impl Task {
    pub fn perform(self) -> Result<(), Failure> {
        match self {
            Self::Load { flat, keyed, form, record_size, keys, variable, .. } => {
                let input = open_flat(&flat).map_err(|why| Failure::file("read", &flat, why.0))?;
                let layout =
                    record_size.map(|size| Layout { record_size: size.into(), is_fixed: !variable, indexes: keys });
                load(input, &keyed, form, layout).map_err(|why| Failure::file("load", &keyed, why.0))
            }
            Self::Dump { keyed, flat, form } => {
                let store = open(&keyed, READING).map_err(|why| Failure::file("read", &keyed, why))?;
                dump(&store, &flat, form).map_err(|why| Failure::file("dump to", &flat, why.0))
            }
            Self::Show { keyed } => {
                let description = open(&keyed, READING).and_then(|store| describe(&store));
                output::print(&description.map_err(|why| Failure::file("read", &keyed, why))?)
            }
        }
    }
}

impl FlatForm {
    fn framing(self, layout: &Layout) -> Result<Framing, Reason> {
        require(!self.numbered || layout.indexes.is_empty(), "--numbered is for relative files")?;
        Ok(match self.form {
            Form::Fixed => Framing::Fixed(self.record_size(layout)),
            Form::Variable => Framing::Counted,
            Form::Lines => Framing::Lines,
        })
    }

    fn record_size(self, layout: &Layout) -> usize {
        layout.record_size + if self.numbered { NUMBER_DIGITS } else { 0 }
    }
}

fn open_flat(path: &Path) -> Result<impl BufRead + use<>, Reason> {
    require(!keyed::is_store(path)?, "it is a keyed file, not a flat one")?;
    Ok(BufReader::new(File::open(path)?))
}

/// With no layout, adds to the file.
fn load(input: impl BufRead, path: &Path, form: FlatForm, layout: Option<Layout>) -> Result<(), Reason> {
    let Some(layout) = layout else {
        let store = open(path, ADDING)?;
        return store.all_or_nothing(|| insert_all(input, &store, form));
    };
    require(!layout.indexes.first().is_some_and(|key| key.allows_changes), "the primary key cannot have `changes`")?;
    require_new(path)?;
    let draft = Draft::filled(path, layout, |store| insert_all(input, store, form))?;
    Ok(draft.publish(path, &Gate::enter(&[path]))?)
}

fn insert_all(mut input: impl BufRead, store: &Store, form: FlatForm) -> Result<(), Reason> {
    let layout = store.layout();
    let framing = form.framing(layout)?;
    let has_header = Framing::read_counted_header(&mut input)?.is_some();
    require(!has_header || framing == Framing::Counted, "these records need `--form variable`")?;
    if framing == Framing::Lines {
        Framing::skip_byte_order_mark(&mut input)?;
    }
    let (mut record, last_cell) = (Vec::new(), store.last_id()?);
    let mut insert_next = |count: u64| -> Result<bool, Reason> {
        if !framing.read(&mut input, &mut record)? {
            return Ok(false);
        }
        if framing == Framing::Lines && layout.is_fixed {
            record.resize(record.len().max(form.record_size(layout)), b' ');
        }
        let (cell, data) = if form.numbered { split_number(&record)? } else { (last_cell + count, &record[..]) };
        if layout.indexes.is_empty() { store.insert_at(cell, data) } else { store.insert(data).map(drop) }?;
        Ok(true)
    };
    let mut count = 1;
    while insert_next(count).map_err(|why| format!("record {count}: {}", why.0))? {
        count += 1;
    }
    Ok(())
}

fn split_number(record: &[u8]) -> Result<(u64, &[u8]), Reason> {
    let split = record.split_at_checked(NUMBER_DIGITS);
    let split = split.and_then(|(digits, data)| Some((str::from_utf8(digits).ok()?.parse().ok()?, data)));
    Ok(split.ok_or("it does not start with a number of ten digits")?)
}

fn dump(store: &Store, path: &Path, form: FlatForm) -> Result<(), Reason> {
    require_new(path)?;
    let folder = std::path::absolute(path)?.with_file_name("");
    let mut staged = tempfile::Builder::new().prefix(".bas2rs").make_in(folder, |path| File::create_new(path))?;
    let mut out = BufWriter::new(staged.as_file_mut());
    store.at_one_moment(|| write_all(store, &mut out, form))?;
    out.into_inner()?.sync_all()?;
    staged.persist_noclobber(path).map_err(|failure| failure.error)?;
    Ok(())
}

fn write_all(store: &Store, out: &mut impl Write, form: FlatForm) -> Result<(), Reason> {
    let (layout, framing) = (store.layout(), form.framing(store.layout())?);
    if framing == Framing::Counted {
        out.write_all(&Framing::counted_header(u16::try_from(form.record_size(layout)).unwrap_or(u16::MAX)))?;
    }
    let (mut position, mut record, mut count) = (store.start(0)?, Record::default(), 0);
    while store.next(&position, &mut record).map_err(|why| format!("the keyed file cannot be read: {why}"))? {
        (position, count) = (record.after(), count + 1);
        let keeps_number = form.numbered || !layout.indexes.is_empty() || record.id == count;
        require(keeps_number, "some cells are empty, so the records need --numbered")?;
        let number = if form.numbered { format!("{:0NUMBER_DIGITS$}", record.id) } else { String::new() };
        let splits_line = framing == Framing::Lines && (record.data.contains(&b'\n') || record.data.ends_with(b"\r"));
        let mut bytes = Vec::new();
        if splits_line || !framing.write(&[number.as_bytes(), &record.data].concat(), &mut bytes) {
            return Err(format!("record {count} does not suit this form; try `--form variable`").into());
        }
        out.write_all(&bytes)?;
    }
    Ok(())
}

fn describe(store: &Store) -> keyed::Result<String> {
    let Layout { record_size, is_fixed, indexes } = store.layout();
    let mut text = format!(
        "format version: {}\norganization: {} {}\nrecord size: {record_size}\nrecords: {}\n",
        keyed::VERSION,
        if indexes.is_empty() { "relative" } else { "indexed" },
        if *is_fixed { "fixed" } else { "variable" },
        store.at_one_moment(|| store.verify())?,
    );
    for (number, index) in indexes.iter().enumerate() {
        let _ = writeln!(text, "key {number}: {}", key_text(index));
    }
    Ok(text)
}

/// A key as `--key` takes it.
fn key_text(index: &Index) -> String {
    let parts: Vec<_> = index.parts.iter().map(|part| format!("{}:{}", part.offset, part.length)).collect();
    let kind = match index.kind {
        Kind::Text => String::new(),
        Kind::Integer => ",integer".into(),
        Kind::PackedDecimal { places } => format!(",decimal={places}"),
    };
    let flags = [
        (index.allows_duplicates, ",duplicates"),
        (index.allows_changes, ",changes"),
        (index.is_descending, ",descending"),
    ];
    flags.iter().filter(|(is_set, _)| *is_set).fold(parts.join("+") + &kind, |text, (_, word)| text + word)
}

fn parse_key(text: &str) -> Result<Index, &'static str> {
    let part = |text: &str| {
        let (offset, length) = text.split_once(':')?;
        Some(Part { offset: offset.parse().ok()?, length: length.parse().ok()? })
    };
    let mut words = text.split(',');
    let parts = words.next().and_then(|parts| parts.split('+').map(part).collect()).ok_or(KEY_FORM)?;
    let mut index =
        Index { kind: Kind::Text, parts, allows_duplicates: false, allows_changes: false, is_descending: false };
    for word in words {
        match (word, word.strip_prefix("decimal=").map(str::parse)) {
            ("duplicates", _) => index.allows_duplicates = true,
            ("changes", _) => index.allows_changes = true,
            ("descending", _) => index.is_descending = true,
            ("integer", _) if index.kind == Kind::Text => index.kind = Kind::Integer,
            (_, Some(Ok(places))) if index.kind == Kind::Text => index.kind = Kind::PackedDecimal { places },
            _ => return Err(KEY_FORM),
        }
    }
    Ok(index)
}
