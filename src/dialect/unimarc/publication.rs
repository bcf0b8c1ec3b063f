//! A bibliographic record as a manifestation (FRAD 4.6). Notes, holdings and local fields stay out.

use std::cmp::Ordering;

use super::heading::join;
use super::pattern::Pattern;
use super::{Reading, joined, values};
use crate::dialect::date::{Bound, coded_date, read_span};
use crate::dialect::{comarc, language, text};
use crate::frad::{AccessPoint, Attribute, Date, Rule, Usage, Value};
use crate::marc::Field;

/// The type of record (leader 6, COMARC's 001 `$b`), for want of a coded carrier.
const MATERIALS: &[(char, &str)] = &[
    ('a', "printed text"),
    ('b', "manuscript text"),
    ('c', "printed music"),
    ('d', "manuscript music"),
    ('e', "printed map"),
    ('f', "manuscript map"),
    ('g', "projected or video material"),
    ('i', "sound recording"),
    ('j', "musical sound recording"),
    ('k', "graphic"),
    ('l', "electronic resource"),
    ('m', "multimedia"),
    ('r', "three-dimensional object"),
];

impl<'r> Reading<'r> {
    pub(super) fn publication(&mut self) {
        self.title();
        self.each_field(Self::publication_field);
        self.publication_date();
        self.material();
    }

    fn publication_field(&mut self, tag: u16, field: Field<'r>) -> bool {
        match tag {
            1 if self.is_comarc() => self.typology(field),
            0..100 => return self.identifiers(tag, field),
            100 => self.date_entered(field),
            101 => self.languages(field),
            102 => self.countries(field),
            200 => {
                self.add_parts(Attribute::Title, field, "d");
                self.add_joined(Attribute::StatementOfResponsibility, field, "fg", " ; ");
                self.add_parts(Attribute::Numbering, field, "hv");
            }
            205 => self.add_joined(Attribute::Edition, field, "ab", ", "),
            207 => self.add_parts(Attribute::Numbering, field, "a"),
            210 | 214 if is_publication_statement(field) => {
                self.add_parts(Attribute::PlaceOfPublication, field, "a");
                self.add_parts(Attribute::Publisher, field, "c");
                self.add_parts(Attribute::PublicationDateText, field, "d");
            }
            215 => {
                self.add_parts(Attribute::Extent, field, "a");
                if self.is_comarc() {
                    self.add_joined(Attribute::Numbering, field, "ghik", ", ");
                }
            }
            225 => return self.series_statement(field),
            400..500 => return self.linked_publication(tag, field),
            500 | 501 | 506 | 507 | 576 | 577 => return self.embodied_work(tag, field),
            510 | 530 => self.add_parts(Attribute::Title, field, "a"),
            675..=686 => return self.classification(tag, field),
            600..700 => return self.subject(tag, field),
            // With `$5`, a name belongs to one library's copy: its donor, binder or former owner.
            700..800 if field.get('5').is_none() => {
                let agent = Pattern::of_agent(tag)
                    .filter(|_| tag < 730)
                    .and_then(|pattern| self.cite(field, pattern));
                return agent.map(|agent| self.responsibility(field, agent)).is_some();
            }
            830 => return self.add_each(Attribute::CataloguerNote, field, "a"),
            856 if field.get('5').is_none() => return self.electronic_location(field),
            900..=912 if self.is_comarc() => return self.variant_of_agent(tag, field),
            _ => return false,
        }
        true
    }

    /// The label is the title proper. A volume whose own title says little follows its set's.
    fn title(&mut self) {
        let field = self.record.first("200");
        let parts = |codes: &str| {
            let subfields = field.into_iter().flat_map(Field::subfields);
            title_from(subfields.filter(|(code, _)| codes.contains(*code)))
        };
        let set = self.record.first("461").and_then(|field| self.cite_publication(field));
        let set = set.and_then(|set| set.headings.into_iter().next()).map(|title| title.value);
        let is_insignificant = field.is_none_or(|field| field.indicators()[0] == '0');
        let own = parts("achi")
            .or_else(|| parts("v"))
            .or_else(|| joined(self.record.first("500")?, "a", " "));
        let label = match (set, own) {
            (Some(mut set), Some(own)) if is_insignificant => {
                join(&mut set, ". ", &own);
                set
            }
            (set, own) => match own.or(set) {
                Some(title) => title,
                None => return,
            },
        };
        let full = parts("acehi").unwrap_or_else(|| label.clone());
        let language = self.title_language();
        self.add(Attribute::Title, Value::Text(language::tagged(full, language)));
        let label = language::tagged(label, language);
        self.entity.access_points.push(AccessPoint::new(Usage::Authorized, label.clone(), label));
    }

