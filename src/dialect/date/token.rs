//! The words and numbers of dates in English, French, German, Slovene, Bulgarian, Serbian and
//! Russian headings.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token {
    Number(Number),
    /// A Roman numeral, or a number with an ordinal's ending.
    Ordinal(i32),
    /// `XX` for an unknown day or month, or the twentieth century.
    Twenty,
    Month(u8),
    Dash,
    Slash,
    Query,
    About,
    Born,
    Died,
    Active,
    /// `r.` is "reigned" in English and "born" in Slovene.
    BornOrReigned,
    Century,
    /// Cyrillic `в` is "century" after a number and "in" before one.
    CenturyOrIn,
    BeforeChrist,
    AfterChrist,
    /// A word that adds nothing, such as "year".
    Filler,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Number {
    pub value: i32,
    pub digits: u8,
    pub unknown_digits: u8,
    /// The `.` or `?` after three digits, which may be punctuation or may stand for a fourth.
    pub mark: Option<char>,
}

/// Eras are matched without their stops and blanks, longest first.
const ERAS: &[(Token, &str)] = &[
    (
        Token::BeforeChrist,
        "avantj-c avj-c avjc bce bc ac vchr vuz prnšt prkr prne pne предихриста прхр прне пне донэ дорх",
    ),
    (Token::AfterChrist, "aprèsj-c aprj-c apj-c apjc ad ce dc nchr pokr nšt ne слхр нэ не"),
];

const WORDS: &[(Token, &str)] = &[
    (
        Token::Active,
        "fl flor flourished floruit active actif activité wirkungsdaten wirkungszeit tätig deloval \
         delovala delovao деловао творил творила работил работила reigned reign reg regierte règne \
         vladal vladala vladao владао владал управлявал упр царувал правил правление",
    ),
    (
        Token::Born,
        "b born né née geb geboren roj rojen rojena rođ rođen rođena р род роден родена рођ рођен рођена",
    ),
    (
        Token::Died,
        "d died m mort morte gest gestorben u um umrl umrla umro ум умер умерла умро умрла поч починал починала",
    ),
    (Token::BornOrReigned, "r"),
    (
        Token::About,
        "c ca cca circa approximately approx about vers env environ etwa oko ok okoli okr okrog око ок около",
    ),
    (
        Token::Century,
        "cent century centuries siècle siècles s jh jahrhundert st stol stoletje vek вв век века",
    ),
    (Token::CenturyOrIn, "в"),
    (Token::Dash, "to bis"),
    (Token::Filler, "in en le l leta god г гг год года година през"),
];

const MONTHS: [&str; 12] = [
    "january jan janvier janv januar jänner януари јануар января",
    "february feb février févr februar февруари фебруар февраля",
    "march mar mars märz marec mart март марта",
    "april apr avril avr април апреля",
    "may mai maj май мај мая",
    "june jun juin juni junij юни јун июня",
    "july jul juillet juil juli julij юли јул июля",
    "august aug août avgust август августа",
    "september sep sept septembre septembar септември септембар сентября",
    "october oct octobre oktober okt oktobar октомври октобар октября",
    "november nov novembre novembar ноември новембар ноября",
    "december dec décembre déc dezember dez decembar декември децембар декабря",
];

const ORDINAL_ENDINGS: &[&str] = &["st", "nd", "rd", "th", "e", "è", "ème", "er"];

static MEANINGS: LazyLock<FxHashMap<&str, Token>> = LazyLock::new(|| {
    let months = (1..).zip(MONTHS).map(|(month, words)| (Token::Month(month), words));
    let rows = WORDS.iter().copied().chain(months);
    rows.flat_map(|(token, words)| words.split(' ').map(move |word| (word, token))).collect()
});

