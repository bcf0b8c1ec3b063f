//! Which of our entities a cluster is about, and which links it then offers.

use super::Cluster;
use super::found::Link;
use crate::align::identity::Key;
use crate::align::ledger::Ledger;
use crate::align::matching::{Comparison, Pool, PoolBuilder, Portrait, Role};
use crate::align::ours::{self, Detail};
use crate::align::{Proposal, Result};
use crate::frad::{Scheme, Schemes};
use crate::store::View;

/// A file's link has no degrees: it scores 100, or this if anything speaks against it.
pub(super) const DOUBTED: u8 = 50;

pub(super) struct Joiner<'v> {
    view: &'v View,
    schemes: &'v Schemes,
    source: String,
    /// The scheme that the source's record numbers belong to, if it is known.
    numbers: Option<&'v Scheme>,
    by_identifier: Pool,
    ledger: Ledger,
}

pub(super) struct Join {
    entity: Portrait,
    /// The member that equals the record's number, though the number may be another file's.
    assumed: Option<Key>,
}

impl<'v> Joiner<'v> {
    pub fn new(view: &'v View, source: String, numbers: Option<&str>) -> Result<Self> {
        let schemes = ours::schemes(view)?;
        let numbers = ours::scheme_of_numbers(view, &source, numbers)?;
        let mut pool = PoolBuilder::new(view.directory().path())?;
        ours::each(view, &source, Detail::default(), |mut entity| {
            if entity.identifiers.is_empty() {
                return Ok(());
            }
            ours::add_withheld(view, &mut entity)?;
            Ok(pool.add_under(&entity, &entity.identifiers)?)
        })?;
        Ok(Self {
            view,
            schemes,
            source,
            numbers,
            by_identifier: pool.finish()?,
            ledger: Ledger::read(view)?,
        })
    }

    pub fn joins(&self, cluster: &Cluster) -> Result<Vec<Join>> {
        let (mut sure, mut assumed) = (Vec::new(), Vec::new());
        if let Some(own) = &cluster.own {
            sure.extend(self.numbered(own)?.map(|entity| (entity, own_key(own))));
        }
        for (place, key) in cluster.members.iter().enumerate() {
            let holders = self
                .by_identifier
                .under(key)?
                .into_iter()
                .filter(|entity| entity.identifiers.contains(key));
            sure.extend(holders.map(|entity| (entity, key.clone())));
            match self.numbers {
                Some(scheme) if scheme.name() == key.scheme => {
                    sure.extend(
                        self.with_number(scheme, &key.number)?.map(|entity| (entity, key.clone())),
                    );
                }
                None if key.scheme.starts_with("CONOR")
                    || (cluster.is_asserted && cluster.own.is_none() && place == 0) =>
                {
                    assumed.extend(
                        self.numbered(&key.number)?
                            .map(|entity| Join { entity, assumed: Some(key.clone()) }),
                    );
                }
                _ => {}
            }
        }
        let mut joins: Vec<Join> = Vec::new();
        for (mut entity, key) in sure {
            match joins.iter_mut().find(|join| join.entity.iri == entity.iri) {
                Some(join) => join.entity.add_identifier(key),
                None => {
                    entity.add_identifier(key);
                    self.record_key(&entity).into_iter().for_each(|key| entity.add_identifier(key));
                    joins.push(Join { entity, assumed: None });
                }
            }
        }
        Ok(if joins.is_empty() { assumed } else { joins })
    }

    /// The new links of each entity that the cluster joins.
    pub fn links(&self, cluster: &Cluster, joins: &[Join]) -> Vec<Link> {
        let mut theirs = cluster.portrait.clone().unwrap_or_default();
        theirs.identifiers =
            cluster.members.iter().cloned().chain(cluster.own.as_deref().map(own_key)).collect();
        let mut links = Vec::new();
        for join in joins {
            let Some(mut comparison) = self.compare(join, &theirs) else { continue };
            if let Some(other) = joins.iter().find(|other| !other.entity.is(&join.entity)) {
                comparison.doubt(format!(
                    "it also leads to our {} <{}>",
                    other.entity.label, other.entity.iri
                ));
            }
            let itself = cluster
                .members
                .first()
                .filter(|_| !cluster.is_asserted)
                .and_then(|key| key.iri(self.schemes));
            if itself.is_none_or(|itself| !self.ledger.rejects(&join.entity.iri, &itself)) {
                let each = cluster.members.iter().enumerate();
                links.extend(each.filter_map(|(place, key)| {
                    self.link(cluster, join, place, key, comparison.clone())
                }));
            }
        }
        links
    }

