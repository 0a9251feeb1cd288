//! REGEXPR and REGREPL. Their masks have a syntax of their own, and the longest match wins, so no crate will do.

use core::ops::Range;
use std::collections::HashSet;

use super::strings::count;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};
use crate::text::string::Str;

const MAX_TAGS: usize = 99;

/// Jumps are relative, so that a piece can be moved.
#[derive(Clone)]
enum Step {
    /// The ranges, and whether the byte must be in one of them or in none.
    Among(Vec<(u8, u8)>, bool),
    LineStart,
    LineEnd,
    WordBoundary,
    /// Notes the start or the end of a tag.
    Mark(usize),
    SameAs(usize),
    Fork(isize),
    Jump(isize),
}

#[derive(Default)]
struct Mask<'a> {
    rest: &'a [u8],
    tags: usize,
    minds_case: bool,
    is_shortest: bool,
}

fn take(text: &mut &[u8]) -> Result<u8> {
    text.split_off_first().copied().ok_or(ILLEGAL_FUNCTION_CALL)
}

fn two_digits(text: &mut &[u8], radix: u32) -> Option<u8> {
    let value = u8::from_str_radix(str::from_utf8(text.get(..2)?).ok()?, radix).ok()?;
    *text = &text[2..];
    Some(value)
}

/// The byte that follows a backslash stands for.
fn escaped(text: &mut &[u8]) -> Result<u8> {
    Ok(match take(text)? {
        b'e' => 0x1B,
        b'f' => 0x0C,
        b'n' => b'\n',
        b'q' => b'"',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0B,
        b'x' => two_digits(text, 16).ok_or(ILLEGAL_FUNCTION_CALL)?,
        other => other,
    })
}

impl Mask<'_> {
    fn eat(&mut self, start: &[u8]) -> bool {
        self.rest.strip_prefix(start).inspect(|rest| self.rest = rest).is_some()
    }

    fn byte(&mut self) -> Result<u8> {
        if self.eat(b"\\") { escaped(&mut self.rest) } else { take(&mut self.rest) }
    }

    fn alternatives(&mut self) -> Result<Vec<Step>> {
        let mut steps = self.sequence()?;
        while self.eat(b"|") {
            let other = self.sequence()?;
            steps.insert(0, Step::Fork(steps.len() as isize + 2));
            steps.push(Step::Jump(other.len() as isize + 1));
            steps.extend(other);
        }
        Ok(steps)
    }

    fn sequence(&mut self) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        while !matches!(self.rest, [] | [b'|' | b')', ..]) {
            let mut piece = self.atom()?;
            let repeats = self.rest.first().copied().filter(|sign| b"?+*".contains(sign) && self.eat(&[*sign]));
            if matches!(repeats, Some(b'+' | b'*')) {
                piece.push(Step::Fork(-(piece.len() as isize)));
            }
            if matches!(repeats, Some(b'?' | b'*')) {
                piece.insert(0, Step::Fork(piece.len() as isize + 1));
            }
            steps.extend(piece);
        }
        Ok(steps)
    }

    fn class(&mut self) -> Result<Step> {
        let (is_wanted, mut ranges) = (!self.eat(b"^"), Vec::new());
        while ranges.is_empty() || !self.eat(b"]") {
            let first = self.byte()?;
            ranges.push((first, if !self.rest.starts_with(b"-]") && self.eat(b"-") { self.byte()? } else { first }));
        }
        Ok(Step::Among(ranges, is_wanted))
    }

    fn atom(&mut self) -> Result<Vec<Step>> {
        let step = match () {
            () if self.eat(b"(") => {
                self.tags += 1;
                require(self.tags <= MAX_TAGS, ILLEGAL_FUNCTION_CALL)?;
                let (tag, inside) = (self.tags, self.alternatives()?);
                require(self.eat(b")"), ILLEGAL_FUNCTION_CALL)?;
                return Ok([vec![Step::Mark(2 * tag)], inside, vec![Step::Mark(2 * tag + 1)]].concat());
            }
            () if self.eat(b"\\c") => {
                self.minds_case = true;
                return Ok(Vec::new());
            }
            () if self.eat(b"\\s") => {
                self.is_shortest = true;
                return Ok(Vec::new());
            }
            () if self.eat(b"[") => self.class()?,
            () if self.eat(b".") => Step::Among(vec![(b'\r', b'\r'), (b'\n', b'\n')], false),
            () if self.eat(b"^") => Step::LineStart,
            () if self.eat(b"$") => Step::LineEnd,
            () if self.eat(b"\\b") => Step::WordBoundary,
            () if matches!(self.rest, [b'\\', b'0'..=b'9', ..]) && self.eat(b"\\") => {
                Step::SameAs(two_digits(&mut self.rest, 10).ok_or(ILLEGAL_FUNCTION_CALL)?.into())
            }
            () => self.byte().map(|byte| Step::Among(vec![(byte, byte)], true))?,
        };
        Ok(vec![step])
    }

    /// How many bytes `step` takes at `at`, if it holds there.
    fn advance(&self, step: &Step, text: &[u8], at: usize, marks: &Marks) -> Option<usize> {
        let (before, next) = (text[..at].last(), text.get(at));
        let is_in_word = |byte: Option<&u8>| byte.is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
        match step {
            Step::Among(ranges, is_wanted) => {
                let forms = [*next?, next?.to_ascii_lowercase(), next?.to_ascii_uppercase()];
                let holds = |byte: &u8| ranges.iter().any(|(first, last)| (first..=last).contains(&byte));
                (forms[..if self.minds_case { 1 } else { 3 }].iter().any(holds) == *is_wanted).then_some(1)
            }
            Step::LineStart => matches!((before, next), (None | Some(b'\n'), _)).then_some(0),
            Step::LineEnd => matches!(next, None | Some(b'\r' | b'\n')).then_some(0),
            Step::WordBoundary => (is_in_word(before) != is_in_word(next)).then_some(0),
            Step::SameAs(tag) => {
                let wanted = text.get(marks.tag(*tag))?;
                let found = text[at..].get(..wanted.len())?;
                (found == wanted || (!self.minds_case && found.eq_ignore_ascii_case(wanted))).then_some(found.len())
            }
            Step::Mark(_) | Step::Fork(_) | Step::Jump(_) => Some(0),
        }
    }

    /// Follows each step at each place once, which bounds the time whatever the mask.
    fn best_at(&self, steps: &[Step], text: &[u8], start: usize, seen: &mut HashSet<(usize, usize)>) -> Option<Marks> {
        let (mut pending, mut best) = (vec![(0, start, Marks(vec![start; 2 * self.tags + 2]))], None::<Marks>);
        while let Some((index, at, mut marks)) = pending.pop() {
            if !seen.insert((index, at)) {
                continue;
            }
            match steps.get(index) {
                None if best.as_ref().is_some_and(|best| (best.0[1] < at) == self.is_shortest) => {}
                None => {
                    marks.0[1] = at;
                    best = Some(marks);
                }
                Some(&Step::Jump(distance)) => pending.push((index.wrapping_add_signed(distance), at, marks)),
                Some(&Step::Fork(distance)) => {
                    // The way that takes more is tried first, and so decides the tags.
                    let mut ways = [index + 1, index.wrapping_add_signed(distance)];
                    ways.sort_unstable_by(|a, b| b.cmp(a));
                    pending.extend(ways.map(|way| (way, at, marks.clone())));
                }
                Some(step) => {
                    if let &Step::Mark(slot) = step {
                        marks.0[slot] = at;
                    }
                    pending.extend(self.advance(step, text, at, &marks).map(|taken| (index + 1, at + taken, marks)));
                }
            }
        }
        best
    }
}

