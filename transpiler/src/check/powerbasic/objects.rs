//! The routines that objects need and the source does not have: to create, to dispatch and to destroy.

use std::rc::Rc;

use super::classes::Member;
use super::expression::truth_value;
use super::procedures::{Parameter, Signature};
use super::types::{OBJECT, Ty};
use super::{Checked, Checker};
use crate::ast::powerbasic::{self as ast, Name};
use crate::ir::{
    Access, Action, Arm, Comparison, Expr, ExprKind, Group, Jump, ModuleId, Owner, Place, RoutineId, StmtKind, Type,
    Value, function, method,
};
use crate::lower::control::Loop;
use crate::lower::powerbasic::compare;
use crate::source::Span;

fn number(class: usize) -> Expr {
    Expr::long(class as i32 + 1)
}

fn is_of(object: &Place, class: Expr) -> Expr {
    compare(
        Comparison::Equal,
        Expr::intrinsic(Type::I32, method("class"), [object.clone().access(Access::Borrow)]),
        class,
    )
}

impl Checker<'_> {
    pub(super) fn write_dispatcher(&mut self, name: &str, methods: &[(usize, Rc<Signature>)]) -> Signature {
        let mut own = (*methods[0].1).clone();
        let routine = self.add_routine(name, &mut own, true, true);
        self.write_routine(routine, |this| {
            let object = this.program.whole(this.program[routine].parameters[0]);
            let arm = |(class, method): &(usize, Rc<Signature>)| {
                let action = this.handed_on(routine, vec![object.clone().load()], &own.parameters, method);
                this.arm(is_of(&object, number(*class)), vec![action])
            };
            let arms = methods.iter().map(arm).collect();
            this.push(StmtKind::If { arms, otherwise: Vec::new() });
            Jump::Leave
        });
        own
    }

    /// The call by which `routine` hands its `parameters` on to `callee`, after `arguments`, and takes its result.
    pub(super) fn handed_on(
        &self,
        routine: RoutineId,
        mut arguments: Vec<Expr>,
        parameters: &[Parameter],
        callee: &Signature,
    ) -> Action {
        for (outer, inner) in parameters.iter().zip(&callee.parameters) {
            let access = inner.variable.filter(|_| !inner.by_value).map_or(Access::Load, Access::Argument);
            arguments.extend(outer.variable.map(|variable| self.program.whole(variable).access(access)));
            let is_missing = outer.missing.map_or(truth_value(false), |flag| self.program.whole(flag).load());
            arguments.extend(inner.missing.map(|_| is_missing));
        }
        let call = self.call_with(callee, arguments);
        match self.program[routine].result {
            Some(result) => Action::assign(self.program.whole(result), call),
            None => Action::Evaluate(call),
        }
    }

    pub(super) fn arm(&self, condition: Expr, actions: Vec<Action>) -> Arm {
        let body = vec![self.site.with(StmtKind::Do(actions, crate::ir::Skip::Onward))];
        Arm { site: self.site, condition, enters_on_skip: false, body }
    }

    fn special_calls(&self, class: usize, name: &str, object: &Place) -> Vec<Action> {
        let call =
            |routine| Action::Evaluate(Expr::new(Type::Other, ExprKind::Call(routine, vec![object.clone().load()])));
        self.known.classes.special(class, name).into_iter().map(call).collect()
    }

    fn helper_routine(&mut self, name: &str, result: Option<Ty>) -> RoutineId {
        let mut signature = Signature { name: Name::default(), routine: None, parameters: Vec::new(), result };
        let routine = self.add_routine(name, &mut signature, false, false);
        self.program[routine].is_internal = true;
        routine
    }

    /// Writes the routine that runs each DESTROY that is due.
    pub(super) fn finish_classes(&mut self) {
        let classes = 0..self.known.classes.all.len();
        let mortal: Vec<_> =
            classes.filter(|&class| !self.known.classes.special(class, "DESTROY").is_empty()).collect();
        if mortal.is_empty() {
            return;
        }
        let heap = self.program.new_scalar("heap", Type::Held(&"Heap"), Owner::Module(ModuleId(0)));
        let routine = self.helper_routine("destroy released", None);
        self.known.classes.heap = Some((heap.clone(), routine));
        self.write_routine(routine, |this| {
            let (object, sweep) = (this.hidden("object", OBJECT), Loop::new(&mut this.program, this.site, "sweep"));
            this.act(Action::assign(
                object.clone(),
                Expr::intrinsic(OBJECT, method("next_released"), [heap.access(Access::Borrow)]),
            ));
            this.body.current.push(this.site.goto_if(is_of(&object, Expr::long(0)), sweep.end, false));
            let arm =
                |&class: &usize| this.arm(is_of(&object, number(class)), this.special_calls(class, "DESTROY", &object));
            this.push(StmtKind::If { arms: mortal.iter().map(arm).collect(), otherwise: Vec::new() });
            this.body.current = sweep.finish(std::mem::take(&mut this.body.current), this.site, None);
            Jump::Leave
        });
    }

    /// Runs the DESTROY of each object that has just lost its last reference.
    pub(super) fn destroy_released(&mut self) {
        if let Some((_, routine)) = self.known.classes.heap {
            self.act(Action::Evaluate(Expr::new(Type::Other, ExprKind::Call(routine, Vec::new()))));
        }
    }

    pub(super) fn release_globals(&mut self) {
        for id in self.program.variable_ids().filter(|_| self.known.classes.heap.is_some()).collect::<Vec<_>>() {
            let variable = &self.program[id];
            if variable.ty == OBJECT && matches!(variable.owner, Owner::Module(_) | Owner::Static(_)) {
                self.reset_place(self.program.whole(id));
            }
        }
        self.destroy_released();
    }

    /// `CLASS "name"`.
    pub(super) fn create(&mut self, name: &ast::Expr) -> Checked<Expr> {
        let Some(Value::Bytes(text)) = self.text(name)?.known else {
            return self.expected(name.span, "the name of a class");
        };
        let text = String::from_utf8_lossy(&text).to_ascii_uppercase();
        let Some(class) = self.known.classes.all.iter().position(|class| class.name.is(&text)) else {
            let is_built_in =
                text.starts_with("POWER") || text.starts_with("STRINGBUILDER") || text.ends_with("COLLECTION");
            return match is_built_in {
                true => self.unsupported(name.span, &format!("the class {text}")),
                false => self.error(name.span, "Undefined class", format!("there is no class `{text}`")),
            };
        };
        let routine = self.known.classes.all[class].constructor.unwrap_or_else(|| self.write_constructor(class));
        self.known.classes.all[class].constructor = Some(routine);
        Ok(Expr::new(OBJECT, ExprKind::Call(routine, Vec::new())))
    }

    fn write_constructor(&mut self, class: usize) -> RoutineId {
        let routine =
            self.helper_routine(&format!("new {}", self.known.classes.all[class].name), Some(Ty::Plain(OBJECT)));
        self.write_routine(routine, |this| {
            let object = this.program.whole(this.program[routine].result.unwrap_or_default());
            let new = match this.known.classes.heap.clone() {
                Some((heap, _)) => {
                    Expr::intrinsic(OBJECT, method("create"), [heap.access(Access::Borrow), number(class)])
                }
                None => Expr::intrinsic(OBJECT, function("Object::new"), [number(class)]),
            };
            this.act(Action::assign(object.clone(), new));
            this.special_calls(class, "CREATE", &object).into_iter().rev().for_each(|call| this.act(call));
            Jump::Leave
        });
        routine
    }

    /// The object if its class has `interface`, and else NOTHING.
    pub(super) fn queried(&mut self, object: Expr, interface: &str, span: Span) -> Checked<Expr> {
        if object.ty != OBJECT {
            return self.error(span, "Data type mismatch", "expected an object");
        }
        let classes = self.known.classes.implementing(interface);
        let maker = if let ExprKind::Call(routine, _) = object.kind { Some(routine) } else { None };
        let made = |member: &Member| maker.is_some() && self.known.classes.all[member.class].constructor == maker;
        if classes.len() == self.known.classes.all.len()
            || classes.iter().any(made)
            || matches!(object.kind, ExprKind::Intrinsic(own, _) if own.name == "Object::default")
        {
            return Ok(object);
        }
        let numbers = Expr::group(Group::Slice, classes.iter().map(|member| number(member.class)).collect());
        Ok(Expr::intrinsic(OBJECT, method("among"), [object, numbers]))
    }
}
