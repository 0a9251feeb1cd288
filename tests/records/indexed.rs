//! The rules of indexed and relative files.

use basic_rt::vax::Rfa;

use crate::*;

#[test]
fn a_keyed_access_sets_the_order_of_what_follows() {
    let (_folder, mut rt) = stocked();
    assert_eq!(rt.rest(1), ["BOLDaa40", "BOLTbb10", "CLIPaa20", "NUTSaa30"]);
    assert_eq!(rt.got(1, equal(1, "aa")), "NUTSaa30");
    assert_eq!(rt.rest(1), ["CLIPaa20", "BOLDaa40", "BOLTbb10"]);
    rt.reset(1, Some(1)).unwrap();
    assert_eq!(rt.got(1, Seek::next()), "NUTSaa30");
    rt.reset(1, None).unwrap();
    assert_eq!(rt.got(1, Seek::next()), "BOLDaa40");
}

#[test]
fn a_short_value_matches_the_start_of_a_key() {
    let (_folder, mut rt) = stocked();
    let mut read = |relation, value: &str| rt.got(1, Seek::text_key(0, relation, value.as_bytes()));
    assert_eq!(read(Relation::Equal, "BOL"), "BOLDaa40");
    assert_eq!(read(Relation::Greater, "BOL"), "CLIPaa20");
    assert_eq!(read(Relation::AtLeast, "D"), "NUTSaa30");
    assert_eq!(read(Relation::AtLeast, ""), "BOLDaa40");
    assert_eq!(read(Relation::Equal, "D"), "error 155");
    assert_eq!(read(Relation::Greater, "NUTS"), "error 155");
    assert_eq!(read(Relation::Equal, "NUTSa"), "error 145");
}

#[test]
fn find_positions_and_leaves_the_buffer_alone() {
    let (_folder, mut rt) = stocked();
    rt.fill(1, "........");
    rt.find(1, equal(0, "BOLT")).unwrap();
    assert_eq!(rt.buffer(1), "........");
    assert_eq!(rt.got(1, Seek::next()), "BOLTbb10");
    rt.find(1, equal(0, "BOLD")).unwrap();
    rt.find(1, Seek::next()).unwrap();
    rt.rewrite(1, "BOLTbb11").unwrap();
    assert_eq!(rt.got(1, Seek::next()), "CLIPaa20");
}

#[test]
fn a_failed_get_leaves_the_buffer_and_no_current_record() {
    let (_folder, mut rt) = stocked();
    rt.get_from(1, equal(0, "CLIP")).unwrap();
    assert_eq!(rt.got(1, equal(0, "NONE")), "error 155");
    assert_eq!((rt.rmsstatus(1).unwrap(), rt.vmsstatus()), (98994, 98994));
    assert_eq!(rt.buffer(1), "CLIPaa20");
    assert_eq!([code(rt.update(1, None)), code(rt.delete(1))], [131, 131]);
}

#[test]
fn changes_obey_the_keys() {
    let (_folder, mut rt) = stocked();
    assert_eq!(code(rt.write(1, "NUTSzz99")), 134);
    assert_eq!(code(rt.write(1, "SHORT")), 156);
    rt.get_from(1, equal(0, "NUTS")).unwrap();
    assert_eq!(code(rt.rewrite(1, "NUTZaa30")), 130);
    rt.rewrite(1, "NUTSbb30").unwrap();
    assert_eq!(code(rt.update(1, None)), 131);
    rt.reset(1, Some(1)).unwrap();
    assert_eq!(rt.rest(1), ["CLIPaa20", "BOLDaa40", "BOLTbb10", "NUTSbb30"]);
}

#[test]
fn an_rfa_outlives_changes_and_is_never_used_again() {
    let (_folder, mut rt) = stocked();
    let newest = rt.getrfa(1).unwrap();
    rt.get_from(1, Seek::rfa(newest)).unwrap();
    rt.rewrite(1, "BOLDzz41").unwrap();
    rt.open_file(1, Open::for_input(b"parts.dat")).unwrap();
    assert_eq!(code(rt.getrfa(1)), 131);
    assert_eq!(rt.got(1, Seek::rfa(newest)), "BOLDzz41");
    rt.delete(1).unwrap();
    rt.write(1, "BOLDzz42").unwrap();
    assert_eq!(rt.got(1, Seek::rfa(newest)), "error 132");
    assert_eq!(rt.got(1, Seek::rfa(Rfa::default())), "error 173");
    assert_eq!(rt.got(1, Seek::rfa(Rfa([255; 6]))), "error 173");
}

