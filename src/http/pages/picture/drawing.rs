//! Boxes, lines and captions at their places, in CSS pixels.

const PADDING: i32 = 10;
const LINE_HEIGHT: i32 = 17;
const MOST_LINES: usize = 4;
const NARROWEST: i32 = 120;
/// Room for a box's outline and focus ring.
pub(super) const MARGIN: i32 = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Look {
    #[default]
    Entity,
    /// The entity whose page this is.
    #[strum(serialize = "self")]
    Own,
    /// A name without a record.
    Stub,
    /// Stands for those that were left out.
    More,
}

/// What a box shows.
#[derive(Clone, Debug, Default)]
pub struct Item {
    pub text: String,
    /// The whole heading, where `text` is only its end.
    pub title: Option<String>,
    pub lang: Option<String>,
    pub href: Option<String>,
    pub look: Look,
}

pub struct Placed {
    pub item: Item,
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub is_centred: bool,
    lines: Vec<String>,
}

impl Placed {
    pub(super) fn new(item: &Item, x: i32, y: i32, width: i32) -> Self {
        Self {
            item: item.clone(),
            x,
            y,
            width,
            is_centred: false,
            lines: wrap(&item.text, width - 2 * PADDING),
        }
    }

    pub(super) fn centred(self) -> Self {
        Self { is_centred: true, ..self }
    }

    /// As wide as its text needs, up to `most`.
    pub(super) fn fitted(item: &Item, x: i32, y: i32, most: i32) -> Self {
        Self::new(item, x, y, needed_width(item).min(most)).centred()
    }

    pub fn height(&self) -> i32 {
        self.lines.len() as i32 * LINE_HEIGHT + 14
    }

    /// Each line with where it starts.
    pub fn lines(&self) -> impl Iterator<Item = (i32, i32, &str)> {
        let x = if self.is_centred { self.centre() } else { self.x + PADDING };
        let place = move |at: i32| (x, self.y + 20 + at * LINE_HEIGHT);
        (0..).map(place).zip(&self.lines).map(|((x, y), line)| (x, y, line.as_str()))
    }

    pub(super) fn right(&self) -> i32 {
        self.x + self.width
    }

    pub(super) fn bottom(&self) -> i32 {
        self.y + self.height()
    }

    pub(super) fn middle(&self) -> i32 {
        self.y + self.height() / 2
    }

    pub(super) fn centre(&self) -> i32 {
        self.x + self.width / 2
    }
}

pub struct Caption {
    pub x: i32,
    pub y: i32,
    pub text: String,
}

#[derive(Default)]
pub struct Drawing {
    pub boxes: Vec<Placed>,
    pub captions: Vec<Caption>,
    /// SVG path data.
    pub edges: String,
    /// SVG path data.
    pub arrowheads: String,
}

impl Drawing {
    pub fn width(&self) -> i32 {
        let captions = self.captions.iter().map(|caption| caption.x + text_width(&caption.text));
        self.boxes.iter().map(Placed::right).chain(captions).max().unwrap_or(0) + MARGIN
    }

    pub fn height(&self) -> i32 {
        self.boxes.iter().map(Placed::bottom).max().unwrap_or(0) + MARGIN
    }

    pub(super) fn caption(&mut self, text: &str, x: i32, y: i32, most: i32) {
        self.captions.push(Caption { x, y, text: shorten(text, most) });
    }
}

pub(super) fn needed_width(item: &Item) -> i32 {
    (text_width(&item.text) + 2 * PADDING).max(NARROWEST)
}

/// A generous guess at 13 pixels, since the font is the visitor's.
fn text_width(text: &str) -> i32 {
    let tenths = |c| match c {
        'i' | 'j' | 'l' | 'I' | ' ' | ',' | '.' | '\'' | ':' | ';' => 38,
        'f' | 'r' | 't' | '(' | ')' | '-' => 52,
        'm' | 'w' | 'ж' | 'м' | 'ф' | 'ш' | 'щ' | 'ы' | 'ю' | 'љ' | 'њ' => 116,
        'M' | 'W' | 'Ж' | 'М' | 'Ш' | 'Щ' | 'Ю' | '…' | '\u{2e80}'.. => 138,
        _ if c.is_uppercase() => 96,
        _ => 80,
    };
    text.chars().map(tenths).sum::<i32>() / 10 + 1
}

fn shorten(text: &str, most: i32) -> String {
    if text_width(text) <= most {
        text.to_owned()
    } else {
        format!("{}…", fitting(text, most - 14).trim_end())
    }
}

/// The longest beginning of `text` that fits.
fn fitting(text: &str, most: i32) -> &str {
    let too_wide = |&(at, c): &(usize, char)| text_width(&text[..at + c.len_utf8()]) > most;
    text.char_indices().skip(1).find(too_wide).map_or(text, |(at, _)| &text[..at])
}

fn wrap(text: &str, most: i32) -> Vec<String> {
    let mut lines = Vec::new();
    let mut rest = text.trim();
    while lines.len() + 1 < MOST_LINES && text_width(rest) > most {
        let fits = fitting(rest, most);
        let end = if rest[fits.len()..].starts_with(' ') {
            None
        } else {
            fits.rfind(' ').or(fits.rfind('-').map(|at| at + 1))
        };
        let (line, after) = rest.split_at(end.unwrap_or(fits.len()));
        lines.push(line.to_owned());
        rest = after.trim_start();
    }
    lines.push(shorten(rest, most));
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_wraps_between_words_and_ends_in_an_ellipsis() {
        assert_eq!(wrap("Vazov, Ivan", 200), ["Vazov, Ivan"]);
        assert_eq!(
            wrap("Gospodarska zbornica Slovenije", 170),
            ["Gospodarska zbornica", "Slovenije"]
        );
        let lines = wrap(&"Ж".repeat(500), 100);
        assert!(lines.len() == 4 && lines[3].ends_with('…'));
    }
}
