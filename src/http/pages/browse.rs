//! The A to Z list, with references worded as COMARC/A words them.

use askama::Template;

use super::Visit;
use super::menus::{kinds, letter_links};
use super::phrase::{Choice, Pager, Phrase};
use crate::frad::{EntityClass, NameRelation, Relation};
use crate::http::representation::Representation;
use crate::rdf::Address;
use crate::search::{Hit, Listing, NameKind, Referral, Traced, fold};
use crate::store::Counts;

#[derive(Template)]
#[template(path = "browse.html")]
struct BrowsePage<'a> {
    visit: &'a Visit,
    letters: Vec<Vec<Phrase>>,
    kinds: Vec<Choice>,
    entries: Vec<Entry>,
    pager: Pager,
}

struct Entry {
    heading: Phrase,
    /// Each instruction, with the heading that it leads to.
    references: Vec<(String, Phrase)>,
}

pub(in crate::http) fn browse(
    visit: &Visit,
    (listing, referrals): (Listing, Vec<Referral>),
    counts: &Counts,
    letters: &[String],
) -> Representation {
    let turn = |after: &str, before: &str| {
        visit.here_with(&[("from", ""), ("after", after), ("before", before)])
    };
    let pager = Pager {
        previous: listing.previous.map(|mark| turn("", &mark.to_string())),
        next: listing.next.map(|mark| turn(&mark.to_string(), "")),
        range: None,
    };
    let kinds =
        kinds(visit, counts.live.keys().filter(|class| **class != EntityClass::Manifestation));
    let mut entries: Vec<Entry> = Vec::new();
    for (hit, referral) in listing.entries.into_iter().zip(referrals) {
        let next = entry(visit, hit, referral);
        match entries.last_mut() {
            Some(Entry { heading, references })
                if (&heading.text, &heading.href) == (&next.heading.text, &next.heading.href) =>
            {
                references.extend(next.references);
            }
            _ => entries.push(next),
        }
    }
    for Entry { references, .. } in &mut entries {
        references.sort_by_cached_key(|(words, target)| (words.clone(), fold(&target.text)));
    }
    let letters = letter_links(visit, letters);
    visit.render(&BrowsePage { visit, letters, kinds, entries, pager })
}

fn entry(visit: &Visit, hit: Hit, Referral { traced, from, .. }: Referral) -> Entry {
    let page = visit.page_of(&hit.address);
    let is_see_also = hit.kind == NameKind::Related;
    if hit.kind == NameKind::Authorized
        || (hit.matched == hit.label && !is_see_also && from.is_none())
    {
        return Entry { heading: Phrase::from(hit.matched).to(page), references: Vec::new() };
    }
    let see = if is_see_also { "see-also" } else { "see" };
    let mut target = Phrase::from(hit.label).to(page);
    let instruction = match (traced.and_then(other_name), traced) {
        (Some(name), _) => visit.locale.fill(&format!("{see}-under"), [("name", visit.t(name))]),
        (None, Some(Traced::Entity(relation))) if relation != Relation::IsRelatedTo => {
            target.notes.push(visit.locale.term(relation.inverse().into()).to_owned());
            visit.t(see).to_owned()
        }
        _ => visit.t(see).to_owned(),
    };
    let own_page = from.map(|address| visit.page_of(&Address::from_stored(address)));
    Entry {
        heading: Phrase::from(hit.matched).to(own_page),
        references: vec![(instruction, target)],
    }
}

/// The key of the words for where a reference leads: from an earlier name, under the later one.
fn other_name(traced: Traced) -> Option<&'static str> {
    use {NameRelation::*, Relation::*, Traced::*};
    Some(match traced {
        Name(HasEarlierName) | Entity(HasPredecessor) => "under-later",
        Name(HasLaterName) | Entity(HasSuccessor) => "under-earlier",
        Name(HasAcronym) => "under-expanded",
        Name(HasExpandedName) => "under-acronym",
        Name(HasPseudonymousName | HasOfficialName) => "under-real",
        Entity(HasPseudonym | HasOfficialIdentity) => "under-real",
        Name(HasRealName) | Entity(IsPseudonymOf) => "under-pseudonym",
        Name(HasReligiousName) | Entity(HasReligiousIdentity) => "under-secular",
        Name(HasSecularName) | Entity(HasSecularIdentity) => "under-religious",
        Name(HasMarriedName) => "under-unmarried",
        Name(HasNameBeforeMarriage) => "under-married",
        SharedPseudonym => "under-authors",
        Entity(HasBroader) => "under-narrower",
        Entity(HasNarrower) => "under-broader",
        _ => return None,
    })
}
