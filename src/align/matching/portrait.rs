//! What the matcher knows of an entity, ours or another's.

use serde::{Deserialize, Serialize};

use super::addition::Mark;
use super::name::Name;
use super::personal::fuller_form;
use super::title::Title;
use super::word::Word;
use crate::align::country;
use crate::align::identity::Key;
use crate::align::when::When;
use crate::frad::{EntityClass, Schemes};
use crate::spelling::name_key;

/// These bound the cost of comparing someone who is known under hundreds of names.
const MOST_NAMES: usize = 100;
const MOST_HEADINGS: usize = 200;
const MOST_DATES: usize = 16;
const MOST_TRAITS: usize = 200;
pub(in crate::align) const MOST_TITLES: usize = 200;
/// A cell that gathers the values of many rows stops growing at this length.
const LONGEST_CELL: usize = 1000;
/// The type of a target whose rows give it two of our kinds.
const SEVERAL_KINDS: &str = "several kinds";

/// The part that a name plays in a portrait.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::align) enum Role {
    Heading,
    Variant,
    /// The heading of this person's pseudonym, or of this pseudonym's bearer.
    OtherIdentity,
    /// A heading with its initials written out. It is among the headings too.
    Fuller,
}

/// What else a record may know, beside names, dates and titles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::align) enum Trait {
    Country,
    /// A body's town, or any place that a person is associated with.
    Place,
    Birthplace,
    Deathplace,
    /// Any words that may name one, such as a description.
    Occupation,
    Affiliation,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(in crate::align) struct Portrait {
    /// As its owner writes it.
    pub id: String,
    /// The IRI of the thing, under which decisions are kept.
    pub iri: String,
    pub label: String,
    /// A line that tells it from its namesakes, for a reader.
    pub description: String,
    /// The cells of a table's other columns, for a reader.
    pub cells: Vec<String>,
    /// The label without dates and additions, where those can be told apart.
    pub name: String,
    pub class: Option<EntityClass>,
    /// A type that is stated and is none of ours.
    pub other_type: Option<String>,
    names: Vec<(Role, Name)>,
    marks: Vec<(Role, Mark)>,
    /// Every date that is given for the birth or beginning, and for the death or end.
    pub life: [Vec<When>; 2],
    /// The whole dates, where the policy publishes less. No file or message can take them along.
    #[serde(skip)]
    pub withheld: [Option<When>; 2],
    pub identifiers: Vec<Key>,
    traits: Vec<(Trait, String)>,
    pub(super) titles: Vec<Title>,
    /// Other properties that a query has conditions on, each with its folded values.
    pub facts: Vec<(String, Vec<String>)>,
    pub undifferentiated: bool,
    /// Entities of this data directory that are known to be this one.
    pub same: Vec<String>,
    /// Agents that it has a relationship with, and so is not.
    pub related: Vec<String>,
}

fn add_new<T: PartialEq>(list: &mut Vec<T>, item: T, most: usize) {
    if list.len() < most && !list.contains(&item) {
        list.push(item);
    }
}

impl Portrait {
    /// Another agency's entity, whose id is also its first identifier.
    pub fn external(id: String, schemes: &Schemes) -> Self {
        let key = Key::read(&id, schemes);
        let iri = key.as_ref().and_then(|key| key.iri(schemes)).unwrap_or_else(|| id.clone());
        Self { id, iri, identifiers: key.into_iter().collect(), ..Self::default() }
    }

    pub fn add_name(&mut self, role: Role, text: &str) {
        let name = Name::new(text);
        name.marks.iter().for_each(|mark| add_new(&mut self.marks, (role, *mark), MOST_NAMES));
        let may_be_person = role == Role::Heading && (self.is_person() || self.class.is_none());
        let fuller = fuller_form(&name, name.qualifier()).filter(|_| may_be_person);
        self.add(role, name);
        self.add_fuller(fuller);
    }

    /// Takes what the initials of the first heading stand for.
    pub fn add_fuller_form(&mut self, text: &str) {
        let heading = self.names(Role::Heading).next();
        self.add_fuller(heading.and_then(|heading| fuller_form(heading, Name::new(text).all())));
    }

    fn add_fuller(&mut self, name: Option<Name>) {
        if let Some(name) = name {
            self.add(Role::Fuller, name.clone());
            self.add(Role::Heading, name);
        }
    }

    fn add(&mut self, role: Role, name: Name) {
        let personal = self.is_person();
        let repeats = |(known_role, known): &(Role, Name)| {
            (*known_role == role || (*known_role, role) == (Role::Heading, Role::Variant))
                && if personal { known.personal() == name.personal() } else { *known == name }
        };
        let has_room = match role {
            Role::Variant => self.names.len() < MOST_NAMES,
            _ => self.names(role).count() < MOST_HEADINGS,
        };
        if has_room && !name.all().is_empty() && !self.names.iter().any(repeats) {
            self.names.push((role, name));
        }
    }

    /// Sets the label, and takes it as a heading with its dates.
    pub fn set_heading(&mut self, heading: &str) {
        heading.clone_into(&mut self.label);
        self.add_name(Role::Heading, heading);
        if matches!(self.class, None | Some(EntityClass::Person)) {
            for (end, when) in When::life_in(heading).into_iter().enumerate() {
                self.add_date(end, when);
            }
        }
    }

    /// `end` is 0 for the birth or beginning, and 1 for the death or end.
    pub fn add_date(&mut self, end: usize, when: Option<When>) {
        when.into_iter().for_each(|when| add_new(&mut self.life[end], when, MOST_DATES));
    }

