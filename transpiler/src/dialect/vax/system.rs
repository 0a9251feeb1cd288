//! What VMS supplies: the constants of BASIC$STARLET in `starlet.txt`, and the routines in `routines.txt`.
//!
//! A line there has the routine's name, the run-time's name for it, who has that, whether it can fail, the feature
//! that it needs, and its parameters. `!` marks an output, and `?` one that may be left out.

use std::sync::LazyLock;

use crate::hashed::HashMap;
use crate::ir::{Feature, Intrinsic, Type, function, runtime};

pub struct SystemParameter {
    pub ty: Type,
    pub is_output: bool,
    pub is_optional: bool,
}

pub struct SystemRoutine {
    pub intrinsic: Intrinsic,
    pub parameters: Vec<SystemParameter>,
}

static CONSTANTS: LazyLock<HashMap<&str, i32>> = LazyLock::new(|| {
    let pairs = include_str!("starlet.txt").lines().filter_map(|line| line.split_once(' '));
    pairs.filter_map(|(name, value)| Some((name, value.parse::<i64>().ok()? as i32))).collect()
});

static ROUTINES: LazyLock<HashMap<&str, SystemRoutine>> =
    LazyLock::new(|| include_str!("routines.txt").lines().filter_map(parse_routine).collect());

fn parse_routine(line: &'static str) -> Option<(&'static str, SystemRoutine)> {
    let [name, own, owner, failure, feature, parameters @ ..] = &line.split(' ').collect::<Vec<_>>()[..] else {
        return None;
    };
    let call = if *owner == "runtime" { runtime(own) } else { function(own) };
    let call = if *failure == "raising" { call.raising() } else { call };
    let parameter = |word: &&str| {
        let ty = [("text", Type::Str), ("real", Type::F64)]
            .into_iter()
            .find(|(known, _)| word.starts_with(known))
            .map_or(Type::I32, |found| found.1);
        SystemParameter { ty, is_output: word.contains('!'), is_optional: word.contains('?') }
    };
    let intrinsic = if *feature == "clock" { call.needing(Feature::Clock) } else { call };
    Some((name, SystemRoutine { intrinsic, parameters: parameters.iter().map(parameter).collect() }))
}

pub fn constant(name: &str) -> Option<i32> {
    CONSTANTS.get(name).copied()
}

pub fn routine(name: &str) -> Option<&'static SystemRoutine> {
    ROUTINES.get(name)
}

/// VMS names a constant `FAC$_NAME`, or with one letter for its kind, as in `SMG$M_BOLD`.
pub fn is_routine(name: &str) -> bool {
    name.split_once('$').is_some_and(|(_, rest)| !rest.starts_with('_') && rest.get(1..2) != Some("_"))
}

/// Whether one of the `modules` of the system's library declares `name`, going by its facility's prefix.
pub fn defines(modules: &[&str], name: &str) -> bool {
    let Some((facility, _)) = name.split_once('$').filter(|(_, rest)| !rest.is_empty() && !rest.ends_with(['$', '%']))
    else {
        return false;
    };
    let declares = |module: &&str| match module.strip_prefix('$') {
        Some(definitions) => !is_routine(name) && definitions.starts_with(facility),
        None => is_routine(name) && (module.starts_with(facility) || (*module == "STARLET" && facility == "SYS")),
    };
    modules.iter().any(declares)
}
