//! The conventions of the GND (Gemeinsame Normdatei): its codes in `$4` and 075, and its `$9`.

use super::designators::{Designator, Meaning};
use super::tag_of;
use crate::frad::{Attribute, EntityClass, Relation, Words};
use crate::marc::{Field, Record};

/// Codes that a relation renders in full.
const RELATIONS: &[(&str, Relation)] = {
    use Relation::*;
    &[
        ("adue", IsSubordinateOf),
        ("berc beru", HasOccupation),
        ("besi", HasOwner),
        ("bezf", HasRelative),
        ("grue", HasFounder),
        ("nach", HasSuccessor),
        ("nawi", IsPseudonymOf),
        ("obal obge obin obmo", HasBroader),
        ("obpa", IsPartOf),
        ("ortg", WasBornIn),
        ("orts", DiedIn),
        ("pseu", HasPseudonym),
        ("rela vbal", IsRelatedTo),
        ("them", HasSubject),
        ("vorg", HasPredecessor),
        ("vorl", IsDerivativeOf),
    ]
};

/// Codes that say more than their relation, with words for a field that has none.
const WORDED: &[(Relation, &str)] = &[
    (Relation::IsMemberOf, "affi:affiliation"),
    (
        Relation::HasAssociatedPlace,
        "geoa:related place|geow:area of activity|orta:seat|ortb:place of custody|\
         ortc:characteristic place|ortf:place of discovery|orth:place of manufacture|\
         ortm:other place|ortv:place of meeting|ortw:place of activity|ortx:place of exile|\
         punk:starting or final point",
    ),
    (
        Relation::IsRelatedTo,
        "adel:title of nobility|akad:academic degree|akti:field of activity|anla:occasion|\
         aust:exhibitor|autf:fictitious author|autz:cited author|bauh:building owner|bear:reviser|\
         bete:contributor|beza:acquaintance|bezb:professional relationship|dich:poet|\
         feie:celebrated|funk:function|istr:instrument|komz:cited composer|kuez:cited artist|\
         leih:lender|malr:painter|nazw:temporary name|reda:subeditor|stif:benefactor|\
         stud:field of study|verr:initiator|werk:associated work",
    ),
];

/// Codes for an agent's part in a work, with the MARC relator.
const ROLES: &str = "adre:rcp anno:ann arch:arc arra:arr aut1:aut auta:aut autg:att autw:dub \
    befr:fmo bilh:scl bubi:bnd chre:chr comp:com desi:dsr druc:prt erfi:inv foto:pht gest:bkd \
    grav:egr hers:mfr hrsg:edt illu:ill istm:itr kame:cng kart:ctg kom1:cmp koma:cmp komg:att \
    komm:wac komw:dub kopi:scr korr:crp kue1:art kueg:att kuen:art kuew:dub kura:cur libr:lbt \
    lith:ltg musi:mus radi:etr regi:drt rest:rsr saen:sng saml:col spon:spn spre:nrt uebe:trl \
    urhe:cre vera:orm vfrd:aus widm:dte";

/// A field's relationship codes: `$4`, or `$9 4:` in older exports.
pub(super) fn codes(field: Field<'_>) -> impl Iterator<Item = &str> {
    field.all('4').map(str::trim).chain(labelled(field, "4:"))
}

pub(super) fn is_date(field: Field) -> bool {
    codes(field).any(|code| code.starts_with("dat"))
}

/// The meaning of a code in a 5XX, if it is the GND's.
pub(super) fn designator(
    code: &str,
    field: Field,
    from: EntityClass,
    to: EntityClass,
    lexicon: Words,
) -> Option<Designator> {
    let lookup = |table: &'static str, between| {
        table.split(between).find_map(|row: &'static str| row.strip_prefix(code)?.strip_prefix(':'))
    };
    let words = |fallback| field.get('i').unwrap_or(fallback);
    let exact = RELATIONS.iter().find(|row| row.0.split(' ').any(|known| known == code));
    let worded = || WORDED.iter().find_map(|row| Some((row.0, lookup(row.1, '|')?)));
    let (relation, words, says_more) = match (code, exact) {
        // A family lists its members, but a body the bodies that it belongs to.
        ("mitg", _) if tag_of(field) == Some(500) => (Relation::HasMember, words(code), false),
        ("mitg", _) => (Relation::IsMemberOf, words(code), false),
        ("affi", _) if to == EntityClass::Place => {
            (Relation::HasAssociatedPlace, words("affiliation"), true)
        }
        (_, Some(row)) => (row.1, words(code), false),
        _ => match worded() {
            Some((relation, english)) => (relation, words(english), true),
            None => {
                return Some(Designator::new(
                    Meaning::Role(lookup(ROLES, ' ')?),
                    words(code),
                    false,
                ));
            }
        },
    };
    let coded = Designator::new(Meaning::Entities(relation), words, says_more);
    let is_general = matches!(relation, Relation::IsRelatedTo | Relation::HasRelative);
    Some(is_general.then(|| remarked(field, from, to, lexicon)).flatten().unwrap_or(coded))
}

