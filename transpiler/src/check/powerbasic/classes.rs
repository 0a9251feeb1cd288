//! CLASS and INTERFACE. A method is a routine whose first parameter is the object.

use std::rc::Rc;

use super::procedures::Signature;
use super::scope::Scope;
use super::types::Ty;
use super::{Checked, Checker};
use crate::ast::powerbasic::{Item, Name};
use crate::diagnostic::Problem;
use crate::hashed::HashMap;
use crate::ir::{Expr, Owner, Place, RoutineId, VariableId};

/// A method's name in capitals, and whether it is a PROPERTY SET.
type Key = (String, bool);

#[derive(Default)]
pub struct Interface {
    name: String,
    methods: HashMap<Key, Rc<Signature>>,
    base: Option<Member>,
}

#[derive(Default)]
pub struct Class {
    pub name: Name,
    variables: Scope<(usize, String)>,
    /// The first holds its CLASS METHODs.
    interfaces: Vec<Interface>,
    pub constructor: Option<RoutineId>,
}

/// One interface of one class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Member {
    pub class: usize,
    interface: usize,
}

#[derive(Default)]
pub struct Classes {
    pub all: Vec<Class>,
    open: Option<Member>,
    /// How many INSTANCE variables there are. No two share a number, so that any class can inherit from any other.
    slots: usize,
    /// For a method that several classes have, the routine that chooses among them.
    dispatchers: HashMap<(String, Key), Rc<Signature>>,
    /// What keeps released objects, and the routine that runs their DESTROY. Only if a class has one.
    pub heap: Option<(Place, RoutineId)>,
}

impl Classes {
    pub fn name(&self, member: Member) -> String {
        self.all[member.class].name.text.clone()
    }

    pub fn unclosed(&mut self) -> Option<Problem> {
        self.open.take().map(|open| Problem::error(self.all[open.class].name.span, "END CLASS expected"))
    }

    pub fn add_method(&mut self, member: Member, is_setter: bool, signature: Rc<Signature>) -> Option<Rc<Signature>> {
        self.all[member.class].interfaces[member.interface].methods.insert((signature.name.key(), is_setter), signature)
    }

    /// The interface, and those that it inherits from.
    fn lineage(&self, member: Member) -> impl Iterator<Item = (Member, &Interface)> {
        let at = |member: Member| (member, &self.all[member.class].interfaces[member.interface]);
        std::iter::successors(Some(at(member)), move |(_, interface)| interface.base.map(at))
    }

    fn members(&self, class: usize) -> impl Iterator<Item = Member> + use<> {
        (0..self.all[class].interfaces.len()).map(move |interface| Member { class, interface })
    }

    fn method(&self, member: Member, key: &Key) -> Option<Rc<Signature>> {
        self.lineage(member).find_map(|(_, interface)| interface.methods.get(key).cloned())
    }

    /// Each class that has the interface, once.
    pub fn implementing(&self, name: &str) -> Vec<Member> {
        let has_it = |member: &Member| name == "IUNKNOWN" || self.lineage(*member).any(|(_, own)| own.name == name);
        (0..self.all.len()).filter_map(|class| self.members(class).find(has_it)).collect()
    }

    /// The CREATE or the DESTROY of the class, and then those of its bases.
    pub fn special(&self, class: usize, name: &str) -> Vec<RoutineId> {
        let mut classes: Vec<_> =
            self.members(class).flat_map(|member| self.lineage(member)).map(|(own, _)| own.class).collect();
        classes.sort_unstable_by(|a, b| b.cmp(a));
        classes.dedup();
        let own = |class: usize| self.all[class].interfaces[0].methods.get(&(name.into(), false)).cloned();
        let is_plain = |found: &Rc<Signature>| found.parameters.is_empty();
        classes.into_iter().filter_map(own).filter(is_plain).filter_map(|found| found.routine).collect()
    }
}

