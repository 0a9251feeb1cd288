//! Comma-separated items, as DATA holds them and as INPUT is answered.

use crate::number::parse::Item;
use crate::stop::{Result, SYNTAX_ERROR, require};

pub(crate) struct ListItem<'a> {
    pub text: &'a [u8],
    pub is_quoted: bool,
    /// Something other than a comma follows the closing quote.
    pub is_malformed: bool,
    /// Where the next item starts, if there is one.
    pub next: Option<usize>,
}

impl<'a> ListItem<'a> {
    /// The item of `list` that begins at `start`.
    pub fn at(list: &'a [u8], start: usize) -> Self {
        Self::with_quotes(list, start, b"\"")
    }

    /// The same, where any of `quotes` may enclose it.
    pub fn with_quotes(list: &'a [u8], start: usize, quotes: &[u8]) -> Self {
        let find =
            |from: usize, sought: u8| list[from..].iter().position(|&byte| byte == sought).map(|found| from + found);
        let start = list.len() - list[start..].trim_ascii_start().len();
        let quote = list.get(start).filter(|first| quotes.contains(first));
        let is_quoted = quote.is_some();
        let close = quote.map(|&quote| find(start + 1, quote).unwrap_or(list.len()));
        let after_quotes = close.map_or(start, |close| list.len().min(close + 1));
        let comma = find(after_quotes, b',');
        let bare = list[after_quotes..comma.unwrap_or(list.len())].trim_ascii_end();
        Self {
            text: close.map_or(bare, |close| &list[start + 1..close]),
            is_quoted,
            is_malformed: is_quoted && !bare.is_empty(),
            next: comma.map(|comma| comma + 1),
        }
    }

    /// Syntax error unless the whole item is a `T`.
    pub fn value<T: Item>(&self) -> Result<T> {
        require(!(self.is_malformed || self.is_quoted && T::IS_NUMBER), SYNTAX_ERROR)?;
        let (value, is_whole_text) = T::from_text(self.text)?;
        require(is_whole_text, SYNTAX_ERROR)?;
        Ok(value)
    }
}
