//! The error map: for each handler, which statements can reach it, where it leads, and what looks wrong.
//!
//! `graph` lays the IR out as nodes and edges. `search` walks every path through
//! it, calls and GOSUBs matched with their returns, knowing at each node which
//! handlers are enabled and active. It takes any condition to go either way.
//! `callers` does the same a routine at a time, where no handler sees into another routine. `plain` is for
//! handlers that ordinary jumps lead to, and `conditions` for those that are found by name.

mod callers;
mod conditions;
mod graph;
mod plain;
mod search;
mod silence;

use std::collections::BTreeSet;

use self::graph::Graph;
use crate::ir::{LabelId, Program, RoutineId, Search, TrapScope};
use crate::source::Line;

/// A way out of a handler.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Retry,
    Next,
    /// Goes back to the start of the block that failed.
    Restarts,
    /// Goes on after the region that failed.
    Onward,
    /// The label, and its line.
    At(String, Line),
    /// Stops handling the error, and goes on where it is.
    Flushes,
    /// A RETURN from GOSUB.
    Returns,
    LeavesProcedure,
    Ends,
    /// Passes the error on, or raises another.
    GivesUp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Warning {
    FallsOffItsEnd,
    EnteredWithoutError,
    SwallowsErrors,
}

/// A handler, or one scope's ON ERROR RESUME NEXT.
pub struct Handler {
    /// `None` for ON ERROR RESUME NEXT.
    pub label: Option<String>,
    /// The procedure that it is local to.
    pub procedure: Option<String>,
    /// That of its label, or of its first ON ERROR.
    pub line: Line,
    pub enabled_at: BTreeSet<Line>,
    pub reached_from: BTreeSet<Line>,
    pub exits: BTreeSet<(Line, Exit)>,
    pub warnings: BTreeSet<(Line, Warning)>,
    key: Key,
}

impl Handler {
    fn new(key: Key, label: Option<String>, procedure: Option<String>, line: Line) -> Self {
        let (enabled_at, reached_from, exits, warnings) = Default::default();
        Self { label, procedure, line, enabled_at, reached_from, exits, warnings, key }
    }
}

/// What tells one handler from another.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    scope: TrapScope,
    /// Whose code it is.
    routine: RoutineId,
    label: Option<LabelId>,
}

#[derive(Default)]
pub struct ErrorMap {
    /// In source order.
    pub handlers: Vec<Handler>,
    /// The program had too many paths to follow them all.
    pub is_partial: bool,
}

/// The routines must still have their bodies.
pub fn map(program: &Program) -> ErrorMap {
    let graph = Graph::new(program);
    let mut map = match program.conventions.search {
        Search::Modules => search::run(program, &graph),
        Search::Callers => callers::run(program, &graph),
        Search::Conditions => ErrorMap { handlers: conditions::handlers(program, &graph), is_partial: false },
    };
    // A clause such as EOF is how a loop ends, so silence there is no fault.
    let has_clauses = program.conventions.search == Search::Conditions;
    for handler in map.handlers.iter_mut().filter(|handler| !has_clauses && !handler.reached_from.is_empty()) {
        let entry = handler.key.label.and_then(|label| graph.label(label));
        let silent_exits = entry.map(|entry| silence::silent_exits(program, &graph, entry)).unwrap_or_default();
        handler.warnings.extend(silent_exits.into_iter().map(|line| (line, Warning::SwallowsErrors)));
    }
    map.handlers.extend(program.routine_ids().flat_map(|routine| plain::handlers(program, &graph, routine)));
    map.handlers.sort_by_key(|handler| handler.line);
    map
}
