//! Several processes, some of which are killed. Each test runs itself again to be the child.

use std::io::{BufRead, BufReader, Lines};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use crate::*;

const FOLDER: &str = "RECORDS_TEST_FOLDER";

/// Is killed when it is dropped.
struct Other(Child, Lines<BufReader<ChildStdout>>);

impl Other {
    fn start(folder: &TempDir) -> Self {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["--exact", std::thread::current().name().unwrap(), "--nocapture"]).env(FOLDER, folder.path());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        Self(child, lines)
    }

    /// The next thing that it has said, as opposed to what the test harness has.
    fn hear(&mut self) -> Option<String> {
        self.1.find_map(|line| Some(line.unwrap().split_once("said ")?.1.to_owned()))
    }
}

impl Drop for Other {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

fn as_child() -> Option<Runtime> {
    std::env::var_os(FOLDER).map(|folder| runtime_in(folder.as_ref()))
}

/// Keeps a child alive until it is killed, or its parent has gone.
fn linger() {
    std::io::stdin().lines().for_each(drop);
}

fn open_ledgers(rt: &mut Runtime) {
    let ledger =
        Open::either(b"LEDGER").indexed().fixed().record_size(32).primary_key(Key::text(&[(0, 8)]).descending());
    rt.open_file(1, ledger.alternate_key(Key::text(&[(8, 1)]).duplicates().changes())).unwrap();
    rt.open_file(2, Open::either(b"JOURNAL").sequential().fixed().record_size(32).access(Access::Append)).unwrap();
}

fn entry(number: u32, state: char) -> String {
    format!("{number:08}{}", state.to_string().repeat(24))
}

fn write_until_killed(mut rt: Runtime) {
    open_ledgers(&mut rt);
    let highest = rt.got(1, Seek::next())[..8].parse().unwrap_or(0);
    for number in highest + 1.. {
        rt.write(1, entry(number, 'P')).unwrap();
        println!("said {}", entry(number, 'P'));
        rt.find(1, equal(0, &format!("{number:08}"))).and_then(|()| rt.rewrite(1, entry(number, 'U'))).unwrap();
        println!("said {}", entry(number, 'U'));
        rt.write(2, entry(number, 'J')).unwrap();
        println!("said {}", entry(number, 'J'));
    }
}

#[test]
fn every_acknowledged_record_survives_200_kills() {
    if let Some(rt) = as_child() {
        return write_until_killed(rt);
    }
    let (folder, mut rt) = start();
    let (mut random, mut acknowledged) = (fastrand::Rng::with_seed(200), Vec::new());
    for round in 0..200 {
        let mut writer = Other::start(&folder);
        // The rest may die while they create or recover the file.
        if round > 10 && random.u8(..4) > 0 {
            acknowledged.push(writer.hear().expect("the writer could not open its files"));
        }
        std::thread::sleep(Duration::from_micros(random.u64(..8000)));
        writer.0.kill().unwrap();
        acknowledged.extend(std::iter::from_fn(|| writer.hear()));
        assert_eq!(writer.0.wait().unwrap().code(), None, "the writer ended by itself");
        // The log of a killed writer has to move with its file.
        if round % 50 == 49 {
            rt.rename_file(b"LEDGER.DAT", b"MOVED.DAT")
                .and_then(|()| rt.rename_file(b"MOVED.DAT", b"LEDGER.DAT"))
                .unwrap();
        }
    }
    open_ledgers(&mut rt);
    rt.open_file(2, Open::for_input(b"JOURNAL").fixed().record_size(32)).unwrap();
    let (ledger, journal) = (rt.rest(1), rt.rest(2));
    rt.reset(1, Some(1)).unwrap();
    assert_eq!(rt.rest(1).len(), ledger.len());
    let found: std::collections::HashSet<_> = ledger.into_iter().chain(journal).collect();
    assert!(acknowledged.len() > 200);
    for record in acknowledged {
        assert!(found.contains(&record) || found.contains(&record.replace('P', "U")), "{record} is lost");
    }
}

#[test]
fn locks_hold_between_processes_and_die_with_their_holder() {
    if let Some(mut rt) = as_child() {
        rt.open_file(1, shared(Open::for_input(b"PARTS"))).and_then(|()| rt.find(1, equal(0, "CLIP"))).unwrap();
        rt.open_file(2, Open::for_output(b"PRIVATE")).unwrap();
        println!("said locked");
        return linger();
    }
    let (folder, mut rt) = stocked();
    let mut holder = Other::start(&folder);
    assert_eq!(holder.hear().unwrap(), "locked");
    assert_eq!(["CLIP", "NUTS"].map(|key| rt.got(1, equal(0, key))), ["error 154", "NUTSaa30"]);
    rt.close_channel(1).unwrap();
    assert_eq!([&b"PARTS"[..], b"PRIVATE"].map(|name| code(rt.open_file(1, Open::for_input(name)))), [138, 138]);
    rt.open_file(1, shared(Open::for_input(b"PARTS"))).unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(50));
            drop(holder);
        });
        assert_eq!(rt.got(1, equal(0, "CLIP").wait(60)), "CLIPaa20");
    });
    for name in [&b"PARTS"[..], b"PRIVATE"] {
        rt.open_file(1, Open::for_input(name)).unwrap();
    }
    assert_eq!(listing(&folder), ["PARTS.DAT", "PRIVATE.DAT"]);
}

