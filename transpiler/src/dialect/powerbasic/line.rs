//! Cuts a line into statements, and reads the blocks whose lines are not statements.

use super::token::{Spanned, Token, depths, starts_with};
use super::{Parser, context, header, lexer, syntax};
use crate::ast::powerbasic::{CaseTest, Expr, ExprKind, Kind, Mentions, Name, Statement};
use crate::ast::{BinaryOp, Comparison};
use crate::diagnostic::Problem;
use crate::hashed::HashSet;
use crate::source::Span;

/// What the lines being read are part of.
#[derive(Default)]
pub enum Section {
    #[default]
    Code,
    Record,
    /// What the names of its members start with, and the last of them.
    Enum(String, Option<Name>),
    /// Nothing in it is translated. END and this word close it.
    Skipped(&'static str),
}

fn mentions(tokens: &[Spanned], checks_bounds: Option<bool>) -> Mentions {
    let has = |words| tokens.iter().any(|token| token.is(words));
    let error_place = has("ERL ERL$");
    Mentions {
        error: error_place || has("ERR ERRCLEAR ERROR$ TRY RESUME"),
        error_place,
        missing_argument: has("ISMISSING VARPTR"),
        addresses: tokens
            .windows(3)
            .filter(|call| call[0].is("VARPTR"))
            .filter_map(|call| call[2].name())
            .map(Name::key)
            .collect(),
        checks_bounds,
    }
}

/// A statement that opens the same block as the one that did not parse, so that its partner is not reported too.
fn stand_in(head: &Spanned) -> Option<Kind> {
    let invalid = Expr { kind: ExprKind::Invalid, span: head.span };
    Some(match &*head.name()?.word() {
        "IF" => Kind::If(invalid),
        "SELECT" => Kind::Select(invalid),
        "CASE" => Kind::Case(vec![CaseTest::Is(Comparison::Equal, invalid)]),
        "FOR" => Kind::OtherFor(invalid),
        "WHILE" => Kind::While(invalid),
        "DO" => Kind::Do(None),
        "LOOP" => Kind::Loop(None),
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn push(&mut self, kind: Kind, span: Span) {
        self.statements.push(Statement { kind, span, mentions: Mentions::default() });
    }

    fn is_label_among(&self, word: &Spanned, labels: &HashSet<String>) -> bool {
        let is_label = |key: String| labels.contains(&key) && !self.procedures.contains(&key);
        word.name().map(Name::word).is_some_and(is_label) && !context::is_statement(word)
    }

    /// A line whose macros have been expanded.
    pub(super) fn split_line(&mut self, mut tokens: &[Spanned]) {
        match tokens {
            _ if !matches!(self.section, Section::Code) => {}
            [Spanned { token: Token::Number(digits), span }, rest @ ..] => {
                self.push(Kind::Label(Name::new(digits, *span)), *span);
                tokens = rest;
            }
            [word @ Spanned { token: Token::Name(name), span }, colon]
                if colon.is_symbol(':') && !context::is_statement(word) =>
            {
                return self.push(Kind::Label(name.clone()), *span);
            }
            [word @ Spanned { token: Token::Name(name), span }, colon, rest @ ..]
                if colon.is_symbol(':') && self.is_label_among(word, &self.jump_targets) =>
            {
                self.labels.insert(name.word());
                self.push(Kind::Label(name.clone()), *span);
                tokens = rest;
            }
            _ => {}
        }
        // For each one-line IF that is open, whether it has had its ELSE.
        let (mut open, depths, mut start) = (Vec::new(), depths(tokens), 0);
        while let Some(first) = tokens.get(start) {
            let (rest, span) = (&tokens[start..], first.span);
            let is_free = |at: usize| depths[start + at] == 0 && (at == 0 || !rest[at - 1].is_symbol('.'));
            let find = |from: usize, wanted: &dyn Fn(&Spanned) -> bool| {
                (from..rest.len()).find(|&at| is_free(at) && wanted(&rest[at]))
            };
            let is_if = first.is("IF ELSEIF");
            let is_then = |token: &Spanned| is_if && token.is("THEN GOTO");
            let ends = |token: &Spanned| token.is_symbol(':') || (token.is("ELSE") && !open.is_empty());
            let end = find(0, &|token| ends(token) || is_then(token)).unwrap_or(rest.len());
            let then = Some(end).filter(|&end| rest.get(end).is_some_and(is_then));
            if first.is("ELSE") {
                while open.pop_if(|has_else| *has_else).is_some() {
                    self.push(Kind::Words("ENDIF".into(), Vec::new()), span);
                }
                open.last_mut().into_iter().for_each(|has_else| *has_else = true);
                self.push(Kind::Words("ELSE".into(), Vec::new()), span);
                start += 1;
            } else if let Some(then) = then {
                self.statement([&rest[..then], &[Spanned::word("THEN", rest[then].span)]].concat());
                start += then + usize::from(rest[then].is("THEN"));
                open.extend(
                    (first.is("IF") && tokens[start..].iter().any(|token| !token.is_symbol(':'))).then_some(false),
                );
            } else {
                match &rest[..end] {
                    [] => {}
                    [target]
                        if !open.is_empty()
                            && (matches!(target.token, Token::Number(_))
                                || self.is_label_among(target, &self.labels)) =>
                    {
                        self.statement(vec![Spanned::word("GOTO", span), target.clone()]);
                    }
                    statement => self.statement(statement.to_vec()),
                }
                start += end.max(1);
            }
        }
        if let Some(last) = tokens.last() {
            open.iter().for_each(|_| self.push(Kind::Words("ENDIF".into(), Vec::new()), last.span));
        }
    }

    fn statement(&mut self, mut tokens: Vec<Spanned>) {
        let (head, span) = (tokens[0].clone(), tokens[0].span.to(tokens[tokens.len() - 1].span));
        let closes = |word| starts_with(&tokens, &["END", word]);
        if closes("PREFIX") && self.prefixes.pop().is_some() {
            return;
        }
        if matches!(self.section, Section::Code) && self.opens_section(&tokens, span) {
            return;
        }
        let reading = match &self.section {
            Section::Skipped(word) if closes(word) => return self.section = Section::Code,
            Section::Skipped(_) => return,
            Section::Enum(..) if closes("ENUM") => return self.section = Section::Code,
            Section::Enum(..) => return self.enum_member(&tokens, span),
            Section::Record if !closes("TYPE UNION") => header::members(tokens.clone()),
            _ => {
                tokens.splice(0..0, self.prefixes.iter().flatten().map(|token| token.clone().moved_to(head.span)));
                context::read(tokens.clone(), &self.procedures)
            }
        };
        match syntax::parse(reading, span) {
            Ok(kind) => {
                self.note(&kind);
                self.statements.push(Statement { kind, span, mentions: mentions(&tokens, self.checks_bounds) });
            }
            Err(problem) => {
                self.reading.problems.push(problem);
                stand_in(&head).into_iter().for_each(|kind| self.push(kind, span));
                // Its body must still be a procedure's.
                let name = tokens.iter().position(|token| token.is_symbol('(')).filter(|_| header::starts(&tokens));
                let header = name.and_then(|end| syntax::parse(header::routine(tokens[..end].to_vec()), span).ok());
                header.into_iter().for_each(|kind| self.push(kind, span));
            }
        }
    }

    /// Takes from a statement what the reading of later lines depends on.
    fn note(&mut self, kind: &Kind) {
        match kind {
            Kind::Equate(name, value) => {
                self.conditions.equates.insert(name.word(), self.conditions.value(value));
            }
            Kind::Words(head, rest) => match &**head {
                "TYPE" | "UNION" => self.section = Section::Record,
                "CLASS" => self.is_in_class = true,
                // Outside a class it only describes an object of COM's.
                "INTERFACE" if !self.is_in_class => self.section = Section::Skipped("INTERFACE"),
                "END" => {
                    self.is_in_class &= !rest.first().is_some_and(|block| block.is("CLASS"));
                    self.section = Section::Code;
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn opens_section(&mut self, tokens: &[Spanned], span: Span) -> bool {
        match tokens {
            [first, Spanned { token: Token::Text(text), .. }] if first.is("PREFIX") => {
                self.prefixes.push(lexer::lines(span.file, text).into_iter().flat_map(|line| line.tokens).collect());
            }
            [first, Spanned { token: Token::Name(name), .. }, rest @ ..] if first.is("ENUM") => {
                let start = if starts_with(rest, &["SINGULAR"]) { "%".into() } else { format!("%{name}.") };
                self.section = Section::Enum(start, None);
            }
            [first, Spanned { token: Token::Name(_), .. }] if first.is("ASMDATA") => {
                self.push(Kind::Unsupported("ASMDATA".into()), span);
                self.section = Section::Skipped("ASMDATA");
            }
            _ => return false,
        }
        true
    }

    fn enum_member(&mut self, tokens: &[Spanned], span: Span) {
        let (Section::Enum(start, last), Some(member)) = (&mut self.section, tokens[0].name()) else {
            return self.reading.problems.push(Problem::syntax(span, "expected a name, or END ENUM"));
        };
        let (name, at) = (Name::new(format!("{start}{member}"), span), |kind| Box::new(Expr { kind, span }));
        let value = match (last.replace(name.clone()), tokens.get(1)) {
            (_, Some(equals)) if equals.is_symbol('=') => syntax::expression(&tokens[2..], span),
            (_, Some(other)) => Err(Problem::syntax(other.span, "expected `=`")),
            (Some(last), None) => {
                Ok(*at(ExprKind::Binary(BinaryOp::Add, at(ExprKind::Equate(last)), at(ExprKind::Number("1".into())))))
            }
            (None, None) => Ok(*at(ExprKind::Number("0".into()))),
        };
        match value.map(|value| Kind::Equate(name, value)) {
            Ok(kind) => {
                self.note(&kind);
                self.push(kind, span);
            }
            Err(problem) => self.reading.problems.push(problem),
        }
    }
}
