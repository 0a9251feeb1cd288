//! The routines that only look at strings.

use super::deliver;
use super::status::{SS_NORMAL, STR_INVDELIM, STR_MATCH, STR_NEGSTRLEN, STR_NOELEM, STR_NOMATCH, STR_STRTOOLON};
use crate::text::string::Str;
use crate::vax::text::functions::{compare, instr, string, trm};

/// Counts from 1, and is 0 if there is none.
fn first_where(text: &[u8], is_wanted: impl Fn(&u8) -> bool) -> i32 {
    text.iter().position(is_wanted).map_or(0, |index| index as i32 + 1)
}

/// In capitals, the accented letters too.
pub(super) fn capitals(text: &[u8]) -> Vec<u8> {
    text.iter()
        .map(|&byte| if matches!(byte, b'a'..=b'z' | 0xE0..=0xEF | 0xF1..=0xFD) { byte - 32 } else { byte })
        .collect()
}

/// STR$FIND_FIRST_IN_SET.
pub fn str_find_first_in_set(text: &[u8], set: &[u8]) -> i32 {
    first_where(text, |byte| set.contains(byte))
}

/// STR$FIND_FIRST_NOT_IN_SET.
pub fn str_find_first_not_in_set(text: &[u8], set: &[u8]) -> i32 {
    first_where(text, |byte| !set.contains(byte))
}

/// STR$POSITION.
pub fn str_position(text: &[u8], sought: &[u8], start: Option<i32>) -> i32 {
    instr(start.unwrap_or(1), text, sought)
}

/// LIB$INDEX.
pub fn lib_index(text: &[u8], sought: &[u8]) -> i32 {
    instr(1, text, sought)
}

/// LIB$LOCC: where the first character of `character` is.
pub fn lib_locc(character: &[u8], text: &[u8]) -> i32 {
    first_where(text, |byte| character.first() == Some(byte))
}

/// LIB$SKPC: where any other character is.
pub fn lib_skpc(character: &[u8], text: &[u8]) -> i32 {
    first_where(text, |byte| character.first().is_some_and(|skipped| skipped != byte))
}

/// STR$COMPARE: -1, 0 or 1, with the shorter side padded with blanks.
pub fn str_compare(first: &[u8], second: &[u8]) -> i32 {
    compare(first, second)
}

/// STR$COMPARE_EQL: 0 if the two are the same in length and content, or else 1.
pub fn str_compare_eql(first: &[u8], second: &[u8]) -> i32 {
    (first != second).into()
}

/// STR$CASE_BLIND_COMPARE.
pub fn str_case_blind_compare(first: &[u8], second: &[u8]) -> i32 {
    compare(&capitals(first), &capitals(second))
}

/// STR$MATCH_WILD: `*` stands for any run of characters, and `%` for one.
pub fn str_match_wild(text: &[u8], pattern: &[u8]) -> i32 {
    let (mut at, mut next) = (0, 0);
    // Only the last `*` ever has to take more: where the text and the pattern would go on after it.
    let mut last_star = None;
    while at < text.len() {
        match (pattern.get(next), &mut last_star) {
            (Some(b'*'), _) => {
                next += 1;
                last_star = Some((at, next));
            }
            (Some(&wanted), _) if wanted == b'%' || wanted == text[at] => (at, next) = (at + 1, next + 1),
            (_, Some((taken, after_star))) => {
                *taken += 1;
                (at, next) = (*taken, *after_star);
            }
            (_, None) => return STR_NOMATCH,
        }
    }
    if pattern[next..].iter().all(|&byte| byte == b'*') { STR_MATCH } else { STR_NOMATCH }
}

/// STR$COPY_DX.
pub fn str_copy_dx(target: &mut Str, text: &[u8]) -> i32 {
    deliver(target, None, text)
}

/// STR$APPEND.
pub fn str_append(target: &mut Str, tail: &[u8]) -> i32 {
    target.adjoin(&[tail]).map_or(STR_STRTOOLON, |()| SS_NORMAL)
}

/// STR$UPCASE.
pub fn str_upcase(target: &mut Str, text: &[u8]) -> i32 {
    deliver(target, None, &capitals(text))
}

/// STR$TRIM.
pub fn str_trim(target: &mut Str, text: &[u8], length: Option<&mut i32>) -> i32 {
    deliver(target, length, trm(text))
}

/// STR$ELEMENT, which counts from 0.
pub fn str_element(target: &mut Str, number: i32, delimiter: &[u8], text: &[u8]) -> i32 {
    let [delimiter] = delimiter else { return STR_INVDELIM };
    let element = usize::try_from(number).ok().and_then(|number| text.split(|byte| byte == delimiter).nth(number));
    element.map_or(STR_NOELEM, |element| deliver(target, None, element))
}

/// STR$TRANSLATE: a character of `matched` becomes the one at its place in `translations`, or a blank.
pub fn str_translate(target: &mut Str, text: &[u8], translations: &[u8], matched: &[u8]) -> i32 {
    let translate = |byte: &u8| match matched.iter().position(|known| known == byte) {
        Some(index) => translations.get(index).copied().unwrap_or(b' '),
        None => *byte,
    };
    deliver(target, None, &text.iter().map(translate).collect::<Vec<_>>())
}

/// STR$DUPL_CHAR: by default, one blank.
pub fn str_dupl_char(target: &mut Str, count: Option<i32>, code: Option<i32>) -> i32 {
    let count = count.unwrap_or(1);
    let Ok(text) = string(count, code.unwrap_or(b' '.into())) else { return STR_STRTOOLON };
    *target = text;
    if count < 0 { STR_NEGSTRLEN } else { SS_NORMAL }
}