#[test]
fn contending_processes_lose_no_update() {
    const ROUNDS: u32 = 1500;
    let count_up = |rt: &mut Runtime| {
        let counter = || shared(Open::either(b"COUNTER").relative().fixed().record_size(8));
        rt.open_file(1, counter()).unwrap();
        rt.fill(1, "00000000");
        assert!([0, 153].contains(&code(rt.put_to(1, Some(1), None))));
        for round in 0..ROUNDS {
            if round % 100 == 0 {
                rt.open_file(2, counter()).and_then(|()| rt.close_channel(2)).unwrap();
            }
            let count =
                std::iter::repeat_with(|| rt.got(1, Seek::record(1))).find(|count| count != "error 154").unwrap();
            rt.rewrite(1, format!("{:08}", count.parse::<u32>().unwrap() + 1)).unwrap();
        }
        rt.close_channel(1).unwrap();
    };
    if let Some(mut rt) = as_child() {
        count_up(&mut rt);
        return println!("said done");
    }
    let (folder, mut rt) = start();
    let others = [Other::start(&folder), Other::start(&folder)];
    count_up(&mut rt);
    assert_eq!(others.map(|mut other| other.hear().unwrap()), ["done"; 2]);
    assert_eq!(listing(&folder), ["COUNTER.DAT"]);
    rt.open_file(1, Open::for_input(b"COUNTER")).unwrap();
    assert_eq!(rt.rest(1), [format!("{:08}", 3 * ROUNDS)]);
}

/// The system drops all of a process's POSIX locks on a file when any handle on it is closed. SQLite's would
/// go too, and the next program to leave would take itself for the last, and delete the log.
#[test]
fn closing_one_channel_does_not_weaken_another() {
    if let Some(mut rt) = as_child() {
        rt.open_file(1, shared(Open::for_input(b"PARTS"))).unwrap();
        let count = rt.rest(1).len();
        rt.close_channel(1).unwrap();
        return println!("said {count}");
    }
    let (folder, mut rt) = stocked();
    for open in [Open::for_input(b"PARTS"), Open::for_input(b"PARTS").sequential(), parts(Open::either(b"PARTS"))] {
        let _ = rt.open_file(2, shared(open));
    }
    rt.close_channel(2).unwrap();
    assert_eq!(Other::start(&folder).hear().unwrap(), "4");
    rt.write(1, "PINSaa50").unwrap();
    assert_eq!(Other::start(&folder).hear().unwrap(), "5");
}
