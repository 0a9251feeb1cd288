//! RECORD, GROUP and VARIANT.
//!
//! A RECORD or a GROUP is a struct. A VARIANT is one field of bytes, and each of its components a member of those.

use super::declarations::{Shape, is_fill};
use super::scope::spelling;
use super::{Checked, Checker, Reported};
use crate::ast::Name;
use crate::ast::vax::{Closer, Item, Kind, Statement, Storage};
use crate::check::{MAX_DEPTH, too_deep};
use crate::diagnostic::Problem;
use crate::hashed::HashMap;
use crate::ir::{Field, Member, MemberId, Record, RecordId, Type};

/// A record is copied on the stack.
const MAX_BYTES: usize = 1 << 20;

#[derive(Clone, PartialEq)]
pub struct Component {
    pub name: String,
    pub shape: Shape,
    pub offset: usize,
    /// The field that it is, or that it lies in.
    pub field: usize,
    /// Where that field starts, if it is a VARIANT.
    pub variant: Option<usize>,
}

#[derive(Default)]
pub struct Records {
    /// By record.
    pub components: Vec<Vec<Component>>,
    by_name: HashMap<String, Vec<RecordId>>,
    members: HashMap<(String, Type, usize, usize), MemberId>,
}

/// An open VARIANT.
struct Overlay {
    start: usize,
    end: usize,
}

struct Builder {
    record: Record,
    components: Vec<Component>,
    position: usize,
    variants: Vec<Overlay>,
    /// Those that wait for the next component.
    comments: Vec<String>,
}

impl Builder {
    fn add(&mut self, name: &Name, shape: Shape) {
        let (field, variant) = (self.record.fields.len(), self.variants.first().map(|outermost| outermost.start));
        if variant.is_none() {
            self.add_field(&name.text, &shape);
        }
        let offset = self.position;
        self.position += shape.size;
        self.components.extend((!is_fill(name)).then(|| Component {
            name: spelling(name),
            shape,
            offset,
            field,
            variant,
        }));
    }

    fn add_field(&mut self, name: &str, shape: &Shape) {
        let comments = std::mem::take(&mut self.comments);
        self.record.fields.push(Field { name: name.to_owned(), comments, ty: shape.ty, bounds: shape.bounds.clone() });
    }

    fn next_case(&mut self) -> Option<()> {
        let open = self.variants.last_mut()?;
        open.end = open.end.max(self.position);
        self.position = open.start;
        Some(())
    }

    fn end_variant(&mut self) -> Option<()> {
        let Overlay { start, end } = self.variants.pop()?;
        self.position = self.position.max(end);
        if self.variants.is_empty() {
            let size = self.position - start;
            self.add_field("variant", &Shape { ty: Type::Fixed(size), bounds: None, size });
        }
        Some(())
    }
}

impl<'a> Checker<'a> {
    /// Takes the rest of a RECORD from the front of `rest`.
    pub(super) fn record(
        &mut self,
        name: &Name,
        comments: Vec<String>,
        rest: &mut dyn Iterator<Item = &'a Statement>,
    ) -> Checked {
        let record = self.structure(name, name.text.clone(), comments, 0, rest)?;
        match self.unit.types.insert(spelling(name), record) {
            Some(earlier) if earlier != record => self.misused(name, "is a RECORD already"),
            _ => Ok(()),
        }
    }

