//! An agent's works and publications by role. The role is stated on the publication.

use std::cmp::Reverse;

use super::neighbours::{MOST_SORTED, Neighbours};
use super::paging::paged;
use super::ties::{Tie, ties};
use crate::frad::{Attribute, EntityClass, Relation};
use crate::http::pages::phrase::{Pager, Phrase, Row, rows};
use crate::rdf::{FurtherProperty, Node, Nodes, StructuralProperty as Property};
use crate::store::Result;

pub(super) const PAGE: usize = 50;
const NAME: &str = "publications";

pub(super) struct Publications<'a> {
    pub roles: Vec<Row>,
    pub pager: Pager,
    /// The works and expressions among those that are shown.
    pub works: Vec<&'a str>,
}

struct Contribution<'a> {
    role: Option<String>,
    year: Option<i32>,
    publication: Phrase,
    work: Option<&'a str>,
}

impl<'a> Publications<'a> {
    /// Too many to read them all are paged first, and then each page is put in order.
    pub(super) fn of(agent: &Neighbours<'a>) -> Result<Self> {
        let all = agent.tied(Relation::IsAssociatedWith);
        let (contributions, pager) = if all.len() > MOST_SORTED {
            let (shown, pager) = paged(agent.visit, NAME, all.len(), PAGE);
            (in_order(agent, &agent.part(all, shown)?)?, pager)
        } else {
            let mut contributions = in_order(agent, all)?;
            let (shown, pager) = paged(agent.visit, NAME, contributions.len(), PAGE);
            (contributions.drain(shown).collect(), pager)
        };
        let other = || agent.visit.t("other-role").to_owned();
        Ok(Self {
            works: contributions.iter().filter_map(|it| it.work).collect(),
            roles: rows(
                contributions.into_iter().map(|it| (it.role.unwrap_or_else(other), it.publication)),
            ),
            pager,
        })
    }
}

/// By role, then newest first.
fn in_order<'a>(agent: &Neighbours<'_>, publications: &[&'a str]) -> Result<Vec<Contribution<'a>>> {
    let mut all = Vec::new();
    for iri in publications {
        all.extend(cite(agent, iri, |node, citation| contributions(agent, iri, node, citation))?);
    }
    all.sort_by_cached_key(|it| {
        (it.role.is_none(), it.role.clone(), Reverse(it.year), it.publication.text.clone())
    });
    Ok(all)
}

/// Hands on a work or a publication as its own record has it, and as a list shows it.
pub(super) fn cite<T>(
    page: &Neighbours<'_>,
    iri: &str,
    then: impl FnOnce(Node<'_>, Phrase) -> T,
) -> Result<T> {
    let (locale, iris) = (page.visit.locale, page.view.iris());
    let triples = iris.address_of(iri).map(|address| page.view.own_triples(&address));
    let triples = triples.transpose()?.unwrap_or_default();
    let nodes = Nodes::new(&triples, iris);
    let node = nodes.get(iri);
    let class = node.class().filter(|class| *class != EntityClass::Manifestation);
    let date = node.string(Attribute::PublicationDate).or(node.string(Attribute::DateOfExpression));
    let citation = (page.phrase(iri)?)
        .noting(class.map(|class| locale.term(class.into()).to_owned()))
        .noting(node.string(Attribute::Publisher).map(str::to_owned))
        .noting(date.map(|date| locale.date(date)));
    Ok(then(node, citation))
}

/// One for each role that the agent has in a publication.
fn contributions<'a>(
    agent: &Neighbours<'_>,
    iri: &'a str,
    node: Node<'_>,
    citation: Phrase,
) -> Vec<Contribution<'a>> {
    let is_the_agent = |iri: &str| agent.records.includes(iri);
    let leaves_out = |link: Node<'_>| {
        link.string(FurtherProperty::InPersonalBibliography) == Some("false")
            && link.linked(Property::RelatedEntity).any(|it| is_the_agent(it.iri()))
    };
    if node.linked(Property::HasRelationship).any(leaves_out) {
        return Vec::new();
    }
    let held = ties(agent.visit, &[node]).into_iter().filter(|(tie, agents)| {
        matches!(tie, Tie::Role(_)) && agents.iter().any(|it| is_the_agent(it))
    });
    let mut roles: Vec<_> = held.map(|(role, _)| Some(role.words(agent.visit))).collect();
    if roles.is_empty() {
        roles.push(None);
    }
    let publication = agent.credit(citation, &Tie::Relation(Relation::IsAssociatedWith), iri);
    let work = node.class().filter(|class| class.broad() == EntityClass::Work).map(|_| iri);
    let year = node.years()[0];
    let each = |role| Contribution { role, year, publication: publication.clone(), work };
    roles.into_iter().map(each).collect()
}
