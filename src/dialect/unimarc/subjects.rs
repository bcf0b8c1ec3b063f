//! What a work or publication is about (6XX), and class numbers.

use super::citation::cited_number;
use super::heading::Heading;
use super::pattern::Pattern;
use super::{Reading, values};
use crate::frad::{Attribute, EntityClass, Relation};
use crate::marc::Field;

impl<'r> Reading<'r> {
    pub(super) fn subject(&mut self, tag: u16, field: Field<'r>) -> bool {
        let pattern = match tag {
            600 => Pattern::Person,
            601 => Pattern::Body,
            602 => Pattern::Family,
            604 | 605 => Pattern::Title,
            606 => Pattern::Term(EntityClass::Concept),
            607 => Pattern::Term(EntityClass::Place),
            // A period in COMARC, and a form in UNIMARC.
            608 if self.is_comarc() => Pattern::Term(EntityClass::Concept),
            608 | 609 => return self.add_each(Attribute::FormOfWork, field, "a"),
            610 | 627 => return self.add_each(Attribute::SubjectOfWork, field, "a"),
            616 => Pattern::Trademark,
            617 => Pattern::Places,
            623 | 631 | 632 | 641 | 642 => Pattern::of_tag(tag).unwrap_or(Pattern::Title),
            _ => return false,
        };
        // One number stands for the whole string; of several, the first is that of its opening.
        // Without any, a name is cited bare so that it can be found.
        let mut subfields = self.subfields(field);
        let numbers = field.all('3').count();
        if numbers > 1 || (numbers == 0 && pattern.class() != EntityClass::Concept) {
            let mut entries = 0;
            let opening = subfields.iter().take_while(|(code, _)| {
                entries += usize::from(*code == 'a' && !pattern.class().is_creation());
                entries < 2 && !"jxyz".contains(*code)
            });
            subfields.truncate(opening.count());
        }
        let subject = match Heading::compose(subfields, pattern, self.format) {
            Some(mut heading) => {
                heading.classify_body(field);
                Some(self.cite_heading(field, cited_number(field), heading))
            }
            None => self.cite(field, pattern),
        };
        subject.map(|subject| self.relate(Relation::HasSubject, subject, None)).is_some()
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
