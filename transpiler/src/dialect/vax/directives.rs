//! `%LET`, `%IF`, `%DEFINE` and the other directives, which act on the tokens of a line before it is parsed.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::statement::parse_expression;
use super::token::{Spanned, Token};
use crate::ast::{BinaryOp, Comparison, Expr, ExprKind, UnaryOp};
use crate::diagnostic::Problem;
use crate::hashed::HashMap;
use crate::source::Span;

type Tokens = Peekable<IntoIter<Spanned>>;

const DIRECTIVES: &str =
    "ABORT CROSS DEFINE ELSE END IDENT IF INCLUDE LET LIST NOCROSS NOLIST PAGE PRINT REPORT SBTTL THEN TITLE UNDEFINE";
/// How many tokens the macros of one line may yield.
const MAX_EXPANSION: usize = 100_000;

pub enum Piece {
    Tokens(Vec<Spanned>),
    Include(String, Span),
    /// A module of a text library, and that library if it is named.
    Library(String, Option<String>, Span),
    Dictionary(Span),
    /// The words of `%TITLE` or `%SBTTL`.
    Title(String, Span),
}

struct Condition {
    span: Span,
    holds: bool,
    is_in_else: bool,
}

/// Holds from the start of a source file through all that it includes.
#[derive(Default)]
pub struct Directives {
    variables: HashMap<String, i32>,
    macros: HashMap<String, Vec<Spanned>>,
    conditions: Vec<Condition>,
}

fn is_directive(token: &Spanned) -> bool {
    matches!(&token.token, Token::Directive(word) if DIRECTIVES.split(' ').any(|known| known == word))
}

fn up_to_a_directive(tokens: &mut Tokens) -> Vec<Spanned> {
    std::iter::from_fn(|| tokens.next_if(|token| !is_directive(token))).collect()
}

fn string(tokens: &mut Tokens) -> Option<String> {
    match tokens.next_if(|token| matches!(token.token, Token::Text(_)))?.token {
        Token::Text(text) => Some(text),
        _ => None,
    }
}

fn include(tokens: &mut Tokens, span: Span) -> Result<Piece, Problem> {
    let name = string(tokens);
    let mut word = |word| tokens.next_if(|token| token.is_directive(word)).is_some();
    match (name, word("FROM"), word("LIBRARY"), word("CDD")) {
        (Some(name), false, false, false) => Ok(Piece::Include(name, span)),
        (Some(name), true, true, false) => Ok(Piece::Library(name, string(tokens), span)),
        (None, true, false, true) if string(tokens).is_some() => Ok(Piece::Dictionary(span)),
        _ => Err(Problem::syntax(span, "expected a name in quotes, and perhaps %FROM %LIBRARY")),
    }
}

fn evaluate(expr: &Expr) -> Result<i32, Problem> {
    let value = match &expr.kind {
        ExprKind::Number(digits) => digits.trim_end_matches('%').parse().ok(),
        ExprKind::Parenthesised(inner) | ExprKind::Unary(UnaryOp::Plus, inner) => Some(evaluate(inner)?),
        ExprKind::Unary(UnaryOp::Minus, operand) => evaluate(operand)?.checked_neg(),
        ExprKind::Unary(UnaryOp::Not, operand) => Some(!evaluate(operand)?),
        ExprKind::Binary(operator, left, right) => apply(*operator, evaluate(left)?, evaluate(right)?),
        _ => None,
    };
    value.ok_or_else(|| Problem::error(expr.span, "Illegal lexical expression").label("expected an integer"))
}

fn apply(operator: BinaryOp, left: i32, right: i32) -> Option<i32> {
    match operator {
        BinaryOp::Add => left.checked_add(right),
        BinaryOp::Subtract => left.checked_sub(right),
        BinaryOp::Multiply => left.checked_mul(right),
        BinaryOp::Divide | BinaryOp::Quotient => left.checked_div(right),
        BinaryOp::Modulo => left.checked_rem(right),
        BinaryOp::Power => left.checked_pow(right.try_into().ok()?),
        BinaryOp::Compare(comparison) => Some(-i32::from(comparison.holds(left.cmp(&right)))),
        BinaryOp::Identical => apply(BinaryOp::Compare(Comparison::Equal), left, right),
        BinaryOp::And => Some(left & right),
        BinaryOp::Or => Some(left | right),
        BinaryOp::Xor => Some(left ^ right),
        BinaryOp::Eqv => Some(!(left ^ right)),
        BinaryOp::Imp => Some(!left | right),
    }
}

impl Directives {
    /// False in the branch of a `%IF` that is left out.
    pub fn is_active(&self) -> bool {
        self.conditions.iter().all(|condition| condition.holds != condition.is_in_else)
    }

    pub fn unclosed(&mut self) -> impl Iterator<Item = Problem> {
        self.conditions.drain(..).map(|condition| Problem::error(condition.span, "%IF without %END %IF"))
    }

    pub fn line(&mut self, tokens: Vec<Spanned>, problems: &mut Vec<Problem>) -> Vec<Piece> {
        let (mut tokens, mut pieces) = (tokens.into_iter().peekable(), Vec::new());
        while tokens.peek().is_some() {
            let piece = match tokens.next_if(is_directive) {
                Some(directive) => self.directive(directive, &mut tokens),
                None if self.is_active() => self.expand(up_to_a_directive(&mut tokens)).map(Piece::Tokens).map(Some),
                None => Ok(tokens.next().and(None)),
            };
            match piece {
                Ok(piece) => pieces.extend(piece),
                Err(problem) => problems.push(problem),
            }
        }
        pieces
    }

