//! Sends each field of an authority record to the part that maps it.

use super::Reading;
use super::pattern::Pattern;
use crate::frad::{Attribute, EntityClass};
use crate::marc::Field;

impl<'r> Reading<'r> {
    pub(super) fn authority(&mut self, explains: bool) {
        // The other fields are read in the light of the heading, and coded dates outrank its dates.
        let main = self.record.fields().find_map(|field| {
            let tag = field.tag().number().filter(|tag| tag / 100 == 2)?;
            Some((field, self.heading(field, Pattern::of_tag(tag)?)?))
        });
        self.entity.class = match &main {
            _ if explains => EntityClass::Explanation,
            Some((_, heading)) => heading.class,
            None => EntityClass::Person,
        };
        if let Some((field, heading)) = &main {
            self.authorized(*field, heading);
        }
        let main_field = main.as_ref().map(|(field, _)| *field);
        self.each_field(|this, tag, field| {
            Some(field) == main_field || this.authority_field(tag, field)
        });
        self.tell_affiliations();
        if let Some((field, heading)) = main.filter(|_| !explains) {
            self.heading_attributes(field, &heading);
            self.heading_links(field, &heading);
        }
        std::mem::take(&mut self.life).settle(&mut self.entity, &mut self.warnings);
    }

    fn authority_field(&mut self, tag: u16, field: Field<'r>) -> bool {
        let is_creation = self.entity.class.is_creation();
        match tag {
            0..100 => self.identifiers(tag, field),
            103 | 104 | 190 | 191 | 640 => self.coded_dates(tag, field),
            100..200 => self.coded(tag, field),
            200..300 => self.repeated_heading(tag, field),
            300..400 => self.public_note(tag, field),
            400..500 => self.variant(tag, field),
            500..600 => self.related(tag, field),
            675..=686 => self.classification(tag, field),
            600..700 => is_creation && self.subject(tag, field),
            700..800 => self.parallel(tag, field),
            835 => {
                // Its successors are read with the record's status.
                self.add_each(Attribute::CataloguerNote, field, "a");
                true
            }
            836 => self.replaced_heading(field),
            800..900 => self.source_note(tag, field),
            990 if self.is_comarc() && field.get('n').is_some() => self.relink(field),
            _ => self.local_field(field),
        }
    }
}
