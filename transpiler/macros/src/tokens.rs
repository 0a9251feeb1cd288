//! Making tokens. These are the compiler's own, since the translator has proc-macro2 to itself.

use proc_macro::{Group, Literal, Span, TokenStream, TokenTree};

/// What is wrong, and the token to point at.
pub struct Fault(pub Span, pub String);

impl Fault {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self(span, message.into())
    }

    /// Good where an item, a statement or an expression may stand.
    pub fn into_error(self) -> TokenStream {
        fill(self.0, "::core::compile_error! { _0 }", &[string(self.0, &self.1)])
    }
}

pub fn one(token: impl Into<TokenTree>) -> TokenStream {
    token.into().into()
}

pub fn string(span: Span, text: &str) -> TokenStream {
    let mut literal = Literal::string(text);
    literal.set_span(span);
    one(literal)
}

/// The tokens of `template` at `span`, with each `_0`, `_1` and so on replaced by one of `holes`.
pub fn fill(span: Span, template: &str, holes: &[TokenStream]) -> TokenStream {
    fn walk(tokens: TokenStream, span: Span, holes: &[TokenStream]) -> TokenStream {
        let replace = |mut token: TokenTree| {
            match &token {
                TokenTree::Group(group) => {
                    token = Group::new(group.delimiter(), walk(group.stream(), span, holes)).into()
                }
                TokenTree::Ident(name) => {
                    let index = name.to_string().strip_prefix('_').and_then(|index| index.parse::<usize>().ok());
                    if let Some(hole) = index.and_then(|index| holes.get(index)) {
                        return hole.clone();
                    }
                }
                _ => {}
            }
            token.set_span(span);
            one(token)
        };
        tokens.into_iter().map(replace).collect()
    }
    walk(template.parse().unwrap_or_default(), span, holes)
}
