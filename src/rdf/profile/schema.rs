//! The `schema` profile: schema.org, as search engines read it.

use std::sync::LazyLock;

use oxigraph::model::vocab::rdf;
use oxigraph::model::{Literal, NamedNode, Term, Triple};

use super::table::*;
use super::translation::{Translation, as_text, iri, is};
use crate::frad::EntityClass::{self, *};
use crate::rdf::prefixes::{OWL, SCHEMA, SKOS};

const AGENT: Kinds = &[Person, CorporateBody, Meeting];
const OCCASION: Kinds = &[Meeting, Event];

pub(super) const PROPERTIES: &[Row] = &[
    ("biography history publicNote", ANY, ANY, "description"),
    ("otherInformation", ANY, ANY, "disambiguatingDescription"),
    ("webPage", ANY, ANY, "url"),
    ("hasIdentifier", ANY, ANY, "identifier"),
    ("isSubjectOf hasDescriptiveWork", ANY, ANY, "subjectOf"),
    ("birthDate", PERSON, ANY, "birthDate"),
    ("deathDate", PERSON, ANY, "deathDate"),
    ("gender", PERSON, ANY, "gender"),
    ("placeOfBirth wasBornIn", PERSON, ANY, "birthPlace"),
    ("placeOfDeath diedIn", PERSON, ANY, "deathPlace"),
    ("placeOfResidence", PERSON, ANY, "homeLocation"),
    ("affiliation", PERSON, ANY, "affiliation"),
    ("occupation hasOccupation", PERSON, ANY, "jobTitle"),
    ("hasSibling", PERSON, ANY, "sibling"),
    ("hasSpouse", PERSON, ANY, "spouse"),
    ("hasParent", PERSON, ANY, "parent"),
    ("hasChild", PERSON, ANY, "children"),
    ("hasRelative", PERSON, ANY, "relatedTo"),
    ("collaboratesWith", PERSON, PERSON, "colleague"),
    ("hasTeacher hasStudent", PERSON, ANY, "knows"),
    ("address", AGENT, ANY, "address"),
    ("language", AGENT, ANY, "knowsLanguage"),
    ("fieldOfActivity", AGENT, ANY, "knowsAbout"),
    ("isMemberOf", AGENT, BODY, "memberOf"),
    ("startDate", OCCASION, ANY, "startDate"),
    ("endDate", OCCASION, ANY, "endDate"),
    ("startDate", BODY, ANY, "foundingDate"),
    ("endDate", BODY, ANY, "dissolutionDate"),
    ("associatedPlace hasAssociatedPlace", &[CorporateBody, Meeting, Event], ANY, "location"),
    ("hasMember", BODY, AGENT, "member"),
    ("hasFounder", BODY, AGENT, "founder"),
    ("hasSubordinate", BODY, BODY, "subOrganization"),
    ("isSubordinateOf", BODY, BODY, "parentOrganization"),
    ("hasBroader", PLACE, PLACE, "containedInPlace"),
    ("hasNarrower", PLACE, PLACE, "containsPlace"),
    ("language", CREATION, ANY, "inLanguage"),
    ("formOfWork", CREATION, ANY, "genre"),
    ("dateOfWork", WORK, ANY, "dateCreated"),
    ("dateOfExpression", EXPRESSION, ANY, "dateCreated"),
    ("publicationDate", CREATION, ANY, "datePublished"),
    ("publisher pbl", CREATION, ANY, "publisher"),
    ("edition", CREATION, ANY, "version"),
    ("extent", CREATION, ANY, "materialExtent"),
    ("placeOfOrigin", CREATION, ANY, "locationCreated"),
    ("hasSubject subjectOfWork isDescriptiveWorkOf", CREATION, ANY, "about"),
    ("hasExpression isEmbodiedIn hasExemplar", CREATION, ANY, "workExample"),
    ("isExpressionOf embodies isExemplarOf", CREATION, ANY, "exampleOfWork"),
    ("isDerivativeOf", CREATION, ANY, "isBasedOn"),
    ("hasPart", CREATION, ANY, "hasPart"),
    ("isPartOf", CREATION, ANY, "isPartOf"),
    ("aut", CREATION, ANY, "author"),
    ("cre cmp art pht ctg", CREATION, ANY, "creator"),
    ("trl", CREATION, ANY, "translator"),
    ("edt", CREATION, ANY, "editor"),
    // Not every role: a dedicatee or a former owner has contributed nothing.
    (
        "ctb ill com adp arr aui aft ann cmm cwt lyr lbt prf nrt cnd drt",
        CREATION,
        ANY,
        "contributor",
    ),
];