/// A remark (`$9 v:Vater`) may narrow a general code. Any other remark is free text and stays out.
fn remarked(
    field: Field,
    from: EntityClass,
    to: EntityClass,
    lexicon: Words,
) -> Option<Designator> {
    let remark = labelled(field, "v:").next()?;
    let narrows = |relation: Relation| relation != Relation::IsRelatedTo && relation.fits(from, to);
    let timeless = remark.split(" seit ").next()?;
    let known = lexicon.relation(timeless).filter(|known| narrows(known.meaning))?;
    Some(Designator::new(Meaning::Entities(known.meaning), remark, known.says_more))
}

/// The attribute that a link's heading is also the value of.
pub(super) fn attribute(code: &str, class: EntityClass) -> Option<Attribute> {
    let is_person = class == EntityClass::Person;
    Some(match code {
        "ortg" if is_person => Attribute::PlaceOfBirth,
        "orts" if is_person => Attribute::PlaceOfDeath,
        "adel" | "akad" if is_person => Attribute::TitleOfPerson,
        "affi" if is_person => Attribute::Affiliation,
        "berc" | "beru" | "funk" if class.is_agent() => Attribute::Occupation,
        "akti" | "stud" if class.is_agent() => Attribute::FieldOfActivity,
        "obin" if class.is_body() => Attribute::TypeOfBody,
        "obin" if class == EntityClass::Object => Attribute::TypeOfObject,
        "ortb" if class == EntityClass::Item => Attribute::LocationOfItem,
        "orth" if class.is_creation() => Attribute::PlaceOfOrigin,
        "istr" if class.is_creation() => Attribute::MediumOfPerformance,
        "them" if class.is_creation() => Attribute::SubjectOfWork,
        "orta" | "ortc" | "ortv" | "ortw" | "ortx" => Attribute::AssociatedPlace,
        _ => return None,
    })
}

/// The language and ISO 15924 script of a heading: `$9 L:rus`, `$9 U:Cyrl`, or MARC's later `$7`.
pub(super) fn language_and_script(field: Field<'_>) -> (Option<&str>, Option<&str>) {
    let provenance = |code: &str| field.all('7').find_map(|value| value.trim().strip_prefix(code));
    let stated = |label, code| labelled(field, label).next().or_else(|| provenance(code));
    let mut subtags = provenance("(bcp47)").into_iter().flat_map(|tag| tag.trim().split('-'));
    let language = subtags.next();
    let script = subtags.next().filter(|script| script.len() == 4);
    (stated("L:", "(dpeloe)").or(language), stated("U:", "(dpes)").or(script))
}

/// What the GND's change service announces in 682, while the record is still marked as changed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Announcement {
    Redirect,
    Deletion,
}

pub(super) fn announcement(field: Field) -> Option<Announcement> {
    match field.get('i')?.trim() {
        "Umlenkung" => Some(Announcement::Redirect),
        "Loeschung" | "Löschung" => Some(Announcement::Deletion),
        _ => None,
    }
}

/// A heading without the marker of a record that is to go: "!!!Gesperrt!!!".
pub(super) fn unmarked(value: &str) -> &str {
    const MARKER: &str = "!!!gesperrt!!!";
    let marked = value.trim_start().split_at_checked(MARKER.len());
    marked.filter(|(start, _)| start.eq_ignore_ascii_case(MARKER)).map_or(value, |(_, name)| name)
}

/// When a name was in use.
pub(super) fn period(field: Field<'_>) -> Option<&str> {
    labelled(field, "Z:").next()
}

/// The GND files events and objects as topics and manuscripts as works, and subdivides places.
pub(super) fn entity_class(record: &Record, by_heading: EntityClass) -> EntityClass {
    let narrowed = entity_codes(record).find_map(|code| match (by_heading, code) {
        (EntityClass::Concept, "sih") => Some(EntityClass::Event),
        (EntityClass::Concept, "sif") => Some(EntityClass::Object),
        (EntityClass::Concept, _) if code.starts_with("gi") => Some(EntityClass::Place),
        (EntityClass::Work, "wie") => Some(EntityClass::Expression),
        (EntityClass::Work, "wis") => Some(EntityClass::Item),
        _ => None,
    });
    narrowed.unwrap_or(by_heading)
}

pub(super) fn type_of_name(record: &Record) -> &'static str {
    let kind = entity_codes(record).find_map(|code| match code {
        "pip" => Some("pseudonym"),
        "pis" => Some("shared pseudonym"),
        _ => None,
    });
    kind.unwrap_or_default()
}

fn entity_codes(record: &Record) -> impl Iterator<Item = &str> {
    let fields = record.tagged("075").filter(|field| field.get('2') == Some("gndspec"));
    fields.flat_map(|field| field.all('b'))
}

pub(super) fn labelled<'r>(field: Field<'r>, label: &'static str) -> impl Iterator<Item = &'r str> {
    field.all('9').filter_map(move |value| Some(value.trim().strip_prefix(label)?.trim()))
}
