//! Calling BASIC from Rust, and Rust from BASIC. `build.rs` and `migrate` give the same `Program` as the macro.

use std::sync::{Arc, Mutex};
use std::time::{Duration, UNIX_EPOCH};

use basic_macro::basic;
use basic_rt::{Capture, Currency, Dimensioned, Error, Host, Table};

basic! {
    #[dialect = "pds"]
    mod library r#"
        TYPE Part
            title AS STRING * 4
            sizes(1 TO 2) AS INTEGER
        END TYPE
        DIM SHARED calls AS LONG, label AS STRING * 3, scores(1 TO 3) AS INTEGER, kept$, price@
        COMMON SHARED names$()
        Both kept$, kept$
        END 7

        FUNCTION Shout$ (text$): calls = calls + 1: Shout$ = UCASE$(text$) + CHR$(130): END FUNCTION
        FUNCTION Half! (x!): Half! = x! / 2: END FUNCTION
        SUB Grow (p AS Part, n%, text$)
            p.sizes(2) = 9: n% = n% + 1: text$ = text$ + p.title
            100 n% = n% * 1000
        END SUB
        SUB Both (a$, b$): a$ = a$ + "a": b$ = b$ + "b": END SUB
        FUNCTION Sum# (values#())
            FOR i% = LBOUND(values#) TO UBOUND(values#): total# = total# + values#(i%) * i%: NEXT
            Sum# = total#
        END FUNCTION
        FUNCTION Corner% (grid%()): Corner% = grid%(2, 10): END FUNCTION
        FUNCTION Joined$ (words$()): Joined$ = words$(0) + words$(1): END FUNCTION
        SUB Widen (words$()): words$(0) = "x": REDIM PRESERVE words$(UBOUND(words$) + 1): END SUB
        FUNCTION Top%: Top% = scores(3) + LEN(names$(1)): END FUNCTION
        FUNCTION Forever% (n%): Forever% = Forever%(n%) + 1: END FUNCTION
        SUB Quit: PRINT "bye": END 3: END SUB
    "#
}

use library::{Part, Program};

#[test]
fn arguments_and_results_are_rusts_own_types() {
    let mut program = Program::new();
    assert_eq!((program.shout("café").unwrap(), program.half(3.0)), ("CAFéé".into(), Ok(1.5)));
    let (mut part, mut number, mut text) = (Part { title: "nut".into(), sizes: Table([1, 2]) }, 1, String::from(">"));
    program.grow(&mut part, &mut number, &mut text).unwrap();
    assert_eq!((part.sizes, number, &*text), (Table([1, 9]), 2000, ">nut "));
    let (mut first, mut second) = (String::new(), String::new());
    program.both(&mut first, &mut second).unwrap();
    assert_eq!([first, second], ["a", "b"]);
}

#[test]
fn an_untrapped_error_says_all_about_itself_and_keeps_what_was_done() {
    let (mut program, mut number, mut text) = (Program::new(), 99, String::new());
    let error =
        program.grow(&mut Part { title: "bolt".into(), ..Part::default() }, &mut number, &mut text).unwrap_err();
    assert_eq!((error.code(), error.message(), error.erl(), error.file()), (6, "Overflow", 100, Some("host.rs")));
    assert!(include_str!("host.rs").lines().nth(error.line().unwrap() as usize - 1).unwrap().contains("* 1000"));
    assert_eq!((number, &*text), (100, "bolt"));
    assert!(
        Box::<dyn std::error::Error + Send + Sync>::from(error)
            .to_string()
            .starts_with("Overflow in line 100 at host.rs:")
    );
    assert_eq!(program.half(1.0), Ok(0.5));
}

#[test]
fn what_basic_cannot_hold_is_refused() {
    let mut program = Program::new();
    assert_eq!(program.shout("\u{20AC}").unwrap_err().code(), 5);
    assert_eq!(program.shout(&"x".repeat(40_000)).unwrap_err().code(), 14);
    assert_eq!(program.half(f32::NAN).unwrap_err().code(), 6);
    assert_eq!(program.sum(&vec![0.0; 40_000]).unwrap_err().code(), 6);
    assert_eq!(program.corner(&Dimensioned { bounds: vec![1..=2, 1..=10], elements: vec![0] }).unwrap_err().code(), 9);
    assert_eq!(program.calls(), 0);
}

#[test]
fn arrays_are_slices_or_have_bounds() {
    let mut program = Program::new();
    assert_eq!(program.sum(&[5.0, 7.0]), Ok(7.0));
    assert_eq!(program.sum(&Dimensioned { bounds: vec![1..=2], elements: vec![5.0, 7.0] }), Ok(19.0));
    assert_eq!(program.sum(&[0.0; 0]).unwrap_err().code(), 9);
    assert_eq!(program.corner(&Dimensioned { bounds: vec![1..=2, 10..=11], elements: vec![1, 2, 3, 4] }), Ok(2));
    assert_eq!(program.joined(&["a", "b"]).unwrap(), "ab");
    let mut words = vec![String::new(), "b".into()];
    assert_eq!(program.widen(&mut words[..]).unwrap_err().code(), 10);
    program.widen(&mut words).unwrap();
    assert_eq!(words, ["x", "b", ""]);
}

#[test]
fn shared_variables_can_be_read_and_assigned() {
    let mut program = Program::new();
    program.set_scores(&[1, 2, 3]).unwrap();
    program.set_names(&["", "four"]).unwrap();
    program.set_label("abcdef").unwrap();
    program.set_price(Currency(5)).unwrap();
    program.set_kept("<").unwrap();
    assert_eq!(program.set_scores(&[1]).unwrap_err().code(), 9);
    assert_eq!((program.top(), program.run()), (Ok(7), Ok(7)));
    assert_eq!((program.scores(), program.price()), (vec![1, 2, 3], Currency(5)));
    assert_eq!([program.label(), program.kept()], ["abc", "<ab"]);
}

#[test]
fn neither_end_nor_runaway_recursion_ends_the_host() {
    let screen = Capture::new();
    let mut program = Program::with_host(Host::new().output(screen.clone()));
    assert_eq!((program.quit().unwrap_err().end_status(), screen.take()), (Some(3), "bye\n".into()));
    assert_eq!(program.forever(1).unwrap_err().message(), "Out of stack space");
}

basic! {
    #[dialect = "pds"]
    mod office r#"
        INPUT "Name"; who$
        PRINT who$; " "; COMMAND$; " "; ENVIRON$("SITE"); " "; DATE$; " "; TIME$
        ON TIMER(60) GOSUB Tick: TIMER ON
        SLEEP 3600
        END
        Tick: PRINT "tick "; TIME$: RETURN

        SUB Save (path$, text$): OPEN path$ FOR APPEND AS 1: PRINT #1, text$;: CLOSE: END SUB
        SUB Begin: OPEN "LOG" FOR OUTPUT AS 2: PRINT #2, "a";: END SUB
        SUB More: PRINT #2, "b";: END SUB
        FUNCTION Enter$ (path$): CHDIR path$: Enter$ = CURDIR$: END FUNCTION
        SUB Remove (path$): RMDIR path$: END SUB
        SUB Say (text$): PRINT text$: END SUB
        FUNCTION Draw1!: Draw1! = RND: END FUNCTION
    "#
}

#[test]
fn the_host_supplies_the_console_the_arguments_and_the_clock() {
    let screen = Capture::new();
    let host = Host::new()
        .input("Zoë\n".as_bytes())
        .output(screen.clone())
        .arguments(["/a", "b"])
        .environment([("SITE", "north")]);
    let mut program = office::Program::with_host(host.clock(|| UNIX_EPOCH + Duration::from_secs(631_155_600)));
    assert_eq!(program.run(), Ok(0));
    assert_eq!(screen.take(), "Name? Zoë /A B north 01-01-1990 01:00:00\ntick 01:01:00\n");
    assert_eq!(program.run().unwrap_err().code(), 62);
}

#[test]
fn no_name_leads_out_of_the_root() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().join("root");
    std::fs::create_dir_all(root.join("sub")).unwrap();
    let mut program = office::Program::with_host(Host::new().root(&root));
    for path in ["OUT", "\\out", "C:\\OUT", "..\\out", "/../../out", "...\\out", "SUB\\..\\..\\out"] {
        program.save(path, "x").unwrap();
    }
    assert_eq!(std::fs::read_to_string(root.join("OUT")).unwrap(), "x".repeat(7));
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    assert_eq!(["sub", "..", ".."].map(|path| program.enter(path).unwrap()), ["C:\\sub", "C:\\", "C:\\"]);
    assert_eq!(program.remove("\\").unwrap_err().code(), 75);
}

