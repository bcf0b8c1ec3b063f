//! A description to validated triples.

use std::borrow::Cow;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::thread;

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::{NamedNode, Triple};

use super::OwnShapes;
use crate::dialect::{Dialect, Unreadable};
use crate::frad::{
    Date, Description, Entity, Finding, Identifier, Lexicon, Recognition, Relationship, Rule,
    Schemes, Status, Validity, cancelled_claim,
};
use crate::marc::Record;
use crate::rdf::{
    self, Address, Card, CheckedIdentifier, Iris, Links, Policy, Private, SourceName, Target,
};
use crate::shacl::{self, Report, Shapes};

/// A user's shapes, identifier schemes or words that cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", .file.display())]
pub struct SetupError {
    file: PathBuf,
    cause: String,
}

impl SetupError {
    fn new(file: &Path, cause: impl ToString) -> Self {
        Self { file: file.into(), cause: cause.to_string() }
    }
}

/// Turns descriptions into triples under one base and policy.
pub struct Mapper {
    iris: Iris,
    policy: Policy,
    schemes: Schemes,
    lexicon: Cow<'static, Lexicon>,
    shapes: Shapes,
    own_shapes: OwnShapes,
    this_year: i32,
}

/// A record as it would be published if it stood alone.
pub struct Mapped {
    pub address: Address,
    /// Without what the policy withheld, and with the mapping's warnings.
    pub description: Description,
    pub withheld: Vec<Private>,
    /// The same entity elsewhere, by its identifiers.
    pub things: Vec<NamedNode>,
    /// What it claims by its cancelled numbers. They find it, and are not published.
    pub(crate) cancelled: Vec<String>,
    triples: Vec<Triple>,
    own: usize,
}

impl Mapped {
    /// All triples, each link leading to a labelled stub. This is the graph that is validated, so
    /// that whether a record is accepted depends on no other record.
    pub fn triples(&self) -> &[Triple] {
        &self.triples
    }

    /// The triples that do not depend on where the links lead.
    pub fn own_triples(&self) -> &[Triple] {
        &self.triples[..self.own]
    }
}

impl Mapper {
    /// A mapper with the bundled shapes and identifier schemes.
    pub fn new(iris: Iris, policy: Policy) -> Self {
        let shapes = thread::scope(|scope| {
            // Every command waits for both. Without a thread, the words are read below.
            let _ = thread::Builder::new().spawn_scoped(scope, Lexicon::bundled);
            Shapes::compile(rdf::shapes(&iris)).expect("the bundled shapes are well formed")
        });
        Self {
            iris,
            policy,
            schemes: Schemes::bundled(),
            lexicon: Cow::Borrowed(Lexicon::bundled()),
            shapes,
            own_shapes: OwnShapes::default(),
            this_year: Date::today().year_range().0,
        }
    }

    /// Validates against these RDF files too.
    pub fn with_shapes(mut self, files: &[PathBuf]) -> Result<Self, SetupError> {
        let Some(last) = files.last() else { return Ok(self) };
        let mut triples = rdf::shapes(&self.iris);
        let bundled = triples.len();
        for file in files {
            let extension = file.extension().and_then(|extension| extension.to_str());
            let format = extension.and_then(RdfFormat::from_extension).unwrap_or(RdfFormat::Turtle);
            let parser = RdfParser::from_format(format).rename_blank_nodes();
            let parser =
                parser.with_base_iri(self.iris.base()).map_err(|e| SetupError::new(file, e))?;
            let quads = parser.for_reader(File::open(file).map_err(|e| SetupError::new(file, e))?);
            let more: Result<_, _> = quads.map(|quad| quad.map(Triple::from)).collect();
            shacl::merge(&mut triples, more.map_err(|error| SetupError::new(file, error))?);
        }
        self.own_shapes = OwnShapes::of(&triples[..bundled], &triples[bundled..], &self.iris);
        self.shapes = Shapes::compile(triples).map_err(|error| SetupError::new(last, error))?;
        Ok(self)
    }

