//! What the parsers of all dialects have in common.

use lalrpop_util::ParseError;

use crate::ast::{Argument, Label, Name};
use crate::diagnostic::Problem;
use crate::source::Span;

/// Both are far beyond what real programs have, and within what rustc can nest.
const MAX_NESTING: usize = 128;
const MAX_OPERATORS: usize = 400;

/// What a token adds to the size of its expression.
pub enum Weight {
    /// Parentheses nest, and outside them `,` and `;` start another expression.
    Symbol(char),
    Operator,
    Nothing,
}

/// Refuses a statement whose tree would be too deep for the passes, before it is built.
pub fn require_simple(tokens: impl Iterator<Item = (Weight, Span)>) -> Result<(), Problem> {
    let (mut depth, mut operators) = (0_usize, 0);
    for (weight, span) in tokens {
        match weight {
            Weight::Symbol('(' | '[') => depth += 1,
            Weight::Symbol(')' | ']') => depth = depth.saturating_sub(1),
            Weight::Symbol(',' | ';') if depth == 0 => operators = 0,
            Weight::Symbol(',' | ';' | '#') | Weight::Nothing => {}
            Weight::Symbol(_) | Weight::Operator => operators += 1,
        }
        if depth > MAX_NESTING || operators > MAX_OPERATORS {
            let limits = format!("the limits are {MAX_NESTING} levels of parentheses and {MAX_OPERATORS} operators");
            return Err(Problem::error(span, "Expression too complex").label(limits).hint("split it into statements"));
        }
    }
    Ok(())
}

/// Words the grammar's `error` in the statement at `span`. `stray` gives the character of a token that no rule
/// accepts, and `wanted` says what the terminals that would have been accepted amount to.
pub fn describe<T>(
    error: ParseError<usize, T, Problem>,
    span: Span,
    stray: impl Fn(&T) -> Option<char>,
    wanted: impl Fn(&[String]) -> String,
) -> Problem {
    let (start, end, label) = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedToken { token: (start, token, end), expected } => match stray(&token) {
            Some('"') => (start, end, "this string is never closed".into()),
            Some(stray) => (start, end, format!("{stray:?} cannot stand outside a string or a comment")),
            None => (start, end, wanted(&expected)),
        },
        ParseError::UnrecognizedEof { location, expected } => (location, location, wanted(&expected)),
        ParseError::ExtraToken { token: (start, _, end) } => (start, end, "expected the end of the statement".into()),
        ParseError::InvalidToken { location } => (location, location, "not understood".into()),
    };
    Problem::syntax(Span { start, end, ..span }, label)
}

/// A call with nothing after its name parses as having one omitted argument.
pub fn trimmed(arguments: Vec<Argument>) -> Vec<Argument> {
    if matches!(arguments[..], [Argument { value: None, .. }]) { Vec::new() } else { arguments }
}

pub fn named(word: &str, span: Span) -> Name {
    Name { text: word.to_owned(), suffix: None, span }
}

pub fn line_number(digits: &str, span: Span) -> Label {
    let significant = digits.trim_start_matches('0');
    let text = if significant.starts_with(|c: char| c.is_ascii_digit()) {
        significant.into()
    } else {
        format!("0{significant}")
    };
    Label { text, span }
}

/// Turns the terminals that would have been accepted into a few words. `after_statement` is one that only follows a whole statement.
pub fn expectation(terminals: &[String], after_statement: &str) -> String {
    const OPERATORS: [&str; 15] =
        ["^", "*", "/", "\\\\", "MOD", "+", "-", "=", "==", "relation", "AND", "OR", "XOR", "EQV", "IMP"];
    let mut terminals: Vec<&str> = terminals.iter().map(|terminal| terminal.trim_matches('"')).collect();
    if terminals.contains(&"DIM") {
        return "expected a statement".into();
    }
    if terminals.contains(&"NOT") {
        return "expected an expression".into();
    }
    if terminals.contains(&after_statement) {
        return "expected the end of the statement".into();
    }
    if terminals.contains(&"^") {
        terminals.retain(|terminal| !OPERATORS.contains(terminal) && !matches!(*terminal, "(" | "." | "::"));
    }
    let wording = |terminal: &&str| match *terminal {
        "name" | "number" | "string" => format!("a {terminal}"),
        "relation" => "a comparison".into(),
        "event" => "an event".into(),
        "clause" => "a clause".into(),
        _ => format!("`{terminal}`"),
    };
    format!("expected {}", terminals.iter().map(wording).collect::<Vec<_>>().join(" or "))
}
