//! What USING names. The run-time reads every FORM, so one with variables is joined from pieces.

use super::{Checked, Checker};
use crate::ast::business_rules::{self as ast, Kind, Name, Operator};
use crate::ir::{Expr, Type, function};
use crate::lower::business_rules::binary;
use crate::source::Span;

const NOT_A_FORM: u16 = 707;

/// Where the variables of a FORM lie: each word that is not the name of a specification.
fn variables(text: &str) -> Vec<std::ops::Range<usize>> {
    let (mut found, mut at, mut starts_spec) = (Vec::new(), 0, true);
    let end_of = |start: usize, closer: char| text[start..].find(closer).map_or(text.len(), |end| start + end + 1);
    while let Some(first) = text[at..].chars().next() {
        let end = text[at..]
            .find(|next: char| !next.is_ascii_alphanumeric() && next != '_')
            .map_or(text.len(), |end| at + end);
        let after = text[end..].trim_start();
        at = match first {
            '"' | '\'' => end_of(at + 1, first),
            _ if !first.is_ascii_alphabetic() && first != '_' => {
                starts_spec |= ",(*".contains(first);
                at + first.len_utf8()
            }
            _ if starts_spec && after.starts_with('(') => end_of(end, ')'),
            _ if starts_spec && !after.starts_with('*') => {
                starts_spec = false;
                end
            }
            _ => found.push_mut(at..end).end,
        };
    }
    found
}

impl Checker<'_> {
    pub(super) fn form(&mut self, using: &ast::Expr) -> Checked<Expr> {
        if let ast::ExprKind::Text(text) = &using.kind
            && text.get(.."FORM ".len()).is_some_and(|word| word.eq_ignore_ascii_case("FORM "))
        {
            return self.form_text(text, using.span);
        }
        let Some(label) = using.label() else { return self.text(using) };
        match self.statement_at(&label) {
            Some(ast::Statement { kind: Kind::Form(text), span, .. }) => self.form_text(&format!("FORM {text}"), *span),
            Some(_) => {
                Ok(self.mistake(label.span, NOT_A_FORM, format!("the line `{}` is no FORM", label.text), Type::Str))
            }
            None => Ok(self.mistake(label.span, 213, format!("no line has the label `{}`", label.text), Type::Str)),
        }
    }

    fn form_text(&mut self, text: &str, span: Span) -> Checked<Expr> {
        let (word, specs) = text.split_at("FORM ".len());
        let (mut form, mut done) = (Expr::text(word), 0);
        for range in variables(specs) {
            let value = self.variable(&Name { text: specs[range.clone()].to_owned(), span }, 0)?.load();
            form = binary(Operator::Join, form, Expr::text(self.encoded(&specs[done..range.start], span)));
            form = binary(Operator::Join, form, Expr::intrinsic(Type::Str, function("form_count"), [value]));
            done = range.end;
        }
        let rest = self.encoded(&specs[done..], span);
        Ok(if rest.is_empty() { form } else { binary(Operator::Join, form, Expr::text(rest)) })
    }
}