    /// Recognizes the identifier schemes of this table too.
    pub fn with_schemes(mut self, file: &Path) -> Result<Self, SetupError> {
        let table = fs::read_to_string(file).map_err(|error| SetupError::new(file, error))?;
        self.schemes.extend_from(&table).map_err(|error| SetupError::new(file, error))?;
        Ok(self)
    }

    /// Knows the words of this table too.
    pub fn with_words(mut self, file: &Path) -> Result<Self, SetupError> {
        let bytes = fs::read(file).map_err(|error| SetupError::new(file, error))?;
        // A byte-order mark tells UTF-16.
        let (table, _, false) = encoding_rs::UTF_8.decode(&bytes) else {
            return Err(SetupError::new(file, "this is not Unicode text; save it as UTF-8"));
        };
        let lexicon =
            self.lexicon.extended(&table).map_err(|error| SetupError::new(file, error))?;
        self.lexicon = Cow::Owned(lexicon);
        Ok(self)
    }

    pub fn iris(&self) -> &Iris {
        &self.iris
    }

    pub fn schemes(&self) -> &Schemes {
        &self.schemes
    }

    pub fn shapes(&self) -> &Shapes {
        &self.shapes
    }

    /// Like [`Dialect::describe`], with this mapper's words.
    pub fn describe(&self, record: &Record, dialect: Dialect) -> Result<Description, Unreadable> {
        dialect.describe_with(record, &self.lexicon)
    }

    pub(crate) fn audit(&self, record: &Record, dialect: Dialect) -> Vec<Finding> {
        dialect.audit_with(record, &self.lexicon)
    }

    /// Applies the policy and makes the triples.
    pub fn map(&self, description: Description, source: &SourceName) -> Mapped {
        self.map_past(description, source, None)
    }

    /// The same for a past version, which also withholds all that the `present` one does.
    pub(crate) fn map_past(
        &self,
        mut description: Description,
        source: &SourceName,
        present: Option<&Entity>,
    ) -> Mapped {
        let address = Address::new(source, &description.key);
        let node = self.iris.entity(&address);
        if description.status != Status::Live {
            let card = Card::of(&description.entity);
            let triples = rdf::describe_tombstone(&node, card.label(), &self.iris);
            let (withheld, things, own) = (Vec::new(), Vec::new(), triples.len());
            return Mapped {
                address,
                description,
                withheld,
                things,
                cancelled: Vec::new(),
                triples,
                own,
            };
        }
        let words = self.lexicon.in_language(None);
        let withheld =
            self.policy.withhold_like(&mut description.entity, present, self.this_year, words);
        let card = Card::of(&description.entity);
        drop_self_links(&mut description);
        let (identifiers, cancelled) = self.check_identifiers(&mut description);
        self.check_cited_identifiers(&mut description);
        let Description { key, entity, .. } = &description;
        let mut triples = rdf::describe_entity(&node, &key.id, entity, &identifiers, &self.iris);
        let own = triples.len();
        let mut links = Links::new(&address, &card, &self.iris);
        for link in &entity.relationships {
            links.noted_relationship(
                link,
                &Target::Unresolved,
                &entity.attributes.particulars().links,
            );
        }
        triples.extend(links.finish());
        let things = identifiers.into_iter().filter_map(|identifier| identifier.thing).collect();
        Mapped { address, description, withheld, things, cancelled, triples, own }
    }

    /// Checks a mapped record against the shapes.
    pub fn validate(&self, mapped: &Mapped) -> Report {
        self.own_shapes.spare_stubs(self.shapes.validate(mapped.triples()))
    }

