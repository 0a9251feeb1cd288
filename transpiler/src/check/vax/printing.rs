//! PRINT, INPUT and READ.

use super::paths::Target;
use super::{Checked, Checker};
use crate::ast::vax::Reads;
use crate::ast::{self, ExprKind, Path, PrintItem};
use crate::diagnostic::Problem;
use crate::ir::{Access, Action, ConstantId, Expr, Intrinsic, Owner, Place, Type, Value, function, method, runtime};
use crate::source::Span;

fn item(intrinsic: Intrinsic, operands: impl Into<Vec<Expr>>) -> Expr {
    Expr::intrinsic(Type::Other, intrinsic, operands)
}

impl Checker<'_> {
    pub(super) fn channel(&mut self, channel: Option<&ast::Expr>) -> Checked<Expr> {
        channel.map_or(Ok(Expr::long(0)), |channel| self.value_as(channel, Type::I32))
    }

    /// A channel for a statement that uses it several times. A plain variable serves as it is.
    pub(super) fn steady_channel(&mut self, channel: Option<&ast::Expr>, actions: &mut Vec<Action>) -> Checked<Expr> {
        let channel = self.channel(channel)?;
        Ok(if channel.has_effects() || channel.raises() { self.pin("channel", channel, actions) } else { channel })
    }

    fn printed_value(&mut self, expr: &ast::Expr, format: Option<&Place>) -> Checked<Expr> {
        if let Some(Path { head, .. }) = expr.path()
            && let (true, Some([column]), None) = (head.name.is("TAB"), head.arguments.as_deref(), format)
        {
            return Ok(item(method("tab"), [self.argument_as(column, Type::I32)?]));
        }
        let value = self.scalar(expr)?;
        Ok(match (format.map(|format| format.clone().access(Access::Modify)), value.ty) {
            (None, Type::Str) => item(method("text"), [value]),
            (None, _) => item(method("number").generic(), [value]),
            (Some(format), Type::Str) => item(method("using_text").raising(), [format, value]),
            (Some(format), _) => item(method("using_number").raising().generic(), [format, value]),
        })
    }

    pub(super) fn print(&mut self, channel: Option<&ast::Expr>, written: &[PrintItem]) -> Checked<Vec<Action>> {
        let (mut actions, mut items, mut format) = (Vec::new(), Vec::new(), None);
        let start = item(runtime("print_on").raising(), [self.steady_channel(channel, &mut actions)?]);
        for (index, written_item) in written.iter().enumerate() {
            match written_item {
                PrintItem::Value(expr) => {
                    let statements = self.body.current.len();
                    let value = self.printed_value(expr, format.as_ref());
                    // A DEF* that is called ahead of the statement may print, so what comes before it goes first.
                    if self.body.current.len() > statements && actions.is_empty() && !items.is_empty() {
                        let items = std::mem::take(&mut items).into_iter().collect::<Checked<_>>()?;
                        let earlier = crate::ir::StmtKind::Do(
                            vec![Action::Print { start: start.clone(), items }],
                            crate::ir::Skip::Onward,
                        );
                        self.body.current.insert(statements, self.site.with(earlier));
                    }
                    items.push(value);
                }
                PrintItem::Using(mask)
                    if index == 0 && written.iter().any(|item| matches!(item, PrintItem::Value(_))) =>
                {
                    let (using, place) = (
                        item(function("Using::new"), [self.value_as(mask, Type::Str)?]),
                        self.program.new_scalar("mask", Type::Other, Owner::Scratch),
                    );
                    actions.push(Action::Let(place.variable, using));
                    format = Some(place);
                }
                PrintItem::Using(mask) => {
                    return self.fail(Problem::syntax(mask.span, "expected one format, and then the values to print"));
                }
                PrintItem::Comma if format.is_none() => items.push(Ok(item(method("zone"), []))),
                PrintItem::Comma | PrintItem::Semicolon => {}
            }
        }
        let mut items = items.into_iter().collect::<Checked<Vec<_>>>()?;
        items.extend(format.map(|format| item(method("end_using").raising(), [format.access(Access::Modify)])));
        if !matches!(written.last(), Some(PrintItem::Comma | PrintItem::Semicolon)) {
            items.push(item(method("end_line"), []));
        }
        actions.push(Action::Print { start, items });
        Ok(actions)
    }

    /// Assigns what `reader` gives to a variable that text can be read into.
    fn read_into(&mut self, path: &Path, reader: Intrinsic, operands: Vec<Expr>) -> Checked<Action> {
        let target: Target = self.target(path)?;
        let ty = target.ty().of_value();
        self.require_like(if reader.is_typed && ty != Type::Str { Type::F64 } else { Type::Str }, ty, path.span)?;
        let value = Expr::intrinsic(if ty.is_decimal() { Type::ANY_DECIMAL } else { ty }, reader.raising(), operands);
        Ok(target.store(crate::lower::vax::in_own_range(self.numbers().convert(value, ty))))
    }

    /// The unit's DATA, and the variable that says how far it has been read.
    pub(super) fn reader(&mut self) -> (ConstantId, Place) {
        if let Some(reader) = self.unit.reader.clone() {
            return reader;
        }
        let mut data = std::mem::take(&mut self.unit.data);
        data.pop();
        let name = format!("{} data", self.program[self.unit.routine].name);
        let constant = self.add_constant(&name, Type::Str, Value::Bytes(data), Vec::new());
        self.program[constant].origin.line = self.program[self.unit.routine].line;
        let position = self.new_variable("data position", Type::I32, None);
        self.unit.reader.insert((constant, self.program.whole(position))).clone()
    }

    pub(super) fn data_operands(&mut self) -> Vec<Expr> {
        let (data, position) = self.reader();
        vec![self.constant_value(data), position.access(Access::Modify)]
    }

    pub(super) fn read(&mut self, targets: &[Path]) -> Checked<Vec<Action>> {
        let operands = self.data_operands();
        targets.iter().map(|path| self.read_into(path, function("read").typed(), operands.clone())).collect()
    }

    pub(super) fn input(
        &mut self,
        span: Span,
        reads: Reads,
        channel: Option<&ast::Expr>,
        items: &[PrintItem],
    ) -> Checked<Vec<Action>> {
        self.has_warnings |= reads == Reads::Items;
        let reader = match reads {
            Reads::Items => runtime("input_item").typed(),
            Reads::Lines => runtime("linput"),
            Reads::LinesWithEnds => runtime("input_line"),
        };
        if !matches!(items.last(), Some(PrintItem::Value(ast::Expr { kind: ExprKind::Path(_), .. }))) {
            return self.fail(Problem::syntax(span, "expected a variable at the end"));
        }
        let mut actions = vec![Action::intrinsic(runtime("start_input").raising(), [self.channel(channel)?])];
        for (index, written) in items.iter().enumerate() {
            match written {
                PrintItem::Value(ast::Expr { kind: ExprKind::Path(path), .. })
                    if !self.names_a_constant(&path.head.name) =>
                {
                    actions.push(self.read_into(path, reader, Vec::new())?);
                }
                PrintItem::Value(prompt) | PrintItem::Using(prompt) => {
                    let pads =
                        Expr::literal(Type::Bool, Value::Bool(matches!(items.get(index + 1), Some(PrintItem::Comma))));
                    actions.push(Action::intrinsic(
                        runtime("prompt").raising(),
                        [self.value_as(prompt, Type::Str)?, pads],
                    ));
                }
                PrintItem::Comma | PrintItem::Semicolon => {}
            }
        }
        actions.push(Action::intrinsic(runtime("end_input").raising(), []));
        Ok(actions)
    }
}
