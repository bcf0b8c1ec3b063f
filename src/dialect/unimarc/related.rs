//! Links from an authority record to other entities: 5XX, and those that a work's heading implies.

use super::citation::{reference, wording};
use super::control::{self, Meaning};
use super::heading::{Heading, embedded_name};
use super::pattern::Pattern;
use super::{Reading, dates, record_id};
use crate::dialect::linking::{associated, between_entities, under_broader};
use crate::dialect::{language, text, wording::unknown_wording};
use crate::frad::{
    EntityClass, NameRelation, RecordKind, Reference, Relation, Rule, Tie, Words, role_label,
};
use crate::marc::Field;

impl<'r> Reading<'r> {
    pub(super) fn related(&mut self, tag: u16, field: Field<'r>) -> bool {
        let pattern = Pattern::of_tag(tag).or(Pattern::of_agent(tag));
        let Some(target) = pattern.and_then(|pattern| self.cite(field, pattern)) else {
            return false;
        };
        let from = self.entity.class;
        let is_responsible = Pattern::of_tag(tag).is_none() || field.get('4').is_some();
        if is_responsible && from.is_creation() && target.class.is_agent() {
            self.responsibility(field, target);
        } else {
            self.trace_link(field, &target);
            self.coded_link(field, target);
        }
        true
    }

    fn coded_link(&mut self, field: Field<'r>, target: Reference) {
        let (from, to) = (self.entity.class, target.class);
        let code = field.get('5').unwrap_or_default();
        let role = field.all('4').find_map(|code| role_label(self.role(code.trim())?));
        let mut wording = wording(field).or_else(|| role.map(str::to_lowercase));
        let known = wording.as_deref().and_then(|words| self.words.relation(words));
        let in_words = (known.map(|known| known.meaning))
            .filter(|relation| *relation != Relation::IsRelatedTo && relation.fits(from, to));
        let meaning = self.answer(control::meaning(code, self.format, from, to));
        if known.is_none() && meaning == Meaning::Unstated && role.is_none() {
            self.unknown.extend(wording.as_deref().and_then(unknown_wording));
        }
        let coded = match meaning {
            Meaning::Names(names) => between_entities(names, from, to),
            Meaning::Entities(relation) => relation.fits(from, to).then_some(relation),
            Meaning::Broader => under_broader(from, to),
            Meaning::Narrower => under_broader(to, from).map(Relation::inverse),
            Meaning::Unstated => Some(in_words.unwrap_or_else(|| associated(from, to))),
            Meaning::DifferentRules => {
                wording.get_or_insert_with(|| "form under different rules".to_owned());
                Some(Relation::IsRelatedTo)
            }
            Meaning::Worded(words) => {
                wording.get_or_insert_with(|| words.to_owned());
                Some(in_words.unwrap_or(Relation::IsRelatedTo))
            }
            Meaning::Unknown => None,
        };
        let contradicts = |relation: &Relation| {
            in_words.is_some_and(|w| w != *relation && w == relation.inverse())
        };
        if let Some(relation) = coded.filter(|relation| !contradicts(relation)) {
            let names = if let Meaning::Names(names) = meaning { Some(names) } else { None };
            return self.link(Tie::Relation(relation), target, names, wording);
        }
        let (rule, fault) = match meaning {
            Meaning::Unknown => (Rule::UnknownRelationship, "is not known".to_owned()),
            _ if coded.is_some() => {
                (Rule::UnfitRelationship, "contradicts the field's wording".to_owned())
            }
            _ => (Rule::UnfitRelationship, format!("does not fit a link from {from:?} to {to:?}")),
        };
        let message = format!("relationship code '{code}' {fault}; it is published as isRelatedTo");
        self.warn(rule, format!("{}$5", field.tag()), message);
        let wording = wording.or_else(|| Some(code.trim().to_owned()));
        self.link(Tie::Relation(Relation::IsRelatedTo), target, None, wording);
    }

    /// ABES answers a name in religion with "real name", which is then no matter of pseudonyms.
    fn answer(&self, meaning: Meaning) -> Meaning {
        let own = || control::code_at(self.record.first("200")?.get('5')?, 0);
        match meaning {
            Meaning::Names(NameRelation::HasRealName) if own() == Some('i') => {
                Meaning::Names(NameRelation::HasSecularName)
            }
            other => other,
        }
    }

    /// An expression's heading cites its work, and a work's heading its authors.
    pub(super) fn heading_links(&mut self, field: Field<'r>, heading: &Heading) {
        if heading.pattern == Pattern::Expression && heading.class == EntityClass::Expression {
            let mut subfields = self.subfields(field);
            subfields.retain(|(code, _)| !"lmnovw".contains(*code));
            if let Some(work) = Heading::compose(subfields, Pattern::Work, self.format) {
                let work = self.cite_heading(field, field.get('3').and_then(record_id), work);
                self.relate(Relation::IsExpressionOf, work, None);
            }
        } else if heading.class.is_creation() {
            let mut authors = self.authors(field);
            for repeat in self.record.fields().filter(|f| f.tag() == field.tag() && *f != field) {
                let same_authors = self.authors(repeat);
                if same_authors.len() == authors.len() {
                    for (author, same) in authors.iter_mut().zip(same_authors) {
                        author.headings.extend(same.headings);
                        author.headings.dedup();
                        author.fields.extend(same.fields);
                    }
                }
            }
            for author in authors {
                let mut links = self.entity.relationships.iter();
                if author.number.is_none() || links.all(|link| link.target.number != author.number)
                {
                    self.relate(Relation::HasAssociatedAgent, author, None);
                }
            }
        }
    }

    /// The names that a title is entered under. A plain `$a` does not say what kind of agent it
    /// names, so it counts only with a record number or with a person's dates.
    fn authors(&self, field: Field<'r>) -> Vec<Reference> {
        let subfields = self.subfields(field);
        if let Some(name) = embedded_name(&subfields, self.format) {
            return vec![self.cite_heading(field, None, name)];
        }
        let title = subfields.iter().position(|(code, _)| *code == 't').unwrap_or(0);
        let (mut authors, mut number) = (Vec::new(), None);
        for (index, &(code, value)) in subfields[..title].iter().enumerate() {
            let is_whole = !subfields[index + 1].0.is_ascii_lowercase()
                || "at".contains(subfields[index + 1].0);
            match code {
                '3' => number = record_id(value),
                'a' => {
                    let name = text::clean(value);
                    let is_person = is_whole && has_life_dates(&name, self.words);
                    let heading =
                        (is_whole && !name.is_empty()).then(|| language::tagged(name, None));
                    if is_person || number.is_some() {
                        let (kind, class) = (RecordKind::Authority, EntityClass::Person);
                        authors.push(reference(field, kind, number.take(), class, heading));
                    }
                }
                _ => {}
            }
        }
        authors
    }
}

/// "Zola, Émile (1840-1902)", but not "France. Ministère de la santé (1986-1988)".
fn has_life_dates(name: &str, words: Words) -> bool {
    let Some((name, addition)) = name.split_once('(') else { return false };
    let has_units = name.split(", ").next().is_some_and(|entry| entry.contains(". "));
    !has_units && addition.split([';', ')']).next().is_some_and(|it| dates::is_span(it, words))
}
