//! A record's own headings: authorized (1XX), variant (4XX), parallel (7XX) and those in 880.

use super::addresses::address_of;
use super::designators::{self, Meaning};
use super::heading::{Heading, Pattern, unbracketed};
use super::{Reading, gnd, non_filing, numbers, partner, tag_of};
use crate::dialect::wording::unknown_wording;
use crate::dialect::{filing, language, text};
use crate::frad::{
    AccessPoint, Attribute, EntityClass, FormRelation, NameRelation, Rule, Text, Tie, Usage, Value,
};
use crate::marc::Field;

/// The second indicator of 7XX, by the codes that `$2` would have.
const THESAURI: &[(char, &str)] =
    &[('0', "lcsh"), ('1', "cyac"), ('2', "mesh"), ('3', "nal"), ('5', "cash"), ('6', "rvm")];

impl<'r> Reading<'r> {
    pub(super) fn authorized(&mut self, field: Field<'r>, heading: &Heading) {
        let point = self.access_point(Usage::Authorized, field, heading);
        self.entity.access_points.push(point);
        // Beside a title, `$0` may be the name's.
        if heading.creator().is_none() {
            self.cited_identifiers(field);
        }
    }

    /// An 880 gives the heading in another script. A second 1XX can only be a variant.
    pub(super) fn repeated_heading(&mut self, field: Field<'r>) -> bool {
        let Some(heading) = Heading::of(field) else { return false };
        let mut point = self.access_point(Usage::Authorized, field, &heading);
        if self.entity.authorized().any(|other| other.label == point.label) {
            return true;
        }
        let is_new_script =
            self.entity.authorized().all(|other| script(&other.label) != script(&point.label));
        if self.main.and_then(tag_of) == tag_of(field) && (field.tag() == "880" || is_new_script) {
            point.form = Some(FormRelation::HasAlternateScriptForm);
        } else {
            let message = "a record has one heading, so this one is published as a variant";
            self.warn(Rule::NonRepeatableField, field.tag(), message);
            point = self.access_point(Usage::Variant, field, &heading);
            point.superior_headings.clear();
        }
        self.entity.access_points.push(point);
        true
    }

