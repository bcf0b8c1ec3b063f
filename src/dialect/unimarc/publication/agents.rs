//! Those responsible for a publication (7XX) or for one that is embedded in it (4XX), and the
//! variants of the names that it cites (COMARC's 9XX).

use crate::dialect::text;
use crate::dialect::unimarc::heading::{Heading, Subfield, embedded};
use crate::dialect::unimarc::pattern::Pattern;
use crate::dialect::unimarc::{Reading, joined, record_id};
use crate::frad::{EntityClass, Holder, LinkNote, Reference, Relation, Relationship, Tie};
use crate::marc::Field;

impl<'r> Reading<'r> {
    pub(super) fn agent(&mut self, tag: u16, field: Field<'r>) -> bool {
        let pattern = Pattern::of_agent(tag);
        let Some(agent) = pattern.and_then(|pattern| self.cite(field, pattern)) else {
            return false;
        };
        let mut note = self.agent_note(tag, field.indicators()[1], field.subfields());
        note.outside_bibliography = self.is_outside_bibliography(field);
        if field.get('5').is_none() {
            self.entity.note(&agent, note);
            self.responsibility(field, agent);
            return true;
        }
        let mut ties = self.ties(field, field.all('4'));
        let name = agent.headings.first().map(|heading| heading.value.as_str());
        note.holder = self.of_copy(field, name, &mut ties);
        let has_copy = note.holder.is_some();
        if has_copy {
            self.link_from_part(agent, ties, note);
        }
        has_copy
    }

    /// The names embedded in a linking field are those of the publication that it describes.
    pub(super) fn embedded_agents(&mut self, field: Field<'r>, holder: Option<Holder>) -> bool {
        let subfields = self.subfields(field);
        let mut found = false;
        for (tag, indicators, own) in embedded(&subfields).filter(|it| (700..730).contains(&it.0)) {
            let Some(mut agent) = self.embedded_agent(field, tag, indicators, own) else {
                continue;
            };
            let pairing = |parts| first(parts, '3').or(first(parts, '6'));
            let variants = embedded(&subfields).filter(|(other, _, parts)| {
                *other == tag + 200
                    && pairing(parts) == pairing(own)
                    && (pairing(own).is_some() || tag.is_multiple_of(10))
            });
            for (_, _, parts) in variants.filter(|_| self.is_comarc()) {
                let variant = self.embedded_agent(field, tag, indicators, parts);
                agent.variants.extend(variant.into_iter().flat_map(|it| it.headings));
            }
            let ties = self.ties(field, own.iter().filter(|it| it.0 == '4').map(|it| it.1));
            let form = indicators.chars().nth(1).unwrap_or(' ');
            let note = self.agent_note(tag, form, own.iter().copied());
            self.link_from_part(agent, ties, LinkNote { holder: holder.clone(), ..note });
            found = true;
        }
        found
    }

    fn embedded_agent(
        &self,
        field: Field<'r>,
        tag: u16,
        indicators: &str,
        subfields: &[Subfield<'r>],
    ) -> Option<Reference> {
        let pattern = Pattern::of_agent(tag)?;
        let number = first(subfields, '3').filter(|it| !it.starts_with('(')).and_then(record_id);
        let mut agent = match Heading::compose(subfields.to_vec(), pattern, self.format) {
            Some(heading) => self.cite_heading(field, number, heading),
            None => self.cite_number(field, number?, pattern),
        };
        if pattern == Pattern::Body && indicators.starts_with('1') {
            agent.class = EntityClass::Meeting;
        }
        Some(agent)
    }

    fn ties(&mut self, field: Field<'r>, codes: impl Iterator<Item = &'r str>) -> Vec<Tie> {
        let (roles, _) = self.roles(field, codes);
        match roles.is_empty() {
            true => vec![Tie::Relation(Relation::HasAssociatedAgent)],
            false => roles.into_iter().map(|role| Tie::Role(role.to_owned())).collect(),
        }
    }

    /// These links are kept apart from any that the whole publication has to the same agent.
    fn link_from_part(&mut self, agent: Reference, ties: Vec<Tie>, note: LinkNote) {
        self.entity.note(&agent, note);
        let link =
            |tie| Relationship { tie, target: agent.clone(), name_relation: None, wording: None };
        self.entity.relationships.extend(ties.into_iter().map(link));
    }

    fn agent_note(
        &self,
        tag: u16,
        form: char,
        subfields: impl Iterator<Item = Subfield<'r>>,
    ) -> LinkNote {
        let is_researcher = self.is_comarc() && tag < 710;
        let mut note =
            LinkNote { may_be_place: tag / 10 == 71 && form == '1', ..Default::default() };
        for (code, value) in subfields.filter(|(_, value)| !value.trim().is_empty()) {
            match code {
                '7' if is_researcher => note.researcher_code = Some(text::clean(value)),
                '8' | 'e' if is_researcher => note.affiliations.push(text::clean(value)),
                'b' => note.may_be_place = false,
                _ => {}
            }
        }
        note
    }

    /// A first indicator 2, unless another field puts the same person into the bibliography.
    fn is_outside_bibliography(&self, field: Field<'r>) -> bool {
        let is_person = |field: &Field| matches!(field.tag().number(), Some(700..=702));
        let is_out = |field: &Field| field.indicators()[0] == '2';
        let who = |field| joined(field, "3", "").or_else(|| joined(field, "abf", " "));
        self.is_comarc()
            && is_person(&field)
            && is_out(&field)
            && self.record.fields().filter(is_person).all(|it| is_out(&it) || who(it) != who(field))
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

fn first<'a>(subfields: &[Subfield<'a>], wanted: char) -> Option<&'a str> {
    subfields.iter().find(|(code, _)| *code == wanted).map(|(_, value)| value.trim())
}
