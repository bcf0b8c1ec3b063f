//! Fields that cite another entity. Those that repeat one citation in several scripts become one link.

use super::heading::Heading;
use super::pattern::Pattern;
use super::{Reading, joined, record_id};
use crate::dialect::language;
use crate::frad::{
    EntityClass, NameRelation, RecordId, RecordKind, Reference, Relation, Relationship, Rule, Text,
    Tie, comarc_role, role_label, sound_alike, unimarc_role,
};
use crate::marc::Field;

/// How many links back a field's twin in another script is looked for.
const TWIN_DISTANCE: usize = 64;

/// Subject systems (`$2`) whose records no UNIMARC or COMARC file holds under their own numbers.
const FOREIGN_SYSTEMS: &[&str] =
    &["lc", "lcsh", "lcch", "mesh", "gnd", "agrovoc", "eurovoc", "eurovoce", "eurovocs"];

impl<'r> Reading<'r> {
    /// The authority record that a field cites. `None` if it has neither a number nor a name.
    pub(super) fn cite(&self, field: Field<'r>, pattern: Pattern) -> Option<Reference> {
        let number = cited_number(field);
        match self.heading(field, pattern) {
            Some(heading) => Some(self.cite_heading(field, number, heading)),
            None => Some(self.cite_number(field, number?, pattern)),
        }
    }

    pub(super) fn cite_number(
        &self,
        field: Field,
        number: RecordId,
        pattern: Pattern,
    ) -> Reference {
        reference(field, RecordKind::Authority, Some(number), pattern.class(), None)
    }

    pub(super) fn cite_heading(
        &self,
        field: Field<'r>,
        number: Option<RecordId>,
        heading: Heading,
    ) -> Reference {
        let language = language::tagged(heading.name, self.language_of(field)).language;
        let label = Text { value: heading.label, language };
        reference(field, RecordKind::Authority, number, heading.class, Some(label))
    }

    /// Adds a link, or adds its heading to the same link in another script.
    pub(super) fn link(
        &mut self,
        tie: Tie,
        target: Reference,
        name_relation: Option<NameRelation>,
        wording: Option<String>,
    ) {
        let links = &self.entity.relationships;
        let twin = (0..links.len()).rev().take(TWIN_DISTANCE).find(|&index| {
            let link = &links[index];
            let new_script = target.headings.iter().all(|new| !has_script_of(&link.target, new));
            (&link.tie, link.name_relation, &link.target.tag) == (&tie, name_relation, &target.tag)
                && (new_script || link.wording == wording)
                && link.target.number == target.number
                && link.target.issn == target.issn
                && (target.number.is_some()
                    || link.target.headings == target.headings
                    || (new_script && self.are_twins(&link.target, &target)))
        });
        // The same name on a copy or an embedded publication is another link.
        let notes = &self.entity.attributes.particulars().links;
        let is_own =
            |at: &usize| links[*at].target.note(notes).is_none_or(|it| it.holder.is_none());
        let twin = twin.filter(is_own);
        let Some(twin) = twin.map(|index| &mut self.entity.relationships[index].target) else {
            return self.entity.relationships.push(Relationship {
                tie,
                target,
                name_relation,
                wording,
            });
        };
        for heading in target.headings {
            if !twin.headings.contains(&heading) {
                twin.headings.push(heading);
            }
        }
        twin.fields.extend(target.fields);
        twin.fields.dedup();
    }

    /// Adds a plain link, as `isRelatedTo` if the relation does not suit the two entities.
    pub(super) fn relate(
        &mut self,
        relation: Relation,
        target: Reference,
        wording: Option<String>,
    ) {
        let fits = relation.fits(self.entity.class, target.class);
        let relation = if fits { relation } else { Relation::IsRelatedTo };
        self.link(Tie::Relation(relation), target, None, wording);
    }

    /// Links an agent to this work or publication, once for each role in `$4`.
    pub(super) fn responsibility(&mut self, field: Field<'r>, agent: Reference) {
        let (roles, unknown) = self.roles(field, field.all('4'));
        let words = wording(field).filter(|_| self.kind == RecordKind::Authority);
        let words: Vec<&str> = words.as_deref().into_iter().chain(unknown).collect();
        let mut wording = (!words.is_empty()).then(|| words.join("; "));
        if roles.is_empty() || !Relation::HasAssociatedAgent.fits(self.entity.class, agent.class) {
            return self.relate(Relation::HasAssociatedAgent, agent, wording);
        }
        for role in roles {
            self.link(Tie::Role(role.to_owned()), agent.clone(), None, wording.take());
        }
    }

