//! Times keyed reads and writes through RMS against plain SQLite doing the same work.
//!
//! `cargo bench --bench keyed [-- RECORDS...]`. The two take turns in short rounds, so that both meet the same noise.

use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

use basic_rt::Host;
use basic_rt::prelude::{Runtime, Source};
use basic_rt::vax::{Access, Allow, Key, Open, Relation, Seek, VAX};
use rusqlite::Connection;

static SOURCE: Source = Source { dialect: &VAX, files: &[], line_numbers: &[] };

const RECORD_BYTES: usize = 128;
const PRIMARY: std::ops::Range<usize> = 0..10;
const ALTERNATE: std::ops::Range<usize> = 10..16;
const ROUND: u64 = 1000;
/// How many of each operation are timed, apart from PUT, which fills the file.
const SAMPLE: u64 = 100_000;

type Record = [u8; RECORD_BYTES];

/// Consecutive numbers give scattered primary keys, and ten records share each alternate key.
fn record(number: u64) -> Record {
    let mut record = [b'.'; RECORD_BYTES];
    let keys = format!("{:010}{:06}", number * 2_654_435_761 % (1 << 32), number / 10 * 7919 % 1_000_000);
    record[..keys.len()].copy_from_slice(keys.as_bytes());
    record
}

trait Subject {
    fn put(&mut self, record: &Record);
    fn get(&mut self, record: &Record);
    fn get_regardless(&mut self, record: &Record);
    fn get_by_alternate(&mut self, record: &Record);
    fn get_and_update(&mut self, record: &Record);
}

struct Rms(Runtime);

impl Rms {
    fn new(folder: &Path) -> Self {
        let mut rt = Runtime::new(&SOURCE, Host::new().root(folder));
        let open = Open::for_output(b"RMS.DAT").indexed().fixed().map(1, RECORD_BYTES as i32);
        let open = open.primary_key(Key::text(&[(PRIMARY.start, PRIMARY.len())]));
        let open = open.alternate_key(Key::text(&[(ALTERNATE.start, ALTERNATE.len())]).duplicates().changes());
        rt.open_file(1, open.access(Access::Modify).allow(Allow::Modify)).unwrap();
        Self(rt)
    }

    fn read(&mut self, seek: Seek) {
        self.0.get_from(1, seek).unwrap();
        black_box(self.0.with_record_buffer(1, |buffer| Record::try_from(&*buffer).unwrap()).unwrap());
    }
}

impl Subject for Rms {
    fn put(&mut self, record: &Record) {
        self.0.with_record_buffer(1, |buffer| buffer.copy_from_slice(record)).unwrap();
        self.0.put_to(1, None, None).unwrap();
    }

    fn get(&mut self, record: &Record) {
        self.read(Seek::text_key(0, Relation::Equal, &record[PRIMARY]));
    }

    fn get_regardless(&mut self, record: &Record) {
        self.read(Seek::text_key(0, Relation::Equal, &record[PRIMARY]).regardless());
    }

    fn get_by_alternate(&mut self, record: &Record) {
        self.read(Seek::text_key(1, Relation::AtLeast, &record[ALTERNATE]));
    }

    fn get_and_update(&mut self, record: &Record) {
        self.get(record);
        self.0.with_record_buffer(1, |buffer| buffer[20] = buffer[20].wrapping_add(1)).unwrap();
        self.0.update(1, None).unwrap();
    }
}

/// The same keys, journal and durability, one commit for each change, and no record locks.
struct Plain(Connection);

impl Plain {
    fn new(folder: &Path) -> Self {
        let connection = Connection::open(folder.join("plain.db")).unwrap();
        let schema = "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
            CREATE TABLE records (id INTEGER PRIMARY KEY, first BLOB UNIQUE, second BLOB, data BLOB);
            CREATE INDEX by_second ON records (second);";
        connection.execute_batch(schema).unwrap();
        Self(connection)
    }

    fn read(&self, query: &str, key: &[u8]) -> (i64, Record) {
        black_box(self.0.prepare_cached(query).unwrap().query_row([key], |row| row.try_into()).unwrap())
    }

    fn by_primary(&self, record: &Record) -> (i64, Record) {
        self.read("SELECT id, data FROM records WHERE first = ?", &record[PRIMARY])
    }
}

impl Subject for Plain {
    fn put(&mut self, record: &Record) {
        let mut insert = self.0.prepare_cached("INSERT INTO records VALUES (NULL, ?, ?, ?)").unwrap();
        insert.execute([&record[PRIMARY], &record[ALTERNATE], record]).unwrap();
    }

    fn get(&mut self, record: &Record) {
        self.by_primary(record);
    }

    fn get_regardless(&mut self, record: &Record) {
        self.by_primary(record);
    }

    fn get_by_alternate(&mut self, record: &Record) {
        self.read("SELECT id, data FROM records WHERE second >= ? ORDER BY second", &record[ALTERNATE]);
    }

    fn get_and_update(&mut self, record: &Record) {
        let (id, mut data) = self.by_primary(record);
        data[20] = data[20].wrapping_add(1);
        self.0.prepare_cached("UPDATE records SET data = ? WHERE id = ?").unwrap().execute((data, id)).unwrap();
    }
}

type Operation = fn(&mut dyn Subject, &Record);

fn compare(name: &str, subjects: &mut [&mut dyn Subject; 2], numbers: &[u64], operation: Operation) {
    let mut totals = [Duration::ZERO; 2];
    for (round, numbers) in numbers.chunks(ROUND as usize).enumerate() {
        let records: Vec<_> = numbers.iter().copied().map(record).collect();
        for turn in [round % 2, 1 - round % 2] {
            let started = Instant::now();
            records.iter().for_each(|record| operation(subjects[turn], record));
            totals[turn] += started.elapsed();
        }
    }
    let [rms, plain] = totals.map(|total| total.as_secs_f64() * 1e6 / numbers.len() as f64);
    println!("{name:<28}{rms:>9.1}{plain:>11.1}{:>7.2}", rms / plain);
}

fn main() {
    let given: Vec<u64> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    for count in if given.is_empty() { vec![100_000, 1_000_000] } else { given } {
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let (mut rms, mut plain) = (Rms::new(folder.path()), Plain::new(folder.path()));
        let subjects: &mut [&mut dyn Subject; 2] = &mut [&mut rms, &mut plain];
        let mut random = fastrand::Rng::with_seed(count);
        let mut sample = || (0..SAMPLE).map(|_| random.u64(..count)).collect::<Vec<_>>();
        println!("\n{:<28}{:>9}{:>11}{:>7}", format!("{count} records"), "RMS µs", "SQLite µs", "ratio");
        compare("PUT", subjects, &Vec::from_iter(0..count), |subject, record| subject.put(record));
        compare("GET by primary key", subjects, &sample(), |subject, record| subject.get(record));
        compare("the same, REGARDLESS", subjects, &sample(), |subject, record| subject.get_regardless(record));
        compare("GET by alternate key", subjects, &sample(), |subject, record| subject.get_by_alternate(record));
        compare("GET and UPDATE", subjects, &sample(), |subject, record| subject.get_and_update(record));
    }
}
