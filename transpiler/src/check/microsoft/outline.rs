//! The first pass over a module: splits off its procedures, and reads what
//! holds from a point in the text onwards, whatever the flow of control.

use super::Checker;
use super::procedures::Formula;
use super::scope::ModuleScope;
use crate::ast::{self, Name, ProcedureKind, Scalar, Signature, Statement, StatementKind as Kind};
use crate::diagnostic::Problem;
use crate::ir::{self, ModuleId, Routine, RoutineId, RoutineKind, Site};
use crate::source::{FileId, Span};

#[derive(Clone, Copy)]
pub struct Settings {
    default_types: [Scalar; 26],
    pub arrays_are_dynamic: bool,
    pub lowest_subscript: i16,
    pub polls_events: bool,
    pub line_number: i32,
    /// How many DATA statements lie above.
    pub data_position: usize,
}

impl Default for Settings {
    fn default() -> Self {
        let default_types = [Scalar::Single; 26];
        Self {
            default_types,
            arrays_are_dynamic: false,
            lowest_subscript: 0,
            polls_events: true,
            line_number: 0,
            data_position: 0,
        }
    }
}

fn letter_index(name: &Name) -> usize {
    usize::from(name.text.as_bytes()[0].to_ascii_uppercase() - b'A')
}

impl Settings {
    /// The type that `name` has without an AS clause.
    pub fn scalar(&self, name: &Name) -> Scalar {
        name.suffix.unwrap_or(self.default_types[letter_index(name)])
    }
}

#[derive(Clone, Copy)]
pub struct Located<'m> {
    pub statement: &'m Statement,
    pub settings: Settings,
}

/// A SUB, a FUNCTION or a DEF FN of several lines.
pub struct Unit<'m> {
    pub header: Located<'m>,
    pub signature: &'m Signature,
    pub comments: Vec<String>,
    pub body: Vec<Located<'m>>,
    pub end: Located<'m>,
}

