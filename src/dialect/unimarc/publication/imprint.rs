//! When a publication came out or is due to, or when a performance was given.

use crate::dialect::date::{Bound, Span, coded_date};
use crate::dialect::unimarc::Reading;
use crate::frad::{Attribute, Date, Detail, EntityClass, Text, Value, Words};
use crate::marc::Field;

/// What marks a year of copyright, deposit or printing, which ISBD lets stand for that of publication.
const STAND_INS: [&str; 12] = [
    "c",
    "cop",
    "copyright",
    "p",
    "dl",
    "dépôtlégal",
    "impr",
    "imp",
    "print",
    "printed",
    "tisk",
    "печ",
];

impl Reading<'_> {
    pub(super) fn dates_of_issue(&mut self) {
        let kind = self.element("100", 'b', 8..9);
        let first = self.element("100", 'c', 9..13);
        let second = self.element("100", 'd', 13..17).filter(|year| *year != "9999");
        let year = |digits: Option<&str>| coded_date(digits?, false, false);
        if self.entity.class == EntityClass::Expression {
            // With type `j`, the second date is a month and a day.
            let day = first.zip(second).filter(|_| kind == Some("j")).map(|(y, d)| [y, d].concat());
            let date = year(day.as_deref()).or_else(|| self.year_of_issue(first, kind));
            if let Some(date) = date {
                self.add(Attribute::DateOfExpression, Value::Date(date));
            }
        } else if self.is_announced() {
            self.add_detail(Detail::PublicationStatus, Value::Text(Text::plain("announced")));
            let planned = self.record.first("211").and_then(|field| field.get('a'));
            let date = year(planned.map(str::trim)).or_else(|| self.year_of_issue(first, kind));
            if let Some(date) = date {
                self.add_detail(Detail::ExpectedPublicationDate, Value::Date(date));
            }
        } else if let (Some("f"), Some(earliest), Some(latest)) = (kind, year(first), year(second))
            && earliest.year_range().0 < latest.year_range().1
        {
            self.published_between(earliest, latest);
        } else if let Some(date) = self.year_of_issue(first, kind) {
            self.published(date);
            // A serial that has ceased, or a set that came out over several years.
            let last = year(second).filter(|last| last.year_range().1 >= date.year_range().0);
            if let (Some("b" | "g"), Some(last)) = (kind, last) {
                self.add(Attribute::EndDate, Value::Date(last));
            }
        }
    }

    /// Whether the record was made before publication (CIP). UNIMARC's status `p` says instead
    /// that such a record has been completed.
    pub(super) fn is_announced(&self) -> bool {
        self.header_code('g', 17) == Some("2")
            || (self.is_comarc() && self.header_code('a', 5) == Some("p"))
    }

    /// From 100, unless only the imprint has the year.
    fn year_of_issue(&self, coded: Option<&str>, kind: Option<&str>) -> Option<Date> {
        let from_code = coded.and_then(|year| coded_date(year, false, kind == Some("f")));
        let statements = self.record.tagged("210").chain(self.record.tagged("214"));
        let mut imprints =
            statements.filter(|f| is_publication_statement(*f)).filter_map(|f| f.get('d'));
        match (from_code, imprints.find_map(|it| imprint_year(it, self.words))) {
            (Some(coded), Some(printed))
                if coded.year().is_none() && coded.shares_a_year_with(&printed) =>
            {
                Some(printed)
            }
            (coded, printed) => coded.or(printed),
        }
    }

    fn published(&mut self, date: Date) {
        let year = date.to_string();
        self.entity.attributes.retain(|attribute, value| {
            attribute != Attribute::PublicationDateText
                || !matches!(value, Value::Text(text) if text.value == year)
        });
        self.add(Attribute::PublicationDate, Value::Date(date));
    }

    /// The date itself is the decade or century that both bounds lie in, if there is one.
    fn published_between(&mut self, earliest: Date, latest: Date) {
        self.add_detail(Detail::EarliestPublicationDate, Value::Date(earliest));
        self.add_detail(Detail::LatestPublicationDate, Value::Date(latest));
        let (first, last) = (earliest.year_range().0, latest.year_range().1);
        let shared = [(1, 10), (2, 100)].into_iter().find(|(_, span)| first / span == last / span);
        if let Some(date) =
            shared.and_then(|(unknown, span)| Date::of_leading_digits(first / span, unknown))
        {
            self.published(date);
        }
    }
}

/// 214 also states production, distribution, manufacture and copyright, by its second indicator.
pub(super) fn is_publication_statement(field: Field) -> bool {
    field.tag() == "210" || !matches!(field.indicators()[1], '1'..='4')
}

/// The year in `1993`, `[199-?]`, `[ca. 1850]`, `cop. 1999` or `[DL 2012]`, but not in `[before 1900]`.
fn imprint_year(text: &str, words: Words) -> Option<Date> {
    let (opening, year) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
    let letters = opening.replace(|c: char| !c.is_alphabetic(), "").to_lowercase();
    let is_plain = letters.is_empty() || STAND_INS.contains(&letters.as_str());
    // "c1999" is a copyright, and "c. 1999" a guess.
    let is_guess = letters == "c" && opening.contains('.');
    match Span::read(if is_plain && !is_guess { year } else { text }, words).start {
        Bound::Known(date) if date.year_range().0 >= 1000 => Some(date),
        _ => None,
    }
}
