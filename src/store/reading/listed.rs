//! A record's headings, as the A to Z list needs them for a reference from another record.

use super::view::View;
use crate::frad::{EntityClass, Text};
use crate::rdf::Address;
use crate::store::Result;
use crate::store::rows::entry::{Entry, Profile, State};

pub(crate) struct Listed {
    pub class: EntityClass,
    /// Each with the form that it files under, if some of its words do not file.
    pub headings: Vec<(Text, Option<String>)>,
}

impl View {
    /// `None` unless the record is live.
    pub(crate) fn listed(&self, address: &Address) -> Result<Option<Listed>> {
        let entry = Entry::at(self.db(), address)?.filter(|entry| entry.state == State::Live);
        Ok(entry.and_then(|entry| entry.profile).map(|Profile { card, filed_as, .. }| {
            let filed = |at| filed_as.iter().find(|own| own.0 == at).map(|own| own.1.clone());
            let headings = card.headings.into_iter().enumerate();
            Listed {
                class: card.class,
                headings: headings.map(|(at, it)| (it.label, filed(at))).collect(),
            }
        }))
    }
}
