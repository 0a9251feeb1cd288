//! MACRO: substitution of tokens, before anything is parsed.

use std::rc::Rc;

use super::token::{Spanned, Token, after_brackets, depths, starts_with};
use crate::ast::powerbasic::Name;
use crate::diagnostic::{Problem, count};
use crate::hashed::HashMap;
use crate::source::Span;

const MAX_DEPTH: usize = 64;
/// What one line, and then what a whole program, may grow by.
const MAX_LINE_TOKENS: usize = 100_000;
const MAX_TOKENS: usize = 4_000_000;

#[derive(Default)]
struct Macro {
    name: Name,
    parameters: Vec<String>,
    temporaries: Vec<String>,
    /// Its statements, each line ended by a line feed. A MACRO FUNCTION's run before the statement that uses it.
    lines: Vec<Spanned>,
    /// What stands in its place, unless that is its lines.
    result: Option<Vec<Spanned>>,
}

#[derive(Default)]
pub struct Macros {
    known: HashMap<String, Rc<Macro>>,
    /// The one whose lines are being read.
    open: Option<Macro>,
    expansions: usize,
    line_tokens: usize,
    tokens: usize,
    /// Where each was used in the source, and its name.
    pub uses: Vec<(Span, String)>,
}

/// The tokens between the parentheses that `tokens` are in, parted at the commas.
fn arguments(tokens: &[Spanned]) -> Vec<Vec<Spanned>> {
    let mut arguments = vec![Vec::new()];
    for (token, depth) in tokens.iter().zip(depths(tokens)).take(tokens.len() - 1).skip(1) {
        match arguments.last_mut() {
            Some(last) if depth > 1 || !token.is_symbol(',') => last.push(token.clone()),
            _ => arguments.push(Vec::new()),
        }
    }
    if tokens.len() == 2 { Vec::new() } else { arguments }
}

fn word_of(token: &Spanned) -> Option<String> {
    if let Token::Name(name) | Token::Equate(name) = &token.token { Some(name.word()) } else { None }
}

impl Macros {
    pub fn is_reading(&self) -> bool {
        self.open.is_some()
    }

    pub fn unclosed(&mut self) -> Option<Problem> {
        self.open.take().map(|open| Problem::error(open.name.span, "END MACRO expected").label("this macro never ends"))
    }

    /// Takes a line that starts with MACRO, or that follows one.
    pub fn define(&mut self, tokens: &[Spanned], span: Span) -> Result<(), Problem> {
        let definition = match self.open.take() {
            Some(open) if starts_with(tokens, &["END", "MACRO"]) => {
                Macro { result: tokens.get(3..).map(<[_]>::to_vec), ..open }
            }
            Some(mut open) => {
                if starts_with(tokens, &["MACROTEMP"]) {
                    open.temporaries.extend(tokens[1..].iter().filter_map(Spanned::name).map(Name::key));
                } else if !tokens.is_empty() {
                    open.lines.extend(tokens.iter().cloned().chain([Spanned::symbol('\n', span)]));
                }
                self.open = Some(open);
                return Ok(());
            }
            None => {
                let tokens = &tokens[1 + usize::from(starts_with(tokens, &["MACRO", "FUNCTION"]))..];
                let Some(Spanned { token: Token::Name(name) | Token::Equate(name), .. }) = tokens.first() else {
                    return Err(Problem::syntax(span, "expected the macro's name"));
                };
                let has_list = tokens.get(1).is_some_and(|next| next.is_symbol('('));
                let end = if has_list { after_brackets(tokens, 1) } else { Some(1) };
                let end = end.ok_or_else(|| Problem::syntax(name.span, "expected `)` after the parameters"))?;
                let parameters = tokens[1..end].iter().filter_map(word_of).collect();
                let head = Macro { name: name.clone(), parameters, ..Macro::default() };
                match tokens[end..].split_first() {
                    Some((equals, text)) if equals.is_symbol('=') => Macro { result: Some(text.to_vec()), ..head },
                    Some((other, _)) => {
                        return Err(Problem::syntax(other.span, "expected `=`, or the end of the line"));
                    }
                    None => {
                        self.open = Some(head);
                        return Ok(());
                    }
                }
            }
        };
        self.known.insert(definition.name.word(), Rc::new(definition));
        Ok(())
    }

