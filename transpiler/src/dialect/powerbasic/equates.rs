//! The equates that the compiler itself defines, and the values of integer literals.

const NUMBERS: &str = "PB_EXE=-1 PB_REVISION=4100 PB_REVLETTER=32 \
    MB_OK=0 MB_OKCANCEL=1 MB_ABORTRETRYIGNORE=2 MB_YESNOCANCEL=3 MB_YESNO=4 MB_RETRYCANCEL=5 MB_ICONERROR=16 \
    MB_ICONHAND=16 MB_ICONSTOP=16 MB_ICONQUESTION=32 MB_ICONWARNING=48 MB_ICONEXCLAMATION=48 MB_ICONINFORMATION=64 \
    MB_ICONASTERISK=64 MB_DEFBUTTON1=0 MB_DEFBUTTON2=256 MB_DEFBUTTON3=512 MB_APPLMODAL=0 MB_SYSTEMMODAL=4096 \
    MB_TASKMODAL=8192 IDOK=1 IDCANCEL=2 IDABORT=3 IDRETRY=4 IDIGNORE=5 IDYES=6 IDNO=7 \
    NORMAL=0 READONLY=1 HIDDEN=2 SYSTEM=4 VLABEL=8 SUBDIR=16 ARCHIVE=32 \
    BLACK=0 BLUE=16711680 GREEN=65280 CYAN=16776960 RED=255 MAGENTA=16711935 YELLOW=65535 WHITE=16777215 \
    GRAY=8421504 LTGRAY=12632256 VT_EMPTY=0 VT_I2=2 VT_I4=3 VT_R4=4 VT_R8=5 VT_BSTR=8 VT_UNKNOWN=13 VT_I8=20";

/// Those of the Windows headers that code with no other use for Windows relies on.
const FROM_HEADERS: &str = "TRUE=1 FALSE=0 NULL=0 MAX_PATH=260";

/// The families of Windows' constants that the compiler knows without a header.
const WINDOWS_FAMILIES: &str = "WM WS BS BN ES EN SS DS CBS CBN LBS LBN LVS LVN LVIS TVS TVN TCS TCN SBS SB SBT MF MFS \
    SW NM RGB HWND VT OFN CC CF BIF TBSTYLE TBSTATE CCS PBS MIX DLL S E";

const TEXTS: [(&str, &str); 19] = [
    ("NUL", "\0"),
    ("BEL", "\x07"),
    ("BS", "\x08"),
    ("TAB", "\t"),
    ("LF", "\n"),
    ("VT", "\x0B"),
    ("FF", "\x0C"),
    ("CR", "\r"),
    ("CRLF", "\r\n"),
    ("EOF", "\x1A"),
    ("ESC", "\x1B"),
    ("SPC", " "),
    ("DQ", "\""),
    ("DQ2", "\"\""),
    ("SQ", "'"),
    ("SQ2", "''"),
    ("QCQ", "\",\""),
    ("WHITESPACE", " \t\r\n"),
    ("EMPTY", ""),
];

fn listed(list: &str, word: &str) -> Option<i64> {
    let name = word.strip_prefix('%')?;
    list.split(' ').find_map(|entry| entry.strip_prefix(name)?.strip_prefix('=')?.parse().ok())
}

/// `word` is in capitals, with its `%`.
pub fn number(word: &str) -> Option<i64> {
    word.strip_prefix("%ERR_").and_then(basic_rt::pb::error_named).map(i64::from).or_else(|| listed(NUMBERS, word))
}

pub fn number_from_header(word: &str) -> Option<i64> {
    listed(FROM_HEADERS, word)
}

pub fn is_of_windows(word: &str) -> bool {
    word[1..].split_once('_').is_some_and(|(family, _)| WINDOWS_FAMILIES.split(' ').any(|known| known == family))
}

pub fn text(word: &str) -> Option<&'static str> {
    TEXTS.iter().find(|(name, _)| word.starts_with('$') && *name == word.trim_start_matches('$')).map(|entry| entry.1)
}

/// The value of a literal that is written as a whole number and fits a QUAD.
pub fn whole_literal(text: &str) -> Option<i64> {
    let digits = text.trim_end_matches(['%', '&', '?']);
    let Some(rest) = digits.strip_prefix('&') else { return digits.parse().ok() };
    let radix = [('H', 16), ('B', 2)].into_iter().find(|pair| rest.starts_with(pair.0)).map_or(8, |pair| pair.1);
    let value = u64::from_str_radix(rest.get(1..)?, radix).ok()?.cast_signed();
    Some(match &text[digits.len()..] {
        "" => basic_rt::pb::val_whole(digits.as_bytes()),
        "%" => (value as i16).into(),
        "&" => (value as i32).into(),
        _ => value,
    })
}
