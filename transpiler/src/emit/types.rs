//! Rust's types and literals for BASIC's.

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote;

use super::Context;
use crate::flow::Passing;
use crate::ir::{ArrayKind, Real, Type, Value, VariableId, Wide};

pub fn number(value: impl ToString) -> TokenStream {
    let text = value.to_string();
    // Lexing is slow, and most are one token.
    match text.parse() {
        Ok(whole) => TokenTree::from(Literal::u64_unsuffixed(whole)).into(),
        _ if text.starts_with(char::is_alphabetic)
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') =>
        {
            TokenTree::from(Ident::new(&text, Span::call_site())).into()
        }
        _ => text.parse().unwrap_or_default(),
    }
}

/// `b"..."`. Only printable ASCII stands for itself.
pub fn byte_string(bytes: &[u8]) -> TokenStream {
    let literal = Literal::byte_string(bytes);
    quote!(#literal)
}

/// Digits in threes, as Rust has them in long numbers.
fn grouped(value: i128) -> String {
    let digits = value.unsigned_abs().to_string();
    let groups: Vec<_> =
        digits.as_bytes().rchunks(if digits.len() > 5 { 3 } else { 5 }).rev().map(String::from_utf8_lossy).collect();
    format!("{}{}", if value < 0 { "-" } else { "" }, groups.join("_"))
}

/// `names_type` adds a suffix, for where Rust could not infer the type.
pub fn literal(value: &Value, ty: Type, names_type: bool) -> TokenStream {
    let (digits, suffix) = match (value, ty) {
        (Value::Bool(truth), _) => return quote!(#truth),
        (Value::Bytes(bytes), _) => return byte_string(bytes),
        (Value::Currency(units @ -9_999..=9_999), _) => return number(format!("Currency({units})")),
        (Value::Currency(units), _) => {
            return number(format!("Currency({}_{:04})", units / 10_000, units.unsigned_abs() % 10_000));
        }
        // By name, these also keep rustc from calling a comparison with them useless.
        (Value::Int(32_767), Type::I16) => return quote!(i16::MAX),
        (Value::Int(-32_768), Type::I16) => return quote!(i16::MIN),
        (Value::Int(127), Type::I8) => return quote!(i8::MAX),
        (Value::Int(-128), Type::I8) => return quote!(i8::MIN),
        (Value::Int(i32::MAX), _) => return quote!(i32::MAX),
        (Value::Int(i32::MIN), _) => return quote!(i32::MIN),
        (&Value::Wide(Wide(units)), Type::Decimal(_, places)) => {
            return number(format!("Decimal::new({}, {places})", grouped(units)));
        }
        (Value::Wide(value), _) if *value == Wide(i64::MAX.into()) => return quote!(i64::MAX),
        (Value::Wide(value), _) if *value == Wide(i64::MIN.into()) => return quote!(i64::MIN),
        (&Value::Wide(Wide(value)), Type::U32) => (grouped(value), "_u32"),
        (Value::Int(value), Type::U8) => (value.to_string(), "_u8"),
        (Value::Int(value), Type::U16) => (value.to_string(), "_u16"),
        (&Value::Wide(Wide(value)), _) => (grouped(value), "_i64"),
        (Value::Int(value), Type::I8) => (value.to_string(), "_i8"),
        (Value::Int(value), Type::I16) => (grouped((*value).into()), "_i16"),
        (Value::Int(value), _) => (grouped((*value).into()), "_i32"),
        (Value::Float(value), _) if ty.is_single() => (format!("{:?}", *value as f32), "_f32"),
        (Value::Float(value), _) => (format!("{value:?}"), "_f64"),
    };
    // Where nothing else decides, rustc takes an integer for an `i32`.
    let is_wide = matches!(*value, Value::Wide(wide) if i32::try_from(wide.0).is_err());
    number(digits + if names_type || is_wide { suffix } else { "" })
}

pub fn bounds(bounds: &[(i32, i32)]) -> TokenStream {
    let pairs = bounds.iter().map(|(lower, upper)| number(format!("({lower}, {upper})")));
    quote!(&[#(#pairs),*])
}

impl Context<'_> {
    pub(super) fn value_type(&self, ty: Type) -> TokenStream {
        match ty {
            Type::Bool => quote!(bool),
            Type::I8 => quote!(i8),
            Type::I16 => quote!(i16),
            Type::I32 => quote!(i32),
            Type::I64 => quote!(i64),
            Type::U8 => quote!(u8),
            Type::U16 => quote!(u16),
            Type::U32 => quote!(u32),
            Type::WideStr => quote!(WStr),
            Type::Terminated(length) => number(format!("Asciiz<{length}>")),
            Type::Own(name, Some(length)) => number(format!("{name}<{length}>")),
            Type::Own(name, None) | Type::Held(name) => number(name),
            Type::F32 | Type::Real(Real::Single) => quote!(f32),
            Type::F64 | Type::Real(_) => quote!(f64),
            Type::Decimal(..) => quote!(Decimal),
            Type::Rfa => quote!(Rfa),
            Type::Currency => quote!(Currency),
            Type::Str => quote!(Str),
            Type::Fixed(length) => {
                let length = number(length);
                quote!(Fixed<#length>)
            }
            Type::Record(record) => {
                let name = self.names.record(record);
                quote!(#name)
            }
            Type::Other => quote!(()),
        }
    }

    /// The variable's type, less any `Shared` around it.
    pub(super) fn content_type(&self, variable: VariableId) -> TokenStream {
        let element = if self.plan.storage(variable).is_window {
            quote!(FieldStr)
        } else {
            self.value_type(self.program[variable].ty)
        };
        match self.program[variable].array {
            Some(ArrayKind::Saved) => quote!(Saved<#element>),
            Some(_) => quote!(Array<#element>),
            None => element,
        }
    }

    pub(super) fn variable_type(&self, variable: VariableId) -> TokenStream {
        let content = self.content_type(variable);
        if self.plan.storage(variable).is_shared { quote!(Shared<#content>) } else { content }
    }

    pub(super) fn is_slice(&self, variable: VariableId) -> bool {
        self.plan.storage(variable).is_slice
    }

    pub(super) fn parameter_type(&self, parameter: VariableId) -> TokenStream {
        let content = self.content_type(parameter);
        match self.plan.storage(parameter).passing {
            _ if self.is_slice(parameter) => quote!(&[u8]),
            Some(Passing::Borrowed) => quote!(&#content),
            Some(Passing::Mutable) => quote!(&mut #content),
            Some(Passing::Shared) => quote!(Shared<#content>),
            Some(Passing::Value) | None => content,
        }
    }

    /// What the variable holds before it is assigned.
    pub(super) fn initial_value(&self, variable: VariableId) -> TokenStream {
        let (declared, storage) = (&self.program[variable], self.plan.storage(variable));
        let content = match (&declared.array, declared.ty) {
            (Some(ArrayKind::Static(limits)), _) => {
                let limits = bounds(limits);
                quote!(Array::new(#limits))
            }
            _ if storage.is_shared => return quote!(Shared::default()),
            (Some(ArrayKind::Dynamic), _) => quote!(Array::default()),
            (Some(ArrayKind::Saved), _) => quote!(Saved::default()),
            (None, Type::Bool) => quote!(false),
            (None, ty) if ty.is_integer() => quote!(0),
            (None, ty) if ty.is_float() => quote!(0.0),
            (None, Type::Fixed(_)) => quote!(Fixed::default()),
            (None, Type::Terminated(_)) => quote!(Asciiz::default()),
            (None, Type::Own(name, _) | Type::Held(name)) => number(format!("{name}::default()")),
            (None, _) => {
                let ty = self.content_type(variable);
                quote!(#ty::default())
            }
        };
        if storage.is_shared { quote!(Shared::new(#content)) } else { content }
    }
}
