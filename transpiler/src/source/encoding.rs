//! From the bytes of a source file to its text.

use basic_rt::CodePage;
use yore::code_pages::{CP437, CP850, CP1252};

use crate::named::Named;

const CTRL_Z: char = '\x1A';
const FAST_LOAD_MARK: [u8; 2] = [0xFC, 0];
const TOKENISED_MARKS: [u8; 2] = [0xFF, 0xFE];

/// How a source file's bytes stand for characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// What a byte-order mark says, else UTF-8 if the file is valid as that, else the dialect's own code page.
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
            "What a byte-order mark says, else UTF-8 if the file is valid as that, else cp437, or dec-mcs for vax",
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

fn before_ctrl_z(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| char::from(byte) == CTRL_Z).next().unwrap_or_default()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
}

impl Encoding {
    /// Settles [`Self::Auto`] on `own`, if `bytes` are no UTF-8.
    pub(crate) fn or(self, own: Self, bytes: &[u8]) -> Self {
        if self == Self::Auto && str::from_utf8(before_ctrl_z(bytes)).is_err() { own } else { self }
    }

    /// The text up to any Ctrl-Z, with LF ending every line.
    pub(crate) fn decode(self, bytes: &[u8]) -> Result<String, NotText> {
        let text = self.characters(bytes)?;
        let text = text.split(CTRL_Z).next().unwrap_or_default().trim_end_matches('\0');
        let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
        if !text.ends_with('\n') {
            text.push('\n');
        }
        Ok(text)
    }

    fn characters(self, bytes: &[u8]) -> Result<String, NotText> {
        let (encoding, bytes) = match bytes {
            [0xEF, 0xBB, 0xBF, rest @ ..] => (Self::Utf8, rest),
            [0xFF, 0xFE, rest @ ..] => return Ok(utf16(rest, u16::from_le_bytes)),
            [0xFE, 0xFF, rest @ ..] => return Ok(utf16(rest, u16::from_be_bytes)),
            _ if bytes.starts_with(&FAST_LOAD_MARK) => {
                return Err((
                    "this file is in QuickBASIC's fast-load format",
                    "open it in QuickBASIC, choose Save As, and pick the Text format",
                ));
            }
            [first, ..] if TOKENISED_MARKS.contains(first) => {
                return Err(("this file is a tokenised GW-BASIC program", "load it there and `SAVE \"NAME\",A`"));
            }
            _ => (self, bytes),
        };

        Ok(match (encoding, str::from_utf8(before_ctrl_z(bytes))) {
            (Self::Auto | Self::Utf8, Ok(text)) => text.to_owned(),
            (Self::Utf8, Err(_)) => {
                return Err(("this file is not valid UTF-8", "name its encoding with `--encoding`"));
            }
            (Self::Auto | Self::Cp437, _) => CP437.decode(bytes).into_owned(),
            (Self::Multinational, _) => CodePage::Multinational.decode(bytes),
            (Self::Cp850, _) => CP850.decode(bytes).into_owned(),
            (Self::Windows1252, _) => CP1252.decode(bytes).into_owned(),
        })
    }
}
