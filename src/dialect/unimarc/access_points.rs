//! A record's own headings: authorized (2XX), variant (4XX) and parallel (7XX).

use super::control::{self, Meaning};
use super::heading::{Heading, unbracketed};
use super::pattern::Pattern;
use super::{Reading, citation};
use crate::dialect::{filing, language, text};
use crate::frad::{
    AccessPoint, Attribute, Code, EntityClass, FormRelation, NameRelation, RecordKind, Rule, Text,
    Tie, Usage,
};
use crate::marc::Field;

/// What `$5` in a 2XX says of the name itself.
const TYPES_OF_NAME: &[(char, &str)] = &[
    ('e', "pseudonym"),
    ('f', "real name"),
    ('i', "name in religion"),
    ('j', "married name"),
    ('k', "name before marriage"),
    ('l', "shared pseudonym"),
];

impl<'r> Reading<'r> {
    pub(super) fn authorized(&mut self, field: Field<'r>, heading: &Heading) {
        if field.get('a').is_none() && !heading.class.is_creation() && field.tag() != "260" {
            let message = "the heading has no entry element, so the rest of it stands for the name";
            self.warn(Rule::MandatorySubfield, format!("{}$a", field.tag()), message);
        }
        let point = self.access_point(Usage::Authorized, field, heading);
        self.entity.access_points.push(point);
    }

    /// A further 2XX is the same heading in another script. Any other can only be a variant.
    pub(super) fn repeated_heading(&mut self, tag: u16, field: Field<'r>) -> bool {
        let heading = Pattern::of_tag(tag).and_then(|pattern| self.heading(field, pattern));
        let Some(heading) = heading else { return false };
        let mut point = self.access_point(Usage::Authorized, field, &heading);
        let earlier =
            || self.record.fields().take(field.index()).filter(|f| f.tag() == field.tag());
        let new_script =
            self.entity.authorized().all(|other| script(&other.label) != script(&point.label));
        let new_code = field.get('7').is_some() && earlier().all(|f| f.get('7') != field.get('7'));
        let new_language =
            self.entity.authorized().all(|other| other.label.language != point.label.language);
        if self.entity.authorized().any(|other| other.label == point.label) {
            return true;
        } else if earlier().next().is_some() && (new_script || new_code) {
            point.form = Some(FormRelation::HasAlternateScriptForm);
        } else if earlier().next().is_some() && new_language {
            point.form = Some(FormRelation::HasParallelLanguageForm);
        } else {
            let message = "a second heading in the same script is published as a variant";
            self.warn(Rule::NonRepeatableField, field.tag(), message);
            point.usage = Usage::Variant;
            point.superior_headings.clear();
        }
        self.entity.access_points.push(point);
        true
    }

    pub(super) fn variant(&mut self, tag: u16, field: Field<'r>) -> bool {
        let heading = Pattern::of_tag(tag).and_then(|pattern| self.heading(field, pattern));
        let Some(heading) = heading else { return false };
        let mut point = self.access_point(Usage::Variant, field, &heading);
        let code = field.get('5').unwrap_or_default();
        let class = self.entity.class;
        point.wording = citation::wording(field);
        Self::trace_variant(field, &mut point);
        match control::meaning(code, self.format, class, class) {
            Meaning::Names(relation) => point.name_relation = Some(relation),
            Meaning::DifferentRules => point.form = Some(FormRelation::HasDifferentRulesForm),
            Meaning::Unstated if self.is_in_another_language(field) => {
                point.name_relation = Some(NameRelation::HasAlternativeLinguisticForm);
            }
            Meaning::Unstated => point.name_relation = Some(NameRelation::HasOtherVariantName),
            Meaning::Broader | Meaning::Narrower => {}
            Meaning::Worded(_) if class.is_creation() && code.starts_with('o') => {
                point.name_relation = Some(NameRelation::HasConventionalName);
            }
            Meaning::Worded(words) => point.wording = point.wording.or(Some(words.to_owned())),
            Meaning::Unknown | Meaning::Entities(_) => {
                let message = format!("'{code}' is no code for a relationship between names");
                self.warn(Rule::UnknownRelationship, format!("{}$5", field.tag()), message);
                point.name_relation = Some(NameRelation::HasOtherVariantName);
                point.wording = point.wording.or(Some(code.trim().to_owned()));
            }
        }
        if matches!(
            point.name_relation,
            Some(NameRelation::HasEarlierName | NameRelation::HasLaterName)
        ) {
            point.superior_headings.clear();
        }
        self.entity.access_points.push(point);
        true
    }

