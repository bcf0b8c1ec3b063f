//! What `$w`, `$i`, `$e` and `$4` say of the heading in their own field.

use super::{gnd, tag_of};
use crate::dialect::text;
use crate::frad::{EntityClass, NameRelation, Relation, Words, marc_role};
use crate::marc::Field;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    Unstated,
    Unknown,
    /// The field gives a relationship and its inverse.
    Contradictory,
    Names(NameRelation),
    Entities(Relation),
    /// A MARC relator code.
    Role(&'static str),
    Broader,
    Narrower,
}

/// One statement of a relationship.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Designator {
    pub meaning: Meaning,
    /// The record's words or code.
    pub words: String,
    /// The same, if the meaning does not say all that they do.
    pub wording: Option<String>,
}

impl Designator {
    pub fn new(meaning: Meaning, words: &str, says_more: bool) -> Self {
        let words = text::clean(text::without_final_punctuation(words));
        let is_kept = !words.is_empty() && (says_more || meaning == Meaning::Unknown);
        Self { meaning, wording: is_kept.then(|| words.clone()), words }
    }

    fn contradicts(&self, other: &Self) -> bool {
        let relation = |meaning| match meaning {
            Meaning::Entities(relation) => Some(relation.broad()),
            Meaning::Names(NameRelation::HasEarlierName) => Some(Relation::HasPredecessor),
            Meaning::Names(NameRelation::HasLaterName) => Some(Relation::HasSuccessor),
            _ => None,
        };
        let both = relation(self.meaning).zip(relation(other.meaning));
        both.is_some_and(|(ours, theirs)| ours != theirs && ours == theirs.inverse())
    }
}

/// `$w/0`, with its words. `i` and `r` say only that `$i` or `$4` follows.
const CONTROL_CODES: &[(char, Meaning, &str)] = &[
    ('a', Meaning::Names(NameRelation::HasEarlierName), "earlier heading"),
    ('b', Meaning::Names(NameRelation::HasLaterName), "later heading"),
    ('d', Meaning::Names(NameRelation::HasAcronym), "acronym"),
    // The code does not settle which of the two works is the composition.
    ('f', Meaning::Entities(Relation::IsRelatedTo), "musical composition"),
    ('g', Meaning::Broader, "broader term"),
    ('h', Meaning::Narrower, "narrower term"),
    ('t', Meaning::Entities(Relation::IsSubordinateOf), "immediate parent body"),
];

/// The GND's codes for the name in a 4XX.
const KINDS_OF_NAME: &[(&str, NameRelation)] = {
    use NameRelation::*;
    &[
        ("nafr", HasEarlierName),
        ("nasp", HasLaterName),
        ("pseu", HasPseudonymousName),
        ("nawi", HasRealName),
        ("abku", HasAcronym),
        ("navo", HasFullerName),
        ("tmzu", HasOtherVariantName),
        ("nauv", HasOtherVariantName),
    ]
};

/// The RDA Registry's relationships between agents, by the number after `P`.
const RDA_ELEMENTS: &[(u32, &str)] = &[
    (50007, "founding corporate body"),
    (50008, "hierarchical superior"),
    (50009, "sponsored corporate body of corporate body"),
    (50010, "hierarchical subordinate"),
    (50011, "mergee"),
    (50012, "predecessor"),
    (50013, "product of merger"),
    (50014, "product of split"),
    (50015, "sponsoring corporate body"),
    (50016, "successor"),
    (50017, "founded corporate body of corporate body"),
    (50020, "founding family"),
    (50021, "sponsoring family"),
    (50026, "employee"),
    (50027, "officer"),
    (50028, "sponsor"),
    (50029, "founder"),
    (50030, "member"),
    (50053, "descendant family"),
    (50055, "progenitor"),
    (50056, "family member"),
    (50062, "founded corporate body of family"),
    (50063, "sponsored corporate body of family"),
    (50095, "corporate body"),
    (50096, "employer"),
    (50099, "descendants"),
    (50105, "alternate identity"),
    (50106, "real identity"),
    (50112, "founded corporate body of person"),
    (50229, "predecessor of split"),
    (50230, "membership corporate body"),
    (50231, "corporate member"),
    (50232, "component of merger"),
    (50233, "family"),
    (50234, "officer of"),
    (50240, "broader affiliated body"),
    (50241, "local affiliate"),
    (50252, "graduate"),
    (50253, "graduate of"),
    (50274, "colleague"),
    (50275, "assistant"),
    (50276, "assistant to"),
    (50277, "co-worker"),
    (50278, "partner"),
    (50279, "fellow student"),
    (50280, "friend"),
    (50281, "student"),
    (50282, "teacher"),
    (50283, "enrolled student"),
    (50284, "chief executive"),
    (50285, "trustee"),
    (50286, "chief executive of"),
    (50287, "trustee of"),
    (50288, "student at"),
    (50301, "absorbed corporate body"),
    (50302, "absorbing corporate body"),
    (50303, "jointly held conference"),
    (50371, "sponsor of"),
    (50372, "descendant family of"),
];

/// One position of `$w`, unless it is only filled in.
pub(super) fn control_code(field: Field, position: usize) -> Option<char> {
    let code = field.get('w')?.chars().nth(position)?.to_ascii_lowercase();
    (!matches!(code, 'n' | '|' | ' ' | '#')).then_some(code)
}

/// Whether `$w/3` says that no reference is displayed, perhaps because a 663 or 664 gives it.
pub(super) fn is_suppressed(field: Field) -> bool {
    control_code(field, 3).is_some_and(|code| "abcd".contains(code))
}

