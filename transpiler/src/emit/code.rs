//! A Rust expression under construction, with what is needed to combine it safely.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::types::literal;
use crate::ir::{Type, Value};

/// Loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// A cast or a block, which is always clearer in parentheses.
    Loose,
    Or,
    And,
    Compare,
    BitOr,
    BitXor,
    BitAnd,
    Sum,
    Product,
    Prefix,
    Postfix,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// Owned, or of a `Copy` type.
    Value,
    /// A literal, which may need its type spelled out.
    Literal(Value),
    /// A `&[u8]`.
    Slice,
    /// A string variable, not yet borrowed.
    Stored,
    /// A reference to a string variable.
    Reference,
    /// A temporary that is `mut`, for a callee to change.
    Spare,
}

#[derive(Clone)]
pub struct Code {
    /// Statements that must run first.
    pub prelude: TokenStream,
    pub tokens: TokenStream,
    pub precedence: Precedence,
    pub ty: Type,
    pub form: Form,
    /// Nothing can change its value, so it may be evaluated at any time.
    pub is_stable: bool,
}

impl Code {
    pub fn new(ty: Type, tokens: TokenStream) -> Self {
        Self {
            prelude: TokenStream::new(),
            tokens,
            precedence: Precedence::Postfix,
            ty,
            form: Form::Value,
            is_stable: false,
        }
    }

    pub fn stable(ty: Type, tokens: TokenStream) -> Self {
        Self { is_stable: true, ..Self::new(ty, tokens) }
    }

    pub fn literal(ty: Type, value: &Value) -> Self {
        let tokens = literal(value, ty, false);
        let first = tokens.clone().into_iter().next();
        let is_negative = first.is_some_and(|first| matches!(first, TokenTree::Punct(_)));
        let precedence = if is_negative { Precedence::Prefix } else { Precedence::Postfix };
        Self { form: Form::Literal(value.clone()), ..Self::stable(ty, tokens).at(precedence) }
    }

    pub fn at(self, precedence: Precedence) -> Self {
        Self { precedence, ..self }
    }

    pub fn in_form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    pub fn after(mut self, mut prelude: TokenStream) -> Self {
        prelude.extend(self.prelude);
        self.prelude = prelude;
        self
    }

    /// Another expression, which needs the same prelude.
    fn map(self, tokens: TokenStream) -> Self {
        Self::new(self.ty, tokens).after(self.prelude)
    }

    /// The tokens, in parentheses if they bind less tightly than `precedence`.
    pub fn operand(&self, precedence: Precedence) -> TokenStream {
        let tokens = &self.tokens;
        if self.precedence < precedence { quote!((#tokens)) } else { tokens.clone() }
    }

    /// Gives a numeric literal its suffix.
    pub fn typed(mut self) -> Self {
        if let Form::Literal(value) = &self.form {
            self.tokens = literal(value, self.ty, true);
        }
        self
    }

    /// Whether it is a constant or a temporary, by name; `i16::MAX` is one too.
    pub fn is_a_name(&self) -> bool {
        let starts_with_name = matches!(self.tokens.clone().into_iter().next(), Some(TokenTree::Ident(_)));
        self.is_stable && starts_with_name && !self.borrows()
    }

    /// `name`, if it is `*name`.
    pub fn referent(&self) -> Option<TokenStream> {
        let mut trees = (self.precedence == Precedence::Prefix).then(|| self.tokens.clone().into_iter())?;
        match (trees.next()?, trees.next()?, trees.next()) {
            (TokenTree::Punct(star), name @ TokenTree::Ident(_), None) if star.as_char() == '*' => Some(name.into()),
            _ => None,
        }
    }

    pub fn borrows(&self) -> bool {
        matches!(self.form, Form::Slice | Form::Stored | Form::Reference)
    }

    /// As an argument of the run-time, which takes each string as a `&[u8]`.
    pub fn argument(&self) -> TokenStream {
        if self.ty == Type::Str && matches!(self.form, Form::Value | Form::Stored | Form::Spare) {
            let string = self.operand(Precedence::Prefix);
            quote!(&#string)
        } else {
            self.tokens.clone()
        }
    }

    /// A string as a `Str` of its own; anything else as it is.
    pub fn owned(self) -> Self {
        match &self.form {
            _ if self.ty != Type::Str => self,
            Form::Value | Form::Spare => self,
            Form::Literal(Value::Bytes(bytes)) if bytes.is_empty() => self.map(quote!(Str::default())),
            _ => self.copied_into(quote!(Str)),
        }
    }

    /// A string copied into the run-time's type `string`.
    pub fn copied_into(self, string: TokenStream) -> Self {
        let bytes = self.argument();
        self.map(quote!(#string::new(#bytes)))
    }

    /// With its prelude inside, for where there is no room before it.
    pub fn self_contained(self) -> Self {
        if self.prelude.is_empty() {
            return self;
        }
        let Self { prelude, tokens, ty, .. } = self;
        Self::new(ty, quote!({ #prelude #tokens })).at(Precedence::Loose)
    }
}
