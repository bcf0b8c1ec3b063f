//! What a work or publication is about (6XX, with COMARC's variants in 96X), and class numbers.

use super::citation::{cited_number, is_of_foreign_system};
use super::heading::Heading;
use super::pattern::Pattern;
use super::{Reading, values};
use crate::frad::{Attribute, EntityClass, LinkNote, Reference, Relation, Relationship, Tie};
use crate::marc::Field;

impl<'r> Reading<'r> {
    pub(super) fn subject(&mut self, tag: u16, field: Field<'r>) -> bool {
        let Some(pattern) = self.subject_pattern(tag) else {
            return match tag {
                608 | 609 => self.add_each(Attribute::FormOfWork, field, "a"),
                610 | 627 => self.add_each(Attribute::SubjectOfWork, field, "a"),
                _ => false,
            };
        };
        let subject = self.cite_subject(field, pattern, is_cited_whole(field, pattern));
        let Some(subject) = subject.or_else(|| self.cite(field, pattern)) else { return false };
        let is_term = matches!(pattern, Pattern::Term(class) if class != EntityClass::Place);
        let is_foreign_term = is_term && is_of_foreign_system(field);
        let may_be_place = tag == 601 && field.indicators()[1] == '1' && field.get('b').is_none();
        self.entity
            .note(&subject, LinkNote { is_foreign_term, may_be_place, ..LinkNote::default() });
        let is_unnumbered_term = is_term && !is_foreign_term && subject.number.is_none();
        let opening =
            is_unnumbered_term.then(|| self.cite_subject(field, pattern, false)).flatten();
        let opening = opening.filter(|opening| opening.headings != subject.headings);
        self.relate(Relation::HasSubject, subject, None);
        // Few files have a record for each string of subdivisions, but its topic may have one.
        if let Some(target) = opening {
            self.entity.note(&target, LinkNote { only_if_found: true, ..LinkNote::default() });
            let tie = Tie::Relation(Relation::HasSubject);
            let link = Relationship { tie, target, name_relation: None, wording: None };
            self.entity.relationships.push(link);
        }
        true
    }

    /// A 96X is another form of the 60X that has its `$6`, or of the only one there is.
    pub(super) fn variant_of_subject(&mut self, tag: u16, field: Field<'r>) -> bool {
        let accepted = tag - 360;
        let Some(pattern) = self.subject_pattern(accepted) else {
            return self.subject(accepted, field);
        };
        let Some(variant) = self.cite_subject(field, pattern, is_cited_whole(field, pattern))
        else {
            return false;
        };
        let mut paired = self.record.fields().filter(|other| {
            other.tag().number() == Some(accepted)
                && field.get('6').is_none_or(|link| other.get('6') == Some(link))
        });
        let Some(paired) = paired.next().filter(|_| paired.next().is_none()) else { return false };
        let mut subjects = self.entity.relationships.iter_mut().map(|link| &mut link.target);
        let Some(subject) = subjects.find(|it| it.fields.contains(&paired.index())) else {
            return false;
        };
        subject.fields.push(field.index());
        subject.variants.extend(variant.headings);
        true
    }

    fn subject_pattern(&self, tag: u16) -> Option<Pattern> {
        Some(match tag {
            600 => Pattern::Person,
            601 => Pattern::Body,
            602 => Pattern::Family,
            604 | 605 => Pattern::Title,
            606 => Pattern::Term(EntityClass::Concept),
            607 => Pattern::Term(EntityClass::Place),
            // A period in COMARC, and a form in UNIMARC.
            608 if self.is_comarc() => Pattern::Term(EntityClass::Event),
            616 => Pattern::Trademark,
            617 => Pattern::Places,
            623 | 631 | 632 | 641 | 642 => Pattern::of_tag(tag).unwrap_or(Pattern::Title),
            _ => return None,
        })
    }

    fn cite_subject(&self, field: Field<'r>, pattern: Pattern, whole: bool) -> Option<Reference> {
        let mut subfields = self.subfields(field);
        if !whole {
            let mut entries = 0;
            let opening = subfields.iter().take_while(|(code, _)| {
                entries += usize::from(*code == 'a' && !pattern.class().is_creation());
                entries < 2 && !"jxyz".contains(*code)
            });
            subfields.truncate(opening.count());
        }
        let mut heading = Heading::compose(subfields, pattern, self.format)?;
        heading.classify_body(field);
        Some(self.cite_heading(field, cited_number(field), heading))
    }

    pub(super) fn classification(&mut self, tag: u16, field: Field) -> bool {
        let scheme = match tag {
            675 => Some("UDC"),
            676 => Some("DDC"),
            680 => Some("LCC"),
            686 => field.get('2'),
            _ => return false,
        };
        let mut notations: Vec<&str> = values(field, "a").collect();
        if notations.is_empty() && tag == 675 && self.is_comarc() {
            // Only the shortened number is mandatory, and a word such as "fik" may stand in for it.
            notations.extend(field.all('c').filter(|c| c.contains(|c: char| c.is_ascii_digit())));
        }
        for notation in &notations {
            let number = format!("{} {notation}", scheme.unwrap_or_default());
            self.add_text(Attribute::ClassificationNumber, &number);
        }
        !notations.is_empty()
    }
}

/// One number stands for the whole string; of several, the first is that of its opening. Without
/// any, a name is cited bare so that it can be found.
fn is_cited_whole(field: Field, pattern: Pattern) -> bool {
    match field.all('3').count() {
        0 => pattern.class() == EntityClass::Concept,
        numbers => numbers == 1,
    }
}