    fn compare(&self, Join { entity, assumed }: &Join, theirs: &Portrait) -> Option<Comparison> {
        let comparison = Comparison::of(entity, theirs);
        let Some(key) = assumed else {
            let mut different_kinds = Comparison::default();
            different_kinds.doubt("the kinds differ".into());
            return comparison.or(Some(different_kinds));
        };
        let mut comparison =
            comparison.filter(|comparison| comparison.alike || !theirs.has_heading())?;
        if !comparison.acceptable() {
            comparison.doubt(format!(
                "our numbers are not known to be {0} (see --numbers {0})",
                key.scheme
            ));
        }
        Some(comparison)
    }

    fn link(
        &self,
        cluster: &Cluster,
        join: &Join,
        place: usize,
        key: &Key,
        mut comparison: Comparison,
    ) -> Option<Link> {
        let entity = &join.entity;
        let scheme = self.schemes.iter().find(|scheme| scheme.name() == key.scheme);
        let is_covered =
            scheme.zip(entity.class).is_none_or(|(scheme, class)| scheme.covers(class));
        let target = key.iri(self.schemes).filter(|_| is_covered)?;
        let is_published = entity.identifiers.contains(key)
            && self.numbers.is_none_or(|numbers| numbers.name() != key.scheme);
        if is_published
            || entity.same.contains(&target)
            || self.ledger.verdict(&entity.iri, &target).is_some()
        {
            return None;
        }
        let is_second_hand = place > 0 && !cluster.is_asserted;
        if is_second_hand && entity.texts(Role::OtherIdentity).next().is_some() {
            comparison.doubt("a cluster may hold both a pseudonym and its bearer".into());
        }
        if cluster.members.iter().any(|other| other.scheme == key.scheme && other != key) {
            comparison.doubt(format!("it lists several in {}", key.scheme));
        }
        let joined = join
            .assumed
            .as_ref()
            .map(|key| format!("{key} equals the record's number; "))
            .unwrap_or_default();
        let proposal = Proposal {
            entity: entity.iri.clone(),
            entity_label: entity.label.clone(),
            target,
            target_label: cluster
                .portrait
                .as_ref()
                .map(|portrait| portrait.label.clone())
                .unwrap_or_default(),
            score: if comparison.acceptable() { 100 } else { DOUBTED },
            accepted: comparison.acceptable(),
            evidence: format!("from {}: {joined}{}", cluster.origin, comparison.evidence()),
        };
        let family = entity.same.iter().chain([&entity.iri]).min()?.clone();
        Some(Link {
            proposal,
            scheme: key.scheme.clone(),
            family,
            is_assumed: join.assumed.is_some(),
        })
    }

    /// A record's own number may lack the check character that its scheme adds, as the BnF's do.
    fn with_number(&self, scheme: &Scheme, number: &str) -> Result<Option<Portrait>> {
        let unchecked = number
            .get(..number.len().saturating_sub(1))
            .filter(|short| scheme.number(short).as_deref() == Some(number));
        match self.numbered(number)? {
            None => Ok(unchecked.map(|short| self.numbered(short)).transpose()?.flatten()),
            found => Ok(found),
        }
    }

    fn numbered(&self, text: &str) -> Result<Option<Portrait>> {
        let Some(address) = ours::address_in(text, Some(&self.source), self.view)? else {
            return Ok(None);
        };
        let Some(survivor) = ours::survivor(self.view, &address)? else { return Ok(None) };
        let mut entity = ours::portrait(self.view, &survivor)?;
        entity.iter_mut().try_for_each(|entity| ours::add_withheld(self.view, entity))?;
        Ok(entity)
    }

    fn record_key(&self, entity: &Portrait) -> Option<Key> {
        let (scheme, address) = (self.numbers?, self.view.iris().address_of(&entity.iri)?);
        Some(Key::new(scheme, scheme.number(address.key().id.as_str())?))
    }
}

fn own_key(text: &str) -> Key {
    Key { scheme: "record".into(), number: text.to_owned() }
}
