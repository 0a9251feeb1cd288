//! The built-in functions whose arguments are not just values, or whose number varies.

use super::builtins::Given;
use super::expression::{compared, from_bytes, joined, narrowed, truth_value, variant, widened, zero};
use super::paths::Spot;
use super::types::{self, OBJECT, Ty, VARIANT, is_numeric};
use super::{Checked, Checker};
use crate::ast::powerbasic::{self as ast, Argument, Name};
use crate::dialect::builtin::{Does, Gives};
use crate::ir::{
    Access, Comparison, Constant, Expr, ExprKind, Group, ModuleId, Origin, Type, Value, function, method, runtime,
};
use crate::lower::powerbasic::{self as lower, bits, convert, known_whole};
use crate::source::Span;

/// The type that CVx reads, or that MKx$ writes.
fn packed_type(word: &str) -> Option<Type> {
    let letters = word.strip_prefix("CV").or(word.strip_prefix("MK").and_then(|rest| rest.strip_suffix('$')))?;
    types::of_abbreviation(letters)
        .filter(|&ty| is_numeric(ty) && !["INT", "LNG", "QUD", "SNG", "DBL", "EXT"].contains(&letters))
}

/// The type that a first argument names, as in `PEEK(WORD, p)`.
pub fn type_argument(value: &ast::Expr) -> Option<Type> {
    value.name().and_then(types::of_name).filter(|&ty| is_numeric(ty))
}

pub fn is_stringz(value: &ast::Expr) -> bool {
    value.name().is_some_and(|name| name.is_among("STRINGZ ASCIIZ ASCIZ"))
}

