//! The ARRAY statements.

use super::commands::Clauses;
use super::expression::truth_value;
use super::types::{Ty, is_numeric};
use super::{Checked, Checker};
use crate::ast::powerbasic::{self as ast, Name};
use crate::ir::{Access, Action, Expr, Group, Place, Selector, Type, function, method};
use crate::lower::control::Loop;
use crate::lower::powerbasic::{self as lower, convert, lent};

const ORDER: Type = Type::Held(&"Order");
const RELATIONS: [(&str, &str); 6] = [("=", "eq"), ("<>", "ne"), ("<", "lt"), ("<=", "le"), (">", "gt"), (">=", "ge")];

/// The elements that an ARRAY statement works on.
struct Run {
    array: Place,
    ty: Ty,
    start: Expr,
    length: Expr,
}

impl Run {
    fn operands(&self, access: Access) -> Vec<Expr> {
        vec![self.array.clone().access(access), self.start.clone(), self.length.clone()]
    }

    fn element(&self, offset: Expr) -> Place {
        let subscript = Expr::intrinsic(Type::Other, function("Offset"), [offset]);
        Place { path: vec![Selector::Element(vec![subscript])], ..self.array.clone() }
    }
}

impl Checker<'_> {
    pub(super) fn array_statement(&mut self, name: &Name, clauses: Clauses) -> Checked {
        let Some((verb, written)) = clauses.0.get(1).and_then(|clause| Some((&*clause.word, clause.value.as_ref()?)))
        else {
            return self.malformed(name);
        };
        let (array, ty, subscripts) = self.array(written)?;
        let mut start = match self.subscripts(subscripts)? {
            none if none.is_empty() => Expr::long(0),
            subscripts => self.element_position(array, subscripts),
        };
        if verb == "INSERT" {
            start = self.kept("start", start);
        }
        let length = Expr::optional(clauses.after("FOR").map(|length| self.number_as(length, Type::I32)).transpose()?);
        let run = Run { array: self.program.whole(array), ty, start, length };
        let new = clauses.after(",").filter(|_| verb != "ASSIGN").map(|new| self.value_for(new, &run.ty));
        match verb {
            "ASSIGN" if clauses.has("=") => {
                for (offset, value) in clauses.values()[1..].iter().enumerate() {
                    let value = self.value_for(value, &run.ty)?;
                    self.write(run.element(Expr::long(offset as i32)), value);
                }
            }
            "INSERT" => {
                let new = new.transpose()?.map(|new| self.kept("inserted", new));
                self.run(method("open_gap").raising(), run.operands(Access::Modify));
                new.into_iter().for_each(|new| self.write(run.element(run.start.clone()), new));
            }
            "DELETE" => match new.transpose()? {
                Some(new) => {
                    let (new, last) = (
                        self.kept("filler", new),
                        self.attempt(Type::I32, method("close_gap").raising(), run.operands(Access::Modify)),
                    );
                    let last = self.kept("last", last);
                    self.write(run.element(last), new);
                }
                None => self.run(method("close_gap").raising(), run.operands(Access::Modify)),
            },
            "SORT" => self.sort(&run, clauses, name)?,
            "SCAN" => self.scan(&run, clauses, name)?,
            _ => return self.malformed(name),
        }
        Ok(())
    }

    /// The function that gives an element's key, and the FROM and COLLATE clauses.
    fn ordering(&mut self, run: &Run, clauses: Clauses, name: &Name) -> Checked<[Expr; 2]> {
        let key = match run.ty.storage() {
            ty if is_numeric(ty) => "number_key",
            ty if ty.is_string() => "text_key",
            Type::Record(_) => "record_key",
            _ => return self.unsupported(name.span, "ARRAY SORT or ARRAY SCAN on this type"),
        };
        let columns = clauses
            .after("FROM")
            .into_iter()
            .chain(clauses.after("TO"))
            .map(|column| self.number_as(column, Type::I32));
        let columns =
            if clauses.has("FROM") { Some(Expr::group(Group::Tuple, columns.collect::<Checked<_>>()?)) } else { None };
        if clauses.has("FROM") && clauses.after("FROM").zip(clauses.after("TO")).is_none() {
            return self.malformed(name);
        }
        let weights = Expr::optional(clauses.after("COLLATE").map(|weights| self.narrow_text(weights)).transpose()?);
        let collation = match clauses.has("UCASE") {
            true => Expr::intrinsic(Type::Other, function("Collation::ignoring_case"), [Expr::optional(columns)]),
            false => Expr::intrinsic(Type::Other, function("Collation::new"), [Expr::optional(columns), weights]),
        };
        Ok([Expr::symbol(key), collation])
    }

    fn sort(&mut self, run: &Run, clauses: Clauses, name: &Name) -> Checked {
        let (order, mut operands) = (self.hidden("order", ORDER), run.operands(Access::Borrow));
        let comparer = clauses.after("CALL").or(clauses.after("USING"));
        if comparer.is_none() {
            operands
                .extend(self.ordering(run, clauses, name)?.into_iter().chain([truth_value(clauses.has("DESCEND"))]));
        }
        let first =
            self.attempt(ORDER, method(if comparer.is_some() { "unsorted" } else { "sorted" }).raising(), operands);
        self.act(Action::assign(order.clone(), first));
        if let Some(comparer) = comparer {
            self.ask_for_order(run, &order, comparer)?;
        }
        let tags = clauses
            .after("TAGARRAY")
            .map(|tags| self.array(tags))
            .transpose()?
            .map(|(tags, ..)| self.program.whole(tags));
        for array in [run.array.clone()].into_iter().chain(tags) {
            self.run(method("arrange").raising(), [array.access(Access::Modify), order.clone().load()]);
        }
        Ok(())
    }

    /// Has the program's own function compare each pair that `order` asks about.
    fn ask_for_order(&mut self, run: &Run, order: &Place, comparer: &ast::Expr) -> Checked {
        let suits = |own: &super::procedures::Parameter| {
            !own.is_array && own.missing.is_none() && own.ty.storage().of_value() == run.ty.storage().of_value()
        };
        let signature = comparer.path().and_then(|path| self.known.procedures.get(&path[0].name.key())).filter(|own| {
            own.routine.is_some()
                && own.parameters.len() == 2
                && own.parameters.iter().all(suits)
                && own.result.as_ref().is_some_and(|ty| is_numeric(ty.storage()))
        });
        let Some(signature) = signature.cloned() else {
            return self.expected(comparer.span, "a FUNCTION that takes two elements and gives a LONG");
        };
        let ask = |ty, name, access| Expr::intrinsic(ty, method(name), [order.clone().access(access)]);
        let pair = ["first", "second"].map(|which| run.element(ask(Type::I32, which, Access::Borrow)).load());
        let answer = convert(self.call_with(&signature, pair.into()), Type::I32);
        let (mut asking, before) =
            (Loop::new(&mut self.program, self.site, "sort"), std::mem::take(&mut self.body.current));
        asking.test_first(lower::not(ask(Type::Bool, "asks", Access::Modify)));
        self.run(method("answer"), [order.clone().access(Access::Modify), answer]);
        let inner = std::mem::replace(&mut self.body.current, before);
        self.body.current.extend(asking.finish(inner, self.site, None));
        Ok(())
    }

    fn scan(&mut self, run: &Run, clauses: Clauses, name: &Name) -> Checked {
        let test = RELATIONS.into_iter().find_map(|(sign, holds)| Some((holds, clauses.after(sign)?)));
        let target = clauses.0.last().filter(|last| last.word == "TO").and_then(|last| last.value.as_ref());
        let Some(((holds, sought), target)) = test.zip(target) else {
            return self.expected(name.span, "a comparison, and TO with a variable");
        };
        let sought = match run.ty.storage() {
            ty if is_numeric(ty) => {
                Expr::intrinsic(Type::Other, function("Key::of_number").generic(), [self.number_as(sought, ty)?])
            }
            _ => Expr::intrinsic(Type::Other, function("Key::of_text"), [lent(self.text(sought)?)]),
        };
        let operands = [
            run.operands(Access::Borrow),
            self.ordering(run, clauses, name)?.into(),
            vec![Expr::symbol(format!("Key::{holds}")), sought],
        ];
        let (spot, found) = (self.spot(target)?, self.attempt(Type::I32, method("scan").raising(), operands.concat()));
        self.store(&spot, found, target.span)
    }
}
