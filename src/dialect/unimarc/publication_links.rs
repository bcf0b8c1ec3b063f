//! Links from a publication to others (4XX), to the works that it embodies (5XX), and the variants
//! of the names that it cites (COMARC's 9XX).

use super::citation::reference;
use super::heading::{Heading, embedded, join};
use super::pattern::Pattern;
use super::publication::title_from;
use super::{Reading, record_id};
use crate::dialect::language;
use crate::frad::{Attribute, EntityClass, Issn, RecordId, RecordKind, Reference, Relation, Text};
use crate::marc::Field;

/// Each linking field, with words where it says more than its relation.
const LINKS: &[(u16, Relation, Option<&str>)] = {
    use Relation::*;
    &[
        (410, IsPartOf, Some("series")),
        (411, HasPart, Some("subseries")),
        (412, IsDerivativeOf, Some("excerpt or offprint of")),
        (413, HasDerivative, Some("has excerpt or offprint")),
        (421, IsAccompaniedBy, None),
        (422, Accompanies, None),
        (423, IsRelatedTo, Some("issued with")),
        (424, IsAccompaniedBy, Some("updated by")),
        (425, Accompanies, Some("updates")),
        (430, Follows, None),
        (431, Follows, Some("continues in part")),
        (432, Follows, Some("supersedes")),
        (433, Follows, Some("supersedes in part")),
        (434, Follows, Some("absorbed")),
        (435, Follows, Some("absorbed in part")),
        (436, Follows, Some("formed by merger of")),
        (437, Follows, Some("separated from")),
        (440, Precedes, None),
        (441, Precedes, Some("continued in part by")),
        (442, Precedes, Some("superseded by")),
        (443, Precedes, Some("superseded in part by")),
        (444, Precedes, Some("absorbed by")),
        (445, Precedes, Some("absorbed in part by")),
        (446, Precedes, Some("split into")),
        (447, Precedes, Some("merged to form")),
        (448, Precedes, Some("changed back to")),
        (451, IsRelatedTo, Some("other edition")),
        (452, HasEquivalent, Some("edition in another medium")),
        (453, HasDerivative, Some("translated as")),
        (454, IsDerivativeOf, Some("translation of")),
        (455, HasEquivalent, Some("reproduction of")),
        (456, HasEquivalent, Some("reproduced as")),
        (461, IsPartOf, None),
        (462, IsPartOf, None),
        (463, IsPartOf, None),
        (464, HasPart, None),
        (470, IsDescriptiveWorkOf, Some("review of")),
        (488, IsRelatedTo, None),
    ]
};

impl<'r> Reading<'r> {
    pub(super) fn linked_publication(&mut self, tag: u16, field: Field<'r>) -> bool {
        let Some(&(_, relation, words)) = LINKS.iter().find(|row| row.0 == tag) else {
            return false;
        };
        let Some(target) = self.cite_publication(field) else { return false };
        // Leader 7 is `a` for a component part, and leader 8 is `1` at the top of a hierarchy.
        let level = self.record.leader().and_then(|leader| leader.get(7..9)).unwrap_or("  ");
        let is_last = || self.record.tagged("447").last() == Some(field);
        let (relation, words) = match tag {
            447 if !is_last() => (Relation::IsRelatedTo, Some("merged with")),
            464 if self.is_comarc() => (Relation::IsPartOf, None),
            462 | 463 if level.ends_with('1') => (Relation::HasPart, None),
            463 if !level.starts_with('a') => (Relation::IsRelatedTo, Some("whole or part")),
            _ => (relation, words),
        };
        self.relate(relation, target, words.map(str::to_owned));
        true
    }

    /// A linking field gives its target in plain subfields or in fields embedded with `$1`.
    pub(super) fn cite_publication(&self, field: Field<'r>) -> Option<Reference> {
        let subfields = self.subfields(field);
        let fields = || embedded(&subfields);
        // COMARC's 464 has nothing but the host's number in `$1`.
        let host = field.get('1').filter(|_| self.is_comarc() && field.tag() == "464");
        let number =
            host.or(field.get('0')).or_else(|| Some(fields().find(|(tag, ..)| *tag == 1)?.1));
        let title = if field.get('1').is_some() {
            let (.., parts) =
                fields().find(|(tag, ..)| matches!(tag, 200 | 225 | 500 | 530)).unwrap_or_default();
            title_from(parts.iter().copied().filter(|(code, _)| "ahi".contains(*code)))
        } else {
            // `$a` is the title in COMARC, and the author in UNIMARC.
            let codes = if self.is_comarc() { "a" } else { "thi" };
            title_from(subfields.iter().copied().filter(|(code, _)| codes.contains(*code)))
        };
        let issn = if field.get('1').is_some() {
            let (.., parts) = fields().find(|(tag, ..)| *tag == 11).unwrap_or_default();
            parts.iter().find(|(code, _)| "ae".contains(*code)).map(|(_, issn)| *issn)
        } else {
            field.get('x')
        };
        let heading = title.map(|title| language::tagged(title, None)).or(issn.map(by_issn));
        let number = number.and_then(record_id);
        (number.is_some() || heading.is_some()).then(|| publication(field, number, issn, heading))
    }