/// The start and the end of the match, and then of each tag.
#[derive(Clone, Debug, Default)]
pub struct Marks(Vec<usize>);

impl Marks {
    /// The first match of `mask` in `text`, from the position `start` on. A mask that is malformed is error 5.
    pub fn find(mask: &[u8], text: &[u8], start: i32) -> Result<Self> {
        let mut mask = Mask { rest: mask, ..Mask::default() };
        let (steps, mut seen) = (mask.alternatives()?, HashSet::new());
        require(mask.rest.is_empty(), ILLEGAL_FUNCTION_CALL)?;
        let best = |start| {
            // What a tag holds depends on where the match began, so a failure from an earlier start says nothing.
            if mask.tags > 0 {
                seen.clear();
            }
            mask.best_at(&steps, text, start, &mut seen)
        };
        Ok((count(start).max(1) - 1..=text.len()).find_map(best).unwrap_or_default())
    }

    fn tag(&self, number: usize) -> Range<usize> {
        self.0.as_chunks().0.get(number).map_or(0..0, |&[start, end]| start..end.max(start))
    }

    /// Where the match starts, or 0 if there is none.
    pub fn position(&self) -> i32 {
        self.0.first().map_or(0, |start| *start as i32 + 1)
    }

    pub fn length(&self) -> i32 {
        self.tag(0).len() as i32
    }

    /// `text` with `replacement` in place of the match. There, `\00` is the match and `\01` the first tag.
    pub fn replaced(&self, text: &[u8], mut replacement: &[u8]) -> Str {
        let mut out = text[..self.tag(0).start].to_vec();
        while let Some(&byte) = replacement.split_off_first().filter(|_| !self.0.is_empty()) {
            if byte != b'\\' {
                out.push(byte);
            } else if let Some(tag) = two_digits(&mut replacement, 10) {
                out.extend(&text[self.tag(tag.into())]);
            } else {
                out.push(escaped(&mut replacement).unwrap_or(byte));
            }
        }
        out.extend(&text[self.tag(0).end..]);
        out.into()
    }

    /// The position in what [`Self::replaced`] gives that follows the replacement, or 0.
    pub fn position_after(&self, text: &[u8], replaced: &[u8]) -> i32 {
        self.0.get(1).map_or(0, |end| (replaced.len() + end - text.len()) as i32 + 1)
    }
}