pub enum Item<'m> {
    Statement(Located<'m>),
    Def(Box<Unit<'m>>),
}

pub struct Outline<'m> {
    pub scope: ModuleScope,
    pub items: Vec<Item<'m>>,
    pub procedures: Vec<(RoutineId, Unit<'m>)>,
    pub declarations: Vec<(&'m Signature, Settings)>,
    pub end: (Span, Settings),
}

/// Takes the comments that stand directly above whatever comes next.
fn take_comments(items: &mut Vec<Item>, file: FileId) -> Vec<String> {
    let mut comments = Vec::new();
    while let Some(Item::Statement(Located { statement: Statement { kind: Kind::Comment(text), span }, .. })) =
        items.last()
        && span.file == file
    {
        comments.push(text.clone());
        items.pop();
    }
    comments.reverse();
    comments
}

/// Takes all the comments between the last code and a procedure's header.
fn take_banner(items: &mut Vec<Item>, file: FileId) -> Vec<String> {
    let is_no_code = |item: &mut Item| {
        let Item::Statement(Located { statement, .. }) = item else { return false };
        matches!(statement.kind, Kind::BlankLine | Kind::DefType(..) | Kind::DynamicArrays(_))
    };
    let mut banner = take_comments(items, file);
    while items.pop_if(is_no_code).is_some() {
        banner.splice(0..0, take_comments(items, file));
    }
    banner
}

/// Takes the comments that open a file, unless they are its first procedure's.
fn take_heading(rest: &mut &[Located], file: FileId) -> Vec<String> {
    let comment = |located: &Located| match &located.statement.kind {
        Kind::Comment(text) if located.statement.span.file == file => Some(text.clone()),
        _ => None,
    };
    let heading: Vec<String> = rest.iter().map_while(comment).collect();
    let (comments, after) = rest.split_at(heading.len());
    let is_about_next = comments.last().zip(after.first()).is_some_and(|(last, next)| {
        let (span, is_header) = (next.statement.span, matches!(next.statement.kind, Kind::Procedure(_)));
        span.file == file && (is_header || span.start < last.statement.span.start)
    });
    if is_about_next {
        return Vec::new();
    }
    *rest = after;
    heading
}

impl Checker<'_> {
    pub(super) fn outline<'m>(&mut self, module: &'m ast::Module) -> Outline<'m> {
        let id = ModuleId(self.program.modules.len());
        self.module = ModuleScope { id, ..ModuleScope::default() };
        let name = if id == ModuleId(0) { "main" } else { &module.name };
        let code = self.new_routine(name, RoutineKind::Module);
        let (file, shared, data) = (module.end.file, Vec::new(), Vec::new());
        self.program.add(ir::Module { name: name.to_owned(), file, code, shared, lowest_subscript: 0, data });

        self.settings = Settings::default();
        let statements: Vec<_> = module.statements.iter().map(|statement| self.apply_settings(statement)).collect();
        let end = (module.end, self.settings);
        self.program[id].lowest_subscript = self.settings.lowest_subscript;
        let (mut items, mut units, mut declarations) = (Vec::new(), Vec::new(), Vec::new());
        let mut rest = &statements[..];
        self.program[code].comments = take_heading(&mut rest, file);
        while let Some(&located) = rest.split_off_first() {
            self.locate(located);
            let file = located.statement.span.file;
            match &located.statement.kind {
                Kind::Procedure(signature) if signature.kind == ProcedureKind::Def => {
                    let comments = take_comments(&mut items, file);
                    items.push(Item::Def(Box::new(self.unit(located, signature, comments, Vec::new(), &mut rest))));
                }
                Kind::Procedure(signature) => {
                    let labels = self.take_labels_of_this_line(&mut items);
                    units.push(self.unit(located, signature, take_banner(&mut items, file), labels, &mut rest));
                }
                Kind::Declare(signature) => declarations.push((signature, located.settings)),
                Kind::Const(constants) => self.constants(constants, take_comments(&mut items, file)),
                Kind::Type(name) => self.record(name, take_comments(&mut items, file), &mut rest),
                Kind::Formula(signature, value) => {
                    let (signature, value) = (signature.clone(), value.clone());
                    self.module.formulas.push(Formula { signature, value: *value, settings: located.settings });
                    items.push(Item::Statement(located));
                }
                _ => items.push(Item::Statement(located)),
            }
        }
        let procedures =
            units.into_iter().filter_map(|unit| Some((self.define_procedure(&unit).ok()?, unit))).collect();
        Outline { scope: std::mem::take(&mut self.module), items, procedures, declarations, end }
    }

    pub(super) fn new_routine(&mut self, name: &str, kind: RoutineKind) -> RoutineId {
        self.program.add(Routine::new(name, kind, self.module.id, self.site.line))
    }

    pub(super) fn locate(&mut self, located: Located) {
        self.move_to(located.statement.span, located.settings);
    }

    pub(super) fn move_to(&mut self, span: Span, settings: Settings) {
        self.settings = settings;
        self.site = Site { line: self.sources.line(span), line_number: settings.line_number, ..Site::default() };
    }

    fn take_labels_of_this_line<'m>(&self, items: &mut Vec<Item<'m>>) -> Vec<Located<'m>> {
        let mut labels = Vec::new();
        while let Some(&Item::Statement(located)) = items.last()
            && matches!(located.statement.kind, Kind::Label(_))
            && self.sources.line(located.statement.span) == self.site.line
        {
            labels.push(located);
            items.pop();
        }
        labels
    }

    /// Takes a procedure's statements, and its END, from the front of `rest`.
    fn unit<'m>(
        &mut self,
        header: Located<'m>,
        signature: &'m Signature,
        comments: Vec<String>,
        mut body: Vec<Located<'m>>,
        rest: &mut &[Located<'m>],
    ) -> Unit<'m> {
        let is_boundary = |next: &Located| matches!(next.statement.kind, Kind::Procedure(_) | Kind::EndProcedure(_));
        let (inside, after) = rest.split_at(rest.iter().position(is_boundary).unwrap_or(rest.len()));
        body.extend(inside);
        *rest = after;
        let end = rest.first().copied().filter(|end| matches!(end.statement.kind, Kind::EndProcedure(_)));
        *rest = &rest[end.iter().len()..];
        if !end.is_some_and(|end| matches!(end.statement.kind, Kind::EndProcedure(kind) if kind == signature.kind)) {
            let keyword = signature.kind.keyword();
            self.report(Problem::error(header.statement.span, format!("{keyword} without END {keyword}")));
        }
        Unit { header, signature, comments, body, end: end.unwrap_or(header) }
    }

    fn apply_settings<'m>(&mut self, statement: &'m Statement) -> Located<'m> {
        match &statement.kind {
            Kind::Label(label) => {
                self.settings.line_number = label.text.parse().unwrap_or(self.settings.line_number);
                self.module.all_labels.insert(label.text.to_ascii_uppercase());
            }
            Kind::DynamicArrays(are_dynamic) => self.settings.arrays_are_dynamic = *are_dynamic,
            Kind::Polling(polls) => {
                self.require_pds(statement.span, "EVENT statement");
                self.settings.polls_events = *polls;
            }
            Kind::OptionBase(base) => match &base.kind {
                ast::ExprKind::Number(digit) if digit == "0" || digit == "1" => {
                    self.settings.lowest_subscript = (digit == "1").into()
                }
                _ => drop(self.report(Problem::syntax(base.span, "expected 0 or 1"))),
            },
            Kind::DefType(scalar, ranges) => {
                for (first, last) in ranges {
                    if let Some(word) = [first, last].into_iter().find(|name| name.suffix.is_some()) {
                        self.report(Problem::syntax(word.span, "expected a letter"));
                    }
                    let (first, last) = (letter_index(first), letter_index(last));
                    self.settings.default_types[first.min(last)..=first.max(last)].fill(*scalar);
                }
            }
            Kind::Data(items) => {
                let items = self.bytes(items, statement.span);
                self.program[self.module.id].data.push(items);
                self.settings.data_position += 1;
            }
            _ => {}
        }
        Located { statement, settings: self.settings }
    }
}
