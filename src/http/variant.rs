//! Which of an entity's documents a request asks for, and the address of each.

use axum::http::{HeaderMap, HeaderValue, StatusCode, Uri, header};

use super::Problem;
use super::asked::Asked;
use super::negotiation::weighted;
use super::representation::{Format, parameter};
use crate::rdf::{Address, Iris, Profile, Syntax};
use crate::store::{Standing, Version};

/// How an entity's document is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Plain(Format),
    /// Only its address asks for it, because its media type is that of the plain JSON-LD.
    FixedJson,
}

impl Form {
    pub(super) const DEFAULT: Self = Self::Plain(Format::Rdf(Syntax::Turtle));
    pub(super) const PAGE: Self = Self::Plain(Format::Html);

    pub(super) fn all() -> impl Iterator<Item = Self> {
        Format::all().map(Self::Plain).chain([Self::FixedJson])
    }

    /// By `?format=`, `?_mediatype=` or `Accept`.
    pub(super) fn asked(asked: &Asked<'_>) -> Result<Self, Problem> {
        let name = parameter(asked.uri, "format");
        if let Some(form) = Self::all().find(|form| Some(form.extension()) == name.as_deref()) {
            return Ok(form);
        }
        if let Some(list) = parameter(asked.uri, "_mediatype") {
            // A plus sign that was not encoded has become a blank.
            let known = list.split(',').find_map(|wish| {
                let accept = HeaderValue::try_from(wish.trim().replace(' ', "+")).ok()?;
                Format::negotiate(&HeaderMap::from_iter([(header::ACCEPT, accept)])).ok()
            });
            let refusal = || Problem::not_acceptable(Format::all().map(Format::media_type));
            return known.map(Self::Plain).ok_or_else(refusal);
        }
        // The page has no profile, so a browser that names one gets data.
        let names_profile = listed_profile(asked.uri, asked.view.iris()).is_some();
        Ok(match Format::negotiate(asked.headers)? {
            Format::Html if names_profile => Self::DEFAULT,
            format => Self::Plain(format),
        })
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Plain(format) => format.extension(),
            Self::FixedJson => "json",
        }
    }

    pub(super) fn media_type(self) -> &'static str {
        match self {
            Self::Plain(format) => format.media_type(),
            Self::FixedJson => Syntax::JsonLd.media_type(),
        }
    }

    /// Whether it exists in every profile.
    pub(super) fn has_profiles(self) -> bool {
        matches!(self, Self::Plain(Format::Rdf(_)))
    }
}

/// One document about an entity.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Variant {
    pub(super) form: Form,
    pub(super) profile: Profile,
    pub(super) past: Option<Version>,
}

impl Variant {
    pub(super) fn chosen(
        asked: &Asked<'_>,
        form: Form,
        past: Option<Version>,
    ) -> Result<Self, Problem> {
        let profile = profile_asked(asked.uri, asked.headers, asked.view.iris())?;
        let profile = profile.unwrap_or_default();
        if form != Form::FixedJson || profile == Profile::Nomina {
            return Ok(Self { form, profile, past });
        }
        if parameter(asked.uri, "profile").is_some() {
            let advice = "The JSON of fixed shape has only the profile nomina. Ask for .jsonld.";
            return Err(Problem::new(StatusCode::NOT_ACCEPTABLE, advice));
        }
        Ok(Self { form, profile: Profile::Nomina, past })
    }

    /// The address that always gives this document.
    pub(super) fn href(self, asked: &Asked<'_>) -> Result<String, Problem> {
        let mut path = format!("{}.{}", asked.address, self.form.extension());
        let mut query =
            Vec::from_iter(self.past.map(|version| format!("version={}", version.number)));
        query
            .extend((self.profile != Profile::Nomina).then(|| format!("profile={}", self.profile)));
        if self.form == Form::FixedJson
            && let Some(namesake) = Address::parse(&path)
            && asked.view.standing(&namesake)? != Standing::Unknown
        {
            path = asked.address.to_string();
            query.push("format=json".into());
        }
        let mark = if query.is_empty() { "" } else { "?" };
        Ok(asked.site.href(&format!("doc/{path}{mark}{}", query.join("&"))))
    }
}

/// Whether the request is for the list of profiles.
pub(super) fn is_list_asked(uri: &Uri) -> bool {
    parameter(uri, "_profile").as_deref() == Some("alt")
}

/// `?profile=`, the first known in `?_profile=`, or the best known in `Accept-Profile`.
pub(super) fn profile_asked(
    uri: &Uri,
    headers: &HeaderMap,
    iris: &Iris,
) -> Result<Option<Profile>, Problem> {
    if let Some(name) = parameter(uri, "profile") {
        let names = || Profile::ALL.map(Profile::name).join(", ");
        let unknown = || Problem::bad_request(format!("The profiles are {}.", names()));
        return named(&name, iris).ok_or_else(unknown).map(Some);
    }
    let wishes = weighted(headers, "accept-profile")
        .filter_map(|(name, q)| named(name, iris).zip((q > 0.0).then_some(q)));
    let best = wishes.reduce(|best, next| if next.1 > best.1 { next } else { best });
    Ok(listed_profile(uri, iris).or(best.map(|(profile, _)| profile)))
}

fn listed_profile(uri: &Uri, iris: &Iris) -> Option<Profile> {
    parameter(uri, "_profile")?.split(',').find_map(|name| named(name, iris))
}

/// By its name or its IRI.
fn named(text: &str, iris: &Iris) -> Option<Profile> {
    Profile::recognize(text.trim_matches(['<', '>', '"', ' ']), iris)
}
