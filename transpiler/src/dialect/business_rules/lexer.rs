//! Cuts a file into lines, each with all the sub-lines that `!:`, `!_` and ` _` tie to it.

use super::token::{Spanned, Token};
use crate::ast::Comparison;
use crate::ast::business_rules::{Infix, Name, Operator};
use crate::hashed::HashMap;
use crate::source::{FileId, Span};

/// Bounds the growth of definitions that each use the last twice.
const MAX_DEFINED: usize = 4096;

const fn compare(comparison: Comparison) -> Infix {
    Infix::Binary(Operator::Compare(comparison))
}

/// The longer come first.
const OPERATORS: [(&str, Infix); 22] = [
    ("==", compare(Comparison::Equal)),
    ("<>", compare(Comparison::NotEqual)),
    ("><", compare(Comparison::NotEqual)),
    ("~=", compare(Comparison::NotEqual)),
    ("<=", compare(Comparison::LessOrEqual)),
    ("=<", compare(Comparison::LessOrEqual)),
    (">=", compare(Comparison::GreaterOrEqual)),
    ("=>", compare(Comparison::GreaterOrEqual)),
    (":=", Infix::Assign(None)),
    ("+=", Infix::Assign(Some(Operator::Add))),
    ("-=", Infix::Assign(Some(Operator::Subtract))),
    ("*=", Infix::Assign(Some(Operator::Multiply))),
    ("/=", Infix::Assign(Some(Operator::Divide))),
    ("&=", Infix::Assign(Some(Operator::Join))),
    ("**", Infix::Binary(Operator::Power)),
    ("&&", Infix::Binary(Operator::And)),
    ("||", Infix::Binary(Operator::Or)),
    ("^", Infix::Binary(Operator::Power)),
    ("/", Infix::Binary(Operator::Divide)),
    ("<", compare(Comparison::Less)),
    (">", compare(Comparison::Greater)),
    ("=", Infix::Equals),
];

#[derive(Default)]
pub struct Line {
    pub number: Option<Name>,
    pub label: Option<Name>,
    pub include: Option<String>,
    pub tokens: Vec<Spanned>,
    pub comments: Vec<String>,
    pub span: Span,
}

struct Lexer<'t> {
    file: FileId,
    text: &'t str,
    at: usize,
    /// Lexi's `#Define# [[name]] = text`.
    defines: HashMap<String, Vec<Spanned>>,
    line: Line,
}

pub fn lines(file: FileId, text: &str) -> Vec<Line> {
    let mut lexer = Lexer { file, text, at: 0, defines: HashMap::default(), line: Line::default() };
    std::iter::from_fn(|| (lexer.at < text.len()).then(|| lexer.line())).collect()
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn strip_word<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    text.get(..word.len()).filter(|start| start.eq_ignore_ascii_case(word)).map(|_| &text[word.len()..])
}

