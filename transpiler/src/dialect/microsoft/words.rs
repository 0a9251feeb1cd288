//! The reserved words of a dialect, and finding them inside run-together text.

use super::token::{KEYWORDS, Token};
use crate::ast::Scalar;
use crate::dialect::Rules;
use crate::dialect::builtin::{Builtins, Does};
use crate::hashed::{HashMap, HashSet};

const DEF_TYPES: [(&str, Scalar); 5] = [
    ("DEFINT", Scalar::Integer),
    ("DEFLNG", Scalar::Long),
    ("DEFSNG", Scalar::Single),
    ("DEFDBL", Scalar::Double),
    ("DEFSTR", Scalar::String),
];

/// Keywords that the BASICs which ran words together did not have.
const NEVER_RUN_TOGETHER: [&str; 8] = ["ACCESS", "ALIAS", "CASE", "DO", "IS", "LOOP", "SEG", "SUB"];

pub struct Words {
    pub keywords: HashMap<String, Token>,
    pub builtins: Builtins,
    /// Longest first.
    run_together: Vec<String>,
}

impl Words {
    pub fn of(rules: &Rules) -> Self {
        let currency = rules.has_pds_extensions.then_some(("DEFCUR", Scalar::Currency));
        let def_types = DEF_TYPES.into_iter().chain(currency).map(|(word, scalar)| (word, Token::DefType(scalar)));
        let keywords = KEYWORDS.iter().map(|&(word, keyword)| (word, Token::Keyword(keyword))).chain(def_types);
        let keywords: HashMap<_, _> = keywords.map(|(word, token)| (word.to_ascii_uppercase(), token)).collect();

        let builtins = rules.builtins().filter(|row| !matches!(row.does, Does::Unsupported)).map(|row| row.name);
        let words = keywords.keys().map(String::as_str).chain(builtins).chain(["REM", "DATA"]);
        let words = words.filter(|word| !NEVER_RUN_TOGETHER.contains(word) && !word.contains(['=', ' ', '(']));
        let mut run_together: Vec<String> = words.map(String::from).collect();
        run_together.sort_by_key(|word| std::cmp::Reverse(word.len()));
        Self { keywords, builtins: Builtins::of(rules), run_together }
    }

    /// The length of the reserved word that `text` starts with, less any `$`.
    fn reserved_prefix(&self, text: &str) -> Option<usize> {
        let starts_text = |word: &&String| text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        self.run_together.iter().find(starts_text).map(|word| word.trim_end_matches('$').len())
    }

    /// How much of the `length` letters and digits at the start of `text` is one
    /// word, where keywords need no spaces. The `names` are never split.
    pub fn first_word(&self, text: &str, length: usize, names: &HashSet<String>) -> usize {
        if names.contains(&text[..length].to_ascii_uppercase()) {
            return length;
        }
        let next_reserved = || (1..length).find(|&start| self.reserved_prefix(&text[start..]).is_some());
        self.reserved_prefix(text).or_else(next_reserved).unwrap_or(length)
    }
}