#[test]
fn numbers_are_in_order_of_value() {
    let (_folder, mut rt) = start();
    let open = Open::for_output(b"N").indexed().fixed().record_size(4).primary_key(Key::integer(0, 2));
    rt.open_file(1, open.alternate_key(Key::decimal(2, 3, 1).descending())).unwrap();
    for (whole, packed) in [(256_i16, [0x01, 0x5C]), (-3, [0x02, 0x0D]), (i16::MAX, [0x99, 0x9C]), (1, [0, 0])] {
        rt.write(1, [whole.to_le_bytes(), packed].concat()).unwrap();
    }
    let mut found = |seek| {
        let outcome = rt.get_from(1, seek).map_err(|stop| stop.code().unwrap());
        outcome.map(|()| rt.with_record_buffer(1, |buffer| i16::from_le_bytes([buffer[0], buffer[1]])).unwrap())
    };
    assert_eq!(found(Seek::integer_key(0, Relation::AtLeast, i64::MIN)), Ok(-3));
    assert_eq!([found(Seek::next()), found(Seek::next())], [Ok(1), Ok(256)]);
    assert_eq!(found(Seek::integer_key(0, Relation::AtLeast, 40_000)), Err(155));
    assert_eq!(found(Seek::decimal_key(0, Relation::AtLeast, 15, 1)), Ok(256));
    assert_eq!(found(Seek::decimal_key(1, Relation::Equal, 150, 2)), Ok(256));
    assert_eq!(found(Seek::decimal_key(1, Relation::Equal, 151, 2)), Err(155));
    assert_eq!(found(Seek::decimal_key(1, Relation::Greater, 151, 2)), Ok(256));
    assert_eq!(found(Seek::integer_key(1, Relation::Greater, 0)), Ok(-3));
    assert_eq!(found(Seek::decimal_key(1, Relation::AtLeast, i128::MAX, 0)), Ok(i16::MAX));
    assert_eq!(found(equal(0, "ab")), Err(137));
}

#[test]
fn a_variable_record_is_left_out_of_a_key_that_it_is_too_short_for() {
    let (_folder, mut rt) = start();
    rt.open_file(1, parts(Open::for_output(b"V")).variable()).unwrap();
    rt.write(1, "LONGaa12").and_then(|()| rt.write(1, "TINY")).unwrap();
    assert_eq!(code(rt.write(1, "NO")), 156);
    rt.get_from(1, equal(0, "TINY")).unwrap();
    assert_eq!((rt.buffer(1).as_str(), rt.recount()), ("TINY\0\0\0\0", 4));
    rt.reset(1, Some(1)).unwrap();
    assert_eq!(rt.rest(1), ["LONGaa12"]);
}

#[test]
fn an_existing_file_supplies_what_is_not_stated_and_refuses_what_clashes() {
    let (_folder, mut rt) = stocked();
    let input = || shared(Open::for_input(b"PARTS"));
    rt.open_file(2, input()).unwrap();
    assert_eq!((rt.bufsiz(2), rt.map_of(2), rt.map_of(1), rt.status()), (Ok(8), 0, 7, 8));
    let description = rt.fsp(2).unwrap();
    assert_eq!((description[0], description[2], description[10]), (0x21, 8, 2));
    for clash in [
        input().relative(),
        input().sequential(),
        input().virtual_blocks(),
        input().variable(),
        input().record_size(9),
        input().primary_key(Key::text(&[(0, 3)])),
        input().primary_key(Key::text(&[(0, 4)])).alternate_key(Key::text(&[(4, 2)])),
    ] {
        assert_eq!(code(rt.open_file(2, clash.clone())), 160, "{clash:?}");
    }
}

