//! The words by which the command line, `bas2rs.toml` and `basic!` choose a setting.

/// A setting with a few values.
pub trait Named: Copy + 'static {
    /// Each word, its value and its help. A word with no help is another spelling of the one before.
    const NAMES: &[(&str, Self, &str)];

    /// The value of `word` in any letter case, or else what to say.
    fn from_name(word: &str) -> Result<Self, String> {
        let found = Self::NAMES.iter().find(|(name, ..)| name.eq_ignore_ascii_case(word));
        found.map(|&(_, value, _)| value).ok_or_else(|| {
            let names: Vec<_> =
                Self::NAMES.iter().filter(|(.., help)| !help.is_empty()).map(|(name, ..)| *name).collect();
            format!("`{word}` is not one of {}", names.join(", "))
        })
    }
}
