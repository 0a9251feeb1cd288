use crate::host::{Capture, Host};
use crate::runtime::Runtime;
use crate::text::string::Str;
use crate::vax::testing::{err, printed, shown, started};
use crate::vax::*;

fn typing(text: &'static str) -> (Runtime, Capture) {
    let (mut rt, screen) = started(Host::new().input(text.as_bytes()));
    rt.start_input(0).unwrap();
    (rt, screen)
}

#[test]
fn a_prompt_shows_only_when_a_line_is_asked_for() {
    for (typed, prompts) in [("'A, B', 3\n", "Name? "), ("\"A, B\"\n3\n", "Name? Age           ? ")] {
        let (mut rt, screen) = typing(typed);
        rt.prompt(b"Name", false).unwrap();
        assert_eq!(shown(rt.input_item::<Str>().unwrap()), "A, B");
        rt.prompt(b"Age", true).unwrap();
        assert_eq!((rt.input_item::<i32>(), rt.end_input()), (Ok(3), Ok(())));
        assert_eq!(printed(&mut rt, &screen), prompts);
    }
}

#[test]
fn a_slip_that_nobody_handles_is_asked_for_again() {
    let (mut rt, screen) = typing("1.5, 7\n300\n2, 9\n");
    rt.prompt(b"N", false).unwrap();
    assert_eq!((rt.input_item::<i8>(), rt.end_input()), (Ok(2), Ok(())));
    assert_eq!(printed(&mut rt, &screen), "N? N? N? ");
    rt.start_input(0).unwrap();
    assert_eq!(err(rt.input_item::<f32>()), 11);
}

#[test]
fn whole_lines() {
    let (mut rt, screen) = typing(" Œ, 'é'\r\nb\n");
    rt.set_prompt(false);
    assert_eq!(rt.linput().unwrap(), b" \xD7, '\xE9'");
    assert_eq!(rt.input_line().unwrap(), b"b\r\n");
    assert_eq!((printed(&mut rt, &screen), err(rt.start_input(4))), (String::new(), 9));
}

#[test]
fn read_goes_through_the_statements() {
    let (data, position) = (b"1, 'a,b' , c d \n2.5,\nx,x,\"1\"", &mut 0);
    assert_eq!(read::<i16>(data, position), Ok(1));
    assert_eq!([(); 2].map(|()| shown(read::<Str>(data, position).unwrap())), ["a,b", "c d"]);
    assert_eq!((read(data, position), read(data, position)), (Ok(Decimal::new(25, 1)), Ok(0.0_f64)));
    assert_eq!([err(read::<i32>(data, position)), err(read::<f32>(data, position))], [50, 52]);
    assert_eq!([err(read::<f64>(data, position)), err(read::<Str>(data, position))], [50, 57]);
    assert_eq!([err(read::<Str>(b"", &mut 0)), err(read::<Str>(data, &mut -1))], [57; 2]);
}

#[cfg(feature = "terminal")]
#[test]
fn keys_from_a_pipe() {
    let (mut rt, _) = typing("ab");
    assert_eq!((rt.noecho(0), rt.wait(1), err(rt.wait(-1)), err(rt.echo(2))), (Ok(0), Ok(()), 192, 9));
    assert_eq!([Some(0), None, None].map(|wait| shown(rt.inkey_text(0, wait).unwrap())), ["a", "b", ""]);
    assert_eq!(err(rt.inkey_text(0, Some(1))), 11);
}

#[test]
fn a_printed_file_reads_back_and_its_faults_are_errors() {
    let folder = std::env::temp_dir().join(format!("basic-rt-vax-input-{}", std::process::id()));
    std::fs::create_dir_all(folder.join("work")).unwrap();
    let (mut rt, screen) = started(Host::new().root(&folder));
    rt.lib_set_logical(b"PLACE", b"/work", None);
    rt.open_file(1, Open::for_output(b"PLACE:LIST.TXT")).unwrap();
    rt.print_on(1).unwrap().number(1).text(b",").zone().text(b"\xE9").end_line();
    rt.print_on(1).unwrap().text(b"x\n2,3\nend").end_line();
    assert_eq!(rt.mar(1), Ok(72));
    rt.close_channel(1).unwrap();

    rt.open_file(1, Open::for_input(b"[WORK]LIST.TXT")).unwrap();
    rt.start_input(1).unwrap();
    rt.prompt(b"unseen", false).unwrap();
    assert_eq!((rt.input_item::<i16>(), shown(rt.input_item::<Str>().unwrap())), (Ok(1), "é".into()));
    assert_eq!(err(rt.input_item::<Str>()), 59);
    let mut input_one = || err(rt.start_input(1).and_then(|()| rt.input_item::<f32>()).and_then(|_| rt.end_input()));
    assert_eq!([input_one(), input_one()], [52, 177]);
    assert_eq!((shown(rt.linput().unwrap()), err(rt.linput())), ("end".into(), 11));
    assert_eq!(printed(&mut rt, &screen), "");
    rt.close_channel(1).unwrap();
    std::fs::remove_dir_all(folder).unwrap();
}
