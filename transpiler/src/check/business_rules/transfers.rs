//! The statements that have a channel: OPEN, PRINT, INPUT, READ, WRITE and their kin.

use super::{Checked, Checker};
use crate::ast::business_rules::{self as ast, ExprKind, Transfer, values};
use crate::diagnostic::Problem;
use crate::ir::{self, Action, Expr, Type, Value, function, runtime};
use crate::lower::business_rules::number;
use crate::source::Span;

/// Each option that picks a record, the run-time's name for it, and the type of its value.
const SELECTORS: [(&str, &str, Option<Type>); 11] = [
    ("REC", "Select::Rec", Some(Type::F64)),
    ("POS", "Select::Pos", Some(Type::F64)),
    ("KEY", "Select::Key", Some(Type::Str)),
    ("KEY>=", "Select::KeyFrom", Some(Type::Str)),
    ("SEARCH", "Select::Search", Some(Type::Str)),
    ("SEARCH>=", "Select::SearchFrom", Some(Type::Str)),
    ("FIRST", "Select::First", None),
    ("LAST", "Select::Last", None),
    ("PRIOR", "Select::Prior", None),
    ("SAME", "Select::Same", None),
    ("NEXT", "Select::Next", None),
];

fn takes(verb: &str, option: &str) -> bool {
    let is_positional = SELECTORS.iter().any(|(word, ..)| *word == option) || matches!(option, "RESERVE" | "RELEASE");
    option == "#"
        || match verb {
            "PRINT" => matches!(option, "USING" | "FIELDS" | "BORDER"),
            "INPUT" | "RINPUT" => matches!(option, "FIELDS" | "SELECT" | "WAIT" | "ATTR"),
            "LINPUT" => option == "WAIT",
            "READ" | "REREAD" | "WRITE" | "REWRITE" => is_positional || option == "USING",
            "DELETE" | "RESTORE" | "RELEASE" => is_positional,
            "CLOSE" => matches!(option, "FREE" | "DROP" | "RELEASE"),
            "LIBRARY" => matches!(option, "NAME" | "RELEASE" | "NOFILES"),
            _ => false,
        }
}

fn call(name: &'static str, operands: impl Into<Vec<Expr>>) -> Action {
    Action::intrinsic(runtime(name).raising(), operands)
}