#[test]
fn files_stay_open_between_calls_and_are_flushed_by_each() {
    let folder = tempfile::tempdir().unwrap();
    let mut program = office::Program::with_host(Host::new().root(folder.path()));
    program.begin().unwrap();
    program.more().unwrap();
    assert_eq!(std::fs::read_to_string(folder.path().join("LOG")).unwrap(), "ab");
}

#[test]
fn output_that_cannot_be_written_is_an_error_each_time() {
    let mut program = office::Program::with_host(Host::new().output(std::io::Cursor::new([0; 4])));
    assert_eq!(
        ["ok", "too long", "again"].map(|text| program.say(text).map_err(|error| error.code())),
        [Ok(()), Err(61), Err(61)]
    );
}

#[test]
fn instances_on_two_threads_share_nothing() {
    let threads = ["one", "two"].map(|name| {
        let screen = Capture::new();
        let mut program = office::Program::with_host(Host::new().output(screen.clone()));
        std::thread::spawn(move || {
            let drawn: Vec<f32> =
                (0..1000).map(|_| program.say(name).and_then(|()| program.draw1()).unwrap()).collect();
            assert_eq!(screen.take(), format!("{name}\n").repeat(1000));
            drawn
        })
    });
    let [first, second] = threads.map(|thread| thread.join().unwrap());
    assert_eq!(first, second);
}