    /// The line with its macros replaced. It may have become several.
    pub fn expand(&mut self, tokens: Vec<Spanned>) -> Result<Vec<Spanned>, Problem> {
        if self.known.is_empty() {
            return Ok(tokens);
        }
        let mut out = Vec::with_capacity(tokens.len());
        self.line_tokens = 0;
        self.expand_into(&tokens, 0, &mut out).map(|()| out)
    }

    fn expand_into(&mut self, tokens: &[Spanned], depth: usize, out: &mut Vec<Spanned>) -> Result<(), Problem> {
        let mut next = 0;
        while let Some(token) = tokens.get(next) {
            next += 1;
            let Some(used) = word_of(token).and_then(|word| self.known.get(&word)).cloned() else {
                out.push(token.clone());
                continue;
            };
            let list = tokens.get(next).filter(|open| open.is_symbol('(')).and_then(|_| after_brackets(tokens, next));
            let list = list.filter(|&end| !used.parameters.is_empty() || end == next + 2);
            let given = list.map(|end| arguments(&tokens[std::mem::replace(&mut next, end)..end])).unwrap_or_default();
            let span = Span { end: tokens[next - 1].span.end.max(token.span.end), ..token.span };
            if given.len() != used.parameters.len() {
                let wanted = count(used.parameters.len(), "argument");
                return Err(Problem::error(span, "Parameter mismatch")
                    .label(format!("the macro `{}` takes {wanted}", used.name)));
            }
            self.expansions += 1;
            let [mut lines, result] = [&used.lines[..], used.result.as_deref().unwrap_or_default()]
                .map(|text| self.substitute(&used, text, &given, token.span));
            let added = lines.len() + result.len() + 1;
            (self.line_tokens, self.tokens) = (self.line_tokens + added, self.tokens + added);
            if depth == MAX_DEPTH || self.line_tokens > MAX_LINE_TOKENS || self.tokens > MAX_TOKENS {
                // Its other uses would each cost as much, to say the same.
                self.known.remove(&used.name.word());
                let label = format!("the macro `{}` uses itself, or grows without end", used.name);
                return Err(Problem::error(span, "Macro too long/complex").label(label));
            }
            if depth == 0 {
                self.uses.push((span, used.name.text.clone()));
            }
            if used.result.is_none() {
                lines.pop();
                self.expand_into(&lines, depth + 1, out)?;
                continue;
            }
            if !lines.is_empty() {
                let start = out
                    .iter()
                    .rposition(|token| token.is_symbol('\n') || token.is_symbol(':') || token.is("THEN ELSE"));
                let statement = out.split_off(start.map_or(0, |start| start + 1));
                self.expand_into(&lines, depth + 1, out)?;
                out.extend(statement);
            }
            self.expand_into(&result, depth + 1, out)?;
        }
        Ok(())
    }

    fn substitute(&self, used: &Macro, text: &[Spanned], given: &[Vec<Spanned>], span: Span) -> Vec<Spanned> {
        let (mut out, mut has_exit) = (Vec::<Spanned>::new(), false);
        let exit = Spanned::word(&format!("after_{}_{}", used.name.stem(), self.expansions), span);
        for token in text {
            let parameter = word_of(token).and_then(|word| used.parameters.iter().position(|own| *own == word));
            match (parameter, token.name()) {
                (Some(index), _) if out.len() <= MAX_LINE_TOKENS => out.extend(given[index].iter().cloned()),
                (_, Some(name)) if used.temporaries.contains(&name.key()) => {
                    out.push(Spanned::word(&format!("{}__{}{}", name.stem(), self.expansions, name.suffix()), span));
                }
                (_, Some(name)) if name.is("MACRO") && out.pop_if(|last| last.is("EXIT")).is_some() => {
                    out.extend([Spanned::word("GOTO", span), exit.clone()]);
                    has_exit = true;
                }
                _ => out.push(token.clone().moved_to(span)),
            }
        }
        if has_exit {
            out.extend([exit, Spanned::symbol(':', span), Spanned::symbol('\n', span)]);
        }
        out
    }
}