impl Checker<'_> {
    pub(super) fn transfer(&mut self, transfer: &Transfer, span: Span) -> Checked<Vec<Action>> {
        let Transfer { verb, options, items } = transfer;
        if let Some((option, _)) = options.iter().find(|(option, _)| !takes(verb, option)) {
            return Ok(vec![Action::Evaluate(self.unsupported(span, &format!("{verb} {option}"), Type::Other))]);
        }
        let channel = transfer.option("#").map(|channel| self.number(channel)).transpose()?;
        let mut actions =
            Vec::from_iter(self.list_variables(if matches!(*verb, "LIBRARY" | "OPEN") { &[] } else { items })?);
        match (*verb, channel) {
            ("LIBRARY", _) => {}
            ("DISPLAY", _) => actions.push(Action::Evaluate(self.unsupported(span, verb, Type::Other))),
            ("PRINT", channel) => actions.push(self.print(transfer, channel.unwrap_or(number(0.0)), span)?),
            ("INPUT" | "RINPUT" | "LINPUT", channel) => {
                self.input(transfer, channel.unwrap_or(number(0.0)), span, &mut actions)?
            }
            ("READ", None) => {
                actions.push(Action::intrinsic(runtime("read_data"), [self.data()]));
                self.input_list(items, &mut actions)?;
            }
            (_, None) => return self.expected(span, "`#` and a file number"),
            ("OPEN", Some(channel)) => actions.push(self.open_file(transfer, channel, span)?),
            ("CLOSE", Some(channel)) => {
                let closing = [("FREE", "Free"), ("DROP", "Drop")]
                    .iter()
                    .find(|(word, _)| transfer.has(word))
                    .map_or("Keep", |way| way.1);
                self.require_no_items(transfer)?;
                actions.push(call("close", [channel, Expr::symbol(format!("Closing::{closing}"))]));
            }
            (_, Some(channel)) => self.record(transfer, channel, span, &mut actions)?,
        }
        Ok(actions)
    }

    pub(super) fn data(&self) -> Expr {
        Expr::new(Type::Other, ir::ExprKind::Data(self.unit().module))
    }

    fn require_no_items(&mut self, transfer: &Transfer) -> Checked {
        values(&transfer.items).next().map_or(Ok(()), |item| self.expected(item.span, "the end of the statement"))
    }

    fn value_of<'t>(&mut self, transfer: &'t Transfer, option: &str, span: Span) -> Checked<&'t ast::Expr> {
        transfer.option(option).map_or_else(|| self.expected(span, &format!("a value after {option}")), Ok)
    }

    fn open_file(&mut self, transfer: &Transfer, channel: Expr, span: Span) -> Checked<Action> {
        let mut items = values(&transfer.items);
        let Some(options) = items.next() else { return self.expected(span, "a string that names the file") };
        let mut word = |words: &[&'static str]| {
            let name = items.next().map(|item| {
                item.name().and_then(|name| words.iter().find(|word| name.abbreviates(&word.to_ascii_uppercase(), 1)))
            });
            name.map(|known| known.copied())
        };
        let (kind, access, order) = (
            word(&["Display", "Internal", "External", "Sql"]),
            word(&["Input", "Output", "OutIn"]),
            word(&["Sequential", "Relative", "Keyed"]),
        );
        let (organization, access) = match (kind.flatten(), access.flatten(), order) {
            (Some("Internal"), Some(access), None) => ("Sequential", access),
            (Some("Internal"), Some(access), Some(Some(order))) => (order, access),
            (Some(kind @ ("Display" | "External")), Some(access), None | Some(Some(_))) => (kind, access),
            (Some("Sql"), ..) => return Ok(Action::Evaluate(self.unsupported(span, "SQL", Type::Other))),
            _ => return self.expected(span, "DISPLAY, INTERNAL or EXTERNAL, and then INPUT, OUTPUT or OUTIN"),
        };
        let [organization, access] =
            [format!("Organization::{organization}"), format!("Access::{access}")].map(Expr::symbol);
        Ok(call("open", [channel, self.text(options)?, organization, access]))
    }

    fn print(&mut self, transfer: &Transfer, channel: Expr, span: Span) -> Checked<Action> {
        let (name, layout) = if transfer.has("FIELDS") {
            let specs = self.value_of(transfer, "FIELDS", span)?;
            ("print_fields", Some(self.output_item(specs)?))
        } else if transfer.has("BORDER") {
            ("print_border", Some(Expr::optional(transfer.option("BORDER").map(|style| self.text(style)).transpose()?)))
        } else if transfer.has("USING") {
            let using = self.value_of(transfer, "USING", span)?;
            ("print_using", Some(self.form(using)?))
        } else {
            ("print", None)
        };
        let items = self.output_list(&transfer.items, layout.is_none())?;
        Ok(call(name, [channel].into_iter().chain(layout).chain([items]).collect::<Vec<_>>()))
    }

    fn input(&mut self, transfer: &Transfer, channel: Expr, span: Span, actions: &mut Vec<Action>) -> Checked {
        let wait = Expr::optional(transfer.option("WAIT").map(|wait| self.number(wait)).transpose()?);
        if let Some(attributes) = transfer.option("ATTR") {
            actions.push(Action::intrinsic(runtime("highlight"), [self.text(attributes)?]));
        }
        let shows = transfer.verb == "RINPUT";
        if let Some(specs) = transfer.option("SELECT") {
            actions.push(call(
                "input_select",
                [channel, self.output_item(specs)?, wait, self.output_list(&transfer.items, false)?],
            ));
            return Ok(());
        }
        match (transfer.option("FIELDS"), &values(&transfer.items).collect::<Vec<_>>()[..]) {
            (Some(specs), _) => {
                let shows = Expr::literal(Type::Bool, Value::Bool(shows));
                actions.push(call(
                    "input_fields",
                    [channel, self.output_item(specs)?, shows, wait, self.output_list(&transfer.items, false)?],
                ));
            }
            (None, [only]) if shows => actions.push(call("rinput", [channel, wait, self.output_item(only)?])),
            (None, [only]) if transfer.verb == "LINPUT" => {
                let whole = if let ExprKind::Part(whole, _) = &only.kind { whole } else { *only };
                let place = self.place(whole)?;
                self.require(Type::Str, place.ty, only.span)?;
                actions.push(call("linput", [channel, wait, self.limit_of(place.variable)]));
            }
            (None, _) if transfer.verb == "INPUT" => actions.push(call("input", [channel, wait])),
            (None, _) => return self.expected(span, "one variable"),
        }
        self.input_list(&transfer.items, actions)
    }

    fn record(&mut self, transfer: &Transfer, mut channel: Expr, span: Span, actions: &mut Vec<Action>) -> Checked {
        let (name, has_form, writes) = match transfer.verb {
            "READ" => ("read_record", true, false),
            "REREAD" => ("reread", true, false),
            "WRITE" => ("write_record", true, true),
            "REWRITE" => ("rewrite", true, true),
            "DELETE" => ("delete", false, false),
            "RESTORE" => ("restore_file", false, false),
            _ => ("release", false, false),
        };
        let form = transfer.option("USING").map(|using| self.form(using)).transpose()?;
        let items = writes.then(|| self.output_list(&transfer.items, false)).transpose()?;
        let select = match SELECTORS.iter().filter(|(word, ..)| transfer.has(word)).collect::<Vec<_>>()[..] {
            [] => Expr::symbol("Select::Next"),
            [&(_, variant, None)] => Expr::symbol(variant),
            [&(word, variant, Some(ty))] => {
                let written = self.value_of(transfer, word, span)?;
                let mut value = self.typed(written, ty)?;
                // A key is lent, and a call later in the statement could change it.
                if ty == Type::Str && items.iter().chain([&value]).any(Expr::has_effects) {
                    channel = if channel.has_effects() { self.pinned("channel", channel, actions) } else { channel };
                    value = self.pinned("key", value, actions);
                }
                Expr::intrinsic(Type::Other, function(variant), [value])
            }
            _ => return self.fail(Problem::syntax(span, "a statement can pick its record in only one way")),
        };
        let locking = [("RESERVE", "Reserve"), ("RELEASE", "Release")]
            .iter()
            .find(|(word, _)| transfer.has(word))
            .map_or("Usual", |way| way.1);
        let operands = [channel]
            .into_iter()
            .chain(has_form.then(|| Expr::optional(form)))
            .chain([select, Expr::symbol(format!("Locking::{locking}"))]);
        actions.push(call(name, operands.chain(items).collect::<Vec<_>>()));
        match (has_form, writes) {
            (true, false) => self.input_list(&transfer.items, actions),
            (true, true) => Ok(()),
            (false, _) => self.require_no_items(transfer),
        }
    }
}
