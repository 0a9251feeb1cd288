//! Lists a program that GW-BASIC or BASICA saved in its own format.
//!
//! After the byte FF, each line is the address of the next, its number, its tokens, and a NUL. An address of 0 ends it.

use std::fmt::Write;

use basic_rt::CodePage;

/// From the code 81 on. `~` stands for a code that is not in use.
const KEYWORDS: &str = "END FOR NEXT DATA INPUT DIM READ LET GOTO RUN IF RESTORE GOSUB RETURN REM STOP PRINT CLEAR LIST \
    NEW ON WAIT DEF POKE CONT ~ ~ OUT LPRINT LLIST ~ WIDTH ELSE TRON TROFF SWAP ERASE EDIT ERROR RESUME DELETE AUTO \
    RENUM DEFSTR DEFINT DEFSNG DEFDBL LINE WHILE WEND CALL ~ ~ ~ WRITE OPTION RANDOMIZE OPEN CLOSE LOAD MERGE SAVE \
    COLOR CLS MOTOR BSAVE BLOAD SOUND BEEP PSET PRESET SCREEN KEY LOCATE ~ TO THEN TAB( STEP USR FN SPC( NOT ERL ERR \
    STRING$ USING INSTR ' VARPTR CSRLIN POINT OFF INKEY$ ~ ~ ~ ~ ~ ~ ~ > = < + - * / ^ AND OR XOR EQV IMP MOD \\";
/// The same, after the bytes FD, FE and FF.
const EXTENDED: [&str; 3] = [
    "CVI CVS CVD MKI$ MKS$ MKD$ ~ ~ ~ ~ EXTERR",
    "FILES FIELD SYSTEM NAME LSET RSET KILL PUT GET RESET COMMON CHAIN DATE$ TIME$ PAINT COM CIRCLE DRAW PLAY TIMER \
    ERDEV IOCTL CHDIR MKDIR RMDIR SHELL ENVIRON VIEW WINDOW PMAP PALETTE LCOPY CALLS ~ ~ NOISE PCOPY TERM LOCK UNLOCK",
    "LEFT$ RIGHT$ MID$ SGN INT ABS SQR RND SIN LOG EXP COS TAN ATN FRE INP POS LEN STR$ VAL ASC CHR$ PEEK SPACE$ OCT$ \
    HEX$ LPOS CINT CSNG CDBL FIX PEN STICK STRIG EOF LOC LOF",
];
/// These run on into what follows them, as in `FNA` and `ENVIRON$`.
const PREFIXES: [&str; 6] = ["FN", "USR", "ENVIRON", "ERDEV", "IOCTL", "VARPTR"];
const END_OF_FILE: u8 = 0x1A;

struct Lister<'a> {
    rest: &'a [u8],
    text: String,
}

/// A number in Microsoft's binary format, to so many digits.
fn real(bytes: &[u8], digits: usize) -> String {
    let [mantissa @ .., exponent @ 1..=255] = bytes else { return "0".into() };
    let top = 1 << (8 * mantissa.len() - 1);
    let bits = mantissa.iter().rev().fold(0_u64, |bits, &byte| bits << 8 | u64::from(byte)) | top;
    let value = bits as f64 / top as f64 * 2_f64.powi(i32::from(*exponent) - 129);
    let value: f64 = format!("{value:.*E}", digits - 1).parse().unwrap_or(value);
    if (1e-4..1e7).contains(&value) { value.to_string() } else { format!("{value:E}") }
}

