//! The rules of sequential files and devices.

use basic_rt::Capture;
use basic_rt::prelude::lset;

use crate::*;

#[test]
fn fixed_records_are_plain_bytes() {
    let (folder, mut rt) = start();
    let log = || Open::either(b"LOG").sequential().fixed().record_size(3);
    rt.open_file(1, log()).unwrap();
    rt.write(1, "one").and_then(|()| rt.write(1, "two")).unwrap();
    assert_eq!([code(rt.write(1, "no")), code(rt.put_to(1, None, Some(-1)))], [156, 31]);
    rt.open_file(1, log()).unwrap();
    assert_eq!(code(rt.write(1, "bad")), 149);
    assert_eq!(rt.got(1, Seek::record(2)), "two");
    assert_eq!(code(rt.delete(1)), 141);
    rt.rewrite(1, "TWO").and_then(|()| rt.write(1, "3rd")).unwrap();
    assert_eq!(rt.got(1, Seek::record(4)), "error 155");
    rt.open_file(1, log().access(Access::Append)).unwrap();
    rt.write(1, "4th").unwrap();
    assert_eq!(contents(&folder)["LOG.DAT"], b"oneTWO3rd4th");
}

#[test]
fn variable_records_may_hold_any_bytes() {
    let (folder, mut rt) = start();
    rt.open_file(1, Open::for_output(b"V").sequential().variable().record_size(300)).unwrap();
    rt.write(1, "a\nb").and_then(|()| rt.write(1, "")).and_then(|()| rt.write(1, "last")).unwrap();
    let last = rt.getrfa(1).unwrap();
    assert_eq!(contents(&folder)["V.DAT"], b"\x89\xD6ARREC\x01\x2C\x01\x03\0a\nb\0\0\0\x04\0last");
    rt.open_file(1, Open::for_input(b"V")).unwrap();
    assert_eq!((rt.bufsiz(1), rt.rest(1)), (Ok(300), ["a\nb", "", "last"].map(String::from).to_vec()));
    assert_eq!(rt.got(1, Seek::rfa(last)), "last");
    assert_eq!([code(rt.rewrite(1, "longer")), code(rt.rewrite(1, "LAST"))], [156, 0]);
    rt.open_file(1, Open::for_input(b"V").record_size(3)).unwrap();
    assert_eq!([(); 4].map(|()| rt.got(1, Seek::next())), ["a\nb", "", "error 157", "error 11"]);
    assert_eq!(code(rt.open_file(1, Open::for_input(b"V").fixed().record_size(4))), 160);
}

#[test]
fn a_text_file_is_a_file_of_lines() {
    let (folder, mut rt) = start();
    fs::write(folder.path().join("t.txt"), "\u{feff}one\r\n\ntwo").unwrap();
    rt.open_file(1, Open::for_input(b"T.TXT").sequential().variable()).unwrap();
    rt.find(1, Seek::next()).and_then(|()| rt.find(1, Seek::next())).unwrap();
    assert_eq!(rt.rest(1), ["", "two"]);
    rt.write(1, "three").and_then(|()| rt.reset(1, None)).unwrap();
    assert_eq!(rt.rest(1), ["one", "", "two", "three"]);
    assert_eq!(contents(&folder)["t.txt"], "\u{feff}one\r\n\ntwo\nthree\n".as_bytes());
}

#[test]
fn scratch_ends_the_file_before_the_current_record() {
    let (folder, mut rt) = start();
    fs::write(folder.path().join("S.DAT"), "a\nb\nc\n").unwrap();
    rt.open_file(1, Open::for_input(b"S").access(Access::Scratch)).unwrap();
    assert_eq!(code(rt.scratch_file(1)), 131);
    rt.get_from(1, Seek::next()).and_then(|()| rt.get_from(1, Seek::next())).unwrap();
    rt.scratch_file(1).and_then(|()| rt.write(1, "z")).unwrap();
    assert_eq!(contents(&folder)["S.DAT"], b"a\nz\n");
}

#[test]
fn blocks_are_read_and_written_anywhere_through_fields() {
    let (folder, mut rt) = start();
    rt.open_file(1, Open::for_output(b"B").virtual_blocks()).unwrap();
    rt.start_channel_fields(1).unwrap();
    let mut fields = [510, 2].map(|width| rt.channel_field(1, width).unwrap());
    assert_eq!([1, -1].map(|width| code(rt.channel_field(1, width))), [63, 166]);
    lset(&mut fields[1], b"hi");
    rt.put_to(1, Some(3), None).unwrap();
    rt.get_from(1, Seek::record(2)).unwrap();
    assert_eq!(fields[1].text(), b"\0\0");
    rt.get_from(1, Seek::next()).unwrap();
    assert_eq!(fields[1].text(), b"hi");
    assert_eq!((code(rt.get_from(1, Seek::record(4))), contents(&folder)["B.DAT"].len()), (11, 1536));
    rt.open_file(1, Open::for_input(b"B").undefined().record_size(1000)).unwrap();
    assert_eq!(rt.rest(1).iter().map(String::len).collect::<Vec<_>>(), [1000, 536]);
}

#[test]
fn devices_are_no_files() {
    let (folder, screen) = (tempfile::tempdir().unwrap(), Capture::new());
    let host = Host::new().root(folder.path()).input("typed\n".as_bytes()).output(screen.clone());
    let mut rt = Runtime::new(&SOURCE, host.environment([("REPORT", "NL:")]));
    rt.open_file(1, Open::for_output(b"report")).unwrap();
    rt.write(1, "lost").unwrap();
    assert_eq!(rt.got(1, Seek::next()), "error 11");
    rt.open_file(2, Open::either(b"TT:")).unwrap();
    assert_eq!(rt.status(), 7);
    rt.write(2, "shown").unwrap();
    assert_eq!(rt.rest(2), ["typed"]);
    assert_eq!(code(rt.open_file(3, parts(Open::for_output(b"NL:")))), 133);
    rt.end_run(Ok(())).unwrap();
    assert!(screen.take().starts_with("shown\n") && listing(&folder).is_empty());
}
