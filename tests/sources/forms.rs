//! Each way of saving a program gives the same program.

use bas2rs::Dialect;
use yore::code_pages::{CP437, CP1252};

use crate::project::project;
use crate::{SAMPLES, messages, translate};

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

type Form = (&'static str, fn(&str) -> Vec<u8>);

const FORMS: [Form; 16] = [
    ("cp437", |text| CP437.encode(text).unwrap().into()),
    ("windows-1252", |text| CP1252.encode(text).unwrap().into()),
    ("dec-mcs", |text| basic_rt::CodePage::Multinational.encode(text)),
    ("utf-8 with a mark", |text| format!("\u{FEFF}{text}").into()),
    ("utf-16le", |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes)),
    ("utf-16be", |text| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes)),
    ("utf-16 with no mark", |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes)),
    ("crlf", |text| text.replace('\n', "\r\n").into()),
    ("cr", |text| text.replace('\n', "\r").into()),
    ("cr twice", |text| text.replace('\n', "\r\r\n").into()),
    ("ctrl-z", |text| [text.as_bytes(), b"\x1A\x1A\0junk\xFF"].concat()),
    ("padding", |text| [text.as_bytes(), &[0; 600]].concat()),
    ("form feeds", |text| format!("\x0C{}", text.replace('\n', "\n\x0C")).into()),
    ("tabs", |text| text.replace("PRINT ", "\tPRINT\t").replace('\n', " \t\n").into()),
    ("lower case", |text| text.to_ascii_lowercase().into()),
    ("no final newline", |text| text.trim_end().into()),
];

#[test]
fn every_form_gives_the_same_program_in_every_dialect() {
    for sample in SAMPLES {
        let main = sample.program(&format!(
            "PRINT \"café\"\n{}{} größer\nPRINT 2\n",
            sample.include("PARTS\\SECOND.INC"),
            sample.comment
        ));
        let rust = |(name, save): Form| {
            let project = project(&[]);
            project.write("año 1/main.bas", &save(&main));
            project.write("año 1/Parts/Second.inc", &save("PRINT \"naïve élève\"\n"));
            let translation = translate(&project, "año 1/main.bas", None);
            assert_eq!((translation.dialect, &*messages(&translation)), (sample.dialect, ""), "{name}");
            translation.rust.unwrap().source.to_ascii_lowercase()
        };
        let clean = rust(("clean", |text| text.into()));
        for form in FORMS {
            assert_eq!(rust(form), clean, "{} in {}", form.0, sample.dialect);
        }
    }
}

/// The diagnostics, and the Rust if there is any.
fn read(bytes: &[u8]) -> (String, String) {
    let project = project(&[]);
    project.write("a.bas", bytes);
    let translation = translate(&project, "a.bas", Some(Dialect::Qb45));
    (messages(&translation), translation.rust.map(|rust| rust.source).unwrap_or_default())
}

#[test]
fn drawings_are_dos_and_typography_is_windows() {
    for (page, text) in [(&CP437 as &dyn yore::CodePage, "╔══╗ │a│"), (&CP437, "25° ░░"), (&CP1252, "it’s “so” – 5 €")]
    {
        let basic = format!("PRINT 1 ' {text}");
        assert_eq!(read(&page.encode(&basic).unwrap()), read(basic.as_bytes()), "{text}");
    }
}

#[test]
fn an_ambiguous_code_page_is_named_only_where_it_matters() {
    let (said, rust) = read(b"PRINT 1\nPRINT \"Stra\xE1e\"");
    assert!(
        said.contains("a.bas:2:12")
            && said.contains("this is `ß`; in windows-1252 it is `á`")
            && said.contains("--encoding"),
        "{said}"
    );
    assert_eq!(rust, read("PRINT 1\nPRINT \"Straße\"".as_bytes()).1);
    assert_eq!(read(b"PRINT 1 ' Stra\xE1e").0, "");
}

/// With `first_link` as the address of the second line.
fn tokenised(first_link: u8) -> Vec<u8> {
    let lines: [&[u8]; 5] = [
        b"\x82I\xE7\x12\xCC\x0F\x0C\xCF\x13:\x91\xCEI);\x1D\x00\x00\x40\x81\xE9\x1C\xE8\x03:\x83",
        b"\x8BA\xE6\x0C\xFF\x00\xCD\x0E\x0A\x00:\xA1\x91\"\x82:\";\xFF\x96(\x0B\x41\x00) :\x8F\xD9 \x91",
        b"\x84 a\x84,\"b:\":\x97\xD1F(X)\xE7X\xEB\x1F\x00\x00\x00\x00\x00\x00\x00\x80",
        b"\xB1\xE9A\xEEB:\xB2:\xFE\x87\xFD\x84(\x1D\xCD\xCC\x4C\x7D)",
        b"\x8Fend",
    ];
    let line = |(line, number): (&&[u8], u8)| [&[first_link, 0x12, 10 * number, 0][..], line, &[0]].concat();
    [vec![0xFF], lines.iter().zip(1..).flat_map(line).collect(), vec![0, 0, 0x1A]].concat()
}

#[test]
fn a_tokenised_program_is_read_as_its_listing() {
    let listing = "\
10 FOR I=1 TO 12 STEP 2:PRINT TAB(I);1.5+1000:NEXT
20 IF A>&HFF THEN 10 ELSE PRINT\"é:\";CHR$(&O101) ' æ
30 DATA aä,\"b:\":DEF FNF(X)=X*.5#
40 WHILE A AND B:WEND:KILL MKI$(.1)
50 REM end";
    let expected = read(listing.as_bytes());
    assert_eq!(expected.0, "");
    // FF FE is a byte-order mark too.
    assert_eq!([read(&tokenised(0x70)), read(&tokenised(0xFE))], [expected.clone(), expected]);
}

#[test]
fn what_is_no_text_says_what_it_is() {
    let files: [(&[u8], &str); 5] = [
        (b"\xFC\x00\x01\x00\x0C\x00", "Save As"),
        (b"\xFC\x02\x01\x00\x0D\x00", "fast-load"),
        (b"\xFE\x12\x34\x56", "protected"),
        (&tokenised(0x70)[..40], "damaged"),
        (b"MZ\x90\x00\x03\x00\x00\x00\x04 program", "not text"),
    ];
    for (bytes, wanted) in files {
        let said = read(bytes).0;
        assert!(said.contains(wanted) && said.matches("error:").count() == 1, "{said}");
    }
}

#[test]
fn an_array_called_map_is_no_sign_of_vax_basic() {
    let project = project(&[("a.bas", "DIM Map(3, 3)\nMap(x, y) = 1"), ("b.bas", "MAP (AREA) A$ = 4\nPRINT A$")]);
    assert_eq!(["a.bas", "b.bas"].map(|main| translate(&project, main, None).dialect), [Dialect::Qb45, Dialect::Vax]);
}
