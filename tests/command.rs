//! The command's contract: what it writes, where, and with which status.

#[path = "support/project.rs"]
mod project;

use std::fs;
use std::process::{Command, Stdio};

use project::{project, texts};

#[test]
fn run_passes_arguments_and_gives_the_programs_status() {
    let (stdout, stderr) = project(&[("a.bas", "PRINT COMMAND$: END 7")]).expect(7, "run a.bas -- one --two");
    assert_eq!(stdout, "ONE --TWO\n");
    assert!(stderr.contains("--dialect pds"), "{stderr}");
}

#[test]
fn a_pds_function_decides_the_dialect_unless_it_is_assigned() {
    let project = project(&[("reads.bas", "PRINT CURDIR$"), ("assigns.bas", "dir$ = \"x\": PRINT dir$")]);
    assert!(project.expect(0, "check reads.bas").1.contains("--dialect pds"));
    assert!(project.expect(0, "check assigns.bas").1.contains("--dialect qb45"));
    assert_eq!(project.expect(0, "check --dialect qb45 reads.bas").1, "");
}

#[test]
fn build_links_modules_and_finds_includes_as_dos_would() {
    let project = project(&[
        ("main.bas", "'$INCLUDE: 'C:\\QB\\PARTS.BI'\nGreet"),
        ("greet.bas", "SUB Greet\nPRINT \"hi\"\nERROR 5\nEND SUB"),
        ("inc/Parts.bi", "DECLARE SUB Greet ()"),
    ]);
    project.expect(1, "build main.bas greet.bas -o program");
    assert!(!project.0.path().join("program").exists());
    project.expect(0, "build main.bas greet.bas -I inc -o program");
    let (stdout, stderr) = texts(255, Command::new(project.0.path().join("program")).output().unwrap());
    assert_eq!((&*stdout, &*stderr), ("hi\n", "Illegal function call at greet.bas:3 (error 5)\n"));
}

#[test]
fn emit_writes_to_stdout_or_a_file_but_never_over_basic() {
    let project = project(&[("a.bas", "'$INCLUDE: 'a.inc'"), ("a.inc", "PRINT 1"), ("other.BAS", "' mine")]);
    project.expect(0, "emit a.bas -o a.rs");
    assert_eq!(project.expect(0, "emit a.bas").0, project.read("a.rs"));
    for arguments in ["emit a.bas -o ./a.bas", "emit a.bas -o a.inc", "build a.bas -o other.BAS"] {
        assert!(project.expect(2, arguments).1.contains("BASIC source"));
    }
    assert_eq!([project.read("a.inc"), project.read("other.BAS")], ["PRINT 1", "' mine"]);
}

#[test]
fn check_searches_folders_and_has_three_formats() {
    let project =
        project(&[("src/good.bas", "PRINT 1"), ("src/deep/BAD.BAS", "PRINT 1\n  GOTO 5"), ("src/a.txt", "?!")]);
    assert!(project.expect(1, "check src").1.contains("  GOTO 5\n  |        ^"));
    let (_, short) = project.expect(1, "check src --format short --dialect qb45");
    assert_eq!(short.replace('\\', "/"), "src/deep/BAD.BAS:2:8: error: Label not defined\n");
    let json: serde_json::Value = serde_json::from_str(&project.expect(1, "check src --format json").0).unwrap();
    assert_eq!(
        (json.as_array().unwrap().len(), &json[0]["line"], &json[0]["severity"]),
        (1, &2.into(), &"error".into())
    );
    assert_eq!(project.expect(0, "check src/good.bas --format json").0, "[]\n");
}

#[test]
fn unsupported_constructs_are_errors_or_raise_one() {
    let project = project(&[("a.bas", "ON ERROR GOTO 9: TRON: IF ERDEV THEN END\n9 PRINT ERR: RESUME NEXT")]);
    assert!(project.expect(1, "run a.bas").1.contains("error: TRON is not supported"));
    let (stdout, stderr) = project.expect(0, "run a.bas --allow-unsupported");
    assert_eq!(stdout, " 73 \n 73 \n");
    assert!(stderr.contains("warning: ERDEV is not supported"), "{stderr}");
}

