//! Which code page a file is in, when nothing marks it: the one in which its bytes read most like text.

use super::Encoding;

/// A lead smaller than this is no evidence.
const CLEAR_LEAD: i32 = 2;

fn is_drawing(character: char) -> bool {
    ('\u{2500}'..='\u{25FF}').contains(&character)
}

fn is_latin(character: char) -> bool {
    character.is_alphabetic() && (character.is_ascii() || ('À'..='ſ').contains(&character))
}

/// How likely a character outside ASCII is between these two.
fn likelihood([before, own, after]: [char; 3], has_quotes: bool) -> i32 {
    let (beside, is_apart) = (|test: fn(char) -> bool| test(before) || test(after), before == ' ' && after == ' ');
    let is_in_word = beside(|next| next.is_ascii_alphabetic());
    match own {
        _ if own.is_control() => -3,
        _ if is_drawing(own) && beside(is_drawing) => 2,
        _ if is_drawing(own) => i32::from(!(before.is_ascii_alphabetic() && after.is_ascii_alphabetic())),
        _ if is_latin(own) && own.is_uppercase() => 2 * i32::from(is_in_word && !before.is_lowercase()),
        _ if is_latin(own) && is_in_word => 2 * i32::from(!after.is_uppercase()),
        _ if is_latin(own) => i32::from(!beside(|next| !next.is_ascii())),
        '’' => 2 * i32::from(before.is_ascii_alphabetic()),
        '“' | '”' => 3 * i32::from(has_quotes),
        '–' | '—' => 3 * i32::from(is_apart),
        '°' | '€' | '£' if beside(|next| next.is_ascii_digit()) => 3,
        _ => i32::from("°€£¥¢©®§±½¼²µπ÷×·•…«»¿¡".contains(own) && !beside(|next| !next.is_ascii())),
    }
}

fn score(text: &str) -> i32 {
    let (characters, has_quotes) =
        (Vec::from_iter(format!(" {text} ").chars()), text.contains('“') && text.contains('”'));
    characters.array_windows().filter(|[_, own, _]| !own.is_ascii()).map(|&three| likelihood(three, has_quotes)).sum()
}

/// A character that could as well be another, where that changes what the program does.
pub struct Doubt {
    /// In the text.
    pub offset: usize,
    pub chosen: (Encoding, char),
    pub rival: (Encoding, char),
}

/// Whether what follows this start of a line is in a string or in DATA, and so no comment.
fn matters(line_start: &str) -> bool {
    line_start.matches('"').count() % 2 == 1
        || line_start.to_ascii_uppercase().split(|c: char| !c.is_alphabetic()).any(|word| word == "DATA")
}

/// `read` gives the text in a code page. The `usual` one wins a tie.
pub fn likeliest(usual: Encoding, read: impl Fn(Encoding) -> String) -> (String, Option<Doubt>) {
    let pages = [usual, Encoding::Cp437, Encoding::Windows1252];
    let mut readings = pages.map(|page| (page, read(page))).map(|(page, text)| (score(&text), page, text));
    readings.sort_by_key(|reading| -reading.0);
    let [(best, chosen, text), rivals @ ..] = readings;
    let doubt = |(_, rival, other): &(i32, Encoding, String)| {
        let differences = text.char_indices().zip(other.chars()).filter(|((_, own), other)| own != other);
        // A few are enough to look at, since many would have made a clear lead.
        let mut differences = differences.take(100);
        let ((offset, own), other) =
            differences.find(|((at, _), _)| matters(text[..*at].rsplit('\n').next().unwrap_or_default()))?;
        Some(Doubt { offset, chosen: (chosen, own), rival: (*rival, other) })
    };
    let doubt = rivals.iter().filter(|rival| best - rival.0 < CLEAR_LEAD).find_map(doubt);
    (text, doubt)
}
