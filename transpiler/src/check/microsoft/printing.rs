//! PRINT, WRITE, INPUT and READ.

use super::{Checked, Checker};
use crate::ast::{self, InputSource, Output, Path, PrintItem};
use crate::diagnostic::Problem;
use crate::dialect::builtin::{Does, Special};
use crate::ir::{Access, Action, Expr, ExprKind, Group, Intrinsic, Owner, Place, Type, function, method, runtime};
use crate::lower;

const TEXT: Intrinsic = method("text");
const END_LINE: Intrinsic = method("end_line");

fn item(intrinsic: Intrinsic, operands: impl Into<Vec<Expr>>) -> Expr {
    Expr::intrinsic(Type::Other, intrinsic, operands)
}

/// The commonest PRINT has a call of its own.
fn whole_line(items: &[Expr]) -> Option<Action> {
    let kinds: Vec<_> = items.iter().map(|item| &item.kind).collect();
    let text = match kinds[..] {
        [ExprKind::Intrinsic(END_LINE, _)] => Expr::text(""),
        [ExprKind::Intrinsic(TEXT, text), ExprKind::Intrinsic(END_LINE, _)] => text[0].clone(),
        _ => return None,
    };
    Some(Action::intrinsic(runtime("print_line").stopping(), [text]))
}

