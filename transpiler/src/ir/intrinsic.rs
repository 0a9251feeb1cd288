//! How to call one function of `basic-rt`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    None,
    FirstOperand,
    Runtime,
    /// The routine's frame, which is given the run-time too.
    Frame,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Never,
    /// It returns a `Result`, but never an error that a handler could take.
    Stops,
    Raises,
}

/// A feature of `basic-rt`, which a program carries only if it uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    Clock,
    Terminal,
    Vax,
    Keyed,
    Pb,
    Br,
    Screen,
    Window,
    Sound,
    Memory,
    Libraries,
    Shell,
}

impl Feature {
    /// As `Cargo.toml` has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Clock => "clock",
            Self::Terminal => "terminal",
            Self::Vax => "vax",
            Self::Keyed => "keyed",
            Self::Pb => "pb",
            Self::Br => "br",
            Self::Screen => "screen",
            Self::Window => "window",
            Self::Sound => "sound",
            Self::Memory => "memory",
            Self::Libraries => "libraries",
            Self::Shell => "shell",
        }
    }

    /// Whether it brings `other` with it. Each set of features is a build of its own, so such a one is not named.
    pub fn implies(self, other: Self) -> bool {
        match other {
            Self::Screen => matches!(self, Self::Window | Self::Sound | Self::Memory),
            Self::Clock | Self::Terminal => self == Self::Screen || self.implies(Self::Screen),
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Intrinsic {
    pub name: &'static str,
    pub receiver: Receiver,
    pub failure: Failure,
    /// Its result is a slice of its first operand.
    pub borrows: bool,
    /// It takes numbers of several types, so a literal must say which it is.
    pub is_generic: bool,
    /// It gives several types, so the call must say which it wants.
    pub is_typed: bool,
    pub feature: Option<Feature>,
}

pub const fn function(name: &'static str) -> Intrinsic {
    let (receiver, failure) = (Receiver::None, Failure::Never);
    Intrinsic { name, receiver, failure, borrows: false, is_generic: false, is_typed: false, feature: None }
}

pub const fn method(name: &'static str) -> Intrinsic {
    Intrinsic { receiver: Receiver::FirstOperand, ..function(name) }
}

pub const fn runtime(name: &'static str) -> Intrinsic {
    Intrinsic { receiver: Receiver::Runtime, ..function(name) }
}

pub const fn frame(name: &'static str) -> Intrinsic {
    Intrinsic { receiver: Receiver::Frame, ..function(name) }
}

impl Intrinsic {
    pub const fn raising(self) -> Self {
        Self { failure: Failure::Raises, ..self }
    }

    pub const fn stopping(self) -> Self {
        Self { failure: Failure::Stops, ..self }
    }

    pub const fn borrowing(self) -> Self {
        Self { borrows: true, ..self }
    }

    pub const fn generic(self) -> Self {
        Self { is_generic: true, ..self }
    }

    pub const fn typed(self) -> Self {
        Self { is_typed: true, ..self }
    }

    pub const fn needing(self, feature: Feature) -> Self {
        Self { feature: Some(feature), ..self }
    }
}
