//! Chooses what the pictures show. Each is bounded, and says so where it leaves something out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::neighbours::Neighbours;
use super::scout::Scout;
use super::ties::Tie;
use crate::frad::Relation::{self, *};
use crate::http::pages::phrase::beyond_heading;
use crate::http::pages::picture::{Branch, Item, Lineage, Look, Picture};
use crate::store::Result;

const MOST_IN_NETWORK: usize = 24;
const MOST_BEYOND_EACH: usize = 3;
const MOST_IN_LINEAGE: usize = 24;
const MOST_SUBORDINATES: usize = 12;
const MOST_SIBLINGS: usize = 4;
const MOST_LEVELS: usize = 6;

/// Relations that are followed a second step: who else used this pseudonym?
const SHARED: [Relation; 3] = [HasPseudonym, IsPseudonymOf, HasAlternateIdentity];
/// Relations that have a picture or a section of their own.
const ELSEWHERE: [Relation; 12] = [
    IsEmbodiedIn,
    HasExemplar,
    HasPredecessor,
    HasSuccessor,
    MergedInto,
    IsMergerOf,
    SplitInto,
    IsSplitFrom,
    HasSubordinate,
    IsSubordinateOf,
    IsAssociatedWith,
    IsSubjectOf,
];

pub(super) fn pictures(centre: &Neighbours<'_>) -> Result<Vec<Picture>> {
    let mut explorer = Explorer { centre, scout: Scout::new(centre) };
    let lineage = explorer.lineage()?.map(|lineage| Picture::lineage(&lineage));
    let hierarchy = explorer.hierarchy()?.into_iter().map(|top| Picture::hierarchy(&top));
    let network = explorer.network()?.map(|centre| Picture::network(&centre));
    Ok(lineage.into_iter().chain(hierarchy).chain(network).collect())
}

struct Explorer<'a> {
    centre: &'a Neighbours<'a>,
    scout: Scout<'a>,
}

