//! The addresses of variables, and calls of machine code.

use super::devices::subscript_list;
use super::{Checked, Checker};
use crate::ast::{Argument, Name};
use crate::dialect::microsoft::devices::{graphics, memory, sound};
use crate::ir::{
    Access, Action, Arm, Expr, ExprKind, Feature, ModuleId, Owner, Place, Selector, Skip, StmtKind, Type, function,
    method, runtime, walk_mut,
};

/// These can reach a variable, so they take the addresses first.
const REACHING: [&str; 5] = ["peek", "poke", "bload", "bsave", "call_stub"];
/// A RegType's size.
const REGISTER_BYTES: usize = 16;

impl Checker<'_> {
    fn addresses(&mut self) -> Expr {
        let new = || self.program.new_scalar("addresses", Type::Held(&"Addresses"), Owner::Module(ModuleId(0)));
        self.addresses.get_or_insert_with(new).clone().access(Access::Handle)
    }

    /// How many bytes `path` leads into a record, if that is known now.
    fn offset_of(&self, path: &[Selector]) -> Option<usize> {
        let (mut offset, mut element_size) = (0, 0);
        for selector in path {
            match selector {
                Selector::Field(record, index) => {
                    let fields = &self.program[*record].fields;
                    let size = |field: &crate::ir::Field| {
                        self.program.size_of(field.ty) * field.bounds.as_deref().map_or(1, crate::ir::element_count)
                    };
                    offset += fields[..*index].iter().map(size).sum::<usize>();
                    element_size = self.program.size_of(fields[*index].ty);
                }
                Selector::TableElement(subscripts, bounds) => {
                    for (subscript, &(lower, upper)) in subscripts.iter().zip(bounds) {
                        let subscript = subscript.known_integer().filter(|at| (lower..=upper).contains(at))?;
                        offset += element_size * subscript.abs_diff(lower) as usize;
                        element_size *= upper.abs_diff(lower) as usize + 1;
                    }
                }
                _ => {}
            }
        }
        Some(offset)
    }

    /// VARPTR and its kin, by the `word` that names it.
    pub(super) fn address(&mut self, word: &str, ty: Type, name: &Name, arguments: &[Argument]) -> Checked<Expr> {
        let [argument] = arguments else { return self.wrong_count(name) };
        let place = self.target_argument(argument)?;
        if word.starts_with('S') {
            self.require_like(Type::Str, place.ty, argument.span)?;
        }
        let within = self.offset_of(&place.path).map(|offset| Expr::long(offset as i32));
        let kind = [(Type::I32, 1), (Type::I16, 2), (Type::Str, 3), (Type::F32, 4), (Type::F64, 8)];
        let kind = kind.into_iter().find(|known| known.0 == place.ty).map(|known| Expr::integer(known.1));
        let (part, more) = match (word, kind) {
            ("VARPTR", _) if place.ty == Type::Str => {
                return Ok(self.unsupported(name.span, "VARPTR of a string's descriptor", ty));
            }
            ("VARPTR$", None) => return Ok(self.unsupported(name.span, "VARPTR$ of this type", ty)),
            ("VARPTR$", kind) => ("text", kind),
            ("VARSEG" | "SSEG", _) => ("segment", None),
            ("SSEGADD", _) => ("far", None),
            _ => ("offset", None),
        };
        let Some(within) = within else {
            return Ok(self.unsupported(name.span, "the address of a computed element inside a record", ty));
        };
        let (finder, rest) = match place.path.first() {
            Some(Selector::Element(at)) if place.ty == Type::Str => {
                ("string_address", vec![subscript_list(at.clone())])
            }
            Some(Selector::Element(at)) => ("element_address", vec![subscript_list(at.clone()), within]),
            _ => ("variable_address", vec![within]),
        };
        let operands =
            [vec![self.addresses(), self.program.whole(place.variable).access(Access::Handle)], rest].concat();
        let address = Expr::intrinsic(Type::Other, function(finder).raising().needing(Feature::Memory), operands);
        Ok(Expr::intrinsic(ty, method(part), [address].into_iter().chain(more).collect::<Vec<_>>()))
    }

    /// Hands the addresses, if the program takes any, to all that can use them.
    pub(super) fn connect_memory(&mut self) {
        let addresses = self.addresses.clone().map(|all| all.access(Access::Handle));
        let mut connect = |expr: &mut Expr| {
            let ExprKind::Intrinsic(intrinsic, operands) = &mut expr.kind else { return };
            if REACHING.map(memory).contains(intrinsic) {
                operands.insert(0, Expr::optional(addresses.clone()));
            } else if let Some(addresses) = &addresses
                && [graphics("draw"), sound("play")].contains(intrinsic)
            {
                let commands = [addresses.clone(), operands.remove(0)];
                operands.push(Expr::intrinsic(Type::Str, function("with_variables").raising(), commands));
            }
        };
        for routine in &mut self.program.routines {
            walk_mut(&mut routine.body, &mut |stmt| {
                stmt.exprs_mut().into_iter().for_each(|expr| expr.walk_mut(&mut connect))
            });
        }
    }

    fn register_record(&mut self, argument: &Argument) -> Checked<Option<Place>> {
        let expr = self.plain_argument(argument)?;
        Ok(match self.place_or_value(expr)? {
            super::paths::Resolved::Place(place) if matches!(place.ty, Type::Record(_)) => {
                Some(place).filter(|place| self.program.size_of(place.ty) >= REGISTER_BYTES)
            }
            _ => None,
        })
    }

    /// The test that serves a call of machine code if the run-time knows it, and what then remains to do.
    fn bios_call(&mut self, name: &Name, arguments: &[Argument]) -> Checked<Option<(Expr, Option<Action>)>> {
        if self.procedures.contains_key(&name.key()) || arguments.iter().any(|argument| argument.marker.is_some()) {
            return Ok(None);
        }
        Ok(match (&*name.key(), arguments) {
            ("ABSOLUTE", [offset]) => {
                let offset = self.argument_as(offset, Type::I32)?;
                Some((Expr::intrinsic(Type::Bool, memory("call_stub"), [offset]), None))
            }
            ("INTERRUPT" | "INTERRUPTX", [number, given, answer]) => {
                let Some((given, answer)) = self.register_record(given)?.zip(self.register_record(answer)?) else {
                    return Ok(None);
                };
                let test = Expr::intrinsic(
                    Type::Bool,
                    memory("call_bios"),
                    [self.argument_as(number, Type::I16)?, given.load()],
                );
                let registers = Expr::intrinsic(answer.ty, runtime("registers").typed(), []);
                Some((test, Some(Action::assign(answer, registers))))
            }
            _ => None,
        })
    }

    /// A call of a SUB. Machine code is a foreign call, unless it turns out to be one that the run-time serves.
    pub(super) fn call_statement(&mut self, name: &Name, arguments: &[Argument]) -> Checked {
        let call = vec![Action::Evaluate(self.sub_call(name, arguments)?)];
        let Some((condition, served)) = self.bios_call(name, arguments)? else {
            self.emit(call);
            return Ok(());
        };
        let block = |actions: Vec<Action>| vec![self.site.with(StmtKind::Do(actions, Skip::Onward))];
        let (condition, body, otherwise) = match served {
            Some(served) => (condition, block(vec![served]), block(call)),
            None => (crate::lower::not(condition), block(call), Vec::new()),
        };
        let arm = Arm { site: self.site, condition, enters_on_skip: !otherwise.is_empty(), body };
        self.push(StmtKind::If { arms: vec![arm], otherwise });
        Ok(())
    }
}
