//! Reading and writing variables, elements and fields, wherever they live.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::Context;
use super::code::{Code, Form, Precedence};
use super::routine::Function;
use super::types::{bounds, number};
use crate::flow::Passing;
use crate::ir::{Access, Expr, Place, Selector, Type, VariableId};

/// A Rust place expression, or a reference to one.
pub struct Lvalue {
    pub tokens: TokenStream,
    is_reference: bool,
    /// It only acts as a reference, and stores the value when it is dropped.
    is_guard: bool,
}

impl Lvalue {
    fn new(tokens: TokenStream, is_reference: bool) -> Self {
        Self { tokens, is_reference, is_guard: false }
    }
    pub fn itself(&self) -> TokenStream {
        let tokens = &self.tokens;
        if self.is_reference { quote!(*#tokens) } else { quote!(#tokens) }
    }

    pub fn borrowed(&self) -> TokenStream {
        let tokens = &self.tokens;
        if self.is_reference { quote!(#tokens) } else { quote!(&#tokens) }
    }

    pub fn borrowed_mutably(&self) -> TokenStream {
        let tokens = &self.tokens;
        match () {
            () if self.is_guard => quote!(&mut *#tokens),
            () if self.is_reference => quote!(#tokens),
            () => quote!(&mut #tokens),
        }
    }
}

#[derive(Clone)]
enum Step {
    Element(TokenStream),
    Field(Ident),
    TableElement(TokenStream),
    Member(TokenStream),
}

/// A place whose subscripts have been translated.
#[derive(Clone)]
pub struct Location {
    pub prelude: TokenStream,
    root: TokenStream,
    root_is_reference: bool,
    pub is_shared: bool,
    is_plain_local: bool,
    is_slice: bool,
    pub is_window: bool,
    steps: Vec<Step>,
    pub ty: Type,
}

impl Location {
    fn follow(&self, root: Lvalue, steps: &[Step], mutably: bool) -> Lvalue {
        steps.iter().fold(root, |Lvalue { tokens, .. }, step| match step {
            Step::Element(subscripts) if mutably => Lvalue::new(quote!(#tokens.at_mut(#subscripts)?), true),
            Step::Element(subscripts) => Lvalue::new(quote!(#tokens.at(#subscripts)?), true),
            Step::Member(member) if mutably => {
                Lvalue { is_guard: true, ..Lvalue::new(quote!(#tokens.edit(#member)), true) }
            }
            Step::Member(member) => Lvalue::new(quote!(#tokens.read(#member)), false),
            Step::Field(field) => Lvalue::new(quote!(#tokens.#field), false),
            Step::TableElement(offset) => Lvalue::new(quote!(#tokens[#offset]), false),
        })
    }

    /// The place itself, which must not be shared.
    pub fn lvalue(&self, mutably: bool) -> Lvalue {
        self.follow(Lvalue::new(self.root.clone(), self.root_is_reference), &self.steps, mutably)
    }

    /// What `operate` makes of the place. For a shared one that runs in a closure, and must own its result.
    pub fn access(&self, mutably: bool, can_fail: bool, operate: impl FnOnce(Lvalue) -> Code) -> Code {
        if !self.is_shared {
            return operate(self.lvalue(mutably)).after(self.prelude.clone());
        }
        let Code { tokens, ty, .. } = operate(self.follow(Lvalue::new(quote!(it), true), &self.steps, mutably));
        let root = &self.root;
        let can_fail =
            can_fail || has_question(&tokens) || self.steps.iter().any(|step| !matches!(step, Step::Field(_)));
        let tokens = match without_final_question(&tokens) {
            _ if !can_fail => quote!(#root.with(|it| #tokens)),
            Some(result) => quote!(#root.try_with(|it| #result)?),
            None if mutably && ty == Type::Other => quote!(#root.try_with(|it| { #tokens; Ok(()) })?),
            None => quote!(#root.try_with(|it| Ok(#tokens))?),
        };
        Code::new(ty, tokens).after(self.prelude.clone())
    }

    /// The array and the subscripts, if the place is an element of one.
    pub fn as_element(&self) -> Option<(Self, &TokenStream)> {
        match &self.steps[..] {
            [Step::Element(subscripts)] => Some((Self { steps: Vec::new(), ..self.clone() }, subscripts)),
            _ => None,
        }
    }

    fn is_whole_cell(&self) -> bool {
        self.is_shared && self.steps.is_empty()
    }

    /// Its value, as an expression would have it.
    pub fn load(&self) -> Code {
        let (ty, root) = (self.ty.of_value(), &self.root);
        if self.is_whole_cell() && !self.is_window && self.ty == ty {
            return Code::new(ty, quote!(#root.get()));
        }
        if matches!(ty, Type::WideStr | Type::Held(_)) {
            return self.access(false, false, |Lvalue { tokens, .. }| Code::new(ty, quote!(#tokens.clone())));
        }
        if let Some((array, subscripts)) = self.as_element().filter(|_| ty != Type::Str) {
            return array.access(false, true, |Lvalue { tokens, .. }| Code::new(ty, quote!(#tokens.get(#subscripts)?)));
        }
        self.access(false, false, |lvalue| {
            let tokens = &lvalue.tokens;
            let code = match ty {
                Type::Str if self.is_window => Code::new(ty, quote!(#tokens.text())),
                Type::Str if self.is_slice => Code::new(ty, lvalue.tokens).in_form(Form::Slice),
                Type::Str => Code::new(ty, lvalue.tokens).in_form(if lvalue.is_reference {
                    Form::Reference
                } else {
                    Form::Stored
                }),
                _ => Code::new(ty, lvalue.itself()).at(if lvalue.is_reference {
                    Precedence::Prefix
                } else {
                    Precedence::Postfix
                }),
            };
            if self.is_shared { code.owned() } else { code }
        })
    }

    /// A copy of what it holds, in the type that it is kept in.
    pub fn copy(&self) -> Code {
        if !self.is_window {
            return self.load().owned();
        }
        self.access(false, false, |Lvalue { tokens, .. }| Code::new(Type::Other, quote!(#tokens.clone())))
    }

    /// The statement that assigns `value`, which has no prelude and uses no shared variable if this is one.
    pub fn store(&self, value: Code) -> TokenStream {
        let (value, root) = (stored(value, self.ty, self.is_window).tokens, &self.root);
        let Code { prelude, tokens, .. } = if self.is_whole_cell() {
            Code::new(Type::Other, quote!(#root.set(#value)))
        } else if let Some((array, subscripts)) = self.as_element() {
            array.access(true, true, |Lvalue { tokens, .. }| {
                Code::new(Type::Other, quote!(#tokens.set(#subscripts, #value)?))
            })
        } else if self.is_shared {
            let target = self.follow(Lvalue::new(quote!(it), true), &self.steps, true).itself();
            let assignment = quote!(#target = #value);
            let call = if has_question(&assignment) {
                quote!(try_with(|it| { #assignment; Ok(()) })?)
            } else {
                quote!(with(|it| #assignment))
            };
            Code::new(Type::Other, quote!(#root.#call)).after(self.prelude.clone())
        } else {
            let target = self.lvalue(true).itself();
            Code::new(Type::Other, quote!(#target = #value)).after(self.prelude.clone())
        };
        quote!(#prelude #tokens;)
    }

    /// Moves a whole array out, and leaves an empty one.
    pub fn take(&self) -> TokenStream {
        let (root, array) = (&self.root, self.lvalue(true).borrowed_mutably());
        if self.is_shared { quote!(#root.with(std::mem::take)) } else { quote!(std::mem::take(#array)) }
    }

    /// Another name for a shared place.
    pub fn handle(&self) -> TokenStream {
        let root = &self.root;
        let part = self.follow(Lvalue::new(quote!(it), true), &self.steps, true).borrowed_mutably();
        match without_final_question(&part).filter(|_| matches!(self.steps.last(), Some(Step::Element(_)))) {
            _ if self.steps.is_empty() => quote!(#root.clone()),
            _ if self.steps.iter().any(|step| matches!(step, Step::Member(_))) => {
                quote!(#root.try_view(move |it, visit| { visit(#part); Ok(()) })?)
            }
            Some(result) => quote!(#root.part(move |it| #result)?),
            None => quote!(#root.part(move |it| Ok(#part))?),
        }
    }

    /// Moves the prelude to the end of `prelude`, so that the location can be used more than once.
    pub fn prepared(mut self, prelude: &mut TokenStream) -> Self {
        prelude.extend(std::mem::take(&mut self.prelude));
        self
    }
}

fn has_question(tokens: &TokenStream) -> bool {
    tokens.clone().into_iter().any(|tree| match tree {
        TokenTree::Group(group) => has_question(&group.stream()),
        tree => matches!(tree, TokenTree::Punct(punct) if punct.as_char() == '?'),
    })
}

/// `call(..)` of `call(..)?`, unless the tokens are an assignment or begin with an operator.
pub fn without_final_question(tokens: &TokenStream) -> Option<TokenStream> {
    let mut trees: Vec<_> = tokens.clone().into_iter().collect();
    let is_punct =
        |tree: &TokenTree, symbols: &str| matches!(tree, TokenTree::Punct(punct) if symbols.contains(punct.as_char()));
    trees.pop_if(|last| is_punct(last, "?"))?;
    (!trees.iter().any(|tree| is_punct(tree, "=*&"))).then(|| trees.into_iter().collect())
}

/// The `Result` of evaluating `code`.
pub fn attempted(code: Code) -> Code {
    let Code { mut prelude, tokens, ty, .. } = code.owned();
    let outcome = match without_final_question(&tokens) {
        Some(outcome) => outcome,
        None if ty == Type::Other => {
            prelude.extend(quote!(#tokens;));
            quote!(Ok(()))
        }
        None => quote!(Ok(#tokens)),
    };
    match () {
        () if !has_question(&outcome) && !has_question(&prelude) => Code::new(Type::Other, outcome).after(prelude),
        () if prelude.is_empty() => Code::new(Type::Other, quote!(attempt(|| #outcome))),
        () => Code::new(Type::Other, quote!(attempt(|| { #prelude #outcome }))),
    }
}

/// `value` in the type that a place keeps it in. One of no BASIC type is that already.
pub fn stored(value: Code, ty: Type, is_window: bool) -> Code {
    match ty {
        // A signed variable may stand for an unsigned parameter, and the reverse.
        _ if value.ty != ty && value.ty.is_integer() && ty.is_integer() => {
            let (whole, own) = (value.operand(Precedence::Postfix), number(format!("{ty:?}").to_lowercase()));
            Code::new(ty, quote!(#whole as #own)).at(Precedence::Loose).after(value.prelude)
        }
        _ if value.ty != Type::Str => value,
        _ if is_window => value.copied_into(quote!(FieldStr)),
        Type::Fixed(_) => value.copied_into(quote!(Fixed)),
        Type::Terminated(_) => value.copied_into(quote!(Asciiz)),
        _ => value.owned(),
    }
}

impl Context<'_> {
    /// Whether using `other` could collide with a loan of `lent`.
    pub(super) fn may_be_borrowed_with(&self, lent: VariableId, other: VariableId) -> bool {
        lent == other || (self.plan.storage(lent).is_shared && self.plan.storage(other).is_shared)
    }
}

impl Function<'_> {
    /// A store that the BASIC does not spell out, and that `flow` has therefore not judged.
    pub(super) fn write_back(&mut self, location: &Location, value: Code) -> TokenStream {
        let is_watched = location.is_plain_local || (self.machine.trapping.has_frame() && !location.is_shared);
        self.has_dead_store |=
            is_watched && !location.steps.iter().any(|step| matches!(step, Step::Element(_) | Step::Member(_)));
        location.store(value)
    }

    pub(super) fn load(&mut self, place: &Place) -> Code {
        self.locate(place, |_| false).load()
    }

    /// A further variable that is lent to the run-time. One that it may change is never shared.
    pub(super) fn lend(&mut self, place: &Place, access: Access) -> Code {
        let location = self.locate(place, |_| false);
        let (root, lvalue) = (&location.root, location.lvalue(access == Access::Modify));
        let reference = match access {
            Access::Modify => lvalue.borrowed_mutably(),
            Access::Handle => quote!(&#root),
            _ if location.is_shared => quote!(&#root.get()),
            _ => lvalue.borrowed(),
        };
        Code::stable(Type::Other, reference).after(location.prelude)
    }

    /// Subscripts that `conflict`, or that could not be evaluated while the variable is borrowed, go into temporaries.
    pub(super) fn locate(&mut self, place: &Place, conflicts: impl Fn(&Expr) -> bool) -> Location {
        let context = self.context;
        let storage = context.plan.storage(place.variable);
        let has_table =
            place.path.iter().any(|selector| matches!(selector, Selector::TableElement(..) | Selector::Member(_)));
        let collides = |subscript: &Expr| {
            subscript.calls()
                || subscript.modifies(|changed| changed == place.variable)
                || conflicts(subscript)
                || ((storage.is_shared || has_table)
                    && subscript.mentions(|other| context.may_be_borrowed_with(place.variable, other)))
        };
        let (prelude, codes) = self.sequence(&place.subscripts().collect::<Vec<_>>(), collides);
        let mut codes = codes.into_iter();
        let mut take = |subscripts: &[Expr], as_longs: bool| -> Vec<TokenStream> {
            let widen = |code: Code| {
                let is_bare_number = matches!(code.form, Form::Literal(_)) && !code.is_a_name();
                let tokens = code.tokens;
                if as_longs && code.ty == Type::I16 && !is_bare_number { quote!(i32::from(#tokens)) } else { tokens }
            };
            codes.by_ref().take(subscripts.len()).map(widen).collect()
        };
        let step = |selector: &Selector| {
            Some(match selector {
                Selector::WholeTable(_) => return None,
                Selector::Member(member) => Step::Member(take(std::slice::from_ref(member), false).remove(0)),
                Selector::Field(record, index) => Step::Field(context.names.record_fields(*record)[*index].clone()),
                Selector::Element(subscripts) => Step::Element(match &take(subscripts, subscripts.len() > 2)[..] {
                    [only] => only.clone(),
                    [row, column] => quote!((#row, #column)),
                    many => quote!([#(#many),*]),
                }),
                Selector::TableElement(subscripts, limits) => {
                    let (subscripts, limits) = (take(subscripts, true), bounds(limits));
                    Step::TableElement(quote!(offset(&[#(#subscripts),*], #limits)?))
                }
            })
        };
        Location {
            prelude,
            steps: place.path.iter().filter_map(step).collect(),
            root: self.variable(place.variable),
            root_is_reference: storage.is_lent || matches!(storage.passing, Some(Passing::Borrowed | Passing::Mutable)),
            is_shared: storage.is_shared,
            is_plain_local: storage.is_plain_local(),
            is_slice: context.is_slice(place.variable),
            is_window: storage.is_window,
            ty: place.ty,
        }
    }
}
