//! The ISAM statements that take a type, a record or a list.

use super::{Checked, Checker};
use crate::ast::{self, Argument, Name};
use crate::diagnostic::Problem;
use crate::dialect::microsoft::devices::isam;
use crate::ir::{Access, Action, Expr, Field, Group, Type, element_count, function};

impl Checker<'_> {
    fn column(&self, field: &Field) -> Expr {
        let size = self.program.size_of(field.ty) * field.bounds.as_deref().map_or(1, element_count);
        let kind = match field.ty {
            _ if field.bounds.is_some() => format!("Bytes({size})"),
            Type::I16 => "Integer".into(),
            Type::I32 => "Long".into(),
            Type::F32 => "Single".into(),
            Type::F64 => "Double".into(),
            Type::Currency => "Currency".into(),
            Type::Fixed(_) => format!("Text({size})"),
            _ => format!("Bytes({size})"),
        };
        Expr::group(Group::Tuple, vec![Expr::remark(&field.name), Expr::symbol(format!("IsamColumn::{kind}"))])
    }

    /// The elements of the TYPE that `argument` names.
    fn columns(&mut self, argument: &Argument) -> Checked<Expr> {
        let record = match &self.plain_argument(argument)?.kind {
            ast::ExprKind::Path(path) => self.module.types.get(&path.head.name.key()),
            _ => None,
        };
        let Some(&record) = record else { return self.fail(Problem::error(argument.span, "Type not defined")) };
        Ok(Expr::group(Group::Slice, self.program[record].fields.iter().map(|field| self.column(field)).collect()))
    }

    fn sought(&mut self, argument: &Argument) -> Checked<Expr> {
        let value = self.plain_argument(argument).and_then(|value| self.scalar(value))?;
        let maker = if value.ty == Type::Str { function("sought_text") } else { function("sought_number").generic() };
        Ok(Expr::intrinsic(Type::Other, maker, [value]))
    }

    pub(super) fn isam_statement(&mut self, word: &str, name: &Name, arguments: &[Argument]) -> Checked<Action> {
        let (method, operands) = match (word, arguments) {
            ("OPEN FOR ISAM", [file, record, table, channel]) => {
                let (file, columns) = (self.argument_as(file, Type::Str)?, self.columns(record)?);
                (
                    "open_table",
                    vec![file, columns, self.argument_as(table, Type::Str)?, self.channel_argument(channel)?],
                )
            }
            ("CREATEINDEX", [channel, index, unique, columns @ ..]) if !columns.is_empty() => {
                let mut operands = vec![self.channel_argument(channel)?, self.argument_as(index, Type::Str)?];
                operands.push(self.argument_as(unique, Type::I16)?);
                let columns = columns.iter().map(|column| self.argument_as(column, Type::Str));
                operands.push(Expr::group(Group::Slice, columns.collect::<Checked<_>>()?));
                ("create_index", operands)
            }
            ("INSERT" | "RETRIEVE" | "UPDATE", [channel, variable]) => {
                let (channel, record) = (self.channel_argument(channel)?, self.target_argument(variable)?);
                if !matches!(record.ty, Type::Record(_)) {
                    return self.fail(
                        Problem::error(variable.span, "Type mismatch").label("expected a record of the table's TYPE"),
                    );
                }
                match word {
                    "RETRIEVE" => ("retrieve", vec![channel, record.access(Access::Modify)]),
                    _ => (if word == "INSERT" { "insert_row" } else { "update_row" }, vec![channel, record.load()]),
                }
            }
            ("SEEKEQ" | "SEEKGE" | "SEEKGT", [channel, values @ ..]) if !values.is_empty() => {
                let channel = self.channel_argument(channel)?;
                let values =
                    Expr::group(Group::Slice, values.iter().map(|value| self.sought(value)).collect::<Checked<_>>()?);
                (
                    if word == "SEEKEQ" {
                        "seek_equal"
                    } else if word == "SEEKGE" {
                        "seek_from"
                    } else {
                        "seek_after"
                    },
                    vec![channel, values],
                )
            }
            _ => return self.wrong_count(name),
        };
        Ok(Action::intrinsic(isam(method), operands))
    }
}
