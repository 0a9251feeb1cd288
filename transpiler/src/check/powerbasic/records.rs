//! TYPE and UNION: where each member lies, and the struct that holds them.

use super::types::{MAX_SIZE, OBJECT, Ty, VARIANT};
use super::{Checked, Checker, Failed};
use crate::ast::powerbasic::{Argument, Item, Kind, Name, Statement, TypeName};
use crate::ir::{Bounds, Field, ModuleId, Origin, Record, RecordId, Type, element_count};

#[derive(Clone, Copy)]
pub struct BitField {
    pub first: i32,
    pub width: i32,
    pub is_signed: bool,
}

#[derive(Clone)]
pub struct Member {
    pub name: Name,
    pub ty: Ty,
    pub bounds: Option<Bounds>,
    pub offset: usize,
    /// The field of the struct that holds it.
    pub field: usize,
    /// Whether it shares that field's bytes with others, and then where in them it starts.
    pub overlay: Option<usize>,
    pub bits: Option<BitField>,
}

#[derive(Clone, Default)]
pub struct Layout {
    pub members: Vec<Member>,
    /// The type of a member whose size is not known.
    pub opaque: Option<String>,
}

/// One that is being read.
#[derive(Default)]
struct Draft {
    layout: Layout,
    fields: Vec<Field>,
    size: usize,
    alignment: usize,
    is_union: bool,
    comments: Vec<String>,
}

fn bytes(name: &str, count: usize) -> Field {
    Field { name: name.into(), comments: Vec::new(), ty: Type::U8, bounds: Some(vec![(1, count as i32)]) }
}

impl Draft {
    /// Makes room for `size` bytes, and gives where they start.
    fn reserve(&mut self, size: usize, alignment: usize) -> usize {
        let start = if self.is_union { 0 } else { self.size.next_multiple_of(alignment) };
        self.fields.extend((start > self.size).then(|| bytes("padding", start - self.size)));
        self.size = self.size.max(start.saturating_add(size)).min(MAX_SIZE + 1);
        start
    }
}

