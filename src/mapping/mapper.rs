//! A description to validated triples.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::{NamedNode, Triple};

use crate::frad::{
    Description, Finding, Recognition, Relationship, Rule, Schemes, Status, Validity,
};
use crate::rdf::{
    self, Address, Card, CheckedIdentifier, Iris, Links, Policy, Private, SourceName, Target,
};
use crate::shacl::{self, Report, Shapes};

/// A user's shapes or identifier schemes that cannot be used.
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
    shapes: Shapes,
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
        let shapes =
            Shapes::compile(rdf::shapes(&iris)).expect("the bundled shapes are well formed");
        let this_year =
            jiff::Timestamp::now().to_zoned_datetime(jiff::tz::TimeZone::UTC).year().into();
        Self { iris, policy, schemes: Schemes::bundled(), shapes, this_year }
    }

    /// Validates against these RDF files too.
    pub fn with_shapes(mut self, files: &[PathBuf]) -> Result<Self, SetupError> {
        let Some(last) = files.last() else { return Ok(self) };
        let mut triples = rdf::shapes(&self.iris);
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
        self.shapes = Shapes::compile(triples).map_err(|error| SetupError::new(last, error))?;
        Ok(self)
    }

    /// Recognizes the identifier schemes of this table too.
    pub fn with_schemes(mut self, file: &Path) -> Result<Self, SetupError> {
        let table = fs::read_to_string(file).map_err(|error| SetupError::new(file, error))?;
        self.schemes.extend_from(&table).map_err(|error| SetupError::new(file, error))?;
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

    /// Applies the policy and makes the triples.
    pub fn map(&self, mut description: Description, source: &SourceName) -> Mapped {
        let address = Address::new(source, &description.key);
        let node = self.iris.entity(&address);
        let card = Card::of(&description.entity);
        if description.status != Status::Live {
            let triples = rdf::describe_tombstone(&node, card.label(), &self.iris);
            let (withheld, things, own) = (Vec::new(), Vec::new(), triples.len());
            return Mapped { address, description, withheld, things, triples, own };
        }
        let withheld = self.policy.withhold(&mut description.entity, self.this_year);
        drop_self_links(&mut description);
        let identifiers = self.check_identifiers(&mut description);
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
        Mapped { address, description, withheld, things, triples, own }
    }

    /// Checks a mapped record against the shapes.
    pub fn validate(&self, mapped: &Mapped) -> Report {
        self.shapes.validate(mapped.triples())
    }

    fn check_identifiers(&self, description: &mut Description) -> Vec<CheckedIdentifier> {
        let Description { entity, warnings, .. } = description;
        let mut checked: Vec<CheckedIdentifier> = Vec::new();
        for identifier in entity.identifiers.iter().filter(|id| id.validity == Validity::Current) {
            match self.schemes.recognize(identifier, entity.class) {
                Recognition::Known { scheme, value, thing } => {
                    let thing = thing.and_then(|thing| NamedNode::new(thing).ok());
                    checked.push(CheckedIdentifier { scheme: Some(scheme), value, thing });
                }
                Recognition::Unknown => checked.push(CheckedIdentifier {
                    scheme: identifier.scheme.clone(),
                    value: identifier.value.clone(),
                    thing: None,
                }),
                Recognition::Bad { reason } => {
                    let message = format!("{:?} is not published: {reason}", identifier.value);
                    warnings.push(Finding::new(Rule::BadIdentifier, &identifier.field, message));
                }
            }
        }
        // A number that one field cancels gives no link, even if another still cites it.
        for cancelled in entity.identifiers.iter().filter(|id| id.validity == Validity::Cancelled) {
            if checked.iter().all(|kept| kept.thing.is_none()) {
                break;
            }
            let current =
                crate::frad::Identifier { validity: Validity::Current, ..cancelled.clone() };
            if let Recognition::Known { scheme, value, .. } =
                self.schemes.recognize(&current, entity.class)
            {
                checked.retain(|kept| kept.value != value || kept.scheme.as_ref() != Some(&scheme));
            }
        }
        checked
    }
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
