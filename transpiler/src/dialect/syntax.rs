//! What the parsers of all dialects have in common.

use crate::ast::{Argument, Label, Name};
use crate::diagnostic::Problem;
use crate::source::Span;

/// Both are far beyond what real programs have, and within what rustc can nest.
pub const MAX_NESTING: usize = 128;
pub const MAX_OPERATORS: usize = 400;

pub fn too_complex(span: Span) -> Problem {
    let limits = format!("the limits are {MAX_NESTING} levels of parentheses and {MAX_OPERATORS} operators");
    Problem::error(span, "Expression too complex").label(limits).hint("split it into statements")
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