impl Explorer<'_> {
    fn own(&self) -> &str {
        self.centre.records.own().iri()
    }

    /// A name without a record leads to the page that cites it, unless that is this one.
    fn item(&self, iri: &str) -> Result<Item> {
        let (label, visit) = (self.centre.label(iri)?, self.centre.visit);
        let (look, href) = match iri {
            _ if iri == self.own() => (Look::Own, None),
            _ if self.centre.is_only_here(iri) => (Look::Stub, None),
            _ if iri.contains('#') => (Look::Stub, visit.link(iri)),
            _ => (Look::Entity, visit.link(iri)),
        };
        Ok(Item { text: label.value, title: None, lang: label.language, href, look })
    }

    /// Leads to the whole list on the page of `iri`.
    fn more(&self, count: usize, iri: &str, tie: &Tie) -> Item {
        let visit = self.centre.visit;
        let page = visit.link(iri).filter(|_| iri != self.own()).unwrap_or_default();
        let text = visit.locale.fill("more", [("count", visit.locale.number(count))]);
        Item {
            text,
            href: Some(format!("{page}#{}", tie.name())),
            look: Look::More,
            ..Item::default()
        }
    }

    /// Up to `most` of those that `iri` is tied to, each with its IRI, then a box for the rest.
    fn some_of(
        &self,
        iri: &str,
        tie: &Tie,
        others: &[impl AsRef<str>],
        most: usize,
    ) -> Result<Vec<(Option<String>, Branch)>> {
        let mut others: Vec<&str> = others.iter().map(AsRef::as_ref).collect();
        self.centre.sort(&mut others)?;
        // A box that says "and 1 more" might as well name it.
        let shown = if others.len() == most + 1 { others.len() } else { most.min(others.len()) };
        let leaf = |other: &str| Ok((Some(other.to_owned()), Branch::leaf(self.item(other)?)));
        let branches = self.centre.part(&others, 0..shown)?.into_iter().map(leaf);
        let mut branches = branches.collect::<Result<Vec<_>>>()?;
        branches.extend(
            (shown < others.len())
                .then(|| (None, Branch::leaf(self.more(others.len() - shown, iri, tie)))),
        );
        Ok(branches)
    }

    fn network(&mut self) -> Result<Option<Branch>> {
        let centre = self.centre;
        let is_drawn =
            |tie: &Tie| !matches!(tie, Tie::Relation(relation) if ELSEWHERE.contains(relation));
        let groups: Vec<_> = (centre.ties.iter().filter(|(tie, _)| is_drawn(tie)))
            .map(|(tie, others)| (tie, centre.at_narrowest(tie, others)))
            .collect();
        let fits = |each: &usize| {
            groups.iter().map(|(_, others)| others.len().min(*each)).sum::<usize>()
                <= MOST_IN_NETWORK
        };
        let each = (1..=MOST_IN_NETWORK).rev().find(fits).unwrap_or(1);

        let mut root = Branch::leaf(self.item(self.own())?);
        let mut room_beyond = MOST_IN_NETWORK / 2;
        for (tie, others) in groups {
            for (iri, mut branch) in self.some_of(self.own(), tie, &others, each)? {
                branch.caption = Some(tie.words(centre.visit));
                if let (Some(iri), Tie::Relation(relation)) = (iri, tie)
                    && SHARED.contains(relation)
                    && room_beyond > 0
                {
                    branch.children = self.sharers(&iri, relation.inverse())?;
                    room_beyond = room_beyond.saturating_sub(branch.children.len());
                }
                root.children.push(branch);
            }
        }
        Ok((!root.children.is_empty()).then_some(root))
    }

    fn sharers(&mut self, iri: &str, relation: Relation) -> Result<Vec<Branch>> {
        let mut others = self.scout.tied(iri, relation)?;
        others.retain(|other| other != self.own());
        let tie = Tie::Relation(relation);
        let captioned =
            |(_, branch)| Branch { caption: Some(tie.words(self.centre.visit)), ..branch };
        Ok(self.some_of(iri, &tie, &others, MOST_BEYOND_EACH)?.into_iter().map(captioned).collect())
    }

    /// All that the entity came from and all that came of it, nearest first.
    fn lineage(&mut self) -> Result<Option<Lineage>> {
        let own = self.own().to_owned();
        let mut lineage = Lineage { items: vec![self.item(&own)?], successions: Vec::new() };
        let mut places = FxHashMap::from_iter([(own.clone(), 0)]);
        let mut waiting =
            std::collections::VecDeque::from([(own.clone(), HasPredecessor), (own, HasSuccessor)]);
        while let Some((iri, relation)) = waiting.pop_front() {
            let mut others = self.scout.tied(&iri, relation)?;
            let room = MOST_IN_LINEAGE.saturating_sub(lineage.items.len()).min(MOST_IN_LINEAGE / 3);
            let left_out = others.split_off(room.min(others.len()));
            let mut reached = Vec::new();
            for other in others {
                if !places.contains_key(&other) {
                    places.insert(other.clone(), lineage.items.len());
                    lineage.items.push(self.item(&other)?);
                    waiting.push_back((other.clone(), relation));
                }
                reached.push(places[&other]);
            }
            if !left_out.is_empty() {
                reached.push(lineage.items.len());
                let more = self.more(left_out.len(), &iri, &Tie::Relation(relation));
                lineage.items.push(more);
            }
            let here = places[&iri];
            lineage.successions.extend(
                reached.into_iter().map(|there| {
                    if relation == HasSuccessor { (here, there) } else { (there, here) }
                }),
            );
        }
        lineage.successions.sort_unstable();
        lineage.successions.dedup();
        Ok((lineage.items.len() > 1).then_some(lineage))
    }

    /// The line of superiors, the entity among its siblings, and the units under it.
    fn hierarchy(&mut self) -> Result<Option<Branch>> {
        let (own, below) = (self.own().to_owned(), Tie::Relation(HasSubordinate));
        let mut tree = Branch::leaf(self.item(&own)?);
        let units = self.scout.tied(&own, HasSubordinate)?;
        for (iri, mut unit) in self.some_of(&own, &below, &units, MOST_SUBORDINATES)? {
            if let Some(iri) = iri.filter(|_| units.len() <= MOST_SUBORDINATES / 2) {
                let under = self.scout.tied(&iri, HasSubordinate)?;
                unit.children = self
                    .some_of(&iri, &below, &under, MOST_BEYOND_EACH)?
                    .into_iter()
                    .map(|it| it.1)
                    .collect();
            }
            tree.children.push(unit);
        }
        let (mut top, mut seen) = (own.clone(), FxHashSet::from_iter([own.clone()]));
        while seen.len() <= MOST_LEVELS
            && let Some(superior) =
                self.nearest_superior(&top)?.filter(|superior| seen.insert(superior.clone()))
        {
            let mut children = vec![tree];
            if top == own {
                let mut siblings = self.scout.tied(&superior, HasSubordinate)?;
                siblings.retain(|sibling| *sibling != own);
                children.extend(
                    self.some_of(&superior, &below, &siblings, MOST_SIBLINGS)?
                        .into_iter()
                        .map(|it| it.1),
                );
            }
            tree = Branch { children, ..Branch::leaf(self.item(&superior)?) };
            top = superior;
        }
        drop_repeated_headings(&mut tree);
        Ok((!tree.children.is_empty()).then_some(tree))
    }

    /// A record may name both its parent and its grandparent. Prefers one that has a superior itself.
    fn nearest_superior(&mut self, iri: &str) -> Result<Option<String>> {
        let superiors = self.scout.tied(iri, IsSubordinateOf)?;
        for superior in superiors.iter().take(MOST_LEVELS).filter(|_| superiors.len() > 1) {
            if !self.scout.tied(superior, IsSubordinateOf)?.is_empty() {
                return Ok(Some(superior.clone()));
            }
        }
        Ok(superiors.into_iter().next())
    }
}

fn drop_repeated_headings(branch: &mut Branch) {
    for child in &mut branch.children {
        drop_repeated_headings(child);
        if let Some(rest) = beyond_heading(&child.item.text, &branch.item.text).map(str::to_owned) {
            child.item.title = Some(std::mem::replace(&mut child.item.text, rest));
        }
    }
}
