//! Triples that are not stored, because they follow from those that are. A query sees those of the
//! terms that it names, so no other query pays for them or finds more than the dumps hold.

use std::cell::RefCell;
use std::rc::Rc;

use oxigraph::model::Term;
use rustc_hash::FxHashMap;

use crate::graph::{Id, Reader, Usage};
use crate::sparql::Error;
use crate::sparql::lookups::Lookups;

pub(super) type Triples<'a> = Box<dyn Iterator<Item = [Id; 3]> + 'a>;

/// Where the triples of a predicate come from.
#[derive(Clone)]
pub(super) enum Rule {
    /// Whatever has one of `narrower` has `class`. Nothing has two of them.
    WiderClass {
        class: Id,
        narrower: Vec<Id>,
    },
    Inverse {
        of: Id,
    },
    /// Whatever has a record number leads to its main record, or else to itself.
    CountsAs {
        record_number: Id,
        main_record: Id,
    },
    /// Each stored type, but not a meeting's corporate body. It answers only when it is asked for.
    NarrowestType {
        rdf_type: Id,
        meeting: Id,
        body: Id,
    },
    /// See [`Derived::matching`].
    NameSearch {
        main_record: Id,
    },
}

pub(super) struct Derived<'a> {
    pub reader: &'a Reader<'a>,
    pub lookups: &'a Lookups,
    /// Each with the predicate that it gives.
    rules: Vec<(Id, Rule)>,
    found: RefCell<FxHashMap<String, Rc<[Id]>>>,
}

impl<'a> Derived<'a> {
    pub fn new(reader: &'a Reader<'a>, lookups: &'a Lookups, rules: Vec<(Id, Rule)>) -> Self {
        Self { reader, lookups, rules, found: RefCell::default() }
    }

    fn rules_for(&self, predicate: Option<Id>) -> impl Iterator<Item = &(Id, Rule)> {
        self.rules.iter().filter(move |(given, rule)| match rule {
            Rule::NarrowestType { .. } | Rule::NameSearch { .. } => predicate == Some(*given),
            _ => predicate.is_none_or(|predicate| predicate == *given),
        })
    }

    /// Whether the stored triples of a predicate, or of any, are not all.
    pub fn adds_to(&self, predicate: Option<Id>) -> bool {
        self.rules_for(predicate).next().is_some()
    }

    /// The triples that fit a pattern, beyond the stored ones.
    pub fn matches(&self, pattern: [Option<Id>; 3]) -> Option<Triples<'a>> {
        let [subject, predicate, object] = pattern;
        let each = self
            .rules_for(predicate)
            .map(|(predicate, rule)| self.by_rule(*predicate, rule, subject, object));
        each.reduce(|one, other| Box::new(one.chain(other)))
    }

    fn by_rule(
        &self,
        predicate: Id,
        rule: &Rule,
        subject: Option<Id>,
        object: Option<Id>,
    ) -> Triples<'a> {
        let reader = self.reader;
        match *rule {
            Rule::WiderClass { class, ref narrower } if object.is_none_or(|it| it == class) => {
                let members =
                    move |narrow| reader.matches([subject, Some(predicate), Some(narrow)]);
                let members = narrower.clone().into_iter().flat_map(members);
                Box::new(members.map(move |[member, ..]| [member, predicate, class]))
            }
            Rule::Inverse { of } => Box::new(
                (reader.matches([object, Some(of), subject]))
                    .map(move |[object, _, subject]| [subject, predicate, object]),
            ),
            Rule::CountsAs { record_number, main_record } => {
                // With the object alone, the one record that may count as itself is that object.
                let records = reader.matches([subject.or(object), Some(record_number), None]);
                let own = records.map(move |[record, ..]| {
                    [record, predicate, main_of(reader, main_record, record)]
                });
                let others =
                    object.filter(|_| subject.is_none()).into_iter().flat_map(move |main| {
                        let members = reader.matches([None, Some(main_record), Some(main)]);
                        members.map(move |[member, ..]| [member, predicate, main])
                    });
                Box::new(
                    own.filter(move |it| object.is_none_or(|main| main == it[2])).chain(others),
                )
            }
            Rule::NarrowestType { rdf_type, meeting, body } => {
                let is_meeting = move |it| {
                    reader.matches([Some(it), Some(rdf_type), Some(meeting)]).next().is_some()
                };
                Box::new(
                    (reader.matches([subject, Some(rdf_type), object]))
                        .filter(move |[it, _, class]| *class != body || !is_meeting(*it))
                        .map(move |[it, _, class]| [it, predicate, class]),
                )
            }
            Rule::WiderClass { .. } | Rule::NameSearch { .. } => Box::new(std::iter::empty()),
        }
    }

    /// If the predicate is the name search: every record of the entities that a text finds, sorted.
    pub fn matching(&self, predicate: Id, text: impl FnOnce() -> Option<Term>) -> Option<Rc<[Id]>> {
        let &(_, Rule::NameSearch { main_record }) = self.rules_for(Some(predicate)).next()? else {
            return None;
        };
        let Some(Term::Literal(text)) = text() else {
            self.lookups.fail(Error::Invalid(
                "nom:matchesName needs a text to search for, as in ?person nom:matchesName \"Vazov\""
                    .into(),
            ));
            return Some(Rc::default());
        };
        let (reader, mut found) = (self.reader, self.found.borrow_mut());
        let records = found.entry(text.value().to_owned()).or_insert_with_key(|text| {
            let mut records = Vec::new();
            for hit in self.lookups.search(text).iter().filter_map(|hit| reader.id(hit.into())) {
                let main = main_of(reader, main_record, hit);
                let others = reader.matches([None, Some(main_record), Some(main)]);
                records.extend(others.map(|[other, ..]| other).chain([main]));
            }
            records.sort_unstable();
            records.dedup();
            records.into()
        });
        Some(records.clone())
    }

    /// Like [`Reader::usage`], and good enough for planning.
    pub fn usage(&self, predicate: Id) -> Usage {
        match self.rules_for(Some(predicate)).next() {
            Some((_, Rule::Inverse { of })) => {
                let Usage { triples, subjects, crowd } = self.reader.usage(*of);
                let objects = (triples as f32 / crowd.max(1.0)) as u64;
                Usage { triples, subjects: objects, crowd: triples as f32 / subjects.max(1) as f32 }
            }
            Some((_, Rule::CountsAs { record_number, .. })) => {
                Usage { crowd: 1.0, ..self.reader.usage(*record_number) }
            }
            Some((_, Rule::NarrowestType { rdf_type, .. })) => self.reader.usage(*rdf_type),
            _ => self.reader.usage(predicate),
        }
    }

    /// Like [`Reader::count`]. A name search has none, which puts it first in its group.
    pub fn count(&self, predicate: Id, object: Id) -> u64 {
        let added = |(_, rule): &(Id, Rule)| match rule {
            Rule::WiderClass { class, narrower } if *class == object => {
                narrower.iter().map(|narrow| self.reader.count(predicate, *narrow)).sum()
            }
            _ => self.by_rule(predicate, rule, None, Some(object)).count() as u64,
        };
        self.reader.count(predicate, object)
            + self.rules_for(Some(predicate)).map(added).sum::<u64>()
    }
}

fn main_of(reader: &Reader<'_>, main_record: Id, record: Id) -> Id {
    reader.matches([Some(record), Some(main_record), None]).next().map_or(record, |[.., main]| main)
}