    pub(super) fn own_issns(&self) -> Vec<Issn> {
        let coded = self.record.first("001").and_then(|field| field.get('c'));
        let level = coded.or_else(|| self.record.leader()?.get(7..8));
        if self.kind != RecordKind::Bibliographic || !matches!(level, Some("s" | "i")) {
            return Vec::new();
        }
        let codes = if self.is_comarc() { "cef" } else { "a" };
        let numbers = self.record.tagged("011").flat_map(|field| super::values(field, codes));
        numbers.filter_map(Issn::new).collect()
    }

    /// COMARC's 011 `$a` and `$s` are not an article's own ISSN but those of its serial.
    pub(super) fn host_serial(&mut self, field: Field) {
        for issn in super::values(field, "as") {
            let serial = publication(field, None, Some(issn), Some(by_issn(issn)));
            self.relate(Relation::IsPartOf, serial, None);
        }
    }

    /// The number within a series, after the series' title.
    pub(super) fn series_statement(&mut self, field: Field) -> bool {
        let title = title_from(field.subfields().filter(|(code, _)| "ahi".contains(*code)));
        let (Some(title), Some(number)) = (title, field.get('v')) else { return false };
        self.add_text(Attribute::Numbering, &format!("{title} ; {number}"));
        true
    }

    pub(super) fn embodied_work(&mut self, tag: u16, field: Field<'r>) -> bool {
        let work = match tag {
            500 | 501 if field.get('3').is_none() => self.work_by_title(field),
            500 | 501 => self.cite(field, Pattern::Title),
            506 | 576 => self.cite(field, Pattern::Work),
            _ => self.cite(field, Pattern::Expression),
        };
        work.map(|work| self.relate(Relation::Embodies, work, None)).is_some()
    }

    /// A uniform title names a work once this edition's language and date are taken off, and the
    /// author, if there is one, is put before it.
    fn work_by_title(&self, field: Field<'r>) -> Option<Reference> {
        let mut subfields = self.subfields(field);
        subfields.retain(|(code, _)| !"bkmqwjxyz".contains(*code));
        let mut work = Heading::compose(subfields, Pattern::Title, self.format)?;
        let author = [("700", Pattern::Person), ("710", Pattern::Body), ("720", Pattern::Family)]
            .into_iter()
            .find_map(|(tag, pattern)| self.heading(self.record.first(tag)?, pattern));
        if let Some(mut author) = author.filter(|_| field.indicators()[1] != '1') {
            join(&mut author.label, ". ", &work.label);
            work.label = author.label;
        }
        Some(self.cite_heading(field, None, work))
    }

    /// A 90X or 91X goes with the 70X or 71X that has its `$3` or `$6`, or with the only one there is.
    pub(super) fn variant_of_agent(&mut self, tag: u16, field: Field<'r>) -> bool {
        let pattern = if tag < 910 { Pattern::Person } else { Pattern::Body };
        let Some(variant) = self.cite(field, pattern) else { return false };
        let counterpart = |other: &Field| other.tag().number() == Some(tag - 200);
        let paired = self.record.fields().filter(counterpart).find(|other| match field.get('6') {
            Some(link) => other.get('6') == Some(link),
            None => tag.is_multiple_of(10),
        });
        let mut found = false;
        for link in &mut self.entity.relationships {
            let agent = &mut link.target;
            let is_its_agent = match &variant.number {
                Some(_) => agent.number == variant.number && agent.tag.starts_with('7'),
                None => paired.is_some_and(|other| agent.fields.contains(&other.index())),
            };
            if is_its_agent {
                agent.fields.push(field.index());
                // 903 is the heading of a related person, and no name of this one.
                if tag != 903 {
                    agent.variants.extend(variant.headings.iter().cloned());
                }
                found = true;
            }
        }
        found
    }
}

fn publication(
    field: Field,
    number: Option<RecordId>,
    issn: Option<&str>,
    title: Option<Text>,
) -> Reference {
    Reference {
        issn: issn.and_then(Issn::new),
        ..reference(field, RecordKind::Bibliographic, number, EntityClass::Manifestation, title)
    }
}

fn by_issn(issn: &str) -> Text {
    Text::plain(format!("ISSN {}", issn.trim()))
}
