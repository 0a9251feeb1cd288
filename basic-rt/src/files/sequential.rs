//! Text in files: PRINT #, INPUT #, LINE INPUT #, INPUT$ and EOF.

use super::open::FileMode;
use super::records::Record;
use super::stream::Stream;
use super::{Device, OpenFile};
use crate::console::screen::Screen;
use crate::number::parse::Item;
use crate::print::{Page, Target, may_end_line};
use crate::runtime::Runtime;
use crate::stop::{
    BAD_FILE_MODE, FIELD_OVERFLOW, ILLEGAL_FUNCTION_CALL, INPUT_PAST_END, PATH_ACCESS_ERROR, Result, require,
};
use crate::text::functions::byte;
use crate::text::string::{MAX_LENGTH, Str};

pub(super) const CTRL_Z: u8 = 0x1A;
const UNLIMITED_WIDTH: u8 = 255;

pub(crate) const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Default)]
pub(super) struct Layout {
    pub column: usize,
    pub width: Option<usize>,
    /// What ends a line, once the file has been read from.
    line_end: Option<u8>,
}

enum Sink<'a> {
    Stream(&'a mut Stream),
    Record(&'a mut Record),
}

/// A file that is being printed to.
pub(crate) struct TextOutput<'a> {
    sink: Sink<'a>,
    layout: &'a mut Layout,
}

impl TextOutput<'_> {
    fn push(&mut self, bytes: &[u8]) {
        match &mut self.sink {
            Sink::Stream(stream) => stream.push(bytes),
            Sink::Record(record) => record.put_text(bytes),
        }
        let line_end = if may_end_line(bytes) { bytes.iter().rposition(|&byte| byte == b'\r') } else { None };
        self.layout.column = match line_end {
            Some(line_end) => bytes[line_end + 1..].iter().filter(|&&byte| byte != b'\n').count(),
            None => self.layout.column + bytes.len(),
        };
    }
}

impl Page for TextOutput<'_> {
    fn column(&self) -> usize {
        self.layout.column
    }

    fn width(&self) -> Option<usize> {
        self.layout.width
    }

    fn put(&mut self, bytes: &[u8]) {
        let Some(width) = self.layout.width else { return self.push(bytes) };
        for &byte in bytes {
            if self.layout.column >= width && byte >= b' ' {
                self.new_line();
            }
            self.push(&[byte]);
        }
    }

    fn new_line(&mut self) {
        self.push(b"\r\n");
    }
}

impl OpenFile {
    /// To BASIC only CR ends a line. But a file that starts with LFs and no CR was made on Unix.
    fn line_end(&mut self) -> Result<u8> {
        if self.layout.line_end.is_none() {
            let start = self.stream()?.upcoming()?;
            let is_from_unix = start.contains(&b'\n') && !start.contains(&b'\r');
            self.layout.line_end = Some(if is_from_unix { b'\n' } else { b'\r' });
        }
        Ok(self.layout.line_end.unwrap_or(b'\r'))
    }

    pub(crate) fn print_target<'a>(&'a mut self, screen: &'a mut Screen) -> Result<Target<'a>> {
        require(self.mode != FileMode::Input, BAD_FILE_MODE)?;
        let sink = match &mut self.device {
            Device::Keyboard => return Err(BAD_FILE_MODE),
            #[cfg(feature = "keyed")]
            Device::Table => return Err(BAD_FILE_MODE),
            Device::Screen => {
                screen.make_room()?;
                return Ok(Target::Screen(screen));
            }
            Device::Disk(_) if self.mode == FileMode::Random => {
                self.record.check_overflow()?;
                Sink::Record(&mut self.record)
            }
            Device::Disk(stream) => {
                require(self.claim.writes, PATH_ACCESS_ERROR)?;
                stream.start_writing()?;
                Sink::Stream(stream)
            }
        };
        Ok(Target::File(TextOutput { sink, layout: &mut self.layout }))
    }
}

/// The place of the first byte that `is_sought`, or else the length. Whole blocks are tested at once.
#[inline]
fn first_where(bytes: &[u8], is_sought: impl Fn(&u8) -> bool) -> usize {
    let lacks_it = |block: &&[u8; 16]| !block.iter().fold(false, |found, byte| found | is_sought(byte));
    let skipped = 16 * bytes.as_chunks().0.iter().take_while(lacks_it).count();
    bytes[skipped..].iter().position(is_sought).map_or(bytes.len(), |at| skipped + at)
}

