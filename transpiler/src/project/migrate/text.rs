//! Turns the emitter's Rust into a file of the project.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::rustfmt::Rustfmt;
use crate::emit::files::SIGNPOST;

/// Of Rust that is remembered. With its two forms, that takes three times as much.
const MAX_REMEMBERED_BYTES: usize = 96 << 20;

/// A file of the project.
pub struct Text {
    pub content: String,
    /// The same with its signposts, if it has any.
    pub signposted: Option<String>,
}

pub struct Formatter {
    rustfmt: Option<Rustfmt>,
    /// A module that many programs use mostly comes out the same in each, and rustfmt is slow.
    known: Mutex<(HashMap<String, Arc<Text>>, usize)>,
}

impl Formatter {
    pub fn new() -> Self {
        Self { rustfmt: Rustfmt::find(), known: Mutex::default() }
    }

    pub fn has_rustfmt(&self) -> bool {
        self.rustfmt.is_some()
    }

    pub fn finish(&self, rust: String) -> Arc<Text> {
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(text) = known().0.get(&rust) {
            return text.clone();
        }
        let text = Arc::new(self.format(&rust));
        let (texts, bytes) = &mut *known();
        if *bytes > MAX_REMEMBERED_BYTES {
            (*texts, *bytes) = Default::default();
        }
        *bytes += rust.len();
        texts.insert(rust, text.clone());
        text
    }

    fn format(&self, rust: &str) -> Text {
        let format = |rust: String| match &self.rustfmt {
            Some(rustfmt) => rustfmt.format(rust),
            None => rust,
        };
        if !rust.contains(SIGNPOST) {
            return Text { content: format(rust.to_owned()), signposted: None };
        }
        let signposted =
            self.rustfmt.as_ref().and_then(|rustfmt| rustfmt.pass(rust)).unwrap_or_else(|| rust.to_owned());
        let plain = signposted.split_inclusive('\n').filter(|line| !line.trim_start().starts_with(SIGNPOST)).collect();
        Text { content: format(plain), signposted: Some(signposted) }
    }
}
