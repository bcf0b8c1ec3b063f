//! Who has an identifier. Search, `/lookup` and reconciliation all ask here.

use super::Result;
use super::index::Index;
use super::records::{ends_of, with_record};
use super::schema::{Tag, compact, compact_identifier};
use crate::frad::{RecordId, RecordKey, RecordKind, Scheme, cancelled_claim};
use crate::rdf::{Address, Node, StructuralProperty as Property};
use crate::store::{Standing, View};

/// More holders than this of one number are a fault in the file, not a choice.
const MOST_HOLDERS: usize = 200;
const FORMAT_SUFFIXES: [&str; 6] = [".html", ".ttl", ".jsonld", ".json", ".nt", ".rdf"];

/// A live entity, and the number that it was found by.
#[derive(Clone, Debug)]
pub(crate) struct Holder {
    pub address: Address,
    /// As it is stored, and not as it was typed.
    pub number: String,
    /// The number is no longer the entity's, or never was by right.
    pub is_cancelled: bool,
}

impl Index {
    /// Reads an identifier in any spelling. A bare number is tried in every scheme that it fits,
    /// unless `scheme` names one. A cancelled number counts only if nobody has it now.
    pub(crate) fn identified(
        &self,
        view: &View,
        scheme: Option<&str>,
        text: &str,
    ) -> Result<Vec<Holder>> {
        let text = unbracketed(text);
        let readings = view.directory().publishing_mapper()?.schemes().interpret(scheme, text);
        let mut found = Vec::new();
        for (scheme, number) in &readings {
            found.extend(self.holders(view, scheme, number)?);
        }
        if found.is_empty() && scheme.is_none() {
            // Of a scheme that we do not know.
            if text.contains(':') {
                found.extend(holding(view.claiming(text)?, text, false));
            }
            // A bare number of an unknown scheme could be anybody's.
            if text.starts_with('(') || text.contains(':') {
                found.extend(self.with_letters_and_digits(view, text)?);
            }
            let claimants = view.claiming(&cancelled_claim("", text))?;
            found.extend(holding(claimants, &compact(text), true));
        }
        if found.iter().any(|holder| !holder.is_cancelled) {
            found.retain(|holder| !holder.is_cancelled);
        }
        Ok(found)
    }

    /// Those that have a number, given in its canonical spelling, in their record or by a decision.
    pub(crate) fn holders(
        &self,
        view: &View,
        scheme: &Scheme,
        number: &str,
    ) -> Result<Vec<Holder>> {
        let shown = format!("{} {number}", scheme.name());
        let mut found =
            scheme.thing(number).map(|iri| view.claiming(&iri)).transpose()?.unwrap_or_default();
        if let Some(reader) = self.reader()?.filter(|_| found.is_empty()) {
            // A number that gives no link, such as a researcher's code, is known only to the index.
            for address in reader.owners(Tag::Identifier, &compact(&shown), MOST_HOLDERS)? {
                found.extend(has(view, &address, scheme, number)?.then_some(address));
            }
        }
        let is_cancelled = found.is_empty();
        if is_cancelled {
            found = view.claiming(&cancelled_claim(scheme.name(), number))?;
            found.extend(successors_in_own_file(view, scheme, number)?);
        }
        Ok(holding(found, &shown, is_cancelled).collect())
    }

    /// What a search takes a text for: one of our addresses, a record number or an identifier.
    pub(super) fn numbered(&self, view: &View, text: &str) -> Result<Vec<Holder>> {
        let Some(reader) = self.reader()? else { return Ok(Vec::new()) };
        let own = own_address(view, text)?;
        let may_be_number =
            own.is_none() && text.contains(|c: char| c.is_ascii_digit() || c == ':');
        let mut records = match own {
            Some(address) => vec![address],
            None => reader.owners(Tag::RecordNumber, &compact(text), MOST_HOLDERS)?,
        };
        if may_be_number {
            // A cancelled number may never have had a record here.
            records.extend(addresses_numbered(view, text)?);
        }
        records.sort_by_cached_key(|address| (address.kind(), address.clone()));
        records.dedup();
        let mut found = Vec::new();
        for address in records {
            let live = ends_of(view, &address)?.live;
            let is_cancelled = !live.contains(&address);
            found.extend(holding(live, address.key().id.as_str(), is_cancelled));
        }
        if may_be_number {
            found.extend(self.identified(view, None, text)?);
        }
        found.extend(self.with_letters_and_digits(view, text)?);
        found.sort_by_key(|holder| holder.is_cancelled);
        Ok(found)
    }

