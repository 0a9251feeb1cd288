//! BASIC that stands in the Rust file, as text. Each line keeps its number, so that errors name the right one.

use std::path::PathBuf;

use bas2rs::internal::SourceFile;
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

use crate::invocation::crate_folder;

#[derive(Default)]
pub struct Text {
    text: String,
    /// Where the text ends, counted from 0.
    line: usize,
    column: usize,
    /// Where each token starts in the text, counted from 1. Empty for a string.
    tokens: Vec<((usize, usize), Span)>,
    /// Where the last token ends in the Rust file.
    last_end: Option<(usize, usize)>,
}

impl Text {
    pub fn of_string(string: &str, span: Span) -> Self {
        Self { text: "\n".repeat(span.line().saturating_sub(1)) + string, ..Self::default() }
    }

    pub fn of_tokens(tokens: TokenStream) -> Self {
        let mut text = Self::default();
        text.add_all(tokens);
        text
    }

    fn add_all(&mut self, tokens: TokenStream) {
        for token in tokens {
            let TokenTree::Group(group) = &token else {
                self.add(&token.to_string(), token.span());
                continue;
            };
            let (open, close) = match group.delimiter() {
                Delimiter::Parenthesis => ("(", ")"),
                Delimiter::Bracket => ("[", "]"),
                Delimiter::Brace => ("{", "}"),
                Delimiter::None => ("", ""),
            };
            self.add(open, group.span_open());
            self.add_all(group.stream());
            self.add(close, group.span_close());
        }
    }

    /// Tokens touch in the text only if they do in the file, as `name` and `$` may.
    fn add(&mut self, token: &str, span: Span) {
        if token.is_empty() {
            return;
        }
        let (start, end) = ((span.line(), span.column()), (span.end().line(), span.end().column()));
        let (line_ends, spaces) = match self.last_end.replace(end) {
            None => (start.0.saturating_sub(1), start.1.saturating_sub(1)),
            Some(last) if start.0 > last.0 => (start.0 - last.0, start.1.saturating_sub(1)),
            Some(last) if start >= last => (0, start.1 - last.1),
            Some(_) => (0, 1),
        };
        self.push(&("\n".repeat(line_ends) + &" ".repeat(spaces)));
        self.tokens.push(((self.line + 1, self.column + 1), span));
        self.push(token);
    }

    fn push(&mut self, text: &str) {
        for character in text.chars() {
            (self.line, self.column) =
                if character == '\n' { (self.line + 1, 0) } else { (self.line, self.column + 1) };
        }
        self.text += text;
    }

    /// The token at that place in the text, or the last one before it.
    pub fn token_at(&self, line: usize, column: usize) -> Option<Span> {
        let reached = self.tokens.partition_point(|&(start, _)| start <= (line, column));
        self.tokens.get(reached.saturating_sub(1)).map(|&(_, span)| span)
    }

    /// It goes by the Rust file's name, so that includes and `bas2rs.toml` are looked for beside that.
    pub fn source_file(&self) -> SourceFile {
        let path: PathBuf = Span::call_site().local_file().unwrap_or_else(|| crate_folder().join("basic"));
        // The mark says that this is UTF-8, whatever the encoding of the includes.
        SourceFile { path, bytes: ["\u{FEFF}", &self.text].concat().into_bytes() }
    }
}
