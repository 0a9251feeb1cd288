//! Splits one logical line into its labels, tokens and comment.

use super::syntax::line_number;
use super::token::{Keyword, Spanned, Token};
use super::words::Words;
use crate::ast::{Comparison, Label, Name, Scalar, StatementKind, in_capitals};
use crate::hashed::HashSet;
use crate::source::{FileId, Span};

/// Built-in statements that a file number's `#` may touch.
const TAKE_A_CHANNEL: [&str; 6] = ["CLOSE", "GET", "IOCTL", "PUT", "SEEK", "WIDTH"];

pub struct LexedLine {
    pub labels: Vec<Label>,
    pub is_numbered: bool,
    pub tokens: Vec<Spanned>,
    pub comment: Option<(String, Span)>,
    /// Up to the line end, continuation lines included.
    pub span: Span,
}

pub struct Lexer<'a> {
    pub words: &'a Words,
    pub file: FileId,
    /// The whole file, which ends in LF.
    pub text: &'a str,
    pub position: usize,
    /// Set to read `FORI=1TO9`: the names that are not to be split.
    pub run_together: Option<&'a HashSet<String>>,
}

fn is_blank(c: char) -> bool {
    c != '\n' && (c.is_whitespace() || c == '\0')
}

fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '.'
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn peek(&self) -> char {
        self.rest().chars().next().unwrap_or('\n')
    }

    fn span_from(&self, start: usize) -> Span {
        Span { file: self.file, start, end: self.position }
    }

    fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| c == '\n' || !wanted(c)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    fn take_one_of(&mut self, choices: &str) -> Option<char> {
        let next =
            Some(self.peek()).filter(|next| choices.chars().any(|choice| choice == next.to_ascii_uppercase()))?;
        self.position += 1;
        Some(next)
    }

    /// Skips blanks, and a `_` that continues the line.
    fn skip_blanks(&mut self) {
        loop {
            self.take_while(is_blank);
            match self.rest().strip_prefix('_').and_then(|rest| rest.trim_start_matches(is_blank).strip_prefix('\n')) {
                Some(next_line) if !next_line.is_empty() => self.position = self.text.len() - next_line.len(),
                _ => return,
            }
        }
    }

    pub fn line(mut self) -> LexedLine {
        let line_start = self.position;
        self.skip_blanks();
        let mut labels = Vec::from_iter(self.line_number());
        let is_numbered = !labels.is_empty();
        let mut tokens: Vec<Spanned> = Vec::with_capacity(16);
        let mut comment = None;
        loop {
            self.skip_blanks();
            let start = self.position;
            let token = match self.peek() {
                '\n' => break,
                '\'' => {
                    self.position += 1;
                    comment = Some((self.take_while(|_| true).to_owned(), self.span_from(start)));
                    break;
                }
                _ => self.token(tokens.last()),
            };
            let is_remark = matches!(&token, Token::Whole(kind) if matches!(**kind, StatementKind::Nothing));
            tokens.push(Spanned { token, span: self.span_from(start) });
            if is_remark {
                comment = Some((self.take_while(|_| true).to_owned(), self.span_from(start)));
            }
        }
        if let [first, colon, ..] = &tokens[..]
            && let Some(name) = first.name().filter(|name| name.suffix.is_none() && colon.is_symbol(':'))
            && self.words.builtins.reserving(name).is_empty()
        {
            labels.push(Label { text: name.text.clone(), span: name.span });
            tokens.drain(..2);
        }
        LexedLine { labels, is_numbered, tokens, comment, span: self.span_from(line_start) }
    }

    /// QuickBASIC takes any plain number for one, even `3.5#`.
    fn line_number(&mut self) -> Option<Label> {
        let start = self.position;
        self.peek().is_ascii_digit().then(|| {
            self.take_while(|c| c.is_ascii_digit() || c == '.');
            self.take_one_of("#!");
            line_number(&self.text[start..self.position], self.span_from(start))
        })
    }

    fn token(&mut self, previous: Option<&Spanned>) -> Token {
        let first = self.peek();
        let second = self.rest()[first.len_utf8()..].chars().next().unwrap_or('\n').to_ascii_uppercase();
        match first {
            '0'..='9' => return self.decimal_number(),
            '.' if !second.is_ascii_alphabetic()
                && previous.is_none_or(|last| !last.is_symbol(')') || !is_blank(second)) =>
            {
                return self.decimal_number();
            }
            '&' if matches!(second, 'H' | 'O' | '0'..='7') => return self.radix_number(),
            'a'..='z' | 'A'..='Z' => return self.word(previous.is_some_and(|last| last.is_symbol('.'))),
            _ => self.position += first.len_utf8(),
        }
        match first {
            '"' => {
                let text = self.take_while(|c| c != '"').to_owned();
                self.take_one_of("\"");
                Token::Text(text)
            }
            '?' => Token::Keyword(Keyword::Print),
            '<' | '>' | '=' => self.comparison(first),
            _ if "+-*/\\^(),;:#.".contains(first) => Token::Symbol(first),
            _ => Token::Stray(first),
        }
    }

    /// The two signs may come in either order, and blanks may part them.
    fn comparison(&mut self, first: char) -> Token {
        let after_first = self.position;
        self.take_while(is_blank);
        let second = if self.peek() == first { None } else { self.take_one_of("<>=") };
        if second.is_none() {
            self.position = after_first;
        }
        let has = |sign| first == sign || second == Some(sign);
        Token::Relation(match (has('<'), has('='), has('>')) {
            (true, _, true) => Comparison::NotEqual,
            (true, true, _) => Comparison::LessOrEqual,
            (_, true, true) => Comparison::GreaterOrEqual,
            (true, _, _) => Comparison::Less,
            (_, _, true) => Comparison::Greater,
            _ => return Token::Symbol('='),
        })
    }

    fn decimal_number(&mut self) -> Token {
        let start = self.position;
        self.take_while(|c| c.is_ascii_digit());
        self.take_one_of(".");
        self.take_while(|c| c.is_ascii_digit());
        let mantissa_end = self.position;
        if self.take_one_of("ED").is_some() {
            self.take_one_of("+-");
            if self.take_while(|c| c.is_ascii_digit()).is_empty() {
                self.position = mantissa_end;
            }
        }
        self.take_one_of("%&!#@");
        Token::Number(self.text[start..self.position].to_ascii_uppercase())
    }

    fn radix_number(&mut self) -> Token {
        let start = self.position;
        self.position += 1;
        let is_hex = self.take_one_of("HO").is_some_and(|letter| letter.eq_ignore_ascii_case(&'H'));
        self.take_while(|c| c.is_digit(if is_hex { 16 } else { 10 }));
        self.take_one_of("%&");
        Token::Number(self.text[start..self.position].to_ascii_uppercase())
    }

    fn letters(&mut self, may_split: bool) -> &'a str {
        let (start, rest) = (self.position, self.rest());
        let mut length = self.take_while(is_name_part).len();
        if let Some(names) = self.run_together.filter(|_| may_split) {
            length = self.words.first_word(rest, length, names);
        }
        self.position = start + length;
        &rest[..length]
    }

    /// Takes `word` if it is the next one.
    fn take_word(&mut self, word: &str) -> bool {
        let start = self.position;
        self.take_while(is_blank);
        let found = self.letters(true).eq_ignore_ascii_case(word);
        if !found {
            self.position = start;
        }
        found
    }

    fn word(&mut self, is_field: bool) -> Token {
        let start = self.position;
        let letters = self.letters(!is_field);
        // `name$` and `end%` are variables, but `PRINT#1` and `AND&H80` start with keywords.
        let may_be_keyword = !is_field && !matches!(self.peek(), '$' | '%');
        if may_be_keyword && let Some(keyword) = in_capitals(&[letters], |word| self.keyword(word)) {
            return keyword;
        }
        let mut text = letters.to_owned();
        let names_a_function = may_be_keyword && letters.eq_ignore_ascii_case("FN");
        if names_a_function && self.rest().trim_start_matches(is_blank).starts_with(|c: char| c.is_ascii_alphabetic()) {
            self.take_while(is_blank);
            text += self.letters(true);
        }
        let takes_a_channel = !is_field && TAKE_A_CHANNEL.iter().any(|word| word.eq_ignore_ascii_case(letters));
        let suffix = self.take_one_of(if takes_a_channel { "$" } else { "$%&!#@" }).and_then(Scalar::of_suffix);
        Token::Name(Name { text, suffix, span: self.span_from(start) })
    }

    /// The token that `word` starts, if it is a keyword.
    fn keyword(&mut self, word: &str) -> Option<Token> {
        match word {
            "REM" => Some(Token::Whole(Box::new(StatementKind::Nothing))),
            "DATA" => Some(self.data()),
            "GO" if self.take_word("TO") => Some(Token::Keyword(Keyword::Goto)),
            "GO" if self.take_word("SUB") => Some(Token::Keyword(Keyword::Gosub)),
            _ => self.words.keywords.get(word).cloned(),
        }
    }

    /// DATA runs to a colon outside quotes; an apostrophe is part of it.
    fn data(&mut self) -> Token {
        let mut is_quoted = false;
        let items = self.take_while(|c| {
            is_quoted ^= c == '"';
            is_quoted || c != ':'
        });
        let items = if is_quoted { items.trim_start() } else { items.trim() };
        Token::Whole(Box::new(StatementKind::Data(items.to_owned())))
    }
}
