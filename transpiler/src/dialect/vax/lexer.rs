//! Cuts text into lines, as continuation joins them, and those into tokens.

use super::token::{Spanned, Token};
use crate::ast::{Comparison, Label, Name, Scalar};
use crate::source::{FileId, Span};

const RADIXES: &str = "ABDOX";

#[derive(Clone, Default)]
pub struct Line {
    /// Its number, its label, or both.
    pub labels: Vec<Label>,
    pub tokens: Vec<Spanned>,
    pub comments: Vec<(String, Span)>,
    /// It starts with REM, or ends in one.
    pub has_remark: bool,
    pub span: Span,
}

impl Line {
    pub fn is_numbered(&self) -> bool {
        self.labels.first().is_some_and(|label| label.text.starts_with(|c: char| c.is_ascii_digit()))
    }
}

struct Lexer<'a> {
    file: FileId,
    /// It ends in LF.
    text: &'a str,
    position: usize,
    line: Line,
}

pub fn lines(file: FileId, text: &str) -> Vec<Line> {
    let mut lexer = Lexer { file, text, position: 0, line: Line::default() };
    std::iter::from_fn(|| (lexer.position < text.len()).then(|| lexer.line())).collect()
}

fn is_blank(c: char) -> bool {
    c != '\n' && (c.is_whitespace() || c == '\0')
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '$')
}

