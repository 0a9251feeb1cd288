//! Two channels of one program contend as two programs would.

use crate::*;

fn second(rt: &mut Runtime, access: Access) {
    rt.open_file(2, Open::for_input(b"PARTS").access(access).allow(Allow::Modify)).unwrap();
}

#[test]
fn each_open_must_allow_what_the_other_does() {
    let (folder, mut rt) = stocked();
    rt.close_channel(1).unwrap();
    fs::write(folder.path().join("TEXT.DAT"), "").unwrap();
    let accesses = [(Access::Read, 1), (Access::Write, 2), (Access::Modify, 3)];
    let allows = [(Allow::None, 0), (Allow::Read, 1), (Allow::Write, 2), (Allow::Modify, 3)];
    let claims: Vec<_> = accesses.iter().flat_map(|&access| allows.map(|allow| (access, allow))).collect();
    for name in ["PARTS", "TEXT"] {
        let open = |access, allow| Open::for_input(name.as_bytes()).access(access).allow(allow);
        for &((access, does), (allow, allows)) in &claims {
            rt.open_file(1, open(access, allow)).unwrap();
            for &((access, other_does), (allow, other_allows)) in &claims {
                let expected = if does <= other_allows && other_does <= allows { 0 } else { 138 };
                assert_eq!(code(rt.open_file(2, open(access, allow))), expected, "{name}");
            }
            rt.close_channel(2).unwrap();
        }
    }
    rt.end_run(Ok(())).unwrap();
    assert_eq!(listing(&folder), ["PARTS.DAT", "TEXT.DAT"]);
}

#[test]
fn a_record_is_locked_until_the_next_statement() {
    let (_folder, mut rt) = stocked();
    second(&mut rt, Access::Modify);
    let releases: [fn(&mut Runtime) -> Result; 7] = [
        |rt| rt.find(1, equal(0, "NUTS")),
        |rt| rt.update(1, None),
        |rt| rt.write(1, "PINSaa50"),
        |rt| rt.reset(1, None),
        |rt| rt.unlock_record(1),
        |rt| rt.free(1),
        |rt| rt.close_channel(1),
    ];
    for release in releases {
        rt.get_from(1, equal(0, "BOLD")).unwrap();
        assert_eq!(rt.got(2, Seek::next()), "error 154");
        release(&mut rt).unwrap();
        assert_eq!(rt.got(2, Seek::next()), "BOLDaa40");
        rt.reset(2, None).unwrap();
    }
}

#[test]
fn regardless_reads_a_locked_record_but_cannot_change_it() {
    let (_folder, mut rt) = stocked();
    second(&mut rt, Access::Modify);
    rt.get_from(1, equal(0, "CLIP")).unwrap();
    assert_eq!(rt.got(2, equal(0, "CLIP").regardless()), "CLIPaa20");
    assert_eq!(code(rt.update(2, None)), 154);
    rt.delete(1).unwrap();
    assert_eq!(code(rt.update(2, None)), 132);
}

#[test]
fn a_reader_respects_locks_and_takes_none() {
    let (_folder, mut rt) = stocked();
    second(&mut rt, Access::Read);
    rt.get_from(2, equal(0, "CLIP")).and_then(|()| rt.get_from(1, equal(0, "CLIP"))).unwrap();
    assert_eq!([0, 1, 256].map(|seconds| code(rt.find(2, equal(0, "CLIP").wait(seconds)))), [154, 15, 192]);
}

#[test]
fn explicit_locks_last_until_they_are_freed() {
    let (_folder, mut rt) = stocked();
    assert_eq!(code(rt.find(1, Seek::next().allow(Allow::Read))), 187);
    rt.open_file(1, shared(Open::for_input(b"PARTS")).unlock_explicit()).unwrap();
    second(&mut rt, Access::Modify);
    for seek in
        [equal(0, "BOLD"), equal(0, "BOLT").allow(Allow::Read), equal(0, "CLIP").allow(Allow::Modify), equal(0, "NUTS")]
    {
        rt.find(1, seek).unwrap();
    }
    rt.unlock_record(1).unwrap();
    let attempts = |rt: &mut Runtime| {
        ["BOLD", "BOLT", "CLIP", "NUTS"].map(|key| [code(rt.get_from(2, equal(0, key))), code(rt.update(2, None))])
    };
    assert_eq!(attempts(&mut rt), [[154, 131], [0, 154], [0, 0], [0, 0]]);
    rt.free(1).unwrap();
    assert_eq!(attempts(&mut rt), [[0, 0]; 4]);
}

#[test]
fn a_shared_sequential_file_has_locks_and_one_end() {
    let (_folder, mut rt) = start();
    let log = || shared(Open::either(b"LOG").sequential().variable().record_size(9));
    for channel in 1..=4 {
        rt.open_file(channel, if channel < 3 { log().access(Access::Append) } else { log() }).unwrap();
    }
    for (channel, record) in [(1, "a"), (2, "bb"), (1, "c")] {
        rt.write(channel, record).unwrap();
    }
    assert_eq!([3, 4].map(|channel| rt.got(channel, Seek::next())), ["a", "error 154"]);
    rt.rewrite(3, "A").unwrap();
    assert_eq!(rt.rest(4), ["A", "bb", "c"]);
}

#[test]
fn an_open_file_can_be_superseded_renamed_and_killed() {
    let (folder, mut rt) = stocked();
    rt.open_file(2, parts(Open::for_output(b"PARTS"))).unwrap();
    rt.write(2, "NEW.aa01").and_then(|()| rt.write(1, "OLD.aa02")).unwrap();
    rt.open_file(3, shared(Open::for_input(b"PARTS.DAT;1"))).unwrap();
    rt.get_from(1, equal(0, "OLD")).unwrap();
    assert_eq!(rt.got(3, equal(0, "OLD")), "error 154");
    rt.close_channel(3).and_then(|()| rt.rename_file(b"PARTS.DAT;-1", b"OLD.DAT")).unwrap();
    rt.write(1, "MOREaa03").and_then(|()| rt.close_channel(1)).and_then(|()| rt.close_channel(2)).unwrap();
    for (name, count) in [("PARTS", 1), ("OLD", 6)] {
        rt.open_file(1, Open::for_input(name.as_bytes())).unwrap();
        assert_eq!(rt.rest(1).len(), count);
    }
    rt.kill_file(b"OLD.DAT").unwrap();
    assert_eq!(listing(&folder), ["PARTS.DAT"]);
    rt.open_file(2, parts(Open::for_output(b"OLD"))).and_then(|()| rt.write(2, "KEPTaa04")).unwrap();
    rt.write(1, "GONEaa05").and_then(|()| rt.close_channel(1)).unwrap();
    rt.open_file(2, Open::for_input(b"OLD")).unwrap();
    assert_eq!(rt.rest(2), ["KEPTaa04"]);
}
