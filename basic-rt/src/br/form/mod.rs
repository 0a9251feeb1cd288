//! FORM: its specifications, and how a list of items moves through them.

pub(super) mod field;
mod picture;

use std::sync::Arc;

use self::field::Field;
use super::errors::{BAD_FORM, READ_PAST_RECORD, WRITE_PAST_RECORD};
use super::item::each_value;
use super::{Item, Result, Str};
use crate::stop::require;

const MAX_SPECS: usize = 100_000;
const MAX_NESTING: usize = 16;
const MAX_CACHED: usize = 64;

#[derive(Clone)]
enum Spec {
    Field(Field),
    Literal(Vec<u8>),
    Blanks(usize),
    Position(usize),
    Skip(usize),
}

/// Its specifications, with repeats written out.
pub(super) struct Form(Vec<Spec>);

/// Programs use the same few FORMs over and over. Each use moves one towards the front.
#[derive(Default)]
pub(super) struct Cache(Vec<(Vec<u8>, Arc<Form>)>);

impl Cache {
    pub fn get(&mut self, text: &[u8]) -> Result<Arc<Form>> {
        let Some(at) = self.0.iter().position(|(known, _)| known == text) else {
            let form = Arc::new(Form::parse(text)?);
            self.0.truncate(MAX_CACHED - 1);
            self.0.insert(0, (text.to_vec(), form.clone()));
            return Ok(form);
        };
        self.0.swap(at, at / 2);
        Ok(self.0[at / 2].1.clone())
    }
}

/// What is left of some specifications.
pub(super) struct Scanner<'t>(pub &'t [u8]);

impl Scanner<'_> {
    pub fn eat(&mut self, byte: u8) -> bool {
        self.0 = self.0.trim_ascii_start();
        self.0.strip_prefix(&[byte]).map(|rest| self.0 = rest).is_some()
    }

    fn run(&mut self, belongs: fn(&u8) -> bool) -> String {
        self.0 = self.0.trim_ascii_start();
        let (run, rest) = self.0.split_at(self.0.iter().take_while(|byte| belongs(byte)).count());
        self.0 = rest;
        String::from_utf8_lossy(run).to_ascii_uppercase()
    }

    pub fn word(&mut self) -> String {
        self.run(u8::is_ascii_alphabetic)
    }

    pub fn number(&mut self) -> Option<usize> {
        self.run(u8::is_ascii_digit).parse().ok().filter(|&number| number <= usize::from(u16::MAX))
    }

    pub fn until(&mut self, end: u8) -> Result<Vec<u8>> {
        let (inside, rest) = self.0.split_at(self.0.iter().position(|&byte| byte == end).ok_or(BAD_FORM)?);
        self.0 = &rest[1..];
        Ok(inside.to_vec())
    }

    fn list(&mut self, depth: usize) -> Result<Vec<Spec>> {
        require(depth < MAX_NESTING, BAD_FORM)?;
        let mut specs = Vec::new();
        loop {
            let times = self.number();
            require(times.is_none() || self.eat(b'*'), BAD_FORM)?;
            let repeated = if self.eat(b'(') {
                let inner = self.list(depth + 1)?;
                require(self.eat(b')'), BAD_FORM)?;
                inner
            } else {
                vec![self.spec()?]
            };
            require(specs.len() + repeated.len() * times.unwrap_or(1) <= MAX_SPECS, BAD_FORM)?;
            (0..times.unwrap_or(1)).for_each(|_| specs.extend_from_slice(&repeated));
            if !self.eat(b',') || self.0.trim_ascii().is_empty() {
                return Ok(specs);
            }
        }
    }

    fn spec(&mut self) -> Result<Spec> {
        if let Some(quote) = [b'"', b'\''].into_iter().find(|&quote| self.eat(quote)) {
            let mut text = self.until(quote)?;
            while self.0.first() == Some(&quote) && self.eat(quote) {
                text.push(quote);
                text.extend(self.until(quote)?);
            }
            return Ok(Spec::Literal(text));
        }
        Ok(match &*self.word() {
            "X" => Spec::Blanks(self.number().unwrap_or(1)),
            "POS" => Spec::Position(self.number().unwrap_or(1).max(1) - 1),
            "SKIP" => Spec::Skip(self.number().unwrap_or(1)),
            word => Spec::Field(Field::parse(word, self)?),
        })
    }
}

/// A record, or some printed lines, being filled in.
#[derive(Default)]
pub(super) struct Layout {
    pub bytes: Vec<u8>,
    /// Where the line being filled in starts, and the place in that line.
    start: usize,
    at: usize,
    /// For printing: where each finished line ends, and the number of line ends that follow it.
    pub lines: Vec<(usize, usize)>,
    /// A record has a length, and a printed line has none.
    is_record: bool,
    /// What OPEN's `CONV=` puts in a field that its value does not fit.
    filler: Option<u8>,
    /// Whether a string is cut to its field, as under ON SOFLOW IGNORE.
    cuts: bool,
}