    pub fn add_identifier(&mut self, key: Key) {
        add_new(&mut self.identifiers, key, usize::MAX);
    }

    pub fn add_trait(&mut self, kind: Trait, text: &str) {
        let values = match kind {
            Trait::Country => vec![country::key(text)],
            Trait::Place | Trait::Birthplace | Trait::Deathplace => {
                vec![name_key(text.split(['(', ',']).next().unwrap_or_default())]
            }
            // Catalogues name occupations in the plural.
            Trait::Occupation => (Name::new(text).all().iter())
                .filter(|word| word.bare.chars().count() > 3 && !word.is_minor && !word.is_number())
                .map(|word| word.key().trim_end_matches('s').to_owned())
                .collect(),
            Trait::Affiliation => {
                let name = Name::new(text);
                let mut keys: Vec<&str> = name.core().into_iter().map(Word::key).collect();
                keys.sort_unstable();
                if name.is_distinctive() { vec![keys.join(" ")] } else { Vec::new() }
            }
        };
        for value in values.into_iter().filter(|value| !value.is_empty()) {
            add_new(&mut self.traits, (kind, value), MOST_TRAITS);
        }
    }

    /// Takes a title or the citation of a source. The headings must have been added.
    pub fn add_title(&mut self, text: &str) {
        let own = self.names(Role::Heading).map(Name::personal);
        let author: Vec<&Word> = own.flat_map(|(entry, rest)| entry.iter().chain(rest)).collect();
        if let Some(title) = Title::read(text, &author) {
            add_new(&mut self.titles, title, MOST_TITLES);
        }
    }

    /// Takes in what another row says of the same target.
    pub(super) fn absorb(&mut self, other: Self) {
        if self.class.zip(other.class).is_some_and(|(one, other)| one.broad() != other.broad()) {
            (self.class, self.other_type) = (None, Some(SEVERAL_KINDS.into()));
        } else if self.other_type.as_deref() != Some(SEVERAL_KINDS) {
            self.class = self.class.or(other.class);
            self.other_type = self.other_type.take().or(other.other_type);
        }
        self.undifferentiated |= other.undifferentiated;
        other.names.into_iter().for_each(|(role, name)| self.add(role, name));
        other.marks.into_iter().for_each(|mark| add_new(&mut self.marks, mark, MOST_NAMES));
        for (end, dates) in other.life.into_iter().enumerate() {
            dates.into_iter().for_each(|when| self.add_date(end, Some(when)));
        }
        other.identifiers.into_iter().for_each(|key| self.add_identifier(key));
        other.traits.into_iter().for_each(|it| add_new(&mut self.traits, it, MOST_TRAITS));
        other.titles.into_iter().for_each(|it| add_new(&mut self.titles, it, MOST_TITLES));
        let cells = self.cells.iter_mut().zip(other.cells);
        for (cell, more) in cells.chain([(&mut self.description, other.description)]) {
            if !more.is_empty()
                && cell.len() < LONGEST_CELL
                && !cell.split('|').any(|it| it == more)
            {
                cell.extend([if cell.is_empty() { "" } else { "|" }, &more]);
            }
        }
    }

    pub fn is_person(&self) -> bool {
        self.class == Some(EntityClass::Person)
    }

    pub fn has_heading(&self) -> bool {
        self.names(Role::Heading).next().is_some()
    }

    /// The years at one end of the life that are certain.
    pub fn years(&self, end: usize) -> impl Iterator<Item = i32> {
        self.life[end].iter().filter_map(|when| when.year())
    }

    /// The published dates, for a reader: `1850-07-09 – 1921`.
    pub fn dates(&self) -> String {
        let [start, end] = self
            .life
            .each_ref()
            .map(|dates| dates.iter().map(When::to_string).collect::<Vec<_>>().join(" or "));
        if start.is_empty() && end.is_empty() {
            start
        } else {
            format!("{start} – {end}").trim().into()
        }
    }

    /// Whether the two are one entity, perhaps under parallel records.
    pub fn is(&self, other: &Self) -> bool {
        self.iri == other.iri || self.same.contains(&other.iri) || other.same.contains(&self.iri)
    }

    pub fn is_related_to(&self, other: &Self) -> bool {
        self.related.contains(&other.iri) || other.related.contains(&self.iri)
    }

    /// The names in a role, without case and diacritics.
    pub fn texts(&self, role: Role) -> impl Iterator<Item = String> {
        self.names(role).map(Name::to_string)
    }

    /// A person's name with the forenames first, as Wikidata has it.
    pub fn direct_name(&self) -> String {
        match self.name.split_once(", ").filter(|_| self.is_person()) {
            Some((surname, forenames)) if !forenames.contains(',') => {
                format!("{forenames} {surname}")
            }
            _ => self.name.clone(),
        }
    }

    /// The headings cut down to what their other forms must share with them.
    pub fn short_forms(&self) -> impl Iterator<Item = String> {
        self.names(Role::Heading).flat_map(|name| name.short_forms(self.class))
    }

    pub(super) fn names(&self, wanted: Role) -> impl Iterator<Item = &Name> + Clone {
        self.names.iter().filter(move |(role, _)| *role == wanted).map(|(_, name)| name)
    }

    pub(super) fn marks(&self, wanted: Role) -> impl Iterator<Item = Mark> + Clone {
        self.marks.iter().filter(move |(role, _)| *role == wanted).map(|(_, mark)| *mark)
    }

    pub(super) fn traits(&self, wanted: Trait) -> impl Iterator<Item = &str> + Clone {
        self.traits.iter().filter(move |(kind, _)| *kind == wanted).map(|(_, value)| value.as_str())
    }
}