    /// With a number of this file, a 7XX is this same entity in another record.
    pub(super) fn parallel(&mut self, tag: u16, field: Field<'r>) -> bool {
        let Some(pattern) = Pattern::of_tag(tag) else { return false };
        let system = field.get('2').map(str::trim);
        let own_system = self.record.first("152").and_then(|rules| rules.get('b')).map(str::trim);
        let is_foreign =
            system.is_some_and(|s| !own_system.is_some_and(|own| own.eq_ignore_ascii_case(s)));
        // In a name/work heading, `$3` is the number of the name.
        let numbers_the_name = tag == 741 || pattern == Pattern::Expression;
        let twin = self.cite(field, pattern).filter(|twin| {
            !is_foreign
                && !numbers_the_name
                && twin.number.as_ref().is_some_and(|id| *id != self.id)
        });
        if let Some(twin) = twin.filter(|_| self.entity.class != EntityClass::Explanation) {
            self.link(Tie::SameEntity, twin, None, None);
            return true;
        }
        let Some(heading) = self.heading(field, pattern) else { return false };
        let mut point = self.access_point(Usage::Parallel, field, &heading);
        let own_script = self.entity.authorized().next().map(|own| script(&own.label));
        let only_script_differs =
            own_script != Some(script(&point.label)) && !self.is_in_another_language(field);
        point.form = Some(match only_script_differs {
            true => FormRelation::HasAlternateScriptForm,
            false => FormRelation::HasParallelLanguageForm,
        });
        point.attributes.add_text(Attribute::SourceOfAccessPoint, system.unwrap_or_default());
        point.superior_headings.clear();
        self.entity.access_points.push(point);
        true
    }

    /// The attributes of the entity that its heading gives.
    pub(super) fn heading_attributes(&mut self, field: Field<'r>, heading: &Heading) {
        use Attribute::*;
        use Pattern::{Body, Expression, Family, Person, Title, Trademark, Work};
        match (heading.pattern, field.tag().number()) {
            (Trademark, _) => self.add_text(TypeOfBody, "trademark"),
            (_, Some(217)) => self.add_text(TypeOfObject, "printer's or publisher's device"),
            (_, Some(223)) => self.add_text(OtherInformation, "fictional character"),
            (_, Some(270)) => self.add_text(TypeOfConcept, "period"),
            (_, Some(280)) => self.add_text(TypeOfConcept, "form or genre"),
            _ => {}
        }
        if heading.class == EntityClass::Concept {
            return;
        }
        // What qualifies a body's superior is not said of the body.
        let last_unit = heading.subfields.iter().rposition(|(code, _)| *code == 'b');
        let own_from = last_unit.filter(|_| heading.pattern == Body).unwrap_or(0);
        for &(code, value) in &heading.subfields[own_from..] {
            let value = text::clean(value);
            let value = unbracketed(&value);
            let attribute = match (heading.pattern, code) {
                (Person | Body | Family | Trademark, 'f') => Dates,
                (Body, 'c') if super::dates::is_span(value, self.words) => Dates,
                (Person, 'c') if self.words.is_title(value) => TitleOfPerson,
                (Person | Body | Trademark, 'c') => OtherInformation,
                (Body, 'd') => MeetingNumber,
                (Body, 'e') | (Family, 'd') => AssociatedPlace,
                (Family, 'c') => TypeOfFamily,
                (Title, 'l') | (Work, 'c') => FormOfWork,
                (Title, 'k') if heading.class == EntityClass::Expression => DateOfExpression,
                (Title, 'k') | (Work, 'd') => DateOfWork,
                (Work, 'e') => PlaceOfOrigin,
                (Title | Work | Expression, 'r' | 'v') => MediumOfPerformance,
                (Title | Work | Expression, 's') => NumericDesignation,
                (Title | Work | Expression, 'u') => Key,
                (Expression, 'n') => FormOfExpression,
                (Expression, 'o') => DateOfExpression,
                (Title, 'n' | 'q') | (Work | Expression, 'k' | 'l' | 'w') => {
                    OtherDistinguishingCharacteristic
                }
                _ => continue,
            };
            match attribute {
                Dates => self.heading_dates(field.tag(), value),
                DateOfWork | DateOfExpression => self.date_of_creation(attribute, value),
                _ => self.add_text(attribute, value),
            }
        }
    }

