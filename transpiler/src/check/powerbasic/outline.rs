//! All that stands outside procedures, and the cutting of a file into those.

use super::procedures::Procedure;
use super::types::{Ty, of_abbreviation};
use super::{Checked, Checker};
use crate::ast::powerbasic::{File, Header, Kind, Name, Role, Statement};
use crate::diagnostic::Problem;
use crate::ir::{self, ModuleId, Routine, RoutineKind};
use crate::source::Span;

fn closes(statement: &Statement, blocks: &str) -> bool {
    let Kind::Words(head, rest) = &statement.kind else { return false };
    head == "END" && rest.first().is_some_and(|block| block.is_among(blocks))
}

fn keyword(header: &Header) -> &'static str {
    match header.role {
        Role::Sub => "SUB FASTPROC",
        Role::Function => "FUNCTION",
        Role::Method => "METHOD",
        Role::Getter | Role::Setter => "PROPERTY",
    }
}

impl Checker<'_> {
    /// Gives the procedures, whose statements are still to be checked. The files make one module.
    pub(super) fn outline<'f>(&mut self, files: &'f [File]) -> Vec<Procedure<'f>> {
        self.locate(files[0].start);
        let code = self.program.add(Routine::new("main", RoutineKind::Module, ModuleId(0), self.site.line));
        let (name, file, shared, data) = ("main".into(), files[0].start.file, Vec::new(), Vec::new());
        self.program.add(ir::Module { name, file, code, shared, lowest_subscript: 0, data });
        self.announce_types(files);
        let (mut procedures, mut comments) = (Vec::new(), Vec::new());
        for file in files {
            let mut rest = &file.statements[..];
            while let [statement, after @ ..] = rest {
                rest = after;
                self.locate(statement.span);
                match &statement.kind {
                    Kind::Comment(text) => comments.push(text.clone()),
                    // What stands by itself at the top is about the whole file.
                    Kind::BlankLine if procedures.is_empty() && self.program[code].comments.is_empty() => {
                        self.program[code].comments.append(&mut comments);
                    }
                    Kind::BlankLine => {}
                    Kind::Header(header) if !header.is_declaration => {
                        let statements = self.take_block(&mut rest, statement, keyword(header));
                        procedures.extend(self.define_procedure(header, statements, std::mem::take(&mut comments)));
                    }
                    Kind::Words(head, words) if matches!(&**head, "TYPE" | "UNION") && !words.is_empty() => {
                        let members = self.take_block(&mut rest, statement, head);
                        drop(self.define_record(head == "UNION", words, members, std::mem::take(&mut comments)));
                    }
                    Kind::Equate(name, value) => drop(self.define_equate(name, value, std::mem::take(&mut comments))),
                    _ => drop(self.declaration(statement)),
                }
            }
            self.problems.extend(self.known.classes.unclosed());
        }
        self.program[code].comments.append(&mut comments);
        procedures
    }

    fn announce_types(&mut self, files: &[File]) {
        let mut is_in_class = false;
        for statement in files.iter().flat_map(|file| &file.statements) {
            is_in_class &= !closes(statement, "CLASS");
            let Kind::Words(head, words) = &statement.kind else { continue };
            match (&**head, words.first()) {
                ("TYPE" | "UNION", Some(name)) => drop(self.announce_record(name)),
                ("CLASS", _) => is_in_class = true,
                ("INTERFACE", Some(name)) if is_in_class => {
                    drop(self.known.types.insert(name.word(), Ty::Object(name.word())))
                }
                ("INTERFACE", Some(name)) => {
                    self.known
                        .types
                        .entry(name.word())
                        .or_insert(Ty::Opaque(format!("the COM interface {}", name.word())));
                }
                _ => {}
            }
        }
    }

    /// Takes the statements up to the END of `block`, and that END.
    fn take_block<'f>(&mut self, rest: &mut &'f [Statement], start: &Statement, block: &str) -> &'f [Statement] {
        let is_header =
            |statement: &Statement| matches!(&statement.kind, Kind::Header(header) if !header.is_declaration);
        let end =
            rest.iter().position(|statement| closes(statement, block) || is_header(statement)).unwrap_or(rest.len());
        let is_closed = rest.get(end).is_some_and(|last| closes(last, block));
        if !is_closed {
            let message = format!("END {} expected", block.split(' ').next().unwrap_or(block));
            self.problems.push(Problem::error(start.span, message).label("this is never closed"));
        }
        let inside = &rest[..end];
        *rest = &rest[end + usize::from(is_closed)..];
        inside
    }

    /// A statement that may stand outside a procedure.
    pub(super) fn declaration(&mut self, statement: &Statement) -> Checked {
        match &statement.kind {
            Kind::Header(header) => self.declare_procedure(header),
            Kind::Variables(scope, items) if scope.is("INSTANCE") => self.declare_instance_variables(scope, items),
            Kind::Variables(scope, items) if scope.is_among("GLOBAL THREADED") => {
                (0..items.len()).try_for_each(|index| {
                    let (item, ty) = (&items[index], self.item_type(items, index)?);
                    if item.bounds.as_ref().is_some_and(|bounds| !bounds.is_empty()) {
                        return self.expected(item.name.span, "`()`: DIM gives the array its size, in a procedure");
                    }
                    self.declare(&item.name, item.bounds.is_some(), ty, "GLOBAL").map(drop)
                })
            }
            Kind::Label(name) => {
                self.problems
                    .push(Problem::warning(name.span, "a label outside any procedure").label("nothing can jump to it"));
                Ok(())
            }
            Kind::Unsupported(construct) => self.unsupported(statement.span, construct),
            Kind::Words(head, words) => match (&**head, &words[..], head.strip_prefix("DEF").and_then(of_abbreviation))
            {
                (_, _, Some(ty)) => self.define_letters(ty, words),
                ("OPTION", [word], _) if word.is("EXPLICIT") => {
                    self.settings.requires_declarations = true;
                    Ok(())
                }
                _ => self.class_statement(&Name::new(head, statement.span), words),
            },
            _ => self.misplaced(statement.span),
        }
    }

    pub(super) fn misplaced<T>(&mut self, span: Span) -> Checked<T> {
        self.error(span, "Statement not allowed here", "all code belongs in a SUB, FUNCTION, METHOD or PROPERTY")
    }
}
