//! Languages, countries, roles, rules and agencies: nodes that many records share.
//!
//! What is said of a code depends on the code alone, so no record owns it.

use oxigraph::model::vocab::rdfs;
use oxigraph::model::{Literal, NamedNode, Triple};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::prefixes::RELATORS;
use super::statements::{FurtherProperty, Statements, literal};
use super::{Iris, StructuralClass, StructuralProperty};
use crate::frad::{Code, Text, wider_role};

const LANGUAGES: &str = "http://id.loc.gov/vocabulary/iso639-2/";
const COUNTRIES: &str = "http://publications.europa.eu/resource/authority/country/";
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_');

/// The path, under the base, of the document that describes the codes in use.
pub const TERMS_PATH: &str = "terms";

/// A code's IRI in a public vocabulary, or else in the document of terms.
pub fn code_iri(code: &Code, iris: &Iris) -> NamedNode {
    if let Some((first, _)) = code.pair() {
        return code_iri(&first, iris);
    }
    let encoded = |code: &str| utf8_percent_encode(code, RESERVED).to_string();
    let local =
        |kind: &str, code: &str| [iris.base(), TERMS_PATH, "#", kind, &encoded(code)].concat();
    NamedNode::new_unchecked(match code {
        Code::Language(language) => [LANGUAGES, &encoded(language)].concat(),
        Code::Country(country) => match code.country_alpha3() {
            Some(alpha3) => [COUNTRIES, alpha3].concat(),
            None => local("country-", country),
        },
        Code::Role(role) if role.bytes().all(|b| b.is_ascii_lowercase()) => {
            [RELATORS, role].concat()
        }
        Code::Role(role) => local("role-", role),
        Code::Rules(rules) => local("rules-", rules),
        Code::Agency(agency) => local("agency-", agency),
    })
}

/// The code that an IRI from [`code_iri`] stands for.
pub fn code_of(iri: &str, iris: &Iris) -> Option<Code> {
    let (namespace, last) = iri.split_at(iri.rfind(['/', '#'])? + 1);
    let decoded = |code| percent_decode_str(code).decode_utf8_lossy().into_owned();
    match namespace {
        LANGUAGES => return Some(Code::Language(decoded(last))),
        COUNTRIES => return Some(country_of_alpha3(last)),
        RELATORS => return Some(Code::Role(decoded(last))),
        _ => {
            namespace.strip_prefix(iris.base())?.strip_prefix(TERMS_PATH).filter(|it| *it == "#")?
        }
    };
    match last.split_once('-')? {
        ("country", code) => Some(Code::Country(decoded(code))),
        ("role", code) => Some(Code::Role(decoded(code))),
        ("rules", code) => Some(Code::Rules(decoded(code))),
        ("agency", code) => Some(Code::Agency(decoded(code))),
        _ => None,
    }
}

/// The country of an ISO 3166-1 alpha-3 code in any case. Another code stays as it is.
pub fn country_of_alpha3(code: &str) -> Code {
    let code = code.to_uppercase();
    Code::Country(rust_iso3166::from_alpha3(&code).map_or(code, |country| country.alpha2.into()))
}

/// Labels the codes, and gives rules and agencies their class.
pub fn describe_codes<'a>(codes: impl IntoIterator<Item = &'a Code>, iris: &Iris) -> Vec<Triple> {
    let mut out = Statements::new(iris);
    for code in codes {
        match code.pair() {
            Some((one, other)) => describe_pair(&mut out, &one, &other),
            None => describe_code(&mut out, code),
        }
    }
    out.finish()
}

fn describe_code(out: &mut Statements<'_>, code: &Code) {
    let node = code_iri(code, out.iris);
    let (Code::Language(text)
    | Code::Country(text)
    | Code::Role(text)
    | Code::Rules(text)
    | Code::Agency(text)) = code;
    let label = code.tagged_label();
    match code {
        Code::Rules(_) => {
            out.class(&node, StructuralClass::Rules);
            out.add(&node, StructuralProperty::RulesIdentifier, Literal::from(text.as_str()));
            if let Some(title) = &label {
                out.add(&node, FurtherProperty::CitationForRules, literal(title));
            }
        }
        Code::Agency(_) => {
            out.class(&node, StructuralClass::Agency);
            out.add(&node, StructuralProperty::AgencyCode, Literal::from(text.as_str()));
        }
        Code::Role(role) => {
            if let Some(wider) = wider_role(role) {
                let wider = code_iri(&Code::Role(wider.to_owned()), out.iris);
                out.foreign(&node, rdfs::SUB_PROPERTY_OF, wider);
            }
        }
        Code::Language(_) | Code::Country(_) => {}
    }
    out.label(&node, &label.unwrap_or_else(|| Text::plain(text)));
}

/// Rules with an agency that applies them, or an agency with its country.
fn describe_pair(out: &mut Statements<'_>, one: &Code, other: &Code) {
    let node = code_iri(one, out.iris);
    if let Code::Agency(_) = other {
        let applying = [FurtherProperty::IsAppliedBy, FurtherProperty::Applies];
        out.both_ways(&node, applying, &code_iri(other, out.iris));
    } else if let Some(country) = other.tagged_label() {
        out.add(&node, FurtherProperty::LocationOfAgency, literal(&country));
    }
}