    /// The roles that these values of `$4` stand for, and the values that stand for none.
    pub(super) fn roles(
        &mut self,
        field: Field<'r>,
        codes: impl Iterator<Item = &'r str>,
    ) -> (Vec<&'r str>, Vec<&'r str>) {
        let (mut roles, mut unknown, mut is_numbered) = (Vec::new(), Vec::new(), false);
        for code in codes.map(str::trim).filter(|code| *code != "000") {
            // After a performer's number comes a three-letter code for the instrument or voice.
            let is_medium =
                is_numbered && code.len() == 3 && code.bytes().all(|b| b.is_ascii_lowercase());
            is_numbered |= code.starts_with(|c: char| c.is_ascii_digit());
            match self.role(code) {
                _ if is_medium => {}
                Some(role) => roles.push(role),
                None => {
                    let message = format!("'{code}' is no known role, and gives none");
                    self.warn(Rule::UnknownRelationship, format!("{}$4", field.tag()), message);
                    unknown.push(code);
                }
            }
        }
        (roles, unknown)
    }

    /// A three-digit role, or a MARC relator code that stands for one.
    pub(super) fn role(&self, code: &'r str) -> Option<&'r str> {
        let numbered = if self.is_comarc() { comarc_role(code) } else { unimarc_role(code) };
        let is_relator = code.starts_with(char::is_alphabetic) && role_label(code).is_some();
        numbered.or(is_relator.then_some(code))
    }

    /// Without a number, fields are twins if `$6` pairs them, or if they stand side by side, name
    /// their scripts, sound alike, and agree in all that a change of script leaves alone.
    fn are_twins(&self, earlier: &Reference, later: &Reference) -> bool {
        let field = |index: Option<&usize>| self.record.fields().nth(*index?);
        let (Some(one), Some(other)) = (field(earlier.fields.last()), field(later.fields.first()))
        else {
            return false;
        };
        let pairing = |field: Field<'r>| field.get('6').map(|link| link.get(..3).unwrap_or(link));
        if let (Some(link), Some(other_link)) = (pairing(one), pairing(other)) {
            return link == other_link && !link.ends_with("00") && !link.starts_with(['b', 'z']);
        }
        let code =
            if self.is_comarc() && self.kind == RecordKind::Bibliographic { 's' } else { '7' };
        let names_script =
            |field: Field| field.get(code).is_some_and(|script| script.trim().len() == 2);
        let outline = |field: Field<'r>| {
            let numbers = field.all('f').flat_map(str::chars).filter(char::is_ascii_digit);
            let codes = field.subfields().map(|(code, _)| code).filter(char::is_ascii_lowercase);
            codes.chain(numbers).chain(field.all('4').chain(field.all('5')).flat_map(str::chars))
        };
        let name = |field| joined(field, "ab", " ").unwrap_or_default();
        one.index() + 1 == other.index()
            && names_script(one)
            && names_script(other)
            && outline(one).eq(outline(other))
            && sound_alike(&name(one), &name(other))
    }
}

pub(super) fn reference(
    field: Field,
    kind: RecordKind,
    number: Option<RecordId>,
    class: EntityClass,
    heading: Option<Text>,
) -> Reference {
    let (tag, fields) = (field.tag().to_string(), vec![field.index()]);
    let (headings, variants) = (heading.into_iter().collect(), Vec::new());
    Reference { kind, number, issn: None, class, headings, variants, tag, fields }
}

/// The number in `$3`, unless it is of another agency's file.
pub(super) fn cited_number(field: Field) -> Option<RecordId> {
    let number = field.get('3').filter(|number| !number.trim_start().starts_with('('))?;
    record_id(number).filter(|_| !is_of_foreign_system(field))
}

/// COMARC names a translation after its original: `MESH/slv`.
pub(super) fn is_of_foreign_system(field: Field) -> bool {
    let system = field.get('2').and_then(|system| system.trim().split('/').next());
    system.is_some_and(|system| FOREIGN_SYSTEMS.iter().any(|it| system.eq_ignore_ascii_case(it)))
}

/// A field's own words for its relationship. A bare "see also" says nothing.
pub(super) fn wording(field: Field) -> Option<String> {
    let words = joined(field, "0p", " ")?;
    let words = words.trim_end_matches([':', ' ']);
    let is_bare =
        ["voir aussi", "see also", "voir", "see", ""].contains(&words.to_lowercase().as_str());
    (!is_bare).then(|| words.to_owned())
}

fn has_script_of(reference: &Reference, heading: &Text) -> bool {
    let script = |text: &Text| language::script_of(&text.value);
    reference.headings.iter().any(|known| script(known) == script(heading))
}