/// How the name in a 4XX relates to the authorized one.
pub(super) fn of_variant(field: Field, lexicon: Words) -> Designator {
    let kind = |words: &str| match KINDS_OF_NAME.iter().find(|row| row.0 == words) {
        Some(&(_, kind)) => Some((kind, kind == NameRelation::HasOtherVariantName)),
        None => lexicon.kind_of_name(words).map(|known| (known.meaning, known.says_more)),
    };
    let stated = || gnd::codes(field).chain(phrases(field));
    if let Some(coded) = by_control_code(field).filter(|coded| coded.meaning != Meaning::Unstated) {
        return coded;
    }
    match (stated().find_map(kind), phrases(field).next().or(stated().next())) {
        (Some((kind, says_more)), words) if !is_instruction(field) => {
            Designator::new(Meaning::Names(kind), words.unwrap_or_default(), says_more)
        }
        // A role beside a name says nothing of the name.
        (_, Some(words)) if is_instruction(field) || lexicon.role(words).is_some() => {
            Designator::new(Meaning::Unstated, words, true)
        }
        (_, Some(words)) => Designator::new(Meaning::Unknown, words, true),
        (_, None) => Designator::new(Meaning::Unstated, "", false),
    }
}

/// Every relationship that a 5XX states; at least one.
///
/// Codes and words usually repeat each other, so what is not known counts only if nothing is.
pub(super) fn of_related(
    field: Field,
    from: EntityClass,
    to: EntityClass,
    lexicon: Words,
) -> Vec<Designator> {
    if is_instruction(field) {
        return vec![Designator::new(Meaning::Unstated, field.get('i').unwrap_or_default(), true)];
    }
    let of_gnd: Vec<_> = gnd::codes(field)
        .filter_map(|code| gnd::designator(code, field, from, to, lexicon))
        .collect();
    if !of_gnd.is_empty() {
        return of_gnd;
    }
    let stated = (phrases(field).map(|words| by_words(words, from, to, lexicon)))
        .chain(gnd::codes(field).map(|code| by_code(code, from, to)));
    let (mut unknown, mut known): (Vec<_>, Vec<_>) = (stated.chain(by_control_code(field)))
        .filter(|stated| stated.meaning != Meaning::Unstated)
        .partition(|stated| stated.meaning == Meaning::Unknown);
    unknown.truncate(1);
    let mut meanings = Vec::new();
    known.retain(|stated| {
        let is_new = !meanings.contains(&stated.meaning);
        meanings.push(stated.meaning);
        is_new
    });
    if let Some(one) = known.iter().find(|one| known.iter().any(|other| one.contradicts(other))) {
        return vec![Designator::new(Meaning::Contradictory, &one.words, true)];
    }
    match (known.first_mut(), unknown.pop()) {
        (Some(first), Some(unknown))
            if phrases(field).any(|words| words.contains(&unknown.words)) =>
        {
            first.wording.get_or_insert(unknown.words);
        }
        (Some(_), _) => {}
        (None, unknown) => {
            known.push(unknown.unwrap_or(Designator::new(Meaning::Unstated, "", false)))
        }
    }
    known
}

/// With `$w i`, the phrase is shown under the cited heading and leads to the record's own, so it
/// must not be read as a designator.
fn is_instruction(field: Field) -> bool {
    control_code(field, 0) == Some('i')
}

fn phrases(field: Field<'_>) -> impl Iterator<Item = &str> {
    let codes = match tag_of(field).map(|tag| tag % 100) {
        Some(0 | 10) => "ie",
        Some(11) => "ij",
        _ => "i",
    };
    super::values(field, codes)
}

fn by_control_code(field: Field) -> Option<Designator> {
    let code = control_code(field, 0)?;
    Some(match CONTROL_CODES.iter().find(|row| row.0 == code) {
        Some((_, meaning, words)) => Designator::new(*meaning, words, code == 'f'),
        None if "ir".contains(code) => Designator::new(Meaning::Unstated, "", false),
        None => Designator::new(Meaning::Unknown, &code.to_string(), true),
    })
}

fn by_words(words: &str, from: EntityClass, to: EntityClass, lexicon: Words) -> Designator {
    let relation = lexicon.relation(words).map(|it| (Meaning::Entities(it.meaning), it.says_more));
    let role = || lexicon.role(words).map(|it| (Meaning::Role(it.meaning), it.says_more));
    let name = || lexicon.kind_of_name(words).map(|it| (Meaning::Names(it.meaning), true));
    // "Sponsor" is a role in a work, and only a relationship between agents.
    let known = match relation {
        Some((Meaning::Entities(Relation::IsRelatedTo), _))
            if from.is_creation() && to.is_agent() =>
        {
            role().or(relation)
        }
        _ => relation.or_else(role).or_else(name),
    };
    let (meaning, says_more) = known.unwrap_or((Meaning::Unknown, true));
    Designator::new(meaning, words, says_more)
}

/// A relator code, or the IRI of a relator or of an element of RDA.
fn by_code(code: &str, from: EntityClass, to: EntityClass) -> Designator {
    let element = || {
        let (_, name) = code.split_once("rdaregistry.info/Elements/a/")?;
        let number: u32 = name.trim_start_matches("object/").strip_prefix('P')?.parse().ok()?;
        RDA_ELEMENTS
            .iter()
            .find(|row| row.0 == number)
            .map(|row| by_words(row.1, from, to, Words::default()))
    };
    let relator = code.split_once("id.loc.gov/vocabulary/relators/").map_or(code, |iri| iri.1);
    let role = marc_role(relator).map(|role| Designator::new(Meaning::Role(role), relator, false));
    role.or_else(element).unwrap_or_else(|| Designator::new(Meaning::Unknown, code, true))
}
