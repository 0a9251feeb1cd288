//! Translates the BASIC, and writes the module or the block around it.

use std::path::{Path, PathBuf};

use bas2rs::internal::{Capture, Embedded, embed};
use bas2rs::{Diagnostic, Severity};
use proc_macro::{Span, TokenStream};

use crate::invocation::{Body, Captured, Form, Invocation, crate_folder};
use crate::text::Text;
use crate::tokens::{Fault, fill, one, string};

/// Where the BASIC came from.
struct Origin {
    /// BASIC that is in the Rust file, and the name that it goes by.
    inline: Option<(Text, PathBuf)>,
    files: Vec<(PathBuf, Span)>,
    /// For whatever has no token of its own.
    span: Span,
}

impl Origin {
    fn new(body: Body) -> Self {
        let inline = |text: Text| Some(text.source_file().path).map(|path| (text, path));
        match body {
            Body::Tokens(tokens) => {
                Self { inline: inline(Text::of_tokens(tokens)), files: Vec::new(), span: Span::call_site() }
            }
            Body::String(string, span) => {
                Self { inline: inline(Text::of_string(&string, span)), files: Vec::new(), span }
            }
            Body::Files(files) => Self { inline: None, span: files[0].1, files },
        }
    }

    fn is_inline(&self, file: &Path) -> bool {
        self.inline.as_ref().is_some_and(|(_, path)| path == file)
    }

    /// Points at the token, or else quotes the line.
    fn describe(&self, diagnostic: &Diagnostic) -> Fault {
        let text = self.inline.as_ref().filter(|_| self.is_inline(&diagnostic.file));
        if let Some(token) = text.and_then(|(text, _)| text.token_at(diagnostic.line, diagnostic.column)) {
            let label = diagnostic.label.as_ref().map(|label| format!(": {label}")).unwrap_or_default();
            let hint = diagnostic.hint.as_ref().map(|hint| format!("\nhelp: {hint}")).unwrap_or_default();
            return Fault(token, format!("{}{label}{hint}", diagnostic.message));
        }
        let span = self.files.iter().find(|(path, _)| *path == diagnostic.file).map_or(self.span, |&(_, span)| span);
        let mut shown = diagnostic.clone();
        shown.file = diagnostic.file.strip_prefix(crate_folder()).unwrap_or(&diagnostic.file).to_owned();
        let rendered = shown.render(false);
        Fault::new(span, rendered.split_once(": ").map_or(&*rendered, |(_severity, rest)| rest))
    }
}

/// Stable Rust gives a macro no other way to warn.
fn warning(Fault(span, message): Fault) -> TokenStream {
    fill(span, "const _: () = { #[deprecated = _0] const BASIC: () = (); BASIC };", &[string(span, &message)])
}

/// Makes rustc, and so Cargo, watch the file.
fn dependency(file: &Path) -> TokenStream {
    let path = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
    let span = Span::call_site();
    fill(span, "const _: &[u8] = ::core::include_bytes!(_0);", &[string(span, &path.to_string_lossy())])
}

/// What goes in before the run, and what comes out after it.
fn crossing(captured: &Captured, capture: &Capture) -> [TokenStream; 2] {
    let holes = [one(captured.name.clone()), fill(Span::mixed_site(), "program", &[])];
    // At the variable's name, so that a wrong type is reported there.
    let at_name = |template: String| fill(captured.name.span(), &template, &holes);
    let value = if capture.is_number { "_0" } else { "&_0[..]" };
    let set = at_name(format!(".and_then(|()| _1.{}({value}))", capture.setter));
    [set, if captured.is_mutable { at_name(format!("_0 = _1.{}();", capture.getter)) } else { TokenStream::new() }]
}

fn block(items: TokenStream, captures: &[(&Captured, &Capture)], host: Option<TokenStream>) -> TokenStream {
    let crossings: Vec<_> = captures.iter().map(|(captured, capture)| crossing(captured, capture)).collect();
    let [sets, gets] = [0, 1].map(|part| crossings.iter().map(|crossing| crossing[part].clone()).collect());
    let host = host.unwrap_or_else(|| fill(Span::mixed_site(), "__basic::Host::new()", &[]));
    let template = "{
        mod __basic { _0 }
        let mut program = __basic::Program::with_host(_1);
        #[allow(clippy::redundant_slicing, clippy::bind_instead_of_map)]
        let ready = ::core::result::Result::<(), __basic::Error>::Ok(()) _2;
        match ready {
            ::core::result::Result::Ok(()) => { let outcome = program.run(); _3 outcome }
            ::core::result::Result::Err(refusal) => ::core::result::Result::Err(refusal),
        }
    }";
    fill(Span::mixed_site(), template, &[items, host, sets, gets])
}

fn capture_faults(captured: &[Captured], embedded: &Embedded) -> Vec<Fault> {
    let fault = |(Captured { name, is_mutable }, capture): (&Captured, &Result<Capture, String>)| match capture {
        Err(message) => Some(Fault::new(name.span(), message)),
        Ok(capture) if capture.is_written && !is_mutable => {
            Some(Fault(name.span(), format!("the BASIC assigns `{name}`\nhelp: capture it as `mut {name}`")))
        }
        Ok(_) => None,
    };
    captured.iter().zip(&embedded.captures).filter_map(fault).collect()
}

pub fn expand(Invocation { mut settings, form, body }: Invocation) -> Result<TokenStream, Fault> {
    let origin = Origin::new(body);
    let loaded = match &origin.inline {
        Some((text, _)) => {
            settings.include_folders.push(crate_folder());
            settings.apply_to(vec![text.source_file()])
        }
        None => settings.load(&origin.files.iter().map(|(path, _)| path.clone()).collect::<Vec<_>>()),
    };
    let unreadable = origin.files.iter().find(|(path, _)| !path.is_file()).map_or(origin.span, |&(_, span)| span);
    let loaded = loaded.map_err(|error| Fault(unreadable, error.to_string()))?;
    let captured = if let Form::Block { captures, .. } = &form { Some(&captures[..]) } else { None };
    let names: Option<Vec<String>> = captured.map(|all| all.iter().map(|captured| captured.name.to_string()).collect());
    let embedded = embed(&loaded, names.as_deref());

    let described = |severity| {
        embedded.diagnostics.iter().filter(move |found| found.severity == severity).map(|found| origin.describe(found))
    };
    let faults = described(Severity::Error).chain(capture_faults(captured.unwrap_or_default(), &embedded));
    let errors: TokenStream = faults.map(Fault::into_error).collect();
    let Some(rust) = embedded.rust.as_ref().filter(|_| errors.is_empty()) else {
        let placeholder = "{ _0 ::core::result::Result::<i16, ::basic_rt::Error>::Ok(0) }";
        return Ok(if captured.is_some() { fill(Span::call_site(), placeholder, &[errors]) } else { errors });
    };
    let mut items: TokenStream = rust
        .parse()
        .map_err(|_| Fault::new(origin.span, "bas2rs wrote Rust that does not parse; please report this"))?;
    items.extend(described(Severity::Warning).map(warning));
    items.extend(embedded.files.iter().filter(|file| !origin.is_inline(file)).map(|file| dependency(file)));
    Ok(match form {
        Form::Module(header) => fill(Span::call_site(), "_0 { _1 }", &[header, items]),
        Form::Block { captures, host } => {
            block(items, &captures.iter().zip(embedded.captures.iter().flatten()).collect::<Vec<_>>(), host)
        }
    })
}