pub(super) fn tokens(text: &str) -> Vec<Token> {
    let text = text.to_lowercase();
    let mut tokens = Vec::new();
    let mut rest = text.as_str();
    while let Some(first) = rest.chars().next() {
        let token;
        (token, rest) = match first {
            '0'..='9' => number(rest),
            _ if first.is_alphabetic() => era(rest).unwrap_or_else(|| word(rest)),
            _ => (sign(first), &rest[first.len_utf8()..]),
        };
        // German "um 1500" is "about", but Slovene "um. 1500" is "died".
        let is_about = token == Token::Died && text[..text.len() - rest.len()].ends_with("um");
        match token {
            Token::Filler => {}
            Token::Died if is_about && !rest.starts_with('.') => tokens.push(Token::About),
            _ => tokens.push(token),
        }
    }
    tokens
}

fn sign(c: char) -> Token {
    match c {
        '-' | '‐'..='―' | '−' | '־' => Token::Dash,
        '/' => Token::Slash,
        '?' => Token::Query,
        '~' => Token::About,
        '*' => Token::Born,
        '†' | '+' => Token::Died,
        _ if c.is_whitespace() || ".,;:()[]…".contains(c) => Token::Filler,
        _ => Token::Unknown,
    }
}

fn number(text: &str) -> (Token, &str) {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = text.len() - rest.len();
    let (Ok(value), 1..=4) = (text[..digits].parse(), digits) else {
        return (Token::Unknown, rest);
    };
    let after_letters = rest.trim_start_matches(char::is_alphabetic);
    if digits <= 2 && ORDINAL_ENDINGS.contains(&&rest[..rest.len() - after_letters.len()]) {
        return (Token::Ordinal(value), after_letters);
    }
    let number = Number { value, digits: digits as u8, unknown_digits: 0, mark: None };
    let missing = 4 - digits;
    let Some(fill) = rest.chars().next().filter(|c| missing > 0 && ".?-xuх_".contains(*c)) else {
        return (Token::Number(number), rest);
    };
    if rest.chars().take_while(|c| *c == fill).count() < missing {
        return (Token::Number(number), rest);
    }
    let after = &rest[missing * fill.len_utf8()..];
    match (missing, fill) {
        (1, '.') if after.starts_with(['-', '?']) => {}
        (1, '.' | '?') => return (Token::Number(Number { mark: Some(fill), ..number }), after),
        (1, '-') if !after.starts_with(['-', '?', ']']) => return (Token::Number(number), rest),
        _ => {}
    }
    (Token::Number(Number { unknown_digits: missing as u8, ..number }), after)
}

fn era(text: &str) -> Option<(Token, &str)> {
    let after = |spelling: &str| {
        let rest = spelling.chars().try_fold(text, |rest, letter| {
            rest.trim_start_matches(['.', ' ']).strip_prefix(letter)
        })?;
        // "b. c. 1500" and "d. c. 1500" are "born about" and "died about".
        let before_year =
            rest.trim_start_matches(['.', ' ']).starts_with(|c: char| c.is_ascii_digit());
        let is_about = before_year && matches!(spelling, "bc" | "dc");
        (!rest.starts_with(char::is_alphabetic) && !is_about).then_some(rest)
    };
    ERAS.iter().find_map(|(era, spellings)| Some((*era, spellings.split(' ').find_map(after)?)))
}

fn word(text: &str) -> (Token, &str) {
    let rest = text.trim_start_matches(char::is_alphabetic);
    let word = &text[..text.len() - rest.len()];
    let token = match word {
        // The GND writes 427 BC as "v427".
        "v" if rest.starts_with(|c: char| c.is_ascii_digit()) => Token::BeforeChrist,
        "xx" => Token::Twenty,
        "xxxx" => Token::Filler,
        _ => MEANINGS.get(word).copied().or_else(|| roman(word)).unwrap_or(Token::Unknown),
    };
    (token, rest)
}

/// Roman numerals are often typed with Cyrillic look-alikes.
fn roman(word: &str) -> Option<Token> {
    let numeral = ["ème", "er", "e", "è"].iter().find_map(|end| word.strip_suffix(end));
    let numeral = numeral.unwrap_or(word).replace('х', "x").replace('і', "i");
    let units = numeral.trim_start_matches('x');
    let tens = numeral.len() - units.len();
    let units = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"]
        .iter()
        .position(|u| *u == units)?;
    let value = i32::try_from(tens * 10 + units).ok()?;
    (1..=21).contains(&value).then_some(Token::Ordinal(value))
}