    pub(super) fn variant(&mut self, field: Field<'r>) -> bool {
        let Some(heading) = Heading::of(field) else { return false };
        let mut point = self.access_point(Usage::Variant, field, &heading);
        let coded = partner(self.record, field).unwrap_or(field);
        let stated = designators::of_variant(coded, self.words);
        point.wording = stated.wording;
        if let Some(period) = gnd::period(field) {
            point.name.attributes.add_text(Attribute::DatesOfUsage, text::clean(period));
        }
        match stated.meaning {
            Meaning::Names(relation) => point.name_relation = Some(relation),
            Meaning::Unknown => {
                let words = point.wording.as_deref().unwrap_or_default();
                let message = format!("'{words}' is no known relationship between names");
                self.unknown.extend(unknown_wording(words));
                self.warn(Rule::UnknownRelationship, field.tag(), message);
                point.name_relation = Some(NameRelation::HasOtherVariantName);
            }
            _ if gnd::language_and_script(field).0.is_some() => {
                point.name_relation = Some(NameRelation::HasAlternativeLinguisticForm);
            }
            _ => {}
        }
        if designators::is_suppressed(coded) {
            point.suppress_reference();
        }
        // A former heading is no former name: the rules or the cataloguer's choice changed.
        let former = designators::control_code(coded, 2).filter(|code| "aeo".contains(*code));
        if former.is_some() {
            point.attributes.add_text(Attribute::StatusOfAccessPoint, "superseded");
        }
        if former == Some('a') {
            point.form = Some(FormRelation::HasDifferentRulesForm);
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

    /// A 7XX is the entity's heading in another file, or, if all its numbers are ours, in another
    /// record of this one.
    pub(super) fn parallel(&mut self, field: Field<'r>) -> bool {
        let Some(heading) = Heading::of(field) else { return false };
        // The mapping types of ISO 25964: broader, narrower and related, or equivalent.
        let mapping = field.all('4').map(str::trim).find(|code| !code.contains(':'));
        if mapping.is_some_and(|code| !code.ends_with("EQ")) {
            return false;
        }
        let is_exact = mapping.is_none_or(|code| !code.starts_with('~'));
        let is_same = is_exact && heading.class.broad() == self.entity.class.broad();
        let mut numbered = field.all('0').filter(|cited| numbers::names_its_file(cited));
        let twin = numbered.clone().find_map(|cited| self.file.number(cited));
        let is_ours = numbered.all(|cited| self.file.number(cited).is_some());
        if is_same && is_ours && twin.is_some_and(|number| number != self.id) {
            let twin = self.cite(field, Some(&heading));
            self.link(Tie::SameEntity, twin, None, None);
            return true;
        }
        let mut point = self.access_point(Usage::Parallel, field, &heading);
        let is_identity = is_same && self.entity.class.is_agent();
        if is_identity {
            self.cited_identifiers(field);
        }
        for cited in super::values(field, "01") {
            match address_of(cited) {
                _ if is_identity && numbers::names_its_file(cited) => {}
                Some(address) => self.add(Attribute::CloseMatch, Value::Link(address)),
                // An address that is none may hold a password.
                None if cited.contains("://") => {}
                None => {
                    point.attributes.add_text(Attribute::SourceOfAccessPoint, text::clean(cited))
                }
            }
        }
        let own_script = self.entity.authorized().next().map(|own| script(&own.label));
        point.form = Some(match gnd::language_and_script(field).0 {
            None if own_script != Some(script(&point.label)) => {
                FormRelation::HasAlternateScriptForm
            }
            _ => FormRelation::HasParallelLanguageForm,
        });
        let thesaurus = THESAURI.iter().find(|row| row.0 == field.indicators()[1]).map(|row| row.1);
        let source = field.get('2').or(thesaurus).unwrap_or_default();
        point.attributes.add_text(Attribute::SourceOfAccessPoint, text::clean(source));
        point.superior_headings.clear();
        self.entity.access_points.push(point);
        true
    }

    /// 378 spells out the name of the first authorized access point.
    pub(super) fn fuller_form(&mut self, field: Field) -> bool {
        let (Some(point), Some(form)) = (self.entity.access_points.first_mut(), field.get('q'))
        else {
            return false;
        };
        point
            .name
            .attributes
            .add_text(Attribute::FullerFormOfName, unbracketed(&text::clean(form)));
        true
    }

    fn access_point(&self, usage: Usage, field: Field<'r>, heading: &Heading) -> AccessPoint {
        let (label, name) = heading.label_and_name();
        let mut point = AccessPoint::new(usage, label, name);
        filing::note_heading(&mut point, field, non_filing(field));
        if self.entity.class.is_body() {
            point.superior_headings = heading.superiors();
            if field.indicators()[0] == '1' && !point.superior_headings.is_empty() {
                point.attributes.particulars_mut().under_jurisdiction = true;
            }
        }
        if usage == Usage::Variant {
            return point;
        }
        for addition in heading.additions() {
            point.attributes.add_text(Attribute::Addition, addition);
        }
        let name = &mut point.name;
        if (heading.pattern, heading.class) == (Pattern::Person, EntityClass::Person) {
            let inverted =
                name.string.value.split_once(", ").filter(|_| field.indicators()[0] != '0');
            if let Some((entry, rest)) = inverted {
                name.attributes.add_text(Attribute::EntryElement, entry);
                name.attributes.add_text(Attribute::RestOfName, rest);
            }
            for part in heading.parts.iter().filter(|part| part.code == 'q') {
                name.attributes.add_text(Attribute::FullerFormOfName, unbracketed(&part.value));
            }
        }
        if usage == Usage::Authorized {
            name.attributes.add_text(Attribute::TypeOfName, gnd::type_of_name(self.record));
            self.describe_authorized(&mut point);
        }
        point
    }
}

fn script(text: &Text) -> Option<&str> {
    language::script_of(&text.value)
}