impl Checker<'_> {
    pub(super) fn is_builtin(&self, name: &Name) -> bool {
        let word = name.word();
        packed_type(&word).is_some() || self.builtins.rows(&word).iter().any(|row| row.gives != Gives::Nothing)
    }

    pub(super) fn function(&mut self, name: &Name, arguments: &[Argument]) -> Checked<Expr> {
        let (word, span) = (name.word(), name.span);
        if self.builtins.rows(&word).iter().any(|row| matches!(row.does, Does::Unsupported)) {
            return self.unsupported(span, &word);
        }
        let values: Vec<&ast::Expr> = arguments.iter().map_while(|argument| argument.value.as_ref()).collect();
        let unfit = |this: &mut Self| {
            this.error(span, "Parameter mismatches definition", format!("these arguments do not suit {word}"))
        };
        let number = |this: &mut Self, expr| this.number_as(expr, Type::I32);
        Ok(match (&*word, &values[..]) {
            ("ERR", []) => self.errors(Type::I32, "code", Access::Borrow, Vec::new()),
            ("ERRCLEAR", []) => self.errors(Type::I32, "clear", Access::Modify, Vec::new()),
            ("ERL", []) => self.errors(Type::I32, "line_number", Access::Borrow, Vec::new()),
            ("ERL$", []) => self.errors(Type::Str, "place", Access::Borrow, Vec::new()),
            ("NOTHING", []) => zero(OBJECT),
            ("EMPTY", []) => zero(VARIANT),
            ("FUNCNAME$", []) => Expr::text(self.body.signature.as_ref().map(|own| own.name.key()).unwrap_or_default()),
            ("DATACOUNT", []) => Expr::long(self.body.data.0.len() as i32),
            ("READ$", [index]) => {
                let operands = [self.data(), number(self, index)?];
                self.attempt(Type::Str, function("data_item").raising(), operands)
            }
            ("LBOUND" | "UBOUND" | "ARRAYATTR" | "JOIN$", [array, rest @ ..]) if rest.len() < 2 => {
                self.array_function(name, array, rest.first().copied())?
            }
            ("SIZEOF", [variable]) => self.size(variable)?,
            ("LEN", [only]) if only.name().is_some_and(|name| self.known.types.contains_key(&name.word())) => {
                self.size(only)?
            }
            ("VARPTR" | "STRPTR" | "ISMISSING", [variable]) => self.about_variable(&word, variable)?,
            ("PEEK", [ty @ .., address]) if ty.len() < 2 => {
                let Some(ty) = ty.first().map_or(Some(Type::U8), |ty| type_argument(ty)) else { return unfit(self) };
                let spot = Spot::at_address(self.number(address)?, Ty::Plain(ty), span);
                self.load(&spot)?
            }
            ("PEEK$", [address, length]) => {
                let operands = vec![self.number_as(address, Type::U32)?, number(self, length)?];
                self.in_memory(Type::Str, function("peek_bytes"), operands)
            }
            ("PEEK$", [kind, address, length]) if is_stringz(kind) => {
                let text = Spot::at_address(self.number(address)?, Ty::Plain(Type::Terminated(0)), span);
                let given = vec![Given::of(self.load(&text)?), Given::of(self.number(length)?)];
                self.row("LEFT$", given, span)?
            }
            ("ACODE$", [text]) => match self.text(text)? {
                wide if wide.ty == Type::WideStr => narrowed(wide),
                bytes => narrowed(Expr::intrinsic(Type::WideStr, function("from_ucode"), [bytes])),
            },
            ("CHRBYTES", [text]) => Expr::long(if self.text(text)?.ty == Type::WideStr { 2 } else { 1 }),
            ("SCREENX", []) => Expr::long(80),
            ("SCREENY", []) => Expr::long(25),
            ("CODEPTR", [procedure]) => self.code_pointer(procedure)?,
            ("BIT", [variable, number]) if self.array_named(variable).is_some() => {
                let number = self.number_as(number, Type::I32)?;
                let (spot, number) = self.bit_of(variable, number)?;
                let given = vec![Given::of(self.load(&spot)?), Given::of(number)];
                self.row(&word, given, span)?
            }
            ("CHR$" | "CHR$$" | "BUILD$", [_, ..]) => {
                let parts = arguments
                    .iter()
                    .map(|argument| self.characters(argument, word == "CHR$$"))
                    .collect::<Checked<Vec<_>>>()?;
                parts.into_iter().reduce(joined).unwrap_or(Expr::text(""))
            }
            ("STRING$$", [times, code]) => {
                let given = vec![
                    Given::of(self.number(times)?),
                    Given::of(widened(self.characters(&Argument::of(code), true)?)),
                ];
                self.row("STRING$", given, span)?
            }
            ("USING$", [mask, rest @ ..]) => {
                let mask = self.narrow_text(mask)?;
                let rest = rest
                    .iter()
                    .map(|value| self.value_for(value, &Ty::Plain(VARIANT)).map(variant))
                    .collect::<Checked<_>>()?;
                Expr::intrinsic(
                    Type::Str,
                    function("using"),
                    [self.code_page_symbol(), mask, Expr::group(Group::Slice, rest)],
                )
            }
            ("CLIP$", [side, ..]) if side.name().is_some_and(|side| side.is_among("LEFT RIGHT MID")) => {
                let given = self.given(&word, &arguments[1..])?;
                self.row(&format!("CLIP$ {}", side.name().map(Name::word).unwrap_or_default()), given, span)?
            }
            ("PATHNAME$", [part, path]) => {
                match part.name().filter(|part| part.is_among("FULL PATH NAME EXTN NAMEX")) {
                    Some(part) => Expr::intrinsic(
                        Type::Str,
                        function("path_name"),
                        [Expr::remark(part.word()), self.narrow_text(path)?],
                    ),
                    None => return unfit(self),
                }
            }
            ("ISNULL" | "ISNOTNULL", [text]) => compared(
                if word == "ISNULL" { Comparison::Equal } else { Comparison::NotEqual },
                self.text(text)?,
                Expr::text(""),
            ),
            ("ISNOTHING" | "ISOBJECT" | "ISINTERFACE", [object, interface @ ..])
                if interface.len() == usize::from(word == "ISINTERFACE") =>
            {
                let ty = interface
                    .first()
                    .and_then(|name| name.name())
                    .map_or(Ty::Plain(OBJECT), |name| Ty::Object(name.word()));
                let class = Expr::intrinsic(Type::I32, method("class"), [self.value_for(object, &ty)?]);
                compared(
                    if word == "ISNOTHING" { Comparison::Equal } else { Comparison::NotEqual },
                    class,
                    Expr::long(0),
                )
            }
            ("VARIANT#" | "VARIANT$" | "VARIANT$$" | "VARIANTVT", [value]) => {
                let (ty, part) = match name.suffix() {
                    "#" => (Type::F64, "number"),
                    "" => (Type::I32, "kind"),
                    _ => (Type::WideStr, "text"),
                };
                Expr::intrinsic(ty, method(part), [self.value_for(value, &Ty::Plain(VARIANT))?])
            }
            (_, [bytes, position @ ..]) if packed_type(&word).is_some() && position.len() < 2 => {
                let ty = packed_type(&word).unwrap_or(Type::I32);
                match position.first().map(|position| number(self, position)).transpose()? {
                    position if word.starts_with("CV") => from_bytes(ty, self.narrow_text(bytes)?, position),
                    None => Expr::intrinsic(Type::Str, function("to_bytes").generic(), [self.number_as(bytes, ty)?]),
                    Some(_) => return unfit(self),
                }
            }
            ("MID$", [_, _]) if arguments[1].limit.is_some() => {
                let given = self.given(&word, arguments)?;
                self.row("MID$ TO", given, span)?
            }
            ("DIR$", _) if arguments.iter().any(|argument| argument.limit.is_some()) => {
                return self.unsupported(span, "DIR$ with TO");
            }
            ("DIR$", [mask, attributes]) if arguments[1].is_marked("ONLY") => Expr::intrinsic(
                Type::Str,
                runtime("first_entry_with"),
                [self.narrow_text(mask)?, number(self, attributes)?],
            ),
            ("GUID$", []) => return self.unsupported(span, "GUID$ with no text"),
            ("DIR$", [next]) if next.name().is_some_and(|name| name.is("NEXT")) => self.row(&word, Vec::new(), span)?,
            _ if self.builtins.rows(&word).iter().any(|row| matches!(row.does, Does::Checked(_))) => {
                match self.selection(name, arguments)? {
                    Some(value) => value,
                    None => self.integer_function(name, &values)?.map_or_else(|| unfit(self), Ok)?,
                }
            }
            _ => {
                let given = self.given(&word, arguments)?;
                self.with_defaults(&word, given, span)?
            }
        })
    }

    /// A row, with what it needs beyond the arguments that were written.
    fn with_defaults(&mut self, word: &str, mut given: Vec<Given>, span: Span) -> Checked<Expr> {
        let first = given.first().and_then(|first| first.value.clone());
        let ty = first.as_ref().map_or(Type::Other, |first| first.ty);
        match (word, given.len(), first) {
            ("ERROR$", 0, _) => given.push(Given::of(self.errors(Type::I32, "code", Access::Borrow, Vec::new()))),
            ("TRIM$", 1 | 2, _) if is_numeric(ty) => {
                given = vec![Given::of(self.with_defaults("STR$", given, span)?), Given::of(Expr::text(" "))]
            }
            ("TRIM$" | "LTRIM$" | "RTRIM$", 1, _) => given.push(Given::of(Expr::text(" "))),
            ("PARSECOUNT", 1, _) | ("PARSE$", 2, _) => given.insert(1, Given::fields()),
            ("STR$", 1, _) if ty == Type::F32 => given.push(Given::of(Expr::long(7))),
            ("LEN", 1, _) if is_numeric(ty) => return Ok(Expr::long(self.size_of(&Ty::Plain(ty)) as i32)),
            ("INT" | "FIX" | "CEIL", 1, Some(value)) if ty.is_integer() => return Ok(value),
            ("FORMAT$", 2, _) if given[1].value.as_ref().is_some_and(|digits| is_numeric(digits.ty)) => {
                let text = Given::of(self.row("STR$", given, span)?);
                return self.with_defaults("LTRIM$", vec![text], span);
            }
            ("HEX$" | "OCT$" | "BIN$" | "DEC$", 3 | 4, _) => {
                let mut spaces = given.split_off(2);
                spaces.resize(2, Given::default());
                let spaces = spaces
                    .into_iter()
                    .map(|count| self.row("SPACE$", vec![Given::of(count.value.unwrap_or(Expr::long(0)))], span));
                let mut spaces = spaces.collect::<Checked<Vec<_>>>()?;
                let digits = self.with_defaults(word, given, span)?;
                return Ok(joined(joined(spaces.remove(0), digits), spaces.remove(0)));
            }
            ("HEX$" | "OCT$" | "BIN$", _, Some(value)) if ty == Type::I16 => {
                given[0] = Given::of(convert(value, Type::U16))
            }
            ("EOF", ..) => return self.row(word, given, span).map(lower::not),
            ("VAL", 2, _) => given = vec![Given::of(self.row("MID$", given, span)?)],
            ("FILEATTR", 2, Some(file)) if given[1].value.as_ref().and_then(known_whole) == Some(0) => {
                return Ok(Expr::intrinsic(Type::Bool, runtime("is_open"), [self.fitted(file, Type::I16, span)?]));
            }
            ("BIT", 2, Some(Expr { kind: ExprKind::Place(place, _), .. }))
                if place.has_subscripts() && !place.is_overlaid() =>
            {
                let number = given[1].value.as_ref().and_then(known_whole);
                if number.is_none_or(|number| number >= bits(ty).into()) {
                    return self.unsupported(span, "an array of bits in a TYPE");
                }
            }
            _ => {}
        }
        match self.row(word, given, span)? {
            Expr { ty: Type::Other, .. } => {
                self.error(span, "Function expected", format!("this form of {word} gives no value"))
            }
            value => Ok(value),
        }
    }

    /// The procedure's DATA, as the run-time takes it.
    fn data(&mut self) -> Expr {
        if let Some(constant) = &self.body.data.1 {
            return constant.clone();
        }
        let text: String = self.body.data.0.iter().map(|item| format!("{item}\n")).collect();
        let (routine, value) = (&self.program[self.body.routine], Value::Bytes(self.code_page().encode(&text)));
        let (origin, name) = (Origin { module: ModuleId(0), line: routine.line }, format!("{} data", routine.name));
        let constant = self.program.add(Constant { origin, name, comments: Vec::new(), ty: Type::Str, value });
        self.body.data.1.insert(Expr::new(Type::Str, ExprKind::Constant(constant))).clone()
    }

    fn size(&mut self, variable: &ast::Expr) -> Checked<Expr> {
        let named = variable.name().filter(|name| self.find_variable(name, false).is_none());
        let named =
            named.and_then(|name| self.known.types.get(&name.word()).cloned().or(types::of_name(name).map(Ty::Plain)));
        let ty = match named {
            Some(ty) => ty,
            None if self.settings.lacks_header
                && variable.name().is_some_and(|name| self.find_variable(name, false).is_none()) =>
            {
                Ty::Opaque(format!("the type {}", variable.name().map(Name::word).unwrap_or_default()))
            }
            None => self.spot(variable)?.ty,
        };
        if ty.open_ended().is_some() {
            return self.unsupported(variable.span, "SIZEOF of a STRINGZ whose length is not declared");
        }
        Ok(Expr::long(self.known_size(&ty, variable.span)? as i32))
    }

    fn about_variable(&mut self, word: &str, variable: &ast::Expr) -> Checked<Expr> {
        let spot = match self.whole_array(variable) {
            Some((array, ty)) if word == "ISMISSING" => Spot::whole(self.program.whole(array), ty, variable.span),
            Some(_) => return self.unsupported(variable.span, "the address of an array's descriptor"),
            None => self.spot(variable)?,
        };
        match word {
            "VARPTR" => self.address(&spot),
            "STRPTR" => self.text_address(&spot),
            _ => self.place(&spot).map(|place| self.missing_flag(&place).unwrap_or(truth_value(false))),
        }
    }

    pub(super) fn character(&mut self, code: &ast::Expr, is_wide: bool) -> Checked<Expr> {
        self.characters(&Argument::of(code), is_wide)
    }

    /// One argument of CHR$: a code, a range of codes, or a string.
    fn characters(&mut self, argument: &Argument, is_wide: bool) -> Checked<Expr> {
        let Some(written) = &argument.value else { return self.expected(argument.span, "a code or a string") };
        let value = self.value(written)?;
        let text = match (&argument.limit, known_whole(&value)) {
            (Some(last), _) => {
                let code = |this: &mut Self, value: Expr| match value.ty.is_string() {
                    true => this
                        .row("ASC", vec![Given::of(narrowed(value))], argument.span)
                        .map(|code| convert(code, Type::U8)),
                    false => this.fitted(value, Type::U8, argument.span),
                };
                let last = self.value(last)?;
                Expr::intrinsic(Type::Str, function("chr_range"), [code(self, value)?, code(self, last)?])
            }
            _ if !is_numeric(value.ty) => self.as_text(value, written.span)?,
            _ if is_wide => Expr::intrinsic(Type::WideStr, function("wide_chr"), [convert(value, Type::I32)]),
            (_, Some(code)) => Expr::text(&*basic_rt::pb::chr(code as i32)),
            _ => Expr::intrinsic(Type::Str, function("chr"), [convert(value, Type::I32)]),
        };
        Ok(if is_wide { widened(text) } else { text })
    }
}
