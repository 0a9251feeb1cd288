//! [`basic!`], which embeds BASIC in Rust code. A crate that uses it also depends on `basic-rt`.

#![warn(missing_docs)]

mod expand;
mod invocation;
mod text;
mod tokens;

use proc_macro::TokenStream;

/// Translates BASIC to Rust as the crate compiles.
///
/// # A module
///
/// `mod NAME` makes a module whose `Program` has a method for each SUB, FUNCTION and shared variable.
///
/// ```
/// basic_macro::basic! {
///     mod text {
///         FUNCTION Initial$ (word$)
///             Initial$ = CHR$(ASC(UCASE$(word$)))
///         END FUNCTION
///     }
/// }
///
/// let mut text = text::Program::new();
/// assert_eq!(text.initial("basic").unwrap(), "B");
/// assert_eq!(text.initial("").unwrap_err().message(), "Illegal function call");
/// ```
///
/// # A block
///
/// Anything else is an expression that runs the BASIC, and gives the status of its END or the
/// error that it did not trap. A list in brackets names the Rust variables that the BASIC's
/// variables of the same names start from. Those marked `mut` are assigned afterwards.
///
/// ```
/// let (count, mut total) = (4_i16, 0.0_f64);
/// basic_macro::basic! {
///     [count, mut total]
///     DIM count AS INTEGER, total AS DOUBLE
///     FOR i = 1 TO count: total = total + i: NEXT
/// }?;
/// assert_eq!(total, 10.0);
/// # Ok::<(), basic_rt::Error>(())
/// ```
///
/// # Three ways to give the BASIC
///
/// Bare tokens serve for what Rust can split into words: not `' comment`, `\`, `"C:\DOS"`, `a#` or `PRINT#1`.
/// A raw string holds any program, and so does a file.
///
/// ```
/// basic_macro::basic! {
///     #[dialect = "pds"]
///     pub mod money r#"
///         FUNCTION Share@ (amount@, parts%)  ' Nobody to share with: keep it.
///             ON LOCAL ERROR RESUME NEXT
///             Share@ = amount@
///             Share@ = amount@ / parts%
///         END FUNCTION
///     "#
/// }
///
/// let ten = basic_rt::Currency(10_0000);
/// assert_eq!(money::Program::new().share(ten, 0), Ok(ten));
/// ```
///
/// # Attributes
///
/// | Attribute | Meaning |
/// |---|---|
/// | `#[file = "PATH"]` | a module of the program, from the crate's folder; repeat it for several |
/// | `#[dialect = "NAME"]`, `#[encoding = "NAME"]`, `#[states = "NAME"]` | as the command's flags |
/// | `#[include = "DIR"]` | another folder for included files, from the crate's folder |
/// | `#[allow_unsupported]` | what cannot be translated is a warning, and error 73 if reached |
/// | `#[host = EXPRESSION]` | the `basic_rt::Host` of a block |
///
/// Any other attribute of a module, such as a doc comment, stays on it.
#[proc_macro]
pub fn basic(input: TokenStream) -> TokenStream {
    let expansion = invocation::parse(input).and_then(expand::expand);
    expansion.unwrap_or_else(|fault| fault.into_error())
}
