//! Tests of what only the rest of the run-time can call. The public statements are tested in `tests/records`.

use std::fs;
use std::path::PathBuf;

use crate::host::Host;
use crate::runtime::{Runtime, Source};
use crate::stop::{Result, Stop};
use crate::vax::{Access, Open, VAX};

static SOURCE: Source = Source { dialect: &VAX, files: &[], line_numbers: &[] };

struct Folder(PathBuf);

impl Folder {
    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.join(name)).unwrap()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

fn start(test: &str) -> (Folder, Runtime) {
    let path = std::env::temp_dir().join(format!("basic-rt-{}-{test}", std::process::id()));
    fs::create_dir(&path).unwrap();
    (Folder(path.clone()), Runtime::new(&SOURCE, Host::new().root(path).environment([("A", "B")])))
}

fn print(rt: &mut Runtime, channel: i32, text: &str) -> Result {
    rt.text_sink(channel).map(|(_, sink)| sink.extend(text.bytes()))
}

#[test]
fn printed_text_is_written_when_a_call_ends_and_its_last_line_when_the_program_does() {
    let (folder, mut rt) = start("flush");
    rt.open_file(1, Open::for_output(b"OUT.TXT").sequential()).unwrap();
    assert_eq!(rt.text_line(1).unwrap().margin, Some(72));
    print(&mut rt, 1, "one\ntw").unwrap();
    rt.end_call(Ok(())).unwrap();
    assert_eq!(folder.read("OUT.TXT"), b"one\ntw");
    print(&mut rt, 1, "o").and_then(|()| rt.before_waiting()).unwrap();
    assert_eq!(folder.read("OUT.TXT"), b"one\ntwo");
    rt.end_run(Ok(())).unwrap();
    assert_eq!(folder.read("OUT.TXT"), b"one\ntwo\n");
    assert_eq!(print(&mut rt, 1, "late"), Err(Stop::error(9)));
}

#[test]
fn printing_needs_the_end_of_a_text_file() {
    let (folder, mut rt) = start("end");
    fs::write(folder.0.join("T.DAT"), format!("{}\r\n{}\nlast", "a".repeat(200), "b".repeat(70_000))).unwrap();
    rt.open_file(1, Open::for_input(b"T")).unwrap();
    assert_eq!(print(&mut rt, 1, "x"), Err(Stop::error(149)));
    assert_eq!((rt.read_text_line(1).unwrap().len(), rt.recount()), (200, 200));
    let rest = [(); 3].map(|()| rt.read_text_line(1));
    assert_eq!(rest, [Err(Stop::error(47)), Ok(b"last".to_vec()), Err(Stop::error(11))]);
    print(&mut rt, 1, "more\n").unwrap();
    rt.open_file(1, Open::for_input(b"T").access(Access::Read)).unwrap();
    assert!(folder.read("T.DAT").ends_with(b"\nlast\nmore\n"));
    assert_eq!(print(&mut rt, 1, "x"), Err(Stop::error(136)));
    rt.open_file(1, Open::for_output(b"F").fixed().record_size(4)).unwrap();
    assert_eq!(print(&mut rt, 1, "x"), Err(Stop::error(164)));
}

#[test]
fn lines_and_records_mix_in_a_variable_file() {
    let (_folder, mut rt) = start("mix");
    rt.open_file(1, Open::for_output(b"V").sequential().record_size(2)).unwrap();
    rt.put_to(1, None, None).and_then(|()| print(&mut rt, 1, "a\nb")).and_then(|()| rt.reset(1, None)).unwrap();
    assert_eq!([(); 3].map(|()| rt.read_text_line(1).unwrap()), [&b"\0\0"[..], b"a", b"b"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_write_is_raised_by_the_next_print_and_by_close() {
    let mut rt = Runtime::new(&SOURCE, Host::new());
    rt.open_file(1, Open::for_input(b"/dev/full").access(Access::Write)).unwrap();
    print(&mut rt, 1, &"line\n".repeat(5000)).unwrap();
    assert_eq!([print(&mut rt, 1, "x"), rt.close_channel(1)], [Err(Stop::error(4)); 2]);
}

#[test]
fn a_virtual_array_grows_by_blocks_and_starts_as_zeros() {
    let (folder, mut rt) = start("virtual");
    let read = |rt: &mut Runtime, offset| rt.with_virtual_bytes(1, offset, 2, false, |bytes| bytes.to_vec());
    assert_eq!(read(&mut rt, 0), Err(Stop::error(45)));
    rt.open_file(1, Open::either(b"NL:").virtual_blocks()).unwrap();
    assert_eq!(read(&mut rt, 0), Err(Stop::error(43)));
    rt.open_file(1, Open::either(b"A.VIR").virtual_blocks()).unwrap();
    for value in [b"no", b"hi"] {
        rt.with_virtual_bytes(1, 600, 2, true, |bytes| bytes.copy_from_slice(value)).unwrap();
    }
    assert_eq!([599, 600, 9000].map(|offset| read(&mut rt, offset).unwrap()), [b"\0h", b"hi", b"\0\0"]);
    assert_eq!(folder.read("A.VIR").len(), 1024);
}

#[cfg(not(feature = "keyed"))]
#[test]
fn keyed_files_need_their_feature() {
    let (folder, mut rt) = start("feature");
    fs::write(folder.0.join("K.DAT"), [&b"SQLite format 3\0"[..], &[0; 52], b"BASK"].concat()).unwrap();
    for open in [Open::for_output(b"R").relative().record_size(1), Open::for_input(b"K")] {
        assert_eq!(rt.open_file(1, open), Err(Stop::error(250)));
    }
}
