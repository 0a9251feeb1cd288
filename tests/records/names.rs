//! File names, versions, and the LIB$ routines on them.

use basic_rt::prelude::Str;

use crate::*;

const FILE_NOT_FOUND: i32 = 98962;
const NO_MORE_FILES: i32 = 99018;

/// Each file holds its own path.
fn tree(paths: &[&str]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for path in paths {
        fs::create_dir_all(folder.path().join(path).parent().unwrap()).unwrap();
        fs::write(folder.path().join(path), path).unwrap();
    }
    folder
}

fn first_line(rt: &mut Runtime, open: Open) -> String {
    match code(rt.open_file(1, open)) {
        0 => rt.got(1, Seek::next()),
        error => format!("error {error}"),
    }
}

fn meant(rt: &mut Runtime, name: &str) -> String {
    first_line(rt, Open::for_input(name.as_bytes()))
}

fn find_all(rt: &mut Runtime, pattern: &str) -> Vec<String> {
    let (mut name, mut context, mut names) = (Str::default(), 0, Vec::new());
    let status = loop {
        match rt.lib_find_file(pattern.as_bytes(), &mut name, &mut context, None) {
            status if status % 2 == 0 => break status,
            _ => names.push(String::from_utf8(name.to_vec()).unwrap()),
        }
    };
    assert_eq!(status, if names.is_empty() { FILE_NOT_FOUND } else { NO_MORE_FILES });
    assert_eq!((rt.lib_find_file_end(&mut context), context), (1, 0));
    names
}

#[test]
fn names_lead_where_vms_would_have_them() {
    let folder = tree(&["top.dat", "bare", "bare.dat", "gl/open/Chart.HB", "gl/menu.mnu", "gl/x.dat"]);
    let outside_root = folder.path().canonicalize().unwrap().join("gl");
    let variables = [
        ("SOURCE", "/"),
        ("LEDGER", "SOURCE:[GL]"),
        ("ROOTED", "SOURCE:[GL.]"),
        ("ALIAS", "LEDGER"),
        ("CHART", "ALIAS:[OPEN]CHART.HB"),
        ("SYS_LOGIN", outside_root.to_str().unwrap()),
        ("NEAR", "gl"),
        ("LOOP", "LOOP:"),
    ];
    let mut rt = runtime_with(folder.path(), &variables);
    for (name, expected) in [
        ("TOP", "top.dat"),
        ("BARE", "bare"),
        ("BARE.", "bare"),
        ("TOP.", "error 5"),
        ("SOURCE:[GL.OPEN]CHART.HB;1", "gl/open/Chart.HB"),
        ("rooted:<open> chart.hb  ", "gl/open/Chart.HB"),
        ("CHART", "gl/open/Chart.HB"),
        ("[.GL.OPEN.-]X", "gl/x.dat"),
        ("LEDGER:[-]TOP", "top.dat"),
        ("SYS$LOGIN:X", "gl/x.dat"),
        ("NEAR:X", "gl/x.dat"),
        ("SYS$DISK:[000000]TOP", "top.dat"),
        ("GL/open/chart.hb", "gl/open/Chart.HB"),
        ("gl/x", "error 5"),
        ("[--]TOP", "top.dat"),
        ("[^.^.]TOP", "top.dat"),
        ("/../../top.dat", "top.dat"),
        ("[.NONE]X", "error 1"),
        ("[GL", "error 1"),
        ("NOWHERE:X", "error 6"),
        ("NODE::X", "error 175"),
        ("LOOP:X", "error 2"),
        ("*.DAT", "error 2"),
        ("TOP.DAT;X", "error 2"),
        ("", "error 2"),
        ("GL.", "error 162"),
    ] {
        assert_eq!(meant(&mut rt, name), expected, "{name}");
    }
    for (name, default) in [("MENU", "LEDGER:.MNU"), ("[GL]MENU", "[OTHER]X.MNU"), ("", "NEAR:MENU.MNU")] {
        assert_eq!(
            first_line(&mut rt, Open::for_input(name.as_bytes()).default_name(default.as_bytes())),
            "gl/menu.mnu"
        );
    }
}

