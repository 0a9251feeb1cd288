//! Takes `DEVICE:[DIRECTORY]NAME.TYPE;VERSION` apart.

use crate::stop::{Result, require};
use crate::vax::rms::codes::{BAD_DIRECTORY, ILLEGAL_FILE_NAME, NODE_NAME};

/// A character that `^` has quoted is moved up here, where it cannot be taken for punctuation.
const QUOTED: u32 = 0xF_0000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Number(u32),
    /// So many before the newest.
    Back(u32),
    All,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Up,
    /// It may have wildcards.
    Down(String),
    /// `...`
    AnyDepth,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Directory {
    pub is_relative: bool,
    pub steps: Vec<Step>,
}

/// The parts that are present. `NAME.` has an empty type, and `NAME` has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Spec {
    /// The folders of a Unix path, with their last `/`.
    pub unix_folder: Option<String>,
    pub device: Option<String>,
    pub directory: Option<Directory>,
    pub stem: Option<String>,
    pub file_type: Option<String>,
    pub version: Option<Wanted>,
    /// The device was a logical name, so this is a VMS name even if it has a Unix folder now.
    pub is_translated: bool,
}

impl Spec {
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim_matches([' ', '\t', '\0']);
        if let Some((folder, file)) = text.rsplit_once('/') {
            require(!text.contains(char::is_control) && !file.contains(std::path::is_separator), ILLEGAL_FILE_NAME)?;
            return Ok(Self { unix_folder: Some(format!("{folder}/")), ..Self::of_file(file)? });
        }
        let text = hide_quoted(text);
        require(!text.contains("::"), NODE_NAME)?;
        let (device, rest) = text.split_once(':').map_or((None, &*text), |(device, rest)| (Some(device), rest));
        require(!device.is_some_and(|device| device.is_empty() || device.contains(['[', '<'])), ILLEGAL_FILE_NAME)?;
        let (directory, file) = match rest.strip_prefix(['[', '<']) {
            Some(rest) => {
                // `[ROOT.][SUB]` is one directory.
                let (inside, file) = rest.rsplit_once([']', '>']).ok_or(BAD_DIRECTORY)?;
                (Some(directory(&inside.replace(".][", "."))?), file)
            }
            None => (None, rest),
        };
        require(!file.contains(|c: char| c.is_control() || ":[]<>\",\\".contains(c)), ILLEGAL_FILE_NAME)?;
        let device = device.map(|device| device.trim_start_matches('_').to_owned());
        Ok(Self { device, directory, ..Self::of_file(file)? })
    }

    fn of_file(file: &str) -> Result<Self> {
        let (file, version) = match file.split_once(';') {
            Some((file, text)) => (file, Some(version(text).ok_or(ILLEGAL_FILE_NAME)?)),
            None => (file, None),
        };
        let (stem, file_type) = file.rsplit_once('.').map_or((file, None), |(stem, rest)| (stem, Some(reveal(rest))));
        Ok(Self { stem: Some(reveal(stem)).filter(|stem| !stem.is_empty()), file_type, version, ..Self::default() })
    }

    /// The name, if that is all there is, since then it may be a logical name.
    pub fn lone_word(&self) -> Option<&str> {
        self.stem.as_deref().filter(|_| *self == Self { stem: self.stem.clone(), ..Self::default() })
    }
}

/// Also drops the blanks, as VMS does.
fn hide_quoted(text: &str) -> String {
    let mut characters = text.chars();
    let mut hidden = String::new();
    while let Some(character) = characters.next() {
        match character {
            ' ' | '\t' => {}
            '^' => {
                let quoted = characters.next().map(|quoted| if quoted == '_' { ' ' } else { quoted });
                let is_hidden = |quoted: &char| quoted.is_ascii() && !quoted.is_control() && *quoted != '\\';
                hidden.extend(quoted.filter(is_hidden).and_then(|c| char::from_u32(QUOTED + u32::from(c))).or(quoted));
            }
            _ => hidden.push(character),
        }
    }
    hidden
}

fn reveal(text: &str) -> String {
    let quoted = |c: char| u8::try_from(u32::from(c).checked_sub(QUOTED)?).ok().map(char::from);
    text.chars().map(|c| quoted(c).unwrap_or(c)).collect()
}

/// Writes a part of a name so that [`Spec::parse`] gives it back.
pub fn quote(part: &str) -> String {
    let mut quoted = String::new();
    for (at, character) in part.char_indices() {
        if ".:;[]<>\",^ ".contains(character) || (at == 0 && character == '-') {
            quoted.push('^');
        }
        quoted.push(if character == ' ' { '_' } else { character });
    }
    quoted
}

fn version(text: &str) -> Option<Wanted> {
    match text {
        "*" => Some(Wanted::All),
        "" => Some(Wanted::Back(0)),
        _ => text.parse::<i32>().ok().map(|n| if n > 0 { Wanted::Number } else { Wanted::Back }(n.unsigned_abs())),
    }
}

fn directory(text: &str) -> Result<Directory> {
    require(!text.contains(|c: char| c.is_control() || ":;[]<>\"\\".contains(c)), BAD_DIRECTORY)?;
    let mut steps = Vec::new();
    for (number, run) in text.split("...").enumerate() {
        require(!run.contains(".."), BAD_DIRECTORY)?;
        steps.extend((number > 0).then_some(Step::AnyDepth));
        for part in run.split('.').filter(|part| !matches!(*part, "" | "000000")) {
            if part.bytes().all(|byte| byte == b'-') {
                steps.extend(part.bytes().map(|_| Step::Up));
            } else {
                steps.push(Step::Down(reveal(part)));
            }
        }
    }
    Ok(Directory { is_relative: text.is_empty() || text.starts_with(['.', '-']), steps })
}

pub fn has_wildcards(text: &str) -> bool {
    text.contains(['*', '%'])
}

/// `*` is any run of characters, and `%` any one.
pub fn matches(pattern: &str, text: &str) -> bool {
    let text: Vec<char> = text.to_uppercase().chars().collect();
    // Whether the pattern so far matches each length of the text.
    let mut reached = vec![false; text.len() + 1];
    reached[0] = true;
    for wanted in pattern.to_uppercase().chars() {
        if wanted == '*' {
            (0..text.len()).for_each(|at| reached[at + 1] |= reached[at]);
        } else {
            (0..text.len()).rev().for_each(|at| reached[at + 1] = reached[at] && (wanted == '%' || wanted == text[at]));
            reached[0] = false;
        }
    }
    reached[text.len()]
}
