//! The `Link` headers that give a document's licence, profile and canonical address, and its other
//! formats and profiles, as in the W3C draft "Content Negotiation by Profile".

use axum::http::header;
use percent_encoding::{CONTROLS, utf8_percent_encode};
use serde_json::json;

use super::Problem;
use super::asked::Asked;
use super::representation::Representation;
use super::variant::{Form, Variant};
use crate::export;
use crate::rdf::{Iris, Profile, iri_of};
use crate::settings::Settings;
use crate::store::Version;

pub(super) const JSON_SCHEMA: &str = "application/schema+json";
const PROFILE_CLASS: &str = "http://www.w3.org/ns/dx/prof/Profile";
/// What the list of profiles itself conforms to.
const LIST_PROFILE: &str = "http://www.w3.org/ns/dx/connegp/profile/qsa";

/// A licence that is set by its name has no address to link to.
pub(super) fn licence(settings: &Settings) -> Option<String> {
    let licence = export::licence(settings)?;
    Some(format!("<{}>; rel=\"license\"", utf8_percent_encode(iri_of(&licence)?, CONTROLS)))
}

pub(super) fn profile(profile: Profile, iris: &Iris) -> String {
    format!("{}; rel=\"profile\"", profile.iri(iris))
}

pub(super) fn canonical(address: &str) -> String {
    format!("<{address}>; rel=\"canonical\"")
}

/// The profile, schema and licence of a document, and the names of all profiles.
pub(super) fn about(asked: &Asked<'_>, variant: Variant) -> String {
    let iris = asked.view.iris();
    let profile = (variant.form != Form::PAGE).then(|| profile(variant.profile, iris));
    let schema = (variant.form == Form::FixedJson).then(|| {
        format!("<{}>; rel=\"describedby\"; type=\"{JSON_SCHEMA}\"", asked.site.href("schema.json"))
    });
    let licence = licence(asked.view.directory().settings());
    let links = [profile, schema, licence].into_iter().flatten().chain(tokens(iris));
    links.collect::<Vec<_>>().join(", ")
}

/// The documents that differ from this one in either format or profile. With all of them, the head
/// of the reply would come near the 4 KiB that a proxy takes by default.
pub(super) fn alternatives(asked: &Asked<'_>, variant: Variant) -> Result<String, Problem> {
    let form = if variant.form.has_profiles() { variant.form } else { Form::DEFAULT };
    let near = all(variant.past).filter(|other| {
        *other != variant
            && (other.form == form
                || other.profile == variant.profile
                || !other.form.has_profiles())
    });
    // Search engines pass over a canonical link that has a type.
    let is_typed = variant.form != Form::PAGE;
    listing(asked, variant.past, is_typed, near)
}

/// The answer to `?_profile=alt`: every profile in every format.
pub(super) fn list(asked: &Asked<'_>, past: Option<Version>) -> Result<Representation, Problem> {
    let iris = asked.view.iris();
    let media_types: Vec<_> =
        Form::all().filter(|form| form.has_profiles()).map(Form::media_type).collect();
    let profiles = Profile::ALL.map(|profile| {
        json!({ "token": profile.name(), "uri": profile.iri(iris).as_str(), "media_types": media_types })
    });
    let body = json!({ "resource": document_iri(asked, past), "profiles": profiles });
    Ok(Representation::new("application/json", format!("{body:#}\n"))
        .header(header::LINK, format!("<{LIST_PROFILE}>; rel=\"profile\""))
        .header(header::LINK, tokens(iris).join(", "))
        .header(header::LINK, listing(asked, past, true, all(past))?))
}

fn all(past: Option<Version>) -> impl Iterator<Item = Variant> {
    let variants = Profile::ALL
        .into_iter()
        .flat_map(move |profile| Form::all().map(move |form| Variant { form, profile, past }));
    variants.filter(|variant| variant.form.has_profiles() || variant.profile == Profile::Nomina)
}

/// The canonical address is under the base, whatever host was asked, and gives the default document.
fn listing(
    asked: &Asked<'_>,
    past: Option<Version>,
    is_typed: bool,
    others: impl Iterator<Item = Variant>,
) -> Result<String, Problem> {
    let attributes = |form: Form, profile: Profile| match form {
        Form::PAGE => format!("; type=\"{}\"", form.media_type()),
        _ => {
            let profile = profile.iri(asked.view.iris());
            format!("; type=\"{}\"; formats=\"{}\"", form.media_type(), profile.as_str())
        }
    };
    let mut links = canonical(&document_iri(asked, past));
    if is_typed {
        links += &attributes(Form::DEFAULT, Profile::Nomina);
    }
    for other in others {
        links += &format!(", <{}>; rel=\"alternate\"", other.href(asked)?);
        links += &attributes(other.form, other.profile);
    }
    Ok(links)
}

fn document_iri(asked: &Asked<'_>, past: Option<Version>) -> String {
    let version = past.map(|version| format!("?version={}", version.number)).unwrap_or_default();
    format!("{}doc/{}{version}", asked.view.iris().base(), asked.address)
}

/// The anchor is quoted as RFC 8288 requires, although the draft's examples bracket it.
fn tokens(iris: &Iris) -> [String; 4] {
    Profile::ALL.map(|profile| {
        let anchor = profile.iri(iris).into_string();
        format!("<{PROFILE_CLASS}>; rel=\"type\"; token=\"{profile}\"; anchor=\"{anchor}\"")
    })
}