#[test]
fn no_name_makes_the_program_fail_or_leave_its_root() {
    let outer = tree(&["root/a/a.a", "secret.dat"]);
    let mut rt = runtime_with(&outer.path().join("root"), &[("L", "[-]"), ("M", "../")]);
    let pieces = ["a", "L", "M", "secret", ":", "[", "]", ".", "..", "-", ";", "1", "*", "%", "^", "/", " ", "é", "\0"];
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..3000 {
        let name: String = (0..random.usize(..7)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        assert_ne!(meant(&mut rt, &name), "secret.dat");
        let _ = rt.open_file(1, Open::for_output(name.as_bytes()));
        rt.lib_delete_file(name.as_bytes());
    }
    assert_eq!(listing(&outer), ["root", "secret.dat"]);
}

#[test]
fn output_makes_a_new_version_and_kill_uncovers_the_one_before() {
    let folder = tree(&["list.txt"]);
    let mut rt = runtime_in(folder.path());
    for text in ["second", "third"] {
        rt.open_file(1, Open::for_output(b"LIST.TXT")).and_then(|()| rt.write(1, text)).unwrap();
    }
    assert_eq!(listing(&folder), ["list.txt", "list.txt;1", "list.txt;2"]);
    let versions = ["", ";", ";3", ";-1", ";1", ";4"].map(|version| meant(&mut rt, &format!("LIST.TXT{version}")));
    assert_eq!(versions, ["third", "third", "third", "second", "list.txt", "error 5"]);
    assert_eq!(code(rt.open_file(1, Open::for_output(b"LIST.TXT;2"))), 16);
    rt.kill_file(b"LIST.TXT").unwrap();
    assert_eq!(contents(&folder)["list.txt"], b"second\n");
    assert_eq!([&b"LIST.*"[..], b"LIST"].map(|name| code(rt.kill_file(name))), [2, 5]);
}

#[cfg(unix)]
#[test]
fn a_program_does_not_supersede_itself() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tree(&["report"]);
    fs::set_permissions(folder.path().join("report"), fs::Permissions::from_mode(0o755)).unwrap();
    let mut rt = runtime_in(folder.path());
    rt.open_file(1, Open::for_output(b"REPORT")).and_then(|()| rt.write(1, "total")).unwrap();
    assert_eq!(listing(&folder), ["REPORT.DAT", "report"]);
    assert_eq!(meant(&mut rt, "REPORT"), "total");
}

#[test]
fn renaming_onto_a_name_keeps_the_file_that_had_it() {
    let folder = tree(&["a.tmp", "a.hlp", "sub/b.tmp", "sub/b.tmp;1"]);
    let mut rt = runtime_in(folder.path());
    rt.rename_file(b"A.TMP", b"A.HLP").and_then(|()| rt.rename_file(b"A.HLP", b"A.HLP")).unwrap();
    assert_eq!(["A.HLP", "A.HLP;-1"].map(|name| meant(&mut rt, name)), ["a.tmp", "a.hlp"]);
    assert_eq!(code(rt.rename_file(b"A.TMP", b"A.HLP")), 5);
    assert_eq!([(); 2].map(|()| rt.lib_rename_file(b"[.SUB]*.TMP;*", b".OLD")), [1, FILE_NOT_FOUND]);
    assert_eq!(["[.SUB]B.OLD", "[.SUB]B.OLD;1"].map(|name| meant(&mut rt, name)), ["sub/b.tmp", "sub/b.tmp;1"]);
}

#[test]
fn wildcards_find_and_delete_only_what_they_match() {
    let folder = tree(&["a1.jrl", "a1.jrl;1", "a22.jrl", ".hidden.jrl", "my.dir s/deep/a3.jrl"]);
    let mut rt = runtime_in(folder.path());
    rt.open_file(2, parts(Open::for_output(b"KEYED"))).unwrap();
    assert_eq!(find_all(&mut rt, "*.D*"), ["SYS$TOP:[000000]KEYED.DAT;1"]);
    let found = find_all(&mut rt, "[...]A%.JRL;*");
    assert_eq!(found[2], "SYS$TOP:[my^.dir^_s.deep]A3.JRL;1");
    assert_eq!(
        found.iter().map(|name| meant(&mut rt, name)).collect::<Vec<_>>(),
        ["a1.jrl", "a1.jrl;1", "my.dir s/deep/a3.jrl"]
    );
    assert!(find_all(&mut rt, "B*.JRL").is_empty());
    let statuses = [";*", "*.JRL;*", "*.JRL;*", "keyed.dat;*"].map(|pattern| rt.lib_delete_file(pattern.as_bytes()));
    assert_eq!(statuses, [FILE_NOT_FOUND, 1, FILE_NOT_FOUND, 1]);
    assert_eq!(listing(&folder), [".hidden.jrl", "my.dir s"]);
}

#[test]
fn channels_are_lent_once() {
    let (_folder, mut rt) = start();
    let mut channels = [0; 201];
    let statuses = channels.each_mut().map(|channel| rt.lib_get_lun(channel) % 2);
    assert_eq!((&channels[..2], &channels[199..], &statuses[199..]), (&[119, 118][..], &[120, -1][..], &[1, 0][..]));
    assert_eq!([118, 118, 5].map(|channel| rt.lib_free_lun(channel) % 2), [1, 0, 0]);
}
