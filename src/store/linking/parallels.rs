//! Parallel records: the live records that `owl:sameAs` joins, directly or through a chain.
//!
//! One record of each group is its main record, and each of the others says so in one triple. That
//! triple follows from the whole group and from no single record, so its row of `links` has the
//! main record's id, negated, for a contributor. A record without a partner costs nothing.

use oxigraph::model::Triple;
use rusqlite::Connection;
use rustc_hash::FxHashSet;

use crate::rdf::{Address, FurtherProperty, Iris, SAME_AS, iri_of};
use crate::store::Result;
use crate::store::directory::schema::{column, execute, value};
use crate::store::rows::bundle::unpack;
use crate::store::rows::entry::{EntityId, Entry, State};
use crate::store::rows::pack::Packer;

/// What every packed `owl:sameAs` contains. Few other links do, so most are never unpacked.
const MARK: &[u8] = b"#sameAs";

/// Whether these packed links may join their owner to another record.
pub(super) fn may_join(packed: &[u8]) -> bool {
    memchr::memmem::find(packed, MARK).is_some()
}

/// Settles the groups of the records at both ends of each link that has come or gone. Returns the
/// records whose main record has changed.
pub(super) fn regroup(db: &Connection, iris: &Iris, ends: &[EntityId]) -> Result<Vec<EntityId>> {
    let (mut met, mut changed) = (FxHashSet::default(), Vec::new());
    for &end in ends {
        if !met.insert(end) {
            continue;
        }
        let mut group = vec![Entry::numbered(db, end)?];
        let mut next = 0;
        while let Some(member) = group.get(next) {
            let partners = partners(db, iris, member)?;
            group.extend(partners.into_iter().filter(|partner| met.insert(partner.id)));
            next += 1;
        }
        group.sort_by(|one, other| precedence(&one.address).cmp(&precedence(&other.address)));
        for member in &group {
            if set_main(db, iris, member, &group[0])? {
                changed.push(member.id);
            }
        }
    }
    Ok(changed)
}

/// The lowest number comes first. It is mostly the oldest, so a new record seldom takes the lead.
pub(in crate::store) fn precedence(address: &Address) -> (&str, usize, &str) {
    (address.source(), address.as_str().len(), address.as_str())
}

fn partners(db: &Connection, iris: &Iris, entry: &Entry) -> Result<Vec<Entry>> {
    if entry.state != State::Live {
        return Ok(Vec::new());
    }
    let sql = "SELECT triples FROM links WHERE owner = ? AND instr(triples, ?)";
    let links = unpack(iris, &entry.address, &column::<Vec<u8>>(db, sql, (entry.id, MARK))?)?;
    let own = iris.entity(&entry.address).into();
    let same = links.iter().filter(|link| link.predicate == SAME_AS && link.subject == own);
    let records = same.filter_map(|link| iri_of(&link.object)).filter(|iri| !iri.contains('#'));
    let mut partners = Vec::new();
    for address in records.filter_map(|iri| iris.address_of(iri)) {
        partners.extend(Entry::at(db, &address)?.filter(|partner| partner.state == State::Live));
    }
    Ok(partners)
}

/// Whether that has changed anything.
fn set_main(db: &Connection, iris: &Iris, member: &Entry, main: &Entry) -> Result<bool> {
    let forget = "DELETE FROM links WHERE owner = ? AND contributor < 0";
    if member.id == main.id {
        return Ok(execute(db, forget, [member.id])? > 0);
    }
    let (owner, property) = (iris.entity(&member.address), FurtherProperty::HasMainRecord);
    let triple = Triple::new(owner.clone(), iris.term(property.into()), iris.entity(&main.address));
    let packed = Packer { owner: owner.as_str(), iris }.pack([&triple])?;
    let sql = "SELECT triples FROM links WHERE owner = ? AND contributor = ?";
    if value::<Vec<u8>>(db, sql, (member.id, -main.id))?.as_ref() == Some(&packed) {
        return Ok(false);
    }
    execute(db, forget, [member.id])?;
    execute(db, "INSERT INTO links VALUES (?, ?, ?)", (member.id, -main.id, packed))?;
    Ok(true)
}
