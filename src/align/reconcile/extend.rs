//! Data extension: columns of facts about entities that have been reconciled.

use oxigraph::model::Term;
use oxigraph::model::vocab::xsd;
use serde::Deserialize;
use serde_json::{Map, Value, json};
use strum::IntoEnumIterator;

use super::{Reconciler, spaced};
use crate::align::identity::Key;
use crate::align::property::{Property, label_of};
use crate::align::{Result, ours};
use crate::frad::{Attribute, EntityClass, Relation, Scheme};
use crate::rdf::{Address, Node, Nodes, SAME_AS, StructuralProperty as Structure, iri_of};

/// An author may have thousands of publications.
const MOST_CELLS: usize = 200;
const YEARS: [Structure; 4] =
    [Structure::BirthYear, Structure::DeathYear, Structure::StartYear, Structure::EndYear];

/// What a column can hold.
#[derive(Clone, Copy)]
pub(super) enum Field<'s> {
    Uri,
    Label,
    Matching(Property),
    /// The entity's number in a scheme.
    Number(&'s Scheme),
    /// Any other term of the vocabulary.
    Term(&'static str),
}

impl<'s> Field<'s> {
    pub fn id(&self) -> &'s str {
        match *self {
            Self::Uri => "uri",
            Self::Label => "label",
            Self::Matching(property) => property.id(),
            Self::Number(scheme) => scheme.name(),
            Self::Term(term) => term,
        }
    }

    pub fn to_json(self) -> Value {
        let name = match self {
            Self::Uri => "URI".to_owned(),
            Self::Number(scheme) => scheme.name().to_owned(),
            _ => spaced(self.id()),
        };
        json!({ "id": self.id(), "name": name })
    }
}

#[derive(Debug, Deserialize)]
pub(super) struct Extension {
    pub ids: Vec<String>,
    pub properties: Vec<Column>,
}

#[derive(Debug, Deserialize)]
pub(super) struct Column {
    id: String,
}

/// The texts by which a query may mean a cell.
pub(super) fn cell_texts(cell: &Value) -> Vec<String> {
    let values = cell.as_object().into_iter().flat_map(Map::values);
    values.map(|value| value.as_str().map_or_else(|| value.to_string(), str::to_owned)).collect()
}

impl<'a> Reconciler<'a> {
    pub(super) fn fields(&self) -> impl Iterator<Item = Field<'a>> + use<'a> {
        let of_entities =
            Attribute::iter().take_while(|attribute| *attribute != Attribute::CataloguerNote);
        let terms = YEARS.map(Into::into).into_iter().chain([Structure::RecordNumber.into()]);
        let terms =
            terms.chain(of_entities.map(Into::into)).chain(Relation::iter().map(Into::into));
        let terms = terms.filter(|term| Property::iter().all(|property| property.id() != *term));
        [Field::Uri, Field::Label]
            .into_iter()
            .chain(Property::iter().map(Field::Matching))
            .chain(self.schemes.iter().map(Field::Number))
            .chain(terms.map(Field::Term))
    }