impl Lister<'_> {
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.rest.split_off(..N)?.try_into().ok()
    }

    fn word(&mut self) -> Option<u16> {
        self.take().map(u16::from_le_bytes)
    }

    fn eat(&mut self, start: &[u8]) -> bool {
        self.rest.strip_prefix(start).inspect(|rest| self.rest = rest).is_some()
    }

    /// Copies characters up to the end of the line, or to one that `ends` them. A line feed only folds a long line.
    fn copy_until(&mut self, mut ends: impl FnMut(u8) -> bool) {
        let (own, rest) =
            self.rest.split_at(self.rest.iter().position(|&byte| byte == 0 || ends(byte)).unwrap_or(self.rest.len()));
        self.text += &CodePage::Cp437.decode(own).replace(['\n', '\r', END_OF_FILE.into()], " ");
        self.rest = rest;
    }

    /// Keeps apart two tokens that would read as one word.
    fn push(&mut self, token: &str) {
        let is_in_word = |character: char| character.is_ascii_alphanumeric() || character == '.';
        if self.text.ends_with(is_in_word) && token.starts_with(is_in_word) && !self.text.ends_with("USR") {
            self.text.push(' ');
        }
        self.text += token;
    }

    fn keyword(&mut self, table: &str, code: u8) -> Option<()> {
        let keyword = table.split_whitespace().nth(code.checked_sub(0x81)?.into()).filter(|&word| word != "~")?;
        self.push(keyword);
        let mut is_quoted = false;
        match keyword {
            "REM" | "'" => {
                if keyword == "REM" && self.rest.first().is_some_and(u8::is_ascii_alphanumeric) {
                    self.text.push(' ');
                }
                self.copy_until(|_| false);
            }
            "DATA" => self.copy_until(|byte| {
                is_quoted ^= byte == b'"';
                byte == b':' && !is_quoted
            }),
            // It is stored with a `+` after it.
            "WHILE" => drop(self.eat(b"\xE9")),
            _ => {}
        }
        let is_word = keyword.ends_with(char::is_alphabetic) && !PREFIXES.contains(&keyword);
        if is_word && self.rest.first().is_some_and(u8::is_ascii_alphabetic) {
            self.text.push(' ');
        }
        Some(())
    }

    fn number(&mut self, code: u8) -> Option<String> {
        Some(match code {
            0x0B => format!("&O{:o}", self.word()?),
            0x0C => format!("&H{:X}", self.word()?),
            0x0E => self.word()?.to_string(),
            0x0F => self.take::<1>()?[0].to_string(),
            0x11..=0x1B => (code - 0x11).to_string(),
            0x1C => self.word()?.cast_signed().to_string(),
            0x1D => Some(real(&self.take::<4>()?, 7))
                .map(|text| if text.contains(['.', 'E']) { text } else { text + "!" })?,
            0x1F => Some(real(&self.take::<8>()?, 16).replace('E', "D"))
                .map(|text| if text.contains('D') { text } else { text + "#" })?,
            _ => return None,
        })
    }

    fn line(&mut self) -> Option<()> {
        let number = self.word()?;
        write!(self.text, "{number}{}", if self.rest.starts_with(b" ") { "" } else { " " }).ok()?;
        loop {
            // ELSE is stored after a colon, and `'` after a colon and a REM.
            if self.rest.starts_with(b":\xA1") || self.rest.starts_with(b":\x8F\xD9") {
                self.eat(b":");
                self.eat(b"\x8F");
            }
            match self.take::<1>()?[0] {
                0 => return writeln!(self.text).ok(),
                b'"' => {
                    self.text.push('"');
                    self.copy_until(|byte| byte == b'"');
                    let is_closed = self.eat(b"\"");
                    self.text.extend(is_closed.then_some('"'));
                }
                b'\n' | b'\r' => self.text.push(' '),
                byte @ (b'\t' | b' '..=b'~') => self.text.push(byte.into()),
                table @ 0xFD.. => {
                    self.take().and_then(|[code]| self.keyword(EXTENDED[usize::from(table - 0xFD)], code))?
                }
                code @ 0x80.. => self.keyword(KEYWORDS, code)?,
                code => self.number(code).map(|number| self.push(&number))?,
            }
        }
    }
}

/// `bytes` follow the mark. `None` if they are damaged.
pub fn list(bytes: &[u8]) -> Option<String> {
    let mut lister = Lister { rest: bytes, text: String::new() };
    while !matches!(lister.rest, [] | [END_OF_FILE]) && lister.word()? != 0 {
        lister.line()?;
    }
    Some(lister.text)
}