impl Checker<'_> {
    /// Makes the name known, so that a pointer can lead to it before it is defined.
    pub(super) fn announce_record(&mut self, name: &Name) -> Checked {
        let origin = Origin { module: ModuleId(0), line: self.sources.line(name.span) };
        let (comments, fields) = (Vec::new(), vec![bytes("unused", 1)]);
        let id = self.program.add(Record { origin, name: name.text.clone(), comments, fields, size: 1 });
        self.known.types.insert(name.word(), Ty::Plain(Type::Record(id))).map_or(Ok(()), |_| self.duplicate(name))
    }

    pub(super) fn define_record(
        &mut self,
        is_union: bool,
        words: &[Name],
        lines: &[Statement],
        comments: Vec<String>,
    ) -> Checked {
        let Some(&Ty::Plain(Type::Record(id))) = self.known.types.get(&words[0].word()) else { return Ok(()) };
        let alignment = match words.get(1).map(|word| (word.word(), word.span)) {
            None => 1,
            Some((word, span)) => match ["BYTE", "WORD", "DWORD", "QWORD"].iter().position(|known| *known == word) {
                Some(power) => 1 << power,
                None => return self.expected(span, "BYTE, WORD, DWORD or QWORD"),
            },
        };
        let mut draft = Draft { alignment, is_union, ..Draft::default() };
        for line in lines {
            match &line.kind {
                Kind::Comment(text) => draft.comments.push(text.clone()),
                Kind::Variables(_, items) => items.iter().for_each(|item| drop(self.add_member(&mut draft, item))),
                _ => {}
            }
        }
        draft.reserve(usize::from(draft.size == 0), alignment);
        if is_union || draft.fields.is_empty() {
            draft.fields = vec![bytes("bytes", draft.size.next_multiple_of(alignment))];
        }
        let (record, size) = (&mut self.program[id], draft.size.next_multiple_of(alignment));
        (record.fields, record.size, record.comments) = (draft.fields, size, comments);
        self.known.layouts.insert(id, draft.layout);
        if size > MAX_SIZE { self.error(words[0].span, "TYPE too large", "the limit is 16 MB") } else { Ok(()) }
    }

    fn constant_bounds(&mut self, written: &[Argument]) -> Checked<Bounds> {
        let one = |argument: &Argument| {
            let Some(first) = &argument.value else { return self.expected(argument.span, "a bound") };
            let first = self.constant_whole(first)? as i32;
            let limit = argument.limit.as_ref().map(|limit| self.constant_whole(limit)).transpose()?;
            let (lower, upper) = limit.map_or((0, first), |upper| (first, upper as i32));
            if lower <= upper { Ok((lower, upper)) } else { self.expected(argument.span, "the lower bound first") }
        };
        written.iter().map(one).collect()
    }

    fn add_member(&mut self, draft: &mut Draft, item: &Item) -> Checked {
        if let Some(written) = item.ty.as_ref().filter(|ty| ty.name.is_among("BIT SBIT")) {
            return self.add_bit_field(draft, item, written);
        }
        let inherited = TypeName { name: item.name.clone(), length: None, indirections: 0, container: None };
        let mut ty = match &item.ty {
            None if item.name.suffix().is_empty() => self.type_named(&inherited)?,
            written => self.declared_type(&item.name, written.as_ref())?,
        };
        let bounds = match item.bounds.as_deref().map(|bounds| self.constant_bounds(bounds)).transpose() {
            Err(Failed::Unsupported(what)) => {
                ty = Ty::Opaque(what);
                None
            }
            bounds => bounds?,
        };
        match (&ty, ty.storage()) {
            (_, OBJECT | VARIANT) => ty = Ty::Opaque("an object or a VARIANT in a TYPE".into()),
            (_, Type::Str | Type::WideStr) => {
                return self.error(item.name.span, "Invalid member type", "a string in a TYPE needs a length");
            }
            (_, Type::Record(inner)) => match self.known.layouts.get(&inner).cloned() {
                Some(layout) if item.ty.is_none() => return self.inherit(draft, inner, layout),
                Some(layout) => draft.layout.opaque = draft.layout.opaque.take().or(layout.opaque),
                None => {
                    return self.error(
                        item.name.span,
                        "Undefined TYPE",
                        "a TYPE must be defined before another holds it",
                    );
                }
            },
            _ => {}
        }
        self.place_member(draft, &item.name, ty, bounds, None)
    }

    fn place_member(
        &mut self,
        draft: &mut Draft,
        name: &Name,
        ty: Ty,
        bounds: Option<Bounds>,
        bits: Option<BitField>,
    ) -> Checked {
        if draft.layout.members.iter().any(|other| other.name.key() == name.key()) {
            return self.duplicate(name);
        }
        if let Ty::Opaque(what) = &ty {
            draft.layout.opaque = Some(what.clone());
        }
        let size = self.size_of(&ty).saturating_mul(bounds.as_deref().map_or(1, element_count));
        let offset = draft.reserve(size, draft.alignment);
        let comments = std::mem::take(&mut draft.comments);
        let (field, overlay) = if draft.is_union { (0, Some(0)) } else { (draft.fields.len(), None) };
        draft.fields.push(Field { name: name.stem().into(), comments, ty: ty.storage(), bounds: bounds.clone() });
        draft.layout.members.push(Member { name: name.clone(), ty, bounds, offset, field, overlay, bits });
        Ok(())
    }

    /// A type's name by itself brings in its members.
    fn inherit(&mut self, draft: &mut Draft, inner: RecordId, layout: Layout) -> Checked {
        let start = draft.reserve(self.program[inner].size, 1);
        let first = draft.fields.len();
        let copy = |field: &Field| Field {
            name: field.name.clone(),
            comments: Vec::new(),
            ty: field.ty,
            bounds: field.bounds.clone(),
        };
        draft.fields.extend(self.program[inner].fields.iter().map(copy));
        draft.layout.members.extend(layout.members.into_iter().map(|member| match draft.is_union {
            true => Member { field: 0, overlay: Some(member.offset), ..member },
            false => Member { field: first + member.field, offset: start + member.offset, ..member },
        }));
        draft.layout.opaque = draft.layout.opaque.take().or(layout.opaque);
        Ok(())
    }

    fn add_bit_field(&mut self, draft: &mut Draft, item: &Item, written: &TypeName) -> Checked {
        let width = written.length.as_ref().map_or(Ok(1), |length| self.constant_whole(length))?.clamp(1, 32) as i32;
        let bits = BitField { first: 0, width, is_signed: written.name.is("SBIT") };
        if let Some(ty) = written.container.as_ref().and_then(super::types::of_name).filter(|ty| ty.is_integer()) {
            return self.place_member(draft, &item.name, Ty::Plain(ty), None, Some(bits));
        }
        let last = draft.layout.members.last().cloned();
        let first = last.as_ref().and_then(|last| last.bits).map(|before| before.first + before.width);
        match last.zip(first).filter(|(last, first)| (first + width) as usize <= 8 * self.size_of(&last.ty)) {
            Some((last, first)) => {
                draft.layout.members.push(Member {
                    name: item.name.clone(),
                    bits: Some(BitField { first, ..bits }),
                    ..last
                });
                Ok(())
            }
            None => self.expected(written.name.span, "IN BYTE, IN WORD or IN DWORD, with room for these bits"),
        }
    }
}
