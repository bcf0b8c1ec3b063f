//! Notes and sources (260, 360, 66X to 68X), links (856) and local fields.
//!
//! Each note goes to an attribute that the publication policy knows how to treat.

use super::{Reading, joined, tag_of, values};
use crate::dialect::date::{Life, Span, Witness};
use crate::dialect::text;
use crate::frad::Attribute::{self, *};
use crate::frad::{Date, DateWord, EntityClass, Source, Value, Words, may_be_alive};
use crate::marc::Field;

/// Longer than any policy should take a life to be, so that it errs towards withholding.
const LIFESPAN: u8 = 125;

impl<'r> Reading<'r> {
    pub(super) fn note(&mut self, tag: u16, field: Field<'r>) -> bool {
        let is_person = self.entity.class == EntityClass::Person;
        let has_year = || {
            let mut numbers =
                values(field, "ai").flat_map(|note| note.split(|c: char| !c.is_ascii_digit()));
            numbers.any(|number| number.len() == 4)
        };
        match tag {
            260 | 360 | 663 | 664 | 666 => {
                self.refer(field);
                self.textual_reference(field)
            }
            667 | 675 | 688 => self.add_joined(CataloguerNote, field, "a", " ; "),
            670 => self.source(field),
            672 => self.related_title(field),
            665 | 678 => self.add_joined(self.life(), field, "ab", " ") | self.add_links(field),
            // A general note with a year in it may hold a birthday.
            680 if (is_person || self.hides_a_living_person()) && has_year() => {
                self.add_joined(self.life(), field, "ai", " ")
            }
            677 | 680 => self.add_joined(PublicNote, field, "ai", " "),
            682 => self.replacement_note(field),
            856 => self.add_joined(AccessDetail, field, "hklx", " ; ") | self.add_links(field),
            _ => false,
        }
    }

    pub(super) fn local_field(&mut self, field: Field) -> bool {
        let mut line = format!("{} {}", field.tag(), field.value().unwrap_or_default());
        for (code, value) in field.subfields() {
            line.extend([' ', '$', code]);
            line.push_str(value);
        }
        self.add_text(LocalField, &line);
        true
    }

    fn life(&self) -> Attribute {
        match self.entity.class {
            EntityClass::Person => Biography,
            _ if self.hides_a_living_person() => CataloguerNote,
            _ => History,
        }
    }

    /// A work, topic or reference under a person's name is no person to the policy, but its notes
    /// may still be about them.
    fn hides_a_living_person(&self) -> bool {
        let is_personal =
            |field: &Field| tag_of(*field) == Some(100) && field.indicators()[0] != '3';
        let Some(name) = self.main.filter(is_personal) else { return false };
        let is_dead = |dates: &str| {
            let (dates, mut life) = (text::without_final_punctuation(dates), Life::default());
            life.note_span(&Span::read(dates, self.words), dates, Witness::Heading(name.tag()));
            !may_be_alive(&life.signs(), Date::today().year_range().0, LIFESPAN)
        };
        self.entity.class != EntityClass::Person && !name.get('d').is_some_and(is_dead)
    }

    fn source(&mut self, field: Field) -> bool {
        let (mut citation, mut information) =
            (joined(field, "a", " ; "), joined(field, "b", " ; "));
        let is_about_person =
            self.entity.class == EntityClass::Person || self.hides_a_living_person();
        if let Some(whole) = citation.as_mut().filter(|_| is_about_person)
            && let Some(at) = start_of_quotation(whole, information.is_some(), self.words)
        {
            let quotation = whole.split_off(at);
            information = Some(
                [Some(quotation), information].into_iter().flatten().collect::<Vec<_>>().join(" "),
            );
        }
        if self.hides_a_living_person() {
            self.add_text(CataloguerNote, &information.take().unwrap_or_default());
        }
        let citation = citation.map(|citation| text::without_joining_marks(&citation).to_owned());
        let mut links = field.all('u').filter_map(text::web_address);
        let source =
            Source { citation: citation.filter(|c| !c.is_empty()), information, url: links.next() };
        let citation = source.citation.clone();
        let further = links.map(|url| Source {
            citation: citation.clone(),
            information: None,
            url: Some(url),
        });
        for source in [source].into_iter().chain(further) {
            if source != Source::default() && !self.entity.sources.contains(&source) {
                self.entity.sources.push(source);
            }
        }
        values(field, "abu").next().is_some()
    }

    /// A title is no heading, so it is not linked to a work that happens to bear it.
    fn related_title(&mut self, field: Field) -> bool {
        let Some(title) = joined(field, "ab", " : ") else { return false };
        let date = field.get('f').map(|date| format!(" ({})", date.trim())).unwrap_or_default();
        self.add_text(PublicNote, &format!("Related title: {title}{date}"));
        true
    }

    /// Words with the headings that they lead to.
    fn textual_reference(&mut self, field: Field) -> bool {
        let (mut note, mut previous) = (String::new(), None);
        for (code, value) in field.subfields().filter(|(code, _)| "abit".contains(*code)) {
            let is_next_heading = previous == Some(code) && !note.ends_with(['.', ',', ';', ':']);
            note.extend([if is_next_heading { " ; " } else { " " }, value.trim()]);
            previous = Some(code);
        }
        self.add_text(PublicNote, &note);
        previous.is_some()
    }

    fn add_links(&mut self, field: Field) -> bool {
        let links = field.all('u').filter_map(text::web_address);
        links.map(|link| self.add(WebPage, Value::Link(link))).count() > 0
    }
}

/// Where a citation goes on to what the source said, because its `$b` was left out or mistyped.
fn start_of_quotation(citation: &str, has_own_subfield: bool, lexicon: Words) -> Option<usize> {
    // One capital is an initial, and other letters alone are too often something else.
    let is_born = |word: &str| {
        (word == "b" || word.chars().nth(1).is_some())
            && lexicon.in_dates(&word.to_lowercase()).contains(&DateWord::Born)
    };
    let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    let is_private = |rest: &str| {
        let mut words = rest.split(|c: char| !c.is_alphabetic());
        rest.contains('@') || has_digit(rest) && (!has_own_subfield || words.any(is_born))
    };
    let opens_birth = |(at, _): &(usize, &str)| {
        let rest = citation[at + 1..].trim_start();
        let first_word = rest
            .split_once(['.', ' ', ':'])
            .filter(|(word, _)| word.starts_with(char::is_lowercase));
        let is_long_ago = |rest: &str| {
            let mut numbers = rest.split(|c: char| !c.is_ascii_digit());
            numbers.find(|it| it.len() == 4).is_some_and(|year| ("1500".."1900").contains(&year))
        };
        first_word
            .is_some_and(|(word, rest)| is_born(word) && is_private(rest) && !is_long_ago(rest))
    };
    // Brackets that close the citation are all quotation. In "Kos (ed.): Pesmi, 1999" they are none.
    let ends_in_brackets = citation.trim_end_matches(['.', ' ']).ends_with(')');
    let bracket = citation.match_indices('(').map(|(at, _)| at).find(|at| {
        let rest = &citation[*at..];
        let inside = rest.split(')').next().unwrap_or(rest);
        let is_glued = citation[..*at].ends_with(char::is_alphabetic);
        is_private(if ends_in_brackets { rest } else { inside }) && (!is_glued || ends_in_brackets)
    });
    let unbracketed =
        citation.match_indices([':', ';', ',']).find(opens_birth).map(|(at, _)| at + 1);
    let address = citation.find('@').map(|at| citation[..at].rfind(' ').unwrap_or(0));
    [bracket, unbracketed, address].into_iter().flatten().min()
}
