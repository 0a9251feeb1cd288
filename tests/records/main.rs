//! Data files: RMS as a program sees it, the keyed store under it, and `bas2rs records`.
//!
//! The expected results are model-labelled: no VMS system was run.

mod damage;
mod indexed;
mod loading;
mod model;
mod names;
#[cfg(target_os = "linux")]
mod processes;
#[allow(dead_code, reason = "other tests use the rest")]
#[path = "../support/project.rs"]
mod project;
mod sequential;
#[cfg(target_os = "linux")]
mod sharing;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use basic_rt::Host;
use basic_rt::prelude::{Result, Runtime, Source};
use basic_rt::vax::{Access, Allow, Key, Open, Relation, Seek, VAX};
use tempfile::TempDir;

static SOURCE: Source = Source { dialect: &VAX, files: &[], line_numbers: &[] };

fn runtime_with(root: &Path, variables: &[(&str, &str)]) -> Runtime {
    Runtime::new(&SOURCE, Host::new().root(root).environment(variables.iter().copied()))
}

fn runtime_in(root: &Path) -> Runtime {
    runtime_with(root, &[])
}

/// A program in an empty folder.
fn start() -> (TempDir, Runtime) {
    let folder = tempfile::tempdir().unwrap();
    let rt = runtime_in(folder.path());
    (folder, rt)
}

/// ERR, or 0.
fn code<T>(outcome: Result<T>) -> u16 {
    outcome.err().map_or(0, |stop| stop.code().unwrap())
}

/// Every file of a folder, with its bytes.
fn contents(folder: impl AsRef<Path>) -> BTreeMap<String, Vec<u8>> {
    let files = folder.as_ref().read_dir().unwrap().map(|entry| entry.unwrap()).filter(|entry| entry.path().is_file());
    files.map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())).collect()
}

fn listing(folder: impl AsRef<Path>) -> Vec<String> {
    let names = folder.as_ref().read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<_> = names.collect();
    names.sort();
    names
}

/// Records of eight bytes: a unique key of four, a changeable one of two, and two more.
fn parts(open: Open) -> Open {
    let open = open.indexed().fixed().map(7, 8).primary_key(Key::text(&[(0, 4)]));
    open.alternate_key(Key::text(&[(4, 2)]).duplicates().changes())
}

fn shared(open: Open) -> Open {
    open.access(Access::Modify).allow(Allow::Modify)
}

fn equal(key: i32, value: &str) -> Seek {
    Seek::text_key(key, Relation::Equal, value.as_bytes())
}

/// The statements, with the record as text.
trait Statements {
    fn fill(&mut self, channel: i32, record: impl AsRef<[u8]>);
    fn buffer(&mut self, channel: i32) -> String;
    fn write(&mut self, channel: i32, record: impl AsRef<[u8]>) -> Result;
    fn rewrite(&mut self, channel: i32, record: impl AsRef<[u8]>) -> Result;
    /// The record, or the error's number.
    fn got(&mut self, channel: i32, seek: Seek) -> String;
    /// The records from here to the end of the file.
    fn rest(&mut self, channel: i32) -> Vec<String>;
}

impl Statements for Runtime {
    fn fill(&mut self, channel: i32, record: impl AsRef<[u8]>) {
        let record = record.as_ref();
        self.with_record_buffer(channel, |buffer| buffer[..record.len()].copy_from_slice(record)).unwrap();
    }

    fn buffer(&mut self, channel: i32) -> String {
        self.with_record_buffer(channel, |buffer| buffer.iter().copied().map(char::from).collect()).unwrap()
    }

    fn write(&mut self, channel: i32, record: impl AsRef<[u8]>) -> Result {
        self.fill(channel, &record);
        self.put_to(channel, None, Some(record.as_ref().len() as i32))
    }

    fn rewrite(&mut self, channel: i32, record: impl AsRef<[u8]>) -> Result {
        self.fill(channel, &record);
        self.update(channel, Some(record.as_ref().len() as i32))
    }

    fn got(&mut self, channel: i32, seek: Seek) -> String {
        match code(self.get_from(channel, seek)) {
            0 => self.buffer(channel).chars().take(self.recount() as usize).collect(),
            error => format!("error {error}"),
        }
    }

    fn rest(&mut self, channel: i32) -> Vec<String> {
        let records = std::iter::repeat_with(|| self.got(channel, Seek::next()));
        records
            .take_while(|record| record != "error 11")
            .inspect(|record| assert!(!record.starts_with("error"), "{record}"))
            .collect()
    }
}

/// Opens PARTS.DAT on channel 1, shared, with four records.
fn stocked() -> (TempDir, Runtime) {
    let (folder, mut rt) = start();
    rt.open_file(1, shared(parts(Open::for_output(b"PARTS")))).unwrap();
    for record in ["NUTSaa30", "BOLTbb10", "CLIPaa20", "BOLDaa40"] {
        rt.write(1, record).unwrap();
    }
    (folder, rt)
}

#[test]
fn a_program_with_open_files_can_move_to_another_thread() {
    let (_folder, mut rt) = stocked();
    assert_eq!(std::thread::spawn(move || rt.rest(1).len()).join().unwrap(), 4);
}