    fn directive(&mut self, Spanned { token, span }: Spanned, tokens: &mut Tokens) -> Result<Option<Piece>, Problem> {
        let Token::Directive(word) = token else { return Ok(None) };
        match &*word {
            "IF" => {
                let test = up_to_a_directive(tokens);
                let value = if self.is_active() { self.value(test, span) } else { Ok(0) };
                self.conditions.push(Condition {
                    span,
                    holds: matches!(value, Ok(value) if value != 0),
                    is_in_else: false,
                });
                value?;
            }
            "THEN" | "ELSE" | "END" => {
                let is_whole = word != "END" || tokens.next_if(|token| token.is_directive("IF")).is_some();
                let open = self.conditions.last_mut().filter(|open| is_whole && (word == "END" || !open.is_in_else));
                open.ok_or_else(|| Problem::error(span, format!("%{word} without %IF")))?.is_in_else = word == "ELSE";
                self.conditions.pop_if(|_| word == "END");
            }
            _ if !self.is_active() => {}
            "INCLUDE" => return include(tokens, span).map(Some),
            "TITLE" | "SBTTL" | "IDENT" => {
                let words = string(tokens).ok_or_else(|| Problem::syntax(span, "expected a string"))?;
                return Ok(Some(Piece::Title(words, span)));
            }
            "LET" => self.assign(up_to_a_directive(tokens), span)?,
            "DEFINE" | "UNDEFINE" => {
                let name =
                    tokens.next().and_then(|token| token.name().map(|name| name.to_string().to_ascii_uppercase()));
                let name = name.ok_or_else(|| Problem::syntax(span, "expected a name"))?;
                if word == "DEFINE" {
                    self.macros.insert(name, tokens.collect())
                } else {
                    self.macros.remove(&name)
                };
            }
            "ABORT" => {
                return Err(
                    Problem::error(span, "%ABORT").label(string(tokens).unwrap_or("the source stops here".into()))
                );
            }
            "PRINT" => return Err(Problem::warning(span, "%PRINT").label(string(tokens).unwrap_or_default())),
            "REPORT" => tokens.for_each(drop),
            // The rest shape the compiler's listing.
            _ => {}
        }
        Ok(None)
    }

    fn assign(&mut self, tokens: Vec<Spanned>, span: Span) -> Result<(), Problem> {
        let [Spanned { token: Token::Directive(name), .. }, Spanned { token: Token::Symbol('='), .. }, value @ ..] =
            &tokens[..]
        else {
            return Err(Problem::syntax(span, "expected `%NAME =`"));
        };
        self.variables.insert(name.clone(), self.value(value.to_vec(), span)?);
        Ok(())
    }

    fn value(&self, tokens: Vec<Spanned>, span: Span) -> Result<i32, Problem> {
        evaluate(&parse_expression(self.expand(tokens)?, span)?)
    }

    /// Puts in the values of lexical variables, and the tokens of macros.
    fn expand(&self, mut pending: Vec<Spanned>) -> Result<Vec<Spanned>, Problem> {
        if self.macros.is_empty() && !pending.iter().any(|token| matches!(token.token, Token::Directive(_))) {
            return Ok(pending);
        }
        pending.reverse();
        let (mut expanded, mut budget) = (Vec::new(), MAX_EXPANSION);
        while let Some(Spanned { token, span }) = pending.pop() {
            let at_use = |token: Token| Spanned { token: token.moved_to(span), span };
            match &token {
                Token::Name(name) if let Some(body) = self.macros.get(&name.to_string().to_ascii_uppercase()) => {
                    budget = budget
                        .checked_sub(body.len() + 1)
                        .ok_or_else(|| Problem::error(span, "this macro never ends"))?;
                    pending.extend(body.iter().rev().map(|part| at_use(part.token.clone())));
                }
                Token::Directive(name) => {
                    let value = self.variable(name, span, &mut pending)?;
                    let sign = (value < 0).then_some(Token::Symbol('-'));
                    let number = sign.into_iter().chain([Token::Number(format!("{}%", value.unsigned_abs()))]);
                    expanded
                        .extend([Token::Symbol('(')].into_iter().chain(number).chain([Token::Symbol(')')]).map(at_use));
                }
                _ => expanded.push(Spanned { token, span }),
            }
        }
        Ok(expanded)
    }

    /// `following` is the rest of the line, last token first.
    fn variable(&self, name: &str, span: Span, following: &mut Vec<Spanned>) -> Result<i32, Problem> {
        if name == "DECLARED" {
            let argument = following.split_off(following.len().saturating_sub(3));
            let [close, Spanned { token: Token::Directive(name), .. }, open] = &argument[..] else {
                return Err(Problem::syntax(span, "expected `(%NAME)`"));
            };
            let is_whole = open.is_symbol('(') && close.is_symbol(')');
            return is_whole
                .then(|| -i32::from(self.variables.contains_key(name)))
                .ok_or_else(|| Problem::syntax(span, "expected `(%NAME)`"));
        }
        let value = self.variables.get(name).copied().or((name == "VARIANT").then_some(0));
        value.ok_or_else(|| {
            let known = self.variables.keys().map(String::as_str).chain(DIRECTIVES.split(' '));
            Problem::error(span, format!("`%{name}` is no directive, and no %LET has set it")).suggest(name, known)
        })
    }
}