/// The text before the `&` that ends it, if one does.
fn continued(text: &str) -> Option<&str> {
    text.trim_end_matches(is_blank).strip_suffix('&')
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn rest_of_line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !accepts(c)).unwrap_or(rest.len())];
        self.position += taken.len();
        taken
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.position += if found { text.len() } else { 0 };
        found
    }

    fn span_from(&self, start: usize) -> Span {
        Span { file: self.file, start, end: self.position }
    }

    fn line(&mut self) -> Line {
        let start = self.position;
        self.labels();
        while self.tokens_of_text_line() && !self.line.tokens.is_empty() && self.position + 1 < self.text.len() {
            self.position += 1;
        }
        let span = self.span_from(start);
        self.position += 1;
        Line { span, ..std::mem::take(&mut self.line) }
    }

    fn labels(&mut self) {
        self.take_while(is_blank);
        let start = self.position;
        let digits = self.take_while(|c| c.is_ascii_digit());
        if !digits.is_empty() {
            self.line.labels.push(super::syntax::line_number(digits, self.span_from(start)));
            self.take_while(is_blank);
        }
        let start = self.position;
        let name = self.take_while(is_in_name);
        let span = self.span_from(start);
        self.take_while(is_blank);
        let is_label = name.starts_with(char::is_alphabetic) && !name.eq_ignore_ascii_case("REM");
        if is_label && !self.rest().starts_with("::") && self.eat(":") {
            self.line.labels.push(Label { text: name.to_owned(), span });
        } else {
            self.position = start;
        }
    }

    /// Reads up to the next LF, and says whether the line goes on after it.
    fn tokens_of_text_line(&mut self) -> bool {
        loop {
            self.take_while(is_blank);
            let start = self.position;
            let token = match self.rest().chars().next() {
                None | Some('\n') => return false,
                Some('!') => return self.comment(1),
                Some('&')
                    if self.rest_of_line()[1..].trim_start_matches(is_blank).chars().take(1).all(|c| c == '!') =>
                {
                    self.position += 1;
                    self.take_while(is_blank);
                    if self.rest().starts_with('!') {
                        self.comment(1);
                    }
                    return true;
                }
                Some(_) if self.starts_statement_with("REM") => {
                    self.line.has_remark = true;
                    return self.comment("REM".len());
                }
                Some(_) if self.starts_statement_with("DATA") => self.data(),
                Some(first) => self.token(first),
            };
            self.line.tokens.push(Spanned { token, span: self.span_from(start) });
        }
    }

    fn starts_statement_with(&self, word: &str) -> bool {
        let is_whole = |(first, rest): (&str, &str)| {
            first.eq_ignore_ascii_case(word) && !rest.starts_with(|c| is_in_name(c) || c == '%')
        };
        self.rest().split_at_checked(word.len()).is_some_and(is_whole)
            && self.line.tokens.last().is_none_or(|last| last.is_symbol('\\') || last.is("THEN") || last.is("ELSE"))
    }

    fn comment(&mut self, mark: usize) -> bool {
        let (start, text) = (self.position, &self.rest_of_line()[mark..]);
        self.position += mark + text.len();
        self.line.comments.push((continued(text).unwrap_or(text).trim_end().to_owned(), self.span_from(start)));
        continued(text).is_some()
    }

    fn data(&mut self) -> Token {
        self.position += "DATA".len();
        let mut items = String::new();
        loop {
            let text = self.take_while(|c| c != '\n');
            items += continued(text).unwrap_or(text).trim_matches(is_blank);
            if continued(text).is_none() || self.position + 1 >= self.text.len() {
                return Token::Data(items);
            }
            self.position += 1;
            items.push(' ');
        }
    }

    fn token(&mut self, first: char) -> Token {
        let second = self.rest()[first.len_utf8()..].chars().next().unwrap_or('\n');
        match first {
            '"' | '\'' => self.quoted(self.position),
            _ if RADIXES.contains(first.to_ascii_uppercase()) && matches!(second, '"' | '\'') => {
                self.position += 1;
                self.quoted(self.position - 1)
            }
            _ if first.is_ascii_alphabetic() => self.name(),
            _ if first.is_ascii_digit() || (first == '.' && second.is_ascii_digit()) => self.number(),
            '%' if second.is_ascii_alphabetic() => {
                self.position += 1;
                Token::Directive(self.take_while(is_in_name).to_ascii_uppercase())
            }
            _ => self.symbol(first),
        }
    }

    /// A string, or a literal such as `X"FF"L` if it `start`s before the quote or has a letter after it.
    fn quoted(&mut self, start: usize) -> Token {
        let (has_radix, (quote, line)) = (start < self.position, self.rest_of_line().split_at(1));
        let Some((text, after)) = line.split_once(quote) else {
            self.position += 1 + line.len();
            return Token::Stray('"');
        };
        self.position += text.len() + 2;
        let has_type = after.starts_with(char::is_alphabetic)
            && !after.chars().nth(1).is_some_and(|c| is_in_name(c) || matches!(c, '%' | '('));
        let is_typed = has_type && after.starts_with(|c: char| "BCDFGHLPQSTWX".contains(c.to_ascii_uppercase()));
        let is_numeric =
            text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.Ee ".contains(&byte)) && !text.trim().is_empty();
        if !(has_radix || (is_typed && is_numeric)) {
            return Token::Text(text.to_owned());
        }
        self.position += usize::from(is_typed || after.starts_with('%'));
        let radix = self.text[start..].chars().next().filter(|_| has_radix).unwrap_or('D').to_ascii_uppercase();
        let ty = after.chars().next().filter(|_| is_typed).unwrap_or('%').to_ascii_uppercase();
        Token::Number(format!("{radix}\"{text}\"{ty}"))
    }

    fn name(&mut self) -> Token {
        let start = self.position;
        let word = self.take_while(is_in_name);
        let (text, suffix) = match word.strip_suffix('$') {
            _ if self.eat("%") => (word, Some(Scalar::Integer)),
            Some(text) => (text, Some(Scalar::String)),
            None => (word, None),
        };
        Token::Name(Name { text: text.to_owned(), suffix, span: self.span_from(start) })
    }

    fn number(&mut self) -> Token {
        let start = self.position;
        self.take_while(|c| c.is_ascii_digit());
        if self.eat(".") {
            self.take_while(|c| c.is_ascii_digit());
        }
        let exponent = self.rest().strip_prefix(['E', 'e']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
        if let Some(digits) = exponent.filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
            self.position = self.text.len() - digits.len();
            self.take_while(|c| c.is_ascii_digit());
        }
        self.eat("%");
        Token::Number(self.text[start..self.position].to_ascii_uppercase())
    }

    fn symbol(&mut self, first: char) -> Token {
        let pair = match self.rest().get(..2).unwrap_or_default() {
            "::" => Some(Token::Symbol(':')),
            "==" => Some(Token::Symbol('~')),
            "**" => Some(Token::Symbol('^')),
            "<>" | "><" => Some(Token::Relation(Comparison::NotEqual)),
            "<=" | "=<" => Some(Token::Relation(Comparison::LessOrEqual)),
            ">=" | "=>" => Some(Token::Relation(Comparison::GreaterOrEqual)),
            _ => None,
        };
        self.position += if pair.is_some() { 2 } else { first.len_utf8() };
        pair.unwrap_or(match first {
            '<' => Token::Relation(Comparison::Less),
            '>' => Token::Relation(Comparison::Greater),
            _ if "+-*/^=(),;#\\".contains(first) => Token::Symbol(first),
            _ => Token::Stray(first),
        })
    }
}
