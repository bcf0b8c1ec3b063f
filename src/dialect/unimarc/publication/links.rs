//! Links from a publication to others (4XX), and to the works that it embodies (5XX).

use super::titles::title_from;
use crate::dialect::language;
use crate::dialect::unimarc::citation::reference;
use crate::dialect::unimarc::heading::{Heading, embedded, embedded_name, join};
use crate::dialect::unimarc::pattern::Pattern;
use crate::dialect::unimarc::{Reading, record_id};
use crate::frad::{
    EntityClass, Holder, Issn, RecordId, RecordKind, Reference, Relation, Text, Tie,
};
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
        (481, IsRelatedTo, Some("also bound in this volume")),
        (482, IsRelatedTo, Some("bound with")),
        (488, IsRelatedTo, None),
    ]
};

impl<'r> Reading<'r> {
    pub(super) fn linked_publication(&mut self, tag: u16, field: Field<'r>) -> bool {
        let Some(&(_, relation, words)) = LINKS.iter().find(|row| row.0 == tag) else {
            return false;
        };
        let Some(mut target) = self.cite_publication(field) else {
            // What is issued with this publication is in it, whatever its title.
            return tag == 423 && self.embedded_agents(field, None);
        };
        // A publication that may have a record of its own has its agents there.
        let is_described_here = target.number.is_none() && target.issn.is_none();
        let mut holder = None;
        if let Some(title) = target.headings.first_mut().filter(|_| is_described_here) {
            self.tell_from_namesakes(title, field);
            holder = Some(Holder::Embedded(title.clone()));
        }
        let is_component = self.bibliographic_level() == Some("a");
        let is_top = self.record.leader().and_then(|leader| leader.get(8..9)) == Some("1");
        let is_last = || self.record.tagged("447").last() == Some(field);
        let (relation, words) = match tag {
            447 if !is_last() => (Relation::IsRelatedTo, Some("merged with")),
            464 if self.is_comarc() => (Relation::IsPartOf, None),
            462 | 463 if is_top => (Relation::HasPart, None),
            463 if !is_component => (Relation::IsRelatedTo, Some("whole or part")),
            _ => (relation, words),
        };
        self.relate(relation, target, words.map(str::to_owned));
        if holder.is_some() && field.get('1').is_some() {
            self.embedded_agents(field, holder);
        }
        true
    }

    /// Two poets' "Poems" in one volume are two publications, so the second takes its author's name.
    fn tell_from_namesakes(&self, title: &mut Text, field: Field<'r>) {
        let mut earlier = self.entity.relationships.iter().map(|link| &link.target);
        if field.get('1').is_some() && earlier.any(|it| it.headings.first() == Some(title)) {
            let mut subfields = self.subfields(field);
            let opens_name = |(code, value): &(char, &str)| *code == '1' && value.starts_with('7');
            subfields.drain(..subfields.iter().position(opens_name).unwrap_or(subfields.len()));
            if let Some(author) = embedded_name(&subfields, self.format) {
                join(&mut title.value, " / ", &author.label);
            }
        }
    }

    /// A linking field gives its target in plain subfields or in fields embedded with `$1`.
    pub(super) fn cite_publication(&self, field: Field<'r>) -> Option<Reference> {
        let subfields = self.subfields(field);
        let fields = || embedded(&subfields);
        // COMARC's 464 has nothing but the host's number in `$1`.
        let host = field.get('1').filter(|_| self.is_comarc() && field.tag() == "464");
        let number =
            host.or(field.get('0')).or_else(|| Some(fields().find(|(tag, ..)| *tag == 1)?.1));
        let (title, issn) = if field.get('1').is_some() {
            let first = |tags: &[u16], codes: &'static str| {
                let (.., parts) = fields().find(|(tag, ..)| tags.contains(tag)).unwrap_or_default();
                parts.iter().copied().filter(move |(code, _)| codes.contains(*code))
            };
            let issn = first(&[11], "ae").next().map(|(_, issn)| issn);
            (title_from(first(&[200, 225, 500, 503, 530], "ahi")), issn)
        } else {
            // `$a` is the title in COMARC, and the author in UNIMARC.
            let codes = if self.is_comarc() { "a" } else { "thi" };
            let parts = subfields.iter().copied().filter(|(code, _)| codes.contains(*code));
            (title_from(parts), field.get('x'))
        };
        let heading = title.map(|title| language::tagged(title, None)).or(issn.map(by_issn));
        let number = number.and_then(record_id);
        (number.is_some() || heading.is_some()).then(|| publication(field, number, issn, heading))
    }

    pub(super) fn embodied_work(&mut self, tag: u16, field: Field<'r>) -> bool {
        let work = match tag {
            500 | 501 if field.get('3').is_none() => self.work_by_title(field),
            500 | 501 => self.cite(field, Pattern::Title),
            506 | 576 => self.cite(field, Pattern::Work),
            _ => self.cite(field, Pattern::Expression),
        };
        let Some(work) = work else { return false };
        match self.entity.class {
            EntityClass::Manifestation => self.relate(Relation::Embodies, work, None),
            _ => self.link(Tie::Relation(Relation::IsExpressionOf), work, None, None),
        }
        true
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
}

pub(super) fn publication(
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

/// The label of a serial that is known by its number alone, which may be one of COBISS's own.
pub(super) fn by_issn(number: &str) -> Text {
    let number = number.trim().trim_start_matches("ISSN").trim_start();
    match Issn::new(number).is_some_and(|issn| issn.is_valid()) {
        true => Text::plain(format!("ISSN {number}")),
        false => Text::plain(number),
    }
}