#[test]
fn wrong_calls_and_a_missing_toolchain_have_their_statuses() {
    let project = project(&[("a.bas", "PRINT 1")]);
    for arguments in
        ["run", "run absent.bas", "check a.bas --dialect cobol", "emit a.bas -o absent/a.rs", "build a.bas"]
    {
        project.expect(2, arguments);
    }
    let (_, stderr) = texts(3, project.command("run a.bas").env("RUSTC", "no-such-rustc").output().unwrap());
    assert!(stderr.contains("cannot run `no-such-rustc`"), "{stderr}");
}

#[test]
fn every_encoding_gives_the_same_program() {
    let project = project(&[("a.bas", "PRINT \"é\"\nEND\n")]);
    let expected = project.expect(0, "emit a.bas").0;
    let utf16: Vec<u8> = "\u{FEFF}PRINT \"é\"\r\nEND".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms: [(&[u8], &str); 4] = [
        (b"PRINT \"\x82\"\r\nEND\r\n\x1Ajunk", "auto"),
        (b"\xEF\xBB\xBFPRINT \"\xC3\xA9\"\rEND", "auto"),
        (b"PRINT \"\xE9\"\nEND", "windows-1252"),
        (&utf16, "auto"),
    ];
    for (bytes, encoding) in forms {
        project.write("a.bas", bytes);
        assert_eq!(project.expect(0, &format!("emit a.bas --encoding {encoding}")).0, expected);
    }
    project.write("a.bas", b"\xFC\x00\x01\x00");
    assert!(project.expect(1, "check a.bas").1.contains("fast-load"));
}

#[test]
fn commands_share_an_empty_cache_and_mend_a_damaged_one() {
    let project = project(&[("1.bas", "PRINT 1"), ("2.bas", "PRINT 2"), ("3.bas", "PRINT 3")]);
    let cache = project.0.path().join("cache");
    let start = |number: u8| {
        let mut command = project.command(&format!("run {number}.bas"));
        (number, command.env("BAS2RS_CACHE", &cache).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
    };
    let finish = |(number, child): (u8, std::process::Child)| {
        assert_eq!(texts(0, child.wait_with_output().unwrap()).0, format!(" {number} \n"));
    };
    [1, 2, 1, 2].map(start).into_iter().for_each(finish);

    let entries = cache.read_dir().unwrap().flat_map(|folder| folder.unwrap().path().read_dir().unwrap());
    let libraries =
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|found| found == "rlib"));
    assert!(libraries.inspect(|library| fs::write(library, "damaged").unwrap()).count() > 0);
    finish(start(3));
    for program in cache.join("programs").read_dir().unwrap() {
        fs::write(program.unwrap().path(), "damaged").unwrap();
    }
    finish(start(1));
}

#[test]
fn files_and_the_printer_are_flushed_by_a_fatal_error() {
    let project =
        project(&[("a.bas", "OPEN \"OUT.TXT\" FOR OUTPUT AS 1: PRINT #1, \"kept\": LPRINT \"ink\": ERROR 9")]);
    texts(255, project.command("run a.bas").env("BASIC_LPT1", "printer.txt").output().unwrap());
    assert_eq!([project.read("OUT.TXT"), project.read("printer.txt")], ["kept\r\n", "ink\r\n"]);
}

