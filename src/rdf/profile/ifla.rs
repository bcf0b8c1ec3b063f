//! The `ifla` profile: IFLA's own FRAD and FRBRer terms, each within its domain and range.

use oxigraph::model::vocab::{rdf, rdfs};
use oxigraph::model::{Literal, NamedNode, Term, Triple};
use rustc_hash::FxHashMap;

use super::ifla_content::restate_content;
use super::ifla_table::{BACKWARD, CLASSES, DISJOINT, FORWARD, NAME_CLASSES, term};
use super::translation::{Translation, as_link, as_text, is};
use crate::rdf::prefixes::{OWL, RELATORS, SKOS};

pub(super) fn translate<'a>(to: &mut Translation<'a>, node: &'a NamedNode, triples: &[&'a Triple]) {
    let classes = to.stated_classes(node);
    let counterparts = CLASSES.iter().filter(|(ours, _)| classes.contains(ours));
    for class in counterparts.flat_map(|(_, theirs)| *theirs) {
        to.add(node, rdf::TYPE, term(class));
    }
    for &triple in triples {
        restate(to, node, triple);
        restate_content(to, node, triple);
    }
    if classes.contains(&"Name") {
        describe_name(to, node);
    } else if classes.contains(&"AccessPoint") {
        describe_base(to, node);
    } else if to.is_entity(node) {
        add_period(to, node);
        describe_access_points(to, node);
    }
}

fn restate<'a>(to: &mut Translation<'a>, node: &'a NamedNode, triple: &'a Triple) {
    if let Some(property) = to.look_up(&FORWARD, node, triple) {
        // IFLA has no values for gender, and ours have no place in this profile.
        let gender = as_link(&triple.object).and_then(|value| to.iris.local_name(value.as_str()));
        let object =
            gender.map_or_else(|| triple.object.clone(), |name| Literal::from(name).into());
        to.add(node, term(property), object);
    }
    if let (Some(property), Some(other)) =
        (to.look_up(&BACKWARD, node, triple), as_link(&triple.object))
    {
        to.add(other, term(property), node.clone());
    }
    let needs_no_counterpart = triple.predicate == rdfs::LABEL
        || is(triple, OWL, "sameAs")
        || is(triple, SKOS, "altLabel")
        || triple.predicate.as_str().starts_with(RELATORS);
    if needs_no_counterpart {
        to.add(node, triple.predicate.clone(), triple.object.clone());
    } else if to.term_of(triple) == Some("identifierValue") {
        to.add(node, rdf::VALUE, triple.object.clone());
    }
    to.keep_if_retiring(triple);
}

fn describe_name<'a>(to: &mut Translation<'a>, name: &'a NamedNode) {
    let bearer = to.class(name);
    if let Some((_, class)) = NAME_CLASSES.iter().find(|(class, _)| Some(*class) == bearer) {
        to.add(name, rdf::TYPE, term(class));
    }
    if let Some(string) = to.text(name, "nameString") {
        add_language_and_script(to, name, string, ["P3026", "P3027"]);
    }
}

fn describe_base(to: &mut Translation<'_>, point: &NamedNode) {
    for name in to.links(point, "basedOn") {
        if let Some(string) = to.text(name, "nameString") {
            to.add(point, term("P3017"), string.clone());
            add_language_and_script(to, point, string, ["P3010", "P3012"]);
        }
        for scheme in to.values(name, "transliterationScheme") {
            to.add(point, term("P3014"), scheme.clone());
        }
    }
}

/// States the two subtags as BCP 47 writes them: `bg`, `Cyrl`.
fn add_language_and_script(
    to: &mut Translation<'_>,
    node: &NamedNode,
    text: &Literal,
    [language, script]: [&str; 2],
) {
    let mut subtags = text.language().into_iter().flat_map(|tag| tag.split('-'));
    if let Some(code) = subtags.next().filter(|code| *code != "und") {
        to.add(node, term(language), Literal::from(code));
    }
    let is_script = |code: &&str| code.len() == 4 && code.bytes().all(|b| b.is_ascii_alphabetic());
    if let Some(code) = subtags.next().filter(is_script) {
        to.add(node, term(script), Literal::from(code[..1].to_ascii_uppercase() + &code[1..]));
    }
}

/// IFLA has one property for an agent's dates, so the two ends become an EDTF interval.
fn add_period<'a>(to: &mut Translation<'a>, entity: &'a NamedNode) {
    let Some(property) = FORWARD.find("dates", to.class(entity), || None) else { return };
    for ends in [["birthDate", "deathDate"], ["startDate", "endDate"]] {
        let [starts, ends] = ends.map(|end| to.values(entity, end));
        // Several periods cannot be paired.
        if starts.len() > 1 || ends.len() > 1 {
            continue;
        }
        let [start, end] = [starts, ends].map(|dates| dates.into_iter().find_map(as_text));
        if let Some(datatype) = start.or(end).map(Literal::datatype) {
            let interval = [start, end].map(|date| date.map_or("", Literal::value)).join("/");
            to.add(entity, term(property), Literal::new_typed_literal(interval, datatype));
        }
    }
}

/// States on the access points what we state on their entity.
fn describe_access_points(to: &mut Translation<'_>, entity: &NamedNode) {
    let usages = [
        ("authorizedAccessPoint", "authorized"),
        ("parallelAccessPoint", "authorized"),
        ("variantAccessPoint", "variant"),
    ];
    for (property, usage) in usages {
        for point in to.links(entity, property) {
            to.add(point, term("P3008"), Literal::from(usage));
        }
    }
    let sources = to.links(entity, "hasSource").into_iter();
    let citations: Vec<&Term> = sources.flat_map(|source| to.values(source, "citation")).collect();
    let subjects = [to.values(entity, "classificationNumber"), to.values(entity, "closeMatch")];
    let identifiers = to.values(entity, "hasIdentifier");
    for point in to.links(entity, "authorizedAccessPoint") {
        let all = [("P3016", &citations), ("P4018", &subjects.concat()), ("P4019", &identifiers)];
        for (property, values) in all {
            values.iter().for_each(|&value| to.add(point, term(property), value.clone()));
        }
    }
}

/// Of two statements that IFLA declares incompatible, keeps the first.
pub(super) fn without_clashes(triples: Vec<Triple>) -> Vec<Triple> {
    let mut properties = FxHashMap::<_, Vec<&NamedNode>>::default();
    let consistent = triples.iter().filter(|triple| {
        let earlier = properties.entry((&triple.subject, &triple.object)).or_default();
        let fits = !earlier.iter().any(|other| are_disjoint(other, &triple.predicate));
        earlier.extend(fits.then_some(&triple.predicate));
        fits
    });
    consistent.cloned().collect()
}

pub(super) fn are_disjoint(one: &NamedNode, other: &NamedNode) -> bool {
    let holds =
        |set: &str, property: &NamedNode| set.split(' ').any(|name| term(name) == *property);
    one != other && DISJOINT.iter().any(|set| holds(set, one) && holds(set, other))
}