    /// A RECORD, or at a `depth` above 0 a GROUP.
    fn structure(
        &mut self,
        name: &Name,
        title: String,
        comments: Vec<String>,
        depth: usize,
        rest: &mut dyn Iterator<Item = &'a Statement>,
    ) -> Checked<RecordId> {
        let (keyword, closer) = if depth == 0 { ("RECORD", Closer::Record) } else { ("GROUP", Closer::Group) };
        let record = Record { origin: self.origin(), name: title, comments, fields: Vec::new(), size: 0 };
        let mut builder =
            Builder { record, components: Vec::new(), position: 0, variants: Vec::new(), comments: Vec::new() };
        while let Some(Statement { kind, span }) = rest.next() {
            let mut fits = Some(());
            match kind {
                Kind::Comment(text) => builder.comments.push(text.clone()),
                Kind::BlankLine | Kind::Nothing => {}
                Kind::Variables(Storage::Component, items) => {
                    let mut in_force = None;
                    for item in items {
                        let _ =
                            self.item_type(item, &mut in_force).and_then(|ty| self.component(&mut builder, item, ty));
                    }
                }
                Kind::Group(_) if depth == MAX_DEPTH => return self.fail(too_deep(*span)),
                Kind::Group(item) => {
                    let group = self.structure(
                        &item.name,
                        format!("{} {}", builder.record.name, item.name.text),
                        Vec::new(),
                        depth + 1,
                        rest,
                    )?;
                    let _ = self.component(&mut builder, item, Type::Record(group));
                }
                Kind::Variant => builder.variants.push(Overlay { start: builder.position, end: builder.position }),
                Kind::Case(tests) if tests.is_empty() => fits = builder.next_case(),
                Kind::End(Closer::Variant, _) => fits = builder.end_variant(),
                Kind::End(found, repeated) if *found == closer && builder.variants.is_empty() => {
                    if let Some(other) = repeated.as_ref().filter(|repeated| repeated.key() != name.key()) {
                        let _ = self.misused::<()>(other, &format!("is not the name of this {keyword}"));
                    }
                    return self.finish_structure(name, builder);
                }
                _ => fits = None,
            }
            fits.ok_or_else(|| {
                self.report(
                    Problem::error(*span, format!("Illegal statement in {keyword}"))
                        .hint(format!("is an END missing in {name}?")),
                )
            })?;
        }
        self.fail(Problem::error(name.span, format!("{keyword} without END {keyword}")))
    }

    fn component(&mut self, builder: &mut Builder, item: &Item, ty: Type) -> Checked {
        if builder.components.iter().any(|other| other.name == spelling(&item.name) && other.variant.is_none()) {
            return self.misused(&item.name, "is a component already");
        }
        builder.add(&item.name, self.shape(item, ty)?);
        Ok(())
    }

    /// Each unit that shares a RECORD spells it out again, if only through an include.
    fn finish_structure(
        &mut self,
        name: &Name,
        Builder { mut record, components, position, comments, .. }: Builder,
    ) -> Checked<RecordId> {
        if record.fields.is_empty() || position > MAX_BYTES {
            self.report(
                Problem::error(name.span, "Illegal RECORD size").label("it needs a component, and may hold 1 MiB"),
            );
            return Err(Reported);
        }
        record.size = position;
        record.comments.extend(comments);
        let namesakes = self.records.by_name.entry(record.name.to_ascii_uppercase()).or_default();
        let is_same =
            |known: &RecordId| self.records.components[known.0] == components && self.program[*known].size == position;
        Ok(namesakes.iter().copied().find(is_same).unwrap_or_else(|| {
            self.records.components.push(components);
            *namesakes.push_mut(self.program.add(record))
        }))
    }

    pub(super) fn member(&mut self, name: String, shape: &Shape, offset: usize) -> MemberId {
        let key = (name.to_ascii_uppercase(), shape.ty, offset, shape.size);
        let new = || {
            self.program.add(Member {
                name,
                ty: shape.ty,
                bounds: shape.bounds.clone(),
                bytes: offset..offset + shape.size,
            })
        };
        *self.records.members.entry(key).or_insert_with(new)
    }

    /// Each way from `record` to a component called `name`. The groups between may be left out, unless they are arrays.
    pub(super) fn routes(&self, record: RecordId, name: &str) -> Vec<Vec<(RecordId, Component)>> {
        let components = &self.records.components[record.0];
        let own = components.iter().filter(|component| component.name == name);
        let direct: Vec<_> = own.map(|component| vec![(record, component.clone())]).collect();
        if !direct.is_empty() {
            return direct;
        }
        let through = |group: &Component| match group.shape {
            Shape { ty: Type::Record(inner), bounds: None, .. } => self
                .routes(inner, name)
                .into_iter()
                .map(|route| [vec![(record, group.clone())], route].concat())
                .collect(),
            _ => Vec::new(),
        };
        components.iter().flat_map(through).collect()
    }
}
