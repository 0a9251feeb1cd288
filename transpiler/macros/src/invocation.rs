//! Reads what stands between the macro's braces.

use std::iter::Peekable;
use std::path::PathBuf;

use bas2rs::internal::{Named, Settings};
use proc_macro::token_stream::IntoIter;
use proc_macro::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use crate::tokens::{Fault, fill, one};

const ATTRIBUTES: &str = "file, dialect, encoding, states, include, allow_unsupported and host";

pub struct Captured {
    pub name: Ident,
    pub is_mutable: bool,
}

pub enum Form {
    /// Its attributes, visibility, `mod` and name.
    Module(TokenStream),
    Block {
        captures: Vec<Captured>,
        host: Option<TokenStream>,
    },
}

pub enum Body {
    Tokens(TokenStream),
    String(String, Span),
    Files(Vec<(PathBuf, Span)>),
}

pub struct Invocation {
    pub settings: Settings,
    pub form: Form,
    pub body: Body,
}

#[derive(Default)]
struct Attributes {
    settings: Settings,
    files: Vec<(PathBuf, Span)>,
    host: Option<(TokenStream, Span)>,
    others: Vec<Group>,
}

/// What `macro_rules!` passes on comes in a group with no delimiters.
fn bare(tokens: TokenStream) -> Vec<TokenTree> {
    let open = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => bare(group.stream()),
        token => vec![token],
    };
    tokens.into_iter().flat_map(open).collect()
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn take_group(tokens: &mut Peekable<IntoIter>, delimiter: Delimiter) -> Option<Group> {
    match tokens.next_if(|token| matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)) {
        Some(TokenTree::Group(group)) => Some(group),
        _ => None,
    }
}

fn string_value(token: &TokenTree) -> Option<String> {
    let TokenTree::Literal(literal) = token else { return None };
    litrs::StringLit::parse(literal.to_string()).ok().map(|literal| literal.value().to_owned())
}

pub fn crate_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

fn named<T: Named>((word, span): (String, Span)) -> Result<T, Fault> {
    T::from_name(&word).map_err(|message| Fault(span, message))
}

impl Attributes {
    fn add(&mut self, attribute: Group) -> Result<(), Fault> {
        let tokens = bare(attribute.stream());
        let name = tokens.first().map(ToString::to_string).unwrap_or_default();
        let text = || {
            let value = if let [_, equals, value] = &tokens[..]
                && is(equals, "=")
            {
                Some(value)
            } else {
                None
            };
            let text = value.and_then(|value| Some((string_value(value)?, value.span())));
            text.ok_or_else(|| Fault(attribute.span(), format!("expected `#[{name} = \"...\"]`")))
        };
        match &*name {
            "dialect" => self.settings.dialect = Some(named(text()?)?),
            "encoding" => self.settings.encoding = Some(named(text()?)?),
            "states" => self.settings.states = named(text()?)?,
            "include" => self.settings.include_folders.push(crate_folder().join(text()?.0)),
            "file" => self.files.push(text().map(|(path, span)| (crate_folder().join(path), span))?),
            "allow_unsupported" if tokens.len() == 1 => self.settings.allow_unsupported = true,
            "allow_unsupported" => return Err(Fault::new(attribute.span(), "expected `#[allow_unsupported]`")),
            "host" if tokens.len() > 2 && is(&tokens[1], "=") => {
                self.host = Some((attribute.stream().into_iter().skip(2).collect(), attribute.span()));
            }
            "host" => return Err(Fault::new(attribute.span(), "expected `#[host = EXPRESSION]`")),
            _ => self.others.push(attribute),
        }
        Ok(())
    }
}

fn captures(list: &Group) -> Result<Vec<Captured>, Fault> {
    let (tokens, mut captures) = (bare(list.stream()), Vec::<Captured>::new());
    for capture in tokens.split(|token| is(token, ",")).filter(|capture| !capture.is_empty()) {
        let is_mutable = is(&capture[0], "mut");
        let [TokenTree::Ident(name)] = &capture[is_mutable.into()..] else {
            return Err(Fault::new(capture[0].span(), "expected the name of a Rust variable, or `mut` and one"));
        };
        if captures.iter().any(|earlier| earlier.name.to_string() == name.to_string()) {
            return Err(Fault(name.span(), format!("`{name}` is captured twice")));
        }
        captures.push(Captured { name: name.clone(), is_mutable });
    }
    Ok(captures)
}

/// `pub mod NAME`, if that comes next. No BASIC statement starts so.
fn module_header(tokens: &mut Peekable<IntoIter>) -> Result<Option<TokenStream>, Fault> {
    let mut ahead = tokens.clone();
    let mut header: Vec<TokenTree> = ahead.next_if(|token| is(token, "pub")).into_iter().collect();
    if !header.is_empty() {
        header.extend(take_group(&mut ahead, Delimiter::Parenthesis).map(TokenTree::from));
    }
    let Some(keyword) = ahead.next_if(|token| is(token, "mod")) else { return Ok(None) };
    let name = ahead.next_if(|token| matches!(token, TokenTree::Ident(_)));
    let name = name.ok_or_else(|| Fault::new(keyword.span(), "expected the module's name after `mod`"))?;
    *tokens = ahead;
    Ok(Some(header.into_iter().chain([keyword, name]).collect()))
}

fn body(mut rest: Vec<TokenTree>, files: Vec<(PathBuf, Span)>) -> Result<Body, Fault> {
    let is_alone = rest.len() == 1;
    rest.pop_if(|last| is(last, ";") && is_alone);
    match &rest[..] {
        [] if files.is_empty() => {
            Err(Fault::new(Span::call_site(), "expected BASIC, a raw string of it, or `#[file = \"...\"]`"))
        }
        [] => Ok(Body::Files(files)),
        [first, ..] if !files.is_empty() => {
            Err(Fault::new(first.span(), "the BASIC comes from `#[file]`, so none can stand here"))
        }
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Brace => body(bare(group.stream()), files),
        [first, after @ ..] => Ok(match string_value(first).filter(|_| after.iter().all(|token| is(token, ";"))) {
            Some(text) => Body::String(text, first.span()),
            None => Body::Tokens(rest.into_iter().collect()),
        }),
    }
}

pub fn parse(input: TokenStream) -> Result<Invocation, Fault> {
    let mut tokens = bare(input).into_iter().collect::<TokenStream>().into_iter().peekable();
    let mut attributes = Attributes::default();
    loop {
        let mut ahead = tokens.clone();
        let Some(attribute) =
            ahead.next_if(|token| is(token, "#")).and_then(|_| take_group(&mut ahead, Delimiter::Bracket))
        else {
            break;
        };
        attributes.add(attribute)?;
        tokens = ahead;
    }
    let Attributes { settings, files, host, others } = attributes;
    let form = match (module_header(&mut tokens)?, host) {
        (Some(_), Some((_, span))) => return Err(Fault::new(span, "a module takes its host in `Program::with_host`")),
        (Some(header), None) => {
            let attributes = others.into_iter().map(|attribute| fill(attribute.span(), "# _0", &[one(attribute)]));
            Form::Module(attributes.chain([header]).collect())
        }
        (None, _) if !others.is_empty() => {
            return Err(Fault(others[0].span(), format!("the attributes are {ATTRIBUTES}")));
        }
        (None, host) => {
            let captures = take_group(&mut tokens, Delimiter::Bracket).map(|list| captures(&list)).transpose()?;
            Form::Block { captures: captures.unwrap_or_default(), host: host.map(|(host, _)| host) }
        }
    };
    Ok(Invocation { settings, form, body: body(tokens.collect(), files)? })
}