impl<'t> Lexer<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn rest_of_line(&self) -> &'t str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    fn take(&mut self, length: usize) -> &'t str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'t str {
        self.take(self.rest().find(|character| !belongs(character)).unwrap_or(self.rest().len()))
    }

    fn skip_blanks(&mut self) {
        loop {
            self.take_while(|character| character != '\n' && character.is_whitespace());
            if !self.text[..self.at].ends_with(' ') || self.rest_of_line().trim_end() != "_" {
                return;
            }
            self.join_next_line();
        }
    }

    fn join_next_line(&mut self) {
        self.at = (self.at + self.rest_of_line().len() + 1).min(self.text.len());
    }

    /// Takes off a final ` _`, which carries the line on even inside a string, and says whether there was one.
    fn carries_on(&mut self, text: &mut String) -> bool {
        let Some(kept) = text.trim_end().strip_suffix(" _").filter(|_| self.rest().starts_with('\n')) else {
            return false;
        };
        text.truncate(kept.len() + 1);
        self.join_next_line();
        self.skip_blanks();
        true
    }

    fn since(&self, start: usize) -> Span {
        Span { file: self.file, start, end: self.at }
    }

    fn line(&mut self) -> Line {
        self.skip_blanks();
        let start = self.at;
        let digits = self.take_while(|character| character.is_ascii_digit());
        if !digits.is_empty() {
            let text = digits.parse::<u32>().map_or(digits.to_owned(), |number| number.to_string());
            self.line.number = Some(Name { text, span: self.since(start) });
        }
        self.skip_blanks();
        let (word_start, length) = (self.at, self.rest().find(|character| !is_in_word(character)).unwrap_or(0));
        let after = &self.rest()[length..];
        if let Some(name) = strip_word(self.rest_of_line(), "include:")
            .map(|name| name.split('!').next().unwrap_or_default().trim())
            .filter(|name| !name.is_empty())
        {
            self.line.include = Some(name.to_owned());
            self.take(self.rest_of_line().len());
        } else if length > 0
            && after.starts_with(':')
            && !after.starts_with(":=")
            && strip_word(self.rest(), "library:").is_none()
        {
            self.line.label = Some(Name { text: self.take(length).to_owned(), span: self.since(word_start) });
            self.take(1);
        }
        self.tokens();
        self.line.span = self.since(start);
        self.at = (self.at + 1).min(self.text.len());
        std::mem::take(&mut self.line)
    }

    fn tokens(&mut self) {
        loop {
            self.skip_blanks();
            let (start, rest) = (self.at, self.rest());
            let Some(first) = rest.chars().next().filter(|&first| first != '\n') else { return };
            let token = match first {
                '!' => self.remark(),
                '/' if rest.starts_with("/*") => {
                    let inside = self.take(rest.find("*/").map_or(rest.len(), |end| end.max(2) + 2).min(rest.len()));
                    self.line
                        .comments
                        .extend(inside[2..].trim_end_matches("*/").lines().map(|line| line.trim().to_owned()));
                    None
                }
                '[' if let Some((name, _)) = self.rest_of_line().split_once("]]")
                    && let Some(tokens) = self.defines.get(&name.to_ascii_uppercase()) =>
                {
                    let span = Span { end: start + name.len() + 2, ..self.since(start) };
                    self.line.tokens.extend(tokens.iter().take(MAX_DEFINED).map(|token| token.clone().moved_to(span)));
                    self.take(name.len() + 2);
                    None
                }
                '"' | '\'' => Some(self.string(first)),
                '`' => match self.string(first) {
                    Token::Text(text) if text.contains("{{") => {
                        self.interpolate(&text, self.since(start));
                        None
                    }
                    plain => Some(plain),
                },
                _ if first.is_ascii_digit()
                    || (first == '.' && rest[1..].starts_with(|next: char| next.is_ascii_digit())) =>
                {
                    Some(self.number())
                }
                _ if is_in_word(first) => self.word(),
                _ => Some(match OPERATORS.iter().find(|(spelling, _)| rest.starts_with(spelling)) {
                    Some(&(spelling, infix)) => (self.take(spelling.len()), Token::Infix(infix)).1,
                    None if "(),;:#+-*&~".contains(self.take(first.len_utf8())) => Token::Symbol(first),
                    None => Token::Stray(first),
                }),
            };
            let span = self.since(start);
            self.line.tokens.extend(token.map(|token| Spanned { token, span }));
        }
    }

    /// What starts with `!`: a comment up to the end of the sub-line, and whatever carries the line on.
    fn remark(&mut self) -> Option<Token> {
        let line = self.rest_of_line();
        if let Some(comment) = line.strip_prefix("!_") {
            self.line.comments.extend(Some(comment.trim().to_owned()).filter(|comment| !comment.is_empty()));
            self.join_next_line();
            return None;
        }
        if let Some(after) = line.strip_prefix("!:") {
            self.take(2);
            // A line that has a number of its own is no sub-line.
            let is_numbered = self.rest()[after.len()..].trim_start().starts_with(|first: char| first.is_ascii_digit());
            if after.trim().is_empty() && !is_numbered {
                self.join_next_line();
            }
            return Some(Token::SubLine);
        }
        let comment = self.take(line.trim_end().strip_suffix("!:").unwrap_or(line).len())[1..].trim();
        self.define(comment);
        self.line.comments.extend(Some(comment.to_owned()).filter(|comment| !comment.is_empty()));
        None
    }

    fn define(&mut self, comment: &str) {
        let Some((name, text)) = strip_word(comment, "#Define#").and_then(|rest| rest.split_once("]]")) else { return };
        let text = text.trim_start().trim_start_matches('=');
        self.defines.insert(name.trim().to_ascii_uppercase(), self.tokens_of(text));
    }

    /// Their spans mean nothing until they are moved.
    fn tokens_of(&self, text: &str) -> Vec<Spanned> {
        let mut inner = Lexer { file: self.file, text, at: 0, defines: self.defines.clone(), line: Line::default() };
        inner.tokens();
        inner.line.tokens
    }

    /// Lexi's `` `a{{b}}c` `` is `("a"&(b)&"c")`, with STR$ before a `b` that does not start as a string does.
    fn interpolate(&mut self, mut text: &str, span: Span) {
        let mut tokens = vec![Token::Symbol('(')];
        while let Some((before, rest)) = text.split_once("{{") {
            let Some((expression, after)) = rest.split_once("}}") else { break };
            let inner: Vec<_> =
                self.tokens_of(expression).into_iter().map(|found| found.moved_to(span).token).collect();
            let is_text = match inner.iter().find(|token| !matches!(token, Token::Symbol('('))) {
                Some(Token::Name(name)) => name.is_text(),
                other => matches!(other, Some(Token::Text(_))),
            };
            tokens.extend([Token::Text(before.to_owned()), Token::Symbol('&')]);
            tokens.extend((!is_text).then(|| Token::Name(Name { text: "STR$".into(), span })));
            tokens.extend([vec![Token::Symbol('(')], inner, vec![Token::Symbol(')'), Token::Symbol('&')]].concat());
            text = after;
        }
        tokens.extend([Token::Text(text.to_owned()), Token::Symbol(')')]);
        self.line.tokens.extend(tokens.into_iter().map(|token| Spanned { token, span }));
    }

    /// Lexi's backquotes may span lines.
    fn string(&mut self, quote: char) -> Token {
        let mut text = String::new();
        self.take(1);
        loop {
            text += self.take_while(|character| character != quote && (character != '\n' || quote == '`'));
            if self.carries_on(&mut text) {
                continue;
            }
            if !self.rest().starts_with(quote) {
                return Token::Stray('"');
            }
            self.take(1);
            if !self.rest().starts_with(quote) {
                return Token::Text(text);
            }
            text += self.take(1);
        }
    }

    fn number(&mut self) -> Token {
        let start = self.at;
        self.take_while(|character| character.is_ascii_digit() || character == '.');
        let exponent = self.rest().strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
        if let Some(digits) = exponent.filter(|digits| digits.starts_with(|first: char| first.is_ascii_digit())) {
            self.take(self.rest().len() - digits.len());
            self.take_while(|character| character.is_ascii_digit());
        }
        self.text[start..self.at]
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
            .map_or(Token::Stray('.'), Token::Number)
    }

    fn word(&mut self) -> Option<Token> {
        let start = self.at;
        self.take_while(is_in_word);
        self.take(usize::from(self.rest().starts_with('$')));
        let name = Name { text: self.text[start..self.at].to_owned(), span: self.since(start) };
        let starts_statement = self
            .line
            .tokens
            .last()
            .is_none_or(|last| matches!(last.token, Token::SubLine) || last.is("THEN") || last.is("ELSE"));
        let after = self.rest_of_line().trim_start();
        let is_assigned = ["=", "+=", "-=", "*=", "/=", ":="].iter().any(|operator| after.starts_with(operator))
            || self.rest().starts_with('(');
        let follows_colon = self.line.tokens.last().is_some_and(|last| last.is_symbol(':'));
        if name.is("REM") && (starts_statement || follows_colon) && !is_assigned {
            let remark = self.take(self.rest_of_line().len());
            self.line.comments.push(remark.trim().to_owned());
            return None;
        }
        Some(match () {
            () if !starts_statement || is_assigned => Token::Name(name),
            () if name.abbreviates("DATA", 2) => Token::Data(self.raw_text()),
            () if name.is("FORM") => Token::Form(self.raw_text()),
            () => Token::Name(name),
        })
    }

    /// Up to a comment or the end of the line.
    fn raw_text(&mut self) -> String {
        let mut quote = None;
        let mut is_end = |character: char| {
            quote = if quote == Some(character) {
                None
            } else {
                quote.or(Some(character).filter(|opener| "\"'".contains(*opener)))
            };
            character == '!' && quote.is_none()
        };
        let mut text = String::new();
        loop {
            let line = self.rest_of_line();
            text += self.take(line.find(&mut is_end).unwrap_or(line.len()));
            if !self.carries_on(&mut text) {
                return text.trim().to_owned();
            }
        }
    }
}