/// A file that text is being read from.
enum TextInput<'a> {
    Stream { stream: &'a mut Stream, stops_at_ctrl_z: bool, line_end: u8 },
    Record(&'a mut Record),
    Keyboard(&'a mut Runtime),
}

impl TextInput<'_> {
    #[inline]
    fn peek(&mut self) -> Result<Option<u8>> {
        match self {
            Self::Stream { stream, stops_at_ctrl_z, .. } => {
                Ok(stream.upcoming()?.first().copied().filter(|&byte| !(*stops_at_ctrl_z && byte == CTRL_Z)))
            }
            Self::Record(record) => record.peek_text().ok_or(FIELD_OVERFLOW).map(Some),
            Self::Keyboard(rt) => rt.peek_typed(),
        }
    }

    #[inline]
    fn take_if(&mut self, wanted: impl Fn(u8) -> bool) -> Result<Option<u8>> {
        let next = self.peek()?.filter(|&byte| wanted(byte));
        if next.is_some() {
            match self {
                Self::Stream { stream, .. } => stream.position += 1,
                Self::Record(record) => record.skip_text(),
                Self::Keyboard(rt) => drop(rt.keyboard.take()),
            }
        }
        Ok(next)
    }

    fn take_while(&mut self, limit: usize, wanted: impl Fn(u8) -> bool) -> Result<Vec<u8>> {
        let mut taken = Vec::new();
        while let Self::Stream { stream, stops_at_ctrl_z, .. } = self {
            let upcoming = stream.upcoming()?;
            let allowed = &upcoming[..upcoming.len().min(limit - taken.len())];
            let is_end = |&byte: &u8| !wanted(byte) | (*stops_at_ctrl_z & (byte == CTRL_Z));
            let run = &allowed[..first_where(allowed, is_end)];
            let (count, is_all) = (run.len(), run.len() < upcoming.len() || run.is_empty());
            taken.extend_from_slice(run);
            stream.position += count as u64;
            if is_all || taken.len() == limit {
                return Ok(taken);
            }
        }
        while taken.len() < limit
            && let Some(byte) = self.take_if(&wanted)?
        {
            taken.push(byte);
        }
        Ok(taken)
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) -> Result {
        while self.take_if(&wanted)?.is_some() {}
        Ok(())
    }

    fn require_more(&mut self) -> Result {
        self.peek()?.ok_or(INPUT_PAST_END).map(drop)
    }

    fn line_end(&self) -> u8 {
        if let Self::Stream { line_end, .. } = self { *line_end } else { b'\r' }
    }

    fn skip_line_end(&mut self) -> Result {
        let line_end = self.line_end();
        // Looking past Enter would wait for the next line to be typed.
        if self.take_if(|byte| byte == line_end)? == Some(b'\r') && !matches!(self, Self::Keyboard(_)) {
            self.take_if(|byte| byte == b'\n')?;
        }
        Ok(())
    }

    fn item(&mut self, is_number: bool) -> Result<Vec<u8>> {
        let line_end = self.line_end();
        self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r') && (is_number || byte != line_end))?;
        self.require_more()?;
        let text = if is_number {
            self.take_while(MAX_LENGTH, |byte| !matches!(byte, b' ' | b',') && byte != line_end)?
        } else if self.take_if(|byte| byte == b'"')?.is_some() {
            let text = self.take_while(MAX_LENGTH, |byte| byte != b'"' && byte != line_end)?;
            self.take_if(|byte| byte == b'"')?;
            text
        } else {
            let mut text = self.take_while(MAX_LENGTH, |byte| byte != b',' && byte != line_end)?;
            text.truncate(crate::text::functions::rtrim(&text).len());
            text
        };
        self.skip_while(|byte| byte == b' ')?;
        if self.take_if(|byte| byte == b',')?.is_none() {
            self.skip_line_end()?;
        }
        Ok(text)
    }
}

/// [`TextInput::item`] for the usual one, which is bare and at hand with all that ends it. Gives the bytes used too.
fn plain_item(bytes: &[u8], is_number: bool, line_end: u8) -> Option<(&[u8], usize)> {
    let after_spaces = |from: usize| Some(from + bytes[from..].iter().position(|&byte| byte != b' ')?);
    let start = after_spaces(0).filter(|&start| bytes[start] > b'"')?;
    let end =
        start + bytes[start..].iter().position(|&byte| byte < b' ' || byte == b',' || (is_number && byte == b' '))?;
    let next = after_spaces(end)?;
    let used = match bytes[next..] {
        [b',', ..] => next + 1,
        [b'\r', b'\n', ..] if line_end == b'\r' => next + 2,
        [b'\n', ..] if line_end == b'\n' => next + 1,
        [b'!'..=u8::MAX, ..] => next,
        _ => return None,
    };
    Some((crate::text::functions::rtrim(&bytes[start..end]), used))
}

fn line_width(width: i16) -> Result<Option<usize>> {
    require(width > 0, ILLEGAL_FUNCTION_CALL)?;
    Ok(Some(byte(width)?).filter(|&width| width != UNLIMITED_WIDTH).map(usize::from))
}

impl Runtime {
    fn text_input(&mut self, number: i16) -> Result<TextInput<'_>> {
        if matches!(self.files.get(number)?.device, Device::Keyboard) {
            return Ok(TextInput::Keyboard(self));
        }
        let file = self.files.get(number)?;
        require(!file.mode.writes_text(), BAD_FILE_MODE)?;
        require(file.claim.reads, PATH_ACCESS_ERROR)?;
        if file.mode == FileMode::Random {
            return Ok(TextInput::Record(&mut file.record));
        }
        let (line_end, stops_at_ctrl_z) = (file.line_end()?, file.mode == FileMode::Input);
        let stream = file.stream()?;
        if stops_at_ctrl_z && stream.position == 0 && stream.upcoming()?.starts_with(BYTE_ORDER_MARK) {
            stream.position = BYTE_ORDER_MARK.len() as u64;
        }
        Ok(TextInput::Stream { stream, stops_at_ctrl_z, line_end })
    }

    /// INPUT # of one item. Text that is no number reads as 0.
    pub fn input_from<T: Item>(&mut self, number: i16) -> Result<T> {
        let mut input = self.text_input(number)?;
        if let TextInput::Stream { stream, line_end, .. } = &mut input
            && let Some((text, length)) = plain_item(stream.upcoming()?, T::IS_NUMBER, *line_end)
        {
            let value = T::from_text(text);
            stream.position += length as u64;
            return Ok(value?.0);
        }
        Ok(T::from_text(&input.item(T::IS_NUMBER)?)?.0)
    }

    /// The text of the next item of INPUT #.
    #[cfg(feature = "pb")]
    pub(crate) fn item_from(&mut self, number: i16, is_number: bool) -> Result<Str> {
        Ok(self.text_input(number)?.item(is_number)?.into())
    }

    /// LINE INPUT #.
    pub fn line_input_from(&mut self, number: i16) -> Result<Str> {
        self.line_within(number, MAX_LENGTH)
    }

    pub(crate) fn line_within(&mut self, number: i16, limit: usize) -> Result<Str> {
        let mut input = self.text_input(number)?;
        input.require_more()?;
        let line_end = input.line_end();
        let line = input.take_while(limit, |byte| byte != line_end)?;
        input.skip_line_end()?;
        Ok(line.into())
    }

    /// INPUT$ from a file. Only a binary one may give fewer bytes than were asked for.
    pub fn input_bytes(&mut self, count: i16, number: i16) -> Result<Str> {
        require(count > 0, ILLEGAL_FUNCTION_CALL)?;
        let count = usize::from(count.unsigned_abs());
        let bytes = self.text_input(number)?.take_while(count, |_| true)?;
        let file = self.files.get(number)?;
        file.read_short = bytes.len() < count;
        require(!file.read_short || file.mode == FileMode::Binary, INPUT_PAST_END)?;
        Ok(bytes.into())
    }

    /// EOF.
    pub fn eof(&mut self, number: i16) -> Result<bool> {
        let file = self.files.get(number)?;
        match file.mode {
            FileMode::Random | FileMode::Binary => Ok(file.read_short),
            #[cfg(feature = "keyed")]
            FileMode::Isam => self.is_at_end_of_table(number),
            _ => Ok(self.text_input(number)?.peek()?.is_none()),
        }
    }

    /// WIDTH #.
    pub fn set_file_width(&mut self, number: i16, width: i16) -> Result {
        let width = line_width(width)?;
        let file = self.files.get(number)?;
        match file.device {
            Device::Screen => self.screen.set_width(width.unwrap_or(MAX_LENGTH)),
            _ => file.layout.width = width,
        }
        Ok(())
    }

    /// WIDTH LPRINT.
    pub fn set_printer_width(&mut self, width: i16) -> Result {
        self.files.printer(&self.environment)?.layout.width = line_width(width)?;
        Ok(())
    }

    /// LPOS, for the one printer that LPRINT uses.
    pub fn lpos(&mut self, _printer: i16) -> i16 {
        self.files.slot(0).as_ref().map_or(0, |printer| printer.layout.column as i16).saturating_add(1)
    }
}
