//! Internal files under several processes, a killed one, and damage.

use std::fs;
use std::path::Path;

use super::{Operator, Programs};

impl Operator {
    fn clerk(programs: &Programs, folder: &Path) -> Self {
        let mut clerk = Self::on_pipes(programs.named("clerk"), folder);
        assert_eq!(clerk.does("open,0,0"), "ok");
        clerk
    }

    /// All that it says, up to the full stop.
    fn does(&mut self, order: &str) -> String {
        self.types(order).types("\n").sees(".\n")
    }

    fn leaves(mut self) -> Option<i32> {
        self.keyboard = Box::new(std::io::sink());
        self.status()
    }
}

pub fn killed_writer(programs: &Programs) {
    let folder = tempfile::tempdir().unwrap();
    for round in 1..=5 {
        let (mut writer, first) = (Operator::clerk(programs, folder.path()), round * 100_000);
        let last = first + round * 200;
        writer.types(&format!("add,{first},999999\n")).sees(&format!("wrote {last};"));
        drop(writer);
        assert_eq!(Operator::clerk(programs, folder.path()).does(&format!("audit,{first},{last}")), "ok");
    }
}

pub fn two_writers(programs: &Programs) {
    let folder = tempfile::tempdir().unwrap();
    let mut clerks = [(); 2].map(|()| Operator::clerk(programs, folder.path()));
    clerks[0].types("add,1,2000\n");
    clerks[1].types("add,2001,4000\n");
    for clerk in &mut clerks {
        assert!(clerk.sees(".\n").ends_with("ok"));
    }
    for clerk in &mut clerks {
        assert_eq!(clerk.does("audit,1,4000"), "ok");
    }
}

pub fn moved_keys(programs: &Programs) {
    let folder = tempfile::tempdir().unwrap();
    let [mut writer, mut reader] = [(); 2].map(|()| Operator::clerk(programs, folder.path()));
    for (change, question, answer) in [
        ("add,1,3", "audit,1,3", "ok"),
        ("move,1,11", "audit,11,11", "ok"),
        ("move,2,12", "seek,2,0", "error 4272"),
        ("delete,3,0", "seek,3,0", "error 4272"),
        ("refill,3,7", "audit,7,7", "ok"),
    ] {
        assert_eq!([writer.does(change), reader.does(question)], ["ok", answer], "{change}");
    }
    assert_eq!([writer.leaves(), reader.leaves()], [Some(0); 2]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 2, "only the data and its key file are left");
}

pub fn damage(programs: &Programs) {
    let folder = tempfile::tempdir().unwrap();
    let mut clerk = Operator::clerk(programs, folder.path());
    assert_eq!((clerk.does("add,1,9"), clerk.leaves()), ("ok".into(), Some(0)));
    let paths = ["ledger", "ledger.key"].map(|name| folder.path().join(name));
    let sound = paths.each_ref().map(|path| fs::read(path).unwrap());
    let with = |file: usize, at: usize, byte: u8| [&sound[file][..at], &[byte], &sound[file][at + 1..]].concat();
    for (file, bytes, code) in [
        (0, Vec::new(), 4124),
        (0, sound[0][..7].to_vec(), 4124),
        (0, sound[0][..sound[0].len() - 1].to_vec(), 4271),
        (0, b"This is a letter, and no data file.".to_vec(), 4124),
        (0, with(0, 3, 0xFF), 4271),
        (0, with(0, 9, 0), 4124),
        (0, with(0, 9, 2), 4124),
        (0, with(0, 11, 1), 4124),
        (1, sound[1][..14].to_vec(), 4124),
        (1, with(1, 8, 4), 4124),
        (1, with(1, 15, 99), 4124),
    ] {
        let mut expected = sound.clone();
        expected[file] = bytes;
        paths.iter().zip(&expected).for_each(|(path, bytes)| fs::write(path, bytes).unwrap());
        let mut clerk = Operator::on_pipes(programs.named("clerk"), folder.path());
        assert_eq!([clerk.does("open,0,0"), clerk.does("add,1,1")], [format!("error {code}"), "error 704".into()]);
        assert_eq!(clerk.leaves(), Some(0));
        assert_eq!(paths.each_ref().map(|path| fs::read(path).unwrap()), expected);
    }
}

/// What PRINT has held back fails at CLOSE.
pub fn full_disk(programs: &Programs) {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink("/dev/full", folder.path().join("report")).unwrap();
    let mut clerk = Operator::on_pipes(programs.named("clerk"), folder.path());
    assert_eq!(clerk.does("report,1,0"), "error 4270");
    assert_eq!(clerk.leaves(), Some(0));
}
