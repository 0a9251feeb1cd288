//! Which machines their frames run as closures, and which locals such a closure owns.

use super::storage::{Passing, Storage};
use super::{Machine, parts};
use crate::ir::{Access, ArrayKind, Owner, Program, RoutineId, RoutineKind, Search, Stmt, StmtKind};

/// How a frame runs its machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Framing {
    /// In a loop that the routine itself spells out.
    #[default]
    Loop,
    /// As a closure, of which it makes a copy with no guards.
    Closure,
    /// The same, and no search for a handler needs to see the frame before an error gets there.
    Lazy,
    /// A lazy one that only ever makes up a whole statement of another frame.
    Sub,
}

/// A search looks at a procedure's frame only for its own handler, and where calls cross between modules.
pub fn framing(
    program: &Program,
    routine: RoutineId,
    machine: &Machine,
    is_at_border: bool,
    has_host: bool,
) -> Framing {
    let repeats = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Loop { .. }) || stmt.goto().is_some();
    let is_procedure = program[routine].kind == RoutineKind::Procedure;
    match () {
        () if !machine.trapping.has_frame() || program.conventions.search != Search::Modules => Framing::Loop,
        () if !parts::is_small(&machine.states) => Framing::Loop,
        () if is_procedure && !is_at_border && !machine.statements().any(Stmt::uses_frame) => {
            let is_sub = program[routine].result.is_none() && (program[routine].is_internal || !has_host);
            if is_sub { Framing::Sub } else { Framing::Lazy }
        }
        () if machine.statements().any(repeats) => Framing::Closure,
        () => Framing::Loop,
    }
}

/// A closure is one value, so that if the address of one part is taken, no part can be in a register. It therefore
/// owns only the numbers, and the arrays of them, that it does nothing with but load and store.
pub fn lend(program: &Program, routine: RoutineId, machine: &Machine, storage: &mut [Storage]) {
    if machine.framing == Framing::Loop {
        return;
    }
    let result = program[routine].result.map(|result| program.whole(result));
    let returned = result.iter().map(|result| (result, Access::Load));
    for (place, access) in machine.statements().flat_map(Stmt::accesses).chain(returned) {
        let (variable, own) = (&program[place.variable], storage[place.variable.0]);
        let keeps_address = match access {
            Access::Load | Access::Store => true,
            Access::Argument(parameter) => storage[parameter.0].passing == Some(Passing::Value),
            Access::Borrow | Access::Modify | Access::Handle => false,
        };
        let is_plain = variable.ty.is_number() && matches!(variable.array, None | Some(ArrayKind::Static(_)));
        let is_captured = own.is_plain_local() && own.passing.is_none() && variable.owner != Owner::Scratch;
        storage[place.variable.0].is_lent |= is_captured && !(is_plain && keeps_address);
    }
}