impl Checker<'_> {
    /// What starts printing to `output`, given the `items` that will follow.
    fn start_printing(&mut self, output: &Output, items: &[Expr], actions: &mut Vec<Action>) -> Checked<Expr> {
        Ok(match output {
            Output::Screen => item(runtime("print").stopping(), []),
            Output::Printer => item(runtime("lprint").raising(), []),
            Output::File(channel) => {
                let channel = self.value_as(channel, Type::I16)?;
                item(
                    runtime("print_to").raising(),
                    [self.pin_channel(channel, |_| items.iter().any(Expr::calls), actions)],
                )
            }
        })
    }

    /// TAB or SPC, if that is what `expr` is.
    fn movement(&mut self, expr: &ast::Expr) -> Checked<Option<Expr>> {
        let Some(Path { head, .. }) = expr.path() else { return Ok(None) };
        let name = match self.builtins.reserving(&head.name).first().map(|row| row.does) {
            Some(Does::Special(Special::Tab)) => "tab",
            Some(Does::Special(Special::Spc)) => "spc",
            _ => return Ok(None),
        };
        match head.arguments.as_deref() {
            Some([count]) => Ok(Some(item(method(name), [self.argument_as(count, Type::I16)?]))),
            _ => self.wrong_count(&head.name),
        }
    }

    fn printed_value(&mut self, expr: &ast::Expr, format: Option<&Place>) -> Checked<Expr> {
        let value = self.scalar(expr)?;
        Ok(match (format.map(|format| format.clone().access(Access::Modify)), value.ty) {
            (None, Type::Str) => item(TEXT, [value]),
            (None, _) => item(method("number").generic(), [value]),
            (Some(format), Type::Str) => item(method("using_text").raising(), [format, value]),
            (Some(format), _) => item(method("using_number").raising().generic(), [format, value]),
        })
    }

    pub(super) fn print(&mut self, output: &Output, written: &[PrintItem]) -> Checked<Vec<Action>> {
        let (mut actions, mut items, mut format) = (Vec::new(), Vec::new(), None);
        let mut holds_line = false;
        for written_item in written {
            holds_line = true;
            match written_item {
                PrintItem::Value(expr) => {
                    let movement = self.movement(expr)?;
                    holds_line = movement.is_some();
                    items.push(movement.map_or_else(|| self.printed_value(expr, format.as_ref()), Ok));
                }
                PrintItem::Using(text) => {
                    if format.is_some()
                        || !matches!(
                            written.iter().rfind(|item| matches!(item, PrintItem::Value(_) | PrintItem::Using(_))),
                            Some(PrintItem::Value(_))
                        )
                    {
                        return self
                            .fail(Problem::syntax(text.span, "expected one format, and then the values to print"));
                    }
                    let using = item(function("Using::new"), [self.value_as(text, Type::Str)?]);
                    let place = self.program.new_scalar("format", Type::Other, Owner::Scratch);
                    actions.push(Action::Let(place.variable, using));
                    format = Some(place);
                }
                PrintItem::Comma if format.is_none() => items.push(Ok(item(method("zone"), []))),
                PrintItem::Comma | PrintItem::Semicolon => {}
            }
        }
        let mut items = items.into_iter().collect::<Checked<Vec<_>>>()?;
        if !holds_line {
            items.push(item(END_LINE, []));
        }
        let whole_line = whole_line(&items).filter(|_| matches!(output, Output::Screen));
        let start = self.start_printing(output, &items, &mut actions)?;
        actions.push(whole_line.unwrap_or(Action::Print { start, items }));
        Ok(actions)
    }

    pub(super) fn write(&mut self, output: &Output, values: &[ast::Expr]) -> Checked<Vec<Action>> {
        let (mut actions, mut items) = (Vec::new(), Vec::new());
        for value in values {
            let value = self.scalar(value)?;
            if !items.is_empty() {
                items.push(item(TEXT, [Expr::text(",")]));
            }
            items.push(item(
                if value.ty == Type::Str { method("quoted") } else { method("bare_number").generic() },
                [value],
            ));
        }
        items.push(item(END_LINE, []));
        let start = self.start_printing(output, &items, &mut actions)?;
        actions.push(Action::Print { start, items });
        Ok(actions)
    }

    /// Variables that text can be read into.
    fn readable(&mut self, targets: &[Path], only_strings: bool) -> Checked<Vec<Place>> {
        let place = |path: &Path| {
            let place = self.target(path)?;
            if matches!(place.ty, Type::Record(_)) {
                return self
                    .fail(Problem::error(path.span, "Type mismatch").label("a whole record cannot be read from text"));
            }
            self.require_like(if only_strings { Type::Str } else { place.ty }, place.ty, path.span)?;
            Ok(place)
        };
        targets.iter().map(place).collect()
    }

    pub(super) fn read(&mut self, targets: &[Path]) -> Checked<Vec<Action>> {
        let data = Expr::new(Type::Other, ExprKind::Data(self.module.id));
        Ok(fill(self.readable(targets, false)?, runtime("read").typed(), &[data]))
    }

    pub(super) fn input(&mut self, source: &InputSource, whole_line: bool, targets: &[Path]) -> Checked<Vec<Action>> {
        let places = self.readable(targets, whole_line)?;
        let mut actions = Vec::new();
        let (reader, operands) = match source {
            InputSource::File(channel) => {
                let channel = self.value_as(channel, Type::I16)?;
                let may_change = |channel: &Expr| {
                    places.iter().any(|place| {
                        channel.mentions(|used| used == place.variable) || place.subscripts().any(Expr::calls)
                    })
                };
                let channel = self.pin_channel(channel, may_change, &mut actions);
                (if whole_line { runtime("line_input_from") } else { runtime("input_from").typed() }, vec![channel])
            }
            InputSource::Keyboard { prompt, asks, stays_on_line } => {
                let mut prompt = prompt.as_ref().map_or(Ok(Expr::text("")), |prompt| self.value(prompt))?;
                if *stays_on_line {
                    actions.push(Action::intrinsic(runtime("stay_on_line"), []));
                }
                if whole_line {
                    (runtime("line_input"), vec![prompt])
                } else {
                    if *asks {
                        prompt = lower::binary(ast::BinaryOp::Add, prompt, Expr::text("? "));
                    }
                    let expected =
                        Expr::group(Group::Slice, places.iter().map(|place| expectation(place.ty)).collect());
                    actions.push(Action::intrinsic(runtime("input").raising(), [prompt, expected]));
                    (runtime("answer").typed(), Vec::new())
                }
            }
        };
        actions.extend(fill(places, reader, &operands));
        Ok(actions)
    }
}

/// Assigns each place in turn, so that a later subscript sees an earlier value.
fn fill(places: Vec<Place>, reader: Intrinsic, operands: &[Expr]) -> Vec<Action> {
    let assign = |place: Place| {
        let value = Expr::intrinsic(place.ty.of_value(), reader.raising(), operands);
        Action::assign(place, value)
    };
    places.into_iter().map(assign).collect()
}

fn expectation(ty: Type) -> Expr {
    Expr::symbol(match ty {
        Type::I16 => "Expect::Integer",
        Type::I32 => "Expect::Long",
        Type::F32 => "Expect::Single",
        Type::F64 => "Expect::Double",
        Type::Currency => "Expect::Currency",
        _ => "Expect::Text",
    })
}