static TABLE: LazyLock<Table> = LazyLock::new(|| Table::new(PROPERTIES));

pub(super) fn classes(class: EntityClass) -> &'static [&'static str] {
    match class {
        Person => &["Person"],
        CorporateBody => &["Organization"],
        Meeting => &["Organization", "Event"],
        Work | Expression | Manifestation | Item => &["CreativeWork"],
        Concept => &["DefinedTerm"],
        Event => &["Event"],
        Place => &["Place"],
        Family | Object | Explanation => &["Thing"],
    }
}

fn term(name: &str) -> NamedNode {
    iri(SCHEMA, name)
}

pub(super) fn translate<'a>(to: &mut Translation<'a>, node: &'a NamedNode, triples: &[&'a Triple]) {
    if to.is_entity(node) {
        describe_entity(to, node, triples);
    } else if let Some(value) = to.text(node, "identifierValue") {
        to.add(node, rdf::TYPE, term("PropertyValue"));
        if let Some(scheme) = to.text(node, "identifierScheme") {
            to.add(node, term("propertyID"), scheme.clone());
        }
        to.add(node, term("value"), value.clone());
    } else if let Some(label) = to.label(node) {
        to.add(node, term("name"), label.clone());
    }
}

fn describe_entity<'a>(to: &mut Translation<'a>, entity: &'a NamedNode, triples: &[&'a Triple]) {
    for class in to.class(entity).into_iter().flat_map(classes) {
        to.add(entity, rdf::TYPE, term(class));
    }
    add_names(to, entity);
    for &triple in triples {
        let property = to.look_up(&TABLE, entity, triple);
        if let Some((property, value)) = property.zip(value(to, &triple.object)) {
            to.add(entity, term(property), value);
        } else if is(triple, OWL, "sameAs") {
            to.add(entity, term("sameAs"), triple.object.clone());
        } else if is(triple, SKOS, "altLabel") {
            to.add(entity, term("alternateName"), triple.object.clone());
        }
        to.keep_if_retiring(triple);
    }
}

fn add_names<'a>(to: &mut Translation<'a>, entity: &'a NamedNode) {
    let Some(label) = to.label(entity) else { return };
    to.add(entity, term("name"), label.clone());
    let usages = ["authorizedAccessPoint", "parallelAccessPoint", "variantAccessPoint"];
    for heading in to.headings(entity, &usages).into_iter().filter(|heading| *heading != label) {
        to.add(entity, term("alternateName"), heading.clone());
    }
    let points = to.links(entity, "authorizedAccessPoint");
    let point = points.into_iter().find(|point| to.label(point) == Some(label));
    let name = point.and_then(|point| to.links(point, "basedOn").pop());
    // Only an inverted name has a rest, so only then is the entry element a surname.
    if let Some(name) = name.filter(|_| to.class(entity) == Some(Person))
        && let Some((family, given)) =
            to.text(name, "entryElement").zip(to.text(name, "restOfName"))
    {
        to.add(entity, term("familyName"), family.clone());
        to.add(entity, term("givenName"), given.clone());
    }
}

/// A value as schema.org has it; `None` for a date whose doubt ISO 8601 would hide.
fn value(to: &Translation<'_>, object: &Term) -> Option<Term> {
    if let Term::NamedNode(node) = object {
        return Some(match to.iris.local_name(node.as_str()) {
            Some("female") => term("Female").into(),
            Some("male") => term("Male").into(),
            Some(other) => Literal::from(other).into(),
            None => object.clone(),
        });
    }
    match as_text(object).filter(|text| text.datatype().as_str().ends_with("/EDTF")) {
        Some(date) => {
            let certain = date.value().bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
            certain.then(|| Literal::from(date.value()).into())
        }
        None => Some(object.clone()),
    }
}
