//! Files that are damaged, foreign, older or newer.

use rusqlite::Connection;
use rusqlite::config::DbConfig;

use crate::*;

/// Made once, by the first version. It must never be made again.
const VERSION_1: &[u8] = include_bytes!("version-1.dat");

/// Opens the file and reads all of it by each key. Gives the records, or the first error.
fn read_all(rt: &mut Runtime, open: Open) -> Result<Vec<String>> {
    rt.open_file(1, open)?;
    let mut records = Vec::new();
    for key in 0..3 {
        rt.reset(1, Some(key))?;
        loop {
            match rt.get_from(1, Seek::next()) {
                Err(stop) if stop.code() == Some(11) => break,
                outcome => records.push(outcome.map(|()| rt.buffer(1))?),
            }
        }
    }
    Ok(records)
}

/// The outcome of reading the folder's X.DAT, which must change nothing there.
fn outcome(folder: &TempDir) -> core::result::Result<Vec<String>, u16> {
    let without_index = || contents(folder).into_iter().filter(|(name, _)| !name.ends_with("-shm")).collect::<Vec<_>>();
    let (names, before, mut rt) = (listing(folder), without_index(), runtime_in(folder.path()));
    let outcome = read_all(&mut rt, Open::either(b"X").indexed().fixed());
    rt.end_run(Ok(())).unwrap();
    assert_eq!(listing(folder), names);
    assert!(without_index() == before);
    outcome.map_err(|stop| stop.code().unwrap())
}

fn holding(bytes: &[u8]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("X.DAT"), bytes).unwrap();
    folder
}

/// With `keeps_log`, the change is left in the log, as after a kill.
fn altered(bytes: &[u8], statements: &str, keeps_log: bool) -> TempDir {
    let folder = holding(bytes);
    let connection = Connection::open(folder.path().join("X.DAT")).unwrap();
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, keeps_log).unwrap();
    connection.execute_batch(statements).unwrap();
    folder
}

#[test]
fn a_file_of_version_1_can_be_read_and_added_to() {
    let folder = holding(VERSION_1);
    let names: Vec<_> = outcome(&folder).unwrap().iter().map(|record| record[..4].to_owned()).collect();
    assert_eq!(names, ["BOLT", "CLIP", "NUTS", "NUTS", "CLIP", "BOLT", "CLIP", "BOLT", "NUTS"]);
    let mut rt = runtime_in(folder.path());
    rt.open_file(1, Open::for_input(b"X")).unwrap();
    assert!(rt.got(1, Seek::integer_key(1, Relation::Equal, 300)).starts_with("BOLT"));
    assert!(rt.got(1, Seek::decimal_key(2, Relation::Equal, -25, 1)).starts_with("NUTS"));
    assert_eq!([b"NUTS\0\0\0\x1C", b"PINS\0\0\0\x1C"].map(|record| code(rt.write(1, record))), [134, 0]);
}

#[test]
fn what_is_no_keyed_file_is_refused_untouched() {
    for bytes in [&b""[..], b"SQLite format 3\0", b"some text\n", &[0; 8192], &[0xA5; 5000]] {
        assert_eq!(outcome(&holding(bytes)), Err(160));
    }
    for (journal, keeps_log) in [("DELETE", false), ("WAL", false), ("WAL", true)] {
        let statements = format!("PRAGMA journal_mode = {journal}; CREATE TABLE records (id, data)");
        assert_eq!(outcome(&altered(b"", &statements, keeps_log)), Err(160));
    }
}

#[test]
fn a_newer_version_is_refused_untouched() {
    for keeps_log in [false, true] {
        assert_eq!(outcome(&altered(VERSION_1, "PRAGMA user_version = 2", keeps_log)), Err(160));
    }
}

#[test]
fn a_truncated_file_is_refused_untouched() {
    for length in [100, 4095, 4096, 8192, VERSION_1.len() - 4096, VERSION_1.len() - 1] {
        assert_eq!(outcome(&holding(&VERSION_1[..length])), Err(29), "{length}");
    }
}

#[test]
fn tables_that_have_been_tampered_with_are_damage() {
    for statements in [
        "DROP TABLE records",
        "DELETE FROM layout",
        "DELETE FROM indexes WHERE number = 2",
        "UPDATE indexes SET parts = '7:9'",
        "UPDATE records SET data = x'00' WHERE id = 2",
        "UPDATE records SET key0 = x'00' WHERE id = 2",
    ] {
        assert_eq!(outcome(&altered(VERSION_1, statements, false)), Err(29), "{statements}");
    }
}

#[test]
fn nothing_is_written_once_damage_has_been_met() {
    let folder = altered(VERSION_1, "UPDATE records SET checksum = 0", false);
    let (before, mut rt) = (contents(&folder), runtime_in(folder.path()));
    rt.open_file(1, Open::for_input(b"X")).unwrap();
    assert_eq!([code(rt.find(1, Seek::next())), code(rt.write(1, "PINS1234"))], [29, 29]);
    rt.close_channel(1).unwrap();
    assert!(contents(&folder) == before);
}

#[test]
fn a_changed_byte_never_gives_a_wrong_record() {
    let sound = outcome(&holding(VERSION_1)).unwrap();
    let used: Vec<_> = (0..VERSION_1.len()).filter(|&at| VERSION_1[at] != 0).collect();
    let (mut random, mut noticed) = (fastrand::Rng::with_seed(29), 0);
    for _ in 0..400 {
        let (mut bytes, at) = (VERSION_1.to_vec(), used[random.usize(..used.len())]);
        bytes[at] ^= random.u8(1..);
        match outcome(&holding(&bytes)) {
            Ok(records) => assert!(records.iter().all(|record| sound.contains(record)), "byte {at}"),
            Err(error) => {
                assert!([29, 160].contains(&error), "byte {at} gives {error}");
                noticed += 1;
            }
        }
    }
    assert!(noticed > 100, "{noticed}");
}

#[test]
fn a_sequential_file_that_ends_in_mid_record_is_not_added_to() {
    let fixed = || Open::either(b"X").sequential().fixed().record_size(2);
    let variable = || Open::either(b"X").sequential();
    for (bytes, open) in [(&b"abc"[..], fixed()), (b"\x89\xD6ARREC\x01\x09\0\x02\0ab\x05\0c", variable())] {
        let folder = holding(bytes);
        let mut rt = runtime_in(folder.path());
        assert_eq!(code(rt.open_file(1, open.clone().access(Access::Append))), 142);
        rt.open_file(1, open).unwrap();
        assert_eq!([(); 2].map(|()| rt.got(1, Seek::next())), ["ab", "error 142"]);
        assert_eq!((code(rt.write(1, "de")), &contents(&folder)["X.DAT"][..]), (149, bytes));
    }
    let newer = holding(b"\x89\xD6ARREC\x02\x09\0");
    assert_eq!(code(runtime_in(newer.path()).open_file(1, variable())), 160);
}
