//! Cuts a file into lines of tokens. It knows no keywords but REM, DATA and ASM, whose text is not BASIC.

use super::token::{Spanned, Token};
use crate::ast::Comparison;
use crate::ast::powerbasic::Name;
use crate::source::{FileId, Span};

/// One line, with those that continue it.
#[derive(Default)]
pub struct Line {
    pub tokens: Vec<Spanned>,
    pub comments: Vec<String>,
    pub span: Span,
}

struct Lexer<'a> {
    file: FileId,
    text: &'a str,
    at: usize,
    line: Line,
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub fn lines(file: FileId, text: &str) -> Vec<Line> {
    let (mut lexer, mut lines) = (Lexer { file, text, at: 0, line: Line::default() }, Vec::new());
    while lexer.at < text.len() {
        let start = lexer.at;
        while lexer.step() {}
        lexer.line.span = Span { file, start, end: lexer.at };
        lines.push(std::mem::take(&mut lexer.line));
        lexer.at += 1;
    }
    lines
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn eat(&mut self, start: &str) -> bool {
        let is_there = self.rest().starts_with(start);
        self.at += if is_there { start.len() } else { 0 };
        is_there
    }

    fn comment(&mut self) {
        let text = self.take_while(|c| c != '\n').trim();
        self.line.comments.extend((!text.is_empty() || self.line.tokens.is_empty()).then(|| text.to_owned()));
    }

    fn starts_statement(&self) -> bool {
        match &self.line.tokens[..] {
            [] | [Spanned { token: Token::Number(_), .. }] => true,
            [.., last] => last.is_symbol(':') || last.is("THEN ELSE"),
        }
    }

    fn follows_operand(&self) -> bool {
        self.line.tokens.last().is_some_and(|last| match last.token {
            Token::Symbol(sign) => matches!(sign, ')' | ']'),
            _ => matches!(last.token, Token::Text(_) | Token::Equate(_)),
        })
    }

    /// Reads one token or comment, unless the line has ended.
    fn step(&mut self) -> bool {
        self.take_while(|c| c != '\n' && c.is_whitespace());
        let (start, mut upcoming) = (self.at, self.rest().chars());
        let Some(first) = upcoming.next().filter(|&c| c != '\n') else { return false };
        let second = upcoming.next().unwrap_or('\n');
        let token = match first {
            '\'' => {
                self.at += 1;
                self.comment();
                return true;
            }
            '_' if !is_in_word(second) => {
                self.take_while(|c| matches!(c, '_' | ' ' | '\t' | '\''));
                self.comment();
                self.eat("\n");
                return true;
            }
            '!' if self.starts_statement() => self.assembler(start),
            '"' => self.string(),
            '0'..='9' => self.number(),
            '.' if second.is_ascii_digit() => self.number(),
            '&' if second.is_digit(8) && !self.follows_operand() => {
                self.at += 1;
                Token::Number(format!("&O{}", self.take_while(|c| c.is_ascii_digit())))
            }
            '&' if self.has_radix() => self.number(),
            '%' | '$' if is_in_word(second) || (first, second) == ('$', '$') => {
                self.take_while(|c| c == first);
                self.take_while(|c| is_in_word(c) || (c == '.' && first == '%'));
                let text = &self.text[start..self.at];
                self.suffix();
                Token::Equate(Name::new(text, self.span_from(start)))
            }
            _ if is_in_word(first) => match self.word() {
                Some(token) => token,
                None => return true,
            },
            _ => self.symbol(first),
        };
        self.line.tokens.push(Spanned { token, span: self.span_from(start) });
        true
    }

    fn span_from(&self, start: usize) -> Span {
        Span { file: self.file, start, end: self.at }
    }

    fn assembler(&mut self, start: usize) -> Token {
        self.take_while(|c| c != '\n');
        Token::Name(Name::new("ASM", self.span_from(start)))
    }

    /// The end of the line closes a string too.
    fn string(&mut self) -> Token {
        let mut parts = Vec::new();
        while self.eat("\"") {
            parts.push(self.take_while(|c| c != '"' && c != '\n'));
            self.eat("\"");
        }
        self.eat("$$");
        Token::Text(parts.join("\""))
    }

    fn has_radix(&self) -> bool {
        let digits = self.rest()[1..].split(|c| !is_in_word(c)).next().unwrap_or_default();
        let radix = match digits.chars().next().map(|letter| letter.to_ascii_uppercase()) {
            Some('H') => 16,
            Some('O' | 'Q') => 8,
            Some('B') => 2,
            _ => return false,
        };
        digits.len() > 1 && digits[1..].chars().all(|digit| digit.is_digit(radix))
    }

    fn number(&mut self) -> Token {
        let start = self.at;
        if self.eat("&") {
            self.take_while(is_in_word);
        } else {
            self.take_while(|c| c.is_ascii_digit() || c == '.');
            let exponent = self
                .rest()
                .strip_prefix(['E', 'e', 'D', 'd'])
                .map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
            if let Some(digits) = exponent.filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
                self.at = self.text.len() - digits.len();
                self.take_while(|c| c.is_ascii_digit());
            }
        }
        self.suffix();
        Token::Number(self.text[start..self.at].to_ascii_uppercase())
    }

    /// In `a&b` and `PRINT#1` the sign belongs to what follows.
    fn suffix(&mut self) {
        let Some(sign) = self.rest().chars().next().filter(|&c| "%&!#@$?".contains(c)) else { return };
        let start = self.at;
        self.take_while(|c| c == sign);
        if !matches!(sign, '$' | '?') && self.rest().starts_with(|c| is_in_word(c) || matches!(c, '"' | '$')) {
            self.at = start.max(self.at - 1);
        }
    }

    /// `None` for a REM.
    fn word(&mut self) -> Option<Token> {
        let (start, follows_dot) = (self.at, self.line.tokens.last().is_some_and(|last| last.is_symbol('.')));
        let stem = Name::new(self.take_while(is_in_word), Span::default());
        if !stem.is_among("PRINT INPUT WRITE GET PUT CLOSE AS SEEK") || self.rest().starts_with('$') {
            self.suffix();
        }
        let name = Name::new(&self.text[start..self.at], self.span_from(start));
        let after = self.rest().trim_start_matches([' ', '\t']);
        let is_member = after.get(..3).is_some_and(|next| next.eq_ignore_ascii_case("AS "));
        let is_statement = self.starts_statement() && !after.starts_with(['=', '(']) && !is_member;
        Some(match () {
            () if name.is("REM") && !follows_dot => {
                self.comment();
                return None;
            }
            () if name.is("ASM") && is_statement => self.assembler(start),
            () if name.is("DATA") && is_statement => Token::Data(self.data()),
            () => Token::Name(name),
        })
    }

    fn data(&mut self) -> String {
        let mut text = String::new();
        loop {
            text += self.take_while(|c| !matches!(c, '"' | '\'' | '\n' | ':'));
            let start = self.at;
            if self.eat("\"") {
                self.take_while(|c| c != '"' && c != '\n');
                self.eat("\"");
                text += &self.text[start..self.at];
            } else if let Some(kept) = text.trim_end().strip_suffix('_').filter(|kept| kept.ends_with([' ', ','])) {
                text.truncate(kept.len());
                self.take_while(|c| c != '\n');
                self.eat("\n");
            } else {
                return text;
            }
        }
    }

    fn symbol(&mut self, first: char) -> Token {
        use Comparison::{Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        const RELATIONS: [(&str, Comparison); 8] = [
            ("<>", NotEqual),
            ("><", NotEqual),
            ("<=", LessOrEqual),
            ("=<", LessOrEqual),
            (">=", GreaterOrEqual),
            ("=>", GreaterOrEqual),
            ("<", Less),
            (">", Greater),
        ];
        if let Some((_, comparison)) = RELATIONS.into_iter().find(|(sign, _)| self.eat(sign)) {
            return Token::Relation(comparison);
        }
        self.at += first.len_utf8();
        if "+-*/\\^&=()[],;:#@.?".contains(first) { Token::Symbol(first) } else { Token::Stray(first) }
    }
}
