//! An agent's works and publications by role. The role is stated on the publication.

use std::cmp::Reverse;

use super::links::{MOST_SORTED, Neighbours, Tie, paged, ties};
use crate::frad::{Attribute, EntityClass, Relation};
use crate::http::pages::phrase::{Pager, Phrase, Row, rows};
use crate::rdf::{FurtherProperty, Node, Nodes, StructuralProperty as Property};
use crate::store::Result;

const PAGE: usize = 50;
const NAME: &str = "publications";

pub(super) struct Publications {
    pub roles: Vec<Row>,
    pub pager: Pager,
}

struct Contribution {
    role: Option<String>,
    year: Option<i32>,
    publication: Phrase,
}

impl Publications {
    /// Too many to read them all are paged first, and then each page is put in order.
    pub(super) fn of(agent: &Neighbours<'_>) -> Result<Self> {
        let all = agent.tied(Relation::IsAssociatedWith);
        let (contributions, pager) = if all.len() > MOST_SORTED {
            let (shown, pager) = paged(agent.visit, NAME, all.len(), PAGE);
            (in_order(agent, &all[shown])?, pager)
        } else {
            let mut contributions = in_order(agent, all)?;
            let (shown, pager) = paged(agent.visit, NAME, contributions.len(), PAGE);
            (contributions.drain(shown).collect(), pager)
        };
        let other = || agent.visit.t("other-role").to_owned();
        Ok(Self {
            roles: rows(
                contributions.into_iter().map(|it| (it.role.unwrap_or_else(other), it.publication)),
            ),
            pager,
        })
    }
}

/// By role, then newest first.
fn in_order(agent: &Neighbours<'_>, publications: &[&str]) -> Result<Vec<Contribution>> {
    let mut all = Vec::new();
    for iri in publications {
        all.extend(contributions(agent, iri)?);
    }
    all.sort_by_cached_key(|it| {
        (it.role.is_none(), it.role.clone(), Reverse(it.year), it.publication.text.clone())
    });
    Ok(all)
}

/// One for each role that the agent has in a publication.
fn contributions(agent: &Neighbours<'_>, iri: &str) -> Result<Vec<Contribution>> {
    let (visit, iris) = (agent.visit, agent.view.iris());
    let address = iris.address_of(iri);
    let triples =
        address.map(|address| agent.view.own_triples(&address)).transpose()?.unwrap_or_default();
    let nodes = Nodes::new(&triples, iris);
    let node = nodes.get(iri);
    let leaves_out = |link: Node<'_>| {
        link.string(FurtherProperty::InPersonalBibliography) == Some("false")
            && link.linked(Property::RelatedEntity).any(|it| it.iri() == agent.node.iri())
    };
    if node.linked(Property::HasRelationship).any(leaves_out) {
        return Ok(Vec::new());
    }

    let class = node.class().filter(|class| *class != EntityClass::Manifestation);
    let date = node.string(Attribute::PublicationDate).or(node.string(Attribute::DateOfExpression));
    let date = date.map(|date| visit.locale.date(date));
    let publication = (agent.phrase(iri)?)
        .noting(class.map(|class| visit.locale.term(class.into()).to_owned()))
        .noting(node.string(Attribute::Publisher).map(str::to_owned))
        .noting(date);
    let held = ties(visit, node)
        .into_iter()
        .filter(|(tie, agents)| matches!(tie, Tie::Role(_)) && agents.contains(&agent.node.iri()));
    let mut roles: Vec<_> = held.map(|(role, _)| Some(role.words(visit))).collect();
    if roles.is_empty() {
        roles.push(None);
    }
    Ok(roles
        .into_iter()
        .map(|role| Contribution { role, year: node.years()[0], publication: publication.clone() })
        .collect())
}