basic! {
    mod caller r#"
        DECLARE FUNCTION Lookup$ (key$, BYVAL scale!)
        DECLARE SUB Fill (values%(), first!, second!)
        DIM SHARED values%(1 TO 2), trapped%
        ON ERROR GOTO Trouble
        END
        Done: PRINT "done": END
        Trouble: trapped% = ERR: IF ERR = 53 THEN RESUME NEXT ELSE RESUME Done

        FUNCTION Ask$ (key$): Ask$ = "none": PRINT "asking": Ask$ = Lookup$(key$, 2): END FUNCTION
        FUNCTION Filled!: Fill values%(), x!, x!: Filled! = values%(2) + x!: END FUNCTION
    "#
}

struct Directory(Capture, Arc<Mutex<String>>);

impl caller::Foreign for Directory {
    fn lookup(&mut self, key: &mut String, scale: f32) -> Result<String, Error> {
        *self.1.lock().unwrap() += &self.0.take();
        key.push('!');
        match &**key {
            "known!" => Ok(scale.to_string()),
            _ => Err(std::io::Error::from(std::io::ErrorKind::NotFound).into()),
        }
    }

    fn fill(&mut self, values: &mut [i16], _first: &mut f32, second: &mut f32) -> Result<(), Error> {
        (values[1], *second) = (40, 2.0);
        Ok(())
    }
}

