//! Matches blocks, resolves names and types, and makes every diagnostic about
//! the program. What it finds valid, it has `lower` turn into IR.
//!
//! The families of dialects agree on little here, so each has a checker of its own.

pub mod business_rules;
pub mod microsoft;
pub mod powerbasic;
pub mod vax;

use crate::diagnostic::{Obstacle, Problem, Severity};
use crate::dialect::Rules;
use crate::ir::{Expr, Type, function};
use crate::source::Span;

/// Deeper than any real program, and shallower than rustc's own limit.
const MAX_DEPTH: usize = 100;

/// Proof that a diagnostic has been made.
#[derive(Clone, Copy, Debug)]
struct Reported;

type Checked<T = ()> = Result<T, Reported>;

/// What to say of a construct that cannot be translated, and what raises an error in its place.
fn unsupported(span: Span, construct: &str, ty: Type, rules: &Rules, is_allowed: bool) -> (Problem, Expr) {
    let code = rules.target.unsupported;
    let mut problem =
        Problem::error(span, format!("{construct} is not supported")).about(Obstacle::Unsupported(construct.into()));
    if is_allowed {
        problem = problem.label(format!("this raises error {code} if it is reached"));
        problem.severity = Severity::Warning;
    } else {
        let hint = format!("`--allow-unsupported` translates the rest, and raises error {code} if this is reached");
        problem = problem.hint(hint);
    }
    (problem, Expr::intrinsic(ty, function("unsupported").raising().typed(), [Expr::remark(construct)]))
}

fn too_deep(span: Span) -> Problem {
    Problem::error(span, "Program too complex").label(format!("blocks may nest {MAX_DEPTH} deep"))
}
