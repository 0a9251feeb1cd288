//! Damaged programs get diagnostics or compile; they never cause a panic or an error from rustc.

use bas2rs::Dialect;
use bas2rs::internal::{Settings, SourceFile, embed};
use fastrand::Rng;

use crate::support::{self, Batch, SHAPES};

/// Words, and the single characters between them.
fn pieces(text: &str) -> Vec<&str> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || !byte.is_ascii();
    text.as_bytes().chunk_by(|a, b| is_word(a) && is_word(b)).map(|piece| str::from_utf8(piece).unwrap()).collect()
}

fn mutate(rng: &mut Rng, text: &str, donor: &str) -> String {
    let by_line = rng.bool();
    let split = |text| if by_line { str::split_inclusive(text, '\n').collect() } else { pieces(text) };
    let (mut parts, donated): (Vec<&str>, Vec<&str>) = (split(text), split(donor));
    for _ in 0..rng.usize(1..4) {
        let (here, there) = (rng.usize(..parts.len()), rng.usize(..parts.len()));
        match rng.u8(..5) {
            0 => parts[here] = "",
            1 => parts.swap(here, there),
            2 => parts[here] = parts[there],
            3 => parts[here] = donated[rng.usize(..donated.len())],
            _ => parts.insert(here, donated[rng.usize(..donated.len())]),
        }
    }
    parts.concat()
}

/// The form that a host calls, with a `main` for the batch.
fn as_library(modules: Vec<SourceFile>, dialect: Dialect) -> String {
    let loaded = Settings { dialect: Some(dialect), ..Settings::default() }.apply_to(modules).unwrap();
    embed(&loaded, None).rust.unwrap()
        + "pub fn main() -> std::process::ExitCode { u8::from(Program::new().run().is_err()).into() }"
}

#[test]
fn mutated_cases_are_refused_or_compile() {
    let cases = support::cases();
    let (mut accepted, mut refused) = (Vec::new(), 0);
    for seed in crate::seeds(0..400) {
        let mut rng = Rng::with_seed(seed);
        let case = &cases[rng.usize(..cases.len())];
        let donor = rng.choice(cases.iter().filter(|other| other.dialect == case.dialect).collect::<Vec<_>>()).unwrap();
        let [text, donor] = [case, donor].map(|case| String::from_utf8(case.modules[0].bytes.clone()).unwrap());
        let mut modules = case.modules.clone();
        modules[0].bytes = mutate(&mut rng, &text, &donor).into_bytes();
        let translation = support::translate(&modules, case.dialect, SHAPES[usize::from(seed % 4 == 0)]);
        for diagnostic in &translation.diagnostics {
            assert!(diagnostic.render(false).contains(&diagnostic.message));
            assert_ne!(diagnostic.message, "Internal error", "seed {seed} of {}", case.stem.display());
        }
        assert_eq!(translation.has_errors(), translation.rust.is_none(), "seed {seed}");
        refused += usize::from(translation.has_errors());
        accepted.extend(translation.rust.map(|mut rust| {
            if seed % 4 == 1 {
                rust.source = as_library(modules, case.dialect);
            }
            rust
        }));
    }
    assert!(refused > 0 && !accepted.is_empty());
    for programs in accepted.chunks(400) {
        Batch::compile(programs).unwrap_or_else(|error| panic!("{error}"));
    }
}
