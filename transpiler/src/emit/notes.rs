//! Gets comments and blank lines past `syn`, which keeps neither. Each goes in
//! as a numbered macro call, and that line is replaced once the text is laid out.

use std::cell::{Cell, RefCell};

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::source::{FileId, Line};

const PLACEHOLDER: &str = "__note!(";
const FIELD_PLACEHOLDER: &str = "#[__note(";

/// Starts a line that gives the BASIC line of the Rust below it. A comment always has a space here.
pub const SIGNPOST: &str = "//@";

#[derive(Default)]
pub struct Notes {
    /// `None` is a blank line.
    lines: RefCell<Vec<Option<String>>>,
    /// Set while one BASIC file is written as a Rust file of its own, with signposts to its lines.
    pub file: Cell<Option<FileId>>,
}

/// Control characters could end the comment, and rustc refuses those that reorder text.
fn harmless(text: &str) -> String {
    let is_unsafe = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    text.replace('\t', "    ").replace(is_unsafe, "\u{FFFD}")
}

impl Notes {
    fn add(&self, line: Option<String>) -> Literal {
        let mut lines = self.lines.borrow_mut();
        lines.push(line);
        Literal::usize_unsuffixed(lines.len() - 1)
    }

    fn add_comment(&self, text: &str) -> Literal {
        self.add(Some(format!("// {}", harmless(text.strip_prefix(' ').unwrap_or(text))).trim_end().to_owned()))
    }

    pub fn is_file_of_one_module(&self) -> bool {
        self.file.get().is_some()
    }

    pub fn signpost(&self, line: Line) -> TokenStream {
        let is_wanted = self.file.get() == Some(line.file);
        if is_wanted { self.verbatim(format!("{SIGNPOST}{}", line.number)) } else { TokenStream::new() }
    }

    /// Lines of our own.
    pub fn verbatim(&self, line: String) -> TokenStream {
        let index = self.add(Some(line));
        quote!(__note!(#index);)
    }

    /// The comments above what is declared at `line`.
    pub fn banner(&self, line: Line, comments: &[String]) -> TokenStream {
        let first = Line { number: line.number.saturating_sub(comments.len()), ..line };
        self.signpost(first).into_iter().chain(self.comments(comments)).collect()
    }

    /// These stand where a statement or an item may.
    pub fn blank_line(&self) -> TokenStream {
        let index = self.add(None);
        quote!(__note!(#index);)
    }

    pub fn comment(&self, text: &str) -> TokenStream {
        let index = self.add_comment(text);
        quote!(__note!(#index);)
    }

    pub fn comments(&self, lines: &[String]) -> TokenStream {
        lines.iter().map(|text| self.comment(text)).collect()
    }

    /// These stand before a struct's field.
    pub fn field_comments(&self, lines: &[String]) -> TokenStream {
        let indices = lines.iter().map(|text| self.add_comment(text));
        quote!(#(#[__note(#indices)])*)
    }

    pub fn restore(&self, laid_out: &str) -> String {
        let notes = self.lines.borrow();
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
            for own in note.and_then(Option::as_deref).unwrap_or(code).split('\n') {
                text.extend([if own.is_empty() { "" } else { &line[..line.len() - code.len()] }, own, "\n"]);
            }
        }
        text
    }
}