#[test]
fn basic_calls_rust_and_can_trap_its_errors() {
    let (screen, seen) = (Capture::new(), Arc::new(Mutex::new(String::new())));
    let mut program =
        caller::Program::with_host(Host::new().output(screen.clone())).with_foreign(Directory(screen, seen.clone()));
    let mut key = String::from("known");
    assert_eq!((program.ask(&mut key).unwrap(), &*key), ("2".into(), "known!"));
    assert_eq!(*seen.lock().unwrap(), "asking\n");
    assert_eq!(program.filled(), Ok(42.0));
    assert_eq!(program.ask(&mut key).unwrap_err().code(), 53);
    program.run().unwrap();
    assert_eq!((program.ask(&mut key).unwrap(), program.trapped()), ("none".into(), 53));
}

#[test]
fn a_routine_that_is_not_supplied_is_error_35() {
    let screen = Capture::new();
    let mut program = caller::Program::with_host(Host::new().output(screen.clone()));
    assert_eq!(program.filled().unwrap_err().code(), 35);
    program.run().unwrap();
    assert_eq!((program.filled().unwrap_err().end_status(), screen.take()), (Some(0), "done\n".into()));
}

basic! {
    #[dialect = "vax"]
    mod stock r#"
        SUB OPEN_STOCK
            MAP (STOCK) STRING CODE = 4, DECIMAL(7,2) PRICE
            OPEN "stock" AS FILE #1%, ORGANIZATION INDEXED FIXED, MAP STOCK, PRIMARY KEY CODE
        END SUB

        SUB ADD (STRING NEW_CODE, DECIMAL(7,2) NEW_PRICE)
            MAP (STOCK) STRING CODE = 4, DECIMAL(7,2) PRICE
            CODE = NEW_CODE \ PRICE = NEW_PRICE
        100 PUT #1%
        END SUB

        FUNCTION STRING QUOTE (STRING WANTED)
            EXTERNAL LONG FUNCTION SMG$PUT_LINE
            MAP (STOCK) STRING CODE = 4, DECIMAL(7,2) PRICE
            WHEN ERROR IN
                GET #1%, KEY #0% EQ WANTED
                S% = SMG$PUT_LINE(ASCII(WANTED) BY VALUE)
            USE
                CONTINUE IF ERR = 250%
                EXIT FUNCTION "none"
            END WHEN
        END FUNCTION CODE + FORMAT$(PRICE, " $$#.##")
    "#
}

