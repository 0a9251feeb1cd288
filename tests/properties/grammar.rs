//! Grows random programs from a table of rules, in which `{name}` stands for any text of the rule of that name.

use fastrand::Rng;

/// How many labels each routine has.
const LABELS: usize = 3;

/// A name, the texts that end the nesting, and those that go deeper.
pub type Rule = (&'static str, &'static [&'static str], &'static [&'static str]);

/// These names need no rule:
///
/// - `{own}` is the routine's number, and `{earlier}` that of a routine that it may call;
/// - `{label}` is any of its labels, `{place}` places the next of them, and `{rest}` all that are left.
///
/// The rule `fuel` must end the program in time. It follows each label.
pub struct Grammar {
    rng: Rng,
    rules: &'static [Rule],
    routine: usize,
    placed: usize,
}

impl Grammar {
    pub fn new(seed: u64, rules: &'static [Rule]) -> Self {
        Self { rng: Rng::with_seed(seed), rules, routine: 0, placed: 0 }
    }

    pub fn routine(&mut self, number: usize, template: &str) -> String {
        (self.routine, self.placed) = (number, 0);
        self.expand(template, 0) + "\n"
    }

    /// `{name 2}` may nest two deep. With no number, it has what is left of `depth`.
    fn expand(&mut self, template: &str, depth: usize) -> String {
        let Some((before, rest)) = template.split_once('{') else { return template.into() };
        let (name, after) = rest.split_once('}').unwrap();
        let (name, own_depth) = name.split_once(' ').map_or((name, depth), |(name, own)| (name, own.parse().unwrap()));
        let grown = match name {
            "own" => self.routine.to_string(),
            "earlier" => self.rng.usize(..self.routine).to_string(),
            "label" => format!("L{}x{}", self.routine, self.rng.usize(..LABELS)),
            "place" => self.place(),
            "rest" => (0..LABELS).map(|_| self.place() + "\n").collect(),
            _ => self.apply(name, own_depth),
        };
        format!("{before}{grown}{}", self.expand(after, depth))
    }

    fn place(&mut self) -> String {
        self.placed += 1;
        if self.placed > LABELS {
            return String::new();
        }
        self.expand(&format!("L{{own}}x{}:\n{{fuel}}", self.placed - 1), 0)
    }

    fn apply(&mut self, name: &str, depth: usize) -> String {
        let (_, leaves, branches) = self.rules.iter().find(|rule| rule.0 == name).expect(name);
        let texts = leaves.iter().chain(if depth > 0 { *branches } else { &[] });
        let texts: Vec<_> = texts.filter(|text| self.routine > 0 || !text.contains("{earlier}")).collect();
        let text = texts[self.rng.usize(..texts.len())];
        self.expand(text, depth.saturating_sub(1))
    }
}