    fn with_letters_and_digits(&self, view: &View, text: &str) -> Result<Vec<Holder>> {
        let term = compact_identifier(text);
        let Some(reader) = self.reader()?.filter(|_| !term.is_empty()) else {
            return Ok(Vec::new());
        };
        let mut found = Vec::new();
        for address in reader.owners(Tag::Identifier, &term, MOST_HOLDERS)? {
            let number = with_record(view, &address, |record| {
                let mut identifiers = identifiers_of(record);
                let own = identifiers
                    .find(|(scheme, value)| identifier_terms(*scheme, value).any(|it| it == term));
                Ok(own.map(|(scheme, value)| {
                    scheme.map_or(value.into(), |it| format!("{it} {value}"))
                }))
            })?;
            found.extend(number.map(|number| Holder { address, number, is_cancelled: false }));
        }
        Ok(found)
    }
}

/// Reads the URI of an entity, the address of one of its documents, or their end: `auth/123`.
pub(crate) fn own_address(view: &View, text: &str) -> Result<Option<Address>> {
    fn without_protocol(url: &str) -> &str {
        url.split_once("://").map_or(url, |(_, rest)| rest)
    }
    let text = unbracketed(text);
    let path = match without_protocol(text).strip_prefix(without_protocol(view.iris().base())) {
        Some(path) => path.strip_prefix("id/").or(path.strip_prefix("doc/")).unwrap_or_default(),
        None if text.contains("://") => return Ok(None),
        None => text,
    };
    // A stub is another entity than the one whose URI it is a fragment of.
    if path.contains("#stub-") {
        return Ok(None);
    }
    let path = path.split(['#', '?']).next().unwrap_or(path);
    let stems = FORMAT_SUFFIXES.iter().filter_map(|suffix| path.strip_suffix(suffix));
    for address in [path].into_iter().chain(stems).filter_map(Address::parse) {
        if view.standing(&address)? != Standing::Unknown {
            return Ok(Some(address));
        }
    }
    Ok(None)
}

/// Each with its scheme, if the record names one.
pub(super) fn identifiers_of(record: Node<'_>) -> impl Iterator<Item = (Option<&str>, &str)> {
    record.linked(Property::HasIdentifier).filter_map(|identifier| {
        Some((
            identifier.string(Property::IdentifierScheme),
            identifier.string(Property::IdentifierValue)?,
        ))
    })
}

/// What the index has an identifier under: its letters and digits, bare and after its scheme's.
pub(super) fn identifier_terms(scheme: Option<&str>, value: &str) -> impl Iterator<Item = String> {
    let labelled = scheme.map(|scheme| compact(scheme) + &compact(value));
    [compact_identifier(value)].into_iter().chain(labelled)
}

fn unbracketed(text: &str) -> &str {
    text.trim().trim_start_matches('<').trim_end_matches('>')
}

fn holding(
    addresses: Vec<Address>,
    number: &str,
    is_cancelled: bool,
) -> impl Iterator<Item = Holder> {
    let holder = move |address| Holder { address, number: number.to_owned(), is_cancelled };
    addresses.into_iter().take(MOST_HOLDERS).map(holder)
}

fn has(view: &View, address: &Address, scheme: &Scheme, number: &str) -> Result<bool> {
    Ok(with_record(view, address, |record| {
        Ok(identifiers_of(record).any(|own| own == (Some(scheme.name()), number)))
    })?)
}

/// Where a record with this number would be, in each source.
fn addresses_numbered(view: &View, number: &str) -> Result<Vec<Address>> {
    let Some(id) = RecordId::new(number) else { return Ok(Vec::new()) };
    let mut addresses = Vec::new();
    for source in view.sources()?.iter().filter_map(|source| source.parse().ok()) {
        for kind in [RecordKind::Authority, RecordKind::Bibliographic] {
            addresses.push(Address::new(&source, &RecordKey { kind, id: id.clone() }));
        }
    }
    Ok(addresses)
}

/// In a file such as that of the Library of Congress, a record's number is its identifier. So the
/// number of a merged record is a cancelled identifier, if its successor is numbered that way.
fn successors_in_own_file(view: &View, scheme: &Scheme, number: &str) -> Result<Vec<Address>> {
    let mut records = addresses_numbered(view, number)?;
    // The BnF's record numbers lack the check character.
    let shorter = number.get(..number.len().saturating_sub(1));
    if let Some(shorter) = shorter.filter(|it| scheme.number(it).as_deref() == Some(number)) {
        records.extend(addresses_numbered(view, shorter)?);
    }
    let mut found = Vec::new();
    for record in records {
        for successor in ends_of(view, &record)?.live.into_iter().filter(|it| *it != record) {
            if let Some(own) = scheme.number(successor.key().id.as_str())
                && has(view, &successor, scheme, &own)?
            {
                found.push(successor);
            }
        }
    }
    Ok(found)
}