    /// The language of the name itself, which is not that of cataloguing.
    pub(super) fn language_of(&self, field: Field<'r>) -> Option<&'r str> {
        match (self.is_comarc(), self.kind) {
            // A record converted from COMARC may keep its `$9`, where other agencies put digits.
            (false, _) => {
                let kept = || field.get('9').filter(|code| code.len() == 3);
                field.get('8').and_then(|codes| codes.get(3..6)).or_else(kept)
            }
            // In COMARC/B's 70X, `$9` is an earlier record number.
            (true, RecordKind::Bibliographic) if !field.tag().as_str().starts_with('9') => None,
            (true, _) => field.get('9'),
        }
    }

    /// COMARC states a variant's language only where it differs from the heading's.
    fn is_in_another_language(&self, field: Field<'r>) -> bool {
        let language = |field| self.language_of(field).and_then(Code::language);
        let heading = self.record.fields().find(|field| field.tag().as_str().starts_with('2'));
        match (language(field), heading.and_then(language)) {
            (Some(theirs), Some(own)) => theirs != own,
            (Some(_), None) => self.is_comarc() || field.tag().as_str().starts_with('7'),
            (None, _) => false,
        }
    }

    fn access_point(&mut self, usage: Usage, field: Field<'r>, heading: &Heading) -> AccessPoint {
        let name = language::tagged(heading.name.clone(), self.language_of(field));
        let label = Text { value: heading.label.clone(), language: name.language.clone() };
        let mut point = AccessPoint::new(usage, label, name);
        filing::note_heading(&mut point, field, 0);
        if self.entity.class.is_body() {
            point.superior_headings = heading.superiors.iter().rev().cloned().collect();
            if field.indicators()[1] == '1' {
                point.attributes.particulars_mut().under_jurisdiction = true;
            }
        }
        if usage == Usage::Variant {
            return point;
        }
        for addition in &heading.additions {
            point.attributes.add_text(Attribute::Addition, addition.as_str());
        }
        let attributes = &mut point.name.attributes;
        if let (EntityClass::Person, Some(entry), Some(rest)) =
            (heading.class, field.get('a'), field.get('b'))
        {
            attributes.add_text(
                Attribute::EntryElement,
                text::without_joining_marks(&text::clean(entry)),
            );
            attributes
                .add_text(Attribute::RestOfName, text::without_joining_marks(&text::clean(rest)));
        }
        let code = field.get('5').and_then(|code| control::code_at(code, 0));
        if let Some((_, kind)) = TYPES_OF_NAME.iter().find(|row| Some(row.0) == code) {
            attributes.add_text(Attribute::TypeOfName, *kind);
        }
        if usage == Usage::Authorized {
            self.researcher_code(field);
            self.describe_authorized(field, &mut point);
        }
        point
    }
}

fn script(text: &Text) -> Option<&'static str> {
    language::script_of(&text.value)
}