    pub(super) fn field(&self, id: &str) -> Option<Field<'a>> {
        let name = self.local_name(id);
        let by_wikidata =
            || self.schemes.iter().find(|scheme| scheme.wikidata_property() == Some(id));
        (self.fields().find(|field| field.id().eq_ignore_ascii_case(name)))
            .or_else(|| self.schemes.named(id).or_else(by_wikidata).map(Field::Number))
            .or_else(|| Property::named(name).map(Field::Matching))
    }

    /// The fields that most entities of a class can be expected to fill.
    pub(super) fn usual_fields(&self, class: Option<EntityClass>) -> Vec<Field<'a>> {
        let own: &[&str] = match class.map(EntityClass::broad) {
            Some(EntityClass::Person) => {
                &["birthDate", "deathDate", "birthYear", "deathYear", "otherIdentity", "occupation"]
            }
            Some(EntityClass::CorporateBody) => {
                &["startDate", "endDate", "isSubordinateOf", "hasPredecessor", "hasSuccessor"]
            }
            Some(EntityClass::Manifestation) => &["title", "publisher", "publicationDate"],
            _ => &[],
        };
        let ids = ["uri", "label", "variantName", "sameAs"]
            .iter()
            .chain(own)
            .chain(&["country", "language"]);
        let numbers =
            self.schemes.iter().filter(|scheme| class.is_none_or(|class| scheme.covers(class)));
        ids.filter_map(|id| self.field(id)).chain(numbers.map(Field::Number)).collect()
    }

    /// An unknown id or property gives an empty cell, as OpenRefine expects.
    pub(super) fn extension(&self, request: &Extension) -> Result<Value> {
        let columns: Vec<_> =
            request.properties.iter().map(|column| (&column.id, self.field(&column.id))).collect();
        let mut rows = Map::new();
        for id in &request.ids {
            let mut row: Map<_, _> =
                columns.iter().map(|(id, _)| ((*id).clone(), json!([]))).collect();
            if let Some(address) = self.live(id)? {
                let (iri, triples) =
                    (self.view.iris().entity(&address), self.view.triples(&address)?);
                let nodes = Nodes::new(&triples, self.view.iris());
                for (id, field) in
                    columns.iter().filter_map(|(id, field)| Some((*id, field.as_ref()?)))
                {
                    row[id] = self.cells(&address, nodes.get(iri.as_str()), field)?.into();
                }
            }
            rows.insert(id.clone(), row.into());
        }
        let name = |id: &str, field: Option<Field<'_>>| {
            field.map_or_else(|| id.into(), |field| field.to_json()["name"].take())
        };
        let meta: Vec<Value> = columns
            .iter()
            .map(|(id, field)| json!({ "id": id, "name": name(id, *field) }))
            .collect();
        Ok(json!({ "meta": meta, "rows": rows }))
    }

    pub(super) fn cells(
        &self,
        address: &Address,
        entity: Node<'_>,
        field: &Field<'_>,
    ) -> Result<Vec<Value>> {
        let texts: Vec<String> = match *field {
            Field::Uri => vec![entity.iri().to_owned()],
            Field::Label => entity.label().map(|label| label.value).into_iter().collect(),
            Field::Matching(property) => property.values(entity, self.view)?,
            Field::Number(scheme) => {
                let linked = entity
                    .foreign(SAME_AS)
                    .filter_map(|same| Key::read(iri_of(same)?, self.schemes));
                let keys = ours::identifiers(entity, self.schemes)
                    .chain(linked)
                    .filter(|key| key.scheme == scheme.name());
                keys.map(|key| key.number)
                    .collect::<std::collections::BTreeSet<_>>()
                    .into_iter()
                    .collect()
            }
            Field::Term(term) => {
                return entity
                    .values(term)
                    .take(MOST_CELLS)
                    .map(|value| self.cell(address, entity, value))
                    .collect();
            }
        };
        Ok(texts.into_iter().take(MOST_CELLS).map(|text| json!({ "str": text })).collect())
    }

    fn cell(&self, address: &Address, entity: Node<'_>, value: &Term) -> Result<Value> {
        let Some(node) = entity.follow(value) else {
            let Term::Literal(literal) = value else { return Ok(json!({})) };
            let number =
                literal.value().parse::<i64>().ok().filter(|_| literal.datatype() == xsd::INTEGER);
            return Ok(number.map_or_else(
                || json!({ "str": literal.value() }),
                |number| json!({ "int": number }),
            ));
        };
        let other = self.view.iris().address_of(node.iri()).filter(|_| !node.iri().contains('#'));
        Ok(match (other, label_of(node, self.view)?) {
            (Some(other), label) => {
                json!({ "id": other.as_str(), "name": label.unwrap_or_else(|| other.to_string()) })
            }
            (None, Some(label)) => json!({ "str": label }),
            (None, None) => {
                let codes = self.view.code_triples(address)?;
                let label = Nodes::new(&codes, self.view.iris())
                    .get(node.iri())
                    .label()
                    .map(|label| label.value);
                json!({ "str": label.as_deref().unwrap_or(self.local_name(node.iri())) })
            }
        })
    }
}
