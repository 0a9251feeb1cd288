//! From the bytes of a source file to its text.

use basic_rt::CodePage;
use yore::code_pages::{CP437, CP850, CP1252};

use super::guess::{self, Doubt};
use super::{MAX_FILE_BYTES, tokenised};
use crate::named::Named;

const CTRL_Z: char = '\x1A';
/// How much of a file shows whether it is UTF-16.
const SAMPLE_BYTES: usize = 256;

/// How a source file's bytes stand for characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// What a byte-order mark says, else UTF-8 if the file is valid as that, else the code page that it reads best in.
    #[default]
    Auto,
    /// UTF-8.
    Utf8,
    /// The code page of DOS in the United States.
    Cp437,
    /// The code page of DOS in western Europe.
    Cp850,
    /// The code page of Windows in both.
    Windows1252,
    /// The DEC Multinational Character Set, of VMS.
    Multinational,
}

impl Named for Encoding {
    const NAMES: &[(&str, Self, &str)] = &[
        (
            "auto",
            Self::Auto,
            "What a byte-order mark says, else UTF-8 if the file is valid as that, else the likeliest code page",
        ),
        ("utf-8", Self::Utf8, "Unicode"),
        ("utf8", Self::Utf8, ""),
        ("cp437", Self::Cp437, "DOS, United States"),
        ("437", Self::Cp437, ""),
        ("ibm437", Self::Cp437, ""),
        ("cp850", Self::Cp850, "DOS, western Europe"),
        ("850", Self::Cp850, ""),
        ("windows-1252", Self::Windows1252, "Windows, western"),
        ("cp1252", Self::Windows1252, ""),
        ("latin1", Self::Windows1252, ""),
        ("dec-mcs", Self::Multinational, "DEC Multinational"),
    ];
}

/// Why a file is no source text: a message and a hint.
pub(crate) type NotText = (&'static str, &'static str);

const TOO_LARGE: NotText = ("this file is too large", "the limit is 8 MiB; split it into modules or includes");
const FAST_LOAD: NotText = (
    "this file is in QuickBASIC's fast-load format",
    "open it in QuickBASIC, choose Save As, and pick the Text format",
);
const PROTECTED: NotText =
    ("this file is a protected GW-BASIC program", "it was saved with `,P`; a copy that was saved without can be read");
const DAMAGED: NotText = (
    "this file starts as a tokenised GW-BASIC program, but is damaged",
    "if it loads there, `SAVE \"NAME\",A` makes text of it",
);
const NOT_UTF8: NotText = ("this file is not valid UTF-8", "name its encoding with `--encoding`");

fn before_ctrl_z(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| char::from(byte) == CTRL_Z).next().unwrap_or_default()
}

/// Whether the bytes at this place in each pair are mostly zeros, and the others not, as in UTF-16 text that is mostly ASCII.
fn has_zeros_at(place: usize, bytes: &[u8]) -> bool {
    let pairs = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>().0;
    2 * pairs.iter().filter(|pair| pair[place] == 0 && pair[1 - place] != 0).count() > pairs.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
}

/// The text up to any Ctrl-Z, with LF ending every line, and no form feed at either end of one.
fn tidied(text: &str) -> String {
    let text = text.split(CTRL_Z).next().unwrap_or_default().trim_end_matches(['\0', '\x0C']);
    // A transfer that adds a CR to each LF makes two of those that had one.
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    let lines = text.strip_suffix('\n').unwrap_or(&text).split('\n');
    lines.flat_map(|line| [line.trim_matches('\x0C'), "\n"]).collect()
}

impl Encoding {
    pub(crate) fn name(self) -> &'static str {
        Self::NAMES.iter().find(|row| row.1 == self).map_or("", |row| row.0)
    }

    /// [`Self::read`], where no more than the text matters.
    pub(crate) fn decode(self, bytes: &[u8]) -> Result<String, NotText> {
        self.read(bytes, Self::Cp437).map(|(text, _)| text)
    }

    /// `usual` is the dialect's own code page.
    pub(crate) fn read(self, bytes: &[u8], usual: Self) -> Result<(String, Option<Doubt>), NotText> {
        let utf8 = |bytes| str::from_utf8(before_ctrl_z(bytes)).map(str::to_owned).map_err(|_| NOT_UTF8);
        let text = match bytes {
            _ if bytes.len() > MAX_FILE_BYTES => return Err(TOO_LARGE),
            [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest)?,
            // A tokenised program may start with the same two bytes.
            [0xFF, 0xFE, rest @ ..] => {
                match tokenised::list(&bytes[1..]).filter(|_| rest.len() > 4 && !has_zeros_at(1, rest)) {
                    Some(listing) => listing,
                    None => utf16(rest, u16::from_le_bytes),
                }
            }
            [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
            [0xFF, rest @ ..] => tokenised::list(rest).ok_or(DAMAGED)?,
            [0xFE, ..] => return Err(PROTECTED),
            [0xFC, 0..=8, ..] => return Err(FAST_LOAD),
            _ if has_zeros_at(1, bytes) => utf16(bytes, u16::from_le_bytes),
            _ if has_zeros_at(0, bytes) => utf16(bytes, u16::from_be_bytes),
            _ => match (self, utf8(bytes)) {
                (Self::Auto, Err(_)) => return Ok(guess::likeliest(usual, |page| tidied(&page.in_code_page(bytes)))),
                (Self::Auto | Self::Utf8, text) => text?,
                _ => self.in_code_page(bytes),
            },
        };
        Ok((tidied(&text), None))
    }

    fn in_code_page(self, bytes: &[u8]) -> String {
        match self {
            Self::Multinational => CodePage::Multinational.decode(bytes),
            Self::Cp850 => CP850.decode(bytes).into_owned(),
            Self::Windows1252 => CP1252.decode(bytes).into_owned(),
            _ => CP437.decode(bytes).into_owned(),
        }
    }
}