    /// The identifiers to publish, and the claims of the cancelled ones.
    fn check_identifiers(
        &self,
        description: &mut Description,
    ) -> (Vec<CheckedIdentifier>, Vec<String>) {
        let Description { entity, warnings, .. } = description;
        let mut checked: Vec<CheckedIdentifier> = Vec::new();
        for identifier in entity.identifiers.iter().filter(|id| id.validity == Validity::Current) {
            match self.schemes.recognize(identifier, entity.class) {
                Recognition::Known { scheme, value, thing } => {
                    let thing =
                        thing.filter(|it| is_plain_iri(it)).and_then(|it| NamedNode::new(it).ok());
                    checked.push(CheckedIdentifier { scheme: Some(scheme), value, thing });
                }
                Recognition::Unknown => checked.push(CheckedIdentifier {
                    scheme: identifier.scheme.clone(),
                    value: identifier.value.clone(),
                    thing: None,
                }),
                Recognition::Bad { reason } => warnings.push(bad_identifier(identifier, &reason)),
            }
        }
        let mut claims = Vec::new();
        for cancelled in entity.identifiers.iter().filter(|id| id.validity == Validity::Cancelled) {
            let current = Identifier { validity: Validity::Current, ..cancelled.clone() };
            let Recognition::Known { scheme, value, .. } =
                self.schemes.recognize(&current, entity.class)
            else {
                // Such as a wrong ISBN that is printed in the book.
                let schemes = current.scheme.as_deref().into_iter().chain([""]);
                claims.extend(schemes.map(|scheme| cancelled_claim(scheme, &current.value)));
                continue;
            };
            claims.push(cancelled_claim(&scheme, &value));
            // A number that one field cancels gives no link, even if another still cites it.
            if checked.iter().any(|kept| kept.thing.is_some()) {
                checked.retain(|kept| kept.value != value || kept.scheme.as_ref() != Some(&scheme));
            }
        }
        (checked, claims)
    }

    /// Gives each link's identifiers in other files their IRIs, and drops those that fail their check.
    fn check_cited_identifiers(&self, description: &mut Description) {
        let Description { entity, warnings, .. } = description;
        if entity.attributes.particulars().links.iter().all(|note| note.identifiers.is_empty()) {
            return;
        }
        for note in &mut entity.attributes.particulars_mut().links {
            let mut targets = entity.relationships.iter().map(|link| &link.target);
            let Some(target) = targets.find(|it| it.citation() == note.citation) else { continue };
            note.identifiers.retain_mut(|cited| {
                let (scheme, value) = (cited.scheme.clone(), cited.value.clone());
                let identifier = Identifier {
                    scheme,
                    value,
                    validity: Validity::Current,
                    field: target.tag.clone(),
                };
                match self.schemes.recognize(&identifier, target.class) {
                    Recognition::Known { thing, .. } => {
                        cited.thing = thing.filter(|it| is_plain_iri(it))
                    }
                    Recognition::Unknown => {}
                    Recognition::Bad { reason } => {
                        warnings.push(bad_identifier(&identifier, &reason));
                        return false;
                    }
                }
                true
            });
        }
    }
}

/// An operator's scheme may let through blanks and direction marks, which parsers refuse.
fn is_plain_iri(iri: &str) -> bool {
    iri.chars().all(|c| c.is_ascii_graphic() || c.is_alphanumeric())
}

fn bad_identifier(identifier: &Identifier, reason: &str) -> Finding {
    let message = format!("{:?} is not published: {reason}", identifier.value);
    Finding::new(Rule::BadIdentifier, &identifier.field, message)
}

fn drop_self_links(description: &mut Description) {
    let Description { key, entity, warnings, .. } = description;
    let is_self_link = |link: &mut Relationship| {
        link.target.kind == key.kind && link.target.number.as_ref() == Some(&key.id)
    };
    let dropped = entity.relationships.extract_if(.., is_self_link);
    warnings.extend(dropped.map(|link| self_link(&link.target.tag)));
}

/// The finding for a link that leads back to its own record.
pub(crate) fn self_link(tag: &str) -> Finding {
    Finding::new(Rule::SelfLink, tag, "the link leads to this same record, so it was dropped")
}