impl Layout {
    pub fn record(bytes: Vec<u8>, cuts: bool) -> Self {
        Self { bytes, is_record: true, cuts, ..Self::default() }
    }

    /// Starts afresh on a line that is printed up to `column`.
    pub fn begin_line(&mut self, column: usize, filler: Option<u8>, cuts: bool) {
        self.lines.clear();
        self.bytes.clear();
        self.bytes.resize(column, b' ');
        (self.start, self.at, self.filler, self.cuts) = (0, column, filler, cuts);
    }

    /// The next `width` bytes.
    #[inline]
    fn take(&mut self, width: usize) -> Result<&mut [u8]> {
        let (start, end) = (self.start + self.at, self.start + self.at + width);
        if end > self.bytes.len() {
            require(!self.is_record, WRITE_PAST_RECORD)?;
            self.bytes.resize(end, b' ');
        }
        self.at += width;
        Ok(&mut self.bytes[start..end])
    }

    pub fn put(&mut self, bytes: &[u8]) -> Result {
        self.take(bytes.len()).map(|cells| cells.copy_from_slice(bytes))
    }

    fn put_field(&mut self, field: &Field, value: &Item) -> Result {
        let (filler, cuts) = (self.filler, self.cuts);
        let cells = self.take(field.width_for(value))?;
        field.write(value, cuts, cells).or_else(|stop| filler.map(|filler| cells.fill(filler)).ok_or(stop))
    }

    fn skip(&mut self, count: usize) {
        if !self.is_record {
            self.lines.push((self.bytes.len(), count));
            (self.start, self.at) = (self.bytes.len(), 0);
        }
    }
}

impl Form {
    fn parse(text: &[u8]) -> Result<Self> {
        let text = text.trim_ascii();
        let (_, specs) =
            text.split_at_checked(4).filter(|(word, _)| word.eq_ignore_ascii_case(b"FORM")).ok_or(BAD_FORM)?;
        let mut scanner = Scanner(specs);
        let specs = scanner.list(0)?;
        require(scanner.0.trim_ascii().is_empty(), BAD_FORM).map(|()| Self(specs))
    }

    /// Lays out `items`, counting their values in `done`. What follows the last is obeyed up to the next field.
    pub fn write(&self, items: &[Item], out: &mut Layout, done: &mut usize) -> Result {
        let mut values = each_value(items).peekable();
        require(values.peek().is_none() || self.0.iter().any(|spec| matches!(spec, Spec::Field(_))), BAD_FORM)?;
        *done = 0;
        loop {
            let mut has_skipped = false;
            for spec in &self.0 {
                match spec {
                    Spec::Field(field) => {
                        let Some(value) = values.next() else { break };
                        out.put_field(field, value)?;
                        *done += 1;
                    }
                    Spec::Literal(text) => out.put(text)?,
                    Spec::Blanks(count) if !out.is_record => out.take(*count)?.fill(b' '),
                    Spec::Blanks(count) => out.at += count,
                    Spec::Position(at) => out.at = *at,
                    Spec::Skip(count) => out.skip(*count),
                }
                has_skipped = matches!(spec, Spec::Skip(_))
                    || (has_skipped && matches!(spec, Spec::Position(_) | Spec::Blanks(_)));
            }
            if !has_skipped {
                out.skip(1);
            }
            if values.peek().is_none() {
                return Ok(());
            }
        }
    }
}

/// A record that is being taken apart.
pub(super) struct Reader {
    pub form: Arc<Form>,
    pub record: Vec<u8>,
    pub at: usize,
    pub next_spec: usize,
}

impl Reader {
    /// The next field and its bytes. One with no width takes `limit`.
    pub fn next(&mut self, limit: usize) -> Result<(&Field, &[u8])> {
        let specs = &self.form.0;
        for _ in 0..specs.len() {
            let spec = &specs[self.next_spec];
            self.next_spec = if self.next_spec + 1 == specs.len() { 0 } else { self.next_spec + 1 };
            match spec {
                Spec::Field(field) => {
                    let start = self.at;
                    self.at += field.width.unwrap_or(limit.min(self.record.len().saturating_sub(start)));
                    return Ok((field, self.record.get(start..self.at).ok_or(READ_PAST_RECORD)?));
                }
                Spec::Literal(text) => self.at += text.len(),
                Spec::Blanks(count) => self.at += count,
                Spec::Position(at) => self.at = *at,
                Spec::Skip(_) => {}
            }
        }
        Err(BAD_FORM)
    }
}

/// CNVRT$.
pub fn cnvrt(spec: &[u8], value: f64) -> Result<Str> {
    let mut scanner = Scanner(spec);
    Ok(Field::parse(&scanner.word(), &mut scanner)?.written(&Item::Number(value))?.into())
}

/// CFORM$. The text serves as its own compiled form, once it is known to be valid.
pub fn cform(text: &[u8]) -> Result<Str> {
    Form::parse(text).map(|_| Str::new(text))
}
