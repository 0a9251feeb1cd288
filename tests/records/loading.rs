//! `bas2rs records`.

use crate::project::project;
use crate::*;

const PARTS: &str = "--record-size 8 --key 0:4 --key 4:2,duplicates,changes";

#[test]
fn loaded_records_reach_a_program_and_come_out_in_every_form() {
    let project = project(&[("flat", "NUTSaa30BOLTaa10"), ("more", "CLIPbb\r\n")]);
    project.expect(0, &format!("records load flat PARTS.DAT {PARTS}"));
    project.expect(0, "records load more PARTS.DAT --append --form lines");
    let mut rt = runtime_in(project.0.path());
    rt.open_file(1, shared(parts(Open::for_input(b"PARTS")))).and_then(|()| rt.reset(1, Some(1))).unwrap();
    assert_eq!(rt.rest(1), ["NUTSaa30", "BOLTaa10", "CLIPbb  "]);
    assert!(project.expect(2, "records load more PARTS.DAT --append --form lines").1.contains("another program"));
    assert_eq!(
        project.expect(0, "records show PARTS.DAT").0,
        "format version: 1\norganization: indexed fixed\nrecord size: 8\nrecords: 3\nkey 0: 0:4\nkey 1: 4:2,duplicates,changes\n"
    );
    for form in ["fixed", "variable", "lines"] {
        project.expect(0, &format!("records dump PARTS.DAT {form}.out --form {form}"));
        project.expect(0, &format!("records load {form}.out {form}.idx --form {form} {PARTS}"));
        project.expect(0, &format!("records dump {form}.idx {form}.again"));
        assert_eq!(project.read(&format!("{form}.again")), "BOLTaa10CLIPbb  NUTSaa30");
    }
    rt.open_file(2, Open::for_input(b"variable.out")).unwrap();
    assert_eq!(rt.rest(2), ["BOLTaa10", "CLIPbb  ", "NUTSaa30"]);
}

#[test]
fn a_relative_file_keeps_its_numbers() {
    let project = project(&[("flat", "0000000002two\n0000000009n\n"), ("raw", "\x03\0ten\0")]);
    project.expect(0, "records load flat cells --relative --variable --record-size 3 --form lines --numbered");
    project.expect(0, "records load raw cells --append --form variable");
    assert!(project.expect(2, "records dump cells out --form lines").1.contains("--numbered"));
    assert!(project.expect(2, "records dump cells out --numbered").1.contains("record 2"));
    project.expect(0, "records dump cells out --form lines --numbered");
    assert_eq!(project.read("out"), "0000000002two\n0000000009n\n0000000010ten\n");
}

#[test]
fn a_failure_changes_nothing() {
    let project = project(&[("good", "NUTSaa30"), ("twice", "PINSaa01PINSaa02"), ("short", "PINSaa01PIN")]);
    project.expect(0, &format!("records load good old {PARTS}"));
    let before = contents(&project.0);
    for (arguments, reason) in [
        (format!("load twice new {PARTS}"), "record 2: another record has the same key"),
        (format!("load short new {PARTS}"), "record 2: the file ends in the middle"),
        (format!("load twice new {PARTS} --form lines"), "record 1: the record has the wrong length"),
        (format!("load good old {PARTS}"), "exists already"),
        (format!("load absent new {PARTS}"), "cannot read `absent`"),
        (format!("load old new {PARTS}"), "not a flat one"),
        ("load twice old --append".into(), "record 2"),
        ("load good twice --append".into(), "not a keyed file"),
        ("load good old --append --key 0:4".into(), "cannot be used with"),
        ("load good new --record-size 8".into(), "--key"),
        ("load good new --record-size 8 --key 0:4,sideways".into(), "OFFSET:LENGTH"),
        ("load good new --record-size 8 --key 6:4".into(), "past the end"),
        ("dump old good".into(), "exists already"),
        ("dump good new".into(), "not a keyed file"),
        ("show good".into(), "not a keyed file"),
    ] {
        let (_, message) = project.expect(2, &format!("records {arguments}"));
        assert!(message.contains(reason), "{arguments}: {message}");
        assert!(contents(&project.0) == before, "{arguments}");
    }
}