#[test]
fn read_only_and_locked_files_are_error_70() {
    let basic = "ON ERROR GOTO 9: OPEN \"R\" FOR OUTPUT AS 1: KILL \"R\": OPEN \"L\" FOR OUTPUT AS 1: END\n9 ?ERR;: RESUME NEXT";
    let project = project(&[("a.bas", basic), ("R", "old"), ("L", "old")]);
    let mut permissions = project.0.path().join("R").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(project.0.path().join("R"), permissions).unwrap();
    let locked = fs::File::open(project.0.path().join("L")).unwrap();
    locked.lock().unwrap();
    assert_eq!(project.expect(0, "run a.bas").0, " 70  70  70 ");
    drop(locked);
    assert_eq!([project.read("R"), project.read("L")], ["old", "old"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_error_61_wherever_it_shows() {
    let open = "OPEN \"/dev/full\" FOR OUTPUT AS 1";
    let trapped =
        format!("ON ERROR GOTO 9: {open}: DO: PRINT #1, 1: LOOP\n8 CLOSE\n9 ?ERR;: n = n + 1: IF n = 1 THEN RESUME 8");
    let project =
        project(&[("a.bas", &(trapped + "\nEND")), ("b.bas", &format!("{open}: PRINT #1, 1")), ("c.bas", "PRINT 1")]);
    assert_eq!(project.expect(0, "run a.bas").0, " 61  61 ");
    assert!(project.expect(255, "run b.bas").1.contains("Disk full"));
    let output = project.command("run c.bas").stdout(fs::File::create("/dev/full").unwrap()).output().unwrap();
    assert!(texts(255, output).1.contains("Disk full on standard output"));
}

#[test]
fn a_closed_pipe_ends_even_a_program_that_ignores_errors() {
    let project = project(&[("a.bas", "ON ERROR RESUME NEXT: DO: PRINT 1: LOOP")]);
    let mut child = project.command("run a.bas").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    assert!(texts(255, child.wait_with_output().unwrap()).1.contains("Device I/O error on standard output"));
}

#[test]
fn the_nearest_config_serves_every_command_and_flags_beat_it() {
    let project = project(&[
        ("bas2rs.toml", "\u{FEFF}dialect = \"PDS\"\r\nencoding = \"windows-1252\"\r\ninclude = ['lib\\inc']\r\n"),
        ("lib/inc/A.BI", "CONST Three = 3"),
    ]);
    project.write("src/a.bas", b"'$INCLUDE: 'A.BI'\nPRINT \"\xE9\": END Three");
    assert_eq!(project.expect(3, "run src/a.bas"), ("é\n".into(), String::new()));
    for arguments in ["check src", "emit src/a.bas", "migrate src -o out"] {
        project.expect(1, &format!("{arguments} --dialect qb45"));
        assert!(!project.expect(0, arguments).1.contains("--dialect"));
    }
    texts(0, project.command("check a.bas").current_dir(project.0.path().join("src")).output().unwrap());
}

#[test]
fn a_bad_config_is_named_at_its_line() {
    let faults = [
        ("\ndialect = \"cobol\"", "bas2rs.toml:2: `cobol` is not one of qb45, pds"),
        ("dialekt = \"pds\"", "bas2rs.toml:1: `dialekt` is not one of"),
        ("encoding = 437", "bas2rs.toml:1: expected text"),
        ("include = [\"absent\"]", "bas2rs.toml:1: there is no folder"),
        ("\n\ndialect = ", "bas2rs.toml:3: "),
    ];
    for (toml, message) in faults {
        let project = project(&[("a.bas", "PRINT 1"), ("b.bas", "PRINT 2"), ("bas2rs.toml", toml)]);
        for arguments in ["run a.bas", "check .", "migrate . -o out"] {
            let (_, stderr) = project.expect(2, arguments);
            assert_eq!(stderr.matches(message).count(), 1, "{stderr}");
        }
    }
}

#[test]
fn a_mak_list_stands_for_its_modules() {
    let project = project(&[
        ("App.mak", "APP.BAS\r\nC:\\QB\\GREET.BAS\r\n\x1A"),
        ("app.bas", "Greet"),
        ("greet.bas", "SUB Greet: PRINT \"hi\": END SUB"),
        ("broken.mak", "APP.BAS\nGONE.BAS"),
    ]);
    assert_eq!([project.expect(0, "run App.mak").0, project.expect(0, "run app.bas").0], ["hi\n"; 2]);
    assert!(project.expect(2, "run broken.mak").1.contains("lists `GONE.BAS`, which is not there"));
}

#[test]
fn help_and_completions_have_every_subcommand_and_flag() {
    let project = project(&[]);
    let scripts = ["bash", "zsh", "fish", "powershell", "elvish"]
        .map(|shell| project.expect(0, &format!("completions {shell}")).0);
    for subcommand in ["run", "build", "emit", "check", "migrate"] {
        let help = project.expect(0, &format!("{subcommand} --help")).0;
        assert!(project.expect(0, "--help").0.contains(subcommand));
        assert!(
            ["--dialect", "-I", "--encoding", "--states", "--allow-unsupported"].iter().all(|flag| help.contains(flag))
        );
        for flag in help.split_whitespace().filter_map(|word| word.strip_prefix("--")).filter(|flag| flag.len() > 1) {
            assert!(scripts.iter().all(|script| script.contains(subcommand) && script.contains(flag)), "{flag}");
        }
    }
}

#[test]
fn an_output_that_cannot_be_written_is_named_and_loses_nothing() {
    let project = project(&[("a.bas", "PRINT 1"), ("file", "mine")]);
    for arguments in ["emit a.bas -o file/a.rs", "migrate a.bas -o file/out", "migrate a.bas -o file --force"] {
        assert!(project.expect(2, arguments).1.contains("cannot write"), "{arguments}");
    }
    let (_, stderr) = texts(2, project.command("run a.bas").env("BAS2RS_CACHE", "file/cache").output().unwrap());
    assert!(stderr.contains("BAS2RS_CACHE"), "{stderr}");
    assert_eq!(project.read("file"), "mine");
    #[cfg(target_os = "linux")]
    assert!(project.expect(2, "emit a.bas -o /dev/full").1.contains("No space left"));
}

#[test]
fn the_command_ends_quietly_on_a_closed_pipe() {
    let project = project(&[("a.bas", "PRINT 1")]);
    for arguments in ["emit a.bas", "check a.bas --format json"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        texts(0, project.command(arguments).stderr(writer.try_clone().unwrap()).stdout(writer).output().unwrap());
    }
}

#[cfg(unix)]
#[test]
fn a_read_only_folder_is_named_and_keeps_its_files() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;

    let project = project(&[("a.bas", "OPEN \"locked/new\" FOR OUTPUT AS 1"), ("locked/old.rs", "old")]);
    let folder = project.0.path();
    project.expect(0, "build a.bas -o program");
    fs::copy(env!("CARGO_BIN_EXE_bas2rs"), folder.join("bas2rs")).unwrap();
    let permit = |name: &str, mode| fs::set_permissions(folder.join(name), fs::Permissions::from_mode(mode)).unwrap();
    for name in [".", "bas2rs", "program", "a.bas"] {
        permit(name, 0o755);
    }
    permit("locked", 0o555);
    let stderr = |status, line: &str| {
        let mut words = line.split(' ');
        let mut command = Command::new(folder.join(words.next().unwrap()));
        command.args(words).current_dir(folder).env("BAS2RS_CACHE", "locked/cache").env("RUSTC", "true");
        // Nothing is read-only to root.
        if folder.metadata().unwrap().uid() == 0 {
            command.uid(65534).gid(65534);
        }
        texts(status, command.output().unwrap()).1
    };
    assert!(stderr(2, "bas2rs emit a.bas -o locked/old.rs").contains("`locked/old.rs`: Permission denied"));
    assert!(stderr(2, "bas2rs migrate a.bas -o locked/ported").contains("`locked/ported`: Permission denied"));
    assert!(stderr(2, "bas2rs run a.bas").contains("BAS2RS_CACHE"));
    assert!(stderr(255, "program").contains("(error 70)"));
    assert_eq!((folder.join("locked").read_dir().unwrap().count(), &*project.read("locked/old.rs")), (1, "old"));
    permit("locked", 0o755);
}