impl Checker<'_> {
    pub(super) fn class_statement(&mut self, head: &Name, words: &[Name]) -> Checked {
        let classes = &mut self.known.classes;
        match (&*head.word(), words, classes.open) {
            ("CLASS", [name], None) if classes.all.iter().any(|class| class.name.is(&name.text)) => {
                return self.duplicate(name);
            }
            ("CLASS", [name], None) => {
                classes.open = Some(Member { class: classes.all.len(), interface: 0 });
                classes.all.push(Class {
                    name: name.clone(),
                    interfaces: vec![Interface::default()],
                    ..Class::default()
                });
            }
            ("INTERFACE", [name], Some(Member { class, interface: 0 })) => {
                classes.open = Some(Member { class, interface: classes.all[class].interfaces.len() });
                classes.all[class].interfaces.push(Interface { name: name.word(), ..Interface::default() });
            }
            ("INTERFACE", [_], None) => {}
            ("INHERIT", [base], Some(_)) if base.is_among("IUNKNOWN IAUTOMATION IDISPATCH DUAL CUSTOM") => {}
            ("INHERIT", [class, interface], Some(open)) if open.interface > 0 => {
                let is_named = |base: &Member| base.class < open.class && classes.all[base.class].name.is(&class.text);
                let Some(base) = classes.implementing(&interface.word()).into_iter().find(is_named) else {
                    return self.error(
                        class.span,
                        "Undefined class",
                        format!("no earlier `{class}` has an interface `{interface}`"),
                    );
                };
                classes.all[open.class].interfaces[open.interface].base = Some(base);
            }
            ("END", [block], Some(open)) if block.is("INTERFACE") && open.interface > 0 => {
                classes.open = Some(Member { interface: 0, ..open });
            }
            ("END", [block], Some(Member { interface: 0, .. })) if block.is("CLASS") => classes.open = None,
            _ => {
                return self.error(
                    head.span,
                    "Statement not allowed here",
                    format!("this {head} belongs to no open block"),
                );
            }
        }
        Ok(())
    }

    pub(super) fn open_member(&mut self, name: &Name) -> Checked<Member> {
        self.known
            .classes
            .open
            .map_or_else(|| self.error(name.span, "CLASS expected", "this must be inside a CLASS"), Ok)
    }

    pub(super) fn declare_instance_variables(&mut self, scope: &Name, items: &[Item]) -> Checked {
        let class = self.body.member.map_or_else(|| self.open_member(scope), Ok)?.class;
        for (index, Item { name, bounds, .. }) in items.iter().enumerate() {
            let (ty, classes) = (self.item_type(items, index)?, &mut self.known.classes);
            if classes.all[class].variables.find(name, bounds.is_some()).is_some() {
                return self.duplicate(name);
            }
            classes.all[class].variables.add(name, bounds.is_some(), (classes.slots, name.stem().into()), ty);
            classes.slots += 1;
        }
        Ok(())
    }

    /// Gives the method being checked its own name for an INSTANCE variable.
    pub(super) fn instance_variable(&mut self, name: &Name, is_array: bool) -> Option<(VariableId, Ty)> {
        let ((index, spelling), ty) = self.known.classes.all[self.body.member?.class].variables.find(name, is_array)?;
        let owner = Owner::Instance { object: self.program[self.body.routine].parameters[0], index };
        let variable = self.new_variable(&spelling, &ty, is_array, owner);
        self.body.locals.add(name, is_array, variable, ty.clone());
        Some((variable, ty))
    }

    /// ME.
    pub(super) fn own_object(&self) -> Option<Expr> {
        self.body.member.map(|_| self.program.whole(self.program[self.body.routine].parameters[0]).load())
    }

    /// The method that `ME.name` or `MYBASE.name` calls.
    pub(super) fn own_method(&mut self, of_base: bool, name: &Name, is_setter: bool) -> Checked<Rc<Signature>> {
        let (classes, key) = (&self.known.classes, (name.key(), is_setter));
        let members = self.body.member.into_iter().flat_map(|own| [own].into_iter().chain(classes.members(own.class)));
        let mut members = members.filter_map(|member| classes.lineage(member).nth(of_base.into()));
        let found = members.find_map(|(member, _)| classes.method(member, &key));
        drop(members);
        found.map_or_else(|| self.no_method(name, is_setter), Ok)
    }

    fn no_method<T>(&mut self, name: &Name, is_setter: bool) -> Checked<T> {
        let kind = if is_setter { "PROPERTY SET" } else { "METHOD or PROPERTY GET" };
        self.error(name.span, "Method or property name expected", format!("the object has no {kind} `{name}`"))
    }

    pub(super) fn interface_method(&mut self, interface: &str, name: &Name, is_setter: bool) -> Checked<Rc<Signature>> {
        let (classes, key) = (&self.known.classes, (name.key(), is_setter));
        if interface == "IUNKNOWN" {
            return self.unsupported(name.span, "a call through COM");
        }
        let found = classes
            .implementing(interface)
            .into_iter()
            .map(|member| Some((member.class, classes.method(member, &key)?)));
        let Some(found) = found.collect::<Option<Vec<_>>>().filter(|found| !found.is_empty()) else {
            return self.no_method(name, is_setter);
        };
        if found.iter().all(|(_, other)| other.routine == found[0].1.routine) {
            return Ok(found[0].1.clone());
        }
        if let Some(known) = classes.dispatchers.get(&(interface.into(), key.clone())) {
            return Ok(known.clone());
        }
        let shape = |own: &Signature| {
            (
                own.result.clone(),
                Vec::from_iter(own.parameters.iter().map(|one| (one.ty.clone(), one.is_array, one.by_value))),
            )
        };
        if found.iter().any(|(_, other)| shape(other) != shape(&found[0].1)) {
            return self.error(
                name.span,
                "Parameter mismatches definition",
                format!("the classes do not agree on `{name}`"),
            );
        }
        let dispatcher = Rc::new(self.write_dispatcher(&format!("{interface} {}", name.stem()), &found));
        self.known.classes.dispatchers.insert((interface.into(), key), dispatcher.clone());
        Ok(dispatcher)
    }
}
