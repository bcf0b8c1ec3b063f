//! The records that one page joins: its own, and those that are parallel to it.

use oxigraph::model::Triple;

use crate::frad::FormRelation;
use crate::http::pages::Visit;
use crate::http::pages::phrase::{Credit, Phrase};
use crate::rdf::{Address, Node, Nodes, iri_of};
use crate::store::{Result, View};

/// The rest of a longer chain is linked, and not joined.
const MOST_JOINED: usize = 50;

/// What the records that are parallel to one record publish.
#[derive(Default)]
pub(super) struct Parallels {
    iris: Vec<String>,
    pub triples: Vec<Triple>,
}

impl Parallels {
    /// An alignment or an identifier gives `owl:sameAs` too, so this follows the parallel headings,
    /// which only a cataloguer's link between two live records gives.
    pub(super) fn of(view: &View, address: &Address, triples: &[Triple]) -> Result<Self> {
        let parallel = view.iris().term(FormRelation::HasParallelLanguageForm.into());
        let follow = |triples: &[Triple], found: &mut Vec<Address>| {
            let forms = triples.iter().filter(|triple| triple.predicate == parallel);
            for other in forms.filter_map(|form| view.iris().address_of(iri_of(&form.object)?)) {
                if found.len() < MOST_JOINED && !found.contains(&other) {
                    found.push(other);
                }
            }
        };
        let (mut parallels, mut found) = (Self::default(), vec![address.clone()]);
        follow(triples, &mut found);
        while let Some(next) = found.get(parallels.iris.len() + 1) {
            let triples = view.triples(next)?;
            parallels.iris.push(view.iris().entity(next).into_string());
            follow(&triples, &mut found);
            parallels.triples.extend(triples);
        }
        Ok(parallels)
    }

    /// `nodes` must hold [`Parallels::triples`] too.
    pub(super) fn joined_to<'a>(&'a self, own: &'a str, nodes: &'a Nodes<'a>) -> Records<'a> {
        let iris = [own].into_iter().chain(self.iris.iter().map(String::as_str));
        Records(iris.map(|iri| nodes.get(iri)).collect())
    }
}

/// One entity as each of its records has it. The page's own record is the first.
pub(super) struct Records<'a>(Vec<Node<'a>>);

impl<'a> Records<'a> {
    pub(super) fn only(node: Node<'a>) -> Self {
        Self(vec![node])
    }

    pub(super) fn own(&self) -> Node<'a> {
        self.0[0]
    }

    pub(super) fn all(&self) -> &[Node<'a>] {
        &self.0
    }

    pub(super) fn others(&self) -> &[Node<'a>] {
        &self.0[1..]
    }

    pub(super) fn includes(&self, iri: &str) -> bool {
        self.0.iter().any(|record| record.iri() == iri)
    }

    /// Names the records, by their places in [`Records::all`], that say what the own record does not.
    pub(super) fn credit(&self, visit: &Visit, phrase: Phrase, givers: &[usize]) -> Phrase {
        if givers.contains(&0) {
            return phrase;
        }
        let credit = |&at: &usize| {
            let address = visit.iris().address_of(self.0[at].iri())?;
            let text = visit.locale.fill("record-numbered", [("number", address.key().id)]);
            Some(Credit { text, href: visit.page_of(&address) })
        };
        Phrase { credits: givers.iter().filter_map(credit).collect(), ..phrase }
    }

    /// What all the records say under each key, without what one repeats of another.
    pub(super) fn gather<K: PartialEq>(
        &self,
        visit: &Visit,
        says: impl Fn(Node<'a>) -> Vec<(K, Phrase)>,
    ) -> Vec<(K, Phrase)> {
        let covers = |one: &Phrase, other: &Phrase| {
            other.href.as_ref().is_none_or(|href| one.href.as_ref() == Some(href))
                && other.notes.iter().all(|note| one.notes.contains(note))
        };
        let mut said: Vec<(K, Phrase, Vec<usize>)> = Vec::new();
        for (at, &record) in self.0.iter().enumerate() {
            let earlier = said.len();
            for (key, phrase) in says(record) {
                let same = said[..earlier].iter_mut().find(|(known, known_phrase, _)| {
                    *known == key
                        && known_phrase.text == phrase.text
                        && (covers(known_phrase, &phrase) || covers(&phrase, known_phrase))
                });
                match same {
                    Some((_, known, givers)) if covers(known, &phrase) => {
                        givers.extend((!givers.contains(&at)).then_some(at));
                    }
                    // The fuller one stays, and keeps the anchor that the own record's URIs need.
                    Some((_, known, givers)) => {
                        *known = Phrase { id: known.id.take(), ..phrase };
                        *givers = vec![at];
                    }
                    None => said.push((key, phrase, vec![at])),
                }
            }
        }
        said.into_iter()
            .map(|(key, phrase, givers)| (key, self.credit(visit, phrase, &givers)))
            .collect()
    }

    /// [`Records::gather`] for a list without keys.
    pub(super) fn list(
        &self,
        visit: &Visit,
        says: impl Fn(Node<'a>) -> Vec<Phrase>,
    ) -> Vec<Phrase> {
        let keyed = |record| says(record).into_iter().map(|phrase| ((), phrase)).collect();
        self.gather(visit, keyed).into_iter().map(|((), phrase)| phrase).collect()
    }
}
