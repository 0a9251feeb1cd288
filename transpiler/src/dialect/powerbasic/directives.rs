//! The metastatements.

use super::conditions::Conditions;
use super::token::{Spanned, Token, starts_with};
use super::{Parser, equates, syntax};
use crate::ast::powerbasic::{Kind, Name};
use crate::diagnostic::Problem;
use crate::source::Span;

/// These steer the compiler's own output, and mean nothing to the program.
const WITHOUT_EFFECT: &str = "ALIGN BLOAT BREAK CONSOLE MESSAGES OPTIMIZE OPTION PAGE PBFORMS REGISTER RESOURCE STACK \
    TOOLS UNIQUE UTILITY";
/// The headers that come with the compiler, besides those whose names start with `WIN`.
const SYSTEM_HEADERS: &str = "COMMCTRL COMDLG32 COMMDLG RICHEDIT SHLWAPI SHELLAPI SHLOBJ HTMLHELP PBFORMS GL GLU \
    GLEXT DDT MMSYSTEM OLE2 OLEAUTO OBJBASE PSAPI TLHELP32 WS2_32 WSOCK32 LZEXPAND MAPI UXTHEME GDIPLUS SQL32 \
    SQLEXT32 MDI32 INITCTRL";

/// The metastatement that `tokens` are, in capitals, and what follows its name. The old ones start with `$`.
pub fn recognise(tokens: &[Spanned]) -> Option<(String, &[Spanned])> {
    match tokens {
        [sign, Spanned { token: Token::Name(name), .. }, rest @ ..] if sign.is_symbol('#') => Some((name.word(), rest)),
        [Spanned { token: Token::Equate(name), .. }, rest @ ..]
            if !rest.first().is_some_and(|next| next.is_symbol('=')) =>
        {
            name.word().strip_prefix('$').map(|word| (word.to_owned(), rest))
        }
        _ => None,
    }
}

fn holds(conditions: &Conditions, mut tokens: &[Spanned], span: Span) -> Result<bool, Problem> {
    let mut plain = Vec::new();
    while let Some((first, rest)) = tokens.split_first() {
        tokens = rest;
        match (&first.token, rest) {
            (Token::Equate(def), [_, Spanned { token: Token::Equate(name), .. }, _, after @ ..]) if def.is("%DEF") => {
                let word = name.word();
                let is_defined = conditions.equates.contains_key(&word) || equates::number(&word).is_some();
                plain.push(Spanned { token: Token::Number(if is_defined { "&HFFFF" } else { "0" }.into()), span });
                tokens = after;
            }
            _ => plain.extend((!first.is("THEN")).then(|| first.clone())),
        }
    }
    let condition = syntax::expression(&plain, span)?;
    let unknown =
        || Problem::error(condition.span, "Integer constant expected").label("#IF takes equates and whole numbers");
    conditions.value(&condition).map(|value| value != 0).ok_or_else(unknown)
}

fn is_system_header(name: &str) -> bool {
    let stem =
        Name::new(name.rsplit(['\\', '/']).next().unwrap_or(name).split('.').next().unwrap_or(name), Span::default());
    stem.word().starts_with("WIN") || stem.is_among(SYSTEM_HEADERS)
}

impl Parser<'_> {
    pub(super) fn directive(&mut self, word: &str, rest: &[Spanned], span: Span) -> Result<(), Problem> {
        let is_on = |at: usize| !rest.get(at).is_some_and(|token| token.is("OFF NONE") || token.is_symbol('-'));
        match word {
            "IF" | "ELSEIF" => {
                if word == "IF" {
                    self.conditions.begin(span);
                }
                let rest = self.macros.expand(rest.to_vec()).unwrap_or_default();
                self.conditions.branch(span, |conditions| holds(conditions, &rest, span))?;
            }
            "ELSE" => self.conditions.branch(span, |_| Ok(true))?,
            "ENDIF" => self.conditions.end(span)?,
            _ if !self.conditions.is_active() => {}
            "INCLUDE" => self.include(rest, span)?,
            "DIM" => self.settings.requires_declarations = is_on(0),
            "DEBUG" if starts_with(rest, &["ERROR"]) => {
                // The first holds from the start of the program.
                self.settings.checks_bounds |= self.checks_bounds.replace(is_on(1)).is_none() && is_on(1);
            }
            "DEBUG" if starts_with(rest, &["DISPLAY"]) => self.settings.displays_errors = is_on(1),
            "DEBUG" if starts_with(rest, &["CODE PRINT BOUNDS"]) => {}
            "COMPILE" | "COMPILER" => {
                self.settings.is_library |= starts_with(rest, &["DLL SLL"]);
                self.settings.is_program |= starts_with(rest, &["EXE"]);
                if starts_with(rest, &["DLL PBWIN"]) && !rest.iter().any(|token| token.is("PBCC")) {
                    self.settings.has_windows_text = true;
                    self.conditions.equates.remove("%PB_CC32");
                    self.conditions.equates.insert("%PB_WIN32".into(), Some(-1));
                }
            }
            "LINK" | "EXPORT" | "COM" => self.push(Kind::Unsupported(format!("#{word}")), span),
            _ if Name::new(word, span).is_among(WITHOUT_EFFECT) => {}
            _ => return Err(Problem::syntax(span, format!("`#{word}` is not a metastatement in this form"))),
        }
        Ok(())
    }

    fn include(&mut self, rest: &[Spanned], span: Span) -> Result<(), Problem> {
        if starts_with(rest, &["THIS", "ONCE"]) {
            self.only_once.insert(self.reading.sources.file(span.file).path.clone());
            return Ok(());
        }
        let is_once = starts_with(rest, &["ONCE"]);
        let Some(Spanned { token: Token::Text(name), span }) = rest.get(usize::from(is_once)) else {
            return Err(Problem::syntax(span, "expected the name of a file, in quotes"));
        };
        let loaded = self.includes.load(name, &self.reading.sources.file(span.file).path);
        match &loaded {
            Ok(source) if self.only_once.contains(&source.path) => return Ok(()),
            Ok(source) if is_once && self.reading.sources.files.iter().any(|file| file.path == source.path) => {
                return Ok(());
            }
            Err(error) if error.kind() == std::io::ErrorKind::NotFound && is_system_header(name) => {
                self.settings.lacks_header = true;
                return Err(Problem::warning(*span, format!("the Windows header `{name}` is missing"))
                    .label("its routines become foreign calls, and its types and equates are not supported")
                    .hint("name its folder with `-I`"));
            }
            _ => {}
        }
        let source = self.reading.admit(name, *span, loaded, "name its folder with `-I`")?;
        self.read(&source, Some(*span));
        Ok(())
    }
}
