//! Gets comments and blank lines past `syn`, which keeps neither. Each goes in
//! as a numbered macro call, and that line is replaced once the text is laid out.

use std::cell::RefCell;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

const PLACEHOLDER: &str = "__note!(";
const FIELD_PLACEHOLDER: &str = "#[__note(";

/// `None` is a blank line.
#[derive(Default)]
pub struct Notes(RefCell<Vec<Option<String>>>);

/// Control characters could end the comment, and rustc refuses those that reorder text.
fn harmless(text: &str) -> String {
    let is_unsafe = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    text.replace('\t', "    ").replace(is_unsafe, "\u{FFFD}")
}

impl Notes {
    fn add(&self, note: Option<&str>) -> Literal {
        let mut notes = self.0.borrow_mut();
        notes.push(
            note.map(|text| format!("// {}", harmless(text.strip_prefix(' ').unwrap_or(text))).trim_end().to_owned()),
        );
        Literal::usize_unsuffixed(notes.len() - 1)
    }

    /// These stand where a statement or an item may.
    pub fn blank_line(&self) -> TokenStream {
        let index = self.add(None);
        quote!(__note!(#index);)
    }

    pub fn comment(&self, text: &str) -> TokenStream {
        let index = self.add(Some(text));
        quote!(__note!(#index);)
    }

    pub fn comments(&self, lines: &[String]) -> TokenStream {
        lines.iter().map(|text| self.comment(text)).collect()
    }

    /// These stand before a struct's field.
    pub fn field_comments(&self, lines: &[String]) -> TokenStream {
        let indices = lines.iter().map(|text| self.add(Some(text)));
        quote!(#(#[__note(#indices)])*)
    }

    pub fn restore(&self, laid_out: &str) -> String {
        let notes = self.0.borrow();
        let mut text = String::with_capacity(laid_out.len());
        let mut owes_blank_line = false;
        for line in laid_out.lines() {
            let code = line.trim_start();
            let argument = code.strip_prefix(PLACEHOLDER).or_else(|| code.strip_prefix(FIELD_PLACEHOLDER));
            let note = argument.and_then(|rest| notes.get(rest.split(')').next()?.parse::<usize>().ok()?));
            if note == Some(&None) {
                owes_blank_line = !text.is_empty() && !text.ends_with("{\n");
                continue;
            }
            if std::mem::take(&mut owes_blank_line) && !code.starts_with('}') {
                text.push('\n');
            }
            text.extend([&line[..line.len() - code.len()], note.and_then(Option::as_deref).unwrap_or(code), "\n"]);
        }
        text
    }
}