    /// 101 `$g` is given where the title is not in the language of the text.
    fn title_language(&self) -> Option<&'r str> {
        let field = self.record.first("101")?;
        field.get('g').or_else(|| field.get('a').filter(|_| field.all('a').count() == 1))
    }

    /// From 100, unless only the imprint has the year.
    fn publication_date(&mut self) {
        let coded = |subfield, positions| self.element("100", subfield, positions);
        // With type `f`, the two years only bound a date that is not known.
        let uncertain = coded('b', 8..9) == Some("f");
        let from_code = coded('c', 9..13).and_then(|year| coded_date(year, false, uncertain));
        let statements = self.record.tagged("210").chain(self.record.tagged("214"));
        let mut imprints =
            statements.filter(|f| is_publication_statement(*f)).filter_map(|f| f.get('d'));
        let date = match (from_code, imprints.find_map(imprint_year)) {
            (Some(coded), Some(printed))
                if coded.year().is_none() && coded.shares_a_year_with(&printed) =>
            {
                Some(printed)
            }
            (coded, printed) => coded.or(printed),
        };
        if let Some(date) = date {
            let year = date.to_string();
            self.entity.attributes.retain(|attribute, value| {
                attribute != Attribute::PublicationDateText
                    || !matches!(value, Value::Text(text) if text.value == year)
            });
            self.add(Attribute::PublicationDate, Value::Date(date));
        }
    }

    fn material(&mut self) {
        let coded = self.record.first("001").and_then(|field| field.get('b'));
        let code =
            coded.or_else(|| self.record.leader().filter(|leader| leader.len() == 24)?.get(6..7));
        if let Some((_, label)) =
            MATERIALS.iter().find(|row| code.is_some_and(|code| code.starts_with(row.0)))
        {
            self.add_text(Attribute::FormOfCarrier, label);
        }
    }

    fn typology(&mut self, field: Field) {
        let Some(code) = field.get('t').map(str::trim) else { return };
        let label = comarc::typology_label(code);
        if label.is_none() {
            self.warn(Rule::CodeValue, "001$t", format!("'{code}' is not in COMARC's typology"));
        }
        self.add_text(Attribute::Typology, &format!("{code} {}", label.unwrap_or_default()));
    }

    /// Adds each subfield without its ISBD punctuation, unless it only says "unknown".
    fn add_parts(&mut self, attribute: Attribute, field: Field, codes: &str) {
        for value in values(field, codes).map(text::without_joining_marks) {
            let letters: String = value.to_lowercase().matches(char::is_alphanumeric).collect();
            if !(value.contains('.')
                && ["sl", "sn", "sa", "sd", "бм", "би", "бг"].contains(&letters.as_str()))
            {
                self.add_text(attribute, value);
            }
        }
    }

    fn add_joined(&mut self, attribute: Attribute, field: Field, codes: &str, separator: &str) {
        let parts: Vec<&str> = values(field, codes).map(text::without_joining_marks).collect();
        self.add_text(attribute, &parts.join(separator));
    }
}

/// A title from the subfields of a 200, with ISBD's punctuation between them.
pub(super) fn title_from<'a>(subfields: impl Iterator<Item = (char, &'a str)>) -> Option<String> {
    let (mut title, mut previous) = (String::new(), None);
    for (code, value) in subfields {
        let separator = match (previous, code) {
            (_, 'a') => " ; ",
            (_, 'e') => " : ",
            (Some('h'), 'i') => ", ",
            _ => ". ",
        };
        let value = text::clean(value);
        let part = text::without_joining_marks(&value);
        if !part.is_empty() {
            join(&mut title, separator, part);
            previous = Some(code);
        }
    }
    // One pair of brackets may span subfields that are left out here.
    match title.matches('[').count().cmp(&title.matches(']').count()) {
        Ordering::Greater => title.push(']'),
        Ordering::Less => title.insert(0, '['),
        Ordering::Equal => {}
    }
    (!title.is_empty()).then_some(title)
}

/// 214 also states production, distribution, manufacture and copyright, by its second indicator.
fn is_publication_statement(field: Field) -> bool {
    field.tag() == "210" || !matches!(field.indicators()[1], '1'..='4')
}

/// The year in `1993`, `[199-?]`, `cop. 1999` or `[DL 2012]`.
fn imprint_year(text: &str) -> Option<Date> {
    let from_first_digit = &text[text.find(|c: char| c.is_ascii_digit())?..];
    match read_span(from_first_digit).start {
        Bound::Known(date) if date.year_range().0 >= 1000 => Some(date),
        _ => None,
    }
}