#[test]
fn vax_units_share_their_maps_and_files_between_calls() {
    struct Screen;
    impl stock::Foreign for Screen {
        fn smg_put_line(&mut self, first_byte: i32) -> Result<i32, Error> {
            assert_eq!(first_byte, 0xE9, "the text is in the DEC Multinational set");
            Err(Error::from_code(5))
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let open = || {
        let mut program = stock::Program::with_host(Host::new().root(folder.path()));
        program.open_stock().map(|()| program).unwrap()
    };
    let (mut program, price) = (open(), stock::Decimal::new(1250, 2));
    program.add("étui", price).unwrap();
    let twice = program.add("étui", price).unwrap_err();
    assert_eq!((twice.code(), twice.erl(), twice.routine()), (134, 100, Some("ADD")));
    assert_eq!([program.quote("é").unwrap(), program.quote("z").unwrap()], ["étui $12.50", "none"]);
    drop(program);

    let mut program = open().with_foreign(Screen);
    assert_eq!((program.quote("é").unwrap(), program.price()), ("none".into(), price));
}

#[test]
fn a_vax_block_captures_variables() {
    let (mut share, parts) = (9, 0);
    basic! {
        #[dialect = "vax"]
        [mut share, parts]
        WHEN ERROR IN
            share% = share% / parts%
        USE
            share% = -ERR
        END WHEN
    }
    .unwrap();
    assert_eq!(share, -61);
}

basic! {
    #[dialect = "pb"]
    mod meter r#"
        #COMPILE DLL
        DECLARE FUNCTION Sense LIB "probe.dll" (BYVAL port AS WORD, unit AS STRING) AS DWORD
        GLOBAL failure AS LONG

        FUNCTION Reading (BYVAL label AS WSTRING, count AS BYTE) EXPORT AS WSTRING
            LOCAL unit AS STRING, level AS DWORD
            INCR count
            level = Sense(7, unit)
            failure = ERR
            FUNCTION = label + STR$(level) + unit
        END FUNCTION
    "#
}

#[test]
fn a_powerbasic_library_keeps_its_errors_to_itself() {
    struct Probe;
    impl meter::Foreign for Probe {
        fn sense(&mut self, port: u16, unit: &mut String) -> Result<u32, Error> {
            *unit = "V".into();
            Ok(u32::MAX - u32::from(port))
        }
    }
    let (mut program, mut count) = (meter::Program::new(), 255);
    assert_eq!((program.reading("☺", &mut count), count, program.failure()), (Ok("☺ 0".into()), 0, 68));
    let mut program = program.with_foreign(Probe);
    assert_eq!((program.reading("☺", &mut count), program.failure()), (Ok("☺ 4294967288V".into()), 0));
}

basic! {
    #[dialect = "br"]
    mod business r#"
        library "rates": fnRate
        def library fnGross(net, &note$, mat parts; ___, tax)
            tax=round(net*fnRate(note$), 2) error Untaxed
            mat parts(2) : parts(1)=net : parts(2)=tax
            fnGross=sum(parts) : goto Done
            Untaxed: note$&=" untaxed" : continue
        Done: fnend
        def library fnEach(total, ways)=total/ways
    "#
}

#[test]
fn business_rules_functions_are_methods_and_a_missing_library_is_a_trait() {
    struct Rates;
    impl business::Foreign for Rates {
        fn fn_rate(&mut self, _: &mut String) -> Result<f64, Error> {
            Ok(0.075)
        }
    }
    let (mut note, mut parts) = (String::from("nuts"), Vec::new());
    assert_eq!(business::Program::new().with_foreign(Rates).fn_gross(20.0, &mut note, &mut parts), Ok(21.5));
    assert_eq!(parts, [20.0, 1.5]);
    let mut program = business::Program::new();
    assert_eq!((program.fn_gross(20.0, &mut note, &mut parts), &*note), (Ok(20.0), "nuts untaxed"));
    assert_eq!(program.fn_each(1.0, 0.0).unwrap_err().code(), 6);
}

basic! {
    mod arcade r#"
        LOCATE 2, 3: INPUT "Level"; level%
        PRINT LEN(INKEY$)
        SOUND 440, 18.2: PLAY "T120 O2 L4 MS A P4"
        PRINT TIME$

        SUB Flag
            SCREEN 13: PALETTE 1, 63: LINE (0, 0)-(1, 0), 1
            DEF SEG = &HA000: POKE 2, 40
        END SUB
        SUB Escape: SHELL "echo out": END SUB
    "#
}

#[test]
fn a_monitor_stands_in_for_the_screen_the_keyboard_and_the_speaker() {
    let (monitor, folder) = (basic_rt::Monitor::new(), tempfile::tempdir().unwrap());
    let host = Host::new().monitor(monitor.clone()).clock(|| UNIX_EPOCH).root(folder.path());
    let mut program = arcade::Program::with_host(host);
    monitor.press("78\x08\r\0H");
    assert_eq!(program.run(), Ok(0));
    assert_eq!(monitor.text(), "\n  Level? 7\n 2\n00:00:01");
    let tones: Vec<_> = monitor.take_tones().iter().map(|(pitch, time)| (*pitch, time.as_millis())).collect();
    assert_eq!(tones, [(440.0, 999), (440.0, 375), (0.0, 125), (0.0, 500)]);

    program.flag().unwrap();
    let picture = monitor.picture();
    assert_eq!((picture.width, picture.height), (320, 200));
    assert_eq!(picture.pixels[..4], [[255, 0, 0], [255, 0, 0], [255, 0, 0], [0, 0, 0]]);
    assert_eq!(program.escape().unwrap_err().code(), 70, "a confined program gets no shell");
}
