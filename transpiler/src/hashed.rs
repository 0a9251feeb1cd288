//! The maps of the passes. Their keys are short, and the same source must give the same order on every run.

pub use rustc_hash::{FxHashMap as HashMap, FxHashSet as HashSet};