#[test]
fn a_wrong_open_makes_no_file() {
    let (folder, mut rt) = start();
    let new = || Open::for_output(b"X").indexed().fixed().map(1, 8);
    let key = |offset, length| Key::text(&[(offset, length)]);
    for (open, expected) in [
        (new(), 150),
        (new().primary_key(key(6, 3)), 151),
        (new().primary_key(key(usize::MAX, 3)), 151),
        (new().primary_key(key(0, 0)), 137),
        (new().primary_key(key(0, 2).changes()), 137),
        (new().primary_key(Key::integer(0, 3)), 137),
        (new().primary_key(key(0, 2)).relative(), 139),
        (new().primary_key(key(0, 2)).stream(), 167),
        (new().primary_key(key(0, 2)).record_size(9), 185),
        (Open::for_output(b"X").relative(), 148),
        (Open::for_output(b"X").sequential().fixed(), 148),
        (Open::for_output(b"X").record_size(-1), 148),
        (Open::for_input(b"X").indexed(), 5),
    ] {
        assert_eq!(code(rt.open_file(1, open.clone())), expected, "{open:?}");
    }
    assert_eq!([0, -1, 300].map(|channel| code(rt.open_file(channel, Open::either(b"X")))), [46; 3]);
    assert_eq!((code(rt.get_from(1, Seek::next())), code(rt.close_channel(1))), (9, 0));
    assert_eq!(listing(&folder), [""; 0]);
}

#[test]
fn statements_must_suit_the_file_and_the_access() {
    let (_folder, mut rt) = stocked();
    assert_eq!([equal(2, "a"), equal(-1, "a"), Seek::record(1)].map(|seek| code(rt.find(1, seek))), [144, 144, 152]);
    assert_eq!(
        [code(rt.reset(1, Some(2))), code(rt.put_to(1, Some(1), None)), code(rt.scratch_file(1))],
        [144, 152, 136]
    );
    rt.open_file(1, Open::for_input(b"PARTS").access(Access::Read)).unwrap();
    rt.get_from(1, Seek::next()).unwrap();
    assert_eq!([code(rt.put_to(1, None, None)), code(rt.update(1, None)), code(rt.delete(1))], [136; 3]);
    rt.open_file(1, Open::for_input(b"PARTS").access(Access::Write)).unwrap();
    assert_eq!([code(rt.get_from(1, Seek::next())), code(rt.write(1, "PINSaa50"))], [136, 0]);
}

#[test]
fn a_relative_file_has_cells() {
    let (_folder, mut rt) = start();
    rt.open_file(1, Open::either(b"CELLS").relative().fixed().map(1, 3)).unwrap();
    rt.fill(1, "4th");
    rt.put_to(1, Some(4), None).unwrap();
    rt.write(1, "1st").and_then(|()| rt.write(1, "2nd")).unwrap();
    assert_eq!([Some(4), Some(0)].map(|cell| code(rt.put_to(1, cell, None))), [153, 143]);
    assert_eq!([Seek::record(3), equal(0, "a")].map(|seek| code(rt.find(1, seek))), [155, 152]);
    assert_eq!(rt.got(1, Seek::record(2)), "2nd");
    rt.delete(1).unwrap();
    rt.open_file(1, Open::either(b"CELLS").access(Access::Append)).unwrap();
    rt.write(1, "5th").unwrap();
    rt.open_file(1, Open::either(b"CELLS").relative()).unwrap();
    assert_eq!(rt.rest(1), ["1st", "4th", "5th"]);
    assert_eq!(rt.got(1, Seek::record(5)), "5th");
}

#[test]
fn a_temporary_file_has_no_name_and_a_connected_channel_its_own_position() {
    let (folder, mut rt) = start();
    fs::write(folder.path().join("WORK.DAT"), "mine").unwrap();
    let before = contents(&folder);
    rt.open_file(1, parts(Open::for_output(b"WORK")).temporary()).unwrap();
    rt.open_file(2, parts(Open::for_input(b"WORK")).connect(1)).unwrap();
    rt.open_file(3, Open::for_output(b"WORK").temporary()).unwrap();
    rt.write(1, "AAAAaa01").and_then(|()| rt.write(2, "BBBBaa02")).and_then(|()| rt.write(3, "text")).unwrap();
    assert_eq!(rt.got(1, Seek::next()), "AAAAaa01");
    assert_eq!(rt.got(2, Seek::next()), "error 154");
    assert_eq!(rt.got(2, equal(0, "B")), "BBBBaa02");
    rt.reset(3, None).unwrap();
    assert_eq!(rt.rest(3), ["text"]);
    assert_eq!(contents(&folder), before);
}
